//! Changes to a tree whose variables are still names.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::derived::against_zero;
use super::parser::Parsed;
use crate::algebra::Signs;
use crate::budget::tick;
use crate::logic::Quantifier;
use crate::syntax::ReadError;
use crate::syntax::expr::{Construct, Expr, Model, Op};

/// What it means if a name of a value comes to lie under a binder of that name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Capture {
    /// As for a named formula.
    Meant,
    /// As for the argument of a function, where the tools differ.
    Refused,
    /// As in a logic, where the binder gives way.
    Avoided,
}

/// A name may end with this and a number, which tell it from its namesakes. With no number, no binder has it.
const APART: char = '\0';

/// The name as it was written.
pub fn stem(name: &str) -> &str {
    name.split(APART).next().unwrap_or(name)
}

/// `expr` with its free names, but for `kept`, out of reach of any binder around it.
pub fn sealed(expr: &Expr, kept: &[Arc<str>]) -> Parsed {
    let free = |name: &str| {
        let is_open = !name.contains(APART) && kept.iter().all(|own| **own != *name);
        is_open.then(|| Expr::leaf(Construct::Name(format!("{name}{APART}").into()), expr.span))
    };
    substitute(expr, &free, Capture::Meant)
}

/// `expr` with each binder's names marked by `mark`.
fn apart(expr: &Expr, mark: usize, bound: &mut Vec<Arc<str>>) -> Parsed {
    tick(4 + bound.len() as u64);
    let Some(op) = expr.op() else {
        let renamed = expr
            .as_name()
            .filter(|name| bound.contains(name))
            .map(|name| format!("{name}{APART}{mark}"));
        return Ok(renamed
            .map_or(expr.clone(), |name| Expr::leaf(Construct::Name(name.into()), expr.span)));
    };
    let depth = bound.len();
    bound.extend(expr.binders().iter().filter_map(Expr::as_name).cloned());
    let operands =
        expr.operands().iter().map(|own| apart(own, mark, bound)).collect::<Parsed<Vec<_>>>();
    bound.truncate(depth);
    Expr::apply(op, operands?, expr.span)
}

/// The range of a family lies outside the scope of its index.
fn index_apart(op: Op, family: &Expr) -> Parsed {
    let [index, range, body] = family.operands() else { return Ok(family.clone()) };
    let Some(name) = index.as_name() else { return Ok(family.clone()) };
    let new =
        Expr::leaf(Construct::Name(format!("{name}{APART}{}", family.size()).into()), index.span);
    let body = substitute(body, &|own| (own == &**name).then(|| new.clone()), Capture::Refused)?;
    Expr::apply(op, [new, range.clone(), body], family.span)
}

/// `expr` with a value for each free name that has one. What does not change is shared.
pub fn substitute(expr: &Expr, value: &dyn Fn(&str) -> Option<Expr>, capture: Capture) -> Parsed {
    let apply =
        |expr, capture| Substitution { value, capture, bound: FxHashMap::default() }.apply(expr);
    if capture != Capture::Avoided {
        return apply(expr, capture);
    }
    apply(expr, Capture::Refused).or_else(|_| {
        Substitution { value, capture: Capture::Refused, bound: FxHashMap::default() }
            .apply(&apart(expr, expr.span.end(), &mut Vec::new())?)
    })
}

struct Substitution<'a> {
    value: &'a dyn Fn(&str) -> Option<Expr>,
    capture: Capture,
    /// How many binders of each name are open.
    bound: FxHashMap<Arc<str>, usize>,
}

