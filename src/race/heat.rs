//! Runs entrants on one formula side by side, each under a budget of its own.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::pool::in_parallel;
use super::{Finish, FinishKind, RaceError};
use crate::budget::{Budget, Monitor, Stop};
use crate::logic::Formula;
use crate::order::Watch;
use crate::solver::{Note, Options, Session};

/// For each run, unless the user has set a time limit.
const DEFAULT_LIMIT: Duration = Duration::from_secs(10);

/// What all runs of one race share.
#[derive(Clone)]
pub struct Track {
    pub formula: Formula,
    pub limit: Duration,
    budget: Budget,
}

/// One entrant, as another thread sees it.
pub struct Lane {
    pub monitor: Monitor,
    pub started: OnceLock<Instant>,
    pub finish: OnceLock<Finish>,
}

impl Track {
    /// Cancelling `monitor` stops every run.
    pub fn new(formula: &Formula, options: &Options, monitor: &Monitor) -> Track {
        let budget = Budget { monitor: monitor.clone(), ..options.budget() };
        Track { formula: formula.clone(), limit: options.timeout.unwrap_or(DEFAULT_LIMIT), budget }
    }

    /// For one run on one core, with its own count of work. The time starts now.
    pub fn budget(&self) -> Budget {
        let own = self.budget.clone().cancelled_by(&self.budget.monitor.cancelled);
        Budget { jobs: 1, ..own }.with_timeout(Some(self.limit))
    }

    pub fn require_alive(&self) -> Result<(), Stop> {
        if self.budget.monitor.cancelled.load(Relaxed) { Err(Stop::Cancelled) } else { Ok(()) }
    }

    pub fn run(&self, session: &Session, budget: &Budget) -> Finish {
        self.run_watched(session, budget, Arc::default())
    }

    pub fn run_watched(&self, session: &Session, budget: &Budget, watch: Arc<Watch>) -> Finish {
        let started = Instant::now();
        let session = session.clone().unchecked().watched(watch.clone());
        let said = budget.run(|| session.eliminate(&self.formula));
        let mut said = said.unwrap_or_else(|stop| session.unanswered(&self.formula, stop));
        // A run that a limit cut short while shortening has an answer, but not a repeatable one.
        if let Some(&Note::Unshortened(stop)) = said.notes.first() {
            said.result = Err(stop.into());
        }
        let finish = Finish::of(said, &session, |answer| Finish {
            atoms: Some(answer.size()),
            truth: answer.as_constant(),
            ..Finish::new(FinishKind::Eliminated, "")
        });
        let work = Some(budget.monitor.work());
        Finish { time: started.elapsed(), work, decisions: watch.decisions(), ..finish }
    }

    /// Runs all of `sessions`, and calls `show` several times a second meanwhile.
    pub fn heat(
        &self,
        sessions: &[Session],
        show: impl Fn(&[Lane]),
    ) -> Result<Vec<Lane>, RaceError> {
        let lane = |_| Lane {
            monitor: self.budget().monitor,
            started: OnceLock::new(),
            finish: OnceLock::new(),
        };
        let lanes: Vec<Lane> = sessions.iter().map(lane).collect();
        let run = |(lane, session): &(&Lane, &Session)| {
            lane.started.get_or_init(Instant::now);
            let budget = Budget { monitor: lane.monitor.clone(), ..self.budget() };
            lane.finish.get_or_init(|| self.run(session, &budget));
        };
        let watch = |finished: Option<()>| {
            finished.unwrap_or_else(|| show(&lanes));
            Ok(())
        };
        let runs: Vec<_> = lanes.iter().zip(sessions).collect();
        in_parallel(&runs, self.budget.jobs, &self.budget.monitor.cancelled, run, watch)?;
        Ok(lanes)
    }
}
