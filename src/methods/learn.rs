//! Hands a large sentence to the search that learns from conflicts.
//!
//! **Theorem** (Nieuwenhuis, Oliveras and Tinelli, 2006). Let the disjunct have no free variable, and let
//! its quantifiers alternate once at most. It is true if some values satisfy the body. It is false if its
//! conjuncts, instances of its universal parts, and lemmas that hold for all values contradict each other
//! propositionally.
//!
//! Six tasks of length 1 fit in no room of 3: each order of four of them is refuted by one sum of bounds.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::{Host, MethodSet, Subproblem, Technique, View};
use crate::algebra::{Algebraic, Var};
use crate::budget::{self, Stop, tuning};
use crate::derivation::{Details, Disjunct, Exhibit, Justification, Labels, Move, Reason, Recording, Way, Witness, pin};
use crate::learn::{Instance, Lemmas, Model, Refutation, Template, Verdict};
use crate::linear::Constraint;
use crate::logic::{Claim, Formula, Kind};
use crate::simplify::{self, SimplifyLevel};

method! {
    "learn", Search, Elimination, Block(make),
    "a search picks atoms and learns from each conflict, until it has a model or a refutation";
    switch Technique::new("learn", "under auto, decide large sentences by learning from conflicts");
}

/// Whether the search is worth its setting up.
pub fn is_large(formula: &Formula) -> bool {
    formula.size() >= tuning::LEARNT_ATOMS || formula.quantifiers() >= tuning::LEARNT_VARS
}

/// Whether it is one block, or a junction of blocks, in which the quantifiers alternate once at most.
pub fn applies(sentence: &Formula) -> bool {
    match sentence.kind() {
        Kind::Quantified(q, _, body) => Template::of(&q.flip(body)).is_some(),
        _ => sentence.children().iter().all(applies),
    }
}

pub fn lemmas(recording: Recording) -> Lemmas {
    if recording == Recording::Off { Lemmas::Dropped } else { Lemmas::Kept }
}

pub fn make(view: &View) -> Option<Move> {
    if !view.disjunct.is_sentence() {
        return None;
    }
    let template = Template::of(view.body())?;
    let lemmas = if template.has_copies() { Lemmas::Dropped } else { lemmas(view.options.recording) };
    Some(decided(view, template.solve(lemmas, &|atoms| model(view.host, atoms)), lemmas))
}

pub fn decided(view: &View, verdict: Verdict, lemmas: Lemmas) -> Move {
    debug_assert!(view.disjunct.is_sentence());
    let (vars, truth) = (&view.disjunct.vars, |value| vec![Formula::constant(value)]);
    match verdict {
        Verdict::Satisfied(model) => view.make(&METHOD, vars, truth(true), Satisfied(model)),
        Verdict::Refuted(whole) => {
            let whole = (lemmas == Lemmas::Kept).then_some(whole);
            view.make(&METHOD, vars, truth(false), Refuted { whole, trimmed: OnceLock::new() })
        }
    }
}

/// The complete method that the search falls back on: values that satisfy some atoms, if there are any.
pub fn model(host: &dyn Host, atoms: &Formula) -> Option<Model> {
    let solve = |formula, recording| {
        let (context, methods) = (Formula::constant(true), MethodSet::AFTER_LINEAR);
        host.solve(Subproblem { formula, context, methods, recording, leading: Vec::new() })
    };
    let vars = atoms.free_vars();
    let (truth, derivation) = solve(Formula::exists(vars.clone(), atoms.clone()), Recording::Whole);
    if truth.is_false() {
        return None;
    }
    let point = Witness::find(&vars, atoms, &derivation, &|f| solve(f.clone(), Recording::Off).0);
    let (mut point, mut model) = (point.unwrap_or_else(|| budget::halt(Stop::Work)), Model::default());
    vars.into_iter().for_each(|x| model.set(x, &point.exact(x)));
    Some(model)
}

/// Formulas which say that variables of `body` have these values.
fn pins(body: &Formula, values: &[(Var, Algebraic)]) -> Vec<Formula> {
    let booleans: FxHashMap<Var, bool> = body.subformulas().filter_map(Formula::as_proposition).collect();
    let pin = |(x, value): &(Var, Algebraic)| match booleans.contains_key(x) {
        true => Formula::proposition(*x, value.to_f64() > 0.0),
        false => pin(*x, value),
    };
    values.iter().map(pin).collect()
}

