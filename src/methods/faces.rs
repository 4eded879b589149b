//! A worst case over a box of tolerances mostly lies at a corner or on an edge. Those are quick to
//! eliminate, and whether the other faces add anything is a sentence, which is far easier than the block.
//!
//! **Theorem** (Fermat). Let the body say that each variable lies in a closed interval, and that `p ≤ 0`,
//! or `p < 0`. If it has a solution, then one is where `p` is least. There each variable is at a bound, or
//! inside; and in those that are inside, the gradient of `p` is zero and its Hessian is positive
//! semidefinite. Likewise for each part of a disjunction of such atoms.
//!
//! `∃x y. 0 ≤ x ≤ 1 ∧ 0 ≤ y ≤ 1 ∧ a·x·y + b·x + c·y ≥ 1` has only saddles inside, so its edges decide it.

use super::cover::Cover;
use super::{MethodSet, Subproblem, Technique, View, cad};
use crate::algebra::{Poly, Sign, Signs, Var};
use crate::budget::{self, tuning};
use crate::derivation::{Disjunct, Move, Recording};
use crate::logic::{Atom, Formula};
use crate::structure::{conjuncts_in, degree_in};

method! {
    "faces", Structure, Elimination, Block(|view| budget::limited(tuning::FACES, || make(view))?),
    "the variables range over a box, and no point inside it does better than its faces";
    switch Technique::new("faces", "look for a worst case on the faces of a box");
}

/// Each variable is at one of its bounds, or strictly within them.
#[derive(Clone, Default)]
struct Face {
    conditions: Vec<Formula>,
    inside: Vec<Var>,
}

fn make(view: &View) -> Option<Move> {
    let Disjunct { vars, body } = view.with_many_parameters()?;
    let (mut own, side) = conjuncts_in(body, vars);
    let is_bound = |atom: &Atom| vars.iter().any(|&x| bounding(atom, x, vars).is_some());
    let bounds: Vec<&Formula> = own.extract_if(.., |part| part.as_atom().is_some_and(is_bound)).collect();
    let [claim] = own[..] else { return None };
    let faces = faces(&bounds, vars).filter(|_| view.may_use(&cad::METHOD))?;
    let common = Formula::and(bounds.into_iter().chain(side).cloned());
    let (mut cases, mut shadows, mut parts) = (Vec::new(), Vec::new(), Vec::new());
    // Where no earlier case has a solution. Only there does a later one need to be right.
    let mut open = view.context.clone();
    for (face, part) in faces.iter().flat_map(|face| claim.disjuncts().iter().map(move |part| (face, part))) {
        let case = Formula::and(face.conditions.iter().cloned().chain([critical(part, &face.inside)?]));
        let whole = Formula::and([case.clone(), common.clone()]);
        if face.inside.len() > 1 {
            has_no_solution(view, Formula::and([whole, open.clone()])).then_some(())?;
            continue;
        }
        let (shadow, derivation) = view.subproblem(Disjunct::new(vars, whole).formula(), open.clone(), MethodSet::VS_THEN_CAD);
        parts.extend(derivation);
        if !shadow.is_false() {
            let shadow = Some(shadow).filter(Formula::is_quantifier_free)?;
            debug_assert!(!vars.iter().any(|&x| shadow.mentions(x)));
            shadows.push(shadow);
            cases.push(case);
            open = Formula::and([view.context.clone(), view.simplify(&Formula::or(shadows.clone()).negated())]);
        }
    }
    (!shadows.is_empty()).then(|| Move { parts, ..view.make(&METHOD, vars, shadows, Cover(cases)) })
}

/// The equations are solved for parameters where they can be, which leaves the small box to decompose.
fn has_no_solution(view: &View, formula: Formula) -> bool {
    let vars = formula.free_vars();
    let leading = vars.iter().copied().filter(|x| !view.disjunct.vars.contains(x)).collect();
    let (formula, context) = (Formula::exists(vars, formula), Formula::constant(true));
    let (methods, recording) = (MethodSet::AFTER_LINEAR, Recording::Off);
    view.host.solve(Subproblem { formula, context, methods, recording, leading }).0.is_false()
}

/// The corners first. `None` unless each variable has one bound on either side.
fn faces(bounds: &[&Formula], vars: &[Var]) -> Option<Vec<Face>> {
    if vars.len() > tuning::MAX_BOX_VARS || bounds.len() != 2 * vars.len() {
        return None;
    }
    let mut all = vec![Face::default()];
    for &x in vars {
        let end = |side| bounds.iter().filter_map(|own| own.as_atom()).find(|atom| bounding(atom, x, vars) == Some(side));
        let ends = [end(Signs::GE)?, end(Signs::LE)?];
        let within = Formula::and(ends.map(|atom| atom.with_signs(atom.signs() & Signs::NE)));
        let places = [(ends[0].with_signs(Signs::EQ), None), (ends[1].with_signs(Signs::EQ), None), (within, Some(x))];
        let placed = |mut face: Face, (condition, inside): (Formula, Option<Var>)| {
            face.conditions.push(condition);
            face.inside.extend(inside);
            face
        };
        all = all.iter().flat_map(|face| places.clone().map(|place| placed(face.clone(), place))).collect();
    }
    all.sort_by_key(|face| face.inside.len());
    Some(all)
}

/// `≥` if the atom is a weak lower bound on `x` that is free of the other variables, and `≤` if an upper one.
fn bounding(atom: &Atom, x: Var, vars: &[Var]) -> Option<Signs> {
    let (p, signs) = (atom.poly(), atom.signs());
    let is_alone = p.degree(x) == 1 && degree_in(&p.coefficient(x, 0), vars) == 0;
    let slope = is_alone.then(|| p.coefficient(x, 1).as_constant())??;
    [Signs::GE, Signs::LE].contains(&signs).then(|| if slope.sign() == Sign::Positive { signs } else { -signs })
}

/// What holds at a solution of an inequality where its polynomial is least, or greatest, in `vars`.
fn critical(part: &Formula, vars: &[Var]) -> Option<Formula> {
    let atom = part.as_atom().filter(|atom| atom.signs() != -atom.signs())?;
    let p = if atom.signs().contains(Sign::Negative) { atom.poly().clone() } else { -atom.poly() };
    let second = |x: Var, y: Var| -> Poly { p.derivative(x).derivative(y) };
    let mut all = vec![part.clone()];
    for (i, &x) in vars.iter().enumerate() {
        // Where a quadratic has no curvature it is constant, so a smaller face has the same value.
        let curvature = if p.degree(x) <= 2 { Signs::GT } else { Signs::GE };
        all.extend([Formula::atom(&p.derivative(x), Signs::EQ), Formula::atom(&second(x, x), curvature)]);
        let minor = |&y: &Var| Formula::atom(&(second(x, x) * second(y, y) - second(x, y).pow(2)), Signs::GE);
        all.extend(vars[..i].iter().map(minor));
    }
    Some(Formula::and(all))
}
