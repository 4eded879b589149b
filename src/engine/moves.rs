//! The moves that a user can choose from in one case.

use super::expand::Demand;
use super::step::Stepper;
use super::{Case, CaseId, Settings, State};
use crate::algebra::Var;
use crate::budget::{self, tuning};
use crate::derivation::{Move, Rule};
use crate::logic::Formula;
use crate::methods::{Method, Plan, Tactic, View};
use crate::vs::Side;

/// How the user names a move.
#[derive(Clone, Copy, Debug)]
pub enum By {
    /// Its rule, or a rule that this is a special case of.
    Rule(&'static Rule),
    Side(Side),
    /// Its place in the list, from 1.
    Number(usize),
}

pub struct Offer {
    pub method: &'static Method,
    /// None for a method that takes the whole case.
    pub plan: Option<Plan>,
    /// The branches and the atoms that it leads to, unless finding out takes long.
    pub result: Option<(usize, usize)>,
}

impl Offer {
    pub fn rule(&self) -> &'static Rule {
        self.plan.as_ref().map_or(&self.method.rule, |plan| plan.rule)
    }
}

/// Those on one variable come first, in the order of the variable table.
pub fn moves(state: &State, case: CaseId, settings: &Settings) -> Vec<Offer> {
    let case = state.focus.as_ref().and_then(|focus| focus.case(case));
    let mut stepper = Stepper::new(state, settings);
    case.map(|case| stepper.in_sweep(None).offers(case)).unwrap_or_default()
}

impl Stepper<'_> {
    fn plans(&self, view: &View, var: Option<Var>) -> Vec<Plan> {
        let ranked = self.engine.ranker(view).rank().into_iter().map(|(choice, _)| choice.var);
        ranked.filter(|&x| var.is_none_or(|asked| asked == x)).flat_map(|x| view.plans(x)).collect()
    }

    fn offers(&self, case: &Case) -> Vec<Offer> {
        if case.disjunct.vars.is_empty() {
            return Vec::new();
        }
        let view = self.engine.view(&case.disjunct);
        let whole = view.usable().filter(|method| is_whole(method));
        let all = self.plans(&view, None).into_iter().map(|plan| (plan.method, Some(plan)));
        let tried = |(method, plan): (&'static Method, Option<Plan>)| {
            let mut offer = Offer { method, plan, result: None };
            if let Some(made) = budget::limited(tuning::FORECAST, || self.take(case, &offer, None))
            {
                let children = made?.children;
                offer.result = Some((children.len(), children.iter().map(Formula::size).sum()));
            }
            Some(offer)
        };
        all.chain(whole.map(|method| (method, None))).filter_map(tried).collect()
    }

    fn take(&self, case: &Case, offer: &Offer, var: Option<Var>) -> Option<Move> {
        match &offer.plan {
            Some(plan) => self.engine.view(&case.disjunct).carry_out(plan),
            None => self.engine.expand(&self.turn(case, Demand::By(offer.method), var)),
        }
    }

    /// The move that the user means. Of several, the first variable's cheapest goes.
    pub fn chosen(&self, case: &Case, by: By, var: Option<Var>) -> Option<Move> {
        let view = self.engine.view(&case.disjunct);
        let is_meant = |plan: &Plan| match by {
            By::Rule(rule) => rule == plan.rule || *rule == plan.method.rule,
            By::Side(side) => plan.side() == Some(side),
            By::Number(_) => false,
        };
        let offer = match by {
            By::Number(n) => self.offers(case).into_iter().nth(n.checked_sub(1)?)?,
            By::Rule(rule)
                if let Some(method) =
                    view.usable().find(|own| own.rule == *rule && is_whole(own)) =>
            {
                Offer { method, plan: None, result: None }
            }
            By::Rule(_) | By::Side(_) => {
                let plans: Vec<Plan> =
                    self.plans(&view, var).into_iter().filter(is_meant).collect();
                let x = plans.first()?.var;
                let mut plan = plans
                    .into_iter()
                    .filter(|plan| plan.var == x)
                    .min_by_key(|plan| plan.weight)?;
                if let By::Rule(rule) = by {
                    plan.rule = rule;
                }
                Offer { method: plan.method, plan: Some(plan), result: None }
            }
        };
        let is_asked = offer.plan.as_ref().is_none_or(|plan| var.is_none_or(|x| x == plan.var));
        if is_asked { self.take(case, &offer, var) } else { None }
    }
}

fn is_whole(method: &Method) -> bool {
    matches!(method.tactic, Tactic::Block(_) | Tactic::LastResort(_))
}
