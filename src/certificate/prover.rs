//! Turns the inferences of a derivation into steps, in whichever directions the theorem needs.

use num_traits::Signed;
use rustc_hash::FxHashMap;

use super::Gap;
use super::arithmetic::Identity;
use super::derivation::{ClauseId, Derivation, Rule};
use super::search::{Goal, Search};
use super::table::Literal;
use crate::algebra::{Int, Poly};
use crate::derivation::{Branching, Coverage, Effect, Grounds, Inference, Move};
use crate::logic::Formula;
use crate::methods::identity::Refuted;
use crate::methods::learn;
use crate::methods::polyhedron::Projection;
use crate::simplify::{self, Reduction, Rewrite};

pub type Proved = Result<ClauseId, Gap>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// What was there before implies what is there after.
    Forwards,
    Backwards,
}

/// One half of an inference. Backwards, a move is proved for one child at a time.
#[derive(Clone, Copy)]
struct Half<'a>(&'a Inference, Direction, Option<usize>);

/// Literals that cannot all hold: a context, and a claim.
type Sequent = (Vec<Literal>, Vec<Literal>);

#[derive(Clone, Default)]
pub struct Prover {
    pub proof: Derivation,
    pub(super) search: Search,
    /// By their claims. A disjunct has much in common with its siblings.
    lemmas: FxHashMap<Vec<Literal>, Vec<ClauseId>>,
    pub(super) is_on_detour: bool,
}

impl Prover {
    pub fn literal(&mut self, formula: &Formula) -> Literal {
        self.proof.table.literal(formula)
    }

    /// The literals that deny the implication.
    pub fn claim(
        &mut self,
        before: &Formula,
        after: &Formula,
        direction: Direction,
    ) -> Vec<Literal> {
        let (before, after) = (self.literal(before), self.literal(after));
        if direction == Direction::Forwards { vec![before, !after] } else { vec![after, !before] }
    }

    pub fn by_logic(
        &mut self,
        context: &[Literal],
        claim: &[Literal],
        lemmas: &[ClauseId],
    ) -> Proved {
        self.entail(Goal { context, claim, lemmas, identities: &[] })
    }

    pub fn entail(&mut self, goal: Goal) -> Proved {
        let found = self.search.refute(&mut self.proof, goal);
        found.map_or_else(|| self.detour(goal.context, goal.claim).ok_or(Gap::Step("simplify")), Ok)
    }

    /// The claim, from those inferences that it needs.
    pub fn by_inferences(
        &mut self,
        context: &[Literal],
        claim: &[Literal],
        parts: &[Inference],
    ) -> Proved {
        let halves: Vec<Half> = parts.iter().flat_map(halves).collect();
        let offers: Vec<Sequent> = halves.iter().map(|&half| self.sequent(half)).collect();
        let lemmas = (self.needed(context, claim, &offers).into_iter())
            .map(|i| self.remembered(&offers[i], |prover| prover.half(halves[i], &offers[i])))
            .collect::<Result<Vec<_>, _>>()?;
        self.by_logic(context, claim, &lemmas)
    }

    /// Which of the lemmas on offer a proof uses.
    fn needed(&mut self, context: &[Literal], claim: &[Literal], offers: &[Sequent]) -> Vec<usize> {
        if offers.is_empty() {
            return Vec::new();
        }
        let stand_in = |(i, (context, claim)): (usize, &Sequent)| {
            self.proof.add(claim.iter().chain(context).map(|&l| !l).collect(), Rule::Offered(i))
        };
        let lemmas: Vec<ClauseId> = offers.iter().enumerate().map(stand_in).collect();
        let goal = Goal { context, claim, lemmas: &lemmas, identities: &[] };
        let found = Vec::from_iter(self.search.refute(&mut self.proof, goal));
        let offered = |id: ClauseId| match self.proof.steps[id.0].rule {
            Rule::Offered(i) => Some(i),
            _ => None,
        };
        self.proof.needed(&found, lemmas[0]).into_iter().filter_map(offered).collect()
    }

    fn remembered(
        &mut self,
        (context, claim): &Sequent,
        prove: impl FnOnce(&mut Self) -> Proved,
    ) -> Proved {
        let fits = |id: &&ClauseId| {
            self.proof.clause(**id).iter().all(|&l| claim.contains(&!l) || context.contains(&!l))
        };
        if let Some(&known) =
            self.lemmas.get(claim).and_then(|all| all.iter().rev().take(8).find(fits))
        {
            return Ok(known);
        }
        let id = prove(self)?;
        self.lemmas.entry(claim.clone()).or_default().push(id);
        Ok(id)
    }

    fn sequent(&mut self, Half(inference, direction, child): Half) -> Sequent {
        let claim = &inference.claim;
        let denial = match (by_children(inference), child) {
            (Some(made), Some(i)) => self.claim(&claim.before, &made.child(i).formula(), direction),
            (Some(made), None) => {
                let children = made.disjuncts().map(|child| child.formula());
                let before = self.literal(&claim.before);
                [before].into_iter().chain(children.map(|child| !self.literal(&child))).collect()
            }
            _ => self.claim(&claim.before, &claim.after, direction),
        };
        (self.proof.table.conjuncts(&claim.context), denial)
    }

