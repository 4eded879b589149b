//! The engine as a whole: runs, steps and witnesses of small formulas.

use super::*;
use crate::budget::Budget;
use crate::logic::Names;
use crate::syntax::testing::{parse, parse_with, show};

fn with(strategy: Strategy) -> Settings {
    Settings { strategy, ..Settings::default() }
}

fn run(text: &str, settings: &Settings) -> (Run, Names) {
    let (formula, names) = parse(text);
    (Budget::default().run(|| eliminate(&formula, settings)).unwrap(), names)
}

fn answer(text: &str, settings: &Settings) -> String {
    let (outcome, names) = run(text, settings);
    show(&outcome.formula, &names)
}

/// Compares by a decomposition of the difference; returns the answer's atoms.
#[track_caller]
fn assert_gives(text: &str, settings: &Settings, expected: &str) -> usize {
    let (Run { formula: found, .. }, mut names) = run(text, settings);
    assert!(found.is_quantifier_free(), "{text} is left as {}", show(&found, &names));
    let expected = parse_with(expected, &mut names);
    let sides = [[found.clone(), expected.negated()], [found.negated(), expected]];
    let differ = Formula::or(sides.map(Formula::and));
    let verdict = eliminate(&Formula::exists(differ.free_vars(), differ), &with(Strategy::Cad));
    assert!(verdict.formula.is_false(), "{text} gave {}", show(&found, &names));
    found.size()
}

const QUADRATIC: &str = "exists x. a*x^2 + b*x + c = 0";
const SOLVABLE: &str = "a != 0 and b^2 >= 4*a*c or a = 0 and (b != 0 or c = 0)";

#[test]
fn the_papers_first_example() {
    let expected = "2*y^4 - (2*y + 1)^2 = 0";
    for strategy in Strategy::ALL {
        assert_gives("exists x. x^2 = 2 and x*y^2 + 2*y + 1 = 0", &with(strategy), expected);
    }
}

#[test]
fn an_outer_equation_frees_an_inner_cubic() {
    for level in SimplifyLevel::ALL {
        let mut settings = Settings { level, ..with(Strategy::Leg) };
        settings.techniques.set(Technique::Unpower, false);
        assert_eq!(answer("exists x. x = 0 and exists y. x*y^3 + y = 0", &settings), "true");
    }
}

#[test]
fn unpower_lets_a_quartic_through() {
    let (text, mut settings) = ("exists x. a*x^4 + b*x^3 < 0", with(Strategy::Leg));
    assert_gives(text, &settings, "a < 0 or b != 0");
    settings.techniques.set(Technique::Unpower, false);
    assert!(matches!(run(text, &settings).0.end, End::Stuck(Obstacle { degree: 4, .. })));
}

#[test]
fn the_papers_strategies_name_the_cubic_that_stops_them() {
    let (outcome, names) = run("exists x. x^3 + a*x + b = 0 and x > c", &with(Strategy::Leg));
    let End::Stuck(obstacle) = outcome.end else { panic!("{:?}", outcome.end) };
    assert_eq!(
        (names.name(obstacle.var), obstacle.degree, obstacle.cause),
        ("x", 3, Cause::Degree)
    );
    assert_eq!(obstacle.atom.poly().terms().len(), 3);
    assert!(obstacle.atom.poly().mentions(crate::syntax::testing::var(&names, "a")));
    assert_eq!(outcome.formula.quantifiers(), 1);
}

#[test]
fn each_strategy_of_the_paper_has_its_own_reach() {
    let problems = [
        "exists x. x^2 = 2 and x > a",
        "exists x. a*x = 1 and x > b",
        "exists x. a*x = b and x = c*x",
        "exists x. a < x < b",
    ];
    let reach = |strategy| {
        problems.iter().filter(|p| run(p, &with(strategy)).0.formula.is_quantifier_free()).count()
    };
    assert_eq!(
        [Strategy::Luckiest, Strategy::Lucky, Strategy::Equality, Strategy::General].map(reach),
        [1, 2, 3, 4]
    );
}

