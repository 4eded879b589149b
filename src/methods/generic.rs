//! Generic elimination: leading coefficients in the parameters are assumed not to be zero.

use super::{Plan, View};
use crate::algebra::{Poly, Sign, Signs, Var};
use crate::budget::tuning;
use crate::derivation::Branch;
use crate::logic::{Atom, Formula};

#[derive(Clone, Debug)]
pub struct Generic {
    /// The free variables of the whole problem, lowest first.
    pub parameters: Vec<Var>,
    /// The user's own assumptions.
    pub given: Formula,
}

impl View<'_> {
    /// What is assumed when `plan` is carried out.
    pub(super) fn assumptions(&self, plan: &Plan) -> Vec<Atom> {
        let Some(Generic { parameters, given }) = &self.options.generic else { return Vec::new() };
        let is_generic = |p: &Poly| {
            let in_parameters = p.vars().all(|x| parameters.binary_search(&x).is_ok());
            !p.is_constant() && in_parameters && self.signs_at_solutions(p) != Signs::EQ
        };
        let candidates = plan.branches.iter().filter_map(Branch::candidate);
        let live = candidates.filter(|c| !c.vanishing.iter().any(is_generic));
        let roots = live.filter_map(|candidate| candidate.point.root());
        let divisor = plan.equation.iter().map(|atom| atom.poly().leading_coefficient(plan.var));
        let leads = roots.map(|root| root.lead().clone()).chain(divisor);
        let open = leads
            .filter(|lead| is_generic(lead) && self.signs_at_solutions(lead).contains(Sign::Zero));
        let mut kept = Vec::new();
        for atom in open.filter_map(|lead| Formula::atom(&lead, Signs::NE).as_atom().cloned()) {
            kept.push(atom);
            // Without the user's, some point is left: a product of polynomials is not zero everywhere.
            let all = || {
                Formula::and(kept.iter().cloned().map(Formula::from).chain([self.context.clone()]))
            };
            if !given.is_true()
                && self.is_satisfiable(all(), tuning::GENERIC_CONSISTENCY) != Some(true)
            {
                kept.pop();
            }
        }
        kept
    }
}
