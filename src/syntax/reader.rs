//! From a text in any notation to its questions.

use std::sync::Arc;

use super::infix::{self, Definitions, Question, Understood};
use super::limits::{Allowance, Limit, MAX_BYTES};
use super::smtlib::{self, Form};
use super::{
    Counting, Division, Expr, Lowering, Node, Notation, Op, Operator, ReadError, Span, Written,
    tree,
};
use crate::algebra::{Poly, Signs, Var};
use crate::logic::{Formula, Names, Sort};

pub const GUARDS_NOTE: &str =
    "an atom counts as false where one of its divisors is zero or a radicand is negative";
const ROOTS_NOTE: &str = "an atom counts as false where one of its indexed roots does not exist";

/// A tree may grow as far as a text of this many bytes for each of its nodes.
const BYTES_A_NODE: usize = 4;

#[derive(Clone, Debug, Default)]
pub struct Reader {
    /// Without one, the marks of a text tell its notation.
    pub from: Option<Notation>,
    definitions: Definitions,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extreme {
    Least,
    Greatest,
}

/// The form in which an answer is wanted. Variables go by their names.
#[derive(Clone, Debug, Default)]
pub enum Request {
    #[default]
    Plain,
    Solved(Vec<Arc<str>>),
    /// Solved, if that is quick enough.
    Reduced(Vec<Arc<str>>),
    /// The truth of a sentence, with the values that show it.
    Verdict,
    /// It is meant to hold for all values.
    Claim,
    /// Values for these variables of a true sentence.
    Instance(Vec<Arc<str>>),
    /// The formula holds for the values that a term takes, as the variables `over` vary.
    Optimum {
        extreme: Extreme,
        value: Arc<str>,
        over: Vec<Arc<str>>,
    },
}

/// One question.
#[derive(Clone, Debug)]
pub struct Reading {
    pub notation: Notation,
    pub formula: Formula,
    /// What the text itself says that the answer may rely on.
    pub assumptions: Formula,
    /// The part of those which says that the sine and the cosine of each free angle lie on the circle.
    circles: Formula,
    pub written: Written,
    pub request: Request,
    /// What the writer may not expect about how it was read.
    pub notes: Vec<String>,
}

impl Reading {
    fn on_circles(self) -> Reading {
        Reading { formula: Formula::and([self.formula, self.circles.clone()]), ..self }
    }

    /// For a place that takes one question: an SMT-LIB script stands for its last, with a note.
    pub fn narrowed(mut readings: Vec<Reading>) -> Vec<Reading> {
        if let [_, .., last] = &mut readings[..]
            && last.notation == Notation::Smt2
        {
            last.notes.push("only the last question of the script counts".to_owned());
            return readings.split_off(readings.len() - 1);
        }
        readings
    }
}

impl Reader {
    pub fn new(from: Option<Notation>) -> Reader {
        Reader { from, ..Reader::default() }
    }

    /// Takes a line `name := formula or term`, and returns the name; `None` for any other line.
    pub fn define(&mut self, line: &str) -> Option<Result<String, ReadError>> {
        infix::define(line, self.from, &mut self.definitions)
    }

    pub fn defined(&self) -> impl Iterator<Item = &str> {
        self.definitions.names()
    }

    /// One or more, in order. A refusal leaves `names` as it was.
    pub fn questions(&self, text: &str, names: &mut Names) -> Result<Vec<Reading>, ReadError> {
        let mut extended = names.clone();
        let (readings, unread) = self.readable(text, &mut extended)?;
        unread.into_iter().next().map_or(Ok(()), Err)?;
        *names = extended;
        Ok(readings)
    }

    /// Those that can be read, of which there is at least one, and why each other one cannot.
    pub fn readable(
        &self,
        text: &str,
        names: &mut Names,
    ) -> Result<(Vec<Reading>, Vec<ReadError>), ReadError> {
        Reader::lower(self.parse(text, names)?, text.len(), names)
    }

    /// A new free variable, and the equation which says that it is the value of the term.
    pub fn term(&self, text: &str, names: &mut Names) -> Result<(Var, Reading), ReadError> {
        let from = self.from.filter(|&notation| notation != Notation::Smt2);
        let (value, understood) = infix::read_term(text, names, from, &self.definitions)?;
        let reading = Reader::lower(understood, text.len(), names)?.0.swap_remove(0);
        Ok((free_real(&value, names)?, reading.on_circles()))
    }

    /// A formula that a program has built.
    pub fn tree(nodes: &[Node], names: &mut Names) -> Result<Reading, ReadError> {
        Reader::built(tree::expr_of(nodes)?, nodes.len(), names)
    }

    /// The same, where an indexed root counts a multiple root in this way.
    pub fn tree_counting(
        nodes: &[Node],
        counting: Counting,
        names: &mut Names,
    ) -> Result<Reading, ReadError> {
        Reader::built(recounted(&tree::expr_of(nodes)?, counting)?, nodes.len(), names)
    }

    fn built(expr: Expr, nodes: usize, names: &mut Names) -> Result<Reading, ReadError> {
        let bytes = BYTES_A_NODE * nodes;
        let understood = infix::read_tree(expr, names, bytes)?;
        Ok(Reader::lower(understood, bytes, names)?.0.swap_remove(0))
    }

