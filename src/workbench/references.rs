//! `%`, `%N` and `#N`: the current formula, that of a step, and a disjunct. Each is written out in its
//! place, so the line stands by itself in a saved file, a script, or the editor.

use super::entries::dangles;
use super::{Failure, Workbench};
use crate::logic::Formula;
use crate::syntax::{Notation, ReadError, print};

/// What may stand first in a text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    /// A `#` there starts a comment.
    Line,
    Operand,
}

pub struct Expanded {
    pub text: String,
    /// Some formula in it holds only under assumptions.
    pub drops_assumptions: bool,
}

impl Expanded {
    pub fn unreadable(&self, error: ReadError) -> Failure {
        Failure::Unreadable { error, text: self.text.clone(), file: None }
    }
}

/// Whether the `%` or `#` at this place stands where a formula must. Anywhere else it starts a comment,
/// and after a statement or in a `Root` it is another tool's own.
fn is_reference(text: &str, at: usize, start: Start) -> bool {
    let (before, rest) = text.split_at(at);
    let (line, is_case) =
        (before.rsplit('\n').next().unwrap_or_default().trim(), rest.starts_with('#'));
    let is_operand = match line {
        "" if is_case => start == Start::Operand && before.trim().is_empty(),
        "" => before.trim().is_empty() || dangles(before.trim_end()),
        _ => {
            dangles(line)
                || line.ends_with(['(', '[', '{', '!', '~'])
                || line.rsplit([' ', '(']).next() == Some("not")
        }
    };
    is_operand
        && (!is_case || rest[1..].starts_with(|c: char| c.is_ascii_digit()))
        && before.matches('"').count().is_multiple_of(2)
        && !before.contains(';')
        && !before.contains("Root[")
}

/// A line up to its comment.
pub fn uncommented(line: &str) -> &str {
    let comment = line.match_indices('#').find(|&(at, _)| !is_reference(line, at, Start::Line));
    &line[..comment.map_or(line.len(), |(at, _)| at)]
}

/// `None` if the text has no reference, or nothing to refer to.
pub fn expanded(bench: &Workbench, text: &str, start: Start) -> Result<Option<Expanded>, Failure> {
    let Some(problem) = &bench.problem else { return Ok(None) };
    let notation = bench.options.from.unwrap_or(Notation::Text);
    let (mut whole, mut done) = (Expanded { text: String::new(), drops_assumptions: false }, 0);
    for (at, sign) in
        text.match_indices(['%', '#']).filter(|&(at, _)| is_reference(text, at, start))
    {
        let line = text[..at].rfind('\n').map_or(0, |end| end + 1);
        if start == Start::Line && uncommented(&text[line..]).len() <= at - line {
            continue;
        }
        let end =
            text[at + 1..].find(|c: char| !c.is_ascii_digit()).map_or(text.len(), |n| at + 1 + n);
        let number = (end > at + 1).then(|| text[at + 1..end].parse().unwrap_or(usize::MAX));
        let (node, formula): (_, Formula) = match number {
            Some(n) if sign == "#" => {
                (problem.node(), bench.shown()?.find(n)?.case.disjunct.formula())
            }
            _ => problem
                .node_at(number.unwrap_or(problem.history.position()))
                .map(|node| (node, node.formula().clone()))?,
        };
        let is_variable =
            |name: &&str| formula.free_vars().iter().any(|&x| problem.names.name(x) == *name);
        if let Some(name) = bench.reader().defined().find(is_variable) {
            return Err(Failure::refused(format!(
                "`{name}` is a variable of `{}`, but has been defined since",
                &text[at..end]
            )));
        }
        let (open, close) = match notation {
            Notation::Smt2 => ("", ""),
            Notation::Qepcad | Notation::Tarski => ("[", "]"),
            _ => ("(", ")"),
        };
        whole.text += &format!(
            "{}{open}{}{close}",
            &text[done..at],
            print(&formula, &problem.names, notation)
        );
        (whole.drops_assumptions, done) =
            (whole.drops_assumptions || !node.context().is_true(), end);
    }
    Ok((done > 0).then(|| Expanded { text: whole.text + &text[done..], ..whole }))
}
