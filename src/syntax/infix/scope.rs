//! What a name means where it stands: a bound variable, a definition, a constant or a free variable.

use std::borrow::Cow;
use std::sync::Arc;

use rpds::RedBlackTreeMapSync;
use rustc_hash::{FxHashMap, FxHashSet};

use super::grammar::{Constant, Evaluation, LetterCase};
use super::parser::{Parsed, Parser};
use super::substitute::substitute;
use super::token::Token;
use crate::syntax::expr::{Construct, Expr, Model, Op};
use crate::syntax::{ReadError, Span};

/// Before the name of a function's parameter, so that it is no variable of the text.
pub const PARAMETER: char = '#';
/// It is bound within a sum or a table whose index comes after its members.
pub const OPEN_INDEX: &str = "#";
/// The variable of a root's polynomial, where the text gives it no name.
pub const ROOT_VARIABLE: &str = "_z";

/// Named formulas and terms. A use stands for the text of the definition in parentheses, so a
/// quantifier around the use binds the variables in it. Copies share their tree.
#[derive(Clone, Debug, Default)]
pub struct Definitions(RedBlackTreeMapSync<Arc<str>, Definition>);

#[derive(Clone, Debug)]
pub struct Definition {
    /// Empty unless it is a function.
    pub parameters: Vec<Arc<str>>,
    pub body: Expr,
}

impl Definitions {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(|name| &**name)
    }

    pub fn insert(&mut self, name: Arc<str>, parameters: Vec<Arc<str>>, body: Expr) -> Parsed<()> {
        let span = body.span;
        let body = Expr::apply(Op::Shared, [body], span)?;
        self.0.insert_mut(name, Definition { parameters, body });
        Ok(())
    }

    /// Puts back one that was taken from another copy.
    pub fn restore(&mut self, name: Arc<str>, definition: Definition) {
        self.0.insert_mut(name, definition);
    }

    pub fn body(&self, name: &str) -> Option<&Expr> {
        self.0.get(name).filter(|defined| defined.parameters.is_empty()).map(|d| &d.body)
    }

    pub fn has_prefix(&self, start: &str) -> bool {
        self.0
            .range::<Arc<str>, _>(Arc::from(start)..)
            .next()
            .is_some_and(|row| row.0.starts_with(start))
    }

    pub fn extend(&mut self, more: Definitions) {
        more.0.iter().for_each(|(name, own)| self.0.insert_mut(name.clone(), own.clone()));
    }

    pub fn len(&self) -> usize {
        self.0.size()
    }

    pub fn remove(&mut self, name: &str) {
        self.0.remove_mut(name);
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Binding {
    Bound,
    /// Bound, in a notation with types, but without one.
    Untyped,
    /// Bound by a quantifier without a dot whose body has closed. Some notations would still have
    /// it in scope, so a further use is ambiguous.
    Lapsed {
        binder: Span,
        body: Span,
    },
}

pub struct Scopes<'a> {
    /// Those made at the prompt.
    outer: &'a Definitions,
    /// Those of the text.
    pub own: Definitions,
    /// Those of the delayed definition that is being read.
    pub parameters: Option<FxHashSet<Arc<str>>>,
    /// The meanings of each bound name, innermost last, and all of them in the order they began.
    bindings: FxHashMap<Arc<str>, Vec<Binding>>,
    bound: Vec<Arc<str>>,
    /// Names whose meaning the text has set by something that was not read, each with what it is.
    pub unknown: FxHashMap<Arc<str>, &'static str>,
    /// The first spelling of each name, where letter case is ignored.
    spellings: FxHashMap<String, Arc<str>>,
}

