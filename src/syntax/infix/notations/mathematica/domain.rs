//! Requests, and the domains that their variables range over.
//!
//! Where a request names none, Mathematica takes a variable to be real only if an inequality holds
//! it. The others are complex, and such a question is refused unless that cannot change its answer.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::functions::sign_test;
use crate::algebra::Signs;
use crate::budget::tick;
use crate::logic::{Names, Quantifier};
use crate::syntax::expr::{Construct, Expr, Model, Op};
use crate::syntax::infix::derived::{against_zero, exactly};
use crate::syntax::infix::model::expand;
use crate::syntax::infix::model::is_complex;
use crate::syntax::infix::parser::{Parsed, Parser};
use crate::syntax::infix::substitute::{
    Capture, free_names, relativized, restricted, substitute, within,
};
use crate::syntax::infix::value_name;
use crate::syntax::infix::worksheet::Object;
use crate::syntax::{ReadError, Request, Span};

type NameSet = FxHashSet<Arc<str>>;

/// Options that choose a method, or the form of the result.
const IDLE_OPTIONS: &str = "Backsubstitution ComplexityFunction Cubics MaxExtraConditions Method \
    Quartics RandomSeeding TimeConstraint WorkingPrecision";

/// The signs of a domain's numbers. Any other than those of real numbers is refused.
pub fn signs(parser: &mut Parser, domain: &Expr) -> Signs {
    let stem = domain.unshared().as_name().and_then(|name| name.strip_suffix("Reals"));
    let signs =
        stem.and_then(|stem| if stem.is_empty() { Some(Signs::ANY) } else { sign_test(stem) });
    signs.unwrap_or_else(|| {
        parser.refuse(
            parser.unsupported_as("domain", domain.span).hint("variables range over the reals"),
        );
        Signs::ANY
    })
}

/// `Element[x | y, Reals]`
pub fn element(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let [list, domain] = exactly(parser, arguments, head)?;
    let (vars, domain) = (parser.variables_in(&list)?, parser.evaluated(&domain)?);
    if let (Some(Op::List), [size, entries]) = (domain.op(), domain.operands()) {
        return components(parser, &vars, size, entries);
    }
    let signs = signs(parser, &domain);
    parser.sheet.domains.extend(vars.iter().filter_map(|x| Some((x.as_name()?.clone(), signs))));
    let signed = vars.into_iter().filter(|_| signs != Signs::ANY).map(|x| against_zero(x, signs));
    let conditions = parser.node(Op::List, signed.collect::<Parsed<Vec<_>>>()?, head)?;
    parser.conjunction(&conditions)
}

/// `Vectors[n, Reals]`, as the list of these two.
pub fn vectors(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let [size, entries] = exactly(parser, arguments, head)?;
    parser.node(Op::List, [size, entries], head)
}

/// The quantifier of each of `vars` will bind its components in its place.
fn components(parser: &mut Parser, vars: &[Expr], size: &Expr, entries: &Expr) -> Parsed {
    let (range, mut all) = (
        parser.node(
            Op::Model(Model::Range),
            [Expr::number("1", size.span)?, size.clone()],
            size.span,
        )?,
        Vec::new(),
    );
    for (x, name) in vars.iter().filter_map(|x| Some((x, x.as_name()?))) {
        if !parser.scopes.is_bound(name) {
            return Err(ReadError::new(x.span, "only a quantified variable can be a vector")
                .hint("write its components, as in `{x, y}`"));
        }
        let list = expand(
            &parser.node(Op::Model(Model::Index), [x.clone(), range.clone()], x.span)?,
            parser.grammar.notation,
        )?;
        parser.sheet.objects.insert(name.clone(), Object::Vector(list.clone()));
        all.push(list);
    }
    element(parser, vec![parser.node(Op::List, all, size.span)?, entries.clone()], size.span)
}

pub fn quantified(parser: &mut Parser, q: Quantifier, head: Span) -> Parsed {
    let vars = parser.formula().and_then(|list| parser.variables_in(&list))?;
    let whole = parser.quantifier_call(q, vars.clone(), head)?;
    let vector = |x: &Expr| match parser.sheet.objects.remove(x.as_name()?) {
        Some(Object::Vector(list)) => Some((x.as_name()?.clone(), list)),
        _ => None,
    };
    let vectors: FxHashMap<Arc<str>, Expr> = vars.iter().filter_map(vector).collect();
    if vectors.is_empty() {
        return Ok(whole);
    }
    let written_out =
        |own: &Expr| substitute(own, &|name| vectors.get(name).cloned(), Capture::Refused);
    let body = written_out(&whole.operands()[vars.len()])?;
    restricted(q, written_out(&parser.node(Op::List, vars, head)?)?.items(), None, body)
}

