//! The linear relaxation of a formula, in floating point: each choice is a number from 0 to 1, and what
//! is not linear in those numbers is left out.

use std::collections::BTreeMap;

use num_traits::Zero;
use rustc_hash::FxHashMap;

use crate::algebra::{Poly, Rat, Signs, Var};
use crate::budget::{tick, tuning};
use crate::linear::Constraint;
use crate::linear::floating::{Bounds, Tableau};
use crate::logic::Formula;

/// A constant, and multiples of unknowns by their places.
type Affine = (f64, Vec<(usize, f64)>);

pub struct Relaxation {
    /// What it means for each of the first unknowns to be 0, and to be 1.
    pub choices: Vec<[Formula; 2]>,
    /// Of the unknowns, and then of the rows.
    bounds: Vec<Bounds>,
    /// The constraint that gives each of those bounds.
    sources: Vec<[Option<Constraint>; 2]>,
    rows: Vec<Vec<(usize, f64)>>,
    meanings: FxHashMap<Var, Affine>,
}

const UNBOUNDED: Bounds = [f64::NEG_INFINITY, f64::INFINITY];

fn to_f64(value: &Rat) -> f64 {
    value.numer().to_f64() / value.denom().to_f64()
}

/// The variable and the value of an equation such as `2x = 1`.
fn pinned(formula: &Formula) -> Option<(Var, Rat)> {
    let p = formula.as_atom().filter(|atom| atom.signs() == Signs::EQ)?.poly();
    let x = p.main_var().filter(|_| p.vars().len() == 1 && p.total_degree() == 1)?;
    Some((x, Rat::new(-p.constant_term(), p.coefficient(x, 1).as_constant()?)))
}

fn booleans(formula: &Formula) -> Vec<Var> {
    let mut all: Vec<Var> =
        formula.subformulas().filter_map(|part| Some(part.as_proposition()?.0)).collect();
    all.sort_unstable();
    all.dedup();
    all
}

/// The value of the one real variable of `table` with no Boolean true, and what each adds, if that says all.
fn as_sum(table: &Formula) -> Option<(Rat, Vec<(Var, Rat)>)> {
    let all = Some(booleans(table)).filter(|all| all.len() <= tuning::MAX_TABLE_BOOLEANS)?;
    let value = |row: usize| {
        let case = all
            .iter()
            .enumerate()
            .fold(table.clone(), |rest, (i, &b)| rest.assigned(b, row >> i & 1 == 1));
        pinned(&case).map(|(_, value)| value)
    };
    let values: Vec<Rat> = (0..1 << all.len()).map(value).collect::<Option<_>>()?;
    let weights: Vec<Rat> = (0..all.len()).map(|i| &values[1 << i] - &values[0]).collect();
    let sum = |row: usize| {
        (0..all.len())
            .filter(|i| row >> i & 1 == 1)
            .fold(values[0].clone(), |sum, i| sum + &weights[i])
    };
    (0..values.len())
        .all(|row| sum(row) == values[row])
        .then(|| (values[0].clone(), all.into_iter().zip(weights).collect()))
}

impl Relaxation {
    /// Of a linear formula. `None` unless it has choices, and is nearly all kept.
    pub fn of(formula: &Formula) -> Option<Relaxation> {
        let (choices, bounds, sources, rows, meanings) = Default::default();
        let mut own = Relaxation { choices, bounds, sources, rows, meanings };
        let flags = booleans(formula);
        flags.iter().for_each(|&b| {
            own.choice(b, [false, true].map(|value| Formula::proposition(b, value)), [0.0, 1.0])
        });
        let (mut tables, mut clauses, mut constraints) =
            (BTreeMap::<Var, Vec<Formula>>::new(), Vec::new(), Vec::new());
        for part in formula.conjuncts() {
            let reals: Vec<Var> =
                part.free_vars().into_iter().filter(|x| flags.binary_search(x).is_err()).collect();
            match (part.as_atom(), &reals[..]) {
                (Some(atom), _) => constraints.extend(Constraint::of(atom)),
                (None, []) => clauses.push(part),
                (None, &[x]) => tables.entry(x).or_default().push(part.clone()),
                _ => return None,
            }
        }
        let mut is_table = |x, parts| own.table(x, &Formula::and(parts)).is_some();
        let kept =
            tables.into_iter().map(|(x, parts)| usize::from(is_table(x, parts))).sum::<usize>();
        for x in formula
            .free_vars()
            .into_iter()
            .filter(|x| !own.meanings.contains_key(x))
            .collect::<Vec<_>>()
        {
            own.meanings.insert(x, (0.0, vec![(own.bounds.len(), 1.0)]));
            own.unknown(UNBOUNDED);
        }
        constraints.iter().for_each(|constraint| {
            own.constrain(&constraint.poly, constraint.signs, Some(constraint))
        });
        clauses.into_iter().for_each(|clause| own.clause(clause));
        (kept > 0 && own.rows.len() * own.width() <= tuning::MAX_TABLEAU).then_some(own)
    }

