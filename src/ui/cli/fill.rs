//! `offroot prove` on a whole Coq file: one job for each `Admitted`, and then the file again.

use std::io::{self, Write};
use std::ops::ControlFlow::{Break, Continue};
use std::time::Duration;

use super::exit::{Exit, Failure};
use super::input::{Source, unreadable};
use super::prove::{Target, advice};
use super::say;
use super::vigil::{Errand, Job, Next};
use crate::budget::{Stop, with_deep_stack};
use crate::certificate::{Proof, filled};
use crate::solver::{Options, Session, Shortfall, Unclosed};
use crate::syntax::{Admitted, Development, Notation, ReadError, Sentence, inert};

/// Without `--timeout`, one hard lemma must not cost the user all the others.
const TIME_FOR_A_LEMMA: Duration = Duration::from_secs(30);

pub(super) struct Filling {
    /// With the line ends and the marks that the file has.
    source: Source,
    development: Development,
    /// For each lemma that has had its turn.
    proofs: Vec<Option<Proof>>,
    target: Target,
    options: Options,
}

/// The lemmas of the source, if it has several or the user has `asked` for the whole file.
pub fn development(
    source: &mut Source,
    asked: bool,
    options: &Options,
) -> Result<Option<Development>, Failure> {
    let text = source.verbatim();
    // What is not wanted is dropped on the deep stack too.
    let read = || {
        let read = Development::read(text.unwrap_or(&source.text))?;
        Ok(read.filter(|own| asked || own.lemmas > 1))
    };
    let read = match options.from {
        None | Some(Notation::Coq) => with_deep_stack(|| options.budget().run(read))??,
        Some(_) => Ok(None),
    };
    let refusal = |why| unreadable(&source.name, why);
    let development = match read {
        Ok(Some(own)) => own,
        _ if !asked => return Ok(None),
        Ok(None) => return Err(refusal("--fill needs a Coq file, with sentences such as `Lemma`")),
        Err(error) => return Err(source.refuse(&error)),
    };
    let text = text.ok_or_else(|| refusal("to get proofs, a Coq file must be in UTF-8"))?;
    source.text = text.to_owned();
    Ok(Some(development))
}

impl Errand for Filling {
    type Output = Result<Proof, Unclosed>;

    fn turn(&mut self, last: Option<Result<Self::Output, Stop>>) -> Next<Self::Output> {
        if let Some(last) = last {
            self.record(last.unwrap_or_else(|stop| Err(Unclosed::Short(stop.into()))))?;
        }
        while let Some(lemma) = self.development.admitted.get(self.proofs.len()) {
            match &lemma.sentence {
                Ok(sentence) => return Ok(Continue(self.job(sentence.clone()))),
                Err(error) => self.leave(lemma, &self.unread(lemma, error)),
            }
            self.proofs.push(None);
        }
        self.finish().map(Break)
    }
}

impl Filling {
    pub fn new(
        source: Source,
        development: Development,
        target: Target,
        options: Options,
    ) -> Result<Filling, Failure> {
        if options.assume.is_some() {
            let why = "a lemma is proved as it stands, so --assume is not for a whole file";
            return Err(Failure::Arguments(why.into()));
        }
        Ok(Filling { source, development, proofs: Vec::new(), target, options })
    }

    fn job(&self, sentence: Sentence) -> Job<Result<Proof, Unclosed>> {
        let options = self.options.clone();
        let budget = options.budget().with_timeout(options.timeout.or(Some(TIME_FOR_A_LEMMA)));
        Job { budget, task: Box::new(move || Session::close(&sentence, &options)) }
    }

    fn record(&mut self, result: Result<Proof, Unclosed>) -> Result<(), Failure> {
        let lemma = &self.development.admitted[self.proofs.len()];
        match (&result, &lemma.sentence) {
            (Err(Unclosed::Short(Shortfall::Fault(fault))), _) => {
                return Err(Failure::Fault(fault.clone()));
            }
            (Err(unclosed), Ok(sentence)) => self.leave(lemma, &reason(unclosed, sentence)),
            _ => {}
        }
        self.proofs.push(result.ok());
        Ok(())
    }

    fn line(&self, lemma: &Admitted) -> usize {
        ReadError::new(lemma.layout.statement, "").position(&self.source.text).0
    }

    fn unread(&self, lemma: &Admitted, error: &ReadError) -> String {
        let line = error.position(&self.source.text).0;
        let place = if line == self.line(lemma) { String::new() } else { format!("line {line}: ") };
        error.hints.iter().fold(format!("{place}{error}"), |all, hint| format!("{all}; {hint}"))
    }

    fn leave(&self, lemma: &Admitted, why: &str) {
        let place = format!("{}:{}: {}", self.source.name, self.line(lemma), lemma.name);
        say("left", format!("{}: {why}", inert(&place)));
    }

    fn finish(&self) -> Result<Exit, Failure> {
        let Development { start, admitted, .. } = &self.development;
        let closed: Vec<_> = (admitted.iter().zip(&self.proofs))
            .filter_map(|(lemma, proof)| {
                Some((lemma, &lemma.sentence.as_ref().ok()?.premises, proof.as_ref()?))
            })
            .collect();
        self.target.write(&filled(&self.source.text, *start, &closed))?;
        closed.iter().try_for_each(|(lemma, ..)| writeln!(io::stdout(), "{}", lemma.name))?;
        say("note", format!("filled {} of {} `Admitted`", closed.len(), admitted.len()));
        if !closed.is_empty() {
            self.target.tell_how_to_check();
        }
        Ok(if closed.len() == admitted.len() { Exit::Answered } else { Exit::StoppedShort })
    }
}

fn reason(unclosed: &Unclosed, sentence: &Sentence) -> String {
    let verdict = if sentence.premises.is_partial {
        "it does not follow from the hypotheses that were read and that its proof may use"
    } else {
        "it is false"
    };
    match unclosed {
        Unclosed::False(None) => verdict.into(),
        Unclosed::False(Some(point)) => format!("{verdict}; a counterexample is {point}"),
        Unclosed::Short(shortfall) => advice(shortfall, &sentence.names),
    }
}
