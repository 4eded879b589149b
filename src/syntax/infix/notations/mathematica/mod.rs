//! The Wolfram Language: one expression, or the cells of a notebook as text. The tiers are those of
//! its manual's "Operator Input Forms".

mod domain;
mod functions;
mod lexer;
mod modelling;
#[cfg(test)]
mod tests;

use crate::algebra::Signs;
use crate::syntax::expr::{Expr, Model, Op};
use crate::syntax::infix::derived::{compared, indexed_name, root_variable};
use crate::syntax::infix::grammar::{
    Constant, Evaluation, Grammar, Grouping, Lines, Mark, Products, USUAL,
};
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::refusal::is_operator_name;
use crate::syntax::infix::scope::{Definitions, ROOT_VARIABLE};
use crate::syntax::infix::token::Bracket::{Curly, Square};
use crate::syntax::infix::token::Token::{self, *};
use crate::syntax::infix::token::{Lexeme, block_comment};
use crate::syntax::{Notation, ReadError};

pub const MATHEMATICA: Grammar = Grammar {
    notation: Notation::Mathematica,
    comment: |input| block_comment("(*", "*)", input),
    token: lexer::token,
    spelling: lexer::spelling,
    literal: lexer::literal,
    tiers: &[
        (&[Own("//")], Grouping::Own),
        (&[Own("/.")], Grouping::Own),
        (&[Own("->")], Grouping::Own),
        (&[Own("|")], Grouping::Own),
        (&[Implies], Grouping::Right),
        (&[Iff], Grouping::Alone),
        (&[Or], Grouping::Left),
        (&[Xor], Grouping::Left),
        (&[And], Grouping::Left),
        (&[Not], Grouping::Prefix),
        (&[In], Grouping::Own),
        (&[Token::RELATION], Grouping::Own),
        (&[Plus, Minus], Grouping::Left),
        (&[Times, Slash], Grouping::Left),
        (&[Dot], Grouping::Own),
        (&[Caret], Grouping::Right),
    ],
    products: Products::Anywhere,
    lines: Lines::EndStatements,
    evaluation: Evaluation::Late,
    lists: &[Curly],
    calls: &[Square],
    function: functions::function,
    constant,
    mark,
    primary,
    infix,
    document,
    ..USUAL
};

fn constant(name: &str) -> Option<Constant> {
    Some(match name {
        "Infinity" | "∞" => Constant::Infinity,
        "I" => Constant::I,
        "Pi" | "π" => Constant::PI,
        "E" | "Degree" | "EulerGamma" | "Catalan" => {
            Constant::Beyond("a number that is not algebraic")
        }
        "GoldenAngle" | "Glaisher" | "Khinchin" | "MachinePrecision" | "$MachineEpsilon"
        | "$MachinePrecision" | "Nothing" | "None" | "Automatic" | "GoldenRatio"
        | "ComplexInfinity" | "Indeterminate" | "Undefined" | "Null" => {
            Constant::Beyond("a constant that is not supported")
        }
        _ => return None,
    })
}

fn mark(token: &str, after: &str) -> Mark {
    let is_built_in = token.len() > 1 && token.starts_with(|c: char| c.is_ascii_uppercase());
    match token {
        _ if is_built_in && after.starts_with('[') => Mark::Strong,
        _ if token.contains("\\[") || token.contains("*^") => Mark::Strong,
        "//" | "/." | "@" | "@@" | "_" | "Infinity" | "$Assumptions" => Mark::Strong,
        "&&" | "||" => Mark::Weak,
        _ => Mark::None,
    }
}

fn primary(parser: &mut Parser) -> Option<Parsed> {
    let span = parser.next.span;
    Some(match parser.next.token {
        Name if parser.peek().starts_with('#') => match parser.scopes.is_bound(ROOT_VARIABLE) {
            true => Ok(root_variable(parser.take().span)),
            false => Err(parser.unexpected("a term or a formula")),
        },
        Own("%") => parser.ditto(),
        Name if parser.peek() == "Degree" && !parser.scopes.is_bound("Degree") => {
            let span = parser.take().span;
            let pi = parser.constant(Constant::PI, span);
            pi.and_then(|pi| Expr::apply(Op::Divide, [pi, Expr::number("180", span)?], span))
        }
        // A string says nothing: it labels what is printed, or names a method.
        Text => Expr::apply(Op::Text, [], parser.take().span),
        Name => match parser.after(parser.next).token {
            Own("@" | "@@") => prefixed(parser),
            Open(Square) if parser.text[span.end()..].starts_with("[[") => part(parser),
            Open(Square) if has_open_index(parser) => parser.next_variable().and_then(|stem| {
                let operands = [vec![stem], parser.bracketed(Square)?].concat();
                parser.node(Op::Model(Model::Index), operands, span)
            }),
            Open(Square) if is_family(parser) => member(parser).and_then(|name| {
                parser.mark(Mark::Weak);
                parser.meaning(name.into(), span.to(parser.last))
            }),
            _ => return None,
        },
        _ => return None,
    })
}

