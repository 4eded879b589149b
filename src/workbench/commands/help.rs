//! Help from the tables, and leaving.

use std::collections::BTreeSet;

use super::glossary::{LABELS, TERMS, words};
use super::settings::{explained, listing};
use super::{Call, Command, GROUPS, Replied, nothing};
use crate::methods;
use crate::order::Feature;
use crate::solver::{ORDER_SYNTAX, lookup};
use crate::text::{Line, Look, Text, Tone, paragraphs};
use crate::workbench::completion::Expects;
use crate::workbench::{Candidate, Front, Reply, Wish, Workbench};

pub const COMMANDS: &[Command] = &[
    Command {
        name: "help",
        arguments: "[TOPIC]",
        summary: "list the commands, or explain one",
        details: "The other topics are `formulas`, `features`, `methods`, `keys`, `settings` and `words`, and each word of the glossary or the panes, such as `guard` or `tdeg`. In a pane, `?` explains that pane.",
        expects: |_, _| {
            Expects::OneOf(names().into_iter().map(|name| Candidate::new(name, "")).collect())
        },
        run: help,
    },
    Command {
        name: "switch",
        arguments: "",
        summary: "change between the screen and the scrolling REPL",
        details: "F2 does the same. The problem, its history and the settings stay.",
        expects: nothing,
        run: |_, call| match call.context.front {
            Front::Script => Ok(Reply::say("a script has no screen to switch to")),
            _ => Ok(Reply { text: Text::new(), wish: Some(Wish::Switch) }),
        },
    },
    Command {
        name: "quit",
        arguments: "",
        summary: "leave",
        details: "Ctrl-D does the same. Next time, `:open` brings the history back.",
        expects: nothing,
        run: |_, _| Ok(Reply { text: Text::new(), wish: Some(Wish::Quit) }),
    },
];

const FORMULAS: &[(&str, &str)] = &[
    ("forall x. exists y z. F", "a quantifier reaches as far right as it can"),
    ("not  and  or  ->  <->", "from the tightest to the loosest"),
    ("=  !=  <  <=  >  >=", "they chain, as in `0 < x <= 1`"),
    ("+  -  *  /  ^  2x  0.25", "decimals are exact; `xy` is one name"),
    ("abs  min  max  sqrt", "an atom is false where a divisor is zero or a radicand negative"),
    ("name := formula or term", "names it for later lines"),
    (
        "%  %3  #14",
        "the current formula, that of step 3, and disjunct 14; where a formula is complete, `#` starts a comment",
    ),
    (
        "other notations",
        "Unicode, Mathematica, Redlog, QEPCAD, Maple, SymPy, KeYmaera X, LaTeX and SMT-LIB can be pasted",
    ),
];

const KEYS: &[(&str, &str)] = &[
    ("Enter", "run the line; on an empty line, take a step"),
    ("Tab", "complete; the right arrow takes the faint hint"),
    ("Up, Down", "earlier lines"),
    ("Ctrl-R", "an earlier line that has the typed text in it; again for the one before"),
    ("Ctrl-C", "cancel the running command, or clear the line"),
    ("Ctrl-Z", "go to the shell; `fg` comes back"),
    ("F1, F2, Ctrl-D", "help; change between the screen and the REPL; leave"),
    ("Esc", "on the screen: cancel, close a page, or go between the prompt and the panes"),
    ("PgUp, PgDn, Shift-Up, Shift-Down", "select a disjunct, or scroll a page, from the prompt"),
    ("Tab, Left, Right in the panes", "go to another pane"),
    ("Up, Down, Home, End in a pane", "select or scroll"),
    ("Enter in a pane", "step that disjunct, eliminate that variable, or go to that step"),
    ("[, ] in the Cells pane", "skip to the last or next cell of a stack, or part of the list"),
    ("z, u, r in a pane", "zoom, undo, redo"),
    ("/, y, ? in a pane", "find disjuncts, copy the selected one, explain the pane"),
    ("h, s, f in the Disjuncts pane", "hide the dropped, sort by size, fold by parent"),
    ("w in the Variables pane", "open the selected score"),
    (
        "mouse",
        "a click selects, a second one acts, a click on a title zooms, the wheel scrolls; most terminals select text with Shift",
    ),
];

#[derive(Clone, Copy)]
enum Topic {
    Command(&'static Command),
    Table(&'static [(&'static str, &'static str)]),
    Settings,
    Features,
    Methods,
}

fn topics() -> impl Iterator<Item = (&'static str, Topic)> {
    let others = [
        ("formulas", Topic::Table(FORMULAS)),
        ("features", Topic::Features),
        ("methods", Topic::Methods),
        ("keys", Topic::Table(KEYS)),
        ("settings", Topic::Settings),
    ];
    others.into_iter().chain(super::all().map(|command| (command.name, Topic::Command(command))))
}

fn names() -> BTreeSet<&'static str> {
    topics().map(|topic| topic.0).chain(words().map(|word| word.0)).collect()
}

fn usage(command: &Command) -> String {
    format!(":{} {}", command.name, command.arguments).trim_end().into()
}

/// What a command's first argument may be, whatever the problem.
fn values(command: &Command) -> Vec<Candidate> {
    match (command.expects)(&Workbench::default(), &[]) {
        Expects::OneOf(values) => {
            values.into_iter().filter(|value| !value.help.is_empty()).collect()
        }
        _ => Vec::new(),
    }
}

fn pairs<'a>(rows: impl Iterator<Item = (&'a str, &'a str)>, look: Look) -> Text {
    explained(rows.map(|(what, help)| (vec![Line::of(Tone::Accent, what)], help)).collect(), look)
}