    pub fn width(&self) -> usize {
        self.bounds.len() - self.rows.len()
    }

    fn unknown(&mut self, bounds: Bounds) {
        self.bounds.push(bounds);
        self.sources.push([None, None]);
    }

    fn choice(&mut self, x: Var, cases: [Formula; 2], [low, high]: [f64; 2]) {
        self.meanings.insert(x, (low, vec![(self.choices.len(), high - low)]));
        self.choices.push(cases);
        self.unknown([0.0, 1.0]);
    }

    /// `x = 0 ∨ x = 1` is a choice, and so are the Booleans that fix the value of `x`.
    fn table(&mut self, x: Var, table: &Formula) -> Option<()> {
        if let [low, high] = table.disjuncts()
            && let (Some((_, a)), Some((_, b))) = (pinned(low), pinned(high))
        {
            let (cases, values) = if a < b { ([low, high], [a, b]) } else { ([high, low], [b, a]) };
            self.choice(x, cases.map(Formula::clone), values.each_ref().map(to_f64));
            return Some(());
        }
        let (constant, weights) = as_sum(table)?;
        let terms = weights.iter().filter(|(_, weight)| !weight.is_zero());
        let terms = terms.map(|(b, weight)| (self.meanings[b].1[0].0, to_f64(weight))).collect();
        self.meanings.insert(x, (to_f64(&constant), terms));
        Some(())
    }

    /// At least one of its literals is 1.
    fn clause(&mut self, clause: &Formula) {
        let literal = |part: &Formula| {
            part.as_proposition()
                .map(|(b, value)| if value { Poly::var(b) } else { Poly::one() - Poly::var(b) })
        };
        let sum = clause
            .disjuncts()
            .iter()
            .try_fold(-Poly::one(), |sum, part| Some(sum + literal(part)?));
        sum.iter().for_each(|sum| self.constrain(sum, Signs::GE, None));
    }

    fn constrain(&mut self, p: &Poly, signs: Signs, source: Option<&Constraint>) {
        let (mut constant, mut row) = (p.constant_term().to_f64(), BTreeMap::<usize, f64>::new());
        for (term, (x, _)) in
            p.terms().iter().filter_map(|term| Some((term, term.monomial.powers().next()?)))
        {
            tick(10);
            let ((offset, parts), weight) = (&self.meanings[&x], term.coefficient.to_f64());
            constant += weight * offset;
            parts.iter().for_each(|&(i, c)| *row.entry(i).or_default() += weight * c);
        }
        let (place, slope) = match Vec::from_iter(row.into_iter().filter(|&(_, c)| c != 0.0)) {
            only if only.len() == 1 => only[0],
            row => {
                self.rows.push(row);
                self.unknown(UNBOUNDED);
                (self.bounds.len() - 1, 1.0)
            }
        };
        for end in (0..2).filter(|&end| signs == Signs::EQ || (end == 0) == (slope > 0.0)) {
            let (old, new) = (self.bounds[place][end], -constant / slope);
            if (end == 0 && new > old) || (end == 1 && new < old) {
                (self.bounds[place][end], self.sources[place][end]) = (new, source.cloned());
            }
        }
    }

    fn dense(&self, width: usize) -> impl Iterator<Item = (Vec<f64>, Bounds)> {
        let rows = self.rows.iter().zip(&self.bounds[self.width()..]);
        rows.filter(move |(row, _)| row.iter().all(|&(i, _)| i < width)).map(
            move |(row, &bounds)| {
                let mut all = vec![0.0; width];
                row.iter().for_each(|&(i, c)| all[i] = c);
                (all, bounds)
            },
        )
    }

    /// Of the first unknowns, with the rows that have no others.
    pub fn tableau(&self, width: usize) -> Tableau {
        Tableau::new(self.bounds[..width].to_vec(), self.dense(width).collect())
    }

    /// An inequality that bounds a sum over most of the choices is a budget. Its greatest weight becomes 1.
    pub fn cost(&self) -> Option<Vec<f64>> {
        let priced = |row: &[f64]| row[..self.choices.len()].iter().filter(|&&c| c != 0.0).count();
        let inequalities = self.dense(self.width()).filter(|(_, [_, high])| high.is_infinite());
        let (row, _) = inequalities
            .max_by_key(|(row, _)| priced(row))
            .filter(|(row, _)| 2 * priced(row) > self.choices.len())?;
        let most = row.iter().fold(0.0, |most, c| c.abs().max(most));
        Some(row.iter().map(|c| -c / most).collect())
    }

    /// The equations that fix the vertex of a whole tableau.
    pub fn vertex(&self, tableau: &Tableau) -> Formula {
        let sources = tableau.tight().filter_map(|(x, end)| self.sources[x][end].as_ref());
        Formula::and(
            sources
                .filter(|own| own.signs != Signs::GT)
                .map(|own| Formula::atom(&own.poly, Signs::EQ)),
        )
    }
}
