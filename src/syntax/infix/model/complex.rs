//! Complex terms. Variables are real, so each term is `x + iy` for two real ones.

use super::symbols::{Scaled, Symbols, collected, with_guards};
use super::whole;
use crate::algebra::{Rat, Signs};
use crate::syntax::expr::{Expr, Model, Op, Part, constant_value};
use crate::syntax::infix::derived::against_zero;
use crate::syntax::infix::parser::Parsed;
use crate::syntax::infix::substitute::free_names;
use crate::syntax::{Notation, ReadError, Span};

pub fn is_complex(term: &Expr) -> bool {
    term.holds(Model::ImaginaryUnit)
}

pub fn from_parts(re: Expr, im: Expr, span: Span) -> Parsed {
    let unit = Expr::apply(Op::Model(Model::ImaginaryUnit), [], span)?;
    Expr::apply(Op::Add, [re, Expr::apply(Op::Multiply, [unit, im], span)?], span)
}

/// A formula with real terms alone.
pub fn realised(expr: &Expr, notation: Notation) -> Parsed {
    match (expr.op(), expr.operands()) {
        _ if !expr.has_model() => Ok(expr.clone()),
        (Some(Op::Compare(signs)), [left, right]) if is_complex(expr) => {
            compared(signs, [left, right], expr.span, notation)
        }
        (Some(Op::Model(Model::Part(_))), _) => worked_out(expr),
        (Some(Op::Model(Model::ImaginaryUnit)), _) => Err(not_real(expr.span)),
        _ => expr.mapped(|operand| realised(operand, notation)),
    }
}

/// The same term, without `re`, `im`, `conj` or the modulus of a complex one.
pub fn worked_out(term: &Expr) -> Parsed {
    match Parts::of(term)? {
        Parts { re, im: None } => Ok(re),
        Parts { re, im: Some(im) } => from_parts(re, im, term.span),
    }
}

fn not_real(span: Span) -> ReadError {
    ReadError::new(span, "this holds the imaginary unit, where a real term belongs")
        .hint("take its real part, its imaginary part or its modulus")
}

fn compared(signs: Signs, sides: [&Expr; 2], span: Span, notation: Notation) -> Parsed {
    if let [Some(left), Some(right)] = [square_of(sides[0])?, square_of(sides[1])?] {
        return Expr::apply(Op::Compare(signs), [left, right], span);
    }
    let (left, right) = (Parts::of(sides[0])?, Parts::of(sides[1])?);
    if left.im.is_none() && right.im.is_none() {
        return Expr::apply(Op::Compare(signs), [left.re, right.re], span);
    }
    // In those tools, the variables of such an equation would be complex too.
    if signs != -signs || matches!(notation, Notation::Mathematica | Notation::Sympy) {
        return Err(not_real(sides[usize::from(left.im.is_none())].span));
    }
    let difference = left.plus(right.negated()?)?;
    let parts = [
        against_zero(difference.part(Part::Real)?.re, signs)?,
        against_zero(difference.part(Part::Imaginary)?.re, signs)?,
    ];
    Expr::apply(if signs == Signs::EQ { Op::AND } else { Op::OR }, parts, span)
}

/// Of a modulus or of a number that is not negative: such sides are compared without a root.
fn square_of(side: &Expr) -> Parsed<Option<Expr>> {
    match (side.unshared().op(), side.unshared().operands()) {
        (Some(Op::Abs), [z]) => squared_modulus(z).map(Some),
        _ if constant_value(side).is_some_and(|value| value >= Rat::default()) => {
            collected(&Expr::apply(Op::Multiply, [side.clone(), side.clone()], side.span)?)
                .map(Some)
        }
        _ => Ok(None),
    }
}

/// Factor by factor, which keeps the degree of a quotient low.
fn squared_modulus(z: &Expr) -> Parsed {
    if let Some(op @ (Op::Multiply | Op::Divide)) = z.unshared().op() {
        let factors = z.unshared().operands().iter().map(squared_modulus);
        return Expr::apply(op, factors.collect::<Parsed<Vec<_>>>()?, z.span);
    }
    Parts::of(z)?.norm()
}

/// `re + i·im`. The two together keep every guard of the term.
#[derive(Clone)]
pub struct Parts {
    pub re: Expr,
    /// `None` if it is zero.
    pub im: Option<Expr>,
}

impl Parts {
    pub fn real(re: Expr) -> Parts {
        Parts { re, im: None }
    }

