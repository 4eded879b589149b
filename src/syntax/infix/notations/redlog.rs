//! Scripts for REDUCE with Redlog. Every operator groups to the left, and names ignore letter case.

use std::sync::Arc;

use nom::Parser as _;
use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_till};
use nom::character::complete::{char, multispace1, one_of};
use nom::combinator::{not, opt, recognize, value};
use num_traits::Signed;

use crate::algebra::Signs;
use crate::budget::tick;
use crate::logic::Quantifier::{Exists, Forall};
use crate::syntax::expr::{Construct, Expr, Model, Op, constant_value};
use crate::syntax::infix::call::Function::{self, Binding, Derived, Fixed, Variadic};
use crate::syntax::infix::derived;
use crate::syntax::infix::grammar::{
    Constant, Evaluation, Grammar, Grouping, LetterCase, Mark, Products, USUAL,
};
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::substitute::{relativized, within};
use crate::syntax::infix::token::Bracket::{Curly, Round};
use crate::syntax::infix::token::Token::{self, *};
use crate::syntax::infix::token::{
    Lexed, Spellings, identifier, line_comment, scientific, symbol, word,
};
use crate::syntax::infix::worksheet::{DITTO, Object};
use crate::syntax::{Notation, ReadError, Span};

pub const REDLOG: Grammar = Grammar {
    notation: Notation::Redlog,
    comment,
    token,
    literal: |source| source.trim_end_matches('.').into(),
    case: LetterCase::Ignored,
    tiers: &[
        (&[Iff], Grouping::Left),
        (&[ImpliedBy], Grouping::Left),
        (&[Implies], Grouping::Left),
        (&[Or], Grouping::Left),
        (&[And], Grouping::Left),
        (&[Not], Grouping::Prefix),
        (&[Token::RELATION], Grouping::Chain),
        (&[Plus, Minus], Grouping::Left),
        (&[Times, Slash], Grouping::Own),
        (&[Caret], Grouping::Left),
    ],
    products: Products::AfterNumber,
    evaluation: Evaluation::Late,
    lists: &[Curly],
    function,
    constant: |name| (name == "infinity").then_some(Constant::Infinity),
    mark,
    primary,
    infix,
    exponent: unsigned,
    document,
    ..USUAL
};

const WORDS: Spellings = &[
    ("and", And),
    ("or", Or),
    ("not", Not),
    ("impl", Implies),
    ("repl", ImpliedBy),
    ("equiv", Iff),
    ("true", Truth(true)),
    ("false", Truth(false)),
    ("equal", Relation(Signs::EQ)),
    ("neq", Relation(Signs::NE)),
    ("leq", Relation(Signs::LE)),
    ("geq", Relation(Signs::GE)),
    ("lessp", Relation(Signs::LT)),
    ("greaterp", Relation(Signs::GT)),
];

const SIGNS: Spellings = &[("**", Caret), ("<>", Relation(Signs::NE)), ("$", Terminator)];

/// Those that give a formula which is equivalent to theirs.
const SERVICES: &str = "rlqe rlcad rlhqe rlqeipo rlqews rlqepcad rlmma rlslfq rlsimpl rlgsn rlgsc \
    rlgsd rltab rlatab rlitab rldnf rlcnf rlnnf rlpnf rlapnf rltnf rlqea rlgqe rlgcad rlghqe rlposqe";

/// With this switch, Redlog takes every divisor not to be zero.
const DIVISORS: &str = "rlnzden";
/// REDUCE's switches for output, time and the form of polynomials. Redlog's own start with `rl`.
const IDLE_SWITCHES: &str = "allfac backtrace comp demo div echo errcont exp ezgcd factor fort gc \
    gcd int list msg nat output period rat ratpri rational revpri time";

fn comment(input: &str) -> Lexed<'_, &str> {
    let text = take_till(|c| c == ';' || c == '$');
    let long = recognize((
        tag_no_case("comment"),
        multispace1,
        not(one_of("<>=+-*/^:")),
        text,
        one_of(";$"),
    ));
    alt((|input| line_comment("%", input), long)).parse(input)
}

