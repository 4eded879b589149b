//! Stability against roots that are found numerically, and against matrices built from their eigenvalues.

use fastrand::Rng;
use num_complex::Complex64;

use super::{assert_refuses, assert_same, holds};

type Matrix = Vec<Vec<i64>>;

/// By Weierstrass's iteration, from the constant coefficient upwards.
fn roots(coefficients: &[f64]) -> Vec<Complex64> {
    let degree = coefficients.iter().rposition(|&c| c != 0.0).unwrap();
    let value = |z| {
        coefficients.iter().rev().fold(Complex64::ZERO, |sum, c| sum * z + c / coefficients[degree])
    };
    let mut all: Vec<_> = (0..degree).map(|k| Complex64::new(0.4, 0.9).powi(k as i32)).collect();
    for i in (0..500).flat_map(|_| 0..degree) {
        let others: Complex64 = (0..degree).filter(|&j| j != i).map(|j| all[i] - all[j]).product();
        all[i] = Some(all[i] - value(all[i]) / others).filter(|z| z.is_finite()).unwrap_or(all[i]);
    }
    all
}

/// Small whole coefficients put a root on the boundary, or else well away from it.
const MARGIN: f64 = 1e-4;

#[test]
fn polynomials_are_stable_where_their_numerical_roots_are() {
    let (mut rng, mut met) = (Rng::with_seed(1), [0; 4]);
    for _ in 0..400 {
        let (sign, size) = (if rng.bool() { 1 } else { -1 }, rng.usize(2..7));
        let mut all: Vec<i32> = (0..size).map(|_| sign * rng.i32(0..4)).collect();
        all[size - 1] *= rng.i32(1..4);
        all[0] += i32::from(all.iter().all(|&c| c == 0));
        let found = roots(&all.iter().map(|&c| c.into()).collect::<Vec<_>>());
        let [right, outer] = [|z: &Complex64| z.re, |z: &Complex64| z.norm() - 1.0]
            .map(|f| found.iter().map(f).fold(-1.0, f64::max));
        // With the values put in afterwards, so that a leading coefficient can vanish.
        let p: String = (0..size).map(|k| format!(" + c{k}*s^{k}")).collect();
        let values: String = all.iter().enumerate().map(|(k, c)| format!(", c{k} = {c}")).collect();
        for (word, worst, counts) in [("hurwitz", right, 0), ("schur", outer, 2)] {
            assert_eq!(
                holds(&format!("subs({word}(0{p}, s){values})")),
                worst < -MARGIN,
                "{word} {all:?}"
            );
            met[counts] += usize::from(worst < -MARGIN);
            met[counts + 1] += usize::from(worst.abs() < MARGIN);
        }
    }
    assert!(met.iter().all(|&count| count > 10), "{met:?}");
}

fn product(a: &Matrix, b: &Matrix) -> Matrix {
    a.iter()
        .map(|row| {
            (0..a.len()).map(|j| row.iter().zip(b).map(|(x, other)| x * other[j]).sum()).collect()
        })
        .collect()
}

/// The characteristic polynomial is by Faddeev and LeVerrier, which the product does not use.
fn eigenvalues(a: &Matrix) -> Vec<Complex64> {
    let (mut power, mut coefficients) = (a.clone(), vec![1.0]);
    for k in 1..=a.len() {
        let c = -(0..a.len()).map(|i| power[i][i]).sum::<i64>() / k as i64;
        (0..a.len()).for_each(|i| power[i][i] += c);
        power = product(a, &power);
        coefficients.insert(0, c as f64);
    }
    roots(&coefficients)
}

