//! Atoms of degree 2 in several variables at once, as symmetric matrices. Their eigenvalues are real,
//! so the signs of the characteristic polynomial's coefficients tell whether one is negative.

use super::{Solved, atoms_in, conjuncts_in, degree_in};
use crate::algebra::{Int, Matrix, Poly, Signs, Var};
use crate::budget::tuning;
use crate::logic::{Atom, Formula};
use crate::simplify::Context;

/// Twice the matrix of `p`, made homogeneous by one more variable, which is the last.
fn form(p: &Poly, vars: &[Var]) -> Option<Matrix> {
    if vars.len() > tuning::MAX_QUADRIC_VARS || degree_in(p, vars) > 2 {
        return None;
    }
    let at_origin = |p: Poly| vars.iter().fold(p, |p, &x| p.coefficient(x, 0));
    Some(Matrix::from_fn(vars.len() + 1, |i, j| match (vars.get(i.min(j)), vars.get(i.max(j))) {
        (Some(&x), Some(&y)) => p.derivative(x).derivative(y),
        (Some(&x), None) => at_origin(p.derivative(x)),
        _ => at_origin(p.clone()).scaled(&Int::from(2)),
    }))
}

fn negated(matrix: &Matrix) -> Matrix {
    Matrix::from_fn(matrix.size(), |i, j| -matrix.entry(i, j))
}

fn quadratic_part(matrix: &Matrix) -> Matrix {
    matrix.corner(matrix.size() - 1)
}

fn is_definite(matrix: &Matrix) -> Formula {
    Formula::and(matrix.leading_minors().map(|minor| Formula::atom(&minor, Signs::GT)))
}

fn is_semidefinite(matrix: &Matrix) -> Formula {
    Formula::and(matrix.invariants().iter().map(|sum| Formula::atom(sum, Signs::GE)))
}

/// The same, but with a single atom where the quadratic part is definite, as it mostly is.
fn is_nowhere_negative(matrix: &Matrix) -> Formula {
    let part = quadratic_part(matrix);
    let is_regular = Formula::atom(&part.determinant(), Signs::NE);
    let whole = if is_regular.is_true() { is_regular.clone() } else { is_semidefinite(matrix) };
    let determinant = Formula::atom(&matrix.determinant(), Signs::GE);
    Formula::and([is_semidefinite(&part), determinant, Formula::or([is_regular, whole])])
}

/// Some point of a connected set gives a function one of `signs`. `reaches` says whether the
/// function, turned round or not, is somewhere `<` or `≤` zero.
fn takes(
    signs: Signs,
    matrix: &Matrix,
    reaches: &impl Fn(&Matrix, Signs) -> Option<Formula>,
) -> Option<Formula> {
    let both = |signs: [Signs; 2]| -> Option<Vec<Formula>> {
        signs.iter().map(|&signs| takes(signs, matrix, reaches)).collect()
    };
    match signs {
        Signs::LT | Signs::LE => reaches(matrix, signs),
        Signs::GT | Signs::GE => reaches(&negated(matrix), -signs),
        Signs::EQ => both([Signs::LE, Signs::GE]).map(Formula::and),
        _ => both([Signs::LT, Signs::GT]).map(Formula::or),
    }
}

/// A block with one quadric, perhaps beside the condition that not all its variables are zero.
pub fn lone_quadric(vars: &[Var], body: &Formula) -> Option<Solved> {
    let parts = conjuncts_in(body, vars).0;
    let is_off_origin = |part: &Formula| {
        let is_nonzero =
            |&x: &Var| part.disjuncts().contains(&Formula::atom(&Poly::var(x), Signs::NE));
        part.disjuncts().len() == vars.len() && vars.iter().all(is_nonzero)
    };
    let (atom, is_punctured) = match parts[..] {
        [only] => (only.as_atom()?, false),
        [only, other] if is_off_origin(other) => (only.as_atom()?, true),
        _ => return None,
    };
    let (matrix, n) = (form(atom.poly(), vars)?, vars.len());
    let is_homogeneous = (0..=n).all(|i| matrix.entry(i, n).is_zero());
    if !is_coupled(&quadratic_part(&matrix)) || is_punctured && !is_homogeneous {
        return None;
    }
    let reaches = |matrix: &Matrix, signs| match signs {
        Signs::LT if is_homogeneous => Some(is_semidefinite(&quadratic_part(matrix)).negated()),
        Signs::LT => Some(is_nowhere_negative(matrix).negated()),
        _ if is_punctured => Some(is_definite(&quadratic_part(matrix)).negated()),
        _ => Some(Formula::or([is_nowhere_negative(matrix).negated(), keeps_rank(matrix)])),
    };
    let result = takes(atom.signs(), &matrix, &reaches)?;
    Some(Solved { vars: vars.to_vec(), guard: Formula::constant(true), result })
}

