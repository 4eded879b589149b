//! Refutes a few formulas by propagation and case splits, and writes down how. A trace supplies
//! lemmas that leave it little to search for.

mod resolution;

use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::arithmetic::{Arithmetic, Identity, farkas};
use super::derivation::{ClauseId, Derivation, Premise, Rule};
use super::table::{Definition, Literal, NodeId};
use crate::algebra::{Sign, Signs, Var, compare};
use crate::budget::{tick, tuning};

/// How many levels of a formula one rewrite changes. Anything deeper is opaque at first.
const REACH: u32 = 3;

/// The literals of `context` and `claim` cannot all hold.
#[derive(Clone, Copy)]
pub struct Goal<'a> {
    pub context: &'a [Literal],
    pub claim: &'a [Literal],
    pub lemmas: &'a [ClauseId],
    pub identities: &'a [Identity],
}

#[derive(Clone, Default)]
struct Slot {
    /// Which of the node's two literals is true, and its place on the trail.
    value: Option<(Literal, usize)>,
    /// The clause that forced it; none for an assumption or a decision.
    cause: Option<usize>,
    /// Zero while it is opaque.
    reach: u32,
    /// A bit for the first literal of the claim, and one for the rest, if it is part of them.
    sides: u8,
    is_used: bool,
    /// The clauses that hold its negative and its positive literal.
    clauses: [Vec<usize>; 2],
}

#[derive(Clone)]
struct Clause {
    literals: SmallVec<[Literal; 3]>,
    /// None for one about bounds, which is proved only if it is used.
    premise: Option<Premise>,
}

/// Its memory serves many goals.
#[derive(Clone, Default)]
pub struct Search {
    slots: Vec<Slot>,
    used: Vec<NodeId>,
    /// The atoms in use, by the polynomial that they bound.
    atoms: Vec<Vec<NodeId>>,
    clauses: Vec<Clause>,
    trail: Vec<Literal>,
    propagated: usize,
    /// Where the present level starts on the trail.
    level: usize,
    splits: usize,
    is_cut_short: bool,
}

impl Search {
    /// A clause that denies some of the goal's literals.
    pub fn refute(&mut self, proof: &mut Derivation, goal: Goal) -> Option<ClauseId> {
        let near = self.attempt(proof, goal, REACH, 1);
        near.or_else(|| self.is_cut_short.then(|| self.attempt(proof, goal, u32::MAX, u32::MAX))?)
    }

    fn attempt(
        &mut self,
        proof: &mut Derivation,
        goal: Goal,
        reach: u32,
        lemmas: u32,
    ) -> Option<ClauseId> {
        if let Some(trivial) = self.start(proof, goal, reach, lemmas) {
            return Some(trivial);
        }
        self.splits = tuning::MAX_SPLITS + 2 * self.used.len();
        self.solve(proof, goal)
    }

    /// Takes in the goal, and refutes it if that needs no propagation.
    fn start(
        &mut self,
        proof: &mut Derivation,
        goal: Goal,
        reach: u32,
        lemmas: u32,
    ) -> Option<ClauseId> {
        self.reset(proof);
        for (i, literal) in goal.claim.iter().enumerate() {
            self.expand(proof, literal.node(), reach, if i == 0 { 1 } else { 2 });
        }
        for &lemma in goal.lemmas {
            let literals = proof.clause(lemma);
            literals.iter().for_each(|literal| self.expand(proof, literal.node(), lemmas, 0));
            self.watch(literals.into(), Premise::Derived(lemma));
        }
        for &literal in goal.context.iter().chain(goal.claim) {
            self.expand(proof, literal.node(), 1, 0);
            match self.truth(literal) {
                Some(false) => {
                    return Some(proof.add(vec![!literal, literal], Rule::ExcludedMiddle));
                }
                Some(true) => {}
                None => self.assign(literal, None),
            }
        }
        let is_unit = |search: &Search, i: usize| search.clauses[i].literals.len() < 2;
        let conflict = (0..self.clauses.len()).find(|&i| is_unit(self, i) && self.fails(i))?;
        self.learn_level(proof, conflict)
    }

    fn reset(&mut self, proof: &Derivation) {
        self.atoms.resize(proof.table.keys(), Vec::new());
        self.slots.resize(proof.table.len(), Slot::default());
        for node in self.used.drain(..) {
            self.slots[node.0 as usize] = Slot::default();
            proof.table.bound(node).inspect(|bound| self.atoms[bound.key].clear());
        }
        self.clauses.clear();
        self.trail.clear();
        (self.propagated, self.level, self.is_cut_short) = (0, 0, false);
    }

