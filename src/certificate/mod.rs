//! From a derivation to a file that Coq checks with the library in `proof/`.
//!
//! Nothing here is trusted: a fault can only make Coq reject the file, or state another theorem,
//! which stands in the file for the user to read.

mod arithmetic;
mod cover;
mod derivation;
mod detour;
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
pub(crate) use library::check_command;
pub(crate) use library::{LIBRARY, require_module_name};
use prover::{Direction, Prover};
pub(crate) use statement::Statement;
use table::{Literal, is_arithmetic};
use theorem::Theorem;
pub(crate) use theorem::is_untouched_proof;

use crate::derivation::Inference;
use crate::logic::{Formula, Names};

/// Why there is no proof of an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Gap {
    #[error("a proof cannot have Boolean variables, or a deep chain of equivalences")]
    Boolean,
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
    pub fn prove(&self, names: &Names) -> Result<Proof, Gap> {
        let theorem = self.theorem(names)?;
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
