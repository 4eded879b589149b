//! What a session says beside its answers.

use super::*;
use crate::budget::{Budget, Stop};
use crate::logic::{Formula, Names};
use crate::syntax::testing::{parse, parse_with, var};
use crate::syntax::{Notation, Reader};

fn session(text: &str) -> (Session, Formula) {
    let (formula, names) = parse(text);
    (Session::new(names.into(), &Options::default()), formula)
}

#[test]
fn a_limit_that_ends_the_shortening_leaves_a_note() {
    let (session, formula) = session("exists x. a*x^2 + b*x + c = 0 and x > d and x < e");
    let under = |work| Budget { work, ..Budget::default() }.run(|| session.eliminate(&formula));
    let whole = under(None).unwrap();
    let cut = under(Some(whole.work / 2)).unwrap();
    assert_eq!((whole.notes, cut.notes), (vec![], vec![Note::Unshortened(Stop::Work)]));
    assert!(cut.result.unwrap().size() > whole.result.unwrap().size());
}

#[test]
fn assumptions_that_cannot_hold_are_not_made() {
    let (mut session, formula) = session("exists x. x^2 = a*b");
    for text in ["a > 0 and a < 0", "a^2 + b^2 < 1 and a*b > 1"] {
        assert!(matches!(session.assume_text(text), Err(Unassumable::Contradictory)), "{text}");
    }
    session.assume_text("a > b^2").unwrap();
    assert!(matches!(session.assume_text("a < 0"), Err(Unassumable::Contradictory)));
    assert!(matches!(session.assume_text("x > 0"), Err(Unassumable::Refused(_))));
    assert_eq!(session.eliminate(&formula).assumptions.size(), 1);
}

#[test]
fn assumptions_that_were_not_checked_are_said_to_be() {
    let (mut session, formula) = session("exists x. x^2 = a*b");
    let mut names = Names::clone(&session.names);
    let condition = parse_with("a*b^3 > 1 + a^3", &mut names);
    let late = Budget::default().with_timeout(Some(std::time::Duration::ZERO));
    assert!(matches!(late.run(|| session.assume(&condition, &names)), Ok(Ok(()))));
    assert_eq!(session.eliminate(&formula).notes, [Note::UncheckedAssumptions]);
}

/// One or two comparisons in `x` and `a`, of degree at most 3 in `x`.
fn random_condition(rng: &mut fastrand::Rng) -> String {
    let (count, joint) = (rng.usize(1..=2), [" and ", " or "][rng.usize(..2)]);
    let atom = |_| {
        let (lead, [b, c]) =
            (["x", "a*x", "x^2", "a*x^2", "x^3"][rng.usize(..5)], [0; 2].map(|_| rng.i8(-2..=2)));
        let (other, relation) =
            (["x", "a", "a^2"][rng.usize(..3)], ["<", "<=", "=", "!=", ">", ">="][rng.usize(..6)]);
        format!("{lead} + ({b})*{other} {relation} {c}")
    };
    (0..count).map(atom).collect::<Vec<_>>().join(joint)
}

fn is_true(sentence: &str) -> bool {
    let (session, formula) = session(sentence);
    Budget::default().run(|| session.eliminate(&formula)).unwrap().result.unwrap().is_true()
}

const GRID: [&str; 7] = ["-3", "-1", "-1/2", "0", "1", "3/2", "2"];

#[test]
fn a_solved_answer_is_equivalent_to_the_plain_one() {
    let mut rng = fastrand::Rng::with_seed(15);
    for round in 0..40 {
        let plain = format!("({}) and x + a != 7", random_condition(&mut rng));
        let (session, formula) = session(&plain);
        let unknowns = &["a", "x"].map(|name| var(&session.names, name))[round % 2..];
        let solved = Budget::default()
            .run(|| session.solve_for(&formula, unknowns, Notation::Text))
            .unwrap();
        let solved = solved.result.unwrap().print(&session.names, Notation::Text);
        for a in GRID {
            let same = format!("forall a x. a = {a} -> (({plain}) <-> ({solved}))");
            assert!(is_true(&same), "{same}");
        }
    }
}

