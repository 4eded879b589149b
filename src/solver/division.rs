//! Questions in which `x/0` is some unknown function of `x`, as SMT-LIB has it. Every question of a
//! script goes through here, so that its answers agree with each other. Without a divisor that may
//! be zero, each takes one run.

use std::sync::Arc;

use super::values::Solution;
use super::{End, Objective, Outcome, Range, Session, Shortfall};
use crate::algebra::{Poly, Var};
use crate::budget::{attempt, halt};
use crate::derivation::pin;
use crate::logic::{Formula, Names, Sort};
use crate::syntax::{
    Command, Division, Expr, Extreme, Lowering, Notation, ReadError, Script, print, print_poly,
};

/// A formula of a script, and the size of that script, on which the expansion limit depends.
#[derive(Clone, Debug)]
pub struct Goal {
    pub expr: Expr,
    pub bytes: usize,
}

enum Early {
    Short(Shortfall),
    Unreadable(ReadError),
}

impl From<Shortfall> for Early {
    fn from(shortfall: Shortfall) -> Early {
        Early::Short(shortfall)
    }
}

impl From<ReadError> for Early {
    fn from(error: ReadError) -> Early {
        Early::Unreadable(error)
    }
}

impl Goal {
    /// What the first `check-sat` of a script asks about; without one, all that it asserts.
    pub fn first_of(text: &str) -> Result<(Goal, Names), ReadError> {
        let mut script = Script::default();
        let more = loop {
            match script.next(text)? {
                Some(Command::CheckSat(assumed)) => break assumed,
                Some(Command::GetQe(formula)) => break vec![formula],
                Some(Command::Eliminate(expr)) => {
                    return Ok((Goal { expr, bytes: text.len() }, script.names));
                }
                Some(Command::Unreadable(error)) => return Err(error),
                Some(Command::Exit) | None => break Vec::new(),
                Some(_) => {}
            }
        };
        Ok((Goal { expr: script.stack.conjunction(&more)?, bytes: text.len() }, script.names))
    }
}

/// The sentence that the first `check-sat` of a script asks about, if any sentence says the same.
pub fn sentence_of_script(text: &str) -> Result<Option<(Formula, Names)>, ReadError> {
    let (goal, names) = Goal::first_of(text)?;
    let mut lowering = Lowering::new(names, Division::Weakened, goal.bytes);
    let formula = Formula::and([lowering.lower(&goal.expr)?, lowering.congruence()]);
    let sentence = Formula::exists(formula.free_vars(), formula);
    Ok(lowering.preserves_solutions().then_some((sentence, lowering.names)))
}

impl Session {
    /// `unsat` holds for every such function, and `sat` for one.
    pub fn check_sat(&mut self, goal: &Goal) -> Result<Outcome<Option<Solution>>, ReadError> {
        self.optimize(goal, &[])
    }

    /// The same, with a solution that is best by the first objective, then by the second, and so on.
    pub fn optimize(
        &mut self,
        goal: &Goal,
        objectives: &[(Extreme, Expr)],
    ) -> Result<Outcome<Option<Solution>>, ReadError> {
        self.in_stages(|session, books| {
            let (lowering, mut formula) = session.lower(goal, Division::Weakened)?;
            if !books.absorb(session.decide(&formula))? {
                return Ok(None);
            }
            let congruence = lowering.congruence();
            if !congruence.is_true() {
                formula = Formula::and([formula, congruence]);
                if !books.absorb(session.decide(&formula))? {
                    return Ok(None);
                }
            }
            if lowering.preserves_solutions() {
                return session.best(formula, lowering, objectives, books).map(Some);
            }
            if !objectives.is_empty() {
                return Err(left_open(&lowering).into());
            }
            let (lowering, formula) = session.lower(goal, Division::Affine)?;
            match books.absorb(session.decide(&formula))? {
                true => Ok(Some(Solution::new(formula, lowering))),
                false => Err(left_open(&lowering).into()),
            }
        })
    }

    /// After an objective that has no best point, the later ones mean nothing.
    fn best(
        &mut self,
        mut formula: Formula,
        mut lowering: Lowering,
        objectives: &[(Extreme, Expr)],
        books: &mut Outcome<()>,
    ) -> Result<Solution, Early> {
        let mut optima = Vec::new();
        for (extreme, term) in objectives {
            let (value, definition) =
                self.lend(&mut lowering, |lowering| lowering.name_term(term))?;
            if !lowering.preserves_solutions() {
                return Err(left_open(&lowering).into());
            }
            let all = Formula::and([formula.clone(), definition, lowering.congruence()]);
            let over = all.free_vars().into_iter().filter(|&x| x != value).collect();
            let objective = Objective {
                formula: Formula::exists(over, all.clone()),
                value,
                over: Vec::new(),
                notes: Vec::new(),
            };
            let Range::Ends(ends) = books.absorb(self.range(&objective))? else { break };
            optima.push(ends[*extreme as usize].clone());
            let Some(End { value: best, at: Some(_) }) = &ends[*extreme as usize] else { break };
            formula = Formula::and([all, pin(value, best)]);
        }
        Ok(Solution { optima, ..Solution::new(formula, lowering) })
    }

