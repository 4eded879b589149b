//! A move takes one disjunct to the disjunction of its children, and says why that is right.

use std::any::Any;
use std::fmt::Debug;

use super::{Details, Inference, Labels, Way, Witness};
use crate::algebra::Var;
use crate::logic::{Atom, Claim, Formula};
use crate::simplify::used_vars;

/// `∃ vars. body`, where every variable occurs in the body.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Disjunct {
    pub vars: Vec<Var>,
    pub body: Formula,
}

impl Disjunct {
    pub fn new(vars: &[Var], body: Formula) -> Disjunct {
        Disjunct { vars: used_vars(vars, &body), body }
    }

    pub fn formula(&self) -> Formula {
        Formula::exists(self.vars.clone(), self.body.clone())
    }

    pub fn is_sentence(&self) -> bool {
        self.formula().free_vars().is_empty()
    }
}

/// What a move is called.
#[derive(Debug, PartialEq, Eq)]
pub struct Rule {
    pub name: &'static str,
    pub effect: Effect,
    /// One sentence on when it applies and what it does.
    pub why: &'static str,
    /// Coq can check its moves: child by child from [`Justification::unsimplified`], or else, for groups
    /// and eliminations, from their parts.
    pub has_proof: bool,
}

/// What becomes of the variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// One goes, and each child is a test point.
    TestPoints,
    /// One goes, but perhaps not from every child.
    Branches,
    /// One stays, with a lower degree.
    Lowering,
    /// All stay, and each child has one part of a disjunction.
    Cases,
    /// All stay, and the one child binds them in blocks of its own.
    Groups,
    /// Several go at once.
    Elimination,
    /// Several go or change their meaning, but perhaps not in every child.
    Reduction,
}

/// The variables that a move takes.
#[derive(Clone, Debug)]
pub enum Target {
    /// The move holds for all values of the block's other variables.
    One(Var),
    Several(Vec<Var>),
}

impl Target {
    pub fn var(&self) -> Option<Var> {
        if let Target::One(x) = self { Some(*x) } else { None }
    }

    pub fn vars(&self) -> &[Var] {
        match self {
            Target::One(x) => std::slice::from_ref(x),
            Target::Several(vars) => vars,
        }
    }
}

#[derive(Debug)]
pub struct Move {
    pub rule: &'static Rule,
    pub from: Disjunct,
    pub target: Target,
    /// Simplified bodies. They may end early at one that is `true`.
    pub children: Vec<Formula>,
    pub justification: Box<dyn Justification>,
    /// The derivations of its subproblems, if they are recorded.
    pub parts: Vec<Inference>,
    /// What generic elimination assumes for it.
    pub assumed: Vec<Atom>,
}

impl Move {
    /// The disjunction of its children's bodies.
    pub fn result(&self) -> Formula {
        Formula::or(self.children.iter().cloned())
    }

    pub fn child(&self, index: usize) -> Disjunct {
        let vars = if self.rule.effect == Effect::Groups { &[] } else { &self.from.vars[..] };
        Disjunct::new(vars, self.children[index].clone())
    }

    pub fn disjuncts(&self) -> impl Iterator<Item = Disjunct> {
        (0..self.children.len()).map(|index| self.child(index))
    }

    /// Its justification, if that is of this type.
    pub fn justified<T: Justification>(&self) -> Option<&T> {
        (&*self.justification as &dyn Any).downcast_ref()
    }

    /// `stated`, with only these variables bound. The more stay free, the easier it is to test.
    pub fn claim_binding(&self, bound: &[Var], stated: &Claim) -> Claim {
        let before = Formula::exists(bound.to_vec(), self.from.body.clone());
        Claim { before, after: Disjunct::new(bound, self.result()).formula(), ..stated.clone() }
    }

    pub fn by_rule(&self, labels: Labels) -> Way {
        let Rule { name, why, .. } = *self.rule;
        match self.target.vars() {
            [] => Way::other(name, why),
            vars => Way::other(name, format!("{why}; here {}", labels(vars))),
        }
    }

    /// The conjuncts that hold its variables.
    pub fn consumed(&self) -> Details {
        let holds_one = |part: &&Formula| self.target.vars().iter().any(|&x| part.mentions(x));
        Details::showing([(
            "it takes",
            self.from.body.conjuncts().iter().filter(holds_one).cloned().collect(),
        )])
    }
}

/// Why a move is right. Each method has a type of its own, and says only what it does better than
/// these defaults.
pub trait Justification: Any + Debug + Send + Sync {
    /// The branch that a child is. Lists of cases ask this of every row, so it must be quick.
    fn way(&self, made: &Move, _child: usize, labels: Labels) -> Way {
        made.by_rule(labels)
    }

    /// What `:why` shows beside that.
    fn details(&self, made: &Move, _child: usize) -> Details {
        made.consumed()
    }

    /// A child before it was simplified. A proof takes such children one at a time.
    fn unsimplified(&self, _made: &Move, _child: usize) -> Option<Formula> {
        None
    }

    /// What the checker tests. `stated` has the disjunct before, and its children after.
    fn claims(&self, made: &Move, stated: &Claim) -> Vec<Claim> {
        vec![made.target.var().map_or_else(|| stated.clone(), |x| made.claim_binding(&[x], stated))]
    }

    /// Turns values that satisfy a child into values that satisfy the disjunct.
    fn way_back(&self, made: &Move, _child: usize, witness: &mut Witness) {
        witness.project(made.target.vars(), &made.from.body);
    }
}
