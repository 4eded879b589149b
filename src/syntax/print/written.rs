//! The echo: a formula as it was read, with the guards of its divisors and radicands.

use num_traits::Zero;

use super::{Flow, GO, Notation, Printer, Role, Sink, stream};
use crate::algebra::{Signs, Var};
use crate::logic::{Connective, Formula, Names};
use crate::syntax::ReadError;
use crate::syntax::expr::{Expr, Node, Op, literal_value};

#[derive(Clone, Debug)]
pub struct Written {
    /// `None` where writing out what was shared would pass the expansion limit.
    expr: Option<Expr>,
    formula: Formula,
}

impl Written {
    pub(in crate::syntax) fn new(expr: Option<Expr>, formula: Formula) -> Written {
        Written { expr, formula }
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
        printer.expr(expr, Level::Binder)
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
        if let (Some(Op::Quantify(_)), [vars @ .., _]) = (next.op(), next.operands()) {
            seen.extend(vars.iter().filter_map(Expr::as_var));
        }
        free.extend(next.as_var().filter(|&x| seen.insert(x)));
        pending.extend(next.operands());
    }
    free
}

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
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

fn level(expr: &Expr) -> Level {
    match expr.op() {
        Some(Op::Quantify(_)) => Level::Binder,
        Some(Op::Iff | Op::Implies) => Level::Arrow,
        Some(Op::OR) => Level::Or,
        Some(Op::AND) => Level::And,
        Some(Op::Compare(_) | Op::Chain) => Level::Compare,
        Some(Op::Not) => Level::Not,
        Some(Op::Add) => Level::Sum,
        Some(Op::Negate) => Level::Negate,
        Some(Op::Multiply | Op::Divide) => Level::Product,
        Some(Op::Power) => Level::Power,
        _ => Level::Primary,
    }
}

