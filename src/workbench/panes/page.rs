//! An explanation as it is written: a word in the margin, and prose or a formula beside it.

use crate::logic::Formula;
use crate::text::{Line, Look, Text, Tone, beside, count};
use crate::workbench::highlight;
use crate::workbench::pen::{Pen, fit};
use crate::workbench::working::Gloss;

const LABEL_WIDTH: usize = 13;
/// `:show` has no such limit.
const MOST_LINES: usize = 400;

pub struct Page<'a> {
    pub pen: Pen<'a>,
    pub text: Text,
}

fn label(word: &str) -> Line {
    Line::of(Tone::Faint, word).padded(LABEL_WIDTH)
}

impl Page<'_> {
    pub fn new(pen: Pen) -> Page {
        Page { pen, text: Text::new() }
    }

    pub fn line(&mut self, word: &str, line: &Line) {
        let room = self.pen.look.width.saturating_sub(LABEL_WIDTH).max(8);
        self.text.extend(beside(&label(word), line.wrapped(room)));
    }

    pub fn prose(&mut self, word: &str, prose: impl AsRef<str>) {
        self.line(word, &Line::prose(prose));
    }

    pub fn formula(&mut self, word: &str, formula: &Formula) {
        self.text.extend(self.pen.block(&label(word), formula, MOST_LINES));
    }

    /// A remark goes beside its mathematics if there is room, and else below.
    pub fn gloss(&mut self, Gloss { word, math, remark }: &Gloss) {
        let room = self.pen.look.width.saturating_sub(LABEL_WIDTH).max(8);
        let printed =
            math.iter().map(|own| highlight(&own.print(self.pen.names, self.pen.notation())));
        let remark = Some(Line::prose(remark).toned(Tone::Faint)).filter(|line| !line.is_empty());
        let mut rows = Text::new();
        for (piece, is_math) in printed.map(|own| (own, true)).chain(remark.map(|own| (own, false)))
        {
            match rows.last_mut().filter(|last| last.width() + 3 + piece.width() <= room) {
                Some(last) => *last = std::mem::take(last).and(Tone::Plain, "   ").then(&piece),
                None if is_math => rows
                    .extend(fit(&piece, Look { width: room, height: MOST_LINES, ..self.pen.look })),
                None => rows.extend(piece.wrapped(room)),
            }
        }
        self.text.extend(beside(&label(word), rows));
    }

    /// Says how many have been left out, if any.
    pub fn rest(&mut self, n: usize, noun: &str) {
        if n > 0 {
            self.line(
                "",
                &Line::of(Tone::Faint, format!("and {}", count(n, &format!("more {noun}")))),
            );
        }
    }
}
