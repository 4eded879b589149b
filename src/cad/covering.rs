//! The search: at each level, samples are widened to cells until one settles the quantifier or
//! they cover the line.

use super::cell::{Cell, Sample};
use super::lifting::Lifting;
use super::partial::PartialCover;
use super::partition::Partition;
use super::projection;
use super::reason::Reason;
use crate::algebra::Tower;
use crate::logic::Quantifier;

/// A truth value at the present sample, as soon as it has coordinates enough.
pub trait Oracle {
    fn truth(&mut self, lifting: &mut Lifting) -> Option<(bool, Reason)>;

    /// Told of each sample just before it becomes the next coordinate.
    fn descend(&mut self, _sample: &mut Sample, _lifting: &mut Lifting) {}
}

pub struct CoverSearch<'a> {
    lifting: &'a mut Lifting,
    quantifiers: &'a [Option<Quantifier>],
    oracle: &'a mut dyn Oracle,
    /// The levels of a sentence's outermost block: a value that settles one of them ends the search.
    outermost: usize,
    witness: Option<Tower>,
}

impl CoverSearch<'_> {
    /// The truth over the free variables; and for a sentence, the point that settled its outermost block.
    pub fn run(
        lifting: &mut Lifting,
        quantifiers: &[Option<Quantifier>],
        oracle: &mut dyn Oracle,
    ) -> (Partition, Option<Tower>) {
        let outermost =
            quantifiers.iter().take_while(|q| q.is_some() && **q == quantifiers[0]).count();
        let mut search = CoverSearch { lifting, quantifiers, oracle, outermost, witness: None };
        (search.explore(true).0, search.witness)
    }

    /// The truth above the sample, and its reason. A `pinned` sample is a cell by itself in every
    /// coordinate, so it needs no reason and nothing is projected.
    fn explore(&mut self, pinned: bool) -> (Partition, Reason) {
        if let Some((truth, reason)) = self.oracle.truth(self.lifting) {
            return (Partition::Uniform(truth), reason);
        }
        let level = self.lifting.depth();
        let settling = self.quantifiers[level].map(|q| Partition::Uniform(q == Quantifier::Exists));
        let mut line = PartialCover::default();
        while let Some((gap, mut sample)) = line.sample(self.lifting) {
            sample.section = is_between_equations(line.beside(gap));
            let pins = pinned && sample.root.is_some();
            self.oracle.descend(&mut sample, self.lifting);
            self.lifting.push(sample.value, sample.root);
            let (content, reason) = self.explore(pins);
            let settles = settling.as_ref() == Some(&content);
            if settles && level < self.outermost {
                self.witness.get_or_insert_with(|| self.lifting.tower.clone());
            }
            sample.value = self.lifting.pop();
            if settles && (pinned || level < self.outermost) {
                return (content, Reason::default());
            }
            sample.section =
                (pins && !reason.direct) || (sample.section && self.needs_next(&reason));
            let cell = Cell::around(&mut sample, reason, content, self.lifting);
            if settles {
                let reason = projection::of_cell(&cell, self.lifting);
                return self.conclude(cell.content, reason);
            }
            line.insert(gap, cell, self.lifting);
        }
        let cells = line.covering(self.lifting);
        if pinned {
            return (joined(cells), Reason::default());
        }
        let reason = projection::of_covering(&cells, self.lifting);
        self.conclude(joined(cells), reason)
    }

    fn conclude(&self, content: Partition, reason: Reason) -> (Partition, Reason) {
        debug_assert!(reason.is_below(self.lifting.depth(), self.lifting), "projection descends");
        // Two closed sets cannot share a line without meeting.
        debug_assert!(!reason.closed || matches!(content, Partition::Uniform(_)));
        (content, reason)
    }

    /// Whether a reason depends on the next coordinate at all.
    fn needs_next(&self, reason: &Reason) -> bool {
        reason.needs.iter().any(|&(id, _)| self.lifting.level(id) == self.lifting.depth())
    }
}

fn joined(cells: Vec<Cell>) -> Partition {
    Partition::of(cells.into_iter().map(|cell| (cell.content, cell.high)))
}

/// An equation rules out both sides of its root, so a wider cell would only cost more to project.
fn is_between_equations(neighbours: [Option<&Cell>; 2]) -> bool {
    let [Some(before), Some(after)] = neighbours else { return false };
    let is_one_root = before.high.zip(after.low).is_some_and(|(high, low)| high.root == low.root);
    is_one_root && before.rest.direct && after.rest.direct
}
