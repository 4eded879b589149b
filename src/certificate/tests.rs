//! Certificates are built here without Coq. The ignored tests give them to it.

use std::path::Path;

use super::cover::{Case, Guide};
use super::derivation::Rule;
use super::testing::*;
use super::*;
use crate::algebra::{Poly, Signs};
use crate::budget::{Budget, with_deep_stack};
use crate::derivation::Recording;
use crate::engine::{self, End, Reduced, Reduction, Settings, Strategy};
use crate::syntax::testing::parse;
use crate::syntax::{Notation, Reader};

fn statement(text: &str) -> String {
    proof_as(text, None).unwrap().statement
}

#[test]
fn a_theorem_has_one_of_three_forms() {
    assert_eq!(statement("forall x. exists y. y > x"), "forall x : R, exists y : R, y > x");
    assert_eq!(statement("exists x. x^2 < 0"), "~ (exists x : R, x ^ 2 < 0)");
    assert_eq!(
        statement("exists x. x10 < x and x < x2 + 0*a"),
        r"forall a x2 x10 : R, (exists x : R, x10 < x /\ x < x2 + 0 * a) <-> x2 > x10"
    );
}

const AS_WRITTEN: [&str; 7] = [
    r"forall x : R, x <> 0 -> x * / x = 1 /\ x / x = 1",
    r"forall x y : R, Rabs (x - y) = Rmax x y - Rmin x y",
    r"forall x : R, - x ^ 2 - (- x) * (x - (1 - 2)) >= - (x * x) <-> (x > - 1 -> x >= 0)",
    r"forall x : R, (x > 0 /\ x > 1) /\ x > 2 -> ~ (x < 1 \/ x = 2)",
    r"forall v b : R, 0 < b -> 0 <= v ^ 2 / (2 * b)",
    r"forall x : R, sqrt x >= 0 /\ exists y : R, sqrt (y / x) = 0",
    r"forall a b c : R, a > 0 -> b > 0 -> c > 0 -> sqrt (a * b) + sqrt (b * c) + sqrt (c * a) <= a + b + c",
];

#[test]
fn a_proposition_of_coq_is_stated_as_it_is_written() {
    let stated = |text| proof_as(text, Some(Notation::Coq)).unwrap().statement;
    assert_eq!(stated(AS_WRITTEN[0]), r"forall x : R, x <> 0 -> x / x = 1 /\ x / x = 1");
    assert_eq!([1, 3].map(|i| stated(AS_WRITTEN[i])), [AS_WRITTEN[1], AS_WRITTEN[3]]);
    assert_eq!([4, 6].map(|i| stated(AS_WRITTEN[i])), [AS_WRITTEN[4], AS_WRITTEN[6]]);
}

#[test]
fn a_divisor_of_the_house_style_keeps_its_guard() {
    assert_eq!(statement("forall x. 0/x = 0"), r"~ (forall x : R, x <> 0 /\ 0 / x = 0)");
}

#[test]
fn the_answer_that_is_proved_is_the_short_one() {
    let text = "forall t. t >= 0 and b*t <= v -> v*t - b*t^2/2 < d";
    let (question, mut names) = parse(text);
    let proved =
        Reader::new(Some(Notation::Coq)).formula(&proof_as(text, None).unwrap().answer, &mut names);
    assert_eq!(proved.unwrap().formula, engine::eliminate(&question, &Settings::default()).formula);
}

/// Too many cases for substitution, and too many pairs of bounds to go without Farkas' multipliers.
fn linear_proofs() -> Vec<Proof> {
    let tasks = "exists x[1..5]. and(i = 1..5, 0 <= x[i] <= 3) and and(i = 1..5, j = i + 1..5, x[i] + 1 <= x[j] or x[j] + 1 <= x[i])";
    let shadow =
        "exists x y. a <= x + y < b and c < x - y <= d and e <= 2*x + y <= f and 0 <= y <= 1";
    let prove = |(text, reduction, rule)| {
        let ((question, names), settings) = (parse(text), Settings::default());
        let Reduced { formula, derivation } =
            engine::reduce(&question, reduction, &settings).unwrap();
        assert!(format!("{derivation:?}").contains(rule), "{text}");
        let certificate =
            Certificate::of_derivation(&settings.assumptions, [&question, &formula], &derivation)
                .unwrap();
        assert!(
            certificate
                .proof
                .steps
                .iter()
                .all(|step| !matches!(step.rule, Rule::Cells(_) | Rule::Elimination(_))),
            "{text}"
        );
        written(&certificate, [&question, &formula], &names)
    };
    [(tasks, Reduction::Learning, "learn"), (shadow, Reduction::Substitution, "polyhedron")]
        .map(prove)
        .into()
}

