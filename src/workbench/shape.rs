//! Terms and formulas that keep the form in which they were written, to show a rule with its parts.

use crate::algebra::{Poly, Sign, Signs};
use crate::logic::{Connective, Names};
use crate::syntax::{Notation, print_poly};

#[derive(Clone, Debug)]
pub enum Shape {
    Symbol(String),
    Poly(Poly),
    Sum(Box<[Shape; 2]>, Sign),
    Product(Vec<Shape>),
    Power(Box<Shape>, u32),
    Sqrt(Box<Shape>),
    Fraction(Box<[Shape; 2]>),
    Compare(Box<[Shape; 2]>, Signs),
    Junction(Connective, Vec<Shape>),
}

pub fn and<const N: usize>(parts: [Shape; N]) -> Shape {
    Shape::Junction(Connective::And, parts.into())
}

pub fn or<const N: usize>(parts: [Shape; N]) -> Shape {
    Shape::Junction(Connective::Or, parts.into())
}

impl Shape {
    pub fn is(&self, signs: Signs) -> Shape {
        Shape::Compare([self.clone(), Shape::Poly(Poly::zero())].into(), signs)
    }

    pub fn times(&self, other: &Shape) -> Shape {
        Shape::Product(vec![self.clone(), other.clone()])
    }

    pub fn power(&self, n: u32) -> Shape {
        if n == 1 { self.clone() } else { Shape::Power(self.clone().into(), n) }
    }

    /// How tightly it binds.
    fn level(&self) -> u8 {
        match self {
            Shape::Junction(Connective::Or, _) => 0,
            Shape::Junction(Connective::And, _) => 1,
            Shape::Compare(..) => 2,
            Shape::Sum(..) => 3,
            Shape::Poly(p) if p.terms().len() > 1 || p.leading_sign() == Sign::Negative => 3,
            Shape::Poly(p) if p.as_var().is_none() && !p.is_constant() => 4,
            Shape::Product(_) | Shape::Fraction(_) => 4,
            Shape::Power(..) => 5,
            Shape::Poly(_) | Shape::Symbol(_) | Shape::Sqrt(_) => 6,
        }
    }

    /// In LaTeX, in Unicode, or else in the house style.
    pub fn print(&self, names: &Names, notation: Notation) -> String {
        let pick = |latex, unicode, ascii| match notation {
            Notation::Latex => latex,
            Notation::Unicode => unicode,
            _ => ascii,
        };
        let part = |own: &Shape, level| match own.print(names, notation) {
            text if own.level() < level => format!("({text})"),
            text => text,
        };
        let joined = |parts: &[Shape], level, glue| {
            parts.iter().map(|own| part(own, level)).collect::<Vec<_>>().join(glue)
        };
        match (self, notation) {
            (Shape::Symbol(name), Notation::Latex)
                if name.contains(|c: char| c.is_ascii_digit()) =>
            {
                let index = name[1..].trim_end_matches('\'');
                format!("{}_{{{index}}}{}", &name[..1], &name[1 + index.len()..])
            }
            (Shape::Symbol(name), _) => name.clone(),
            (Shape::Poly(p), _) => print_poly(p, names, notation),
            (Shape::Sum(both, sign), _) => {
                let glue = match sign {
                    Sign::Negative => pick(" - ", " − ", " - "),
                    Sign::Zero => pick(" \\pm ", " ± ", " +- "),
                    Sign::Positive => " + ",
                };
                [part(&both[0], 3), part(&both[1], 4)].join(glue)
            }
            (Shape::Product(parts), _) => joined(parts, 4, pick(" \\cdot ", "·", "*")),
            (Shape::Power(base, n), Notation::Latex) => format!("{{{}}}^{{{n}}}", part(base, 6)),
            (Shape::Power(base, n), Notation::Unicode) => {
                part(base, 6) + &n.to_string().chars().map(raised).collect::<String>()
            }
            (Shape::Power(base, n), _) => format!("{}^{n}", part(base, 6)),
            (Shape::Sqrt(own), Notation::Latex) => format!("\\sqrt{{{}}}", part(own, 0)),
            (Shape::Sqrt(own), Notation::Unicode) => format!("√{}", part(own, 6)),
            (Shape::Sqrt(own), _) => format!("sqrt({})", part(own, 0)),
            (Shape::Fraction(both), Notation::Latex) => {
                format!("\\frac{{{}}}{{{}}}", part(&both[0], 0), part(&both[1], 0))
            }
            (Shape::Fraction(both), _) => joined(&both[..], 5, "/"),
            (Shape::Compare(both, signs), _) => {
                joined(&both[..], 3, &format!(" {} ", notation.relation(*signs)))
            }
            (Shape::Junction(Connective::And, parts), _) => {
                joined(parts, 1, pick(" \\land ", " ∧ ", " and "))
            }
            (Shape::Junction(Connective::Or, parts), _) => {
                let alternative = |own: &Shape| part(own, if own.level() == 1 { 2 } else { 0 });
                parts
                    .iter()
                    .map(alternative)
                    .collect::<Vec<_>>()
                    .join(pick(" \\lor ", " ∨ ", " or "))
            }
        }
    }

    pub fn terms(&self) -> usize {
        match self {
            Shape::Symbol(_) => 1,
            Shape::Poly(p) => p.terms().len(),
            Shape::Sum(both, _) | Shape::Fraction(both) | Shape::Compare(both, _) => {
                both.iter().map(Shape::terms).sum()
            }
            Shape::Product(parts) | Shape::Junction(_, parts) => {
                parts.iter().map(Shape::terms).sum()
            }
            Shape::Power(own, _) | Shape::Sqrt(own) => own.terms(),
        }
    }
}

fn raised(digit: char) -> char {
    "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10).unwrap_or(0) as usize).unwrap_or(digit)
}
