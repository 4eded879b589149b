//! Constraints on polynomials, as bounds in a simplex.

use rustc_hash::FxHashMap;

use super::simplex::{self, Conflict, End, Reason, Simplex, Unknown, Value};
use crate::algebra::{Int, Monomial, Poly, Rat, Sign, Signs, Term, Var};
use crate::budget::tick;
use crate::logic::{Atom, Formula};

/// `poly = 0`, `poly ≥ 0` or `poly > 0`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    pub poly: Poly,
    pub signs: Signs,
}

impl Constraint {
    /// `None` for `≠`, which is not convex.
    pub fn of(atom: &Atom) -> Option<Constraint> {
        match atom.signs() {
            Signs::NE => None,
            signs @ (Signs::LT | Signs::LE) => {
                Some(Constraint { poly: -atom.poly(), signs: -signs })
            }
            signs => Some(Constraint { poly: atom.poly().clone(), signs }),
        }
    }

    /// The conjuncts of a formula, if all are constraints.
    pub fn all_of(formula: &Formula) -> Option<Vec<Constraint>> {
        formula.conjuncts().iter().map(|part| Constraint::of(part.as_atom()?)).collect()
    }

    pub fn formula(&self) -> Formula {
        Formula::atom(&self.poly, self.signs)
    }

    pub fn is_equation(&self) -> bool {
        self.signs == Signs::EQ
    }

    pub(super) fn is_strict(&self) -> bool {
        self.signs == Signs::GT
    }

    pub(super) fn with_signs(&self, signs: Signs) -> Constraint {
        Constraint { poly: self.poly.clone(), signs }
    }

    /// The same points, as inequalities.
    pub fn halves(&self) -> Vec<Constraint> {
        let weak = |poly| Constraint { poly, signs: Signs::GE };
        match self.is_equation() {
            true => vec![weak(self.poly.clone()), weak(-&self.poly)],
            false => vec![self.clone()],
        }
    }

    /// Of an inequality.
    pub fn negated(&self) -> Constraint {
        Constraint { poly: -&self.poly, signs: -!self.signs }
    }

    /// The sign of the coefficient of `x`.
    pub fn slope(&self, x: Var) -> Sign {
        tick(1);
        self.weight(&Monomial::power(x, 1)).sign()
    }

    pub(super) fn weight(&self, monomial: &Monomial) -> Int {
        let terms = self.poly.terms();
        let found = terms.binary_search_by(|term| monomial.cmp(&term.monomial));
        found.map_or(Int::ZERO, |index| terms[index].coefficient.clone())
    }

    pub(super) fn holds_at(&self, point: &Coordinates) -> bool {
        self.signs.contains(point.value(&self.poly).sign())
    }
}

/// A point, with a value for each monomial, times a positive number that stands for the monomial 1.
#[derive(Clone, Debug)]
pub struct Coordinates(FxHashMap<Monomial, Int>);

impl Coordinates {
    pub fn of(&self, monomial: &Monomial) -> Int {
        self.0.get(monomial).cloned().unwrap_or_default()
    }

    pub fn at(&self, p: &Poly) -> Rat {
        Rat::new(self.value(p), self.of(&Monomial::default()))
    }

    pub fn variables(&self) -> impl Iterator<Item = (Var, Rat)> {
        let scale = self.of(&Monomial::default());
        let plain = self.0.iter().filter(|(monomial, _)| monomial.total_degree() == 1);
        plain.filter_map(move |(m, value)| {
            Some((m.powers().next()?.0, Rat::new(value.clone(), scale.clone())))
        })
    }

    /// Times the positive number.
    pub fn value(&self, p: &Poly) -> Int {
        p.terms().iter().fold(Int::ZERO, |sum, t| sum + self.of(&t.monomial) * &t.coefficient)
    }
}

/// A constraint in the terms of one system.
pub struct Bound {
    unknown: Unknown,
    ends: [Option<End>; 2],
    value: Value,
}

#[derive(Default)]
pub struct System {
    simplex: Simplex,
    /// The unknown for each sum of terms, without a constant and with a positive first one.
    forms: FxHashMap<Poly, Unknown>,
    /// The forms in the order of their coming.
    history: Vec<Poly>,
}

#[derive(Clone, Copy)]
pub struct Mark(simplex::Mark, usize);

impl System {
    /// Each constraint is its own reason, by its index.
    pub fn of(constraints: &[Constraint]) -> Result<System, Conflict> {
        let mut system = System::default();
        constraints.iter().enumerate().try_for_each(|(i, c)| system.assume(c, Reason(i)))?;
        system.check().map(|()| system)
    }

