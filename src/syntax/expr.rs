//! Terms and formulas as they were written, before normal form. Both readers build this tree.

use std::sync::Arc;

use num_traits::{Num, Zero};

use super::limits::{Limit, MAX_DEPTH, MAX_DIGITS, MAX_DISTINCT};
use super::{ReadError, Span};
use crate::algebra::{Int, MAX_DEGREE, Rat, Signs, Var};
use crate::budget::tick;
use crate::logic::{Connective, Names, Quantifier, Sort};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// A difference is a sum with a negated operand.
    Add,
    Negate,
    Multiply,
    Divide,
    Power,
    Abs,
    Min,
    Max,
    Sqrt,
    /// Left minus right has one of these signs.
    Compare(Signs),
    /// A conjunction of comparisons, each starting with the term that the last one ended with.
    Chain,
    Not,
    Junction(Connective),
    Implies,
    Iff,
    Xor,
    /// Condition, then two terms or two formulas.
    Ite,
    /// The variables, then the body.
    Quantify(Quantifier),
    /// One operand that may stand in many places, and is worked out once.
    Shared,
    /// A variable, a polynomial in it, and which of its real roots: from 1 upwards, or from −1 downwards.
    Root(Counting),
    /// `{a, b}`, which only some functions take.
    List,
    /// `x -> 2`, which only some functions take.
    Rule,
    /// A string, which only options and calls that are passed over take.
    Text,
    /// It is carried out before names are resolved.
    Model(Model),
}

/// An operation of the modelling language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    Derivative,
    Gradient,
    Jacobian,
    Hessian,
    Dot,
    MatrixPower,
    Transpose,
    Determinant,
    Trace,
    Identity,
    Characteristic,
    Norm,
    Total,
    Length,
    Coefficient,
    Resultant,
    Discriminant,
    Substitute,
    /// A comparison of lists, entry by entry, which stays a list.
    Thread(Signs),
    Index,
    /// The whole numbers from one to another.
    Range,
    /// An index, the list of its values, and the member for each.
    Family(Fold),
    Inverse,
    /// The derivative along a vector field.
    Lie,
    Hurwitz,
    Schur,
    Stable,
    /// The quadratic form of a matrix has these signs: `>` or `≥`.
    Definite(Signs),
    Complex,
    /// A name and the bracket after it, which is a factor unless it holds a vector or a complex term.
    Factor,

    // These stay until the question is whole, since values may yet be put into them.
    ImaginaryUnit,
    Part(Part),
    Pi,
    Circular(Circular),
    /// A matrix of SymPy, which has arithmetic where a list of Python has none.
    Matrix,
}

/// Of a complex term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Real,
    Imaginary,
    Conjugate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Circular {
    Sine,
    Cosine,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fold {
    Sum,
    Product,
    Junction(Connective),
    Table,
}

impl Model {
    fn is_formula(self) -> bool {
        use Model::*;
        matches!(self, Family(Fold::Junction(_)) | Hurwitz | Schur | Stable | Definite(_))
    }

    pub fn arguments(self) -> &'static str {
        use Model::*;
        match self {
            Derivative => "a term, a variable, and perhaps how often",
            Gradient | Hessian => "a term and a list of variables",
            Jacobian => "a list of terms and a list of variables",
            Dot | Thread(_) => "two vectors",
            MatrixPower => "a matrix and a whole number",
            Transpose | Determinant | Trace | Inverse | Stable | Definite(_) | Matrix => {
                "one matrix"
            }
            Identity => "the number of rows",
            Characteristic => "a matrix and a variable",
            Norm | Total | Length => "one vector",
            Coefficient => "a polynomial, its variable and an exponent",
            Resultant => "two polynomials and their variable",
            Discriminant => "a polynomial and its variable",
            Substitute => "a term, and equations such as `x = 1`",
            Lie => "a term, a vector field and the list of its variables",
            Hurwitz | Schur => "a polynomial and its variable",
            Complex => "a real and an imaginary part",
            Part(_) | Factor => "one term",
            Circular(_) => "one angle",
            ImaginaryUnit | Pi => "nothing",
            Index | Range | Family(_) => "whole numbers",
        }
    }
}

/// How often a multiple root counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counting {
    Distinct,
    WithMultiplicity,
}

