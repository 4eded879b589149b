//! Answers solved for some variables: cases on the others, each with bounds on those alone.
//!
//! A point that no case holds yet shows a new interval. Its case is all values of the other
//! variables for which that interval consists of solutions, so neighbouring cases are one from the
//! start.

use std::sync::Arc;

use super::interval::Interval;
use super::range::with_decimal;
use super::{Bracket, Outcome, Refusal, Session, Shortfall, either};
use crate::algebra::{Algebraic, Point, Signs, Var};
use crate::budget::{self, Stop, tuning};
use crate::check::Report;
use crate::derivation::{Grounds, Inference, Recording};
use crate::logic::{Claim, Formula, Names, Quantifier};
use crate::syntax::{Grower, Notation, Reader, Roots, SolvedPrinter};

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
        let bounds = self.intervals.iter().flat_map(|interval| interval.print(names, notation));
        SolvedPrinter { names, notation }.case(&self.condition, bounds.collect())
    }

    /// For each interval, the ends that are numbers, given those earlier intervals that are points.
    /// No stop takes the answer back for their sake.
    pub fn numbers(&self) -> Vec<[Option<Algebraic>; 2]> {
        let mut point = Point::default();
        let ends = |Interval { x, ends }: &Interval| {
            let values = ends.each_ref().map(|end| end.as_ref()?.0.value(&mut point));
            let exact = values.each_ref().map(|value| {
                point.assign(*x, value.clone()?);
                (Some(point.exact(*x)), point.pop()).0
            });
            if let ([Some(value), _], true) = (values, exact[0] == exact[1]) {
                point.assign(*x, value);
            }
            exact
        };
        let all =
            || budget::limited(tuning::EVIDENCE, || self.intervals.iter().map(ends).collect());
        budget::attempt(all).ok().flatten().unwrap_or(vec![[None, None]; self.intervals.len()])
    }

    /// `root(p, x, 1) ~ 0.754878`, for each indexed root that is a number.
    pub fn decimals(&self, names: &Names, notation: Notation) -> Vec<String> {
        let mut all = Vec::new();
        if !self.intervals.iter().flat_map(Interval::bounds).any(|bound| bound.needs_decimal()) {
            return all;
        }
        for (interval, numbers) in self.intervals.iter().zip(self.numbers()) {
            for (end, number) in interval.ends.iter().zip(numbers) {
                if let (Some((bound, _)), Some(number)) = (end, number)
                    && bound.needs_decimal()
                {
                    let decimal = with_decimal(&bound.print(names, notation), &number, notation);
                    let given = self
                        .intervals
                        .iter()
                        .filter(|own| own.x != interval.x && bound.mentions(own.x));
                    let given: Vec<_> = given.flat_map(|own| own.print(names, notation)).collect();
                    let place = if given.is_empty() { "" } else { " at " };
                    all.push(format!("{decimal}{place}{}", given.join(", ")));
                }
            }
        }
        all.dedup();
        all
    }
}

impl Solved {
    /// A line for each case. It was solved for `notation`, which has [all its roots](Solved::require).
    pub fn print(&self, names: &Names, notation: Notation) -> String {
        let cases: Vec<String> =
            self.cases.iter().map(|case| case.print(names, notation)).collect();
        SolvedPrinter { names, notation }.cases(&cases, &self.vars())
    }

    /// The parameters, and then the unknowns.
    fn vars(&self) -> Vec<Var> {
        let intervals = self.cases.iter().flat_map(|case| &case.intervals);
        let conditions = self.cases.iter().flat_map(|case| case.condition.free_vars());
        let unknowns: Vec<Var> =
            self.cases.iter().take(1).flat_map(|case| &case.intervals).map(|own| own.x).collect();
        let mut all: Vec<Var> = conditions.chain(intervals.flat_map(Interval::vars)).collect();
        all.retain(|x| !unknowns.contains(x));
        all.sort();
        all.dedup();
        [all, unknowns].concat()
    }

    /// Those of all cases, each once.
    pub fn decimals(&self, names: &Names, notation: Notation) -> Vec<String> {
        let mut all = Vec::new();
        for line in self.cases.iter().flat_map(|case| case.decimals(names, notation)) {
            all.extend((!all.contains(&line)).then_some(line));
        }
        all
    }

