//! Where Python computes something other than what its reader sees. The plain meaning is taken, with a note.

use super::PYTHON;
use crate::algebra::Signs;
use crate::logic::Sort;
use crate::syntax::ReadError;
use crate::syntax::expr::{Construct, Expr, Model, Op, constant_value};
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::token::Token;

/// A text that declares no symbol is more likely what a library has printed.
pub fn surprise(parser: &mut Parser, note: &str) {
    if !parser.sheet.domains.is_empty() {
        parser.note(note.into());
    }
}

pub fn native_connective(parser: &mut Parser) {
    let word = parser.peek();
    let function = format!("{}{}", word[..1].to_uppercase(), &word[1..]);
    surprise(
        parser,
        &format!("Python's `{word}` does not build a formula; it is read as `{function}`"),
    );
}

pub fn exponent(parser: &mut Parser, exponent: Expr) -> Expr {
    if parser.text[..exponent.span.start()].trim_end().ends_with('^') {
        surprise(parser, "`^` is read as a power, which in Python is `**`");
    }
    exponent
}

pub fn quotient(parser: &mut Parser, numerator: Expr) -> Parsed {
    let (start, _, divisor) = (numerator.span, parser.take(), parser.operand_of(Token::Caret)?);
    let whole = parser.node(Op::Divide, [numerator, divisor], start)?;
    let is_native = whole.operands().iter().all(|own| is_native(parser, own));
    let is_exact = || {
        constant_value(&whole)
            .is_none_or(|value| value.denom().to_i64().is_some_and(|d| d.count_ones() == 1))
    };
    if is_native && !is_exact() {
        surprise(
            parser,
            &format!(
                "`{}` is read exactly; Python would make it a float",
                parser.quote(whole.span)
            ),
        );
    } else if !is_native
        && !std::ptr::eq(parser.grammar, &PYTHON)
        && whole.operands().iter().all(|own| is_integer(parser, own))
    {
        let error = ReadError::new(
            whole.span,
            "in z3py this is a division of integers, which is not supported",
        );
        return Ok(parser.refuse(error.hint("for reals, write `1.0` or `RealVal(1)` in the `If`")));
    }
    Ok(whole)
}

/// Whether a function of the library has made it.
fn is_call(parser: &Parser, term: &Expr) -> bool {
    let source =
        parser.text.get(term.span.range()).unwrap_or_default().trim_start_matches(['(', ' ']);
    source.starts_with(char::is_alphabetic)
        && source.trim_start_matches(char::is_alphanumeric).trim_start().starts_with(['(', '.'])
}

/// Whether Python works it out by itself.
fn is_native(parser: &Parser, term: &Expr) -> bool {
    crate::budget::tick(2);
    let term = term.unshared();
    term.as_name().is_none()
        && !is_call(parser, term)
        && term.operands().iter().all(|own| is_native(parser, own))
}

/// Whether z3py gives it the sort `Int`.
fn is_integer(parser: &Parser, term: &Expr) -> bool {
    crate::budget::tick(2);
    let term = term.unshared();
    match &term.node {
        Construct::Number(digits) => {
            !digits.contains(['.', 'e', 'E'])
                && !is_call(parser, term)
                && !parser.text.get(term.span.range()).is_some_and(|own| own.contains('.'))
        }
        Construct::Apply(Op::Ite, all) => all[1..].iter().all(|own| is_integer(parser, own)),
        Construct::Apply(Op::Add | Op::Negate | Op::Multiply | Op::Abs | Op::Power, all) => {
            all.iter().all(|own| is_integer(parser, own))
        }
        _ => false,
    }
}

pub fn is_boolean(parser: &Parser, expr: &Expr) -> bool {
    match (expr.unshared().as_name(), expr.unshared().op(), expr.unshared().operands()) {
        (Some(name), ..) => parser.document.sorts.get(name) == Some(&Sort::Bool),
        (_, Some(Op::Ite), [.., last]) => is_boolean(parser, last),
        _ => expr.is_formula(),
    }
}

/// `==` and `!=` also compare formulas.
pub fn comparison(parser: &mut Parser, left: Expr, tier: usize) -> Parsed {
    let comparison = parser.comparison(left, tier)?;
    let Some(Op::Compare(signs @ (Signs::EQ | Signs::NE))) = comparison.op() else {
        return Ok(comparison);
    };
    if std::ptr::eq(parser.grammar, &PYTHON) {
        surprise(
            parser,
            "`==` and `!=` are read as `Eq` and `Ne`; SymPy would compare how the sides are written",
        );
    }
    if !comparison.operands().iter().any(|side| is_boolean(parser, side)) {
        return Ok(comparison);
    }
    Expr::apply(
        if signs == Signs::EQ { Op::Iff } else { Op::Xor },
        comparison.operands(),
        comparison.span,
    )
}

/// SymPy's symbols are complex unless they are declared otherwise.
pub fn complex_symbols(parser: &mut Parser, formula: &Expr) -> Parsed<()> {
    let is_complex =
        |x: &&Expr| x.as_name().is_some_and(|name| !parser.document.sorts.contains_key(name));
    if let Some(name) =
        parser.free_variables(formula)?.iter().find(is_complex).and_then(Expr::as_name)
    {
        if formula.holds(Model::ImaginaryUnit) {
            let error = ReadError::new(
                formula.span,
                format!("without `real=True`, SymPy takes `{name}` to be complex"),
            );
            parser.refuse(
                error.hint("declare it real, or write it as `x + I*y` for two real symbols"),
            );
        }
        parser.note(format!(
            "`{name}` is taken to be real; without `real=True`, SymPy lets it be complex"
        ));
    }
    Ok(())
}
