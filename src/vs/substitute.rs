//! What an atom says at a test point, without division, square roots, ε or ∞.

use std::sync::Arc;

use super::{Options, Root, Side, Slope, Surd, TestPoint};
use crate::algebra::{Poly, Sign, Signs, Var, factor};
use crate::budget::tuning;
use crate::logic::{Atom, Formula};

/// `x := point`. Its results are right wherever the point's guard holds.
pub struct Substitution<'a> {
    x: Var,
    point: &'a TestPoint,
    /// The root with its value, computed once.
    root: Option<(&'a Root, Surd)>,
    /// The signs that the root's leading coefficient may have.
    lead: Signs,
    options: Options,
}

pub(super) fn is(p: &Poly, signs: Signs) -> Formula {
    Formula::atom(p, signs)
}

/// What holds for every small enough positive value of the spare variable.
pub fn just_above_zero(formula: &Formula) -> Formula {
    let point = TestPoint::Beside(Root::Linear { b: Poly::one(), c: Poly::zero() }, Side::Above);
    Substitution::new(Var::SPARE, &point, Signs::GT, Options::default()).formula(formula)
}

impl<'a> Substitution<'a> {
    pub fn new(x: Var, point: &'a TestPoint, lead: Signs, options: Options) -> Self {
        let root = point.root().and_then(|root| Some((root, root.surd()?)));
        Substitution { x, point, root, lead, options }
    }

    /// Also under quantifiers.
    pub fn formula(&self, formula: &Formula) -> Formula {
        formula.map_atoms_of(self.x, &mut |atom| self.atom(atom))
    }

    pub fn atom(&self, atom: &Atom) -> Formula {
        match self.factors_apart(atom) {
            Some(factors) => self.product(&factors, atom.signs()),
            None => self.polynomial(atom.poly(), atom.signs()),
        }
    }

    /// The factors of an atom, if the point goes into each by itself.
    pub fn factors_apart(&self, atom: &Atom) -> Option<Arc<[(Poly, u32)]>> {
        let is_irrational = match self.point.root() {
            Some(Root::Quadratic { slope, .. }) => *slope != Slope::Either,
            root => matches!(root, Some(Root::Cubic(_))),
        };
        let applies = self.options.factor && is_irrational && atom.signs() != -atom.signs();
        applies.then(|| factor(atom.poly()).factors).filter(|factors| {
            factors.len() <= tuning::MAX_SPLIT_FACTORS && factors.iter().all(|(_, n)| *n == 1)
        })
    }

    /// An inequality on a product, by the signs of its factors: a square root doubles each degree apart.
    fn product(&self, factors: &[(Poly, u32)], signs: Signs) -> Formula {
        match factors {
            [] => Formula::constant(signs.contains(Sign::Positive)),
            [(f, _)] => self.polynomial(f, signs),
            [(f, _), rest @ ..] => {
                let positive = Signs::GT | (signs & Signs::EQ);
                let case = |side, signs| {
                    Formula::and([self.polynomial(f, side), self.product(rest, signs)])
                };
                Formula::or([case(positive, signs), case(-positive, -signs)])
            }
        }
    }

    fn polynomial(&self, p: &Poly, signs: Signs) -> Formula {
        match self.point {
            _ if !p.mentions(self.x) => is(p, signs),
            TestPoint::At(_) => self.at_root(p, signs),
            // Only the zero polynomial vanishes on a whole interval.
            _ if signs == Signs::EQ => self.vanishes(p),
            _ if signs == Signs::NE => self.vanishes(p).negated(),
            TestPoint::Infinity(side) => self.at_infinity(p, signs, *side),
            TestPoint::Beside(_, side) => self.beside_root(p, signs, *side),
        }
    }

    fn vanishes(&self, p: &Poly) -> Formula {
        Formula::and(p.coefficients(self.x).iter().map(|c| is(c, Signs::EQ)))
    }

    /// The highest non-zero coefficient decides; towards −∞ an odd power turns its sign.
    fn at_infinity(&self, p: &Poly, signs: Signs, side: Side) -> Formula {
        let coefficients = p.coefficients(self.x);
        let higher = coefficients.iter().enumerate().skip(1);
        higher.fold(is(&coefficients[0], signs), |lower, (n, c)| {
            let turn = if n % 2 == 1 { side.sign() } else { Sign::Positive };
            let strictly = is(c, (signs & Signs::NE) * turn);
            Formula::or([strictly, Formula::and([is(c, Signs::EQ), lower])])
        })
    }

    /// The first derivative that is not zero at the root decides.
    fn beside_root(&self, p: &Poly, signs: Signs, side: Side) -> Formula {
        if !p.mentions(self.x) {
            return is(p, signs);
        }
        let strict = signs & Signs::NE;
        let onward = self.beside_root(&p.derivative(self.x), signs * side.sign(), side);
        match onward.as_constant() {
            Some(true) => self.at_root(p, strict | Signs::EQ),
            Some(false) => self.at_root(p, strict),
            None => Formula::or([
                self.at_root(p, strict),
                Formula::and([self.at_root(p, Signs::EQ), onward]),
            ]),
        }
    }

