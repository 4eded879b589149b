//! The words and symbols of every infix notation.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while, take_while1};
use nom::character::complete::{alpha1, char, digit1, one_of, satisfy};
use nom::combinator::{map_opt, opt, recognize, value, verify};
use nom::multi::{many0_count, many1_count};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::spelling::{self, SUPERSCRIPTS};
use crate::algebra::Signs;
use crate::logic::Quantifier;
use crate::syntax::Span;
use crate::syntax::error::inert;

type Lexed<'a, T> = IResult<&'a str, T, ()>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
    /// LaTeX's `\left|` and `\right|`.
    Bars,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Name,
    Number,
    Superscript,
    Truth(bool),
    Quantifier(Quantifier),
    Relation(Signs),
    Not,
    And,
    Or,
    /// `|`: a disjunction, or one side of an absolute value.
    Bar,
    Implies,
    /// `=>`, which may be a slip for `>=`.
    Arrow,
    ImpliedBy,
    Iff,
    Plus,
    Minus,
    Times,
    Slash,
    Caret,
    Root,
    Frac,
    In,
    Reals,
    Open(Bracket),
    Close(Bracket),
    Comma,
    Dot,
    Colon,
    Terminator,
    Unknown,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Lexeme {
    pub token: Token,
    pub span: Span,
}

/// The first token at or after `offset`.
pub fn lex(text: &str, offset: usize) -> Lexeme {
    let input = blanks(&text[offset..]).map_or(&text[offset..], |(rest, _)| rest);
    let start = text.len() - input.len();
    // In `exists x.5 > x` the dot ends the binder.
    let ends_binder = input.starts_with('.') && text[..start].ends_with(char::is_alphanumeric);
    let (rest, token) = match input.chars().next() {
        None => return Lexeme { token: Token::End, span: Span::new(offset, offset) },
        Some(_) if ends_binder => (&input[1..], Token::Dot),
        Some(first) => token(input).unwrap_or((&input[first.len_utf8()..], Token::Unknown)),
    };
    Lexeme { token, span: Span::new(start, text.len() - rest.len()) }
}

fn token(input: &str) -> Lexed<'_, Token> {
    alt((
        value(Token::Name, (wrapped, subscripts)),
        identifier.map(|word| spelling::keyword(word).unwrap_or(Token::Name)),
        value(Token::Number, number),
        symbol,
        value(Token::Name, (greek, subscripts)),
        command.map(|name| spelling::command(name).unwrap_or(Token::Unknown)),
        value(Token::Superscript, (opt(char('⁻')), take_while1(|c| SUPERSCRIPTS.contains(&c)))),
        value(Token::Name, many1_count((char('"'), take_till(|c| c == '"'), char('"')))),
    ))
    .parse(input)
}

/// White space, comments, and the LaTeX that only sets spacing or size.
fn blanks(input: &str) -> Lexed<'_, usize> {
    let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
    let comment = recognize((char('#'), take_till(|c| c == '\n' || c == '\r')));
    let space = recognize((char('\\'), one_of(",;:! \\()[]")));
    let layout = verify(command, |name: &str| {
        matches!(name, "left" | "right" | "quad" | "qquad" | "displaystyle")
            || matches!(name.trim_end_matches(['l', 'r', 'g']), "bi" | "Bi")
    });
    let layout = preceded(nom::combinator::not(alt((tag("\\left|"), tag("\\right|")))), layout);
    many0_count(alt((take_while1(is_blank), comment, space, layout))).parse(input)
}

fn command(input: &str) -> Lexed<'_, &str> {
    preceded(char('\\'), alpha1).parse(input)
}

fn greek(input: &str) -> Lexed<'_, char> {
    map_opt(command, spelling::greek_letter).parse(input)
}

/// A name as SymPy and LaTeX wrap it: `Symbol('N')`, `\mathit{gap}`.
fn wrapped(input: &str) -> Lexed<'_, &str> {
    let symbol = delimited(tag("Symbol('"), take_till(|c| c == '\''), tag("')"));
    let font = alt((tag("\\mathit{"), tag("\\mathrm{")));
    alt((symbol, delimited(font, take_while1(continues_name), char('}')))).parse(input)
}

fn is_letter(c: char) -> bool {
    c == '_' || (c.is_alphabetic() && !matches!(c, 'ℝ' | 'ⁿ' | 'ˆ' | 'ʰ'..='ʸ' | 'ˡ'..='ˣ'))
}

fn continues_name(c: char) -> bool {
    is_letter(c)
        || c.is_ascii_digit()
        || matches!(c, '₀'..='₉' | '\'' | '′' | '\u{300}'..='\u{36f}')
}

/// The rest of a name, in which LaTeX may group a subscript: `x_{12}`.
fn subscripts(input: &str) -> Lexed<'_, ()> {
    let (rest, plain) = take_while(continues_name).parse(input)?;
    let group = (char('{'), take_while1(continues_name), char('}'), take_while(|c| c == '\''));
    if plain.ends_with('_') { value((), opt(group)).parse(rest) } else { Ok((rest, ())) }
}

fn identifier(input: &str) -> Lexed<'_, &str> {
    recognize((nom::combinator::peek(satisfy(is_letter)), subscripts)).parse(input)
}

fn number(input: &str) -> Lexed<'_, &str> {
    let fraction = || recognize((char('.'), digit1));
    let exponent = (one_of("eE"), opt(one_of("+-")), digit1);
    recognize((alt((recognize((digit1, opt(fraction()))), fraction())), opt(exponent))).parse(input)
}

fn symbol(input: &str) -> Lexed<'_, Token> {
    // In `1/\alpha` the backslash belongs to the command.
    let is_known =
        |name| spelling::greek_letter(name).is_some() || spelling::command(name).is_some();
    if let Ok((_, name)) = preceded(char('/'), command).parse(input)
        && (is_known(name) || matches!(name, "left" | "mathit" | "mathrm"))
    {
        return Ok((&input[1..], Token::Slash));
    }
    let (length, token) = spelling::symbol(input).ok_or(nom::Err::Error(()))?;
    Ok((&input[length..], token))
}

/// The name that a [`Token::Name`] stands for.
pub fn name(source: &str) -> std::borrow::Cow<'_, str> {
    if let Some(quoted) = source.strip_prefix('"') {
        return inert(&quoted[..quoted.len() - 1].replace("\"\"", "\"")).into();
    }
    if let Ok((rest, stem)) = wrapped(source) {
        return inert(&format!("{stem}{}", rest.replace(['{', '}'], ""))).into();
    }
    match greek(source) {
        Ok((rest, letter)) => format!("{letter}{}", rest.replace(['{', '}'], "")).into(),
        Err(_) if source.contains('{') => source.replace(['{', '}'], "").into(),
        Err(_) => source.into(),
    }
}

/// Whether `name` reads back as itself without quotes.
pub fn is_plain_name(name: &str) -> bool {
    name.starts_with(is_letter)
        && name.chars().all(continues_name)
        && spelling::keyword(name).is_none()
        && !matches!(
            name,
            "assert" | "push" | "pop" | "reset" | "echo" | "exit" | "ite" | "xor" | "distinct"
        )
}
