//! Z3's command line, for the programs that start it: `offroot -in -smt2 -T:10`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::exit::{Exit, Failure};
use super::{settings, solve};

/// They choose the input language, or what is printed beside the answers.
const IDLE: [&str; 4] = ["-smt2", "-st", "-nw", "-v:0"];

fn is_own(word: &str) -> bool {
    let has_value = ["-T:", "-t:", "-memory:"].iter().any(|start| word.starts_with(start));
    has_value || IDLE.contains(&word) || matches!(word, "-in" | "-version")
}

/// A call of our own has a command, or none of these flags.
pub fn is_call(arguments: &[OsString], is_command: impl Fn(&str) -> bool) -> bool {
    let words = || arguments.iter().filter_map(|word| word.to_str());
    words().any(is_own) && !words().any(|word| is_command(word) || word.starts_with("--"))
}

/// Z3 exits with 0 after `unknown`, and its drivers take anything else for a crash.
pub fn run(arguments: &[OsString]) -> Result<Exit, Failure> {
    let (mut file, mut overrides, mut deadline, mut options) =
        (PathBuf::from("-"), Vec::new(), None, Vec::new());
    for argument in arguments {
        let word = argument.to_string_lossy();
        let number = |digits: &str| {
            digits
                .parse::<u32>()
                .map_err(|_| Failure::Arguments(format!("`{word}` needs a whole number")))
        };
        match word.split_once([':', '=']) {
            Some(("-T" | "-t" | "-memory", "0")) => {}
            Some(("-T", seconds)) => {
                deadline = Instant::now().checked_add(Duration::from_secs(number(seconds)?.into()))
            }
            Some(("-t", ms)) => {
                overrides.push(("timeout".into(), (f64::from(number(ms)?) / 1000.0).to_string()))
            }
            Some(("-memory", megabytes)) => overrides.push(("memory".into(), megabytes.into())),
            _ if word == "-version" => {
                std::io::Write::write_all(
                    &mut std::io::stdout(),
                    format!("offroot {}\n", env!("CARGO_PKG_VERSION")).as_bytes(),
                )?;
                return Ok(Exit::Answered);
            }
            _ if is_own(&word) => {}
            _ if word.starts_with('-') => {
                return Err(Failure::Arguments(format!("Z3's flag `{word}` is not supported")));
            }
            Some((key, value)) if word.contains('=') && !PathBuf::from(argument).exists() => {
                options.push((format!(":{key}"), value.to_owned()))
            }
            _ => file = argument.into(),
        }
    }
    let prepare = |interpreter: crate::solver::smtlib::Interpreter| {
        options.iter().try_fold(interpreter.until(deadline), |own, (key, value)| {
            own.with_option(key, value).ok_or_else(|| {
                Failure::Arguments(format!("Z3's option `{}` is not supported", &key[1..]))
            })
        })
    };
    let exit = solve::run_prepared(&file, settings::options(&overrides)?, prepare)?;
    Ok(if exit == Exit::StoppedShort { Exit::Answered } else { exit })
}
