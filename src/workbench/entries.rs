//! Splits a script or a paste into commands and formulas. A formula may run over several lines.

/// One command or formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    /// Of its first line, from 1.
    pub line: usize,
    pub text: String,
}

const JOINING_WORDS: [&str; 7] = ["and", "or", "implies", "impl", "equiv", "iff", "xor"];
const JOINING_SIGNS: &str = "+*/^=<>&|,∧∨→⇒↔⇔≤≥≠·×";
const SMTLIB_OPENINGS: [&str; 5] = ["(set-", "(declare-", "(define-", "(assert", "; "];

fn is_smtlib(text: &str) -> bool {
    SMTLIB_OPENINGS.iter().any(|opening| text.trim_start().starts_with(opening))
}

fn code(line: &str) -> &str {
    super::references::uncommented(line).trim()
}

fn is_joining_word(word: Option<&str>) -> bool {
    word.is_some_and(|word| JOINING_WORDS.iter().any(|joining| word.eq_ignore_ascii_case(joining)))
}

/// Whether a line cannot be the last of a formula. A dot after `]` ends a QEPCAD formula.
pub(super) fn dangles(line: &str) -> bool {
    line.ends_with(|c| JOINING_SIGNS.contains(c) || "-−\\:¬".contains(c))
        || (line.ends_with('.')
            && (line.contains("..") || !line.trim_end_matches(['.', ' ']).ends_with(']')))
        || is_joining_word(line.split_whitespace().next_back())
}

/// Whether a line cannot be the first of a formula.
fn continues(line: &str) -> bool {
    line.starts_with(|c| JOINING_SIGNS.contains(c))
        || ["->", "- ", "− ", "\\/", "\\land", "\\lor"].iter().any(|sign| line.starts_with(sign))
        || (is_joining_word(line.split_whitespace().next()) && !line.contains(":="))
}

fn opened(line: &str) -> isize {
    line.matches(['(', '[', '{']).count() as isize - line.matches([')', ']', '}']).count() as isize
}

/// Blank lines and comments between entries are skipped. SMT-LIB runs up to the next command.
pub fn entries(script: &str) -> Vec<Entry> {
    let script = script.replace("\r\n", "\n").replace('\r', "\n");
    let mut entries: Vec<Entry> = Vec::new();
    let (mut depth, mut unfinished, mut last_line) = (0, false, 0);
    for (line, text) in (1..).zip(script.lines()).filter(|(_, text)| !code(text).is_empty()) {
        let formula = entries.last_mut().filter(|entry| !entry.text.trim_start().starts_with(':'));
        let joins = |entry: &&mut Entry| match is_smtlib(&entry.text) {
            true => depth > 0 || !code(text).starts_with(':'),
            false => {
                !code(text).starts_with(':') && (depth > 0 || unfinished || continues(code(text)))
            }
        };
        if let Some(entry) = formula.filter(joins) {
            entry.text += &"\n".repeat(line - last_line);
            entry.text += text;
        } else {
            entries.push(Entry { line, text: text.into() });
            depth = 0;
        }
        (depth, unfinished, last_line) = (depth + opened(code(text)), dangles(code(text)), line);
    }
    entries
}

#[cfg(test)]
mod tests {
    use super::*;

    fn starts(script: &str) -> Vec<usize> {
        entries(script).iter().map(|entry| entry.line).collect()
    }

    #[test]
    fn a_formula_goes_on_while_it_cannot_end() {
        assert_eq!(
            starts("# why\nexists x.\n  x > a and\n\n  (x < b\n)\n  or x = 0\n:run\nx > 0"),
            [2, 8, 9]
        );
        assert_eq!(starts("x > 0\n-x > 0\n(E x)[x > 0].\ny > 0"), [1, 2, 3, 4]);
    }

    #[test]
    fn a_command_ends_any_formula_and_takes_one_line() {
        assert_eq!(starts("(x >\r:step #3\r\n:load a.\rx > 0"), [1, 2, 3, 4]);
        assert_eq!(starts("(declare-const x Real)\n(assert (! (> x 0)\n :named a))\n:sat"), [1, 4]);
    }
}