/// The arguments that are not options.
fn positional(parser: &mut Parser, arguments: Vec<Expr>) -> Parsed<Vec<Expr>> {
    let (options, rest): (Vec<_>, _) =
        arguments.into_iter().partition(|a| a.op() == Some(Op::Rule));
    for option in &options {
        let (name, value) = (option.operands()[0].span, &option.operands()[1]);
        match parser.source(name) {
            "Assumptions" => parser.assume(value)?,
            known if IDLE_OPTIONS.split(' ').any(|idle| idle == known) => {}
            _ => {
                parser.refuse(parser.unsupported_as("option", name));
            }
        }
    }
    Ok(rest)
}

/// `Simplify[f, assumptions]`
pub fn simplify(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let arguments = positional(parser, arguments)?;
    let ([simplified] | [simplified, _]) = &arguments[..] else {
        return Err(parser.wrong_arity(head, "1 or 2"));
    };
    // Without a formula it only tidies a term or a list, as in `p = Simplify[x + x]`.
    let value = parser.evaluated(simplified)?;
    if !value.is_formula() && arguments.len() == 1 {
        return Ok(value);
    }
    let standing = parser.scopes.value("$Assumptions").cloned();
    arguments[1..].iter().chain(&standing).try_for_each(|assumed| parser.assume(assumed))?;
    if !value.is_formula() && value.items().iter().all(|own| !own.is_formula()) {
        return value_under_assumptions(parser, value);
    }
    let all = parser.node(
        Op::List,
        [&parser.sheet.assumptions[..], std::slice::from_ref(&value)].concat(),
        head,
    )?;
    if let Some(name) = parser.evaluated(&all).map(|all| Reality::of(parser, &all))?.free.first() {
        note_complex(parser, name);
    }
    parser.request(&value)
}

fn value_under_assumptions(parser: &mut Parser, term: Expr) -> Parsed {
    let (used, span) = (free_names(&term), term.span);
    let name: Arc<str> =
        value_name(&Names::default(), |name| used.iter().any(|own| **own == *name)).into();
    let equation = parser.node(
        Op::Compare(Signs::EQ),
        [Expr::leaf(Construct::Name(name.clone()), span), term],
        span,
    )?;
    parser.sheet.request = Some((Request::Reduced(vec![name]), equation.clone()));
    parser.request(&equation)
}

/// `Reduce[f, variables, domain]`, and the others that take these arguments.
pub fn reduce(parser: &mut Parser, arguments: Vec<Expr>, head: Span) -> Parsed {
    let arguments = positional(parser, arguments)?;
    let [asked, rest @ ..] = &arguments[..] else { return Err(parser.wrong_arity(head, "1 to 3")) };
    let (mut formula, mut vars) = (parser.request(asked)?, None);
    let mut domain = (parser.source(head) == "CylindricalDecomposition").then_some(Signs::ANY);
    let finds_instance = parser.source(head) == "FindInstance";
    for argument in rest {
        let value =
            if argument.op().is_none() { parser.evaluated(argument)? } else { argument.clone() };
        // Domains are capitalised words, which users' variables are not.
        let is_domain = |name: &Arc<str>| name.len() > 4 && name.starts_with(char::is_uppercase);
        match &value.unshared().node {
            Construct::Name(name) if is_domain(name) => domain = Some(signs(parser, &value)),
            Construct::Number(_) if finds_instance => {
                parser.note("one instance is given, however many are asked for".into());
            }
            _ if value.is_formula() => formula = parser.node(Op::AND, [value, formula], head)?,
            _ if vars.is_none() => vars = Some(parser.variables_in(&value)?),
            _ => _ = parser.refuse(ReadError::new(argument.span, "expected a domain")),
        }
    }
    let vars = vars.unwrap_or_default();
    let names: Vec<_> = vars.iter().filter_map(Expr::as_name).cloned().collect();
    let request = match parser.source(head) {
        "FindInstance" => Request::Instance(names),
        "Reduce" | "CylindricalDecomposition" if !names.is_empty() => Request::Reduced(names),
        _ => Request::Plain,
    };
    if finds_instance {
        formula = parser.closure(Quantifier::Exists, &formula, &[])?;
    }
    let formula = match domain {
        Some(Signs::ANY) => formula,
        Some(signs) => over(parser, &formula, vars, signs)?,
        None => check_reality(parser, &formula, head).map(|()| formula)?,
    };
    let formula =
        if parser.scopes.parameters.is_some() { formula } else { parser.evaluated(&formula)? };
    parser.sheet.request = Some((request, formula.clone()));
    parser.sheet.settled.insert(formula.unshared().identity(), formula.clone());
    Ok(formula)
}

/// `formula` with all its variables, and `listed`, restricted to `signs`.
fn over(parser: &mut Parser, formula: &Expr, listed: Vec<Expr>, signs: Signs) -> Parsed {
    let formula = parser.evaluated(formula)?;
    let both = Expr::apply(Op::List, [listed, vec![formula.clone()]].concat(), formula.span)?;
    let domain = |_: &str| Some(signs);
    let free = within(&parser.free_variables(&both)?, &domain)?;
    restricted(Quantifier::Exists, Vec::new(), free, relativized(&formula, &domain)?)
}

