//! The steps of a certificate. Each derives a clause that holds for all values. See `Checker.v`.

use rustc_hash::FxHashMap;

use super::arithmetic::Reason;
use super::cells::Cells;
use super::cover::{Cover, Refinements};
use super::table::{Literal, NodeId, Table};
use crate::budget::tick;
use crate::vs::Candidate;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClauseId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Premise {
    Derived(ClauseId),
    /// A conjunction implies this part.
    Part(NodeId, Literal),
    /// A conjunction follows from its parts, and a block from its body.
    Introduction(NodeId),
}

#[derive(Clone)]
pub enum Rule {
    ExcludedMiddle,
    Propagation(Vec<Premise>),
    Arithmetic(Reason),
    /// The clause starts with the denial of a block, in place of that of its body.
    Generalisation(ClauseId),
    /// The clause denies a body, and goes on with the outcomes.
    Elimination(Box<Cover>),
    /// The clause denies the body at this point, and then has the block.
    Instance(Box<(Refinements, Candidate)>),
    /// The clause has the higher block and the lower one.
    DegreeShift {
        degree: u32,
        lowered: Literal,
    },
    /// The clause has one literal.
    Cells(Box<Cells>),
    /// The clause has a block of linear bounds, and denies the sum of each lower and upper one.
    Pairs,
    /// It stands in for the lemma of this number, to see whether that is needed.
    Offered(usize),
}

#[derive(Clone)]
pub struct Step {
    pub clause: Vec<Literal>,
    pub rule: Rule,
}

#[derive(Clone, Default)]
pub struct Derivation {
    pub table: Table,
    pub steps: Vec<Step>,
    arithmetic: FxHashMap<Vec<Literal>, ClauseId>,
}

impl Derivation {
    pub fn add(&mut self, clause: Vec<Literal>, rule: Rule) -> ClauseId {
        tick(10 + clause.len() as u64);
        self.steps.push(Step { clause, rule });
        ClauseId(self.steps.len() - 1)
    }

    pub fn clause(&self, id: ClauseId) -> &[Literal] {
        &self.steps[id.0].clause
    }

    /// That the facts which `reason` uses cannot all hold.
    pub fn contradiction(&mut self, reason: Reason) -> ClauseId {
        let clause: Vec<Literal> = reason.facts().into_iter().map(|fact| !fact).collect();
        if let Some(&known) = self.arithmetic.get(&clause) {
            return known;
        }
        let id = self.add(clause.clone(), Rule::Arithmetic(reason));
        self.arithmetic.insert(clause, id);
        id
    }

    /// The steps from `first` on that `goals` rest on, in order.
    pub fn needed(&self, goals: &[ClauseId], first: ClauseId) -> Vec<ClauseId> {
        let mut is_needed = vec![false; self.steps.len() - first.0];
        let (mut pending, mut found) = (goals.to_vec(), Vec::new());
        while let Some(id) = pending.pop() {
            if id < first || std::mem::replace(&mut is_needed[id.0 - first.0], true) {
                continue;
            }
            found.push(id);
            match &self.steps[id.0].rule {
                Rule::Generalisation(derived) => pending.push(*derived),
                Rule::Propagation(premises) => {
                    pending.extend(premises.iter().filter_map(|p| {
                        if let Premise::Derived(id) = p { Some(*id) } else { None }
                    }))
                }
                Rule::Cells(cells) => pending.extend(cells.premises()),
                _ => {}
            }
        }
        found.sort_unstable();
        found
    }
}
