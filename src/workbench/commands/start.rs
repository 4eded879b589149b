//! Starting a problem: from the prompt or a file.

use std::path::Path;

use super::reuse::run_within;
use super::{Call, Command, Replied, assume, close, noted, store};
use crate::logic::{Names, Quantifier};
use crate::solver::{Overrides, sentence_of_script};
use crate::syntax::{self, Notation, ReadError, Reader, Reading};
use crate::text::{Line, Text, count};
use crate::workbench::completion::Expects;
use crate::workbench::definitions::Definition;
use crate::workbench::history::History;
use crate::workbench::pen::capture;
use crate::workbench::problem::{AsRead, Problem, Stage};
use crate::workbench::references::{self, Start};
use crate::workbench::{
    Context, Entry, Failure, Front, Reply, Wish, Workbench, entries, files, grammar, saved,
};

/// A longer input is shown by its normal form.
const LONGEST_AS_READ: usize = 20_000;
const MOST_SCRIPTS: usize = 16;

pub const COMMANDS: &[Command] = &[Command {
    name: "load",
    arguments: "FILE [#N]",
    summary: "start from a formula in a file, or run a script",
    details: "The file holds SMT-LIB, whose assertions are joined, or a formula or another tool's file in any notation. Of several questions, #N takes one, and the first is the default. Where `check-sat` asks about assertions without quantifiers, the constants are bound as by `:close`. A saved history is opened. A script runs here, as one command: after an error, nothing has changed but the files that it wrote.",
    expects: |_, _| Expects::File(0),
    run: load,
}];

/// A line that is not a command: a definition, or a formula.
pub fn entry(bench: &mut Workbench, line: &str) -> Replied {
    let Some(whole) = references::expanded(bench, line, Start::Line)? else {
        return written_out(bench, line);
    };
    // Some notations have a `%` of their own.
    let mut reply = written_out(bench, &whole.text)
        .or_else(|failure| written_out(bench, line).map_err(|_| failure))?;
    if whole.drops_assumptions {
        reply
            .text
            .push(noted(&"that formula was found under assumptions, which do not come along"));
    }
    Ok(reply)
}

fn written_out(bench: &mut Workbench, line: &str) -> Replied {
    let reader = bench.reader();
    match bench.definitions.add(Definition { line: line.into(), from: reader.from }) {
        Some(Ok(name)) => return Ok(Reply::say(format!("defined `{name}`"))),
        // Another tool's statements may start so too.
        Some(Err(error)) if reader.questions(line, &mut Names::default()).is_err() => {
            return Err(Failure::Unreadable { error, text: line.into(), file: None });
        }
        _ => {}
    }
    let (word, rest) = grammar::first_word(line);
    let meant = super::all()
        .map(|command| command.name)
        .chain(["exit"])
        .find(|name| name.eq_ignore_ascii_case(word));
    let is_defined = reader.defined().any(|name| name == word);
    if let Some(name) =
        meant.filter(|_| !is_defined && !rest.contains(['<', '>', '=', '≤', '≥', '≠']))
    {
        let name = if name == "exit" { "quit" } else { name };
        return Err(Failure::refused(format!("commands start with a colon: `:{name}`")));
    }
    let lines: Vec<&str> =
        bench.definitions.iter().map(|own| &own.line[..]).chain([line]).collect();
    let source = Source { command: lines.join("\n"), text: line, ..Source::default() };
    begin(bench, source, &reader).map(Reply::from)
}

fn load(bench: &mut Workbench, call: &Call) -> Replied {
    if call.arguments.is_empty() {
        return Err(call.misuse());
    }
    let numbered =
        call.arguments.rsplit_once(" #").filter(|_| !files::path(call.arguments).exists());
    let numbered = numbered.and_then(|(file, number)| Some((file, number.parse::<usize>().ok()?)));
    let path = files::path(numbered.map_or(call.arguments, |(file, _)| file));
    let text = files::read_file(&path)?;
    if saved::is_history(&text) {
        return store::open_text(bench, &path, &text);
    }
    let is_ours = path.extension().is_some_and(|extension| extension == "ofr");
    if is_ours && text.lines().any(|line| line.starts_with(':')) {
        return script(bench, &path, &text, call.context);
    }
    let title = path.file_stem().unwrap_or_default().to_string_lossy();
    let source = Source {
        title: &title,
        command: call.spelt_out(),
        text: &text,
        file: Some(&path),
        number: numbered.map(|(_, number)| number),
        settings: Vec::new(),
    };
    let is_command = |entry: &Entry| {
        grammar::invocation(&entry.text)
            .is_some_and(|own| super::all().any(|command| command.name == own.name))
    };
    match begin(bench, source, &Reader::new(bench.options.from)) {
        Err(Failure::Unreadable { .. }) if is_ours || entries(&text).iter().any(is_command) => {
            script(bench, &path, &text, call.context)
        }
        begun => begun.map(Reply::from),
    }
}

