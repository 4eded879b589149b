//! Answers that come with a proof for Coq.

use super::{Note, Outcome, Session, Shortfall};
use crate::budget::{self, tuning};
use crate::certificate::{Certificate, Claimed, Gap, Proof, Statement, is_arithmetic};
use crate::derivation::{Grounds, Inference};
use crate::engine::{self, End, Reduced, Reduction, Run, Settings, Strategy};
use crate::logic::{Formula, Sort};
use crate::simplify::{self, SimplifyLevel};
use crate::syntax::{Notation, Written};

/// Each `<->`, `xor` or `ite` around another doubles the formula of a statement as it is written.
const MAX_DOUBLINGS: u8 = 10;

impl Session {
    /// The answer of [`Session::eliminate`], with a proof. The theorem has the question as it was
    /// `written`; for a notation other than Coq's, its normal form may stand in, with a note.
    pub fn prove(&self, written: &Written, notation: Notation) -> Outcome<(Formula, Proof)> {
        let stated = budget::attempt(|| {
            let (statement, note) = self.statement(written, notation)?;
            let mut names = (*self.names).clone();
            let reflected = statement.named(&mut names).or(Err(Gap::Term))?;
            Ok((reflected.formula(), [statement, reflected], names, note))
        });
        let (formula, [question, reflected], names, note) = match stated {
            Ok(Ok(stated)) => stated,
            Ok(Err(gap)) => return self.outcome(Err(Shortfall::Unproved(gap))),
            Err(stop) => return self.outcome(Err(stop.into())),
        };
        let session = Session { names: names.into(), ..self.clone() };
        let is_sentence = formula.free_vars().is_empty();
        let mut outcome = match is_sentence && !self.checks {
            true => self.outcome(Ok(formula.clone())),
            false => self.outcome_of(written.formula(), answer_to_prove),
        };
        outcome.notes.extend(note);
        let is_answered = !is_sentence && outcome.result.is_ok();
        let (mut notes, relied_on) = (Vec::new(), outcome.assumptions.clone());
        let mut outcome = outcome.and_then(|answer| {
            let prove = || {
                let (assumptions, names) = (session.arithmetic(&relied_on)?, &session.names);
                let claimed = Claimed {
                    question: &question,
                    reflected: &reflected,
                    wording: written.wording(),
                    assumptions: &assumptions,
                    names,
                };
                let settings =
                    Settings { assumptions: assumptions.clone(), ..self.settings.clone() };
                if is_sentence {
                    let (truth, certificate) =
                        Certificate::of_sentence(&formula, &settings).ok_or(Gap::Unreached)?;
                    return Ok((truth.clone(), claimed.proved_by(&truth, &certificate)?));
                }
                let proved = shortest_proved(
                    &claimed,
                    [&formula, &session.arithmetic(&answer)?],
                    &settings,
                )?;
                if proved.0.size() > answer.size() {
                    notes.push(Note::LongerProved { atoms: proved.0.size(), least: answer.size() });
                }
                Ok((proved.0.over_booleans(&|x| names.sort(x) == Sort::Bool), proved.1))
            };
            budget::attempt(prove)?.map_err(Shortfall::Unproved)
        });
        outcome.notes.extend(notes);
        outcome
            .notes
            .extend((is_answered && outcome.result.is_err()).then_some(Note::ProofMissing));
        outcome
    }

    /// Without gates, and with an atom for each proposition.
    fn arithmetic(&self, formula: &Formula) -> Result<Formula, Gap> {
        if is_arithmetic(formula) {
            return Ok(formula.clone());
        }
        Statement::of_formula(formula, &self.names).map(|statement| statement.formula())
    }

    fn statement(
        &self,
        written: &Written,
        notation: Notation,
    ) -> Result<(Statement, Option<Note>), Gap> {
        let is_coq = notation == Notation::Coq;
        let expr = written.expr().filter(|expr| is_coq || expr.doublings() <= MAX_DOUBLINGS);
        match expr.map_or(Err(Gap::Term), |expr| Statement::of_expr(expr, &self.names)) {
            Ok(statement) => Ok((statement, None)),
            Err(gap) if is_coq => Err(gap),
            Err(_) => {
                Ok((Statement::of_formula(written.formula(), &self.names)?, Some(Note::Restated)))
            }
        }
    }

