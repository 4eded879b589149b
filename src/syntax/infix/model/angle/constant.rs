//! The sine and the cosine of a rational multiple of π, exactly.

use num_integer::Integer;
use num_traits::One;

use super::super::complex::Parts;
use super::super::integer;
use super::super::symbols::{Scaled, Symbols};
use crate::algebra::{Int, Poly, Rat, Var, factor};
use crate::syntax::expr::{Counting, Expr, Op};
use crate::syntax::infix::derived::root_variable;
use crate::syntax::infix::parser::Parsed;
use crate::syntax::{ReadError, Span};

/// Parts of a full turn. Whole degrees are within it.
const MAX_PARTS: i64 = 360;

/// The point of the circle at `multiple`·π.
pub fn point(multiple: &Rat, span: Span) -> Parsed<Parts> {
    let turns = multiple / Rat::from_integer(2.into());
    let quarter = Rat::new(Int::ONE, 4.into());
    let parts = turns.denom().to_i64().filter(|&parts| parts <= MAX_PARTS);
    parts.ok_or_else(|| {
        ReadError::new(
            span,
            format!("this angle divides a turn into more parts than the limit of {MAX_PARTS}"),
        )
    })?;
    Ok(Parts { re: cosine(&turns, span)?, im: Some(cosine(&(quarter - turns), span)?) })
}

fn cosine(turns: &Rat, span: Span) -> Parsed {
    let within = turns - turns.floor();
    let folded = within.clone().min(Rat::one() - within);
    let [k, n] = [folded.numer(), folded.denom()].map(|n| n.to_i64().unwrap_or(1));
    if 24 % n == 0 { of_twelfths(k * 24 / n, span) } else { as_root(k, n, span) }
}

/// cos(kπ/12) for k from 0 to 12, by square roots, which a proof can state.
fn of_twelfths(k: i64, span: Span) -> Parsed {
    let (number, node) =
        (|n| integer(n, span), |op, operands: Vec<Expr>| Expr::apply(op, operands, span));
    let root = |n| node(Op::Sqrt, vec![number(n)?]);
    let outer =
        |one| node(Op::Multiply, vec![root(2)?, node(Op::Add, vec![root(3)?, number(one)?])?]);
    let (above, below) = match k {
        0 => return number(1),
        1 => (outer(1)?, 4),
        2 => (root(3)?, 2),
        3 => (root(2)?, 2),
        4 => (number(1)?, 2),
        5 => (outer(-1)?, 4),
        6 => return number(0),
        _ => return node(Op::Negate, vec![of_twelfths(12 - k, span)?]),
    };
    node(Op::Divide, vec![above, number(below)?])
}

/// cos(2πk/n), in lowest terms and within half a turn. Its conjugates are those of the other such k.
fn as_root(k: i64, n: i64, span: Span) -> Parsed {
    let (mut symbols, z) = (Symbols::new(span), root_variable(span));
    let least = minimal_polynomial(n, symbols.unknown(&z)?);
    let from_the_top = (1..=k).filter(|j| j.gcd(&n) == 1).count() as i64;
    let operands = [z, symbols.write(Scaled(least, Int::ONE))?, integer(-from_the_top, span)?];
    Expr::apply(Op::Root(Counting::Distinct), operands, span)
}

/// cos(nθ) = 1 at each multiple of 2π/n. The factors for the divisors of n go.
fn minimal_polynomial(n: i64, x: Var) -> Poly {
    let twice = Poly::var(x).scaled(&2.into());
    let chebyshev = std::iter::successors(Some((Poly::one(), Poly::var(x))), |(a, b)| {
        Some((b.clone(), &twice * b - a))
    });
    let mut divisors: Vec<Poly> = chebyshev
        .zip(0..=n)
        .filter(|&(_, d)| d > 0 && n % d == 0)
        .map(|((t, _), _)| t - Poly::one())
        .collect();
    let whole = divisors.pop().unwrap_or_else(Poly::one);
    let is_new = |f: &Poly| divisors.iter().all(|lower| lower.divided_by(f).is_none());
    factor(&whole)
        .factors
        .iter()
        .map(|(f, _)| f)
        .filter(|f| is_new(f))
        .fold(Poly::one(), |all, f| all * f)
}
