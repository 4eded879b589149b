//! The half-degree principle.
//!
//! **Theorem** (Timofte, 2003; Riener, 2012). Let the body be symmetric in `n` variables, but for one bound
//! that each has alike. If its degree in them is `k < n`, or `2k + 1` in one inequality and `k` elsewhere,
//! then it has a solution just if it has one where they take `k ≥ 2` distinct values, besides the bound.
//!
//! `∃x y z. x⁴ + y⁴ + z⁴ + 1 < a·x·y·z` has a solution just if it has one with `x = y`.

use super::{Technique, View};
use crate::derivation::{Details, Disjunct, Justification, Labels, Move, Way, Witness};
use crate::logic::Formula;
use crate::structure::Symmetry;

method! {
    "half-degree", Structure, Reduction, Block(make),
    "symmetric atoms of low degree have a solution with few distinct values, if they have any";
    switch Technique::new("symmetry", "use that variables can be exchanged");
}

fn make(view: &View) -> Option<Move> {
    let Disjunct { vars, body } = view.nonlinear()?;
    let symmetry = Symmetry::of(vars, body)?;
    let cases = symmetry.few_values()?.into_iter();
    debug_assert!(symmetry.class.len() > 2);
    let (equations, children) = cases.map(|(equations, body)| (equations, view.simplify(&body))).unzip();
    Some(view.make(&METHOD, &symmetry.class, children, FewValues(equations)))
}

/// For each child, the equations that give some variables the values of earlier ones, or of the bound.
#[derive(Debug)]
struct FewValues(Vec<Formula>);

impl Justification for FewValues {
    fn way(&self, _: &Move, _: usize, _: Labels) -> Way {
        Way::other("equal", METHOD.rule.why)
    }

    fn details(&self, _: &Move, child: usize) -> Details {
        Details::guarded(self.0[child].clone())
    }

    /// The second pass moves a variable off a strict bound, which an open set allows.
    fn way_back(&self, made: &Move, child: usize, witness: &mut Witness) {
        let class = made.target.vars();
        for (i, &x) in class.iter().enumerate() {
            let is_own = |part: &&Formula| !class[i + 1..].iter().any(|&y| part.mentions(y));
            witness.solve(&[x], &Formula::and(self.0[child].conjuncts().iter().filter(is_own).cloned()));
        }
        class.iter().for_each(|&x| _ = witness.solve(&[x], &made.from.body));
    }
}
