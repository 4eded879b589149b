//! What comes of a question: an answer or the reason for none, and what it rests on.

use std::fmt;

use crate::budget::Stop;
use crate::certificate::Gap;
use crate::check::Report;
use crate::derivation::Inference;
use crate::engine::{Cause, Obstacle, Stats, Strategy};
use crate::logic::{Atom, Formula, Names};
use crate::syntax::{Notation, preview};

#[derive(Clone, Debug)]
pub struct Outcome<T> {
    pub result: Result<T, Shortfall>,
    /// Where an elimination fell short: equivalent to the question, with quantifiers left.
    pub partial: Option<Formula>,
    /// The result holds wherever this does. It includes `generic`.
    pub assumptions: Formula,
    /// What generic elimination has assumed.
    pub generic: Vec<Atom>,
    pub notes: Vec<Note>,
    pub stats: Stats,
    /// Counted by the engine, without reading and checking.
    pub work: u64,
    /// Kept only by a [recording](super::Session::recording) session.
    pub derivation: Vec<Inference>,
    /// One for each run that was checked.
    pub checks: Vec<Report>,
}

/// Why there is no answer.
#[derive(Clone, Debug)]
pub enum Shortfall {
    Stuck(Obstacle, Strategy),
    Stopped(Stop),
    /// SMT-LIB leaves `x/0` open, and no formula says all that this may mean.
    Division,
    /// Nor does anything say what the square root of a negative number is.
    Radicand,
    /// The checker refuted a step, as described here.
    Fault(String),
    /// A proof was asked for.
    Unproved(Gap),
}

/// Something about an answer that its asker would not expect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Note {
    Unshortened(Stop),
    UncheckedAssumptions,
    Restated,
    Unsolved,
    /// The answer is known, but its proof is not.
    ProofMissing,
    /// The answer that has a proof is not the shortest that is known.
    LongerProved {
        atoms: usize,
        least: usize,
    },
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Note::Unshortened(stop) => write!(
                f,
                "shortening ended early ({stop}), so the answer is right but may be longer than usual"
            ),
            Note::Unsolved => f.write_str("solving the answer for its variables took too long; `--for` takes its time"),
            Note::ProofMissing => f.write_str("the answer was found, and only its proof is missing; `offroot qe` prints it"),
            Note::LongerProved { atoms, least } => write!(
                f,
                "`qe` has an answer with {least} atoms, but its proof took too long; this one has {atoms}"
            ),
            Note::Restated => f.write_str(
                "the theorem has the question in normal form, with its divisors and roots written out",
            ),
            Note::UncheckedAssumptions => f.write_str(
                "it was too hard to tell whether any values satisfy the assumptions; if none do, the answer says nothing",
            ),
        }
    }
}

impl<T> Outcome<T> {
    pub(super) fn new(result: Result<T, Shortfall>, assumptions: &Formula) -> Outcome<T> {
        Outcome {
            result,
            partial: None,
            assumptions: assumptions.clone(),
            generic: Vec::new(),
            notes: Vec::new(),
            stats: Stats::default(),
            work: 0,
            derivation: Vec::new(),
            checks: Vec::new(),
        }
    }

    /// The same books, with another reading of the answer.
    pub(super) fn and_then<U>(self, read: impl FnOnce(T) -> Result<U, Shortfall>) -> Outcome<U> {
        let Outcome {
            result,
            partial,
            assumptions,
            generic,
            notes,
            stats,
            work,
            derivation,
            checks,
        } = self;
        let result = result.and_then(read);
        Outcome { result, partial, assumptions, generic, notes, stats, work, derivation, checks }
    }

    /// Enters a question that had to be asked on the way in these books, and gives its result.
    pub(super) fn absorb<U>(&mut self, other: Outcome<U>) -> Result<U, Shortfall> {
        self.work += other.work;
        self.stats.peak_atoms = self.stats.peak_atoms.max(other.stats.peak_atoms);
        self.stats.unrecorded += other.stats.unrecorded;
        self.checks.extend(other.checks);
        // A partial result can be huge, and a time limit has no room for freeing it.
        other.partial.into_iter().for_each(crate::budget::discard);
        other.result
    }

    /// What the checker found, a line each.
    pub fn check_lines(&self) -> Vec<String> {
        let lost = Some(self.stats.unrecorded).filter(|&n| n > 0 && !self.checks.is_empty());
        let lost = lost.map(|n| format!("{n} further steps were too many to keep"));
        self.checks.iter().map(Report::to_string).chain(lost).collect()
    }
}

impl From<Stop> for Shortfall {
    fn from(stop: Stop) -> Shortfall {
        Shortfall::Stopped(stop)
    }
}

impl Shortfall {
    /// A fixed word, for programs.
    pub fn word(&self) -> &'static str {
        match self {
            Shortfall::Stuck(..) => "stuck",
            Shortfall::Stopped(Stop::Time) => "timeout",
            Shortfall::Stopped(Stop::Memory) => "memout",
            Shortfall::Stopped(Stop::Work) => "work",
            Shortfall::Stopped(Stop::Cancelled) => "cancelled",
            Shortfall::Stopped(Stop::Degree) => "degree",
            Shortfall::Division => "division",
            Shortfall::Radicand => "radicand",
            Shortfall::Fault(_) => "fault",
            Shortfall::Unproved(_) => "unproved",
        }
    }

    pub fn describe(&self, names: &Names) -> String {
        match self {
            Shortfall::Stuck(obstacle, strategy) => {
                let atom = preview(&obstacle.atom.clone().into(), names, Notation::Text);
                let cause = match obstacle.cause {
                    Cause::Degree => format!("it has degree {} in {atom}", obstacle.degree),
                    Cause::NoEquation => {
                        format!("it has no equation that this strategy can use, only {atom}")
                    }
                    Cause::Quantified => format!("it occurs under another quantifier, in {atom}"),
                };
                format!(
                    "{} cannot eliminate {}: {cause}",
                    strategy.name(),
                    names.name(obstacle.var)
                )
            }
            Shortfall::Stopped(stop) => stop.to_string(),
            Shortfall::Division => {
                "the answer depends on the value of x/0 under a quantifier".into()
            }
            Shortfall::Radicand => {
                "the answer may depend on the square root of a negative number".into()
            }
            Shortfall::Fault(fault) => fault.clone(),
            Shortfall::Unproved(gap) => gap.to_string(),
        }
    }

    /// With what to try, in the words of the command line.
    pub fn explain(&self, names: &Names) -> String {
        let remedy = match self {
            Shortfall::Stuck(_, Strategy::Auto) => "try another --order",
            Shortfall::Stuck(..) => "try --strategy auto",
            Shortfall::Stopped(stop) => remedy(*stop),
            Shortfall::Division => "say that the divisors are not zero",
            Shortfall::Radicand => "say that the radicands are not negative",
            Shortfall::Fault(_) | Shortfall::Unproved(_) => return self.describe(names),
        };
        format!("{}; {remedy}", self.describe(names))
    }
}

pub fn remedy(stop: Stop) -> &'static str {
    match stop {
        Stop::Time => "try a longer --timeout, or another --order or --strategy",
        Stop::Memory => "try a larger --memory, or another --order or --strategy",
        Stop::Work | Stop::Cancelled | Stop::Degree => "try another --order or --strategy",
    }
}
