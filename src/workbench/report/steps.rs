//! One step of the derivation: its cases, and how each came about.

use rustc_hash::FxHashSet;

use super::Reporter;
use super::html::{escaped, facts, figure, folded, paragraph, rest, table};
use crate::cad::{FullCad, LevelReport, Separation, Stage as CadStage};
use crate::derivation::{Exhibit, Way};
use crate::engine::{Case, CaseId, Focus, Status};
use crate::logic::Quantifier;
use crate::syntax::Notation;
use crate::text::count;
use crate::workbench::account::Account;
use crate::workbench::legend::{Legend, factor_name};
use crate::workbench::picture::{cells_svg, plane_axes};
use crate::workbench::problem::Stage;
use crate::workbench::working::{self, Gloss};

/// A step with more cases than this has them folded.
const OPEN_CASES: usize = 8;
/// A larger formula is left out of the short form.
const BRIEF_ATOMS: usize = 8;

/// As many as fit into `bytes`, and at least one.
fn within<T>(bytes: usize, all: impl Iterator<Item = T>, size: impl Fn(&T) -> usize) -> Vec<T> {
    let mut used = 0;
    all.take_while(|own| {
        let before = used;
        used += size(own);
        before < bytes
    })
    .collect()
}

impl Reporter<'_> {
    pub(super) fn step(&self, number: usize, parent: &Stage, node: &Stage) -> String {
        let (before, after) = (parent.formula().size(), count(node.formula().size(), "atom"));
        let earlier = parent.options.shaping();
        let changed =
            node.options.shaping().into_iter().filter(|setting| !earlier.contains(setting));
        let lines = changed
            .map(|(name, value)| format!(":set {name} {value}"))
            .chain(node.command.lines().map(String::from));
        let commands: String =
            lines.map(|line| format!("<code>{}</code> ", escaped(line))).collect();
        let mut html = format!(
            "<section>\n<h3>Step {number}: {}</h3>\n<p class=\"aside\">{commands}{before} → {after}</p>\n",
            escaped(&node.label)
        );
        html += &self.cases(parent, node);
        let assumed = (node.context() != parent.context())
            .then(|| ("assuming", self.formula(&node.context())));
        let formula =
            (node.formula() != parent.formula()).then(|| ("formula", self.formula(node.formula())));
        html + &facts(assumed.into_iter().chain(formula)) + "</section>\n"
    }

    pub(super) fn step_row(&self, number: usize, node: &Stage) -> Vec<String> {
        let formula = Some(node.formula())
            .filter(|own| own.size() <= BRIEF_ATOMS)
            .map(|own| self.formula(own));
        vec![
            number.to_string(),
            escaped(&node.label),
            node.formula().size().to_string(),
            formula.unwrap_or_default(),
        ]
    }

    fn glosses(&self, glosses: &[Gloss]) -> String {
        let row = |Gloss { word, math, remark }: &Gloss| {
            let each = math.iter().map(|own| {
                format!(
                    "<span class=\"rule\">{}</span> ",
                    escaped(own.print(&self.problem.names, Notation::Unicode))
                )
            });
            (
                word.trim(),
                format!(
                    "{}<span class=\"aside\">{}</span>",
                    each.collect::<String>(),
                    escaped(remark)
                ),
            )
        };
        if glosses.is_empty() { String::new() } else { facts(glosses.iter().map(row)) }
    }

    fn cases(&self, parent: &Stage, node: &Stage) -> String {
        let Some(focus) = &node.state.focus else { return String::new() };
        let new: Vec<_> =
            focus.cases.iter().filter(|case| case.id > parent.state.last_case).collect();
        let (mut html, mut last, mut shown) = (String::new(), None, 0);
        while let Some(case) = new.get(shown).filter(|_| html.len() < self.share) {
            shown += 1;
            let account = node.account(case, &self.problem.names);
            if let Some(account) =
                account.as_ref().filter(|own| last.replace(own.parent) != Some(own.parent))
            {
                html += &facts([(
                    &format!("from {}", account.parent)[..],
                    self.formula(&account.from.formula()),
                )]);
            }
            html += &self.case(case, account.as_deref());
        }
        html += &rest(new.len(), shown, "case");
        html += &self.vanished(parent, node, focus);
        if focus.quantifier == Quantifier::Forall && !new.is_empty() {
            html = paragraph(
                "The block is universal, so its disjuncts are counterexamples: it holds where none does.",
            ) + &html;
        }
        if new.len() > OPEN_CASES { folded(&count(new.len(), "case"), &html) } else { html }
    }

    /// The cases of the same block that a step has left no trace of.
    fn vanished(&self, parent: &Stage, node: &Stage, focus: &Focus) -> String {
        let Some(earlier) = parent
            .state
            .focus
            .as_ref()
            .filter(|own| own.frame == focus.frame && own.path == focus.path)
        else {
            return String::new();
        };
        let parent_of = |case: &Case| {
            case.origin
                .as_ref()
                .map(|own| own.parent)
                .or_else(|| Some(node.accounts.get(&case.id)?.parent))
        };
        let seen: FxHashSet<CaseId> = focus
            .cases
            .iter()
            .flat_map(|case| parent_of(case).into_iter().chain([case.id]))
            .collect();
        let gone: Vec<String> = earlier
            .cases
            .iter()
            .filter(|case| !seen.contains(&case.id))
            .map(|case| case.id.to_string())
            .collect();
        if gone.is_empty() {
            return String::new();
        }
        paragraph(format!(
            "Nothing new comes of {}: it repeats other disjuncts, or one of those is true.",
            gone.join(", ")
        ))
    }

    fn case(&self, case: &Case, account: Option<&Account>) -> String {
        let (class, status) = match &case.status {
            Status::Dropped => ("case dropped", ", false".into()),
            Status::Stuck(obstacle) => {
                ("case", format!(", stuck: {}", self.pen.obstacle(obstacle)))
            }
            Status::Open | Status::Done => ("case", String::new()),
        };
        let rule =
            account.map(|account| format!(", by the {} rule", account.rule)).unwrap_or_default();
        let is_new = account.is_none_or(|account| account.from != case.disjunct);
        let result = is_new.then(|| ("result", self.formula(&case.disjunct.formula())));
        let rows =
            facts(account.into_iter().flat_map(|account| self.branch(account)).chain(result));
        let details = account.map(|account| self.details(account)).unwrap_or_default();
        format!(
            "<div class=\"{class}\">\n<h4>{}</h4>\n{rows}{details}</div>\n",
            escaped(format!("Case {}{rule}{status}", case.id))
        )
    }

    fn branch(&self, account: &Account) -> Vec<(&'static str, String)> {
        let mut rows = match (&account.way, account.var) {
            (Way::Point(point), Some(x)) => vec![("test point", self.math.test_point(x, point))],
            (Way::Other { long, .. }, _) => vec![("case", escaped(long))],
            (Way::Stages(cad), _) => {
                let legend = Legend { cad, pen: self.pen };
                vec![("order", escaped(legend.order())), ("stage", escaped(legend.stage()))]
            }
            _ => Vec::new(),
        };
        rows.extend(account.details.source.iter().map(|atom| ("from atom", self.formula(atom))));
        if matches!(account.way, Way::Point(_)) || !account.details.guard.is_true() {
            rows.push(("guard", self.formula(&account.details.guard)));
        }
        rows
    }

    fn details(&self, account: &Account) -> String {
        let mut html = match &account.way {
            Way::Stages(cad) => self.stage(Legend { cad, pen: self.pen }),
            Way::Decomposition(levels) => self.covering(levels),
            _ => String::new(),
        };
        if !account.details.rewrites.is_empty() {
            let row = |(before, after): &(_, _)| {
                vec![
                    self.formula(before),
                    self.glosses(&account.working(before, &self.problem.names)),
                    self.formula(after),
                ]
            };
            html += &self.long_table(
                "atom",
                &["Atom", "By the rule", "Becomes"],
                account.details.rewrites.iter().map(row),
            );
        }
        let exhibit = |Exhibit { word, formulas, reason }: &Exhibit| {
            let each =
                within(self.share / 4, formulas.iter().map(|own| self.formula(own)), String::len);
            let reason: Vec<Gloss> =
                reason.iter().flat_map(|own| working::reason(own, &self.problem.names)).collect();
            facts([(word.trim(), each.join("<br>"))])
                + &rest(formulas.len(), each.len(), "formula")
                + &self.glosses(&reason)
        };
        let exhibits = &account.details.exhibits;
        let (total, shown) = (
            exhibits.iter().map(|own| own.formulas.len()).sum(),
            within(self.share / 2, exhibits.iter().map(exhibit), String::len),
        );
        let rows = shown.concat() + &rest(exhibits.len(), shown.len(), "list");
        html + &match total {
            0 => String::new(),
            1..=OPEN_CASES => rows,
            _ => folded(&format!("What it rests on: {}", count(total, "formula")), &rows),
        }
    }

    fn long_table(
        &self,
        noun: &str,
        headings: &[&str],
        rows: impl ExactSizeIterator<Item = Vec<String>>,
    ) -> String {
        let total = rows.len();
        let rows = within(self.share / 2, rows, |row| row.iter().map(|cell| cell.len() + 10).sum());
        let rest = rest(total, rows.len(), noun);
        folded(&count(total, noun), &(table(headings, rows) + &rest))
    }

    fn covering(&self, levels: &[LevelReport]) -> String {
        let row = |level: &LevelReport| {
            let simplest: Vec<String> = level.factors.iter().map(|p| self.math.poly(p)).collect();
            vec![
                escaped(self.pen.var(level.var)),
                level.cells.to_string(),
                level.factor_count.to_string(),
                simplest.join("<br>"),
            ]
        };
        self.long_table(
            "level",
            &["Variable", "Cells", "Factors", "The simplest of them"],
            levels.iter().map(row),
        )
    }

    fn stage(&self, legend: Legend) -> String {
        let cad = legend.cad;
        match cad.stage {
            CadStage::Projected(_) => self.factors(legend),
            CadStage::Lifted if cad.levels.len() == 1 => self.factors(legend) + &self.cells(legend),
            CadStage::Lifted => self.plane(cad) + &self.cells(legend),
            CadStage::Solved => cad.atoms.iter().map(|own| self.separation(own, legend)).collect(),
        }
    }

    fn separation(&self, own: &Separation, legend: Legend) -> String {
        let cells = [("keeps in", &own.cells[1]), ("keeps out", &own.cells[0])]
            .into_iter()
            .filter(|(_, cells)| !cells.is_empty());
        let cells = cells.map(|(word, cells)| (word, escaped(legend.addresses(cells))));
        let source = |&i: &usize| {
            ("factor", escaped(format!("{}, from {}", factor_name(i), legend.source(i))))
        };
        facts(
            [("atom", self.formula(&own.atom))]
                .into_iter()
                .chain(cells)
                .chain(own.factors.iter().map(source)),
        )
    }

    fn factors(&self, legend: Legend) -> String {
        let factors = legend.cad.factors.iter().enumerate();
        let rows = factors.map(|(i, own)| {
            vec![
                factor_name(i),
                escaped(legend.var(own.level)),
                self.math.poly(&own.poly),
                escaped(legend.source(i)),
            ]
        });
        self.long_table("factor", &["Name", "Level", "Polynomial", "From"], rows)
    }

    fn cells(&self, legend: Legend) -> String {
        let rows = legend.cad.cells.iter().enumerate().map(|(i, cell)| {
            let words = [
                legend.address(i),
                legend.truth(cell).to_string(),
                legend.sample(cell).to_string().replace(' ', "\u{a0}"),
                legend.extent(i),
                legend.signs(cell),
            ];
            words.map(escaped).into()
        });
        self.long_table("cell", &["Cell", "Truth", "Sample", "Where", "Signs"], rows)
    }

    fn plane(&self, cad: &FullCad) -> String {
        let drawn = self.within_drawing(|| Some(cells_svg(cad, &plane_axes(cad)?, self.pen)));
        drawn
            .map(|svg| figure(&svg, "The cells of the plane. The true ones are shaded."))
            .unwrap_or_default()
    }
}
