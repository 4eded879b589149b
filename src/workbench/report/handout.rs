//! The derivation as a LaTeX document, which needs no package.

use super::branches;
use crate::derivation::{Exhibit, Way};
use crate::engine::{Case, Status};
use crate::logic::{Formula, Quantifier};
use crate::syntax::{Notation, print};
use crate::text::{Charset, Line, Look, Text, count};
use crate::workbench::account::Account;
use crate::workbench::legend::Legend;
use crate::workbench::pen::{Pen, surd_of};
use crate::workbench::problem::{Problem, Stage};
use crate::workbench::working::{self, Gloss};

/// Of steps, of a step's cases, and of a case's atoms or lists. A handout is read from end to end.
const MOST: usize = 12;
const MOST_TERMS: usize = 400;

const PREAMBLE: &str = r"\documentclass[11pt]{article}
\setlength{\textwidth}{16cm}\setlength{\oddsidemargin}{0pt}
\setlength{\textheight}{23cm}\setlength{\topmargin}{-1.5cm}
\newcommand{\fact}[2]{\par\hangindent=6em\hangafter=1\noindent\makebox[6em][l]{\small\sffamily #1}#2\par\smallskip}
\raggedright
\begin{document}
";

/// Plain LaTeX has few letters beyond ASCII, so the others are given by their numbers.
fn text(words: impl ToString) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' | '^' | '~' | '<' | '>' | '|' | '"' | '`' => {
            format!("\\texttt{{\\char{}}}", u32::from(c))
        }
        ' '..='~' => c.into(),
        _ => format!("U+{:04X}", u32::from(c)),
    };
    words.to_string().chars().map(|c| Charset::Ascii.show(c)).map(escape).collect()
}

fn fact(word: &str, body: &str) -> String {
    format!("\\fact{{{}}}{{{body}}}\n", text(word).replace("  ", "\\quad "))
}

fn rest(total: usize, noun: &str) -> String {
    if total > MOST {
        fact("", &format!("and {}", count(total - MOST, &format!("more {noun}"))))
    } else {
        String::new()
    }
}

struct Handout<'a> {
    problem: &'a Problem,
    pen: Pen<'a>,
}

/// `status` says how far the steps have been checked or proved.
pub fn handout(problem: &Problem, status: &Text) -> String {
    let own = Handout { problem, pen: problem.pen(Look::roomless(Charset::Ascii)) };
    let (path, node): (Vec<&Stage>, _) =
        (problem.path().map(|(_, node)| node).collect(), problem.node());
    let title =
        Some(&problem.title[..]).filter(|title| !title.is_empty()).unwrap_or("A derivation");
    let mut page = format!(
        "{PREAMBLE}\\section*{{{}}}\n{}",
        text(title),
        own.formula("question", problem.original())
    );
    page += &own.formula(
        if node.formula().is_quantifier_free() { "answer" } else { "so far" },
        node.formula(),
    );
    page.extend((!node.context().is_true()).then(|| own.formula("assuming", &node.context())));
    page += &fact("status", &text(Line::joined(status.iter().cloned(), "; ")));
    page.extend(
        path.windows(2)
            .zip(1..)
            .take(MOST)
            .map(|(pair, number)| own.step(number, pair[0], pair[1])),
    );
    page + &rest(path.len() - 1, "step") + &own.branches() + "\\end{document}\n"
}

