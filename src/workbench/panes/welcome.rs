//! What is shown before there is a problem.

use super::Sheet;
use crate::text::{Line, Look, Text, Tone, paragraphs, table};
use crate::workbench::{Workbench, highlight};

const FIRST_FORMULA: &str = "exists x. a*x^2 + b*x + c = 0";
const RESUME: &str = "brings back your last history";

pub fn welcome(bench: &Workbench, look: Look) -> Sheet {
    let mut text = paragraphs(
        "\nType a formula over the real numbers, and offroot finds an equivalent one without quantifiers. Try\n ",
        look.width,
    );
    text.push(Line::plain("    ").then(&highlight(FIRST_FORMULA)));
    text.extend(paragraphs("\nand then press Enter for each step. The panes show the alternatives that arise, the reason for each, the choice of variable, and the growth.\n ", look.width));
    let advice = [
        (":example", "lists classic problems; :example braking starts one"),
        (":load FILE", "reads SMT-LIB, or a formula as other tools write it"),
        (":help", "lists the commands; :help formulas shows the syntax"),
    ];
    let resume = bench.last_history.as_ref().map(|_| (":open", RESUME));
    let row =
        |(command, what)| vec![Line::of(Tone::Accent, format!("    {command}")), Line::plain(what)];
    text.extend(table(&resume.into_iter().chain(advice).map(row).collect::<Vec<_>>(), &[], 2));
    Sheet { title: Line::of(Tone::Strong, "Quantifier elimination over the reals"), text }
}

impl Workbench {
    /// What the scrolling REPL opens with.
    pub fn greeting(&self, look: Look) -> Text {
        if self.problem.is_some() {
            return super::compact(self, look);
        }
        let resume =
            self.last_history.as_ref().map(|_| format!("\n`:open` {RESUME}.")).unwrap_or_default();
        let prose = format!(
            "Type a formula such as `{FIRST_FORMULA}`, then Enter for each step.\n`:example` lists problems, `:help` commands; F2 is the full screen.{resume}"
        );
        paragraphs(&prose, look.width)
    }
}
