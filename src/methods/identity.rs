//! Proves an inequality by an identity, or refutes it by a point that a numerical search has found.
//!
//! **Theorem.** A sum that is zero as a polynomial cannot have one positive summand and no negative one.
//! So facts cannot all hold if they give its summands those signs. By the Positivstellensatz (Krivine, 1964;
//! Stengle, 1974) there always is such a sum, but it may be too large to find.
//!
//! `∃x y. x² + y² < 2·x·y` is false, since `(2·x·y − x² − y²) + (x − y)² = 0`.

use std::sync::Arc;

use super::{MethodSet, Technique, View};
use crate::algebra::Algebraic;
use crate::budget::{self, tuning};
use crate::derivation::{Details, Exhibit, Justification, Labels, Move, Reason, Recording, Way, Witness, pin};
use crate::logic::{Claim, Formula, Kind, Quantifier};
use crate::positivity::{self, Aim, Finding, Refutation, Values};

method! {
    "identity", Identity, Elimination, LastResort(make),
    "an identity shows that the inequality holds, or a point that it fails";
    switch Technique::new("identity", "prove inequalities by sums of squares and other identities");
    has_proof true;
}

/// Whether it may be a nonlinear inequality.
pub fn applies(sentence: &Formula) -> bool {
    let is_short = sentence.size() <= tuning::INEQUALITY_ATOMS && sentence.quantifiers() <= tuning::INEQUALITY_VARS;
    is_short && !sentence.is_linear() && sentence.free_vars().is_empty()
}

pub fn make(view: &View) -> Option<Move> {
    let (vars, truth) = (&view.disjunct.vars, |value| vec![Formula::constant(value)]);
    let is_read = view.options.recording == Recording::Whole && !view.options.needs_proof;
let aim = if is_read { Aim::Readable } else { Aim::Quick };
let mut values = match (view.disjunct.is_sentence() && view.disjunct.body.size() <= tuning::INEQUALITY_ATOMS).then(|| positivity::opened(view.body()))? {
        None => by_template(view)?,
        Some(formula) => match positivity::decide(&formula, aim, &|values| holds(view, values, tuning::CONFIRMATION))? {
            // Coq has no rule for the instances of universal parts.
            Finding::Refuted(_) if view.options.needs_proof && has_universal(view.body()) => return None,
            Finding::Refuted(argument) => return Some(view.make(&METHOD, vars, truth(false), Refuted(Refutation { formula, argument }.into()))),
            Finding::Satisfied(values) => values,
        },
    };
    values.retain(|(x, _)| vars.contains(x));
debug_assert!(view.disjunct.is_sentence());
    // Putting values in has a proof, but that is another move.
    (!view.options.needs_proof).then(|| view.make(&METHOD, vars, truth(true), Satisfied(values)))
}

fn has_universal(formula: &Formula) -> bool {
    formula.subformulas().any(|part| matches!(part.kind(), Kind::Quantified(Quantifier::Forall, ..)))
}

/// For `∃ coefficients ∀ …`.
fn by_template(view: &View) -> Option<Values> {
    let denial = view.body().negated();
    let denial = (!has_universal(&denial)).then(|| positivity::opened(&denial))??;
    positivity::propose(&denial, &view.disjunct.vars).find(|values| holds(view, values, u64::MAX))
}

/// Whether the body is found to have a solution with these values.
fn holds(view: &View, values: &Values, allowance: u64) -> bool {
    let rest = at(view.body(), values);
    let methods = if rest.free_vars().is_empty() { MethodSet::VS_THEN_CAD.and(&[&METHOD]) } else { MethodSet::VS_THEN_CAD };
    let decide = || view.subproblem(Formula::exists(rest.free_vars(), rest), Formula::constant(true), methods).0;
    budget::limited(allowance, decide).is_some_and(|truth| truth.is_true())
}

fn at(body: &Formula, values: &Values) -> Formula {
    let free = body.free_vars();
    values.iter().filter(|(x, _)| free.contains(x)).fold(body.clone(), |body, (x, value)| body.at(*x, value))
}

#[derive(Debug)]
pub struct Refuted(pub Arc<Refutation>);

impl Justification for Refuted {
    fn way(&self, _: &Move, _: usize, _: Labels) -> Way {
        Way::other("identity", METHOD.rule.why)
    }

fn details(&self, _: &Move, _: usize) -> Details {
    let reason = Some(Reason::Argument(self.0.clone()));
    Details::exhibiting([Exhibit { reason, ..Exhibit::new("refuted", vec![self.0.formula.clone()]) }])
}

}

#[derive(Debug)]
struct Satisfied(Values);

impl Justification for Satisfied {
    fn way(&self, _: &Move, _: usize, _: Labels) -> Way {
        Way::other("point", "a numerical search has found a point, at which the formula holds exactly")
    }

    fn details(&self, _: &Move, _: usize) -> Details {
        let pins = self.0.iter().map(|(x, value)| pin(*x, &Algebraic::Rational(value.clone())));
        Details::showing([("true at", pins.collect())])
    }

    fn claims(&self, made: &Move, stated: &Claim) -> Vec<Claim> {
        let rest = at(&made.from.body, &self.0);
        vec![Claim { before: Formula::exists(rest.free_vars(), rest), label: "model", ..stated.clone() }]
    }

    fn way_back(&self, made: &Move, _: usize, witness: &mut Witness) {
        self.0.iter().for_each(|(x, value)| witness.point.assign(*x, value.clone().into()));
        let rest = at(&made.from.body, &self.0);
        witness.project(&rest.free_vars(), &rest);
    }
}
