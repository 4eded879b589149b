//! `offroot race`: its flags, its progress bar and its report.

mod args;
mod progress;
mod tune;

use std::io;
use std::path::Path;

pub(super) use args::{RaceArgs, TuneArgs};
pub(super) use tune::tune;

use super::exit::{Exit, Failure};
use super::{say, settings};
use crate::race::series::{Aim, DEFAULT_LIMIT, Series, lists_and_shared};
use crate::race::svg::is_untouched_plot;
use crate::race::{DataFile, Detail, Ledger, RaceError, Summary, Trial};
use crate::solver::{Options, Overrides};
use crate::syntax::inert;
use crate::ui::{paint, terminal};
use crate::workbench::{Replace, write_file};

impl From<RaceError> for Failure {
    fn from(error: RaceError) -> Failure {
        match error {
            RaceError::File(_) => Failure::Input(error.to_string()),
            RaceError::Setup(why) => Failure::Arguments(why),
            RaceError::System(error) => error.into(),
        }
    }
}

/// Any order of the start-up script may take part.
fn options(overrides: &Overrides) -> Result<Options, Failure> {
    Ok(Options { named_orders: settings::named_orders(), ..settings::options(overrides)? })
}

impl args::Plot {
    /// Without a picture, it only sees that the file could be written.
    fn write(&self, svg: Option<&dyn Fn() -> String>) -> Result<(), Failure> {
        let Some(path) = &self.plot else { return Ok(()) };
        let replace = Replace::Own(is_untouched_plot).or_forced(self.force);
        svg.map_or_else(|| replace.check(path), |svg| write_file(path, &svg(), replace))
            .map_err(Failure::unwritten(path))
    }
}

fn interrupted(output: Option<&Path>) -> Exit {
    let advice = match output {
        Some(_) => "the same command goes on from here",
        None => "with --output, a run can be resumed",
    };
    say("stopped", format!("interrupted; {advice}"));
    Exit::StoppedShort
}

pub(super) fn run(race: &RaceArgs, overrides: &Overrides) -> Result<Exit, Failure> {
    race.plot.write(None)?;
    let (lists, shared) = lists_and_shared(overrides);
    let options = options(&shared)?;
    let aim = match (race.best, &race.data) {
        (true, _) => Aim::Regret,
        (false, Some(_)) => Aim::Work,
        (false, None) => Aim::Answers,
    };
    let series = Series {
        entrants: aim.entrants(&options, &lists, &race.peer).map_err(settings::bad_setting)?,
        problems: race.inputs.find(race.shard, options.from)?,
        negated: race.negated,
        limit: options.timeout.unwrap_or(DEFAULT_LIMIT),
    };
    let trials = series.trials();
    let mut ledger = Ledger::open(race.output.as_deref(), &race.read, &trials)?;
    ledger.doubts.iter().for_each(|doubt| say("warning", inert(doubt)));
    let mut data = race.data.as_deref().map(DataFile::open).transpose()?;
    if let done @ 1.. = trials.len() - ledger.waiting(&trials)?.len() {
        say("note", format!("{done} of {} runs have their rows already", trials.len()));
    }
    let finished = progress::supervise(&options, |marshal| {
        ledger.fill("runs", &trials, marshal)?;
        let own: Vec<Trial> =
            trials.iter().copied().filter(|trial| trial.entrant.is_own()).collect();
        data.as_mut().map_or(Ok(()), |data| data.fill(&own, Detail::All, marshal))
    })?;
    let exit = present(&Summary::of(ledger.rows(), options.from), race)?;
    Ok(finished.map_or_else(|| exit.max(interrupted(race.output.as_deref())), |()| exit))
}

fn present(summary: &Summary, race: &RaceArgs) -> Result<Exit, Failure> {
    race.plot.write(Some(&|| summary.svg()))?;
    paint::print(io::stdout(), &summary.text(race.by_folder, terminal::look()))?;
    Ok(if summary.contradictions.is_empty() { Exit::Answered } else { Exit::Fault })
}
