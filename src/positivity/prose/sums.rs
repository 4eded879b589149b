//! Sums of products as people write them: with letters, cyclic sums, and signs that can be read off.

use num_traits::{One, Signed};
use rustc_hash::FxHashMap;

use super::Writer;
use crate::algebra::{Poly, Rat, Signs};
use crate::positivity::symmetry::{Permutation, permuted};
use crate::positivity::{Scope, Summand};
use crate::syntax::Notation;

impl Writer {
    /// One summand of each full orbit under the rotation, and the other summands.
    pub(super) fn orbits(&self, all: &[Summand]) -> (Vec<Summand>, Vec<Summand>) {
        let rotation: Permutation =
            self.cycle.iter().copied().zip(self.cycle.iter().copied().cycle().skip(1)).collect();
        let mut open: FxHashMap<Vec<(Poly, u32)>, Rat> =
            all.iter().map(Summand::normalized).map(|own| (own.factors, own.weight)).collect();
        let (mut cyclic, mut rest) = (Vec::new(), Vec::new());
        for first in all.iter().rev().map(Summand::normalized) {
            let orbit: Vec<Summand> = std::iter::successors(Some(first.clone()), |own| {
                Some(own.mapped(|p| permuted(p, &rotation)).normalized())
            })
            .take(self.cycle.len())
            .collect();
            let is_whole = |own: &Summand| open.get(&own.factors) == Some(&own.weight);
            // A letter does not show how the rotation changes it.
            let is_spelt = first
                .factors
                .iter()
                .all(|(p, _)| !self.letters.contains_key(p) || permuted(p, &rotation) == *p);
            if self.cycle.len() > 2
                && is_spelt
                && orbit.iter().all(is_whole)
                && orbit[1..].iter().all(|own| own.factors != first.factors)
            {
                orbit.iter().for_each(|own| _ = open.remove(&own.factors));
                cyclic.push(first);
            } else if open.remove(&first.factors).is_some() {
                rest.push(first);
            }
        }
        (cyclic, rest)
    }

    pub(super) fn side(&mut self, cyclic: &[Summand], rest: &[Summand], scope: &Scope) -> String {
        self.has_cycle |= !cyclic.is_empty();
        let spell = |p: &Poly| {
            self.letters
                .get(&p.normalized())
                .map_or_else(|| self.plain(p, self.notation), |(letter, _)| letter.clone())
        };
        let [cyclic, rest] = [cyclic, rest].map(|all| {
            (!all.is_empty()).then(|| {
                self.sum(
                    &Vec::from_iter(all.iter().map(|own| self.oriented(own, scope))),
                    self.notation,
                    &spell,
                )
            })
        });
        let cyclic = cyclic.map(|sum| {
            if self.notation == Notation::Latex {
                format!(r"\sum_{{\mathrm{{cyc}}}} \bigl({sum}\bigr)")
            } else {
                format!("cyc({sum})")
            }
        });
        match (cyclic, rest) {
            (Some(cyclic), Some(rest)) => format!("{cyclic} + {rest}").replace("+ -", "- "),
            (cyclic, rest) => cyclic.or(rest).unwrap_or("0".into()),
        }
    }

    /// Each factor as its letter has it, or else so that it is not negative.
    pub(super) fn oriented(&self, summand: &Summand, scope: &Scope) -> Summand {
        let mut weight = summand.weight.clone();
        let is_turned = |p: &Poly, n: u32| match scope.signs(p) {
            Signs::LT | Signs::LE if n % 2 == 1 => true,
            Signs::GT | Signs::GE if n % 2 == 1 => false,
            _ => self.plain(p, Notation::Text).starts_with('-'),
        };
        let mut turn = |(p, n): &(Poly, u32)| {
            let is_turned =
                self.letters.get(p).map_or_else(|| is_turned(p, *n), |(_, own)| own != p);
            weight = if is_turned && n % 2 == 1 { -weight.clone() } else { weight.clone() };
            (if is_turned { -p } else { p.clone() }, *n)
        };
        let mut factors: Vec<(Poly, u32)> = summand.factors.iter().map(&mut turn).collect();
        factors.sort_by_key(|(p, n)| (p.terms().len() > 1, *n % 2 == 0 && p.terms().len() > 1));
        Summand { weight, factors }
    }

    pub(super) fn sum(
        &self,
        all: &[Summand],
        notation: Notation,
        spell: &dyn Fn(&Poly) -> String,
    ) -> String {
        let factor = |(p, n): &(Poly, u32)| {
            let base = spell(p);
            let is_alone =
                all.len() == 1 && all[0].factors.len() == 1 && all[0].weight.is_one() && *n == 1;
            let base = if base.contains([' ', '-', '*', '^']) && !is_alone {
                format!("({base})")
            } else {
                base
            };
            match (n, notation) {
                (1, _) => base,
                (_, Notation::Latex) => format!("{base}^{{{n}}}"),
                (_, Notation::Sympy) => format!("{base}**{n}"),
                _ => format!("{base}^{n}"),
            }
        };
        let product = |(i, own): (usize, &Summand)| {
            let size = own.weight.abs();
            let number = if notation == Notation::Latex && !size.is_integer() {
                format!(r"\frac{{{}}}{{{}}}", size.numer(), size.denom())
            } else {
                size.to_string()
            };
            let parts: Vec<String> = (!size.is_one() || own.factors.is_empty())
                .then_some(number)
                .into_iter()
                .chain(own.factors.iter().map(factor))
                .collect();
            let sign = [["", "-"], [" + ", " - "]][usize::from(i > 0)]
                [usize::from(own.weight.is_negative())];
            format!("{sign}{}", parts.join(if notation == Notation::Latex { " " } else { "*" }))
        };
        Some(all.iter().enumerate().map(product).collect::<String>())
            .filter(|sum| !sum.is_empty())
            .unwrap_or("0".into())
    }
}
