//! A statement in the user's own words, with the definitions that it needs.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::context::Context;
use crate::syntax::Span;
use crate::syntax::infix::parser::Parser;
use crate::syntax::infix::token::Bracket::Curly;
use crate::syntax::infix::token::Token::*;
use crate::syntax::infix::token::lex;

/// To Coq, its `statement` is the question as it was read, once the definitions are unfolded.
#[derive(Debug)]
pub struct Wording {
    /// In order. One that depends on a variable is not here, but a `let` in the statement.
    pub definitions: Vec<WordedDefinition>,
    pub statement: String,
    /// The names of both kinds.
    pub defined: Vec<Arc<str>>,
    /// The declared variables that it mentions.
    pub variables: Vec<Arc<str>>,
}

#[derive(Clone, Debug)]
pub struct WordedDefinition {
    /// From its name to the end of its body.
    pub text: String,
    /// Whether it stood under `R_scope`.
    pub is_real: bool,
}

/// A part of the text on one line, and the names in it that the file has given a meaning.
#[derive(Clone, Default)]
pub struct Quote {
    pub text: String,
    definitions: Vec<usize>,
    variables: Vec<Arc<str>>,
}

struct Entry {
    name: Arc<str>,
    quote: Quote,
    is_real: bool,
    is_closed: bool,
}

/// The definitions that can be written again.
#[derive(Default)]
pub struct Quotes {
    entries: Vec<Entry>,
    /// By where their bodies start, since a name may be defined twice.
    places: FxHashMap<usize, usize>,
}

impl Quotes {
    /// `None` if it uses a definition that cannot be written again.
    pub fn quote(&self, parser: &Parser, context: &Context, span: Span) -> Option<Quote> {
        let (mut quote, mut end) = (Quote::default(), span.start());
        loop {
            let next = lex(parser.grammar, parser.text, end);
            if next.token == End || next.span.start() >= span.end() {
                return Some(quote);
            }
            let word = parser.source(next.span);
            quote.text.extend((next.span.start() > end && !quote.text.is_empty()).then_some(' '));
            quote.text += match next.token {
                Open(Curly) => "(",
                Close(Curly) => ")",
                _ => word,
            };
            if context.is_variable(word) {
                quote.variables.push(word.into());
            } else if let Some(definition) = parser.scopes.definition(word) {
                quote.definitions.push(*self.places.get(&definition.body.span.start())?);
            }
            end = next.span.end();
        }
    }

    pub fn define(
        &mut self,
        name: Arc<str>,
        body: Span,
        quote: Quote,
        context: &Context,
        is_closed: bool,
    ) {
        let is_closed = is_closed
            && quote.variables.is_empty()
            && quote.definitions.iter().all(|&used| self.entries[used].is_closed);
        let is_real = context.is_real_scope();
        if is_real || is_closed && context.frame.scopes.last() == Some(&"nat_scope") {
            self.places.insert(body.start(), self.entries.len());
            self.entries.push(Entry { name, quote, is_real, is_closed });
        }
    }

    /// For the implication between `parts`. `None` if it needs no definition, or two of one name.
    pub fn wording(&self, parts: &[Quote]) -> Option<Wording> {
        let mut pending: Vec<usize> =
            parts.iter().flat_map(|own| own.definitions.clone()).collect();
        let mut needed = BTreeSet::new();
        while let Some(next) = pending.pop() {
            if needed.insert(next) {
                pending.extend(&self.entries[next].quote.definitions);
            }
        }
        let entries = || needed.iter().map(|&i| &self.entries[i]);
        let defined: BTreeSet<_> = entries().map(|own| own.name.clone()).collect();
        if needed.is_empty() || defined.len() < needed.len() {
            return None;
        }
        let (conclusion, premises) = parts.split_last()?;
        let lets = entries().filter(|own| !own.is_closed);
        let lets = lets.map(|own| format!("let {} in ", own.quote.text));
        let premises = premises.iter().map(|own| format!("({}) -> ", own.text));
        let worded =
            |own: &Entry| WordedDefinition { text: own.quote.text.clone(), is_real: own.is_real };
        let quotes = entries().map(|own| &own.quote).chain(parts);
        Some(Wording {
            definitions: entries().filter(|own| own.is_closed).map(worded).collect(),
            statement: lets.chain(premises).collect::<String>() + &conclusion.text,
            defined: defined.into_iter().collect(),
            variables: quotes.flat_map(|own| own.variables.clone()).collect(),
        })
    }
}
