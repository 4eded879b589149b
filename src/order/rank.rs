//! Puts the variables of a disjunct in order: for one substitution, or for a whole projection.

use super::features::{Counts, Scene, count, load, load_left};
use super::{Feature, Features, Order, Profile, Projection, Score, Watch};
use crate::algebra::{Poly, Signs, Var};
use crate::budget::{self, tuning};
use crate::derivation::{Move, Rule};
use crate::methods::{Family, Method, Plan, View, boolean, cad, equality, general};

/// A row of the variable table. Without a method the variable cannot go, and has no score.
#[derive(Clone, Debug)]
pub struct Choice {
    pub var: Var,
    pub features: Features,
    /// With the name that its move would have.
    pub method: Option<(&'static Method, &'static Rule)>,
    pub score: Score,
}

impl Choice {
    pub fn rule(&self) -> Option<&'static Rule> {
        self.method.map(|(_, rule)| rule)
    }

    /// Such a variable waits for all others that have a method, whatever the order.
    pub fn is_high_degree(&self) -> bool {
        self.method.is_some_and(|(method, _)| method.family == Family::HighDegree)
    }

    pub fn is_projected(&self) -> bool {
        self.rule() == Some(&cad::METHOD.rule)
    }
}

/// With its plan.
pub type Ranked = (Choice, Option<Plan>);

/// Whether a variable's rule counts before its score.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rules {
    Alike,
    /// Lucky equations, then all test points, then other equations.
    Ranked,
}

pub struct Ranker<'a> {
    pub view: &'a View<'a>,
    pub order: &'a Order,
    pub rules: Rules,
    pub watch: Option<&'a Watch>,
}

impl Ranker<'_> {
    /// The innermost first, so that it wins a tie.
    fn counted(&self) -> impl Iterator<Item = (Var, Counts)> {
        let vars = &self.view.disjunct.vars;
        vars.iter().copied().zip(count(vars, self.view.body())).rev()
    }

    /// Every variable with its plan, the best first.
    pub fn rank(&self) -> Vec<Ranked> {
        let scene = Scene::new(self.view);
        let row = |(var, counts)| {
            let plan = self.view.plan(var);
            let profile = Profile::new(var, counts, plan.as_ref(), &scene);
            let score =
                plan.as_ref().map_or_else(Score::default, |plan| self.score(&profile, plan));
            ranked(var, profile.into_features(), score, plan)
        };
        let mut rows: Vec<_> = self.counted().map(row).collect();
        rows.sort_by(|(a, _), (b, _)| {
            self.class(a).cmp(&self.class(b)).then(a.score.compare(&b.score))
        });
        rows
    }

    /// As [`Ranker::rank`], but a lone variable is neither measured nor scored.
    pub fn rank_for_move(&self) -> Vec<Ranked> {
        let [var] = self.view.disjunct.vars[..] else { return self.rank() };
        vec![ranked(var, Features::default(), Score::default(), self.view.plan(var))]
    }

    /// The move of the variable that goes, which ends up first. One of a high degree has to wait.
    pub fn pick(&self, rows: &mut [Ranked]) -> Option<Move> {
        let tried = self.look_twice(rows);
        let ranked = rows.iter().map(|(choice, _)| choice);
        let taken =
            self.watched(ranked.take_while(|choice| self.class(choice) == self.class(&rows[0].0)));
        rows.get_mut(..=taken)?.rotate_right(1);
        let plan = rows[0].1.as_ref().filter(|plan| !plan.is_high_degree())?;
        tried.filter(|_| taken == 0).or_else(|| self.view.carry_out(plan))
    }

    /// Under `auto`, the first variable's move is made. If it leaves a much heavier load, so is the
    /// runner-up's, and the one with the lighter load comes first. That pays only where a decomposition
    /// may follow, whose cost grows far faster with the load than that of a substitution.
    pub fn look_twice(&self, rows: &mut [Ranked]) -> Option<Move> {
        let [(first, Some(plan)), (second, Some(other)), ..] = rows else { return None };
        if !matches!(self.order, Order::Auto)
            || self.rules == Rules::Ranked
            || second.is_high_degree()
            || !self.view.may_use(&cad::METHOD)
        {
            return None;
        }
        let start = budget::work();
        let made = self.view.carry_out(plan)?;
        let (allowance, own) = (tuning::SECOND_LOOK * (budget::work() - start), load_left(&made));
        if own < tuning::HEAVY_LOAD
            || own < tuning::LOAD_GROWTH * load(&made.from.vars, &made.from.body)
        {
            return Some(made);
        }
        let rival = budget::limited(allowance, || self.view.carry_out(other)).flatten();
        let rival_load = rival.as_ref().map_or(f64::INFINITY, |rival| load_left(rival) as f64);
        first.features.lead_with(Feature::Load, own as f64);
        second.features.lead_with(Feature::Load, rival_load);
        if rival_load >= own as f64 {
            return Some(made);
        }
        rows.swap(0, 1);
        rival
    }

    /// The order has no say across classes.
    fn class(&self, choice: &Choice) -> (bool, bool, Option<usize>) {
        let rule = choice.rule().filter(|_| self.rules == Rules::Ranked).map(rule_rank);
        (choice.method.is_none(), choice.is_high_degree(), rule)
    }

    fn score(&self, profile: &Profile, plan: &Plan) -> Score {
        if self.rules == Rules::Alike {
            return self.order.score(profile);
        }
        let within =
            if matches!(self.order, Order::Auto) { &Order::Occurrences } else { self.order };
        Score([vec![rule_rank(plan.rule) as f64], within.score(profile).0].concat())
    }

    /// The index of the one that goes. `ranked` holds those that were in the running, the best first.
    fn watched<'c>(&self, ranked: impl Iterator<Item = &'c Choice>) -> usize {
        self.watch.map_or(0, |watch| watch.choose(self.view, ranked))
    }

    /// The variable to project first comes first.
    pub fn rank_for_projection(&self, projection: Projection) -> Vec<Choice> {
        use Feature::*;
        let (scene, vars) = (Scene::new(self.view), &self.view.disjunct.vars);
        let triangular = std::cell::LazyCell::new(|| triangular_order(self.view));
        let choice = |(var, counts)| {
            let x = Profile::new(var, counts, None, &scene);
            let score = match (self.order, projection) {
                (Order::Auto, Projection::Brown) => Order::Brown.score(&x),
                (Order::Auto, Projection::Gmods) => x.score([DegreeSum, Terms]),
                (Order::Auto, Projection::Triangular) => {
                    let place = triangular.iter().position(|&y| y == var).unwrap_or(vars.len());
                    Score(vec![place as f64, x.get(Degree), x.get(Terms)])
                }
                (order, _) => order.score(&x),
            };
            Choice {
                var,
                features: x.into_features(),
                method: Some((&cad::METHOD, &cad::METHOD.rule)),
                score,
            }
        };
        let mut rows: Vec<_> = self.counted().map(choice).collect();
        rows.sort_by(|a, b| a.score.compare(&b.score));
        for first in 0..rows.len() {
            let taken = self.watched(rows[first..].iter());
            rows[first..=first + taken].rotate_right(1);
        }
        rows
    }
}