    fn at_root(&self, p: &Poly, signs: Signs) -> Formula {
        if let Some(Root::Cubic(cubic)) = self.point.root() {
            return cubic.substitute(self.x, p, signs, self.options);
        }
        let Some((root, value)) = &self.root else { return is(p, signs) };
        let Root::Quadratic { slope, .. } = root else {
            let (sign, extra) = self.denominator(p.degree(self.x), signs, root);
            return is(&(p.at_fraction(self.x, &value.a, &value.d) * extra), signs * sign);
        };
        let (sum, sign) = self.surd_sum(p, signs, root, value);
        if *slope == Slope::Either { sum.either_is(signs * sign) } else { sum.is(signs * sign) }
    }

    /// `[A, B, c]`, where the atom's polynomial has the sign of `±(A + B√c)` at the root.
    pub fn surd_parts(&self, atom: &Atom) -> Option<[Poly; 3]> {
        let (root, value) = self.root.as_ref()?;
        let (SurdSum { a, b, c }, _) = self.surd_sum(atom.poly(), atom.signs(), root, value);
        Some([a, b, c.clone()])
    }

    fn surd_sum<'v>(
        &self,
        p: &Poly,
        signs: Signs,
        root: &Root,
        value: &'v Surd,
    ) -> (SurdSum<'v>, Sign) {
        let (p, steps) = if self.options.reduce {
            p.pseudo_remainder(&root.polynomial(self.x), self.x)
        } else {
            (p.clone(), 0)
        };
        let (sign, extra) = self.denominator(steps + p.degree(self.x), signs, root);
        let (a, b) = expand(&p, self.x, value);
        (SurdSum { a: a * &extra, b: b * &extra, c: &value.c }, sign)
    }

    /// Clearing an odd power of the denominator may turn an inequality round. Its known sign makes up for
    /// that, or else one more factor.
    fn denominator(&self, power: u32, signs: Signs, root: &Root) -> (Sign, Poly) {
        match self.lead.single() {
            _ if power.is_multiple_of(2) || signs == -signs => (Sign::Positive, Poly::one()),
            Some(sign) => (sign, Poly::one()),
            None => (Sign::Positive, root.lead().clone()),
        }
    }
}

/// `A` and `B` in `dⁿ · p((a + b√c)/d) = A + B√c`, by Horner's rule.
pub fn expand(p: &Poly, x: Var, Surd { a, b, c, d }: &Surd) -> (Poly, Poly) {
    let mut coefficients = p.coefficients(x);
    let (mut plain, mut radical) = (coefficients.pop().unwrap_or_else(Poly::zero), Poly::zero());
    let mut power = Poly::one();
    for coefficient in coefficients.iter().rev() {
        power = power * d;
        (plain, radical) =
            (&plain * a + &radical * b * c + coefficient * &power, plain * b + radical * a);
    }
    (plain, radical)
}

/// `a + b√c`, where `c ≥ 0`.
struct SurdSum<'a> {
    a: Poly,
    b: Poly,
    c: &'a Poly,
}

impl SurdSum<'_> {
    /// The product with the conjugate: positive where `a` outweighs `b√c`.
    fn norm(&self) -> Poly {
        &self.a * &self.a - &self.b * &self.b * self.c
    }

    fn is(&self, signs: Signs) -> Formula {
        let SurdSum { a, b, c } = self;
        if b.is_zero() {
            return is(a, signs);
        }
        if a.is_zero() {
            let at_zero = Formula::constant(signs.contains(Sign::Zero));
            let cases = [[is(c, Signs::GT), is(b, signs)], [is(c, Signs::LE), at_zero]];
            return Formula::or(cases.map(Formula::and));
        }
        let norm = self.norm();
        // `>` and `≥` are `<` and `≤` with a and b negated, which leaves the norm as it is.
        let (strict, weak) = (signs & Signs::NE, signs | Signs::EQ);
        match signs {
            Signs::EQ => Formula::and([is(&(a * b), Signs::LE), is(&norm, Signs::EQ)]),
            Signs::NE => Formula::or([is(&(a * b), Signs::GT), is(&norm, Signs::NE)]),
            Signs::LT | Signs::GT => Formula::or([
                Formula::and([is(a, strict), is(&norm, Signs::GT)]),
                Formula::and([is(b, weak), Formula::or([is(a, strict), is(&norm, Signs::LT)])]),
            ]),
            _ => Formula::or([
                Formula::and([is(a, weak), is(&norm, Signs::GE)]),
                Formula::and([is(b, weak), is(&norm, Signs::LE)]),
            ]),
        }
    }

    /// `a + b√c` or `a − b√c` has one of `signs`: their mean does, or they lie on both sides of zero.
    fn either_is(&self, signs: Signs) -> Formula {
        match signs {
            _ if self.b.is_zero() => is(&self.a, signs),
            Signs::EQ => is(&self.norm(), Signs::EQ),
            Signs::NE => Formula::or([is(&self.a, Signs::NE), is(&self.norm(), Signs::NE)]),
            _ => {
                Formula::or([is(&self.a, signs), is(&self.norm(), Signs::LT | (signs & Signs::EQ))])
            }
        }
    }
}
