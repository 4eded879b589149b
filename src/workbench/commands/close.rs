//! Turning a problem's free variables into bound ones.

use super::{Call, Command, Replied};
use crate::logic::{Formula, Names, Quantifier};
use crate::solver::lookup;
use crate::text::count;
use crate::workbench::completion::Expects;
use crate::workbench::history::History;
use crate::workbench::problem::Action;
use crate::workbench::problem::{Problem, Stage};
use crate::workbench::{Candidate, Failure, Reply, Workbench};

const QUANTIFIERS: [(&str, Quantifier); 2] =
    [("exists", Quantifier::Exists), ("forall", Quantifier::Forall)];

pub const COMMANDS: &[Command] = &[Command {
    name: "close",
    arguments: "[exists | forall]",
    summary: "bind the free variables, as a new problem",
    details: "The sentence that `:sat` or `:valid` decides at once can then be stepped through. It starts from the input and your assumptions, and `:undo` at its step 0 comes back.",
    expects: |_, _| Expects::OneOf(QUANTIFIERS.map(|(name, _)| Candidate::new(name, "")).into()),
    run: close,
}];

fn close(bench: &mut Workbench, call: &Call) -> Replied {
    let word = if call.arguments.is_empty() { "exists" } else { call.arguments };
    let (name, quantifier) = lookup("quantifier", word, QUANTIFIERS.map(|row| (row.0, row)))?;
    let problem = bench.problem()?;
    if problem.original().free_vars().is_empty() {
        return Ok(Reply::say("no variable is free"));
    }
    let assumed = problem
        .path()
        .skip(1)
        .map(|(_, node)| node)
        .filter(|node| node.action == Action::Assumption);
    let lines =
        [problem.history.node(0)].into_iter().chain(assumed).map(|node| node.command.as_str());
    let command = format!("{}\n:close {name}", lines.collect::<Vec<_>>().join("\n"));
    let bound = bind(bench, quantifier, command)?;
    Ok(Reply::say(format!("bound {} by {name}", count(bound, "free variable"))))
}

/// Begins the closure of the present problem, which `command` leads to. Returns how many it bound.
pub fn bind(
    bench: &mut Workbench,
    quantifier: Quantifier,
    command: String,
) -> Result<usize, Failure> {
    let problem = bench.problem()?;
    let given = &problem.node().assumptions;
    let body = match quantifier {
        Quantifier::Exists => Formula::and([given.clone(), problem.original().clone()]),
        Quantifier::Forall => Formula::or([given.negated(), problem.original().clone()]),
    };
    let (vars, names) = (body.free_vars(), problem.names.clone());
    begin(bench, Formula::quantified(quantifier, vars.clone(), body), &names, command)?;
    Ok(vars.len())
}

/// Begins a sentence under the title of the present problem. None of `names` stays free.
pub fn begin(
    bench: &mut Workbench,
    sentence: Formula,
    names: &Names,
    command: String,
) -> Result<(), Failure> {
    let mut bound = Names::default();
    for x in names.vars() {
        bound.fresh(names.name(x), names.sort(x)).map_err(Failure::refused)?;
    }
    let history = History::new(Stage::root(command, sentence, &bench.options));
    bench.begin(Problem::new(bench.problem()?.title.clone(), bound, None, history));
    Ok(())
}
