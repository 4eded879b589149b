//! The built-in functions that are read.

use super::domain;
use crate::algebra::Signs;
use crate::logic::Quantifier::{Exists, Forall};
use crate::syntax::expr::{Construct, Counting, Expr, Op};
use crate::syntax::infix::call::Function::{self, *};
use crate::syntax::infix::derived::{
    self, against_zero, compared, exactly, first_that_holds, root_variable, unchanged,
};
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::token::Bracket::Curly;
use crate::syntax::infix::token::Token;
use crate::syntax::{ReadError, Span};

pub fn function(name: &str) -> Option<Function> {
    Some(match name {
        "Exists" => Own(|parser, head| domain::quantified(parser, Exists, head)),
        "ForAll" => Own(|parser, head| domain::quantified(parser, Forall, head)),
        "Vectors" => Derived(domain::vectors),
        "And" => Variadic(Op::AND),
        "Or" => Variadic(Op::OR),
        "Not" => Fixed(Op::Not, 1),
        "Implies" => Fixed(Op::Implies, 2),
        "Equivalent" => Derived(derived::equivalent),
        "Xor" => Derived(derived::parity),
        "Nand" => Derived(derived::nand),
        "Nor" => Derived(derived::nor),
        "Element" => Derived(domain::element),
        "Inequality" => Derived(inequality),
        _ if relation(name).is_some() => Derived(related),
        _ if sign_test(name).is_some() => Derived(has_sign),

        "Plus" => Derived(|parser, all, head| spread(parser, Op::Add, all, head)),
        "Times" => Derived(|parser, all, head| spread(parser, Op::Multiply, all, head)),
        "Power" => Fixed(Op::Power, 2),
        "Rational" | "Divide" => Fixed(Op::Divide, 2),
        "Abs" | "RealAbs" => Fixed(Op::Abs, 1),
        "Sqrt" => Fixed(Op::Sqrt, 1),
        "Min" => Variadic(Op::Min),
        "Max" => Variadic(Op::Max),
        "If" => Fixed(Op::Ite, 3),
        "Sign" | "RealSign" => Derived(derived::sign),
        "Boole" => Derived(boole),
        "Piecewise" => Derived(piecewise),
        "CubeRoot" => Derived(|p, all, head| derived::odd_root(unchanged(p, all, head)?, "3")),
        "Root" => Own(root),
        "Subscript" => Own(subscript),
        "With" => Own(with),

        "Resolve" | "Reduce" | "FindInstance" | "CylindricalDecomposition" => {
            Derived(domain::reduce)
        }
        "Simplify" | "FullSimplify" | "Refine" => Derived(domain::simplify),
        "Assuming" => Derived(|parser, all, head| {
            let [assumptions, body] = exactly(parser, all, head)?;
            parser.assume(&assumptions).map(|()| body)
        }),
        "TimeConstrained" | "MemoryConstrained" => {
            Derived(|parser, all, head| exactly(parser, all, head).map(|[body, _limit]| body))
        }
        "Timing" | "AbsoluteTiming" | "RepeatedTiming" | "EchoTiming" | "Quiet" | "Evaluate"
        | "ComplexExpand" | "TrigExpand" | "Expand" | "ExpandAll" | "Factor" | "LogicalExpand"
        | "BooleanMinimize" | "BooleanConvert" | "PiecewiseExpand" | "ToRadicals"
        | "RootReduce" | "InputForm" | "FullForm" | "TraditionalForm" | "TeXForm" => {
            Derived(unchanged)
        }
        _ => return super::modelling::function(name),
    })
}

fn relation(name: &str) -> Option<Signs> {
    Some(match name {
        "Equal" => Signs::EQ,
        "Unequal" => Signs::NE,
        "Less" => Signs::LT,
        "LessEqual" => Signs::LE,
        "Greater" => Signs::GT,
        "GreaterEqual" => Signs::GE,
        _ => return None,
    })
}

/// Also the first part of a domain's name.
pub fn sign_test(name: &str) -> Option<Signs> {
    Some(match name {
        "Positive" => Signs::GT,
        "Negative" => Signs::LT,
        "NonNegative" => Signs::GE,
        "NonPositive" => Signs::LE,
        _ => return None,
    })
}

fn related(parser: &mut Parser, terms: Vec<Expr>, head: Span) -> Parsed {
    compared(parser, relation(parser.source(head)).unwrap_or(Signs::EQ), terms, head)
}

