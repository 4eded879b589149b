//! The clauses that a covering relies on. Each is derived once, and only if a cell that stays needs it.

use std::rc::Rc;

use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::ball::charge;
use crate::algebra::{Poly, Signs, Var, cofactors};
use crate::certificate::arithmetic::Reason;
use crate::certificate::derivation::{ClauseId, Derivation, Premise, Rule};
use crate::certificate::table::{Literal, Table};
use crate::logic::Formula;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LemmaId(usize);

/// A cofactor, and a polynomial that is zero.
pub type Multiple = [Poly; 2];

#[derive(PartialEq, Eq, Hash)]
pub enum Lemma {
    /// By the definitions of formulas.
    Logic(Vec<Literal>, Vec<Premise>),
    /// The atom holds where this factor of its polynomial is zero.
    AtZero(Literal, Poly),
    /// Where none of `nonzero` is zero, the two polynomials have no root in common.
    Coprime { pair: [Poly; 2], x: Var, nonzero: Vec<Poly> },
    /// The sum is a product of powers of `nonzero`.
    Combination { sum: Vec<Multiple>, nonzero: Vec<Poly> },
}

#[derive(Default)]
pub struct Lemmas {
    all: Vec<Rc<Lemma>>,
    ids: FxHashMap<Rc<Lemma>, LemmaId>,
}

impl Lemmas {
    pub fn id(&mut self, lemma: Lemma) -> LemmaId {
        *self.ids.entry(lemma.into()).or_insert_with_key(|new| {
            self.all.push(new.clone());
            LemmaId(self.all.len() - 1)
        })
    }

    pub fn derive(&self, id: LemmaId, proof: &mut Derivation) -> Option<ClauseId> {
        let table = &mut proof.table;
        let reason = match &*self.all[id.0] {
            Lemma::Logic(clause, premises) => {
                return Some(proof.add(clause.clone(), Rule::Propagation(premises.clone())));
            }
            Lemma::AtZero(atom, factor) => {
                let cofactor = table.atom(*atom)?.poly().divided_by(factor)?;
                Reason::Both(
                    [Reason::Fact(!*atom), multiple(&[cofactor, factor.clone()], table)?].into(),
                )
            }
            Lemma::Coprime { pair, x, nonzero } => {
                combination(&bezout(pair, *x, nonzero), nonzero, table)?
            }
            Lemma::Combination { sum, nonzero } => combination(sum, nonzero, table)?,
        };
        Some(proof.contradiction(reason))
    }
}

/// That `p` is zero. It must not be constant.
pub fn equation(p: &Poly, table: &mut Table) -> Literal {
    table.literal(&Formula::atom(p, Signs::EQ))
}

/// With cofactors as small as dividing can make them.
fn bezout([f, g]: &[Poly; 2], x: Var, nonzero: &[Poly]) -> [Multiple; 2] {
    let [mut u, mut v] = cofactors(f, g, x);
    for factor in nonzero.iter().chain([&Poly::constant(u.content().gcd(&v.content()))]) {
        while let Some(smaller) =
            u.divided_by(factor).and_then(|u| Some((u, v.divided_by(factor)?)))
        {
            (u, v) = smaller;
            if factor.is_constant() {
                break;
            }
        }
    }
    [[u, f.clone()], [v, g.clone()]]
}

/// What Coq has to do to multiply them.
fn charge_product(a: &Poly, b: &Poly) {
    let bits = |p: &Poly| p.terms().iter().map(|term| 8 + term.coefficient.bits()).sum::<usize>();
    charge(bits(a) * bits(b) / 2);
}

fn multiple([cofactor, p]: &Multiple, table: &mut Table) -> Option<Reason> {
    let zero = equation(p, table);
    let cofactor = cofactor * p.divided_by(table.atom(zero)?.poly())?;
    charge_product(&cofactor, p);
    Some(Reason::Product([Reason::Fact(zero), Reason::Given(cofactor)].into()))
}

fn combination(sum: &[Multiple], nonzero: &[Poly], table: &mut Table) -> Option<Reason> {
    let mut rest = sum.iter().fold(Poly::zero(), |total, [cofactor, p]| total + cofactor * p);
    let mut factors = Vec::new();
    for factor in nonzero {
        while let Some(quotient) = rest.divided_by(factor).filter(|_| !rest.is_zero()) {
            charge_product(&quotient, factor);
            factors.push(Reason::Fact(!equation(factor, table)));
            rest = quotient;
        }
    }
    debug_assert!(rest.is_constant() && !rest.is_zero(), "the factors are all there");
    let product =
        factors.into_iter().fold(Reason::Given(rest), |a, b| Reason::Product([a, b].into()));
    let terms = sum.iter().map(|term| multiple(term, table)).collect::<Option<Vec<_>>>()?;
    let total = terms.into_iter().reduce(|a, b| Reason::Sum([a, b].into()))?;
    Some(Reason::Both([product, total].into()))
}
