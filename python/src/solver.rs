//! The questions.

use offroot::{Eliminator, Error};
use pyo3::prelude::*;

use crate::call::Line;
use crate::data::{self, Cases, Exact, Point, Tree, failure};
use crate::formula::Formula;

/// The answer, its assumptions, the check, the peak and the work.
type Answer = (Formula, Vec<Formula>, Option<String>, usize, u64);
type End = Option<(Exact, Option<Point>)>;
/// Its text, its ends unless it is empty or has cases, those, and notes.
type Range = (String, Option<[End; 2]>, Cases, Vec<String>);

#[derive(FromPyObject)]
pub enum Term {
    Text(String),
    Tree(Tree),
}

/// Settings for one call, or for the steps of one elimination.
#[pyclass(frozen, module = "offroot._native")]
pub struct Solver {
    eliminator: Eliminator,
    line: Line,
}

impl Solver {
    fn ask<T: Send>(
        &self,
        py: Python,
        question: impl FnOnce(&Eliminator) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        self.line.call(py, || question(&self.eliminator))?.map_err(failure)
    }
}

fn borrowed(names: &[String]) -> Vec<&str> {
    names.iter().map(String::as_str).collect()
}

#[pymethods]
impl Solver {
    #[new]
    fn new(
        settings: Vec<(String, String)>,
        assumptions: Vec<PyRef<Formula>>,
        order: Option<Py<PyAny>>,
    ) -> PyResult<Solver> {
        let set = |own: Eliminator, (name, value): &(String, String)| own.set(name, value);
        let plain = settings.iter().try_fold(Eliminator::new(), set).map_err(failure)?;
        let assuming = assumptions.iter().fold(plain, |own, given| own.assume_formula(&given.0));
        let (line, eliminator) = Line::to(assuming, order);
        Ok(Solver { eliminator, line })
    }

    fn answer(&self, py: Python, formula: &Formula) -> PyResult<Answer> {
        let own = self.ask(py, |own| own.answer(&formula.0))?;
        Ok((
            Formula(own.formula),
            Formula::all(own.assumptions),
            own.check,
            own.peak_atoms,
            own.work,
        ))
    }

    fn decide(&self, py: Python, formula: &Formula) -> PyResult<bool> {
        self.ask(py, |own| own.decide(&formula.0))
    }

    fn model(&self, py: Python, formula: &Formula) -> PyResult<Option<Point>> {
        self.ask(py, |own| Ok(own.model(&formula.0)?.as_deref().map(data::point)))
    }

    fn solved(
        &self,
        py: Python,
        formula: &Formula,
        unknowns: Vec<String>,
    ) -> PyResult<(String, Cases, Formula, Vec<String>)> {
        let solved = self.ask(py, |own| own.solved(&formula.0, &borrowed(&unknowns)))?;
        Ok((
            solved.to_string(),
            data::cases(&solved.cases),
            Formula(solved.formula),
            solved.decimals,
        ))
    }

    fn range(
        &self,
        py: Python,
        term: Term,
        region: &Formula,
        over: Vec<String>,
    ) -> PyResult<Range> {
        let over = borrowed(&over);
        let range = match term {
            Term::Text(text) => self.ask(py, |own| own.range(&text, &region.0, &over))?,
            Term::Tree(tree) => {
                let nodes = data::nodes(tree)?;
                self.ask(py, |own| own.range_of(&nodes, &region.0, &over))?
            }
        };
        let end =
            |end: &offroot::End| (data::exact(&end.value), end.at.as_deref().map(data::point));
        let ends = range.ends().map(|ends| ends.map(|own| own.map(end)));
        Ok((range.to_string(), ends, data::cases(range.cases()), range.notes().into()))
    }

    /// The answer, the theorem's statement and the file.
    fn prove(&self, py: Python, formula: &Formula) -> PyResult<(Formula, String, String)> {
        let proof = self.ask(py, |own| own.prove(&formula.0))?;
        Ok((Formula(proof.answer().clone()), proof.statement().into(), proof.source().into()))
    }

    /// The verdict, the text, and the two sides of each identity.
    fn reasoning(&self, py: Python, claim: &Formula) -> PyResult<(bool, String, Vec<[String; 2]>)> {
        let found = self.ask(py, |own| own.reasoning(&claim.0))?;
        Ok((found.verdict(), found.text(), found.identities().to_vec()))
    }

    fn script(&self, py: Python, script: &str) -> PyResult<Vec<(String, Vec<String>)>> {
        let responses = self.ask(py, |own| own.solve(script))?;
        Ok(responses.into_iter().map(|response| (response.text, response.notes)).collect())
    }

    fn steps(solver: Py<Solver>, formula: &Formula) -> Steps {
        Steps { steps: solver.get().eliminator.steps(&formula.0), solver }
    }
}

#[pyclass(module = "offroot._native")]
pub struct Steps {
    solver: Py<Solver>,
    steps: offroot::Steps,
}

/// The variables, the formula and its assumptions.
type Step = (Vec<String>, Formula, Vec<Formula>);

#[pymethods]
impl Steps {
    fn next(&mut self, py: Python) -> PyResult<Option<Step>> {
        let step = self.solver.get().ask(py, |_| self.steps.next().transpose())?;
        Ok(step.map(|own| (own.variables, Formula(own.formula), Formula::all(own.assumptions))))
    }
}

#[pyfunction]
pub fn proof_library() -> Vec<(&'static str, &'static str)> {
    offroot::Proof::library().collect()
}
