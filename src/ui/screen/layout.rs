//! Where each pane goes in a window of any size.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Position, Rect};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Disjuncts,
    /// The decomposition of the selected disjunct, under a shorter list.
    Cells,
    Variables,
    Why,
    Growth,
    History,
    /// The region of `:plot`, in place of the right-hand panes.
    Plot,
    /// The number line of `:at`, in place of the lower panes.
    NumberLine,
    /// A long reply, or the welcome, in place of all the others.
    Output,
}

impl Pane {
    /// Its name in `:help`.
    pub fn topic(self) -> &'static str {
        match self {
            Pane::Disjuncts => "disjuncts",
            Pane::Cells => "cells",
            Pane::Variables => "variables",
            Pane::Why => "why",
            Pane::Growth => "growth",
            Pane::History => "history",
            Pane::Plot => "plot",
            Pane::NumberLine => "number line",
            Pane::Output => "keys",
        }
    }
}

/// What the layout depends on, besides the window.
#[derive(Clone, Copy, Debug, Default)]
pub struct Needs {
    /// The one pane that takes all the room.
    pub alone: Option<Pane>,
    pub picture: Option<Pane>,
    pub has_cells: bool,
    pub has_growth: bool,
    /// The variable table may have several rows.
    pub has_choice: bool,
    pub formula_lines: u16,
    pub message_lines: u16,
    pub disjunct_lines: u16,
}

#[derive(Clone, Debug, Default)]
pub struct Areas {
    pub header: Rect,
    pub formula: Rect,
    /// The room of all panes together.
    pub body: Rect,
    /// In the order in which Tab goes through them.
    pub panes: Vec<(Pane, Rect)>,
    pub message: Rect,
    pub prompt: Rect,
    pub key_bar: Rect,
}

/// The room for text in a pane: inside its border and a column of padding.
pub fn inside(pane: Rect) -> Rect {
    pane.inner(Margin::new(2, 1))
}

/// The most lines that the formula above the panes may take.
pub fn formula_room(window: Rect) -> u16 {
    window.height / 12
}

impl Areas {
    pub fn new(window: Rect, needs: Needs) -> Areas {
        let ornament = u16::from(window.height >= 8);
        let message = needs.message_lines.clamp(1, (window.height / 2).max(1));
        let rows = [ornament, needs.formula_lines].map(Length).into_iter().chain([Fill(1)]);
        let [above, prompt, key_bar] =
            Layout::vertical([Fill(1), Length(1), Length(ornament)]).areas(window);
        let [header, formula, body, message] =
            Layout::vertical(rows.chain([Length(message)])).areas(above);
        Areas { header, formula, body, panes: panes(body, needs), message, prompt, key_bar }
    }

    pub fn of(&self, pane: Pane) -> Option<Rect> {
        self.panes.iter().find(|placed| placed.0 == pane).map(|placed| placed.1)
    }

    pub fn at(&self, position: Position) -> Option<(Pane, Rect)> {
        self.panes.iter().copied().find(|placed| placed.1.contains(position))
    }
}

fn beside(area: Rect, side: u16) -> [Rect; 2] {
    Layout::horizontal([Fill(1), Length(side)]).areas(area)
}

fn above(area: Rect, height: u16) -> [Rect; 2] {
    Layout::vertical([Length(height), Fill(1)]).areas(area)
}

/// The explanation gets the whole width, unless a plot needs the whole height.
fn with_cells(body: Rect, needs: Needs, side: u16) -> Vec<(Pane, Rect)> {
    let upper = body.height - (body.height * 2 / 5).min(16);
    let (lists, why, right) = match needs.picture {
        Some(plot) => {
            let [left, right] = beside(body, side);
            let [lists, why] = above(left, upper);
            (lists, why, (plot, right))
        }
        None => {
            let [top, why] = above(body, upper);
            let [lists, right] = beside(top, side);
            (lists, why, (Pane::Variables, right))
        }
    };
    let [disjuncts, cells] =
        above(lists, (needs.disjunct_lines / 2).saturating_add(2).min(lists.height / 3).max(3));
    let mut panes =
        vec![(Pane::Cells, cells), (Pane::Why, why), (Pane::Disjuncts, disjuncts), right];
    if right.0 == Pane::Variables && right.1.height >= 24 {
        let [variables, growth, history] = Layout::vertical([Fill(1); 3]).areas(right.1);
        panes.splice(
            3..,
            [(Pane::Variables, variables), (Pane::Growth, growth), (Pane::History, history)],
        );
    }
    panes
}

