//! The sentences of a Coq file. One that is not read costs only the statements that depend on it.

use std::sync::Arc;

use super::functions::{behind, library_name, natural};
use super::{
    Binder, COQ, OTHER_SCOPE, binders, bound_by, in_real_scope, require_real, sort, typed,
};
use crate::logic::Quantifier::Forall;
use crate::logic::Sort;
use crate::syntax::expr::{Construct, Expr};
use crate::syntax::infix::grammar::Mark;
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::substitute::{free_names, sealed, stem};
use crate::syntax::infix::token::Token::*;
use crate::syntax::infix::token::{Lexeme, lex};
use crate::syntax::{ReadError, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sentence {
    Claim,
    Definition,
    Declaration,
    /// It defines a name by means that are not read.
    Opaque,
    Notation,
    Import,
    Scope,
    Section,
    End,
    /// It changes the meaning of no statement.
    Idle,
}

fn sentence(word: &str) -> Option<Sentence> {
    Some(match word {
        "Goal" | "Lemma" | "Theorem" | "Fact" | "Remark" | "Corollary" | "Proposition"
        | "Example" => Sentence::Claim,
        "Definition" | "Let" => Sentence::Definition,
        "Variable" | "Variables" | "Parameter" | "Parameters" | "Context" | "Hypothesis"
        | "Hypotheses" | "Axiom" => Sentence::Declaration,
        "Fixpoint" | "Inductive" | "Record" | "Structure" | "Variant" => Sentence::Opaque,
        "Infix" | "Notation" => Sentence::Notation,
        "Require" | "From" | "Import" | "Export" => Sentence::Import,
        "Open" | "Close" => Sentence::Scope,
        "Section" | "Module" => Sentence::Section,
        "End" => Sentence::End,
        "Proof" | "Qed" | "Defined" | "Admitted" | "Abort" | "Print" | "Check" | "Search"
        | "About" | "Locate" | "Compute" | "Eval" | "Ltac" | "Hint" | "Set" | "Unset"
        | "Opaque" | "Transparent" => Sentence::Idle,
        _ => return None,
    })
}

/// What holds up to the `End` of a section.
#[derive(Clone, Default)]
struct Section<'a> {
    /// A statement cannot do without one that was not read.
    hypotheses: Vec<Parsed>,
    /// Innermost last. A fragment that imports nothing is taken to be about the reals.
    scopes: Vec<&'a str>,
    /// The names that lose their meaning at its end.
    local: Vec<Arc<str>>,
}

#[derive(Default)]
struct File<'a> {
    section: Section<'a>,
    outer: Vec<Section<'a>>,
    /// Whether a name may come from a library, or from a sentence that was not read.
    has_hidden_names: bool,
    is_in_proof: bool,
}

/// One proposition, or sentences that each end with a full stop.
pub fn document(parser: &mut Parser) -> Parsed<()> {
    let (word, second) = (parser.peek(), parser.after(parser.next).token);
    let is_file = matches!(word, "Goal" | "Variable" | "Variables" | "Context")
        || matches!(second, Name | Dot | Text) && (word == "Local" || sentence(word).is_some());
    if !is_file {
        let proposition = parser.formula()?;
        parser.ask(proposition, Vec::new());
        parser.eat(Dot);
        return parser.end("a sentence such as `Lemma` or `Definition`");
    }
    let mut file = File::default();
    while parser.next.token != End {
        let is_real = file.section.scopes.last().is_none_or(|&scope| scope == "R_scope");
        parser.grammar = if is_real { &COQ } else { &OTHER_SCOPE };
        while file.is_in_proof
            && matches!(parser.next.token, Open(_) | Close(_) | Plus | Minus | Times)
            || matches!(parser.peek(), "Local" | "Global")
        {
            parser.take();
        }
        file.sentence(parser)?;
        parser.mark(Mark::Strong);
    }
    Ok(())
}

/// The tokens of the sentence at `start`, up to its full stop. Reading goes on after that.
fn pass(parser: &mut Parser, start: Span) -> Vec<Lexeme> {
    parser.skip_to(start.start());
    let mut all = Vec::new();
    loop {
        let next = parser.take();
        if next.token == End
            || next.token == Dot
                && parser.text[next.span.end()..].chars().next().is_none_or(char::is_whitespace)
        {
            return all;
        }
        all.push(next);
    }
}

