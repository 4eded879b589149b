//! The engine as a whole: runs, steps and witnesses of small formulas.

mod features;
mod methods;

use super::*;
use crate::budget::Budget;
use crate::derivation::{Branch, Recording, claims};
use crate::logic::Names;
use crate::methods::{Technique, cover, groups, local};
use crate::syntax::testing::{parse, parse_with, show};

fn with(strategy: Strategy) -> Settings {
    Settings { strategy, ..Settings::default() }
}

fn recorded(settings: Settings) -> Settings {
    Settings { recording: Recording::Whole, ..settings }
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
        settings.techniques.set(Technique::UNPOWER, false);
        assert_eq!(answer("exists x. x = 0 and exists y. x*y^3 + y = 0", &settings), "true");
    }
}

#[test]
fn unpower_lets_a_quartic_through() {
    let (text, mut settings) = ("exists x. a*x^4 + b*x^3 < 0", with(Strategy::Leg));
    assert_gives(text, &settings, "a < 0 or b != 0");
    settings.techniques.set(Technique::UNPOWER, false);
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
    vs.techniques.set(Technique::SHORTEN, false);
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
fn a_normal_form_without_the_simplifier_obeys_the_budget() {
    let clauses: Vec<String> = (0..40).map(|i| format!("(x > a{i} or x < b{i})")).collect();
    let state = State::new(parse(&format!("exists x. {}", clauses.join(" and "))).0);
    let mut settings = Settings { level: SimplifyLevel::Constants, ..with(Strategy::General) };
    settings.techniques.set(Technique::UNPOWER, false);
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
    vs.techniques.set(crate::methods::shift::SWITCH, false);
    assert_ne!(answer("exists x. forall y. y^3 + x != 0", &vs), "true");
    assert_ne!(answer("forall x. exists y. x*y^3 + x^2 - 1 < 0", &vs), "false");
}

#[test]
fn a_branch_refuses_to_put_an_infinity_under_a_quantifier() {
    use crate::vs::{Candidate, Side};
    let (formula, names) = parse("forall y. y^3 + x != 0");
    let (x, below) = (names.find_free("x").unwrap(), Candidate::infinity(Side::Below));
    assert_eq!(Branch::Point(below).apply(&formula, x, Default::default()), None);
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

fn first_step(text: &str, settings: &Settings, method: Option<&'static Method>) -> Step {
    step(
        &State::new(parse(text).0),
        settings,
        Request { by: method.map(|own| By::Rule(&own.rule)), ..Request::default() },
    )
    .unwrap()
}

#[test]
fn a_step_sets_independent_groups_apart_where_substitution_is_stuck() {
    let (text, rule) = ("exists x y. a*x^5 + b*x > 1 and c*y^5 + d*y > 1", &groups::METHOD.rule);
    let made = first_step(text, &with(Strategy::Vs), None);
    assert_eq!(made.summary.moves, [(None, rule)]);
    assert_eq!(made.state.formula.conjuncts().len(), 2);
}

#[test]
fn a_step_takes_a_long_block_by_local_elimination() {
    let names: Vec<String> = (0..60).map(|i| format!("x{i}")).collect();
    let text = format!("exists {}. a < {} < b", names.join(" "), names.join(" < "));
    let made = first_step(&text, &Settings::default(), None);
    assert_eq!((made.summary.moves.len(), made.summary.moves[0].1), (60, &local::METHOD.rule));
    assert_eq!((made.state.formula.size(), made.state.formula.quantifiers()), (1, 0));
}

const ELLIPSE: &str =
    "a > 0 and b > 0 and forall x y. b^2*(x - c)^2 + a^2*y^2 = a^2*b^2 -> x^2 + y^2 <= 1";

#[test]
fn a_step_substitutes_for_one_variable_and_offers_the_method_for_the_block() {
    for (text, offered) in
        [(ELLIPSE, "quadric"), ("exists x. a < x < b and c < x < d", "polyhedron")]
    {
        for settings in [Strategy::Auto, Strategy::Vs].map(with) {
            let [(Some(_), rule)] = first_step(text, &settings, None).summary.moves[..] else {
                panic!("{text} takes no single variable")
            };
            assert!(["shift", "general"].contains(&rule.name), "{text} goes by {}", rule.name);
            let state = upcoming(&State::new(parse(text).0), &settings);
            let method = offer(&state, state.focus.as_ref().unwrap().cases[0].id, &settings);
            let whole = first_step(text, &settings, method);
            assert_eq!(whole.summary.moves[0].1.name, offered);
            assert!(whole.state.formula.is_quantifier_free());
        }
    }
}

#[test]
fn a_step_by_a_method_that_does_not_apply_is_refused() {
    let request = Request { by: Some(By::Rule(&cover::METHOD.rule)), ..Request::default() };
    let taken = step(&State::new(parse(QUADRATIC).0), &Settings::default(), request);
    assert!(matches!(taken, Err(NoStep::Inapplicable)));
}

#[test]
fn an_order_sees_no_variable_without_a_name() {
    #[derive(Debug)]
    struct ByName(Names);
    impl crate::order::Heuristic for ByName {
        fn score(&self, x: &crate::order::Profile) -> crate::order::Score {
            crate::order::Score(vec![self.0.name(x.var).len() as f64])
        }
        fn name(&self) -> String {
            "by name".into()
        }
    }
    let (formula, names) = parse("exists y. (y > 0 <-> exists x z. x^3 + z^3 = y and x*z > 1)");
    let order = crate::order::Order::Custom(Arc::new(ByName(names)));
    assert!(eliminate(&formula, &Settings { order, ..with(Strategy::Cad) }).formula.is_true());
}

#[test]
fn a_run_prefers_a_far_shorter_answer_by_substitution() {
    assert!(run(ELLIPSE, &Settings::default()).0.formula.size() <= 7);
}

#[test]
fn a_run_and_a_step_name_the_same_obstacle() {
    let (text, lucky) = ("exists x. a*x^3 + b*x > 1", with(Strategy::Lucky));
    let End::Stuck(ran) = run(text, &lucky).0.end else { panic!("the run is not stuck") };
    let stepped = step(&State::new(parse(text).0), &lucky, Request::default());
    assert!(matches!(stepped, Err(NoStep::Stuck(at)) if at.atom == ran.atom && at.degree == 3));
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
    let claims = claims(&run(text, &recorded(settings.clone())).0.derivation);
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
    let (settings, (_, names)) = (Settings::default(), parse(&schedule(5, "r")));
    let made = first_step(&schedule(5, "r"), &settings, Some(&cover::METHOD));
    assert_eq!(show(&made.state.formula, &names), "r >= 4");
    assert!(made.summary.branches < 4, "one of the 120 orders is enough");
}

#[test]
fn steps_that_have_grown_long_give_way_to_a_run_but_not_against_the_user() {
    let (formula, names) = parse("exists x y. a*x + b*y = 1 and x^2 + y^2 < 1");
    let mut state = State::new(formula);
    state.cost.iter_mut().for_each(|cost| cost.work = u64::MAX / 2);
    let take = |request| step(&state, &Settings::default(), request).unwrap();
    let taken = take(Request::default());
    assert!(taken.summary.is_shortcut);
    assert_eq!(show(&taken.state.formula, &names), "a^2 + b^2 > 1");
    let x = crate::syntax::testing::var(&names, "x");
    assert!(!take(Request { var: Some(x), ..Request::default() }).summary.is_shortcut);
}
