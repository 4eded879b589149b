//! A block that is one polyhedron is projected as a whole, where substitution would split it.
//!
//! **Theorem** (Fourier; Motzkin, 1936). Let the conjuncts in the block's variables be linear constraints,
//! with numbers for those variables' coefficients. Then they have a solution just if every non-negative
//! combination without those variables holds, and the facets of the shadow imply all of these.
//!
//! `∃x. a ≤ x ∧ b ≤ x ∧ x ≤ c ∧ x ≤ d` is `a ≤ c ∧ a ≤ d ∧ b ≤ c ∧ b ≤ d`.

use rustc_hash::FxHashSet;

use super::{Technique, View};
use crate::algebra::{Monomial, Sign, Signs, Var};
use crate::budget::{self, tick, tuning};
use crate::derivation::{Details, Disjunct, Exhibit, Justification, Labels, Move, Reason, Way, Witness};
use crate::linear::{self, Constraint};
use crate::logic::{Atom, Formula, case_count};

method! {
    "polyhedron", Structure, Elimination, Block(make),
    "linear bounds that substitution would split are projected together, to one atom a facet";
    switch Technique::LINEAR;
    has_proof true;
}

fn make(view: &View) -> Option<Move> {
    let Disjunct { vars, body } = view.disjunct;
    let is_plain = body.size() == body.conjuncts().len();
    let may_merge = view.is_root && !view.options.needs_proof;
    if body.size() < 4
        || !(is_plain || may_merge && case_count(body) >= tuning::CONVEX_CASES)
        || !body.is_quantifier_free()
        || !body.atoms().all(|atom| is_linear_in(atom, vars))
    {
        return None;
    }
    // Linear conditions on the parameters may turn out redundant too.
    let is_own = |part: &&Formula| match part.as_atom() {
        Some(atom) if atom.poly().total_degree() == 1 && atom.signs() != Signs::NE => true,
        _ => vars.iter().any(|&x| part.mentions(x)),
    };
    let (own, others): (Vec<&Formula>, Vec<&Formula>) = body.conjuncts().iter().partition(is_own);
    let mut loosened = Vec::new();
    let given = match is_plain {
        true => Constraint::all_of(&Formula::and(own.into_iter().cloned())).filter(|all| would_split(all, vars)),
        false => budget::limited(tuning::CONVEXITY, || convex(&own, vars, &mut loosened))?,
    }?;
    let facets = linear::project(given.clone(), vars);
    let shadow = Formula::and(others.into_iter().cloned().chain([linear::shadow_formula(facets.as_deref())]));
    debug_assert!(!vars.iter().any(|&x| shadow.mentions(x)));
    let result = view.simplify(&shadow);
    let projection = Projection { given, facets: facets.unwrap_or_default(), shadow, loosened };
    Some(view.make(&METHOD, vars, vec![result], projection))
}

#[derive(Debug)]
pub struct Projection {
    pub given: Vec<Constraint>,
    pub facets: Vec<Constraint>,
    /// The facets and the other conjuncts.
    pub shadow: Formula,
    /// Variables whose equations have become bounds, each with the conjunct as it was before.
    loosened: Vec<(Var, Formula)>,
}

impl Justification for Projection {
    fn way(&self, _: &Move, _: usize, _: Labels) -> Way {
        Way::other("project", format!("{}; here {} went in", METHOD.rule.why, self.given.len()))
    }

    /// Each facet with the multiples that add up to it, and the constraints that no facet needs.
    fn details(&self, _: &Move, _: usize) -> Details {
        let listed = |indices: &[usize]| indices.iter().map(|&i| self.given[i].clone()).collect::<Vec<_>>();
        let formulas = |indices: &[usize]| listed(indices).iter().map(Constraint::formula).collect();
        let each = match linear::sources(&self.given, &self.facets) {
            Ok(each) => each,
            Err(conflict) => {
                let reason = Reason::sum(&listed(&conflict), None);
                return Details::exhibiting([Exhibit { reason, ..Exhibit::new("conflict", formulas(&conflict)) }]);
            }
        };
        let used: FxHashSet<usize> = each.iter().flatten().copied().collect();
        let idle: Vec<usize> = (0..self.given.len()).filter(|i| !used.contains(i)).collect();
        let mut details = Details::showing([("redundant", formulas(&idle))]);
        for (facet, own) in self.facets.iter().zip(&each) {
            // An equation is a bound from either side.
            details.exhibits.extend(facet.halves().into_iter().map(|half| Exhibit {
                reason: Reason::sum(&listed(own), Some(half.negated())),
                ..Exhibit::new("facet", vec![half.formula()])
            }));
        }
        details
    }

