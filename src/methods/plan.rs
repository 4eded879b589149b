//! What the methods on one variable share: a plan of branches, which is cheap to make and compare,
//! and carrying it out.

use super::{Method, Pivot, Tactic, View, boolean, cad, cases, equality, general};
use crate::algebra::{Rat, Var};
use crate::budget;
use crate::derivation::{Branch, Branching, Coverage, Move, Recording, Rule, Target};
use crate::logic::{Atom, Formula};
use crate::vs::{self, Search, Selection, Side, TestSet};

#[derive(Clone)]
pub struct Plan {
    pub var: Var,
    pub method: &'static Method,
    /// That of the method, or of its most special case that would make this plan.
    pub rule: &'static Rule,
    pub branches: Vec<Branch>,
    /// The equation that it rests on.
    pub equation: Option<Atom>,
    /// See [`TestSet::weight`].
    pub weight: usize,
    coverage: Coverage,
}

impl Plan {
    pub(super) fn new(
        method: &'static Method,
        var: Var,
        branches: Vec<Branch>,
        weight: usize,
    ) -> Plan {
        let coverage = Coverage::Exhaustive;
        Plan { var, method, rule: &method.rule, branches, equation: None, weight, coverage }
    }

    pub(super) fn testing(method: &'static Method, var: Var, set: TestSet) -> Plan {
        let weight = set.weight();
        Plan::new(method, var, set.candidates.into_iter().map(Branch::Point).collect(), weight)
    }

    /// Tries one value, so its child only implies its disjunct.
    pub fn at(var: Var, value: &Rat) -> Plan {
        let branches = vec![Branch::Point(vs::Candidate::number(value))];
        Plan { coverage: Coverage::OneValue, ..Plan::new(&equality::METHOD, var, branches, 0) }
    }

    pub fn is_linear_equation(&self) -> bool {
        self.equation.as_ref().is_some_and(|atom| atom.poly().degree(self.var) == 1)
    }

    /// Where the infinity lies that it tests: below with the lower bounds, above with the upper.
    pub fn side(&self) -> Option<Side> {
        match self.branches.first()?.candidate()?.point {
            vs::TestPoint::Infinity(side) => Some(side),
            _ => None,
        }
    }

    pub fn is_high_degree(&self) -> bool {
        matches!(self.method.tactic, Tactic::HighDegree(_))
    }

    pub(super) fn is_rational(&self) -> bool {
        let mut roots = self.branches.iter().filter_map(|branch| branch.candidate()?.point.root());
        roots.all(|root| matches!(root, vs::Root::Linear { .. }))
    }
}

impl View<'_> {
    /// By the first method that applies; but linear cases go before a square root.
    pub fn plan(&self, x: Var) -> Option<Plan> {
        let Some(plan) = self.low_degree_plan(x) else {
            return self.usable().find_map(|method| self.high_degree_plan(method, x));
        };
        let has_roots = plan.equation.is_some() && !plan.is_rational();
        if has_roots
            && self.body().conjuncts().iter().any(|part| cases::solves_whole(self, part, x))
        {
            return general::plan(self, x)
                .filter(|other| other.weight <= plan.weight)
                .or(Some(plan));
        }
        Some(plan)
    }

    /// All that the methods have for `x`: one for each equation, and one for each side.
    pub fn plans(&self, x: Var) -> Vec<Plan> {
        let selection = self.methods.selection;
        let is_solved = |atom: &&Atom| {
            let mut pivots = selection.first.iter().chain(selection.last);
            self.may_use(&equality::METHOD) || pivots.any(|pivot| pivot.accepts(atom.poly(), x))
        };
        let equations = equality::equations(self, x).into_iter().filter(is_solved);
        let mut all: Vec<Plan> =
            equations.filter_map(|atom| equality::roots_of(self, x, atom)).collect();
        let is_low = general::plan(self, x).is_some();
        for method in self.usable().filter(|&method| *method != equality::METHOD) {
            match method.tactic {
                _ if *method == general::METHOD => {
                    all.extend(general::from(self, x, Some(Side::Below)));
                    all.extend(
                        general::from(self, x, Some(Side::Above))
                            .filter(|plan| plan.side().is_some()),
                    );
                }
                Tactic::HighDegree(_) if is_low => {}
                Tactic::Variable(plan) | Tactic::HighDegree(plan) => all.extend(plan(self, x)),
                Tactic::Block(_) | Tactic::LastResort(_) => {}
            }
        }
        // A Boolean variable has no test points.
        if all.iter().any(|plan| *plan.method == boolean::METHOD) {
            all.retain(|plan| *plan.method == boolean::METHOD);
        }
        all
    }

    pub fn low_degree_plan(&self, x: Var) -> Option<Plan> {
        let solve = |pivots: &[Pivot]| equality::solve(self, x, pivots);
        let by_method = |method: &Method| match method.tactic {
            Tactic::Variable(plan) => plan(self, x),
            Tactic::Block(_) | Tactic::HighDegree(_) | Tactic::LastResort(_) => None,
        };
        let selection = self.methods.selection;
        solve(selection.first)
            .or_else(|| self.usable().find_map(by_method))
            .or_else(|| solve(selection.last))
    }

    /// Such a move leaves degrees that no later move could take, and in few parameters a decomposition
    /// ends anyway. So there it gives way to one.
    pub fn high_degree_plan(&self, method: &Method, x: Var) -> Option<Plan> {
        let Tactic::HighDegree(plan) = method.tactic else { return None };
        let gives_way = self.may_use(&cad::METHOD)
            && (self.disjunct.vars.len() > 1 || self.has_few_parameters());
        if gives_way { None } else { plan(self, x) }
    }

    pub fn search<T>(&self, x: Var, look: impl FnOnce(&Search) -> T) -> T {
        look(&Search { x, options: self.options.rules, known: &|p| self.signs_at_solutions(p) })
    }

    pub fn carry_out(&self, plan: &Plan) -> Option<Move> {
        let (x, rules, assumed) = (plan.var, self.options.rules, self.assumptions(plan));
        let context =
            Formula::and(assumed.iter().cloned().map(Formula::from).chain([self.context.clone()]));
        let mut children: Vec<Formula> = Vec::with_capacity(plan.branches.len());
        for branch in &plan.branches {
            if children.last().is_some_and(Formula::is_true) {
                break;
            }
            let raw = branch.apply(self.body(), x, rules)?;
            children.push(crate::simplify::simplify(&raw, &context, self.options.simplifier));
        }
        let is_wanted = self.options.recording == Recording::Whole && plan.rule.has_proof;
        let selection = is_wanted.then(|| budget::uncounted(|| self.selection(plan)));
        let (branches, coverage) = (plan.branches[..children.len()].to_vec(), plan.coverage);
        let made = self.make(
            plan.method,
            &[],
            children,
            Branching { x, branches, coverage, selection, rules },
        );
        Some(Move { rule: plan.rule, target: Target::One(x), assumed, ..made })
    }

    /// The atoms that the test points of a plan come from.
    fn selection(&self, plan: &Plan) -> Selection {
        if let Some(equation) = &plan.equation {
            let place = self.body().children().iter().position(|f| f.as_atom() == Some(equation));
            return place.map_or(Selection::Whole, |i| Selection::Only(i, Selection::Whole.into()));
        }
        let side = plan.side().unwrap_or(Side::Below);
        self.search(plan.var, |search| search.selection(self.body(), side))
    }
}
