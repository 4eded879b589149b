//! Decides a formula above a sample, and writes down why that holds on a whole cell around it.

use std::cmp::Ordering;

use super::goal::{Block, Evaluation, Ground, Renamer};
use super::lemmas::{Lemma, Lemmas, equation};
use super::line::{self, Base};
use super::{Covering, Deduction, Extent};
use crate::algebra::{Poly, Sign, Var};
use crate::cad::{Cut, Edge, Id, Lifting, PartialCover, RootId, Sample, Span, locate};
use crate::certificate::derivation::Premise;
use crate::certificate::table::{Literal, NodeId, Table};
use crate::order::Projection;

/// The search recurses once for each variable, and so does the checker.
const MAX_LEVELS: usize = 500;

/// What a proof takes for granted about the cell that it is about.
#[derive(Default)]
pub struct Needs {
    /// Each is zero everywhere or nowhere, as it is at the sample.
    pub factors: Vec<Id>,
    /// To be made once the factors up to this level are known.
    deductions: Vec<(usize, Literal, Vec<Deduction>)>,
}

impl Needs {
    pub fn extend(&mut self, other: Needs) {
        self.factors.extend(other.factors);
        self.deductions.extend(other.deductions);
    }

    fn tidy(&mut self) {
        self.factors.sort_unstable();
        self.factors.dedup();
        self.deductions.sort_by_key(|&(level, literal, _)| (literal, level));
        self.deductions.dedup_by_key(|&mut (_, literal, _)| literal);
    }
}

struct Decided {
    /// Whether the block has a solution. The covering shows that, or else that its body fails.
    truth: bool,
    covering: Covering,
    needs: Needs,
}

/// An interval around a sample, and a proof that holds above it.
pub struct Cell {
    pub ends: [Option<Cut>; 2],
    pub section: Option<RootId>,
    /// The factors of its own level that the proof needs, and whether each is zero.
    pub own: Vec<(Id, bool)>,
    pub lower: Needs,
    pub covering: Covering,
}

impl Span for Cell {
    fn low(&self) -> Option<Cut> {
        self.ends[0]
    }

    fn high(&self) -> Option<Cut> {
        self.ends[1]
    }
}

pub struct Search<'a> {
    pub table: &'a mut Table,
    pub lifting: Lifting,
    pub lemmas: Lemmas,
    /// The variable of each level, up to that of the present line.
    pub levels: Vec<Var>,
}

/// The truth of `claim`, and why. `None` if it has free variables and a solution.
pub fn decide(
    table: &mut Table,
    claim: Literal,
    projection: Projection,
) -> Option<(bool, Covering, Lemmas)> {
    let free = table.free_vars(claim.node()).to_vec();
    let depth = free.len() + table.formula(claim).quantifiers();
    let mut lifting = Lifting::new(Some(depth).filter(|&depth| depth <= MAX_LEVELS)?);
    let whole = Renamer { table, lifting: &mut lifting, projection, levels: Vec::new() }
        .block(&free, claim)?;
    let mut search = Search { table, lifting, lemmas: Lemmas::default(), levels: Vec::new() };
    let found = search.decide(None, &whole, &whole.vars, Base::Point)?;
    Some((found.truth, found.covering, search.lemmas))
}

