//! One quadric, alone or on an ellipsoid.
//!
//! **Theorem** (Finsler, 1937; Yakubovich, 1971). Let some variables occur in one atom of degree 2 only. It
//! has no solution just if its matrix is definite or semidefinite, as its relation demands. If they also
//! occur in an atom whose quadratic part is positive definite, the two have no common point just if some
//! combination of their matrices is positive. That definiteness must follow from the lasting facts, since
//! the move consumes both atoms.
//!
//! `∃x y z. x² + y² + z² ≤ 1 ∧ a·x + b·y + z ≥ 2` is `a² + b² ≥ 3`.

use super::{MethodSet, Technique, View, cad, closed_form};
use crate::algebra::Var;
use crate::derivation::{Move};
use crate::logic::Formula;
use crate::simplify::Context;
use crate::structure::{Solved, degree_in, lone_quadric, pencil};

method! {
    "quadric", Structure, Elimination, Block(make),
    "a quadric, alone or on an ellipsoid, has a solution unless a matrix is definite";
    switch Technique::new("quadrics", "take all variables of one or two quadrics at once");
}

fn make(view: &View) -> Option<Move> {
    let mut parts = Vec::new();
    let mut on_ellipsoid = |vars: &[Var], body: &Formula| {
        let lasting = |gone: &[Var]| Context::of([&view.lasting_facts(gone)], view.options.simplifier);
        let found = pencil(vars, body, &lasting)?;
        // One variable is left, the multiplier of the combination.
        let methods = if view.may_use(&cad::METHOD) { MethodSet::VS_THEN_CAD } else { MethodSet::VS };
        let result;
        (result, parts) = view.subproblem(found.result, view.lasting_facts(&found.vars), methods);
        result.is_quantifier_free().then_some(Solved { result, ..found })
    };
    let solve = |vars: &[Var], body: &Formula| lone_quadric(vars, body).or_else(|| on_ellipsoid(vars, body));
    let made = closed_form::make(view, &METHOD, |witness, vars, body| witness.project(vars, body), solve)?;
    debug_assert!(view.body().atoms().all(|atom| degree_in(atom.poly(), made.target.vars()) <= 2));
    Some(Move { parts, ..made })
}
