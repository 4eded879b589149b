//! `offroot prove --to text`: a proof of an inequality for people.

use std::io::{self, Write};
use std::ops::ControlFlow::{Break, Continue};
use std::path::PathBuf;

use super::args::Prove;
use super::exit::{Exit, Failure};
use super::input::Source;
use super::vigil::{self, Errand, Job, Next};
use super::{prove, say};
use crate::budget::Stop;
use crate::logic::Names;
use crate::solver::{Options, Reasoning, Shortfall};
use crate::syntax::Notation;
use crate::workbench::{Replace, write_file};

struct Explaining {
    input: std::ffi::OsString,
    output: Option<(PathBuf, Replace)>,
    options: Options,
    notation: Notation,
}

pub fn run(call: Prove, options: Options, notation: Notation) -> Result<Exit, Failure> {
    let Prove { input: Some(input), library: None, fill: false, output, force, .. } = call else {
        return Err(Failure::Arguments("--library and --fill are for a proof in Coq".into()));
    };
    let replace = Replace::Never.or_forced(force);
    output.iter().try_for_each(|path| replace.check(path).map_err(Failure::unwritten(path)))?;
    vigil::run(Explaining { input, output: output.map(|path| (path, replace)), options, notation })
}

impl Errand for Explaining {
    type Output = Result<Reasoning, Shortfall>;

    fn turn(&mut self, last: Option<Result<Self::Output, Stop>>) -> Next<Self::Output> {
        let notation = self.notation;
        let Some(last) = last else {
            let (session, reading, budget) =
                prove::posed(&Source::of_argument(&self.input)?, &self.options)?;
            if !reading.formula.free_vars().is_empty() {
                say("note", "the claim is that this holds for all values of its free variables");
            }
            return Ok(Continue(Job {
                budget,
                task: Box::new(move || session.reasoning(&reading.formula, notation).result),
            }));
        };
        match (last.unwrap_or_else(|stop| Err(stop.into())), &self.output) {
            (Ok(reasoning), None) => writeln!(io::stdout(), "{}", reasoning.text(notation))?,
            (Ok(reasoning), Some((path, replace))) => {
                write_file(path, &(reasoning.text(notation) + "\n"), *replace)
                    .map_err(Failure::unwritten(path))?;
                writeln!(io::stdout(), "{}", reasoning.verdict)?;
            }
            (Err(shortfall), _) => {
                say(
                    "stopped",
                    format!(
                        "{}; `offroot qe` may still decide it",
                        shortfall.describe(&Names::default())
                    ),
                );
                return Ok(Break(Exit::StoppedShort));
            }
        }
        Ok(Break(Exit::Answered))
    }
}