impl Search<'_> {
    /// With the formula's own variables again.
    pub fn own(&self, p: &Poly) -> Poly {
        p.renamed(|level| self.levels[level.index()])
    }

    pub fn factor(&self, id: Id) -> Poly {
        self.own(self.lifting.poly(id))
    }

    pub fn equation(&mut self, id: Id) -> Literal {
        equation(&self.factor(id), self.table)
    }

    pub fn implied(&mut self, lemma: Lemma) -> Deduction {
        Deduction::Implied(self.lemmas.id(lemma))
    }

    /// That `p` is not zero, if its factors are not; and the deduction that this takes.
    pub fn nonzero(&mut self, p: &Poly, factors: &[Id]) -> (Literal, Option<Deduction>) {
        let literal = !equation(p, self.table);
        if matches!(factors, [only] if literal == !self.equation(*only)) {
            return (literal, None);
        }
        let nonzero = factors.iter().map(|&id| self.factor(id)).collect();
        let sum = vec![[Poly::one(), p.clone()]];
        (literal, Some(self.implied(Lemma::Combination { sum, nonzero })))
    }

    /// `left` are the block's variables that the sample lacks. The block of the free variables has no `node`.
    fn decide(
        &mut self,
        node: Option<NodeId>,
        block: &Block,
        left: &[Var],
        base: Base,
    ) -> Option<Decided> {
        let (mut decided, mut proofs) = (Vec::new(), Vec::new());
        loop {
            let (lifting, grounds) = (&mut self.lifting, Vec::new());
            let mut evaluation = Evaluation { lifting, decided: &decided, grounds, pending: None };
            let verdict = evaluation.truth(&block.body);
            let Evaluation { mut grounds, pending, .. } = evaluation;
            if let Some((truth, _)) = verdict {
                let blocks = decided.into_iter().zip(proofs).collect();
                let (covering, needs) = match node.filter(|_| truth) {
                    None if truth && !block.vars.is_empty() => None,
                    None => self.leaf(block.body.literal.signed(truth), &grounds, blocks),
                    Some(node) => {
                        grounds.push(Ground::Definition(Premise::Introduction(node)));
                        self.leaf(node.into(), &grounds, blocks)
                    }
                }?;
                return Some(Decided { truth, covering, needs });
            }
            if let [x, rest @ ..] = left {
                self.levels.push(*x);
                let found = self.lift(node, block, rest, base);
                self.levels.pop();
                return found;
            }
            let (inner, own) = pending?;
            let Decided { truth, covering, needs } =
                self.decide(Some(inner), own, &own.vars, base)?;
            decided.push(Literal::from(inner).signed(truth));
            proofs.push((if truth { covering } else { Covering::Every(covering.into()) }, needs));
        }
    }

    fn leaf(
        &mut self,
        goal: Literal,
        grounds: &[Ground],
        blocks: Vec<(Literal, (Covering, Needs))>,
    ) -> Option<(Covering, Needs)> {
        let mut needs = Needs::default();
        let (mut clause, mut premises) = (vec![goal], Vec::new());
        for &ground in grounds {
            match ground {
                Ground::Atom(literal, factors, zero) => {
                    self.need_atom(literal, factors, zero, &mut needs)?;
                    clause.push(!literal);
                }
                Ground::Block(literal) => clause.push(!literal),
                Ground::Definition(premise) => premises.push(premise),
            }
        }
        let mut covering = Covering::Known;
        if !premises.is_empty() {
            covering = covering.after(vec![self.implied(Lemma::Logic(clause.clone(), premises))]);
        }
        for (literal, (proof, own)) in
            blocks.into_iter().filter(|(literal, _)| clause.contains(&!*literal))
        {
            covering = Covering::Using(literal, [proof, covering].into());
            needs.extend(own);
        }
        Some((covering, needs))
    }

    fn need_atom(
        &mut self,
        atom: Literal,
        factors: &[(Id, u32)],
        zero: Option<Id>,
        needs: &mut Needs,
    ) -> Option<()> {
        let used: Vec<Id> =
            zero.map_or_else(|| factors.iter().map(|&(id, _)| id).collect(), |id| vec![id]);
        let deductions = match zero {
            Some(id) if self.equation(id) == atom => Vec::new(),
            Some(id) => vec![self.implied(Lemma::AtZero(atom, self.factor(id)))],
            None => {
                let (nonzero, step) = self.nonzero(self.table.atom(atom)?.poly(), &used);
                step.into_iter()
                    .chain((nonzero != atom).then_some(Deduction::Signed { atom, nonzero }))
                    .collect()
            }
        };
        needs.deductions.push((
            used.iter().map(|&id| self.lifting.level(id)).max()?,
            atom,
            deductions,
        ));
        needs.factors.extend(used);
        Some(())
    }

    /// Samples the next variable until one value has a solution above it, or the cells cover the line.
    fn lift(
        &mut self,
        node: Option<NodeId>,
        block: &Block,
        left: &[Var],
        base: Base,
    ) -> Option<Decided> {
        let mut cover = PartialCover::default();
        let (extent, cells) = loop {
            let Some((gap, mut sample)) = cover.sample(&mut self.lifting) else {
                break (Extent::Cover, cover.covering(&mut self.lifting));
            };
            // A root above a point is a point, and nothing above that needs projecting.
            sample.section = base == Base::Point && sample.root.is_some();
            self.lifting.push(sample.value, sample.root);
            let found =
                self.decide(node, block, left, if sample.section { base } else { Base::Cell })?;
            let (truth, mut cell) = (found.truth, self.leave(found));
            sample.value = self.lifting.pop();
            self.widen(&mut cell, &mut sample, block.is_strict && !truth);
            if truth {
                break (Extent::Witness, vec![cell]);
            }
            cover.insert(gap, cell, &mut self.lifting);
        };
        let (covering, needs) = line::build(self, base, extent, cells)?;
        Some(Decided { truth: extent == Extent::Witness, covering, needs })
    }

    /// Sets apart what the proof needs of the last coordinate.
    fn leave(&mut self, Decided { covering, mut needs, .. }: Decided) -> Cell {
        needs.tidy();
        let level = self.lifting.depth() - 1;
        let steps =
            needs.deductions.extract_if(.., |own| own.0 == level).flat_map(|own| own.2).collect();
        let own: Vec<Id> =
            needs.factors.extract_if(.., |id| self.lifting.level(*id) == level).collect();
        let own =
            own.into_iter().map(|id| (id, self.lifting.sign(id) == Some(Sign::Zero))).collect();
        Cell { ends: [None; 2], section: None, own, lower: needs, covering: covering.after(steps) }
    }

    /// Up to the nearest roots. If `is_closed`, the proof holds at those too.
    fn widen(&mut self, cell: &mut Cell, sample: &mut Sample, is_closed: bool) {
        let lifting = &mut self.lifting;
        let mut own = cell.own.clone();
        own.sort_by_key(|&(id, is_zero)| (!is_zero, lifting.cost(id)));
        let (mut section, mut nearest) = (sample.root.filter(|_| sample.section), [None; 2]);
        for (poly, is_zero) in own {
            if section.is_some() || (is_zero && lifting.roots(poly).nullified) {
                continue;
            }
            let count = lifting.roots(poly).values.len();
            let (passed, is_root) = locate(poly, count, sample, lifting);
            section = is_root.then_some(RootId { poly, index: passed });
            let sides = [
                (passed.checked_sub(1), Ordering::Greater),
                ((passed < count).then_some(passed), Ordering::Less),
            ];
            for (end, (index, inwards)) in nearest.iter_mut().zip(sides) {
                let new = index.map(|index| RootId { poly, index });
                *end = new
                    .filter(|&new| end.is_none_or(|old| lifting.compare(new, old) == inwards))
                    .or(*end);
            }
        }
        let edges = if is_closed || section.is_some() {
            [Edge::Below, Edge::Above]
        } else {
            [Edge::Above, Edge::Below]
        };
        cell.ends = [0, 1]
            .map(|side| section.or(nearest[side]).map(|root| Cut { root, edge: edges[side] }));
        cell.section = section;
    }
}
