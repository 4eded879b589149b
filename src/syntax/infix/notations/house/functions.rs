//! The house style's functions, in the spellings of every tool.

use crate::algebra::Signs;
use crate::syntax::expr::{Counting, Expr, Op};
use crate::syntax::infix::call::Function;
use crate::syntax::infix::derived::{odd_root, trigonometric, unchanged};
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::token::Token;
use crate::syntax::{ReadError, Span};

/// Names that are functions only directly before a bracket.
pub fn function(name: &str) -> Option<Function> {
    use Function::*;
    let compare = |signs| Fixed(Op::Compare(signs), 2);
    Some(match name {
        "Eq" => compare(Signs::EQ),
        "Ne" => compare(Signs::NE),
        "Lt" => compare(Signs::LT),
        "Le" => compare(Signs::LE),
        "Gt" => compare(Signs::GT),
        "Ge" => compare(Signs::GE),
        "Not" => Fixed(Op::Not, 1),
        "If" => Fixed(Op::Ite, 3),
        _ if name.len() < 2 => return None,
        _ => match name.trim_start_matches('\\').to_ascii_lowercase().as_str() {
            "abs" => Fixed(Op::Abs, 1),
            "sqrt" => Fixed(Op::Sqrt, 1),
            "cuberoot" | "cbrt" => {
                Derived(|parser, all, head| odd_root(unchanged(parser, all, head)?, "3"))
            }
            "root" => Own(|parser, head| root(parser, Counting::Distinct, head)),
            "multiroot" => Own(|parser, head| root(parser, Counting::WithMultiplicity, head)),
            "min" => Variadic(Op::Min),
            "max" => Variadic(Op::Max),
            "rational" => Fixed(Op::Divide, 2),
            "pow" | "power" => Fixed(Op::Power, 2),
            "and" => Variadic(Op::AND),
            "or" => Variadic(Op::OR),
            "implies" => Fixed(Op::Implies, 2),
            "iff" | "equivalent" => Fixed(Op::Iff, 2),
            "xor" => Fixed(Op::Xor, 2),
            "ite" => Fixed(Op::Ite, 3),
            "ex" | "exists" => Quantifier(crate::logic::Quantifier::Exists),
            "all" | "forall" => Quantifier(crate::logic::Quantifier::Forall),
            "resolve" | "reduce" | "rlqe" | "rlcad" => Own(request),
            "element" => Own(element),
            other => return trigonometric(other),
        },
    })
}

/// A request to eliminate, such as `Resolve[f, Reals]`, stands for its formula.
#[inline(never)]
fn request(parser: &mut Parser, head: Span) -> Parsed {
    let formula = parser.under(&[], Parser::formula)?;
    // Mathematica's domains are capitalised words, which its users' variables are not.
    let is_domain = |word: &str| word.len() > 3 && word.starts_with(char::is_uppercase);
    let mut more = parser.eat(Token::Comma);
    if more && !is_domain(parser.peek()) {
        parser.variable_list()?;
        more = parser.eat(Token::Comma);
    }
    if more {
        parser.reals()?;
    }
    // Mathematica reads a list of conditions as their conjunction.
    match formula.op() {
        Some(Op::List) => parser.variadic(Op::AND, &[formula], head),
        _ => Ok(formula),
    }
}

/// `Element[x, Reals]` always holds.
fn element(parser: &mut Parser, head: Span) -> Parsed {
    parser.variable_list()?;
    parser.expect(Token::Comma, "`, Reals`")?;
    parser.reals()?;
    Ok(Expr::truth(true, head))
}

/// `root(p, x, k)`. The variable comes after the polynomial, so `resolve` binds it.
fn root(parser: &mut Parser, counting: Counting, head: Span) -> Parsed {
    match &parser.items()?[..] {
        [p, x, k] if x.as_name().is_some() => {
            parser.node(Op::Root(counting), [x.clone(), p.clone(), k.clone()], head)
        }
        _ => Err(ReadError::new(head, format!("`{}` is not polynomial", parser.quote(head)))
            .hint("`root(p, x, k)` is real root number k of the polynomial p in x")),
    }
}
