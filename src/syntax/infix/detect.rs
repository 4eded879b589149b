//! Tells the notation of a text. Every grammar tries it, and counts the marks that it passes.
//!
//! Strong marks decide. Weak ones count only as much as the house style, so any difference between
//! those readings is refused. A text without marks is in the house style, with a note if another
//! notation would read it differently.

use super::document::{Document, Question};
use super::grammar::{Grammar, Mark};
use super::notations::{DETECTED, HOUSE, grammar};
use super::parser::{Parsed, Parser};
use super::{Definitions, Understood, understand};
use crate::logic::Names;
use crate::syntax::limits::Allowance;
use crate::syntax::lower::{Division, Lowering};
use crate::syntax::{Notation, ReadError, Span, Written, print};

/// On a shorter text, trying every grammar costs nothing.
const LONG_TEXT: usize = 10_000;

/// What one grammar makes of a text.
pub struct Attempt {
    pub notation: Notation,
    pub document: Document,
    /// Where it could not go on, and why.
    pub failure: Option<(usize, ReadError)>,
}

impl Attempt {
    /// `mark` is what is known beforehand.
    pub fn new(grammar: &'static Grammar, text: &str, outer: &Definitions, mark: Mark) -> Attempt {
        let mut parser = Parser::new(grammar, text, outer);
        parser.mark(mark);
        let result = Allowance::for_bytes(text.len()).spend(|| parser.read_document());
        let result = result.unwrap_or_else(|limit| Err(limit.at(Span::new(0, text.len()))));
        let failure = result.err().map(|error| (parser.last.end(), error));
        Attempt { notation: grammar.notation, document: parser.document, failure }
    }

    /// Whether it is well formed. Statements without a strong mark are more likely a slip.
    fn is_whole(&self) -> bool {
        let Document { questions, mark, .. } = &self.document;
        self.failure.is_none() && (questions.len() <= 1 || *mark == Mark::Strong)
    }

    fn is_alike(&self, other: &Attempt) -> bool {
        let alike = |a: &Question, b: &Question| {
            a.formula.is_alike(&b.formula) && a.assumptions.is_empty() && b.assumptions.is_empty()
        };
        let (ours, theirs) = (&self.document.questions, &other.document.questions);
        [self, other].iter().all(|a| a.failure.is_none() && a.document.refusal.is_none())
            && ours.len() == theirs.len()
            && ours.iter().zip(theirs).all(|(a, b)| alike(a, b))
    }
}

struct Detector<'a> {
    text: &'a str,
    names: &'a Names,
}

/// What a reading says.
struct Meaning {
    /// In normal form, for comparing.
    normal: Vec<String>,
    /// Its start in the house style, for showing.
    shown: String,
    /// Whether a variable has a name of several letters.
    has_words: bool,
}

