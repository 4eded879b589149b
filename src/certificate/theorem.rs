//! The Coq file: a certificate, the checker's verdict on it, and the theorem that follows.

use std::fmt::{self, Write};

use super::packing::{Numbering, pack};
use super::plain::Plain;
use super::statement::{Link, Statement, Term};
use super::{Certificate, Proof};
use crate::algebra::{Signs, Var};
use crate::logic::{Names, Quantifier, Sort};
use crate::syntax::Wording;

/// Coq's parser recurses along a list, so a long one is cut into parts.
const WORDS_IN_A_PART: usize = 2_000;
const WORDS_IN_A_ROW: usize = 8;

/// Starts the line of a definition that the theorem needs.
const CARRIED: &str = "(* From the input: *)";
/// The names that the file needs for itself.
const TAKEN: [&str; 7] = ["answer", "Certificate", "R", "bool", "true", "false", "Offroot"];

#[derive(Clone, Copy)]
enum Form {
    Proved,
    Refuted,
    Equivalent,
}

/// Where `assumptions` hold, `question` and `answer` are equivalent.
pub struct Theorem<'a> {
    pub assumptions: Option<Statement>,
    pub question: &'a Statement,
    /// The same, [named](Statement::named).
    pub reflected: &'a Statement,
    pub answer: Statement,
    pub names: &'a Names,
    /// The question with the user's definitions, if it has any.
    pub wording: Option<&'a Wording>,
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

    fn form(&self, parameters: &[Var]) -> Form {
        match (&self.assumptions, &self.answer, parameters) {
            (None, Statement::Truth(true), []) => Form::Proved,
            (None, Statement::Truth(false), []) => Form::Refuted,
            _ => Form::Equivalent,
        }
    }

    fn has_booleans(&self, parameters: &[Var]) -> bool {
        parameters.iter().any(|&x| self.names.sort(x) == Sort::Bool)
    }

    /// The corollary in `Reflection.v` that proves it, with its first arguments.
    fn corollary(&self, parameters: &[Var]) -> String {
        let typed = if self.has_booleans(parameters) { "_typed" } else { "" };
        match (self.form(parameters), &self.assumptions) {
            (Form::Proved, _) => "is_proved _ _".into(),
            (Form::Refuted, _) => "is_refuted _ _".into(),
            (Form::Equivalent, None) => {
                format!("is_equivalent{typed} Certificate.parameters _ _ _")
            }
            (Form::Equivalent, Some(_)) => {
                format!("is_equivalent_assuming{typed} Certificate.parameters _ _ _ _")
            }
        }
    }

    /// The statement, with every definition unfolded.
    fn stated(&self, parameters: &[Var]) -> String {
        let question = self.question.clone();
        let body = match self.form(parameters) {
            Form::Proved => question,
            Form::Refuted => Statement::Not(question.into()),
            Form::Equivalent => {
                let same = Statement::joined(Link::Iff, question, self.answer.clone());
                let assume = |same, assumed| Statement::joined(Link::Implies, assumed, same);
                self.assumptions.iter().cloned().fold(same, assume)
            }
        };
        let bind = |body, &x| Statement::Quantified(Quantifier::Forall, x, Box::new(body));
        Plain::print(&parameters.iter().rfold(body, bind), &[], self.names)
    }

    /// The user's definitions, and the statement in their words. `None` if a name would change its meaning.
    fn worded(&self, parameters: &[Var]) -> Option<(String, String)> {
        let Wording { definitions, statement: question, defined, variables } = self.wording?;
        let (closure, labels) = Plain::closure(parameters, self.names);
        let is_label = |name: &str| labels.iter().any(|own| own == name);
        let is_taken = |name: &str| is_label(name) || TAKEN.contains(&name);
        if parameters.iter().zip(&labels).any(|(&x, label)| self.names.name(x) != label)
            || defined.iter().any(|name| is_taken(name))
            || !variables.iter().all(|name| is_label(name))
        {
            return None;
        }
        let print = |part| Plain::print(part, parameters, self.names);
        let same = || format!("({question}) <-> ({})", print(&self.answer));
        let statement = match (self.form(parameters), &self.assumptions) {
            (Form::Proved, _) => question.clone(),
            (Form::Refuted, _) => format!("~ ({question})"),
            (Form::Equivalent, None) => format!("{closure}{}", same()),
            (Form::Equivalent, Some(assumed)) => {
                format!("{closure}({}) -> ({})", print(assumed), same())
            }
        };
        let lines = definitions.iter().map(|own| match own.is_real {
            true => format!("{CARRIED} Definition {}.\n", own.text),
            false => format!(
                "{CARRIED} Local Close Scope R_scope. Definition {}. Local Open Scope R_scope.\n",
                own.text
            ),
        });
        Some((
            lines.collect::<String>() + if definitions.is_empty() { "" } else { "\n" },
            statement,
        ))
    }

    pub fn proved_by(&self, certificate: &Certificate) -> Proof {
        let (parameters, numbering) =
            (self.parameters(), Numbering { vars: self.names.vars().len() });
        let (definitions, statement) =
            self.worded(&parameters).unwrap_or_else(|| (String::new(), self.stated(&parameters)));
        let words = pack(certificate, numbering);
        let evidence =
            Evidence { theorem: self, parameters: &parameters, numbering, words }.to_string();
        let source = format!(
            "(* Written by offroot {version}. The theorem is at the end. To check it:\n\n     \
             offroot prove --library LIBRARY && make -C LIBRARY && coqc -Q LIBRARY Offroot THIS.v *)\n\n\
             Local Set Warnings \"-deprecated-from-Coq\".\n\
             From Coq Require Import Reals.\nFrom Offroot Require Decoding.\n\n{module}\
             Local Open Scope R_scope.\n\n{definitions}Theorem answer : {statement}.\n\
             Proof. exact_no_check (Offroot.Reflection.{corollary} Certificate.accepted). Qed.\n",
            version = env!("CARGO_PKG_VERSION"),
            module = module("Certificate", &evidence),
            corollary = self.corollary(&parameters),
        );
        let answer = Plain::print(&self.answer, &parameters, self.names);
        Proof { answer, statement, source, evidence }
    }
}

