//! The sentences of a Coq file. One that is not read costs only the statements that depend on it.

use std::sync::Arc;

use super::context::{Block, Context, Hypothesis};
use super::functions::{behind, library_name, natural};
use super::lemma::{Layout, Lemma, Premises};
use super::sentence::{
    Sentence, defined_names, groups, has_new_sign, keyword, pass, pass_modifiers, sentence,
    starts_file,
};
use super::wording::{Quote, Quotes};
use super::{
    Binder, COQ, OTHER_SCOPE, binders, bound_by, in_real_scope, require_real, sort, typed,
};
use crate::logic::Quantifier::Forall;
use crate::logic::Sort;
use crate::syntax::expr::Expr;
use crate::syntax::infix::grammar::Mark;
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::substitute::{free_names, restricted, sealed, stem};
use crate::syntax::infix::token::Bracket::Curly;
use crate::syntax::infix::token::Lexeme;
use crate::syntax::infix::token::Token::*;
use crate::syntax::{ReadError, Span};

#[derive(Default)]
struct File<'a> {
    context: Context<'a>,
    quotes: Quotes,
    is_in_proof: bool,
    /// The lemma whose proof is being passed over.
    open: Option<Lemma>,
    lemmas: Lemmas,
}

#[derive(Default)]
pub struct Lemmas {
    /// With those that have a proof.
    pub count: usize,
    pub admitted: Vec<Lemma>,
}

/// One proposition, or sentences that each end with a full stop.
pub fn document(parser: &mut Parser) -> Parsed<()> {
    if starts_file(parser) {
        return File::read(parser).map(drop);
    }
    let proposition = parser.formula()?;
    parser.ask(proposition, Vec::new());
    parser.eat(Dot);
    parser.end("a sentence such as `Lemma` or `Definition`")
}

