//! How the house style writes definitions, indices, families and operations on vectors. None of the
//! words is reserved: each is an operation only where it could not be a factor.

use std::sync::Arc;

use crate::algebra::Signs;
use crate::budget::tick;
use crate::logic::Connective;
use crate::syntax::ReadError;
use crate::syntax::expr::{Expr, Fold, Model, Op, Part};
use crate::syntax::infix::model::{expand, is_complex, is_list};
use crate::syntax::infix::parser::{Enclosure, Parsed, Parser};
use crate::syntax::infix::refusal::is_operator_name;
use crate::syntax::infix::substitute::free_names;
use crate::syntax::infix::token::Bracket::{Round, Square};
use crate::syntax::infix::token::{Lexeme, Token};

fn operation(word: &str) -> Option<Model> {
    Some(match word {
        "diff" => Model::Derivative,
        "gradient" => Model::Gradient,
        "jacobian" => Model::Jacobian,
        "hessian" => Model::Hessian,
        "dot" => Model::Dot,
        "transpose" => Model::Transpose,
        "det" => Model::Determinant,
        "trace" => Model::Trace,
        "identity" => Model::Identity,
        "charpoly" => Model::Characteristic,
        "coeff" => Model::Coefficient,
        "subs" => Model::Substitute,
        "resultant" => Model::Resultant,
        "discriminant" => Model::Discriminant,
        "sum" => Model::Family(Fold::Sum),
        "product" => Model::Family(Fold::Product),
        "and" => Model::Family(Fold::Junction(Connective::And)),
        "or" => Model::Family(Fold::Junction(Connective::Or)),
        _ => return None,
    })
}

/// Words that are common as variables too, so that their arguments must show what they are.
fn common_operation(word: &str) -> Option<Model> {
    Some(match word {
        "inverse" => Model::Inverse,
        "norm" => Model::Norm,
        "lie" => Model::Lie,
        "hurwitz" => Model::Hurwitz,
        "schur" => Model::Schur,
        "stable" => Model::Stable,
        "posdef" => Model::Definite(Signs::GT),
        "semidef" => Model::Definite(Signs::GE),
        "complex" => Model::Complex,
        "re" => Model::Part(Part::Real),
        "im" => Model::Part(Part::Imaginary),
        "conj" => Model::Part(Part::Conjugate),
        _ => return None,
    })
}

/// The name of a definition, and its parameters.
pub struct Head {
    pub name: Expr,
    pub parameters: Vec<Expr>,
}

