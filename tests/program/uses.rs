//! Teaching, exploring and research, each from start to finish by keys alone, at 80×24.

use crate::call::offroot;
use crate::pty::{DOWN, ESCAPE, Terminal, size};

const CONTROL_R: &str = "\x12";
const LOST: &str = "exists x y. x = y^2 + a and b < x < c";

fn start(home: &tempfile::TempDir, arguments: &[&str]) -> Terminal {
    Terminal::start(home.path(), size(80, 24), arguments, "C.UTF-8")
}

#[test]
fn the_papers_first_example_opens_down_to_its_parts() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = start(&home, &[]);
    terminal.expect(":example paper-root\r\r", "step 1");
    terminal.wait_for("the second is A + B*sqrt(c) = 0");
    terminal.expect(ESCAPE, "/ find");
    terminal.expect(DOWN, "A = 2·y + 1   B = y²   c = 2");
    terminal.expect("\t\t", "scroll");
    terminal.expect("z", "becomes");
    terminal.wait_for("A·B ≤ 0 ∧ A² − B²·c = 0");
    terminal.expect("?", "The pane tells where");
}

#[test]
fn an_answer_goes_into_the_next_question_which_is_changed_and_replayed() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = start(&home, &[]);
    terminal.expect("exists x. x^2 + b*x + c = 0\r\r", "answer  b² ≥ 4·c");
    terminal.expect("exists b. % and 0 < b < 2\r\r", "answer  c < 1");
    terminal.expect(":edit\r", "qe› exists b. (b^2 >= 4*c) and 0 < b < 2");
    terminal.expect("\x7f4\r:replay\r", "replayed 1 step");
    terminal.wait_for("answer  c < 4");
    terminal.expect(&format!("x^2{CONTROL_R}"), "qe› exists x. x^2 + b*x + c = 0");
}

#[test]
fn a_lost_race_leads_to_the_losing_choice() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = start(&home, &["--strategy", "general"]);
    terminal.expect(&format!("{LOST}\r:race brown identity\r"), "atoms by move");
    terminal.expect(":race why\r", "brown lost most at choice 1");
    terminal.expect(ESCAPE, "brown took x here; :step y is better");
    terminal.wait_for("brown picks x");
}

#[test]
fn a_race_of_files_prints_the_command_that_opens_the_losing_choice() {
    let home = tempfile::tempdir().unwrap();
    let file = home.path().join("it's lost.txt");
    std::fs::write(&file, LOST).unwrap();
    let race = offroot(
        &["race", file.to_str().unwrap(), "--strategy", "general", "--order", "brown,identity"],
        "",
    )
    .out;
    let command = race.lines().find(|line| line.contains("--then")).expect(&race);
    let words = shlex::split(command).unwrap();
    start(&home, &Vec::from_iter(words[1..].iter().map(String::as_str)))
        .wait_for("brown lost most at choice 1");
}

#[test]
fn a_long_list_is_searched_hidden_and_folded_by_keys() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = start(&home, &[]);
    terminal.expect(":example order\r:step x\r:step y\r", "step 2");
    terminal.expect(ESCAPE, "/ find");
    terminal.expect("h", "14 of 17");
    terminal.expect("f", "3 of 17");
    terminal.expect("f/-inf\r", "with -inf");
    terminal.expect("y", "to the terminal's clipboard");
}

#[test]
fn a_problem_of_several_lines_goes_to_the_users_editor() {
    let home = tempfile::tempdir().unwrap();
    let arguments = ["EDITOR=sed -i s/3/2/", "PATH=/usr/bin:/bin", env!("CARGO_BIN_EXE_offroot")];
    let mut terminal =
        Terminal::of("/usr/bin/env", home.path(), size(80, 24), &arguments, "C.UTF-8");
    terminal.wait_for("qe›");
    terminal.expect(":example constant\r:edit\r", "with 2 bound");
    terminal.expect(":run\r", "answer  c ≥ 1/2");
}
