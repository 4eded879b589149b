//! Formulas as clauses over bounds. A literal implies its formula, and the converse is stated only
//! where it is needed (Plaisted and Greenbaum). Whatever has been learnt stays for later questions.

use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Unbounded};

use rustc_hash::FxHashMap;

use super::arithmetic::Arithmetic;
use super::sat::{Lit, Sat, Status};
use super::{Lemmas, Model};
use crate::algebra::{Poly, Rat, Sign, Signs, Var};
use crate::budget::{self, Progress, tick};
use crate::linear::{Constraint, Coordinates};
use crate::logic::{Atom, Connective, Formula, Kind};
use crate::simplify::Shifted;

pub enum SatResult {
    /// Products have values of their own in it.
    Solution(Coordinates),
    /// The indices of assumptions that cannot hold together.
    Core(Vec<usize>),
    Unfinished,
}

/// The upper bounds on one polynomial, each of which implies the next. The flag is for `≤`.
type Ladder = BTreeMap<(Rat, bool), (Lit, Formula)>;

pub struct Clauses {
    sat: Sat,
    theory: Arithmetic,
    /// A literal for each formula, and which of its two values imply that of the formula.
    gates: FxHashMap<Formula, (Lit, [bool; 2])>,
    ladders: FxHashMap<Poly, Ladder>,
    booleans: FxHashMap<Var, Lit>,
    atoms: Atoms,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Atoms {
    Bounds,
    /// Those of different polynomials have nothing to do with each other.
    Opaque,
}

impl Clauses {
    pub fn new(lemmas: Lemmas) -> Clauses {
        let (mut theory, (gates, ladders, booleans)) = (Arithmetic::default(), Default::default());
        theory.lemmas = (lemmas == Lemmas::Kept).then(Vec::new);
        Clauses { sat: Sat::default(), theory, gates, ladders, booleans, atoms: Atoms::Bounds }
    }

    /// Without arithmetic.
    pub fn propositional() -> Clauses {
        Clauses { atoms: Atoms::Opaque, ..Clauses::new(Lemmas::Dropped) }
    }

    pub fn assert(&mut self, formula: &Formula) {
        for conjunct in formula.conjuncts() {
            let clause =
                conjunct.disjuncts().iter().map(|part| self.implying(part, true)).collect();
            self.add(clause);
        }
    }

    /// Asserts what holds for all real values.
    pub fn learn(&mut self, lemma: Formula) {
        self.assert(&lemma);
        self.theory.lemmas.iter_mut().for_each(|lemmas| lemmas.push(lemma.clone()));
    }

    pub fn lemmas(&self) -> Vec<Formula> {
        self.theory.lemmas.clone().unwrap_or_default()
    }

    pub fn solve(&mut self, assumptions: &[Formula], until: u64) -> SatResult {
        let assumed: Vec<Lit> = assumptions.iter().map(|f| self.implying(f, true)).collect();
        tick(self.sat.len() as u64);
        let status = self.sat.solve(&mut self.theory, &assumed, until);
        budget::report(Progress::Learning { conflicts: self.sat.conflicts });
        match (status, self.theory.point.take()) {
            (Status::Satisfied, Some(point)) => SatResult::Solution(point),
            (Status::Refuted(core), _) => {
                let is_blamed = |i: &usize| core.binary_search(&assumed[*i]).is_ok();
                SatResult::Core((0..assumed.len()).filter(is_blamed).collect())
            }
            _ => SatResult::Unfinished,
        }
    }

    /// The variables' values in the last solution.
    pub fn model(&self, point: &Coordinates) -> Model {
        let sign = |literal| Rat::from_integer(if self.holds(literal) { 1 } else { -1 }.into());
        Model::rational(
            point.variables().chain(self.booleans.iter().map(|(&b, &literal)| (b, sign(literal)))),
        )
    }

    pub fn truth(&self, b: Var) -> Option<bool> {
        self.booleans.get(&b).map(|&literal| self.holds(literal))
    }

    fn holds(&self, literal: Lit) -> bool {
        self.sat.is_in_model(literal)
    }

    /// Atoms and propositions of the last solution that imply an asserted formula. Where there is a
    /// choice, it falls on parts that are `preferred`.
    pub fn implicant(
        &mut self,
        formula: &Formula,
        preferred: &mut impl FnMut(&Formula) -> bool,
    ) -> Vec<Formula> {
        let (mut stack, mut leaves) = (vec![(formula.clone(), true)], Vec::new());
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some((part, value)) = stack.pop() {
            tick(10);
            if !seen.insert((part.clone(), value)) {
                continue;
            }
            let mut truth = |f: &Formula, value| {
                let literal = self.implying(f, value);
                self.holds(literal)
            };
            match part.kind() {
                Kind::Junction(c, parts) if c.neutral() == value => {
                    stack.extend(parts.iter().map(|f| (f.clone(), value)))
                }
                Kind::Junction(_, parts) => {
                    let open: Vec<&Formula> = parts.iter().filter(|f| truth(f, value)).collect();
                    let best = open.iter().find(|f| open.len() == 1 || preferred(&f.signed(value)));
                    stack.extend(best.or(open.first()).map(|&f| (f.clone(), value)));
                }
                Kind::Iff(_, parts) => {
                    stack.extend(parts.iter().map(|f| (f.clone(), truth(f, true))))
                }
                Kind::Choice([test, yes, no]) => {
                    let passes = truth(test, true);
                    stack.extend([
                        (test.clone(), passes),
                        (if passes { yes } else { no }.clone(), value),
                    ]);
                }
                _ => leaves.push(part.signed(value)),
            }
        }
        leaves
    }