fn panes(body: Rect, needs: Needs) -> Vec<(Pane, Rect)> {
    let cramped = body.width < 60 || body.height < 10;
    let list = if needs.has_cells { Pane::Cells } else { Pane::Disjuncts };
    if let Some(pane) = needs.alone.or(cramped.then_some(needs.picture.unwrap_or(list))) {
        return vec![(pane, body)];
    }
    let side = (body.width * 2 / 5).clamp(30, 56);
    let plot_side = (body.height * 2 + 4).min(body.width * 11 / 20);
    if needs.has_cells && needs.picture != Some(Pane::NumberLine) {
        return with_cells(
            body,
            needs,
            needs.picture.map_or(side, |_| plot_side.min(body.width / 2)),
        );
    }
    // A short list leaves its room to the explanation, but small windows keep one steady grid.
    let most = body.height * 11 / 20;
    let top = if body.height < 28 {
        most
    } else {
        needs.disjunct_lines.saturating_add(2).clamp(body.height * 2 / 5, most)
    };
    match needs.picture {
        Some(Pane::NumberLine) => {
            let [list, line] = above(body, body.height * 2 / 5);
            vec![(Pane::Disjuncts, list), (Pane::NumberLine, line)]
        }
        Some(plot) => {
            let [left, right] = beside(body, plot_side);
            let [list, why] = above(left, top);
            vec![(Pane::Disjuncts, list), (plot, right), (Pane::Why, why)]
        }
        // Until there is a curve to see, the explanation has its room.
        None if body.height < 28 && !needs.has_growth => {
            let [lists, why] = above(
                body,
                if needs.has_choice {
                    most
                } else {
                    needs.disjunct_lines.saturating_add(2).clamp(6.min(most), most)
                },
            );
            let [list, variables] = beside(lists, side);
            vec![(Pane::Disjuncts, list), (Pane::Variables, variables), (Pane::Why, why)]
        }
        None => {
            let [left, right] = beside(body, side);
            let [list, why] = above(left, top);
            let mut panes = vec![(Pane::Disjuncts, list)];
            if body.height < 28 {
                let [variables, growth] = above(right, top);
                panes.extend([
                    (Pane::Variables, variables),
                    (Pane::Why, why),
                    (Pane::Growth, growth),
                ]);
            } else {
                let [variables, growth, history] =
                    Layout::vertical([Fill(3), Fill(4), Fill(3)]).areas(right);
                panes.extend([(Pane::Variables, variables), (Pane::Why, why)]);
                panes.extend([(Pane::Growth, growth), (Pane::History, history)]);
            }
            panes
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn panes_tile_the_body_and_the_prompt_stays_in_any_window() {
        for (width, height) in [(1, 1), (20, 5), (59, 30), (80, 24), (160, 50), (400, 120)] {
            let pictures = [None, Some(Pane::Plot), Some(Pane::NumberLine)];
            for (picture, has_cells) in
                pictures.into_iter().flat_map(|own| [(own, false), (own, true)])
            {
                let needs = Needs { picture, has_cells, message_lines: 9, ..Needs::default() };
                let areas = Areas::new(Rect::new(0, 0, width, height), needs);
                assert_eq!(areas.prompt.height, 1);
                assert_eq!(areas.panes.iter().map(|p| p.1.area()).sum::<u32>(), areas.body.area());
            }
        }
    }
}
