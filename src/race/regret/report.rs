//! The tables of regret, as text.

use super::{Estimate, MATTERS, Regret, Regrets};
use crate::race::best::Extent;
use crate::race::standings::{headings, tabulate, title};
use crate::text::{Line, Look, Text, Tone, count, letter, paragraphs};

pub const LEGEND: &str = "regret: work over that of the best fixed order, on the problems that the entrant \
    answered; the mean is geometric. ahead of: by more than chance, on the problems that both answered.";

impl Regrets<'_> {
    pub fn title(&self) -> String {
        let negated = if self.negated { ", negated" } else { "" };
        format!("regret against {}, {}{negated}", self.search, self.task.name())
    }

    /// On all problems, and on those where the order matters.
    pub fn report(&self, look: Look) -> Text {
        let open = self.problems.iter().filter(|row| Extent::of(row) == Extent::Partial).count();
        let mut text = self.table(&self.title(), look);
        if open > 0 {
            let prose =
                format!("On {open}, the search ran out of time, so a better order may exist.");
            text.extend(paragraphs(&prose, look.width));
        }
        let part = self.where_it_matters();
        if (1..self.problems.len()).contains(&part.problems.len()) {
            text.push(Line::default());
            let heading = format!("where an entrant has a regret of {MATTERS} or no answer");
            text.extend(part.table(&heading, look));
        }
        text
    }

    pub fn table(&self, heading: &str, look: Look) -> Text {
        let problems = format!(": {}", count(self.problems.len(), "problem"));
        let heading = Line::of(Tone::Strong, heading).and(Tone::Plain, problems);
        let header = ["  entrant", "answered", "mean", "95% within", "median", "worst", "ahead of"];
        let rows = tabulate(headings(&header), 1..6, self.entrants.iter().map(|own| self.row(own)));
        let verdict = self.verdict().map(|prose| paragraphs(&prose, look.width));
        [heading.wrapped(look.width), rows, verdict.unwrap_or_default()].concat()
    }

    fn row(&self, own: &Regret) -> Vec<Line> {
        let (ratios, estimate) = (own.ascending(), own.estimate());
        let middle =
            |i: usize| Some((ratios.get(i / 2)? * ratios.get(i.checked_sub(1)? / 2)?).sqrt());
        let is_behind =
            |other: &&Regret| own.lead_over(other).is_some_and(Estimate::is_surely_above_one);
        let mut behind: Vec<usize> =
            self.entrants.iter().filter(is_behind).map(|o| o.number).collect();
        behind.sort();
        let cells = [
            Some(format!("{}/{}", ratios.len(), own.ratios.len())),
            estimate.map(|estimate| figure(estimate.mean)),
            estimate.and_then(interval),
            middle(ratios.len()).map(figure),
            ratios.last().copied().map(figure),
            (!behind.is_empty()).then(|| behind.into_iter().map(letter).collect()),
        ];
        let cells = cells.map(|cell| Line::plain(cell.unwrap_or("-".into())));
        std::iter::once(title(Some(own.number), own.name)).chain(cells).collect()
    }

    /// The paired comparison of the first two.
    fn verdict(&self) -> Option<String> {
        let [first, second, ..] = &self.entrants[..] else { return None };
        let lead = first.lead_over(second)?;
        let judgement = match interval(lead) {
            None => ", on too few problems to tell that from chance".into(),
            Some(within) if lead.is_surely_above_one() => format!(" ({within}): more than chance"),
            Some(within) => format!(" ({within}): that may be chance"),
        };
        let times = figure(lead.mean);
        Some(format!("{} takes {times} times the work of {}{judgement}.", second.name, first.name))
    }
}

pub fn figure(ratio: f64) -> String {
    format!("{ratio:.places$}", places = if ratio < 100.0 { 2 } else { 0 })
}

fn interval(estimate: Estimate) -> Option<String> {
    estimate.interval.map(|(low, high)| format!("{}-{}", figure(low), figure(high)))
}
