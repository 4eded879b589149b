//! The words for what a step has done.

use super::legend::Legend;
use super::panes::tally;
use super::pen::Pen;
use crate::derivation::Effect;
use crate::engine::{Cause, Obstacle, Step, Summary};
use crate::methods::cad::Stride;
use crate::text::{Line, count};

/// What the user has not seen of a step.
pub fn remark(summary: &Summary, stride: Stride) -> Option<&'static str> {
    match (summary, stride) {
        (Summary { is_shortcut: true, .. }, _) => {
            Some("after `:undo`, `:step VAR` goes on by substitution")
        }
        (Summary { is_abridged: true, .. }, Stride::Stage) => Some(
            "the whole decomposition is too large to show, so only what the answer needs was projected",
        ),
        (_, Stride::Whole) if !summary.stages.is_empty() => Some(
            "`:cells` lists the cells; `:next` takes projection, lifting and the answer one by one",
        ),
        _ => None,
    }
}

/// What to try where a strategy is stuck.
pub fn way_on(Obstacle { var, atom, degree, cause }: &Obstacle, pen: Pen) -> String {
    let power = atom.poly().monomial_content().degree(*var);
    match cause {
        Cause::Degree if power > 0 && degree.saturating_sub(power) <= 2 => {
            format!("`:unpower` takes the power of {} out", pen.var(*var))
        }
        _ => "`:strategy auto` goes on".into(),
    }
}

/// The step in a few words for the history, and in a sentence.
pub fn describe(Step { summary, state, .. }: &Step, pen: Pen) -> (String, String) {
    if summary.is_shortcut {
        return (
            "run".into(),
            "the steps had grown long, so a run from their start took over".into(),
        );
    }
    if let Some(cad) = summary
        .stages
        .first()
        .filter(|own| summary.stages.len() == summary.expanded && !own.is_finished())
    {
        let (legend, others) = (Legend { cad, pen }, summary.stages.len() - 1);
        let more = if others > 0 {
            format!(", and a stage in {}", count(others, "more case"))
        } else {
            String::new()
        };
        return (legend.stage_name(), legend.stage() + &more);
    }
    let (mut vars, mut rules) = (Vec::new(), Vec::new());
    for &(var, rule) in &summary.moves {
        vars.extend(var.filter(|x| !vars.contains(x)));
        rules.extend(Some(rule).filter(|rule| !rules.contains(rule)));
    }
    let how = match rules[..] {
        [] => return ("simplify".into(), "simplifying removed the quantifiers".into()),
        [rule] => rule.name.into(),
        _ => count(rules.len(), "rule"),
    };
    let all_among = |effects: &[Effect]| rules.iter().all(|rule| effects.contains(&rule.effect));
    // Most rules take one variable in each disjunct.
    let is_at_once = rules.len() == 1 && all_among(&[Effect::Elimination, Effect::Reduction]);
    let what =
        Line::joined(vars.iter().map(|&x| pen.var(x)), if is_at_once { " " } else { " or " });
    let label = if vars.is_empty() { how } else { format!("{} by {how}", what.cut(30)) };
    // The same count as the pane's, which takes in the disjuncts of earlier steps and those that a branch falls into.
    let cases = state.focus.iter().flat_map(|focus| focus.cases.iter());
    let repeated = if summary.repeated > 0 {
        format!(", {} repeated", summary.repeated)
    } else {
        String::new()
    };
    let outcome = format!("{repeated}; now {}", tally(cases.map(|case| &case.status), ", "));
    let sentence = match () {
        () if all_among(&[Effect::Elimination]) => format!("eliminated {label}"),
        () if all_among(&[Effect::Groups]) => "set independent groups of variables apart".into(),
        () if all_among(&[Effect::TestPoints]) => {
            format!("eliminated {label}: {}{outcome}", count(summary.branches, "test point"))
        }
        () if all_among(&[Effect::Cases]) => {
            format!("split into {}{outcome}", count(summary.branches, "case"))
        }
        () if all_among(&[Effect::Lowering]) => {
            format!("lowered the degree of {label}")
        }
        () => format!("took {label}: {}{outcome}", count(summary.branches, "case")),
    };
    (label, sentence)
}
