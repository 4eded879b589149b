//! The middle of a substitution, in the paper's form: what an atom is at a test point, the rule that
//! says so without a root, ε or ∞, and the rule with its parts put in. It is worked out anew from the
//! atom and the point, so it has none of the engine's short cuts, and serves saved files too.

use super::pen::surd_of;
use super::shape::{Shape, and, or};
use crate::algebra::{Int, Monomial, Poly, Sign, Signs, Term, Var};
use crate::derivation::Reason;
use crate::logic::{Atom, Connective, Names};
use crate::syntax::{Notation, Radical, Surd};
use crate::vs::{self, Root, Side, TestPoint};

/// Beyond this many terms in all, a rule with its parts put in is no longer read.
const MOST_TERMS: usize = 60;

/// One line of an explanation: a word for the margin, mathematics, and a remark.
#[derive(Clone, Debug)]
pub struct Gloss {
    pub word: &'static str,
    pub math: Vec<Shape>,
    pub remark: String,
}

fn gloss(
    word: &'static str,
    math: impl IntoIterator<Item = Shape>,
    remark: impl Into<String>,
) -> Gloss {
    Gloss { word, math: math.into_iter().collect(), remark: remark.into() }
}

/// A polynomial under a letter that no variable has.
#[derive(Clone)]
struct Part {
    symbol: Shape,
    value: Shape,
}

impl Part {
    /// `letters` are tried in turn, and then the first with primes.
    fn new(letters: &str, suffix: &str, value: &Poly, names: &Names) -> Part {
        let primed = (1..).map(|n| format!("{}{suffix}{}", &letters[..1], "'".repeat(n)));
        let mut all = letters.chars().map(|letter| format!("{letter}{suffix}")).chain(primed);
        let name = all.find(|name| names.vars().all(|x| names.name(x) != name)).unwrap_or_default();
        Part { symbol: Shape::Symbol(name), value: Shape::Poly(value.clone()) }
    }

    fn definition(&self) -> Shape {
        Shape::Compare([self.symbol.clone(), self.value.clone()].into(), Signs::EQ)
    }
}

/// A rule is written once over the letters, and once over their values.
type Reading = fn(&Part) -> &Shape;
const LETTERS: Reading = |part| &part.symbol;
const VALUES: Reading = |part| &part.value;

fn rule(name: &str, parts: &[Part], write: impl Fn(Reading) -> Shape) -> Vec<Gloss> {
    let filled = Some(write(VALUES)).filter(|filled| filled.terms() <= MOST_TERMS);
    let lines = [
        gloss("  where", parts.iter().map(Part::definition), ""),
        gloss("  rule", [write(LETTERS)], name),
    ];
    lines.into_iter().chain(filled.map(|filled| gloss("  gives", [filled], ""))).collect()
}

/// `p` at a root of degree 1 or 2: `(A + B·√c)/dⁿ`, or `N/dⁿ`.
struct Value {
    /// `A`, `B` and `c`, or just `N`.
    parts: Vec<Part>,
    /// `d` and `n`, unless `d` is a number, which is positive.
    below: Option<(Part, u32)>,
    /// It stands for both roots.
    is_either: bool,
}

impl Value {
    fn of(p: &Poly, x: Var, Surd { middle, radical, below }: &Surd, names: &Names) -> Value {
        let (b, c) = radical.as_ref().map_or(
            (Poly::zero(), Poly::zero()),
            |Radical { sign, size, radicand }| {
                (if *sign == Sign::Negative { -size } else { size.clone() }, radicand.clone())
            },
        );
        let (plain, factor) =
            vs::expand(p, x, &vs::Surd { a: middle.clone(), b, c: c.clone(), d: below.clone() });
        let part = |letters, value: &Poly| Part::new(letters, "", value, names);
        Value {
            parts: match radical {
                Some(_) => vec![part("AU", &plain), part("BV", &factor), part("cDW", &c)],
                None => vec![part("NM", &plain)],
            },
            below: (!below.is_constant() && p.mentions(x))
                .then(|| (part("dq", below), p.degree(x))),
            is_either: radical.as_ref().is_some_and(|own| own.sign == Sign::Zero),
        }
    }

    fn all_parts(&self) -> Vec<Part> {
        self.parts.iter().chain(self.below.iter().map(|(d, _)| d)).cloned().collect()
    }

