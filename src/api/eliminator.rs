//! The settings of a question, and the questions.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::order::{Custom, Scorer};
use super::{Candidate, Error, Formula, Outcome, Response, Steps, Value, deep, script};
use crate::budget::Budget;
use crate::engine::Strategy;
use crate::logic::Names;
use crate::order::Order;
use crate::solver::{self, Options, OrderChoice, Session};
use crate::syntax::{Node, Reader};

/// A strategy, a variable order, assumptions and limits. The default is `auto` for the first two,
/// on one thread and without limits.
#[derive(Clone)]
pub struct Eliminator {
    options: Options,
    scorer: Option<Scorer>,
    assumptions: Vec<Assumption>,
    cancelled: Arc<AtomicBool>,
    /// Finer than the setting, which it overrides.
    memory: Option<usize>,
}

#[derive(Clone)]
enum Assumption {
    Text(String),
    Tree(Vec<Node>),
}

impl Default for Eliminator {
    fn default() -> Eliminator {
        let options = Options { megabytes: None, jobs: Some(1), ..Options::default() };
        let (scorer, assumptions, cancelled, memory) = Default::default();
        Eliminator { options, scorer, assumptions, cancelled, memory }
    }
}

impl Eliminator {
    /// The default.
    pub fn new() -> Eliminator {
        Eliminator::default()
    }

    /// Chooses a strategy by the name that `--strategy` takes, such as `leg` or `cad`.
    pub fn strategy(mut self, name: &str) -> Result<Eliminator, Error> {
        let found = Strategy::ALL.into_iter().find(|strategy| strategy.name() == name);
        self.options.strategy = found.ok_or_else(|| Error::UnknownName(name.into()))?;
        Ok(self)
    }

