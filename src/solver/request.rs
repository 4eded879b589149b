//! Answers in the form that was asked for: solved, as an instance, or as an optimum.

use super::range::{Objective, Range, decimals_of, print_point};
use super::solved::other_notations;
use super::{Note, Outcome, Refusal, Session, Shortfall, SolvedCase};
use crate::budget::{self, Stop, tuning};
use crate::logic::{Formula, Quantifier};
use crate::syntax::{Notation, Request};

/// A formula, and the text that stands for it if a form was asked for.
#[derive(Clone, Debug)]
pub struct Answer {
    pub formula: Formula,
    pub text: Option<String>,
    /// If that form is a solved one.
    pub cases: Vec<SolvedCase>,
    /// A note with the values that show it.
    pub evidence: Option<String>,
    /// A note for each indexed root of the text that is a number.
    pub decimals: Vec<String>,
    /// Why the notation cannot write the solved form, which leaves no text.
    pub unwritable: Option<Refusal>,
}

impl Session {
    /// Refuses a request that names what is no variable of the question.
    pub fn require(&self, request: &Request) -> Result<(), Refusal> {
        match request {
            Request::Solved(unknowns) => self.free_variables(unknowns).map(drop),
            _ => Ok(()),
        }
    }

    /// Refuses a notation that can write no solved answer.
    pub fn require_roots(notation: Notation) -> Result<(), Refusal> {
        let why = || format!("{} has no roots; {}", notation.name(), other_notations(|_| true));
        notation.roots().map(drop).ok_or_else(|| Refusal::because(why()))
    }

    /// Other tools' notations get the plain answer where one will do.
    pub fn answer(
        &self,
        question: &Formula,
        request: &Request,
        notation: Notation,
    ) -> Outcome<Answer> {
        let is_own = matches!(notation, Notation::Text | Notation::Unicode);
        let plain = |formula| Answer {
            formula,
            text: None,
            cases: Vec::new(),
            evidence: None,
            decimals: Vec::new(),
            unwritable: None,
        };
        let mut outcome = match request {
            Request::Optimum { .. } => self.outcome(Ok(question.clone())),
            Request::Claim if self.is_valid(question) => {
                let relied_on =
                    Formula::or([self.settings.assumptions.negated(), question.clone()]);
                self.eliminate(&Formula::quantified(
                    Quantifier::Forall,
                    relied_on.free_vars(),
                    relied_on,
                ))
            }
            _ => self.eliminate(question),
        };
        let Ok(formula) = outcome.result.clone() else {
            return outcome.and_then(|formula| Ok(plain(formula)));
        };
        let (session, names) = (self.clone().relying_on(outcome.assumptions.clone()), &self.names);
        let (mut cases, mut evidence, start) = (Vec::new(), None, budget::work());
        let (mut decimals, mut unwritable) = (Vec::new(), None);
        let mut solved = |outcome: &mut Outcome<_>, unknowns: &[_]| {
            let unknowns: Vec<_> = unknowns
                .iter()
                .filter_map(|name: &std::sync::Arc<str>| names.find_free(name))
                .collect();
            let solved = outcome.absorb(session.solve_for(&formula, &unknowns, notation))?;
            unwritable = solved.require(names, notation).err();
            let text = unwritable.is_none().then(|| solved.print(names, notation));
            (decimals, cases) = (solved.decimals(names, notation), solved.cases);
            Ok(text)
        };
        let text = match request {
            Request::Solved(unknowns) => solved(&mut outcome, unknowns),
            Request::Reduced(unknowns) if is_own => {
                let found = budget::attempt(|| {
                    budget::limited(tuning::SOLVING, || solved(&mut outcome, unknowns))
                });
                match found
                    .map(|found| found.unwrap_or(Err(Stop::Work.into())))
                    .unwrap_or_else(|stop| Err(stop.into()))
                {
                    Err(Shortfall::Stopped(_)) => {
                        Ok(None).inspect(|_| outcome.notes.push(Note::Unsolved))
                    }
                    found => found,
                }
            }
            Request::Instance(vars) if is_own && formula.is_true() => {
                let point = outcome.absorb(session.instance(question, vars));
                decimals.extend(
                    point.iter().flatten().flat_map(|own| decimals_of(own, names, notation)),
                );
                point.map(|point| point.map(|point| print_point(&point, names, notation)))
            }
            Request::Verdict | Request::Claim if let Some(verdict) = formula.as_constant() => {
                evidence = session.witness(question, verdict, outcome.work);
                Ok(None)
            }
            Request::Optimum { extreme, value, over }
                if let Some(value) = names.find_free(value) =>
            {
                let formula = Formula::and([outcome.assumptions.clone(), formula.clone()]);
                let range = session.range(&Objective {
                    formula: formula.clone(),
                    value,
                    over: self.outermost(question, over),
                    notes: Vec::new(),
                });
                let notation = if is_own { notation } else { Notation::Text };
                if let Ok(Range::Cases(_)) = range.result
                    && let Ok(values) = session.eliminate(&formula).result
                {
                    evidence =
                        session.place(question, &values, value, *extreme, budget::work() - start);
                }
                outcome
                    .absorb(range)
                    .map(|range| Some(range.print(&[*extreme], value, names, notation).join("\n")))
            }
            _ => Ok(None),
        };
        outcome.partial = text.is_err().then(|| formula.clone());
        outcome.and_then(|formula| {
            text.map(|text| Answer { formula, text, cases, evidence, decimals, unwritable })
        })
    }
}
