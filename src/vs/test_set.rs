//! Which test points a formula needs.
//!
//! The solutions in `x` are a union of intervals. If there are any, the lowest interval starts at
//! −∞, at a root of a weak atom, or just above a root of a strict one; and likewise from above.

use rustc_hash::FxHashMap;

use super::{Cubic, Options, Root, RootForm, Side, Slope, TestPoint, ThomEncoding};
use crate::algebra::{Poly, Rat, Sign, Signs, Var, factor};
use crate::budget::tick;
use crate::logic::{Atom, Connective, Formula, Kind};

/// Child indices from the top of a formula down to an atom.
pub type Path = Vec<usize>;

#[derive(Clone, Debug)]
pub struct Candidate {
    pub point: TestPoint,
    /// The atom that the point comes from; none for an infinity.
    pub source: Option<Atom>,
    /// The signs that the root's leading coefficient must have.
    pub lead: Signs,
    /// The higher coefficients that must vanish, as for the linear root of a quadratic.
    pub vanishing: Vec<Poly>,
    /// Where the point's atoms stand; empty if that is not used.
    pub paths: Vec<Path>,
}

impl Candidate {
    pub fn infinity(side: Side) -> Candidate {
        let point = TestPoint::Infinity(side);
        Candidate { point, source: None, lead: Signs::NE, vanishing: Vec::new(), paths: Vec::new() }
    }

    pub fn number(value: &Rat) -> Candidate {
        let (b, c) = (Poly::constant(value.denom().clone()), Poly::constant(-value.numer()));
        let point = TestPoint::At(Root::Linear { b, c });
        Candidate { point, lead: Signs::GT, ..Candidate::infinity(Side::Below) }
    }

    /// Where the point is defined and needed.
    pub fn guard(&self) -> Formula {
        let Some(root) = self.point.root() else { return Formula::constant(true) };
        let degenerate = self.vanishing.iter().map(|a| Formula::atom(a, Signs::EQ));
        Formula::and(degenerate.chain([Formula::atom(root.lead(), self.lead), root.is_real()]))
    }

    /// `formula` without the alternatives to the point's atoms (Košta, 2016): where the point starts
    /// an interval of solutions, its own atom and all above it are true.
    pub fn condense(&self, formula: &Formula) -> Formula {
        condense(formula, &self.paths.iter().map(Vec::as_slice).collect::<Vec<_>>())
    }
}

fn condense(formula: &Formula, paths: &[&[usize]]) -> Formula {
    let (Kind::Junction(connective, parts), false) = (formula.kind(), paths.is_empty()) else {
        return formula.clone();
    };
    let part = |(i, part): (usize, &Formula)| {
        let through: Vec<_> = paths.iter().filter_map(|path| path.strip_prefix(&[i])).collect();
        match connective {
            Connective::Or if through.is_empty() => Formula::constant(false),
            Connective::And if through.len() < paths.len() => part.clone(),
            _ => condense(part, &through),
        }
    };
    Formula::junction(*connective, parts.iter().enumerate().map(part))
}

/// The points just past the roots of the weak inequalities, coming from `side`.
fn off_roots(candidates: &[Candidate], side: Side) -> Vec<Candidate> {
    let beside = |candidate: &Candidate| {
        let TestPoint::At(root) = &candidate.point else { return None };
        let is_order = candidate.source.as_ref()?.signs() != Signs::EQ;
        let point = TestPoint::Beside(root.clone(), side.opposite());
        is_order.then(|| Candidate { point, ..candidate.clone() })
    };
    candidates.iter().filter_map(beside).collect()
}

#[derive(Clone, Debug, Default)]
pub struct TestSet {
    pub candidates: Vec<Candidate>,
    /// Every solution is one of the candidates.
    pub finite: bool,
}

impl TestSet {
    /// A rough cost: a square root doubles degrees, and an ε adds derivatives.
    pub fn weight(&self) -> usize {
        let weight = |candidate: &Candidate| match (&candidate.point, candidate.point.root()) {
            (_, None) => 1,
            (_, Some(Root::Cubic(_))) => 40,
            (TestPoint::At(_), Some(Root::Linear { b, .. })) => 2 + usize::from(!b.is_constant()),
            (_, Some(Root::Linear { b, .. })) => 3 + usize::from(!b.is_constant()),
            (TestPoint::At(_), _) => 8,
            _ => 10,
        };
        self.candidates.iter().map(weight).sum()
    }
}

/// An atom whose roots the rules cannot write down.
#[derive(Clone, Debug)]
pub struct HighDegree {
    pub atom: Atom,
    pub degree: u32,
}

/// Which atoms of a formula give its test points.
#[derive(Clone, Debug)]
pub enum Selection {
    /// It is one atom, or lacks the variable.
    Whole,
    Each(Vec<Selection>),
    /// The conjunct at this index has finitely many solutions, so the others give none.
    Only(usize, Box<Selection>),
}

