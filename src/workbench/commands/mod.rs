//! The commands. Each file holds one group: its rows of the table, and the functions that they name.

mod assume;
mod cells;
mod close;
mod decide;
mod diff;
mod example;
mod export;
mod glossary;
mod help;
mod list;
mod look;
mod moves;
mod pictures;
mod proof;
mod race;
mod reuse;
mod rewrite;
mod settings;
mod solve;
mod start;
mod step;
mod store;
mod verify;

pub(crate) use settings::orders_named_in;
pub(super) use verify::check_new_nodes;
#[cfg(test)]
pub(super) use {glossary::glossary, help::reference};

use super::completion::Expects;
use super::grammar::{self, invocation};
use super::panes::Row;
use super::problem::Stage;
use super::{Context, Failure, Reply, Workbench, references};
use crate::logic::{Formula, Names};
use crate::solver::lookup;
use crate::syntax::{self, Reading};
use crate::text::{Line, Tone, count};

type Replied = Result<Reply, Failure>;

/// One row of the table. Texts are [`Line::prose`].
pub struct Command {
    pub name: &'static str,
    /// How its arguments are written; a command without any refuses them.
    pub arguments: &'static str,
    pub summary: &'static str,
    pub details: &'static str,
    /// What may follow the given words.
    pub expects: fn(&Workbench, &[&str]) -> Expects,
    run: fn(&mut Workbench, &Call) -> Replied,
}

/// The table, by the headings of `:help`.
const GROUPS: &[(&str, &[&[Command]])] = &[
    ("Start", &[start::COMMANDS, example::COMMANDS, close::COMMANDS, reuse::COMMANDS]),
    ("Eliminate", &[step::COMMANDS, settings::COMMANDS, assume::COMMANDS]),
    ("Compare", &[race::COMMANDS, diff::COMMANDS]),
    ("Rewrite", &[rewrite::COMMANDS]),
    ("Move in the history", &[moves::COMMANDS]),
    ("Look", &[look::COMMANDS, list::COMMANDS, cells::COMMANDS, pictures::COMMANDS]),
    ("Decide and check", &[decide::COMMANDS, solve::COMMANDS, verify::COMMANDS]),
    ("Keep", &[store::COMMANDS, export::COMMANDS]),
    ("The rest", &[help::COMMANDS]),
];

pub fn all() -> impl Iterator<Item = &'static Command> {
    GROUPS.iter().flat_map(|group| group.1.iter().copied().flatten())
}

pub fn find(name: &str) -> Result<&'static Command, Failure> {
    let name = if matches!(name, "" | "?") { "help" } else { name };
    Ok(lookup("command", name, all().map(|command| (command.name, command)))?)
}

fn nothing(_: &Workbench, _: &[&str]) -> Expects {
    Expects::Nothing
}

fn noted(note: &impl ToString) -> Line {
    Line::of(Tone::Warning, "note: ").then(&Line::prose(note.to_string()))
}

/// One use of a command.
pub struct Call<'a> {
    command: &'static Command,
    /// The whole entry, which ends with `raw`.
    line: &'a str,
    raw: &'a str,
    /// Trimmed, and without a comment.
    arguments: &'a str,
    forced: bool,
    context: &'a Context,
}

impl Call<'_> {
    fn words(&self) -> Vec<&str> {
        grammar::words(self.arguments)
    }

    fn is_off(&self) -> bool {
        ["off", "clear"].iter().any(|word| self.arguments.eq_ignore_ascii_case(word))
    }

    fn misuse(&self) -> Failure {
        let Command { name, arguments, .. } = self.command;
        Failure::refused(format!(
            "write it as `{}`; `:help {name}` says more",
            format!(":{name} {arguments}").trim_end()
        ))
    }

    /// The call in full, for the history.
    fn spelt_out(&self) -> String {
        format!(":{} {}", self.command.name, self.arguments).trim_end().into()
    }

    /// The arguments as a formula; an error points into the whole line.
    fn formula(&self, bench: &Workbench, names: &mut Names) -> Result<Reading, Failure> {
        if self.arguments.is_empty() {
            return Err(self.misuse());
        }
        let text = " ".repeat(self.line.len() - self.raw.len()) + self.raw;
        let unreadable = |error| Failure::Unreadable { error, text: self.line.into(), file: None };
        let read = |text: &str, names: &mut Names| bench.reader().condition(text, names);
        match references::expanded(bench, &text, references::Start::Operand)? {
            Some(whole) => read(&whole.text, names)
                .or_else(|error| read(&text, names).map_err(|_| whole.unreadable(error))),
            None => read(&text, names).map_err(unreadable),
        }
    }

    /// An error in a part of the arguments, as one in the whole line.
    fn placed(&self, failure: Failure) -> Failure {
        let Failure::Unreadable { mut error, text, file: None } = failure else { return failure };
        let Some(at) = self.line.find(&text) else {
            return Failure::Unreadable { error, text, file: None };
        };
        error.span = syntax::Span::new(at + error.span.start(), at + error.span.end());
        Failure::Unreadable { error, text: self.line.into(), file: None }
    }

    /// The row that the one argument names, if there is an argument.
    fn row<'b>(&self, bench: &'b Workbench) -> Result<Option<&'b Row>, Failure> {
        match self.words()[..] {
            [] => Ok(None),
            [word] => bench
                .shown()?
                .find(grammar::case_number(word).ok_or_else(|| self.misuse())?)
                .map(Some),
            _ => Err(self.misuse()),
        }
    }
}

pub fn dispatch(bench: &mut Workbench, line: &str, context: &Context) -> Replied {
    let line = if line.trim().is_empty() { ":next" } else { line };
    let Some(invocation) = invocation(line) else { return start::entry(bench, line) };
    let (command, raw) = (find(invocation.name)?, invocation.arguments);
    let call = Call {
        command,
        line,
        raw,
        arguments: grammar::uncommented(raw).trim(),
        forced: invocation.forced,
        context,
    };
    if command.arguments.is_empty() && !call.arguments.is_empty() {
        return Err(call.misuse());
    }
    (command.run)(bench, &call)
}

impl Workbench {
    /// Adds `node` below the current one and moves to it, unless it is there already. The reply is `what`, with the change in size.
    fn advance(&mut self, node: Stage, what: Line, context: &Context) -> Replied {
        let history = &mut self.problem_mut()?.history;
        let mut cases = node.state.focus.iter().flat_map(|focus| focus.cases.iter());
        let is_stage = cases.any(|case| case.cad.as_ref().is_some_and(|cad| !cad.is_finished()));
        let sizes = |before: &Formula, after: &Formula| match after.as_constant() {
            Some(value) => format!("; the result is {value}"),
            None if is_stage && before.size() == after.size() => String::new(),
            None => format!(
                "; {} {} {}",
                before.size(),
                context.look.arrow(),
                count(after.size(), "atom")
            ),
        };
        let line = what.and(Tone::Plain, sizes(history.current().formula(), node.formula()));
        let known = history.children(history.position()).find(|&n| history.node(n).repeats(&node));
        match known {
            Some(n) => _ = history.go_to(n),
            None => history.push(node),
        }
        let again = known.map(|n| Line::of(Tone::Faint, format!("this is step {n} again")));
        Ok([line].into_iter().chain(again).collect::<Vec<_>>().into())
    }
}