impl Parser<'_> {
    /// The tokens between the bracket `open` and its partner.
    fn inside(&self, open: Lexeme) -> impl Iterator<Item = Lexeme> {
        let mut depth = 1;
        std::iter::successors(Some(self.after(open)), |&last| Some(self.after(last))).take_while(
            move |next| {
                tick(6);
                depth += i32::from(matches!(next.token, Token::Open(_)))
                    - i32::from(matches!(next.token, Token::Close(_)));
                depth > 0 && next.token != Token::End
            },
        )
    }

    fn starts_range(&self, dots: Lexeme) -> bool {
        self.text[dots.span.start()..].starts_with("..")
    }

    /// Whether `open` starts an index, and not a formula in QEPCAD's brackets.
    pub(super) fn is_index(&self, open: Lexeme) -> bool {
        let is_glued = !self.text[..open.span.start()].ends_with(char::is_whitespace);
        let is_logic = |next: Lexeme| {
            matches!(
                next.token,
                Token::Relation(_) | Token::Truth(_) | Token::And | Token::Or | Token::Not
            )
        };
        open.token == Token::Open(Square) && is_glued && !self.inside(open).any(is_logic)
    }

    /// An operation or an indexed name, if one comes next.
    pub(super) fn modelling(&mut self) -> Option<Parsed> {
        let word = self.peek();
        if !self.text[self.next.span.end()..].starts_with(['(', '['])
            || self.scopes.own_function(word)
        {
            return None;
        }
        let open = self.after(self.next);
        if open.token == Token::Open(Square) {
            let is_name =
                self.next.token == Token::Name && !self.is_call() && !is_operator_name(word);
            return (is_name && self.is_index(open)).then(|| {
                let span = self.take().span;
                let name = self.spelt(span);
                self.meaning(name, span).and_then(|base| self.indices(base))
            });
        }
        if let Some(model) = common_operation(word) {
            let is_taken = self.scopes.is_bound(word) || self.scopes.definition(word).is_some();
            return (!is_taken && self.is_no_factor(model, open))
                .then(|| self.unless_factor(model))?
                .transpose();
        }
        match operation(word)
            .filter(|_| self.scopes.definition(word).is_none_or(|d| d.parameters.is_empty()))?
        {
            Model::Family(fold) => self.has_range(self.after(open)).then(|| self.family(fold)),
            model => self.is_no_factor(model, open).then(|| {
                let (head, arguments) = (self.take().span, self.bracketed(Round)?);
                self.node(Op::Model(model), arguments, head).and_then(|value| self.indices(value))
            }),
        }
    }

    /// `None`, with nothing taken, if the brackets hold just one real term.
    #[inline(never)]
    fn unless_factor(&mut self, model: Model) -> Parsed<Option<Expr>> {
        let (place, head) = ((self.last, self.next), self.take().span);
        let arguments = self.bracketed(Round)?;
        if let [only] = &arguments[..]
            && !self.sheet.is_in_function
            && expand(only, self.grammar.notation)
                .is_ok_and(|value| !is_list(&value) && !is_complex(&value))
        {
            (self.last, self.next) = place;
            return Ok(None);
        }
        self.node(Op::Model(model), arguments, head).and_then(|value| self.indices(value)).map(Some)
    }

    fn is_no_factor(&self, model: Model, open: Lexeme) -> bool {
        let tells = |next: Lexeme| {
            let word = self.source(next.span);
            next.token == Token::Comma
                || word == "identity"
                || self.scopes.definition(word).is_some()
        };
        let is_size = || self.inside(open).all(|next| next.token == Token::Number);
        self.sheet.is_in_function
            || self.inside(open).any(tells)
            || model == Model::Identity && is_size()
    }

    /// `base`, with any indices that come next.
    pub(super) fn indices(&mut self, mut base: Expr) -> Parsed {
        while self.is_index(self.next) {
            let (start, mut operands) = (base.span, vec![base]);
            self.enclosed(Square, |parser| {
                while operands.len() == 1 || parser.eat(Token::Comma) {
                    operands.push(parser.range()?);
                }
                Ok(())
            })?;
            base = self.node(Op::Model(Model::Index), operands, start)?;
        }
        Ok(base)
    }

    /// `1..n`, or one term.
    fn range(&mut self) -> Parsed {
        let low = self.operand_of(Token::Plus)?;
        if !self.starts_range(self.next) {
            return Ok(low);
        }
        self.skip_to(self.next.span.start() + 2);
        let (start, high) = (low.span, self.operand_of(Token::Plus)?);
        self.node(Op::Model(Model::Range), [low, high], start)
    }

    /// Whether `i = 1..n` starts at `index`.
    fn has_range(&self, index: Lexeme) -> bool {
        let sign = self.after(index);
        let mut argument = self.inside(sign).take_while(|next| next.token != Token::Comma);
        index.token == Token::Name
            && self.source(sign.span) == "="
            && argument.any(|next| self.starts_range(next))
    }

    /// Whether the operator that comes next is a sign or a family, and so continues no definition.
    pub fn starts_formula(&self) -> bool {
        let open = || self.after(self.next);
        match self.next.token {
            Token::Minus => !self.text[self.next.span.end()..].starts_with(' '),
            Token::And | Token::Or => {
                open().token == Token::Open(Round) && self.has_range(self.after(open()))
            }
            _ => false,
        }
    }

    #[inline(never)]
    fn family(&mut self, fold: Fold) -> Parsed {
        let head = self.take().span;
        let family = self.enclosed(Round, |parser| parser.members(fold))?;
        Ok(self.close(family, head))
    }

    fn members(&mut self, fold: Fold) -> Parsed {
        if !self.has_range(self.next) {
            return self.formula();
        }
        let (index, _, range) = (self.next_variable()?, self.take(), self.range()?);
        self.expect(Token::Comma, "`,` and then the members")?;
        let body = self.under(std::slice::from_ref(&index), |parser| {
            parser.nested(|parser| parser.members(fold))
        })?;
        let start = index.span;
        self.node(Op::Model(Model::Family(fold)), [index, range, body], start)
    }

    /// Takes `name :=` or `name(x, y) :=`, if that comes next.
    pub fn definition_head(&mut self) -> Option<Parsed<Head>> {
        let mut sign = self.after(self.next);
        if sign.token == Token::Open(Round) {
            let is_listed = |next: &Lexeme| matches!(next.token, Token::Name | Token::Comma);
            sign = self.after(self.after(self.inside(sign).take_while(is_listed).last()?));
        }
        (sign.token == Token::Assign).then(|| {
            let span = self.expect(Token::Name, "a name before `:=`")?;
            let parameters =
                if self.next.token == Token::Assign { Vec::new() } else { self.variable_list()? };
            self.expect(Token::Assign, "`:=`")?;
            Ok(Head { name: self.variable(span), parameters })
        })
    }

    /// What follows `:=`. The operations of a function wait for its arguments, which may hold the
    /// variable of a derivative; but not if that variable is itself a parameter.
    pub fn definition_body(&mut self, Head { name, parameters }: &Head) -> Parsed {
        (self.enclosure, self.sheet.is_in_function) =
            (Enclosure::Definition, !parameters.is_empty());
        let body = self.under(parameters, Self::formula)?;
        (self.enclosure, self.sheet.is_in_function) = (Enclosure::None, false);
        let names: Vec<&Arc<str>> = parameters.iter().filter_map(Expr::as_name).collect();
        if name
            .as_name()
            .is_some_and(|own| !names.contains(&own) && free_names(&body).contains(own))
        {
            let message = format!("the definition of `{}` uses itself", self.quote(name.span));
            return Err(ReadError::new(name.span, message));
        }
        match names.is_empty() || operates_on(&body, &names) {
            true => expand(&body, self.grammar.notation),
            false => Ok(body),
        }
    }

    /// The definitions that a file starts with.
    pub(super) fn definitions(&mut self) -> Parsed<()> {
        let mut used = rustc_hash::FxHashSet::default();
        while let Some(head) = self.definition_head().transpose()? {
            if head.name.as_name().is_some_and(|name| used.contains(name)) {
                let message =
                    format!("`{}` is used before its definition", self.quote(head.name.span));
                return Err(ReadError::new(head.name.span, message));
            }
            let (body, parameters) = (self.definition_body(&head)?, head.parameter_names());
            used.extend(free_names(&body).into_iter().filter(|name| !parameters.contains(name)));
            self.define(&head.name, parameters, body)?;
            self.document.defined.extend(head.name.as_name().cloned());
            if !self.eat(Token::Terminator) && !self.line_ends() {
                return Err(self.unexpected("an operator or the end of the line"));
            }
        }
        Ok(())
    }
}

