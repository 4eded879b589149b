//! One problem: its variables, and the tree of states that the user has been through.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::account::Account;
use super::files::Fingerprint;
use super::history::History;
use super::pen::Pen;
use super::{Failure, Picture};
use crate::algebra::{Poly, Rat, Var};
use crate::cad::FullCad;
use crate::derivation::{Inference, Recording, claims};
use crate::engine::{Case, CaseId, State};
use crate::logic::{Claim, Formula, Names};
use crate::solver::{Options, Outcome, Session, Shortfall, either, nearest};
use crate::syntax::{Notation, print_poly};
use crate::text::Look;

#[derive(Clone)]
pub struct Problem {
    pub title: String,
    /// What to watch, for an example of the gallery.
    pub caption: Option<Arc<str>>,
    /// The text that it was read from, unless it was opened or made by a command.
    pub source: Option<Arc<str>>,
    /// Only ever extended, so it serves every node.
    pub names: Arc<Names>,
    pub as_read: Option<Arc<AsRead>>,
    pub history: History<Stage>,
    /// The values that `:at` has fixed.
    pub fixed: Vec<(Var, Rat)>,
    pub picture: Option<Picture>,
    /// The decomposition that `:cells` has made, and the node that shows it.
    pub made_cad: Option<(usize, Arc<FullCad>)>,
    /// The node whose proof was last written, and the file.
    pub proof: Option<(usize, PathBuf)>,
    /// The file that it was opened from or last saved to, as it was then.
    pub file: Option<(PathBuf, Fingerprint)>,
    pub race: Option<Arc<super::race::Race>>,
    /// The inferences of its steps, while they are made again for a proof.
    pub derivation: Option<Vec<Inference>>,
}

/// The input before any normal form, unless it was too long to be worth showing.
pub struct AsRead {
    pub unicode: String,
    pub ascii: String,
}

/// What has led to a node, as far as later commands care.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Assumption,
    Run,
    Unpower,
    Other,
}

#[derive(Clone)]
pub struct Stage {
    pub action: Action,
    /// Script lines that lead here from the parent.
    pub command: String,
    /// What happened, in a few words.
    pub label: String,
    /// The settings under which it happened.
    pub options: Options,
    pub state: State,
    /// The user's own; those of generic elimination are in the state.
    pub assumptions: Formula,
    pub claims: Vec<Claim>,
    /// Claims that a long run did not keep.
    pub unrecorded: usize,
    /// The atoms on the way from the parent, if that took many moves.
    pub growth: Vec<usize>,
    /// For cases from a saved file, which have no origin of the engine's.
    pub accounts: Arc<FxHashMap<CaseId, Arc<Account>>>,
}

impl Stage {
    pub fn root(command: String, formula: Formula, options: &Options) -> Stage {
        Stage {
            action: Action::Other,
            command,
            label: "as read".into(),
            options: options.clone(),
            state: State::new(formula),
            assumptions: Formula::constant(true),
            claims: Vec::new(),
            unrecorded: 0,
            growth: Vec::new(),
            accounts: Arc::default(),
        }
    }

    /// A child with the same assumptions, and no claims yet.
    pub fn child(&self, command: String, label: String, state: State, options: &Options) -> Stage {
        let blank = Stage::root(command, state.formula.clone(), options);
        Stage {
            label,
            state,
            assumptions: self.assumptions.clone(),
            accounts: self.accounts.clone(),
            ..blank
        }
    }

    /// The child for a whole run from here that ended with `formula`, under `options`.
    pub fn after_run(
        &self,
        formula: Formula,
        outcome: Outcome<Formula>,
        options: &Options,
        names: &Names,
    ) -> Stage {
        let mut state = self.state.with_formula(formula);
        state.assumed.extend(outcome.generic);
        let sequence: Vec<String> =
            outcome.stats.sequence.iter().map(|&x| label(x, names)).collect();
        let label = format!("run {} {}", options.strategy.name(), sequence.join(" "));
        let mut growth = outcome.stats.growth;
        growth.pop();
        Stage {
            action: Action::Run,
            unrecorded: outcome.stats.unrecorded,
            growth: growth.into_iter().skip(1).collect(),
            ..self.child(":run".into(), label.trim_end().into(), state, options)
        }
    }

    /// The atoms on the way from the parent, and last its own.
    pub fn sizes(&self) -> impl Iterator<Item = usize> {
        self.growth.iter().copied().chain([self.formula().size()])
    }

    /// Whether the same step from the same parent has made both.
    pub fn repeats(&self, other: &Stage) -> bool {
        let cases =
            |node: &Stage| {
                Vec::from_iter(node.state.focus.iter().flat_map(|focus| {
                    focus.cases.iter().map(|case| (case.id, case.disjunct.clone()))
                }))
            };
        let claimed =
            |node: &Stage| Vec::from_iter(node.claims.iter().map(|claim| claim.after.clone()));
        (&self.label, self.formula(), self.context())
            == (&other.label, other.formula(), other.context())
            && (self.options.shaping(), cases(self), claimed(self))
                == (other.options.shaping(), cases(other), claimed(other))
    }

    pub fn formula(&self) -> &Formula {
        &self.state.formula
    }

    /// How one of this node's cases came about, given that this node's step made it.
    pub fn account(&self, case: &Case, names: &Names) -> Option<Arc<Account>> {
        let live = |origin| Arc::new(Account::of(origin, names));
        case.origin.as_ref().map(live).or_else(|| self.accounts.get(&case.id).cloned())
    }

