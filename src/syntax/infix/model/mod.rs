//! The modelling language: vectors, matrices, calculus and families. Each notation spells these
//! operations in its own way. They are worked out on the tree, before its names are resolved.

mod algebra;
mod angle;
mod complex;
mod control;
mod matrix;
mod symbols;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::parser::Parsed;
use super::substitute::{Capture, substitute};
use crate::algebra::Signs;
use crate::budget::tick;
use crate::syntax::error::excerpt;
use crate::syntax::expr::{Construct, Expr, Fold, Model, Op, Part, constant_value};
use crate::syntax::{Notation, ReadError, Span};
pub use complex::is_complex;
use control::Region;
use matrix::{list, vector};

/// `expr` with every operation of the language carried out.
pub fn expand(expr: &Expr, notation: Notation) -> Parsed {
    Expansion { notation, shared: FxHashMap::default() }.expand(expr)
}

/// The parts of one question as formulas about reals, and its free angles.
pub fn lowered(parts: &[Expr], notation: Notation) -> Parsed<(Vec<Expr>, Vec<Arc<str>>)> {
    let real = |part| complex::realised(&without_matrices(&expand(part, notation)?)?, notation);
    let mut angles = angle::Angles::new(notation);
    let parts = angles.lowered(&parts.iter().map(real).collect::<Parsed<Vec<_>>>()?)?;
    Ok((parts, angles.free))
}

/// The rows of a matrix of SymPy.
pub fn rows_of(expr: &Expr) -> Option<&Expr> {
    expr.unshared()
        .operands()
        .first()
        .filter(|_| expr.unshared().op() == Some(Op::Model(Model::Matrix)))
}

fn without_matrices(expr: &Expr) -> Parsed {
    match rows_of(expr) {
        _ if !expr.has_model() => Ok(expr.clone()),
        Some(_) => Err(ReadError::new(expr.span, "a matrix cannot stand here")
            .hint("take an entry, as in `M[0]`")),
        None => expr.mapped(without_matrices),
    }
}

struct Expansion {
    notation: Notation,
    /// Each entry keeps its expression alive, so that its identity is not used again.
    shared: FxHashMap<usize, (Expr, Expr)>,
}

pub fn is_list(expr: &Expr) -> bool {
    expr.unshared().op() == Some(Op::List)
}

impl Expansion {
    fn expand(&mut self, expr: &Expr) -> Parsed {
        tick(4);
        match expr.op().filter(|_| expr.has_model()) {
            None => Ok(expr.clone()),
            Some(Op::Shared) => self.defined(expr),
            Some(Op::Model(Model::Family(fold))) => self.family(fold, expr),
            Some(op) => {
                let operands = expr.operands().iter().map(|operand| self.expand(operand));
                let operands = operands.collect::<Parsed<Vec<_>>>()?;
                self.apply(op, operands, expr)
            }
        }
    }

    /// A definition may be in another text, so a refusal points at its use.
    #[inline(never)]
    fn defined(&mut self, used: &Expr) -> Parsed {
        if let Some((_, known)) = self.shared.get(&used.identity()) {
            return Ok(known.clone().at(used.span));
        }
        let body = &used.operands()[0];
        let value = self.expand(body).map_err(|error| ReadError { span: used.span, ..error })?;
        let value =
            if value.is_same(body) { used.clone() } else { value.at(used.span).shared()? };
        self.shared.insert(used.identity(), (used.clone(), value.clone()));
        Ok(value)
    }

