//! All that the panes need of the current node, worked out once, so that drawing costs little.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use super::growth::{Sizes, chart, outline};
use super::rows::{Columns, Row, tally};
use crate::algebra::{Rat, Var};
use crate::budget::{STACK_BYTES, limited};
use crate::cad::FullCad;
use crate::derivation::Disjunct;
use crate::engine::{Case, CaseId, Focus, Obstacle, Request, State, Status};
use crate::logic::{Formula, Kind, Quantifier};
use crate::solver::{Options, Session, Shortfall};
use crate::text::{Charset, Chart, Line, Look, Text, Tone, beside};
use crate::workbench::pen::{Pen, assuming, fit};
use crate::workbench::picture::truth_at;
use crate::workbench::problem::{Problem, label};
use crate::workbench::{Failure, highlight};

/// About two seconds to look ahead; past it, the formula is shown without the next block's cases.
const LOOK_AHEAD_WORK: u64 = 200_000_000;
/// Rows that are looked at one by one, where that takes arithmetic.
const CLOSE_LOOK: usize = 500;
/// More characters than the largest window shows of one formula.
pub const SCREENFUL: usize = 12_000;

pub struct Board {
    pub(in crate::workbench) rows: Vec<Row>,
    /// With the focus on the block of the next step.
    pub(in crate::workbench) upcoming: State,
    pub(in crate::workbench) session: Session,
    pub(in crate::workbench) sizes: Sizes,
    pub(in crate::workbench) free_names: Vec<String>,
    pub(in crate::workbench) bound_names: Vec<String>,
    pub(super) problem: Problem,
    /// These take as long as the history or the list is, so they wait until they are asked for.
    outline: OnceLock<Vec<(usize, Line)>>,
    chart: OnceLock<Chart>,
    index: OnceLock<Vec<String>>,
    pub(super) columns: Columns,
    /// The rows of a finished block, which come before those of the next.
    pub(super) finished: usize,
    pub(super) tally: String,
    /// The variables of the open block that are left, or all of them once none is.
    pub(super) block: Vec<Var>,
    first_of_interest: usize,
    /// What `:cells` has made for this node.
    made_cad: Option<Arc<FullCad>>,
    /// The start of the formula and of its assumptions, in Unicode and in ASCII.
    heads: [(Line, Option<Line>); 2],
    made_for: Occasion,
}

/// What a board depends on besides its node.
#[derive(PartialEq)]
struct Occasion {
    settings: Vec<(&'static str, String)>,
    fixed: Vec<(Var, Rat)>,
    nodes: usize,
    surveyed: Option<usize>,
}

impl Occasion {
    fn of(problem: &Problem, options: &Options) -> Occasion {
        Occasion {
            settings: options.shaping(),
            fixed: problem.fixed.clone(),
            nodes: problem.history.len(),
            surveyed: problem.made_cad.as_ref().map(|(node, _)| *node),
        }
    }
}

impl Board {
    pub(in crate::workbench) fn new(problem: &Problem, options: &Options) -> Board {
        let (node, quiet) = (problem.node(), problem.session(options).unchecked());
        let ahead = limited(LOOK_AHEAD_WORK, || look_ahead(&node.state, &quiet));
        let (upcoming, obstacle) = ahead.unwrap_or_else(|| (node.state.clone(), None));
        let is_over = |done: &&Focus| {
            let replaced =
                upcoming.focus.as_ref().is_some_and(|next| !Arc::ptr_eq(&next.cases, &done.cases));
            replaced && done.cases.iter().all(|case| case.disjunct.vars.is_empty())
        };
        let mut rows: Vec<Row> = node
            .state
            .focus
            .iter()
            .filter(is_over)
            .flat_map(|focus| Row::all(focus, node))
            .collect();
        let finished = rows.len();
        match &upcoming.focus {
            Some(focus) => rows.extend(Row::all(focus, node)),
            None => rows.extend(top_level(node.formula(), obstacle.as_ref())),
        }
        for row in rows.iter_mut().take(CLOSE_LOOK) {
            row.holds = truth_at(&row.case.disjunct.formula(), &problem.fixed);
            // A case that stopped one strategy may be open to the present one.
            let can_go =
                || quiet.choices(&upcoming, row.case.id).iter().any(|c| c.method.is_some());
            if matches!(row.case.status, Status::Stuck(_))
                && node.options.strategy != options.strategy
                && can_go()
            {
                Arc::make_mut(&mut row.case).status = Status::Open;
            }
        }
        rows.iter().for_each(|row| row.prepare(&problem.names));
        let first_with = |wanted: fn(&Status) -> bool| {
            rows[finished..].iter().position(|row| wanted(&row.case.status))
        };
        let first = first_with(|s| matches!(s, Status::Open))
            .or_else(|| first_with(|s| !matches!(s, Status::Dropped)));
        let labels =
            |vars: Vec<Var>| vars.into_iter().map(|x| label(x, &problem.names)).collect::<Vec<_>>();
        let mut bound_names = labels(node.formula().bound_vars().into_iter().collect());
        bound_names.sort_unstable();
        bound_names.dedup();
        Board {
            first_of_interest: finished + first.unwrap_or(0),
            made_cad: problem
                .made_cad
                .clone()
                .filter(|(node, _)| *node == problem.history.position())
                .map(|own| own.1),
            block: upcoming.focus.as_ref().map(block).unwrap_or_default(),
            tally: tally(rows[finished..].iter().map(|row| &row.case.status), " · "),
            columns: Columns::of(&rows, &problem.names),
            sizes: Sizes::of(node.formula()),
            free_names: labels(problem.parameters()),
            problem: problem.clone(),
            chart: OnceLock::new(),
            index: OnceLock::new(),
            heads: [Charset::Unicode, Charset::Ascii].map(|charset| head(problem, charset)),
            made_for: Occasion::of(problem, options),
            rows,
            upcoming,
            session: quiet,
            bound_names,
            outline: OnceLock::new(),
            finished,
        }
    }

