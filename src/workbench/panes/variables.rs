//! The table of a disjunct's variables, with the scores that the next step will use.

use super::{Board, Row};
use crate::engine::{CaseId, Status, Strategy};
use crate::logic::{Kind, Quantifier};
use crate::methods::{Tactic, cubic};
use crate::order::{Choice, Feature, Order, Score};
use crate::text::{Align, Charset, Line, Look, Text, Tone, paragraphs, table};
use crate::workbench::narration::way_on;
use crate::workbench::problem::{Problem, label};

#[derive(Clone, Debug, Default)]
pub struct VariableTable {
    pub title: Line,
    case: Option<CaseId>,
    pub header: Option<Line>,
    /// Each variable's name and row; the engine's pick is the first.
    pub rows: Vec<(String, Line)>,
    pub verdict: Text,
    /// What the short headings stand for.
    pub legend: Text,
}

pub(super) fn number(value: f64) -> String {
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

fn legend(abbreviated: &[Feature], look: Look) -> Text {
    let short = abbreviated.iter().filter(|feature| feature.short() != feature.name());
    let entries: Vec<String> =
        short.map(|feature| format!("{}={}", feature.short(), feature.name())).collect();
    Line::of(Tone::Faint, entries.join(", "))
        .wrapped(look.width)
        .into_iter()
        .filter(|line| !line.is_empty())
        .collect()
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
            return remark("What next", &next_moves(problem, board));
        };
        let id = row.case.id;
        let choices = board.session.choices(&board.upcoming, id);
        let title = format!("Variables of {id}");
        let Some(pick) = choices.first() else {
            return remark(
                &title,
                &match row.case.status {
                    Status::Open => "Enter takes the next step.".into(),
                    Status::Stuck(_) => no_rule(row, problem),
                    _ => "None is left to eliminate.".into(),
                },
            );
        };
        let has_meaning = |&f: &Feature| f != Feature::Points || !pick.is_projected();
        let all: Vec<Feature> = pick.features.known().filter(has_meaning).collect();
        let layouts =
            [(&all[..], true)].into_iter().chain((0..=all.len()).rev().map(|n| (&all[..n], false)));
        let mut candidates = layouts.map(|(features, roomy)| {
            (if roomy { &[][..] } else { features }, lines(&choices, problem, features, roomy))
        });
        let fitting =
            candidates.find(|(_, text)| text.iter().all(|line| line.width() <= look.width));
        let (shown, text) = fitting.unwrap_or_else(|| (&[], lines(&choices, problem, &[], false)));
        let mut text = text.into_iter();
        let offer = board.session.offer(&board.upcoming, id).map_or_else(String::new, |method| {
            format!("\n`:step by {}` takes the whole disjunct", method.rule.name)
        });
        VariableTable {
            case: Some(id),
            legend: if choices.len() > 1 { legend(shown, look) } else { Text::new() },
            header: text.next(),
            rows: choices
                .iter()
                .map(|choice| label(choice.var, &problem.names))
                .zip(text)
                .collect(),
            ..remark(&title, &(verdict(&choices, row, problem, board) + &offer))
        }
    }

    /// The command that opens a row's score.
    pub fn why_command(&self, row: usize) -> Option<String> {
        Some(format!(":why {} {}", self.case?, self.rows.get(row)?.0))
    }

    pub fn command(&self, row: usize) -> Option<String> {
        self.rows.get(row).map(|row| format!(":next {}", row.0))
    }
}

fn no_rule(row: &Row, problem: &Problem) -> String {
    let advice = match &row.case.status {
        Status::Stuck(obstacle) => way_on(obstacle, problem.pen(Look::roomless(Charset::Ascii))),
        _ => "`:strategy auto` goes on".into(),
    };
    format!("No rule of this strategy applies; {advice}.")
}

fn verdict(choices: &[Choice], row: &Row, problem: &Problem, board: &Board) -> String {
    let (pick, second) = (&choices[0], choices.get(1));
    let (x, order) = (label(pick.var, &problem.names), &board.session.settings().order);
    let name =
        if let Order::Custom(heuristic) = order { heuristic.name() } else { order.name().into() };
    match (pick.method, second.filter(|second| second.method.is_some())) {
        (None, _) => no_rule(row, problem),
        (_, None) if pick.is_projected() => format!("{x} goes by a decomposition"),
        _ if pick.is_projected() => {
            "projected from the top: inner blocks first, then the lowest score".into()
        }
        (Some((method, rule)), _) if matches!(method.tactic, Tactic::Block(_)) => {
            format!("{} takes the whole disjunct", rule.name)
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

fn next_moves(problem: &Problem, board: &Board) -> String {
    let (truth, is_universal) = (
        problem.node().formula().as_constant(),
        matches!(problem.original().kind(), Kind::Quantified(Quantifier::Forall, ..)),
    );
    let has_values = !problem.parameters().is_empty()
        || !is_universal && !problem.original().is_quantifier_free();
    let varies = if truth.is_some() { 0 } else { board.free_names.len() };
    let moves = [
        (
            problem.history.position() == 0 && !board.free_names.is_empty(),
            "`:close` gives steps to take",
        ),
        (board.sizes.atoms > 1, "`:minimize` shortens it"),
        (varies == 1, "`:solve` gives intervals"),
        (varies > 1, "`:solve X` gives bounds"),
        (matches!(varies, 1 | 2), "`:plot` draws it"),
        (varies > 2, "`:at` tries values"),
        (truth != Some(false) && has_values, "`:witness` finds values"),
        (truth == Some(false) && is_universal, "`:valid` finds a counterexample"),
        (problem.history.position() > 0, "`:check` tests the steps"),
        (truth.is_none(), "`%` stands for it in a formula"),
        (true, "`:export` writes it out"),
    ];
    moves.iter().filter(|advice| advice.0).map(|advice| advice.1).collect::<Vec<_>>().join("\n")
}
