//! The commands that may take long. A query owns all that it needs, so that a front end can walk
//! away from one that overruns, and go on with the script.

use std::sync::Arc;

use super::core::Core;
use super::incremental::{Incremental, Premises};
use super::{Action, Fatal, Interpreter, Remark, Reply, Response, Verdict, typed};
use crate::budget::{Budget, Stop};
use crate::solver::values::Solution;
use crate::solver::{Goal, Outcome, Session, Shortfall};
use crate::syntax::{Expr, Extreme, ReadError, Span};

#[derive(Clone, Debug)]
pub(super) enum Wanted {
    /// With its formulas one by one, if it is one of a series.
    Verdict(Goal, Vec<(Extreme, Expr)>, Option<Premises>),
    Term(Goal, Style),
    Core(Core),
}

/// Which command asks for an elimination.
#[derive(Clone, Copy, Debug)]
pub(super) enum Style {
    /// `get-qe`
    Plain,
    /// `eliminate-quantifiers`
    Prefixed,
    /// `apply`
    Goals,
}

pub struct Query {
    /// The limits to [answer](Query::answer) it under.
    pub budget: Budget,
    session: Session,
    wanted: Wanted,
    incremental: Incremental,
}

pub struct Answer {
    session: Session,
    found: Result<Found, ReadError>,
    incremental: Incremental,
}

enum Found {
    Verdict(Outcome<Option<Solution>>),
    /// With the place of the question.
    Term(Outcome<String>, Span, Style),
    Core(Outcome<Core>),
}

impl Query {
    pub fn answer(self) -> Answer {
        let Query { mut session, wanted, mut incremental, .. } = self;
        let found = match wanted {
            Wanted::Verdict(goal, objectives, premises) => {
                let recalled =
                    premises.map_or(Ok(None), |all| incremental.decide(&all, &mut session));
                let verdict = recalled.and_then(|recalled| match recalled {
                    Some(outcome) => Ok(outcome.and_then(|finding| Ok(finding.ok()))),
                    None => session.optimize(&goal, &objectives),
                });
                verdict.map(Found::Verdict)
            }
            Wanted::Term(goal, style) => {
                session.get_qe(&goal).map(|term| Found::Term(term, goal.expr.span, style))
            }
            Wanted::Core(core) => Ok(Found::Core(core.minimized(&session, &mut incremental))),
        };
        Answer { session, found, incremental }
    }
}

impl Interpreter {
    pub(super) fn ask(&mut self, wanted: Wanted) -> Action {
        self.awaited = Some(wanted.clone());
        let incremental = std::mem::take(&mut self.incremental);
        Action::Ask(Box::new(Query {
            budget: self.budget(),
            session: self.session(),
            wanted,
            incremental,
        }))
    }

    /// The reply to the last query.
    pub fn accept(&mut self, answer: Result<Answer, Stop>) -> Result<Reply, Fatal> {
        let found = match answer {
            Ok(Answer { session, found, incremental }) => {
                self.incremental = incremental;
                self.script.names = Arc::unwrap_or_clone(session.names);
                found.map_err(Fatal::Unreadable)?
            }
            Err(stop) => self.abandoned(stop),
        };
        let response = match found {
            Found::Verdict(outcome) => Response::Text(self.verdict_of(outcome)?.to_owned()),
            Found::Term(outcome, question, style) => self.term_of(outcome, question, style)?,
            Found::Core(outcome) => match self.remark_on(outcome)? {
                Ok(core) => Response::Text(self.list_core(&core)),
                Err(shortfall) => Response::Error(shortfall.describe(&self.script.names)),
            },
        };
        Ok(self.reply(response))
    }

    /// What is known without the query's own answer.
    fn abandoned(&self, stop: Stop) -> Found {
        let nothing = Session::default();
        match &self.awaited {
            Some(Wanted::Core(whole)) => Found::Core(nothing.outcome(Ok(whole.clone()))),
            Some(Wanted::Term(goal, style)) => {
                Found::Term(nothing.outcome(Err(stop.into())), goal.expr.span, *style)
            }
            _ => Found::Verdict(nothing.outcome(Err(stop.into()))),
        }
    }

    fn verdict_of(&mut self, outcome: Outcome<Option<Solution>>) -> Result<&'static str, Fatal> {
        let (verdict, word) = match self.remark_on(outcome)? {
            Ok(Some(solution)) => (Verdict::Sat(solution), "sat"),
            Ok(None) => (Verdict::Unsat, "unsat"),
            Err(shortfall) => (Verdict::Unknown(shortfall), "unknown"),
        };
        self.verdict = Some(verdict);
        Ok(word)
    }

    /// Where there is no answer, the question stands for it, if it was typed as a term.
    fn term_of(
        &mut self,
        outcome: Outcome<String>,
        question: Span,
        style: Style,
    ) -> Result<Response, Fatal> {
        Ok(match (style, self.remark_on(outcome)?) {
            (Style::Goals, answer) => {
                let goal = answer.unwrap_or_else(|_| self.asserted(&self.text, "\n  "));
                Response::Text(format!(
                    "(goals\n(goal\n  {goal}\n  :precision precise :depth 1)\n)"
                ))
            }
            (_, Ok(term)) => Response::Text(term),
            (Style::Plain, Err(_)) => Response::Text(typed(&self.text[question.range()])),
            (Style::Prefixed, Err(short)) => Response::Error(short.describe(&self.script.names)),
        })
    }

    fn remark_on<T>(&mut self, outcome: Outcome<T>) -> Result<Result<T, Shortfall>, Fatal> {
        self.remarks.extend(outcome.check_lines().into_iter().map(Remark::Check));
        self.remarks.extend(outcome.notes.iter().map(|note| Remark::Note(note.to_string())));
        match &outcome.result {
            Err(Shortfall::Fault(fault)) => return Err(Fatal::Fault(fault.clone())),
            Err(short) => self.remarks.push(Remark::Stopped(short.explain(&self.script.names))),
            Ok(_) => {}
        }
        Ok(outcome.result)
    }
}
