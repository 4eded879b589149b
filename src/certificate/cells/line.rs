//! What must hold on a cell for the cells above it to keep their shape: the projection.
//!
//! The theorem wants full degrees, simple roots and no common roots. Where a polynomial fails that at the
//! sample, it is replaced by its parts there (`split`), and the line is built again.

use rustc_hash::FxHashMap;

use super::lemmas::{Lemma, LemmaId};
use super::search::{Cell, Needs, Search};
use super::split::{Split, Splits};
use super::{Covering, Deduction, Extent, Family, IndexedRoot, Interval, Line};
use crate::algebra::{Sign, Var};
use crate::cad::{Id, Operation, RootId};
use crate::certificate::table::NodeId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Base {
    /// What holds at the sample needs no further reason.
    Point,
    Cell,
}

/// A polynomial that does not fit as it is.
enum Defect {
    LostDegree(Id),
    MultipleRoot(Id),
    CommonRoot(Id, Id),
}

type Built<T> = Result<T, Defect>;

struct Builder<'a, 'b> {
    search: &'a mut Search<'b>,
    splits: &'a Splits,
    base: Base,
    line: Line,
    families: FxHashMap<Id, usize>,
    /// The factors of lower levels that it relies on, and what is deduced from them first.
    needs: Vec<Id>,
    steps: Vec<Deduction>,
}

pub fn build(
    search: &mut Search,
    base: Base,
    extent: Extent,
    cells: Vec<Cell>,
) -> Option<(Covering, Needs)> {
    let (mut splits, axis) = (Splits::default(), *search.levels.last()?);
    loop {
        let line = Line { axis, families: Vec::new(), coprime: Vec::new(), ordered: Vec::new() };
        let (families, needs, steps) = Default::default();
        let mut builder = Builder { search, splits: &splits, base, line, families, needs, steps };
        let (built, Builder { line, needs: factors, steps, .. }) = (builder.cells(&cells), builder);
        let lifting = &mut search.lifting;
        let (id, split) = match built {
            Ok(intervals) => {
                let (mut needs, mut above) = (Needs::default(), Vec::new());
                needs.factors = factors;
                for (cell, (interval, first)) in cells.into_iter().zip(intervals) {
                    needs.extend(cell.lower);
                    above.push((interval, cell.covering.after(first)));
                }
                return Some((Covering::Lift(extent, line, above).after(steps), needs));
            }
            Err(Defect::LostDegree(id)) => Split::truncation(id, lifting),
            Err(Defect::MultipleRoot(id)) => Split::at_multiple_root(id, lifting),
            Err(Defect::CommonRoot(a, b)) => Split::at_common_root(a, b, lifting),
        }?;
        splits.insert(id, split).is_none().then_some(())?;
    }
}

impl Builder<'_, '_> {
    /// Each with the deductions that give its proof what it needs.
    fn cells(&mut self, cells: &[Cell]) -> Built<Vec<(Interval, Vec<Deduction>)>> {
        let (mut built, mut reached) = (Vec::new(), None);
        for cell in cells {
            let [low, high] = cell.ends.map(|end| end.map(|cut| self.renamed(cut.root)));
            if let Some(section) = cell.section {
                let root = reached.unwrap_or_else(|| self.renamed(section));
                built.push(self.section(root, &cell.own)?);
                reached = Some(root);
            } else {
                low.zip(reached).map_or(Ok(()), |(low, reached)| self.order(low, reached))?;
                built.push(self.sector([low, high], &cell.own)?);
                reached = high;
            }
        }
        Ok(built)
    }

    /// The same number, as a root of a polynomial that has not been split.
    fn renamed(&mut self, root: RootId) -> RootId {
        let part = self.splits.get(&root.poly).and_then(|split| self.vanishing(&split.parts, root));
        part.map_or(root, |part| self.renamed(part))
    }

    /// `root`, as that of one of `polys`.
    fn vanishing(&mut self, polys: &[Id], root: RootId) -> Option<RootId> {
        let lifting = &mut self.search.lifting;
        polys.iter().find_map(|&poly| {
            let all = (0..lifting.roots(poly).values.len()).map(|index| RootId { poly, index });
            all.into_iter().find(|&own| lifting.compare(own, root).is_eq())
        })
    }

