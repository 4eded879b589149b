//! Independent groups of variables.
//!
//! **Theorem** (miniscoping). If no variable of the block occurs in both `φ` and `ψ`, then `∃. φ ∧ ψ` is
//! `(∃. φ) ∧ (∃. ψ)`.
//!
//! `∃x y. x² < a ∧ y³ = b` is `(∃x. x² < a) ∧ (∃y. y³ = b)`.

use rustc_hash::FxHashMap;

use super::{Technique, View};
use crate::algebra::Var;
use crate::budget::tick;
use crate::derivation::{Disjunct, Justification, Move};
use crate::logic::Formula;

method! {
    "groups", Partition, Groups, Block(make),
    "conjuncts that share no variable of the block are solved apart";
    switch Technique::new("groups", "solve independent groups of variables apart");
    has_proof true;
}

#[derive(Clone, Debug)]
pub struct Groups {
    /// Conjuncts without a variable of the block.
    pub side: Vec<Formula>,
    /// Smallest first: one that is false spares the rest.
    pub groups: Vec<Disjunct>,
}

impl Justification for Groups {}

fn make(view: &View) -> Option<Move> {
    let found = separate(view.disjunct)?;
    let bound = found.groups.iter().map(|group| group.vars.len());
    debug_assert_eq!(bound.sum::<usize>(), view.disjunct.vars.len(), "each variable is in one group");
    let blocks = found.groups.iter().map(Disjunct::formula);
    let apart = Formula::and(found.side.iter().cloned().chain(blocks));
    Some(view.make(&METHOD, &[], vec![apart], found))
}

/// `None` if the disjunct is all one group.
fn separate(disjunct: &Disjunct) -> Option<Groups> {
    let (vars, conjuncts) = (&disjunct.vars, disjunct.body.conjuncts());
    tick(4 * (disjunct.body.size() + vars.len()) as u64);
    let position: FxHashMap<Var, usize> = vars.iter().copied().zip(0..).collect();
    let mut leaders: Vec<usize> = (0..vars.len()).collect();
    let join = |part: &Formula| {
        let mut mentioned = part.vars().filter_map(|x| position.get(&x));
        let first = leader(&mut leaders, *mentioned.next()?);
        for &other in mentioned {
            let other = leader(&mut leaders, other);
            leaders[other] = first;
        }
        Some(first)
    };
    let members: Vec<Option<usize>> = conjuncts.iter().map(join).collect();
    let (mut side, mut groups) = (Vec::new(), vec![(Vec::new(), Vec::new()); vars.len()]);
    for (part, member) in conjuncts.iter().zip(members) {
        member.map_or(&mut side, |i| &mut groups[leader(&mut leaders, i)].1).push(part.clone());
    }
    (0..vars.len()).for_each(|i| groups[leader(&mut leaders, i)].0.push(vars[i]));
    groups.retain(|(_, parts)| !parts.is_empty());
    if side.is_empty() && groups.len() < 2 {
        return None;
    }
    let mut groups: Vec<_> = groups
        .into_iter()
        .map(|(vars, parts)| Disjunct { vars, body: Formula::and(parts) })
        .collect();
    groups.sort_by_key(|group| (group.vars.len(), group.body.size()));
    Some(Groups { side, groups })
}

fn leader(leaders: &mut [usize], mut i: usize) -> usize {
    while leaders[i] != i {
        leaders[i] = leaders[leaders[i]];
        i = leaders[i];
    }
    i
}
