//! The values of terms in a solution. They are worked out only when they are asked for.

use super::{Session, Shortfall};
use crate::algebra::{Algebraic, Point, Poly, Sign, Var};
use crate::learn;
use crate::logic::{Formula, Names, Sort, holds, line};
use crate::syntax::{Expr, Lowering, ReadError};

/// What a `sat` rests on.
pub struct Solution {
    pub(super) formula: Formula,
    /// For the first objectives: the end of each, unless that is infinite.
    pub optima: Vec<Option<super::End>>,
    /// Kept, so that `x/0` in a term means what it did in the assertions.
    pub(super) lowering: Box<Lowering>,
    pub(super) point: Option<Point>,
    /// Values that deciding has found on its way.
    pub(super) found: Option<learn::Model>,
}

#[derive(Clone, Debug)]
pub enum Value {
    Truth(bool),
    Number(Algebraic),
}

#[derive(Debug)]
pub enum NoValue {
    Short(Shortfall),
    Because(String),
}

impl From<ReadError> for NoValue {
    fn from(error: ReadError) -> NoValue {
        NoValue::Because(error.message)
    }
}

impl Value {
    pub fn of(x: Var, point: &mut Point, names: &Names) -> Value {
        match names.sort(x) {
            Sort::Bool => Value::Truth(point.sign(&Poly::var(x)) == Sign::Positive),
            Sort::Real => Value::Number(point.exact(x)),
        }
    }
}

impl Solution {
    pub(super) fn new(formula: Formula, mut lowering: Lowering) -> Solution {
        lowering.strengthen_radicands();
        Solution {
            formula,
            optima: Vec::new(),
            lowering: Box::new(lowering),
            point: None,
            found: None,
        }
    }

    pub(super) fn at(model: learn::Model, formula: Formula, lowering: Lowering) -> Solution {
        Solution { found: Some(model), ..Solution::new(formula, lowering) }
    }

    /// `None` if no divisor may be zero; else whether `n/0` is affine in `n`.
    pub fn relies_on_division(&self) -> Option<bool> {
        let is_affine = self.lowering.has_affine_quotients();
        (is_affine || !self.lowering.is_total()).then_some(is_affine)
    }

    pub fn mentions(&self, x: Var) -> bool {
        self.formula.mentions(x)
    }

    /// The value of each term, whose free variables are among `constants`.
    pub fn values(
        &mut self,
        terms: &[Expr],
        constants: &[Var],
        session: &mut Session,
    ) -> Result<Vec<Value>, NoValue> {
        // A stop can leave a point half refined, so the work is done on a copy.
        let mut point = self.point.clone().map_or_else(|| self.find(constants, session), Ok)?;
        let values = terms.iter().map(|term| self.value(term, &mut point, session));
        let values = values.collect::<Result<_, _>>()?;
        self.point = Some(point);
        Ok(values)
    }

    fn find(&self, constants: &[Var], session: &Session) -> Result<Point, NoValue> {
        let mut point = match &self.found {
            Some(model) => model.point(),
            None => {
                let model = session.model(&self.formula).result.map_err(NoValue::Short)?;
                model.ok_or(NoValue::Because("no model was found".into()))?.point
            }
        };
        for &x in constants {
            point.fill(x);
        }
        Ok(point)
    }

    fn value(
        &mut self,
        term: &Expr,
        point: &mut Point,
        session: &mut Session,
    ) -> Result<Value, NoValue> {
        if let Some(x) = term.as_var() {
            return Ok(Value::of(x, point, &session.names));
        }
        if term.sort(&session.names) == Sort::Bool {
            return self.truth(term, point, session).map(Value::Truth);
        }
        let (x, definition) = session.lend(&mut self.lowering, |l| l.name_term(term))?;
        choose(x, &self.evaluable(definition, Some(x), point, session)?, point)?;
        let exact = point.exact(x);
        point.pop();
        Ok(Value::Number(exact))
    }

    /// Where a radicand is negative, it may be that neither a formula nor its negation holds.
    fn truth(
        &mut self,
        term: &Expr,
        point: &mut Point,
        session: &mut Session,
    ) -> Result<bool, NoValue> {
        let formula = session.lend(&mut self.lowering, |l| l.lower(term))?;
        let truth = holds(&self.evaluable(formula, None, point, session)?, point);
        if truth || !self.lowering.has_open_radicand() {
            return Ok(truth);
        }
        let denial = session.lend(&mut self.lowering, |l| l.lower_negated(term))?;
        let is_false = holds(&self.evaluable(denial, None, point, session)?, point);
        if is_false { Ok(false) } else { Err(undefined()) }
    }

    /// `formula` without quantifiers, once `point` has a value for all its variables but `unknown`.
    fn evaluable(
        &self,
        formula: Formula,
        unknown: Option<Var>,
        point: &mut Point,
        session: &Session,
    ) -> Result<Formula, NoValue> {
        if !self.lowering.preserves_solutions() {
            return Err(NoValue::Because("the value depends on x/0 under a quantifier".into()));
        }
        self.settle_quotients(&formula, unknown, point)?;
        match formula.is_quantifier_free() {
            true => Ok(formula),
            false => session.clone().unchecked().eliminate(&formula).result.map_err(NoValue::Short),
        }
    }

    /// Quotients by zero that the assertions left open take values that agree with the others.
    fn settle_quotients(
        &self,
        formula: &Formula,
        unknown: Option<Var>,
        point: &mut Point,
    ) -> Result<(), NoValue> {
        let congruence = self.lowering.congruence();
        let mut open = [formula.free_vars(), congruence.free_vars()].concat();
        open.sort();
        for x in open.into_iter().filter(|&x| Some(x) != unknown) {
            let is_ready = |f: &&Formula| f.free_vars().iter().all(|&y| y == x || point.has(y));
            if !point.has(x) {
                let ready = congruence.conjuncts().iter().filter(is_ready).cloned();
                choose(x, &Formula::and(ready), point)?;
            }
        }
        Ok(())
    }
}

/// Gives `x` a value at which `condition` holds.
fn choose(x: Var, condition: &Formula, point: &mut Point) -> Result<(), NoValue> {
    for sample in line(condition.atoms().map(|atom| atom.poly()), x, point).samples() {
        point.assign(x, sample);
        if holds(condition, point) {
            return Ok(());
        }
        point.pop();
    }
    Err(undefined())
}

fn undefined() -> NoValue {
    NoValue::Because("the term has no value in this model".into())
}
