//! The list of disjuncts.

use std::sync::{Arc, OnceLock};

use super::board::{Board, SCREENFUL};
use crate::derivation::Way;
use crate::engine::{Case, CaseId, Focus, Status};
use crate::logic::{Names, Quantifier};
use crate::text::{Charset, Line, Look, Text, Tone, beside};
use crate::workbench::account::Account;
use crate::workbench::account::way;
use crate::workbench::legend::Legend;
use crate::workbench::listing::searchable;
use crate::workbench::pen::{Pen, fit};
use crate::workbench::problem::{Problem, Stage};

const WIDEST_STATUS: usize = 9;
/// The most that the column of branches takes, in a narrow pane and in a wide one.
const WIDEST_BRANCH: [usize; 2] = [16, 30];
const WIDE_PANE: usize = 80;

pub struct Row {
    pub case: Arc<Case>,
    /// That of its block; none for a disjunct of the whole formula.
    pub quantifier: Option<Quantifier>,
    /// Its truth at the values of `:at`, if they decide it.
    pub holds: Option<bool>,
    /// How it came about, if it is from a saved file.
    recorded: Option<Arc<Account>>,
    /// The start of the body, in Unicode and in ASCII.
    printed: [OnceLock<Line>; 2],
}

impl Row {
    pub fn new(case: Arc<Case>, quantifier: Option<Quantifier>) -> Row {
        Row { case, quantifier, holds: None, recorded: None, printed: Default::default() }
    }

    pub fn all(focus: &Focus, node: &Stage) -> impl Iterator<Item = Row> {
        focus.cases.iter().map(|case| Row {
            recorded: node.accounts.get(&case.id).cloned(),
            ..Row::new(case.clone(), Some(focus.quantifier))
        })
    }

    /// Printing even the start of a large body looks at all of it, so that is done off the screen's thread.
    pub fn prepare(&self, names: &Names) {
        let body = &self.case.disjunct.body;
        if body.size() > 200 || body.atoms().any(|atom| atom.poly().terms().len() > 200) {
            for charset in [Charset::Unicode, Charset::Ascii] {
                self.body(Pen { names, look: Look::roomless(charset) });
            }
        }
    }

    fn body(&self, pen: Pen) -> &Line {
        self.printed[pen.look.pick(0, 1)]
            .get_or_init(|| pen.formula(&self.case.disjunct.body, SCREENFUL))
    }

    pub fn account(&self, problem: &Problem) -> Option<Arc<Account>> {
        self.quantifier.and_then(|_| problem.maker(&self.case).account(&self.case, &problem.names))
    }

    pub fn parent(&self) -> Option<CaseId> {
        self.case
            .origin
            .as_ref()
            .map(|own| own.parent)
            .or_else(|| Some(self.recorded.as_ref()?.parent))
    }

    pub fn status_word(&self) -> &'static str {
        status_word(&self.case.status)
    }

    /// All that `:find` looks at.
    pub fn searchable(&self, names: &Names) -> String {
        let pen = Pen { names, look: Look::roomless(Charset::Ascii) };
        let (branch, body) =
            (self.branch(pen, SCREENFUL), pen.formula(&self.case.disjunct.body, SCREENFUL));
        searchable(&format!("{}|{}|{branch}|{body}|", self.case.id, self.status_word()))
    }

    fn status(&self, pen: Pen) -> Line {
        let vars = &self.case.disjunct.vars;
        let status = match self.case.status {
            Status::Open if vars.is_empty() => Line::of(Tone::Quantifier, "…"),
            Status::Open => {
                Line::of(Tone::Quantifier, pen.look.pick("∃", "E ")).then(&pen.vars(vars))
            }
            Status::Stuck(ref obstacle) => {
                Line::of(Tone::Warning, "! ").then(&pen.var(obstacle.var))
            }
            // A tick would read as true.
            Status::Done => Line::of(Tone::Faint, "done"),
            Status::Dropped => Line::of(Tone::Faint, "✗"),
        };
        status.cut(WIDEST_STATUS)
    }

    /// The branch that it took.
    fn branch(&self, pen: Pen, width: usize) -> Line {
        let live = self
            .case
            .origin
            .as_ref()
            .map(|origin| (origin.made.target.var(), way(origin, pen.names)));
        let line = match live
            .or_else(|| self.recorded.as_ref().map(|account| (account.var, account.way.clone())))
        {
            None => Line::default(),
            Some((x, Way::Point(point))) => {
                let start = pen.vars(x.as_slice()).and(Tone::Plain, " = ");
                let room = width.saturating_sub(start.width());
                start.then(&pen.test_point(&point, room))
            }
            Some((_, Way::Decomposition(_))) => Line::plain("cad"),
            Some((_, Way::Stages(cad))) => Line::plain(Legend { cad: &cad, pen }.stage_name()),
            Some((_, Way::Other { short, .. })) => Line::plain(short),
        };
        line.cut(width)
    }
}

