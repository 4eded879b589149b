//! The Coq file: a certificate, the checker's verdict on it, and the theorem that follows.

use std::fmt::{self, Write};

use super::packing::{Numbering, pack};
use super::plain::Plain;
use super::statement::{Link, Statement, Term};
use super::{Certificate, Proof};
use crate::algebra::{Signs, Var};
use crate::logic::{Names, Quantifier};

/// Coq's parser recurses along a list, so a long one is cut into parts.
const WORDS_IN_A_PART: usize = 2_000;
const WORDS_IN_A_ROW: usize = 8;

/// Where `assumptions` hold, `question` and `answer` are equivalent.
pub struct Theorem<'a> {
    pub assumptions: Option<Statement>,
    pub question: &'a Statement,
    /// The same, [named](Statement::named).
    pub reflected: &'a Statement,
    pub answer: Statement,
    pub names: &'a Names,
}

impl Theorem<'_> {
    /// By their names, and numbers in those by their values.
    fn parameters(&self) -> Vec<Var> {
        let mut found = Vec::new();
        for part in [self.question, &self.answer].into_iter().chain(&self.assumptions) {
            part.gather_vars(&mut Vec::new(), &mut found);
        }
        found.sort_by_cached_key(|&x| {
            let runs = self
                .names
                .name(x)
                .as_bytes()
                .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
            let key = |run: &[u8]| {
                (if run[0].is_ascii_digit() { run.len() } else { usize::MAX }, run.to_vec())
            };
            runs.map(key).collect::<Vec<_>>()
        });
        found
    }

    /// The statement, and the corollary in `Reflection.v` that proves it, with its first arguments.
    fn stated(&self, parameters: &[Var]) -> (Statement, &'static str) {
        let question = self.question.clone();
        let (body, corollary) = match (&self.assumptions, &self.answer, parameters) {
            (None, Statement::Truth(true), []) => (question, "is_proved _ _"),
            (None, Statement::Truth(false), []) => {
                (Statement::Not(question.into()), "is_refuted _ _")
            }
            (assumptions, answer, _) => {
                match (assumptions, Statement::joined(Link::Iff, question, answer.clone())) {
                    (None, same) => (same, "is_equivalent Certificate.parameters _ _ _"),
                    (Some(assumed), same) => (
                        Statement::joined(Link::Implies, assumed.clone(), same),
                        "is_equivalent_assuming Certificate.parameters _ _ _ _",
                    ),
                }
            }
        };
        let bind = |body, &x| Statement::Quantified(Quantifier::Forall, x, Box::new(body));
        (parameters.iter().rfold(body, bind), corollary)
    }

    pub fn proved_by(&self, certificate: &Certificate) -> Proof {
        let (parameters, numbering) =
            (self.parameters(), Numbering { vars: self.names.vars().len() });
        let (statement, corollary) = self.stated(&parameters);
        let statement = Plain::print(&statement, &[], self.names);
        let evidence = Evidence {
            theorem: self,
            parameters: &parameters,
            numbering,
            words: pack(certificate, numbering),
        };
        let source = format!(
            "(* Written by offroot {version}. The theorem is at the end. To check it:\n\n     \
             offroot prove --library LIBRARY && make -C LIBRARY && coqc -Q LIBRARY Offroot THIS.v *)\n\n\
             From Coq Require Import Reals.\nFrom Offroot Require Decoding.\n\n\
             Module Certificate.\nImport Uint63 Offroot.Decoding.\n\n{evidence}End Certificate.\n\n\
             Local Open Scope R_scope.\n\nTheorem answer : {statement}.\n\
             Proof. exact_no_check (Offroot.Reflection.{corollary} Certificate.accepted). Qed.\n",
            version = env!("CARGO_PKG_VERSION"),
        );
        Proof { answer: Plain::print(&self.answer, &parameters, self.names), statement, source }
    }
}

/// Whether a file is a proof to which nobody has added anything. Every release has written these lines.
pub fn is_untouched_proof(text: &str) -> bool {
    const STARTS: &str = "(* Written by offroot |     offroot prove |From Coq Require Import Reals.|From Offroot |\
        Module Certificate.|Import Uint63 |Definition parameters |Definition question |Definition reply |\
        Definition assumed |Definition part|(Words |Lemma accepted |Proof. vm_cast_no_check |End Certificate.|\
        Local Open Scope R_scope.|Theorem answer : |Proof. exact_no_check ";
    let is_own =
        |line: &str| line.is_empty() || STARTS.split('|').any(|start| line.starts_with(start));
    text.lines().all(is_own) && text.trim_end().ends_with("Certificate.accepted). Qed.")
}

