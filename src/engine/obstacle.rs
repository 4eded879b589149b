//! Why a strategy is stuck.

use super::Engine;
use super::frontier::Frontier;
use crate::algebra::Var;
use crate::derivation::Disjunct;
use crate::logic::{Atom, Formula, Kind};
use crate::methods::cubic;
use crate::methods::general::quantified_atom;
use crate::vs::Search;

/// Why no rule applies to a variable: `degree` is that of `var` in `atom`, or in a factor of it.
#[derive(Clone, Debug)]
pub struct Obstacle {
    pub var: Var,
    pub atom: Atom,
    pub degree: u32,
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The degree is above what the rules take.
    Degree,
    /// The strategy uses equations only, and none is of its kind.
    NoEquation,
    /// The atom is under another quantifier, which resisted.
    Quantified,
}

impl Engine<'_> {
    /// Why `var` has no plan, or else the innermost variable.
    pub(super) fn diagnose(&self, disjunct: &Disjunct, var: Option<Var>) -> Option<Obstacle> {
        let (x, view) = (var.or(disjunct.vars.last().copied())?, self.view(disjunct));
        let about = |atom: &Atom, cause| Obstacle {
            var: x,
            degree: atom.poly().degree(x),
            atom: atom.clone(),
            cause,
        };
        let beyond_cubics = |search: &Search| search.with_cubics().general(view.body()).err();
        let high = view.may_use(&cubic::METHOD).then(|| view.search(x, beyond_cubics)).flatten();
        if let Some(high) =
            high.or_else(|| view.search(x, |search| search.general(view.body())).err())
        {
            return Some(Obstacle { degree: high.degree, ..about(&high.atom, Cause::Degree) });
        }
        if let Some(atom) =
            quantified_atom(view.body(), x).filter(|_| !view.methods.needs_equation())
        {
            return Some(about(atom, Cause::Quantified));
        }
        let body = view.body().over_reals();
        let atoms = body.atoms().filter(|atom| atom.poly().mentions(x));
        atoms.max_by_key(|atom| atom.poly().degree(x)).map(|atom| about(atom, Cause::NoEquation))
    }

    /// Where no block has a move: what stops the last one that binds `var`, or the last of all.
    pub(super) fn last_obstacle(
        &mut self,
        formula: &Formula,
        var: Option<Var>,
    ) -> Option<Obstacle> {
        let blocks = formula.subformulas().filter_map(|f| match f.kind() {
            Kind::Quantified(q, vars, body) if var.is_none_or(|x| vars.contains(&x)) => {
                Some((q, vars, body))
            }
            _ => None,
        });
        let (quantifier, vars, body) = blocks.last()?;
        let mut frontier = Frontier::of(Disjunct::new(vars, quantifier.flip(body)));
        self.sweep = self.settings.strategy.fullest_sweep();
        self.ambient.clear();
        loop {
            let pending = frontier.next(self)?;
            if let Some(obstacle) = self.diagnose(&pending.disjunct, var) {
                return Some(obstacle);
            }
        }
    }
}
