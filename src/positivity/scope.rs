//! What is known of the signs of some polynomials.

use super::Summand;
use crate::algebra::{Poly, Sign, Signs, Var};
use crate::budget::tick;
use crate::logic::{Formula, Kind};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fact {
    pub poly: Poly,
    pub signs: Signs,
}

impl Fact {
    pub fn new(poly: Poly, signs: Signs) -> Fact {
        Fact { poly, signs }
    }

    pub fn negated(&self) -> Fact {
        Fact::new(self.poly.clone(), !self.signs)
    }

    pub fn normalized(&self) -> Fact {
        match self.poly.is_zero() {
            true => self.clone(),
            false => Fact::new(self.poly.normalized(), self.signs * self.poly.leading_sign()),
        }
    }

    /// An inequality gets `>` or `≥`.
    pub fn upwards(&self) -> Fact {
        match self.signs {
            Signs::LT | Signs::LE => Fact::new(-&self.poly, -self.signs),
            _ => self.clone(),
        }
    }

    pub fn is_inequality(&self) -> bool {
        self.signs != -self.signs
    }

    pub fn formula(&self) -> Formula {
        Formula::atom(&self.poly, self.signs)
    }
}

/// One normalised fact for each polynomial.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Scope(Vec<Fact>);

impl FromIterator<Fact> for Scope {
    fn from_iter<I: IntoIterator<Item = Fact>>(facts: I) -> Scope {
        let mut scope = Scope::default();
        facts.into_iter().for_each(|fact| scope.assume(&fact));
        scope
    }
}

impl Scope {
    /// The atoms among the conjuncts.
    pub fn of(formula: &Formula) -> Scope {
        let atoms = formula.conjuncts().iter().filter_map(Formula::as_atom);
        atoms.map(|atom| Fact::new(atom.poly().clone(), atom.signs())).collect()
    }

    pub fn facts(&self) -> &[Fact] {
        &self.0
    }

    pub fn assume(&mut self, fact: &Fact) {
        let fact = fact.normalized();
        match (self.0.iter_mut().find(|own| own.poly == fact.poly), fact.poly.is_constant()) {
            (_, true) if fact.signs.contains(fact.poly.leading_sign()) => {}
            (_, true) => self.0.push(Fact::new(fact.poly, Signs::NONE)),
            (Some(own), _) => own.signs = own.signs & fact.signs,
            (None, _) => self.0.push(fact),
        }
    }

    pub fn with(&self, fact: &Fact) -> Scope {
        tick(self.0.len() as u64);
        let mut wider = self.clone();
        wider.assume(fact);
        wider
    }

    pub fn retain(&mut self, keep: impl FnMut(&Fact) -> bool) {
        self.0.retain(keep);
    }

    pub fn is_contradictory(&self) -> bool {
        self.0.iter().any(|fact| fact.signs == Signs::NONE)
    }

    pub fn signs(&self, p: &Poly) -> Signs {
        tick(4);
        if p.is_constant() {
            return p.leading_sign().into();
        }
        let key = p.normalized();
        self.0
            .iter()
            .find(|own| own.poly == key)
            .map_or(Signs::ANY, |own| own.signs * p.leading_sign())
    }

    pub fn signs_of_var(&self, x: Var) -> Signs {
        self.0.iter().find(|own| own.poly.as_var() == Some(x)).map_or(Signs::ANY, |own| own.signs)
    }

    pub fn signs_of_summand(&self, summand: &Summand) -> Signs {
        let weight = Signs::from(summand.weight.numer().sign());
        summand.factors.iter().fold(weight, |signs, (p, n)| signs * self.signs(p).pow(*n))
    }

    /// Whether the signs keep the sum from being zero.
    pub fn contradicts(&self, summands: &[Summand]) -> bool {
        let mut sum = Signs::EQ;
        summands.iter().all(|own| {
            sum = sum + self.signs_of_summand(own);
            sum != Signs::ANY
        }) && !sum.contains(Sign::Zero)
    }

    pub fn truth(&self, fact: &Fact) -> Option<bool> {
        let known = self.signs(&fact.poly);
        [true, false]
            .into_iter()
            .find(|&truth| known.implies(if truth { fact.signs } else { !fact.signs }))
    }

    /// `formula` without the atoms that are decided here. It has no quantifier.
    pub fn rest_of(&self, formula: &Formula) -> Formula {
        match formula.kind() {
            Kind::Atom(atom) => self
                .truth(&Fact::new(atom.poly().clone(), atom.signs()))
                .map_or(formula.clone(), Formula::constant),
            _ => formula.map_children(|part| self.rest_of(part)),
        }
    }
}
