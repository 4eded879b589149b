//! From what was written to a [`Formula`]: negation normal form, over polynomials.

mod division;
mod fraction;
mod radical;
mod root;
mod term;
#[cfg(test)]
mod tests;
mod value;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use division::Division;
use division::Quotients;
use radical::Imaginary;
use value::Value;

use super::expr::{Construct, Expr, Op, wrong_sort};
use super::limits::{Allowance, Limit};
use super::{ReadError, Span};
use crate::algebra::{Signs, Var};
use crate::budget::tick;
use crate::logic::{Connective, Formula, Names, Sort};

type Lowered<T> = Result<T, ReadError>;

/// Shallower gates are written out with `and` and `or`, which the simplifier and the rules see through.
const MAX_DOUBLINGS: u8 = 4;

pub struct Lowering {
    pub names: Names,
    division: Division,
    imaginary: Imaginary,
    open_radicand: bool,
    allowance: Allowance,
    quotients: Quotients,
    /// Variables of binders and helpers: all that are not free.
    bound: FxHashSet<Var>,
    /// What defines each helper that names a term with a value everywhere.
    definitions: FxHashMap<Var, Formula>,
    /// Each entry keeps its expression alive, so that its identity is not used again.
    formulas: FxHashMap<(usize, bool), (Expr, Formula)>,
    gates: FxHashMap<usize, (Expr, Formula)>,
    values: FxHashMap<usize, (Expr, Value)>,
    /// The helper for each radical, by its degree and the cases of its radicand.
    radicals: FxHashMap<(u32, Vec<(Formula, fraction::Fraction)>), Var>,
    /// Whether some atom has a guard that may fail.
    pub guarded: bool,
    /// Whether some atom has an indexed root that may not exist.
    pub rootless: bool,
    /// What is being worked out, for a refusal that comes from within the arithmetic.
    place: Span,
}

impl Lowering {
    /// `bytes` is the size of the input, on which the expansion limit depends.
    pub fn new(names: Names, division: Division, bytes: usize) -> Lowering {
        Lowering {
            names,
            division,
            imaginary: division.into(),
            open_radicand: false,
            allowance: Allowance::for_bytes(bytes),
            quotients: Quotients::default(),
            bound: FxHashSet::default(),
            definitions: FxHashMap::default(),
            formulas: FxHashMap::default(),
            gates: FxHashMap::default(),
            values: FxHashMap::default(),
            radicals: FxHashMap::default(),
            guarded: false,
            rootless: false,
            place: Span::default(),
        }
    }

    pub fn lower(&mut self, expr: &Expr) -> Lowered<Formula> {
        self.within_limits(expr, |this| this.formula(expr, true))
    }

    fn within_limits<T>(
        &mut self,
        expr: &Expr,
        task: impl FnOnce(&mut Self) -> Lowered<T>,
    ) -> Lowered<T> {
        self.place = expr.span;
        let allowance = self.allowance;
        allowance.spend(|| task(self)).map_err(|limit| limit.at(self.place))?
    }

    /// `expr` if `positive`, and otherwise its negation.
    fn formula(&mut self, expr: &Expr, positive: bool) -> Lowered<Formula> {
        tick(4);
        let formula = match &expr.node {
            Construct::Truth(value) => Formula::constant(*value == positive),
            Construct::Var(b) => Formula::proposition(*b, positive),
            Construct::Apply(op, operands) => match (*op, &operands[..]) {
                (Op::Compare(signs), [a, b]) => self.comparison(a, signs, b, positive)?,
                (Op::Not, [a]) => self.formula(a, !positive)?,
                (Op::Shared, [a]) => self.remembered(a, positive)?,
                (Op::Iff, [a, b]) => self.branch(expr, positive, a, (b, true), (b, false))?,
                (Op::Xor, [a, b]) => self.branch(expr, positive, a, (b, false), (b, true))?,
                (Op::Ite, [c, a, b]) => self.branch(expr, positive, c, (a, true), (b, true))?,
                (Op::Quantify(q), [binders @ .., body]) => {
                    let vars: Vec<Var> = binders.iter().filter_map(Expr::as_var).collect();
                    self.bound.extend(&vars);
                    let q = if positive { q } else { q.dual() };
                    Formula::quantified(q, vars, self.formula(body, positive)?)
                }
                _ => self.junction(expr, positive)?,
            },
            Construct::Name(_) | Construct::Infinity | Construct::Number(_) => {
                return Err(wrong_sort(expr.span, Sort::Bool));
            }
        };
        self.check_size(formula.size(), expr.span)?;
        Ok(formula)
    }

    fn check_size(&self, atoms: usize, span: Span) -> Lowered<()> {
        let limit = self.allowance.atoms;
        if atoms > limit { Err(Limit::Atoms(limit).at(span)) } else { Ok(()) }
    }

    /// For an expression that is needed more than once.
    fn remembered(&mut self, expr: &Expr, positive: bool) -> Lowered<Formula> {
        if expr.op().is_none() {
            return self.formula(expr, positive);
        }
        if let Some((_, known)) = self.formulas.get(&(expr.identity(), positive)) {
            return Ok(known.clone());
        }
        let formula = self.formula(expr, positive)?;
        self.formulas.insert((expr.identity(), positive), (expr.clone(), formula.clone()));
        Ok(formula)
    }

