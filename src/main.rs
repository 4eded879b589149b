//! The `offroot` command.

fn main() -> std::process::ExitCode {
    offroot::command_line()
}
