//! Answers that come with a proof for Coq.

use super::{Note, Outcome, Session, Shortfall};
use crate::budget;
use crate::certificate::{Derived, Gap, Proof, Statement, is_arithmetic};
use crate::derivation::{Grounds, Inference};
use crate::engine::{self};
use crate::logic::{Formula, Sort};
use crate::simplify::{self, SimplifyLevel};
use crate::syntax::{Notation, Wording, Written};

/// Each `<->`, `xor` or `ite` around another doubles the formula of a statement as it is written.
const MAX_DOUBLINGS: u8 = 10;

/// A question as its theorem has it.
struct Stated<'a> {
    question: &'a Statement,
    /// The same, [named](Statement::named).
    reflected: &'a Statement,
    wording: Option<&'a Wording>,
}

impl Session {
    /// An answer by the methods that have a proof, whatever the strategy. The theorem has the question
    /// as it was `written`; for a notation other than Coq's, its normal form may stand in, with a note.
    pub fn prove(&self, written: &Written, notation: Notation) -> Outcome<(Formula, Proof)> {
        let stated = budget::attempt(|| {
            let (statement, note) = self.statement(written, notation)?;
            let mut names = (*self.names).clone();
            let reflected = statement.named(&mut names).or(Err(Gap::Term))?;
            let assumed = self.arithmetic(&self.settings.assumptions)?;
            Ok(([reflected.formula(), assumed], [statement, reflected], names, note))
        });
        let ([formula, assumed], [question, reflected], names, note) = match stated {
            Ok(Ok(stated)) => stated,
            Ok(Err(gap)) => return self.outcome(Err(Shortfall::Unproved(gap))),
            Err(stop) => return self.outcome(Err(stop.into())),
        };
        let has_helpers = names.vars().len() > self.names.vars().len();
        let session = Session { names: names.into(), ..self.clone().relying_on(assumed) };
        let stated =
            Stated { question: &question, reflected: &reflected, wording: written.wording() };
        let mut outcome = session.certified(&formula, &stated);
        // The asker knows no name for a helper.
        if has_helpers {
            outcome.partial = None;
            outcome.result = outcome.result.map_err(|why| {
                if let Shortfall::Stuck(..) = why { Shortfall::Unproved(Gap::Roots) } else { why }
            });
        }
        outcome.notes.extend(note);
        session.with_propositions(outcome)
    }

    /// The answer to the arithmetic `formula` of a statement, and its proof. A Boolean variable `b`
    /// is a real one here, and must stand in the answer only as `b > 0` or `b <= 0`.
    fn certified(&self, formula: &Formula, stated: &Stated) -> Outcome<(Formula, Proof)> {
        let mut outcome = self.outcome_of(formula, engine::certify);
        let derivation = std::mem::take(&mut outcome.derivation);
        let session = self.clone().relying_on(outcome.assumptions.clone());
        outcome.and_then(|answer| {
            session.proof_of(stated, &answer, &derivation).map(|proof| (answer, proof))
        })
    }

    /// Without gates, and with an atom for each proposition.
    fn arithmetic(&self, formula: &Formula) -> Result<Formula, Gap> {
        if is_arithmetic(formula) {
            return Ok(formula.clone());
        }
        Statement::of_formula(formula, &self.names).map(|statement| statement.formula())
    }

    /// The way back from [`Session::arithmetic`].
    fn with_propositions(&self, outcome: Outcome<(Formula, Proof)>) -> Outcome<(Formula, Proof)> {
        let is_boolean = |x| self.names.sort(x) == Sort::Bool;
        if !self.names.vars().any(is_boolean) {
            return outcome;
        }
        let back = |formula: &Formula| budget::attempt(|| formula.over_booleans(&is_boolean));
        let assumptions = back(&outcome.assumptions);
        let outcome = outcome.and_then(|(answer, proof)| Ok((back(&answer)?, proof)));
        match assumptions {
            Ok(assumptions) => Outcome { assumptions, partial: None, ..outcome },
            Err(stop) => self.outcome(Err(stop.into())),
        }
    }

    fn statement(
        &self,
        written: &Written,
        notation: Notation,
    ) -> Result<(Statement, Option<Note>), Gap> {
        let is_coq = notation == Notation::Coq;
        let expr = written.expr().filter(|expr| is_coq || expr.doublings() <= MAX_DOUBLINGS);
        match expr.map_or(Err(Gap::Term), |expr| Statement::of_expr(expr, &self.names)) {
            Ok(statement) => Ok((statement, None)),
            Err(gap) if is_coq => Err(gap),
            Err(_) => {
                Ok((Statement::of_formula(written.formula(), &self.names)?, Some(Note::Restated)))
            }
        }
    }

    /// Proves a derivation that a session has [recorded](Session::recording) whole, step by step. The
    /// theorem has the question as it was `written`, if that is known and has the same normal form.
    pub fn prove_derivation(
        &self,
        question: &Formula,
        written: Option<&Written>,
        answer: &Formula,
        derivation: &[Inference],
    ) -> Result<Proof, Shortfall> {
        if ![question, answer, &self.settings.assumptions].into_iter().all(is_arithmetic) {
            return Err(Shortfall::Unproved(Gap::Boolean));
        }
        let normal = Statement::of_formula(question, &self.names).map_err(Shortfall::Unproved)?;
        let as_written =
            written.and_then(|written| Statement::of_expr(written.expr()?, &self.names).ok());
        let is_plain = |own: &Statement| {
            let mut names = (*self.names).clone();
            own.named(&mut names).is_ok() && names == *self.names
        };
        let statement = as_written
            .filter(|statement| is_plain(statement) && statement.formula() == *question)
            .unwrap_or(normal);
        let stated = Stated { question: &statement, reflected: &statement, wording: None };
        self.proof_of(&stated, answer, derivation)
    }

    /// What the result of [`Session::simplify`] rests on.
    pub fn simplification(&self) -> Grounds {
        Grounds::Simplifier(simplify::Options {
            level: SimplifyLevel::Full,
            ..self.settings.simplifier()
        })
    }

    fn proof_of(
        &self,
        &Stated { question, reflected, wording }: &Stated,
        answer: &Formula,
        derivation: &[Inference],
    ) -> Result<Proof, Shortfall> {
        let derived = Derived {
            question,
            reflected,
            assumptions: &self.settings.assumptions,
            answer,
            derivation,
        };
        budget::attempt(|| derived.prove_worded(&self.names, wording))?.map_err(Shortfall::Unproved)
    }
}
