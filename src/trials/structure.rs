//! Generated problems of each structure, on which its method must agree with a decomposition. Small
//! coefficients make vanishing leads, multiple roots, and empty or flat polyhedra common.

use fastrand::Rng;

use super::setting;
use crate::algebra::Rat;
use crate::budget::Budget;
use crate::engine::{Run, Settings, Strategy, eliminate, witness};
use crate::logic::Formula;
use crate::methods::{self, Method, Technique, cubic, interior, limits, sturm};
use crate::syntax::testing::{parse, show};

/// For each of the three runs on one problem.
const WORK: u64 = 3_000_000;

struct Writer(Rng);

impl Writer {
    fn pick(&mut self, options: &[&str]) -> String {
        options[self.0.usize(..options.len())].into()
    }

    fn list(
        &mut self,
        count: usize,
        glue: &str,
        item: impl Fn(&mut Self, usize) -> String,
    ) -> String {
        (0..count).map(|i| item(self, i)).collect::<Vec<_>>().join(glue)
    }

    fn number(&mut self) -> String {
        self.pick(&["0", "0", "1", "1", "(-1)", "(-1)", "2", "(-2)", "3"])
    }

    fn coefficient(&mut self) -> String {
        match self.0.u32(..10) {
            0..=2 => self.pick(&["a", "a", "a", "(a - 1)", "(-a)", "b"]),
            _ => self.number(),
        }
    }

    /// Mostly 1, so that a shape survives it.
    fn weight(&mut self) -> String {
        self.pick(&["1", "1", "1", "2", "a", "a", "(-a)", "(a - 1)"])
    }

    /// An atom in `x` that implies a sign of `a`, which a method must not rely on if it consumes the atom.
    fn implying_a_sign(&mut self) -> String {
        let small = self.pick(&["x^2", "x^2", "x^2 + y^2", "2*x^2"]);
        format!(
            "{small} + {} {} {}",
            self.pick(&["0", "1"]),
            self.pick(&["<", "<=", "="]),
            self.pick(&["a", "a", "-a", "a - 1"])
        )
    }

    /// Mostly none. One on the parameters alone outlives every move.
    fn side_condition(&mut self) -> String {
        match self.0.u32(..8) {
            0 => format!(" and a {} {}", self.order(), self.number()),
            1 => format!(" and {}", self.implying_a_sign().replace(" + y^2", "")),
            _ => String::new(),
        }
    }

    fn relation(&mut self) -> String {
        self.pick(&["=", "!=", "<", "<=", ">", ">="])
    }

    fn order(&mut self) -> String {
        self.pick(&["<", "<=", ">", ">="])
    }

    /// In `x`, at most of this degree.
    fn polynomial(&mut self, degree: usize) -> String {
        if degree > 2 && self.0.u32(..5) == 0 {
            // Multiple roots where `a` is zero, but no factors.
            let root = self.number();
            return format!("(x - {root})^2*({}) + a", self.polynomial(degree - 2));
        }
        let lead = self.pick(&["1", "1", "1", "(-1)", "2", "a", "(a - 1)"]);
        let lower = self.list(degree, " + ", |w, n| format!("{}*x^{n}", w.coefficient()));
        format!("{lead}*x^{degree} + {lower}")
    }

    fn atom(&mut self, degrees: &[usize]) -> String {
        let degree = degrees[self.0.usize(..degrees.len())];
        format!("{} {} 0", self.polynomial(degree), self.relation())
    }

    fn sum(&mut self, monomials: &[&str], weight: fn(&mut Self) -> String) -> String {
        self.list(monomials.len(), " + ", |w, i| format!("{}*({})", weight(w), monomials[i]))
    }

    fn atom_of(&mut self, monomials: &[&str]) -> String {
        format!("{} {} 0", self.sum(monomials, Writer::coefficient), self.relation())
    }

    fn polyhedron(&mut self) -> String {
        let face = |w: &mut Self, _| {
            // With a parameter in its coefficient, a face must be left to substitution.
            let weight = if w.0.u32(..20) == 0 { Writer::coefficient } else { Writer::number };
            let sum = w.sum(&["x", "y", "a", "b"], weight);
            let (limit, order) = (w.pick(&["0", "1", "2", "4"]), w.pick(&["<", "<=", "<=", "<="]));
            let opposite =
                if w.0.u32(..12) == 0 { format!(" and {sum} >= {limit}") } else { String::new() };
            format!("{sum} {order} {limit}{opposite}")
        };
        let count = self.0.usize(6..=9);
        format!("exists x y. {}", self.list(count, " and ", face))
    }

