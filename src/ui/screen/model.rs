//! The state of the screen, and what its keys and clicks can do to it.

use std::path::PathBuf;
use std::time::Duration;

use ratatui::layout::Rect;
use rustyline::history::SearchDirection;

use super::cursor::{Cursor, Move};
use super::inspector::Inspector;
use super::layout::{Areas, Needs, Pane, formula_room, inside};
use super::prompt::Prompt;
use crate::text::{Line, Look, Text, Tone};
use crate::ui::paint::Palette;
use crate::ui::sitting::{Sitting, editor_config};
use crate::workbench::panes::{Board, CellList, Query, Sheet};
use crate::workbench::{Done, Failure, Front, Listing, Picture, Task, Wish, Workbench, highlight};

/// A longer reply gets a pane.
const MESSAGE_LINES: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Leave {
    Quit,
    ForRepl,
    Suspend,
    Repaint,
    /// For the user's editor.
    Edit(String),
    Copy(String),
}

pub struct Screen<'a> {
    pub sitting: &'a mut Sitting,
    pub palette: Palette,
    pub window: Rect,
    pub areas: Areas,
    pub prompt: Prompt,
    /// `None` is the prompt.
    pub focus: Option<Pane>,
    pub zoomed: bool,
    pub disjuncts: Cursor,
    pub cells: Cursor,
    pub variables: Cursor,
    /// `None` until the pane is in view, since finding the current step takes as long as the history is.
    pub history: Option<Cursor>,
    /// The first line in view, of the panes that are plain text.
    pub scroll: Scroll,
    pub inspector: Inspector,
    pub formula: Text,
    pub output: Option<Sheet>,
    pub message: Text,
    /// A file that exists, and the command that overwrites it.
    pub question: Option<(PathBuf, String)>,
    /// The running command.
    pub job: Option<(String, Task<Done>)>,
    /// How long the last command took.
    pub elapsed: Option<Duration>,
    pub leave: Option<Leave>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Scroll {
    pub why: usize,
    pub picture: usize,
    pub output: usize,
}

impl<'a> Screen<'a> {
    pub fn new(sitting: &'a mut Sitting, palette: Palette) -> Self {
        let mut screen = Screen {
            prompt: Prompt::new(sitting.typed_lines(&editor_config())),
            message: std::mem::take(&mut sitting.warnings),
            sitting,
            palette,
            window: Rect::ZERO,
            areas: Areas::default(),
            focus: None,
            zoomed: false,
            disjuncts: Cursor::default(),
            cells: Cursor::default(),
            variables: Cursor::default(),
            history: None,
            scroll: Scroll::default(),
            inspector: Inspector::default(),
            formula: Text::new(),
            output: None,
            question: None,
            job: None,
            elapsed: None,
            leave: None,
        };
        screen.select_afresh();
        screen
    }

    pub fn bench(&self) -> &Workbench {
        &self.sitting.bench
    }

    pub fn board(&self) -> Option<&Board> {
        self.bench().board()
    }

