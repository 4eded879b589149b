//! A complex root in a half-plane or a disc.
//!
//! **Theorem** (Hurwitz, 1895). Let the block have two variables `u` and `v` in three conjuncts: that the
//! real and the imaginary part of `p(u + iv)` are zero, and a bound on `u` or on `u² + v²`. A Möbius map takes
//! that region to the right half-plane. Where the leading coefficient of `p` is not zero, no root lies
//! there just if the Hurwitz determinants are positive.
//!
//! All roots of `s³ + a·s² + b·s + c` have a negative real part just if `a > 0 ∧ c > 0 ∧ a·b > c`.

use super::{Technique, View, closed_form};
use crate::derivation::{Move};
use crate::structure::complex_roots;

method! {
    "hurwitz", Structure, Reduction, Block(make),
    "determinants tell whether a complex root lies in a half-plane or a disc";
    switch Technique::new("hurwitz", "place the complex roots of a polynomial by determinants");
}

fn make(view: &View) -> Option<Move> {
    let made = closed_form::make(view, &METHOD, |witness, vars, body| witness.project(vars, body), complex_roots)?;
    debug_assert_eq!(made.target.vars().len(), 2);
    Some(made)
}
