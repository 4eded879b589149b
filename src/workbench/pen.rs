//! Writes mathematics as styled text.

use num_traits::{One, Signed};

use crate::algebra::{Algebraic, Poly, Rat, Sign, Term, Var};
use crate::engine::{Cause, Obstacle};
use crate::logic::{Atom, Formula, Names, Quantifier, Sort};
use crate::syntax::{self, Flow, Glyphs, Notation, Piece, Role, Sink, Surd};
use crate::text::{Line, Look, Text, Tone, beside, lay_out};
use crate::vs::{Root, Side, Slope, TestPoint};

#[derive(Clone, Copy)]
pub struct Pen<'a> {
    pub names: &'a Names,
    pub look: Look,
}

/// What `print` writes, up to about `limit` characters.
pub fn capture(limit: usize, print: impl FnOnce(Sink) -> Flow) -> Line {
    let (mut line, mut length) = (Line::default(), 0);
    let flow = print(&mut |role, piece| {
        let tone = match role {
            Role::Quantifier if piece.starts_with(['n', '¬']) => Tone::Connective,
            Role::Quantifier => Tone::Quantifier,
            Role::Connective => Tone::Connective,
            Role::Number => Tone::Number,
            _ => Tone::Plain,
        };
        line.push(tone, piece);
        length += piece.chars().count();
        if length > limit { Flow::Break(()) } else { Flow::Continue(()) }
    });
    if flow.is_break() { line.and(Tone::Faint, " …") } else { line }
}

/// At most `look.height` rows. If structure would push some of it out of view, rows are filled.
pub fn fit(formula: &Line, look: Look) -> Text {
    let start = formula.cut(look.width.saturating_mul(look.height));
    let mut rows = if look.height > 1 { lay_out(&start, look.width) } else { vec![start.clone()] };
    if rows.len() > look.height && look.height <= 4 {
        rows = start.wrapped(look.width);
    }
    if rows.len() > look.height {
        rows.truncate(look.height);
        rows.last_mut().into_iter().for_each(|last| *last = last.trailing_off(look.width));
    }
    rows
}

/// The sum of the positive terms, if there are any, and then each term that is taken from it.
pub fn gains_first(poly: &Poly) -> Option<Vec<Poly>> {
    let (gains, losses): (Vec<Term>, Vec<Term>) =
        poly.terms().iter().cloned().partition(|term| term.coefficient.is_positive());
    let losses = losses.into_iter().map(|term| Poly::term(-term.coefficient, term.monomial));
    (!gains.is_empty()).then(|| [Poly::from_terms(gains)].into_iter().chain(losses).collect())
}

/// The label of the assumptions beside a formula.
pub fn assuming() -> Line {
    Line::of(Tone::Warning, "assuming  ")
}