pub fn detect(text: &str, names: &Names, outer: &Definitions) -> Parsed<Understood> {
    let detector = Detector { text, names };
    let is_common = text.len() > LONG_TEXT && is_common(text);
    let may_be_latex = text.len() <= LONG_TEXT || text.contains(['\\', '$', '{']);
    let each = DETECTED
        .iter()
        .filter(|grammar| !is_common && (grammar.notation != Notation::Latex || may_be_latex))
        .map(|grammar| Attempt::new(grammar, text, outer, Mark::None));
    let mut attempts: Vec<Attempt> = each.collect();
    // One strong reading needs no comparison, and so no second pass over a long text.
    if let [only] = Vec::from_iter(
        attempts.iter().filter(|own| own.is_whole() && own.document.mark == Mark::Strong),
    )[..]
        && let Ok(understood) = understand(only, text, names)
        && understood.unread.is_empty()
    {
        return Ok(announced(understood));
    }
    let mut house = Attempt::new(&HOUSE, text, outer, Mark::Strong);
    let (mut rivals, mut failed, mut agreeing) = (Vec::new(), Vec::new(), Vec::new());
    for mut attempt in attempts.drain(..) {
        if attempt.is_whole() && attempt.document.mark < Mark::Strong && attempt.is_alike(&house) {
            agreeing.extend((attempt.document.mark == Mark::Weak).then_some(attempt.notation));
        } else if let Err(error) = detector.require_whole(&mut attempt, house.failure.is_some()) {
            failed.extend(
                (attempt.document.mark == Mark::Strong).then_some((attempt.notation, error)),
            );
        } else {
            rivals.push(attempt);
        }
    }
    if house.failure.is_none() {
        // A weak mark is too little to turn a variable into a constant that is refused.
        let doubted = |rival: &mut Attempt| {
            rival.document.mark == Mark::Weak && rival.document.refusal.is_some()
        };
        let refusal = rivals.extract_if(.., doubted).filter_map(|rival| rival.document.refusal);
        let is_defined = |error: &ReadError| {
            house.document.defined.iter().any(|name| text.get(error.span.range()) == Some(name))
        };
        let note = refusal
            .filter(|error| !is_defined(error))
            .last()
            .map(|error| format!("read in the house style, though {error}"));
        house.document.notes.extend(note);
    }
    let strongest = rivals.iter().map(|rival| rival.document.mark).max().unwrap_or(Mark::None);
    if strongest == Mark::None {
        rivals.retain(|rival| rival.notation != Notation::Latex);
        // Glued letters aside, a textbook differs from the house style only in `2e-1`.
        if text.as_bytes().windows(2).any(|pair| matches!(pair, [b'0'..=b'9', b'e' | b'E'])) {
            rivals.push(Attempt::new(grammar(Notation::Textbook), text, outer, Mark::None));
        }
        let dissent = rivals.iter().find_map(|rival| detector.dissent(rival, &house));
        house.document.notes.extend(dissent);
        let named = if let [only] = agreeing[..] { only } else { Notation::Text };
        return match house.failure.clone() {
            Some(own) => Err(furthest(own, failed)),
            None => understand(&Attempt { notation: named, ..house }, text, names)
                .map(announced)
                .map_err(|own| furthest((0, own), failed)),
        };
    }
    rivals.retain(|rival| rival.document.mark == strongest);
    if strongest == Mark::Weak && detector.require_whole(&mut house, false).is_ok() {
        rivals.push(house);
    }
    detector.choose(&rivals)
}

