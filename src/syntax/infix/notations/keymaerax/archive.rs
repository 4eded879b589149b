//! Archives: entries with definitions, a problem and tactics. Older ones put a `.` after each
//! heading and declaration, and call the sorts `R` and `B`.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{KEYMAERAX, constant};
use crate::syntax::Request;
use crate::syntax::expr::{Construct, Expr};
use crate::syntax::infix::grammar::{Grammar, Mark};
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::substitute::{Capture, free_names, substitute};
use crate::syntax::infix::token::Bracket::{Curly, Round};
use crate::syntax::infix::token::Token::{self, *};
use crate::syntax::infix::token::line_comment;
use crate::syntax::{ReadError, Span};

/// Other tools have an operator `//`, so it starts a comment only in an archive.
const ARCHIVE: Grammar = Grammar {
    comment: |input| super::comment(input).or_else(|_| line_comment("//", input)),
    ..KEYMAERAX
};

const TRANSCENDENTAL: [&str; 2] = ["e", "pi"];

#[derive(Clone, Copy)]
enum Heading {
    Entry,
    Information,
    Shared,
    Definitions,
    Variables,
    Problem,
    Tactic,
    End,
}

fn heading(word: &str) -> Option<Heading> {
    Some(match word {
        "ArchiveEntry" | "Lemma" | "Theorem" | "Exercise" => Heading::Entry,
        "Description" | "Title" | "Link" | "Author" | "See" | "Illustration" | "Citation" => {
            Heading::Information
        }
        "SharedDefinitions" => Heading::Shared,
        "Definitions" | "Functions" => Heading::Definitions,
        "ProgramVariables" | "Variables" => Heading::Variables,
        "Problem" => Heading::Problem,
        "Tactic" => Heading::Tactic,
        "End" => Heading::End,
        _ => return None,
    })
}

#[derive(Default)]
struct Archive {
    /// The names that only the current entry defines.
    local: Vec<Arc<str>>,
    /// Which of [`TRANSCENDENTAL`] have been imported.
    imported: FxHashSet<&'static str>,
}

pub fn document(parser: &mut Parser) -> Parsed<()> {
    let mut archive = Archive::default();
    parser.grammar = &ARCHIVE;
    parser.skip_to(0);
    if heading(parser.peek()).is_none() {
        parser.grammar = &KEYMAERAX;
        parser.skip_to(0);
        return archive.question(parser);
    }
    while parser.next.token != End {
        let expected = || parser.unexpected("a heading such as `ArchiveEntry` or `Problem`");
        let heading = heading(parser.peek()).ok_or_else(expected)?;
        parser.take();
        archive.section(parser, heading)?;
    }
    Ok(())
}

impl Archive {
    fn section(&mut self, parser: &mut Parser, heading: Heading) -> Parsed<()> {
        match heading {
            Heading::Entry | Heading::Information => title(parser),
            Heading::Shared => {
                let local = std::mem::take(&mut self.local);
                block(parser, |parser| self.declaration(parser))?;
                self.local = local;
                Ok(())
            }
            Heading::Definitions => block(parser, |parser| self.declaration(parser)),
            Heading::Variables => block(parser, variables),
            Heading::Problem => {
                parser.eat(Dot);
                parser.mark(Mark::Strong);
                let start = parser.next.span.start();
                let read = |parser: &mut Parser| {
                    self.question(parser)?;
                    parser
                        .document
                        .questions
                        .last_mut()
                        .into_iter()
                        .for_each(|own| own.request = Request::Claim);
                    if eat_end(parser) {
                        Ok(())
                    } else {
                        Err(parser.unexpected("an operator or `End.`"))
                    }
                };
                parser.read_question(read, |parser| {
                    parser.skip_to(start);
                    block(parser, |parser| skip(parser, "`End.`").map(drop)).is_ok()
                })?;
                self.local.drain(..).for_each(|name| parser.scopes.own.remove(&name));
                Ok(())
            }
            // A proof says nothing of what its problem means.
            Heading::Tactic => block(parser, |parser| skip(parser, "`End.`").map(drop)),
            Heading::End => {
                parser.eat(Name);
                parser.expect(Dot, "`.`").map(drop)
            }
        }
    }

    /// Asks the formula that comes next, in which each constant becomes a free variable.
    fn question(&self, parser: &mut Parser) -> Parsed<()> {
        let formula = parser.formula()?;
        if parser.document.mark < Mark::Strong {
            parser.ask(formula, Vec::new());
            return Ok(());
        }
        for name in free_names(&formula) {
            if let Some(message) = self.objection(parser, &name) {
                parser.refuse(ReadError::new(formula.span, message));
            }
        }
        let variable = |name: &str| {
            Some(Expr::leaf(Construct::Name(name.strip_suffix("()")?.into()), formula.span))
        };
        let renamed = substitute(&formula, &variable, Capture::Refused).map_err(|error| {
            ReadError::new(error.span, "a quantifier here has the name of a constant in its scope")
        })?;
        parser.ask(renamed, Vec::new());
        Ok(())
    }

    /// Why a free name does not stand for an arbitrary number.
    fn objection(&self, parser: &Parser, name: &str) -> Option<String> {
        let stem = name.trim_end_matches("()");
        let declared = parser.scopes.own.body(stem).map(|body| body.unshared().as_name());
        let is_built_in =
            stem != name && TRANSCENDENTAL.contains(&stem) || self.imported.contains(stem);
        let shown = crate::syntax::error::excerpt(stem);
        match declared {
            None if is_built_in => Some(format!("in keymaerax, `{shown}` is not algebraic")),
            Some(own) if own.is_none_or(|own| **own != *name) => {
                Some(format!("`{shown}` is used before its definition"))
            }
            _ => None,
        }
    }