    fn sector(
        &mut self,
        ends: [Option<RootId>; 2],
        own: &[(Id, bool)],
    ) -> Built<(Interval, Vec<Deduction>)> {
        ends[0].zip(ends[1]).map_or(Ok(()), |(low, high)| self.order(low, high))?;
        let (mut avoided, mut steps) = (Vec::new(), Vec::new());
        for &(id, is_zero) in own {
            match is_zero {
                true => self.nullified(id, &mut steps)?,
                false => self.by_parts(id, &mut steps, &mut |builder, part, _| {
                    avoided.push(builder.avoid(part, ends)?);
                    Ok(())
                })?,
            }
        }
        let [low, high] = ends.map(|end| end.map(|root| self.root(root)).transpose());
        Ok((Interval::Between { ends: [low?, high?], sample: Default::default(), avoided }, steps))
    }

    /// That a polynomial is not zero, given a way to show that of each of its parts.
    fn by_parts(
        &mut self,
        id: Id,
        steps: &mut Vec<Deduction>,
        each: &mut impl FnMut(&mut Self, Id, &mut Vec<Deduction>) -> Built<()>,
    ) -> Built<()> {
        let Some(split) = self.splits.get(&id) else { return each(self, id, steps) };
        split.parts.iter().try_for_each(|&part| self.by_parts(part, steps, each))?;
        let lemma = split.is_nonzero(self.search, &mut self.needs);
        steps.push(self.search.implied(lemma));
        Ok(())
    }

    fn nullified(&mut self, id: Id, steps: &mut Vec<Deduction>) -> Built<()> {
        let split = self.splits.get(&id).ok_or(Defect::LostDegree(id))?;
        let lemma = split.is_zero(None, self.search, &mut self.needs);
        steps.push(self.search.implied(lemma));
        Ok(())
    }

    /// No root may enter the sector, from either side.
    fn avoid(&mut self, poly: Id, [low, high]: [Option<RootId>; 2]) -> Built<NodeId> {
        let family = self.family(poly)?;
        let lifting = &mut self.search.lifting;
        let (count, root) = (lifting.roots(poly).values.len(), |index| RootId { poly, index });
        let is_below =
            |&index: &usize| low.is_some_and(|low| lifting.compare(root(index), low).is_le());
        let passed = (0..count).take_while(is_below).count();
        if let Some((index, low)) = passed.checked_sub(1).zip(low) {
            self.order(root(index), low)?;
        }
        if let Some(high) = high.filter(|_| passed < count) {
            self.order(high, root(passed))?;
        }
        Ok(self.line.families[family].equation)
    }

    fn section(&mut self, root: RootId, own: &[(Id, bool)]) -> Built<(Interval, Vec<Deduction>)> {
        let (interval, mut steps) = (Interval::OnRoot(self.root(root)?), Vec::new());
        for &(id, is_zero) in own {
            match (is_zero, self.base) {
                (true, _) => self.zero_at(root, id, &mut steps)?,
                (false, Base::Point) => {
                    let atom = !self.search.equation(id);
                    steps.push(Deduction::Signed { atom, nonzero: atom });
                }
                // The resultant alone keeps it from zero, whatever its other roots do.
                (false, Base::Cell) => {
                    self.by_parts(id, &mut steps, &mut |builder, part, steps| {
                        steps.push(Deduction::Implied(builder.coprime(part, root.poly)?));
                        Ok(())
                    })?
                }
            }
        }
        Ok((interval, steps))
    }

    fn zero_at(&mut self, root: RootId, id: Id, steps: &mut Vec<Deduction>) -> Built<()> {
        if id == root.poly {
            return Ok(());
        }
        let lemma = match self.splits.get(&id) {
            Some(split) => {
                let part = self.vanishing(&split.parts, root).map(|own| own.poly);
                part.map_or(Ok(()), |part| self.zero_at(root, part, steps))?;
                split.is_zero(part, self.search, &mut self.needs)
            }
            None => {
                let multiple = Split::remainder(id, root.poly, &mut self.search.lifting);
                let multiple = multiple.ok_or(Defect::CommonRoot(id, root.poly))?;
                multiple.is_zero(Some(root.poly), self.search, &mut self.needs)
            }
        };
        steps.push(self.search.implied(lemma));
        Ok(())
    }

