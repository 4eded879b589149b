//! Gives each name its variable and its sort, and checks that terms and formulas stand where they belong.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::document::{Document, Question, Type};
use super::parser::Parsed;
use super::refusal::decimal_comma;
use super::substitute::stem;
use crate::algebra::{Sign, Signs, Var};
use crate::budget::tick;
use crate::logic::{Names, Sort, TooManyVariables};
use crate::syntax::error::excerpt;
use crate::syntax::expr::{Construct, Expr, Op, wrong_sort};
use crate::syntax::{ReadError, Span};

struct Resolver<'a> {
    text: &'a str,
    names: &'a mut Names,
    declared: &'a Document,
    /// The names that stand somewhere in the place of a formula.
    booleans: FxHashSet<Arc<str>>,
    scopes: FxHashMap<Arc<str>, Vec<Var>>,
    /// The use of the definition being expanded, whose own places are in another text.
    use_site: Option<Span>,
    /// The variables of quantifiers that have not been met yet.
    unused: FxHashSet<Var>,
}

/// Each question or why it is refused, and the quantified variables that are never used. A name has
/// its `declared` sort, or else that of its places.
pub fn resolve(
    questions: &[Parsed<Question>],
    declared: &Document,
    text: &str,
    names: &mut Names,
) -> (Vec<Parsed<Question>>, FxHashSet<Var>) {
    let (booleans, scopes, unused) = Default::default();
    let mut resolver = Resolver { text, names, declared, booleans, scopes, use_site: None, unused };
    for Question { formula, assumptions, .. } in questions.iter().flatten() {
        assumptions.iter().chain([formula]).for_each(|f| resolver.find_booleans(f, Sort::Bool));
    }
    let resolved = questions
        .iter()
        .map(|question| resolver.question(question.as_ref().map_err(Clone::clone)?));
    (resolved.collect(), resolver.unused)
}

/// The operands that are not the variables of a binder, with the sorts that they must have.
fn sorted_operands(op: Op, expr: &Expr, whole: Sort) -> impl Iterator<Item = (&Expr, Sort)> {
    let rest = expr.operands().iter().enumerate().skip(expr.binders().len());
    rest.map(move |(i, operand)| (operand, op.operand_sort(i).unwrap_or(whole)))
}

