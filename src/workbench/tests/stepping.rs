//! Stepping to the end and running give equivalent results.

use fastrand::Rng;

use super::*;
use crate::algebra::{Int, Point, Rat};
use crate::engine::Strategy;
use crate::logic::{Formula, holds};
use crate::workbench::gallery::GALLERY;
use crate::workbench::problem::answer;

fn atom(rng: &mut Rng) -> String {
    let mut pick = |words: &[&'static str]| words[rng.usize(..words.len())];
    let square = pick(&["0", "0", "0", "x^2", "a*x^2", "y^2", "x*y"]);
    let x = pick(&["0", "x", "2*x", "a*x", "-x"]);
    let y = pick(&["0", "0", "y", "b*y", "-y"]);
    format!(
        "{square} + {x} + ({y}) {} {}",
        pick(&["=", "=", "!=", "<", "<=", ">", ">="]),
        pick(&["0", "1", "a", "b"])
    )
}

fn formula(rng: &mut Rng) -> String {
    let [p, q, r] = [(); 3].map(|()| atom(rng));
    let [first, second] = [(); 2].map(|()| if rng.u8(..3) == 0 { "or" } else { "and" });
    match rng.u8(..4) {
        0 => format!("exists x y. {p} {first} {q} {second} {r}"),
        1 => format!("forall x y. not ({p} {first} {q} {second} {r})"),
        2 => format!("forall x. exists y. {p} {first} {q}"),
        _ => format!("exists x. (forall y. {p} or {q}) {first} (exists y. {r})"),
    }
}

/// `choose` may name a disjunct or a variable for a step.
fn stepped(mut bench: Workbench, mut choose: impl FnMut(&Board) -> Option<String>) -> Workbench {
    for _ in 0..200 {
        let chosen = choose(bench.shown().unwrap()).map(|line| bench.then(&line));
        let next =
            chosen.filter(|next| next.moved_from(&bench)).unwrap_or_else(|| bench.then(":step"));
        if !next.moved_from(&bench) {
            return bench;
        }
        bench = next;
    }
    panic!("the steps never end");
}

/// The truth values on a grid of parameters. Where a strategy is stuck, the values go in first.
fn truths(bench: &Workbench) -> Vec<bool> {
    let problem = bench.problem().unwrap();
    let grid =
        [-2, -1, 0, 1, 4].map(|n| Rat::new(Int::from(n), Int::from(if n < 0 { 2 } else { 1 })));
    let pairs = grid.iter().flat_map(|a| grid.iter().map(move |b| [a.clone(), b.clone()]));
    let truth = |values: [Rat; 2]| {
        let values: Vec<_> = problem.parameters().into_iter().zip(values).collect();
        holds(
            &answer(&picture::at(problem.node().formula(), &values)).unwrap(),
            &mut Point::default(),
        )
    };
    Budget::default().run(|| pairs.map(truth).collect()).unwrap()
}

#[test]
fn stepping_to_the_end_agrees_with_running() {
    let (mut rng, mut answered) = (Rng::with_seed(2), 0);
    for strategy in Strategy::ALL.into_iter().cycle().take(180) {
        let text = formula(&mut rng);
        let start = Workbench::after([format!(":strategy {}", strategy.name()).as_str(), &text]);
        let expected = truths(&start.then(":run"));
        let by_hand = |board: &Board| match rng.u8(..3) {
            0 => board.step_command(rng.usize(..board.len().max(1))),
            1 => rng.choice(&board.bound_names).map(|x| format!(":step {x}")),
            _ => None,
        };
        for end in [stepped(start.clone(), |_| None), stepped(start.clone(), by_hand)] {
            assert_eq!(truths(&end), expected, "{} on {text}", strategy.name());
            let is_answer = end.shown().unwrap().is_answer();
            assert!(
                is_answer || !matches!(strategy, Strategy::Auto | Strategy::Cad),
                "stuck on {text}"
            );
            answered += usize::from(is_answer);
        }
    }
    assert!(answered > 180, "{answered}");
}

#[test]
fn every_problem_of_the_gallery_steps_and_runs_to_one_answer() {
    for example in GALLERY {
        let start =
            Workbench::after([format!(":example {}", example.name).as_str(), ":unpower on"]);
        let [stepped, run]: [Formula; 2] = [stepped(start.clone(), |_| None), start.then(":run")]
            .map(|end| end.problem().unwrap().node().formula().clone());
        assert!(stepped.is_quantifier_free() && run.is_quantifier_free(), "{}", example.name);
        let text = crate::syntax::print(
            &stepped,
            &start.problem().unwrap().names,
            crate::syntax::Notation::Text,
        );
        assert_eq!(
            start.then(":run").says(&format!(":equiv {text}")),
            "equivalent",
            "{}",
            example.name
        );
    }
}

#[test]
fn a_finished_case_with_blocks_of_its_own_is_no_dead_end() {
    let mut bench = Workbench::after(["exists x y. a*y = b*x and x > 0 and y < 0 and c*x^2 > 1"]);
    for _ in 0..12 {
        bench = bench.then(":step");
    }
    assert!(bench.shown().unwrap().is_answer(), "{}", bench.says(":history"));
}

#[test]
fn a_long_step_is_announced_with_its_growth_and_what_else_to_try() {
    let bench = Workbench::after([":strategy leg", ":order brown", ":example order"]);
    assert!(!bench.says(":step").contains("long step"));
    let reply = bench.then(":order x y z").says(":step");
    assert!(reply.contains("next is a long step: 26 → about 1792 atoms; or try :step"), "{reply}");
}

#[test]
fn a_normal_form_tells_how_far_it_is() {
    let clauses: Vec<String> = (0..40).map(|i| format!("(x < a{i} or x > b{i})")).collect();
    let (formula, names) =
        crate::syntax::testing::parse(&format!("exists x. {}", clauses.join(" and ")));
    let mut options = Options::default();
    options.set("strategy", "leg").unwrap();
    let (session, budget) = (
        crate::solver::Session::new(names.into(), &options),
        Budget { work: Some(2_000_000), ..Budget::default() },
    );
    let _ = budget.run(|| session.step(&crate::engine::State::new(formula), Default::default()));
    assert!(budget.monitor.progress().to_string().starts_with("building the normal form: "));
}

#[test]
fn a_polyhedron_tells_what_it_combined_and_what_it_could_spare() {
    let bench = Workbench::after([
        "exists x. x >= a and x >= b and x <= c and x <= d and d >= a + 1 and d >= b + 1",
        ":step by polyhedron",
    ]);
    let why = bench.says(":why");
    assert!(why.contains("redundant    x ≤ d\n"), "{why}");
    assert!(
        why.contains("a ≤ c\n  add        1·(−a + x) ≥ 0\n             1·(c − x) ≥ 0"),
        "{why}"
    );
}

#[test]
fn a_refutation_shows_its_core_and_its_lemmas() {
    let idle: Vec<String> = (0..8).map(|i| format!("(y{i} > x or y{i} < z)")).collect();
    let cycle = "(x < y or x + w < y) and y < z and z + w < x and w > 0";
    let bench = Workbench::after([
        &format!("{cycle} and {}", idle.join(" and "))[..],
        ":set simplify constants",
        ":close",
        ":step by learn",
    ]);
    let why = bench.says(":why");
    assert!(why.contains("core ") && why.contains("lemma ") && !why.contains("y0"), "{why}");
    assert!(bench.says(":check").contains("no fault found"));
}

#[test]
fn a_block_of_many_cases_shows_those_that_make_its_answer() {
    let apart =
        (0..6).flat_map(|i| (0..i).map(move |j| format!("(t{i} >= t{j} + 1 or t{j} >= t{i} + 1)")));
    let parts: Vec<String> = (0..6).map(|i| format!("0 <= t{i} <= r")).chain(apart).collect();
    let bench = Workbench::after([
        &format!("exists t0 t1 t2 t3 t4 t5. {}", parts.join(" and "))[..],
        ":step",
    ]);
    assert_eq!(bench.says(":show"), "r ≥ 5");
    assert!(bench.says(":why").contains("by the cover rule"), "{}", bench.says(":why"));
}
