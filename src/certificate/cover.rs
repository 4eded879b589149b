//! The evidence that a move's test points are all that it needs. See `Elimination.v`.

use rustc_hash::FxHashMap;

use super::table::{Literal, Table};
use crate::algebra::{Poly, Sign, Signs, Var, factor};
use crate::logic::{Atom, Connective, Formula, Kind};
use crate::vs::{self, Candidate, Root, Search, Selection, Side, Slope, Substitution, TestPoint};

/// Where a substitution departs from the paper's.
#[derive(Clone)]
pub struct Refinements {
    pub reduce: bool,
    pub splits: Vec<(Poly, Vec<Poly>)>,
}

#[derive(Clone)]
pub enum Case {
    Point(Candidate),
    /// A test point that the engine left out, since it knew that its guard is false.
    Excluded(Candidate),
    Vanishing(Poly),
}

#[derive(Clone)]
pub enum Guide {
    Fixed(Literal),
    Roots { atom: Literal, factors: Vec<Poly>, cases: Vec<usize> },
    Joined(Connective, Vec<Guide>),
    Finite { left: Vec<Literal>, part: Box<Guide>, right: Vec<Literal> },
}

#[derive(Clone)]
pub struct Cover {
    pub x: Var,
    /// The infinity at which the walk along the line starts, unless there are finitely many solutions.
    pub start: Option<Side>,
    pub how: Refinements,
    pub cases: Vec<Case>,
    pub guide: Guide,
}

impl Refinements {
    pub fn of<'a>(
        points: impl IntoIterator<Item = &'a Candidate>,
        x: Var,
        body: &Formula,
        rules: vs::Options,
    ) -> Self {
        let surd =
            points.into_iter().find(|at| matches!(at.point.root(), Some(Root::Quadratic { .. })));
        let substitution = surd.map(|at| Substitution::new(x, &at.point, at.lead, rules));
        let split = |atom: &Atom| {
            let factors = substitution.as_ref()?.factors_apart(atom).filter(|all| all.len() > 1)?;
            Some((atom.poly().clone(), factors.iter().map(|(f, _)| f.clone()).collect()))
        };
        let mut splits: Vec<_> =
            body.atoms().filter(|a| a.poly().mentions(x)).filter_map(split).collect();
        splits.sort();
        splits.dedup();
        Refinements { reduce: rules.reduce, splits }
    }
}

impl Case {
    /// What holds if it applies, for a case that substitutes nothing.
    pub fn escape(&self, x: Var) -> Option<Formula> {
        match self {
            Case::Point(_) => None,
            Case::Excluded(at) => Some(at.guard()),
            Case::Vanishing(f) => {
                Some(Formula::and(f.coefficients(x).iter().map(|c| Formula::atom(c, Signs::EQ))))
            }
        }
    }
}

/// A test point, with the coefficient that must vanish for it.
type Key = (TestPoint, Vec<Poly>);

struct Builder<'a> {
    table: &'a mut Table,
    x: Var,
    start: Side,
    rules: vs::Options,
    cases: Vec<Case>,
    by_point: FxHashMap<Key, Vec<usize>>,
    path: Vec<usize>,
}

impl Cover {
    /// `points` are those of a move, and no root among them may stand for two.
    pub fn of(
        table: &mut Table,
        x: Var,
        body: &Formula,
        selection: &Selection,
        points: &[Candidate],
        rules: vs::Options,
    ) -> Cover {
        let infinity = |at: &Candidate| {
            if let TestPoint::Infinity(side) = at.point { Some(side) } else { None }
        };
        let start = points.iter().find_map(infinity);
        let (cases, by_point, path) = Default::default();
        let mut builder =
            Builder { table, x, start: start.unwrap_or(Side::Below), rules, cases, by_point, path };
        for at in points.iter().filter(|at| at.point.root().is_some()) {
            builder.add(at.clone(), Case::Point);
        }
        let guide = builder.guide(body, selection, start.is_none());
        Cover {
            x,
            start,
            how: Refinements::of(points, x, body, rules),
            cases: builder.cases,
            guide,
        }
    }
}

