//! The commands and flags. The names of strategies, orders and levels come from their own tables.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use super::exit::Exit;
use super::race::{RaceArgs, TuneArgs};
use crate::engine::{SimplifyLevel, Strategy};
use crate::methods::Technique;
use crate::order::Order;
use crate::solver::Overrides;
use crate::syntax::Notation;

const AFTER_HELP: &str = "\
Examples:
  offroot qe 'exists x. x^2 + b*x + c = 0'
  offroot solve problem.smt2 --timeout 10

Exit codes:";

/// A terminal workbench for quantifier elimination over the reals
#[derive(Debug, Parser)]
#[command(name = "offroot", version, after_help = AFTER_HELP.to_owned() + &Exit::table())]
pub struct Arguments {
    #[command(subcommand)]
    pub call: Option<Call>,
    /// A formula or SMT-LIB file to open in the full-screen workbench
    pub file: Option<PathBuf>,
    /// A workbench command to run at the start; may be repeated
    #[arg(long, value_name = "COMMAND")]
    pub then: Vec<String>,
    #[command(flatten)]
    pub flags: Flags,
}

#[derive(Debug, Subcommand)]
pub enum Call {
    /// The workbench as a scrolling REPL
    Repl {
        /// A formula or SMT-LIB file to start from
        file: Option<PathBuf>,
        /// A workbench command to run at the start; may be repeated
        #[arg(long, value_name = "COMMAND")]
        then: Vec<String>,
    },
    /// Runs formulas and workbench commands, one a line
    Run {
        /// The script, or - for standard input
        script: PathBuf,
    },
    /// Prints an equivalent formula without quantifiers
    Qe(Qe),
    /// Prints the answer, and writes a proof of it that Coq checks
    Prove(Prove),
    /// Prints the least and the greatest value of a term
    Range(RangeArgs),
    /// An SMT-LIB solver: sat, unsat or unknown for each check-sat
    Solve {
        /// The script, or - for standard input
        #[arg(default_value = "-")]
        file: PathBuf,
    },
    /// Compares orders, strategies and other solvers on many problems
    Race(RaceArgs),
    /// Fits an order to some folders of problems, and validates it on others
    Tune(TuneArgs),
    #[command(name = crate::race::worker::SUBCOMMAND, hide = true)]
    RaceWorker { errand: String, problem: PathBuf },
    /// Prints a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Prints the manual page
    Man,
}

