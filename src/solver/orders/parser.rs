//! Reads the keys of an order.
//!
//! ```text
//! keys    = key {"," key}
//! key     = sum [("<" | "<=" | "=" | "!=" | ">=" | ">") sum]       1 if it holds, else 0
//! sum     = product {("+" | "-") product}
//! product = signed {("*" | "/") signed}
//! signed  = "-" signed | primary ["^" signed]
//! primary = number | feature | function "(" keys ")" | "(" key ")"
//! ```

use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{char, multispace0};
use nom::combinator::{cut, opt};
use nom::error::{ErrorKind, ParseError};
use nom::multi::{many0, separated_list1};
use nom::sequence::preceded;
use nom::{Finish, IResult, Parser};

use super::expression::{Binary, Expression, Unary};
use crate::order::Feature;
use crate::solver::nearest;
use crate::syntax::{ReadError, Span};

const MAX_DEPTH: usize = 40;

type Operators = &'static [(&'static str, Binary)];

const RELATIONS: Operators = &[
    ("<=", |a, b| f64::from(a <= b)),
    (">=", |a, b| f64::from(a >= b)),
    ("!=", |a, b| f64::from(a != b)),
    ("==", |a, b| f64::from(a == b)),
    ("=", |a, b| f64::from(a == b)),
    ("<", |a, b| f64::from(a < b)),
    (">", |a, b| f64::from(a > b)),
];
const SUMS: Operators = &[("+", |a, b| a + b), ("-", |a, b| a - b)];
const PRODUCTS: Operators = &[("*", |a, b| a * b), ("/", |a, b| a / b)];

#[derive(Clone, Copy)]
enum Function {
    OfOne(Unary),
    OfSeveral(Binary),
}

const FUNCTIONS: [(&str, Function); 5] = [
    ("min", Function::OfSeveral(f64::min)),
    ("max", Function::OfSeveral(f64::max)),
    ("abs", Function::OfOne(f64::abs)),
    ("sqrt", Function::OfOne(f64::sqrt)),
    ("log2", Function::OfOne(f64::log2)),
];

/// A refusal of the first `length` bytes of `rest`.
struct Slip<'a> {
    rest: &'a str,
    length: usize,
    message: String,
    hint: Option<String>,
}

impl<'a> ParseError<&'a str> for Slip<'a> {
    fn from_error_kind(rest: &'a str, _: ErrorKind) -> Self {
        Slip::new(rest, "expected a feature or a number")
    }

    fn append(_: &'a str, _: ErrorKind, other: Self) -> Self {
        other
    }
}

impl<'a> Slip<'a> {
    fn new(rest: &'a str, message: impl ToString) -> Self {
        Slip { rest: rest.trim_start(), length: 0, message: message.to_string(), hint: None }
    }

    fn fatal<T>(self) -> Parsed<'a, T> {
        Err(nom::Err::Failure(self))
    }
}

type Parsed<'a, T> = IResult<&'a str, T, Slip<'a>>;

/// Reads `text` from byte `start` on.
pub fn parse(text: &str, start: usize) -> Result<Vec<Expression>, ReadError> {
    let slip = match keys(&text[start..], 0).finish() {
        Ok((rest, keys)) if rest.trim().is_empty() => return Ok(keys),
        Ok((rest, _)) => Slip::new(rest, "expected an operator, or a comma before the next key"),
        Err(slip) => slip,
    };
    let at = text.len() - slip.rest.len();
    let error = ReadError::new(Span::new(at, at + slip.length), slip.message);
    Err(slip.hint.into_iter().fold(error, ReadError::hint))
}

fn sign<'a>(c: char) -> impl Parser<&'a str, Output = char, Error = Slip<'a>> {
    preceded(multispace0, char(c))
}

fn keys(input: &str, depth: usize) -> Parsed<'_, Vec<Expression>> {
    separated_list1(sign(','), cut(|input| key(input, depth))).parse(input)
}

fn key(input: &str, depth: usize) -> Parsed<'_, Expression> {
    let product = |input| chain(input, PRODUCTS, |input| signed(input, depth));
    let sum = |input| chain(input, SUMS, product);
    let (rest, (left, right)) = (sum, opt((operator(RELATIONS), cut(sum)))).parse(input)?;
    Ok((rest, Expression::Chain(left.into(), right.into_iter().collect())))
}

fn operator<'a>(operators: Operators) -> impl Fn(&'a str) -> Parsed<'a, Binary> {
    move |input| {
        let read = |&(text, apply): &(&str, Binary)| {
            preceded(multispace0::<_, ()>, tag(text)).map(|_| apply).parse(input).ok()
        };
        let absent = || nom::Err::Error(Slip::new(input, "expected an operator"));
        operators.iter().find_map(read).ok_or_else(absent)
    }
}

fn chain<'a>(
    input: &'a str,
    operators: Operators,
    operand: impl Fn(&'a str) -> Parsed<'a, Expression>,
) -> Parsed<'a, Expression> {
    let links = many0((operator(operators), cut(&operand)));
    (&operand, links).map(|(first, rest)| Expression::Chain(first.into(), rest)).parse(input)
}

