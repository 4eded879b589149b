//! What a student reads: captions, the rules in Why, and the words of the panes.

use rustc_hash::FxHashMap;

use super::*;
use crate::algebra::{Poly, Rat, Sign, Var};
use crate::logic::{Connective, Formula};
use crate::workbench::gallery::GALLERY;
use crate::workbench::panes::Query;
use crate::workbench::picture::truth_at;
use crate::workbench::shape::Shape;
use crate::workbench::working::{Gloss, unpowering};

/// An example, words of its caption, commands between bars, and what they must say, in this order.
#[rustfmt::skip]
const CAPTIONS: [(&str, &str, &str, &str); 26] = [
    ("quadratic", "One step gives the school answer", "|:show", "b² ≥ 4·a·c ∧ (a ≠ 0 ∨"),
    ("interval", "minus infinity and two off-roots", "|:list", "3 test points|x = −∞|x = a + ε|x = c + ε"),
    ("positive", "counterexample cases", ":list", "Counterexamples"),
    ("disc", "removes y with one test point", "||:show|:plot", "y by lucky: 1 test point|c² < m² + 1"),
    ("braking", "`:assume v > 0 and b > 0` leaves nothing else", ":assume v > 0 and b > 0||:show", "\nv² < 2·b·d\n"),
    ("market", "Both equations are linear", "||:plot", "q by lucky: 1 test|p by lucky: 1 test"),
    ("optimum", "`:solve` gives the exact", "||:solve", "−√2|√2"),
    ("triangle", "reduces the other to degree 1 in x", "|||:equiv c > 0 and a + b > c and (a - b)^2 < c^2", "x by reduce|x by gauss: 1 test|\nequivalent"),
    ("umbrella", "the implicit equation, and the condition", "||||:show", "z ≥ 0 ∧ y²·z = x²"),
    ("limit", "two have to go before it is true", "||:valid", "eliminated x|eliminated d|the result is true|valid"),
    ("davenport", "The inner block goes first, and then c", "||", "eliminated b|eliminated a|eliminated c"),
    ("order", "Two steps leave 16 atoms. After `:reset`, `:step x` and `:step y` leave 138", "||:reset|:step x|:step y|:diff 2", "→ 16 atoms|→ 138 atoms|step 2|step 4"),
    ("unpower", "an even power is taken out, which leaves a quadratic", ":list|", "a·x² + b·x < 0|x by general"),
    ("cubic", "three roots", "|:reset|:strategy leg|", "x by cubic: 3 test points|stuck"),
    ("quartic", "three projections, the lifting, the answer", "||||", "projected x|projected r|projected q|lifted|eliminated x by cad"),
    ("ellipse", "a shift makes it linear, and the equation removes it. Then x takes five", "||", "y by shift|y by gauss: 1 test|x by general: 5 test"),
    ("lyapunov", "`:solve k` gives the bounds", "||:solve k|:plot", "≤ k ≤"),
    ("stability", "try `:solve a`", "|:solve a", "< a <"),
    ("pid", "`:solve ki` bounds the integral gain", "||:solve ki", "→ 3 atoms|0 < ki < kd·kp − 2·kd"),
    ("trapping", "`:solve r` gives the least radius", "||||:solve r", "r > sqrt(m)"),
    ("constant", "Three steps leave two atoms in c", "|||:solve c", "→ 2 atoms|√2/2"),
    ("duopoly", "`:solve c` gives the bounds", "||:solve c", "< c <"),
    ("paper-root", "Why has A, B, c and the rule", "|:why 3", "A + B·√c = 0|A = 2·y + 1   B = y²   c = 2|A·B ≤ 0 ∧ A² − B²·c = 0"),
    ("paper-outside", "the first step takes the outer x", "||", "eliminated x|eliminated y|the result is true"),
    ("paper-unpower", "Enter is stuck; after `:unpower`, Why gives the argument", "|:unpower|:why|", "stuck|`:unpower`|an odd power has the sign|eliminated x"),
    ("paper-off-roots", "minus infinity and off-roots. Why has the derivatives", "|:list|:why 3|:reset|:at", "x = −∞|+ ε|p'' = 2|○ off-root"),
];

