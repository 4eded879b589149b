//! Orders, strategies and other solvers, compared.
//!
//! An [`Entrant`] that gets a problem comes to a [`Finish`]. On a [`Track`], all get one formula, in
//! threads of this process. In a [`Trial`], one gets a file in a process of its own, and that makes
//! one [`TrialRecord`]. Reports are made from records alone, so a series of trials can be resumed, or
//! spread over machines and read together.

mod best;
mod contradictions;
mod data;
mod finish;
mod heat;
mod ledger;
mod lineup;
mod losses;
mod peer;
mod pool;
pub(crate) mod problems;
mod process;
mod record;
mod regret;
mod report;
mod results;
mod sample;
pub(crate) mod series;
mod standings;
mod statement;
mod study;
pub(crate) mod svg;
mod tally;
pub(crate) mod ticket;
mod trial;
pub(crate) mod tune;
pub(crate) mod worker;

use std::fmt::Display;
use std::path::Path;

pub(crate) use best::{Objective, OrderSearch};
pub(crate) use data::DataFile;
pub(crate) use finish::{Finish, FinishKind};
pub(crate) use heat::{Lane, Track};
pub(crate) use ledger::Ledger;
pub(crate) use lineup::{Entrant, Lineup, Runner};
pub(crate) use peer::Peer;
pub(crate) use pool::{Marshal, REDRAW, Scoreboard};
pub(crate) use record::{RaceTask, TrialRecord};
pub(crate) use report::Summary;
pub(crate) use results::inert_cell;
pub(crate) use standings::Standings;
pub(crate) use study::{Alternative, Detail, Loss, Sequel, greatest_loss};
pub(crate) use trial::{Trial, Venue};

use crate::syntax::inert;

/// What ends a race early. An entrant's own failure does not: that is its [`FinishKind`].
#[derive(Debug, thiserror::Error)]
pub enum RaceError {
    #[error("{}", inert(.0))]
    File(String),
    /// The race cannot be held as it was asked for.
    #[error("{0}")]
    Setup(String),
    #[error(transparent)]
    System(#[from] std::io::Error),
}

impl RaceError {
    fn unreadable(path: &Path, why: impl Display) -> RaceError {
        RaceError::File(format!("cannot read {}: {why}", path.display()))
    }

    fn unwritable(path: &Path, why: impl Display) -> RaceError {
        RaceError::File(format!("cannot write {}: {why}", path.display()))
    }
}
