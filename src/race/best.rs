//! The search for the best fixed order.
//!
//! A run makes a series of choices, and every order that agrees with them gives the same run. Any
//! other order agrees up to some choice and then takes another variable; each such possibility is
//! one *opening*, which a further run explores in the same way. So no two runs are alike, and none
//! is missed. A run that passes the work of the best is cut off, with all orders that start as it did.

use std::collections::VecDeque;
use std::rc::Rc;
use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Finish, FinishKind, Track, TrialRecord};
use crate::algebra::Var;
use crate::budget::{Budget, Stop};
use crate::engine::Strategy;
use crate::logic::Names;
use crate::methods::Technique;
use crate::order::{Decision, Order};
use crate::solver::{Options, Session};
use crate::text::count;

/// Configurations that compete within one run share its work limit equally, however little the losers need.
const PORTFOLIO_SHARES: u64 = 8;
/// Far more than can be tried in any sitting; it bounds the memory.
const MAX_OPENINGS: usize = 1_000_000;
/// A heuristic that only gives a search its start gets this share of the time.
const GUESS_SHARE: u32 = 4;

/// How far a search has looked. A result file keeps that at the start of the row's note.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    NoChoice,
    Exhaustive,
    Partial,
}

impl Extent {
    fn words(self) -> &'static str {
        match self {
            Extent::NoChoice => "the order has no choice to make",
            Extent::Exhaustive => "exhaustive",
            Extent::Partial => "not exhaustive",
        }
    }

    pub fn of(row: &TrialRecord) -> Extent {
        let is_noted = |extent: &Extent| row.note.starts_with(extent.words());
        [Extent::NoChoice, Extent::Partial].into_iter().find(is_noted).unwrap_or(Extent::Exhaustive)
    }
}

/// What the best order has the least of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    Work,
    Peak,
    Atoms,
}

