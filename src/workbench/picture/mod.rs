//! Pictures of a formula: its region, and the number line of a disjunct at fixed parameters.

mod plane;
mod plot;
mod raster;
mod signs;
mod svg;

pub(super) use plane::{is_in_plane, plane_axes};
pub(super) use plot::Plot;
pub(super) use raster::{Axis, holds_at, reach};
pub(super) use svg::{cells_svg, svg};

use super::panes::{Board, Item, Row, Sheet};
use super::problem::{Problem, answer};
use crate::algebra::{Rat, Sign, Var};
use crate::budget::limited;
use crate::logic::Formula;
use crate::text::Look;

/// A disjunct that takes longer than about a tenth of a second is left unmarked.
const MARKING_WORK: u64 = 10_000_000;

#[derive(Clone)]
pub enum Picture {
    Plot(Plot),
    /// Those of the selected disjunct's decomposition.
    Cells([Axis; 2]),
    NumberLine,
}

impl Picture {
    pub(super) fn draw(
        &self,
        problem: &Problem,
        board: &Board,
        row: Option<&Row>,
        item: Option<Item>,
        look: Look,
    ) -> Sheet {
        match self {
            Picture::Plot(plot) => plot.draw(problem, row, look),
            Picture::Cells(axes) => plane::draw(board.cad(row), axes, item, problem.pen(look)),
            Picture::NumberLine => {
                row.map(|row| signs::number_line(problem, board, row, look)).unwrap_or_default()
            }
        }
    }
}

/// With the values in place of those variables that are free in it.
pub(super) fn at(formula: &Formula, values: &[(Var, Rat)]) -> Formula {
    let bound = formula.bound_vars();
    values.iter().filter(|(x, _)| !bound.contains(x)).fold(
        formula.clone(),
        |formula, (x, value)| {
            formula.assigned(*x, value.numer().sign() == Sign::Positive).at(*x, value)
        },
    )
}

/// The formula at these values, without quantifiers, if that is quick to find.
fn quickly(formula: &Formula, values: &[(Var, Rat)]) -> Option<Formula> {
    limited(MARKING_WORK, || answer(&at(formula, values)).ok()).flatten()
}

/// Whether the values make the formula true or false.
pub(super) fn truth_at(formula: &Formula, values: &[(Var, Rat)]) -> Option<bool> {
    if values.is_empty() { None } else { quickly(formula, values)?.as_constant() }
}
