//! The `offroot` command.

fn main() {}
