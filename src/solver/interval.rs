//! Bounds on one variable, in terms of the others: fractions, square roots and indexed roots.

use crate::algebra::{Algebraic, Point, Poly, Rat, Real, Sign, Signs, Var, factor};
use crate::logic::{Formula, Names, solutions};
use crate::syntax::{
    Counting, Grower, Notation, Operator, Radical, Root, Roots, SolvedPrinter, Surd, print_poly,
};

/// A root of a polynomial whose leading coefficient starts with a plus sign.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound {
    poly: Poly,
    x: Var,
    which: Which,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Which {
    /// The root of a linear polynomial, or that of a quadratic with this sign before its square root.
    Closed(Sign),
    /// From the top if negative.
    Indexed(i64, Counting),
}

/// Each end has its bound and whether that belongs to it, unless it is infinite.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval {
    pub x: Var,
    pub ends: [Option<(Bound, bool)>; 2],
}

impl Interval {
    /// Those that make up the solutions in `x` at `point`, which has the other variables.
    pub fn all(formula: &Formula, x: Var, point: &mut Point, roots: Roots) -> Vec<Interval> {
        let polys = formula.atoms().map(|atom| atom.poly()).filter(|p| p.mentions(x));
        let mut factors: Vec<Poly> =
            polys.flat_map(|p| factor(p).factors.to_vec()).map(|(f, _)| f).collect();
        factors.sort();
        factors.dedup();
        let end = |(mut root, is_closed): (Real, bool), point: &mut Point| {
            let bounds = factors.iter().filter_map(|f| Bound::at(f, x, &mut root, point, roots));
            Some((
                bounds.min_by_key(|bound| (bound.poly.degree(x), bound.poly.terms().len()))?,
                is_closed,
            ))
        };
        let found = solutions(formula, x, point).into_iter();
        found.map(|ends| Interval { x, ends: ends.map(|at| end(at?, point)) }).collect()
    }

    pub fn mentions(&self, y: Var) -> bool {
        self.bounds().any(|bound| bound.mentions(y))
    }

    /// Those of its bounds.
    pub fn vars(&self) -> impl Iterator<Item = Var> {
        self.bounds().flat_map(|bound| bound.poly.vars())
    }

    /// Its one point, if it is no more than a rational number.
    pub fn as_rational(&self) -> Option<Rat> {
        let [Some((low, true)), Some((high, true))] = &self.ends else { return None };
        let [c, b] = &low.poly.coefficients(self.x)[..] else { return None };
        Some(Rat::new(-c.as_constant()?.clone(), b.as_constant()?.clone())).filter(|_| low == high)
    }

    /// The formula that [`Interval::print`] writes.
    pub fn grow(&self, tree: &mut Grower) -> usize {
        let mut parts = vec![tree.truth(true)];
        for (end, side) in self.ends.iter().zip([Signs::GT, Signs::LT]) {
            let Some((bound, is_closed)) = end else { continue };
            let (x, bound) = (tree.variable(self.x), bound.grow(tree));
            parts.push(tree.compare(x, if *is_closed { side | Signs::EQ } else { side }, bound));
        }
        tree.apply(Operator::And, parts)
    }

    pub fn bounds(&self) -> impl Iterator<Item = &Bound> {
        self.ends.iter().flatten().map(|(bound, _)| bound)
    }

    /// Its conjuncts, of which the whole line has none.
    pub fn print(&self, names: &Names, notation: Notation) -> Vec<String> {
        let ends = self.ends.each_ref().map(|end| end.as_ref().map(|end| (end.0.root(), end.1)));
        SolvedPrinter { names, notation }.interval(self.x, ends)
    }
}

/// How often `root`, which comes from `point`, counts among those of `poly`.
fn weight(poly: &Poly, x: Var, root: &Real, point: &mut Point, counting: Counting) -> i64 {
    if counting == Counting::Distinct {
        return 1;
    }
    point.assign(x, root.clone());
    let slopes = std::iter::successors(Some(poly.derivative(x)), |p| Some(p.derivative(x)));
    let flat = slopes.take_while(|p| p.mentions(x) && point.sign(p) == Sign::Zero).count();
    point.pop();
    1 + flat as i64
}

