//! How a call ends.

use std::io;
use std::path::Path;

use super::say;
use crate::budget::Stop;
use crate::syntax::inert;
pub(super) use crate::ui::exit::Exit;
use crate::workbench::WriteError;

/// What ends a call before its result.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// Rendered with its place.
    #[error("{0}")]
    Input(String),
    #[error("{}", inert(.0))]
    Arguments(String),
    /// Rendered with its place.
    #[error("{0}")]
    Setting(String),
    #[error("{0} while reading the input")]
    Reading(#[from] Stop),
    #[error("--check found a fault in offroot's own result; please report it\n{0}")]
    Fault(String),
    #[error("{0}")]
    Output(#[from] io::Error),
}

impl Failure {
    pub fn unwritten(path: &Path) -> impl Fn(WriteError) -> Failure {
        move |error| {
            Failure::Input(inert(
                &crate::workbench::Failure::file("write", path, &error).to_string(),
            ))
        }
    }

    pub fn report(self) -> Exit {
        let exit = match &self {
            Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Exit::Answered;
            }
            Failure::Input(_) | Failure::Output(_) => Exit::BadInput,
            Failure::Arguments(_) | Failure::Setting(_) => Exit::BadArguments,
            Failure::Reading(stop) => {
                say("stopped", format!("{self}; {}", crate::solver::remedy(*stop)));
                return Exit::StoppedShort;
            }
            Failure::Fault(_) => Exit::Fault,
        };
        say("error", &self);
        exit
    }
}