impl<'a> Scopes<'a> {
    pub fn new(outer: &'a Definitions) -> Scopes<'a> {
        let (own, bindings, bound, unknown, spellings) = Default::default();
        Scopes { outer, own, parameters: None, bindings, bound, unknown, spellings }
    }

    pub fn definition(&self, name: &str) -> Option<&Definition> {
        self.own.0.get(name).or_else(|| self.outer.0.get(name)).filter(|_| !self.is_bound(name))
    }

    /// The definition of `name`, if it has parameters.
    pub fn function(&self, name: &str) -> Option<Definition> {
        self.definition(name).filter(|defined| !defined.parameters.is_empty()).cloned()
    }

    /// What the text has assigned to `name`, unless a quantifier hides that.
    pub fn value(&self, name: &str) -> Option<&Expr> {
        self.own.body(name).filter(|_| !self.is_bound(name))
    }

    /// From the outermost binder inwards.
    pub fn bound_names(&self) -> &[Arc<str>] {
        &self.bound
    }

    pub fn is_bound(&self, name: &str) -> bool {
        self.binding(name).is_some()
    }

    /// Whether the text has defined a function of this name, which then hides the grammar's.
    pub fn own_function(&self, name: &str) -> bool {
        self.own.0.get(name).is_some_and(|defined| !defined.parameters.is_empty())
    }

    pub fn binding(&self, name: &str) -> Option<Binding> {
        self.bindings.get(name)?.last().copied()
    }

    /// The count to [go back](Scopes::unbind) to.
    pub fn depth(&self) -> usize {
        self.bound.len()
    }

    pub fn bind(&mut self, vars: &[Expr], binding: Binding) {
        for name in vars.iter().filter_map(Expr::as_name) {
            self.bindings.entry(Arc::clone(name)).or_default().push(binding);
            self.bound.push(Arc::clone(name));
        }
    }

    pub fn unbind(&mut self, depth: usize) {
        for name in self.bound.drain(depth..) {
            self.bindings.get_mut(&name).and_then(Vec::pop);
        }
    }
}

impl Parser<'_> {
    /// A word as the grammar's tables have it.
    pub fn folded<'w>(&self, word: &'w str) -> Cow<'w, str> {
        match self.grammar.case {
            LetterCase::Ignored if word.contains(char::is_uppercase) => word.to_lowercase().into(),
            _ => word.into(),
        }
    }

    /// The name that is written at `span`.
    pub fn spelt(&mut self, span: Span) -> Arc<str> {
        let name = (self.grammar.spelling)(self.source(span));
        if self.grammar.case == LetterCase::Matters {
            return name.into();
        }
        let first = self.scopes.spellings.entry(name.to_lowercase());
        let first = first.or_insert_with(|| Arc::from(&*name)).clone();
        if *first != *name {
            let (name, notation) = (self.quote(span), self.grammar.notation.name());
            self.note(format!("`{name}` is `{first}`, since {notation} ignores letter case"));
        }
        first
    }

    pub fn variable(&mut self, span: Span) -> Expr {
        Expr::leaf(Construct::Name(self.spelt(span)), span)
    }

    /// The name that comes next, whatever it may stand for.
    pub fn next_variable(&mut self) -> Parsed {
        let span = self.expect(Token::Name, "a variable")?;
        Ok(self.variable(span))
    }

    /// `x, y, z`
    pub fn next_variables(&mut self) -> Parsed<Vec<Expr>> {
        let mut vars = vec![self.next_variable()?];
        while self.eat(Token::Comma) {
            vars.push(self.next_variable()?);
        }
        Ok(vars)
    }

    /// A use of the name that comes next.
    #[inline(never)]
    pub fn name(&mut self) -> Parsed {
        let span = self.take().span;
        let name = self.spelt(span);
        if let Some(function) = self.scopes.function(&name) {
            self.rely_on(&name);
            return self.defined_call(&function, span);
        }
        self.check_application(span)?;
        self.meaning(name, span)
    }

    /// What `name`, which was written at `span`, stands for here.
    pub fn meaning(&mut self, name: Arc<str>, span: Span) -> Parsed {
        let constant = (self.grammar.constant)(&self.folded(&name));
        let is_parameter = self.scopes.parameters.as_ref().is_some_and(|all| all.contains(&name));
        let waits = self.grammar.evaluation == Evaluation::Late;
        match (self.scopes.binding(&name), self.scopes.definition(&name), constant) {
            (None, ..) if is_parameter => {
                Ok(Expr::leaf(Construct::Name(format!("{PARAMETER}{name}").into()), span))
            }
            (None, ..) if waits && self.scopes.value(&name).is_some() => {
                Ok(Expr::leaf(Construct::Name(name), span))
            }
            (Some(Binding::Lapsed { binder, body }), ..) => {
                Err(self.unclear_reach(binder, body, span))
            }
            (None, Some(defined), _) => Ok(defined.body.clone().at(span)),
            (None, None, _) if let Some(what) = self.scopes.unknown.get(&name) => {
                Ok(self.refuse(ReadError::new(span, format!("`{}` is {what}", self.quote(span)))))
            }
            (None, None, Some(constant)) => self.constant(constant, span),
            _ => Ok(Expr::leaf(Construct::Name(name), span)),
        }
    }

    pub fn constant(&mut self, constant: Constant, span: Span) -> Parsed {
        match constant {
            Constant::Infinity => Ok(Expr::leaf(Construct::Infinity, span)),
            Constant::Beyond(what) => Ok(self.refuse_constant(span, what)),
            Constant::Modelled(model, what) => {
                self.document.constant =
                    self.document.constant.take().or(Some(self.no_variable(span, what)));
                if model == Model::ImaginaryUnit {
                    self.note("`I` is the imaginary unit, and all variables are real".into());
                }
                Expr::apply(Op::Model(model), [], span)
            }
        }
    }

    pub fn refuse_constant(&mut self, span: Span, what: &str) -> Expr {
        self.refuse(self.no_variable(span, what))
    }

    fn no_variable(&self, span: Span, what: &str) -> ReadError {
        let (notation, name) = (self.grammar.notation.name(), self.quote(span));
        let error = ReadError::new(span, format!("in {notation}, `{name}` is {what}"));
        error.hint("if it is meant as a variable, give it another name")
    }

    #[inline(never)]
    fn defined_call(&mut self, function: &Definition, head: Span) -> Parsed {
        let bracket = match self.next.token {
            Token::Open(bracket) if self.grammar.calls.contains(&bracket) => bracket,
            _ => return Err(self.unexpected(&format!("the arguments of `{}`", self.quote(head)))),
        };
        let arguments = self.bracketed(bracket)?;
        self.applied(function, &arguments, head)
    }

    /// A defined function on arguments that have just been read.
    pub fn applied(&self, function: &Definition, arguments: &[Expr], head: Span) -> Parsed {
        let Definition { parameters, body } = function;
        if arguments.len() != parameters.len() {
            return Err(self.wrong_arity(head, &parameters.len().to_string()));
        }
        let argument =
            |name: &str| Some(arguments[parameters.iter().position(|p| **p == *name)?].clone());
        let span = head.to(self.last);
        substitute(body, &argument, self.grammar.arguments)
            .map(|applied| applied.at(span))
            .map_err(|error| ReadError { span, ..error })
    }

    /// Reads by `parse` with `vars` in scope, so that they hide definitions and constants.
    pub fn under<T>(
        &mut self,
        vars: &[Expr],
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let depth = self.scopes.depth();
        self.scopes.bind(vars, Binding::Bound);
        let result = parse(self);
        self.scopes.unbind(depth);
        result
    }
}