fn ranked(var: Var, features: Features, score: Score, plan: Option<Plan>) -> Ranked {
    let method = plan.as_ref().map(|plan| (plan.method, plan.rule));
    (Choice { var, features, method, score }, plan)
}

fn rule_rank(rule: &Rule) -> usize {
    let classes =
        [[&equality::LUCKIEST, &equality::LUCKY], [&general::METHOD.rule, &boolean::METHOD.rule]];
    classes.iter().position(|class| class.contains(&rule)).unwrap_or(classes.len())
}

/// Again and again, the variable that the fewest equations hold, which uses those up. One that an inequality
/// links to another goes later, since its projection would carry that along.
fn triangular_order(view: &View) -> Vec<Var> {
    let mut equations: Vec<&Poly> = view.equations().map(|atom| atom.poly()).collect();
    let links: Vec<&Poly> = (view.body().atoms())
        .filter(|atom| atom.signs() != Signs::EQ && atom.poly().vars().len() > 1)
        .map(|atom| atom.poly())
        .collect();
    let (mut left, mut order) = (view.disjunct.vars.clone(), Vec::new());
    loop {
        budget::tick((left.len() * (equations.len() + links.len())) as u64);
        let burden = |&x: &Var| {
            let degrees = equations.iter().map(|p| p.degree(x)).filter(|&n| n > 0);
            let (count, sum) = degrees.fold((0, 0), |(count, sum), n| (count + 1, sum + n));
            (count > 0)
                .then(|| (count, links.iter().any(|p| p.mentions(x)), sum, std::cmp::Reverse(x)))
        };
        let Some((.., std::cmp::Reverse(x))) = left.iter().filter_map(burden).min() else {
            return order;
        };
        left.retain(|&y| y != x);
        order.push(x);
        if let Some(i) = (0..equations.len())
            .filter(|&i| equations[i].mentions(x))
            .min_by_key(|&i| equations[i].degree(x))
        {
            equations.remove(i);
        }
    }
}
