//! What the user could do instead: the moves of a disjunct, and how a variable comes by its score.

use super::variables::number;
use super::{Board, Row, Sheet};
use crate::algebra::Var;
use crate::derivation::Effect;
use crate::engine::Offer;
use crate::order::{Choice, Feature};
use crate::race::{Alternative, Loss, Sequel};
use crate::text::{Align, Line, Look, Text, Tone, count, paragraphs, rounded, table};
use crate::vs::Side;
use crate::workbench::pen::Pen;
use crate::workbench::problem::Problem;

fn faint<const N: usize>(words: [&str; N]) -> Vec<Line> {
    words.map(|word| Line::of(Tone::Faint, word)).into()
}

pub fn moves(problem: &Problem, board: &Board, row: &Row, look: Look) -> Text {
    let (id, pen) = (row.case.id, problem.pen(look));
    let offers = board.session.moves(&board.upcoming, id);
    if offers.is_empty() {
        return vec![Line::plain(format!(
            "no move applies to {id}, which is {}",
            row.status_word()
        ))];
    }
    let line = |(offer, number): (&Offer, usize)| {
        let vars = offer
            .plan
            .as_ref()
            .map_or(&row.case.disjunct.vars[..], |plan| std::slice::from_ref(&plan.var));
        let atoms = offer.result.map_or("?".into(), |(_, atoms)| atoms.to_string());
        let [number, rule, atoms] =
            [number.to_string(), offer.rule().name.into(), atoms].map(Line::plain);
        vec![
            number,
            pen.vars(vars).cut(10),
            rule,
            atoms,
            basis(offer, pen).cut(look.width / 4),
            branches(offer, pen),
        ]
    };
    let header = faint(["", "var", "rule", "atoms", "uses", "test points"]);
    let rows: Vec<_> = [header].into_iter().chain(offers.iter().zip(1..).map(line)).collect();
    let rows = table(&rows, &[Align::Right, Align::Left, Align::Left, Align::Right], 2);
    let heading = Line::of(Tone::Strong, format!("Moves of {id}  "))
        .then(&Line::prose(format!("`:step {id} by NUMBER` takes one")));
    [heading].into_iter().chain(rows.iter().map(|row| row.cut(look.width))).collect()
}

fn basis(offer: &Offer, pen: Pen) -> Line {
    match offer.plan.as_ref().map(|plan| (&plan.equation, plan.side())) {
        None => Line::plain("the whole disjunct"),
        Some((Some(equation), _)) => pen.atom(equation),
        Some((_, Some(Side::Below))) => Line::plain("lower bounds"),
        Some((_, Some(Side::Above))) => Line::plain("upper bounds"),
        Some((None, None)) => Line::plain("all atoms"),
    }
}

fn branches(offer: &Offer, pen: Pen) -> Line {
    let Some(plan) = offer.plan.as_ref().filter(|plan| plan.rule.effect != Effect::Lowering) else {
        return Line::of(
            Tone::Faint,
            offer.result.map(|(cases, _)| count(cases, "case")).unwrap_or_default(),
        );
    };
    let each = plan.branches.iter().take(20).map(|branch| match branch.candidate() {
        Some(at) => pen.test_point(&at.point, 16),
        None => Line::of(Tone::Faint, "a disjunct"),
    });
    Line::of(Tone::Faint, format!("{}: ", plan.branches.len())).then(&Line::joined(each, ", "))
}

pub fn score_terms(problem: &Problem, board: &Board, row: &Row, x: Var, look: Look) -> Sheet {
    let (name, order) = (problem.pen(look).var(x), &board.session.settings().order);
    let title = Line::of(Tone::Strong, format!("Score of {name} in {}", row.case.id));
    let choice =
        board.session.choices(&board.upcoming, row.case.id).into_iter().find(|own| own.var == x);
    let Some(Choice { features, score, .. }) = choice.filter(|own| !own.score.0.is_empty()) else {
        return Sheet {
            title,
            text: paragraphs(
                "It has none, since the order has no say in the next step.",
                look.width,
            ),
        };
    };
    let terms = order.terms(&features).filter(|_| score.0.len() == 1);
    let line = |feature: Feature| {
        let term = terms.iter().flatten().find(|term| term.0 == feature);
        let value = number(features.get(feature).unwrap_or_default());
        let term = term.map(|&(_, weight, term)| {
            format!("{} * log2(1 + {value}) = {term:.2}", number(weight))
        });
        vec![
            Line::of(Tone::Accent, feature.name()),
            Line::plain(feature.short()),
            Line::plain(value),
            Line::plain(term.unwrap_or_default()),
        ]
    };
    let header = faint(["feature", "column", "value", if terms.is_some() { "term" } else { "" }]);
    let rows: Vec<_> = [header].into_iter().chain(features.known().map(line)).collect();
    let score = score.0.iter().copied().map(number).collect::<Vec<_>>().join(",");
    let how = if terms.is_some() { "the sum of these terms" } else { order.help() };
    let verdict =
        paragraphs(&format!("Its score is {score}: {how}. The lowest goes first."), look.width);
    Sheet {
        title,
        text: [table(&rows, &[Align::Left, Align::Left, Align::Right], 2), verdict].concat(),
    }
}

/// The variable that an order took at its worst choice, beside the best one.
pub fn loss(Loss { taken, best, choices, .. }: &Loss, name: &str, look: Look) -> Text {
    let row = |word: &str, cell: &dyn Fn(&Alternative) -> String| {
        vec![Line::of(Tone::Faint, word), Line::plain(cell(taken)), Line::plain(cell(best))]
    };
    let work = |own: &Alternative| match (own.outcome, own.work_after) {
        (Sequel::Answered, Some(work)) => rounded(work),
        (Sequel::Cut, Some(work)) => format!("over {}", rounded(work)),
        _ => "no answer".into(),
    };
    let mut rows = vec![
        faint(["", "taken", "best"]),
        row("variable", &|own| own.variable.clone()),
        row("rule", &|own| own.rule.clone()),
        row("work from here", &work),
    ];
    let differing =
        taken.features.keys().filter(|&name| taken.features.get(name) != best.features.get(name));
    rows.extend(differing.map(|name| {
        row(name, &|own| own.features.get(name).copied().flatten().map_or("-".into(), number))
    }));
    let heading = format!(
        "{name} lost most at choice {} of {choices}, which is now the problem. These features differ:",
        taken.choice
    );
    [paragraphs(&heading, look.width), table(&rows, &[Align::Left, Align::Right, Align::Right], 3)]
        .concat()
}
