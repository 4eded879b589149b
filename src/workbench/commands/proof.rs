//! A proof of the user's own derivation. Steps keep only their claims, so they are made again and recorded whole.

use std::path::Path;

use super::Call;
use crate::certificate::{Gap, check_command, require_module_name};
use crate::logic::Names;
use crate::solver::Shortfall;
use crate::syntax::{Notation, Reader};
use crate::text::{Line, Text};
use crate::workbench::history::History;
use crate::workbench::problem::Problem;
use crate::workbench::{Failure, Workbench};

pub const NOTHING_TO_PROVE: &str = "no step has been made, so there is nothing to prove";

/// The file, and what to say about it.
pub fn export(bench: &Workbench, path: &Path, call: &Call) -> Result<(String, Text), Failure> {
    require_module_name(path).map_err(Failure::refused)?;
    if bench.problem()?.history.position() == 0 {
        return Err(Failure::refused(NOTHING_TO_PROVE));
    }
    let problem = replayed(bench, call)?;
    let reader = Reader::new(Some(Notation::Text));
    let reading = (problem.as_read.as_ref())
        .and_then(|text| reader.formula(&text.ascii, &mut Names::default()).ok());
    let (written, derivation) =
        (reading.as_ref().map(|r| &r.written), problem.derivation.as_deref().unwrap_or_default());
    let session = problem.session_here(&bench.options);
    let proof = match session.prove_derivation(
        problem.original(),
        written,
        problem.node().formula(),
        derivation,
    ) {
        Ok(proof) => proof,
        Err(Shortfall::Stopped(stop)) => return Err(stop.into()),
        Err(gap) => {
            let advice = match gap {
                Shortfall::Unproved(Gap::Shortening) => "; make it again after `:set shorten off`",
                Shortfall::Unproved(Gap::Step(_)) => {
                    "; every step of `:strategy certified` has one"
                }
                _ => "",
            };
            return Err(Failure::refused(gap.describe(&problem.names) + advice));
        }
    };
    let check = format!("it is proved once Coq accepts it: {}", check_command(None, path));
    Ok((
        proof.source,
        vec![
            Line::plain(format!("Theorem answer : {}.", proof.statement)).cut(400),
            Line::plain(check),
        ],
    ))
}

/// The problem with just the nodes that lead to the current one, and their derivation.
fn replayed(bench: &Workbench, call: &Call) -> Result<Problem, Failure> {
    let (problem, mut again) = (bench.problem()?, bench.clone());
    let history = History::new(problem.history.node(0).clone());
    again.problem = Some(Problem { history, derivation: Some(Vec::new()), ..problem.clone() });
    for (_, node) in problem.path().skip(1) {
        super::reuse::take_again(&mut again, node, call.context)?;
    }
    again.problem.ok_or(Failure::NoProblem)
}
