//! `offroot prove`: an answer, and a file with its proof.

use std::io::{self, Write};
use std::ops::ControlFlow::{Break, Continue};
use std::path::{Path, PathBuf};

use super::args::{Assistant, Prove};
use super::exit::{Exit, Failure};
use super::fill::{self, Filling};
use super::input::Source;
use super::vigil::{self, Errand, Job, Next};
use super::{qe, say, settings};
use crate::budget::{Budget, Stop};
use crate::certificate::{LIBRARY, Proof, check_command, is_untouched_proof, require_module_name};
use crate::logic::{Formula, Names};
use crate::solver::{Options, Outcome, Session, Shortfall};
use crate::syntax::{self, Notation, Reader, Reading};
use crate::workbench::{Replace, write_file};

struct Proving {
    source: Source,
    target: Target,
    options: Options,
    session: Session,
}

/// Where a proof goes.
pub struct Target {
    output: PathBuf,
    replace: Replace,
    library: Option<PathBuf>,
}

impl Target {
    pub fn write(&self, contents: &str) -> Result<(), Failure> {
        write_file(&self.output, contents, self.replace).map_err(Failure::unwritten(&self.output))
    }

    pub fn tell_how_to_check(&self) {
        let command = check_command(self.library.as_deref(), &self.output);
        say("note", format!("it is proved once Coq accepts it: {command}"));
    }
}

pub fn run(call: Prove, options: Options) -> Result<Exit, Failure> {
    let Prove { input, output, library, force, fill, .. } = match call.to {
        Assistant::Coq if call.input.is_some() && call.output.is_none() => {
            return Err(Failure::Arguments("a proof for Coq needs --output FILE.v".into()));
        }
        Assistant::Coq => call,
        Assistant::Text => return super::reasoning::run(call, options, Notation::Text),
        Assistant::Latex => return super::reasoning::run(call, options, Notation::Latex),
    };
    output
        .as_deref()
        .map_or(Ok(()), require_module_name)
        .map_err(|why| Failure::Arguments(why.to_string()))?;
    if let Some(folder) = &library {
        write_library(folder)?;
    }
    let Some((input, output)) = input.zip(output) else {
        say(
            "note",
            format!(
                "wrote the library; to check a proof: {}",
                check_command(library.as_deref(), Path::new("FILE.v"))
            ),
        );
        return Ok(Exit::Answered);
    };
    let replace = Replace::Own(is_untouched_proof).or_forced(force);
    replace.check(&output).map_err(Failure::unwritten(&output))?;
    let (mut source, target) = (Source::of_argument(&input)?, Target { output, replace, library });
    match fill::development(&mut source, fill, &options)? {
        Some(lemmas) => vigil::run(Filling::new(source, lemmas, target, options)?),
        None => vigil::run(Proving { source, target, options, session: Session::default() }),
    }
}

/// A file that is already right is left alone, so that `make` has nothing to do again.
fn write_library(folder: &Path) -> Result<(), Failure> {
    let failed = |error: &dyn std::fmt::Display| Failure::Input(syntax::inert(&error.to_string()));
    std::fs::create_dir_all(folder)
        .map_err(|error| failed(&format!("cannot write {}: {error}", folder.display())))?;
    let has = |name: &str| folder.join(name).exists();
    if let (Some((name, _)), false) =
        (LIBRARY.iter().find(|(name, _)| has(name)), has("Decoding.v"))
    {
        return Err(failed(&format!(
            "{} has a `{name}` of its own; give the library a new folder",
            folder.display()
        )));
    }
    for (name, contents) in LIBRARY.iter().rev() {
        let path = folder.join(name);
        if !std::fs::read_to_string(&path).is_ok_and(|old| old == *contents) {
            write_file(&path, contents, Replace::Always).map_err(Failure::unwritten(&path))?;
        }
    }
    Ok(())
}

impl Errand for Proving {
    type Output = Outcome<(Formula, Proof)>;

    fn turn(&mut self, last: Option<Result<Self::Output, Stop>>) -> Next<Self::Output> {
        match last {
            None => self.pose().map(Continue),
            Some(Ok(outcome)) => self.report(outcome).map(Break),
            Some(Err(stop)) => Ok(Break(self.give_up(&stop.into()))),
        }
    }
}

/// Reads one question, and says how.
pub(super) fn posed(
    source: &Source,
    options: &Options,
) -> Result<(Session, Reading, Budget), Failure> {
    let (budget, mut names) = (options.budget(), Names::default());
    let reading = budget.run(|| Reader::new(options.from).question(&source.text, &mut names))?;
    let reading = reading.map_err(|error| source.refuse(&error))?;
    say("read", reading.written.preview(&names, Notation::Text));
    let mut session = Session::new(names.into(), options);
    session.require_order(options).map_err(settings::bad_setting)?;
    let contradiction =
        budget.run(|| qe::assume(&mut session, options, &reading.assumptions))??;
    reading.notes.iter().chain(&contradiction).for_each(|note| say("note", note));
    Ok((session, reading, budget))
}

impl Proving {
    fn pose(&mut self) -> Result<Job<Outcome<(Formula, Proof)>>, Failure> {
        let (session, reading, budget) = posed(&self.source, &self.options)?;
        self.session = session.clone();
        Ok(Job {
            budget,
            task: Box::new(move || session.prove(&reading.written, reading.notation)),
        })
    }

    fn report(&self, outcome: Outcome<(Formula, Proof)>) -> Result<Exit, Failure> {
        outcome.check_lines().iter().for_each(|line| say("check", line));
        let (answer, proof) = match &outcome.result {
            Ok(proved) => proved,
            Err(Shortfall::Fault(fault)) => return Err(Failure::Fault(fault.clone())),
            Err(shortfall) => {
                outcome.notes.iter().for_each(|note| say("note", note));
                return Ok(self.give_up(shortfall));
            }
        };
        let spelling = self.session.spelling_note(&[answer, &outcome.assumptions], Notation::Coq);
        outcome
            .notes
            .iter()
            .map(ToString::to_string)
            .chain(spelling)
            .for_each(|note| say("note", note));
        if !outcome.assumptions.is_true() {
            say(
                "assuming",
                syntax::print(&outcome.assumptions, &self.session.names, Notation::Text),
            );
        }
        self.target.write(&proof.source)?;
        writeln!(io::stdout(), "{}", proof.answer)?;
        self.target.tell_how_to_check();
        Ok(Exit::Answered)
    }

    fn give_up(&self, shortfall: &Shortfall) -> Exit {
        say("stopped", advice(shortfall, &self.session.names));
        Exit::StoppedShort
    }
}

/// Why there is no proof, and what to try.
pub fn advice(shortfall: &Shortfall, names: &Names) -> String {
    let remedy = match shortfall {
        Shortfall::Stopped(Stop::Time) => {
            "try a longer --timeout, or a smaller claim: fix a parameter, or take one case at a time"
        }
        Shortfall::Stopped(_) => "try a smaller claim: fix a parameter, or take one case at a time",
        _ => "`offroot qe` may still find the answer, without a proof",
    };
    format!("{}; {remedy}", shortfall.describe(names))
}
