//! The questions of one script, put to one search that keeps what it has learnt.

use super::{Engine, Settings, Strategy};
use crate::budget::tuning;
use crate::derivation::{Disjunct, Inference, Recording};
use crate::learn::{IncrementalSolver, Verdict};
use crate::logic::Formula;
use crate::methods::learn;

pub fn learns(settings: &Settings) -> bool {
    settings.strategy == Strategy::Auto && settings.uses(learn::SWITCH)
}

/// Values for quantifier-free formulas, or the indices of those `assumed` that cannot hold with the
/// `base`. `None` if they are better put to a run of their own.
pub fn decide_incrementally(
    kept: &mut Option<IncrementalSolver>,
    base: &[Formula],
    assumed: &[Formula],
    settings: &Settings,
) -> Option<(Verdict, Vec<Inference>)> {
    let all = Formula::and(base.iter().chain(assumed).cloned());
    if all.size() < tuning::LEARNT_ATOMS {
        return None;
    }
    let allowance = if all.is_linear() { tuning::LINEAR_INCREMENT } else { tuning::INCREMENT };
    let (mut engine, lemmas) = (Engine::new(&all, settings), learn::lemmas(settings.recording));
    // A stop may leave the search in mid-step, so it is put back only afterwards.
    let mut solver = kept.take().unwrap_or_else(|| IncrementalSolver::new(lemmas));
    let verdict = solver.ask(base, assumed, allowance, &|atoms| learn::model(&engine, atoms));
    *kept = Some(solver);
    if settings.recording != Recording::Off {
        let sentence = Disjunct { vars: all.free_vars(), body: all };
        engine.accept(learn::decided(&engine.view(&sentence), verdict.clone()?, lemmas));
    }
    Some((verdict?, engine.record.open))
}
