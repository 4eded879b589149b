//! The justification of the moves that work atom by atom, and what each branch makes of a body.

use rustc_hash::FxHashSet;

use super::{Details, Justification, Labels, Move, Way, Witness};
use crate::algebra::{Signs, Var};
use crate::logic::{Atom, Claim, Formula, Kind};
use crate::structure::at_some_root;
use crate::vs::{self, Candidate, Substitution};

#[derive(Clone, Debug)]
pub enum Branch {
    Point(Candidate),
    /// Every coefficient of this equation is zero, so it says nothing of the variable.
    Vanishing(Atom),
    /// The Boolean variable has this value.
    Value(bool),
    /// The variable now stands for this power of itself.
    Shift(u32),
    /// The other equations are divided by this one, whose leading coefficient is not zero.
    Remainders(Atom),
    /// The leading coefficient of this atom is zero.
    Reductum(Atom),
    /// The variable is some root of this atom, or just beside one. Its leading coefficient is not zero.
    Roots(Atom),
}

impl Branch {
    pub fn candidate(&self) -> Option<&Candidate> {
        if let Branch::Point(candidate) = self { Some(candidate) } else { None }
    }

    /// The atom that the branch comes from.
    fn source(&self) -> Option<&Atom> {
        match self {
            Branch::Point(candidate) => candidate.source.as_ref(),
            Branch::Vanishing(atom)
            | Branch::Remainders(atom)
            | Branch::Reductum(atom)
            | Branch::Roots(atom) => Some(atom),
            Branch::Value(_) | Branch::Shift(_) => None,
        }
    }

    /// The condition under which the branch is taken, in a move on `x`.
    pub fn guard(&self, x: Var) -> Formula {
        let lead = |atom: &Atom, signs| Formula::atom(&atom.poly().leading_coefficient(x), signs);
        match self {
            Branch::Point(candidate) => candidate.guard(),
            Branch::Vanishing(atom) => Formula::and(
                atom.poly().coefficients(x).iter().map(|c| Formula::atom(c, Signs::EQ)),
            ),
            Branch::Remainders(atom) | Branch::Roots(atom) => lead(atom, Signs::NE),
            Branch::Reductum(atom) => lead(atom, Signs::EQ),
            Branch::Value(_) | Branch::Shift(_) => Formula::constant(true),
        }
    }

    /// What `formula` becomes where the guard holds, unsimplified. `None` if roots are too many to count.
    pub fn rewrite(&self, formula: &Formula, x: Var, rules: vs::Options) -> Option<Formula> {
        let replace = |old: &Atom, new: Formula| {
            formula.map_atoms_of(x, &mut |atom| {
                if atom == old { new.clone() } else { atom.clone().into() }
            })
        };
        Some(match self {
            Branch::Point(at) => Substitution::new(x, &at.point, at.lead, rules).formula(formula),
            Branch::Vanishing(atom) => replace(atom, Formula::constant(true)),
            Branch::Value(value) => formula.assigned(x, *value),
            Branch::Shift(d) => vs::shifted(formula, x, *d),
            Branch::Remainders(atom) => vs::reduced(formula, atom, x),
            Branch::Reductum(atom) => {
                replace(atom, Formula::atom(&atom.poly().reductum(x), atom.signs()))
            }
            Branch::Roots(atom) => at_some_root(atom, x, formula)?,
        })
    }

    /// The part of `body` that matters on this branch.
    fn relevant(&self, body: &Formula) -> Formula {
        self.candidate().map_or_else(|| body.clone(), |candidate| candidate.condense(body))
    }

    /// The child's body, unsimplified. An inner quantifier could outrun an infinity or slip inside
    /// an ε, so there is none where such a point would go under one.
    pub fn apply(&self, body: &Formula, x: Var, rules: vs::Options) -> Option<Formula> {
        let is_real = |at: &Candidate| matches!(at.point, vs::TestPoint::At(_));
        let hides_x = |f: &Formula| matches!(f.kind(), Kind::Quantified(..)) && f.mentions(x);
        let is_safe = self.candidate().is_none_or(is_real) || body.is_quantifier_free();
        if !is_safe && body.subformulas().any(hides_x) {
            return None;
        }
        let guard = self.guard(x);
        if guard.is_false() {
            return Some(guard);
        }
        Some(Formula::and([guard, self.rewrite(&self.relevant(body), x, rules)?]))
    }
}

/// Whether every solution is in some branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    Exhaustive,
    /// A value is merely tried, in a sentence that it is known to satisfy.
    OneValue,
}

/// A move on `x`, with a branch for each child.
#[derive(Clone, Debug)]
pub struct Branching {
    pub x: Var,
    pub branches: Vec<Branch>,
    pub coverage: Coverage,
    /// The atoms whose roots were taken, if a proof may be wanted.
    pub selection: Option<vs::Selection>,
    pub rules: vs::Options,
}

impl Justification for Branching {
    fn way(&self, made: &Move, child: usize, labels: Labels) -> Way {
        let x = labels(&[self.x]);
        let (short, long) = match &self.branches[child] {
            Branch::Point(at) => return Way::Point(at.point.clone()),
            Branch::Value(value) => {
                let long = format!("the Boolean variable {x} is {value}");
                return Way::other(format!("{x} = {value}"), long);
            }
            Branch::Vanishing(_) => ("any", format!("the equation holds for every {x}")),
            Branch::Shift(d) => ("shift", format!("{x} now stands for {x}^{d}")),
            Branch::Remainders(_) => {
                ("reduce", "the other equations are divided by this one".into())
            }
            Branch::Reductum(_) => ("lower", "the atom's leading term vanishes".into()),
            Branch::Roots(_) => ("roots", made.rule.why.into()),
        };
        Way::other(format!("{short} {x}"), long)
    }

    fn details(&self, made: &Move, child: usize) -> Details {
        let (branch, mut seen) = (&self.branches[child], FxHashSet::default());
        let (relevant, is_by_atoms) =
            (branch.relevant(&made.from.body), !matches!(branch, Branch::Roots(_)));
        let atoms = relevant
            .atoms()
            .filter(|a| is_by_atoms && a.poly().mentions(self.x) && seen.insert(*a));
        let rewrite =
            |atom: Formula| Some((atom.clone(), branch.rewrite(&atom, self.x, self.rules)?));
        Details {
            source: branch.source().cloned().map(Formula::from),
            rewrites: atoms.cloned().map(Formula::from).filter_map(rewrite).collect(),
            ..Details::guarded(branch.guard(self.x))
        }
    }

    fn unsimplified(&self, made: &Move, child: usize) -> Option<Formula> {
        self.branches[child].apply(&made.from.body, self.x, self.rules)
    }

    fn claims(&self, made: &Move, stated: &Claim) -> Vec<Claim> {
        vec![match (self.coverage, self.branches.first()) {
            (Coverage::OneValue, _) => stated.clone(),
            (_, Some(Branch::Remainders(_))) => made.claim_binding(&[], stated),
            _ => made.claim_binding(&[self.x], stated),
        }]
    }

    /// The variable is known to have a solution, and root isolation finds it; so no ε or ∞ is left.
    fn way_back(&self, made: &Move, _: usize, witness: &mut Witness) {
        witness.solve(&[self.x], &made.from.body);
    }
}
