//! Solved answers: which roots each notation has, and how it writes bounds and cases.

use super::surd::{Glyphs, Piece, Surd};
use super::{Flow, Notation, Role, print, print_poly, stream_poly};
use crate::algebra::{Poly, Signs, Var};
use crate::logic::{Connective, Formula, Names};
use crate::syntax::Counting;

/// The roots that a notation can write.
#[derive(Clone, Copy, Debug)]
pub struct Roots {
    /// Without quotients and square roots, every bound is an indexed root.
    pub has_radicals: bool,
    indexed: Indexed,
    pub counting: Counting,
    /// Whether a negative index counts from the greatest root.
    pub counts_down: bool,
}

/// The polynomials that have indexed roots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Indexed {
    None,
    Univariate,
    All,
}

impl Roots {
    pub const HOUSE: Roots = Roots {
        has_radicals: true,
        indexed: Indexed::All,
        counting: Counting::Distinct,
        counts_down: true,
    };

    pub fn has(self, root: &Root) -> bool {
        match (root, self.indexed) {
            (Root::Closed(_), _) => self.has_radicals,
            (Root::Indexed { poly, .. }, Indexed::Univariate) => poly.vars().len() == 1,
            (Root::Indexed { .. }, indexed) => indexed == Indexed::All,
        }
    }
}

impl Notation {
    pub(crate) fn roots(self) -> Option<Roots> {
        use Notation::*;
        let upwards = Roots { counts_down: false, ..Roots::HOUSE };
        let repeated = Roots { counting: Counting::WithMultiplicity, ..upwards };
        Some(match self {
            Text | Unicode | Textbook | Latex => Roots::HOUSE,
            Qepcad | Tarski => Roots { has_radicals: false, ..Roots::HOUSE },
            Maple => upwards,
            Mathematica => repeated,
            Sympy => Roots { indexed: Indexed::Univariate, ..repeated },
            Redlog | Coq => Roots { indexed: Indexed::None, ..Roots::HOUSE },
            Smt2 | Keymaerax => return None,
        })
    }

    /// Whether a conjunction is `And(a, b)`.
    fn calls_junctions(self) -> bool {
        matches!(self, Notation::Sympy | Notation::Maple)
    }
}

/// A bound on a variable. An index counts as the [`Roots`] of the notation do.
pub enum Root<'a> {
    Closed(Surd),
    Indexed { poly: &'a Poly, x: Var, index: i64 },
}

/// Writes the parts of a solved answer, in a notation that has their roots.
#[derive(Clone, Copy)]
pub struct SolvedPrinter<'a> {
    pub names: &'a Names,
    pub notation: Notation,
}

