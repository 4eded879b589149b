//! The steps for the projection of a polyhedron. Each facet is a sum of the constraints, by Farkas'
//! multipliers. That the facets are enough is shown one variable at a time. See `Fourier.v`.

use super::arithmetic::farkas;
use super::derivation::{ClauseId, Rule};
use super::prover::{Direction, Prover};
use super::table::{Definition, Literal};
use crate::algebra::{Sign, Var};
use crate::derivation::Move;
use crate::linear::{self, Constraint};
use crate::logic::Formula;
use crate::methods::polyhedron::Projection;

impl Prover {
    /// The clause that links the block of a move with its shadow, before that is simplified.
    pub(super) fn of_projection(
        &mut self,
        made: &Move,
        projection: &Projection,
        direction: Direction,
    ) -> Option<ClauseId> {
        let Projection { given, facets, shadow, .. } = projection;
        let claim = self.claim(&made.from.formula(), shadow, direction);
        let lemmas = match direction {
            Direction::Forwards => self.sums(given, facets),
            Direction::Backwards if shadow.is_false() => Vec::new(),
            Direction::Backwards => {
                let (last, enough) = self.enough(given, &made.from.vars)?;
                [self.sums(facets, &last), vec![enough]].concat()
            }
        };
        self.by_logic(&[], &claim, &lemmas).ok()
    }

    /// Constraints without `vars`, and the clause by which they give `all` a solution.
    fn enough(&mut self, all: &[Constraint], vars: &[Var]) -> Option<(Vec<Constraint>, ClauseId)> {
        let goal =
            !self.literal(&Formula::exists(vars.to_vec(), linear::shadow_formula(Some(all))));
        let (mut present, mut lemma) = (all.to_vec(), None);
        while let Some(x) = linear::cheapest_variable(&present, vars) {
            let next = linear::project(present.clone(), &[x])?;
            let (bounds, others): (Vec<_>, Vec<_>) =
                present.into_iter().partition(|own| own.poly.mentions(x));
            let (sums, by_pairs) = self.by_pairs(x, &bounds)?;
            let mut lemmas = self.sums(&next, &[sums, others].concat());
            lemmas.extend(lemma.into_iter().chain([by_pairs]));
            let claim: Vec<Literal> = [goal]
                .into_iter()
                .chain(next.iter().map(|own| self.literal(&own.formula())))
                .collect();
            (present, lemma) = (next, Some(self.by_logic(&[], &claim, &lemmas).ok()?));
        }
        Some((present, lemma?))
    }

    /// The sum of each lower and upper bound, in the checker's order; and that they give `x` a value.
    fn by_pairs(&mut self, x: Var, bounds: &[Constraint]) -> Option<(Vec<Constraint>, ClauseId)> {
        let body = self.literal(&linear::shadow_formula(Some(bounds)));
        let block = self.literal(&Formula::exists(vec![x], linear::shadow_formula(Some(bounds))));
        let table = &self.proof.table;
        let atoms = match table.definition(body.node()) {
            Definition::All(parts) => parts.to_vec(),
            _ => vec![body],
        };
        let constraints = atoms.into_iter().map(|own| Constraint::of(&table.atom(own)?));
        let halves: Vec<_> =
            constraints.collect::<Option<Vec<_>>>()?.iter().flat_map(Constraint::halves).collect();
        let side = |sign| halves.iter().filter(move |own| own.slope(x) == sign);
        let pairs = side(Sign::Positive)
            .flat_map(|lower| side(Sign::Negative).map(move |upper| lower.sum_without(upper, x)));
        let sums: Vec<Constraint> = pairs.collect();
        let clause = [block]
            .into_iter()
            .chain(sums.iter().map(|sum| !self.literal(&sum.formula())))
            .collect();
        Some((sums, self.proof.add(clause, Rule::Pairs)))
    }

    /// That `given` implies each of `implied`, or else that it cannot hold.
    fn sums(&mut self, given: &[Constraint], implied: &[Constraint]) -> Vec<ClauseId> {
        let wanted: Vec<_> = implied
            .iter()
            .filter(|own| !own.poly.is_constant() && !given.contains(own))
            .flat_map(Constraint::halves)
            .collect();
        let listed = |indices: Vec<usize>| indices.into_iter().map(|i| given[i].clone());
        let conflicts: Vec<Vec<Constraint>> = match linear::sources(given, &wanted) {
            Ok(each) => each
                .into_iter()
                .zip(&wanted)
                .map(|(own, half)| listed(own).chain([half.negated()]).collect())
                .collect(),
            Err(conflict) => vec![listed(conflict).collect()],
        };
        let refute = |conflict: &Vec<Constraint>| {
            let literals: Vec<Literal> =
                conflict.iter().map(|own| self.literal(&own.formula())).collect();
            let facts: Vec<_> =
                literals.into_iter().filter_map(|l| Some((l, self.proof.table.atom(l)?))).collect();
            Some(self.proof.contradiction(farkas(&facts)?))
        };
        conflicts.iter().filter_map(refute).collect()
    }
}
