//! Variables that are distinct roots of one polynomial.
//!
//! **Theorem** (Sturm; Tarski, 1951). Let each of `n` variables satisfy the same equation `p = 0` and the
//! same other atoms, and let all further atoms in them only keep them apart, in a way that can hold.
//! Where the leading coefficient of `p` is not zero, there is a solution just if `n` distinct roots of `p`
//! satisfy those atoms; and that number is a sum of Tarski queries.
//!
//! `∃x y z. x < y < z`, each a root of `t³ − 3t + a`, is `a² < 4`.

use super::{View, closed_form, sturm};
use crate::derivation::{Move};
use crate::structure::distinct_roots;

method! {
    "counting", Structure, Reduction, Block(make),
    "variables that are distinct roots of one polynomial ask only how many roots it has";
    switch sturm::SWITCH;
}

fn make(view: &View) -> Option<Move> {
    let made = closed_form::make(view, &METHOD, |witness, vars, body| _ = witness.solve(vars, body), distinct_roots)?;
    debug_assert!(made.target.vars().iter().all(|&x| view.equations().any(|p| p.poly().mentions(x))));
    Some(made)
}
