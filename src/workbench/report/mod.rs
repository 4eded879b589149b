//! The whole derivation as one HTML page, which needs no network and no script.

mod branches;
mod growth;
mod handout;
mod html;
mod mathml;
mod steps;

pub use handout::handout;

use super::pen::Pen;
use super::problem::Problem;
use crate::budget::limited;
use crate::logic::Formula;
use crate::text::{Text, count};
use html::{escaped, facts, figure, folded, paragraph, rest, table};
use mathml::MathMl;

/// A formula with more atoms is folded.
const LONG_FORMULA: usize = 24;
/// A plot that takes more than about three seconds is left out.
const DRAWING_WORK: u64 = 300_000_000;
/// Nothing may be fetched or run, whatever a name holds.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/// The steps share about so many bytes, and no more steps than the second are told.
const MOST_BYTES: usize = 800_000;
const MOST_STEPS: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Length {
    Full,
    /// A row for each step, without its cases.
    Brief,
}

pub struct Reporter<'a> {
    /// The bytes that one step may take, and one table in it.
    share: usize,
    problem: &'a Problem,
    pen: Pen<'a>,
    math: MathMl<'a>,
}

impl<'a> Reporter<'a> {
    pub fn new(problem: &'a Problem, pen: Pen<'a>) -> Reporter<'a> {
        let share = MOST_BYTES / problem.path().count().clamp(3, MOST_STEPS);
        Reporter { share, problem, pen, math: MathMl(&problem.names) }
    }

    /// `status` says how far the steps have been checked or proved. `plot` draws the answer, if it can.
    pub fn page(
        &self,
        length: Length,
        status: &Text,
        plot: impl FnOnce() -> Option<String>,
    ) -> String {
        let path: Vec<_> = self.problem.path().map(|(_, node)| node).collect();
        let mut body = self.question() + &self.answer(status);
        body.extend(self.within_drawing(plot).map(|svg| figure(&svg, "Where the formula holds.")));
        if path.len() > 1 {
            body += "<h2>Derivation</h2>\n";
            let steps = path.windows(2).zip(1..).take(MOST_STEPS);
            body += &match length {
                Length::Full => {
                    steps.map(|(pair, number)| self.step(number, pair[0], pair[1])).collect()
                }
                Length::Brief => table(
                    &["Step", "Move", "Atoms", "Formula"],
                    steps.map(|(pair, number)| self.step_row(number, pair[1])),
                ),
            };
            body += &rest(path.len() - 1, MOST_STEPS, "step");
        }
        body += &self.comparison();
        let title = escaped(
            Some(&self.problem.title[..])
                .filter(|title| !title.is_empty())
                .unwrap_or("A derivation"),
        );
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <link rel=\"icon\" href=\"data:,\">\n<title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n\
             <h1>{title}</h1>\n<p class=\"aside\">Quantifier elimination over the reals, by offroot {}</p>\n{body}</body>\n</html>\n",
            include_str!("style.css"),
            env!("CARGO_PKG_VERSION"),
        )
    }

    fn comparison(&self) -> String {
        let (problem, ends) = (self.problem, branches::ends(self.problem));
        let rows = ends.iter().map(|&end| branches::row(problem, end).map(escaped).into());
        let listed = match ends.len() {
            _ if problem.history.len() == 1 => return String::new(),
            1 => String::new(),
            _ => format!("<h2>Branches</h2>\n{}", table(&branches::HEADINGS, rows)),
        };
        let curve = |&end: &usize| {
            let sizes = problem
                .history
                .path(end)
                .into_iter()
                .map(|n| problem.history.node(n).sizes().collect());
            (format!("to step {end}"), sizes.collect())
        };
        let curves: Vec<growth::Branch> =
            ends.iter().take(growth::COLOURS.len()).map(curve).collect();
        format!(
            "{listed}<h2>Growth</h2>\n{}",
            figure(&growth::chart(&curves), "Atoms after each step.")
        )
    }

    fn within_drawing(&self, draw: impl FnOnce() -> Option<String>) -> Option<String> {
        limited(DRAWING_WORK, draw).flatten()
    }

    fn formula(&self, formula: &Formula) -> String {
        let written = self.math.formula(formula);
        if formula.size() > LONG_FORMULA {
            folded(&count(formula.size(), "atom"), &written)
        } else {
            written
        }
    }

    fn question(&self) -> String {
        let (problem, root) = (self.problem, self.problem.history.node(0));
        let as_read = problem
            .as_read
            .iter()
            .map(|text| ("as read", format!("<code>{}</code>", escaped(&text.ascii))));
        let defaults = crate::solver::Options::default().shaping();
        let is_told = |setting: &(&str, String)| {
            ["strategy", "order", "simplify"].contains(&setting.0) || !defaults.contains(setting)
        };
        let settings: Vec<String> = root
            .options
            .shaping()
            .into_iter()
            .filter(is_told)
            .map(|(name, value)| format!("{name} {value}"))
            .collect();
        let rows = as_read.chain([
            ("formula", self.formula(problem.original())),
            ("settings", escaped(settings.join(", "))),
        ]);
        format!("<h2>Question</h2>\n{}", facts(rows))
    }

    fn answer(&self, status: &Text) -> String {
        let (node, context) = (self.problem.node(), self.problem.node().context());
        let (heading, word) = if node.formula().is_quantifier_free() {
            ("Answer", "answer")
        } else {
            ("So far", "unfinished")
        };
        let assumed = (!context.is_true()).then(|| ("assuming", self.formula(&context)));
        let status = ("status", status.iter().map(paragraph).collect());
        format!(
            "<h2>{heading}</h2>\n{}",
            facts(
                [(word, self.math.answer(node.formula()))]
                    .into_iter()
                    .chain(assumed)
                    .chain([status])
            )
        )
    }
}
