//! `offroot run`: formulas and commands from a file, up to the first error.

use std::io::{self, stderr, stdout};
use std::path::Path;
use std::process::ExitCode;

use super::exit::Exit;
use super::{paint, terminal};
use crate::solver::Overrides;
use crate::text::{Line, Tone};
use crate::workbench::{
    Context, Entry, Failure, Front, Wish, Workbench, entries, highlight, read_file, read_text,
};

/// The `opening` commands run before the script.
pub fn run(opening: &[String], path: &Path, overrides: &Overrides) -> io::Result<ExitCode> {
    let mut bench = Workbench::default();
    if let Err(failure) = bench.apply(overrides) {
        return bad_arguments(&failure);
    }
    let from_stdin = path == Path::new("-");
    let source = if from_stdin { "<stdin>".into() } else { path.display().to_string() };
    let script =
        match if from_stdin { read_text(Path::new(&source), io::stdin()) } else { read_file(path) }
        {
            Ok(script) => script,
            Err(failure) => return fail(&failure, &failure.text()),
        };
    let opening = opening.iter().map(|text| Entry { line: 0, text: text.clone() });
    for entry in opening.chain(entries(&script)) {
        let context = Context::new(Front::Script, terminal::look());
        if bench.options.echo {
            echo(&entry.text)?;
        }
        let done = match bench.execute(&entry.text, &context) {
            Ok(done) => done,
            Err(failure) if entry.line == 0 => return fail(&failure, &failure.text()),
            Err(failure) => return fail(&failure, &failure.text_at(&source, entry.line)),
        };
        paint::print(stdout(), &done.reply.text)?;
        if done.reply.wish == Some(Wish::Quit) {
            break;
        }
        bench = done.bench;
    }
    Ok(ExitCode::SUCCESS)
}

fn echo(entry: &str) -> io::Result<()> {
    let prompts = std::iter::once("qe> ").chain(std::iter::repeat("    "));
    let row = |(prompt, line)| Line::of(Tone::Faint, prompt).then(&highlight(line));
    paint::print(stdout(), &prompts.zip(entry.lines()).map(row).collect::<Vec<_>>())
}

fn fail(failure: &Failure, text: &[Line]) -> io::Result<ExitCode> {
    paint::print(stderr(), text)?;
    Ok(Exit::from(failure).into())
}

pub fn bad_arguments(failure: &Failure) -> io::Result<ExitCode> {
    paint::print(stderr(), &failure.text())?;
    Ok(Exit::BadArguments.into())
}
