//! The polynomials and formulas of a saved file. Each is written once, and named by its index.

use num_traits::Num;
use rustc_hash::FxHashMap;

use super::Damage;
use super::format::{self, FormulaId, PolyId, Relation};
use crate::algebra::{Int, MAX_DEGREE, Monomial, Poly, Signs, Term, Var};
use crate::budget::tick;
use crate::logic::{Atom, Connective, Formula, Kind, Quantifier};

/// Sharing lets a small file stand for a formula that nothing could walk; these limits forbid it.
const MAX_ATOMS: usize = 100_000_000;
const MAX_DEPTH: usize = 50_000;

const RELATIONS: [(Relation, Signs); 6] = [
    (Relation::Eq, Signs::EQ),
    (Relation::Ne, Signs::NE),
    (Relation::Lt, Signs::LT),
    (Relation::Le, Signs::LE),
    (Relation::Gt, Signs::GT),
    (Relation::Ge, Signs::GE),
];

pub fn relation(signs: Signs) -> Relation {
    RELATIONS.iter().find(|pair| pair.1 == signs).expect("one of the six").0
}

pub fn signs(relation: Relation) -> Signs {
    RELATIONS.iter().find(|pair| pair.0 == relation).expect("one of the six").1
}

#[derive(Default)]
pub struct Writer {
    pub polynomials: Vec<format::Polynomial>,
    pub formulas: Vec<format::Formula>,
    poly_ids: FxHashMap<Poly, PolyId>,
    formula_ids: FxHashMap<Formula, FormulaId>,
}

pub fn integer(decimal: &str) -> Option<Int> {
    Int::from_str_radix(decimal, 10).ok()
}

pub fn indices(vars: &[Var]) -> Vec<usize> {
    vars.iter().map(|x| x.index()).collect()
}

impl Writer {
    pub fn poly(&mut self, poly: &Poly) -> PolyId {
        *self.poly_ids.entry(poly.clone()).or_insert_with(|| {
            tick(50 * poly.terms().len() as u64);
            let powers =
                |term: &Term| term.monomial.powers().map(|(x, e)| (x.index(), e)).collect();
            self.polynomials.push(
                poly.terms().iter().map(|t| (t.coefficient.to_string(), powers(t))).collect(),
            );
            PolyId(self.polynomials.len() - 1)
        })
    }

    pub fn atom(&mut self, atom: &Atom) -> FormulaId {
        self.formula(&atom.clone().into())
    }

    pub fn formula(&mut self, formula: &Formula) -> FormulaId {
        tick(20);
        if let Some(&id) = self.formula_ids.get(formula) {
            return id;
        }
        let parts: Vec<FormulaId> =
            formula.children().iter().map(|part| self.formula(part)).collect();
        let saved = match formula.kind() {
            Kind::Constant(value) => format::Formula::Constant(*value),
            Kind::Atom(atom) => {
                format::Formula::Atom(self.poly(atom.poly()), relation(atom.signs()))
            }
            Kind::Proposition(b, value) => format::Formula::Proposition(b.index(), *value),
            Kind::Iff(value, _) => format::Formula::Iff(*value, parts),
            Kind::Choice(_) => format::Formula::Ite([parts[0], parts[1], parts[2]]),
            Kind::Junction(Connective::And, _) => format::Formula::And(parts),
            Kind::Junction(Connective::Or, _) => format::Formula::Or(parts),
            Kind::Quantified(Quantifier::Exists, vars, _) => {
                format::Formula::Exists(indices(vars), parts[0])
            }
            Kind::Quantified(Quantifier::Forall, vars, _) => {
                format::Formula::Forall(indices(vars), parts[0])
            }
        };
        let id = FormulaId(self.formulas.len());
        self.formulas.push(saved);
        self.formula_ids.insert(formula.clone(), id);
        id
    }
}

pub struct Reader {
    /// For each variable, whether it is Boolean.
    booleans: Vec<bool>,
    polynomials: Vec<Poly>,
    /// Each with its depth.
    formulas: Vec<(Formula, usize)>,
}

impl Reader {
    pub fn new(file: &format::File) -> Result<Reader, Damage> {
        let booleans = file.variables.iter().map(|variable| variable.boolean).collect();
        let mut pool = Reader { booleans, polynomials: vec![], formulas: vec![] };
        for terms in &file.polynomials {
            let terms = terms.iter().map(|(coefficient, powers)| pool.term(coefficient, powers));
            pool.polynomials.push(Poly::from_terms(terms.collect::<Result<_, _>>()?));
        }
        for saved in &file.formulas {
            pool.formulas.push(pool.build(saved)?);
        }
        Ok(pool)
    }

