//! How soon the screen answers a key, and a cancel, on very large states. It drives the real
//! binary in a pseudo-terminal, and times each key until the emulated screen shows its effect.

#[path = "../tests/program/pty.rs"]
mod pty;

use std::process::Command;
use std::time::{Duration, Instant};

use pty::{CONTROL_C, DOWN, ESCAPE, Terminal, UP, size};

const PRESSES: usize = 100;
const CANCELS: u32 = 10;
const LINES: usize = 54;
const STRIDE: Duration = Duration::from_millis(30);

fn timed(terminal: &mut Terminal, keys: &str, effect: &str) -> Duration {
    let start = Instant::now();
    terminal.expect(keys, effect);
    start.elapsed()
}

fn report(state: &str, action: &str, mut times: Vec<Duration>) {
    times.sort_unstable();
    let [median, worst] = [times.len() / 2, times.len() - 1].map(|i| times[i].as_secs_f64() * 1e3);
    println!("{state:<20} {action:<18} median {median:6.1} ms   worst {worst:6.1} ms");
}

/// Keys are timed at once, while the autosave is still at work.
fn start(formula: &str, strategy: &str, home: &std::path::Path) -> Terminal {
    std::fs::write(home.join("problem.txt"), formula).unwrap();
    let arguments = ["--strategy", strategy, "--simplify", "constants", "problem.txt"];
    let mut terminal = Terminal::start(home, size(160, 50), &arguments, "C.UTF-8");
    terminal.wait_for("Why #1");
    terminal
}

fn typing(terminal: &mut Terminal) -> Vec<Duration> {
    let times =
        (1..=PRESSES).map(|n| timed(terminal, "w", &format!("qe› {}", "w".repeat(n)))).collect();
    terminal.send(CONTROL_C);
    times
}

/// The History pane is there in a tall window only. The last size is the first one again.
fn resizing(terminal: &mut Terminal) -> Vec<Duration> {
    let once = |rows| {
        let start = Instant::now();
        terminal.master.resize(size(160, rows)).unwrap();
        let is_redrawn =
            |screen: &vt100::Screen| screen.contents().contains("History") == (rows == 50);
        assert!(terminal.wait_until(Duration::from_secs(10), is_redrawn));
        start.elapsed()
    };
    [24, 50].repeat(10).into_iter().map(once).collect()
}

/// Cancels `command` at several points of its work, `stride` apart.
fn cancelling(terminal: &mut Terminal, command: &str, stride: Duration) -> Vec<Duration> {
    let once = |n| {
        terminal.expect(&format!("{command}\r"), "Esc or Ctrl-C cancel");
        terminal.wait_until(stride * n, |_| false);
        timed(terminal, CONTROL_C, "cancelled")
    };
    (0..CANCELS).map(once).collect()
}

fn many_disjuncts() {
    let (state, home) = ("100,000 disjuncts", tempfile::tempdir().unwrap());
    let disjuncts: Vec<String> =
        (1..=100_000).map(|i| format!("a*x^2 + b*x < {i} and x > c + {i}")).collect();
    let mut terminal = start(&format!("exists x. {}", disjuncts.join(" or ")), "leg", home.path());
    report(state, "type", typing(&mut terminal));
    report(state, "cancel a step", cancelling(&mut terminal, ":step", STRIDE));
    terminal.expect(ESCAPE, "Esc prompt");
    terminal.expect("\x1b[F", "Why #100000");
    let select = |n| timed(&mut terminal, UP, &format!("Why #{}", 100_000 - n));
    report(state, "select", (1..=PRESSES).map(select).collect());
    let find = |n: usize| {
        terminal.expect(&format!("/c + {}", 90_000 + n), &format!(":find c + {}", 90_000 + n));
        timed(&mut terminal, "\r", &format!("with c + {}", 90_000 + n))
    };
    report(state, "find", (1..=20).map(find).collect());
    terminal.expect("/\r", "100000 open");
    for (key, action, word) in
        [("h", "hide", "no dropped"), ("s", "sort", "sorted"), ("f", "fold", "folded")]
    {
        let toggle = |effect: &&str| timed(&mut terminal, key, effect);
        report(state, action, [word, "100000 open"].repeat(10).iter().map(toggle).collect());
    }
}

/// A script of `n` lines of one kind, against one of a tenth of them.
fn long_scripts() {
    type Kind = (&'static str, fn(usize) -> String);
    let kinds: [Kind; 2] = [
        ("definitions", |n| (0..n).map(|i| format!("F{i} := x > {i}\n")).collect()),
        ("steps", |n| format!("(a > 0 or b > 0) and c > 0\n{}", ":dnf\n:simplify\n".repeat(n / 2))),
    ];
    for (kind, script) in kinds {
        let [short, long] = [2000, 20_000].map(|n| {
            let file = tempfile::NamedTempFile::new().unwrap();
            std::fs::write(&file, script(n)).unwrap();
            let once = |_| {
                let (start, mut command) =
                    (Instant::now(), Command::new(env!("CARGO_BIN_EXE_offroot")));
                assert!(command.arg("run").arg(file.path()).output().unwrap().status.success());
                start.elapsed()
            };
            (0..5).map(once).min().unwrap().as_secs_f64()
        });
        println!(
            "{kind:<20} 2,000 in {short:.3} s, 20,000 in {long:.3} s: {:.1} times",
            long / short
        );
    }
}

fn one_large_formula() {
    let (state, home) = ("one formula of 1 MB", tempfile::tempdir().unwrap());
    let atoms: Vec<String> = (1..=36_000).map(|i| format!("x^2 + {i}*a*x < {}*b", i + 1)).collect();
    let formula = format!("exists x. {}", atoms.join(" and "));
    assert!(formula.len() >= 1 << 20);
    let mut terminal = start(&formula, "leg", home.path());
    report(state, "resize", resizing(&mut terminal));
    report(state, "type", typing(&mut terminal));
    report(state, "cancel a run", cancelling(&mut terminal, ":run", STRIDE));
    terminal.expect(":show\r", "Esc close");
    let scroll = |n| timed(&mut terminal, DOWN, &format!(" {}-", n + 1));
    report(state, "scroll", (1..=PRESSES).map(scroll).collect());
}

/// Lines in general position, which cut the plane into about 274,000 cells.
fn many_cells() {
    let (state, home) = ("274,000 cells", tempfile::tempdir().unwrap());
    let lines: Vec<String> = (1..=LINES).map(|i| format!("y > {i}*x - {}", i * i * i)).collect();
    let formula = format!("exists y. {} and y < 0", lines.join(" and "));
    let mut terminal = start(&formula, "cad", home.path());
    terminal.expect("\r", "projected y");
    report(state, "cancel lifting", cancelling(&mut terminal, ":next", Duration::from_millis(3)));
    terminal.expect(":next\r", "274006 cells");
    report(state, "type", typing(&mut terminal));
    for (action, command, reply) in [
        ("select", ":plot off\r", "no plot is open"),
        ("select, plotting", ":plot\r", "closes the plot"),
    ] {
        terminal.expect(command, reply);
        terminal.expect(ESCAPE, "[ ] skip");
        terminal.expect("\x1b[H", " 1 of ");
        terminal.expect("]", "▶1 ");
        let select = |n| timed(&mut terminal, DOWN, &format!("▶ 1.{n} "));
        report(state, action, (1..=PRESSES).map(select).collect());
    }
}

fn main() {
    long_scripts();
    many_cells();
    many_disjuncts();
    one_large_formula();
}
