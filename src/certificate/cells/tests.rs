//! Coverings with no other method before them, so that the cells do all the work.

use super::*;
use crate::budget::{Budget, with_deep_stack};
use crate::certificate::Certificate;
use crate::certificate::prover::Prover;
use crate::certificate::testing::*;
use crate::engine::{self, Settings};
use crate::logic::Formula;
use crate::syntax::testing::parse;

/// The truth of the sentence that closes `text`, and the file, after `spoil` has been at its certificate.
fn by_cells(text: &str, spoil: fn(&mut Certificate)) -> Option<(bool, String)> {
    let (formula, names) = parse(text);
    let sentence = Formula::exists(formula.free_vars(), formula);
    let mut prover = Prover::default();
    let claim = prover.literal(&sentence);
    let lemma = decide(&mut prover.proof, claim, Projection::Gmods)?;
    let answer = Formula::constant(prover.proof.clause(lemma) == [claim]);
    assert_eq!(engine::eliminate(&sentence, &Settings::default()).formula, answer, "{text}");
    let mut certificate =
        prover.certificate(&Formula::constant(true), [&sentence, &answer], &[lemma]).unwrap();
    spoil(&mut certificate);
    Some((answer.is_true(), written(&certificate, [&sentence, &answer], &names).source))
}

/// Irrational witnesses, tangent curves, a leading coefficient and a whole polynomial that vanish.
const SENTENCES: [(&str, bool); 7] = [
    ("forall x. x^4 - x + 1 > 0", true),
    ("exists x. x^5 - x - 1 = 0 and x^3 > 3/2", true),
    ("exists x y. x^2 + y^2 = 2 and x*y >= 1 and x != y", false),
    ("exists x y. x^2 = 2 and y^3 = x and y^2 - x*y + 1 < 0", false),
    ("forall a. exists x. (a^2 - 2)*x^4 + x^3 + a = 0", false),
    ("forall a b. exists x. x^3 + a*x + b = 0", true),
    ("forall x y. exists z. x*z^3 = y or x = 0", true),
];

fn sentences() -> Vec<String> {
    let prove =
        |(text, truth)| by_cells(text, |_| {}).filter(|found| found.0 == truth).expect(text).1;
    SENTENCES.into_iter().map(prove).collect()
}

fn generated(count: u64) -> Vec<String> {
    let prove = |seed| {
        let budget = Budget { work: Some(5_000_000), ..Budget::default() };
        Some(budget.run(|| by_cells(&crate::trials::random_text(seed), |_| {})).ok()??.1)
    };
    with_deep_stack(|| (0..count).filter_map(prove).collect()).unwrap()
}

#[test]
fn cells_decide_as_the_engine_does() {
    assert_eq!(sentences().len(), SENTENCES.len());
    assert!(generated(200).len() > 100);
}

#[test]
#[ignore = "needs Coq and make"]
fn coq_accepts_coverings() {
    let count = crate::trials::setting("OFFROOT_FORMULAS", 200);
    assert_accepted("Coverings", sentences().into_iter().chain(generated(count)));
}

/// That of the first variable.
fn first_line(certificate: &mut Certificate) -> (&mut Line, &mut Vec<(Interval, Covering)>) {
    fn within(covering: &mut Covering) -> (&mut Line, &mut Vec<(Interval, Covering)>) {
        match covering {
            Covering::Lift(_, line, cells) => (line, cells),
            Covering::Deduce(_, rest) | Covering::Every(rest) => within(rest),
            Covering::Using(_, parts) => within(&mut parts[0]),
            Covering::Known => panic!("expected a line"),
        }
    }
    let mut rules = certificate.proof.steps.iter_mut().map(|step| &mut step.rule);
    let cells =
        rules.find_map(|rule| if let Rule::Cells(cells) = rule { Some(cells) } else { None });
    within(&mut cells.unwrap().covering)
}

fn leave_out_a_cell(certificate: &mut Certificate) {
    let (_, cells) = first_line(certificate);
    cells.remove(cells.iter().position(|(own, _)| matches!(own, Interval::OnRoot(_))).unwrap());
}

/// Everywhere, so that the cells still join up.
fn swap_two_roots(certificate: &mut Certificate) {
    let (line, cells) = first_line(certificate);
    let [low, high] = line.ordered[0];
    for (interval, _) in cells {
        let roots = match interval {
            Interval::OnRoot(root) => vec![root],
            Interval::Between { ends, .. } => ends.iter_mut().flatten().collect(),
        };
        for root in roots.into_iter().filter(|root| [low, high].contains(root)) {
            *root = if *root == low { high } else { low };
        }
    }
}

/// The cells stay as they are, but nothing says that the factor has no root in them.
fn drop_a_projection_factor(certificate: &mut Certificate) {
    let (line, cells) = first_line(certificate);
    let dropped = line.families.last().unwrap().equation;
    for (interval, _) in cells {
        if let Interval::Between { avoided, .. } = interval {
            avoided.retain(|&equation| equation != dropped);
        }
    }
}

fn change_a_cofactor(certificate: &mut Certificate) {
    let change = |rule: &mut Rule| {
        let Rule::Arithmetic(reason) = rule else { return None };
        *reason = with_changed_polynomial(reason, |p| {
            (!p.is_constant()).then(|| p + crate::algebra::Poly::one())
        })?;
        Some(())
    };
    certificate.proof.steps.iter_mut().find_map(|step| change(&mut step.rule)).unwrap();
}

#[test]
#[ignore = "needs Coq and make"]
fn coq_rejects_a_spoilt_covering() {
    let file = |spoil| by_cells("exists x y. x^2 + y^2 <= 1 and y^3 + x*y >= 2", spoil).unwrap().1;
    assert_eq!(objection("Covering", &file(|_| {})), None);
    for spoil in [leave_out_a_cell, swap_two_roots, drop_a_projection_factor, change_a_cofactor] {
        assert_rejected("SpoiltCovering", &file(spoil));
    }
}
