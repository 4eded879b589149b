//! Answers that are solved for some variables.

use std::fmt;

use super::{Eliminator, Error, Formula, Value};
use crate::solver::{self, Session, SolvedCase};
use crate::syntax::{Grower, Node, Notation, Request};

/// An answer as cases. `Display` gives the lines of `offroot qe --for`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solved {
    /// The answer holds where one of them does.
    pub cases: Vec<Case>,
    /// The same answer, unsolved.
    pub formula: Formula,
    /// Such as `root(x^3 - 2, x, 1) ~ 1.259921`, for each indexed root that is a number.
    pub decimals: Vec<String>,
    text: String,
}

/// A condition on the other variables, with bounds on the unknowns.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Case {
    /// Without quantifiers.
    pub condition: Formula,
    /// The bounds of each may hold the variables of those before it.
    pub intervals: Vec<Interval>,
}

/// Where one variable lies.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Interval {
    /// Its name.
    pub variable: String,
    /// The lower and the upper end, each `None` if it is infinite.
    pub ends: [Option<Bound>; 2],
}

/// One end of an [`Interval`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bound {
    /// A quotient, a term with a square root, or an indexed root.
    pub term: Vec<Node>,
    /// Whether the end belongs to the interval.
    pub is_closed: bool,
    /// The term's value, if it has no variables but earlier unknowns that have just one value.
    pub value: Option<Value>,
}

impl Case {
    /// `beside` has the names.
    pub(super) fn new(case: &SolvedCase, beside: &Formula) -> Case {
        let bound = |end: &Option<(solver::Bound, bool)>, number: Option<_>| {
            end.as_ref().map(|(bound, is_closed)| Bound {
                term: Grower::tree(&beside.names, |tree| bound.grow(tree)),
                is_closed: *is_closed,
                value: number.map(|number| Value::new(solver::Value::Number(number))),
            })
        };
        let interval = |(own, [low, high]): (&solver::Interval, [_; 2])| Interval {
            variable: beside.names.name(own.x).into(),
            ends: [bound(&own.ends[0], low), bound(&own.ends[1], high)],
        };
        let intervals = case.intervals.iter().zip(case.numbers()).map(interval).collect();
        Case { condition: beside.beside(case.condition.clone()), intervals }
    }
}

impl fmt::Display for Solved {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Eliminator {
    /// The answer as cases with bounds on `unknowns`, a line each, as `offroot qe --for` prints it.
    ///
    /// ```
    /// let solved = offroot::Eliminator::new().solve_for(&"x^2 < 2".parse()?, &["x"])?;
    /// assert_eq!(solved, "-sqrt(2) < x < sqrt(2)");
    /// # Ok::<(), offroot::Error>(())
    /// ```
    pub fn solve_for(&self, formula: &Formula, unknowns: &[&str]) -> Result<String, Error> {
        Ok(self.solved(formula, unknowns)?.text)
    }

    /// The same, with its cases as data.
    pub fn solved(&self, formula: &Formula, unknowns: &[&str]) -> Result<Solved, Error> {
        let request = Request::Solved(unknowns.iter().map(|&name| name.into()).collect());
        let solve = |session: Session| {
            let session = session.assuming_no_more();
            session
                .require(&request)
                .map(|()| session.answer(formula.inner(), &request, Notation::Text))
        };
        self.ask(formula, solve, |outcome| {
            let outcome = outcome.map_err(Error::refused)?;
            let notes = outcome.notes.clone();
            let answer = Error::unless_answered(outcome, formula)?;
            Ok(Solved {
                cases: answer.cases.iter().map(|case| Case::new(case, formula)).collect(),
                formula: formula.beside(answer.formula).noting(&notes),
                decimals: answer.decimals,
                text: answer.text.unwrap_or_default(),
            })
        })
    }
}
