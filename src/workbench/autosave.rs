//! Keeps the latest history on disk from a thread of its own, so that the prompt never waits.

use std::io;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use super::{Workbench, files, saved};
use crate::budget::{Budget, STACK_BYTES};

pub struct Autosave {
    states: Sender<Workbench>,
    /// Closes when the thread ends.
    ended: Receiver<()>,
}

impl Autosave {
    pub fn start(path: PathBuf) -> io::Result<Autosave> {
        let (states, inbox) = channel::<Workbench>();
        let (alive, ended) = channel();
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            let _alive = alive;
            while let Ok(first) = inbox.recv() {
                let latest = inbox.try_iter().last().unwrap_or(first);
                // A full disk must not interrupt the work; `:save` would report it.
                let write = |text: String| files::write_file(&path, &text, files::Replace::Always);
                let _ = Budget::default().run(|| saved::write(&latest).map(write));
            }
        })?;
        Ok(Autosave { states, ended })
    }

    /// A problem without a step does not yet replace the history before it.
    pub fn keep(&self, bench: &Workbench) {
        if bench.problem.as_ref().is_some_and(|problem| problem.history.len() > 1) {
            let _ = self.states.send(bench.clone());
        }
    }

    /// Waits a little for the last write. If it is cut off, the one before it stays whole.
    pub fn finish(self, patience: Duration) {
        drop(self.states);
        let _ = self.ended.recv_timeout(patience);
    }
}
