//! Calculus, lists and optimisation, as Mathematica writes them.

use super::domain;
use crate::algebra::Signs;
use crate::logic::Quantifier;
use crate::syntax::expr::{Construct, Counting, Expr, Fold, Model, Op, Part, constant_value};
use crate::syntax::infix::call::Function::{self, *};
use crate::syntax::infix::derived::{exactly, root_variable, trigonometric, unchanged};
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::scope::OPEN_INDEX;
use crate::syntax::infix::substitute::{free_names, restricted, within};
use crate::syntax::{Extreme, ReadError, Request, Span};

pub fn function(name: &str) -> Option<Function> {
    Some(Operation(match name {
        "D" => return Some(Derived(derivative)),
        "Table" | "Sum" | "Product" => return Some(Own(family)),
        "Array" => return Some(Derived(array)),
        "EuclideanDistance" => return Some(Derived(distance)),
        "Thread" => return Some(Derived(thread)),
        "Flatten" => return Some(Derived(flatten)),
        "Eigenvalues" => return Some(Derived(eigenvalues)),
        "FindMinimum" | "FindMaximum" | "NMinimize" | "NMaximize" => {
            return Some(Derived(numerical_optimum));
        }
        "Minimize" | "Maximize" | "MinValue" | "MaxValue" => return Some(Derived(optimum)),
        "Grad" => Model::Gradient,
        "Dot" => Model::Dot,
        "Det" => Model::Determinant,
        "Tr" => Model::Trace,
        "Transpose" => Model::Transpose,
        "IdentityMatrix" => Model::Identity,
        "MatrixPower" => Model::MatrixPower,
        "CharacteristicPolynomial" => Model::Characteristic,
        "Coefficient" => Model::Coefficient,
        "Resultant" => Model::Resultant,
        "Discriminant" => Model::Discriminant,
        "Norm" => Model::Norm,
        "Total" => Model::Total,
        "Length" => Model::Length,
        "Inverse" => Model::Inverse,
        "Complex" => Model::Complex,
        "Re" => Model::Part(Part::Real),
        "Im" => Model::Part(Part::Imaginary),
        "Conjugate" => Model::Part(Part::Conjugate),
        "PositiveDefiniteMatrixQ" | "PositiveSemidefiniteMatrixQ" => {
            return Some(Derived(definite));
        }
        "Sin" | "Cos" | "Tan" | "Cot" | "Sec" | "Csc" => {
            return trigonometric(&name.to_lowercase());
        }
        _ => return None,
    }))
}

/// `D[f, x, {y, 2}]`, `D[f, {{x, y}}]` or `D[f, {{x, y}, 2}]`
fn derivative(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let [first, rest @ ..] = &arguments[..] else {
        return Err(parser.wrong_arity(head, "2 or more"));
    };
    let mut term = first.clone();
    for by in rest {
        let (model, operands) = match (by.op(), by.operands()) {
            (Some(Op::List), [xs]) => (Model::Gradient, vec![term, xs.clone()]),
            (Some(Op::List), [xs, order])
                if parser.items_of(xs)?.len() > 1 && parser.source(order.span) == "2" =>
            {
                (Model::Hessian, vec![term, xs.clone()])
            }
            (Some(Op::List), specification) => {
                (Model::Derivative, [&[term], specification].concat())
            }
            _ => (Model::Derivative, vec![term, by.clone()]),
        };
        term = parser.node(Op::Model(model), operands, head)?;
    }
    Ok(term)
}

/// `Sum[t, {i, n}, {j, i, n}]`
fn family(parser: &mut Parser, head: Span) -> Parsed {
    let fold = match parser.source(head) {
        "Sum" => Fold::Sum,
        "Product" => Fold::Product,
        _ => Fold::Table,
    };
    let arguments =
        parser.under(&[Expr::leaf(Construct::Name(OPEN_INDEX.into()), head)], Parser::items)?;
    let [body, iterators @ ..] = &arguments[..] else {
        return Err(parser.wrong_arity(head, "2 or more"));
    };
    iterators.iter().try_rfold(body.clone(), |body, iterator| {
        let range = |low: &Expr, high: &Expr| {
            parser.node(Op::Model(Model::Range), [low.clone(), high.clone()], head)
        };
        let (index, range) = match (iterator.op(), iterator.operands()) {
            (Some(Op::List), [i, values]) if values.op() == Some(Op::List) => (i, values.clone()),
            (Some(Op::List), [i, high]) => (i, range(&Expr::number("1", head)?, high)?),
            (Some(Op::List), [i, low, high]) => (i, range(low, high)?),
            _ => return Err(ReadError::new(iterator.span, "expected `{i, n}` or `{i, m, n}`")),
        };
        parser.node(Op::Model(Model::Family(fold)), [index.clone(), range, body], head)
    })
}

