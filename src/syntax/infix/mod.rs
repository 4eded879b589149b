//! The notations with infix operators. Each is a [table and a few rules](grammar::Grammar) in
//! `notations/`; the tokenizer's pieces and the parser are shared, and all build one tree.

mod call;
mod derived;
mod detect;
mod document;
mod doubts;
mod foreign;
mod grammar;
mod model;
mod notations;
mod parser;
mod refusal;
mod resolve;
mod scope;
mod substitute;
mod term;
mod token;
mod worksheet;

use std::sync::Arc;

use detect::Attempt;
use document::Document;
pub(super) use document::Question;
use grammar::Mark;
pub use notations::{Layout, Premises, Wording};
pub(super) use notations::{SUPERSCRIPTS, greek_name, is_plain_name};
use parser::{Parsed, Parser};
pub(super) use refusal::is_operator_name;
pub use scope::Definitions;
use token::Token;

use super::expr::{Circular, Construct, Expr, Op};
use super::limits::Allowance;
use super::{Notation, ReadError, Request, Span};
use crate::algebra::{Signs, Var};
use crate::logic::{Names, Sort};

/// The questions of a text, with their names resolved.
pub struct Understood {
    pub notation: Notation,
    pub questions: Vec<Question>,
    /// Why each other question could not be read.
    pub unread: Vec<ReadError>,
    /// Those that it was read with, and its own.
    pub names: Names,
    pub notes: Vec<String>,
    /// The free variables that are the sine and the cosine of one angle.
    pub circles: Vec<[Var; 2]>,
    /// Of its question, if it has just one.
    pub wording: Option<Arc<Wording>>,
}

/// The lemmas of a Coq file. Each that is `Admitted` is a question of its own.
pub struct Lemmas {
    pub start: usize,
    pub count: usize,
    pub admitted: Vec<(Arc<str>, Layout, Claim)>,
}

type Claim = Parsed<(Understood, Premises)>;

/// Without `from`, the text's marks tell its notation.
pub fn read(
    text: &str,
    names: &Names,
    from: Option<Notation>,
    outer: &Definitions,
) -> Parsed<Understood> {
    let Some(notation) = from else {
        return detect::detect(text, names, outer)
            .map_err(|error| foreign::refusal(text).unwrap_or(error));
    };
    understand(&Attempt::new(notations::grammar(notation), text, outer, Mark::Strong), text, names)
}

fn understand(attempt: &Attempt, text: &str, known: &Names) -> Parsed<Understood> {
    let Attempt { notation, document, failure } = attempt;
    if let Some(error) = document.refusal.as_ref().or(failure.as_ref().map(|(_, error)| error)) {
        return Err(error.clone());
    }
    let (mut names, mut notes) = (known.clone(), document.notes.clone());
    let mut angles = Vec::new();
    let resolve = || {
        let questions =
            document.questions.iter().map(|question| question.expanded(*notation, &mut angles));
        resolve::resolve(&questions.collect::<Vec<_>>(), document, text, &mut names)
    };
    let whole = Span::new(0, text.len());
    let (questions, unused) =
        Allowance::for_bytes(text.len()).spend(resolve).map_err(|limit| limit.at(whole))?;
    let mut unread = document.unread.clone();
    let questions = ReadError::sift(questions, &mut unread)?;
    notes.extend(doubts::about(&names, known.vars().len(), &unused, *notation));
    let wording = document.wording.clone().filter(|_| document.questions.len() == 1);
    let circles = circles(&angles, known, &mut names, whole)?;
    Ok(Understood { notation: *notation, questions, unread, names, notes, circles, wording })
}

/// A term and its region are read apart, and must agree on what is an angle.
fn circles(
    angles: &[Arc<str>],
    known: &Names,
    names: &mut Names,
    span: Span,
) -> Parsed<Vec<[Var; 2]>> {
    let is_new = |name: &str| names.find_free(name).is_some() && known.find_free(name).is_none();
    let earlier = known
        .vars()
        .filter(|&x| known.is_free(x))
        .filter_map(|x| Some(Circular::in_name(known.name(x))?.1));
    let mut clashes = angles.iter().map(|own| &**own).filter(|own| known.find_free(own).is_some());
    if let Some(angle) = clashes.next().or(earlier.into_iter().find(|own| is_new(own))) {
        let error = ReadError::new(
            span,
            format!("`{angle}` is an angle, and is also used outside sin, cos and tan"),
        );
        return Err(
            error.hint("bound its sine and cosine instead, as in `sin(t) > 0 and cos(t) >= 1/2`")
        );
    }
    let mut variable =
        |name: String| names.free(&name, Sort::Real).map_err(|error| ReadError::new(span, error));
    angles
        .iter()
        .map(|own| Ok([variable(Circular::Sine.of(own))?, variable(Circular::Cosine.of(own))?]))
        .collect()
}

/// `None` if the text does not start as a Coq file does.
pub fn read_lemmas(text: &str) -> Parsed<Option<Lemmas>> {
    let outer = Definitions::default();
    let mut parser = Parser::new(notations::grammar(Notation::Coq), text, &outer);
    let read = Allowance::for_bytes(text.len()).spend(|| notations::lemmas(&mut parser));
    let read = read.map_err(|limit| limit.at(Span::new(0, text.len())))?;
    let Some(lemmas) = read.transpose()? else { return Ok(None) };
    // A binder without a type must not get one from its namesake in another lemma.
    parser.document.sorts.clear();
    let admitted = lemmas.admitted.into_iter().map(|lemma| {
        let claim = lemma.claim.and_then(|(sentence, premises)| {
            Ok((understand_lemma(sentence, &parser.document, text)?, premises))
        });
        (lemma.name, lemma.layout, claim)
    });
    Ok(Some(Lemmas { start: parser.first, count: lemmas.count, admitted: admitted.collect() }))
}

