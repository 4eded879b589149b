//! One coordinate by itself, as a root of an integer polynomial: the form that is shown to people.

use num_integer::Integer;
use num_traits::Signed;

use super::number::{Real, Value};
use super::tower::{Base, Tower};
use crate::algebra::{Int, Poly, Rat, Var, factor, resultant};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Algebraic {
    Rational(Rat),
    /// Real root number `index`, counted from 1 upwards, of an irreducible polynomial in `Var::new(0)`.
    Root {
        poly: Poly,
        index: usize,
    },
}

impl Algebraic {
    /// Rounded to `digits` places after the point.
    pub fn decimal(&self, digits: usize) -> String {
        let rounded = self.scaled(digits, Rat::round);
        let (whole, fraction) = rounded.abs().div_rem(&Int::from(10).pow(digits as u32));
        let sign = if rounded.is_negative() { "-" } else { "" };
        match digits {
            0 => format!("{sign}{whole}"),
            _ => format!("{sign}{whole}.{:0>digits$}", fraction.to_string()),
        }
    }

    /// Times `10^digits`, made whole by `round`.
    pub fn scaled(&self, digits: usize, round: fn(&Rat) -> Rat) -> Int {
        let unit = Rat::from(Int::from(10).pow(digits as u32));
        let whole = |value: &Rat| round(&(value * &unit)).to_integer();
        let (mut value, mut bits) = (self.real(), 4 * digits);
        loop {
            let [low, high] = enclosure(&mut value, bits).each_ref().map(whole);
            if low == high {
                return low;
            }
            bits += 16;
        }
    }

    /// For display only; not a number if it is out of range.
    pub fn to_f64(&self) -> f64 {
        Tower::default().base().approximate(&mut self.real())
    }

    fn real(&self) -> Real {
        match self {
            Algebraic::Rational(value) => value.clone().into(),
            Algebraic::Root { poly, index } => {
                Tower::default().roots(poly).unwrap_or_default().swap_remove(index - 1)
            }
        }
    }
}

/// Close bounds on a number that depends on no coordinates.
fn enclosure(value: &mut Real, bits: usize) -> [Rat; 2] {
    Tower::default().base().enclosure(value, bits)
}

impl Tower {
    pub fn exact(&mut self, index: usize) -> Algebraic {
        let mut tower = self.base();
        tower.settle();
        let (mut base, coordinate) = tower.split(Var::new(index));
        let multiple = match &coordinate.value.0 {
            Value::Rational(value) => return Algebraic::Rational(value.clone()),
            Value::Root(root) => base.norm(&root.poly).renamed(|_| Var::new(0)),
        };
        let mut candidates = Vec::new();
        for (poly, _) in factor(&multiple).factors.iter() {
            let roots = Tower::default().roots(poly).unwrap_or_default();
            candidates.extend((1..).zip(roots).map(|(index, root)| (root, poly.clone(), index)));
        }
        let mut bits = 8;
        while candidates.len() > 1 {
            let [low, high] = base.enclosure(&mut coordinate.value, bits);
            candidates.retain_mut(|(root, ..)| {
                let [from, to] = enclosure(root, bits);
                from <= high && low <= to
            });
            bits *= 2;
        }
        let (root, poly, index) = candidates.swap_remove(0);
        root.as_rational().cloned().map_or(Algebraic::Root { poly, index }, Algebraic::Rational)
    }
}

impl Base<'_> {
    fn enclosure(&mut self, value: &mut Real, bits: usize) -> [Rat; 2] {
        match &mut value.0 {
            Value::Rational(value) => [value.clone(), value.clone()],
            Value::Root(root) => {
                self.refine(root, bits);
                root.interval.ends()
            }
        }
    }

    /// A non-zero polynomial in the next variable alone that has the roots which `p` has here.
    fn norm(&mut self, p: &Poly) -> Poly {
        let (x, mut p) = (self.next_var(), self.tidy(p));
        while let Some(y) = p.degrees().iter().map(|&(y, _)| y).rfind(|&y| y < x) {
            let (mut base, coordinate) = self.split(y);
            let eliminated = match &coordinate.value.0 {
                Value::Rational(value) => p.at(y, value),
                Value::Root(root) => {
                    resultant(&base.coprime_part(&root.poly, &p.leading_coefficient(x)), &p, y)
                }
            };
            let truncated = self.truncate(&eliminated);
            p = self.tidy(&truncated);
        }
        p
    }

    /// `definition` without its roots at which `lead` vanishes: at those the norm could vanish too.
    fn coprime_part(&mut self, definition: &Poly, lead: &Poly) -> Poly {
        let (y, lead, mut part) = (self.next_var(), self.truncate(lead), definition.clone());
        while lead.mentions(y) {
            let common = self.gcd(&part, &lead);
            if !common.mentions(y) {
                break;
            }
            let (rest, steps) = part.pseudo_remainder(&common, y);
            part = self.tidy(
                &(common.leading_coefficient(y).pow(steps) * part - rest).exact_quotient(&common),
            );
        }
        part
    }
}
