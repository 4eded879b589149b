//! Gives each square root, and each inverse of a term with a variable, a variable of its own.

use super::statement::{Function, Statement, Term};
use crate::algebra::Var;
use crate::budget::tick;
use crate::logic::{Names, Quantifier, Sort, TooManyVariables};

type Named<T> = Result<T, TooManyVariables>;

struct Namer<'a> {
    names: &'a mut Names,
    /// Those in scope, inner terms first.
    known: Vec<(Function, Term, Var)>,
}

impl Statement {
    /// It means the same to Coq, word for word. Each name stands directly beneath the nearest quantifier.
    pub fn named(&self, names: &mut Names) -> Named<Statement> {
        Namer { names, known: Vec::new() }.block(Quantifier::Forall, self)
    }
}

impl Term {
    pub fn is_constant(&self) -> bool {
        !matches!(self, Term::Unknown(_) | Term::Sqrt(_))
            && self.operands().iter().all(Term::is_constant)
    }
}

impl Namer<'_> {
    fn block(&mut self, quantifier: Quantifier, body: &Statement) -> Named<Statement> {
        let outer = self.known.len();
        let body = self.statement(body)?;
        let name = |body, (function, term, x)| {
            Statement::Naming(quantifier, x, function, Box::new((term, body)))
        };
        Ok(self.known.drain(outer..).rfold(body, name))
    }

    fn statement(&mut self, statement: &Statement) -> Named<Statement> {
        Ok(match statement {
            Statement::Truth(_) | Statement::Is(..) | Statement::Naming(..) => statement.clone(),
            Statement::Compare(signs, sides) => {
                Statement::Compare(*signs, [self.term(&sides[0])?, self.term(&sides[1])?].into())
            }
            Statement::Not(part) => Statement::Not(self.statement(part)?.into()),
            Statement::Binary(link, parts) => {
                Statement::joined(*link, self.statement(&parts[0])?, self.statement(&parts[1])?)
            }
            Statement::Quantified(q, x, body) => {
                Statement::Quantified(*q, *x, self.block(*q, body)?.into())
            }
        })
    }

    fn term(&mut self, term: &Term) -> Named<Term> {
        tick(4);
        Ok(match term {
            Term::Number(_) | Term::Unknown(_) => term.clone(),
            Term::Sqrt(a) => self.name(Function::SquareRoot, a)?,
            Term::Inverse(a) if !a.is_constant() => self.name(Function::Reciprocal, a)?,
            Term::Inverse(_) => term.clone(),
            Term::Opposite(a) => Term::Opposite(self.term(a)?.into()),
            Term::Abs(a) => Term::Abs(self.term(a)?.into()),
            Term::Power(a, n) => Term::Power(self.term(a)?.into(), *n),
            Term::Binary(operation, pair) => {
                Term::Binary(*operation, [self.term(&pair[0])?, self.term(&pair[1])?].into())
            }
        })
    }

    fn name(&mut self, function: Function, argument: &Term) -> Named<Term> {
        let argument = self.term(argument)?;
        tick(self.known.len() as u64);
        if let Some(&(.., x)) = self.known.iter().find(|own| own.0 == function && own.1 == argument)
        {
            return Ok(Term::Unknown(x));
        }
        let x = self.names.fresh("r", Sort::Real)?;
        self.known.push((function, argument, x));
        Ok(Term::Unknown(x))
    }
}
