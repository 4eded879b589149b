//! Counting the roots of one polynomial of any degree.
//!
//! **Theorem** (González-Vega, 1998). Let the conjuncts in `x` be atoms, and `p` the polynomial of one that
//! is no `≠`. A solution starts at a test point of the others, or else at or beside a root of `p`. Where
//! the leading coefficient of `p` is not zero, the signs of Sturm-Habicht coefficients tell how many
//! roots satisfy the others.
//!
//! `∃x. x⁴ + 4a·x + 3 < 0` is `a² > 1`.

use super::{Plan, Technique, View};
use crate::algebra::{Sign, Signs, Var};
use crate::budget::tuning;
use crate::derivation::{Branch};
use crate::logic::{Atom, Formula};
use crate::structure;
use crate::vs::{self, Search, TestSet};

method! {
    "sturm", HighDegree, Branches, HighDegree(plan),
    "a Sturm-Habicht sequence counts those roots of one polynomial that satisfy the other atoms";
    switch Technique::new("sturm", "count the roots of one polynomial of any degree");
}

fn plan(view: &View, x: Var) -> Option<Plan> {
    let mut sides = structure::atoms_in(view.body(), &[x])?;
    let rank = |atom: &Atom| (atom.signs() == Signs::EQ, atom.signs() != Signs::NE, atom.poly().degree(x));
    let main = sides.remove((0..sides.len()).max_by_key(|&i| rank(sides[i]))?);
    let degree = main.poly().degree(x);
    let is_numeric = view.body().atoms().all(|atom| atom.poly().vars().len() == 1);
    let is_listed = degree as usize <= tuning::MAX_COUNTED_SIGNS
        || is_numeric && main.signs().contains(Sign::Zero);
    if main.signs() == Signs::NE || degree < 3 || !is_listed || !structure::is_countable(&sides, x) {
        return None;
    }
    debug_assert!(sides.iter().all(|side| side.signs() != Signs::EQ), "one equation at most");
    let others = Formula::and(sides.into_iter().cloned().map(Formula::from));
    let general = |search: &Search| {
        // Paths into `others` would not fit the body.
        let options = vs::Options { structural: false, ..search.options };
        Search { options, ..*search }.with_cubics().general(&others).ok()
    };
    let set = if main.signs() == Signs::EQ { TestSet::default() } else { view.search(x, general)? };
    let mut plan = Plan::testing(&METHOD, x, set);
    plan.branches.push(Branch::Roots(main.clone()));
    if view.signs_at_solutions(&main.poly().leading_coefficient(x)).contains(Sign::Zero) {
        plan.branches.push(Branch::Reductum(main.clone()));
    }
    plan.weight += 10 * degree as usize;
    Some(plan)
}