/// Whether a variable with an index comes next. Built-in functions are capitalised words.
fn is_family(parser: &Parser) -> bool {
    let index = parser.after(parser.after(parser.next));
    let ends = matches!(parser.after(index).token, Close(Square) | Comma);
    index.token == Number && ends && is_stem(parser)
}

/// The same, where the index is yet to be worked out.
fn has_open_index(parser: &Parser) -> bool {
    let index = parser.source(parser.after(parser.after(parser.next)).span);
    is_stem(parser)
        && (parser.is_waiting() && !is_family(parser) || parser.scopes.value(index).is_some())
}

/// `m[[1, 2]]`
#[inline(never)]
fn part(parser: &mut Parser) -> Parsed {
    let (start, list) = (parser.next.span, parser.next_variable()?);
    let indices = parser.enclosed(Square, |parser| parser.bracketed(Square))?;
    parser.mark(Mark::Strong);
    parser.node(Op::Model(Model::Index), [vec![list], indices].concat(), start)
}

fn is_stem(parser: &Parser) -> bool {
    let name = parser.peek();
    let is_built_in =
        name.starts_with(char::is_uppercase) && (name.len() > 1 || "CDKNO".contains(name));
    let is_function = parser.scopes.own_function(&lexer::spelling(name)) || is_operator_name(name);
    !is_built_in && !is_function
}

#[inline(never)]
fn member(parser: &mut Parser) -> Parsed<String> {
    let stem = parser.take().span;
    let (name, indices) = (parser.spelt(stem), parser.bracketed(Square)?);
    indexed_name(&name, &indices).ok_or_else(|| parser.unknown_function(stem))
}

/// `f @ argument` and `f @@ arguments`
#[inline(never)]
fn prefixed(parser: &mut Parser) -> Parsed {
    let (head, sign) = (parser.take(), parser.take());
    let operand = parser.nested(Parser::primary)?;
    let arguments = match sign.token {
        Own("@") => vec![operand],
        _ => match parser.evaluated(&operand)?.unshared() {
            list if list.op() == Some(Op::List) => list.operands().to_vec(),
            _ => return Ok(parser.refuse(ReadError::new(operand.span, "expected a list"))),
        },
    };
    applied(parser, head, arguments)
}

fn applied(parser: &mut Parser, head: Lexeme, arguments: Vec<Expr>) -> Parsed {
    let name = parser.spelt(head.span);
    match (parser.scopes.function(&name), functions::function(&name)) {
        (Some(defined), _) => {
            parser.rely_on(&name);
            parser.applied(&defined, &arguments, head.span)
        }
        (_, Some(function)) => parser.apply(function, arguments, head.span),
        _ => Ok(parser.refuse(parser.unknown_function(head.span))),
    }
}

#[inline(never)]
fn infix(parser: &mut Parser, left: Expr) -> Parsed {
    let (start, sign) = (left.span, parser.next.token);
    let tier = parser.operator().unwrap_or_default();
    if let Relation(_) = sign {
        return comparison(parser, left, tier);
    }
    parser.take();
    if sign == Own("//") {
        let head = parser.next;
        parser.expect(Name, "a function")?;
        return applied(parser, head, vec![left]).map(|value| value.at(start.to(parser.last)));
    }
    let right = parser.expression(tier + 1)?;
    match sign {
        Own("/.") => replaced(parser, &left, &right),
        Dot => {
            parser.mark(Mark::Weak);
            parser.node(Op::Model(Model::Dot), [left, right], start)
        }
        Own("->") => parser.node(Op::Rule, [left, right], start),
        In => domain::element(parser, vec![left, right], start),
        // `x | y` lists the variables of a domain.
        _ if [&left, &right].iter().all(|side| !side.is_formula()) => {
            parser.node(Op::List, [left, right], start)
        }
        _ => Err(ReadError::new(start.to(parser.last), "for a disjunction, write `||`")),
    }
}

/// Lists of rules within a list give one result each.
fn replaced(parser: &mut Parser, expr: &Expr, rules: &Expr) -> Parsed {
    let rules = parser.evaluated(rules)?;
    let (is_list, sets) =
        (|own: &Expr| own.unshared().op() == Some(Op::List), rules.unshared().operands());
    if !is_list(&rules) || !sets.iter().any(is_list) {
        return parser.replaced(expr, &[rules], Op::Rule);
    }
    let each = sets
        .chunks(1)
        .map(|set| parser.replaced(expr, set, Op::Rule))
        .collect::<Parsed<Vec<_>>>()?;
    parser.node(Op::List, each, expr.span)
}

/// `a != b != c` says that all three differ.
fn comparison(parser: &mut Parser, left: Expr, tier: usize) -> Parsed {
    let (start, mut links) = (left.span, parser.links(left, tier)?);
    if links.len() == 1 {
        return Ok(links.remove(0));
    }
    if links.iter().any(|link| link.op() != Some(Op::Compare(Signs::NE))) {
        return parser.node(Op::Chain, links, start);
    }
    let terms = links[0].operands().iter().chain(links[1..].iter().map(|l| &l.operands()[1]));
    compared(parser, Signs::NE, terms.cloned().collect(), start)
}

