//! Images modulo word-size primes, and the way back to the integers.

mod field;
mod grid;
mod remainders;
mod univariate;

pub(super) use field::{Field, large_primes, small_primes};
pub(super) use grid::Grid;
pub(super) use remainders::Remainders;
pub(super) use univariate::{Image, trimmed};
