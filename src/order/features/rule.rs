//! What the rule for a variable would do: its equation, and what comes of trying it.

use super::Profile;
use crate::algebra::{Poly, Var};
use crate::budget::tick;
use crate::derivation::Move;
use crate::logic::Formula;
use crate::methods::Plan;

fn equation<'a>(x: &Profile<'a>) -> Option<&'a Poly> {
    Some(x.plan?.equation.as_ref()?.poly())
}

pub fn weight(x: &Profile) -> usize {
    x.plan.map_or(0, |plan| plan.weight)
}

pub fn pivot(x: &Profile) -> usize {
    equation(x).map_or(0, |p| p.degree(x.var) as usize)
}

pub fn pivot_degree(x: &Profile) -> usize {
    equation(x).map_or(0, |p| p.total_degree() as usize)
}

/// Infinite where the move cannot be made.
fn tried(x: &Profile, plan: &Plan, measure: impl Fn(&Move) -> usize) -> f64 {
    x.scene.view.carry_out(plan).map_or(f64::INFINITY, |made| measure(&made) as f64)
}

pub fn lookahead(x: &Profile) -> f64 {
    let atoms = |made: &Move| made.children.iter().map(Formula::size).sum();
    x.plan.map_or_else(|| projection_size(x) as f64, |plan| tried(x, plan, atoms))
}

pub fn load_after(x: &Profile) -> f64 {
    x.plan.map_or(0.0, |plan| tried(x, plan, load_left))
}

/// What the children of a move leave to do.
pub fn load_left(made: &Move) -> usize {
    made.children.iter().map(|child| load(&made.from.vars, child)).sum()
}

/// A rough measure of what it takes to eliminate `vars`.
pub fn load(vars: &[Var], body: &Formula) -> usize {
    let of = |p: &Poly| {
        tick(1);
        let own = p.degrees().iter().filter(|(x, _)| vars.contains(x));
        p.terms().len() * own.map(|&(_, degree)| (degree as usize).pow(2)).sum::<usize>()
    };
    body.atoms().map(|atom| of(atom.poly())).sum()
}

/// A bound on the sum of the total degrees after projecting the variable.
fn projection_size(x: &Profile) -> usize {
    let polys = x.disjunct().body.atoms().map(|atom| atom.poly()).filter(|p| p.mentions(x.var));
    let sums = polys.fold((0, 0), |(own, total), p| {
        (own + p.degree(x.var) as usize, total + p.total_degree() as usize)
    });
    sums.0 * sums.1
}
