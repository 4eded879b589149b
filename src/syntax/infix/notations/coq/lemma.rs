//! A lemma that is `Admitted`: where its proof belongs, and what that proof may use.

use std::sync::Arc;

use super::context::{Context, Hypothesis};
use crate::logic::Quantifier::Forall;
use crate::syntax::expr::Expr;
use crate::syntax::infix::parser::Parsed;
use crate::syntax::infix::substitute::{free_names, restricted, stem};
use crate::syntax::{ReadError, Span};

/// The places of a lemma's sentences, each with its full stop.
#[derive(Clone, Copy, Debug, Default)]
pub struct Layout {
    pub statement: Span,
    /// `Proof.`, or `Proof using H.`
    pub opening: Option<Span>,
    /// Whether there are tactics before its end.
    pub has_attempt: bool,
    pub admitted: Span,
    /// `Admitted` makes a lemma depend on all of its section, and `Qed` only if `Proof` says so.
    pub needs_using: bool,
}

/// The names by which a proof gets from a sentence to the lemma's goal.
#[derive(Clone, Debug, Default)]
pub struct Premises {
    /// Those of the sentence's first quantifiers.
    pub variables: Vec<Arc<str>>,
    /// Those of the implications that follow them.
    pub hypotheses: Vec<Arc<str>>,
    /// Those before the lemma's colon.
    pub binders: Vec<Arc<str>>,
    /// Whether the sentence has such variables, and lacks a hypothesis that is in force.
    pub is_partial: bool,
}

pub struct Lemma {
    pub name: Arc<str>,
    pub layout: Layout,
    pub claim: Parsed<(Expr, Premises)>,
    /// The words after `Proof using`.
    pub using: Option<Vec<String>>,
}

impl Lemma {
    /// It ends here. Its claim becomes a sentence, over the variables and hypotheses that it may use.
    pub fn admitted(mut self, context: &Context, span: Span) -> Lemma {
        let frame = &context.frame;
        let using = self.using.take().or(frame.has_default_using.then(Vec::new));
        self.layout.admitted = span;
        self.layout.needs_using = frame.is_in_section && using.is_none();
        self.claim = self.claim.and_then(|(mut claim, mut premises)| {
            for hypothesis in frame.hypotheses.iter().rev() {
                match &hypothesis.premise {
                    Ok(premise)
                        if is_usable(hypothesis, using.as_deref())
                            && undeclared(premise, context).is_none() =>
                    {
                        claim = restricted(Forall, Vec::new(), Some(premise.clone()), claim)?;
                        premises.hypotheses.insert(0, hypothesis.name.clone());
                    }
                    _ => premises.is_partial = true,
                }
            }
            if let Some(name) = undeclared(&claim, context) {
                let why = format!("`{}` is not declared here", stem(&name));
                return Err(ReadError::new(self.layout.statement, why));
            }
            let free = free_names(&claim);
            let is_used = |(_, x): &&(_, Expr)| x.as_name().is_some_and(|name| free.contains(name));
            let (names, vars) = frame.variables.iter().filter(is_used).cloned().unzip();
            premises.variables = names;
            premises.is_partial &= !free.is_empty();
            Ok((restricted(Forall, vars, None, claim)?, premises))
        });
        self
    }
}

fn undeclared(expr: &Expr, context: &Context) -> Option<Arc<str>> {
    free_names(expr).into_iter().find(|name| !context.is_variable(stem(name)))
}

fn is_usable(hypothesis: &Hypothesis, using: Option<&[String]>) -> bool {
    let has = |word: &str| using.is_some_and(|all| all.iter().any(|own| own == word));
    !hypothesis.is_in_section
        || using.is_none()
        || !has("-") && (has("All") || has(&hypothesis.name))
}
