//! A Coq file whose `Admitted` lemmas are to get proofs.

use std::sync::Arc;

use super::infix::{self, Layout, Premises};
use super::limits::{Limit, MAX_BYTES};
use super::{ReadError, Reader, Span, Written};
use crate::logic::Names;

pub struct Development {
    /// Where its first sentence starts.
    pub start: usize,
    /// With those that have a proof.
    pub lemmas: usize,
    pub admitted: Vec<Admitted>,
}

pub struct Admitted {
    pub name: Arc<str>,
    pub layout: Layout,
    pub sentence: Result<Sentence, ReadError>,
}

/// What a lemma claims, closed over the variables and hypotheses around it.
#[derive(Clone)]
pub struct Sentence {
    pub names: Names,
    pub written: Written,
    pub premises: Premises,
}

impl Development {
    /// `None` if the text does not start as a Coq file does.
    pub fn read(text: &str) -> Result<Option<Development>, ReadError> {
        if text.len() > MAX_BYTES {
            return Err(Limit::Size.at(Span::default()));
        }
        let Some(file) = infix::read_lemmas(text)? else { return Ok(None) };
        let admitted = file.admitted.into_iter().map(|(name, layout, claim)| {
            let sentence = claim.and_then(|(understood, premises)| {
                let mut names = Names::default();
                let reading = Reader::lower(understood, text.len(), &mut names)?.0.swap_remove(0);
                Ok(Sentence { names, written: reading.written, premises })
            });
            Admitted { name, layout, sentence }
        });
        Ok(Some(Development {
            start: file.start,
            lemmas: file.count,
            admitted: admitted.collect(),
        }))
    }
}
