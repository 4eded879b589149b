//! Z3 proves that what the rules return is right for symbolic coefficients.
//!
//! The coefficients are written in terms of the root `x` itself, which loses no case and spares Z3 the
//! square roots: `s` is the slope of the root's polynomial at `x`, and the target is `Σ qᵢ (t - x)ⁱ`.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::z3::{Verdict, Z3};
use crate::algebra::{Poly, Signs, Var};
use crate::budget::{Budget, tuning};
use crate::check::obligations;
use crate::derivation::{Recording, claims};
use crate::engine::{Settings, Strategy, eliminate};
use crate::logic::{Claim, Formula, Names};
use crate::simplify::unpower;
use crate::syntax::testing::{parse_poly, parse_with, var};
use crate::syntax::{Notation, print};
use crate::vs::{Options, Root, Side, Slope, Substitution, TestPoint, reduced, shifted};

const LIMIT: Duration = Duration::from_secs(60);
const MAX_DEGREE: usize = 4;
const SIDES: [Side; 2] = [Side::Below, Side::Above];
const LEADS: [Signs; 3] = [Signs::NE, Signs::LT, Signs::GT];

struct Prover {
    z3: Z3,
    names: Names,
}

/// One use of a rule, on a target of this degree.
#[derive(Clone, Debug)]
struct Case {
    point: TestPoint,
    lead: Signs,
    degree: usize,
    signs: Signs,
    options: Options,
}

fn relation(term: &str, signs: Signs) -> String {
    let symbols = ["=", "distinct", "<", "<=", ">", ">="];
    format!("({} {term} 0.0)", symbols[Signs::RELATIONS.iter().position(|&s| s == signs).unwrap()])
}

/// `Σ letterᵢ · atⁱ`
fn sum(letter: char, degree: usize, at: &str) -> String {
    (0..degree)
        .rfold(format!("{letter}{degree}"), |high, i| format!("(+ {letter}{i} (* {at} {high}))"))
}

/// The first of `q0, q1, …` that is not zero gives the sign just beside `x`. This is proved below.
fn first_nonzero(degree: usize, signs: Signs, side: Side) -> String {
    (0..=degree).rfold(relation("0.0", signs), |later, i| {
        let signs = if i % 2 == 1 { signs * side.sign() } else { signs };
        format!("(ite (= q{i} 0.0) {later} {})", relation(&format!("q{i}"), signs))
    })
}

impl Prover {
    fn new() -> Prover {
        let mut names = Names::default();
        parse_with(
            "a + b + c + s + x + p0 + p1 + p2 + p3 + p4 + q0 + q1 + q2 + q3 + q4 > 0",
            &mut names,
        );
        Prover { z3: Z3::start(), names }
    }

    fn poly(&mut self, text: &str) -> Poly {
        parse_poly(text, &mut self.names)
    }

    fn x(&self) -> Var {
        var(&self.names, "x")
    }

    fn smt(&self, formula: &Formula) -> String {
        print(formula, &self.names, Notation::Smt2)
    }

    /// Looks for a case of `given` in which the two terms differ.
    fn refute(&mut self, given: &str, left: &str, right: &str) -> Verdict {
        let names: Vec<String> = self.names.vars().map(|x| self.names.name(x).to_owned()).collect();
        self.z3.solve(&names, &format!("(and {given} (xor {left} {right}))"), LIMIT)
    }

    fn root(&mut self, slope: Option<Slope>) -> Root {
        let [a, b, c] = ["a", "b", "c"].map(|name| self.poly(name));
        slope.map_or(Root::Linear { b: b.clone(), c: c.clone() }, |slope| Root::Quadratic {
            a,
            b,
            c,
            slope,
        })
    }

    fn apply(&mut self, case: &Case) -> Formula {
        let terms: Vec<String> = (0..=case.degree).map(|i| format!("p{i}*x^{i}")).collect();
        let target = Formula::atom(&self.poly(&terms.join(" + ")), case.signs);
        Substitution::new(self.x(), &case.point, case.lead, case.options).formula(&target)
    }

