//! Operations that need a term multiplied out.

use num_integer::Integer;
use num_traits::Zero;

use super::symbols::{Scaled, Symbols};
use super::{is_list, matrix, variable};
use crate::algebra::{self, Int, Poly};
use crate::syntax::expr::{Circular, Construct, Expr, Model, Op};
use crate::syntax::infix::parser::Parsed;
use crate::syntax::infix::substitute::free_names;
use crate::syntax::{ReadError, Span};

impl Symbols {
    /// The derivative of one symbol.
    fn inner_derivative(&self, symbol: &Expr, x: &Expr) -> Parsed {
        let (span, name) = (self.span, variable(x)?);
        let times = |a: Expr, b: Expr| self.node(Op::Multiply, [a, b]);
        match (&symbol.node, symbol.operands()) {
            _ if !free_names(symbol).contains(name) => self.number(&Int::zero()),
            (Construct::Name(_), _) => self.number(&Int::ONE),
            (Construct::Apply(Op::Divide, _), [_, divisor]) => {
                let square = times(symbol.clone(), symbol.clone())?;
                self.node(Op::Negate, [times(derivative(divisor, x, span)?, square)?])
            }
            (Construct::Apply(Op::Sqrt, _), [radicand]) => {
                let half = self.node(
                    Op::Divide,
                    [derivative(radicand, x, span)?, self.number(&Int::from(2))?],
                )?;
                self.node(Op::Divide, [half, symbol.clone()])
            }
            (Construct::Apply(Op::Model(Model::Circular(function)), _), [angle]) => {
                let of = |other| self.node(Op::Model(Model::Circular(other)), [angle.clone()]);
                let outer = match function {
                    Circular::Sine => of(Circular::Cosine)?,
                    Circular::Cosine => self.node(Op::Negate, [of(Circular::Sine)?])?,
                };
                times(outer, derivative(angle, x, span)?)
            }
            _ => Err(ReadError::new(
                span,
                "only polynomials, quotients, `sqrt`, `sin` and `cos` can be differentiated",
            )),
        }
    }
}

pub fn derivative(term: &Expr, x: &Expr, span: Span) -> Parsed {
    variable(x)?;
    if is_list(term) {
        let entries = matrix::vector(term)?
            .iter()
            .map(|entry| derivative(entry, x, span))
            .collect::<Parsed<_>>()?;
        return matrix::list(entries, span);
    }
    let mut symbols = Symbols::new(span);
    let (Scaled(p, scale), mut sum) = (symbols.read(term)?, Scaled(Poly::zero(), Int::ONE));
    for y in p.vars() {
        let inner = symbols.inner_derivative(&symbols.all[y.index()], x)?;
        sum = sum.plus(Scaled(p.derivative(y), scale.clone()).times(symbols.read(&inner)?));
    }
    symbols.write(sum)
}

pub fn coefficient(p: &Expr, x: &Expr, k: usize, span: Span) -> Parsed {
    let mut symbols = Symbols::new(span);
    let (Scaled(p, scale), x) = (symbols.read(p)?, symbols.unknown(x)?);
    symbols.write(Scaled(p.coefficients(x).into_iter().nth(k).unwrap_or_else(Poly::zero), scale))
}

pub fn resultant(p: &Expr, q: &Expr, x: &Expr, span: Span) -> Parsed {
    let mut symbols = Symbols::new(span);
    let (Scaled(p, s), Scaled(q, t), x) = (symbols.read(p)?, symbols.read(q)?, symbols.unknown(x)?);
    symbols.write(Scaled(algebra::resultant(&p, &q, x), s.pow(q.degree(x)) * t.pow(p.degree(x))))
}

pub fn discriminant(p: &Expr, x: &Expr, span: Span) -> Parsed {
    let mut symbols = Symbols::new(span);
    let (Scaled(p, scale), x) = (symbols.read(p)?, symbols.unknown(x)?);
    let Some(below) = p.degree(x).checked_sub(1) else {
        return Err(ReadError::new(span, "a polynomial without its variable has no discriminant"));
    };
    symbols.write(Scaled(algebra::discriminant(&p, x), scale.pow(2 * below)))
}

pub fn determinant(entries: &[Vec<Expr>], span: Span) -> Parsed {
    let (mut symbols, mut rows, mut scale) = (Symbols::new(span), Vec::new(), Int::ONE);
    for row in entries {
        let row = row.iter().map(|entry| symbols.read(entry)).collect::<Parsed<Vec<_>>>()?;
        let common = row.iter().fold(Int::ONE, |common, entry| common.lcm(&entry.1));
        rows.push(row.iter().map(|Scaled(p, own)| p.scaled(&(&common / own))).collect::<Vec<_>>());
        scale *= &common;
    }
    symbols.write(Scaled(bareiss(rows), scale))
}

/// The determinant, by an elimination whose divisions are exact.
pub fn bareiss(mut rows: Vec<Vec<Poly>>) -> Poly {
    let (mut last, mut sign) = (Poly::one(), Poly::one());
    while let Some(index) = rows.iter().position(|row| !row[0].is_zero()) {
        let pivot = rows.remove(index);
        sign = if index % 2 == 1 { -sign } else { sign };
        for row in &mut rows {
            let minor =
                |(a, b): (&Poly, &Poly)| (a * &pivot[0] - b * &row[0]).exact_quotient(&last);
            *row = row.iter().zip(&pivot).skip(1).map(minor).collect();
        }
        last = pivot[0].clone();
    }
    if rows.is_empty() { last * sign } else { Poly::zero() }
}