/// Looks for the test points of `x`.
pub struct Search<'a> {
    pub x: Var,
    pub options: Options,
    /// The signs that a coefficient can have.
    pub known: &'a dyn Fn(&Poly) -> Signs,
}

impl Search<'_> {
    pub fn with_cubics(&self) -> Self {
        Search { options: Options { cubic: true, ..self.options }, ..*self }
    }

    /// The test set of a formula whose quantified parts lack `x`, infinity included.
    pub fn general(&self, formula: &Formula) -> Result<TestSet, HighDegree> {
        let below = self.from(formula, Side::Below)?;
        if !self.options.bounds || below.finite {
            return Ok(below);
        }
        let above = self.from(formula, Side::Above)?;
        Ok(if above.weight() < below.weight() { above } else { below })
    }

    /// The roots of an equation; finite unless all its coefficients may vanish.
    pub fn equation(&self, atom: &Atom) -> Result<TestSet, HighDegree> {
        self.atom(atom, Side::Below, &[])
    }

    /// The atoms that [`Search::general`] uses, if it comes from `side`.
    pub fn selection(&self, formula: &Formula, side: Side) -> Selection {
        let (Kind::Junction(connective, parts), true) = (formula.kind(), formula.mentions(self.x))
        else {
            return Selection::Whole;
        };
        let finite = parts.iter().enumerate().filter_map(|(i, part)| {
            Some((
                self.collect(part, side, &mut vec![i]).ok().filter(|set| set.finite)?.weight(),
                i,
            ))
        });
        match (*connective == Connective::And).then(|| finite.min()).flatten() {
            Some((_, i)) => Selection::Only(i, Box::new(self.selection(&parts[i], side))),
            None => Selection::Each(parts.iter().map(|part| self.selection(part, side)).collect()),
        }
    }

    /// The same, with the bounds on this side.
    pub fn from(&self, formula: &Formula, side: Side) -> Result<TestSet, HighDegree> {
        let TestSet { mut candidates, finite } = self.collect(formula, side, &mut Vec::new())?;
        let mut literals = formula.literals_of(self.x);
        if !finite
            && self.options.cubic
            && literals.any(|f| f.as_atom().is_some_and(|atom| self.only_punctures(atom)))
        {
            candidates.extend(off_roots(&candidates, side));
        }
        let mut distinct = Vec::from_iter((!finite).then(|| Candidate::infinity(side)));
        let mut index = FxHashMap::default();
        for candidate in candidates {
            let key = (candidate.point.clone(), candidate.lead, candidate.vanishing.clone());
            match *index.entry(key).or_insert(distinct.len()) {
                i if i < distinct.len() => distinct[i].paths.extend(candidate.paths),
                _ => distinct.push(candidate),
            }
        }
        Ok(TestSet { candidates: distinct, finite })
    }

    fn collect(
        &self,
        formula: &Formula,
        side: Side,
        path: &mut Path,
    ) -> Result<TestSet, HighDegree> {
        tick(3);
        let (connective, parts) = match formula.kind() {
            Kind::Atom(atom) if atom.poly().mentions(self.x) => return self.atom(atom, side, path),
            Kind::Junction(connective, parts) if formula.mask().may_hold(self.x) => {
                (*connective, parts)
            }
            // An interval of a gate starts where one of its literals turns true; paths end at the gate.
            Kind::Iff(..) | Kind::Choice(_) => {
                let mut all = TestSet::default();
                for literal in formula.literals_of(self.x) {
                    all.candidates.extend(self.collect(&literal, side, path)?.candidates);
                }
                return Ok(all);
            }
            _ => return Ok(TestSet::default()),
        };
        let mut sets = Vec::with_capacity(parts.len());
        for (i, part) in parts.iter().enumerate() {
            path.push(i);
            sets.push(self.collect(part, side, path));
            path.pop();
        }
        // Gauss elimination at depth: a conjunction is finite if one part is, a disjunction if all are.
        let finite = sets.iter().flatten().filter(|set| set.finite);
        if let (Connective::And, Some(best)) =
            (connective, finite.clone().min_by_key(|set| set.weight()))
        {
            return Ok(best.clone());
        }
        let mut all = TestSet { candidates: Vec::new(), finite: finite.count() == parts.len() };
        for set in sets {
            all.candidates.extend(set?.candidates);
        }
        Ok(all)
    }

    /// Such an atom takes finitely many points out of an interval, or all. So its roots are not needed,
    /// if each interval is tried just inside its end too.
    fn only_punctures(&self, atom: &Atom) -> bool {
        self.options.cubic && atom.signs() == Signs::NE && atom.poly().degree(self.x) > 2
    }

    fn atom(&self, atom: &Atom, side: Side, path: &[usize]) -> Result<TestSet, HighDegree> {
        if self.only_punctures(atom) {
            return Ok(TestSet::default());
        }
        let (p, signs) = (atom.poly(), atom.signs());
        let split = self.options.factor && p.total_degree() > 1;
        let factors = if split { factor(p).factors } else { [(p.clone(), 1)].into() };
        // Coming from `side`, an inequality turns true only where its polynomial has one slope.
        let directed = self.options.bounds && signs != -signs && matches!(factors[..], [(_, 1)]);
        let slopes =
            if directed { (signs & Signs::NE) * side.opposite().sign() } else { Signs::NE };
        let mut set = TestSet { candidates: Vec::new(), finite: signs == Signs::EQ };
        for (f, _) in factors.iter() {
            let degree = f.degree(self.x);
            if degree > 2 + u32::from(self.options.cubic) {
                return Err(HighDegree { atom: atom.clone(), degree });
            }
            let coefficients = f.coefficients(self.x);
            set.finite = set.finite
                && coefficients.iter().rev().any(|c| !(self.known)(c).contains(Sign::Zero));
            for (root, lead, vanishing) in self.roots(&coefficients, slopes) {
                let weak = signs.contains(Sign::Zero);
                let point = if weak {
                    TestPoint::At(root)
                } else {
                    TestPoint::Beside(root, side.opposite())
                };
                let paths = Vec::from_iter(
                    (self.options.structural && !path.is_empty()).then(|| path.to_vec()),
                );
                set.candidates.push(Candidate {
                    point,
                    source: Some(atom.clone()),
                    lead,
                    vanishing,
                    paths,
                });
            }
        }
        set.finite &= self.options.gauss || path.is_empty();
        Ok(set)
    }

    /// The roots at which the derivative may have one of `slopes`, each with the signs of its leading
    /// coefficient and the coefficients above that, which must vanish.
    pub fn roots(&self, coefficients: &[Poly], slopes: Signs) -> Vec<(Root, Signs, Vec<Poly>)> {
        tick(40);
        if let Ok(cubic) = coefficients.try_into() {
            return self.cubic_roots(cubic, slopes);
        }
        let [c, b, higher @ ..] = coefficients else { return Vec::new() };
        let (mut roots, a) = (Vec::new(), higher.first());
        let a_signs = a.map_or(Signs::EQ, self.known);
        if a_signs.contains(Sign::Zero) {
            roots.push((
                Root::Linear { b: b.clone(), c: c.clone() },
                (self.known)(b) & slopes,
                higher.to_vec(),
            ));
        }
        let apart = self.options.roots == RootForm::BySign;
        let cases: &[Signs] = if apart { &[Signs::LT, Signs::GT] } else { &[Signs::NE] };
        for (slope, sign) in [(Slope::Falling, Sign::Negative), (Slope::Rising, Sign::Positive)] {
            let Some(a) = a.filter(|_| slopes.contains(sign)) else { continue };
            let root = Root::Quadratic { a: a.clone(), b: b.clone(), c: c.clone(), slope };
            roots.extend(cases.iter().map(|&case| (root.clone(), a_signs & case, Vec::new())));
        }
        roots.retain(|(_, lead, _)| *lead != Signs::NONE);
        roots
    }

    fn cubic_roots(&self, all: &[Poly; 4], slopes: Signs) -> Vec<(Root, Signs, Vec<Poly>)> {
        let (mut roots, known) = (Vec::new(), (self.known)(&all[3]));
        if known.contains(Sign::Zero) {
            roots = self.roots(&all[..3], slopes);
            roots.iter_mut().for_each(|(.., vanishing)| vanishing.push(all[3].clone()));
        }
        for lead in
            [Sign::Positive, Sign::Negative].into_iter().filter(|&sign| known.contains(sign))
        {
            let coefficients =
                all.each_ref().map(|c| if lead == Sign::Positive { c.clone() } else { -c });
            let encodings = [
                (ThomEncoding::Left, lead),
                (ThomEncoding::Middle, -lead),
                (ThomEncoding::Right, lead),
            ];
            roots.extend(encodings.into_iter().filter(|&(_, slope)| slopes.contains(slope)).map(
                |(encoding, _)| {
                    (
                        Root::Cubic(Cubic { coefficients: coefficients.clone(), encoding }),
                        Signs::GT,
                        Vec::new(),
                    )
                },
            ));
        }
        roots
    }

    /// Joins the two roots of an equation of `formula`, if at most one other literal mentions `x`.
    pub fn cluster(&self, set: &mut TestSet, formula: &Formula) {
        debug_assert!(
            set.candidates.iter().flat_map(|c| &c.source).all(|a| a.signs() == Signs::EQ)
        );
        let few = formula.literals_of(self.x).nth(2).is_none();
        if self.options.roots != RootForm::Clustered || !few || !formula.is_quantifier_free() {
            return;
        }
        set.candidates.retain_mut(|candidate| {
            let TestPoint::At(root) = &mut candidate.point else { return true };
            // At the roots of a mere factor, the equation would be a second atom that tells them apart.
            let whole = candidate
                .source
                .as_ref()
                .is_some_and(|atom| *atom.poly() == root.polynomial(self.x));
            let (Root::Quadratic { slope, .. }, true) = (root, whole) else { return true };
            std::mem::replace(slope, Slope::Either) == Slope::Rising
        });
    }
}
