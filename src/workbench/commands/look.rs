//! Looking at the formula, its sizes, and where its disjuncts came from.

use rustc_hash::FxHashSet;

use super::{Call, Command, Replied, nothing};
use crate::solver::lookup;
use crate::syntax::{self, Notation};
use crate::text::{Line, Look, Text, Tone, lay_out, table};
use crate::workbench::completion::Expects;
use crate::workbench::grammar::case_number;
use crate::workbench::panes::{self, Row, chart};
use crate::workbench::pen::assuming;
use crate::workbench::{Candidate, Failure, Workbench, highlight};

pub const COMMANDS: &[Command] = &[
    Command {
        name: "show",
        arguments: "[#N] [FORMAT]",
        summary: "print the whole formula, or one disjunct",
        details: "With a format it is not laid out, so it can be copied into another tool.",
        expects: |_, _| Expects::OneOf(notations()),
        run: show,
    },
    Command {
        name: "why",
        arguments: "[#N] [VAR]",
        summary: "tell where a disjunct came from, or a score",
        details: "It gives the test point and its guard, and for each atom the rule of substitution with its parts; or why the disjunct was dropped or is stuck. For a polyhedron it gives the multiples that add up to each facet, and for a refutation its core, and its lemmas with their reasons. `:cells` tells about a decomposition. Without #N it takes the first open disjunct. With VAR it shows that variable's features and the terms of its score.",
        expects: |bench, _| Expects::OneOf(disjuncts(bench)),
        run: why,
    },
    Command {
        name: "stats",
        arguments: "",
        summary: "print the formula's sizes, and the growth chart",
        details: "The chart has a logarithmic axis, and a curve for each of the latest branches of the history.",
        expects: nothing,
        run: stats,
    },
];

pub fn notations() -> Vec<Candidate> {
    Notation::ALL.map(|notation| Candidate::new(notation.name(), notation.help())).into()
}

pub fn disjuncts(bench: &Workbench) -> Vec<Candidate> {
    let rows = bench.board().into_iter().flat_map(|board| &board.rows).take(200);
    rows.map(|row| Candidate::new(row.case.id.to_string(), row.status_word())).collect()
}

/// The arguments `[#N] [FORMAT]`.
pub fn row_and_notation<'a>(
    bench: &'a Workbench,
    call: &Call,
) -> Result<(Option<&'a Row>, Option<Notation>), Failure> {
    let (mut row, mut notation) = (None, None);
    for word in call.words() {
        match case_number(word) {
            Some(number) if row.is_none() => row = Some(bench.shown()?.find(number)?),
            None if notation.is_none() => {
                notation = Some(lookup("format", word, Notation::ALL.map(|n| (n.name(), n)))?)
            }
            _ => return Err(call.misuse()),
        }
    }
    Ok((row, notation))
}

fn show(bench: &mut Workbench, call: &Call) -> Replied {
    let (problem, look) = (bench.problem()?, call.context.look);
    let (row, notation) = row_and_notation(bench, call)?;
    let formula =
        row.map_or_else(|| problem.node().formula().clone(), |row| row.case.disjunct.formula());
    let printed = |formula, notation| {
        syntax::print(formula, &problem.names, notation).lines().map(Line::plain).collect()
    };
    let (pen, context) = (problem.pen(look), problem.node().context());
    let mut text: Text = match (notation, problem.as_read().filter(|_| row.is_none())) {
        (Some(notation), _) => printed(&formula, notation),
        (None, Some(text)) => {
            lay_out(&highlight(look.pick(&text.unicode, &text.ascii)), look.width)
        }
        (None, None) => pen.block(&Line::default(), &formula, usize::MAX),
    };
    if !context.is_true() {
        text.extend(pen.block(&assuming(), &context, usize::MAX));
    }
    Ok(text.into())
}

fn why(bench: &mut Workbench, call: &Call) -> Replied {
    let (problem, board) = (bench.problem()?, bench.shown()?);
    let (words, look) = (call.words(), call.context.look);
    let (numbers, names): (Vec<&str>, Vec<&str>) =
        words.iter().partition(|word| case_number(word).is_some());
    let row = match (
        numbers.first().and_then(|word| case_number(word)),
        numbers.len().max(names.len()),
    ) {
        (_, 2..) => return Err(call.misuse()),
        (Some(number), _) => board.find(number)?,
        (None, _) => board.rows.get(board.first_of_interest()).ok_or(Failure::NoProblem)?,
    };
    let sheet = match names.first() {
        Some(name) => {
            let x = problem.variable(
                name,
                &row.case.disjunct.vars,
                &format!("a bound variable of {}", row.case.id),
            )?;
            panes::score_terms(problem, board, row, x, look)
        }
        None => panes::why(problem, board, row, look),
    };
    Ok([vec![sheet.title], sheet.text].concat().into())
}

fn stats(bench: &mut Workbench, call: &Call) -> Replied {
    let (problem, sizes, look) = (bench.problem()?, bench.shown()?.sizes, call.context.look);
    let (formula, pen) = (problem.node().formula(), problem.pen(look));
    let polys: FxHashSet<_> = formula.atoms().map(|atom| atom.poly()).collect();
    let terms = || polys.iter().flat_map(|poly| poly.terms());
    let mut bound: Vec<_> = formula.bound_vars().into_iter().collect();
    bound.sort_unstable();
    let number = |n: usize| Line::of(Tone::Number, n.to_string());
    let variables = |vars: &[_]| {
        number(vars.len()).and(Tone::Plain, "  ").then(&pen.vars(vars).cut(look.width / 2))
    };
    let rows = [
        ("atoms", number(sizes.atoms)),
        ("disjuncts", number(sizes.disjuncts)),
        ("polynomials", number(polys.len())),
        ("terms", number(terms().count())),
        ("total degree", number(sizes.degree as usize)),
        (
            "coefficient bits",
            number(terms().map(|term| term.coefficient.bits()).max().unwrap_or(0)),
        ),
        ("bound variables", variables(&bound)),
        ("free variables", variables(&formula.free_vars())),
    ];
    let mut text =
        table(&rows.map(|(name, value)| vec![Line::of(Tone::Faint, name), value]), &[], 2);
    if problem.history.len() > 1 {
        let chart = chart(problem);
        text.extend(chart.draw(Look {
            width: look.width.min(64),
            height: 7 + chart.curves.len(),
            ..look
        }));
    }
    Ok(text.into())
}
