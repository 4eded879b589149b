//! The classical decomposition, a stage at a time: Lazard's whole projection, level by level, then
//! lifting, then the solution formula. It has far more cells than a covering, but they tile the space.

use std::cmp::Ordering;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::CadProblem;
use super::cell::{Cut, Edge};
use super::covering::Oracle;
use super::full::{Cell, Factor, FullCad, Separation, Source, Stage, Truth};
use super::lifting::{Id, Lifting, RootId};
use super::matrix::Matrix;
use super::partition::Partition;
use super::projection::Operation;
use crate::algebra::{Poly, Rat, Real, Sign, Var};
use crate::budget::{self, Progress, tick};
use crate::logic::{Formula, Quantifier, by_parts};

/// What one stage hands on to the next.
#[derive(Debug)]
pub struct Checkpoint {
    problem: CadProblem,
    /// The factors, in the variables of their levels.
    polys: Vec<Poly>,
    partition: Option<Partition>,
}

/// A decomposition while a stage is added to it.
struct CadBuilder<'a> {
    problem: &'a CadProblem,
    lifting: Lifting,
    matrix: Matrix,
    care: Matrix,
    cad: FullCad,
}

impl CadProblem {
    /// The stage after `last`, or the first if that was of another problem; and with the final one, the
    /// answer as `tidy` leaves it.
    pub fn next_stage(
        &self,
        last: Option<&FullCad>,
        tidy: &dyn Fn(Formula) -> Formula,
    ) -> (FullCad, Option<Formula>) {
        let levels = self.shown_levels();
        let mut last = last.filter(|cad| cad.levels == levels && !cad.is_finished()).cloned();
        if let Some(saved) =
            last.take_if(|cad| cad.workings.as_ref().is_none_or(|w| w.problem != *self))
        {
            while last
                .as_ref()
                .is_none_or(|made| made.stage != saved.stage && made.stage != Stage::Lifted)
            {
                last = Some(self.next_stage(last.as_ref(), tidy).0);
            }
        }
        let mut builder = CadBuilder::resume(self, last.as_ref());
        let partition = last.as_ref().and_then(|cad| cad.workings.as_ref()?.partition.as_ref());
        match (builder.cad.stage, partition) {
            (_, Some(partition)) => {
                let answer = tidy(self.solution(partition, &mut builder.lifting));
                (CadBuilder::resume(self, last.as_ref()).separate(&answer), Some(answer))
            }
            (Stage::Projected(level @ 2..), _) => (builder.project(level - 1), None),
            _ => (builder.lift(), None),
        }
    }
}

