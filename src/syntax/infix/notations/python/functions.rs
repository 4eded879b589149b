//! The functions of SymPy and z3py that are read.

use std::sync::Arc;

use super::Z3PY;
use super::doubts::{complex_symbols, is_boolean, surprise};
use super::imports::{meant, skip_module};
use crate::algebra::Signs;
use crate::budget::tick;
use crate::logic::Quantifier::{self, Exists, Forall};
use crate::logic::Sort;
use crate::syntax::error::inert;
use crate::syntax::expr::{Construct, Counting, Expr, Model, Op, Part, constant_value};
use crate::syntax::infix::call::Function::{self, *};
use crate::syntax::infix::derived::{self, compared, exactly, unchanged};
use crate::syntax::infix::grammar::Mark;
use crate::syntax::infix::model::is_complex;
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::substitute::restricted;
use crate::syntax::infix::token::Bracket::Round;
use crate::syntax::infix::token::{Token, scientific};
use crate::syntax::{ReadError, Span};

pub fn function(name: &str) -> Option<Function> {
    let compare = |signs| Fixed(Op::Compare(signs), 2);
    Some(match name {
        "Exists" => Own(|parser, head| quantified(parser, Exists, head)),
        "ForAll" => Own(|parser, head| quantified(parser, Forall, head)),
        "And" => Variadic(Op::AND),
        "Or" => Variadic(Op::OR),
        "Not" => Fixed(Op::Not, 1),
        "Implies" => Fixed(Op::Implies, 2),
        "Equivalent" => Derived(derived::equivalent),
        "Xor" => Derived(derived::parity),
        "Nand" => Derived(derived::nand),
        "Nor" => Derived(derived::nor),
        "If" | "ITE" => Fixed(Op::Ite, 3),
        "Eq" => compare(Signs::EQ),
        "Ne" => compare(Signs::NE),
        "Lt" => compare(Signs::LT),
        "Le" => compare(Signs::LE),
        "Gt" => compare(Signs::GT),
        "Ge" => compare(Signs::GE),
        "Distinct" => Derived(|parser, all, head| {
            compared(parser, Signs::NE, all.iter().flat_map(Expr::items).collect(), head)
        }),

        "Add" | "Sum" | "sum" => Derived(|parser, all, head| total(parser, Op::Add, all, head)),
        "Mul" | "Product" => Derived(|parser, all, head| total(parser, Op::Multiply, all, head)),
        "Pow" => Fixed(Op::Power, 2),
        "Abs" | "abs" => Fixed(Op::Abs, 1),
        "sqrt" | "Sqrt" => Fixed(Op::Sqrt, 1),
        "Min" => Variadic(Op::Min),
        "Max" => Variadic(Op::Max),
        "diff" => Operation(Model::Derivative),
        "sign" => Derived(derived::sign),
        "Piecewise" => Derived(piecewise),
        "CRootOf" | "rootof" => Derived(root),
        "Q" | "RatVal" => Fixed(Op::Divide, 2),
        "Rational" | "RealVal" | "Integer" | "Float" | "S" => Own(number),
        "BoolVal" | "expand_trig" | "trigsimp" | "expand" | "factor" => Derived(unchanged),

        "Symbol" | "symbols" | "Real" | "Reals" | "Bool" | "Bools" | "RealVector" => Own(symbols),
        "simplify" | "simplify_logic" => Derived(simplify),
        "reduce_inequalities" | "solve_univariate_inequality" | "solve" => Own(solve),
        "solveset" => Own(solveset),
        "prove" => Derived(|parser, all, head| {
            let claim = unchanged(parser, all, head)?;
            parser.note("for `prove`, the answer says whether it holds for all values".into());
            parser.decided(Forall, &claim)
        }),
        "re" => Derived(|parser, all, head| part(parser, Part::Real, all, head)),
        "im" => Derived(|parser, all, head| part(parser, Part::Imaginary, all, head)),
        "conjugate" => Derived(|parser, all, head| part(parser, Part::Conjugate, all, head)),
        _ => return derived::trigonometric(name).or_else(|| super::matrices::function(name)),
    })
}

