//! The full screen and the scrolling REPL, used through a pseudo-terminal.

use std::time::Duration;

use tempfile::TempDir;

use crate::call::{hopeless, tool};
use crate::expected::{hold_to, in_project, is_blessing, read};
use crate::pty::{CONTROL_C, DOWN, ESCAPE, PATIENCE, Terminal, UP, size};

const UTF8: &str = "C.UTF-8";
const F2: &str = "\x1bOQ";
/// Snapshots use the paper's rules alone, which do not change as the default strategy is tuned.
const PINNED: [&str; 6] = ["--strategy", "leg", "--order", "brown", "--simplify", "constants"];
const PROBLEM: &str = "exists x y. a*x^2 + y < b and x < y\r";

fn start(columns: u16, rows: u16, arguments: &[&str]) -> (Terminal, TempDir) {
    let home = tempfile::tempdir().unwrap();
    (Terminal::start(home.path(), size(columns, rows), arguments, UTF8), home)
}

/// The screen without the time in the header.
fn text(screen: &vt100::Screen) -> String {
    let width = screen.size().1.get();
    let header = screen.rows(0, width - 8).take(1);
    header
        .chain(screen.rows(0, width).skip(1))
        .map(|row| row.trim_end().to_owned() + "\n")
        .collect()
}

fn snapshot(terminal: &mut Terminal, name: &str) {
    let path = in_project(&format!("tests/snapshots/screen-{name}.txt"));
    let (expected, patience) =
        (read(&path), if is_blessing() { Duration::from_secs(2) } else { PATIENCE });
    terminal.wait_until(patience, |screen| text(screen) == expected);
    hold_to(&path, &text(terminal.emulator.screen()));
}

/// Waits until the REPL's line editor reads keys.
fn await_editor(terminal: &mut Terminal) {
    let is_ready = |screen: &vt100::Screen| {
        !screen.alternate_screen()
            && screen.bracketed_paste()
            && screen.contents().trim_end().ends_with("qe›")
    };
    assert!(terminal.wait_until(PATIENCE, is_ready), "{}", terminal.emulator.screen().contents());
}

fn enter_in_repl(terminal: &mut Terminal, keys: &str, text: &str) {
    await_editor(terminal);
    terminal.expect(keys, text);
}

/// Whether none of the modes that the workbench switches on is left.
pub fn is_normal(screen: &vt100::Screen) -> bool {
    let mouse = screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None;
    !(screen.alternate_screen() || screen.hide_cursor() || screen.bracketed_paste() || mouse)
}

/// Waits for the end, and requires the terminal to be as a shell needs it.
fn assert_restored(terminal: &mut Terminal) {
    terminal.child.wait().unwrap();

    assert!(terminal.wait_until(PATIENCE, is_normal));
    let modes = format!("{:?}", terminal.master.get_termios().unwrap().local_flags);
    assert!(["ICANON", "ISIG", "ECHO "].iter().all(|mode| modes.contains(mode)), "{modes}");
}

#[test]
fn the_screen_is_whole_at_80_by_24() {
    let (mut terminal, _home) = start(80, 24, &PINNED);
    snapshot(&mut terminal, "80x24-empty");
    terminal.expect(&format!("{PROBLEM}\r"), "step 1");
    snapshot(&mut terminal, "80x24-step");
    terminal.expect(":at a=1, b=2\r", "Number line");
    terminal.expect("\r", "step 2");
    snapshot(&mut terminal, "80x24-at");
}

#[test]
fn a_large_window_shows_the_history_and_its_branches() {
    let (mut terminal, _home) = start(160, 50, &PINNED);
    terminal.expect(&format!("{PROBLEM}\r\r:reset\r:step x\r"), "step 3");
    snapshot(&mut terminal, "160x50-branches");
    terminal.expect(":goto 2\r:plot\r", "sampled");
    snapshot(&mut terminal, "160x50-plot");
}

#[test]
fn without_a_utf8_locale_the_screen_is_ascii() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path(), size(80, 24), &PINNED, "C");
    for (keys, seen) in [
        (&format!("{PROBLEM}\r")[..], "test point"),
        ("\r:plot\r", "sampled"),
        (":at a=1, b=2\r", "off-root"),
        (":he\t", ":help"),
    ] {
        terminal.expect(keys, seen);
        assert!(
            text(terminal.emulator.screen()).is_ascii(),
            "{}",
            text(terminal.emulator.screen())
        );
    }
}

