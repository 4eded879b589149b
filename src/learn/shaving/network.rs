//! Atoms as sums and products of nodes, one for each monomial, and the narrowing of the nodes' ranges
//! (Benhamou, Goualard, Granvilliers and Puget, 1999).

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::range::Range;
use crate::algebra::{Monomial, Var};
use crate::budget::{tick, tuning};
use crate::learn::refine::halves;
use crate::logic::Atom;

/// By node. They hold every solution.
pub type Ranges = Vec<Range>;

enum Link {
    /// Nodes with their coefficients, and where their sum lies.
    Sum(Vec<(usize, Range)>, Range),
    /// The first node is the product of the others.
    Product([usize; 3]),
}

#[derive(Default)]
pub struct Network {
    nodes: FxHashMap<Monomial, usize>,
    links: Vec<Link>,
    /// For each node, the links that it is in.
    uses: Vec<Vec<usize>>,
}

impl Network {
    pub fn of(atoms: &[Atom]) -> Network {
        let mut network = Network::default();
        for atom in atoms {
            let (poly, mut terms) = (atom.poly(), Vec::new());
            for term in poly.terms().iter().filter(|term| !term.monomial.is_one()) {
                terms.push((network.node(&term.monomial), Range::around(&term.coefficient)));
            }
            let constant = Some(poly.constant_term()).filter(|n| *n != 0.into());
            let shift = constant.map_or(Range::ZERO, |n| Range::around(&n).negated());
            network.link(Link::Sum(terms, Range::of(atom.signs()).plus(shift)));
        }
        network
    }

    fn node(&mut self, monomial: &Monomial) -> usize {
        tick(10);
        if let Some(&known) = self.nodes.get(monomial) {
            return known;
        }
        let own = self.uses.len();
        self.nodes.insert(monomial.clone(), own);
        self.uses.push(Vec::new());
        if let Some([left, right]) = halves(monomial) {
            let link = Link::Product([own, self.node(&left), self.node(&right)]);
            self.link(link);
        }
        own
    }

    fn link(&mut self, link: Link) {
        let nodes = match &link {
            Link::Sum(terms, _) => terms.iter().map(|term| term.0).collect(),
            Link::Product(nodes) => nodes.to_vec(),
        };
        nodes.into_iter().for_each(|node| self.uses[node].push(self.links.len()));
        self.links.push(link);
    }

    pub fn node_of(&self, x: Var) -> Option<usize> {
        self.nodes.get(&Monomial::power(x, 1)).copied()
    }

    /// `None` if there is no solution, here and below.
    pub fn ranges(&self) -> Option<Ranges> {
        self.narrowed(vec![Range::ALL; self.uses.len()], (0..self.links.len()).collect())
    }

    /// The hull of what each slice of one node's range leaves (Trombettoni and Chabert, 2007).
    pub fn shaved(&self, ranges: &Ranges, node: usize, halvings: u32) -> Option<Ranges> {
        let within = |slice| {
            let mut own = ranges.clone();
            own[node] = slice;
            self.narrowed(own, self.uses[node].iter().copied().collect())
        };
        let hull = |a: Ranges, b: Ranges| a.into_iter().zip(b).map(|(a, b)| a.hull(b)).collect();
        ranges[node].slices(halvings).into_iter().filter_map(within).reduce(hull)
    }

    fn narrowed(&self, mut ranges: Ranges, mut queue: VecDeque<usize>) -> Option<Ranges> {
        tick(ranges.len() as u64 / 2);
        let mut is_queued = vec![false; self.links.len()];
        let mut news = Vec::new();
        for _ in 0..tuning::NARROWINGS_A_LINK * self.links.len() {
            let Some(link) = queue.pop_front() else { break };
            is_queued[link] = false;
            self.links[link].bound(&ranges, &mut news)?;
            tick(4 * news.len() as u64);
            for (node, new) in news.drain(..) {
                let old = ranges[node];
                ranges[node] = old.meet(new)?;
                if old.gains_by(ranges[node]) {
                    let is_new = |&&link: &&usize| !std::mem::replace(&mut is_queued[link], true);
                    queue.extend(self.uses[node].iter().filter(is_new));
                }
            }
        }
        Some(ranges)
    }
}

impl Link {
    /// Bounds each of its nodes by the others.
    fn bound(&self, ranges: &[Range], news: &mut Vec<(usize, Range)>) -> Option<()> {
        match *self {
            Link::Product([square, x, y]) if x == y => {
                news.extend([
                    (square, ranges[x].squared()),
                    (x, ranges[x].with_square_in(ranges[square])?),
                ]);
            }
            Link::Product([product, x, y]) => {
                let (p, a, b) = (ranges[product], ranges[x], ranges[y]);
                news.extend([(product, a.times(b)), (x, p.over(b)), (y, p.over(a))]);
            }
            Link::Sum(ref terms, total) => {
                let less = |rest: Range, &(node, c): &(usize, Range)| {
                    rest.plus(ranges[node].times(c).negated())
                };
                let mut rest = total;
                for term in terms {
                    news.push((term.0, rest));
                    rest = less(rest, term);
                }
                let mut later = Range::ZERO;
                for (term, (_, new)) in terms.iter().zip(news).rev() {
                    (*new, later) = (new.plus(later).over(term.1), less(later, term));
                }
            }
        }
        Some(())
    }
}
