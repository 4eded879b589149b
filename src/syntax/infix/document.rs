//! What reading a whole text leaves: its questions, and what must be said about them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::grammar::{Constant, Mark};
use super::model::lowered;
use super::notations::Wording;
use super::parser::{Enclosure, Parsed, Parser};
use super::token::Token;
use crate::logic::Sort;
use crate::syntax::expr::Expr;
use crate::syntax::{Notation, ReadError, Request, Span};

/// Notes of one kind; more would bury the answer.
pub const MAX_NOTES: usize = 5;

#[derive(Clone, Debug)]
pub struct Question {
    pub formula: Expr,
    /// Conditions on the free variables that the answer may rely on.
    pub assumptions: Vec<Expr>,
    pub request: Request,
}

impl Question {
    /// With the operations of the modelling language carried out. Its free angles join `angles`.
    pub fn expanded(&self, notation: Notation, angles: &mut Vec<Arc<str>>) -> Parsed<Question> {
        let (mut parts, free) =
            lowered(&[std::slice::from_ref(&self.formula), &self.assumptions].concat(), notation)?;
        angles.extend(free);
        Ok(Question { formula: parts.remove(0), assumptions: parts, request: self.request.clone() })
    }
}

/// The type of a variable in Coq.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Real,
    Prop,
    Bool,
}

impl Type {
    pub fn sort(self) -> Sort {
        if self == Type::Real { Sort::Real } else { Sort::Bool }
    }
}

#[derive(Debug, Default)]
pub struct Document {
    pub questions: Vec<Question>,
    pub notes: Vec<String>,
    /// The strongest that has been seen.
    pub mark: Mark,
    /// The first thing that is well formed, but beyond polynomials over the reals.
    pub refusal: Option<ReadError>,
    /// Why a text that has π or the imaginary unit is refused, if its marks are too weak for constants.
    pub constant: Option<ReadError>,
    /// Why each question that was passed over could not be read.
    pub unread: Vec<ReadError>,
    /// Where the first of them that was malformed broke off.
    failed_at: Option<Span>,
    /// Those that the text has declared.
    pub sorts: FxHashMap<Arc<str>, Sort>,
    /// By the name and the start of a declaration. They come before `sorts`.
    pub types: FxHashMap<(Arc<str>, usize), Type>,
    /// Of its first question, if that is a lemma of Coq that uses definitions.
    pub wording: Option<Arc<Wording>>,
    /// Whether something was read as another term of the same meaning.
    pub is_restated: bool,
    /// Whether it is a Coq file that is to get proofs, so that its lemmas must be read word for word.
    pub is_for_proofs: bool,
    /// The names that it defines in the house style.
    pub defined: Vec<Arc<str>>,
}

impl Parser<'_> {
    pub fn ask(&mut self, formula: Expr, assumptions: Vec<Expr>) {
        // A request within a larger formula only stands for its part.
        let request = self.sheet.request.take().filter(|(_, asked)| asked.is_alike(&formula));
        let request = request.map_or(Request::Plain, |(request, _)| request);
        let question = Question { formula, assumptions, request };
        // A misplaced constant must keep other grammars from reading it as a variable.
        if self.document.constant.is_some()
            && let Err(error) = question.expanded(self.grammar.notation, &mut Vec::new())
        {
            let name = self
                .text
                .get(error.span.range())
                .and_then(|name| Some(((self.grammar.constant)(name)?, error.span)));
            match name {
                Some((Constant::Modelled(_, what), span)) => self.refuse_constant(span, what),
                _ => self.refuse(error),
            };
        }
        self.document.questions.push(question);
    }

    /// Reads a part that changes nothing for the rest of the text. If it is refused, and `skip` can go
    /// past it, the error is kept and the reading goes on.
    pub fn read_question<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Parsed<T>,
        skip: impl FnOnce(&mut Self) -> bool,
    ) -> Parsed<Option<T>> {
        let (asked, depth, was_refused) =
            (self.document.questions.len(), self.scopes.depth(), self.document.refusal.is_some());
        let read = read(self);
        let error = self.document.refusal.clone().or_else(|| read.as_ref().err().cloned());
        let (place, mark) = ((self.last, self.next), self.document.mark);
        match error.filter(|_| !was_refused) {
            Some(error) if skip(self) => {
                self.document.questions.truncate(asked);
                self.scopes.unbind(depth);
                (self.enclosure, self.scopes.parameters, self.document.refusal) =
                    (Enclosure::None, None, None);
                self.document.unread.push(error);
                self.document.failed_at =
                    self.document.failed_at.or(read.is_err().then_some(place.0));
                self.document.mark = mark;
                Ok(None)
            }
            _ => {
                ((self.last, self.next), self.document.mark) = (place, mark);
                read.map(Some)
            }
        }
    }

    pub fn note(&mut self, note: String) {
        let notes = &mut self.document.notes;
        if notes.len() < MAX_NOTES && !notes.contains(&note) {
            notes.push(note);
        }
    }

    pub fn mark(&mut self, mark: Mark) {
        self.document.mark = self.document.mark.max(mark);
    }

    pub(super) fn mark_gap(&mut self, gap: &str) {
        if gap.trim_start().starts_with(|c| !matches!(c, '#' | '\u{feff}' | '\u{200b}')) {
            self.mark(Mark::Strong);
        }
    }

    /// Refuses the text, but lets the reading go on, so that its notation can still be told. Unlike
    /// an error, this keeps other grammars from giving the text another meaning.
    pub fn refuse(&mut self, error: ReadError) -> Expr {
        let span = error.span;
        self.document.refusal.get_or_insert(error);
        Expr::truth(true, span)
    }

    /// The document of most notations when they have no statements.
    pub fn one_formula(&mut self) -> Parsed<()> {
        let formula = self.formula()?;
        self.ask(formula, Vec::new());
        self.end("an operator or the end of the formula")
    }

    /// Requires that nothing is left; else `expected` was.
    pub fn end(&self, expected: &str) -> Parsed<()> {
        match self.next.token {
            Token::End => Ok(()),
            Token::Close(_) => Err(ReadError::new(self.next.span, "this bracket closes nothing")),
            _ => Err(self.unexpected(expected)),
        }
    }

    /// Reads the text by the rule of its grammar.
    pub fn read_document(&mut self) -> Parsed<()> {
        let read = (self.grammar.document)(self).and_then(|()| self.end("the end of the input"));
        let Document { questions, unread, mark, .. } = &self.document;
        // With nothing to answer, or no sign of whose text it is, the first error is that of the whole.
        if let Some(first) = unread
            .first()
            .filter(|_| read.is_err() || questions.is_empty() || *mark < Mark::Strong)
            .cloned()
        {
            self.document.unread.clear();
            if let Some(place) = self.document.failed_at.or(read.is_err().then_some(self.last)) {
                self.last = place;
                return Err(first);
            }
            self.document.refusal = Some(first);
        }
        read?;
        self.mark_gap(&self.text[self.last.end()..]);
        if self.document.mark < Mark::Strong {
            self.document.refusal = self.document.refusal.take().or(self.document.constant.take());
        }
        if self.document.questions.is_empty() && self.document.refusal.is_none() {
            let end = Span::new(self.last.end(), self.last.end());
            return Err(ReadError::new(end, "expected a question, but the input ends"));
        }
        Ok(())
    }
}
