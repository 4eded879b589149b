//! Which rows of the board are in view, and in what order.

use rustc_hash::{FxHashMap, FxHashSet};

use super::panes::Board;
use crate::engine::{CaseId, Status};
use crate::syntax::lowered;
use crate::text::{Line, Look, Text, Tone};

/// The user's wishes. All but the text to find and the opened folds outlast a step.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Filter {
    pub find: String,
    pub hides_dropped: bool,
    pub is_sorted: bool,
    pub is_folded: bool,
    /// The parents whose children are shown though the list is folded.
    pub opened: FxHashSet<CaseId>,
}

impl Filter {
    pub fn lasting(self) -> Filter {
        Filter { find: String::new(), opened: FxHashSet::default(), ..self }
    }
}

/// A row in view, and how many of its siblings are folded into it.
#[derive(Clone, Copy)]
struct Entry {
    row: usize,
    folded: usize,
}

pub struct Listing {
    pub filter: Filter,
    entries: Vec<Entry>,
}

/// The form in which rows and queries are compared: ASCII, without spaces and signs for products.
pub fn searchable(text: &str) -> String {
    let (mut plain, mut is_raised) = (String::with_capacity(text.len()), false);
    for c in text.chars() {
        let digit = lowered(c);
        match (c, digit) {
            (_, Some(digit)) => {
                plain.extend((!is_raised).then_some('^').into_iter().chain([digit]))
            }
            (' ' | '*' | '·', _) => {}
            _ => match SPELLINGS.iter().find(|spelling| spelling.0 == c) {
                Some((_, ascii)) => plain += ascii,
                None => plain.push(c),
            },
        }
        is_raised = digit.is_some();
    }
    plain
}

const SPELLINGS: [(char, &str); 9] = [
    ('≤', "<="),
    ('≥', ">="),
    ('≠', "!="),
    ('−', "-"),
    ('∧', "and"),
    ('∨', "or"),
    ('√', "sqrt"),
    ('ε', "eps"),
    ('∞', "inf"),
];

impl Listing {
    pub fn new(board: &Board, filter: Filter) -> Listing {
        let wanted = searchable(&filter.find);
        let is_shown = |&row: &usize| {
            !(filter.hides_dropped && matches!(board.rows[row].case.status, Status::Dropped))
                && (wanted.is_empty() || board.index()[row].contains(&wanted))
        };
        let mut rows: Vec<usize> = (0..board.len()).filter(is_shown).collect();
        if filter.is_sorted {
            rows.sort_by_key(|&row| std::cmp::Reverse(board.rows[row].case.disjunct.body.size()));
        }
        let (mut entries, mut folds) = (Vec::<Entry>::new(), FxHashMap::default());
        for row in rows {
            let parent = board.rows[row]
                .parent()
                .filter(|own| filter.is_folded && !filter.opened.contains(own));
            match parent.map(|parent| *folds.entry(parent).or_insert(entries.len())) {
                Some(first) if first < entries.len() => entries[first].folded += 1,
                _ => entries.push(Entry { row, folded: 0 }),
            }
        }
        Listing { filter, entries }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The row of the board at a place in the list.
    pub fn row(&self, place: usize) -> Option<usize> {
        self.entries.get(place).map(|entry| entry.row)
    }

    pub fn place(&self, row: usize) -> Option<usize> {
        self.entries.iter().position(|entry| entry.row == row)
    }

    /// The board's title, and how the list differs from it.
    pub fn title(&self, board: &Board, look: Look) -> Line {
        let Filter { find, hides_dropped, is_sorted, is_folded, .. } = &self.filter;
        let found = format!("with {find}");
        let words = [
            (!find.is_empty(), &found[..]),
            (*hides_dropped, "no dropped"),
            (*is_sorted, "sorted"),
            (*is_folded, "folded"),
        ];
        match words.iter().filter(|word| word.0).map(|word| word.1).collect::<Vec<_>>()[..] {
            [] => board.title(look),
            ref words => board.heading(look).and(
                Tone::Warning,
                format!("{} of {}: {}", self.len(), board.len(), words.join(", ")),
            ),
        }
    }

    pub fn text(&self, board: &Board, place: usize, look: Look) -> Text {
        let Entry { row, folded } = self.entries[place];
        let Some(parent) = board.rows[row].parent().filter(|_| folded > 0) else {
            return board.row(row, look);
        };
        let more = Line::of(Tone::Warning, format!(" +{folded} from {parent}"));
        let room = Look { height: 1, ..look.with_width(look.width.saturating_sub(more.width())) };
        board
            .row(row, room)
            .into_iter()
            .take(1)
            .map(|line| line.cut(room.width).padded(room.width).then(&more))
            .collect()
    }

    /// What Enter does at a place: it opens a fold, or else steps.
    pub fn command(&self, board: &Board, place: usize) -> Option<String> {
        match self.entries.get(place)? {
            Entry { row, folded: 0 } => board.step_command(*row),
            Entry { row, .. } => Some(format!(":list {}", board.rows[*row].parent()?)),
        }
    }

    pub fn copy_command(&self, board: &Board, place: usize) -> Option<String> {
        Some(format!(":copy {}", board.rows[self.row(place)?].case.id))
    }
}
