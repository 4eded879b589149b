//! A look at the next step, so that a long one is seen coming.

use super::step::plain_step;
use super::{Case, CaseId, Request, Settings, State, Status, choices};
use crate::algebra::Var;
use crate::budget::{self, tuning};
use crate::cad::{FullCad, Stage};
use crate::derivation::Rule;
use crate::methods::Family;
use crate::methods::cad::{self, Stride};

/// The estimate rests on this many of the open cases.
const SAMPLED_CASES: usize = 20;

#[derive(Clone, Debug)]
pub struct Forecast {
    pub growth: Growth,
    /// Another variable with no more test points than the order's pick.
    pub other_var: Option<Var>,
    /// The smallest of several open cases.
    pub one_case: Option<CaseId>,
}

/// Each number is a bound before simplifying, or else an estimate from some of the cases.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Growth {
    Atoms(usize),
    /// Polynomials from projecting one level.
    Projection(usize),
    Cells(f64),
    /// It goes by this method, whose cost shows in no size.
    By(&'static Rule),
    Unknown,
}

/// `None` if the step is quick and its result small. `upcoming` has the focus of that step, if it was found.
pub fn forecast(upcoming: &State, settings: &Settings) -> Option<Forecast> {
    let trial = budget::limited(tuning::FORECAST, || {
        plain_step(upcoming, settings, Request { stride: Stride::Stage, ..Request::default() })
    });
    let exact = match trial {
        Some(taken) => Some(taken.ok()?.state.formula.size()),
        None => None,
    };
    let swollen = tuning::SWOLLEN_ATOMS.max(upcoming.formula.size().saturating_mul(4));
    if exact.is_some_and(|atoms| atoms < swollen) {
        return None;
    }
    let cases = upcoming.focus.iter().flat_map(|focus| focus.cases.iter());
    let open: Vec<&Case> =
        cases.map(|case| &**case).filter(|case| matches!(case.status, Status::Open)).collect();
    let smallest = open.iter().min_by_key(|case| case.disjunct.body.size());
    let one_case = smallest.filter(|_| open.len() > 1).map(|case| case.id);
    let guess = budget::limited(tuning::FORECAST, || estimate(&open, upcoming, settings));
    let (growth, other_var) = guess.flatten().unwrap_or((Growth::Unknown, None));
    Some(Forecast { growth: exact.map_or(growth, Growth::Atoms), other_var, one_case })
}

fn estimate(open: &[&Case], state: &State, settings: &Settings) -> Option<(Growth, Option<Var>)> {
    let largest = open.iter().max_by_key(|case| case.disjunct.body.size())?;
    if let Some(cad) = &largest.cad {
        return Some((next_stage(cad), None));
    }
    let table = choices(state, largest.id, settings);
    let (pick, others) = table.split_first()?;
    if let Some((_, rule)) = pick.method.filter(|(method, _)| method.family != Family::Substitution)
    {
        return Some((Growth::By(rule), None));
    }
    let rivals = others.iter().filter(|other| {
        other.method.is_some() && other.features.points() <= pick.features.points()
    });
    let sample: Vec<&&Case> = open.iter().step_by(open.len().div_ceil(SAMPLED_CASES)).collect();
    let atoms = |case: &&&Case| {
        let points =
            choices(state, case.id, settings).first().map_or(1, |pick| pick.features.points());
        points.saturating_mul(case.disjunct.body.size())
    };
    let mean = sample.iter().map(atoms).fold(0, usize::saturating_add) / sample.len();
    Some((
        Growth::Atoms(mean.saturating_mul(open.len())),
        rivals.min_by_key(|other| other.features.points()).map(|other| other.var),
    ))
}

fn next_stage(cad: &FullCad) -> Growth {
    let roots = |level: usize| {
        cad.factors_at(level)
            .map(|i| f64::from(cad.factors[i].poly.degree(cad.levels[level].0)))
            .sum::<f64>()
    };
    match cad.stage {
        Stage::Projected(done @ 2..) => {
            let factors = cad.factors_at(done - 1).count();
            Growth::Projection(factors * (factors + 5) / 2)
        }
        Stage::Projected(_) => {
            Growth::Cells((0..cad.levels.len()).map(|level| 2.0 * roots(level) + 1.0).product())
        }
        Stage::Lifted | Stage::Solved => Growth::By(&cad::METHOD.rule),
    }
}
