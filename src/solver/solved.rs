//! Answers solved for some variables: cases on the others, each with bounds on those alone.
//!
//! A point that no case holds yet shows a new interval. Its case is all values of the other
//! variables for which that interval consists of solutions, so neighbouring cases are one from the
//! start.

use std::sync::Arc;

use super::interval::Interval;
use super::{Outcome, Session, Shortfall};
use crate::algebra::{Point, Poly, Signs, Var};
use crate::budget::{self, Stop};
use crate::check::Report;
use crate::derivation::{Grounds, Inference, Recording};
use crate::logic::{Claim, Formula, Names, Quantifier};
use crate::syntax::{Grower, Notation, Reader, print, print_poly};

#[derive(Clone, Debug)]
pub struct SolvedCase {
    pub condition: Formula,
    /// The bounds of each may hold the variables of those before it.
    pub intervals: Vec<Interval>,
}

#[derive(Clone, Debug)]
pub struct Solved {
    pub cases: Vec<SolvedCase>,
}

impl SolvedCase {
    pub fn print(&self, names: &Names, notation: Notation) -> String {
        let bounds = self.intervals.iter().filter_map(|interval| {
            interval.print(&print_poly(&Poly::var(interval.x), names, notation), names, notation)
        });
        let (mut parts, condition) =
            (Vec::from_iter(bounds), print(&self.condition, names, notation));
        match (parts.is_empty(), self.condition.disjuncts().len() > 1 || self.condition.is_gate()) {
            (false, _) if self.condition.is_true() => {}
            (false, true) => parts.insert(0, format!("({condition})")),
            _ => parts.insert(0, condition),
        }
        parts.join(if notation == Notation::Unicode { " ∧ " } else { " and " })
    }
}

impl Solved {
    /// A line for each case.
    pub fn print(&self, names: &Names, notation: Notation) -> String {
        let cases: Vec<String> =
            self.cases.iter().map(|case| case.print(names, notation)).collect();
        match cases.is_empty() {
            true => "false".into(),
            false => cases.join(if notation == Notation::Unicode { "\n∨ " } else { "\nor " }),
        }
    }
}

/// How an interval must relate to the solutions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    Within,
    Exactly,
}

/// Further questions on the way to one answer, by the default strategy, and their common books.
pub(super) struct Inquiry {
    pub session: Session,
    pub books: Outcome<()>,
}

impl Session {
    pub(super) fn inquire<T>(
        &self,
        ask: impl FnOnce(&mut Inquiry) -> Result<T, Shortfall>,
    ) -> Outcome<T> {
        let mut inquiry = Inquiry { session: self.complete(), books: self.outcome(Ok(())) };
        let result = budget::attempt(|| ask(&mut inquiry)).unwrap_or_else(|stop| Err(stop.into()));
        let checks = &mut inquiry.books.checks;
        *checks = Vec::from_iter(checks.drain(..).reduce(Report::joined));
        inquiry.books.and_then(|()| result)
    }

    /// `answer` has no quantifiers. The first of `unknowns` is bounded first.
    pub fn solve_for(&self, answer: &Formula, unknowns: &[Var]) -> Outcome<Solved> {
        let assumed = self.settings.assumptions.conjuncts().iter().cloned();
        let (own, others): (Vec<_>, Vec<_>) =
            assumed.partition(|f| unknowns.iter().any(|&x| f.mentions(x)));
        self.inquire(|inquiry| {
            inquiry.session.settings.assumptions = Formula::and(others);
            let whole = Formula::and(own.into_iter().chain([answer.clone()]));
            let solved = Solved { cases: inquiry.solve(&whole, unknowns)? };
            if self.settings.recording != Recording::Off {
                let mut cases = Vec::new();
                for SolvedCase { condition, intervals } in &solved.cases {
                    let bounds: Result<Vec<_>, _> =
                        intervals.iter().map(|own| inquiry.meaning(own)).collect();
                    cases.push(Formula::and(bounds?.into_iter().chain([condition.clone()])));
                }
                let (context, before) = (self.settings.assumptions.clone(), answer.clone());
                let claim = Claim { context, before, after: Formula::or(cases), label: "solve" };
                let derivation = vec![Inference { claim, grounds: Grounds::Unknown }];
                let claimed = Outcome { derivation, ..inquiry.session.outcome(Ok(())) };
                inquiry.books.absorb(inquiry.session.concluded(claimed))?;
            }
            Ok(solved)
        })
    }
}

impl Inquiry {
    pub fn eliminate(&mut self, formula: &Formula) -> Result<Formula, Shortfall> {
        let mut outcome = self.session.eliminate(formula);
        self.books.derivation.append(&mut outcome.derivation);
        self.books.absorb(outcome)
    }

    fn meaning(&mut self, interval: &Interval) -> Result<Formula, Shortfall> {
        let tree = Grower::tree(&self.session.names, |tree| interval.grow(tree));
        let reading = Reader::tree(&tree, Arc::make_mut(&mut self.session.names));
        // Only the expansion limit can refuse such a tree.
        reading.map(|reading| reading.formula).or(Err(Stop::Work.into()))
    }