    fn cubic(&mut self) -> String {
        let (first, second, third) =
            (self.atom(&[3, 3, 3, 4]), self.atom(&[1, 2, 2, 3]), self.atom(&[1, 2]));
        format!("exists x. {first} and ({second} {} {third})", self.pick(&["and", "or"]))
    }

    fn sturm(&mut self) -> String {
        let count = self.0.usize(..=2);
        let sides = self.list(count, "", |w, _| format!(" and {}", w.atom(&[1, 1, 1, 2, 3])));
        format!("exists x. {}{sides}", self.atom(&[3, 4, 4, 5]))
    }

    fn counting(&mut self) -> String {
        let (degree, names) = (self.0.usize(2..=4), &["x", "y", "z"][..self.0.usize(2..=3)]);
        let mut each = format!("{} = 0", self.polynomial(degree));
        for _ in 0..self.0.usize(..=2) {
            each += &format!(" and x {} {}", self.relation(), self.coefficient());
        }
        let copies = self.list(names.len(), " and ", |_, i| each.replace('x', names[i]));
        let link =
            |w: &mut Self, (x, y)| format!(" and {x} {} {y}", w.pick(&["<", "<", "!=", ">"]));
        let pairs = [("x", "y"), ("y", "z"), ("x", "z")];
        let links = self.list(if names.len() == 2 { 1 } else { 3 }, "", |w, i| link(w, pairs[i]));
        format!("exists {}. {copies}{links}", names.join(" "))
    }

    fn hurwitz(&mut self) -> String {
        let re = ["1", "x", "x^2 - y^2", "x^3 - 3*x*y^2", "x^4 - 6*x^2*y^2 + y^4"];
        let im = ["0", "y", "2*x*y", "3*x^2*y - y^3", "4*x^3*y - 4*x*y^3"];
        let weights: Vec<String> =
            (0..self.0.usize(4..=5)).map(|_| self.coefficient().replace('b', "a")).collect();
        let [re, im] = [re, im].map(|powers| {
            self.list(weights.len(), " + ", |_, n| format!("{}*({})", weights[n], powers[n]))
        });
        let edge = self.pick(&["x", "x", "2*x + 1", "x - a", "x^2 + y^2 - 1", "4*x^2 + 4*y^2 - 9"]);
        format!("exists x y. {re} = 0 and {im} = 0 and {edge} {} 0", self.order())
    }

    /// It is one only for some values of the parameters.
    fn ellipse(&mut self) -> String {
        let shapes: [&[&str]; 3] =
            [&["x^2", "y^2"], &["x^2", "x*y", "2*y^2"], &["(x - 1)^2", "3*y^2"]];
        let shape = shapes[self.0.usize(..shapes.len())];
        self.sum(shape, Writer::weight)
    }

    fn quadric(&mut self) -> String {
        let form = ["x^2", "y^2", "z^2", "x*y", "x*z", "y*z"];
        match self.0.u32(..9) {
            6.. => format!(
                "exists x y. {} {} 1 and {}",
                self.ellipse(),
                self.relation(),
                self.implying_a_sign()
            ),
            0 => format!("exists x y z. {} and (x != 0 or y != 0 or z != 0)", self.atom_of(&form)),
            1 | 2 => {
                format!("exists x y z. {}", self.atom_of(&[&form[..], &["x", "z", "1"]].concat()))
            }
            _ => {
                let ellipse = self.ellipse();
                let other = ["x", "y", "1", "x^2", "x*y", "y^2"];
                let length = 3 * self.0.usize(1..=2);
                // Substitution keeps a line in the plane.
                let ellipse = if length == 3 { ellipse + " + z^2" } else { ellipse };
                let (relation, size) = (self.pick(&["<", "<=", "="]), self.pick(&["1", "2", "a"]));
                format!(
                    "exists x y z. {ellipse} {relation} {size} and {}",
                    self.atom_of(&other[..length])
                )
            }
        }
    }

    fn invariance(&mut self) -> String {
        let families: [[&[&str]; 2]; 5] = [
            [&["(x - y)^2", "x - y", "z^2", "1"], &["z*(x - y)", "z", "1"]],
            [&["x^3", "x*y^2", "y^3", "z^3"], &["x", "y", "z"]],
            [&["x^4", "x^2*y", "y^2"], &["y", "x*z", "z^2"]],
            [&["x^2 + y^2", "x*z + y*w", "1"], &["z^2 + w^2", "x*w - y*z", "1"]],
            [&["x^2 + y^2", "z", "1"], &["z*(x^2 + y^2)", "z^2", "1"]],
        ];
        let [first, second] = families[self.0.usize(..families.len())];
        let prefix = self.pick(&["exists x y z w", "exists x y z w", "exists x y. forall z w"]);
        let more =
            self.pick(&["", "", "", " and (x != 0 or y != 0)", " and (x*w != y*z or z != 0)"]);
        format!("{prefix}. {} and {}{more}", self.atom_of(first), self.atom_of(second))
    }

