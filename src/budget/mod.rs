//! One budget for time, memory, counted work and cancellation.
//!
//! Long loops call [`tick`]. When the budget is gone, `tick` unwinds to the enclosing
//! [`Budget::run`], which returns a typed [`Stop`]. Unwinding keeps `a * b` an expression, so the
//! mathematics reads as it is written on paper; states are immutable, so nothing is left half done.

mod contest;
mod memo;
mod meter;
pub(crate) mod tuning;

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

pub(crate) use contest::{Contender, contest};
pub(crate) use memo::Memo;
pub(crate) use meter::{
    attempt, halt, limited, report, sparing, tick, uncounted, without_yielding, work,
};

/// Enough for a formula at the nesting limit. Untouched pages cost nothing.
pub(crate) const STACK_BYTES: usize = 96 << 20;

/// The highest exponent that a monomial can hold.
pub(crate) const MAX_DEGREE: u32 = 4095;

/// Why a computation ended before its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Stop {
    #[error("the time limit ran out")]
    Time,
    #[error("the memory limit was reached")]
    Memory,
    #[error("the work limit was reached")]
    Work,
    #[error("cancelled")]
    Cancelled,
    #[error("a degree passed the limit of {MAX_DEGREE}")]
    Degree,
}

/// What a running computation is busy with, for progress displays.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Progress {
    #[default]
    Starting,
    Substituting {
        expanded: usize,
        open: usize,
    },
    Splitting {
        disjuncts: usize,
    },
    Learning {
        conflicts: u64,
    },
    Projecting {
        factors: usize,
    },
    Decomposing {
        cells: usize,
    },
    Shortening {
        atoms: usize,
    },
    Checking {
        done: usize,
        of: usize,
    },
}

impl std::fmt::Display for Progress {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let plural = |n: &usize| if *n == 1 { "" } else { "s" };
        match self {
            Progress::Starting => f.write_str("working"),
            Progress::Substituting { expanded, open } => {
                write!(f, "substituting: {expanded} expanded, {open} open")
            }
            Progress::Splitting { disjuncts } => {
                write!(f, "building the normal form: {disjuncts} disjuncts")
            }
            Progress::Learning { conflicts } => write!(f, "learning: {conflicts} conflicts"),
            Progress::Projecting { factors } => {
                write!(f, "projecting: {factors} factor{}", plural(factors))
            }
            Progress::Decomposing { cells } => {
                write!(f, "decomposing: {cells} cell{}", plural(cells))
            }
            Progress::Shortening { atoms } => {
                write!(f, "shortening: {atoms} atom{}", plural(atoms))
            }
            Progress::Checking { done, of } => write!(f, "checking: {done} of {of}"),
        }
    }
}

/// Lets another thread, or a signal handler, watch and cancel a computation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Monitor {
    pub cancelled: Arc<AtomicBool>,
    work: Arc<AtomicU64>,
    progress: Arc<Mutex<Progress>>,
}

impl Monitor {
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Counted work: approximate while running, exact and repeatable once [`Budget::run`] returns.
    pub fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }

    pub fn progress(&self) -> Progress {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The limits of one computation. The default has none, and one core.
#[derive(Clone, Debug, Default)]
pub(crate) struct Budget {
    pub deadline: Option<Instant>,
    /// Resident bytes of the whole process.
    pub memory: Option<usize>,
    /// Counted work; a unit is roughly ten nanoseconds.
    pub work: Option<u64>,
    /// Threads that may run at once; 0 means 1.
    pub jobs: usize,
    pub monitor: Monitor,
}

impl Budget {
    pub fn with_timeout(self, timeout: Option<Duration>) -> Self {
        Self { deadline: timeout.and_then(|t| Instant::now().checked_add(t)), ..self }
    }

    /// With a count of work of its own.
    pub fn cancelled_by(self, flag: &Arc<AtomicBool>) -> Self {
        Self { monitor: Monitor { cancelled: flag.clone(), ..Monitor::default() }, ..self }
    }

    /// Runs `task` on this thread. Caches start empty, so counted work depends on the task alone.
    pub fn run<T>(&self, task: impl FnOnce() -> T) -> Result<T, Stop> {
        let (result, spent) = meter::metered(self.clone(), None, task);
        self.monitor.work.store(spent, Relaxed);
        result
    }
}

/// Runs `task` on a stack that holds the deepest formula the readers accept.
pub(crate) fn with_deep_stack<T: Send>(task: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, task)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// Frees something large on another thread, so that nobody waits for that.
pub(crate) fn discard(value: impl Send + 'static) {
    drop(std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || drop(value)));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn forever() {
        loop {
            tick(100);
        }
    }

    #[test]
    fn each_limit_has_its_own_reason() {
        let timed = Budget::default().with_timeout(Some(Duration::ZERO));
        assert_eq!(timed.run(forever), Err(Stop::Time));
        assert_eq!(Budget { work: Some(999), ..Budget::default() }.run(forever), Err(Stop::Work));
        assert_eq!(Budget { memory: Some(1), ..Budget::default() }.run(forever), Err(Stop::Memory));
        let cancelled = Budget::default();
        cancelled.monitor.cancel();
        assert_eq!(cancelled.run(forever), Err(Stop::Cancelled));
    }

    #[test]
    fn an_inner_limit_does_not_hide_the_outer_one() {
        let budget = Budget { work: Some(1000), ..Budget::default() };
        assert_eq!(budget.run(|| limited(500, forever)), Ok(None));
        assert_eq!(budget.run(|| limited(5000, forever)), Err(Stop::Work));
    }

    #[test]
    fn an_allowance_holds_for_the_entrants_of_a_contest() {
        let entrant = || Contender::new(2, || (0..).map(|_| tick(100)).find(|()| false));
        let race = || limited(1_000_001, || contest(vec![entrant(), entrant()]));
        assert_eq!(Budget::default().run(race), Ok(None));
    }

    #[test]
    fn entrants_that_share_a_lock_keep_their_seat_while_they_hold_it() {
        let lock = Mutex::new(());
        let entrant = || {
            Contender::new(1, || {
                without_yielding(|| {
                    let _held = lock.try_lock().expect("one entrant runs at a time");
                    (0..1000).for_each(|_| tick(1000));
                });
                Some(())
            })
        };
        assert_eq!(Budget::default().run(|| contest(vec![entrant(), entrant()])), Ok(Some(())));
    }

    #[test]
    fn a_contest_has_one_winner_and_one_cost_on_any_number_of_cores() {
        let outcome = |jobs| {
            let budget = Budget { jobs, ..Budget::default() };
            let entrant = |steps: u64, answer| {
                Contender::new(1, move || {
                    (0..steps).for_each(|_| tick(1000));
                    answer
                })
            };
            let entrants =
                vec![entrant(90_000, Some(0)), entrant(10, None), entrant(5000, Some(2))];
            (budget.run(|| contest(entrants)), budget.monitor.work())
        };
        assert_eq!(outcome(1), (Ok(Some(2)), 10_010_000));
        assert_eq!(outcome(2), outcome(1));
    }
}
