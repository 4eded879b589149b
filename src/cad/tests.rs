//! The classical small decompositions, each with the derivation of what is expected.
//!
//! The letters of a polynomial are the coordinates in the order of lifting.

use super::cell::{Cell, Sample};
use super::covering::{CoverSearch, Oracle};
use super::lifting::{Id, Lifting};
use super::partition::{Locator, Partition};
use super::reason::{Need, Reason};
use super::{CadProblem, Matrix, projection};
use crate::algebra::testing::{poly, random_poly};
use crate::algebra::{Int, Point, Poly, Rat, Real, Signs, Var};
use crate::logic::Quantifier::{self, Exists, Forall};
use crate::logic::{Formula, Names, holds, line};
use crate::syntax::testing::{parse_with, var};

fn number(n: i64) -> Real {
    Rat::from(Int::from(n)).into()
}

fn id(lifting: &mut Lifting, text: &str) -> Id {
    let [(id, 1)] = lifting.intern(&poly(text))[..] else { panic!("{text} is reducible") };
    id
}

fn lifted_to(point: &[i64]) -> Lifting {
    let mut lifting = Lifting::new(point.len() + 1);
    point.iter().for_each(|&n| lifting.push(number(n), None));
    lifting
}

/// Never satisfied, and always for the signs of all its polynomials: so each cell is visited.
struct EverySign(Vec<Id>);

impl Oracle for EverySign {
    fn truth(&mut self, lifting: &mut Lifting) -> Option<(bool, Reason)> {
        let needs = self.0.iter().map(|&id| (id, Need::Sign)).collect();
        (lifting.depth() == lifting.cells.len())
            .then(|| (false, Reason { needs, ..Reason::default() }))
    }
}

/// The number of cells of a sign-invariant decomposition of the line, the plane and so on.
fn cell_counts(dimension: usize, polys: &[&str]) -> Vec<usize> {
    let mut lifting = Lifting::new(dimension);
    let mut oracle = EverySign(polys.iter().map(|p| id(&mut lifting, p)).collect());
    CoverSearch::run(&mut lifting, &vec![Some(Exists); dimension], &mut oracle);
    lifting.cells
}

#[test]
fn the_circle_has_13_cells_and_the_sphere_25() {
    // The stacks over the line, cut at -1 and 1, have 1, 3, 5, 3 and 1 cells.
    assert_eq!(cell_counts(2, &["aa + bb - 1"]), [5, 13]);
    // One cell inside the circle has 5 above it, four on it have 3, and eight outside have 1.
    assert_eq!(cell_counts(3, &["aa + bb + cc - 1"]), [5, 13, 25]);
}

#[test]
fn the_tacnode_has_55_cells() {
    // The discriminant a^6 (2048 a^6 - 4608 a^4 + 37 a^2 + 12) has five real roots, and from left to
    // right the curve has 0, 1, 2, 3, 4, 2, 4, 3, 2, 1 and 0 points.
    assert_eq!(cell_counts(2, &["bbbb - 2bbb + bb - 3aab + 2aaaa"]), [11, 55]);
}

#[test]
fn a_cusp_an_asymptote_and_an_isolated_point_each_cut_the_line() {
    assert_eq!(cell_counts(2, &["bb - aaa"]), [3, 1 + 3 + 5]);
    assert_eq!(cell_counts(2, &["ab - 1"]), [3, 3 + 1 + 3]);
    assert_eq!(cell_counts(2, &["aa + bb"]), [3, 1 + 3 + 1]);
}

#[test]
fn a_line_through_a_circle_cuts_where_they_meet() {
    // At -1, 1 and the two roots of 2 a^2 - 1.
    assert_eq!(cell_counts(2, &["aa + bb - 1", "b - a"]), [9, 3 + 5 + 7 + 5 + 7 + 5 + 7 + 5 + 3]);
}

