//! Which inequalities others imply, and which others those are.

use std::collections::BTreeSet;

use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::simplex::{Conflict, Reason};
use super::solution;
use super::system::{Constraint, System};
use crate::algebra::{Int, Monomial, Poly, Signs, Term, Var};

/// The indices, ascending, of constraints that say the same as all, and of which no inequality follows
/// from the rest. Earlier ones are kept rather than later ones. `None` if they cannot hold.
pub fn needed(constraints: &[Constraint]) -> Option<Vec<usize>> {
    // A first pass keeps the tableau near the size of the result, however many come in.
    let (mut system, mut kept) = (System::default(), Vec::new());
    for (index, constraint) in constraints.iter().enumerate() {
        if constraint.is_equation() || !system.implies(constraint) {
            system.assume(constraint, Reason(index)).ok()?;
            kept.push(index);
        }
    }
    system.check().ok()?;
    let mut system = System::default();
    kept.iter().for_each(|&index| _ = system.unknown(&constraints[index].poly));
    Some(thin_out(constraints, &kept, &mut system))
}

/// Those of `tested` that do not follow from the others and the system. Halving lets bounds come and
/// go in stack order.
fn thin_out(all: &[Constraint], tested: &[usize], system: &mut System) -> Vec<usize> {
    if tested.len() < 2 {
        let is_needed = |i: &usize| all[*i].is_equation() || !system.implies(&all[*i]);
        return tested.iter().copied().filter(is_needed).collect();
    }
    let mut beside = |tested: &[usize], given: &[usize]| {
        let mark = system.mark();
        // They hold together with all the rest, so there is no conflict.
        given.iter().for_each(|&i| _ = system.assume(&all[i], Reason(i)));
        let kept = thin_out(all, tested, system);
        system.restore(mark);
        kept
    };
    let (early, late) = tested.split_at(tested.len() / 2);
    let late = beside(late, early);
    [beside(early, &late), late].concat()
}

/// For each of `implied`, the indices of `given` that add up to it. If those cannot hold, the indices
/// of some that contradict each other.
pub fn sources(
    given: &[Constraint],
    implied: &[Constraint],
) -> Result<Vec<Vec<usize>>, Vec<usize>> {
    let indices = |conflict: Conflict| {
        let all: BTreeSet<usize> = conflict.into_iter().map(|(reason, _)| reason.0).collect();
        all.into_iter().filter(|&i| i < given.len()).collect()
    };
    let mut system = System::of(given).map_err(indices)?;
    let mut refute = |half: Constraint| {
        let mark = system.mark();
        let denied =
            system.assume(&half.negated(), Reason(usize::MAX)).and_then(|()| system.check());
        system.restore(mark);
        denied.err().unwrap_or_default()
    };
    Ok(implied
        .iter()
        .map(|own| indices(own.halves().into_iter().flat_map(&mut refute).collect()))
        .collect())
}

/// Whole numbers, of which only an equation's may be negative, by which the constraints add up to a false
/// statement about a number (Farkas). `None` if they can hold, with each product taken for an unknown.
pub fn multipliers(constraints: &[Constraint]) -> Option<Vec<Int>> {
    let unknowns: Vec<Var> = (0..constraints.len()).map(Var::new).collect();
    let (mut sums, mut strict, mut system) =
        (FxHashMap::<&Monomial, Poly>::default(), Poly::zero(), Vec::new());
    let mut constant = Poly::zero();
    for (own, weight) in constraints.iter().zip(unknowns.iter().map(|&x| Poly::var(x))) {
        for Term { coefficient, monomial } in own.poly.terms() {
            let sum = if monomial.total_degree() == 0 {
                &mut constant
            } else {
                sums.entry(monomial).or_insert_with(Poly::zero)
            };
            *sum = &*sum + weight.scaled(coefficient);
        }
        strict = if own.is_strict() { strict + &weight } else { strict };
        system
            .extend((!own.is_equation()).then_some(Constraint { poly: weight, signs: Signs::GE }));
    }
    system.extend(sums.into_values().map(|poly| Constraint { poly, signs: Signs::EQ }));
    system.extend(
        [-&constant, strict - constant - Poly::one()]
            .map(|poly| Constraint { poly, signs: Signs::GE }),
    );
    let values = solution(&system, &unknowns)?;
    let scale = values.iter().fold(Int::ONE, |scale, (_, value)| scale.lcm(value.denom()));
    let whole: Vec<Int> =
        values.iter().map(|(_, value)| value.numer() * &(&scale / value.denom())).collect();
    let common = whole.iter().fold(Int::ZERO, |common, n| common.gcd(n));
    Some(whole.iter().map(|n| n / &common).collect())
}
