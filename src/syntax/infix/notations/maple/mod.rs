//! Maple, with the formulas of its packages RegularChains, QuantifierElimination and SyNRAC. The tiers
//! are those of its page "operators/precedence": all `&` operators share the tightest.

mod requests;

use std::borrow::Cow;

use nom::Parser as _;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till};
use nom::character::complete::{alphanumeric1, char};
use nom::combinator::{not, opt, recognize, value};
use nom::multi::many0_count;
use nom::sequence::delimited;

use crate::algebra::Signs;
use crate::logic::Quantifier::{Exists, Forall};
use crate::syntax::error::inert;
use crate::syntax::expr::{Counting, Expr, Model, Op};
use crate::syntax::infix::call::Function::{self, Binding, Derived, Fixed, Variadic};
use crate::syntax::infix::derived::{self, exactly, indexed_name, root_variable};
use crate::syntax::infix::grammar::{
    Constant, Evaluation, Grammar, Grouping, LetterCase, Mark, USUAL,
};
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::scope::PARAMETER;
use crate::syntax::infix::substitute::{Capture, restricted, substitute};
use crate::syntax::infix::token::Bracket::{Curly, Round, Square};
use crate::syntax::infix::token::Token::{self, *};
use crate::syntax::infix::token::{
    Lexed, Spellings, block_comment, identifier, line_comment, quoted, scientific, symbol, word,
};
use crate::syntax::{Notation, ReadError, Span};

pub const MAPLE: Grammar = Grammar {
    notation: Notation::Maple,
    comment: |input| line_comment("#", input).or_else(|_| block_comment("(*", "*)", input)),
    token,
    spelling,
    literal: |source| source.trim_end_matches('.').into(),
    tiers: &[
        (&[Implies], Grouping::Alone),
        (&[Xor], Grouping::Left),
        (&[Or], Grouping::Left),
        (&[And], Grouping::Left),
        (&[Not], Grouping::Prefix),
        (&[Token::RELATION], Grouping::Alone),
        (&[Plus, Minus], Grouping::Left),
        (&[Times, Slash], Grouping::Left),
        (&[Caret], Grouping::Alone),
        (&[NEUTRAL], Grouping::Own),
    ],
    evaluation: Evaluation::Late,
    lists: &[Square, Curly],
    function,
    constant: |name| match name {
        "infinity" => Some(Constant::Infinity),
        "I" => Some(Constant::Beyond("the imaginary unit")),
        "Pi" | "gamma" | "Catalan" => Some(Constant::Beyond("a constant that is not supported")),
        "FAIL" | "undefined" | "NULL" | "Digits" | "Order" => Some(Constant::Beyond("no variable")),
        _ => None,
    },
    mark,
    primary,
    infix,
    document: |parser| parser.statements(statement),
    ..USUAL
};

/// `&and`, and the others of its form.
const NEUTRAL: Token = Own("&");

const WORDS: Spellings = &[
    ("and", And),
    ("or", Or),
    ("not", Not),
    ("xor", Xor),
    ("implies", Implies),
    ("true", Truth(true)),
    ("false", Truth(false)),
    ("exists", Name),
    ("forall", Name),
];

const SIGNS: Spellings = &[
    (":=", Assign),
    ("::", Own("::")),
    (":", Terminator),
    ("**", Caret),
    ("<>", Relation(Signs::NE)),
    ("->", Own("->")),
    ("%%", Unknown),
    ("%", Own("%")),
];

/// Options that choose a method, or the form of the result.
const IDLE_OPTIONS: [&str; 4] = ["output", "simplification", "method", "variablestrategy"];

fn token<'a>(_: &str, input: &'a str) -> Lexed<'a, Token> {
    let name = || (opt(char('_')), identifier("_"));
    let neutral = || (char('&'), alphanumeric1);
    alt((
        recognize((name(), many0_count((tag(":-"), name()))))
            .map(|name| word(WORDS, LetterCase::Matters, name)),
        value(Number, (scientific, opt((char('.'), not(char('.')))))),
        value(NEUTRAL, alt((neutral(), delimited(char('`'), neutral(), char('`'))))),
        value(Name, (char('`'), take_till(|c| c == '`'), char('`'))),
        value(Text, quoted('"')),
        symbol(SIGNS),
    ))
    .parse(input)
}

