//! The sizes of formulas, along each branch of the history.

use super::Board;
use crate::logic::{Formula, Kind, Quantifier};
use crate::text::{Chart, Curve, Line, Look, Text, Tone, count};
use crate::workbench::problem::Problem;

/// More curves than this cannot be told apart.
const MOST_BRANCHES: usize = 5;

#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub atoms: usize,
    pub disjuncts: usize,
    pub quantifiers: usize,
    /// The highest total degree.
    pub degree: u32,
}

impl Sizes {
    pub fn of(formula: &Formula) -> Sizes {
        Sizes {
            atoms: formula.size(),
            disjuncts: disjuncts(formula),
            quantifiers: formula.quantifiers(),
            degree: formula.atoms().map(|atom| atom.poly().total_degree()).max().unwrap_or(0),
        }
    }
}

/// An existential block goes through a disjunction, so its disjuncts count too.
fn disjuncts(formula: &Formula) -> usize {
    let inside = |part: &Formula| match part.kind() {
        Kind::Quantified(Quantifier::Exists, _, body) => disjuncts(body),
        _ => 1,
    };
    formula.disjuncts().iter().map(inside).sum()
}

/// The way to the current node, and then the latest other branches.
pub fn chart(problem: &Problem) -> Chart {
    let (history, here) = (&problem.history, problem.history.position());
    let others = history.leaves().into_iter().rev().filter(|&leaf| leaf != here);
    let ends = Some(here).filter(|_| here > 0 || history.len() == 1).into_iter().chain(others);
    chart_of(problem, ends.take(MOST_BRANCHES))
}

/// A curve for the way to each of these nodes.
pub fn chart_of(problem: &Problem, ends: impl IntoIterator<Item = usize>) -> Chart {
    let (history, here) = (&problem.history, problem.history.position());
    let curve = |end: usize| {
        let nodes: Vec<_> = history.path(end).into_iter().map(|n| history.node(n)).collect();
        let values = nodes.iter().flat_map(|node| node.sizes());
        let moves: Vec<&str> = nodes[1..]
            .iter()
            .map(|node| node.label.split(" by ").next().unwrap_or_default())
            .collect();
        let name = if end == here { "here".into() } else { format!("step {end}") };
        Curve { label: format!("{name}: {}", moves.join(", ")), values: values.collect() }
    };
    Chart { curves: ends.into_iter().map(curve).collect(), axes: ["atoms", "step"] }
}

/// The history tree, a row for each node.
pub fn outline(problem: &Problem) -> Vec<(usize, Line)> {
    let history = &problem.history;
    let digits = (history.len() - 1).to_string().len();
    let row = |(n, lines): (usize, String)| {
        let (node, here) = (history.node(n), n == history.position());
        let line = Line::of(Tone::Faint, format!("{n:>digits$} {lines}"))
            .and(if here { Tone::Accent } else { Tone::Faint }, if here { "● " } else { "○ " })
            .then(&Line::plain(&node.label).cut(48))
            .and(Tone::Faint, format!("  {}", count(node.formula().size(), "atom")));
        (
            n,
            if node.formula().is_quantifier_free() {
                line.and(Tone::Good, " answer")
            } else {
                line
            },
        )
    };
    history.outline().into_iter().map(row).collect()
}

impl Board {
    pub fn growth(&self, look: Look) -> Text {
        let Sizes { atoms, disjuncts, degree, .. } = self.sizes;
        let (atoms, disjuncts) = (count(atoms, "atom"), count(disjuncts, "disjunct"));
        let long = Line::plain(format!("{atoms} · {disjuncts} · degree {degree}"));
        let sizes = if long.width() <= look.width {
            long
        } else {
            Line::plain(format!("{atoms} · degree {degree}"))
        };
        let mut text = self.chart().draw(Look { height: look.height.saturating_sub(1), ..look });
        text.push(sizes);
        text
    }
}
