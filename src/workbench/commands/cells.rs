//! Listing a decomposition.

use std::sync::Arc;

use super::{Call, Command, Replied};
use crate::cad::FullCad;
use crate::text::{Line, Tone};
use crate::workbench::completion::Expects;
use crate::workbench::grammar::case_number;
use crate::workbench::legend::Legend;
use crate::workbench::panes::listing;
use crate::workbench::problem::{Problem, label};
use crate::workbench::{Candidate, Failure, Reply, Workbench};

pub const COMMANDS: &[Command] = &[Command {
    name: "cells",
    arguments: "[LEVEL] [#N] | off",
    summary: "list a decomposition's factors and cells",
    details: "It gives the projection factors with their origins, the stacks of cells with truth, sample and signs, and the cells that each atom of the answer keeps in and out. LEVEL is a number or a variable. Cell 3.2 is the second above cell 3; odd ones are sectors, and even ones sections. Where no step has made a decomposition, it makes one of the question, which stays on view until `:cells off` or the next step.",
    expects: |bench, _| Expects::OneOf(levels(bench)),
    run: cells,
}];

fn levels(bench: &Workbench) -> Vec<Candidate> {
    let (Some(problem), Some(cad)) =
        (&bench.problem, bench.board().and_then(|board| board.first_cad()))
    else {
        return Vec::new();
    };
    let level = |(number, &(x, _)): (usize, _)| {
        Candidate::new(label(x, &problem.names), format!("level {number}"))
    };
    (1..).zip(&cad.levels).map(level).collect()
}

fn level(word: &str, cad: &FullCad, problem: &Problem) -> Result<usize, Failure> {
    let vars: Vec<_> = cad.levels.iter().map(|level| level.0).collect();
    match word.parse::<usize>() {
        Ok(number) if (1..=vars.len()).contains(&number) => Ok(number - 1),
        Ok(_) => Err(Failure::refused(format!("the levels go from 1 to {}", vars.len()))),
        Err(_) => {
            let x = problem.variable(word, &vars, "a variable of the decomposition")?;
            Ok(vars.iter().take_while(|&&y| y != x).count())
        }
    }
}

fn cells(bench: &mut Workbench, call: &Call) -> Replied {
    if call.is_off() {
        let had_one = bench.problem_mut()?.made_cad.take().is_some();
        return Ok(Reply::say(if had_one {
            "the cells are closed"
        } else {
            "`:cells` has opened none"
        }));
    }
    let (cases, words): (Vec<&str>, Vec<&str>) =
        call.words().into_iter().partition(|word| word.starts_with('#'));
    let board = bench.shown()?;
    let found =
        match (&cases[..], words.len()) {
            ([], 0..=1) => board.first_cad().cloned(),
            ([case], 0..=1) => {
                let row = board.find(case_number(case).ok_or_else(|| call.misuse())?)?;
                Some(row.case.cad.clone().ok_or_else(|| {
                    Failure::refused(format!("{} has no cells to list", row.case.id))
                })?)
            }
            _ => return Err(call.misuse()),
        };
    let remark = found.is_none().then(|| {
        Line::of(Tone::Faint, "no step has listed any cells here, so these are the question's")
    });
    let cad = found.map_or_else(|| made_cad(bench), Ok)?;
    let problem = bench.problem()?;
    let level = words.first().map(|word| level(word, &cad, problem)).transpose()?;
    let legend = Legend { cad: &cad, pen: problem.pen(call.context.look) };
    Ok(remark.into_iter().chain(listing(legend, level)).collect::<Vec<_>>().into())
}

fn made_cad(bench: &mut Workbench) -> Result<Arc<FullCad>, Failure> {
    let problem = bench.problem()?;
    let cad = problem.session_here(&bench.options).full_cad(problem.original());
    let cad = Arc::new(
        cad.ok_or_else(|| Failure::refused("the question has no variable, so it has no cells"))?,
    );
    let node = problem.history.position();
    bench.problem_mut()?.made_cad = Some((node, cad.clone()));
    Ok(cad)
}
