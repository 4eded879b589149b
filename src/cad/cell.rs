//! The interval around a sample on which a reason holds.

use std::cmp::Ordering;

use super::lifting::{Id, Lifting, RootId};
use super::partial::Span;
use super::partition::Partition;
use super::reason::{Need, Reason};
use crate::algebra::Real;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Edge {
    Below,
    Above,
}

/// A place on the line that is no point: just below or just above a root.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cut {
    pub root: RootId,
    pub edge: Edge,
}

impl Cut {
    pub fn compare(self, other: Cut, lifting: &mut Lifting) -> Ordering {
        lifting.compare(self.root, other.root).then(self.edge.cmp(&other.edge))
    }
}

/// Where a polynomial of the cell's own level has roots.
pub struct Neighbour {
    pub id: Id,
    pub need: Need,
    pub below: bool,
    pub at_sample: bool,
    pub above: bool,
}

pub struct Cell {
    /// `None` is infinite. In a section, both ends are at one root.
    pub low: Option<Cut>,
    pub high: Option<Cut>,
    pub neighbours: Vec<Neighbour>,
    /// The reason, less the neighbours.
    pub rest: Reason,
    pub content: Partition,
}

/// A value for the next coordinate.
pub struct Sample {
    pub value: Real,
    /// It is this root, which the cells so far have left out.
    pub root: Option<RootId>,
    /// The cell must be just this root.
    pub section: bool,
}

impl Span for Cell {
    fn low(&self) -> Option<Cut> {
        self.low
    }

    fn high(&self) -> Option<Cut> {
        self.high
    }
}

impl Cell {
    pub fn around(
        sample: &mut Sample,
        mut reason: Reason,
        content: Partition,
        lifting: &mut Lifting,
    ) -> Cell {
        let level = lifting.depth();
        let own: Vec<_> =
            reason.needs.extract_if(.., |(id, _)| lifting.level(*id) == level).collect();
        debug_assert!(reason.is_below(level, lifting), "a reason uses only the sample's variables");
        let (mut low, mut high) = (None, None);
        let mut section = sample.root.filter(|_| sample.section);
        let mut neighbours = Vec::with_capacity(own.len());
        for (id, need) in own {
            let roots = lifting.roots(id);
            // A polynomial that vanishes on the whole line keeps its sign all along it.
            let count = if roots.nullified && need == Need::Sign { 0 } else { roots.values.len() };
            let (passed, at_sample) = locate(id, count, sample, lifting);
            let (root, next) =
                (|index| RootId { poly: id, index }, passed + usize::from(at_sample));
            if at_sample {
                section = Some(
                    section.map_or(root(passed), |other| cheaper(other, root(passed), lifting)),
                );
            }
            if passed > 0 && section.is_none() {
                low = Some(nearer(low, root(passed - 1), Ordering::Greater, lifting));
            }
            if next < count && section.is_none() {
                high = Some(nearer(high, root(next), Ordering::Less, lifting));
            }
            neighbours.push(Neighbour {
                id,
                need,
                below: passed > 0,
                at_sample,
                above: next < count,
            });
        }
        let inclusive = section.is_some() || reason.closed;
        let (start, end) =
            if inclusive { (Edge::Below, Edge::Above) } else { (Edge::Above, Edge::Below) };
        let cut = |root: Option<RootId>, edge| section.or(root).map(|root| Cut { root, edge });
        Cell { low: cut(low, start), high: cut(high, end), neighbours, rest: reason, content }
    }

    pub fn section(&self) -> Option<RootId> {
        let (low, high) = (self.low?, self.high?);
        (low.root == high.root).then_some(low.root)
    }
}

/// How many of the polynomial's roots lie below the sample, and whether the next is the sample.
pub fn locate(poly: Id, count: usize, sample: &mut Sample, lifting: &mut Lifting) -> (usize, bool) {
    if let Some(root) = sample.root.filter(|root| root.poly == poly && root.index < count) {
        return (root.index, true);
    }
    for index in 0..count {
        match lifting.compare_to(RootId { poly, index }, &mut sample.value) {
            Ordering::Less => {}
            order => return (index, order.is_eq()),
        }
    }
    (count, false)
}

/// Of two names for one root, the one that is easier to project with.
fn cheaper(a: RootId, b: RootId, lifting: &mut Lifting) -> RootId {
    let mut cost = |root: RootId| (lifting.roots(root.poly).nullified, lifting.cost(root.poly));
    if cost(b) < cost(a) { b } else { a }
}

fn nearer(old: Option<RootId>, new: RootId, inwards: Ordering, lifting: &mut Lifting) -> RootId {
    let Some(old) = old else { return new };
    match lifting.compare(new, old) {
        Ordering::Equal => cheaper(old, new, lifting),
        order if order == inwards => new,
        _ => old,
    }
}
