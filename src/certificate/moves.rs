//! Proves a move: that a disjunct implies one of its children, or that a child implies it.

use super::Gap;
use super::arithmetic::Identity;
use super::cover::{Case, Cover, Refinements};
use super::derivation::{ClauseId, Rule};
use super::prover::{Direction, Proved, Prover};
use super::search::Goal;
use super::table::Literal;
use crate::algebra::{Poly, Var};
use crate::derivation::{Branch, Branching, Disjunct, Move};
use crate::logic::{Atom, Formula, Kind};
use crate::simplify;
use crate::vs::{self, Candidate, Root, Slope, Substitution, TestPoint};

type Lemmas = Result<Vec<ClauseId>, Gap>;

struct Child<'a> {
    branch: &'a Branch,
    unsimplified: Formula,
    disjunct: Disjunct,
}

/// A move on one variable, while it is being proved.
struct MoveProof<'a> {
    from: &'a Disjunct,
    simplifier: simplify::Options,
    prover: &'a mut Prover,
    context: &'a [Literal],
    x: Var,
    body: &'a Formula,
    rules: vs::Options,
}

impl Prover {
    /// Backwards from `child`, or else forwards.
    pub(super) fn of_move(
        &mut self,
        context: &Formula,
        (made, simplifier): (&Move, simplify::Options),
        child: Option<usize>,
        claim: &[Literal],
    ) -> Proved {
        let (indices, direction) = match child {
            Some(i) => (i..i + 1, Direction::Backwards),
            None => (0..made.children.len(), Direction::Forwards),
        };
        let (facts, mut lemmas) = (self.proof.table.conjuncts(context), Vec::new());
        let (branching, mut children) = (made.justified::<Branching>(), Vec::new());
        for i in indices {
            let unsimplified =
                made.justification.unsimplified(made, i).ok_or(Gap::Step(made.rule.name))?;
            lemmas.extend(self.simplified(context, &unsimplified, simplifier, direction)?);
            children.extend(branching.map(|own| Child {
                branch: &own.branches[i],
                unsimplified,
                disjunct: made.child(i),
            }));
        }
        if let Some(branching @ &Branching { x, rules, .. }) = branching {
            // Both roots of a cluster go in as they would have together.
            let is_clustered =
                branching.branches.iter().filter_map(Branch::candidate).any(is_cluster);
            let (from, rules) =
                (&made.from, vs::Options { factor: rules.factor && !is_clustered, ..rules });
            let mut proof = MoveProof {
                from,
                simplifier,
                prover: self,
                context: &facts,
                x,
                body: &from.body,
                rules,
            };
            for child in &children {
                lemmas.extend(proof.branch(child, direction)?);
            }
            if direction == Direction::Forwards {
                lemmas.extend(proof.exhaustion(branching, &children)?);
            }
        }
        self.by_logic(&facts, claim, &lemmas)
    }
}

