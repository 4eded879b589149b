//! The least and the greatest value of a term.

use std::sync::Arc;

use super::interval::Bound;
use super::solved::{Fit, Inquiry, SolvedCase};
use super::{Bracket, Outcome, Refusal, Session, Shortfall, Value};
use crate::algebra::{Algebraic, Point, Real, Var};
use crate::budget::{self, Stop, tuning};
use crate::derivation::pin;
use crate::logic::{Formula, Names, Sort, solutions};
use crate::syntax::{Circular, Extreme, Notation, Reader, Reading, print, print_poly};

pub(super) const DECIMALS: usize = 6;

/// The values of a term are those of `value` at which `formula` holds.
#[derive(Clone, Debug)]
pub struct Objective {
    /// It binds the variables `over` which the term ranges. Other free ones are parameters.
    pub formula: Formula,
    pub value: Var,
    pub over: Vec<Var>,
    /// On how the term was read.
    pub notes: Vec<String>,
}

impl Objective {
    fn has_parameters(&self) -> bool {
        self.formula.free_vars().iter().any(|&x| x != self.value)
    }
}

#[derive(Clone, Debug)]
pub struct End {
    pub value: Algebraic,
    /// Where it is attained, if it is.
    pub at: Option<Vec<(Var, Value)>>,
}

#[derive(Clone, Debug)]
pub enum Range {
    Empty,
    /// The lower and the upper, unless it is infinite.
    Ends([Option<End>; 2]),
    /// With parameters. Where no case holds, the region is empty.
    Cases(Vec<SolvedCase>),
}

impl Session {
    /// Reads `term`, to range over `region`. An empty list of names stands for all variables.
    pub fn objective(
        &mut self,
        reader: &Reader,
        term: &str,
        region: &Formula,
        over: &[&str],
    ) -> Result<Objective, Refusal> {
        let named = reader.term(term, Arc::make_mut(&mut self.names));
        let (value, reading) =
            named.map_err(|error| Refusal::Unreadable { error, text: term.into() })?;
        self.objective_of(value, reading, region, over)
    }

    /// `reading` says that `value` is the term.
    pub fn objective_of(
        &self,
        value: Var,
        reading: Reading,
        region: &Formula,
        over: &[&str],
    ) -> Result<Objective, Refusal> {
        let mut vars = self.free_variables(over)?;
        let all =
            Formula::and([self.settings.assumptions.clone(), region.clone(), reading.formula]);
        if vars.is_empty() {
            vars = all.free_vars().into_iter().filter(|&x| x != value).collect();
        }
        Ok(Objective {
            formula: Formula::exists(vars.clone(), all),
            value,
            over: vars,
            notes: reading.notes,
        })
    }

    /// The real variables of these names, each once. An angle stands for its sine and cosine.
    pub fn free_variables(&self, names: &[impl AsRef<str>]) -> Result<Vec<Var>, Refusal> {
        let mut vars = Vec::new();
        let meant = |name: &str| match Circular::ALL.map(|function| function.of(name)) {
            both if both.iter().all(|own| self.names.find_free(own).is_some()) => both.to_vec(),
            _ => vec![name.to_owned()],
        };
        for name in &names.iter().flat_map(|name| meant(name.as_ref())).collect::<Vec<_>>() {
            let found = self.names.find_free(name).filter(|&x| self.names.sort(x) == Sort::Real);
            let x = found.ok_or_else(|| {
                Refusal::because(format!("`{name}` is not a free real variable of the input"))
            })?;
            vars.extend((!vars.contains(&x)).then_some(x));
        }
        Ok(vars)
    }

    /// The assumptions are taken to be part of the objective's region.
    pub fn range(&self, objective: &Objective) -> Outcome<Range> {
        self.inquire(|inquiry| inquiry.range(objective))
    }

    /// The same. If it is stopped, `bracket` has what has been proved about ends that are numbers.
    pub fn bracketed_range(&self, objective: &Objective, bracket: &Bracket) -> Outcome<Range> {
        if objective.has_parameters() {
            return self.range(objective);
        }
        self.inquire(|inquiry| {
            inquiry.bracket = Some(bracket.clone());
            let found = budget::sparing(tuning::BRACKET_SHARE, || inquiry.range(objective));
            let found = found.unwrap_or_else(|stop| Err(stop.into()));
            if let Err(Shortfall::Stopped(Stop::Time)) = found {
                inquiry.narrow_fully(objective);
            }
            found
        })
    }
}

