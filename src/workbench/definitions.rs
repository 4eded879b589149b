//! The user's definitions, with the lines that made them, which scripts and saved files repeat.

use rpds::VectorSync;
use rustc_hash::FxHashSet;

use crate::syntax::{Notation, ReadError, Reader};

#[derive(Clone, Debug, PartialEq)]
pub struct Definition {
    pub line: String,
    pub from: Option<Notation>,
}

#[derive(Clone, Default)]
pub struct Definitions {
    reader: Reader,
    lines: VectorSync<Definition>,
}

impl Definitions {
    pub fn reader(&self, from: Option<Notation>) -> Reader {
        let mut reader = self.reader.clone();
        reader.from = from;
        reader
    }

    pub fn iter(&self) -> impl Iterator<Item = &Definition> {
        self.lines.iter()
    }

    /// Returns the name; `None` for a line that is no definition.
    pub fn add(&mut self, definition: Definition) -> Option<Result<String, ReadError>> {
        self.reader.from = definition.from;
        Some(
            self.reader.define(&definition.line)?.inspect(|_| self.lines.push_back_mut(definition)),
        )
    }

    /// A name that is defined here, and that one of `others` may have as a variable.
    pub fn captured_in<'a>(&self, others: &'a Definitions) -> Option<&'a str> {
        let mut foreign: FxHashSet<&str> = self.reader.defined().collect();
        others.iter().find_map(|own| {
            let mut words = own
                .line
                .split(|c: char| !c.is_alphanumeric() && c != '_')
                .filter(|word| !word.is_empty());
            let name = words.next()?;
            let captured = words.find(|word| foreign.contains(word));
            foreign.remove(name);
            captured
        })
    }

    /// `later` wins where both have a name.
    pub fn extend(&mut self, later: &Definitions) {
        let known = self.lines.len().saturating_sub(later.lines.len());
        if !self.iter().skip(known).eq(later.iter()) {
            later.iter().for_each(|own| drop(self.add(own.clone())));
        }
    }
}