#[test]
fn typing_stepping_undoing_and_a_slip_that_changes_nothing() {
    let (mut terminal, _home) = start(80, 24, &[]);
    terminal.expect("exists x. a < x < c\x7fb\r", "∃x. a < x < b");
    terminal.expect("\r", "answer  a < b");
    terminal.expect("x >> 1\r", "error:");
    terminal.wait_for("answer  a < b");
    terminal.expect(":undo\r", "at step 0");
    terminal.expect(&format!("{UP}{UP}"), "qe› x >> 1");
    terminal.expect(&format!("{CONTROL_C}:red\r"), "at step 1");
}

#[test]
fn completion_and_hints_on_the_screen() {
    let (mut terminal, _home) = start(80, 24, &[]);
    terminal.expect(":exa", ":example [NAME]");
    terminal.expect("\tq\t", "When is a quartic never negative?");
    terminal.expect("\t\r", "∃x. a·x² + b·x + c = 0");
}

#[test]
fn a_paste_of_several_lines_waits_for_enter() {
    let paste = "\x1b[200~exists x.\r  x > a and\r  x < b\r:run\r\x1b[201~";
    let (mut terminal, _home) = start(80, 24, &[]);
    terminal.expect(paste, "x < b↵:run");
    terminal.expect("\r", "answer  a < b");
    let (mut terminal, _home) = start(80, 24, &["repl"]);
    enter_in_repl(&mut terminal, &format!("{paste}\r"), "answer  a < b");
}

#[test]
fn keys_and_mouse_select_zoom_and_pick() {
    let (mut terminal, _home) = start(80, 24, &PINNED);
    terminal.expect(PROBLEM, "brown picks y");
    terminal.expect(ESCAPE, "Esc prompt");
    terminal.expect(&format!("\t{DOWN}\r"), "eliminated x");
    terminal.expect("u", "at step 0");
    terminal.wait_for("brown picks y");
    terminal.expect("z", "lucky");
    terminal.expect("z", "Why #1");
    // The first row of the variable table is selected, so a click on it eliminates y.
    terminal.expect("\x1b[<0;52;5M\x1b[<0;52;5m", "eliminated y");
    terminal.wait_for("Why #4");
    terminal.expect("\x1b[<64;10;5M", "Why #3");
}

#[test]
fn any_window_size_will_do() {
    let (mut terminal, _home) = start(20, 5, &PINNED);
    terminal.expect(&format!("{PROBLEM}\r"), "eliminated");
    for (columns, rows) in [(2, 2), (200, 3), (9, 60), (20, 5)] {
        // The emulator stays large: it cannot take every size that the program must.
        terminal.emulator.screen_mut().set_size(60.try_into().unwrap(), 200.try_into().unwrap());
        terminal.master.resize(size(columns, rows)).unwrap();
        for keys in [":\t\t", CONTROL_C, ":help\r", ":plot\r", ":at a=1, b=1\r", ":at off\r"] {
            terminal.send(keys);
            terminal.wait_until(Duration::from_millis(30), |_| false);
        }
    }
    terminal.master.resize(size(120, 40)).unwrap();
    terminal.wait_for("History");
}

#[test]
fn the_repl_and_the_screen_share_the_problem_and_the_typed_lines() {
    let (mut terminal, _home) = start(80, 24, &[]);
    terminal.expect(":example disc\r", "Why #1");
    terminal.send(F2);
    enter_in_repl(&mut terminal, "\r", "eliminated y");
    enter_in_repl(&mut terminal, ":hist\t\r", "1 ● y by");
    enter_in_repl(&mut terminal, F2, "step 1");
    assert!(terminal.emulator.screen().alternate_screen());
    terminal.expect(UP, "qe› :history");
}

#[test]
fn a_long_run_is_cancelled_with_the_state_intact() {
    let (mut terminal, _home) = start(80, 24, &[]);
    terminal.expect(&format!("{}\r", hopeless()), "Why #1");
    for key in [ESCAPE, CONTROL_C] {
        terminal.expect(":run\r", "Esc or Ctrl-C cancel");
        terminal.expect(key, "cancelled; nothing has changed");
        terminal.expect(":history\r", "0 ● as read  6 atoms");
    }
    terminal.send(F2);
    enter_in_repl(&mut terminal, ":run\r", "Ctrl-C cancels");
    terminal.expect(CONTROL_C, "cancelled; nothing has changed");
    enter_in_repl(&mut terminal, ":undo\r", "there is nothing to undo");
}

