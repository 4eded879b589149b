//! Fits an order to some folders of problems, and validates it on the others.
//!
//! Each round studies the latest order, and fits the next to all studies so far. Real runs on the
//! same folders then say which round's order is the best. Every run is kept in a result file or a
//! data file, and the rest is computed from those, so tuning resumes as a race does.

mod fit;
mod split;

use std::collections::BTreeSet;
use std::path::Path;
use std::time::Duration;

pub(crate) use split::Split;

use super::best::Extent;
use super::problems::ProblemFile;
use super::regret::report::{LEGEND, figure};
use super::regret::{Regret, Regrets, regrets};
use super::series::Series;
use super::study::CUT_OFF;
use super::{DataFile, Detail, Entrant, Ledger, Lineup, Marshal, RaceError, TrialRecord};
use crate::solver::{Options, Refusal};
use crate::syntax::inert;
use crate::text::{Line, Look, Text, Tone, count, paragraphs};

const NAME: &str = "tuned";
const SUBSET: &str =
    "A table has the problems where some entrant has a regret of 2 or no answer, if there are any.";

pub struct Tuning<'a> {
    pub problems: Vec<ProblemFile>,
    pub split: Split,
    /// With the order to start from.
    pub options: &'a Options,
    pub limit: Duration,
    pub rounds: usize,
}

/// The fitted order, and the runs that its figures come from.
pub struct Tuned {
    entrant: Entrant,
    rows: Vec<TrialRecord>,
    split: Split,
}

/// On the problems where the order matters, or on all if it matters on none.
pub struct Verdict<'a> {
    pub fitted: Regrets<'a>,
    pub validated: Regrets<'a>,
}

fn refused(refusal: Refusal) -> RaceError {
    RaceError::Setup(refusal.to_string())
}

fn key(problem: &ProblemFile) -> String {
    inert(&problem.path.to_string_lossy())
}

