//! Eliminating quantifiers: one step, or all of them.

use super::{Call, Command, Replied, noted, nothing};
use crate::algebra::Var;
use crate::derivation::Inference;
use crate::engine::{By, CaseId, NoStep, Obstacle, Request, State};
use crate::logic::Claim;
use crate::methods;
use crate::methods::cad::Stride;
use crate::solver::{Options, Session, Shortfall, lookup};
use crate::text::{Line, Text, Tone};
use crate::vs::Side;
use crate::workbench::completion::Expects;
use crate::workbench::grammar::case_number;
use crate::workbench::narration::{describe, remark, way_on};
use crate::workbench::panes::{self, Board};
use crate::workbench::pen::Pen;
use crate::workbench::problem::{Problem, Stage, unfinished};
use crate::workbench::{Candidate, Failure, Reply, Workbench};

pub const COMMANDS: &[Command] = &[
    Command {
        name: "step",
        arguments: "[VAR] [#N] [by MOVE]",
        summary: "eliminate one quantifier in each open disjunct",
        details: "It substitutes wherever that applies and is not too large. VAR overrides the order, #N limits the step to one disjunct, and MOVE is one of `:help methods`, `lower` or `upper` for the bounds on that side, or a number from `:moves`. A step that has been taken before goes to its branch. A universal block is read as \"not exists not\", so its disjuncts are counterexamples. Under `auto`, once the steps have grown long, a run from their start gets one try in place of the next.",
        expects: step_words,
        run: |bench, call| step(bench, call, Stride::Whole),
    },
    Command {
        name: "next",
        arguments: "[VAR] [#N] [by MOVE]",
        summary: "step, but take a decomposition stage by stage",
        details: "Enter alone does the same. A decomposition takes a step for each level that it projects, one to lift, and one for its answer. All else is as in `:step`.",
        expects: step_words,
        run: |bench, call| step(bench, call, Stride::Stage),
    },
    Command {
        name: "moves",
        arguments: "[#N]",
        summary: "list the moves that apply to a disjunct",
        details: "Each has its variable, its rule, the equation or the bounds that it uses, its test points, and the atoms that it leads to. `:step by NUMBER` takes one. Without #N it takes the first open disjunct.",
        expects: |bench, _| Expects::OneOf(super::look::disjuncts(bench)),
        run: list_moves,
    },
    Command {
        name: "run",
        arguments: "",
        summary: "go to the end",
        details: "The whole run is one node of the history. It goes depth first and keeps no disjuncts, so it is faster than stepping, and its answer is equivalent but may be written differently.",
        expects: nothing,
        run,
    },
];

fn step_words(bench: &Workbench, before: &[&str]) -> Expects {
    let rules = methods::rules().map(|rule| Candidate::new(rule.name, rule.why));
    let sides = ["lower", "upper"].map(|side| Candidate::new(side, "test the bounds on that side"));
    Expects::OneOf(if before.last() == Some(&"by") {
        rules.chain(sides).collect()
    } else {
        bench.bound_variables()
    })
}

fn finished(problem: &Problem) -> Reply {
    Reply::say(match problem.original().is_quantifier_free() && !problem.parameters().is_empty() {
        true => "there is no quantifier; `:close` binds the variables, and `:sat` finds values",
        false => "no quantifier is left: this is the answer",
    })
}

fn request(problem: &Problem, board: &Board, call: &Call) -> Result<Request, Failure> {
    let mut request = Request::default();
    let mut words = call.words();
    if let [.., "by", name] = words[..] {
        let sides = [("lower", Side::Below), ("upper", Side::Above)]
            .map(|(name, side)| (name, By::Side(side)));
        let named = methods::rules().map(|rule| (rule.name, By::Rule(rule))).chain(sides);
        request.by = Some(name.parse().map(By::Number).or_else(|_| lookup("move", name, named))?);
        words.truncate(words.len() - 2);
    }
    for word in words {
        match case_number(word) {
            Some(number) if request.case.is_none() => {
                request.case = Some(board.find(number)?.case.id)
            }
            None if request.var.is_none() => {
                let formula = problem.node().formula();
                let mut others: Vec<Var> = formula.bound_vars().into_iter().collect();
                others.sort_unstable_by(|a, b| b.cmp(a));
                // Of several binders with one name, the one in the open block is meant.
                let open = board
                    .upcoming
                    .focus
                    .iter()
                    .flat_map(|focus| &focus.cases[..])
                    .flat_map(|case| &case.disjunct.vars);
                let open: rustc_hash::FxHashSet<Var> = open.copied().collect();
                others.sort_by_key(|x| !open.contains(x));
                request.var = Some(problem.variable(word, &others, "a bound variable")?);
            }
            _ => return Err(call.misuse()),
        }
    }
    // A number is a place in one disjunct's list.
    if let (Some(By::Number(_)), None) = (request.by, request.case) {
        request.case = board.rows.get(board.first_of_interest()).map(|row| row.case.id);
    }
    Ok(request)
}

fn list_moves(bench: &mut Workbench, call: &Call) -> Replied {
    let (problem, board, look) = (bench.problem()?, bench.shown()?, call.context.look);
    if board.is_answer() {
        return Ok(finished(problem));
    }
    let row =
        call.row(bench)?.or(board.rows.get(board.first_of_interest())).ok_or(Failure::NoProblem)?;
    Ok(panes::moves(problem, board, row, look).into())
}