#[test]
fn matrices_are_stable_or_definite_where_their_numerical_eigenvalues_are() {
    let (mut rng, mut met) = (Rng::with_seed(2), [0; 4]);
    for _ in 0..400 {
        let n = rng.usize(2..5);
        let mut entry = |i, j| if i == j { rng.i64(0..3) } else { rng.i64(-1..2) };
        let a: Matrix = (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect();
        let symmetric: Matrix =
            (0..n).map(|i| (0..n).map(|j| a[i][j] + a[j][i]).collect()).collect();
        let [least, lowest] =
            [&a, &symmetric].map(|m| eigenvalues(m).iter().map(|z| z.re).fold(1.0, f64::min));
        // A multiple eigenvalue is found less exactly.
        let margin = 20.0 * MARGIN;
        assert_eq!(holds(&format!("stable(-{a:?})")), least > margin, "{a:?}");
        assert_eq!(holds(&format!("posdef({a:?})")), lowest > margin, "{a:?}");
        assert_eq!(holds(&format!("semidef({a:?})")), lowest > -margin, "{a:?}");
        let kinds = [least > margin, least.abs() < margin, lowest > margin, lowest.abs() < margin];
        met.iter_mut().zip(kinds).for_each(|(count, is_met)| *count += usize::from(is_met));
    }
    assert!(met.iter().all(|&count| count > 10), "{met:?}");
}

#[test]
fn operations_agree_with_their_definitions() {
    for claim in [
        "A := [[a, 1, 0], [b, 2, 1], [0, c, 3]]\nforall a b c. inverse(A)*A = identity(3) <-> det(A) != 0",
        "A := [[a, 1], [0, 2]]\nforall a. a != 0 -> A^-2*A = inverse(A)",
        "A := [[a, b], [c, d]]\nforall a b c d. semidef(A) <-> forall x y. dot([x, y], A*[x, y]) >= 0",
        "forall a. posdef([[1, 1/a - 1/a], [0, 1]]) <-> a != 0",
        "forall a. hurwitz(s + 1 + 0/a, s) <-> a != 0",
        "forall x y. norm([x, complex(0, y)])^2 = x^2 + y^2",
        "z := complex(x, y)\nforall a b. hurwitz(a*s^2 + b*s + 1, s) <-> forall x y. a*z^2 + b*z + 1 = 0 -> re(z) < 0",
        "z := complex(x, y)\nforall x y. z*(1/z) = 1 <-> z != 0",
        "z := complex(x, y)\nforall x y. abs(z/(z + 1)) < 1 <-> re(z) > -1/2",
        "z := complex(x, y)\nforall x y. z*conj(z) = abs(z)^2 and abs(z^3) + 1 > im(z)",
        "forall a. re(complex(1, 1/a)) = 1 <-> a != 0",
        "r := re(complex(0, 1)*s)\nsubs(r, s = complex(0, 2)) = -2",
    ] {
        assert!(holds(claim), "{claim}");
    }
}

#[test]
fn each_notation_has_its_spelling() {
    let script = "from sympy import *\nk, x, y = symbols('k x y', real=True)\nA = Matrix([[2, k], [0, 1]])\nv = Matrix([x, y])\n";
    assert_same(&[
        ("V(u) := u^2\nlie(V(x) + V(y), [y, -k*x], [x, y]) > 0", "2*x*y*(1 - k) > 0"),
        ("p := subs(s^3 + k*s + 1, s = complex(0, w))\ncoeff(im(p), w) > re(p)", "k > 1"),
        ("Reduce[Inverse[{{1, k}, {0, 1}}].{x, y} == {0, 0}, Reals]", "x - k*y = 0 and y = 0"),
        ("Reduce[Abs[1 + I h] <= 2 && Re[(x + I y)^2] > 0, Reals]", "h^2 <= 3 and x^2 > y^2"),
        ("Reduce[PositiveDefiniteMatrixQ[{{1, k}, {k, 4}}], k, Reals]", "k^2 < 4"),
        (&format!("{script}(v.T*A*v)[0] > (A.inv()*v)[1, 0] + v.dot(v)"), "x^2 + k*x*y > y"),
        (&format!("{script}((A*v).jacobian(v) - eye(2)).trace() < A.det()*k"), "1 < 2*k"),
        ("re((x + I*y)**2) > 0", "x^2 > y^2"),
    ]);
}

#[test]
fn what_would_be_misread_is_refused() {
    assert_refuses(
        None,
        &[
            (
                "A := [[2, 1], [1, 3]]\ndot([x, y], inv(A)*[x, y]) <= 0",
                "2:13: `inv` is not a known function",
            ),
            ("f(M) := expm(M)\ndet(f(identity(2))) > 0", "`expm` is not a known function"),
            ("arg(complex(x, y)) = 0", "`arg` is not a known function"),
            ("det(inverse([[1, 2], [2, 4]])) > 0", "no inverse"),
            ("complex(x, y) > 0", "its modulus"),
            ("sqrt(complex(x, y)) = 1", "its modulus"),
            ("hurwitz(s + complex(1, k), s)", "real coefficients"),
            ("hurwitz(z + k, s)", "does not hold this variable"),
            ("Reduce[Abs[z - I] < 1, z]", "takes `z` to be complex"),
            ("Resolve[Exists[z, Re[z] > k], Reals]", "variables are real"),
            (
                "from sympy import *\nz = Symbol('z')\nsolve(Abs(z - I) < 1, z)",
                "takes `z` to be complex",
            ),
            ("from sympy import *\nx = Symbol('x')\n(Matrix([x, 1]) + [1, 1])[0] > 1", "no such"),
        ],
    );
}