    /// As [`Reader::term`], for such a term.
    pub fn term_tree(nodes: &[Node], names: &mut Names) -> Result<(Var, Reading), ReadError> {
        let value = infix::value_name(names, |name| nodes.contains(&Node::Variable(name.into())));
        let sides = vec![nodes.len(), nodes.len().wrapping_sub(1)];
        let equation = [Node::Variable(value.clone()), Node::Apply(Operator::Equal, sides)];
        let reading = Reader::tree(&[nodes, &equation].concat(), names)?;
        Ok((free_real(&value, names)?, reading.on_circles()))
    }

    /// From now on, the definitions of this text hold too.
    pub fn adopt_definitions(&mut self, text: &str) {
        infix::adopt(text, self.from, &mut self.definitions);
    }

    pub(super) fn lower(
        understood: Understood,
        bytes: usize,
        names: &mut Names,
    ) -> Result<(Vec<Reading>, Vec<ReadError>), ReadError> {
        let Understood {
            notation,
            questions,
            mut unread,
            names: extended,
            notes,
            circles,
            wording,
        } = understood;
        let mut lowering = Lowering::new(extended, Division::Guarded, bytes);
        let read = |Question { formula: expr, assumptions, request }| {
            (lowering.guarded, lowering.rootless) = (false, false);
            let formula = lowering.lower(&expr)?;
            let assumed: Result<Vec<_>, _> =
                assumptions.iter().map(|a| lowering.lower(a)).collect();
            // Coq's functions have values everywhere, and its grammar has said which.
            let guards =
                (lowering.guarded && notation != Notation::Coq).then(|| GUARDS_NOTE.to_owned());
            let roots = lowering.rootless.then(|| ROOTS_NOTE.to_owned());
            let expr = Some(expr).filter(|e| e.size() <= Allowance::for_bytes(bytes).atoms);
            let assumed = Formula::and(assumed?);
            let is_used =
                |pair: &&[Var; 2]| pair.iter().any(|&x| formula.mentions(x) || assumed.mentions(x));
            let circles = Formula::and(circles.iter().filter(is_used).map(on_circle));
            Ok(Reading {
                notation,
                written: Written::new(expr, formula.clone()).worded(wording.clone()),
                formula,
                request,
                assumptions: Formula::and([assumed, circles.clone()]),
                circles,
                notes: notes.iter().cloned().chain(guards).chain(roots).collect(),
            })
        };
        let readings = ReadError::sift(questions.into_iter().map(read).collect(), &mut unread)?;
        *names = lowering.names;
        Ok((readings, unread))
    }

    /// For a place that takes one question.
    pub fn question(&self, text: &str, names: &mut Names) -> Result<Reading, ReadError> {
        let all = Reading::narrowed(self.questions(text, names)?);
        let [only] = all.try_into().map_err(|all: Vec<_>| {
            let why = format!("expected one formula, but this asks {} questions", all.len());
            ReadError::new(Span::default(), why)
        })?;
        Ok(only)
    }

    /// For a place that takes just a formula.
    pub fn formula(&self, text: &str, names: &mut Names) -> Result<Reading, ReadError> {
        Some(self.question(text, names)?)
            .filter(|reading| reading.assumptions == reading.circles)
            .ok_or_else(|| {
                ReadError::new(Span::default(), "expected a formula without assumptions")
            })
    }

    /// A formula that goes with a question, and need not be in the question's notation.
    pub fn condition(&self, text: &str, names: &mut Names) -> Result<Reading, ReadError> {
        self.formula(text, names).or_else(|error| match self.from {
            Some(_) => {
                Reader { from: None, ..self.clone() }.formula(text, names).map_err(|_| error)
            }
            None => Err(error),
        })
    }

    fn parse(&self, text: &str, known: &Names) -> Result<Understood, ReadError> {
        if text.len() > MAX_BYTES {
            return Err(Limit::Size.at(Span::default()));
        }
        let form = match (self.from, smtlib::form(text)) {
            (None, Some(form)) => form,
            (Some(Notation::Smt2), form) => form.unwrap_or(Form::Term),
            (from, _) => return infix::read(text, known, from, &self.definitions),
        };
        let (mut names, mut notes) = (known.clone(), Vec::new());
        let parse = || match form {
            Form::Script => smtlib::read_script(text, &mut names, &mut notes),
            Form::Term => smtlib::read_term(text, &mut names).map(|term| vec![term]),
        };
        let parsed = Allowance::for_bytes(text.len()).spend(parse);
        let formulas = parsed.map_err(|limit| limit.at(Span::new(0, text.len())))??;
        let question =
            |formula| Question { formula, assumptions: Vec::new(), request: Request::Plain };
        let questions = formulas.into_iter().map(question).collect();
        Ok(Understood {
            notation: Notation::Smt2,
            questions,
            unread: Vec::new(),
            names,
            notes,
            circles: Vec::new(),
            wording: None,
        })
    }
}

fn on_circle(&[sine, cosine]: &[Var; 2]) -> Formula {
    Formula::atom(&(Poly::var(sine).pow(2) + Poly::var(cosine).pow(2) - Poly::one()), Signs::EQ)
}

fn recounted(expr: &Expr, counting: Counting) -> Result<Expr, ReadError> {
    match expr.op() {
        Some(Op::Root(_)) => Expr::apply(Op::Root(counting), expr.operands(), expr.span),
        _ => expr.mapped(|operand| recounted(operand, counting)),
    }
}

fn free_real(name: &str, names: &mut Names) -> Result<Var, ReadError> {
    names.free(name, Sort::Real).map_err(|error| ReadError::new(Span::default(), error))
}
