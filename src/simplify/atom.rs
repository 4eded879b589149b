//! One atom in its context: known values, known signs, and factors.

use super::{Simplifier, unpower};
use crate::algebra::{Int, Poly, Sign, Signs, factor};
use crate::budget::tick;
use crate::logic::{Atom, Connective, Formula};

impl Simplifier {
    pub(super) fn atom(&self, atom: &Atom) -> Formula {
        let outer = self.journal.open();
        let simpler = self.in_context(atom);
        self.journal.close(outer, || (atom.clone().into(), simpler.clone()));
        simpler
    }

    fn in_context(&self, atom: &Atom) -> Formula {
        tick(15);
        let p = atom.poly();
        if let Some((x, value)) = p.vars().find_map(|x| Some((x, self.context.value(x)?))) {
            let rest = p.at(x, value);
            self.journal.reduced(&rest, || Poly::var(x).minus(value));
            return self.condition(&rest, atom.signs());
        }
        let possible = self.context.direct_signs(p);
        if let Some(truth) = decided(atom.signs(), possible) {
            return Formula::constant(truth);
        }
        if self.options.factor && p.total_degree() > 1 {
            let factors = factor(p).factors;
            if !matches!(factors[..], [(_, 1)]) {
                return self.product(atom, &factors, sharpest(atom.signs(), possible));
            }
        } else if self.options.unpower && p.total_degree() > 1 && !p.monomial_content().is_one() {
            let split = unpower(&atom.clone().into(), None);
            if split.atoms().all(|part| {
                part.poly().monomial_content().is_one() || part.poly().total_degree() == 1
            }) {
                return split.map_atoms(&mut |part| self.atom(part));
            }
        }
        self.irreducible(atom, possible)
    }

    fn condition(&self, p: &Poly, signs: Signs) -> Formula {
        let formula = Formula::atom(p, signs);
        formula.as_atom().map(|atom| self.atom(atom)).unwrap_or(formula)
    }

    /// A sum of terms of one weak sign, such as `x² + y²`, vanishes only where they all do.
    fn irreducible(&self, atom: &Atom, possible: Signs) -> Formula {
        let (p, signs) = (atom.poly(), sharpest(atom.signs(), possible));
        let semidefinite = |signs| signs == Signs::GE || signs == Signs::LE;
        if semidefinite(possible)
            && p.terms().len() > 1
            && semidefinite(self.context.signs_by_terms(p))
        {
            let (connective, each) = about_zero(signs & possible);
            let monomials =
                p.terms().iter().map(|term| Poly::term(Int::ONE, term.monomial.clone()));
            return Formula::junction(
                connective.dual(),
                monomials.map(|m| self.condition(&m, each)),
            );
        }
        let Some((shorter, equation)) = self.context.reduce(p) else {
            return atom.with_signs(signs);
        };
        self.journal.reduced(&shorter, || equation.clone());
        self.condition(&shorter, signs)
    }

    /// Factors that cannot change sign matter only by vanishing; the others stay one product.
    fn product(&self, atom: &Atom, factors: &[(Poly, u32)], mut signs: Signs) -> Formula {
        let (mut changing, mut vanishing) = (Vec::new(), Vec::new());
        let mut possible = Signs::GT;
        for (f, n) in factors {
            let known = self.context.direct_signs(f).pow(*n);
            if known == Signs::EQ {
                return Formula::constant(signs.contains(Sign::Zero));
            }
            if known.implies(Signs::LE) {
                signs = -signs;
            }
            if Signs::NE.implies(known) && signs != -signs {
                changing.push(f);
                possible = possible * known;
            } else if known.contains(Sign::Zero) {
                vanishing.push(f);
            }
        }
        let core = match changing[..] {
            [] => Formula::constant(signs.contains(Sign::Positive)),
            _ if changing.len() == factors.len() && factors.iter().all(|(_, n)| *n == 1) => {
                atom.with_signs(sharpest(signs, possible))
            }
            _ => self.condition(&changing.into_iter().fold(Poly::one(), |p, f| p * f), signs),
        };
        let (connective, each) = about_zero(signs);
        let zeros = vanishing.into_iter().map(|f| self.condition(f, each));
        Formula::junction(connective, std::iter::once(core).chain(zeros))
    }
}

/// How a relation on a product depends on a factor that is never negative.
fn about_zero(signs: Signs) -> (Connective, Signs) {
    if signs.contains(Sign::Zero) {
        (Connective::Or, Signs::EQ)
    } else {
        (Connective::And, Signs::NE)
    }
}

fn decided(signs: Signs, possible: Signs) -> Option<bool> {
    let left = signs & possible;
    (left == possible || left == Signs::NONE).then_some(left != Signs::NONE)
}

/// Of the relations that agree with `signs` on what is possible, the one that says most.
/// A weak inequality stays weak: its test points need no ε.
fn sharpest(signs: Signs, possible: Signs) -> Signs {
    if possible == Signs::NE { signs } else { signs & possible }
}
