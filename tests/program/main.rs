//! Whole-program tests. They are modules of one binary, because each binary costs a link.

mod call;
mod limits;
mod peers;
mod qe;
mod race;
mod solve;