fn token<'a>(_: &str, input: &'a str) -> Lexed<'a, Token> {
    alt((
        value(Name, tag("load!-package")),
        identifier("_").map(|name| word(WORDS, LetterCase::Ignored, name)),
        value(Number, (scientific, opt(char('.')))),
        value(Text, (char('"'), take_till(|c| c == '"'), char('"'))),
        symbol(SIGNS),
    ))
    .parse(input)
}

fn infix(parser: &mut Parser, left: Expr) -> Parsed {
    if !parser.eat(Slash) {
        return parser.product_without_quotients(left);
    }
    let (start, divisor) = (left.span, parser.operand_of(Caret)?);
    let divisor = unsigned(parser, divisor);
    parser.node(Op::Divide, [left, divisor], start)
}

/// In REDUCE, the sign in `a/-b*c` or `a^-b*c` takes the whole product after it.
fn unsigned(parser: &mut Parser, operand: Expr) -> Expr {
    let is_signed = operand.op() == Some(Op::Negate) && operand.span != parser.closed;
    if is_signed && (matches!(parser.next.token, Times | Slash | Caret) || parser.juxtaposed()) {
        let error =
            ReadError::new(operand.span, "in REDUCE, this sign reaches over the factors after it");
        return parser.refuse(error.hint("put it in parentheses, as in `2^(-1)*4`"));
    }
    operand
}

fn document(parser: &mut Parser) -> Parsed<()> {
    fn divides(expr: &Expr) -> bool {
        tick(2);
        let is_divisor = |own: &Expr| constant_value(own).is_none();
        match (expr.op(), expr.operands()) {
            (Some(Op::Divide), [_, divisor]) if is_divisor(divisor) => true,
            (Some(Op::Power), [base, power])
                if is_divisor(base) && constant_value(power).is_some_and(|n| n.is_negative()) =>
            {
                true
            }
            (_, operands) => operands.iter().any(divides),
        }
    }
    parser.statements(statement)?;
    if let Some(&Object::Switch(span)) = parser.sheet.objects.get(DIVISORS)
        && parser.document.questions.iter().any(|own| divides(&own.formula))
    {
        parser.refuse(
            parser
                .unsupported_as("switch", span)
                .hint("say in the formula that the divisors are not zero"),
        );
    }
    Ok(())
}

/// `scalar d; d := a - b; return d^2 end`, after `begin`.
fn block(parser: &mut Parser) -> Parsed {
    let start = parser.next.span;
    if parser.eat_word("scalar") {
        let names = parser.next_variables()?;
        parser.expect(Terminator, "`;`")?;
        return parser.local(&names, &vec![Expr::number("0", start)?; names.len()], start, block);
    }
    if parser.eat_word("return") {
        let value = parser.formula()?;
        parser.eat(Terminator);
        return if parser.eat_word("end") { Ok(value) } else { Err(parser.unexpected("`end`")) };
    }
    let name =
        parser.expect(Name, "an assignment or `return`").map(|span| parser.variable(span))?;
    parser.expect(Assign, "`:=`, since a block may only assign and return")?;
    let value = parser.formula()?.shared()?;
    parser.expect(Terminator, "`;`")?;
    let is_local = |own: &&Arc<str>| {
        parser.scopes.is_bound(own) || parser.scopes.parameters.iter().any(|all| all.contains(*own))
    };
    if let Some(global) = name.as_name().filter(|own| !is_local(own)) {
        if parser.scopes.value(global).is_some() {
            return Err(ReadError::new(name.span, "a procedure cannot change a global value here")
                .hint("declare it with `scalar`"));
        }
        parser
            .scopes
            .unknown
            .insert(global.clone(), "set by a procedure, which does not declare it with `scalar`");
    }
    parser.nested(|parser| parser.local(&[name], &[value], start, block))
}

fn mark(token: &str, after: &str) -> Mark {
    match token {
        "ex" | "all" if after.trim_start().starts_with('(') => Mark::Strong,
        "impl" | "repl" | "equiv" | "neq" | "geq" | "leq" => Mark::Strong,
        ":=" => Mark::Weak,
        _ => Mark::None,
    }
}