    fn declaration(&mut self, parser: &mut Parser) -> Parsed<()> {
        match parser.peek() {
            "import" => self.import(parser)?,
            "HP" | "HG" => return program(parser),
            _ => {
                sort(parser)?;
                self.symbol(parser)?;
                while parser.eat(Comma) {
                    self.symbol(parser)?;
                }
            }
        }
        semicolon(parser)
    }

    /// `import kyx.math.{abs, pi}`. Its functions are known or refused without that.
    fn import(&mut self, parser: &mut Parser) -> Parsed<()> {
        for word in ["import", "kyx", ".", "math", "."] {
            if !parser.eat_word(word) {
                return Err(parser.unexpected("an import from `kyx.math`"));
            }
        }
        while matches!(parser.next.token, Name | Times | Comma | Open(Curly) | Close(Curly)) {
            let word = parser.peek();
            self.imported
                .extend(TRANSCENDENTAL.iter().filter(|&&name| word == name || word == "*"));
            parser.take();
        }
        Ok(())
    }

    /// `A`, `f(Real x) = term` or `p(Real x) <-> formula`
    fn symbol(&mut self, parser: &mut Parser) -> Parsed<()> {
        let span = parser.expect(Name, "a name")?;
        let name = parser.spelt(span);
        if parser.scopes.own.body(&name).is_some() || parser.scopes.own_function(&name) {
            return Err(ReadError::new(span, format!("`{}` is defined twice", parser.quote(span))));
        }
        let has_list = parser.next.token == Open(Round);
        let vars = if has_list { parser.enclosed(Round, parameters)? } else { Vec::new() };
        let parameters: Vec<_> = vars.iter().filter_map(Expr::as_name).cloned().collect();
        let body = if parser.eat_word("=") || parser.eat(Iff) {
            // Any other name is a constant, which may be declared further down.
            let known: FxHashSet<&str> = parameters.iter().map(|name| &**name).collect();
            let other =
                |x: &str| (!known.contains(x) && !x.ends_with(')')).then(|| constant(x, span));
            substitute(&parser.under(&vars, Parser::formula)?, &other, Capture::Meant)?
        } else if vars.is_empty() {
            constant(&name, span)
        } else {
            return Ok(());
        };
        self.local.push(name.clone());
        parser.scopes.own.insert(name, parameters, body)
    }
}

/// `label : "title".`
fn title(parser: &mut Parser) -> Parsed<()> {
    if parser.eat(Name) {
        parser.expect(Colon, "`:`")?;
    }
    parser.expect(Text, "a title in quotes")?;
    parser.mark(Mark::Strong);
    parser.eat(Dot);
    Ok(())
}

/// Reads by `item` up to `End.`
fn block(parser: &mut Parser, mut item: impl FnMut(&mut Parser) -> Parsed<()>) -> Parsed<()> {
    parser.eat(Dot);
    while !eat_end(parser) {
        item(parser)?;
        parser.mark(Mark::Strong);
    }
    Ok(())
}

fn eat_end(parser: &mut Parser) -> bool {
    parser.peek() == "End"
        && parser.after(parser.next).token == Dot
        && parser.eat(Name)
        && parser.eat(Dot)
}

/// Takes any token on the way to what is `expected`.
fn skip(parser: &mut Parser, expected: &str) -> Parsed<Token> {
    if parser.next.token == End {
        Err(parser.unexpected(expected))
    } else {
        Ok(parser.take().token)
    }
}

fn sort(parser: &mut Parser) -> Parsed<Span> {
    match parser.peek() {
        "Real" | "Bool" | "R" | "B" => Ok(parser.take().span),
        _ => Err(parser.unexpected("`Real` or `Bool`")),
    }
}

fn semicolon(parser: &mut Parser) -> Parsed<()> {
    if parser.eat(Dot) { Ok(()) } else { parser.expect(Terminator, "`;`").map(drop) }
}

/// `Real x, y;`
fn variables(parser: &mut Parser) -> Parsed<()> {
    sort(parser)?;
    parser.expect(Name, "a variable")?;
    while parser.eat(Comma) {
        parser.expect(Name, "a variable")?;
    }
    semicolon(parser)
}

/// `Real x, Real`. One without a name gets a name that no formula can hold.
fn parameters(parser: &mut Parser) -> Parsed<Vec<Expr>> {
    let mut vars = Vec::new();
    while parser.next.token != Close(Round) && (vars.is_empty() || parser.eat(Comma)) {
        let unnamed = Expr::leaf(Construct::Name("".into()), sort(parser)?);
        vars.push(if parser.next.token == Name { parser.next_variable()? } else { unnamed });
    }
    Ok(vars)
}

/// `HP name ::= { … };` Only a modality can use it, so it is passed over.
fn program(parser: &mut Parser) -> Parsed<()> {
    parser.take();
    parser.expect(Name, "a name")?;
    if parser.eat(Assign) {
        parser.expect(Open(Curly), "`{`")?;
        let mut depth = 1_usize;
        while depth > 0 {
            match skip(parser, "`}`")? {
                Open(Curly) => depth += 1,
                Close(Curly) => depth -= 1,
                _ => {}
            }
        }
    }
    let _optional = parser.eat(Terminator) || parser.eat(Dot);
    Ok(())
}
