//! The names of Coq's standard library that are read. Its functions have values everywhere.

use num_traits::Signed;

use super::{POSTFIX, in_real_scope, infix, is_own, restate};
use crate::algebra::{Rat, Signs};
use crate::logic::Sort;
use crate::syntax::expr::{Construct, Expr, Op, constant_value, literal_value};
use crate::syntax::infix::grammar::Mark;
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::scope::Binding;
use crate::syntax::infix::token::Bracket::Round;
use crate::syntax::infix::token::Token::*;
use crate::syntax::{ReadError, Span};

/// Where those names are defined.
const MODULES: &str = "Coq Stdlib Init Logic Reals Rdefinitions RbaseSymbolsImpl RinvImpl Raxioms RIneq Rpow_def Rbasic_fun R_sqrt Rtrigo1";

/// The name at `span` without its modules, if it is the library's.
pub fn library_name<'a>(parser: &Parser<'a>, span: Span) -> Option<&'a str> {
    let name = parser.source(span);
    match name.rsplit_once('.') {
        Some((path, last)) => path
            .split('.')
            .all(|module| MODULES.split(' ').any(|known| known == module))
            .then_some(last),
        None => (!is_own(parser, name)).then_some(name),
    }
}

/// The function behind an operator.
pub fn behind(sign: &str) -> Option<&'static str> {
    let all = [
        ("<", "Rlt"),
        ("<=", "Rle"),
        (">", "Rgt"),
        (">=", "Rge"),
        ("+", "Rplus"),
        ("-", "Rminus"),
        ("*", "Rmult"),
        ("/", "Rdiv"),
        ("^", "pow"),
    ];
    all.into_iter().find(|(own, _)| *own == sign).map(|(_, name)| name)
}

fn arity(name: &str) -> Option<usize> {
    Some(match name {
        "R0" | "R1" | "PI" => 0,
        "Rabs" | "sqrt" | "Rsqr" | "Ropp" | "Rinv" | "IZR" | "INR" | "not" => 1,
        "Rmin" | "Rmax" | "pow" | "Rplus" | "Rminus" | "Rmult" | "Rdiv" | "Rlt" | "Rle" | "Rgt"
        | "Rge" => 2,
        _ => return None,
    })
}

/// A name and its arguments, side by side.
#[inline(never)]
pub fn application(parser: &mut Parser) -> Parsed {
    let (name, head) = (parser.peek(), parser.next.span);
    if let Some(function) = parser.scopes.function(name) {
        parser.take();
        let sorts: Vec<_> =
            function.parameters.iter().map(|x| parser.document.sorts.get(x).copied()).collect();
        let all = sorts
            .into_iter()
            .map(|sort| argument(parser, sort.unwrap_or(Sort::Real)))
            .collect::<Parsed<Vec<_>>>()?;
        return parser.applied(&function, &all, head);
    }
    if let Some(test) = boolean_test(parser) {
        return test;
    }
    let Some((known, count)) = library_name(parser, head).and_then(|own| Some((own, arity(own)?)))
    else {
        return if name.contains('.') { Err(parser.unknown_function(head)) } else { parser.name() };
    };
    parser.take();
    if known != name {
        parser.mark(Mark::Strong);
    }
    let sort = if known == "not" { Sort::Bool } else { Sort::Real };
    let all = (0..count).map(|_| argument(parser, sort)).collect::<Parsed<Vec<_>>>()?;
    Ok(applied(parser, known, all, head)?.at(head.to(parser.last)))
}

/// `b = true`, and its like. To Coq, `b = false` is not the same term as `b <> true`, so it is `b xor true`.
fn boolean_test(parser: &mut Parser) -> Option<Parsed> {
    let (name, head, sign) = (parser.peek(), parser.next.span, parser.after(parser.next));
    let Relation(signs @ (Signs::EQ | Signs::NE)) = sign.token else { return None };
    let value = parser.after(sign).span;
    let truth: bool = library_name(parser, value)?.parse().ok()?;
    if !is_own(parser, name) || matches!(parser.scopes.binding(name), Some(Binding::Untyped)) {
        return Some(Err(ReadError::new(head, format!("declare `{name} : bool`"))));
    }
    parser.skip_to(value.start());
    parser.take();
    Some(parser.meaning(name.into(), head).and_then(|mut test| {
        if !truth {
            test = parser.node(Op::Xor, [test, Expr::truth(true, value)], head)?;
        }
        if signs == Signs::NE { parser.node(Op::Not, [test], head) } else { Ok(test) }
    }))
}

/// The type of a parameter sets the scope of its argument.
fn argument(parser: &mut Parser, sort: Sort) -> Parsed {
    let read = |parser: &mut Parser| {
        let (span, name) = (parser.next.span, parser.peek());
        let is_library = library_name(parser, span).and_then(arity).is_some();
        let mut value = match parser.next.token {
            Name if !is_library
                && !name.contains('.')
                && parser.scopes.function(name).is_none() =>
            {
                parser.take();
                parser.meaning(name.into(), span)
            }
            Name | Number | Truth(_) | Open(Round) => parser.nested(Parser::primary),
            _ => Err(parser.unexpected("an argument")),
        }?;
        while POSTFIX.contains(&parser.next.token) {
            value = infix(parser, value)?;
        }
        Ok(value)
    };
    if sort == Sort::Real { in_real_scope(parser, read) } else { read(parser) }
}