impl Objective {
    pub const ALL: [(&'static str, Objective); 3] =
        [("work", Objective::Work), ("peak", Objective::Peak), ("atoms", Objective::Atoms)];

    pub fn help(self) -> &'static str {
        match self {
            Objective::Work => "the least counted work",
            Objective::Peak => "the fewest atoms at the peak",
            Objective::Atoms => "the shortest answer",
        }
    }

    /// `None` for a run without an answer.
    pub fn cost(self, finish: &Finish) -> Option<u64> {
        let cost = match self {
            Objective::Work => finish.work,
            Objective::Peak => finish.peak_atoms.map(|atoms| atoms as u64),
            Objective::Atoms => finish.atoms.map(|atoms| atoms as u64),
        };
        cost.filter(|_| finish.outcome.is_solved())
    }

    /// The run that costs least; of equals, the first.
    pub fn leader(self, finishes: &[&Finish]) -> Option<usize> {
        let costs = finishes.iter().enumerate().filter_map(|(i, run)| Some((self.cost(run)?, i)));
        costs.min().map(|(_, i)| i)
    }

    /// Every variable, led by the choices of the best heuristic: a good first bound prunes the most.
    pub fn first_guess(self, names: &Names, finishes: &[&Finish]) -> Vec<Var> {
        let decisions = self.leader(finishes).into_iter().flat_map(|i| &finishes[i].decisions);
        let mut left: FxHashSet<Var> = names.vars().collect();
        let all = decisions.map(|decision| decision.taken).chain(names.vars().rev());
        all.filter(|x| left.remove(x)).collect()
    }

    /// Shortening the answer can cost more than finding it, and would drown what the order does.
    pub fn adjust(self, options: &Options) -> Options {
        let mut options = options.clone();
        if self != Objective::Atoms {
            options.techniques.set(Technique::SHORTEN, false);
        }
        options
    }
}

#[derive(Clone, Debug, Default)]
pub struct OrderSearch {
    /// The first order found with the lowest cost, and its run.
    best: Option<(Vec<Var>, Finish)>,
    /// Every order found with that cost.
    ties: Vec<Vec<Var>>,
    pub runs: usize,
    pub cut_off: usize,
    /// Whether the clock or the memory left some order unjudged.
    pub incomplete: bool,
}

/// Pairs of an earlier and a later variable.
type Priorities = Vec<(Var, Var)>;

/// The orders that follow a run for its first `agreed` choices, and then take `instead`.
struct Opening {
    run: Rc<(Priorities, Vec<Decision>)>,
    agreed: usize,
    instead: Var,
}

impl Opening {
    fn precedence(&self) -> Priorities {
        let (inherited, decisions) = &*self.run;
        let parting = &decisions[self.agreed];
        let rivals =
            parting.passed_over.iter().chain([&parting.taken]).filter(|&&y| y != self.instead);
        let agreed = decisions[..self.agreed].iter().flat_map(preferences);
        inherited.iter().copied().chain(agreed).chain(rivals.map(|&y| (self.instead, y))).collect()
    }
}

fn preferences(decision: &Decision) -> impl Iterator<Item = (Var, Var)> {
    decision.passed_over.iter().map(|&y| (decision.taken, y))
}

/// The order nearest to `guide` that respects `precedence`, if any does.
fn arrange(guide: &[Var], precedence: &Priorities) -> Option<Vec<Var>> {
    let mut later: FxHashMap<Var, Vec<Var>> = FxHashMap::default();
    let mut waits: FxHashMap<Var, usize> = FxHashMap::default();
    for &(x, y) in precedence {
        later.entry(x).or_default().push(y);
        *waits.entry(y).or_default() += 1;
    }
    let (mut left, mut order) = (guide.to_vec(), Vec::new());
    while !left.is_empty() {
        let x = left.remove(left.iter().position(|x| waits.get(x).is_none_or(|&n| n == 0))?);
        for &y in later.get(&x).into_iter().flatten() {
            *waits.entry(y).or_default() -= 1;
        }
        order.push(x);
    }
    Some(order)
}

impl OrderSearch {
    /// Starts from the order `guide`, which lists every variable, and takes the track's time limit in all.
    pub fn run(
        track: &Track,
        session: &Session,
        goal: Objective,
        guide: &[Var],
        show: impl Fn(&OrderSearch),
    ) -> OrderSearch {
        let (mut search, mut openings) = (OrderSearch::default(), VecDeque::new());
        let deadline = track.budget().deadline;
        let mut next = Some(Priorities::new());
        while let Some(precedence) = next {
            if track.require_alive().is_err()
                || deadline.is_some_and(|deadline| Instant::now() >= deadline)
            {
                search.incomplete = true;
                break;
            }
            let guide = search.best.as_ref().map_or(guide, |(order, _)| order);
            if let Some(order) = arrange(guide, &precedence) {
                let budget = search.allowance(Budget { deadline, ..track.budget() }, session, goal);
                let finish =
                    track.run(&session.clone().ordered(Order::Explicit(order.clone())), &budget);
                search.branch(precedence, &finish, guide.to_vec(), &mut openings);
                search.enter(order, finish, goal);
                show(&search);
            }
            next = openings.pop_front().as_ref().map(Opening::precedence);
        }
        search
    }

    /// Without a bound on its work, one bad order could take all the time; so it gets a part.
    fn allowance(&self, budget: Budget, session: &Session, goal: Objective) -> Budget {
        let shares =
            if session.settings().strategy == Strategy::Auto { PORTFOLIO_SHARES } else { 1 };
        match (&self.best, budget.deadline) {
            (Some((_, best)), _) if goal == Objective::Work => {
                Budget { work: best.work.map(|work| (work + 1).saturating_mul(shares)), ..budget }
            }
            (_, Some(end)) => {
                budget.with_timeout(Some(end.saturating_duration_since(Instant::now()) / 2))
            }
            _ => budget,
        }
    }

