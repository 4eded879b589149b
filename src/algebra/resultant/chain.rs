//! The subresultant chain, with the optimisations of Lazard and Ducos (Ducos, 2000).

use crate::algebra::{Poly, Var};

/// Coefficients from the constant up, with no zero on top.
type Row = Vec<Poly>;

/// The subresultants `Sⱼ` that have their full degree `j`, lowest first, for `j` below both degrees.
/// Their leading coefficients are the non-zero principal coefficients (up to sign if `a` has the lower
/// degree). Wherever `a` and `b` keep their degrees, the first that keeps its own is their gcd.
pub fn subresultants(a: &Poly, b: &Poly, x: Var) -> Vec<Poly> {
    let (a, b) = if a.degree(x) < b.degree(x) { (b, a) } else { (a, b) };
    chain(a, b, x).iter().rev().map(|row| Poly::from_coefficients(x, row)).collect()
}

/// The degree of `b` is positive and at most that of `a`.
pub fn resultant(a: &Poly, b: &Poly, x: Var) -> Poly {
    chain(a, b, x).pop().filter(|row| row.len() == 1).map_or_else(Poly::zero, |row| row[0].clone())
}

/// `[u, v]` such that `u·a + v·b` is the resultant up to its sign, by Collins' sequence of remainders.
/// The resultant must not be zero.
pub fn cofactors(a: &Poly, b: &Poly, x: Var) -> [Poly; 2] {
    if a.degree(x) < b.degree(x) {
        let [v, u] = cofactors(b, a, x);
        return [u, v];
    }
    // Each remainder, with its cofactor of `b`.
    let (mut upper, mut lower) = ((a.clone(), Poly::zero()), (b.clone(), Poly::one()));
    let (mut lead, mut principal) = (Poly::one(), Poly::one());
    while lower.0.mentions(x) {
        let gap = upper.0.degree(x) - lower.0.degree(x);
        let divisor = &lead * principal.pow(gap);
        lead = lower.0.leading_coefficient(x);
        let (scale, (rest, steps)) = (lead.pow(gap + 1), upper.0.pseudo_remainder(&lower.0, x));
        let rest = rest * lead.pow(gap + 1 - steps);
        let quotient = (&scale * &upper.0 - &rest).exact_quotient(&lower.0);
        let cofactor = scale * &upper.1 - quotient * &lower.1;
        let next = (rest.exact_quotient(&divisor), cofactor.exact_quotient(&divisor));
        upper = std::mem::replace(&mut lower, next);
        principal = (lead.pow(gap) * &principal).exact_quotient(&principal.pow(gap));
    }
    let defect = upper.0.degree(x).saturating_sub(1);
    let (scale, divisor) = (lower.0.pow(defect), principal.pow(defect));
    let [resultant, v] = [lower.0, lower.1].map(|p| (p * &scale).exact_quotient(&divisor));
    [(resultant - &v * b).exact_quotient(a), v]
}

fn chain(a: &Poly, b: &Poly, x: Var) -> Vec<Row> {
    let mut rows = Vec::new();
    if !b.mentions(x) {
        return rows;
    }
    let gap = a.degree(x) - b.degree(x);
    let mut principal = b.leading_coefficient(x).pow(gap);
    let (rest, steps) = a.pseudo_remainder(&-b, x);
    let rest = rest * (-b.leading_coefficient(x)).pow(gap + 1 - steps);
    let (mut upper, mut lower) = (b.coefficients(x), trimmed(rest.coefficients(x)));
    while !lower.is_empty() {
        let regular = regular(&lower, upper.len() - lower.len() - 1, &principal);
        lower =
            if lower.len() > 1 { next(&upper, &lower, &regular, &principal) } else { Vec::new() };
        principal = lead(&regular).clone();
        rows.push(regular.clone());
        upper = regular;
    }
    rows
}

fn lead(row: &[Poly]) -> &Poly {
    &row[row.len() - 1]
}

fn trimmed(mut row: Row) -> Row {
    while row.last().is_some_and(Poly::is_zero) {
        row.pop();
    }
    row
}

/// The subresultant of full degree that is a multiple of `row`, whose degree is `defect` too low.
fn regular(row: &[Poly], defect: usize, principal: &Poly) -> Row {
    if defect == 0 {
        return row.to_vec();
    }
    let scale =
        (1..defect).fold(lead(row).clone(), |s, _| (s * lead(row)).exact_quotient(principal));
    row.iter().map(|c| (c * &scale).exact_quotient(principal)).collect()
}

/// The subresultant below `regular`, without the large intermediate results of a pseudo-remainder.
fn next(upper: &[Poly], lower: &[Poly], regular: &[Poly], principal: &Poly) -> Row {
    let (d, e) = (upper.len() - 1, lower.len() - 1);
    // `power` is the remainder of lead(regular)·xʲ by `lower`, from j = e up.
    let mut power: Row = regular[..e].iter().map(|c| -c).collect();
    let mut sum: Row = (0..e).map(|i| &upper[i] * lead(regular) + &upper[e] * &power[i]).collect();
    let times_x = |power: &mut Row| {
        power.insert(0, Poly::zero());
        power.pop().unwrap_or_else(Poly::zero)
    };
    for coefficient in &upper[e + 1..d] {
        let top = times_x(&mut power);
        for i in 0..e {
            power[i] = &power[i] - (&top * &lower[i]).exact_quotient(lead(lower));
            sum[i] = &sum[i] + coefficient * &power[i];
        }
    }
    let top = times_x(&mut power);
    let divisor = if (d - e) % 2 == 1 { principal.clone() } else { -principal };
    let entry = |i: usize| {
        let reduced = &power[i] + sum[i].exact_quotient(lead(upper));
        (lead(lower) * reduced - &top * &lower[i]).exact_quotient(&divisor)
    };
    trimmed((0..e).map(entry).collect())
}
