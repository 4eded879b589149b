//! Using results again, narrowing the list, and what a saved file keeps of it.

use super::files::opened;
use super::*;

const VERSION_3: &str = include_str!("../../../tests/fixtures/history-v3.json");

fn shown(bench: &Workbench) -> String {
    bench.says(":show text")
}

#[test]
fn a_formula_a_step_and_a_disjunct_can_be_named() {
    let bench = Workbench::after(["exists x y. a < x < y < b or x = y + c and x*y < 0", ":run"]);
    assert_eq!(shown(&bench.then("forall c. %").then(":run")), "a < b");
    assert_eq!(bench.says(":equiv %0"), "equivalent");
    assert_eq!(bench.then(":reset").says(":equiv #2 or #1"), "equivalent");
    assert_eq!(
        shown(&bench.then("F := %").then("x > 0").then("F and a = b").then(":simplify")),
        "c != 0 and a = b"
    );
    assert!(bench.says("not %7").contains("there is no step 7"));
    assert!(bench.then("a := 1").says("not %").contains("has been defined since"));
}

#[test]
fn a_hash_is_still_a_comment_where_no_formula_is_due() {
    let bench = Workbench::after(["exists x. x > a"]);
    assert_eq!(shown(&bench.then("y > 0 #1 is not meant")), "y > 0");
    assert_eq!(entries("#1 is a remark\ny > 0 and #1 # and so is this").len(), 1);
    assert_eq!(shown(&bench.then("y > 0 and #1").then(":run")), "y > 0");
}

#[test]
fn steps_are_replayed_under_their_settings_as_far_as_they_apply() {
    let bench = Workbench::after([
        ":strategy leg",
        "exists x y. x^2 + y < a and x + y > 0",
        ":step y",
        ":step x",
        ":strategy cad",
    ]);
    let again = bench.then("exists x y. x^2 + y < a and x + y > 1").then(":replay");
    assert!(again.says(":history").contains("y by general") && again.steps() == 2);
    assert_eq!(
        (&again.says(":equiv a > 3/4")[..], again.options.strategy.name()),
        ("equivalent", "cad")
    );
    assert!(bench.then("exists y z. z < y").says(":replay").contains("replayed 1 of 2 steps"));
}

#[test]
fn the_text_goes_to_the_prompt_and_the_formula_to_the_clipboard() {
    let bench = Workbench::after(["exists x. 2x^2 < a", ":run"]);
    let wish = |line| bench.attempt(line).unwrap().reply.wish;
    assert_eq!(wish(":edit"), Some(Wish::Edit("exists x. 2x^2 < a".into())));
    assert_eq!(wish(":copy smt2"), Some(Wish::Copy("(> a 0)".into())));
}

#[test]
fn a_loaded_script_runs_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let load = |name: &str, text: &str| {
        let command = Workbench::load_command(&folder.path().join(name));
        std::fs::write(folder.path().join(name), text.replace("SELF", &command)).unwrap();
        command
    };
    let bench = Workbench::after([&load("a.txt", "F := x^2 < a\nexists x. F\n:run\n:why")[..]]);
    assert_eq!(shown(&bench), "a > 0");
    assert!(bench.says(&load("b.ofr", "y > 0\n:stpe")).contains("b.ofr:2: there is no command"));
    assert!(bench.says(&load("c.ofr", "SELF")).contains("loads itself"));
    assert_eq!(shown(&bench.then(&load("d.ofr", "G := 2")).then("y > G")), "y > 2");
}

#[test]
fn the_list_is_narrowed_sorted_and_folded() {
    let bench = Workbench::after([":example order", ":step x", ":step y"]);
    let (board, view) =
        (bench.shown().unwrap(), |bench: &Workbench| bench.listing().unwrap().len());
    assert_eq!(
        (view(&bench), view(&bench.then(":list hide")), view(&bench.then(":list fold"))),
        (17, 14, 3)
    );
    assert_eq!((view(&bench.then(":find dropped")), view(&bench.then(":find y = −∞"))), (3, 4));
    assert_eq!(view(&bench.then(":find y=-inf").then(":find")), 17);
    let sorted = bench.then(":list sort");
    let sizes: Vec<usize> = (0..17)
        .map(|i| board.rows[sorted.listing().unwrap().row(i).unwrap()].case.disjunct.body.size())
        .collect();
    assert!(sizes.is_sorted_by(|a, b| a >= b) && sizes[0] > sizes[16]);
}

#[test]
fn a_file_of_version_3_opens_for_good_with_its_definitions_orders_and_reasons() {
    let bench = opened(VERSION_3).unwrap();
    assert_eq!(shown(&bench.then("F and G(2)").then(":simplify")), "x > 2");
    assert!(bench.says(":order mine").contains("by -atoms"));
    assert!(
        bench.says(":why").contains("  add") && bench.says(":check").contains("no fault found")
    );
    assert_eq!(opened(&saved::write(&bench).unwrap()).unwrap().says(":why"), bench.says(":why"));
}

#[test]
fn a_definition_of_the_session_does_not_capture_a_variable_of_the_file() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, VERSION_3).unwrap();
    let open = format!(":open {}", file.path().display());
    assert_eq!(shown(&Workbench::after(["x := 5", &open, "F"])), "x > 0");
    assert_eq!(shown(&Workbench::after(["k := 5", &open, "G(k)"])), "x > 5");
}