    fn slot(&self, node: NodeId) -> &Slot {
        &self.slots[node.0 as usize]
    }

    fn truth(&self, literal: Literal) -> Option<bool> {
        self.slot(literal.node()).value.map(|(held, _)| held == literal)
    }

    /// Takes a formula into use, with the clauses that define it down to `reach` levels.
    fn expand(&mut self, proof: &Derivation, node: NodeId, reach: u32, sides: u8) {
        tick(4);
        let (slot, definition) = (&mut self.slots[node.0 as usize], proof.table.definition(node));
        if !std::mem::replace(&mut slot.is_used, true) {
            self.used.push(node);
            proof.table.bound(node).inspect(|bound| self.atoms[bound.key].push(node));
        }
        let (was_opaque, is_news) =
            (slot.reach == 0, reach > slot.reach || sides & !slot.sides != 0);
        (slot.reach, slot.sides) = (slot.reach.max(reach), slot.sides | sides);
        if matches!(definition, Definition::Atom(_)) || !is_news || reach == 0 {
            self.is_cut_short |= was_opaque && reach == 0 && !definition.operands().is_empty();
            return;
        }
        let is_junction = matches!(definition, Definition::All(_));
        let below = if is_junction && reach != u32::MAX { reach - 1 } else { reach };
        for &part in definition.operands() {
            self.expand(proof, part.node(), below, sides);
            if was_opaque && is_junction {
                self.watch(smallvec![!Literal::from(node), part], Premise::Part(node, part));
            }
        }
        if was_opaque {
            let denied = definition.operands().iter().map(|&part| !part);
            self.watch(denied.chain([node.into()]).collect(), Premise::Introduction(node));
        }
    }

    fn watch(&mut self, literals: SmallVec<[Literal; 3]>, premise: Premise) {
        for literal in &literals {
            let slot = &mut self.slots[literal.node().0 as usize];
            slot.clauses[usize::from(literal.is_positive())].push(self.clauses.len());
        }
        self.clauses.push(Clause { literals, premise: Some(premise) });
    }

    /// A clause that is only ever a cause or a conflict.
    fn note(&mut self, literals: SmallVec<[Literal; 3]>, premise: Option<Premise>) -> usize {
        self.clauses.push(Clause { literals, premise });
        self.clauses.len() - 1
    }

    fn derived(&mut self, proof: &Derivation, id: ClauseId) -> usize {
        self.note(proof.clause(id).into(), Some(Premise::Derived(id)))
    }

    fn assign(&mut self, literal: Literal, cause: Option<usize>) {
        let slot = &mut self.slots[literal.node().0 as usize];
        (slot.value, slot.cause) = (Some((literal, self.trail.len())), cause);
        self.trail.push(literal);
    }

    /// Whether all its literals are false. If one is left, that becomes true.
    fn fails(&mut self, clause: usize) -> bool {
        let literals = &self.clauses[clause].literals;
        tick(2 + literals.len() as u64 / 8);
        let mut open = literals.iter().copied().filter(|&l| self.truth(l) != Some(false));
        let Some(first) = open.next() else { return true };
        if self.truth(first).is_none() && open.all(|other| other == first) {
            self.assign(first, Some(clause));
        }
        false
    }

