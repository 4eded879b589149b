//! `get-unsat-core` and `get-unsat-assumptions`. A conflict names the parts that it needs, and then a
//! part goes if the rest is unsatisfiable without it. What is kept is a core at every moment, so a
//! limit costs only minimality.

use super::incremental::{Incremental, Premises};
use super::{Action, Interpreter, Remark, Response, Verdict, Wanted, typed};
use crate::budget::{Stop, attempt, halt, limited};
use crate::solver::{Goal, Outcome, Session, Shortfall};
use crate::syntax::{Assertion, Expr, ReadError, Span, conjunction};

/// The work for each check at first. One hard check must not hold up the easy ones behind it.
const FIRST_ALLOWANCE: u64 = 2_000_000;

/// A named assertion or an assumption.
#[derive(Clone, Debug)]
struct Part {
    formula: Expr,
    /// What the response calls it.
    label: Span,
    is_assumed: bool,
}

#[derive(Clone, Debug)]
pub struct Core {
    /// What every core takes for granted.
    background: Premises,
    parts: Vec<Part>,
    /// For each part, whether it is in the core.
    kept: Vec<bool>,
    /// The parts that are not yet known to be needed, in the order in which they are tried.
    open: Vec<usize>,
}

/// Who answers the checks, and what they have cost.
struct Examiner<'a> {
    session: &'a Session,
    incremental: &'a mut Incremental,
    books: Outcome<()>,
}

/// For each part, whether a conflict needs it. `None` if there is no conflict.
type Blamed = Option<Vec<bool>>;

/// What comes of leaving some parts out.
enum Removal {
    Dropped,
    Needed,
    /// More work may tell.
    Unfinished,
    Undecidable,
}

impl Core {
    /// Assumptions go first, so that both commands report the same ones.
    fn new(background: Premises, parts: Vec<Part>) -> Core {
        let mut open: Vec<usize> = (0..parts.len()).collect();
        open.sort_by_key(|&i| !parts[i].is_assumed);
        Core { background, kept: vec![true; parts.len()], parts, open }
    }

    pub(super) fn minimized(
        mut self,
        session: &Session,
        incremental: &mut Incremental,
    ) -> Outcome<Core> {
        let mut examiner = Examiner { session, incremental, books: session.outcome(Ok(())) };
        // After a stop, what is kept so far is the answer.
        let fault = attempt(|| self.minimize(&mut examiner)).unwrap_or(Ok(()));
        examiner.books.and_then(|()| fault.map(|()| self))
    }

    fn minimize(&mut self, examiner: &mut Examiner) -> Result<(), Shortfall> {
        if let Ok(Some(outcome)) = self.recalled(&self.kept, examiner) {
            examiner.books.absorb(outcome)?.into_iter().for_each(|blamed| self.keep(blamed));
        }
        // Most parts of a long script are idle, and they go many at a time.
        let sizes = std::iter::successors(Some(self.open.len() / 2), |size| Some(size / 2));
        for size in sizes.take_while(|&size| size > 1) {
            for group in self.open.clone().chunks(size) {
                self.try_without(group, FIRST_ALLOWANCE, examiner)?;
            }
        }
        let (mut pending, mut allowance) = (self.open.clone(), FIRST_ALLOWANCE);
        while !pending.is_empty() {
            for i in std::mem::take(&mut pending) {
                match self.try_without(&[i], allowance, examiner)? {
                    Removal::Needed => self.open.retain(|&j| j != i),
                    Removal::Unfinished if allowance < u64::MAX => pending.push(i),
                    _ => {}
                }
            }
            allowance = allowance.saturating_mul(8);
        }
        Ok(())
    }

