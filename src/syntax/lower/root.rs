//! Indexed roots: real root number k of a polynomial, whose coefficients may have variables.

use num_traits::{Signed, Zero};

use super::fraction::Fraction;
use super::value::{Case, Value};
use super::{Lowered, Lowering};
use crate::algebra::{Point, Poly, Rat, Signs, Var, factor};
use crate::budget::tick;
use crate::logic::{Formula, Sort, line};
use crate::syntax::ReadError;
use crate::syntax::expr::{Counting, Expr, wrong_sort};

/// Root number `k` of `p` in `x`, from 1 upwards.
struct Root {
    p: Poly,
    x: Var,
    k: u32,
    counting: Counting,
}

impl Lowering {
    #[inline(never)]
    pub(super) fn root(&mut self, expr: &Expr, counting: Counting) -> Lowered<Value> {
        let (Some(x), [_, p, index]) = (expr.binders()[0].as_var(), expr.operands()) else {
            return Err(wrong_sort(expr.span, Sort::Real));
        };
        let (polynomial, (k, downwards)) = (self.polynomial(p, x)?, self.index(index)?);
        self.place = expr.span;
        let (mut result, r) = (Value::built_from(&[&polynomial]), self.helper("r")?);
        for case in &polynomial.cases {
            // From the top, the roots of p(x) are those of p(−x) from the bottom, negated.
            let along = if downwards { -Poly::var(x) } else { Poly::var(x) };
            let p = case.fraction.numerator().at_fraction(x, &along, &Poly::one());
            let root = Root { p, x, k, counting };
            let found = root.radical(r, downwards).map_or_else(|| self.solve(&root, r), Ok)?;
            result.rootless |= found.rootless;
            found.cases.into_iter().for_each(|found| result.push(&case.guard, found));
        }
        if result.cases.iter().any(|case| case.guard.mentions(r)) {
            result.helpers.push(r);
        }
        self.compact(if downwards { result.negated() } else { result })
    }

    /// The value of `p`, if `x` is in no divisor and decides no case.
    fn polynomial(&mut self, p: &Expr, x: Var) -> Lowered<Value> {
        self.bound.insert(x);
        let value = self.value(p)?;
        let definitions = value.helpers.iter().filter_map(|helper| self.definitions.get(helper));
        let mut conditions = value.cases.iter().map(|case| &case.guard).chain(definitions);
        if conditions.any(|condition| condition.mentions(x)) {
            let message = format!("this is not a polynomial in `{}`", self.names.name(x));
            return Err(ReadError::new(p.span, message).hint("only a polynomial has indexed roots"));
        }
        Ok(value)
    }

    /// Its size, and whether it counts downwards.
    fn index(&mut self, index: &Expr) -> Lowered<(u32, bool)> {
        let k = self.value(index)?.as_plain().and_then(Fraction::as_constant);
        let Some(k) = k.filter(|k| k.is_integer() && !k.is_zero()) else {
            let message = "the index of a root must be a whole number other than 0";
            return Err(ReadError::new(index.span, message)
                .hint("1 is the least real root, and -1 the greatest"));
        };
        let size = k.numer().abs().to_i64().and_then(|size| u32::try_from(size).ok());
        Ok((size.unwrap_or(u32::MAX), k.is_negative()))
    }

    /// Where the root is no quotient of polynomials, it is `r`.
    fn solve(&mut self, root: &Root, r: Var) -> Lowered<Value> {
        let (degree, lead) = (root.p.degree(root.x), root.p.leading_coefficient(root.x));
        let (cases, is_total) = match degree {
            _ if root.k > degree => (Vec::new(), false),
            _ if root.p.vars().len() == 1 => {
                let case = root.algebraic(r);
                (Vec::from_iter(case.clone()), case.is_some())
            }
            1 => (Vec::from_iter(root.linear()), lead.is_constant()),
            2 => (root.quadratic(r), false),
            _ => {
                let case = Case::new(self.ranked(root, r)?, r.into());
                (vec![case], root.k == 1 && degree % 2 == 1 && lead.is_constant())
            }
        };
        Ok(Value { cases: cases.into(), rootless: !is_total, ..Value::default() })
    }

    /// `r` is a root, at least k roots are at or below it, and fewer than k are below it. The zero
    /// polynomial fails the last of these.
    fn ranked(&mut self, root: &Root, r: Var) -> Lowered<Formula> {
        let order = if root.counting == Counting::Distinct { Signs::LT } else { Signs::LE };
        let enough = self.roots_below(root, r, root.k - 1, [order, order])?;
        let too_many = match root.k == root.p.degree(root.x) {
            true => Formula::atom(&root.p.leading_coefficient(root.x), Signs::EQ),
            false => self.roots_below(root, r, root.k, [Signs::LT, order])?,
        };
        Ok(Formula::and([root.at(&root.p, r, Signs::EQ), enough, too_many.negated()]))
    }

