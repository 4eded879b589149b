//! The echo: a formula as it was read, with the guards of its divisors and radicands.

use std::sync::Arc;

use num_traits::{Signed, Zero};

use super::{Flow, Notation, Printer, Role, Sink, stream};
use crate::algebra::{Signs, Var};
use crate::logic::{Connective, Formula, Names};
use crate::syntax::expr::{Construct, Counting, Expr, Op, constant_value, literal_value};
use crate::syntax::{ReadError, Wording};

#[derive(Clone, Debug)]
pub struct Written {
    /// `None` where writing out what was shared would pass the expansion limit.
    expr: Option<Expr>,
    formula: Formula,
    wording: Option<Arc<Wording>>,
}

impl Written {
    pub fn new(expr: Option<Expr>, formula: Formula) -> Written {
        Written { expr, formula, wording: None }
    }

    pub fn worded(self, wording: Option<Arc<Wording>>) -> Written {
        Written { wording, ..self }
    }

    pub fn wording(&self) -> Option<&Wording> {
        self.wording.as_deref()
    }

    pub fn expr(&self) -> Option<&Expr> {
        self.expr.as_ref()
    }

    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// Other tools' notations lack some of what can be written, so they show the normal form.
    pub fn stream(&self, names: &Names, notation: Notation, sink: Sink) -> Flow {
        let (Some(expr), Notation::Text | Notation::Unicode) = (&self.expr, notation) else {
            return stream(&self.formula, names, notation, sink);
        };
        let mut printer = Printer::new(names, notation, sink);
        for x in free_vars(expr) {
            printer.labels.of(x);
        }
        printer.expr(expr, Tightness::Binder)
    }

    /// Its start, short enough for a message.
    pub fn preview(&self, names: &Names, notation: Notation) -> String {
        super::collect_start(|sink| self.stream(names, notation, sink))
    }

    #[cfg(test)]
    pub fn print(&self, names: &Names, notation: Notation) -> String {
        super::collect(|sink| self.stream(names, notation, sink))
    }
}

fn free_vars(expr: &Expr) -> Vec<Var> {
    let (mut pending, mut free) = (vec![expr], Vec::new());
    let mut seen = rustc_hash::FxHashSet::default();
    while let Some(next) = pending.pop() {
        seen.extend(next.binders().iter().filter_map(Expr::as_var));
        free.extend(next.as_var().filter(|&x| seen.insert(x)));
        pending.extend(next.operands());
    }
    free
}

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tightness {
    Binder,
    Arrow,
    Or,
    And,
    Compare,
    Not,
    Sum,
    Negate,
    Product,
    Power,
    Primary,
}

fn tightness(expr: &Expr) -> Tightness {
    match expr.op() {
        Some(Op::Quantify(_)) => Tightness::Binder,
        Some(Op::Iff | Op::Implies) => Tightness::Arrow,
        Some(Op::OR) => Tightness::Or,
        Some(Op::AND) => Tightness::And,
        Some(Op::Compare(_) | Op::Chain) => Tightness::Compare,
        Some(Op::Not) => Tightness::Not,
        Some(Op::Add) => Tightness::Sum,
        Some(Op::Negate) => Tightness::Negate,
        Some(Op::Multiply | Op::Divide) => Tightness::Product,
        Some(Op::Power) => Tightness::Power,
        _ => Tightness::Primary,
    }
}

