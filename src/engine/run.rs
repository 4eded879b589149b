//! Runs a strategy to its end: sweep after sweep over the whole formula.

use super::portfolio::Portfolio;
use super::strategy::Sweep;
use super::{Engine, Obstacle, Settings, SimplifyLevel, Stats, Strategy};
use crate::algebra::{Signs, Var};
use crate::budget::{self, Stop, tuning};
use crate::derivation::{Disjunct, Inference};
use crate::logic::{Atom, Connective, Formula, Kind, Quantifier};
use crate::methods::{self, Family, polyhedron};

#[derive(Clone, Debug)]
pub enum End {
    Answered,
    Stuck(Obstacle),
    Stopped(Stop),
}

/// However the run ended, `formula` is equivalent to the input where the assumptions and `assumed` hold.
#[derive(Clone, Debug)]
pub struct Run {
    pub formula: Formula,
    pub end: End,
    pub strategy: Strategy,
    pub assumed: Vec<Atom>,
    pub stats: Stats,
    /// If it is recorded: one inference from the input to `formula`, unless they are the same.
    pub derivation: Vec<Inference>,
    /// What ended the shortening of the answer early.
    pub unshortened: Option<Stop>,
}

/// A formula by determinants can be far longer than what substitution gives. So after a long answer
/// by such a method, substitution gets as much work as that took.
pub fn eliminate(question: &Formula, settings: &Settings) -> Run {
    let start = budget::work();
    let run = run_once(question, settings);
    // The facets of a polyhedron are as few as can be.
    let is_suspect =
        |m: &&&methods::Method| m.family == Family::Structure && ***m != polyhedron::METHOD;
    let suspects = || methods::ALL.iter().filter(is_suspect);
    let is_long = matches!(run.end, End::Answered) && run.formula.size() > tuning::LONG_ANSWER;
    if !is_long || !suspects().any(|method| run.stats.rules.contains(&&method.rule)) {
        return run;
    }
    let mut plain = Settings { strategy: Strategy::Vs, ..settings.clone() };
    suspects()
        .filter_map(|method| method.switch)
        .for_each(|switch| plain.techniques.set(switch, false));
    let by_substitution =
        || Some(run_once(question, &plain)).filter(|other| matches!(other.end, End::Answered));
    match Portfolio::new().head_start(budget::work() - start, by_substitution).run() {
        Some(other) if other.formula.size() < run.formula.size() => {
            Run { strategy: run.strategy, ..other }
        }
        _ => run,
    }
}

/// Catches a stop itself, to keep the blocks that are done.
fn run_once(question: &Formula, settings: &Settings) -> Run {
    let mut engine = Engine::new(question, settings);
    engine.stats.observe(question.size());
    let mut formula = engine.run(question);
    if formula.is_quantifier_free() {
        match engine.stopped {
            None => formula = engine.shorten(&formula),
            stop => engine.unshortened = stop.filter(|_| formula.size() > 0),
        }
    }
    engine.stats.growth.push(formula.size());
    engine.conclude(0, || (question.clone(), formula.clone()));
    Run {
        end: engine.end(&formula),
        strategy: settings.strategy,
        formula,
        assumed: engine.assumed,
        stats: Stats { unrecorded: engine.record.dropped(), ..engine.stats },
        derivation: engine.record.open,
        unshortened: engine.unshortened,
    }
}