#[test]
fn the_terminal_is_restored_on_exit_and_on_a_signal() {
    for arguments in [&[][..], &["repl"]] {
        let (mut terminal, _home) = start(80, 24, arguments);
        terminal.send("\x04");
        assert_restored(&mut terminal);
        assert!(terminal.child.wait().unwrap().success());

        let (mut terminal, _home) = start(80, 24, arguments);
        tool("sh", &["-c", &format!("kill {}", terminal.child.process_id().unwrap())], "");
        assert_restored(&mut terminal);
    }
}

#[test]
fn both_front_ends_ask_before_they_overwrite() {
    let (mut terminal, home) = start(80, 24, &[]);
    let file = home.path().join("kept");
    std::fs::write(&file, "old").unwrap();
    terminal.expect("x > 0\r:export text kept\r", "kept exists. Overwrite it?");
    terminal.expect("n", "nothing was written");
    assert_eq!(read(&file), "old");
    terminal.expect(":export text kept\r", "Overwrite it?");
    terminal.expect("y", "wrote kept");
    assert_eq!(read(&file), "x > 0\n");
    terminal.send(F2);
    enter_in_repl(&mut terminal, ":save kept\r", "Overwrite it?");
    terminal.expect("y\r", "saved 0 steps");
}

/// The folders differ on other systems.
#[cfg(target_os = "linux")]
#[test]
fn the_next_start_runs_the_startup_script_and_offers_the_last_history() {
    let (mut terminal, home) = start(80, 24, &[]);
    terminal.expect(":example disc\r\r", "step 1");
    let last = home.path().join(".local/state/offroot/last.json");
    let is_kept = |_| {
        read(&last).contains("\"current\":1")
            || terminal.wait_until(Duration::from_millis(20), |_| false)
    };
    assert!((0..3000).any(is_kept));
    tool("sh", &["-c", &format!("kill -9 {}", terminal.child.process_id().unwrap())], "");

    let config = home.path().join(".config/offroot");
    std::fs::create_dir_all(&config).unwrap();
    std::fs::write(config.join("startup.ofr"), ":order gmods\n:strategy cad\n:nonsense").unwrap();
    let mut terminal = Terminal::start(home.path(), size(120, 24), &["--strategy", "leg"], UTF8);
    for text in ["brings back your last history", "strategy leg · order gmods", "startup.ofr:3"] {
        terminal.wait_for(text);
    }
    terminal.expect(":open\r", "opened a history of 1 step, at step 1");
}

#[test]
fn keys_alone_lead_from_a_question_to_the_reason_for_each_atom_of_its_answer() {
    let (mut terminal, _home) = start(80, 24, &["--strategy", "cad"]);
    terminal.expect("exists y. x^2 + y^2 < 1 and y^3 > x\r", "projected from the top");
    terminal.expect("\r", "P6 res P1 P2  x⁶ − 3·x⁴ + 4·x² − 1");
    terminal.expect("\r", "lifted: 11 cells for x, 61 cells for y");
    terminal.expect(ESCAPE, "[ ] skip");
    terminal.expect("]]", "Why cell 3");
    terminal.wait_for("so is 3.5 above it");
    terminal.expect("\r", "Why x⁶ + 4·x² < 3·x⁴ + 1");
    for (keys, kept_out, source) in [
        ("", "cells 1, 2, 8 to 11", "resultant of P1 and P2"),
        (DOWN, "cells 1, 2 ", "discriminant of P2"),
        (DOWN, "cells 8 to 11", "discriminant of P1"),
    ] {
        terminal.expect(keys, &format!("keeps out    {kept_out}"));
        terminal.wait_for(source);
    }
    terminal.expect(":plot\r", "solid: the atom");
    terminal.expect(ESCAPE, "[ ] skip");
    terminal.expect(&format!("[[]]{}", DOWN.repeat(5)), "solid: cell 3.5");
    snapshot(&mut terminal, "80x24-cells");
}
