//! From a formula to conjunctions of facts, and for each a counterexample or an argument.

use rustc_hash::FxHashSet;

use super::float::simple_fraction;
use super::numeric::NOISE;
use super::problem::{Aim, Problem, Radical, by_terms};
use super::search::prove;
use super::{Argument, Fact, Scope, Summand};
use crate::algebra::{Poly, Rat, Signs, Var};
use crate::budget::{self, tuning};
use crate::logic::{Formula, Kind, Quantifier};

/// For the variables that no equation determines.
pub type Values = Vec<(Var, Rat)>;

pub enum Finding {
    /// It has been [checked](Argument::checked).
    Refuted(Argument),
    Satisfied(Values),
}

/// A formula without quantifiers that has a solution if `body` has one. Existential variables become
/// free. A universal variable is taken to be the root that its block speaks of, which is how a
/// formula says that an atom with a square root fails.
pub fn opened(body: &Formula) -> Option<Formula> {
    let mut opener = Opener {
        known: body.free_vars().into_iter().collect(),
        definitions: Vec::new(),
        roots: Vec::new(),
    };
    // A root that the hypotheses name must be known before the claim's.
    let mut parts = body.conjuncts().to_vec();
    parts.sort_by_key(|part| {
        part.subformulas().any(|own| matches!(own.kind(), Kind::Quantified(Quantifier::Forall, ..)))
    });
    opener.note_roots(body);
    let parts: Vec<Formula> = parts.iter().map(|part| opener.open(part)).collect::<Option<_>>()?;
    Some(Formula::and(parts.into_iter().chain(opener.definitions)))
}

struct Opener {
    known: FxHashSet<Var>,
    /// Each can be met by the choice of its own variable, whatever the earlier ones are.
    definitions: Vec<Formula>,
    roots: Vec<Radical>,
}

impl Opener {
    fn note_roots(&mut self, body: &Formula) {
        let equations = body
            .conjuncts()
            .iter()
            .filter_map(Formula::as_atom)
            .filter(|atom| atom.signs() == Signs::EQ);
        self.roots.extend(equations.filter_map(|atom| Radical::of(atom.poly())));
    }

    fn open(&mut self, formula: &Formula) -> Option<Formula> {
        match formula.kind() {
            Kind::Constant(_) | Kind::Atom(_) => Some(formula.clone()),
            Kind::Junction(connective, parts) => Some(Formula::junction(
                *connective,
                parts.iter().map(|part| self.open(part)).collect::<Option<Vec<_>>>()?,
            )),
            Kind::Quantified(Quantifier::Exists, vars, body) => {
                vars.iter().all(|&x| self.known.insert(x)).then(|| self.note_roots(body))?;
                self.open(body)
            }
            Kind::Quantified(Quantifier::Forall, vars, body) => {
                let (mut vars, mut body) = (vars.clone(), body.clone());
                vars.sort();
                for x in vars {
                    body = self.instance(x, &body)?;
                }
                self.open(&body)
            }
            Kind::Proposition(..) | Kind::Iff(..) | Kind::Choice(_) => None,
        }
    }

    fn instance(&mut self, x: Var, body: &Formula) -> Option<Formula> {
        let is_ready = |p: &&Poly| {
            p.vars().all(|y| y == x || self.known.contains(&y))
                && p.mentions(x)
                && !p.reductum(x).mentions(x)
        };
        let equation = body
            .atoms()
            .filter(|atom| atom.signs() == Signs::NE)
            .map(|atom| atom.poly())
            .filter(is_ready)
            .max_by_key(|p| p.degree(x))?;
        let is_same = |own: &&Radical| {
            equation.renamed(|y| if y == x { own.x } else { y }).normalized() == own.equation
        };
        if let Some(&Radical { x: same, .. }) =
            self.roots.iter().find(is_same).filter(|own| !body.bound_vars().contains(&own.x))
        {
            return Some(body.renamed(&|y| if y == x { same } else { y }));
        }
        let (lead, mut exists) =
            (equation.leading_coefficient(x), vec![Formula::atom(equation, Signs::EQ)]);
        let mut unless = vec![Formula::atom(&lead, Signs::EQ)];
        if equation.degree(x) % 2 == 0 {
            exists.push(Formula::atom(&Poly::var(x), Signs::GE));
            unless.push(Formula::atom(&(lead * equation.reductum(x)), Signs::GT));
        }
        self.definitions.push(Formula::or(unless.into_iter().chain([Formula::and(exists)])));
        self.roots.extend(Radical::of(equation));
        self.known.insert(x).then(|| body.clone())
    }
}

/// `formula` has no quantifier. Values are given only once `confirm` has accepted them.
pub fn decide(formula: &Formula, aim: Aim, confirm: &dyn Fn(&Values) -> bool) -> Option<Finding> {
    let scope = Scope::of(formula);
    let inequalities = formula
        .atoms()
        .map(|atom| Fact::new(atom.poly().clone(), atom.signs()))
        .filter(Fact::is_inequality);
    let claim =
        inequalities.max_by_key(|fact| likelihood(&scope, fact)).map(|fact| fact.poly.normalized());
    match (Splitter { claim, aim, confirm }).refute(&scope, formula) {
        Ok(argument) => argument.checked(formula).map(Finding::Refuted),
        Err(values) => values.map(Finding::Satisfied),
    }
}

/// The claim is most likely the largest inequality whose terms do not give it a sign.
fn likelihood(scope: &Scope, fact: &Fact) -> impl Ord + use<> {
    let signs =
        Summand::terms(&fact.poly).fold(Signs::EQ, |sum, term| sum + scope.signs_of_summand(&term));
    (signs == Signs::ANY, size(&fact.poly))
}

