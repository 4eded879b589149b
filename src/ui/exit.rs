//! The exit codes.

use std::process::ExitCode;

use crate::workbench::Failure;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    Answered = 0,
    BadInput = 1,
    BadArguments = 2,
    StoppedShort = 3,
    Fault = 4,
}

impl Exit {
    /// For the help.
    pub fn table() -> String {
        let rows = [
            (Exit::Answered, "answered"),
            (Exit::BadInput, "bad input"),
            (Exit::BadArguments, "bad arguments"),
            (Exit::StoppedShort, "stopped short of an answer"),
            (Exit::Fault, "--check found a fault, or race a contradiction"),
        ];
        rows.map(|(exit, meaning)| format!("\n  {}  {meaning}", exit as u8)).concat()
    }
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> ExitCode {
        ExitCode::from(exit as u8)
    }
}

impl From<&Failure> for Exit {
    fn from(failure: &Failure) -> Exit {
        match failure {
            Failure::Stopped(_) | Failure::Bracketed { .. } => Exit::StoppedShort,
            Failure::Fault(_) | Failure::Crashed => Exit::Fault,
            _ => Exit::BadInput,
        }
    }
}