impl Substitution<'_> {
    fn apply(&mut self, expr: &Expr) -> Parsed {
        tick(4);
        let Some(op) = expr.op() else { return self.leaf(expr) };
        match self.within(op, expr) {
            // The index of a sum means nothing outside it, so it gives way.
            Err(_) if matches!(op, Op::Model(Model::Family(_))) => {
                self.within(op, &index_apart(op, expr)?)
            }
            done => done,
        }
    }

    fn within(&mut self, op: Op, expr: &Expr) -> Parsed {
        let binders = || expr.binders().iter().filter_map(Expr::as_name);
        binders().for_each(|name| *self.bound.entry(name.clone()).or_default() += 1);
        let operands: Parsed<Vec<Expr>> = expr.operands().iter().map(|a| self.apply(a)).collect();
        binders().for_each(|name| *self.bound.entry(name.clone()).or_default() -= 1);
        let operands = operands?;
        if operands.iter().zip(expr.operands()).all(|(new, old)| new.is_same(old)) {
            return Ok(expr.clone());
        }
        Expr::apply(op, operands, expr.span)
    }

    #[inline(never)]
    fn leaf(&self, expr: &Expr) -> Parsed {
        let is_bound = |name: &Arc<str>| self.bound.get(name).is_some_and(|&open| open > 0);
        let value =
            expr.as_name().filter(|name| !is_bound(name)).and_then(|name| (self.value)(name));
        let Some(value) = value else { return Ok(expr.clone()) };
        let may_capture = self.capture == Capture::Refused && !self.bound.is_empty();
        match may_capture.then(|| free_names(&value).into_iter().find(is_bound)).flatten() {
            Some(name) => {
                let message =
                    format!("a quantifier in this function would capture `{}`", stem(&name));
                Err(ReadError::new(value.span, message).hint("rename one of the two"))
            }
            None => Ok(value),
        }
    }
}

/// In the order of their first use.
pub fn free_names(expr: &Expr) -> Vec<Arc<str>> {
    let (found, seen) =
        (std::cell::RefCell::new(Vec::new()), std::cell::RefCell::new(FxHashSet::default()));
    let note = |name: &str| {
        if !seen.borrow().contains(name) {
            seen.borrow_mut().insert(name.to_owned());
            found.borrow_mut().push(Arc::from(name));
        }
        None
    };
    let _unchanged = substitute(expr, &note, Capture::Meant);
    found.into_inner()
}

/// `∃ vars (condition ∧ body)` or `∀ vars (condition → body)`.
pub fn restricted(
    q: Quantifier,
    mut vars: Vec<Expr>,
    condition: Option<Expr>,
    body: Expr,
) -> Parsed {
    let span = vars.iter().fold(body.span, |span, x| span.to(x.span));
    let op = if q == Quantifier::Exists { Op::AND } else { Op::Implies };
    let body = match condition {
        Some(condition) => Expr::apply(op, [condition, body], span)?,
        None => body,
    };
    if vars.is_empty() {
        return Ok(body);
    }
    vars.push(body);
    Expr::apply(Op::Quantify(q), vars, span)
}

/// That each of `vars` has the signs that `domain` gives it, if it gives any to one.
pub fn within(vars: &[Expr], domain: &dyn Fn(&str) -> Option<Signs>) -> Parsed<Option<Expr>> {
    let mut conditions = Vec::new();
    for (x, signs) in vars.iter().filter_map(|x| Some((x, domain(x.as_name()?)?))) {
        conditions.push(against_zero(x.clone(), signs)?);
    }
    match conditions.len() {
        0 | 1 => Ok(conditions.pop()),
        _ => Expr::apply(Op::AND, conditions, vars[0].span).map(Some),
    }
}

/// `expr` with each quantifier ranging over `domain` only.
pub fn relativized(expr: &Expr, domain: &dyn Fn(&str) -> Option<Signs>) -> Parsed {
    tick(4);
    let Some(op) = expr.op() else { return Ok(expr.clone()) };
    if let (Op::Quantify(q), [vars @ .., body]) = (op, expr.operands()) {
        return restricted(q, vars.to_vec(), within(vars, domain)?, relativized(body, domain)?);
    }
    let operands = expr.operands().iter().map(|operand| relativized(operand, domain));
    Expr::apply(op, operands.collect::<Parsed<Vec<_>>>()?, expr.span)
}
