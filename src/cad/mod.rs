//! The complete fallback: cylindrical algebraic decomposition, driven by conflicts.
//!
//! Nothing is projected in advance. A sample is extended until the formula has a truth value there;
//! the few polynomials that explain that value are projected, which widens the sample to a cell; and
//! the next sample is taken outside all cells so far (Ábrahám, Davenport, England and Kremer, 2021;
//! with quantifiers, Nalbach and Kremer, 2024). Over the free variables this gives a `partition`,
//! and `solution` finds a short formula for it. For people to watch, `stages` decomposes in the classical way.

mod cell;
mod covering;
mod full;
mod lifting;
mod matrix;
mod partial;
mod partition;
mod pool;
mod projection;
mod reason;
mod samples;
mod solution;
mod stages;
mod synthesis;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use crate::algebra::{Algebraic, Poly, Tower, Var};
use crate::logic::{Formula, Quantifier};
pub(crate) use cell::{Cut, Edge, Sample, locate};
use covering::CoverSearch;
pub(crate) use full::{Cell, Factor, FullCad, Separation, Source, Stage, Truth};
pub(crate) use lifting::{Id, Lifting, RootId};
use matrix::Matrix;
pub(crate) use partial::{PartialCover, Span};
use partition::Partition;
pub(crate) use projection::Operation;
use solution::TruthSet;

/// A report lists no more factors a level than this.
const MAX_REPORTED_FACTORS: usize = 12;

/// A prenex formula with its variables in order.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CadProblem {
    /// The free variables first, without a quantifier; the last is projected first.
    pub levels: Vec<(Var, Option<Quantifier>)>,
    pub matrix: Formula,
    /// A condition on the free variables; elsewhere the answer may say anything.
    pub care: Formula,
    /// A binder that occurs twice has a copy without a name. It is shown as its original.
    pub originals: FxHashMap<Var, Var>,
}

/// What a decomposition did.
#[derive(Clone, Debug, Default)]
pub(crate) struct CadReport {
    /// In the order of lifting.
    pub levels: Vec<LevelReport>,
    /// For a sentence, the sample that settled its outermost block, and the variables of the levels.
    witness: Option<(Tower, Vec<Var>)>,
}

impl CadReport {
    /// Values of the outermost block that make a sentence true. Writing them down takes work.
    pub fn model(&self) -> Option<Vec<(Var, Algebraic)>> {
        let (mut tower, vars) = self.witness.clone()?;
        Some((0..tower.len()).map(|i| (vars[i], tower.exact(i))).collect())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct LevelReport {
    pub var: Var,
    /// The simplest of the projection factors whose highest variable this is.
    pub factors: Vec<Poly>,
    pub factor_count: usize,
    pub cells: usize,
}

impl CadProblem {
    fn free(&self) -> usize {
        self.levels.iter().take_while(|(_, quantifier)| quantifier.is_none()).count()
    }

    /// The formula with each variable renamed to its level, and taken for a real one.
    fn by_level(&self, formula: &Formula) -> Formula {
        let level: FxHashMap<Var, usize> = self.levels.iter().map(|&(x, _)| x).zip(0..).collect();
        formula.over_reals().renamed(&|x| Var::new(level[&x]))
    }

    /// The way back from `by_level`.
    fn by_own_vars(&self, formula: &Formula) -> Formula {
        let given = self.matrix.subformulas().chain(self.care.subformulas());
        let booleans: FxHashMap<Var, bool> = given.filter_map(Formula::as_proposition).collect();
        formula.renamed(&|x| self.own_var(x)).over_booleans(&|x| booleans.contains_key(&x))
    }

    fn own_var(&self, level: Var) -> Var {
        self.levels[level.index()].0
    }

    fn shown_var(&self, level: Var) -> Var {
        let own = self.own_var(level);
        self.originals.get(&own).copied().unwrap_or(own)
    }

    /// No polynomial holds two copies of one binder.
    fn shown(&self, p: &Poly) -> Poly {
        p.renamed(|level| self.shown_var(level))
    }

    fn shown_levels(&self) -> Vec<(Var, Option<Quantifier>)> {
        self.levels
            .iter()
            .enumerate()
            .map(|(i, &(_, q))| (self.shown_var(Var::new(i)), q))
            .collect()
    }

    fn whole(&self) -> Formula {
        Formula::and([self.care.clone(), self.matrix.clone()])
    }

    /// A quantifier-free equivalent.
    pub fn eliminate(&self) -> (Formula, CadReport) {
        debug_assert!(self.levels.is_sorted_by_key(|(_, q)| q.is_some()), "free variables first");
        debug_assert!(self.matrix.is_quantifier_free() && self.care.is_quantifier_free());
        let mut lifting = Lifting::new(self.levels.len());
        let mut matrix = Matrix::new(&self.by_level(&self.whole()), &mut lifting);
        let quantifiers: Vec<_> = self.levels.iter().map(|&(_, quantifier)| quantifier).collect();
        let (partition, witness) = CoverSearch::run(&mut lifting, &quantifiers, &mut matrix);
        let witness = witness.map(|tower| (tower, self.levels.iter().map(|&(x, _)| x).collect()));
        let report = CadReport { levels: self.report(&lifting), witness };
        (self.solution(&partition, &mut lifting), report)
    }

    fn solution(&self, partition: &Partition, lifting: &mut Lifting) -> Formula {
        if let Partition::Uniform(truth) = partition {
            return Formula::constant(*truth);
        }
        let (given, care) = (self.by_level(&self.matrix), self.by_level(&self.care));
        let found = solution::find(
            lifting,
            self.free(),
            TruthSet::Cells(partition),
            &given,
            &care,
            usize::MAX,
        );
        self.by_own_vars(&found.expect("an unbounded search ends with a formula"))
    }

    /// A formula with fewer atoms than the matrix, all of whose variables must be free.
    pub fn shorten(&self) -> Option<Formula> {
        debug_assert_eq!(self.free(), self.levels.len());
        let mut lifting = Lifting::new(self.levels.len());
        let (given, care) = (self.by_level(&self.matrix), self.by_level(&self.care));
        let target = TruthSet::Formula(Matrix::new(&given, &mut lifting));
        let found = solution::find(&mut lifting, self.free(), target, &given, &care, given.size())?;
        Some(self.by_own_vars(&found))
    }

    fn report(&self, lifting: &Lifting) -> Vec<LevelReport> {
        let mut factors = vec![Vec::new(); self.levels.len()];
        lifting.ids().for_each(|id| factors[lifting.level(id)].push(lifting.poly(id)));
        let level = |(level, mut factors): (usize, Vec<&Poly>)| {
            factors.sort();
            let shown = factors.iter().take(MAX_REPORTED_FACTORS).map(|p| self.shown(p));
            let (var, cells) = (self.shown_var(Var::new(level)), lifting.cells[level]);
            LevelReport { var, factors: shown.collect(), factor_count: factors.len(), cells }
        };
        factors.into_iter().enumerate().map(level).collect()
    }
}