fn has_sign(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let signs = sign_test(parser.source(head)).unwrap_or(Signs::GT);
    against_zero(unchanged(parser, arguments, head)?, signs)
}

/// Unlike `Max`, arithmetic keeps a list whole.
fn spread(parser: &Parser, op: Op, arguments: Vec<Expr>, head: Span) -> Parsed {
    match arguments.is_empty() {
        true => Err(parser.wrong_arity(head, "1 or more")),
        false => parser.node(op, arguments, head),
    }
}

/// `Inequality[a, Less, b, LessEqual, c]`
fn inequality(parser: &mut Parser, parts: Vec<Expr>, head: Span) -> Parsed {
    if parts.len() < 3 || parts.len().is_multiple_of(2) {
        return Err(parser.wrong_arity(head, "an odd number of"));
    }
    let link = |three: &[Expr]| match three[1].as_name().and_then(|name| relation(name)) {
        Some(signs) => parser.node(Op::Compare(signs), [three[0].clone(), three[2].clone()], head),
        None => Err(ReadError::new(three[1].span, "expected a relation such as `Less`")),
    };
    parser.node(Op::Chain, parts.windows(3).step_by(2).map(link).collect::<Parsed<Vec<_>>>()?, head)
}

fn boole(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let case = (unchanged(parser, arguments, head)?, Expr::number("1", head)?);
    first_that_holds(vec![case], Expr::number("0", head)?, head)
}

/// `Piecewise[{{value, condition}, ...}, otherwise]`, which is 0 if it is left out.
fn piecewise(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let (pairs, otherwise) = match &arguments[..] {
        [pairs] => (pairs, Expr::number("0", head)?),
        [pairs, otherwise] => (pairs, otherwise.clone()),
        _ => return Err(parser.wrong_arity(head, "1 or 2")),
    };
    if pairs.op() != Some(Op::List) {
        return Err(ReadError::new(pairs.span, "expected a list of values with their conditions"));
    }
    first_that_holds(derived::pieces(pairs.operands())?, otherwise, head)
}

/// `Root[#^3 - 2 &, k]`. A third argument only says how complex roots are told apart.
fn root(parser: &mut Parser, head: Span) -> Parsed {
    let x = root_variable(head);
    let polynomial = parser.under(std::slice::from_ref(&x), Parser::formula)?;
    let is_function = parser.eat(Token::Own("&"));
    parser.expect(Token::Comma, "`,` and the number of the root")?;
    let index = parser.formula()?;
    if parser.eat(Token::Comma) {
        parser.expect(Token::Number, "0 or 1")?;
    }
    if index.op() == Some(Op::Negate) {
        return Err(ReadError::new(index.span, "the roots are numbered from 1"));
    }
    match is_function {
        true => parser.node(Op::Root(Counting::WithMultiplicity), [x, polynomial, index], head),
        false => derived::univariate_root(parser, &polynomial, index, Counting::WithMultiplicity),
    }
}

/// `Subscript[x, 1]` is the variable `x_1`, a name that no symbol can have.
fn subscript(parser: &mut Parser, head: Span) -> Parsed {
    let mut parts = Vec::new();
    for part in parser.items()? {
        match &parser.evaluated(&part)?.unshared().node {
            Construct::Name(text) | Construct::Number(text)
                if text.chars().all(char::is_alphanumeric) =>
            {
                parts.push(text.clone())
            }
            _ => return Ok(parser.refuse(ReadError::new(part.span, "expected a name or a number"))),
        }
    }
    if parts.len() < 2 {
        return Err(parser.wrong_arity(head, "2 or more"));
    }
    parser.meaning(parts.join("_").into(), head.to(parser.last))
}

/// `With[{a = 1}, body]` changes the `a` that the body shows, and none within a definition.
fn with(parser: &mut Parser, head: Span) -> Parsed {
    let (names, values): (Vec<Expr>, Vec<Expr>) = parser.enclosed(Curly, |parser| {
        let mut all = Vec::new();
        while all.is_empty() || parser.eat(Token::Comma) {
            let name = parser.next_variable()?;
            parser.expect(Token::Own("="), "`=`")?;
            all.push((name, parser.formula()?));
        }
        Ok(all.into_iter().unzip())
    })?;
    parser.expect(Token::Comma, "`,` and then the body")?;
    parser.local(&names, &values, head, |parser| parser.formula())
}