/// Runs its entries as one command, so a bad one leaves the workbench as it was.
fn script(bench: &mut Workbench, path: &Path, text: &str, context: &Context) -> Replied {
    if context.scripts >= MOST_SCRIPTS {
        return Err(Failure::refused(format!("{} loads itself", path.display())));
    }
    let (inner, mut replies) =
        (Context { scripts: context.scripts + 1, ..context.clone() }, Vec::new());
    for entry in entries(text) {
        let reply = run_within(bench, &entry.text, &inner).map_err(|failure| match failure {
            Failure::Stopped(_)
            | Failure::Bracketed { .. }
            | Failure::Fault(_)
            | Failure::InScript { .. } => failure,
            _ => {
                Failure::InScript { script: path.into(), line: entry.line, failure: failure.into() }
            }
        })?;
        replies.push(reply.text);
        if reply.wish == Some(Wish::Quit) {
            break;
        }
    }
    let ran = Line::plain(format!("ran {} of {}", count(replies.len(), "line"), path.display()));
    // A page of replies would cover the panes.
    let skipped = if context.front == Front::Screen { replies.len().saturating_sub(1) } else { 0 };
    Ok([replies[skipped..].concat(), vec![ran]].concat().into())
}

#[derive(Default)]
pub struct Source<'a> {
    pub title: &'a str,
    /// Script lines that start the same problem.
    pub command: String,
    pub text: &'a str,
    pub file: Option<&'a Path>,
    /// Which of its questions, from 1.
    pub number: Option<usize>,
    pub settings: Overrides,
}

/// The question that `source` means, with a note if there are others.
fn pick(mut questions: Vec<Reading>, source: &Source) -> Result<Reading, Failure> {
    let (number, all) = (source.number.unwrap_or(1), questions.len());
    if !(1..=all).contains(&number) {
        return Err(Failure::refused(format!(
            "there is no #{number}: it asks {}",
            count(all, "question")
        )));
    }
    let mut reading = questions.swap_remove(number - 1);
    if all > 1 {
        reading
            .notes
            .push(format!("this is question {number} of {all}; `:load FILE #N` takes another"));
    }
    Ok(reading)
}

/// Returns a line on what was read, and then the reader's notes.
pub fn begin(bench: &mut Workbench, source: Source, reader: &Reader) -> Result<Text, Failure> {
    let mut names = Names::default();
    let unreadable = |error| Failure::Unreadable {
        error,
        text: source.text.into(),
        file: source.file.map(Path::to_owned),
    };
    let (questions, unread) = reader.readable(source.text, &mut names).map_err(unreadable)?;
    let mut reading = pick(questions, &source)?;
    let passed_over = |error: &ReadError| {
        format!("the question on line {} is not counted: {error}", error.position(source.text).0)
    };
    reading.notes.extend(unread.iter().take(3).map(passed_over));
    bench.borrow_settings(&source.settings)?;
    let written = |notation| {
        capture(LONGEST_AS_READ, |sink| reading.written.stream(&names, notation, sink)).to_string()
    };
    let as_read = AsRead { unicode: written(Notation::Unicode), ascii: written(Notation::Text) };
    let as_read = Some(as_read).filter(|text| !text.ascii.ends_with('…'));

    let guarded = reading.notes.iter().any(|note| note == syntax::GUARDS_NOTE);
    let formula = reading.formula;
    let (free, bound) = (formula.free_vars().len(), formula.bound_vars().len());
    let summary = format!(
        "read {}, with {bound} bound and {}",
        count(formula.size(), "atom"),
        count(free, "free variable")
    );
    let notes = reading.notes.iter().map(noted);
    let mut text: Text = [Line::plain(summary)].into_iter().chain(notes).collect();

    // Such a script asks whether its constants exist; left free, there would be nothing to step.
    let asks_for_values = reading.notation == Notation::Smt2
        && source.text.contains("(check-sat")
        && (bound, bench.options.assume.as_ref()) == (0, None)
        && free > 0;
    // A script must read it in the same notation, whatever it has set before.
    let lines = match reader.from {
        Some(from) => format!(":set from {}\n{}\n:set from auto", from.name(), source.command),
        None => source.command.clone(),
    };
    let command = format!("{lines}{}", if asks_for_values { "\n:undo" } else { "" });
    let history = History::new(Stage::root(command, formula, &bench.options));
    let typed = Some(source.text.into())
        .filter(|_| source.number.is_none() && source.text.len() <= LONGEST_AS_READ);
    bench.begin(Problem {
        source: typed,
        ..Problem::new(source.title.into(), names, as_read, history)
    });
    if asks_for_values {
        // Guards would make it another question than the one that `offroot solve` answers.
        let standard = guarded.then(|| sentence_of_script(source.text)).transpose();
        match standard.map_err(unreadable)?.flatten() {
            Some((sentence, names)) => {
                close::begin(bench, sentence, &names, lines)?;
                text.retain(|line| !line.to_string().ends_with(syntax::GUARDS_NOTE));
                text.push(noted(
                    &"x/0 is some unknown value, as in SMT-LIB; it is called `quotient`",
                ));
            }
            None => drop(close::bind(bench, Quantifier::Exists, lines)?),
        }
        text.push(Line::prose(
            "for its check-sat they are now bound by exists; `:undo` leaves them free",
        ));
    }
    if !reading.assumptions.is_true() {
        let names = bench.problem()?.names.clone();
        text.extend(assume::add(bench, &reading.assumptions, &names)?.text);
    }
    if let Some(standing) = bench.options.assume.clone() {
        text.extend(assume::standing(bench, &standing)?.text);
    }
    Ok(text)
}