    /// Proves a derivation that a session has [recorded](Session::recording) whole, step by step. The
    /// theorem has the question as it was `written`, if that is known and has the same normal form.
    pub fn prove_derivation(
        &self,
        question: &Formula,
        written: Option<&Written>,
        answer: &Formula,
        derivation: &[Inference],
    ) -> Result<Proof, Shortfall> {
        if ![question, answer, &self.settings.assumptions].into_iter().all(is_arithmetic) {
            return Err(Shortfall::Unproved(Gap::Boolean));
        }
        let normal = Statement::of_formula(question, &self.names).map_err(Shortfall::Unproved)?;
        let as_written =
            written.and_then(|written| Statement::of_expr(written.expr()?, &self.names).ok());
        let is_plain = |own: &Statement| {
            let mut names = (*self.names).clone();
            own.named(&mut names).is_ok() && names == *self.names
        };
        let statement = as_written
            .filter(|statement| is_plain(statement) && statement.formula() == *question)
            .unwrap_or(normal);
        let (assumptions, names) = (&self.settings.assumptions, &self.names);
        let claimed = Claimed {
            question: &statement,
            reflected: &statement,
            wording: None,
            assumptions,
            names,
        };
        let prove = || {
            let certificate = Certificate::of_derivation(
                assumptions,
                [&statement.formula(), answer],
                derivation,
            )?;
            claimed.proved_by(answer, &certificate)
        };
        budget::attempt(prove)?.map_err(Shortfall::Unproved)
    }

    /// What the result of [`Session::simplify`] rests on.
    pub fn simplification(&self) -> Grounds {
        Grounds::Simplifier(simplify::Options {
            level: SimplifyLevel::Full,
            ..self.settings.simplifier()
        })
    }
}

/// By the default strategy, which always finishes, unless `certified` is asked for and does too.
fn answer_to_prove(question: &Formula, settings: &Settings) -> Run {
    let asked =
        (settings.strategy == Strategy::Certified).then(|| engine::eliminate(question, settings));
    let by_default =
        || engine::eliminate(question, &Settings { strategy: Strategy::Auto, ..settings.clone() });
    asked.filter(|run| !matches!(run.end, End::Stuck(_))).unwrap_or_else(by_default)
}

/// `answer` with its proof; or, if that takes too long, what substitution alone makes of the question.
fn shortest_proved(
    claimed: &Claimed,
    [question, answer]: [&Formula; 2],
    settings: &Settings,
) -> Result<(Formula, Proof), Gap> {
    let short = || {
        let certificate =
            Certificate::of_answer(question, answer, settings).ok_or(Gap::Unreached)?;
        Ok((answer.clone(), claimed.proved_by(answer, &certificate)?))
    };
    let long = || {
        let Reduced { formula, derivation } =
            engine::reduce(question, Reduction::Substitution, settings)
                .filter(|reduced| reduced.formula.is_quantifier_free())?;
        let certificate =
            Certificate::of_derivation(&settings.assumptions, [question, &formula], &derivation)
                .ok()?;
        Some((formula.clone(), claimed.proved_by(&formula, &certificate).ok()?))
    };
    let [brief, patient] = tuning::SHORT_PROOF;
    if let Some(Ok(proved)) = budget::limited(brief, short) {
        return Ok(proved);
    }
    match budget::limited(tuning::FALLBACK_PROOF, long).flatten() {
        Some(proved) if proved.0 == *answer => Ok(proved),
        Some(longer) => {
            let second = budget::attempt(|| budget::limited(patient, short));
            Ok(second.ok().flatten().and_then(Result::ok).unwrap_or(longer))
        }
        None => short(),
    }
}