#[test]
#[ignore = "needs Coq and make"]
fn coq_accepts_clause_learning_and_polyhedra_by_their_own_rules() {
    assert_accepted("Linear", linear_proofs().into_iter().map(|proof| proof.source));
}

#[test]
fn the_binary_carries_the_whole_library() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("proof");
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_str().unwrap();
        assert!(!name.ends_with(".v") || LIBRARY.iter().any(|(own, _)| *own == name), "{name}");
    }
    for (name, source) in LIBRARY {
        let mut words = source.split(|c: char| !c.is_alphanumeric());
        let trusted = ["Admitted", "admit", "Axiom", "Axioms", "Parameter", "Parameters"];
        assert!(!words.any(|word| trusted.contains(&word)), "{name}");
    }
}

/// Between them they use every rule and refinement.
const EXERCISES: [&str; 14] = [
    "exists x. a*x^2 + b*x + c = 0",
    "exists x. a*x^2 + b*x + c = 0 and x > d",
    "forall x. a*x^2 + b*x + c > 0",
    "exists x. x^4 + a*x^2 + b = 0",
    "exists x. x^3 < a and x^3 > b",
    "exists x. a*x^3 + x = b and a*x^3 + x^2 = c",
    "exists x. x^2 = a + x and (x - b)*(x - c) > 0",
    "exists x. (a*x - b)*(x - 1) = 0 and x < c",
    "exists x. (x > a or x < b) and (x < c or x = d) and x != 0",
    "exists x. (x = a or x = b) and x^5 > c",
    "exists x y z. x > a and x < b and y*c = 1 and z^2 < d",
    "exists x. a*x = b and forall y. y^2 + x > c*y",
    "forall e. e > 0 -> exists d. d > 0 and forall x. abs(x - a) < d -> abs(2*x - b) < e",
    "exists x. 0 < x < 1 and 2 < a < 3 and a*x + a^2 > b and a^2 > 1",
];

/// The proof of a whole run, or of steps to the end. `None` if the strategy is stuck.
fn derivation(
    question: &Formula,
    names: &Names,
    settings: Settings,
    by_steps: bool,
) -> Option<Result<Proof, Gap>> {
    let settings = Settings { recording: Recording::Whole, ..settings };
    let (answer, trace) = if by_steps {
        let (mut state, mut trace) = (engine::State::new(question.clone()), Vec::new());
        while !state.formula.is_quantifier_free() {
            let step = engine::step(&state, &settings, engine::Request::default()).ok()?;
            trace.extend(step.derivation);
            state = step.state;
        }
        (state.formula, trace)
    } else {
        let run = engine::eliminate(question, &settings);
        matches!(run.end, End::Answered).then_some((run.formula, run.derivation))?
    };
    let certificate =
        Certificate::of_derivation(&settings.assumptions, [question, &answer], &trace);
    Some(certificate.map(|own| written(&own, [question, &answer], names)))
}

fn exercises() -> Vec<Proof> {
    let mut proofs = Vec::new();
    for text in EXERCISES {
        let (question, names) = parse(text);
        for (strategy, by_steps) in
            [(Strategy::Certified, false), (Strategy::Vs, true), (Strategy::Leg, true)]
        {
            let found = derivation(
                &question,
                &names,
                Settings { strategy, ..Settings::default() },
                by_steps,
            );
            assert!(found.is_some() || strategy == Strategy::Leg, "{text}");
            proofs
                .extend(found.map(|proof| {
                    proof.unwrap_or_else(|gap| panic!("{text}, {strategy:?}: {gap}"))
                }));
        }
    }
    proofs
}

#[test]
fn runs_and_steps_have_certificates() {
    assert!(with_deep_stack(exercises).unwrap().len() > 2 * EXERCISES.len());
}

