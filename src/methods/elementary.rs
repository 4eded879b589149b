//! A change to the elementary symmetric functions, which lowers the degrees.
//!
//! **Theorem** (Gauss; Hermite, 1856). Let the body be symmetric in `n` variables, but for bounds that each
//! has alike. Then it is a formula in their elementary symmetric functions `e₁ … eₙ`. Real numbers have given
//! ones just if `tⁿ − e₁tⁿ⁻¹ + e₂tⁿ⁻² − …` has only real roots, that is, if its Hermite matrix is semidefinite.
//!
//! `∃x y. x³ + y³ = a ∧ x + y = 1` is `∃s p. s³ − 3s·p = a ∧ s = 1 ∧ s² ≥ 4p`.

use super::{View, half_degree, interior};
use crate::algebra::{Sign, Var};
use crate::derivation::{Disjunct, Justification, Move, Witness};
use crate::structure::{Symmetry, with_roots};

method! {
    "elementary", Structure, Reduction, Block(make),
    "where variables can be exchanged, their sum, their product and the like take their place";
    switch half_degree::SWITCH;
}

fn make(view: &View) -> Option<Move> {
    let Disjunct { vars, body } = view.nonlinear()?;
    let symmetry = Symmetry::of(vars, body)?;
    let rewritten = symmetry.elementary()?;
    debug_assert!(symmetry.class.len() > 1);
    // The discriminant would be a second weak inequality.
    if view.options.allow(&interior::METHOD) && let Some(made) = interior::make(view) {
        return Some(made);
    }
    Some(view.make(&METHOD, &symmetry.class, vec![view.simplify(&rewritten)], Elementary))
}

#[derive(Debug)]
struct Elementary;

impl Justification for Elementary {
    /// The values are the roots of the polynomial, each as often as its derivatives vanish there.
    fn way_back(&self, made: &Move, _: usize, witness: &mut Witness) {
        let (t, point, mut values) = (Var::SPARE, &mut witness.point, Vec::new());
        let p = with_roots(made.target.vars(), t);
        for root in point.roots(&p, t).unwrap_or_default() {
            point.assign(t, root);
            let derivatives = std::iter::successors(Some(p.clone()), |p| Some(p.derivative(t)));
            let multiplicity = derivatives.take_while(|p| point.sign(p) == Sign::Zero).count();
            values.extend(std::iter::repeat_n(point.exact(t), multiplicity));
            point.pop();
        }
        made.target.vars().iter().zip(&values).for_each(|(&x, value)| point.assign_exact(x, value));
    }
}
