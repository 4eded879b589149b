//! The features that one pass counts for all variables of a disjunct.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::algebra::{Signs, Var};
use crate::budget::tick;
use crate::logic::Formula;
use crate::methods::equality::is_lucky;

/// See the table of features.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    pub degree: usize,
    pub term_degree: usize,
    pub terms: usize,
    pub exponents: usize,
    pub degree_sum: usize,
    pub atoms: usize,
    pub equations: usize,
    pub lucky: usize,
    pub points: usize,
    pub position: usize,
}

/// For each of `vars`, but without `points`, which only a plan can tell.
pub fn count(vars: &[Var], body: &Formula) -> Vec<Counts> {
    let index: FxHashMap<Var, usize> = vars.iter().copied().zip(0..).collect();
    let mut all: Vec<_> =
        (0..vars.len()).rev().map(|position| Counts { position, ..Counts::default() }).collect();
    let mut seen = FxHashSet::default();
    for (b, _) in body.subformulas().filter_map(Formula::as_proposition) {
        // It counts as the atom `b > 0` would.
        if let Some(own) = index.get(&b).map(|&i| &mut all[i]) {
            (own.degree, own.term_degree, own.terms, own.degree_sum) = (1, 1, 1, 1);
            own.exponents = 1;
            own.atoms += 1;
        }
    }
    for p in body.atoms().map(|atom| atom.poly()) {
        tick(6);
        p.vars().filter_map(|x| index.get(&x)).for_each(|&i| all[i].atoms += 1);
        if !seen.insert(p) {
            continue;
        }
        for (&i, degree) in
            p.degrees().iter().filter_map(|(x, n)| Some((index.get(x)?, *n as usize)))
        {
            all[i].degree = all[i].degree.max(degree);
            all[i].degree_sum += degree;
        }
        tick(2 * p.terms().len() as u64);
        for monomial in p.terms().iter().map(|term| &term.monomial) {
            let total = monomial.total_degree() as usize;
            for (&i, n) in monomial.powers().filter_map(|(x, n)| Some((index.get(&x)?, n))) {
                all[i].terms += 1;
                all[i].term_degree = all[i].term_degree.max(total);
                all[i].exponents += n as usize;
            }
        }
    }
    for atom in
        body.conjuncts().iter().filter_map(Formula::as_atom).filter(|a| a.signs() == Signs::EQ)
    {
        for (x, &i) in atom.poly().vars().filter_map(|x| Some((x, index.get(&x)?))) {
            all[i].equations += 1;
            all[i].lucky += usize::from(is_lucky(atom.poly(), x));
        }
    }
    all
}
