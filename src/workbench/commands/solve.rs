//! Answers solved for some variables, and the ranges of terms.

use super::{Call, Command, Replied, noted};
use crate::algebra::{Algebraic, Point, Poly, Signs, Var};
use crate::logic::Sort;
use crate::logic::{Formula, solutions};
use crate::solver::{Bracket, Session, Shortfall, words};
use crate::syntax::Extreme;
use crate::text::{Line, Text, Tone};
use crate::vs::Side;
use crate::workbench::completion::Expects;
use crate::workbench::pen::Pen;
use crate::workbench::problem::{Problem, answer, unfinished};
use crate::workbench::{Failure, Workbench, picture};

pub const COMMANDS: &[Command] = &[
    Command {
        name: "solve",
        arguments: "[VAR...]",
        summary: "give the answer as bounds on some variables",
        details: "In one variable it gives intervals, whose ends are exact, with decimals; \"root 2 of p\" is the second real root of p from below. With more, it gives cases on the other variables, each with bounds on the first VAR, then on the next. Values from `:at` are put in.",
        expects: |bench, _| Expects::OneOf(bench.free_variables()),
        run: solve,
    },
    Command {
        name: "range",
        arguments: "TERM [over VAR...]",
        summary: "give the least and the greatest value of a term",
        details: "The term ranges over the solutions of the problem, within the assumptions. With `over`, only those variables vary, and the ends come by cases on the others. If it is stopped, it says between which numbers each end has been proved to lie.",
        expects: |bench, _| Expects::OneOf(bench.free_variables()),
        run: range,
    },
];

/// The current formula with its assumptions, at the values of `:at` for all but `unknowns`.
fn region(problem: &Problem, unknowns: &[Var], pen: Pen) -> (Formula, Text) {
    let (node, parameters) = (problem.node(), problem.parameters());
    let is_fixed = |(y, _): &&(Var, _)| !unknowns.contains(y) && parameters.contains(y);
    let fixed: Vec<_> = problem.fixed.iter().filter(is_fixed).cloned().collect();
    let at = (!fixed.is_empty()).then(|| Line::of(Tone::Faint, "at ").then(&pen.bindings(&fixed)));
    let within =
        (!node.context().is_true()).then(|| Line::of(Tone::Faint, "within the assumptions"));
    let formula = picture::at(&Formula::and([node.context(), node.formula().clone()]), &fixed);
    (formula, at.into_iter().chain(within).collect())
}

fn unknowns(problem: &Problem, call: &Call) -> Result<Vec<Var>, Failure> {
    let (parameters, named) = (problem.parameters(), words::variables(call.arguments));
    if !named.is_empty() {
        let variable = |name: &str| problem.variable(name, &parameters, "a free variable");
        return named.into_iter().map(variable).collect();
    }
    let loose =
        parameters.iter().find(|&&x| !problem.is_fixed(x) && problem.names.sort(x) == Sort::Real);
    let refusal =
        Failure::refused("no free variable is left to solve for; `:sat` decides a sentence");
    loose.map(|&x| vec![x]).ok_or(refusal)
}

fn solve(bench: &mut Workbench, call: &Call) -> Replied {
    let problem = bench.problem()?;
    let (unknowns, pen) = (unknowns(problem, call)?, problem.pen(call.context.look));
    let (formula, remarks) = region(problem, &unknowns, pen);
    let formula = answer(&formula)?;
    let text = match unknowns[..] {
        [x] if formula.free_vars().iter().all(|&y| y == x) => intervals(&formula, x, pen),
        _ => {
            let session = Session::new(problem.names.clone(), &bench.options);
            let names: Vec<&str> = unknowns.iter().map(|&x| problem.names.name(x)).collect();
            let solved = session
                .solve_for(&formula, &session.free_variables(&names)?, pen.notation())
                .result
                .map_err(unfinished)?;
            let decimals = solved.decimals(&problem.names, pen.notation());
            let decimals = decimals.into_iter().map(|line| Line::of(Tone::Faint, line));
            let cases = solved.print(&problem.names, pen.notation());
            cases.lines().map(Line::plain).chain(decimals).collect()
        }
    };
    Ok([text, remarks].concat().into())
}

