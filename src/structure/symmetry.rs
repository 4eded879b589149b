//! Variables that the body cannot tell apart.

use num_traits::Signed;

use super::degree_in;
use super::interior::is_open;
use super::roots::{renamed, slope};
use super::sturm::minors;
use crate::algebra::{Monomial, Poly, Sign, Signs, Term, Var};
use crate::budget::{tick, tuning};
use crate::linear::Constraint;
use crate::logic::{Atom, Formula};

/// Every atom in `class` is a symmetric polynomial, but for bounds that each variable has alike.
pub struct Symmetry {
    pub class: Vec<Var>,
    /// On the first variable. They are linear in it, with a number for its coefficient.
    bounds: Vec<Constraint>,
    /// The body without the bounds.
    rest: Formula,
}

fn is_bound_on(atom: &Atom, x: Var) -> bool {
    let is_order = atom.signs() != -atom.signs();
    is_order && slope(atom.poly(), x).is_some()
}

impl Symmetry {
    /// The largest class among `vars`.
    pub fn of(vars: &[Var], body: &Formula) -> Option<Symmetry> {
        if vars.len() > tuning::MAX_INVARIANT_VARS || body.size() > tuning::MAX_INVARIANT_ATOMS {
            return None;
        }
        let sums = degree_sums(vars, body);
        let class_of = |(i, &x): (usize, &Var)| -> Vec<Var> {
            let alike = (i..vars.len()).filter(|&j| sums[i] == sums[j]).map(|j| vars[j]);
            alike.filter(|&y| x == y || can_swap(x, y, vars, body)).collect()
        };
        let class = vars.iter().enumerate().rev().map(class_of).max_by_key(Vec::len)?;
        let &[x, _, ..] = &class[..] else { return None };
        let bounds = bounds_on(x, vars, body).filter_map(Constraint::of).collect();
        let is_bound =
            |part: &&Formula| class.iter().any(|&y| bounds_on(y, vars, part).next().is_some());
        let rest = Formula::and(body.conjuncts().iter().filter(|part| !is_bound(part)).cloned());
        Some(Symmetry { class, bounds, rest })
    }

    /// The degrees in the class of the atoms that have one, highest first.
    fn atoms(&self) -> Vec<(u32, &Atom)> {
        let graded = self.rest.atoms().map(|atom| (degree_in(atom.poly(), &self.class), atom));
        let mut atoms: Vec<_> = graded.filter(|&(degree, _)| degree > 0).collect();
        atoms.sort_by_key(|&(degree, _)| std::cmp::Reverse(degree));
        atoms
    }

    /// The half-degree principle (Timofte, 2003; Riener, 2012). Where the first `k ≥ 2` power sums are
    /// fixed, a polynomial of degree up to `2k + 1` is least at a point with `k` distinct coordinates,
    /// besides those on a bound. Each case is a list of equations, and the body under them.
    pub fn few_values(&self) -> Option<Vec<(Formula, Formula)>> {
        let (atoms, n) = (self.atoms(), self.class.len());
        let &(degree, top) = atoms.first()?;
        let is_alone = self.rest.conjuncts().contains(&top.clone().into());
        let is_order = is_alone && top.signs() != -top.signs();
        let k =
            if is_order { (degree / 2).max(atoms.get(1).map_or(0, |next| next.0)) } else { degree };
        let k = k.max(2) as usize;
        let is_open = is_order && atoms.len() == 1 && !top.signs().contains(Sign::Zero);
        let edge = match &self.bounds[..] {
            [] => None,
            // A strict atom that holds on the edge holds just inside it too.
            [bound] if is_open || bound.signs == Signs::GE => Some(&bound.poly),
            _ => return None,
        };
        if k >= n {
            return None;
        }
        let free = if edge.is_some() { 0..=n } else { n..=n };
        let splits: Vec<_> =
            free.rev().flat_map(|free| partitions(free, k.min(free), free)).collect();
        (splits.len() <= tuning::MAX_PARTITIONS)
            .then(|| splits.iter().map(|sizes| self.case(sizes, edge)).collect())
    }

