//! Where a disjunct came from, atom by atom, and why it was dropped or is stuck.

use rustc_hash::FxHashSet;

use super::page::Page;
use super::{Board, Row, Sheet};
use crate::cad::LevelReport;
use crate::derivation::{Exhibit, Way};
use crate::engine::Status;
use crate::logic::{Atom, Formula, Quantifier};
use crate::solver::Session;
use crate::text::{Line, Look, Tone, count};
use crate::vs::Root;
use crate::workbench::account::Account;
use crate::workbench::legend::{Legend, ORDER_REMARK};
use crate::workbench::problem::{Action, Problem};
use crate::workbench::working;

const MOST_REWRITES: usize = 100;
const MOST_EXHIBITS: usize = 400;

impl Page<'_> {
    /// The result comes early, where a small pane still shows it.
    fn account(&mut self, account: &Account, result: &Formula) {
        let (pen, parent) = (self.pen, account.parent);
        let x = pen.vars(account.var.as_slice());
        let on = if x.is_empty() { String::new() } else { format!(" on {x}") };
        self.prose("from", format!("{parent}, by the {} rule{on}", account.rule));
        match &account.way {
            Way::Point(point) => self.line(
                "test point",
                &x.and(Tone::Plain, " = ").then(&pen.test_point(point, usize::MAX)),
            ),
            Way::Decomposition(levels) => {
                self.formula("result", result);
                return self.decomposition(levels);
            }
            Way::Stages(cad) => {
                let legend = Legend { cad, pen };
                self.line("order", &legend.order().and(Tone::Faint, ORDER_REMARK));
                self.prose("stage", legend.stage() + "; `:cells` lists them");
                return self.formula("result", result);
            }
            Way::Other { long, .. } => self.prose("case", long),
        }
        if let Way::Point(point) = &account.way
            && let Some(Root::Cubic(cubic)) = point.root()
        {
            self.prose(
                "",
                format!(
                    "with a positive leading coefficient, the cubic {} there",
                    cubic.encoding.shape()
                ),
            );
        }
        self.formula("result", result);
        if let Some(atom) = &account.details.source {
            self.formula("from atom", atom);
        }
        if !account.details.guard.is_true() {
            self.formula("guard", &account.details.guard);
        }
        account
            .details
            .exhibits
            .iter()
            .take(MOST_EXHIBITS)
            .for_each(|exhibit| self.exhibit(exhibit));
        self.rest(account.details.exhibits.len().saturating_sub(MOST_EXHIBITS), "list");
        // The atom that gave the root teaches least.
        let mut rewrites: Vec<_> = account.details.rewrites.iter().take(MOST_REWRITES).collect();
        rewrites.sort_by_key(|(before, _)| account.details.source.as_ref() == Some(before));
        for (before, after) in rewrites {
            self.formula("atom", before);
            account.working(before, pen.names).iter().for_each(|gloss| self.gloss(gloss));
            self.formula("  becomes", after);
            let simpler = Session::default().simplify(after);
            if simpler.size() < after.size() {
                self.formula("  simplified", &simpler);
            }
        }
        self.rest(account.details.rewrites.len().saturating_sub(MOST_REWRITES), "atom");
    }

    fn exhibit(&mut self, Exhibit { word, formulas, reason }: &Exhibit) {
        for (index, formula) in formulas.iter().take(MOST_REWRITES).enumerate() {
            self.formula(if index == 0 { word } else { "" }, formula);
        }
        self.rest(formulas.len().saturating_sub(MOST_REWRITES), "formula");
        let names = self.pen.names;
        reason
            .iter()
            .flat_map(|own| working::reason(own, names))
            .take(MOST_REWRITES)
            .for_each(|gloss| self.gloss(&gloss));
    }

    /// The atoms that `:unpower` has replaced.
    fn unpowered(&mut self, before: &Formula, after: &Formula) {
        let mut seen: FxHashSet<&Atom> = after.atoms().collect();
        for atom in before.atoms().filter(|atom| seen.insert(atom)).take(MOST_REWRITES) {
            self.formula("atom", &atom.clone().into());
            let powers = atom.poly().monomial_content();
            let highest = powers.powers().max_by_key(|&(_, n)| n);
            highest
                .iter()
                .flat_map(|&(x, _)| working::unpowering(atom, x, self.pen.names))
                .collect::<Vec<_>>()
                .iter()
                .for_each(|gloss| self.gloss(gloss));
        }
    }

    fn decomposition(&mut self, levels: &[LevelReport]) {
        let pen = self.pen;
        self.line(
            "order",
            &pen.vars(&levels.iter().map(|level| level.var).collect::<Vec<_>>())
                .and(Tone::Faint, ORDER_REMARK),
        );
        for (level, number) in levels.iter().zip(1..) {
            let sizes = format!(
                ": {}, {}",
                count(level.cells, "cell"),
                count(level.factor_count, "projection factor")
            );
            self.line(&format!("level {number}"), &pen.var(level.var).and(Tone::Plain, sizes));
            level
                .factors
                .iter()
                .for_each(|factor| self.line("", &Line::plain("  ").then(&pen.poly(factor))));
            self.rest(level.factor_count.saturating_sub(level.factors.len()), "factor");
        }
    }
}

fn why_false(account: Option<&Account>, context: Formula) -> &'static str {
    let session = Session::default().relying_on(context);
    let is_false = |formula: &Formula| session.simplify(formula).is_false();
    match account {
        None => "it is false",
        Some(Account { way: Way::Decomposition(_) | Way::Stages(_), .. }) => "no cell satisfies it",
        Some(account) if is_false(&account.details.guard) => "its guard can never hold",
        Some(account) if account.details.rewrites.iter().any(|(_, after)| is_false(after)) => {
            "an atom becomes false here"
        }
        Some(_) => "its conditions contradict each other",
    }
}

pub fn why(problem: &Problem, board: &Board, row: &Row, look: Look) -> Sheet {
    let (case, account) = (&row.case, row.account(problem));
    let mut page = Page::new(problem.pen(look));
    match &case.status {
        Status::Dropped => {
            page.prose("dropped", why_false(account.as_deref(), problem.maker(case).context()))
        }
        Status::Stuck(obstacle) => page.line("stuck", &page.pen.obstacle(obstacle)),
        Status::Open | Status::Done => {}
    }
    let (result, action) = (case.disjunct.formula(), problem.node().action);
    if let Some(account) = account {
        page.account(&account, &result);
    } else {
        page.prose(
            "from",
            match row.quantifier {
                _ if action == Action::Unpower => {
                    "the formula with its powers taken out, simplified"
                }
                Some(Quantifier::Exists) => "the body of the block, simplified",
                Some(Quantifier::Forall) => "the negated body: the block holds where no case does",
                None if board.is_answer() && action == Action::Run => {
                    "a run, which keeps no disjuncts; `:undo` and step to see them"
                }
                None => "the top level of the formula",
            },
        );
        page.formula("result", &result);
        if let Some((_, parent)) = problem.ancestors().nth(1).filter(|_| action == Action::Unpower)
        {
            page.unpowered(parent.formula(), problem.node().formula());
        }
    }
    Sheet { title: Line::of(Tone::Strong, format!("Why {}", case.id)), text: page.text }
}
