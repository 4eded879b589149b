//! `offroot tune`: the line for the start-up script goes to standard output, the tables to standard error.

use std::io::{self, Write};

use super::{TuneArgs, interrupted, options, progress};
use crate::order::Order;
use crate::race::series::{DEFAULT_LIMIT, require_plain};
use crate::race::tune::{Split, Tuning};
use crate::race::{Objective, svg};
use crate::solver::{OrderChoice, Overrides};
use crate::ui::cli::exit::{Exit, Failure};
use crate::ui::cli::settings::bad_setting;
use crate::ui::{paint, terminal};

pub fn tune(call: &TuneArgs, overrides: &Overrides) -> Result<Exit, Failure> {
    call.plot.write(None)?;
    let mut options = Objective::Work.adjust(&options(overrides)?);
    require_plain(&options).map_err(bad_setting)?;
    if overrides.iter().all(|(name, _)| name != "order") {
        options.order = OrderChoice::Heuristic(Order::Brown);
    }
    let problems = call.inputs.find(None, options.from)?;
    let split = match &call.validate[..] {
        [] => Split::drawn(&problems, call.seed)?,
        folders => Split::given(&problems, folders)?,
    };
    let (scratch, limit) = (tempfile::tempdir()?, options.timeout.unwrap_or(DEFAULT_LIMIT));
    let folder = call.output.as_deref().unwrap_or(scratch.path());
    let tuning = Tuning { problems, split, options: &options, limit, rounds: call.rounds.into() };
    let tuned = progress::supervise(&options, |marshal| tuning.run(folder, marshal))?;
    let Some(tuned) = tuned.flatten() else { return Ok(interrupted(call.output.as_deref())) };
    paint::print(io::stderr(), &tuned.report(terminal::look()))?;
    call.plot.write(Some(&|| svg::plots(&[], &[tuned.regrets().validated])))?;
    writeln!(io::stdout(), "{}", tuned.line())?;
    Ok(Exit::Answered)
}
