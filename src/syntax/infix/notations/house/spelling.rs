//! The many spellings of each token that the house style takes.

use crate::algebra::Signs;
use crate::logic::Quantifier::{Exists, Forall};
use crate::syntax::infix::token::Bracket::{Bars, Curly};
use crate::syntax::infix::token::Token::{self, *};
use crate::syntax::infix::token::arithmetic;

pub const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// Keywords are read in any letter case.
pub fn keyword(word: &str) -> Option<Token> {
    const KEYWORDS: [(&str, Token); 13] = [
        ("and", And),
        ("or", Or),
        ("not", Not),
        ("implies", Implies),
        ("impl", Implies),
        ("repl", ImpliedBy),
        ("iff", Iff),
        ("equiv", Iff),
        ("true", Truth(true)),
        ("false", Truth(false)),
        ("exists", Quantifier(Exists)),
        ("forall", Quantifier(Forall)),
        ("in", In),
    ];
    KEYWORDS.iter().find(|(known, _)| known.eq_ignore_ascii_case(word)).map(|&(_, token)| token)
}

/// The longest symbol that `input` starts with, and its length in bytes.
pub fn symbol(input: &str) -> Option<(usize, Token)> {
    let first = input.chars().next()?;
    let longer: &[(&str, Token)] = match first {
        '<' => &[
            ("<==>", Iff),
            ("<->", Iff),
            ("<=>", Iff),
            ("<==", ImpliedBy),
            ("<=", Relation(Signs::LE)),
            ("<>", Relation(Signs::NE)),
        ],
        '>' => &[(">>", Unknown)],
        '=' => &[("==>", Implies), ("==", Relation(Signs::EQ)), ("=>", Arrow), ("=<", Unknown)],
        '!' => &[("!=", Relation(Signs::NE))],
        '~' => &[("~=", Relation(Signs::NE))],
        '/' => &[("/\\", And), ("/=", Relation(Signs::NE))],
        '-' => &[("-->", Implies), ("->", Implies)],
        '*' => &[("**", Caret)],
        '&' => return Some(ampersand(input)),
        '|' => &[("||", Or)],
        '\\' => &[
            ("\\/", Or),
            ("\\{", Open(Curly)),
            ("\\}", Close(Curly)),
            ("\\left|", Open(Bars)),
            ("\\right|", Close(Bars)),
            ("\\not=", Relation(Signs::NE)),
            ("\\mathbb{R}", Reals),
        ],
        _ => &[],
    };
    match longer.iter().find(|(symbol, _)| input.starts_with(symbol)) {
        Some(&(symbol, token)) => Some((symbol.len(), token)),
        None => match arithmetic(input) {
            Ok((rest, token)) => Some((input.len() - rest.len(), token)),
            Err(_) => Some((first.len_utf8(), character(first)?)),
        },
    }
}

/// Maple's connectives are infix, whatever follows them.
fn ampersand(input: &str) -> (usize, Token) {
    let word = input[1..].split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or("");
    match word {
        "and" => (4, And),
        "or" => (3, Or),
        "not" => (4, Not),
        "implies" => (8, Implies),
        "iff" | "xor" | "nand" | "nor" => (1 + word.len(), Unknown),
        _ if input.starts_with("&&") => (2, And),
        _ => (1, And),
    }
}

fn character(c: char) -> Option<Token> {
    Some(match c {
        '−' | '–' | '‐' | '‑' => Minus,
        '·' | '×' | '⋅' | '∗' | '∙' => Times,
        '÷' | '∕' | '⁄' => Slash,
        'ˆ' => Caret,
        '√' => Root,
        '≠' => Relation(Signs::NE),
        '≤' | '⩽' | '≦' => Relation(Signs::LE),
        '≥' | '⩾' | '≧' => Relation(Signs::GE),
        '!' | '~' | '¬' => Not,
        '∧' => And,
        '∨' => Or,
        '|' => Bar,
        '→' | '⇒' | '⟶' | '⟹' => Implies,
        '←' | '⇐' | '⟸' => ImpliedBy,
        '↔' | '⇔' | '⟷' | '⟺' => Iff,
        '∃' => Quantifier(Exists),
        '∀' => Quantifier(Forall),
        '⊤' => Truth(true),
        '⊥' => Truth(false),
        '∈' => In,
        'ℝ' => Reals,
        '$' => Terminator,
        _ => return None,
    })
}

/// A LaTeX or KeYmaera X command, without its backslash.
pub fn command(name: &str) -> Option<Token> {
    Some(match name {
        "exists" => Quantifier(Exists),
        "forall" => Quantifier(Forall),
        "land" | "wedge" => And,
        "lor" | "vee" => Or,
        "neg" | "lnot" => Not,
        "to" | "rightarrow" | "Rightarrow" | "implies" | "longrightarrow" | "Longrightarrow" => {
            Implies
        }
        "leftarrow" | "Leftarrow" | "impliedby" => ImpliedBy,
        "iff" | "leftrightarrow" | "Leftrightarrow" | "Longleftrightarrow" => Iff,
        "le" | "leq" | "leqslant" => Relation(Signs::LE),
        "ge" | "geq" | "geqslant" => Relation(Signs::GE),
        "lt" => Relation(Signs::LT),
        "gt" => Relation(Signs::GT),
        "ne" | "neq" => Relation(Signs::NE),
        "cdot" | "times" => Times,
        "div" => Slash,
        "frac" | "dfrac" | "tfrac" => Frac,
        "sqrt" => Root,
        "min" | "max" | "sin" | "cos" | "tan" | "cot" | "sec" | "csc" => Name,
        "lvert" => Open(Bars),
        "rvert" => Close(Bars),
        "top" => Truth(true),
        "bot" => Truth(false),
        "in" => In,
        "R" => Reals,
        "colon" => Colon,
        _ => return None,
    })
}

const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon εepsilon ζzeta ηeta θtheta ιiota \
    κkappa λlambda μmu νnu ξxi πpi ρrho σsigma τtau υupsilon φvarphi φphi χchi ψpsi ωomega ΓGamma \
    ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega ϵepsilon ϕphi ϑvartheta";

fn greek() -> impl DoubleEndedIterator<Item = (char, &'static str)> {
    GREEK.split(' ').filter_map(|entry| {
        let mut chars = entry.chars();
        Some((chars.next()?, chars.as_str()))
    })
}

pub fn greek_letter(command: &str) -> Option<char> {
    greek().find(|&(_, name)| name == command).map(|(letter, _)| letter)
}

pub fn is_greek_word(word: &str) -> bool {
    greek_letter(word).is_some()
}

pub fn greek_name(letter: char) -> Option<&'static str> {
    greek().rfind(|&(known, _)| known == letter).map(|(_, name)| name)
}
