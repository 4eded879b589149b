//! A proof of an inequality that people can read.

use super::{Outcome, Session, Shortfall};
use crate::budget;
use crate::certificate::Gap;
use crate::derivation::{Grounds, Recording};
use crate::engine::{self, Settings};
use crate::logic::{Formula, Kind, Quantifier};
use crate::methods::identity::Refuted;
use crate::positivity::Prose;
use crate::syntax::Notation;

/// The truth of a claim for all values, and why.
#[derive(Clone, Debug)]
pub struct Reasoning {
    pub verdict: bool,
    pub prose: Prose,
}

impl Reasoning {
    /// A line for each step; in LaTeX, a paragraph.
    pub fn text(&self, notation: Notation) -> String {
        let paragraph = |(depth, line): &(usize, String)| {
            format!("\\par\\noindent\\hspace*{{{depth}em}}{line}")
        };
        let lines = if notation == Notation::Latex {
            self.prose.lines.iter().map(paragraph).collect()
        } else {
            self.prose.indented()
        };
        lines.join("\n")
    }
}

impl Session {
    pub fn reasoning(&self, claim: &Formula, notation: Notation) -> Outcome<Reasoning> {
        let relied_on = Formula::or([self.settings.assumptions.negated(), claim.clone()]);
        let sentence = Formula::quantified(Quantifier::Forall, relied_on.free_vars(), relied_on);
        let settings = Settings { recording: Recording::Whole, ..Settings::default() };
        let explain = || {
            let run = engine::by_identity(&sentence, &settings)?;
            let refuted = run
                .derivation
                .iter()
                .flat_map(|whole| [whole].into_iter().chain(whole.parts()))
                .find_map(|step| match &step.grounds {
                    Grounds::Move(made, _) => made.justified::<Refuted>(),
                    _ => None,
                });
            let verdict = run.formula.as_constant()?;
            let mut prose = match refuted {
                Some(Refuted(refutation)) => refutation.prose(&self.names, notation),
                None => Prose {
                    lines: vec![(
                        0,
                        format!("Indeed, {}.", self.witness(&sentence, verdict, budget::work())?),
                    )],
                    identities: Vec::new(),
                },
            };
            let is_universal = matches!(sentence.kind(), Kind::Quantified(Quantifier::Forall, ..));
            let opening = match (verdict, refuted.is_some() && is_universal) {
                (true, true) => {
                    "The claim is true, since its denial, with any denominators cleared, cannot hold."
                }
                (true, false) => "The claim is true.",
                (false, _) => "The claim is false.",
            };
            prose.lines.insert(0, (0, opening.into()));
            Some(Reasoning { verdict, prose })
        };
        self.outcome(
            budget::attempt(explain)
                .map_err(Shortfall::from)
                .and_then(|found| found.ok_or(Shortfall::Unproved(Gap::Identity))),
        )
    }
}