    #[inline(never)]
    fn family(&mut self, fold: Fold, expr: &Expr) -> Parsed {
        let ([index, range, body], span) = (expr.operands(), expr.span) else {
            return Err(ReadError::new(expr.span, "expected an index, its range and a term"));
        };
        let mut members = Vec::new();
        for value in vector(&self.expand(range)?)? {
            let given = |name: &str| {
                (index.as_name().map(|own| &**own) == Some(name)).then(|| value.clone())
            };
            members.push(self.expand(&substitute(body, &given, Capture::Refused)?)?);
        }
        match fold {
            Fold::Table => list(members, span),
            Fold::Sum if members.is_empty() => Expr::number("0", span),
            Fold::Product if members.is_empty() => Expr::number("1", span),
            Fold::Sum => self.arithmetic(Op::Add, members, span),
            Fold::Product => self.arithmetic(Op::Multiply, members, span),
            Fold::Junction(connective) => joined(Op::Junction(connective), &members, span),
        }
    }

    #[inline(never)]
    fn apply(&mut self, op: Op, operands: Vec<Expr>, whole: &Expr) -> Parsed {
        let (span, has_list) = (whole.span, operands.iter().any(is_list));
        let has_vectors = !matches!(self.notation, Notation::Sympy | Notation::Maple);
        let binds_more =
            || operands.iter().zip(whole.binders()).any(|(new, old)| !new.is_same(old));
        match op {
            _ if op != Op::List && operands.iter().any(|own| rows_of(own).is_some()) => {
                self.on_matrices(op, &operands, whole)
            }
            Op::Model(model) => self.operation(model, &operands, span),
            Op::Quantify(_) if binds_more() => quantified(op, &operands, span),
            Op::Add | Op::Negate | Op::Multiply | Op::Divide | Op::Power
                if has_list && has_vectors =>
            {
                self.arithmetic(op, operands, span)
            }
            Op::Compare(signs) if has_list && has_vectors => compared(signs, &operands, span),
            Op::OR if has_list && self.notation == Notation::Mathematica => {
                Expr::apply(op, operands, span)
            }
            Op::Junction(_) | Op::Min | Op::Max
                if operands
                    .iter()
                    .zip(whole.operands())
                    .any(|(new, old)| is_list(new) && !is_list(old)) =>
            {
                joined(op, &operands, span)
            }
            _ if operands.iter().zip(whole.operands()).all(|(new, old)| new.is_same(old)) => {
                Ok(whole.clone())
            }
            _ => Expr::apply(op, operands, span),
        }
    }

    /// Those of SymPy have the arithmetic of the house style.
    fn on_matrices(&self, op: Op, operands: &[Expr], whole: &Expr) -> Parsed {
        if let Some(list) = operands.iter().find(|own| is_list(own) && !matches!(op, Op::Model(_)))
        {
            return Err(
                ReadError::new(list.span, "a list is no matrix").hint("write `Matrix([...])`")
            );
        }
        let plain = operands.iter().map(|own| rows_of(own).unwrap_or(own).clone()).collect();
        match (Expansion { notation: Notation::Text, shared: FxHashMap::default() })
            .apply(op, plain, whole)?
        {
            rows if is_list(&rows) => Expr::apply(Op::Model(Model::Matrix), [rows], whole.span),
            value => Ok(value),
        }
    }

    /// Mathematica takes lists apart, where others multiply them as matrices.
    fn arithmetic(&self, op: Op, operands: Vec<Expr>, span: Span) -> Parsed {
        let by_entries = self.notation == Notation::Mathematica;
        match (op, &operands[..]) {
            _ if !operands.iter().any(is_list) => Expr::apply(op, operands, span),
            (Op::Multiply, [first, rest @ ..]) if !by_entries => {
                rest.iter().try_fold(first.clone(), |a, b| match is_list(&a) && is_list(b) {
                    true => matrix::product(&a, b, span),
                    false => matrix::entrywise(op, &[a, b.clone()], span),
                })
            }
            (Op::Power, [base, exponent]) if !by_entries => matrix::power(base, exponent, span),
            (Op::Divide, [_, divisor]) if !by_entries && is_list(divisor) => {
                Err(ReadError::new(divisor.span, "only a number can be a divisor"))
            }
            (Op::Add, _) if !by_entries && !operands.iter().all(is_list) => {
                Err(matrix::mismatch(&operands, span))
            }
            _ => matrix::entrywise(op, &operands, span),
        }
    }