/// Whether it is plain arithmetic under `and`, `or` and `not`, with a sign between any two operands.
/// That has no mark, and no notation that reads it gives it another meaning.
fn is_common(text: &str) -> bool {
    let (mut rest, mut wants_operand) = (text.trim_ascii().as_bytes(), true);
    while let [first, ..] = rest {
        let length =
            rest.iter().take_while(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_')).count();
        let (word, after) = match rest {
            [b'<' | b'>', b'=', ..] => rest.split_at(2),
            _ => rest.split_at(length.max(1)),
        };
        wants_operand = match (word, wants_operand) {
            (b"not" | b"(" | b"-", true) => true,
            (b"and" | b"or" | b"+" | b"-" | b"*" | b"<" | b">" | b"=" | b"<=" | b">=", false) => {
                true
            }
            (b"^" | b"/", false)
                if after.trim_ascii_start().first().is_some_and(u8::is_ascii_digit) =>
            {
                true
            }
            (b")", false) => false,
            (b"oo" | b"infinity", _) => return false,
            (_, true) if first.is_ascii_lowercase() || word.iter().all(u8::is_ascii_digit) => false,
            _ => return false,
        };
        rest = after.trim_ascii_start();
    }
    !wants_operand
}

/// The error of the grammar that got furthest.
fn furthest(house: (usize, ReadError), others: Vec<(Notation, (usize, ReadError))>) -> ReadError {
    let best = others.into_iter().rev().max_by_key(|(_, (reach, _))| *reach);
    match best.filter(|(_, (reach, _))| *reach >= house.0) {
        Some((notation, (_, error))) => attributed(error, notation),
        None => house.1,
    }
}

fn attributed(error: ReadError, notation: Notation) -> ReadError {
    error.hint(format!("it was read as {}; `--from` chooses another notation", notation.name()))
}

fn announced(mut understood: Understood) -> Understood {
    if understood.notation != Notation::Text {
        understood.notes.insert(0, format!("read as {}", understood.notation.name()));
    }
    understood
}

impl Detector<'_> {
    /// A text is in a notation only if its terms and formulas stand where they belong there.
    /// Some of its questions are enough only if it `may_skip` and has a strong mark.
    fn require_whole(
        &self,
        attempt: &mut Attempt,
        may_skip: bool,
    ) -> Result<(), (usize, ReadError)> {
        if let Some((reach, error)) = attempt.failure.take() {
            return Err((reach, attempt.document.refusal.take().unwrap_or(error)));
        }
        if !attempt.is_whole() {
            return Err((0, ReadError::new(Span::default(), "expected one formula")));
        }
        match attempt.document.refusal {
            Some(_) => Ok(()),
            None => understand(attempt, self.text, self.names)
                .and_then(|own| {
                    own.unread
                        .into_iter()
                        .next()
                        .filter(|_| !may_skip || attempt.document.mark < Mark::Strong)
                        .map_or(Ok(()), Err)
                })
                .map_err(|error| (self.text.len(), error)),
        }
    }

    /// The first reading, unless another differs from it.
    fn choose(&self, readings: &[Attempt]) -> Parsed<Understood> {
        let first = &readings[0];
        let understood =
            understand(first, self.text, self.names).map_err(|e| attributed(e, first.notation))?;
        for other in readings[1..].iter().filter(|other| !other.is_alike(first)) {
            let (Some(ours), Some(theirs)) = (self.meaning(first), self.meaning(other)) else {
                continue;
            };
            if ours.normal != theirs.normal {
                let message =
                    "this can be read in two ways; add parentheses, or choose with `--from`";
                let hint = |attempt: &Attempt, meaning: Meaning| {
                    format!("as {}:  {}", attempt.notation.name(), meaning.shown)
                };
                let whole = ReadError::new(first.document.questions[0].formula.span, message);
                return Err(whole.hint(hint(first, ours)).hint(hint(other, theirs)));
            }
        }
        Ok(announced(understood))
    }

    /// A note, if `rival` gives the text another meaning. Glued letters have a note of their own.
    fn dissent(&self, rival: &Attempt, house: &Attempt) -> Option<String> {
        let (ours, theirs) = (self.meaning(house)?, self.meaning(rival)?);
        let (name, is_glued) =
            (rival.notation.name(), rival.notation == Notation::Textbook && ours.has_words);
        (!is_glued && ours.normal != theirs.normal).then(|| {
            format!("read in the house style; `--from {name}` would read it as {}", theirs.shown)
        })
    }

    fn meaning(&self, attempt: &Attempt) -> Option<Meaning> {
        let Understood { questions, names, .. } =
            understand(attempt, self.text, self.names).ok()?;
        let mut lowering = Lowering::new(names, Division::Guarded, self.text.len());
        let parts = questions.iter().flat_map(|q| [&q.formula].into_iter().chain(&q.assumptions));
        let lowered: Vec<_> = parts.map(|expr| lowering.lower(expr).ok()).collect::<Option<_>>()?;
        let written = Written::new(Some(questions.first()?.formula.clone()), lowered[0].clone());
        let is_word = |x| lowering.names.name(x).matches(char::is_alphabetic).nth(1).is_some();
        Some(Meaning {
            has_words: lowering.names.vars().any(is_word),
            normal: lowered.iter().map(|f| print(f, &lowering.names, Notation::Text)).collect(),
            shown: written.preview(&lowering.names, Notation::Text),
        })
    }
}
