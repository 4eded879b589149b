//! Comparing orders and strategies.

use super::reuse::run_within;
use super::start::{Source, begin};
use super::{Call, Command, Replied};
use crate::budget::Budget;
use crate::engine::Strategy;
use crate::logic::Formula;
use crate::order::Order;
use crate::race::{Entrant, Lineup, Loss, Objective, Track, greatest_loss};
use crate::solver::lookup;
use crate::syntax::{Notation, Reader, print};
use crate::text::count;
use crate::workbench::completion::Expects;
use crate::workbench::grammar::{file_name, first_word};
use crate::workbench::problem::Problem;
use crate::workbench::race::Adoptable;
use crate::workbench::{Candidate, Failure, Reply, Workbench, panes, race};

/// An adopted run goes to its end at once after so many.
const MOST_STEPS: usize = 100;

pub const COMMANDS: &[Command] = &[Command {
    name: "race",
    arguments: "[ENTRANT... | best [GOAL] | adopt ROW | why [ROW]]",
    summary: "compare orders and strategies from here",
    details: "Each strategy named runs with each order named; alone, it races all orders. Put a list of variables in quotes, and `by EXPR, ...` in quotes or last. Each run has one core, and 10 seconds unless `timeout` is set.",
    expects,
    run,
}];

fn expects(bench: &Workbench, before: &[&str]) -> Expects {
    let last_race = bench.problem.iter().flat_map(|problem| &problem.race);
    Expects::OneOf(match before {
        ["best"] => Objective::ALL.map(|(name, goal)| Candidate::new(name, goal.help())).into(),
        ["adopt" | "why"] => last_race
            .flat_map(|race| &race.rows)
            .map(|row| Candidate::new(&row.entrant.name, ""))
            .collect(),
        ["best" | "adopt" | "why", ..] => Vec::new(),
        _ => {
            let words = [
                ("best", "search for the fixed order with the least `work`, `peak` or `atoms`"),
                (
                    "adopt",
                    "take the steps of a row of the last race, by letter or name, as a branch of the history",
                ),
                (
                    "why",
                    "open the choice at which a row lost most, or else the loser, or the present order",
                ),
                ("orders", "every order, yours included"),
                ("strategies", "every strategy"),
            ];
            let words = words.into_iter().skip(if before.is_empty() { 0 } else { 3 });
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
    if word.eq_ignore_ascii_case("why")
        && !bench.options.named_orders.iter().any(|own| own.0 == word)
    {
        return why(bench, file_name(rest), call);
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
    let (race, text) = unlimited(call).run(contest)??;
    bench.problem_mut()?.race = Some(race.into());
    Ok(text.into())
}

fn row_of(bench: &Workbench, typed: &str, verb: &str) -> Result<(usize, Adoptable), Failure> {
    let race = bench
        .problem()?
        .race
        .as_ref()
        .ok_or_else(|| Failure::refused("there is no race yet; `:race` runs one"))?;
    let row = race.find(typed).ok_or_else(|| {
        Failure::refused(format!("name a row of the last race, as in `:race {verb} A`"))
    })?;
    Ok((race.start, row.clone()))
}

/// A race keeps no disjuncts and no claims, so the steps are taken anew.
fn adopt(bench: &mut Workbench, typed: &str, call: &Call) -> Replied {
    let (start, Adoptable { entrant: Entrant { name, options, .. }, order, finished, .. }) =
        row_of(bench, typed, "adopt")?;
    if !finished {
        return Err(Failure::refused(format!(
            "{name} did not finish, so there is nothing to adopt"
        )));
    }
    bench.problem_mut()?.history.go_to(start);
    let mut steps = 0;
    let mut own = Workbench { options: bench.options.shaped_as(&options), ..bench.clone() };
    while order.is_none() && steps < MOST_STEPS {
        let before = own.problem()?.history.position();
        run_within(&mut own, ":step", call.context)?;
        if own.problem()?.history.position() == before {
            break;
        }
        steps += 1;
    }
    bench.problem = own.problem;
    let problem = bench.problem()?;
    if steps > 0 && steps < MOST_STEPS || problem.node().formula().is_quantifier_free() {
        let sizes = [problem.history.node(start), problem.node()].map(|node| node.formula().size());
        let arrow = call.context.look.arrow();
        return Ok(Reply::say(format!(
            "adopted {name} in {}; {} {arrow} {}",
            count(steps, "step"),
            sizes[0],
            count(sizes[1], "atom")
        )));
    }
    let session = problem
        .session_here(&options)
        .ordered(order.unwrap_or_else(|| options.order.resolve(&problem.names)));
    super::step::run_in(bench, &session, &options, &format!("adopted {name}"), call)
}

/// Without a row it takes the last race's loser, or else the present settings.
fn why(bench: &mut Workbench, typed: &str, call: &Call) -> Replied {
    let problem = bench.problem()?;
    let (start, entrant) = match (&problem.race, typed) {
        (None, "") => (
            problem.history.position(),
            Entrant::own(bench.options.order.to_string(), bench.options.clone()),
        ),
        (None, _) => {
            (problem.history.position(), Lineup::of_mixed(&bench.options, typed)?.swap_remove(0))
        }
        (Some(race), "") => {
            let loser = race.rows.iter().max_by_key(|row| row.work.unwrap_or(u64::MAX));
            (race.start, loser.ok_or(Failure::NoProblem)?.entrant.clone())
        }
        _ => row_of(bench, typed, "why").map(|(start, row)| (start, row.entrant))?,
    };
    let mut problem = problem.clone();
    problem.history.go_to(start);
    let options = Objective::Work.adjust(&entrant.options);
    let track = Track::new(problem.node().formula(), &options, &call.context.monitor);
    let found = unlimited(call).run(|| greatest_loss(&track, &problem.session_here(&options)))?;
    track.require_alive()?;
    let loss = match found {
        Ok(loss) => loss,
        Err(_) if problem.node().formula().is_quantifier_free() => {
            return Ok(Reply::say("no quantifier is left, so there is no choice"));
        }
        Err(0) => return Ok(Reply::say(format!("{} has no choice to make here", entrant.name))),
        Err(all) => {
            let verdict = format!(
                "{} made {}, and no single change gives an answer for less work",
                entrant.name,
                count(all, "choice")
            );
            return Ok(Reply::say(verdict + "; `:race best` changes several"));
        }
    };
    open(bench, &problem, &loss, &entrant)?;
    Ok(panes::loss(&loss, &entrant.name, call.context.look).into())
}

/// The disjunct of that choice becomes a problem of its own, under the entrant's settings.
fn open(
    bench: &mut Workbench,
    problem: &Problem,
    loss: &Loss,
    entrant: &Entrant,
) -> Result<(), Failure> {
    let choice = Formula::and([loss.fork.context.clone(), loss.fork.disjunct.formula()]);
    let text = print(&choice, &problem.names, Notation::Text);
    let own = bench.options.shaping();
    let changed = entrant.options.shaping().into_iter().filter(|setting| !own.contains(setting));
    let source = Source {
        title: &format!("choice {}", loss.taken.choice),
        command: text.clone(),
        text: &text,
        settings: changed.map(|(name, value)| (name.into(), value)).collect(),
        ..Source::default()
    };
    begin(bench, source, &Reader::new(Some(Notation::Text)))?;
    let Loss { taken, best, .. } = loss;
    let caption = format!(
        "{} took {} here; `:step {}` is better. `:undo` leads back to the race.",
        entrant.name, taken.variable, best.variable
    );
    bench.problem_mut()?.caption = Some(caption.into());
    Ok(())
}

/// The limits are for each run, so a race as a whole has none.
fn unlimited(call: &Call) -> Budget {
    Budget { monitor: call.context.monitor.clone(), ..Budget::default() }
}
