//! The polynomial kernels. They are not public, so their source is compiled in here.

#![allow(dead_code, unused_imports, reason = "the benchmarks use a part of the two modules")]

#[path = "../src/algebra/mod.rs"]
mod algebra;
#[path = "../src/budget/mod.rs"]
mod budget;

use algebra::{Poly, Tower, Var};
use budget::Budget;
use divan::Bencher;

fn main() {
    divan::main();
}

fn var(index: usize) -> Poly {
    Poly::var(Var::new(index))
}

/// `(k + (k + 1)·x₀ + (k + 2)·x₁ + …)ⁿ + k`: dense, and different for each `k`.
fn dense(vars: usize, n: u32, k: i32) -> Poly {
    let linear =
        (0..vars).fold(Poly::constant(k), |sum, i| sum + var(i) * Poly::constant(k + 1 + i as i32));
    linear.pow(n) + var(0).pow(n / 2) + Poly::constant(k)
}

/// Each run has a budget of its own, so that caches start empty.
fn measure<T>(bencher: Bencher, kernel: impl Fn() -> T + Sync) {
    bencher.bench(|| Budget::default().run(&kernel));
}

#[divan::bench(args = [Shape { vars: 4, n: 8 }, Shape { vars: 150, n: 1 }])]
fn product(bencher: Bencher, Shape { vars, n }: Shape) {
    let (a, b) = (dense(vars, n, 1), dense(vars, n, 2));
    measure(bencher, || &a * &b);
}

#[derive(Clone, Copy, Debug)]
struct Shape {
    vars: usize,
    n: u32,
}

#[divan::bench]
fn exact_division(bencher: Bencher) {
    let divisor = dense(4, 6, 1);
    let product = &divisor * dense(4, 6, 2);
    measure(bencher, || product.divided_by(&divisor));
}

#[divan::bench]
fn gcd(bencher: Bencher) {
    let [a, b] = [2, 3].map(|k| dense(3, 6, 1) * dense(3, 6, k));
    measure(bencher, || algebra::gcd(&a, &b));
}

#[divan::bench(args = [Shape { vars: 1, n: 30 }, Shape { vars: 3, n: 4 }])]
fn factor(bencher: Bencher, Shape { vars, n }: Shape) {
    let product = dense(vars, n, 1) * dense(vars, n, 2) * dense(vars, n, 3);
    measure(bencher, || algebra::factor(&product));
}

#[divan::bench(args = [Shape { vars: 2, n: 12 }, Shape { vars: 3, n: 6 }])]
fn resultant(bencher: Bencher, Shape { vars, n }: Shape) {
    let (a, b) = (dense(vars, n, 1), dense(vars, n, 2));
    measure(bencher, || algebra::resultant(&a, &b, Var::new(0)));
}

#[divan::bench]
fn roots_of_a_perturbed_wilkinson_polynomial(bencher: Bencher) {
    let p = (1..=40).fold(Poly::one(), |p, k| p * (var(0) - Poly::constant(k))) + Poly::one();
    measure(bencher, || Tower::default().roots(&p));
}

#[divan::bench]
fn zero_test_in_a_tower(bencher: Bencher) {
    let definitions = [
        var(0).pow(3) - Poly::constant(2),
        var(1).pow(3) - var(0),
        var(2).pow(3) - var(0) * var(1),
    ];
    let zero = var(2).pow(9) - Poly::constant(2) * var(0);
    measure(bencher, || {
        let mut tower = Tower::default();
        for definition in &definitions {
            let root = tower.roots(definition).and_then(|mut roots| roots.pop());
            tower.push(root.expect("a cubic has a real root"));
        }
        tower.sign(&zero)
    });
}
