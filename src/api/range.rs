//! The ranges of terms.

use std::fmt;
use std::sync::Arc;

use super::{Case, Eliminator, Error, Formula, Value};
use crate::solver::{self, Objective, Session};
use crate::syntax::{Extreme, Node, Notation, Reader};

/// The least and the greatest value of a term. `Display` gives the lines of `offroot range`.
#[derive(Clone, Debug)]
pub struct Range {
    lines: Vec<String>,
    ends: Option<[Option<End>; 2]>,
    cases: Vec<Case>,
    notes: Vec<String>,
}

/// An infimum or a supremum that is a number.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct End {
    /// Exact.
    pub value: Value,
    /// A point at which it is attained, if there is one.
    pub at: Option<Vec<(String, Value)>>,
}

/// What a stopped range has proved about its ends. `Display` gives the lines of `offroot range`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bracket {
    /// It is at least the first and at most the second: exact decimals, `-inf` or `inf`.
    pub infimum: [String; 2],
    /// In the same way.
    pub supremum: [String; 2],
    lines: Vec<String>,
}

impl fmt::Display for Bracket {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.lines.join("\n"))
    }
}

impl Range {
    /// Whether no point lies in the region.
    pub fn is_empty(&self) -> bool {
        self.ends.is_none() && self.cases.is_empty()
    }

    /// Where the ends depend on parameters: each case has the one interval from the infimum to the
    /// supremum. The region is empty where no case holds.
    pub fn cases(&self) -> &[Case] {
        &self.cases
    }

    /// Remarks on how the term was read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The lower and the upper end, each `None` if it is infinite. There are none if the region is
    /// empty, or if they depend on parameters.
    pub fn ends(&self) -> Option<[Option<&End>; 2]> {
        self.ends.as_ref().map(|ends| ends.each_ref().map(Option::as_ref))
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.lines.join("\n"))
    }
}

impl Eliminator {
    /// The range of `term` as the variables `over` vary within `region` and the assumptions. The other
    /// free variables are parameters; an empty list stands for all of them.
    ///
    /// ```
    /// let range = offroot::Eliminator::new().range("x^2 - x", &"x > 0".parse()?, &[])?;
    /// assert_eq!(range.to_string(), "minimum -1/4 ~ -0.250000, at x = 1/2\nunbounded above");
    /// # Ok::<(), offroot::Error>(())
    /// ```
    pub fn range(&self, term: &str, region: &Formula, over: &[&str]) -> Result<Range, Error> {
        self.range_by(region, |session| {
            session
                .objective(&Reader::default(), term, region.inner(), over)
                .map_err(Error::refused)
        })
    }

    /// The same, for a term that is a tree.
    pub fn range_of(&self, term: &[Node], region: &Formula, over: &[&str]) -> Result<Range, Error> {
        self.range_by(region, |session| {
            let read = Reader::term_tree(term, Arc::make_mut(&mut session.names));
            let (value, reading) = read.map_err(Error::misshapen)?;
            session.objective_of(value, reading, region.inner(), over).map_err(Error::refused)
        })
    }

    fn range_by(
        &self,
        region: &Formula,
        objective: impl FnOnce(&mut Session) -> Result<Objective, Error> + Send,
    ) -> Result<Range, Error> {
        let ask = |mut session: Session| {
            let objective = objective(&mut session)?;
            let proved = solver::Bracket::default();
            let outcome = session.bracketed_range(&objective, &proved);
            let range = Error::unless_answered(outcome, region).map_err(|mut error| {
                if let Error::Stopped { bracket, .. } = &mut error {
                    let lines = proved.print(objective.value, &session.names, Notation::Text);
                    let [infimum, supremum] = proved.decimals();
                    *bracket = Some(Box::new(Bracket { infimum, supremum, lines }));
                }
                error
            })?;
            Ok(Range::new(range, objective, &region.with_names(&session.names)))
        };
        self.ask(region, ask, |range| range)
    }
}

impl Range {
    fn new(range: solver::Range, objective: Objective, region: &Formula) -> Range {
        let (both, names) = ([Extreme::Least, Extreme::Greatest], &region.names);
        let lines = range.print(&both, objective.value, names, Notation::Text);
        let named = |(x, value)| (names.name(x).to_owned(), Value::new(value));
        let end = |solver::End { value, at }| End {
            value: Value::new(solver::Value::Number(value)),
            at: at.map(|at| at.into_iter().map(named).collect()),
        };
        let (ends, cases) = match range {
            solver::Range::Empty => (None, Vec::new()),
            solver::Range::Ends(ends) => (Some(ends.map(|own| own.map(end))), Vec::new()),
            solver::Range::Cases(all) => {
                (None, all.iter().map(|own| Case::new(own, region)).collect())
            }
        };
        Range { lines, ends, cases, notes: objective.notes }
    }
}
