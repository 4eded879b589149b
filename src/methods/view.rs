//! All that a method can see and do.

use std::sync::OnceLock;

use super::{ALL, Generic, Method, MethodSet, Techniques};
use crate::algebra::{Poly, Signs, Var};
use crate::budget::{self, tuning};
use crate::cad::CadProblem;
use crate::derivation::{Disjunct, Inference, Justification, Move, Recording, Target};
use crate::logic::{Atom, Formula};
use crate::simplify::{self, Context};
use crate::structure::{conjuncts_in, degree_in};
use crate::vs;

/// The user's settings, as far as they concern methods.
#[derive(Clone, Debug)]
pub struct Options {
    pub techniques: Techniques,
    pub simplifier: simplify::Options,
    pub rules: vs::Options,
    /// The paper's rules know nothing of signs.
    pub knows_signs: bool,
    pub needs_proof: bool,
    pub generic: Option<Generic>,
    pub recording: Recording,
}

impl Options {
    pub fn allow(&self, method: &Method) -> bool {
        (method.rule.has_proof || !self.needs_proof)
            && method.switch.is_none_or(|switch| self.techniques.has(switch))
    }
}

/// A formula to eliminate on the side. Nothing is assumed generically in it.
pub struct Subproblem {
    pub formula: Formula,
    /// All that it may rely on.
    pub context: Formula,
    pub methods: MethodSet,
    pub recording: Recording,
    /// If there are any, these go first, whatever the user's order.
    pub leading: Vec<Var>,
}

/// What the engine does for a method.
pub trait Host: Sync {
    /// An equivalent formula, and its derivation.
    fn solve(&self, subproblem: Subproblem) -> (Formula, Vec<Inference>);
    /// The formula in prenex form, with its variables as the order wants them projected.
    fn ordered(&self, formula: &Formula) -> CadProblem;
}

pub struct View<'a> {
    pub disjunct: &'a Disjunct,
    /// No move has been made in its block yet.
    pub is_root: bool,
    /// It holds wherever the disjunct matters, and so wherever its children do.
    pub context: Formula,
    pub methods: MethodSet,
    pub options: &'a Options,
    pub host: &'a dyn Host,
    at_solutions: OnceLock<Context>,
}

impl<'a> View<'a> {
    pub fn new(
        disjunct: &'a Disjunct,
        context: Formula,
        methods: MethodSet,
        options: &'a Options,
        host: &'a dyn Host,
    ) -> View<'a> {
        let at_solutions = OnceLock::new();
        View { disjunct, is_root: false, context, methods, options, host, at_solutions }
    }

    pub fn at_root(self, is_root: bool) -> Self {
        View { is_root, ..self }
    }

    pub fn body(&self) -> &'a Formula {
        &self.disjunct.body
    }

    pub fn may_use(&self, method: &Method) -> bool {
        self.methods.contains(method) && self.options.allow(method)
    }

    pub fn usable(&self) -> impl Iterator<Item = &'static Method> {
        ALL.iter().copied().filter(|method| self.may_use(method))
    }

    /// The facts that outlive a move which consumes the conjuncts in `vars`. A result may rely on these.
    pub fn lasting_facts(&self, vars: &[Var]) -> Formula {
        let kept = conjuncts_in(self.body(), vars).1.into_iter().filter(|f| f.as_atom().is_some());
        Formula::and([self.context.clone()].into_iter().chain(kept.cloned()))
    }

    /// The signs that `p` can have at a solution. They may follow from atoms that a move consumes, so
    /// they can rule a branch out, but never stand in for its guard.
    pub fn signs_at_solutions(&self, p: &Poly) -> Signs {
        match p.as_constant() {
            Some(value) => value.sign().into(),
            None if !self.options.knows_signs => Signs::ANY,
            None => {
                let build = || Context::of([&self.context, self.body()], self.options.simplifier);
                self.at_solutions.get_or_init(build).signs(p)
            }
        }
    }

    /// Those among the conjuncts.
    pub fn equations(&self) -> impl Iterator<Item = &'a Atom> + use<'a> {
        let atoms = self.body().conjuncts().iter().filter_map(Formula::as_atom);
        atoms.filter(|atom| atom.signs() == Signs::EQ)
    }

    /// The disjunct, if it is worth a look for structure: short, and nonlinear in several variables.
    pub(super) fn nonlinear(&self) -> Option<&'a Disjunct> {
        let Disjunct { vars, body } = self.disjunct;
        let is_curved = |p: &Poly| p.total_degree() > 1 && degree_in(p, vars) > 1;
        let is_short = vars.len() > 1 && body.size() <= tuning::MAX_INVARIANT_ATOMS;
        (is_short && body.atoms().any(|a| is_curved(a.poly()))).then_some(self.disjunct)
    }

    /// The same, if it has too many parameters for a decomposition.
    pub(super) fn with_many_parameters(&self) -> Option<&'a Disjunct> {
        self.nonlinear().filter(|_| !self.has_few_parameters())
    }

    pub(super) fn has_few_parameters(&self) -> bool {
        self.body().free_vars().len() - self.disjunct.vars.len() <= tuning::DECOMPOSED_PARAMETERS
    }

    pub fn simplify(&self, formula: &Formula) -> Formula {
        simplify::simplify(formula, &self.context, self.options.simplifier)
    }

    pub(super) fn subproblem(
        &self,
        formula: Formula,
        context: Formula,
        methods: MethodSet,
    ) -> (Formula, Vec<Inference>) {
        let (recording, leading) = (self.options.recording, Vec::new());
        self.host.solve(Subproblem { formula, context, methods, recording, leading })
    }

    /// Whether a quantifier-free formula is found to have a solution, or none, within `allowance`.
    pub(super) fn is_satisfiable(&self, formula: Formula, allowance: u64) -> Option<bool> {
        let sentence = Formula::exists(formula.free_vars(), formula);
        let decide = || self.subproblem(sentence, Formula::constant(true), MethodSet::CAD);
        budget::limited(allowance, decide)?.0.as_constant()
    }

    /// A move by `method` that takes `vars`.
    pub(super) fn make(
        &self,
        method: &'static Method,
        vars: &[Var],
        children: Vec<Formula>,
        justification: impl Justification,
    ) -> Move {
        debug_assert!(vars.iter().all(|x| self.disjunct.vars.contains(x)));
        Move {
            rule: &method.rule,
            from: self.disjunct.clone(),
            target: Target::Several(vars.to_vec()),
            children,
            justification: Box::new(justification),
            parts: Vec::new(),
            assumed: Vec::new(),
        }
    }
}
