//! Answers that come with a proof for Coq.

use super::{Note, Outcome, Session, Shortfall};
use crate::budget;
use crate::certificate::{Derived, Gap, Proof, Statement};
use crate::derivation::{Grounds, Inference};
use crate::engine::{self};
use crate::logic::Formula;
use crate::simplify::{self, SimplifyLevel};
use crate::syntax::{Notation, Written};

impl Session {
    /// An answer by the methods that have a proof, whatever the strategy. The theorem has the question
    /// as it was `written`; for a notation other than Coq's, its normal form may stand in, with a note.
    pub fn prove(&self, written: &Written, notation: Notation) -> Outcome<(Formula, Proof)> {
        let stated = budget::attempt(|| {
            let (statement, note) = self.statement(written, notation)?;
            let mut names = (*self.names).clone();
            let reflected = statement.named(&mut names).or(Err(Gap::Term))?;
            Ok((reflected.formula(), [statement, reflected], names, note))
        });
        let (question, statements, names, note) = match stated {
            Ok(Ok(stated)) => stated,
            Ok(Err(gap)) => return self.outcome(Err(Shortfall::Unproved(gap))),
            Err(stop) => return self.outcome(Err(stop.into())),
        };
        let has_helpers = names.vars().len() > self.names.vars().len();
        let mut session = self.clone();
        session.names = names.into();
        let mut outcome = session.outcome_of(&question, engine::certify);
        // The asker knows no name for a helper.
        if has_helpers {
            outcome.partial = None;
            outcome.result = outcome.result.map_err(|why| {
                if let Shortfall::Stuck(..) = why { Shortfall::Unproved(Gap::Roots) } else { why }
            });
        }
        outcome.notes.extend(note);
        let (derivation, assumptions) =
            (std::mem::take(&mut outcome.derivation), outcome.assumptions.clone());
        let session = session.relying_on(assumptions);
        outcome.and_then(|answer| {
            session
                .proof_of(statements.each_ref(), &answer, &derivation)
                .map(|proof| (answer, proof))
        })
    }

    fn statement(
        &self,
        written: &Written,
        notation: Notation,
    ) -> Result<(Statement, Option<Note>), Gap> {
        match written.expr().map_or(Err(Gap::Term), |expr| Statement::of_expr(expr, &self.names)) {
            Ok(statement) => Ok((statement, None)),
            Err(gap) => {
                let normal = Statement::of_formula(written.formula(), &self.names)?;
                if notation == Notation::Coq {
                    Err(gap)
                } else {
                    Ok((normal, Some(Note::Restated)))
                }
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
        self.proof_of([&statement, &statement], answer, derivation)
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
        [question, reflected]: [&Statement; 2],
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
        budget::attempt(|| derived.prove(&self.names))?.map_err(Shortfall::Unproved)
    }
}