impl Tuning<'_> {
    /// `None` if it was interrupted.
    pub fn run(&self, folder: &Path, marshal: &Marshal) -> Result<Option<Tuned>, RaceError> {
        if self.problems.iter().any(|problem| problem.task != self.problems[0].task) {
            let why = "some inputs are to be decided and some eliminated; give all after --decide or --eliminate";
            return Err(RaceError::Setup(why.into()));
        }
        std::fs::create_dir_all(folder).map_err(|error| RaceError::unwritable(folder, error))?;
        let rivals = Lineup::of_mixed(self.options, "orders").map_err(refused)?;
        let search = Entrant::searches(&rivals);
        let searches = self.series(&self.problems, &search);
        let searches = searches.trials();
        let mut ledger = Ledger::open(Some(&folder.join("runs.csv")), &[], &searches)?;
        let mut data = DataFile::open(&folder.join("choices.jsonl"))?;
        ledger.fill("searches", &searches, marshal)?;
        let problems = self.with_choices(ledger.rows(), &search[0]);
        ledger.fill(
            "runs of the known orders",
            &self.series(&problems, &rivals).trials(),
            marshal,
        )?;
        let fits = self.fit(&problems, &mut data, marshal)?;
        ledger.fill(
            "runs of the fitted orders",
            &self.series(&problems, &fits).trials(),
            marshal,
        )?;
        if marshal.is_interrupted() {
            return Ok(None);
        }
        let names: BTreeSet<String> = problems.iter().map(key).collect();
        let own = ledger.rows().iter().filter(|row| names.contains(&row.problem));
        self.best_of(fits, &[rivals, search].concat(), own.cloned().collect()).map(Some)
    }

    fn series(&self, problems: &[ProblemFile], entrants: &[Entrant]) -> Series {
        let (problems, entrants) = (problems.into(), entrants.into());
        Series { problems, entrants, negated: false, limit: self.limit }
    }

    /// Those that a fixed order has answered, after a choice.
    fn with_choices(&self, rows: &[TrialRecord], search: &Entrant) -> Vec<ProblemFile> {
        let is_apt = |row: &&TrialRecord| {
            row.entrant == search.name && row.is_solved() && Extent::of(row) != Extent::NoChoice
        };
        let apt: BTreeSet<&str> = rows.iter().filter(is_apt).map(|row| &*row.problem).collect();
        self.problems.iter().filter(|problem| apt.contains(&*key(problem))).cloned().collect()
    }

    /// The order of each round, named by its expression.
    fn fit(
        &self,
        problems: &[ProblemFile],
        data: &mut DataFile,
        marshal: &Marshal,
    ) -> Result<Vec<Entrant>, RaceError> {
        let own: Vec<_> =
            problems.iter().filter(|p| !self.split.holds_out(&p.path)).cloned().collect();
        let names: BTreeSet<String> = own.iter().map(key).collect();
        let entrant = |options: Options| Entrant::own(options.order.to_string(), options);
        let mut orders = vec![entrant(self.options.clone())];
        while orders.len() <= self.rounds && !marshal.is_interrupted() {
            data.fill(
                &self.series(&own, &orders[orders.len() - 1..]).trials(),
                Detail::Cheap,
                marshal,
            )?;
            // The file may hold other rounds and other splits, and none of those may leak in.
            let (mut rows, setups) = (data.rows()?, orders.iter().map(Entrant::setup));
            let setups: Vec<String> = setups.collect();
            rows.retain(|row| names.contains(&row.run.problem) && setups.contains(&row.run.setup));
            let Some(expression) = fit::fit(&rows) else { break };
            let mut options = self.options.clone();
            options.set("order", &expression).map_err(refused)?;
            if orders[1..].iter().any(|known| known.name == expression) {
                break;
            }
            orders.push(entrant(options));
        }
        Ok(orders.split_off(1))
    }

    /// A problem without an answer counts as a run that was cut off.
    fn best_of(
        &self,
        fits: Vec<Entrant>,
        rivals: &[Entrant],
        mut rows: Vec<TrialRecord>,
    ) -> Result<Tuned, RaceError> {
        let all = regrets(&rows);
        let cost = |entrant: &Entrant| -> f64 {
            let own =
                all.iter().flat_map(|all| &all.entrants).filter(|own| own.name == entrant.name);
            let ratios = own.flat_map(|own| &own.ratios).filter(|own| !self.split.holds_out(own.0));
            ratios.map(|(_, ratio)| ratio.unwrap_or(f64::INFINITY).min(CUT_OFF as f64).ln()).sum()
        };
        let best = fits.into_iter().min_by(|a, b| cost(a).total_cmp(&cost(b)));
        let lacking = |why: &str| {
            RaceError::File(format!("there is nothing to {why}; add problems, or allow more time"))
        };
        let entrant =
            best.ok_or_else(|| lacking("fit: no choice of a variable made a difference"))?;
        if !rows.iter().any(|row| self.split.holds_out(&row.problem)) {
            let folders = self.split.held_out();
            return Err(lacking(&format!(
                "validate on: no problem in {folders} was answered after a choice"
            )));
        }
        let is_rival = |row: &TrialRecord| {
            row.entrant != NAME && rivals.iter().any(|own| own.name == row.entrant)
        };
        rows.retain(|row| row.entrant == entrant.name || is_rival(row));
        rows.iter_mut()
            .filter(|row| row.entrant == entrant.name)
            .for_each(|row| row.entrant = NAME.into());
        Ok(Tuned { entrant, rows, split: self.split.clone() })
    }
}

impl Tuned {
    pub fn regrets(&self) -> Verdict<'_> {
        let all = regrets(&self.rows).remove(0);
        let [fitted, validated] = [false, true].map(|is_held_out| {
            let part = all.on(|problem| self.split.holds_out(problem) == is_held_out);
            Some(part.where_it_matters()).filter(|own| !own.problems.is_empty()).unwrap_or(part)
        });
        Verdict { fitted, validated }
    }

    pub fn report(&self, look: Look) -> Text {
        let Verdict { fitted, validated } = self.regrets();
        let heading = format!("validated on {}", inert(&self.split.held_out()));
        let legend = paragraphs(&format!("{SUBSET} {LEGEND}"), look.width)
            .iter()
            .map(|line| line.toned(Tone::Faint))
            .collect();
        let tables = [fitted.table("fitted", look), validated.table(&heading, look)];
        [tables.join(&Line::default()), legend].join(&Line::default())
    }

    /// For the start-up script.
    pub fn line(&self) -> String {
        let Verdict { fitted, validated } = self.regrets();
        let [fitted, validated] = [fitted, validated].map(|part| {
            let own = part.entrants.iter().find(|own| own.name == NAME);
            let mean =
                own.and_then(Regret::estimate).map_or("unknown".into(), |own| figure(own.mean));
            let answered = own.map_or(0, |own| own.ascending().len());
            format!("{mean} on {answered} of {}", count(part.problems.len(), "problem"))
        });
        let (order, strategy) = (&self.entrant.name, self.entrant.options.strategy.name());
        format!(
            ":order {NAME} := {order} # regret under {strategy}: {fitted} fitted, {validated} held out"
        )
    }
}
