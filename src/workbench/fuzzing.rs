//! The workbench's parsers, for the targets in `fuzz/`. No command runs, so no file is touched.

use super::panes::Board;
use super::{Workbench, entries, grammar, highlight, saved};
use crate::solver::Options;

/// Splits a script into entries, and gives the arguments of each line to every argument parser.
pub fn commands(script: &str) {
    entries(script);
    for line in script.lines() {
        highlight(line);
        let Some(call) = grammar::invocation(line) else { continue };
        let arguments = grammar::uncommented(call.arguments);
        grammar::words(arguments).into_iter().for_each(|word| _ = grammar::case_number(word));
        _ = (grammar::file_name(arguments), grammar::bindings(arguments), grammar::axes(arguments));
        let (mut options, (name, value)) = (Options::default(), grammar::first_word(arguments));
        _ = (options.set(call.name, arguments), options.set(name, value), options.budget());
        for (name, value) in options.shaping() {
            assert!(Options::default().set(name, &value).is_ok(), "{name} {value}");
        }
    }
}

/// A history that opens must show in the panes, and must save and open again.
pub fn history(text: &str) {
    let Ok(saved::Opened { problem, options, .. }) = saved::read(text, &Options::default()) else {
        return;
    };
    Board::new(&problem, &options);
    let bench = Workbench { problem: Some(problem), options, ..Workbench::default() };
    let again = saved::write(&bench).unwrap();
    assert!(saved::read(&again, &bench.options).is_ok(), "{again}");
}