fn signed(input: &str, depth: usize) -> Parsed<'_, Expression> {
    if depth > MAX_DEPTH {
        return Slip::new(input, format!("nested more than {MAX_DEPTH} deep")).fatal();
    }
    let inner = |input| signed(input, depth + 1);
    if let (rest, Some(operand)) = opt(preceded(sign('-'), cut(inner))).parse(input)? {
        return Ok((rest, Expression::Unary(|value| -value, operand.into())));
    }
    let (rest, base) = primary(input.trim_start(), depth + 1)?;
    let (rest, exponent) = opt(preceded(sign('^'), cut(inner))).parse(rest)?;
    let power = exponent.map(|exponent| (f64::powf as Binary, exponent));
    Ok((rest, Expression::Chain(base.into(), power.into_iter().collect())))
}

fn closed<T>((rest, value): (&str, T)) -> Parsed<'_, T> {
    match sign(')').parse(rest) {
        Ok((rest, _)) => Ok((rest, value)),
        Err(_) => Slip::new(rest, "expected `)`").fatal(),
    }
}

fn primary(input: &str, depth: usize) -> Parsed<'_, Expression> {
    if let Ok((rest, _)) = sign('(').parse(input) {
        return closed(key(rest, depth)?);
    }
    let (rest, word) = take_while1(|c: char| c.is_alphanumeric() || "_.".contains(c))(input)?;
    let name = word.to_lowercase();
    let refuse = |message: String, hint| Slip { rest: input, length: word.len(), message, hint };
    if word.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        let hint = Some("a product needs its `*`".to_owned());
        let slip = |_| nom::Err::Failure(refuse(format!("`{word}` is not a number"), hint));
        return Ok((rest, Expression::Number(word.parse().map_err(slip)?)));
    }
    if let Some(feature) = Feature::ALL.iter().find(|f| f.name() == name || f.short() == name) {
        return Ok((rest, Expression::Feature(*feature)));
    }
    let Some(&(_, function)) = FUNCTIONS.iter().find(|function| function.0 == name) else {
        return refuse(format!("there is no feature `{word}`"), Some(advice(&name))).fatal();
    };
    let Ok((rest, _)) = sign('(').parse(rest) else {
        return Slip::new(rest, format!("expected `(` after `{word}`")).fatal();
    };
    let (rest, mut operands) = closed(keys(rest, depth)?)?;
    let first = Box::new(operands.remove(0));
    match function {
        Function::OfOne(apply) if operands.is_empty() => {
            Ok((rest, Expression::Unary(apply, first)))
        }
        Function::OfOne(_) => refuse(format!("`{word}` takes one argument"), None).fatal(),
        Function::OfSeveral(apply) => {
            Ok((rest, Expression::Chain(first, operands.into_iter().map(|e| (apply, e)).collect())))
        }
    }
}

fn advice(typed: &str) -> String {
    let features: Vec<&str> = Feature::ALL.iter().map(|feature| feature.name()).collect();
    match nearest(typed, features.iter().copied().chain(FUNCTIONS.map(|function| function.0))) {
        Some(near) => format!("did you mean `{near}`?"),
        None => "`:help features` lists them".into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(text: &str) -> Vec<f64> {
        let features = |feature| match feature {
            Feature::Degree => 2.0,
            Feature::Atoms => 5.0,
            Feature::Points => 3.0,
            _ => 0.0,
        };
        parse(text, 0).unwrap().iter().map(|key| key.value(&features)).collect()
    }

    #[test]
    fn operators_bind_as_on_paper() {
        assert_eq!(values("atoms - degree - 1, 1 + degree*atoms, atoms/degree/2"), [2., 11., 1.25]);
        assert_eq!(values("-degree^2, degree^points^2, (1 + deg)*.5, 2^-1"), [-4., 512., 1.5, 0.5]);
        assert_eq!(values("lucky = 0, degree + 1 < points, atoms >= 5"), [1., 0., 1.]);
        assert_eq!(
            values("max(1, ATOMS, degree), min(atoms, 4), abs(-2), log2(8)"),
            [5., 4., 2., 3.]
        );
    }

    #[test]
    fn a_refusal_points_at_its_place() {
        let deep = "(".repeat(10_000);
        for (text, column, message) in [
            ("degree, atmos", 9, "there is no feature `atmos`"),
            ("degree atoms", 8, "expected an operator, or a comma before the next key"),
            ("degree + ", 10, "expected a feature or a number"),
            ("degree,", 8, "expected a feature or a number"),
            ("", 1, "expected a feature or a number"),
            ("2*(degree + 1", 14, "expected `)`"),
            ("2degree", 1, "`2degree` is not a number"),
            ("abs(1, 2)", 1, "`abs` takes one argument"),
            ("min é", 5, "expected `(` after `min`"),
            (&deep, 42, "nested more than 40 deep"),
        ] {
            let error = parse(text, 0).unwrap_err();
            assert_eq!((error.position(text).1, error.message.as_str()), (column, message));
        }
    }
}
