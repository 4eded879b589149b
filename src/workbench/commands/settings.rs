//! Showing and changing settings.

use super::{Call, Command, Replied};
use crate::order::Feature;
use crate::solver::{NamedOrders, Options, OrderChoice, Refusal, Setting};
use crate::text::{Line, Look, Text, Tone, table};
use crate::workbench::completion::Expects;
use crate::workbench::grammar::{Invocation, first_word, invocation, uncommented};
use crate::workbench::{Candidate, Reply, Workbench, entries};

pub const COMMANDS: &[Command] = &[
    Command {
        name: "strategy",
        arguments: "[NAME]",
        summary: "list the strategies, or choose one",
        details: "It holds from the next step on, so strategies can be mixed. The first six are the paper's, and never use a decomposition.",
        expects: |_, _| Expects::OneOf(choices("strategy")),
        run: |bench, call| set(bench, "strategy", call.arguments, call),
    },
    Command {
        name: "order",
        arguments: "[NAME | VAR... | by EXPR, ...]",
        summary: "list the variable orders, or choose one",
        details: "Give a heuristic's name (`random` takes a seed), or variables in the order in which they should go. Variables move within their block only. The order governs decompositions too. With `by`, the variable with the lowest tuple goes first, as in `:order by degree, atoms/points`; `:help features` says more. `:order mine := by ...` names an order for later use.",
        expects: order_words,
        run: order,
    },
    Command {
        name: "set",
        arguments: "[NAME [VALUE]]",
        summary: "list the settings, or change one",
        details: "Each technique of the `vs` strategy is a setting that can be switched off. With `generic` on, every assumption made is listed beside the formula.",
        expects: |_, before| match before {
            [] => Expects::OneOf(
                Setting::all().map(|s| Candidate::new(format!("{} ", s.name), s.help)).collect(),
            ),
            [name] => Expects::OneOf(choices(name)),
            _ => Expects::Nothing,
        },
        run: |bench, call| match first_word(call.arguments) {
            ("", _) => Ok(listing(&bench.options, call.context.look).into()),
            (name, value) => set(bench, name, value, call),
        },
    },
];

fn choices(setting: &str) -> Vec<Candidate> {
    let offers = Setting::find(setting).map(Setting::choices).unwrap_or_default();
    offers.into_iter().map(|(text, help)| Candidate::new(text, help)).collect()
}

/// A table whose last column wraps.
pub fn explained(rows: Vec<(Vec<Line>, &str)>, look: Look) -> Text {
    let heads = table(&rows.iter().map(|row| row.0.clone()).collect::<Vec<_>>(), &[], 2);
    let margin = heads.iter().map(Line::width).max().unwrap_or(0) + 2;
    let room = look.width.saturating_sub(margin).max(20);
    let row = |(head, row): (Line, &(_, &str))| {
        crate::text::beside(&head.padded(margin), Line::prose(row.1).wrapped(room))
    };
    heads.into_iter().zip(&rows).flat_map(row).collect()
}

pub fn listing(options: &Options, look: Look) -> Text {
    let row = |s: Setting| {
        (
            vec![Line::of(Tone::Accent, s.name), Line::of(Tone::Strong, s.value(options)).cut(20)],
            s.help,
        )
    };
    explained(Setting::all().map(row).collect(), look)
}

/// Without a value, shows the present one among the choices.
pub fn set(bench: &mut Workbench, name: &str, value: &str, call: &Call) -> Replied {
    let setting = Setting::find(name)?;
    let before = setting.value(&bench.options);
    if value.is_empty() {
        let choices: Vec<Candidate> =
            choices(setting.name).into_iter().filter(|choice| !choice.help.is_empty()).collect();
        let mark =
            |choice: &Candidate| if first_word(&before).0 == choice.text { "▶ " } else { "  " };
        let rows = choices.iter().map(|c| {
            (vec![Line::of(Tone::Accent, format!("{}{}", mark(c), c.text))], c.help.as_str())
        });
        let heading = Line::prose(format!("{} is `{before}`: {}", setting.name, setting.help));
        return Ok([vec![heading], explained(rows.collect(), call.context.look)].concat().into());
    }
    setting.set(&mut bench.options, value)?;
    let after = setting.value(&bench.options);
    Ok(Reply::say(format!(
        "{} is {} `{after}`",
        setting.name,
        if after == before { "already" } else { "now" }
    )))
}

fn order_words(bench: &Workbench, before: &[&str]) -> Expects {
    let named = bench.options.named_orders.iter();
    let named = named.map(|(name, order)| Candidate::new(name, order.to_string()));
    let first = choices("order").into_iter().chain(named).chain([Candidate::new("by ", "")]);
    Expects::OneOf(match before {
        [] => first.chain(bench.bound_variables()).collect(),
        [.., ":="] => first.collect(),
        _ if before.contains(&"by") => {
            Feature::ALL.iter().map(|f| Candidate::new(f.name(), f.help())).collect()
        }
        _ => bench.bound_variables(),
    })
}

/// Unlike the setting, it knows the problem: one word may be a variable, and a slip is caught.
fn order(bench: &mut Workbench, call: &Call) -> Replied {
    if let Some((name, _)) = call.arguments.split_once(":=") {
        let defined = bench.options.named_orders.read(call.arguments);
        let (name, order) = (name.trim(), defined.map_err(|why| call.placed(why.into()))?);
        return Ok(Reply::say(format!("{name} is `{order}`; `:order {name}` chooses it")));
    }
    let is_variable = |word: &str| bench.bound_variables().iter().any(|x| x.text == word);
    let is_heuristic = |word: &str| choices("order").iter().any(|order| order.text == word);
    let lone_variable = is_variable(call.arguments) && !is_heuristic(call.arguments);
    let value = format!("{}{}", call.arguments, if lone_variable { "," } else { "" });
    let mut reply = set(bench, "order", &value, call).map_err(|failure| call.placed(failure))?;
    if value.is_empty() {
        let named = bench.options.named_orders.iter();
        reply.text.extend(named.map(|(name, order)| Line::prose(format!("  `{name}` := {order}"))));
    }
    if let (OrderChoice::List(list), Some(problem), false) =
        (&bench.options.order, &bench.problem, value.is_empty())
    {
        // A decomposition orders the free variables too.
        let all: Vec<_> = problem.names.vars().collect();
        list.iter().try_for_each(|name| problem.variable(name, &all, "a variable").map(drop))?;
    }
    Ok(reply)
}

/// The orders that `script` names; it is not run. An error comes with its line.
pub fn orders_named_in(script: &str) -> Result<NamedOrders, (usize, Refusal)> {
    let mut named = NamedOrders::default();
    for entry in entries(script) {
        let is_order = |call: &Invocation| super::find(call.name).is_ok_and(|c| c.name == "order");
        let arguments = invocation(&entry.text).filter(is_order).map(|c| uncommented(c.arguments));
        if let Some(definition) = arguments.filter(|text| text.contains(":=")) {
            named.read(definition).map_err(|refusal| (entry.line, refusal))?;
        }
    }
    Ok(named)
}
