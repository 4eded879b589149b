//! Whole problems through the public interface: the gallery, and two families that must scale.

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