fn pinned(body: &Formula, values: &[(Var, Algebraic)]) -> Formula {
    let all = Formula::and(pins(body, values).into_iter().chain([body.clone()]));
    Formula::exists(values.iter().map(|(x, _)| *x).collect(), all)
}

#[derive(Debug)]
struct Satisfied(Model);

impl Satisfied {
    /// Writing an irrational value down takes work, so it waits until someone reads it.
    fn values(&self, made: &Move) -> Vec<(Var, Algebraic)> {
        let mut model = self.0.clone();
        made.from.vars.iter().map(|&x| (x, model.value(x))).collect()
    }
}

impl Justification for Satisfied {
    fn way(&self, _: &Move, _: usize, _: Labels) -> Way {
        Way::other("model", METHOD.rule.why)
    }

    fn details(&self, made: &Move, _: usize) -> Details {
        Details::showing([("true at", pins(&made.from.body, &self.values(made)))])
    }

    fn claims(&self, made: &Move, stated: &Claim) -> Vec<Claim> {
        vec![Claim { before: pinned(&made.from.body, &self.values(made)), label: "model", ..stated.clone() }]
    }

    fn way_back(&self, made: &Move, _: usize, witness: &mut Witness) {
        self.values(made).iter().for_each(|(x, value)| witness.point.assign_exact(*x, value));
    }
}

/// Why a lemma holds for all values: the simplest argument that refutes its denial.
fn reason(lemma: &Formula) -> Reason {
    let denial = lemma.negated();
    if let Some(sum) = Constraint::all_of(&denial).and_then(|all| Reason::sum(&all, None)) {
        return sum;
    }
    let by = |intervals| {
        let (level, on) = (SimplifyLevel::Full, true);
        let options = simplify::Options { level, intervals, unpower: on, factor: on, deduce: on, reduce: on, linear: on };
        simplify::simplify(&denial, &Formula::constant(true), options).is_false()
    };
    Reason::Words(match () {
        () if by(false) => "the signs of the factors give that of their product",
        () if by(true) => "if it failed, the bounds on its variables would leave one of its terms no value",
        () => "no sum of its atoms shows it, but a tangent to a product or an elimination has; `:check` tests it",
    }.into())
}

#[derive(Debug)]
pub struct Refuted {
    /// `None` if the search kept no lemmas.
    whole: Option<Refutation>,
    trimmed: OnceLock<Refutation>,
}

impl Refuted {
    pub fn reasons(&self) -> Option<&Refutation> {
        self.whole.as_ref().map(|whole| self.trimmed.get_or_init(|| whole.clone().trimmed()))
    }
}

impl Justification for Refuted {
    fn way(&self, _: &Move, _: usize, _: Labels) -> Way {
        Way::other("refuted", METHOD.rule.why)
    }

    fn details(&self, _: &Move, _: usize) -> Details {
        let Some(Refutation { premises, instances, lemmas, .. }) = self.reasons() else {
            return Details::showing([]);
        };
        let tried = instances.iter().map(|own| Formula::and(pins(&own.requirement, &own.values)));
        let mut details = Details::showing([("tried at", tried.collect()), ("core", premises.clone())]);
        let exhibit = |lemma: &Formula| Exhibit { reason: Some(reason(lemma)), ..Exhibit::new("lemma", vec![lemma.clone()]) };
        details.exhibits.extend(lemmas.iter().map(exhibit));
        details
    }

    /// These are far easier to test than the sentence.
    fn claims(&self, _: &Move, stated: &Claim) -> Vec<Claim> {
        let Some(Refutation { premises, instances, lemmas, .. }) = self.reasons() else {
            return vec![stated.clone()];
        };
        let denial = |label, before| Claim { before, label, ..stated.clone() };
        let instance = |Instance { requirement, values, formula }: &Instance| Claim {
            after: formula.clone(),
            ..denial("instance", pinned(requirement, values))
        };
        let all = Formula::and(premises.iter().chain(lemmas).cloned());
        let whole = denial("refutation", Disjunct { vars: all.free_vars(), body: all }.formula());
        let each = lemmas.iter().map(|lemma| denial("lemma", lemma.negated()));
        [whole].into_iter().chain(instances.iter().map(instance)).chain(each).collect()
    }
}