#[test]
fn a_solved_answer_reads_back_in_each_notation_that_has_its_roots() {
    let mut rng = fastrand::Rng::with_seed(29);
    // A double root tells the ways of counting apart.
    let fixed = ["x^3 - 3*x + a >= 0", "x^3 + a*x^2 + a = 4 or x^3 = 2", "3*x > 1 and a*x < 2"];
    let all = fixed.map(String::from).into_iter().chain((0..6).map(|_| random_condition(&mut rng)));
    for (round, plain) in all.enumerate() {
        let (session, formula) = session(&format!("({plain}) and x + a != 7"));
        let unknowns = &["a", "x"].map(|name| var(&session.names, name))[usize::from(round < 7)..];
        for notation in Notation::ALL.into_iter().filter(|own| own.roots().is_some()) {
            let solved = session.solve_for(&formula, unknowns, notation).result.unwrap();
            if solved.require(&session.names, notation).is_err() {
                assert!(plain.contains("^3") || round >= 7, "{plain} in {notation:?}");
                continue;
            }
            let (text, mut names) =
                (solved.print(&session.names, notation), Names::clone(&session.names));
            let read = Reader::new(Some(notation)).formula(&text, &mut names);
            let read =
                read.unwrap_or_else(|error| panic!("{}", error.render("solved", &text))).formula;
            let differ = Formula::or([
                Formula::and([read.clone(), formula.negated()]),
                Formula::and([read.negated(), formula.clone()]),
            ]);
            for a in ["-2", "-1/2", "0", "2", "3"] {
                let there =
                    Formula::and([differ.clone(), parse_with(&format!("a = {a}"), &mut names)]);
                assert!(!session.decide(&there).result.unwrap(), "{plain} at {a}: {text}");
            }
        }
    }
}

#[test]
fn a_bracket_closes_in_on_each_end_from_both_sides() {
    for (term, region, expected) in [
        (
            "x + a",
            "x^2 + a^2 <= 1",
            "-1.414214 <= infimum <= -1.414213; 1.414213 <= supremum <= 1.414214",
        ),
        ("x", "3 < x < 2000.5", "3 <= infimum <= 3.000001; 2000.499999 <= supremum <= 2000.5"),
        ("-x^2 - 1/3", "true", "infimum <= -1000000000000; -0.333334 <= supremum <= -0.333333"),
    ] {
        let (mut session, formula) = session(region);
        let objective = session.objective(&Reader::default(), term, &formula, &[]).unwrap();
        let bracket = Bracket::default();
        session.inquire(|inquiry| {
            inquiry.bracket = Some(bracket.clone());
            inquiry.narrow_fully(&objective);
            Ok(())
        });
        assert_eq!(
            bracket.print(objective.value, &session.names, Notation::Text).join("; "),
            expected
        );
    }
}

#[test]
fn a_range_holds_every_sampled_value_and_has_a_witness_for_each_attained_end() {
    let (mut rng, mut witnesses) = (fastrand::Rng::with_seed(15), 0);
    for term in ["x", "x + a", "x*a", "x^2 - a"].into_iter().cycle().take(32) {
        let bounds = ["x^2 <= 4 and a^2 <= 4", "x > -1 and a >= -1"][rng.usize(..2)];
        let region = format!("({}) and {bounds}", random_condition(&mut rng));
        let (mut session, formula) = session(&region);
        let objective = session.objective(&Reader::default(), term, &formula, &[]).unwrap();
        let range = Budget::default().run(|| session.range(&objective)).unwrap().result.unwrap();
        let Range::Ends(ends) = range else {
            assert!(is_true(&format!("not exists x a. {region}")), "{region}");
            continue;
        };
        for (end, side) in ends.iter().zip([">", "<"]) {
            let Some(end) = end else { continue };
            let value = end.exact(objective.value, &session.names, Notation::Text);
            let or_equal = if end.at.is_some() { "=" } else { "" };
            let sampled = GRID.map(|a| format!("a = {a}")).join(" or ");
            let within =
                format!("forall x a. ({sampled}) and {region} -> {term} {side}{or_equal} {value}");
            assert!(is_true(&within), "{within}");
            if let Some(at) = &end.at {
                let at = range::print_point(at, &session.names, Notation::Text);
                let attained = format!("exists x a. {at} and {region} and {term} = {value}");
                assert!(is_true(&attained), "{attained}");
                witnesses += 1;
            }
        }
    }
    assert!(witnesses > 15, "{witnesses}");
}
