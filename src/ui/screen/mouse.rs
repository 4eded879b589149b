//! Clicks and the wheel.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::cursor::Move;
use super::layout::Pane;
use super::model::Screen;

/// Says whether the event did anything.
pub fn act(screen: &mut Screen, event: MouseEvent) -> bool {
    let under = screen.areas.at(Position::new(event.column, event.row));
    let stride = |pane| if matches!(pane, Pane::Why | Pane::Output) { 3 } else { 1 };
    match (event.kind, under) {
        (MouseEventKind::ScrollUp, Some((pane, _))) => screen.go(pane, Move::By(-stride(pane))),
        (MouseEventKind::ScrollDown, Some((pane, _))) => screen.go(pane, Move::By(stride(pane))),
        (MouseEventKind::Down(MouseButton::Left), None | Some((Pane::Output, _))) => {
            screen.focus_on(None)
        }
        (MouseEventKind::Down(MouseButton::Left), Some((pane, area))) => {
            click(screen, pane, area, event.row)
        }
        _ => return false,
    }
    true
}

/// A click on a title zooms. One on a row selects it, and a second acts on it.
fn click(screen: &mut Screen, pane: Pane, area: Rect, row: u16) {
    let had_focus = screen.focus == Some(pane);
    screen.focus_on(Some(pane));
    let Some(line) = usize::from(row - area.y).checked_sub(1) else {
        screen.zoomed = !screen.zoomed;
        return;
    };
    let (cursor, line) = match pane {
        Pane::Disjuncts => (&screen.disjuncts, Some(line)),
        Pane::Cells => (
            &screen.cells,
            line.checked_sub(
                screen.cell_list().and_then(|own| own.heads(0, screen.look(area))).iter().len(),
            ),
        ),
        Pane::History if let Some(cursor) = &screen.history => (cursor, Some(line)),
        Pane::Variables => (&screen.variables, line.checked_sub(1)),
        _ => return,
    };
    match line.and_then(|line| cursor.row_on_line(line)) {
        Some(row) if row == cursor.selected && had_focus => screen.pick(pane),
        Some(row) => screen.go(pane, Move::By(row as isize - cursor.selected as isize)),
        None => {}
    }
}
