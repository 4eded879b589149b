//! `offroot prove` for a user of Coq: definitions, Boolean variables, and whole files.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use crate::call::{OFFROOT, Ran, answer, offroot, tool};
use crate::expected::{in_project, read};

const HEAD: &str = "Require Import Reals.\nOpen Scope R_scope.\n";

/// The call, and the file that it wrote.
fn prove(text: impl AsRef<[u8]>, flags: &[&str]) -> (Ran, String) {
    let folder = tempfile::tempdir().unwrap();
    let [input, output] = ["In.v", "Out.v"].map(|name| folder.path().join(name));
    std::fs::write(&input, text).unwrap();
    let call = ["prove", input.to_str().unwrap(), "--output", output.to_str().unwrap()];
    (offroot(&[&call, flags].concat(), ""), std::fs::read_to_string(output).unwrap_or_default())
}

fn theorem(text: &str, flags: &[&str]) -> String {
    let (ran, file) = prove(text, flags);
    assert_eq!(ran.code, Some(0), "{text}: {}", ran.err);
    file.lines().find_map(|line| line.strip_prefix("Theorem answer : ")).unwrap().to_owned()
}

/// Each lemma that is left, and why.
fn left(ran: &Ran) -> Vec<(&str, &str)> {
    let lines = ran.err.lines().filter_map(|line| line.strip_prefix("left: "));
    lines.map(|line| line.split_once(": ").unwrap().1.split_once(": ").unwrap()).collect()
}

/// What Coq prints for a file that it accepts.
fn accepted(source: &str) -> String {
    static LIBRARY: LazyLock<PathBuf> = LazyLock::new(|| {
        let library = Path::new(OFFROOT).with_file_name("offroot-coq-statements");
        answer(&["prove", "--library", library.to_str().unwrap()], "");
        assert_eq!(tool("make", &["-C", library.to_str().unwrap()], "").code, Some(0));
        library
    });
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("Checked.v");
    std::fs::write(&file, source).unwrap();
    let ran =
        tool("coqc", &["-Q", LIBRARY.to_str().unwrap(), "Offroot", file.to_str().unwrap()], "");
    assert_eq!(ran.code, Some(0), "{}\n{source}", ran.err);
    ran.out
}

/// `printed` is from `Print Assumptions`.
fn assert_standard_axioms(printed: &str) {
    let allowed = [
        "sig_forall_dec",
        "sig_not_dec",
        "functional_extensionality_dep",
        ".classic",
        "Int63.",
        "int63.",
    ];
    let list = &printed[printed.find("Axioms:").unwrap()..];
    for line in list.lines().filter(|line| !line.starts_with(' ') && *line != "Axioms:") {
        let name = line.split(' ').next().unwrap();
        assert!(allowed.iter().any(|own| name.contains(own)), "{name}");
    }
}

const WITH_DEFINITIONS: [(&str, &str); 7] = [
    (
        "Definition g := -9.81.\nDefinition spare := 1.\nDefinition fall (t : R) := (* m *)\n  g * t ^ 2 / 2.\n\
         Definition low t := fall t <= 0.\nLemma l {t : R} (H : t > 0) : low t.",
        "forall (t : R) (H : t > 0), low t.",
    ),
    ("Definition big x := x > 1. Goal forall x, big x.", "~ (forall x, big x)."),
    (
        "Section S. Variable a : R. Hypothesis H : a > 0. Definition c x := a * x. Goal exists x, c x > 1.",
        "forall a : R, (let c x := a * x in (a > 0) -> exists x, c x > 1) <-> (True).",
    ),
    (
        "Close Scope R_scope. Definition n := 2. Open Scope R_scope. Goal forall x, x ^ n >= 0.",
        "forall x, x ^ n >= 0.",
    ),
    (
        "Definition both (P : Prop) (b : bool) := P /\\ b = false. Goal exists (P : Prop) (b : bool), both P b.",
        "exists (P : Prop) (b : bool), both P b.",
    ),
    // Where a name would clash, the definitions are unfolded.
    ("Definition answer := 42. Goal answer > 0.", "42 > 0."),
    ("Definition c := 1. Definition d := c. Module M. Definition c := 2. Goal d < c.", "1 < 2."),
];

#[test]
fn a_theorem_keeps_the_users_definitions() {
    for (text, stated) in WITH_DEFINITIONS {
        assert_eq!(theorem(&format!("{HEAD}{text}"), &[]), stated);
    }
    let file = prove(format!("{HEAD}{}", WITH_DEFINITIONS[0].0), &[]).1;
    assert!(
        file.contains("Definition fall (t : R) := g * t ^ 2 / 2.\n") && !file.contains("spare")
    );
}

