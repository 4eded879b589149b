//! What each command answers, and what it leaves alone.

use super::*;
use crate::budget::Stop;
use crate::engine::State;
use crate::logic::{Claim, Formula};
use crate::ui::exit::Exit;
use crate::workbench::panes::Query;
use crate::workbench::problem::Stage;

const QUADRATIC: &str = "exists x. a*x^2 + b*x + c = 0";

#[test]
fn bad_input_gets_an_error_that_names_the_fix() {
    let bench = Workbench::after([QUADRATIC]);
    for (line, expected) in [
        (":stpe", "did you mean step?"),
        (":s", "which command"),
        (":step a", "a is not a bound variable; try x"),
        (":step #9", "there is no disjunct #9 here, only #1"),
        (":run fast", "write it as :run"),
        (":goto 4", "there is no step 4"),
        (":order x q", "q is not a variable"),
        (":assume x > 0", "x is not a free variable"),
        (":assume a^2 < 0", "no values would satisfy"),
        (":assume a >", ":assume a >\n             ^"),
        (":plot", "fix the other variables first: :at c=1"),
        (":at a=1/0", "write it as :at"),
        (":minimize", "there are quantifiers left"),
        (":load no/such/file", "cannot read no/such/file"),
        ("help", "commands start with a colon: :help"),
    ] {
        assert!(bench.attempt(line).is_err(), "{line}");
        assert!(bench.says(line).contains(expected), "{line}: {}", bench.says(line));
    }
}

#[test]
fn every_command_takes_any_arguments_in_any_state_without_a_panic() {
    let states = [
        Workbench::default(),
        Workbench::after(["true"]),
        Workbench::after(["p or not q and x > 0"]),
        Workbench::after([":example positive", ":step", ":at a=1, b=0"]),
        Workbench::after([":strategy leg", ":example cubic"]),
        Workbench::after([":example davenport", ":step", ":plot"]),
        Workbench::after(["x > 0 and exists x. x < y", ":at x=1"]),
    ];
    let arguments =
        ["", "x", "#1", "#2 x", "0", "x=1", "é ∃", "1..0", "\"", "99999999999999999999999"];
    let writes_files = |name| ["save", "export"].contains(&name);
    let mut answered = 0;
    for bench in &states {
        for command in
            crate::workbench::commands::all().filter(|command| !writes_files(command.name))
        {
            for line in arguments.map(|arguments| format!(":{} {arguments}", command.name)) {
                assert!(line.is_char_boundary(complete(bench, &line).start));
                assert_eq!(highlight(&line).to_string(), line);
                hint(bench, &line);
                let Ok(done) = bench.attempt(&line) else { continue };
                assert!(
                    done.reply.wish.is_some() || !done.reply.text.is_empty(),
                    "{line} is silent"
                );
                for room in [Some(LOOK), Some(Look { width: 0, height: 0, ..LOOK })] {
                    let query = Query {
                        row: Some(0),
                        cell: Some(7),
                        variables: room,
                        why: room,
                        picture: room,
                    };
                    done.bench.inspect(query, Monitor::default()).unwrap();
                }
                answered += 1;
            }
        }
    }
    assert!(answered > 200);
}

#[test]
fn a_stopped_range_says_what_it_has_proved() {
    let mut bench = Workbench::after(["x^4 + y^4 + z^4 + x*y <= 1"]);
    let (line, context) = (":range x*y*z + x^3 - y + z^2*x", Context::new(Front::Script, LOOK));
    let budget = crate::budget::Budget { work: Some(90_000_000), ..Default::default() };
    let done = budget.run(|| crate::workbench::commands::dispatch(&mut bench, line, &context));
    let Ok(Err(Failure::Bracketed { stop: Stop::Work, lines })) = done else {
        panic!("no bracket")
    };
    assert!(lines[0].contains("infimum ≤ -") && lines[1].contains("supremum"), "{lines:?}");
}

#[test]
fn a_cancelled_command_fails_rather_than_keep_half_its_work() {
    let bench = Workbench::after([":example ellipse"]);
    for line in [":run", ":step", ":sat", ":equiv a > 0"] {
        let context = Context::new(Front::Screen, LOOK);
        context.monitor.cancel();
        assert!(
            matches!(bench.execute(line, &context), Err(Failure::Stopped(Stop::Cancelled))),
            "{line}"
        );
    }
}

#[test]
fn a_command_that_changes_nothing_says_why_and_adds_no_step() {
    let bench = Workbench::after(["a > 0 and b > 0"]);
    for line in [
        "",
        ":run",
        ":simplify",
        ":nnf",
        ":dnf",
        ":cnf",
        ":prenex",
        ":miniscope",
        ":unpower",
        ":minimize",
        ":undo",
        ":redo",
        ":assume a^2 >= 0",
    ] {
        assert_eq!(bench.then(line).steps(), 0, "{line}");
    }
    let stuck = Workbench::after([":strategy leg", ":example cubic"]);
    assert!(stuck.says(":run").starts_with("stuck: x has degree 3 in x³ + a·x + b = 0"));
    assert!(stuck.says(":why").contains("x has degree 3"));
}

#[test]
fn the_input_is_shown_as_read_until_a_command_changes_it() {
    let bench = Workbench::after(["p := x > 0", "p -> not (y + 1)^2 = 0"]);
    assert_eq!(bench.says(":show"), "x > 0 → ¬((y + 1)² = 0)");
    assert!(bench.then(":nnf").says(":show").starts_with("x ≤ 0 ∨ "));
}

