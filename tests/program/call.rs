//! Runs the binary, or another tool, to its end.

use std::time::Duration;

use assert_cmd::Command;

#[derive(Debug, PartialEq, Eq)]
pub struct Ran {
    pub code: Option<i32>,
    /// Without the last line end.
    pub out: String,
    pub err: String,
}

pub const OFFROOT: &str = env!("CARGO_BIN_EXE_offroot");

pub fn tool(program: &str, arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
    let mut command = Command::new(program);
    command.args(arguments).write_stdin(input.as_ref()).timeout(Duration::from_secs(120));
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim_end().to_owned();
    Ran { code: output.status.code(), out: text(&output.stdout), err: text(&output.stderr) }
}

pub fn offroot(arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
    tool(OFFROOT, arguments, input)
}

/// The output of a call that must succeed.
pub fn answer(arguments: &[&str], input: impl AsRef<[u8]>) -> String {
    let ran = offroot(arguments, input);
    assert_eq!(ran.code, Some(0), "{arguments:?}: {ran:?}");
    ran.out
}

/// A problem that no strategy finishes, and that grows quickly.
pub fn hopeless() -> String {
    let atom = |i: usize| format!("a{i}*x^2*y + b{i}*y^2*z + c{i}*z^2*x + d{i}*x*y*z + e{i} > 0");
    format!("exists x y z. {}", (0..6).map(atom).collect::<Vec<_>>().join(" and "))
}