fn function(name: &str) -> Option<Function> {
    Some(match name {
        "ex" => Binding(Exists),
        "all" => Binding(Forall),
        "abs" => Fixed(Op::Abs, 1),
        "sqrt" => Fixed(Op::Sqrt, 1),
        "min" => Variadic(Op::Min),
        "max" => Variadic(Op::Max),
        "sign" => Derived(derived::sign),
        "sub" => Derived(sub),
        "df" => Derived(derivative),
        "mat" => Function::Own(matrix),
        "det" => Function::Operation(Model::Determinant),
        "trace" => Function::Operation(Model::Trace),
        "tp" => Function::Operation(Model::Transpose),
        "coeffn" => Function::Operation(Model::Coefficient),
        "resultant" => Function::Operation(Model::Resultant),
        "rlex" | "rlall" => Derived(closure),
        _ if SERVICES.split(' ').any(|service| service == name) => Derived(service),
        _ => return None,
    })
}

fn primary(parser: &mut Parser) -> Option<Parsed> {
    if parser.next.token != Name {
        return None;
    }
    let name = parser.folded(parser.peek());
    match &*name {
        "begin" if parser.scopes.parameters.is_some() => {
            parser.take();
            Some(block(parser))
        }
        "ws" if parser.scopes.own.body(DITTO).is_some() => Some(parser.ditto()),
        "i" | "e" => {
            let constant = if &*name == "i" { "imaginary unit" } else { "number 2.71828..." };
            parser.note(format!("`{name}` is a variable here, and not REDUCE's {constant}"));
            None
        }
        // One argument needs no brackets.
        _ => {
            let function = function(&name)?;
            let is_bare = matches!(parser.after(parser.next).token, Name | Number | Not | Truth(_));
            is_bare.then(|| {
                let (head, operand) = (parser.take().span, parser.nested(Parser::operand)?);
                parser.apply(function, vec![operand], head)
            })
        }
    }
}

/// `df(f, x, 2, y)`: a number says how often the variable before it counts.
fn derivative(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let [first, rest @ ..] = &arguments[..] else {
        return Err(parser.wrong_arity(head, "2 or more"));
    };
    let by = rest.chunk_by(|_, next| matches!(next.node, Construct::Number(_)));
    by.into_iter().try_fold(first.clone(), |term, by| {
        parser.node(Op::Model(Model::Derivative), [&[term], by].concat(), head)
    })
}

/// `mat((a, b), (c, d))`
fn matrix(parser: &mut Parser, head: Span) -> Parsed {
    let mut rows = Vec::new();
    while rows.is_empty() || parser.eat(Comma) {
        rows.push(parser.bracketed(Round).and_then(|row| parser.node(Op::List, row, head))?);
    }
    parser.node(Op::List, rows, head)
}

/// `sub(x = 1, y = 2, f)`
fn sub(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    match arguments.split_last() {
        Some((within, rules)) => parser.replaced(within, rules, Op::Compare(Signs::EQ)),
        None => Err(parser.wrong_arity(head, "2 or more")),
    }
}

/// `rlex(f, {kept})`
fn closure(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let q = if parser.folded(parser.source(head)) == "rlex" { Exists } else { Forall };
    parser.mark(Mark::Strong);
    match &arguments[..] {
        [formula] => parser.closure(q, formula, &[]),
        [formula, kept] => {
            parser.variables_in(kept).and_then(|kept| parser.closure(q, formula, &kept))
        }
        _ => Err(parser.wrong_arity(head, "1 or 2")),
    }
}

/// `rlqe(f, {assumptions})`, or with `assume = {..}`.
fn service(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let name = parser.folded(parser.source(head));
    let [formula, rest @ ..] = &arguments[..] else {
        return Err(parser.wrong_arity(head, "1 or 2"));
    };
    for argument in rest {
        let is_named =
            |side: &Expr| side.as_name().is_some_and(|n| n.eq_ignore_ascii_case("assume"));
        let list = match argument.operands() {
            [key, list] if argument.op() == Some(Op::Compare(Signs::EQ)) && is_named(key) => list,
            _ => argument,
        };
        let items = parser.items_of(list)?;
        // `rlcad` also takes an order of the variables.
        if name.ends_with("cad") && items.iter().all(|item| item.as_name().is_some()) {
            continue;
        }
        parser.assume(list)?;
    }
    match &*name {
        "rlqea" => parser.note("the answer to `rlqea` has no sample points here".into()),
        "rlgqe" | "rlgcad" | "rlghqe" => {
            parser.note(format!("`{name}` assumes nothing here, unless `--generic` is given"))
        }
        "rlposqe" => return positive(parser, formula),
        _ => {}
    }
    parser.request(formula)
}

