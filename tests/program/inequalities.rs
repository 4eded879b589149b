//! Inequalities, from the claim to a proof that a person or SymPy can check.

use crate::call::{OFFROOT, answer, offroot, tool};

const CLASSICS: [&str; 3] = [
    "forall a b c. a > 0 and b > 0 and c > 0 -> a/(b + c) + b/(c + a) + c/(a + b) >= 3/2",
    "forall a b c. a >= 0 and b >= 0 and c >= 0 -> a*(a-b)*(a-c) + b*(b-c)*(b-a) + c*(c-a)*(c-b) >= 0",
    "x^4*y^2 + x^2*y^4 + 1 >= 3*x^2*y^2",
];

#[test]
fn nesbitt_schur_and_motzkin_take_six_lines_at_most() {
    for claim in CLASSICS {
        let proof = answer(&["prove", claim, "--to", "text"], "");
        assert!(proof.starts_with("The claim is true") && proof.lines().count() <= 6, "{proof}");
    }
    let refuted = answer(&["prove", "x^4 + y^4 + 1/10 >= x*y", "--to", "text"], "");
    assert!(
        refuted.starts_with("The claim is false.\nIndeed, a counterexample is x = "),
        "{refuted}"
    );
    assert_eq!(offroot(&["prove", CLASSICS[0]], "").code, Some(2));
}

#[test]
fn the_answer_does_not_depend_on_the_threads() {
    let claim = "forall a b c d. a^4 + b^4 + c^4 + d^4 + 1/10 >= 4*a*b*c*d + a*b - c*d^2";
    assert_eq!(
        offroot(&["qe", claim, "--jobs", "1"], ""),
        offroot(&["qe", claim, "--jobs", "3"], "")
    );
}

#[test]
fn a_step_shows_its_identity_also_after_saving() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("schur.json").display().to_string();
    let script = format!(
        ":set panes off\n{}\n:step by identity\n:save {file}\n:load {file}\n:why 2\n",
        CLASSICS[1]
    );
    let said = answer(&["run", "-"], script);
    assert!(said.contains("That cannot be, since (a + b + c)*p = cyc("), "{said}");
}

#[test]
fn templates_get_their_coefficients() {
    let van_der_pol = "V := a*x^2 + b*x*y + c*y^2\nexists a b c. forall x y. 0 < x^2 + y^2 <= 1/4 -> \
        V > 0 and dot(gradient(V, [x, y]), [-y, x + (x^2 - 1)*y]) < 0";
    for problem in [van_der_pol, include_str!("../../benches/barrier.txt")] {
        assert_eq!(answer(&["qe", "-", "--timeout", "100"], problem), "true");
    }
}

#[test]
fn a_range_is_guessed_and_then_proved() {
    let term = "a/(b + c) + b/(c + d) + c/(d + a) + d/(a + b)";
    let said = answer(&["range", term, "--where", "a > 0 and b > 0 and c > 0 and d > 0"], "");
    assert!(said.starts_with("minimum 2, at") && said.ends_with("unbounded above"), "{said}");
}

#[test]
#[ignore = "needs Python with SymPy"]
fn sympy_confirms_the_identities_as_they_are_printed() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/texts/identities.py");
    let more = [
        "forall a b c. a > 0 and b > 0 and c > 0 and a + b + c = 1 -> a*b + b*c + c*a - 2*a*b*c <= 7/27",
        "forall a b. a >= 0 and b >= 0 -> sqrt(a) + sqrt(b) <= sqrt(2*(a + b))",
        "forall a b c. a >= 0 and b >= 0 and c >= 0 -> a^11 + b^11 + c^11 >= a^7*b^4 + b^7*c^4 + c^7*a^4",
    ];
    let ran = tool("python3", &[&[script, OFFROOT], &CLASSICS[..], &more].concat(), "");
    assert_eq!((ran.code, &*ran.out), (Some(0), "6 of 6 proved, 0 wrong"), "{}", ran.err);
}

#[test]
#[ignore = "needs pdflatex"]
fn a_proof_in_latex_compiles() {
    let folder = tempfile::tempdir().unwrap();
    let proofs = CLASSICS.map(|claim| answer(&["prove", claim, "--to", "latex"], "")).concat();
    let file = folder.path().join("proofs.tex");
    std::fs::write(
        &file,
        format!("\\documentclass{{article}}\\begin{{document}}{proofs}\\end{{document}}"),
    )
    .unwrap();
    let paths = [folder.path(), &file].map(|path| path.to_str().unwrap());
    let ran = tool("pdflatex", &["-halt-on-error", "-output-directory", paths[0], paths[1]], "");
    assert_eq!(ran.code, Some(0), "{}", ran.out);
}
