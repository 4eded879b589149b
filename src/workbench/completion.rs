//! What could come next at the prompt: candidates for Tab, and the faint hint after the caret.

use std::path::{Path, is_separator};

use super::grammar::invocation;
use super::{Workbench, commands, files};

const KEYWORDS: [&str; 7] = ["exists", "forall", "and", "or", "not", "true", "false"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate {
    pub text: String,
    pub help: String,
}

impl Candidate {
    pub fn new(text: impl Into<String>, help: impl AsRef<str>) -> Candidate {
        Candidate { text: text.into(), help: help.as_ref().replace('`', "") }
    }
}

/// What a command takes at some place among its arguments.
pub enum Expects {
    Nothing,
    OneOf(Vec<Candidate>),
    Formula,
    /// A file name, which starts after this many words.
    File(usize),
}

/// Each candidate replaces the line from byte `start` to the caret.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Completion {
    pub start: usize,
    pub candidates: Vec<Candidate>,
}

impl Completion {
    pub fn common_prefix(&self) -> &str {
        let texts = self.candidates.iter().map(|candidate| candidate.text.as_str());
        let shared = |a: &str, b: &str| -> usize {
            a.chars().zip(b.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
        };
        texts.reduce(|a, b| &a[..shared(a, b)]).unwrap_or_default()
    }
}

/// `line` is the text before the caret.
pub fn complete(bench: &Workbench, line: &str) -> Completion {
    let Some(call) = invocation(line) else {
        return if line.is_empty() { command_names("", 0) } else { formula_words(bench, line) };
    };
    if call.arguments.is_empty() {
        return command_names(line, line.len() - line.trim_start().len());
    }
    let Ok(command) = commands::find(call.name) else { return Completion::default() };
    let last = line.rsplit([' ', ',']).next().unwrap_or_default();
    let before = &call.arguments[..call.arguments.len().saturating_sub(last.len())];
    match (command.expects)(bench, &super::grammar::words(before)) {
        Expects::Nothing => Completion::default(),
        Expects::OneOf(all) => narrowed(line, line.len() - last.len(), all),
        Expects::Formula => formula_words(bench, line),
        Expects::File(skipped) => {
            let skip = |text| str::trim_start(text).trim_start_matches(|c| c != ' ');
            file_names(line, (0..skipped).fold(call.arguments, |text, _| skip(text)).trim_start())
        }
    }
}

fn narrowed(line: &str, start: usize, mut candidates: Vec<Candidate>) -> Completion {
    let typed = line[start..].to_lowercase();
    candidates.retain(|candidate| candidate.text.to_lowercase().starts_with(&typed));
    Completion { start, candidates }
}

fn command_names(line: &str, start: usize) -> Completion {
    let all = commands::all().map(|c| Candidate::new(format!(":{} ", c.name), c.summary));
    narrowed(line, start, all.collect())
}

fn formula_words(bench: &Workbench, line: &str) -> Completion {
    let start = line.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len();
    let keywords = KEYWORDS.map(|word| Candidate::new(format!("{word} "), ""));
    let reader = bench.reader();
    let defined = reader.defined().map(|name| Candidate::new(name, "a definition"));
    let all = keywords.into_iter().chain(defined).chain(bench.free_variables());
    narrowed(line, start, all.collect())
}

fn file_names(line: &str, typed: &str) -> Completion {
    let (folder, stem) = typed.split_at(typed.rfind(is_separator).map_or(0, |slash| slash + 1));
    let place = if folder.is_empty() { Path::new(".").into() } else { files::path(folder) };
    let entries = std::fs::read_dir(place).into_iter().flatten().flatten();
    let mut names: Vec<String> = entries
        .filter_map(|entry| Some((entry.file_name().into_string().ok()?, entry)))
        .filter(|(name, _)| name.starts_with(stem) && !name.contains(char::is_control))
        .filter(|(name, _)| !name.starts_with('.') || !stem.is_empty())
        .map(|(name, entry)| if entry.path().is_dir() { name + "/" } else { name })
        .collect();
    names.sort_unstable();
    let candidates = names.into_iter().map(|name| Candidate::new(name, "")).collect();
    Completion { start: line.len() - stem.len(), candidates }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    pub shown: String,
    /// The start of it that the right arrow types.
    pub accepted: String,
}

/// Called at each key press, so it stays away from the disk and from formulas.
pub fn hint(bench: &Workbench, line: &str) -> Option<Hint> {
    let call = invocation(line)?;
    let command = commands::find(call.name).ok()?;
    if call.arguments.trim().is_empty() {
        let rest = command
            .name
            .get(call.name.len()..)
            .filter(|_| call.arguments.is_empty() && !call.forced);
        let accepted = rest.unwrap_or_default().to_owned();
        let gap = if call.arguments.is_empty() { " " } else { "" };
        return Some(Hint { shown: format!("{accepted}{gap}{}", command.arguments), accepted });
    }
    let Expects::OneOf(_) = (command.expects)(bench, &[]) else { return None };
    let words = super::grammar::words(call.arguments);
    if line.ends_with(' ')
        || matches!(
            (command.expects)(bench, &words[..words.len().checked_sub(1)?]),
            Expects::File(_)
        )
    {
        return None;
    }
    let completion = complete(bench, line);
    let [only] = &completion.candidates[..] else { return None };
    let accepted = only.text.get(line.len() - completion.start..)?.to_owned();
    Some(Hint { shown: accepted.clone(), accepted })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(bench: &Workbench, line: &str) -> Vec<String> {
        complete(bench, line).candidates.into_iter().map(|candidate| candidate.text).collect()
    }

    #[test]
    fn arguments_come_from_the_tables_and_the_problem() {
        let bench = Workbench::after(["exists speed time. speed * time > size"]);
        assert_eq!(texts(&bench, ":STRAT luck"), ["luckiest", "lucky"]);
        assert_eq!(texts(&bench, ":step s"), ["speed"]);
        assert_eq!(texts(&bench, ":assume 2*s"), ["size"]);
        assert_eq!(texts(&bench, ":set generic o"), ["on", "off"]);
    }

    #[test]
    fn file_names_may_hold_spaces() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("my plots")).unwrap();
        let line = format!(":export plot {}/my p", folder.path().display());
        assert_eq!(texts(&Workbench::default(), &line), ["my plots/"]);
    }

    #[test]
    fn a_hint_ends_the_word_and_shows_the_arguments() {
        let shown = |line| hint(&Workbench::default(), line).map(|hint| hint.shown);
        assert_eq!(shown(":go").as_deref(), Some("to N"));
        assert_eq!(shown(":example ell").as_deref(), Some("ipse"));
        assert_eq!(shown(":s"), None);
    }
}
