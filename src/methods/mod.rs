//! The methods, one file each. A method looks at one disjunct through a [`View`], and makes a move
//! or declines. It cannot reach the engine, and does not know whether a run or a step has asked.
//!
//! `view`, `plan`, `generic`, `closed_form`, `set` and `technique` are what the methods share.

mod closed_form;
mod generic;
mod plan;
mod set;
mod technique;
mod view;

pub(crate) use generic::Generic;
pub(crate) use plan::Plan;
pub(crate) use set::{Family, MethodSet, Pivot, Points, Selection};
pub(crate) use technique::{Technique, Techniques};
pub(crate) use view::{Host, Options, Subproblem, View};

use crate::algebra::Var;
use crate::derivation::{Effect, Move, Rule};

/// A method's name, family, effect and tactic, and a sentence on it. It has no switch and no proof
/// unless it says so.
macro_rules! method {
    (
        $name:literal, $family:ident, $effect:ident, $tactic:ident($make:expr), $why:literal;
        $(switch $switch:expr;)? $(has_proof $has_proof:literal;)?
    ) => {
        $(#[allow(dead_code)] pub const SWITCH: super::Technique = $switch;)?
        pub const METHOD: super::Method = super::Method {
            rule: super::Rule { name: $name, effect: super::Effect::$effect, why: $why, has_proof: false $(|| $has_proof)? },
            family: super::Family::$family,
            switch: [$(Some($switch),)? None][0],
            tactic: super::Tactic::$tactic($make),
        };
    };
}

macro_rules! methods {
    ($($file:ident)*) => {
        $(pub(crate) mod $file;)*

        /// Of those that apply in the same way, the first goes.
        pub const ALL: &[&Method] = &[$(&$file::METHOD),*];
    };
}

methods! {
    learn
    cover
    polyhedron
    groups
    local
    counting
    hurwitz
    quadric
    invariance
    half_degree
    elementary
    separation
    faces
    shift
    reduce
    equality
    boolean
    general
    limits
    sturm
    cases
    cubic
    identity
    interior
    cad
}

#[derive(Debug)]
pub struct Method {
    pub rule: Rule,
    /// Strategies take whole families.
    pub family: Family,
    /// The setting that turns it off.
    pub switch: Option<Technique>,
    pub tactic: Tactic,
}

/// How a method applies, and so when it is tried.
#[derive(Clone, Copy, Debug)]
pub enum Tactic {
    /// On the disjunct as a whole. A run tries it before it chooses a variable.
    Block(fn(&View) -> Option<Move>),
    /// On one variable. The order picks among those that have a plan.
    Variable(fn(&View, Var) -> Option<Plan>),
    /// On one variable of a degree above 2. Its plan waits for its turn among the last resorts.
    HighDegree(fn(&View, Var) -> Option<Plan>),
    /// Where no variable has a plan.
    LastResort(fn(&View) -> Option<Move>),
}

impl PartialEq for Method {
    fn eq(&self, other: &Method) -> bool {
        self.rule.name == other.rule.name
    }
}

/// Those of the methods, and of their special cases.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    let special = [&equality::LUCKIEST, &equality::LUCKY, &general::GAUSS];
    ALL.iter().map(|method| &method.rule).chain(special)
}
