//! How a case came about, as plain data: what `:why` shows and a saved file keeps.

use super::problem::label;
use super::working::{Gloss, substitution};
use crate::algebra::Var;
use crate::derivation::{Details, Disjunct, Way};
use crate::engine::{CaseId, Origin};
use crate::logic::{Formula, Names};

#[derive(Clone, Debug)]
pub struct Account {
    pub parent: CaseId,
    pub from: Disjunct,
    pub var: Option<Var>,
    pub rule: String,
    pub way: Way,
    pub details: Details,
}

pub fn way(Origin { made, child, .. }: &Origin, names: &Names) -> Way {
    let labels = |vars: &[Var]| vars.iter().map(|&x| label(x, names)).collect::<Vec<_>>().join(" ");
    made.justification.way(made, *child, &labels)
}

impl Account {
    /// The middle between one of its atoms and what that becomes.
    pub fn working(&self, atom: &Formula, names: &Names) -> Vec<Gloss> {
        match (&self.way, self.var, atom.as_atom()) {
            (Way::Point(point), Some(x), Some(atom)) => substitution(atom, x, point, names),
            _ => Vec::new(),
        }
    }

    pub fn of(origin: &Origin, names: &Names) -> Account {
        let made = &origin.made;
        Account {
            parent: origin.parent,
            from: made.from.clone(),
            var: made.target.var(),
            rule: made.rule.name.into(),
            way: way(origin, names),
            details: made.justification.details(made, origin.child),
        }
    }
}
