//! How many real roots of one polynomial, of any degree, satisfy a few other atoms.
//!
//! At a root, `1 + s` is positive just where the sign `s` of an atom `q ≥ 0` is allowed, and `s²` where
//! that of `q ≠ 0` is. So the sum of their product over the roots is a sum of Tarski queries.

use super::count::sum_at_least;
use super::sturm::tarski_query;
use super::{Solved, atoms_in, conjuncts_in};
use crate::algebra::{Int, Poly, Sign, Signs, Var};
use crate::budget::tuning;
use crate::linear::Constraint;
use crate::logic::{Atom, Formula};
use crate::vs::just_above_zero;

/// The product of some of the sides is not negative.
struct Order {
    factors: Vec<usize>,
    /// Without this, both of two bounds could fail while their product is positive.
    room: Formula,
}

/// The atoms beside the equation, each turned so that it allows no negative sign, or else is `≠`.
struct Sides {
    polys: Vec<Poly>,
    /// Whether each must not vanish.
    is_strict: Vec<bool>,
    orders: Vec<Order>,
}

impl Sides {
    fn of(atoms: &[&Atom], x: Var) -> Option<Sides> {
        let mut sides = Sides { polys: Vec::new(), is_strict: Vec::new(), orders: Vec::new() };
        for atom in atoms {
            let turned = Constraint::of(atom);
            if turned.as_ref().is_some_and(Constraint::is_equation) {
                return None;
            }
            sides.is_strict.push(!atom.signs().contains(Sign::Zero));
            sides.polys.push(turned.as_ref().map_or(atom.poly(), |c| &c.poly).clone());
            turned.inspect(|_| sides.add_order(x));
        }
        let is_numeric = atoms.iter().all(|atom| atom.poly().vars().len() == 1);
        (sides.orders.len() <= tuning::MAX_COUNTED_SIDES + usize::from(is_numeric)).then_some(sides)
    }

    /// A lower and an upper bound make one order, which halves the queries.
    fn add_order(&mut self, x: Var) {
        let (new, polys) = (self.polys.len() - 1, &self.polys);
        let slope = |i: usize| slope(&polys[i], x);
        let partner = self.orders.iter_mut().find_map(|order| {
            let [old] = order.factors[..] else { return None };
            let (a, b) = (slope(old)?, slope(new)?);
            let gap = (polys[new].scaled(&a) - polys[old].scaled(&b), Signs::GE * a.sign());
            (a.sign() != b.sign()).then_some((order, gap))
        });
        match partner {
            Some((order, (gap, signs))) => {
                order.factors.push(new);
                order.room = Formula::atom(&gap, signs);
            }
            None => self.orders.push(Order { factors: vec![new], room: Formula::constant(true) }),
        }
    }

    /// Weights, and exponents of the sides. To count exactly, a weak inequality needs `2 + s − s²`.
    fn queries(&self, is_exact: bool) -> Vec<(i32, Vec<u32>)> {
        let start = self.is_strict.iter().map(|&strict| 2 * u32::from(strict)).collect();
        self.orders.iter().fold(vec![(1, start)], |queries, Order { factors, .. }| {
            let may_vanish = factors.iter().any(|&i| !self.is_strict[i]);
            let weights: &[i32] = if is_exact && may_vanish { &[2, 1, -1] } else { &[1, 1] };
            let times = |(weight, exponents): &(i32, Vec<u32>), (power, more): (u32, &i32)| {
                let mut exponents = exponents.clone();
                for &i in factors.iter().filter(|_| power > 0) {
                    exponents[i] = 2 - (exponents[i] + power) % 2;
                }
                (weight * more, exponents)
            };
            queries.iter().flat_map(|query| (0..).zip(weights).map(|w| times(query, w))).collect()
        })
    }
}

/// The coefficient of `x`, if it is a number and the degree is 1.
pub(super) fn slope(p: &Poly, x: Var) -> Option<Int> {
    p.coefficient(x, 1).as_constant().filter(|_| p.degree(x) == 1)
}

/// Whether the sides are few enough for [`has_roots`].
pub fn is_countable(sides: &[&Atom], x: Var) -> bool {
    Sides::of(sides, x).is_some()
}

/// At least `wanted` distinct real roots of `p` satisfy all of `sides`. The leading coefficient of `p`
/// must not be zero. `None` if the formula would be too long.
fn has_roots(p: &Poly, x: Var, sides: &[&Atom], wanted: usize) -> Option<Formula> {
    let sides = Sides::of(sides, x)?;
    let count = |(weight, exponents): (i32, Vec<u32>)| {
        let q =
            sides.polys.iter().zip(&exponents).fold(Poly::one(), |q, (side, &n)| q * side.pow(n));
        let least = if exponents.contains(&1) { i32::MIN } else { 0 };
        Some(tarski_query(p, &q, x, least)?.times(weight))
    };
    let counts: Vec<_> = sides.queries(wanted > 1).into_iter().map(count).collect::<Option<_>>()?;
    let enough = sum_at_least(&counts, ((wanted as i32 - 1) << sides.orders.len()) + 1);
    Some(Formula::and(sides.orders.into_iter().map(|order| order.room).chain([enough])))
}