/// The variables that neither a declaration nor an inequality in their own scope makes real.
struct Reality {
    bound: NameSet,
    free: Vec<Arc<str>>,
}

impl Reality {
    fn of(parser: &mut Parser, formula: &Expr) -> Reality {
        let (mut real, mut own) =
            (NameSet::default(), Reality { bound: NameSet::default(), free: Vec::new() });
        own.visit(parser, formula, false, &mut real);
        let declared = std::mem::take(&mut parser.sheet.domains);
        own.free.retain(|name| !real.contains(name) && !declared.contains_key(name));
        own.bound.retain(|name| !declared.contains_key(name));
        own
    }

    fn visit(&mut self, parser: &Parser, expr: &Expr, is_ordered: bool, real: &mut NameSet) {
        tick(2);
        let is_ordered = match expr.op() {
            Some(_) if parser.sheet.settled.contains_key(&expr.identity()) => return,
            Some(Op::Compare(signs)) => !matches!(signs, Signs::EQ | Signs::NE),
            Some(Op::Abs | Op::Model(Model::Part(_))) => false,
            _ => is_ordered,
        };
        match expr.as_name() {
            Some(name) if is_ordered => _ = real.insert(name.clone()),
            name => self.free.extend(name.cloned()),
        }
        let names = expr.binders().iter().filter_map(Expr::as_name);
        let (outer, seen): (Vec<_>, _) =
            (names.map(|name| (name, real.remove(name))).collect(), self.free.len());
        expr.operands()[outer.len()..]
            .iter()
            .for_each(|own| self.visit(parser, own, is_ordered, real));
        for (name, was_real) in outer {
            let mut within = self.free.split_off(seen);
            tick(within.len() as u64);
            within.retain(|own| own != name);
            self.free.append(&mut within);
            if !real.remove(name) && matches!(expr.op(), Some(Op::Quantify(_))) {
                self.bound.insert(name.clone());
            }
            real.extend(was_real.then(|| name.clone()));
        }
    }
}

fn note_complex(parser: &mut Parser, name: &str) {
    parser.note(format!("`{name}` is real here; without a domain, Mathematica has it complex"));
}

#[inline(never)]
fn check_reality(parser: &mut Parser, formula: &Expr, head: Span) -> Parsed<()> {
    let formula = parser.evaluated(formula)?;
    let Reality { bound, free } = Reality::of(parser, &formula);
    // Beside `I`, a variable is likely meant to be complex.
    let beside_unit = free.iter().chain(&bound).min().filter(|_| is_complex(&formula)).cloned();
    if let Some(name) = beyond_linear(parser, &formula, &bound).or(beside_unit) {
        let message = format!("without a domain, Mathematica takes `{name}` to be complex");
        parser.refuse(ReadError::new(head, message).hint("add `Reals` as the last argument"));
    } else if let Some(name) = free.first() {
        note_complex(parser, name);
    }
    Ok(())
}

/// One of `complex` in a comparison that is not linear in them. Linear systems, and identities
/// between polynomials, say the same over both fields.
fn beyond_linear(parser: &Parser, formula: &Expr, complex: &NameSet) -> Option<Arc<str>> {
    tick(2);
    let formula = formula.unshared();
    match (formula.op()?, formula.operands()) {
        _ if complex.is_empty() || parser.sheet.settled.contains_key(&formula.identity()) => None,
        (Op::Quantify(Quantifier::Forall), [vars @ .., body]) if is_identity(body) => {
            tick(complex.len() as u64);
            let mut others = complex.clone();
            vars.iter().filter_map(Expr::as_name).for_each(|x| _ = others.remove(x));
            beyond_linear(parser, body, &others)
        }
        (Op::Compare(_), sides) => sides.iter().find_map(|side| linear(side, complex).err()),
        (_, parts) => parts.iter().find_map(|part| beyond_linear(parser, part, complex)),
    }
}

fn is_identity(expr: &Expr) -> bool {
    use Op::{Add, Chain, Compare, Multiply, Negate, Power, Shared};
    tick(1);
    let is_plain = |op| {
        matches!(
            op,
            Op::AND | Chain | Compare(Signs::EQ) | Add | Negate | Multiply | Power | Shared
        )
    };
    expr.op().is_none_or(is_plain) && expr.operands().iter().all(is_identity)
}

/// One of `complex` that `term` has, if it is linear in them; as an error if it is not.
fn linear(term: &Expr, complex: &NameSet) -> Result<Option<Arc<str>>, Arc<str>> {
    tick(2);
    let mut found = term.as_name().filter(|name| complex.contains(*name)).cloned();
    for (index, operand) in term.operands().iter().enumerate() {
        let Some(name) = linear(operand, complex)? else { continue };
        match term.op() {
            Some(Op::Add | Op::Negate | Op::Shared) => {}
            Some(Op::Multiply) if found.is_none() => {}
            Some(Op::Divide) if index == 0 => {}
            _ => return Err(name),
        }
        found = Some(name);
    }
    Ok(found)
}
