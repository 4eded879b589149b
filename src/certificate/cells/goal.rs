//! A formula of the table at a partial sample: its truth value, and the cheapest reason for it.

use crate::algebra::{Poly, Sign, Signs, Var};
use crate::budget::tick;
use crate::cad::{Id, Lifting};
use crate::certificate::derivation::Premise;
use crate::certificate::table::{Definition, Literal, NodeId, Table};
use crate::engine;
use crate::logic::Formula;
use crate::order::Projection;

/// A formula whose variables are renamed to their levels.
pub struct Part {
    pub literal: Literal,
    pub kind: Kind,
}

pub enum Kind {
    /// The product of the factors has one of these signs.
    Atom(Vec<(Id, u32)>, Signs),
    All(Vec<Part>),
    Some(Box<Block>),
}

pub struct Block {
    /// In the order of lifting.
    pub vars: Vec<Var>,
    pub body: Part,
    /// The body holds on an open set.
    pub is_strict: bool,
}

pub struct Renamer<'a> {
    pub table: &'a Table,
    pub lifting: &'a mut Lifting,
    pub projection: Projection,
    pub levels: Vec<Var>,
}

impl Renamer<'_> {
    /// `None` if a variable is bound again within its own scope.
    pub fn block(&mut self, vars: &[Var], body: Literal) -> Option<Block> {
        let formula = self.table.formula(body);
        if vars.iter().any(|x| self.levels.contains(x)) {
            return None;
        }
        let (vars, outer) =
            (engine::lifting_order(vars, &formula, self.projection), self.levels.len());
        self.levels.extend(&vars);
        let body = self.part(body);
        self.levels.truncate(outer);
        Some(Block { vars, body: body?, is_strict: is_strict(&formula) })
    }

    fn part(&mut self, literal: Literal) -> Option<Part> {
        tick(10);
        let kind = match self.table.definition(literal.node()) {
            Definition::Atom(atom) => {
                let p = self.by_level(atom.poly());
                Kind::Atom(self.lifting.intern(&p), atom.signs() * p.leading_sign())
            }
            Definition::All(parts) => {
                Kind::All(parts.iter().map(|&part| self.part(part)).collect::<Option<_>>()?)
            }
            Definition::Some(vars, body) => Kind::Some(self.block(vars, *body)?.into()),
        };
        Some(Part { literal, kind })
    }

    fn by_level(&self, p: &Poly) -> Poly {
        p.renamed(|x| Var::new(self.levels.iter().take_while(|&&y| y != x).count()))
    }
}

fn is_strict(formula: &Formula) -> bool {
    formula.is_quantifier_free() && formula.atoms().all(|atom| !atom.signs().contains(Sign::Zero))
}

/// One step of a reason, after those that it rests on. Each literal is true.
#[derive(Clone, Copy)]
pub enum Ground<'a> {
    /// With the factor that is zero, if one is.
    Atom(Literal, &'a [(Id, u32)], Option<Id>),
    Block(Literal),
    Definition(Premise),
}

/// A truth value, and what its reason costs.
type PricedTruth = Option<(bool, u64)>;

pub struct Evaluation<'a, 'b> {
    pub lifting: &'b mut Lifting,
    /// The true literal of each block that has been decided.
    pub decided: &'b [Literal],
    pub grounds: Vec<Ground<'a>>,
    /// A block that has no truth value yet, and that matters.
    pub pending: Option<(NodeId, &'a Block)>,
}

impl<'a> Evaluation<'a, '_> {
    pub fn truth(&mut self, part: &'a Part) -> PricedTruth {
        tick(2);
        let node = part.literal.node();
        let (truth, cost) = match &part.kind {
            Kind::Atom(factors, signs) => self.atom(node, factors, *signs),
            Kind::All(parts) => self.all(node, parts),
            Kind::Some(block) => self.block(node, block),
        }?;
        Some((truth == part.literal.is_positive(), cost))
    }

    fn block(&mut self, node: NodeId, block: &'a Block) -> PricedTruth {
        let Some(&literal) = self.decided.iter().find(|literal| literal.node() == node) else {
            self.pending.get_or_insert((node, block));
            return None;
        };
        self.grounds.push(Ground::Block(literal));
        Some((literal.is_positive(), u32::MAX.into()))
    }

    fn all(&mut self, node: NodeId, parts: &'a [Part]) -> PricedTruth {
        let (start, pending) = (self.grounds.len(), self.pending);
        let (mut total, mut best) = (Some(0), None);
        for part in parts {
            let mark = self.grounds.len();
            match self.truth(part) {
                Some((false, cost)) if best.is_none_or(|(least, _)| cost < least) => {
                    self.grounds.drain(start..mark);
                    best = Some((cost, part.literal));
                }
                Some((_, cost)) if best.is_none() => total = total.map(|sum: u64| sum + cost),
                Some(_) => self.grounds.truncate(mark),
                None => total = None,
            }
        }
        let (verdict, premise) = match (best, total) {
            (Some((cost, part)), _) => ((false, cost), Premise::Part(node, part)),
            (None, Some(cost)) => ((true, cost), Premise::Introduction(node)),
            (None, None) => {
                self.grounds.truncate(start);
                return None;
            }
        };
        self.grounds.push(Ground::Definition(premise));
        self.pending = pending;
        Some(verdict)
    }

    fn atom(&mut self, node: NodeId, factors: &'a [(Id, u32)], signs: Signs) -> PricedTruth {
        let (truth, cost) = self.lifting.judge(factors, signs)?;
        let zero = self.lifting.zero_factor(factors);
        self.grounds.push(Ground::Atom(Literal::from(node).signed(truth), factors, zero));
        Some((truth, cost))
    }
}
