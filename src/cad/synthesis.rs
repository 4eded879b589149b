//! A small formula that is true at the true samples and false at the others.
//!
//! It is built greedily, and then each of its parts is built again for just the samples that the
//! part decides.

use super::pool::{Pool, complexity};
use super::samples::{Set, Task, Words};
use crate::algebra::{Poly, Signs};
use crate::budget::tick;
use crate::logic::{Connective, Formula};

#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    Quick,
    Thorough,
}

struct Literal<'a> {
    poly: &'a Poly,
    signs: Signs,
    holds: Set,
}

#[derive(Clone)]
enum Tree {
    Literal(usize),
    Junction(Connective, Vec<Tree>),
}

impl Tree {
    fn size(&self) -> usize {
        match self {
            Tree::Literal(_) => 1,
            Tree::Junction(_, parts) => parts.iter().map(Tree::size).sum(),
        }
    }

    fn join(connective: Connective, parts: Vec<Tree>) -> Tree {
        let flatten = |part| match part {
            Tree::Junction(c, inner) if c == connective => inner,
            other => vec![other],
        };
        let mut parts: Vec<Tree> = parts.into_iter().flat_map(flatten).collect();
        if parts.len() == 1 { parts.remove(0) } else { Tree::Junction(connective, parts) }
    }
}

pub struct Fitter<'a> {
    /// Simplest first, so that ties go to them; closed under negation.
    literals: Vec<Literal<'a>>,
    task: Task,
    rng: fastrand::Rng,
    /// How much chance moves a greedy choice.
    noise: f64,
}

