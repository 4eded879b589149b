//! What the parser says when it cannot go on, or when notations disagree about a text.

use super::grammar::{Mark, Products};
use super::notations::HOUSE;
use super::parser::{Parsed, Parser};
use super::token::{Bracket, Token, lex};
use crate::syntax::expr::Expr;
use crate::syntax::{ReadError, Span};

const TRANSCENDENTAL: &str = "sin cos tan cot sec csc asin acos atan atan2 acot arcsin arccos arctan \
    arccot sinh cosh tanh coth sech asinh acosh atanh arcsinh arccosh arctanh sinc exp log ln log2 \
    log10 erf erfc erfi heaviside dirac diracdelta unitstep lambertw besselj bessely sigmoid factorial \
    binomial floor ceil ceiling round sign sgn mod cbrt root surd";

const REAL_FUNCTIONS: [&str; 4] = ["abs", "sqrt", "min", "max"];

/// The name of a function that `word` starts with, as in `sinx`.
pub fn function_prefix(word: &str) -> Option<&'static str> {
    let known = TRANSCENDENTAL.split(' ').chain(REAL_FUNCTIONS);
    let starts = |name: &&str| word.get(..name.len()).is_some_and(|w| w.eq_ignore_ascii_case(name));
    known.filter(starts).max_by_key(|name| name.len())
}

fn is_transcendental(word: &str) -> bool {
    let word = word.trim_start_matches('\\');
    word.len() > 1 && TRANSCENDENTAL.split(' ').any(|known| known.eq_ignore_ascii_case(word))
}

fn is_trigonometric(word: &str) -> bool {
    super::derived::trigonometric(&word.trim_start_matches('\\').to_ascii_lowercase()).is_some()
}

fn is_real_function(word: &str) -> bool {
    REAL_FUNCTIONS.iter().any(|known| known.eq_ignore_ascii_case(word.trim_start_matches('\\')))
}

/// Whether `name`, written before a factor with no sign between, would be read as something else.
pub fn is_operator_name(name: &str) -> bool {
    is_transcendental(name)
        || is_real_function(name)
        || ["ex", "all", "xor", "rlqe"].iter().any(|word| word.eq_ignore_ascii_case(name))
}

pub fn two_readings(span: Span, first: String, second: String) -> ReadError {
    ReadError::new(span, "this can be read in two ways; write the one you mean")
        .hint(format!("either  {first}"))
        .hint(format!("or      {second}"))
}

