//! The tables and curves of a race, while it runs and when it is over.

use super::Entrant;
use super::best::{Goal, Search};
use super::heat::{Finish, Lane};
use crate::algebra::Var;
use crate::budget::Stop;
use crate::engine::End;
use crate::logic::Names;
use crate::workbench::problem::label;
use crate::workbench::text::{
    Align, Chart, Curve, Line, Look, Text, Tone, duration, letter, rounded, table,
};

const NAME_WIDTH: usize = 22;
/// A longer sequence would be cut at the edge anyway.
const LONGEST_SEQUENCE: usize = 40;

pub struct Standings<'a> {
    pub entrants: &'a [Entrant],
    pub names: &'a Names,
    pub look: Look,
}

fn outcome(end: &End) -> Line {
    match end {
        End::Answered => Line::of(Tone::Good, "answered"),
        End::Stuck(_) => Line::of(Tone::Warning, "stuck"),
        End::Stopped(Stop::Time) => Line::of(Tone::Warning, "timeout"),
        End::Stopped(Stop::Memory) => Line::of(Tone::Warning, "memout"),
        End::Stopped(_) => Line::of(Tone::Warning, "stopped"),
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
        let labels = vars.iter().take(LONGEST_SEQUENCE).map(|&x| label(x, self.names));
        labels.collect::<Vec<_>>().join(" ")
    }

    fn name(&self, row: usize) -> Line {
        let mark = Line::of(Tone::Series(row), format!("{} ", letter(row)));
        mark.and(Tone::Plain, &self.entrants[row].name).cut(NAME_WIDTH)
    }

    /// The columns between the first two and the last are numbers.
    fn tabulate(&self, headings: &[&str], rows: impl Iterator<Item = Vec<Line>>) -> Text {
        let header = headings.iter().map(|word| Line::of(Tone::Faint, word)).collect();
        let aligns = [vec![Align::Left; 2], vec![Align::Right; headings.len() - 3]].concat();
        let rows: Vec<_> = std::iter::once(header).chain(rows).collect();
        table(&rows, &aligns, 2).iter().map(|line| line.cut(self.look.width)).collect()
    }

    pub fn table(&self, lanes: &[Lane]) -> Text {
        let least = lanes.iter().filter_map(|lane| Goal::Work.cost(lane.finish.get()?)).min();
        let cells = |lane: &Lane| match (lane.finish.get(), lane.started.get()) {
            (Some(finish), _) => {
                let leads = least.is_some() && Goal::Work.cost(finish) == least;
                vec![
                    outcome(&finish.end),
                    Line::plain(duration(finish.time)),
                    Line::of(if leads { Tone::Good } else { Tone::Plain }, rounded(finish.work)),
                    Line::plain(finish.stats.peak_atoms.to_string()),
                    Line::plain(Goal::Atoms.cost(finish).map_or("-".into(), |n| n.to_string())),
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
        let rows =
            lanes.iter().enumerate().map(|(i, lane)| [vec![self.name(i)], cells(lane)].concat());
        self.tabulate(&["  entrant", "outcome", "time", "work", "peak", "atoms", "sequence"], rows)
    }

    /// Atoms against moves, in the room that the table leaves. The table is its legend.
    pub fn curves(&self, lanes: &[Lane]) -> Text {
        let curve = |lane: &Lane| Curve {
            label: String::new(),
            values: lane.finish.get().map(|finish| finish.stats.growth.clone()).unwrap_or_default(),
        };
        let height = self.look.height.saturating_sub(lanes.len() + 4).clamp(5, 12);
        Chart { curves: lanes.iter().map(curve).collect() }.draw(Look { height, ..self.look })
    }

    /// Each run beside the best that `search` found.
    pub fn gaps(&self, finishes: &[&Finish], search: &Search, goal: Goal) -> Text {
        let least = search.least(goal);
        let row = |(i, finish): (usize, &&Finish)| {
            let cost = goal.cost(finish);
            let ratio =
                cost.zip(least).map(|(cost, least)| cost.max(1) as f64 / least.max(1) as f64);
            let astray = match (ratio, search.astray(&finish.decisions)) {
                (Some(ratio), _) if ratio < 1.0 => "beats it, by choosing case by case".into(),
                (Some(1.0), _) | (_, None) => "-".into(),
                (_, Some((decision, better))) => {
                    let [taken, better] = [decision.taken, better].map(|x| label(x, self.names));
                    format!("step {}: took {taken}, not {better}", decision.step)
                }
            };
            let cost = Line::plain(cost.map_or("-".into(), rounded));
            let ratio = Line::plain(ratio.map_or("-".into(), |ratio| format!("{ratio:.2}")));
            vec![self.name(i), outcome(&finish.end), cost, ratio, Line::plain(astray)]
        };
        let measure = Goal::ALL.iter().find(|named| named.1 == goal).map_or("", |named| named.0);
        self.tabulate(
            &["  entrant", "outcome", measure, "/ best", "went astray at"],
            finishes.iter().enumerate().map(row),
        )
    }
}