/// Every variable is positive: a bound one by its range, and a free one by assumption.
fn positive(parser: &mut Parser, formula: &Expr) -> Parsed {
    let (formula, domain) = (parser.evaluated(formula)?, |_: &str| Some(Signs::GT));
    let assumed = within(&parser.free_variables(&formula)?, &domain)?;
    parser.sheet.assumptions.extend(assumed);
    parser.request(&relativized(&formula, &domain)?)
}

fn statement(parser: &mut Parser) -> Parsed<()> {
    let second = parser.after(parser.next).token;
    let is_command = matches!(second, Name | Number | Text | Terminator | Open(Round));
    match &*parser.folded(parser.peek()) {
        word if is_command && command(parser, word)? => parser.mark(Mark::Strong),
        _ => assignment(parser)?,
    }
    parser.end_statement()
}

/// Carries out the command `word`, which comes next; false if it is none.
fn command(parser: &mut Parser, word: &str) -> Parsed<bool> {
    let head = parser.next.span;
    let mut rest = |read: fn(&mut Parser, Span) -> Parsed<()>| {
        parser.take();
        read(parser, head).map(|()| true)
    };
    match word {
        "load" | "load_package" | "load!-package" | "out" | "shut" | "linelength" | "order"
        | "korder" | "factor" | "showtime" => rest(|parser, _| operands(parser).map(drop)),
        "rlset" => rest(context),
        "on" | "off" => rest(switches),
        "clear" => rest(|parser, _| {
            let names = operands(parser)?;
            names.into_iter().try_for_each(|span| {
                let name = parser.variable(span);
                parser.clear(&name)
            })
        }),
        "write" => rest(write),
        "algebraic" | "procedure" => rest(procedure),
        "end" | "quit" | "bye" => rest(finish),
        "in" | "let" | "for" | "lisp" | "symbolic" | "operator" | "array" | "matrix" | "depend"
        | "while" | "begin" => rest(|parser, head| {
            parser.refuse_statement(head);
            Ok(())
        }),
        _ => Ok(false),
    }
}

/// The words and numbers after a command, which may stand in brackets.
fn operands(parser: &mut Parser) -> Parsed<Vec<Span>> {
    let words = |parser: &mut Parser| {
        let mut all = Vec::new();
        while matches!(parser.next.token, Name | Number | Text) {
            all.push(parser.take().span);
            if !parser.eat(Comma) {
                break;
            }
        }
        Ok(all)
    };
    if parser.next.token == Open(Round) { parser.enclosed(Round, words) } else { words(parser) }
}

fn context(parser: &mut Parser, _: Span) -> Parsed<()> {
    for span in operands(parser)? {
        if !matches!(&*parser.folded(parser.source(span)), "r" | "reals" | "ofsf") {
            parser.refuse(
                parser.unsupported_as("context", span).hint("variables range over the reals"),
            );
        }
    }
    Ok(())
}

fn switches(parser: &mut Parser, head: Span) -> Parsed<()> {
    let is_on = parser.folded(parser.source(head)) == "on";
    for span in operands(parser)? {
        let is_idle = match &*parser.folded(parser.source(span)) {
            // These take variables or divisors to be positive.
            "rlpos" | "rlposden" | "rounded" | "complex" | "modular" => !is_on,
            DIVISORS if is_on => {
                parser.sheet.objects.insert(DIVISORS.into(), Object::Switch(span));
                true
            }
            own if own.starts_with("rl") || own.starts_with("ofsf") => true,
            other => IDLE_SWITCHES.split(' ').any(|idle| idle == other),
        };
        if !is_idle {
            parser.refuse(parser.unsupported_as("switch", span));
        }
    }
    Ok(())
}