impl Bound {
    /// If `root` is one of `f` at `point`. Leading coefficients that vanish there are left out.
    fn at(f: &Poly, x: Var, root: &mut Real, point: &mut Point, style: Roots) -> Option<Bound> {
        let mut roots = Some(f).filter(|f| f.mentions(x)).and_then(|f| point.roots(f, x))?;
        let index = roots.iter_mut().position(|own| point.compare(own, root).is_eq())?;
        let mut poly = f.clone();
        while point.sign(&poly.leading_coefficient(x)) == Sign::Zero {
            poly = poly.reductum(x);
        }
        if poly.leading_coefficient(x).leading_sign() == Sign::Negative {
            poly = -poly;
        }
        let opening = point.sign(&poly.leading_coefficient(x));
        let is_greatest = index + 1 == roots.len() && poly.vars().len() > 1;
        let which = match poly.degree(x) {
            1 if style.has_radicals => Which::Closed(Sign::Positive),
            2 if style.has_radicals => Which::Closed(if index == 0 { -opening } else { opening }),
            // The greatest root stays the greatest when others come and go beneath it.
            2.. if is_greatest && style.counts_down => Which::Indexed(-1, style.counting),
            _ => {
                let below = roots[..index].iter();
                let below = below.map(|own| weight(&poly, x, own, point, style.counting));
                Which::Indexed(1 + below.sum::<i64>(), style.counting)
            }
        };
        Some(Bound { poly: poly.primitive(), x, which })
    }

    /// `x` names the variable of an indexed root.
    pub fn of(value: &Algebraic, x: Var) -> Bound {
        let (poly, index) = match value {
            Algebraic::Rational(value) => (Poly::var(x).minus(value), 1),
            Algebraic::Root { poly, index } => (poly.normalized().renamed(|_| x), *index),
        };
        let which = match (poly.degree(x), index) {
            (2, 1) => Which::Closed(Sign::Negative),
            (1 | 2, _) => Which::Closed(Sign::Positive),
            _ => Which::Indexed(index as i64, Counting::Distinct),
        };
        Bound { poly, x, which }
    }

    /// `None` unless `point` has all its other variables.
    pub fn value(&self, point: &mut Point) -> Option<Real> {
        let Bound { poly, x, which } = self;
        if poly.vars().any(|y| y != *x && !point.has(y)) {
            return None;
        }
        let mut roots = point.roots(poly, *x)?;
        let (index, counting) = match *which {
            Which::Closed(sign) if sign == point.sign(&poly.leading_coefficient(*x)) => {
                (-1, Counting::Distinct)
            }
            Which::Closed(_) => (1, Counting::Distinct),
            Which::Indexed(index, counting) => (index, counting),
        };
        if index < 0 {
            roots.reverse();
        }
        let mut passed = 0;
        roots.into_iter().find(|root| {
            passed += weight(poly, *x, root, point, counting);
            passed >= index.abs()
        })
    }

    pub fn mentions(&self, y: Var) -> bool {
        self.poly.mentions(y)
    }

    /// What is under its square root, if it has one.
    pub fn radicand(&self) -> Option<Poly> {
        let Root::Closed(surd) = self.root() else { return None };
        surd.radical.map(|radical| radical.radicand)
    }

    /// What it is where its radicand is zero.
    pub fn vertex(&self) -> Bound {
        let poly = self.poly.derivative(self.x).primitive();
        Bound { poly, x: self.x, which: Which::Closed(Sign::Positive) }
    }

    /// Whether it is an indexed root that could not be written as a quotient.
    pub fn needs_decimal(&self) -> bool {
        matches!(self.which, Which::Indexed(..)) && self.poly.degree(self.x) > 1
    }

    pub fn root(&self) -> Root<'_> {
        let (poly, x) = (&self.poly, self.x);
        match self.which {
            Which::Indexed(index, _) => Root::Indexed { poly, x, index },
            Which::Closed(sign) => {
                let [c, b, a] = [0, 1, 2].map(|n| poly.coefficient(x, n));
                Root::Closed(match a.is_zero() {
                    true => Surd::linear(&b, &c),
                    false => Surd::quadratic(&a, &b, &c, sign),
                })
            }
        }
    }

    /// The term that [`Bound::print`] writes.
    pub fn grow(&self, tree: &mut Grower) -> usize {
        let Surd { middle, radical, below } = match self.root() {
            Root::Closed(surd) => surd,
            Root::Indexed { poly, x, index } => {
                let operands = [tree.variable(x), tree.poly(poly), tree.number(index)];
                return tree.apply(Operator::Root, operands);
            }
        };
        let mut above = tree.poly(&middle);
        if let Some(Radical { sign, size, radicand }) = radical {
            let size = if sign == Sign::Negative { -size } else { size };
            let [size, radicand] = [size, radicand].map(|p| tree.poly(&p));
            let root = tree.apply(Operator::Sqrt, [radicand]);
            let step = tree.apply(Operator::Multiply, [size, root]);
            above = tree.apply(Operator::Add, [above, step]);
        }
        tree.over(above, &below)
    }

    /// Its polynomial, for a message.
    pub fn print_poly(&self, names: &Names) -> String {
        print_poly(&self.poly, names, Notation::Text)
    }

    pub fn print(&self, names: &Names, notation: Notation) -> String {
        SolvedPrinter { names, notation }.root(&self.root())
    }
}