impl Head {
    pub fn parameter_names(&self) -> Vec<Arc<str>> {
        self.parameters.iter().filter_map(Expr::as_name).cloned().collect()
    }
}

/// Whether one of `names` is itself the variable of an operation.
fn operates_on(expr: &Expr, names: &[&Arc<str>]) -> bool {
    tick(2);
    let variables = match (expr.op(), expr.operands()) {
        (
            Some(Op::Model(Model::Derivative | Model::Coefficient | Model::Discriminant)),
            [_, x, ..],
        ) => vec![x.clone()],
        (Some(Op::Model(Model::Resultant)), [_, _, x]) => vec![x.clone()],
        (Some(Op::Model(Model::Gradient | Model::Jacobian | Model::Hessian)), [_, xs])
            if xs.op().is_some() =>
        {
            xs.items()
        }
        (Some(Op::Model(Model::Hurwitz | Model::Schur)), [_, x]) => vec![x.clone()],
        (Some(Op::Model(Model::Lie)), [_, _, xs]) if xs.op().is_some() => xs.items(),
        _ => Vec::new(),
    };
    let is_parameter = |x: &Expr| x.as_name().is_some_and(|name| names.contains(&name));
    let is_sole_use = || !expr.operands()[0].as_name().is_some_and(|name| names.contains(&name));
    variables.iter().any(is_parameter) && is_sole_use()
        || expr.has_model() && expr.operands().iter().any(|operand| operates_on(operand, names))
}
