//! Comparing orders and strategies.

use super::{Call, Command, Replied};
use crate::budget::Budget;
use crate::engine::Strategy;
use crate::order::Order;
use crate::race::{Lineup, Objective};
use crate::solver::lookup;
use crate::workbench::completion::Expects;
use crate::workbench::grammar::{file_name, first_word};
use crate::workbench::{Candidate, Failure, Reply, Workbench, race};

pub const COMMANDS: &[Command] = &[Command {
    name: "race",
    arguments: "[ENTRANT... | best [GOAL] | adopt ROW]",
    summary: "compare orders and strategies from here",
    details: "Each strategy named runs with each order named; alone, it races all orders. Put a list of variables in quotes, and `by EXPR, ...` in quotes or last. Each run has one core, and 10 seconds unless `timeout` is set.",
    expects,
    run,
}];

fn expects(bench: &Workbench, before: &[&str]) -> Expects {
    let last_race = bench.problem.iter().flat_map(|problem| &problem.race);
    Expects::OneOf(match before {
        ["best"] => Objective::ALL.map(|(name, goal)| Candidate::new(name, goal.help())).into(),
        ["adopt"] => last_race
            .flat_map(|race| &race.rows)
            .map(|row| Candidate::new(&row.entrant.name, ""))
            .collect(),
        ["best" | "adopt", ..] => Vec::new(),
        _ => {
            let words = [
                ("best", "search for the fixed order with the least `work`, `peak` or `atoms`"),
                (
                    "adopt",
                    "make a row of the last race, by letter or name, a branch of the history",
                ),
                ("orders", "every order, yours included"),
                ("strategies", "every strategy"),
            ];
            let words = words.into_iter().skip(if before.is_empty() { 0 } else { 2 });
            let strategies =
                Strategy::ALL.into_iter().filter(|&s| s != Strategy::Auto).map(Strategy::name);
            let built_in = Order::NAMED.map(|order| order.name()).into_iter().chain(strategies);
            let names = built_in
                .map(|name| -> &str { name })
                .chain(bench.options.named_orders.iter().map(|named| &*named.0));
            words
                .chain(names.map(|name| (name, "")))
                .map(|(name, help)| Candidate::new(name, help))
                .collect()
        }
    })
}

fn run(bench: &mut Workbench, call: &Call) -> Replied {
    let (word, rest) = first_word(call.arguments);
    if word.eq_ignore_ascii_case("adopt") {
        return adopt(bench, file_name(rest), call);
    }
    let (problem, options) = (bench.problem()?, &bench.options);
    if problem.node().formula().is_quantifier_free() {
        return Ok(Reply::say(
            "no quantifier is left to race for; `:goto 0` goes back to the start",
        ));
    }
    let contest = || {
        if word.eq_ignore_ascii_case("best") {
            let goal = if rest.is_empty() {
                Objective::Work
            } else {
                lookup("goal", rest, Objective::ALL)?
            };
            return race::find_best(problem, options, goal, call.context);
        }
        let entrants = Lineup::of_mixed(options, call.arguments)
            .map_err(|refusal| call.placed(refusal.into()))?;
        race::compare(problem, options, &entrants, call.context)
    };
    // The limits are for each run, so the race as a whole has none.
    let unlimited = Budget { monitor: call.context.monitor.clone(), ..Budget::default() };
    let (race, text) = unlimited.run(contest)??;
    bench.problem_mut()?.race = Some(race.into());
    Ok(text.into())
}

/// A race keeps no claims for the checker, so the run is made again.
fn adopt(bench: &mut Workbench, typed: &str, call: &Call) -> Replied {
    let problem = bench.problem_mut()?;
    let race = problem
        .race
        .clone()
        .ok_or_else(|| Failure::refused("there is no race yet; `:race` runs one"))?;
    let row = race
        .find(typed)
        .ok_or_else(|| Failure::refused("name a row of the last race, as in `:race adopt A`"))?;
    let (name, options) = (&row.entrant.name, &row.entrant.options);
    if !row.finished {
        return Err(Failure::refused(format!(
            "{name} did not finish, so there is nothing to adopt"
        )));
    }
    problem.history.go_to(race.start);
    let session = problem.session_here(options).ordered(row.order.clone());
    super::step::run_in(bench, &session, options, &format!("adopted {name}"), call)
}