#[test]
fn a_step_can_be_limited_to_one_disjunct() {
    let bench =
        Workbench::after([":strategy leg", "exists x. (x > a and x < b) or (x > c and x < d)"]);
    let statuses = |bench: Workbench| {
        bench.shown().unwrap().rows.iter().map(|row| row.status_word()).collect::<Vec<_>>()
    };
    assert_eq!(statuses(bench.then(":step #2")), ["open", "dropped", "done", "dropped"]);
    assert!(bench.then(":step #2").says(":why 3").contains("dropped      an atom becomes false"));
}

#[test]
fn an_undo_at_the_root_brings_back_the_problem_before() {
    let back = Workbench::after([QUADRATIC, ":step", "y > 0", ":undo"]);
    assert_eq!(back.steps(), 1);
    assert_eq!(back.then(":redo").says(":show"), "y > 0");
}

#[test]
fn an_answer_never_outlives_its_assumptions() {
    let bench = Workbench::after([QUADRATIC, ":assume a > 0", ":run"]);
    assert_eq!(bench.says(":show"), "b² ≥ 4·a·c\nassuming  a > 0");
    assert_eq!(bench.then(":assume clear").says(":show"), "∃x. a·x² + b·x + c = 0");
    for line in [":step", ":run"] {
        let generic = Workbench::after([":set generic on", "exists x. a*x = b", line]);
        assert_eq!(generic.says(":show"), "true\nassuming  a ≠ 0");
        assert!(generic.says(":valid").starts_with("not valid  a = 0"));
    }
}

#[test]
fn values_are_exact() {
    let says = |formula, command| Workbench::after([formula]).says(command);
    assert_eq!(says("exists x. x^2 = 2 and x > 0", ":sat"), "satisfiable  x = √2 ≈ 1.414214");
    assert_eq!(says("forall x. (3x - 1)^2 > 0", ":valid"), "not valid  x = 1/3");
    assert_eq!(says("x^2 < 0", ":sat"), "unsatisfiable");
    assert_eq!(says("x^2 >= 2x - 1", ":valid"), "valid");
    assert_eq!(
        says("x >= 1", ":equiv x > 1"),
        "not equivalent: only the current formula holds at  x = 1"
    );
    assert_eq!(says("x >= 0", ":equiv exists y. y^2 = x"), "equivalent");
    assert_eq!(says("exists x. x = a + 1 and a = 2", ":witness"), "#1  a = 2, x = 3");
}

#[test]
fn solve_gives_maximal_intervals_with_the_right_ends() {
    let solved = |formula| Workbench::after([formula]).says(":solve");
    assert_eq!(
        solved("x < -1 or x = 0 or 1 <= x < 2 or 2 <= x <= 5/2"),
        "x ∈ (−∞, −1)\nx = 0\nx ∈ [1, 5/2]"
    );
    assert_eq!(solved("x != 0"), "x ∈ (−∞, 0)\nx ∈ (0, +∞)");
    assert_eq!(solved("x^3 > 2"), "x ∈ (root 1 of x³ − 2, +∞) ≈ (1.259921, +∞)");
    assert_eq!(solved("x^2 < 0"), "no x satisfies it");
    assert_eq!(Workbench::after(["x^2 <= a", ":at a=4"]).says(":solve"), "x ∈ [−2, 2]\nat a = 4");
}

#[test]
fn a_wrong_step_is_a_fault_with_its_own_exit_code() {
    let mut bench = Workbench::after(["x > 0"]);
    let (node, after) = (bench.problem().unwrap().node(), Formula::constant(true));
    let claim = Claim {
        context: after.clone(),
        before: node.formula().clone(),
        after: after.clone(),
        label: "guess",
    };
    let wrong = Stage {
        claims: vec![claim],
        ..node.child(String::new(), String::new(), State::new(after), &bench.options)
    };
    bench.problem_mut().unwrap().history.push(wrong);
    let failure = bench.attempt(":check").err().unwrap();
    assert_eq!(Exit::from(&failure), Exit::Fault);
    assert!(bench.says(":check").contains("in step 1"));
}

#[test]
fn a_closure_is_a_new_problem_that_keeps_to_the_assumptions() {
    let open = Workbench::after(["a^2 > a", ":assume a > 1"]);
    assert_eq!(open.then(":close forall").then(":run").says(":show"), "true");
    assert_eq!(open.then(":reset").then(":close forall").then(":run").says(":show"), "false");
    assert_eq!(open.then(":close").then(":undo").says(":show"), open.says(":show"));
}

#[test]
fn the_constants_of_a_check_sat_can_be_stepped_through() {
    let script = "(declare-const x Real) (assert (< (* x x) 2))";
    assert_eq!(Workbench::after([script]).says(":show text"), "x^2 < 2");
    let asked = Workbench::after([format!("{script} (check-sat)").as_str()]);
    assert_eq!(asked.says(":show text"), "exists x. x^2 < 2");
    assert_eq!(asked.then(":run").says(":show"), "true");
    assert!(asked.says(":sat").starts_with("satisfiable  x = "));
    assert_eq!(asked.then(":undo").says(":show text"), "x^2 < 2");
}

#[test]
fn only_free_real_variables_are_fixed_or_solved_for() {
    let bench = Workbench::after(["exists x. 0 < x < a", ":at x=1"]);
    assert!(bench.says(":range a").contains("infimum 0"));
    assert!(Workbench::after(["p and x > 0"]).says(":solve").contains("x > 0"));
}
