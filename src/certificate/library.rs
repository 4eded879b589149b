//! The Coq library as the binary carries it, and how a user checks a proof with it.

use std::path::Path;

use crate::syntax::inert;

macro_rules! library {
    ($($file:literal),*) => { &[$(($file, include_str!(concat!("../../proof/", $file)))),*] };
}

/// The name and the contents of each file.
pub const LIBRARY: &[(&str, &str)] = library![
    "Makefile",
    "Signs.v",
    "Polynomials.v",
    "Formulas.v",
    "Places.v",
    "Fractions.v",
    "SquareRoots.v",
    "Infinity.v",
    "Infinitesimals.v",
    "Substitution.v",
    "Equality.v",
    "Tameness.v",
    "Elimination.v",
    "Shift.v",
    "Hints.v",
    "Fourier.v",
    "Topology.v",
    "Delineation.v",
    "Balls.v",
    "Isolation.v",
    "Clauses.v",
    "Cells.v",
    "Checker.v",
    "Reflection.v",
    "Decoding.v"
];

#[derive(Debug, thiserror::Error)]
#[error(
    "Coq only reads a file whose name has letters, digits and `_`, starts with a letter, and ends in `.v`"
)]
pub struct BadFileName;

pub fn require_module_name(file: &Path) -> Result<(), BadFileName> {
    let stem =
        file.file_name().and_then(|name| name.to_str()?.strip_suffix(".v")).ok_or(BadFileName)?;
    let is_name = stem.starts_with(char::is_alphabetic)
        && stem.chars().all(|c| c.is_alphanumeric() || c == '_');
    is_name.then_some(()).ok_or(BadFileName)
}

/// For a shell. Without a `library`, the command first writes one.
#[cfg(feature = "cli")]
pub fn check_command(library: Option<&Path>, file: &Path) -> String {
    let quoted = |path: &Path| {
        let text = inert(&path.to_string_lossy());
        shlex::try_quote(&text).map_or_else(|_| text.clone(), String::from)
    };
    let (first, folder) = match library {
        Some(folder) => (String::new(), quoted(folder)),
        None => ("offroot prove --library offroot-coq && ".into(), "offroot-coq".into()),
    };
    format!("{first}make -C {folder} && coqc -Q {folder} Offroot {}", quoted(file))
}
