//! Saved histories and exports.

use serde_json::Value;

use super::*;

const VERSION_1: &str = include_str!("../../../tests/fixtures/history-v1.json");

/// Branches, an assumption, a stuck case, a decomposition and a run.
fn explored() -> Workbench {
    Workbench::after([
        ":strategy leg",
        "exists x y. x^2 < a and y^3 + x > 0 and y < b",
        ":assume b > 0",
        ":step x",
        ":reset",
        ":strategy auto",
        ":run",
        ":reset",
        ":strategy cad",
        ":next",
        ":next",
        ":next",
        ":next",
        ":next",
        ":goto 2",
    ])
}

pub(super) fn opened(text: &str) -> Result<Workbench, Failure> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("history.json");
    std::fs::write(&path, text).unwrap();
    Workbench::default().attempt(&format!(":open {}", path.display())).map(|done| done.bench)
}

/// All that a user can ask about each node.
fn everything(bench: &Workbench) -> Vec<String> {
    let about = |n| {
        let there = bench.then(&format!(":goto {n}"));
        let rows = there.shown().unwrap().rows.iter().map(|row| format!(":why {}", row.case.id));
        rows.chain([":show", ":redo", ":stats", ":cells"].map(String::from))
            .map(|line| there.says(&line))
            .collect::<Vec<_>>()
    };
    [":history", ":set"]
        .map(|line| bench.says(line))
        .into_iter()
        .chain((0..=bench.steps()).flat_map(about))
        .collect()
}

#[test]
fn a_saved_history_opens_to_the_same_tree_and_saves_to_the_same_file() {
    let bench = explored();
    let text = saved::write(&bench).unwrap();
    let again = opened(&text).unwrap();
    assert_eq!(everything(&again), everything(&bench));
    assert_eq!(saved::write(&again).unwrap(), text);
    assert_eq!(again.then(":step").says(":show"), bench.then(":step").says(":show"));
}

#[test]
fn a_file_of_version_1_opens_for_good() {
    let bench = opened(VERSION_1).unwrap();
    assert_eq!((bench.steps(), bench.problem().unwrap().history.leaves().len()), (4, 3));
    assert!(bench.says(":show").ends_with("assuming  b > 0"));
    assert!(bench.says(":why 6").contains("test point   x = −√a + ε"));
    assert!(bench.then(":goto 4").says(":why").contains("projection factor"));
    assert!(bench.says(":check").contains("no fault found"));
    assert_eq!(
        bench.then(":strategy auto").then(":run").says(":equiv a > 0"),
        "equivalent under the assumptions"
    );
}

#[test]
fn a_truncated_newer_or_foreign_file_is_refused_by_name() {
    let refusal = |text: &str| saved::read(text, &Options::default()).err().unwrap().to_string();
    for end in
        (1..VERSION_1.trim_end().len()).step_by(7).filter(|&end| VERSION_1.is_char_boundary(end))
    {
        assert_eq!(refusal(&VERSION_1[..end]), "it is cut short");
    }
    assert!(
        refusal(r#"{"format": "offroot history", "version": 4, "nodes": 0}"#)
            .contains("format version 4")
    );
    for foreign in ["", "x > 0", "{}", "[1]"] {
        assert!(refusal(foreign).starts_with("it is not a saved history"), "{foreign}");
    }
}

pub(super) fn numbers(value: &mut Value) -> Vec<&mut Value> {
    match value {
        Value::Number(_) => vec![value],
        Value::Array(items) => items.iter_mut().flat_map(numbers).collect(),
        Value::Object(fields) => fields.values_mut().flat_map(numbers).collect(),
        _ => Vec::new(),
    }
}

#[test]
fn a_file_with_any_number_changed_is_refused_or_usable() {
    let mut original: Value = serde_json::from_str(VERSION_1).unwrap();
    let mut refused = 0;
    for place in 0..numbers(&mut original).len() {
        for wrong in [0, 1, 3, u64::from(u32::MAX), u64::MAX] {
            let mut damaged = original.clone();
            *numbers(&mut damaged)[place] = wrong.into();
            let Ok(saved::Opened { problem, options, .. }) = Budget::default()
                .run(|| saved::read(&damaged.to_string(), &Options::default()))
                .unwrap()
            else {
                refused += 1;
                continue;
            };
            let bench = Workbench { problem: Some(problem), options, ..Workbench::default() };
            let bench = bench.then(&format!(":goto {}", place % 5));
            for line in [":why", ":why 3", ":stats", ":step"] {
                bench.says(line);
            }
        }
    }
    assert!(refused > 300, "{refused}");
}

#[test]
fn a_small_file_cannot_stand_for_an_endless_formula() {
    let mut file: Value = serde_json::from_str(VERSION_1).unwrap();
    let formulas = file["formulas"].as_array_mut().unwrap();
    formulas.push(serde_json::json!({ "atom": [0, "lt"] }));
    for connective in ["and", "or"].repeat(100) {
        let last = formulas.len() - 1;
        formulas.push(serde_json::json!({ connective: [last, last] }));
    }
    assert!(opened(&file.to_string()).err().unwrap().to_string().contains("past the limit"));
}

#[test]
fn only_the_historys_own_file_is_overwritten_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let [own, other] =
        ["own.json", "other.txt"].map(|name| folder.path().join(name).display().to_string());
    std::fs::write(&other, "precious").unwrap();
    let bench =
        Workbench::after(["x > 0", &format!(":save {own}"), &format!(":save {own}"), ":save"]);
    for line in
        [format!(":save {other}"), format!(":export text {other}"), format!(":export text {own}")]
    {
        assert!(matches!(bench.attempt(&line), Err(Failure::Exists { .. })), "{line}");
    }
    assert_eq!(std::fs::read_to_string(&other).unwrap(), "precious");
    bench.then(&format!(":export! text {other}"));
    assert_eq!(std::fs::read_to_string(&other).unwrap(), "x > 0\n");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2);
}