fn write(parser: &mut Parser, _: Span) -> Parsed<()> {
    loop {
        if !parser.eat(Text) {
            assignment(parser)?;
        }
        if !parser.eat(Comma) {
            return Ok(());
        }
    }
}

/// `procedure f(x, y); body`, where the body is one expression or a block.
fn procedure(parser: &mut Parser, head: Span) -> Parsed<()> {
    let is_mode = parser.folded(parser.source(head)) == "algebraic";
    if is_mode && !parser.eat_word("procedure") {
        return Ok(());
    }
    let (name, parameters) = (parser.next_variable()?, parser.variable_list()?);
    parser.expect(Terminator, "`;` and then the body")?;
    parser.define_delayed(&name, &parameters)
}

/// REDUCE reads no further.
fn finish(parser: &mut Parser, head: Span) -> Parsed<()> {
    while parser.eat(Terminator) || ["end", "quit", "bye"].iter().any(|word| parser.eat_word(word))
    {
    }
    if parser.next.token != End {
        parser.note(format!("what follows `{}` is left out", parser.quote(head)));
        parser.skip_to(parser.text.len());
    }
    Ok(())
}

fn assignment(parser: &mut Parser) -> Parsed<()> {
    let first = parser.formula()?;
    if !parser.eat(Assign) {
        return parser.show(&first);
    }
    parser.formula().and_then(|value| parser.assign(&first, &value))
}

#[cfg(test)]
mod tests {
    use crate::syntax::Notation::Redlog;
    use crate::syntax::testing::{assert_reads, assert_refuses};

    #[test]
    fn operators_group_as_in_reduce() {
        assert_reads(
            Redlog,
            &[
                ("a > 0 impl b > 0 impl c > 0", "(a > 0 -> b > 0) -> c > 0"),
                ("a > 0 repl b > 0 impl c > 0", "(b > 0 -> c > 0) -> a > 0"),
                (
                    "ex(x, not x geq 2a or x**2**3 neq 1.)",
                    "exists x. not (x >= 2*a) or (x^2)^3 != 1",
                ),
                ("ALL({X, y}, x <> Y) equiv FALSE", "(forall X y. X != y) <-> false"),
            ],
        );
    }

    #[test]
    fn a_script_asks_at_each_service() {
        assert_reads(
            Redlog,
            &[
                (
                    "% c\nload_package \"redlog\"$ rlset(reals); on time, rlverbose; comment b > 0;\n\
                     f := x > a; r := rlqe ex(x, f); r; rlsimpl(f, {a > 0}); ;end;",
                    "exists x. x > a; x > a assuming a > 0",
                ),
                (
                    "p := x + a$ a := 2$ q := p$ a := 3$ rlqe rlall(p > q);",
                    "forall x. x + 3 > x + 2",
                ),
                ("p := x; procedure f(x); x + p; rlqe(f(1) > 0);", "1 + x > 0"),
                ("v := {x, y}; rlcad ex(v, sub(x = y, y = x, x > y));", "exists x y. y > x"),
                ("rlqe(x > 0); rlqe rlex(ws and y > 0, {y});", "x > 0; exists x. x > 0 and y > 0"),
                ("rlposqe ex(x, x < a);", "exists x. x > 0 and x < a assuming a > 0"),
                ("rlset r; phi := all(x, x > a);", "forall x. x > a"),
            ],
        );
    }

    #[test]
    fn what_changes_the_meaning_is_refused_by_name() {
        assert_refuses(
            None,
            &[
                ("rlset integers;\nrlqe ex(x, 2*x = 1);", "1:7: the context `integers`"),
                ("rlset r;\non rlpos;\nrlqe ex(x, x < 0);", "2:4: the switch `rlpos`"),
                ("rlset r; let x**2 = 1; rlqe(x**2 > 0);", "`let` is not supported"),
                ("rlqe ex(x, f(x) > 0);", "`f` is not a known function"),
                ("rlqe(x > 0); frobnicate;", "`frobnicate` is not understood"),
                ("x := x + 1; rlqe(x > 0);", "uses itself"),
            ],
        );
    }
}
