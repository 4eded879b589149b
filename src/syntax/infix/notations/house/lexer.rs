//! The house style's tokens.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while, take_while1};
use nom::character::complete::{alpha1, char, digit1, one_of, satisfy};
use nom::combinator::{map_opt, opt, recognize, value, verify};
use nom::multi::many1_count;
use nom::sequence::{delimited, preceded, terminated};

use super::spelling::{self, SUPERSCRIPTS};
use crate::syntax::error::inert;
use crate::syntax::infix::token::{Lexed, Token, scientific};

pub fn token<'a>(before: &str, input: &'a str) -> Lexed<'a, Token> {
    // In `exists x.5 > x` the dot ends the binder.
    if input.starts_with('.') && before.ends_with(char::is_alphanumeric) {
        return Ok((&input[1..], Token::Dot));
    }
    alt((
        value(Token::Name, (wrapped, subscripts)),
        identifier.map(|word| spelling::keyword(word).unwrap_or(Token::Name)),
        value(Token::Number, scientific),
        symbol,
        value(Token::Name, (greek, subscripts)),
        cyclic,
        command.map(|name| spelling::command(name).unwrap_or(Token::Unknown)),
        value(Token::Superscript, (opt(char('⁻')), take_while1(|c| SUPERSCRIPTS.contains(&c)))),
        value(Token::Name, many1_count((char('"'), take_till(|c| c == '"'), char('"')))),
    ))
    .parse(input)
}

/// The LaTeX that only sets spacing or size.
pub fn layout(input: &str) -> Lexed<'_, &str> {
    let space = recognize((char('\\'), one_of(",;:! \\()[]")));
    let layout = verify(command, |name: &str| {
        matches!(name, "left" | "right" | "quad" | "qquad" | "displaystyle")
            || matches!(name.trim_end_matches(['l', 'r', 'g']), "bi" | "Bi")
    });
    let layout = preceded(nom::combinator::not(alt((tag("\\left|"), tag("\\right|")))), layout);
    alt((space, layout)).parse(input)
}

pub fn command(input: &str) -> Lexed<'_, &str> {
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

pub fn is_letter(c: char) -> bool {
    c == '_' || (c.is_alphabetic() && !matches!(c, 'ℝ' | 'ⁿ' | 'ˆ' | 'ʰ'..='ʸ' | 'ˡ'..='ˣ'))
}

pub fn continues_name(c: char) -> bool {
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

/// `_1`, `_\max`, `_{n+1}` or `_{\mathrm{max}}`.
pub fn index(input: &str) -> Lexed<'_, &str> {
    let plain = || take_while1(|c| continues_name(c) || ",+-\\ ".contains(c));
    let inner = recognize((char('{'), plain(), char('}')));
    let braced = recognize((char('{'), many1_count(alt((plain(), inner))), char('}')));
    recognize((char('_'), alt((braced, command, recognize(satisfy(char::is_alphanumeric))))))
        .parse(input)
}

/// `^2_1`
pub fn exponent_and_index(input: &str) -> Lexed<'_, (&str, &str)> {
    let digits = alt((
        recognize((char('{'), digit1, char('}'))),
        recognize(satisfy(|c| c.is_ascii_digit())),
    ));
    (preceded(char('^'), digits), index).parse(input)
}

/// `\sum_{cyc}` or `\prod_{\text{cyc}}`.
fn cyclic(input: &str) -> Lexed<'_, Token> {
    let sign =
        alt((value(Token::Own("sum"), tag("\\sum")), value(Token::Own("product"), tag("\\prod"))));
    let is_cyclic = |own: &str| matches!(&*plain_index(own), "_cyc" | "_cycl" | "_cyclic");
    terminated(sign, (opt(tag("\\limits")), verify(index, is_cyclic))).parse(input)
}

/// Without what only sets its type.
fn plain_index(index: &str) -> String {
    let fonts = ["\\mathrm", "\\mathit", "\\textrm", "\\text", "\\rm "];
    fonts
        .iter()
        .fold(index.to_owned(), |rest, font| rest.replace(font, ""))
        .replace(['{', '}', '\\', ' '], "")
}

fn identifier(input: &str) -> Lexed<'_, &str> {
    recognize((nom::combinator::peek(satisfy(is_letter)), subscripts)).parse(input)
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
        return inert(&format!("{stem}{}", plain_index(rest))).into();
    }
    match greek(source) {
        Ok((rest, letter)) => format!("{letter}{}", plain_index(rest)).into(),
        Err(_) if source.contains('{') || source.contains("_\\") => plain_index(source).into(),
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
            "assert"
                | "push"
                | "pop"
                | "reset"
                | "echo"
                | "exit"
                | "ite"
                | "xor"
                | "distinct"
                | "rlqe"
        )
}