const WITH_BOOLEANS: [(&str, &[&str]); 9] = [
    ("exists x. p and x > a", &[]),
    ("exists x. (p -> x > a) and (not p -> x < b) and x^2 < 1 and xor(q, p)", &[]),
    ("exists x. (p or q) and x^2 < a", &["--assume", "not p"]),
    ("forall p. exists q. xor(p, q)", &[]),
    ("forall p x. p -> x > 0", &[]),
    (
        "(declare-const p Bool)(assert (exists ((x Real)) (ite p (< (* x x) 0) (> (ite p x 1) 0))))",
        &[],
    ),
    (
        "forall (P : Prop) (b : bool) (x : R), (b = true -> x > 0) -> b = false \\/ P \\/ x <> 0",
        &[],
    ),
    ("Section S. Variable b : bool. Goal exists x : R, b = false /\\ x > 0.", &[]),
    (
        "exists x. xor(x>0, xor(x>1, xor(x>2, xor(x>3, xor(x>4, xor(x>5, xor(x>6, xor(x>7, xor(x>8, xor(x>9, xor(x>10, p)))))))))))",
        &[],
    ),
];

#[test]
fn a_boolean_variable_is_a_prop_unless_it_was_a_bool() {
    let stated = |i: usize| theorem(WITH_BOOLEANS[i].0, WITH_BOOLEANS[i].1);
    assert_eq!(stated(0), r"forall (a : R) (p : Prop), (exists x : R, p /\ x > a) <-> p.");
    assert_eq!(stated(3), "forall p : Prop, exists q : Prop, ~ (p <-> q).");
    assert_eq!(stated(6), format!("{}.", WITH_BOOLEANS[6].0));
    assert_eq!(stated(7), r"forall b : bool, (exists x : R, b = false /\ x > 0) <-> ~ (b = true).");
}

#[test]
#[ignore = "needs Coq and make"]
fn coq_accepts_definitions_and_booleans_on_the_standard_axioms() {
    let defined = WITH_DEFINITIONS.map(|(text, _)| prove(format!("{HEAD}{text}"), &[]));
    let mut all = String::from("From Coq Require Import Reals.\nFrom Offroot Require Decoding.\n");
    let proofs = defined.into_iter().chain(WITH_BOOLEANS.map(|(text, flags)| prove(text, flags)));
    for (i, (ran, file)) in proofs.enumerate() {
        assert_eq!(ran.code, Some(0), "{i}: {}", ran.err);
        all += &format!("Module P{i}.\n{}End P{i}.\n", &file[file.find("Module Cert").unwrap()..]);
    }
    assert_standard_axioms(&accepted(&format!("{all}Print Assumptions P8.answer.\n")));
}

#[test]
fn a_file_comes_back_byte_for_byte_but_for_its_proofs() {
    let before = "\u{feff}(* é *)\r\n";
    let lemmas = |proof: &str| {
        format!(
            "{HEAD}Lemma a : 1 < 2.\tProof.  {proof} (* Admitted. *)\nLemma b : 2 < 1. Admitted."
        )
        .replace('\n', "\r\n")
    };
    let (ran, file) = prove(format!("{before}{}", lemmas("Admitted.")), &[]);
    assert_eq!((ran.code, &*ran.out, left(&ran)), (Some(3), "a", vec![("b", "it is false")]));
    let proof = "exact_no_check (Offroot.Reflection.is_proved _ _ Certificate_a.accepted). Qed.";
    let added = file.strip_prefix(before).unwrap().strip_suffix(&lemmas(proof)).unwrap();
    assert!(added.starts_with("(* Certificates") && !added.replace("\r\n", "").contains('\n'));
    assert_eq!(prove(&file, &[]).1, file);
}

#[test]
fn one_lemma_gives_a_whole_file_only_on_request() {
    let text = format!("{HEAD}Lemma a : 1 < 2. Admitted.\n");
    assert_eq!(theorem(&text, &[]), "1 < 2.");
    let (ran, file) = prove(&text, &["--fill"]);
    assert!(ran.code == Some(0) && file.contains("Lemma a : 1 < 2. Proof. exact_no_check"));
    assert_eq!(prove("exists x. x > 0", &["--fill"]).0.code, Some(1));
    assert_eq!(prove(&text, &["--fill", "--assume", "true"]).0.code, Some(2));
    let (ran, file) = prove([b"(* \xe9 *)", text.as_bytes()].concat(), &["--fill"]);
    assert!(ran.code == Some(1) && ran.err.contains("UTF-8") && file.is_empty());
}