impl<'a> Fitter<'a> {
    /// No true sample of the pool may have the signs of a false one.
    pub fn new(pool: &'a Pool) -> Self {
        let samples = |test: &dyn Fn(usize) -> bool| {
            tick(pool.truths.len() as u64 / 4);
            let mut set = Set::with_capacity(pool.truths.len());
            set.extend((0..pool.truths.len()).filter(|&s| test(s)));
            set
        };
        let mut order: Vec<usize> = (0..pool.polys.len()).collect();
        order.sort_by_cached_key(|&p| complexity(&pool.polys[p]));
        let (mut literals, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        for p in order {
            for signs in [Signs::GT, Signs::LE, Signs::LT, Signs::GE, Signs::EQ, Signs::NE] {
                let holds = samples(&|s| signs.contains(pool.signs[p][s]));
                if !holds.is_clear() && !holds.is_full() && seen.insert(holds.clone()) {
                    literals.push(Literal { poly: &pool.polys[p], signs, holds });
                }
            }
        }
        let task = Task { yes: samples(&|s| pool.truths[s]), no: samples(&|s| !pool.truths[s]) };
        Fitter { literals, task, rng: fastrand::Rng::with_seed(1), noise: 0.0 }
    }

    pub fn fit(&mut self, effort: Effort) -> Formula {
        let (task, mut best) = (self.task.clone(), None::<Tree>);
        for attempt in 0..if effort == Effort::Quick { 2 } else { 16 } {
            self.noise = if attempt < 2 { 0.0 } else { 0.5 };
            let tree =
                self.build(&task, if attempt % 2 == 0 { Connective::Or } else { Connective::And });
            let tree = self.improve(tree, &task, effort);
            best = best.filter(|best| best.size() <= tree.size()).or(Some(tree));
            if best.as_ref().is_some_and(|best| best.size() <= 2) {
                break;
            }
        }
        best.map_or_else(|| Formula::constant(false), |tree| self.formula(&tree))
    }

    fn formula(&self, tree: &Tree) -> Formula {
        match tree {
            Tree::Literal(i) => Formula::atom(self.literals[*i].poly, self.literals[*i].signs),
            Tree::Junction(c, parts) => {
                Formula::junction(*c, parts.iter().map(|part| self.formula(part)))
            }
        }
    }

    fn holds(&self, tree: &Tree) -> Set {
        tick(5);
        match tree {
            Tree::Literal(i) => self.literals[*i].holds.clone(),
            Tree::Junction(connective, parts) => {
                let mut all = Set::with_capacity(self.task.yes.len());
                all.set_range(.., connective.neutral());
                for holds in parts.iter().map(|part| self.holds(part)) {
                    if *connective == Connective::And {
                        all.intersect_with(&holds)
                    } else {
                        all.union_with(&holds)
                    }
                }
                all
            }
        }
    }

    /// The literal with the highest merit, given how many of each side's samples it passes on to the
    /// other parts of a junction.
    fn best(
        &mut self,
        task: &Task,
        connective: Connective,
        merit: impl Fn(f64, f64) -> f64,
    ) -> Option<usize> {
        let (keep, remove) = task.sides(connective);
        let (keep, remove) = (Words::of(keep, connective), Words::of(remove, connective));
        tick(self.literals.len() as u64 * (2 + (keep.words.len() + remove.words.len()) as u64 / 4));
        let merits = self
            .literals
            .iter()
            .map(|literal| merit(keep.passed(&literal.holds), remove.passed(&literal.holds)));
        highest(merits, self.noise, &mut self.rng)
    }

    /// A literal that can be a part of the junction by itself, with the share of the task that it leaves.
    fn unit(&mut self, task: &Task, connective: Connective) -> Option<(usize, f64)> {
        let (keep, remove) = task.sides(connective);
        let total = remove.count_ones(..) as f64;
        let (keep, remove) = (Words::of(keep, connective), Words::of(remove, connective));
        tick(self.literals.len() as u64);
        let left = |literal: &Literal| {
            if keep.all_pass(&literal.holds) { remove.passed(&literal.holds) / total } else { 1.0 }
        };
        let merits = self
            .literals
            .iter()
            .map(left)
            .map(|left| if left == 0.0 { f64::INFINITY } else { 1.0 - left });
        highest(merits, self.noise, &mut self.rng).map(|i| (i, left(&self.literals[i])))
    }

    /// Takes a literal that is necessary or sufficient if there is one; else a clause under `outer`.
    fn build(&mut self, task: &Task, outer: Connective) -> Tree {
        if task.yes.is_clear() || task.no.is_clear() {
            return Tree::Junction(
                if task.yes.is_clear() { Connective::Or } else { Connective::And },
                Vec::new(),
            );
        }
        let units = [outer.dual(), outer]
            .map(|c| self.unit(task, c).map(|(i, left)| (left, c, Tree::Literal(i))));
        let unit = units.into_iter().flatten().min_by(|a, b| a.0.total_cmp(&b.0));
        let (connective, first) =
            match unit.filter(|unit| unit.0 < 1.0 - self.noise * self.rng.f64()) {
                Some((_, connective, literal)) => (connective, literal),
                None => (outer, self.clause(task, outer.dual())),
            };
        let rest = task.beside(connective, &self.holds(&first));
        if rest.sides(connective).1.is_clear() {
            return first;
        }
        Tree::join(connective, vec![first, self.build(&rest, outer)])
    }

    /// A junction of literals that gets all of one side right, and as much of the other as it can.
    fn clause(&mut self, task: &Task, connective: Connective) -> Tree {
        let (mut task, mut literals) = (task.clone(), Vec::new());
        while !task.sides(connective).1.is_clear() {
            let (good, bad) = task.sides(connective);
            let (good, bad) = (good.count_ones(..) as f64, bad.count_ones(..) as f64);
            // Quinlan's information gain, with a square root for the logarithm, whose rounding varies.
            let gain = |kept: f64, left: f64| {
                kept * ((kept / (kept + left)).sqrt() - (good / (good + bad)).sqrt())
            };
            // Where no literal gains anything, as with parity, any that makes progress will do.
            let progress = |kept: f64, left: f64| if left < bad { kept } else { 0.0 };
            let i = self
                .best(&task, connective, gain)
                .or_else(|| self.best(&task, connective, progress));
            let i = i.expect("the pool separates the samples");
            let holds = &self.literals[i].holds;
            for side in [&mut task.yes, &mut task.no] {
                if connective == Connective::And {
                    side.intersect_with(holds)
                } else {
                    side.difference_with(holds)
                }
            }
            literals.push(Tree::Literal(i));
        }
        Tree::join(connective, literals)
    }

    fn improve(&mut self, mut tree: Tree, task: &Task, effort: Effort) -> Tree {
        loop {
            let before = tree.size();
            tree = self.improve_parts(tree, task, effort);
            if tree.size() == before {
                return tree;
            }
        }
    }

    /// Drops the parts that decide nothing, and rebuilds the others, alone and in pairs.
    fn improve_parts(&mut self, tree: Tree, task: &Task, effort: Effort) -> Tree {
        let Tree::Junction(connective, mut parts) = tree else { return tree };
        for i in (0..parts.len()).rev() {
            let part = parts.remove(i);
            let own = self.share(task, connective, &parts);
            if !own.sides(connective).1.is_clear() {
                let part = self.improve_parts(part, &own, effort);
                parts.insert(i, self.rebuild(&own, part.size()).unwrap_or(part));
            }
        }
        let pairs = (0..parts.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        for (i, j) in pairs.take(if effort == Effort::Quick { 3 } else { 45 }) {
            let mut others = parts.clone();
            let size = others.remove(j).size() + others.remove(i).size();
            if let Some(both) = self.rebuild(&self.share(task, connective, &others), size) {
                others.push(both);
                return Tree::join(connective, others);
            }
        }
        Tree::join(connective, parts)
    }

    /// What a junction's task leaves for one part beside `others`.
    fn share(&self, task: &Task, connective: Connective, others: &[Tree]) -> Task {
        others.iter().fold(task.clone(), |task, other| task.beside(connective, &self.holds(other)))
    }

    /// A tree for `task` with fewer than `size` literals.
    fn rebuild(&mut self, task: &Task, size: usize) -> Option<Tree> {
        match size {
            0 | 1 => None,
            2 => self
                .literals
                .iter()
                .position(|l| task.yes.is_subset(&l.holds) && task.no.is_disjoint(&l.holds))
                .map(Tree::Literal),
            _ => [Connective::Or, Connective::And]
                .into_iter()
                .map(|outer| self.build(task, outer))
                .find(|tree| tree.size() < size),
        }
    }
}

/// The first position of the highest positive merit, each raised by chance by up to `noise` of itself.
fn highest(
    merits: impl Iterator<Item = f64>,
    noise: f64,
    rng: &mut fastrand::Rng,
) -> Option<usize> {
    let (mut best, mut most) = (None, 0.0);
    for (i, merit) in merits.enumerate() {
        if merit * (1.0 + noise) > most
            && let raised = merit * (1.0 + noise * rng.f64())
            && raised > most
        {
            (best, most) = (Some(i), raised);
        }
    }
    best
}
