//! What each variable is called in the output: its own name where the notation allows that, and
//! never the same as another variable in scope. The label of a free variable depends on the names
//! of the problem alone, so formulas that are printed apart agree.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Notation;
use crate::algebra::Var;
use crate::logic::Names;
use crate::syntax::expr::Circular;
use crate::syntax::infix::{greek_name, is_operator_name, is_plain_name, subscript_digit};

pub struct Labels<'a> {
    names: &'a Names,
    notation: Notation,
    /// Worked out only when needed: most prints meet no name that has to change.
    free: OnceCell<Spellings>,
    /// Each label, and its key.
    given: FxHashMap<Var, (Rc<str>, String)>,
    taken: FxHashSet<String>,
    /// The last suffix tried for each name, so that many namesakes take linear time.
    suffixes: FxHashMap<&'a str, usize>,
}

/// The spellings of all free variables.
#[derive(Default)]
struct Spellings {
    of: FxHashMap<Var, String>,
    keys: FxHashSet<String>,
}

impl Spellings {
    /// Names that can stay as they are have the first claim.
    fn new(names: &Names, notation: Notation) -> Spellings {
        let mut all = Spellings::default();
        let mut free: Vec<Var> = names.vars().filter(|&x| names.is_free(x)).collect();
        free.sort_by_cached_key(|&x| spell(names.name(x), notation) != names.name(x));
        free.retain(|&x| !all.claim(x, spell(names.name(x), notation), notation));
        let mut suffix = 0;
        for x in free {
            suffix += 1;
            while !all.claim(x, spell(&format!("{}_{suffix}", names.name(x)), notation), notation) {
                suffix += 1;
            }
        }
        all
    }

    fn claim(&mut self, x: Var, spelling: String, notation: Notation) -> bool {
        self.keys.insert(key(&spelling, notation)) && self.of.insert(x, spelling).is_none()
    }
}

/// The free variables that `notation` writes under another name, each with that name. Quoting a
/// name or typesetting it is no change.
pub fn respelled(names: &Names, notation: Notation) -> Vec<(Var, String)> {
    let usual = |name: &str| if notation == Notation::Latex { latex(name) } else { name.into() };
    let mut all = Vec::from_iter(Spellings::new(names, notation).of);
    let usual = |name: &str| of_angle(name, notation).unwrap_or_else(|| usual(name));
    all.retain(|(x, spelling)| *spelling != usual(names.name(*x)));
    all.sort();
    all
}

