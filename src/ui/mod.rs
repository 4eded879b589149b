//! The front ends.

pub(crate) mod cli;
