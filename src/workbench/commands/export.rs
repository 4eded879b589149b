//! Files for other tools.

use super::{Call, Command, Replied, look, noted, pictures, proof, store, verify};
use crate::check;
use crate::race::inert_cell;
use crate::solver::{Options, lookup};
use crate::syntax::{Notation, inert, print};
use crate::text::{Charset, Line, Look, Text, Tone};
use crate::workbench::completion::Expects;
use crate::workbench::grammar::first_word;
use crate::workbench::panes::Sizes;
use crate::workbench::pen::Pen;
use crate::workbench::picture::{cells_svg, is_in_plane, svg};
use crate::workbench::problem::Problem;
use crate::workbench::report::{Length, Reporter, handout};
use crate::workbench::{Candidate, Failure, Picture, Workbench, files};

pub const COMMANDS: &[Command] = &[Command {
    name: "export",
    arguments: "FORMAT FILE",
    summary: "write the formula, a proof, a report or a plot",
    details: "FORMAT is a notation for the formula, or one of the kinds below. It asks before it overwrites a file; `:export!` does not ask.",
    expects: |_, before| {
        if before.is_empty() { Expects::OneOf(formats()) } else { Expects::File(1) }
    },
    run: export,
}];

#[derive(Clone, Copy)]
enum Format {
    Formula(Notation),
    Script,
    Growth,
    Plot,
    Obligations,
    Proof,
    Report(Length),
    Handout,
}

const KINDS: [(&str, Format, &str); 8] = [
    ("report", Format::Report(Length::Full), "the whole derivation, as one HTML page"),
    (
        "brief",
        Format::Report(Length::Brief),
        "that page with a row for each step, and no disjuncts",
    ),
    ("handout", Format::Handout, "the derivation with its rules, as a LaTeX document"),
    ("coq", Format::Proof, "a proof of the steps that lead here, for Coq to check"),
    ("script", Format::Script, "the commands that lead here, for offroot run"),
    ("growth", Format::Growth, "the sizes at every node of the history, as CSV"),
    ("plot", Format::Plot, "the region, as SVG"),
    (
        "obligations",
        Format::Obligations,
        "SMT-LIB with a check-sat for each move, unsat if it is right",
    ),
];

/// `coq` means the proof here, so the notation of that name is not offered.
fn formats() -> Vec<Candidate> {
    let kinds = KINDS.map(|(name, _, help)| Candidate::new(name, help));
    kinds
        .into_iter()
        .chain(look::notations().into_iter().filter(|notation| notation.text != "coq"))
        .map(|c| Candidate { text: c.text + " ", ..c })
        .collect()
}

fn export(bench: &mut Workbench, call: &Call) -> Replied {
    let (name, file) = first_word(call.arguments);
    if file.is_empty() {
        return Err(call.misuse());
    }
    let notations = Notation::ALL.map(|notation| (notation.name(), Format::Formula(notation)));
    let format =
        lookup("format", name, KINDS.map(|kind| (kind.0, kind.1)).into_iter().chain(notations))?;
    let (problem, path) = (bench.problem()?, files::path(file));
    let (replace, refusal) =
        (files::Replace::Never.or_forced(call.forced), |error| store::refusal(&path, call, error));
    replace.check(&path).map_err(refusal)?;
    let pen = problem.pen(Look { charset: Charset::Unicode, ..call.context.look });
    let (contents, remarks): (String, Text) = match format {
        Format::Formula(notation) => {
            let (node, session) = (problem.node(), problem.session(&bench.options));
            let context = node.context();
            let remark = Line::of(Tone::Warning, "the formula holds only under the assumptions");
            let spelling = session.spelling_note(&[node.formula(), &context], notation);
            let remarks = (!context.is_true()).then_some(remark).into_iter();
            (formula(problem, notation), remarks.chain(spelling.iter().map(noted)).collect())
        }
        Format::Proof => proof::export(bench, &path, call)?,
        Format::Script => (script(problem), Text::new()),
        Format::Growth => (growth(problem).map_err(Failure::refused)?, Text::new()),
        Format::Plot => (plot(bench, pen)?, Text::new()),
        Format::Report(length) => {
            let page = Reporter::new(problem, pen)
                .page(length, &status(problem)?, || region(problem, pen).ok());
            (page, Text::new())
        }
        Format::Handout => (handout(problem, &status(problem)?), Text::new()),
        Format::Obligations => match &verify::claims(problem, 0).1[..] {
            [] => return Err(Failure::refused(proof::NOTHING_TO_PROVE)),
            claims => {
                (check::obligations(claims, &problem.names), Text::from_iter(verify::gap(problem)))
            }
        },
    };
    files::write_file(&path, &contents, replace).map_err(refusal)?;
    if matches!(format, Format::Proof) {
        let problem = bench.problem_mut()?;
        problem.proof = Some((problem.history.position(), path.clone()));
    }
    Ok([Line::plain(format!("wrote {}", path.display()))]
        .into_iter()
        .chain(remarks)
        .collect::<Vec<_>>()
        .into())
}

