//! A quantifier-free formula at a partial sample: its truth value, and the cheapest reason for it.

use super::covering::Oracle;
use super::lifting::{Id, Lifting};
use super::reason::{Need, Reason};
use crate::algebra::{Sign, Signs};
use crate::budget::tick;
use crate::logic::{Connective, Formula, Kind};

pub enum Matrix {
    /// A product of factors in a relation.
    Atom(Vec<(Id, u32)>, Signs),
    Junction(Connective, Vec<Matrix>),
    Iff(bool, Vec<Matrix>),
    Choice(Box<[Matrix; 3]>),
}

/// The atoms that justify a truth value, each with its own.
type Support<'a> = Vec<(&'a Matrix, bool)>;

/// A truth value, with the cost of its reason.
type PricedTruth = Option<(bool, u64)>;

impl Matrix {
    pub fn new(formula: &Formula, lifting: &mut Lifting) -> Matrix {
        match formula.kind() {
            Kind::Constant(value) => {
                Matrix::Atom(Vec::new(), if *value { Signs::ANY } else { Signs::NONE })
            }
            Kind::Atom(atom) => Matrix::Atom(lifting.intern(atom.poly()), atom.signs()),
            Kind::Junction(c, parts) => {
                Matrix::Junction(*c, parts.iter().map(|f| Matrix::new(f, lifting)).collect())
            }
            Kind::Iff(value, parts) => {
                Matrix::Iff(*value, parts.iter().map(|f| Matrix::new(f, lifting)).collect())
            }
            Kind::Choice(parts) => {
                Matrix::Choice(parts.each_ref().map(|f| Matrix::new(f, lifting)).into())
            }
            Kind::Proposition(..) => Matrix::new(&formula.over_reals(), lifting),
            Kind::Quantified(_, _, body) => Matrix::new(body, lifting),
        }
    }

    /// Pushes the atoms that justify the value onto `support`, and nothing if there is no value.
    fn judge<'a>(&'a self, lifting: &mut Lifting, support: &mut Support<'a>) -> PricedTruth {
        tick(2);
        let start = support.len();
        let verdict = match self {
            Matrix::Atom(factors, signs) => {
                lifting.judge(factors, *signs).inspect(|&(truth, _)| support.push((self, truth)))
            }
            Matrix::Junction(c, parts) => {
                Matrix::judge_junction(c.neutral(), parts, lifting, support)
            }
            Matrix::Iff(value, parts) => parts.iter().try_fold((*value, 0), |(all, sum), part| {
                part.judge(lifting, support).map(|(truth, cost)| (all == truth, sum + cost))
            }),
            Matrix::Choice(parts) => parts[0].judge(lifting, support).and_then(|(test, sum)| {
                let (truth, cost) = parts[if test { 1 } else { 2 }].judge(lifting, support)?;
                Some((truth, sum + cost))
            }),
        };
        if verdict.is_none() {
            support.truncate(start);
        }
        verdict
    }

    fn judge_junction<'a>(
        neutral: bool,
        parts: &'a [Matrix],
        lifting: &mut Lifting,
        support: &mut Support<'a>,
    ) -> PricedTruth {
        let start = support.len();
        let (mut all, mut best) = (Some(0), None);
        for part in parts {
            let mark = support.len();
            match part.judge(lifting, support) {
                Some((value, cost))
                    if value != neutral && best.is_none_or(|least| cost < least) =>
                {
                    support.drain(start..mark);
                    best = Some(cost);
                }
                Some((_, cost)) if best.is_none() => all = all.map(|sum: u64| sum + cost),
                Some(_) => support.truncate(mark),
                None => all = None,
            }
        }
        best.map(|cost| (!neutral, cost)).or(all.map(|cost| (neutral, cost)))
    }
}

impl Lifting {
    /// The factor that makes a product zero here, if there is one.
    pub fn zero_factor(&mut self, factors: &[(Id, u32)]) -> Option<Id> {
        let ids = factors.iter().map(|&(id, _)| id);
        let zeros: Vec<Id> = ids.filter(|&id| self.sign(id) == Some(Sign::Zero)).collect();
        zeros.into_iter().min_by_key(|&id| (self.level(id), self.cost(id)))
    }

    /// The truth of an atom, and the cost of keeping it on a cell.
    pub fn judge(&mut self, factors: &[(Id, u32)], signs: Signs) -> PricedTruth {
        // Polynomials of lower levels are passed down as they are, which costs little now.
        let cost = |lifting: &Lifting, id| {
            if lifting.level(id) + 1 == lifting.depth() { 4 * lifting.cost(id) } else { 1 }
        };
        if let Some(id) = self.zero_factor(factors) {
            return Some((signs.contains(Sign::Zero), cost(self, id)));
        }
        let mut product = Sign::Positive;
        for &(id, n) in factors {
            let sign = self.sign(id)?;
            product = if n % 2 == 1 { product * sign } else { product };
        }
        let total: u64 = factors.iter().map(|&(id, _)| cost(self, id)).sum();
        // A failing equation rules out all but its roots, and then only resultants with it are needed.
        Some((signs.contains(product), if signs == -signs { total / 3 } else { total }))
    }
}

impl Oracle for Matrix {
    fn truth(&mut self, lifting: &mut Lifting) -> Option<(bool, Reason)> {
        let mut support = Vec::new();
        let (truth, _) = self.judge(lifting, &mut support)?;
        let mut reason = Reason { needs: Vec::new(), closed: true, direct: true };
        for (atom, own_truth) in support {
            let Matrix::Atom(factors, signs) = atom else { continue };
            reason.closed &= signs.contains(Sign::Zero) == own_truth;
            match lifting.zero_factor(factors) {
                Some(id) => reason.needs.push((id, Need::Sign)),
                None => reason.needs.extend(factors.iter().map(|&(id, _)| (id, Need::Sign))),
            }
        }
        Some((truth, reason.tidy()))
    }
}