fn understand_lemma(sentence: Expr, document: &Document, text: &str) -> Parsed<Understood> {
    let span = sentence.span;
    let understood = resolved(sentence, document, text, &Names::default(), text.len())?;
    let names = &understood.names;
    // Coq may infer `Type` for it.
    let is_untyped = |name: &&str| {
        !document.types.iter().any(|((own, _), kind)| **own == **name && kind.sort() == Sort::Bool)
    };
    let booleans = names.vars().filter(|&x| names.sort(x) == Sort::Bool);
    if let Some(name) = booleans.map(|x| names.name(x)).find(is_untyped) {
        return Err(ReadError::new(span, format!("declare `{name} : Prop`")));
    }
    Ok(Understood { notation: Notation::Coq, ..understood })
}

/// A formula that was never text. `bytes` stands for its length.
pub fn read_tree(formula: Expr, known: &Names, bytes: usize) -> Parsed<Understood> {
    let question = Question { formula, assumptions: Vec::new(), request: Request::Plain };
    // As in SymPy, π is a constant of its own, and `pi` a variable.
    let mut angles = Vec::new();
    let expanded =
        Allowance::for_bytes(bytes).spend(|| question.expanded(Notation::Sympy, &mut angles));
    let formula = expanded.map_err(|limit| limit.at(Span::default()))??.formula;
    let mut understood = resolved(formula, &Document::default(), "", known, bytes)?;
    understood.circles = circles(&angles, known, &mut understood.names, Span::default())?;
    Ok(understood)
}

fn resolved(
    formula: Expr,
    declared: &Document,
    text: &str,
    known: &Names,
    bytes: usize,
) -> Parsed<Understood> {
    let question = Question { formula, assumptions: Vec::new(), request: Request::Plain };
    let mut names = known.clone();
    let resolved = Allowance::for_bytes(bytes)
        .spend(|| resolve::resolve(&[Ok(question)], declared, text, &mut names));
    let (questions, _) = resolved.map_err(|limit| limit.at(Span::default()))?;
    let questions = questions.into_iter().collect::<Parsed<_>>()?;
    Ok(Understood {
        notation: Notation::Text,
        questions,
        unread: Vec::new(),
        names,
        notes: Vec::new(),
        circles: Vec::new(),
        wording: None,
    })
}

/// A name for the value of a term.
pub fn value_name(names: &Names, is_in_term: impl Fn(&str) -> bool) -> String {
    let mut value = String::from("value");
    while is_in_term(&value) || names.find_free(&value).is_some() {
        value.push('\'');
    }
    value
}

/// The equation `value = term`, for a name that neither `names` nor the term has.
pub fn read_term(
    text: &str,
    names: &Names,
    from: Option<Notation>,
    outer: &Definitions,
) -> Parsed<(String, Understood)> {
    let value = value_name(names, |name| text.contains(name));
    let mut parser = Parser::new(notations::grammar(from.unwrap_or_default()), text, outer);
    parser.mark(Mark::Strong);
    let parse = || {
        let term = parser.formula()?;
        let (span, name) =
            (term.span, Expr::leaf(Construct::Name(value.as_str().into()), term.span));
        parser.ask(Expr::apply(Op::Compare(Signs::EQ), [name, term], span)?, Vec::new());
        parser.end("an operator or the end of the term")
    };
    Allowance::for_bytes(text.len())
        .spend(parse)
        .map_err(|limit| limit.at(Span::new(0, text.len())))??;
    let attempt =
        Attempt { notation: parser.grammar.notation, document: parser.document, failure: None };
    Ok((value, understand(&attempt, text, names)?))
}

/// Adds the definitions of a text, as far as it can be read.
pub fn adopt(text: &str, from: Option<Notation>, known: &mut Definitions) {
    let mut parser = Parser::new(notations::grammar(from.unwrap_or_default()), text, known);
    let _read = Allowance::for_bytes(text.len()).spend(|| parser.read_document());
    let own = parser.scopes.own;
    known.extend(own);
}

/// Takes a line `name := body` or `name(x, y) := body`, and returns the name; `None` for any other line.
pub fn define(
    line: &str,
    from: Option<Notation>,
    known: &mut Definitions,
) -> Option<Parsed<String>> {
    let mut parser = Parser::new(&notations::HOUSE, line, known);
    let head = parser.definition_head()?;
    parser.grammar = notations::grammar(from.unwrap_or_default());
    parser.skip_to(parser.last.end());
    let parse = || {
        let head = head?;
        while parser.eat_word("$") {}
        let body = parser.definition_body(&head)?;
        while [Token::Terminator, Token::Dot, Token::Colon].into_iter().any(|end| parser.eat(end)) {
        }
        parser.end("an operator or the end of the definition")?;
        parser.document.refusal.take().map_or(Ok((parser.spelt(head.name.span), head, body)), Err)
    };
    let parsed = Allowance::for_bytes(line.len()).spend(parse);
    let parsed = parsed.unwrap_or_else(|limit| Err(limit.at(Span::new(0, line.len()))));
    Some(parsed.and_then(|(name, head, body)| {
        known.insert(name.clone(), head.parameter_names(), body).map(|()| name.to_string())
    }))
}

/// `₁` gives `1`.
pub(super) fn subscript_digit(c: char) -> Option<char> {
    char::from_digit(u32::from(c).checked_sub('₀'.into())?, 10)
}