fn document(parser: &mut Parser) -> Parsed<()> {
    parser.statements(|parser| statement(parser).and_then(|()| parser.end_statement()))?;
    // Here `1e-5` is `1*e - 5`. Whoever writes it, and `&&`, more likely has C in mind.
    let is_scientific = |w: &[u8]| w[0].is_ascii_digit() && w[1].eq_ignore_ascii_case(&b'e');
    if parser.document.mark == Mark::Weak && parser.text.as_bytes().windows(2).any(is_scientific) {
        parser.document.mark = Mark::None;
    }
    Ok(())
}

fn statement(parser: &mut Parser) -> Parsed<()> {
    let is_called = parser.after(parser.next).token == Open(Square);
    match parser.peek() {
        "In" if is_called => {
            parser.take();
            parser.skip_brackets(Square)?;
            parser.expect(Assign, "`:=`")?;
            parser.nested(statement)
        }
        "Out" if is_called => skip_output(parser),
        "Clear" | "ClearAll" | "Remove" if is_called => clear(parser),
        "Print" if is_called => {
            parser.take();
            parser.bracketed(Square)?.iter().try_for_each(|shown| parser.show(shown))
        }
        "Timing" | "AbsoluteTiming" | "Quiet"
            if is_called && is_assignment(parser, parser.after(parser.after(parser.next))) =>
        {
            parser.take();
            parser
                .enclosed(Square, |parser| assignment(parser).map(|()| _ = parser.eat(Terminator)))
        }
        _ if is_assignment(parser, parser.next)
            && parser.source(parser.after(parser.after(parser.next)).span) == "Function" =>
        {
            function_value(parser)
        }
        _ if is_called && has_pattern(parser) => function_definition(parser),
        _ => assignment(parser),
    }
}

/// The result that was pasted with its question reaches to a blank line or the next `In[`.
fn skip_output(parser: &mut Parser) -> Parsed<()> {
    parser.take();
    parser.skip_brackets(Square)?;
    if parser.eat(Own("//")) {
        parser.expect(Name, "the name of a form")?;
    }
    parser.expect(Own("="), "`=`")?;
    let ends = |p: &Parser| p.gap().matches('\n').count() > 1 || p.peek() == "In" && p.line_ends();
    while parser.next.token != End && !ends(parser) {
        parser.take();
    }
    Ok(())
}

fn clear(parser: &mut Parser) -> Parsed<()> {
    parser.take();
    parser.enclosed(Square, |parser| {
        while matches!(parser.next.token, Name | Text) {
            if parser.eat_word("\"Global`*\"") {
                parser.scopes.own = Definitions::default();
            } else {
                parser.next_variable().and_then(|name| parser.clear(&name))?;
            }
            parser.eat(Comma);
        }
        Ok(())
    })
}

fn is_assignment(parser: &Parser, name: Lexeme) -> bool {
    name.token == Name && matches!(parser.after(name).token, Own("=") | Assign)
}

/// `f = Function[{x, y}, body]`
fn function_value(parser: &mut Parser) -> Parsed<()> {
    let (name, _, _) = (parser.next_variable()?, parser.take(), parser.take());
    parser.enclosed(Square, |parser| {
        let parameters = parser.variable_list()?;
        parser.expect(Comma, "`,` and then the body")?;
        parser.define_delayed(&name, &parameters)
    })
}

fn has_pattern(parser: &Parser) -> bool {
    let first = parser.after(parser.after(parser.next));
    first.token == Name && parser.after(first).token == Own("_")
}

/// `f[x_, y_] := body`
fn function_definition(parser: &mut Parser) -> Parsed<()> {
    let name = parser.next_variable()?;
    let parameters = parser.enclosed(Square, |parser| {
        let mut all = Vec::new();
        while all.is_empty() || parser.eat(Comma) {
            all.push(parser.next_variable()?);
            parser.expect(Own("_"), "`_`")?;
        }
        Ok(all)
    })?;
    // `f[0] = 1` would be a special case of the function.
    let stem = name.as_name().map(|name| format!("{name}[")).unwrap_or_default();
    if parser.scopes.own.has_prefix(&stem) {
        parser.refuse(ReadError::new(name.span, "a function by cases is not supported"));
    }
    if parser.eat(Assign) {
        return parser.define_delayed(&name, &parameters);
    }
    parser.expect(Own("="), "`:=` or `=`")?;
    let body = parser.formula().and_then(|body| parser.evaluated(&body))?;
    parser.define(&name, parameters.iter().filter_map(Expr::as_name).cloned().collect(), body)
}

fn assignment(parser: &mut Parser) -> Parsed<()> {
    let (mut value, mut targets) = (parser.formula()?, Vec::new());
    if !parser.line_ends() && parser.eat(Assign) {
        return parser.define_delayed(&value, &[]);
    }
    while !parser.line_ends() && parser.eat(Own("=")) {
        targets.push(std::mem::replace(&mut value, parser.formula()?));
    }
    if targets.is_empty() {
        return parser.show(&value);
    }
    let value = parser.evaluated(&value)?;
    targets.iter().try_for_each(|target| parser.assign(target, &value))
}
