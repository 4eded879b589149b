//! Orders and races, as the workbench runs them.

use crate::algebra::Var;
use crate::budget::Monitor;
use crate::engine::Strategy;
use crate::order::{Choice, Feature, Order};
use crate::race::{Finish, Lineup, Objective, OrderSearch, Track};
use crate::solver::Session;
use crate::workbench::Workbench;

const PROBLEMS: [&str; 4] = [
    "exists x y z. x^2 + y < a and x + y > z^2 and y + z < 1 and x < z",
    "exists w x y z. w + x < y and a*z > 1 + w and x + z < a and 2x > w - z and w + y < b*z",
    "forall x y. exists u v. u + x > v + y and 2u < v + a and v < x or u = v + y and v < a < u",
    "exists x y z. x^3 + y < z and y^2 + z^2 < 2 and x*y > 1",
];

const LOST: &str = "exists x y. x = y^2 + a and b < x < c";

const GROWING: &str = "exists x y. x*a = y^2 + b*y + c and x^2 + d*x < e and y^2 < f";

fn said(bench: &Workbench, line: &str) -> String {
    bench.says(line) + "\n"
}

fn setting_out(bench: &Workbench) -> (Track, Session) {
    let (problem, options) = (bench.problem().unwrap(), &bench.options);
    let track = Track::new(problem.node().formula(), options, &Monitor::default());
    (track, problem.session_here(&Objective::Work.adjust(options)))
}

fn finish(bench: &Workbench) -> Finish {
    let (track, session) = setting_out(bench);
    track.run(&session, &track.budget())
}

#[test]
fn brown_written_out_makes_the_same_choices_as_the_built_in_one() {
    let mut telling = 0;
    for (problem, strategy) in PROBLEMS
        .iter()
        .flat_map(|p| ["leg", "adaptive", "vs"].map(|s| (p, s)))
        .chain([(&PROBLEMS[3], "cad")])
    {
        let strategy = format!(":strategy {strategy}");
        let [own, brown, identity] =
            [":order by degree, term_degree, terms", ":order brown", ":order identity"].map(
                |order| finish(&Workbench::after([problem, &*strategy, ":set timeout 600", order])),
            );
        assert_eq!(
            (&own.decisions, own.work, own.atoms),
            (&brown.decisions, brown.work, brown.atoms),
            "{problem}"
        );
        telling += usize::from(own.decisions != identity.decisions);
    }
    assert!(telling >= 4, "the problems hardly tell orders apart");
}

fn permutations(vars: &[Var]) -> Vec<Vec<Var>> {
    let starting_with = |i: usize| {
        let others = [&vars[..i], &vars[i + 1..]].concat();
        permutations(&others).into_iter().map(move |rest| [vec![vars[i]], rest].concat())
    };
    if vars.is_empty() {
        vec![Vec::new()]
    } else {
        (0..vars.len()).flat_map(starting_with).collect()
    }
}

#[test]
fn the_search_finds_the_optimum_that_enumeration_finds() {
    let cases = [
        (1, Strategy::Vs),
        (0, Strategy::Adaptive),
        (0, Strategy::Leg),
        (2, Strategy::Vs),
        (3, Strategy::Cad),
        (3, Strategy::Auto),
    ];
    let (mut runs, mut orders) = (0, 0);
    for (number, strategy) in cases {
        let bench = Workbench::after([
            PROBLEMS[number],
            &format!(":strategy {}", strategy.name()),
            ":set timeout 600",
        ]);
        let ((track, session), problem) = (setting_out(&bench), bench.problem().unwrap());
        let (vars, free): (Vec<Var>, Vec<Var>) =
            problem.names.vars().partition(|x| !problem.parameters().contains(x));
        let run =
            |order| track.run(&session.clone().ordered(Order::Explicit(order)), &track.budget());
        let all: Vec<Finish> = permutations(&vars).into_iter().map(run).collect();
        for (_, goal) in Objective::ALL {
            let search =
                OrderSearch::run(&track, &session, goal, &[&vars[..], &free].concat(), |_| ());
            let optimum = all.iter().filter_map(|finish| goal.cost(finish)).min();
            assert_eq!(
                (search.least(goal), search.incomplete),
                (optimum, false),
                "{number} {strategy:?} {goal:?}"
            );
            assert_eq!(search.order().and_then(|order| goal.cost(&run(order))), optimum);
            (runs, orders) = (runs + search.runs, orders + all.len());
        }
    }
    assert!(runs < orders, "nothing was pruned");
}

#[test]
fn the_search_names_the_step_at_which_a_heuristic_went_astray() {
    // Taking `x` first leaves two quadratic bounds on `y`, with their many roots.
    let bench = Workbench::after(["exists x y. x = y^2 + a and b < x < c", ":strategy general"]);
    let report = said(&bench, ":race best peak");
    let row = |name| report.lines().find(|line| line.contains(name)).unwrap();
    assert!(report.starts_with("y x has") && report.contains("was exhaustive: 2 runs"), "{report}");
    assert!(row("brown").ends_with("choice 1: took x, not y"), "{report}");
    assert!(row("identity").ends_with("1.00  -"), "{report}");
}

