//! What is proved about the ends of a range before they are found, for a call that is stopped.
//!
//! Whether the term passes a number is a sentence, and far easier than the range itself while that
//! number is not close to an end. Bisection on such sentences closes in on each end from both sides.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use num_integer::Integer;
use num_traits::Signed;

use super::range::DECIMALS;
use super::solved::Inquiry;
use super::{End, Objective, Range};
use crate::algebra::{Algebraic, Int, Poly, Rat, Signs, Var};
use crate::budget::{self, tuning};
use crate::logic::{Formula, Kind, Names, Quantifier};
use crate::syntax::{Extreme, Notation};

const BOTH: [Extreme; 2] = [Extreme::Least, Extreme::Greatest];
/// An end that lies past this power of ten is not pursued, since it may well be infinite.
const FARTHEST: u32 = 12;

/// One end, seen as a supremum: for the infimum, that of the negated term. Numbers are in units of
/// the last decimal.
#[derive(Clone, Debug, Default)]
struct Side {
    at_least: Option<Int>,
    at_most: Option<Int>,
    /// The end itself, which is `None` if it is infinite.
    exact: Option<Option<End>>,
}

/// Its clones share what they know, so that outlives a run which is stopped or left behind.
#[derive(Clone, Debug, Default)]
pub struct Bracket(Arc<Mutex<[Side; 2]>>);

fn one() -> Int {
    Int::from(10).pow(DECIMALS as u32)
}

/// From the term's own numbers to those of a [`Side`], and back.
fn turned(n: Int, extreme: Extreme) -> Int {
    if extreme == Extreme::Least { -n } else { n }
}

/// The numbers of a [`Side`] just below and just above `value`.
fn around(value: &Algebraic, extreme: Extreme) -> [Int; 2] {
    let [low, high] = [Rat::floor, Rat::ceil].map(|round| value.scaled(DECIMALS, round));
    if extreme == Extreme::Least { [-high, -low] } else { [low, high] }
}

/// A number with as few digits as any from `low` to `high`.
fn roundest(low: &Int, high: &Int) -> Int {
    let (mut best, mut unit) = (low.clone(), Int::from(10));
    loop {
        let next = low.div_ceil(&unit) * &unit;
        if next > *high || best == Int::ZERO {
            return best;
        }
        (best, unit) = (next, unit * Int::from(10));
    }
}

impl Side {
    /// The numbers to compare the term with, best first. Later ones keep away from the hard middle.
    fn probes(&self) -> Vec<Int> {
        let away = |from: &Int, sign: i32| {
            let size = from.abs().max(one());
            let probe = |times: i32| {
                let [near, far] =
                    [1, 2].map(|n| &size * &Int::from(n * sign * times) / Int::from(2) + from);
                roundest((&near).min(&far), (&near).max(&far))
            };
            let is_near = size < one() * Int::from(10).pow(FARTHEST);
            if is_near { vec![probe(1), probe(100)] } else { Vec::new() }
        };
        match (&self.at_least, &self.at_most) {
            _ if self.exact.is_some() => Vec::new(),
            (None, None) => [0, 100, -100].map(|n| one() * Int::from(n)).into(),
            (Some(low), None) => away(low, 1),
            (None, Some(high)) => away(high, -1),
            (Some(low), Some(high)) => {
                let at =
                    |sixteenths: i32| (high - low) * Int::from(sixteenths) / Int::from(16) + low;
                let all = [(6, 10), (13, 15), (1, 3)].map(|(a, b)| roundest(&at(a), &at(b)));
                all.into_iter().filter(|probe| low < probe && probe < high).collect()
            }
        }
    }
}

