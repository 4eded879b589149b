//! Local elimination. In a long block most variables occur in a few conjuncts, and taking just those
//! for a move makes its cost independent of the block's length.
//!
//! **Theorem** (miniscoping). If `x` does not occur in `ψ`, then `∃x. φ ∧ ψ` is `(∃x. φ) ∧ ψ`.
//!
//! In `∃x₁ … x₉₉. a < x₁ < … < x₉₉ < b`, each variable goes from its two atoms.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{View, groups};
use crate::algebra::{Signs, Var};
use crate::budget::{tick, tuning};
use crate::derivation::{Details, Disjunct, Justification, Move, Recorder, Witness};
use crate::logic::Formula;

method! {
    "local", Partition, Elimination, Block(make),
    "in a long block, a variable that occurs in few atoms is eliminated from just those";
    switch groups::SWITCH;
    has_proof true;
}

/// Eliminates the variables that go without a case split and without growth.
fn make(view: &View) -> Option<Move> {
    let (Disjunct { vars, body }, simplifier) = (view.disjunct, view.options.simplifier);
    if !view.is_root || vars.len() < tuning::LOCAL_VARS || !body.is_quantifier_free() {
        return None;
    }
    let mut conjuncts = Conjuncts { parts: Vec::new(), holding: FxHashMap::default() };
    conjuncts.add(body);
    let mut queue: VecDeque<Var> = vars.iter().rev().copied().collect();
    let (mut refused, mut gone, mut assumed) = (FxHashSet::default(), Vec::new(), Vec::new());
    let (mut context, mut record) = (view.context.clone(), Recorder::new(view.options.recording));
    while let Some(x) = queue.pop_front() {
        let Some(made) = conjuncts.around(x).and_then(|own| without_growth(view, &context, x, own)) else {
            refused.insert(x);
            continue;
        };
        conjuncts.remove(x);
        queue.extend(conjuncts.add(&made.result()).into_iter().filter(|y| refused.remove(y)));
        context = Formula::and([context].into_iter().chain(made.assumed.iter().cloned().map(Formula::from)));
        assumed.extend(made.assumed.iter().cloned());
        gone.push(made.from.clone());
        record.moved(|| context.clone(), &made.into(), simplifier);
    }
    let taken: Vec<Var> = gone.iter().map(|local| local.vars[0]).collect();
    if taken.is_empty() {
        return None;
    }
    let left = record.simplify(&Formula::and(conjuncts.parts.into_iter().flatten()), context, simplifier);
    Some(Move { parts: record.open, assumed, ..view.make(&METHOD, &taken, vec![left], LocalElimination(gone)) })
}

fn without_growth(view: &View, context: &Formula, x: Var, body: Formula) -> Option<Move> {
    debug_assert!(body.conjuncts().iter().all(|part| part.mentions(x)));
    let local = Disjunct { vars: vec![x], body };
    let view = View::new(&local, context.clone(), view.methods, view.options, view.host);
    let made = view.carry_out(&view.low_degree_plan(x)?)?;
    let result = made.result();
    let (before, after) = (bulk(&local.body), bulk(&result));
    (after.0 < before.0 && after.1 <= before.1 && !result.mentions(x)).then_some(made)
}

/// Each variable that has gone, with the conjuncts that it went from.
#[derive(Debug)]
struct LocalElimination(Vec<Disjunct>);

impl Justification for LocalElimination {
    fn details(&self, _: &Move, _: usize) -> Details {
        Details::showing([("it takes", self.0.iter().map(Disjunct::formula).collect())])
    }

    fn way_back(&self, made: &Move, _: usize, witness: &mut Witness) {
        witness.retrace(&made.parts);
    }
}

/// The conjuncts of a body, indexed by variable. A conjunct that is gone is `None`.
struct Conjuncts {
    parts: Vec<Option<Formula>>,
    holding: FxHashMap<Var, Vec<usize>>,
}

impl Conjuncts {
    /// Returns the variables of `formula`, some perhaps twice.
    fn add(&mut self, formula: &Formula) -> Vec<Var> {
        let mut touched = Vec::new();
        for part in formula.conjuncts() {
            tick(10 * part.size() as u64);
            let vars = part.free_vars();
            vars.iter().for_each(|&x| self.holding.entry(x).or_default().push(self.parts.len()));
            self.parts.push(Some(part.clone()));
            touched.extend(vars);
        }
        touched
    }

    /// The conjuncts that hold `x`, if they are few, or are linear and have an equation for it.
    fn around(&mut self, x: Var) -> Option<Formula> {
        let indices = self.holding.get_mut(&x)?;
        tick(indices.len() as u64);
        indices.retain(|&i| self.parts[i].is_some());
        let parts = indices.iter().filter_map(|&i| self.parts[i].as_ref());
        let is_solved = parts.clone().filter_map(Formula::as_atom).any(|atom| atom.signs() == Signs::EQ);
        if is_solved && parts.clone().all(Formula::is_linear) {
            return Some(Formula::and(parts.cloned()));
        }
        let few = Formula::and(parts.take(tuning::LOCAL_ATOMS + 1).cloned());
        (1..=tuning::LOCAL_ATOMS).contains(&few.size()).then_some(few)
    }

    fn remove(&mut self, x: Var) {
        self.holding.remove(&x).into_iter().flatten().for_each(|i| self.parts[i] = None);
    }
}

/// Atoms, and the highest degree among them.
fn bulk(formula: &Formula) -> (usize, u32) {
    (formula.size(), formula.atoms().map(|atom| atom.poly().total_degree()).max().unwrap_or(0))
}

