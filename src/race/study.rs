//! What would have come of each choice: the run is made again with one choice overruled, and the
//! order goes on from there.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::standings::LEVEL;
use super::{Finish, FinishKind, Objective, Track};
use crate::budget::Budget;
use crate::order::{Feature, Fork, Watch};
use crate::solver::Session;

/// A run is cut off at this many times the least work of any so far.
pub const CUT_OFF: u64 = 30;
/// Until one has answered, each run may take this share of the time.
const TIME_SHARE: u32 = 6;
/// And a dear feature this share, at one choice.
const FEATURE_SHARE: u32 = 40;

/// Which features to measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Detail {
    All,
    /// Without those that cost as much as a move.
    Cheap,
}

/// How the run that took a candidate ended. Data files hold these words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Sequel {
    Answered,
    Stuck,
    /// By a limit, so its work is a lower bound.
    Cut,
    /// The time had run out.
    Untried,
}

/// One candidate of one choice.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Alternative {
    /// Counted from 1 in the order's own run.
    pub choice: usize,
    pub variable: String,
    pub rule: String,
    /// By the order itself.
    pub taken: bool,
    pub outcome: Sequel,
    pub work_before: u64,
    pub work_after: Option<u64>,
    #[serde(flatten)]
    pub features: Values,
}

/// Features by name. One that took too long is `None`.
type Values = BTreeMap<String, Option<f64>>;

struct Study<'a> {
    track: &'a Track,
    session: &'a Session,
    budget: Budget,
    /// Of any run that answered.
    least: Option<u64>,
}

/// The order's own run, with every alternative. It takes the track's time limit in all.
pub fn study(track: &Track, session: &Session, detail: Detail) -> Finish {
    with_forks(track, session, detail).0
}

/// Also the choices, each with its number.
fn with_forks(track: &Track, session: &Session, detail: Detail) -> (Finish, Vec<(usize, Fork)>) {
    let mut study = Study { track, session, budget: track.budget(), least: None };
    let watch = Arc::new(Watch::keeping_forks());
    let own = study.run(watch.clone());
    let mut forks: Vec<(usize, Fork)> = (1..).zip(watch.forks()).collect();
    // If the time is short, it goes to the choices on which most depends.
    forks.sort_by_key(|(_, fork)| Reverse(fork.variables()));
    let of_fork = |(number, fork): &(usize, Fork)| study.alternatives(*number, fork, &own, detail);
    let mut alternatives: Vec<Alternative> = forks.iter().flat_map(of_fork).collect();
    alternatives.sort_by_key(|alternative| alternative.choice);
    (Finish { alternatives, ..own }, forks)
}

/// The choice at which another variable would have saved the most work.
pub struct Loss {
    pub fork: Fork,
    pub taken: Alternative,
    pub best: Alternative,
    /// How many the run made.
    pub choices: usize,
}

/// An error has the number of choices, at none of which it would.
pub fn greatest_loss(track: &Track, session: &Session) -> Result<Loss, usize> {
    let (Finish { alternatives, .. }, forks) = with_forks(track, session, Detail::Cheap);
    let whole = |own: &Alternative| {
        Some(own.work_before + own.work_after.filter(|_| own.outcome == Sequel::Answered)?)
    };
    let found = || {
        let best = alternatives
            .iter()
            .filter_map(|own| Some((whole(own)?, own)))
            .min_by_key(|own| own.0)?;
        let taken = alternatives.iter().find(|own| own.taken && own.choice == best.1.choice)?;
        let (_, fork) = forks.iter().find(|own| own.0 == taken.choice)?;
        let is_worse = whole(taken).is_none_or(|own| own as f64 >= best.0 as f64 * (1.0 + LEVEL));
        is_worse.then(|| Loss {
            fork: fork.clone(),
            taken: taken.clone(),
            best: best.1.clone(),
            choices: forks.len(),
        })
    };
    found().ok_or(forks.len())
}

impl Study<'_> {
    fn has_time(&self) -> bool {
        self.budget.deadline.is_none_or(|deadline| Instant::now() < deadline)
    }

    fn run(&mut self, watch: Arc<Watch>) -> Finish {
        let budget = match self.least {
            Some(least) => {
                Budget { work: Some(least.saturating_mul(CUT_OFF)), ..self.budget.clone() }
            }
            None => self.budget.clone().with_timeout(Some(self.track.limit / TIME_SHARE)),
        };
        let finish = self.track.run_watched(self.session, &budget, watch);
        self.least = self.least.into_iter().chain(Objective::Work.cost(&finish)).min();
        finish
    }

    fn alternatives(
        &mut self,
        choice: usize,
        fork: &Fork,
        own: &Finish,
        detail: Detail,
    ) -> Vec<Alternative> {
        let mut values = self.measure(fork, detail).into_iter();
        let mut all = Vec::new();
        for (index, &(x, method)) in fork.rivals.iter().enumerate() {
            let overruled = || Arc::new(Watch::overruling(fork, index));
            let rerun = (index > 0 && self.has_time()).then(|| self.run(overruled()));
            let finish = if index == 0 { Some(own) } else { rerun.as_ref() };
            all.push(Alternative {
                choice,
                variable: self.session.names.name(x).into(),
                rule: method.name.into(),
                taken: index == 0,
                outcome: finish.map_or(Sequel::Untried, sequel),
                work_before: fork.work,
                work_after: finish.and_then(|run| Some(run.work?.saturating_sub(fork.work))),
                features: values.next().unwrap_or_default(),
            });
        }
        all
    }

    /// The cheap features are measured even when the time has run out, for a little while.
    fn measure(&self, fork: &Fork, detail: Detail) -> Vec<Values> {
        let mut rows = vec![Values::new(); fork.rivals.len()];
        let mut add = |features: &[Feature], deadline| {
            let budget = Budget { deadline, ..self.budget.clone() };
            let measured = budget.run(|| self.session.measure(fork, features)).unwrap_or_default();
            for (index, row) in rows.iter_mut().enumerate() {
                let value = |i: usize| Some(measured.get(index)?[i]).filter(|own| own.is_finite());
                row.extend(features.iter().enumerate().map(|(i, f)| (f.name().into(), value(i))));
            }
        };
        let end = self.budget.deadline;
        add(&Feature::cheap(), end.and_then(|end| end.checked_add(self.track.limit / 2)));
        for &feature in Feature::ALL.iter().filter(|f| f.is_dear() && detail == Detail::All) {
            let brief = self.budget.clone().with_timeout(Some(self.track.limit / FEATURE_SHARE));
            add(&[feature], brief.deadline.min(end));
        }
        rows
    }
}

fn sequel(finish: &Finish) -> Sequel {
    match (finish.outcome, finish.stop) {
        (FinishKind::Eliminated, _) => Sequel::Answered,
        (_, None) => Sequel::Stuck,
        _ => Sequel::Cut,
    }
}