fn range(bench: &mut Workbench, call: &Call) -> Replied {
    let (term, over) = call.arguments.rsplit_once(" over ").unwrap_or((call.arguments, ""));
    if term.is_empty() {
        return Err(call.misuse());
    }
    let (problem, over) = (bench.problem()?, words::variables(over));
    let pen = problem.pen(call.context.look);
    let mut session = Session::new(problem.names.clone(), &bench.options);
    // The term may have a fixed variable too, so each gets an equation.
    let parameters = problem.parameters();
    let is_pinned = |x: &Var| parameters.contains(x) && problem.names.sort(*x) == Sort::Real;
    let pins = (problem.fixed.iter().filter(|(x, _)| is_pinned(x)))
        .map(|(x, value)| Formula::atom(&Poly::var(*x).minus(value), Signs::EQ));
    let (formula, remarks) = region(problem, &[], pen);
    let objective =
        session.objective(&bench.reader(), term, &Formula::and(pins.chain([formula])), &over)?;
    let bracket = Bracket::default();
    let range = session.bracketed_range(&objective, &bracket).result.map_err(|why| {
        match (why, bracket.print(objective.value, &session.names, pen.notation())) {
            (Shortfall::Stopped(stop), lines) if !lines.is_empty() => {
                Failure::Bracketed { stop, lines }
            }
            (why, _) => unfinished(why),
        }
    })?;
    let lines = range.print(
        &[Extreme::Least, Extreme::Greatest],
        objective.value,
        &session.names,
        pen.notation(),
    );
    Ok(lines
        .into_iter()
        .map(Line::plain)
        .chain(objective.notes.iter().map(noted))
        .chain(remarks)
        .collect::<Text>()
        .into())
}

fn intervals(formula: &Formula, x: Var, pen: Pen) -> Text {
    let exact = |(value, is_closed)| {
        let mut point = Point::default();
        point.assign(x, value);
        (point.exact(x), is_closed)
    };
    let all = solutions(formula, x, &mut Point::default());
    if all.is_empty() {
        return vec![Line::plain("no ").then(&pen.var(x)).and(Tone::Plain, " satisfies it")];
    }
    all.into_iter().map(|ends| interval(x, ends.map(|end| end.map(exact)), pen)).collect()
}

/// Each end has its value and whether it belongs, unless it is infinite.
fn interval(x: Var, ends: [Option<(Algebraic, bool)>; 2], pen: Pen) -> Line {
    if let [Some((low, _)), Some((high, _))] = &ends
        && low == high
    {
        return pen.assignment(x, low);
    }
    let written = |number: &dyn Fn(&Algebraic) -> Line| {
        let end =
            |i: usize, side| ends[i].as_ref().map_or(pen.infinity(side), |end| number(&end.0));
        let closed = |i: usize| ends[i].as_ref().is_some_and(|end| end.1);
        let both = Line::joined([end(0, Side::Below), end(1, Side::Above)], ", ");
        Line::plain(if closed(0) { "[" } else { "(" })
            .then(&both)
            .and(Tone::Plain, if closed(1) { "]" } else { ")" })
    };
    let exact = pen
        .var(x)
        .and(Tone::Plain, pen.look.pick(" ∈ ", " in "))
        .then(&written(&|value| pen.exact(value, x)));
    match ends.iter().flatten().any(|end| matches!(end.0, Algebraic::Root { .. })) {
        true => exact
            .and(Tone::Faint, pen.look.pick(" ≈ ", " ~ "))
            .then(&written(&|value| pen.decimal(value, 6))),
        false => exact,
    }
}
