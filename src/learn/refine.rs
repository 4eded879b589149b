//! The search that can refute. Where a solution gives a product a wrong value, the theories are asked
//! from cheap to dear: intervals, a complete method on the atoms in play, and then lemmas about signs
//! and tangents (Cimatti, Griggio, Irfan, Roveri and Sebastiani, 2018).

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::clauses::SatResult;
use super::{Attempt, Clauses, Decider, Lemmas, Model, Refutation, Verdict, intervals};
use crate::algebra::{Int, Monomial, Poly, Rat, Signs};
use crate::budget::{self, tick, tuning};
use crate::linear::Coordinates;
use crate::logic::{Atom, Formula};

pub struct Refinement {
    clauses: Clauses,
    /// It holds in every question.
    base: Formula,
    assumed: Vec<Formula>,
    /// Both together.
    formula: Formula,
    /// The work that the complete method gets next, and the count before which it is not asked.
    allowance: u64,
    pause: u64,
}

impl Refinement {
    pub fn of(formula: &Formula, lemmas: Lemmas) -> Refinement {
        let (clauses, base) = (Clauses::new(lemmas), Formula::constant(true));
        let (formula_so_far, assumed) = (base.clone(), Vec::new());
        let mut search =
            Refinement { clauses, base, assumed, formula: formula_so_far, allowance: 0, pause: 0 };
        search.pose(formula, &[]);
        search
    }

    /// The next question. `more` holds from now on, and `assumed` only in this one.
    pub fn pose(&mut self, more: &Formula, assumed: &[Formula]) {
        if !more.is_true() {
            self.clauses.assert(more);
            self.base = Formula::and([self.base.clone(), more.clone()]);
        }
        self.assumed = assumed.to_vec();
        self.formula = Formula::and([&self.base].into_iter().chain(assumed).cloned());
        (self.allowance, self.pause) = (tuning::FIRST_CORE, 0);
    }

    /// The search tries first what it had last, so it goes on from near this model.
    pub fn steer(&mut self, model: &mut Model, until: u64) {
        let leaves = self.base.subformulas().filter(|part| part.children().is_empty());
        let true_there: Vec<Formula> =
            leaves.filter(|leaf| model.satisfies(leaf)).cloned().collect();
        self.clauses.solve(&[Formula::and(true_there)], until);
    }

    /// A model, or else it learns something that rules the solution out.
    fn examine(&mut self, point: &Coordinates, decide: Decider) -> Option<Model> {
        let mut model = self.clauses.model(point);
        if model.satisfies(&self.formula) {
            return Some(model);
        }
        let leaves = self.clauses.implicant(&self.formula, &mut |part| model.satisfies(part));
        let atoms: Vec<&Atom> = leaves.iter().filter_map(Formula::as_atom).collect();
        let broken: Vec<&Atom> =
            atoms.iter().copied().filter(|a| !a.signs().contains(model.sign(a.poly()))).collect();
        let narrowed =
            intervals::refute(&atoms).map(|core| core.into_iter().map(|i| atoms[i]).collect());
        let core =
            match narrowed.map(Err).or_else(|| self.settle(&atoms, &broken, &mut model, decide)) {
                Some(Ok(())) => return model.satisfies(&self.formula).then_some(model),
                Some(Err(core)) => core,
                None => Vec::new(),
            };
        if !core.is_empty() {
            self.clauses.learn(conjunction(&core).negated());
        }
        self.linearise(&broken, point);
        None
    }

    /// Mends the model on the atoms that are linked to the broken ones, or finds a core among them.
    /// The method gets twice the work after each failure, and then waits.
    fn settle<'a>(
        &mut self,
        atoms: &[&'a Atom],
        broken: &[&'a Atom],
        model: &mut Model,
        decide: Decider,
    ) -> Option<Result<(), Vec<&'a Atom>>> {
        if budget::work() < self.pause {
            return None;
        }
        let (linked, start) = (linked(atoms, broken), budget::work());
        let Some(verdict) = budget::limited(self.allowance, || decide(&conjunction(&linked)))
        else {
            self.pause = budget::work().saturating_add(
                self.allowance.saturating_mul(2 + (linked.len() / tuning::CORE_ATOMS) as u64),
            );
            self.allowance = self.allowance.saturating_mul(2);
            return None;
        };
        let Some(mut mended) = verdict else {
            let each = 2 * (budget::work() - start) + tuning::FIRST_CORE / 10;
            let is_refuted = |atoms: &[&Atom]| {
                budget::limited(each, || decide(&conjunction(atoms)).is_none()) == Some(true)
            };
            let core = shrink(linked, is_refuted);
            self.pause = budget::work().saturating_add((budget::work() - start) / 2);
            return Some(Err(core));
        };
        conjunction(&linked).free_vars().into_iter().for_each(|x| model.set(x, &mended.value(x)));
        Some(Ok(()))
    }