impl Inquiry {
    pub fn range(&mut self, objective: &Objective) -> Result<Range, Shortfall> {
        self.session.settings.assumptions = Formula::constant(true);
        let v = objective.value;
        let has_parameters = objective.has_parameters();
        let quick = if has_parameters { u64::MAX } else { tuning::QUICK_RANGE };
        let values = match budget::limited(quick, || self.eliminate(&objective.formula)) {
            Some(values) if !matches!(values, Err(Shortfall::Stopped(Stop::Work))) => values?,
            _ => match budget::limited(tuning::GUESSED_RANGE, || self.guessed_range(objective))
                .flatten()
            {
                Some(range) => return Ok(range),
                None => self.eliminate(&objective.formula)?,
            },
        };
        if has_parameters {
            let hull = self.hull(&values, v)?;
            let cases = self.cases(&hull, v, Fit::Exactly)?.into_iter();
            let cases = cases.map(|case| self.without_zero_radicals(case));
            let cases = cases.collect::<Result<Vec<_>, _>>()?;
            return Ok(if cases.is_empty() { Range::Empty } else { Range::Cases(cases) });
        }
        let all = solutions(&values, v, &mut Point::default());
        let (Some([low, _]), Some([_, high])) = (all.first(), all.last()) else {
            return Ok(Range::Empty);
        };
        let ends = [(Extreme::Least, low), (Extreme::Greatest, high)];
        let [low, high] = ends.map(|(extreme, end)| self.exact(extreme, end.clone(), v));
        let mut end = |end: Option<_>| end.map(|end| self.end(objective, end)).transpose();
        Ok(Range::Ends([end(low)?, end(high)?]))
    }

    /// The bracket hears of it at once, since the search for its place may yet be stopped.
    fn exact(
        &self,
        extreme: Extreme,
        end: Option<(Real, bool)>,
        v: Var,
    ) -> Option<(Algebraic, bool)> {
        let Some((value, is_attained)) = end else {
            self.bracket.iter().for_each(|bracket| bracket.settles(extreme, &None));
            return None;
        };
        let mut point = Point::default();
        point.assign(v, value);
        let value = point.exact(v);
        self.bracket.iter().for_each(|bracket| bracket.encloses(extreme, &value));
        Some((value, is_attained))
    }

    /// The values, and all that lies between two of them.
    fn hull(&mut self, values: &Formula, v: Var) -> Result<Formula, Shortfall> {
        use crate::algebra::{Poly, Signs};
        let other = Arc::make_mut(&mut self.session.names)
            .fresh("other", Sort::Real)
            .or(Err(Stop::Work))?;
        let beyond = |signs| {
            let side = Formula::atom(&(Poly::var(other) - Poly::var(v)), signs);
            Formula::exists(
                vec![other],
                Formula::and([side, values.renamed(&|x| if x == v { other } else { x })]),
            )
        };
        self.eliminate(&Formula::and([beyond(Signs::LE), beyond(Signs::GE)]))
    }

    fn end(
        &mut self,
        objective: &Objective,
        (value, is_attained): (Algebraic, bool),
    ) -> Result<End, Shortfall> {
        let there = Formula::and([pin(objective.value, &value), objective.formula.clone()]);
        let at = is_attained.then(|| self.instance(&there, &objective.over)).transpose()?;
        match at {
            Some(None) => Err(Shortfall::Fault("an end that is attained has no point".into())),
            at => Ok(End { value, at: at.flatten() }),
        }
    }

    /// Values of `vars`, which are free or outermost, at which `formula` holds.
    pub(super) fn instance(
        &mut self,
        formula: &Formula,
        vars: &[Var],
    ) -> Result<Option<Vec<(Var, Value)>>, Shortfall> {
        let Some(mut model) = self.session.model(formula).result? else { return Ok(None) };
        let value = |&x: &Var| {
            model.point.fill(x);
            (x, Value::of(x, &mut model.point, &self.session.names))
        };
        Ok(Some(vars.iter().map(value).collect()))
    }
}

impl Session {
    /// Values for the bound variables of these names, at which the sentence holds.
    pub fn instance(
        &self,
        sentence: &Formula,
        names: &[Arc<str>],
    ) -> Outcome<Option<Vec<(Var, Value)>>> {
        self.inquire(|inquiry| inquiry.instance(sentence, &self.outermost(sentence, names)))
    }

