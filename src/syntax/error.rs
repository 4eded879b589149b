//! Refusals that point at their place in the input.

use std::fmt::Write;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

/// Characters shown on each side of the place, since a whole file may be one line.
const EXCERPT: usize = 60;

/// A range of bytes in the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Span { start: narrow(start), end: narrow(end) }
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    pub fn to(self, last: Span) -> Span {
        Span { start: self.start.min(last.start), end: self.end.max(last.end) }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ReadError {
    pub span: Span,
    pub message: String,
    pub hints: Vec<String>,
}

impl ReadError {
    pub fn new(span: Span, message: impl ToString) -> ReadError {
        ReadError { span, message: inert(&message.to_string()), hints: Vec::new() }
    }

    pub fn hint(mut self, hint: impl AsRef<str>) -> ReadError {
        self.hints.push(inert(hint.as_ref()));
        self
    }

    /// Those that were read. The others join `errors`, unless there is none to answer.
    pub fn sift<T>(
        all: Vec<Result<T, ReadError>>,
        errors: &mut Vec<ReadError>,
    ) -> Result<Vec<T>, ReadError> {
        let read: Vec<T> = all
            .into_iter()
            .filter_map(|own| own.map_err(|error| errors.push(error)).ok())
            .collect();
        errors.sort_by_key(|error| error.span.start());
        errors.first().filter(|_| read.is_empty()).cloned().map_or(Ok(read), Err)
    }

    /// Line and column, both from 1.
    pub fn position(&self, text: &str) -> (usize, usize) {
        let before = &text[..text.floor_char_boundary(self.span.start())];
        let line = before.rsplit('\n').next().unwrap_or_default();
        (before.matches('\n').count() + 1, line.chars().count() + 1)
    }

    /// `source:line:column: message`, the line with a caret under the place, and the hints.
    pub fn render(&self, source: &str, text: &str) -> String {
        self.render_from_line(source, 1, text)
    }

    /// For a `text` that starts on line `first` of its source.
    pub fn render_from_line(&self, source: &str, first: usize, text: &str) -> String {
        let (line, column) = self.position(text);
        let (before, after) = text.split_at(text.floor_char_boundary(self.span.start()));
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.lines().next().unwrap_or_default();
        let lead = match before.char_indices().nth_back(EXCERPT) {
            Some((cut, _)) => format!("...{}", one_line(&before[cut..])),
            None => one_line(before),
        };
        let marked = &after[..after.floor_char_boundary(self.span.range().len())];
        let mut out = format!(
            "{}:{}:{column}: {}\n  {lead}{}\n  {}{}",
            inert(source),
            line + first - 1,
            self.message,
            excerpt(after),
            " ".repeat(lead.width()),
            "^".repeat(excerpt(marked).width().max(1)),
        );
        for hint in &self.hints {
            let _ = write!(out, "\n  {hint}");
        }
        out
    }
}

/// The start of `text`, short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(EXCERPT) {
        Some((cut, _)) => format!("{}...", one_line(&text[..cut])),
        None => one_line(text),
    }
}

fn one_line(text: &str) -> String {
    inert(&text.replace(['\t', '\n'], " "))
}

/// `text` with every character that could act on a terminal written as an escape.
pub fn inert(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if acts(c) { out.extend(c.escape_unicode()) } else { out.push(c) }
    }
    out
}

/// Control characters, line separators and changes of writing direction.
pub fn acts(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