/// The state to step from, and the claim that it needs. A case on view may be one of a block
/// that only the board has opened.
fn starting_point<'a>(
    node: &'a Stage,
    board: &'a Board,
    case: Option<CaseId>,
) -> (&'a State, Option<Claim>) {
    let has_case = |state: &State| {
        case.is_some_and(|id| state.focus.as_ref().is_some_and(|focus| focus.case(id).is_some()))
    };
    match board
        .upcoming
        .focus
        .as_ref()
        .filter(|_| has_case(&board.upcoming) && !has_case(&node.state))
    {
        Some(focus) => {
            let claim = Claim {
                context: node.context(),
                before: node.formula().clone(),
                after: focus.formula(),
                label: "simplify",
            };
            (&board.upcoming, Some(claim).filter(|claim| claim.before != claim.after))
        }
        None => (&node.state, None),
    }
}

fn step(bench: &mut Workbench, call: &Call, stride: Stride) -> Replied {
    let (problem, board) = (bench.problem()?, bench.shown()?);
    let (node, pen) = (problem.node(), problem.pen(call.context.look));
    if board.is_answer() {
        return Ok(finished(problem));
    }
    let mut request = Request { stride, ..request(problem, board, call)? };
    request.case = request.case.filter(|_| board.upcoming.focus.is_some());
    let (state, opening) = starting_point(node, board, request.case);
    let session = problem.session(&bench.options);
    let outcome = session.step(state, request);
    let taken = match outcome.result {
        Err(Shortfall::Stuck(obstacle, _)) => Err(NoStep::Stuck(obstacle)),
        taken => taken.map_err(unfinished)?,
    };
    let step = match taken {
        Ok(step) => step,
        Err(NoStep::Finished) => return Ok(finished(problem)),
        Err(NoStep::Stuck(obstacle)) => return Ok(stuck(&obstacle, &bench.options, pen).into()),
        Err(NoStep::Closed(id) | NoStep::NoSuchCase(id)) => {
            return Ok(Reply::say(format!("{id} has no variable left to eliminate")));
        }
        Err(NoStep::Inapplicable) => {
            return Ok(Reply::say("that move does not apply here; `:moves` lists those that do"));
        }
        Err(NoStep::NotBound(x)) => {
            let place = request
                .case
                .map_or("any disjunct, once it is simplified".into(), |id| id.to_string());
            return Ok(Reply::say(format!("{} is not a bound variable of {place}", pen.var(x))));
        }
    };
    let (label, what) = describe(&step, pen);
    let remark = remark(&step.summary, stride);
    let opening = opening.map(|claim| Inference { claim, grounds: session.simplification() });
    let child = node.child(call.spelt_out(), label, step.state, &bench.options);
    let child = bench
        .problem_mut()?
        .derived(child, opening.into_iter().chain(outcome.derivation).collect());
    let mut reply = bench.advance(child, Line::plain(what), call.context)?;
    reply.text.extend(outcome.notes.iter().map(noted).chain(remark.iter().map(noted)));
    Ok(reply)
}

fn stuck(obstacle: &Obstacle, options: &Options, pen: Pen) -> Text {
    vec![
        Line::of(Tone::Warning, "stuck: ").then(&pen.obstacle(obstacle)),
        Line::prose(format!(
            "no rule of {} applies; {}",
            options.strategy.name(),
            way_on(obstacle, pen)
        )),
    ]
}

fn run(bench: &mut Workbench, call: &Call) -> Replied {
    let (problem, options) = (bench.problem()?, bench.options.clone());
    if problem.node().formula().is_quantifier_free() {
        return Ok(finished(problem));
    }
    run_in(bench, &problem.session_here(&options), &options, "ran to the end", call)
}

/// Adds a whole run from the current node to the history. `options` are those of `session`.
pub fn run_in(
    bench: &mut Workbench,
    session: &Session,
    options: &Options,
    verb: &str,
    call: &Call,
) -> Replied {
    let problem = bench.problem()?;
    let (node, pen) = (problem.node(), problem.pen(call.context.look));
    let mut outcome = session.eliminate(node.formula());
    let derivation = std::mem::take(&mut outcome.derivation);
    let (formula, verb, remarks) = match (&outcome.result, &outcome.partial) {
        (Ok(answer), _) => (answer, verb, outcome.notes.iter().map(noted).collect()),
        (Err(Shortfall::Stuck(obstacle, _)), Some(partial)) if outcome.stats.expansions > 0 => {
            (partial, "ran as far as it could", stuck(obstacle, options, pen))
        }
        (Err(Shortfall::Stuck(obstacle, _)), _) => return Ok(stuck(obstacle, options, pen).into()),
        (Err(shortfall), _) => return Err(unfinished(shortfall.clone())),
    };
    let child = node.after_run(formula.clone(), outcome, options, &problem.names);
    let child = bench.problem_mut()?.derived(child, derivation);
    let mut reply = bench.advance(child, Line::plain(verb), call.context)?;
    reply.text.extend(remarks);
    Ok(reply)
}
