use fastrand::Rng;

use super::projection::shadow_of;
use super::simplex::Reason;
use super::system::System;
use super::*;
use crate::algebra::{Monomial, Poly, Signs, Var};
use crate::logic::Formula;
use crate::syntax::testing::{parse, show, var};

fn random(rng: &mut Rng, vars: usize, relations: &[Signs]) -> Constraint {
    let term = |x| Poly::var(Var::new(x)).scaled(&rng.i32(-2..=2).into());
    let sum = (0..vars).map(term).fold(Poly::zero(), |sum, term| sum + term);
    Constraint {
        poly: sum + Poly::constant(rng.i32(-1..=3)),
        signs: relations[rng.usize(..relations.len())],
    }
}

/// Either verdict comes with its evidence, whatever has been pushed and popped before.
#[test]
fn a_solution_satisfies_all_and_a_conflict_adds_up_to_a_contradiction() {
    let mut rng = Rng::with_seed(1);
    let (mut system, mut stack, mut verdicts) = (System::default(), Vec::new(), [0, 0]);
    for _ in 0..5000 {
        let new = random(&mut rng, 4, &[Signs::GE, Signs::GT]);
        stack.push((new.clone(), system.mark()));
        let verdict = system.assume(&new, Reason(stack.len() - 1)).and_then(|()| system.check());
        verdicts[usize::from(verdict.is_ok())] += 1;
        let Err(conflict) = verdict else {
            let point = system.point();
            assert!(stack.iter().all(|(constraint, _)| constraint.holds_at(&point)));
            continue;
        };
        let parts = conflict.iter().map(|(why, weight)| (&stack[why.0].0, weight));
        let sum = parts.clone().fold(Poly::zero(), |sum, (c, weight)| sum + c.poly.scaled(weight));
        let signs = parts.fold(Signs::GE, |all, (c, weight)| all + c.signs * weight.sign());
        assert!(sum.is_constant() && !signs.contains(sum.leading_sign()), "{sum:?}");
        let depth = rng.usize(..stack.len());
        system.restore(stack[depth].1);
        stack.truncate(depth);
    }
    assert!(verdicts.iter().all(|&count| count > 300), "{verdicts:?}");
}

#[test]
fn both_ways_to_a_shadow_give_the_same_facets() {
    let (mut rng, mut compared) = (Rng::with_seed(2), 0);
    let relations: [&[Signs]; 3] = [&[Signs::GE], &[Signs::GT], &[Signs::GE, Signs::GT]];
    for round in 0..crate::trials::setting("OFFROOT_FORMULAS", 600) as usize {
        let (vars, gone) = (rng.usize(3..=5), [0, 1].map(Var::new));
        let mut body: Vec<_> =
            (0..rng.usize(2..=12)).map(|_| random(&mut rng, vars, relations[round % 3])).collect();
        body.retain(|constraint| !constraint.poly.is_constant());
        let strict: Vec<_> = body.iter().map(|c| c.with_signs(Signs::GT)).collect();
        let (Ok(inside), false) = (System::of(&strict), body.is_empty()) else { continue };
        let direct =
            shadow_of(body.clone(), &gone.map(|x| Monomial::power(x, 1)), &inside.point()).unwrap();
        let combined = project(body, &gone).unwrap();
        for (given, wanted) in [(&direct, &combined), (&combined, &direct)] {
            let mut system = System::of(given).unwrap();
            assert!(
                wanted.iter().all(|facet| system.implies(facet)),
                "{direct:?} and {combined:?}"
            );
            assert_eq!(needed(given).unwrap().len(), given.len(), "{given:?}");
        }
        compared += 1;
    }
    assert!(compared > 200);
}

/// Each variable that goes has a bound of its own, so the multipliers give the facets.
#[test]
fn the_multipliers_give_the_same_shadow_as_the_oracle() {
    let (mut rng, mut compared) = (Rng::with_seed(3), 0);
    let gone = [0, 1, 2, 3].map(Var::new);
    for _ in 0..200 {
        let mut body: Vec<_> =
            (0..rng.usize(2..=5)).map(|_| random(&mut rng, 6, &[Signs::GE, Signs::GT])).collect();
        for x in gone {
            let poly = Poly::var(x).scaled(&[-2, 1, 3][rng.usize(..3)].into())
                + Poly::var(Var::new(4)).scaled(&rng.i32(-1..2).into());
            body.push(Constraint { poly, signs: if rng.bool() { Signs::GE } else { Signs::GT } });
        }
        body.retain(|constraint| !constraint.poly.is_constant());
        let Ok(inside) =
            System::of(&body.iter().map(|c| c.with_signs(Signs::GT)).collect::<Vec<_>>())
        else {
            continue;
        };
        let direct =
            shadow_of(body.clone(), &gone.map(|x| Monomial::power(x, 1)), &inside.point()).unwrap();
        let combined = project(body, &gone).unwrap();
        for (given, wanted) in [(&direct, &combined), (&combined, &direct)] {
            let mut system = System::of(given).unwrap();
            assert!(
                wanted.iter().all(|facet| system.implies(facet)),
                "{direct:?} and {combined:?}"
            );
        }
        compared += usize::from(!direct.is_empty());
    }
    assert!(compared > 20, "{compared}");
}

fn shadow(text: &str) -> String {
    let (formula, names) = parse(text);
    let facets = project(Constraint::all_of(&formula).unwrap(), &[var(&names, "x")]);
    facets.map_or("false".into(), |all| {
        show(&Formula::and(all.iter().map(Constraint::formula)), &names)
    })
}

#[test]
fn degenerate_polyhedra() {
    assert_eq!(shadow("x >= a and x >= -a and x < 0"), "false");
    assert_eq!(shadow("x >= a and x >= -a and x <= 0 and x <= b"), "a = 0 and b >= 0");
    assert_eq!(shadow("x >= a and x >= b"), "true");
    assert_eq!(shadow("x >= a*b and x > a*b - 1 and x < 1 and x <= 2"), "a*b < 1");
}

#[test]
fn a_union_is_convex_only_without_a_gap() {
    let envelope = |text: &str| {
        let parts: Option<Vec<_>> =
            parse(text).0.disjuncts().iter().map(Constraint::all_of).collect();
        convex_union(&parts.unwrap()).map(|all| all.len())
    };
    assert_eq!(envelope("x >= 0 and t >= x or x < 0 and t >= -x"), Some(2));
    assert_eq!(envelope("x > 0 and t >= x or x < 0 and t >= -x"), None);
    assert_eq!(envelope("x >= 0 and t <= x or x < 0 and t <= -x"), None);
}