    /// Gives a clause that fails, if one does.
    fn propagate(&mut self, proof: &Derivation) -> Option<usize> {
        while let Some(&literal) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let side = usize::from(!literal.is_positive());
            for i in 0..self.slot(literal.node()).clauses[side].len() {
                let clause = self.slot(literal.node()).clauses[side][i];
                if self.fails(clause) {
                    return Some(clause);
                }
            }
            if let Some(conflict) = self.propagate_bound(proof, literal) {
                return Some(conflict);
            }
        }
        None
    }

    /// Settles the atoms that differ from this one by a constant, as far as it tells.
    fn propagate_bound(&mut self, proof: &Derivation, literal: Literal) -> Option<usize> {
        let (table, bound) = (&proof.table, proof.table.bound(literal.node())?);
        let others = Some(&self.atoms[bound.key]).filter(|all| all.len() > 1)?.clone();
        let order = |node| table.bound(node).map(|other| compare(&bound.pivot, &other.pivot));
        let (mut signs, mut denial) = (table.atom(literal)?.signs(), smallvec![!literal]);
        for &node in others.iter().filter(|&&node| order(node).is_some_and(|o| o.is_eq())) {
            let Some((held, _)) = self.slot(node).value else { continue };
            let narrower = signs & table.atom(held)?.signs();
            if std::mem::replace(&mut signs, narrower) != narrower {
                SmallVec::<[Literal; 3]>::push(&mut denial, !held);
            }
        }
        if signs == Signs::NONE {
            return Some(self.note(denial, None));
        }
        for other in others {
            tick(6);
            let there = signs + Signs::from(Sign::from(order(other)?));
            let wanted = table.atom(other.into())?.signs();
            let implied = Literal::from(other).signed(there.implies(wanted));
            let is_settled = there.implies(wanted) || there.implies(!wanted);
            if is_settled && self.truth(implied) != Some(true) {
                let clause = self.note(denial.iter().copied().chain([implied]).collect(), None);
                if self.fails(clause) {
                    return Some(clause);
                }
            }
        }
        None
    }

    /// A failing clause, in which nothing of the present level is left but what it assumes.
    fn solve(&mut self, proof: &mut Derivation, goal: Goal) -> Option<ClauseId> {
        let conflict = loop {
            if let Some(conflict) = self.propagate(proof) {
                break conflict;
            }
            self.splits = self.splits.checked_sub(1)?;
            let found = match self.choose(proof, goal) {
                None => self.by_arithmetic(proof, goal)?,
                Some(Choice::Open(block)) => self.open(proof, goal, block)?,
                Some(Choice::Assume(literal)) => self.under(proof, goal, literal)?,
            };
            let clause = self.derived(proof, found);
            if self.fails(clause) {
                break clause;
            }
        };
        self.learn_level(proof, conflict)
    }

    fn under(&mut self, proof: &mut Derivation, goal: Goal, decision: Literal) -> Option<ClauseId> {
        let outer = std::mem::replace(&mut self.level, self.trail.len());
        self.assign(decision, None);
        let found = self.solve(proof, goal);
        self.undo(self.level);
        self.level = outer;
        found
    }

    /// Takes back the trail from this place on.
    fn undo(&mut self, place: usize) {
        for literal in self.trail.drain(place..) {
            self.slots[literal.node().0 as usize].value = None;
        }
        self.propagated = place;
    }

    /// Refutes the body of a true block, whatever values its variables have.
    fn open(&mut self, proof: &mut Derivation, goal: Goal, block: NodeId) -> Option<ClauseId> {
        let Definition::Some(vars, body) = proof.table.definition(block).clone() else {
            return None;
        };
        let clause = match (self.truth(body), self.slot(body.node()).cause) {
            (Some(_), Some(cause)) => cause,
            (Some(_), None) => {
                let trivial = proof.add(vec![!body, body], Rule::ExcludedMiddle);
                self.derived(proof, trivial)
            }
            (None, _) => self.under(proof, goal, body).map(|found| self.derived(proof, found))?,
        };
        let is_bound =
            |proof: &Derivation, l: Literal, _| l != !body && proof.table.has_free(l, &vars);
        let found = self.learn(proof, clause, &is_bound)?;
        if !proof.clause(found).contains(&!body) {
            return Some(found);
        }
        let rest = proof.clause(found).iter().copied().filter(|&literal| literal != !body);
        let clause = [!Literal::from(block)].into_iter().chain(rest).collect();
        Some(proof.add(clause, Rule::Generalisation(found)))
    }

    /// The latest block, which lemmas have brought closest to the goal; else a disjunction of the claim
    /// itself, or the latest. What both sides of the claim share is a last resort.
    fn choose(&self, proof: &Derivation, goal: Goal) -> Option<Choice> {
        tick(self.trail.len() as u64);
        let (table, unopened) = (&proof.table, self.unopened(proof));
        // To assume something about a bound variable would keep its block from being opened.
        let is_in_scope = |literal: Literal| {
            unopened.is_empty()
                || !table.free_vars(literal.node()).iter().any(|x| unopened.contains(x))
        };
        let definition =
            |l: Literal| (self.slot(l.node()).reach > 0).then(|| table.definition(l.node()));
        let split = |&literal: &Literal| match definition(literal)? {
            Definition::All(parts) if !literal.is_positive() => {
                let is_met = parts.iter().any(|&part| self.truth(part) == Some(false));
                let open = parts.iter().find(|&&part| !is_met && self.truth(part).is_none());
                open.filter(|_| is_in_scope(literal)).map(|&part| Choice::Assume(!part))
            }
            _ => None,
        };
        let open = |&literal: &Literal| match definition(literal)? {
            Definition::Some(vars, body) if literal.is_positive() => {
                let is_new = vars.iter().all(|x| unopened.contains(x));
                (self.truth(*body) != Some(true) && is_new && is_in_scope(literal))
                    .then_some(Choice::Open(literal.node()))
            }
            _ => None,
        };
        let latest = |shared: bool| {
            self.trail.iter().rev().filter(move |l| (self.slot(l.node()).sides == 3) == shared)
        };
        (latest(false).find_map(open))
            .or_else(|| goal.claim.iter().chain(latest(false)).find_map(split))
            .or_else(|| latest(true).find_map(open))
            .or_else(|| latest(true).find_map(split))
    }

    /// The variables of the blocks that may hold, but for those that something has been assumed about.
    fn unopened(&self, proof: &Derivation) -> FxHashSet<Var> {
        let mut vars = FxHashSet::default();
        for &node in self.used.iter().filter(|&&node| self.truth(node.into()) != Some(false)) {
            if let Definition::Some(bound, _) = proof.table.definition(node) {
                vars.extend(bound.iter());
            }
        }
        let assumed = self.trail.iter().filter(|l| self.slot(l.node()).cause.is_none());
        for literal in assumed.take(if vars.is_empty() { 0 } else { usize::MAX }) {
            proof.table.free_vars(literal.node()).iter().for_each(|x| _ = vars.remove(x));
        }
        vars
    }

    fn by_arithmetic(&self, proof: &mut Derivation, goal: Goal) -> Option<ClauseId> {
        let facts: Vec<_> =
            self.trail.iter().filter_map(|&l| Some((l, proof.table.atom(l)?))).collect();
        let is_context =
            |(l, _): &&(Literal, _)| goal.context.contains(l) && !goal.claim.contains(l);
        let focus = facts.iter().take_while(is_context).count();
        let by_signs = Arithmetic::new(&facts, focus, goal.identities).refutation();
        Some(proof.contradiction(by_signs.or_else(|| farkas(&facts))?))
    }

    fn learn_level(&mut self, proof: &mut Derivation, conflict: usize) -> Option<ClauseId> {
        let level = self.level;
        self.learn(proof, conflict, &|_, _, place| place >= level)
    }

    /// Replaces each false literal that `goes`, given its place on the trail, by its cause.
    fn learn(
        &mut self,
        proof: &mut Derivation,
        conflict: usize,
        goes: &dyn Fn(&Derivation, Literal, usize) -> bool,
    ) -> Option<ClauseId> {
        let (mut kept, mut premises, mut pending) = (Vec::new(), Vec::new(), BinaryHeap::new());
        let mut next = Some((conflict, None));
        while let Some((clause, forced)) = next {
            premises.push(self.premise(proof, clause)?);
            for &literal in self.clauses[clause].literals.iter().filter(|&&l| Some(l) != forced) {
                tick(3);
                match *self.slot(literal.node()) {
                    Slot { value: Some((_, place)), cause: Some(cause), .. }
                        if goes(proof, literal, place) =>
                    {
                        pending.push((place, cause));
                    }
                    _ => kept.push(literal),
                }
            }
            let latest = pending.pop();
            while latest.is_some() && pending.peek() == latest.as_ref() {
                pending.pop();
            }
            next = latest.map(|(place, cause)| (cause, Some(self.trail[place])));
        }
        if let [Premise::Derived(only)] = premises[..] {
            return Some(only);
        }
        premises.reverse();
        kept.sort_unstable();
        kept.dedup();
        Some(proof.add(kept, Rule::Propagation(premises)))
    }

    fn premise(&mut self, proof: &mut Derivation, clause: usize) -> Option<Premise> {
        let Clause { literals, premise } = &mut self.clauses[clause];
        if premise.is_none() {
            let facts: Vec<_> =
                literals.iter().filter_map(|&l| Some((!l, proof.table.atom(!l)?))).collect();
            let reason = Arithmetic::new(&facts, 0, &[]).refutation()?;
            *premise = Some(Premise::Derived(proof.contradiction(reason)));
        }
        *premise
    }
}

enum Choice {
    Assume(Literal),
    Open(NodeId),
}
