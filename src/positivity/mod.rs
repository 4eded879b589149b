//! Refutes inequalities by identities. Floats propose, and [`Argument::checked`] confirms exactly.
//!
//! From the outside in: `cases` splits a formula into conjunctions, `simpler` and `coordinates` bring one
//! into homogeneous form, and `search` tries `squares`, `differences`, `radicals` and `holder` on that. `gram`
//! finds exact Gram matrices, with the help of `sdp`, `lattice` and `echelon`.

mod argument;
mod cases;
mod coordinates;
mod differences;
mod echelon;
mod factorization;
mod float;
mod gram;
mod holder;
mod ideal;
mod lattice;
mod numeric;
mod optimum;
mod problem;
mod prose;
mod radicals;
mod scope;
mod sdp;
mod search;
mod simpler;
mod squares;
mod symmetry;
mod template;
#[cfg(test)]
mod tests;
mod thinning;

pub(crate) use argument::{Argument, Horner, Summand};
pub(crate) use cases::{Finding, Values, decide, opened};
pub(crate) use optimum::likely_places;
pub(crate) use problem::Aim;
pub(crate) use prose::{Prose, Refutation};
pub(crate) use scope::{Fact, Scope};
pub(crate) use template::propose;
