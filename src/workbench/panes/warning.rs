//! What the user is told before a long step.

use super::Board;
use crate::engine::{Forecast, Growth, Strategy};
use crate::methods::cad;
use crate::solver::either;
use crate::text::{Line, Look, Tone};

impl Board {
    /// It tries the step for a moment, so scripts that show no panes do not ask.
    pub(in crate::workbench) fn warning(&self, look: Look) -> Option<Line> {
        let Forecast { growth, other_var, one_case } = self.session.forecast(&self.upcoming)?;
        let strategy = self.session.settings().strategy;
        let expected = match growth {
            Growth::Atoms(atoms) => {
                format!("{} {} about {atoms} atoms", self.sizes.atoms, look.arrow())
            }
            Growth::Projection(polys) => format!("up to {polys} polynomials to factor"),
            Growth::Cells(cells) if cells < 1e9 => format!("up to {cells} cells"),
            Growth::Cells(cells) => format!("up to {cells:.0e} cells"),
            Growth::By(rule) if *rule == cad::METHOD.rule => {
                format!("a decomposition of {} atoms", self.sizes.atoms)
            }
            Growth::By(rule) => format!("{} on {} atoms", rule.name, self.sizes.atoms),
            Growth::Unknown if strategy.is_from_paper() => "its normal form is large".into(),
            Growth::Unknown => format!("it starts from {} atoms", self.sizes.atoms),
        };
        let others = [
            other_var.map(|x| format!(":step {}", self.pen(look).var(x))),
            one_case.map(|id| format!(":step {id}")),
            Some(if strategy == Strategy::Auto { ":run" } else { ":strategy auto" }.into()),
        ];
        let others: Vec<String> = others.into_iter().flatten().collect();
        Some(
            Line::of(Tone::Warning, "next is a long step: ")
                .then(&Line::prose(format!("{expected}; or try {}", either(&others)))),
        )
    }
}