impl SolvedPrinter<'_> {
    /// QEPCAD's own printer writes a whole file, and Tarski has the same formulas.
    fn inner(self) -> Notation {
        if self.notation == Notation::Qepcad { Notation::Tarski } else { self.notation }
    }

    fn poly(self, p: &Poly) -> String {
        print_poly(p, self.names, self.notation)
    }

    /// With `slot` in the place of `x`.
    fn function(self, p: &Poly, x: Var, slot: &str) -> String {
        let (label, mut text) = (self.poly(&Poly::var(x)), String::new());
        let _ = stream_poly(p, self.names, self.notation, &mut |role, piece| {
            text.push_str(if role == Role::Variable && piece == label { slot } else { piece });
            Flow::Continue(())
        });
        text
    }

    pub fn root(self, root: &Root) -> String {
        match *root {
            Root::Closed(ref surd) => self.surd(surd),
            Root::Indexed { poly, x, index } => self.indexed(poly, x, index),
        }
    }

    fn surd(self, surd: &Surd) -> String {
        let glyphs = match self.notation {
            Notation::Unicode | Notation::Textbook => Glyphs::Unicode,
            other => Glyphs::Of(other),
        };
        let text = |piece| match piece {
            Piece::Text(text) => text.to_owned(),
            Piece::Poly(p) => self.poly(p),
        };
        surd.pieces(glyphs).into_iter().map(text).collect()
    }

    fn indexed(self, poly: &Poly, x: Var, k: i64) -> String {
        let (p, name) = (self.poly(poly), self.poly(&Poly::var(x)));
        match self.notation {
            Notation::Mathematica => format!("Root[{} &, {k}]", self.function(poly, x, "#1")),
            Notation::Maple => {
                format!("RootOf({}, index = real[{k}])", self.function(poly, x, "_Z"))
            }
            Notation::Sympy => format!("CRootOf({p}, {})", k - 1),
            Notation::Qepcad | Notation::Tarski => format!("_root_{k} {p}"),
            _ => format!("root({p}, {name}, {k})"),
        }
    }

    /// `x` less the root has one of `signs`.
    fn comparison(self, x: Var, signs: Signs, root: &Root) -> String {
        if let Root::Indexed { poly, .. } = root
            && poly.degree(x) == 1
            && poly.leading_coefficient(x).is_constant()
        {
            let slope = poly.leading_coefficient(x);
            return print(&Formula::atom(&(*poly * &slope), signs), self.names, self.inner());
        }
        let (name, relation) = (self.poly(&Poly::var(x)), self.notation.relation(signs));
        match (self.notation, signs) {
            (Notation::Sympy, Signs::EQ) => format!("{relation}({name}, {})", self.root(root)),
            _ => format!("{name} {relation} {}", self.root(root)),
        }
    }

    /// The conjuncts which say that `x` lies between `ends`, each with whether it belongs.
    pub fn interval(self, x: Var, ends: [Option<(Root, bool)>; 2]) -> Vec<String> {
        let signs = |strict, is_closed| if is_closed { strict | Signs::EQ } else { strict };
        match &ends {
            [Some((low, true)), Some((high, true))] if self.root(low) == self.root(high) => {
                vec![self.comparison(x, Signs::EQ, low)]
            }
            [Some((low, a)), Some((high, b))] if self.notation.style().has_intervals => {
                let relation = self.notation.relation(signs(Signs::LT, *a));
                let rest = self.comparison(x, signs(Signs::LT, *b), high);
                vec![format!("{} {relation} {rest}", self.root(low))]
            }
            _ => (ends.iter().zip([Signs::GT, Signs::LT]))
                .filter_map(|(end, side)| Some((end.as_ref()?, side)))
                .map(|((root, is_closed), side)| self.comparison(x, signs(side, *is_closed), root))
                .collect(),
        }
    }

    pub fn case(self, condition: &Formula, bounds: Vec<String>) -> String {
        let print = |formula| print(formula, self.names, self.inner());
        let word = self.notation.connective(Connective::And);
        let is_loose = condition.disjuncts().len() > 1 || condition.is_gate();
        let mut parts = match self.notation {
            _ if bounds.is_empty() && condition.is_true() => vec![self.notation.truth(true).into()],
            _ if condition.is_true() => Vec::new(),
            Notation::Sympy | Notation::Maple => condition.conjuncts().iter().map(print).collect(),
            Notation::Qepcad | Notation::Tarski => vec![print(condition)],
            _ if is_loose && (!bounds.is_empty() || condition.is_gate()) => {
                vec![format!("({})", print(condition))]
            }
            _ => vec![print(condition)],
        };
        parts.extend(bounds);
        match self.notation {
            _ if parts.len() == 1 => parts.remove(0),
            own if own.calls_junctions() => format!("{word}({})", parts.join(", ")),
            Notation::Qepcad | Notation::Tarski => format!("[{}]", parts.join(" /\\ ")),
            _ => parts.join(&format!(" {word} ")),
        }
    }

    /// A line for each case. `vars` has the parameters, and then the unknowns in their order.
    pub fn cases(self, cases: &[String], vars: &[Var]) -> String {
        use Notation::*;
        let word = self.notation.connective(Connective::Or);
        let all = match self.notation {
            _ if cases.is_empty() || vars.is_empty() => {
                return print(&Formula::constant(!cases.is_empty()), self.names, self.notation);
            }
            Text | Unicode | Textbook | Latex => cases.join(&format!("\n{word} ")),
            Sympy | Maple if cases.len() > 1 => format!("{word}({})", cases.join(",\n   ")),
            // To a tool, a line that is a whole formula ends the input.
            _ => cases.join(&format!(" {word}\n")),
        };
        match self.notation {
            Tarski => format!("[{all}]"),
            Qepcad => {
                let labels: Vec<String> = vars.iter().map(|&x| self.poly(&Poly::var(x))).collect();
                format!("[offroot]\n({})\n{}\n[{all}].\nfinish", labels.join(","), vars.len())
            }
            _ => all,
        }
    }
}