    pub fn cell_list(&self) -> Option<CellList<'_>> {
        self.board()?.cells(self.row()?)
    }

    /// The row of the board that is selected.
    pub fn row(&self) -> Option<usize> {
        self.bench().listing()?.row(self.disjuncts.selected)
    }

    pub fn rows_in_view(&self) -> usize {
        self.bench().listing().map_or(0, Listing::len)
    }

    pub fn look(&self, area: Rect) -> Look {
        Look { width: area.width.into(), height: area.height.into(), charset: self.palette.charset }
    }

    pub fn is_waiting(&self) -> bool {
        self.job.is_some() || self.inspector.is_waiting() || !self.sitting.queue.is_empty()
    }

    /// How long to wait for a key before looking at the workers again.
    pub fn patience(&self) -> Duration {
        let long_job = self.job.as_ref().is_some_and(|job| job.1.elapsed().as_millis() > 200);
        Duration::from_millis(match (self.is_waiting(), long_job) {
            (false, _) => 100,
            (true, true) => 50,
            (true, false) => 5,
        })
    }

    /// Collects what the workers have finished, starts what is due, and lays the window out.
    pub fn advance(&mut self) {
        let mut patience = Duration::ZERO;
        if self.job.is_none()
            && let Some(line) = self.sitting.queue.pop_front()
        {
            let page = Areas::new(self.window, Needs::default()).body;
            let task = self.sitting.begin(&line, Front::Screen, self.look(inside(page)));
            (self.job, patience) = (Some((line, task)), Duration::from_millis(12));
        }
        if let Some(result) = self.job.as_ref().and_then(|job| job.1.wait(patience))
            && let Some((line, task)) = self.job.take()
        {
            self.elapsed = Some(task.elapsed());
            self.conclude(&line, result);
        }
        self.arrange();
        let room = |pane| self.areas.of(pane).map(|area| self.look(inside(area)));
        let query = Query {
            row: self.row(),
            cell: (self.focus != Some(Pane::Disjuncts)).then_some(self.cells.selected),
            variables: room(Pane::Variables),
            why: room(Pane::Why),
            picture: room(Pane::Plot).or(room(Pane::NumberLine)),
        };
        if self.inspector.update(&self.sitting.bench, query) {
            self.variables = Cursor::default();
        }
    }

    fn arrange(&mut self) {
        let live = self.job.as_ref().is_some_and(|job| !job.1.live.latest().is_empty());
        let covered = live || self.output.is_some() || self.board().is_none();
        let alone = if covered { Some(Pane::Output) } else { self.focus.filter(|_| self.zoomed) };
        let board = self.board().filter(|_| alone.is_none());
        let lines = formula_room(self.window)
            * if board.is_some_and(Board::is_answer) && self.bench().picture().is_none() {
                2
            } else {
                1
            };
        let room = Rect::new(0, 0, self.window.width.saturating_sub(2), lines);
        let disjunct_lines = board.map_or(0, |_| self.rows_in_view().saturating_mul(2));
        let (has_growth, has_choice) =
            (board.is_some_and(Board::has_growth), board.is_some_and(Board::has_choice));
        let above = |board: &Board| {
            let caption =
                if self.window.height < 20 { Text::new() } else { board.caption(self.look(room)) };
            [caption, board.formula(self.look(room))].concat()
        };
        self.formula = board.map(above).unwrap_or_default();
        let needs = Needs {
            alone,
            picture: self.bench().picture().map(|picture| match picture {
                Picture::Plot(_) | Picture::Cells(_) => Pane::Plot,
                Picture::NumberLine => Pane::NumberLine,
            }),
            has_cells: self.cell_list().is_some(),
            has_growth,
            has_choice,
            formula_lines: self.formula.len() as u16,
            message_lines: self.message_rows().len().try_into().unwrap_or(u16::MAX),
            disjunct_lines: disjunct_lines.try_into().unwrap_or(u16::MAX),
        };
        self.areas = Areas::new(self.window, needs);
        if self.focus.is_some_and(|pane| self.areas.of(pane).is_none()) {
            self.focus = self.areas.panes.first().map(|placed| placed.0);
        }
    }

    pub fn message_rows(&self) -> Text {
        let width = usize::from(self.window.width).saturating_sub(2);
        self.message.iter().flat_map(|line| line.wrapped(width)).collect()
    }

    fn conclude(&mut self, line: &str, result: Result<Done, Failure>) {
        let (before, row) = (self.bench().clone(), self.row());
        match self.sitting.conclude(result) {
            Ok(reply) => {
                self.show(line, reply.text);
                self.leave = reply.wish.map(|wish| match wish {
                    Wish::Quit => Leave::Quit,
                    Wish::Switch => Leave::ForRepl,
                    Wish::Edit(text) => Leave::Edit(text),
                    Wish::Copy(text) => Leave::Copy(text),
                });
                self.inspector.forget();
                if self.bench().moved_from(&before) {
                    self.select_afresh();
                } else if self.row() != row {
                    self.select(row);
                }
                if self.bench().listing().is_some_and(|now| {
                    before.listing().is_some_and(|own| own.filter.find != now.filter.find)
                }) && !self.bench().moved_from(&before)
                {
                    self.focus_on(Some(Pane::Disjuncts));
                }
            }
            Err(Failure::Exists { path, forced }) => self.question = Some((path, forced)),
            Err(failure) => self.message = failure.text(),
        }
    }

    fn show(&mut self, command: &str, text: Text) {
        (self.output, self.scroll.output) = (None, 0);
        self.message = text;
        let room = MESSAGE_LINES + usize::from(self.window.height / 40);
        if self.message.len() > room {
            let title = highlight(&command.trim().chars().take(60).collect::<String>());
            self.output = Some(Sheet { title, text: std::mem::take(&mut self.message) });
        }
    }

    fn select_afresh(&mut self) {
        self.history = None;
        self.select(self.board().map(Board::first_of_interest));
    }

    /// That row of the board if it is in view, and else the first.
    fn select(&mut self, row: Option<usize>) {
        self.disjuncts =
            Cursor::at(row.and_then(|row| self.bench().listing()?.place(row)).unwrap_or(0));
        self.select_new_cell();
    }

    fn select_new_cell(&mut self) {
        self.cells = Cursor::from_top(self.cell_list().map_or(0, CellList::first_new));
        self.scroll.why = 0;
    }

    /// To the next or the last landmark of the list of cells.
    pub fn skip_cells(&mut self, direction: SearchDirection) {
        let here = self.cells.selected;
        let mut rows =
            self.cell_list().map(|list| list.landmarks(here)).unwrap_or_default().into_iter();
        let next = match direction {
            SearchDirection::Forward => rows.find(|&row| row > here),
            SearchDirection::Reverse => rows.rfind(|&row| row < here),
        };
        (self.cells.selected, self.scroll.why) = (next.unwrap_or(here), 0);
    }

    pub fn command(&mut self, line: &str) {
        self.sitting.submit(line);
    }

    pub fn enter(&mut self) {
        let input = self.prompt.take();
        self.sitting.remember(&mut self.prompt.typed_lines, &input);
        // Enter on a page of output only closes it: the step would happen unseen.
        if !(input.trim().is_empty() && self.output.take().is_some()) {
            self.command(&input);
        }
    }

    pub fn paste(&mut self, text: &str) {
        self.focus_on(None);
        self.prompt.insert(text.replace("\r\n", "\n").replace('\r', "\n").trim_end_matches('\n'));
    }

    pub fn answer(&mut self, yes: bool) {
        match self.question.take() {
            Some((_, forced)) if yes => self.command(&forced),
            _ => self.message = vec![Line::plain("nothing was written")],
        }
    }

    /// Says whether there was a command to cancel.
    pub fn cancel(&mut self) -> bool {
        self.sitting.queue.clear();
        self.job.take().map(|(line, task)| self.conclude(&line, task.cancel())).is_some()
    }

    pub fn note(&mut self, text: &str) {
        self.message = vec![Line::of(Tone::Faint, text)];
    }

    pub fn focus_on(&mut self, pane: Option<Pane>) {
        self.zoomed &= pane.is_some();
        self.focus = pane;
    }

    /// The pane that paging keys move while the prompt has the focus.
    pub fn main_pane(&self) -> Pane {
        self.areas.panes.first().map_or(Pane::Disjuncts, |placed| placed.0)
    }

    pub fn focus_next(&mut self, stride: isize) {
        let ring: Vec<Pane> = match self.areas.panes[..] {
            [(Pane::Output, _)] => return,
            [_] => {
                let all = [
                    Pane::Disjuncts,
                    Pane::Cells,
                    Pane::Variables,
                    Pane::Why,
                    Pane::Growth,
                    Pane::History,
                ];
                all.into_iter()
                    .filter(|&pane| pane != Pane::Cells || self.cell_list().is_some())
                    .collect()
            }
            ref panes => panes.iter().map(|placed| placed.0).collect(),
        };
        let place = ring.iter().position(|&pane| Some(pane) == self.focus).unwrap_or(0);
        self.zoomed = self.areas.panes.len() == 1;
        self.focus = Some(ring[(place as isize + stride).rem_euclid(ring.len() as isize) as usize]);
    }

    pub fn go(&mut self, pane: Pane, movement: Move) {
        let page =
            self.areas.of(pane).map_or(1, |area| inside(area).height.saturating_sub(1)).into();
        // Drawing knows the length of a text, and holds the scroll to it.
        let scroll = |top: &mut usize| *top = movement.from(*top, usize::MAX, page);
        let rows = self.rows_in_view();
        match pane {
            Pane::Cells | Pane::Plot if let Some(rows) = self.cell_list().map(CellList::rows) => {
                self.cells.go(movement, rows);
                self.scroll.why = 0;
            }
            Pane::Disjuncts | Pane::Cells | Pane::Plot => {
                self.disjuncts.go(movement, rows);
                self.select_new_cell();
            }
            Pane::Variables => {
                self.variables.go(movement, self.inspector.shown.variables.rows.len())
            }
            Pane::History => {
                let nodes = self.board().map_or(0, |board| board.outline().len());
                self.history.iter_mut().for_each(|cursor| cursor.go(movement, nodes));
            }
            Pane::Why => scroll(&mut self.scroll.why),
            Pane::NumberLine => scroll(&mut self.scroll.picture),
            Pane::Output => scroll(&mut self.scroll.output),
            Pane::Growth => {}
        }
    }

    pub fn copy(&mut self) {
        let board = self.board().filter(|board| {
            !board.is_answer() || self.focus == Some(Pane::Disjuncts) && board.len() > 1
        });
        let own = board
            .and_then(|board| self.bench().listing()?.copy_command(board, self.disjuncts.selected));
        self.command(own.as_deref().unwrap_or(":copy"));
    }

    pub fn open_score(&mut self) {
        if let Some(command) = self.inspector.shown.variables.why_command(self.variables.selected) {
            self.command(&command);
        }
    }

    /// Acts on the selected row of `pane`.
    pub fn pick(&mut self, pane: Pane) {
        let command = match pane {
            Pane::Output if self.output.take().is_some() => return self.focus_on(None),
            Pane::Disjuncts => self
                .board()
                .and_then(|board| self.bench().listing()?.command(board, self.disjuncts.selected)),
            Pane::Variables => self.inspector.shown.variables.command(self.variables.selected),
            Pane::History => {
                self.board().and_then(|board| board.goto_command(self.history.as_ref()?.selected))
            }
            _ => None,
        };
        self.command(&command.unwrap_or_default());
    }
}