    /// In three variables, or in two.
    fn symmetric(&mut self, names: &str) -> String {
        let sums =
            ["1", "x + y + z", "x^2 + y^2 + z^2", "x*y*z", "x^3 + y^3 + z^3", "x^4 + y^4 + z^4"];
        let (top, length) = (self.0.usize(4..=6), self.0.usize(2..=4));
        let mut body = self.atom_of(&sums[top - 3..top]).replace('b', "a");
        if self.0.bool() {
            body += &format!(" and {}", self.atom_of(&sums[..length]).replace('b', "a"));
        }
        if names == "x y" {
            body = body.replace('z', "1");
        }
        let bound = format!("{} {}", self.order(), self.coefficient().replace('b', "a"));
        let bounds = names.split(' ').map(|x| format!(" and {x} {bound}"));
        let count = 3 * self.0.usize(..=1);
        format!("exists {names}. {body}{}", bounds.take(count).collect::<String>())
    }

    fn limits(&mut self) -> String {
        let weight =
            |w: &mut Self| w.pick(&["0", "0", "1", "1", "1", "1", "2", "2", "(-1)", "(-1)", "a"]);
        let above = self.sum(&["x^3*y", "y^3", "x^4", "x*y", "1"], weight);
        let below = self.sum(&["x^3*y^3", "x^4", "y^3", "1"], weight);
        let [x, y] = ["x", "y"]
            .map(|x| format!("{x} {} {}", self.pick(&[">", ">="]), self.pick(&["0", "0", "1"])));
        format!("exists x y. {x} and {y} and {above} {} a*({below})", self.order())
    }

    fn over_a_box(&mut self) -> String {
        let weight =
            |w: &mut Self| w.pick(&["0", "0", "1", "1", "(-1)", "2", "a", "b", "c", "(-a)"]);
        let sum = self.sum(&["x^2", "y^2", "x*y", "x^2*y", "x", "y"], weight);
        let low = self.pick(&["0", "(-1)", "(-1)", "1", "b"]);
        let more = self.pick(&["", "", " or a*x > 1"]);
        let claim = format!("{sum} + a + b*x + c*y {} 0{more}", self.order());
        format!("exists x y. {low} <= x <= 1 and -1 <= y <= 2 and ({claim})")
    }

    fn quotients(&mut self) -> String {
        let part = |w: &mut Self, x: &str, own: &str| {
            let (below, domain) = [
                ("1 + X^2", "X > -9"),
                ("1 - X^2", "-1 < X < 1"),
                ("X", "X < 0"),
                ("X + 1", "0 <= X <= 2"),
                ("X", "X > -1"),
            ][w.0.usize(..5)];
            let above = format!("{own} + {}*X^2 + {}", w.number(), w.number());
            [&above, below, domain].map(|text| format!("({})", text.replace('X', x)))
        };
        let ([a, c, first], [d, b, second]) = (part(self, "x", "a*X + c"), part(self, "y", "b*X"));
        let relation = self.pick(&["<", "<=", ">", ">=", "="]);
        format!("exists x y. {first} and {second} and {a}*{b} + {c}*{d} {relation} 0")
    }

    fn interior(&mut self) -> String {
        let weak = match self.0.u32(..3) {
            0 => format!(
                "x^4 + {}*y^4 + {}",
                self.weight(),
                self.sum(&["x*y^2", "x^3", "1"], Writer::coefficient)
            ),
            _ => self.sum(&["x^3", "y^3", "x*y", "x^2", "1"], Writer::coefficient),
        };
        let strict = self.sum(&["x^3*y^3", "x", "y", "1"], Writer::coefficient);
        format!(
            "exists x y. {weak} {} 0 and {strict} {} 0",
            self.pick(&["<=", ">="]),
            self.pick(&["<", "!="])
        )
        .replace('b', "a")
    }
}

fn answered(formula: &Formula, settings: &Settings) -> Option<Run> {
    let budget = Budget { work: Some(WORK), ..Budget::default() };
    budget.run(|| eliminate(formula, settings)).ok().filter(|run| run.formula.is_quantifier_free())
}

fn is_unsatisfiable(formula: &Formula, settings: &Settings) -> bool {
    answered(&Formula::exists(formula.free_vars(), formula.clone()), settings)
        .is_none_or(|run| run.formula.is_false())
}