impl Builder<'_> {
    fn add(&mut self, at: Candidate, case: fn(Candidate) -> Case) -> usize {
        self.by_point
            .entry((at.point.clone(), at.vanishing.clone()))
            .or_default()
            .push(self.cases.len());
        self.cases.push(case(at));
        self.cases.len() - 1
    }

    fn guide(&mut self, formula: &Formula, selection: &Selection, is_finite: bool) -> Guide {
        let parts = formula.children();
        match (selection, formula.kind()) {
            (Selection::Only(i, inner), _) => {
                let mut literals =
                    |parts: &[Formula]| parts.iter().map(|f| self.table.literal(f)).collect();
                let (left, right) = (literals(&parts[..*i]), literals(&parts[i + 1..]));
                Guide::Finite { left, part: self.within(*i, &parts[*i], inner, true).into(), right }
            }
            (Selection::Each(all), Kind::Junction(connective, _)) => {
                let guides =
                    (0..parts.len()).map(|i| self.within(i, &parts[i], &all[i], is_finite));
                Guide::Joined(*connective, guides.collect())
            }
            (_, Kind::Atom(atom)) if atom.poly().mentions(self.x) => self.roots(atom, is_finite),
            _ => Guide::Fixed(self.table.literal(formula)),
        }
    }

    fn within(
        &mut self,
        index: usize,
        part: &Formula,
        selection: &Selection,
        is_finite: bool,
    ) -> Guide {
        self.path.push(index);
        let guide = self.guide(part, selection, is_finite);
        self.path.pop();
        guide
    }

    fn roots(&mut self, atom: &Atom, is_finite: bool) -> Guide {
        let (p, signs) = (atom.poly(), atom.signs());
        let powers = if self.rules.factor { factor(p).factors } else { [(p.clone(), 1)].into() };
        let is_whole = matches!(powers[..], [(_, 1)]);
        let slopes = match is_whole && signs != -signs {
            true => (signs & Signs::NE) * self.start.opposite().sign(),
            false => Signs::NE,
        };
        let mut cases = Vec::new();
        for (f, _) in powers.iter() {
            cases.extend(self.cases_of(f, signs.contains(Sign::Zero), slopes));
            let vanishing = Case::Vanishing(f.clone());
            if is_finite && vanishing.escape(self.x).is_some_and(|guard| !guard.is_false()) {
                cases.push(self.cases.len());
                self.cases.push(vanishing);
            }
        }
        let repeated = powers.iter().flat_map(|(f, n)| std::iter::repeat_n(f.clone(), *n as usize));
        let factors = if is_whole { Vec::new() } else { repeated.collect() };
        Guide::Roots { atom: self.table.of_atom(atom), factors, cases }
    }

    /// The engine's test points for a factor at this place, and any others that `slopes` call for.
    fn cases_of(&mut self, f: &Poly, is_weak: bool, slopes: Signs) -> Vec<usize> {
        let options = vs::Options { roots: vs::RootForm::Single, ..self.rules };
        let known = |p: &Poly| p.as_constant().map_or(Signs::ANY, |value| value.sign().into());
        let search = Search { x: self.x, options, known: &known };
        let mut found = Vec::new();
        for (root, lead, vanishing) in search.roots(&f.coefficients(self.x), Signs::NE) {
            let mut wanted = match &root {
                Root::Linear { .. } => lead & slopes,
                Root::Quadratic { slope: Slope::Falling, .. } if slopes == Signs::GT => Signs::NONE,
                Root::Quadratic { slope: Slope::Rising, .. } if slopes == Signs::LT => Signs::NONE,
                Root::Quadratic { .. } | Root::Cubic(_) => lead,
            };
            let point = if is_weak {
                TestPoint::At(root)
            } else {
                TestPoint::Beside(root, self.start.opposite())
            };
            let key = (point, vanishing);
            for &i in self.by_point.get(&key).into_iter().flatten() {
                let (Case::Point(at) | Case::Excluded(at)) = &self.cases[i] else { continue };
                if at.paths.is_empty() || at.paths.contains(&self.path) {
                    wanted = wanted & !at.lead;
                    found.push(i);
                }
            }
            let (point, vanishing) = key;
            let missing =
                Candidate { point, source: None, lead: wanted, vanishing, paths: Vec::new() };
            if !missing.guard().is_false() {
                found.push(self.add(missing, Case::Excluded));
            }
        }
        found
    }
}
