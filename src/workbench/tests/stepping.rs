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
        let start = Workbench::after([format!(":example {}", example.name).as_str()]);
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