#[test]
fn the_quadratic_is_short() {
    let mut vs = with(Strategy::Vs);
    vs.techniques.set(Technique::Shorten, false);
    assert!(assert_gives(QUADRATIC, &vs, SOLVABLE) <= 7);
    assert!(assert_gives(QUADRATIC, &Settings::default(), SOLVABLE) <= 5);
    let (formula, mut names) = parse(QUADRATIC);
    vs.assumptions = parse_with("a > 0", &mut names);
    assert_eq!(eliminate(&formula, &vs).formula, parse_with("b^2 >= 4*a*c", &mut names));
}

#[test]
fn generic_elimination_lists_what_it_assumed() {
    let (outcome, mut names) = run(QUADRATIC, &Settings { generic: true, ..with(Strategy::Vs) });
    assert_eq!(outcome.formula, parse_with("b^2 >= 4*a*c", &mut names));
    assert_eq!(
        Formula::and(outcome.assumed.into_iter().map(Formula::from)),
        parse_with("a != 0", &mut names)
    );
}

#[test]
fn the_simplifier() {
    for (text, expected) in [
        ("a > 0 and a*b > 0", "a > 0 and b > 0"),
        ("x > 1 and x >= 2 and x != 2", "x > 2"),
        ("x <= 3 and 2*x >= 6 and x*y > 3", "x = 3 and y > 1"),
        ("x > 0 or x <= 1", "true"),
        ("x > 1 and x^4 - 2*x^3 + 2 <= 0", "false"),
        ("x^2 + y^4 + 1 <= 0", "false"),
        ("x^2 + y^2 <= 0", "x = 0 and y = 0"),
        ("(x - y)^2*z > 0", "z > 0 and x != y"),
        ("a > 0 and (a < 0 or b > 0)", "a > 0 and b > 0"),
        ("a > 0 and b > 1 or a > 0 and b > 2 and c = 0", "a > 0 and b > 1"),
        ("0 < x < 1 and 0 < y < 2 and x*y >= 2", "false"),
        ("x > 0 and y > x and y*z > 0", "x > 0 and y > x and z > 0"),
    ] {
        let (formula, mut names) = parse(text);
        let (found, expected) =
            (simplify(&formula, &Settings::default()), parse_with(expected, &mut names));
        let same = found.size() == expected.size()
            && expected.conjuncts().iter().all(|f| found.conjuncts().contains(f));
        assert!(same, "{text} gave {}", show(&found, &names));
    }
}

#[test]
fn a_polynomial_that_vanishes_over_a_cell() {
    let cad = with(Strategy::Cad);
    assert_gives("exists z. x*z + y = 0 and z > 1", &cad, "x = 0 and y = 0 or x*(x + y) < 0");
    assert_gives("forall w. a*w^2 + b*w + c*d = 0", &cad, "a = 0 and b = 0 and c*d = 0");
    assert_gives("exists u v. u*v = x and u = y and v^2 = z", &cad, "x^2 = y^2*z and z >= 0");
}

#[test]
fn isolated_points() {
    let cad = with(Strategy::Cad);
    assert_gives("exists y. (x^2 - 2)^2 + (y - x)^4 <= 0", &cad, "x^2 = 2");
    assert_gives("exists y. y^2 = x^3 - x^2", &cad, "x = 0 or x >= 1");
}

#[test]
fn towers_of_algebraic_numbers() {
    let tower = "exists x y z. x^3 = 2 and y^3 = x + 1 and z^3 = x*y and z^9 - 2*y^3";
    assert_eq!(answer(&format!("{tower} = 0"), &with(Strategy::Cad)), "true");
    assert_eq!(answer(&format!("{tower} != 0"), &with(Strategy::Cad)), "false");
}

#[test]
fn an_answer_that_needs_derivatives() {
    // Both branches of the parabola are zeros of the one projection factor.
    assert_gives(
        "exists z. z^3 = y - 1 and z^6 = x and z^5 > 0",
        &with(Strategy::Cad),
        "(y - 1)^2 = x and y > 1",
    );
    assert_gives(
        "exists y. x^2 + y^2 < 1 and x + y > 0",
        &with(Strategy::Cad),
        "x < 1 and (x > 0 or 2*x^2 < 1)",
    );
}