/// What it imports ends with it.
pub fn module(name: &str, evidence: &str) -> String {
    format!("Module {name}.\nImport Uint63 Offroot.Decoding.\n\n{evidence}End {name}.\n\n")
}

/// Whether a file is a proof to which nobody has added anything. These are the lines of all releases.
pub fn is_untouched_proof(text: &str) -> bool {
    const STARTS: &str = "(* Written by offroot |     offroot prove |From Coq Require Import Reals.|From Offroot |\
        Module Certificate.|Import Uint63 |Definition parameters |Definition question |Definition reply |\
        Definition assumed |Definition part|(Words |Lemma accepted |Proof. vm_cast_no_check |End Certificate.|\
        Local Set Warnings |Local Open Scope R_scope.|Theorem answer : |Proof. exact_no_check ";
    let is_own = |line: &str| {
        line.is_empty() || STARTS.split('|').chain([CARRIED]).any(|start| line.starts_with(start))
    };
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
        self.parameters(f)?;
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
    /// `None` for a real variable.
    fn boolean_type(&self, x: Var) -> Option<&'static str> {
        let names = self.theorem.names;
        (names.sort(x) == Sort::Bool).then(|| if names.is_bool(x) { "InBool" } else { "InProp" })
    }

    fn parameters(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let is_typed = self.theorem.has_booleans(self.parameters);
        let entry = |&x: &Var| match (self.numbering.of(x), self.boolean_type(x)) {
            (number, Some(own)) => format!("({number}, Some {own})"),
            (number, None) if is_typed => format!("({number}, None)"),
            (number, None) => number.to_string(),
        };
        let entries: Vec<String> = self.parameters.iter().map(entry).collect();
        let kind = if is_typed { "(var * option boolean_type)" } else { "var" };
        writeln!(f, "Definition parameters : list {kind} := [{}]%positive.", entries.join("; "))
    }

    fn statement(&self, f: &mut fmt::Formatter, statement: &Statement) -> fmt::Result {
        let parts = match statement {
            Statement::Truth(value) => return write!(f, "(Truth {value})"),
            Statement::Is(b, value) => return write!(f, "(Is {} {value})", self.numbering.of(*b)),
            Statement::Compare(signs, sides) => {
                write!(f, "(Compare {}", relation(*signs))?;
                return self.terms(f, &sides[..]).and_then(|()| f.write_char(')'));
            }
            Statement::Naming(q, x, function, parts) => {
                write!(f, "(Naming {} {} {function:?}", quantifier(*q), self.numbering.of(*x))?;
                self.terms(f, std::slice::from_ref(&parts.0))
                    .map(|()| std::slice::from_ref(&parts.1))
            }
            Statement::Not(part) => f.write_str("(Not").map(|()| std::slice::from_ref(&**part)),
            Statement::Binary(link, parts) => write!(f, "({link:?}").map(|()| &parts[..]),
            Statement::Quantified(q, x, body) => {
                let name = match (self.boolean_type(*x), q) {
                    (Some(own), _) => &format!("ForBoolean {} {own}", quantifier(*q)),
                    (None, Quantifier::Exists) => "ForSome",
                    (None, Quantifier::Forall) => "ForAll",
                };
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

fn quantifier(q: Quantifier) -> &'static str {
    if q == Quantifier::Exists { "Existential" } else { "Universal" }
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
