//! An `Admitted` lemma of a Coq file: its proof, or why it has none.

use std::sync::Arc;

use super::range::print_point;
use super::{Options, Session, Shortfall, Value};
use crate::algebra::Var;
use crate::certificate::Proof;
use crate::syntax::{Expr, Notation, Sentence};

#[derive(Clone, Debug)]
pub enum Unclosed {
    /// With the values at which it fails, if it starts with any universal variables.
    False(Option<String>),
    Short(Shortfall),
}

impl Session {
    /// A lemma has no place for assumptions, whatever the `options` say.
    pub fn close(lemma: &Sentence, options: &Options) -> Result<Proof, Unclosed> {
        let session = Session::new(Arc::new(lemma.names.clone()), options).assuming_no_more();
        let shortfall = match session.prove(&lemma.written, Notation::Coq).result {
            Ok((answer, proof)) if answer.is_true() => return Ok(proof),
            Ok(_) => return Err(Unclosed::False(session.counterexample(lemma).flatten())),
            Err(shortfall) => shortfall,
        };
        Err(match shortfall {
            Shortfall::Stopped(_) | Shortfall::Fault(_) => Unclosed::Short(shortfall),
            _ => session.counterexample(lemma).map_or(Unclosed::Short(shortfall), Unclosed::False),
        })
    }

    /// `None` unless the lemma is found to be false.
    fn counterexample(&self, lemma: &Sentence) -> Option<Option<String>> {
        let mut model = self.model(&lemma.written.formula().negated()).result.ok()??;
        // The formula also has variables for roots, which the user does not know.
        let binders = lemma.written.expr()?.parts().flat_map(Expr::binders);
        let mut vars: Vec<Var> =
            binders.filter_map(Expr::as_var).filter(|x| model.vars.contains(x)).collect();
        vars.sort();
        vars.dedup();
        let value = |&x: &Var| {
            model.point.fill(x);
            (x, Value::of(x, &mut model.point, &self.names))
        };
        let point: Vec<_> = vars.iter().map(value).collect();
        Some((!point.is_empty()).then(|| print_point(&point, &self.names, Notation::Text)))
    }
}
