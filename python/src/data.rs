//! Trees, values, cases and errors, as tuples.

use offroot::{Case, Error, Feature, Node, Operator, Reason, Value};
use pyo3::exceptions::{PyException, PyValueError};
use pyo3::prelude::*;

use crate::formula::Formula;

pyo3::create_exception!(
    offroot._native,
    Failure,
    PyException,
    "Its kind, its message and details."
);

#[derive(FromPyObject, IntoPyObject)]
pub enum Payload {
    Truth(bool),
    Text(String),
    Operands(Vec<usize>),
}

/// Each node is `variable`, `number`, `truth` or the name of an operator, with what that holds.
pub type Tree = Vec<(String, Payload)>;

pub fn nodes(tree: Tree) -> PyResult<Vec<Node>> {
    let node = |(kind, payload): (String, Payload)| match (&*kind, payload) {
        ("variable", Payload::Text(name)) => Some(Node::Variable(name)),
        ("number", Payload::Text(digits)) => Some(Node::Number(digits)),
        ("truth", Payload::Truth(value)) => Some(Node::Truth(value)),
        (name, Payload::Operands(places)) => {
            Some(Node::Apply(*Operator::ALL.iter().find(|own| own.name() == name)?, places))
        }
        _ => None,
    };
    let all: Option<_> = tree.into_iter().map(node).collect();
    all.ok_or_else(|| PyValueError::new_err("a tree has a node of no known kind"))
}

pub fn tree(nodes: Vec<Node>) -> Tree {
    let pair = |node| match node {
        Node::Variable(name) => ("variable", Payload::Text(name)),
        Node::Number(digits) => ("number", Payload::Text(digits)),
        Node::Truth(value) => ("truth", Payload::Truth(value)),
        Node::Apply(operator, places) => (operator.name(), Payload::Operands(places)),
        _ => unreachable!("the package is built with its own version of the crate"),
    };
    nodes.into_iter().map(pair).map(|(kind, payload)| (kind.into(), payload)).collect()
}

/// Its text, its tree, and a number rounded.
pub type Exact = (String, Tree, Option<f64>);
pub type Point = Vec<(String, Exact)>;

pub fn exact(value: &Value) -> Exact {
    (value.to_string(), tree(value.to_tree()), value.to_f64())
}

pub fn point(values: &[(String, Value)]) -> Point {
    values.iter().map(|(name, value)| (name.clone(), exact(value))).collect()
}

/// A term, whether it belongs to its interval, and its value if it is a number.
type Bound = Option<(Tree, bool, Option<Exact>)>;
/// Each condition, with variables and their bounds.
pub type Cases = Vec<(Formula, Vec<(String, Bound, Bound)>)>;

pub fn cases(all: &[Case]) -> Cases {
    let interval = |interval: &offroot::Interval| {
        let bound = |e: offroot::Bound| (tree(e.term), e.is_closed, e.value.as_ref().map(exact));
        let [low, high] = interval.ends.clone().map(|end| end.map(bound));
        (interval.variable.clone(), low, high)
    };
    let case = |case: &Case| {
        (Formula(case.condition.clone()), case.intervals.iter().map(interval).collect())
    };
    all.iter().map(case).collect()
}

pub fn failure(error: Error) -> PyErr {
    match error {
        Error::Parse { line, column, message, .. } => {
            Failure::new_err(("parse", message, line, column))
        }
        Error::Stopped { reason, partial, cause, assumptions, bracket, .. } => {
            let kind = match cause {
                Reason::Stuck => "stuck",
                Reason::Timeout => "timeout",
                Reason::Memory => "memory",
                _ => "stopped",
            };
            let bracket = bracket.map(|own| (own.to_string(), own.infimum, own.supremum));
            Failure::new_err((kind, reason, Formula(partial), Formula::all(assumptions), bracket))
        }
        Error::Fault { description, .. } => Failure::new_err(("fault", description)),
        other => Failure::new_err(("refused", other.to_string())),
    }
}

#[pyfunction]
pub fn features() -> Vec<&'static str> {
    Feature::ALL.iter().map(|feature| feature.name()).collect()
}
