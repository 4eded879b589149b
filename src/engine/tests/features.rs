use crate::budget::{self, Budget};
use crate::derivation::Disjunct;
use crate::engine::{Engine, Settings, Strategy};
use crate::logic::Kind;
use crate::order::Feature::{self, *};
use crate::order::measure;
use crate::syntax::testing::{parse, var};

/// The values for `name` in a block under `vs`, and the work that they took.
fn measured<const N: usize>(block: &str, name: &str, features: [Feature; N]) -> ([f64; N], u64) {
    let (formula, names) = parse(block);
    let Kind::Quantified(_, vars, body) = formula.kind() else { panic!("{block} is no block") };
    let (settings, x) =
        (Settings { strategy: Strategy::Vs, ..Settings::default() }, var(&names, name));
    let (engine, disjunct) = (Engine::new(&formula, &settings), Disjunct::new(vars, body.clone()));
    let task = || {
        let view = engine.view(&disjunct);
        let (plan, start) = (view.plan(x), budget::work());
        measure(&view, x, plan.as_ref(), &[]);
        let (setting_up, start) = (budget::work() - start, budget::work());
        let values = measure(&view, x, plan.as_ref(), &features);
        (values.try_into().unwrap(), (budget::work() - start).saturating_sub(setting_up))
    };
    Budget::default().run(task).unwrap()
}

fn values<const N: usize>(block: &str, name: &str, features: [Feature; N]) -> [f64; N] {
    measured(block, name, features).0
}

#[test]
fn bounds_follow_the_signs_that_are_known() {
    let block = "exists x. p > 0 and p*x > a and q*r*x < b and x^2 < c and x^2 > d and x != e";
    assert_eq!(values(block, "x", [Below, Above]), [3., 2.]);
    assert_eq!(values(block, "x", [LeadDegree, LeadZero, LeadOpen]), [2., 1., 1.]);
    assert_eq!(
        values("exists x. p >= 0 and p*x > a", "x", [LeadZero, LeadOpen, Above]),
        [1., 0., 0.]
    );
}

#[test]
fn the_centre_of_a_star_fills_the_graph_and_a_tip_does_not() {
    let block = "exists x y z w. x > y and x > z and x > w and y > z and x > 0";
    assert_eq!(values(block, "x", [Neighbours, Fill, Alone]), [3., 2., 1.]);
    assert_eq!(values(block, "w", [Neighbours, Fill, Alone]), [1., 0., 0.]);
}

#[test]
fn equations_pin_one_variable_after_another() {
    let block = "exists x y z. y^2 = x + 1 and x^2 = 2 and y*z = a";
    assert_eq!(["x", "y", "z"].map(|name| values(block, name, [Pinned])[0]), [2., 1., 0.]);
    assert_eq!(values(block, "z", [Pivot, PivotDegree, Exponents]), [1., 2., 1.]);
}

#[test]
fn the_projection_of_a_circle_and_a_line() {
    // Without y there are x - 1, x + 1 and 2x^2 - 1.
    let [sotd, ndrr, logmods] =
        values("exists x y. x^2 + y^2 < 1 and y > x", "y", [Sotd, Ndrr, Logmods]);
    assert_eq!([sotd, ndrr], [4., 4.]);
    assert!((logmods - (2. * 4f64.log10() + 1.) * (2. * 5f64.log10() + 1.)).abs() < 1e-9);
}

#[test]
fn a_step_that_is_tried_is_measured() {
    let block = "exists x y. x = y^2 + a and x^2 < b";
    assert_eq!(values(block, "x", [Lookahead, Load]), [1., 4. * 16.]);
}

#[test]
fn a_feature_costs_only_when_it_is_first_asked_for() {
    let block = "exists x y. x^2 + y^2 < a and x*y > 1";
    let once = measured(block, "x", [Sotd]).1;
    assert_eq!(measured(block, "x", [Degree, Terms, Points]).1, 0);
    assert!(once > 0 && measured(block, "x", [Sotd, Sotd]).1 == once);
}

#[test]
fn a_projection_that_takes_too_long_ranks_last() {
    let atom = |i| format!("a{i}*x^4*y + b{i}*y^3*x^3 + c{i}*x^2*y^4 + d{i}*x + y > 0");
    let block = format!("exists x y. {}", [0, 1, 2].map(atom).join(" and "));
    assert_eq!(values(&block, "x", [Ndrr]), [f64::INFINITY]);
}
