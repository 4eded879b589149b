//! Tools whose language is not read. A text of theirs is refused by that name.

use crate::syntax::{ReadError, Span};

/// Each tool, the sets of words of which a text has one whole, and how to restate it.
#[rustfmt::skip]
const TOOLS: [(&str, &[&[&str]], &str); 5] = [
    ("Lean", &[&["⊢"], &[":= by"], &["import Mathlib"], &["example", "ℝ"], &["theorem", "ℝ"], &["lemma", "ℝ"]],
        "bind the variables, and put the hypotheses before an arrow: `forall x y. 0 <= x and x <= y -> x^2 <= y^2`"),
    ("Isabelle", &[&["lemma", "shows"], &["theorem", "shows"], &["lemma", "::", "real"], &["\\<forall>"], &["\\<Longrightarrow>"]],
        "bind what it fixes, and put what it assumes before an arrow: `forall t. t > 3 -> t*t > 9`"),
    ("Why3", &[&["use real."], &["use import real."], &["goal ", ":", "real"]],
        "write the goal alone, as in `forall x. x*x + 1 >= 2*x`, or let Why3 call offroot as the manual shows"),
    ("HOL", &[&["REAL_"], &[":real", "==>"], &[" pow ", "&"]],
        "write `forall x.` for `!x.`, `2` for `&2` and `^` for `pow`"),
    ("Sage", &[&["var('"], &["var(\""], &["sage:"], &["solve_ineq("], &["qepcad_formula"]],
        "write the conditions alone, as in `t^2 < 9`, and use `--for t` to solve them"),
];

pub fn refusal(text: &str) -> Option<ReadError> {
    TOOLS.iter().find_map(|(tool, signs, advice)| {
        let word = signs.iter().find(|words| words.iter().all(|word| text.contains(word)))?[0];
        let start = text.find(word)?;
        Some(
            ReadError::new(
                Span::new(start, start + word.len()),
                format!("this looks like {tool}, which offroot does not read"),
            )
            .hint(advice),
        )
    })
}