/// What `read` makes of the sentence that comes next. Its refusal is not that of the text.
fn attempt<T>(parser: &mut Parser, read: impl FnOnce(&mut Parser) -> Parsed<T>) -> Parsed<T> {
    let start = parser.take().span;
    let result = parser.under(&[], read).and_then(|value| match parser.next.token {
        Dot | End => Ok(value),
        _ => Err(parser.unexpected("the `.` that ends a sentence")),
    });
    let refusal = parser.document.refusal.take();
    pass(parser, start);
    refusal.map_or(result, Err)
}

impl<'a> File<'a> {
    fn sentence(&mut self, parser: &mut Parser<'a>) -> Parsed<()> {
        let (head, word, second) = (parser.next.span, parser.peek(), parser.after(parser.next));
        match sentence(word) {
            Some(Sentence::Claim) => self.claim(parser),
            Some(Sentence::Definition) => match attempt(parser, |parser| self.definition(parser)) {
                Ok((parameters, body)) => {
                    let name: Arc<str> = parser.source(second.span).into();
                    let is_local = |used: &Arc<str>| {
                        !parameters.contains(used)
                            && self.section.local.iter().any(|own| **own == *stem(used))
                    };
                    if word == "Let" || free_names(&body).iter().any(is_local) {
                        self.section.local.push(name.clone());
                    }
                    parser.scopes.own.insert(name, parameters, body)?;
                }
                Err(_) => self.hide(parser, second.span),
            },
            Some(Sentence::Declaration) => self.declaration(parser)?,
            None if !self.is_in_proof => {
                return Err(parser.unexpected("a sentence such as `Lemma` or `Definition`"));
            }
            kind => {
                let tokens = pass(parser, head);
                self.command(parser, kind.unwrap_or(Sentence::Idle), &tokens);
            }
        }
        Ok(())
    }

    fn command(&mut self, parser: &mut Parser<'a>, kind: Sentence, tokens: &[Lexeme]) {
        let words: Vec<&str> = tokens.iter().map(|own| parser.source(own.span)).collect();
        let scopes = &mut self.section.scopes;
        match (kind, &words[..]) {
            (Sentence::Idle, ["Qed" | "Defined" | "Admitted" | "Abort", ..]) => {
                self.is_in_proof = false
            }
            (Sentence::Idle, ["Proof", ..]) => self.is_in_proof = true,
            (Sentence::Idle, _)
            | (Sentence::Scope, [_, _, "list_scope" | "bool_scope" | "string_scope"]) => {}
            (Sentence::Scope, ["Open", "Scope", scope]) => scopes.push(scope),
            (Sentence::Scope, ["Close", "Scope", scope]) => {
                scopes.retain(|own| own != scope);
                scopes.insert(0, "nat_scope");
            }
            (Sentence::Import, _) => {
                self.has_hidden_names = true;
                scopes.insert(0, "nat_scope");
                scopes
                    .extend(words.iter().filter(|word| word.contains("QArith")).map(|_| "Q_scope"));
            }
            (Sentence::Section, [_, _]) => {
                self.outer.push(self.section.clone());
                self.section.local.clear();
            }
            (Sentence::End, _) => {
                for name in
                    std::mem::replace(&mut self.section, self.outer.pop().unwrap_or_default()).local
                {
                    parser.scopes.own.remove(&name);
                    parser.scopes.unknown.insert(name, "from a section that has ended");
                }
            }
            (Sentence::Notation, ["Infix", sign, ":=", _, rest @ ..])
                if behind(sign.trim_matches('"'))
                    .is_some_and(|own| library_name(parser, tokens[3].span) == Some(own))
                    && !rest.contains(&"level") => {}
            // No statement that uses it can be read.
            (Sentence::Notation, [_, pattern, ..]) if has_new_sign(pattern) => {}
            (Sentence::Opaque | Sentence::Notation, _)
                if tokens.get(1).is_some_and(|name| name.token == Name) =>
            {
                self.hide(parser, tokens[1].span)
            }
            _ => {
                let span = tokens[0].span.to(parser.last);
                self.section.hypotheses.push(Err(ReadError::new(
                    span,
                    "this sentence is not supported, and may change what later ones mean",
                )));
            }
        }
    }

    fn hide(&mut self, parser: &mut Parser, name: Span) {
        let name = parser.source(name);
        parser.scopes.own.remove(name);
        parser
            .scopes
            .unknown
            .insert(name.into(), "not defined by real arithmetic, or by means that are read");
        self.has_hidden_names = true;
    }

