//! QEPCAD B: input files, bare formulas, and the answers that it prints.
//!
//! The program itself has no precedence: each pair of square brackets holds one kind of connective.
//! Mixes get the usual one here, which its answers need, but arrows in a row are refused.

mod commands;
mod file;
mod quantifiers;
pub mod root;
#[cfg(test)]
mod tests;

use nom::Parser as _;
use nom::branch::alt;
use nom::character::complete::{char, digit1};
use nom::combinator::value;

use crate::algebra::Signs;
use crate::syntax::expr::{Expr, Op};
use crate::syntax::infix::grammar::{Grammar, Grouping, LetterCase, Mark, Products, USUAL};
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::substitute::free_names;
use crate::syntax::infix::token::Bracket::{Round, Square};
use crate::syntax::infix::token::Token::{self, *};
use crate::syntax::infix::token::{
    Lexed, Lexeme, Spellings, identifier, line_comment, symbol, word,
};
use crate::syntax::{Notation, ReadError, Span};

pub const QEPCAD: Grammar = Grammar {
    notation: Notation::Qepcad,
    comment: |input| line_comment("#", input),
    token,
    tiers: &[
        (&[Iff], Grouping::Left),
        (&[Implies, Arrow, ImpliedBy], Grouping::Alone),
        (&[Or, Bar], Grouping::Left),
        (&[And], Grouping::Left),
        (&[Not], Grouping::Prefix),
        (&[Token::RELATION], Grouping::Own),
        (&[Plus, Minus], Grouping::Left),
        (&[Times, Slash], Grouping::Own),
        (&[Caret, Superscript], Grouping::Alone),
    ],
    products: Products::Anywhere,
    groups: &[Round, Square],
    calls: &[],
    primary: fraction,
    infix,
    doubt: unchained,
    document,
    ..USUAL
};

const WORDS: Spellings = &[("TRUE", Truth(true)), ("FALSE", Truth(false))];

const SIGNS: Spellings = &[
    ("<==>", Iff),
    ("==>", Implies),
    ("<==", ImpliedBy),
    ("/\\", And),
    ("\\/", Or),
    ("~", Not),
    ("/=", Relation(Signs::NE)),
    ("_root_", root::SIGN),
    ("*", Unknown),
];

fn token<'a>(_: &str, input: &'a str) -> Lexed<'a, Token> {
    let name = identifier("").map(|name| word(WORDS, LetterCase::Matters, name));
    alt((name, value(Number, digit1), symbol(SIGNS))).parse(input)
}

/// `2/3` is one literal, even as the base of a power.
#[inline(never)]
fn fraction(parser: &mut Parser) -> Option<Parsed> {
    let start = parser.next.span.start();
    let literal: Lexed<_> = (digit1, char('/'), digit1).parse(&parser.text[start..]);
    let (rest, (numerator, _, denominator)) = literal.ok()?;
    let before = parser.text[..start].trim_end().trim_end_matches(['+', '-']).trim_end();
    let has_decimals = rest.strip_prefix('.').is_some_and(|r| r.starts_with(char::is_numeric));
    let goes_on = has_decimals || file::power_of_ten(parser, start + numerator.len() + 1).is_some();
    if goes_on || before.ends_with(['/', '^']) && !before.ends_with("\\/") || before.ends_with("**")
    {
        return None;
    }
    let span = Span::new(start, parser.text.len() - rest.len());
    parser.skip_to(span.end());
    if parser.next.token == Caret {
        let base = parser.quote(span);
        parser.note(format!("in qepcad, the power after `{base}` is that of the whole fraction"));
    }
    let parts = [numerator, denominator].into_iter().map(|digits| Expr::number(digits, span));
    Some(parts.collect::<Parsed<Vec<_>>>().and_then(|parts| Expr::apply(Op::Divide, parts, span)))
}

fn infix(parser: &mut Parser, left: Expr) -> Parsed {
    match parser.next.token {
        Relation(_) => root::comparison(parser, left),
        Slash => quotient(parser, left),
        _ => parser.product_without_quotients(left),
    }
}

/// QEPCAD divides only within literals, so it has no say on `a/2 b`.
#[inline(never)]
fn quotient(parser: &mut Parser, numerator: Expr) -> Parsed {
    let (start, _, divisor) = (numerator.span, parser.take(), parser.operand_of(Caret)?);
    if parser.juxtaposed() {
        return Err(parser.factor_after_divisor(start, divisor.span));
    }
    parser.node(Op::Divide, [numerator, divisor], start)
}

/// Where any two factors multiply, a chain is most likely two atoms that lack their connective.
pub fn unchained(_: &Parser, _: &Expr, sign: Lexeme, _: &Expr) -> Parsed<()> {
    match sign.token {
        Relation(_) => Err(ReadError::new(sign.span, "comparisons do not chain in this notation")),
        _ => Ok(()),
    }
}

fn document(parser: &mut Parser) -> Parsed<()> {
    if file::header_start(parser).is_none() {
        return bare_formula(parser);
    }
    while let Some(offset) = file::header_start(parser) {
        file::problem(parser, offset)?;
    }
    Ok(())
}

/// A formula without a header. Only what follows tells its `(A x)` from a product.
fn bare_formula(parser: &mut Parser) -> Parsed<()> {
    let prefix: Vec<_> = std::iter::from_fn(|| quantifiers::next(parser)).collect::<Parsed<_>>()?;
    let first = parser.next.token;
    if !prefix.is_empty() && first == Open(Square) {
        parser.mark(Mark::Strong);
    }
    let formula = quantifiers::quantified(parser, &prefix)?;
    let ends_with_bracket = parser.source(parser.last) == "]";
    let has_dot = parser.eat(Dot);
    parser.mark(match first {
        Name | Number | Not if !prefix.is_empty() && has_dot => Mark::Strong,
        Name | Number | Not if !prefix.is_empty() => Mark::Weak,
        _ if has_dot && (ends_with_bracket || !prefix.is_empty()) => Mark::Weak,
        _ => Mark::None,
    });
    let assumptions = if has_dot { commands::dialogue(parser)? } else { Vec::new() };
    let bound: rustc_hash::FxHashSet<_> = prefix.iter().filter_map(|q| q.var.as_name()).collect();
    if let Some(open) = assumptions.iter().find(|a| free_names(a).iter().any(|x| bound.contains(x)))
    {
        return Err(ReadError::new(open.span, "an assumption can only be about free variables"));
    }
    parser.ask(formula, assumptions);
    parser.end("an operator or the end of the formula")
}
