//! Writes the steps that are needed as machine words. `Decoding.v` reads them, and gives the layout.

use num_integer::Integer;
use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;

use super::Certificate;
use super::arithmetic::Reason;
use super::cover::{Case, Cover, Guide, Refinements};
use super::derivation::{ClauseId, Derivation, Premise, Rule, Step};
use super::table::{Definition, Literal, NodeId};
use crate::algebra::{Int, Poly, Sign, Signs, Var};
use crate::budget::tick;
use crate::logic::Connective;
use crate::vs::{Candidate, Root, Side, Slope, TestPoint};

const DIGIT_BITS: u32 = 6;
const DIGITS_IN_A_WORD: usize = 9;

/// Coq's numbers for variables run the other way, since there the lowest is outermost.
#[derive(Clone, Copy)]
pub struct Numbering {
    pub vars: usize,
}

impl Numbering {
    /// From 1.
    pub fn of(self, x: Var) -> usize {
        self.vars - x.index()
    }
}

#[derive(Default)]
struct Digits(Vec<u8>);

impl Digits {
    fn number(&mut self, n: usize) {
        let (low, rest) = ((n % (1 << DIGIT_BITS)) as u8, n >> DIGIT_BITS);
        self.0.push(low | u8::from(rest > 0) << DIGIT_BITS);
        if rest > 0 {
            self.number(rest);
        }
    }

    fn large(&mut self, mut n: Int) {
        while n.bits() > 30 {
            let (rest, low) = n.div_rem(&Int::from(1 << (5 * DIGIT_BITS)));
            let low = low.to_i64().unwrap_or_default();
            self.0.extend((0..5).map(|i| (low >> (i * DIGIT_BITS)) as u8 & 63 | 1 << DIGIT_BITS));
            n = rest;
        }
        self.number(n.to_i64().unwrap_or_default() as usize);
    }

    fn horner_form(&mut self, p: &Poly, numbering: Numbering) {
        tick(5);
        let Some(x) = p.main_var() else {
            let value = p.constant_term();
            return self
                .large(value.abs() * Int::from(4) + Int::from(2 * i32::from(value.is_negative())));
        };
        (0..p.degree(x)).for_each(|_| self.number(2 * numbering.of(x) - 1));
        p.coefficients(x).iter().rev().for_each(|c| self.horner_form(c, numbering));
    }
}

/// Polynomials and formulas get their numbers, and are written down, when they are first used.
pub struct Packer<'a> {
    proof: &'a Derivation,
    numbering: Numbering,
    polys: (FxHashMap<Poly, usize>, Digits),
    nodes: (FxHashMap<NodeId, usize>, Digits),
    clauses: FxHashMap<ClauseId, usize>,
    out: Digits,
}

pub fn pack(certificate: &Certificate, numbering: Numbering) -> Vec<u64> {
    let Certificate { proof, question, answer, directions } = certificate;
    let needed = proof.needed(directions, ClauseId(0));
    let (polys, nodes, out) = Default::default();
    let clauses = needed.iter().copied().zip(0..).collect();
    let mut packer = Packer { proof, numbering, polys, nodes, clauses, out };
    packer.many(&needed, |packer, id| packer.step(&proof.steps[id.0]));
    [question, answer].into_iter().for_each(|literal| packer.literal(literal));
    directions.iter().for_each(|id| packer.out.number(packer.clauses[id]));
    let mut all = Digits::default();
    for (count, digits) in
        [(packer.polys.0.len(), packer.polys.1), (packer.nodes.0.len(), packer.nodes.1)]
    {
        all.number(count);
        all.0.extend(digits.0);
    }
    all.0.extend(packer.out.0);
    let word = |digits: &[u8]| digits.iter().rfold(0, |word, &digit| word << 7 | u64::from(digit));
    all.0.chunks(DIGITS_IN_A_WORD).map(word).collect()
}

