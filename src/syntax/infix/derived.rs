//! Functions that several tools have, in terms of the operators of the tree.

use super::call::Function;
use super::parser::{Parsed, Parser};
use super::scope::ROOT_VARIABLE;
use super::substitute::{Capture, substitute};
use crate::algebra::Signs;
use crate::syntax::expr::{Circular, Construct, Counting, Expr, Model, Op, Pairs, related};
use crate::syntax::{ReadError, Span};

/// Exactly `N` arguments.
pub fn exactly<const N: usize>(parser: &Parser, all: Vec<Expr>, head: Span) -> Parsed<[Expr; N]> {
    all.try_into().map_err(|_| parser.wrong_arity(head, &N.to_string()))
}

/// A function that leaves the value of its one argument as it is.
pub fn unchanged(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    exactly(parser, arguments, head).map(|[only]| only)
}

pub fn against_zero(term: Expr, signs: Signs) -> Parsed {
    let span = term.span;
    Expr::apply(Op::Compare(signs), [term, Expr::number("0", span)?], span)
}

/// `Less[a, b, c]`; an inequation is between all of them.
pub fn compared(parser: &Parser, signs: Signs, terms: Vec<Expr>, head: Span) -> Parsed {
    if terms.len() < 2 {
        return Err(parser.wrong_arity(head, "2 or more"));
    }
    let pairs = if signs == Signs::NE { Pairs::All } else { Pairs::Adjacent };
    related(Op::Compare(signs), pairs, terms, head.to(parser.last))
}

/// An odd number of the arguments hold.
pub fn parity(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let mut rest = arguments.into_iter();
    let first = rest.next().ok_or_else(|| parser.wrong_arity(head, "1 or more"))?;
    rest.try_fold(first, |a, b| parser.node(Op::Xor, [a, b], head))
}

/// All arguments hold, or none.
pub fn equivalent(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let link = |pair: &[Expr]| parser.node(Op::Iff, pair, head);
    let mut links = arguments.windows(2).map(link).collect::<Parsed<Vec<_>>>()?;
    match links.len() {
        0 => Err(parser.wrong_arity(head, "2 or more")),
        1 => Ok(links.remove(0)),
        _ => parser.node(Op::AND, links, head),
    }
}

/// By each of the further arguments in turn.
pub fn derivative(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let [first, rest @ ..] = &arguments[..] else {
        return Err(parser.wrong_arity(head, "2 or more"));
    };
    rest.iter().try_fold(first.clone(), |term, x| {
        parser.node(Op::Model(Model::Derivative), [term, x.clone()], head)
    })
}

pub fn nand(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    parser.node(Op::Not, [parser.variadic(Op::AND, &arguments, head)?], head)
}

pub fn nor(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    parser.node(Op::Not, [parser.variadic(Op::OR, &arguments, head)?], head)
}

/// The value of the first `(condition, value)` whose condition holds.
pub fn first_that_holds(cases: Vec<(Expr, Expr)>, otherwise: Expr, span: Span) -> Parsed {
    let choose = |rest, (test, value)| Expr::apply(Op::Ite, [test, value, rest], span);
    cases.into_iter().try_rfold(otherwise, choose)
}

/// The `(condition, value)` of each pair, which is written value first.
pub fn pieces(pairs: &[Expr]) -> Parsed<Vec<(Expr, Expr)>> {
    let piece = |pair: &Expr| match (pair.unshared().op(), pair.unshared().operands()) {
        (Some(Op::List), [value, test]) => Ok((test.clone(), value.clone())),
        _ => Err(ReadError::new(pair.span, "expected a value and its condition")),
    };
    pairs.iter().map(piece).collect()
}

/// −1, 0 or 1.
pub fn sign(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let (term, one) = (unchanged(parser, arguments, head)?.shared()?, Expr::number("1", head)?);
    let cases = vec![
        (against_zero(term.clone(), Signs::GT)?, one.clone()),
        (against_zero(term, Signs::LT)?, Expr::apply(Op::Negate, [one], head)?),
    ];
    first_that_holds(cases, Expr::number("0", head)?, head)
}

/// The variable of a root, under a name that the tools cannot write.
pub fn root_variable(span: Span) -> Expr {
    Expr::leaf(Construct::Name(ROOT_VARIABLE.into()), span)
}

/// Real root number `index` of a `polynomial` that has just one variable.
pub fn univariate_root(
    parser: &mut Parser,
    polynomial: &Expr,
    index: Expr,
    counting: Counting,
) -> Parsed {
    let (span, polynomial) = (polynomial.span, parser.evaluated(polynomial)?);
    if parser.free_variables(&polynomial)?.len() != 1 {
        return Err(ReadError::new(span, "expected a polynomial in one variable"));
    }
    let polynomial = substitute(&polynomial, &|_| Some(root_variable(span)), Capture::Meant)?;
    Expr::apply(Op::Root(counting), [root_variable(span), polynomial, index], span)
}

/// The real root of odd degree `degree`.
pub fn odd_root(radicand: Expr, degree: &str) -> Parsed {
    let (span, x) = (radicand.span, root_variable(radicand.span));
    let power = Expr::apply(Op::Power, [x.clone(), Expr::number(degree, span)?], span)?;
    let difference = [power, Expr::apply(Op::Negate, [radicand], span)?];
    let operands = [x, Expr::apply(Op::Add, difference, span)?, Expr::number("1", span)?];
    Expr::apply(Op::Root(Counting::Distinct), operands, span)
}

/// The name `x[1]` or `x[1,2]`, if every index is a whole number as it stands.
pub fn indexed_name(stem: &str, indices: &[Expr]) -> Option<String> {
    let digits = |index: &Expr| match &index.unshared().node {
        Construct::Number(n) => n.parse::<u64>().ok().map(|n| n.to_string()),
        _ => None,
    };
    let indices: Vec<String> = indices.iter().map(digits).collect::<Option<_>>()?;
    (!indices.is_empty()).then(|| format!("{stem}[{}]", indices.join(",")))
}

/// `sin`, `cos` and their quotients, by their names in lower case.
pub fn trigonometric(name: &str) -> Option<Function> {
    use Circular::{Cosine, Sine};
    Some(match name {
        "sin" => Function::Fixed(Op::Model(Model::Circular(Sine)), 1),
        "cos" => Function::Fixed(Op::Model(Model::Circular(Cosine)), 1),
        "tan" => {
            Function::Derived(|parser, all, head| ratio(parser, Some(Sine), Cosine, all, head))
        }
        "cot" => {
            Function::Derived(|parser, all, head| ratio(parser, Some(Cosine), Sine, all, head))
        }
        "sec" => Function::Derived(|parser, all, head| ratio(parser, None, Cosine, all, head)),
        "csc" => Function::Derived(|parser, all, head| ratio(parser, None, Sine, all, head)),
        _ => return None,
    })
}

fn ratio(
    parser: &mut Parser,
    above: Option<Circular>,
    below: Circular,
    all: Vec<Expr>,
    head: Span,
) -> Parsed {
    let angle = unchanged(parser, all, head)?.shared()?;
    let of = |function| parser.node(Op::Model(Model::Circular(function)), [angle.clone()], head);
    parser.node(Op::Divide, [above.map_or_else(|| Expr::number("1", head), of)?, of(below)?], head)
}
