//! Which variable goes next: what can be known of a variable, the heuristics that score it, and the
//! ranking. An order only chooses among variables; it switches no method on or off.

mod features;
mod heuristics;
mod rank;
mod watch;

pub use features::Feature;
pub(crate) use features::{Features, Profile, measure};
pub(crate) use heuristics::{Heuristic, Order, Projection, Score};
pub(crate) use rank::{Choice, Ranked, Ranker, Rules};
pub(crate) use watch::{Decision, Fork, Watch};
