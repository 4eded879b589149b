//! A justification as plain data, for people to read and for a saved file to keep.

use std::sync::Arc;

use crate::algebra::{Int, Var};
use crate::cad::{FullCad, LevelReport};
use crate::linear::{Constraint, multipliers};
use crate::logic::Formula;
use crate::positivity::Refutation;
use crate::vs::TestPoint;

/// Writes the names of variables.
pub type Labels<'a> = &'a dyn Fn(&[Var]) -> String;

/// The branch that a case took.
#[derive(Clone, Debug)]
pub enum Way {
    Point(TestPoint),
    /// A covering, of which only the sizes and a few factors are kept.
    Decomposition(Vec<LevelReport>),
    Stages(Arc<FullCad>),
    /// In a few characters, and in a sentence.
    Other {
        short: String,
        long: String,
    },
}

impl Way {
    pub fn other(short: impl Into<String>, long: impl Into<String>) -> Way {
        Way::Other { short: short.into(), long: long.into() }
    }
}

#[derive(Clone, Debug)]
pub struct Details {
    /// The atom that the branch comes from.
    pub source: Option<Formula>,
    pub guard: Formula,
    /// Each atom that held the variable, and what it became before any simplification.
    pub rewrites: Vec<(Formula, Formula)>,
    pub exhibits: Vec<Exhibit>,
}

impl Details {
    pub fn guarded(guard: Formula) -> Details {
        Details { source: None, guard, rewrites: Vec::new(), exhibits: Vec::new() }
    }

    /// Empty lists are left out.
    pub fn showing<'a>(lists: impl IntoIterator<Item = (&'a str, Vec<Formula>)>) -> Details {
        let lists = lists.into_iter().filter(|(_, formulas)| !formulas.is_empty());
        let exhibits = lists.map(|(word, formulas)| Exhibit::new(word, formulas));
        Details::exhibiting(exhibits)
    }

    pub fn exhibiting(exhibits: impl IntoIterator<Item = Exhibit>) -> Details {
        Details {
            exhibits: exhibits.into_iter().collect(),
            ..Details::guarded(Formula::constant(true))
        }
    }
}

/// Formulas that a method on a whole block rests on, under one word.
#[derive(Clone, Debug)]
pub struct Exhibit {
    pub word: String,
    pub formulas: Vec<Formula>,
    pub reason: Option<Reason>,
}

impl Exhibit {
    pub fn new(word: &str, formulas: Vec<Formula>) -> Exhibit {
        Exhibit { word: word.into(), formulas, reason: None }
    }
}

/// Enough to check an exhibit by hand.
#[derive(Clone, Debug)]
pub enum Reason {
    /// These multiples add up to it, or to a contradiction.
    Sum(Vec<(Int, Constraint)>),
    Words(String),
    Argument(Arc<Refutation>),
    /// Such an argument, as a saved file has it.
    Lines(Vec<String>),
}

impl Reason {
    /// The multiples of `given` that contradict `denied`, or else each other.
    pub fn sum(given: &[Constraint], denied: Option<Constraint>) -> Option<Reason> {
        let weights = multipliers(&given.iter().cloned().chain(denied).collect::<Vec<_>>())?;
        let multiples = weights.into_iter().zip(given.iter().cloned());
        Some(Reason::Sum(multiples.filter(|(weight, _)| *weight != Int::ZERO).collect()))
    }
}
