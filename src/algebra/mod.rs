//! Exact arithmetic: integers, polynomials, their factors and their real roots.

mod int;
mod monomial;
mod poly;
mod product;
mod sign;
mod univariate;

pub(crate) use int::{Int, Rat};
pub(crate) use monomial::{MAX_DEGREE, MAX_VARS, Monomial, Var, VarMask};
pub(crate) use poly::{Poly, Term};
pub(crate) use sign::{Sign, Signs};
