//! Fixing parameters for viewing, and plotting regions.

use std::sync::Arc;

use super::{Call, Command, Replied};
use crate::algebra::{Rat, Var};
use crate::logic::Formula;
use crate::text::{Line, Look, Text, Tone};
use crate::workbench::completion::Expects;
use crate::workbench::panes::Board;
use crate::workbench::picture::{self, Axis, Plot, truth_at};
use crate::workbench::problem::{Problem, answer, label};
use crate::workbench::{Failure, Front, Picture, Reply, Workbench, grammar};

pub const COMMANDS: &[Command] = &[
    Command {
        name: "at",
        arguments: "[VAR=NUMBER, ... | off]",
        summary: "fix parameters, and see the number line",
        details: "It marks the disjuncts that hold at those values, and draws the line of the variable that is left: its roots, the off-roots beside them, and the sign of each atom there. Values add up until `:at off`, and only change the view.",
        expects: |bench, _| {
            Expects::OneOf([bench.free_variables(), bench.bound_variables()].concat())
        },
        run: at,
    },
    Command {
        name: "plot",
        arguments: "[X [Y]] [LOW..HIGH ...] | off",
        summary: "draw the region, or the cells of a plane",
        details: "Other free variables need values from `:at`. One range serves both axes; `x=0..2` names its own. On the screen the selected disjunct is solid. The plot samples: it scans a grid of lines and those through critical values, so curves and isolated points show, but finer detail may not. While a decomposition is on view, it draws the cells of its first two variables, with the selected one solid; name the variables to get the region.",
        expects: |bench, _| Expects::OneOf(bench.free_variables()),
        run: plot,
    },
];

/// The screen keeps a picture in a pane; the others print it once.
fn printed(bench: &Workbench, call: &Call, selected: bool) -> Result<Text, Failure> {
    let (problem, look) = (bench.problem()?, call.context.look);
    let Some(picture) = problem.picture.as_ref().filter(|_| call.context.front != Front::Screen)
    else {
        return Ok(Text::new());
    };
    let board = bench.shown()?;
    let row = match picture {
        Picture::Cells(_) => board.rows.iter().find(|row| {
            row.case.cad.as_ref().zip(board.first_cad()).is_some_and(|(a, b)| Arc::ptr_eq(a, b))
        }),
        _ => board.rows.get(board.first_of_interest()).filter(|_| selected),
    };
    let sheet = picture.draw(
        problem,
        board,
        row,
        None,
        Look { height: look.height.saturating_sub(6).clamp(8, 24), ..look },
    );
    Ok([vec![sheet.title], sheet.text].concat())
}

fn at(bench: &mut Workbench, call: &Call) -> Replied {
    let problem = bench.problem_mut()?;
    if call.is_off() {
        (problem.fixed, problem.picture) = (Vec::new(), None);
        return Ok(Reply::say("no variable has a value now"));
    }
    let parameters = problem.parameters();
    let all: Vec<Var> = parameters.iter().copied().chain(problem.names.vars().rev()).collect();
    for (name, value) in grammar::bindings(call.arguments).ok_or_else(|| call.misuse())? {
        let x = problem.variable(name, &all, "a variable")?;
        problem.fixed.retain(|fixed| fixed.0 != x);
        problem.fixed.push((x, value));
    }
    problem.fixed.sort_by_key(|fixed| fixed.0);
    problem.picture = Some(Picture::NumberLine);
    let (problem, pen) = (bench.problem()?, bench.problem()?.pen(call.context.look));
    let board = Board::new(problem, &bench.options);
    let holding: Vec<String> = board
        .rows
        .iter()
        .filter(|row| row.holds == Some(true))
        .take(20)
        .map(|row| row.case.id.to_string())
        .collect();
    let truth = match (
        truth_at(&problem.node().context(), &problem.fixed),
        truth_at(problem.node().formula(), &problem.fixed),
    ) {
        (Some(false), _) => "the assumptions fail, so the formula says nothing".into(),
        (_, Some(truth)) => format!("the formula is {truth}"),
        (_, None) => "the formula is not settled yet".into(),
    };
    let through = if holding.is_empty() {
        String::new()
    } else {
        format!("; holding: {}", holding.join(" "))
    };
    let place = if problem.fixed.is_empty() {
        Line::plain("with no values")
    } else {
        Line::plain("at ").then(&pen.bindings(&problem.fixed))
    };
    let line = place.and(Tone::Plain, format!(" {truth}{through}"));
    Ok([vec![line], printed(bench, call, true)?].concat().into())
}

