//! The house style. It is lenient: it takes the spellings of all tools, also mixed, and refuses
//! where those tools would read a text differently.
//!
//! ```text
//! primary = number | name | "true" | "false" | "(" formula ")" | "|" sum "|"
//!         | function "(" formula {"," formula} ")"
//!         | quantifier names ["in" reals] [relation sum] ("." formula | comparison)
//!         | {"(" ("E" | "A") name ")"} "[" formula "]"
//! ```

mod binder;
mod cyclic;
mod functions;
pub mod lexer;
mod modelling;
mod prefix;
pub mod spelling;

use crate::logic::Sort;
use crate::syntax::expr::{Construct, Expr, Op};
use crate::syntax::infix::derived::odd_root;
use crate::syntax::infix::grammar::{Grammar, Grouping, Mark, Products, USUAL};
use crate::syntax::infix::parser::{Enclosure, Parsed, Parser};
use crate::syntax::infix::refusal::two_readings;
use crate::syntax::infix::token::Bracket::{Bars, Curly, Round, Square};
use crate::syntax::infix::token::{Lexeme, Token, line_comment};
use crate::syntax::{Notation, ReadError, Span};

pub const HOUSE: Grammar = Grammar {
    comment: |input| line_comment("#", input).or_else(|_| lexer::layout(input)),
    token: lexer::token,
    spelling: lexer::name,
    tiers: &[
        (&[Token::Iff], Grouping::Left),
        (&[Token::Implies, Token::Arrow, Token::ImpliedBy], Grouping::Right),
        (&[Token::Or, Token::Bar], Grouping::Left),
        (&[Token::And], Grouping::Left),
        (&[Token::Not], Grouping::Prefix),
        (&[Token::RELATION], Grouping::Chain),
        (&[Token::Plus, Token::Minus], Grouping::Left),
        (&[Token::Times, Token::Slash], Grouping::Left),
        (&[Token::Caret, Token::Superscript], Grouping::Alone),
    ],
    products: Products::AsOnPaper,
    groups: &[Round, Square, Curly],
    lists: &[Round, Square, Curly],
    calls: &[Round, Square, Curly],
    function: functions::function,
    primary,
    doubt,
    document,
    ..USUAL
};

/// Definitions, and one formula, which may stand between `$` signs or end as a statement does.
fn document(parser: &mut Parser) -> Parsed<()> {
    for letter in ["epsilon", "phi"] {
        let (plain, variant) = (format!("\\{letter}"), format!("\\var{letter}"));
        if let Some(at) = parser.text.find(&variant).filter(|_| parser.text.contains(&plain)) {
            let error = ReadError::new(
                Span::new(at, at + variant.len()),
                format!("`{plain}` and `{variant}` would be one variable"),
            );
            parser.refuse(error.hint("write only one of them, or rename one"));
        }
    }
    parser.definitions()?;
    while parser.eat_word("$") {}
    if !parser.is_call() {
        parser.eat_word("rlqe");
    }
    let formula = parser.formula()?;
    parser.ask(formula, Vec::new());
    let mut expected = "an operator or the end of the formula";
    while [Token::Terminator, Token::Dot, Token::Colon].into_iter().any(|end| parser.eat(end)) {
        expected = "nothing more after the end of the formula";
    }
    parser.end(expected)
}

fn primary(parser: &mut Parser) -> Option<Parsed> {
    let token = parser.next.token;
    Some(match token {
        Token::Open(Round) if parser.starts_prefix() => parser.prefixed(),
        Token::Bar | Token::Open(Bars) => absolute(parser),
        Token::Frac | Token::Root => latex_function(parser),
        Token::Own(_) => parser.cyclic(),
        Token::Name if let Some(power) = power_before_index(parser) => power,
        _ if parser.starts_binder() && !parser.is_call() => parser.quantified(),
        _ => return parser.modelling(),
    })
}

#[inline(never)]
fn absolute(parser: &mut Parser) -> Parsed {
    let (open, outer) = (parser.take(), parser.enclosure);
    let (inside, close) = match open.token {
        Token::Bar => (Enclosure::Bars, Token::Bar),
        _ => (Enclosure::Brackets, Token::Close(Bars)),
    };
    parser.enclosure = inside;
    let term = parser.operand_of(Token::Plus)?;
    parser.enclosure = outer;
    if parser.eat(close) {
        parser.node(Op::Abs, [term], open.span)
    } else {
        Err(parser.unclosed(open.span))
    }
}

/// `\frac{a}{b}`, `\sqrt{a}` or `√a`.
#[inline(never)]
fn latex_function(parser: &mut Parser) -> Parsed {
    let head = parser.take();
    if head.token == Token::Frac {
        let operands = [latex_argument(parser)?, latex_argument(parser)?];
        return parser.node(Op::Divide, operands, head.span);
    }
    if parser.next.token == Token::Open(Square) {
        return higher_root(parser, head.span);
    }
    let bracketed = matches!(parser.next.token, Token::Open(_));
    let radicand = parser.nested(Parser::primary)?;
    if !bracketed
        && (parser.juxtaposed() || matches!(parser.next.token, Token::Caret | Token::Superscript))
    {
        let error = ReadError::new(head.span, "it is not clear how far this root reaches");
        return Err(error.hint("put the radicand in parentheses"));
    }
    parser.node(Op::Sqrt, [radicand], head.span)
}

