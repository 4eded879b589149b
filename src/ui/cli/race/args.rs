//! The arguments of `offroot race`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};

use crate::race::problems::{self, ProblemFile, Shard};
use crate::race::{Peer, RaceError, RaceTask};
use crate::syntax::Notation;

const AFTER_HELP: &str = "\
--order and --strategy may be repeated, and each takes a list or `all`. Every
strategy runs with every order; with neither, and no peer, all orders race.
--timeout is for each run [default: 5], and --jobs is how many run at once.

Examples:
  offroot race problems/ --order brown,gmods --order 'mine := by points, -atoms'
  offroot race problems/ --peer 'z3 {}' --negated --output results.csv
  offroot race problems/ --strategy vs --order all --best --data choices.csv
  offroot race --read shard*.csv --plot cactus.svg

The exit code is 3 after an interrupt, and 4 if there is a contradiction.";

const PEER_HELP: &str = "\
Another solver, as `COMMAND` or `NAME := COMMAND`; may be repeated.
It runs without a shell. One of these stands for the file with its problem:
  {}        SMT-LIB with (check-sat); the peer only decides
  {z3}      the same, or with (apply qe2) to eliminate
  {qepcad}  QEPCAD's input, for both tasks
After `<`, as in 'qepcad < {qepcad}', the file is its standard input.";

const TUNE_HELP: &str = "\
A problem's folder is the one that holds it. --order gives the order to start
from [default: brown]. --timeout is for each run [default: 5].

Example:
  offroot tune problems/ --strategy vs --output tuning/ >> startup.ofr";

#[derive(Debug, Args)]
#[command(group(ArgGroup::new("problems").required(true).multiple(true)))]
pub struct Inputs {
    /// Files or folders. Sentences and scripts with (check-sat) are decided; the rest is eliminated
    #[arg(group = "problems", value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    /// Files or folders to answer with sat or unsat, whatever they ask
    #[arg(long, group = "problems", value_name = "INPUT", num_args = 1..)]
    pub decide: Vec<PathBuf>,
    /// Files or folders to answer with an equivalent formula, whatever they ask
    #[arg(long, group = "problems", value_name = "INPUT", num_args = 1..)]
    pub eliminate: Vec<PathBuf>,
}

#[derive(Debug, Args)]
pub struct Plot {
    /// Writes the plots as SVG: a race's cactus plot, and the regrets if there are any
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,
    /// Replaces that file even if it is not a plot as offroot wrote it
    #[arg(long, requires = "plot")]
    pub force: bool,
}

impl Inputs {
    pub fn find(
        &self,
        shard: Option<Shard>,
        from: Option<Notation>,
    ) -> Result<Vec<ProblemFile>, RaceError> {
        let groups = [
            (&self.inputs[..], None),
            (&self.decide, Some(RaceTask::Decide)),
            (&self.eliminate, Some(RaceTask::Eliminate)),
        ];
        problems::find(groups, shard, from)
    }
}

#[derive(Debug, Args)]
#[command(after_help = TUNE_HELP)]
pub struct TuneArgs {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Folders among the inputs to validate on [default: about a third, drawn by the seed]
    #[arg(long, value_name = "FOLDER", num_args = 1..)]
    pub validate: Vec<PathBuf>,
    /// For that draw
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// How often to study an order and fit the next
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = clap::value_parser!(u8).range(1..))]
    pub rounds: u8,
    /// Keeps the runs in this folder; those that it has are not made again
    #[arg(long, short, value_name = "DIR")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub plot: Plot,
}

#[derive(Debug, Args)]
#[command(after_help = AFTER_HELP)]
pub struct RaceArgs {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Another solver, such as 'z3 {}'; may be repeated
    #[arg(long, value_name = "COMMAND", long_help = PEER_HELP)]
    pub peer: Vec<Peer>,
    /// Also runs the negation of each problem
    #[arg(long)]
    pub negated: bool,
    /// Adds each row to a .csv or .jsonl file; rows that it has are not run again
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Result files to report on together
    #[arg(long, group = "problems", value_name = "FILE", num_args = 1..)]
    pub read: Vec<PathBuf>,
    /// Searches each problem's best fixed order, and reports each entrant's work over it
    #[arg(long)]
    pub best: bool,
    /// Adds a row for each choice and candidate to a .csv or .jsonl file, with the work that followed
    #[arg(long, value_name = "FILE")]
    pub data: Option<PathBuf>,
    #[command(flatten)]
    pub plot: Plot,
    /// Also reports how many each entrant solved in each folder
    #[arg(long)]
    pub by_folder: bool,
    /// Takes every Nth problem, starting with the Ith; I counts from 1
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
}
