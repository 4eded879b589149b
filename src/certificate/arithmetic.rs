//! Finds why some atoms cannot all hold, by the simplifier's own kinds of argument: bounds on one
//! polynomial, the signs of terms and of factors, and identities. See `Hints.v`.

use std::sync::Arc;

use num_traits::Zero;

use super::table::Literal;
use crate::algebra::{Int, Poly, Sign, Signs, factor};
use crate::budget::{tick, tuning};
use crate::linear::{self, Constraint};
use crate::logic::Atom;
use crate::simplify::Shifted;

#[derive(Clone)]
pub enum Reason {
    Fact(Literal),
    /// The sign that the enclosing `Cases` at this depth has assumed.
    Case(usize),
    Given(Poly),
    Square(Arc<Reason>),
    Sum(Arc<[Reason; 2]>),
    Product(Arc<[Reason; 2]>),
    Both(Arc<[Reason; 2]>),
    Cases(Poly, Arc<[Reason; 3]>),
}

impl Reason {
    pub fn parts(&self) -> &[Reason] {
        match self {
            Reason::Fact(_) | Reason::Case(_) | Reason::Given(_) => &[],
            Reason::Square(part) => std::slice::from_ref(part),
            Reason::Sum(parts) | Reason::Product(parts) | Reason::Both(parts) => &parts[..],
            Reason::Cases(_, parts) => &parts[..],
        }
    }

    fn walk(&self) -> impl Iterator<Item = &Reason> {
        let mut stack = vec![self];
        std::iter::from_fn(move || stack.pop().inspect(|next| stack.extend(next.parts())))
    }

    /// Sorted, without repeats.
    pub fn facts(&self) -> Vec<Literal> {
        let fact = |reason: &Reason| if let Reason::Fact(l) = reason { Some(*l) } else { None };
        let mut facts: Vec<Literal> = self.walk().filter_map(fact).collect();
        facts.sort_unstable();
        facts.dedup();
        facts
    }

    /// The same reason, where the case at `depth` is left out.
    fn without_case(&self, depth: usize) -> Option<Reason> {
        let without = |part: &Reason| part.without_case(depth);
        let pair = |[a, b]: &[Reason; 2]| Some(Arc::new([without(a)?, without(b)?]));
        Some(match self {
            Reason::Case(n) if *n == depth => return None,
            Reason::Case(n) => Reason::Case(n - usize::from(*n > depth)),
            Reason::Fact(_) | Reason::Given(_) => self.clone(),
            Reason::Square(part) => Reason::Square(without(part)?.into()),
            Reason::Sum(parts) => Reason::Sum(pair(parts)?),
            Reason::Product(parts) => Reason::Product(pair(parts)?),
            Reason::Both(parts) => Reason::Both(pair(parts)?),
            Reason::Cases(p, all) => Reason::Cases(
                p.clone(),
                [without(&all[0])?, without(&all[1])?, without(&all[2])?].into(),
            ),
        })
    }
}

/// `poly` is the sum of these products.
#[derive(Clone)]
pub struct Identity {
    pub poly: Poly,
    pub summands: Vec<Vec<Poly>>,
}

/// The signs that some polynomial can have, and why.
#[derive(Clone)]
struct Known(Signs, Reason);

impl Known {
    fn given(p: &Poly) -> Known {
        let signs = if p.is_constant() { p.leading_sign().into() } else { Signs::ANY };
        Known(signs, Reason::Given(p.clone()))
    }

    fn number(n: Int) -> Known {
        Known::given(&Poly::constant(n))
    }

    fn plus(self, other: Known) -> Known {
        Known(self.0 + other.0, Reason::Sum([self.1, other.1].into()))
    }

    fn times(self, other: Known) -> Known {
        Known(self.0 * other.0, Reason::Product([self.1, other.1].into()))
    }

    fn pow(self, n: u32) -> Known {
        match n {
            1 => self,
            _ if n % 2 == 1 => self.clone().pow(n - 1).times(self),
            _ => Known(self.0.pow(2), Reason::Square(self.pow(n / 2).1.into())),
        }
    }

    /// With what is known of a multiple of the polynomial by a number of sign `turn`.
    fn narrowed(self, other: Known, turn: Sign) -> Known {
        match self.0 & (other.0 * turn) {
            signs if signs == self.0 => self,
            signs => Known(signs, Reason::Both([self.1, other.1].into())),
        }
    }
}

struct Fact {
    poly: Poly,
    key: Poly,
    known: Known,
}

pub struct Arithmetic<'a> {
    facts: Vec<Fact>,
    /// The facts before this one are mere context, and call for no case split.
    focus: usize,
    identities: &'a [Identity],
}

impl<'a> Arithmetic<'a> {
    pub fn new(facts: &[(Literal, Atom)], focus: usize, identities: &'a [Identity]) -> Self {
        let mut all = Arithmetic { facts: Vec::new(), focus, identities };
        for (literal, atom) in facts {
            all.assume(atom.poly(), Known(atom.signs(), Reason::Fact(*literal)));
        }
        all
    }

    fn assume(&mut self, poly: &Poly, known: Known) {
        tick(8);
        self.facts.push(Fact { poly: poly.clone(), key: Shifted::of(poly).key, known });
    }

    pub fn refutation(&mut self) -> Option<Reason> {
        self.conflict().or_else(|| self.by_cases(0))
    }

