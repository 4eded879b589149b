//! Two steps of the history, side by side.

use super::{Call, Command, Replied, decide};
use crate::budget;
use crate::logic::Formula;
use crate::text::{Line, Look, Text, Tone, paragraphs, table};
use crate::workbench::completion::Expects;
use crate::workbench::grammar::case_number;
use crate::workbench::panes::{Sizes, chart_of};
use crate::workbench::problem::{Problem, Stage};
use crate::workbench::{Failure, Workbench};

/// About five seconds, to decide whether the formulas are equivalent.
const COMPARING_WORK: u64 = 500_000_000;
const MOST_MOVES: usize = 12;

pub const COMMANDS: &[Command] = &[Command {
    name: "diff",
    arguments: "N [M]",
    summary: "set two steps of the history side by side",
    details: "It shows their moves since they parted, their sizes and their curves, and decides whether their formulas are equivalent. Without M, the other is the current step.",
    expects: |bench, _| Expects::OneOf(super::moves::steps(bench)),
    run: diff,
}];

fn diff(bench: &mut Workbench, call: &Call) -> Replied {
    let (problem, look) = (bench.problem()?, call.context.look);
    let ends = match call
        .words()
        .into_iter()
        .map(|word| case_number(word.trim_start_matches('%')))
        .collect::<Vec<_>>()[..]
    {
        [Some(n)] => [n, problem.history.position()],
        [Some(n), Some(m)] => [n, m],
        _ => return Err(call.misuse()),
    };
    let nodes = [problem.node_at(ends[0])?, problem.node_at(ends[1])?];
    let mut text = side_by_side(problem, ends, look);
    text.extend(chart_of(problem, ends).draw(Look {
        width: look.width.min(64),
        height: 9,
        ..look
    }));
    text.extend(comparison(bench, nodes, look)?);
    Ok(text.into())
}

fn side_by_side(problem: &Problem, ends: [usize; 2], look: Look) -> Text {
    let (history, room) = (&problem.history, look.width.saturating_sub(16) / 2);
    let fork = history.fork(ends[0], ends[1]);
    let ways =
        ends.map(|end| Vec::from_iter(history.path(end).into_iter().skip_while(|&n| n != fork)));
    let row = |word: &str, cell: &dyn Fn(usize) -> String| {
        vec![
            Line::of(Tone::Faint, word),
            Line::plain(cell(0)).cut(room),
            Line::plain(cell(1)).cut(room),
        ]
    };
    let mut rows = vec![row("", &|side| format!("step {}", ends[side]))];
    let longest = ways[0].len().max(ways[1].len());
    for i in 1..longest.min(MOST_MOVES + 1) {
        let label = |side: usize| {
            ways[side].get(i).map(|&n| format!("{n} {}", history.node(n).label)).unwrap_or_default()
        };
        rows.push(row(&if i == 1 { format!("after {fork}") } else { String::new() }, &label));
    }
    let sizes = ends.map(|end| Sizes::of(history.node(end).formula()));
    let peak =
        |side: usize| ways[side].iter().flat_map(|&n| history.node(n).sizes()).max().unwrap_or(0);
    rows.extend([
        row("steps", &|side| (ways[side].len() - 1).to_string()),
        row("atoms", &|side| sizes[side].atoms.to_string()),
        row("peak atoms", &|side| peak(side).to_string()),
        row("disjuncts", &|side| sizes[side].disjuncts.to_string()),
        row("quantifiers", &|side| sizes[side].quantifiers.to_string()),
        row("degree", &|side| sizes[side].degree.to_string()),
    ]);
    table(&rows, &[], 2)
}

/// Where the assumptions of both hold.
fn comparison(bench: &Workbench, nodes: [&Stage; 2], look: Look) -> Result<Text, Failure> {
    let (problem, context) = (bench.problem()?, Formula::and(nodes.map(Stage::context)));
    let session = problem.session(&bench.options).relying_on(context.clone());
    let sides = [(nodes[0].formula(), "the first"), (nodes[1].formula(), "the second")];
    budget::limited(COMPARING_WORK, || decide::compare(sides, &session, &context, problem.pen(look))).unwrap_or_else(|| {
        let why = "every step claims to be an equivalence, but deciding that for these two took too long; `:check` tests the claims";
        Ok(paragraphs(why, look.width))
    })
}
