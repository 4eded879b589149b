//! `solve`, and `is` under what `assume` has said.

use crate::algebra::Signs;
use crate::logic::{Quantifier, Sort};
use crate::syntax::Span;
use crate::syntax::expr::{Expr, Op};
use crate::syntax::infix::derived::{against_zero, unchanged};
use crate::syntax::infix::grammar::Mark;
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::substitute::{free_names, restricted};
use crate::syntax::infix::token::{Bracket, Token};
use crate::syntax::infix::worksheet::Object;

const ASSUMED: &str = "assume";

pub fn solve(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let ([conditions] | [conditions, _]) = &arguments[..] else {
        return Err(parser.wrong_arity(head, "1 or 2"));
    };
    let vars =
        arguments.get(1).map(|list| parser.variables_in(list)).transpose()?.unwrap_or_default();
    // SymPy has a `solve` too.
    let mark = parser.document.mark.max(Mark::Weak);
    let formula = parser.solved(conditions, &vars)?;
    parser.document.mark = mark;
    if formula.unshared().op() == Some(Op::Compare(Signs::EQ))
        || formula.operands().iter().any(|own| own.op() == Some(Op::Compare(Signs::EQ)))
    {
        parser.note("the solutions here are real; Maple's may be complex".into());
    }
    Ok(formula)
}

fn signs(property: &str) -> Option<Signs> {
    Some(match property {
        "real" => Signs::ANY,
        "positive" => Signs::GT,
        "negative" => Signs::LT,
        "nonnegative" => Signs::GE,
        "nonpositive" => Signs::LE,
        _ => return None,
    })
}

/// `x > 0`, `x::positive` or `x, positive`.
fn condition(parser: &mut Parser) -> Parsed {
    let written = parser.formula()?;
    let subject = parser.evaluated(&written)?;
    if subject.is_formula() || !(parser.eat(Token::Own("::")) || parser.eat(Token::Comma)) {
        return Ok(subject);
    }
    let property = parser.expect(Token::Name, "a property")?;
    match signs(parser.source(property)) {
        Some(Signs::ANY) => {
            parser.node(Op::Compare(Signs::EQ), [subject.clone(), subject], property)
        }
        Some(signs) => against_zero(subject, signs),
        None => Ok(parser.refuse(parser.unsupported_as("property", property))),
    }
}

fn assumed(parser: &Parser) -> Vec<Expr> {
    match parser.sheet.objects.get(ASSUMED) {
        Some(Object::Assertions(levels)) => levels.concat(),
        _ => Vec::new(),
    }
}

/// `assume` takes back what was said of its variables before, and `additionally` does not.
pub fn assume(parser: &mut Parser) -> Parsed<()> {
    let (replaces, head) = (parser.peek() == ASSUMED, parser.take().span);
    let new = parser.enclosed(Bracket::Round, |parser| {
        let mut all = vec![condition(parser)?];
        while parser.eat(Token::Comma) {
            all.push(condition(parser)?);
        }
        Ok(all)
    })?;
    let (names, mut all) = (free_names(&parser.node(Op::List, &new[..], head)?), assumed(parser));
    all.retain(|old| !replaces || free_names(old).iter().all(|x| !names.contains(x)));
    parser.document.sorts.extend(names.into_iter().map(|x| (x, Sort::Real)));
    parser.sheet.objects.insert(ASSUMED.into(), Object::Assertions(vec![all, new]));
    Ok(())
}

pub fn decide(parser: &mut Parser, q: Quantifier, arguments: Vec<Expr>, head: Span) -> Parsed {
    let claim = unchanged(parser, arguments, head).and_then(|own| parser.evaluated(&own))?;
    if let Some(x) = free_names(&claim).iter().find(|&x| !parser.document.sorts.contains_key(x)) {
        parser.note(format!("`{x}` is real here; with nothing assumed, Maple has it complex"));
    }
    let premises = Some(assumed(parser))
        .filter(|all| !all.is_empty())
        .map(|all| parser.node(Op::AND, all, head));
    parser.decided(q, &restricted(q, Vec::new(), premises.transpose()?, claim)?)
}