impl Parser<'_> {
    #[cold]
    pub fn unexpected(&self, expected: &str) -> ReadError {
        if let Err(error) = self.check_decimal_comma() {
            return error;
        }
        let (span, found) = (self.next.span, self.quote(self.next.span));
        if is_transcendental(&found) {
            return self.not_polynomial(span);
        }
        let error = match self.next.token {
            Token::End => ReadError::new(span, format!("expected {expected}, but the input ends")),
            _ => ReadError::new(span, format!("expected {expected}, but found `{found}`")),
        };
        if let Some((word, meant)) =
            misspelt_quantifier(&self.text[..span.end().min(self.text.len())])
        {
            return error.hint(format!("`{word}` is read as a variable; did you mean `{meant}`?"));
        }
        match (self.next.token, found.as_str()) {
            (_, "=<") => error.hint("for \"at most\", write `<=`"),
            (_, "\"") => error.hint("a quoted name needs a closing quote"),
            (_, ":=") if self.grammar.products == Products::AsOnPaper => {
                error.hint("definitions come before the formula, one a line")
            }
            _ if self.grammar.products != Products::AsOnPaper => error,
            (Token::Comma, _) => error.hint("join formulas with `and` or `or`"),
            (Token::Name | Token::Number | Token::Open(_), _) if self.gap().contains('\n') => {
                error.hint("a line end joins nothing: write `and`, `or` or `*`")
            }
            (Token::Number, _) => error.hint("for a product, write `*`"),
            _ => error,
        }
    }

    #[cold]
    pub fn unclosed(&self, open: Span) -> ReadError {
        let bracket = self.quote(open);
        match self.next.token {
            Token::End => ReadError::new(open, format!("this `{bracket}` is never closed")),
            _ => self.unexpected(&format!("an operator or the partner of `{bracket}`")),
        }
    }

    pub fn check_decimal_comma(&self) -> Parsed<()> {
        if self.next.token != Token::Comma {
            return Ok(());
        }
        decimal_comma(self.text, self.next.span.start()).map_or(Ok(()), Err)
    }

    #[cold]
    pub fn unsupported(&self, span: Span) -> ReadError {
        ReadError::new(span, format!("`{}` is not supported", self.quote(span)))
    }

    /// The same, where `kind` says what stands at `span`, such as "option".
    #[cold]
    pub fn unsupported_as(&self, kind: &str, span: Span) -> ReadError {
        ReadError::new(span, format!("the {kind} `{}` is not supported", self.quote(span)))
    }

    pub fn unknown_function(&self, span: Span) -> ReadError {
        ReadError::new(span, format!("`{}` is not a known function", self.quote(span)))
    }

    #[cold]
    fn not_polynomial(&self, span: Span) -> ReadError {
        let name = self.quote(span);
        if (self.grammar.function)(&name).is_some() && is_trigonometric(&name) {
            let error = ReadError::new(
                span,
                format!("`{name}` needs its argument in brackets, right after it"),
            );
            return error.hint("a power comes last, as in `sin(t)^2`");
        }
        let error = ReadError::new(span, format!("`{name}` is not polynomial"));
        match is_trigonometric(&name) {
            true => error.hint(
                "angles are read in the house style, and as Mathematica and SymPy spell them",
            ),
            false => error
                .hint("the functions are abs, min, max and sqrt, and sin, cos and tan of an angle"),
        }
    }

    /// Looks at what follows the name at `span`, in case it is meant as a function.
    pub fn check_application(&mut self, span: Span) -> Parsed<()> {
        use Token::{Name, Number, Open};
        let (products, next) = (self.grammar.products, self.next.token);
        if products == Products::AsOnPaper && self.is_sine_without_argument(span) {
            return Err(self.not_polynomial(span));
        }
        if !matches!(next, Open(_) | Name | Number)
            || products != Products::AsOnPaper && self.line_ends()
        {
            return Ok(());
        }
        let (name, is_glued) = (self.quote(span), self.gap().is_empty());
        // In a tool that multiplies any two factors, `mod n` can only be a product.
        let is_factor = products == Products::Anywhere && self.document.mark == Mark::Strong;
        if is_operator_name(&name) && !(is_factor && (!is_glued || matches!(next, Name | Number))) {
            if is_transcendental(&name) {
                let error = self.not_polynomial(span);
                return self.refuse_call(error);
            } else if is_real_function(&name) && products != Products::Never {
                return Err(ReadError::new(
                    span,
                    format!("`{name}` needs its argument in brackets"),
                ));
            } else if products == Products::Anywhere {
                return Err(ReadError::new(span, format!("`{name}` belongs to another notation")));
            }
        }
        let Open(bracket) = next else { return Ok(()) };
        let is_word =
            name.chars().filter(|c| c.is_alphabetic()).nth(1).is_some() && !name.starts_with('\\');
        let unknown = self.unknown_function(span);
        let has_one_argument = || self.after(self.after(self.next)).token == Token::Close(bracket);
        if bracket == Bracket::Round && self.juxtaposed() {
            let looks_applied = is_glued || products == Products::AsOnPaper;
            // `CubeRoot` and its like are some tool's functions, and nobody's variables.
            let humps = name
                .as_bytes()
                .windows(2)
                .filter(|pair| pair[0].is_ascii_uppercase() && pair[1].is_ascii_lowercase());
            if is_glued
                && humps.count() > 1
                && products == Products::AsOnPaper
                && !self.scopes.is_bound(&name)
                && self.scopes.definition(&name).is_none()
            {
                return Err(unknown.hint("for a product, write `*`"));
            }
            if looks_applied && is_word || is_glued && has_one_argument() {
                self.note(format!("`{name}(...)` is read as a product, not as a function"));
            }
        } else if self.grammar.calls.contains(&bracket) && !self.juxtaposed() && !self.line_ends() {
            // `a(x + 1)`, and a function that the house style has, show a text that mixes notations.
            let is_applied = is_word || bracket != Bracket::Round || has_one_argument();
            return match (is_applied && (HOUSE.function)(&name).is_none(), products) {
                (_, Products::AsOnPaper) if !is_glued => Ok(()),
                (true, _) => self.refuse_call(unknown),
                (false, _) => Err(unknown),
            };
        }
        Ok(())
    }

    /// LaTeX's `\sin`, and the `sin` of `sin^2(t)`, are no variables.
    fn is_sine_without_argument(&self, span: Span) -> bool {
        let after_power = match self.next.token {
            Token::Caret => Some(self.after(self.after(self.next))),
            Token::Superscript => Some(self.after(self.next)),
            _ => None,
        };
        let is_applied = after_power
            .is_some_and(|next| matches!(next.token, Token::Open(_) | Token::Name | Token::Number));
        (is_applied || self.source(span).starts_with('\\')) && is_trigonometric(self.source(span))
    }

    /// Refuses a function, and passes over its arguments.
    fn refuse_call(&mut self, error: ReadError) -> Parsed<()> {
        match self.next.token {
            Token::Open(bracket) if self.grammar.products != Products::AsOnPaper => {
                self.refuse(error.clone());
                self.skip_brackets(bracket).map_err(|_| error)
            }
            _ => Err(error),
        }
    }

    /// A misspelt connective would be read as a factor, in the middle of a chain of comparisons.
    #[inline(never)]
    pub fn check_factor(&mut self) -> Parsed<()> {
        let word = self.peek();
        if self.source(self.last) == "0"
            && self.text[..self.last.start()].trim_end().ends_with(['<', '>', '=', '≤', '≥', '≠'])
        {
            return Err(self.unexpected("a connective").hint("join formulas with `and` or `or`"));
        }
        self.check_glued_factor()?;
        if self.next.token != Token::Name || word.len() < 2 || word.len() > 8 || self.is_call() {
            return Ok(());
        }
        let resembles = |known: &&str| strsim::damerau_levenshtein(known, word) == 1;
        let meant = ["and", "or", "implies"].into_iter().find(resembles);
        if word.eq_ignore_ascii_case("xor") {
            return Err(ReadError::new(self.next.span, "write `xor` as a function: `xor(p, q)`"));
        }
        if let Some(meant) = meant.filter(|_| !self.gap().is_empty()) {
            self.note(format!("`{word}` is read as a factor; did you mean `{meant}`?"));
        }
        Ok(())
    }

    /// What only looks like a product: an index, a mixed number, or a numeral with the letter of its type.
    fn check_glued_factor(&mut self) -> Parsed<()> {
        let (last, word, is_glued) = (self.source(self.last), self.peek(), self.gap().is_empty());
        if is_glued && (word.starts_with('_') || last.ends_with('_') && word == "{") {
            return Err(ReadError::new(
                self.last.to(self.next.span),
                "this index is not understood",
            )
            .hint("write it before any power, as in `x_1^2`"));
        }
        let is_whole =
            |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        if !is_whole(last) || self.text[..self.last.start()].ends_with('^') {
            return Ok(());
        }
        let rest = &self.text[self.next.span.end()..];
        if self.next.token == Token::Frac {
            let parts = rest
                .trim_start()
                .strip_prefix('{')
                .and_then(|own| own.split_once("}{"))
                .and_then(|(n, rest)| Some((n, rest.split_once('}')?.0)));
            let short = rest.get(..2).filter(|own| is_whole(own)).map(|own| own.split_at(1));
            if let Some((n, d)) = parts.filter(|(n, d)| is_whole(n) && is_whole(d)).or(short) {
                return Err(two_readings(
                    self.last.to(self.next.span),
                    format!("{last} + {n}/{d}"),
                    format!("{last}*{n}/{d}"),
                ));
            }
        } else if is_glued && matches!(word, "r" | "R") && rest.starts_with(" *") {
            self.note(format!("`{last}{word}` is read as `{last}*{word}`, not as a real numeral"));
        }
        Ok(())
    }

    /// `a <-> b <-> c`, where the notation does not say how that groups.
    #[cold]
    pub fn ungrouped(&self) -> ReadError {
        ReadError::new(self.next.span, "these operators can be grouped in two ways")
            .hint("put one of them in parentheses")
    }

    /// `1/2x`
    #[cold]
    pub fn factor_after_divisor(&mut self, numerator: Span, divisor: Span) -> ReadError {
        let factor = match self.operand_of(Token::Caret) {
            Ok(factor) => factor.span,
            Err(error) => return error,
        };
        let [n, d, f] = [numerator, divisor, factor].map(|span| self.quote(span));
        two_readings(numerator.to(factor), format!("({n}/{d})*{f}"), format!("{n}/({d}*{f})"))
    }

    /// `a^b^c`
    #[cold]
    pub fn tower(&mut self, base: Span, middle: Span, tier: usize) -> ReadError {
        let top = match self.exponent(tier) {
            Ok(top) => top.span,
            Err(error) => return error,
        };
        let [a, b, c] = [base, middle, top].map(|span| self.quote(span).replace('^', ""));
        two_readings(base.to(top), format!("({a}^{b})^{c}"), format!("{a}^({b}^{c})"))
    }

    /// `a != b != c`
    #[cold]
    pub fn chained_inequations(&self, first: &Expr, second: &Expr) -> ReadError {
        let terms = [&first.operands()[0], &first.operands()[1], &second.operands()[1]];
        let [a, b, c] = terms.map(|term| self.quote(term.span));
        let neighbours = format!("{a} != {b} and {b} != {c}");
        let all = format!("{neighbours} and {a} != {c}");
        two_readings(first.span.to(second.span), neighbours, all)
    }

    /// `\forall x x^2 >= 0 & x < 1`
    #[cold]
    pub fn unclear_reach(&self, binder: Span, body: Span, place: Span) -> ReadError {
        let (mut next, mut end, mut depth) =
            (lex(self.grammar, self.text, body.end()), body.end(), 0);
        loop {
            match next.token {
                Token::End | Token::Terminator => break,
                Token::Close(_) | Token::Comma if depth == 0 => break,
                Token::Close(_) => depth -= 1,
                Token::Open(_) => depth += 1,
                _ => {}
            }
            (end, next) = (next.span.end(), self.after(next));
        }
        let [binder, body, rest] =
            [binder, body, Span::new(body.end(), end)].map(|s| self.quote(s));
        two_readings(place, format!("({binder}. {body}){rest}"), format!("{binder}. {body}{rest}"))
    }
}

