//! Sentences `∃ c. ∀ x. …`, as the search for an invariant or a ranking function makes them. Each
//! counterexample to a candidate becomes a condition on the next; and Farkas' lemma proposes
//! candidates for which the requirements follow linearly.

use rustc_hash::FxHashMap;

use super::clauses::SatResult;
use super::small::{Domain, Preference, SmallValues};
use super::{
    Attempt, Clauses, Decider, Instance, Lemmas, Model, Refutation, Verdict, lazy, solve,
    take_turns,
};
use crate::algebra::{Monomial, Poly, Signs, Term, Var};
use crate::budget::{self, tuning};
use crate::linear::Constraint;
use crate::logic::{Formula, Kind, Prenex, Quantifier, Temporaries, dnf};

/// `∀ vars. body`
struct Requirement {
    vars: Vec<Var>,
    body: Formula,
}

/// A formula as a quantifier-free part and universal ones.
pub struct Template {
    plain: Formula,
    requirements: Vec<Requirement>,
    unknowns: Vec<Var>,
    spare: Temporaries,
}

impl Template {
    /// Existential variables inside become unknowns too. `None` for any other alternation.
    pub fn of(formula: &Formula) -> Option<Template> {
        let (mut spare, mut requirements) = (Temporaries::beyond(formula), Vec::new());
        let mut pull = |formula: &Formula| Prenex::of(formula, &mut |_| spare.take()).ok();
        let is_universal = |part: &&Formula| {
            part.subformulas().any(|f| matches!(f.kind(), Kind::Quantified(Quantifier::Forall, ..)))
        };
        let (universal, rest): (Vec<&Formula>, Vec<_>) = formula
            .conjuncts()
            .iter()
            .partition(|part| !part.is_quantifier_free() && is_universal(part));
        for part in universal {
            let Prenex { prefix, matrix: body } = pull(part)?;
            let [(Quantifier::Forall, vars)] = &prefix[..] else { return None };
            requirements.push(Requirement { vars: vars.clone(), body });
        }
        let Prenex { prefix, matrix: plain } = pull(&Formula::and(rest.into_iter().cloned()))?;
        let mut unknowns = formula.free_vars();
        unknowns.extend(prefix.iter().flat_map(|(_, vars)| vars));
        prefix.iter().all(|(q, _)| *q == Quantifier::Exists).then_some(Template {
            plain,
            requirements,
            unknowns,
            spare,
        })
    }

    /// Whether some binder has been copied to a variable without a name.
    pub fn has_copies(&self) -> bool {
        let bound = self.requirements.iter().flat_map(|requirement| &requirement.vars);
        bound.chain(&self.unknowns).any(|&x| Temporaries::includes(x))
    }

    pub fn solve(&self, lemmas: Lemmas, decide: Decider) -> Verdict {
        if self.requirements.is_empty() {
            return solve(&self.plain, lemmas, decide);
        }
        let farkas = self.farkas();
        let proposing = |preference| {
            Some(Proposals {
                template: self,
                search: SmallValues::of(farkas.as_ref()?, preference),
            })
        };
        let small = || self.unknowns.iter().map(|&x| Domain::new(x, Vec::new())).collect();
        let mut attempts = [
            lazy(|| Some(Counterexamples::new(self, Vec::new(), lemmas))),
            lazy(|| proposing(Preference::Bounded)),
            lazy(|| Some(Counterexamples::new(self, small(), lemmas))),
        ];
        take_turns(&mut attempts, decide)
    }

    /// Instances of the requirements that the candidate breaks. `None` if that cannot be told.
    fn objections(&self, candidate: &mut Model, decide: Decider) -> Option<Vec<Instance>> {
        let mut instances = Vec::new();
        for Requirement { vars, body } in &self.requirements {
            let unknowns: Vec<Var> =
                body.free_vars().into_iter().filter(|x| !vars.contains(x)).collect();
            let denial = candidate.instance(body, &unknowns)?.negated();
            let verdict = budget::limited(tuning::COUNTEREXAMPLE, || match denial.is_linear() {
                true => solve(&denial, Lemmas::Dropped, decide).into_model(),
                false => decide(&denial),
            });
            if let Some(mut counterexample) = verdict? {
                let values = vars.iter().map(|&x| (x, counterexample.value(x))).collect();
                let instance = |formula| Instance { requirement: body.clone(), values, formula };
                instances.push(counterexample.instance(body, vars).map(instance));
            }
        }
        let is_met = instances.is_empty();
        Some(instances.into_iter().flatten().collect::<Vec<_>>())
            .filter(|all| is_met || !all.is_empty())
    }

    /// A quantifier-free formula, with multipliers, that implies the sentence.
    fn farkas(&self) -> Option<Formula> {
        let mut spare = self.spare.clone();
        let mut parts = vec![self.plain.clone()];
        for Requirement { vars, body } in &self.requirements {
            let cases = budget::limited(tuning::FIRST_TURN, || dnf(&body.negated()))?;
            for case in cases.disjuncts() {
                for constraints in convex_cases(case)? {
                    parts.push(is_empty(&constraints, vars, &mut spare)?);
                }
            }
        }
        Some(Formula::and(parts))
    }
}

