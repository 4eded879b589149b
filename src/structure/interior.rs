//! An open set has a point only if it has a cell of full dimension (McCallum, 1993; Strzeboński, 2000),
//! and a decomposition needs no algebraic sample to find one.

use super::conjuncts_in;
use crate::algebra::{Sign, Signs, Var};
use crate::logic::{Formula, Kind};

/// Where one weak inequality keeps the solutions from being open: the body with that one strict, and with
/// it an equation. There, only points at which its gradient vanishes have no inner point beside them.
pub fn interior_and_boundary(vars: &[Var], body: &Formula) -> Option<[(Formula, Formula); 2]> {
    let (own, _) = conjuncts_in(body, vars);
    let [weak] = own.into_iter().filter(|part| !is_open(part, vars)).collect::<Vec<_>>()[..] else {
        return None;
    };
    let atom = weak.as_atom().filter(|atom| atom.signs() != Signs::EQ)?;
    let gradient = vars.iter().map(|&x| Formula::atom(&atom.poly().derivative(x), Signs::EQ));
    let singular = Formula::and(gradient.chain([atom.with_signs(Signs::EQ)]));
    Some([atom.with_signs(atom.signs() & Signs::NE), singular].map(|case| {
        let parts = body.conjuncts().iter().map(|part| if part == weak { &case } else { part });
        (case.clone(), Formula::and(parts.cloned()))
    }))
}

pub(super) fn is_open(formula: &Formula, vars: &[Var]) -> bool {
    match formula.kind() {
        _ if !vars.iter().any(|&x| formula.mentions(x)) => true,
        Kind::Atom(atom) => !atom.signs().contains(Sign::Zero),
        Kind::Junction(_, parts) => parts.iter().all(|part| is_open(part, vars)),
        _ => false,
    }
}
