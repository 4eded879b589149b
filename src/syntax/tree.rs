//! Terms and formulas as data, for programs that have trees of their own.

use rustc_hash::{FxHashMap, FxHashSet};

use super::expr::{Circular, Construct, Counting, Expr, Model, Op, Part};
use super::print::{Summand, bound, sides, summands};
use super::{ReadError, Span};
use crate::algebra::{Int, Poly, Signs, Var};
use crate::logic::{Atom, Connective, Formula, Kind, Names, Quantifier};

/// One node of a term or a formula. A tree is a list of them that ends with its root, so it may be
/// of any depth, and may use a part twice.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Node {
    /// By its name, which may be any text. It is Boolean if it stands where a formula belongs.
    Variable(String),
    /// An exact decimal, such as `-12` or `1.5e-3`.
    Number(String),
    /// `true` or `false`.
    Truth(bool),
    /// Its operands are the earlier nodes at these places.
    Apply(Operator, Vec<usize>),
}

macro_rules! operators {
    ($($variant:ident, $name:literal, $op:expr, $arity:pat, $help:literal;)*) => {
        /// What a [`Node`] does with its operands. They mean what they do in the house notation.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Operator { $(#[doc = $help] $variant),* }

        impl Operator {
            /// Later releases may have more.
            pub const ALL: &'static [Operator] = &[$(Operator::$variant),*];

            /// A fixed word or sign, such as `add` or `<=`.
            pub fn name(self) -> &'static str {
                match self { $(Operator::$variant => $name),* }
            }

            fn op(self) -> Op {
                match self { $(Operator::$variant => $op),* }
            }

            fn takes(self, operands: usize) -> bool {
                match self { $(Operator::$variant => matches!(operands, $arity)),* }
            }
        }
    };
}

operators! {
    Add, "add", Op::Add, 1.., "The sum of one term or more.";
    Negate, "negate", Op::Negate, 1, "`-a`";
    Multiply, "multiply", Op::Multiply, 1.., "The product of one term or more.";
    Divide, "divide", Op::Divide, 2, "`a/b`";
    Power, "power", Op::Power, 2, "`a^n`, for a whole number or half of one.";
    Abs, "abs", Op::Abs, 1, "`abs(a)`";
    Min, "min", Op::Min, 1.., "The least of one term or more.";
    Max, "max", Op::Max, 1.., "The greatest of one term or more.";
    Sqrt, "sqrt", Op::Sqrt, 1, "`sqrt(a)`";
    Root, "root", Op::Root(Counting::Distinct), 3,
        "A variable, a polynomial in it, and which real root: from 1 upwards, or from -1 downwards.";
    Less, "<", Op::Compare(Signs::LT), 2, "`a < b`";
    LessOrEqual, "<=", Op::Compare(Signs::LE), 2, "`a <= b`";
    Equal, "=", Op::Compare(Signs::EQ), 2, "`a = b`";
    Unequal, "!=", Op::Compare(Signs::NE), 2, "`a != b`";
    GreaterOrEqual, ">=", Op::Compare(Signs::GE), 2, "`a >= b`";
    Greater, ">", Op::Compare(Signs::GT), 2, "`a > b`";
    Not, "not", Op::Not, 1, "`not p`";
    And, "and", Op::AND, 1.., "All of one formula or more.";
    Or, "or", Op::OR, 1.., "Any of one formula or more.";
    Implies, "implies", Op::Implies, 2, "`p -> q`";
    Iff, "iff", Op::Iff, 2, "`p <-> q`";
    Xor, "xor", Op::Xor, 2, "`p xor q`";
    Ite, "ite", Op::Ite, 3, "A formula, and then two terms or two formulas: for where it holds, and elsewhere.";
    Exists, "exists", Op::Quantify(Quantifier::Exists), 2.., "One variable or more, and then a formula.";
    Forall, "forall", Op::Quantify(Quantifier::Forall), 2.., "One variable or more, and then a formula.";
    Sin, "sin", Op::Model(Model::Circular(Circular::Sine)), 1, "`sin(t)`";
    Cos, "cos", Op::Model(Model::Circular(Circular::Cosine)), 1, "`cos(t)`";
    Pi, "pi", Op::Model(Model::Pi), 0, "π, which may stand only in an angle.";
    Complex, "complex", Op::Model(Model::Complex), 2, "`complex(x, y)`, which may stand only under `re`, `im` or `abs`.";
    Re, "re", Op::Model(Model::Part(Part::Real)), 1, "`re(z)`";
    Im, "im", Op::Model(Model::Part(Part::Imaginary)), 1, "`im(z)`";
}

