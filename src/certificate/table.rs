//! The numbered formulas that a certificate speaks of. See `Checker.v`.

use std::ops::Not;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::algebra::{Poly, Rat, Sign, Var};
use crate::budget::tick;
use crate::logic::{Atom, Connective, Formula, Kind, Quantifier};
use crate::simplify::Shifted;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

/// A formula of the table, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(u32);

impl Literal {
    pub fn node(self) -> NodeId {
        NodeId(self.0 >> 1)
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    pub fn signed(self, keep: bool) -> Literal {
        if keep { self } else { !self }
    }
}

impl From<NodeId> for Literal {
    fn from(node: NodeId) -> Literal {
        Literal(node.0 << 1)
    }
}

impl Not for Literal {
    type Output = Literal;
    fn not(self) -> Literal {
        Literal(self.0 ^ 1)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Definition {
    Atom(Atom),
    All(Arc<[Literal]>),
    Some(Arc<[Var]>, Literal),
}

impl Definition {
    pub fn operands(&self) -> &[Literal] {
        match self {
            Definition::Atom(_) => &[],
            Definition::All(parts) => parts,
            Definition::Some(_, body) => std::slice::from_ref(body),
        }
    }
}

/// An atom compares the polynomial numbered `key` with `pivot`.
#[derive(Clone)]
pub struct Bound {
    pub key: usize,
    pub pivot: Rat,
}

#[derive(Clone)]
struct Entry {
    definition: Definition,
    bound: Option<Bound>,
    /// Sorted, and worked out when first asked for.
    free: std::sync::OnceLock<Vec<Var>>,
}

/// An operand has a lower number than what it is part of.
#[derive(Clone, Default)]
pub struct Table {
    entries: Vec<Entry>,
    by_definition: FxHashMap<Definition, NodeId>,
    by_formula: FxHashMap<Formula, Literal>,
    keys: FxHashMap<Poly, usize>,
}

/// Whether the table can hold it: the checker knows neither Boolean variables nor gates.
pub fn is_arithmetic(formula: &Formula) -> bool {
    formula.subformulas().all(|part| !part.is_gate() && part.as_proposition().is_none())
}

impl Table {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn keys(&self) -> usize {
        self.keys.len()
    }

    pub fn definition(&self, node: NodeId) -> &Definition {
        &self.entries[node.0 as usize].definition
    }

    pub fn bound(&self, node: NodeId) -> Option<&Bound> {
        self.entries[node.0 as usize].bound.as_ref()
    }

    pub fn atom(&self, literal: Literal) -> Option<Atom> {
        let Definition::Atom(atom) = self.definition(literal.node()) else { return None };
        Some(if literal.is_positive() { atom.clone() } else { atom.negated() })
    }

    /// `formula` must be [arithmetic](is_arithmetic).
    pub fn literal(&mut self, formula: &Formula) -> Literal {
        if let Some(&known) = self.by_formula.get(formula) {
            return known;
        }
        let literal = match formula.kind() {
            Kind::Constant(value) => self.define(Definition::All([].into())).signed(*value),
            Kind::Atom(atom) => return self.of_atom(atom),
            Kind::Junction(connective, parts) => {
                let keep = *connective == Connective::And;
                let parts = parts.iter().map(|part| self.literal(part).signed(keep)).collect();
                self.define(Definition::All(parts)).signed(keep)
            }
            Kind::Quantified(q, vars, body) => {
                let (keep, body) = (*q == Quantifier::Exists, self.literal(body));
                self.define(Definition::Some(vars[..].into(), body.signed(keep))).signed(keep)
            }
            Kind::Proposition(..) | Kind::Iff(..) | Kind::Choice(_) => {
                unreachable!("no method makes a gate out of atoms")
            }
        };
        self.by_formula.insert(formula.clone(), literal);
        literal
    }

    pub fn of_atom(&mut self, atom: &Atom) -> Literal {
        match atom.signs().contains(Sign::Positive) {
            true => !self.define(Definition::Atom(atom.negated())),
            false => self.define(Definition::Atom(atom.clone())),
        }
    }

    pub fn conjuncts(&mut self, formula: &Formula) -> Vec<Literal> {
        formula.conjuncts().iter().map(|part| self.literal(part)).collect()
    }

    /// `∃ x. body`, even where a formula would join it with a block beneath, or drop it.
    pub fn block(&mut self, x: Var, body: &Formula) -> Literal {
        let body = self.literal(body);
        self.define(Definition::Some([x].into(), body))
    }

    fn define(&mut self, definition: Definition) -> Literal {
        tick(10 + definition.operands().len() as u64);
        let next = NodeId(self.entries.len() as u32);
        let node = *self.by_definition.entry(definition.clone()).or_insert(next);
        if node == next {
            let bound = if let Definition::Atom(atom) = &definition {
                let (Shifted { key, pivot }, next) = (Shifted::of(atom.poly()), self.keys.len());
                Some(Bound { key: *self.keys.entry(key).or_insert(next), pivot })
            } else {
                None
            };
            self.entries.push(Entry { definition, bound, free: Default::default() });
        }
        node.into()
    }

    pub fn formula(&self, literal: Literal) -> Formula {
        let formula = match self.definition(literal.node()) {
            Definition::Atom(atom) => atom.clone().into(),
            Definition::All(parts) => Formula::and(parts.iter().map(|&part| self.formula(part))),
            Definition::Some(vars, body) => Formula::exists(vars.to_vec(), self.formula(*body)),
        };
        formula.signed(literal.is_positive())
    }

    pub fn free_vars(&self, node: NodeId) -> &[Var] {
        let Entry { definition, free, .. } = &self.entries[node.0 as usize];
        free.get_or_init(|| {
            let parts = definition.operands().iter();
            let mut free: Vec<Var> =
                parts.flat_map(|l| self.free_vars(l.node())).copied().collect();
            match definition {
                Definition::Atom(atom) => free.extend(atom.poly().vars()),
                Definition::Some(vars, _) => free.retain(|x| !vars.contains(x)),
                Definition::All(_) => {}
            }
            tick(free.len() as u64);
            free.sort_unstable();
            free.dedup();
            free
        })
    }

    pub fn has_free(&self, literal: Literal, vars: &[Var]) -> bool {
        let free = self.free_vars(literal.node());
        vars.iter().any(|x| free.binary_search(x).is_ok())
    }
}