pub(super) fn exported(bench: &Workbench, format: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("export");
    bench.then(&format!(":export {format} {}", path.display()));
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn an_exported_script_leads_to_the_same_formula() {
    let lines = [
        "p := y > x^2",
        "exists x y.\n p and (y < a or y < b)",
        ":strategy leg",
        ":assume a > b",
        ":order y x",
        ":step",
        ":undo",
        ":set simplify constants",
        ":step x #1",
        ":simplify",
    ];
    let bench = Workbench::after(lines);
    let script = entries(&exported(&bench, "script"));
    let replayed = Workbench::after(script.iter().map(|entry| entry.text.as_str()));
    assert_eq!(replayed.says(":show"), bench.says(":show"));
}

#[test]
fn a_name_cannot_act_in_an_export() {
    let bench = Workbench::after([
        ":strategy leg",
        r#"exists "=cmd". 0 < "=cmd" < "<b>&""#,
        r#":order "=cmd" =cmd"#,
        ":step",
    ]);
    let growth = exported(&bench, "growth");
    let mut table = csv::Reader::from_reader(growth.as_bytes());
    let rows: Vec<csv::StringRecord> = table.records().map(Result::unwrap).collect();
    assert_eq!(
        rows.iter().map(|row| (&row[0], &row[7])).collect::<Vec<_>>(),
        [("0", "1"), ("1", "0")]
    );
    assert!(rows.iter().flatten().all(|cell| !cell.starts_with('=')), "{growth}");
    let svg = exported(&bench, "plot");
    assert!(svg.contains("&lt;b&gt;&amp;") && !svg.contains("<b>"));
}

#[test]
fn an_exported_formula_keeps_its_assumptions_beside_it() {
    let bench = Workbench::after(["exists x. a*x^2 = b", ":assume a > 0", ":run"]);
    assert_eq!(exported(&bench, "text"), "# assuming a > 0\nb >= 0\n");
}

#[test]
fn a_saved_file_survives_any_encoding_and_an_older_one_says_that_it_has_not() {
    let latin = |text: &str| text.bytes().map(char::from).collect::<String>();
    let text = saved::write(&Workbench::after(["exists é. é < \"𝛼\"", ":step"])).unwrap();
    assert!(text.is_ascii() && opened(&text).unwrap().then(":reset").says(":show").contains('𝛼'));

    let reply = |text: &str| {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        Workbench::default().says(&format!(":open {}", file.path().display()))
    };
    assert!(!reply(VERSION_1).contains("garbled"));
    let windows = encoding_rs::WINDOWS_1252.decode(VERSION_1.as_bytes()).0.into_owned();
    let lossy = |stand_in: &str| VERSION_1.replace(|c: char| !c.is_ascii(), stand_in);
    for garbled in [
        latin(VERSION_1),
        latin(&latin(VERSION_1)),
        windows,
        lossy("?"),
        lossy("\u{fffd}"),
        lossy("Ж"),
    ] {
        assert!(reply(&garbled).contains("re-encoded, and its text is garbled"), "{garbled:.200}");
    }
}

#[test]
fn a_bare_save_keeps_what_another_workbench_has_saved_since() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.json");
    let mine = Workbench::after([
        "exists x. x^2 < a",
        &format!(":save {}", path.display()),
        ":step",
        ":save",
    ]);
    Workbench::after([&format!(":open {}", path.display())[..], ":reset", ":run", ":save"]);
    let theirs = std::fs::read_to_string(&path).unwrap();
    assert!(mine.says(":save").contains(":save!"));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), theirs);
    assert!(mine.then(":save!").says(":save").starts_with("saved 1 step"));
    assert_eq!(folder.path().read_dir().unwrap().count(), 1, "no draft is left");
}
