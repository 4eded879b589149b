//! Draws the header and the panes.

use ratatui::Frame;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::widgets::{Block, BorderType};

use super::cursor::Cursor;
use super::footer;
use super::layout::{Pane, inside};
use super::model::Screen;
use crate::text::{Charset, Line, Look, Text, Tone};
use crate::ui::paint::Palette;
use crate::workbench::panes::{Sheet, welcome};

/// What goes in and on a pane's border.
#[derive(Default)]
struct Contents {
    title: Line,
    text: Text,
    /// The line of the selected row's start, and how many lines the row has.
    selection: Option<(usize, usize)>,
    /// Where the view is in a list or text that does not fit.
    place: Option<String>,
}

impl Contents {
    fn under(self, heads: Option<Line>) -> Contents {
        let selection = self.selection.map(|(start, lines)| (start + heads.iter().len(), lines));
        Contents { text: heads.into_iter().chain(self.text).collect(), selection, ..self }
    }
}

pub fn draw(screen: &mut Screen, frame: &mut Frame) {
    header(screen, frame);
    put(frame, screen.palette, screen.areas.formula.inner(Margin::new(1, 0)), &screen.formula);
    for (pane, area) in screen.areas.panes.clone() {
        let contents = contents(screen, pane, screen.look(inside(area)));
        boxed(screen, frame, area, &contents, screen.focus == Some(pane));
    }
    footer::draw(screen, frame);
    if screen.palette.charset == Charset::Ascii {
        for cell in &mut frame.buffer_mut().content {
            if let Some(c) = cell.symbol().chars().next().filter(|&c| Charset::Ascii.show(c) != c) {
                cell.set_char(Charset::Ascii.show(c));
            }
        }
    }
}

pub fn put(frame: &mut Frame, palette: Palette, area: Rect, text: &[Line]) {
    for (row, line) in area.rows().zip(text) {
        frame.render_widget(palette.widget(&line.cut(area.width.into())), row);
    }
}

fn header(screen: &Screen, frame: &mut Frame) {
    let area = screen.areas.header.inner(Margin::new(1, 0));
    let time = screen.elapsed.map(|time| match time.as_millis() {
        0 => "<1 ms".into(),
        millis @ ..1000 => format!("{millis} ms"),
        _ => format!("{:.1} s", time.as_secs_f64()),
    });
    let width = usize::from(area.width).saturating_sub(7);
    let line = screen.bench().header(width).padded(width);
    put(
        frame,
        screen.palette,
        area,
        &[line.and(Tone::Faint, format!("{:>7}", time.unwrap_or_default()))],
    );
}

fn boxed(screen: &Screen, frame: &mut Frame, area: Rect, contents: &Contents, focused: bool) {
    let palette = screen.palette;
    if area.height < 3 {
        return put(frame, palette, area, std::slice::from_ref(&contents.title));
    }
    let (border, tone) = if focused {
        (BorderType::Thick, Tone::Accent)
    } else {
        (BorderType::Rounded, Tone::Faint)
    };
    frame.render_widget(
        Block::bordered().border_type(border).border_style(palette.style(tone)),
        area,
    );
    let mut label = |line: Line, y, right: bool| {
        let line = Line::plain(" ")
            .then(&line.cut(usize::from(area.width).saturating_sub(4)))
            .and(Tone::Plain, " ");
        let width = (line.width() as u16).min(area.width.saturating_sub(2));
        let place = Rect::new(
            if right { area.right().saturating_sub(width + 1) } else { area.x + 1 },
            y,
            width,
            1,
        );
        frame.buffer_mut().set_style(place, Style::reset());
        frame.render_widget(palette.widget(&line), place);
    };
    label(contents.title.clone(), area.y, false);
    if let Some(place) = &contents.place {
        label(Line::of(Tone::Faint, place), area.bottom() - 1, true);
    }
    let room = inside(area);
    put(frame, palette, room, &contents.text);
    if let Some((start, lines)) = contents.selection.filter(|_| !room.is_empty()) {
        let rows =
            Rect { y: room.y + start as u16, height: lines as u16, ..room }.intersection(room);
        put(
            frame,
            palette,
            Rect { x: area.x + 1, width: 1, ..rows },
            &[Line::of(Tone::Accent, "▶")],
        );
        frame.buffer_mut().set_style(rows, Style::new().bold());
    }
}