    pub(in crate::workbench) fn is_up_to_date(&self, problem: &Problem, options: &Options) -> bool {
        std::ptr::eq(self.problem.node(), problem.node())
            && self.made_for == Occasion::of(problem, options)
    }

    /// The history tree: each node's number and row.
    pub fn outline(&self) -> &[(usize, Line)] {
        self.outline.get_or_init(|| outline(&self.problem))
    }

    pub fn current_in_outline(&self) -> usize {
        self.outline().iter().position(|row| row.0 == self.problem.history.position()).unwrap_or(0)
    }

    pub(super) fn chart(&self) -> &Chart {
        self.chart.get_or_init(|| chart(&self.problem))
    }

    /// Whether the chart has more to show than one stroke.
    pub fn has_growth(&self) -> bool {
        self.problem.history.len() > 2 || self.problem.node().growth.len() > 1
    }

    pub fn has_choice(&self) -> bool {
        (self.block.len() > 1 || self.problem.history.position() == 0) && !self.is_answer()
    }

    /// The text of each row, for `:find`.
    pub(in crate::workbench) fn index(&self) -> &[String] {
        self.index.get_or_init(|| {
            self.rows.iter().map(|row| row.searchable(&self.problem.names)).collect()
        })
    }

    /// A long list is indexed in the background, so that the first search is as quick as the others.
    pub(in crate::workbench) fn index_soon(board: &Arc<Board>) {
        if board.len() > CLOSE_LOOK {
            let (board, thread) =
                (board.clone(), std::thread::Builder::new().stack_size(STACK_BYTES));
            // Without the thread, the first search does the work.
            drop(thread.spawn(move || board.index().len()));
        }
    }

    /// What to watch in an example, in at most two rows.
    pub fn caption(&self, look: Look) -> Text {
        let rows = self
            .problem
            .caption
            .iter()
            .flat_map(|caption| Line::prose(caption).wrapped(look.width));
        rows.take(2).collect()
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn is_answer(&self) -> bool {
        self.sizes.quantifiers == 0
    }

    /// The first open row, or else the first that is not false.
    pub fn first_of_interest(&self) -> usize {
        self.first_of_interest
    }

    /// The decomposition to show beside a row.
    pub(in crate::workbench) fn cad<'a>(&'a self, row: Option<&'a Row>) -> Option<&'a FullCad> {
        row.and_then(|row| row.case.cad.as_deref()).or(self.made_cad.as_deref())
    }

    /// That of the first row of interest, or else of any.
    pub(in crate::workbench) fn first_cad(&self) -> Option<&Arc<FullCad>> {
        let mut rows = self.rows.get(self.first_of_interest).into_iter().chain(&self.rows);
        rows.find_map(|row| row.case.cad.as_ref()).or(self.made_cad.as_ref())
    }

    pub(in crate::workbench) fn find(&self, number: usize) -> Result<&Row, Failure> {
        self.rows.iter().find(|row| row.case.id.0 == number).ok_or_else(|| {
            let listed: Vec<String> =
                self.rows.iter().take(12).map(|row| row.case.id.to_string()).collect();
            let more = if self.len() > listed.len() { " and more" } else { "" };
            Failure::refused(format!(
                "there is no disjunct #{number} here, only {}{more}",
                listed.join(" ")
            ))
        })
    }

    pub fn step_command(&self, row: usize) -> Option<String> {
        self.upcoming
            .focus
            .as_ref()
            .and(self.rows.get(row))
            .map(|row| format!(":next {}", row.case.id))
    }

    pub fn goto_command(&self, row: usize) -> Option<String> {
        self.outline().get(row).map(|row| format!(":goto {}", row.0))
    }

    pub(super) fn pen(&self, look: Look) -> Pen<'_> {
        Pen { names: &self.problem.names, look }
    }

