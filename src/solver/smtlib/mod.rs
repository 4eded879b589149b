//! An SMT-LIB solver without input and output: text goes in, and replies come out.

mod core;
mod incremental;
mod model;
mod query;
mod switches;

use std::sync::Arc;
use std::time::Instant;

pub(crate) use query::{Answer, Query};

use super::values::Solution;
use super::{Goal, Options, Refusal, Session, Shortfall};
use crate::budget::Stop;
use crate::logic::Sort;
use crate::syntax::{Assertion, Command, Expr, Notation, ReadError, Script, inert};
use incremental::{Incremental, Premises};
use query::{Style, Wanted};
use switches::Switches;

pub struct Interpreter {
    /// What the text is called in messages.
    source: String,
    text: String,
    script: Script,
    options: Options,
    switches: Switches,
    /// For the whole script.
    deadline: Option<Instant>,
    /// Of the last `check-sat`, until the assertions change.
    verdict: Option<Verdict>,
    /// What that `check-sat` assumed.
    assumed: Vec<Expr>,
    /// What the last query was for.
    awaited: Option<Wanted>,
    /// For the next reply.
    remarks: Vec<Remark>,
    /// A query borrows it, and one that is abandoned loses it.
    incremental: Incremental,
}

enum Verdict {
    Sat(Solution),
    Unsat,
    Unknown(Shortfall),
}

/// What the next command calls for.
pub enum Action {
    Reply(Reply),
    /// Answer it, and pass that to [`Interpreter::accept`].
    Ask(Box<Query>),
    /// All text so far has been dealt with.
    Idle,
    Exit(Reply),
}

#[derive(Debug)]
pub struct Reply {
    /// For the regular output channel.
    pub line: Option<String>,
    pub remarks: Vec<Remark>,
}

/// For the diagnostic output channel.
#[derive(Debug)]
pub enum Remark {
    Note(String),
    Check(String),
    Stopped(String),
    /// A query could not be read; rendered with its place.
    Unreadable(String),
}

/// What ends a script: going on without a command could make every later answer wrong.
#[derive(Debug)]
pub enum Fatal {
    Unreadable(ReadError),
    Stopped(Stop),
    Fault(String),
}

enum Response {
    Success,
    Unsupported,
    Text(String),
    /// The command has changed nothing, and the script goes on.
    Error(String),
}

impl Interpreter {
    pub fn new(source: &str, options: Options) -> Result<Interpreter, Refusal> {
        if options.assume.is_some() {
            return Err(Refusal::because("`solve` takes no --assume; assert the condition"));
        }
        if options.from.is_some_and(|notation| notation != Notation::Smt2) {
            return Err(Refusal::because(
                "`solve` reads SMT-LIB only; `qe` reads the other notations",
            ));
        }
        Ok(Interpreter {
            source: source.to_owned(),
            text: String::new(),
            script: Script::with_integers(),
            deadline: None,
            options,
            switches: Switches::default(),
            verdict: None,
            assumed: Vec::new(),
            awaited: None,
            remarks: Vec::new(),
            incremental: Incremental::default(),
        })
    }

    pub fn until(self, deadline: Option<Instant>) -> Interpreter {
        Interpreter { deadline, ..self }
    }

    /// `more` must end after a whole command.
    pub fn feed(&mut self, more: &str) {
        self.text += more;
    }

    pub fn has_been_asked(&self) -> bool {
        self.awaited.is_some()
    }

    /// Whether diagnostics were sent to standard output, where a driver would take them for responses.
    pub fn is_quiet(&self) -> bool {
        self.switches.quiet
    }

    pub fn render(&self, error: &ReadError) -> String {
        error.render(&self.source, &self.text)
    }

    pub fn turn(&mut self) -> Result<Action, Fatal> {
        let text = std::mem::take(&mut self.text);
        // Reading is bounded by the expansion limit; the time limit is for the answers.
        let reading = self.options.budget().with_timeout(None);
        let command = reading.run(|| self.next_command(&text)).map_err(Fatal::Stopped);
        let turn = command.and_then(|command| {
            let execute = |command| self.execute(command, &text);
            command.and_then(|c| c.map_or(Ok(Action::Idle), execute)).map_err(Fatal::Unreadable)
        });
        self.text = text;
        turn
    }