    fn add(&mut self, clause: Vec<Lit>) {
        tick(10 + 2 * clause.len() as u64);
        self.sat.add(clause);
    }

    fn fresh(&mut self) -> Lit {
        tick(10);
        self.sat.fresh()
    }

    /// A literal that the search first tries without this value, so that it asks nothing of the theory.
    fn idle(&mut self, value: bool) -> Lit {
        self.fresh().signed(value)
    }

    /// A literal under which the formula has this value. Those for the two values are complements.
    fn implying(&mut self, formula: &Formula, value: bool) -> Lit {
        tick(5);
        if let Some(&(literal, _)) =
            self.gates.get(formula).filter(|(_, done)| done[usize::from(value)])
        {
            return literal.signed(value);
        }
        let (literal, mut done) = match self.gates.get(formula) {
            Some(&known) => known,
            None => (self.name(formula, value), [false; 2]),
        };
        done[usize::from(value)] = true;
        self.gates.insert(formula.clone(), (literal, done));
        self.define(literal.signed(value), formula, value);
        literal.signed(value)
    }

    fn name(&mut self, formula: &Formula, value: bool) -> Lit {
        match formula.kind() {
            Kind::Proposition(b, value) => {
                let literal = self.booleans.get(b).copied().unwrap_or_else(|| self.fresh());
                self.booleans.insert(*b, literal);
                literal.signed(*value)
            }
            Kind::Atom(atom) => match atom.signs() {
                Signs::LT | Signs::LE => self.rung(atom, value),
                Signs::GT | Signs::GE => !self.rung(&atom.negated(), !value),
                Signs::NE => {
                    let equation = formula.negated();
                    let known = self.gates.get(&equation).copied();
                    let entry = known.unwrap_or_else(|| (self.idle(!value), [false; 2]));
                    !self.gates.entry(equation).or_insert(entry).0
                }
                _ => self.idle(value),
            },
            _ => self.idle(value),
        }
    }

    /// The literal of an upper bound, linked to its neighbours.
    fn rung(&mut self, atom: &Atom, value: bool) -> Lit {
        let Shifted { key, pivot } = Shifted::of(atom.poly());
        let place = (pivot, atom.signs().contains(Sign::Zero));
        if let Some((known, _)) = self.ladders.get(&key).and_then(|ladder| ladder.get(&place)) {
            return *known;
        }
        tick(60);
        let own = (self.idle(value), Formula::from(atom.clone()));
        let ladder = self.ladders.entry(key).or_default();
        let below = ladder.range(..&place).next_back().map(|(_, rung)| (rung.clone(), own.clone()));
        let above = ladder
            .range((Excluded(&place), Unbounded))
            .next()
            .map(|(_, rung)| (own.clone(), rung.clone()));
        ladder.insert(place, own.clone());
        for ((tight, stronger), (loose, weaker)) in below.into_iter().chain(above) {
            if self.atoms == Atoms::Opaque {
                break;
            }
            self.add(vec![!tight, loose]);
            let lemma = || Formula::or([stronger.negated(), weaker.clone()]);
            self.theory.lemmas.iter_mut().for_each(|lemmas| lemmas.push(lemma()));
        }
        own.0
    }

    /// Makes `literal` imply that the formula has this value.
    fn define(&mut self, literal: Lit, formula: &Formula, value: bool) {
        match formula.kind() {
            Kind::Constant(own) if *own != value => self.add(vec![!literal]),
            Kind::Constant(_) | Kind::Proposition(..) => {}
            Kind::Atom(atom) if atom.signs() == -atom.signs() => {
                let halves = [Signs::LE, Signs::GE].map(|signs| atom.with_signs(signs));
                self.join(literal, Connective::And, &halves, value == (atom.signs() == Signs::EQ));
            }
            Kind::Atom(_) if self.atoms == Atoms::Opaque => {}
            Kind::Atom(atom) => {
                let meant = if value { atom.clone() } else { atom.negated() };
                Constraint::of(&meant)
                    .into_iter()
                    .for_each(|bound| self.theory.mean(literal, bound));
            }
            Kind::Junction(connective, parts) => self.join(literal, *connective, parts, value),
            Kind::Choice([test, yes, no]) => {
                for (passes, arm) in [(true, yes), (false, no)] {
                    let clause =
                        vec![!literal, self.implying(test, !passes), self.implying(arm, value)];
                    self.add(clause);
                }
            }
            Kind::Iff(start, parts) => {
                let chain = self.chain(parts).signed(*start == value);
                self.add(vec![!literal, chain]);
            }
            Kind::Quantified(..) => unreachable!("the formula is quantifier-free"),
        }
    }

    fn join(&mut self, literal: Lit, connective: Connective, parts: &[Formula], value: bool) {
        let parts: Vec<Lit> = parts.iter().map(|part| self.implying(part, value)).collect();
        match connective.neutral() == value {
            true => parts.into_iter().for_each(|part| self.add(vec![!literal, part])),
            false => self.add(parts.into_iter().chain([!literal]).collect()),
        }
    }

    /// A literal that is equivalent to a chain of equivalences.
    fn chain(&mut self, parts: &[Formula]) -> Lit {
        let mut both = |part| [false, true].map(|value| self.implying(part, value))[1];
        let literals: Vec<Lit> = parts.iter().map(&mut both).collect();
        literals[1..].iter().fold(literals[0], |left, &right| {
            let same = self.fresh();
            for (a, b) in [(true, true), (true, false), (false, true), (false, false)] {
                self.add(vec![left.signed(!a), right.signed(!b), same.signed(a == b)]);
            }
            same
        })
    }
}
