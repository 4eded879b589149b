//! What is in force at a place in a Coq file: the sections and modules around it, and their names.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::wording::Quote;
use crate::syntax::expr::Expr;
use crate::syntax::infix::Definitions;
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::scope::Definition;
use crate::syntax::{ReadError, Span};

const NOT_READ: &str = "not defined by real arithmetic, or by means that are read";

#[derive(Clone)]
pub struct Hypothesis {
    pub name: Arc<str>,
    pub premise: Parsed,
    pub quote: Option<Quote>,
    /// If not, it is an axiom, which any proof may use.
    pub is_in_section: bool,
}

/// What holds up to the next `End`.
#[derive(Clone, Default)]
pub struct Frame<'a> {
    pub hypotheses: Vec<Hypothesis>,
    /// Each as it stands in a statement, out of reach of binders.
    pub variables: Vec<(Arc<str>, Expr)>,
    /// Innermost last. A fragment that imports nothing is taken to be about the reals.
    pub scopes: Vec<&'a str>,
    /// The first sentence after which no statement can be read with certainty.
    pub doubt: Option<ReadError>,
    /// The names that lose their meaning at its end.
    pub local: Vec<Arc<str>>,
    pub is_in_section: bool,
    /// Whether the file says which hypotheses its proofs use by default.
    pub has_default_using: bool,
    /// Whether it has opened a scope other than `R_scope`, or closed any.
    leaves_reals: bool,
    /// All names that have been given a meaning in it.
    defined: Vec<Arc<str>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Block {
    Section,
    /// If it is not plain, a signature or a parameter may hide what its names mean.
    Module {
        is_plain: bool,
        is_imported: bool,
    },
}

/// A block that has not ended, and how things stood before it.
struct Opened<'a> {
    name: &'a str,
    block: Block,
    frame: Frame<'a>,
    own: Definitions,
    unknown: FxHashMap<Arc<str>, &'static str>,
}

/// What importing a module does.
#[derive(Clone, Default)]
struct Exports {
    names: Vec<(Arc<str>, Option<Definition>)>,
    doubt: Option<ReadError>,
    leaves_reals: bool,
}

#[derive(Default)]
pub struct Context<'a> {
    pub frame: Frame<'a>,
    /// Whether a name may come from a library, or from a sentence that was not read.
    pub has_hidden_names: bool,
    outer: Vec<Opened<'a>>,
    modules: FxHashMap<&'a str, Exports>,
}

fn doubt_about(span: Span) -> ReadError {
    ReadError::new(span, "this sentence is not supported, and may change what later ones mean")
}

impl<'a> Context<'a> {
    pub fn is_real_scope(&self) -> bool {
        self.frame.scopes.last().is_none_or(|&scope| scope == "R_scope")
    }

    pub fn open_scope(&mut self, scope: &'a str) {
        self.frame.leaves_reals |= scope != "R_scope";
        self.frame.scopes.push(scope);
    }

    pub fn close_scope(&mut self, scope: &str) {
        self.frame.leaves_reals = true;
        self.frame.scopes.retain(|&own| own != scope);
        self.frame.scopes.insert(0, "nat_scope");
    }

    pub fn is_variable(&self, name: &str) -> bool {
        self.frame.variables.iter().any(|(own, _)| **own == *name)
    }

    pub fn doubt(&mut self, sentence: Span) {
        self.frame.doubt.get_or_insert_with(|| doubt_about(sentence));
    }

    /// Variables and hypotheses go by their names, so those must keep their meaning.
    pub fn introduce(&mut self, name: &Arc<str>, span: Span) {
        if self.is_variable(name) || self.frame.hypotheses.iter().any(|own| own.name == *name) {
            let why = format!("`{name}` hides a variable or a hypothesis of that name");
            self.frame.doubt.get_or_insert(ReadError::new(span, why).hint("rename one of the two"));
        }
        self.frame.defined.push(name.clone());
    }

    /// Gives `name` a meaning that is not read.
    pub fn hide(&mut self, parser: &mut Parser, name: &str, span: Span) {
        self.introduce(&name.into(), span);
        parser.scopes.own.remove(name);
        parser.scopes.unknown.insert(name.into(), NOT_READ);
        self.has_hidden_names = true;
    }

    pub fn open(&mut self, parser: &Parser, name: &'a str, block: Block) {
        let (own, unknown) = match block {
            Block::Section => Default::default(),
            Block::Module { .. } => (parser.scopes.own.clone(), parser.scopes.unknown.clone()),
        };
        let (local, defined) = (&mut self.frame.local, &mut self.frame.defined);
        let (local, defined) = (std::mem::take(local), std::mem::take(defined));
        let frame = Frame { local, defined, ..self.frame.clone() };
        self.frame.leaves_reals = false;
        self.frame.is_in_section |= block == Block::Section;
        self.outer.push(Opened { name, block, frame, own, unknown });
    }

    /// A module that is made from others.
    pub fn derive_module(&mut self, name: &'a str, sentence: Span) {
        self.modules
            .insert(name, Exports { doubt: Some(doubt_about(sentence)), ..Exports::default() });
    }

    pub fn end(&mut self, parser: &mut Parser, name: &str, sentence: Span) {
        let Some(opened) = self.outer.pop_if(|opened| opened.name == name) else {
            return self.doubt(sentence);
        };
        let inner = std::mem::replace(&mut self.frame, opened.frame);
        for name in &inner.local {
            parser.scopes.own.remove(name);
            parser.scopes.unknown.insert(name.clone(), "from a section that has ended");
        }
        let Block::Module { is_plain, is_imported } = opened.block else {
            return self.frame.defined.extend(inner.defined);
        };
        // Of two modules with one name, it is not known which an `Import` means.
        let namesake = self.modules.contains_key(opened.name).then(|| doubt_about(sentence));
        let meaning = |name: Arc<str>| {
            let definition = parser.scopes.definition(&name).filter(|_| is_plain).cloned();
            (name, definition)
        };
        let exports = Exports {
            names: inner.defined.into_iter().map(meaning).collect(),
            doubt: inner.doubt.or(namesake),
            leaves_reals: inner.leaves_reals,
        };
        self.modules.insert(opened.name, exports);
        (parser.scopes.own, parser.scopes.unknown) = (opened.own, opened.unknown);
        self.has_hidden_names = true;
        if is_imported {
            self.import(parser, opened.name, sentence);
        }
    }

    /// Does nothing unless the file itself has a module of this name.
    pub fn import(&mut self, parser: &mut Parser, module: &str, sentence: Span) {
        let Some(exports) = self.modules.get(module).cloned() else { return };
        self.frame.doubt = self.frame.doubt.take().or(exports.doubt);
        // Which scope is then innermost depends on those that the module kept to itself.
        if exports.leaves_reals {
            self.open_scope("some_scope");
        }
        for (name, definition) in exports.names {
            self.hide(parser, &name, sentence);
            // An import ends with its section.
            self.frame.local.extend(self.frame.is_in_section.then(|| name.clone()));
            definition.into_iter().for_each(|own| parser.scopes.own.restore(name.clone(), own));
        }
    }
}