/// The assumptions go in a comment, where the notation has comments.
fn formula(problem: &Problem, notation: Notation) -> String {
    let written = |formula| print(formula, &problem.names, notation);
    let context = problem.node().context();
    let comment =
        (!context.is_true()).then(|| notation.comment(&format!("assuming {}", written(&context))));
    let comment = comment.flatten().map(|line| line + "\n").unwrap_or_default();
    format!("{comment}{}\n", written(problem.node().formula()).trim_end())
}

fn script(problem: &Problem) -> String {
    let (mut lines, mut settings) = (Vec::new(), Options::default().shaping());
    for (_, node) in problem.path() {
        let before = std::mem::replace(&mut settings, node.options.shaping());
        let changed = settings.iter().filter(|setting| !before.contains(setting));
        lines.extend(changed.map(|(name, value)| format!(":set {name} {value}")));
        lines.extend(node.command.lines().map(|line| inert(&line.replace('\t', " "))));
    }
    lines.join("\n") + "\n:show\n"
}

fn growth(problem: &Problem) -> Result<String, csv::Error> {
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record([
        "step",
        "parent",
        "move",
        "strategy",
        "order",
        "atoms",
        "disjuncts",
        "quantifiers",
        "degree",
    ])?;
    for n in 0..problem.history.len() {
        let node = problem.history.node(n);
        let Sizes { atoms, disjuncts, quantifiers, degree } = Sizes::of(node.formula());
        let (label, order) = (inert_cell(&node.label), inert_cell(&node.options.order.to_string()));
        table.serialize((
            n,
            problem.history.parent(n),
            label,
            node.options.strategy.name(),
            order,
            atoms,
            disjuncts,
            quantifiers,
            degree,
        ))?;
    }
    table.flush()?;
    Ok(String::from_utf8_lossy(table.get_ref()).into_owned())
}

fn plot(bench: &Workbench, pen: Pen) -> Result<String, Failure> {
    let problem = bench.problem()?;
    match (&problem.picture, bench.shown()?.first_cad()) {
        (Some(Picture::Cells(axes)), Some(cad)) if is_in_plane(cad, axes) => {
            Ok(cells_svg(cad, axes, pen))
        }
        _ => region(problem, pen),
    }
}

fn region(problem: &Problem, pen: Pen) -> Result<String, Failure> {
    match &problem.picture {
        Some(Picture::Plot(plot)) => Ok(svg(plot, pen)),
        _ => Ok(svg(&pictures::region(problem, &[])?, pen)),
    }
}

/// The steps are checked on the way, so that the page can say how far they hold.
fn status(problem: &Problem) -> Result<Text, Failure> {
    let checked = Line::plain(verify::check_from(problem, 0, check::Effort::Quick)?.to_string());
    let proof = problem.proof.as_ref().filter(|(node, _)| *node == problem.history.position());
    let proved = Line::plain(match proof.and_then(|(_, path)| path.file_name()) {
        Some(name) => {
            format!("its proof is in {}; it is proved once Coq accepts that file", name.display())
        }
        None => "not proved".into(),
    });
    Ok([checked].into_iter().chain(verify::gap(problem)).chain([proved]).collect())
}