fn generated(seeds: std::ops::Range<u64>) -> Vec<Proof> {
    let prove = |seed: u64| {
        let text = crate::trials::random_text(seed);
        let (question, names) = parse(&text);
        let settings = Settings { strategy: Strategy::Certified, ..Settings::default() };
        let budget = Budget { work: Some(20_000_000), ..Budget::default() };
        let found = budget
            .run(|| derivation(&question, &names, settings, seed.is_multiple_of(2)))
            .ok()??;
        Some(found.unwrap_or_else(|gap| panic!("{text}, seed {seed}: {gap}")))
    };
    with_deep_stack(|| seeds.filter_map(prove).collect()).unwrap()
}

#[test]
fn every_certified_derivation_of_a_generated_formula_has_a_certificate() {
    let count = crate::trials::setting("OFFROOT_FORMULAS", 400);
    assert!(generated(0..count).len() as u64 > count / 2);
}

#[test]
#[ignore = "needs Coq and make"]
fn coq_accepts_runs_and_steps() {
    assert_accepted("Exercises", with_deep_stack(exercises).unwrap().into_iter().map(|p| p.source));
    assert_accepted("Generated", generated(0..300).into_iter().map(|proof| proof.source));
}

#[test]
#[ignore = "needs Coq and make"]
fn coq_takes_the_theorem_for_the_proposition_as_it_was_written() {
    let literals = r"forall x : R, x² >= -1.50e1 * 0 /\ Rsqr x + 1e3 + 1.5e-2 > -(0.25) * / 2";
    let restated = |text: &&str| {
        let proof = proof_as(text, Some(Notation::Coq)).unwrap();
        let not = if proof.answer == "False" { "~" } else { "" };
        format!("{}Goal {not} ({text}). Proof. exact answer. Qed.\n", proof.source)
    };
    assert_accepted("Written", AS_WRITTEN.iter().chain([&literals]).map(restated));
}

#[test]
#[ignore = "needs Coq and make"]
fn a_name_cannot_act_in_the_file() {
    let names = [
        "forall",
        "fun",
        "match",
        "at",
        "mod",
        "Qed",
        "R",
        "Rabs",
        "True",
        "False",
        "Prop",
        "answer",
        "question",
        "Certificate",
        "check",
        "nil",
        "Lt",
        "S",
        "IZR",
        "Rplus",
        "ex",
        "not",
        "_",
        "(*",
        "*)",
        "a. Axiom b : False",
        "x'",
        "1",
        "",
        "α",
    ];
    let proof = |name: &str| {
        let text = format!("(exists \"{name}\". abs(\"{name}\") < y) or \"{name}\" > 2*y");
        let proof = proof_as(&text, None).unwrap();
        let meant =
            r"forall p q : R, (exists x : R, Rabs x < q) \/ p > 2 * q <-> q > 0 \/ p > 2 * q";
        assert_eq!(
            proof.statement.matches(['.', '"']).count() + proof.source.matches("(*").count(),
            1
        );
        format!(
            "{}Goal {meant}. Proof. intros p q. pose proof (answer p q). pose proof (answer q p). tauto. Qed.\n",
            proof.source
        )
    };
    assert_accepted("Names", names.map(proof));
}

/// The file for a question, after `spoil` has been at its certificate and its answer.
fn spoilt(
    text: &str,
    reduction: Reduction,
    spoil: impl Fn(&mut Certificate, &mut Formula),
) -> String {
    let ((question, names), settings) = (parse(text), Settings::default());
    let Reduced { formula: mut answer, derivation } =
        engine::reduce(&question, reduction, &settings).unwrap();
    let mut certificate =
        Certificate::of_derivation(&settings.assumptions, [&question, &answer], &derivation)
            .unwrap();
    spoil(&mut certificate, &mut answer);
    written(&certificate, [&question, &answer], &names).source
}

fn elimination(certificate: &mut Certificate) -> (&mut Vec<Literal>, &mut cover::Cover) {
    let mut steps = certificate.proof.steps.iter_mut();
    let found = steps.find_map(|step| match &mut step.rule {
        Rule::Elimination(cover) => Some((&mut step.clause, &mut **cover)),
        _ => None,
    });
    found.unwrap()
}

/// All else is made to fit, so that only the gap in the cover is wrong.
fn leave_out_a_test_point(certificate: &mut Certificate, _: &mut Formula) {
    let (clause, cover) = elimination(certificate);
    clause.pop();
    assert!(matches!(cover.cases.pop(), Some(Case::Point(_))));
    let Guide::Joined(_, parts) = &mut cover.guide else { panic!("expected a conjunction") };
    for part in parts {
        if let Guide::Roots { cases, .. } = part {
            cases.retain(|&case| case < cover.cases.len());
        }
    }
}