fn size(p: &Poly) -> (usize, usize, u32) {
    (p.vars().len(), p.terms().len(), p.total_degree())
}

struct Splitter<'a> {
    claim: Option<Poly>,
    aim: Aim,
    confirm: &'a dyn Fn(&Values) -> bool,
}

type Refuted = Result<Argument, Option<Values>>;

impl Splitter<'_> {
    fn refute(&self, scope: &Scope, formula: &Formula) -> Refuted {
        let rest = scope.rest_of(formula);
        if rest.is_false() || scope.is_contradictory() {
            return Ok(Argument::Evident);
        }
        // Inner terms first, since the conditions of outer ones may speak of them.
        let has_claim =
            |part: &Formula| part.atoms().any(|atom| Some(atom.poly()) == self.claim.as_ref());
        let rank = |part: &&Formula| {
            (part.as_atom().is_none(), has_claim(part), part.vars().max(), part.size())
        };
        let Some(part) = rest.conjuncts().iter().filter(|part| !part.is_true()).min_by_key(rank)
        else {
            return self.conjunction(scope);
        };
        let mut facts: Vec<Fact> =
            part.atoms().map(|atom| Fact::new(atom.poly().clone(), atom.signs())).collect();
        facts.sort_by_key(|fact| {
            (
                fact.poly
                    .main_var()
                    .filter(|&x| scope.facts().iter().all(|own| !own.poly.mentions(x))),
                size(&fact.poly),
            )
        });
        let side =
            |fact: &Fact| part.as_atom().is_none().then(|| self.side_condition(scope, fact))?;
        let (fact, holds) = match facts
            .iter()
            .find_map(|fact| Some((fact, evident(scope, fact)?)))
            .or_else(|| facts.iter().find_map(|fact| Some((fact, side(fact)?))))
        {
            Some(found) => found,
            None => (&facts[0], self.refute(&scope.with(&facts[0]), &rest)?),
        };
        Ok(Argument::cases(
            fact.negated(),
            holds,
            self.refute(&scope.with(&fact.negated()), &rest)?,
        ))
    }

    /// Refutes `fact` without the claim.
    fn side_condition(&self, scope: &Scope, fact: &Fact) -> Option<Argument> {
        let mut problem = Problem {
            facts: scope.clone(),
            claim: fact.negated().upwards(),
            aim: self.aim,
            depth: 0,
        };
        problem.facts.retain(|own| Some(&own.poly) != self.claim.as_ref());
        // An equation that defines a new variable can always be met.
        let is_new = |x: Var| scope.facts().iter().all(|own| !own.poly.mentions(x));
        let is_definition = fact.signs == Signs::EQ
            && fact.poly.vars().len() > 1
            && fact.poly.main_var().is_some_and(|x| is_new(x) && fact.poly.degree(x) == 1);
        if is_definition || fact.signs == Signs::NE || Some(fact.poly.normalized()) == self.claim {
            return None;
        }
        problem.drop_idle();
        let sign = problem.sampled().sign(&fact.poly)?;
        let claim = Fact::new(
            fact.poly.clone(),
            Some(!fact.signs & (Signs::GE * sign)).filter(|signs| signs.contains(sign))?,
        );
        let refutation = budget::limited(tuning::SIDE_CONDITION, || {
            prove(problem.claiming(claim.poly.clone(), claim.signs))
        })??;
        Some(Argument::cases(claim, refutation, Argument::Evident))
    }

    fn conjunction(&self, scope: &Scope) -> Refuted {
        let mut denials: Vec<&Fact> =
            scope.facts().iter().filter(|fact| fact.is_inequality()).collect();
        denials.sort_by_cached_key(|fact| std::cmp::Reverse(likelihood(scope, fact)));
        for denial in denials.into_iter().take(tuning::CLAIMS_TRIED) {
            let mut problem = Problem {
                facts: scope.clone(),
                claim: denial.negated().upwards(),
                aim: self.aim,
                depth: 0,
            };
            problem.facts.retain(|fact| fact != denial);
            if let Some(values) = self.counterexample(&problem) {
                return Err(Some(values));
            }
            if let Some(argument) = prove(problem) {
                return Ok(argument);
            }
        }
        Err(None)
    }

    fn counterexample(&self, problem: &Problem) -> Option<Values> {
        let (samples, mut determined) = (problem.sampled(), Vec::new());
        let mut equations = problem.equations();
        equations.sort_by_key(|own| own.vars().len());
        equations
            .iter()
            .for_each(|own| determined.extend(own.vars().rev().find(|x| !determined.contains(x))));
        let region = &samples.region;
        let lowest =
            samples.points.iter().filter_map(|at| region.lowest(&problem.claim.poly, at.clone()));
        lowest.filter(|(value, _)| *value < -NOISE).take(2).find_map(|(_, at)| {
            let free = || {
                region
                    .vars
                    .iter()
                    .copied()
                    .zip(region.values(&at))
                    .filter(|(x, _)| !determined.contains(x))
            };
            let rounded = |digits: i32| {
                free()
                    .map(|(x, value)| {
                        (x, simple_fraction(value, 0.3 * value.abs() * 0.1f64.powi(digits)))
                    })
                    .collect()
            };
            [0, 1, 2, 3, 5, 8].into_iter().map(rounded).find(|values| (self.confirm)(values))
        })
    }
}

/// Refutes `fact` by the signs of its terms.
fn evident(scope: &Scope, fact: &Fact) -> Option<Argument> {
    by_terms(scope, &fact.negated())
}