#[derive(Clone, Debug, Args)]
pub struct Qe {
    /// A formula, a file, or - for standard input
    #[arg(allow_hyphen_values = true, value_hint = ValueHint::FilePath)]
    pub input: OsString,
    /// The notation of the answer
    #[arg(long, value_name = "FORMAT", default_value = "text", ignore_case = true)]
    pub to: Format,
    /// Solves the answer for these variables: cases, each with bounds on them
    #[arg(long = "for", value_name = "X[,Y...]")]
    pub unknowns: Option<Variables>,
    /// Prints the answer, assumptions, sizes and stop reason as JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Clone, Debug, Args)]
pub struct RangeArgs {
    /// A term, such as 'x + 2*y'
    #[arg(allow_hyphen_values = true)]
    pub term: String,
    /// The region: a formula, a file, or - for standard input
    #[arg(long = "where", value_name = "FORMULA", allow_hyphen_values = true)]
    pub region: Option<OsString>,
    /// The variables that vary, if not all do; the ends then come by cases on the others
    #[arg(long, value_name = "X[,Y...]")]
    pub over: Option<Variables>,
    /// Prints the ends as JSON
    #[arg(long)]
    pub json: bool,
}

/// Names with commas between them. One within an index, as in `a[1,2]`, parts nothing.
#[derive(Clone, Debug)]
pub struct Variables(pub Vec<String>);

impl From<&str> for Variables {
    fn from(list: &str) -> Variables {
        Variables(crate::solver::words::variables(list).into_iter().map(str::to_owned).collect())
    }
}

#[derive(Clone, Debug, Args)]
pub struct Prove {
    /// A formula, a file, or - for standard input
    #[arg(allow_hyphen_values = true, value_hint = ValueHint::FilePath)]
    #[arg(required_unless_present = "library")]
    pub input: Option<OsString>,
    /// Who the proof is for
    #[arg(long, value_name = "FORMAT", default_value = "coq", ignore_case = true)]
    pub to: Assistant,
    /// Where the proof goes; one for Coq needs it
    #[arg(long, short, value_name = "FILE.v", requires = "input")]
    pub output: Option<PathBuf>,
    /// Writes the Coq library that proofs are checked with
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub library: Option<PathBuf>,
    /// Gives a Coq file back whole, with proofs in place of Admitted, even if it has just one lemma
    #[arg(long, requires = "input")]
    pub fill: bool,
    /// Replaces FILE.v even if it is not a proof as offroot wrote it
    #[arg(long)]
    pub force: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Assistant {
    /// A file that Coq checks
    Coq,
    /// For people: the identities that show an inequality
    Text,
    /// The same, as paragraphs of LaTeX
    Latex,
}

/// Keeps clap out of the library's public types.
#[derive(Clone, Copy, Debug)]
pub struct Format(pub Notation);

impl ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Format] {
        static ALL: std::sync::LazyLock<[Format; Notation::ALL.len()]> =
            std::sync::LazyLock::new(|| Notation::ALL.map(Format));
        &*ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.0.name()).help(self.0.help()))
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Settings")]
pub struct Flags {
    /// How to eliminate
    #[arg(long, global = true, value_name = "NAME")]
    #[arg(value_parser = Offered::new(Strategy::ALL.map(|s| (s.name(), s.help()))))]
    strategy: Vec<String>,
    /// Which variable goes next: a heuristic, a list of variables, or `by EXPR, ...`
    #[arg(long, global = true)]
    #[arg(value_parser = Offered::new(Order::NAMED.map(|o| (o.name(), o.help()))))]
    order: Vec<String>,
    /// How much to simplify between steps
    #[arg(long, global = true, value_name = "LEVEL")]
    #[arg(value_parser = Offered::new(SimplifyLevel::ALL.map(|l| (l.name(), l.help()))))]
    simplify: Option<String>,
    /// The notation of the input [default: told from its marks]
    #[arg(long, global = true, value_name = "NOTATION")]
    #[arg(value_parser = Offered::new(Notation::ALL.map(|n| (n.name(), n.help()))))]
    from: Option<String>,
    /// The time limit; in `solve`, for each command
    #[arg(long, global = true, value_name = "SECONDS")]
    timeout: Option<String>,
    /// The memory limit, in megabytes or with K, M or G
    #[arg(long, global = true, value_name = "SIZE")]
    memory: Option<String>,
    /// Threads to use; the answer does not depend on it [default: the number of cores]
    #[arg(long, global = true, value_name = "N")]
    jobs: Option<String>,
    /// A condition on the free variables that the answer may rely on; may be repeated
    #[arg(long, global = true, value_name = "FORMULA", allow_hyphen_values = true)]
    assume: Vec<String>,
    /// Assumes that leading coefficients in the free variables are not zero, and lists them
    #[arg(long, global = true)]
    generic: bool,
    /// Tests the steps with the independent checker, and says how far it got
    #[arg(long, global = true)]
    check: bool,
    /// Any other setting, such as a technique: --set shorten=off
    #[arg(long, global = true, value_name = "NAME=VALUE", value_parser = assignment)]
    #[arg(long_help = techniques())]
    set: Vec<(String, String)>,
}

impl Flags {
    /// The settings that were given, for the table that `:set` uses too.
    pub fn overrides(&self) -> Overrides {
        let on = |flag: bool| flag.then(|| "on".to_owned());
        let assumed = match &self.assume[..] {
            [] | [_] => self.assume.first().cloned(),
            several => Some(format!("({})", several.join(") and ("))),
        };
        let named = [
            ("assume", assumed),
            ("simplify", self.simplify.clone()),
            ("from", self.from.clone()),
            ("timeout", self.timeout.clone()),
            ("memory", self.memory.clone()),
            ("jobs", self.jobs.clone()),
            ("generic", on(self.generic)),
            ("check", on(self.check)),
        ];
        let named = named.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?)));
        // A race takes them all; elsewhere the last one holds.
        let lists = [("strategy", &self.strategy), ("order", &self.order)].into_iter();
        let lists = lists
            .flat_map(|(name, values)| values.iter().map(|value| (name.to_owned(), value.clone())));
        lists.chain(named).chain(self.set.iter().cloned()).collect()
    }
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, as in shorten=off")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

fn techniques() -> String {
    let rows = Technique::all().into_iter().map(|t| format!("\n- {}: {}", t.name, t.help));
    format!(
        "Any other setting. Each technique is on unless set to off:\n{}",
        rows.collect::<String>()
    )
}

/// Lists values in the help and the completions, and leaves judging them to the settings table.
#[derive(Clone)]
struct Offered(Vec<PossibleValue>);

impl Offered {
    fn new(values: impl IntoIterator<Item = (&'static str, &'static str)>) -> Offered {
        Offered(
            values.into_iter().map(|(name, help)| PossibleValue::new(name).help(help)).collect(),
        )
    }
}

impl TypedValueParser for Offered {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.iter().cloned()))
    }
}
