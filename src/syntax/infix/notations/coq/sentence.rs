//! The kinds of sentence in a Coq file, and what can be told of one without reading it.

use super::COQ;
use crate::syntax::Span;
use crate::syntax::infix::parser::Parser;
use crate::syntax::infix::token::Bracket::Square;
use crate::syntax::infix::token::Token::*;
use crate::syntax::infix::token::{Lexeme, lex};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sentence {
    Claim,
    Definition,
    Declaration,
    /// It defines a name by means that are not read.
    Opaque,
    /// The same, with constructors or fields.
    Datatype,
    Notation,
    Import,
    Scope,
    Section,
    Module,
    End,
    Proof,
    /// It ends a proof.
    Closing,
    /// Whether it matters depends on what follows its first word.
    Setting,
    /// It changes the meaning of no statement.
    Idle,
}

pub fn sentence(word: &str) -> Option<Sentence> {
    Some(match word {
        "Goal" | "Lemma" | "Theorem" | "Fact" | "Remark" | "Corollary" | "Proposition"
        | "Example" | "Property" => Sentence::Claim,
        "Definition" | "Let" => Sentence::Definition,
        "Variable" | "Variables" | "Parameter" | "Parameters" | "Context" | "Hypothesis"
        | "Hypotheses" | "Axiom" | "Axioms" | "Conjecture" => Sentence::Declaration,
        "Fixpoint" | "CoFixpoint" | "Function" | "Instance" | "Scheme" => Sentence::Opaque,
        "Inductive" | "CoInductive" | "Record" | "Structure" | "Variant" | "Class" => {
            Sentence::Datatype
        }
        "Infix" | "Notation" => Sentence::Notation,
        "Require" | "From" | "Import" | "Export" => Sentence::Import,
        "Open" | "Close" => Sentence::Scope,
        "Section" => Sentence::Section,
        "Module" => Sentence::Module,
        "End" => Sentence::End,
        "Proof" | "Next" | "Obligation" => Sentence::Proof,
        "Qed" | "Defined" | "Admitted" | "Abort" | "Save" => Sentence::Closing,
        "Set" | "Arguments" | "Implicit" | "Declare" | "Include" | "Coercion" | "Bind"
        | "Delimit" => Sentence::Setting,
        "Print" | "Check" | "Search" | "About" | "Locate" | "Compute" | "Eval" | "Ltac"
        | "Hint" | "Unset" | "Opaque" | "Transparent" | "Fail" | "Tactic" | "Reserved"
        | "Create" | "Existing" | "Canonical" | "Extraction" | "Show" => Sentence::Idle,
        _ => return None,
    })
}

fn is_modifier(word: &str) -> bool {
    matches!(word, "Local" | "Global" | "Program" | "Polymorphic" | "Time")
}

/// Whether sentences come next, and not one proposition.
pub fn starts_file(parser: &Parser) -> bool {
    let (word, second) = (parser.peek(), parser.after(parser.next).token);
    matches!(word, "Goal" | "Variable" | "Variables" | "Context")
        || (word, second) == ("#", Open(Square))
        || matches!(second, Name | Dot | Text) && (is_modifier(word) || sentence(word).is_some())
}

/// Goes past `Local`, `#[global]` and their like.
pub fn pass_modifiers(parser: &mut Parser) {
    loop {
        if parser.peek() == "#" && parser.after(parser.next).token == Open(Square) {
            parser.take();
            let _unclosed = parser.skip_brackets(Square);
        } else if is_modifier(parser.peek()) {
            parser.take();
        } else {
            return;
        }
    }
}

/// The tokens of the sentence at `start`, up to its full stop. Reading goes on after that.
pub fn pass(parser: &mut Parser, start: Span) -> Vec<Lexeme> {
    parser.skip_to(start.start());
    let mut all = Vec::new();
    loop {
        let next = parser.take();
        let (before, after) = (&parser.text[..next.span.start()], &parser.text[next.span.end()..]);
        // `..` stands within a notation, and `...` ends a tactic.
        let is_stop = next.token == Dot
            && after.chars().next().is_none_or(char::is_whitespace)
            && (!before.ends_with('.') || before.ends_with(".."));
        if next.token == End || is_stop {
            return all;
        }
        all.push(next);
    }
}

/// The names that an inductive type, a record or a fixpoint may define.
pub fn defined_names(parser: &Parser, kind: Sentence, tokens: &[Lexeme]) -> Vec<Span> {
    let introduces = |word: &str| {
        word == "with" || kind == Sentence::Datatype && matches!(word, ":=" | "|" | "{" | ";")
    };
    let pairs = tokens.windows(2).enumerate();
    pairs
        .filter(|(i, pair)| *i == 0 || introduces(parser.source(pair[0].span)))
        .filter_map(|(_, pair)| (pair[1].token == Name).then_some(pair[1].span))
        .collect()
}

/// `x y : T` alone, or what each pair of brackets holds in `(x y : T) {z : U}`.
pub fn groups(tokens: &[Lexeme]) -> Vec<&[Lexeme]> {
    if tokens.first().is_some_and(|own| !matches!(own.token, Open(_) | Unknown)) {
        return vec![tokens];
    }
    let (mut all, mut opened) = (Vec::new(), Vec::new());
    for (i, own) in tokens.iter().enumerate() {
        match own.token {
            Open(_) => opened.push(i + 1),
            Close(_) => {
                all.extend(opened.pop().filter(|_| opened.is_empty()).map(|at| &tokens[at..i]))
            }
            _ => {}
        }
    }
    if all.is_empty() { vec![tokens] } else { all }
}

/// Whether the quoted pattern of a notation has a sign that no statement can be read with.
pub fn has_new_sign(pattern: &str) -> bool {
    let inside = pattern.trim_matches('"');
    let mut all = std::iter::successors(Some(lex(&COQ, inside, 0)), |own| {
        (own.token != End).then(|| lex(&COQ, inside, own.span.end()))
    });
    pattern.starts_with('"')
        && (["[", ";", "==", "::", "=>"].iter().any(|sign| inside.contains(sign))
            || all.any(|own| own.token == Unknown && &inside[own.span.range()] != "'"))
}

/// The first word that such a pattern reserves, as in `"'norm' x"`.
pub fn keyword(pattern: &str) -> Option<&str> {
    let words = pattern.trim_matches('"').split_whitespace();
    words
        .filter_map(|word| word.strip_prefix('\'')?.strip_suffix('\''))
        .next()
        .filter(|word| word.len() > 1 && lex(&COQ, word, 0).token == Name)
}
