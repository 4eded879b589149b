//! Vectors are lists, and a matrix is a list of its rows.

use num_traits::Zero;

use super::algebra::determinant;
use super::symbols::{collected, with_guards};
use super::{is_list, whole};
use crate::budget::tick;
use crate::syntax::expr::{Expr, Op, constant_value};
use crate::syntax::infix::parser::Parsed;
use crate::syntax::{ReadError, Span};

pub fn list(entries: Vec<Expr>, span: Span) -> Parsed {
    Expr::apply(Op::List, entries, span)
}

/// In the house style `[x]` is just `x`, so a term is a vector of one entry.
pub fn vector(expr: &Expr) -> Parsed<Vec<Expr>> {
    let entries =
        if is_list(expr) { expr.unshared().operands() } else { std::slice::from_ref(expr) };
    tick(entries.len() as u64);
    entries.iter().map(|entry| entry.clone().shared()).collect()
}

/// `None` if it is no list of rows of one length.
fn rows(expr: &Expr) -> Parsed<Option<Vec<Vec<Expr>>>> {
    let all = vector(expr)?;
    let rows: Vec<Vec<Expr>> = all.iter().map(vector).collect::<Parsed<_>>()?;
    let is_even = rows.iter().all(|row| row.len() == rows[0].len() && !row.iter().any(is_list));
    Ok((is_even && all.first().is_some_and(|first| is_list(first) && !rows[0].is_empty()))
        .then_some(rows))
}

/// A vector becomes a column.
pub fn as_rows(expr: &Expr) -> Parsed {
    let (entries, span) = (vector(expr)?, expr.span);
    match rows(expr)? {
        Some(_) => Ok(expr.clone()),
        None if !is_list(expr)
            || entries.is_empty()
            || entries.iter().any(|own| is_list(own) || super::rows_of(own).is_some()) =>
        {
            Err(ReadError::new(
                span,
                format!("expected a list of terms or of rows, but this is {}", shape(expr)),
            ))
        }
        None => list(
            entries.into_iter().map(|entry| list(vec![entry], span)).collect::<Parsed<_>>()?,
            span,
        ),
    }
}

pub fn square(expr: &Expr) -> Parsed<Vec<Vec<Expr>>> {
    let refusal = || {
        ReadError::new(expr.span, format!("expected a square matrix, but this is {}", shape(expr)))
    };
    rows(expr)?.filter(|rows| rows.len() == rows[0].len()).ok_or_else(refusal)
}

fn shape(expr: &Expr) -> String {
    match (rows(expr), expr.unshared().operands()) {
        _ if !is_list(expr) => "a number".into(),
        (Ok(Some(rows)), _) => format!("a {} by {} matrix", rows.len(), rows[0].len()),
        (_, entries) if entries.iter().any(is_list) => "a list of rows of different lengths".into(),
        (_, entries) => format!("a vector of {} entries", entries.len()),
    }
}

pub fn mismatch(operands: &[Expr], span: Span) -> ReadError {
    let mut shapes: Vec<String> = operands.iter().map(shape).collect();
    shapes.dedup();
    shapes.truncate(3);
    ReadError::new(span, format!("the shapes do not fit: {}", shapes.join(" and ")))
}

/// `op` on entries of the same place. A number goes with every entry.
pub fn entrywise(op: Op, operands: &[Expr], span: Span) -> Parsed {
    let lists = || operands.iter().filter(|operand| is_list(operand)).map(Expr::unshared);
    let Some(first) = lists().next() else { return Expr::apply(op, operands, span) };
    let form = |list: &Expr| (list.operands().len(), list.operands().first().is_some_and(is_list));
    if lists().any(|other| form(other) != form(first)) {
        return Err(mismatch(operands, span));
    }
    let entry = |i: usize| {
        let at = |operand: &Expr| {
            if is_list(operand) { &operand.unshared().operands()[i] } else { operand }
                .clone()
                .shared()
        };
        entrywise(op, &operands.iter().map(at).collect::<Parsed<Vec<_>>>()?, span)
    };
    list((0..first.operands().len()).map(entry).collect::<Parsed<_>>()?, span)
}

