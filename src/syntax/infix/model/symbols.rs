//! Terms multiplied out. A part that is no polynomial, such as `sqrt(x)` or `1/x`, counts as a symbol of its own.

use std::sync::Arc;

use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashMap;

use super::{complex, is_list, variable};
use crate::algebra::{Int, MAX_DEGREE, MAX_VARS, Poly, Term, Var};
use crate::budget::tick;
use crate::syntax::expr::{Expr, Model, Op, constant_value};
use crate::syntax::infix::parser::Parsed;
use crate::syntax::infix::substitute::free_names;
use crate::syntax::limits::Limit;
use crate::syntax::{ReadError, Span};

/// A polynomial over a positive number.
#[derive(Clone)]
pub struct Scaled(pub Poly, pub Int);

impl Scaled {
    pub fn plus(self, other: Scaled) -> Scaled {
        let common = self.1.lcm(&other.1);
        Scaled(self.0.scaled(&(&common / &self.1)) + other.0.scaled(&(&common / &other.1)), common)
    }

    pub fn times(self, other: Scaled) -> Scaled {
        Scaled(self.0 * other.0, self.1 * other.1)
    }
}

pub struct Symbols {
    pub all: Vec<Expr>,
    names: FxHashMap<Arc<str>, Var>,
    pub span: Span,
}

impl Symbols {
    pub fn new(span: Span) -> Symbols {
        Symbols { all: Vec::new(), names: FxHashMap::default(), span }
    }

    fn symbol(&mut self, expr: &Expr) -> Parsed<Var> {
        if self.all.len() >= MAX_VARS {
            return Err(Limit::Atoms(MAX_VARS).at(expr.span));
        }
        let next = Var::new(self.all.len());
        let x = match expr.as_name() {
            Some(name) => *self.names.entry(name.clone()).or_insert(next),
            None => self.all.iter().position(|known| known.is_alike(expr)).map_or(next, Var::new),
        };
        self.all.extend((x == next).then(|| expr.clone()));
        Ok(x)
    }

    pub fn read(&mut self, used: &Expr) -> Parsed<Scaled> {
        tick(10);
        let (expr, one) = (used.unshared(), Scaled(Poly::one(), Int::ONE));
        if is_list(expr) || expr.is_formula() {
            return Err(ReadError::new(used.span, "expected a term here"));
        }
        let exponent = |k: &Expr| constant_value(k).filter(|k| k.is_integer())?.numer().to_i64();
        Ok(match (expr.op(), expr.operands()) {
            (None, _) if let Some(value) = constant_value(expr) => {
                Scaled(Poly::constant(value.numer().clone()), value.denom().clone())
            }
            (Some(Op::Add), parts) => {
                parts.iter().try_fold(Scaled(Poly::zero(), Int::ONE), |sum, part| {
                    Parsed::Ok(sum.plus(self.read(part)?))
                })?
            }
            (Some(Op::Multiply), parts) => {
                parts.iter().try_fold(one, |all, part| Parsed::Ok(all.times(self.read(part)?)))?
            }
            (Some(Op::Negate), [part]) => Scaled(-Poly::one(), Int::ONE).times(self.read(part)?),
            (Some(Op::Divide), [a, b]) => self.read(a)?.times(self.reciprocal(b)?),
            (Some(Op::Power), [base, k]) if let Some(k) = exponent(k) => {
                let size = u32::try_from(k.unsigned_abs()).ok().filter(|&size| size <= MAX_DEGREE);
                let size = size.ok_or_else(|| Limit::Exponent.at(used.span))?;
                let Scaled(p, scale) = if k < 0 { self.reciprocal(base) } else { self.read(base) }?;
                Scaled(p.pow(size), scale.pow(size))
            }
            (Some(Op::Model(Model::Part(_)) | Op::Abs), _) if expr.holds(Model::ImaginaryUnit) => {
                self.read(&complex::worked_out(expr)?)?
            }
            _ => Scaled(Poly::var(self.symbol(expr)?), Int::ONE),
        })
    }

    fn reciprocal(&mut self, divisor: &Expr) -> Parsed<Scaled> {
        if let Some(value) = constant_value(divisor).filter(|value| !value.is_zero()) {
            return Ok(Scaled(
                Poly::constant(value.denom() * &value.numer().signum()),
                value.numer().abs(),
            ));
        }
        let inverse = self.node(Op::Divide, [self.number(&Int::ONE)?, divisor.clone()])?;
        Ok(Scaled(Poly::var(self.symbol(&inverse)?), Int::ONE))
    }