fn status_word(status: &Status) -> &'static str {
    match status {
        Status::Open => "open",
        Status::Stuck(_) => "stuck",
        Status::Done => "done",
        Status::Dropped => "dropped",
    }
}

/// How many have each status.
pub fn tally<'a>(all: impl Iterator<Item = &'a Status> + Clone, glue: &str) -> String {
    let number = |word| all.clone().filter(|status| status_word(status) == word).count();
    let counts = ["open", "stuck", "done", "dropped"].map(|word| (number(word), word));
    let present = counts.iter().filter(|count| count.0 > 0).map(|(n, word)| format!("{n} {word}"));
    present.collect::<Vec<_>>().join(glue)
}

/// The widths of what stands before the bodies.
pub struct Columns {
    id: usize,
    /// In Unicode and in ASCII.
    status_and_branch: [(usize, [usize; 2]); 2],
    truth: bool,
}

impl Columns {
    pub fn of(rows: &[Row], names: &Names) -> Columns {
        let widths = |charset| {
            let pen = Pen { names, look: Look::roomless(charset) };
            let widest = |cell: &dyn Fn(&Row) -> Line| {
                rows.iter()
                    .step_by(rows.len() / 200 + 1)
                    .map(|row| cell(row).width())
                    .max()
                    .unwrap_or(0)
            };
            (
                widest(&|row| row.status(pen)),
                WIDEST_BRANCH.map(|width| widest(&|row| row.branch(pen, width))),
            )
        };
        Columns {
            id: rows.iter().map(|row| row.case.id).max().map_or(0, |id| id.to_string().len()),
            status_and_branch: [Charset::Unicode, Charset::Ascii].map(widths),
            truth: rows.iter().any(|row| row.holds.is_some()),
        }
    }
}

impl Board {
    pub fn title(&self, look: Look) -> Line {
        self.heading(look).and(Tone::Plain, &self.tally)
    }

    pub(in crate::workbench) fn heading(&self, look: Look) -> Line {
        let focus = self.upcoming.focus.as_ref();
        let universal = focus.is_some_and(|focus| focus.quantifier == Quantifier::Forall);
        let name =
            Line::of(Tone::Strong, if universal { "Counterexamples  " } else { "Disjuncts  " });
        let block = focus
            .map(|focus| self.pen(look).binder(focus.quantifier, &self.block).cut(look.width / 3));
        name.then(&block.map(|block| block.and(Tone::Plain, "  ")).unwrap_or_default())
    }

    /// Row `i` in at most `look.height` lines; a rule follows the last row of a finished block.
    pub fn row(&self, i: usize, look: Look) -> Text {
        let (row, pen) = (&self.rows[i], self.pen(look));
        let (status, branch) = self.columns.status_and_branch[look.pick(0, 1)];
        let truth = match row.holds {
            Some(true) => Line::of(Tone::Good, "holds "),
            Some(false) => Line::of(Tone::Faint, "fails "),
            None => Line::default().padded(if self.columns.truth { 6 } else { 0 }),
        };
        let id = Line::of(Tone::Faint, row.case.id.to_string()).padded(self.columns.id + 1);
        let start = id.then(&truth).then(&row.status(pen).padded(status)).and(Tone::Plain, "  ");
        let branch = branch[usize::from(look.width >= WIDE_PANE)];
        let head = match branch {
            0 => start.clone(),
            _ => start.clone().then(&row.branch(pen, branch).padded(branch + 2)),
        };
        let (body, room) = (row.body(pen), look.width.saturating_sub(head.width()).max(1));
        let mut text = if look.height > 1 && body.width() > room && room < 40 && branch > 0 {
            let margin = Line::default().padded(self.columns.id + 1);
            let below = Look {
                width: look.width.saturating_sub(margin.width()).max(1),
                height: look.height - 1,
                ..look
            };
            let branch = row.branch(pen, look.width.saturating_sub(start.width()));
            [vec![start.then(&branch)], beside(&margin, fit(body, below))].concat()
        } else {
            beside(&head, fit(body, Look { width: room, height: look.height.max(1), ..look }))
        };
        if matches!(row.case.status, Status::Dropped) {
            text = text.iter().map(|line| line.toned(Tone::Faint)).collect();
        }
        if let Some(next) = self.upcoming.focus.as_ref().filter(|_| i + 1 == self.finished) {
            let rule = Line::of(
                Tone::Faint,
                format!(
                    "── that block: {}; next is ",
                    tally(self.rows[..self.finished].iter().map(|row| &row.case.status), ", ")
                ),
            )
            .then(&pen.binder(next.quantifier, &next.vars));
            text.push(rule.cut(look.width));
        }
        text
    }
}
