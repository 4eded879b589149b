//! One grammar for the house style and the notations of other tools. From loosest to tightest:
//!
//! ```text
//! formula  = implies {"<->" implies}
//! implies  = or ["->" implies]
//! or       = and {"or" and}
//! and      = compare {"and" compare}
//! compare  = "not" compare | sum {relation sum}
//! sum      = product {("+" | "-") product}
//! product  = power {["*" | "/"] power}
//! power    = ("-" | "+") power | primary ["^" ["-"] primary]
//! primary  = number | name | "true" | "false" | "(" formula ")" | "|" sum "|"
//!          | function "(" formula {"," formula} ")"
//!          | quantifier names ["in" reals] [relation sum] ("." formula | compare)
//!          | {"(" ("E" | "A") name ")"} "[" formula "]"
//! ```
//!
//! Terms and formulas share the grammar, so a bracket needs no look-ahead; `resolve` sorts them out.

mod binder;
mod call;
mod parser;
mod qepcad;
mod refusal;
mod resolve;
mod spelling;
mod term;
mod token;

use std::collections::BTreeMap;

use parser::{Parsed, Parser};
pub(super) use refusal::is_operator_name;
pub(super) use spelling::{SUPERSCRIPTS, greek_name};
use token::Token;
pub(super) use token::is_plain_name;

use super::expr::{Expr, Op};
use super::limits::Allowance;
use super::{ReadError, Span};
use crate::logic::Names;

/// Notes of one kind; more would bury the answer.
const MAX_NOTES: usize = 5;

/// Named formulas and terms. A use stands for the text of the definition in parentheses, so a
/// quantifier around the use binds the variables in it.
#[derive(Clone, Debug, Default)]
pub struct Definitions(BTreeMap<String, Expr>);

impl Definitions {
    /// Takes a line `name := formula or term`, and returns the name; `None` for any other line.
    pub fn define(&mut self, line: &str) -> Option<Result<String, ReadError>> {
        let name = token::lex(line, 0);
        let mark = token::lex(line, name.span.end());
        if &line[mark.span.range()] != ":=" {
            return None;
        }
        if name.token != Token::Name {
            return Some(Err(ReadError::new(name.span, "expected a name before `:=`")));
        }
        let name = token::name(&line[name.span.range()]).into_owned();
        let parse = || parse(&mut Parser::new(line, mark.span.end(), self));
        let body = Allowance::for_bytes(line.len()).spend(parse);
        let body = body.unwrap_or_else(|limit| Err(limit.at(mark.span)));
        Some(body.and_then(|body| Expr::apply(Op::Shared, [body], Span::default())).map(|body| {
            self.0.insert(name.clone(), body);
            name
        }))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    fn get(&self, name: &str) -> Option<&Expr> {
        self.0.get(name)
    }
}

pub fn read(
    text: &str,
    names: &mut Names,
    definitions: &Definitions,
    notes: &mut Vec<String>,
) -> Parsed {
    let framed = qepcad::formula_start(text);
    let mut parser = Parser::new(text, framed.unwrap_or(0), definitions);
    let expr = if framed.is_some() { parse_framed(&mut parser) } else { parse(&mut parser) }?;
    let known = names.vars().len();
    let expr = resolve::resolve(&expr, text, names)?;
    notes.append(&mut parser.notes);
    notes.extend(resolve::doubtful_names(names, known));
    Ok(expr)
}

/// All of the text, which may stand between `$` signs or end as a statement does.
fn parse(parser: &mut Parser) -> Parsed {
    while parser.source(parser.next.span) == "$" {
        parser.take();
    }
    if parser.source(parser.next.span) == "rlqe" && !parser.is_call() {
        parser.take();
    }
    let expr = parser.formula()?;
    let mut ended = false;
    while [Token::Terminator, Token::Dot, Token::Colon].into_iter().any(|end| parser.eat(end)) {
        ended = true;
    }
    match parser.next.token {
        Token::End => Ok(expr),
        _ if ended => Err(parser.unexpected("nothing more after the end of the formula")),
        Token::Close(_) => Err(ReadError::new(parser.next.span, "this bracket closes nothing")),
        _ => Err(parser.unexpected("an operator or the end of the formula")),
    }
}

fn parse_framed(parser: &mut Parser) -> Parsed {
    let expr = parser.formula()?;
    if !parser.eat(Token::Dot) && parser.next.token != Token::End {
        return Err(parser.unexpected("the `.` that ends a QEPCAD formula"));
    }
    qepcad::check_commands(parser)?;
    Ok(expr)
}

/// `₁` gives `1`.
pub(super) fn subscript_digit(c: char) -> Option<char> {
    char::from_digit(u32::from(c).checked_sub('₀'.into())?, 10)
}