fn applied(parser: &mut Parser, name: &str, mut all: Vec<Expr>, head: Span) -> Parsed {
    let op = match name {
        "R0" | "R1" => return Expr::number(&name[1..], head),
        "PI" => return Ok(parser.refuse_constant(head, "the number π, which is not algebraic")),
        "IZR" | "INR" => return Ok(injected(parser, name, all.remove(0))),
        "Rinv" => return reciprocal(parser, all.remove(0), head),
        "Rdiv" => return quotient(parser, all.remove(0), all.remove(0), head),
        "sqrt" => {
            parser.note("as in Coq, the square root of a negative number is 0".into());
            let root = parser.node(Op::Sqrt, all.clone(), head)?;
            return otherwise_zero(parser, all.remove(0), Signs::GE, root);
        }
        "Rsqr" => {
            all.push(all[0].clone());
            Op::Multiply
        }
        "Rminus" => {
            all[1] = parser.node(Op::Negate, [all[1].clone()], head)?;
            Op::Add
        }
        "pow" => {
            all[1] = exponent(parser, all[1].clone());
            Op::Power
        }
        "Rabs" => Op::Abs,
        "Ropp" => Op::Negate,
        "Rmin" => Op::Min,
        "Rmax" => Op::Max,
        "Rplus" => Op::Add,
        "Rmult" => Op::Multiply,
        "Rlt" => Op::Compare(Signs::LT),
        "Rle" => Op::Compare(Signs::LE),
        "Rgt" => Op::Compare(Signs::GT),
        "Rge" => Op::Compare(Signs::GE),
        _ => Op::Not,
    };
    parser.node(op, all, head)
}

/// A whole number as a real one.
fn injected(parser: &mut Parser, name: &str, number: Expr) -> Expr {
    let size = match (name, number.op(), number.operands()) {
        ("IZR", Some(Op::Negate), [size]) => size,
        _ => &number,
    };
    if natural(size).is_some() {
        if name == "INR" || size.unshared().op().is_some() {
            restate(parser, number.span, "write the real number itself");
        }
        return number;
    }
    parser.refuse(ReadError::new(
        number.span,
        format!("`{name}` is read only on a numeral; `nat` and `Z` are not supported"),
    ))
}

/// An exponent is a `nat`, where `1 - 2` and `1/2` are 0. It is taken only if the reals agree.
pub fn exponent(parser: &mut Parser, exponent: Expr) -> Expr {
    if natural(&exponent).is_some() {
        return exponent;
    }
    let why = "in Coq an exponent is a natural number, and this is none or would be rounded to one";
    parser.refuse(ReadError::new(exponent.span, why).hint("write `/ x ^ 2`, or `sqrt x`"))
}

/// Its value, if that and the value of each step towards it is a natural number.
pub fn natural(expr: &Expr) -> Option<Rat> {
    let (expr, is_natural) = (expr.unshared(), |n: &Rat| n.is_integer() && !n.is_negative());
    if expr.op() != Some(Op::Add) {
        let has_natural_parts = expr.operands().iter().all(|part| natural(part).is_some());
        return constant_value(expr).filter(|value| has_natural_parts && is_natural(value));
    }
    expr.operands().iter().try_fold(Rat::default(), |sum, term| {
        match (term.op(), term.operands()) {
            (Some(Op::Negate), [size]) => Some(sum - natural(size)?).filter(is_natural),
            _ => Some(sum + natural(term)?),
        }
    })
}

pub fn quotient(parser: &mut Parser, numerator: Expr, divisor: Expr, start: Span) -> Parsed {
    let plain = parser.node(Op::Divide, [numerator, divisor.clone()], start)?;
    total(parser, plain, divisor)
}

/// A power, since to Coq `/ x` is not the same term as `1 / x`, and a proof must state it as it is.
pub fn reciprocal(parser: &mut Parser, divisor: Expr, start: Span) -> Parsed {
    let exponent = parser.node(Op::Negate, [Expr::number("1", start)?], start)?;
    let power = parser.node(Op::Power, [divisor.clone(), exponent], start)?;
    total(parser, power, divisor)
}

/// Division is total in Coq: `/ 0` is 0. Nobody who writes just that means it.
fn total(parser: &mut Parser, plain: Expr, divisor: Expr) -> Parsed {
    let span = divisor.span;
    let Construct::Number(literal) = &divisor.unshared().node else {
        parser.note("as in Coq, a quotient by zero is 0".into());
        return otherwise_zero(parser, divisor, Signs::NE, plain);
    };
    if num_traits::Zero::is_zero(&literal_value(literal)) {
        return Ok(parser.refuse(ReadError::new(span, "this divides by zero")));
    }
    Ok(plain)
}

/// `term` where `test` has one of `signs`, and 0 elsewhere.
fn otherwise_zero(parser: &Parser, test: Expr, signs: Signs, term: Expr) -> Parsed {
    let (span, zero) = (term.span, Expr::number("0", term.span)?);
    let holds = parser.node(Op::Compare(signs), [test, zero.clone()], span)?;
    parser.node(Op::Ite, [holds, term, zero], span)
}
