//! One printer for every notation. It hands its output to a sink piece by piece, so a caller can
//! colour it, wrap it, or stop after one screenful.

mod arrange;
mod formula;
mod labels;
mod notation;
mod prefix;
mod qepcad;
pub(super) mod solved;
pub(super) mod surd;
mod written;

use std::ops::ControlFlow;

pub(super) use arrange::{Summand, bound, sides, summands};
use labels::Labels;
pub(crate) use labels::respelled;
pub use notation::Notation;
pub(crate) use written::Written;

use crate::algebra::{Poly, Var};
use crate::logic::{Formula, Kind, Names};

/// What a piece of output is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Variable,
    /// Also `true` and `false`.
    Number,
    /// Arithmetic, with the parentheses of terms.
    Operator,
    Relation,
    /// A binary connective: the best place to break a line.
    Connective,
    /// Also `not`.
    Quantifier,
    /// A bracket around a formula.
    Open,
    Close,
    /// Spaces and separators.
    Plain,
}

/// `Break` from the sink ends the printing.
pub type Flow = ControlFlow<()>;
pub type Sink<'a> = &'a mut dyn FnMut(Role, &str) -> Flow;

const GO: Flow = Flow::Continue(());

struct Printer<'a> {
    names: &'a Names,
    notation: Notation,
    labels: Labels<'a>,
    /// The whole formula, until a binder makes it necessary to label its free variables.
    unlabelled: Option<&'a Formula>,
    sink: Sink<'a>,
}

impl<'a> Printer<'a> {
    fn new(names: &'a Names, notation: Notation, sink: Sink<'a>) -> Printer<'a> {
        Printer { names, notation, labels: Labels::new(names, notation), unlabelled: None, sink }
    }

    fn put(&mut self, role: Role, text: &str) -> Flow {
        (self.sink)(role, text)
    }

    fn spaced(&mut self, role: Role, text: &str) -> Flow {
        self.put(Role::Plain, " ")?;
        self.put(role, text)?;
        self.put(Role::Plain, " ")
    }

    fn variable(&mut self, x: Var) -> Flow {
        let label = self.labels.of(x);
        self.put(Role::Variable, &label)
    }

    /// Runs `print` with labels for the variables of a binder.
    fn binding(&mut self, vars: &[Var], print: impl FnOnce(&mut Self) -> Flow) -> Flow {
        for x in self.unlabelled.take().map(Formula::free_vars).unwrap_or_default() {
            self.labels.of(x);
        }
        vars.iter().for_each(|&x| drop(self.labels.bind(x)));
        print(self)?;
        vars.iter().for_each(|&x| self.labels.release(x));
        GO
    }

    fn separated<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: impl Fn(&mut Self) -> Flow,
        mut each: impl FnMut(&mut Self, T) -> Flow,
    ) -> Flow {
        for (i, item) in items.into_iter().enumerate() {
            if i > 0 {
                separator(self)?;
            }
            each(self, item)?;
        }
        GO
    }
}

pub fn stream(formula: &Formula, names: &Names, notation: Notation, sink: Sink) -> Flow {
    if notation == Notation::Qepcad {
        return qepcad::file(formula, names, sink);
    }
    let mut printer = Printer { unlabelled: Some(formula), ..Printer::new(names, notation, sink) };
    match (notation, formula.kind()) {
        (Notation::Smt2, _) => printer.prefix(formula),
        (Notation::Tarski, Kind::Quantified(..)) => printer.formula(formula),
        (Notation::Tarski, _) => printer.grouped(|p| p.formula(formula)),
        _ => printer.formula(formula),
    }
}

pub fn stream_poly(poly: &Poly, names: &Names, notation: Notation, sink: Sink) -> Flow {
    let (mut printer, sum) = (Printer::new(names, notation, sink), arrange::summands(poly, names));
    if notation == Notation::Smt2 { printer.prefix_sum(&sum) } else { printer.sum(&sum) }
}

/// The digit that a superscript of the Unicode notation stands for.
pub fn lowered(superscript: char) -> Option<char> {
    let digit = super::infix::SUPERSCRIPTS.iter().position(|&own| own == superscript)?;
    char::from_digit(digit as u32, 10)
}

pub fn print(formula: &Formula, names: &Names, notation: Notation) -> String {
    collect(|sink| stream(formula, names, notation, sink))
}

pub fn print_poly(poly: &Poly, names: &Names, notation: Notation) -> String {
    collect(|sink| stream_poly(poly, names, notation, sink))
}

/// The start of the formula, short enough for a message.
pub fn preview(formula: &Formula, names: &Names, notation: Notation) -> String {
    collect_start(|sink| stream(formula, names, notation, sink))
}

fn collect_start(print: impl FnOnce(Sink) -> Flow) -> String {
    const MAX_BYTES: usize = 600;
    let mut out = String::new();
    let flow = print(&mut |_, piece| {
        out.push_str(piece);
        if out.len() > MAX_BYTES { Flow::Break(()) } else { GO }
    });
    if flow.is_break() {
        format!("{} ...", &out[..out.floor_char_boundary(MAX_BYTES)])
    } else {
        out
    }
}

fn collect(print: impl FnOnce(Sink) -> Flow) -> String {
    let mut out = String::new();
    let _ = print(&mut |_, piece| {
        out.push_str(piece);
        GO
    });
    out
}
