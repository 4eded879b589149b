//! What the panes hold, as styled text for any size. The screen frames them; the REPL prints them.

mod board;
mod cells;
mod compact;
mod growth;
mod header;
mod moves;
mod page;
mod rows;
mod variables;
mod warning;
mod welcome;
mod why;

pub(crate) use board::Board;
pub(crate) use cells::CellList;
pub(super) use cells::{Item, listing};
pub(super) use compact::compact;
pub(super) use growth::{Sizes, chart, chart_of, outline};
pub(super) use moves::{loss, moves, score_terms};
pub(super) use rows::{Row, tally};
pub(crate) use variables::VariableTable;
pub(crate) use welcome::welcome;
pub(super) use why::why;

use super::legend::Legend;
use super::{Failure, Workbench};
use crate::budget::{Budget, Monitor};
use crate::text::{Line, Look, Text};

/// The title and the text of a pane.
#[derive(Clone, Debug, Default)]
pub struct Sheet {
    pub title: Line,
    pub text: Text,
}

/// A row of the board, and the room of each pane that is to tell about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Query {
    pub row: Option<usize>,
    /// A row of the list of its cells, which is then the subject.
    pub cell: Option<usize>,
    pub variables: Option<Look>,
    pub why: Option<Look>,
    pub picture: Option<Look>,
}

#[derive(Clone, Debug, Default)]
pub struct Inspection {
    pub variables: VariableTable,
    pub why: Sheet,
    pub picture: Sheet,
}

impl Inspection {
    pub fn failed(failure: &Failure) -> Inspection {
        let sheet = Sheet { title: Line::default(), text: failure.text() };
        Inspection { variables: VariableTable::default(), why: sheet.clone(), picture: sheet }
    }
}

impl Workbench {
    pub fn inspect(&self, query: Query, monitor: Monitor) -> Result<Inspection, Failure> {
        let (Some(problem), Some(board)) = (&self.problem, self.board()) else {
            return Ok(Inspection::default());
        };
        let row = query.row.and_then(|row| board.rows.get(row));
        let chosen = board.cad(row).and_then(|cad| Some((cad, Item::at(cad, query.cell?)?)));
        let item = chosen.map(|(_, item)| item);
        let picture = |look| Some(problem.picture.as_ref()?.draw(problem, board, row, item, look));
        let explained = |(look, row)| match chosen {
            Some((cad, item)) => cells::explain(Legend { cad, pen: problem.pen(look) }, item),
            None => why(problem, board, row, look),
        };
        Ok(Budget { monitor, ..self.options.budget() }.run(|| Inspection {
            variables: query
                .variables
                .map(|look| VariableTable::new(problem, board, row, look))
                .unwrap_or_default(),
            why: query.why.zip(row).map(explained).unwrap_or_default(),
            picture: query.picture.and_then(picture).unwrap_or_default(),
        })?)
    }
}
