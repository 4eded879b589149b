//! Where the text of a call comes from.

use std::ffi::OsStr;
use std::fmt::Display;
use std::io::{self, Read};
use std::path::Path;

use super::exit::Failure;
use crate::syntax::{MAX_BYTES, ReadError, decode, inert};

pub const STDIN: &str = "<stdin>";

#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// Its bytes, if decoding has changed them.
    original: Option<Vec<u8>>,
}

impl Source {
    /// A file, `-`, or else the formula itself.
    pub fn of_argument(argument: &OsStr) -> Result<Source, Failure> {
        let path = Path::new(argument);
        match argument.to_str() {
            Some(flag) if is_flag(flag) => {
                Err(Failure::Arguments(format!("there is no flag {flag}")))
            }
            Some(text) if text != "-" && !path.exists() && !is_file_name(text) => {
                Source::decoded("<formula>".to_owned(), text.into())
            }
            _ => Source::of_file(path),
        }
    }

    pub fn of_file(path: &Path) -> Result<Source, Failure> {
        let (name, stream) = open(path)?;
        let mut bytes = Vec::new();
        let read = stream.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes);
        read.map_err(|error| unreadable(&name, error))?;
        Source::decoded(name, bytes)
    }

    fn decoded(name: String, bytes: Vec<u8>) -> Result<Source, Failure> {
        let text = decode(&bytes).map_err(|error| unreadable(&name, error))?;
        let original = (bytes != text.as_bytes()).then_some(bytes);
        Ok(Source { name, text, original })
    }

    /// With the line ends and the marks that it came with. `None` unless it is in UTF-8.
    pub fn verbatim(&self) -> Option<&str> {
        let Some(bytes) = &self.original else { return Some(&self.text) };
        str::from_utf8(bytes).ok().filter(|text| !text.contains('\0'))
    }

    pub fn refuse(&self, error: &ReadError) -> Failure {
        Failure::Input(error.render(&self.name, &self.text))
    }
}

/// The stream, and its name in messages.
pub fn open(path: &Path) -> Result<(String, Box<dyn Read + Send>), Failure> {
    if path == Path::new("-") {
        return Ok((STDIN.to_owned(), Box::new(io::stdin())));
    }
    let name = path.display().to_string();
    let file = std::fs::File::open(path).map_err(|error| unreadable(&name, error))?;
    Ok((name, Box::new(file)))
}

pub fn unreadable(name: &str, why: impl Display) -> Failure {
    Failure::Input(format!("cannot read {}: {why}", inert(name)))
}

/// A formula may start with a minus sign, so a mistyped flag arrives here.
fn is_flag(text: &str) -> bool {
    text.len() > 1
        && text.starts_with('-')
        && text.chars().all(|c| c == '-' || c.is_ascii_alphabetic())
}

/// A misspelt file name must not be read as a formula, least of all as a Boolean variable.
fn is_file_name(text: &str) -> bool {
    let is_plain = |c: char| c.is_alphanumeric() || "._-/\\".contains(c);
    let is_truth = ["true", "false"].iter().any(|word| word.eq_ignore_ascii_case(text));
    let extension = Path::new(text).extension().and_then(OsStr::to_str);
    (!text.is_empty() && text.chars().all(is_plain) && !is_truth)
        || matches!(extension, Some("smt2" | "smt" | "txt" | "ofr"))
}
