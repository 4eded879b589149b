//! From a derivation to a file that Coq checks with the library in `proof/`.
//!
//! Nothing here is trusted: a fault can only make Coq reject the file, or state another theorem,
//! which stands in the file for the user to read.

mod arithmetic;
mod cover;
mod derivation;
mod detour;
#[cfg(feature = "cli")]
mod filling;
mod identity;
mod library;
mod moves;
mod naming;
mod normal;
mod packing;
mod plain;
mod prover;
mod search;
mod statement;
mod table;
#[cfg(test)]
mod tests;
mod theorem;

use derivation::{ClauseId, Derivation};
#[cfg(feature = "cli")]
pub(crate) use filling::filled;
#[cfg(feature = "cli")]
pub(crate) use library::check_command;
pub(crate) use library::{LIBRARY, require_module_name};
use prover::{Direction, Prover};
pub(crate) use statement::Statement;
use table::Literal;
pub(crate) use table::is_arithmetic;
use theorem::Theorem;
pub(crate) use theorem::is_untouched_proof;

use crate::derivation::Inference;
use crate::logic::{Formula, Names};
use crate::syntax::Wording;

/// Why there is no proof of an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Gap {
    #[error(
        "steps with Boolean variables or a deep chain of equivalences have no proof; `offroot prove` takes such questions"
    )]
    Boolean,
    #[error("the answer that has a proof could not be put in terms of the Boolean variables")]
    Numeric,
    #[error(
        "a proof cannot state this as it is written: its terms may have + - * / ^ sqrt Rabs Rmin and Rmax, over R"
    )]
    Term,
    #[error("no proof was found for a step by `{0}`")]
    Step(&'static str),
    #[error("no proof was found for a step by `shorten`")]
    Shortening,
    #[error("no identity was found that shows this inequality")]
    Identity,
    #[error("the methods that have a proof do not reach this problem's quotients and roots")]
    Roots,
}

#[derive(Clone, Debug)]
pub(crate) struct Proof {
    /// In Coq's notation, as the theorem has it.
    pub answer: String,
    pub statement: String,
    /// The whole file.
    pub source: String,
    /// The contents of its module `Certificate`.
    evidence: String,
}

struct Certificate {
    proof: Derivation,
    question: Literal,
    answer: Literal,
    /// Forwards and backwards.
    directions: [ClauseId; 2],
}

/// What is to be proved: where the assumptions hold, the derivation leads from the question to the answer.
pub(crate) struct Derived<'a> {
    pub question: &'a Statement,
    /// The same, [named](Statement::named).
    pub reflected: &'a Statement,
    pub assumptions: &'a Formula,
    pub answer: &'a Formula,
    pub derivation: &'a [Inference],
}

impl Derived<'_> {
    #[cfg(test)]
    pub fn prove(&self, names: &Names) -> Result<Proof, Gap> {
        self.prove_worded(names, None)
    }

    pub fn prove_worded(&self, names: &Names, wording: Option<&Wording>) -> Result<Proof, Gap> {
        let theorem = Theorem { wording, ..self.theorem(names)? };
        Ok(theorem.proved_by(&self.certificate()?))
    }

    fn theorem<'a>(&'a self, names: &'a Names) -> Result<Theorem<'a>, Gap> {
        let assumed =
            (!self.assumptions.is_true()).then(|| Statement::of_formula(self.assumptions, names));
        let answer = Statement::of_formula(self.answer, names)?;
        Ok(Theorem {
            assumptions: assumed.transpose()?,
            question: self.question,
            reflected: self.reflected,
            answer,
            names,
            wording: None,
        })
    }

    fn certificate(&self) -> Result<Certificate, Gap> {
        if !self
            .derivation
            .iter()
            .all(|step| is_arithmetic(&step.claim.before) && is_arithmetic(&step.claim.context))
        {
            return Err(Gap::Boolean);
        }
        let (mut prover, question) = (Prover::default(), self.reflected.formula());
        let context = prover.proof.table.conjuncts(self.assumptions);
        let sides = [&question, self.answer]
            .map(|side| Formula::and([self.assumptions.clone(), side.clone()]));
        let mut prove = |direction| {
            let claim = prover.claim(&question, self.answer, direction);
            let lemma = prover.by_inferences(&context, &claim, self.derivation)?;
            let claim = prover.claim(&sides[0], &sides[1], direction);
            prover.by_logic(&[], &claim, &[lemma])
        };
        let directions = [prove(Direction::Forwards)?, prove(Direction::Backwards)?];
        let [question, answer] = sides.map(|side| prover.literal(&side));
        Ok(Certificate { proof: prover.proof, question, answer, directions })
    }
}
