//! `offroot prove` and `:export coq`, from a question to the file, and from there to Coq's verdict.

use std::path::Path;

use crate::call::{OFFROOT, answer, offroot, tool};

fn path(folder: &Path, name: &str) -> String {
    folder.join(name).to_str().unwrap().to_owned()
}

fn theorem(file: &str) -> String {
    let source = std::fs::read_to_string(file).unwrap();
    source.lines().find_map(|line| line.strip_prefix("Theorem answer : ")).unwrap().to_owned()
}

#[test]
fn it_prints_the_answer_and_tells_how_to_check_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let file = path(folder.path(), "Roots.v");
    let ran = offroot(
        &["prove", "exists x. a*x = b", "--assume", "a > 0", "--to", "coq", "--output", &file],
        "",
    );
    assert_eq!((ran.code, &*ran.out), (Some(0), "True"));
    assert!(ran.err.contains("coqc -Q offroot-coq Offroot"), "{}", ran.err);
    assert_eq!(theorem(&file), "forall a b : R, a > 0 -> ((exists x : R, a * x = b) <-> True).");
}

#[test]
fn without_a_proof_there_is_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let file = path(folder.path(), "Cubic.v");
    let hard = "exists x y z. x^5 + a*y^4*z + b = 0 and y^5 + c*x*z^4 > d and z^5 + x^3*y^3 < a*x";
    let ran = offroot(&["prove", hard, "--output", &file, "--timeout", "0.2"], "");
    assert_eq!((ran.code, &*ran.out), (Some(3), ""));
    assert!(
        ran.err.contains(
            "stopped: the time limit ran out; try a longer --timeout, or a smaller claim"
        ),
        "{ran:?}"
    );
    let ran = offroot(&["prove", "true", "--output", &path(folder.path(), "my-proof.v")], "");
    assert_eq!(ran.code, Some(2));
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn the_library_does_not_overwrite_a_folder_of_the_users() {
    let folder = tempfile::tempdir().unwrap();
    let library = path(folder.path(), "library");
    for _ in 0..2 {
        answer(&["prove", "--library", &library], "");
    }
    assert!(Path::new(&library).join("Checker.v").is_file());
    std::fs::write(folder.path().join("Makefile"), "mine").unwrap();
    assert_eq!(offroot(&["prove", "--library", &path(folder.path(), "")], "").code, Some(1));
    assert_eq!(std::fs::read_to_string(folder.path().join("Makefile")).unwrap(), "mine");
}

const DERIVATIONS: [&str; 5] = [
    "forall x. x > 0 -> x^2 + b*x >= 0\n:step\n:undo\n:strategy leg\n:run",
    "exists x y. a < x < y and y^2 < b\n:step x\n:assume b > 0\n:step\n:simplify",
    "exists x. (x > a or x > b) and x < c\n:dnf\n:miniscope\n:step",
    ":set generic on\nexists x. a*x = b and x > 0\n:step",
    "exists x y. x*y = a or (x > b and x < y and y < c)\n:step #2\n:step\n:run",
];

#[test]
fn a_stepped_derivation_is_exported_also_from_a_saved_file() {
    let folder = tempfile::tempdir().unwrap();
    let [live, again, saved] =
        ["Live.v", "Again.v", "saved.json"].map(|name| path(folder.path(), name));
    for steps in DERIVATIONS {
        answer(&["run", "-"], format!("{steps}\n:export! coq \"{live}\"\n:save! \"{saved}\""));
        answer(&["run", "-"], format!(":open \"{saved}\"\n:export! coq \"{again}\""));
        assert_eq!(theorem(&live), theorem(&again));
    }
    answer(&["run", "-"], format!("{}\n:export! coq \"{live}\"", DERIVATIONS[0]));
    assert!(
        theorem(&live)
            .starts_with("forall b : R, (forall x : R, x > 0 -> x ^ 2 + b * x >= 0) <-> ")
    );
}

#[test]
fn only_a_proof_as_it_was_written_is_replaced_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let file = path(folder.path(), "Q.v");
    let prove =
        |input: &str, more: &[&str]| offroot(&[&["prove", input, "-o", &file], more].concat(), "");
    let read = || std::fs::read_to_string(&file).unwrap();
    assert_eq!(
        [prove("exists x. x > a", &[]).code, prove("exists x. x < a", &[]).code],
        [Some(0); 2]
    );
    let lemma = "Lemma mine : forall x : R, x * x >= 0.\nAdmitted.\n";
    for mine in
        [lemma.into(), read() + lemma, read().replace("Theorem", &format!("{lemma}Theorem"))]
    {
        std::fs::write(&file, &mine).unwrap();
        let refused = prove(&file, &[]);
        assert!(
            refused.code == Some(1) && refused.err.contains("Q.v: offroot did not"),
            "{refused:?}"
        );
        assert_eq!(read(), mine);
    }
    assert_eq!(prove("exists x. x > a", &["--force"]).code, Some(0));
}

#[test]
fn a_step_without_a_proof_of_its_own_is_proved_anew_or_refused() {
    let folder = tempfile::tempdir().unwrap();
    let export = |question: &str, file| {
        offroot(
            &["run", "-"],
            format!("{question}\n:step\n:export coq \"{}\"", path(folder.path(), file)),
        )
    };
    let ran = export("exists x. x^3 + a*x = b and x > 0", "A.v");
    assert!(
        ran.code == Some(0) && ran.out.contains("by cubic") && ran.out.contains("Theorem answer"),
        "{ran:?}"
    );
    let ran = export("exists x. p and x > a", "B.v");
    assert!(ran.code == Some(1) && ran.err.contains("Boolean variables"), "{ran:?}");
}

#[test]
#[ignore = "needs Coq and make"]
fn coq_accepts_the_gallery_and_the_stepped_derivations() {
    let folder = Path::new(OFFROOT).with_file_name("offroot-coq-gallery");
    let (library, file) = (path(&folder, "library"), path(&folder, "Proof.v"));
    answer(&["prove", "--library", &library], "");
    assert_eq!(tool("make", &["-C", &library], "").code, Some(0));
    let assert_accepted = |what: &str| {
        let checked = tool("coqc", &["-Q", &library, "Offroot", &file], "");
        assert_eq!(checked.code, Some(0), "{what}: {}", checked.err);
    };
    for example in Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/gallery").read_dir().unwrap()
    {
        let example = example.unwrap().path();
        let example = example.to_str().unwrap();
        assert_eq!(offroot(&["prove", example, "--output", &file], "").code, Some(0), "{example}");
        assert_accepted(example);
    }
    for steps in DERIVATIONS {
        answer(&["run", "-"], format!("{steps}\n:export! coq \"{file}\""));
        assert_accepted(steps);
    }
}