/// Counts only the problems on which the method moves, and the decomposition ends.
fn agree(method: &Method, write: fn(&mut Writer) -> String) {
    let strategy = if *method == interior::METHOD { Strategy::Auto } else { Strategy::Vs };
    let mut own = Settings { strategy, ..Settings::default() };
    own.techniques.set(Technique::SHORTEN, false);
    if *method == limits::METHOD {
        // They would spend the work on the problems that it passes over.
        [cubic::SWITCH, sturm::SWITCH]
            .into_iter()
            .for_each(|other| own.techniques.set(other, false));
    }
    let mut plain = Settings { strategy: Strategy::Cad, ..own.clone() };
    plain.techniques.set(Technique::LINEAR, false);
    let compare = |seed: &u64| -> Option<()> {
        let mut writer = Writer(Rng::with_seed(*seed));
        let text = write(&mut writer) + &writer.side_condition();
        let (formula, names) = parse(&text);
        let run = answered(&formula, &own)?;
        run.stats.rules.iter().find(|&&rule| *rule == method.rule)?;
        let differ =
            Formula::iff([answered(&formula, &plain)?.formula.negated(), run.formula.clone()]);
        let verdict = answered(&Formula::exists(differ.free_vars(), differ), &plain)?.formula;
        assert!(
            verdict.is_false(),
            "OFFROOT_SEED={seed}: {text} gave {}",
            show(&run.formula, &names)
        );
        assert_way_back(&text, &formula, &run, &own, &plain);
        Some(())
    };
    compare_enough(25, compare);
}

/// A stop is no fault, but a way back that fails is one, and panics.
fn assert_way_back(text: &str, formula: &Formula, run: &Run, own: &Settings, plain: &Settings) {
    let values = Budget { work: Some(WORK), ..Budget::default() }.run(|| witness(formula, own));
    assert!(!matches!(values, Ok(Ok(None))) || is_unsatisfiable(&run.formula, plain), "{text}");
}

/// `compare` gives `None` for a seed that does not count.
fn compare_enough(default: u64, compare: impl Fn(&u64) -> Option<()>) {
    let (first, count) = (setting("OFFROOT_SEED", 0), setting("OFFROOT_FORMULAS", default));
    let compared = (first..first + 40 * count).filter(|seed| compare(seed).is_some());
    assert_eq!(compared.take(count as usize).count() as u64, count, "too few could be compared");
}

/// With three parameters no decomposition ends, so one decides each of some instances.
fn agree_at_points(method: &Method, write: fn(&mut Writer) -> String) {
    let mut own = Settings::default();
    own.techniques.set(Technique::SHORTEN, false);
    let plain = Settings { strategy: Strategy::Cad, ..own.clone() };
    let compare = |seed: &u64| -> Option<()> {
        let mut writer = Writer(Rng::with_seed(*seed));
        let text = write(&mut writer);
        let formula = parse(&text).0;
        let run = answered(&formula, &own)?;
        run.stats.rules.iter().find(|&&rule| *rule == method.rule)?;
        for _ in 0..40 {
            let mut both = Formula::iff([formula.clone(), run.formula.clone()]);
            for x in formula.free_vars() {
                both = both.at(x, &Rat::new(writer.0.i32(-6..=6).into(), 2.into()));
            }
            assert!(answered(&both, &plain)?.formula.is_true(), "OFFROOT_SEED={seed}: {text}");
        }
        assert_way_back(&text, &formula, &run, &own, &plain);
        Some(())
    };
    compare_enough(10, compare);
}

#[test]
fn faces_of_boxes() {
    agree_at_points(&methods::faces::METHOD, Writer::over_a_box);
}

#[test]
fn sums_of_quotients() {
    agree_at_points(&methods::separation::METHOD, Writer::quotients);
}

macro_rules! trials {
    ($($name:ident, $method:ident, $write:expr;)*) => {$(
        #[test]
        fn $name() {
            agree(&methods::$method::METHOD, $write);
        }
    )*};
}

trials! {
    polyhedra, polyhedron, Writer::polyhedron;
    cubic_roots, cubic, Writer::cubic;
    sturm_sequences, sturm, Writer::sturm;
    distinct_roots, counting, Writer::counting;
    complex_roots, hurwitz, Writer::hurwitz;
    quadrics, quadric, Writer::quadric;
    motions, invariance, Writer::invariance;
    half_degrees, half_degree, |w| w.symmetric("x y z");
    elementary_functions, elementary, |w| { let names = w.pick(&["x y", "x y", "x y z"]); w.symmetric(&names) };
    limit_points, limits, Writer::limits;
    interiors, interior, Writer::interior;
}
