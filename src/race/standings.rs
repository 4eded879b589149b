//! The tables and curves of a race, while it runs and when it is over.

use std::ops::Range;

use super::heat::Lane;
use super::{Entrant, Finish, FinishKind, Objective, OrderSearch};
use crate::algebra::{Poly, Var};
use crate::logic::Names;
use crate::syntax::{Notation, print_poly};
use crate::text::{Align, Chart, Curve, Line, Look, Text, Tone, duration, letter, rounded, table};

const NAME_WIDTH: usize = 22;
/// A longer sequence would be cut at the edge anyway.
const LONGEST_SEQUENCE: usize = 40;

/// A ratio so near to 1 is printed as 1.00.
pub const LEVEL: f64 = 0.005;

pub struct Standings<'a> {
    pub entrants: &'a [Entrant],
    pub names: &'a Names,
    pub look: Look,
}

/// An entrant's name, behind the letter of its curve if it has one.
pub fn title(number: Option<usize>, name: &str) -> Line {
    let mark = number.map(|n| Line::of(Tone::Series(n), letter(n).to_string()));
    mark.unwrap_or_default().padded(2).and(Tone::Plain, name).cut(NAME_WIDTH)
}

pub fn headings(words: &[&str]) -> Vec<Line> {
    words.iter().map(|word| Line::of(Tone::Faint, word)).collect()
}

/// `numbers` are the columns that go to the right.
pub fn tabulate(
    header: Vec<Line>,
    numbers: Range<usize>,
    rows: impl Iterator<Item = Vec<Line>>,
) -> Text {
    let aligns = [vec![Align::Left; numbers.start], vec![Align::Right; numbers.len()]].concat();
    table(&std::iter::once(header).chain(rows).collect::<Vec<_>>(), &aligns, 2)
}

fn outcome(finish: &Finish) -> Line {
    match finish.outcome {
        solved if solved.is_solved() => Line::of(Tone::Good, "answered"),
        FinishKind::Timeout => Line::of(Tone::Warning, "timeout"),
        FinishKind::Memout => Line::of(Tone::Warning, "memout"),
        _ => Line::of(Tone::Warning, if finish.stop.is_some() { "stopped" } else { "stuck" }),
    }
}

/// The variables as the run first chose them; a decomposition's are in order of projection.
fn sequence(finish: &Finish) -> Vec<Var> {
    let mut vars = finish.stats.sequence.clone();
    if vars.is_empty() {
        for decision in finish.decisions.iter().take(LONGEST_SEQUENCE) {
            let last = decision.passed_over.first().filter(|_| decision.passed_over.len() == 1);
            for &x in [&decision.taken].into_iter().chain(last) {
                if !vars.contains(&x) {
                    vars.push(x);
                }
            }
        }
    }
    vars
}

impl Standings<'_> {
    pub fn list(&self, vars: &[Var]) -> String {
        let labels = vars
            .iter()
            .take(LONGEST_SEQUENCE)
            .map(|&x| print_poly(&Poly::var(x), self.names, Notation::Text));
        labels.collect::<Vec<_>>().join(" ")
    }

    /// Each row gets its entrant's name in front. Its cells between the first and the last are numbers.
    fn tabulate(&self, words: &[&str], rows: impl Iterator<Item = Vec<Line>>) -> Text {
        let named = |(i, cells)| [vec![title(Some(i), &self.entrants[i].name)], cells].concat();
        let text = tabulate(headings(words), 2..words.len() - 1, rows.enumerate().map(named));
        text.iter().map(|line| line.cut(self.look.width)).collect()
    }

    pub fn table(&self, lanes: &[Lane]) -> Text {
        let least = lanes.iter().filter_map(|lane| Objective::Work.cost(lane.finish.get()?)).min();
        let cells = |lane: &Lane| match (lane.finish.get(), lane.started.get()) {
            (Some(finish), _) => {
                let leads = least.is_some() && Objective::Work.cost(finish) == least;
                vec![
                    outcome(finish),
                    Line::plain(duration(finish.time)),
                    Line::of(
                        if leads { Tone::Good } else { Tone::Plain },
                        rounded(finish.work.unwrap_or(0)),
                    ),
                    Line::plain(finish.stats.peak_atoms.to_string()),
                    Line::plain(
                        Objective::Atoms.cost(finish).map_or("-".into(), |n| n.to_string()),
                    ),
                    Line::plain(self.list(&sequence(finish))),
                ]
            }
            (None, Some(started)) => vec![
                Line::of(Tone::Accent, "running"),
                Line::plain(duration(started.elapsed())),
                Line::plain(rounded(lane.monitor.work())),
            ],
            (None, None) => vec![Line::of(Tone::Faint, "waiting")],
        };
        let rows = lanes.iter().map(cells);
        self.tabulate(&["  entrant", "outcome", "time", "work", "peak", "atoms", "sequence"], rows)
    }

    /// Atoms against moves, in the room that the table leaves.
    pub fn curves(&self, lanes: &[Lane]) -> Text {
        let curve = |(lane, entrant): (&Lane, &Entrant)| Curve {
            label: entrant.name.clone(),
            values: lane.finish.get().map(|finish| finish.stats.growth.clone()).unwrap_or_default(),
        };
        let height = self.look.height.saturating_sub(lanes.len() + 4).clamp(8, 14);
        Chart {
            curves: lanes.iter().zip(self.entrants).map(curve).collect(),
            axes: ["atoms", "move"],
        }
        .draw(Look { height, ..self.look })
    }

    /// Each run beside the best that `search` found.
    pub fn gaps(&self, finishes: &[&Finish], search: &OrderSearch, goal: Objective) -> Text {
        let least = search.least(goal);
        let row = |finish: &&Finish| {
            let cost = goal.cost(finish);
            let ratio =
                cost.zip(least).map(|(cost, least)| cost.max(1) as f64 / least.max(1) as f64);
            let astray = match (ratio, search.astray(&finish.decisions)) {
                (Some(ratio), _) if (ratio - 1.0).abs() < LEVEL => "-".into(),
                (Some(ratio), _) if ratio < 1.0 => "beats it, by choosing case by case".into(),
                (_, None) => "-".into(),
                (_, Some((decision, better))) => {
                    let [taken, better] = [decision.taken, better].map(|x| self.list(&[x]));
                    format!("choice {}: took {taken}, not {better}", decision.step)
                }
            };
            let cost = Line::plain(cost.map_or("-".into(), rounded));
            let ratio = Line::plain(ratio.map_or("-".into(), |ratio| format!("{ratio:.2}")));
            vec![outcome(finish), cost, ratio, Line::plain(astray)]
        };
        let measure =
            Objective::ALL.iter().find(|named| named.1 == goal).map_or("", |named| named.0);
        self.tabulate(
            &["  entrant", "outcome", measure, "/ best", "went astray at"],
            finishes.iter().map(row),
        )
    }
}
