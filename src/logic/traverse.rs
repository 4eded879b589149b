//! Walks over formulas: their atoms, their variables, and copies with the atoms replaced.

use rustc_hash::FxHashSet;

use super::{Atom, Formula, Kind};
use crate::algebra::Var;
use crate::budget::tick;

impl Formula {
    /// The formulas directly beneath this one.
    pub fn children(&self) -> &[Formula] {
        match self.kind() {
            Kind::Constant(_) | Kind::Atom(_) => &[],
            Kind::Junction(_, parts) => parts,
            Kind::Quantified(_, _, body) => std::slice::from_ref(body),
        }
    }

    /// This formula and all beneath it, parents first, left to right.
    pub fn subformulas(&self) -> impl Iterator<Item = &Formula> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let next = stack.pop()?;
            stack.extend(next.children().iter().rev());
            Some(next)
        })
    }

    /// Left to right, with repeats, also under quantifiers.
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.subformulas().filter_map(Formula::as_atom)
    }

    /// Whether `x` occurs in an atom.
    pub fn mentions(&self, x: Var) -> bool {
        self.mask().may_hold(x)
            && match self.kind() {
                Kind::Atom(atom) => atom.poly().mentions(x),
                _ => self.children().iter().any(|child| child.mentions(x)),
            }
    }

    pub fn bound_vars(&self) -> FxHashSet<Var> {
        let mut bound = FxHashSet::default();
        if !self.is_quantifier_free() {
            for f in self.subformulas() {
                if let Kind::Quantified(_, vars, _) = f.kind() {
                    bound.extend(vars);
                }
            }
        }
        bound
    }

    /// Lowest first.
    pub fn free_vars(&self) -> Vec<Var> {
        let mut seen = self.bound_vars();
        let vars = self.atoms().flat_map(|atom| atom.poly().vars());
        let mut free: Vec<Var> = vars.filter(|&x| seen.insert(x)).collect();
        free.sort_unstable();
        free
    }

    /// The same connective or quantifier over new children.
    pub fn map_children(&self, mut map: impl FnMut(&Formula) -> Formula) -> Formula {
        match self.kind() {
            Kind::Constant(_) | Kind::Atom(_) => self.clone(),
            Kind::Junction(connective, parts) => {
                Formula::junction(*connective, parts.iter().map(map))
            }
            Kind::Quantified(q, vars, body) => Formula::quantified(*q, vars.clone(), map(body)),
        }
    }

    pub fn map_atoms(&self, map: &mut impl FnMut(&Atom) -> Formula) -> Formula {
        tick(8);
        match self.kind() {
            Kind::Atom(atom) => map(atom),
            _ => self.map_children(|child| child.map_atoms(map)),
        }
    }

    /// Replaces the atoms that mention `x`, and shares the rest.
    pub fn map_atoms_of(&self, x: Var, map: &mut impl FnMut(&Atom) -> Formula) -> Formula {
        tick(4);
        match self.kind() {
            _ if !self.mask().may_hold(x) => self.clone(),
            Kind::Atom(atom) if atom.poly().mentions(x) => map(atom),
            _ => self.map_children(|child| child.map_atoms_of(x, map)),
        }
    }

    pub fn negated(&self) -> Formula {
        tick(8);
        match self.kind() {
            Kind::Constant(value) => Formula::constant(!value),
            Kind::Atom(atom) => atom.negated().into(),
            Kind::Junction(c, parts) => {
                Formula::junction(c.dual(), parts.iter().map(Formula::negated))
            }
            Kind::Quantified(q, vars, body) => {
                Formula::quantified(q.dual(), vars.clone(), body.negated())
            }
        }
    }

    /// Renames free and bound variables alike; `rename` must be one-to-one.
    pub fn renamed(&self, rename: &impl Fn(Var) -> Var) -> Formula {
        match self.kind() {
            Kind::Atom(atom) => Formula::atom(&atom.poly().renamed(rename), atom.signs()),
            Kind::Quantified(q, vars, body) => Formula::quantified(
                *q,
                vars.iter().map(|&x| rename(x)).collect(),
                body.renamed(rename),
            ),
            _ => self.map_children(|child| child.renamed(rename)),
        }
    }

    /// The truth value, given that of the atoms; `None` where it depends on an atom without one.
    pub fn evaluate(&self, truth: &mut impl FnMut(&Atom) -> Option<bool>) -> Option<bool> {
        match self.kind() {
            Kind::Constant(value) => Some(*value),
            Kind::Atom(atom) => truth(atom),
            Kind::Quantified(_, _, body) => body.evaluate(truth),
            Kind::Junction(connective, parts) => {
                let mut result = Some(connective.neutral());
                for part in parts {
                    match part.evaluate(truth) {
                        Some(value) if value != connective.neutral() => return Some(value),
                        Some(_) => {}
                        None => result = None,
                    }
                }
                result
            }
        }
    }
}
