//! A decomposition, stepped and browsed.

use serde_json::Value;

use super::files::{numbers, opened};
use super::*;
use crate::engine::Request;
use crate::methods::cad::Stride;
use crate::workbench::panes::Query;

const CIRCLE: &str = "exists y. x^2 + y^2 = 1";

fn stepped(question: &str, steps: usize) -> Workbench {
    Workbench::after([":strategy cad", question].into_iter().chain([":next"].repeat(steps)))
}

#[test]
fn the_circle_goes_by_projection_lifting_and_a_solution_formula() {
    let replies = [0, 1, 2].map(|steps| stepped(CIRCLE, steps).says(":next"));
    assert_eq!(
        replies[..2],
        ["projected y: 1 factor gave 2 new ones", "lifted: 5 cells for x, 13 cells for y"]
    );
    assert!(replies[2].starts_with("eliminated y by cad"));
    let done = stepped(CIRCLE, 3);
    assert_eq!(done.says(":equiv x^2 <= 1"), "equivalent");
    let base = done.says(":cells x");
    for line in [
        "P2 disc P1    x − 1",
        "2       true  x = −1        −  0",
        "5       false x = 2         +  +",
    ] {
        assert!(base.contains(line), "{base}");
    }
    assert_eq!(done.says(":cells 1"), base);
    assert!(done.says(":cells 3").contains("the levels go from 1 to 2"));
    assert!(done.says(":check").contains("no fault found"));
}

#[test]
fn each_level_is_projected_in_a_step_of_its_own() {
    let history = stepped("exists y z. x^2 + y^2 + z^2 < 1", 4).says(":history");
    let labels = ["project z", "project y", "lift", "y z by cad"].map(|label| history.find(label));
    assert!(labels[0].is_some() && labels.is_sorted(), "{history}");
}

#[test]
fn the_stages_agree_with_a_run_on_generated_formulas() {
    let mut staged = 0;
    for seed in 0..crate::trials::setting("OFFROOT_FORMULAS", 60) {
        let (formula, names) = crate::syntax::testing::parse(&crate::trials::random_text(seed));
        let mut options = Options::default();
        options.set("strategy", "cad").unwrap();
        let session = crate::solver::Session::new(names.into(), &options);
        let compare = || {
            let request = Request {
                stride: [Stride::Stage, Stride::Whole][seed as usize % 2],
                ..Request::default()
            };
            let mut state = crate::engine::State::new(formula.clone());
            while let Ok(step) = session.step(&state, request).result.ok()? {
                staged += step.summary.stages.iter().filter(|cad| cad.is_finished()).count();
                state = step.state;
            }
            let differ = crate::logic::Formula::iff([
                state.formula.negated(),
                session.eliminate(&formula).result.ok()?,
            ]);
            session.decide(&differ).result.ok()
        };
        let budget = Budget { work: Some(5_000_000), ..Budget::default() };
        assert_ne!(budget.run(compare), Ok(Some(true)), "seed {seed}");
    }
    assert!(staged >= 20, "{staged}");
}

#[test]
fn a_new_order_starts_the_stages_again() {
    let bench = stepped("exists y z. x^2 + y^2 + z^2 < 1", 1).then(":order y z");
    assert!(bench.says(":next").starts_with("projected y"));
}

#[test]
fn a_binder_that_occurs_twice_is_shown_by_its_name() {
    let mut bench = stepped("exists a. (forall y. y^4 + b*y > a) <-> a > 0", 0);
    while !bench.shown().unwrap().is_answer() {
        bench = bench.then(":next");
        assert!(!bench.says(":why").is_empty() && bench.says(":cells").contains('y'));
    }
    assert_eq!(
        opened(&saved::write(&bench).unwrap()).unwrap().says(":cells"),
        bench.says(":cells")
    );
}

#[test]
fn without_a_step_the_cells_are_those_of_the_question() {
    let ran = Workbench::after([CIRCLE, ":run"]);
    assert!(ran.says(":cells").contains("P1 input      x² + y² − 1"));
    assert!(ran.then(":cells").shown().unwrap().cells(0).is_some());
    assert!(ran.then(":cells").then(":cells off").shown().unwrap().cells(0).is_none());
    assert!(Workbench::after(["1 < 2"]).says(":cells").contains("no variable"));
}

#[test]
fn a_saved_decomposition_goes_on_from_its_stage() {
    for steps in 1..=2 {
        let bench = stepped(CIRCLE, steps);
        let again = opened(&saved::write(&bench).unwrap()).unwrap();
        assert_eq!(again.says(":next"), bench.says(":next"));
        assert_eq!(again.then(":next").says(":cells"), bench.then(":next").says(":cells"));
    }
}

#[test]
fn a_saved_decomposition_with_any_number_changed_is_refused_or_usable() {
    let mut original: Value =
        serde_json::from_str(include_str!("../../../tests/fixtures/history-v2-cells.json"))
            .unwrap();
    assert!(opened(&original.to_string()).unwrap().says(":cells").contains("keeps out    cell 1"));
    let room = Some(Look { width: 14, height: 8, ..LOOK });
    for place in 0..numbers(&mut original["cases"]).len() {
        let mut damaged = original.clone();
        *numbers(&mut damaged["cases"])[place] = [0, 1, 2, u64::MAX][place % 4].into();
        let Ok(bench) = opened(&damaged.to_string()) else { continue };
        bench.says(":cells");
        let bench = bench.attempt(":plot").map_or(bench, |done| done.bench);
        let query = Query {
            row: Some(0),
            cell: Some(place % 23),
            variables: room,
            why: room,
            picture: room,
        };
        bench.inspect(query, Monitor::default()).unwrap();
    }
}

#[test]
fn a_plot_shows_an_isolated_point_and_the_selected_cell() {
    let bench = stepped("exists y. (x - 1)^2 + y^2 = 0", 2).then(":plot");
    let inked = |cell| {
        let query = Query { row: Some(0), cell, variables: None, why: None, picture: Some(LOOK) };
        let text = bench.inspect(query, Monitor::default()).unwrap().picture.text;
        let tone =
            if cell.is_some() { crate::text::Tone::Quantifier } else { crate::text::Tone::Accent };
        let spans = text.iter().flat_map(Line::spans).filter(|span| span.tone == tone);
        spans
            .flat_map(|span| span.text.chars())
            .filter(|c| ('\u{2801}'..='\u{28ff}').contains(c))
            .count()
    };
    // The two factors come first, and then the cells 1, 1.1, 2, 2.1 and 2.2, which is the point.
    let [point, half_plane, chosen_point] = [None, Some(2), Some(6)].map(inked);
    assert!(
        (1..=4).contains(&point) && chosen_point == point && half_plane > 300,
        "{point} {half_plane} {chosen_point}"
    );
}

#[test]
fn a_step_takes_all_stages_that_are_left_as_scripts_expect() {
    for stages in 0..=2 {
        let bench = stepped(CIRCLE, stages).then(":step");
        assert!(bench.shown().unwrap().is_answer() && bench.steps() == stages + 1);
        assert_eq!(bench.says(":cells"), stepped(CIRCLE, 3).says(":cells"));
    }
}

#[test]
fn no_atom_is_said_to_keep_out_a_cell_that_the_assumptions_rule_out() {
    let listed = stepped(CIRCLE, 0).then(":assume x > 0").then(":step").says(":cells");
    assert!(
        listed.contains("1       moot") && listed.ends_with("P2 is      x² + y² − 1"),
        "{listed}"
    );
    assert!(listed.contains("keeps out    cell 7\n"), "{listed}");
}
