//! Answers with a proof for Coq.

use super::{Eliminator, Error, Formula};
use crate::certificate;
use crate::solver::Session;
use crate::syntax::Notation;

/// An answer, and a Coq file whose theorem `answer` states it. It is proved once Coq has accepted
/// that file, with the [library](Proof::library).
#[derive(Clone, Debug)]
pub struct Proof {
    answer: Formula,
    proof: certificate::Proof,
}

impl Proof {
    /// A formula without quantifiers that is equivalent to the question.
    pub fn answer(&self) -> &Formula {
        &self.answer
    }

    /// The theorem's statement, which uses only Coq's standard library.
    pub fn statement(&self) -> &str {
        &self.proof.statement
    }

    /// The contents of the `.v` file.
    pub fn source(&self) -> &str {
        &self.proof.source
    }

    /// The name and the contents of each file of the Coq library. With these in `DIR`,
    /// `make -C DIR && coqc -Q DIR Offroot FILE.v` checks a proof.
    pub fn library() -> impl Iterator<Item = (&'static str, &'static str)> {
        certificate::LIBRARY.iter().copied()
    }
}

/// Why an inequality holds or fails, for people to read.
#[derive(Clone, Debug)]
pub struct Reasoning {
    plain: crate::solver::Reasoning,
}

impl Reasoning {
    /// Whether the claim holds for all values.
    pub fn verdict(&self) -> bool {
        self.plain.verdict
    }

    /// As `offroot prove --to text` writes it.
    pub fn text(&self) -> String {
        self.plain.text(Notation::Text)
    }

    /// The two sides of each of its identities, in SymPy's notation.
    pub fn identities(&self) -> &[[String; 2]] {
        &self.plain.prose.identities
    }
}

impl Eliminator {
    /// Shows an inequality by identities, or refutes it by a point. It is claimed for all values of its free variables.
    pub fn reasoning(&self, claim: &Formula) -> Result<Reasoning, Error> {
        let explain = |session: Session| session.reasoning(claim.inner(), Notation::Text);
        self.ask(claim, explain, |outcome| {
            Ok(Reasoning { plain: Error::unless_answered(outcome, claim)? })
        })
    }

    /// As `offroot prove`: the answer of the default strategy, or a longer one if only that can be proved in time.
    ///
    /// ```
    /// let proof = offroot::Eliminator::new().prove(&"exists x. a < x < b".parse()?)?;
    /// assert_eq!(proof.statement(), r"forall a b : R, (exists x : R, a < x /\ x < b) <-> b > a");
    /// # Ok::<(), offroot::Error>(())
    /// ```
    pub fn prove(&self, formula: &Formula) -> Result<Proof, Error> {
        let prove = |session: Session| {
            let (written, notation) = formula.written();
            session.prove(&written, notation)
        };
        self.ask(formula, prove, |outcome| {
            let notes = outcome.notes.clone();
            let (answer, proof) = Error::unless_answered(outcome, formula)?;
            Ok(Proof { answer: formula.beside(answer).noting(&notes), proof })
        })
    }
}
