//! The cells of a decomposition in the plane of its first two variables.

use super::plot::{dots, frame};
use super::raster::{Axis, Dot, raster, reach};
use crate::algebra::{Algebraic, Point, Poly, Rat, Signs};
use crate::cad::{FullCad, Truth};
use crate::logic::{Formula, line};
use crate::text::{Canvas, Line, Look, Tone};
use crate::workbench::legend::{Legend, factor_name};
use crate::workbench::panes::{Item, Sheet};
use crate::workbench::pen::Pen;

/// More curves would fill the picture.
const MOST_CURVES: usize = 80;

/// Where several fall on one dot, the last wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Blank,
    True,
    /// Between two cylinders.
    Wall,
    Curve,
    /// A cell that is one point.
    Point,
    Selected,
    /// The same, where it is a curve or a point.
    SelectedThin,
}

pub fn is_in_plane(cad: &FullCad, axes: &[Axis; 2]) -> bool {
    cad.levels.iter().map(|level| level.0).take(2).eq(axes.iter().map(|axis| axis.var))
}

/// Wide enough for all that happens. `None` if there is no plane.
pub fn plane_axes(cad: &FullCad) -> Option<[Axis; 2]> {
    let &[(x, _), (y, _), ..] = &cad.levels[..] else { return None };
    let zeros = Formula::or(boundaries(cad).map(|(_, zeros)| zeros));
    let reach = (x != y).then(|| reach(&zeros, &[x, y]))?;
    Some([x, y].map(|var| Axis { var, low: -&reach, high: reach.clone() }))
}

/// The zeros of the factors of the plane.
fn boundaries(cad: &FullCad) -> impl Iterator<Item = (usize, Formula)> {
    let own = cad.factors.iter().filter(|factor| factor.level < 2);
    own.take(MOST_CURVES).map(|factor| (factor.level, Formula::atom(&factor.poly, Signs::EQ)))
}

fn float(value: &Rat) -> f64 {
    Algebraic::Rational(value.clone()).to_f64()
}

/// As [`Axis::part`], for a sample that is known only roughly.
fn part(axis: &Axis, value: f64, n: usize) -> usize {
    let share = (value - float(&axis.low)) / (float(&axis.high) - float(&axis.low));
    (share * n as f64 + 1.0).clamp(0.0, n as f64 + 1.0) as usize
}

/// The cell of a stack at each of `n` dots, given the parts that its sections lie in.
fn spread(stack: &[usize], sections: &[usize], n: usize) -> Vec<Option<usize>> {
    let position = |dot: usize| {
        2 * sections.partition_point(|&own| own < dot) + usize::from(sections.contains(&dot))
    };
    (1..=n).map(|dot| stack.get(position(dot)).copied()).collect()
}

struct Plane<'a> {
    cad: &'a FullCad,
    axes: &'a [Axis; 2],
    size: (usize, usize),
    /// Columns from the left, each from the bottom.
    marks: Vec<Vec<Mark>>,
}

impl Plane<'_> {
    fn mark(&mut self, (column, row): (usize, usize), mark: Mark) {
        if let Some(dot) = self.marks.get_mut(column).and_then(|own| own.get_mut(row)) {
            *dot = mark.max(*dot);
        }
    }

    fn trace(&mut self, zeros: &Formula, mark: Mark) {
        for (column, dots) in raster(zeros, self.axes, self.size).into_iter().enumerate() {
            let edges = dots.into_iter().enumerate().filter(|&(_, dot)| dot == Dot::Edge);
            edges.for_each(|(row, _)| self.mark((column, row), mark));
        }
    }

    /// The parts in which the samples of a stack's sections lie.
    fn sections(&self, stack: &[usize], axis: usize, n: usize) -> Vec<usize> {
        stack
            .iter()
            .skip(1)
            .step_by(2)
            .map(|&i| part(&self.axes[axis], self.cad.cells[i].approximate, n))
            .collect()
    }

    /// The same above the middle of a column, since over a sector they move.
    fn sections_in(&self, column: usize, curves: &[Poly]) -> Vec<usize> {
        let ([x, y], mut point) = (self.axes, Point::default());
        point.assign(x.var, x.at(2 * column + 1, 2 * self.size.0).into());
        line(curves, y.var, &mut point)
            .roots
            .iter_mut()
            .map(|root| y.part(root, self.size.1, &mut point))
            .collect()
    }

    fn fill(&mut self, selected: Option<usize>) {
        let (cad, (width, height)) = (self.cad, self.size);
        let curves: Vec<Poly> = cad.factors_at(1).map(|i| cad.factors[i].poly.clone()).collect();
        let bases: Vec<usize> = cad.stack(None).collect();
        let mut columns = spread(&bases, &self.sections(&bases, 0, width), width);
        // Several cells may fall into one column, and then the selected one is shown.
        if let Some(base) =
            selected.map(|cell| cad.column(cell)[0]).filter(|&base| !columns.contains(&Some(base)))
        {
            let column = part(&self.axes[0], cad.cells[base].approximate, width).checked_sub(1);
            column.and_then(|i| columns.get_mut(i)).into_iter().for_each(|own| *own = Some(base));
        }
        for (column, base) in
            columns.into_iter().enumerate().filter_map(|(i, base)| Some((i, base?)))
        {
            let (stack, is_wall): (Vec<usize>, _) =
                (cad.stack(Some(base)).collect(), cad.cells[base].root.is_some());
            let sections = if is_wall || stack.is_empty() {
                self.sections(&stack, 1, height)
            } else {
                self.sections_in(column, &curves)
            };
            for (row, cell) in spread(&stack, &sections, height).into_iter().enumerate() {
                let cell = cell.unwrap_or(base);
                let is_section = cell != base && cad.cells[cell].root.is_some();
                let mark = match (
                    selected.is_some_and(|own| own == cell || own == base),
                    is_wall,
                    is_section,
                ) {
                    (true, true, _) => Mark::SelectedThin,
                    (true, _, true) if selected == Some(cell) => Mark::SelectedThin,
                    (true, ..) => Mark::Selected,
                    (_, true, true) => Mark::Point,
                    _ if cad.cells[cell].truth == Truth::Known(true) => Mark::True,
                    _ => Mark::Blank,
                };
                self.mark((column, row), mark);
            }
        }
    }
}