/// With its names not yet resolved.
pub(super) fn expr_of(nodes: &[Node]) -> Result<Expr, ReadError> {
    let mut built: Vec<Expr> = Vec::with_capacity(nodes.len());
    for node in nodes {
        built.push(match node {
            Node::Variable(name) => {
                Expr::leaf(Construct::Name(name.as_str().into()), Span::default())
            }
            Node::Number(text) => number(text)?,
            Node::Truth(value) => Expr::truth(*value, Span::default()),
            Node::Apply(operator, places) => applied(*operator, places, &built)?,
        });
    }
    built.pop().ok_or_else(|| ReadError::new(Span::default(), "a tree needs one node at least"))
}

fn number(text: &str) -> Result<Expr, ReadError> {
    let size = text.strip_prefix('-').unwrap_or(text);
    let digits = size.split(['e', 'E']).next().unwrap_or_default().replacen('.', "", 1);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(ReadError::new(Span::default(), format!("`{text}` is not a decimal number")));
    }
    let number = Expr::number(size, Span::default())?;
    if size == text { Ok(number) } else { Expr::apply(Op::Negate, [number], Span::default()) }
}

fn applied(operator: Operator, places: &[usize], built: &[Expr]) -> Result<Expr, ReadError> {
    let refuse =
        |why: &str| ReadError::new(Span::default(), format!("`{}` {why}", operator.name()));
    if !operator.takes(places.len()) {
        return Err(refuse(&format!("cannot take {} operands", places.len())));
    }
    let operands: Option<Vec<Expr>> = places.iter().map(|&i| built.get(i).cloned()).collect();
    let operands = operands.ok_or_else(|| refuse("must come after its operands"))?;
    let expr = Expr::apply(operator.op(), operands, Span::default())?;
    let binds_names = expr.binders().iter().all(|binder| binder.as_name().is_some());
    binds_names.then_some(expr).ok_or_else(|| refuse("can bind only variables"))
}

/// Writes a tree. Each method gives the place of the node that it has added last.
pub struct Grower<'a> {
    names: &'a Names,
    nodes: Vec<Node>,
    /// A bound variable whose name is taken gets primes.
    labels: FxHashMap<Var, String>,
    taken: FxHashSet<String>,
}

impl<'a> Grower<'a> {
    pub fn tree(names: &'a Names, grow: impl FnOnce(&mut Grower) -> usize) -> Vec<Node> {
        let taken = names.vars().filter(|&x| names.is_free(x)).map(|x| names.name(x).into());
        let mut grower = Grower {
            names,
            nodes: Vec::new(),
            labels: FxHashMap::default(),
            taken: taken.collect(),
        };
        grow(&mut grower);
        grower.nodes
    }

    fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn apply(&mut self, operator: Operator, operands: impl Into<Vec<usize>>) -> usize {
        self.add(Node::Apply(operator, operands.into()))
    }

    /// By the table of operators.
    fn apply_op(&mut self, op: Op, operands: Vec<usize>) -> usize {
        let operator = Operator::ALL.iter().find(|operator| operator.op() == op);
        self.apply(*operator.expect("each relation, connective and quantifier has a row"), operands)
    }

    pub fn number(&mut self, value: impl ToString) -> usize {
        self.add(Node::Number(value.to_string()))
    }

    pub fn truth(&mut self, value: bool) -> usize {
        self.add(Node::Truth(value))
    }

    pub fn variable(&mut self, x: Var) -> usize {
        let label = self.labels.entry(x).or_insert_with(|| {
            let mut label = self.names.name(x).to_owned();
            while !self.names.is_free(x) && !self.taken.insert(label.clone()) {
                label.push('\'');
            }
            label
        });
        let node = Node::Variable(label.clone());
        self.add(node)
    }

    pub fn poly(&mut self, p: &Poly) -> usize {
        self.sum(&summands(p, self.names))
    }

    fn sum(&mut self, terms: &[Summand]) -> usize {
        let terms = terms.iter().map(|term| self.summand(term)).collect();
        self.several(Operator::Add, terms, 0)
    }

