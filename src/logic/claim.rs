//! What a step asserts about itself, in a form that an independent checker can test.

use super::Formula;

/// Wherever `context` holds, `before` and `after` are equivalent.
#[derive(Clone, Debug)]
pub struct Claim {
    pub context: Formula,
    pub before: Formula,
    pub after: Formula,
    /// The name of the rule or rewrite, for reports.
    pub label: &'static str,
}
