//! The workbench without a terminal: a problem with its history, the settings, and the commands
//! that act on them. A command works on a copy, so one that fails or is cancelled changes nothing.

mod account;
mod autosave;
mod commands;
mod completion;
mod definitions;
mod entries;
mod failure;
mod files;
#[cfg(fuzzing)]
pub(crate) mod fuzzing;
mod gallery;
mod grammar;
mod highlight;
mod history;
mod legend;
mod listing;
mod narration;
pub(crate) mod panes;
mod pen;
mod picture;
mod problem;
mod race;
mod references;
mod report;
mod saved;
mod shape;
mod task;
#[cfg(test)]
mod tests;
mod working;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use autosave::Autosave;
pub(crate) use commands::orders_named_in;
pub(crate) use completion::{Candidate, Completion, Hint, complete, hint};
pub(crate) use entries::{Entry, entries};
pub(crate) use failure::Failure;
pub(crate) use files::{Replace, WriteError, read_file, read_text, write_file};
pub(crate) use highlight::highlight;
pub(crate) use listing::Listing;
pub(crate) use picture::Picture;
pub(crate) use task::{Live, Task};

use crate::budget::{Budget, Monitor};
use crate::solver::{Options, Overrides, Setting};
use crate::syntax::Reader;
use crate::text::{Line, Look, Text};
use definitions::Definitions;
use listing::Filter;
use panes::Board;
use problem::Problem;

/// Cheap to clone: all that is large is shared.
#[derive(Clone, Default)]
pub(crate) struct Workbench {
    pub options: Options,
    problem: Option<Problem>,
    /// The problem before this one, which an undo at the root brings back.
    previous: Option<Problem>,
    /// The problem that such an undo left, which a redo at the end brings back.
    next: Option<Problem>,
    definitions: Definitions,
    /// The settings that the problem has brought along: each one's name, its value and the user's own.
    borrowed: Vec<(&'static str, String, String)>,
    /// The current node as the panes show it.
    board: Option<Arc<Board>>,
    listing: Option<Arc<Listing>>,
    /// Where interactive sessions keep their last history, if there was one at the start.
    last_history: Option<PathBuf>,
}

/// Who draws the reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Front {
    Screen,
    Repl,
    Script,
}

/// The surroundings of one command.
#[derive(Clone, Debug)]
pub(crate) struct Context {
    pub front: Front,
    pub look: Look,
    pub monitor: Monitor,
    pub live: Live,
    /// How many scripts are loading each other.
    pub scripts: usize,
}

impl Context {
    pub fn new(front: Front, look: Look) -> Context {
        Context { front, look, monitor: Monitor::default(), live: Live::default(), scripts: 0 }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Reply {
    pub text: Text,
    pub wish: Option<Wish>,
}

/// What a command asks of the front end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Wish {
    Quit,
    Switch,
    Edit(String),
    Copy(String),
}

impl Reply {
    /// One line of [`Line::prose`].
    fn say(prose: impl AsRef<str>) -> Reply {
        vec![Line::prose(prose)].into()
    }
}

impl From<Text> for Reply {
    fn from(text: Text) -> Reply {
        Reply { text, wish: None }
    }
}

/// A command's reply, and the workbench after it.
pub(crate) struct Done {
    pub bench: Workbench,
    pub reply: Reply,
}

impl Workbench {
    /// `:open` alone will read `last_history`.
    pub fn resuming(last_history: Option<PathBuf>) -> Workbench {
        Workbench {
            last_history: last_history.filter(|path| path.is_file()),
            ..Workbench::default()
        }
    }

    pub fn apply(&mut self, overrides: &Overrides) -> Result<(), Failure> {
        Ok(overrides.iter().try_for_each(|(name, value)| self.options.set(name, value))?)
    }

    pub fn load_command(file: &Path) -> String {
        format!(":load \"{}\"", file.display())
    }