    /// Looks for a case in which `result` is not what the target says at the point.
    fn refute_result(&mut self, case: &Case, result: &Formula) -> Verdict {
        let (&Case { degree, signs, .. }, result) = (case, self.smt(result));
        let meaning = match &case.point {
            TestPoint::Infinity(side) => {
                let beyond = relation("(- t m)", side.sign().into());
                let target = relation(&sum('p', degree, "t"), signs);
                let far = format!("(exists ((m Real)) (forall ((t Real)) (=> {beyond} {target})))");
                return self.refute("true", &result, &far);
            }
            TestPoint::At(Root::Quadratic { slope: Slope::Either, .. }) => {
                // The other root is x - s/a. Multiplying by an even power of a keeps the sign.
                let term =
                    |i| format!("(* q{i}{}{})", " (- s)".repeat(i), " a".repeat(MAX_DEGREE - i));
                let other = format!("(+ 0.0 {})", (0..=degree).map(term).collect::<String>());
                format!("(or {} {})", relation("q0", signs), relation(&other, signs))
            }
            TestPoint::At(_) => relation("q0", signs),
            TestPoint::Beside(_, side) => first_nonzero(degree, signs, *side),
        };
        self.refute_at_root(case, &expanded_target(degree), &result, &meaning)
    }

    /// For `count` of the factors `p1 t + p0`, `p2 t + p3` and `t + p4`, whose values at `x` are `q0`, `q1` and `q2`.
    fn refute_product(&mut self, case: &Case, count: usize, result: &Formula) -> Verdict {
        let sign = |(value, slope): &(&str, &str)| {
            let sign_of = |term: &str, at_zero: &str| {
                format!("(ite (> {term} 0.0) 1.0 (ite (< {term} 0.0) (- 1.0) {at_zero}))")
            };
            let nearby = match case.point {
                TestPoint::Beside(_, Side::Above) => sign_of(slope, "0.0"),
                TestPoint::Beside(_, Side::Below) => sign_of(&format!("(- {slope})"), "0.0"),
                _ => "0.0".into(),
            };
            sign_of(value, &nearby)
        };
        let signs: String =
            [("q0", "p1"), ("q1", "p2"), ("q2", "1.0")][..count].iter().map(sign).collect();
        let factors = "(p0 (- q0 (* p1 x))) (p3 (- q1 (* p2 x))) (p4 (- q2 x))";
        self.refute_at_root(
            case,
            factors,
            &self.smt(result),
            &relation(&format!("(* {signs})"), case.signs),
        )
    }

    /// `target` binds the coefficients of the target.
    fn refute_at_root(
        &mut self,
        case: &Case,
        target: &str,
        result: &str,
        meaning: &str,
    ) -> Verdict {
        let lead = case.lead;
        let (given, root) = match case.point.root() {
            Some(Root::Quadratic { slope, .. }) => {
                let slopes = if *slope == Slope::Falling { Signs::LE } else { Signs::GE };
                let given = format!("(and {} {})", relation("a", lead), relation("s", slopes));
                (given, "(b (- s (* 2.0 a x))) (c (- (* a x x) (* s x)))")
            }
            _ => (relation("b", lead), "(c (- (* b x)))"),
        };
        self.refute(&given, &format!("(let ({root} {target}) {result})"), meaning)
    }

    fn cases(&mut self, degree: usize) -> Vec<Case> {
        let mut points = SIDES.map(TestPoint::Infinity).to_vec();
        for root in [None, Some(Slope::Falling), Some(Slope::Rising)].map(|slope| self.root(slope))
        {
            points.extend(SIDES.map(|side| TestPoint::Beside(root.clone(), side)));
            points.push(TestPoint::At(root));
        }
        points.push(TestPoint::At(self.root(Some(Slope::Either))));
        let mut cases = Vec::new();
        for point in points {
            let leads = if point.root().is_some() { &LEADS[..] } else { &LEADS[..1] };
            let reducible = degree >= 2 && matches!(point.root(), Some(Root::Quadratic { .. }));
            for (&lead, signs) in
                leads.iter().flat_map(|lead| Signs::RELATIONS.map(|signs| (lead, signs)))
            {
                for reduce in [false, true].into_iter().take(1 + usize::from(reducible)) {
                    let options = Options { reduce, ..Options::default() };
                    cases.push(Case { point: point.clone(), lead, degree, signs, options });
                }
            }
        }
        cases
    }
}

