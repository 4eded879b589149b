//! SymPy's matrices. A vector is a column, and entries count from 0.

use crate::algebra::Signs;
use crate::syntax::expr::{Expr, Model, Op, constant_value};
use crate::syntax::infix::call::Function::{self, *};
use crate::syntax::infix::derived::{exactly, unchanged};
use crate::syntax::infix::model::rows_of;
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::token::Bracket::Round;
use crate::syntax::{ReadError, Span};

pub fn function(name: &str) -> Option<Function> {
    Some(match name {
        "Matrix" | "ImmutableMatrix" => Fixed(Op::Model(Model::Matrix), 1),
        "det" => Operation(Model::Determinant),
        "trace" => Operation(Model::Trace),
        "transpose" => Operation(Model::Transpose),
        "eye" => Derived(|parser, all, head| matrix(parser, Model::Identity, all, head)),
        "hessian" => Derived(|parser, all, head| {
            let [term, vars] = exactly(parser, all, head)?;
            let vars = entries(parser, &vars)?;
            matrix(parser, Model::Hessian, vec![term, vars], head)
        }),
        _ => return None,
    })
}

fn matrix(parser: &Parser, model: Model, operands: Vec<Expr>, head: Span) -> Parsed {
    parser.node(Op::Model(Model::Matrix), [parser.node(Op::Model(model), operands, head)?], head)
}

/// Row after row, in one list.
fn entries(parser: &mut Parser, value: &Expr) -> Parsed {
    let value = parser.evaluated(value)?;
    Expr::apply(Op::List, rows_of(&value).unwrap_or(&value).items(), value.span)
}

/// `None` if `value` is no matrix.
fn rows(parser: &mut Parser, value: &Expr) -> Option<Expr> {
    rows_of(&parser.evaluated(value).ok()?).cloned()
}

/// `M[i]` or `M[i, j]`, if `value` is a matrix.
pub fn entry(parser: &mut Parser, value: &Expr, index: &[Expr]) -> Option<Parsed> {
    let rows = rows(parser, value)?;
    let place = |own: &Expr| {
        usize::try_from(constant_value(own).filter(|n| n.is_integer())?.numer().to_i64()?).ok()
    };
    let found = || match index {
        [i] => rows.items().get(place(i)?).cloned(),
        [i, j] => rows.unshared().operands().get(place(i)?)?.items().get(place(j)?).cloned(),
        _ => None,
    };
    Some(
        found().ok_or_else(|| ReadError::new(value.span.to(parser.last), "there is no such entry")),
    )
}

/// `.T` or `.inv()`, if that comes next and `value` is a matrix.
pub fn attribute(parser: &mut Parser, value: &Expr) -> Option<Parsed> {
    let name = parser.source(parser.after(parser.next).span);
    let model = match name {
        "T" | "transpose" => Model::Transpose,
        "inv" => Model::Inverse,
        "det" => Model::Determinant,
        "trace" => Model::Trace,
        "norm" => Model::Norm,
        "dot" => Model::Dot,
        "jacobian" => Model::Jacobian,
        "charpoly" => Model::Characteristic,
        "is_positive_definite" => Model::Definite(Signs::GT),
        "is_positive_semidefinite" => Model::Definite(Signs::GE),
        _ => return None,
    };
    rows(parser, value)?;
    let (_, head) = (parser.take(), parser.take().span);
    let is_call = name != "T" && !name.starts_with("is_");
    let arguments = if is_call { parser.bracketed(Round) } else { Ok(Vec::new()) };
    Some(arguments.and_then(|all| applied(parser, model, value, all, head)))
}

fn applied(
    parser: &mut Parser,
    model: Model,
    value: &Expr,
    arguments: Vec<Expr>,
    head: Span,
) -> Parsed {
    let operands = match model {
        Model::Norm => [vec![entries(parser, value)?], arguments].concat(),
        Model::Dot | Model::Jacobian => {
            let other = unchanged(parser, arguments, head)?;
            vec![entries(parser, value)?, entries(parser, &other)?]
        }
        _ => [vec![value.clone()], arguments].concat(),
    };
    if let Model::Definite(_) = model {
        parser.note(format!("`{}` is read as a condition on the entries; SymPy would say `None` unless it is evident", parser.source(head)));
    }
    if model == Model::Jacobian {
        matrix(parser, model, operands, head)
    } else {
        parser.node(Op::Model(model), operands, head)
    }
}