    /// The whole formula in at most `look.height` rows, and then its assumptions.
    pub fn formula(&self, look: Look) -> Text {
        let (formula, assumptions) = look.pick(&self.heads[0], &self.heads[1]);
        let labelled = |label: Line, line: &Line, height| {
            beside(
                &label,
                fit(
                    line,
                    Look { width: look.width.saturating_sub(label.width()).max(1), height, ..look },
                ),
            )
        };
        let label = if self.is_answer() && self.problem.history.position() > 0 {
            Line::of(Tone::Good, "answer  ")
        } else {
            Line::default()
        };
        let mut text = labelled(label, formula, look.height);
        if let Some(assumptions) = assumptions.as_ref().filter(|_| look.height > 0) {
            text.extend(labelled(assuming(), assumptions, look.height.div_ceil(2)));
        }
        text
    }
}

fn look_ahead(state: &State, session: &Session) -> (State, Option<Obstacle>) {
    let upcoming = session.upcoming(state);
    let is_open = |case: &Arc<Case>| matches!(case.status, Status::Open);
    let may_be_stuck =
        !upcoming.focus.as_ref().is_some_and(|focus| focus.cases.iter().any(is_open));
    // Saying why nothing can move is quick; a step that gets going is given up.
    let trial = || limited(LOOK_AHEAD_WORK / 50, || session.step(state, Request::default()).result);
    match may_be_stuck.then(trial).flatten() {
        Some(Err(Shortfall::Stuck(obstacle, _))) => (upcoming, Some(obstacle)),
        _ => (upcoming, None),
    }
}

/// Where no block is open, the rows are the disjuncts of the formula itself.
fn top_level(formula: &Formula, obstacle: Option<&Obstacle>) -> impl Iterator<Item = Row> {
    let parts =
        if formula.is_false() { std::slice::from_ref(formula) } else { formula.disjuncts() };
    parts.iter().zip(1..).map(move |(part, number)| {
        let disjunct = match part.kind() {
            Kind::Quantified(Quantifier::Exists, vars, body) => {
                Disjunct { vars: vars.clone(), body: body.clone() }
            }
            _ => Disjunct { vars: Vec::new(), body: part.clone() },
        };
        let status = match obstacle {
            _ if part.is_false() => Status::Dropped,
            _ if part.is_quantifier_free() => Status::Done,
            Some(obstacle) if part.mentions(obstacle.var) => Status::Stuck(obstacle.clone()),
            _ => Status::Open,
        };
        Row::new(Arc::new(Case::new(CaseId(number), disjunct, status)), None)
    })
}

fn block(focus: &Focus) -> Vec<Var> {
    let left: FxHashSet<&Var> = focus.cases.iter().flat_map(|case| &case.disjunct.vars).collect();
    focus.vars.iter().copied().filter(|x| left.is_empty() || left.contains(x)).collect()
}

fn head(problem: &Problem, charset: Charset) -> (Line, Option<Line>) {
    let (node, pen) = (problem.node(), problem.pen(Look::roomless(charset)));
    let formula =
        problem.as_read().map(|text| highlight(pen.look.pick(&text.unicode, &text.ascii)));
    let assumptions = Some(node.context()).filter(|context| !context.is_true());
    (
        formula.unwrap_or_else(|| pen.formula(node.formula(), SCREENFUL)),
        assumptions.map(|a| pen.formula(&a, SCREENFUL)),
    )
}