/// With `I` in it, it is no product of variables.
fn part(parser: &mut Parser, part: Part, arguments: Vec<Expr>, head: Span) -> Parsed {
    if arguments.iter().any(is_complex) {
        parser.mark(Mark::Strong);
    }
    parser.node(Op::Model(Model::Part(part)), arguments, head)
}

pub fn z3py_function(name: &str) -> Option<Function> {
    match name {
        "solve" => Some(Derived(|parser, all, head| match &all[..] {
            // A script that has both libraries may mean SymPy's.
            [conditions, vars] if !vars.items().iter().any(|own| is_boolean(parser, own)) => {
                parser.variables_in(vars).and_then(|vars| parser.solved(conditions, &vars))
            }
            _ => satisfiable(parser, &parser.node(Op::List, all, head)?),
        })),
        _ => function(name),
    }
}

/// It binds symbols; the names of the script keep their values in it.
fn quantified(parser: &mut Parser, q: Quantifier, head: Span) -> Parsed {
    parser.grammar = &Z3PY;
    let arguments = parser.items()?;
    let [vars, body] = exactly(parser, arguments, head)?;
    restricted(q, parser.variables_in(&vars)?, None, body)
}

/// z3py adds up a list. SymPy's `Sum(t, (i, 1, n))` is another function.
fn total(parser: &Parser, op: Op, arguments: Vec<Expr>, head: Span) -> Parsed {
    if arguments.len() > 1 && arguments.iter().any(|a| a.unshared().op() == Some(Op::List)) {
        return Err(ReadError::new(
            head,
            format!("`{}` over a range is not supported", parser.quote(head)),
        ));
    }
    parser.variadic(op, &arguments, head)
}

/// Where no condition holds there is no value, which a quotient by zero stands for.
fn piecewise(_: &mut Parser, pairs: Vec<Expr>, head: Span) -> Parsed {
    let (mut cases, zero) = (derived::pieces(&pairs)?, Expr::number("0", head)?);
    let otherwise = match cases.pop_if(|(test, _)| matches!(test.node, Construct::Truth(true))) {
        Some((_, value)) => value,
        None => Expr::apply(Op::Divide, [zero.clone(), zero], head)?,
    };
    derived::first_that_holds(cases, otherwise, head)
}

/// SymPy numbers the roots from 0, the real ones first.
fn root(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let [polynomial, index] = exactly(parser, arguments, head)?;
    let Ok(position) = parser.source(index.span).parse::<u32>() else {
        return Err(ReadError::new(index.span, "expected the number of a root, from 0"));
    };
    let index = Expr::number(&(u64::from(position) + 1).to_string(), index.span)?;
    derived::univariate_root(parser, &polynomial, index, Counting::WithMultiplicity)
}

/// `Rational(1, 3)`, `S(1)` or `RealVal('-1/3')`.
fn number(parser: &mut Parser, head: Span) -> Parsed {
    if parser.next.token != Token::Text {
        let arguments = parser.items()?;
        let is_whole = |n: &Expr| constant_value(n).is_some_and(|value| value.is_integer());
        return match (&*meant(parser, head), &arguments[..]) {
            ("Rational", [_, _]) => parser.node(Op::Divide, arguments, head),
            ("Integer", [n]) if !is_whole(n) => Ok(parser.refuse(ReadError::new(
                n.span,
                "`Integer` would round this; it is read only on a whole number",
            ))),
            ("Rational", [n]) if !is_whole(n) => {
                surprise(
                    parser,
                    "the argument of `Rational` is read exactly; Python would make it a float first",
                );
                Ok(n.clone())
            }
            _ => unchanged(parser, arguments, head),
        };
    }
    let span = parser.take().span;
    let text = unquoted(parser.source(span));
    let part = |digits: &str| match scientific(digits) {
        Ok(("", _)) => Expr::number(digits, span),
        _ => Err(ReadError::new(span, "expected a number between the quotes")),
    };
    let size = match text.strip_prefix('-').unwrap_or(text) {
        size if let Some((n, d)) = size.split_once('/') => {
            Expr::apply(Op::Divide, [part(n)?, part(d)?], span)?
        }
        size => part(size)?,
    };
    if text.starts_with('-') { Expr::apply(Op::Negate, [size], span) } else { Ok(size) }
}

