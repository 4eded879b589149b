//! A statement as a person would write it in Coq. Only the standard library's notation is used.

use rustc_hash::FxHashMap;

use super::statement::{Link, Operation, Statement, Term};
use crate::algebra::{Poly, Var};
use crate::logic::{Names, Quantifier, Sort};
use crate::syntax::{Notation, print_poly};

// Coq's own levels. A lower one binds more tightly.
const BINDER: u8 = 200;
const NOT: u8 = 75;
const SUM: u8 = 50;
const PRODUCT: u8 = 40;
const SIGN: u8 = 35;
const POWER: u8 = 30;
const APPLICATION: u8 = 10;

pub struct Plain<'a> {
    names: &'a Names,
    /// Of the variables in scope. They hold only letters, digits, `_` and primes, and are no keywords.
    labels: FxHashMap<Var, String>,
    out: String,
}

impl<'a> Plain<'a> {
    pub fn print(statement: &Statement, parameters: &[Var], names: &'a Names) -> String {
        let mut plain = Plain { names, labels: FxHashMap::default(), out: String::new() };
        parameters.iter().for_each(|&x| plain.bind(x));
        plain.statement(statement, BINDER);
        plain.out
    }

    /// `forall a b : R, `, with the name that each has in it.
    pub fn closure(parameters: &[Var], names: &'a Names) -> (String, Vec<String>) {
        let mut plain = Plain { names, labels: FxHashMap::default(), out: String::new() };
        if !parameters.is_empty() {
            plain.binders(Quantifier::Forall, parameters);
        }
        let labels = parameters.iter().map(|x| plain.labels[x].clone()).collect();
        (plain.out, labels)
    }

    fn bind(&mut self, x: Var) {
        let mut label = print_poly(&Poly::var(x), self.names, Notation::Coq);
        while self.labels.values().any(|taken| *taken == label) {
            label.push('\'');
        }
        self.labels.insert(x, label);
    }

    /// Prints something of level `own`, in parentheses if only `allowed` may stand here.
    fn within(&mut self, own: u8, allowed: u8, print: impl FnOnce(&mut Self)) {
        self.out.extend((own > allowed).then_some('('));
        print(self);
        self.out.extend((own > allowed).then_some(')'));
    }

    fn statement(&mut self, statement: &Statement, allowed: u8) {
        match statement {
            Statement::Truth(value) => self.out += if *value { "True" } else { "False" },
            Statement::Compare(signs, sides) => self.within(NOT - 5, allowed, |plain| {
                plain.term(&sides[0], SUM);
                plain.out += &format!(" {} ", Notation::Coq.relation(*signs));
                plain.term(&sides[1], SUM);
            }),
            Statement::Is(b, value) if self.names.is_bool(*b) => {
                self.within(NOT - 5, allowed, |plain| {
                    plain.out += &format!("{} = {value}", plain.labels[b]);
                })
            }
            Statement::Is(b, true) => self.out += &self.labels[b],
            Statement::Is(b, false) => {
                self.statement(&Statement::Not(Statement::Is(*b, true).into()), allowed)
            }
            Statement::Naming(.., parts) => self.statement(&parts.1, allowed),
            Statement::Not(part) => self.within(NOT, allowed, |plain| {
                plain.out += "~ ";
                plain.statement(part, 0);
            }),
            Statement::Binary(link, parts) => {
                // A reader need not know how the connectives bind against each other.
                let (sign, level, left, right) = match link {
                    Link::And => (" /\\ ", 80, NOT, 80),
                    Link::Or => (" \\/ ", 85, NOT, NOT),
                    Link::Iff => (" <-> ", 95, 85, 85),
                    Link::Implies => (" -> ", 99, 85, 85),
                };
                let goes_on = *link != Link::Iff
                    && matches!(parts[1], Statement::Binary(next, _) if next == *link);
                self.within(level, allowed, |plain| {
                    plain.statement(&parts[0], left);
                    plain.out += sign;
                    plain.statement(&parts[1], if goes_on { level } else { right });
                });
            }
            Statement::Quantified(q, ..) => {
                self.within(BINDER, allowed, |plain| plain.block(*q, statement))
            }
        }
    }

    fn block(&mut self, quantifier: Quantifier, mut body: &Statement) {
        let mut vars = Vec::new();
        while let Statement::Quantified(q, x, inner) = body
            && *q == quantifier
        {
            vars.push(*x);
            body = inner;
        }
        self.binders(quantifier, &vars);
        self.statement(body, BINDER);
        vars.iter().for_each(|x| drop(self.labels.remove(x)));
    }

    fn binders(&mut self, quantifier: Quantifier, vars: &[Var]) {
        vars.iter().for_each(|&x| self.bind(x));
        let type_of = |x: Var| match self.names.sort(x) {
            Sort::Real => "R",
            Sort::Bool if self.names.is_bool(x) => "bool",
            Sort::Bool => "Prop",
        };
        let group = |same: &[Var]| {
            let labels: Vec<&str> = same.iter().map(|x| &*self.labels[x]).collect();
            format!("{} : {}", labels.join(" "), type_of(same[0]))
        };
        let groups: Vec<String> =
            vars.chunk_by(|&x, &y| type_of(x) == type_of(y)).map(group).collect();
        let word = if quantifier == Quantifier::Exists { "exists" } else { "forall" };
        self.out += &match &groups[..] {
            [only] => format!("{word} {only}, "),
            _ => format!("{word} ({}), ", groups.join(") (")),
        };
    }

    fn term(&mut self, term: &Term, allowed: u8) {
        let prefix = |plain: &mut Self, sign: &str, level: u8, operands: &[Term]| {
            plain.within(level, allowed, |plain| {
                plain.out += sign;
                for operand in operands {
                    plain.out.push(' ');
                    plain.term(operand, if level == SIGN { POWER } else { 0 });
                }
            })
        };
        match term {
            Term::Number(n) => self.out += &n.to_string(),
            Term::Unknown(x) => self.out += &self.labels[x],
            Term::Opposite(a) => prefix(self, "-", SIGN, std::slice::from_ref(a)),
            Term::Inverse(a) => prefix(self, "/", SIGN, std::slice::from_ref(a)),
            Term::Sqrt(a) => prefix(self, "sqrt", APPLICATION, std::slice::from_ref(a)),
            Term::Abs(a) => prefix(self, "Rabs", APPLICATION, std::slice::from_ref(a)),
            Term::Binary(Operation::Min, pair) => prefix(self, "Rmin", APPLICATION, &pair[..]),
            Term::Binary(Operation::Max, pair) => prefix(self, "Rmax", APPLICATION, &pair[..]),
            Term::Power(base, n) => self.within(POWER, allowed, |plain| {
                plain.term(base, 0);
                plain.out += &format!(" ^ {n}");
            }),
            Term::Binary(operation, pair) => {
                let (sign, level, right) = match (operation, &pair[1]) {
                    (Operation::Plus, Term::Opposite(b)) => (" - ", SUM, &**b),
                    (Operation::Plus, b) => (" + ", SUM, b),
                    (_, Term::Inverse(b)) => (" / ", PRODUCT, &**b),
                    (_, b) => (" * ", PRODUCT, b),
                };
                self.within(level, allowed, |plain| {
                    plain.term(&pair[0], level);
                    plain.out += sign;
                    plain.term(right, level - 1);
                });
            }
        }
    }
}