    /// A polynomial that is left with no sign: that of a fact, or of an identity.
    fn conflict(&self) -> Option<Reason> {
        let facts = self.facts.iter().rev();
        let bounds = facts.clone().map(|fact| self.by_bounds(&fact.poly));
        let identities = self.identities.iter().map(|identity| self.by_identity(identity));
        let mut all = bounds.chain(identities).chain(facts.map(|fact| self.signs(&fact.poly)));
        all.find(|known| known.0 == Signs::NONE).map(|known| known.1)
    }

    fn by_cases(&mut self, depth: usize) -> Option<Reason> {
        let p = self.undecided().filter(|_| depth < tuning::MAX_SIGN_CASES)?;
        let mut reasons = Vec::new();
        for sign in Sign::ALL {
            self.assume(&p, Known(sign.into(), Reason::Case(depth)));
            let reason = self.conflict().or_else(|| self.by_cases(depth + 1));
            self.facts.pop();
            match reason.as_ref()?.without_case(depth) {
                Some(general) => return Some(general),
                None => reasons.extend(reason),
            }
        }
        Some(Reason::Cases(p, Arc::new(reasons.try_into().ok()?)))
    }

    /// A factor whose sign is open.
    fn undecided(&self) -> Option<Poly> {
        let products = self.identities.iter().flat_map(|identity| &identity.summands);
        let named = products.filter(|product| self.product(product).0 != Signs::EQ).flatten();
        let composite = self.facts[self.focus..].iter().rev().flat_map(|fact| {
            let factors = factor(&fact.poly).factors;
            let proper = if matches!(factors[..], [(_, 1)]) { &[] } else { &factors[..] };
            proper.iter().map(|(f, _)| f.clone()).collect::<Vec<_>>()
        });
        named.map(Poly::normalized).chain(composite).find(|p| self.signs(p).0.single().is_none())
    }

    fn by_identity(&self, Identity { poly, summands }: &Identity) -> Known {
        let sum = summands.iter().map(|product| self.product(product)).reduce(Known::plus);
        self.signs(poly).narrowed(sum.unwrap_or_else(|| Known::number(Int::zero())), Sign::Positive)
    }

    /// Equal neighbours make a power.
    fn product(&self, factors: &[Poly]) -> Known {
        let powers = factors.chunk_by(|a, b| a == b);
        let powers = powers.map(|same| self.signs(&same[0]).pow(same.len() as u32));
        powers.reduce(Known::times).unwrap_or_else(|| Known::number(Int::ONE))
    }

    fn signs(&self, p: &Poly) -> Known {
        if p.is_constant() {
            return Known::given(p);
        }
        let normal = p.normalized();
        let mut known = self.by_terms(&normal);
        let factors = factor(&normal).factors;
        if !matches!(factors[..], [(_, 1)]) {
            let powers = factors.iter().map(|(f, n)| self.by_terms(f).pow(*n));
            known = powers
                .reduce(Known::times)
                .into_iter()
                .fold(known, |a, b| a.narrowed(b, Sign::Positive));
        }
        if normal == *p { known } else { Known::given(p).narrowed(known, p.leading_sign()) }
    }

    /// Of a normalised polynomial: by its own bounds, and the signs of its variables.
    fn by_terms(&self, p: &Poly) -> Known {
        let direct = self.by_bounds(p);
        let mut sum: Option<Known> = None;
        for term in p.terms() {
            let powers = term.monomial.powers().map(|(x, n)| self.by_bounds(&Poly::var(x)).pow(n));
            let summand = powers.fold(Known::number(term.coefficient.clone()), Known::times);
            sum =
                sum.into_iter().chain([summand]).reduce(Known::plus).filter(|s| s.0 != Signs::ANY);
            if sum.is_none() {
                break;
            }
        }
        sum.into_iter().fold(direct, |direct, sum| direct.narrowed(sum, Sign::Positive))
    }

    /// Of a normalised polynomial: by the facts that differ from it by a constant.
    fn by_bounds(&self, p: &Poly) -> Known {
        tick(5 + self.facts.len() as u64);
        let (key, lead) = (Shifted::of(p).key, |p: &Poly| p.terms()[0].coefficient.clone());
        self.facts.iter().filter(|fact| fact.key == key).fold(Known::given(p), |known, fact| {
            if fact.poly == *p {
                let first = fact.known.clone();
                return if known.0 == Signs::ANY {
                    first
                } else {
                    known.narrowed(first, Sign::Positive)
                };
            }
            let gap = lead(&fact.poly) * p.constant_term() - lead(p) * fact.poly.constant_term();
            let scaled = Known::number(lead(p)).times(fact.known.clone());
            known.narrowed(scaled.plus(Known::number(gap)), Sign::Positive)
        })
    }
}

/// Multiples of the atoms that add up to a false statement about a number. A product of variables
/// counts as one unknown.
pub fn farkas(facts: &[(Literal, Atom)]) -> Option<Reason> {
    let (convex, all): (Vec<_>, Vec<_>) =
        facts.iter().filter_map(|fact| Some((fact, Constraint::of(&fact.1)?))).unzip();
    let core = linear::sources(&all, &[]).err()?;
    let weights = linear::multipliers(&core.iter().map(|&i| all[i].clone()).collect::<Vec<_>>())?;
    let multiple = |(&i, weight): (&usize, Int)| {
        let (literal, atom) = convex[i];
        let weight = if all[i].poly == *atom.poly() { weight } else { -weight };
        Reason::Product([Reason::Given(Poly::constant(weight)), Reason::Fact(*literal)].into())
    };
    let used = core.iter().zip(weights).filter(|(_, weight)| !weight.is_zero());
    used.map(multiple).reduce(|a, b| Reason::Sum([a, b].into()))
}