    pub fn var(&self, index: usize) -> Result<Var, Damage> {
        (index < self.booleans.len()).then(|| Var::new(index)).ok_or(Damage::Missing("variable"))
    }

    pub fn vars(&self, indices: &[usize]) -> Result<Vec<Var>, Damage> {
        indices.iter().map(|&index| self.var(index)).collect()
    }

    pub fn poly(&self, id: PolyId) -> Result<Poly, Damage> {
        self.polynomials.get(id.0).cloned().ok_or(Damage::Missing("polynomial"))
    }

    pub fn formula(&self, id: FormulaId) -> Result<Formula, Damage> {
        Ok(self.formulas.get(id.0).ok_or(Damage::Missing("formula"))?.0.clone())
    }

    pub fn atom(&self, id: FormulaId) -> Result<Atom, Damage> {
        self.formula(id)?.over_reals().as_atom().cloned().ok_or(Damage::Malformed("atom"))
    }

    fn term(&self, coefficient: &str, powers: &[(usize, u32)]) -> Result<Term, Damage> {
        tick(20 + coefficient.len() as u64);
        let malformed = Damage::Malformed("term");
        let mut vars = self.vars(&powers.iter().map(|power| power.0).collect::<Vec<_>>())?;
        let monomial: Vec<(Var, u32)> =
            vars.iter().zip(powers).map(|(&x, power)| (x, power.1)).collect();
        vars.sort_unstable();
        vars.dedup();
        if vars.len() < powers.len()
            || powers.iter().any(|power| !(1..=MAX_DEGREE).contains(&power.1))
        {
            return Err(malformed);
        }
        let coefficient = integer(coefficient).ok_or(malformed)?;
        Ok(Term { monomial: Monomial::from_powers(monomial), coefficient })
    }

    fn build(&self, saved: &format::Formula) -> Result<(Formula, usize), Damage> {
        use format::Formula as Saved;
        let ids = match saved {
            Saved::Constant(_) | Saved::Atom(..) | Saved::Proposition(..) => &[],
            Saved::And(parts) | Saved::Or(parts) | Saved::Iff(_, parts) => &parts[..],
            Saved::Ite(parts) => parts,
            Saved::Exists(_, body) | Saved::Forall(_, body) => std::slice::from_ref(body),
        };
        tick(20 + ids.len() as u64);
        let parts = ids.iter().map(|&id| self.formula(id)).collect::<Result<Vec<_>, _>>()?;
        let depth = ids.iter().map(|id| self.formulas[id.0].1 + 1).max().unwrap_or(0);
        // A part of the same kind would be copied into this one, at a cost beyond the file's size.
        let nested = parts.iter().any(|part| match (saved, part.kind()) {
            (Saved::And(_), Kind::Junction(c, _)) => *c == Connective::And,
            (Saved::Or(_), Kind::Junction(c, _)) => *c == Connective::Or,
            (Saved::Exists(..), Kind::Quantified(q, ..)) => *q == Quantifier::Exists,
            (Saved::Forall(..), Kind::Quantified(q, ..)) => *q == Quantifier::Forall,
            (Saved::Iff(..), Kind::Iff(..)) => true,
            _ => false,
        });
        let bind = |quantifier, vars| {
            Ok(Formula::quantified(quantifier, self.vars(vars)?, parts[0].clone()))
        };
        let formula = match saved {
            _ if nested => return Err(Damage::Malformed("formula")),
            Saved::Constant(value) => Formula::constant(*value),
            Saved::Atom(poly, relation) => {
                let signs = signs(*relation);
                Formula::atom(&self.poly(*poly)?, signs)
                    .over_booleans(&|x| self.booleans[x.index()])
            }
            Saved::Proposition(b, value) if self.booleans.get(*b) == Some(&true) => {
                Formula::proposition(Var::new(*b), *value)
            }
            Saved::Proposition(..) => return Err(Damage::Missing("Boolean variable")),
            Saved::Iff(value, _) => Formula::iff(parts).signed(*value),
            Saved::Ite(_) => Formula::choice(parts[0].clone(), parts[1].clone(), parts[2].clone()),
            Saved::And(_) => Formula::and(parts),
            Saved::Or(_) => Formula::or(parts),
            Saved::Exists(vars, _) => bind(Quantifier::Exists, vars)?,
            Saved::Forall(vars, _) => bind(Quantifier::Forall, vars)?,
        };
        if formula.size() > MAX_ATOMS || depth > MAX_DEPTH {
            return Err(Damage::TooLarge { atoms: MAX_ATOMS, depth: MAX_DEPTH });
        }
        Ok((formula, depth))
    }
}
