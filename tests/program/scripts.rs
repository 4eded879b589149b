//! `offroot run`: the scripts in examples/, the transcripts in the docs, and how a script ends.

use std::path::Path;

use assert_cmd::Command;

use crate::call::{OFFROOT, answer, hopeless, offroot, tool};
use crate::expected::{files, hold_to, in_project, pages, read};

const PROMPT: &str = "qe>";

/// The output of a script that must succeed, with each line echoed, run in `folder`.
fn transcript(script: &str, folder: &Path) -> String {
    let mut command = Command::new(OFFROOT);
    command.args(["run", "-"]).current_dir(folder).env("LC_ALL", "C.UTF-8");
    let output = command.write_stdin(format!(":set echo on\n{script}")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().split_once('\n').unwrap().1.to_owned()
}

#[test]
fn every_example_script_gives_its_snapshot() {
    let scripts = files("examples", "ofr");
    assert!(!scripts.is_empty());
    for script in scripts {
        let snapshot =
            in_project("tests/snapshots").join(script.file_name().unwrap()).with_extension("txt");
        hold_to(&snapshot, &transcript(&read(&script), tempfile::tempdir().unwrap().path()));
    }
}

/// The page with fresh replies. Its `offroot` blocks are one session; a bare prompt is Enter.
fn replayed(page: &str) -> String {
    let mut inside = false;
    let mut is_reply = |line: &&str| {
        inside = *line == "```offroot" || (inside && *line != "```");
        inside && *line != "```offroot" && !line.starts_with(PROMPT)
    };
    let lines: Vec<&str> = page.lines().filter(|line| !is_reply(line)).collect();
    let typed = |line: &str| {
        line.strip_prefix(PROMPT)
            .map(|typed| if typed.is_empty() { ":next" } else { typed.trim() }.to_owned())
    };
    let script: Vec<String> = lines.iter().filter_map(|line| typed(line)).collect();
    let output =
        format!("\n{}", transcript(&script.join("\n"), tempfile::tempdir().unwrap().path()));
    let separator = format!("\n{PROMPT} ");
    let mut replies = output.split(&separator).skip(1).map(|entry| entry.lines().skip(1));
    let mut page = String::new();
    for line in lines {
        let reply = typed(line).and_then(|_| replies.next());
        page.extend(
            [line].into_iter().chain(reply.into_iter().flatten()).flat_map(|line| [line, "\n"]),
        );
    }
    page
}

#[test]
fn every_transcript_in_the_docs_is_what_the_program_says() {
    let pages = pages();
    let pages: Vec<_> = pages.iter().filter(|path| read(path).contains("```offroot")).collect();
    assert!(!pages.is_empty());
    pages.into_iter().for_each(|path| hold_to(path, &replayed(&read(path))));
}

#[test]
fn a_script_stops_at_its_first_error_and_names_the_line() {
    let ran = offroot(&["run", "-"], "x > 0\n\n# comment\n:stpe\n:show");
    assert_eq!(
        (ran.code, ran.err.as_str()),
        (Some(1), "error: <stdin>:4: there is no command stpe; did you mean step?")
    );
    let ran = offroot(&["run", "-"], ":set panes off\nexists x.\n\n  x > > 1\n:quit");
    assert!(ran.code == Some(1) && ran.err.starts_with("error: <stdin>:4:7: "), "{ran:?}");
}

#[test]
fn a_limit_and_a_bad_flag_have_their_own_exit_codes() {
    let ran = offroot(&["run", "-", "--timeout", "0.5"], format!("{}\n:run", hopeless()));
    assert!(ran.code == Some(3) && ran.err.contains("the time limit ran out"), "{ran:?}");
    assert_eq!(offroot(&["run", "-", "--strategy", "best"], "").code, Some(2));
}

#[test]
fn off_a_terminal_the_workbench_reads_a_script_and_takes_the_flags() {
    let script = ":set panes off\nexists x. a*x^2 = b\n:run\n:show text\n:quit\n:nonsense";
    let out = answer(&["--assume", "a > 0", "--check"], script);
    assert!(out.contains("no fault found") && out.ends_with("b >= 0\nassuming  a > 0"), "{out}");
}

#[test]
fn scripts_and_histories_are_read_as_windows_saves_them() {
    let folder = tempfile::tempdir().unwrap();
    let as_notepad = |text: &str| -> Vec<u8> {
        format!("\u{feff}{}", text.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect()
    };
    let (plain, wide) =
        (in_project("tests/fixtures/history-v1.json"), folder.path().join("wide.json"));
    std::fs::write(&wide, as_notepad(&read(&plain))).unwrap();
    let script = |history: &Path| {
        format!("∃x. x² ≤ a ∧\n x > 0\n:run\n:open {}\n:history\n", history.display())
    };
    assert_eq!(
        answer(&["run", "-"], as_notepad(&script(&wide))),
        answer(&["run", "-"], script(&plain))
    );
}

#[test]
#[ignore = "needs z3"]
fn z3_confirms_the_obligations_of_the_gallery() {
    /// On some obligations of these, Z3 gives up; it must still refute none.
    const TOO_HARD: [&str; 4] = ["ellipse", "limit", "order", "quartic"];
    let folder = tempfile::tempdir().unwrap();
    for problem in files("assets/gallery", "txt") {
        let name = problem.file_stem().unwrap().to_str().unwrap();
        transcript(
            &format!(
                ":example {name}\n:unpower on\n{}:export! obligations proof.smt2",
                ":step\n".repeat(12)
            ),
            folder.path(),
        );
        let obligations = read(&folder.path().join("proof.smt2"));
        let may_give_up = TOO_HARD.contains(&name);
        let verdicts =
            tool("z3", &["-in", if may_give_up { "-t:500" } else { "-t:30000" }], &obligations).out;
        assert_eq!(
            verdicts.lines().count(),
            obligations.matches("(check-sat)").count(),
            "{name}: {verdicts}"
        );
        assert!(
            verdicts
                .lines()
                .all(|verdict| verdict == "unsat" || (may_give_up && verdict == "unknown")),
            "{name}: {verdicts}"
        );
    }
}
