//! A formula part-way through its elimination. States are immutable and share their parts.

use std::fmt;
use std::sync::Arc;

use super::Obstacle;
use crate::algebra::Var;
use crate::cad::FullCad;
use crate::derivation::{Disjunct, Move};
use crate::logic::{Atom, Formula, Quantifier};

#[derive(Clone, Debug)]
pub struct State {
    pub formula: Formula,
    /// The block being worked on. It stays for display once it is finished.
    pub focus: Option<Focus>,
    /// What generic elimination has assumed so far.
    pub assumed: Vec<Atom>,
    /// How many sweeps of the strategy are over.
    pub sweep: usize,
    /// The highest case number in use.
    pub last_case: CaseId,
    /// `None` once a shortcut has been tried.
    pub cost: Option<SteppingCost>,
}

/// What the steps have taken since an equivalent formula.
#[derive(Clone, Debug)]
pub struct SteppingCost {
    pub start: Formula,
    pub work: u64,
    pub steps: usize,
}

impl State {
    pub fn new(formula: Formula) -> State {
        let cost = Some(SteppingCost { start: formula.clone(), work: 0, steps: 0 });
        State { formula, focus: None, assumed: Vec::new(), sweep: 0, last_case: CaseId(0), cost }
    }

    /// The same history with an equivalent formula.
    pub fn with_formula(&self, formula: Formula) -> State {
        State { formula, focus: None, ..self.clone() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CaseId(pub usize);

impl fmt::Display for CaseId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// One block as a list of cases: its disjuncts, or for `∀` its counterexample cases.
#[derive(Clone, Debug)]
pub struct Focus {
    /// The formula when the block was opened.
    pub frame: Formula,
    /// Child indices from `frame` down to the block.
    pub path: Vec<usize>,
    pub quantifier: Quantifier,
    pub vars: Vec<Var>,
    pub cases: Arc<[Arc<Case>]>,
}

impl Focus {
    pub fn case(&self, id: CaseId) -> Option<&Arc<Case>> {
        self.cases.iter().find(|case| case.id == id)
    }

    /// The frame with the cases in place of the block.
    pub fn formula(&self) -> Formula {
        let cases = Formula::or(self.cases.iter().map(|case| case.disjunct.formula()));
        let block = self.quantifier.flip(&cases);
        plug(&self.frame, &self.path, &block)
    }
}

fn plug(frame: &Formula, path: &[usize], block: &Formula) -> Formula {
    let Some((&index, rest)) = path.split_first() else { return block.clone() };
    let mut positions = 0..;
    frame.map_children(|child| {
        if positions.next() == Some(index) { plug(child, rest, block) } else { child.clone() }
    })
}

#[derive(Clone, Debug)]
pub struct Case {
    pub id: CaseId,
    pub disjunct: Disjunct,
    pub status: Status,
    /// None for the cases that a block opens with.
    pub origin: Option<Origin>,
    /// The decomposition that it has come from, as far as that has got.
    pub cad: Option<Arc<FullCad>>,
}

impl Case {
    pub fn new(id: CaseId, disjunct: Disjunct, status: Status) -> Case {
        Case { id, disjunct, status, origin: None, cad: None }
    }
}

#[derive(Clone, Debug)]
pub enum Status {
    Open,
    /// No variable of the block is left.
    Done,
    /// It is false.
    Dropped,
    Stuck(Obstacle),
}

/// The move that made a case.
#[derive(Clone, Debug)]
pub struct Origin {
    pub parent: CaseId,
    pub made: Arc<Move>,
    /// The index of its child.
    pub child: usize,
}