    /// All that the formula relies on.
    pub fn context(&self) -> Formula {
        let generic = self.state.assumed.iter().cloned().map(Formula::from);
        Formula::and([self.assumptions.clone()].into_iter().chain(generic))
    }
}

/// What a variable is called in print.
pub fn label(x: Var, names: &Names) -> String {
    print_poly(&Poly::var(x), names, Notation::Text)
}

/// Without quantifiers, by the default strategy and with nothing assumed.
pub fn answer(formula: &Formula) -> Result<Formula, Failure> {
    if formula.is_quantifier_free() {
        return Ok(formula.clone());
    }
    Session::default().eliminate(formula).result.map_err(unfinished)
}

/// The default strategy is complete, so only a limit can end it early.
pub fn unfinished(shortfall: Shortfall) -> Failure {
    match shortfall {
        Shortfall::Stopped(stop) => stop.into(),
        Shortfall::Fault(fault) => Failure::Fault(fault),
        _ => Failure::refused("a quantifier could not be eliminated"),
    }
}

impl Problem {
    pub fn new(
        title: String,
        names: Names,
        as_read: Option<AsRead>,
        history: History<Stage>,
    ) -> Problem {
        let (names, as_read) = (Arc::new(names), as_read.map(Arc::new));
        Problem {
            title,
            caption: None,
            source: None,
            names,
            as_read,
            history,
            fixed: Vec::new(),
            picture: None,
            made_cad: None,
            proof: None,
            file: None,
            race: None,
            derivation: None,
        }
    }

    pub fn node(&self) -> &Stage {
        self.history.current()
    }

    /// The input as it was written, until a command has changed the formula.
    pub fn as_read(&self) -> Option<&AsRead> {
        let untouched =
            self.ancestors().all(|(n, node)| n == 0 || node.action == Action::Assumption);
        self.as_read.as_deref().filter(|_| untouched)
    }

    pub fn original(&self) -> &Formula {
        self.history.node(0).formula()
    }

    /// From the root to the current node, with their numbers.
    pub fn path(&self) -> impl Iterator<Item = (usize, &Stage)> {
        self.history.path(self.history.position()).into_iter().map(|n| (n, self.history.node(n)))
    }

    /// From the current node up to the root.
    pub fn ancestors(&self) -> impl Iterator<Item = (usize, &Stage)> {
        self.history.ancestors(self.history.position()).map(|n| (n, self.history.node(n)))
    }

    pub fn node_at(&self, n: usize) -> Result<&Stage, Failure> {
        let last = self.history.len() - 1;
        if n > last {
            return Err(Failure::refused(format!("there is no step {n}; the last is {last}")));
        }
        Ok(self.history.node(n))
    }

    /// The node whose step made a case that is now in view.
    pub fn maker(&self, case: &Case) -> &Stage {
        let later = self
            .ancestors()
            .map(|(_, node)| node)
            .take_while(|node| node.state.last_case >= case.id);
        later.last().unwrap_or(self.node())
    }

    pub fn pen(&self, look: Look) -> Pen<'_> {
        Pen { names: &self.names, look }
    }

    /// With the user's assumptions: for the input, and for a step, whose state knows the generic ones.
    pub fn session(&self, options: &Options) -> Session {
        let recording =
            if self.derivation.is_some() { Recording::Whole } else { Recording::Bounded };
        let session = Session::new(self.names.clone(), options).recording(recording);
        session.relying_on(self.node().assumptions.clone())
    }

    /// The child, with the claims of the inferences that lead to it.
    pub fn derived(&mut self, child: Stage, inferences: Vec<Inference>) -> Stage {
        let claims = claims(&inferences);
        if let Some(derivation) = &mut self.derivation {
            derivation.extend(inferences);
        }
        Stage { claims, ..child }
    }

    /// For whatever takes the current formula without its state.
    pub fn session_here(&self, options: &Options) -> Session {
        self.session(options).relying_on(self.node().context())
    }

    /// Those of the input, of which a later formula may have lost some.
    pub fn parameters(&self) -> Vec<Var> {
        self.names.vars().filter(|&x| self.names.is_free(x)).collect()
    }

    /// Whether `:at` has given it a value.
    pub fn is_fixed(&self, x: Var) -> bool {
        self.fixed.iter().any(|fixed| fixed.0 == x)
    }

    /// The first of `among` that the user may mean by `typed`; `what` describes them all.
    pub fn variable(&self, typed: &str, among: &[Var], what: &str) -> Result<Var, Failure> {
        let labels: Vec<String> = among.iter().map(|&x| label(x, &self.names)).collect();
        let by_label = labels.iter().position(|label| label == typed);
        if let Some(i) =
            by_label.or_else(|| among.iter().position(|&x| self.names.name(x) == typed))
        {
            return Ok(among[i]);
        }
        let mut distinct = labels.clone();
        distinct.sort_unstable();
        distinct.dedup();
        let advice = match nearest(typed, labels.iter().map(String::as_str)) {
            _ if distinct.is_empty() => "; there is none".into(),
            _ if distinct.len() <= 8 => format!("; try {}", either(&distinct)),
            Some(near) => format!("; did you mean `{near}`?"),
            None => String::new(),
        };
        Err(Failure::refused(format!("`{typed}` is not {what}{advice}")))
    }
}
