//! `get-model` and `get-value`. The values are worked out only when they are asked for.

use num_traits::{One, Signed};

use super::decide::Verdict;
use super::{Response, Solver};
use crate::algebra::{Algebraic, Point, Poly, Rat, Sign, Var};
use crate::engine::{End, Settings, eliminate, witness};
use crate::logic::{Formula, Names, Sort, holds, line};
use crate::syntax::{Expr, Lowering, Notation, print_poly};

/// What a `sat` rests on.
pub struct Solution {
    formula: Formula,
    /// Kept, so that `x/0` in a `get-value` means what it did in the assertions.
    lowering: Lowering,
    point: Option<Point>,
}

enum NoValue {
    Ended(End),
    Because(String),
}

impl Solver {
    pub(super) fn get_model(&mut self) -> Response {
        let constants: Vec<Var> = self.script.constants().collect();
        self.with_point(|lowering, point, _| {
            let mut model = "(\n".to_owned();
            for x in constants {
                let (names, sort) = (&lowering.names, lowering.names.sort(x));
                let name = print_poly(&Poly::var(x), names, Notation::Smt2);
                let value = match sort {
                    Sort::Bool => (point.sign(&Poly::var(x)) == Sign::Positive).to_string(),
                    Sort::Real => number(&point.exact(x)),
                };
                model += &format!("  (define-fun {name} () {sort:?} {value})\n");
            }
            Ok(model + ")")
        })
    }

    pub(super) fn get_values(
        &mut self,
        terms: &[Expr],
        as_typed: impl Fn(&Expr) -> String,
    ) -> Response {
        self.with_point(|lowering, point, settings| {
            let pair = |term| {
                Ok(format!("({} {})", as_typed(term), value(term, lowering, point, settings)?))
            };
            Ok(format!("({})", terms.iter().map(pair).collect::<Result<Vec<_>, _>>()?.join(" ")))
        })
    }

    fn with_point(
        &mut self,
        answer: impl FnOnce(&mut Lowering, &mut Point, &Settings) -> Result<String, NoValue>,
    ) -> Response {
        let (budget, constants) = (self.budget(), self.script.constants().collect::<Vec<_>>());
        let settings = Settings { record: false, ..self.settings() };
        let Some(Verdict::Sat(solution)) = &mut self.verdict else {
            return Response::Unavailable(
                "there is no model: it needs a check-sat that answered sat".to_owned(),
            );
        };
        solution.lowering.names = std::mem::take(&mut self.script.names);
        let result = budget.run(|| {
            // A stop can leave a point half refined, so the work is done on a copy.
            let mut point = solution.point(&constants, &settings)?;
            let text = answer(&mut solution.lowering, &mut point, &settings)?;
            solution.point = Some(point);
            Ok(text)
        });
        self.script.names = std::mem::take(&mut solution.lowering.names);
        match result.unwrap_or_else(|stop| Err(NoValue::Ended(End::Stopped(stop)))) {
            Ok(text) => Response::Text(text),
            Err(NoValue::Because(why)) => Response::Unavailable(why),
            Err(NoValue::Ended(end)) => Response::Unavailable(self.stop_at(&end)),
        }
    }
}

impl Solution {
    pub fn new(formula: Formula, lowering: Lowering) -> Box<Solution> {
        Box::new(Solution { formula, lowering, point: None })
    }

    fn point(&self, constants: &[Var], settings: &Settings) -> Result<Point, NoValue> {
        if let Some(point) = &self.point {
            return Ok(point.clone());
        }
        let model = witness(&self.formula, settings).map_err(NoValue::Ended)?;
        let mut point =
            model.ok_or_else(|| NoValue::Because("no model was found".to_owned()))?.point;
        for &x in constants {
            if !point.has(x) {
                point.assign(x, Rat::default().into());
            }
        }
        Ok(point)
    }
}

fn value(
    term: &Expr,
    lowering: &mut Lowering,
    point: &mut Point,
    settings: &Settings,
) -> Result<String, NoValue> {
    let lowered = match term.sort(&lowering.names) {
        Sort::Bool => lowering.lower(term).map(|formula| (None, formula)),
        Sort::Real => lowering.name_term(term).map(|(x, definition)| (Some(x), definition)),
    };
    let (name, formula) = lowered.map_err(|error| NoValue::Because(error.message))?;
    if !lowering.preserves_solutions() {
        return Err(NoValue::Because("the value depends on x/0 under a quantifier".to_owned()));
    }
    // Quotients by zero that the assertions left open take values that agree with the others.
    let congruence = lowering.congruence();
    let mut open = [formula.free_vars(), congruence.free_vars()].concat();
    open.sort();
    for x in open.into_iter().filter(|&x| Some(x) != name) {
        let is_ready = |part: &&Formula| part.free_vars().iter().all(|&y| y == x || point.has(y));
        if !point.has(x) {
            let condition = Formula::and(congruence.conjuncts().iter().filter(is_ready).cloned());
            choose(x, &condition, point)?;
        }
    }
    let formula = match formula.is_quantifier_free() {
        true => formula,
        false => match eliminate(&formula, settings) {
            outcome if outcome.formula.is_quantifier_free() => outcome.formula,
            outcome => return Err(NoValue::Ended(outcome.end)),
        },
    };
    let Some(x) = name else { return Ok(holds(&formula, point).to_string()) };
    choose(x, &formula, point)?;
    let exact = point.exact(x);
    point.pop();
    Ok(number(&exact))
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
    Err(NoValue::Because("the term has no value in this model".to_owned()))
}

/// The standard has no irrational values; `root-obj` is how Z3 writes them.
fn number(value: &Algebraic) -> String {
    match value {
        Algebraic::Rational(value) => {
            let size = match (value.numer().abs(), value.denom()) {
                (whole, one) if one.is_one() => format!("{whole}.0"),
                (numerator, denominator) => format!("(/ {numerator}.0 {denominator}.0)"),
            };
            if value.is_negative() { format!("(- {size})") } else { size }
        }
        Algebraic::Root { poly, index } => {
            let mut names = Names::default();
            let _first = names.free("x", Sort::Real);
            format!("(root-obj {} {index})", print_poly(poly, &names, Notation::Smt2))
        }
    }
}
