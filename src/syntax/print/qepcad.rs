//! A whole QEPCAD input file, which needs a prenex formula and its variables in order.

use super::{Flow, Notation, Printer, Role, Sink};
use crate::algebra::Var;
use crate::logic::{Formula, Kind, Names, Quantifier};

pub fn file(formula: &Formula, names: &Names, sink: Sink) -> Flow {
    let mut names = names.clone();
    // Prenexing only copies binders, and fails only past half a million of them.
    let Ok(mut matrix) = crate::logic::prenex(formula, &mut names) else {
        return super::stream(formula, &names, Notation::Text, sink);
    };
    let mut prefix: Vec<(Quantifier, Var)> = Vec::new();
    while let Kind::Quantified(q, vars, body) = matrix.kind() {
        prefix.extend(vars.iter().map(|&x| (*q, x)));
        matrix = body.clone();
    }
    let mut free = formula.free_vars();
    if free.is_empty() && prefix.is_empty() {
        // QEPCAD needs one variable at least.
        free.extend(names.free("x", crate::logic::Sort::Real));
    }
    let printer = &mut Printer::new(&names, Notation::Qepcad, sink);
    printer.put(Role::Plain, "[offroot]\n(")?;
    let vars = free.iter().copied().chain(prefix.iter().map(|&(_, x)| x));
    printer.separated(vars, |p| p.put(Role::Plain, ","), Printer::variable)?;
    printer.put(Role::Plain, &format!(")\n{}\n", free.len()))?;
    for (q, x) in prefix {
        printer.put(Role::Plain, "(")?;
        printer.put(Role::Quantifier, Notation::Qepcad.quantifier(q))?;
        printer.variable(x)?;
        printer.put(Role::Plain, ")")?;
    }
    printer.grouped(|p| p.formula(&matrix))?;
    printer.put(Role::Plain, ".\nfinish")
}