    fn half(
        &mut self,
        Half(inference, direction, child): Half,
        (context, claim): &Sequent,
    ) -> Proved {
        let (stated, gap) = (&inference.claim, Gap::Step(inference.claim.label));
        match &inference.grounds {
            Grounds::Logic(parts) | Grounds::Assembly(parts) => {
                self.by_inferences(context, claim, parts)
            }
            Grounds::Simplifier(options) => {
                let lemmas =
                    self.simplified(&stated.context, &stated.before, *options, direction)?;
                self.by_logic(context, claim, &lemmas)
            }
            Grounds::Move(made, options) if by_children(inference).is_some() => {
                self.of_move(&stated.context, (made, *options), child, claim)
            }
            Grounds::Move(made, _) if let Some(Refuted(refutation)) = made.justified() => {
                let lemma = self.of_refutation(refutation)?;
                self.by_logic(context, claim, &[lemma])
            }
            Grounds::Move(made, _)
                if let Some(refutation) = made.justified().and_then(learn::Refuted::reasons) =>
            {
                self.of_lemmas(refutation, claim).ok_or(gap)
            }
            Grounds::Move(made, options)
                if let Some(projection) = made.justified::<Projection>() =>
            {
                let mut lemmas =
                    self.simplified(&stated.context, &projection.shadow, *options, direction)?;
                lemmas.extend(self.of_projection(made, projection, direction));
                self.by_logic(context, claim, &lemmas).or(Err(gap))
            }
            Grounds::Move(made, _) if made.rule.has_proof => {
                self.by_inferences(context, claim, &made.parts)
            }
            Grounds::Move(..) | Grounds::Unknown => self.by_logic(context, claim, &[]).or(Err(gap)),
            Grounds::Shortening => self.by_logic(context, claim, &[]).or(Err(Gap::Shortening)),
        }
    }

    /// The lemmas that link a formula with what the simplifier makes of it.
    pub fn simplified(
        &mut self,
        context: &Formula,
        formula: &Formula,
        options: simplify::Options,
        direction: Direction,
    ) -> Result<Vec<ClauseId>, Gap> {
        let outer = self.proof.table.conjuncts(context);
        let rewrites = simplify::explain(formula, context, options);
        let prove = |rewrite| {
            let sequent = self.sequent_of(&outer, rewrite, direction);
            self.rewrite(&outer, rewrite, direction, &sequent)
        };
        rewrites.iter().map(prove).collect()
    }

    fn sequent_of(
        &mut self,
        outer: &[Literal],
        rewrite: &Rewrite,
        direction: Direction,
    ) -> Sequent {
        let facts = rewrite.facts.iter().map(|fact| self.proof.table.of_atom(fact));
        (
            facts.chain(outer.iter().copied()).collect(),
            self.claim(&rewrite.before, &rewrite.after, direction),
        )
    }

    fn rewrite(
        &mut self,
        outer: &[Literal],
        rewrite: &Rewrite,
        direction: Direction,
        sequent: &Sequent,
    ) -> Proved {
        let (Rewrite { before, after, parts, reduction, .. }, (context, claim)) =
            (rewrite, sequent);
        if let ([only], None) = (&parts[..], reduction)
            && (&only.before, &only.after) == (before, after)
            && only.facts.iter().count() + outer.len() == context.len()
        {
            return self.rewrite(outer, only, direction, sequent);
        }
        self.remembered(sequent, |prover| {
            let offers: Vec<Sequent> =
                parts.iter().map(|part| prover.sequent_of(outer, part, direction)).collect();
            // Most of what was done to a junction is idle if one part has decided it.
            let needed = match after.as_constant().is_some() && before.as_atom().is_none() {
                true => prover.needed(context, claim, &offers),
                false => (0..offers.len()).collect(),
            };
            let lemmas = (needed.into_iter())
                .map(|i| prover.rewrite(outer, &parts[i], direction, &offers[i]))
                .collect::<Result<Vec<_>, _>>()?;
            let identity = before.as_atom().zip(reduction.as_ref());
            let identity =
                identity.and_then(|(atom, reduction)| congruence(atom.poly(), reduction));
            prover.entail(Goal { context, claim, lemmas: &lemmas, identities: identity.as_slice() })
        })
    }
}

/// Its move, if that is proved child by child.
fn by_children(inference: &Inference) -> Option<&Move> {
    let Grounds::Move(made, _) = &inference.grounds else { return None };
    (made.rule.has_proof && !matches!(made.rule.effect, Effect::Groups | Effect::Elimination))
        .then_some(made)
}

fn halves(inference: &Inference) -> Vec<Half<'_>> {
    let whole = |direction| Half(inference, direction, None);
    let Some(made) = by_children(inference) else {
        return vec![whole(Direction::Forwards), whole(Direction::Backwards)];
    };
    let children = made.children.iter().enumerate().filter(|(_, child)| !child.is_false());
    let backwards = children.map(|(i, _)| Half(inference, Direction::Backwards, Some(i)));
    let is_exhaustive =
        made.justified::<Branching>().is_none_or(|own| own.coverage == Coverage::Exhaustive);
    is_exhaustive.then(|| whole(Direction::Forwards)).into_iter().chain(backwards).collect()
}

/// `remainder = c·p + q·equation`. Modulo the equation, the two differ by the factor `c`.
fn congruence(p: &Poly, Reduction { remainder, equation }: &Reduction) -> Option<Identity> {
    let x = equation.main_var()?;
    let [(a, s), (b, t)] = [p, remainder].map(|f| f.pseudo_remainder(equation, x));
    let lead = equation.leading_coefficient(x);
    let scale = match a.is_zero() {
        true => Int::ONE,
        false => (b * lead.pow(s)).divided_by(&(a * lead.pow(t)))?.as_constant()?.abs(),
    };
    let multiple = (remainder - p.scaled(&scale)).divided_by(equation)?;
    let summands = vec![vec![Poly::constant(scale), p.clone()], vec![equation.clone(), multiple]];
    Some(Identity { poly: remainder.clone(), summands })
}
