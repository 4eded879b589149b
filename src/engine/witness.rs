//! Real values that make a formula true: those that the derivation of an ordinary run leads back to.

use super::{End, Settings, eliminate};
use crate::algebra::{Point, Var};
use crate::budget::{self, Stop};
use crate::derivation::{Recording, Witness};
use crate::logic::{Formula, Kind, Quantifier};

#[derive(Clone, Debug)]
pub struct Model {
    pub point: Point,
    pub vars: Vec<Var>,
}

/// Values for the free and the outermost existential variables, under which the formula has been
/// evaluated and is true; `None` if there are none. The assumptions hold in them too.
pub fn witness(formula: &Formula, settings: &Settings) -> Result<Option<Model>, Stop> {
    let (vars, body) = open(&Formula::and([settings.assumptions.clone(), formula.clone()]));
    // Any strategy may be asked for values, but only `auto` is sure to find them.
    let run = |formula: &Formula, recording| {
        let run = eliminate(
            formula,
            &Settings { order: settings.order.clone(), recording, ..Settings::default() },
        );
        match run.end {
            End::Answered => run,
            End::Stopped(stop) => budget::halt(stop),
            End::Stuck(_) => budget::halt(Stop::Work),
        }
    };
    budget::attempt(|| {
        let decided = run(&Formula::exists(vars.clone(), body.clone()), Recording::Whole);
        if decided.formula.is_false() {
            return None;
        }
        let point =
            Witness::find(&vars, &body, &decided.derivation, &|f| run(f, Recording::Off).formula);
        // Better no values than wrong ones.
        Some(Model { point: point.unwrap_or_else(|| budget::halt(Stop::Work)), vars })
    })
}

/// The free variables and those of the existential blocks that hold at the top, and what is left.
pub fn open(formula: &Formula) -> (Vec<Var>, Formula) {
    let mut vars = formula.free_vars();
    let mut copies = rustc_hash::FxHashMap::<Var, usize>::default();
    for f in formula.subformulas() {
        if let Kind::Quantified(_, bound, _) = f.kind() {
            bound.iter().for_each(|&x| *copies.entry(x).or_default() += 1);
        }
    }
    let body = strip(formula, &|x| copies[&x] == 1, &mut vars);
    (vars, body)
}

fn strip(formula: &Formula, unique: &impl Fn(Var) -> bool, vars: &mut Vec<Var>) -> Formula {
    match formula.kind() {
        Kind::Quantified(Quantifier::Exists, bound, body) if bound.iter().all(|&x| unique(x)) => {
            vars.extend(bound);
            strip(body, unique, vars)
        }
        Kind::Junction(..) if !formula.is_quantifier_free() => {
            formula.map_children(|f| strip(f, unique, vars))
        }
        _ => formula.clone(),
    }
}