    fn operation(&self, model: Model, operands: &[Expr], span: Span) -> Parsed {
        let rows = |make: &dyn Fn(&Expr) -> Parsed, all: &Expr| {
            list(vector(all)?.iter().map(make).collect::<Parsed<Vec<_>>>()?, span)
        };
        let gradient = |t: &Expr, xs: &Expr| rows(&|x| algebra::derivative(t, x, span), xs);
        match (model, operands) {
            (Model::Derivative, [t, x]) => algebra::derivative(t, x, span),
            (Model::Derivative, [t, x, k]) => {
                (0..count(k)?).try_fold(t.clone(), |t, _| algebra::derivative(&t, x, span))
            }
            (Model::Gradient, [t, xs]) if !is_list(t) => gradient(t, xs),
            (Model::Gradient | Model::Jacobian, [ts, xs]) => rows(&|t| gradient(t, xs), ts),
            (Model::Hessian, [t, xs]) => rows(&|t| gradient(t, xs), &gradient(t, xs)?),
            // Mathematica leaves `a.b` of two symbols as it is.
            (Model::Dot, [a, b])
                if self.notation == Notation::Mathematica && !(is_list(a) && is_list(b)) =>
            {
                Err(ReadError::new(span, "`.` needs a vector or a matrix on each side"))
            }
            (Model::Dot, [a, b]) => matrix::dot(a, b, span),
            (Model::Thread(signs), _) => matrix::entrywise(Op::Compare(signs), operands, span),
            (Model::MatrixPower, [a, n]) => matrix::power(a, n, span),
            (Model::Transpose, [a]) => matrix::transpose(a, span),
            (Model::Determinant, [a]) => algebra::determinant(&matrix::square(a)?, span),
            (Model::Trace, [a]) => {
                let diagonal = matrix::square(a)?
                    .into_iter()
                    .enumerate()
                    .map(|(i, mut row)| row.swap_remove(i));
                symbols::with_guards(
                    Expr::apply(Op::Add, diagonal.collect::<Vec<_>>(), span)?,
                    operands,
                )
            }
            (Model::Identity, [n]) => matrix::identity(count(n)?, span),
            // Mathematica's is det(A − sI), which is not always monic.
            (Model::Characteristic, [a, s])
                if self.notation == Notation::Mathematica && vector(a)?.len() % 2 == 1 =>
            {
                symbols::collected(&Expr::apply(
                    Op::Negate,
                    [matrix::characteristic(a, s, span)?],
                    span,
                )?)
            }
            (Model::Characteristic, [a, s]) => matrix::characteristic(a, s, span),
            (Model::Inverse, [a]) => matrix::inverse(a, span),
            (Model::Norm, [v]) if vector(v)?.iter().all(|entry| !is_list(entry)) => norm(v, span),
            (Model::Total, [v]) => match vector(v)? {
                none if none.is_empty() => Expr::number("0", span),
                entries => self.arithmetic(Op::Add, entries, span),
            },
            (Model::Length, [v]) if is_list(v) => integer(vector(v)?.len() as i64, span),
            (Model::Coefficient, [p, x]) => algebra::coefficient(p, x, 1, span),
            (Model::Coefficient, [p, x, k]) => algebra::coefficient(p, x, count(k)?, span),
            (Model::Resultant, [p, q, x]) => algebra::resultant(p, q, x, span),
            (Model::Discriminant, [p, x]) => algebra::discriminant(p, x, span),
            (Model::Substitute, [t, equations @ ..]) => {
                substituted(t, equations).and_then(|t| expand(&t, self.notation))
            }
            (Model::Index, [base, indices @ ..]) => indexed(base, indices, span),
            (Model::Range, [low, high]) => {
                let members = (whole(low)?..=whole(high)?).map(|n| integer(n, span));
                list(members.collect::<Parsed<Vec<_>>>()?, span)
            }
            (Model::Lie, [t, field, xs]) => matrix::dot(
                &self.operation(Model::Gradient, &[t.clone(), xs.clone()], span)?,
                field,
                span,
            ),
            (Model::Hurwitz, [p, s]) => control::roots_within(Region::LeftHalfPlane, p, s, span),
            (Model::Schur, [p, z]) => control::roots_within(Region::UnitDisc, p, z, span),
            (Model::Stable, [a]) => control::stable(a, span),
            (Model::Definite(signs), [a]) => control::definite(signs, a, span),
            (Model::Factor, [name, factor]) => after_name(name, factor),
            (Model::Complex, [re, im]) if !is_list(re) && !is_list(im) => {
                complex::from_parts(re.clone(), im.clone(), span)
            }
            (Model::Part(_), [_]) => matrix::entrywise(Op::Model(model), operands, span),
            (Model::Circular(_), [angle]) if !is_list(angle) => {
                Expr::apply(Op::Model(model), operands, span)
            }
            (Model::Matrix, [rows]) => {
                Expr::apply(Op::Model(model), [matrix::as_rows(rows)?], span)
            }
            (Model::ImaginaryUnit | Model::Pi, []) => Expr::apply(Op::Model(model), [], span),
            _ => Err(ReadError::new(span, format!("this takes {}", model.arguments()))),
        }
    }
}

