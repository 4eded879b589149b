//! QEPCAD's quantifier prefix, and the frame of its input file: a description, the variables, how
//! many are free, the formula, and then commands.

use nom::bytes::complete::take_till;
use nom::character::complete::{char, digit1, multispace0};
use nom::{IResult, Parser as _};

use super::binder::Binding;
use super::parser::{Parsed, Parser};
use super::token::{Bracket, Lexeme, Token};
use crate::logic::Quantifier;
use crate::syntax::expr::Op;
use crate::syntax::{ReadError, Span};

/// Where the formula starts, if `text` is such a file.
pub fn formula_start(text: &str) -> Option<usize> {
    let between =
        |open, close| (multispace0, char(open), take_till(move |c| c == close), char(close));
    let header: IResult<_, _, ()> =
        (between('[', ']'), between('(', ')'), multispace0, digit1).parse(text);
    header.ok().map(|(rest, _)| text.len() - rest.len())
}

/// Commands that only drive QEPCAD's dialogue are passed over. Any other could change the problem.
pub fn check_commands(parser: &Parser) -> Parsed<()> {
    let mut offset = parser.last.end();
    for line in parser.text[offset..].split_inclusive('\n') {
        let words = line.split('#').next().unwrap_or_default().split_whitespace();
        let harmless =
            |word| matches!(word, "go" | "finish" | "quit" | "solution-extension" | "T" | "E");
        if !words.into_iter().all(harmless) {
            let span = Span::new(offset, offset + line.trim_end().len());
            let error = ReadError::new(span, "this QEPCAD command is not supported");
            return Err(error.hint("give assumptions with `--assume` or `:assume`"));
        }
        offset += line.len();
    }
    Ok(())
}

impl Parser<'_> {
    /// QEPCAD's `(E x)` or `(Ex)` at `open`: its letter, its variable, and the token after it.
    fn prefix_at(&self, open: Lexeme) -> Option<(char, Span, Lexeme)> {
        let head = Some(open).filter(|open| open.token == Token::Open(Bracket::Round))?;
        let head = Some(self.after(head)).filter(|head| head.token == Token::Name)?;
        let word = self.source(head.span);
        let letter = word.chars().next().filter(|c| "EAFGCX".contains(*c))?;
        let second = self.after(head);
        let counted = word[1..].bytes().all(|byte| byte.is_ascii_digit());
        let (var, close) = match second.token {
            Token::Name if counted => (second.span, self.after(second)),
            _ if !counted => (Span::new(head.span.start() + 1, head.span.end()), second),
            _ => return None,
        };
        let exact = word.len() == 1 || !counted || letter == 'X';
        (exact && close.token == Token::Close(Bracket::Round))
            .then(|| (letter, var, self.after(close)))
    }

    /// Only the square bracket after it tells QEPCAD's `(A x)` from a product.
    pub fn starts_prefix(&mut self) -> bool {
        if self.next.span.start() < self.products_end {
            return false;
        }
        let mut next = self.next;
        while let Some((_, _, after)) = self.prefix_at(next) {
            crate::budget::tick(24);
            next = after;
        }
        let is_prefix = next.token == Token::Open(Bracket::Square);
        self.products_end = if is_prefix { 0 } else { next.span.start() };
        is_prefix
    }

    #[inline(never)]
    pub fn prefixed(&mut self) -> Parsed {
        let (start, scope, mut prefix) = (self.next.span, self.bound.len(), Vec::new());
        while let Some((letter, var, after)) = self.prefix_at(self.next) {
            let q = match letter {
                'E' => Quantifier::Exists,
                'A' => Quantifier::Forall,
                _ => {
                    let message = format!("QEPCAD's quantifier {letter} is not supported");
                    return Err(ReadError::new(self.next.span.to(var), message));
                }
            };
            let var = self.variable(var);
            self.bind(std::slice::from_ref(&var), Binding::Bound);
            prefix.push((q, var));
            self.next = after;
        }
        let body = self.group(Bracket::Square)?;
        self.unbind(scope);
        prefix
            .into_iter()
            .try_rfold(body, |body, (q, x)| self.node(Op::Quantify(q), [x, body], start))
    }
}
