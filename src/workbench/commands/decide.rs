//! Questions with a yes, a no, or values for an answer. They leave the history as it is.

use super::{Call, Command, Replied, assume, look, nothing};
use crate::algebra::{Poly, Signs};
use crate::logic::{Formula, Names, Quantifier};
use crate::solver::Session;
use crate::text::{Line, Text, Tone, beside};
use crate::workbench::completion::Expects;
use crate::workbench::panes::Row;
use crate::workbench::pen::Pen;
use crate::workbench::problem::{answer, unfinished};
use crate::workbench::{Failure, Reply, Workbench};

const MOST_SAMPLES: usize = 40;

pub const COMMANDS: &[Command] = &[
    Command {
        name: "sat",
        arguments: "",
        summary: "are there values that make the problem true?",
        details: "It decides the input under your assumptions. The values are exact, cover the free and the outermost existential variables, and have been evaluated in the input.",
        expects: nothing,
        run: |bench, call| {
            decide(
                bench,
                call,
                Formula::clone,
                [(Tone::Good, "satisfiable"), (Tone::Bad, "unsatisfiable")],
            )
        },
    },
    Command {
        name: "valid",
        arguments: "",
        summary: "is the problem true for all values?",
        details: "If not, it gives a counterexample, as `:sat` does for the negation.",
        expects: nothing,
        run: |bench, call| {
            decide(bench, call, Formula::negated, [(Tone::Bad, "not valid"), (Tone::Good, "valid")])
        },
    },
    Command {
        name: "witness",
        arguments: "[#N]",
        summary: "give a sample solution for each disjunct",
        details: "Each has parameters that satisfy the disjunct, and values for the outermost existential variables that solve the input there. It keeps to the values of `:at`.",
        expects: |bench, _| Expects::OneOf(look::disjuncts(bench)),
        run: witness,
    },
    Command {
        name: "equiv",
        arguments: "FORMULA",
        summary: "compare with another formula",
        details: "If they differ under the assumptions, it gives a point where they do.",
        expects: |_, _| Expects::Formula,
        run: equiv,
    },
];

/// A line for each variable of a solution of `formula`, if it has one.
fn solution(formula: &Formula, session: &Session, pen: Pen) -> Result<Option<Text>, Failure> {
    let model = session.model(formula).result.map_err(unfinished)?;
    Ok(model.map(|mut model| {
        model.vars.iter().map(|&x| pen.assignment(x, &model.point.exact(x))).collect()
    }))
}

/// `heading`, and the values on the same line if they fit.
fn with_values(heading: Line, values: Text, pen: Pen) -> Text {
    let together = heading.clone().and(Tone::Plain, "  ").then(&Line::joined(values.clone(), ", "));
    if !values.is_empty() && together.width() <= pen.look.width {
        vec![together]
    } else {
        [vec![heading], beside(&Line::plain("  "), values)].concat()
    }
}

fn verdict(tone: Tone, word: &str, assumptions: &Formula) -> Line {
    Line::of(tone, word)
        .and(Tone::Plain, if assumptions.is_true() { "" } else { " under the assumptions" })
}

/// `words` are for a solution of the turned input, and for none.
fn decide(
    bench: &Workbench,
    call: &Call,
    turn: fn(&Formula) -> Formula,
    words: [(Tone, &str); 2],
) -> Replied {
    let problem = bench.problem()?;
    let (pen, assumptions) = (problem.pen(call.context.look), &problem.node().assumptions);
    let values = solution(&turn(problem.original()), &problem.session(&bench.options), pen)?;
    let (tone, word) = words[usize::from(values.is_none())];
    Ok(with_values(verdict(tone, word, assumptions), values.unwrap_or_default(), pen).into())
}

fn witness(bench: &mut Workbench, call: &Call) -> Replied {
    let (problem, board) = (bench.problem()?, bench.shown()?);
    let (pen, parameters) = (problem.pen(call.context.look), problem.parameters());
    let is_outermost = |row: &Row| {
        row.quantifier != Some(Quantifier::Forall)
            && row.case.disjunct.formula().free_vars().iter().all(|x| parameters.contains(x))
    };
    let named = |row: &Row| (row.case.id.to_string(), row.case.disjunct.formula());
    let parts: Vec<(String, Formula)> = match call.row(bench)? {
        Some(row) if is_outermost(row) => vec![named(row)],
        Some(row) => {
            return Err(Failure::refused(format!(
                "{} is not a disjunct of the whole formula",
                row.case.id
            )));
        }
        None if parameters.is_empty() => vec![("solution".into(), Formula::constant(true))],
        None if board.rows.iter().all(is_outermost) => {
            board.rows.iter().map(named).filter(|part| !part.1.is_false()).collect()
        }
        None => (1..)
            .map(|n| format!("case {n}"))
            .zip(answer(problem.node().formula())?.disjuncts().to_vec())
            .collect(),
    };
    let fixed = problem.fixed.iter().filter(|fixed| parameters.contains(&fixed.0));
    let fixed = fixed.map(|(x, value)| {
        let p = Poly::var(*x).minus(value);
        Formula::atom(&p, Signs::EQ)
    });
    let given = Formula::and(fixed.chain([problem.original().clone()]));
    let session = problem.session_here(&bench.options);
    let mut text = Text::new();
    for (name, part) in parts.iter().take(MOST_SAMPLES) {
        let values = solution(&Formula::and([answer(part)?, given.clone()]), &session, pen)?;
        let values = values.map(|values| {
            if values.is_empty() {
                vec![Line::plain("true, with no variable to give a value")]
            } else {
                values
            }
        });
        text.extend(with_values(
            Line::of(Tone::Strong, name),
            values.unwrap_or_else(|| vec![Line::plain("none")]),
            pen,
        ));
    }
    if parts.len() > MOST_SAMPLES {
        text.push(Line::prose(format!(
            "and {} more; `:witness #N` takes one",
            parts.len() - MOST_SAMPLES
        )));
    }
    Ok(if parts.is_empty() { Reply::say("there is no solution") } else { text.into() })
}

fn equiv(bench: &mut Workbench, call: &Call) -> Replied {
    let problem = bench.problem()?;
    let mut names = Names::clone(&problem.names);
    let other = call.formula(bench, &mut names)?.formula;
    assume::require_parameters(problem, &other, &names)?;
    let (pen, context) = (problem.pen(call.context.look), problem.node().context());
    let sides = [(problem.node().formula(), "the current formula"), (&other, "yours")];
    Ok(compare(sides, &problem.session_here(&bench.options), &context, pen)?.into())
}

/// Whether two formulas are equivalent in `context`, which the session relies on. Each has its name.
pub fn compare(
    sides: [(&Formula, &str); 2],
    session: &Session,
    context: &Formula,
    pen: Pen,
) -> Result<Text, Failure> {
    let (ours, theirs) = (answer(sides[0].0)?, answer(sides[1].0)?);
    let differences =
        [(ours.clone(), theirs.negated(), sides[0].1), (ours.negated(), theirs, sides[1].1)];
    for (first, second, which) in differences {
        if let Some(values) = solution(&Formula::and([first, second]), session, pen)? {
            let heading = Line::of(Tone::Bad, "not equivalent")
                .and(Tone::Plain, format!(": only {which} holds"));
            let heading = heading.and(Tone::Plain, if values.is_empty() { "" } else { " at" });
            return Ok(with_values(heading, values, pen));
        }
    }
    Ok(vec![verdict(Tone::Good, "equivalent", context)])
}
