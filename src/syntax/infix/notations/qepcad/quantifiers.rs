//! The prefix `(A x)(X2 y)`, and its counting quantifiers in terms of ∃ and ∀.
//!
//! A semialgebraic set of reals is a finite union of points and intervals. So it is infinite just if
//! it holds an interval, and it lacks only finitely many points just if it meets every interval.

use std::sync::Arc;

use nom::Parser as _;
use nom::branch::alt;
use nom::bytes::complete::take_while1;
use nom::character::complete::{char, multispace0, usize};
use nom::combinator::{value, verify};
use nom::sequence::preceded;
use rustc_hash::FxHashSet;

use crate::algebra::Signs;
use crate::budget::tick;
use crate::logic::Quantifier::{self, Exists, Forall};
use crate::syntax::expr::{Construct, Expr, Op};
use crate::syntax::infix::notations::house::lexer::{continues_name, is_letter};
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::substitute::{Capture, free_names, restricted, substitute};
use crate::syntax::infix::token::{Bracket, Lexed, Token};
use crate::syntax::limits::MAX_DISTINCT;
use crate::syntax::{ReadError, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Ordinary(Quantifier),
    InfinitelyMany,
    AlmostAll,
    Connected,
    Exactly(usize),
}

pub struct Binder {
    kind: Kind,
    pub var: Expr,
}

/// `(E x)`, `(Ex)` or `(X 2 x)`. The tokenizer would take `Ex` for one name.
fn binder(input: &str) -> Lexed<'_, (Kind, &str)> {
    let kind = alt((
        value(Kind::Ordinary(Exists), char('E')),
        value(Kind::Ordinary(Forall), char('A')),
        value(Kind::InfinitelyMany, char('F')),
        value(Kind::AlmostAll, char('G')),
        value(Kind::Connected, char('C')),
        preceded((char('X'), multispace0), usize).map(Kind::Exactly),
    ));
    let name = verify(take_while1(continues_name), |name: &str| name.starts_with(is_letter));
    let (rest, (_, _, kind, _, name, ..)) =
        (char('('), multispace0, kind, multispace0, name, multispace0, char(')')).parse(input)?;
    Ok((rest, (kind, name)))
}

pub fn comes_next(parser: &Parser) -> bool {
    binder(&parser.text[parser.next.span.start()..]).is_ok()
}

pub fn next(parser: &mut Parser) -> Option<Parsed<Binder>> {
    let start = parser.next.span.start();
    let (rest, (kind, name)) = binder(&parser.text[start..]).ok()?;
    let span = Span::new(start, parser.text.len() - rest.len());
    parser.skip_to(span.end());
    Some(match kind {
        Kind::Exactly(count) if count > MAX_DISTINCT => Err(ReadError::new(
            span,
            format!("this count passes the expansion limit of {MAX_DISTINCT}"),
        )),
        Kind::Exactly(0) => Err(ReadError::new(span, "`X` needs a positive count")),
        _ => Ok(Binder { kind, var: Expr::leaf(Construct::Name(name.into()), span) }),
    })
}

/// The formula after `prefix`. If it starts with a square bracket, the prefix reaches no further.
pub fn quantified(parser: &mut Parser, prefix: &[Binder]) -> Parsed {
    let vars: Vec<Expr> = prefix.iter().map(|binder| binder.var.clone()).collect();
    let is_bracketed = parser.next.token == Token::Open(Bracket::Square);
    let matrix = parser.under(&vars, |parser| match is_bracketed {
        true => parser.group(Bracket::Square),
        false => parser.formula(),
    })?;
    let is_block = |a: &Binder, b: &Binder| a.kind == b.kind && matches!(a.kind, Kind::Ordinary(_));
    let formula = prefix.chunk_by(is_block).try_rfold(matrix, bound_by)?;
    let is_command = parser.next.token == Token::Name && parser.line_ends();
    if is_command { Ok(formula) } else { parser.climb(formula, 0) }
}

fn bound_by(body: Expr, block: &[Binder]) -> Parsed {
    let set = Set { x: &block[0].var, body: &body };
    match block[0].kind {
        Kind::Ordinary(q) => {
            restricted(q, block.iter().map(|binder| binder.var.clone()).collect(), None, body)
        }
        Kind::InfinitelyMany => set.on_interval(Exists),
        Kind::AlmostAll => set.on_interval(Forall),
        Kind::Connected => set.is_connected(),
        Kind::Exactly(count) => {
            let too_many = set.apply(Op::Not, [set.has_at_least(count.saturating_add(1))?])?;
            set.apply(Op::AND, [set.has_at_least(count)?, too_many])
        }
    }
}

/// The values of `x` where `body` holds.
struct Set<'a> {
    x: &'a Expr,
    body: &'a Expr,
}

impl Set<'_> {
    /// Some interval lies in it, or every interval meets it.
    fn on_interval(&self, q: Quantifier) -> Parsed {
        let ends = self.new_variables(2);
        let between = self.increasing(&[ends[0].clone(), self.x.clone(), ends[1].clone()])?;
        let inner = restricted(q.dual(), vec![self.x.clone()], Some(between), self.body.clone())?;
        restricted(q, ends.clone(), Some(self.increasing(&ends)?), inner)
    }

    /// It holds whatever lies between two of its points. So the empty set is connected.
    fn is_connected(&self) -> Parsed {
        let ends = self.new_variables(2);
        let points = vec![ends[0].clone(), self.x.clone(), ends[1].clone()];
        let premises = [self.increasing(&points)?, self.holds(&ends[0])?, self.holds(&ends[1])?];
        restricted(Forall, points, Some(self.apply(Op::AND, premises)?), self.body.clone())
    }

    fn has_at_least(&self, count: usize) -> Parsed {
        let points = self.new_variables(count);
        if count == 1 {
            return restricted(Exists, vec![self.x.clone()], None, self.body.clone());
        }
        let members = points.iter().map(|point| self.holds(point));
        let all: Vec<_> =
            [self.increasing(&points)].into_iter().chain(members).collect::<Parsed<_>>()?;
        restricted(Exists, points, None, self.apply(Op::AND, all)?)
    }

    fn holds(&self, point: &Expr) -> Parsed {
        let value = |name: &str| (name == self.name()).then(|| point.clone());
        substitute(self.body, &value, Capture::Refused)
    }

    fn increasing(&self, points: &[Expr]) -> Parsed {
        let links = points.windows(2).map(|pair| self.apply(Op::Compare(Signs::LT), pair));
        let mut links = links.collect::<Parsed<Vec<_>>>()?;
        if links.len() == 1 { Ok(links.remove(0)) } else { self.apply(Op::Chain, links) }
    }

    /// `x_1`, `x_2` and so on, but none that the body uses or that looks like one it uses.
    fn new_variables(&self, count: usize) -> Vec<Expr> {
        let (x, used) = (self.name(), free_names(self.body).into_iter().collect::<FxHashSet<_>>());
        let is_new = |i: &usize| {
            tick(40);
            [format!("{x}_{i}"), format!("{x}{i}")].iter().all(|name| !used.contains(&**name))
        };
        let variable = |i| Expr::leaf(Construct::Name(format!("{x}_{i}").into()), self.x.span);
        (1..).filter(is_new).take(count).map(variable).collect()
    }

    fn name(&self) -> &str {
        self.x.as_name().map_or("", |name| name)
    }

    fn apply(&self, op: Op, operands: impl Into<Arc<[Expr]>>) -> Parsed {
        Expr::apply(op, operands, self.x.span.to(self.body.span))
    }
}
