//! Saved histories: the whole tree with its formulas, so that it opens without recomputing.

mod cad;
mod encoding;
mod format;
mod pool;
mod read;
mod write;

pub use encoding::garbled;

use super::definitions::Definitions;
use super::problem::Problem;
use super::{Failure, Workbench};
use crate::solver::Options;

/// Why a file cannot be opened.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Damage {
    #[error("it is not a saved history; `:load` reads formulas")]
    Foreign,
    #[error("it has format version {0}, and this offroot reads up to {max}; update offroot", max = format::VERSION)]
    Newer(u64),
    #[error("it is cut short")]
    Truncated,
    #[error("it is damaged: {0}")]
    Syntax(String),
    #[error("it is damaged: it refers to a {0} that it does not hold")]
    Missing(&'static str),
    #[error("it is damaged: it holds a malformed {0}")]
    Malformed(&'static str),
    #[error("it holds a formula past the limit of {atoms} atoms or {depth} levels")]
    TooLarge { atoms: usize, depth: usize },
}

pub fn write(bench: &Workbench) -> Result<String, Failure> {
    let file = write::file(bench.problem()?, &bench.options, &bench.definitions);
    serde_json::to_string(&file)
        .map(|json| encoding::in_ascii(&json) + "\n")
        .map_err(Failure::refused)
}

/// Whether `text` starts as a saved history does.
pub fn is_history(text: &str) -> bool {
    text.trim_start().starts_with('{') && text.contains(format::NAME)
}

pub struct Opened {
    pub problem: Problem,
    /// The given ones, with the file's settings and named orders.
    pub options: Options,
    pub definitions: Definitions,
}

pub fn read(text: &str, options: &Options) -> Result<Opened, Damage> {
    let damage = |error: serde_json::Error| match error.is_eof() {
        true if text.trim_start().starts_with('{') => Damage::Truncated,
        _ if is_history(text) => Damage::Syntax(error.to_string().chars().take(200).collect()),
        _ => Damage::Foreign,
    };
    let header: format::Header = serde_json::from_str(text).map_err(damage)?;
    match header.version {
        _ if header.format != format::NAME => Err(Damage::Foreign),
        0 => Err(Damage::Malformed("version")),
        1..=format::VERSION => read::problem(&serde_json::from_str(text).map_err(damage)?, options),
        newer => Err(Damage::Newer(newer)),
    }
}