impl Engine<'_> {
    fn run(&mut self, question: &Formula) -> Formula {
        let strategy = self.settings.strategy;
        let formula = self.guarded(question, |engine| {
            engine.learnt_at_once(question).unwrap_or_else(|| engine.tidy(question))
        });
        if strategy == Strategy::Auto {
            return self.guarded(&formula, |engine| engine.compete(&formula, question));
        }
        let result = self.follow(&formula, strategy.opening(), strategy.sweeps());
        self.guarded(&result, |engine| {
            engine.obstacle =
                engine.obstacle.take().or_else(|| engine.last_obstacle(&result, None));
            result.clone()
        })
    }

    fn end(&self, result: &Formula) -> End {
        match (self.stopped, &self.obstacle) {
            _ if result.is_quantifier_free() => End::Answered,
            (None, Some(obstacle)) => End::Stuck(obstacle.clone()),
            (stop, _) => End::Stopped(stop.unwrap_or(Stop::Work)),
        }
    }

    /// The opening, then the sweeps for as long as they make a move.
    pub(super) fn follow(
        &mut self,
        formula: &Formula,
        opening: Option<Sweep>,
        sweeps: &[Sweep],
    ) -> Formula {
        let mut formula =
            opening.map_or_else(|| formula.clone(), |sweep| self.pass(formula, sweep));
        for _ in 0..tuning::MAX_SWEEP_ROUNDS {
            let before = self.stats.expansions;
            formula = sweeps.iter().fold(formula, |formula, &sweep| self.pass(&formula, sweep));
            if self.stats.expansions == before
                || formula.is_quantifier_free()
                || self.stopped.is_some()
            {
                break;
            }
        }
        formula
    }

    fn pass(&mut self, formula: &Formula, sweep: Sweep) -> Formula {
        let swept = self.sweep(formula, sweep);
        // A block's result is simplified already; what stands around it is not.
        let one_block =
            matches!(formula.kind(), Kind::Quantified(..)) && swept.is_quantifier_free();
        if one_block || swept == *formula {
            swept
        } else {
            self.guarded(&swept, |engine| engine.tidy(&swept))
        }
    }

    /// The result of `task`, or else `unchanged` once the budget has stopped the run.
    fn guarded(&mut self, unchanged: &Formula, task: impl FnOnce(&mut Self) -> Formula) -> Formula {
        let ambient = self.ambient.len();
        match self.stopped.map_or_else(|| budget::attempt(|| task(self)), Err) {
            Ok(result) => result,
            Err(stop) => {
                self.stopped = Some(stop);
                self.ambient.truncate(ambient);
                unchanged.clone()
            }
        }
    }

    /// Adds ambient facts; returns the length to go back to.
    pub(super) fn enter(&mut self, facts: impl Iterator<Item = Formula>) -> usize {
        let outer = self.ambient.len();
        if self.settings.level == SimplifyLevel::Full {
            self.ambient.extend(facts.take(tuning::MAX_AMBIENT.saturating_sub(outer)));
        }
        outer
    }

    fn sweep(&mut self, formula: &Formula, sweep: Sweep) -> Formula {
        let mark = self.mark();
        let swept = self.sweep_parts(formula, sweep);
        self.conclude(mark, || (formula.clone(), swept.clone()));
        swept
    }

    fn sweep_parts(&mut self, formula: &Formula, sweep: Sweep) -> Formula {
        match formula.kind() {
            Kind::Junction(..) | Kind::Iff(..) | Kind::Choice(_)
                if !formula.is_quantifier_free() =>
            {
                let outer = self.enter(facts_beside(formula));
                let swept = formula.map_children(|part| self.sweep(part, sweep));
                self.ambient.truncate(outer);
                swept
            }
            Kind::Quantified(q, vars, body) => {
                let start = budget::work();
                let inner =
                    sweep.inside().map_or_else(|| body.clone(), |sweep| self.sweep(body, sweep));
                let unchanged = Formula::quantified(*q, vars.clone(), inner.clone());
                if sweep.methods.needs_equation() && !may_have_equation(*q, &inner) {
                    return unchanged;
                }
                let result = self.guarded(&unchanged, |engine| {
                    let inner = if inner == *body {
                        inner
                    } else {
                        let inner = engine.tidy(&inner);
                        if sweep.falls_back() {
                            engine.shorten_between_blocks(&inner, budget::work() - start)
                        } else {
                            inner
                        }
                    };
                    engine.block(*q, vars, &inner, sweep).unwrap_or_else(|| unchanged.clone())
                });
                // A move may have freed an inner block from every variable of this one.
                if sweep.is_outermost_first() && result != unchanged {
                    self.sweep(&result, sweep)
                } else {
                    result
                }
            }
            _ => formula.clone(),
        }
    }

    /// `None` if no rule applied: a normal form alone is no progress.
    fn block(
        &mut self,
        quantifier: Quantifier,
        vars: &[Var],
        body: &Formula,
        sweep: Sweep,
    ) -> Option<Formula> {
        let before = self.stats.expansions;
        let root = Disjunct::new(vars, quantifier.flip(body));
        let outer = std::mem::replace(&mut self.sweep, sweep);
        let result = self.search(root);
        self.sweep = outer;
        (self.stats.expansions > before || result.is_quantifier_free())
            .then(|| quantifier.flip(&result))
    }
}

pub(super) fn may_have_equation(quantifier: Quantifier, body: &Formula) -> bool {
    let wanted = if quantifier == Quantifier::Exists { Signs::EQ } else { Signs::NE };
    body.atoms().any(|atom| atom.signs() == wanted)
}

/// What each compound part of a junction may take for granted: its atoms, negated under `or`.
pub(super) fn facts_beside(junction: &Formula) -> impl Iterator<Item = Formula> {
    let negate = matches!(junction.kind(), Kind::Junction(Connective::Or, _));
    let atoms =
        junction.children().iter().filter(|f| !junction.is_gate() && f.children().is_empty());
    atoms.map(move |atom| atom.signed(!negate))
}