#[test]
fn the_input_is_filled_in_place_only_by_force() {
    let folder = tempfile::tempdir().unwrap();
    let (file, text) =
        (folder.path().join("Own.v"), format!("{HEAD}Goal 1 < 2. Admitted. Goal 2 < 3. Admitted."));
    std::fs::write(&file, &text).unwrap();
    let call = ["prove", file.to_str().unwrap(), "--output", file.to_str().unwrap(), "--force"];
    assert_eq!((offroot(&call[..4], "").code, read(&file)), (Some(1), text));
    assert_eq!(offroot(&call, "").code, Some(0));
    assert!(!read(&file).contains("Admitted"));
}

#[test]
fn a_lemma_that_runs_out_of_time_costs_no_other() {
    let hard = "forall a b c d : R, exists x y : R, (a*x + b*y + c*d)^6 + (x*y + a*c)^5 = x + b";
    let text = format!("{HEAD}Lemma hard : {hard}. Admitted. Lemma easy : 1 < 2. Admitted.");
    let (ran, _) = prove(text, &["--timeout", "1"]);
    assert_eq!((ran.code, &*ran.out, left(&ran).len()), (Some(3), "easy", 1), "{}", ran.err);
}

#[test]
fn what_may_have_another_meaning_is_left() {
    for (text, words) in [
        ("Undelimit Scope R_scope. Goal 1 < 2.", "may change what later ones mean"),
        ("Module M. Infix \"<\" := Rle. End M. Import M. Goal 1 < 1.", "may change"),
        ("Module M. Open Scope Z_scope. End M. Import M. Goal 1/2 > 0.", "`R_scope`"),
        ("Module M := N. Import M. Goal 1 < 2.", "may change"),
        ("Module M : T. Definition c := 1. End M. Import M. Goal c = 1.", "`c` is not defined"),
        ("Parameter a : R. Definition c := a. Section S. Variable a : R. Goal c = a.", "hides"),
        ("Record r := { Rabs : R }. Goal Rabs = Rabs.", "`Rabs` is not defined"),
        ("Definition f {x : R} y := x + y. Goal f 1 = 1.", ""),
        ("Goal g > 0 -> g >= 0.", "`g` is not declared"),
        ("Goal forall P, P -> P.", "`P : Prop`"),
        ("Goal forall b, b = true.", "`b : bool`"),
        ("Section S. Variable a : R. Hypothesis H : exp a < 1. Goal a < 0.", "does not follow"),
    ] {
        let text = format!("{HEAD}{text} Admitted.");
        let (ran, file) = prove(&text, &["--fill"]);
        assert!(ran.code == Some(3) && left(&ran)[0].1.contains(words), "{text}: {}", ran.err);
        assert_eq!(file, text);
    }
}

#[test]
#[ignore = "needs Coq and make"]
fn coq_accepts_a_file_that_was_filled_among_much_that_is_not_read() {
    let text = read(&in_project("tests/fixtures/Mixed.v"));
    accepted(&text);
    let (ran, file) = prove(&text, &[]);
    let names: Vec<&str> = left(&ran).iter().map(|(name, _)| *name).collect();
    assert!(names.iter().all(|name| name.starts_with("left_")), "{}", ran.err);
    assert_eq!(names.len(), text.matches("Lemma left_").count());
    assert_standard_axioms(&accepted(&file));
    let (_, again) = prove(format!("{file}Lemma added : (1 < 2)%R. Admitted.\n"), &[]);
    assert_eq!(again.matches("Admitted").count(), file.matches("Admitted").count());
    accepted(&again);
}

#[test]
#[ignore = "needs Coq and make"]
fn the_braking_car_is_filled_but_for_its_false_lemma() {
    let (ran, file) = prove(read(&in_project("examples/Braking.v")), &[]);
    let [(name, why)] = left(&ran)[..] else { panic!("{}", ran.err) };
    assert_eq!(
        (ran.code, name, file.matches("Admitted").count()),
        (Some(3), "twice_the_speed_twice_the_room", 1)
    );
    let point = why.strip_prefix("it is false; a counterexample is ").unwrap();
    let fails = "b > 0 and v >= 0 and v^2/(2*b) <= d and (2*v)^2/(2*b) > 2*d";
    assert_eq!(answer(&["qe", &format!("exists b v d. {point} and {fails}")], ""), "true");
    let all = ran.out.lines().collect::<Vec<_>>().join(", ");
    assert_eq!(ran.out.lines().count(), 4);
    assert_standard_axioms(&accepted(&format!(
        "{file}Definition all := ({all}).\nPrint Assumptions all.\n"
    )));
}