    /// Keeps the gates directly beneath too, however shallow: equal parts must meet to cancel.
    #[inline(never)]
    fn gate(&mut self, expr: &Expr) -> Lowered<Formula> {
        if let Some((_, known)) = self.gates.get(&expr.identity()) {
            return Ok(known.clone());
        }
        let formula = match (expr.op(), expr.operands()) {
            (Some(Op::Iff | Op::Xor | Op::Not), _) => self.chain(expr)?,
            (Some(Op::Ite), [test, yes, no]) => {
                Formula::choice(self.gate(test)?, self.gate(yes)?, self.gate(no)?)
            }
            (Some(Op::Shared), [inner]) => {
                let formula = self.gate(inner)?;
                self.gates.insert(expr.identity(), (expr.clone(), formula.clone()));
                formula
            }
            _ => self.formula(expr, true)?,
        };
        self.check_size(formula.size(), expr.span)?;
        Ok(formula)
    }

    /// Gathers nested equivalences at once, as `junction` does.
    fn chain(&mut self, expr: &Expr) -> Lowered<Formula> {
        let (mut parts, mut pending, mut value) = (Vec::new(), vec![expr], true);
        while let Some(next) = pending.pop() {
            if let Some(op @ (Op::Iff | Op::Xor | Op::Not)) = next.op() {
                value ^= op != Op::Iff;
                pending.extend(next.operands().iter().rev());
            } else {
                parts.push(self.gate(next)?);
            }
        }
        Ok(Formula::iff(parts).signed(value))
    }

    /// `whole`, which says `yes` where `test` holds and `no` elsewhere; an arm with `false` is negated.
    fn branch(
        &mut self,
        whole: &Expr,
        positive: bool,
        test: &Expr,
        yes: (&Expr, bool),
        no: (&Expr, bool),
    ) -> Lowered<Formula> {
        let is_large = whole.doublings() > MAX_DOUBLINGS || whole.size() > self.allowance.atoms;
        if is_large && self.commutes_with_negation() {
            let gate = self.gate(whole)?;
            if self.commutes_with_negation() {
                return Ok(gate.signed(positive));
            }
        }
        let mut arm = |holds, (expr, plain)| -> Lowered<Formula> {
            let parts = [self.remembered(test, holds)?, self.remembered(expr, plain == positive)?];
            tick(parts.iter().map(|part| part.conjuncts().len() as u64).sum());
            Ok(Formula::and(parts))
        };
        Ok(Formula::or([arm(true, yes)?, arm(false, no)?]))
    }

    /// A weakened atom is not the negation of its weakened negation, so a gate cannot hold it.
    fn commutes_with_negation(&self) -> bool {
        self.preserves_solutions() && !self.open_radicand
    }

    /// Gathers nested junctions of one kind at once: flattening level by level is quadratic.
    fn junction(&mut self, expr: &Expr, positive: bool) -> Lowered<Formula> {
        let kind = connective(expr, positive).ok_or_else(|| wrong_sort(expr.span, Sort::Bool))?;
        let (mut parts, mut atoms) = (Vec::new(), 0);
        let mut pending = vec![(expr, positive)];
        while let Some((next, positive)) = pending.pop() {
            if connective(next, positive) == Some(kind) {
                let is_premise = |i| i == 0 && next.op() == Some(Op::Implies);
                let operands = next.operands().iter().enumerate().rev();
                pending.extend(operands.map(|(i, operand)| (operand, positive != is_premise(i))));
            } else {
                let part = self.formula(next, positive)?;
                tick(part.parts(kind).len() as u64);
                atoms += part.size();
                self.check_size(atoms, expr.span)?;
                parts.push(part);
            }
        }
        Ok(Formula::junction(kind, parts))
    }

    /// An atom is false where a term has no value, so its negation is true there.
    fn comparison(&mut self, a: &Expr, signs: Signs, b: &Expr, positive: bool) -> Lowered<Formula> {
        let difference = self.value(a)?.combine(&self.value(b)?, |a, b| a.minus(b));
        self.place = a.span.to(b.span);
        self.guarded |= difference.partial;
        self.rootless |= difference.rootless;
        let direct = positive || difference.is_total() || self.imaginary != Imaginary::Guarded;
        let signs = if direct && !positive { !signs } else { signs };
        let holds = difference.satisfies(|fraction| fraction.has(signs));
        self.check_size(holds.size(), self.place)?;
        let holds = self.bind(&difference.helpers, holds)?;
        Ok(if direct { holds } else { holds.negated() })
    }

    /// Each atom binds copies of its helpers, since a shared term may recur within its own guard.
    fn bind(&mut self, helpers: &[Var], body: Formula) -> Lowered<Formula> {
        if helpers.is_empty() {
            return Ok(body);
        }
        let definitions = helpers.iter().filter_map(|x| self.definitions.get(x)).cloned();
        let body = Formula::and(definitions.chain([body]));
        self.check_size(body.size(), self.place)?;
        // Renaming writes the formula out as a tree; paying first keeps that within the allowance.
        tick(60 * body.size() as u64);
        let mut copies = FxHashMap::default();
        for &helper in helpers {
            let name = self.names.name(helper).to_owned();
            copies.insert(helper, self.helper(&name)?);
        }
        let rename = |x| copies.get(&x).copied().unwrap_or(x);
        Ok(Formula::exists(helpers.iter().map(|&x| rename(x)).collect(), body.renamed(&rename)))
    }

    fn fresh(&mut self, name: &str) -> Lowered<Var> {
        self.names.fresh(name, Sort::Real).map_err(|error| ReadError::new(self.place, error))
    }

    fn helper(&mut self, name: &str) -> Lowered<Var> {
        let x = self.fresh(name)?;
        self.bound.insert(x);
        Ok(x)
    }
}

/// The connective at the top of `expr`, or of its negation.
fn connective(expr: &Expr, positive: bool) -> Option<Connective> {
    let written = match expr.op()? {
        Op::Junction(connective) => connective,
        Op::Chain => Connective::And,
        Op::Implies => Connective::Or,
        _ => return None,
    };
    Some(if positive { written } else { written.dual() })
}