/// Columns of marks from the left, each from the bottom.
pub fn marks(
    cad: &FullCad,
    axes: &[Axis; 2],
    size: (usize, usize),
    item: Option<Item>,
) -> Vec<Vec<Mark>> {
    let mut plane = Plane { cad, axes, size, marks: vec![vec![Mark::Blank; size.1]; size.0] };
    for (level, zeros) in boundaries(cad) {
        plane.trace(&zeros, if level == 0 { Mark::Wall } else { Mark::Curve });
    }
    let (cell, polys) = match item {
        Some(Item::Cell(i)) => (cad.column(i).into_iter().take(2).next_back(), Vec::new()),
        Some(Item::Factor(i)) => (None, vec![&cad.factors[i].poly]),
        Some(Item::Atom(i)) => (None, cad.atoms[i].atom.atoms().map(|atom| atom.poly()).collect()),
        None => (None, Vec::new()),
    };
    plane.fill(cell);
    for p in polys.into_iter().filter(|p| p.vars().all(|x| axes.iter().any(|axis| axis.var == x))) {
        plane.trace(&Formula::atom(p, Signs::EQ), Mark::SelectedThin);
    }
    plane.marks
}

pub(super) fn draw(cad: Option<&FullCad>, axes: &[Axis; 2], item: Option<Item>, pen: Pen) -> Sheet {
    let title =
        Line::of(Tone::Strong, "Cells in the plane  ").then(&pen.vars(&[axes[0].var, axes[1].var]));
    let Some(cad) = cad.filter(|cad| is_in_plane(cad, axes)) else {
        return Sheet {
            title,
            text: vec![Line::prose("this disjunct has no such cells; `:plot off` closes the plot")],
        };
    };
    let chosen = item.map(|item| match item {
        Item::Factor(i) => factor_name(i),
        Item::Cell(i) => format!("cell {}", Legend { cad, pen }.address(i)),
        Item::Atom(_) => "the atom".into(),
    });
    let mut notes =
        Line::of(Tone::Faint, if cad.cells.is_empty() { "not lifted yet" } else { "dotted: true" });
    if let Some(name) = chosen {
        notes = notes.and(Tone::Faint, "; ").and(Tone::Quantifier, format!("solid: {name}"));
    }
    let notes = notes.wrapped(pen.look.width);
    let pen = Pen {
        look: Look { height: pen.look.height.saturating_sub(notes.len()), ..pen.look },
        ..pen
    };
    let text = frame(axes, pen, |canvas, size| paint(canvas, &marks(cad, axes, size, item)));
    Sheet { title, text: [text, notes].concat() }
}

/// A character has one tone, that of its last dot; so the marks go in their order.
fn paint(canvas: &mut Canvas, marks: &[Vec<Mark>]) {
    let mut all: Vec<(Mark, (usize, usize))> = dots(marks).map(|(at, mark)| (mark, at)).collect();
    all.sort_unstable();
    for (mark, (i, j)) in all {
        let (tone, reach) = match mark {
            Mark::True if (i + j).is_multiple_of(4) && j.is_multiple_of(2) => (Tone::Good, 0),
            Mark::Wall if j.is_multiple_of(2) => (Tone::Faint, 0),
            Mark::Curve => (Tone::Accent, 0),
            Mark::Point => (Tone::Accent, 1),
            Mark::Selected => (Tone::Quantifier, 0),
            Mark::SelectedThin => (Tone::Quantifier, 1),
            _ => continue,
        };
        let around = |centre: usize| centre.saturating_sub(reach)..=centre + reach;
        around(i).flat_map(|i| around(j).map(move |j| (i, j))).for_each(|at| canvas.dot(at, tone));
    }
}