/// Bindings of `p0, p1, …` to the coefficients of `Σ qᵢ (t - x)ⁱ`.
fn expanded_target(degree: usize) -> String {
    let binomial = |n: usize, k: usize| (0..k).fold(1, |b, i| b * (n - i) / (i + 1));
    let binding = |k: usize| {
        let term = |i: usize| format!("(* {}.0 q{i}{})", binomial(i, k), " (- x)".repeat(i - k));
        format!("(p{k} (+ 0.0 {}))", (k..=degree).map(term).collect::<String>())
    };
    (0..=degree).map(binding).collect()
}

fn prove_substitutions(degrees: RangeInclusive<usize>, chosen: impl Fn(&Case) -> bool) {
    let mut prover = Prover::new();
    for degree in degrees {
        for case in prover.cases(degree).into_iter().filter(&chosen) {
            let result = prover.apply(&case);
            assert_eq!(prover.refute_result(&case, &result), Verdict::Unsat, "{case:?}");
        }
    }
}

#[test]
#[ignore = "needs z3"]
fn every_test_point_is_right_up_to_degree_two() {
    prove_substitutions(0..=2, |_| true);
}

/// The default puts a square root into each factor of an inequality apart.
#[test]
#[ignore = "needs z3"]
fn a_root_goes_into_the_factors_of_a_product_apart() {
    let mut prover = Prover::new();
    let factors = ["p1*x + p0", "p2*x + p3", "x + p4"].map(|text| prover.poly(text));
    assert_eq!(factors.len(), tuning::MAX_SPLIT_FACTORS);
    let mut split = 0;
    for (case, count) in prover.cases(1).into_iter().flat_map(|c| [(c.clone(), 2), (c, 3)]) {
        let (x, options) = (prover.x(), Options { factor: true, ..case.options });
        let product = factors[..count].iter().fold(Poly::one(), |product, f| product * f);
        let target = Formula::atom(&product, case.signs);
        let substitution = Substitution::new(x, &case.point, case.lead, options);
        let Some(atom) = target.as_atom().filter(|a| substitution.factors_apart(a).is_some())
        else {
            continue;
        };
        let verdict = prover.refute_product(&case, count, &substitution.atom(atom));
        assert_eq!(verdict, Verdict::Unsat, "{count} factors, {case:?}");
        split += 1;
    }
    assert_eq!(split, 2 * 3 * LEADS.len() * 4 * 2, "either root, at or beside it, in each order");
}

/// Z3 takes minutes over the off-roots and infinities at these degrees.
#[test]
#[ignore = "needs z3"]
fn every_root_is_right_for_cubics_and_quartics() {
    prove_substitutions(3..=MAX_DEGREE, |case| matches!(case.point, TestPoint::At(_)));
}

#[test]
#[ignore = "needs z3"]
fn the_first_coefficient_that_is_not_zero_gives_the_sign_nearby() {
    let mut prover = Prover::new();
    for (degree, side) in (0..=2).flat_map(|degree| SIDES.map(|side| (degree, side))) {
        for signs in Signs::RELATIONS {
            let target =
                relation(&sum('q', degree, if side == Side::Below { "(- e)" } else { "e" }), signs);
            let near = format!(
                "(exists ((d Real)) (and (> d 0.0) (forall ((e Real)) (=> (< 0.0 e d) {target}))))"
            );
            assert_eq!(
                prover.refute("true", &first_nonzero(degree, signs, side), &near),
                Verdict::Unsat
            );
        }
    }
}

