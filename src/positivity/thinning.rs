//! Makes a sum of squares short. An interior-point method uses every square that it can, so they are
//! taken away one by one for as long as a sum remains. If simple squares will do, only those are kept.

use super::gram::{Block, Decomposition, Squares, decompose};
use super::ideal::Reducer;
use crate::algebra::Poly;
use crate::budget::{self, tuning};

/// Parts of the blocks, each with the index of its own.
struct Pieces {
    origins: Vec<usize>,
    found: Decomposition,
}

pub fn thinned(found: Decomposition, reducer: &mut Reducer) -> Vec<Squares> {
    let mut all = vec![Squares::new(); found.faces.len()];
    let mut pieces = Pieces { origins: (0..all.len()).collect(), found };
    budget::limited(tuning::THINNING / 4, || pieces.simplify(reducer));
    budget::limited(tuning::THINNING, || pieces.thin(reducer));
    pieces
        .origins
        .into_iter()
        .zip(pieces.found.squares)
        .for_each(|(origin, own)| all[origin].extend(own));
    all
}

/// The members of a basis, and their sums and differences.
fn simple(basis: &[Poly]) -> Vec<Poly> {
    let pairs = (0..basis.len())
        .flat_map(|i| (0..i).flat_map(move |j| [&basis[i] - &basis[j], &basis[i] + &basis[j]]));
    basis.iter().cloned().chain(pairs).collect()
}

impl Pieces {
    /// With one square in each piece, the programme is a linear one.
    fn simplify(&mut self, reducer: &mut Reducer) {
        let alone = |(k, block): (usize, &Block)| {
            Vec::from_iter(
                simple(&block.basis)
                    .into_iter()
                    .map(|p| (k, Block { multiplier: block.multiplier.clone(), basis: vec![p] })),
            )
        };
        let (origins, blocks) = self.found.faces.iter().enumerate().flat_map(alone).unzip();
        if let Some(found) = decompose(blocks, reducer) {
            *self = Pieces { origins, found };
        }
    }

    /// The longest go first. The first piece is the claim.
    fn thin(&mut self, reducer: &mut Reducer) {
        let length = |block: &Block| block.basis.iter().map(|p| p.terms().len()).sum::<usize>();
        let mut order: Vec<usize> = (1..self.origins.len()).collect();
        order.sort_by_key(|&k| std::cmp::Reverse(length(&self.found.faces[k])));
        for k in order {
            self.try_without(k, 0..self.found.faces[k].basis.len(), reducer);
        }
        for k in 1..self.origins.len() {
            for i in (0..self.found.faces[k].basis.len()).rev() {
                if (2..).contains(&self.found.faces[k].basis.len())
                    && i < self.found.faces[k].basis.len()
                {
                    self.try_without(k, i..i + 1, reducer);
                }
            }
        }
    }

    fn try_without(
        &mut self,
        piece: usize,
        members: std::ops::Range<usize>,
        reducer: &mut Reducer,
    ) {
        if members.is_empty() {
            return;
        }
        let mut blocks = self.found.faces.clone();
        blocks[piece].basis.drain(members);
        if let Some(found) = decompose(blocks, reducer) {
            self.found = found;
        }
    }
}
