//! Data files: a row for each choice and candidate, as CSV or JSON lines.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::results::{FileFormat, open_alone, plain_cell};
use super::study::{Alternative, Detail};
use super::{Marshal, RaceError, RaceTask, Trial, inert_cell};
use crate::order::Feature;
use crate::syntax::inert;

/// The features follow these.
#[rustfmt::skip]
const COLUMNS: [&str; 12] = [
    "problem", "task", "negated", "entrant", "setup",
    "choice", "variable", "rule", "taken", "outcome", "work_before", "work_after",
];

/// The run that a choice was made in.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Provenance {
    pub problem: String,
    pub task: RaceTask,
    pub negated: bool,
    pub entrant: String,
    pub setup: String,
}

impl Provenance {
    fn of(trial: &Trial) -> Provenance {
        let row = trial.blank();
        let (problem, entrant, setup) = (row.problem, row.entrant, row.setup);
        Provenance { problem, task: row.task, negated: row.negated, entrant, setup }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct DataRow {
    #[serde(flatten)]
    pub run: Provenance,
    #[serde(flatten)]
    pub alternative: Alternative,
}

/// The rows of one run go in together, so a run that has any has all.
pub struct DataFile {
    file: File,
    path: PathBuf,
    /// The header, if it is CSV.
    columns: Option<Vec<String>>,
    done: FxHashSet<Provenance>,
}

impl DataFile {
    /// After a crash, the run that was being written is dropped.
    pub fn open(path: &Path) -> Result<DataFile, RaceError> {
        let names = COLUMNS.into_iter().chain(Feature::ALL.iter().map(|feature| feature.name()));
        let is_csv = matches!(FileFormat::of(path)?, FileFormat::Csv(_));
        let columns = is_csv.then(|| names.map(str::to_owned).collect());
        let (file, done) = (open_alone(path)?, FxHashSet::default());
        let mut data = DataFile { file, path: path.into(), columns, done };
        let foreign = |why| format!("it is not a data file as offroot writes them: {why}");
        data.resume().map_err(|why| RaceError::unwritable(path, foreign(why)))?;
        Ok(data)
    }

    fn resume(&mut self) -> io::Result<()> {
        let mut bytes = Vec::new();
        self.file.read_to_end(&mut bytes)?;
        let whole = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        let mut runs = match &mut self.columns {
            Some(columns) if bytes.is_empty() => {
                return writeln!(self.file, "{}", columns.join(","));
            }
            Some(columns) => csv_runs(&bytes[..whole], columns)?,
            None => json_runs(&bytes[..whole])?,
        };
        if whole < bytes.len() {
            let (start, _) = runs.pop().ok_or_else(|| io::Error::other("it has no whole row"))?;
            self.file.set_len(start)?;
        }
        self.done = runs.into_iter().map(|(_, run)| run).collect();
        Ok(())
    }

    /// Studies those of `trials` that have no rows yet.
    pub fn fill(
        &mut self,
        trials: &[Trial],
        detail: Detail,
        marshal: &Marshal,
    ) -> Result<(), RaceError> {
        let is_due = |trial: &&Trial| !self.done.contains(&Provenance::of(trial));
        let waiting: Vec<Trial> = trials.iter().filter(is_due).copied().collect();
        let study =
            |trial: &Trial| Ok((Provenance::of(trial), trial.study(detail, &marshal.venue)?));
        marshal.hold("choices", &waiting, study, |(run, finish)| {
            let row = |mut alternative: Alternative| {
                alternative.variable = inert(&alternative.variable);
                DataRow { run: run.clone(), alternative }
            };
            let written = self.append(finish.alternatives.into_iter().map(row));
            written.map_err(|error| RaceError::unwritable(&self.path, error))?;
            self.done.insert(run);
            Ok(finish.outcome)
        })
    }

    fn append(&mut self, rows: impl Iterator<Item = DataRow>) -> io::Result<()> {
        let mut bytes = Vec::new();
        for row in rows {
            match &self.columns {
                Some(columns) => {
                    let values = serde_json::to_value(row)?;
                    let cells = columns.iter().map(|column| cell(&values[column]));
                    csv::Writer::from_writer(&mut bytes).write_record(cells)?;
                }
                None => writeln!(bytes, "{}", serde_json::to_string(&row)?)?,
            }
        }
        self.file.seek(SeekFrom::End(0))?;
        self.file.write_all(&bytes)
    }

    /// The rows of a file of JSON lines.
    pub fn rows(&mut self) -> Result<Vec<DataRow>, RaceError> {
        let mut read = || {
            self.file.rewind()?;
            let rows = serde_json::Deserializer::from_reader(io::BufReader::new(&self.file));
            rows.into_iter().map(|row| Ok(row?)).collect::<io::Result<_>>()
        };
        read().map_err(|error| RaceError::unreadable(&self.path, error))
    }
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => inert_cell(text),
        Value::Number(n) if n.is_f64() => n.as_f64().unwrap_or_default().to_string(),
        value => value.to_string(),
    }
}

/// Each run of a file, with the offset of its first row.
type Runs = Vec<(u64, Provenance)>;

fn enter(runs: &mut Runs, start: u64, run: Provenance) {
    if runs.last().is_none_or(|last| last.1 != run) {
        runs.push((start, run));
    }
}

/// The file's own header holds for further rows, since a later release may have more features.
fn csv_runs(bytes: &[u8], columns: &mut Vec<String>) -> io::Result<Runs> {
    let mut reader = csv::Reader::from_reader(bytes);
    let header = reader.headers()?.clone();
    if !header.iter().take(COLUMNS.len()).eq(COLUMNS) {
        return Err(io::Error::other("its header differs"));
    }
    *columns = header.iter().map(str::to_owned).collect();
    let mut runs = Runs::new();
    for cells in reader.into_records() {
        let cells = cells?;
        let plain: csv::StringRecord = cells.iter().map(plain_cell).collect();
        let start = cells.position().map_or(0, csv::Position::byte);
        enter(&mut runs, start, plain.deserialize(Some(&header))?);
    }
    Ok(runs)
}

fn json_runs(bytes: &[u8]) -> io::Result<Runs> {
    let (mut runs, mut start) = (Runs::new(), 0);
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        if !line.trim_ascii().is_empty() {
            enter(&mut runs, start, serde_json::from_slice::<DataRow>(line)?.run);
        }
        start += line.len() as u64;
    }
    Ok(runs)
}
