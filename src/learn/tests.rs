use super::clauses::SatResult;
use super::*;
use crate::syntax::testing::{parse, parse_with, show};

/// For formulas that must be settled without the complete method.
fn never(_: &Formula) -> Option<Model> {
    loop {
        budget::tick(1_000_000);
    }
}

fn verdict(text: &str) -> Verdict {
    let search = || Template::of(&parse(text).0).unwrap().solve(Lemmas::Kept, &never);
    budget::limited(200_000_000, search).expect(text)
}

#[track_caller]
fn assert_finds_model<A: Attempt>(text: &str, start: fn(&Formula) -> A) {
    let formula = parse(text).0;
    let found = start(&formula).resume(budget::work() + 50_000_000, &never);
    assert!(found.and_then(Verdict::into_model).expect(text).satisfies(&formula));
}

#[test]
fn a_refutation_keeps_only_what_it_needs() {
    let (formula, names) =
        parse("(x > 1 or y > 1) and x + y < 0 and z > w and x > 0 and y > 0 and (z < 3 or w > 2)");
    let Verdict::Refuted(refutation) = solve(&formula, Lemmas::Kept, &never) else { panic!() };
    let Refutation { premises, lemmas, .. } = refutation.trimmed();
    assert_eq!(show(&Formula::and(premises), &names), "x + y < 0 and x > 0 and y > 0");
    assert_eq!(lemmas.iter().map(Formula::size).collect::<Vec<_>>(), [3]);
}

#[test]
fn products_are_refuted_by_intervals_signs_and_tangents() {
    for text in [
        "a^2 + b^2 + c^2 + d^2 + e^2 < 1 and a*b*c*d*e > 1",
        "x > y and z > 0 and w = x - y and w*z < 0",
        "x + y < 2 and x > 0 and y > 0 and x*y > 2",
    ] {
        assert!(matches!(verdict(text), Verdict::Refuted(_)), "{text}");
    }
}

#[test]
fn each_cheap_search_finds_its_kind_of_model() {
    assert_finds_model(
        "x^5*y - 1000*y^7 > 9 and y^3 > x^2 + 77 or x*y > 0 and x*y < 0 or x^3 > 99*y^9 and y > 50",
        |f| subtropical::Subtropical::of(f).unwrap(),
    );
    assert_finds_model("a*x + b*y = 7 and a*y - b*x = 1 and a > 1 and b > 0", |f| {
        SmallValues::of(f, small::Preference::Frequent)
    });
    assert_finds_model(
        "x^2 + y^2 = 1 and z^2 + w^2 = 1 and x*z + y*w < -1/2 and x > 0.3 and y > 0.3",
        |f| LocalSearch::of(f).unwrap(),
    );
}

#[test]
fn the_pump_meets_a_budget_with_fixed_charges() {
    let table = "and(i = 1..6, (b[i] -> y[i] = 1) and (not b[i] -> y[i] = 0))";
    for choices in [table, "and(i = 1..6, y[i] = 0 or y[i] = 1)"] {
        let flows = "and(i = 1..6, 0 <= x[i] <= 10*y[i]) and sum(i = 1..6, x[i]) = 25";
        let text =
            format!("{choices} and {flows} and sum(i = 1..6, (7 - i)*x[i] + 9*i*y[i]) <= 182");
        assert_finds_model(&text, |f| pump::Pump::of(f).unwrap());
    }
}

#[test]
fn a_template_is_filled_or_refuted() {
    let bound = "c < 9 and forall x y. x < 2.5 or y < 0 or x + y > 3 or a*x + y <= c";
    assert!(matches!(verdict(&format!("a > 2 and {bound}")), Verdict::Satisfied(_)));
    let Verdict::Refuted(refutation) = verdict(&format!("a > 4 and {bound}")) else { panic!() };
    assert!(!refutation.trimmed().instances.is_empty());
}

#[test]
fn a_conflict_names_the_assumptions_that_it_needs() {
    let (base, mut names) = parse("x < y and y < z");
    let assumed = ["x > 0", "w > 0", "z < 0 or z < x"].map(|text| parse_with(text, &mut names));
    let mut clauses = Clauses::new(Lemmas::Dropped);
    clauses.assert(&base);
    assert!(matches!(clauses.solve(&assumed, u64::MAX), SatResult::Core(core) if core == [0, 2]));
    assert!(matches!(clauses.solve(&assumed[1..], u64::MAX), SatResult::Solution(_)));
}

#[test]
fn a_memory_is_given_up_once_it_is_burdened_or_its_base_is_gone() {
    let (base, mut names) = parse("x < y");
    let (base, mut memory) = ([base], IncrementalSolver::new(Lemmas::Dropped));
    let mut ask = |n: usize| {
        let assumed = [parse_with(&format!("x > {n}"), &mut names)];
        assert!(matches!(
            memory.ask(&base, &assumed, u64::MAX, &never),
            Some(Verdict::Satisfied(_))
        ));
        assert!(!memory.suits(&[], &assumed));
        memory.suits(&base, &assumed)
    };
    assert_eq!((0..1000).position(|n| !ask(n)), Some(tuning::IDLE_ATOMS + 1));
}

#[test]
fn a_case_that_is_impossible_or_covered_is_never_given() {
    let (formula, mut names) = parse("(x < 0 or x > 2) and (x > 1 or y > 0) and (x < -1 or x > 3)");
    let mut cases = Cases::of(&formula, &Formula::constant(true));
    cases.exclude(&parse_with("x > 0", &mut names));
    let given: Vec<String> = cases.map(|case| show(&case, &names)).collect();
    assert!(
        matches!(&given[..], [only] if only.split(" and ").count() == 2 && only.contains("y > 0")),
        "{given:?}"
    );
}