/// Some variable meets two others. Otherwise substitution completes the squares just as well.
fn is_coupled(matrix: &Matrix) -> bool {
    let others =
        |i| (0..matrix.size()).filter(|&j| j != i && !matrix.entry(i, j).is_zero()).count();
    (0..matrix.size()).any(|i| others(i) >= 2)
}

/// For a semidefinite matrix: its rank is that of its quadratic part, so the least value is zero.
fn keeps_rank(matrix: &Matrix) -> Formula {
    let parts = quadratic_part(matrix).invariants().into_iter().chain([Poly::zero()]);
    let step = |(whole, part): (&Poly, Poly)| {
        Formula::or([Formula::atom(whole, Signs::LE), Formula::atom(&part, Signs::GT)])
    };
    Formula::and(matrix.invariants().iter().zip(parts).map(step))
}

/// Variables that occur only in an ellipsoid and in one other quadric. By the lemmas of Finsler and
/// Yakubovich, the two have no common point just if some combination of them is positive. The result
/// binds the first of the variables again, as the multiplier of that combination.
///
/// `lasting` gives what is known without the conjuncts that hold some variables. The two quadrics are
/// replaced, so a sign that only they imply may fail where the result is evaluated.
pub fn pencil(vars: &[Var], body: &Formula, lasting: &dyn Fn(&[Var]) -> Context) -> Option<Solved> {
    body.conjuncts().iter().filter_map(Formula::as_atom).find_map(|atom| {
        let vars: Vec<Var> = vars.iter().copied().filter(|&x| atom.poly().mentions(x)).collect();
        if vars.len() < 2 || vars.iter().any(|&x| atom.poly().degree(x) != 2) {
            return None;
        }
        let [a, b] = atoms_in(body, &vars)?[..] else { return None };
        let (other, known) = (if a == atom { b } else { a }, lasting(&vars));
        let ellipsoid = Ellipsoid::of(atom, &vars, &|p| known.signs(p))?;
        // Substitution does as well on a line in the plane, and on a surface it reduces a `≠` to its
        // coefficients.
        let is_line = vars.len() == 2 && degree_in(other.poly(), &vars) == 1;
        if is_line || ellipsoid.signs == Signs::EQ && other.signs() == Signs::NE {
            return None;
        }
        let reaches = |matrix: &Matrix, signs| ellipsoid.reaches(matrix, signs, vars[0]);
        let result = takes(other.signs(), &form(other.poly(), &vars)?, &reaches)?;
        Some(Solved { vars, guard: Formula::constant(true), result })
    })
}

/// Its quadratic part is positive definite, and its relation is `<`, `≤` or `=`.
struct Ellipsoid {
    matrix: Matrix,
    signs: Signs,
}

impl Ellipsoid {
    fn of(atom: &Atom, vars: &[Var], known: &dyn Fn(&Poly) -> Signs) -> Option<Ellipsoid> {
        let matrix = form(atom.poly(), vars)?;
        let (matrix, signs) = match known(matrix.entry(0, 0)) {
            Signs::LT => (negated(&matrix), -atom.signs()),
            _ => (matrix, atom.signs()),
        };
        let is_bounded =
            || quadratic_part(&matrix).leading_minors().all(|m| known(&m) == Signs::GT);
        (signs.implies(Signs::LE) && is_bounded()).then_some(Ellipsoid { matrix, signs })
    }

    /// `other` is `<` or `≤` zero somewhere on it.
    fn reaches(&self, other: &Matrix, signs: Signs, multiplier: Var) -> Option<Formula> {
        let (size, weight) = (other.size(), Poly::var(multiplier));
        let sum =
            Matrix::from_fn(size, |i, j| other.entry(i, j) + &weight * self.matrix.entry(i, j));
        let allowed =
            Formula::atom(&weight, if self.signs == Signs::EQ { Signs::ANY } else { Signs::GE });
        let never = |positive| {
            Formula::exists(vec![multiplier], Formula::and([allowed, positive])).negated()
        };
        if signs == Signs::LE && self.signs != Signs::LT {
            return Some(never(is_definite(&sum)));
        }
        let entries = |size| (0..size).flat_map(move |i| (0..=i).map(move |j| other.entry(i, j)));
        let touches = match signs {
            Signs::LT => Formula::constant(false),
            // In an open set, only a linear function is sure to cross zero where it meets it.
            _ if entries(size - 1).all(Poly::is_zero) => {
                Formula::and(entries(size).map(|entry| Formula::atom(entry, Signs::EQ)))
            }
            _ => return None,
        };
        let extent = self.matrix.determinant();
        let inside = Formula::or([never(is_nowhere_negative(&sum)), touches]);
        // Where the ellipsoid is one point, this has the sign of `other` there.
        let at_centre = sum.determinant().coefficient(multiplier, size as u32 - 1);
        Some(Formula::or([
            Formula::and([Formula::atom(&extent, Signs::LT), inside]),
            Formula::and([
                Formula::atom(&extent, self.signs & Signs::EQ),
                Formula::atom(&at_centre, Signs::LT),
            ]),
        ]))
    }
}
