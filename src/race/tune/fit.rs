//! From studied choices to an expression: a weighted sum of the logarithms of a few features.
//!
//! An order is taken to pick each candidate with a chance that falls exponentially with its score.
//! The weights minimise the regret to be expected then, and features join one at a time.

use std::collections::BTreeMap;

use crate::order::Feature;
use crate::race::data::DataRow;
use crate::race::study::{CUT_OFF, Sequel};

const MOST_FEATURES: usize = 5;
/// A further feature must lower the loss by this share.
const LEAST_GAIN: f64 = 0.03;
/// On the squares of the weights, in the units of the loss.
const PENALTY: f64 = 0.1;
/// No run's choices count for more than this much expected log regret together.
const RUN_STAKE: f64 = 2.0;
const STEPS: usize = 120;

struct Rival {
    /// `log2(1 + feature)`, for each cheap feature.
    logs: Vec<f64>,
    /// The logarithm of its run's work over that of the best rival's, times the weight of the choice.
    cost: f64,
}

type Choice = Vec<Rival>;
/// Indices of features, with their weights.
type Weights = Vec<(usize, f64)>;

/// `None` if no choice made a difference that a feature can tell.
pub fn fit(rows: &[DataRow]) -> Option<String> {
    let (features, mut weights) = (Feature::cheap(), Weights::new());
    let choices = choices(rows, &features);
    let mut least = loss(&choices, &weights).0;
    while weights.len() < MOST_FEATURES {
        let unused = (0..features.len()).filter(|&i| weights.iter().all(|own| own.0 != i));
        let tries = unused.map(|i| descend(&choices, [&weights[..], &[(i, 0.0)]].concat()));
        match tries.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((loss, better)) if loss < least * (1.0 - LEAST_GAIN) => {
                (least, weights) = (loss, better)
            }
            _ => break,
        }
    }
    expression(&weights, &features)
}

/// The largest weight becomes 10, and the others whole numbers.
fn expression(weights: &Weights, features: &[Feature]) -> Option<String> {
    let largest = weights.iter().map(|own| own.1.abs()).reduce(f64::max)?;
    let mut text = String::new();
    for &(i, weight) in weights {
        let whole = (10.0 * weight / largest).round();
        let sign = match (text.is_empty(), whole < 0.0) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        if whole != 0.0 {
            text += &format!("{sign}{}*log2(1 + {})", whole.abs(), features[i].name());
        }
    }
    Some(format!("by {text}"))
}

/// In an order that does not depend on that of the rows.
fn choices(rows: &[DataRow], features: &[Feature]) -> Vec<Choice> {
    let mut runs = BTreeMap::<_, BTreeMap<usize, Vec<&DataRow>>>::new();
    for row in rows {
        runs.entry(&row.run).or_default().entry(row.alternative.choice).or_default().push(row);
    }
    let of_run = |run: BTreeMap<usize, Vec<&DataRow>>| {
        let mut all: Vec<Choice> = run.values().filter_map(|rows| choice(rows, features)).collect();
        let mean = |choice: &Choice| {
            choice.iter().map(|rival| rival.cost / choice.len() as f64).sum::<f64>()
        };
        let excess = (all.iter().map(mean).sum::<f64>() / RUN_STAKE).max(1.0);
        all.iter_mut().flatten().for_each(|rival| rival.cost /= excess);
        all
    };
    runs.into_values().flat_map(of_run).collect()
}

fn choice(rows: &[&DataRow], features: &[Feature]) -> Option<Choice> {
    let work = |row: &DataRow| {
        let own = Some(&row.alternative).filter(|own| own.outcome == Sequel::Answered)?;
        Some(own.work_before.saturating_add(own.work_after?).max(1) as f64)
    };
    let least = rows.iter().filter_map(|row| work(row)).reduce(f64::min)?;
    let rival = |row: &&DataRow| {
        let log = |f: &Feature| Some((1.0 + (*row.alternative.features.get(f.name())?)?).log2());
        let regret = work(row).map_or(f64::INFINITY, |work| work / least).min(CUT_OFF as f64);
        Some(Rival { logs: features.iter().map(log).collect::<Option<_>>()?, cost: regret.ln() })
    };
    let tried = rows.iter().filter(|row| row.alternative.outcome != Sequel::Untried);
    Some(tried.filter_map(rival).collect::<Choice>()).filter(|rivals| rivals.len() > 1)
}