impl Pen<'_> {
    pub fn notation(self) -> Notation {
        self.look.pick(Notation::Unicode, Notation::Text)
    }

    pub fn formula(self, formula: &Formula, limit: usize) -> Line {
        capture(limit, |sink| syntax::stream(formula, self.names, self.notation(), sink))
    }

    pub fn atom(self, atom: &Atom) -> Line {
        let is_boolean = |x| self.names.sort(x) == Sort::Bool;
        self.formula(&Formula::from(atom.clone()).over_booleans(&is_boolean), 400)
    }

    /// `label`, and beside it the formula in at most `height` rows.
    pub fn block(self, label: &Line, formula: &Formula, height: usize) -> Text {
        let look = Look {
            width: self.look.width.saturating_sub(label.width()).max(8),
            height,
            ..self.look
        };
        beside(label, fit(&self.formula(formula, look.width.saturating_mul(height)), look))
    }

    /// `x − a`, where the printer's order of terms would give `−a + x`.
    pub fn poly(self, poly: &Poly) -> Line {
        let print = |poly: &Poly| {
            capture(400, |sink| syntax::stream_poly(poly, self.names, self.notation(), sink))
        };
        let (whole, minus) = (print(poly), self.minus());
        match gains_first(poly).filter(|_| whole.to_string().starts_with(minus)) {
            Some(parts) => {
                Line::joined(parts.iter().take(100).map(print), &format!(" {minus} ")).cut(400)
            }
            None => whole,
        }
    }

    pub fn var(self, x: Var) -> Line {
        self.poly(&Poly::var(x))
    }

    pub fn vars(self, vars: &[Var]) -> Line {
        Line::joined(vars.iter().take(200).map(|&x| self.var(x)), " ")
    }

    pub fn binder(self, quantifier: Quantifier, vars: &[Var]) -> Line {
        let symbol = match quantifier {
            Quantifier::Exists => self.look.pick("∃", "exists "),
            Quantifier::Forall => self.look.pick("∀", "forall "),
        };
        Line::of(Tone::Quantifier, symbol).then(&self.vars(vars))
    }

    pub fn minus(self) -> &'static str {
        self.look.pick("−", "-")
    }

    pub fn sign(self, sign: Sign) -> &'static str {
        match sign {
            Sign::Negative => self.minus(),
            Sign::Zero => "0",
            Sign::Positive => "+",
        }
    }

    pub fn infinity(self, side: Side) -> Line {
        let sign = if side == Side::Below { self.minus() } else { "+" };
        Line::plain(sign).and(Tone::Plain, self.look.pick("∞", "inf"))
    }

    /// Test points that are too long for `width` are called roots.
    pub fn test_point(self, point: &TestPoint, width: usize) -> Line {
        let offset = match point {
            TestPoint::Infinity(side) => return self.infinity(*side),
            TestPoint::At(_) => String::new(),
            TestPoint::Beside(_, side) => {
                format!(
                    " {} {}",
                    if *side == Side::Below { self.minus() } else { "+" },
                    self.look.pick("ε", "eps")
                )
            }
        };
        let short = Line::plain(match point.root() {
            Some(Root::Quadratic { slope: Slope::Falling, .. }) => self.look.pick("root₁", "root1"),
            Some(Root::Quadratic { slope: Slope::Rising, .. }) => self.look.pick("root₂", "root2"),
            Some(Root::Quadratic { .. }) => "either root",
            Some(Root::Cubic(cubic)) => cubic.encoding.root_name(),
            _ => "root",
        });
        let whole = point
            .root()
            .map(|root| self.root(root))
            .filter(|root| root.width() + offset.chars().count() <= width);
        whole.unwrap_or(short).and(Tone::Plain, offset)
    }

    fn root(self, root: &Root) -> Line {
        surd_of(root).map_or_else(Line::plain, |surd| self.surd(&surd))
    }

    fn surd(self, surd: &Surd) -> Line {
        let pieces = surd.pieces(self.look.pick(Glyphs::Radical, Glyphs::Ascii));
        pieces.into_iter().fold(Line::default(), |line, piece| match piece {
            Piece::Text(text) => line.and(Tone::Plain, text),
            Piece::Poly(p) => line.then(&self.poly(p)),
        })
    }

    pub fn rational(self, value: &Rat) -> Line {
        let sign = if value.is_negative() { self.minus() } else { "" };
        let below =
            if value.denom().is_one() { String::new() } else { format!("/{}", value.denom()) };
        Line::plain(sign).and(Tone::Number, format!("{}{below}", value.numer().abs()))
    }

    /// Exactly: a fraction, a surd, or a root of a polynomial in `x`, counted from the lowest.
    pub fn exact(self, value: &Algebraic, x: Var) -> Line {
        match value {
            Algebraic::Rational(value) => self.rational(value),
            Algebraic::Root { poly, index } => {
                match &poly.normalized().coefficients(Var::new(0))[..] {
                    [c, b, a] => self.surd(&Surd::quadratic(
                        a,
                        b,
                        c,
                        if *index == 1 { Sign::Negative } else { Sign::Positive },
                    )),
                    _ => Line::plain(format!("root {index} of "))
                        .then(&self.poly(&poly.renamed(|_| x))),
                }
            }
        }
    }

    pub fn decimal(self, value: &Algebraic, places: usize) -> Line {
        match value {
            Algebraic::Rational(value) if value.denom().bits() < 10 => self.rational(value),
            _ => Line::of(Tone::Number, value.decimal(places).replace('-', self.minus())),
        }
    }

    /// `x = 1/2`, `x = √2 ≈ 1.414214`, or `p = true`.
    pub fn assignment(self, x: Var, value: &Algebraic) -> Line {
        let start = self.var(x).and(Tone::Plain, " = ");
        match (value, self.names.sort(x)) {
            (_, Sort::Bool) => start.and(Tone::Number, (value.to_f64() > 0.0).to_string()),
            (Algebraic::Rational(value), _) => start.then(&self.rational(value)),
            _ => start.then(&self.approximated(value, x)),
        }
    }

    fn approximated(self, value: &Algebraic, x: Var) -> Line {
        self.exact(value, x)
            .and(Tone::Faint, self.look.pick(" ≈ ", " ~ "))
            .then(&self.decimal(value, 6))
    }

    pub fn bindings(self, values: &[(Var, Rat)]) -> Line {
        Line::joined(
            values
                .iter()
                .map(|(x, value)| self.assignment(*x, &Algebraic::Rational(value.clone()))),
            ", ",
        )
    }

    pub fn obstacle(self, obstacle: &Obstacle) -> Line {
        let (x, atom) = (self.var(obstacle.var), self.atom(&obstacle.atom));
        match obstacle.cause {
            Cause::Degree => {
                x.and(Tone::Plain, format!(" has degree {} in ", obstacle.degree)).then(&atom)
            }
            Cause::NoEquation => x
                .and(Tone::Plain, " is in no equation that the strategy can use, as in ")
                .then(&atom),
            Cause::Quantified => {
                x.and(Tone::Plain, " lies under a quantifier that resisted, in ").then(&atom)
            }
        }
    }
}

