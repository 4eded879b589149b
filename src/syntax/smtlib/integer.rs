//! An `Int` that is only compared with numerals. It is the floor of a real variable, which makes
//! each such comparison one with a whole bound.

use num_traits::Signed;

use super::Read;
use crate::algebra::{Rat, Sign, Signs};
use crate::syntax::expr::{Expr, Op, constant_value};
use crate::syntax::{ReadError, Span};

pub fn refusal(span: Span) -> ReadError {
    ReadError::new(span, "the sort Int is not supported here")
        .hint("an Int may only be compared with numerals, and only in `solve`")
}

/// `comparisons` as they hold of the floors of the `integers` in them.
pub fn floored(comparisons: &Expr, integers: &[Expr]) -> Read<Expr> {
    let (span, is_integer) =
        (comparisons.span, |side: &Expr| integers.iter().any(|n| n.is_same(side)));
    let (Some(Op::Compare(signs)), [left, right]) = (comparisons.op(), comparisons.operands())
    else {
        let links = comparisons.operands().iter().map(|link| floored(link, integers));
        return Expr::apply(Op::AND, links.collect::<Read<Vec<_>>>()?, span);
    };
    let (n, other, below, above) = match (is_integer(left), is_integer(right)) {
        (false, false) => return Ok(comparisons.clone()),
        (true, _) => (left, right, Sign::Negative, Sign::Positive),
        _ => (right, left, Sign::Positive, Sign::Negative),
    };
    let value = constant_value(other).ok_or_else(|| refusal(n.span))?;
    let against = |signs, bound: Rat| {
        let size = Expr::number(&bound.abs().to_string(), span)?;
        let bound = if bound.is_negative() { Expr::apply(Op::Negate, [size], span)? } else { size };
        Expr::apply(Op::Compare(signs), [n.clone(), bound], span)
    };
    let (low, high) = (value.ceil(), value.floor() + Rat::from_integer(1.into()));
    let equal = Expr::apply(
        Op::AND,
        [against(Signs::GE, low.clone())?, against(Signs::LT, high.clone())?],
        span,
    )?;
    let parts = [
        (below, against(Signs::LT, low)?),
        (Sign::Zero, equal),
        (above, against(Signs::GE, high)?),
    ];
    Expr::apply(
        Op::OR,
        Vec::from_iter(
            parts.into_iter().filter(|(sign, _)| signs.contains(*sign)).map(|(_, part)| part),
        ),
        span,
    )
}
