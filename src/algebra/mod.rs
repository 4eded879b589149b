//! Exact arithmetic: integers, polynomials, their factors and their real roots.

mod factor;
mod gcd;
mod int;
mod matrix;
mod modular;
mod monomial;
mod poly;
mod product;
mod real;
mod resultant;
mod sign;
#[cfg(test)]
pub(crate) mod testing;
mod univariate;

pub(crate) use factor::factor;
pub(crate) use gcd::gcd;
pub(crate) use int::{Int, Rat, compare};
pub(crate) use matrix::{Matrix, kernel};
pub(crate) use monomial::{MAX_DEGREE, MAX_VARS, Monomial, Var, VarMask};
pub(crate) use poly::{Poly, Term};
pub(crate) use real::{Algebraic, Point, Real, Tower};
pub(crate) use resultant::{cofactors, discriminant, resultant, subresultants};
pub(crate) use sign::{Sign, Signs};
