//! An argument in words, with identities that a reader can check by multiplying out.

mod sums;

use num_traits::One;
use rustc_hash::FxHashMap;

use super::problem::Radical;

use super::{Argument, Fact, Scope, Summand};
use crate::algebra::{Poly, Rat, Signs, Var};
use crate::logic::{Connective, Formula, Kind, Names, Sort};
use crate::syntax::{Notation, print, print_poly};

/// A hypothesis with more terms gets a letter.
const SPELT_TERMS: usize = 4;
/// A shorter polynomial is plainer without `cyc`.
const CYCLIC_TERMS: usize = 7;

/// An argument that no values satisfy `formula`.
#[derive(Clone, Debug)]
pub struct Refutation {
    pub formula: Formula,
    pub argument: Argument,
}

#[derive(Clone, Debug, Default)]
pub struct Prose {
    /// Each with the number of cases that it is in.
    pub lines: Vec<(usize, String)>,
    /// The two sides of each identity that is shown, in SymPy's notation and without abbreviations.
    pub identities: Vec<[String; 2]>,
}

struct Writer {
    names: Names,
    notation: Notation,
    /// By the normalised polynomial: its letter, and the polynomial that this stands for.
    letters: FxHashMap<Poly, (String, Poly)>,
    /// The variables that `cyc` rotates.
    cycle: Vec<Var>,
    has_cycle: bool,
    depth: usize,
    prose: Prose,
}

impl Prose {
    /// Its lines, indented by their depth.
    pub fn indented(&self) -> Vec<String> {
        self.lines.iter().map(|(depth, line)| "  ".repeat(*depth) + line).collect()
    }
}

impl Refutation {
    pub fn prose(&self, names: &Names, notation: Notation) -> Prose {
        let (vars, scope) = (self.formula.free_vars(), Scope::of(&self.formula));
        let is_defined = |x: &Var| {
            self.formula.atoms().any(|atom| {
                atom.signs() == Signs::EQ
                    && Radical::of(atom.poly()).is_some_and(|own| own.x == *x && own.degree > 1)
            })
        };
        let cycle = vars.iter().copied().filter(|x| !is_defined(x)).collect();
        let (letters, prose) = Default::default();
        let mut writer = Writer {
            names: named_apart(names, &vars),
            notation,
            letters,
            cycle,
            has_cycle: false,
            depth: 0,
            prose,
        };
        let (rest, scope) = writer.settle(&self.argument, scope);
        writer.suppose(&self.formula, &scope);
        writer.argument(rest, &scope);
        if writer.has_cycle {
            let cycle: Vec<String> =
                writer.cycle.iter().map(|&x| writer.plain(&Poly::var(x), notation)).collect();
            let name = if notation == Notation::Latex {
                writer.math(r"\sum_{\mathrm{cyc}}")
            } else {
                "cyc".into()
            };
            writer.line(format!(
                "Here {name} adds up its argument over the rotations of {}.",
                writer.math(&cycle.join(", "))
            ));
        }
        writer.prose
    }
}

/// The same variables, of which `vars` are free under distinct names.
fn named_apart(names: &Names, vars: &[Var]) -> Names {
    let mut apart = Names::default();
    for x in names.vars() {
        let name = names.name(x);
        let is_shared = vars.iter().any(|&y| y != x && names.name(y) == name);
        let is_new = |own: &String| {
            apart.find_free(own).is_none() && vars.iter().all(|&y| names.name(y) != own)
        };
        let numbered = (1..).map(|n| format!("{name}{n}")).find(is_new).filter(|_| is_shared);
        // There was room for each of them before.
        let _ = if vars.contains(&x) {
            apart.free(numbered.as_deref().unwrap_or(name), Sort::Real)
        } else {
            apart.fresh(name, Sort::Real)
        };
    }
    apart
}

/// Whether it only spells out the terms of one polynomial.
fn is_by_terms(argument: &Argument) -> bool {
    let is_term = |own: &&Summand| own.factors.iter().all(|(p, _)| p.as_var().is_some());
    match argument {
        Argument::Identity(all) => {
            matches!(&Vec::from_iter(all.iter().filter(|own| !is_term(own)))[..], [only] if matches!(only.factors[..], [(_, 1)]))
        }
        Argument::Evident => true,
        Argument::Cases { .. } => false,
    }
}

