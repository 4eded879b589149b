//! Keeps the panes about the selected disjunct up to date. They take arithmetic, so it is done on
//! another thread, and a key press never waits long for it.

use std::time::Duration;

use crate::budget::Monitor;
use crate::workbench::panes::{Inspection, Query};
use crate::workbench::{Task, Workbench};

/// Most inspections are ready within this, and so appear with the key press that asked for them.
const PATIENCE: Duration = Duration::from_millis(8);

#[derive(Default)]
pub struct Inspector {
    asked: Option<Query>,
    task: Option<Task<Inspection>>,
    pub shown: Inspection,
}

impl Inspector {
    /// The workbench has changed.
    pub fn forget(&mut self) {
        *self = Inspector::default();
    }

    pub fn is_waiting(&self) -> bool {
        self.task.is_some()
    }

    /// Says whether something new is shown.
    pub fn update(&mut self, bench: &Workbench, query: Query) -> bool {
        let is_new = self.asked.replace(query) != Some(query);
        if is_new {
            let (bench, monitor) = (bench.clone(), Monitor::default());
            self.task = Some(Task::start(monitor.clone(), move || bench.inspect(query, monitor)));
        }
        let patience = if is_new { PATIENCE } else { Duration::ZERO };
        let Some(result) = self.task.as_ref().and_then(|task| task.wait(patience)) else {
            return false;
        };
        self.shown = result.unwrap_or_else(|failure| Inspection::failed(&failure));
        self.task = None;
        true
    }
}