/// With its gradient.
fn loss(choices: &[Choice], weights: &Weights) -> (f64, Vec<f64>) {
    let mut total = PENALTY * weights.iter().map(|own| own.1 * own.1).sum::<f64>();
    let mut slopes: Vec<f64> = weights.iter().map(|own| 2.0 * PENALTY * own.1).collect();
    for rivals in choices {
        let chances = chances(rivals, weights);
        let expected: f64 = rivals.iter().zip(&chances).map(|(rival, p)| p * rival.cost).sum();
        total += expected;
        for (rival, p) in rivals.iter().zip(chances) {
            for (slope, &(i, _)) in slopes.iter_mut().zip(weights) {
                *slope -= p * (rival.cost - expected) * rival.logs[i];
            }
        }
    }
    (total, slopes)
}

fn chances(rivals: &[Rival], weights: &Weights) -> Vec<f64> {
    let score = |rival: &Rival| weights.iter().map(|&(i, weight)| weight * rival.logs[i]).sum();
    let scores: Vec<f64> = rivals.iter().map(score).collect();
    let lowest = scores.iter().copied().fold(f64::INFINITY, f64::min);
    let sum: f64 = scores.iter().map(|score| (lowest - score).exp()).sum();
    scores.iter().map(|score| (lowest - score).exp() / sum).collect()
}

/// Gradient descent, with a step that grows while it gains and halves when it does not.
fn descend(choices: &[Choice], mut weights: Weights) -> (f64, Weights) {
    let ((mut least, mut slopes), mut step) = (loss(choices, &weights), 0.1);
    for _ in 0..STEPS {
        let moved = weights.iter().zip(&slopes).map(|(&(i, own), slope)| (i, own - step * slope));
        let next: Weights = moved.collect();
        match loss(choices, &next) {
            (lower, there) if lower < least => {
                (least, slopes, weights, step) = (lower, there, next, 1.3 * step)
            }
            _ => step /= 2.0,
        }
    }
    (least, weights)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::race::RaceTask;
    use crate::race::data::Provenance;
    use crate::race::study::Alternative;

    /// Choices among random candidates, whose work is `work` of their features.
    fn rows(work: impl Fn(&dyn Fn(&str) -> f64) -> f64) -> Vec<DataRow> {
        let mut rng = fastrand::Rng::with_seed(1);
        let row = |i: usize| {
            let draw = |f: Feature| (f.name().to_owned(), Some(f64::from(rng.u8(..8))));
            let features: BTreeMap<_, _> = Feature::cheap().into_iter().map(draw).collect();
            let (problem, (entrant, setup)) = ((i / 3).to_string(), Default::default());
            let run =
                Provenance { problem, task: RaceTask::Decide, negated: false, entrant, setup };
            let alternative = Alternative {
                choice: 1,
                variable: String::new(),
                rule: String::new(),
                taken: false,
                outcome: Sequel::Answered,
                work_before: 0,
                work_after: Some((1e4 * work(&|name| 1.0 + features[name].unwrap())) as u64),
                features,
            };
            DataRow { run, alternative }
        };
        (0..450).map(row).collect()
    }

    #[test]
    fn the_fit_finds_the_features_that_work_depends_on() {
        assert_eq!(fit(&rows(|f| f("fill"))).unwrap(), "by 10*log2(1 + fill)");
        let found = fit(&rows(|f| f("terms") / f("equations").sqrt())).unwrap();
        assert_eq!(found, "by 10*log2(1 + terms) - 5*log2(1 + equations)");
        assert_eq!(fit(&rows(|_| 1.0)), None);
    }
}
