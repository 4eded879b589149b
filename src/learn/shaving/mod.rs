//! Refutes a design whose variables have bounds, by cutting the range of each into slices and narrowing
//! all others in each slice. It suits many equations whose margins are orders of magnitude.

mod consequences;
mod network;
mod range;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use super::clauses::{Clauses, SatResult};
use super::{Attempt, Decider, Lemmas, Refutation, Verdict};
use crate::algebra::{Signs, Var};
use crate::budget::{self, tuning};
use crate::logic::{Atom, Formula};
use network::Network;
use range::Range;

pub struct Shaving {
    formula: Formula,
    /// `None` once a case has withstood it.
    clauses: Option<Clauses>,
}

impl Shaving {
    /// Only if some variables have bounds on both sides.
    pub fn of(formula: &Formula, lemmas: Lemmas) -> Option<Shaving> {
        if formula.size() > tuning::MAX_SHAVED_ATOMS {
            return None;
        }
        let atoms = formula.conjuncts().iter().filter_map(Formula::as_atom);
        let bounds: Vec<Atom> = atoms.filter(|own| own.poly().vars().len() == 1).cloned().collect();
        let is_stretch =
            |own: &&Range| own.is_bounded() && own.gains_by(Range { low: own.high, ..**own });
        let ranges = Network::of(&bounds).ranges()?;
        let is_boxed = ranges.iter().filter(is_stretch).count() >= tuning::BOXED_VARS;
        is_boxed.then(|| {
            let mut clauses = Clauses::new(lemmas);
            clauses.assert(formula);
            Shaving { formula: formula.clone(), clauses: Some(clauses) }
        })
    }
}

impl Attempt for Shaving {
    fn resume(&mut self, until: u64, _: Decider) -> Option<Verdict> {
        while budget::work() < until {
            let clauses = self.clauses.as_mut()?;
            match clauses.solve(&[], until) {
                SatResult::Solution(_) => {
                    let leaves = clauses.implicant(&self.formula, &mut |_| false);
                    let atoms = leaves.iter().filter_map(Formula::as_atom);
                    let case: Vec<Atom> =
                        atoms.filter(|own| own.signs() != Signs::NE).cloned().collect();
                    match budget::limited(tuning::SHAVING, || refutes(case.clone())) {
                        Some(true) => clauses
                            .learn(Formula::and(case.into_iter().map(Formula::from)).negated()),
                        _ => self.clauses = None,
                    }
                }
                SatResult::Core(_) => {
                    let (premises, lemmas) = (self.formula.conjuncts().to_vec(), clauses.lemmas());
                    return Some(Verdict::Refuted(Refutation {
                        premises,
                        lemmas,
                        ..Refutation::default()
                    }));
                }
                SatResult::Unfinished => {}
            }
        }
        None
    }
}

/// Whether the atoms are found to have no solution.
fn refutes(atoms: Vec<Atom>) -> bool {
    let atoms = consequences::in_better_coordinates(atoms);
    let network = Network::of(&atoms);
    let Some(ranges) = network.ranges() else { return true };
    let range = |x| network.node_of(x).map_or(Range::ALL, |node| ranges[node]);
    shave(&consequences::without_unbounded(atoms, range)).is_none()
}

/// Takes thinner slices each time that a round gains little. `None` if nothing is left.
fn shave(atoms: &[Atom]) -> Option<()> {
    let network = Network::of(atoms);
    let (mut ranges, mut halvings) = (network.ranges()?, 2);
    let vars: BTreeSet<Var> = atoms.iter().flat_map(|own| own.poly().vars()).collect();
    while halvings <= tuning::MAX_HALVINGS {
        let before = ranges.clone();
        for node in vars.iter().filter_map(|&x| network.node_of(x)) {
            if ranges[node].is_bounded() {
                ranges = network.shaved(&ranges, node, halvings)?;
            }
        }
        if !before.iter().zip(&ranges).any(|(old, &new)| old.gains_by(new)) {
            halvings += 2;
        }
    }
    Some(())
}
