//! Mathematics as it is printed, in plain text or LaTeX: the house style, where each letter is a
//! variable of its own. Connectives, functions and the names of Greek letters stay words.

use nom::Parser as _;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while1};
use nom::character::complete::{alpha1, char, multispace0, satisfy};
use nom::combinator::{map_opt, not, opt, recognize, value, verify};
use nom::sequence::{delimited, preceded};

use super::house::{HOUSE, lexer, spelling};
use crate::syntax::Notation;
use crate::syntax::infix::grammar::{Grammar, Mark};
use crate::syntax::infix::refusal::function_prefix;
use crate::syntax::infix::token::{Lexed, Token, decimal, line_comment};

pub const TEXTBOOK: Grammar = Grammar { notation: Notation::Textbook, token, ..HOUSE };

pub const LATEX: Grammar = Grammar {
    notation: Notation::Latex,
    comment: |input| {
        let coq_scope = (tag("%R"), not(alpha1));
        let comment = preceded(not(coq_scope), |input| line_comment("%", input));
        alt((comment, environment, HOUSE.comment)).parse(input)
    },
    token: |before, input| match input.as_bytes() {
        // These are other tools' signs, with which a text is no LaTeX any more.
        [b'&', ..] | [b'=', b'=', ..] | [b'*', b'*', ..] | [b'"', ..] => {
            Ok((&input[1..], Token::Unknown))
        }
        _ => token(before, input),
    },
    // KeYmaera X has these two commands as well, and names of several letters.
    mark: |token, after| match token.strip_prefix('\\') {
        Some("forall" | "exists" | "/") => Mark::None,
        Some(_) => Mark::Strong,
        None if token == "^" && after.starts_with('{') || token.contains("_{") => Mark::Strong,
        None if token == "$" && after.contains('$') => Mark::Strong,
        None => Mark::None,
    },
    ..TEXTBOOK
};

/// What stands around a displayed formula.
fn environment(input: &str) -> Lexed<'_, &str> {
    let is_display =
        |name: &str| matches!(name.trim_end_matches('*'), "equation" | "displaymath" | "math");
    let name = || delimited(char('{'), take_while(|c| c != '}' && c != '\n'), char('}'));
    let frame = recognize((alt((tag("\\begin"), tag("\\end"))), verify(name(), is_display)));
    alt((frame, recognize((tag("\\label"), name())), tag("\\nonumber"))).parse(input)
}

fn token<'a>(before: &str, input: &'a str) -> Lexed<'a, Token> {
    let starts_word = !before.ends_with(|c: char| c.is_alphabetic());
    let number =
        verify(decimal, |n: &str| !n.starts_with('.') || !before.ends_with(char::is_alphanumeric));
    let own = alt((
        text,
        value(
            Token::Name,
            (
                alt((tag("\\mathit{"), tag("\\mathrm{"))),
                take_while1(lexer::continues_name),
                char('}'),
                index,
            ),
        ),
        value(Token::Name, (verify(lexer::command, spelling::is_greek_word), index)),
        verify(word, |_| starts_word),
        value(Token::Name, (satisfy(|c| c != '_' && lexer::is_letter(c)), index)),
        value(Token::Number, number),
    ))
    .parse(input);
    // An index that belongs to no letter is no variable.
    if let Some(rest) = input.strip_prefix('_') {
        return Ok((rest, Token::Unknown));
    }
    own.or_else(|_| lexer::token(before, input))
}

/// `\text{ and }`
fn text(input: &str) -> Lexed<'_, Token> {
    let font = alt((tag("\\text{"), tag("\\textrm{"), tag("\\mbox{")));
    let inside = delimited(multispace0, map_opt(alpha1, spelling::keyword), multispace0);
    delimited(font, inside, char('}')).parse(input)
}

/// Letters that belong together.
fn word(input: &str) -> Lexed<'_, Token> {
    let (rest, letters) = alpha1(input)?;
    let is_called = rest.trim_start().starts_with(['(', '['])
        && letters.len() > 2
        && (HOUSE.function)(letters).is_some();
    match (spelling::keyword(letters), function_prefix(letters)) {
        (Some(keyword), _) => Ok((rest, keyword)),
        _ if is_called => Ok((rest, Token::Name)),
        _ if spelling::is_greek_word(letters) && letters.len() > 2 => {
            value(Token::Name, index).parse(rest)
        }
        (_, Some(function)) => Ok((&input[function.len()..], Token::Name)),
        _ => Err(nom::Err::Error(())),
    }
}

/// What may follow a letter within its name: `x1`, `x₁`, `x_1`, `x_i`, `x_{max}`, `x'`.
fn index(input: &str) -> Lexed<'_, ()> {
    let is_mark = |c: char| lexer::continues_name(c) && !lexer::is_letter(c);

    value((), (take_while(is_mark), opt(lexer::index), take_while(is_mark))).parse(input)
}

#[cfg(test)]
mod tests {
    use crate::syntax::Notation::{Latex, Textbook};
    use crate::syntax::testing::{assert_reads, echo_as};

    #[test]
    fn letters_side_by_side_are_a_product() {
        let echo = echo_as(Some(Textbook), "forall x. ax^2 + b_1x + alpha > 2e-1");
        assert_eq!(echo.as_deref(), Ok("forall x. a*x^2 + b_1*x + alpha > 2*e - 1"));
        assert_reads(
            Latex,
            &[
                (r"\[ \exists x.\; ax^{2} \le \frac{b}{2} \]", "exists x. a*x^2 <= b/2"),
                (r"$x_{max}y \ne 0 \text{ and } \mathit{gap} > 0$", "x_max*y != 0 and gap > 0"),
            ],
        );
    }
}
