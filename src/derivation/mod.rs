//! How a result came about. Each move carries one justification, and a run that is asked to records
//! one tree of moves. `:why`, the report, the checker, witnesses and proofs all read that.

mod branch;
mod explanation;
mod moves;
mod tree;
mod witness;

pub(crate) use branch::{Branch, Branching, Coverage};
pub(crate) use explanation::{Details, Exhibit, Labels, Reason, Way};
pub(crate) use moves::{Disjunct, Effect, Justification, Move, Rule, Target};
pub(crate) use tree::{Grounds, Inference, Recorder, Recording, claims};
pub(crate) use witness::{Witness, pin};