    fn written(&self) -> Shape {
        let above = match &self.parts[..] {
            [a, b, c] => {
                let radical = b.symbol.times(&Shape::Sqrt(c.symbol.clone().into()));
                Shape::Sum([a.symbol.clone(), radical].into(), Sign::Positive)
            }
            parts => parts[0].symbol.clone(),
        };
        match &self.below {
            Some((d, n)) => Shape::Fraction([above, d.symbol.power(*n)].into()),
            None => above,
        }
    }

    /// The denominator, if its sign can turn the relation round.
    fn odd(&self, signs: Signs) -> Option<&Part> {
        self.below.as_ref().filter(|(_, n)| n % 2 == 1 && signs != -signs).map(|(d, _)| d)
    }

    fn rule_name(&self, signs: Signs) -> String {
        let name = match self.parts.len() {
            1 => "fraction",
            _ if self.is_either => "square root, for either sign of it",
            _ => "square root",
        };
        let parity = match (&self.below, self.odd(signs)) {
            (None, _) => "",
            (_, Some(_)) => "; the denominator's power is odd, so its sign counts",
            _ if signs == -signs => "; a denominator makes no zero",
            _ => "; the denominator's power is even, so it is positive",
        };
        format!("{name}{parity}")
    }

    fn has(&self, signs: Signs, read: Reading) -> Shape {
        let signed = |part: &Part| {
            self.odd(signs).map_or_else(|| read(part).clone(), |d| read(part).times(read(d)))
        };
        let [a, b, c] = &self.parts[..] else { return signed(&self.parts[0]).is(signs) };
        let norm =
            Shape::Sum([read(a).power(2), read(b).power(2).times(read(c))].into(), Sign::Negative);
        let (a, b, strict, weak) = (signed(a), signed(b), signs & Signs::NE, signs | Signs::EQ);
        match (signs, self.is_either) {
            (Signs::EQ, true) => norm.is(signs),
            (Signs::NE, true) => or([a.is(signs), norm.is(signs)]),
            (_, true) => or([a.is(signs), norm.is(Signs::LT | (signs & Signs::EQ))]),
            (Signs::EQ, _) => and([a.times(&b).is(Signs::LE), norm.is(signs)]),
            (Signs::NE, _) => or([a.times(&b).is(Signs::GT), norm.is(signs)]),
            (Signs::LT | Signs::GT, _) => or([
                and([a.is(strict), norm.is(Signs::GT)]),
                and([b.is(weak), or([a.is(strict), norm.is(Signs::LT)])]),
            ]),
            _ => or([and([a.is(weak), norm.is(Signs::GE)]), and([b.is(weak), norm.is(Signs::LE)])]),
        }
    }

    fn glosses(&self, signs: Signs) -> Vec<Gloss> {
        if self
            .parts
            .iter()
            .take(2)
            .all(|part| matches!(&part.value, Shape::Poly(p) if p.is_zero()))
        {
            return vec![gloss("  is", [Shape::Poly(Poly::zero()).is(signs)], "at its own root")];
        }
        let reading = gloss("  is", [self.written().is(signs)], "");
        [
            vec![reading],
            rule(&self.rule_name(signs), &self.all_parts(), |read| self.has(signs, read)),
        ]
        .concat()
    }
}

/// The first of `count` things that is not zero decides. `has` says that one of them has some signs, and
/// `turn` by which sign it counts.
fn first_nonzero(
    count: usize,
    signs: Signs,
    turn: impl Fn(usize) -> Sign,
    has: impl Fn(usize, Signs) -> Shape,
) -> Shape {
    match signs {
        Signs::EQ => Shape::Junction(Connective::And, (0..count).map(|i| has(i, signs)).collect()),
        Signs::NE => Shape::Junction(Connective::Or, (0..count).map(|i| has(i, signs)).collect()),
        _ => (0..count - 1).rfold(has(count - 1, signs * turn(count - 1)), |later, i| {
            or([has(i, (signs & Signs::NE) * turn(i)), and([has(i, Signs::EQ), later])])
        }),
    }
}

fn alternating(side: Side, n: usize) -> Sign {
    if n % 2 == 1 { side.sign() } else { Sign::Positive }
}

