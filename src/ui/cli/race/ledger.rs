//! The rows of an experiment, and the file that takes each as soon as it is known.

use std::fmt::Display;
use std::fs::{File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::row::{Key, Row};
use crate::syntax::inert;
use crate::ui::cli::exit::Failure;
use crate::ui::cli::input::unreadable;

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Csv,
    JsonLines,
}

impl Format {
    fn of(path: &Path) -> Result<Format, Failure> {
        match path.extension().map(|extension| extension.to_ascii_lowercase()) {
            Some(extension) if extension == "csv" => Ok(Format::Csv),
            Some(extension) if extension == "jsonl" => Ok(Format::JsonLines),
            _ => Err(Failure::Arguments(format!("{} must end in .csv or .jsonl", path.display()))),
        }
    }

    /// The rows, and how many bytes they take. A last line that a crash cut short is left out.
    fn parse(self, bytes: &[u8], path: &Path) -> Result<(Vec<Row>, usize), Failure> {
        let (lines, tail) =
            bytes.split_at(bytes.iter().rposition(|&b| b == b'\n').map_or(0, |end| end + 1));
        let refuse = |why: &dyn Display| {
            unreadable(&path.display().to_string(), inert(&format!("it is no result file: {why}")))
        };
        let rows: Vec<Row> = match self {
            Format::Csv => csv::Reader::from_reader(lines)
                .deserialize()
                .collect::<Result<_, _>>()
                .map_err(|e| refuse(&e))?,
            Format::JsonLines => serde_json::Deserializer::from_slice(lines)
                .into_iter()
                .collect::<Result<_, _>>()
                .map_err(|e| refuse(&e))?,
        };
        let opening: &[u8] = if self == Format::Csv { b"problem,task," } else { b"{\"problem\":" };
        if rows.is_empty() && !bytes.is_empty() && !bytes.starts_with(opening) {
            return Err(refuse(&"it has no rows"));
        }
        match rows
            .iter()
            .find(|row| ![row.seconds, row.limit].iter().all(|t| (0.0..1e12).contains(t)))
        {
            Some(row) => Err(refuse(&format!("a time for {} is out of range", row.problem))),
            None => Ok((rows, bytes.len() - tail.len())),
        }
    }

    fn line(self, row: &Row, is_first: bool) -> io::Result<Vec<u8>> {
        if self == Format::JsonLines {
            return Ok((serde_json::to_string(row)? + "\n").into_bytes());
        }
        let mut writer = csv::WriterBuilder::new().has_headers(is_first).from_writer(Vec::new());
        writer.serialize(row)?;
        writer.into_inner().map_err(|error| error.into_error())
    }
}

pub fn read(path: &Path) -> Result<Vec<Row>, Failure> {
    let format = Format::of(path)?;
    let bytes =
        std::fs::read(path).map_err(|error| unreadable(&path.display().to_string(), error))?;
    Ok(format.parse(&bytes, path)?.0)
}

#[derive(Default)]
pub struct Ledger {
    rows: Vec<Row>,
    keys: FxHashSet<Key>,
    /// The setup and time limit of each entrant.
    terms: FxHashMap<String, (String, f64)>,
    file: Option<(File, Format, PathBuf)>,
}

fn unwritable(path: &Path, why: impl Display) -> Failure {
    Failure::Input(inert(&format!("cannot write {}: {why}", path.display())))
}

impl Ledger {
    /// Starts with the rows that the file has already.
    pub fn open(path: Option<&Path>) -> Result<Ledger, Failure> {
        let mut ledger = Ledger::default();
        let Some(path) = path else { return Ok(ledger) };
        let (format, failed) = (Format::of(path)?, |error| unwritable(path, error));
        let mut file =
            File::options().read(true).append(true).create(true).open(path).map_err(failed)?;
        // Some network file systems have no locks; that is no reason to stop.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(unwritable(path, "another race is using it; give each shard its own file"));
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(failed)?;
        let (rows, length) = format.parse(&bytes, path)?;
        file.set_len(if rows.is_empty() { 0 } else { length as u64 }).map_err(failed)?;
        rows.into_iter().try_for_each(|row| ledger.add(row))?;
        Ok(Ledger { file: Some((file, format, path.into())), ..ledger })
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub fn has(&self, row: &Row) -> bool {
        self.keys.contains(&row.key())
    }

    /// Rows under one name must come from one setup, or their sums would mean nothing.
    pub fn admit(&mut self, row: &Row) -> Result<(), Failure> {
        let (setup, limit) =
            self.terms.entry(row.entrant.clone()).or_insert_with(|| (row.setup.clone(), row.limit));
        let (before, now) = match () {
            () if *setup != row.setup => (format!("`{setup}`"), format!("`{}`", row.setup)),
            () if (*limit - row.limit).abs() > 1e-6 => {
                (format!("a limit of {limit} s"), format!("{} s", row.limit))
            }
            () => return Ok(()),
        };
        let entrant = &row.entrant;
        Err(Failure::Arguments(format!(
            "earlier rows of `{entrant}` have {before}, not {now}; use another name or result file"
        )))
    }

    /// Of two rows for the same run, the first stays.
    pub fn add(&mut self, row: Row) -> Result<(), Failure> {
        self.admit(&row)?;
        if !self.keys.insert(row.key()) {
            return Ok(());
        }
        if let Some((file, format, path)) = &mut self.file {
            let written =
                format.line(&row, self.rows.is_empty()).and_then(|line| file.write_all(&line));
            written.map_err(|error| unwritable(path, error))?;
        }
        self.rows.push(row);
        Ok(())
    }
}
