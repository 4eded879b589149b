//! Equivalence-preserving clean-up. It runs on every intermediate result.

mod atom;
mod compact;
mod context;
mod interval;
mod journal;
mod junction;
mod linear;
mod range;
mod reduce;
mod spread;
mod subsume;
mod univariate;
mod unpower;

use rustc_hash::FxHashSet;

pub(crate) use compact::compact;
pub(crate) use context::Context;
pub(crate) use interval::{End, Interval};
use journal::Journal;
pub(crate) use journal::{Reduction, Rewrite};
pub(crate) use range::Shifted;
pub(crate) use unpower::unpower;

use crate::algebra::Var;
use crate::budget::tick;
use crate::logic::{self, Formula, Kind, Quantifier};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum SimplifyLevel {
    Constants,
    #[default]
    Full,
}

impl SimplifyLevel {
    pub const ALL: [SimplifyLevel; 2] = [SimplifyLevel::Constants, SimplifyLevel::Full];

    pub fn name(self) -> &'static str {
        match self {
            SimplifyLevel::Constants => "constants",
            SimplifyLevel::Full => "full",
        }
    }

    pub fn help(self) -> &'static str {
        match self {
            SimplifyLevel::Constants => "only what the paper simplifies, which shows its growth",
            SimplifyLevel::Full => "factors, merged bounds, context, sign and interval deduction",
        }
    }
}

/// Which parts of the simplifier are on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    pub level: SimplifyLevel,
    pub unpower: bool,
    pub factor: bool,
    pub deduce: bool,
    /// Deduction goes beyond the signs of variables, to their intervals.
    pub intervals: bool,
    pub reduce: bool,
    /// The simplex drops linear atoms that their siblings imply.
    pub linear: bool,
}

/// A formula that is equivalent wherever `assumptions` hold.
pub(crate) fn simplify(formula: &Formula, assumptions: &Formula, options: Options) -> Formula {
    match options.level {
        SimplifyLevel::Constants if options.unpower => scope(&unpower(formula, None)),
        SimplifyLevel::Constants => scope(formula),
        SimplifyLevel::Full => {
            Simplifier::new(assumptions, options, Journal::default()).formula(formula)
        }
    }
}

/// The rewrites by which [`simplify`] comes to its result. The paper's clean-up keeps no record.
pub(crate) fn explain(formula: &Formula, assumptions: &Formula, options: Options) -> Vec<Rewrite> {
    let mut simplifier = Simplifier::new(assumptions, options, Journal::kept());
    if options.level == SimplifyLevel::Full {
        simplifier.formula(formula);
    }
    simplifier.journal.into_rewrites()
}

/// The paper's clean-up of quantifiers; the constructors have already folded the constants.
fn scope(formula: &Formula) -> Formula {
    tick(8 + formula.size() as u64);
    match formula.kind() {
        _ if formula.is_quantifier_free() => formula.clone(),
        Kind::Quantified(q @ Quantifier::Forall, vars, body) => {
            vars.iter().rfold(scope(body), |body, &x| logic::push(*q, x, &body))
        }
        Kind::Quantified(q, vars, body) => bind_used(*q, vars, scope(body)),
        _ => formula.map_children(scope),
    }
}

/// Those of `vars` that occur in `body`.
pub(crate) fn used_vars(vars: &[Var], body: &Formula) -> Vec<Var> {
    if vars.len() <= 16 {
        return vars.iter().copied().filter(|&x| body.mentions(x)).collect();
    }
    let used: FxHashSet<Var> = body.vars().collect();
    vars.iter().copied().filter(|x| used.contains(x)).collect()
}

fn bind_used(quantifier: Quantifier, vars: &[Var], body: Formula) -> Formula {
    Formula::quantified(quantifier, used_vars(vars, &body), body)
}

/// The `full` level, after Dolzmann and Sturm (1997): each part is simplified knowing its siblings.
struct Simplifier {
    context: Context,
    options: Options,
    journal: Journal,
}

impl Simplifier {
    fn new(assumptions: &Formula, options: Options, journal: Journal) -> Simplifier {
        Simplifier { context: Context::of([assumptions], options), options, journal }
    }

    fn formula(&mut self, formula: &Formula) -> Formula {
        let outer = self.journal.open();
        let simpler = self.by_kind(formula);
        self.journal.close(outer, || (formula.clone(), simpler.clone()));
        simpler
    }

    fn by_kind(&mut self, formula: &Formula) -> Formula {
        match formula.kind() {
            Kind::Constant(_) => formula.clone(),
            Kind::Atom(atom) => match self.atom(atom) {
                split if split.size() > 1 => self.formula(&split),
                simple => simple,
            },
            Kind::Proposition(b, value) => self
                .context
                .truth(*b)
                .map_or_else(|| formula.clone(), |t| Formula::constant(t == *value)),
            Kind::Iff(..) | Kind::Choice(_) => {
                let gate = formula.map_children(|part| self.formula(part));
                self.context.cancel(gate)
            }
            Kind::Junction(connective, parts) => self.junction(*connective, parts),
            Kind::Quantified(q, vars, body) => {
                let body = self.formula(body);
                spread::spread(*q, vars, &body).unwrap_or_else(|| bind_used(*q, vars, body))
            }
        }
    }
}
