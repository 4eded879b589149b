//! What the tests of certificates share: ways to get a proof, and to give it to Coq.

use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;

use super::arithmetic::Reason;
use super::*;
use crate::algebra::Poly;
use crate::solver::{Options, Session};
use crate::syntax::{Notation, Reader};

pub fn proof_as(text: &str, from: Option<Notation>) -> Result<Proof, String> {
    let mut names = Names::default();
    let reading = Reader::new(from).formula(text, &mut names).unwrap();
    let session = Session::new(names.clone().into(), &Options::default());
    let outcome = session.prove(&reading.written, reading.notation);
    outcome.result.map(|(_, proof)| proof).map_err(|why| why.describe(&names))
}

/// The file that a certificate makes, whether or not it fits.
pub fn written(
    certificate: &Certificate,
    [question, answer]: [&Formula; 2],
    names: &Names,
) -> Proof {
    let (question, assumptions) =
        (&Statement::of_formula(question, names).unwrap(), &Formula::constant(true));
    let claimed = Claimed { question, reflected: question, wording: None, assumptions, names };
    claimed.proved_by(answer, certificate).unwrap()
}

/// With the first polynomial changed that `change` takes.
pub fn with_changed_polynomial(
    reason: &Reason,
    change: fn(&Poly) -> Option<Poly>,
) -> Option<Reason> {
    let pair = |[a, b]: &[Reason; 2]| {
        let first = with_changed_polynomial(a, change).map(|a| [a, b.clone()]);
        first.or_else(|| Some([a.clone(), with_changed_polynomial(b, change)?])).map(Into::into)
    };
    match reason {
        Reason::Sum(parts) => pair(parts).map(Reason::Sum),
        Reason::Product(parts) => pair(parts).map(Reason::Product),
        Reason::Both(parts) => pair(parts).map(Reason::Both),
        Reason::Given(p) => change(p).map(Reason::Given),
        _ => None,
    }
}

fn scratch() -> PathBuf {
    std::env::current_exe().unwrap().with_file_name("offroot-coq")
}

/// What Coq says against a file, if anything.
pub fn objection(name: &str, source: &str) -> Option<String> {
    static BUILT: OnceLock<()> = OnceLock::new();
    let library = scratch().join("library");
    BUILT.get_or_init(|| {
        std::fs::create_dir_all(&library).unwrap();
        for (name, contents) in LIBRARY {
            if !std::fs::read_to_string(library.join(name)).is_ok_and(|old| old == *contents) {
                std::fs::write(library.join(name), contents).unwrap();
            }
        }
        let made =
            Command::new("make").arg("-C").arg(&library).output().expect("make is not installed");
        assert!(made.status.success(), "{}", String::from_utf8_lossy(&made.stderr));
    });
    let file = scratch().join(format!("{name}.v"));
    std::fs::write(&file, source).unwrap();
    let checked =
        Command::new("coqc").arg("-Q").arg(library).arg("Offroot").arg(file).output().unwrap();
    (!checked.status.success()).then(|| String::from_utf8_lossy(&checked.stderr).into_owned())
}

/// One file, since Coq takes longer to start than to check.
pub fn assert_accepted(name: &str, sources: impl IntoIterator<Item = String>) {
    let mut file = String::from("From Coq Require Import Reals.\nFrom Offroot Require Decoding.\n");
    for (i, source) in sources.into_iter().enumerate() {
        let body = &source[source.find("Module Certificate").unwrap()..];
        file += &format!("Module Proof{i}.\n{body}End Proof{i}.\n");
    }
    assert_eq!(objection(name, &file), None);
}

/// By the checker, and not for the form of the file.
pub fn assert_rejected(name: &str, source: &str) {
    let said = objection(name, source).expect("it was accepted");
    assert!(said.contains("check (normal question)"), "{said}");
}
