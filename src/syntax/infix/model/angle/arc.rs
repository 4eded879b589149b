//! Bounds on a quantified angle. They cut the line into intervals, on each of which the body says one
//! thing of the angle's point; and an interval is an arc of the circle. Angles count twelfths of π here.

use std::sync::Arc;

use num_traits::{Signed, Zero};

use super::super::symbols::collected;
use super::super::{integer, joined};
use super::{Angles, Combination, outside, point};
use crate::algebra::{Rat, Sign, Signs};
use crate::logic::Quantifier;
use crate::syntax::expr::{Construct, Expr, Op};
use crate::syntax::infix::derived::against_zero;
use crate::syntax::infix::parser::Parsed;
use crate::syntax::infix::substitute::free_names;
use crate::syntax::{ReadError, Span};

const HALF_TURN: i64 = 12;
const TURN: i64 = 24;

/// The angle less this has one of these signs.
pub struct Threshold(i64, Signs);

/// Twice an angle; an odd number stands for all that lie between two neighbours.
type Place = i64;

impl Angles {
    /// The body without `angle`, for a quantifier over the circle.
    pub(super) fn by_arcs(&self, q: Quantifier, angle: &Arc<str>, body: &Expr) -> Parsed {
        let mut cuts = Vec::new();
        self.at(body, angle, 0, &mut cuts)?;
        // Each run of places starts at one of these. The outer two are more than a turn long.
        let mut starts: Vec<Place> = cuts.iter().flat_map(|cut| [2 * cut, 2 * cut + 1]).collect();
        starts.sort_unstable();
        starts.dedup();
        let (Some(&first), Some(&last)) = (starts.first(), starts.last()) else {
            return Ok(body.clone());
        };
        starts.insert(0, first - 4 * TURN);
        let mut runs = Vec::new();
        for start in starts {
            runs.push((start, self.at(body, angle, start, &mut Vec::new())?));
        }
        runs.dedup_by(|(_, later), (_, earlier)| later.is_alike(earlier));
        let ends = runs.iter().skip(1).map(|(next, _)| next - 1).chain([last + 4 * TURN]);
        let (outer, inner) =
            if q == Quantifier::Exists { (Op::OR, Op::AND) } else { (Op::AND, Op::Implies) };
        let case = |((start, own), end): (&(Place, Expr), Place)| {
            folded(Expr::apply(
                inner,
                [arc(angle, *start, end, body.span)?, own.clone()],
                body.span,
            )?)
        };
        folded(Expr::apply(
            outer,
            runs.iter().zip(ends).map(case).collect::<Parsed<Vec<_>>>()?,
            body.span,
        )?)
    }

    /// `expr` where each bound on the angle has its truth value at `place`.
    fn at(&self, expr: &Expr, angle: &Arc<str>, place: Place, cuts: &mut Vec<i64>) -> Parsed {
        match (expr.op(), expr.operands()) {
            (None, _) if expr.as_name() == Some(angle) => Err(outside(angle, expr.span)),
            _ if expr.binders().iter().any(|x| x.as_name() == Some(angle)) => Ok(expr.clone()),
            (Some(Op::Compare(_)), _) if !free_names(expr).contains(angle) => Ok(expr.clone()),
            (Some(Op::Compare(_)), _) if let Some(cases) = without_magnitude(expr)? => {
                self.at(&cases, angle, place, cuts)
            }
            (Some(Op::Compare(_)), _)
                if let Some(Threshold(cut, signs)) = self.threshold(expr, angle)? =>
            {
                cuts.push(cut);
                Ok(Expr::truth(signs.contains(Sign::from(place.cmp(&(2 * cut)))), expr.span))
            }
            _ => expr.mapped(|operand| self.at(operand, angle, place, cuts)).and_then(folded),
        }
    }

    /// `None` if the comparison is not between the angle and a multiple of π.
    pub(super) fn threshold(&self, comparison: &Expr, angle: &str) -> Parsed<Option<Threshold>> {
        let (Some(Op::Compare(signs)), [left, right], span) =
            (comparison.op(), comparison.operands(), comparison.span)
        else {
            return Ok(None);
        };
        let difference = Expr::apply(
            Op::Add,
            [left.clone(), Expr::apply(Op::Negate, [right.clone()], span)?],
            span,
        )?;
        let Some(Combination { multiples, pi }) = self.combination(&difference)? else {
            return Ok(None);
        };
        let slope = match &multiples[..] {
            [(name, slope)] if **name == *angle && !slope.is_zero() => slope,
            _ => return Ok(None),
        };
        let cut = -pi * Rat::from_integer(HALF_TURN.into()) / slope;
        match cut.numer().to_i64().filter(|&n| cut.is_integer() && i32::try_from(n).is_ok()) {
            Some(cut) => Ok(Some(Threshold(cut, if slope.is_negative() { -signs } else { signs }))),
            None => Err(ReadError::new(span, "an angle can be bounded only by multiples of pi/12")
                .hint(
                    "for another bound, compare its sine or its cosine, as in `cos(t) > cos(pi/5)`",
                )),
        }
    }
}

