//! Formulas and polynomials in the infix notations.

use num_traits::{One, Signed};

use super::arrange::{self, Boolean, Bound, Item, Summand};
use super::{Flow, GO, Notation, Printer, Role};
use crate::algebra::{Rat, Signs, Var};
use crate::logic::{Atom, Connective, Formula, Kind, Quantifier};
use crate::syntax::infix::SUPERSCRIPTS;

impl Printer<'_> {
    pub(super) fn formula(&mut self, formula: &Formula) -> Flow {
        match formula.kind() {
            Kind::Constant(value) => self.put(Role::Number, self.notation.truth(*value)),
            Kind::Atom(atom) => self.atom(atom),
            Kind::Junction(connective, parts) => self.junction(*connective, parts),
            Kind::Quantified(q, vars, body) => self.quantified(*q, vars, |p| p.formula(body)),
        }
    }

    /// `print` in the brackets that group formulas.
    pub(super) fn grouped(&mut self, print: impl FnOnce(&mut Self) -> Flow) -> Flow {
        let square = self.notation == Notation::Qepcad;
        self.put(Role::Open, if square { "[" } else { "(" })?;
        print(self)?;
        self.put(Role::Close, if square { "]" } else { ")" })
    }

    fn junction(&mut self, connective: Connective, parts: &[Formula]) -> Flow {
        let items = arrange::items(connective, parts, self.names, self.notation.has_intervals());
        let word = self.notation.connective(connective);
        if self.notation == Notation::Sympy {
            self.put(Role::Connective, word)?;
            return self.grouped(|p| p.separated(&items, |p| p.put(Role::Plain, ", "), Self::item));
        }
        // Brackets around each inner junction, needed or not, make a long answer easier to scan.
        let is_interval = |printer: &Self, inner: &[Formula]| {
            let chains = inner.len() == 2 && printer.notation.has_intervals();
            chains && arrange::items(connective.dual(), inner, printer.names, true).len() == 1
        };
        let is_call = matches!(self.notation, Notation::Mathematica | Notation::Redlog);
        self.separated(
            &items,
            |p| p.spaced(Role::Connective, word),
            |p, item| match item {
                Item::Part(part) => match part.kind() {
                    Kind::Junction(_, inner) if !is_interval(p, inner) => {
                        p.grouped(|p| p.formula(part))
                    }
                    Kind::Quantified(..) if !is_call => p.grouped(|p| p.formula(part)),
                    _ => p.formula(part),
                },
                interval => p.item(interval),
            },
        )
    }

    fn item(&mut self, item: &Item) -> Flow {
        match item {
            Item::Part(part) => self.formula(part),
            Item::Interval(ends) => {
                self.rational(&ends.0.value)?;
                self.spaced(Role::Relation, self.notation.relation(-ends.0.signs))?;
                self.bound(&ends.1)
            }
        }
    }

    pub(super) fn quantified(
        &mut self,
        q: Quantifier,
        vars: &[Var],
        body: impl FnOnce(&mut Self) -> Flow,
    ) -> Flow {
        self.binding(vars, |p| {
            p.put(Role::Quantifier, p.notation.quantifier(q))?;
            let (open, separator, close, end) = match p.notation {
                Notation::Mathematica => ("[{", ", ", "}, ", "]"),
                Notation::Redlog => ("({", ", ", "}, ", ")"),
                Notation::Sympy => ("([", ", ", "], ", ")"),
                Notation::Latex => ("", ", ", ".\\; ", ""),
                _ => ("", " ", ". ", ""),
            };
            if !open.is_empty() {
                p.put(Role::Open, open)?;
            }
            p.separated(vars, |p| p.put(Role::Plain, separator), |p, &x| p.variable(x))?;
            p.put(Role::Plain, close)?;
            body(p)?;
            if end.is_empty() { GO } else { p.put(Role::Close, end) }
        })
    }

    #[inline(never)]
    fn atom(&mut self, atom: &Atom) -> Flow {
        match arrange::boolean(atom, self.names).filter(|_| self.notation.has_booleans()) {
            Some(Boolean::Literal(b, true)) => return self.variable(b),
            Some(Boolean::Literal(b, false)) => {
                self.put(Role::Quantifier, self.notation.not())?;
                return self.variable(b);
            }
            Some(Boolean::Cases(cases)) => return self.grouped(|p| p.formula(&cases)),
            None => {}
        }
        if let Some(bound) =
            arrange::bound(atom, self.names).filter(|_| self.notation.has_intervals())
        {
            return self.bound(&bound);
        }
        let (left, signs, right) = arrange::sides(atom, self.names);
        let relation = self.notation.relation(signs);
        if self.notation == Notation::Sympy && matches!(signs, Signs::EQ | Signs::NE) {
            self.put(Role::Relation, relation)?;
            return self.grouped(|p| {
                p.separated([&left, &right], |p| p.put(Role::Plain, ", "), |p, s| p.sum(s))
            });
        }
        self.sum(&left)?;
        self.spaced(Role::Relation, relation)?;
        self.sum(&right)
    }

    fn bound(&mut self, bound: &Bound) -> Flow {
        self.variable(bound.x)?;
        self.spaced(Role::Relation, self.notation.relation(bound.signs))?;
        self.rational(&bound.value)
    }

    fn rational(&mut self, value: &Rat) -> Flow {
        if value.is_negative() {
            self.put(Role::Operator, self.notation.minus())?;
        }
        let (numerator, denominator) = (value.numer().abs(), value.denom());
        let text = match self.notation {
            _ if denominator.is_one() => numerator.to_string(),
            Notation::Latex => format!("\\frac{{{numerator}}}{{{denominator}}}"),
            _ => format!("{numerator}/{denominator}"),
        };
        self.put(Role::Number, &text)
    }

    pub(super) fn sum(&mut self, summands: &[Summand]) -> Flow {
        if summands.is_empty() {
            return self.put(Role::Number, "0");
        }
        for (i, Summand { coefficient, powers }) in summands.iter().enumerate() {
            match (i, coefficient.is_negative()) {
                (0, false) => GO,
                (0, true) => self.put(Role::Operator, self.notation.minus()),
                (_, false) => self.spaced(Role::Operator, "+"),
                (_, true) => self.spaced(Role::Operator, self.notation.minus()),
            }?;
            let size = coefficient.abs();
            let shown = powers.is_empty() || !size.is_one();
            if shown {
                self.put(Role::Number, &size.to_string())?;
            }
            for (j, &(x, exponent)) in powers.iter().enumerate() {
                if shown || j > 0 {
                    self.put(Role::Operator, self.notation.times())?;
                }
                self.variable(x)?;
                if exponent > 1 {
                    self.exponent(&exponent.to_string())?;
                }
            }
        }
        GO
    }

    pub(super) fn exponent(&mut self, digits: &str) -> Flow {
        let raised = |digit: char| digit.to_digit(10).map(|n| SUPERSCRIPTS[n as usize]);
        let text = match self.notation {
            Notation::Unicode => digits.chars().filter_map(raised).collect(),
            Notation::Latex => format!("^{{{digits}}}"),
            Notation::Sympy => format!("**{digits}"),
            _ => format!("^{digits}"),
        };
        self.put(Role::Operator, &text)
    }
}
