//! Intervals that cover a part of a line, and where to look next.

use std::cmp::Ordering;

use super::cell::{Cut, Sample};
use super::lifting::Lifting;

/// An interval. An end that is `None` is infinite.
pub trait Span {
    fn low(&self) -> Option<Cut>;
    fn high(&self) -> Option<Cut>;
}

/// What lies between two neighbouring cells.
#[derive(Clone, Copy, PartialEq)]
enum Gap {
    Closed,
    Point,
    Open,
}

/// Cells in order, none inside another. `gaps[i]` is below `cells[i]`.
pub struct PartialCover<C> {
    cells: Vec<C>,
    gaps: Vec<Gap>,
}

impl<C> Default for PartialCover<C> {
    fn default() -> Self {
        PartialCover { cells: Vec::new(), gaps: vec![Gap::Open] }
    }
}

impl<C: Span> PartialCover<C> {
    /// The cells below and above a gap.
    pub fn beside(&self, gap: usize) -> [Option<&C>; 2] {
        [gap.checked_sub(1).map(|i| &self.cells[i]), self.cells.get(gap)]
    }

    /// Rational samples come first, since they are far cheaper and their cells may cover the roots.
    pub fn sample(&self, lifting: &mut Lifting) -> Option<(usize, Sample)> {
        let first = |kind| self.gaps.iter().position(|&gap| gap == kind);
        let index = first(Gap::Open).or_else(|| first(Gap::Point))?;
        let [before, after] = self.beside(index);
        let ends = [before.and_then(|cell| cell.high()), after.and_then(|cell| cell.low())];
        if let ([Some(low), Some(high)], Gap::Point) = (ends, self.gaps[index]) {
            let root =
                [low.root, high.root].into_iter().min_by_key(|root| lifting.cost(root.poly))?;
            return Some((
                index,
                Sample { value: lifting.value(root), root: Some(root), section: false },
            ));
        }
        let [mut low, mut high] = ends.map(|end| end.map(|cut| lifting.value(cut.root)));
        let value = lifting.tower.between(low.as_mut(), high.as_mut()).into();
        Some((index, Sample { value, root: None, section: false }))
    }

    /// Puts a cell into the gap that its sample came from, and drops those that it contains.
    pub fn insert(&mut self, index: usize, cell: C, lifting: &mut Lifting) {
        let mut reaches = |own: Option<Cut>, other: Option<Cut>, inwards| match (own, other) {
            (Some(own), Some(other)) => own.compare(other, lifting) != inwards,
            _ => own.is_none(),
        };
        let below = self.cells[..index]
            .iter()
            .rev()
            .take_while(|c| reaches(cell.low(), c.low(), Ordering::Greater))
            .count();
        let above = self.cells[index..]
            .iter()
            .take_while(|c| reaches(cell.high(), c.high(), Ordering::Less))
            .count();
        let (start, end) = (index - below, index + above);
        let gaps = [
            gap(start.checked_sub(1).map(|i| self.cells[i].high()), Some(cell.low()), lifting),
            gap(Some(cell.high()), self.cells.get(end).map(|next| next.low()), lifting),
        ];
        self.cells.splice(start..end, [cell]);
        self.gaps.splice(start..=end, gaps);
        debug_assert_eq!(self.gaps.len(), self.cells.len() + 1);
    }

    /// Without the cells that their two neighbours cover.
    pub fn covering(self, lifting: &mut Lifting) -> Vec<C> {
        let mut kept: Vec<C> = Vec::with_capacity(self.cells.len());
        for cell in self.cells {
            while kept.len() >= 2
                && gap(Some(kept[kept.len() - 2].high()), Some(cell.low()), lifting) == Gap::Closed
            {
                kept.pop();
            }
            kept.push(cell);
        }
        debug_assert!(kept[0].low().is_none() && kept[kept.len() - 1].high().is_none());
        debug_assert!(kept.windows(2).all(|pair| pair[0].high().and(pair[1].low()).is_some()));
        kept
    }
}

/// Between the high end of one cell and the low end of the next; the outer `None` is no cell.
fn gap(high: Option<Option<Cut>>, low: Option<Option<Cut>>, lifting: &mut Lifting) -> Gap {
    match (high, low) {
        (Some(None), _) | (_, Some(None)) => Gap::Closed,
        (Some(Some(high)), Some(Some(low))) => match lifting.compare(high.root, low.root) {
            Ordering::Less => Gap::Open,
            Ordering::Equal if high.edge < low.edge => Gap::Point,
            _ => Gap::Closed,
        },
        _ => Gap::Open,
    }
}
