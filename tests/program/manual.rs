//! The manual's examples for a shell. Those for the workbench are in `scripts`, and Python tests its own.
//!
//! In a `console` block, a line after `$ ` is a command, which goes on in lines after `> `. The lines
//! beneath are what it prints, up to a line `...`. A page's commands share a folder, with `problems/` in it.
#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::call::OFFROOT;
use crate::expected::{in_project, pages, read};

/// Each fenced block: its mark, and its lines.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    let inside = page.split("```").skip(1).step_by(2);
    inside.map(|block| block.split_once('\n').expect("a fence ends its line")).collect()
}

/// Each command, with what it prints.
fn commands(block: &str) -> Vec<(String, String)> {
    let mut all: Vec<(String, String)> = Vec::new();
    for line in block.lines() {
        match (line.strip_prefix("$ "), line.strip_prefix("> "), all.last_mut()) {
            (Some(command), ..) => all.push((command.into(), String::new())),
            (_, Some(more), Some((command, printed))) if printed.is_empty() => {
                *command += &format!("\n{more}")
            }
            (.., Some((_, printed))) => *printed += &format!("{line}\n"),
            _ => panic!("a console block starts with a command, not `{line}`"),
        }
    }
    all
}

fn with_problems() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (family, i) in
        ["a", "b", "c"].into_iter().flat_map(|family| (1..4).map(move |i| (family, i)))
    {
        let bounds: String = (0..=i).map(|k| format!(" and x^2 + b{k}*x < c{k}")).collect();
        let vars = if i == 2 { "x y" } else { "y x" };
        let path = folder.path().join(format!("problems/{family}/{i}.txt"));
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, format!("exists {vars}. x*y > a and y < d{bounds}")).unwrap();
    }
    folder
}

fn printed_by(command: &str, folder: &Path) -> String {
    let own = Path::new(OFFROOT).parent().map(PathBuf::from);
    let others = std::env::var_os("PATH").unwrap_or_default();
    let path = std::env::join_paths(own.into_iter().chain(std::env::split_paths(&others))).unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1\n{command}")]).current_dir(folder).env("PATH", path);
    let output = shell.env("HOME", folder).env_remove("XDG_CONFIG_HOME").output().unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success(), "{command}\n{printed}");
    printed
}

/// Runs the blocks of these marks, and says how many commands they had.
fn run_blocks(marks: &[&str]) -> usize {
    let mut count = 0;
    for path in pages() {
        let (page, folder) = (read(&path), with_problems());
        let own = blocks(&page).into_iter().filter(|(mark, _)| marks.contains(mark));
        for (command, expected) in own.flat_map(|(_, block)| commands(block)) {
            let printed = printed_by(&command, folder.path());
            let start = expected.strip_suffix("...\n");
            let is_true = start.map_or(printed == expected, |start| printed.starts_with(start));
            assert!(is_true, "{}: {command}\nprints\n{printed}", path.display());
            count += 1;
        }
    }
    count
}

#[test]
fn each_command_prints_what_the_manual_says() {
    assert!(run_blocks(&["console"]) > 10);
}

#[test]
#[ignore = "needs coq and z3"]
fn so_does_each_that_needs_another_tool() {
    assert!(run_blocks(&["console tools"]) > 3);
}

/// `text` is for what cannot be run here, such as a measurement. `.ci/run` has the README's `sh`.
#[test]
fn each_block_is_of_a_kind_that_a_test_runs() {
    for path in pages() {
        for (mark, _) in blocks(&read(&path)) {
            let is_known = ["console", "console tools", "offroot", "pycon", "text"].contains(&mark);
            let is_set_up = mark == "sh" && path == in_project("README.md");
            assert!(is_known || is_set_up, "{}: ```{mark}", path.display());
        }
    }
}

/// As GitHub makes them from the headings.
fn anchors(page: &str) -> Vec<String> {
    let prose = page.split("```").step_by(2).flat_map(str::lines);
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
    };
    prose.filter(|line| line.starts_with('#')).map(anchor).collect()
}

#[test]
fn each_link_leads_somewhere_and_the_readme_has_one_to_each_page() {
    let mut unlisted = pages();
    for path in pages() {
        let page = read(&path);
        let prose: String = page.split('`').step_by(2).collect();
        let links = prose.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0);
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_anchor = anchor.is_empty() || anchors(&read(&target)).contains(&anchor.into());
            assert!(target.exists() && has_anchor, "{}: {link}", path.display());
            unlisted.retain(|own| *own != target || path != in_project("README.md"));
        }
    }
    assert_eq!(unlisted, [in_project("README.md")]);
}