impl Packer<'_> {
    pub fn many<T>(&mut self, items: &[T], mut each: impl FnMut(&mut Self, &T)) {
        tick(3 * items.len() as u64);
        self.out.number(items.len());
        items.iter().for_each(|item| each(self, item));
    }

    pub fn number(&mut self, n: usize) {
        self.out.number(n);
    }

    pub fn integer(&mut self, n: &Int) {
        self.out.large(n.abs() * Int::from(2) + Int::from(i32::from(n.is_negative())));
    }

    pub fn flag(&mut self, value: bool) {
        self.out.number(value.into());
    }

    pub fn var(&mut self, x: &Var) {
        self.out.number(self.numbering.of(*x) - 1);
    }

    fn signs(&mut self, signs: Signs) {
        self.out.number((0..3).filter(|&i| signs.contains(Sign::ALL[i])).map(|i| 1 << i).sum());
    }

    fn poly(&mut self, p: &Poly) {
        let (numbers, digits) = &mut self.polys;
        let next = numbers.len();
        let number = *numbers.entry(p.clone()).or_insert(next);
        if number == next {
            digits.horner_form(p, self.numbering);
        }
        self.out.number(number);
    }

    fn node(&mut self, node: NodeId) -> usize {
        if let Some(&number) = self.nodes.0.get(&node) {
            return number;
        }
        let definition = self.proof.table.definition(node);
        definition.operands().iter().for_each(|part| _ = self.node(part.node()));
        std::mem::swap(&mut self.out, &mut self.nodes.1);
        match definition {
            Definition::Atom(atom) => {
                self.out.number(0);
                self.poly(atom.poly());
                self.signs(atom.signs());
            }
            Definition::All(parts) => {
                self.out.number(1);
                self.many(parts, Self::literal);
            }
            Definition::Some(vars, body) => {
                self.out.number(2);
                self.many(vars, Self::var);
                self.literal(body);
            }
        }
        std::mem::swap(&mut self.out, &mut self.nodes.1);
        let number = self.nodes.0.len();
        *self.nodes.0.entry(node).or_insert(number)
    }

    pub fn literal(&mut self, literal: &Literal) {
        let number = self.node(literal.node());
        self.out.number(2 * number + usize::from(!literal.is_positive()));
    }

    pub fn formula(&mut self, node: NodeId) {
        let number = self.node(node);
        self.out.number(number);
    }

    fn step(&mut self, Step { clause, rule }: &Step) {
        match rule {
            Rule::Propagation(premises) => {
                self.out.number(0);
                self.many(clause, Self::literal);
                self.many(premises, Self::premise);
            }
            Rule::Arithmetic(reason) => {
                self.out.number(1);
                self.many(clause, Self::literal);
                self.reason(reason, clause, 0);
            }
            Rule::Generalisation(derived) => {
                [2, self.clauses[derived]].into_iter().for_each(|n| self.out.number(n));
                self.formula(clause[0].node());
            }
            Rule::Elimination(cover) => {
                self.out.number(3);
                self.literal(&!clause[0]);
                self.cover(cover);
                self.many(&clause[1..], Self::literal);
            }
            Rule::Instance(instance) => {
                self.out.number(4);
                self.literal(&!clause[0]);
                self.formula(clause[1].node());
                self.refinements(&instance.0);
                self.point(&instance.1);
            }
            // A stand-in is never needed by a finished proof, and the checker would not accept it.
            Rule::ExcludedMiddle | Rule::Offered(_) => {
                self.out.number(5);
                self.literal(&clause[0]);
            }
            Rule::Cells(cells) => {
                self.out.number(7);
                self.literal(&clause[0]);
                cells.pack(self);
            }
            Rule::Pairs => {
                self.out.number(8);
                self.formula(clause[0].node());
                self.many(&clause[1..], |packer, &denial| packer.literal(&!denial));
            }
            Rule::DegreeShift { degree, lowered } => {
                self.out.number(6);
                self.flag(clause[1].is_positive());
                clause.iter().for_each(|&block| self.formula(block.node()));
                self.out.number(*degree as usize - 1);
                self.literal(lowered);
            }
        }
    }

    pub fn premise(&mut self, premise: &Premise) {
        let number = match *premise {
            Premise::Derived(id) => 4 * self.clauses[&id],
            Premise::Part(node, _) => 4 * self.node(node) + 1,
            Premise::Introduction(node) => 4 * self.node(node) + 2,
        };
        self.out.number(number);
        if let Premise::Part(_, part) = premise {
            self.literal(part);
        }
    }

    /// `depth` cases stand before the facts of `clause`, the innermost first.
    fn reason(&mut self, reason: &Reason, clause: &[Literal], depth: usize) {
        const FACTS: usize = 6;
        tick(3);
        self.out.number(match reason {
            Reason::Given(_) => 0,
            Reason::Square(_) => 1,
            Reason::Sum(_) => 2,
            Reason::Product(_) => 3,
            Reason::Both(_) => 4,
            Reason::Cases(..) => 5,
            Reason::Case(level) => FACTS + depth - 1 - level,
            Reason::Fact(fact) => {
                FACTS + depth + clause.iter().take_while(|&&l| l != !*fact).count()
            }
        });
        if let Reason::Given(p) | Reason::Cases(p, _) = reason {
            self.poly(p);
        }
        let depth = depth + usize::from(matches!(reason, Reason::Cases(..)));
        reason.parts().iter().for_each(|part| self.reason(part, clause, depth));
    }

    fn refinements(&mut self, Refinements { reduce, splits }: &Refinements) {
        self.flag(*reduce);
        self.many(splits, |packer, (p, factors)| {
            packer.poly(p);
            packer.many(factors, Self::poly);
        });
    }

    fn which(&mut self, root: &Root) {
        self.out.number(match root {
            Root::Linear { .. } => 0,
            Root::Quadratic { slope: Slope::Falling, .. } => 1,
            Root::Quadratic { .. } | Root::Cubic(_) => 2,
        });
    }

    fn point(&mut self, at: &Candidate) {
        let (kind, side) = match at.point {
            TestPoint::Infinity(side) => (0, side),
            TestPoint::At(_) => (1, Side::Below),
            TestPoint::Beside(_, side) => (2, side),
        };
        self.out.number(kind);
        self.flag(side == Side::Above);
        if let Some(root) = at.point.root() {
            self.which(root);
            self.many(&coefficients(at), Self::poly);
            self.signs(at.lead);
        }
    }

    fn cover(&mut self, Cover { x, start, how, cases, guide }: &Cover) {
        self.var(x);
        self.flag(*start != Some(Side::Above));
        self.flag(start.is_none());
        self.refinements(how);
        self.many(cases, |packer, case| {
            packer.flag(!matches!(case, Case::Vanishing(_)));
            let at = match case {
                Case::Vanishing(f) => return packer.poly(f),
                Case::Point(at) | Case::Excluded(at) => at,
            };
            packer.poly(&Poly::from_coefficients(*x, &coefficients(at)));
            at.point.root().inspect(|root| packer.which(root));
            packer.flag(matches!(at.point, TestPoint::At(_)));
            packer.signs(at.lead);
            let is_used = usize::from(matches!(case, Case::Point(_)));
            packer.out.number(is_used + usize::from(!at.paths.is_empty()));
        });
        self.guide(guide);
    }

    fn guide(&mut self, guide: &Guide) {
        match guide {
            Guide::Fixed(part) => {
                self.out.number(0);
                self.literal(part);
            }
            Guide::Roots { atom, factors, cases } => {
                self.out.number(1);
                self.literal(atom);
                self.many(factors, Self::poly);
                self.many(cases, |packer, &case| packer.out.number(case));
            }
            Guide::Finite { left, part, right } => {
                self.out.number(2);
                self.many(left, Self::literal);
                self.guide(part);
                self.many(right, Self::literal);
            }
            Guide::Joined(connective, parts) => {
                for (i, part) in parts.iter().enumerate() {
                    if i + 1 < parts.len() {
                        self.out.number(if *connective == Connective::And { 3 } else { 4 });
                    }
                    self.guide(part);
                }
            }
        }
    }
}

/// Those of the polynomial that a test point is a root of, the constant one first.
fn coefficients(at: &Candidate) -> Vec<Poly> {
    match at.point.root() {
        Some(Root::Linear { b, c }) => [c, b].into_iter().chain(&at.vanishing).cloned().collect(),
        Some(Root::Quadratic { a, b, c, .. }) => vec![c.clone(), b.clone(), a.clone()],
        Some(Root::Cubic(cubic)) => cubic.coefficients.to_vec(),
        None => vec![Poly::constant(Int::zero())],
    }
}
