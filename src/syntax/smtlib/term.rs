//! Terms: scopes, sorts and defined functions.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Read;
use super::algebraic::root_object;
use super::integer;
use super::operators::{self, Operator};
use super::sexpr::{Sexpr, Shape};
use super::stack::Constant;
use crate::algebra::Var;
use crate::logic::{Names, Quantifier, Sort};
use crate::syntax::error::{excerpt, inert};
use crate::syntax::expr::{Construct, Expr, Op, wrong_sort};
use crate::syntax::limits::{Limit, MAX_DEPTH};
use crate::syntax::{ReadError, Span};

/// A `define-fun` with parameters. Its body is read again for each use, so that the binders in it
/// get variables of their own.
#[derive(Debug)]
pub struct Function {
    pub parameters: Vec<(String, Sort)>,
    pub body: Sexpr,
    /// The number of symbols before it. Its body sees no later function, not even one called `abs`.
    pub position: usize,
}

#[derive(Clone, Debug)]
pub enum Symbol {
    Constant(Constant),
    Value(Expr),
    /// By `:named`.
    Named(Expr),
    Function(Arc<Function>),
    /// `None` for an uninterpreted one, which can be declared but not used.
    Sort(Option<Sort>),
    /// It was declared with a sort that is not read. This is the refusal of a use.
    Unsupported(ReadError),
}

impl Symbol {
    /// What it is filed under in [`Symbols`].
    pub fn key(&self, name: &str) -> String {
        if matches!(self, Symbol::Sort(_)) { sort_key(name) } else { name.to_owned() }
    }
}

/// Sorts have a name space of their own, since no name can hold a `|`.
fn sort_key(name: &str) -> String {
    format!("|{name}")
}

pub type Symbols = FxHashMap<String, Symbol>;

/// Tells the arguments of two calls apart.
#[derive(PartialEq, Eq, Hash)]
enum Argument {
    Var(Var),
    Number(Arc<str>),
    Truth(bool),
    Shared(usize),
}

type Call<'a> = (&'a str, Vec<Argument>);

pub struct Terms<'a> {
    text: &'a str,
    names: &'a mut Names,
    symbols: &'a Symbols,
    locals: FxHashMap<String, Vec<Expr>>,
    /// Calls so far, with their arguments kept alive.
    calls: FxHashMap<Call<'a>, (Vec<Expr>, Expr)>,
    depth: usize,
    /// The position of the function whose body is being read.
    horizon: usize,
    /// A term by itself has no declarations: its names are declared by their use.
    pub declare_on_use: bool,
    /// The terms given a name with `:named`.
    pub named: Vec<(Sexpr, Expr)>,
}

