//! Expands one disjunct: picks a variable and a rule, and makes the children.

use super::features::{self, Features};
use super::order::{Probe, Score};
use super::plan::{Plan, Planner};
use super::strategy::Sweep;
use super::{Branch, Engine, Obstacle, Order, Rule, Strategy};
use crate::algebra::Var;
use crate::logic::{Atom, Formula};
use crate::simplify::used_vars;

/// `∃ vars. body`, where every variable occurs in the body.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Disjunct {
    pub vars: Vec<Var>,
    pub body: Formula,
}

impl Disjunct {
    pub fn new(vars: &[Var], body: Formula) -> Disjunct {
        Disjunct { vars: used_vars(vars, &body), body }
    }

    pub fn formula(&self) -> Formula {
        Formula::exists(self.vars.clone(), self.body.clone())
    }
}

/// A row of the variable table. Without a rule the variable cannot go, and has no score.
#[derive(Clone, Debug)]
pub struct Choice {
    pub var: Var,
    pub features: Features,
    pub rule: Option<Rule>,
    pub score: Score,
}

/// The disjunct is equivalent to the disjunction of its children.
pub(super) struct Move {
    pub rule: Rule,
    pub var: Option<Var>,
    /// Simplified bodies. They end early at one that is `true`.
    pub children: Vec<(Branch, Formula)>,
    pub assumed: Vec<Atom>,
}

impl Engine<'_> {
    /// A move on `forced`, or on the variable that the order picks.
    pub(super) fn expand(
        &self,
        disjunct: &Disjunct,
        sweep: Sweep,
        forced: Option<Var>,
    ) -> Option<Move> {
        let planner = Planner::new(self, &disjunct.body, sweep);
        let plan = match (forced, &disjunct.vars[..]) {
            (Some(x), _) | (None, &[x]) => planner.plan(x),
            _ => self.rank(disjunct, &planner).into_iter().next()?.1,
        };
        let dear = forced.is_none() && !plan.as_ref().is_some_and(Plan::is_linear_equation);
        if let Some(cases) = dear.then(|| self.equation_cases(disjunct, sweep)).flatten() {
            return Some(cases);
        }
        let plan = plan?;
        let assumed = if self.settings.generic { planner.assumptions(&plan) } else { Vec::new() };
        let children = self.children(&disjunct.body, &plan, &assumed);
        Some(Move { rule: plan.rule, var: Some(plan.var), children, assumed })
    }

    fn children(&self, body: &Formula, plan: &Plan, assumed: &[Atom]) -> Vec<(Branch, Formula)> {
        let context =
            Formula::and(assumed.iter().cloned().map(Formula::from).chain([self.context()]));
        let mut children = Vec::with_capacity(plan.branches.len());
        for branch in &plan.branches {
            let raw = branch.apply(body, plan.var, self.settings);
            let child = crate::simplify::simplify(&raw, &context, self.settings.simplifier());
            let settles = child.is_true();
            children.push((branch.clone(), child));
            if settles {
                break;
            }
        }
        children
    }

    /// Every variable with its plan, the best first.
    pub(super) fn rank(
        &self,
        disjunct: &Disjunct,
        planner: &Planner,
    ) -> Vec<(Choice, Option<Plan>)> {
        let measured = features::measure(&disjunct.vars, &disjunct.body);
        let row = |(&var, mut features): (&Var, Features)| {
            let plan = planner.plan(var);
            features.points = plan.as_ref().map_or(0, |plan| plan.branches.len());
            let score =
                plan.as_ref().map(|plan| self.score(disjunct, plan, &features)).unwrap_or_default();
            (Choice { var, features, rule: plan.as_ref().map(|plan| plan.rule), score }, plan)
        };
        let mut rows: Vec<_> = disjunct.vars.iter().zip(measured).rev().map(row).collect();
        rows.sort_by(|(a, _), (b, _)| {
            b.rule.is_some().cmp(&a.rule.is_some()).then(a.score.compare(&b.score))
        });
        self.watch_pick(rows.iter().map(|(choice, _)| choice));
        rows
    }

    fn score(&self, disjunct: &Disjunct, plan: &Plan, features: &Features) -> Score {
        let trial =
            || self.children(&disjunct.body, plan, &[]).iter().map(|(_, child)| child.size()).sum();
        let probe = Probe {
            var: plan.var,
            disjunct,
            trial: &trial,
            estimate: &|| estimate(plan, features),
        };
        let order = &self.settings.order;
        if self.settings.strategy != Strategy::Adaptive {
            return order.score(features, &probe);
        }
        let class = match plan.rule {
            Rule::Luckiest | Rule::Lucky => 0.0,
            Rule::General => 1.0,
            _ => 2.0,
        };
        let within = if matches!(order, Order::Auto) { &Order::Occurrences } else { order };
        Score([vec![class], within.score(features, &probe).0].concat())
    }

    /// The reason that no variable can go: that of the innermost.
    pub(super) fn diagnose(&self, disjunct: &Disjunct, sweep: Sweep) -> Option<Obstacle> {
        Planner::new(self, &disjunct.body, sweep).obstacle(*disjunct.vars.last()?)
    }

    /// Enters a move in the books.
    pub(super) fn record(&mut self, from: &Disjunct, made: &Move) {
        for atom in &made.assumed {
            if !self.assumed.contains(atom) {
                self.assumed.push(atom.clone());
            }
        }
        self.stats.expansions += 1;
        if let Some(x) =
            made.var.filter(|x| self.stats.sequence.len() < 200 && !self.stats.sequence.contains(x))
        {
            self.stats.sequence.push(x);
        }
        self.claim(made.rule.name(), || {
            let after = Formula::or(made.children.iter().map(|(_, child)| child.clone()));
            // The move holds for all values of the block's other variables, so they can stay free.
            let bound = match (made.rule, made.var) {
                (Rule::Cases | Rule::Reduce, _) => Vec::new(),
                (_, Some(x)) => vec![x],
                (_, None) => from.vars.clone(),
            };
            (
                Formula::exists(bound.clone(), from.body.clone()),
                Disjunct::new(&bound, after).formula(),
            )
        });
    }
}

/// The `auto` order: linear equations first, since they never branch much; then the least growth.
fn estimate(plan: &Plan, features: &Features) -> Score {
    let Some(p) = plan.equation.as_ref().map(Atom::poly) else {
        let class = if plan.rule == Rule::Shift { 2 } else { 4 };
        return Score::of([class, plan.weight * features.degree_sum * features.degree]);
    };
    let class = match p.degree(plan.var) {
        1 if p.total_degree() == 1 => 0,
        1 if plan.rule != Rule::Equality => 1,
        1 => 3,
        _ => 4,
    };
    let others = features.degree_sum - p.degree(plan.var) as usize;
    Score::of([
        class,
        plan.weight * (1 + others) * features.degree * p.total_degree() as usize,
        p.terms().len(),
    ])
}
