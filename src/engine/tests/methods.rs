//! Each method for a shape, on one example of it.

use super::*;
use crate::budget;
use crate::derivation::Witness;
use crate::logic::Kind;
use crate::methods::*;
use crate::order::Order;

const CUBIC_IN_THE_PLANE: &str =
    "x^3 - 3*x*y^2 + a*(x^2 - y^2) + b*x + c = 0 and 3*x^2*y - y^3 + 2*a*x*y + b*y = 0";

/// A method, a question that it takes, the answer, and values of the parameters that satisfy that.
fn examples() -> Vec<(&'static Method, String, &'static str, &'static str)> {
    let magnitudes = (1..=10).map(|i| format!("abs(x{i})")).collect::<Vec<_>>().join(" + ");
    let sum = format!("exists x1 x2 x3 x4 x5 x6 x7 x8 x9 x10. {magnitudes} < 1 and x1 + 3*x9 > a");
    let unstable = format!("exists x y. {CUBIC_IN_THE_PLANE} and x >= 0");
    let tasks = schedule(5, "a");
    let all: [(&Method, &str, _, _); _] = [
        (
            &polyhedron::METHOD,
            "exists x. x >= a and x >= -a and x <= b and x <= 1",
            "b >= a and b >= -a and a^2 <= 1",
            "a^2 = 1/2 and b = 1",
        ),
        (&polyhedron::METHOD, &sum, "a < 3", "a = 2"),
        (
            &cubic::METHOD,
            "exists x. x^3 - x >= a and x^2 <= 1 and x != 0 and 2*x^2 >= x",
            "27*a^2 <= 4 or a < 0",
            "27*a^2 = 4 and a > 0",
        ),
        (&sturm::METHOD, "exists x. x^4 + 4*a*x + 3 < 0", "a^2 > 1", "a = 2"),
        (
            &counting::METHOD,
            "exists x y z. x < y < z and x^3 + a = 3*x and y^3 + a = 3*y and z^3 + a = 3*z",
            "a^2 < 4",
            "a = 1",
        ),
        (&hurwitz::METHOD, &unstable, "a <= 0 or c <= 0 or a*b <= c", "a = 1 and b = 1 and c = 2"),
        (
            &quadric::METHOD,
            "exists x y z. x^2 + y^2 + z^2 <= 1 and a*x + b*y + z >= 2",
            "a^2 + b^2 >= 3",
            "a^2 = 2 and b = 1",
        ),
        (&invariance::METHOD, "exists x y. x^4 + y^4 < a*x^3*y", "27*a^4 > 256", "a = 2"),
        (&half_degree::METHOD, "exists x y z. x^4 + y^4 + z^4 + 1 < a*x*y*z", "a^2 > 16", "a = 5"),
        (
            &half_degree::METHOD,
            "exists x y z. x > 0 and y > 0 and z > 0 and x^3 + y^3 + z^3 + x*y*z + 1 < a*(x^2 + y^2 + z^2)",
            "a > 3/2",
            "a = 2",
        ),
        (&elementary::METHOD, "exists x y. x^3 + y^3 = a and x + y = 1", "4*a >= 1", "4*a = 1"),
        (
            &limits::METHOD,
            "exists x y. x > 0 and y > 0 and x^3*y + y^3 + x^4 < a*(1 + x^3*y^4)",
            "a > 0",
            "a = 1/9",
        ),
        (&cover::METHOD, &tasks, "a >= 4", "a = 4"),
    ];
    all.map(|(method, text, answer, values)| (method, text.to_owned(), answer, values)).into()
}

/// Under which the method takes its example.
fn settings_for(method: &Method, text: &str) -> Settings {
    let is_large =
        text.contains("abs") || text.contains("z > 0") || method.family == Family::Search;
    let mut settings = with(if is_large { Strategy::Auto } else { Strategy::Vs });
    settings.techniques.set(sturm::SWITCH, *method != cubic::METHOD);
    settings
}

fn uses(method: &Method, text: &str, settings: &Settings, work: Option<u64>) -> bool {
    let run = Budget { work, ..Budget::default() }.run(|| eliminate(&parse(text).0, settings));
    run.is_ok_and(|run| run.stats.rules.contains(&&method.rule))
}

#[test]
fn each_takes_its_example_whatever_the_order_unless_it_is_switched_off() {
    for (method, text, expected, _) in examples() {
        let (mut settings, name) = (settings_for(method, &text), method.rule.name);
        assert_gives(&text, &settings, expected);
        for order in [Order::Auto, Order::Brown, Order::Identity] {
            let ordered = Settings { order, ..settings.clone() };
            assert!(uses(method, &text, &ordered, None), "{name} passes over {text}");
        }
        settings.techniques.set(method.switch.unwrap(), false);
        assert!(!uses(method, &text, &settings, Some(3_000_000)), "{name} cannot be switched off");
    }
}

#[test]
fn a_record_changes_neither_the_answer_nor_the_work() {
    for (method, text, ..) in examples() {
        let (formula, settings) = (parse(&text).0, settings_for(method, &text));
        let measured = |settings| {
            Budget::default()
                .run(|| (eliminate(&formula, &settings).formula, budget::work()))
                .unwrap()
        };
        assert_eq!(measured(settings.clone()), measured(recorded(settings)), "{text}");
    }
}

/// `Witness::find` asserts that the ways back alone have found the values.
#[test]
fn a_witness_goes_back_through_each() {
    for (method, text, _, values) in examples() {
        let (question, mut names) = parse(&text);
        let (values, settings) =
            (parse_with(values, &mut names), recorded(settings_for(method, &text)));
        let run = eliminate(&question, &settings);
        let rest = Formula::and([values.clone(), run.formula]);
        let rest = eliminate(&Formula::exists(rest.free_vars(), rest), &settings);
        let Kind::Quantified(_, bound, body) = question.kind() else {
            panic!("{text} is no block")
        };
        let (vars, body) =
            ([question.free_vars(), bound.clone()].concat(), Formula::and([values, body.clone()]));
        let (derivation, plain) = ([run.derivation, rest.derivation].concat(), Settings::default());
        assert!(
            Witness::find(&vars, &body, &derivation, &|f| eliminate(f, &plain).formula).is_some(),
            "{text}"
        );
    }
}

#[test]
fn a_sentence_with_a_shape_has_a_witness() {
    for (_, text, _, values) in examples() {
        let found = witness(&parse(&format!("{values} and {text}")).0, &Settings::default());
        assert!(matches!(found, Ok(Some(_))), "{text}");
    }
}