fn spelling(source: &str) -> Cow<'_, str> {
    if source.starts_with('`') { inert(source.trim_matches('`')).into() } else { source.into() }
}

fn mark(token: &str, after: &str) -> Mark {
    let is_called = after.trim_start().starts_with('(');
    match token {
        _ if token.len() > 1 && token.starts_with('&') || token.contains(":-") => Mark::Strong,
        "Ex" | "All" | "Impl" | "Repl" | "Equiv" | "RootOf" | "piecewise" if is_called => {
            Mark::Strong
        }
        "And" | "Or" | "Not" | "exists" | "forall" if is_called => Mark::Weak,
        ":=" | "infinity" => Mark::Weak,
        _ => Mark::None,
    }
}

fn function(name: &str) -> Option<Function> {
    Some(match name.rsplit(":-").next()?.trim_matches('`') {
        "Ex" | "exists" => Binding(Exists),
        "All" | "forall" => Binding(Forall),
        "And" | "&and" => Variadic(Op::AND),
        "Or" | "&or" => Variadic(Op::OR),
        "Not" | "&not" => Fixed(Op::Not, 1),
        "Implies" | "Impl" | "&implies" => Fixed(Op::Implies, 2),
        "Repl" => Derived(|parser, all, head| {
            let [conclusion, premise] = exactly(parser, all, head)?;
            parser.node(Op::Implies, [premise, conclusion], head)
        }),
        "Equiv" | "&iff" => Fixed(Op::Iff, 2),
        "Xor" | "&xor" => Derived(derived::parity),
        "&nand" => Derived(derived::nand),
        "&nor" => Derived(derived::nor),
        "abs" => Fixed(Op::Abs, 1),
        "sqrt" => Fixed(Op::Sqrt, 1),
        "min" => Variadic(Op::Min),
        "max" => Variadic(Op::Max),
        "signum" => Derived(derived::sign),
        "piecewise" => Derived(piecewise),
        "RootOf" => Derived(root),
        "subs" => Derived(subs),
        "diff" => Derived(derived::derivative),
        "coeff" => Function::Operation(Model::Coefficient),
        "resultant" => Function::Operation(Model::Resultant),
        "discrim" => Function::Operation(Model::Discriminant),
        "expand" | "factor" | "simplify" | "normal" => Derived(derived::unchanged),
        "solve" => Derived(requests::solve),
        "is" => Derived(|parser, all, head| requests::decide(parser, Forall, all, head)),
        "coulditbe" => Derived(|parser, all, head| requests::decide(parser, Exists, all, head)),
        // A ring only orders the variables.
        "PolynomialRing" => Derived(|parser, all, head| {
            exactly::<1>(parser, all, head).and_then(|_| parser.node(Op::List, [], head))
        }),
        "QuantifierElimination" | "QuantifierEliminate" | "qe" => Derived(eliminate),
        "PartialCylindricalAlgebraicDecompose" => Derived(eliminate),
        _ => return None,
    })
}

fn primary(parser: &mut Parser) -> Option<Parsed> {
    Some(match (parser.next.token, parser.peek()) {
        (NEUTRAL, "&E" | "&A") => prenex(parser),
        (NEUTRAL, "&not") if !parser.is_call() => {
            let head = parser.take().span;
            parser.nested(Parser::primary).and_then(|f| parser.node(Op::Not, [f], head))
        }
        (Own("%"), _) => parser.ditto(),
        (Name, _) if parser.text[parser.next.span.end()..].starts_with('[') => member(parser),
        _ => return None,
    })
}

/// RegularChains writes `&E([x]), &A([y]), formula`.
#[inline(never)]
fn prenex(parser: &mut Parser) -> Parsed {
    let head = parser.take().span;
    let q = if parser.source(head) == "&E" { Exists } else { Forall };
    let vars = parser.nested(Parser::primary).and_then(|list| parser.variables_in(&list))?;
    parser.expect(Comma, "`,` and then the formula")?;
    let body = parser.under(&vars, Parser::formula)?;
    Ok(restricted(q, vars, None, body)?.at(head.to(parser.last)))
}

