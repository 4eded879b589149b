//! The real roots of a polynomial over a point.

use std::cmp::Ordering;

use num_traits::{Signed, Zero};

use super::ball::{Ball, pseudo_quotient};
use super::descartes::{Isolated, isolate};
use super::number::Real;
use super::tower::Base;
use crate::algebra::{Poly, Rat, Sign, Var, discriminant};

impl Base<'_> {
    /// `place` sends each variable of `p` to that of its coordinate, or to the next one.
    pub fn roots(&mut self, p: &Poly, place: impl Fn(Var) -> Var) -> Option<Vec<Real>> {
        self.settle();
        let special = self.specialise(p, place);
        let p = self.truncate(&special);
        if !p.mentions(self.next_var()) {
            return (!p.is_zero()).then(Vec::new);
        }
        let mut roots = self.all_roots(&p);
        roots.iter_mut().for_each(|root| root.note_zero(&special));
        Some(roots)
    }

    /// The leading coefficient of `p` does not vanish here.
    fn all_roots(&mut self, p: &Poly) -> Vec<Real> {
        let x = self.next_var();
        let coefficients = p.coefficients(x);
        let zeros = coefficients.iter().take_while(|c| self.sign(c) == Sign::Zero).count();
        if zeros == 0 {
            return self.nonzero_roots(p);
        }
        let mut roots = self.nonzero_roots(&Poly::from_coefficients(x, &coefficients[zeros..]));
        let mut zero = Real::from(Rat::zero());
        let place = roots.iter_mut().position(|root| self.compare(root, &mut zero).is_gt());
        roots.insert(place.unwrap_or(roots.len()), zero);
        roots
    }

    /// The first and last coefficients of `p` do not vanish here.
    fn nonzero_roots(&mut self, p: &Poly) -> Vec<Real> {
        let (x, p) = (self.next_var(), self.tidy(p));
        let degree = p.degree(x) as usize;
        if degree == 0 {
            return Vec::new();
        }
        if let Some(roots) = rational_roots(&p) {
            return roots.into_iter().map(Real::from).collect();
        }
        if degree == 2 {
            match self.sign(&discriminant(&p, x)) {
                Sign::Negative => return Vec::new(),
                Sign::Zero => return self.nonzero_roots(&p.derivative(x)),
                Sign::Positive => {}
            }
        }
        if p.vars().len() == 1 && degree > 2 {
            let repeated = self.gcd(&p, &p.derivative(x));
            if !repeated.is_constant() {
                return self.nonzero_roots(&p.exact_quotient(&repeated));
            }
        }
        // Over an algebraic point the gcd is dear, and most polynomials do not need it.
        let tries = match degree {
            _ if degree <= 2 || p.vars().len() == 1 => usize::MAX,
            3 | 4 => 1,
            _ => 2,
        };
        match self.isolate(&p, tries, |base, precision| base.balls(&p, precision)) {
            Some(found) => found.into_iter().map(|root| simple_root(&p, root)).collect(),
            None => self.roots_with_repeats(&p),
        }
    }

    /// Tries ever higher precisions. `balls` gives a polynomial with the same roots as `p`.
    fn isolate(
        &mut self,
        p: &Poly,
        tries: usize,
        balls: impl Fn(&mut Self, usize) -> Vec<Ball>,
    ) -> Option<Vec<Isolated>> {
        let (x, first) = (self.next_var(), 40 + 3 * p.degree(self.next_var()) as usize);
        std::iter::successors(Some(first), |bits| Some(3 * bits)).take(tries).find_map(
            |precision| {
                let coefficients = balls(self, precision);
                isolate(&coefficients, precision, &mut |value| {
                    self.sign(&p.at(x, value)) == Sign::Zero
                })
            },
        )
    }

    /// The multiple roots are those of the gcd with the derivative, which also defines them more
    /// simply. The square-free part would be large, so it is only approximated.
    fn roots_with_repeats(&mut self, p: &Poly) -> Vec<Real> {
        let x = self.next_var();
        let derivative = p.derivative(x);
        let repeated = self.gcd(p, &derivative);
        let square_free = |base: &mut Self, precision| {
            pseudo_quotient(base.balls(p, precision), &base.balls(&repeated, precision), precision)
        };
        let found = self.isolate(p, usize::MAX, square_free).unwrap_or_default();
        let mut multiple = self.nonzero_roots(&repeated);
        multiple.iter_mut().for_each(|root| root.note_zero(&derivative));
        let mut multiple = multiple.into_iter().peekable();
        let define = |root: Isolated| {
            let end = match &root {
                Isolated::Exactly(value) => value.clone(),
                Isolated::Within(interval, _) => interval.ends()[1].clone(),
            };
            let reached =
                |next: &mut Real| self.compare(next, &mut end.into()) != Ordering::Greater;
            let known = multiple.peek_mut().is_some_and(reached).then(|| multiple.next()).flatten();
            match (root, known) {
                (Isolated::Exactly(value), _) => value.into(),
                (_, Some(known)) => known,
                (Isolated::Within(interval, _), None) => {
                    let below = self.sign(&p.at(x, &interval.ends()[0]));
                    Real::root(p, interval, below)
                }
            }
        };
        found.into_iter().map(define).collect()
    }
}

fn simple_root(p: &Poly, root: Isolated) -> Real {
    match root {
        Isolated::Exactly(value) => value.into(),
        Isolated::Within(interval, below) => Real::root(p, interval, below),
    }
}

/// All real roots, if `p` has integer coefficients and the school formulas show them to be rational.
fn rational_roots(p: &Poly) -> Option<Vec<Rat>> {
    let [(_, 1 | 2)] = p.degrees() else { return None };
    match &p.dense()[..] {
        [b, a] => Some(vec![Rat::new(-b, a.clone())]),
        [c, b, a] => {
            let square = b * b - (&(a * c) << 2);
            if square.is_negative() {
                return Some(Vec::new());
            }
            let root = square.exact_sqrt()? * a.signum();
            let mut roots: Vec<Rat> = [-b - &root, root - b].map(|n| Rat::new(n, a << 1)).into();
            roots.dedup();
            Some(roots)
        }
        _ => None,
    }
}
