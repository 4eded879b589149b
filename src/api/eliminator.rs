//! Eliminating, deciding and stepping.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::order::{Custom, Scorer};
use super::{Candidate, Deep, Error, Formula, deep};
use crate::budget::Budget;
use crate::engine::{self, End, NoStep, Order, Request, Settings, State, Strategy};
use crate::logic;
use crate::syntax::{Notation, preview};

/// A strategy, a variable order and limits. The default is `auto` for both, on one thread and
/// without limits.
#[derive(Clone, Default)]
pub struct Eliminator {
    strategy: Strategy,
    order: Order,
    scorer: Option<Scorer>,
    timeout: Option<Duration>,
    memory: Option<usize>,
    jobs: usize,
}

impl Eliminator {
    /// The default.
    pub fn new() -> Eliminator {
        Eliminator::default()
    }

    /// Chooses a strategy by the name that `--strategy` takes, such as `leg` or `cad`.
    pub fn strategy(self, name: &str) -> Result<Eliminator, Error> {
        let found = Strategy::ALL.into_iter().find(|strategy| strategy.name() == name);
        Ok(Eliminator { strategy: found.ok_or_else(|| Error::UnknownName(name.into()))?, ..self })
    }

    /// Chooses an order by the name that `--order` takes, such as `brown`.
    pub fn order(self, name: &str) -> Result<Eliminator, Error> {
        let found = Order::NAMED.into_iter().find(|order| order.name() == name);
        Ok(Eliminator {
            order: found.ok_or_else(|| Error::UnknownName(name.into()))?,
            scorer: None,
            ..self
        })
    }

    /// Your own order. The variable with the lowest score goes next; scores are compared number by
    /// number, and a tie goes to the innermost variable.
    #[must_use]
    pub fn order_by<S: IntoIterator<Item = f64>>(
        self,
        score: impl Fn(&Candidate) -> S + Send + Sync + 'static,
    ) -> Eliminator {
        let scorer: Scorer = Arc::new(move |candidate| score(candidate).into_iter().collect());
        Eliminator { scorer: Some(scorer), ..self }
    }

    /// Limits the time of each call, and of each step.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Eliminator {
        Eliminator { timeout: Some(timeout), ..self }
    }

    /// Stops a call once the whole process holds this many bytes.
    #[must_use]
    pub fn memory(self, bytes: usize) -> Eliminator {
        Eliminator { memory: Some(bytes), ..self }
    }

    /// Lets this many threads compute at once. Answers do not depend on it.
    #[must_use]
    pub fn jobs(self, jobs: usize) -> Eliminator {
        Eliminator { jobs, ..self }
    }

    /// An equivalent formula without quantifiers.
    pub fn eliminate(&self, formula: &Formula) -> Result<Formula, Error> {
        let settings = self.settings(formula);
        deep(|| {
            let outcome = self.budget().run(|| engine::eliminate(formula.inner(), &settings));
            let outcome = outcome.map_err(|stop| stopped(&End::Stopped(stop), formula.clone()))?;
            let result = Formula::new(outcome.formula, &formula.names);
            match outcome.end {
                End::Answered => Ok(result),
                end => Err(stopped(&end, result)),
            }
        })
    }

    /// Whether some values of the free variables make the formula true; for a formula without any,
    /// whether it is true.
    pub fn decide(&self, formula: &Formula) -> Result<bool, Error> {
        let closure = logic::Formula::exists(formula.inner().free_vars(), formula.inner().clone());
        Ok(self.eliminate(&Formula::new(closure, &formula.names))?.inner().is_true())
    }

    /// The elimination one step at a time, as the workbench's `:step` takes it. The steps end
    /// after the one that leaves no quantifier, or after an error.
    pub fn steps(&self, formula: &Formula) -> Steps {
        let state = Some(Deep::new(State::new(formula.inner().clone())));
        Steps { eliminator: self.clone(), formula: formula.clone(), state }
    }

    fn settings(&self, formula: &Formula) -> Settings {
        let custom =
            |scorer| Order::Custom(Arc::new(Custom { scorer, names: formula.names.clone() }));
        let order = self.scorer.clone().map_or_else(|| self.order.clone(), custom);
        Settings { strategy: self.strategy, order, ..Settings::default() }
    }

    fn budget(&self) -> Budget {
        Budget { memory: self.memory, jobs: self.jobs, ..Budget::default() }
            .with_timeout(self.timeout)
    }
}

impl fmt::Debug for Eliminator {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let order = if self.scorer.is_some() { "custom" } else { self.order.name() };
        let mut fields = f.debug_struct("Eliminator");
        fields
            .field("strategy", &self.strategy.name())
            .field("order", &order)
            .finish_non_exhaustive()
    }
}

fn stopped(end: &End, partial: Formula) -> Error {
    let reason = match end {
        End::Stuck(obstacle) => {
            let atom = preview(&obstacle.atom.clone().into(), &partial.names, Notation::Text);
            format!(
                "the strategy cannot eliminate {} from {atom}",
                partial.names.name(obstacle.var)
            )
        }
        End::Stopped(stop) => stop.to_string(),
        End::Answered => String::new(),
    };
    Error::Stopped { reason, partial }
}

/// What one step did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The variables that it eliminated. Different disjuncts may choose different ones.
    pub variables: Vec<String>,
    /// The whole formula afterwards, equivalent to the one that the steps began with.
    pub formula: Formula,
}

/// The iterator that [`Eliminator::steps`] returns.
pub struct Steps {
    eliminator: Eliminator,
    formula: Formula,
    state: Option<Deep<State>>,
}

impl Iterator for Steps {
    type Item = Result<Step, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let (state, settings) = (self.state.take()?, self.eliminator.settings(&self.formula));
        deep(|| {
            let step = self
                .eliminator
                .budget()
                .run(|| engine::step(&state, &settings, Request::default()));
            let step = match step {
                Ok(Ok(step)) => step,
                Ok(Err(NoStep::Stuck(obstacle))) => {
                    return Some(Err(stopped(&End::Stuck(obstacle), self.formula.clone())));
                }
                Ok(Err(_)) => return None,
                Err(stop) => return Some(Err(stopped(&End::Stopped(stop), self.formula.clone()))),
            };
            let names = self.formula.names.clone();
            let mut vars: Vec<_> = step.summary.moves.iter().filter_map(|&(x, _)| x).collect();
            vars.sort();
            vars.dedup();
            self.formula = Formula::new(step.state.formula.clone(), &names);
            self.state = Some(Deep::new(step.state));
            let variables = vars.into_iter().map(|x| names.name(x).to_owned()).collect();
            Some(Ok(Step { variables, formula: self.formula.clone() }))
        })
    }
}

impl fmt::Debug for Steps {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Steps").field("formula", &self.formula).finish_non_exhaustive()
    }
}