impl Bracket {
    fn sides(&self) -> MutexGuard<'_, [Side; 2]> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn side(&self, extreme: Extreme) -> Side {
        self.sides()[extreme as usize].clone()
    }

    fn learn(&self, extreme: Extreme, at_least: Option<Int>, at_most: Option<Int>) {
        let side = &mut self.sides()[extreme as usize];
        side.at_least = side.at_least.take().max(at_least);
        side.at_most = side.at_most.take().into_iter().chain(at_most).min();
    }

    /// The term comes as close to `value` as one likes.
    pub(super) fn approaches(&self, extreme: Extreme, value: &Algebraic) {
        let [low, _] = around(value, extreme);
        self.learn(extreme, Some(low), None);
    }

    /// The end is `value`.
    pub(super) fn encloses(&self, extreme: Extreme, value: &Algebraic) {
        let [low, high] = around(value, extreme);
        self.learn(extreme, Some(low), Some(high));
    }

    pub(super) fn settles(&self, extreme: Extreme, end: &Option<End>) {
        end.iter().for_each(|end| self.encloses(extreme, &end.value));
        self.sides()[extreme as usize].exact = Some(end.clone());
    }

    /// For the infimum and the supremum, two decimals that hold it between them, or `-inf` and `inf`.
    pub fn decimals(&self) -> [[String; 2]; 2] {
        let of = |extreme| {
            let side = self.side(extreme);
            let [inwards, outwards] =
                if extreme == Extreme::Least { ["inf", "-inf"] } else { ["-inf", "inf"] };
            let decimal = |n: Option<Int>, infinite: &str| {
                let Some(n) = n else { return infinite.to_owned() };
                let all =
                    Algebraic::Rational(Rat::new(turned(n, extreme), one())).decimal(DECIMALS);
                all.trim_end_matches('0').trim_end_matches('.').to_owned()
            };
            let (inner, outer) = match side.exact {
                Some(None) => (outwards.into(), outwards.into()),
                _ => (decimal(side.at_least, inwards), decimal(side.at_most, outwards)),
            };
            if extreme == Extreme::Least { [outer, inner] } else { [inner, outer] }
        };
        // The budget is gone by now.
        budget::uncounted(|| BOTH.map(of))
    }

    /// A line for each end of which anything is known. `v` names the variable of an indexed root.
    pub fn print(&self, v: Var, names: &Names, notation: Notation) -> Vec<String> {
        let (at_most, at_least) = (notation.relation(Signs::LE), notation.relation(Signs::GE));
        let line = |(extreme, [low, high]): (Extreme, [String; 2])| {
            if let Some(end) = self.side(extreme).exact {
                let range = Range::Ends([end.clone(), end]);
                return budget::uncounted(|| range.print(&[extreme], v, names, notation).pop());
            }
            let name = if extreme == Extreme::Least { "infimum" } else { "supremum" };
            match (&*low, &*high) {
                ("-inf", "inf") => None,
                ("-inf", _) => Some(format!("{name} {at_most} {high}")),
                (_, "inf") => Some(format!("{name} {at_least} {low}")),
                _ => Some(format!("{low} {at_most} {name} {at_most} {high}")),
            }
        };
        BOTH.into_iter().zip(self.decimals()).filter_map(line).collect()
    }
}

impl Inquiry {
    /// As far as sentences that take little work go, if anyone wants a bracket.
    pub(super) fn narrow_briefly(&mut self, objective: &Objective) {
        budget::limited(tuning::BRIEF_BRACKET, || self.narrow(objective, tuning::FIRST_PROBE));
    }

    /// Until no decimal is left to find, or a limit is reached.
    pub(super) fn narrow_fully(&mut self, objective: &Objective) {
        let mut allowance = tuning::FIRST_PROBE;
        while allowance < u64::MAX && self.narrow(objective, allowance) {
            allowance = allowance.saturating_mul(tuning::PROBE_GROWTH);
        }
    }

    /// Says whether more than `allowance` for each sentence might get further.
    fn narrow(&mut self, objective: &Objective, allowance: u64) -> bool {
        let Some(bracket) = self.bracket.clone() else { return false };
        let mut open = BOTH.to_vec();
        while !open.is_empty() {
            open.retain(|&extreme| {
                bracket.side(extreme).probes().into_iter().any(|probe| {
                    let verdict = self.passes(objective, extreme, &probe, allowance);
                    let given = |wanted| (verdict == Some(wanted)).then(|| probe.clone());
                    bracket.learn(extreme, given(true), given(false));
                    verdict.is_some()
                })
            });
        }
        BOTH.iter().any(|&extreme| !bracket.side(extreme).probes().is_empty())
    }

    /// Whether the term has a value beyond `probe`, if that is decided within `allowance`.
    fn passes(
        &mut self,
        objective: &Objective,
        extreme: Extreme,
        probe: &Int,
        allowance: u64,
    ) -> Option<bool> {
        let body = match objective.formula.kind() {
            Kind::Quantified(Quantifier::Exists, _, body) => body,
            _ => &objective.formula,
        };
        let number = Rat::new(turned(probe.clone(), extreme), one());
        let signs = if extreme == Extreme::Least { Signs::LT } else { Signs::GT };
        let beyond = Formula::atom(&Poly::var(objective.value).minus(&number), signs);
        let question = Formula::and([body.clone(), beyond]);
        self.books.absorb(budget::limited(allowance, || self.session.decide(&question))?).ok()
    }
}
