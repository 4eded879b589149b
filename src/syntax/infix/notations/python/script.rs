//! Python's statements, and z3py's solvers, goals and tactics.

use super::functions::{satisfiable, unquoted};
use super::imports::{import, meant, skip_module};
use super::{Z3PY, unqualified};
use crate::algebra::Signs;
use crate::syntax::expr::{Expr, Op};
use crate::syntax::infix::document::Question;
use crate::syntax::infix::grammar::Mark;
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::substitute::{relativized, within};
use crate::syntax::infix::token::Bracket::Round;
use crate::syntax::infix::token::Token::*;
use crate::syntax::infix::worksheet::Object;
use crate::syntax::{ReadError, Span};

pub fn document(parser: &mut Parser) -> Parsed<()> {
    parser.statements(|parser| {
        let (start, asked) = (parser.next.span, parser.document.questions.len());
        statement(parser).and_then(|()| parser.end_statement())?;
        let source = parser.source(start.to(parser.last));
        let is_shown =
            parser.last == start || source.starts_with("print") || source.ends_with(".model()");
        if is_shown || parser.document.questions.len() > asked {
            skip_output(parser, start);
        }
        Ok(())
    })?;
    if parser.sheet.domains.values().all(|&signs| signs == Signs::ANY) {
        return Ok(());
    }
    // A symbol's own assumptions hold wherever it stands.
    for Question { formula, request, .. } in std::mem::take(&mut parser.document.questions) {
        let domain = |x: &str| parser.sheet.domains.get(x).copied().filter(|&s| s != Signs::ANY);
        let assumed = within(&parser.free_variables(&formula)?, &domain)?;
        let formula = relativized(&formula, &domain)?;
        parser.document.questions.push(Question {
            formula,
            assumptions: Vec::from_iter(assumed),
            request,
        });
    }
    Ok(())
}

/// In a session, what the statement at `start` has printed runs up to the next prompt.
fn skip_output(parser: &mut Parser, start: Span) {
    let prompt = match parser.text[..start.start()].trim_end_matches(' ') {
        before if before.ends_with(">>>") => ">>>",
        _ if parser.peek() == "Out" && parser.text[parser.next.span.end()..].starts_with('[') => {
            "In ["
        }
        _ => return,
    };
    if parser.line_ends() && !parser.gap().contains(prompt) {
        let from = parser.last.end();
        parser.skip_to(parser.text[from..].find(prompt).map_or(parser.text.len(), |at| from + at));
    }
}

fn statement(parser: &mut Parser) -> Parsed<()> {
    let (head, second) = (parser.next.span, parser.after(parser.next).token);
    match (unqualified(parser.peek()), second) {
        ("import" | "from", Name) => import(parser)?,
        ("print" | "pprint" | "display", Open(Round)) => print(parser)?,
        ("init_printing" | "init_session" | "set_option" | "set_param", Open(Round)) => {
            parser.take();
            parser.skip_brackets(Round)?;
        }
        ("if", Name) => branch(parser)?,
        ("def" | "for" | "while" | "class" | "with", Name)
            if parser.document.mark == Mark::Strong =>
        {
            parser.refuse(parser.unsupported(head));
            parser.skip_to(parser.text.len());
        }
        // A docstring.
        _ if parser.peek() == "\"\"" || parser.peek() == "''" => while parser.eat(Text) {},
        _ => return assignment(parser),
    }
    parser.mark(Mark::Strong);
    Ok(())
}

fn print(parser: &mut Parser) -> Parsed<()> {
    parser.take();
    parser.enclosed(Round, |parser| {
        while !matches!(parser.next.token, Close(_)) {
            if !parser.eat(Text) {
                parser.formula().and_then(|shown| parser.show(&shown))?;
            }
            if !parser.eat(Comma) {
                break;
            }
        }
        Ok(())
    })
}

/// `if s.check() == sat:` asks its question. Its arms may only print.
fn branch(parser: &mut Parser) -> Parsed<()> {
    parser.take();
    let tested = parser.nested(Parser::primary)?;
    let is_verdict = matches!(parser.take().token, Relation(Signs::EQ | Signs::NE))
        && matches!(unqualified(parser.peek()), "sat" | "unsat");
    if !is_verdict {
        return Err(ReadError::new(tested.span, "`if` is only read with `check() == sat`"));
    }
    parser.take();
    parser.show(&tested)?;
    loop {
        parser.expect(Colon, "`:`")?;
        while parser.next.token != End && !parser.gap().ends_with('\n') {
            let is_model = parser.text[parser.next.span.start()..]
                .lines()
                .next()
                .is_some_and(|line| line.trim_end().ends_with(".model()"));
            if !is_model && parser.peek() != "print" {
                return Err(parser.unexpected("`print`, since an `if` cannot change the question"));
            }
            while !matches!(parser.next.token, Open(Round) | End) {
                parser.take();
            }
            parser.skip_brackets(Round)?;
        }
        if !parser.eat_word("else") {
            return Ok(());
        }
    }
}