#[test]
fn the_positive_quartic_has_four_atoms() {
    assert!(
        run("forall x. x^4 + p*x^2 + q*x + r >= 0", &Settings::default()).0.formula.size() <= 4
    );
}

#[test]
fn the_papers_leftover_has_an_exact_witness() {
    let (formula, _) = parse("exists x y. x^2 = 2 and x*y^2 + 2*y + 1 = 0");
    let mut model = witness(&formula, &Settings::default()).unwrap().unwrap();
    assert_eq!(model.point.exact(model.vars[0]).decimal(4), "-1.4142");
    assert!(["-0.3916", "1.8058"].contains(&model.point.exact(model.vars[1]).decimal(4).as_str()));
}

#[test]
fn witnesses_survive_groups_shifts_and_inner_quantifiers() {
    for text in [
        "x^4 > 3 and x^2 < 2 and y^3 + y = 1 and z < -y^2",
        "a^2 = 2 and forall x. x^2 + a*x + b > 0",
        "x > 0 and exists y. y^2 = x and forall z. z^2 > y",
    ] {
        assert!(matches!(witness(&parse(text).0, &Settings::default()), Ok(Some(_))), "{text}");
    }
    assert!(matches!(witness(&parse("x^2 < y and y < 0").0, &Settings::default()), Ok(None)));
}

#[test]
fn a_stopped_run_keeps_its_quantifiers() {
    let (formula, _) = parse("forall x. x^6 + p*x^3 + q*x^2 + r*x + s >= 0");
    let budget = Budget { work: Some(2000), ..Budget::default() };
    let outcome = budget.run(|| eliminate(&formula, &Settings::default())).unwrap();
    assert!(matches!(outcome.end, End::Stopped(crate::budget::Stop::Work)));
    assert_eq!(outcome.formula, formula);
}

#[test]
fn reductions_that_undo_each_other_lose_no_disjunct() {
    let text = "exists a b c. a^3 = c^3 + 1 and b^3 = c^3 - 1 and a > 0 and b > 0 and c > 0";
    assert_eq!(answer(text, &Settings::default()), "true");
    assert_ne!(answer(text, &with(Strategy::Vs)), "false");
}

#[test]
fn a_block_without_an_equation_is_stuck_and_not_stopped() {
    for text in ["exists x. x^2 < a", "forall x. exists y. x^2 + a*x + y < 0 and 2*x < y"] {
        let end = run(text, &with(Strategy::Lucky)).0.end;
        assert!(matches!(end, End::Stuck(Obstacle { cause: Cause::NoEquation, .. })), "{end:?}");
    }
}

#[test]
fn a_long_chain_takes_one_move_a_variable() {
    let names: Vec<String> = (0..200).map(|i| format!("x{i}")).collect();
    let text = format!("exists {}. a < {} < b", names.join(" "), names.join(" < "));
    assert_eq!(answer(&text, &Settings::default()), "a < b");
    assert_eq!(run(&text, &Settings::default()).0.stats.expansions, 200);
    assert!(matches!(witness(&parse(&text).0, &Settings::default()), Ok(Some(_))));
}

#[test]
fn redundant_atoms_go_even_among_many_variables() {
    let names: Vec<String> = (0..16).map(|i| format!("x{i}")).collect();
    let (formula, _) = parse(&format!("{} and x0 < x15 and (x3 < x9 or y > 0)", names.join(" < ")));
    assert_eq!(minimize(&formula, &Settings::default()).size(), 15);
}

#[test]
fn probing_settles_some_of_what_is_too_high() {
    let vs = with(Strategy::Vs);
    assert_eq!(answer("exists x. x^5 + a*x + b > 0", &vs), "true");
    assert_eq!(
        answer("exists x y. x^3 + y^3 = x*y + 5 and x*y > 1 and x^2 + y^2 < 1", &vs),
        "false"
    );
}

