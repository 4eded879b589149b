//! Propositions about `R` in Coq's standard library, and files of lemmas about them. The levels are
//! those that `Coq.Init.Notations` reserves.

mod context;
mod file;
mod functions;
mod lemma;
mod sentence;
#[cfg(test)]
mod tests;
mod wording;

use nom::Parser as _;
use nom::branch::alt;
use nom::bytes::complete::take_till;
use nom::character::complete::char;
use nom::combinator::{recognize, value, verify};
use nom::multi::{many0_count, many1_count};

use crate::algebra::Signs;
use crate::logic::Quantifier::{self, Exists, Forall};
use crate::logic::Sort;
use crate::syntax::expr::{Expr, Op};
use crate::syntax::infix::document::Type;
use crate::syntax::infix::grammar::{Constant, Grammar, Grouping, LetterCase, Mark, USUAL};
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::scope::Binding;
use crate::syntax::infix::substitute::{Capture, restricted};
use crate::syntax::infix::token::Bracket::{Curly, Round};
use crate::syntax::infix::token::Token::{self, *};
use crate::syntax::infix::token::{Lexed, Spellings, identifier, lex, scientific, symbol, word};
use crate::syntax::{Notation, ReadError, Span};
pub use file::lemmas;
use functions::{application, exponent, natural, quotient, reciprocal};
pub use lemma::{Layout, Premises};
pub use wording::Wording;

/// Under `R_scope`.
pub static COQ: Grammar = Grammar {
    notation: Notation::Coq,
    comment,
    token,
    tiers: &[
        (&[Implies], Grouping::Right),
        (&[Iff], Grouping::Alone),
        (&[Or], Grouping::Right),
        (&[And], Grouping::Right),
        (&[Not], Grouping::Prefix),
        (&[Token::RELATION], Grouping::Own),
        (&[Plus, Minus], Grouping::Left),
        (&[Times, Slash], Grouping::Own),
        (&[Caret], Grouping::Right),
        (POSTFIX, Grouping::Own),
    ],
    arguments: Capture::Avoided,
    calls: &[],
    constant: |name| {
        (name == "PI").then_some(Constant::Beyond("the number π, which is not algebraic"))
    },
    mark: |token, _| match token {
        "%R" | "Rabs" | "Rmin" | "Rmax" | "Rsqr" => Mark::Strong,
        "/\\" | "\\/" | "~" | "<>" => Mark::Weak,
        _ => Mark::None,
    },
    primary,
    infix,
    exponent,
    document: file::document,
    ..USUAL
};

/// Under any other scope, where numerals and operators are those of `nat` or of `Z`.
static OTHER_SCOPE: Grammar = Grammar { primary: primary_elsewhere, ..COQ };

const POSTFIX: &[Token] = &[Own("%R"), Own("%nat"), Own("%Z"), Superscript];

const WORDS: Spellings = &[
    ("forall", Token::Quantifier(Forall)),
    ("exists", Token::Quantifier(Exists)),
    ("True", Truth(true)),
    ("False", Truth(false)),
    ("let", Own("let")),
    ("in", In),
    ("not", Name),
];

const SIGNS: Spellings = &[
    ("<->", Iff),
    ("->", Implies),
    ("/\\", And),
    ("\\/", Or),
    ("~", Not),
    ("<>", Relation(Signs::NE)),
    ("%R", Own("%R")),
    ("%nat", Own("%nat")),
    ("%Z", Own("%Z")),
    ("²", Superscript),
];

/// A dot ends a sentence only before a blank.
fn token<'a>(_: &str, input: &'a str) -> Lexed<'a, Token> {
    let path = recognize((identifier("_'"), many0_count((char('.'), identifier("_'")))));
    let name = path.map(|name| word(WORDS, LetterCase::Matters, name));
    let number = verify(scientific, |n: &str| !n.starts_with('.'));
    alt((name, value(Number, number), value(Text, string), symbol(SIGNS))).parse(input)
}

/// A quotation mark is doubled, and a backslash hides nothing.
fn string(input: &str) -> Lexed<'_, &str> {
    recognize(many1_count((char('"'), take_till(|c| c == '"'), char('"')))).parse(input)
}

