//! SMT-LIB 2.6 over the sorts Real and Bool.

mod algebraic;
mod integer;
mod operators;
mod prefix;
mod questions;
mod script;
mod sexpr;
mod stack;
mod term;
#[cfg(test)]
mod tests;

pub(crate) use questions::read_script;
pub(crate) use script::{Command, Script};
use sexpr::{Shape, skip_blanks};
pub(crate) use stack::{Assertion, Constant, conjunction};
use term::{Symbols, Terms};

use super::expr::Expr;
use super::{ReadError, Span};
use crate::logic::{Names, Sort};

type Read<T> = Result<T, ReadError>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Script,
    /// One term by itself, as the `smt2` printer writes it.
    Term,
}

/// What kind of SMT-LIB `text` is, if any. No infix formula starts in these ways.
pub fn form(text: &str) -> Option<Form> {
    // Tarski has the same comments, so they decide only where there is nothing else.
    if skip_blanks(text).is_empty() && text.contains(';') {
        return Some(Form::Script);
    }
    let mut rest = text;
    while let Some(("not", operand)) = head(rest) {
        rest = operand;
    }
    let Some((word, operands)) = head(rest) else {
        let quoted = skip_blanks(rest).strip_prefix('|')?.split_once('|')?;
        return quoted.1.chars().all(|c| c == ')' || c.is_whitespace()).then_some(Form::Term);
    };
    let is_command = ["set-", "declare-", "define-", "check-sat", "get-", "reset-"];
    match word {
        "assert" | "push" | "pop" | "reset" | "echo" | "exit" => Some(Form::Script),
        "eliminate-quantifiers" => Some(Form::Script),
        "eval" => is_eval(text).then_some(Form::Script),
        _ if is_command.iter().any(|start| word.starts_with(start)) => Some(Form::Script),
        "and" | "or" | "xor" | "=>" | "distinct" | "ite"
            if operands.starts_with(char::is_whitespace) =>
        {
            Some(Form::Term)
        }
        "=" | "<" | "<=" | ">" | ">=" => Some(Form::Term),
        "let" | "exists" | "forall" => skip_blanks(skip_blanks(operands).strip_prefix('(')?)
            .starts_with('(')
            .then_some(Form::Term),
        _ => None,
    }
}

/// Tells `(eval x)` from an infix formula about a variable called `eval`.
fn is_eval(text: &str) -> bool {
    let mut offset = 0;
    let Ok(Some(command)) = sexpr::next(text, &mut offset) else { return false };
    let Ok([_, term, options @ ..]) = command.list() else { return false };
    term.source(text).starts_with(|c: char| c.is_alphanumeric() || "(|".contains(c))
        && options.first().is_none_or(|first| matches!(first.shape, Shape::Keyword))
        && skip_blanks(&text[offset..]).chars().next().is_none_or(|next| next == '(')
}

/// The first word of the list that `text` starts with, and what follows that word.
fn head(text: &str) -> Option<(&str, &str)> {
    let (rest, word) = sexpr::word(skip_blanks(skip_blanks(text).strip_prefix('(')?)).ok()?;
    Some((word, rest))
}

pub fn read_term(text: &str, names: &mut Names) -> Read<Expr> {
    let (mut offset, symbols) = (0, Symbols::default());
    let term = sexpr::next(text, &mut offset)?;
    let term = term.ok_or_else(|| ReadError::new(Span::default(), "expected a term"))?;
    if let Some(tail) = sexpr::next(text, &mut offset)? {
        return Err(ReadError::new(tail.span, "expected the end of the input after one term"));
    }
    let mut terms = Terms::new(text, names, &symbols);
    terms.declare_on_use = true;
    terms.term(&term, Some(Sort::Bool))
}
