//! Quantifier elimination over the reals.

mod algebra;
mod budget;
mod logic;
mod syntax;
