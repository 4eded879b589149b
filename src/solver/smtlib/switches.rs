//! `set-option`, `get-option` and `get-info`.

use std::time::{Duration, Instant};

use super::{Interpreter, Response, Verdict};
use crate::budget::{Budget, Stop};
use crate::solver::Shortfall;

/// All of this is worked out when it is asked for, so these options change nothing.
const ALWAYS_ON: [&str; 6] = [
    ":produce-models",
    ":produce-assertions",
    ":produce-assignments",
    ":produce-unsat-cores",
    ":produce-unsat-assumptions",
    ":incremental",
];
const NEVER_ON: [&str; 1] = [":produce-proofs"];
/// Z3's options and modules that only steer its search or its layout.
const IDLE: &str = "auto_config model model_validate model_compress proof unsat_core rlimit random_seed \
    smtlib2_compliant well_sorted_check type_check interactive_mode produce_proofs produce_interpolants \
    smt sat nlsat nnf pi rewriter tactic combined_solver parallel solver algebraic pp";
/// As in Z3.
const DECIMALS: usize = 10;

#[derive(Debug, Default)]
pub struct Switches {
    pub print_success: bool,
    /// Diagnostics were sent to standard output, where a driver would take them for responses.
    pub quiet: bool,
    timeout: Option<Duration>,
    is_decimal: bool,
    precision: Option<usize>,
}

impl Switches {
    /// The digits after the point, if values are wanted as decimals.
    pub fn decimals(&self) -> Option<usize> {
        self.is_decimal.then(|| self.precision.unwrap_or(DECIMALS))
    }
}

impl Interpreter {
    /// The limits of one command. A script may shorten the time limit, but not lengthen it.
    pub(super) fn budget(&self) -> Budget {
        let budget = self.options.budget();
        let own = self.switches.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Budget {
            deadline: budget.deadline.into_iter().chain(own).chain(self.deadline).min(),
            ..budget
        }
    }

    /// `None` if the option is not supported.
    pub fn with_option(mut self, key: &str, value: &str) -> Option<Interpreter> {
        matches!(self.set_option(key, value), Response::Success).then_some(self)
    }

    pub(super) fn set_option(&mut self, key: &str, value: &str) -> Response {
        let name = key.trim_start_matches(':').replace('-', "_");
        match (key, value, value.parse::<bool>(), value.parse::<u64>()) {
            (":print-success", _, Ok(on), _) => self.switches.print_success = on,
            // The script has seen to it.
            (":global-declarations", _, Ok(_), _) => {}
            (":print-success" | ":global-declarations", ..) => {
                return Response::Error(format!("{key} takes true or false"));
            }
            (":timeout", _, _, Ok(ms)) => {
                self.switches.timeout = (ms > 0).then(|| Duration::from_millis(ms))
            }
            (":diagnostic-output-channel", "\"stdout\"", ..) => self.switches.quiet = true,
            (":diagnostic-output-channel", "\"stderr\"", ..) => self.switches.quiet = false,
            (":regular-output-channel", "\"stdout\"", ..)
            | (":random-seed" | ":verbosity", _, _, Ok(_)) => {}
            (_, _, Ok(_), _) if ALWAYS_ON.contains(&key) => {}
            _ if name == "pp.decimal" => self.switches.is_decimal = value == "true",
            (_, _, _, Ok(digits @ 0..=10_000)) if name == "pp.decimal_precision" => {
                self.switches.precision = Some(digits as usize)
            }
            (":opt.priority", "lex", ..) => {}
            _ if IDLE.split(' ').any(|idle| name.split('.').next() == Some(idle)) => {}
            _ => return Response::Unsupported,
        }
        Response::Success
    }

    pub(super) fn get_option(&self, key: &str) -> Response {
        Response::Text(match key {
            ":print-success" => self.switches.print_success.to_string(),
            ":global-declarations" => self.script.stack.global_declarations.to_string(),
            ":timeout" => self.switches.timeout.unwrap_or_default().as_millis().to_string(),
            ":diagnostic-output-channel" if !self.switches.quiet => "\"stderr\"".to_owned(),
            ":diagnostic-output-channel" | ":regular-output-channel" => "\"stdout\"".to_owned(),
            _ if ALWAYS_ON.contains(&key) => "true".to_owned(),
            _ if NEVER_ON.contains(&key) => "false".to_owned(),
            _ => return Response::Unsupported,
        })
    }

    pub(super) fn get_info(&self, key: &str) -> Response {
        let value = match (key, &self.verdict) {
            (":name", _) => "\"offroot\"".to_owned(),
            (":version", _) => format!("\"{}\"", env!("CARGO_PKG_VERSION")),
            (":authors", _) => "\"the offroot project\"".to_owned(),
            (":error-behavior", _) => "continued-execution".to_owned(),
            (":assertion-stack-levels", _) => self.script.stack.levels().to_string(),
            (":reason-unknown", Some(Verdict::Unknown(shortfall))) => match shortfall {
                Shortfall::Stopped(Stop::Time | Stop::Memory) => shortfall.word().to_owned(),
                _ => "incomplete".to_owned(),
            },
            (":reason-unknown", _) => {
                return Response::Error("the last check-sat did not answer unknown".to_owned());
            }
            _ => return Response::Unsupported,
        };
        Response::Text(format!("({key} {value})"))
    }
}