/// Comments nest, and a string in one hides what it holds. One that is never closed is an unknown token.
fn comment(input: &str) -> Lexed<'_, &str> {
    let (mut rest, mut depth) = (input.strip_prefix("(*").ok_or(nom::Err::Error(()))?, 1);
    while depth > 0 {
        rest = &rest[rest.find(['(', '*', '"']).ok_or(nom::Err::Error(()))?..];
        (rest, depth) = match rest.as_bytes() {
            [b'(', b'*', ..] => (&rest[2..], depth + 1),
            [b'*', b')', ..] => (&rest[2..], depth - 1),
            [b'"', ..] => (string(rest).map_or(&rest[1..], |(after, _)| after), depth),
            _ => (&rest[1..], depth),
        };
    }
    crate::budget::tick(((input.len() - rest.len()) / 16) as u64);
    Ok((rest, &input[..input.len() - rest.len()]))
}

/// For what is read rightly, but as a term that Coq does not take for the same.
fn restate(parser: &mut Parser, span: Span, hint: &str) {
    parser.document.is_restated = true;
    if parser.document.is_for_proofs {
        parser
            .refuse(ReadError::new(span, "a proof cannot state this as it is written").hint(hint));
    }
}

fn primary(parser: &mut Parser) -> Option<Parsed> {
    let start = parser.next.span;
    Some(match parser.next.token {
        Token::Quantifier(q) => quantified(parser, q),
        Slash => {
            parser.take();
            parser.operand_of(Caret).and_then(|divisor| reciprocal(parser, divisor, start))
        }
        Own("let") => local(parser),
        Name => application(parser),
        _ => return None,
    })
}

/// `(…)%R` opens the scope for what stands before it.
fn primary_elsewhere(parser: &mut Parser) -> Option<Parsed> {
    let start = parser.next.span;
    if parser.next.token != Open(Round) {
        return primary(parser);
    }
    let is_real = parser.skip_brackets(Round).is_ok() && parser.next.token == Own("%R");
    parser.skip_to(start.start());
    is_real.then(|| in_real_scope(parser, |parser| parser.primary()))
}

fn in_real_scope(parser: &mut Parser, read: fn(&mut Parser) -> Parsed) -> Parsed {
    let outer = std::mem::replace(&mut parser.grammar, &COQ);
    let result = read(parser);
    parser.grammar = outer;
    result
}

/// Outside `R_scope`, a term is real only if something in it is. Coq then either agrees or finds a type error.
fn require_real(parser: &mut Parser, span: Span) {
    let mut next = lex(parser.grammar, parser.text, span.start());
    while std::ptr::eq(parser.grammar, &OTHER_SCOPE) {
        let name = parser.source(next.span);
        let is_numeral = parser.scopes.value(name).is_some_and(|body| natural(body).is_some());
        match (next.token, parser.scopes.binding(name)) {
            _ if next.token == End || next.span.start() >= span.end() => {
                let error = ReadError::new(
                    span,
                    "outside `R_scope` this is not about reals, but about `nat` or the open scope",
                );
                parser.refuse(error.hint("write `Open Scope R_scope.`, or `(...)%R`"));
                return;
            }
            (Own("%R"), _) | (Name, Some(Binding::Bound)) => return,
            (Name, None) if !is_numeral => return,
            _ => next = parser.after(next),
        }
    }
}

fn infix(parser: &mut Parser, left: Expr) -> Parsed {
    let (start, tier) = (left.span, parser.operator().unwrap_or_default());
    match parser.next.token {
        Relation(_) => {
            let chain = parser.comparison(left, tier)?;
            let links = if chain.op() == Some(Op::Chain) {
                chain.operands()
            } else {
                std::slice::from_ref(&chain)
            };
            links.iter().for_each(|link| require_real(parser, link.span));
            Ok(chain)
        }
        Times => parser.product_without_quotients(left),
        _ => match parser.take().token {
            Slash => {
                parser.operand_of(Caret).and_then(|divisor| quotient(parser, left, divisor, start))
            }
            Superscript => parser.node(Op::Multiply, [left.clone(), left], start),
            Own("%nat" | "%Z") if natural(&left).is_none() => {
                Ok(parser.refuse(parser.unsupported_as("scope", parser.last)))
            }
            _ => Ok(left.at(start.to(parser.last))),
        },
    }
}

/// `let d := term in formula`
#[inline(never)]
fn local(parser: &mut Parser) -> Parsed {
    let (start, name) = (parser.take().span, parser.next_variable()?);
    parser.expect(Assign, "`:=`")?;
    let value = parser.formula()?;
    if !value.is_formula() {
        require_real(parser, value.span);
    }
    parser.expect(In, "`in`")?;
    parser.local(&[name], &[value], start, |parser| parser.formula())
}

/// What a group of binders introduces.
#[derive(Clone)]
enum Binder {
    Variables(Vec<Expr>),
    /// Their names, what each says, and where that is written.
    Hypotheses(Vec<Expr>, Expr, Span),
}