    /// That `low` stays at most `high`.
    fn order(&mut self, low: RootId, high: RootId) -> Built<()> {
        let pair = [self.root(low)?, self.root(high)?];
        if low.poly == high.poly || self.line.ordered.contains(&pair) {
            return Ok(());
        }
        if self.search.lifting.compare(low, high).is_eq() {
            return Err(Defect::CommonRoot(low.poly, high.poly));
        }
        let [m, n] = pair.map(|root| self.line.families[root.family].equation);
        let equations = [m.min(n), m.max(n)];
        if self.base == Base::Cell && self.line.coprime.iter().all(|(own, _)| *own != equations) {
            let lemma = self.coprime(low.poly, high.poly)?;
            self.line.coprime.push((equations, lemma));
        }
        self.line.ordered.push(pair);
        Ok(())
    }

    fn coprime(&mut self, a: Id, b: Id) -> Built<LemmaId> {
        let (a, b) = (a.min(b), a.max(b));
        let factors = self.nonzero(Operation::Resultant(a, b)).ok_or(Defect::CommonRoot(a, b))?;
        let search = &mut *self.search;
        let nonzero = factors.iter().map(|&id| search.factor(id)).collect();
        let pair = [search.factor(a), search.factor(b)];
        Ok(search.lemmas.id(Lemma::Coprime { pair, x: self.line.axis, nonzero }))
    }

    /// The factors of a projection, which it then relies on, unless one is zero.
    fn nonzero(&mut self, operation: Operation) -> Option<Vec<Id>> {
        let lifting = &mut self.search.lifting;
        let factors = operation.apply(lifting);
        factors.iter().all(|&id| lifting.sign(id) != Some(Sign::Zero)).then_some(())?;
        self.needs.extend(factors.iter());
        Some(factors.to_vec())
    }

    fn root(&mut self, root: RootId) -> Built<IndexedRoot> {
        Ok(IndexedRoot { family: self.family(root.poly)?, index: root.index })
    }

    fn family(&mut self, id: Id) -> Built<usize> {
        if let Some(&known) = self.families.get(&id) {
            return Ok(known);
        }
        let equation = self.search.equation(id).node();
        let mut family =
            Family { equation, places: Default::default(), full_degree: None, simple: None };
        match self.base {
            Base::Point => self.require_simple_roots(id)?,
            Base::Cell => self.delineate(id, &mut family)?,
        }
        self.families.insert(id, self.line.families.len());
        self.line.families.push(family);
        Ok(self.line.families.len() - 1)
    }

    /// Isolating the roots needs that, though the theorem does not.
    fn require_simple_roots(&mut self, id: Id) -> Built<()> {
        let lifting = &mut self.search.lifting;
        let (p, x) = (lifting.poly(id).clone(), Var::new(lifting.depth()));
        if lifting.tower.sign(&p.leading_coefficient(x)) == Sign::Zero {
            return Err(Defect::LostDegree(id));
        }
        for root in lifting.roots(id).values.clone() {
            lifting.tower.push(root);
            let slope = lifting.tower.sign(&p.derivative(x));
            lifting.tower.pop();
            if slope == Sign::Zero {
                return Err(Defect::MultipleRoot(id));
            }
        }
        Ok(())
    }

    fn delineate(&mut self, id: Id, family: &mut Family) -> Built<()> {
        let (p, x) = (self.search.factor(id), self.line.axis);
        let mut factors = self.nonzero(Operation::Leading(id)).ok_or(Defect::LostDegree(id))?;
        if !factors.is_empty() {
            let (literal, step) = self.search.nonzero(&p.leading_coefficient(x), &factors);
            family.full_degree = Some(literal);
            self.steps.extend(step);
        }
        if p.degree(x) > 1 {
            factors
                .extend(self.nonzero(Operation::Discriminant(id)).ok_or(Defect::MultipleRoot(id))?);
            let nonzero = factors.iter().map(|&id| self.search.factor(id)).collect();
            let pair = [p.clone(), p.derivative(x)];
            family.simple = Some(self.search.lemmas.id(Lemma::Coprime { pair, x, nonzero }));
        }
        Ok(())
    }
}