/// Or else the name of a cubic's root.
pub fn surd_of(root: &Root) -> Result<Surd, &'static str> {
    let sign = |slope: &Slope| match slope {
        Slope::Falling => Sign::Negative,
        Slope::Either => Sign::Zero,
        Slope::Rising => Sign::Positive,
    };
    match root {
        Root::Linear { b, c } => Ok(Surd::linear(b, c)),
        Root::Quadratic { a, b, c, slope } => Ok(Surd::quadratic(a, b, c, sign(slope))),
        Root::Cubic(cubic) => Err(cubic.encoding.root_name()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::testing::poly;
    use crate::workbench::tests::LOOK;

    fn with_pen(write: impl Fn(Pen) -> Line) -> String {
        let mut names = Names::default();
        for name in ["a", "b", "c"] {
            names.free(name, Sort::Real).unwrap();
        }
        write(Pen { names: &names, look: LOOK }).to_string()
    }

    #[test]
    fn a_test_point_is_written_in_lowest_terms_with_the_right_sign() {
        let shown = |root: Root| with_pen(|pen| pen.test_point(&TestPoint::At(root.clone()), 99));
        let quadratic =
            |a, b, c| Root::Quadratic { a: poly(a), b: poly(b), c: poly(c), slope: Slope::Falling };
        assert_eq!(shown(Root::Linear { b: poly("-4b"), c: poly("2c + 2") }), "(c + 1)/(2·b)");
        assert_eq!(shown(quadratic("1", "0", "-2")), "−√2");
        assert_eq!(shown(quadratic("-1", "0", "2")), "√2");
        assert_eq!(shown(quadratic("1", "-1", "-1")), "(1 − √5)/2");
        assert_eq!(shown(quadratic("1", "0", "-4")), "−2");
        assert_eq!(shown(quadratic("4", "-4", "1")), "1/2");
    }

    #[test]
    fn an_algebraic_number_is_exact_and_has_decimals() {
        let shown = |p, index| {
            with_pen(|pen| pen.assignment(Var::new(1), &Algebraic::Root { poly: poly(p), index }))
        };
        assert_eq!(shown("aa - 2a - 1", 2), "b = 1 + √2 ≈ 2.414214");
        assert_eq!(shown("aaa - 2", 1), "b = root 1 of b³ − 2 ≈ 1.259921");
    }
}
