//! The command line. Results go to standard output; notes and progress go to standard error.

mod args;
mod exit;
mod feed;
mod fill;
mod input;
mod prove;
mod qe;
mod race;
mod range;
mod reasoning;
mod settings;
mod solve;
mod vigil;
mod z3;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::budget::with_deep_stack;
use crate::workbench::Workbench;
use args::{Arguments, Call};
use exit::{Exit, Failure};

pub(crate) fn main() -> ExitCode {
    let words: Vec<_> = std::env::args_os().skip(1).collect();
    if z3::is_call(&words, <Call as clap::Subcommand>::has_subcommand) {
        return conclude(z3::run(&words));
    }
    let arguments = Arguments::parse();
    let overrides = arguments.flags.overrides();
    let options = || settings::options(&overrides);
    match (&arguments.call, &arguments.file) {
        (Some(_), Some(file)) => {
            let message = format!("`{}` must come after the command", file.display());
            finish(|| Err(Failure::Arguments(message)))
        }
        (Some(call), _) if !arguments.then.is_empty() && !matches!(call, Call::Repl { .. }) => {
            finish(|| Err(Failure::Arguments("`--then` is for the workbench".into())))
        }
        (None, file) => super::screen(&opening(file, &arguments.then), &overrides),
        (Some(Call::Repl { file, then }), _) => {
            super::repl(&opening(file, &[&arguments.then[..], then].concat()), &overrides)
        }
        (Some(Call::Run { script }), _) => super::run_script(script, &overrides),
        (Some(Call::Qe(call)), _) => conclude(options().and_then(|o| qe::run(call.clone(), o))),
        (Some(Call::Prove(call)), _) => {
            conclude(options().and_then(|o| prove::run(call.clone(), o)))
        }
        (Some(Call::Range(call)), _) => {
            conclude(options().and_then(|o| range::run(call.clone(), o)))
        }
        (Some(Call::Solve { file }), _) => conclude(options().and_then(|o| solve::run(file, o))),
        (Some(Call::Race(call)), _) => finish(|| race::run(call, &overrides)),
        (Some(Call::Tune(call)), _) => finish(|| race::tune(call, &overrides)),
        (Some(Call::RaceWorker { errand, problem }), _) => finish(|| {
            io::stdout().write_all(&crate::race::worker::serve(errand, problem)?)?;
            Ok(Exit::Answered)
        }),
        (Some(Call::Completions { shell }), _) => finish(|| {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "offroot", &mut script);
            io::stdout().write_all(&script)?;
            Ok(Exit::Answered)
        }),
        (Some(Call::Man), _) => finish(manual),
    }
}

fn opening(file: &Option<PathBuf>, then: &[String]) -> Vec<String> {
    file.as_deref().map(Workbench::load_command).into_iter().chain(then.iter().cloned()).collect()
}

/// One page, with a section for the arguments of each command.
fn manual() -> Result<Exit, Failure> {
    let (command, out) = (Arguments::command(), &mut io::stdout());
    let page = clap_mangen::Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_options_section(out)?;
    for call in command.get_subcommands().filter(|call| !call.is_hide_set()) {
        let about = call.get_about().map(ToString::to_string).unwrap_or_default();
        writeln!(out, ".SH \"OFFROOT {}\"\n{about}", call.get_name().to_uppercase())?;
        let mut options = Vec::new();
        clap_mangen::Man::new(call.clone()).render_options_section(&mut options)?;
        write!(out, "{}", String::from_utf8_lossy(&options).replace(".SH OPTIONS\n", ""))?;
    }
    page.render_extra_section(out)?;
    Ok(Exit::Answered)
}

fn finish(call: impl FnOnce() -> Result<Exit, Failure> + Send) -> ExitCode {
    conclude(with_deep_stack(call).unwrap_or_else(|error| Err(error.into())))
}

fn conclude(result: Result<Exit, Failure>) -> ExitCode {
    result.unwrap_or_else(Failure::report).into()
}

/// One line on standard error, which may be closed.
fn say(label: &str, message: impl std::fmt::Display) {
    let _ = io::stderr().write_all(format!("{label}: {message}\n").as_bytes());
}