fn norm(v: &Expr, span: Span) -> Parsed {
    let conjugate = |z: Expr| {
        if is_complex(&z) {
            Expr::apply(Op::Model(Model::Part(Part::Conjugate)), [z], span)
        } else {
            Ok(z)
        }
    };
    let other = list(vector(v)?.into_iter().map(conjugate).collect::<Parsed<_>>()?, span)?;
    Expr::apply(Op::Sqrt, [matrix::dot(v, &other, span)?], span)
}

/// Nobody means `inv(A)` or `arg(z)` as a product.
fn after_name(name: &Expr, factor: &Expr) -> Parsed {
    let word = name.as_name().filter(|word| word.matches(char::is_alphabetic).count() > 1);
    let known = match name.as_name() {
        Some(_) if is_list(factor) => {
            "of a vector or a matrix there are inverse, transpose, det, trace, norm, dot, charpoly, stable, posdef and semidef"
        }
        _ if word.is_some() && is_complex(factor) => {
            "of a complex term there are re, im, conj and abs"
        }
        _ => return Ok(factor.clone()),
    };
    let message =
        format!("`{}` is not a known function", excerpt(name.as_name().map_or("", |own| own)));
    Err(ReadError::new(name.span, message).hint(known).hint("for a product, write `*`"))
}

fn whole(expr: &Expr) -> Parsed<i64> {
    let value = constant_value(expr).filter(|value| value.is_integer());
    value
        .and_then(|n| n.numer().to_i64())
        .ok_or_else(|| ReadError::new(expr.span, "expected a whole number here"))
}

fn count(expr: &Expr) -> Parsed<usize> {
    usize::try_from(whole(expr)?).map_err(|_| ReadError::new(expr.span, "this cannot be negative"))
}

fn integer(n: i64, span: Span) -> Parsed {
    tick(20);
    let size = Expr::number(&n.unsigned_abs().to_string(), span)?;
    if n < 0 { Expr::apply(Op::Negate, [size], span) } else { Ok(size) }
}

fn variable(expr: &Expr) -> Parsed<&Arc<str>> {
    expr.unshared().as_name().ok_or_else(|| ReadError::new(expr.span, "expected a variable here"))
}

/// `op` on the operands, of which a list gives its items.
fn joined(op: Op, operands: &[Expr], span: Span) -> Parsed {
    match (op, &operands.iter().flat_map(Expr::items).collect::<Vec<_>>()[..]) {
        (Op::Junction(connective), []) => Ok(Expr::truth(connective.neutral(), span)),
        (_, []) => Err(ReadError::new(span, "an empty list has no least or greatest member")),
        (_, [only]) => Ok(only.clone()),
        (_, items) => Expr::apply(op, items, span),
    }
}