/// The last word before a variable that is nearly a quantifier, and the quantifier.
fn misspelt_quantifier(text: &str) -> Option<(&str, &'static str)> {
    let words: Vec<&str> =
        text.rsplit([' ', '(']).filter(|word| !word.is_empty()).take(40).collect();
    let before_names = words.windows(2).filter(|pair| pair[0].starts_with(char::is_alphabetic));
    before_names.map(|pair| pair[1]).filter(|word| word.len() < 10).find_map(|word| {
        let resembles =
            |known: &&str| strsim::damerau_levenshtein(known, &word.to_lowercase()) == 1;
        let is_name = word.chars().all(char::is_alphabetic);
        ["exists", "forall"]
            .into_iter()
            .find(resembles)
            .filter(|_| is_name)
            .map(|meant| (word, meant))
    })
}

/// The refusal of `0,5`, if the comma at `offset` stands between digits.
pub fn decimal_comma(text: &str, offset: usize) -> Option<ReadError> {
    let (before, after) = (&text[..offset], text[offset..].strip_prefix(',')?);
    let is_digit = |c: char| c.is_ascii_digit();
    let (start, tail) = (before.trim_end_matches(is_digit), after.trim_start_matches(is_digit));
    let (whole, fraction) = (&before[start.len()..], &after[..after.len() - tail.len()]);
    if whole.is_empty()
        || fraction.is_empty()
        || start.ends_with(|c: char| c.is_alphabetic() || c == '_')
    {
        return None;
    }
    let span = Span::new(start.len(), text.len() - tail.len());
    let [whole, fraction] = [whole, fraction].map(crate::syntax::error::excerpt);
    let error = ReadError::new(span, "a number cannot hold a comma");
    let error = error.hint(format!("for a decimal, write `{whole}.{fraction}`"));
    let thousands = fraction.len() == 3 && whole != "0";
    Some(if thousands {
        error.hint(format!("for thousands, write `{whole}{fraction}`"))
    } else {
        error
    })
}