/// A list of comparisons, or of rules.
fn thread(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let whole = unchanged(parser, arguments, head)?;
    let whole = whole
        .as_name()
        .and_then(|name| parser.scopes.value(name))
        .unwrap_or(&whole)
        .unshared()
        .clone();
    match (whole.op(), whole.operands()) {
        (Some(Op::Compare(signs)), sides) => {
            parser.node(Op::Model(Model::Thread(signs)), sides, head)
        }
        (Some(Op::Rule), [names, values]) => {
            let (names, values) = (parser.items_of(names)?, parser.items_of(values)?);
            if names.len() != values.len() {
                return Err(ReadError::new(whole.span, "there are not as many values as names"));
            }
            let rules = names
                .into_iter()
                .zip(values)
                .map(|pair| parser.node(Op::Rule, <[Expr; 2]>::from(pair), head));
            parser.node(Op::List, rules.collect::<Parsed<Vec<_>>>()?, head)
        }
        (Some(Op::Chain), links)
            if links.iter().all(|link| link.op() != Some(Op::Compare(Signs::NE))) =>
        {
            Ok(whole)
        }
        _ => Ok(parser.refuse(ReadError::new(
            whole.span,
            "`Thread` takes a comparison or a rule that is written in it",
        ))),
    }
}

fn flatten(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let list = unchanged(parser, arguments, head).and_then(|list| parser.evaluated(&list))?;
    if parser.is_waiting() {
        return Err(ReadError::new(head, "`Flatten` cannot wait for an argument or an index"));
    }
    parser.node(Op::List, list.items(), head)
}

fn eigenvalues(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let matrix = unchanged(parser, arguments, head).and_then(|own| parser.evaluated(&own))?;
    parser.note("the eigenvalues are the real ones here, in ascending order; Mathematica may order them otherwise".into());
    let characteristic = parser.node(
        Op::Model(Model::Characteristic),
        [matrix.clone(), root_variable(head)],
        head,
    )?;
    let root = |k: usize| {
        let operands =
            [root_variable(head), characteristic.clone(), Expr::number(&k.to_string(), head)?];
        parser.node(Op::Root(Counting::WithMultiplicity), operands, head)
    };
    parser.node(
        Op::List,
        (1..=matrix.unshared().operands().len().max(1)).map(root).collect::<Parsed<Vec<_>>>()?,
        head,
    )
}

/// The values to start from are passed over.
fn numerical_optimum(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let [problem, vars @ ..] = &arguments[..] else {
        return Err(parser.wrong_arity(head, "2 or more"));
    };
    let mut vars = parser.items_of(&parser.node(Op::List, vars, head)?)?;
    vars.retain(|own| constant_value(own).is_none());
    parser.note(
        "the optimum here is global and exact; Mathematica's numerical one may be local".into(),
    );
    optimum(parser, vec![problem.clone(), parser.node(Op::List, vars, head)?], head)
}

fn definite(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let name = parser.source(head);
    parser.note(format!("`{name}` is read as a condition on the entries; Mathematica would say `False` unless it is evident"));
    parser.node(
        Op::Model(Model::Definite(if name.contains("Semi") { Signs::GE } else { Signs::GT })),
        arguments,
        head,
    )
}

/// `Array[x, n]`
fn array(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let [stem, size] = exactly(parser, arguments, head)?;
    let range = parser.node(Op::Model(Model::Range), [Expr::number("1", head)?, size], head)?;
    parser.node(Op::Model(Model::Index), [stem, range], head)
}

fn distance(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let [u, v] = exactly(parser, arguments, head)?;
    let difference = parser.node(Op::Add, [u, parser.node(Op::Negate, [v], head)?], head)?;
    parser.node(Op::Model(Model::Norm), [difference], head)
}

/// `Minimize[{f, constraints}, variables]` stands for the values that `f` takes.
fn optimum(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let ([problem, vars] | [problem, vars, _]) = &arguments[..] else {
        return Err(parser.wrong_arity(head, "2 or 3"));
    };
    let signs = arguments.get(2).map_or(Signs::ANY, |named| domain::signs(parser, named));
    let (problem, vars) = (parser.evaluated(problem)?, parser.variables_in(vars)?);
    let (mut parts, used) = (problem.items(), free_names(&problem));
    let mut name = String::from("value");
    while used.iter().any(|taken| **taken == name) {
        name.push('\'');
    }
    let objective = parts.first_mut().ok_or_else(|| parser.wrong_arity(head, "2 or 3"))?;
    let value = Expr::leaf(Construct::Name(name.as_str().into()), head);
    *objective = parser.node(Op::Compare(Signs::EQ), [value, objective.clone()], head)?;
    let in_domain = within(&vars, &|_| Some(signs).filter(|&s| s != Signs::ANY))?;
    let over = vars.iter().filter_map(Expr::as_name).cloned().collect();
    let formula =
        restricted(Quantifier::Exists, vars, in_domain, parser.variadic(Op::AND, &parts, head)?)?;
    let extreme =
        if parser.source(head).contains("Min") { Extreme::Least } else { Extreme::Greatest };
    parser.sheet.request =
        Some((Request::Optimum { extreme, value: name.into(), over }, formula.clone()));
    parser.request(&formula)
}
