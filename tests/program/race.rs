//! `offroot race`, with shell scripts that stand in for other solvers.
#![cfg(unix)]

use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

use crate::call::{OFFROOT, Ran, hopeless};

const PROBLEMS: [(&str, &str); 4] = [
    ("p/sat.smt2", "(declare-const x Real)(assert (= (* x x) 2))(check-sat)"),
    ("p/unsat.smt2", "(declare-const x Real)(assert (< (* x x) 0))(check-sat)"),
    ("p/more/sentence.txt", "forall x. exists y z. y^3 + z > x and z^2 < y"),
    ("p/more/roots.txt", "exists x y. x^2 + b*x + c = 0 and y^2 < x"),
];

/// A folder with the problems, which also serves as the home folder.
pub struct Lab(TempDir);

impl Lab {
    pub fn new() -> Lab {
        let lab = Lab(tempfile::tempdir().unwrap());
        PROBLEMS.iter().for_each(|(name, text)| lab.write(name, text));
        lab
    }

    pub fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap_or_default()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(OFFROOT);
        command.args(shlex::split(line).unwrap()).current_dir(self.0.path());
        command.env("HOME", self.0.path()).env_remove("XDG_CONFIG_HOME");
        command
    }

    pub fn run(&self, line: &str, code: i32) -> Ran {
        let output = self.command(line).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let ran =
            Ran { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) };
        assert_eq!(ran.code, Some(code), "{line}\n{}{}", ran.out, ran.err);
        ran
    }

    /// Some columns of each row of a JSON Lines file, sorted.
    pub fn rows(&self, file: &str, columns: &str) -> Vec<String> {
        let row = |line| {
            let row: Value = serde_json::from_str(line).unwrap();
            let cells = columns.split(' ').map(|column| row[column].to_string().replace('"', ""));
            cells.collect::<Vec<_>>().join(" ")
        };
        let text = self.read(file);
        let mut rows: Vec<_> = text.lines().map(row).collect();
        rows.sort();
        rows
    }

    /// Its script leaves a child behind, which holds the pipe `alive` open for as long as it lives.
    fn lingering_peer(&self) -> std::thread::JoinHandle<String> {
        self.write(
            "slow.sh",
            "(echo up >&3; touch started; sleep 100; echo survived >&3) 3>alive & wait",
        );
        let pipe = self.0.path().join("alive");
        assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        std::thread::spawn(move || std::fs::read_to_string(pipe).unwrap())
    }
}

#[test]
fn each_file_gets_the_task_that_it_asks_for_unless_told_otherwise() {
    let lab = Lab::new();
    lab.run("race p --order auto -o r.jsonl --timeout 60", 0);
    let expected = [
        "p/more/roots.txt eliminate eliminated",
        "p/more/sentence.txt decide sat",
        "p/sat.smt2 decide sat",
        "p/unsat.smt2 decide unsat",
    ];
    assert_eq!(lab.rows("r.jsonl", "problem task outcome"), expected);
    lab.run("race --eliminate p/sat.smt2 --decide p/more/roots.txt --order auto -o s.jsonl --timeout 60", 0);
    assert_eq!(
        lab.rows("s.jsonl", "problem outcome atoms"),
        ["p/more/roots.txt sat null", "p/sat.smt2 eliminated 1"]
    );
}

#[test]
fn a_solver_that_always_says_sat_contradicts_itself() {
    let lab = Lab::new();
    lab.write("yes.sh", "echo sat");
    let report = lab.run("race p --negated --peer 'yes := sh yes.sh {}' --timeout 60", 4).out;
    assert_eq!(report.matches("yes contradicts itself").count(), 3, "{report}");
    assert!(!report.contains("offroot contradicts"), "{report}");
    let report = lab.run("race p --peer 'yes := sh yes.sh {}' --timeout 60", 4).out;
    assert!(
        report.ends_with("1 contradiction:\np/unsat.smt2\n  sat: yes\n  unsat: offroot\n"),
        "{report}"
    );
}

#[test]
fn a_wrong_formula_is_caught_at_a_point() {
    let lab = Lab::new();
    lab.write("r.txt", "a > 0");
    lab.write(
        "weak.sh",
        "grep -q finish && echo 'An equivalent quantifier-free formula: v0 >= 0 ====='",
    );
    let report = lab.run("race r.txt --peer 'sh weak.sh < {qepcad}' --timeout 60", 4).out;
    assert!(report.ends_with("r.txt at a = 0\n  true: sh\n  false: offroot\n"), "{report}");
}

