//! The variable graph: two variables are joined if a polynomial holds both. Eliminating one joins
//! its neighbours, so an order with little fill-in keeps polynomials in few variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Profile;
use crate::algebra::{Poly, Var};
use crate::budget::tick;
use crate::logic::Atom;

/// Each variable counts among its own neighbours.
pub type Graph = FxHashMap<Var, FxHashSet<Var>>;

fn graph_of(polys: &[Poly]) -> Graph {
    let mut graph = Graph::default();
    for p in polys {
        tick(p.vars().len().pow(2) as u64);
        p.vars().for_each(|x| graph.entry(x).or_default().extend(p.vars()));
    }
    graph
}

fn around<'a>(x: &'a Profile) -> (&'a Graph, Vec<Var>) {
    let graph = x.scene.graph.get_or_init(|| graph_of(x.polys()));
    (graph, graph.get(&x.var).into_iter().flatten().copied().filter(|&y| y != x.var).collect())
}

pub fn neighbours(x: &Profile) -> usize {
    around(x).1.len()
}

pub fn fill(x: &Profile) -> usize {
    let (graph, around) = around(x);
    let strangers = |(i, y): (usize, &Var)| {
        tick(i as u64);
        around[..i].iter().filter(|z| !graph[y].contains(z)).count()
    };
    around.iter().enumerate().map(strangers).sum()
}

pub fn alone(x: &Profile) -> usize {
    x.holding().filter(|p| p.vars().len() == 1).count()
}

pub fn pinned(x: &Profile) -> usize {
    let chain =
        x.scene.pinned.get_or_init(|| pinned_chain(&Vec::from_iter(x.scene.view.equations())));
    chain.iter().rev().position(|&y| y == x.var).map_or(0, |place| place + 1)
}

/// Each is in an equation with earlier ones alone.
fn pinned_chain(equations: &[&Atom]) -> Vec<Var> {
    let mut chain = Vec::new();
    loop {
        let only_unknown = |atom: &&Atom| {
            tick(1);
            let mut unknowns = atom.poly().vars().filter(|x| !chain.contains(x));
            unknowns.next().filter(|_| unknowns.next().is_none())
        };
        let Some(x) = equations.iter().find_map(only_unknown) else { return chain };
        chain.push(x);
    }
}
