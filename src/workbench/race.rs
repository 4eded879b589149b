//! Races from the present state: orders and strategies side by side, and the search for the best order.

use std::cell::Cell;
use std::time::Instant;

use super::problem::Problem;
use super::{Context, Failure};
use crate::algebra::Var;
use crate::order::Order;
use crate::race::{
    Entrant, Finish, FinishKind, Lane, Lineup, Objective, OrderSearch, REDRAW, Standings, Track,
};
use crate::solver::{Options, OrderChoice};
use crate::text::{Line, Text, Tone, count, letter, paragraphs, rounded};

/// The last race, kept so that a row can be adopted.
#[derive(Clone, Debug)]
pub struct Race {
    /// The node of the history that it started from.
    pub start: usize,
    pub rows: Vec<Adoptable>,
}

#[derive(Clone, Debug)]
pub struct Adoptable {
    pub entrant: Entrant,
    /// Where a list of names cannot tell namesakes apart.
    pub order: Option<Order>,
    /// Unless it gave no answer.
    pub work: Option<u64>,
    pub finished: bool,
}

impl Race {
    fn new(problem: &Problem, entrants: &[Entrant], finishes: &[&Finish]) -> Race {
        let row = |(entrant, finish): (&Entrant, &&Finish)| Adoptable {
            entrant: entrant.clone(),
            order: None,
            finished: finish.stop.is_none(),
            work: Objective::Work.cost(finish),
        };
        Race {
            start: problem.history.position(),
            rows: entrants.iter().zip(finishes).map(row).collect(),
        }
    }

    /// By its name, or else by its letter.
    pub fn find(&self, typed: &str) -> Option<&Adoptable> {
        let lettered = |i: &usize| typed.eq_ignore_ascii_case(&letter(*i).to_string());
        let named = self.rows.iter().position(|row| row.entrant.name.eq_ignore_ascii_case(typed));
        named.or_else(|| (0..self.rows.len()).find(lettered)).map(|i| &self.rows[i])
    }
}

/// Runs each of `options` from the present state, and shows `picture` meanwhile.
fn heat(
    problem: &Problem,
    track: &Track,
    options: impl Iterator<Item = Options>,
    picture: impl Fn(&[Lane]) -> Text,
    context: &Context,
) -> Result<Vec<Lane>, Failure> {
    let sessions: Vec<_> = options.map(|options| problem.session_here(&options)).collect();
    let lanes = track.heat(&sessions, |lanes| context.live.publish(picture(lanes)));
    let lanes = lanes.map_err(Failure::refused)?;
    track.require_alive()?;
    Ok(lanes)
}

pub(super) fn compare(
    problem: &Problem,
    options: &Options,
    entrants: &[Entrant],
    context: &Context,
) -> Result<(Race, Text), Failure> {
    let track = Track::new(problem.node().formula(), options, &context.monitor);
    let standings = Standings { entrants, names: &problem.names, look: context.look };
    let picture = |lanes: &[_]| [standings.table(lanes), standings.curves(lanes)].concat();
    let each = entrants.iter().map(|entrant| entrant.options.clone());
    let lanes = heat(problem, &track, each, picture, context)?;
    let finishes: Vec<&Finish> = lanes.iter().filter_map(|lane| lane.finish.get()).collect();
    let advice = match Objective::Work.leader(&finishes) {
        Some(i) => format!(
            "`:race adopt {}` takes that order's steps; `:race why ROW` tells where one lost.",
            letter(i)
        ),
        None if finishes.iter().all(|finish| finish.outcome != FinishKind::Timeout) => {
            "None answered, and more time would not help; try `:race strategies`.".into()
        }
        None => format!(
            "None answered. Each had {} s; `:set timeout` changes that.",
            track.limit.as_secs_f64()
        ),
    };
    let text = [picture(&lanes), paragraphs(&advice, context.look.width)].concat();
    Ok((Race::new(problem, entrants, &finishes), text))
}

pub(super) fn find_best(
    problem: &Problem,
    options: &Options,
    goal: Objective,
    context: &Context,
) -> Result<(Race, Text), Failure> {
    let entrants = Lineup::of_mixed(options, "orders")?;
    let track = Track::new(problem.node().formula(), options, &context.monitor);
    let standings = Standings { entrants: &entrants, names: &problem.names, look: context.look };
    let each = entrants.iter().map(|entrant| goal.adjust(&entrant.options));
    let lanes = heat(problem, &track, each, |lanes| standings.table(lanes), context)?;
    let finishes: Vec<&Finish> = lanes.iter().filter_map(|lane| lane.finish.get()).collect();

    let shown = Cell::new(Instant::now());
    let show = |search: &OrderSearch| {
        if search.runs == 1 || shown.get().elapsed() >= REDRAW {
            let heading = Line::of(Tone::Accent, format!("searching: {}", effort(search)));
            context.live.publish([vec![heading], standings.gaps(&finishes, search, goal)].concat());
            shown.set(Instant::now());
        }
    };
    let guide = goal.first_guess(&problem.names, &finishes);
    let session = problem.session_here(&goal.adjust(options));
    let search = OrderSearch::run(&track, &session, goal, &guide, show);
    track.require_alive()?;

    let mut race = Race::new(problem, &entrants, &finishes);
    let order = search.order();
    let said = verdict(&search, order.as_ref().map(|order| standings.list(order)), goal, &track);
    race.rows.extend(order.map(|order| best_row(order, problem, options)));
    Ok((
        race,
        [paragraphs(&said, context.look.width), standings.gaps(&finishes, &search, goal)].concat(),
    ))
}

fn best_row(order: Vec<Var>, problem: &Problem, options: &Options) -> Adoptable {
    let list = OrderChoice::List(order.iter().map(|&x| problem.names.name(x).into()).collect());
    let options =
        if order.is_empty() { options.clone() } else { Options { order: list, ..options.clone() } };
    let names = &problem.names;
    let has_namesake = |&x: &Var| names.vars().any(|y| y != x && names.name(y) == names.name(x));
    Adoptable {
        entrant: Entrant::own("best", options),
        order: order.iter().any(has_namesake).then_some(Order::Explicit(order)),
        work: Some(0),
        finished: true,
    }
}

fn effort(search: &OrderSearch) -> String {
    format!("{}, {} cut off early", count(search.runs, "run"), search.cut_off)
}

fn verdict(search: &OrderSearch, order: Option<String>, goal: Objective, track: &Track) -> String {
    let (effort, seconds) = (effort(search), track.limit.as_secs_f64());
    let extent = match search.incomplete {
        false => format!("The search was exhaustive: {effort}."),
        true => format!(
            "The search was not exhaustive: {effort}, in {seconds} s; `:set timeout` allows more."
        ),
    };
    match order.zip(search.least(goal)) {
        None => format!("No order was found that answers.\n{extent}"),
        Some((order, _)) if order.is_empty() => "The order has no choice to make here.".into(),
        Some((order, least)) => {
            format!(
                "`{order}` has {}: {}.\n{extent}\n`:race adopt best` takes its steps.",
                goal.help(),
                rounded(least)
            )
        }
    }
}