impl Op {
    pub const AND: Op = Op::Junction(Connective::And);
    pub const OR: Op = Op::Junction(Connective::Or);

    /// The sort of operand `index`; `None` where it is that of the whole.
    pub fn operand_sort(self, index: usize) -> Option<Sort> {
        match self {
            Op::Ite if index == 0 => Some(Sort::Bool),
            Op::Compare(_) => Some(Sort::Real),
            _ => self.sort(),
        }
    }

    /// `None` where it is that of the last operand.
    pub fn sort(self) -> Option<Sort> {
        use Op::*;
        match self {
            Add | Negate | Multiply | Divide | Power | Abs | Min | Max | Sqrt | Root(_) => {
                Some(Sort::Real)
            }
            Compare(_) | Chain | Not | Junction(_) | Implies | Iff | Xor | Quantify(_) => {
                Some(Sort::Bool)
            }
            Model(model) if model.is_formula() => Some(Sort::Bool),
            Ite | Shared | List | Rule | Text | Model(_) => None,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Construct {
    /// Only between parsing infix text and resolving it.
    Name(Arc<str>),
    /// The same, as one side of a comparison.
    Infinity,
    Var(Var),
    /// Digits, with a point and a decimal exponent if they were written.
    Number(Arc<str>),
    Truth(bool),
    Apply(Op, Arc<[Expr]>),
}

/// Cheap to clone, and never deeper than the nesting limit.
#[derive(Clone, Debug)]
pub struct Expr {
    pub node: Construct,
    pub span: Span,
    size: u32,
    depth: u16,
    doublings: u8,
    has_model: bool,
}

impl Expr {
    pub fn leaf(node: Construct, span: Span) -> Expr {
        tick(2);
        Expr { node, span, size: 1, depth: 0, doublings: 0, has_model: false }
    }

    pub fn truth(value: bool, span: Span) -> Expr {
        Expr::leaf(Construct::Truth(value), span)
    }

    pub fn number(literal: &str, span: Span) -> Result<Expr, ReadError> {
        let (digits, exponent) = literal.split_once(['e', 'E']).unwrap_or((literal, "0"));
        if digits.len() > MAX_DIGITS {
            return Err(Limit::Digits.at(span));
        }
        if !exponent.parse::<i32>().is_ok_and(|n| n.unsigned_abs() <= MAX_DEGREE) {
            return Err(Limit::Exponent.at(span));
        }
        Ok(Expr::leaf(Construct::Number(literal.into()), span))
    }

    pub fn apply(op: Op, operands: impl Into<Arc<[Expr]>>, span: Span) -> Result<Expr, ReadError> {
        let operands = operands.into();
        tick(8 + 2 * operands.len() as u64);
        let below = operands.iter().map(|operand| operand.depth).max().unwrap_or(0);
        if usize::from(below) >= MAX_DEPTH {
            return Err(Limit::Depth.at(span));
        }
        let size = operands.iter().fold(1, |size, operand| operand.size.saturating_add(size));
        let doubled = |i| matches!((op, i), (Op::Iff | Op::Xor, _) | (Op::Ite, 0));
        let doublings =
            operands.iter().enumerate().map(|(i, e)| e.doublings.saturating_add(doubled(i).into()));
        let doublings = doublings.max().unwrap_or(0);
        let has_model =
            matches!(op, Op::List | Op::Model(_)) || operands.iter().any(Expr::has_model);
        Ok(Expr {
            node: Construct::Apply(op, operands),
            span,
            size,
            depth: below + 1,
            doublings,
            has_model,
        })
    }

    /// Makes it safe to use many times.
    pub fn shared(self) -> Result<Expr, ReadError> {
        match self.op() {
            None | Some(Op::Shared) => Ok(self),
            Some(_) => {
                let span = self.span;
                Expr::apply(Op::Shared, [self], span)
            }
        }
    }

    pub fn unshared(&self) -> &Expr {
        match &self.node {
            Construct::Apply(Op::Shared, operands) => operands[0].unshared(),
            _ => self,
        }
    }

    pub fn at(mut self, span: Span) -> Expr {
        self.span = span;
        self
    }

    pub fn op(&self) -> Option<Op> {
        if let Construct::Apply(op, _) = self.node { Some(op) } else { None }
    }

    pub fn operands(&self) -> &[Expr] {
        if let Construct::Apply(_, operands) = &self.node { operands } else { &[] }
    }

    /// The same for all clones of one application, for as long as one of them lives.
    pub fn identity(&self) -> usize {
        self.operands().as_ptr().addr()
    }

    /// Nodes when written out as a tree; saturates.
    pub fn size(&self) -> usize {
        self.size as usize
    }

    /// How often its most repeated part is doubled when `<->`, `xor` and `ite` are written out.
    pub fn doublings(&self) -> u8 {
        self.doublings
    }

    /// Whether there is a list or an operation of the modelling language in it.
    pub fn has_model(&self) -> bool {
        self.has_model
    }

    pub fn holds(&self, model: Model) -> bool {
        self.has_model && self.parts().any(|part| part.op() == Some(Op::Model(model)))
    }

    /// With each operand changed. A definition may be in another text, so a refusal points at its use.
    pub fn mapped(
        &self,
        change: impl FnMut(&Expr) -> Result<Expr, ReadError>,
    ) -> Result<Expr, ReadError> {
        tick(4);
        let operands: Result<Vec<Expr>, _> = self.operands().iter().map(change).collect();
        match (self.op(), operands) {
            (Some(Op::Shared), Err(error)) => Err(ReadError { span: self.span, ..error }),
            (_, Err(error)) => Err(error),
            (Some(op), Ok(new)) if new.iter().zip(self.operands()).any(|(a, b)| !a.is_same(b)) => {
                let links = |pair: &[Expr]| {
                    pair[0]
                        .operands()
                        .last()
                        .zip(pair[1].operands().first())
                        .is_some_and(|(a, b)| a.is_alike(b))
                };
                let is_chain = || {
                    new.iter().all(|own| matches!(own.op(), Some(Op::Compare(_))))
                        && new.windows(2).all(links)
                };
                Expr::apply(
                    if op == Op::Chain && !is_chain() { Op::AND } else { op },
                    new,
                    self.span,
                )
            }
            _ => Ok(self.clone()),
        }
    }

    pub fn as_var(&self) -> Option<Var> {
        if let Construct::Var(x) = self.node { Some(x) } else { None }
    }

    pub fn as_name(&self) -> Option<&Arc<str>> {
        if let Construct::Name(name) = &self.node { Some(name) } else { None }
    }

    /// The operands that are the variables of a binder. They come first.
    pub fn binders(&self) -> &[Expr] {
        match (self.op(), self.operands()) {
            (Some(Op::Quantify(_)), [vars @ .., _]) => vars,
            (Some(Op::Root(_) | Op::Model(Model::Family(_))), operands) => &operands[..1],
            _ => &[],
        }
    }

    /// What a list holds, at any depth; anything else is its own one item.
    pub fn items(&self) -> Vec<Expr> {
        let (mut pending, mut items) = (vec![self], Vec::new());
        while let Some(next) = pending.pop() {
            tick(2);
            match next.unshared() {
                list if list.op() == Some(Op::List) => pending.extend(list.operands().iter().rev()),
                leaf if leaf.op().is_none() => items.push(leaf.clone().at(next.span)),
                _ => items.push(next.clone()),
            }
        }
        items
    }

    /// Itself and all that is in it. What stands in several places comes once.
    pub fn parts(&self) -> impl Iterator<Item = &Expr> {
        let (mut pending, mut seen) = (vec![self], rustc_hash::FxHashSet::default());
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            if seen.insert(next.identity()) {
                pending.extend(next.operands());
            }
            Some(next)
        })
    }

    /// Whether it is plainly a formula, before its names have sorts.
    pub fn is_formula(&self) -> bool {
        match (&self.node, self.operands().last()) {
            (Construct::Apply(Op::Shared | Op::Ite, _), Some(last)) => last.is_formula(),
            (Construct::Apply(op, _), _) => op.sort() == Some(Sort::Bool),
            (leaf, _) => matches!(leaf, Construct::Truth(_)),
        }
    }

    /// Whether one is a clone of the other.
    pub fn is_same(&self, other: &Expr) -> bool {
        match (&self.node, &other.node) {
            (Construct::Apply(f, xs), Construct::Apply(g, ys)) => f == g && Arc::ptr_eq(xs, ys),
            (Construct::Name(x), Construct::Name(y))
            | (Construct::Number(x), Construct::Number(y)) => x == y,
            (Construct::Var(x), Construct::Var(y)) => x == y,
            (Construct::Truth(p), Construct::Truth(q)) => p == q,
            (Construct::Infinity, Construct::Infinity) => true,
            _ => false,
        }
    }

    /// Whether they are the same tree.
    pub fn is_alike(&self, other: &Expr) -> bool {
        tick(1);
        let (a, b) = (self.unshared(), other.unshared());
        let pairs = || a.operands().iter().zip(b.operands());
        a.is_same(b)
            || a.op().is_some()
                && (a.op(), a.operands().len()) == (b.op(), b.operands().len())
                && pairs().all(|(x, y)| x.is_alike(y))
    }

    pub fn sort(&self, names: &Names) -> Sort {
        match &self.node {
            Construct::Var(x) => names.sort(*x),
            Construct::Name(_) | Construct::Infinity | Construct::Number(_) => Sort::Real,
            Construct::Truth(_) => Sort::Bool,
            Construct::Apply(op, operands) => {
                tick(1);
                op.sort().or_else(|| Some(operands.last()?.sort(names))).unwrap_or(Sort::Real)
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pairs {
    Adjacent,
    All,
}

/// `op` between those pairs of two or more operands.
pub fn related(op: Op, pairs: Pairs, operands: Vec<Expr>, span: Span) -> Result<Expr, ReadError> {
    if operands.len() == 2 {
        return Expr::apply(op, operands, span);
    }
    let operands = operands.into_iter().map(Expr::shared).collect::<Result<Vec<_>, _>>()?;
    let reach = if pairs == Pairs::All { operands.len() } else { 1 };
    if reach > MAX_DISTINCT {
        return Err(Limit::Distinct.at(span));
    }
    let mut parts = Vec::new();
    for (i, a) in operands.iter().enumerate() {
        for b in operands[i + 1..].iter().take(reach) {
            parts.push(Expr::apply(op, [a.clone(), b.clone()], span)?);
        }
    }
    Expr::apply(if pairs == Pairs::Adjacent { Op::Chain } else { Op::AND }, parts, span)
}

/// The exact value of a literal that [`Expr::number`] accepted.
pub fn literal_value(literal: &str) -> Rat {
    if let Ok(small) = literal.parse::<i64>() {
        return Rat::from_integer(small.into());
    }
    let (digits, shift) = literal_parts(literal);
    let scale = Int::from(10).pow(shift.unsigned_abs());
    if shift < 0 { Rat::new(digits, scale) } else { Rat::from_integer(digits * scale) }
}

/// Its digits, and the power of ten that they count.
pub fn literal_parts(literal: &str) -> (Int, i32) {
    let (digits, exponent) = literal.split_once(['e', 'E']).unwrap_or((literal, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let digits = Int::from_str_radix(&format!("{whole}{fraction}"), 10).unwrap_or_default();
    (digits, exponent.parse::<i32>().unwrap_or(0) - fraction.len() as i32)
}

/// The refusal of a term where a formula belongs, or the reverse.
pub fn wrong_sort(span: Span, expected: Sort) -> ReadError {
    match expected {
        Sort::Real => ReadError::new(span, "expected a term here, but this is a formula"),
        Sort::Bool => ReadError::new(span, "expected a formula here, but this is a term"),
    }
}

/// The value of a term, if the four operations make it from numbers.
pub fn constant_value(expr: &Expr) -> Option<Rat> {
    let expr = expr.unshared();
    tick(1);
    let mut values = expr.operands().iter().map(constant_value);
    match &expr.node {
        Construct::Number(literal) => Some(literal_value(literal)),
        Construct::Apply(Op::Negate, _) => Some(-values.next()??),
        Construct::Apply(Op::Add, _) => values.sum(),
        Construct::Apply(Op::Multiply, _) => values.product(),
        Construct::Apply(Op::Power, _) => {
            let (base, exponent) = (values.next()??, values.next()?.filter(Rat::is_integer)?);
            let n = u32::try_from(exponent.numer().to_i64()?).ok().filter(|&n| n <= MAX_DEGREE)?;
            Some(Rat::new(base.numer().pow(n), base.denom().pow(n)))
        }
        Construct::Apply(Op::Divide, _) => {
            Some(values.next()?? / values.next()?.filter(|divisor| !divisor.is_zero())?)
        }
        _ => None,
    }
}
