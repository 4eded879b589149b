//! Proofs by cylindrical cells, at any degree. See `Cells.v`.
//!
//! **Theorem.** Over a connected set on which polynomials in `x` keep their degrees, have only simple
//! roots and have no root in common, their roots are continuous and keep their order. The sections and
//! sectors over it are connected again, and a polynomial without a zero on one has one sign there.
//!
//! `∀x. x⁴ − x + 1 > 0`: the polynomial has no root, so the line is one cell, and it is 1 at 0.
//!
//! `search` covers each line as the engine's decomposition does, but with the projection that this
//! theorem needs (`line`), whose conditions are identities (`lemmas`). Then `samples` gives each cell a
//! point in interval arithmetic (`ball`, `isolation`), so that Coq needs no algebraic numbers.

mod ball;
mod goal;
mod isolation;
mod lemmas;
mod line;
mod packing;
mod samples;
mod search;
mod split;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use super::derivation::{ClauseId, Derivation, Rule};
use super::table::{Literal, NodeId};
use crate::algebra::Var;
use crate::order::Projection;
use ball::Ball;
use isolation::Isolation;
use lemmas::LemmaId;

/// Each adds a literal to those that hold on a cell.
#[derive(Clone, Copy)]
enum Deduction {
    Implied(LemmaId),
    Signed { atom: Literal, nonzero: Literal },
}

/// The roots of one polynomial above a cell.
#[derive(Clone)]
struct Family {
    equation: NodeId,
    places: Isolation,
    full_degree: Option<Literal>,
    simple: Option<LemmaId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct IndexedRoot {
    /// Its place in the line's list.
    family: usize,
    index: usize,
}

#[derive(Clone)]
struct Line {
    axis: Var,
    families: Vec<Family>,
    coprime: Vec<([NodeId; 2], LemmaId)>,
    /// The roots that the checker will compare, the lower one first.
    ordered: Vec<[IndexedRoot; 2]>,
}

#[derive(Clone)]
enum Interval {
    OnRoot(IndexedRoot),
    Between { ends: [Option<IndexedRoot>; 2], sample: Ball, avoided: Vec<NodeId> },
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    /// The cells cover the line.
    Cover,
    /// One cell is enough.
    Witness,
}

/// Why a literal holds on a cell.
#[derive(Clone)]
enum Covering {
    Known,
    Deduce(Vec<Deduction>, Box<Covering>),
    Using(Literal, Box<[Covering; 2]>),
    Every(Box<Covering>),
    Lift(Extent, Line, Vec<(Interval, Covering)>),
}

impl Covering {
    fn after(self, mut steps: Vec<Deduction>) -> Covering {
        match self {
            _ if steps.is_empty() => self,
            Covering::Deduce(later, rest) => {
                steps.extend(later);
                Covering::Deduce(steps, rest)
            }
            _ => Covering::Deduce(steps, self.into()),
        }
    }

    fn gather_lemmas(&self, found: &mut Vec<LemmaId>) {
        match self {
            Covering::Known => {}
            Covering::Deduce(steps, rest) => {
                found.extend(steps.iter().filter_map(|step| match step {
                    Deduction::Implied(lemma) => Some(lemma),
                    Deduction::Signed { .. } => None,
                }));
                rest.gather_lemmas(found);
            }
            Covering::Using(_, parts) => parts.iter().for_each(|part| part.gather_lemmas(found)),
            Covering::Every(rest) => rest.gather_lemmas(found),
            Covering::Lift(_, line, cells) => {
                found.extend(line.families.iter().filter_map(|family| family.simple));
                found.extend(line.coprime.iter().map(|(_, lemma)| lemma));
                cells.iter().for_each(|(_, rest)| rest.gather_lemmas(found));
            }
        }
    }
}

/// A covering of all space, with the clause for each of its lemmas.
#[derive(Clone)]
pub struct Cells {
    covering: Covering,
    clauses: FxHashMap<LemmaId, ClauseId>,
}

impl Cells {
    pub fn premises(&self) -> impl Iterator<Item = ClauseId> {
        self.clauses.values().copied()
    }
}

/// The clause that says which of `claim` and its negation holds. With free variables, `None` unless
/// it is false for all their values.
pub fn decide(proof: &mut Derivation, claim: Literal, projection: Projection) -> Option<ClauseId> {
    let (truth, mut covering, lemmas) = search::decide(&mut proof.table, claim, projection)?;
    samples::choose(&mut covering, &proof.table)?;
    let mut used = Vec::new();
    covering.gather_lemmas(&mut used);
    used.sort_unstable();
    used.dedup();
    let clauses =
        used.into_iter().map(|id| Some((id, lemmas.derive(id, proof)?))).collect::<Option<_>>()?;
    Some(proof.add(vec![claim.signed(truth)], Rule::Cells(Cells { covering, clauses }.into())))
}
