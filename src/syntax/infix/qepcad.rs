//! The frame of a QEPCAD input file: a description, the variables, how many are free, the formula,
//! and then commands.

use nom::bytes::complete::take_till;
use nom::character::complete::{char, digit1, multispace0};
use nom::{IResult, Parser as _};

use super::parser::{Parsed, Parser};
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
