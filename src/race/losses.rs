//! The problems on which an order lost most, each with the command that opens its losing choice.

use std::collections::BTreeMap;

use super::TrialRecord;
use super::lineup::{is_search, without_order};
use super::regret::report::figure;
use super::tally::entrant_names;
use crate::text::{Line, Text, Tone};

/// A smaller loss is not worth a look.
const LEAST_RATIO: f64 = 1.2;
/// Shared among the entrants, but each gets one.
const MOST_LINES: usize = 9;

/// Its work over the least of a rival that differs only in its order; infinite without an answer.
fn ratio(row: &TrialRecord, all: &[&TrialRecord]) -> Option<f64> {
    let is_rival = |own: &&&TrialRecord| {
        own.is_solved() && without_order(&own.setup) == without_order(&row.setup)
    };
    let least = all.iter().filter(is_rival).filter_map(|own| own.work).min()?.max(1);
    Some(
        row.work
            .filter(|_| row.is_solved())
            .map_or(f64::INFINITY, |work| work as f64 / least as f64),
    )
}

fn command(row: &TrialRecord) -> Option<String> {
    let settings =
        row.setup.split("; ").skip(1).flat_map(|setting| match setting.split_once('=') {
            Some(("order", order)) => ["--order", order],
            _ => ["--set", setting],
        });
    shlex::try_join(
        ["offroot", &row.problem].into_iter().chain(settings).chain(["--then", ":race why"]),
    )
    .ok()
}

pub fn report(rows: &[TrialRecord]) -> Text {
    let mut by_problem = BTreeMap::<_, Vec<&TrialRecord>>::new();
    for row in
        rows.iter().filter(|row| !row.negated && row.setup.split("; ").next() == Some("offroot"))
    {
        by_problem.entry((&row.problem, row.task)).or_default().push(row);
    }
    let each = by_problem
        .values()
        .flat_map(|all| all.iter().filter_map(move |&row| Some((ratio(row, all)?, row))));
    let mut losses: Vec<_> =
        each.filter(|(ratio, row)| *ratio >= LEAST_RATIO && !is_search(&row.setup)).collect();
    if losses.is_empty() {
        return Text::new();
    }
    losses.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (names, mut text) =
        (entrant_names(rows), vec![Line::of(Tone::Strong, "where each order lost most")]);
    for name in &names {
        for (ratio, row) in losses
            .iter()
            .filter(|own| own.1.entrant == *name)
            .take((MOST_LINES / names.len()).max(1))
        {
            let loss = if ratio.is_finite() {
                format!("{} times the least work", figure(*ratio))
            } else {
                "no answer".into()
            };
            text.push(Line::plain(format!("  {name}: {loss} on {}", row.problem)));
            text.extend(
                command(row).map(|command| Line::of(Tone::Accent, format!("    {command}"))),
            );
        }
    }
    text.push(Line::default());
    text
}