fn help(bench: &mut Workbench, call: &Call) -> Replied {
    let look = call.context.look;
    if call.arguments.is_empty() {
        return Ok(overview(look).into());
    }
    let typed = call.arguments.trim_start_matches(':').to_lowercase();
    if typed == "words" {
        return Ok(pairs(
            TERMS
                .iter()
                .chain(LABELS)
                .map(|(names, help)| (names.split(',').next().unwrap_or(names), *help)),
            look,
        )
        .into());
    }
    let meanings = |name: &str| -> Text {
        let own = words().filter(|word| word.0 == name && !call.arguments.starts_with(':'));
        own.flat_map(|(_, heading, help)| {
            [vec![Line::of(Tone::Accent, heading)], paragraphs(help, look.width)]
        })
        .flatten()
        .collect()
    };
    let (topic, exact) = (lookup("topic", &typed, topics()), meanings(&typed));
    Ok(Reply::from(match topic {
        Ok(topic) if exact.is_empty() || topics().any(|own| own.0 == typed) => {
            [exact, page(topic, bench, look)].concat()
        }
        _ if !exact.is_empty() => exact,
        _ => meanings(lookup("topic", &typed, names().into_iter().map(|name| (name, name)))?),
    }))
}

fn page(topic: Topic, bench: &Workbench, look: Look) -> Text {
    match topic {
        Topic::Table(rows) => pairs(rows.iter().copied(), look),
        Topic::Features => {
            let features = pairs(Feature::ALL.iter().map(|f| (f.name(), f.help())), look);
            [paragraphs(ORDER_SYNTAX, look.width), features].concat()
        }
        Topic::Methods => pairs(methods::rules().map(|rule| (rule.name, rule.why)), look),
        Topic::Settings => listing(&bench.options, look),
        Topic::Command(command) => {
            let heading = Line::of(Tone::Accent, usage(command))
                .and(Tone::Strong, format!("  {}", command.summary));
            let values = values(command);
            let values = pairs(
                values.iter().map(|value| (value.text.trim_end(), value.help.as_str())),
                look,
            );
            [heading.wrapped(look.width), paragraphs(command.details, look.width), values].concat()
        }
    }
}

fn overview(look: Look) -> Text {
    let opening = "Type a formula to start, and Enter for each step. A unique prefix of a command is enough. `:help NAME` says more, as do `:help formulas`, `:help keys`, `:help words` and `:help settings`.";
    let mut text = paragraphs(opening, look.width);
    for (heading, commands) in GROUPS {
        let row = |command: &'static Command| {
            let name = Line::of(Tone::Accent, format!("  :{} ", command.name));
            let usage = name.clone().and(Tone::Faint, command.arguments);
            (
                vec![
                    if usage.width() <= 26 { usage } else { name.and(Tone::Faint, "...") }
                        .padded(26),
                ],
                command.summary,
            )
        };
        text.push(Line::of(Tone::Strong, heading));
        text.extend(explained(commands.iter().copied().flatten().map(row).collect(), look));
    }
    text
}

/// The part of docs/commands.md that the tables write.
#[cfg(test)]
pub fn reference() -> String {
    use crate::solver::{Options, Setting};

    let table = |heading: &str, rows: Vec<String>| {
        let rule = "|---".repeat(heading.matches('|').count() + 1);
        format!(
            "| {heading} |\n{rule}|\n{}\n",
            rows.iter().map(|row| format!("| {row} |\n")).collect::<String>()
        )
    };
    let mut page = String::new();
    let cell = |text: &str| text.replace('|', "\\|");
    for (heading, commands) in GROUPS {
        let row = |own: &Command| format!("`{}` | {}", cell(&usage(own)), own.summary);
        let rows = commands.iter().copied().flatten().map(row).collect();
        page += &format!("## {heading}\n\n{}", table("Command | What it does", rows));
    }
    let strategies = super::all().filter(|own| own.name == "strategy").flat_map(values);
    let rows = strategies.map(|v| format!("`{}` | {}", v.text.trim_end(), v.help)).collect();
    page += &format!("## Strategies\n\n{}", table("Name | Meaning", rows));
    let techniques = methods::Technique::all();
    let settings = Setting::all().filter(|own| techniques.iter().all(|t| t.name != own.name));
    let setting =
        |s: Setting| format!("`{}` | `{}` | {}", s.name, s.value(&Options::default()), s.help);
    page += &format!(
        "## Settings\n\nBesides these, most [methods](method.md) have a setting, which is `on` by default.\n\n{}",
        table("Name | Default | Meaning", settings.map(setting).collect())
    );
    page += &format!(
        "## Keys\n\n{}",
        table(
            "Key | Action",
            KEYS.iter().map(|(key, action)| format!("{key} | {action}")).collect()
        )
    );
    page.trim_end().to_owned() + "\n"
}