    /// The first bound variable of each name.
    pub fn outermost(&self, formula: &Formula, names: &[Arc<str>]) -> Vec<Var> {
        let bound = formula.bound_vars();
        let first = |name: &Arc<str>| {
            self.names.vars().find(|x| bound.contains(x) && self.names.name(*x) == &**name)
        };
        names.iter().filter_map(first).collect()
    }
}

/// `x = 1 and y = sqrt(2)`, which reads back in.
pub fn print_point(point: &[(Var, Value)], names: &Names, notation: Notation) -> String {
    let binding = |(x, value): &(Var, Value)| match value {
        Value::Truth(truth) => print(&Formula::proposition(*x, *truth), names, notation),
        Value::Number(number) => {
            let name = print_poly(&crate::algebra::Poly::var(*x), names, notation);
            format!("{name} = {}", Bound::of(number, *x).print(names, notation))
        }
    };
    let all: Vec<String> = point.iter().map(binding).collect();
    if all.is_empty() {
        "true".into()
    } else {
        all.join(if notation == Notation::Unicode { " ∧ " } else { " and " })
    }
}

/// `sqrt(2) ~ 1.414214`
pub(super) fn with_decimal(exact: &str, value: &Algebraic, notation: Notation) -> String {
    let about = if notation == Notation::Unicode { "≈" } else { "~" };
    // This takes little, and an answer in hand is not lost to a limit for it.
    format!("{exact} {about} {}", budget::uncounted(|| value.decimal(DECIMALS)))
}

/// `x ~ 0.754878`, for each value that is written as an indexed root.
pub(super) fn decimals_of(
    point: &[(Var, Value)],
    names: &Names,
    notation: Notation,
) -> Vec<String> {
    let decimal = |(x, value): &(Var, Value)| match value {
        Value::Number(number) if Bound::of(number, *x).needs_decimal() => {
            let name = print_poly(&crate::algebra::Poly::var(*x), names, notation);
            Some(with_decimal(&name, number, notation))
        }
        _ => None,
    };
    point.iter().filter_map(decimal).collect()
}

fn followed_by(text: String, decimals: &[String]) -> String {
    if decimals.is_empty() { text } else { format!("{text} ({})", decimals.join(", ")) }
}

/// A point within a sentence, with a decimal for each indexed root.
pub(super) fn print_place(point: &[(Var, Value)], names: &Names, notation: Notation) -> String {
    followed_by(print_point(point, names, notation), &decimals_of(point, names, notation))
}

impl End {
    /// `v` names the variable of an indexed root.
    pub fn exact(&self, v: Var, names: &Names, notation: Notation) -> String {
        Bound::of(&self.value, v).print(names, notation)
    }

    fn print(&self, extreme: Extreme, v: Var, names: &Names, notation: Notation) -> String {
        let is_whole = matches!(&self.value, Algebraic::Rational(value) if value.is_integer());
        let exact = self.exact(v, names, notation);
        let value = if is_whole { exact } else { with_decimal(&exact, &self.value, notation) };
        match (&self.at, extreme == Extreme::Least) {
            (Some(at), is_least) => {
                let place = if at.is_empty() {
                    String::new()
                } else {
                    format!(", at {}", print_place(at, names, notation))
                };
                format!("{} {value}{place}", if is_least { "minimum" } else { "maximum" })
            }
            (None, is_least) => {
                format!("{} {value}, not attained", if is_least { "infimum" } else { "supremum" })
            }
        }
    }
}

impl Range {
    /// A line for each of the ends that are `wanted`, or for each case.
    pub fn print(
        &self,
        wanted: &[Extreme],
        v: Var,
        names: &Names,
        notation: Notation,
    ) -> Vec<String> {
        match self {
            Range::Empty => vec!["the region is empty".into()],
            Range::Ends(ends) => (wanted.iter())
                .map(|&extreme| match (&ends[extreme as usize], extreme) {
                    (Some(end), _) => end.print(extreme, v, names, notation),
                    (None, Extreme::Least) => "unbounded below".into(),
                    (None, Extreme::Greatest) => "unbounded above".into(),
                })
                .collect(),
            Range::Cases(cases) => {
                let line = |case @ SolvedCase { condition, intervals }: &SolvedCase| {
                    let bounds = intervals[0].print(names, notation).pop();
                    let bounds = bounds.unwrap_or_else(|| "unbounded on both sides".into());
                    let bounds = followed_by(bounds, &case.decimals(names, notation));
                    if condition.is_true() {
                        bounds
                    } else {
                        format!("if {}: {bounds}", print(condition, names, notation))
                    }
                };
                cases.iter().map(line).collect()
            }
        }
    }
}
