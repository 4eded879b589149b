//! Quantifier elimination over the reals.

mod algebra;
mod budget;
mod cad;
mod check;
mod engine;
mod logic;
mod simplify;
mod syntax;
mod ui;
mod vs;

/// The `offroot` binary. Not part of the library's interface.
#[doc(hidden)]
pub fn command_line() -> std::process::ExitCode {
    ui::cli::main()
}
