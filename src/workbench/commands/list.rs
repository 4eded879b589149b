//! Narrowing the list of disjuncts.

use super::{Call, Command, Replied, nothing};
use crate::engine::CaseId;
use crate::solver::lookup;
use crate::text::{Line, Look, Text, Tone};
use crate::workbench::completion::Expects;
use crate::workbench::grammar::case_number;
use crate::workbench::listing::{Filter, Listing};
use crate::workbench::{Candidate, Front, Reply, Workbench};

/// Outside the screen, so many rows are printed.
const MOST_ROWS: usize = 200;

type Change = fn(&mut Filter);

const CHANGES: [(&str, Change, &str); 4] = [
    ("hide", |own| own.hides_dropped ^= true, "leave out the dropped ones, or show them again"),
    ("sort", |own| own.is_sorted ^= true, "the most atoms first, or by number again"),
    (
        "fold",
        |own| (own.is_folded, own.opened) = (!own.is_folded, Default::default()),
        "one row for each parent, or all again",
    ),
    ("all", |own| *own = Filter::default(), "every disjunct, by number"),
];

pub const COMMANDS: &[Command] = &[
    Command {
        name: "find",
        arguments: "[TEXT]",
        summary: "narrow the list to the disjuncts with a text",
        details: "It looks in each row's number, status, branch and formula, as far as the first 12,000 characters. Spaces and `*` do not count, and `<=` finds `≤`. Without TEXT, and after a step, the list is whole again. In a pane, `/` starts it.",
        expects: nothing,
        run: |bench, call| list(bench, call, |filter| filter.find = call.arguments.into()),
    },
    Command {
        name: "list",
        arguments: "[HOW | #N]",
        summary: "hide, sort or fold disjuncts, and list them",
        details: "#N opens the fold of that parent. In the Disjuncts pane the keys are `h`, `s` and `f`, and Enter opens a fold.",
        expects: |_, _| {
            Expects::OneOf(CHANGES.map(|(name, _, help)| Candidate::new(name, help)).into())
        },
        run: |bench, call| match (call.arguments, case_number(call.arguments)) {
            ("", _) => list(bench, call, |_| ()),
            (_, Some(parent)) => {
                list(bench, call, |filter| _ = filter.opened.insert(CaseId(parent)))
            }
            (word, None) => {
                list(bench, call, lookup("way to list", word, CHANGES.map(|own| (own.0, own.1)))?)
            }
        },
    },
];

fn list(bench: &mut Workbench, call: &Call, change: impl FnOnce(&mut Filter)) -> Replied {
    let (board, mut filter) = (bench.shown()?, bench.filter());
    change(&mut filter);
    let (listing, look) = (Listing::new(board, filter), Look { height: 1, ..call.context.look });
    let reply = if call.context.front == Front::Screen {
        Reply::say(format!("{} of {} in view", listing.len(), board.len()))
    } else {
        let rows =
            (0..listing.len().min(MOST_ROWS)).flat_map(|place| listing.text(board, place, look));
        let more = (listing.len() > MOST_ROWS)
            .then(|| Line::of(Tone::Faint, format!("and {} more", listing.len() - MOST_ROWS)));
        [listing.title(board, look)].into_iter().chain(rows).chain(more).collect::<Text>().into()
    };
    bench.listing = Some(listing.into());
    Ok(reply)
}