#[test]
fn a_normal_form_without_the_simplifier_obeys_the_budget() {
    let clauses: Vec<String> = (0..40).map(|i| format!("(x > a{i} or x < b{i})")).collect();
    let state = State::new(parse(&format!("exists x. {}", clauses.join(" and "))).0);
    let mut settings = Settings { level: SimplifyLevel::Constants, ..with(Strategy::General) };
    settings.techniques.set(Technique::Unpower, false);
    let budget = Budget { work: Some(100_000), ..Budget::default() };
    assert_eq!(budget.run(|| upcoming(&state, &settings)).err(), Some(Stop::Work));
}

#[test]
fn a_step_knows_the_atoms_around_its_block() {
    let state = State::new(parse("a > 0 and exists x. a*x = b and x > c").0);
    let made = step(&state, &Settings::default(), Request::default()).unwrap();
    assert_eq!((made.summary.branches, made.state.formula.size()), (1, 2));
}

#[test]
fn no_infinity_is_substituted_under_a_quantifier() {
    let mut vs = with(Strategy::Vs);
    vs.techniques.set(Technique::Shift, false);
    assert_ne!(answer("exists x. forall y. y^3 + x != 0", &vs), "true");
    assert_ne!(answer("forall x. exists y. x*y^3 + x^2 - 1 < 0", &vs), "false");
}

#[test]
fn a_branch_refuses_to_put_an_infinity_under_a_quantifier() {
    use crate::vs::{Candidate, Side};
    let (formula, names) = parse("forall y. y^3 + x != 0");
    let (x, below) = (names.find_free("x").unwrap(), Candidate::infinity(Side::Below));
    assert_eq!(Branch::Point(below).apply(&formula, x, &Settings::default()), None);
}

#[test]
fn generic_elimination_assumes_nothing_that_contradicts_the_user() {
    for (text, given) in [
        ("exists x y. a*x = 1 and b*y = 1", "a*b = 0"),
        ("exists x y. a*x = 1 and b*y = 1", "a = 0 or b = 0"),
        ("exists x. (a - b)*x = 1", "a^2 + b^2 <= 2*a*b + c and c <= 0"),
        ("exists x. a*x > 1 and b*x < 1", "a^2*b^2 + c^2 = 0"),
    ] {
        for strategy in [Strategy::Leg, Strategy::Vs, Strategy::Auto] {
            let (formula, mut names) = parse(text);
            let assumptions = parse_with(given, &mut names);
            let settings = Settings { generic: true, assumptions, ..with(strategy) };
            let assumed = eliminate(&formula, &settings).assumed.into_iter().map(Formula::from);
            let all = Formula::and(assumed.chain([settings.assumptions]));
            assert!(matches!(witness(&all, &Settings::default()), Ok(Some(_))), "{text}: {given}");
        }
    }
}

fn first_step(text: &str, settings: &Settings) -> Step {
    step(&State::new(parse(text).0), settings, Request::default()).unwrap()
}

#[test]
fn a_step_sets_independent_groups_apart() {
    let text = "exists x y. a*x^2 + b > 0 and c*y^2 + d*y > 1";
    let made = first_step(text, &Settings::default());
    assert_eq!(made.summary.moves, [(None, Method::Groups)]);
    assert_eq!(made.state.formula.conjuncts().len(), 2);
    let mut together = Settings::default();
    together.techniques.set(Technique::Groups, false);
    assert_ne!(first_step(text, &together).summary.moves[0].1, Method::Groups);
}

#[test]
fn a_step_thins_a_long_block() {
    let names: Vec<String> = (0..60).map(|i| format!("x{i}")).collect();
    let text = format!("exists {}. a < {} < b", names.join(" "), names.join(" < "));
    let made = first_step(&text, &Settings::default());
    assert_eq!((made.summary.moves.len(), made.summary.moves[0].1), (60, Method::Thin));
    assert_eq!((made.state.formula.size(), made.state.formula.quantifiers()), (1, 0));
}

