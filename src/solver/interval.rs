//! Bounds on one variable, in terms of the others: fractions, square roots and indexed roots.

use crate::algebra::{Algebraic, Point, Poly, Rat, Real, Sign, Signs, Var, factor};
use crate::logic::{Formula, Names, solutions};
use crate::syntax::{Glyphs, Grower, Notation, Operator, Piece, Radical, Surd, print_poly};

/// A root of a polynomial whose leading coefficient starts with a plus sign.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound {
    poly: Poly,
    x: Var,
    /// Of a quadratic, the sign before the square root. Beyond, its rank: from the top if negative.
    which: i64,
}

/// Each end has its bound and whether that belongs to it, unless it is infinite.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval {
    pub x: Var,
    pub ends: [Option<(Bound, bool)>; 2],
}

impl Interval {
    /// Those that make up the solutions in `x` at `point`, which has the other variables.
    pub fn all(formula: &Formula, x: Var, point: &mut Point) -> Vec<Interval> {
        let polys = formula.atoms().map(|atom| atom.poly()).filter(|p| p.mentions(x));
        let mut factors: Vec<Poly> =
            polys.flat_map(|p| factor(p).factors.to_vec()).map(|(f, _)| f).collect();
        factors.sort();
        factors.dedup();
        let end = |(mut root, is_closed): (Real, bool), point: &mut Point| {
            let bounds = factors.iter().filter_map(|f| Bound::at(f, x, &mut root, point));
            Some((
                bounds.min_by_key(|bound| (bound.poly.degree(x), bound.poly.terms().len()))?,
                is_closed,
            ))
        };
        let found = solutions(formula, x, point).into_iter();
        found.map(|ends| Interval { x, ends: ends.map(|at| end(at?, point)) }).collect()
    }

    pub fn mentions(&self, y: Var) -> bool {
        self.ends.iter().flatten().any(|(bound, _)| bound.poly.mentions(y))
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

    /// With `name` for its variable. `None` for the whole line.
    pub fn print(&self, name: &str, names: &Names, notation: Notation) -> Option<String> {
        let relation = |strict, is_closed| {
            notation.relation(if is_closed { strict | Signs::EQ } else { strict })
        };
        let ends = self.ends.each_ref().map(|end| {
            end.as_ref().map(|(bound, is_closed)| (bound.print(names, notation), *is_closed))
        });
        Some(match ends {
            [None, None] => return None,
            [Some((low, true)), Some((high, true))] if low == high => format!("{name} = {low}"),
            [Some((low, a)), None] => format!("{name} {} {low}", relation(Signs::GT, a)),
            [None, Some((high, b))] => format!("{name} {} {high}", relation(Signs::LT, b)),
            [Some((low, a)), Some((high, b))] => {
                format!("{low} {} {name} {} {high}", relation(Signs::LT, a), relation(Signs::LT, b))
            }
        })
    }
}

impl Bound {
    /// If `root` is one of `f` at `point`. Leading coefficients that vanish there are left out.
    fn at(f: &Poly, x: Var, root: &mut Real, point: &mut Point) -> Option<Bound> {
        let mut roots = Some(f).filter(|f| f.mentions(x)).and_then(|f| point.roots(f, x))?;
        let index = roots.iter_mut().position(|own| point.compare(own, root).is_eq())?;
        let mut poly = f.clone();
        while point.sign(&poly.leading_coefficient(x)) == Sign::Zero {
            poly = poly.reductum(x);
        }
        if poly.leading_coefficient(x).leading_sign() == Sign::Negative {
            poly = -poly;
        }
        let opens_upwards = point.sign(&poly.leading_coefficient(x)) == Sign::Positive;
        let which = match poly.degree(x) {
            1 => 1,
            2 => {
                if (index == 0) == opens_upwards {
                    -1
                } else {
                    1
                }
            }
            // The greatest root stays the greatest when others come and go beneath it.
            _ if index + 1 == roots.len() && poly.vars().len() > 1 => -1,
            _ => index as i64 + 1,
        };
        Some(Bound { poly: poly.primitive(), x, which })
    }

    /// `x` names the variable of an indexed root.
    pub fn of(value: &Algebraic, x: Var) -> Bound {
        match value {
            Algebraic::Rational(value) => Bound { poly: Poly::var(x).minus(value), x, which: 1 },
            Algebraic::Root { poly, index } => {
                let which =
                    if poly.total_degree() == 2 && *index == 1 { -1 } else { *index as i64 };
                Bound { poly: poly.normalized().renamed(|_| x), x, which }
            }
        }
    }

    /// `None` above degree 2.
    fn surd(&self) -> Option<Surd> {
        match &self.poly.coefficients(self.x)[..] {
            [c, b] => Some(Surd::linear(b, c)),
            [c, b, a] => Some(Surd::quadratic(
                a,
                b,
                c,
                if self.which < 0 { Sign::Negative } else { Sign::Positive },
            )),
            _ => None,
        }
    }

    /// The term that [`Bound::print`] writes.
    pub fn grow(&self, tree: &mut Grower) -> usize {
        let Some(Surd { middle, radical, below }) = self.surd() else {
            let operands = [tree.variable(self.x), tree.poly(&self.poly), tree.number(self.which)];
            return tree.apply(Operator::Root, operands);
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

    pub fn print(&self, names: &Names, notation: Notation) -> String {
        let print = |p: &Poly| print_poly(p, names, notation);
        let Some(surd) = self.surd() else {
            return format!(
                "root({}, {}, {})",
                print(&self.poly),
                print(&Poly::var(self.x)),
                self.which
            );
        };
        let text = |piece| match piece {
            Piece::Text(text) => text.to_owned(),
            Piece::Poly(p) => print(p),
        };
        let glyphs = if notation == Notation::Unicode { Glyphs::Unicode } else { Glyphs::Ascii };
        surd.pieces(glyphs).into_iter().map(text).collect()
    }
}
