//! Text in and out: the infix and SMT-LIB readers, and the printer.

mod decode;
mod development;
mod error;
mod expr;
mod infix;
mod limits;
mod lower;
mod print;
#[cfg(test)]
mod properties;
mod reader;
mod smtlib;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use decode::{decode, is_utf16};
pub(crate) use development::{Admitted, Development, Sentence};
pub(crate) use error::{ReadError, Span, inert};
pub(crate) use expr::{Circular, Construct, Counting, Expr, Op, constant_value, literal_parts};
pub(crate) use infix::{Layout, Premises, Wording};
pub(crate) use limits::{Limit, MAX_BYTES};
pub(crate) use lower::{Division, Lowering};
pub use print::Notation;
pub(crate) use print::respelled;
pub(crate) use print::solved::{Root, Roots, SolvedPrinter};
pub(crate) use print::surd::{Glyphs, Piece, Radical, Surd};
pub(crate) use print::{
    Flow, Role, Sink, Written, lowered, preview, print, print_poly, stream, stream_poly,
};
pub(crate) use reader::{Extreme, GUARDS_NOTE, Reader, Reading, Request};
pub(crate) use smtlib::{Assertion, Command, Constant, Script, conjunction};
pub(crate) use tree::Grower;
pub use tree::{Node, Operator};

/// Whether `text` is SMT-LIB commands, and not just a term.
pub(crate) fn is_script(text: &str) -> bool {
    smtlib::form(text) == Some(smtlib::Form::Script)
}
