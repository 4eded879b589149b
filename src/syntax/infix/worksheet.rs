//! What the scripts of computer algebra systems share: assignments, functions and requests.
//!
//! A request, such as `Resolve[f, Reals]`, stands for its formula, and makes its statement a question.
//! So does a formula that stands alone. A script that has neither asks about its last formula.

use std::mem::take;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::derived::against_zero;
use super::grammar::{Constant, Evaluation, Lines, Mark};
use super::model::expand;
use super::parser::{Parsed, Parser};
use super::scope::{OPEN_INDEX, PARAMETER};
use super::substitute::{Capture, free_names, restricted, substitute};
use super::token::{Lexeme, Token};
use crate::algebra::Signs;
use crate::logic::Quantifier;
use crate::syntax::expr::{Construct, Expr, Fold, Model, Op};
use crate::syntax::{ReadError, Request, Span};

/// The name under which the value of the last statement is kept.
pub const DITTO: &str = "%";

#[derive(Default)]
pub struct Worksheet {
    /// Whether the present statement holds a request.
    pub is_request: bool,
    /// The form that it asks for, and the formula that it stands for.
    pub request: Option<(Request, Expr)>,
    /// Whether the body of a function is being read, in the house style.
    pub is_in_function: bool,

    /// What its answer may rely on.
    pub assumptions: Vec<Expr>,
    /// The signs that variables were declared to have.
    pub domains: FxHashMap<Arc<str>, Signs>,
    /// Formulas that a request has put over the reals, by their identity.
    pub settled: FxHashMap<usize, Expr>,
    /// What the script has named that is no term and no formula.
    pub objects: FxHashMap<Arc<str>, Object>,
    /// Formulas that were shown by their names, and the last that was only assigned.
    shown: Vec<Expr>,
    assigned: Option<Expr>,
    /// Names that a delayed definition could not wait for.
    frozen: FxHashSet<Arc<str>>,
}

pub enum Object {
    /// A solver's or a goal's, by the level at which they were added.
    Assertions(Vec<Vec<Expr>>),
    Tactic,
    /// A library under a name of the script's choice.
    Module,
    /// A library's function or constant under such a name.
    Alias(Arc<str>),
    /// A name that stands for these components.
    Vector(Expr),
    /// A switch that changes what quotients mean, and where it was set.
    Switch(Span),
}

