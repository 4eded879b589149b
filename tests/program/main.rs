//! Whole-program tests. They are modules of one binary, because each binary costs a link.

mod agreement;
mod call;
mod chains;
mod coq;
mod expected;
mod inequalities;
#[cfg(target_os = "linux")]
mod jobs;
mod layers;
mod limits;
mod manual;
mod peers;
mod prove;
#[cfg(unix)]
mod pty;
mod qe;
mod race;
mod report;
#[cfg(unix)]
mod screen;
mod scripts;
mod solve;
mod solved;
mod tune;
#[cfg(unix)]
mod uses;