/// The two cases of a comparison that has `abs(u)` for a side.
fn without_magnitude(comparison: &Expr) -> Parsed<Option<Expr>> {
    let (sides, span) = (comparison.operands(), comparison.span);
    let found = sides.iter().position(|side| side.unshared().op() == Some(Op::Abs));
    let (Some(i), Some(op)) = (found, comparison.op()) else { return Ok(None) };
    let inner = &sides[i].unshared().operands()[0];
    let case = |signs, value: Expr| {
        let mut sides = sides.to_vec();
        sides[i] = value;
        Expr::apply(
            Op::AND,
            [against_zero(inner.clone(), signs)?, Expr::apply(op, sides, span)?],
            span,
        )
    };
    let cases = [
        case(Signs::GE, inner.clone())?,
        case(Signs::LT, Expr::apply(Op::Negate, [inner.clone()], span)?)?,
    ];
    Expr::apply(Op::OR, cases, span).map(Some)
}

/// Without the operands that are `true` or `false`.
fn folded(expr: Expr) -> Parsed {
    let value = |own: &Expr| {
        if let Construct::Truth(value) = own.unshared().node { Some(value) } else { None }
    };
    let (operands, span) = (expr.operands(), expr.span);
    match (expr.op(), operands) {
        _ if operands.iter().all(|own| value(own).is_none()) => Ok(expr.clone()),
        (Some(op @ Op::Junction(connective)), _) => match operands
            .iter()
            .any(|own| value(own) == Some(!connective.neutral()))
        {
            true => Ok(Expr::truth(!connective.neutral(), span)),
            false => joined(
                op,
                &operands.iter().filter(|own| value(own).is_none()).cloned().collect::<Vec<_>>(),
                span,
            ),
        },
        (Some(Op::Not), [only]) => Ok(Expr::truth(value(only) == Some(false), span)),
        (Some(Op::Implies), [p, q]) if value(p) == Some(false) || value(q) == Some(true) => {
            Ok(Expr::truth(true, span))
        }
        (Some(Op::Implies), [p, last]) if value(p) == Some(true) => Ok(last.clone()),
        (Some(Op::Quantify(_)), [.., last]) => Ok(last.clone()),
        _ => Ok(expr.clone()),
    }
}

/// That the point of the angle is that of some place from `start` to `end`.
fn arc(angle: &str, start: Place, end: Place, span: Span) -> Parsed {
    let (low, high) = (start.div_euclid(2), (end + 1).div_euclid(2));
    // Half a turn on, the sign is the opposite. That way no term starts with a minus.
    let beyond = |cut: i64, signs: Signs| match (cut + HALF_TURN / 2).rem_euclid(TURN) < HALF_TURN {
        true => against_zero(side(angle, cut, span)?, signs),
        false => against_zero(side(angle, cut + HALF_TURN, span)?, -signs),
    };
    let inwards = |place: Place| if place % 2 == 0 { Signs::GE } else { Signs::GT };
    let both = |op, parts: [Expr; 2]| Expr::apply(op, parts, span);
    match high - low {
        _ if end - start + 1 >= 2 * TURN => Ok(Expr::truth(true, span)),
        0 => both(Op::AND, [beyond(low, Signs::EQ)?, beyond(low - HALF_TURN / 2, Signs::GT)?]),
        ..HALF_TURN => both(Op::AND, [beyond(low, inwards(start))?, beyond(high, -inwards(end))?]),
        HALF_TURN if inwards(start) == inwards(end) => beyond(low, inwards(start)),
        HALF_TURN => {
            let closed = if start % 2 == 0 { start } else { end };
            both(Op::OR, [beyond(low, Signs::GT)?, arc(angle, closed, closed, span)?])
        }
        _ => Expr::apply(Op::Not, [arc(angle, end + 1, start + 2 * TURN - 1, span)?], span),
    }
}

/// A positive multiple of sin(angle − cut), with no root but that of 3.
fn side(angle: &str, cut: i64, span: Span) -> Parsed {
    let node = |op, operands: Vec<Expr>| Expr::apply(op, operands, span);
    // (cos, sin) of the first six twelfths, each as a + b·√3, up to a positive factor.
    const DIRECTIONS: [[[i64; 2]; 2]; 6] = [
        [[1, 0], [0, 0]],
        [[1, 0], [2, -1]],
        [[0, 1], [1, 0]],
        [[1, 0], [1, 0]],
        [[1, 0], [0, 1]],
        [[1, 0], [2, 1]],
    ];
    let [mut cos, mut sin] = DIRECTIONS[cut.rem_euclid(6) as usize];
    for _ in 0..cut.rem_euclid(TURN) / 6 {
        (cos, sin) = (sin.map(|n| -n), cos);
    }
    let times = |[a, b]: [i64; 2], x: Expr| {
        let surd =
            node(Op::Multiply, vec![integer(b, span)?, node(Op::Sqrt, vec![integer(3, span)?])?])?;
        let factor =
            if b == 0 { integer(a, span)? } else { node(Op::Add, vec![integer(a, span)?, surd])? };
        node(Op::Multiply, vec![factor, x])
    };
    let own = point(angle, span);
    collected(&node(Op::Add, vec![times(cos, own.imaginary()?)?, times(sin.map(|n| -n), own.re)?])?)
}
