//! The signs of a polynomial in one variable over an interval, read off its roots.

use super::interval::{End, Interval};
use crate::algebra::{Poly, Real, Sign, Signs, Tower, Var};
use crate::budget::Memo;

thread_local!(static ROOTS: Memo<Poly, Vec<Real>> = Memo::default());

/// One sign if no root lies in the closed interval, and otherwise any.
pub fn signs(p: &Poly, interval: &Interval) -> Signs {
    let (mut line, plain) = (Tower::default(), || p.renamed(|_| Var::new(0)));
    let mut roots = ROOTS.with(|memo| memo.get_or(p, || line.roots(&plain()).unwrap_or_default()));
    let mut is_inside = |root: &mut Real| {
        let mut side = |end: &Option<End>| {
            end.as_ref().map(|end| line.compare(root, &mut end.value.clone().into()))
        };
        !side(&interval.low).is_some_and(|order| order.is_lt())
            && !side(&interval.high).is_some_and(|order| order.is_gt())
    };
    if roots.iter_mut().any(&mut is_inside) {
        return Signs::ANY;
    }
    let sign: Sign = match interval.low.as_ref().or(interval.high.as_ref()) {
        Some(end) => plain().at(Var::new(0), &end.value).leading_sign(),
        None => p.leading_sign(),
    };
    sign.into()
}
