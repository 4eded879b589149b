//! The table of a disjunct's variables, with the scores that the next step will use.

use super::{Board, Row};
use crate::engine::{Status, Strategy};
use crate::methods::{Tactic, cubic};
use crate::order::{Choice, Feature, Order, Score};
use crate::text::{Align, Line, Look, Text, Tone, paragraphs, table};
use crate::workbench::problem::{Problem, label};

const NO_RULE: &str = "No rule of this strategy applies; `:strategy auto` goes on.";

#[derive(Clone, Debug, Default)]
pub struct VariableTable {
    pub title: Line,
    pub header: Option<Line>,
    /// Each variable's name and row; the engine's pick is the first.
    pub rows: Vec<(String, Line)>,
    pub verdict: Text,
}

fn number(value: f64) -> String {
    if value.fract() == 0.0 { format!("{}", value + 0.0) } else { format!("{value:.2}") }
}

fn score(score: &Score) -> String {
    score.0.iter().copied().map(number).collect::<Vec<_>>().join(",")
}

fn lines(choices: &[Choice], problem: &Problem, shown: &[Feature], roomy: bool) -> Text {
    let headings = shown.iter().map(|feature| if roomy { feature.name() } else { feature.short() });
    let header = ["var"]
        .into_iter()
        .chain(headings)
        .chain(["rule", "score"])
        .map(|word| Line::of(Tone::Faint, word));
    let row = |choice: &Choice| {
        let name = Line::plain(label(choice.var, &problem.names)).cut(if roomy { 24 } else { 10 });
        let values = shown.iter().map(|&feature| choice.features.get(feature));
        let numbers = values.map(|value| Line::plain(value.map_or("-".into(), number)));
        let rule =
            choice.rule().map_or(Line::of(Tone::Warning, "none"), |rule| Line::plain(rule.name));
        [name]
            .into_iter()
            .chain(numbers)
            .chain([rule, Line::of(Tone::Accent, score(&choice.score))])
            .collect()
    };
    let aligns = [vec![Align::Left], vec![Align::Right; shown.len()]].concat();
    table(
        &[header.collect()].into_iter().chain(choices.iter().map(row)).collect::<Vec<_>>(),
        &aligns,
        1 + usize::from(roomy),
    )
}

impl VariableTable {
    pub(in crate::workbench) fn new(
        problem: &Problem,
        board: &Board,
        row: Option<&Row>,
        look: Look,
    ) -> VariableTable {
        let remark = |title: &str, prose: &str| VariableTable {
            title: Line::of(Tone::Strong, title),
            verdict: paragraphs(prose, look.width),
            ..VariableTable::default()
        };
        let Some(row) = row.filter(|_| !board.is_answer()) else {
            return remark("What next", &next_moves(board));
        };
        let id = row.case.id;
        let choices = board.session.choices(&board.upcoming, id);
        let title = format!("Variables of {id}");
        let Some(pick) = choices.first() else {
            return remark(
                &title,
                match row.case.status {
                    Status::Open => "Enter takes the next step.",
                    Status::Stuck(_) => NO_RULE,
                    _ => "None is left to eliminate.",
                },
            );
        };
        let has_meaning = |&f: &Feature| f != Feature::Points || !pick.is_projected();
        let all: Vec<Feature> = pick.features.known().filter(has_meaning).collect();
        let layouts =
            [(&all[..], true)].into_iter().chain((0..=all.len()).rev().map(|n| (&all[..n], false)));
        let mut candidates =
            layouts.map(|(features, roomy)| lines(&choices, problem, features, roomy));
        let fitting = candidates.find(|text| text.iter().all(|line| line.width() <= look.width));
        let mut text = fitting.unwrap_or_else(|| lines(&choices, problem, &[], false)).into_iter();
        let offer = board.session.offer(&board.upcoming, id).map_or_else(String::new, |method| {
            format!("\n`:step by {}` takes the case as a whole", method.rule.name)
        });
        VariableTable {
            header: text.next(),
            rows: choices
                .iter()
                .map(|choice| label(choice.var, &problem.names))
                .zip(text)
                .collect(),
            ..remark(&title, &(verdict(pick, choices.get(1), problem, board) + &offer))
        }
    }

    pub fn command(&self, row: usize) -> Option<String> {
        self.rows.get(row).map(|row| format!(":next {}", row.0))
    }
}

fn verdict(pick: &Choice, second: Option<&Choice>, problem: &Problem, board: &Board) -> String {
    let (x, order) = (label(pick.var, &problem.names), &board.session.settings().order);
    let name =
        if let Order::Custom(heuristic) = order { heuristic.name() } else { order.name().into() };
    match (pick.method, second.filter(|second| second.method.is_some())) {
        (None, _) => NO_RULE.into(),
        (_, None) if pick.is_projected() => format!("{x} goes by a decomposition"),
        _ if pick.is_projected() => {
            "projected from the top: inner blocks first, then the lowest score".into()
        }
        (Some((method, rule)), _) if matches!(method.tactic, Tactic::Block(_)) => {
            format!("{} takes the case as a whole", rule.name)
        }
        (Some((method, _)), _)
            if pick.is_high_degree()
                && *method != cubic::METHOD
                && board.session.settings().strategy == Strategy::Auto =>
        {
            format!("{x} goes by a decomposition, if that is brief")
        }
        (_, None) if second.is_none() => format!("{x} is the only one"),
        (_, None) => format!("only {x} has a rule in this sweep"),
        _ if matches!(order, Order::Auto) && pick.features.get(Feature::Load).is_some() => {
            format!("the lowest score grows, so auto tried two: {x} leaves the lighter load")
        }
        (_, Some(second)) if second.score.compare(&pick.score).is_eq() => {
            format!("{name} ties, so the innermost goes: {x}")
        }
        _ if board.session.settings().strategy == Strategy::Adaptive => {
            format!("adaptive picks {x}: the best rule, then the lowest score")
        }
        _ => format!("{name} picks {x}: {}", order.help()),
    }
}

fn next_moves(board: &Board) -> String {
    let moves = [
        (
            board.current_in_outline == 0 && !board.free_names.is_empty(),
            "`:close` gives steps to take",
        ),
        (board.sizes.atoms > 1, "`:minimize` shortens it"),
        (board.free_names.len() == 1, "`:solve` gives intervals"),
        (board.free_names.len() > 1, "`:solve X` gives bounds"),
        (matches!(board.free_names.len(), 1 | 2), "`:plot` draws it"),
        (board.free_names.len() > 2, "`:at` tries values"),
        (true, "`:witness` finds values"),
        (true, "`:check` tests the steps"),
        (true, "`:export` writes it out"),
    ];
    moves.iter().filter(|advice| advice.0).map(|advice| advice.1).collect::<Vec<_>>().join("\n")
}