/// That `body` holds at or just beside a root of `atom`, whose leading coefficient is not zero.
/// Where a strict atom starts to hold, its polynomial passes through every small value of its sign.
pub fn at_some_root(atom: &Atom, x: Var, body: &Formula) -> Option<Formula> {
    let mut sides = atoms_in(body, &[x])?;
    sides.retain(|side| *side != atom);
    let (p, nudge) = (atom.poly(), Poly::var(Var::SPARE));
    let inside = if atom.signs().contains(Sign::Negative) { p + nudge } else { p - nudge };
    // Such a side has no test points, and may take out just the root.
    let punctures = |side: &&Atom| side.signs() == Signs::NE && side.poly().degree(x) > 2;
    let polys = match atom.signs() {
        Signs::LT | Signs::GT => vec![inside],
        Signs::LE | Signs::GE if sides.iter().any(punctures) => vec![p.clone(), inside],
        _ => vec![p.clone()],
    };
    let counts: Option<Vec<_>> = polys.iter().map(|p| has_roots(p, x, &sides, 1)).collect();
    let counted = just_above_zero(&Formula::or(counts?));
    Some(Formula::and(conjuncts_in(body, &[x]).1.into_iter().cloned().chain([counted])))
}

/// A block that asks for one distinct root of the same polynomial for each of its variables.
pub fn distinct_roots(vars: &[Var], body: &Formula) -> Option<Solved> {
    let (&x, n) = (vars.first()?, vars.len());
    if n < 2 || n > body.atoms().map(|atom| atom.poly().degree(x)).max()? as usize {
        return None;
    }
    let (mut own, mut links) = (vec![Vec::new(); n], Vec::new());
    for atom in atoms_in(body, vars)? {
        match (0..n).filter(|&i| atom.poly().mentions(vars[i])).collect::<Vec<_>>()[..] {
            [i] => own[i].push(renamed(atom, vars[i], x)?),
            [i, j] => links.push((i, j, difference(atom, vars[i], vars[j])?)),
            _ => return None,
        }
    }
    let below = strict_order(n, &links)?;
    let shared = shared_atoms(&own, &below, x)?;
    let (equations, sides): (Vec<&Atom>, Vec<&Atom>) =
        shared.into_iter().partition(|a| a.signs() == Signs::EQ);
    let [equation] = equations[..] else { return None };
    let guard = Formula::atom(&equation.poly().leading_coefficient(x), Signs::NE);
    Some(Solved { vars: vars.to_vec(), guard, result: has_roots(equation.poly(), x, &sides, n)? })
}

pub(super) fn renamed(atom: &Atom, from: Var, to: Var) -> Option<Atom> {
    Formula::from(atom.clone()).renamed(&|y| if y == from { to } else { y }).as_atom().cloned()
}

/// The signs of `x − y`, if the atom says no more than that, and that they differ.
fn difference(atom: &Atom, x: Var, y: Var) -> Option<Signs> {
    let plain = Poly::var(x) - Poly::var(y);
    let is_strict = !atom.signs().contains(Sign::Zero);
    (is_strict && plain.normalized() == *atom.poly()).then(|| atom.signs() * plain.leading_sign())
}

/// Which variable lies below which, if the links can hold and keep all of them apart.
fn strict_order(n: usize, links: &[(usize, usize, Signs)]) -> Option<Vec<Vec<bool>>> {
    let mut below = vec![vec![false; n]; n];
    for &(i, j, signs) in links {
        below[i][j] |= signs == Signs::LT;
        below[j][i] |= signs == Signs::GT;
    }
    let pairs = || (0..n).flat_map(|i| (0..n).map(move |j| (i, j)));
    for via in 0..n {
        pairs().for_each(|(i, j)| below[i][j] |= below[i][via] && below[via][j]);
    }
    let is_linked =
        |i: usize, j: usize| below[i][j] || links.iter().any(|link| (link.0, link.1) == (i, j));
    let is_sound = |(i, j): (usize, usize)| {
        if i == j { !below[i][i] } else { is_linked(i, j) || is_linked(j, i) }
    };
    pairs().all(is_sound).then_some(below)
}

/// The atoms of the variables, if each holds of all. A bound also holds of those beyond its own.
fn shared_atoms<'a>(own: &'a [Vec<Atom>], below: &[Vec<bool>], x: Var) -> Option<Vec<&'a Atom>> {
    let passes = |atom: &Atom, from: usize, to: usize| {
        let slope = slope(atom.poly(), x);
        match slope.map(|slope| (atom.signs() & Signs::NE) * slope.sign()) {
            Some(Signs::GT) => from == to || below[from][to],
            Some(Signs::LT) => from == to || below[to][from],
            _ => from == to,
        }
    };
    let holds_of = |atom: &Atom, to: usize| {
        (0..own.len()).any(|i| own[i].contains(atom) && passes(atom, i, to))
    };
    let mut shared: Vec<&Atom> = own.iter().flatten().collect();
    shared.sort();
    shared.dedup();
    shared.iter().all(|atom| (0..own.len()).all(|to| holds_of(atom, to))).then_some(shared)
}