impl Resolver<'_> {
    fn question(&mut self, question: &Question) -> Parsed<Question> {
        self.scopes.clear();
        let formula = self.resolve(&question.formula, Sort::Bool)?;
        let assumptions = question.assumptions.iter().map(|f| self.resolve(f, Sort::Bool));
        Ok(Question {
            formula,
            assumptions: assumptions.collect::<Parsed<_>>()?,
            request: question.request.clone(),
        })
    }

    fn find_booleans(&mut self, expr: &Expr, sort: Sort) {
        tick(2);
        match &expr.node {
            Construct::Name(name) if sort == Sort::Bool => {
                self.booleans.insert(stem(name).into());
            }
            Construct::Apply(op, _) => sorted_operands(*op, expr, sort)
                .for_each(|(operand, sort)| self.find_booleans(operand, sort)),
            _ => {}
        }
    }

    /// The variable that `make` gives for a name, which was declared or first written at `place`.
    fn typed(
        &mut self,
        name: &str,
        place: Span,
        make: fn(&mut Names, &str, Sort) -> Result<Var, TooManyVariables>,
    ) -> Result<Var, TooManyVariables> {
        let Document { types, sorts, .. } = self.declared;
        let own = if types.is_empty() { None } else { types.get(&(name.into(), place.start())) };
        let by_use = if self.booleans.contains(name) { Sort::Bool } else { Sort::Real };
        let sort = own.map(|own| own.sort()).or(sorts.get(name).copied()).unwrap_or(by_use);
        let x = make(self.names, name, sort)?;
        if own == Some(&Type::Bool) {
            self.names.mark_as_bool(x);
        }
        Ok(x)
    }

    fn resolve(&mut self, expr: &Expr, sort: Sort) -> Result<Expr, ReadError> {
        let span = self.use_site.unwrap_or(expr.span);
        match &expr.node {
            Construct::Name(name) => self.variable(name, sort, [expr.span, span]),
            Construct::Apply(Op::List, items) => Err(self.misplaced_list(items, span)),
            Construct::Apply(Op::Rule, _) => {
                Err(ReadError::new(span, "a rule cannot stand here").hint("write `Implies[p, q]`"))
            }
            Construct::Apply(Op::Text, _) => {
                Err(ReadError::new(span, "a string cannot stand here"))
            }
            Construct::Apply(Op::Shared, defined) => {
                let outer = self.use_site.replace(span);
                let expanded = self.resolve(&defined[0], sort);
                self.use_site = outer;
                expanded
            }
            Construct::Apply(Op::Compare(signs), sides)
                if sort == Sort::Bool && sides.iter().any(|s| infinity(s).is_some()) =>
            {
                self.against_infinity(*signs, sides, span)
            }
            Construct::Infinity => Err(ReadError::new(span, "an infinity can only be compared")),
            Construct::Apply(op, _) if op.sort().is_none_or(|own| own == sort) => {
                let binders = expr.binders();
                let mut resolved = self.bind(binders, span)?;
                for (operand, sort) in sorted_operands(*op, expr, sort) {
                    resolved.push(self.resolve(operand, sort)?);
                }
                for name in binders.iter().filter_map(Expr::as_name) {
                    self.scopes.get_mut(name).and_then(Vec::pop);
                }
                // A chain that has lost a link to an infinity is a plain conjunction.
                let is_broken = *op == Op::Chain
                    && expr
                        .operands()
                        .iter()
                        .flat_map(Expr::operands)
                        .any(|side| infinity(side).is_some());
                Expr::apply(if is_broken { Op::AND } else { *op }, resolved, span)
            }
            _ if expr.sort(self.names) == sort => Ok(expr.clone().at(span)),
            _ if sort == Sort::Bool => {
                Err(wrong_sort(span, sort).hint("compare it, as in `x + 1 > 0`"))
            }
            _ => Err(wrong_sort(span, sort)),
        }
    }

    /// It holds wherever the other side has a value, or nowhere.
    #[inline(never)]
    fn against_infinity(
        &mut self,
        signs: Signs,
        sides: &[Expr],
        span: Span,
    ) -> Result<Expr, ReadError> {
        let rank =
            |side| infinity(side).map_or(0, |sign| if sign == Sign::Positive { 1 } else { -1 });
        let holds = signs.contains(match rank(&sides[0]) - rank(&sides[1]) {
            0 => Sign::Zero,
            1.. => Sign::Positive,
            _ => Sign::Negative,
        });
        let finite = sides.iter().find(|side| infinity(side).is_none());
        match finite.map(|side| self.resolve(side, Sort::Real)).transpose()? {
            Some(term) if holds && term.op().is_some() => {
                Expr::apply(Op::Compare(Signs::EQ), [term.clone(), term], span)
            }
            _ => Ok(Expr::truth(holds, span)),
        }
    }

    #[inline(never)]
    fn bind(&mut self, binders: &[Expr], span: Span) -> Result<Vec<Expr>, ReadError> {
        let mut vars = Vec::new();
        for (name, place) in binders.iter().filter_map(|x| Some((x.as_name()?, x.span))) {
            let x =
                self.typed(stem(name), place, Names::fresh).map_err(|e| ReadError::new(span, e))?;
            self.scopes.entry(name.clone()).or_default().push(x);
            self.unused.insert(x);
            vars.push(Expr::leaf(Construct::Var(x), span));
        }
        Ok(vars)
    }

    #[inline(never)]
    fn variable(&mut self, name: &str, sort: Sort, [place, span]: [Span; 2]) -> Parsed {
        let x = match self.scopes.get(name).and_then(|shadows| shadows.last()) {
            Some(&bound) => self.unused.take(&bound).unwrap_or(bound),
            None => {
                self.typed(stem(name), place, Names::free).map_err(|e| ReadError::new(span, e))?
            }
        };
        if self.names.sort(x) != sort {
            let name = excerpt(stem(name));
            let message = format!("`{name}` is used both as a number and as a formula");
            return Err(
                ReadError::new(span, message).hint(format!("compare it, as in `{name} > 0`"))
            );
        }
        Ok(Expr::leaf(Construct::Var(x), span))
    }

    #[cold]
    fn misplaced_list(&self, items: &[Expr], span: Span) -> ReadError {
        let commas = items.iter().filter(|_| self.use_site.is_none());
        commas
            .map(|item| item.span.end())
            .find_map(|end| decimal_comma(self.text, end))
            .unwrap_or_else(|| {
                ReadError::new(span, "a list cannot stand here").hint(
                    "join formulas with `and` or `or`; the functions are abs, min, max and sqrt",
                )
            })
    }
}

/// The sign of an infinity.
fn infinity(expr: &Expr) -> Option<Sign> {
    match (&expr.unshared().node, expr.unshared().operands()) {
        (Construct::Infinity, _) => Some(Sign::Positive),
        (Construct::Apply(Op::Negate, _), [operand]) => infinity(operand).map(|sign| -sign),
        _ => None,
    }
}