#[test]
fn a_case_is_probed_once() {
    let vs = with(Strategy::Vs);
    let state = upcoming(&State::new(parse("exists x. x^5 + a*x + b > 0").0), &vs);
    let case = &state.focus.as_ref().unwrap().cases[0];
    assert_eq!(case.probed.get(), Some(&Some(true)));
    // A step that probed again would not take this planted answer.
    let planted = Case { probed: Some(false).into(), ..Case::clone(case) };
    let focus = state.focus.clone().map(|focus| Focus { cases: [planted.into()].into(), ..focus });
    let made = step(&State { focus, ..state }, &vs, Request::default()).unwrap();
    assert!(made.state.formula.is_false());
}

#[test]
fn a_run_and_a_step_name_the_same_obstacle() {
    let (text, lucky) = ("exists x. a*x^3 + b*x > 1", with(Strategy::Lucky));
    let End::Stuck(ran) = run(text, &lucky).0.end else { panic!("the run is not stuck") };
    let stepped = step(&State::new(parse(text).0), &lucky, Request::default());
    assert!(matches!(stepped, Err(NoStep::Stuck(at)) if at.atom == ran.atom && at.degree == 3));
}

#[test]
fn each_structure_has_its_method() {
    let hurwitz =
        "x^3 - 3*x*y^2 + a*(x^2 - y^2) + b*x + c = 0 and 3*x^2*y - y^3 + 2*a*x*y + b*y = 0";
    let magnitudes = (1..=10).map(|i| format!("abs(x{i})")).collect::<Vec<_>>().join(" + ");
    let sum_of_magnitudes =
        format!("exists x1 x2 x3 x4 x5 x6 x7 x8 x9 x10. {magnitudes} < 1 and x1 + 3*x9 > a");
    for (method, text, expected) in [
        (
            Method::Polyhedron,
            "exists x. x >= a and x >= -a and x <= b and x <= 1",
            "b >= a and b >= -a and a^2 <= 1",
        ),
        (Method::Polyhedron, &sum_of_magnitudes, "a < 3"),
        (
            Method::Cubic,
            "exists x. x^3 - x >= a and x^2 <= 1 and x != 0 and 2*x^2 >= x",
            "27*a^2 <= 4 or a < 0",
        ),
        (Method::Sturm, "forall x. x^4 + 4*a*x + 3 >= 0", "a^2 <= 1"),
        (
            Method::Counting,
            "exists x y z. x < y < z and x^3 + a = 3*x and y^3 + a = 3*y and z^3 + a = 3*z",
            "a^2 < 4",
        ),
        (
            Method::Hurwitz,
            &format!("forall x y. {hurwitz} -> x < 0"),
            "a > 0 and c > 0 and a*b > c",
        ),
        (
            Method::Quadric,
            "exists x y z. x^2 + y^2 + z^2 <= 1 and a*x + b*y + z >= 2",
            "a^2 + b^2 >= 3",
        ),
        (Method::Invariance, "forall x y. x^4 + y^4 >= a*x^3*y", "27*a^4 <= 256"),
        (Method::HalfDegree, "forall x y z. x^4 + y^4 + z^4 + 1 >= a*x*y*z", "a^2 <= 16"),
        (Method::Elementary, "exists x y. x^3 + y^3 = a and x + y = 1", "4*a >= 1"),
        (
            Method::Limits,
            "forall x y. x > 0 and y > 0 -> x^3*y + y^3 + x^4 >= a*(1 + x^3*y^4)",
            "a <= 0",
        ),
    ] {
        let strategy = if text.contains("abs") { Strategy::Auto } else { Strategy::Vs };
        let mut settings = Settings { record: true, ..with(strategy) };
        settings.techniques.set(Technique::Sturm, method != Method::Cubic);
        let uses = |settings: &Settings, work| {
            let run =
                Budget { work, ..Budget::default() }.run(|| eliminate(&parse(text).0, settings));
            run.is_ok_and(|run| run.claims.iter().any(|c| c.label == method.name()))
        };
        assert_gives(text, &settings, expected);
        assert!(uses(&settings, None), "{text} is not taken by {method:?}");
        settings.techniques.set(method.switch().unwrap(), false);
        assert!(
            strategy == Strategy::Auto || !uses(&settings, Some(3_000_000)),
            "{method:?} cannot be switched off"
        );
    }
}

