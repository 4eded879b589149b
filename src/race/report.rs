//! The tables, the cactus plot and the contradictions, as text.

use std::collections::BTreeSet;

use super::contradictions::{self, Contradiction};
use super::regret::{Regrets, regrets, report::LEGEND as REGRET};
use super::standings::{headings, tabulate, title};
use super::tally::{Section, Tally, sections};
use super::{FinishKind, TrialRecord, losses, svg};
use crate::syntax::Notation;
use crate::text::{
    Chart, Curve, Line, Look, Text, Tone, count, duration, letter, paragraphs, rounded,
};

const PLOT_HEIGHT: usize = 12;
const LEGEND: &str = "An unsolved problem counts its whole time limit. alone: no other entrant solved it. \
    work: on the problems that all of offroot's entrants solved. size: atoms against the shortest answer.";

/// All that is made of the rows of a race.
pub struct Summary<'a> {
    sections: Vec<Section<'a>>,
    regrets: Vec<Regrets<'a>>,
    rows: &'a [TrialRecord],
    pub contradictions: Vec<Contradiction<'a>>,
}

impl<'a> Summary<'a> {
    pub fn of(rows: &'a [TrialRecord], from: Option<Notation>) -> Summary<'a> {
        let contradictions = contradictions::find(rows, from);
        Summary { sections: sections(rows), regrets: regrets(rows), rows, contradictions }
    }

    pub fn svg(&self) -> String {
        svg::plots(&self.sections, &self.regrets)
    }

    pub fn text(&self, by_folder: bool, look: Look) -> Text {
        let Summary { sections, regrets, rows, contradictions } = self;
        if sections.is_empty() {
            return vec![Line::plain("No problem was run.")];
        }
        let mut text = Text::new();
        for section in sections {
            text.push(
                Line::of(Tone::Strong, section.title())
                    .and(Tone::Plain, format!(": {}", count(section.problems, "problem"))),
            );
            text.extend(standings(section));
            text.extend(failures(section, look));
            if by_folder {
                text.push(Line::default());
                text.extend(folders(section));
            }
            text.extend(cactus(section, look));
            text.push(Line::default());
        }
        for part in regrets {
            text.extend(part.report(look));
            text.push(Line::default());
        }
        text.extend(losses::report(rows));
        let legend = if regrets.is_empty() { LEGEND.into() } else { format!("{LEGEND} {REGRET}") };
        text.extend(paragraphs(&legend, look.width).iter().map(|line| line.toned(Tone::Faint)));
        text.push(match contradictions.len() {
            0 => Line::of(Tone::Good, "No contradictions."),
            n => Line::of(Tone::Bad, format!("{}:", count(n, "contradiction"))),
        });
        text.extend(contradictions.iter().flat_map(describe));
        text
    }
}

fn standings(section: &Section) -> Text {
    let seconds =
        |seconds| duration(std::time::Duration::try_from_secs_f64(seconds).unwrap_or_default());
    let row = |tally: &Tally| {
        let is_entrant = section.best.as_ref().is_none_or(|best| best.number != tally.number);
        let cells = [
            Some(format!("{}/{}", tally.solved(), tally.rows.len())),
            Some(seconds(tally.seconds())),
            Some(seconds(tally.median_seconds())),
            is_entrant.then(|| tally.alone.to_string()),
            tally.work.map(rounded),
            tally.size.map(|size| format!("{size:.2}")),
        ];
        std::iter::once(title(is_entrant.then_some(tally.number), tally.name))
            .chain(cells.map(|cell| Line::plain(cell.unwrap_or("-".into()))))
            .collect()
    };
    let header = ["  entrant", "solved", "time", "median", "alone", "work", "size"];
    tabulate(headings(&header), 1..7, section.tallies().map(row))
}

/// A crash or a refusal may be a fault in the set-up, so it must not pass for a hard problem.
fn failures(section: &Section, look: Look) -> Text {
    let lines = |tally: &Tally| {
        let failed = tally.rows.iter().filter(|row| row.outcome == FinishKind::Failed);
        let unmeasured = tally
            .rows
            .iter()
            .filter(|row| row.outcome == FinishKind::Eliminated && row.atoms.is_none());
        let line = |(what, rows): (&str, Vec<&&TrialRecord>)| {
            let first = rows.first()?;
            let line = Line::of(Tone::Warning, format!("{} {what} {}", tally.name, rows.len()));
            Some(
                line.and(Tone::Plain, format!(", such as {}: {}", first.problem, first.note))
                    .wrapped(look.width),
            )
        };
        [("failed on", failed.collect()), ("has no size for", unmeasured.collect())]
            .into_iter()
            .filter_map(line)
            .flatten()
            .collect::<Text>()
    };
    section.entrants.iter().flat_map(lines).collect()
}

fn folders(section: &Section) -> Text {
    let folders = section.folders();
    let shared = |a: &str, b: &str| {
        a.split_inclusive('/')
            .zip(b.split_inclusive('/'))
            .take_while(|(a, b)| a == b && a.ends_with('/'))
            .map(|(a, _)| a.len())
            .sum()
    };
    let skip =
        folders.keys().next().zip(folders.keys().next_back()).map_or(0, |(a, b)| shared(a, b));
    let row = |(folder, problems): (&&str, &usize)| {
        let solved = section
            .entrants
            .iter()
            .map(|tally| tally.solved_in(folder).map_or("-".into(), |n| n.to_string()));
        let name = folder.get(skip..).filter(|name| !name.is_empty()).unwrap_or(".");
        [name.into(), problems.to_string()].into_iter().chain(solved).map(Line::plain).collect()
    };
    let letters = section
        .entrants
        .iter()
        .map(|tally| Line::of(Tone::Series(tally.number), letter(tally.number).to_string()));
    let header: Vec<_> = headings(&["folder", "problems"]).into_iter().chain(letters).collect();
    tabulate(header, 1..2 + section.entrants.len(), folders.iter().map(row))
}

fn cactus(section: &Section, look: Look) -> Text {
    let numbers = section.entrants.iter().map(|tally| tally.number + 1).max().unwrap_or(0);
    let mut curves = vec![Curve { label: String::new(), values: Vec::new() }; numbers];
    for tally in &section.entrants {
        let times = tally.cactus();
        let from_zero = times.first().into_iter().chain(&times);
        curves[tally.number].label = tally.name.into();
        curves[tally.number].values =
            from_zero.map(|seconds| (seconds * 1e3).ceil() as usize).collect();
    }
    if curves.iter().all(|curve| curve.values.is_empty()) {
        return Text::new();
    }
    let chart =
        Chart { curves, axes: ["milliseconds allowed for each problem,", "problems solved"] };
    [vec![Line::default()], chart.draw(Look { height: PLOT_HEIGHT, ..look })].concat()
}

fn describe(contradiction: &Contradiction) -> Text {
    let Contradiction { problem, place, sides } = contradiction;
    let at = place.as_ref().map(|place| format!(" at {place}")).unwrap_or_default();
    let mut text = vec![Line::of(Tone::Strong, problem).and(Tone::Plain, at)];
    let words = if place.is_some() { ["true", "false"] } else { ["sat", "unsat"] };
    for (i, side) in sides.iter().enumerate() {
        let witness = |row: &&TrialRecord| match row.negated {
            true => format!("{} ({} for the negation)", row.entrant, words[1 - i]),
            false => row.entrant.clone(),
        };
        text.push(Line::plain(format!(
            "  {}: {}",
            words[i],
            side.iter().map(witness).collect::<Vec<_>>().join(", ")
        )));
    }
    let inconsistent: BTreeSet<&str> = contradiction.inconsistent().collect();
    text.extend(
        inconsistent.iter().map(|name| Line::of(Tone::Bad, format!("  {name} contradicts itself"))),
    );
    text
}