impl Printer<'_> {
    /// In parentheses if it is looser than `floor`.
    fn expr(&mut self, expr: &Expr, floor: Level) -> Flow {
        let expr = expr.unshared();
        let guards = if level(expr) == Level::Compare { guards(expr) } else { Vec::new() };
        let own = if guards.is_empty() { level(expr) } else { Level::Or };
        let print = |p: &mut Self| {
            for guard in &guards {
                p.bare(guard)?;
                p.spaced(Role::Connective, p.notation.connective(Connective::And))?;
            }
            p.bare(expr)
        };
        match own {
            _ if own >= floor && (guards.is_empty() || floor < Level::Or) => print(self),
            _ if own >= Level::Sum => self.parenthesized(print),
            _ => self.grouped(print),
        }
    }

    fn parenthesized(&mut self, print: impl FnOnce(&mut Self) -> Flow) -> Flow {
        self.put(Role::Operator, "(")?;
        print(self)?;
        self.put(Role::Operator, ")")
    }

    fn bare(&mut self, expr: &Expr) -> Flow {
        match &expr.node {
            Node::Var(x) => self.variable(*x),
            Node::Name(text) => self.put(Role::Variable, text),
            Node::Number(text) => self.put(Role::Number, text),
            Node::Truth(value) => self.put(Role::Number, self.notation.truth(*value)),
            Node::Apply(op, operands) if level(expr) < Level::Sum => self.logical(*op, operands),
            Node::Apply(op, operands) => self.arithmetic(*op, operands),
        }
    }

    fn logical(&mut self, op: Op, operands: &[Expr]) -> Flow {
        let notation = self.notation;
        match (op, operands) {
            (Op::Quantify(q), [vars @ .., body]) => {
                let vars: Vec<Var> = vars.iter().filter_map(Expr::as_var).collect();
                self.quantified(q, &vars, |p| p.expr(body, Level::Binder))
            }
            (Op::Implies | Op::Iff, [a, b]) => {
                self.expr(a, Level::Or)?;
                self.spaced(Role::Connective, notation.arrows()[usize::from(op == Op::Iff)])?;
                self.expr(b, Level::Or)
            }
            (Op::Junction(connective), _) => {
                let word =
                    |p: &mut Self| p.spaced(Role::Connective, notation.connective(connective));
                self.separated(operands, word, |p, part| match part.unshared().op() == Some(op) {
                    true => p.bare(part.unshared()),
                    false => p.expr(part, Level::Compare),
                })
            }
            (Op::Not, [a]) => {
                self.put(Role::Quantifier, notation.not())?;
                self.expr(a, Level::Not)
            }
            (Op::Compare(signs), [a, b]) => {
                self.expr(a, Level::Sum)?;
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
        self.expr(right, Level::Sum)
    }

    fn arithmetic(&mut self, op: Op, operands: &[Expr]) -> Flow {
        let notation = self.notation;
        match (op, operands) {
            (Op::Add, [first, rest @ ..]) => {
                self.expr(first, Level::Sum)?;
                rest.iter().map(Expr::unshared).try_for_each(|part| {
                    let negative = part.op() == Some(Op::Negate);
                    self.spaced(Role::Operator, if negative { notation.minus() } else { "+" })?;
                    self.expr(if negative { &part.operands()[0] } else { part }, Level::Product)
                })
            }
            (Op::Negate, [a]) => {
                self.put(Role::Operator, notation.minus())?;
                self.expr(a, Level::Product)
            }
            (Op::Multiply | Op::Divide, [first, rest @ ..]) => {
                self.expr(first, Level::Negate)?;
                rest.iter().try_for_each(|factor| {
                    let flat = op == Op::Multiply && factor.unshared().op() == Some(op);
                    self.put(
                        Role::Operator,
                        if op == Op::Divide { "/" } else { notation.times() },
                    )?;
                    self.expr(factor, if flat { Level::Product } else { Level::Power })
                })
            }
            (Op::Power, [base, exponent]) => {
                self.expr(base, Level::Primary)?;
                match &exponent.node {
                    Node::Number(n) if n.bytes().all(|byte| byte.is_ascii_digit()) => {
                        self.exponent(n)
                    }
                    _ => {
                        self.put(Role::Operator, "^")?;
                        self.expr(exponent, Level::Primary)
                    }
                }
            }
            _ => {
                self.put(Role::Operator, &format!("{op:?}").to_lowercase())?;
                let comma = |p: &mut Self| p.put(Role::Plain, ", ");
                self.parenthesized(|p| {
                    p.separated(operands, comma, |p, a| p.expr(a, Level::Binder))
                })?;
                GO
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
                true => Ok(Expr::leaf(Node::Truth(true), span)),
                false => Expr::apply(Op::AND, arm, span),
            });
            found.push(Expr::apply(Op::Ite, [test.clone(), yes?, no?], span)?);
        }
        return Ok(());
    }
    operands.iter().try_for_each(|operand| gather_guards(operand, found))?;
    let (term, signs) = match (expr.op(), operands) {
        (Some(Op::Divide), [_, divisor]) => (divisor, Signs::NE),
        (Some(Op::Power), [base, n]) if n.unshared().op() == Some(Op::Negate) => (base, Signs::NE),
        (Some(Op::Sqrt), [radicand]) => (radicand, Signs::GE),
        _ => return Ok(()),
    };
    let is_evident =
        matches!(&term.unshared().node, Node::Number(n) if !literal_value(n).is_zero());
    let is_known =
        |guard: &Expr| guard.op() == Some(Op::Compare(signs)) && alike(&guard.operands()[0], term);
    if !is_evident && !found.iter().rev().take(32).any(is_known) {
        found.push(Expr::apply(
            Op::Compare(signs),
            [term.clone(), Expr::number("0", span)?],
            span,
        )?);
    }
    Ok(())
}

fn alike(a: &Expr, b: &Expr) -> bool {
    match (&a.unshared().node, &b.unshared().node) {
        (Node::Var(x), Node::Var(y)) => x == y,
        (Node::Number(m), Node::Number(n)) => m == n,
        (Node::Apply(f, xs), Node::Apply(g, ys)) => {
            f == g && xs.len() == ys.len() && xs.iter().zip(ys.iter()).all(|(x, y)| alike(x, y))
        }
        _ => false,
    }
}
