//! What tells one notation from another: a table, and a few rules of its own.

use std::borrow::Cow;

use nom::Parser as _;
use nom::combinator::fail;

use super::call::Function;
use super::parser::{Parsed, Parser};
use super::substitute::Capture;
use super::token::{Bracket, Lexed, Lexeme, Token};
use crate::syntax::expr::Model;
use crate::syntax::{Expr, Notation};

pub struct Grammar {
    pub notation: Notation,

    /// One comment, or something else that only sets the layout.
    pub comment: fn(&str) -> Lexed<&str>,
    /// One token, given the text before it and the text that starts with it.
    pub token: for<'a> fn(&str, &'a str) -> Lexed<'a, Token>,
    /// The name that a [`Token::Name`] stands for.
    pub spelling: fn(&str) -> Cow<str>,
    /// A [`Token::Number`] in the form `12.5e-3`.
    pub literal: fn(&str) -> Cow<str>,
    pub case: LetterCase,

    /// The operators, loosest first. A sign before a term binds just less tightly than a power.
    pub tiers: &'static [(&'static [Token], Grouping)],
    pub products: Products,
    pub lines: Lines,
    pub evaluation: Evaluation,
    /// What happens to a variable of an argument that meets a binder of its name in the function.
    pub arguments: Capture,
    /// The brackets that group one expression.
    pub groups: &'static [Bracket],
    /// The brackets that make a list.
    pub lists: &'static [Bracket],
    /// The brackets around arguments.
    pub calls: &'static [Bracket],
    /// What a name means directly before such a bracket.
    pub function: fn(&str) -> Option<Function>,
    /// What a name means that is neither bound nor defined.
    pub constant: fn(&str) -> Option<Constant>,

    /// How much a token says that a text is in this notation, given the token and the text after it.
    /// A comment that the house style lacks is always a strong mark.
    pub mark: fn(&str, &str) -> Mark,
    /// An operand that only this notation has, if one comes next.
    pub primary: fn(&mut Parser) -> Option<Parsed>,
    /// Reads on from a left operand, where an operator of a [`Grouping::Own`] tier comes next.
    pub infix: fn(&mut Parser, Expr) -> Parsed,
    /// May refuse an exponent, just after it has been read.
    pub exponent: fn(&mut Parser, Expr) -> Expr,
    /// May refuse the right operand of a connective, just after it has been read.
    pub doubt: fn(&Parser, &Expr, Lexeme, &Expr) -> Parsed<()>,
    /// Reads a whole text, and [asks](Parser::ask) its questions.
    pub document: fn(&mut Parser) -> Parsed<()>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    Left,
    Right,
    /// Two in a row need brackets.
    Alone,
    /// `a < b <= c` compares each term with its neighbours.
    Chain,
    Prefix,
    /// Left to [`Grammar::infix`].
    Own,
}

/// Where factors with no sign between them are a product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Products {
    Never,
    /// `2x`, and no more.
    AfterNumber,
    /// As people write: not across a line end, not before a number, and `1/2x` is refused.
    AsOnPaper,
    /// Just as if a `*` stood there.
    Anywhere,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lines {
    Joined,
    /// Outside brackets, a line end ends an expression that could end there.
    EndStatements,
}

/// When a name gives way to the value that the text has assigned to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evaluation {
    AsRead,
    /// At the end of each statement, and again in the values, as computer algebra systems do.
    Late,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LetterCase {
    Matters,
    /// A variable keeps its first spelling. Functions and constants are looked up in lower case.
    Ignored,
}

#[derive(Clone, Copy, Debug)]
pub enum Constant {
    /// It may be one side of a comparison.
    Infinity,
    /// π or the imaginary unit. Outside an angle or a complex term, it is refused as being this.
    Modelled(Model, &'static str),
    /// It is refused, as being this.
    Beyond(&'static str),
}

impl Constant {
    pub const PI: Constant = Constant::Modelled(
        Model::Pi,
        "a number that is not algebraic; it can stand only in an angle",
    );
    pub const I: Constant = Constant::Modelled(
        Model::ImaginaryUnit,
        "the imaginary unit; it can stand only under a real part, an imaginary part or a modulus",
    );
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    #[default]
    None,
    /// Not the house style's own spelling, but people write it without thinking of this tool.
    Weak,
    /// Whoever wrote it meant this tool.
    Strong,
}

/// What most notations have in common.
pub const USUAL: Grammar = Grammar {
    notation: Notation::Text,
    comment: |input| fail().parse(input),
    token: |_, input| super::token::arithmetic(input),
    spelling: |source| source.into(),
    literal: |source| source.into(),
    case: LetterCase::Matters,
    tiers: &[],
    products: Products::Never,
    lines: Lines::Joined,
    evaluation: Evaluation::AsRead,
    arguments: Capture::Refused,
    groups: &[Bracket::Round],
    lists: &[],
    calls: &[Bracket::Round],
    function: |_| None,
    constant: |_| None,
    mark: |_, _| Mark::None,
    primary: |_| None,
    infix: |parser, _| Err(parser.unexpected("an operator")),
    exponent: |_, exponent| exponent,
    doubt: |_, _, _, _| Ok(()),
    document: |parser| parser.one_formula(),
};

impl Grammar {
    /// The place of an operator in the table. A higher one binds more tightly.
    pub fn tier(&self, token: Token) -> Option<usize> {
        let class = if let Token::Relation(_) = token { Token::RELATION } else { token };
        self.tiers.iter().position(|(tokens, _)| tokens.contains(&class))
    }
}
