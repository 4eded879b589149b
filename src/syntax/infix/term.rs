//! Sums, products, powers and their operands.

use super::grammar::{Grouping, Products};
use super::notations::SUPERSCRIPTS;
use super::parser::{Enclosure, Parsed, Parser};
use super::refusal::decimal_comma;
use super::token::{Bracket, Token, lex, scientific};
use crate::algebra::Int;
use crate::syntax::error::excerpt;
use crate::syntax::expr::{Construct, Expr, Model, Op, literal_parts};
use crate::syntax::{Notation, ReadError, Span};

impl Parser<'_> {
    #[inline(never)]
    pub fn sum(&mut self, first: Expr, tier: usize) -> Parsed {
        let (start, mut parts) = (first.span, vec![first]);
        while self.operator() == Some(tier) {
            let (sign, part) = (self.take(), self.expression(tier + 1)?);
            let negative = sign.token == Token::Minus;
            parts.push(if negative { self.node(Op::Negate, [part], sign.span)? } else { part });
        }
        self.node(Op::Add, parts, start)
    }

    /// Whether a factor follows with no sign before it.
    pub fn juxtaposed(&self) -> bool {
        use Bracket::{Bars, Curly, Round};
        use Token::{Frac, Name, Number, Open, Root};
        match (self.grammar.products, self.next.token) {
            (Products::AfterNumber, Name | Open(Round)) => {
                self.source(self.last).starts_with(|c: char| c.is_ascii_digit())
            }
            (Products::Anywhere, Name | Number | Open(Round)) => true,
            (Products::Anywhere, Open(Curly)) => self.grammar.notation == Notation::Mathematica,
            // Across a line end, or what LaTeX has for one, it would silently join two formulas.
            (
                Products::AsOnPaper,
                Name | Frac | Root | Token::Own(_) | Open(Round | Curly | Bars),
            ) => {
                let (gap, breaks) =
                    (self.gap(), ["\n", "\r", "\\\\", "quad", "\\]", "\\)", "\\end"]);
                gap.is_empty()
                    || self.enclosure != Enclosure::Bound
                        && (gap == " " || !breaks.iter().any(|b| gap.contains(b)))
            }
            _ => false,
        }
    }

    #[inline(never)]
    pub fn product(&mut self, first: Expr, tier: usize) -> Parsed {
        let on_paper = self.grammar.products == Products::AsOnPaper;
        let (start, mut factors) = (first.span, vec![first]);
        while self.operator() == Some(tier) {
            if self.eat(Token::Slash) {
                let numerator = self.factors(std::mem::take(&mut factors))?;
                let divisor = self.expression(tier + 1)?;
                if on_paper && self.juxtaposed() {
                    return Err(self.factor_after_divisor(numerator.span, divisor.span));
                }
                factors.push(self.node(Op::Divide, [numerator, divisor], start)?);
            } else {
                let is_juxtaposed = !self.eat(Token::Times) && on_paper;
                if is_juxtaposed {
                    self.check_factor()?;
                }
                let applied =
                    (is_juxtaposed && self.last_is_applied()).then(|| self.variable(self.last));
                let factor = self.expression(tier + 1)?;
                factors.push(
                    match applied.filter(|_| factor.has_model() || self.sheet.is_in_function) {
                        Some(name) => Expr::apply(
                            Op::Model(Model::Factor),
                            [name, factor.clone()],
                            factor.span,
                        )?,
                        None => factor,
                    },
                );
            }
        }
        self.factors(factors)
    }

    /// Whether a name without a meaning has just been taken, and a bracket follows.
    fn last_is_applied(&self) -> bool {
        let name = (self.grammar.spelling)(self.source(self.last));
        matches!(self.next.token, Token::Open(_))
            && lex(self.grammar, self.text, self.last.start()).token == Token::Name
            && !self.scopes.is_bound(&name)
            && self.scopes.definition(&name).is_none()
    }

    /// Factors up to the next `/`, for a notation that has its own rule for quotients.
    #[inline(never)]
    pub fn product_without_quotients(&mut self, first: Expr) -> Parsed {
        let (start, mut factors) = (first.span, vec![first]);
        while self.eat(Token::Times) || self.juxtaposed() {
            factors.push(self.operand_of(Token::Caret)?);
        }
        self.node(Op::Multiply, factors, start)
    }

    fn factors(&self, mut factors: Vec<Expr>) -> Parsed {
        let span = factors[0].span.to(factors[factors.len() - 1].span);
        if factors.len() == 1 {
            Ok(factors.remove(0))
        } else {
            Expr::apply(Op::Multiply, factors, span)
        }
    }

    #[inline(never)]
    pub fn power(&mut self, base: Expr, tier: usize) -> Parsed {
        let (start, exponent) = (base.span, self.exponent(tier)?);
        if self.grammar.tiers[tier].1 == Grouping::Alone && self.operator() == Some(tier) {
            return Err(self.tower(start, exponent.span, tier));
        }
        let exponent = (self.grammar.exponent)(self, exponent);
        self.node(Op::Power, [base, exponent], start)
    }

    pub fn exponent(&mut self, tier: usize) -> Parsed {
        let mark = self.take();
        let (negative, size) = if mark.token == Token::Caret {
            let is_right = self.grammar.tiers[tier].1 == Grouping::Right;
            let negative = self.eat(Token::Minus);
            (negative, if is_right { self.expression(tier) } else { self.nested(Self::primary) }?)
        } else {
            let raised = self.source(mark.span);
            let digits = raised.chars().filter_map(|c| SUPERSCRIPTS.iter().position(|&s| s == c));
            let digits: String = digits.map(|digit| digit.to_string()).collect();
            (raised.starts_with('⁻'), Expr::number(&digits, mark.span)?)
        };
        if negative { self.node(Op::Negate, [size], mark.span) } else { Ok(size) }
    }

    /// What an operator can start with: a prefix operator and its operand, or a primary.
    pub fn operand(&mut self) -> Parsed {
        let start = self.next.span;
        let (op, reach) = match self.next.token {
            Token::Minus => (Some(Op::Negate), Token::Caret),
            Token::Plus => (None, Token::Caret),
            Token::Not if !self.is_call() => (Some(Op::Not), Token::Not),
            _ => return self.primary(),
        };
        self.take();
        let operand = self.operand_of(reach)?;
        match op {
            // To Coq, `-0.5` is (−5)/10 and `-(0.5)` is another term. A sum of one keeps them apart.
            Some(Op::Negate) if self.is_coq_decimal(&operand) => {
                self.node(Op::Add, [self.node(Op::Negate, [operand], start)?], start)
            }
            Some(op) => self.node(op, [operand], start),
            None => Ok(operand),
        }
    }

    fn is_coq_decimal(&self, operand: &Expr) -> bool {
        self.grammar.notation == Notation::Coq
            && matches!(&operand.node, Construct::Number(literal)
                if **literal == *self.source(operand.span)
                    && literal.contains(['.', 'e', 'E'])
                    && literal_parts(literal).0 != Int::ZERO)
    }

    pub fn primary(&mut self) -> Parsed {
        if let Some(own) = (self.grammar.primary)(self) {
            return own;
        }
        match self.next.token {
            Token::Open(bracket) => self.group(bracket),
            _ if self.is_call() => self.call(),
            Token::Name => self.name(),
            Token::Number => self.number(),
            Token::Truth(value) => Ok(Expr::truth(value, self.take().span)),
            _ => Err(self.unexpected("a term or a formula")),
        }
    }

    /// In many notations `2e-1` is 2e − 1.
    #[inline(never)]
    fn number(&mut self) -> Parsed {
        if let Ok((_, literal)) = scientific(&self.text[self.next.span.start()..])
            && literal.len() > self.peek().len()
            && literal.contains(['e', 'E'])
        {
            let (literal, notation) = (excerpt(literal), self.grammar.notation.name());
            self.note(format!("in {notation}, `{literal}` holds a variable, not a power of ten"));
        }
        Expr::number(&(self.grammar.literal)(self.peek()), self.take().span)
    }

    /// Runs `parse` between the opening bracket that comes next and its partner.
    pub fn enclosed<T>(
        &mut self,
        bracket: Bracket,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let open = self.expect(Token::Open(bracket), "an opening bracket")?;
        let (outer, depth) = (self.enclosure, self.scopes.depth());
        self.enclosure = Enclosure::Brackets;
        let inside = parse(self)?;
        self.enclosure = outer;
        self.scopes.unbind(depth);
        if self.eat(Token::Close(bracket)) { Ok(inside) } else { Err(self.unclosed(open)) }
    }

    /// Passes over the opening bracket that comes next, up to its partner.
    pub fn skip_brackets(&mut self, bracket: Bracket) -> Parsed<()> {
        let (open, mut depth) = (self.expect(Token::Open(bracket), "an opening bracket")?, 1);
        while depth > 0 {
            match self.next.token {
                Token::End => return Err(self.unclosed(open)),
                Token::Open(inner) if inner == bracket => depth += 1,
                Token::Close(inner) if inner == bracket => depth -= 1,
                _ => {}
            }
            self.take();
        }
        Ok(())
    }

    /// The expressions between the opening bracket that comes next and its partner.
    pub fn bracketed(&mut self, bracket: Bracket) -> Parsed<Vec<Expr>> {
        self.enclosed(bracket, Self::items)
    }

    /// Expressions with commas between them; none if a closing bracket comes next.
    pub fn items(&mut self) -> Parsed<Vec<Expr>> {
        let (mut items, depth) = (Vec::new(), self.scopes.depth());
        let mut more = !matches!(self.next.token, Token::Close(_));
        while more {
            items.push(self.formula()?);
            self.scopes.unbind(depth);
            // Python allows a comma after the last.
            more = self.eat(Token::Comma)
                && !(self.grammar.notation == Notation::Sympy
                    && matches!(self.next.token, Token::Close(_)));
        }
        Ok(items)
    }

    #[inline(never)]
    pub fn group(&mut self, bracket: Bracket) -> Parsed {
        let (start, groups) = (self.next.span, self.grammar.groups.contains(&bracket));
        if !groups && !self.grammar.lists.contains(&bracket) {
            return Err(self.unexpected("a term or a formula"));
        }
        let mut items = self.bracketed(bracket)?;
        match items.len() {
            1 if groups => Ok(self.close(items.remove(0), start)),
            2 if groups
                && bracket == Bracket::Round
                && let Some(error) = decimal_comma(self.text, items[0].span.end()) =>
            {
                Err(error)
            }
            _ if self.grammar.lists.contains(&bracket) => self.node(Op::List, items, start),
            _ => Err(self.not_one(start)),
        }
    }

    #[cold]
    fn not_one(&self, start: Span) -> ReadError {
        ReadError::new(start.to(self.last), "expected one term or formula in these brackets")
    }

    /// Records that `expr`, which began at `start`, has just ended with a bracket.
    pub fn close(&mut self, expr: Expr, start: Span) -> Expr {
        self.closed = start.to(self.last);
        expr.at(self.closed)
    }
}
