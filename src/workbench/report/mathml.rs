//! Mathematics as MathML. Browsers do not break a `math` element across lines, so a formula is a run of them.

use crate::algebra::{Poly, Sign, Var};
use crate::logic::{Formula, Names};
use crate::syntax::{self, Flow, Notation, Radical, Role, Sink, Surd};
use crate::text::Line;
use crate::vs::{Side, TestPoint};
use crate::workbench::pen::gains_first;
use crate::workbench::pen::surd_of;

/// A longer formula is cut, so that a browser can lay the page out. The answer gets more.
const MOST_ELEMENTS: usize = 1500;
const MOST_IN_ANSWER: usize = 15_000;
/// After so many elements, a line may break within an atom.
const LONG_RUN: usize = 14;

fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>", Line::plain(text).xml())
}

fn infix(symbol: &str) -> String {
    format!("<mo form=\"infix\">{}</mo>", Line::plain(symbol).xml())
}

fn math(elements: &str) -> String {
    format!("<math displaystyle=\"true\">{elements}</math>")
}

/// The printer's pieces as elements, in runs between which a line may break.
#[derive(Default)]
struct Setter {
    runs: Vec<Vec<String>>,
    /// How many more elements it takes.
    room: usize,
    is_after_space: bool,
}

impl Setter {
    fn of(room: usize, print: impl FnOnce(Sink) -> Flow) -> Vec<String> {
        let mut setter = Setter { runs: vec![Vec::new()], room, ..Setter::default() };
        let is_cut = print(&mut |role, piece| setter.put(role, piece)).is_break();
        let rest = is_cut.then(|| element("mtext", "… (cut here)"));
        setter.runs.iter().map(|run| run.concat()).chain(rest).collect()
    }

    fn put(&mut self, role: Role, piece: &str) -> Flow {
        let is_spaced = std::mem::replace(&mut self.is_after_space, piece == " ");
        let is_long = self.runs.last().is_some_and(|run| run.len() >= LONG_RUN);
        if is_spaced && (role == Role::Connective || is_long) {
            self.runs.push(Vec::new());
        }
        let Some(run) = self.runs.last_mut() else { return Flow::Break(()) };
        let exponent: Option<String> = piece.chars().map(syntax::lowered).collect();
        let next = match (role, exponent) {
            (Role::Variable, _)
                if is_spaced && run.last().is_some_and(|last| last.ends_with("</mi>")) =>
            {
                element("mo", ",") + &element("mi", piece)
            }
            (Role::Variable, _) => element("mi", piece),
            (Role::Number, _) => match piece.split_once('/') {
                Some((above, below)) => {
                    format!("<mfrac>{}{}</mfrac>", element("mn", above), element("mn", below))
                }
                None => {
                    element(if piece.starts_with(char::is_numeric) { "mn" } else { "mtext" }, piece)
                }
            },
            _ if piece.trim().is_empty() => return Flow::Continue(()),
            (_, Some(digits)) => {
                format!("<msup>{}{}</msup>", run.pop().unwrap_or_default(), element("mn", &digits))
            }
            _ if piece == "·" => "<mo lspace=\"0\" rspace=\"0.12em\">&#x2062;</mo>".into(),
            (Role::Open | Role::Close, _) => {
                format!("<mo stretchy=\"false\">{}</mo>", Line::plain(piece).xml())
            }
            (Role::Plain, _) => format!(
                "<mo lspace=\"0\" rspace=\"0.4em\">{}</mo>",
                Line::plain(piece.trim()).xml()
            ),
            _ if is_spaced
                && role != Role::Quantifier
                && run.last().is_none_or(|last| !last.starts_with("<mo form")) =>
            {
                infix(piece)
            }
            _ => format!("<mo form=\"prefix\">{}</mo>", Line::plain(piece).xml()),
        };
        run.push(next);
        self.room -= 1;
        if self.room > 0 { Flow::Continue(()) } else { Flow::Break(()) }
    }
}

#[derive(Clone, Copy)]
pub struct MathMl<'a>(pub &'a Names);

impl MathMl<'_> {
    pub fn formula(self, formula: &Formula) -> String {
        self.within(MOST_ELEMENTS, formula)
    }

    pub fn answer(self, formula: &Formula) -> String {
        self.within(MOST_IN_ANSWER, formula)
    }

    fn within(self, room: usize, formula: &Formula) -> String {
        Setter::of(room, |sink| syntax::stream(formula, self.0, Notation::Unicode, sink))
            .iter()
            .map(|run| math(run))
            .collect()
    }

    pub fn poly(self, poly: &Poly) -> String {
        self.runs(poly).iter().map(|run| math(run)).collect()
    }

    fn runs(self, poly: &Poly) -> Vec<String> {
        let set = |poly: &Poly| {
            Setter::of(MOST_ELEMENTS, |sink| {
                syntax::stream_poly(poly, self.0, Notation::Unicode, sink)
            })
        };
        let whole = set(poly);
        match gains_first(poly)
            .filter(|parts| whole[0].starts_with("<mo") && parts.len() < LONG_RUN)
        {
            Some(parts) => set(&parts[0])
                .into_iter()
                .chain(parts[1..].iter().map(|loss| infix("−") + &set(loss).concat()))
                .collect(),
            None => whole,
        }
    }

    fn row(self, poly: &Poly) -> String {
        format!("<mrow>{}</mrow>", self.runs(poly).concat())
    }

    /// `x = …`
    pub fn test_point(self, x: Var, point: &TestPoint) -> String {
        let sign = |side: &Side| if *side == Side::Below { "−" } else { "+" };
        let written =
            |root| surd_of(root).map_or_else(|name| element("mtext", name), |own| self.surd(&own));
        let root = point.root().map(written);
        let rest = match point {
            TestPoint::Infinity(side) => {
                format!("<mrow>{}<mi>∞</mi></mrow>", element("mo", sign(side)))
            }
            TestPoint::At(_) => String::new(),
            TestPoint::Beside(_, side) => infix(sign(side)) + "<mi>ε</mi>",
        };
        math(&format!(
            "{}{}{}{rest}",
            self.row(&Poly::var(x)),
            infix("="),
            root.unwrap_or_default()
        ))
    }

    fn surd(self, Surd { middle, radical, below }: &Surd) -> String {
        let mut above =
            if middle.is_zero() && radical.is_some() { String::new() } else { self.row(middle) };
        if let Some(Radical { sign, size, radicand }) = radical {
            above += match sign {
                Sign::Positive if middle.is_zero() => "",
                Sign::Positive => "<mo>+</mo>",
                Sign::Negative => "<mo>−</mo>",
                Sign::Zero => "<mo>±</mo>",
            };
            let size = if *size == Poly::one() { String::new() } else { self.row(size) };
            above += &format!("{size}<msqrt>{}</msqrt>", self.row(radicand));
        }
        match *below == Poly::one() {
            true => format!("<mrow>{above}</mrow>"),
            false => format!("<mfrac><mrow>{above}</mrow>{}</mfrac>", self.row(below)),
        }
    }
}