/// A conjunction of atoms, with each `≠` split.
fn convex_cases(conjunction: &Formula) -> Option<Vec<Vec<Constraint>>> {
    let apart = conjunction.map_atoms(&mut |atom| match atom.signs() {
        Signs::NE => Formula::or([Signs::LT, Signs::GT].map(|signs| atom.with_signs(signs))),
        _ => atom.clone().into(),
    });
    let cases = budget::limited(tuning::FIRST_TURN, || dnf(&apart))?;
    cases.disjuncts().iter().map(Constraint::all_of).collect()
}

/// Some combination of the constraints is a contradiction without `vars`, but for terms that are
/// squares and have the right sign (Motzkin's form of the lemma).
fn is_empty(constraints: &[Constraint], vars: &[Var], spare: &mut Temporaries) -> Option<Formula> {
    let (mut sum, mut strict, mut conditions) = (Poly::zero(), Poly::zero(), Vec::new());
    for Constraint { poly, signs } in constraints {
        let weight = Poly::var(spare.take().ok()?);
        sum = sum + &weight * poly;
        conditions.extend((*signs != Signs::EQ).then(|| Formula::atom(&weight, Signs::GE)));
        strict = if *signs == Signs::GT { strict + weight } else { strict };
    }
    let mut coefficients = FxHashMap::<Monomial, Vec<Term>>::default();
    for Term { monomial, coefficient } in sum.terms() {
        let part = |is_bound| {
            Monomial::from_powers(monomial.powers().filter(|(x, _)| vars.contains(x) == is_bound))
        };
        coefficients
            .entry(part(true))
            .or_default()
            .push(Term { monomial: part(false), coefficient: coefficient.clone() });
    }
    let constant =
        Poly::from_terms(coefficients.get(&Monomial::default()).cloned().unwrap_or_default());
    conditions.push(Formula::atom(&(strict - constant), Signs::GT));
    conditions.extend(coefficients.into_iter().map(|(monomial, terms)| {
        let is_square = monomial.powers().all(|(_, n)| n % 2 == 0);
        Formula::atom(&Poly::from_terms(terms), if is_square { Signs::LE } else { Signs::EQ })
    }));
    Some(Formula::and(conditions))
}

/// Candidates by Farkas' lemma. They are tested like any others.
struct Proposals<'a> {
    template: &'a Template,
    search: SmallValues,
}

impl Attempt for Proposals<'_> {
    fn resume(&mut self, until: u64, decide: Decider) -> Option<Verdict> {
        let mut candidate = self.search.resume(until, decide)?.into_model()?;
        self.template
            .objections(&mut candidate, decide)?
            .is_empty()
            .then_some(Verdict::Satisfied(candidate))
    }
}

struct Counterexamples<'a> {
    template: &'a Template,
    clauses: Clauses,
    instances: Vec<Instance>,
    /// Small values make a finite search of it.
    domains: Vec<Domain>,
    lemmas: Lemmas,
    is_over: bool,
}

impl<'a> Counterexamples<'a> {
    fn new(template: &'a Template, domains: Vec<Domain>, lemmas: Lemmas) -> Self {
        let mut clauses = Clauses::new(lemmas);
        clauses.assert(&template.plain);
        Counterexamples {
            template,
            clauses,
            instances: Vec::new(),
            domains,
            lemmas,
            is_over: false,
        }
    }

    fn conditions(&self) -> Formula {
        let instances = self.instances.iter().map(|instance| &instance.formula);
        Formula::and([&self.template.plain].into_iter().chain(instances).cloned())
    }

    fn candidate(&mut self, until: u64, decide: Decider) -> Option<Verdict> {
        let assumptions: Vec<Formula> = self.domains.iter().map(Domain::assumption).collect();
        match self.clauses.solve(&assumptions, until) {
            SatResult::Solution(point) => {
                let mut model = self.clauses.model(&point);
                let all = self.conditions();
                if all.is_linear() || model.satisfies(&all) {
                    return Some(Verdict::Satisfied(model));
                }
                // The unknowns multiply each other, which needs the whole search.
                let allowance = until.saturating_sub(budget::work()).max(tuning::FIRST_TURN);
                self.is_over = !self.domains.is_empty();
                budget::limited(allowance, || solve(&all, self.lemmas, decide))
            }
            SatResult::Core(blamed) if blamed.is_empty() => {
                let (premises, lemmas) =
                    (self.conditions().conjuncts().to_vec(), self.clauses.lemmas());
                Some(Verdict::Refuted(Refutation { premises, lemmas, ..Refutation::default() }))
            }
            SatResult::Core(blamed) => {
                blamed.into_iter().for_each(|i| self.domains[i].widen());
                None
            }
            SatResult::Unfinished => None,
        }
    }
}

impl Attempt for Counterexamples<'_> {
    fn resume(&mut self, until: u64, decide: Decider) -> Option<Verdict> {
        while !self.is_over && budget::work() < until {
            let mut candidate = match self.candidate(until, decide) {
                Some(Verdict::Satisfied(model)) => model,
                Some(Verdict::Refuted(refutation)) => {
                    let instances = std::mem::take(&mut self.instances);
                    return Some(Verdict::Refuted(Refutation { instances, ..refutation }));
                }
                None => continue,
            };
            match self.template.objections(&mut candidate, decide) {
                Some(instances) if instances.is_empty() => {
                    return Some(Verdict::Satisfied(candidate));
                }
                Some(instances) => {
                    instances.iter().for_each(|instance| self.clauses.assert(&instance.formula));
                    self.instances.extend(instances);
                }
                None => self.is_over = true,
            }
        }
        None
    }
}
