//! What the report holds. `tests/program/report.rs` loads one in a browser.

use super::files::exported;
use super::*;

#[test]
fn a_report_has_the_question_each_test_point_and_the_status() {
    let bench = Workbench::after([
        ":strategy leg",
        "exists x. a*x^2 + b*x + c = 0",
        ":assume c != 0",
        ":step",
    ]);
    let page = exported(&bench, "report");
    for part in [
        "<code>exists x. a*x^2 + b*x + c = 0</code>",
        "strategy leg, order auto",
        "<dt>assuming</dt>",
        "<h3>Step 2: x by ",
        "<msqrt><mrow><msup><mi>b</mi><mn>2</mn></msup>",
        "<dt>guard</dt>",
        "<summary>1 atom</summary>",
        "<polyline",
        "no fault found",
        "<p>not proved</p>",
    ] {
        assert!(page.contains(part), "{part} is not in {page}");
    }
}

#[test]
fn a_report_names_the_proof_of_its_own_step_only() {
    let folder = tempfile::tempdir().unwrap();
    let export = format!(":export coq {}", folder.path().join("Between.v").display());
    let bench = Workbench::after([":strategy certified", "exists x. a < x < b", ":step", &export]);
    assert!(
        exported(&bench, "report")
            .contains("<p>its proof is in Between.v; it is proved once Coq accepts")
    );
    let undone = exported(&bench.then(":undo"), "report");
    assert!(undone.contains("<p>not proved</p>") && undone.contains("<h2>So far</h2>"));
}

#[test]
fn a_report_shows_each_stage_of_a_decomposition() {
    let page = exported(
        &Workbench::after([":strategy cad", "exists y. x^2 + y^2 = 1", "", "", ""]),
        "report",
    );
    for part in [
        "<summary>3 factors</summary>",
        "<summary>18 cells</summary>",
        "The cells of the plane",
        "<dt>keeps out</dt>",
    ] {
        assert!(page.contains(part), "{part}");
    }
}

#[test]
fn a_report_accounts_for_a_case_that_only_repeats_another() {
    let question = "exists x. x^3 > a and x < 0 or x^5 > a and x < 0";
    let bench =
        Workbench::after([":strategy cad", ":set simplify constants", question, "", "", ""]);
    assert!(exported(&bench, "report").contains("Nothing new comes of #6"));
}

#[test]
fn a_report_compares_the_branches_and_has_a_short_form() {
    let bench =
        Workbench::after([":example order", ":step x", ":step y", ":step", ":reset", ":step z"]);
    let [full, brief] = ["report", "brief"].map(|format| exported(&bench.then(":goto 3"), format));
    for page in [&full, &brief] {
        assert!(
            page.contains("<td>step 4</td><td>z by general</td>")
                && page.matches("<polyline").count() == 2
        );
        assert!(page.contains("<mi>x</mi><mo>,</mo><mi>y</mi><mo>,</mo><mi>z</mi>"));
    }
    assert!(full.contains("off-root: the first") && !brief.contains("<h4>"));
    assert!(
        full.len() < 2_000_000 && brief.len() < full.len() / 2,
        "{} {}",
        full.len(),
        brief.len()
    );
}

#[test]
fn a_handout_has_each_rule_with_its_parts() {
    let page = exported(&Workbench::after([":example paper-root", ":step"]), "handout");
    for part in
        [r"$x = \sqrt{2}$", r"$A + B \cdot \sqrt{c} = 0$", r"$B = y^{2}$", r"Case \#3, from \#1"]
    {
        assert!(page.contains(part), "{part} is not in {page}");
    }
}