    fn try_without(
        &mut self,
        group: &[usize],
        allowance: u64,
        examiner: &mut Examiner,
    ) -> Result<Removal, Shortfall> {
        if !group.iter().any(|&i| self.kept[i]) {
            return Ok(Removal::Dropped);
        }
        let mut kept = self.kept.clone();
        group.iter().for_each(|&i| kept[i] = false);
        let Some(outcome) = limited(allowance, || self.check(&kept, examiner)) else {
            return Ok(Removal::Unfinished);
        };
        match outcome.map(|outcome| examiner.books.absorb(outcome)) {
            Ok(Ok(None)) => Ok(Removal::Needed),
            Ok(Ok(Some(blamed))) => {
                self.keep(blamed);
                Ok(Removal::Dropped)
            }
            Ok(Err(Shortfall::Stopped(Stop::Work))) => Ok(Removal::Unfinished),
            Ok(Err(Shortfall::Stopped(stop))) if stop != Stop::Degree => halt(stop),
            Ok(Err(fault @ Shortfall::Fault(_))) => Err(fault),
            _ => Ok(Removal::Undecidable),
        }
    }

    fn keep(&mut self, kept: Vec<bool>) {
        self.open.retain(|&i| kept[i]);
        self.kept = kept;
    }

    /// Some of these parts that cannot hold with the background, if there are such.
    fn check(&self, kept: &[bool], examiner: &mut Examiner) -> Result<Outcome<Blamed>, ReadError> {
        if let Some(outcome) = self.recalled(kept, examiner)? {
            return Ok(outcome);
        }
        let Premises { base, scoped, bytes } = self.premises(kept);
        let expr = conjunction(base.iter().chain(&scoped))?;
        let outcome = examiner.session.clone().check_sat(&Goal { expr, bytes })?;
        Ok(outcome.and_then(|solution| Ok(solution.is_none().then(|| kept.to_vec()))))
    }

    /// The same, if what has been learnt tells.
    fn recalled(
        &self,
        kept: &[bool],
        examiner: &mut Examiner,
    ) -> Result<Option<Outcome<Blamed>>, ReadError> {
        let narrowed = |blamed: Vec<usize>| {
            let mut positions = self.background.scoped.len()..;
            let mut is_blamed =
                || positions.next().is_some_and(|i| blamed.binary_search(&i).is_ok());
            kept.iter().map(|&kept| kept && is_blamed()).collect()
        };
        let outcome =
            examiner.incremental.decide(&self.premises(kept), &mut examiner.session.clone())?;
        Ok(outcome.map(|outcome| outcome.and_then(|finding| Ok(finding.err().map(narrowed)))))
    }

    fn premises(&self, kept: &[bool]) -> Premises {
        let mut premises = self.background.clone();
        premises.scoped.extend(self.among(kept).map(|part| part.formula.clone()));
        premises
    }

    fn among<'a>(&'a self, kept: &'a [bool]) -> impl Iterator<Item = &'a Part> {
        self.parts.iter().zip(kept).filter_map(|(part, &kept)| kept.then_some(part))
    }
}

impl Interpreter {
    /// As in Z3, a core lists the assumptions that it needs too.
    pub(super) fn get_core(&mut self, with_names: bool, bytes: usize) -> Action {
        if !matches!(self.verdict, Some(Verdict::Unsat)) {
            let why = "there is no core: it needs a check-sat that answered unsat";
            return Action::Reply(self.reply(Response::Error(why.into())));
        }
        let label = |assertion: &Assertion| assertion.name.filter(|_| with_names);
        let named = |a: &Assertion| {
            Some(Part { formula: a.formula.clone(), label: label(a)?, is_assumed: false })
        };
        let mut parts: Vec<Part> =
            self.script.stack.assertions().iter().filter_map(named).collect();
        let background = self.premises(bytes, |assertion| label(assertion).is_none());
        let assumed = |f: &Expr| Part { formula: f.clone(), label: f.span, is_assumed: true };
        parts.extend(self.assumed.iter().map(assumed));
        self.ask(Wanted::Core(Core::new(background, parts)))
    }

    pub(super) fn list_core(&mut self, core: &Core) -> String {
        if !core.open.is_empty() {
            let note = "the core is unsatisfiable, but not known to be minimal";
            self.remarks.push(Remark::Note(note.to_owned()));
        }
        let labels = core.among(&core.kept).map(|part| typed(&self.text[part.label.range()]));
        format!("({})", labels.collect::<Vec<_>>().join(" "))
    }
}