fn plot(bench: &mut Workbench, call: &Call) -> Replied {
    if call.is_off() {
        let had_one = bench.problem_mut()?.picture.take().is_some();
        return Ok(Reply::say(if had_one { "the plot is closed" } else { "no plot is open" }));
    }
    let asked = grammar::axes(call.arguments).ok_or_else(|| call.misuse())?;
    let picture = plane(bench, &asked)
        .unwrap_or_else(|| region(bench.problem()?, &asked).map(Picture::Plot))?;
    bench.problem_mut()?.picture = Some(picture);
    match call.context.front {
        Front::Screen => {
            Ok(Reply::say("`:plot off` closes the plot, and `:export plot FILE` writes it as SVG"))
        }
        _ => printed(bench, call, false).map(Reply::from),
    }
}

/// The cells on view, unless the user names the variables of a region.
fn plane(bench: &Workbench, asked: &[grammar::Axis]) -> Option<Result<Picture, Failure>> {
    let (problem, cad) = (bench.problem().ok()?, bench.board()?.first_cad()?);
    let [x, y] = picture::plane_axes(cad).filter(|_| problem.fixed.is_empty())?;
    let vars = [x.var, y.var];
    let is_range = |axis: &grammar::Axis| {
        axis.range.is_some()
            && axis.name.is_none_or(|name| problem.variable(name, &vars, "").is_ok())
    };
    let axes =
        asked.iter().all(is_range).then(|| ranges(problem, &vars, asked, || x.high.clone()))?;
    Some(axes.map(|axes| Picture::Cells([axes[0].clone(), axes[1].clone()])))
}

/// The variables that were named, or else all that have no value.
fn variables(problem: &Problem, asked: &[grammar::Axis]) -> Result<Vec<Var>, Failure> {
    let (parameters, mut vars) = (problem.parameters(), Vec::new());
    for name in asked.iter().filter_map(|axis| axis.name) {
        let x = problem.variable(name, &parameters, "a free variable")?;
        vars.extend(Some(x).filter(|x| !vars.contains(x)));
    }
    let needed = Formula::and([problem.node().context(), problem.original().clone()]).free_vars();
    let loose = needed.into_iter().filter(|&x| !problem.is_fixed(x));
    let all: Vec<Var> = vars.iter().copied().chain(loose.filter(|x| !vars.contains(x))).collect();
    match all.len() {
        0 => Err(Failure::refused("no free variable is left to plot; name one, as in `:plot x`")),
        1 | 2 => Ok(all),
        _ => {
            let values: Vec<String> = all[2..]
                .iter()
                .take(8)
                .map(|&x| format!("{}=1", label(x, &problem.names)))
                .collect();
            Err(Failure::refused(format!(
                "a plot has two axes; fix the other variables first: `:at {}`",
                values.join(", ")
            )))
        }
    }
}

pub fn region(problem: &Problem, asked: &[grammar::Axis]) -> Result<Plot, Failure> {
    let vars = variables(problem, asked)?;
    let parameters = problem.parameters();
    let fixed: Vec<(Var, Rat)> = problem
        .fixed
        .iter()
        .filter(|(x, _)| parameters.contains(x) && !vars.contains(x))
        .cloned()
        .collect();
    let assumptions = picture::at(&problem.node().context(), &fixed);
    let region = Formula::and([
        assumptions.clone(),
        answer(&picture::at(problem.node().formula(), &fixed))?,
    ]);
    let axes = ranges(problem, &vars, asked, || picture::reach(&region, &vars))?;
    Ok(Plot { axes, region, fixed, assumptions })
}

/// An axis without a range of its own goes as far as `reach` on either side.
fn ranges(
    problem: &Problem,
    vars: &[Var],
    asked: &[grammar::Axis],
    reach: impl FnOnce() -> Rat,
) -> Result<Vec<Axis>, Failure> {
    let unnamed: Vec<_> = asked
        .iter()
        .filter(|axis| axis.name.is_none())
        .filter_map(|axis| axis.range.clone())
        .collect();
    let reach = std::cell::LazyCell::new(reach);
    let axis = |(i, &var): (usize, &Var)| {
        let is_this = |axis: &&grammar::Axis| {
            axis.name.is_some_and(|name| problem.variable(name, &[var], "").is_ok())
        };
        let own = asked.iter().filter(is_this).find_map(|axis| axis.range.clone());
        let (low, high) = own
            .or(unnamed.get(i).or(unnamed.last()).cloned())
            .unwrap_or_else(|| (-&*reach, reach.clone()));
        if low < high {
            Ok(Axis { var, low, high })
        } else {
            Err(Failure::refused("a range goes from low to high, as in `-2..2`"))
        }
    };
    vars.iter().enumerate().map(axis).collect()
}