fn contents(screen: &mut Screen, pane: Pane, look: Look) -> Contents {
    let (bench, shown) = (&screen.sitting.bench, &screen.inspector.shown);
    let titled = |title| Line::of(Tone::Strong, title);
    match (pane, bench.board()) {
        (Pane::Output, _) | (_, None) => output(screen, look),
        (Pane::Disjuncts, Some(board)) => {
            let Some(listing) = bench.listing() else { return Contents::default() };
            let share = (look.height / listing.len().max(1)).max(if screen.zoomed { 4 } else { 1 });
            let selected = screen.disjuncts.selected;
            let room = |i| Look {
                height: share.max(if i == selected { look.height / 4 } else { 0 }),
                ..look
            };
            let row = |i| listing.text(board, i, room(i));
            Contents {
                title: listing.title(board, look),
                ..list(&mut screen.disjuncts, listing.len(), look.height, row)
            }
        }
        (Pane::Cells, Some(board)) => {
            let Some(cells) = screen.row().and_then(|row| board.cells(row)) else {
                return Contents::default();
            };
            let heads = cells.heads(screen.cells.selected, look);
            let height = look.height.saturating_sub(heads.iter().len());
            let rows = list(&mut screen.cells, cells.rows(), height, |i| vec![cells.row(i, look)]);
            Contents { title: cells.title(look), ..rows.under(heads) }
        }
        (Pane::History, Some(board)) => {
            let cursor =
                screen.history.get_or_insert_with(|| Cursor::at(board.current_in_outline()));
            let row = |i: usize| vec![board.outline()[i].1.clone()];
            Contents {
                title: titled("History"),
                ..list(cursor, board.outline().len(), look.height, row)
            }
        }
        (Pane::Variables, _) => {
            let table = &shown.variables;
            let below: Text = table.legend.iter().chain(&table.verdict).cloned().collect();
            let height = look.height.saturating_sub(1 + below.len().min(look.height / 3));
            let mut rows = list(&mut screen.variables, table.rows.len(), height, |i| {
                vec![table.rows[i].1.clone()]
            });
            rows.text.extend(below);
            Contents { title: table.title.clone(), ..rows.under(table.header.clone()) }
        }
        (Pane::Growth, Some(board)) => {
            Contents { title: titled("Growth"), text: board.growth(look), ..Contents::default() }
        }
        (Pane::Why, _) => page(&shown.why, &mut screen.scroll.why, look),
        (Pane::Plot | Pane::NumberLine, _) => {
            page(&shown.picture, &mut screen.scroll.picture, look)
        }
    }
}

fn output(screen: &mut Screen, look: Look) -> Contents {
    let live = screen.job.as_ref().map(|(line, task)| Sheet {
        title: Line::of(Tone::Accent, line),
        text: task.live.latest(),
    });
    match live.as_ref().filter(|live| !live.text.is_empty()).or(screen.output.as_ref()) {
        Some(sheet) => page(sheet, &mut screen.scroll.output, look),
        None => page(&welcome(&screen.sitting.bench, look), &mut screen.scroll.output, look),
    }
}

fn list(cursor: &mut Cursor, len: usize, height: usize, row: impl Fn(usize) -> Text) -> Contents {
    let (rows, text): (Vec<usize>, Text) = cursor.view(len, height, row).into_iter().unzip();
    let start = rows.iter().position(|&row| row == cursor.selected);
    let lines = rows.iter().filter(|&&row| row == cursor.selected).count();
    let whole = len == 0 || (rows.first() == Some(&0) && rows.last() == Some(&(len - 1)));
    let place = (!whole).then(|| format!("{} of {len}", cursor.selected + 1));
    Contents { text, selection: start.map(|start| (start, lines)), place, ..Contents::default() }
}

/// Only the lines in view are touched. Those too long for the pane are wrapped.
fn page(sheet: &Sheet, top: &mut usize, look: Look) -> Contents {
    let len = sheet.text.len();
    let mut used = 0;
    let fits = |line: &&Line| {
        used += line.wrapped(look.width).len();
        used <= look.height
    };
    let last_page = sheet.text.iter().rev().take_while(fits).count();
    *top = (*top).min(len.saturating_sub(last_page.max(1)));
    let lines = sheet.text[*top..].iter().flat_map(|line| line.wrapped(look.width));
    let place =
        (last_page < len).then(|| format!("{}-{} of {len}", *top + 1, len.min(*top + look.height)));
    Contents {
        title: sheet.title.clone(),
        text: lines.take(look.height).collect(),
        selection: None,
        place,
    }
}
