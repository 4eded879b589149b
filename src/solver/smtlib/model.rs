//! `get-model`, `get-value`, `eval` and `get-assignment`.

use std::sync::Arc;

use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashSet;

use super::{Interpreter, Remark, Response, Verdict, typed};
use crate::algebra::{Algebraic, Int, Rat, Var};
use crate::logic::{Names, Sort};
use crate::solver::End;
use crate::solver::values::{NoValue, Value};
use crate::syntax::{Constant, Expr, Extreme, Notation, Op, Span, constant_value, print_poly};

/// A sort, and a value as it is printed.
type Literal = (&'static str, String);

impl Interpreter {
    /// Each constant is spelt as it was declared.
    pub(super) fn get_model(&mut self, text: &str) -> Response {
        let matters = |constant: &&Constant| match &self.verdict {
            Some(Verdict::Sat(solution)) if constant.is_retired => solution.mentions(constant.var),
            _ => true,
        };
        let constants = self.script.stack.constants();
        let terms: Vec<Expr> = constants.iter().filter(matters).map(Constant::term).collect();
        let definition = |name: String, (sort, value): &Literal| {
            format!("  (define-fun {name} () {sort} {value})\n")
        };
        let division = self.division_by_zero().unwrap_or_default();
        self.evaluate(&terms, text, definition, |rows| format!("(\n{}{division})", rows.concat()))
    }

    /// The definition of Z3's `/0`, if a divisor of the assertions is zero in the model, or may be.
    fn division_by_zero(&mut self) -> Option<String> {
        let Some(Verdict::Sat(solution)) = &self.verdict else { return None };
        let is_affine = solution.relies_on_division()?;
        let number = |digits| Expr::number(digits, Span::default()).ok();
        let all = self.script.stack.conjunction(&self.assumed).ok()?;
        let (mut rows, zero) = (Vec::new(), number("0")?);
        let numerators = if is_affine {
            vec![zero.clone(), number("1")?]
        } else {
            self.numerators_over_zero(&all)
        };
        for numerator in numerators {
            let quotient =
                Expr::apply(Op::Divide, [numerator.clone(), zero.clone()], numerator.span).ok()?;
            let row = self.values(&[numerator, quotient]).ok()?;
            rows.push([literal(&row[0]), literal(&row[1])]);
        }
        rows.dedup();
        let body = match &rows[..] {
            [] => return None,
            [[_, u], [_, w]] if is_affine => format!("(+ {u} (* (- {w} {u}) x!0))"),
            _ => rows.iter().rfold("0.0".into(), |rest: String, [n, q]| {
                format!("(ite (= x!0 {n}) {q} {rest})")
            }),
        };
        Some(format!("  (define-fun /0 ((x!0 Real) (x!1 Real)) Real {body})\n"))
    }

    fn numerators_over_zero(&mut self, formula: &Expr) -> Vec<Expr> {
        let constants: FxHashSet<Var> =
            self.script.stack.constants().iter().map(|c| c.var).collect();
        let is_ground =
            |term: &Expr| term.parts().filter_map(Expr::as_var).all(|x| constants.contains(&x));
        let quotients =
            formula.parts().filter(|part| part.op() == Some(Op::Divide)).map(Expr::operands);
        let mut vanishes = |divisor: &Expr| {
            !is_ground(divisor)
                || matches!(self.values(std::slice::from_ref(divisor)).as_deref(), Ok([Value::Number(Algebraic::Rational(value))]) if value.is_zero())
        };
        quotients
            .filter(|sides| is_ground(&sides[0]) && vanishes(&sides[1]))
            .map(|sides| sides[0].clone())
            .collect()
    }

    /// A term without variables gives its value, and any other stays as it is.
    pub(super) fn simplified(&mut self, term: &Expr, text: &str) -> Response {
        let value = constant_value(term)
            .map(|value| self.printed(&Value::Number(Algebraic::Rational(value))));
        Response::Text(value.unwrap_or_else(|| typed(&text[term.span.range()])))
    }

    fn printed(&self, value: &Value) -> String {
        let (Some(digits), Value::Number(number)) = (self.switches.decimals(), value) else {
            return literal(value);
        };
        let unit = Rat::from(Int::from(10).pow(digits as u32));
        let is_exact = matches!(number, Algebraic::Rational(value) if (value * &unit).is_integer());
        let decimal = number.decimal(digits.max(1));
        let size = match decimal.trim_start_matches('-') {
            size if !is_exact => format!("{size}?"),
            size if size.trim_end_matches('0').ends_with('.') => {
                format!("{}0", size.trim_end_matches('0'))
            }
            size => size.trim_end_matches('0').into(),
        };
        if decimal.starts_with('-') { format!("(- {size})") } else { size }
    }

    pub(super) fn get_values(&mut self, terms: &[Expr], text: &str) -> Response {
        let pair = |term: String, (_, value): &Literal| format!("({term} {value})");
        self.evaluate(terms, text, pair, |pairs| format!("({})", pairs.join(" ")))
    }

    pub(super) fn eval(&mut self, term: Expr, text: &str) -> Response {
        self.evaluate(&[term], text, |_, (_, value)| value.clone(), |values| values.concat())
    }

    /// The truth of each named formula. That of a whole assertion needs no working out.
    pub(super) fn get_assignment(&mut self, text: &str) -> Response {
        let (stack, names) = (&self.script.stack, &self.script.names);
        let asserted: FxHashSet<usize> =
            stack.assertions().iter().filter_map(|a| Some(a.name?.start())).collect();
        let known = |term: &Expr| match asserted.contains(&term.span.start()) {
            true => Expr::truth(true, term.span),
            false => term.clone(),
        };
        let formulas = stack.named().filter(|term| term.sort(names) == Sort::Bool);
        self.get_values(&formulas.map(known).collect::<Vec<_>>(), text)
    }

    /// In Z3's form, where `oo` and `epsilon` say that there is no best point.
    pub(super) fn get_objectives(&self, text: &str) -> Response {
        let Some(Verdict::Sat(solution)) = &self.verdict else {
            return Response::Error(
                "there is no optimum: it needs a check-sat that answered sat".into(),
            );
        };
        let row = |(i, (extreme, term)): (usize, &(Extreme, Expr))| {
            let value = match (solution.optima.get(i), extreme == &Extreme::Least) {
                (None, _) => "(interval (* (- 1) oo) oo)".into(),
                (Some(None), is_least) => if is_least { "(* (- 1) oo)" } else { "oo" }.into(),
                (Some(Some(End { value, at })), is_least) => {
                    match (literal(&Value::Number(value.clone())), at) {
                        (value, Some(_)) => value,
                        (value, None) => format!(
                            "(+ {value} {})",
                            if is_least { "epsilon" } else { "(* (- 1.0) epsilon)" }
                        ),
                    }
                }
            };
            format!(" ({} {value})\n", typed(&text[term.span.range()]))
        };
        Response::Text(format!(
            "(objectives\n{})",
            self.script.stack.objectives.iter().enumerate().map(row).collect::<String>()
        ))
    }

    fn values(&mut self, terms: &[Expr]) -> Result<Vec<Value>, NoValue> {
        let (budget, mut session) = (self.budget(), self.session());
        let Some(Verdict::Sat(solution)) = &mut self.verdict else {
            return Err(NoValue::Because(
                "there is no model: it needs a check-sat that answered sat".into(),
            ));
        };
        let constants: Vec<Var> = self.script.stack.constants().iter().map(|c| c.var).collect();
        let values = budget.run(|| solution.values(terms, &constants, &mut session));
        self.script.names = Arc::unwrap_or_clone(session.names);
        values.unwrap_or_else(|stop| Err(NoValue::Short(stop.into())))
    }

    fn evaluate(
        &mut self,
        terms: &[Expr],
        text: &str,
        row: impl Fn(String, &Literal) -> String,
        whole: impl Fn(Vec<String>) -> String,
    ) -> Response {
        let integers: FxHashSet<Var> =
            self.script.stack.constants().iter().filter(|c| c.is_integer).map(|c| c.var).collect();
        match self.values(terms) {
            Ok(values) => {
                let literal = |term: &Expr, value: &Value| match value {
                    Value::Number(number)
                        if term.as_var().is_some_and(|x| integers.contains(&x)) =>
                    {
                        ("Int", floor(number))
                    }
                    Value::Number(_) => ("Real", self.printed(value)),
                    Value::Truth(_) => ("Bool", self.printed(value)),
                };
                let row = |(term, value): (&Expr, _)| {
                    row(typed(&text[term.span.range()]), &literal(term, value))
                };
                Response::Text(whole(terms.iter().zip(&values).map(row).collect()))
            }
            Err(NoValue::Because(why)) => Response::Error(why),
            Err(NoValue::Short(shortfall)) => {
                let why = shortfall.explain(&self.script.names);
                self.remarks.push(Remark::Stopped(why.clone()));
                Response::Error(why)
            }
        }
    }
}

/// A variable that has only whole bounds has a rational value.
fn floor(number: &Algebraic) -> String {
    let Algebraic::Rational(value) = number else { return number.decimal(0) };
    let whole = value.floor().to_integer();
    if whole.is_negative() { format!("(- {})", whole.abs()) } else { whole.to_string() }
}

/// The standard has no irrational values; `root-obj` is how Z3 writes them.
fn literal(value: &Value) -> String {
    match value {
        Value::Truth(truth) => truth.to_string(),
        Value::Number(Algebraic::Rational(value)) => {
            let size = match (value.numer().abs(), value.denom()) {
                (whole, one) if one.is_one() => format!("{whole}.0"),
                (numerator, denominator) => format!("(/ {numerator}.0 {denominator}.0)"),
            };
            if value.is_negative() { format!("(- {size})") } else { size }
        }
        Value::Number(Algebraic::Root { poly, index }) => {
            let mut names = Names::default();
            let _first = names.free("x", Sort::Real);
            format!("(root-obj {} {index})", print_poly(poly, &names, Notation::Smt2))
        }
    }
}