impl MoveProof<'_> {
    /// The lemmas that link the body with a child that is not yet simplified.
    fn branch(&mut self, child: &Child, direction: Direction) -> Lemmas {
        let mut lemmas = Vec::new();
        match child.branch {
            Branch::Point(at) => {
                lemmas.extend(self.cluster(at, &child.unsimplified, direction)?);
                if direction == Direction::Backwards {
                    lemmas.extend(self.instances(at, child, &self.from.formula())?);
                }
            }
            Branch::Shift(degree) => lemmas = self.shift(*degree, child, direction)?,
            branch => lemmas.push(self.by_equation(branch, &child.unsimplified, direction)?),
        }
        Ok(lemmas)
    }

    fn outcome(&self, at: &Candidate) -> Formula {
        let substitution = Substitution::new(self.x, &at.point, at.lead, self.rules);
        Formula::and([at.guard(), substitution.formula(&at.condense(self.body))])
    }

    /// The outcome of each point that a child stands for.
    fn outcomes(&self, at: &Candidate, child: &Child) -> Vec<(Candidate, Formula)> {
        match is_cluster(at) {
            true => apart(at).into_iter().map(|at| (at.clone(), self.outcome(&at))).collect(),
            false => vec![(at.clone(), child.unsimplified.clone())],
        }
    }

    fn instances(&mut self, at: &Candidate, child: &Child, disjunct: &Formula) -> Lemmas {
        let kept = at.condense(self.body);
        let (block, whole) =
            (self.prover.proof.table.block(self.x, &kept), self.prover.literal(disjunct));
        let mut lemmas = vec![self.prover.by_logic(&[], &[block, !whole], &[])?];
        for (mut at, outcome) in self.outcomes(at, child) {
            // A value is a solution or not, whatever made it a candidate.
            let outcome = if at.vanishing.pop().is_some() { self.outcome(&at) } else { outcome };
            let how = Refinements::of([&at], self.x, &kept, self.rules);
            let clause = vec![!self.prover.literal(&outcome), block];
            lemmas.push(self.prover.proof.add(clause, Rule::Instance((how, at).into())));
        }
        Ok(lemmas)
    }

    /// That one of two roots will do says the same as their two outcomes, by `norm = A² − B²c`.
    fn cluster(
        &mut self,
        at: &Candidate,
        joint: &Formula,
        direction: Direction,
    ) -> Result<Option<ClauseId>, Gap> {
        if !is_cluster(at) {
            return Ok(None);
        }
        let substitution = Substitution::new(self.x, &at.point, at.lead, self.rules);
        let norm = |[a, b, c]: [Poly; 3]| Identity {
            poly: &a * &a - &b * &b * &c,
            summands: vec![vec![a.clone(), a], vec![Poly::constant(-1), b.clone(), b, c]],
        };
        let atoms = self.body.atoms().filter(|atom| atom.poly().mentions(self.x));
        let identities: Vec<_> =
            atoms.filter_map(|atom| substitution.surd_parts(atom)).map(norm).collect();
        let either = Formula::or(apart(at).iter().map(|at| self.outcome(at)));
        let claim = &self.prover.claim(&either, joint, direction);
        self.prover
            .entail(Goal { context: &[], claim, lemmas: &[], identities: &identities })
            .map(Some)
    }

    /// That the branches leave out no solution.
    fn exhaustion(&mut self, made: &Branching, children: &[Child]) -> Lemmas {
        let points: Vec<_> = children
            .iter()
            .filter_map(|child| Some(self.outcomes(child.branch.candidate()?, child)))
            .flatten()
            .collect();
        let selection = match (made.branches.first(), &made.selection) {
            (Some(remainders @ Branch::Remainders(_)), _) if children.len() == 1 => {
                return Ok(vec![self.excluded(&remainders.guard(self.x).negated(), None, &[])?]);
            }
            (Some(Branch::Remainders(_) | Branch::Shift(_)), _) | (_, None) => {
                return Ok(Vec::new());
            }
            (_, Some(selection)) => selection,
        };
        let (points, mut outcomes): (Vec<Candidate>, Vec<Formula>) = points.into_iter().unzip();
        let rules = vs::Options { factor: made.rules.factor, ..self.rules };
        let mut cover =
            Cover::of(&mut self.prover.proof.table, self.x, self.body, selection, &points, rules);
        cover.how = Refinements::of(&points, self.x, self.body, self.rules);
        let vanishing = children.iter().find(|child| matches!(child.branch, Branch::Vanishing(_)));
        let mut lemmas = Vec::new();
        for case in &cover.cases {
            let Some(escape) = case.escape(self.x) else { continue };
            let identities = self.by_cofactors(case);
            lemmas.push(self.excluded(
                &escape,
                vanishing.map(|child| child.branch.guard(self.x)),
                &identities,
            )?);
            outcomes.push(escape);
        }
        let denied = !self.prover.literal(self.body);
        let clause =
            [denied].into_iter().chain(outcomes.iter().map(|f| self.prover.literal(f))).collect();
        lemmas.push(self.prover.proof.add(clause, Rule::Elimination(cover.into())));
        Ok(lemmas)
    }

    /// That the body's own atoms rule out `guard`, or leave only the case `unless`.
    fn excluded(
        &mut self,
        guard: &Formula,
        unless: Option<Formula>,
        identities: &[Identity],
    ) -> Proved {
        let atoms = self.body.conjuncts().iter().filter_map(Formula::as_atom);
        let table = &mut self.prover.proof.table;
        let context: Vec<_> =
            atoms.map(|atom| table.of_atom(atom)).chain(self.context.iter().copied()).collect();
        let claim: Vec<_> =
            [guard.clone()].into_iter().chain(unless.map(|f| f.negated())).collect();
        let claim: Vec<_> = claim.iter().map(|f| table.literal(f)).collect();
        self.prover.entail(Goal { context: &context, claim: &claim, lemmas: &[], identities })
    }

    /// The coefficients of each equation that a vanishing factor divides, in terms of the factor's.
    fn by_cofactors(&self, case: &Case) -> Vec<Identity> {
        let Case::Vanishing(f) = case else { return Vec::new() };
        let (own, mut identities) = (f.coefficients(self.x), Vec::new());
        for p in self.body.conjuncts().iter().filter_map(Formula::as_atom).map(Atom::poly) {
            let Some(rest) = (p != f && p.mentions(self.x)).then(|| p.divided_by(f)).flatten()
            else {
                continue;
            };
            for (k, poly) in p.coefficients(self.x).into_iter().enumerate() {
                let pairs = own.iter().take(k + 1).enumerate();
                let product = |(i, c): (usize, &Poly)| {
                    vec![c.clone(), rest.coefficient(self.x, (k - i) as u32)]
                };
                identities.push(Identity { poly, summands: pairs.map(product).collect() });
            }
        }
        identities
    }

    fn shift(&mut self, degree: u32, child: &Child, direction: Direction) -> Lemmas {
        let table = &mut self.prover.proof.table;
        let (higher, lower) =
            (table.block(self.x, self.body), table.block(self.x, &child.unsimplified));
        let lowered = table.literal(&vs::lowered(self.body, self.x, degree));
        let is_down = direction == Direction::Forwards;
        let clause = vec![higher.signed(!is_down), lower.signed(is_down)];
        let shift = self.prover.proof.add(clause, Rule::DegreeShift { degree, lowered });
        // The block that the shift gives is opened by itself, since the other binds the same variable.
        let onward = if is_down {
            let context =
                Formula::and(self.context.iter().map(|&l| self.prover.proof.table.formula(l)));
            let lemmas = self.prover.simplified(
                &context,
                &child.unsimplified,
                self.simplifier,
                direction,
            )?;
            let goal = self.prover.literal(&child.disjunct.formula());
            self.prover.by_logic(self.context, &[lower, !goal], &lemmas)?
        } else {
            let goal = self.prover.literal(&self.from.formula());
            self.prover.by_logic(&[], &[higher, !goal], &[])?
        };
        Ok(vec![shift, onward])
    }

    /// A branch that keeps the variable, and rewrites atoms by an equation where its guard holds.
    fn by_equation(&mut self, branch: &Branch, child: &Formula, direction: Direction) -> Proved {
        let guard = branch.guard(self.x);
        let mut facts = self.prover.proof.table.conjuncts(&guard);
        if let Branch::Remainders(divisor) = branch {
            facts.push(self.prover.proof.table.of_atom(divisor));
        }
        let lemmas = Vec::from_iter(self.atomwise(branch, &facts, self.body, direction)?);
        let claim = match direction {
            Direction::Forwards => {
                self.prover.claim(&Formula::and([guard, self.body.clone()]), child, direction)
            }
            Direction::Backwards => self.prover.claim(self.body, child, direction),
        };
        self.prover.by_logic(&[], &claim, &lemmas)
    }

    fn atomwise(
        &mut self,
        branch: &Branch,
        context: &[Literal],
        part: &Formula,
        direction: Direction,
    ) -> Result<Option<ClauseId>, Gap> {
        let rewritten = branch.rewrite(part, self.x, self.rules).ok_or(Gap::Step("sturm"))?;
        if rewritten == *part {
            return Ok(None);
        }
        let mut lemmas = Vec::new();
        for child in part.children() {
            lemmas.extend(self.atomwise(branch, context, child, direction)?);
        }
        let identity = if let Kind::Atom(atom) = part.kind() {
            self.identity(branch, atom.poly())
        } else {
            None
        };
        let claim = &self.prover.claim(part, &rewritten, direction);
        self.prover
            .entail(Goal { context, claim, lemmas: &lemmas, identities: identity.as_slice() })
            .map(Some)
    }

    /// How a branch's rewriting of `p` relates to `p`.
    fn identity(&self, branch: &Branch, p: &Poly) -> Option<Identity> {
        let (x, power) = (self.x, |n: u32| Poly::var(self.x).pow(n));
        let (poly, summands) = match branch {
            Branch::Remainders(divisor) => {
                let (rest, steps) = p.pseudo_remainder(divisor.poly(), x);
                let scale = divisor.poly().leading_coefficient(x);
                let multiple = (&rest - p * scale.pow(steps)).divided_by(divisor.poly())?;
                let scaled =
                    std::iter::repeat_n(scale, steps as usize).chain([p.clone()]).collect();
                (rest, vec![scaled, vec![divisor.poly().clone(), multiple]])
            }
            Branch::Reductum(_) => (
                p.clone(),
                vec![vec![p.reductum(x)], vec![p.leading_coefficient(x), power(p.degree(x))]],
            ),
            _ => (
                p.clone(),
                p.coefficients(x).into_iter().zip(0..).map(|(c, n)| vec![c, power(n)]).collect(),
            ),
        };
        Some(Identity { poly, summands })
    }
}

fn is_cluster(at: &Candidate) -> bool {
    matches!(at.point, TestPoint::At(Root::Quadratic { slope: Slope::Either, .. }))
}

fn apart(at: &Candidate) -> [Candidate; 2] {
    [Slope::Falling, Slope::Rising].map(|own| {
        let mut single = at.clone();
        if let TestPoint::At(Root::Quadratic { slope, .. }) = &mut single.point {
            *slope = own;
        }
        single
    })
}