pub fn unquoted(text: &str) -> &str {
    &text[1..text.len() - 1]
}

/// `symbols('x y', positive=True)`: one variable, or a list of them.
fn symbols(parser: &mut Parser, head: Span) -> Parsed {
    let span = parser.expect(Token::Text, "names in quotes")?;
    let (kind, text) = (&*meant(parser, head), unquoted(parser.source(span)));
    let is_sympy = kind.starts_with(['s', 'S']);
    if !is_sympy {
        parser.grammar = &Z3PY;
    }
    parser.mark(Mark::Strong);
    let mut names: Vec<Arc<str>> = Vec::new();
    match kind {
        _ if text.contains('\\') => return Err(ReadError::new(span, "a name cannot hold `\\`")),
        "symbols" => {
            for pattern in text.split([' ', ',']).filter(|pattern| !pattern.is_empty()) {
                names.extend(
                    range(pattern)
                        .ok_or_else(|| ReadError::new(span, "this range is not supported"))?,
                );
            }
        }
        "RealVector" => {
            let count = parser
                .expect(Token::Comma, "`,`")
                .and_then(|_| parser.expect(Token::Number, "a number"))?;
            names = range(&format!("{text}__:{}", parser.source(count)))
                .ok_or_else(|| parser.unsupported(count))?;
        }
        "Reals" | "Bools" => names.extend(text.split(' ').map(|name| inert(name).into())),
        _ => names.push(inert(text).into()),
    }
    let is_real = !is_sympy || parser.next.token == Token::Comma;
    let (signs, sort) =
        (assumed_signs(parser)?, if kind.starts_with('B') { Sort::Bool } else { Sort::Real });
    for name in &names {
        let is_changed = is_real
            && parser.document.sorts.insert(name.clone(), sort).is_some_and(|old| old != sort);
        if parser.sheet.domains.insert(name.clone(), signs).is_some_and(|old| old != signs)
            || is_changed
        {
            parser.refuse(ReadError::new(span, "two different symbols have this name"));
        }
    }
    let mut vars: Vec<_> =
        names.into_iter().map(|x| Expr::leaf(Construct::Name(x), span)).collect();
    let is_list = vars.len() != 1 || matches!(kind, "Reals" | "Bools" | "RealVector");
    if is_list { parser.node(Op::List, vars, head) } else { Ok(vars.remove(0)) }
}

/// The names that `x`, `x1:4` or `x:3` stands for.
fn range(pattern: &str) -> Option<Vec<Arc<str>>> {
    let Some((start, end)) = pattern.split_once(':') else {
        return Some(vec![inert(pattern).into()]);
    };
    let stem = start.trim_end_matches(|c: char| c.is_ascii_digit());
    let first: u32 = if stem == start { 0 } else { start[stem.len()..].parse().ok()? };
    let name = |i| {
        tick(100);
        inert(&format!("{stem}{i}")).into()
    };
    Some((first..end.parse().ok()?).map(name).collect())
}

/// What the keywords after the names say of their signs.
fn assumed_signs(parser: &mut Parser) -> Parsed<Signs> {
    let mut signs = Signs::ANY;
    while parser.eat(Token::Comma) {
        let key = parser.expect(Token::Name, "an assumption")?;
        parser.expect(Token::Own("="), "`=`")?;
        let value = parser.take();
        signs = signs
            & match (parser.source(key), value.token) {
                ("real" | "finite", Token::Truth(true)) => Signs::ANY,
                ("positive", Token::Truth(true)) => Signs::GT,
                ("negative", Token::Truth(true)) => Signs::LT,
                ("nonnegative", Token::Truth(true)) => Signs::GE,
                ("nonpositive", Token::Truth(true)) => Signs::LE,
                ("nonzero", Token::Truth(true)) => Signs::NE,
                _ => {
                    parser.refuse(parser.unsupported(key.to(value.span)));
                    Signs::ANY
                }
            };
    }
    match signs {
        Signs::NONE => Err(ReadError::new(parser.last, "these assumptions contradict each other")),
        _ => Ok(signs),
    }
}