#[test]
fn every_caption_is_true_of_its_steps() {
    let mut faults = Vec::new();
    for example in GALLERY {
        let (_, claim, commands, evidence) =
            CAPTIONS.iter().find(|own| own.0 == example.name).expect(example.name);
        let (mut bench, mut said) =
            (Workbench::after([&format!(":example {}", example.name)[..]]), String::new());
        for line in commands.split('|') {
            let done = bench.execute(line, &Context::new(Front::Script, LOOK)).expect(example.name);
            said.extend(done.reply.text.iter().map(|line| format!("{line}\n")));
            bench = done.bench;
        }
        let rest = evidence
            .split('|')
            .try_fold(&said[..], |rest, own| Some(rest.split_once(&own.replace('`', ""))?.1));
        let shown = bench.shown().unwrap().caption(LOOK.with_width(78));
        let is_whole =
            Line::joined(shown, " ").to_string() == Line::prose(example.caption()).to_string();
        if !(example.caption().contains(claim) && rest.is_some() && is_whole) {
            faults.push(format!("{}: {evidence}\n{said}", example.name));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn an_example_brings_its_settings_and_the_next_problem_has_the_users_again() {
    let bench = Workbench::after([":order brown", ":example paper-root", ":set simplify full"]);
    let shaping = |bench: &Workbench| {
        Vec::from_iter(bench.options.shaping().into_iter().take(3).map(|own| own.1))
    };
    assert_eq!(shaping(&bench), ["leg", "identity", "full"]);
    assert_eq!(shaping(&bench.then("x > 0")), ["auto", "brown", "full"]);
}

type Letters = FxHashMap<String, Poly>;

fn term(shape: &Shape, letters: &Letters) -> Poly {
    match shape {
        Shape::Symbol(name) => letters[name].clone(),
        Shape::Poly(p) => p.clone(),
        Shape::Sum(both, Sign::Negative) => term(&both[0], letters) - term(&both[1], letters),
        Shape::Sum(both, _) => term(&both[0], letters) + term(&both[1], letters),
        Shape::Product(parts) => {
            parts.iter().fold(Poly::one(), |all, own| all * term(own, letters))
        }
        Shape::Power(base, n) => term(base, letters).pow(*n),
        _ => panic!("{shape:?} in a rule"),
    }
}

fn meaning(shape: &Shape, letters: &Letters) -> Formula {
    match shape {
        Shape::Compare(both, signs) => {
            Formula::atom(&(term(&both[0], letters) - term(&both[1], letters)), *signs)
        }
        Shape::Junction(Connective::And, parts) => {
            Formula::and(parts.iter().map(|own| meaning(own, letters)))
        }
        Shape::Junction(Connective::Or, parts) => {
            Formula::or(parts.iter().map(|own| meaning(own, letters)))
        }
        _ => panic!("{shape:?} is no formula"),
    }
}

/// The rule over its letters, and with its parts put in. Beside a root, the letters still have `x`.
fn rules(glosses: &[Gloss]) -> Vec<(String, Formula)> {
    let lines = |word| glosses.iter().filter(move |own| own.word.trim() == word);
    let letter = |shape: &Shape| match shape {
        Shape::Compare(both, _) if let Shape::Symbol(name) = &both[0] => {
            (name.clone(), term(&both[1], &Letters::default()))
        }
        _ => panic!("{shape:?} defines nothing"),
    };
    let letters: Letters = lines("where").flat_map(|own| &own.math).map(letter).collect();
    let Some(name) = lines("rule").next().map(|own| &own.remark) else { return Vec::new() };
    let shown = lines("rule").filter(|_| !name.starts_with("off-root")).chain(lines("gives"));
    shown.map(|own| (name.clone(), meaning(&own.math[0], &letters))).collect()
}

fn differ_somewhere(guard: &Formula, left: &Formula, right: &Formula, vars: &[Var]) -> bool {
    (0..5_i32.pow(vars.len() as u32)).any(|n| {
        let value =
            |(&x, i): (&Var, u32)| (x, Rat::from_integer((n / 5_i32.pow(i) % 5 - 2).into()));
        let point: Vec<(Var, Rat)> = vars.iter().zip(0..).map(value).collect();
        let holds = |formula: &Formula| {
            formula.as_constant().or_else(|| truth_at(formula, &point)).unwrap()
        };
        holds(guard) && holds(left) != holds(right)
    })
}

#[test]
fn each_rule_in_why_is_equivalent_to_what_the_engine_made() {
    let (mut rng, mut seen) = (fastrand::Rng::with_seed(25), FxHashMap::<String, usize>::default());
    for round in 0..150 {
        let mut atom = || {
            let [p, q, r] = [(); 3]
                .map(|()| rng.choice(["0", "0", "1", "-2", "a", "b", "(a - c)", "c"]).unwrap());
            format!(
                "{p}*x^2 + {q}*x + {r} {} 0",
                rng.choice(["=", "!=", "<", "<=", ">", ">="]).unwrap()
            )
        };
        let (strategy, side) =
            [("leg", ""), ("vs", ""), ("vs", "by upper"), ("general", "")][round % 4];
        let question = format!("exists x. {} and {}", atom(), atom());
        let bench = Workbench::after([
            &format!(":strategy {strategy}")[..],
            ":set simplify constants",
            &question,
            &format!(":step {side}"),
        ]);
        let problem = bench.problem().unwrap();
        for account in bench.shown().unwrap().rows.iter().filter_map(|row| row.account(problem)) {
            for (before, after) in &account.details.rewrites {
                for (name, rule) in rules(&account.working(before, &problem.names)) {
                    assert!(
                        !differ_somewhere(
                            &account.details.guard,
                            &rule,
                            after,
                            &problem.parameters()
                        ),
                        "{question}: {name}"
                    );
                    *seen.entry(name).or_default() += 1;
                }
            }
        }
    }
    for kind in [
        "square root",
        "either sign",
        "fraction",
        "is odd",
        "is even",
        "off-root",
        "odd power turns",
        "zero polynomial",
    ] {
        assert!(
            seen.iter().any(|(name, &n)| name.contains(kind) && n > 3),
            "{kind} is not in {seen:?}"
        );
    }
}

#[test]
fn the_argument_of_unpower_is_equivalent_to_its_atom() {
    for (n, relation) in (1..=4).flat_map(|n| ["=", "!=", "<", "<=", ">", ">="].map(|own| (n, own)))
    {
        let bench = Workbench::after([&format!("x^{n}*(a*x + b) {relation} 0")[..]]);
        let problem = bench.problem().unwrap();
        let (formula, vars) = (problem.original(), problem.parameters());
        let shown = rules(&unpowering(formula.as_atom().unwrap(), vars[0], &problem.names));
        assert_eq!(shown.len(), 2);
        assert!(
            shown.iter().all(|own| !differ_somewhere(
                &Formula::constant(true),
                &own.1,
                formula,
                &vars
            )),
            "{n} {relation}"
        );
    }
}

#[test]
fn a_facet_has_its_multiples_and_a_lemma_its_reason() {
    let why = Workbench::after([POLYHEDRON, ":step by polyhedron"]).says(":why");
    assert!(why.contains("facet") && why.contains("  add") && why.contains("  sum"), "{why}");
    let why = Workbench::after([CLAUSES, ":step by learn"]).says(":why");
    assert!(why.contains("lemma") && why.contains("which is false"), "{why}");
}

pub const POLYHEDRON: &str = "exists w x y z. x + y < a and x - y < b and z - x < c and w - x - z < 1 \
    and z - y < 3 and y - w < d and w + z > a and 2*w + y < 5 and x + 2*z > w";
const CLAUSES: &str =
    "exists w x y z. (x < y or x < z) and (y < w or y + 1 < w) and z < w and w < x";

#[test]
fn the_user_picks_the_rule_the_equation_and_the_side() {
    let bench = Workbench::after(["exists x. a*x = 1 and x^2 = b"]);
    let moves = bench.says(":moves");
    let number =
        moves.lines().find(|line| line.contains("a·x = 1")).unwrap().split(' ').next().unwrap();
    assert!(bench.then(&format!(":step by {number}")).says(":why").contains("x = 1/a"), "{moves}");
    assert!(bench.says(":step x by general").starts_with("eliminated x by general"));
    assert!(bench.says(":step by cubic").contains("does not apply"));
    let bounded = Workbench::after(["exists x. a < x < b"]);
    assert!(bounded.then(":step by lower").says(":why").contains("x = a + ε"));
    assert!(bounded.then(":step by upper").says(":why").contains("x = b − ε"));
}

#[test]
fn the_same_step_goes_to_its_branch_and_another_one_does_not() {
    let bench = Workbench::after(["exists x y. a < x < y < b", ":step x", ":undo"]);
    assert!(bench.says(":step x").ends_with("this is step 1 again"));
    assert_eq!([":step x", ":step y"].map(|line| bench.then(line).steps()), [1, 2]);
}

#[test]
fn hints_fit_the_state() {
    let next = |question| {
        let (bench, room) = (Workbench::after([question, ":run"]), Some(LOOK));
        let query = Query { row: Some(0), cell: None, variables: room, why: None, picture: None };
        Line::joined(bench.inspect(query, Monitor::default()).unwrap().variables.verdict, " ")
            .to_string()
    };
    assert!(
        next("exists x. x^2 = 2").contains(":witness")
            && !next("exists x. x^2 < 0").contains(":witness")
    );
    assert!(next("forall x. x^2 > 0").contains("counterexample"));
    assert!(
        !Workbench::after([":strategy leg", "exists x. x^5 + a*x > b"])
            .says(":race")
            .contains("timeout")
    );
}

#[test]
fn every_word_of_the_panes_has_a_help_topic() {
    let mut words = std::collections::BTreeSet::from(
        ["growth", "history", "plot", "number line"].map(String::from),
    );
    let special = [(POLYHEDRON, ":step by polyhedron"), (CLAUSES, ":step by learn")]
        .map(|(a, b)| (a.to_owned(), b));
    for (start, step) in
        GALLERY.iter().map(|own| (format!(":example {}", own.name), "")).chain(special)
    {
        let mut bench = Workbench::after([&start[..]]);
        for _ in 0..5 {
            let board = bench.shown().unwrap();
            let mut headings = vec![board.title(LOOK)];
            let cells = board
                .cells(0)
                .into_iter()
                .flat_map(|list| [0, list.first_new(), list.rows() - 1])
                .map(Some);
            for (row, cell) in
                (0..board.len().min(6)).map(|row| (row, None)).chain(cells.map(|cell| (0, cell)))
            {
                for width in [28, 120] {
                    let query = Query {
                        row: Some(row),
                        cell,
                        variables: Some(LOOK.with_width(width)),
                        why: Some(LOOK),
                        picture: None,
                    };
                    let seen = bench.inspect(query, Monitor::default()).unwrap();
                    headings.extend(
                        [seen.variables.title, seen.why.title]
                            .into_iter()
                            .chain(seen.variables.header),
                    );
                    headings.extend(seen.why.text.iter().map(|line| {
                        Line::plain(line.to_string().chars().take(13).collect::<String>())
                    }));
                }
            }
            let is_word = |word: &&str| {
                word.len() > 2 && word.chars().all(|c| c.is_ascii_alphabetic() || c == '_')
            };
            words.extend(headings.iter().flat_map(|line| {
                Vec::from_iter(line.to_string().split(' ').filter(is_word).map(str::to_lowercase))
            }));
            bench = bench.then(step);
        }
    }
    words.extend(crate::methods::rules().map(|rule| rule.name.to_owned()));
    let topics = complete(&Workbench::default(), ":help ").candidates;
    let missing: Vec<_> =
        words.iter().filter(|&word| topics.iter().all(|own| own.text.trim() != word)).collect();
    assert!(words.len() > 60 && missing.is_empty(), "{missing:?}");
    assert!(
        words.iter().all(|word| Workbench::default().attempt(&format!(":help {word}")).is_ok())
    );
}
