//! An angle that occurs only in `sin` and `cos` is a point of the unit circle, so nothing is approximated.
//!
//! `∀t. a·sin t ≤ 1` is `∀s c. s² + c² = 1 → a·s ≤ 1`. Sums of angles are products of points, rational
//! multiples of π are algebraic (`constant`), and bounds on an angle are arcs (`arc`).

mod arc;
mod constant;

use std::sync::Arc;

use num_traits::Zero;

use super::complex::Parts;
use super::joined;
use super::symbols::{Scaled, Symbols};
use crate::algebra::{Rat, Signs};
use crate::logic::Quantifier;
use crate::syntax::expr::{Circular, Construct, Expr, Model, Op};
use crate::syntax::infix::parser::Parsed;
use crate::syntax::infix::substitute::{Capture, free_names, restricted, stem, substitute};
use crate::syntax::{Notation, ReadError, Span};

impl Circular {
    pub const ALL: [Circular; 2] = [Circular::Sine, Circular::Cosine];

    pub fn name(self) -> &'static str {
        if self == Circular::Sine { "sin" } else { "cos" }
    }

    /// The name of the variable that stands for this function of an angle.
    pub fn of(self, angle: &str) -> String {
        format!("{}({}){}", self.name(), stem(angle), &angle[stem(angle).len()..])
    }

    /// The reverse.
    pub fn in_name(name: &str) -> Option<(Circular, &str)> {
        let angle =
            |own: Circular| name.strip_prefix(own.name())?.strip_prefix('(')?.strip_suffix(')');
        Circular::ALL.into_iter().find_map(|own| Some((own, angle(own)?)))
    }
}

fn named(name: &str, span: Span) -> Expr {
    Expr::leaf(Construct::Name(name.into()), span)
}

fn point(angle: &str, span: Span) -> Parts {
    Parts {
        re: named(&Circular::Cosine.of(angle), span),
        im: Some(named(&Circular::Sine.of(angle), span)),
    }
}

/// Multiples of variables, and of π.
struct Combination {
    multiples: Vec<(Arc<str>, Rat)>,
    pi: Rat,
}

pub struct Angles {
    notation: Notation,
    /// From the outermost binder inwards, each with whether it has been met in a sine or a cosine.
    bound: Vec<(Arc<str>, bool)>,
    pub free: Vec<Arc<str>>,
}

impl Angles {
    pub fn new(notation: Notation) -> Angles {
        Angles { notation, bound: Vec::new(), free: Vec::new() }
    }

    /// The parts of one question, without a sine, a cosine or π.
    pub fn lowered(&mut self, parts: &[Expr]) -> Parsed<Vec<Expr>> {
        let parts = parts.iter().map(|part| self.lower(part)).collect::<Parsed<Vec<_>>>()?;
        for part in &parts {
            self.free.iter().try_for_each(|angle| self.require_unused(part, angle))?;
            without_pi(part)?;
        }
        Ok(parts)
    }

    fn lower(&mut self, expr: &Expr) -> Parsed {
        match (expr.op(), expr.operands()) {
            _ if !expr.has_model() => Ok(expr.clone()),
            (Some(Op::Model(Model::Circular(function))), [angle]) => {
                let point = self.point_of(angle, expr.span)?;
                if function == Circular::Sine { point.imaginary() } else { Ok(point.re) }
            }
            _ if expr.binders().is_empty() => expr.mapped(|operand| self.lower(operand)),
            _ => self.binder(expr),
        }
    }

    #[inline(never)]
    fn binder(&mut self, expr: &Expr) -> Parsed {
        let depth = self.bound.len();
        self.bound
            .extend(expr.binders().iter().filter_map(|x| Some((x.as_name()?.clone(), false))));
        let lowered = expr.mapped(|operand| self.lower(operand))?;
        let angles = self.bound[depth..].iter().filter(|(_, is_angle)| *is_angle);
        let angles: Vec<Arc<str>> = angles.map(|(name, _)| name.clone()).collect();
        let done = match (lowered.op(), lowered.operands()) {
            _ if angles.is_empty() => Ok(lowered.clone()),
            (Some(Op::Quantify(q)), [vars @ .., body]) => {
                self.over_circles(q, vars, &angles, body.clone())
            }
            _ => Err(ReadError::new(expr.span, "the variable of a root cannot be an angle")),
        };
        self.bound.truncate(depth);
        done
    }

