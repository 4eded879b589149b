//! Version 3 of the saved file, as JSON. These types are the format: they share nothing with the
//! engine's, and must keep reading what they once wrote. Every index counts from 0.
//!
//! Version 2 lacks `caption`, `source`, `definitions`, `orders` and `reasons`.
//! Version 1 also lacks `Proposition`, `Iff`, `Ite`, `Stages`, exhibits and the roots of cubics, and has the atom `b > 0` for a Boolean variable.

use serde::{Deserialize, Serialize};

pub const NAME: &str = "offroot history";
pub const VERSION: u64 = 3;

/// What every version starts with.
#[derive(Deserialize)]
pub struct Header {
    pub format: String,
    pub version: u64,
}

#[derive(Serialize, Deserialize)]
pub struct File {
    pub format: String,
    pub version: u64,
    pub title: String,
    /// In Unicode and in ASCII.
    pub as_read: Option<(String, String)>,
    #[serde(default)]
    pub caption: Option<String>,
    /// The text that the problem was read from.
    #[serde(default)]
    pub source: Option<String>,
    /// Each line as it was typed, with its notation if one was set.
    #[serde(default)]
    pub definitions: Vec<(String, Option<String>)>,
    /// The named orders.
    #[serde(default)]
    pub orders: Settings,
    pub settings: Settings,
    pub current: usize,
    pub variables: Vec<Variable>,
    pub nodes: Vec<Entry>,
    pub cases: Vec<Case>,
    /// Each refers only to earlier ones.
    pub formulas: Vec<Formula>,
    pub polynomials: Vec<Polynomial>,
}

/// Names and values, as `:set` takes them.
pub type Settings = Vec<(String, String)>;

#[derive(Serialize, Deserialize)]
pub struct Variable {
    pub name: String,
    pub free: bool,
    pub boolean: bool,
}

/// Terms: a decimal coefficient, and variables with their exponents.
pub type Polynomial = Vec<(String, Vec<(usize, u32)>)>;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct PolyId(pub usize);

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct FormulaId(pub usize);

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Formula {
    Constant(bool),
    /// The polynomial's relation to zero.
    Atom(PolyId, Relation),
    /// A Boolean variable has this value.
    Proposition(usize, bool),
    /// The chain of equivalences that starts with this constant.
    Iff(bool, Vec<FormulaId>),
    Ite([FormulaId; 3]),
    And(Vec<FormulaId>),
    Or(Vec<FormulaId>),
    Exists(Vec<usize>, FormulaId),
    Forall(Vec<usize>, FormulaId),
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Relation {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

#[derive(Serialize, Deserialize)]
pub struct Entry {
    /// An earlier node; none for the first.
    pub parent: Option<usize>,
    pub redo: Option<usize>,
    pub command: String,
    pub label: String,
    pub settings: Settings,
    pub formula: FormulaId,
    pub assumptions: FormulaId,
    pub assumed: Vec<FormulaId>,
    pub block: Option<Block>,
    pub sweep: u32,
    pub last_case: u32,
    /// The label, the context, and the two formulas that are equivalent in it.
    pub claims: Vec<(String, FormulaId, FormulaId, FormulaId)>,
    pub unrecorded: u32,
    pub growth: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
pub struct Block {
    pub frame: FormulaId,
    /// Child indices from the frame down to the block.
    pub path: Vec<usize>,
    pub cases: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
pub struct Case {
    pub number: u32,
    pub disjunct: Disjunct,
    pub status: Status,
    pub origin: Option<Origin>,
}

/// The variables, and the body.
pub type Disjunct = (Vec<usize>, FormulaId);

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Open,
    Done,
    Dropped,
    Stuck { var: usize, atom: FormulaId, degree: u32, cause: Cause },
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Cause {
    Degree,
    NoEquation,
    Quantified,
}

#[derive(Serialize, Deserialize)]
pub struct Origin {
    pub parent: usize,
    pub from: Disjunct,
    pub var: Option<usize>,
    pub rule: String,
    pub way: Way,
    pub source: Option<FormulaId>,
    pub guard: FormulaId,
    pub rewrites: Vec<(FormulaId, FormulaId)>,
    /// Lists of formulas, each under a word.
    #[serde(default)]
    pub exhibits: Vec<(String, Vec<FormulaId>)>,
    /// Each for the exhibit with that index.
    #[serde(default)]
    pub reasons: Vec<(usize, Reason)>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Reason {
    /// A weight, which is a constant, and a polynomial's relation to zero.
    Sum(Vec<(PolyId, PolyId, Relation)>),
    Words(String),
    Lines(Vec<String>),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Way {
    Infinity(Side),
    At(Root),
    Beside(Root, Side),
    Decomposition(Vec<ProjectedVariable>),
    Stages(FullCad),
    Other { short: String, long: String },
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Side {
    Below,
    Above,
}

/// By its polynomial's coefficients, highest first. A quadratic falls through one root, and rises
/// through the other. A cubic has at most one on each of the three stretches where it is monotone.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Root {
    Linear([PolyId; 2]),
    Falling([PolyId; 3]),
    Rising([PolyId; 3]),
    Either([PolyId; 3]),
    Left([PolyId; 4]),
    Middle([PolyId; 4]),
    Right([PolyId; 4]),
}

#[derive(Serialize, Deserialize)]
pub struct ProjectedVariable {
    pub var: usize,
    pub factors: Vec<PolyId>,
    pub factor_count: usize,
    pub cells: usize,
}

/// A whole decomposition, as far as it has come.
#[derive(Serialize, Deserialize)]
pub struct FullCad {
    /// The variables, in the order of lifting.
    pub levels: Vec<(usize, Role)>,
    pub stage: Stage,
    pub factors: Vec<Factor>,
    /// Each is followed by those above it.
    pub cells: Vec<Cell>,
    pub atoms: Vec<Separation>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Free,
    Exists,
    Forall,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Stage {
    Projected(usize),
    Lifted,
    Solved,
}

/// With its level.
pub type Factor = (PolyId, usize, Source);

/// By the indices of earlier factors.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Source {
    Input,
    Leading(usize),
    Trailing(usize),
    Discriminant(usize),
    Resultant(usize, usize),
}

/// Its level; the factor and the root that it is a section of; its sample as a fraction, if it is one,
/// and in floating point; the signs of its level's factors, as in `-0+`; and its truth.
#[derive(Serialize, Deserialize)]
pub struct Cell(
    pub usize,
    pub Option<(usize, usize)>,
    pub Option<String>,
    pub String,
    pub String,
    pub Truth,
);

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Truth {
    True,
    False,
    Mixed,
    Spare,
    Moot,
}

/// An atom of the answer, its factors, and the cells that it keeps out and in.
pub type Separation = (FormulaId, Vec<usize>, [Vec<usize>; 2]);