/// Checks what must be invariant below the cell around `point` in which `polys` keep what they `need`.
#[track_caller]
fn assert_projects(polys: &[&str], need: Need, point: &[i64], expected: &[&str]) {
    let (&last, base) = point.split_last().unwrap();
    let mut lifting = lifted_to(base);
    let needs = polys.iter().map(|p| (id(&mut lifting, p), need)).collect();
    let mut sample = Sample { value: number(last), root: None, section: false };
    let reason = Reason { needs, ..Reason::default() };
    let cell = Cell::around(&mut sample, reason, Partition::Uniform(true), &mut lifting);
    let found = projection::of_cell(&cell, &mut lifting).needs;
    let mut expected: Vec<Id> = expected.iter().map(|p| id(&mut lifting, p)).collect();
    expected.sort();
    let polys = |ids: Vec<Id>| ids.into_iter().map(|id| lifting.poly(id)).collect::<Vec<_>>();
    assert_eq!(polys(found.into_iter().map(|(id, _)| id).collect()), polys(expected));
}

#[test]
fn the_quadratic_projects_to_the_coefficients_that_matter_at_the_sample() {
    let quadratic = ["add + bd + c"];
    assert_projects(&quadratic, Need::Sign, &[1, 0, -1, 0], &["a", "bb - 4ac"]);
    // Lazard's whole set, where the degree drops.
    assert_projects(&quadratic, Need::Sign, &[0, 1, -1, 0], &["a", "c", "bb - 4ac"]);
    // Where it vanishes for every d, it stays zero as long as its coefficients do.
    assert_projects(&quadratic, Need::Sign, &[0, 0, 0, 1], &["a", "b", "c"]);
    assert_projects(&quadratic, Need::Valuation, &[0, 0, 0, 1], &["a", "c", "bb - 4ac"]);
}

#[test]
fn on_an_equation_only_resultants_with_it_are_needed() {
    let polys = ["b - a", "aa + bb - 8", "bb - a - 6"];
    // Neither discriminant, nor the resultant of the two conics.
    assert_projects(&polys, Need::Sign, &[1, 1], &["a - 2", "a + 2", "a - 3"]);
    // Just above the line, the conics' roots must stay where they are.
    let sector = ["a - 2", "a + 2", "a - 3", "aa - 8", "a + 6", "a - 1"];
    assert_projects(&polys, Need::Sign, &[0, 1], &sector);
}

#[test]
fn an_equation_that_vanishes_over_the_sample_spares_nothing() {
    // Over the origin, c = 0 is a root of the first one's residue.
    let polys = ["bc - a", "cc - b - 1"];
    assert_projects(&polys, Need::Valuation, &[0, 0, 0], &["a", "b", "b + 1", "aa - bbb - bb"]);
}

#[test]
fn a_polynomial_that_vanishes_over_a_point_has_the_roots_of_its_lazard_residue() {
    let residue_roots = |lifting: &mut Lifting, text, expected: &[i64]| {
        let id = id(lifting, text);
        let roots = lifting.roots(id).clone();
        assert!(roots.nullified && roots.values.len() == expected.len(), "{text}");
        for (mut root, &n) in roots.values.into_iter().zip(expected) {
            assert!(lifting.tower.compare(&mut root, &mut number(n)).is_eq(), "{text}");
        }
    };
    // Put in a = 0, divide by b as often as it goes, and put in b = 0.
    let origin = &mut lifted_to(&[0, 0]);
    residue_roots(origin, "bc - a", &[0]);
    residue_roots(origin, "ac - b", &[]);
    residue_roots(origin, "bbcc - 4bb + bbb + ac", &[-2, 2]);
    // The same over (sqrt 2, 0).
    let lifting = &mut Lifting::new(3);
    let root = lifting.tower.roots(&poly("aa - 2")).unwrap().remove(1);
    [root, number(0)].into_iter().for_each(|value| lifting.push(value, None));
    residue_roots(lifting, "bc - 3b + aa - 2", &[3]);
}

/// All points with whole coordinates from -3 to 3.
fn grid(dimension: usize) -> impl Iterator<Item = Vec<i64>> {
    let dimension = dimension as u32;
    (0..7i64.pow(dimension)).map(move |n| (0..dimension).map(|i| n / 7i64.pow(i) % 7 - 3).collect())
}

fn point(vars: impl IntoIterator<Item = Var>, values: &[i64]) -> Point {
    let mut point = Point::default();
    vars.into_iter().zip(values).for_each(|(x, &n)| point.assign(x, number(n)));
    point
}

