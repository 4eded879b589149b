//! The declarations and assertions that are in force, and the levels that `pop` goes back to.

use rustc_hash::FxHashSet;

use super::Read;
use super::term::{Symbol, Symbols};
use crate::algebra::Var;
use crate::syntax::error::excerpt;
use crate::syntax::expr::{Construct, Expr, Op};
use crate::syntax::{Extreme, ReadError, Span};

#[derive(Clone, Copy, Debug)]
pub struct Constant {
    pub var: Var,
    /// Of its name in its declaration.
    pub(super) span: Span,
    /// `reset-assertions` has taken it back, but it may still be used.
    pub is_retired: bool,
    /// Then `var` stands for any real number with the same floor.
    pub is_integer: bool,
}

impl Constant {
    pub fn term(&self) -> Expr {
        Expr::leaf(Construct::Var(self.var), self.span)
    }
}

#[derive(Clone, Debug)]
pub struct Assertion {
    pub formula: Expr,
    /// Where `:named` names the whole of it.
    pub name: Option<Span>,
}

/// The sizes to go back to, for `count` levels that were pushed at once.
#[derive(Debug)]
struct Frame {
    count: usize,
    symbols: usize,
    assertions: usize,
    objectives: usize,
}

#[derive(Debug, Default)]
pub struct Stack {
    /// With this set, `pop` keeps declarations and definitions.
    pub global_declarations: bool,
    symbols: Symbols,
    /// The keys of `symbols` in order.
    introduced: Vec<String>,
    /// The standard has `reset-assertions` forget these, and Z3 keeps them. Scripts rely on both,
    /// so they stay until one of them is declared again.
    retired: FxHashSet<String>,
    /// The number of symbols so far, those taken back included.
    serial: usize,
    assertions: Vec<Assertion>,
    /// The first matters most.
    pub objectives: Vec<(Extreme, Expr)>,
    levels: Vec<Frame>,
}

impl Stack {
    pub fn assertions(&self) -> &[Assertion] {
        &self.assertions
    }

    /// How many of the assertions were made before any `push` that is in force.
    pub fn lasting(&self) -> usize {
        self.levels.first().map_or(self.assertions.len(), |level| level.assertions)
    }

    /// The assertions and `more`, as one formula.
    pub fn conjunction(&self, more: &[Expr]) -> Read<Expr> {
        conjunction(self.assertions.iter().map(|a| &a.formula).chain(more))
    }

    /// The declared constants, in order.
    pub fn constants(&self) -> Vec<Constant> {
        let constant = |(name, symbol): (&String, &Symbol)| match symbol {
            Symbol::Constant(c) => Some(Constant { is_retired: self.retired.contains(name), ..*c }),
            _ => None,
        };
        let mut all: Vec<_> = self.symbols.iter().filter_map(constant).collect();
        all.sort_by_key(|constant| constant.span.start());
        all
    }

    /// The terms that `:named` has named, in order. Each has the place of its name.
    pub fn named(&self) -> impl Iterator<Item = &Expr> {
        self.introduced.iter().filter_map(|name| match self.symbols.get(name) {
            Some(Symbol::Named(term)) => Some(term),
            _ => None,
        })
    }

    pub fn levels(&self) -> usize {
        self.levels.iter().fold(0, |sum, level| level.count.saturating_add(sum))
    }

    pub(super) fn symbols(&self) -> &Symbols {
        &self.symbols
    }

    pub(super) fn serial(&self) -> usize {
        self.serial
    }

    pub(super) fn constant(&self, name: &str) -> Option<Var> {
        if let Some(Symbol::Constant(c)) = self.symbols.get(name) { Some(c.var) } else { None }
    }

    pub(super) fn assert(&mut self, assertion: Assertion) {
        self.assertions.push(assertion);
    }

    pub(super) fn introduce(&mut self, name: &str, span: Span, symbol: Symbol) -> Read<()> {
        let key = symbol.key(name);
        if self.retired.contains(&key) && !self.uses_retired() {
            self.retired.drain().for_each(|key| drop(self.symbols.remove(&key)));
        }
        let built_in = match symbol {
            Symbol::Sort(_) => ["Real", "Bool"],
            _ => ["true", "false"],
        };
        if self.symbols.contains_key(&key) || built_in.contains(&name) {
            return Err(ReadError::new(span, format!("`{}` is already declared", excerpt(name))));
        }
        self.symbols.insert(key.clone(), symbol);
        self.introduced.push(key);
        self.serial += 1;
        Ok(())
    }

    /// Whether the script has already used what the standard forgets.
    fn uses_retired(&self) -> bool {
        let retired: FxHashSet<Var> = self.retired.iter().flat_map(|n| self.constant(n)).collect();
        self.assertions
            .iter()
            .flat_map(|a| a.formula.parts())
            .filter_map(Expr::as_var)
            .any(|x| retired.contains(&x))
    }

    pub(super) fn push(&mut self, count: usize) {
        let (symbols, assertions) = (self.introduced.len(), self.assertions.len());
        self.levels.push(Frame { count, symbols, assertions, objectives: self.objectives.len() });
    }

    pub(super) fn pop(&mut self, mut count: usize, span: Span) -> Read<()> {
        let mut sizes = (self.introduced.len(), self.assertions.len());
        while count > 0 {
            let too_many = || ReadError::new(span, "this pops more levels than were pushed");
            let level = self.levels.pop().ok_or_else(too_many)?;
            self.objectives.truncate(level.objectives);
            sizes = (level.symbols, level.assertions);
            if level.count > count {
                self.levels.push(Frame { count: level.count - count, ..level });
            }
            count = count.saturating_sub(level.count);
        }
        self.assertions.truncate(sizes.1);
        if !self.global_declarations {
            self.introduced.drain(sizes.0..).for_each(|key| drop(self.symbols.remove(&key)));
        }
        Ok(())
    }

    pub(super) fn reset_assertions(&mut self) {
        self.levels.clear();
        self.assertions.clear();
        self.objectives.clear();
        if !self.global_declarations {
            self.retired.extend(self.introduced.drain(..));
        }
    }
}

pub fn conjunction<'a>(parts: impl IntoIterator<Item = &'a Expr>) -> Read<Expr> {
    let parts: Vec<Expr> = parts.into_iter().cloned().collect();
    match &parts[..] {
        [] => Ok(Expr::truth(true, Span::default())),
        [only] => Ok(only.clone()),
        [first, .., last] => Expr::apply(Op::AND, &parts[..], first.span.to(last.span)),
    }
}