/// At an infinity; and beside a root, for `=` and `≠`.
fn by_coefficients((poly, signs): (&Poly, Signs), x: Var, side: Side, names: &Names) -> Vec<Gloss> {
    let coefficients = poly.coefficients(x);
    let highest_first = coefficients.iter().enumerate().rev();
    let parts: Vec<Part> =
        highest_first.map(|(n, c)| Part::new("ak", &n.to_string(), c, names)).collect();
    let name = match side {
        _ if signs == -signs => "only the zero polynomial vanishes on an interval",
        Side::Below => {
            "infinity: the highest coefficient that is not zero decides, and an odd power turns its sign"
        }
        Side::Above => "infinity: the highest coefficient that is not zero decides",
    };
    let turn = |i| alternating(side, parts.len() - 1 - i);
    let term = |(part, n): (&Part, u32)| {
        if n == 0 {
            part.symbol.clone()
        } else {
            part.symbol.times(&Shape::Poly(Poly::var(x)).power(n))
        }
    };
    let terms = parts.iter().zip((0..parts.len() as u32).rev()).map(term);
    let whole = terms.reduce(|sum, own| Shape::Sum([sum, own].into(), Sign::Positive));
    let rule = rule(name, &parts, |read| {
        first_nonzero(parts.len(), signs, turn, |i, signs| read(&parts[i]).is(signs))
    });
    [vec![gloss("  is", whole.map(|own| own.is(signs)), "")], rule].concat()
}

fn by_derivatives(
    (poly, signs): (&Poly, Signs),
    x: Var,
    (root, side): (&Root, Side),
    names: &Names,
) -> Vec<Gloss> {
    let next = |p: &Poly| p.mentions(x).then(|| p.derivative(x));
    let polys: Vec<Poly> = std::iter::successors(Some(poly.clone()), next).collect();
    let parts: Vec<Part> = polys
        .iter()
        .enumerate()
        .map(|(n, p)| Part::new("pfgh", &"'".repeat(n), p, names))
        .collect();
    let write = |has: &dyn Fn(usize, Signs) -> Shape| {
        first_nonzero(parts.len(), signs, |n| alternating(side, n), has)
    };
    let name = "off-root: the first of these that is not zero at the root decides";
    let mut lines = vec![
        gloss("  is", [parts[0].symbol.is(signs)], "just beside the root"),
        gloss("  where", parts.iter().map(Part::definition), ""),
        gloss("  rule", [write(&|n, signs| parts[n].symbol.is(signs))], name),
    ];
    let Ok(surd) = surd_of(root) else { return lines };
    let values: Vec<Value> = polys.iter().map(|p| Value::of(p, x, &surd, names)).collect();
    for (part, value) in parts.iter().zip(&values).take(polys.len() - 1) {
        let (written, parts) = match value.all_parts() {
            parts if parts.len() == 1 => (parts[0].value.clone(), Vec::new()),
            parts => (value.written(), parts),
        };
        let at_root = Shape::Compare([part.symbol.clone(), written].into(), Signs::EQ);
        let scaled = if surd.below.is_constant() && surd.below != Poly::one() {
            "up to a positive factor"
        } else {
            ""
        };
        lines.push(gloss(
            "  at root",
            [at_root].into_iter().chain(parts.iter().map(Part::definition)),
            scaled,
        ));
    }
    let filled = write(&|n, signs| {
        if polys[n].mentions(x) { values[n].has(signs, VALUES) } else { parts[n].value.is(signs) }
    });
    lines.extend((filled.terms() <= MOST_TERMS).then(|| gloss("  gives", [filled], "")));
    lines
}

/// Empty where a polynomial is simply put in, and at the root of a cubic.
pub fn substitution(atom: &Atom, x: Var, point: &TestPoint, names: &Names) -> Vec<Gloss> {
    // As on paper, the highest power of `x` has a plus sign.
    let is_turned =
        atom.poly().coefficients(x).last().is_some_and(|own| own.leading_sign() == Sign::Negative);
    let (poly, signs) =
        if is_turned { (-atom.poly(), -atom.signs()) } else { (atom.poly().clone(), atom.signs()) };
    match point {
        TestPoint::Infinity(side) => by_coefficients((&poly, signs), x, *side, names),
        TestPoint::Beside(_, side) if signs == -signs => {
            by_coefficients((&poly, signs), x, *side, names)
        }
        TestPoint::Beside(root, side) => by_derivatives((&poly, signs), x, (root, *side), names),
        TestPoint::At(root) => match surd_of(root) {
            Ok(surd) if surd.radical.is_some() || surd.below != Poly::one() => {
                Value::of(&poly, x, &surd, names).glosses(signs)
            }
            _ => Vec::new(),
        },
    }
}

