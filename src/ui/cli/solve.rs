//! `offroot solve`: an SMT-LIB solver that another program can drive over a pipe.

use std::io::{self, Write};
use std::ops::ControlFlow::{Break, Continue};
use std::path::Path;

use super::exit::{Exit, Failure};
use super::feed::Feed;
use super::vigil::{self, Errand, Job, Next};
use super::{say, settings};
use crate::budget::Stop;
use crate::solver::Options;
use crate::solver::smtlib::{Action, Answer, Fatal, Interpreter, Remark, Reply, error};

struct Dialogue {
    feed: Feed,
    interpreter: Interpreter,
    exit: Exit,
}

pub fn run(path: &Path, options: Options) -> Result<Exit, Failure> {
    run_prepared(path, options, Ok)
}

pub fn run_prepared(
    path: &Path,
    options: Options,
    prepare: impl FnOnce(Interpreter) -> Result<Interpreter, Failure>,
) -> Result<Exit, Failure> {
    let feed = Feed::open(path)?;
    let interpreter = Interpreter::new(&feed.name, options).map_err(settings::bad_setting)?;
    vigil::run(Dialogue { feed, interpreter: prepare(interpreter)?, exit: Exit::Answered })
}

impl Errand for Dialogue {
    type Output = Answer;

    fn turn(&mut self, last: Option<Result<Answer, Stop>>) -> Next<Answer> {
        let next = self.serve(last);
        if let Err(failure @ (Failure::Input(_) | Failure::Reading(_) | Failure::Fault(_))) = &next
        {
            let _ = writeln!(io::stdout(), "{}", error(&failure.to_string()));
        }
        next
    }
}

impl Dialogue {
    /// Up to the next command that may take long.
    fn serve(&mut self, last: Option<Result<Answer, Stop>>) -> Next<Answer> {
        if let Some(answer) = last {
            let reply = self.interpreter.accept(answer).map_err(|fatal| self.failure(fatal))?;
            self.show(reply)?;
        }
        loop {
            match self.interpreter.turn().map_err(|fatal| self.failure(fatal))? {
                Action::Reply(reply) => self.show(reply)?,
                Action::Ask(query) => {
                    let budget = query.budget.clone();
                    return Ok(Continue(Job { budget, task: Box::new(|| query.answer()) }));
                }
                Action::Idle => match self.feed.advance()? {
                    Some(more) => self.interpreter.feed(&more),
                    None => break,
                },
                Action::Exit(reply) => break self.show(reply)?,
            }
        }
        if !self.interpreter.has_been_asked() {
            self.diagnose("note", "the script asks nothing; end it with (check-sat)");
        }
        Ok(Break(self.exit))
    }

    fn show(&mut self, reply: Reply) -> io::Result<()> {
        for remark in reply.remarks {
            match remark {
                Remark::Note(note) => self.diagnose("note", &note),
                Remark::Check(report) => say("check", report),
                Remark::Stopped(why) => {
                    self.diagnose("stopped", &why);
                    if self.exit == Exit::Answered {
                        self.exit = Exit::StoppedShort;
                    }
                }
                Remark::Unreadable(why) => {
                    self.diagnose("error", &why);
                    self.exit = Exit::BadInput;
                }
            }
        }
        reply.line.map_or(Ok(()), |line| writeln!(io::stdout(), "{line}"))
    }

    fn diagnose(&self, label: &str, message: &str) {
        if !self.interpreter.is_quiet() {
            say(label, message);
        }
    }

    fn failure(&self, fatal: Fatal) -> Failure {
        match fatal {
            Fatal::Unreadable(error) => Failure::Input(self.interpreter.render(&error)),
            Fatal::Stopped(stop) => Failure::Reading(stop),
            Fatal::Fault(fault) => Failure::Fault(fault),
        }
    }
}