#[track_caller]
fn assert_eliminates(free: &[&str], prefix: &[(Quantifier, &str)], matrix: &str, known: &str) {
    let mut names = Names::default();
    let [matrix, known] = [matrix, known].map(|text| parse_with(text, &mut names));
    let free: Vec<Var> = free.iter().map(|x| var(&names, x)).collect();
    let bound = prefix.iter().map(|&(q, x)| (var(&names, x), Some(q)));
    let levels = free.iter().map(|&x| (x, None)).chain(bound).collect();
    let (answer, _) =
        CadProblem { levels, matrix, care: Formula::constant(true), originals: Default::default() }
            .eliminate();
    for values in grid(free.len()) {
        let at = &mut point(free.iter().copied(), &values);
        assert_eq!(holds(&answer, at), holds(&known, at), "at {values:?}");
    }
}

#[test]
fn classical_eliminations_have_their_known_answers() {
    let (some_x, all_x) = (&[(Exists, "x")], &[(Forall, "x")]);
    let solvable = "(a != 0 and b^2 >= 4*a*c) or (a = 0 and b != 0) or c = 0";
    assert_eliminates(&["a", "b", "c"], some_x, "a*x^2 + b*x + c = 0", solvable);
    let semidefinite = "a >= 0 and c >= 0 and b^2 <= 4*a*c";
    assert_eliminates(&["a", "b", "c"], all_x, "a*x^2 + b*x + c >= 0", semidefinite);
    // A double root of the cubic.
    let double = "x^3 + p*x + q = 0 and 3*x^2 + p = 0";
    assert_eliminates(&["p", "q"], some_x, double, "4*p^3 + 27*q^2 = 0");
    // Whitney's umbrella, with its handle; both equations vanish over whole cells.
    let umbrella = "x = u*v and y = v and z = u^2";
    let image = "x^2 = y^2*z and z >= 0";
    assert_eliminates(&["x", "y", "z"], &[(Exists, "u"), (Exists, "v")], umbrella, image);
    // Davenport and Heintz's way to square twice with one equation: d^4 = 1.
    let twice = "((a = d and b = c) or (a = c and b = 1)) -> a^2 = b";
    assert_eliminates(&["d"], &[(Exists, "c"), (Forall, "b"), (Forall, "a")], twice, "d^2 = 1");
}

/// What a partition says at a point.
fn located(partition: &Partition, values: &[i64], lifting: &mut Lifting) -> bool {
    let mut locator = Locator::new(partition);
    for &n in values {
        locator.descend(&mut number(n), None, lifting);
        lifting.push(number(n), None);
    }
    values.iter().for_each(|_| drop(lifting.pop()));
    locator.truth(values.len()).expect("the point has every free coordinate").0
}

/// Small coefficients put many points of the grid on sections, and under vanishing polynomials.
#[test]
fn a_cell_has_the_truth_value_of_its_sample_throughout() {
    let mut rng = fastrand::Rng::with_seed(12);
    let (free, x) = ([Var::new(0), Var::new(1)], Var::new(2));
    for round in 0..150 {
        let polys: [Poly; 3] = std::array::from_fn(|_| random_poly(&mut rng, 3, 3, 3, 0));
        let [p, q, r] =
            polys.each_ref().map(|p| Formula::atom(p, Signs::RELATIONS[rng.usize(..6)]));
        let formula = Formula::and([p, if rng.bool() { Formula::or([q, r]) } else { q }]);
        let lifting = &mut Lifting::new(3);
        let mut matrix = Matrix::new(&formula, lifting);
        let (partition, _) = CoverSearch::run(lifting, &[None, None, Some(Exists)], &mut matrix);
        for values in grid(2) {
            let samples = line(&polys, x, &mut point(free, &values)).samples();
            let expected = samples.into_iter().any(|sample| {
                let mut at = point(free, &values);
                at.assign(x, sample);
                holds(&formula, &mut at)
            });
            assert_eq!(located(&partition, &values, lifting), expected, "{round} at {values:?}");
        }
    }
}
