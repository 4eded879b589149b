//! Saving and opening whole histories.

use std::path::Path;

use super::{Call, Command, Replied, noted};
use crate::text::{Line, Tone, count};
use crate::workbench::completion::Expects;
use crate::workbench::files::{Fingerprint, Replace, WriteError};
use crate::workbench::{Failure, Workbench, files, saved};

pub const COMMANDS: &[Command] = &[
    Command {
        name: "save",
        arguments: "[FILE]",
        summary: "write the whole history to a file",
        details: "Without FILE, it writes where the history was last saved or opened from. It asks before it overwrites another file, or one that has been changed since; `:save!` does not ask.",
        expects: |_, _| Expects::File(0),
        run: save,
    },
    Command {
        name: "open",
        arguments: "[FILE]",
        summary: "open a saved history",
        details: "The tree, the position, the settings, the definitions and the named orders come back without recomputing. Without FILE, it opens the last history of an earlier session, which is kept after every step.",
        expects: |_, _| Expects::File(0),
        run: open,
    },
];

/// A refusal to replace a file lets the front end ask.
pub fn refusal(path: &Path, call: &Call, error: WriteError) -> Failure {
    let forced = format!(":{}! {}", call.command.name, call.arguments).trim_end().into();
    match error {
        WriteError::Occupied => Failure::Exists { path: path.into(), forced },
        WriteError::System(error) => Failure::file("write", path, &error),
    }
}

fn save(bench: &mut Workbench, call: &Call) -> Replied {
    let problem = bench.problem()?;
    let given = Some(call.arguments).filter(|name| !name.is_empty()).map(files::path);
    let path = given
        .or(problem.file.clone().map(|(own, _)| own))
        .ok_or(Failure::refused("give it a name, as in `:save work.json`"))?;
    let known = problem.file.as_ref().filter(|(own, _)| *own == files::resolved(&path));
    let replace = known.map_or(Replace::Never, |&(_, seen)| Replace::Unchanged(seen));
    let text = saved::write(bench)?;
    files::write_file(&path, &text, replace.or_forced(call.forced))
        .map_err(|error| refusal(&path, call, error))?;
    let steps = count(problem.history.len() - 1, "step");
    bench.problem_mut()?.file = Some((files::resolved(&path), Fingerprint::of(&text)));
    Ok(vec![Line::plain(format!("saved {steps} to {}", path.display()))].into())
}

fn open(bench: &mut Workbench, call: &Call) -> Replied {
    if !call.arguments.is_empty() {
        let path = files::path(call.arguments);
        return open_text(bench, &path, &files::read_file(&path)?);
    }
    let path = bench
        .last_history
        .clone()
        .ok_or(Failure::refused("no earlier history is kept; name a file"))?;
    let reply = open_text(bench, &path, &files::read_file(&path)?)?;
    bench.problem_mut()?.file = None;
    Ok(reply)
}

pub fn open_text(bench: &mut Workbench, path: &Path, text: &str) -> Replied {
    let saved::Opened { mut problem, options, definitions } =
        saved::read(text, &bench.options).map_err(|damage| Failure::file("open", path, &damage))?;
    let (steps, here) = (count(problem.history.len() - 1, "step"), problem.history.position());
    problem.file = Some((files::resolved(path), Fingerprint::of(text)));
    let as_read = problem.as_read.as_ref().map(|own| (&own.unicode[..], &own.ascii[..]));
    let warning = saved::garbled(text, as_read).map(|piece| {
        let why = format!("the file was re-encoded, and its text is garbled, as in \"{piece}\"; names may differ from those saved");
        Line::of(Tone::Warning, "warning: ").and(Tone::Plain, why)
    });
    let set_aside = bench.definitions.captured_in(&definitions).map(|name| {
        noted(&format!(
            "`{name}` is a variable in the file's definitions, so they have replaced all of yours"
        ))
    });
    if set_aside.is_some() {
        bench.definitions = Default::default();
    }
    bench.definitions.extend(&definitions);
    (bench.options, bench.borrowed) = (options, Vec::new());
    bench.begin(problem);
    let opened = Line::plain(format!("opened a history of {steps}, at step {here}"));
    Ok([opened].into_iter().chain(warning).chain(set_aside).collect::<Vec<_>>().into())
}