    /// The variable in which the terms read so far must be polynomials.
    pub fn unknown(&mut self, x: &Expr) -> Parsed<Var> {
        let name = variable(x)?;
        if self
            .all
            .iter()
            .any(|symbol| symbol.as_name().is_none() && free_names(symbol).contains(name))
        {
            return Err(ReadError::new(self.span, format!("this needs a polynomial in `{name}`")));
        }
        self.symbol(x.unshared())
    }

    pub fn node(&self, op: Op, operands: impl Into<Arc<[Expr]>>) -> Parsed {
        Expr::apply(op, operands, self.span)
    }

    pub fn number(&self, n: &Int) -> Parsed {
        Expr::number(&n.to_string(), self.span)
    }

    fn several(&self, op: Op, mut parts: Vec<Expr>, none: &Int) -> Parsed {
        if parts.len() > 1 {
            self.node(op, parts)
        } else {
            parts.pop().map_or_else(|| self.number(none), Ok)
        }
    }

    pub fn write(&self, Scaled(p, scale): Scaled) -> Parsed {
        let common = p.content().gcd(&scale);
        let summand = |term: &Term| {
            let power = |(x, n): (Var, u32)| {
                let base = self.all[x.index()].clone().at(self.span);
                if n == 1 {
                    Ok(base)
                } else {
                    self.node(Op::Power, [base, self.number(&Int::from(i64::from(n)))?])
                }
            };
            let size = Some(term.coefficient.abs() / &common).filter(|size| !size.is_one());
            let factors = size
                .map(|size| self.number(&size))
                .into_iter()
                .chain(term.monomial.powers().map(power));
            let product = self.several(Op::Multiply, factors.collect::<Parsed<_>>()?, &Int::ONE)?;
            if term.coefficient.is_negative() {
                self.node(Op::Negate, [product])
            } else {
                Ok(product)
            }
        };
        let sum = self.several(
            Op::Add,
            p.terms().iter().map(summand).collect::<Parsed<_>>()?,
            &Int::zero(),
        )?;
        let value = if scale == common {
            sum
        } else {
            self.node(Op::Divide, [sum, self.number(&(scale / common))?])?
        };
        with_guards(value, &self.all)
    }
}

/// `value`, but defined only where all `operands` are. Each divisor or root that has dropped out comes
/// back with the factor 0, which keeps its guard.
pub fn with_guards(value: Expr, operands: &[Expr]) -> Parsed {
    let (span, mut wanted, mut kept) = (value.span, Vec::new(), Vec::new());
    operands.iter().for_each(|operand| partial_terms(operand, &mut wanted));
    if !wanted.is_empty() {
        partial_terms(&value, &mut kept);
    }
    wanted.retain(|term| !kept.iter().any(|own| own.is_alike(term)));
    wanted.into_iter().try_fold(value, |value, term| {
        let nothing = Expr::apply(Op::Multiply, [Expr::number("0", span)?, term.at(span)], span)?;
        Expr::apply(Op::Add, [value, nothing], span)
    })
}

/// Adds the parts of `term` that may have no value. Those in a conditional count only on their branch,
/// so it stands for them.
fn partial_terms(term: &Expr, found: &mut Vec<Expr>) {
    tick(4 + found.len() as u64);
    let (term, known) = (term.unshared(), found.len());
    term.operands().iter().for_each(|operand| partial_terms(operand, found));
    let is_partial = match (term.op(), term.operands()) {
        (Some(Op::Divide), [_, divisor]) => {
            constant_value(divisor).is_none_or(|value| value.is_zero())
        }
        (Some(Op::Power), [_, k]) => {
            constant_value(k).is_none_or(|k| !k.is_integer() || k.is_negative())
        }
        (Some(Op::Ite), _) => found.drain(known..).count() > 0,
        (Some(Op::Root(_)), _) => {
            found.truncate(known);
            true
        }
        (Some(Op::Sqrt), [radicand]) => {
            constant_value(radicand).is_none_or(|value| value.is_negative())
        }
        _ => false,
    };
    if is_partial && !found.iter().any(|own| own.is_alike(term)) {
        found.push(term.clone());
    }
}

/// Multiplied out, so that repeated products stay small.
pub fn collected(term: &Expr) -> Parsed {
    let mut symbols = Symbols::new(term.span);
    symbols.read(term).and_then(|value| symbols.write(value))
}