/// The contents of the module `Certificate`. No name of the user's occurs in it.
struct Evidence<'a> {
    theorem: &'a Theorem<'a>,
    parameters: &'a [Var],
    numbering: Numbering,
    words: Vec<u64>,
}

impl fmt::Display for Evidence<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Theorem { assumptions, reflected: question, answer, .. } = self.theorem;
        let numbers: Vec<String> =
            self.parameters.iter().map(|&x| self.numbering.of(x).to_string()).collect();
        writeln!(f, "Definition parameters : list var := [{}]%positive.", numbers.join("; "))?;
        let named = [("question", *question), ("reply", answer)].into_iter();
        for (name, statement) in named.chain(assumptions.iter().map(|assumed| ("assumed", assumed)))
        {
            write!(f, "Definition {name} : statement := ")?;
            self.statement(f, statement)?;
            f.write_str(".\n")?;
        }
        let mut parts = Vec::new();
        for part in self.words.chunks(WORDS_IN_A_PART) {
            parts.push(format!("part{}", parts.len() + 1));
            write!(f, "\nDefinition part{} :=", parts.len())?;
            for row in part.chunks(WORDS_IN_A_ROW) {
                f.write_str("\n(Words")?;
                (0..WORDS_IN_A_ROW).try_for_each(|i| write!(f, " {}", row.get(i).unwrap_or(&0)))?;
            }
            writeln!(f, " Done{}.", ")".repeat(part.len().div_ceil(WORDS_IN_A_ROW)))?;
        }
        let side = |name| {
            if assumptions.is_some() { format!("(And assumed {name})") } else { String::from(name) }
        };
        writeln!(
            f,
            "\nLemma accepted : check (normal {}) (decode [{}]) (normal {}) = true.\n\
             Proof. vm_cast_no_check (eq_refl true). Qed.",
            side("question"),
            parts.join("; "),
            side("reply"),
        )
    }
}

impl Evidence<'_> {
    fn statement(&self, f: &mut fmt::Formatter, statement: &Statement) -> fmt::Result {
        let parts = match statement {
            Statement::Truth(value) => return write!(f, "(Truth {value})"),
            Statement::Compare(signs, sides) => {
                write!(f, "(Compare {}", relation(*signs))?;
                return self.terms(f, &sides[..]).and_then(|()| f.write_char(')'));
            }
            Statement::Naming(q, x, function, parts) => {
                let name = if *q == Quantifier::Exists { "Existential" } else { "Universal" };
                write!(f, "(Naming {name} {} {function:?}", self.numbering.of(*x))?;
                self.terms(f, std::slice::from_ref(&parts.0))
                    .map(|()| std::slice::from_ref(&parts.1))
            }
            Statement::Not(part) => f.write_str("(Not").map(|()| std::slice::from_ref(&**part)),
            Statement::Binary(link, parts) => write!(f, "({link:?}").map(|()| &parts[..]),
            Statement::Quantified(q, x, body) => {
                let name = if *q == Quantifier::Exists { "ForSome" } else { "ForAll" };
                write!(f, "({name} {}", self.numbering.of(*x))
                    .map(|()| std::slice::from_ref(&**body))
            }
        }?;
        parts
            .iter()
            .try_for_each(|part| f.write_char(' ').and_then(|()| self.statement(f, part)))?;
        f.write_char(')')
    }

    fn terms(&self, f: &mut fmt::Formatter, terms: &[Term]) -> fmt::Result {
        let one = std::slice::from_ref::<Term>;
        for term in terms {
            match term {
                Term::Number(n) => write!(f, " (Number {n}"),
                Term::Unknown(x) => write!(f, " (Unknown {}", self.numbering.of(*x)),
                Term::Opposite(a) => f.write_str(" (Opposite").and_then(|()| self.terms(f, one(a))),
                Term::Inverse(a) => f.write_str(" (Inverse").and_then(|()| self.terms(f, one(a))),
                Term::Sqrt(a) => f.write_str(" (Sqrt").and_then(|()| self.terms(f, one(a))),
                Term::Abs(a) => f.write_str(" (Abs").and_then(|()| self.terms(f, one(a))),
                Term::Power(a, n) => f
                    .write_str(" (Power")
                    .and_then(|()| self.terms(f, one(a)))
                    .and_then(|()| write!(f, " {n}")),
                Term::Binary(operation, pair) => {
                    write!(f, " ({operation:?}").and_then(|()| self.terms(f, &pair[..]))
                }
            }?;
            f.write_char(')')?;
        }
        Ok(())
    }
}

fn relation(signs: Signs) -> &'static str {
    match signs {
        Signs::LT => "Less",
        Signs::LE => "AtMost",
        Signs::EQ => "Equal",
        Signs::GE => "AtLeast",
        Signs::GT => "Greater",
        _ => "Unequal",
    }
}