#[test]
fn work_and_answers_are_the_same_with_one_job_and_with_two() {
    let lab = Lab::new();
    let rows = |jobs| {
        lab.run(&format!("race p --negated --strategy auto,cad --order 'brown, random 3' --timeout 60 --jobs {jobs} -o {jobs}.jsonl"), 0);
        lab.rows(
            &format!("{jobs}.jsonl"),
            "problem negated entrant outcome atoms samples peak_atoms work",
        )
    };
    let alone = rows(1);
    assert!(alone.len() == 32 && alone.iter().all(|row| !row.ends_with("null")), "{alone:?}");
    assert_eq!(alone, rows(2));
}

#[test]
fn a_crash_a_bad_file_or_a_full_memory_costs_one_row() {
    let lab = Lab::new();
    lab.write("bad.smt2", "(assert (> y 0))(check-sat)");
    lab.write("huge.txt", &hopeless());
    lab.write("crash.sh", "kill -KILL $$");
    lab.run("race p/sat.smt2 bad.smt2 huge.txt --memory 20 --timeout 100 --peer 'sh crash.sh {}' -o r.jsonl", 0);
    let rows = lab.rows("r.jsonl", "entrant outcome");
    assert_eq!(
        rows,
        ["offroot failed", "offroot memout", "offroot sat", "sh failed", "sh failed", "sh skipped"]
    );
}

#[test]
fn a_peer_is_killed_with_its_children_at_the_limit() {
    let lab = Lab::new();
    let child = lab.lingering_peer();
    lab.run("race p/sat.smt2 --timeout 2 --peer 'sh slow.sh {}' -o r.jsonl", 0);
    assert!(lab.rows("r.jsonl", "entrant outcome").contains(&"sh timeout".into()));
    assert_eq!(child.join().unwrap(), "up\n");
}

#[test]
fn an_interrupted_run_kills_its_peer_and_resumes() {
    let lab = Lab::new();
    let (child, line) = (
        lab.lingering_peer(),
        "race p/sat.smt2 --timeout 60 --jobs 1 --peer 'sh slow.sh {}' -o r.csv",
    );
    let mut race = lab.command(line).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while !lab.0.path().join("started").exists() && race.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(10));
    }
    Command::new("sh").args(["-c", &format!("kill -TERM {}", race.id())]).status().unwrap();
    assert_eq!((race.wait().unwrap().code(), child.join().unwrap()), (Some(3), "up\n".into()));

    let before = lab.read("r.csv");
    lab.write("r.csv", &format!("{before}p/sat.smt2,deci"));
    lab.write("slow.sh", "echo sat");
    assert!(lab.run(line, 0).err.contains("1 of 2 runs"));
    assert!(
        lab.read("r.csv")
            .strip_prefix(&before)
            .unwrap()
            .starts_with("p/sat.smt2,decide,false,sh,sat,")
    );
    assert!(lab.run(&line.replace("60", "7"), 2).err.contains("a limit of 60 s, not 7 s"));
}

#[test]
fn a_signal_that_was_ignored_at_the_start_stays_ignored_here_and_in_peers() {
    let lab = Lab::new();
    lab.write("rude.sh", "for s in HUP INT QUIT TERM; do kill -$s $PPID $$; done; echo sat");
    let script = "trap '' HUP INT QUIT TERM; exec \"$0\" race p/sat.smt2 --timeout 60 -o r.jsonl --peer 'sh rude.sh {}'";
    let ran = Command::new("sh").args(["-c", script, OFFROOT]).current_dir(&lab.0).output();
    assert_eq!(ran.unwrap().status.code(), Some(0));
    assert_eq!(lab.rows("r.jsonl", "entrant outcome"), ["offroot sat", "sh sat"]);
}

#[test]
fn shards_read_together_are_the_whole_run() {
    let lab = Lab::new();
    for (part, file) in [("", "all.jsonl"), ("--shard 1/2", "a.csv"), ("--shard 2/2", "b.jsonl")] {
        lab.run(
            &format!(
                "race p --order brown --order 'by atoms < 2, degree' --timeout 60 {part} -o {file}"
            ),
            0,
        );
    }
    assert_eq!(lab.rows("b.jsonl", "problem").len(), 4);
    lab.run("race --read a.csv b.jsonl -o joined.jsonl --plot cactus.svg", 0);
    let columns = "problem task entrant outcome work atoms samples setup";
    assert_eq!(lab.rows("joined.jsonl", columns), lab.rows("all.jsonl", columns));
    assert!(lab.read("cactus.svg").contains(">by atoms &lt; 2, degree (3)<"));
}

