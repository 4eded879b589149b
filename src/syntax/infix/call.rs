//! Operators written as functions: `And(p, q)`, `Exists[{x}, f]`, `abs(x)`.

use super::grammar::Evaluation;
use super::parser::{Parsed, Parser};
use super::substitute::restricted;
use super::token::{Bracket, Token};
use crate::logic::Quantifier;
use crate::syntax::expr::{Construct, Expr, Model, Op};
use crate::syntax::{ReadError, Span};

#[derive(Clone, Copy)]
pub enum Function {
    /// Takes exactly this many arguments.
    Fixed(Op, usize),
    /// Takes any number, also as a list.
    Variadic(Op),
    /// Its variables, perhaps a condition, and a formula.
    Quantifier(Quantifier),
    /// The same, where the variables are the value of an expression.
    Binding(Quantifier),
    /// Of the modelling language, which checks the arguments when it carries it out.
    Operation(Model),
    /// Makes its value from its arguments, given the place of its name.
    Derived(fn(&mut Parser, Vec<Expr>, Span) -> Parsed),
    /// Reads what stands between its brackets, given the place of its name.
    Own(fn(&mut Parser, Span) -> Parsed),
}

impl Parser<'_> {
    fn function(&self) -> Option<(Function, Bracket)> {
        let rest = self.text[self.next.span.end()..].trim_start();
        if !rest.starts_with(['(', '[', '\\']) {
            return None;
        }
        let function = (self.grammar.function)(&self.folded(self.peek()))?;
        let is_own = self.scopes.own_function(self.peek());
        match self.after(self.next).token {
            Token::Open(b) if self.grammar.calls.contains(&b) && !is_own => Some((function, b)),
            _ => None,
        }
    }

    pub fn is_call(&self) -> bool {
        self.function().is_some()
    }

    #[inline(never)]
    pub fn call(&mut self) -> Parsed {
        let Some((function, bracket)) = self.function() else {
            return Err(self.unexpected("a function"));
        };
        self.call_of(function, bracket)
    }

    /// The name that comes next stands for `function`.
    pub fn call_of(&mut self, function: Function, bracket: Bracket) -> Parsed {
        let head = self.take().span;
        let call = match function {
            Function::Quantifier(q) => self.enclosed(bracket, |parser| {
                let vars = parser.variable_list()?;
                parser.quantifier_call(q, vars, head)
            }),
            Function::Binding(q) => self.enclosed(bracket, |parser| {
                let vars = parser.formula().and_then(|list| parser.variables_in(&list))?;
                parser.quantifier_call(q, vars, head)
            }),
            Function::Own(read) => self.enclosed(bracket, |parser| read(parser, head)),
            _ => self.bracketed(bracket).and_then(|all| self.apply(function, all, head)),
        }?;
        Ok(self.close(call, head))
    }

    /// `function` on arguments that have been read.
    #[inline(never)]
    pub fn apply(&mut self, function: Function, arguments: Vec<Expr>, head: Span) -> Parsed {
        match function {
            Function::Fixed(op, arity) if arguments.len() == arity => {
                self.node(op, arguments, head)
            }
            Function::Fixed(_, arity) => Err(self.wrong_arity(head, &arity.to_string())),
            Function::Variadic(op) => {
                let items = self.items_of(&self.node(Op::List, arguments, head)?)?;
                self.variadic(op, &items, head)
            }
            Function::Operation(model) => self.node(Op::Model(model), arguments, head),
            Function::Derived(make) => make(self, arguments, head),
            _ => Err(ReadError::new(head, "this function needs its arguments in brackets")),
        }
    }

    /// `op` on the arguments, of which a list gives its items.
    #[inline(never)]
    pub fn variadic(&self, op: Op, arguments: &[Expr], head: Span) -> Parsed {
        let items: Vec<Expr> = arguments.iter().flat_map(Expr::items).collect();
        match (op, &items[..]) {
            (Op::Junction(c), []) => Ok(Expr::truth(c.neutral(), head)),
            (_, []) => Err(self.wrong_arity(head, "1 or more")),
            _ => self.node(op, items, head),
        }
    }

    #[inline(never)]
    pub fn quantifier_call(&mut self, q: Quantifier, vars: Vec<Expr>, head: Span) -> Parsed {
        self.expect(Token::Comma, "`,` and then the formula")?;
        let mut arguments = self.under(&vars, Self::items)?;
        if self.grammar.evaluation == Evaluation::Late {
            let conjoined = |p: &mut Self| arguments.iter().map(|a| p.conjunction(a)).collect();
            arguments = self.under(&vars, conjoined)?;
        }
        match (arguments.pop(), arguments.pop(), arguments.pop()) {
            // In `ex(x, y, f)` the `y` is surely meant as a variable, not as a condition.
            (_, Some(Expr { node: Construct::Name(name), span, .. }), _)
                if self.scopes.value(&name).is_none() =>
            {
                let error = ReadError::new(span, "expected a condition or a formula");
                Err(error.hint("put several variables in a list, as in `{x, y}`"))
            }
            (Some(body), condition, None) => restricted(q, vars, condition, body),
            _ => Err(self.wrong_arity(head, "2 or 3")),
        }
    }

    /// The variables of `Exists[{x, y}, f]`: one name, or a list of them.
    pub fn variable_list(&mut self) -> Parsed<Vec<Expr>> {
        let Token::Open(bracket) = self.next.token else { return Ok(vec![self.next_variable()?]) };
        self.enclosed(bracket, |parser| {
            let mut vars = Vec::new();
            while !matches!(parser.next.token, Token::Close(_)) {
                vars.push(parser.next_variable()?);
                if !parser.eat(Token::Comma) {
                    break;
                }
            }
            Ok(vars)
        })
    }

    #[cold]
    pub fn wrong_arity(&self, head: Span, arity: &str) -> ReadError {
        let noun = if arity == "1" { "argument" } else { "arguments" };
        ReadError::new(head.to(self.last), format!("`{}` takes {arity} {noun}", self.quote(head)))
    }
}