#[inline(never)]
fn member(parser: &mut Parser) -> Parsed {
    let (stem, indices) = (parser.next_variable()?, parser.bracketed(Square)?);
    let span = stem.span.to(parser.last);
    let name = stem.as_name().filter(|name| parser.scopes.value(name).is_none());
    let label = match &indices[..] {
        [only] => only.as_name().filter(|own| {
            !own.starts_with(PARAMETER)
                && !parser.scopes.is_bound(own)
                && parser.scopes.value(own).is_none()
        }),
        _ => None,
    };
    if let (Some(name), Some(label)) = (name, label) {
        parser.mark(Mark::Weak);
        parser.freeze(label);
        return parser.meaning(format!("{name}[{label}]").into(), span);
    }
    match name.and_then(|name| indexed_name(name, &indices)) {
        Some(name) => parser.meaning(name.into(), span),
        None => Err(ReadError::new(
            span,
            "expected a variable with a number or a plain name as its index",
        )),
    }
}

#[inline(never)]
fn infix(parser: &mut Parser, left: Expr) -> Parsed {
    let (start, sign) = (left.span, parser.peek());
    let function = function(sign).ok_or_else(|| parser.unexpected("an operator"))?;
    let (head, mut operands) = (parser.take().span, vec![left, parser.nested(Parser::primary)?]);
    // One list keeps a long junction shallow.
    while matches!(function, Variadic(_)) && parser.eat_word(sign) {
        operands.push(parser.nested(Parser::primary)?);
    }
    Ok(parser.apply(function, operands, head)?.at(start.to(parser.last)))
}

/// `piecewise(condition, value, ..., otherwise)`, which is 0 if it is left out.
fn piecewise(_: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let (pairs, rest) = arguments.as_chunks::<2>();
    let otherwise = rest.first().cloned().map_or_else(|| Expr::number("0", head), Ok)?;
    derived::first_that_holds(pairs.iter().cloned().map(Into::into).collect(), otherwise, head)
}

/// `RootOf(_Z^2 - a, index = real[1])`
fn root(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let selector = arguments.get(1).filter(|_| arguments.len() == 2).map(|s| parser.source(s.span));
    let selector: String = selector.unwrap_or_default().split_whitespace().collect();
    let index = selector.strip_prefix("index=real[").and_then(|rest| rest.strip_suffix(']'));
    let Some(index) = index.filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))
    else {
        return Ok(parser.refuse(ReadError::new(head, "`RootOf` needs `index = real[k]`")));
    };
    let (x, polynomial) = (root_variable(head), parser.evaluated(&arguments[0])?);
    let polynomial = substitute(&polynomial, &|n| (n == "_Z").then(|| x.clone()), Capture::Meant)?;
    parser.node(Op::Root(Counting::Distinct), [x, polynomial, Expr::number(index, head)?], head)
}

/// `subs(x = 1, y = 2, f)` substitutes in turn, and those of one list at once.
fn subs(parser: &mut Parser, mut arguments: Vec<Expr>, head: Span) -> Parsed {
    let within = arguments.pop().ok_or_else(|| parser.wrong_arity(head, "2 or more"))?;
    let mut rules = arguments.chunks(1);
    rules.try_fold(within, |within, rule| parser.replaced(&within, rule, Op::Compare(Signs::EQ)))
}

fn eliminate(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let [formula, options @ ..] = &arguments[..] else {
        return Err(parser.wrong_arity(head, "1 or more"));
    };
    for option in options {
        let key = option.operands().first().and_then(Expr::as_name);
        let is_idle = key.is_some_and(|key| IDLE_OPTIONS.contains(&&**key));
        if !is_idle && !parser.items_of(option)?.is_empty() {
            parser.refuse(parser.unsupported_as("argument", option.span));
        }
    }
    parser.request(formula)
}