impl Handout<'_> {
    fn formula(&self, word: &str, formula: &Formula) -> String {
        if formula.atoms().map(|atom| atom.poly().terms().len()).sum::<usize>() > MOST_TERMS {
            return fact(word, &format!("a formula of {}", count(formula.size(), "atom")));
        }
        fact(word, &format!("${}$", print(formula, &self.problem.names, Notation::Latex).trim()))
    }

    fn gloss(&self, Gloss { word, math, remark }: Gloss) -> String {
        let each =
            math.iter().map(|own| format!("${}$", own.print(&self.problem.names, Notation::Latex)));
        let remark = (!remark.is_empty()).then(|| format!("{{\\small ({})}}", text(&remark)));
        fact(word, &each.chain(remark).collect::<Vec<_>>().join("\\quad "))
    }

    fn step(&self, number: usize, parent: &Stage, node: &Stage) -> String {
        let mut page = format!("\\subsection*{{Step {number}: {}}}\n", text(&node.label));
        let cases = node.state.focus.iter().flat_map(|focus| focus.cases.iter());
        let new: Vec<_> = cases.filter(|case| case.id > parent.state.last_case).collect();
        if !new.is_empty()
            && node.state.focus.as_ref().is_some_and(|focus| focus.quantifier == Quantifier::Forall)
        {
            page += "The block is universal, so its disjuncts are counterexamples: it holds where none does.\n";
        }
        page.extend(new.iter().take(MOST).map(|case| self.case(case, node)));
        page + &rest(new.len(), "case") + "\\medskip\n" + &self.formula("formula", node.formula())
    }

    fn case(&self, case: &Case, node: &Stage) -> String {
        let account = node.account(case, &self.problem.names);
        let from =
            account.iter().map(|own| format!(", from {} by the {} rule", own.parent, own.rule));
        let heading = text(format!("Case {}{}", case.id, from.collect::<String>()));
        let mut page = format!(
            "\\subsubsection*{{{heading}}}\n{}",
            account.map(|own| self.account(&own)).unwrap_or_default()
        );
        if let Status::Stuck(obstacle) = &case.status {
            page += &fact("stuck", &text(self.pen.obstacle(obstacle)));
        }
        page + &self.formula("result", &case.disjunct.formula())
    }

    fn way(&self, account: &Account) -> String {
        match (&account.way, account.var) {
            (Way::Point(point), Some(x)) => match point.root().map(surd_of).transpose() {
                Ok(surd) => self.gloss(working::test_point(x, point, surd.as_ref())),
                Err(_) => fact("test point", &text(self.pen.test_point(point, usize::MAX))),
            },
            (Way::Stages(cad), _) => fact("stage", &text(Legend { cad, pen: self.pen }.stage())),
            (Way::Other { long, .. }, _) => fact("case", &text(Line::prose(long))),
            _ => String::new(),
        }
    }

    fn account(&self, account: &Account) -> String {
        let (details, mut page) = (&account.details, self.way(account));
        page.extend(details.source.iter().map(|atom| self.formula("from atom", atom)));
        page.extend((!details.guard.is_true()).then(|| self.formula("guard", &details.guard)));
        for (before, after) in details.rewrites.iter().take(MOST) {
            page += &self.formula("atom", before);
            page.extend(
                account.working(before, &self.problem.names).into_iter().map(|own| self.gloss(own)),
            );
            page += &self.formula("  becomes", after);
        }
        for Exhibit { word, formulas, reason } in details.exhibits.iter().take(MOST) {
            page.extend(
                formulas
                    .iter()
                    .take(MOST)
                    .enumerate()
                    .map(|(i, own)| self.formula(if i == 0 { word } else { "" }, own)),
            );
            page += &rest(formulas.len(), "formula");
            page.extend(
                reason
                    .iter()
                    .flat_map(|own| working::reason(own, &self.problem.names))
                    .map(|own| self.gloss(own)),
            );
        }
        page + &rest(details.rewrites.len(), "atom") + &rest(details.exhibits.len(), "list")
    }

    fn branches(&self) -> String {
        let ends = branches::ends(self.problem);
        if ends.len() < 2 {
            return String::new();
        }
        let rows = ends
            .iter()
            .map(|&end| branches::row(self.problem, end).map(text).join(" & ") + " \\\\\n");
        format!(
            "\\subsection*{{Branches}}\n\\begin{{tabular}}{{lp{{7cm}}rrl}}\n{} \\\\ \\hline\n{}\\end{{tabular}}\n",
            branches::HEADINGS.join(" & "),
            rows.collect::<String>()
        )
    }
}