    /// A term without quantifiers that is equivalent for every such function.
    pub fn get_qe(&mut self, goal: &Goal) -> Result<Outcome<String>, ReadError> {
        self.in_stages(|session, books| {
            let (mut lowering, formula) = session.lower(goal, Division::Weakened)?;
            let mut outcome = session.eliminate(&formula);
            books.notes.append(&mut outcome.notes);
            let answer = books.absorb(outcome)?;
            if !lowering.preserves_solutions() {
                // The goal implies one and its negation the other, so they are exact if they never meet.
                let denial = session.lend(&mut lowering, |l| l.lower_negated(&goal.expr))?;
                let overlap = Formula::and([answer.clone(), denial, lowering.congruence()]);
                if books.absorb(session.decide(&overlap))? {
                    return Err(left_open(&lowering).into());
                }
            }
            Ok(with_quotients(&answer, &lowering, &session.names))
        })
    }

    fn in_stages<T>(
        &mut self,
        stages: impl FnOnce(&mut Session, &mut Outcome<()>) -> Result<T, Early>,
    ) -> Result<Outcome<T>, ReadError> {
        let mut books = self.outcome(Ok(()));
        let result = match attempt(|| stages(self, &mut books)) {
            Ok(Ok(answer)) => Ok(answer),
            Ok(Err(Early::Unreadable(error))) => return Err(error),
            Ok(Err(Early::Short(shortfall))) => Err(shortfall),
            Err(stop) => Err(stop.into()),
        };
        Ok(books.and_then(|()| result))
    }

    fn lower(&mut self, goal: &Goal, division: Division) -> Result<(Lowering, Formula), Early> {
        let mut lowering = Lowering::new(Names::default(), division, goal.bytes);
        let formula = self.lend(&mut lowering, |lowering| lowering.lower(&goal.expr))?;
        Ok((lowering, formula))
    }

    /// Lowering makes variables, so it has the names for a while. They come back even after a stop.
    pub(super) fn lend<T>(
        &mut self,
        lowering: &mut Lowering,
        task: impl FnOnce(&mut Lowering) -> T,
    ) -> T {
        std::mem::swap(&mut lowering.names, Arc::make_mut(&mut self.names));
        let result = attempt(|| task(lowering));
        std::mem::swap(&mut lowering.names, Arc::make_mut(&mut self.names));
        result.unwrap_or_else(|stop| halt(stop))
    }
}

/// Why the encodings from the two sides disagree.
fn left_open(lowering: &Lowering) -> Shortfall {
    if lowering.has_open_radicand() { Shortfall::Radicand } else { Shortfall::Division }
}

/// `answer` as an SMT-LIB term, under a `let` for each quotient by zero that it needs.
fn with_quotients(answer: &Formula, lowering: &Lowering, names: &Names) -> String {
    let mut needed: Vec<(Var, [Poly; 2])> = Vec::new();
    for (x, fraction) in lowering.quotients_by_zero().into_iter().rev() {
        let in_later = needed.iter().flat_map(|(_, parts)| parts).any(|p| p.mentions(x));
        if in_later || answer.mentions(x) {
            needed.push((x, fraction));
        }
    }
    if needed.is_empty() {
        return print(answer, names, Notation::Smt2);
    }
    let names = named_apart(names, |x| needed.iter().any(|(y, _)| *y == x));
    let term = |p: &Poly| print_poly(p, &names, Notation::Smt2);
    needed.iter().fold(print(answer, &names, Notation::Smt2), |body, (x, [above, below])| {
        let numerator = match *below == Poly::one() {
            true => term(above),
            false => format!("(/ {} {})", term(above), term(below)),
        };
        format!("(let (({} (/ {numerator} 0.0))) {body})", term(&Poly::var(*x)))
    })
}

/// The same variables, where each quotient is free under a name of its own.
fn named_apart(names: &Names, is_quotient: impl Fn(Var) -> bool) -> Names {
    let mut apart = Names::default();
    let mut unused = (1..).map(|n| format!("quotient{n}")).filter(|n| names.find_free(n).is_none());
    for x in names.vars() {
        let (name, sort) = (names.name(x), names.sort(x));
        // There was room for each of them before.
        let _ = match is_quotient(x).then(|| unused.next()).flatten() {
            Some(own) => apart.free(&own, Sort::Real),
            None if names.is_free(x) => apart.free(name, sort),
            None => apart.fresh(name, sort),
        };
    }
    apart
}
