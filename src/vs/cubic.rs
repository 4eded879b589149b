//! Roots of degree 3 (Weispfenning, 1994; Košta, 2016). A root is named by the signs of the
//! derivatives there. An atom is reduced to degree 2, and the roots of that, which the paper's rules
//! can substitute, are compared with the cubic's.

use super::substitute::is;
use super::{Options, Root, Slope, Substitution, TestPoint};
use crate::algebra::{Int, Poly, Signs, Var, discriminant};
use crate::logic::Formula;

/// The signs of the derivatives at a root of a cubic whose leading coefficient is positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ThomEncoding {
    /// `f' ≥ 0` and `f'' ≤ 0`
    Left,
    /// `f' ≤ 0`
    Middle,
    /// `f' ≥ 0` and `f'' ≥ 0`
    Right,
}

impl ThomEncoding {
    pub fn shape(self) -> &'static str {
        match self {
            ThomEncoding::Left => "rises and is concave",
            ThomEncoding::Middle => "falls",
            ThomEncoding::Right => "rises and is convex",
        }
    }

    pub fn root_name(self) -> &'static str {
        match self {
            ThomEncoding::Left => "left root",
            ThomEncoding::Middle => "middle root",
            ThomEncoding::Right => "right root",
        }
    }
}

/// The one root with this encoding.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cubic {
    /// From the constant up. The last must be positive.
    pub coefficients: [Poly; 4],
    pub encoding: ThomEncoding,
}

/// The conjunction, whose second part is built only if it can matter.
fn when(guard: Formula, then: impl FnOnce() -> Formula) -> Formula {
    if guard.is_false() { guard } else { Formula::and([guard, then()]) }
}

impl Cubic {
    pub fn polynomial(&self, x: Var) -> Poly {
        Poly::from_coefficients(x, &self.coefficients)
    }

    /// A single real root lies on the side of the inflection point that the value there tells.
    pub fn exists(&self) -> Formula {
        let [d, c, b, a] = &self.coefficients;
        let times = |n: i32, p: Poly| p.scaled(&Int::from(n));
        let inflection = times(2, b.pow(3)) - times(9, a * b * c) + times(27, a * a * d);
        let all_real = is(&discriminant(&self.polynomial(Var::SPARE), Var::SPARE), Signs::GE);
        match self.encoding {
            ThomEncoding::Left => Formula::or([all_real, is(&inflection, Signs::GE)]),
            ThomEncoding::Middle => all_real,
            ThomEncoding::Right => Formula::or([all_real, is(&inflection, Signs::LE)]),
        }
    }

    /// `x − root` has one of `signs`, which are those of `<`, `≤` or `=`.
    fn compared(&self, x: Var, signs: Signs) -> Formula {
        let f = self.polynomial(x);
        let (slope, bend) = (f.derivative(x), f.derivative(x).derivative(x));
        let all =
            |value, rise, turn| Formula::and([is(&f, value), is(&slope, rise), is(&bend, turn)]);
        let falling = |value| all(value, Signs::LE, Signs::ANY);
        match (self.encoding, signs) {
            (ThomEncoding::Left, Signs::EQ) => all(signs, Signs::GE, Signs::LE),
            (ThomEncoding::Middle, Signs::EQ) => falling(signs),
            (ThomEncoding::Right, Signs::EQ) => all(signs, Signs::GE, Signs::GE),
            (ThomEncoding::Left, _) => all(signs, -signs, signs),
            (ThomEncoding::Middle, _) => {
                Formula::or([all(Signs::ANY, Signs::GT, Signs::LT), falling(-signs)])
            }
            (ThomEncoding::Right, _) => all(!signs, !signs, !signs).negated(),
        }
    }

    /// `p` has one of `signs` at the root.
    pub fn substitute(&self, x: Var, p: &Poly, signs: Signs, options: Options) -> Formula {
        let rest = p.pseudo_remainder(&self.polynomial(x), x).0.primitive();
        let at = Comparison { cubic: self, x, options };
        match signs {
            Signs::EQ => at.is_zero(&rest),
            Signs::LT => at.is_negative(&rest),
            Signs::GT => at.is_negative(&-rest),
            _ => self.substitute(x, &rest, !signs, options).negated(),
        }
    }
}

/// The sign of a polynomial of degree 2 at most, from where its roots lie beside the cubic's.
struct Comparison<'a> {
    cubic: &'a Cubic,
    x: Var,
    options: Options,
}

impl Comparison<'_> {
    /// `root` less the cubic's root has one of `signs`, given these of its leading coefficient.
    fn lies(&self, root: Root, lead: Signs, signs: Signs) -> Formula {
        if signs == Signs::GT {
            return self.lies(root, lead, Signs::LE).negated();
        }
        let condition = self.cubic.compared(self.x, signs);
        Substitution::new(self.x, &TestPoint::At(root), lead, self.options).formula(&condition)
    }

    fn is_negative(&self, p: &Poly) -> Formula {
        let (lead, lower) = (p.leading_coefficient(self.x), || p.reductum(self.x));
        let with_lead = |sign: Signs| match &p.coefficients(self.x)[..] {
            [c, b] => self.lies(Root::Linear { b: b.clone(), c: c.clone() }, sign, sign),
            [c, b, a] => {
                let root =
                    |slope| Root::Quadratic { a: a.clone(), b: b.clone(), c: c.clone(), slope };
                let after_fall = || self.lies(root(Slope::Falling), sign, Signs::LT);
                let before_rise = || self.lies(root(Slope::Rising), sign, Signs::GT);
                let real = root(Slope::Rising).is_real();
                match sign {
                    Signs::GT => when(real, || Formula::and([after_fall(), before_rise()])),
                    _ => when(real, || Formula::or([after_fall(), before_rise()]).negated())
                        .negated(),
                }
            }
            _ => Formula::constant(sign == Signs::LT),
        };
        let cases = [Signs::GT, Signs::LT].map(|sign| when(is(&lead, sign), || with_lead(sign)));
        let vanishes = Formula::and([is(&lead, Signs::EQ), Formula::constant(p.mentions(self.x))]);
        Formula::or(cases.into_iter().chain([when(vanishes, || self.is_negative(&lower()))]))
    }

    fn is_zero(&self, p: &Poly) -> Formula {
        let roots = match &p.coefficients(self.x)[..] {
            [c, b] => vec![Root::Linear { b: b.clone(), c: c.clone() }],
            [c, b, a] => [Slope::Falling, Slope::Rising]
                .map(|slope| Root::Quadratic { a: a.clone(), b: b.clone(), c: c.clone(), slope })
                .into(),
            _ => return is(p, Signs::EQ),
        };
        let lead = p.leading_coefficient(self.x);
        let meets = |root: Root| when(root.is_real(), || self.lies(root, Signs::NE, Signs::EQ));
        Formula::or([
            when(is(&lead, Signs::NE), || Formula::or(roots.into_iter().map(meets))),
            when(is(&lead, Signs::EQ), || self.is_zero(&p.reductum(self.x))),
        ])
    }
}
