//! What the screen and the REPL share: the workbench, the lines typed so far, and the user's folders.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::time::Duration;

use directories::ProjectDirs;
use rustyline::history::{FileHistory, History};

use super::terminal;
use crate::solver::Overrides;
use crate::text::{Look, Text};
use crate::workbench::{
    Autosave, Context, Done, Failure, Front, Reply, Task, Workbench, entries, read_file,
};

/// Longer pastes would swamp the file of typed lines.
const LONGEST_REMEMBERED: usize = 10_000;

pub struct Sitting {
    pub bench: Workbench,
    /// Entries that wait for their turn: the rest of a paste, or what was typed ahead.
    pub queue: VecDeque<String>,
    /// Trouble with the start-up script, for the first front end to show.
    pub warnings: Text,
    typed_lines: Option<PathBuf>,
    autosave: Option<Autosave>,
}

/// The user's start-up script, if there is one.
pub fn startup_script() -> Option<PathBuf> {
    let script = ProjectDirs::from("", "", "offroot")?.config_dir().join("startup.ofr");
    script.exists().then_some(script)
}

impl Sitting {
    pub fn start(opening: &[String], overrides: &Overrides) -> Result<Sitting, Failure> {
        let folders = ProjectDirs::from("", "", "offroot");
        let state = folders.as_ref().map(|f| f.state_dir().unwrap_or(f.data_local_dir()));
        let state = state.filter(|folder| std::fs::create_dir_all(folder).is_ok());
        let last = state.map(|folder| folder.join("last.json"));
        let mut sitting = Sitting {
            bench: Workbench::resuming(last.clone()),
            queue: opening.iter().cloned().collect(),
            warnings: Text::new(),
            typed_lines: state.map(|folder| folder.join("typed.txt")),
            autosave: last.and_then(|path| Autosave::start(path).ok()),
        };
        if let Some(script) = startup_script() {
            sitting.warnings = sitting.run_startup(&script).err().unwrap_or_default();
        }
        sitting.bench.apply(overrides)?;
        Ok(sitting)
    }

    /// What the lines before a bad one have set stays set.
    fn run_startup(&mut self, path: &Path) -> Result<(), Text> {
        let script = read_file(path).map_err(|failure| failure.text())?;
        for entry in entries(&script) {
            let done =
                self.bench.execute(&entry.text, &Context::new(Front::Script, terminal::look()));
            self.bench =
                done.map_err(|f| f.text_at(&path.display().to_string(), entry.line))?.bench;
        }
        Ok(())
    }

    /// Queues what the user entered. An empty line is an entry too: it steps.
    pub fn submit(&mut self, input: &str) {
        if input.trim().is_empty() {
            self.queue.push_back(String::new());
        }
        self.queue.extend(entries(input).into_iter().map(|entry| entry.text));
    }

    pub fn begin(&self, line: &str, front: Front, look: Look) -> Task<Done> {
        Task::execute(&self.bench, line, Context::new(front, look))
    }

    /// Takes over the new state. A failure keeps the old one, and drops the entries that followed.
    pub fn conclude(&mut self, result: Result<Done, Failure>) -> Result<Reply, Failure> {
        let Done { bench, reply } = result.inspect_err(|_| self.queue.clear())?;
        if let Some(autosave) = self.autosave.as_ref().filter(|_| bench.moved_from(&self.bench)) {
            autosave.keep(&bench);
        }
        self.bench = bench;
        Ok(reply)
    }

    /// The lines typed in this and earlier sessions. Losing them is no reason to stop.
    pub fn typed_lines(&self, config: &rustyline::Config) -> FileHistory {
        let mut lines = FileHistory::with_config(config);
        let _ = self.typed_lines.as_ref().map(|path| lines.load(path));
        lines
    }

    pub fn remember(&self, lines: &mut FileHistory, input: &str) {
        let worthwhile = !input.trim().is_empty() && input.len() <= LONGEST_REMEMBERED;
        if worthwhile && lines.add(input).is_ok() {
            let _ = self.typed_lines.as_ref().map(|path| lines.append(path));
        }
    }
}

impl Drop for Sitting {
    fn drop(&mut self) {
        if let Some(autosave) = self.autosave.take() {
            autosave.finish(Duration::from_secs(3));
        }
    }
}

pub fn editor_config() -> rustyline::Config {
    let builder = rustyline::Config::builder().completion_type(rustyline::CompletionType::List);
    builder.max_history_size(2000).map(|builder| builder.build()).unwrap_or_default()
}