impl Printer<'_> {
    /// In parentheses if it is looser than `floor`.
    fn expr(&mut self, expr: &Expr, floor: Tightness) -> Flow {
        let expr = expr.unshared();
        let guards = if tightness(expr) == Tightness::Compare { guards(expr) } else { Vec::new() };
        let own = if guards.is_empty() { tightness(expr) } else { Tightness::Or };
        let print = |p: &mut Self| {
            for guard in &guards {
                p.bare(guard)?;
                p.spaced(Role::Connective, p.notation.connective(Connective::And))?;
            }
            p.bare(expr)
        };
        match own {
            _ if own >= floor && (guards.is_empty() || floor < Tightness::Or) => print(self),
            _ if own >= Tightness::Sum => self.parenthesized(print),
            _ => self.grouped(print),
        }
    }

    fn parenthesized(&mut self, print: impl FnOnce(&mut Self) -> Flow) -> Flow {
        self.put(Role::Operator, "(")?;
        print(self)?;
        self.put(Role::Operator, ")")
    }

    fn arguments<'e>(&mut self, all: impl IntoIterator<Item = &'e Expr>) -> Flow {
        let comma = |p: &mut Self| p.put(Role::Plain, ", ");
        self.parenthesized(|p| p.separated(all, comma, |p, a| p.expr(a, Tightness::Binder)))
    }

    fn bare(&mut self, expr: &Expr) -> Flow {
        match &expr.node {
            Construct::Var(x) => self.variable(*x),
            Construct::Name(text) => self.put(Role::Variable, text),
            Construct::Infinity => self.put(Role::Number, "oo"),
            Construct::Number(text) => self.put(Role::Number, text),
            Construct::Truth(value) => self.put(Role::Number, self.notation.truth(*value)),
            Construct::Apply(op, operands) if tightness(expr) < Tightness::Sum => {
                self.logical(*op, operands)
            }
            Construct::Apply(op, operands) => self.arithmetic(*op, operands),
        }
    }

    fn logical(&mut self, op: Op, operands: &[Expr]) -> Flow {
        let notation = self.notation;
        match (op, operands) {
            (Op::Quantify(q), [vars @ .., body]) => {
                let vars: Vec<Var> = vars.iter().filter_map(Expr::as_var).collect();
                self.quantified(q, &vars, |p| p.expr(body, Tightness::Binder))
            }
            (Op::Implies | Op::Iff, [a, b]) => {
                self.expr(a, Tightness::Or)?;
                self.spaced(Role::Connective, notation.style().arrows[usize::from(op == Op::Iff)])?;
                self.expr(b, Tightness::Or)
            }
            (Op::Junction(connective), _) => {
                let word =
                    |p: &mut Self| p.spaced(Role::Connective, notation.connective(connective));
                self.separated(operands, word, |p, part| match part.unshared().op() == Some(op) {
                    true => p.bare(part.unshared()),
                    false => p.expr(part, Tightness::Compare),
                })
            }
            (Op::Not, [a]) => {
                self.put(Role::Quantifier, notation.style().not)?;
                self.expr(a, Tightness::Not)
            }
            (Op::Compare(signs), [a, b]) => {
                self.expr(a, Tightness::Sum)?;
                self.link(signs, b)
            }
            _ => operands.iter().enumerate().try_for_each(|(i, link)| match link.op() {
                Some(Op::Compare(signs)) if i > 0 => self.link(signs, &link.operands()[1]),
                _ => self.bare(link),
            }),
        }
    }

    fn link(&mut self, signs: Signs, right: &Expr) -> Flow {
        self.spaced(Role::Relation, self.notation.relation(signs))?;
        self.expr(right, Tightness::Sum)
    }

    fn arithmetic(&mut self, op: Op, operands: &[Expr]) -> Flow {
        let notation = self.notation;
        match (op, operands) {
            (Op::Add, [first, rest @ ..]) => {
                self.expr(first, Tightness::Sum)?;
                rest.iter().map(Expr::unshared).try_for_each(|part| {
                    let negative = part.op() == Some(Op::Negate);
                    self.spaced(
                        Role::Operator,
                        if negative { notation.style().minus } else { "+" },
                    )?;
                    self.expr(if negative { &part.operands()[0] } else { part }, Tightness::Product)
                })
            }
            (Op::Negate, [a]) => {
                self.put(Role::Operator, notation.style().minus)?;
                self.expr(a, Tightness::Product)
            }
            (Op::Multiply | Op::Divide, [first, rest @ ..]) => {
                self.expr(first, Tightness::Negate)?;
                rest.iter().try_for_each(|factor| {
                    let flat = op == Op::Multiply && factor.unshared().op() == Some(op);
                    self.put(
                        Role::Operator,
                        if op == Op::Divide { "/" } else { notation.style().times },
                    )?;
                    self.expr(factor, if flat { Tightness::Product } else { Tightness::Power })
                })
            }
            (Op::Power, [base, exponent]) => {
                self.expr(base, Tightness::Primary)?;
                match &exponent.node {
                    Construct::Number(n) if n.bytes().all(|byte| byte.is_ascii_digit()) => {
                        self.exponent(n)
                    }
                    _ => {
                        self.put(Role::Operator, "^")?;
                        self.expr(exponent, Tightness::Primary)
                    }
                }
            }
            (Op::Root(counting), [x, p, index]) => {
                self.put(
                    Role::Operator,
                    if counting == Counting::Distinct { "root" } else { "multiroot" },
                )?;
                self.binding(x.as_var().as_slice(), |printer| printer.arguments([p, x, index]))
            }
            _ => {
                self.put(Role::Operator, &format!("{op:?}").to_lowercase())?;
                self.arguments(operands)
            }
        }
    }
}

/// The conditions under which the terms of a comparison have values, innermost first.
fn guards(comparison: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    // A guard that would pass the nesting limit goes unshown; the comparison implies it anyway.
    let _ = gather_guards(comparison, &mut found);
    found
}

fn gather_guards(expr: &Expr, found: &mut Vec<Expr>) -> Result<(), ReadError> {
    let (span, operands) = (expr.span, expr.operands());
    if let (Some(Op::Ite), [test, yes, no]) = (expr.op(), operands) {
        let arms = [guards(yes), guards(no)];
        if arms.iter().any(|arm| !arm.is_empty()) {
            let [yes, no] = arms.map(|arm| match arm.is_empty() {
                true => Ok(Expr::truth(true, span)),
                false => Expr::apply(Op::AND, arm, span),
            });
            found.push(Expr::apply(Op::Ite, [test.clone(), yes?, no?], span)?);
        }
        return Ok(());
    }
    // A guard from within a root would stand outside the scope of its variable.
    if matches!(expr.op(), Some(Op::Root(_))) {
        return Ok(());
    }
    operands.iter().try_for_each(|operand| gather_guards(operand, found))?;
    let (term, signs) = match (expr.op(), operands) {
        (Some(Op::Divide), [_, divisor]) => (divisor, Signs::NE),
        (Some(Op::Power), [base, n]) => {
            match constant_value(n).map(|n| (n.is_integer(), n.is_negative())) {
                Some((true, true)) => (base, Signs::NE),
                Some((false, true)) => (base, Signs::GT),
                Some((false, false)) => (base, Signs::GE),
                _ => return Ok(()),
            }
        }
        (Some(Op::Sqrt), [radicand]) => (radicand, Signs::GE),
        _ => return Ok(()),
    };
    let is_evident =
        matches!(&term.unshared().node, Construct::Number(n) if !literal_value(n).is_zero());
    let is_known =
        |guard: &Expr| guard.op() == Some(Op::Compare(signs)) && guard.operands()[0].is_alike(term);
    if !is_evident && !found.iter().rev().take(32).any(is_known) {
        found.push(Expr::apply(
            Op::Compare(signs),
            [term.clone(), Expr::number("0", span)?],
            span,
        )?);
    }
    Ok(())
}