    /// The next command that may need a response. The others, of which a large file has millions,
    /// share one start of the budget.
    fn next_command<'t>(&mut self, text: &'t str) -> Result<Option<Command<'t>>, ReadError> {
        loop {
            match self.script.next(text)? {
                Some(Command::Extended | Command::Asserted) if !self.switches.print_success => {
                    self.verdict = None
                }
                command => return Ok(command),
            }
        }
    }

    fn execute(&mut self, command: Command, text: &str) -> Result<Action, ReadError> {
        let goal = |expr| Goal { expr, bytes: text.len() };
        let response = match command {
            Command::CheckSat(assumed) => {
                let stack = &self.script.stack;
                let (all, objectives) =
                    (goal(stack.conjunction(&assumed)?), stack.objectives.clone());
                let is_series = self.has_been_asked() || stack.levels() > 0 || !assumed.is_empty();
                let premises = (is_series && objectives.is_empty()).then(|| {
                    let mut premises = self.premises(text.len(), |_| true);
                    premises.scoped.extend_from_slice(&assumed);
                    premises
                });
                self.assumed = assumed;
                return Ok(self.ask(Wanted::Verdict(all, objectives, premises)));
            }
            Command::GetQe(formula) => {
                return Ok(self.ask(Wanted::Term(goal(formula), Style::Plain)));
            }
            Command::Simplify(formula) if formula.sort(&self.script.names) == Sort::Bool => {
                return Ok(self.ask(Wanted::Term(goal(formula), Style::Plain)));
            }
            Command::Simplify(term) => self.simplified(&term, text),
            Command::Eliminate(formula) => {
                return Ok(self.ask(Wanted::Term(goal(formula), Style::Prefixed)));
            }
            Command::ApplyQe => {
                let all = self.script.stack.conjunction(&[])?;
                return Ok(self.ask(Wanted::Term(goal(all), Style::Goals)));
            }
            Command::GetUnsatCore => return Ok(self.get_core(true, text.len())),
            Command::GetUnsatAssumptions => return Ok(self.get_core(false, text.len())),
            Command::Exit => return Ok(Action::Exit(self.reply(Response::Success))),
            Command::Reset => {
                // It turns `:print-success` off, but whoever sent it still waits for a response.
                let reply = self.reply(Response::Success);
                (self.verdict, self.switches) = (None, Switches::default());
                self.incremental = Incremental::default();
                return Ok(Action::Reply(reply));
            }
            Command::Extended | Command::Asserted | Command::Retracted => {
                self.verdict = None;
                Response::Success
            }
            Command::Noted => Response::Success,
            Command::Unsupported => Response::Unsupported,
            Command::Unreadable(error) => {
                let rendered = error.render(&self.source, text);
                self.remarks.push(Remark::Unreadable(rendered.clone()));
                Response::Error(rendered)
            }
            Command::GetModel => self.get_model(text),
            Command::GetValue(terms) => self.get_values(&terms, text),
            Command::Eval(term) => self.eval(term, text),
            Command::GetObjectives => self.get_objectives(text),
            Command::GetAssignment => self.get_assignment(text),
            Command::GetAssertions => Response::Text(format!("({})", self.asserted(text, "\n "))),
            Command::Echo(string) => Response::Text(typed(string)),
            Command::SetOption(key, value) => self.set_option(key, value),
            Command::GetOption(key) => self.get_option(key),
            Command::GetInfo(key) => self.get_info(key),
        };
        Ok(Action::Reply(self.reply(response)))
    }

    /// Those of the assertions that are `wanted`.
    fn premises(&self, bytes: usize, wanted: impl Fn(&Assertion) -> bool) -> Premises {
        let (stack, mut premises) =
            (&self.script.stack, Premises { base: vec![], scoped: vec![], bytes });
        for (index, assertion) in stack.assertions().iter().enumerate().filter(|(_, a)| wanted(a)) {
            let is_base = index < stack.lasting() && assertion.name.is_none();
            if is_base { &mut premises.base } else { &mut premises.scoped }
                .push(assertion.formula.clone());
        }
        premises
    }

    /// The assertions as they were typed.
    fn asserted(&self, text: &str, separator: &str) -> String {
        let all = self.script.stack.assertions().iter();
        all.map(|a| typed(&text[a.formula.span.range()])).collect::<Vec<_>>().join(separator)
    }

    /// A response has no place for assumptions, so none are made.
    fn session(&self) -> Session {
        Session::new(Arc::new(self.script.names.clone()), &self.options).assuming_no_more()
    }

    fn reply(&mut self, response: Response) -> Reply {
        let line = match response {
            Response::Success => self.switches.print_success.then(|| "success".to_owned()),
            Response::Unsupported => Some("unsupported".to_owned()),
            Response::Text(text) => Some(text),
            Response::Error(why) => Some(error(&why)),
        };
        Reply { line, remarks: std::mem::take(&mut self.remarks) }
    }
}

/// The response that reports the first line of `message`.
pub fn error(message: &str) -> String {
    format!("(error \"{}\")", message.lines().next().unwrap_or_default().replace('"', "\"\""))
}

/// Input given back: its lines and tabs stay, and nothing else in it can act on a terminal.
fn typed(text: &str) -> String {
    let line = |line: &str| line.split('\t').map(inert).collect::<Vec<_>>().join("\t");
    text.split('\n').map(line).collect::<Vec<_>>().join("\n")
}