#[test]
fn a_race_goes_on_from_a_file_that_a_spreadsheet_has_saved() {
    let lab = Lab::new();
    lab.write("=1+1.txt", "exists x. x^2 < a");
    lab.run("race =1+1.txt p/sat.smt2 --order auto --timeout 60 -o r.csv", 0);
    assert!(lab.read("r.csv").contains("\n'=1+1.txt,"));
    let saved = lab.read("r.csv").trim_end().replace(',', ";").replace("false", "FALSE");
    lab.write("r.csv", &format!("\u{feff}{}", saved.replace('\n', "\r")));
    let resumed = lab.run("race =1+1.txt p --order auto --timeout 60 -o r.csv", 0);
    assert_eq!(resumed.err, "note: 2 of 5 runs have their rows already\n");
    lab.run("race --read r.csv -o r.jsonl", 0);
    let rows = lab.rows("r.jsonl", "problem negated");
    assert_eq!((rows.len(), &*rows[0]), (5, "=1+1.txt false"));
    std::fs::write(lab.0.path().join("old.csv"), [b"caf\xe9\n", saved.as_bytes()].concat())
        .unwrap();
    assert!(lab.run("race --read old.csv", 0).err.contains("read as Windows-1252"));
}

#[test]
fn a_file_that_holds_something_else_is_left_alone() {
    let lab = Lab::new();
    for text in ["name,age\n", "name,age\nx,1\n", "no line end"] {
        lab.write("mine.csv", text);
        lab.run("race p -o mine.csv", 1);
        assert_eq!(lab.read("mine.csv"), text);
    }
}

#[test]
fn the_start_up_script_names_orders_for_the_command_line() {
    let lab = Lab::new();
    for folder in [".config", "Library/Application Support"] {
        lab.write(
            &format!("{folder}/offroot/startup.ofr"),
            ":strategy lucky\n:order mine := by -degree # odd\n",
        );
    }
    lab.run("race p/sat.smt2 --order mine -o r.jsonl", 0);
    assert_eq!(lab.rows("r.jsonl", "entrant setup"), ["mine offroot; order=by -degree"]);
    assert_eq!(lab.run("qe --order mine 'exists x. x^2 < a'", 0).out, "a > 0\n");
    assert!(
        lab.run("qe --order 'by 1, atmos' 'a > 0'", 2).err.contains("  by 1, atmos\n        ^^^^^")
    );
}

#[test]
#[ignore = "needs Z3 as `z3` and QEPCAD B as `qepcad`"]
fn real_peers_read_their_problems_and_agree() {
    let lab = Lab::new();
    lab.write("p/more/roots.txt", "exists x. a < x and x < b");
    lab.write("p/plain.txt", "a*b > 1");
    let line =
        "race p --negated --timeout 60 --peer 'z3 {z3}' --peer 'qepcad < {qepcad}' -o r.jsonl";
    assert!(lab.command(line).envs(std::env::vars_os()).output().unwrap().status.success());
    let mut rows = lab.rows("r.jsonl", "outcome atoms");
    rows.dedup();
    assert!(
        rows.iter().all(|row| row.ends_with("sat null")
            || row.starts_with("eliminated") && !row.ends_with("null")),
        "{rows:?}"
    );
}

#[test]
fn a_plot_replaces_a_plot_and_never_the_results() {
    let folder = tempfile::tempdir().unwrap();
    let [problem, rows, plot] =
        ["p.txt", "r.csv", "c.svg"].map(|name| folder.path().join(name).display().to_string());
    std::fs::write(&problem, "exists x. x^2 < a").unwrap();
    let race = |arguments: &[&str]| crate::call::offroot(&[&["race"], arguments].concat(), "").code;
    assert_eq!(race(&[&problem, "--output", &rows, "--plot", &plot]), Some(0));
    let results = std::fs::read(&rows).unwrap();
    assert_eq!(race(&["--read", &rows, "--plot", &plot]), Some(0));
    assert_eq!(race(&["--read", &rows, "--plot", &rows]), Some(1));
    assert_eq!(std::fs::read(&rows).unwrap(), results);
}
