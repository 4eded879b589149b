//! The disjuncts of one block that wait for a move. Both schedulers take them from here.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Engine;
use super::strategy::Form;
use crate::algebra::Var;
use crate::budget::{self, Progress};
use crate::derivation::{Disjunct, Grounds};
use crate::logic::{Connective, Formula, Kind, Quantifier};
use crate::methods::{Technique, cases};

pub(super) struct Pending {
    pub disjunct: Disjunct,
    /// The moves above it that made nothing smaller.
    pub stalls: usize,
}

impl Pending {
    pub fn root(disjunct: Disjunct) -> Pending {
        Pending { disjunct, stalls: 0 }
    }
}

#[derive(Default)]
pub(super) struct Frontier {
    /// The last is taken next.
    open: Vec<Pending>,
    /// No entry equals one of its ancestors, since a move lowers the measure or else raises the stalls.
    /// So a disjunct that is dropped as seen is dealt with elsewhere.
    seen: FxHashSet<(Disjunct, usize)>,
    /// Those of the open disjuncts.
    pub atoms: usize,
    /// Disjuncts that were dropped since they had been here before.
    pub repeats: usize,
}

impl Frontier {
    pub fn of(root: Disjunct) -> Frontier {
        let mut frontier = Frontier::default();
        frontier.reopen(Pending::root(root));
        frontier
    }

    pub fn len(&self) -> usize {
        self.open.len()
    }

    /// Whether nothing but the root has been here.
    pub fn is_fresh(&self) -> bool {
        self.seen.is_empty()
    }

    pub fn reopen(&mut self, pending: Pending) {
        self.atoms += pending.disjunct.body.size();
        self.open.push(pending);
    }

    /// The first of `children` is taken next. Those that are false or repeated are dropped.
    pub fn push(&mut self, children: Vec<Disjunct>, parent: &Pending) {
        let measure = |disjunct: &Disjunct| (disjunct.vars.len(), disjunct.body.size());
        for disjunct in children.into_iter().rev().filter(|child| !child.body.is_false()) {
            let stalled = measure(&disjunct) >= measure(&parent.disjunct);
            let stalls = parent.stalls + usize::from(stalled);
            if self.seen.insert((disjunct.clone(), stalls)) {
                self.reopen(Pending { disjunct, stalls });
            } else {
                self.repeats += 1;
            }
        }
    }

    /// The next disjunct in normal form. That is built only as far as it is asked for.
    pub fn next(&mut self, engine: &mut Engine) -> Option<Pending> {
        loop {
            let pending = self.open.pop()?;
            self.atoms -= pending.disjunct.body.size();
            match engine.split(&pending.disjunct) {
                // A root that only takes in its inner blocks is still the root.
                Some(mut parts)
                    if parts.len() == 1 && self.is_fresh() && !parts[0].body.is_false() =>
                {
                    self.reopen(Pending { disjunct: parts.remove(0), ..pending })
                }
                Some(parts) => {
                    self.push(parts, &pending);
                    if !engine.settings.uses(Technique::TREE) && self.seen.len() > 1 {
                        budget::report(Progress::Splitting { disjuncts: self.seen.len() });
                    }
                }
                None => return Some(pending),
            }
        }
    }
}

impl Engine<'_> {
    /// The disjuncts that this one falls into before any method is tried, if it is not one already.
    fn split(&mut self, disjunct: &Disjunct) -> Option<Vec<Disjunct>> {
        if disjunct.vars.is_empty() {
            return None;
        }
        let mark = self.mark();
        if let Kind::Junction(Connective::Or, parts) = disjunct.body.kind() {
            let parts = distribute(&disjunct.vars, parts);
            self.conclude(mark, || {
                (disjunct.formula(), Formula::or(parts.iter().map(Disjunct::formula)))
            });
            return Some(parts);
        }
        if let Some(pulled) = reach_under(disjunct) {
            let pulled = Disjunct::new(&pulled.vars, self.tidy(&pulled.body));
            self.infer(mark, "reach", Grounds::Assembly, || (disjunct.formula(), pulled.formula()));
            return Some(vec![pulled]);
        }
        if self.settings.uses(Technique::TREE) || self.sweep.form == Form::AsTheyAre {
            return None;
        }
        let cases = cases::shortest(&self.view(disjunct))?;
        Some(self.accept(cases).disjuncts().collect())
    }
}

/// Linear in the size of the parts, however long the block is.
fn distribute(vars: &[Var], parts: &[Formula]) -> Vec<Disjunct> {
    let position: FxHashMap<Var, usize> = vars.iter().copied().zip(0..).collect();
    let disjunct = |part: &Formula| {
        let mut used: Vec<usize> = part.vars().filter_map(|x| position.get(&x).copied()).collect();
        used.sort_unstable();
        used.dedup();
        Disjunct { vars: used.into_iter().map(|i| vars[i]).collect(), body: part.clone() }
    };
    parts.iter().map(disjunct).collect()
}

/// Pulls out an inner `∃` that is left over, so that its atoms can be used.
fn reach_under(disjunct: &Disjunct) -> Option<Disjunct> {
    if disjunct.body.is_quantifier_free() {
        return None;
    }
    let conjuncts = disjunct.body.conjuncts();
    conjuncts.iter().enumerate().find_map(|(index, part)| {
        let Kind::Quantified(Quantifier::Exists, inner, body) = part.kind() else { return None };
        let mut parts = conjuncts.to_vec();
        parts.remove(index);
        // A copy of the binder in another conjunct would come to lie under this one.
        let others = Formula::and(parts);
        let bound = others.bound_vars();
        let clashes = inner.iter().any(|x| bound.contains(x));
        let vars = [&disjunct.vars[..], inner].concat();
        (!clashes).then(|| Disjunct { vars, body: Formula::and([others, body.clone()]) })
    })
}
