//! The scheduler of a run: takes one existential block to its end, depth first, and stops at `true`.

use super::expand::{Allowance, Demand, Turn};
use super::frontier::{Frontier, Pending};
use super::{Engine, SimplifyLevel, Strategy};
use crate::budget::{self, Progress, tuning};
use crate::derivation::{Disjunct, Grounds, Move, Recording};
use crate::logic::Formula;
use crate::methods::cad;
use crate::methods::groups::Groups;
use crate::simplify::compact;

struct DepthFirst {
    frontier: Frontier,
    /// Their decompositions wait for a larger allowance.
    deferred: Vec<Pending>,
    allowance: u64,
    results: Vec<Formula>,
    /// Those of the results.
    atoms: usize,
}

impl Engine<'_> {
    /// A formula equivalent to the disjunct, whose body must be simplified.
    pub(super) fn search(&mut self, root: Disjunct) -> Formula {
        let (mark, before) = (self.mark(), self.stats.expansions);
        let result = self.depth_first(root.clone());
        let grounds =
            if self.stats.expansions > before + 1 { Grounds::Assembly } else { Grounds::Logic };
        self.infer(mark, "block", grounds, || (root.formula(), result.clone()));
        result
    }

    fn depth_first(&mut self, root: Disjunct) -> Formula {
        let (deferred, results, atoms) = Default::default();
        let (frontier, allowance) = (Frontier::of(root), tuning::FIRST_DECOMPOSITION);
        let mut run = DepthFirst { frontier, deferred, allowance, results, atoms };
        loop {
            while let Some(pending) = run.frontier.next(self) {
                let Some(result) = self.visit(pending, &mut run) else { continue };
                if result.is_true() {
                    return result;
                }
                run.atoms += result.size();
                run.results.push(result);
            }
            if run.deferred.is_empty() {
                return self.gather(run.results);
            }
            run.allowance = run.allowance.saturating_mul(tuning::DECOMPOSITION_GROWTH);
            run.deferred.drain(..).rev().for_each(|pending| run.frontier.reopen(pending));
        }
    }

    /// The disjunct's result, or `None` if it goes on in others.
    fn visit(&mut self, pending: Pending, run: &mut DepthFirst) -> Option<Formula> {
        let disjunct = &pending.disjunct;
        if disjunct.vars.is_empty() {
            return Some(disjunct.body.clone());
        }
        let is_alone = run.frontier.len() == 0 && run.deferred.is_empty();
        let circles = pending.stalls >= tuning::MAX_STALLS;
        let decomposition = if is_alone { u64::MAX } else { run.allowance };
        let turn = Turn {
            disjunct,
            is_root: run.frontier.is_fresh(),
            demand: if circles { Demand::NoSubstitution } else { Demand::AnyMove },
            var: None,
            allowance: Allowance {
                search: u64::MAX,
                high_degree: tuning::HIGH_DEGREE,
                decomposition,
            },
            fewest_groups: 1,
            stages: None,
        };
        match self.expand(&turn) {
            Some(made) => return self.descend(pending, made, run),
            None if self.may_use(&cad::METHOD) => run.deferred.push(pending),
            None => {
                if self.sweep == self.settings.strategy.fullest_sweep() {
                    self.obstacle = self.diagnose(disjunct, None).or(self.obstacle.take());
                }
                return Some(disjunct.formula());
            }
        }
        None
    }

    fn descend(&mut self, parent: Pending, made: Move, run: &mut DepthFirst) -> Option<Formula> {
        self.stats.count(&made);
        let made = self.accept(made);
        if let Some(groups) = made.justified::<Groups>() {
            let mark = self.mark();
            let result = self.solve_apart(groups.clone());
            self.conclude(mark, || (made.result(), result.clone()));
            return Some(result);
        }
        // Small children first: they are the likeliest to be true soon.
        let mut children: Vec<Disjunct> = made.disjuncts().collect();
        children.sort_by_key(|child| child.body.size());
        run.frontier.push(children, &parent);
        self.stats.observe(run.frontier.atoms + run.atoms);
        if self.stats.expansions % 16 == 1 {
            let (expanded, open) = (self.stats.expansions, run.frontier.len());
            budget::report(Progress::Substituting { expanded, open });
        }
        None
    }

    /// Takes each group to its end at once, since one that is false spares the rest.
    fn solve_apart(&mut self, Groups { mut side, groups }: Groups) -> Formula {
        let outer = self.enter(side.iter().filter(|part| part.children().is_empty()).cloned());
        for group in groups {
            let result = if group.is_sentence() { self.decide(group) } else { self.search(group) };
            let settles = result.is_false();
            side.push(result);
            if settles {
                break;
            }
        }
        self.ambient.truncate(outer);
        Formula::and(side)
    }

    /// Siblings often share a group. No ambient fact bears on a sentence, so its truth can be kept.
    fn decide(&mut self, sentence: Disjunct) -> Formula {
        if let Some((truth, derivation)) = self.decided.get(&sentence) {
            self.record.open.extend(derivation.iter().cloned());
            return truth.clone();
        }
        let (mark, ambient) = (self.mark(), std::mem::take(&mut self.ambient));
        let truth = self.search(sentence.clone());
        self.ambient = ambient;
        if truth.is_quantifier_free() {
            let mark = if self.options.recording == Recording::Whole { mark } else { self.mark() };
            self.decided.insert(sentence, (truth.clone(), self.record.open[mark..].to_vec()));
        }
        truth
    }

    /// The disjunction of a block's results, simplified together.
    pub(super) fn gather(&mut self, results: Vec<Formula>) -> Formula {
        let all = self.tidy(&Formula::or(results));
        let shares = self.settings.level == SimplifyLevel::Full
            && matches!(
                self.settings.strategy,
                Strategy::Vs | Strategy::Certified | Strategy::Auto
            );
        if !shares || !all.is_quantifier_free() {
            return all;
        }
        let shared = compact(&all);
        self.infer(self.mark(), "simplify", Grounds::Assembly, || (all.clone(), shared.clone()));
        if shared == all { all } else { self.tidy(&shared) }
    }
}