    /// Runs a command, a definition or a formula; an empty line is a step.
    pub fn execute(&self, line: &str, context: &Context) -> Result<Done, Failure> {
        let budget = Budget { monitor: context.monitor.clone(), ..self.options.budget() };
        let mut bench = self.clone();
        let mut reply = budget.run(|| commands::dispatch(&mut bench, line, context))??;
        let moved = bench.moved_from(self);
        if moved && bench.options.check {
            reply.text.extend(budget.run(|| commands::check_new_nodes(&bench, self))??);
        }
        // A result in hand is not lost to a limit while it is made ready for the panes.
        Budget { deadline: None, memory: None, ..budget }.run(|| {
            bench.update_board();
            let is_new =
                bench.board().map(std::ptr::from_ref) != self.board().map(std::ptr::from_ref);
            if let Some(board) =
                bench.board.clone().filter(|_| is_new && context.front == Front::Screen)
            {
                Board::index_soon(&board);
            }
            if moved && context.front != Front::Screen && bench.options.panes {
                reply.text.extend(panes::compact(&bench, context.look));
            }
            if is_new && (context.front != Front::Script || bench.options.panes) {
                reply.text.extend(bench.board().and_then(|board| board.warning(context.look)));
            }
        })?;
        Ok(Done { bench, reply })
    }

    fn update_board(&mut self) {
        if let Some(problem) = &self.problem
            && !self.board().is_some_and(|board| board.is_up_to_date(problem, &self.options))
        {
            let board = Board::new(problem, &self.options);
            self.listing = Some(Listing::new(&board, self.filter().lasting()).into());
            self.board = Some(board.into());
        }
    }

    /// Whether this is at another node than `earlier`, or in another problem.
    pub fn moved_from(&self, earlier: &Workbench) -> bool {
        let place =
            |bench: &Workbench| bench.problem.as_ref().map(|p| std::ptr::from_ref(p.node()));
        place(self) != place(earlier)
    }

    pub fn board(&self) -> Option<&Board> {
        self.board.as_deref()
    }

    pub fn listing(&self) -> Option<&Listing> {
        self.listing.as_deref()
    }

    fn filter(&self) -> Filter {
        self.listing().map(|listing| listing.filter.clone()).unwrap_or_default()
    }

    /// For the problem that starts next. The one after that has the user's settings again.
    fn borrow_settings(&mut self, settings: &[(String, String)]) -> Result<(), Failure> {
        for (name, value, own) in std::mem::take(&mut self.borrowed) {
            if Setting::find(name)?.value(&self.options) == value {
                self.options.set(name, &own)?;
            }
        }
        for (name, value) in settings {
            let setting = Setting::find(name)?;
            let own = setting.value(&self.options);
            setting.set(&mut self.options, value)?;
            self.borrowed.push((setting.name, setting.value(&self.options), own));
        }
        Ok(())
    }

    pub fn picture(&self) -> Option<&Picture> {
        self.problem.as_ref()?.picture.as_ref()
    }

    fn reader(&self) -> Reader {
        self.definitions.reader(self.options.from)
    }

    fn problem(&self) -> Result<&Problem, Failure> {
        self.problem.as_ref().ok_or(Failure::NoProblem)
    }

    fn problem_mut(&mut self) -> Result<&mut Problem, Failure> {
        self.problem.as_mut().ok_or(Failure::NoProblem)
    }

    /// The board as it was before the running command.
    fn shown(&self) -> Result<&Board, Failure> {
        self.board().ok_or(Failure::NoProblem)
    }

    fn begin(&mut self, problem: Problem) {
        (self.previous, self.next) = (self.problem.replace(problem), None);
    }

    fn free_variables(&self) -> Vec<Candidate> {
        let names = self.board().into_iter().flat_map(|board| &board.free_names);
        names.map(|name| Candidate::new(name, "free")).collect()
    }

    fn bound_variables(&self) -> Vec<Candidate> {
        let names = self.board().into_iter().flat_map(|board| &board.bound_names);
        names.map(|name| Candidate::new(name, "bound")).collect()
    }
}
