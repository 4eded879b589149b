//! Checking the steps with the independent checker.

use super::{Command, Replied, nothing};
use crate::budget::Stop;
use crate::check::{self, Effort, Report};
use crate::logic::Claim;
use crate::text::{Line, Tone, count};
use crate::workbench::problem::Problem;
use crate::workbench::{Failure, Workbench};

pub const COMMANDS: &[Command] = &[Command {
    name: "check",
    arguments: "",
    summary: "check the steps that led here",
    details: "Each move claims that two formulas are equivalent, and a checker that shares no code with the rules tests the claims. It says how many it decided and how many it only sampled. `:set check on` checks each step as it is made.",
    expects: nothing,
    run: |bench, _| check_path(bench.problem()?),
}];

/// The claims of the steps from node `first` on that led to the current node, each with its step.
pub fn claims(problem: &Problem, first: usize) -> (Vec<usize>, Vec<Claim>) {
    let nodes: Vec<_> = problem.ancestors().take_while(|(n, _)| *n >= first).collect();
    nodes
        .into_iter()
        .rev()
        .flat_map(|(n, node)| node.claims.iter().map(move |claim| (n, claim.clone())))
        .unzip()
}

/// What to add to a report if long runs did not keep all their claims.
pub fn gap(problem: &Problem) -> Option<Line> {
    let missing: usize = problem.path().map(|(_, node)| node.unrecorded).sum();
    (missing > 0).then(|| {
        Line::of(
            Tone::Warning,
            format!("a long run made {} than it kept", count(missing, "more claim")),
        )
    })
}

pub fn check_from(problem: &Problem, first: usize, effort: Effort) -> Result<Report, Failure> {
    let (steps, claims) = claims(problem, first);
    let report = check::check(&claims, effort);
    match (&report.fault, report.stopped) {
        (Some(fault), _) => Err(Failure::Fault(format!(
            "in step {}, {}",
            steps[fault.index],
            fault.describe(&problem.names)
        ))),
        (_, Some(Stop::Cancelled)) => Err(Stop::Cancelled.into()),
        _ => Ok(report),
    }
}

fn check_path(problem: &Problem) -> Replied {
    let report = Line::plain(check_from(problem, 0, Effort::Thorough)?.to_string());
    Ok([report].into_iter().chain(gap(problem)).collect::<Vec<_>>().into())
}

/// For the setting `check`: the nodes that `bench` has gained since `earlier`.
pub fn check_new_nodes(bench: &Workbench, earlier: &Workbench) -> Result<Option<Line>, Failure> {
    let (Some(problem), Some(before)) = (&bench.problem, &earlier.problem) else { return Ok(None) };
    if !std::ptr::eq(problem.history.node(0), before.history.node(0)) {
        return Ok(None);
    }
    let report = check_from(problem, before.history.len(), Effort::Quick)?;
    Ok((report.claims > 0).then(|| Line::of(Tone::Faint, report.to_string())))
}