/// Of a term, it only tidies.
fn simplify(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let value = unchanged(parser, arguments, head)?;
    if !value.is_formula() {
        return Ok(value);
    }
    complex_symbols(parser, &value)?;
    parser.request(&value)
}

/// `solve(conditions, x, y, dict=True)`. These keywords only choose how the answer is printed.
fn solve(parser: &mut Parser, head: Span) -> Parsed {
    let (conditions, mut vars) = (parser.formula()?, Vec::new());
    while parser.eat(Token::Comma) && parser.next.token != Token::Close(Round) {
        if parser.after(parser.next).token != Token::Own("=") {
            let list = parser.formula()?;
            vars.extend(parser.variables_in(&list)?);
        } else if matches!(parser.peek(), "dict" | "set" | "relational" | "simplify" | "rational") {
            parser.skip_to(parser.after(parser.next).span.end());
            parser.formula()?;
        } else {
            return Err(parser.unsupported_as("option", parser.next.span));
        }
    }
    let formula = parser.solved(&conditions, &vars)?;
    if meant(parser, head) == "solve" {
        complex_symbols(parser, &formula)?;
    }
    Ok(formula)
}

/// `solveset(condition, x, S.Reals)`
fn solveset(parser: &mut Parser, _: Span) -> Parsed {
    let condition = parser.formula()?;
    let vars = if parser.eat(Token::Comma) {
        parser.formula().and_then(|x| parser.variables_in(&x))?
    } else {
        Vec::new()
    };
    if !parser.eat(Token::Comma) {
        parser.note(
            "it is solved over the reals; without `S.Reals`, SymPy takes the complex numbers"
                .into(),
        );
        return parser.solved(&condition, &vars);
    }
    if parser.eat_word("domain") {
        parser.expect(Token::Own("="), "`=`")?;
    }
    skip_module(parser);
    if meant(parser, parser.next.span) == "S" {
        parser.skip_to(parser.after(parser.next).span.end());
    }
    if meant(parser, parser.next.span) != "Reals" {
        return Err(parser.unexpected("the domain `S.Reals`"));
    }
    parser.take();
    parser.solved(&condition, &vars)
}

pub fn satisfiable(parser: &mut Parser, conditions: &Expr) -> Parsed {
    parser.note("as z3py does, the answer says whether the conditions can be satisfied".into());
    parser.decided(Exists, conditions)
}

/// `.name(arguments)` after `value`.
pub fn method(parser: &mut Parser, value: Expr) -> Parsed {
    let (_, head) = (parser.take(), parser.take().span);
    let name = parser.source(head);
    if !matches!(name, "subs" | "simplify" | "expand" | "factor" | "as_expr" | "diff") {
        let error = parser.unsupported(head);
        return parser
            .skip_brackets(Round)
            .map(|()| parser.refuse(error.clone()))
            .map_err(|_| error);
    }
    match (name, &parser.bracketed(Round)?[..]) {
        ("subs", [x, new]) => parser.replaced(
            &value,
            &[parser.node(Op::Rule, [x.clone(), new.clone()], head)?],
            Op::Rule,
        ),
        ("diff", by @ [_, ..]) => {
            parser.node(Op::Model(Model::Derivative), [&[value], by].concat(), head)
        }
        ("diff", _) => Err(parser.wrong_arity(head, "1 or 2")),
        ("subs", _) => Err(parser.wrong_arity(head, "2")),
        (_, []) => Ok(value),
        _ => Err(parser.wrong_arity(head, "no")),
    }
}
