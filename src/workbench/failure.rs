//! Why a command did nothing.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use crate::budget::Stop;
use crate::solver::Refusal;
use crate::syntax::ReadError;
use crate::text::{Line, Text, Tone};

/// Messages are [`Line::prose`].
#[derive(Clone, Debug, thiserror::Error)]
pub enum Failure {
    #[error("{0}")]
    Refused(String),
    #[error("there is no problem yet: type a formula, or try `:example`")]
    NoProblem,
    /// `text` is the whole of `file`, or else the entry as it was typed.
    #[error("{error}")]
    Unreadable { error: ReadError, text: String, file: Option<PathBuf> },
    /// In a script that `:load` was running.
    #[error("{}:{line}: {failure}", script.display())]
    InScript { script: PathBuf, line: usize, failure: Box<Failure> },
    /// `forced` is the same command, with leave to overwrite.
    #[error("{} exists; `{forced}` overwrites it", path.display())]
    Exists { path: PathBuf, forced: String },
    #[error("{}; nothing has changed{}", .0, advice(*.0))]
    Stopped(#[from] Stop),
    /// A range, with a line for each end of which something has been proved.
    #[error("{stop}{}; this much is proved:\n{}", advice(*stop), lines.join("\n"))]
    Bracketed { stop: Stop, lines: Vec<String> },
    #[error("the check found a fault in offroot, so do not rely on this result: {0}")]
    Fault(String),
    #[error(
        "offroot has a bug in this command; nothing has changed, and the details follow on exit"
    )]
    Crashed,
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Failure {
        match refusal {
            Refusal::Because(reason) => Failure::Refused(reason),
            Refusal::Unreadable { error, text } => Failure::Unreadable { error, text, file: None },
        }
    }
}

fn advice(stop: Stop) -> &'static str {
    match stop {
        Stop::Time => " (`:set timeout` allows more)",
        Stop::Memory => " (`:set memory` allows more)",
        _ => "",
    }
}

impl Failure {
    pub fn refused(message: impl Display) -> Failure {
        Failure::Refused(message.to_string())
    }

    pub fn file(verb: &str, path: &Path, cause: &impl Display) -> Failure {
        let cause = cause.to_string();
        let cause = cause.split(" (os error").next().unwrap_or_default();
        Failure::refused(format!("cannot {verb} {}: {cause}", path.display()))
    }

    /// For an entry at the prompt.
    pub fn text(&self) -> Text {
        self.located(None)
    }

    /// For an entry that starts on `line` of a script.
    pub fn text_at(&self, script: &str, line: usize) -> Text {
        self.located(Some((script, line)))
    }

    fn located(&self, place: Option<(&str, usize)>) -> Text {
        if let Failure::InScript { script, line, failure } = self {
            return failure.text_at(&script.display().to_string(), *line);
        }
        let prefix = place.map(|(script, line)| format!("{script}:{line}: ")).unwrap_or_default();
        let message = match (self, place) {
            (Failure::Unreadable { error, text, file: Some(file) }, _) => {
                prefix + &error.render(&file.display().to_string(), text)
            }
            (Failure::Unreadable { error, text, .. }, Some((script, line))) => {
                error.render_from_line(script, line, text)
            }
            (Failure::Unreadable { error, text, .. }, None) => {
                error.render("", text).split_once(' ').unwrap_or_default().1.to_owned()
            }
            _ => format!("{prefix}{self}"),
        };
        let label = match self {
            Failure::Stopped(Stop::Cancelled) => Line::default(),
            Failure::Stopped(_) | Failure::Bracketed { .. } => Line::of(Tone::Warning, "stopped: "),
            _ => Line::of(Tone::Bad, "error: "),
        };
        let row = |(i, row): (usize, &str)| match i {
            0 => label.clone().then(&Line::prose(row)),
            1 if matches!(self, Failure::Unreadable { .. }) => Line::plain(row),
            _ if row.trim_start().starts_with('^') => Line::of(Tone::Bad, row),
            _ => Line::prose(row),
        };
        message.lines().enumerate().map(row).collect()
    }
}
