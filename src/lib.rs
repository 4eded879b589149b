//! Quantifier elimination over the reals.

mod algebra;
mod budget;
mod cad;
mod check;
mod engine;
mod logic;
mod simplify;
mod syntax;
mod vs;
