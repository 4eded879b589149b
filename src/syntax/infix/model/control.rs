//! Stability and definiteness, as signs of polynomials in the coefficients.
//!
//! **Theorem** (Liénard and Chipart, 1914). With a positive leading coefficient, all roots have a negative
//! real part just if all coefficients are positive, and so is every other Hurwitz determinant from the
//! last but one down. Where leading coefficients vanish, the polynomial that is left counts.

use super::algebra::{bareiss, determinant};
use super::symbols::{Scaled, Symbols};
use super::{joined, matrix};
use crate::algebra::{Int, Poly, Signs, Var};
use crate::syntax::expr::{Expr, Model, Op, constant_value};
use crate::syntax::infix::derived::{against_zero, root_variable};
use crate::syntax::infix::parser::Parsed;
use crate::syntax::{ReadError, Span};

/// Where all roots must lie. Both are open.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Region {
    LeftHalfPlane,
    UnitDisc,
}

pub fn roots_within(region: Region, p: &Expr, s: &Expr, span: Span) -> Parsed {
    require_real(p)?;
    let mut symbols = Symbols::new(span);
    let (Scaled(p, _), x) = (symbols.read(p)?, symbols.unknown(s)?);
    if !p.mentions(x) {
        return Err(ReadError::new(s.span, "the polynomial does not hold this variable"));
    }
    let (mut coefficients, mut vanished, mut cases) = (p.coefficients(x), Vec::new(), Vec::new());
    while let Some(lead) = coefficients.last().cloned() {
        if !lead.is_zero() {
            let own = if region == Region::UnitDisc {
                to_half_plane(&coefficients, x)
            } else {
                coefficients.clone()
            };
            for own in [own.clone(), own.iter().map(|c| -c).collect()] {
                let positive = lienard_chipart(&own).into_iter().map(|p| (p, Signs::GT));
                cases.extend(all_of(&symbols, vanished.iter().cloned().chain(positive))?);
            }
            if lead.is_constant() {
                break;
            }
            vanished.push((lead, Signs::EQ));
        }
        coefficients.pop();
    }
    joined(Op::OR, &cases, span)
}

/// `None` if a number has the wrong sign. Those with the right one are left out.
fn all_of(symbols: &Symbols, atoms: impl Iterator<Item = (Poly, Signs)>) -> Parsed<Option<Expr>> {
    let mut parts = Vec::new();
    for (p, signs) in atoms {
        if p.is_constant() && !signs.contains(p.leading_sign()) {
            return Ok(None);
        }
        let term = symbols.write(Scaled(p.primitive(), Int::ONE))?;
        if constant_value(&term).is_none() {
            parts.push(against_zero(term, signs)?);
        }
    }
    joined(Op::AND, &parts, symbols.span).map(Some)
}

/// The coefficients of `(1 − s)ⁿ·p((1 + s)/(1 − s))`. A root at −1 leaves the last one zero.
fn to_half_plane(coefficients: &[Poly], s: Var) -> Vec<Poly> {
    let (above, below, n) =
        (Poly::one() + Poly::var(s), Poly::one() - Poly::var(s), coefficients.len() as u32 - 1);
    let terms = coefficients.iter().zip(0..).map(|(c, k)| c * above.pow(k) * below.pow(n - k));
    let mut image = terms.fold(Poly::zero(), |sum, term| sum + term).coefficients(s);
    image.resize(coefficients.len(), Poly::zero());
    image
}

/// What must be positive, for coefficients from the constant one upwards.
fn lienard_chipart(coefficients: &[Poly]) -> Vec<Poly> {
    let n = coefficients.len() - 1;
    let entry = |row: usize, column: usize| {
        let power = (n + row).checked_sub(2 * column + 1);
        power.and_then(|k| coefficients.get(k).cloned()).unwrap_or_else(Poly::zero)
    };
    let minor =
        |size| bareiss((0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect());
    coefficients.iter().rev().cloned().chain((2..n).rev().step_by(2).map(minor)).collect()
}

pub fn stable(a: &Expr, span: Span) -> Parsed {
    let s = root_variable(span);
    roots_within(Region::LeftHalfPlane, &matrix::characteristic(a, &s, span)?, &s, span)
}

/// The form `xᵀAx` has only the symmetric part of A. It is definite if the leading minors are positive
/// (Sylvester), and semidefinite if no coefficient of det(sI + A) is negative.
pub fn definite(signs: Signs, a: &Expr, span: Span) -> Parsed {
    require_real(a)?;
    let size = matrix::square(a)?.len();
    let twice = matrix::entrywise(Op::Add, &[a.clone(), matrix::transpose(a, span)?], span)?;
    let mut symbols = Symbols::new(span);
    let values = if signs == Signs::GT {
        let rows = matrix::square(&twice)?;
        let minor = |n: usize| {
            determinant(&rows[..n].iter().map(|row| row[..n].to_vec()).collect::<Vec<_>>(), span)
        };
        (1..=size).map(|n| Ok(symbols.read(&minor(n)?)?.0)).collect::<Parsed<Vec<_>>>()?
    } else {
        let (s, negated) = (root_variable(span), matrix::entrywise(Op::Negate, &[twice], span)?);
        let Scaled(p, _) = symbols.read(&matrix::characteristic(&negated, &s, span)?)?;
        p.coefficients(symbols.unknown(&s)?).into_iter().rev().collect()
    };
    let all = all_of(&symbols, values.into_iter().map(|p| (p, signs)))?;
    Ok(all.unwrap_or_else(|| Expr::truth(false, span)))
}

fn require_real(operand: &Expr) -> Parsed<()> {
    if !operand.holds(Model::ImaginaryUnit) {
        return Ok(());
    }
    Err(ReadError::new(operand.span, "this must have real coefficients")
        .hint("a complex matrix X + iY acts as the real one with the rows [X, -Y] and [Y, X]"))
}
