//! Moving in the history tree.

use super::{Call, Command, Replied, nothing};
use crate::text::Text;
use crate::workbench::completion::Expects;
use crate::workbench::grammar::case_number;
use crate::workbench::panes::outline;
use crate::workbench::{Candidate, Reply, Workbench};

pub const COMMANDS: &[Command] = &[
    Command {
        name: "undo",
        arguments: "",
        summary: "go back one step",
        details: "Nothing is lost: a new step from there starts a branch, and the growth chart shows both. At step 0 it brings back the problem before this one.",
        expects: nothing,
        run: undo,
    },
    Command {
        name: "redo",
        arguments: "",
        summary: "go forward again",
        details: "It follows the branch that was visited last.",
        expects: nothing,
        run: redo,
    },
    Command {
        name: "history",
        arguments: "",
        summary: "show the tree of steps",
        details: "Each row has the number that `:goto` takes. A filled circle marks where you are.",
        expects: nothing,
        run: |bench, _| {
            Ok(outline(bench.problem()?).into_iter().map(|row| row.1).collect::<Text>().into())
        },
    },
    Command {
        name: "goto",
        arguments: "N",
        summary: "go to a step of the history",
        details: "The settings stay as they are.",
        expects: |bench, _| Expects::OneOf(steps(bench)),
        run: |bench, call| go(bench, case_number(call.arguments).ok_or_else(|| call.misuse())?),
    },
    Command {
        name: "reset",
        arguments: "",
        summary: "go back to the input",
        details: "The same as `:goto 0`: the history stays.",
        expects: nothing,
        run: |bench, _| go(bench, 0),
    },
];

pub fn steps(bench: &Workbench) -> Vec<Candidate> {
    let history = bench.problem.iter().map(|problem| &problem.history);
    history
        .flat_map(|h| (0..h.len()).map(|n| Candidate::new(n.to_string(), &h.node(n).label)))
        .collect()
}

fn go(bench: &mut Workbench, n: usize) -> Replied {
    bench.problem()?.node_at(n)?;
    let history = &mut bench.problem_mut()?.history;
    let word = if n == history.position() { "already at" } else { "at" };
    history.go_to(n);
    Ok(Reply::say(format!("{word} step {n}: {}", history.current().label)))
}

fn undo(bench: &mut Workbench, _: &Call) -> Replied {
    let history = &bench.problem()?.history;
    match history.parent(history.position()) {
        Some(parent) => go(bench, parent),
        None if bench.previous.is_none() => Ok(Reply::say("there is nothing to undo")),
        None => {
            let earlier = bench.previous.take();
            bench.next = std::mem::replace(&mut bench.problem, earlier);
            Ok(Reply::say("back in the problem before; `:redo` at its last step returns"))
        }
    }
}

fn redo(bench: &mut Workbench, _: &Call) -> Replied {
    let history = &bench.problem()?.history;
    match (history.redo_target(history.position()), bench.next.clone()) {
        (Some(child), _) => go(bench, child),
        (None, None) => Ok(Reply::say("there is nothing to redo")),
        (None, Some(later)) => {
            bench.begin(later);
            Ok(Reply::say("back in the later problem"))
        }
    }
}
