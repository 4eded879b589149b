//! The simplex of Dutertre and de Moura (2006): bounds come and go in stack order while the tableau
//! stays, and a conflict names the bounds that cause it. Rows are integers over one denominator.

use std::cmp::Ordering;

use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::algebra::{Int, Sign};
use crate::budget::{self, tick, tuning};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Unknown(usize);

/// `real + delta · δ`, for a positive `δ` as small as need be: a strict bound is a weak one, moved by `δ`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Value {
    pub real: Int,
    pub delta: Int,
}

impl Value {
    fn times(&self, factor: &Int) -> Value {
        Value { real: &self.real * factor, delta: &self.delta * factor }
    }

    fn add_multiple(&mut self, other: &Value, factor: &Int) {
        for (own, other) in [(&mut self.real, &other.real), (&mut self.delta, &other.delta)] {
            if !other.is_zero() {
                *own = &*own + &(other * factor);
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Lower,
    Upper,
}

impl End {
    pub fn opposite(self) -> End {
        if self == End::Lower { End::Upper } else { End::Lower }
    }

    /// How a value that breaks such a bound compares with it.
    fn beyond(self) -> Ordering {
        if self == End::Lower { Ordering::Less } else { Ordering::Greater }
    }
}

/// The caller's name for a bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reason(pub usize);

/// Bounds with positive weights. Written as `x − lower ≥ 0` and `upper − x ≥ 0`, they add up to a
/// negative number (Farkas).
pub type Conflict = Vec<(Reason, Int)>;

type Bound = (Value, Reason);

#[derive(Default)]
struct Column {
    bounds: [Option<Bound>; 2],
    /// Its row, while it is basic.
    row: Option<usize>,
    /// Within its bounds, while it is not basic.
    value: Value,
    /// The rows that have it on their right side.
    uses: Vec<usize>,
    is_suspect: bool,
    /// The sum that it stands for, if any.
    definition: Vec<(Unknown, Int)>,
    /// It has no bound, and is out of the tableau until it gets one. Most sums are, most of the time.
    is_dormant: bool,
}

impl Column {
    fn is_free(&self) -> bool {
        self.bounds.iter().all(Option::is_none)
    }

    fn forget(&mut self, row: usize) {
        if let Some(position) = self.uses.iter().position(|&index| index == row) {
            self.uses.swap_remove(position);
        }
    }
}

/// `scale · basic = Σ terms`, where the scale is positive and the terms ascend.
struct Row {
    basic: Unknown,
    scale: Int,
    terms: Vec<(Unknown, Int)>,
    /// The present value of the right side.
    sum: Value,
}

impl Row {
    fn of(basic: Unknown, terms: Vec<(Unknown, Int)>) -> Row {
        Row { basic, scale: Int::ONE, terms, sum: Value::default() }
    }

    fn position(&self, x: Unknown) -> Option<usize> {
        self.terms.binary_search_by_key(&x, |&(y, _)| y).ok()
    }

    /// Puts in `other` for its basic unknown, whose value thereby changes by `shift` over the other's
    /// scale. `index` is this row's, for the columns that it joins or leaves.
    fn substitute(&mut self, other: &Row, shift: &Value, index: usize, columns: &mut [Column]) {
        let Some(position) = self.position(other.basic) else { return };
        tick(10 + (self.terms.len() + 2 * other.terms.len()) as u64);
        let (_, mut weight) = self.terms.remove(position);
        if !other.scale.is_one() {
            let common = weight.gcd(&other.scale);
            let own = &other.scale / &common;
            weight = &weight / &common;
            self.rescale(|n| n * &own);
        }
        self.sum.add_multiple(shift, &weight);
        let mut at = 0;
        for (x, c) in &other.terms {
            at += self.terms[at..].iter().take_while(|(y, _)| y < x).count();
            match self.terms.get_mut(at).filter(|(y, _)| y == x) {
                Some((_, old)) => *old = &*old + &(c * &weight),
                None => {
                    columns[x.0].uses.push(index);
                    self.terms.insert(at, (*x, c * &weight));
                }
            }
            if self.terms[at].1.is_zero() {
                columns[x.0].forget(index);
                self.terms.remove(at);
            }
        }
        self.reduce();
    }

    fn rescale(&mut self, map: impl Fn(&Int) -> Int) {
        let others = [&mut self.scale, &mut self.sum.real, &mut self.sum.delta];
        self.terms.iter_mut().map(|(_, c)| c).chain(others).for_each(|n| *n = map(n));
    }

    fn reduce(&mut self) {
        let mut common = self.scale.clone();
        for (_, c) in &self.terms {
            if common.is_one() {
                return;
            }
            let rest = c % &common;
            if !rest.is_zero() {
                common = common.gcd(&rest);
            }
        }
        self.rescale(|n| n / &common);
    }

    fn evaluate(&mut self, columns: &[Column]) {
        self.sum = Value::default();
        self.terms.iter().for_each(|(x, c)| self.sum.add_multiple(&columns[x.0].value, c));
    }
}

/// A point in the history of a simplex to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    bounds: usize,
    unknowns: usize,
}

#[derive(Default)]
pub struct Simplex {
    columns: Vec<Column>,
    rows: Vec<Row>,
    /// The places in `rows` that are not in use.
    vacant: Vec<usize>,
    /// The bounds that tighter ones have replaced.
    undo: Vec<(Unknown, End, Option<Bound>)>,
    /// The basic unknowns that may break a bound.
    suspects: Vec<Unknown>,
    /// The pivots of a check that was broken off.
    unfinished: usize,
}

impl Simplex {
    pub fn unknown(&mut self) -> Unknown {
        self.columns.push(Column::default());
        Unknown(self.columns.len() - 1)
    }

    /// A new unknown that equals this sum of distinct ones.
    pub fn define(&mut self, mut definition: Vec<(Unknown, Int)>) -> Unknown {
        definition.sort_unstable_by_key(|&(x, _)| x);
        self.columns.push(Column { definition, is_dormant: true, ..Column::default() });
        Unknown(self.columns.len() - 1)
    }

    /// Gives a dormant unknown a row.
    fn wake(&mut self, x: Unknown) {
        let mut row = Row::of(x, self.columns[x.0].definition.clone());
        let own = self.vacant.pop().unwrap_or_else(|| {
            self.rows.push(Row::of(x, Vec::new()));
            self.rows.len() - 1
        });
        let mut basic = Vec::new();
        for (y, _) in &row.terms {
            let column = &mut self.columns[y.0];
            column.row.map_or_else(|| column.uses.push(own), |index| basic.push(index));
        }
        for index in basic {
            row.substitute(&self.rows[index], &Value::default(), own, &mut self.columns);
        }
        row.evaluate(&self.columns);
        (self.columns[x.0].row, self.columns[x.0].is_dormant) = (Some(own), false);
        self.rows[own] = row;
    }

    /// Takes out the row of a defined unknown.
    fn retire(&mut self, index: usize) {
        let (basic, terms) = (self.rows[index].basic, std::mem::take(&mut self.rows[index].terms));
        tick(5 + terms.len() as u64);
        terms.iter().for_each(|(y, _)| self.columns[y.0].forget(index));
        (self.columns[basic.0].row, self.columns[basic.0].is_dormant) = (None, true);
        self.vacant.push(index);
    }

    pub fn mark(&self) -> Mark {
        Mark { bounds: self.undo.len(), unknowns: self.columns.len() }
    }

    /// Takes back the bounds and the unknowns that have come since.
    pub fn restore(&mut self, mark: Mark) {
        for (x, end, old) in self.undo.drain(mark.bounds..).rev() {
            self.columns[x.0].bounds[end as usize] = old;
        }
        while self.columns.len() > mark.unknowns {
            self.drop_last();
        }
    }

    /// A defined unknown leaves with one row, once it is basic.
    fn drop_last(&mut self) {
        let x = Unknown(self.columns.len() - 1);
        if let Some(&index) = self.columns[x.0].uses.first() {
            let bounds = &self.columns[self.rows[index].basic.0].bounds;
            let value = bounds.iter().flatten().next().map(|(value, _)| value.clone());
            self.pivot(index, x, value.unwrap_or_default());
        }
        self.suspects.retain(|&suspect| suspect != x);
        self.columns[x.0].row.into_iter().for_each(|index| self.retire(index));
        self.columns.pop();
    }

    fn suspect(&mut self, x: Unknown) {
        let column = &mut self.columns[x.0];
        if !column.is_free() && !std::mem::replace(&mut column.is_suspect, true) {
            self.suspects.push(x);
        }
    }

    /// Only the other bound of the same unknown is looked at here; [`Simplex::check`] does the rest.
    pub fn bound(
        &mut self,
        x: Unknown,
        end: End,
        value: Value,
        reason: Reason,
    ) -> Result<(), Conflict> {
        tick(4);
        if self.columns[x.0].is_dormant {
            self.wake(x);
        }
        let column = &mut self.columns[x.0];
        let is_beyond = |other: &Value| other.cmp(&value) == end.beyond();
        if let Some((_, other)) =
            column.bounds[end.opposite() as usize].as_ref().filter(|(other, _)| is_beyond(other))
        {
            return Err(vec![(reason, Int::ONE), (*other, Int::ONE)]);
        }
        if column.bounds[end as usize].as_ref().is_some_and(|(old, _)| !is_beyond(old)) {
            return Ok(());
        }
        let (is_basic, is_outside) = (column.row.is_some(), is_beyond(&column.value));
        self.undo.push((x, end, column.bounds[end as usize].replace((value.clone(), reason))));
        if is_basic {
            self.suspect(x);
        } else if is_outside {
            self.assign(x, value);
        }
        Ok(())
    }

    /// By floats, so it may only guide a search.
    pub fn seems_beyond(&self, x: Unknown, end: End, bound: &Value) -> bool {
        self.estimate(x).partial_cmp(&[bound.real.to_f64(), bound.delta.to_f64()])
            == Some(end.beyond())
    }

    fn estimate(&self, x: Unknown) -> [f64; 2] {
        let column = &self.columns[x.0];
        let over =
            |value: &Value, scale: f64| [&value.real, &value.delta].map(|n| n.to_f64() / scale);
        match column.row {
            Some(index) => over(&self.rows[index].sum, self.rows[index].scale.to_f64()),
            None if column.is_dormant => column.definition.iter().fold([0.0; 2], |sum, (y, c)| {
                let own = self.estimate(*y);
                [0, 1].map(|i| sum[i] + c.to_f64() * own[i])
            }),
            None => over(&column.value, 1.0),
        }
    }

    fn assign(&mut self, x: Unknown, value: Value) {
        tick(3 * self.columns[x.0].uses.len() as u64);
        let mut change = value.clone();
        change.add_multiple(&std::mem::replace(&mut self.columns[x.0].value, value), &-Int::ONE);
        for position in 0..self.columns[x.0].uses.len() {
            let row = &mut self.rows[self.columns[x.0].uses[position]];
            if let Some(position) = row.position(x) {
                row.sum.add_multiple(&change, &row.terms[position].1);
            }
            let basic = row.basic;
            self.suspect(basic);
        }
    }

    /// Whether all bounds can hold together.
    pub fn check(&mut self) -> Result<(), Conflict> {
        self.check_until(u64::MAX)
    }

    /// The same, but at this count of work it breaks off, without a conflict. The next check goes on.
    pub fn check_until(&mut self, until: u64) -> Result<(), Conflict> {
        for pivots in std::mem::take(&mut self.unfinished).. {
            // The worst violation first is far quicker, but only Bland's rule is sure to end.
            let is_careful = pivots > tuning::GREEDY_PIVOTS;
            let Some((index, end, value)) = self.violation(is_careful) else { break };
            let entering = self.entering(&self.rows[index], end, is_careful)?;
            self.pivot(index, entering, value);
            if until < u64::MAX && budget::work() >= until {
                self.unfinished = pivots + 1;
                break;
            }
        }
        Ok(())
    }

    /// A row whose basic unknown breaks a bound, and that bound.
    fn violation(&mut self, is_careful: bool) -> Option<(usize, End, Value)> {
        tick(1 + 2 * self.suspects.len() as u64);
        let mut worst: Option<(f64, Unknown, usize, End)> = None;
        self.suspects.retain(|&x| {
            let column = &mut self.columns[x.0];
            let broken = column.row.and_then(|index| {
                [End::Lower, End::Upper].into_iter().find_map(|end| {
                    let row = &self.rows[index];
                    let scaled = column.bounds[end as usize].as_ref()?.0.times(&row.scale);
                    let gap = || (&scaled.real - &row.sum.real).to_f64().abs() / row.scale.to_f64();
                    (row.sum.cmp(&scaled) == end.beyond())
                        .then(|| (if is_careful { 0.0 } else { -gap() }, x, index, end))
                })
            });
            worst = worst
                .into_iter()
                .chain(broken)
                .min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            column.is_suspect = broken.is_some();
            column.is_suspect
        });
        let (_, x, index, end) = worst?;
        Some((index, end, self.columns[x.0].bounds[end as usize].as_ref()?.0.clone()))
    }

    /// An unknown of the row that has room to move the basic one towards its bound.
    fn entering(&self, row: &Row, end: End, is_careful: bool) -> Result<Unknown, Conflict> {
        let obstacle = |(x, c): &(Unknown, Int)| {
            let (column, end) =
                (&self.columns[x.0], if c.is_positive() { end.opposite() } else { end });
            column.bounds[end as usize].as_ref().filter(|(bound, _)| *bound == column.value)
        };
        let mut movable = row.terms.iter().filter(|term| obstacle(term).is_none());
        let chosen = match is_careful {
            true => movable.next(),
            // One without bounds never leaves the basis again, and one in few rows is cheap to bring in.
            false => movable.min_by_key(|(x, c)| {
                let column = &self.columns[x.0];
                (!column.is_free(), column.uses.len(), std::cmp::Reverse(c.bits()))
            }),
        };
        chosen.map(|&(x, _)| x).ok_or_else(|| {
            let own = self.columns[row.basic.0].bounds[end as usize].iter();
            let others = row.terms.iter().filter_map(|t| Some((obstacle(t)?.1, t.1.abs())));
            own.map(|(_, reason)| (*reason, row.scale.clone())).chain(others).collect()
        })
    }

    /// The row's basic unknown leaves the basis at `value`.
    fn pivot(&mut self, index: usize, entering: Unknown, value: Value) {
        let mut row = std::mem::replace(&mut self.rows[index], Row::of(entering, Vec::new()));
        let leaving = std::mem::replace(&mut row.basic, entering);
        let (_, weight) = row.terms.remove(row.position(entering).expect("it is in the row"));
        let place = row.terms.partition_point(|&(x, _)| x < leaving);
        row.terms.insert(place, (leaving, -std::mem::replace(&mut row.scale, weight.abs())));
        if weight.sign() == Sign::Positive {
            row.terms.iter_mut().for_each(|(_, c)| *c = -&*c);
        }
        (self.columns[leaving.0].row, self.columns[leaving.0].value) = (None, value);
        self.columns[entering.0].row = Some(index);
        row.evaluate(&self.columns);
        self.columns[leaving.0].uses.push(index);
        let mut shift = row.sum.clone();
        shift.add_multiple(&self.columns[entering.0].value, &-&row.scale);
        self.columns[entering.0].forget(index);
        self.suspect(entering);
        for other in std::mem::take(&mut self.columns[entering.0].uses) {
            let basic = &self.columns[self.rows[other].basic.0];
            if basic.is_free() && !basic.definition.is_empty() {
                self.retire(other);
                continue;
            }
            self.rows[other].substitute(&row, &shift, other, &mut self.columns);
            self.suspect(self.rows[other].basic);
        }
        self.rows[index] = row;
    }

    /// After a check that has succeeded: real values within all bounds, as numerators over one denominator.
    pub fn values(&self, unknowns: &[Unknown]) -> (Vec<Int>, Int) {
        tick(4 * self.columns.len() as u64);
        let fraction = |x: Unknown| match self.columns[x.0].row {
            Some(index) => (&self.rows[index].sum, self.rows[index].scale.clone()),
            None => (&self.columns[x.0].value, Int::ONE),
        };
        // δ = 1 / steps
        let mut steps = Int::ONE;
        for (x, column) in self.columns.iter().enumerate() {
            let (value, scale) = fraction(Unknown(x));
            for (bound, _) in column.bounds.iter().flatten() {
                let mut gap = value.clone();
                gap.add_multiple(bound, &-&scale);
                if gap.real.sign() * gap.delta.sign() == Sign::Negative {
                    steps = steps.max(gap.delta.abs() / gap.real.abs() + Int::ONE);
                }
            }
        }
        let common = unknowns.iter().fold(Int::ONE, |common, &x| common.lcm(&fraction(x).1));
        let numerator = |&x: &Unknown| {
            let (value, scale) = fraction(x);
            (&value.real * &steps + &value.delta) * (&common / &scale)
        };
        (unknowns.iter().map(numerator).collect(), &common * &steps)
    }
}
