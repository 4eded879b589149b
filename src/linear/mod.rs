//! Linear arithmetic: an exact simplex, and polyhedra. A product of variables counts as one more
//! unknown, so whatever is found impossible or implied here is so for polynomials too.

mod cone;
mod convex;
pub(crate) mod floating;
mod projection;
mod redundancy;
mod shadow;
mod simplex;
mod system;
#[cfg(test)]
mod tests;

pub(crate) use convex::convex_union;
pub(crate) use projection::{cheapest_variable, project, shadow_formula};
pub(crate) use redundancy::{multipliers, needed, sources};
pub(crate) use simplex::{Conflict, Reason};
pub(crate) use system::{Bound, Constraint, Coordinates, Mark, System, solution};
