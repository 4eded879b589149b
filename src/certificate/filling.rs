//! A Coq file of the user's, with proofs in place of `Admitted`.
//!
//! The certificates come before its first sentence, each in a module that is never imported. So
//! nothing of the user's changes what they mean, and nothing of theirs reaches the user's text.

use std::ops::Range;
use std::sync::Arc;

use super::Proof;
use super::theorem::module;
use crate::syntax::{Admitted, Layout, Premises};

/// A lemma, and a proof that its sentence is true.
pub type Closed<'a> = (&'a Admitted, &'a Premises, &'a Proof);

/// `start` is where the first sentence of `text` starts. The lemmas are in its order.
pub fn filled(text: &str, start: usize, closed: &[Closed]) -> String {
    if closed.is_empty() {
        return text.to_owned();
    }
    let mut head = format!(
        "(* Certificates by offroot {}, for the proofs below. To check them:\n     \
         offroot prove --library LIBRARY && make -C LIBRARY && coqc -Q LIBRARY Offroot THIS.v *)\n\
         From Offroot Require Decoding.\n\n",
        env!("CARGO_PKG_VERSION"),
    );
    let (mut edits, mut names) = (Vec::new(), Vec::new());
    for (lemma, premises, proof) in closed {
        let mut name = format!("Certificate_{}", lemma.name);
        while text.contains(&name) || names.contains(&name) {
            name.push('\'');
        }
        head += &module(&name, &proof.evidence);
        edits.extend(proof_edits(text, &lemma.layout, &tactics(&name, premises)));
        names.push(name);
    }
    head += "(* End of the certificates. *)\n\n";
    if text.contains("\r\n") {
        head = head.replace('\n', "\r\n");
    }
    let (mut out, mut done) = (String::new(), 0);
    for (place, new) in [(start..start, head)].into_iter().chain(edits) {
        out.extend([&text[done..place.start], &new]);
        done = place.end;
    }
    out + &text[done..]
}

/// They make the goal the sentence, but for its variables, and apply the certificate to those.
fn tactics(module: &str, premises: &Premises) -> String {
    let each = |names: &[Arc<str>], before: &str, after: &str| -> String {
        names.iter().map(|name| format!(" {before}{name}{after}")).collect()
    };
    let tactic = |word: &str, arguments: String| {
        if arguments.is_empty() { arguments } else { format!("{word}{arguments}. ") }
    };
    format!(
        "{}{}exact_no_check (Offroot.Reflection.is_proved _ _ {module}.accepted{}). Qed.",
        tactic("revert", each(&premises.binders, "", "")),
        tactic("generalize", each(&premises.hypotheses, "(@", ")")),
        each(&premises.variables, "", ""),
    )
}

fn proof_edits(text: &str, layout: &Layout, tactics: &str) -> Vec<(Range<usize>, String)> {
    let opening = match layout.opening {
        _ if layout.needs_using => "Proof using All.",
        Some(own) => &text[own.range()],
        None => "Proof.",
    };
    let admitted = layout.admitted.range();
    match layout.opening {
        // The user's tactics stay, and have changed the goal.
        _ if layout.has_attempt => {
            let statement = &text[layout.statement.range()];
            let line = if text.contains("\r\n") { "\r\n" } else { "\n" };
            vec![(admitted, format!("Abort.{line}{statement}{line}{opening} {tactics}"))]
        }
        None => vec![(admitted, format!("{opening} {tactics}"))],
        Some(own) if layout.needs_using => {
            let stop = own.end() - 1;
            vec![(stop..stop, " using All".into()), (admitted, tactics.into())]
        }
        Some(_) => vec![(admitted, tactics.into())],
    }
}