impl Binder {
    fn names(&self) -> &[Expr] {
        let (Binder::Variables(names) | Binder::Hypotheses(names, ..)) = self;
        names
    }
}

#[inline(never)]
fn quantified(parser: &mut Parser, q: Quantifier) -> Parsed {
    let (start, depth) = (parser.take().span, parser.scopes.depth());
    let mut all = binders(parser)?;
    if let ([Binder::Variables(vars)], true) = (&all[..], parser.eat(Colon)) {
        sort(parser, vars)?;
        parser.scopes.bind(vars, Binding::Bound);
    }
    if all.is_empty() {
        all.push(Binder::Variables(vec![parser.next_variable()?]));
    }
    if q == Exists && all.iter().any(|own| matches!(own, Binder::Hypotheses(..))) {
        restate(parser, start.to(parser.last), "join the condition to the rest with `/\\`");
    }
    parser.expect(Comma, "`,` and then the formula")?;
    let body = parser.formula()?;
    parser.scopes.unbind(depth);
    Ok(bound_by(q, all, body)?.at(start.to(parser.last)))
}

fn bound_by(q: Quantifier, binders: Vec<Binder>, body: Expr) -> Parsed {
    binders.into_iter().try_rfold(body, |body, binder| match binder {
        Binder::Variables(vars) => restricted(q, vars, None, body),
        Binder::Hypotheses(names, premise, _) => names
            .iter()
            .try_fold(body, |body, _| restricted(q, Vec::new(), Some(premise.clone()), body)),
    })
}

/// `x y (z : R) (H : z > 0)`; the variables are in scope afterwards.
fn binders(parser: &mut Parser) -> Parsed<Vec<Binder>> {
    let mut all = Vec::new();
    loop {
        let (binder, binding) = match parser.next.token {
            Name => (Binder::Variables(names(parser)?), Binding::Untyped),
            Open(bracket @ (Round | Curly)) => (parser.enclosed(bracket, typed)?, Binding::Bound),
            _ => return Ok(all),
        };
        if let Binder::Variables(vars) = &binder {
            parser.scopes.bind(vars, binding);
        }
        all.push(binder);
    }
}

fn names(parser: &mut Parser) -> Parsed<Vec<Expr>> {
    let mut vars = vec![parser.next_variable()?];
    while parser.next.token == Name {
        vars.push(parser.next_variable()?);
    }
    Ok(vars)
}

/// `x y : R` or `H : formula`
fn typed(parser: &mut Parser) -> Parsed<Binder> {
    let vars = names(parser)?;
    parser.expect(Colon, "`:` and a type")?;
    let is_one_word = matches!(parser.after(parser.next).token, Close(_) | Dot);
    if parser.next.token == Name && is_one_word && !is_own(parser, parser.peek()) {
        return sort(parser, &vars).map(|_| Binder::Variables(vars));
    }
    if parser.peek() == "R" && !is_own(parser, "R") || parser.peek() == "nat" {
        return Err(
            parser.unsupported_as("type", parser.next.span.to(parser.after(parser.next).span))
        );
    }
    let (first, premise) = (parser.next.span, parser.formula()?);
    Ok(Binder::Hypotheses(vars, premise, first.to(parser.last)))
}

/// Whether the text has given `name` a meaning, which hides the library's.
fn is_own(parser: &Parser, name: &str) -> bool {
    let scopes = &parser.scopes;
    scopes.is_bound(name) || scopes.definition(name).is_some() || scopes.unknown.contains_key(name)
}

/// The type that comes next, which `vars` have.
fn sort(parser: &mut Parser, vars: &[Expr]) -> Parsed<Sort> {
    let span = parser.expect(Name, "a type")?;
    // In the house style's `forall x: y > x`, the colon comes before the formula.
    if !matches!(parser.next.token, Comma | Close(_) | Dot | Assign) {
        return Err(parser.unexpected("`,`"));
    }
    parser.mark(Mark::Strong);
    let own = match functions::library_name(parser, span) {
        Some("R") => Type::Real,
        Some("Prop") => Type::Prop,
        Some("bool") => Type::Bool,
        _ => {
            parser.refuse(parser.unsupported_as("type", span).hint("variables range over R"));
            Type::Real
        }
    };
    for (name, place) in vars.iter().filter_map(|x| Some((x.as_name()?, x.span.start()))) {
        parser.document.types.insert((name.clone(), place), own);
        if own == Type::Prop {
            parser.document.sorts.insert(name.clone(), Sort::Bool);
        }
    }
    Ok(own.sort())
}