/// `x = …`, for LaTeX. `surd` is the point's root, if it has one.
pub fn test_point(x: Var, point: &TestPoint, surd: Option<&Surd>) -> Gloss {
    let (poly, symbol) =
        (|p: &Poly| Shape::Poly(p.clone()), |name: &str| Shape::Symbol(name.into()));
    let written = |Surd { middle, radical, below }: &Surd| {
        let above = radical.as_ref().map_or(poly(middle), |Radical { sign, size, radicand }| {
            let root = Shape::Sqrt(poly(radicand).into());
            let root = if *size == Poly::one() { root } else { poly(size).times(&root) };
            match (middle.is_zero(), sign) {
                (true, Sign::Positive) => root,
                _ => Shape::Sum(
                    [if middle.is_zero() { symbol("") } else { poly(middle) }, root].into(),
                    *sign,
                ),
            }
        });
        if *below == Poly::one() { above } else { Shape::Fraction([above, poly(below)].into()) }
    };
    let value = match (point, surd.map(written)) {
        (TestPoint::Beside(_, side), Some(root)) => {
            Shape::Sum([root, symbol("\\varepsilon")].into(), side.sign())
        }
        (_, Some(root)) => root,
        (TestPoint::Infinity(Side::Above), None) => symbol("+\\infty"),
        (_, None) => symbol("-\\infty"),
    };
    gloss("test point", [Shape::Compare([poly(&Poly::var(x)), value].into(), Signs::EQ)], "")
}

/// For the power of `x` that divides an atom, if there is one.
pub fn unpowering(atom: &Atom, x: Var, names: &Names) -> Vec<Gloss> {
    let (n, signs) = (atom.poly().monomial_content().degree(x), atom.signs());
    let power =
        Poly::from_terms(vec![Term { coefficient: Int::ONE, monomial: Monomial::power(x, n) }]);
    let Some(rest) = atom.poly().divided_by(&power).filter(|_| n > 0) else { return Vec::new() };
    let (p, x) = (Part::new("pfgh", "", &rest, names), Shape::Poly(Poly::var(x)));
    let (is_odd, positive) = (n % 2 == 1 && signs != -signs, Signs::GT | (signs & Signs::EQ));
    let name = match (signs == -signs, is_odd) {
        (true, _) => "unpower: a product is zero just if a factor is",
        (_, true) => "unpower: an odd power has the sign of its base",
        (_, false) => "unpower: an even power is positive unless its base is zero",
    };
    let write = |read: Reading| match is_odd {
        true => or([
            and([x.is(positive), read(&p).is(signs)]),
            and([x.is(-positive), read(&p).is(-signs)]),
        ]),
        false if signs.contains(Sign::Zero) => or([x.is(Signs::EQ), read(&p).is(signs)]),
        false => and([x.is(Signs::NE), read(&p).is(signs)]),
    };
    [
        vec![gloss("  is", [x.power(n).times(&p.symbol).is(signs)], "")],
        rule(name, std::slice::from_ref(&p), write),
    ]
    .concat()
}

pub fn reason(reason: &Reason, names: &Names) -> Vec<Gloss> {
    let proof = |lines: &[String]| {
        lines
            .iter()
            .enumerate()
            .map(|(i, line)| gloss(if i == 0 { "  proof" } else { "" }, [], line))
            .collect()
    };
    let multiples = match reason {
        Reason::Argument(own) => return proof(&own.prose(names, Notation::Text).indented()),
        Reason::Lines(lines) => return proof(lines),
        Reason::Words(words) => return vec![gloss("  since", [], words)],
        Reason::Sum(multiples) => multiples,
    };
    let (mut lines, mut sum, mut signs) = (Vec::new(), Poly::zero(), Signs::EQ);
    for (weight, own) in multiples {
        let multiple =
            Shape::Poly(Poly::constant(weight.clone())).times(&Shape::Poly(own.poly.clone()));
        lines.push(gloss(
            if lines.is_empty() { "  add" } else { "" },
            [multiple.is(own.signs)],
            "",
        ));
        sum = sum + own.poly.scaled(weight);
        signs = if signs == Signs::GT || own.is_equation() { signs } else { own.signs };
    }
    let remark = if sum.is_constant() { "which is false, so these cannot all hold" } else { "" };
    lines.push(gloss("  sum", [Shape::Poly(sum).is(signs)], remark));
    lines
}
