//! Terms: arithmetic, and the functions that split into cases.

use num_traits::Signed;

use super::fraction::Fraction;
use super::value::{Case, Value};
use super::{Lowered, Lowering};
use crate::algebra::Int;
use crate::algebra::{MAX_DEGREE, Poly, Signs, Var};
use crate::logic::{Formula, Sort};
use crate::syntax::ReadError;
use crate::syntax::expr::{Construct, Expr, Op, literal_value, wrong_sort};
use crate::syntax::limits::Limit;

/// A term with more cases gets a variable of its own, or a sum of n of them would have 2^n.
const MAX_CASES: usize = 16;

impl Lowering {
    /// A new variable, and the formula which says that it equals the term `expr`.
    pub fn name_term(&mut self, expr: &Expr) -> Lowered<(Var, Formula)> {
        self.within_limits(expr, |this| {
            let (value, x) = (this.value(expr)?, this.fresh("value")?);
            Ok((x, this.bind(&value.helpers, equals(&value, x))?))
        })
    }

    pub(super) fn value(&mut self, expr: &Expr) -> Lowered<Value> {
        match &expr.node {
            Construct::Var(x) => Ok(Fraction::from(*x).into()),
            Construct::Number(literal) => Ok(Fraction::from(literal_value(literal)).into()),
            Construct::Apply(Op::Shared, operands) => self.shared(expr, &operands[0]),
            Construct::Apply(Op::Ite, operands) => {
                self.choice(&operands[0], &operands[1], &operands[2])
            }
            Construct::Apply(Op::Root(counting), _) => self.root(expr, *counting),
            Construct::Apply(op, operands) => {
                let mut values = Vec::with_capacity(operands.len());
                for operand in operands.iter() {
                    values.push(self.value(operand)?);
                }
                self.place = expr.span;
                self.apply(*op, values)
            }
            Construct::Name(_) | Construct::Infinity | Construct::Truth(_) => {
                Err(wrong_sort(expr.span, Sort::Real))
            }
        }
    }

    #[inline(never)]
    fn shared(&mut self, shared: &Expr, term: &Expr) -> Lowered<Value> {
        if let Some((_, known)) = self.values.get(&shared.identity()) {
            return Ok(known.clone());
        }
        let value = self.value(term)?;
        self.values.insert(shared.identity(), (shared.clone(), value.clone()));
        Ok(value)
    }

    #[inline(never)]
    fn choice(&mut self, test: &Expr, yes: &Expr, no: &Expr) -> Lowered<Value> {
        let arms = [self.value(yes)?, self.value(no)?];
        let mut result = Value::built_from(&[&arms[0], &arms[1]]);
        for (arm, holds) in arms.into_iter().zip([true, false]) {
            let condition = self.remembered(test, holds)?;
            arm.cases.into_iter().for_each(|case| result.push(&condition, case));
        }
        self.compact(result)
    }

    /// Kept out of line, so that the frames of the recursion stay small.
    #[inline(never)]
    fn apply(&mut self, op: Op, mut operands: Vec<Value>) -> Lowered<Value> {
        if op == Op::Add {
            let plain = operands.extract_if(.., |value| value.as_plain().is_some());
            let plain: Vec<_> = plain.flat_map(|value| value.cases).map(|c| c.fraction).collect();
            operands.push(Fraction::sum(&plain).into());
        }
        let mut operands = operands.into_iter();
        let first = operands.next().ok_or_else(|| wrong_sort(self.place, Sort::Real))?;
        let result = match op {
            Op::Negate => first.negated(),
            Op::Abs => first.map(|a| pick(a, Signs::GE, a, &a.negated())),
            Op::Sqrt => self.radical(&first, 2)?,
            _ => operands.try_fold(first, |a, b| self.binary(op, &a, &b))?,
        };
        self.compact(result)
    }

    fn binary(&mut self, op: Op, a: &Value, b: &Value) -> Lowered<Value> {
        let result = match op {
            Op::Add => a.combine(b, |a, b| Fraction::sum(&[a.clone(), b.clone()])),
            Op::Multiply => a.combine(b, Fraction::times),
            Op::Divide => self.quotient(a, b)?,
            Op::Power => self.power(a, b)?,
            Op::Min => a.zip(b, |a, b| pick(&a.minus(b), Signs::LE, a, b)),
            Op::Max => a.zip(b, |a, b| pick(&a.minus(b), Signs::GE, a, b)),
            _ => return Err(wrong_sort(self.place, Sort::Real)),
        };
        self.compact(result)
    }

    fn power(&mut self, base: &Value, exponent: &Value) -> Lowered<Value> {
        let refuse = |why| ReadError::new(self.place, format!("this is not polynomial: {why}"));
        let Some(exponent) = exponent.as_plain().and_then(Fraction::as_constant) else {
            return Err(refuse("an exponent must be a number"));
        };
        let within_limit = |n: &Int| {
            n.abs()
                .to_i64()
                .and_then(|n| u32::try_from(n).ok())
                .filter(|&n| n <= MAX_DEGREE)
                .ok_or(Limit::Exponent.at(self.place))
        };
        let (size, degree) = (within_limit(exponent.numer())?, within_limit(exponent.denom())?);
        let mut power =
            if exponent.is_integer() { base.clone() } else { self.radical(base, degree)? };
        for case in &mut power.cases {
            case.fraction = self.raise(&case.fraction, size)?;
        }
        match exponent.is_negative() {
            true => self.quotient(&Fraction::from(Poly::one()).into(), &power),
            false => Ok(power),
        }
    }

    /// Gives up as soon as copying the present terms in each step to come would be too much.
    pub(super) fn raise(&self, base: &Fraction, exponent: u32) -> Lowered<Fraction> {
        (1..=exponent).rev().try_fold(Poly::one().into(), |power: Fraction, left| {
            let least = 4 * power.numerator().terms().len() as u64 * u64::from(left);
            let limit = self.allowance.work;
            if least > limit {
                Err(Limit::Work(limit).at(self.place))
            } else {
                Ok(power.times(base))
            }
        })
    }

    pub(super) fn compact(&mut self, mut value: Value) -> Lowered<Value> {
        if value.cases.len() > MAX_CASES {
            let x = self.helper("t")?;
            let mut guard = equals(&value, x);
            if value.is_total() {
                // It can always be met, so the atom states it once, outside all cases.
                self.definitions.insert(x, std::mem::replace(&mut guard, Formula::constant(true)));
            }
            value.cases = [Case::new(guard, x.into())].into();
            value.helpers.push(x);
        }
        let atoms = value.cases.iter().map(|case| case.guard.size()).sum();
        self.check_size(atoms, self.place)?;
        Ok(value)
    }
}

fn equals(value: &Value, x: Var) -> Formula {
    value.satisfies(|fraction| fraction.minus(&x.into()).has(Signs::EQ))
}

/// `yes` where `test` has one of `signs`, and `no` elsewhere.
fn pick(test: &Fraction, signs: Signs, yes: &Fraction, no: &Fraction) -> [Case; 2] {
    [Case::new(test.has(signs), yes.clone()), Case::new(test.has(!signs), no.clone())]
}
