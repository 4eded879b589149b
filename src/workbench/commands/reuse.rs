//! Using a problem again: its text, its steps, or its formula in another program.

use super::{Call, Command, Replied, look, nothing};
use crate::syntax::{Notation, print};
use crate::text::{Line, Text, Tone, count};
use crate::workbench::completion::Expects;
use crate::workbench::problem::Stage;
use crate::workbench::{Context, Failure, Front, Reply, Wish, Workbench};

pub const COMMANDS: &[Command] = &[
    Command {
        name: "edit",
        arguments: "",
        summary: "change the problem's text",
        details: "One line comes to the prompt. Several go to `$VISUAL` or `$EDITOR`, if one is set, and what you save there is read as a new problem. `:replay` then takes the same steps.",
        expects: nothing,
        run: edit,
    },
    Command {
        name: "replay",
        arguments: "",
        summary: "take the last problem's steps on this one",
        details: "They start from step 0, each under the settings that it had. It stops at the first that does not apply.",
        expects: nothing,
        run: replay,
    },
    Command {
        name: "copy",
        arguments: "[#N] [FORMAT]",
        summary: "put the formula, or one disjunct, on the clipboard",
        details: "It is one unwrapped line, in the house style unless you name a format. The terminal does the copying (OSC 52), so it works over SSH; tmux needs `set-clipboard on`. In a pane, `y` does the same.",
        expects: |_, _| Expects::OneOf(look::notations()),
        run: copy,
    },
];

/// A script has neither prompt nor clipboard, so there the text is printed.
fn handed(text: String, said: &str, wish: fn(String) -> Wish, call: &Call) -> Reply {
    match call.context.front {
        Front::Script => text.lines().map(Line::plain).collect::<Text>().into(),
        _ => Reply { wish: Some(wish(text)), ..Reply::say(said) },
    }
}

fn edit(bench: &mut Workbench, call: &Call) -> Replied {
    let problem = bench.problem()?;
    let as_read = || problem.as_read.as_ref().map(|text| text.ascii.clone());
    let text = problem.source.as_deref().map(|text| text.trim().to_owned()).or_else(as_read);
    let text = text.unwrap_or_else(|| print(problem.original(), &problem.names, Notation::Text));
    Ok(handed(text, "once it is entered, `:replay` takes the same steps on it", Wish::Edit, call))
}

fn copy(bench: &mut Workbench, call: &Call) -> Replied {
    let (problem, (row, notation)) = (bench.problem()?, look::row_and_notation(bench, call)?);
    let formula =
        row.map_or_else(|| problem.node().formula().clone(), |row| row.case.disjunct.formula());
    let caveat = if problem.node().context().is_true() { "" } else { ", without the assumptions" };
    let said =
        format!("sent {} to the terminal's clipboard{caveat}", count(formula.size(), "atom"));
    Ok(handed(
        print(&formula, &problem.names, notation.unwrap_or(Notation::Text)),
        &said,
        Wish::Copy,
        call,
    ))
}

/// Runs the commands that made `node`, under its settings. Returns the last reply.
pub fn take_again(bench: &mut Workbench, node: &Stage, context: &Context) -> Result<Text, Failure> {
    let (own, mut text) = (bench.options.clone(), Text::new());
    bench.options = own.shaped_as(&node.options);
    let taken = node
        .command
        .lines()
        .try_for_each(|line| run_within(bench, line, context).map(|reply| text = reply.text));
    bench.options = own;
    taken.map(|()| text)
}

/// A command as a part of another one.
pub fn run_within(bench: &mut Workbench, line: &str, context: &Context) -> Replied {
    bench.update_board();
    super::dispatch(bench, line, context)
}

fn replay(bench: &mut Workbench, call: &Call) -> Replied {
    bench.problem()?;
    let last = bench.previous.clone().filter(|last| last.history.position() > 0);
    let last =
        last.ok_or_else(|| Failure::refused("the problem before this one has no steps to replay"))?;
    bench.problem_mut()?.history.go_to(0);
    let (mut text, all) = (Text::new(), last.path().count() - 1);
    for (done, (_, node)) in last.path().skip(1).enumerate() {
        let before = bench.problem()?.history.position();
        let said = match take_again(bench, node, call.context) {
            Err(failure @ (Failure::Stopped(_) | Failure::Fault(_))) => return Err(failure),
            taken => taken.unwrap_or_else(|failure| failure.text()),
        };
        if bench.problem()?.history.position() == before {
            let stop = format!(
                "replayed {done} of {}; `{}` does not apply here:",
                count(all, "step"),
                node.command
            );
            return Ok([text, vec![Line::prose(stop).toned(Tone::Warning)], said].concat().into());
        }
        // The screen has its history; a page of steps would cover the panes.
        text.extend(said.into_iter().take(usize::from(call.context.front != Front::Screen)));
    }
    text.push(Line::plain(format!("replayed {}", count(all, "step"))));
    Ok(text.into())
}