    /// Refuses a notation that lacks one of its roots.
    pub fn require(&self, names: &Names, notation: Notation) -> Result<(), Refusal> {
        let bounds =
            || self.cases.iter().flat_map(|case| &case.intervals).flat_map(Interval::bounds);
        let Some(lacking) = bounds().find(|bound| !roots_of(notation).has(&bound.root())) else {
            return Ok(());
        };
        let indexed = || bounds().filter(|bound| bound.needs_decimal());
        Err(Refusal::because(format!(
            "{} has no way to write a root of {}; {}",
            notation.name(),
            lacking.print_poly(names),
            other_notations(|roots| indexed().all(|bound| roots.has(&bound.root())))
        )))
    }
}

/// A notation without roots is refused before anything is solved.
fn roots_of(notation: Notation) -> Roots {
    notation.roots().unwrap_or(Roots::HOUSE)
}

/// What to do where a notation cannot write a solved answer.
pub(super) fn other_notations(fits: impl Fn(Roots) -> bool) -> String {
    let others = Notation::ALL.into_iter().filter(|own| own.roots().is_some_and(&fits));
    let others: Vec<&str> = others.map(Notation::name).collect();
    format!("--to {} would work, and so would the answer without --for", either(&others))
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
    /// Those that its bounds are made of.
    roots: Roots,
    /// Is told what has been proved about a range.
    pub bracket: Option<Bracket>,
}

impl Session {
    pub(super) fn inquire<T>(
        &self,
        ask: impl FnOnce(&mut Inquiry) -> Result<T, Shortfall>,
    ) -> Outcome<T> {
        let mut inquiry = Inquiry {
            session: self.complete(),
            books: self.outcome(Ok(())),
            roots: Roots::HOUSE,
            bracket: None,
        };
        let result = budget::attempt(|| ask(&mut inquiry)).unwrap_or_else(|stop| Err(stop.into()));
        let checks = &mut inquiry.books.checks;
        *checks = Vec::from_iter(checks.drain(..).reduce(Report::joined));
        inquiry.books.and_then(|()| result)
    }

    /// `answer` has no quantifiers. The first of `unknowns` is bounded first. Roots are counted as
    /// `notation` counts them.
    pub fn solve_for(
        &self,
        answer: &Formula,
        unknowns: &[Var],
        notation: Notation,
    ) -> Outcome<Solved> {
        let assumed = self.settings.assumptions.conjuncts().iter().cloned();
        let (own, others): (Vec<_>, Vec<_>) =
            assumed.partition(|f| unknowns.iter().any(|&x| f.mentions(x)));
        self.inquire(|inquiry| {
            inquiry.session.settings.assumptions = Formula::and(others);
            inquiry.roots = roots_of(notation);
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
        let reading = Reader::tree_counting(
            &tree,
            self.roots.counting,
            Arc::make_mut(&mut self.session.names),
        );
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
                all.push(self.without_zero_radicals(case)?);
            }
        }
        Ok(all)
    }

    /// Its last interval loses each square root that is zero wherever the rest of the case holds.
    pub fn without_zero_radicals(&mut self, mut case: SolvedCase) -> Result<SolvedCase, Shortfall> {
        let Some((last, earlier)) = case.intervals.split_last_mut() else { return Ok(case) };
        for (bound, _) in last.ends.iter_mut().flatten() {
            let Some(radicand) = bound.radicand().filter(|own| !own.is_constant()) else {
                continue;
            };
            let mut parts = vec![case.condition.clone(), Formula::atom(&radicand, Signs::GT)];
            for interval in &*earlier {
                parts.push(self.meaning(interval)?);
            }
            if !self.session.clone().unchecked().decide(&Formula::and(parts)).result? {
                *bound = bound.vertex();
            }
        }
        Ok(case)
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
            let all = Interval::all(formula, x, &mut Point::default(), self.roots).into_iter();
            return Ok(all.map(|interval| case(Formula::constant(true), interval)).collect());
        }
        let mut found: Vec<(SolvedCase, Formula)> = Vec::new();
        while let Some(mut point) = self.beyond(formula, found.iter().map(|(_, region)| region))? {
            let known = found.len();
            for interval in Interval::all(formula, x, &mut point, self.roots) {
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