    fn branch(
        &mut self,
        precedence: Priorities,
        finish: &Finish,
        known: Vec<Var>,
        openings: &mut VecDeque<Opening>,
    ) {
        // A decomposition may copy bound variables, and no list can name the copies.
        let known: FxHashSet<Var> = known.into_iter().collect();
        let nameable = |decision: &Decision| {
            let passed_over =
                decision.passed_over.iter().copied().filter(|y| known.contains(y)).collect();
            known.contains(&decision.taken).then_some(Decision { passed_over, ..*decision })
        };
        let settled: FxHashSet<(Var, Var)> = precedence.iter().copied().collect();
        let run =
            Rc::new((precedence, finish.decisions.iter().filter_map(nameable).collect::<Vec<_>>()));
        for (agreed, decision) in run.1.iter().enumerate() {
            for (_, instead) in preferences(decision).filter(|pair| !settled.contains(pair)) {
                openings.push_back(Opening { run: run.clone(), agreed, instead });
            }
        }
        self.incomplete |= openings.len() > MAX_OPENINGS;
        openings.truncate(MAX_OPENINGS);
    }

    fn enter(&mut self, order: Vec<Var>, finish: Finish, goal: Objective) {
        self.runs += 1;
        self.cut_off += usize::from(finish.stop == Some(Stop::Work));
        self.incomplete |= matches!(finish.stop, Some(Stop::Time | Stop::Memory | Stop::Cancelled));
        let Some(cost) = goal.cost(&finish) else { return };
        match self.least(goal) {
            Some(least) if least < cost => {}
            Some(least) if least == cost => self.ties.push(order),
            _ => (self.ties, self.best) = (vec![order.clone()], Some((order, finish))),
        }
    }

    pub fn least(&self, goal: Objective) -> Option<u64> {
        goal.cost(&self.best.as_ref()?.1)
    }

    /// The best order, without the variables whose place never mattered.
    pub fn order(&self) -> Option<Vec<Var>> {
        let (order, finish) = self.best.as_ref()?;
        let rivals: FxHashSet<Var> =
            finish.decisions.iter().flat_map(preferences).flat_map(<[Var; 2]>::from).collect();
        Some(order.iter().copied().filter(|x| rivals.contains(x)).collect())
    }

    /// The choice by which a run had left every best order, and what the last of them took there.
    pub fn astray<'a>(&self, decisions: &'a [Decision]) -> Option<(&'a Decision, Var)> {
        let parting = |order: &Vec<Var>| {
            decisions.iter().find_map(|decision| {
                let is_rival =
                    |&&x: &&Var| x == decision.taken || decision.passed_over.contains(&x);
                order
                    .iter()
                    .find(is_rival)
                    .filter(|&&x| x != decision.taken)
                    .map(|&x| (decision, x))
            })
        };
        let partings: Vec<_> = self.ties.iter().map(parting).collect::<Option<_>>()?;
        partings.into_iter().max_by_key(|(decision, _)| decision.step)
    }
}

/// The run of the fixed order with the least work. Its note names the order.
pub fn best_run(track: &Track, session: &Session) -> Finish {
    let goal = Objective::Work;
    let guess = |order: Order| {
        let budget = track.budget().with_timeout(Some(track.limit / GUESS_SHARE));
        track.run(&session.clone().ordered(order), &budget)
    };
    let guesses = [Order::Brown, Order::Occurrences, Order::Auto].map(guess);
    let guide = goal.first_guess(&session.names, &guesses.each_ref());
    let search = OrderSearch::run(track, session, goal, &guide, |_| ());
    let extent = if search.incomplete { Extent::Partial } else { Extent::Exhaustive }.words();
    let effort = format!("{extent}, {}", count(search.runs, "run"));
    let (Some(order), Some((_, finish))) = (search.order(), search.best) else {
        let outcome = if search.incomplete { FinishKind::Timeout } else { FinishKind::Unknown };
        return Finish::new(outcome, format!("{effort}: no order answers"));
    };
    let names: Vec<&str> = order.iter().map(|&x| session.names.name(x)).collect();
    let note = if names.is_empty() {
        Extent::NoChoice.words().into()
    } else {
        format!("{effort}: {}", names.join(" "))
    };
    Finish { note, ..finish }
}
