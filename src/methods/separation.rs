//! A sum of two quotients, each in a variable of its own. Clearing its denominators has tied the two
//! together, so that eliminating one would double the degree of the other.
//!
//! **Theorem.** Let `φ(x)` imply `c(x) > 0`, and `ψ(y)` imply `b(y) > 0`. Then `∃x y. φ ∧ ψ ∧ a(x)·b + c·d(y) ≤ 0`
//! says that `a/c + d/b ≤ 0`, and so is `∃z. (∃x. φ ∧ a ≤ z·c) ∧ (∃y. ψ ∧ d ≤ −z·b)`. Likewise for `<` and `=`.
//!
//! In `∃x y. (p·x + q)/(1 + x²) + r·y/(1 + y²) > 1`, only each quotient's supremum matters.

use std::collections::{BTreeMap, BTreeSet};

use super::{MethodSet, Technique, View};
use crate::algebra::{Int, Monomial, Poly, Rat, Signs, Term, Var};
use crate::budget::{self, tuning};
use crate::derivation::{Disjunct, Justification, Move};
use crate::logic::{Formula, Temporaries};
use crate::structure::conjuncts_in;

method! {
    "separation", Structure, Elimination, Block(|view| budget::limited(tuning::STRUCTURE, || make(view))?),
    "in a sum of two quotients with a variable each, the range of each quotient is found by itself";
    switch Technique::new("separation", "take a sum of quotients in two variables apart");
}

#[derive(Debug)]
struct Separation;

impl Justification for Separation {}

fn make(view: &View) -> Option<Move> {
    let Disjunct { vars, body } = view.with_many_parameters()?;
    let [x, y] = vars[..] else { return None };
    let (both, apart): (Vec<_>, Vec<_>) = body.conjuncts().iter().partition(|own| own.mentions(x) && own.mentions(y));
    let [link] = both[..] else { return None };
    let link = link.as_atom().filter(|atom| atom.signs() != Signs::NE && body.is_quantifier_free())?;
    let free_of = |other: Var| Formula::and(apart.iter().filter(|own| !own.mentions(other)).map(|&own| own.clone()));
    let (domains, p) = ([free_of(y), free_of(x)], link.poly());
    let (over_x, over_y) = (denominators(p, x), denominators(p, y));
    let mut pairs = over_x.iter().flat_map(|c| over_y.iter().map(move |b| [c, b]));
    let [c, b] = pairs.find(|&[c, b]| numerators(p, [(x, c), (y, b)]).is_some())?;
    let (c, b) = (positive(view, c, &domains[0])?, positive(view, b, &domains[1])?);
    let [a, d] = numerators(p, [(x, &c), (y, &b)])?;
    debug_assert!(!a.mentions(y) && !d.mentions(x));
    let z = Temporaries::beyond(&Formula::and([body.clone(), view.context.clone()])).take().ok()?;
    let gaps = [a - Poly::var(z) * c, d + Poly::var(z) * b];
    let range = |i: usize| Formula::exists(vec![vars[i]], Formula::and([domains[i].clone(), Formula::atom(&gaps[i], link.signs())]));
    let whole = Formula::exists(vec![z], Formula::and([range(0), range(1)]));
    let result = view.subproblem(whole, view.lasting_facts(vars), MethodSet::VS_QUADRATIC).0;
    let side = conjuncts_in(body, vars).1.into_iter().cloned();
    let result = Some(Formula::and(side.chain([result]))).filter(Formula::is_quantifier_free)?;
    Some(view.make(&METHOD, vars, vec![view.simplify(&result)], Separation))
}

/// What the other variables' monomials are multiplied by. A denominator is among these if some parameter
/// occurs only in the other quotient.
fn denominators(p: &Poly, x: Var) -> BTreeSet<Poly> {
    let mut groups = BTreeMap::<Monomial, Vec<Term>>::new();
    for Term { monomial, coefficient } in p.terms() {
        let own = Term { monomial: Monomial::power(x, monomial.degree(x)), coefficient: coefficient.clone() };
        groups.entry(monomial.without(x)).or_default().push(own);
    }
    groups.into_values().map(|terms| Poly::from_terms(terms).normalized()).filter(|own| own.mentions(x)).collect()
}

/// `a` and `d` such that `a·b + c·d` is a positive multiple of `p`. Two values of `p` determine them.
fn numerators(p: &Poly, [(x, c), (y, b)]: [(Var, &Poly); 2]) -> Option<[Poly; 2]> {
    let off_zero = |q: &Poly, x| (0..).map(|n| Rat::from(Int::from(n))).find(|value| !q.at(x, value).is_zero());
    let (x0, y0) = (off_zero(c, x)?, off_zero(b, y)?);
    let (c0, b0) = (c.at(x, &x0), b.at(y, &y0));
    let scale = &b0 * &c0;
    let a = &scale * &c0 * p.at(y, &y0);
    let d = &scale * (&b0 * p.at(x, &x0) - p.at(x, &x0).at(y, &y0) * b);
    (&a * b + c * &d == scale.pow(2) * p).then_some([a, d])
}

/// `q` or `−q`, whichever the domain makes positive.
fn positive(view: &View, q: &Poly, domain: &Formula) -> Option<Poly> {
    [q.clone(), -q].into_iter().find(|q| {
        let fails = Formula::and([domain.clone(), Formula::atom(q, Signs::LE)]);
        view.is_satisfiable(fails, tuning::RECOGNITION) == Some(false)
    })
}
