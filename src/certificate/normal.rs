//! The formula that a statement stands for: `normal` of `Reflection.v`, step for step.

use super::statement::{Function, Link, Operation, Statement, Term};
use crate::algebra::{Int, Poly, Signs, Var};
use crate::budget::tick;
use crate::logic::{Connective, Formula, Quantifier};

impl Statement {
    /// Exactly what `normal` computes in Coq, but for constant factors.
    pub fn formula(&self) -> Formula {
        tick(8);
        match self {
            Statement::Truth(value) => Formula::constant(*value),
            Statement::Is(b, value) => Formula::proposition(*b, *value).over_reals(),
            Statement::Compare(signs, sides) => {
                let right = Value::of(&sides[1]).each(&|n, d| Value::Quotient(-n, d.clone()));
                Value::of(&sides[0]).with(&right, Operation::Plus).condition(*signs)
            }
            Statement::Naming(q, x, function, parts) => {
                let (defined, body) =
                    (function.definition(*x, &parts.0).formula(), parts.1.formula());
                let whole = if *q == Quantifier::Exists {
                    Formula::and([defined, body])
                } else {
                    Formula::or([defined.negated(), body])
                };
                Formula::quantified(*q, vec![*x], whole)
            }
            Statement::Not(part) => part.formula().negated(),
            Statement::Quantified(q, x, body) => Formula::quantified(*q, vec![*x], body.formula()),
            Statement::Binary(link @ (Link::And | Link::Or), _) => {
                let connective = if *link == Link::And { Connective::And } else { Connective::Or };
                Formula::junction(
                    connective,
                    self.operands(*link).into_iter().map(Statement::formula),
                )
            }
            Statement::Binary(Link::Implies, parts) => {
                Formula::or([parts[0].formula().negated(), parts[1].formula()])
            }
            Statement::Binary(Link::Iff, parts) => {
                let both = parts.each_ref().map(Statement::formula);
                tick(both[0].size().saturating_add(both[1].size()) as u64);
                Formula::or([
                    Formula::and(both.clone()),
                    Formula::and(both.map(|part| part.negated())),
                ])
            }
        }
    }

    /// The parts of a chain that groups to the right.
    fn operands(&self, link: Link) -> Vec<&Statement> {
        let (mut parts, mut rest) = (Vec::new(), self);
        while let Statement::Binary(own, pair) = rest
            && *own == link
        {
            parts.push(&pair[0]);
            rest = &pair[1];
        }
        parts.push(rest);
        parts
    }
}

impl Function {
    /// That `x` is its value at `a`.
    fn definition(self, x: Var, a: &Term) -> Statement {
        let (x, zero) = (Term::Unknown(x), Term::Number(Int::ZERO));
        let compare =
            |a: &Term, signs, b: &Term| Statement::Compare(signs, [a.clone(), b.clone()].into());
        let times = |b: &Term| Term::Binary(Operation::Times, [x.clone(), b.clone()].into());
        let (domain, equation) = match self {
            Function::Reciprocal => {
                (Signs::NE, compare(&times(a), Signs::EQ, &Term::Number(Int::ONE)))
            }
            Function::SquareRoot => (
                Signs::GE,
                Statement::joined(
                    Link::And,
                    compare(&x, Signs::GE, &zero),
                    compare(&times(&x), Signs::EQ, a),
                ),
            ),
        };
        let unless = |signs, part| Statement::joined(Link::Or, compare(a, signs, &zero), part);
        Statement::joined(
            Link::And,
            unless(!domain, equation),
            unless(domain, compare(&x, Signs::EQ, &zero)),
        )
    }
}

/// A quotient of polynomials, by cases.
enum Value {
    Quotient(Poly, Poly),
    Depending(Formula, Box<[Value; 2]>),
}

fn quotient(n: &Poly, d: &Poly) -> Value {
    Value::Quotient(n.clone(), d.clone())
}

impl Value {
    fn depending(test: Formula, yes: Value, no: Value) -> Value {
        match test.as_constant() {
            Some(true) => yes,
            Some(false) => no,
            None => Value::Depending(test, [yes, no].into()),
        }
    }

    fn each(&self, next: &dyn Fn(&Poly, &Poly) -> Value) -> Value {
        tick(8);
        match self {
            Value::Quotient(n, d) => next(n, d),
            Value::Depending(test, arms) => {
                Value::Depending(test.clone(), arms.each_ref().map(|arm| arm.each(next)).into())
            }
        }
    }

    fn with(&self, other: &Value, operation: Operation) -> Value {
        let pair = |n: &Poly, d: &Poly, m: &Poly, c: &Poly| {
            let choose = |signs| {
                Value::depending(
                    Formula::atom(&((n * c - m * d) * (d * c)), signs),
                    quotient(n, d),
                    quotient(m, c),
                )
            };
            match operation {
                Operation::Plus => Value::Quotient(n * c + m * d, d * c),
                Operation::Times => Value::Quotient(n * m, d * c),
                Operation::Min => choose(Signs::LE),
                Operation::Max => choose(Signs::GE),
            }
        };
        self.each(&|n, d| other.each(&|m, c| pair(n, d, m, c)))
    }

    fn of(term: &Term) -> Value {
        let whole = |p: Poly| Value::Quotient(p, Poly::one());
        match term {
            Term::Number(n) => whole(Poly::constant(n.clone())),
            // It has been named by now. If not, Coq refuses the proof.
            Term::Sqrt(_) => whole(Poly::zero()),
            Term::Unknown(x) => whole(Poly::var(*x)),
            Term::Opposite(a) => Value::of(a).each(&|n, d| quotient(&-n, d)),
            Term::Power(a, k) => Value::of(a).each(&|n, d| Value::Quotient(n.pow(*k), d.pow(*k))),
            Term::Inverse(a) => Value::of(a).each(&|n, d| {
                Value::depending(Formula::atom(n, Signs::NE), quotient(d, n), whole(Poly::zero()))
            }),
            Term::Abs(a) => Value::of(a).each(&|n, d| {
                Value::depending(
                    Formula::atom(&(n * d), Signs::GE),
                    quotient(n, d),
                    quotient(&-n, d),
                )
            }),
            Term::Binary(operation, pair) => {
                Value::of(&pair[0]).with(&Value::of(&pair[1]), *operation)
            }
        }
    }

    fn condition(&self, signs: Signs) -> Formula {
        match self {
            Value::Quotient(n, d) => Formula::atom(&(n * d), signs),
            Value::Depending(test, arms) => Formula::or([
                Formula::and([test.clone(), arms[0].condition(signs)]),
                Formula::and([test.negated(), arms[1].condition(signs)]),
            ]),
        }
    }
}