fn statement(parser: &mut Parser) -> Parsed<()> {
    let (head, second) = (parser.next.span, parser.after(parser.next).token);
    match (parser.peek(), second) {
        ("restart", Terminator) => {
            parser.take();
            parser.scopes.own = Default::default();
            parser.sheet.objects.clear();
        }
        ("quit" | "done" | "stop", Terminator | End) if head.start() > parser.first => {
            parser.take();
            parser.eat(Terminator);
            return parser.end("nothing more");
        }
        ("with" | "interface" | "kernelopts", Open(Round)) => {
            parser.take();
            parser.skip_brackets(Round)?;
        }
        ("assume" | "additionally", Open(Round)) => requests::assume(parser)?,
        ("print" | "lprint", Open(Round)) => {
            parser.take();
            parser.bracketed(Round)?.iter().try_for_each(|shown| parser.show(shown))?;
        }
        ("read" | "for" | "if" | "while" | "use" | "local", Name | Text) => {
            parser.refuse_statement(head)
        }
        _ => return assignment(parser).and_then(|()| parser.end_statement()),
    }
    parser.mark(Mark::Strong);
    parser.end_statement()
}

fn assignment(parser: &mut Parser) -> Parsed<()> {
    let first = parser.formula()?;
    if !parser.eat(Assign) {
        return parser.show(&first);
    }
    if !has_arrow(parser) {
        return parser.formula().and_then(|value| parser.assign(&first, &value));
    }
    let parameters = parser.variable_list()?;
    parser.take();
    parser.define_delayed(&first, &parameters)
}

/// Whether `x ->` or `(x, y) ->` comes next.
fn has_arrow(parser: &Parser) -> bool {
    let mut last = parser.next;
    if last.token == Open(Round) {
        last = parser.after(last);
        while matches!(last.token, Name | Comma) {
            last = parser.after(last);
        }
    }
    matches!(last.token, Name | Close(Round)) && parser.after(last).token == Own("->")
}

#[cfg(test)]
mod tests {
    use crate::syntax::Notation::Maple;
    use crate::syntax::testing::{assert_reads, assert_refuses};

    #[test]
    fn neutral_operators_share_one_tier() {
        assert_reads(
            Maple,
            &[
                ("(a > 1) &or(a < 0)", "a > 1 or a < 0"),
                ("(a > 0) &or (b > 0) &and (c > 0)", "(a > 0 or b > 0) and c > 0"),
                ("(a > 0) &implies (b > 0) &or (c > 0)", "(a > 0 -> b > 0) or c > 0"),
                ("&not(a > 0) &and `&or`(b > 0, c <> 0)", "not (a > 0) and (b > 0 or c != 0)"),
                ("All([x[1]], Repl(x[1] > 0, a = 1))", "forall x[1]. a = 1 -> x[1] > 0"),
                ("y = piecewise(x < 0, -x, x < 1, 2.)", "y = ite(x < 0, -x, ite(x < 1, 2, 0))"),
                ("y > RootOf(_Z^2 - a, index = real[2])", "y > root(_z^2 - a, _z, 2)"),
            ],
        );
    }

    #[test]
    fn a_worksheet_asks_at_each_request() {
        assert_reads(
            Maple,
            &[
                (
                    "restart; with(RegularChains): # c\nR := PolynomialRing([x, y, a]):\n\
                     f := &E([x]), &A([y]), (x > y) &or (y > a):\n\
                     out := QuantifierElimination(f, R, output = rootof);",
                    "exists x. forall y. x > y or y > a",
                ),
                (
                    "g := (u, v) -> u*v + c: c := 2: SyNRAC:-qe(Ex(x, g(x, x) = 0));",
                    "exists x. x*x + 2 = 0",
                ),
                ("[Ex([x], x > a), All([x], x > b)]:", "exists x. x > a; forall x. x > b"),
                ("qe(subs(x = y, y = 1, x > y));", "1 > 1"),
            ],
        );
    }

    #[test]
    fn what_is_not_understood_is_refused_by_name() {
        assert_refuses(
            None,
            &[
                ("Ex([x], x > Pi)", "`Pi` is a constant"),
                ("with(Logic):\nassume(a::integer):\nis(a > 0);", "the property `integer`"),
                ("qe(a > 0, domain = integer);", "`domain = integer`"),
                ("(a > 0) &foo (b > 0)", "&foo"),
                ("Ex([x], x = RootOf(_Z^2 - 2))", "index = real[k]"),
            ],
        );
    }
}
