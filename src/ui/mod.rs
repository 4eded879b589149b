//! The front ends. They read keys and files, and draw what the workbench returns.

pub(crate) mod cli;
mod editor;
pub(crate) mod exit;
mod paint;
mod repl;
mod screen;
mod script;
mod signals;
mod sitting;
mod terminal;

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use crate::budget::with_deep_stack;
use crate::solver::Overrides;
use crate::workbench::Front;
use sitting::Sitting;

/// The full-screen workbench, which first runs the `opening` commands. Off a terminal, it runs standard input as a script.
pub(crate) fn screen(opening: &[String], overrides: &Overrides) -> ExitCode {
    interact(Front::Screen, opening, overrides)
}

/// The scrolling REPL. Off a terminal, it runs standard input as a script.
pub(crate) fn repl(opening: &[String], overrides: &Overrides) -> ExitCode {
    interact(Front::Repl, opening, overrides)
}

/// Runs a script to its end or its first error; `-` is standard input.
pub(crate) fn run_script(path: &Path, overrides: &Overrides) -> ExitCode {
    finish(|| script::run(&[], path, overrides))
}

fn interact(first: Front, opening: &[String], overrides: &Overrides) -> ExitCode {
    if !(io::stdin().is_terminal() && io::stdout().is_terminal()) {
        return finish(|| script::run(opening, Path::new("-"), overrides));
    }
    finish(|| {
        let mut session = match Sitting::start(opening, overrides) {
            Ok(session) => session,
            Err(failure) => return script::bad_arguments(&failure),
        };
        terminal::guard()?;
        let mut next = Some(first);
        while let Some(front) = next {
            next = match front {
                Front::Screen if terminal::has_cursor() => screen::run(&mut session)?,
                _ => repl::run(&mut session)?,
            };
        }
        Ok(ExitCode::SUCCESS)
    })
}

fn finish(front_end: impl FnOnce() -> io::Result<ExitCode> + Send) -> ExitCode {
    match with_deep_stack(front_end).flatten() {
        Ok(code) => code,
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
