//! A range without elimination. Floats tell where an end lies, the few variables left there give its
//! exact value, and what remains is to prove an inequality.

use super::solved::Inquiry;
use super::{End, Objective, Range};
use crate::algebra::{Algebraic, Point, Poly, Sign, Signs};
use crate::budget::{self, tuning};
use crate::derivation::pin;
use crate::logic::{Formula, Kind, Sort, solutions};
use crate::positivity::{likely_places, opened};
use crate::syntax::Extreme;

/// The end of the term's range on a part of its region.
struct Guess {
    value: Algebraic,
    is_attained: bool,
    part: Formula,
}

fn direction(extreme: Extreme) -> Sign {
    if extreme == Extreme::Least { Sign::Negative } else { Sign::Positive }
}

impl Inquiry {
    /// `None` if a guess is wrong, or cannot be proved.
    pub(super) fn guessed_range(&mut self, objective: &Objective) -> Option<Range> {
        let [low, high] = [Extreme::Least, Extreme::Greatest].map(|extreme| {
            let guess = self.guess(objective, extreme);
            match (&self.bracket, &guess) {
                (Some(bracket), Some(Some(own))) => bracket.approaches(extreme, &own.value),
                (Some(bracket), Some(None)) => bracket.settles(extreme, &None),
                _ => {}
            }
            (extreme, guess)
        });
        self.narrow_briefly(objective);
        let mut end = |(extreme, guess): (Extreme, Option<Option<Guess>>)| {
            let Some(guess) = guess? else { return Some(None) };
            let end = Some(self.confirmed(objective, extreme, guess)?);
            self.bracket.iter().for_each(|bracket| bracket.settles(extreme, &end));
            Some(end)
        };
        Some(Range::Ends([end(low)?, end(high)?]))
    }

    /// `Some(None)` if the term is unbounded on a part of its region.
    fn guess(&mut self, objective: &Objective, extreme: Extreme) -> Option<Option<Guess>> {
        let direction = direction(extreme);
        let (Kind::Quantified(_, vars, body), v) = (objective.formula.kind(), objective.value)
        else {
            return None;
        };
        let mut best: Option<Guess> = None;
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
            if best.as_ref().is_none_or(|other| {
                gain(&other.value) > 0.0
                    || other.value == value && is_attained && !other.is_attained
            }) {
                best = Some(Guess { value, is_attained, part });
            }
        }
        best.map(Some)
    }

    /// The end, if no value of the term lies beyond the guess.
    fn confirmed(&mut self, objective: &Objective, extreme: Extreme, guess: Guess) -> Option<End> {
        let (Kind::Quantified(_, _, body), v) = (objective.formula.kind(), objective.value) else {
            return None;
        };
        let (Guess { value, is_attained, part }, direction) = (guess, direction(extreme));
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
        Some(End { value, at })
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
