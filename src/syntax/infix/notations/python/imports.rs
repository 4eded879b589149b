//! Imports, and the names that they give to the libraries and their functions.

use super::{PYTHON, Z3PY, unqualified};
use crate::syntax::expr::{Construct, Expr};
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::token::Token::*;
use crate::syntax::infix::worksheet::Object;
use crate::syntax::{ReadError, Span};

/// Constants of SymPy that `sympy.abc` has as symbols.
const LETTERS: [&str; 3] = ["E", "I", "pi"];
/// Those of `math` and of NumPy.
const FLOATS: [&str; 6] = ["e", "pi", "tau", "inf", "nan", "euler_gamma"];
const FOREIGN: &str = "imported from a module that is not read";

/// Goes past a module's name and its dot. Tells whether the name that comes next is qualified.
pub fn skip_module(parser: &mut Parser) -> bool {
    let is_module = matches!(parser.sheet.objects.get(parser.peek()), Some(Object::Module))
        && parser.after(parser.next).token == Dot;
    if is_module {
        parser.take();
        parser.take();
    }
    is_module || parser.peek().contains('.')
}

/// The library's own name for what is written at `span`.
pub fn meant(parser: &Parser, span: Span) -> String {
    match parser.sheet.objects.get(parser.source(span)) {
        Some(Object::Alias(name)) if !parser.text[..span.start()].ends_with('.') => {
            name.to_string()
        }
        _ => unqualified(parser.source(span)).into(),
    }
}

pub fn import(parser: &mut Parser) -> Parsed<()> {
    let module = if parser.eat_word("from") { Some(path(parser)?) } else { None };
    if !parser.eat_word("import") {
        return Err(parser.unexpected("`import`"));
    }
    if let (Some(module), true) = (module, parser.eat(Times)) {
        return everything(parser, module);
    }
    let is_enclosed = parser.eat(Open(crate::syntax::infix::token::Bracket::Round));
    loop {
        let original = path(parser)?;
        let own = if parser.eat_word("as") { path(parser)? } else { original };
        introduce(parser, module, original, own)?;
        if !parser.eat(Comma) || matches!(parser.next.token, Close(_)) {
            return if is_enclosed {
                parser.expect(parser.next.token, "`)`").map(drop)
            } else {
                Ok(())
            };
        }
    }
}

fn path(parser: &mut Parser) -> Parsed<Span> {
    let start = parser.expect(Name, "a name")?;
    while parser.eat(Dot) {
        parser.expect(Name, "a name")?;
    }
    Ok(start.to(parser.last))
}

fn library<'a>(parser: &mut Parser<'a>, module: Span) -> &'a str {
    let top = parser.source(module).split('.').next().unwrap_or_default();
    if top == "z3" {
        parser.grammar = &Z3PY;
    }
    top
}

fn introduce(parser: &mut Parser, module: Option<Span>, original: Span, own: Span) -> Parsed<()> {
    let (name, alias) = (parser.source(original), parser.source(own));
    parser.scopes.own.remove(alias);
    parser.scopes.unknown.remove(alias);
    let object = match (library(parser, module.unwrap_or(original)), module) {
        (_, Some(module)) if parser.source(module) == "sympy.abc" => {
            return symbol(parser, alias, name, own);
        }
        ("sympy" | "z3", None) => Object::Module,
        ("sympy" | "z3", _) => Object::Alias(name.into()),
        ("math" | "numpy", Some(_)) if name == "sqrt" => Object::Alias(name.into()),
        _ => {
            parser.scopes.unknown.insert(alias.into(), FOREIGN);
            return Ok(());
        }
    };
    parser.sheet.objects.insert(alias.into(), object);
    Ok(())
}

fn symbol(parser: &mut Parser, alias: &str, name: &str, span: Span) -> Parsed<()> {
    parser.sheet.domains.entry(name.into()).or_insert(crate::algebra::Signs::ANY);
    parser.scopes.own.insert(
        alias.into(),
        Vec::new(),
        Expr::leaf(Construct::Name(name.into()), span),
    )
}

/// `from module import *`
fn everything(parser: &mut Parser, module: Span) -> Parsed<()> {
    match library(parser, module) {
        _ if parser.source(module) == "sympy.abc" => {
            LETTERS.iter().try_for_each(|name| symbol(parser, name, name, module))?
        }
        "sympy" => {
            parser.grammar = &PYTHON;
            LETTERS.iter().for_each(|name| parser.scopes.own.remove(name));
        }
        "math" | "numpy" => {
            for name in FLOATS {
                parser.scopes.own.remove(name);
                parser.scopes.unknown.insert(name.into(), "a floating-point constant");
            }
        }
        "z3" | "fractions" | "itertools" | "time" => {}
        _ => drop(
            parser.refuse(
                ReadError::new(module, "it is not known which names this module defines")
                    .hint("import them by name"),
            ),
        ),
    }
    Ok(())
}
