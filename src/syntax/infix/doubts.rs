//! Notes on variables that may not mean what their writer thinks.

use rustc_hash::{FxHashMap, FxHashSet};

use super::document::MAX_NOTES;
use super::notations::is_greek_word;
use crate::algebra::Var;
use crate::logic::{Names, Sort};
use crate::syntax::Notation;
use crate::syntax::error::excerpt;
use crate::syntax::expr::Circular;

/// On the variables from `first` on. `unused` are quantified ones that stand nowhere else.
pub fn about(
    names: &Names,
    first: usize,
    unused: &FxHashSet<Var>,
    notation: Notation,
) -> Vec<String> {
    let all: FxHashSet<&str> = names.vars().map(|x| names.name(x)).collect();
    let bound: FxHashSet<&str> =
        names.vars().filter(|&x| !names.is_free(x)).map(|x| names.name(x)).collect();
    let may_be_product = |name: &str| {
        let factors =
            letters(name).filter(|_| !matches!(notation, Notation::Latex | Notation::Textbook))?;
        let is_likely =
            factors.iter().any(|x| bound.contains(x)) || factors.iter().all(|x| all.contains(x));
        is_likely.then(|| excerpt(&factors.join("*")))
    };
    let (mut spellings, mut notes) = (FxHashMap::default(), Vec::new());
    for x in names.vars().skip(first) {
        let (name, is_free) = (names.name(x), names.is_free(x));
        let shown = excerpt(name);
        // The variable of an indexed root, or of a sine, has a name that the writer never chose.
        if !is_free && name.starts_with('_') || Circular::in_name(name).is_some() {
            continue;
        }
        let other = *spellings.entry(without_subscript_marks(name)).or_insert(name);
        let note = if names.sort(x) == Sort::Bool {
            format!("`{shown}` stands where a formula belongs, so it is a Boolean variable")
        } else if is_free && matches!(name, "pi" | "Pi" | "PI" | "π") {
            format!("`{name}` is a variable here, not the number 3.14159...")
        } else if let Some(product) = is_free.then(|| may_be_product(name)).flatten() {
            let or_else =
                if notation == Notation::Text { ", or use `--from textbook`" } else { "" };
            format!("`{shown}` is one name; for a product, write `{product}`{or_else}")
        } else if unused.contains(&x) {
            format!("`{shown}` is quantified, but never used")
        } else if other != name {
            format!("`{}` and `{shown}` are different variables", excerpt(other))
        } else {
            continue;
        };
        if !notes.contains(&note) {
            notes.push(note);
        }
        if notes.len() == MAX_NOTES {
            break;
        }
    }
    notes
}

/// The letters of a name, each with its index, if it has several: `ax1` gives `a` and `x1`.
fn letters(name: &str) -> Option<Vec<&str>> {
    let stem = name.split('_').next().unwrap_or_default();
    let starts: Vec<usize> = stem.match_indices(char::is_alphabetic).map(|(at, _)| at).collect();
    let is_greek =
        is_greek_word(stem.trim_end_matches(|c: char| !c.is_alphabetic())) && stem.len() > 2;
    let ends = starts.iter().skip(1).copied().chain([name.len()]);
    let factors = starts.iter().zip(ends).map(|(&start, end)| &name[start..end]);
    (starts.len() > 1 && starts[0] == 0 && !is_greek).then(|| factors.collect())
}

/// `x₁`, `x_1` and `x1` all give `x1`.
fn without_subscript_marks(name: &str) -> String {
    name.chars().filter(|&c| c != '_').map(|c| super::subscript_digit(c).unwrap_or(c)).collect()
}
