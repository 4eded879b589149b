//! `offroot qe`: for each question of the input, one equivalent formula.

use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;

use serde_json::json;

use super::args::Qe;
use super::exit::{Exit, Failure};
use super::input::Source;
use super::vigil::{self, Errand, Job, Next};
use super::{say, settings};
use crate::budget::{Budget, Stop};
use crate::logic::{Formula, Kind, Names, Quantifier};
use crate::solver::{Answer, Options, Outcome, Refusal, Session, Shortfall, Unassumable};
use crate::syntax::{self, Flow, Notation, Reader, Reading, Request};

/// A partial result longer than this would take the call past its time limit, and help nobody.
const MAX_PARTIAL_BYTES: usize = 4 << 20;

struct Elimination {
    call: Qe,
    options: Options,
    /// One for all the questions of the input.
    budget: Budget,
    names: Arc<Names>,
    /// Those still to come, last first.
    questions: Vec<Reading>,
    /// Each remark is made once, however many questions it concerns.
    said: Vec<String>,
    exit: Exit,
    has_unread: bool,
    // The present question.
    input: Formula,
    session: Session,
    notes: Vec<String>,
}

pub fn run(call: Qe, options: Options) -> Result<Exit, Failure> {
    if call.unknowns.is_some() {
        Session::require_roots(call.to.0).map_err(unsolvable)?;
    }
    vigil::run(Elimination {
        call,
        options,
        budget: Budget::default(),
        names: Arc::default(),
        questions: Vec::new(),
        said: Vec::new(),
        exit: Exit::Answered,
        has_unread: false,
        input: Formula::constant(true),
        session: Session::default(),
        notes: Vec::new(),
    })
}

fn unsolvable(why: Refusal) -> Failure {
    Failure::Arguments(format!("--for: {why}"))
}

impl Errand for Elimination {
    type Output = Outcome<Answer>;

    fn turn(&mut self, last: Option<Result<Outcome<Answer>, Stop>>) -> Next<Outcome<Answer>> {
        if let Some(outcome) = last {
            let outcome = outcome.unwrap_or_else(|stop| self.session.unanswered(&self.input, stop));
            self.exit = self.exit.max(self.report(&outcome)?);
            if self.questions.is_empty() {
                // The process ends next, and that frees a large answer faster than walking it would.
                std::mem::forget(outcome);
            }
        } else {
            self.read()?;
        }
        match self.questions.pop() {
            Some(question) => self.pose(question).map(Continue),
            None => Ok(Break(if self.has_unread { Exit::BadInput } else { self.exit })),
        }
    }
}

impl Elimination {
    fn read(&mut self) -> Result<(), Failure> {
        let source = Source::of_argument(&self.call.input)?;
        let (reader, mut names) = (Reader::new(self.options.from), Names::default());
        self.budget = self.options.budget();
        let questions = self.budget.run(|| reader.readable(&source.text, &mut names))?;
        let unread;
        (self.questions, unread) = questions.map_err(|error| source.refuse(&error))?;
        self.has_unread = !unread.is_empty();
        unread.iter().for_each(|error| say("error", source.refuse(error)));
        self.questions.reverse();
        self.names = names.into();
        Ok(())
    }

    fn pose(&mut self, question: Reading) -> Result<Job<Outcome<Answer>>, Failure> {
        let Reading { notation, formula, assumptions, written, request, notes, .. } = question;
        if notation != Notation::Smt2 {
            say("read", written.preview(&self.names, Notation::Text));
        }
        (self.input, self.session) = (formula, Session::new(self.names.clone(), &self.options));
        self.notes.clear();
        notes.into_iter().for_each(|note| self.note(note));
        self.session.require_order(&self.options).map_err(settings::bad_setting)?;
        // An earlier question may have used up the time; that is told where this one stops.
        let assumed = self.budget.run(|| assume(&mut self.session, &self.options, &assumptions));
        let contradiction = assumed
            .or_else(|stop| if self.exit == Exit::Answered { Err(stop) } else { Ok(Ok(None)) })??;
        contradiction.into_iter().for_each(|note| self.note(note));
        let (session, input) = (self.session.clone(), self.input.clone());
        let named = self
            .call
            .unknowns
            .as_ref()
            .map(|list| list.0.iter().map(|name| name.as_str().into()).collect());
        // SMT-LIB has commands of its own for values.
        let request = match request {
            Request::Plain if notation != Notation::Smt2 && is_claim(&self.input) => {
                Request::Verdict
            }
            _ => request,
        };
        let (request, to) = (named.map_or(request, Request::Solved), self.call.to.0);
        session.require(&request).map_err(unsolvable)?;
        Ok(Job {
            budget: self.budget.clone(),
            task: Box::new(move || session.answer(&input, &request, to)),
        })
    }

