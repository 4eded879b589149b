//! What each variable is called in the output: its own name where the notation allows that, and
//! never the same as another variable in scope.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Notation;
use crate::algebra::Var;
use crate::logic::Names;
use crate::syntax::infix::{greek_name, is_operator_name, is_plain_name, subscript_digit};

pub struct Labels<'a> {
    names: &'a Names,
    notation: Notation,
    given: FxHashMap<Var, Rc<str>>,
    taken: FxHashSet<String>,
    /// The last suffix tried for each name, so that many namesakes take linear time.
    suffixes: FxHashMap<&'a str, usize>,
}

impl<'a> Labels<'a> {
    pub fn new(names: &'a Names, notation: Notation) -> Labels<'a> {
        let (given, taken, suffixes) = Default::default();
        Labels { names, notation, given, taken, suffixes }
    }

    pub fn of(&mut self, x: Var) -> Rc<str> {
        match self.given.get(&x) {
            Some(label) => label.clone(),
            None => self.choose(x, false),
        }
    }

    /// The free variables of the whole formula must have their labels by now.
    pub fn bind(&mut self, x: Var) -> Rc<str> {
        self.choose(x, true)
    }

    pub fn release(&mut self, x: Var) {
        if let Some(label) = self.given.remove(&x) {
            self.taken.remove(&self.folded(&label));
            self.suffixes.remove(self.names.name(x));
        }
    }

    fn choose(&mut self, x: Var, may_shadow: bool) -> Rc<str> {
        let name = self.names.name(x);
        let mut candidate = name.to_owned();
        loop {
            let label = spell(&candidate, self.notation);
            let is_anothers = |name| self.names.find_free(name).is_some_and(|owner| owner != x);
            let reserved = !may_shadow && (is_anothers(&candidate) || is_anothers(&label));
            if !reserved && self.taken.insert(self.folded(&label)) {
                return self.given.entry(x).insert_entry(label.into()).get().clone();
            }
            let suffix = self.suffixes.entry(name).or_insert(0);
            *suffix += 1;
            candidate = format!("{name}_{suffix}");
        }
    }

    /// Redlog does not tell letter cases apart.
    fn folded(&self, label: &str) -> String {
        if self.notation == Notation::Redlog { label.to_lowercase() } else { label.to_owned() }
    }
}

/// Words that mean something else to each tool.
fn reserved(notation: Notation) -> &'static str {
    match notation {
        Notation::Smt2 => {
            "true false and or not xor ite distinct let exists forall as par match _ ! = => < <= > >= + - * /"
        }
        Notation::Redlog => {
            "e i t nil pi infinity ex all for do if then else end let sum product where while until \
             step on off begin go to df int mod neq eq geq leq member ws input"
        }
        Notation::Sympy => {
            "as assert async await break class continue def del elif else except finally for from \
             global if import is lambda nonlocal pass raise return try while with yield pi oo zoo \
             nan beta gamma zeta re im ff rf li ln exp log sin cos tan abs min max sum pow all any \
             sign root sqrt div rem quo gcd lcm deg rad arg var diff limit prod poly"
        }
        _ => "",
    }
}

fn spell(name: &str, notation: Notation) -> String {
    let is_reserved = |name: &str| reserved(notation).split(' ').any(|word| word == name);
    match notation {
        Notation::Text | Notation::Unicode if is_plain_name(name) => name.to_owned(),
        Notation::Text | Notation::Unicode => format!("\"{}\"", name.replace('"', "\"\"")),
        Notation::Smt2 if is_reserved(name) => format!("|{name}_|"),
        Notation::Smt2 if is_identifier(name) => name.to_owned(),
        Notation::Smt2 => format!("|{}|", name.replace(['|', '\\'], "_")),
        Notation::Latex => latex(name),
        Notation::Sympy => {
            // SymPy's own names start with a capital, or are long lower-case words.
            let word = name.len() > 3 && name.bytes().all(|byte| byte.is_ascii_lowercase());
            let capital = name.starts_with(|c: char| c.is_ascii_uppercase());
            match is_identifier(name)
                && !word
                && !capital
                && !is_reserved(name)
                && is_plain_name(name)
            {
                true => name.to_owned(),
                false => format!("Symbol('{}')", name.replace(['\\', '\'', '"'], "_")),
            }
        }
        Notation::Mathematica | Notation::Redlog | Notation::Qepcad => {
            let plain = alphanumeric(name);
            let built_in = match notation {
                Notation::Mathematica => is_wolfram_symbol(&plain),
                _ => is_reserved(&plain.to_lowercase()),
            };
            let starts_well = plain.starts_with(|c: char| c.is_ascii_alphabetic());
            if built_in || is_operator_name(&plain) || !starts_well || !is_plain_name(&plain) {
                format!("v{plain}")
            } else {
                plain
            }
        }
    }
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// Built-in symbols are capitalised words, and a few capital letters.
fn is_wolfram_symbol(name: &str) -> bool {
    let is_word = name.len() > 1 && name.chars().all(|c| c.is_ascii_alphabetic());
    name.starts_with(|c: char| c.is_ascii_uppercase()) && (is_word || "CDEIKNO".contains(name))
}

fn alphanumeric(name: &str) -> String {
    let mut plain = String::new();
    for c in name.chars().map(|c| subscript_digit(c).unwrap_or(c)) {
        match c {
            _ if c.is_ascii_alphanumeric() => plain.push(c),
            '\'' | '′' => plain.push('p'),
            _ => plain.push_str(greek_name(c).unwrap_or_default()),
        }
    }
    plain
}

/// Only letters, digits and primes pass, so a name cannot hold a command.
fn latex(name: &str) -> String {
    let stem = name.trim_end_matches(['\'', '′']);
    let primes = "'".repeat(name[stem.len()..].chars().count());
    let starts_index = |c: char| c == '_' || subscript_digit(c).is_some();
    let (base, index) = stem.split_at(stem.find(starts_index).unwrap_or(stem.len()));
    let mut letters = base.chars();
    let base = match (letters.next().and_then(greek_name), letters.next(), alphanumeric(base)) {
        (Some(greek), None, _) => format!("\\{greek}"),
        (_, _, plain) if !is_plain_name(&plain) => format!("\\mathit{{v{plain}}}"),
        (_, _, plain) if plain.len() > 1 => format!("\\mathit{{{plain}}}"),
        (_, _, letter) => letter,
    };
    match alphanumeric(index) {
        index if index.is_empty() => format!("{base}{primes}"),
        index => format!("{base}_{{{index}}}{primes}"),
    }
}