    /// Chooses an order by the name that `--order` takes, such as `brown`.
    pub fn order(mut self, name: &str) -> Result<Eliminator, Error> {
        let found = Order::NAMED.into_iter().find(|order| order.name() == name);
        let order = found.ok_or_else(|| Error::UnknownName(name.into()))?;
        (self.options.order, self.scorer) = (OrderChoice::Heuristic(order), None);
        Ok(self)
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

    /// Changes any setting, as `--set NAME=VALUE` does: `("generic", "on")`, `("check", "on")`,
    /// `("simplify", "constants")`, `("order", "by degree, atoms")`, `("shorten", "off")`.
    pub fn set(mut self, name: &str, value: &str) -> Result<Eliminator, Error> {
        self.options.set(name, value).map_err(Error::refused)?;
        match solver::Setting::find(name).map_err(Error::refused)?.name {
            "order" => self.scorer = None,
            "memory" => self.memory = None,
            _ => {}
        }
        Ok(self)
    }

    /// Adds a condition on the free variables that answers may rely on. It is read anew for each
    /// formula; a call fails if it does not fit, or if the assumptions contradict each other.
    #[must_use]
    pub fn assume(mut self, condition: &str) -> Eliminator {
        self.assumptions.push(Assumption::Text(condition.to_owned()));
        self
    }

    /// The same, for a formula. Its variables are those of the same names.
    #[must_use]
    pub fn assume_formula(mut self, condition: &Formula) -> Eliminator {
        self.assumptions.push(Assumption::Tree(condition.to_tree()));
        self
    }

    /// Once `flag` is set, from any thread, calls stop as they do at a limit.
    #[must_use]
    pub fn cancelled_by(self, flag: Arc<AtomicBool>) -> Eliminator {
        Eliminator { cancelled: flag, ..self }
    }

    /// Limits the time of each call, of each step, and of each command of a script.
    #[must_use]
    pub fn timeout(mut self, timeout: Duration) -> Eliminator {
        self.options.timeout = Some(timeout);
        self
    }

    /// Stops a call once the whole process holds this many bytes.
    #[must_use]
    pub fn memory(mut self, bytes: usize) -> Eliminator {
        (self.memory, self.options.megabytes) = (Some(bytes), Some(bytes.div_ceil(1 << 20)));
        self
    }

    /// Lets this many threads compute at once. Answers do not depend on it.
    #[must_use]
    pub fn jobs(mut self, jobs: usize) -> Eliminator {
        self.options.jobs = Some(jobs);
        self
    }

    /// A formula without quantifiers that is equivalent wherever the assumptions hold. It has no
    /// place for further ones, so `generic` has no effect; [`Eliminator::answer`] has.
    pub fn eliminate(&self, formula: &Formula) -> Result<Formula, Error> {
        let eliminate = |session: Session| session.assuming_no_more().eliminate(formula.inner());
        self.ask(formula, eliminate, |outcome| Ok(Outcome::of(outcome, formula)?.formula))
    }

    /// As [`Eliminator::eliminate`], with all else that `offroot qe` tells.
    pub fn answer(&self, formula: &Formula) -> Result<Outcome, Error> {
        let eliminate = |session: Session| session.eliminate(formula.inner());
        self.ask(formula, eliminate, |outcome| Outcome::of(outcome, formula))
    }

    /// Whether some values of the free variables make the formula and the assumptions true; for a
    /// formula without any, whether it is true.
    pub fn decide(&self, formula: &Formula) -> Result<bool, Error> {
        let decide = |session: Session| session.decide(formula.inner());
        self.ask(formula, decide, |outcome| Error::unless_answered(outcome, formula))
    }

    /// Such values, if there are any, by name: for the free and the outermost existential variables.
    pub fn model(&self, formula: &Formula) -> Result<Option<Vec<(String, Value)>>, Error> {
        let names = &formula.names;
        let model = |session: Session| {
            let mut outcome = session.model(formula.inner());
            let found = outcome.result.as_mut().ok().and_then(Option::as_mut);
            let values = found.map(|model| {
                let value = |&x: &_| {
                    let value = solver::Value::of(x, &mut model.point, names);
                    (names.name(x).to_owned(), Value::new(value))
                };
                model.vars.iter().filter(|x| !formula.is_helper(**x)).map(value).collect()
            });
            (outcome, values)
        };
        self.ask(formula, model, |(outcome, values)| {
            Error::unless_answered(outcome, formula).map(|_| values)
        })
    }

    /// The elimination one step at a time, as the workbench's `:step` takes it. The steps end
    /// after the one that leaves no quantifier, or after an error.
    pub fn steps(&self, formula: &Formula) -> Steps {
        Steps::new(self, formula)
    }

    /// The responses to an SMT-LIB script, as `offroot solve` gives them. There `x/0` is some
    /// unknown function of `x`, as the standard says.
    pub fn solve(&self, script: &str) -> Result<Vec<Response>, Error> {
        if self.scorer.is_some() || !self.assumptions.is_empty() {
            return Err(Error::refused("a script takes neither assumptions nor an order in Rust"));
        }
        deep(|| script::run(script, self.options.clone(), &self.cancelled))
    }

    /// Puts `question` to a session for `formula`, within the limits, and reads what it gives.
    pub(super) fn ask<T, U: Send>(
        &self,
        formula: &Formula,
        question: impl FnOnce(Session) -> T + Send,
        read: impl FnOnce(T) -> Result<U, Error> + Send,
    ) -> Result<U, Error> {
        let limits = self.options.budget();
        let budget = Budget { memory: self.memory.or(limits.memory), ..limits }
            .cancelled_by(&self.cancelled);
        let stopped = |stop| Error::stopped(&solver::Shortfall::Stopped(stop), formula.clone());
        deep(|| {
            let session = budget.run(|| self.session(formula)).map_err(stopped)??;
            read(budget.run(|| question(session)).map_err(stopped)?)
        })
    }

    fn session(&self, formula: &Formula) -> Result<Session, Error> {
        let mut session = Session::new(formula.names.clone(), &self.options);
        if let Some(scorer) = self.scorer.clone() {
            let custom = Custom { scorer, names: formula.names.clone() };
            session = session.ordered(Order::Custom(Arc::new(custom)));
        } else {
            session.require_order(&self.options).map_err(Error::refused)?;
        }
        for assumption in self
            .options
            .assume
            .iter()
            .cloned()
            .map(Assumption::Text)
            .chain(self.assumptions.clone())
        {
            assumption.enter(&mut session)?;
        }
        formula
            .given
            .iter()
            .try_for_each(|given| session.assume_given(given))
            .map_err(Error::refused)?;
        Ok(session)
    }
}

impl Assumption {
    fn enter(&self, session: &mut Session) -> Result<(), Error> {
        let entered = match self {
            Assumption::Text(text) => session.assume_text(text),
            Assumption::Tree(nodes) => {
                let mut names = Names::clone(&session.names);
                let reading = Reader::tree(nodes, &mut names).map_err(Error::misshapen)?;
                session.assume(&reading.formula, &names)
            }
        };
        entered.map_err(Error::refused)
    }
}

impl fmt::Debug for Eliminator {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let order =
            self.scorer.as_ref().map_or(self.options.order.to_string(), |_| "custom".into());
        f.debug_struct("Eliminator")
            .field("strategy", &self.options.strategy.name())
            .field("order", &order)
            .finish_non_exhaustive()
    }
}
