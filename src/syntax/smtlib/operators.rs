//! The functions of the theories Core and Reals, and a few more that real files use.

use super::Read;
use crate::algebra::Signs;
use crate::logic::{Names, Sort};
use crate::syntax::expr::{Expr, Op, Pairs, related};
use crate::syntax::{ReadError, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// Takes exactly this many operands.
    Fixed(Op, usize),
    Variadic(Op),
    LeftAssociative(Op),
    Implies,
    Minus,
    Order(Signs),
    Equal,
    /// `=` for formulas only.
    Equivalent,
    Distinct,
    ToReal,
}

pub fn find(name: &str) -> Option<Operator> {
    use Operator::*;
    Some(match name {
        "*" => Variadic(Op::Multiply),
        "+" => Variadic(Op::Add),
        "-" => Minus,
        "/" => LeftAssociative(Op::Divide),
        "^" | "pow" => Fixed(Op::Power, 2),
        "abs" => Fixed(Op::Abs, 1),
        "min" => Variadic(Op::Min),
        "max" => Variadic(Op::Max),
        "to_real" => ToReal,
        "<" => Order(Signs::LT),
        "<=" => Order(Signs::LE),
        ">" => Order(Signs::GT),
        ">=" => Order(Signs::GE),
        "=" => Equal,
        "distinct" => Distinct,
        "and" => Variadic(Op::AND),
        "or" => Variadic(Op::OR),
        "not" => Fixed(Op::Not, 1),
        "=>" | "implies" => Implies,
        "iff" | "equiv" => Equivalent,
        "xor" => LeftAssociative(Op::Xor),
        "ite" | "if" => Fixed(Op::Ite, 3),
        _ => return None,
    })
}

impl Operator {
    /// The sort of operand `index`, given that of the one before and that expected of the whole.
    pub fn operand_sort(
        self,
        index: usize,
        last: Option<Sort>,
        whole: Option<Sort>,
    ) -> Option<Sort> {
        use Operator::*;
        match self {
            Fixed(Op::Ite, _) if index == 1 => whole,
            Fixed(op, _) | Variadic(op) | LeftAssociative(op) => op.operand_sort(index).or(last),
            Implies | Equivalent => Some(Sort::Bool),
            Minus | Order(_) | ToReal => Some(Sort::Real),
            Equal | Distinct => last,
        }
    }

    #[inline(never)]
    pub fn apply(self, mut operands: Vec<Expr>, names: &Names, span: Span) -> Read<Expr> {
        use Operator::*;
        let apply = |op, operands: &[Expr]| Expr::apply(op, operands, span);
        let on_formulas = || operands[0].sort(names) == Sort::Bool;
        match (self, operands.len()) {
            (Variadic(Op::Junction(c)), 0) => Ok(Expr::truth(c.neutral(), span)),
            (Variadic(_) | ToReal, 1) => Ok(operands.remove(0)),
            (Variadic(op), 2..) => Expr::apply(op, operands, span),
            (Fixed(op, arity), count) if count == arity => Expr::apply(op, operands, span),
            (Minus, 1) => apply(Op::Negate, &operands),
            (Minus, 2..) => {
                for operand in &mut operands[1..] {
                    *operand = Expr::apply(Op::Negate, [operand.clone()], operand.span)?;
                }
                Expr::apply(Op::Add, operands, span)
            }
            (LeftAssociative(op), 2..) => {
                let first = operands.remove(0);
                operands.into_iter().try_fold(first, |a, b| apply(op, &[a, b]))
            }
            (Implies, count @ 2..) => {
                let last = operands.remove(count - 1);
                operands.into_iter().try_rfold(last, |b, a| apply(Op::Implies, &[a, b]))
            }
            (Equal | Equivalent, 2) if on_formulas() => apply(Op::Iff, &operands),
            (Equal | Equivalent, 3..) if on_formulas() => {
                // One operand has to be repeated, so it is the smallest.
                operands.sort_by_key(Expr::size);
                let least = operands.remove(0).shared()?;
                let links = operands.into_iter().map(|b| apply(Op::Iff, &[least.clone(), b]));
                apply(Op::AND, &links.collect::<Result<Vec<_>, _>>()?)
            }
            (Distinct, 2) if on_formulas() => apply(Op::Xor, &operands),
            (Distinct, 3..) if on_formulas() => Ok(Expr::truth(false, span)),
            (Equal, 2..) => related(Op::Compare(Signs::EQ), Pairs::Adjacent, operands, span),
            (Distinct, 2..) => related(Op::Compare(Signs::NE), Pairs::All, operands, span),
            (Order(signs), 2..) => related(Op::Compare(signs), Pairs::Adjacent, operands, span),
            (_, count) => {
                Err(ReadError::new(span, format!("this function cannot take {count} arguments")))
            }
        }
    }
}
