//! A variable's leading coefficients, and the bounds on it that follow from their signs.

use super::Profile;
use crate::algebra::{Poly, Sign, Signs};
use crate::budget::tick;
use crate::logic::Atom;
use crate::vs::Side;

fn lead(x: &Profile, p: &Poly) -> Poly {
    tick(p.terms().len() as u64);
    p.leading_coefficient(x.var)
}

fn lead_signs(x: &Profile, p: &Poly) -> Signs {
    x.scene.view.signs_at_solutions(&lead(x, p))
}

pub fn lead_degree(x: &Profile) -> usize {
    let degrees = x.holding().map(|p| lead(x, p).total_degree());
    degrees.max().unwrap_or(0) as usize
}

pub fn lead_zero(x: &Profile) -> usize {
    x.holding().filter(|p| lead_signs(x, p).contains(Sign::Zero)).count()
}

pub fn lead_open(x: &Profile) -> usize {
    x.holding().filter(|p| Signs::NE.implies(lead_signs(x, p))).count()
}

pub fn below(x: &Profile) -> usize {
    bounds(x, Side::Below)
}

pub fn above(x: &Profile) -> usize {
    bounds(x, Side::Above)
}

/// An inequality bounds the variable on a side if it may fail all the way out there.
fn bounds(x: &Profile, side: Side) -> usize {
    let may_fail = |atom: &&Atom| {
        tick(1);
        let (degree, signs) = (atom.poly().degree(x.var), atom.signs());
        let direction = if degree % 2 == 1 { side.sign() } else { Sign::Positive };
        let far_out = || (lead_signs(x, atom.poly()) & Signs::NE) * direction;
        degree > 0 && signs != -signs && !far_out().implies(signs)
    };
    x.disjunct().body.atoms().filter(may_fail).count()
}
