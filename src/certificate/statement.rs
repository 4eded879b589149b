//! A theorem's statement, in the shape that `Reflection.v` gives it.

use num_traits::{One, Signed, Zero};

use super::Gap;
use crate::algebra::{Int, Poly, Signs, Term as Summand, Var};
use crate::budget::tick;
use crate::logic::{Connective, Formula, Kind, Names, Quantifier, Sort, halves};
use crate::syntax::{Construct, Expr, Op, constant_value, literal_parts};

#[derive(Clone, PartialEq, Eq)]
pub enum Term {
    Number(Int),
    Unknown(Var),
    Opposite(Box<Term>),
    /// Zero for zero, as in Coq.
    Inverse(Box<Term>),
    /// Zero for a negative number, as in Coq.
    Sqrt(Box<Term>),
    Abs(Box<Term>),
    Power(Box<Term>, u32),
    Binary(Operation, Box<[Term; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Plus,
    Times,
    Min,
    Max,
}

#[derive(Clone)]
pub enum Statement {
    Truth(bool),
    Compare(Signs, Box<[Term; 2]>),
    /// A Boolean variable has this value. In a formula, it is a real one that is positive for true.
    Is(Var, bool),
    Not(Box<Statement>),
    Binary(Link, Box<[Statement; 2]>),
    Quantified(Quantifier, Var, Box<Statement>),
    /// The statement, with the variable for the function's value at the term. Either quantifier can bind it.
    Naming(Quantifier, Var, Function, Box<(Term, Statement)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Reciprocal,
    SquareRoot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    And,
    Or,
    Implies,
    Iff,
}

/// Terms, and the signs that they must have.
type Guards = Vec<(Term, Signs)>;

fn is_zero(expr: &Expr) -> bool {
    constant_value(expr).is_some_and(|n| n.is_zero())
}

impl Term {
    fn chain(operation: Operation, terms: impl IntoIterator<Item = Term>) -> Term {
        let joined = terms.into_iter().reduce(|a, b| Term::Binary(operation, [a, b].into()));
        joined.unwrap_or(Term::Number(Int::from(i32::from(operation == Operation::Times))))
    }

    pub fn operands(&self) -> &[Term] {
        match self {
            Term::Unknown(_) | Term::Number(_) => &[],
            Term::Opposite(a)
            | Term::Inverse(a)
            | Term::Sqrt(a)
            | Term::Abs(a)
            | Term::Power(a, _) => std::slice::from_ref(a),
            Term::Binary(_, pair) => &pair[..],
        }
    }

    /// Where a notation leaves a quotient or a root without a value, `guards` gets the condition for one.
    fn of(expr: &Expr, guards: &mut Guards) -> Result<Term, Gap> {
        tick(8);
        let expr = expr.unshared();
        let mut all = |operation| {
            Ok(Term::chain(
                operation,
                expr.operands()
                    .iter()
                    .map(|own| Term::of(own, guards))
                    .collect::<Result<Vec<_>, _>>()?,
            ))
        };
        match (&expr.node, expr.operands()) {
            (Construct::Var(x), _) => Ok(Term::Unknown(*x)),
            (Construct::Number(literal), _) => Ok(Term::decimal(literal, |n| n)),
            // A negative decimal of Coq, as its reader marks it.
            (Construct::Apply(Op::Add, _), [only])
                if let (Some(Op::Negate), [size]) = (only.op(), only.operands())
                    && let Construct::Number(literal) = &size.node =>
            {
                Ok(Term::decimal(literal, |n| Term::Opposite(n.into())))
            }
            (Construct::Apply(Op::Add, _), _) => all(Operation::Plus),
            (Construct::Apply(Op::Multiply, _), _) => all(Operation::Times),
            (Construct::Apply(Op::Min, _), _) => all(Operation::Min),
            (Construct::Apply(Op::Max, _), _) => all(Operation::Max),
            (Construct::Apply(Op::Negate, _), [a]) => {
                Ok(Term::Opposite(Term::of(a, guards)?.into()))
            }
            (Construct::Apply(Op::Abs, _), [a]) => Ok(Term::Abs(Term::of(a, guards)?.into())),
            (Construct::Apply(Op::Sqrt, _), [a]) => {
                Ok(Term::Sqrt(Term::guarded(a, Signs::GE, guards)?.into()))
            }
            (Construct::Apply(Op::Divide | Op::Power, _), _) => Term::quotient(expr, guards),
            // The quotient or the root of Coq, as its reader spells it out.
            (Construct::Apply(Op::Ite, _), [test, term, zero])
                if is_zero(zero) && test.operands().last().is_some_and(is_zero) =>
            {
                let (Some(Op::Compare(signs)), mut own) = (test.op(), Guards::new()) else {
                    return Err(Gap::Term);
                };
                let (value, tested) =
                    (Term::of(term, &mut own)?, (Term::of(&test.operands()[0], guards)?, signs));
                let is_whole = matches!(
                    (&value, term.op()),
                    (Term::Sqrt(_) | Term::Inverse(_), _) | (_, Some(Op::Divide))
                );
                let argument = term.operands().get(usize::from(term.op() == Some(Op::Divide)));
                let fits = signs == if term.op() == Some(Op::Sqrt) { Signs::GE } else { Signs::NE };
                let is_total = is_whole
                    && fits
                    && argument.is_some_and(|own| own.is_alike(&test.operands()[0]))
                    && own.iter().all(|guard| *guard == tested);
                is_total.then_some(value).ok_or(Gap::Term)
            }
            _ => Err(Gap::Term),
        }
    }

    fn guarded(expr: &Expr, signs: Signs, guards: &mut Guards) -> Result<Term, Gap> {
        let guard = (Term::of(expr, guards)?, signs);
        if !constant_value(expr).is_some_and(|value| signs.contains(value.numer().sign()))
            && !guards.contains(&guard)
        {
            guards.push(guard.clone());
        }
        Ok(guard.0)
    }

    /// A quotient or a power.
    fn quotient(expr: &Expr, guards: &mut Guards) -> Result<Term, Gap> {
        let inverse = |divisor, guards: &mut Guards| {
            Ok(Term::Inverse(Term::guarded(divisor, Signs::NE, guards)?.into()))
        };
        let [a, b] = expr.operands() else { return Err(Gap::Term) };
        if expr.op() == Some(Op::Divide) {
            return Ok(Term::chain(Operation::Times, [Term::of(a, guards)?, inverse(b, guards)?]));
        }
        match constant_value(b).filter(|n| n.is_integer()).and_then(|n| n.numer().to_i64()) {
            Some(-1) => inverse(a, guards),
            Some(n @ 0..) => {
                Ok(Term::Power(Term::of(a, guards)?.into(), n.try_into().map_err(|_| Gap::Term)?))
            }
            _ => Err(Gap::Term),
        }
    }

    /// As Coq reads it: `-0.50e1` is ((−50)/100)·10.
    fn decimal(literal: &str, signed: fn(Term) -> Term) -> Term {
        let mantissa = literal.split(['e', 'E']).next().unwrap_or(literal);
        let ((digits, point), (_, shift)) = (literal_parts(mantissa), literal_parts(literal));
        let scales = [point, shift - point].into_iter().filter(|&n| n != 0).map(|n| {
            let scale = Term::Number(Int::from(10).pow(n.unsigned_abs()));
            if n > 0 { scale } else { Term::Inverse(scale.into()) }
        });
        Term::chain(Operation::Times, [signed(Term::Number(digits))].into_iter().chain(scales))
    }

    fn of_summands<'a>(summands: impl Iterator<Item = &'a Summand>, names: &Names) -> Term {
        let product = |summand: &Summand| {
            let mut powers: Vec<_> = summand.monomial.powers().collect();
            powers.sort_by_key(|&(x, _)| names.name(x));
            let power = |(x, n)| {
                if n == 1 { Term::Unknown(x) } else { Term::Power(Term::Unknown(x).into(), n) }
            };
            let size =
                Some(summand.coefficient.abs()).filter(|size| !size.is_one()).map(Term::Number);
            Term::chain(Operation::Times, size.into_iter().chain(powers.into_iter().map(power)))
        };
        Term::chain(Operation::Plus, summands.map(product))
    }
}

impl Statement {
    pub fn joined(link: Link, a: Statement, b: Statement) -> Statement {
        Statement::Binary(link, [a, b].into())
    }

    fn chain(link: Link, parts: Vec<Statement>) -> Statement {
        let joined =
            parts.into_iter().rev().reduce(|rest, part| Statement::joined(link, part, rest));
        joined.unwrap_or(Statement::Truth(link == Link::And))
    }

    fn choice(test: Statement, yes: Statement, no: Statement) -> Statement {
        let otherwise = Statement::joined(Link::And, Statement::Not(test.clone().into()), no);
        Statement::joined(Link::Or, Statement::joined(Link::And, test, yes), otherwise)
    }

    /// Only a `bool` of Coq has a word for being false, and that is not what `¬` means there.
    fn literal(b: Var, value: bool) -> Statement {
        if value { Statement::Is(b, true) } else { Statement::Not(Statement::Is(b, true).into()) }
    }

    fn block(
        q: Quantifier,
        vars: impl DoubleEndedIterator<Item = Var>,
        body: Statement,
    ) -> Statement {
        vars.rfold(body, |body, x| Statement::Quantified(q, x, body.into()))
    }

    /// Word for word as it was written.
    pub fn of_expr(expr: &Expr, names: &Names) -> Result<Statement, Gap> {
        tick(8);
        let (expr, of) = (expr.unshared(), |part: &Expr| Statement::of_expr(part, names));
        let not = |part| Statement::Not(Box::new(part));
        let chain = |link| {
            Ok(Statement::chain(link, expr.operands().iter().map(of).collect::<Result<_, _>>()?))
        };
        match (&expr.node, expr.operands()) {
            (Construct::Truth(value), _) => Ok(Statement::Truth(*value)),
            (Construct::Var(b), _) => Ok(Statement::Is(*b, true)),
            // Coq's `b = false`, as its reader spells it.
            (Construct::Apply(Op::Xor, _), [b, Expr { node: Construct::Truth(true), .. }])
                if let Some(b) = b.as_var().filter(|&b| names.is_bool(b)) =>
            {
                Ok(Statement::Is(b, false))
            }
            (Construct::Apply(Op::Ite, _), [test, yes, no]) => {
                Ok(Statement::choice(of(test)?, of(yes)?, of(no)?))
            }
            (Construct::Apply(Op::Compare(signs), _), [a, b]) => {
                let mut guards = Guards::new();
                let atom = Statement::Compare(
                    *signs,
                    [Term::of(a, &mut guards)?, Term::of(b, &mut guards)?].into(),
                );
                let guards = guards.into_iter().map(|(term, signs)| {
                    Statement::Compare(signs, [term, Term::Number(Int::ZERO)].into())
                });
                Ok(Statement::chain(Link::And, guards.chain([atom]).collect()))
            }
            (Construct::Apply(Op::AND | Op::Chain, _), _) => chain(Link::And),
            (Construct::Apply(Op::OR, _), _) => chain(Link::Or),
            (Construct::Apply(Op::Implies, _), _) => chain(Link::Implies),
            (Construct::Apply(Op::Iff, _), [_, _]) => chain(Link::Iff),
            (Construct::Apply(Op::Xor, _), [_, _]) => chain(Link::Iff).map(not),
            (Construct::Apply(Op::Not, _), [part]) => of(part).map(not),
            (Construct::Apply(Op::Quantify(q), _), [vars @ .., body]) => {
                Ok(Statement::block(*q, vars.iter().filter_map(Expr::as_var), of(body)?))
            }
            _ => Err(Gap::Term),
        }
    }

    /// Its [formula](Statement::formula) is `formula` again, if that has no gates or propositions.
    /// An atom may stand for a proposition, as [`Formula::over_reals`] has it.
    pub fn of_formula(formula: &Formula, names: &Names) -> Result<Statement, Gap> {
        tick(8);
        let of = |part: &Formula| Statement::of_formula(part, names);
        match formula.kind() {
            Kind::Constant(value) => Ok(Statement::Truth(*value)),
            Kind::Proposition(b, value) => Ok(Statement::literal(*b, *value)),
            Kind::Atom(atom)
                if let Some(b) = atom.poly().vars().find(|&x| names.sort(x) == Sort::Bool) =>
            {
                let is_test =
                    *atom.poly() == Poly::var(b) && matches!(atom.signs(), Signs::GT | Signs::LE);
                is_test
                    .then(|| Statement::literal(b, atom.signs() == Signs::GT))
                    .ok_or(Gap::Numeric)
            }
            Kind::Atom(atom) => {
                let side = |is_left| {
                    let terms = atom.poly().terms().iter();
                    Term::of_summands(
                        terms.filter(|t| t.coefficient.is_positive() == is_left),
                        names,
                    )
                };
                Ok(Statement::Compare(atom.signs(), [side(true), side(false)].into()))
            }
            Kind::Junction(connective, parts) => {
                let link = if *connective == Connective::And { Link::And } else { Link::Or };
                Ok(Statement::chain(link, parts.iter().map(of).collect::<Result<_, _>>()?))
            }
            Kind::Quantified(q, vars, body) => {
                Ok(Statement::block(*q, vars.iter().copied(), of(body)?))
            }
            // Halving keeps the formula of a chain quadratic.
            Kind::Iff(value, parts) => {
                let [left, right] = halves(*value, parts);
                Ok(Statement::joined(Link::Iff, of(&left)?, of(&right)?))
            }
            Kind::Choice([test, yes, no]) => Ok(Statement::choice(of(test)?, of(yes)?, of(no)?)),
        }
    }

    /// Those of its free variables that are not yet among `found`.
    pub fn gather_vars(&self, bound: &mut Vec<Var>, found: &mut Vec<Var>) {
        match self {
            // Only a statement as written is asked for its variables.
            Statement::Truth(_) | Statement::Naming(..) => {}
            Statement::Is(b, _) => {
                found.extend((!bound.contains(b) && !found.contains(b)).then_some(b))
            }
            Statement::Compare(_, sides) => {
                let mut pending: Vec<&Term> = sides.iter().collect();
                while let Some(term) = pending.pop() {
                    match term {
                        Term::Unknown(x) if !bound.contains(x) && !found.contains(x) => {
                            found.push(*x)
                        }
                        _ => pending.extend(term.operands()),
                    }
                }
            }
            Statement::Not(part) => part.gather_vars(bound, found),
            Statement::Binary(_, parts) => {
                parts.iter().for_each(|part| part.gather_vars(bound, found))
            }
            Statement::Quantified(_, x, body) => {
                bound.push(*x);
                body.gather_vars(bound, found);
                bound.pop();
            }
        }
    }
}
