//! Competing methods with a repeatable winner.
//!
//! The winner is the entrant that answers with the least counted work, not the first on the clock.
//! Each has a thread, but only `jobs` of them run at a time: those that have done the least.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::meter::{ceiling, current_budget, halt, metered, tick, work};
use super::{Budget, STACK_BYTES, Stop};

/// How far a running entrant may get ahead of a waiting one.
const SLICE: u64 = 200_000;
/// How many times the score of a running one another may have. Work beyond that seldom comes to
/// count, and it slows the likely winner on a busy machine.
const LEAD: u64 = 2;

/// One method. It returns `None` to withdraw.
pub struct Contender<'a, T> {
    weight: u64,
    task: Box<dyn FnOnce() -> Option<T> + Send + 'a>,
}

impl<'a, T> Contender<'a, T> {
    /// An entrant's work counts `weight` times, so it gets that much less of the machine.
    pub fn new(weight: u64, task: impl FnOnce() -> Option<T> + Send + 'a) -> Self {
        Self { weight, task: Box::new(task) }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Seat {
    Waiting(u64),
    Running(u64),
    Gone,
}

struct Seating {
    seats: Vec<Seat>,
    jobs: usize,
    best: u64,
}

impl Seating {
    fn next_up(&self) -> Option<(u64, usize)> {
        let waiting = |(i, seat): (usize, &Seat)| match seat {
            Seat::Waiting(score) => Some((*score, i)),
            _ => None,
        };
        self.seats.iter().enumerate().filter_map(waiting).min()
    }

    fn running(&self) -> impl Iterator<Item = u64> {
        self.seats
            .iter()
            .filter_map(|seat| if let Seat::Running(score) = seat { Some(*score) } else { None })
    }

    fn is_far_ahead(&self, score: u64) -> bool {
        self.running()
            .min()
            .is_some_and(|least| score > least.saturating_mul(LEAD).saturating_add(SLICE))
    }

    /// Says whether anyone has been seated.
    fn fill_seats(&mut self) -> bool {
        let before = self.running().count();
        while self.running().count() < self.jobs {
            // One that can no longer win only needs to leave.
            let is_due = |&(score, _): &(u64, usize)| {
                !self.is_far_ahead(score.saturating_add(SLICE)) || score > self.best
            };
            let Some((score, next)) = self.next_up().filter(is_due) else { break };
            self.seats[next] = Seat::Running(score);
        }
        self.running().count() > before
    }
}

/// An entrant's place on the shared board.
#[derive(Clone)]
pub(super) struct Turnstile {
    shared: Arc<(Mutex<Seating>, Condvar)>,
    index: usize,
    weight: u64,
}

impl Turnstile {
    fn board(&self) -> MutexGuard<'_, Seating> {
        self.shared.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits while others are behind. False once this entrant cannot win any more.
    pub fn take_turn(&self, done: u64) -> bool {
        let score = done.saturating_mul(self.weight);
        let mut board = self.board();
        if let Seat::Running(own) = &mut board.seats[self.index] {
            *own = score;
        }
        let ahead = board.next_up().is_some_and(|(least, _)| score > least.saturating_add(SLICE));
        if (ahead || board.is_far_ahead(score)) && score <= board.best {
            board.seats[self.index] = Seat::Waiting(score);
        }
        if board.fill_seats() {
            self.shared.1.notify_all();
        }
        while matches!(board.seats[self.index], Seat::Waiting(_)) {
            board = self.shared.1.wait(board).unwrap_or_else(PoisonError::into_inner);
        }
        score <= board.best
    }

    fn run<T>(&self, budget: Budget, entrant: Contender<T>) -> Placing<T> {
        let _leave = Leave(self);
        let task = || {
            tick(0);
            (entrant.task)()
        };
        let (result, spent) = metered(budget, Some(self.clone()), task);
        let score = spent.saturating_mul(self.weight);
        if matches!(result, Ok(Some(_))) {
            let mut board = self.board();
            board.best = board.best.min(score);
        }
        Placing { result, score, weight: self.weight }
    }
}

/// Frees a seat however its entrant ends, or the others would wait for ever.
struct Leave<'a>(&'a Turnstile);

impl Drop for Leave<'_> {
    fn drop(&mut self) {
        let mut board = self.0.board();
        board.seats[self.0.index] = Seat::Gone;
        board.fill_seats();
        self.0.shared.1.notify_all();
    }
}

struct Placing<T> {
    result: Result<Option<T>, Stop>,
    score: u64,
    weight: u64,
}

/// The answer that took the least work, or `None` if every entrant withdrew. Contests do not nest.
pub fn contest<T: Send>(entrants: Vec<Contender<T>>) -> Option<T> {
    let placings = run_all(entrants);
    let answered = |placing: &&Placing<T>| matches!(placing.result, Ok(Some(_)));
    let best = placings.iter().filter(answered).map(|placing| placing.score).min();
    let stop = placings.iter().find_map(|placing| placing.result.as_ref().err().copied());
    // Losers overshoot by chance, so they are charged only up to the winner's score.
    let spent = || placings.iter().map(|p| p.score.min(best.unwrap_or(u64::MAX)) / p.weight);
    // One that has withdrawn leaves its share to nobody, so the allowance is gone when the others have used theirs.
    let is_spent = best.is_none() && stop == Some(Stop::Work);
    let cost =
        if is_spent { spent().max().unwrap_or(0) * placings.len() as u64 } else { spent().sum() };
    super::meter::charge(cost);
    if let (None, Some(stop)) = (best, stop) {
        // An allowance that the entrants used up between them ends only its own task.
        tick(0);
        halt(stop);
    }
    placings.into_iter().filter(|p| Some(p.score) == best).find_map(|p| p.result.ok().flatten())
}

fn run_all<T: Send>(entrants: Vec<Contender<T>>) -> Vec<Placing<T>> {
    let mut budget = current_budget();
    let count = entrants.len().max(1);
    let share = |limit: u64| limit.saturating_sub(work()).div_ceil(count as u64);
    budget.work = budget.work.into_iter().chain(ceiling()).min().map(share);
    let seats = vec![Seat::Waiting(0); entrants.len()];
    let mut board = Seating { seats, jobs: budget.jobs.max(1), best: u64::MAX };
    board.fill_seats();
    let shared = Arc::new((Mutex::new(board), Condvar::new()));
    std::thread::scope(|scope| {
        let mut threads = Vec::new();
        for (index, entrant) in entrants.into_iter().enumerate() {
            let turnstile = Turnstile { shared: shared.clone(), index, weight: entrant.weight };
            let (own, budget) = (turnstile.clone(), budget.clone());
            let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
            let thread = builder.spawn_scoped(scope, move || own.run(budget, entrant));
            threads.push(thread.inspect_err(|_| drop(Leave(&turnstile))));
        }
        let unborn = || Placing { result: Err(Stop::Memory), score: 0, weight: 1 };
        let finish = |thread: std::io::Result<std::thread::ScopedJoinHandle<Placing<T>>>| {
            let joined = thread.map_or_else(|_| Ok(unborn()), |thread| thread.join());
            joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        threads.into_iter().map(finish).collect()
    })
}
