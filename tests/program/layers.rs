//! Each folder of `src/` uses only those before it, and front ends reach the engine through the solver.

use std::path::{Path, PathBuf};

const LAYERS: [&str; 22] = [
    "budget",
    "algebra",
    "logic",
    "syntax",
    "linear",
    "simplify",
    "vs",
    "structure",
    "cad",
    "learn",
    "positivity",
    "derivation",
    "methods",
    "order",
    "engine",
    "check",
    "certificate",
    "solver",
    "text",
    "race",
    "api",
    "workbench",
];
const TERMINAL_CRATES: [&str; 5] = ["ratatui", "crossterm", "rustyline", "clap", "indicatif"];

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// Each file of a layer that is no test, without the tests at its end.
fn sources(layer: &str) -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer);
    let is_test = |path: &Path| {
        let inside = path.strip_prefix(&root).unwrap().to_string_lossy().into_owned();
        inside.contains("test") && !inside.contains("test_set") || inside.contains("properties")
    };
    let code = |path: PathBuf| {
        let text = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned();
        (path, code)
    };
    files(&root).into_iter().filter(|path| !is_test(path)).map(code).collect()
}

#[track_caller]
fn assert_avoids(layer: &str, forbidden: &[String]) {
    for (path, code) in sources(layer) {
        let used = forbidden.iter().find(|text| code.contains(*text));
        assert_eq!(used, None, "in {}", path.display());
    }
}

fn paths(layers: &[&str]) -> Vec<String> {
    layers.iter().map(|layer| format!("crate::{layer}")).chain(["crate::{".into()]).collect()
}

#[test]
fn every_folder_has_its_place() {
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("src").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_str().unwrap();
        assert!(
            path.is_file() || LAYERS.contains(&name) || matches!(name, "ui" | "trials"),
            "{name}"
        );
    }
}

#[test]
fn a_layer_uses_no_later_one_and_no_terminal() {
    for (i, layer) in LAYERS.iter().enumerate() {
        assert_avoids(layer, &paths(&[&LAYERS[i + 1..], &["ui", "trials"]].concat()));
        assert_avoids(layer, &TERMINAL_CRATES.map(|name| format!("{name}::")));
    }
}

#[test]
fn the_checker_shares_nothing_with_what_it_checks() {
    assert_avoids(
        "check",
        &paths(&[
            "linear",
            "simplify",
            "vs",
            "structure",
            "cad",
            "learn",
            "methods",
            "order",
            "engine",
        ]),
    );
}

#[test]
fn a_method_cannot_reach_the_engine_or_the_order() {
    assert_avoids(
        "methods",
        &["engine::", "crate::order", "super::super", "Engine"].map(String::from),
    );
}

#[test]
fn each_method_has_its_own_file_which_opens_with_its_theorem_and_asserts() {
    let files = sources("methods");
    let methods: Vec<_> = files.iter().filter(|(_, code)| code.contains("\nmethod! {")).collect();
    assert!(methods.len() > 20);
    for (path, code) in methods {
        let opening: String = code.lines().take_while(|line| line.starts_with("//!")).collect();
        assert!(
            opening.contains("**Theorem") && code.contains("debug_assert"),
            "{}",
            path.display()
        );
    }
}

#[test]
fn only_the_solver_sets_the_engine_to_work() {
    let doors = ["eliminate", "witness", "step", "upcoming", "choices", "minimize", "simplify"];
    for layer in ["api", "race", "workbench", "ui"] {
        for (path, code) in sources(layer) {
            for mention in code.split("crate::engine").skip(1) {
                let items = mention.split([';', '(']).next().unwrap();
                let mut words = items.split(|c: char| !c.is_alphanumeric());
                let door = words.find(|word| *word == "self" || doors.contains(word));
                assert!(door.is_none() && !items.is_empty(), "{}: {items}", path.display());
            }
        }
    }
}