/// The outcome of a test point, without the sign that its denominator must have.
fn drop_a_guard(certificate: &mut Certificate, _: &mut Formula) {
    let derivation::Derivation { table, steps, .. } = &mut certificate.proof;
    let guard = |step: &derivation::Step| match &step.rule {
        Rule::Instance(instance) => Some(instance.1.guard()).filter(|guard| !guard.is_true()),
        _ => None,
    };
    let (guard, step) = steps.iter_mut().find_map(|step| Some((guard(step)?, step))).unwrap();
    let outcome = table.formula(!step.clause[0]);
    let unguarded =
        Formula::and(outcome.conjuncts().iter().filter(|&part| *part != guard).cloned());
    step.clause[0] = !table.literal(&unguarded);
}

fn flip_a_sign(certificate: &mut Certificate, _: &mut Formula) {
    let mut cases = elimination(certificate).1.cases.iter_mut();
    let at = cases.find_map(|case| match case {
        Case::Point(at) if !at.point.root()?.lead().is_constant() => Some(at),
        _ => None,
    });
    at.into_iter().for_each(|at| at.lead = -at.lead);
}

fn change_the_answer(_: &mut Certificate, answer: &mut Formula) {
    let atom = answer.atoms().next().unwrap();
    *answer =
        Formula::and([answer.clone(), Formula::atom(&(atom.poly() + Poly::one()), Signs::NE)]);
}

#[test]
#[ignore = "needs Coq and make"]
fn coq_rejects_a_spoilt_certificate() {
    let text = "exists x. a*x > b and x >= c and x < d and x < 2*b";
    assert_eq!(objection("Whole", &spoilt(text, Reduction::Substitution, |_, _| {})), None);
    for spoil in [leave_out_a_test_point, drop_a_guard, flip_a_sign, change_the_answer] {
        assert_rejected("Spoilt", &spoilt(text, Reduction::Substitution, spoil));
    }
}

#[test]
#[ignore = "needs Coq and make"]
fn coq_accepts_a_proof_from_the_first_release_that_wrote_any() {
    assert_eq!(objection("First", include_str!("../../tests/fixtures/FirstProof.v")), None);
}

/// The file for Schur's inequality, after `change` has been at a number of its identity.
fn with_identity(change: fn(&Poly) -> Option<Poly>) -> String {
    let text = "forall a b c. a > 0 and b > 0 and c > 0 -> a*(a-b)*(a-c) + b*(b-c)*(b-a) + c*(c-a)*(c-b) >= 0";
    spoilt(text, Reduction::Identity, |certificate, _| {
        let reasons = certificate.proof.steps.iter_mut().filter_map(|step| {
            if let Rule::Arithmetic(reason) = &mut step.rule { Some(reason) } else { None }
        });
        let longest = reasons.max_by_key(|reason| reason.facts().len()).unwrap();
        *longest = with_changed_polynomial(longest, change).unwrap();
    })
}

#[test]
#[ignore = "needs Coq and make"]
fn coq_rejects_an_identity_with_a_changed_coefficient_or_a_negative_weight() {
    assert_eq!(objection("Schur", &with_identity(|p| Some(p.clone()))), None);
    assert_rejected("SpoiltSchur", &with_identity(|p| p.is_constant().then(|| p + p)));
    assert_rejected("SpoiltSchur", &with_identity(|p| p.is_constant().then(|| -p)));
}

/// The proofs of the answers of `qe`, as far as a small budget reaches.
fn answers(seeds: std::ops::Range<u64>) -> Vec<Proof> {
    let prove = |seed: u64| {
        let budget = Budget { work: Some(20_000_000), ..Budget::default() };
        budget.run(|| proof_as(&crate::trials::random_text(seed), None)).ok()?.ok()
    };
    with_deep_stack(|| seeds.filter_map(prove).collect()).unwrap()
}

#[test]
#[ignore = "needs Coq and make"]
fn coq_accepts_the_answers_to_generated_formulas() {
    let count = crate::trials::setting("OFFROOT_FORMULAS", 200);
    let proofs = answers(0..count);
    assert!(proofs.len() as u64 > count * 3 / 4, "{}", proofs.len());
    assert_accepted("Answers", proofs.into_iter().map(|proof| proof.source));
}