fn length(argument: &Argument) -> usize {
    match argument {
        Argument::Cases { fails, holds, .. } => length(fails) + length(holds),
        _ => usize::from(!is_by_terms(argument)),
    }
}

/// What goes on to hold, the shorter branch that refutes its denial, and the longer one.
fn lemma(argument: &Argument) -> Option<(Fact, &Argument, &Argument)> {
    let Argument::Cases { fact, fails, holds } = argument else { return None };
    Some(if length(fails) <= length(holds) {
        (fact.clone(), fails, holds)
    } else {
        (fact.negated(), holds, fails)
    })
}

impl Writer {
    fn math(&self, text: &str) -> String {
        if self.notation == Notation::Latex { format!("${text}$") } else { text.into() }
    }

    fn line(&mut self, text: String) {
        self.prose.lines.push((self.depth, text));
    }

    fn plain(&self, p: &Poly, notation: Notation) -> String {
        print_poly(p, &self.names, notation)
    }

    /// Passes over the first lemmas, as far as the signs of their terms show them.
    fn settle<'a>(&self, mut argument: &'a Argument, mut scope: Scope) -> (&'a Argument, Scope) {
        while let Some((fact, _, rest)) = lemma(argument).filter(|(_, short, _)| length(short) == 0)
        {
            scope.assume(&fact);
            argument = rest;
        }
        (argument, scope)
    }

    fn suppose(&mut self, formula: &Formula, settled: &Scope) {
        let mut parts: Vec<Formula> = formula
            .conjuncts()
            .iter()
            .map(|part| {
                Some(settled)
                    .filter(|_| part.as_atom().is_none())
                    .map_or(part.clone(), |scope| narrowed(part, scope))
            })
            .collect();
        parts = Formula::and(parts).conjuncts().to_vec();
        parts.sort_by_key(|part| part.atoms().map(|atom| atom.poly().terms().len()).sum::<usize>());
        let count = parts.len();
        let shown: Vec<String> = parts
            .iter()
            .enumerate()
            .map(|(i, part)| match part.as_atom() {
                Some(atom) => {
                    self.fact(&Fact::new(atom.poly().clone(), atom.signs()), i + 1 == count)
                }
                None => self.math(&format!("({})", print(part, &self.names, self.notation))),
            })
            .collect();
        self.line(format!("Suppose that {}.", shown.join(" and ")));
    }

    /// Gives a long polynomial a letter. That of a denial is the side that is claimed not to be negative.
    fn fact(&mut self, fact: &Fact, is_denial: bool) -> String {
        let (key, upwards) = (fact.poly.normalized(), fact.upwards());
        if key.terms().len() > if is_denial { 2 } else { SPELT_TERMS }
            && !self.letters.contains_key(&key)
        {
            let taken = |name: &String| {
                self.names.find_free(name).is_some()
                    || self.letters.values().any(|(own, _)| own == name)
            };
            let numbered = (1..).map(|n| {
                if self.notation == Notation::Latex {
                    format!("p_{{{n}}}")
                } else {
                    format!("p{n}")
                }
            });
            let letter = ["p", "q"]
                .map(String::from)
                .into_iter()
                .chain(numbered)
                .find(|own| !taken(own))
                .unwrap_or_default();
            let meaning = if is_denial && fact.is_inequality() {
                -&upwards.poly
            } else {
                upwards.poly.clone()
            };
            let definition = format!("{letter} = {}", self.abridged(&meaning));
            self.line(format!("Let {}.", self.math(&definition)));
            self.letters.insert(key.clone(), (letter, meaning));
        }
        let Some((name, meaning)) = self.letters.get(&key) else {
            return self.math(&print(&fact.formula(), &self.names, self.notation));
        };
        let signs = if meaning.leading_sign() == fact.poly.leading_sign() {
            fact.signs
        } else {
            -fact.signs
        };
        self.math(&format!("{name} {} 0", self.notation.relation(signs)))
    }

    /// As a cyclic sum, if that is shorter.
    fn abridged(&mut self, p: &Poly) -> String {
        let (cyclic, rest) = self.orbits(&Summand::terms(p).collect::<Vec<_>>());
        if cyclic.is_empty() || p.terms().len() < CYCLIC_TERMS {
            self.plain(p, self.notation)
        } else {
            self.side(&cyclic, &rest, &Scope::default())
        }
    }

    fn argument(&mut self, argument: &Argument, scope: &Scope) {
        let (argument, scope) = self.settle(argument, scope.clone());
        let Some((fact, short, rest)) = lemma(argument) else {
            let reason = match argument {
                Argument::Identity(all) if !is_by_terms(argument) => {
                    format!(", since {}", self.identity(all, &scope, None))
                }
                Argument::Identity(_) => ", by the signs of the terms".into(),
                _ => String::new(),
            };
            return self.line(format!("That cannot be{reason}."));
        };
        let denied = scope.with(&fact.negated());
        if let Argument::Identity(all) = short {
            let is_denial = |(p, _): &(Poly, u32)| {
                self.letters.get(p).is_some_and(|(_, own)| scope.signs(own).implies(Signs::LE))
            };
            let shown = self.fact(&fact, all.iter().flat_map(|own| &own.factors).any(is_denial));
            let identity = self.identity(all, &scope, Some(&fact.poly));
            self.line(format!("Then {shown}, since {identity}."));
        } else {
            let shown = self.fact(&fact.negated(), true);
            self.line(format!("First suppose that {shown}."));
            self.depth += 1;
            self.argument(short, &denied);
            self.depth -= 1;
            let shown = self.fact(&fact, false);
            self.line(format!("So {shown}."));
        }
        self.argument(rest, &scope.with(&fact));
    }

    /// The summands that have `subject` go left. Without one, that is the longest polynomial that is known to be negative.
    fn identity(&mut self, all: &[Summand], scope: &Scope, subject: Option<&Poly>) -> String {
        let signed = all.iter().flat_map(|own| &own.factors).filter(|(p, n)| {
            n % 2 == 1 && scope.signs(p) != Signs::EQ && scope.signs(p) != Signs::ANY
        });
        let is_denial = |p: &Poly| {
            self.letters.get(p).is_some_and(|(_, own)| scope.signs(own).implies(Signs::LE))
        };
        let subject =
            subject.or(signed.map(|(p, _)| p).max_by_key(|p| (is_denial(p), p.terms().len())));
        let (left, right): (Vec<Summand>, Vec<Summand>) = all
            .iter()
            .cloned()
            .partition(|own| own.factors.iter().any(|(p, _)| Some(p) == subject));
        let unit = left.first().map_or(Rat::one(), |own| self.oriented(own, scope).weight);
        let scaled = |side: Vec<Summand>, unit: Rat| {
            Vec::from_iter(
                side.into_iter().map(|own| Summand { weight: &own.weight / &unit, ..own }),
            )
        };
        let sides = [scaled(left, unit.clone()), scaled(right, -unit)];
        let written = sides
            .each_ref()
            .map(|side| self.sum(side, Notation::Sympy, &|p| self.plain(p, Notation::Sympy)));
        self.prose.identities.push(written);
        let [left, right] = sides.map(|side| {
            let (cyclic, rest) = self.orbits(&side);
            self.side(&cyclic, &rest, scope)
        });
        self.math(&format!("{left} = {right}"))
    }
}

/// Without the alternatives that `scope` rules out.
fn narrowed(formula: &Formula, scope: &Scope) -> Formula {
    match formula.kind() {
        Kind::Atom(_) if scope.rest_of(formula).is_false() => Formula::constant(false),
        Kind::Junction(Connective::Or, parts)
            if let Some(part) = parts.iter().find(|part| scope.rest_of(part).is_true()) =>
        {
            narrowed(part, scope)
        }
        _ => formula.map_children(|part| narrowed(part, scope)),
    }
}
