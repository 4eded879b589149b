//! Gives each cell of a covering a box around one of its points, narrow enough for every test above it.
//! `None` means that a box further down is too wide: the nearest section that can narrows its own.

use num_traits::One;

use super::ball::Ball;
use super::isolation::{Roots, shortest};
use super::{Covering, Deduction, IndexedRoot, Interval, Line};
use crate::algebra::{Poly, Rat, Var};
use crate::certificate::table::Table;

const FIRST_BISECTIONS: usize = 6;
const MAX_BISECTIONS: usize = 4_000;

struct Sampler<'a> {
    table: &'a Table,
    coordinates: Vec<(Var, Ball)>,
}

pub fn choose(covering: &mut Covering, table: &Table) -> Option<()> {
    Sampler { table, coordinates: Vec::new() }.covering(covering)
}

impl Sampler<'_> {
    fn enclosure(&self, p: &Poly) -> Ball {
        let coordinate = |x| self.coordinates.iter().find(|(y, _)| *y == x);
        Ball::enclosing(p, &|x| coordinate(x).map(|(_, ball)| ball.clone()).unwrap_or_default())
    }

    fn covering(&mut self, covering: &mut Covering) -> Option<()> {
        match covering {
            Covering::Known => Some(()),
            Covering::Deduce(steps, rest) => {
                for step in steps {
                    let Deduction::Signed { atom, .. } = step else { continue };
                    let atom = self.table.atom(*atom)?;
                    self.enclosure(atom.poly()).signs().implies(atom.signs()).then_some(())?;
                }
                self.covering(rest)
            }
            Covering::Using(_, parts) => parts.iter_mut().try_for_each(|part| self.covering(part)),
            Covering::Every(rest) => self.covering(rest),
            Covering::Lift(_, line, cells) => self.line(line, cells),
        }
    }

    fn line(&mut self, line: &mut Line, cells: &mut [(Interval, Covering)]) -> Option<()> {
        let mut roots = Vec::new();
        for family in &line.families {
            let coefficients =
                self.table.atom(family.equation.into())?.poly().coefficients(line.axis);
            roots.push(Roots::of(coefficients.iter().map(|c| self.enclosure(c)).collect())?);
        }
        line.ordered.iter().try_for_each(|&pair| separate(&mut roots, pair))?;
        // Sections are the likelier to fail.
        let (sections, sectors): (Vec<_>, Vec<_>) =
            cells.iter_mut().partition(|(interval, _)| matches!(interval, Interval::OnRoot(_)));
        for (interval, rest) in sections.into_iter().chain(sectors) {
            match interval {
                Interval::OnRoot(root) => {
                    self.section(line.axis, &mut roots[root.family], root.index, rest)?
                }
                Interval::Between { ends, sample, .. } => {
                    *sample = Ball::of_dyadic(&between(&roots, *ends));
                    self.above(line.axis, sample.clone(), rest)?;
                }
            }
        }
        for (family, own) in line.families.iter_mut().zip(roots) {
            family.places = own.isolation()?;
        }
        Some(())
    }

    fn section(
        &mut self,
        x: Var,
        roots: &mut Roots,
        index: usize,
        rest: &mut Covering,
    ) -> Option<()> {
        let mut bisections = FIRST_BISECTIONS;
        loop {
            let is_narrowest = (0..bisections).any(|_| roots.bisect(index).is_none());
            match self.above(x, roots.ball(index), rest) {
                None if !is_narrowest && bisections < MAX_BISECTIONS => bisections *= 2,
                outcome => return outcome,
            }
        }
    }

    fn above(&mut self, x: Var, coordinate: Ball, rest: &mut Covering) -> Option<()> {
        self.coordinates.push((x, coordinate));
        let outcome = self.covering(rest);
        self.coordinates.pop();
        outcome
    }
}

fn ends(roots: &[Roots], root: IndexedRoot) -> &[Rat; 2] {
    &roots[root.family].brackets[root.index].ends
}

fn separate(roots: &mut [Roots], [low, high]: [IndexedRoot; 2]) -> Option<()> {
    let width = |roots: &[Roots], root: IndexedRoot| roots[root.family].width(root.index);
    while ends(roots, low)[1] >= ends(roots, high)[0] {
        let wider = if width(roots, low) > width(roots, high) { low } else { high };
        roots[wider.family].bisect(wider.index)?;
    }
    Some(())
}

fn between(roots: &[Roots], [low, high]: [Option<IndexedRoot>; 2]) -> Rat {
    let (low, high) =
        (low.map(|root| &ends(roots, root)[1]), high.map(|root| &ends(roots, root)[0]));
    match (low, high) {
        (Some(low), Some(high)) => {
            let margin = (high - low) / Rat::from_integer(8.into());
            shortest(&(low + &margin), &(high - &margin))
        }
        (Some(low), None) => (low.floor() + Rat::one()).max(Rat::default()),
        (None, Some(high)) => (high.ceil() - Rat::one()).min(Rat::default()),
        (None, None) => Rat::default(),
    }
}