pub fn identity(size: usize, span: Span) -> Parsed {
    // A matrix that is too large is refused before it takes any room.
    tick((size as u64).saturating_pow(2).min(1 << 40).saturating_mul(20));
    let row = |i| {
        list(
            (0..size)
                .map(|j| Expr::number(if i == j { "1" } else { "0" }, span))
                .collect::<Parsed<_>>()?,
            span,
        )
    };
    list((0..size).map(row).collect::<Parsed<_>>()?, span)
}

/// A vector stands for a row or a column as its place needs, so it is its own transpose.
pub fn transpose(matrix: &Expr, span: Span) -> Parsed {
    let Some(rows) = rows(matrix)? else {
        let is_vector = is_list(matrix) && !vector(matrix)?.iter().any(is_list);
        return if is_vector { Ok(matrix.clone()) } else { square(matrix).map(|_| matrix.clone()) };
    };
    let column = |j: usize| list(rows.iter().map(|row| row[j].clone()).collect(), span);
    list((0..rows[0].len()).map(column).collect::<Parsed<_>>()?, span)
}

/// The sum over the last index of `a` and the first of `b`.
pub fn dot(a: &Expr, b: &Expr, span: Span) -> Parsed {
    let (left, right) = (vector(a)?, vector(b)?);
    let refusal = |_| mismatch(&[a.clone(), b.clone()], span);
    let each = |parts: Parsed<Vec<Expr>>| list(parts.map_err(refusal)?, span);
    if left.iter().any(is_list) {
        return each(left.iter().map(|row| dot(row, b, span)).collect());
    }
    if right.iter().any(is_list) {
        return each(
            vector(&transpose(b, span)?)?.iter().map(|column| dot(a, column, span)).collect(),
        );
    }
    if left.len() != right.len() || left.is_empty() {
        return Err(mismatch(&[a.clone(), b.clone()], span));
    }
    let products =
        left.into_iter().zip(right).map(|(x, y)| Expr::apply(Op::Multiply, [x, y], span));
    collected(&Expr::apply(Op::Add, products.collect::<Parsed<Vec<_>>>()?, span)?)
}

pub fn product(a: &Expr, b: &Expr, span: Span) -> Parsed {
    if rows(a)?.is_none() && rows(b)?.is_none() {
        let error = ReadError::new(span, "it is not clear which product of two vectors this is");
        return Err(error.hint("for the scalar product, write `dot(u, v)`"));
    }
    dot(a, b, span)
}

pub fn power(base: &Expr, exponent: &Expr, span: Span) -> Parsed {
    let unit = identity(square(base)?.len(), span)?;
    match whole(exponent)? {
        0 => entrywise(
            Op::Multiply,
            &[with_guards(Expr::number("1", span)?, std::slice::from_ref(base))?, unit],
            span,
        ),
        n => {
            let factor = if n < 0 { inverse(base, span)? } else { base.clone() };
            (0..n.unsigned_abs()).try_fold(unit, |power, _| dot(&power, &factor, span))
        }
    }
}

/// By cofactors. Each entry has a value only where the determinant is not zero.
pub fn inverse(matrix: &Expr, span: Span) -> Parsed {
    let rows = square(matrix)?;
    let divisor = determinant(&rows, span)?.shared()?;
    if constant_value(&divisor).is_some_and(|value| value.is_zero()) {
        return Err(ReadError::new(span, "this matrix has no inverse: its determinant is 0"));
    }
    let entry = |i: usize, j: usize| {
        let mut minor = rows.clone();
        minor.remove(j);
        minor.iter_mut().for_each(|row| drop(row.remove(i)));
        let size = Expr::apply(Op::Divide, [determinant(&minor, span)?, divisor.clone()], span)?;
        if (i + j) % 2 == 1 { Expr::apply(Op::Negate, [size], span) } else { Ok(size) }
    };
    let row = |i| list((0..rows.len()).map(|j| entry(i, j)).collect::<Parsed<_>>()?, span);
    list((0..rows.len()).map(row).collect::<Parsed<_>>()?, span)
}

/// det(sI − A)
pub fn characteristic(matrix: &Expr, s: &Expr, span: Span) -> Parsed {
    let scaled =
        entrywise(Op::Multiply, &[s.clone(), identity(square(matrix)?.len(), span)?], span)?;
    let negated = entrywise(Op::Negate, std::slice::from_ref(matrix), span)?;
    determinant(&square(&entrywise(Op::Add, &[scaled, negated], span)?)?, span)
}
