//! The steps for an argument by identities. Each identity is one reason of `Hints.v`.

use super::arithmetic::Reason;
use super::prover::{Proved, Prover};
use super::table::Literal;
use crate::algebra::{Int, Poly};
use crate::positivity::{Argument, Horner, Refutation};

/// The atoms that hold, with their polynomials.
struct Facts<'a>(&'a [(Literal, Poly)]);

impl Horner for Facts<'_> {
    type Value = Reason;

    fn number(&mut self, n: Int) -> Reason {
        Reason::Given(Poly::constant(n))
    }

    fn power(&mut self, p: &Poly, exponent: u32) -> Reason {
        let about =
            self.0.iter().filter(|(_, own)| own == p).map(|(literal, _)| Reason::Fact(*literal));
        let known = about
            .reduce(|a, b| Reason::Both([a, b].into()))
            .unwrap_or_else(|| Reason::Given(p.clone()));
        if exponent == 2 { Reason::Square(known.into()) } else { known }
    }

    fn plus(&mut self, a: Reason, b: Reason) -> Reason {
        Reason::Sum([a, b].into())
    }

    fn times(&mut self, a: Reason, b: Reason) -> Reason {
        Reason::Product([a, b].into())
    }
}

impl Prover {
    /// A clause that denies conjuncts of the formula.
    pub(super) fn of_refutation(
        &mut self,
        Refutation { formula, argument }: &Refutation,
    ) -> Proved {
        let conjuncts = self.proof.table.conjuncts(formula);
        let (atoms, others): (Vec<_>, Vec<_>) =
            conjuncts.into_iter().partition(|&own| self.proof.table.atom(own).is_some());
        self.of_argument(argument, &atoms, &others)
    }

    fn of_argument(
        &mut self,
        argument: &Argument,
        atoms: &[Literal],
        others: &[Literal],
    ) -> Proved {
        match argument {
            Argument::Evident => self.by_logic(atoms, others, &[]),
            Argument::Identity(summands) => {
                let facts: Vec<_> = atoms
                    .iter()
                    .filter_map(|&own| Some((own, self.proof.table.atom(own)?.poly().clone())))
                    .collect();
                Ok(self.proof.contradiction(Facts(&facts).sum(summands)))
            }
            Argument::Cases { fact, fails, holds } => {
                let literal = self.literal(&fact.formula());
                let first = self.of_argument(fails, &[atoms, &[!literal]].concat(), others)?;
                let second = self.of_argument(holds, &[atoms, &[literal]].concat(), others)?;
                self.by_logic(atoms, others, &[first, second])
            }
        }
    }
}
