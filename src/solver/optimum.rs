//! A range without elimination. Floats tell where an end lies, the few variables left there give its
//! exact value, and what remains is to prove an inequality.

use super::solved::Inquiry;
use super::{End, Objective, Range};
use crate::algebra::{Algebraic, Point, Poly, Sign, Signs};
use crate::budget::{self, tuning};
use crate::derivation::pin;
use crate::logic::{Formula, Kind, Sort, solutions};
use crate::positivity::{likely_places, opened};

impl Inquiry {
    /// `None` if a guess is wrong, or cannot be proved.
    pub(super) fn guessed_range(&mut self, objective: &Objective) -> Option<Range> {
        Some(Range::Ends([
            self.guessed_end(objective, Sign::Negative)?,
            self.guessed_end(objective, Sign::Positive)?,
        ]))
    }

    fn guessed_end(&mut self, objective: &Objective, direction: Sign) -> Option<Option<End>> {
        let (Kind::Quantified(_, vars, body), v) = (objective.formula.kind(), objective.value)
        else {
            return None;
        };
        let mut best: Option<(Algebraic, bool, Formula)> = None;
        for place in likely_places(&opened(body)?, vars, v, direction) {
            let part = Formula::exists(vars.clone(), Formula::and([body.clone(), place]));
            let Some(Ok(values)) =
                budget::limited(tuning::QUICK_RANGE / 4, || self.eliminate(&part))
            else {
                continue;
            };
            let (all, mut point) = (solutions(&values, v, &mut Point::default()), Point::default());
            let Some(end) = (if direction == Sign::Negative {
                all.first().map(|own| &own[0])
            } else {
                all.last().map(|own| &own[1])
            }) else {
                continue;
            };
            let Some((value, is_attained)) = end.clone() else { return Some(None) };
            point.assign(v, value);
            let value = point.exact(v);
            let gain = |other: &Algebraic| {
                if direction == Sign::Negative {
                    other.to_f64() - value.to_f64()
                } else {
                    value.to_f64() - other.to_f64()
                }
            };
            if best.as_ref().is_none_or(|(other, was_attained, _)| {
                gain(other) > 0.0 || *other == value && is_attained && !was_attained
            }) {
                best = Some((value, is_attained, part));
            }
        }
        let (value, is_attained, part) = best?;
        let beyond = self.beside(
            body,
            objective,
            &value,
            Signs::from(direction) | if is_attained { Signs::NONE } else { Signs::EQ },
        )?;
        (!self.books.absorb(self.session.decide(&beyond)).ok()?).then_some(())?;
        let at = if is_attained {
            Some(self.instance(&Formula::and([pin(v, &value), part]), &objective.over).ok()??)
        } else {
            None
        };
        Some(Some(End { value, at }))
    }

    /// `body`, where the term less `bound` has one of `signs`.
    fn beside(
        &mut self,
        body: &Formula,
        objective: &Objective,
        bound: &Algebraic,
        signs: Signs,
    ) -> Option<Formula> {
        let value = Poly::var(objective.value);
        if let Algebraic::Rational(bound) = bound {
            return Some(Formula::and([body.clone(), Formula::atom(&value.minus(bound), signs)]));
        }
        let x =
            std::sync::Arc::make_mut(&mut self.session.names).fresh("bound", Sort::Real).ok()?;
        let sign =
            Formula::atom(&Poly::var(x), if bound.to_f64() > 0.0 { Signs::GT } else { Signs::LT });
        Some(Formula::and([
            body.clone(),
            pin(x, bound),
            sign,
            Formula::atom(&(value - Poly::var(x)), signs),
        ]))
    }
}