#[test]
#[ignore = "needs z3"]
fn flipping_one_sign_fails_the_proof() {
    let mut prover = Prover::new();
    for case in prover
        .cases(1)
        .into_iter()
        .filter(|case| case.lead == Signs::NE && case.point.root().is_some())
    {
        let result = prover.apply(&case);
        for flipped in 0..result.size() {
            let mut index = 0..;
            let faulty = result.map_atoms(&mut |atom| {
                if index.next() == Some(flipped) { atom.negated() } else { atom.clone() }.into()
            });
            assert_eq!(
                prover.refute_result(&case, &faulty),
                Verdict::Sat,
                "atom {flipped} of {case:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs z3"]
fn the_rewrites_are_right() {
    let mut prover = Prover::new();
    let x = prover.x();
    let mut assert_same = |given: &str, text: &str, rewrite: &dyn Fn(&Formula) -> Formula| {
        for signs in Signs::RELATIONS {
            let before = Formula::atom(&prover.poly(text), signs);
            let (left, right) = (prover.smt(&before), prover.smt(&rewrite(&before)));
            assert_eq!(prover.refute(given, &left, &right), Verdict::Unsat, "{left} and {right}");
        }
    };
    for n in 1..=5 {
        assert_same("true", &format!("x^{n}*(p1*x + p0)"), &|f| unpower(f, Some(x)));
        assert_same("true", &format!("x^{n}*a^2*b^3*(p1*x + p0)"), &|f| unpower(f, None));
    }
    assert_same("true", "x*a*b*c*s*q0^3*q1^2*(p1 + p0)", &|f| unpower(f, None));
    let equation = parse_with("a*x^2 + b*x + c = 0", &mut Prover::new().names);
    let on_equation = "(and (distinct a 0.0) (= (+ (* a x x) (* b x) c) 0.0))";
    assert_same(on_equation, "p3*x^3 + p0", &|f| reduced(f, equation.as_atom().unwrap(), x));
    for (d, signs) in (2..=3).flat_map(|d| Signs::RELATIONS.map(|signs| (d, signs))) {
        let target = Formula::atom(&prover.poly(&format!("p1*x^{d} + p0")), signs);
        let body = Formula::and([target, parse_with(&format!("x^{d} < c"), &mut prover.names)]);
        let [left, right] =
            [shifted(&body, x, d), body].map(|f| prover.smt(&Formula::exists(vec![x], f)));
        assert_eq!(prover.refute("true", &left, &right), Verdict::Unsat, "{left} and {right}");
    }
}

/// The verdict on each of the exported obligations.
fn verdicts(z3: &mut Z3, claims: &[Claim], names: &Names) -> Vec<Verdict> {
    let script = obligations(claims, names);
    script.split("(reset)").map(|part| z3.ask(&format!("(reset){part}"), LIMIT)).collect()
}

/// This covers the choice of test points, their guards, and the techniques that drop some of them.
#[test]
#[ignore = "needs z3"]
fn the_obligations_of_symbolic_problems_hold_and_their_negations_do_not() {
    let mut z3 = Z3::start();
    let pairs =
        ["=", "!=", "<", "<="].into_iter().flat_map(|r| ["=", "!=", ">", ">="].map(|s| (r, s)));
    for ((first, second), strategy) in
        pairs.flat_map(|pair| [(pair, Strategy::General), (pair, Strategy::Vs)])
    {
        let mut names = Names::default();
        let formula = parse_with(
            &format!("exists x. a*x^2 + b*x + c {first} 0 and x {second} 0"),
            &mut names,
        );
        let settings = Settings { strategy, recording: Recording::Bounded, ..Settings::default() };
        let mut claims =
            claims(&Budget::default().run(|| eliminate(&formula, &settings)).unwrap().derivation);
        assert!(
            verdicts(&mut z3, &claims, &names).iter().all(|&v| v == Verdict::Unsat),
            "{claims:?}"
        );
        claims[0].after = claims[0].after.negated();
        assert_eq!(verdicts(&mut z3, &claims[..1], &names), [Verdict::Sat]);
    }
}