impl<'a> CadBuilder<'a> {
    fn resume(problem: &'a CadProblem, last: Option<&FullCad>) -> CadBuilder<'a> {
        let mut lifting = Lifting::new(problem.levels.len());
        let polys = last.iter().flat_map(|cad| &cad.workings).flat_map(|workings| &workings.polys);
        polys.for_each(|p| _ = lifting.enter(p));
        let matrix = Matrix::new(&problem.by_level(&problem.whole()), &mut lifting);
        let care = Matrix::new(&problem.by_level(&problem.care), &mut lifting);
        let cad = last.cloned().unwrap_or_else(|| {
            let (factors, cells, atoms, workings) = Default::default();
            let (levels, stage) = (problem.shown_levels(), Stage::Projected(problem.levels.len()));
            FullCad { levels, stage, factors, cells, atoms, workings }
        });
        let mut builder = CadBuilder { problem, lifting, matrix, care, cad };
        builder.credit(Source::Input);
        builder
    }

    /// Enters the factors that are new.
    fn credit(&mut self, source: Source) {
        for id in self.lifting.ids().skip(self.cad.factors.len()) {
            let (poly, level) = (self.problem.shown(self.lifting.poly(id)), self.lifting.level(id));
            self.cad.factors.push(Factor { poly, level, source });
        }
    }

    fn ids_at(&self, level: usize) -> Vec<Id> {
        self.cad.factors_at(level).map(Id::new).collect()
    }

    fn into_atlas(self, stage: Stage, partition: Option<Partition>) -> FullCad {
        let polys = self.lifting.ids().map(|id| self.lifting.poly(id).clone()).collect();
        let workings = Checkpoint { problem: self.problem.clone(), polys, partition };
        FullCad { stage, workings: Some(Arc::new(workings)), ..self.cad }
    }

    fn project(mut self, level: usize) -> FullCad {
        let ids = self.ids_at(level);
        let mut operations = Vec::new();
        for &id in &ids {
            // Where the leading coefficient cannot vanish, neither it nor the trailing one matters.
            if !self.lifting.poly(id).leading_coefficient(Var::new(level)).is_constant() {
                operations.push((Operation::Leading(id), Source::Leading(id.index())));
                operations.push((Operation::Trailing(id), Source::Trailing(id.index())));
            }
            operations.push((Operation::Discriminant(id), Source::Discriminant(id.index())));
        }
        let pairs =
            ids.iter().enumerate().flat_map(|(i, &q)| ids[..i].iter().map(move |&p| (p, q)));
        let resultants = pairs
            .map(|(p, q)| (Operation::Resultant(p, q), Source::Resultant(p.index(), q.index())));
        for (operation, source) in operations.into_iter().chain(resultants) {
            operation.apply(&mut self.lifting);
            self.credit(source);
            budget::report(Progress::Projecting { factors: self.cad.factors.len() });
        }
        self.into_atlas(Stage::Projected(level), None)
    }

    fn lift(mut self) -> FullCad {
        let factors: Vec<Vec<Id>> =
            (0..self.problem.levels.len()).map(|level| self.ids_at(level)).collect();
        let mut cells = Vec::new();
        let partition = self.stack(None, &factors, &mut cells);
        self.cad.cells = cells.into();
        self.into_atlas(Stage::Lifted, Some(partition))
    }

    /// Lists the cells above the sample. One is lifted further only while its truth is open and matters.
    fn stack(
        &mut self,
        base: Option<usize>,
        factors: &[Vec<Id>],
        cells: &mut Vec<Cell>,
    ) -> Partition {
        let level = self.lifting.depth();
        let settling = self.problem.levels[level].1.map(|q| q == Quantifier::Exists);
        let (roots, mut parts, mut is_settled) = (self.roots(&factors[level]), Vec::new(), false);
        for position in 1..=2 * roots.len() + 1 {
            let (own, root) = (cells.len(), (position % 2 == 0).then(|| roots[position / 2 - 1]));
            let mut value = match root {
                Some(root) => self.lifting.value(root),
                None => self.between(&roots, position / 2).into(),
            };
            let approximate = self.lifting.tower.approximate(&mut value);
            let exact = self.exact(&mut value, approximate);
            self.lifting.push(value, root);
            let signs = factors[level].iter().filter_map(|&id| self.lifting.sign(id)).collect();
            let named = root.map(|root| (root.poly.index(), root.index));
            cells.push(Cell {
                level,
                base,
                position,
                root: named,
                exact,
                approximate,
                signs,
                truth: Truth::Unneeded,
            });
            let known =
                self.matrix.truth(&mut self.lifting).map(|(truth, _)| Partition::Uniform(truth));
            let content =
                known.or_else(|| (!is_settled).then(|| self.stack(Some(own), factors, cells)));
            let is_moot = matches!(self.care.truth(&mut self.lifting), Some((false, _)));
            self.lifting.pop();
            let Some(content) = content else { continue };
            cells[own].truth = match content {
                _ if is_moot => Truth::Moot,
                Partition::Uniform(truth) => Truth::Known(truth),
                Partition::Stack(_) => Truth::Mixed,
            };
            is_settled |= settling.is_some_and(|truth| content == Partition::Uniform(truth));
            let edge = if root.is_some() { Edge::Above } else { Edge::Below };
            parts.push((content, roots.get((position - 1) / 2).map(|&root| Cut { root, edge })));
        }
        settling
            .map_or_else(|| Partition::of(parts), |truth| Partition::Uniform(truth == is_settled))
    }

    /// Root isolation does not say that a root is rational, so a simple fraction near it is tried.
    fn exact(&mut self, value: &mut Real, approximate: f64) -> Option<Rat> {
        const SHARED: i64 = 720_720;
        let scaled = approximate * SHARED as f64;
        let near = (scaled.abs() < 1e12 && (scaled - scaled.round()).abs() < 1e-4)
            .then(|| Rat::new((scaled.round() as i64).into(), SHARED.into()));
        value.as_rational().cloned().or_else(|| {
            near.filter(|near| self.lifting.tower.compare(value, &mut near.clone().into()).is_eq())
        })
    }

    /// Distinct and ascending, each by the first factor that has it.
    fn roots(&mut self, ids: &[Id]) -> Vec<RootId> {
        let mut sorted: Vec<RootId> = Vec::new();
        for &poly in ids {
            for root in
                (0..self.lifting.roots(poly).values.len()).map(|index| RootId { poly, index })
            {
                let compare = |other: &RootId| -> Ordering { self.lifting.compare(*other, root) };
                if let Err(place) = sorted.binary_search_by(compare) {
                    tick(1 + sorted.len() as u64 / 8);
                    sorted.insert(place, root);
                }
            }
        }
        sorted
    }

    /// A number just below root `next`, or above them all.
    fn between(&mut self, roots: &[RootId], next: usize) -> Rat {
        let ends = [next.checked_sub(1).map(|i| &roots[i]), roots.get(next)];
        let [mut low, mut high] = ends.map(|end| end.map(|&root| self.lifting.value(root)));
        self.lifting.tower.between(low.as_mut(), high.as_mut())
    }

    /// Finds the cells at which each atom of the answer matters.
    fn separate(mut self, answer: &Formula) -> FullCad {
        let mut leaves: Vec<Formula> = Vec::new();
        for leaf in answer.subformulas().filter(|part| part.size() == 1) {
            leaves.extend((!leaves.contains(leaf)).then(|| leaf.clone()));
        }
        let tests: Vec<Formula> = leaves.iter().map(|leaf| self.problem.by_level(leaf)).collect();
        let mut atoms: Vec<Separation> =
            leaves.iter().zip(&tests).map(|(leaf, test)| self.separation(leaf, test)).collect();
        let mut known = FxHashMap::<Vec<bool>, Vec<usize>>::default();
        self.visit_free_cells(|cell, truth, sign| {
            let values = tests
                .iter()
                .filter_map(Formula::as_atom)
                .map(|atom| atom.signs().contains(sign(atom.poly())));
            let turning = known
                .entry(values.collect())
                .or_insert_with_key(|values| turning(answer, &leaves, values));
            turning.iter().for_each(|&atom| atoms[atom].cells[usize::from(truth)].push(cell));
        });
        FullCad { stage: Stage::Solved, atoms, workings: None, ..self.cad }
    }

    fn separation(&mut self, leaf: &Formula, test: &Formula) -> Separation {
        let ids = test
            .atoms()
            .flat_map(|atom| self.lifting.intern(atom.poly()))
            .map(|(id, _)| id.index());
        let factors = ids.filter(|&i| i < self.cad.factors.len()).collect();
        Separation { atom: leaf.clone(), factors, cells: Default::default() }
    }

    /// Each cell of the free variables that is not split further, with its truth and the signs at its sample.
    fn visit_free_cells(
        &mut self,
        mut visit: impl FnMut(usize, bool, &mut dyn FnMut(&Poly) -> Sign),
    ) {
        let (free, cells) = (self.problem.free(), self.cad.cells.clone());
        for (index, cell) in cells.iter().enumerate().filter(|(_, cell)| cell.level < free) {
            while self.lifting.depth() > cell.level {
                self.lifting.pop();
            }
            let root = cell.root.map(|(factor, index)| RootId { poly: Id::new(factor), index });
            let value: Real = root.map_or_else(
                || cell.exact.clone().unwrap_or_default().into(),
                |root| self.lifting.value(root),
            );
            self.lifting.push(value, root);
            let is_split = cell.level + 1 < free
                && cells.get(index + 1).is_some_and(|next| next.base == Some(index));
            if let (Truth::Known(truth), false) = (cell.truth, is_split) {
                (cell.level + 1..free).for_each(|_| self.lifting.push(Rat::default().into(), None));
                visit(index, truth, &mut |p| self.lifting.tower.sign(p));
            }
        }
    }
}

/// The leaves with whose value that of the formula turns.
fn turning(formula: &Formula, leaves: &[Formula], values: &[bool]) -> Vec<usize> {
    fn truth(formula: &Formula, value: &impl Fn(&Formula) -> Option<bool>) -> bool {
        tick(4);
        formula
            .as_constant()
            .or_else(|| value(formula))
            .unwrap_or_else(|| by_parts(formula, |part| truth(part, value)))
    }
    let index: FxHashMap<&Formula, usize> = leaves.iter().zip(0..).collect();
    let with = |turned: Option<usize>| {
        truth(formula, &|leaf| index.get(leaf).map(|&i| values[i] != (turned == Some(i))))
    };
    let plain = with(None);
    (0..leaves.len()).filter(|&i| with(Some(i)) != plain).collect()
}
