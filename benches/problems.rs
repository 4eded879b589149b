//! Whole problems through the public interface: the gallery, and three families that must scale.

use divan::Bencher;
use offroot::{Eliminator, Formula};

fn main() {
    divan::main();
}

const GALLERY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/gallery");

fn gallery_names() -> Vec<String> {
    let files = std::fs::read_dir(GALLERY).expect("the gallery is shipped").flatten();
    let mut names: Vec<_> =
        files.filter_map(|file| Some(file.path().file_stem()?.to_str()?.to_owned())).collect();
    names.sort();
    names
}

fn eliminate(bencher: Bencher, text: &str) {
    let formula = Formula::parse(text).expect("the problem is well formed");
    bencher.bench(|| Eliminator::new().eliminate(&formula).expect("the problem is solved"));
}

#[divan::bench(args = gallery_names(), sample_count = 10)]
fn gallery(bencher: Bencher, name: &str) {
    eliminate(
        bencher,
        &std::fs::read_to_string(format!("{GALLERY}/{name}.txt")).expect("it was listed"),
    );
}

#[divan::bench(sample_count = 10)]
fn quartic_barrier(bencher: Bencher) {
    eliminate(bencher, include_str!("barrier.txt"));
}

#[divan::bench(args = [100, 1000], sample_count = 30)]
fn linear_chain(bencher: Bencher, length: usize) {
    let vars: Vec<_> = (0..length).map(|i| format!("x{i}")).collect();
    eliminate(bencher, &format!("exists {}. a < {} < b", vars.join(" "), vars.join(" < ")));
}

#[divan::bench(args = [10_000, 100_000], sample_count = 3)]
fn independent_disjuncts(bencher: Bencher, count: usize) {
    let disjuncts: Vec<_> = (0..count).map(|i| format!("a{i} < x < b{i}")).collect();
    eliminate(bencher, &format!("exists x. {}", disjuncts.join(" or ")));
}

/// Tasks within a horizon, 240 pairs of which must keep apart. Each round tries two more constraints.
fn schedule(rounds: usize) -> String {
    const TASKS: usize = 80;
    let mut rng = fastrand::Rng::with_seed(1);
    let mut draw = |most| (rng.choose_multiple(0..TASKS, 3), rng.u32(1..=most));
    let mut script = String::from("(set-logic QF_LRA)\n");
    for i in 0..TASKS {
        script += &format!("(declare-const t{i} Real) (assert (<= 0 t{i} 100))\n");
    }
    for (t, gap) in (0..3 * TASKS).map(|_| draw(9)) {
        let after = |a: usize, b: usize| format!("(>= (- t{} t{}) {gap})", t[a], t[b]);
        script += &format!("(assert (or {} {}))\n", after(0, 1), after(1, 0));
    }
    for (t, limit) in (0..rounds).map(|_| draw(120)) {
        script += &format!("(push 1) (assert (<= (+ t{} t{}) {limit}))", t[0], t[1]);
        script += &format!("(assert (>= (- t{} t{}) 20)) (check-sat) (pop 1)\n", t[0], t[2]);
    }
    script
}

/// The script is left in Cargo's `target/tmp`, for other solvers.
#[divan::bench(args = [1000, 10_000], sample_count = 3)]
fn push_and_pop(bencher: Bencher, rounds: usize) {
    let (script, folder) = (schedule(rounds), env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(format!("{folder}/rounds{rounds}.smt2"), &script)
        .expect("Cargo makes the folder");
    bencher.bench(|| Eliminator::new().solve(&script).expect("the script is well formed"));
}