#[test]
fn a_quadric_relies_on_no_sign_that_only_its_own_atoms_imply() {
    let body = "x^2 + a*y^2 <= 1 and x^2 + 1 <= a";
    for strategy in [Strategy::Vs, Strategy::Auto] {
        assert_gives(&format!("exists x y. {body}"), &with(strategy), "a >= 1");
        let sentence = format!("exists a. a <= 0 and not exists x y. {body}");
        assert_eq!(answer(&sentence, &with(strategy)), "true");
    }
}

#[test]
fn the_simplifier_drops_linear_atoms_that_their_siblings_imply() {
    let vs = with(Strategy::Vs);
    let simple = |text| simplify(&parse(text).0, &vs).size();
    assert_eq!(simple("a < b and b < c and a < c"), 2);
    assert_eq!(simple("a < b or b < c or c <= a"), 0);
    assert_eq!(simple("a < b and b < c and c < d"), 3);
}

fn labels(text: &str, settings: &Settings) -> Vec<&'static str> {
    let claims = run(text, &Settings { record: true, ..settings.clone() }).0.claims;
    let report = crate::check::check(&claims, crate::check::Effort::Quick);
    assert!(report.fault.is_none(), "{report}");
    claims.iter().map(|claim| claim.label).collect()
}

/// `count` tasks of length 1 start within `0..=room`, and no two overlap.
fn schedule(count: usize, room: &str) -> String {
    let apart = (0..count)
        .flat_map(|i| (0..i).map(move |j| format!("(t{i} >= t{j} + 1 or t{j} >= t{i} + 1)")));
    let parts: Vec<String> =
        (0..count).map(|i| format!("0 <= t{i} <= {room}")).chain(apart).collect();
    let vars: Vec<String> = (0..count).map(|i| format!("t{i}")).collect();
    format!("exists {}. {}", vars.join(" "), parts.join(" and "))
}

#[test]
fn a_large_sentence_is_learnt_with_claims_that_hold() {
    let auto = Settings::default();
    assert_eq!(
        [answer(&schedule(6, "5"), &auto), answer(&schedule(6, "4.9"), &auto)],
        ["true", "false"]
    );
    assert!(labels(&schedule(6, "5"), &auto).contains(&"model"));
    let refuted = labels(&schedule(6, "2"), &auto);
    assert!(refuted.contains(&"refutation") && refuted.contains(&"lemma"), "{refuted:?}");
}

#[test]
fn a_cover_projects_only_cases_that_add_to_the_answer() {
    let (settings, (formula, names)) = (Settings::default(), parse(&schedule(5, "r")));
    let (answer, engine) = Engine::new(&formula, &settings).course(&formula, strategy::COVERING);
    assert_eq!(show(&answer, &names), "r >= 4");
    assert!(engine.stats.expansions < 20, "one of the 120 orders is enough");
}

#[test]
fn steps_that_have_grown_long_give_way_to_a_run_but_not_against_the_user() {
    let (formula, names) = parse("exists x y. a*x + b*y = 1 and x^2 + y^2 < 1");
    let mut state = State::new(formula);
    state.journey.iter_mut().for_each(|journey| journey.work = u64::MAX / 2);
    let take = |request| step(&state, &Settings::default(), request).unwrap();
    let taken = take(Request::default());
    assert!(taken.summary.is_shortcut);
    assert_eq!(show(&taken.state.formula, &names), "a^2 + b^2 > 1");
    let x = crate::syntax::testing::var(&names, "x");
    assert!(!take(Request { var: Some(x), ..Request::default() }).summary.is_shortcut);
}