    pub fn solve(
        &mut self,
        formula: &Formula,
        unknowns: &[Var],
    ) -> Result<Vec<SolvedCase>, Shortfall> {
        let Some((&x, earlier)) = unknowns.split_last() else {
            let case = SolvedCase { condition: formula.clone(), intervals: Vec::new() };
            return Ok(Vec::from_iter((!formula.is_false()).then_some(case)));
        };
        let mut all = Vec::new();
        for SolvedCase { condition, intervals } in self.cases(formula, x, Fit::Within)? {
            for mut case in self.solve(&condition, earlier)? {
                case.intervals.push(self.on_section(&intervals[0], &case.intervals)?);
                all.push(case);
            }
        }
        Ok(all)
    }

    /// `interval`, with the values of those `earlier` variables that have just one rational value.
    fn on_section(
        &mut self,
        interval: &Interval,
        earlier: &[Interval],
    ) -> Result<Interval, Shortfall> {
        let pinned: Vec<_> = earlier
            .iter()
            .filter(|own| interval.mentions(own.x))
            .filter_map(|own| Some((own.x, own.as_rational()?)))
            .collect();
        if pinned.is_empty() {
            return Ok(interval.clone());
        }
        let inside = self.meaning(interval)?;
        let there =
            self.eliminate(&pinned.iter().fold(inside, |inside, (y, value)| inside.at(*y, value)))?;
        Ok(match &mut self.cases(&there, interval.x, Fit::Within)?[..] {
            [only] => only.intervals.remove(0),
            _ => interval.clone(),
        })
    }

    /// Each has one interval for `x`.
    pub fn cases(
        &mut self,
        formula: &Formula,
        x: Var,
        fit: Fit,
    ) -> Result<Vec<SolvedCase>, Shortfall> {
        let case = |condition, interval| SolvedCase { condition, intervals: vec![interval] };
        if !formula.mentions(x) {
            let line = case(formula.clone(), Interval { x, ends: [None, None] });
            return Ok(Vec::from_iter((!formula.is_false()).then_some(line)));
        }
        if formula.free_vars() == [x] {
            let all = Interval::all(formula, x, &mut Point::default()).into_iter();
            return Ok(all.map(|interval| case(Formula::constant(true), interval)).collect());
        }
        let mut found: Vec<(SolvedCase, Formula)> = Vec::new();
        while let Some(mut point) = self.beyond(formula, found.iter().map(|(_, region)| region))? {
            let known = found.len();
            for interval in Interval::all(formula, x, &mut point) {
                if found.iter().all(|(case, _)| case.intervals[0] != interval) {
                    let (condition, region) = self.extent(formula, &interval, fit)?;
                    found.push((case(condition, interval), region));
                }
            }
            if found.len() == known {
                return Err(Shortfall::Fault("a solution lies in no case of its interval".into()));
            }
        }
        self.pruned(found)
    }

    /// A solution in none of `regions`.
    fn beyond<'a>(
        &mut self,
        formula: &Formula,
        regions: impl Iterator<Item = &'a Formula>,
    ) -> Result<Option<Point>, Shortfall> {
        let rest = Formula::and([formula.clone()].into_iter().chain(regions.map(Formula::negated)));
        let Some(mut model) = self.session.model(&rest).result? else { return Ok(None) };
        for x in formula.free_vars() {
            model.point.fill(x);
        }
        Ok(Some(model.point))
    }

    /// Where the interval is not empty and fits, and the points that its case then holds.
    fn extent(
        &mut self,
        formula: &Formula,
        interval: &Interval,
        fit: Fit,
    ) -> Result<(Formula, Formula), Shortfall> {
        let (x, inside) = (interval.x, self.meaning(interval)?);
        let inside = self.eliminate(&inside)?;
        let implies = |a: &Formula, b: &Formula| {
            Formula::quantified(Quantifier::Forall, vec![x], Formula::or([a.negated(), b.clone()]))
        };
        let converse = (fit == Fit::Exactly).then(|| implies(formula, &inside));
        let parts = [Formula::exists(vec![x], inside.clone()), implies(&inside, formula)];
        let condition = self.eliminate(&Formula::and(parts.into_iter().chain(converse)))?;
        Ok((condition.clone(), Formula::and([condition, inside])))
    }

    /// Without the cases that the others hold. Those on an equation go first, or else come last.
    fn pruned(
        &mut self,
        mut found: Vec<(SolvedCase, Formula)>,
    ) -> Result<Vec<SolvedCase>, Shortfall> {
        let is_equation =
            |part: &Formula| part.as_atom().is_some_and(|atom| atom.signs() == Signs::EQ);
        found.sort_by_key(|(case, _)| {
            (
                case.condition.conjuncts().iter().any(is_equation),
                case.intervals[0].ends[0].is_some(),
            )
        });
        for i in (0..found.len()).rev() {
            let candidate = found.remove(i);
            if self.beyond(&candidate.1, found.iter().map(|(_, region)| region))?.is_some() {
                found.insert(i, candidate);
            }
        }
        Ok(found.into_iter().map(|(case, _)| case).collect())
    }
}