    pub fn mark(&self) -> Mark {
        Mark(self.simplex.mark(), self.history.len())
    }

    pub fn restore(&mut self, Mark(mark, forms): Mark) {
        self.simplex.restore(mark);
        self.history.drain(forms..).for_each(|form| _ = self.forms.remove(&form));
    }

    /// The unknown that `poly` bounds. Asked for before a mark, it outlasts the way back.
    pub fn unknown(&mut self, poly: &Poly) -> Unknown {
        let terms = poly.terms().iter().filter(|term| !term.monomial.is_one());
        let form = Poly::from_sorted(terms.cloned().collect());
        let form = if form.leading_sign() == Sign::Negative { -form } else { form };
        if let Some(&known) = self.forms.get(&form) {
            return known;
        }
        let x = match form.terms() {
            [Term { coefficient, .. }] if *coefficient == Int::ONE => self.simplex.unknown(),
            terms => {
                let mut column = |t: &Term| self.unknown(&Poly::term(Int::ONE, t.monomial.clone()));
                let terms = terms.iter().map(|t| (column(t), t.coefficient.clone())).collect();
                self.simplex.define(terms)
            }
        };
        self.forms.insert(form.clone(), x);
        self.history.push(form);
        x
    }

    pub fn prepare(&mut self, constraint: &Constraint) -> Bound {
        let poly = &constraint.poly;
        let (unknown, delta) = (self.unknown(poly), Int::from(i32::from(constraint.is_strict())));
        let (end, value) = match poly.leading_sign() == Sign::Negative && !poly.is_constant() {
            true => (End::Upper, Value { real: poly.constant_term(), delta: -delta }),
            false => (End::Lower, Value { real: -poly.constant_term(), delta }),
        };
        let other = constraint.is_equation().then(|| end.opposite());
        Bound { unknown, ends: [Some(end), other], value }
    }

    pub fn impose(
        &mut self,
        Bound { unknown, ends, value }: &Bound,
        reason: Reason,
    ) -> Result<(), Conflict> {
        ends.iter()
            .flatten()
            .try_for_each(|&end| self.simplex.bound(*unknown, end, value.clone(), reason))
    }

    /// Whether the present values break the bound, as far as floats tell.
    pub fn seems_to_break(&self, Bound { unknown, ends, value }: &Bound) -> bool {
        ends.iter().flatten().any(|&end| self.simplex.seems_beyond(*unknown, end, value))
    }

    pub fn assume(&mut self, constraint: &Constraint, reason: Reason) -> Result<(), Conflict> {
        let bound = self.prepare(constraint);
        self.impose(&bound, reason)
    }

    pub fn check(&mut self) -> Result<(), Conflict> {
        self.simplex.check()
    }

    /// See [`Simplex::check_until`].
    pub fn check_until(&mut self, until: u64) -> Result<(), Conflict> {
        self.simplex.check_until(until)
    }

    /// What `then` finds with one more constraint, if that can hold.
    pub fn with<T>(
        &mut self,
        extra: &Constraint,
        then: impl FnOnce(&mut System) -> T,
    ) -> Option<T> {
        let mark = self.mark();
        let holds = self.assume(extra, Reason(usize::MAX)).and_then(|()| self.check());
        let found = holds.ok().map(|()| then(self));
        self.restore(mark);
        found
    }

    pub fn implies(&mut self, inequality: &Constraint) -> bool {
        self.with(&inequality.negated(), |_| ()).is_none()
    }

    /// After a check that has succeeded.
    pub fn point(&self) -> Coordinates {
        let plain = self.history.iter().filter_map(|form| match form.terms() {
            [term] if term.coefficient == Int::ONE => {
                Some((term.monomial.clone(), self.forms[form]))
            }
            _ => None,
        });
        let (monomials, unknowns): (Vec<_>, Vec<_>) = plain.unzip();
        let (values, scale) = self.simplex.values(&unknowns);
        Coordinates(
            monomials.into_iter().zip(values).chain([(Monomial::default(), scale)]).collect(),
        )
    }
}

/// Values for the variables of linear constraints.
pub fn solution(constraints: &[Constraint], vars: &[Var]) -> Option<Vec<(Var, Rat)>> {
    let point = System::of(constraints).ok()?.point();
    Some(vars.iter().map(|&x| (x, point.at(&Poly::var(x)))).collect())
}
