//! The branches of the history, as rows of a table.

use crate::workbench::problem::Problem;

const MOST_BRANCHES: usize = 26;
const MOST_MOVES: usize = 12;

pub const HEADINGS: [&str; 5] = ["Ends at", "Moves", "Peak atoms", "Atoms", "Answer"];

/// The current node first, and then the latest other ends.
pub fn ends(problem: &Problem) -> Vec<usize> {
    let here = problem.history.position();
    let others = problem.history.leaves().into_iter().rev().filter(|&leaf| leaf != here);
    [here].into_iter().chain(others).take(MOST_BRANCHES).collect()
}

pub fn row(problem: &Problem, end: usize) -> [String; 5] {
    let nodes: Vec<_> =
        problem.history.path(end).into_iter().map(|n| problem.history.node(n)).collect();
    let labels = nodes[1..].iter().map(|node| &node.label[..]).take(MOST_MOVES);
    let moves: Vec<&str> =
        labels.chain((nodes.len() > MOST_MOVES + 1).then_some("and more")).collect();
    let (peak, last) =
        (nodes.iter().flat_map(|node| node.sizes()).max(), problem.history.node(end).formula());
    let answer = if last.is_quantifier_free() { "yes" } else { "not yet" };
    [
        format!("step {end}"),
        moves.join("; "),
        peak.unwrap_or(0).to_string(),
        last.size().to_string(),
        answer.into(),
    ]
}