impl<'a> Labels<'a> {
    pub fn new(names: &'a Names, notation: Notation) -> Labels<'a> {
        let (free, given, taken, suffixes) = Default::default();
        Labels { names, notation, free, given, taken, suffixes }
    }

    pub fn of(&mut self, x: Var) -> Rc<str> {
        let name = self.names.name(x);
        match self.given.get(&x) {
            Some((label, _)) => label.clone(),
            None if !self.names.is_free(x) => self.choose(x, false),
            None if self.notation != Notation::Redlog && spell(name, self.notation) == name => {
                self.give(x, name)
            }
            None => self.give(x, &self.free().of[&x].clone()),
        }
    }

    /// The free variables of the whole formula must have their labels by now.
    pub fn bind(&mut self, x: Var) -> Rc<str> {
        self.choose(x, true)
    }

    pub fn release(&mut self, x: Var) {
        if let Some((_, key)) = self.given.remove(&x) {
            self.taken.remove(&key);
            self.suffixes.remove(self.names.name(x));
        }
    }

    fn free(&self) -> &Spellings {
        self.free.get_or_init(|| Spellings::new(self.names, self.notation))
    }

    fn choose(&mut self, x: Var, may_shadow: bool) -> Rc<str> {
        let name = self.names.name(x);
        let mut spelling = spell(name, self.notation);
        loop {
            let key = key(&spelling, self.notation);
            let is_a_free_ones = || match self.notation {
                Notation::Text | Notation::Unicode => self.names.find_free(&key).is_some(),
                _ => self.free().keys.contains(&key),
            };
            if !self.taken.contains(&key) && (may_shadow || !is_a_free_ones()) {
                return self.give(x, &spelling);
            }
            let suffix = self.suffixes.entry(name).or_insert(0);
            *suffix += 1;
            spelling = spell(&format!("{name}_{suffix}"), self.notation);
        }
    }

    fn give(&mut self, x: Var, spelling: &str) -> Rc<str> {
        let (label, key) = (Rc::from(quote(spelling, self.notation)), key(spelling, self.notation));
        self.taken.insert(key.clone());
        self.given.insert(x, (Rc::clone(&label), key));
        label
    }
}

/// The same for spellings that the tool takes for one name: Redlog does not tell letter cases apart.
fn key(spelling: &str, notation: Notation) -> String {
    if notation == Notation::Redlog { spelling.to_lowercase() } else { spelling.to_owned() }
}

const SMT_TAKEN: &str = "true false and or not xor ite distinct let exists forall as par match _ ! = => < <= > >= + - * /";
/// Reserved words that are ordinary symbols between bars.
const SMT_QUOTED: &str =
    "assert echo exit pop push reset BINARY DECIMAL HEXADECIMAL NUMERAL STRING";
/// Keywords, and the names that a statement or a file around it would take for something else.
const COQ_TAKEN: &str = "as at by cofix else end exists2 fix for fun IF if let match mod return then using where with \
    Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop SProp Set Theorem Type Variable \
    Goal R PI O S I eq Rabs Rmin Rmax Rsqr Ropp Rinv pow";
const MAPLE_TAKEN: &str = "break by catch description do done elif else end error export fi finally for from global \
    if intersect local minus mod module next od option options proc quit read return save stop subset then to try \
    union until use uses while assuming restart D I O Pi gamma infinity Catalan FAIL NULL Digits Order undefined";
const KEYMAERAX_TAKEN: &str = "if else old e pi End Problem Real Bool HP Definitions ProgramVariables ArchiveEntry Lemma \
    Theorem Exercise Tactic";
const REDLOG_TAKEN: &str = include_str!("reserved/redlog.txt");
/// Python's keywords and built-ins and all of `from sympy import *` (1.14), but for those that start
/// with a capital or are lower-case words of four letters or more.
const SYMPY_TAKEN: &str = include_str!("reserved/sympy.txt");
/// What stands before the first digit in built-in symbols such as `Log2`.
const WOLFRAM_STEMS: &str = include_str!("reserved/mathematica.txt");

fn is_among(name: &str, words: &str) -> bool {
    words.split_ascii_whitespace().any(|word| word == name)
}

/// The name that the tool is to know a variable by. Two names may have one spelling.
fn spell(name: &str, notation: Notation) -> String {
    match notation {
        _ if let Some(applied) = of_angle(name, notation) => applied,
        Notation::Text | Notation::Unicode | Notation::Textbook => name.to_owned(),
        Notation::Smt2 if is_among(name, SMT_TAKEN) => format!("{name}_"),
        Notation::Smt2 => name.replace(['|', '\\'], "_"),
        Notation::Latex => latex(name),
        Notation::Sympy => name.replace(['\\', '\'', '"'], "_"),
        Notation::Mathematica | Notation::Maple if is_indexed(name, notation) => name.to_owned(),
        _ => {
            let keeps_underscores =
                matches!(notation, Notation::Coq | Notation::Maple) && is_identifier(name);
            let plain = if keeps_underscores { name.to_owned() } else { alphanumeric(name) };
            let built_in = match notation {
                Notation::Mathematica => is_wolfram_symbol(&plain),
                Notation::Redlog => is_among(&plain.to_lowercase(), REDLOG_TAKEN),
                Notation::Coq => is_among(&plain, COQ_TAKEN),
                Notation::Maple => is_among(&plain, MAPLE_TAKEN),
                Notation::Keymaerax => is_among(&plain, KEYMAERAX_TAKEN),
                _ => false,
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

/// `sin(t)` as a notation with angles writes it.
fn of_angle(name: &str, notation: Notation) -> Option<String> {
    let (function, angle) = Circular::in_name(name).filter(|(_, angle)| !angle.contains('('))?;
    let (word, angle) = (function.name(), quote(&spell(angle, notation), notation));
    match notation {
        Notation::Text | Notation::Unicode | Notation::Textbook | Notation::Sympy => {
            Some(format!("{word}({angle})"))
        }
        Notation::Mathematica => {
            Some(format!("{}{}[{angle}]", word[..1].to_uppercase(), &word[1..]))
        }
        Notation::Latex => Some(format!("\\{word}({angle})")),
        _ => None,
    }
}

/// `x[1]` or `a[1,2]`
fn is_indexed(name: &str, notation: Notation) -> bool {
    let is_index = |digits: &str| digits.parse::<u32>().is_ok_and(|n| n.to_string() == digits);
    let parts = name.strip_suffix(']').and_then(|rest| rest.split_once('['));
    parts.is_some_and(|(stem, indices)| {
        spell(stem, notation) == stem && indices.split(',').all(is_index)
    })
}

/// A spelling as it stands in a formula.
fn quote(name: &str, notation: Notation) -> String {
    let is_bare_in_smt = || {
        let was_taken = name.strip_suffix('_').is_some_and(|stem| is_among(stem, SMT_TAKEN));
        is_identifier(name) && !was_taken && !is_among(name, SMT_QUOTED)
    };
    let is_bare_in_sympy = || {
        let word = name.len() > 3 && name.bytes().all(|byte| byte.is_ascii_lowercase());
        let taken = word || name.starts_with(char::is_uppercase) || is_among(name, SYMPY_TAKEN);
        is_identifier(name) && is_plain_name(name) && !taken
    };
    let in_quotes = || format!("\"{}\"", name.replace('"', "\"\""));
    match notation {
        _ if notation != Notation::Smt2 && Circular::in_name(name).is_some() => name.to_owned(),
        Notation::Text | Notation::Unicode if is_indexed(name, Notation::Maple) => name.to_owned(),
        Notation::Text | Notation::Unicode | Notation::Textbook if !is_plain_name(name) => {
            in_quotes()
        }
        Notation::Textbook
            if name.starts_with('_')
                || name.chars().skip(1).any(|c| c.is_alphabetic() || c == '_') =>
        {
            in_quotes()
        }
        Notation::Smt2 if !is_bare_in_smt() => format!("|{name}|"),
        Notation::Sympy if !is_bare_in_sympy() => format!("Symbol('{name}')"),
        _ => name.to_owned(),
    }
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// Built-in symbols are capitalised words, and a few capital letters.
fn is_wolfram_symbol(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
        && match name.split_once(|c: char| c.is_ascii_digit()) {
            Some((stem, _)) => {
                is_among(stem, WOLFRAM_STEMS) || stem.len() > 3 && name.contains("3D")
            }
            None => name.len() > 1 || "CDEIKNO".contains(name),
        }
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