    /// Runs of equal variables of these sizes; the others are on the edge.
    fn case(&self, sizes: &[usize], edge: Option<&Poly>) -> (Formula, Formula) {
        let first = self.class[0];
        let edge_of = |x| edge.map(|p| p.renamed(|y| if y == first { x } else { y }));
        let (mut left, mut equations, mut bounds) = (&self.class[..], Vec::new(), Vec::new());
        for &size in sizes {
            let (run, later) = left.split_at(size);
            equations.extend(run[1..].iter().map(|&x| (x, Poly::var(x) - Poly::var(run[0]))));
            bounds.extend(edge_of(run[0]).map(|p| Formula::atom(&p, Signs::GE)));
            left = later;
        }
        equations.extend(left.iter().filter_map(|&x| Some((x, edge_of(x)?))));
        let body =
            equations.iter().fold(self.rest.clone(), |body, (x, zero)| solved(&body, *x, zero));
        let equations = equations.iter().map(|(_, zero)| Formula::atom(zero, Signs::EQ));
        (Formula::and(equations), Formula::and(bounds.into_iter().chain([body])))
    }

    /// The body in the elementary symmetric functions, which the variables then stand for. They are
    /// those of real numbers if the polynomial that has them for coefficients has only real roots.
    pub fn elementary(&self) -> Option<Formula> {
        let (class, atoms) = (&self.class, self.atoms());
        let is_high = atoms.iter().any(|(_, atom)| atom.poly().degree(class[0]) > 2);
        if !is_high || class.len() > tuning::MAX_ELEMENTARY_VARS {
            return None;
        }
        let is_open =
            is_open(&self.rest, class) && self.bounds.iter().all(|bound| bound.signs == Signs::GT);
        let rewrite = |p: &Poly| in_elementary(p, class);
        let rest =
            self.rest.map_atoms(&mut |atom| Formula::atom(&rewrite(atom.poly()), atom.signs()));
        let bounds = self.bounds.iter().flat_map(|Constraint { poly, signs }| {
            let each = class.iter().map(|&x| poly.renamed(|y| if y == class[0] { x } else { y }));
            elementary_of(each).into_iter().map(|sum| Formula::atom(&rewrite(&sum), *signs))
        });
        Some(Formula::and(bounds.chain([are_real(class, is_open), rest])))
    }
}

/// Of each variable's degrees, weighed by the atoms' lengths. Exchangeable ones have the same.
fn degree_sums(vars: &[Var], body: &Formula) -> Vec<usize> {
    let mut sums = vec![0; vars.len()];
    for p in body.atoms().map(Atom::poly) {
        tick(2);
        for (x, degree) in p.degrees() {
            let place = vars.iter().position(|y| y == x);
            place.inspect(|&i| sums[i] += *degree as usize * p.terms().len().pow(2));
        }
    }
    sums
}

/// The conjuncts that bound `x` by terms without another of `vars`.
fn bounds_on<'a>(x: Var, vars: &'a [Var], body: &'a Formula) -> impl Iterator<Item = &'a Atom> {
    let is_own = move |atom: &&Atom| !atom.poly().vars().any(|y| y != x && vars.contains(&y));
    let atoms = body.conjuncts().iter().filter_map(Formula::as_atom);
    atoms.filter(move |atom| is_bound_on(atom, x)).filter(is_own)
}

fn can_swap(x: Var, y: Var, vars: &[Var], body: &Formula) -> bool {
    tick(2);
    let swap = |z| {
        if z == x {
            y
        } else if z == y {
            x
        } else {
            z
        }
    };
    let is_fixed = |atom: &Atom| {
        let p = atom.poly();
        p.degree(x) == p.degree(y) && (!p.mentions(x) || p.renamed(swap) == *p)
    };
    let is_matched = |part: &Formula, from, to| {
        let twin = bounds_on(from, vars, part).next().and_then(|bound| renamed(bound, from, to));
        twin.is_some_and(|twin| body.conjuncts().contains(&twin.into()))
    };
    let is_real = |z| body.atoms().any(|atom| atom.poly().mentions(z));
    let is_kept = |part: &Formula| {
        part.atoms().all(is_fixed) || is_matched(part, x, y) || is_matched(part, y, x)
    };
    body.conjuncts().iter().all(is_kept) && is_real(x) && is_real(y)
}

