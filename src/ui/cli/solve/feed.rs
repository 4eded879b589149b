//! Text from a stream, cut after whole commands, so that each is answered as soon as it is complete.

use std::io::{ErrorKind, Read};
use std::path::Path;

use crate::syntax::{Limit, MAX_BYTES, decode, is_utf16};
use crate::ui::cli::exit::Failure;
use crate::ui::cli::input::{Source, open, unreadable};

pub struct Feed {
    /// All whole commands so far.
    pub source: Source,
    stream: Option<Box<dyn Read>>,
    pending: Vec<u8>,
    depth: usize,
    /// The byte that ends the present string, quoted symbol or comment.
    awaited: Option<u8>,
}

impl Feed {
    pub fn open(path: &Path) -> Result<Feed, Failure> {
        let (name, stream) = open(path)?;
        let source = Source { name, text: String::new() };
        Ok(Feed { source, stream: Some(stream), pending: Vec::new(), depth: 0, awaited: None })
    }

    /// Waits for more text; false once there is none.
    pub fn advance(&mut self) -> Result<bool, Failure> {
        let mut block = vec![0; 1 << 16];
        while let Some(stream) = &mut self.stream {
            let count = match stream.read(&mut block) {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                result => result.map_err(|error| unreadable(&self.source.name, error))?,
            };
            let before = self.pending.len();
            self.pending.extend_from_slice(&block[..count]);
            if self.source.text.len() + self.pending.len() > MAX_BYTES {
                return Err(unreadable(&self.source.name, Limit::Size));
            }
            let whole = if count == 0 {
                self.stream = None;
                Some(before)
            } else if self.source.text.is_empty() && is_utf16(&self.pending) {
                // No program drives a solver in UTF-16, so this is a file: take it whole.
                None
            } else {
                self.scan(&block[..count]).map(|end| before + end)
            };
            if let Some(end) = whole {
                let text = decode(self.pending.drain(..end).as_slice());
                self.source.text += &text.map_err(|error| unreadable(&self.source.name, error))?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The end of the last command that closes within `bytes`.
    fn scan(&mut self, bytes: &[u8]) -> Option<usize> {
        let mut end = None;
        for (i, &byte) in bytes.iter().enumerate() {
            match (self.awaited, byte) {
                (Some(b'\n'), b'\r') => self.awaited = None,
                (Some(awaited), _) => self.awaited = Some(awaited).filter(|&mark| mark != byte),
                (None, b';') => self.awaited = Some(b'\n'),
                (None, b'"' | b'|') => self.awaited = Some(byte),
                (None, b'(') => self.depth += 1,
                (None, b')') if self.depth > 1 => self.depth -= 1,
                (None, b')') => (self.depth, end) = (0, Some(i + 1)),
                _ => {}
            }
        }
        end
    }
}
