//! Python, with SymPy or z3py: one expression, or a script without loops and functions. The tiers
//! are Python's, so `&` and `|` bind more tightly than a comparison. As for `sympify`, `^` is a power.

mod doubts;
mod functions;
mod imports;
mod matrices;
mod script;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use nom::Parser as _;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while};
use nom::character::complete::{char, digit0, digit1, one_of, satisfy};
use nom::combinator::{opt, recognize, value};

use crate::algebra::Signs;
use crate::syntax::expr::{Construct, Expr, Op};
use crate::syntax::infix::grammar::{Constant, Grammar, Grouping, LetterCase, Lines, Mark, USUAL};
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::token::Bracket::{Round, Square};
use crate::syntax::infix::token::Token::{self, *};
use crate::syntax::infix::token::{Lexed, Spellings, decimal, line_comment, quoted, symbol, word};
use crate::syntax::{Notation, ReadError};
use doubts::{comparison, exponent, is_boolean, native_connective, quotient};

/// With SymPy, unless the text shows that it is for z3py.
pub static PYTHON: Grammar = Grammar {
    notation: Notation::Sympy,
    comment,
    token,
    spelling: |source| unqualified(source).into(),
    literal,
    tiers: &[
        (&[Or], Grouping::Own),
        (&[And], Grouping::Own),
        (&[Not], Grouping::Prefix),
        (&[Token::RELATION], Grouping::Own),
        (&[Own("|")], Grouping::Own),
        (&[Own("&")], Grouping::Own),
        (&[Own(">>"), Own("<<")], Grouping::Own),
        (&[Plus, Minus], Grouping::Left),
        (&[Times, Slash], Grouping::Own),
        (&[Caret], Grouping::Right),
    ],
    lines: Lines::EndStatements,
    lists: &[Round, Square],
    function: |name| functions::function(unqualified(name)),
    constant,
    mark,
    primary,
    infix,
    exponent,
    document: script::document,
    ..USUAL
};

/// It has no constants, and its `solve` asks for one solution.
static Z3PY: Grammar = Grammar {
    function: |name| functions::z3py_function(unqualified(name)),
    constant: |name| constant(name).filter(|_| name == "oo"),
    ..PYTHON
};

fn constant(name: &str) -> Option<Constant> {
    Some(Constant::Beyond(match name {
        "oo" => return Some(Constant::Infinity),
        "I" => return Some(Constant::I),
        "pi" => return Some(Constant::PI),
        "E" => "a number that is not algebraic",
        "GoldenRatio" | "TribonacciConstant" | "EulerGamma" | "Catalan" => {
            "a constant that is not supported"
        }
        "zoo" | "nan" => "not a real number",
        _ => return None,
    }))
}

/// Also the prompts of a session.
fn comment(input: &str) -> Lexed<'_, &str> {
    let numbered = recognize((tag("In ["), digit0, tag("]:")));
    line_comment("#", input).or_else(|_| {
        alt((tag("\\\n"), tag(">>>"), tag("...:"), tag("... "), numbered)).parse(input)
    })
}

/// What the two libraries are usually imported as.
const MODULES: [&str; 6] = ["sympy.", "sp.", "sym.", "sy.", "smp.", "z3."];

const WORDS: Spellings = &[
    ("and", And),
    ("or", Or),
    ("not", Not),
    ("True", Truth(true)),
    ("False", Truth(false)),
    ("true", Truth(true)),
    ("false", Truth(false)),
];

const SIGNS: Spellings = &[
    ("**", Caret),
    ("==", Relation(Signs::EQ)),
    ("!=", Relation(Signs::NE)),
    ("=", Own("=")),
    (">>", Own(">>")),
    ("<<", Own("<<")),
    ("&", Own("&")),
    ("|", Own("|")),
    ("~", Own("~")),
    ("//", Unknown),
];

fn unqualified(name: &str) -> &str {
    MODULES.iter().find_map(|module| name.strip_prefix(module)).unwrap_or(name)
}

fn token<'a>(_: &str, input: &'a str) -> Lexed<'a, Token> {
    let is_letter = |c: char| c == '_' || c.is_ascii_alphabetic() || matches!(c, 'Α'..='ω');
    let name =
        || recognize((satisfy(is_letter), take_while(|c| is_letter(c) || c.is_ascii_digit())));
    if let Ok((rest, name)) = name().parse(unqualified(input)) as Lexed<_> {
        return Ok((rest, word(WORDS, LetterCase::Matters, name)));
    }
    let digits = alt((recognize((digit1, char('.'), digit0)), decimal));
    let number = (digits, opt((one_of("eE"), opt(one_of("+-")), digit1)));
    alt((value(Number, number), value(Text, alt((quoted('\''), quoted('"')))), symbol(SIGNS)))
        .parse(input)
}

fn literal(source: &str) -> Cow<'_, str> {
    match source.split_once('.') {
        Some((whole, rest)) if !rest.starts_with(|c: char| c.is_ascii_digit()) => {
            format!("{whole}{rest}").into()
        }
        _ => source.into(),
    }
}

fn mark(token: &str, after: &str) -> Mark {
    let is_called = after.trim_start().starts_with('(');
    match unqualified(token) {
        name if name.len() < token.len() => Mark::Strong,
        "oo" => Mark::Strong,
        "Eq" | "Ne" | "Lt" | "Le" | "Gt" | "Ge" | "Rational" | "Symbol" | "Piecewise" | "Q"
        | "ForAll" | "Exists" | "Matrix"
            if is_called =>
        {
            Mark::Strong
        }
        "And" | "Or" | "Not" if is_called => Mark::Weak,
        "**" | "&" | "|" | ">>" | "<<" => Mark::Weak,
        _ => Mark::None,
    }
}