/// With the root of `zero`, which is linear in `x` with a number for its coefficient.
fn solved(body: &Formula, x: Var, zero: &Poly) -> Formula {
    let zero =
        if zero.coefficient(x, 1).constant_term().is_negative() { -zero } else { zero.clone() };
    let (numerator, denominator) = (-zero.coefficient(x, 0), zero.coefficient(x, 1));
    body.map_atoms_of(x, &mut |atom| {
        Formula::atom(&atom.poly().at_fraction(x, &numerator, &denominator), atom.signs())
    })
}

/// The ways to write `sum` as `count` positive parts, descending from `most`.
fn partitions(sum: usize, count: usize, most: usize) -> Vec<Vec<usize>> {
    tick(4);
    if count == 0 {
        return Vec::from_iter((sum == 0).then(Vec::new));
    }
    let after = |first| {
        partitions(sum - first, count - 1, first)
            .into_iter()
            .map(move |rest| [vec![first], rest].concat())
    };
    (1..=most.min(sum)).rev().flat_map(after).collect()
}

/// From the sum to the product.
fn elementary_of(values: impl Iterator<Item = Poly>) -> Vec<Poly> {
    let mut sums = vec![Poly::one()];
    for value in values {
        sums.push(Poly::zero());
        (1..sums.len()).rev().for_each(|k| sums[k] = &sums[k] + &sums[k - 1] * &value);
    }
    sums.split_off(1)
}

/// Gauss's algorithm: one product of elementary functions takes away the leading terms.
fn in_elementary(p: &Poly, class: &[Var]) -> Poly {
    let sums = elementary_of(class.iter().map(|&x| Poly::var(x)));
    let exponents =
        |term: &Term| -> Vec<u32> { class.iter().map(|&x| term.monomial.degree(x)).collect() };
    let (mut left, mut result) = (p.clone(), Poly::zero());
    while let Some(top) = left.terms().iter().map(exponents).max() {
        let weight = class.iter().zip(&top).fold(left.clone(), |p, (&x, &n)| p.coefficient(x, n));
        let steps = || (0..top.len()).map(|k| top[k] - top.get(k + 1).unwrap_or(&0));
        left = left - sums.iter().zip(steps()).fold(weight.clone(), |p, (sum, n)| p * sum.pow(n));
        let monomial = Monomial::from_powers(class.iter().copied().zip(steps()));
        result = result + weight * Poly::term(1.into(), monomial);
    }
    result
}

/// The polynomial in `t` whose roots have these elementary symmetric functions.
pub fn with_roots(sums: &[Var], t: Var) -> Poly {
    let signed = |(k, &e): (usize, &Var)| if k % 2 == 0 { -Poly::var(e) } else { Poly::var(e) };
    sums.iter().enumerate().map(signed).fold(Poly::one(), |p, c| p * Poly::var(t) + c)
}

/// Hermite's matrix is semidefinite: its leading minors are positive as far as they are not zero. An
/// open set has a point with distinct coordinates, where all are.
fn are_real(sums: &[Var], is_open: bool) -> Formula {
    let minors = minors(&with_roots(sums, Var::SPARE), &Poly::one(), Var::SPARE);
    let all = |minors: &[Poly], signs| Formula::and(minors.iter().map(|m| Formula::atom(m, signs)));
    let of_rank =
        |rank| Formula::and([all(&minors[..rank], Signs::GT), all(&minors[rank..], Signs::EQ)]);
    match sums.len() {
        n if is_open => of_rank(n),
        n @ ..=3 => all(&minors[n - 1..], Signs::GE),
        n => Formula::or((1..=n).map(of_rank)),
    }
}