/// For a file that is to get proofs. `None` if the text is no such file.
pub fn lemmas(parser: &mut Parser) -> Option<Parsed<Lemmas>> {
    parser.document.is_for_proofs = true;
    starts_file(parser).then(|| File::read(parser))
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

/// One group of a declaration. Its refusal is not that of the text.
fn read_group(parser: &mut Parser, group: &[Lexeme]) -> Parsed<Binder> {
    let (Some(first), Some(last)) = (group.first(), group.last()) else {
        return Err(ReadError::new(parser.last, "this declares nothing"));
    };
    parser.skip_to(first.span.start());
    let result = parser.under(&[], typed).and_then(|binder| {
        if parser.last == last.span {
            Ok(binder)
        } else {
            Err(parser.unexpected("the end of the declaration"))
        }
    });
    parser.document.refusal.take().map_or(result, Err)
}

impl<'a> File<'a> {
    fn read(parser: &mut Parser<'a>) -> Parsed<Lemmas> {
        let mut file = File::default();
        while parser.next.token != End {
            parser.grammar = if file.context.is_real_scope() { &COQ } else { &OTHER_SCOPE };
            let is_bullet =
                matches!(parser.next.token, Open(Curly) | Close(_) | Plus | Minus | Times);
            if file.is_in_proof && is_bullet {
                parser.take();
                file.note_attempt();
            } else {
                file.sentence(parser)?;
                parser.mark(Mark::Strong);
            }
        }
        Ok(file.lemmas)
    }

    fn note_attempt(&mut self) {
        self.open.iter_mut().for_each(|lemma| lemma.layout.has_attempt = true);
    }

    fn sentence(&mut self, parser: &mut Parser<'a>) -> Parsed<()> {
        let start = parser.next.span;
        pass_modifiers(parser);
        let (head, word) = (parser.next.span, parser.peek());
        let kind = sentence(word);
        if !matches!(kind, Some(Sentence::Proof | Sentence::Closing)) {
            self.note_attempt();
        }
        match kind {
            Some(Sentence::Claim) => self.claim(parser, start),
            Some(Sentence::Definition) => self.definition(parser)?,
            Some(Sentence::Declaration) => self.declaration(parser)?,
            Some(kind) => {
                let tokens = pass(parser, head);
                self.command(parser, kind, &tokens, start.to(parser.last));
            }
            None if self.is_in_proof => drop(pass(parser, head)),
            None if parser.document.is_for_proofs => {
                pass(parser, head);
                // A definition may be given by tactics, with no `Proof` before them.
                if word.starts_with(char::is_uppercase) {
                    self.context.doubt(start.to(parser.last));
                }
            }
            None => return Err(parser.unexpected("a sentence such as `Lemma` or `Definition`")),
        }
        Ok(())
    }

    fn command(&mut self, parser: &mut Parser<'a>, kind: Sentence, tokens: &[Lexeme], span: Span) {
        let words: Vec<&str> = tokens.iter().map(|own| parser.source(own.span)).collect();
        let context = &mut self.context;
        match (kind, &words[..]) {
            (Sentence::Proof, _) => self.open_proof(&words, span),
            (Sentence::Closing, _) => self.close_proof(&words, span),
            (Sentence::Idle, _)
            | (Sentence::Scope, [_, _, "list_scope" | "bool_scope" | "string_scope"]) => {}
            (Sentence::Scope, ["Open", "Scope", scope]) => context.open_scope(scope),
            (Sentence::Scope, ["Close", "Scope", scope]) => context.close_scope(scope),
            (Sentence::Import, _) => self.import(parser, &words, span),
            (Sentence::Section, [_, name]) => context.open(parser, name, Block::Section),
            (Sentence::Module, [_, rest @ ..]) => self.module(parser, rest, span),
            (Sentence::End, [_, name]) => context.end(parser, name, span),
            (Sentence::Setting, _) => self.setting(parser, &words, span),
            (Sentence::Notation, ["Infix", sign, ":=", _, rest @ ..])
                if behind(sign.trim_matches('"'))
                    .is_some_and(|own| library_name(parser, tokens[3].span) == Some(own))
                    && !rest.contains(&"level") => {}
            // No statement that uses it can be read.
            (Sentence::Notation, [_, pattern, ..]) if has_new_sign(pattern) => {}
            (Sentence::Notation, [_, pattern, ..]) if let Some(word) = keyword(pattern) => {
                context.hide(parser, word, span)
            }
            (Sentence::Notation, [_, name, ..]) if tokens[1].token != Text => {
                context.hide(parser, name, span)
            }
            (Sentence::Opaque | Sentence::Datatype, _) if !words.contains(&"where") => {
                for name in defined_names(parser, kind, tokens) {
                    context.hide(parser, parser.source(name), name);
                }
            }
            _ => context.doubt(span),
        }
    }

    fn import(&mut self, parser: &mut Parser<'a>, words: &[&'a str], span: Span) {
        let context = &mut self.context;
        context.has_hidden_names = true;
        context.frame.scopes.insert(0, "nat_scope");
        for word in words {
            if word.contains("QArith") {
                context.open_scope("Q_scope");
            }
            // Ltac2 would take the tactics of a proof for its own.
            if word.ends_with("Ltac2") && parser.document.is_for_proofs {
                context.doubt(span);
            } else if !words.contains(&"Require") {
                context.import(parser, word.rsplit('.').next().unwrap_or(word), span);
            }
        }
    }

    /// `words` follow `Module`.
    fn module(&mut self, parser: &Parser, words: &[&'a str], span: Span) {
        let (is_imported, name, rest) = match words {
            ["Import" | "Export", name, rest @ ..] => (true, name, rest),
            ["Type", name, rest @ ..] | [name, rest @ ..] => (false, name, rest),
            [] => return self.context.doubt(span),
        };
        let is_derived = rest.contains(&":=") && !rest.contains(&"with");
        if is_derived {
            self.context.derive_module(name, span);
        } else {
            self.context.open(
                parser,
                name,
                Block::Module { is_plain: rest.is_empty(), is_imported },
            );
        }
        if is_derived && is_imported || rest.contains(&"Import") || rest.contains(&"Export") {
            self.context.doubt(span);
        }
    }

    fn setting(&mut self, parser: &mut Parser, words: &[&str], span: Span) {
        match words {
            ["Set", "Default", "Proof", "Using", ..] => self.context.frame.has_default_using = true,
            ["Set", "Default", "Proof", "Mode", ..] => self.context.doubt(span),
            ["Arguments", name, rest @ ..]
                if rest.iter().any(|own| own.contains(['{', '[', '%', '&'])) =>
            {
                self.context.hide(parser, name, span)
            }
            ["Set" | "Arguments", ..] | ["Declare", "Scope", _] | ["Implicit", .., ":", "R"] => {}
            _ => self.context.doubt(span),
        }
    }

    fn open_proof(&mut self, words: &[&str], span: Span) {
        self.is_in_proof = true;
        match (words, &mut self.open) {
            (["Proof", "using", names @ ..], Some(lemma)) => {
                let names = names.iter().take_while(|&&word| word != "with");
                lemma.using = Some(names.map(|&word| word.into()).collect());
                lemma.layout.opening = Some(span);
            }
            (["Proof"], Some(lemma)) => lemma.layout.opening = Some(span),
            (["Proof", "with", ..], Some(lemma)) if !words.contains(&"using") => {
                lemma.layout.has_attempt = true
            }
            (["Proof", "with", ..], Some(lemma)) => {
                lemma.claim = Err(ReadError::new(span, "write `using` before `with`"))
            }
            _ => self.open = None,
        }
    }

    fn close_proof(&mut self, words: &[&str], span: Span) {
        self.is_in_proof = false;
        let open = self.open.take();
        if words == ["Admitted"] {
            let lemma = open.unwrap_or_else(|| Lemma {
                name: "Admitted".into(),
                layout: Layout { statement: span, ..Layout::default() },
                claim: Err(ReadError::new(span, "this does not end a lemma")),
                using: None,
            });
            self.lemmas.admitted.push(lemma.admitted(&self.context, span));
        }
    }

    /// Coq has no free variables. A letter is taken for one all the same, since no library has such a name.
    fn closed(&self, parser: &Parser, expr: &Expr, parameters: &[Arc<str>]) -> Parsed {
        let is_letter = |name: &str| {
            matches!(name.trim_end_matches(|c: char| !c.is_alphabetic()).as_bytes(), [b'a'..=b'z'])
        };
        let is_for_proofs = parser.document.is_for_proofs;
        let is_undeclared = |name: &Arc<str>| {
            *stem(name) == **name
                && !parameters.contains(name)
                && (is_for_proofs || self.context.has_hidden_names && !is_letter(name))
                && !parser.scopes.is_bound(name)
        };
        match free_names(expr).into_iter().find(is_undeclared) {
            Some(name) => Err(ReadError::new(
                expr.span,
                format!("`{name}` is not declared here, nor a name of real arithmetic"),
            )),
            None => sealed(expr, parameters),
        }
    }

    fn claim(&mut self, parser: &mut Parser, start: Span) {
        let (head, second) = (parser.next.span, parser.after(parser.next));
        let is_named = parser.peek() != "Goal";
        parser.mark(Mark::Strong);
        let read = attempt(parser, |parser| Claim::read(parser, is_named));
        let read = self.context.frame.doubt.clone().map_or(read, Err);
        let read =
            read.and_then(|own| Ok(Claim { expr: self.closed(parser, &own.expr, &[])?, ..own }));
        let name: Arc<str> = parser.source(if is_named { second.span } else { head }).into();
        if parser.document.is_for_proofs {
            let layout = Layout { statement: start.to(parser.last), ..Layout::default() };
            let claim = read
                .map(|own| (own.expr, Premises { binders: own.binders, ..Premises::default() }));
            self.open = Some(Lemma { name: name.clone(), layout, claim, using: None });
            self.lemmas.count += usize::from(!is_named || second.token != Text);
        } else if let Err(error) = read.and_then(|claim| self.ask(parser, &claim)) {
            parser.document.unread.push(error);
        }
        if is_named {
            self.context.introduce(&name, second.span);
        }
        self.is_in_proof = true;
    }

    /// A question cannot do without a hypothesis that was not read.
    fn ask(&self, parser: &mut Parser, claim: &Claim) -> Parsed<()> {
        let hypotheses = &self.context.frame.hypotheses;
        let premises =
            hypotheses.iter().map(|own| own.premise.clone()).collect::<Parsed<Vec<_>>>()?;
        let question = premises.into_iter().try_rfold(claim.expr.clone(), |body, premise| {
            restricted(Forall, Vec::new(), Some(premise), body)
        })?;
        parser.ask(question, Vec::new());
        // Only a text with one question gets a theorem.
        if parser.document.questions.len() == 1 && !parser.document.is_restated {
            let quotes = hypotheses.iter().map(|own| own.quote.clone());
            let quotes: Option<Vec<_>> = quotes.chain([self.quoted(parser, claim)]).collect();
            parser.document.wording =
                quotes.and_then(|all| self.quotes.wording(&all)).map(Arc::new);
        }
        Ok(())
    }

    fn quoted(&self, parser: &Parser, claim: &Claim) -> Option<Quote> {
        let quote = |span| self.quotes.quote(parser, &self.context, span);
        let Some(binders) = claim.binder_span else { return quote(claim.body) };
        let text = format!("forall {}, {}", quote(binders)?.text, quote(claim.body)?.text);
        let mut whole = quote(binders.to(claim.body))?;
        whole.text = text;
        Some(whole)
    }

    fn definition(&mut self, parser: &mut Parser) -> Parsed<()> {
        let (is_let, mut head) = (parser.peek() == "Let", parser.after(parser.next));
        if sentence(parser.source(head.span)) == Some(Sentence::Opaque) {
            head = parser.after(head);
        }
        let name: Arc<str> = parser.source(head.span).into();
        let read =
            attempt(parser, |parser| Ok((self.function(parser)?, head.span.to(parser.last))));
        // What was read after a doubtful sentence may outlive the doubt.
        let (Ok(((parameters, body), span)), None) = (read, &self.context.frame.doubt) else {
            self.context.hide(parser, &name, head.span);
            return Ok(());
        };
        let mut free = free_names(&body);
        free.retain(|used| !parameters.contains(used));
        if is_let || free.iter().any(|used| self.context.is_variable(stem(used))) {
            self.context.frame.local.push(name.clone());
        }
        if let Some(quote) = self.quotes.quote(parser, &self.context, span) {
            self.quotes.define(name.clone(), span, quote, &self.context, free.is_empty());
        }
        self.context.introduce(&name, head.span);
        parser.scopes.own.insert(name, parameters, body.at(span))
    }

    fn function(&self, parser: &mut Parser) -> Parsed<(Vec<Arc<str>>, Expr)> {
        let name = parser.expect(Name, "a name")?;
        let mut parameters = Vec::new();
        for binder in binders(parser)? {
            let Binder::Variables(vars) = binder else { return Err(parser.unexpected("`:=`")) };
            parameters.extend(vars.iter().filter_map(Expr::as_name).cloned());
        }
        // An implicit parameter gets no argument.
        if parser.source(name.to(parser.last)).contains('{') {
            return Err(parser.unsupported(name.to(parser.last)));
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
        let (tokens, end) = (pass(parser, parser.next.span), parser.last.end());
        for group in groups(&tokens[1..]) {
            match read_group(parser, group) {
                Ok(Binder::Hypotheses(names, premise, span)) => {
                    let quote = self.quotes.quote(parser, &self.context, span);
                    let premise = self.closed(parser, &premise, &[]);
                    for Expr { span, .. } in names {
                        self.suppose(parser.source(span), span, premise.clone(), quote.clone());
                    }
                }
                Ok(Binder::Variables(vars)) => {
                    vars.iter().try_for_each(|x| self.declare(parser, x))?
                }
                Err(error) => self.unread_group(parser, group, error),
            }
        }
        parser.skip_to(end);
        Ok(())
    }

    fn suppose(&mut self, name: &str, span: Span, premise: Parsed, quote: Option<Quote>) {
        let (name, is_in_section) = (name.into(), self.context.frame.is_in_section);
        self.context.introduce(&name, span);
        self.context.frame.hypotheses.push(Hypothesis { name, premise, quote, is_in_section });
    }

    fn declare(&mut self, parser: &mut Parser, x: &Expr) -> Parsed<()> {
        let (name, value): (Arc<str>, _) = (parser.source(x.span).into(), sealed(x, &[])?);
        self.context.introduce(&name, x.span);
        self.context.frame.local.push(name.clone());
        self.context.frame.variables.push((name.clone(), value.clone()));
        parser.scopes.own.insert(name, Vec::new(), value)
    }

    /// A variable of another type matters only where it is used, but a hypothesis everywhere.
    fn unread_group(&mut self, parser: &mut Parser, group: &[Lexeme], error: ReadError) {
        let (names, kind) =
            group.split_at(group.iter().position(|own| own.token == Colon).unwrap_or(0));
        for name in names {
            self.context.hide(parser, parser.source(name.span), name.span);
        }
        if kind.is_empty() || !kind.iter().all(|own| is_in_type(parser.source(own.span))) {
            let hypotheses = &mut self.context.frame.hypotheses;
            hypotheses.push(Hypothesis {
                name: "".into(),
                premise: Err(error),
                quote: None,
                is_in_section: true,
            });
        }
    }
}

/// What a lemma states, without the hypotheses around it.
struct Claim {
    expr: Expr,
    /// Those before its colon.
    binders: Vec<Arc<str>>,
    binder_span: Option<Span>,
    body: Span,
}

impl Claim {
    fn read(parser: &mut Parser, is_named: bool) -> Parsed<Claim> {
        let (mut all, mut binder_span) = (Vec::new(), None);
        if is_named {
            parser.expect(Name, "a name")?;
            let first = parser.next.span;
            all = binders(parser)?;
            binder_span = (!all.is_empty()).then_some(first.to(parser.last));
            parser.expect(Colon, "`:` and the statement")?;
        }
        let names = all.iter().flat_map(Binder::names).filter_map(Expr::as_name).cloned().collect();
        let (first, body) = (parser.next.span, parser.formula()?);
        let expr = bound_by(Forall, all, body)?;
        Ok(Claim { expr, binders: names, binder_span, body: first.to(parser.last) })
    }
}

fn is_in_type(word: &str) -> bool {
    ": ( ) -> R nat Z Q N bool list Prop Set Type".split(' ').any(|own| own == word)
}