    /// Coq has no free variables. A letter is taken for one all the same, since no library has such a name.
    fn closed(&self, parser: &Parser, expr: &Expr, parameters: &[Arc<str>]) -> Parsed {
        let is_letter = |name: &str| {
            matches!(name.trim_end_matches(|c: char| !c.is_alphabetic()).as_bytes(), [b'a'..=b'z'])
        };
        let is_undeclared = |name: &Arc<str>| {
            *stem(name) == **name
                && !parameters.contains(name)
                && !is_letter(name)
                && !parser.scopes.is_bound(name)
        };
        match free_names(expr).into_iter().find(is_undeclared).filter(|_| self.has_hidden_names) {
            Some(name) => Err(ReadError::new(
                expr.span,
                format!("`{name}` is not declared here, nor a name of real arithmetic"),
            )),
            None => sealed(expr, parameters),
        }
    }

    fn claim(&mut self, parser: &mut Parser) {
        let is_named = parser.peek() != "Goal";
        parser.mark(Mark::Strong);
        let question = attempt(parser, |parser| {
            let mut all = self
                .section
                .hypotheses
                .iter()
                .map(|own| own.clone().map(Binder::Hypothesis))
                .collect::<Parsed<Vec<_>>>()?;
            if is_named {
                parser.expect(Name, "a name")?;
                all.extend(binders(parser)?);
                parser.expect(Colon, "`:` and the statement")?;
            }
            bound_by(Forall, all, parser.formula()?)
        });
        match question.and_then(|statement| self.closed(parser, &statement, &[])) {
            Ok(statement) => parser.ask(statement, Vec::new()),
            Err(error) => parser.document.unread.push(error),
        }
        self.is_in_proof = true;
    }

    fn definition(&self, parser: &mut Parser) -> Parsed<(Vec<Arc<str>>, Expr)> {
        parser.expect(Name, "a name")?;
        let mut parameters = Vec::new();
        for binder in binders(parser)? {
            let Binder::Variables(vars) = binder else { return Err(parser.unexpected("`:=`")) };
            parameters.extend(vars.iter().filter_map(Expr::as_name).cloned());
        }
        let is_real =
            parser.eat(Colon) && !parser.eat_word("nat") && sort(parser, &[])? == Sort::Real;
        let is_natural = parser.source(parser.last) == "nat";
        parser.expect(Assign, "`:=`")?;
        let body = if is_real {
            in_real_scope(parser, |parser| parser.formula())
        } else {
            parser.formula()
        }?;
        if natural(&body).is_none() && is_natural {
            return Err(parser.unsupported(body.span));
        } else if natural(&body).is_none() && !is_real && !body.is_formula() {
            require_real(parser, body.span);
        }
        self.closed(parser, &body, &parameters).map(|body| (parameters, body))
    }

    fn declaration(&mut self, parser: &mut Parser) -> Parsed<()> {
        let head = parser.next.span;
        let read = |parser: &mut Parser| {
            if parser.next.token == Name { Ok(vec![typed(parser)?]) } else { binders(parser) }
        };
        let declared = match attempt(parser, read) {
            Ok(declared) => declared,
            Err(error) => {
                self.unread_declaration(parser, head, error);
                return Ok(());
            }
        };
        for binder in declared {
            match binder {
                Binder::Hypothesis(premise) => {
                    self.section.hypotheses.push(self.closed(parser, &premise, &[]))
                }
                Binder::Variables(vars) => {
                    for x in &vars {
                        let Construct::Name(name) = &x.node else { continue };
                        self.section.local.push(name.clone());
                        parser.scopes.own.insert(name.clone(), Vec::new(), sealed(x, &[])?)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// A variable of another type matters only where it is used, but a hypothesis everywhere.
    fn unread_declaration(&mut self, parser: &mut Parser, head: Span, error: ReadError) {
        let tokens = pass(parser, head);
        let colon = tokens.iter().position(|own| own.token == Colon).unwrap_or(0);
        if !tokens[colon..].iter().all(|own| is_in_type(parser.source(own.span))) {
            return self.section.hypotheses.push(Err(error));
        }
        tokens[..colon].iter().skip(1).for_each(|name| self.hide(parser, name.span));
    }
}

fn is_in_type(word: &str) -> bool {
    matches!(
        word,
        ":" | "("
            | ")"
            | "->"
            | "R"
            | "nat"
            | "Z"
            | "Q"
            | "N"
            | "bool"
            | "list"
            | "Prop"
            | "Set"
            | "Type"
    )
}

fn has_new_sign(pattern: &str) -> bool {
    let inside = pattern.trim_matches('"');
    let mut all = std::iter::successors(Some(lex(&COQ, inside, 0)), |own| {
        (own.token != End).then(|| lex(&COQ, inside, own.span.end()))
    });
    pattern.starts_with('"')
        && all.any(|own| own.token == Unknown && &inside[own.span.range()] != "'")
}
