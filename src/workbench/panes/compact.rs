//! The panes in a few lines, for the REPL and for scripts.

use super::VariableTable;
use crate::text::{Line, Look, Text, Tone, beside};
use crate::workbench::Workbench;

const MOST_ROWS: usize = 10;
const MOST_VARIABLES: usize = 6;
const MOST_SIZES: usize = 10;

pub fn compact(bench: &Workbench, look: Look) -> Text {
    let (Some(problem), Some(board)) = (&bench.problem, bench.board()) else { return Text::new() };
    let inner = look.with_width(look.width.saturating_sub(4));
    let indent = |text: Text| beside(&Line::plain("  "), text);
    let mut text = Text::new();
    if !board.is_answer() {
        text.extend(board.formula(Look { height: 3, ..inner }));
    }
    if board.upcoming.focus.is_some() {
        text.push(board.title(inner));
        let first = board
            .first_of_interest()
            .saturating_sub(MOST_ROWS / 2)
            .min(board.len().saturating_sub(MOST_ROWS));
        let rows = (first..board.len()).take(MOST_ROWS);
        text.extend(indent(rows.flat_map(|i| board.row(i, Look { height: 1, ..inner })).collect()));
        if board.len() > MOST_ROWS {
            text.push(Line::of(Tone::Faint, format!("  and {} more", board.len() - MOST_ROWS)));
        }
    }
    let table = VariableTable::new(
        problem,
        board,
        board.rows.get(board.first_of_interest()),
        inner.with_width(inner.width.min(40)),
    );
    // The order of a decomposition stays through its stages.
    let is_decomposing = board.cad(board.rows.get(board.first_of_interest())).is_some();
    if table.rows.len() > 1 && !is_decomposing {
        text.push(
            table
                .title
                .and(Tone::Plain, "  ")
                .then(&Line::joined(table.verdict, " "))
                .cut(inner.width + 2),
        );
        text.extend(indent(
            table
                .header
                .into_iter()
                .chain(table.rows.into_iter().take(MOST_VARIABLES).map(|row| row.1))
                .collect(),
        ));
    }
    let mut sizes: Vec<String> = problem
        .ancestors()
        .take(MOST_SIZES)
        .map(|(_, node)| node.formula().size().to_string())
        .collect();
    if sizes.len() > 2 {
        sizes.reverse();
        let latest = sizes.join(&format!(" {} ", look.arrow()));
        text.push(Line::of(Tone::Strong, "Growth  ").and(Tone::Plain, format!("{latest} atoms")));
    }
    if board.is_answer() {
        text.extend(board.formula(Look { height: 12, ..inner }));
    }
    indent(text)
}