    fn linearise(&mut self, broken: &[&Atom], point: &Coordinates) {
        let terms = broken.iter().flat_map(|atom| atom.poly().terms());
        let mut open: BTreeSet<Monomial> = terms.map(|term| term.monomial.clone()).collect();
        let mut lemmas = Vec::new();
        while let Some(product) = open.pop_last() {
            let Some([left, right]) = halves(&product) else { continue };
            open.extend([left.clone(), right.clone()]);
            let [left, right] = [left, right].map(|m| Poly::term(Int::ONE, m));
            let exact = [point.at(&left), point.at(&right)];
            let mut touching = [Default::default()]
                .into_iter()
                .chain(tuning::TANGENT_BITS.into_iter().flat_map(|bits| corners(&exact, bits)));
            lemmas.extend(touching.find_map(|at| tangent([&left, &right], at, point)));
        }
        if lemmas.is_empty() {
            // Only the complete method can get further.
            self.pause = 0;
        }
        lemmas.into_iter().for_each(|lemma| self.clauses.learn(lemma));
    }
}

impl Attempt for Refinement {
    fn resume(&mut self, until: u64, decide: Decider) -> Option<Verdict> {
        while budget::work() < until {
            match self.clauses.solve(&self.assumed, until) {
                SatResult::Solution(point) => {
                    if let Some(model) = self.examine(&point, decide) {
                        return Some(Verdict::Satisfied(model));
                    }
                }
                SatResult::Core(blamed) => {
                    let all =
                        [&self.base].into_iter().chain(blamed.iter().map(|&i| &self.assumed[i]));
                    let premises = all.flat_map(Formula::conjuncts).cloned().collect();
                    let (lemmas, instances) = (self.clauses.lemmas(), Vec::new());
                    return Some(Verdict::Refuted(Refutation {
                        premises,
                        instances,
                        lemmas,
                        blamed,
                    }));
                }
                SatResult::Unfinished => {}
            }
        }
        None
    }
}

fn conjunction(atoms: &[&Atom]) -> Formula {
    Formula::and(atoms.iter().map(|&atom| atom.clone().into()))
}

/// Those of `atoms` that shared variables connect with `seeds`, the nearest first.
fn linked<'a>(atoms: &[&'a Atom], seeds: &[&'a Atom]) -> Vec<&'a Atom> {
    let mut found = seeds.to_vec();
    let mut rest: Vec<&Atom> = atoms.iter().copied().filter(|atom| !seeds.contains(atom)).collect();
    let (mut vars, mut done) = (FxHashSet::default(), 0);
    while done < found.len() {
        tick(4 * rest.len() as u64);
        vars.extend(found[done..].iter().flat_map(|atom| atom.poly().vars()));
        done = found.len();
        found.extend(rest.extract_if(.., |atom| atom.poly().vars().any(|x| vars.contains(&x))));
    }
    found
}

/// Drops runs of atoms from the end while the rest is refuted, and then ever shorter runs.
fn shrink(mut core: Vec<&Atom>, is_refuted: impl Fn(&[&Atom]) -> bool) -> Vec<&Atom> {
    let (mut run, mut tries) = (core.len(), 0);
    while run > 1 && tries < tuning::CORE_TRIES {
        run = run.div_ceil(2);
        let mut end = core.len();
        while end > 0 && tries < tuning::CORE_TRIES {
            let start = end.saturating_sub(run);
            let rest = [&core[..start], &core[end..]].concat();
            if is_refuted(&rest) {
                core = rest;
            }
            (end, tries) = (start, tries + 1);
        }
    }
    core
}

/// Two factors, equal ones if it is a square.
pub(super) fn halves(product: &Monomial) -> Option<[Monomial; 2]> {
    let (x, _) = product.powers().find(|(_, n)| n % 2 == 1).or(product.powers().next())?;
    let left = match product.powers().all(|(_, n)| n % 2 == 0) {
        true => Monomial::from_powers(product.powers().map(|(y, n)| (y, n / 2))),
        false => Monomial::power(x, 1),
    };
    Some([product.divided_by(&left).filter(|right| !right.is_one())?, left])
}

/// The points around this one that have so many binary places. Two of them bound a product from below,
/// and two from above; for a square, those give its secant.
fn corners(point: &[Rat; 2], bits: usize) -> [[Rat; 2]; 4] {
    let scale = Rat::from(&Int::ONE << bits);
    let [x, y] = point
        .each_ref()
        .map(|value| value * &scale)
        .map(|n| [n.floor() / &scale, n.ceil() / &scale]);
    [(0, 0), (1, 1), (0, 1), (1, 0)].map(|(i, j)| [x[i].clone(), y[j].clone()])
}

/// The sign of `(left − a)(right − b)` follows from those of its factors. `None` if the point obeys that.
fn tangent(factors: [&Poly; 2], at: [Rat; 2], point: &Coordinates) -> Option<Formula> {
    let [left, right] = [0, 1].map(|i| factors[i].minus(&at[i]));
    let sign = |p: &Poly| point.value(p).sign();
    let product = &left * &right;
    if sign(&product) == sign(&left) * sign(&right) {
        return None;
    }
    let is = Formula::atom;
    let rule =
        |a: Signs, b: Signs| Formula::or([is(&left, !a), is(&right, !b), is(&product, a * b)]);
    let pairs = |signs: Signs| [(signs, signs), (signs, -signs), (-signs, signs), (-signs, -signs)];
    let zeros = [(Signs::EQ, Signs::ANY), (Signs::ANY, Signs::EQ)];
    Some(Formula::and(pairs(Signs::GT).into_iter().chain(zeros).map(|(a, b)| rule(a, b))))
}