impl Parser<'_> {
    /// Reads statements by `statement` up to the end of the text.
    pub fn statements(&mut self, statement: fn(&mut Parser) -> Parsed<()>) -> Parsed<()> {
        while self.next.token != Token::End {
            if self.eat(Token::Terminator) {
                continue;
            }
            let start = self.next;
            if self.read_question(statement, |parser| parser.skip_request(start))?.is_none() {
                (self.sheet.is_request, self.sheet.request) = (false, None);
                self.sheet.assumptions.clear();
                self.scopes.own.remove(DITTO);
            }
        }
        if self.document.questions.is_empty() && self.document.unread.is_empty() {
            let (shown, assigned) = (take(&mut self.sheet.shown), self.sheet.assigned.take());
            let last = assigned.filter(|_| shown.is_empty());
            if last.is_some() {
                self.note("nothing is asked, so the last formula is taken as the question".into());
            }
            shown.into_iter().chain(last).for_each(|formula| self.ask(formula, Vec::new()));
        }
        Ok(())
    }

    /// Goes past the statement at `start`, if that only asks: it is a call, and assigns nothing.
    fn skip_request(&mut self, start: Lexeme) -> bool {
        self.skip_to(start.span.start());
        let is_print = matches!(self.peek(), "print" | "Print");
        if !(self.is_call() || is_print) || matches!(self.peek(), "assume" | "additionally") {
            return false;
        }
        let (mut depth, by_line) = (0, self.grammar.lines == Lines::EndStatements);
        loop {
            match self.take().token {
                Token::Assign | Token::Own("=") => return false,
                Token::Open(_) => depth += 1,
                Token::Close(_) => depth -= 1,
                _ => {}
            }
            let goes_on = self.grammar.tier(self.next.token).is_some()
                || !matches!(self.source(self.last), ")" | "]");
            let ends =
                self.next.token == Token::Terminator || by_line && self.line_ends() && !goes_on;
            if self.next.token == Token::End || depth == 0 && ends {
                return depth == 0;
            }
        }
    }

    /// Takes the end of a statement, which a line end is too where the grammar says so.
    pub fn end_statement(&mut self) -> Parsed<()> {
        let by_line = self.grammar.lines == Lines::EndStatements;
        if by_line && self.line_ends() || self.eat(Token::Terminator) {
            return Ok(());
        }
        self.end(if by_line { "an operator or the end of the line" } else { "an operator or `;`" })
    }

    /// What a request for `formula` stands for. A list of conditions is their conjunction.
    pub fn request(&mut self, formula: &Expr) -> Parsed {
        self.mark(Mark::Strong);
        self.sheet.is_request = true;
        self.conjunction(formula)
    }

    pub fn conjunction(&mut self, formula: &Expr) -> Parsed {
        match &self.items_of(formula)?[..] {
            [only] => Ok(only.clone()),
            all => self.variadic(Op::AND, all, formula.span),
        }
    }

    pub fn assume(&mut self, conditions: &Expr) -> Parsed<()> {
        let conditions = self.items_of(conditions)?;
        self.sheet.assumptions.extend(conditions);
        Ok(())
    }

    /// Ends a statement that is just `written`.
    pub fn show(&mut self, written: &Expr) -> Parsed<()> {
        let value = self.evaluated(written)?;
        let is_named = written.as_name().is_some() || written.op() == Some(Op::Shared);
        let is_all = written.span.start() == self.first && self.next.token == Token::End;
        if self.sheet.is_request || !is_named || is_all {
            self.ask_each(&value)?;
        } else if value.is_same(written) && written.op().is_none() {
            let word = self.quote(written.span);
            return Err(ReadError::new(written.span, format!("`{word}` is not understood here")));
        } else {
            self.sheet.shown.extend(value.items().into_iter().filter(Expr::is_formula));
        }
        self.scopes.own.insert(DITTO.into(), Vec::new(), value)
    }

    /// Ends a statement that gives `value` to a name, or its items to a list of names.
    pub fn assign(&mut self, target: &Expr, value: &Expr) -> Parsed<()> {
        let value = self.evaluated(value)?;
        let pairs = match (target.op(), value.unshared()) {
            (Some(Op::List), list) if list.op() == Some(Op::List) => {
                let (names, values) = (target.operands(), list.operands());
                (names.len() == values.len()).then(|| names.iter().zip(values).collect())
            }
            _ => Some(vec![(target, &value)]),
        };
        let mismatch = || ReadError::new(target.span, "there are not as many values as names");
        for (name, value) in pairs.ok_or_else(mismatch)? {
            self.define(name, Vec::new(), value.clone())?;
        }
        if self.sheet.is_request {
            self.ask_each(&value)?;
        } else if value.is_formula() {
            // `y = x > 0` by itself is more likely a chain of comparisons.
            let is_alone = target.span.start() == self.first && self.next.token == Token::End;
            let is_quantified = matches!(value.op(), Some(Op::Quantify(_)));
            self.sheet.assigned = (!is_alone || is_quantified).then(|| value.clone());
        }
        self.scopes.own.insert(DITTO.into(), Vec::new(), value)
    }

    fn ask_each(&mut self, value: &Expr) -> Parsed<()> {
        self.sheet.is_request = false;
        let assumed = take(&mut self.sheet.assumptions);
        let assumed: Vec<_> = assumed.iter().map(|a| self.evaluated(a)).collect::<Parsed<_>>()?;
        value.items().into_iter().for_each(|formula| self.ask(formula, assumed.clone()));
        Ok(())
    }

    pub fn define(&mut self, name: &Expr, parameters: Vec<Arc<str>>, body: Expr) -> Parsed<()> {
        let name = self.redefinable(name)?;
        self.scopes.own.insert(name, parameters, body)
    }

    pub fn clear(&mut self, name: &Expr) -> Parsed<()> {
        let name = self.redefinable(name)?;
        self.scopes.own.remove(&name);
        Ok(())
    }

    fn redefinable(&mut self, name: &Expr) -> Parsed<Arc<str>> {
        let Some(plain) = name.as_name() else {
            return Err(ReadError::new(name.span, "only a name can be given a value"));
        };
        if self.sheet.frozen.contains(plain) {
            let message =
                format!("`{}` changes after a definition has used it", self.quote(name.span));
            self.refuse(ReadError::new(name.span, message).hint("give it its value first"));
        }
        Ok(plain.clone())
    }

    /// Defines `name` by the formula or term that comes next, which is evaluated at each use.
    pub fn define_delayed(&mut self, name: &Expr, parameters: &[Expr]) -> Parsed<()> {
        let names: Vec<Arc<str>> = parameters.iter().filter_map(Expr::as_name).cloned().collect();
        let hidden = names.iter().map(|name| format!("{PARAMETER}{name}").into()).collect();
        self.scopes.parameters = Some(names.into_iter().collect());
        let body = self.formula()?;
        (self.scopes.parameters, self.sheet.is_request) = (None, false);
        self.sheet.assumptions.clear();
        self.define(name, hidden, body)
    }

    /// From now on, `name` must not be given a value.
    pub fn freeze(&mut self, name: &Arc<str>) {
        self.sheet.frozen.insert(name.clone());
    }

    /// Notes that what is being read depends on the present value of `name`.
    pub fn rely_on(&mut self, name: &Arc<str>) {
        if self.scopes.parameters.is_some() {
            self.sheet.frozen.insert(name.clone());
        }
    }

    /// `expr` with the present value of each name, and its operations carried out, unless those
    /// still wait for a parameter or an index.
    pub fn evaluated(&mut self, expr: &Expr) -> Parsed {
        let value = self.with_values(expr)?;
        if !value.has_model() || self.is_waiting() {
            return Ok(value);
        }
        // An index may have made a name that has a value.
        let expanded = expand(&value, self.grammar.notation)?;
        if expanded.is_same(&value) { Ok(value) } else { self.with_values(&expanded) }
    }

    pub fn is_waiting(&self) -> bool {
        self.scopes.parameters.is_some() || self.scopes.is_bound(OPEN_INDEX)
    }

    /// Also of each name in those values.
    fn with_values(&mut self, expr: &Expr) -> Parsed {
        let mut current = expr.clone();
        if self.grammar.evaluation == Evaluation::AsRead {
            return Ok(current);
        }
        // Each round uses up one link of every chain of definitions, unless that is a circle.
        for _ in 0..=self.scopes.own.len() {
            if self.scopes.parameters.is_some() {
                self.sheet.frozen.extend(free_names(&current));
            }
            if self.scopes.own.len() == 0 {
                return Ok(current);
            }
            let next =
                substitute(&current, &|name| self.scopes.value(name).cloned(), Capture::Meant)?;
            if next.is_same(&current) {
                return Ok(current);
            }
            current = next;
        }
        Err(ReadError::new(expr.span, "this uses a name whose definition uses itself"))
    }

    /// As [`Expr::items`], also of the lists that names stand for.
    pub fn items_of(&mut self, expr: &Expr) -> Parsed<Vec<Expr>> {
        let mut items = Vec::new();
        for item in expr.items() {
            match item.as_name().and_then(|name| self.scopes.value(name)).map(Expr::unshared) {
                Some(list) if list.op() == Some(Op::List) => {
                    items.extend(self.evaluated(&item)?.items())
                }
                _ if matches!(
                    item.op(),
                    Some(Op::Model(Model::Index | Model::Family(Fold::Table) | Model::Thread(_)))
                ) =>
                {
                    items.extend(self.evaluated(&item)?.items())
                }
                _ => items.push(item),
            }
        }
        Ok(items)
    }

    /// The variables that `list` names.
    pub fn variables_in(&mut self, list: &Expr) -> Parsed<Vec<Expr>> {
        let vars = self.items_of(list)?;
        match vars.iter().find(|x| x.as_name().is_none_or(|name| name.starts_with(PARAMETER))) {
            Some(other)
                if let Some(Constant::Modelled(_, what)) = (self.grammar.constant)(
                    self.text.get(other.span.range()).unwrap_or_default(),
                ) =>
            {
                self.refuse_constant(other.span, what);
                Ok(Vec::new())
            }
            // A constant has been refused already.
            Some(Expr { node: Construct::Truth(_), .. }) if self.document.refusal.is_some() => {
                Ok(Vec::new())
            }
            Some(other) => Err(ReadError::new(other.span, "expected a variable")),
            None => Ok(vars),
        }
    }

    /// `solve(conditions, vars)`, where a term stands for its being zero.
    pub fn solved(&mut self, conditions: &Expr, vars: &[Expr]) -> Parsed {
        let equation =
            |own: Expr| if own.is_formula() { Ok(own) } else { against_zero(own, Signs::EQ) };
        let all = self
            .evaluated(conditions)?
            .items()
            .into_iter()
            .map(equation)
            .collect::<Parsed<Vec<_>>>()?;
        let formula = self.request(&Expr::apply(Op::List, all, conditions.span)?)?;
        let vars = if vars.is_empty() { self.free_variables(&formula)? } else { vars.to_vec() };
        self.sheet.request = Some((
            Request::Reduced(vars.iter().filter_map(Expr::as_name).cloned().collect()),
            formula.clone(),
        ));
        Ok(formula)
    }

    /// A request for whether `conditions` hold at some values, or at all.
    pub fn decided(&mut self, q: Quantifier, conditions: &Expr) -> Parsed {
        let sentence =
            self.request(conditions).and_then(|formula| self.closure(q, &formula, &[]))?;
        self.sheet.request = Some((Request::Verdict, sentence.clone()));
        Ok(sentence)
    }

    /// `formula` with its free variables bound, but for those of `kept`.
    pub fn closure(&mut self, q: Quantifier, formula: &Expr, kept: &[Expr]) -> Parsed {
        let formula = self.evaluated(formula)?;
        let kept: FxHashSet<_> = kept.iter().filter_map(Expr::as_name).collect();
        let mut vars = self.free_variables(&formula)?;
        vars.retain(|x| x.as_name().is_some_and(|name| !kept.contains(name)));
        restricted(q, vars, None, formula)
    }

    /// Those of an evaluated `formula`.
    pub fn free_variables(&self, formula: &Expr) -> Parsed<Vec<Expr>> {
        let names = free_names(formula);
        if names.iter().any(|name| name.starts_with(PARAMETER)) {
            let message = "in a function, it is not known which variables this has";
            return Err(ReadError::new(formula.span, message));
        }
        Ok(names.into_iter().map(|name| Expr::leaf(Construct::Name(name), formula.span)).collect())
    }

    /// `expr` with all `rules` applied at once. Each is an `op` of a name and its value.
    pub fn replaced(&mut self, expr: &Expr, rules: &[Expr], op: Op) -> Parsed {
        let mut values = FxHashMap::default();
        for rule in rules {
            for rule in self.evaluated(rule)?.items() {
                let rule = rule.unshared();
                let name = rule.operands().first().and_then(|x| x.unshared().as_name());
                let Some(name) = name.filter(|_| rule.op() == Some(op)) else {
                    return Err(ReadError::new(rule.span, "expected a variable and its value"));
                };
                values.entry(name.clone()).or_insert(rule.operands()[1].clone().shared()?);
            }
        }
        let expr = self.evaluated(expr)?;
        self.free_variables(&expr)?;
        substitute(&expr, &|name| values.get(name).cloned(), Capture::Refused)
    }

    /// What `read` reads, with `values` for the `names` that it shows.
    pub fn local(
        &mut self,
        names: &[Expr],
        values: &[Expr],
        head: Span,
        read: fn(&mut Parser) -> Parsed,
    ) -> Parsed {
        let body = self.under(names, read)?;
        let value = |used: &str| {
            let is_used = |name: &Expr| name.as_name().is_some_and(|name| **name == *used);
            names.iter().position(is_used).map(|i| values[i].clone())
        };
        Ok(substitute(&body, &value, self.grammar.arguments)?.at(head.to(self.last)))
    }

    /// The value of the last statement, for the sign that comes next.
    pub fn ditto(&mut self) -> Parsed {
        let last = self.scopes.own.body(DITTO).cloned();
        let last = last.ok_or_else(|| self.unexpected("a term or a formula"))?;
        Ok(last.at(self.take().span))
    }

    /// Refuses the word at `span`, and passes over the rest of its statement.
    pub fn refuse_statement(&mut self, span: Span) {
        self.refuse(self.unsupported(span));
        while !matches!(self.next.token, Token::Terminator | Token::End) {
            self.take();
        }
    }
}
