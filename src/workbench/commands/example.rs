//! The gallery.

use super::start::{Source, begin};
use super::{Call, Command, Replied};
use crate::solver::lookup;
use crate::syntax::Reader;
use crate::text::{Line, Text, Tone, table};
use crate::workbench::completion::Expects;
use crate::workbench::gallery::GALLERY;
use crate::workbench::{Candidate, Front, Workbench};

pub const COMMANDS: &[Command] = &[Command {
    name: "example",
    arguments: "[NAME]",
    summary: "list the gallery, or start one of its problems",
    details: "Each problem comes with a caption on what to watch, which stays in view. Those from the paper bring its settings along, and yours come back with the next problem.",
    expects: |_, _| {
        Expects::OneOf(GALLERY.iter().map(|e| Candidate::new(e.name, e.question())).collect())
    },
    run: |bench, call| if call.arguments.is_empty() { list(call) } else { start(bench, call) },
}];

fn list(call: &Call) -> Replied {
    let room = call.context.look.width.saturating_sub(15);
    let rows = GALLERY.iter().flat_map(|example| {
        let names = std::iter::once(example.name).chain(std::iter::repeat(""));
        names
            .zip(Line::plain(example.question()).wrapped(room))
            .map(|(name, row)| vec![Line::of(Tone::Accent, name), row])
    });
    Ok(table(&rows.collect::<Vec<_>>(), &[], 2).into())
}

fn start(bench: &mut Workbench, call: &Call) -> Replied {
    let example =
        lookup("example", call.arguments, GALLERY.iter().map(|example| (example.name, example)))?;
    let source = Source {
        title: example.name,
        command: format!(":example {}", example.name),
        text: example.formula(),
        settings: example.settings(),
        ..Source::default()
    };
    let notes = begin(bench, source, &Reader::default())?.into_iter().skip(1);
    bench.problem_mut()?.caption = Some(example.caption().into());
    let mut text = vec![Line::of(Tone::Strong, example.question())];
    if call.context.front != Front::Screen {
        text.push(Line::prose(example.caption()));
        text = text.iter().flat_map(|line| line.wrapped(call.context.look.width)).collect();
    }
    Ok(text.into_iter().chain(notes).collect::<Text>().into())
}
