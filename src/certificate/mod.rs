//! From a derivation to a file that Coq checks with the library in `proof/`.
//!
//! Nothing here is trusted: a fault can only make Coq reject the file, or state another theorem,
//! which stands in the file for the user to read.

mod arithmetic;
mod cells;
mod cover;
mod derivation;
mod detour;
#[cfg(feature = "cli")]
mod filling;
mod identity;
mod learning;
mod library;
mod moves;
mod naming;
mod normal;
mod packing;
mod plain;
mod polyhedron;
mod prover;
mod routes;
mod search;
mod statement;
mod table;
#[cfg(test)]
mod testing;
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
    #[error("no method that has a proof reaches the answer")]
    Unreached,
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

pub(crate) struct Certificate {
    proof: Derivation,
    question: Literal,
    answer: Literal,
    /// Forwards and backwards.
    directions: [ClauseId; 2],
}

/// What is to be proved: where the assumptions hold, the question and the answer are equivalent.
pub(crate) struct Claimed<'a> {
    pub question: &'a Statement,
    /// The same, [named](Statement::named).
    pub reflected: &'a Statement,
    pub wording: Option<&'a Wording>,
    pub assumptions: &'a Formula,
    pub names: &'a Names,
}

impl Claimed<'_> {
    pub fn proved_by(&self, answer: &Formula, certificate: &Certificate) -> Result<Proof, Gap> {
        let &Claimed { question, reflected, wording, assumptions, names } = self;
        let assumed = (!assumptions.is_true()).then(|| Statement::of_formula(assumptions, names));
        let (assumptions, answer) = (assumed.transpose()?, Statement::of_formula(answer, names)?);
        Ok(Theorem { assumptions, question, reflected, answer, names, wording }
            .proved_by(certificate))
    }
}

impl Certificate {
    /// Of a derivation that leads from the question to the answer, step by step.
    pub fn of_derivation(
        assumptions: &Formula,
        sides: [&Formula; 2],
        derivation: &[Inference],
    ) -> Result<Certificate, Gap> {
        let fits = |step: &Inference| {
            is_arithmetic(&step.claim.before) && is_arithmetic(&step.claim.context)
        };
        if !derivation.iter().all(fits) {
            return Err(Gap::Boolean);
        }
        let mut prover = Prover::default();
        let context = prover.proof.table.conjuncts(assumptions);
        let mut prove = |direction| {
            let claim = prover.claim(sides[0], sides[1], direction);
            prover.by_inferences(&context, &claim, derivation)
        };
        let lemmas = [prove(Direction::Forwards)?, prove(Direction::Backwards)?];
        prover.certificate(assumptions, sides, &lemmas)
    }
}

impl Prover {
    /// The lemmas make the two sides equivalent where the assumptions hold.
    fn certificate(
        mut self,
        assumptions: &Formula,
        sides: [&Formula; 2],
        lemmas: &[ClauseId],
    ) -> Result<Certificate, Gap> {
        let sides = sides.map(|side| Formula::and([assumptions.clone(), side.clone()]));
        let mut prove = |direction| {
            let claim = self.claim(&sides[0], &sides[1], direction);
            self.by_logic(&[], &claim, lemmas)
        };
        let directions = [prove(Direction::Forwards)?, prove(Direction::Backwards)?];
        let [question, answer] = sides.map(|side| self.literal(&side));
        Ok(Certificate { proof: self.proof, question, answer, directions })
    }
}