    fn summand(&mut self, Summand { coefficient, powers }: &Summand) -> usize {
        let mut factors =
            Vec::from_iter((*coefficient != Int::ONE).then(|| self.number(coefficient)));
        for &(x, exponent) in powers {
            let base = self.variable(x);
            let exponent = (exponent > 1).then(|| self.number(exponent));
            factors.push(exponent.map_or(base, |n| self.apply(Operator::Power, [base, n])));
        }
        self.several(Operator::Multiply, factors, 1)
    }

    fn several(&mut self, operator: Operator, operands: Vec<usize>, neutral: u8) -> usize {
        match operands[..] {
            [] => self.number(neutral),
            [only] => only,
            _ => self.apply(operator, operands),
        }
    }

    /// Without the division if `below` is 1.
    pub fn over(&mut self, above: usize, below: &Poly) -> usize {
        if *below == Poly::one() {
            return above;
        }
        let below = self.poly(below);
        self.apply(Operator::Divide, [above, below])
    }

    /// With its sides as the printer has them.
    fn atom(&mut self, atom: &Atom) -> usize {
        let (left, signs, right) = if let Some(bound) = bound(atom) {
            let (x, above) = (self.variable(bound.x), self.number(bound.value.numer()));
            (x, bound.signs, self.over(above, &Poly::constant(bound.value.denom().clone())))
        } else {
            let (left, signs, right) = sides(atom, self.names);
            (self.sum(&left), signs, self.sum(&right))
        };
        self.compare(left, signs, right)
    }

    pub fn compare(&mut self, left: usize, signs: Signs, right: usize) -> usize {
        self.apply_op(Op::Compare(signs), vec![left, right])
    }

    fn signed(&mut self, place: usize, value: bool) -> usize {
        if value { place } else { self.apply(Operator::Not, [place]) }
    }

    pub fn formula(&mut self, formula: &Formula) -> usize {
        let mut parts: Vec<usize> =
            formula.children().iter().map(|part| self.formula(part)).collect();
        match formula.kind() {
            Kind::Constant(value) => self.truth(*value),
            Kind::Atom(atom) => self.atom(atom),
            Kind::Proposition(b, value) => {
                let variable = self.variable(*b);
                self.signed(variable, *value)
            }
            Kind::Junction(Connective::And, _) => self.apply(Operator::And, parts),
            Kind::Junction(Connective::Or, _) => self.apply(Operator::Or, parts),
            Kind::Iff(value, _) => {
                let chain =
                    parts[1..].iter().fold(parts[0], |p, &q| self.apply(Operator::Iff, [p, q]));
                self.signed(chain, *value)
            }
            Kind::Choice(_) => self.apply(Operator::Ite, parts),
            Kind::Quantified(quantifier, vars, _) => {
                parts.splice(0..0, vars.iter().map(|&x| self.variable(x)));
                self.apply_op(Op::Quantify(*quantifier), parts)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Node::*;
    use super::Operator::*;
    use super::*;
    use crate::syntax::Reader;
    use crate::syntax::testing::{parse, show};

    fn read(nodes: &[Node]) -> Result<String, String> {
        let mut names = Names::default();
        let reading = Reader::tree(nodes, &mut names).map_err(|error| error.message)?;
        Ok(show(&reading.formula, &names))
    }

    #[test]
    fn a_formula_comes_back_from_its_tree() {
        for (text, expected) in [
            ("2*x < 1 and (b^2 >= 4*a*c or not p)", "x < 1/2 and (b^2 >= 4*a*c or not p)"),
            ("x > 1 and forall x. x^2 != -3*y", "x > 1 and (forall x'. x'^2 + 3*y != 0)"),
        ] {
            let (formula, names) = parse(text);
            assert_eq!(
                read(&Grower::tree(&names, |tree| tree.formula(&formula))).unwrap(),
                expected
            );
        }
    }

    #[test]
    fn a_misshapen_tree_is_refused() {
        let (x, number) = (|| Variable("x".into()), |text: &str| Number(text.into()));
        for (nodes, why) in [
            (vec![], "one node at least"),
            (vec![x(), Apply(Less, vec![0])], "cannot take 1 operands"),
            (vec![x(), Apply(Less, vec![0, 1])], "after its operands"),
            (vec![number("1"), Truth(true), Apply(Exists, vec![0, 1])], "only variables"),
            (vec![number("1/2")], "not a decimal number"),
            (vec![number("1e")], "exponent limit"),
            (vec![x(), Apply(Abs, vec![0])], "expected a formula"),
        ] {
            assert!(read(&nodes).unwrap_err().contains(why), "{nodes:?}");
        }
    }
}
