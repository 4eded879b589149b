//! Walks over formulas: their atoms, their variables, and copies with the atoms replaced.

use rustc_hash::FxHashSet;

use super::{Atom, Formula, Kind};
use crate::algebra::{Poly, Rat, Signs, Var};
use crate::budget::tick;

impl Formula {
    /// The formulas directly beneath this one.
    pub fn children(&self) -> &[Formula] {
        match self.kind() {
            Kind::Constant(_) | Kind::Atom(_) | Kind::Proposition(..) => &[],
            Kind::Junction(_, parts) | Kind::Iff(_, parts) => parts,
            Kind::Choice(parts) => parts,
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

    /// Whether every atom has total degree 1.
    pub fn is_linear(&self) -> bool {
        self.atoms().all(|atom| atom.poly().total_degree() == 1)
    }

    /// The variables of the atoms and propositions, with repeats.
    pub fn vars(&self) -> impl Iterator<Item = Var> {
        self.subformulas().flat_map(|f| {
            let reals = f.as_atom().into_iter().flat_map(|atom| atom.poly().vars());
            reals.chain(f.as_proposition().map(|(b, _)| b))
        })
    }

    /// The atoms and propositions in `x`, each followed by its negation where a gate needs both. The
    /// formula is monotone in these.
    pub fn literals_of(&self, x: Var) -> impl Iterator<Item = Formula> {
        let mut stack = vec![(self, false)];
        let leaves = std::iter::from_fn(move || {
            let (next, both) = stack.pop()?;
            if next.mask().may_hold(x) {
                let is_test = |i| i == 0 && next.is_gate() || matches!(next.kind(), Kind::Iff(..));
                let children = next.children().iter().enumerate().rev();
                stack.extend(children.map(|(i, child)| (child, both || is_test(i))));
            }
            Some((next, both))
        });
        leaves
            .filter(move |(f, _)| f.children().is_empty() && f.mentions(x))
            .flat_map(|(f, both)| std::iter::once(f.clone()).chain(both.then(|| f.negated())))
    }

    /// Whether `x` occurs in an atom, or as a proposition.
    pub fn mentions(&self, x: Var) -> bool {
        self.mask().may_hold(x)
            && match self.kind() {
                Kind::Atom(atom) => atom.poly().mentions(x),
                Kind::Proposition(b, _) => *b == x,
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
        let mut free: Vec<Var> = self.vars().filter(|&x| seen.insert(x)).collect();
        free.sort_unstable();
        free
    }

    /// The same connective or quantifier over new children.
    pub fn map_children(&self, mut map: impl FnMut(&Formula) -> Formula) -> Formula {
        match self.kind() {
            Kind::Constant(_) | Kind::Atom(_) | Kind::Proposition(..) => self.clone(),
            Kind::Iff(value, parts) => Formula::iff(parts.iter().map(map)).signed(*value),
            Kind::Choice([test, yes, no]) => Formula::choice(map(test), map(yes), map(no)),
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

    /// With `value` for the real variable `x`.
    pub fn at(&self, x: Var, value: &Rat) -> Formula {
        self.map_atoms_of(x, &mut |atom| Formula::atom(&atom.poly().at(x, value), atom.signs()))
    }

    /// With `value` for the Boolean variable `b`.
    pub fn assigned(&self, b: Var, value: bool) -> Formula {
        tick(4);
        match self.kind() {
            _ if !self.mask().may_hold(b) => self.clone(),
            Kind::Proposition(own, wanted) if *own == b => Formula::constant(*wanted == value),
            _ => self.map_children(|child| child.assigned(b, value)),
        }
    }

    /// With `b > 0` for each proposition `b`, for the methods that know only polynomials.
    pub fn over_reals(&self) -> Formula {
        match self.kind() {
            Kind::Proposition(b, value) => Formula::atom(&Poly::var(*b), Signs::GT).signed(*value),
            _ => self.map_children(Formula::over_reals),
        }
    }

    /// The way back from [`Formula::over_reals`]: each Boolean variable is read as 1 or −1.
    pub fn over_booleans(&self, is_boolean: &impl Fn(Var) -> bool) -> Formula {
        self.map_atoms(&mut |atom| {
            let Some(b) = atom.poly().vars().find(|&x| is_boolean(x)) else {
                return atom.clone().into();
            };
            let [yes, no] = [1, -1].map(|value: i64| {
                let there = atom.poly().at(b, &Rat::from_integer(value.into()));
                Formula::atom(&there, atom.signs()).over_booleans(is_boolean)
            });
            Formula::choice(Formula::proposition(b, true), yes, no)
        })
    }

    pub fn negated(&self) -> Formula {
        tick(8);
        match self.kind() {
            Kind::Constant(value) => Formula::constant(!value),
            Kind::Atom(atom) => atom.negated().into(),
            Kind::Proposition(b, value) => Formula::proposition(*b, !value),
            Kind::Iff(value, parts) => Formula::new(Kind::Iff(!value, parts.clone())),
            Kind::Choice([test, yes, no]) => {
                Formula::new(Kind::Choice([test.clone(), yes.negated(), no.negated()]))
            }
            Kind::Junction(c, parts) => {
                Formula::junction(c.dual(), parts.iter().map(Formula::negated))
            }
            Kind::Quantified(q, vars, body) => {
                Formula::quantified(q.dual(), vars.clone(), body.negated())
            }
        }
    }

    /// Renames free and bound variables alike. `rename` must not give a bound one the name of another.
    pub fn renamed(&self, rename: &impl Fn(Var) -> Var) -> Formula {
        match self.kind() {
            Kind::Atom(atom) => Formula::atom(&atom.poly().renamed(rename), atom.signs()),
            Kind::Proposition(b, value) => Formula::proposition(rename(*b), *value),
            Kind::Quantified(q, vars, body) => Formula::quantified(
                *q,
                vars.iter().map(|&x| rename(x)).collect(),
                body.renamed(rename),
            ),
            _ => self.map_children(|child| child.renamed(rename)),
        }
    }
}