#[test]
fn a_lost_race_leads_to_the_losing_choice_and_back() {
    let bench = Workbench::after([LOST, ":strategy general", ":race brown identity"]);
    let why = said(&bench, ":race why brown");
    let row = |word| {
        Vec::from_iter(why.lines().find(|line| line.starts_with(word)).unwrap().split_whitespace())
    };
    assert!(why.starts_with("brown lost most at choice 1"), "{why}");
    assert_eq!(row("variable"), ["variable", "x", "y"]);
    let there = bench.then(":race why");
    assert!(said(&there, ":step").starts_with("eliminated x"));
    assert!(
        there
            .then(":undo")
            .then(":race adopt identity")
            .says(":history")
            .contains("2 ● x by general")
    );
    assert!(said(&bench, ":race why identity").contains("no single change"));
}

#[test]
fn work_and_answers_do_not_depend_on_the_number_of_jobs() {
    let results = |jobs: &str| {
        let bench = Workbench::after([PROBLEMS[3], ":set timeout 600", jobs]);
        let entrants = Lineup::of_mixed(&bench.options, "orders").unwrap();
        let sessions: Vec<_> =
            entrants.iter().map(|e| bench.problem().unwrap().session_here(&e.options)).collect();
        let lanes = setting_out(&bench).0.heat(&sessions, |_| ()).unwrap();
        let figures = |finish: &Finish| (finish.work, finish.atoms, finish.stats.sequence.clone());
        lanes.iter().map(|lane| figures(lane.finish.get().unwrap())).collect::<Vec<_>>()
    };
    assert_eq!(results(":set jobs 1"), results(":set jobs 2"));
}

#[test]
fn an_adopted_row_is_a_branch_from_where_the_race_began() {
    let start = ["exists x y. x^2 < y and y < a", ":race 'x y' 'y x'"];
    let bench =
        Workbench::after(start.into_iter().chain([":race adopt a", ":race adopt y x", ":check"]));
    let history = &bench.problem().unwrap().history;
    assert_eq!(
        Vec::from_iter(history.children(0).map(|n| history.node(n).options.order.to_string())),
        ["y x", "x y"]
    );
    assert!(history.path(history.position()).len() > 2, "it has its steps");
    assert_eq!(said(&bench, ":show text").trim(), "a > 0");
}

#[test]
fn a_named_order_is_defined_without_being_chosen() {
    let bench = Workbench::after([":order mine := by -degree", "exists x y. x^2 < y and y < a"]);
    assert_eq!(bench.options.order.to_string(), "auto");
    assert_eq!(said(&bench, ":order MINE"), "order is now by -degree\n");
    assert!(said(&bench, ":race").contains("I mine"));
    assert!(said(&bench, ":order brown := by atoms").contains("has a meaning already"));
}

#[test]
fn a_slip_in_an_expression_is_marked_in_the_whole_line() {
    let expected = "error: there is no feature atmos\n  :order by 1, atmos\n               ^^^^^\n  did you mean atoms?\n";
    assert_eq!(said(&Workbench::default(), ":order by 1, atmos"), expected);
}

#[test]
fn a_race_outlasts_the_limit_of_its_entrants() {
    let atom = |i| format!("a{i}*x^2*y + b{i}*y^2*z + c{i}*z^2*x + d{i} > 0");
    let hopeless = format!("exists x y z. {}", (0..6).map(atom).collect::<Vec<_>>().join(" and "));
    let bench = Workbench::after([&*hopeless, ":set timeout 0.3", ":race brown gmods cad"]);
    assert!(said(&bench, ":race adopt B").contains("cad/gmods did not finish"));
}

#[test]
fn auto_takes_its_runner_up_where_the_first_move_grows_and_the_table_says_so() {
    let bench = Workbench::after([GROWING]);
    let problem = bench.problem().unwrap();
    let session = problem.session_here(&bench.options);
    let state = session.upcoming(&problem.node().state);
    let table = session.choices(&state, state.focus.as_ref().unwrap().cases[0].id);
    let row = |c: &Choice| (problem.names.name(c.var), c.features.get(Feature::Load));
    assert_eq!(table.iter().map(row).collect::<Vec<_>>(), [("y", Some(47.)), ("x", Some(200.))]);
    assert!(table[1].score.compare(&table[0].score).is_lt());
    assert!(said(&bench, ":step").starts_with("eliminated y"));
}

#[test]
fn a_decomposition_projects_a_pinned_variable_last() {
    let bench =
        Workbench::after(["exists x y. x^2 = 2 and y^3 + x*y^2 + a*y > 1", ":strategy cad"]);
    let names = &bench.problem().unwrap().names;
    assert_eq!(names.name(finish(&bench).decisions[0].taken), "y");
}