impl<'a> Terms<'a> {
    pub fn new(text: &'a str, names: &'a mut Names, symbols: &'a Symbols) -> Terms<'a> {
        let (locals, calls, named) = Default::default();
        Terms {
            text,
            names,
            symbols,
            locals,
            calls,
            depth: 0,
            horizon: usize::MAX,
            declare_on_use: false,
            named,
        }
    }

    pub fn sort(&self, sexpr: &Sexpr) -> Read<Sort> {
        let name = sexpr.symbol(self.text).unwrap_or_else(|_| sexpr.source(self.text));
        let what = match name {
            "Real" => return Ok(Sort::Real),
            "Bool" => return Ok(Sort::Bool),
            _ => match self.symbols.get(&sort_key(name)) {
                Some(Symbol::Sort(Some(sort))) => return Ok(*sort),
                Some(_) => "uninterpreted sort",
                None => "sort",
            },
        };
        let message = format!("the {what} {} is not supported", excerpt(name));
        Err(ReadError::new(sexpr.span, message).hint("the sorts are Real and Bool"))
    }

    pub fn term(&mut self, sexpr: &Sexpr, expected: Option<Sort>) -> Read<Expr> {
        if self.depth >= MAX_DEPTH {
            return Err(Limit::Depth.at(sexpr.span));
        }
        self.depth += 1;
        let expr = match &sexpr.shape {
            Shape::List(items) => self.application(items, sexpr.span, expected),
            _ => self.leaf(sexpr, expected),
        }?;
        self.depth -= 1;
        match expected {
            Some(sort) if expr.sort(self.names) != sort => Err(wrong_sort(sexpr.span, sort)),
            _ => Ok(expr),
        }
    }

    #[inline(never)]
    fn leaf(&mut self, sexpr: &Sexpr, expected: Option<Sort>) -> Read<Expr> {
        let (source, span) = (sexpr.source(self.text), sexpr.span);
        if matches!(sexpr.shape, Shape::Number) {
            let number = Expr::number(source.trim_matches(['-', '.']), span)?;
            let negative = source.starts_with('-');
            return if negative { Expr::apply(Op::Negate, [number], span) } else { Ok(number) };
        }
        let name = sexpr.symbol(self.text).map_err(|_| ReadError::new(span, "expected a term"))?;
        if let Some(local) = self.locals.get(name).and_then(|shadows| shadows.last()) {
            return Ok(local.clone().at(span));
        }
        let refuse = |why| Err(ReadError::new(span, format!("`{}` {why}", excerpt(name))));
        match (name, self.symbols.get(name)) {
            (_, Some(Symbol::Constant(constant))) if constant.is_integer => {
                Err(integer::refusal(span))
            }
            (_, Some(Symbol::Unsupported(error))) => Err(error.clone()),
            (_, Some(Symbol::Constant(constant))) => Ok(constant.term().at(span)),
            (_, Some(Symbol::Value(value) | Symbol::Named(value))) => Ok(value.clone().at(span)),
            (_, Some(Symbol::Function(_))) => refuse("is a function and needs arguments"),
            ("true" | "false", _) => Ok(Expr::truth(name == "true", span)),
            _ if source.starts_with('#') => refuse("is a bit vector, which is not supported"),
            _ if source.starts_with(|c: char| c.is_ascii_digit()) => refuse("is not a number"),
            _ if self.declare_on_use => {
                let x = self.names.free(&inert(name), expected.unwrap_or(Sort::Real));
                Ok(Expr::leaf(
                    Construct::Var(x.map_err(|error| ReadError::new(span, error))?),
                    span,
                ))
            }
            _ => refuse("is not declared"),
        }
    }

    fn application(&mut self, items: &[Sexpr], span: Span, expected: Option<Sort>) -> Read<Expr> {
        let [head, operands @ ..] = items else {
            return Err(ReadError::new(span, "expected a term, not an empty list"));
        };
        let name = head.symbol(self.text).map_err(|_| unsupported(head, self.text))?;
        match (name, operands) {
            ("let", [bindings, body]) => self.bindings(bindings, body, expected),
            ("exists", [vars, body]) => self.quantified(Quantifier::Exists, vars, body, span),
            ("forall", [vars, body]) => self.quantified(Quantifier::Forall, vars, body, span),
            ("!", [term, attributes @ ..]) => self.annotated(term, attributes, expected),
            ("as", [term, sort]) => self.term(term, Some(self.sort(sort)?)),
            ("let" | "exists" | "forall", _) => {
                Err(ReadError::new(span, "expected a list of bindings and then one term"))
            }
            _ => match (self.symbols.get(name), operators::find(name)) {
                (Some(Symbol::Function(function)), _) if function.position < self.horizon => {
                    self.call(name, function, operands, span)
                }
                (Some(Symbol::Unsupported(error)), _) => Err(error.clone()),
                (_, Some(operator)) => self.operation(operator, operands, span, expected),
                _ if name == "root-obj" => root_object(self.text, operands, self.names, span),
                _ => Err(unsupported(head, self.text)),
            },
        }
    }

    fn operation(
        &mut self,
        operator: Operator,
        operands: &[Sexpr],
        span: Span,
        expected: Option<Sort>,
    ) -> Read<Expr> {
        let (mut values, mut integers) = (Vec::<Expr>::with_capacity(operands.len()), Vec::new());
        let compares =
            matches!(operator, Operator::Order(_) | Operator::Equal | Operator::Distinct);
        for operand in operands {
            let last = values.last().map(|value| value.sort(self.names));
            let sort = operator.operand_sort(values.len(), last, expected);
            let integer =
                (compares && sort != Some(Sort::Bool)).then(|| self.integer(operand)).flatten();
            integers.extend(integer.clone());
            values.push(integer.map_or_else(|| self.term(operand, sort), Ok)?);
        }
        let whole = operator.apply(values, self.names, span)?;
        if integers.is_empty() { Ok(whole) } else { integer::floored(&whole, &integers) }
    }

    /// The variable whose floor it is, if it is a constant of the sort Int.
    pub fn integer(&self, sexpr: &Sexpr) -> Option<Expr> {
        if let Shape::List(items) = &sexpr.shape {
            let [head, only] = &items[..] else { return None };
            return (head.source(self.text) == "to_real").then(|| self.integer(only)).flatten();
        }
        let name = sexpr.symbol(self.text).ok()?;
        let Some(Symbol::Constant(constant @ Constant { is_integer: true, .. })) =
            self.symbols.get(name)
        else {
            return None;
        };
        self.locals.get(name).is_none_or(Vec::is_empty).then(|| constant.term().at(sexpr.span))
    }

    pub fn scoped(
        &mut self,
        scope: &[(&str, Expr)],
        body: &Sexpr,
        sort: Option<Sort>,
    ) -> Read<Expr> {
        for (name, value) in scope {
            self.locals.entry((*name).to_owned()).or_default().push(value.clone());
        }
        let body = self.term(body, sort);
        for (name, _) in scope {
            self.locals.get_mut(*name).and_then(Vec::pop);
        }
        body
    }

    #[inline(never)]
    fn bindings(&mut self, bindings: &Sexpr, body: &Sexpr, expected: Option<Sort>) -> Read<Expr> {
        let mut scope = Vec::new();
        for (name, value) in bindings.pairs(self.text)? {
            scope.push((name, self.term(value, None)?.shared()?));
        }
        self.scoped(&scope, body, expected)
    }

    /// A new variable for each `(name sort)`, and `body` read with them.
    pub fn under(&mut self, vars: &Sexpr, body: &Sexpr, sort: Sort) -> Read<(Vec<Expr>, Expr)> {
        let mut scope = Vec::new();
        for (name, sort) in vars.pairs(self.text)? {
            let x = self.names.fresh(&inert(name), self.sort(sort)?);
            let x = x.map_err(|error| ReadError::new(sort.span, error))?;
            scope.push((name, Expr::leaf(Construct::Var(x), vars.span)));
        }
        let body = self.scoped(&scope, body, Some(sort))?;
        Ok((scope.into_iter().map(|(_, x)| x).collect(), body))
    }

    #[inline(never)]
    fn quantified(&mut self, q: Quantifier, vars: &Sexpr, body: &Sexpr, span: Span) -> Read<Expr> {
        let (mut operands, body) = self.under(vars, body, Sort::Bool)?;
        if operands.is_empty() {
            return Ok(body);
        }
        operands.push(body);
        Expr::apply(Op::Quantify(q), operands, span)
    }

    #[inline(never)]
    fn annotated(&mut self, term: &Sexpr, attributes: &[Sexpr], sort: Option<Sort>) -> Read<Expr> {
        let expr = self.term(term, sort)?.shared()?;
        for pair in attributes.windows(2).filter(|pair| pair[0].source(self.text) == ":named") {
            if self.mentions_binder(&expr) {
                return Err(ReadError::new(
                    pair[1].span,
                    "a named term cannot use a bound variable",
                ));
            }
            pair[1].symbol(self.text)?;
            self.named.push((pair[1].clone(), expr.clone()));
        }
        Ok(expr)
    }

    /// Whether `expr` uses a variable of a binder around it, which a name would let escape.
    fn mentions_binder(&self, expr: &Expr) -> bool {
        let in_scope = self.locals.values().flatten().filter_map(Expr::as_var);
        let is_declared = |x| match self.symbols.get(self.names.name(x)) {
            Some(Symbol::Constant(constant)) => constant.var == x,
            _ => false,
        };
        let bound: Vec<Var> = in_scope.filter(|&x| !is_declared(x)).collect();
        let mut pending = if bound.is_empty() { Vec::new() } else { vec![expr] };
        while let Some(next) = pending.pop() {
            crate::budget::tick(1 + bound.len() as u64);
            if next.as_var().is_some_and(|x| bound.contains(&x)) {
                return true;
            }
            pending.extend(next.operands());
        }
        false
    }

    #[inline(never)]
    fn call(&mut self, name: &'a str, f: &Function, operands: &[Sexpr], span: Span) -> Read<Expr> {
        if operands.len() != f.parameters.len() {
            let message = format!("`{}` takes {} arguments", excerpt(name), f.parameters.len());
            return Err(ReadError::new(span, message));
        }
        let mut scope = Vec::new();
        for (operand, (parameter, sort)) in operands.iter().zip(&f.parameters) {
            scope.push((parameter.as_str(), self.term(operand, Some(*sort))?.shared()?));
        }
        let key = (name, scope.iter().map(|(_, value)| argument(value)).collect());
        if let Some((_, known)) = self.calls.get(&key) {
            return Ok(known.clone().at(span));
        }
        let (callers, named) = (std::mem::take(&mut self.locals), self.named.len());
        let horizon = std::mem::replace(&mut self.horizon, f.position);
        let result = self.scoped(&scope, &f.body, None)?.shared()?.at(span);
        (self.locals, self.horizon) = (callers, horizon);
        self.named.truncate(named);
        self.calls.insert(key, (scope.into_iter().map(|(_, x)| x).collect(), result.clone()));
        Ok(result)
    }
}

fn argument(value: &Expr) -> Argument {
    match &value.node {
        Construct::Var(x) => Argument::Var(*x),
        Construct::Number(text) | Construct::Name(text) => Argument::Number(text.clone()),
        Construct::Truth(value) => Argument::Truth(*value),
        Construct::Apply(..) | Construct::Infinity => Argument::Shared(value.identity()),
    }
}

#[cold]
fn unsupported(head: &Sexpr, text: &str) -> ReadError {
    let name = head.source(text);
    let why = match name {
        "div" | "mod" | "rem" | "to_int" | "is_int" => "belongs to Int, which is not supported",
        "sin" | "cos" | "tan" | "exp" | "log" | "sqrt" => "is not polynomial",
        _ if name.starts_with("bv") => "belongs to bit vectors, which are not supported",
        _ => "is not a function of real arithmetic, nor a defined one",
    };
    ReadError::new(head.span, format!("`{}` {why}", excerpt(name)))
}
