//! Commands, and what they do to the stack.

use std::sync::Arc;

use super::Read;
use super::prefix;
use super::sexpr::{self, Sexpr, Shape};
use super::stack::{Assertion, Constant, Stack};
use super::term::{Function, Symbol, Terms};
use crate::logic::{Names, Sort};
use crate::syntax::error::{excerpt, inert};
use crate::syntax::expr::Expr;
use crate::syntax::limits::Allowance;
use crate::syntax::{Extreme, ReadError, Span};

/// What a command leaves to the solver, once the stack has been brought up to date.
#[derive(Debug)]
pub enum Command<'t> {
    /// A declaration, a definition or a `push`.
    Extended,
    Asserted,
    /// `pop` or `reset-assertions`.
    Retracted,
    Reset,
    /// `set-logic` or `set-info`; `:status` is not even kept.
    Noted,
    CheckSat(Vec<Expr>),
    GetModel,
    GetValue(Vec<Expr>),
    Eval(Expr),
    GetAssignment,
    GetObjectives,
    GetUnsatCore,
    GetUnsatAssumptions,
    GetAssertions,
    GetQe(Expr),
    ApplyQe,
    Simplify(Expr),
    /// `eliminate-quantifiers`: the assertions under its prefix.
    Eliminate(Expr),
    /// The string literal, with its quotes.
    Echo(&'t str),
    SetOption(&'t str, &'t str),
    GetOption(&'t str),
    GetInfo(&'t str),
    Unsupported,
    /// A command that only asks, and could not be read. The stack is as it was.
    Unreadable(ReadError),
    Exit,
}

#[derive(Debug, Default)]
pub struct Script {
    pub names: Names,
    pub stack: Stack,
    /// Whether `names` outlasts `reset`, because formulas from before it are still in use.
    keeps_names: bool,
    /// An Int can be decided, but no formula over the reals stands for it.
    reads_integers: bool,
    offset: usize,
}

impl Script {
    pub fn with_names(names: Names) -> Script {
        Script { names, keeps_names: true, ..Script::default() }
    }

    pub fn with_integers() -> Script {
        Script { reads_integers: true, ..Script::default() }
    }

    /// Reads one more command of `text`, which may have grown at its end since the last call.
    pub fn next<'t>(&mut self, text: &'t str) -> Read<Option<Command<'t>>> {
        let Some(sexpr) = sexpr::next(text, &mut self.offset)? else { return Ok(None) };
        let command = Allowance::for_bytes(text.len()).spend(|| self.command(text, &sexpr));
        match command.unwrap_or_else(|limit| Err(limit.at(sexpr.span))) {
            Err(error) if is_query(text, &sexpr) => Ok(Some(Command::Unreadable(error))),
            command => command.map(Some),
        }
    }

    fn command<'t>(&mut self, text: &'t str, sexpr: &Sexpr) -> Read<Command<'t>> {
        let Ok([head, operands @ ..]) = sexpr.list() else {
            return Err(ReadError::new(sexpr.span, "expected a command in parentheses"));
        };
        let name = head.source(text);
        if self.extend(text, name, operands)? {
            return Ok(Command::Extended);
        }
        Ok(match (name, operands) {
            ("assert", [term]) => {
                let formula = self.term(text, term, Some(Sort::Bool))?;
                self.stack.assert(Assertion { formula, name: label(text, term) });
                Command::Asserted
            }
            ("minimize" | "maximize", [term]) => {
                let extreme = if name == "minimize" { Extreme::Least } else { Extreme::Greatest };
                let term = self.term(text, term, Some(Sort::Real))?;
                self.stack.objectives.push((extreme, term));
                Command::Extended
            }
            ("set-logic", [_]) | ("set-info", [_] | [_, _]) => Command::Noted,
            ("pop", [] | [_]) => {
                self.stack.pop(count(text, operands)?, sexpr.span)?;
                Command::Retracted
            }
            ("reset-assertions", []) => {
                self.stack.reset_assertions();
                Command::Retracted
            }
            ("reset", []) => {
                self.stack = Stack::default();
                if !self.keeps_names {
                    self.names = Names::default();
                }
                Command::Reset
            }
            ("set-option", [key, value]) => {
                let (key, value) = (key.source(text), value.source(text));
                if let (":global-declarations", Ok(on)) = (key, value.parse()) {
                    self.stack.global_declarations = on;
                }
                Command::SetOption(key, value)
            }
            ("exit", []) => Command::Exit,
            _ => return self.query(text, head, operands),
        })
    }

    /// A command that only asks.
    fn query<'t>(&mut self, text: &'t str, head: &Sexpr, operands: &[Sexpr]) -> Read<Command<'t>> {
        let name = head.source(text);
        Ok(match (name, operands) {
            ("check-sat", _) => Command::CheckSat(self.terms(text, operands, Some(Sort::Bool))?),
            ("check-sat-using", [_, options @ ..]) if are_options(options) => {
                Command::CheckSat(Vec::new())
            }
            ("check-sat-assuming", [list]) => {
                Command::CheckSat(self.terms(text, list.list()?, Some(Sort::Bool))?)
            }
            ("get-model", []) => Command::GetModel,
            ("get-value", [list]) => Command::GetValue(
                list.list()?.iter().map(|term| self.valued(text, term)).collect::<Read<_>>()?,
            ),
            ("simplify", [term, options @ ..]) if are_options(options) => {
                Command::Simplify(self.term(text, term, None)?)
            }
            ("eval", [term, options @ ..]) if are_options(options) => {
                Command::Eval(self.valued(text, term)?)
            }
            ("get-objectives", []) => Command::GetObjectives,
            ("get-assignment", []) => Command::GetAssignment,
            ("get-unsat-core", []) => Command::GetUnsatCore,
            ("get-unsat-assumptions", []) => Command::GetUnsatAssumptions,
            ("get-assertions", []) => Command::GetAssertions,
            ("get-qe", [term]) => Command::GetQe(self.term(text, term, Some(Sort::Bool))?),
            ("apply", [tactic, ..]) if eliminates(text, tactic) => Command::ApplyQe,
            ("eliminate-quantifiers", _) => {
                Command::Eliminate(prefix::quantify(text, operands, &self.stack, &mut self.names)?)
            }
            ("echo", [string @ Sexpr { shape: Shape::String, .. }]) => {
                Command::Echo(string.source(text))
            }
            ("get-option", [key]) => Command::GetOption(key.source(text)),
            ("get-info", [key]) => Command::GetInfo(key.source(text)),
            ("get-proof", []) | ("apply", [_, ..]) => Command::Unsupported,
            _ => return Err(refusal(name, head.span)),
        })
    }

    /// Carries out a declaration, a definition or a `push`; false for any other.
    fn extend(&mut self, text: &str, command: &str, operands: &[Sexpr]) -> Read<bool> {
        match (command, operands) {
            ("declare-fun", [name, parameters, _]) if !parameters.list()?.is_empty() => {
                let message =
                    format!("`{}` is an uninterpreted function", excerpt(name.source(text)));
                let error = ReadError::new(name.span, message + ", which is not supported");
                self.introduce(text, name, Symbol::Unsupported(error))?
            }
            ("declare-fun", [name, _, sort]) | ("declare-const", [name, sort]) => {
                self.declare(text, name, sort)?
            }
            ("define-fun", [name, parameters, sort, _])
                if let Err(error) = self.signature(text, parameters, sort) =>
            {
                self.introduce(text, name, Symbol::Unsupported(error))?
            }
            ("declare-datatype" | "declare-datatypes", [_, ..]) => {}
            ("define-fun", [name, parameters, sort, body]) if !parameters.list()?.is_empty() => {
                let function = self.function(text, parameters, sort, body)?;
                self.introduce(text, name, Symbol::Function(function))?
            }
            ("define-fun", [name, _, sort, body]) | ("define-const", [name, sort, body]) => {
                let sort = self.sort(text, sort)?;
                let value = Symbol::Value(self.term(text, body, Some(sort))?.shared()?);
                self.introduce(text, name, value)?
            }
            ("define-sort", [name, parameters, sort]) if parameters.list()?.is_empty() => {
                let sort = Symbol::Sort(self.sort(text, sort).ok());
                self.introduce(text, name, sort)?
            }
            ("define-sort", [name, _, _]) => self.introduce(text, name, Symbol::Sort(None))?,
            ("declare-sort", [name] | [name, Sexpr { shape: Shape::Number, .. }]) => {
                self.introduce(text, name, Symbol::Sort(None))?
            }
            ("push", [] | [_]) => self.stack.push(count(text, operands)?),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn sort(&mut self, text: &str, sort: &Sexpr) -> Read<Sort> {
        Terms::new(text, &mut self.names, self.stack.symbols()).sort(sort)
    }

    fn term(&mut self, text: &str, term: &Sexpr, sort: Option<Sort>) -> Read<Expr> {
        let mut terms = Terms::new(text, &mut self.names, self.stack.symbols());
        let expr = terms.term(term, sort)?;
        for (name, value) in terms.named {
            self.introduce(text, &name, Symbol::Named(value.at(name.span)))?;
        }
        Ok(expr.at(term.span))
    }

    fn signature(&mut self, text: &str, parameters: &Sexpr, result: &Sexpr) -> Read<()> {
        let sorts = parameters.pairs(text).unwrap_or_default().into_iter().map(|(_, sort)| sort);
        sorts.chain([result]).try_for_each(|sort| self.sort(text, sort).map(drop))
    }

    /// A term whose value is wanted, which may be an Int.
    fn valued(&mut self, text: &str, term: &Sexpr) -> Read<Expr> {
        let integer = Terms::new(text, &mut self.names, self.stack.symbols()).integer(term);
        integer.map_or_else(|| self.term(text, term, None), Ok)
    }

    fn terms(&mut self, text: &str, terms: &[Sexpr], sort: Option<Sort>) -> Read<Vec<Expr>> {
        terms.iter().map(|term| self.term(text, term, sort)).collect()
    }

    fn declare(&mut self, text: &str, symbol: &Sexpr, sort: &Sexpr) -> Read<()> {
        let (name, is_integer) =
            (symbol.symbol(text)?, self.reads_integers && sort.source(text) == "Int");
        let sort = match self.sort(text, sort) {
            _ if is_integer => Sort::Real,
            Ok(sort) => sort,
            Err(error) => return self.introduce(text, symbol, Symbol::Unsupported(error)),
        };
        let var = self.names.declare(&inert(name), sort);
        let var = var.map_err(|error| ReadError::new(symbol.span, error))?;
        let constant = Constant { var, span: symbol.span, is_retired: false, is_integer };
        self.introduce(text, symbol, Symbol::Constant(constant))
    }

    fn function(
        &mut self,
        text: &str,
        vars: &Sexpr,
        sort: &Sexpr,
        body: &Sexpr,
    ) -> Read<Arc<Function>> {
        let mut terms = Terms::new(text, &mut self.names, self.stack.symbols());
        terms.under(vars, body, terms.sort(sort)?)?;
        let parameters = vars.pairs(text)?.into_iter();
        let parameters = parameters.map(|(name, sort)| Ok((name.to_owned(), terms.sort(sort)?)));
        Ok(Arc::new(Function {
            parameters: parameters.collect::<Read<_>>()?,
            body: body.clone(),
            position: self.stack.serial(),
        }))
    }

    fn introduce(&mut self, text: &str, name: &Sexpr, symbol: Symbol) -> Read<()> {
        self.stack.introduce(name.symbol(text)?, name.span, symbol)
    }
}

/// The name in `(! formula :named name)`.
fn label(text: &str, term: &Sexpr) -> Option<Span> {
    let Ok([head, _, attributes @ ..]) = term.list() else { return None };
    let named = attributes.windows(2).find(|pair| pair[0].source(text) == ":named");
    named.filter(|_| head.source(text) == "!").map(|pair| pair[1].span)
}

/// Z3's `:keyword value` pairs, which tune its search and change no meaning.
fn are_options(operands: &[Sexpr]) -> bool {
    operands.chunks(2).all(|pair| matches!(pair, [Sexpr { shape: Shape::Keyword, .. }, _]))
}

fn is_query(text: &str, command: &Sexpr) -> bool {
    let name = command.list().ok().and_then(<[_]>::first).map_or("", |head| head.source(text));
    name.starts_with("get-")
        || name.starts_with("check-sat")
        || matches!(name, "echo" | "eval" | "simplify" | "eliminate-quantifiers")
}

/// The number of levels to push or pop; one if it is left out.
fn count(text: &str, operands: &[Sexpr]) -> Read<usize> {
    operands.first().map_or(Ok(1), |count| {
        let refuse = |_| ReadError::new(count.span, "expected a number of levels");
        count.source(text).parse().map_err(refuse)
    })
}

/// Whether a Z3 tactic asks for quantifier elimination.
fn eliminates(text: &str, tactic: &Sexpr) -> bool {
    match tactic.list() {
        Ok(parts) => parts.iter().any(|part| eliminates(text, part)),
        Err(_) => matches!(tactic.source(text), "qe" | "qe2" | "qe_rec"),
    }
}

const COMMANDS: &str = "apply assert check-sat check-sat-assuming check-sat-using declare-const \
    declare-fun declare-sort define-const define-fun define-sort echo eliminate-quantifiers eval \
    exit get-assertions get-assignment get-info get-model get-option get-qe get-unsat-assumptions \
    get-unsat-core get-value get-objectives maximize minimize pop push reset reset-assertions set-info set-logic set-option simplify";

fn refusal(name: &str, span: Span) -> ReadError {
    let name = excerpt(name);
    match COMMANDS.split(' ').find(|known| strsim::damerau_levenshtein(known, &name) <= 1) {
        _ if COMMANDS.split(' ').any(|known| known == name) => {
            ReadError::new(span, format!("`{name}` does not take these arguments"))
        }
        Some(known) => ReadError::new(span, format!("there is no command `{name}`"))
            .hint(format!("did you mean `{known}`?")),
        None => ReadError::new(span, format!("the command `{name}` is not supported")),
    }
}
