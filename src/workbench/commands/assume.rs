//! Conditions on the free variables that the answer may rely on.

use super::{Call, Command, Replied, noted};
use crate::logic::{Formula, Names};
use crate::syntax::{Notation, print};
use crate::workbench::completion::Expects;
use crate::workbench::pen::assuming;
use crate::workbench::problem::Action;
use crate::workbench::problem::{Problem, Stage};
use crate::workbench::{Failure, Reply, Workbench};

pub const COMMANDS: &[Command] = &[Command {
    name: "assume",
    arguments: "[FORMULA | clear]",
    summary: "let the answer rely on a condition",
    details: "The condition has no quantifier, and only the problem's free variables. It is a node of the history, holds for all that follows, and is always shown beside the formula. `:assume clear` goes back to the last node without assumptions, since later ones may rely on them.",
    expects: |_, _| Expects::Formula,
    run: assume,
}];

fn assume(bench: &mut Workbench, call: &Call) -> Replied {
    let problem = bench.problem()?;
    let context = problem.node().context();
    match call.arguments.to_lowercase().as_str() {
        "" | "clear" if context.is_true() => Ok(Reply::say("nothing is assumed")),
        "" => Ok(problem.pen(call.context.look).block(&assuming(), &context, usize::MAX).into()),
        "clear" => {
            let last = problem
                .path()
                .filter(|(_, node)| node.context().is_true())
                .last()
                .map_or(0, |(n, _)| n);
            bench.problem_mut()?.history.go_to(last);
            Ok(Reply::say(format!("back at step {last}, the last that assumes nothing")))
        }
        _ => {
            let mut names = Names::clone(&problem.names);
            let condition = call.formula(bench, &mut names)?.formula;
            add(bench, &condition, &names)
        }
    }
}

/// The setting `assume`, for a problem that has just started.
pub fn standing(bench: &mut Workbench, text: &str) -> Replied {
    let mut names = Names::clone(&bench.problem()?.names);
    let unreadable =
        |error| Failure::refused(format!("the setting `assume` is not a formula: {error}"));
    let condition = bench.reader().condition(text, &mut names).map_err(unreadable)?.formula;
    add(bench, &condition, &names)
}

/// Refuses a variable of `formula`, which was read with `names`, that is not free in the problem.
pub fn require_parameters(
    problem: &Problem,
    formula: &Formula,
    names: &Names,
) -> Result<(), Failure> {
    let parameters = problem.parameters();
    let mut strangers = formula.free_vars().into_iter().filter(|x| !parameters.contains(x));
    strangers.try_for_each(|x| {
        problem.variable(names.name(x), &parameters, "a free variable of this problem").map(drop)
    })
}

pub fn add(bench: &mut Workbench, condition: &Formula, names: &Names) -> Replied {
    let problem = bench.problem()?;
    require_parameters(problem, condition, names)?;
    let (node, mut session) = (problem.node(), problem.session_here(&bench.options));
    if session.allows(&condition.negated()) == Some(false) {
        return Ok(Reply::say("that holds already"));
    }
    session.assume(condition, names).map_err(Failure::refused)?;
    let text = print(condition, names, Notation::Text);
    // The block is opened anew, so that its cases are simplified with what is now known.
    let state = node.state.with_formula(node.formula().clone());
    let child =
        node.child(format!(":assume {text}"), format!("assume {text}"), state, &bench.options);
    let child = Stage {
        action: Action::Assumption,
        assumptions: Formula::and([node.assumptions.clone(), condition.clone()]),
        ..child
    };
    let advice = if node.formula().is_quantifier_free() {
        "`:simplify` and `:minimize` can"
    } else {
        "the steps from here"
    };
    bench.problem_mut()?.history.push(child);
    let mut reply = Reply::say(format!("assumed; {advice} rely on it"));
    reply.text.extend(session.caveat().iter().map(noted));
    Ok(reply)
}
