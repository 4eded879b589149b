//! Rewrites into an equivalent formula, each of which is a step.

use std::sync::Arc;

use super::{Call, Command, Replied, nothing, settings};
use crate::derivation::{Grounds, Inference};
use crate::logic::{self, Claim, Formula, Names};
use crate::simplify;
use crate::text::Line;
use crate::workbench::completion::Expects;
use crate::workbench::problem::{Action, Stage};
use crate::workbench::{Candidate, Failure, Reply, Workbench};

pub const COMMANDS: &[Command] = &[
    Command {
        name: "simplify",
        arguments: "",
        summary: "simplify the formula",
        details: "It uses the `full` level whatever the setting, and the assumptions.",
        expects: nothing,
        run: |bench, call| {
            let session = bench.problem()?.session_here(&bench.options);
            rewrite_on(
                (Action::Other, session.simplification()),
                bench,
                call,
                "the simplifier finds nothing to do",
                |f| session.simplify(f),
            )
        },
    },
    Command {
        name: "minimize",
        arguments: "",
        summary: "shorten an answer",
        details: "It drops redundant atoms, and builds a short formula from a decomposition. That can take long, and the result need not be the shortest.",
        expects: nothing,
        run: minimize,
    },
    Command {
        name: "unpower",
        arguments: "[VAR | on | off]",
        summary: "take powers of a variable out of atoms",
        details: "`a*x^4 + b*x^3 < 0` becomes conditions on `x` and `a*x + b`. With `on` or `off`, it switches the same rewrite in the simplifier, after each move.",
        expects: |bench, _| {
            let switch = ["on", "off"].map(|word| Candidate::new(word, "in the clean-up"));
            Expects::OneOf(bench.bound_variables().into_iter().chain(switch).collect())
        },
        run: unpower,
    },
    Command {
        name: "nnf",
        arguments: "",
        summary: "show the input in negation normal form",
        details: "Every formula is held in that form, so this only ends showing the input as it was read.",
        expects: nothing,
        run: nnf,
    },
    Command {
        name: "dnf",
        arguments: "",
        summary: "bring into disjunctive normal form",
        details: "Quantified parts count as atoms, and their bodies are rewritten too. The result can be exponentially larger.",
        expects: nothing,
        run: |bench, call| {
            rewrite(bench, call, "it is in disjunctive normal form already", logic::dnf)
        },
    },
    Command {
        name: "cnf",
        arguments: "",
        summary: "bring into conjunctive normal form",
        details: "The dual of `:dnf`.",
        expects: nothing,
        run: |bench, call| {
            rewrite(bench, call, "it is in conjunctive normal form already", logic::cnf)
        },
    },
    Command {
        name: "prenex",
        arguments: "",
        summary: "move all quantifiers to the front",
        details: "Variables are renamed where they would clash.",
        expects: nothing,
        run: prenex,
    },
    Command {
        name: "miniscope",
        arguments: "",
        summary: "move quantifiers inward",
        details: "Each quantifier comes to cover only the parts that hold its variable.",
        expects: nothing,
        run: |bench, call| {
            rewrite(bench, call, "no quantifier can move further in", logic::miniscope)
        },
    },
];

/// `excuse` is the reply if nothing changes.
fn rewrite(
    bench: &mut Workbench,
    call: &Call,
    excuse: &str,
    change: impl FnOnce(&Formula) -> Formula,
) -> Replied {
    rewrite_on((Action::Other, Grounds::Unknown), bench, call, excuse, change)
}

fn rewrite_on(
    (action, grounds): (Action, Grounds),
    bench: &mut Workbench,
    call: &Call,
    excuse: &str,
    change: impl FnOnce(&Formula) -> Formula,
) -> Replied {
    let (node, label) = (bench.problem()?.node(), call.command.name);
    let (before, after) = (node.formula().clone(), change(node.formula()));
    if after == before {
        return Ok(Reply::say(excuse));
    }
    let child = node.child(
        call.spelt_out(),
        label.into(),
        node.state.with_formula(after.clone()),
        &bench.options,
    );
    let claim = Claim { context: node.context(), before, after, label };
    let child =
        bench.problem_mut()?.derived(Stage { action, ..child }, vec![Inference { claim, grounds }]);
    bench.advance(child, Line::plain(format!("rewrote by {label}")), call.context)
}

fn minimize(bench: &mut Workbench, call: &Call) -> Replied {
    let problem = bench.problem()?;
    if !problem.node().formula().is_quantifier_free() {
        return Err(Failure::refused("there are quantifiers left; `:run` eliminates them"));
    }
    let session = problem.session_here(&bench.options);
    rewrite(bench, call, "no shorter formula was found", |formula| session.minimize(formula))
}

fn unpower(bench: &mut Workbench, call: &Call) -> Replied {
    let only = match call.words()[..] {
        [] => None,
        [word] if ["on", "off"].contains(&word.to_lowercase().as_str()) => {
            return settings::set(bench, "unpower", word, call);
        }
        [name] => {
            let problem = bench.problem()?;
            let present =
                problem.names.vars().rev().filter(|&x| problem.node().formula().mentions(x));
            Some(problem.variable(
                name,
                &present.collect::<Vec<_>>(),
                "a variable of the formula",
            )?)
        }
        _ => return Err(call.misuse()),
    };
    rewrite_on(
        (Action::Unpower, Grounds::Unknown),
        bench,
        call,
        "no atom has such a power as a factor",
        |formula| simplify::unpower(formula, only),
    )
}

fn nnf(bench: &mut Workbench, call: &Call) -> Replied {
    let problem = bench.problem()?;
    let node = problem.node();
    let normal = problem.pen(call.context.look).formula(node.formula(), usize::MAX).to_string();
    if problem.as_read().is_none_or(|text| [&text.unicode, &text.ascii].contains(&&normal)) {
        return Ok(Reply::say("it is in negation normal form already"));
    }
    let child = node.child(call.spelt_out(), "nnf".into(), node.state.clone(), &bench.options);
    bench.advance(child, Line::plain("rewrote by nnf"), call.context)
}

fn prenex(bench: &mut Workbench, call: &Call) -> Replied {
    let problem = bench.problem_mut()?;
    let mut names = Names::clone(&problem.names);
    let result = logic::prenex(problem.node().formula(), &mut names).map_err(Failure::refused)?;
    problem.names = Arc::new(names);
    rewrite(bench, call, "it is in prenex form already", |_| result)
}