/// `\sqrt[3]{a}`. A root of odd degree is the real one, whatever the sign of `a`.
fn higher_root(parser: &mut Parser, head: Span) -> Parsed {
    let span =
        parser.enclosed(Square, |parser| parser.expect(Token::Number, "the degree of the root"))?;
    let (degree, radicand) = (parser.source(span), latex_argument(parser)?);
    match degree.parse::<u32>() {
        Ok(n) if n % 2 == 1 => odd_root(radicand, degree),
        _ => {
            let exponent = parser.node(
                Op::Divide,
                [Expr::number("1", span)?, Expr::number(degree, span)?],
                span,
            )?;
            parser.node(Op::Power, [radicand, exponent], head)
        }
    }
}

/// LaTeX's `x^2_1` is `x_1^2`.
#[inline(never)]
fn power_before_index(parser: &mut Parser) -> Option<Parsed> {
    let (stem, rest) = (parser.next.span, &parser.text[parser.next.span.end()..]);
    let (after, (exponent, index)) = lexer::exponent_and_index(rest)
        .ok()
        .filter(|_| parser.grammar.notation != Notation::Text)?;
    let name = (parser.grammar.spelling)(&format!("{}{index}", parser.source(stem))).into_owned();
    let (span, digits) = (
        Span::new(stem.start(), parser.text.len() - after.len()),
        exponent.trim_matches(['{', '}']),
    );
    parser.mark(Mark::Strong);
    parser.skip_to(span.end());
    Some(
        parser
            .meaning(name.into(), span)
            .and_then(|base| parser.node(Op::Power, [base, Expr::number(digits, span)?], span)),
    )
}

/// In braces, or one digit as in `\frac12`.
fn latex_argument(parser: &mut Parser) -> Parsed {
    let start = parser.next.span.start();
    match parser.next.token {
        Token::Open(Curly) => parser.group(Curly),
        Token::Number if !parser.peek().contains('.') => {
            parser.skip_to(start + 1);
            Expr::number(&parser.text[start..=start], Span::new(start, start + 1))
        }
        _ => Err(parser.unexpected("`{`, as in `\\frac{1}{2}`")),
    }
}

/// Refuses `left sign right` where the tools that write `sign` do not all read it so.
#[inline(never)]
fn doubt(parser: &Parser, left: &Expr, sign: Lexeme, right: &Expr) -> Parsed<()> {
    let written = parser.source(sign.span);
    if sign.token == Token::Arrow && compares_terms(left, right) {
        let error = ReadError::new(sign.span, "`=>` is implication, which needs two formulas");
        return Err(error.hint("for \"at least\", write `>=`"));
    }
    if written == "<" && parser.text[sign.span.end()..].starts_with("- ") {
        let [before, after] =
            [left.span, Span::new(sign.span.end() + 1, right.span.end())].map(|s| parser.quote(s));
        return Err(two_readings(
            sign.span,
            format!("{before} < -{}", after.trim()),
            format!("({before}) implied by ({} ...)", after.trim()),
        ));
    }
    let groups_to_the_left = match right.op().filter(|_| right.span != parser.closed) {
        Some(Op::Implies) if sign.token == Token::ImpliedBy => return Err(ambiguous_arrows(sign)),
        Some(Op::Implies) => {
            ["impl", "==>", "&implies"].iter().any(|word| word.eq_ignore_ascii_case(written))
        }
        Some(Op::Junction(_)) => matches!(written, "&or" | "&implies"),
        _ => false,
    };
    let (true, [inner, ..]) = (groups_to_the_left, right.operands()) else { return Ok(()) };
    // A converse arrow has put its operands the other way round.
    let first = right
        .operands()
        .iter()
        .map(|part| part.span)
        .fold(inner.span, |a, b| if b.start() < a.start() { b } else { a });
    let rest = Span::new(first.end().min(right.span.end()), right.span.end());
    let [a, b, c] = [left.span, first, rest].map(|span| parser.quote(span));
    Err(two_readings(
        sign.span,
        format!("({a} {written} {b}){c}"),
        format!("{a} {written} ({b}{c})"),
    ))
}

fn ambiguous_arrows(sign: Lexeme) -> ReadError {
    ReadError::new(sign.span, "these arrows can be grouped in two ways")
        .hint("put one implication in parentheses")
}

/// Whether the operands on the two sides of `=>` look like those of a comparison.
fn compares_terms(left: &Expr, right: &Expr) -> bool {
    let sides = [nearest(left, <[Expr]>::last), nearest(right, <[Expr]>::first)];
    let is_term = |side: &Expr| {
        matches!(side.node, Construct::Number(_))
            || side.op().and_then(Op::sort) == Some(Sort::Real)
    };
    sides.into_iter().any(is_term)
        || sides.iter().all(|side| matches!(side.node, Construct::Name(_)))
}

fn nearest(expr: &Expr, end: fn(&[Expr]) -> Option<&Expr>) -> &Expr {
    match (expr.op(), end(expr.operands())) {
        (Some(Op::Junction(_) | Op::Shared), Some(operand)) => nearest(operand, end),
        _ => expr,
    }
}