    fn over_circles(
        &self,
        q: Quantifier,
        vars: &[Expr],
        angles: &[Arc<str>],
        mut body: Expr,
    ) -> Parsed {
        let (mut binders, mut circles) = (Vec::new(), Vec::new());
        for x in vars {
            let Some(angle) = x.as_name().filter(|name| angles.contains(name)) else {
                binders.push(x.clone());
                continue;
            };
            // The mark sets these names apart from any that the text has.
            let own = Circular::ALL.map(|function| {
                named(&format!("{}_{}\0angle{angle}", function.name(), stem(angle)), x.span)
            });
            let renamed = |name: &str| {
                Some(own[Circular::ALL.iter().position(|f| f.of(angle) == name)?].clone())
            };
            body = substitute(&self.by_arcs(q, angle, &body)?, &renamed, Capture::Meant)?;
            let square =
                |y: &Expr| Expr::apply(Op::Power, [y.clone(), Expr::number("2", x.span)?], x.span);
            let sum = Expr::apply(Op::Add, [square(&own[0])?, square(&own[1])?], x.span)?;
            circles.push(Expr::apply(
                Op::Compare(Signs::EQ),
                [sum, Expr::number("1", x.span)?],
                x.span,
            )?);
            binders.extend(own);
        }
        restricted(q, binders, Some(joined(Op::AND, &circles, body.span)?), body)
    }

    fn point_of(&mut self, angle: &Expr, span: Span) -> Parsed<Parts> {
        let refusal = || {
            ReadError::new(span, "an angle must be a sum of whole multiples of variables, and a rational multiple of pi")
                .hint("give this angle a variable of its own; for `sin(t/2)`, write `2*u` for each `t`")
        };
        let Combination { multiples, pi } = self.combination(angle)?.ok_or_else(refusal)?;
        let mut product = constant::point(&pi, span)?;
        for (name, multiple) in multiples {
            let n =
                multiple.numer().to_i64().filter(|_| multiple.is_integer()).ok_or_else(refusal)?;
            let own = if n < 0 { point(&name, span).conjugate()? } else { point(&name, span) };
            product = product.times(&own.power(n.saturating_abs())?)?;
            match self.bound.iter_mut().rev().find(|(own, _)| *own == name) {
                Some((_, is_angle)) => *is_angle = true,
                None if self.free.contains(&name) => {}
                None => self.free.push(name),
            }
        }
        Ok(product)
    }

    /// `None` if the term is no such sum.
    fn combination(&self, term: &Expr) -> Parsed<Option<Combination>> {
        let mut symbols = Symbols::new(term.span);
        let Scaled(p, scale) = symbols.read(term)?;
        let is_plain = symbols.all.iter().all(|own| own.as_name().is_some() || self.is_pi(own));
        if !is_plain || p.terms().iter().any(|term| term.monomial.total_degree() != 1) {
            return Ok(None);
        }
        let mut sum = Combination { multiples: Vec::new(), pi: Rat::zero() };
        for x in p.vars() {
            let multiple = Rat::new(p.coefficient(x, 1).constant_term(), scale.clone());
            match &symbols.all[x.index()] {
                own if self.is_pi(own) => sum.pi = sum.pi + multiple,
                own => sum.multiples.extend(own.as_name().map(|name| (name.clone(), multiple))),
            }
        }
        Ok(Some(sum))
    }

    /// The house style has no constants, but in an angle `pi` can mean nothing else.
    fn is_pi(&self, symbol: &Expr) -> bool {
        let has_constant = matches!(self.notation, Notation::Mathematica | Notation::Sympy);
        match symbol.as_name().filter(|name| self.bound.iter().all(|(own, _)| own != *name)) {
            Some(name) => &**name == "π" || !has_constant && matches!(&**name, "pi" | "Pi" | "PI"),
            None => symbol.op() == Some(Op::Model(Model::Pi)),
        }
    }

    fn require_unused(&self, expr: &Expr, angle: &Arc<str>) -> Parsed<()> {
        if !free_names(expr).contains(angle) {
            return Ok(());
        }
        if matches!(expr.op(), Some(Op::Compare(_))) && self.threshold(expr, angle)?.is_some() {
            let message = format!(
                "a free angle comes back as its sine and cosine, so `{}` can have bounds only under a quantifier",
                stem(angle)
            );
            return Err(ReadError::new(expr.span, message)
                .hint("bound those instead, as in `sin(t) > 0 and cos(t) >= 1/2`"));
        }
        expr.mapped(|operand| self.require_unused(operand, angle).map(|()| operand.clone()))?;
        Err(outside(angle, expr.span))
    }
}

fn outside(angle: &str, span: Span) -> ReadError {
    ReadError::new(
        span,
        format!(
            "the angle `{}` is also used outside sin, cos and tan, which is not polynomial",
            stem(angle)
        ),
    )
    .hint("outside them, an angle can only be compared with a multiple of pi/12")
}

fn without_pi(expr: &Expr) -> Parsed {
    match expr.op() {
        _ if !expr.has_model() => Ok(expr.clone()),
        Some(Op::Model(Model::Pi)) => Err(ReadError::new(
            expr.span,
            "this is a number that is not algebraic, so it can stand only in an angle",
        )
        .hint("if it is meant as a variable, give it another name")),
        _ => expr.mapped(without_pi),
    }
}