    fn way_back(&self, made: &Move, _: usize, witness: &mut Witness) {
        let Disjunct { vars, body } = &made.from;
        if !made.from.is_sentence() {
            return witness.project(vars, body);
        }
        for (x, value) in linear::solution(&self.given, vars).unwrap_or_default() {
            witness.point.assign(x, value.into());
        }
        for (x, conjunct) in self.loosened.iter().rev() {
            witness.solve(&[*x], conjunct);
        }
    }
}

/// Each of `vars` has a number for its coefficient.
fn is_linear_in(atom: &Atom, vars: &[Var]) -> bool {
    tick(1);
    let is_plain =
        |m: &Monomial| m.total_degree() < 2 || m.powers().all(|(x, _)| !vars.contains(&x));
    atom.poly().total_degree() == 1 || atom.poly().terms().iter().all(|t| is_plain(&t.monomial))
}

/// No equation is left, and every variable has two bounds or more on either side.
fn would_split(constraints: &[Constraint], vars: &[Var]) -> bool {
    let bounds = |x, sign| constraints.iter().filter(move |c| c.slope(x) == sign);
    let is_hemmed =
        |&x: &Var| [Sign::Negative, Sign::Positive].iter().all(|&s| bounds(x, s).nth(1).is_some());
    let is_solvable = |c: &Constraint| c.is_equation() && vars.iter().any(|&x| c.poly.mentions(x));
    !constraints.iter().any(is_solvable) && vars.iter().all(is_hemmed)
}

/// A disjunction of polyhedra.
type Union = Vec<Vec<Constraint>>;

/// The conjuncts as one polyhedron with the same shadow, as sums of magnitudes and of maxima are.
fn convex(conjuncts: &[&Formula], vars: &[Var], loosened: &mut Vec<(Var, Formula)>) -> Option<Vec<Constraint>> {
    let union = |part: &&Formula| -> Option<Union> {
        crate::logic::dnf(part).disjuncts().iter().map(Constraint::all_of).collect()
    };
    if conjuncts.iter().any(|part| case_count(part) > tuning::MAX_UNION) {
        return None;
    }
    let mut unions: Vec<Union> = conjuncts.iter().map(union).collect::<Option<_>>()?;
    while let Some(found) = vars.iter().find_map(|&x| Some((x, loosen(&mut unions, x)?))) {
        loosened.push(found);
    }
    let merged = unions.into_iter().map(|mut union| match union.len() {
        1 => union.pop(),
        _ => linear::convex_union(&union),
    });
    Some(merged.collect::<Option<Vec<_>>>()?.concat())
}

/// If `x` is given by one equation in each part of one conjunct, and all else prefers it small, or all
/// else large, then those equations may be bounds. Returns that conjunct as it was.
fn loosen(unions: &mut [Union], x: Var) -> Option<Formula> {
    let defines = |part: &Vec<Constraint>| {
        let mut holding = part.iter().filter(|c| c.poly.mentions(x));
        holding.next().is_some_and(Constraint::is_equation) && holding.next().is_none()
    };
    let index = unions.iter().position(|union| union.iter().all(defines))?;
    let others =
        unions.iter().enumerate().filter(|&(i, _)| i != index).flat_map(|(_, u)| u).flatten();
    let holding = others.filter(|c| c.poly.mentions(x));
    let wishes = holding.map(|c| if c.is_equation() { Signs::NE } else { c.slope(x).into() });
    let wish = wishes.fold(Signs::NONE, |all, wish| all | wish).single()?;
    let before = Formula::or(unions[index].iter().map(|part| linear::shadow_formula(Some(part))));
    for equation in unions[index].iter_mut().flatten().filter(|c| c.poly.mentions(x)) {
        let poly = if equation.slope(x) == wish { -&equation.poly } else { equation.poly.clone() };
        *equation = Constraint { poly, signs: Signs::GE };
    }
    Some(before)
}