    /// There are `count` more roots, descending from the root `r`: the first step by `order[0]`, and
    /// the others by `order[1]`. Dividing each one out lowers the degree, and counts multiplicity.
    fn roots_below(
        &mut self,
        root: &Root,
        r: Var,
        count: u32,
        order: [Signs; 2],
    ) -> Lowered<Formula> {
        let (mut rest, mut above) = (root.p.clone(), r);
        let (mut vars, mut parts) = (Vec::new(), Vec::new());
        for i in 0..count {
            let s = self.helper("s")?;
            rest = deflated(&rest, root.x, above);
            let step = Poly::var(s) - Poly::var(above);
            parts.push(Formula::atom(&step, order[usize::from(i > 0)]));
            parts.push(root.at(&rest, s, Signs::EQ));
            vars.push(s);
            above = s;
        }
        Ok(Formula::exists(vars, Formula::and(parts)))
    }
}

impl Root {
    /// The first root of `c·xⁿ + d`, where `r` is the radical as one would write it.
    fn radical(&self, r: Var, downwards: bool) -> Option<Value> {
        let (degree, is_pure) = (self.p.degree(self.x), !self.p.reductum(self.x).mentions(self.x));
        let is_even = degree % 2 == 0;
        // A number that is rational, or does not exist, is better known as such.
        let is_surd = || {
            matches!(factor(&self.p).factors[..], [(_, 1)])
                && (!is_even || self.p.constant_term().sign() != self.p.leading_sign())
        };
        let has_parameters = self.p.vars().len() > 1;
        (self.k == 1
            && degree > 2
            && is_pure
            && (has_parameters || is_surd())
            && !self.p.reductum(self.x).is_zero())
        .then(|| {
            let value = if is_even || downwards { -Poly::var(r) } else { Poly::var(r) };
            let signs = [
                (self.p.at_fraction(self.x, &value, &Poly::one()), Signs::EQ),
                (self.p.leading_coefficient(self.x), Signs::NE),
                (Poly::var(r), if is_even { Signs::GE } else { Signs::ANY }),
            ];
            let case = Case::new(
                Formula::and(signs.map(|(p, signs)| Formula::atom(&p, signs))),
                value.into(),
            );
            Value {
                cases: vec![case].into(),
                rootless: is_even && has_parameters
                    || !self.p.leading_coefficient(self.x).is_constant(),
                ..Value::default()
            }
        })
    }

    /// `q` has one of `signs` at `x = r`.
    fn at(&self, q: &Poly, r: Var, signs: Signs) -> Formula {
        Formula::atom(&q.renamed(|y| if y == self.x { r } else { y }), signs)
    }

    /// With constant coefficients: the factor that vanishes there, and an isolating interval.
    fn algebraic(&self, r: Var) -> Option<Case> {
        let (x, factors) = (self.x, factor(&self.p).factors);
        let gaps = line(factors.iter().map(|(f, _)| f), x, &mut Point::default()).gaps;
        let mut count = 0;
        let (f, ends) = gaps.windows(2).find_map(|ends| {
            let sign = |f: &Poly, end| f.at(x, end).leading_sign();
            let (f, times) =
                factors.iter().find(|(f, _)| sign(f, &ends[0]) != sign(f, &ends[1]))?;
            count += if self.counting == Counting::Distinct { 1 } else { *times };
            (count >= self.k).then_some((f, ends))
        })?;
        if f.degree(x) == 1 {
            return Root { p: f.clone(), k: 1, ..*self }.linear();
        }
        let beside = |end: &Rat, signs| Formula::atom(&Poly::var(r).minus(end), signs);
        let guard =
            [self.at(f, r, Signs::EQ), beside(&ends[0], Signs::GT), beside(&ends[1], Signs::LT)];
        Some(Case::new(Formula::and(guard), r.into()))
    }

    /// Where all terms above the linear one vanish.
    fn linear(&self) -> Option<Case> {
        let [c, b] = [0, 1].map(|n| self.p.coefficient(self.x, n));
        (self.k == 1 && !b.is_zero()).then(|| {
            let guard = Formula::atom(&b, Signs::NE);
            Case::new(guard, Fraction::from(-c).times(&Fraction::from(b).reciprocal()))
        })
    }

    /// The slope tells the two roots apart.
    fn quadratic(&self, r: Var) -> Vec<Case> {
        let (a, slope) = (self.p.coefficient(self.x, 2), self.p.derivative(self.x));
        let opening_up = match (self.k, self.counting) {
            (1, _) => Signs::LE,
            (_, Counting::Distinct) => Signs::GT,
            (_, Counting::WithMultiplicity) => Signs::GE,
        };
        let side = [(Signs::GT, opening_up), (Signs::LT, -opening_up)].map(|(lead, signs)| {
            Formula::and([Formula::atom(&a, lead), self.at(&slope, r, signs)])
        });
        let proper = Formula::and([self.at(&self.p, r, Signs::EQ), Formula::or(side)]);
        let flat = |Case { guard, fraction }| {
            Case::new(Formula::and([Formula::atom(&a, Signs::EQ), guard]), fraction)
        };
        [Case::new(proper, r.into())].into_iter().chain(self.linear().map(flat)).collect()
    }
}

/// `p` divided by `x − s`, without the remainder.
fn deflated(p: &Poly, x: Var, s: Var) -> Poly {
    let mut coefficients = p.coefficients(x);
    for i in (2..coefficients.len()).rev() {
        tick(20 * coefficients[i].terms().len() as u64);
        coefficients[i - 1] = &coefficients[i - 1] + &coefficients[i] * Poly::var(s);
    }
    Poly::from_coefficients(x, &coefficients[1..])
}
