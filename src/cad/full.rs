//! A whole decomposition as plain data, for people to browse. `stages` makes it.

use std::sync::Arc;

use super::stages::Checkpoint;
use crate::algebra::{Poly, Rat, Sign, Var};
use crate::logic::{Formula, Quantifier};

#[derive(Clone, Debug)]
pub struct FullCad {
    /// In the order of lifting: the free variables first, without a quantifier.
    pub levels: Vec<(Var, Option<Quantifier>)>,
    pub stage: Stage,
    /// Each comes after those that it was made from.
    pub factors: Vec<Factor>,
    /// Each is followed by those above it.
    pub cells: Arc<[Cell]>,
    pub atoms: Vec<Separation>,
    /// What the next stage starts from. A saved file has none, so the stages are made again.
    pub workings: Option<Arc<Checkpoint>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// The variable of this level has just been projected.
    Projected(usize),
    Lifted,
    Solved,
}

#[derive(Clone, Debug)]
pub struct Factor {
    pub poly: Poly,
    pub level: usize,
    pub source: Source,
}

/// What a factor divides, by the indices of earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Input,
    Leading(usize),
    Trailing(usize),
    Discriminant(usize),
    Resultant(usize, usize),
}

#[derive(Clone, Debug)]
pub struct Cell {
    pub level: usize,
    /// The cell that it lies above.
    pub base: Option<usize>,
    /// In its stack, from 1. Sectors are odd, and sections even.
    pub position: usize,
    /// Of a section: a factor, and which of its roots it is, from 0.
    pub root: Option<(usize, usize)>,
    /// The last coordinate of its sample point, if that is known to be rational.
    pub exact: Option<Rat>,
    pub approximate: f64,
    /// Of the factors of its level, in order.
    pub signs: Vec<Sign>,
    pub truth: Truth,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    Known(bool),
    /// It depends on a later free variable.
    Mixed,
    /// An earlier cell of its stack has settled the quantifier.
    Unneeded,
    /// The assumptions fail in it, so the answer may say anything.
    Moot,
}

/// What one atom of the answer does.
#[derive(Clone, Debug)]
pub struct Separation {
    pub atom: Formula,
    /// The projection factors that divide it.
    pub factors: Vec<usize>,
    /// The false cells and the true ones at whose samples the answer turns with this atom.
    pub cells: [Vec<usize>; 2],
}

impl Source {
    pub fn parents(self) -> Vec<usize> {
        match self {
            Source::Input => Vec::new(),
            Source::Leading(p) | Source::Trailing(p) | Source::Discriminant(p) => vec![p],
            Source::Resultant(p, q) => vec![p, q],
        }
    }
}

impl FullCad {
    pub fn is_finished(&self) -> bool {
        self.stage == Stage::Solved
    }

    pub fn factors_at(&self, level: usize) -> impl Iterator<Item = usize> {
        (0..self.factors.len()).filter(move |&i| self.factors[i].level == level)
    }

    /// The factors that projecting this level has made.
    pub fn projected_from(&self, level: usize) -> impl Iterator<Item = usize> {
        let is_own = move |factor: &Factor| {
            factor.source.parents().iter().any(|&p| self.factors[p].level == level)
        };
        (0..self.factors.len()).filter(move |&i| is_own(&self.factors[i]))
    }

    /// For each level.
    pub fn cell_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.levels.len()];
        self.cells.iter().for_each(|cell| counts[cell.level] += 1);
        counts
    }

    /// The cells directly above `base`, from the lowest; without one, those of the first level.
    pub fn stack(&self, base: Option<usize>) -> impl Iterator<Item = usize> {
        let (start, level) = base.map_or((0, 0), |i| (i + 1, self.cells[i].level + 1));
        let above = (start..self.cells.len()).take_while(move |&i| self.cells[i].level >= level);
        above.filter(move |&i| self.cells[i].level == level)
    }

    /// The cell and those beneath it, from the first level.
    pub fn column(&self, cell: usize) -> Vec<usize> {
        let mut column: Vec<usize> =
            std::iter::successors(Some(cell), |&i| self.cells[i].base).collect();
        column.reverse();
        column
    }
}