    fn note(&mut self, note: impl ToString) {
        let note = note.to_string();
        if !self.said.contains(&note) {
            say("note", &note);
            self.said.push(note.clone());
        }
        self.notes.push(note);
    }

    fn report(&mut self, outcome: &Outcome<Answer>) -> Result<Exit, Failure> {
        let (names, notation) = (self.session.names.clone(), self.call.to.0);
        outcome.check_lines().iter().for_each(|line| say("check", line));
        outcome.notes.iter().for_each(|note| self.note(note));
        if let Ok(answer) = &outcome.result {
            answer.unwritable.clone().map_or(Ok(()), |why| Err(unsolvable(why)))?;
            answer.evidence.iter().chain(&answer.decimals).for_each(|note| self.note(note));
        }
        let formula = match (&outcome.result, &outcome.partial) {
            (Ok(answer), _) => answer.formula.clone(),
            (Err(Shortfall::Fault(fault)), _) => return Err(Failure::Fault(fault.clone())),
            (_, Some(partial)) if is_printable(partial, &names, notation) => partial.clone(),
            _ => {
                self.note("the partial result is too long to print, so the input stands for it");
                self.input.clone()
            }
        };
        if let Some(note) = self.session.spelling_note(&[&formula, &outcome.assumptions], notation)
        {
            self.note(note);
        }
        if !outcome.assumptions.is_true() {
            say("assuming", syntax::print(&outcome.assumptions, &names, Notation::Text));
        }
        let mut out = BufWriter::new(io::stdout().lock());
        if self.call.json {
            write!(out, "{}", self.json(&formula, outcome))?;
        } else if let Ok(Answer { text: Some(text), .. }) = &outcome.result {
            out.write_all(text.as_bytes())?;
        } else {
            write_formula(&mut out, &formula, &names, notation)?;
        }
        writeln!(out)?;
        out.flush()?;
        let Err(shortfall) = &outcome.result else { return Ok(Exit::Answered) };
        say("stopped", shortfall.explain(&names));
        Ok(Exit::StoppedShort)
    }

    fn json(&self, formula: &Formula, outcome: &Outcome<Answer>) -> serde_json::Value {
        let (names, notation) = (&self.session.names, self.call.to.0);
        let print = |formula| syntax::print(formula, names, notation);
        let stop = |why: &Shortfall| json!({"reason": why.word(), "message": why.explain(names)});
        json!({
            "answer": outcome.result.as_ref().ok().and_then(|answer| answer.text.clone()).unwrap_or_else(|| print(formula)),
            "format": notation.name(),
            "assumptions": outcome.assumptions.conjuncts().iter().map(print).collect::<Vec<_>>(),
            "sizes": {
                "input_atoms": self.input.size(),
                "peak_atoms": outcome.stats.peak_atoms,
                "answer_atoms": formula.size(),
                "answer_quantifiers": formula.quantifiers(),
            },
            "stop": outcome.result.as_ref().err().map(stop),
            "notes": self.notes,
        })
    }
}

/// Takes on the assumptions of the flags, and those `given` by the input. If they contradict each
/// other it takes none, and gives a note.
pub fn assume(
    session: &mut Session,
    options: &Options,
    given: &Formula,
) -> Result<Option<String>, Failure> {
    let mut relying = session.clone();
    let flagged = options.assume.as_ref().map_or(Ok(()), |text| relying.assume_text(text));
    match flagged.and_then(|()| relying.assume_given(given)) {
        Ok(()) => *session = relying,
        Err(why @ Unassumable::Contradictory) => {
            return Ok(Some(format!("{why}, so the answer does not rely on them")));
        }
        Err(Unassumable::Refused(Refusal::Unreadable { error, text })) => {
            return Err(Failure::Input(error.render("--assume", &text)));
        }
        Err(why) => return Err(Failure::Input(why.to_string())),
    }
    Ok(None)
}

fn is_claim(formula: &Formula) -> bool {
    matches!(formula.kind(), Kind::Quantified(Quantifier::Forall, ..))
}

fn is_printable(partial: &Formula, names: &Names, notation: Notation) -> bool {
    let mut bytes = 0;
    let mut count = |_, piece: &str| {
        bytes += piece.len();
        if bytes > MAX_PARTIAL_BYTES { Flow::Break(()) } else { Flow::Continue(()) }
    };
    partial.size() < MAX_PARTIAL_BYTES / 8
        && syntax::stream(partial, names, notation, &mut count).is_continue()
}

fn write_formula(
    out: &mut impl Write,
    formula: &Formula,
    names: &Names,
    notation: Notation,
) -> io::Result<()> {
    let mut result = Ok(());
    let _ = syntax::stream(formula, names, notation, &mut |_, piece| {
        result = out.write_all(piece.as_bytes());
        if result.is_ok() { Flow::Continue(()) } else { Flow::Break(()) }
    });
    result
}
