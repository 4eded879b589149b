//! The problems that the arguments name, each with its task.

use std::path::{Component, Path, PathBuf};

use super::Race;
use super::row::Task;
use super::statement::asks_to_decide;
use crate::budget::Budget;
use crate::logic::Names;
use crate::syntax::{self, Definitions, inert};
use crate::ui::cli::exit::Failure;
use crate::ui::cli::input::{Source, unreadable};

const EXTENSIONS: [&str; 3] = ["smt2", "smt", "txt"];
/// The work that reading a formula may take, to see whether it is a sentence.
const GLANCE: u64 = 20_000_000;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Problem {
    pub path: PathBuf,
    pub task: Task,
}

/// In an order that depends on the paths alone, so that shards agree on it.
pub fn find(race: &Race) -> Result<Vec<Problem>, Failure> {
    let groups = [
        (&race.inputs, None),
        (&race.decide, Some(Task::Decide)),
        (&race.eliminate, Some(Task::Eliminate)),
    ];
    let mut found = Vec::new();
    for (inputs, task) in groups {
        for input in inputs {
            found.extend(files(input)?.into_iter().map(|path| (path, task)));
        }
    }
    found.sort();
    found.dedup();
    let own = found
        .into_iter()
        .enumerate()
        .filter(|(i, _)| race.shard.is_none_or(|shard| shard.holds(*i)));
    let mut problems: Vec<_> = own
        .map(|(_, (path, task))| Problem { task: task.unwrap_or_else(|| usual_task(&path)), path })
        .collect();
    problems.sort();
    problems.dedup();
    Ok(problems)
}

fn files(input: &Path) -> Result<Vec<PathBuf>, Failure> {
    let failed = |error| unreadable(&input.display().to_string(), error);
    let kind = input.metadata().map_err(failed)?;
    let mut paths = Vec::new();
    if kind.is_dir() {
        walk(input, &mut paths).map_err(failed)?;
    } else if kind.is_file() {
        paths.push(input.into());
    }
    if paths.is_empty() {
        let why = format!("{} has no .smt2, .smt or .txt file", input.display());
        return Err(Failure::Input(inert(&why)));
    }
    // `./a` and `a` are one problem, also when a run resumes.
    let plain =
        |path: &PathBuf| path.components().filter(|part| *part != Component::CurDir).collect();
    Ok(paths.iter().map(plain).collect())
}

/// Passes over hidden names, and links to folders, which may form a loop.
fn walk(folder: &Path, paths: &mut Vec<PathBuf>) -> std::io::Result<()> {
    for entry in std::fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        let is_listed = |extension: &std::ffi::OsStr| {
            EXTENSIONS.iter().any(|e| extension.eq_ignore_ascii_case(e))
        };
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        } else if entry.file_type()?.is_dir() {
            walk(&path, paths)?;
        } else if path.extension().is_some_and(is_listed) && path.is_file() {
            paths.push(path);
        }
    }
    Ok(())
}

/// A file that cannot be read fails in its own rows, under either task.
fn usual_task(path: &Path) -> Task {
    let Ok(Source { text, .. }) = Source::of_file(path) else { return Task::Eliminate };
    let is_sentence = || {
        let reading = syntax::read(&text, &mut Names::default(), &Definitions::default());
        reading.is_ok_and(|reading| reading.formula.free_vars().is_empty())
    };
    let glance = Budget { work: Some(GLANCE), ..Budget::default() };
    let decides =
        asks_to_decide(&text) || !syntax::is_script(&text) && glance.run(is_sentence) == Ok(true);
    if decides { Task::Decide } else { Task::Eliminate }
}