fn assignment(parser: &mut Parser) -> Parsed<()> {
    let mut after = parser.next;
    while after.token == Name && parser.after(after).token == Comma {
        after = parser.after(parser.after(after));
    }
    if after.token != Name || parser.after(after).token != Own("=") {
        return parser.formula().and_then(|value| parser.show(&value));
    }
    let (start, mut names) = (parser.next.span, parser.next_variables()?);
    let assigned: Vec<_> = names.iter().filter_map(Expr::as_name).cloned().collect();
    let target =
        if names.len() == 1 { names.remove(0) } else { parser.node(Op::List, names, start)? };
    parser.take();
    if let (Some(name), Some(object)) = (target.as_name(), construct(parser)?) {
        parser.scopes.own.remove(name);
        parser.sheet.objects.insert(name.clone(), object);
        if parser.line_ends() || parser.next.token == Terminator {
            return Ok(());
        }
        // `r = Tactic('qe')(f)`
        let result = parser.sheet.objects.remove(name).map(|_| tactic(parser, start));
        return result.map_or(Ok(()), |result| parser.assign(&target, &result?));
    }
    let mut values = vec![parser.formula()?];
    while parser.eat(Comma) {
        values.push(parser.formula()?);
    }
    let value =
        if values.len() == 1 { values.remove(0) } else { parser.node(Op::List, values, start)? };
    for name in assigned {
        parser.sheet.objects.remove(&name);
        parser.scopes.unknown.remove(&name);
    }
    parser.assign(&target, &value)
}

/// The solver, goal or tactic whose making comes next.
fn construct(parser: &mut Parser) -> Parsed<Option<Object>> {
    let start = parser.next.span;
    let is_own = !skip_module(parser) && parser.scopes.definition(parser.peek()).is_some();
    let object = match &*meant(parser, parser.next.span) {
        _ if is_own || parser.after(parser.next).token != Open(Round) => None,
        "Solver" | "SolverFor" | "SimpleSolver" | "Goal" => {
            Some(Object::Assertions(vec![Vec::new()]))
        }
        "Tactic" | "Then" => Some(Object::Tactic),
        _ => None,
    };
    let Some(object) = object else {
        if parser.next.span != start {
            parser.skip_to(start.start());
        }
        return Ok(None);
    };
    parser.take();
    parser.mark(Mark::Strong);
    parser.grammar = &Z3PY;
    let is_tactic = matches!(object, Object::Tactic);
    parser.enclosed(Round, |parser| {
        while parser.next.token == Text {
            let span = parser.take().span;
            // Others, such as `solve-eqs`, only keep a goal satisfiable.
            let is_known = [
                "qe",
                "qe2",
                "qe_rec",
                "qe-light",
                "simplify",
                "ctx-simplify",
                "ctx-solver-simplify",
            ]
            .contains(&unquoted(parser.source(span)));
            if is_tactic && !is_known {
                parser.refuse(ReadError::new(
                    span,
                    format!("the tactic {} is not supported", parser.quote(span)),
                ));
            }
            parser.eat(Comma);
        }
        Ok(Some(object))
    })
}

/// The value of a solver, goal or tactic, with its method, if one comes next.
pub fn object(parser: &mut Parser) -> Option<Parsed> {
    let (head, name) = (parser.next.span, parser.peek());
    let is_tactic = match parser.sheet.objects.get(name) {
        Some(object @ (Object::Tactic | Object::Assertions(_))) => matches!(object, Object::Tactic),
        _ if matches!(unqualified(name), "Tactic" | "Then") => {
            return construct(parser)
                .transpose()
                .map(|made| made.and_then(|_| tactic(parser, head)));
        }
        _ => return None,
    };
    parser.take();
    Some(if is_tactic { tactic(parser, head) } else { assertions(parser, head) })
}

/// `(goal)` or `.apply(goal)`
fn tactic(parser: &mut Parser, head: Span) -> Parsed {
    if parser.eat(Dot) && !parser.eat_word("apply") {
        return Err(parser.unexpected("`apply`"));
    }
    let goal = parser.bracketed(Round).and_then(|all| parser.node(Op::List, all, head))?;
    let result = parser.request(&goal)?;
    if parser.eat(Dot) {
        if !parser.eat_word("as_expr") {
            return Err(parser.unexpected("`as_expr`"));
        }
        parser.skip_brackets(Round)?;
    }
    Ok(result)
}

/// A method that asks nothing gives the empty list, which shows nothing.
fn assertions(parser: &mut Parser, head: Span) -> Parsed {
    let method = if parser.eat(Dot) { parser.expect(Name, "a method")? } else { Span::default() };
    let method_name = parser.source(method);
    let arguments = if method_name.is_empty() { Vec::new() } else { parser.bracketed(Round)? };
    let name = parser.source(head);
    let Some(Object::Assertions(levels)) = parser.sheet.objects.get_mut(name) else {
        return Err(ReadError::new(head, "expected a solver or a goal"));
    };
    let mut held = Vec::new();
    match (method_name, levels.len(), arguments.len()) {
        ("add" | "append" | "assert_exprs", count, _) => levels[count - 1].extend(arguments),
        ("push", _, 0) => levels.push(Vec::new()),
        ("pop", 2.., 0) => drop(levels.pop()),
        ("reset", _, 0) => *levels = vec![Vec::new()],
        ("model", _, 0) => {}
        ("" | "as_expr" | "check", ..) => held = [levels.concat(), arguments].concat(),
        _ => {
            return Err(ReadError::new(
                method,
                format!("`{}` is not supported here", parser.quote(method)),
            ));
        }
    }
    let held = parser.node(Op::List, held, head)?;
    match method_name {
        "check" => satisfiable(parser, &held),
        // By its name alone it is shown, and not asked.
        "" | "as_expr" => {
            parser.conjunction(&held).and_then(|all| parser.node(Op::Shared, [all], head))
        }
        _ => Ok(held),
    }
}