    fn of(used: &Expr) -> Parsed<Parts> {
        let (term, span) = (used.unshared(), used.span);
        let each = || term.operands().iter().map(Parts::of);
        let parts = match (term.op(), term.operands()) {
            (Some(Op::Model(Model::Part(_))), [z])
                if !is_complex(z) && !free_names(z).is_empty() =>
            {
                Err(ReadError::new(span, "variables are real here, so this term is not complex")
                    .hint(
                        "write a complex variable by its two parts: `complex(x, y)`, or `x + I y`",
                    ))
            }
            (Some(Op::Model(Model::Part(part))), [z]) => Parts::of(z)?.part(part),
            _ if !is_complex(term) => realised(used, Notation::Text).map(Parts::real),
            (Some(Op::Model(Model::ImaginaryUnit)), _) => {
                Ok(Parts { re: Expr::number("0", span)?, im: Some(Expr::number("1", span)?) })
            }
            (Some(Op::Add), _) => {
                each().try_fold(Parts::real(Expr::number("0", span)?), |a, b| a.plus(b?))
            }
            (Some(Op::Multiply), _) => {
                each().try_fold(Parts::real(Expr::number("1", span)?), |a, b| a.times(&b?))
            }
            (Some(Op::Negate), [z]) => Parts::of(z)?.negated(),
            (Some(Op::Divide), [z, w]) => Parts::of(z)?.times(&Parts::of(w)?.reciprocal()?),
            (Some(Op::Power), [z, n]) if let Ok(n) = whole(n) => {
                match (z.unshared().op(), z.unshared().operands()) {
                    (Some(Op::Abs), [w]) if n % 2 == 0 => {
                        Parts::real(squared_modulus(w)?).power(n / 2)
                    }
                    _ => Parts::of(z)?.power(n),
                }
            }
            (Some(Op::Abs), [z]) => {
                Expr::apply(Op::Sqrt, [squared_modulus(z)?], span).map(Parts::real)
            }
            _ => term.mapped(Parts::only_real).map(Parts::real),
        };
        parts.map_err(|error| {
            if used.op() == Some(Op::Shared) { ReadError { span, ..error } } else { error }
        })
    }

    fn only_real(operand: &Expr) -> Parsed {
        match operand.is_formula() {
            true => realised(operand, Notation::Text),
            false => Some(Parts::of(operand)?)
                .filter(|z| z.im.is_none())
                .map(|z| z.re)
                .ok_or_else(|| not_real(operand.span)),
        }
    }

    /// Multiplied out.
    fn new(re: Expr, im: Expr) -> Parsed<Parts> {
        let mut symbols = Symbols::new(im.span);
        match symbols.read(&im)? {
            Scaled(p, _) if p.is_zero() => with_guards(collected(&re)?, &[im]).map(Parts::real),
            value => Ok(Parts { re: collected(&re)?, im: Some(symbols.write(value)?) }),
        }
    }

    fn node(&self, op: Op, operands: &[&Expr]) -> Parsed {
        Expr::apply(op, operands.iter().copied().cloned().collect::<Vec<_>>(), self.re.span)
    }

    pub fn imaginary(&self) -> Parsed {
        self.im.clone().map_or_else(|| Expr::number("0", self.re.span), Ok)
    }

    fn part(&self, part: Part) -> Parsed<Parts> {
        match part {
            Part::Real => with_guards(self.re.clone(), self.im.as_slice()).map(Parts::real),
            Part::Imaginary => {
                with_guards(self.imaginary()?, std::slice::from_ref(&self.re)).map(Parts::real)
            }
            Part::Conjugate => self.conjugate(),
        }
    }

    pub fn conjugate(&self) -> Parsed<Parts> {
        Parts::new(self.re.clone(), self.node(Op::Negate, &[&self.imaginary()?])?)
    }

    fn negated(&self) -> Parsed<Parts> {
        Parts::new(
            self.node(Op::Negate, &[&self.re])?,
            self.node(Op::Negate, &[&self.imaginary()?])?,
        )
    }

    fn plus(&self, other: Parts) -> Parsed<Parts> {
        Parts::new(
            self.node(Op::Add, &[&self.re, &other.re])?,
            self.node(Op::Add, &[&self.imaginary()?, &other.imaginary()?])?,
        )
    }

    pub fn times(&self, other: &Parts) -> Parsed<Parts> {
        let ([a, b], [c, d]) = ([&self.re, &self.imaginary()?], [&other.re, &other.imaginary()?]);
        let product = |x, y| self.node(Op::Multiply, &[x, y]);
        let re =
            self.node(Op::Add, &[&product(a, c)?, &self.node(Op::Negate, &[&product(b, d)?])?])?;
        Parts::new(re, self.node(Op::Add, &[&product(a, d)?, &product(b, c)?])?)
    }

    /// The square of the modulus.
    fn norm(&self) -> Parsed {
        self.times(&self.conjugate()?).map(|product| product.re)
    }

    fn reciprocal(&self) -> Parsed<Parts> {
        let over = |divisor: &Expr| {
            self.node(Op::Divide, &[&Expr::number("1", self.re.span)?, divisor]).map(Parts::real)
        };
        if self.im.is_none() {
            over(&self.re)
        } else {
            self.conjugate()?.times(&over(&self.norm()?)?)
        }
    }

    pub fn power(&self, n: i64) -> Parsed<Parts> {
        let one =
            with_guards(Expr::number("1", self.re.span)?, &[self.re.clone(), self.imaginary()?])?;
        let power =
            (0..n.unsigned_abs()).try_fold(Parts::real(one), |power, _| power.times(self))?;
        if n < 0 { power.reciprocal() } else { Ok(power) }
    }
}