fn primary(parser: &mut Parser) -> Option<Parsed> {
    let value = match parser.next.token {
        Own("~") => {
            let head = parser.take().span;
            return Some(parser.operand_of(Caret).and_then(|f| parser.node(Op::Not, [f], head)));
        }
        Not => {
            native_connective(parser);
            return None;
        }
        Open(Round) => tuple(parser),
        Name => named(parser),
        _ => return None,
    };
    Some(value.and_then(|value| trailers(parser, value)))
}

/// `(a)` is `a`, and so is `(a,)`; any other count makes a list.
#[inline(never)]
fn tuple(parser: &mut Parser) -> Parsed {
    let (start, mut items) = (parser.next.span, parser.bracketed(Round)?);
    match items.len() {
        1 => Ok(parser.close(items.remove(0), start)),
        _ => parser.node(Op::List, items, start),
    }
}

/// A name after its module's is the library's, whatever the script has called so.
#[inline(never)]
fn named(parser: &mut Parser) -> Parsed {
    if let Some(value) = script::object(parser) {
        return value;
    }
    let is_qualified = imports::skip_module(parser);
    let (span, name) = (parser.next.span, imports::meant(parser, parser.next.span));
    let is_own = !is_qualified && parser.scopes.definition(parser.peek()).is_some();
    let is_unknown = !is_qualified && parser.scopes.unknown.contains_key(parser.peek());
    match (parser.after(parser.next).token, (parser.grammar.function)(&name)) {
        (Open(Round), Some(_)) if is_own || is_unknown => Err(parser.unknown_function(span)),
        (Open(Round), Some(function)) => parser.call_of(function, Round),
        (Open(Square), _) if is_own => {
            parser.take();
            parser.meaning(name.into(), span)
        }
        (Dot, _) if name == "S" && !is_own => singleton(parser),
        _ if is_own || !is_qualified && name == parser.peek() => parser.name(),
        _ => {
            parser.take();
            parser.constant(constant(&name).ok_or_else(|| parser.unknown_function(span))?, span)
        }
    }
}

/// `S.Half`, and a few more.
fn singleton(parser: &mut Parser) -> Parsed {
    let (head, _, name) = (parser.take().span, parser.take(), parser.take());
    let (span, name) = (head.to(name.span), parser.source(name.span));
    parser.mark(Mark::Strong);
    match name {
        "Zero" => Expr::number("0", span),
        "One" => Expr::number("1", span),
        "Half" => Expr::number("0.5", span),
        "true" | "false" => Ok(Expr::truth(name == "true", span)),
        "Infinity" => Ok(Expr::leaf(Construct::Infinity, span)),
        _ => Ok(parser.refuse_constant(span, "not supported")),
    }
}

/// Indices and methods after `value`.
#[inline(never)]
fn trailers(parser: &mut Parser, mut value: Expr) -> Parsed {
    while parser.gap().is_empty() {
        let start = value.span;
        value = match parser.next.token {
            Open(Square) => {
                let index = parser.bracketed(Square)?;
                matrices::entry(parser, &value, &index)
                    .unwrap_or_else(|| item(parser, &value, &index))?
            }
            Dot if parser.after(parser.next).token == Name => {
                matrices::attribute(parser, &value)
                    .unwrap_or_else(|| functions::method(parser, value))?
            }
            _ => break,
        }
        .at(start.to(parser.last));
    }
    Ok(value)
}

fn item(parser: &Parser, list: &Expr, index: &[Expr]) -> Parsed {
    let items = Some(list.unshared()).filter(|list| list.op() == Some(Op::List));
    let position = match index {
        [Expr { node: Construct::Number(digits), .. }] => digits.parse::<usize>().ok(),
        _ => None,
    };
    let found = items.zip(position).and_then(|(list, i)| list.operands().get(i).cloned());
    found.ok_or_else(|| ReadError::new(list.span.to(parser.last), "there is no such item"))
}

#[inline(never)]
fn infix(parser: &mut Parser, left: Expr) -> Parsed {
    let (start, sign, tier) = (left.span, parser.next.token, parser.operator().unwrap_or_default());
    match sign {
        Relation(_) => return comparison(parser, left, tier),
        Times => return parser.product_without_quotients(left),
        Slash => return quotient(parser, left),
        And | Or => {
            native_connective(parser);
            return parser.connective(left, tier);
        }
        _ => {}
    }
    let mut parts = vec![left];
    while parser.operator().is_some()
        && (parts.len() == 1 || matches!(sign, Own("&" | "|")))
        && parser.eat(sign)
    {
        parts.push(parser.expression(tier + 1)?);
    }
    let is_term = |part: &Expr| !is_boolean(parser, part) && part.unshared().as_name().is_none();
    if parts.iter().any(is_term)
        || matches!(parser.next.token, Relation(_)) && parts.iter().any(|part| !part.is_formula())
    {
        let error = ReadError::new(
            start.to(parser.last),
            "in Python, this binds more tightly than a comparison",
        );
        return Err(error.hint("put each comparison in parentheses"));
    }
    match sign {
        Own("&") => parser.node(Op::AND, parts, start),
        Own("|") => parser.node(Op::OR, parts, start),
        Own(">>") => parser.node(Op::Implies, parts, start),
        _ => parser.node(Op::Implies, Vec::from_iter(parts.into_iter().rev()), start),
    }
}