fn quantified(op: Op, operands: &[Expr], span: Span) -> Parsed {
    let (body, binders) =
        operands.split_last().ok_or_else(|| ReadError::new(span, "expected a formula"))?;
    let vars: Vec<Expr> = binders.iter().flat_map(Expr::items).collect();
    vars.iter().try_for_each(|x| variable(x).map(drop))?;
    if vars.is_empty() {
        Ok(body.clone())
    } else {
        Expr::apply(op, [vars, vec![body.clone()]].concat(), span)
    }
}

/// Entry by entry. An inequality between matrices could as well mean definiteness.
fn compared(signs: Signs, sides: &[Expr], span: Span) -> Parsed {
    let is_matrix = |side: &Expr| side.unshared().operands().iter().any(is_list) && is_list(side);
    if signs != -signs && sides.iter().any(is_matrix) {
        let error = ReadError::new(span, "matrices have no order here");
        return Err(error.hint("for definiteness, write `forall x y. dot([x, y], A*[x, y]) >= 0`"));
    }
    if sides.iter().any(|side| !is_list(side) && constant_value(side).is_none()) {
        return Err(matrix::mismatch(sides, span));
    }
    let op = if signs == Signs::NE { Op::OR } else { Op::AND };
    joined(op, &[matrix::entrywise(Op::Compare(signs), sides, span)?], span)
}

/// An entry of a list, counted from 1, or a member of a family of variables. A list of indices gives a list.
fn indexed(base: &Expr, indices: &[Expr], span: Span) -> Parsed {
    tick(20);
    if let Some(place) = indices.iter().position(is_list) {
        let with = |index| {
            indexed(base, &[&indices[..place], &[index], &indices[place + 1..]].concat(), span)
        };
        return list(
            vector(&indices[place])?.into_iter().map(with).collect::<Parsed<Vec<_>>>()?,
            span,
        );
    }
    if let Some(stem) = base.unshared().as_name() {
        let numbers = indices
            .iter()
            .map(|index| Ok(whole(index)?.to_string()))
            .collect::<Parsed<Vec<_>>>()?;
        return Ok(Expr::leaf(
            Construct::Name(format!("{stem}[{}]", numbers.join(",")).into()),
            span,
        ));
    }
    indices.iter().try_fold(base.clone(), |within, index| {
        let entries = if is_list(&within) { within.unshared().operands() } else { &[] };
        let found =
            usize::try_from(whole(index)?).ok().and_then(|n| entries.get(n.checked_sub(1)?));
        let refusal = || match entries.len() {
            0 => ReadError::new(index.span, "only a list or a variable takes an index"),
            length => {
                ReadError::new(index.span, format!("this index is not between 1 and {length}"))
            }
        };
        found.map(|entry| entry.clone().at(span)).ok_or_else(refusal)
    })
}

/// All at once. An equation between vectors has become a conjunction.
fn substituted(term: &Expr, equations: &[Expr]) -> Parsed {
    let (mut values, mut pending) = (FxHashMap::default(), Vec::from_iter(equations));
    while let Some(equation) = pending.pop().map(Expr::unshared) {
        match (equation.op(), equation.operands()) {
            (Some(Op::AND | Op::List), parts) => pending.extend(parts),
            (Some(Op::Compare(Signs::EQ)), [x, value]) => {
                if values.insert(variable(x)?.clone(), value.clone().shared()?).is_some() {
                    return Err(ReadError::new(x.span, "this variable is given two values"));
                }
            }
            _ => {
                return Err(ReadError::new(
                    equation.span,
                    "expected a variable and its value, as in `x = 1`",
                ));
            }
        }
    }
    substitute(term, &|name| values.get(name).cloned(), Capture::Refused)
}
