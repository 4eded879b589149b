//! The per-thread work counter, and the polling of limits.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::contest::Turnstile;
use super::{Budget, Progress, Stop};

/// Work between two looks at the clock.
const POLL_INTERVAL: u64 = 20_000;
const MEMORY_INTERVAL: Duration = Duration::from_millis(4);

struct Scope {
    budget: Budget,
    turnstile: Option<Turnstile>,
}

/// Unwinds to the [`limited`] call whose allowance is used up.
struct Spent;

thread_local! {
    static WORK: Cell<u64> = const { Cell::new(0) };
    static NEXT_POLL: Cell<u64> = const { Cell::new(0) };
    static CEILING: Cell<u64> = const { Cell::new(u64::MAX) };
    /// It outlasts a budget, so that many short runs neither each pay for a look nor all escape one.
    static MEMORY_DUE: Cell<Instant> = Cell::new(Instant::now() + MEMORY_INTERVAL);
    static KEEPS_SEAT: Cell<bool> = const { Cell::new(false) };
    static EPOCH: Cell<u64> = const { Cell::new(0) };
    static SCOPE: RefCell<Option<Scope>> = const { RefCell::new(None) };
}

/// Counts `units` of work, and unwinds if a limit has been passed.
#[inline]
pub fn tick(units: u64) {
    let total = WORK.get().saturating_add(units);
    WORK.set(total);
    if total >= NEXT_POLL.get() {
        poll();
    }
}

/// Work counted so far under the present budget.
pub fn work() -> u64 {
    WORK.get()
}

/// Ends the computation under the present budget.
pub fn halt(stop: Stop) -> ! {
    resume_unwind(Box::new(stop))
}

/// Tells whoever watches the budget what is going on.
pub fn report(progress: Progress) {
    SCOPE.with_borrow(|scope| {
        if let Some(Ok(mut shown)) = scope.as_ref().map(|s| s.budget.monitor.progress.try_lock()) {
            *shown = progress;
        }
    });
}

/// Runs `task`, or gives it up after `allowance` units of work.
pub fn limited<T>(allowance: u64, task: impl FnOnce() -> T) -> Option<T> {
    let outer = CEILING.get();
    CEILING.set(outer.min(work().saturating_add(allowance)));
    NEXT_POLL.set(NEXT_POLL.get().min(CEILING.get()));
    let result = catch_unwind(AssertUnwindSafe(task));
    CEILING.set(outer);
    match result {
        Ok(value) => Some(value),
        Err(cause) if cause.is::<Spent>() && work() < outer => None,
        Err(cause) => resume_unwind(cause),
    }
}

/// Runs `task` with a time limit that leaves one part in `parts` of the remaining time to the caller.
pub fn sparing<T>(parts: u32, task: impl FnOnce() -> T) -> Result<T, Stop> {
    let set = |deadline| {
        SCOPE.with_borrow_mut(|scope| scope.iter_mut().for_each(|s| s.budget.deadline = deadline));
    };
    let outer = current_budget().deadline;
    set(outer.map(|end| end - end.saturating_duration_since(Instant::now()) / parts));
    let result = catch_unwind(AssertUnwindSafe(|| attempt(task)));
    set(outer);
    result.unwrap_or_else(|cause| resume_unwind(cause))
}

/// Runs `task` without counting its work or polling. For keeping records, which must take no longer
/// than what they record.
pub fn uncounted<T>(task: impl FnOnce() -> T) -> T {
    let (done, next) = (work(), NEXT_POLL.replace(u64::MAX));
    let result = task();
    WORK.set(done);
    NEXT_POLL.set(next);
    result
}

/// Runs `task` and catches a stop, so that the caller can keep what it has. The next tick stops again.
pub fn attempt<T>(task: impl FnOnce() -> T) -> Result<T, Stop> {
    catch_unwind(AssertUnwindSafe(task)).map_err(|cause| match cause.downcast::<Stop>() {
        Ok(stop) => *stop,
        Err(other) => resume_unwind(other),
    })
}

/// Runs `task` without giving way to other entrants of a contest. It may hold something that they
/// wait for, as a user's order does with a lock, and then none of them could go on.
pub fn without_yielding<T>(task: impl FnOnce() -> T) -> T {
    let outer = KEEPS_SEAT.replace(true);
    let result = catch_unwind(AssertUnwindSafe(task));
    KEEPS_SEAT.set(outer);
    result.unwrap_or_else(|cause| resume_unwind(cause))
}

/// Changes whenever this thread enters or leaves a budget.
pub(super) fn epoch() -> u64 {
    EPOCH.get()
}

/// The work at which the innermost [`limited`] call gives up.
pub(super) fn ceiling() -> Option<u64> {
    Some(CEILING.get()).filter(|&ceiling| ceiling < u64::MAX)
}

pub(super) fn current_budget() -> Budget {
    SCOPE.with_borrow(|scope| scope.as_ref().map(|s| s.budget.clone())).unwrap_or_default()
}

/// Runs `task` with a counter of its own; also returns the work that it took.
pub(super) fn metered<T>(
    budget: Budget,
    turnstile: Option<Turnstile>,
    task: impl FnOnce() -> T,
) -> (Result<T, Stop>, u64) {
    let scope = SCOPE.replace(Some(Scope { budget, turnstile }));
    let (before, ceiling) = (WORK.replace(0), CEILING.replace(u64::MAX));
    NEXT_POLL.set(0);
    EPOCH.set(epoch() + 1);
    let result = attempt(task);
    EPOCH.set(epoch() + 1);
    NEXT_POLL.set(0);
    CEILING.set(ceiling);
    SCOPE.set(scope);
    (result, WORK.replace(before))
}

#[cold]
fn poll() {
    let done = work();
    if done >= CEILING.get() {
        resume_unwind(Box::new(Spent));
    }
    match SCOPE.with_borrow(|scope| scope.as_ref().map_or(Ok(u64::MAX), |s| s.check(done))) {
        Ok(limit) => {
            NEXT_POLL.set(done.saturating_add(POLL_INTERVAL).min(limit).min(CEILING.get()))
        }
        Err(stop) => halt(stop),
    }
}

impl Scope {
    /// The work limit, if every limit still holds.
    fn check(&self, done: u64) -> Result<u64, Stop> {
        let limit = self.budget.work.unwrap_or(u64::MAX);
        self.budget.monitor.work.fetch_max(done, Relaxed);
        if done >= limit
            || self
                .turnstile
                .as_ref()
                .is_some_and(|turnstile| !KEEPS_SEAT.get() && !turnstile.take_turn(done))
        {
            return Err(Stop::Work);
        }
        if self.budget.monitor.cancelled.load(Relaxed) {
            return Err(Stop::Cancelled);
        }
        let now = Instant::now();
        if self.budget.deadline.is_some_and(|deadline| now >= deadline) {
            return Err(Stop::Time);
        }
        if let Some(bytes) = self.budget.memory.filter(|_| now >= MEMORY_DUE.get()) {
            if memory_stats::memory_stats().is_some_and(|used| used.physical_mem > bytes) {
                return Err(Stop::Memory);
            }
            MEMORY_DUE.set(now + MEMORY_INTERVAL);
        }
        Ok(limit)
    }
}

/// Counts work that other threads did, without polling: an answer in hand is not thrown away.
pub(super) fn charge(units: u64) {
    WORK.set(work().saturating_add(units));
}
