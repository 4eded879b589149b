//! Real roots, and exact signs at points with algebraic coordinates.
//!
//! A point is a tower: each coordinate is a rational, or a simple root of a polynomial over the
//! coordinates below it. Those polynomials need not be irreducible; one is replaced by a factor when a
//! zero test happens to find it. Approximations with error bounds settle almost every question, and
//! algebra is used only to prove that something is zero.

mod algebraic;
mod ball;
mod descartes;
mod filter;
mod number;
mod order;
mod point;
mod refine;
mod roots;
#[cfg(test)]
mod tests;
mod tower;
mod zero;

pub use algebraic::Algebraic;
pub use number::Real;
pub use point::Point;
pub use tower::Tower;
