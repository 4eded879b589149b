//! A root of degree 1 or 2 in lowest terms, and how it is written on one line.

use num_integer::Integer;
use num_traits::One;

use super::Notation;
use crate::algebra::{Int, Poly, Sign};

/// Square factors of a radicand are sought among the numbers below this.
const SQUARES_TRIED: i32 = 1_000;

/// `(middle + radical) / below`, where `below` starts with a plus sign.
pub struct Surd {
    pub middle: Poly,
    pub radical: Option<Radical>,
    pub below: Poly,
}

/// `± size·√radicand`
pub struct Radical {
    /// Zero stands for either.
    pub sign: Sign,
    pub size: Poly,
    pub radicand: Poly,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Glyphs {
    Ascii,
    /// With `sqrt`, as the reader has it.
    Unicode,
    /// With `√`.
    Radical,
    /// As another tool has them.
    Of(Notation),
}

impl Glyphs {
    /// What stands before and after a radicand.
    fn radical(self) -> [&'static str; 2] {
        match self {
            Glyphs::Of(Notation::Mathematica) => ["Sqrt[", "]"],
            Glyphs::Of(Notation::Latex) => ["\\sqrt{", "}"],
            Glyphs::Of(Notation::Coq) => ["sqrt (", ")"],
            Glyphs::Radical => ["√(", ")"],
            _ => ["sqrt(", ")"],
        }
    }

    fn times(self) -> &'static str {
        match self {
            Glyphs::Ascii => "*",
            Glyphs::Unicode | Glyphs::Radical => "·",
            Glyphs::Of(notation) => notation.style().times,
        }
    }
}

pub enum Piece<'a> {
    Text(&'static str),
    Poly(&'a Poly),
}

impl Surd {
    /// The root of `bx + c`.
    pub fn linear(b: &Poly, c: &Poly) -> Surd {
        let below = if c.is_zero() { Poly::one() } else { b.clone() };
        Surd { middle: -c, radical: None, below }.in_lowest_terms()
    }

    /// The root of `ax² + bx + c` at which its slope has this sign.
    pub fn quadratic(a: &Poly, b: &Poly, c: &Poly, sign: Sign) -> Surd {
        let radicand = b * b - (a * c).scaled(&Int::from(4));
        let (mut rest, mut size) = (radicand.content(), Int::ONE);
        for n in (2..SQUARES_TRIED).map(Int::from).take_while(|_| !radicand.is_zero()) {
            while !rest.is_one() && rest.is_multiple_of(&(&n * &n)) {
                (rest, size) = (rest / (&n * &n), size * &n);
            }
        }
        let radicand = radicand.map_coefficients(|c| c / &(&size * &size));
        let (size, below) = (Poly::constant(size), a.scaled(&Int::from(2)));
        match sign {
            _ if radicand.is_zero() => Surd::linear(&below, b),
            Sign::Positive if radicand == Poly::one() => Surd::linear(&below, &(b - &size)),
            Sign::Negative if radicand == Poly::one() => Surd::linear(&below, &(b + &size)),
            _ => Surd { middle: -b, radical: Some(Radical { sign, size, radicand }), below }
                .in_lowest_terms(),
        }
    }

    fn in_lowest_terms(self) -> Surd {
        let Surd { middle, radical, below } = self;
        let parts = radical.iter().map(|own| &own.size).chain([&middle]);
        let common = parts.fold(below.content(), |common, p| common.gcd(&p.content()));
        let (divided, turn) =
            (|p: &Poly| p.map_coefficients(|c| c / &common), below.leading_sign());
        let turned = |p: &Poly| if turn == Sign::Negative { -divided(p) } else { divided(p) };
        let radical =
            radical.map(|own| Radical { sign: own.sign * turn, size: divided(&own.size), ..own });
        Surd { middle: turned(&middle), radical, below: turned(&below) }
    }

    pub fn pieces(&self, glyphs: Glyphs) -> Vec<Piece<'_>> {
        let (middle, below) = (&self.middle, &self.below);
        let mut above = Vec::from_iter(
            (self.radical.is_none() || !middle.is_zero()).then_some(Piece::Poly(middle)),
        );
        if let Some(radical) = &self.radical {
            above.extend(radical.pieces(glyphs, middle.is_zero()));
        }
        if *below == Poly::one() {
            return above;
        }
        let is_number = self.radical.is_none() && middle.is_constant() && below.is_constant();
        let call = match glyphs {
            Glyphs::Of(Notation::Latex) => Some(["\\frac{", "}{", "}"]),
            // Python would make `1/3` a float.
            Glyphs::Of(Notation::Sympy) if is_number => Some(["Rational(", ", ", ")"]),
            _ => None,
        };
        if let Some([open, between, close]) = call.map(|texts| texts.map(Piece::Text)) {
            above.insert(0, open);
            above.extend([between, Piece::Poly(below), close]);
            return above;
        }
        let is_sum = middle.terms().len() + usize::from(self.radical.is_some()) > 1;
        let mut all = bracketed(above, is_sum);
        all.push(Piece::Text("/"));
        all.extend(bracketed(vec![Piece::Poly(below)], !is_bare(below)));
        all
    }
}

impl Radical {
    fn pieces(&self, glyphs: Glyphs, is_first: bool) -> Vec<Piece<'_>> {
        let is_ascii = matches!(glyphs, Glyphs::Ascii | Glyphs::Of(_));
        let pick = |unicode, ascii| if is_ascii { ascii } else { unicode };
        let sign = match self.sign {
            Sign::Zero => pick(" ± ", " +- "),
            Sign::Negative => pick(" − ", " - "),
            Sign::Positive => " + ",
        };
        let mut all =
            vec![Piece::Text(if is_first { sign.trim_start_matches(" + ").trim() } else { sign })];
        if self.radicand == Poly::one() {
            return all.into_iter().chain([Piece::Poly(&self.size)]).collect();
        }
        if self.size != Poly::one() {
            all.extend([Piece::Poly(&self.size), Piece::Text(glyphs.times())]);
        }
        if glyphs == Glyphs::Radical && is_bare(&self.radicand) {
            all.extend([Piece::Text("√"), Piece::Poly(&self.radicand)]);
        } else {
            let [open, close] = glyphs.radical().map(Piece::Text);
            all.extend([open, Piece::Poly(&self.radicand), close]);
        }
        all
    }
}

fn is_bare(p: &Poly) -> bool {
    p.as_var().is_some() || p.is_constant() && p.leading_sign() != Sign::Negative
}

fn bracketed(mut pieces: Vec<Piece>, is_needed: bool) -> Vec<Piece> {
    if is_needed {
        pieces.insert(0, Piece::Text("("));
        pieces.push(Piece::Text(")"));
    }
    pieces
}
