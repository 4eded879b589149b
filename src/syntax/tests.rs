use super::testing::{parse, parse_with, show};
use super::*;
use crate::logic::Names;

fn reading(text: &str) -> (Reading, Names) {
    let mut names = Names::default();
    let reading = Reader::default().formula(text, &mut names);
    (reading.unwrap_or_else(|error| panic!("{}", error.render("test", text))), names)
}

fn normal(text: &str) -> String {
    let (formula, names) = parse(text);
    show(&formula, &names)
}

fn echo(text: &str) -> String {
    let (reading, names) = reading(text);
    reading.written.print(&names, Notation::Text)
}

fn refusal(text: &str) -> String {
    match Reader::default().formula(text, &mut Names::default()) {
        Ok(_) => panic!("{text} was read as {}", echo(text)),
        Err(error) => error.render("input", text),
    }
}

#[test]
fn one_problem_in_every_notation() {
    for text in [
        "forall x. exists y. x >= 0 -> y^2 = a*x and y != 1/2",
        "FORALL x: EXISTS y: x >= 0 => y^2 = a x AND NOT y = 0.5",
        "∀x∈ℝ:\u{a0}∃y: x ≥ 0 → y² = a·x ∧ y ≠ 1/2",
        "∀x ∃y (x ≥ 0 ⇒ y² − a×x = 0 ∧ ¬(2y = 1))",
        "Resolve[ForAll[x, Exists[{y}, Implies[x >= 0, y^2 == a x && !(y == 1/2)]]], Reals]",
        "rlqe all(x, ex({y}, x >= 0 impl y**2 = a*x and y <> 1/2));",
        "all(x, ex(y, y**2 = a*x and y <> 1/2 repl x >= 0))$",
        r"(A x)(E y)[ x >= 0 ==> [ y^2 = a x /\ 2y /= 1 ] ].",
        "[ demo ]\n(a,x,y)\n1\n(Ax)(Ey)[ x >= 0 ==> [ y^2 = a x /\\ 2 y /= 1 ] ].\ngo\nfinish\n",
        r"[all x [ex y [ ~[x >= 0] \/ y^2 = a x /\ 2 y /= 1 ]]]",
        "ForAll([x], Exists([y], Or(Not(x >= 0), And(Eq(y**2, a*x), Ne(y, Rational(1,2))))))",
        "forall([x], exists([y], ~(x >= 0) | (y**2 == a*x) & (y != 5e-01)))",
        r"\forall x \exists y (x >= 0 -> y^2 = a*x & y != 1/2)",
        r"$\forall x\, \exists y \left( x \ge 0 \to y^{2} = a \cdot x \land y \ne \frac{1}{2} \right)$",
        "# a comment\nforall x. exists y.\n\tx >= 0 ->  # another\n y^2 = a*x and\n y != .5",
        "(forall ((x Real)) (exists ((y Real)) (=> (>= x 0) (and (= (* y y) (* a x)) (distinct y 0.5)))))",
        "(declare-const a Real)(assert (forall ((x Real)) (exists ((y Real))
           (implies (>= x 0.) (and (= (^ y 2) (* a x)) (not (= y (/ -1 (- 2)))))))))",
    ] {
        assert_eq!(normal(text), "forall x. exists y. x < 0 or (y^2 = a*x and y != 1/2)", "{text}");
    }
}

#[test]
fn the_echo_shows_how_it_was_read() {
    for (text, expected) in [
        ("-x^2 < 2^-1 y", "-x^2 < 2^(-1)*y"),
        ("x<-1", "x < -1"),
        ("a(x+1) = 4 a x", "a*(x + 1) = 4*a*x"),
        ("a - (b - c) = a/2/3*c", "a - (b - c) = a/2/3*c"),
        ("not x > y and y > 0 or 0 < x <= 1", "(not (x > y) and y > 0) or 0 < x <= 1"),
        ("x > 0 -> y > 0 -> z > 0 <-> true", "(x > 0 -> (y > 0 -> z > 0)) <-> true"),
        (
            "∀ε>0 ∃δ>0 ∀x (|x − a| < δ → |x| < ε)",
            "forall ε. ε > 0 -> (exists δ. δ > 0 and (forall x. abs(x - a) < δ -> abs(x) < ε))",
        ),
        ("∀x, x² ≥ 0 ∧ x < y", "forall x. x^2 >= 0 and x < y"),
        ("∀x,y>0: x y > 0", "forall x y. x > 0 and y > 0 -> x*y > 0"),
        ("∃x y (x < y)", "exists x y. x < y"),
        ("∃x,y -x > y", "exists x y. -x > y"),
        ("∀x, a > (x + 1)", "forall x. a > x + 1"),
        (r"\exists x a*x > 1", "exists x. a*x > 1"),
        ("∃x, y > x", "exists x. y > x"),
        (r"\forall x (x > y) & y > 0", "(forall x. x > y) and y > 0"),
        (r"\forall x x^2 >= 0", "forall x. x^2 >= 0"),
        (r"x_{1} + \alpha > 1/\beta", "β != 0 and x_1 + α > 1/β"),
        ("ForAll[x, x > 0, Abs[x] > a]", "forall x. x > 0 -> abs(x) > a"),
        ("not 1/x + 2/x > sqrt(y)", "not (x != 0 and y >= 0 and 1/x + 2/x > sqrt(y))"),
        ("x > 0 and exists x. x < 0", "x > 0 and (exists x_1. x_1 < 0)"),
        ("(forall ((|ε| Real)) (> |ε| 0))", "forall ε. ε > 0"),
        ("(let ((a x)) (exists ((x Real)) (< a x)))", "exists x_1. x < x_1"),
    ] {
        assert_eq!(echo(text), expected);
    }
}

#[test]
fn answers_read_as_a_person_would_write_them() {
    for (text, expected) in [
        ("4*a*c - b^2 <= 0", "b^2 >= 4*a*c"),
        ("x - 1 < 0 and y > z and -x < 0", "0 < x < 1 and y > z"),
        ("2*x > 1 or y = z or x + 3 < 0", "x < -3 or x > 1/2 or y = z"),
        ("c + x*b + x^2*a = 0", "a*x^2 + b*x + c = 0"),
        ("1 - y^2 - x^2 >= 0", "x^2 + y^2 <= 1"),
        ("x*y + 1 > 0", "x*y > -1"),
        ("p and not q", "p and not q"),
    ] {
        assert_eq!(normal(text), expected);
    }
}

#[test]
fn functions_become_cases() {
    for (text, expected) in [
        ("abs(x) < a", "(x >= 0 and a > x) or (x < 0 and a + x > 0)"),
        ("max(x, y) = 1", "(x >= y and x = 1) or (x < y and y = 1)"),
        ("a/x >= 0", "x != 0 and ((x > 0 and a >= 0) or (x < 0 and a <= 0))"),
        ("not a/x = 1", "x = 0 or a != x"),
        ("1/0 = 1/0", "false"),
        ("sqrt(x) > y", "exists r. r >= 0 and r^2 = x and r > y"),
        ("0.1 + 0.2 = 0.3", "true"),
    ] {
        assert_eq!(normal(text), expected);
    }
}

#[test]
fn a_name_that_starts_a_request_is_quoted() {
    assert_eq!(super::testing::echo_as(None, "\"rlqe\"").as_deref(), Ok("\"rlqe\""));
}

#[test]
fn refusals_say_why() {
    for (text, parts) in [
        ("1/2x > 0", &["(1/2)*x", "1/(2*x)"][..]),
        ("a^b^c > 0", &["(a^b)^c", "a^(b^c)"]),
        ("a != b != c", &["either  a != b and b != c\n", "and a != c"]),
        (
            r"\forall x x^2 >= 0 & x < 1",
            &[r"(\forall x. x^2 >= 0) & x < 1", r"  \forall x. x^2 >= 0 & x < 1"],
        ),
        ("∀x (x > 0) → x > 1", &["two ways"]),
        ("exp(x) > 0", &["input:1:1: `exp` is not polynomial"]),
        (r"\log x > 0", &["not polynomial"]),
        ("(a+b+c+d)^1000 > 0", &["input:1:1:", "expansion limit"]),
        ("x^y > 0", &["not polynomial"]),
        ("x => 1", &["`>=`"]),
        ("a > 0 and x => y", &["`>=`"]),
        ("x > 0,5", &["`0.5`"]),
        ("(x > 0,5)", &["`0.5`"]),
        ("∀x > 0,5 > x", &["`0.5`"]),
        ("x > 0\ny > 0", &["input:2:1:", "a line end joins nothing"]),
        ("x > 0 )", &["input:1:7:", "\n        ^"]),
        ("x > 0; y > 0", &["nothing more"]),
        ("x > 0 y > 0", &["expected a connective"]),
        ("exists x y x + y > 0", &["put a dot"]),
        ("exists x y a*x > y", &["put a dot"]),
        ("∀x, a x > 0", &["put a dot"]),
        ("∀x∈ℝ+ x > 0", &["all of the reals"]),
        ("x + 1", &["expected a formula"]),
        ("x and x > 0", &["both as a number and as a formula"]),
        ("", &["the input ends"]),
        ("Resolve[x > 0, Integers]", &["the reals"]),
        ("[d]\n(x)\n1\n[x > 0].\nassume [x < 0]\nfinish", &["without assumptions"]),
        ("(declare-const n Int)(assert (> n 0))", &["the sort Int"]),
        ("(declare-const n (_ BitVec 8))(assert (= n n))", &["BitVec"]),
        ("(declare-fun f (Real) Real)(assert (> (f 0) 0))", &["`f` is an uninterpreted function"]),
        ("(assert (> x 0))", &["input:1:12: `x` is not declared"]),
        ("(assert (+ 1 2))", &["expected a formula"]),
        ("(assert (forall ((x Real)) (! (> x 0) :named a)))", &["bound variable"]),
        ("(push 2)(pop 3)", &["more levels"]),
    ] {
        let said = refusal(text);
        assert!(parts.iter().all(|part| said.contains(part)), "{text}: {said}");
    }
}

#[test]
fn doubtful_names_get_a_note() {
    for (text, note) in [
        ("xy > x + y", "`xy` is one name"),
        ("x > pi", "`pi` is a variable"),
        ("f(x) > 0", "product"),
        ("x > 1 adn y > 0", "did you mean `and`"),
        ("x₁ > x_1", "different variables"),
        ("1/x > 0", "divisors"),
        ("Exists[x, x > 1e-3]", "not a power of ten"),
        (r"x \le 1e-3", "not a power of ten"),
    ] {
        assert!(reading(text).0.notes.concat().contains(note), "{text}");
    }
    assert!(reading("xy > x/2 + sqrt(2)").0.notes.is_empty());
}

#[test]
fn the_house_style_is_not_taken_for_another_notation() {
    for text in [
        "exists x y. gap*x > y",
        "∀x, y: gap > x - y",
        "exists x y z. x*y*z = gap # why",
        "(E x)[x <> gap]",
    ] {
        let (reading, names) = reading(text);
        assert_eq!((reading.notation, reading.notes.len()), (Notation::Text, 0), "{text}");
        assert!(names.find_free("gap").is_some(), "{text}");
    }
}

#[test]
fn a_definition_is_bound_where_it_is_used() {
    let (mut definitions, mut names) = (Reader::default(), Names::default());
    assert_eq!(definitions.define("p := x + 1"), Some(Ok("p".into())));
    assert_eq!(definitions.define("p := p*p"), Some(Ok("p".into())));
    assert_eq!(definitions.define("p > 0"), None);
    let formula =
        definitions.formula("(exists x. p < a) and exists p. p > x", &mut names).unwrap().formula;
    assert_eq!(show(&formula, &names), "(exists x_1. x_1^2 + 2*x_1 + 1 < a) and (exists p. p > x)");
}

#[test]
fn a_function_used_under_itself_gets_new_binders() {
    let text = "(declare-const a Real)
        (define-fun g ((p Bool) (t Real)) Bool (exists ((x Real)) (and p (> x t))))
        (assert (g (g true a) 0))";
    assert_eq!(normal(text), "exists x. (exists x_1. x_1 > a) and x > 0");
}

#[test]
fn a_later_definition_does_not_change_an_earlier_one() {
    let text = "(declare-const a Real)
        (define-fun f ((t Real)) Real (abs t))
        (define-fun abs ((t Real)) Real (+ 5 (abs t)))
        (assert (= a (+ (f (- 1)) (abs (- 2)))))";
    assert_eq!(normal(text), "a = 8");
}

#[test]
fn names_stay_text() {
    let (formula, mut names) = parse("(< |a\u{1b}[2J| |and| |=\"b\"|)");
    let text = show(&formula, &names);
    assert_eq!(parse_with(&text, &mut names), formula);
    for notation in Notation::ALL {
        assert!(!print(&formula, &names, notation).contains('\u{1b}'));
    }
    assert!(!refusal("x > \u{1b}[2J").contains('\u{1b}'));
}

fn exported(names: &str, notation: Notation) -> Vec<String> {
    let (_, names) = parse(&format!("{} > 0", names.replace(' ', " + ")));
    names.vars().map(|x| print_poly(&crate::algebra::Poly::var(x), &names, notation)).collect()
}

#[test]
fn names_that_are_printed_apart_stay_apart() {
    let names =
        r#"a_11_2 a_1_12 a112 a1121 A112 x₁ x_1 x1 x' xp x_ α alpha E vE e "and" and_ "a|" a_"#;
    for notation in Notation::ALL {
        let mut labels = exported(names, notation);
        for label in &mut labels {
            *label = label.trim_start_matches("Symbol").trim_matches(['|', '(', ')']).to_owned();
            if notation == Notation::Sympy {
                *label = label.replace('\'', "");
            } else if notation == Notation::Redlog {
                label.make_ascii_lowercase();
            }
        }
        let distinct: std::collections::BTreeSet<_> = labels.iter().collect();
        assert_eq!(distinct.len(), 20, "{notation:?}: {labels:?}");
    }
}

#[test]
fn only_names_that_the_target_cannot_take_change() {
    for (notation, names, expected) in [
        (Notation::Sympy, "len id x_max", "Symbol('len') Symbol('id') x_max"),
        (Notation::Sympy, "atan2 real_root x2", "Symbol('atan2') Symbol('real_root') x2"),
        (Notation::Mathematica, "Log2 Plot3D N X1 len", "vLog2 vPlot3D vN X1 len"),
        (Notation::Mathematica, "a_1 a1", "a11 a1"),
        (Notation::Redlog, "a A T mass", "a A1 vT vmass"),
        (Notation::Smt2, "push len", "|push| len"),
    ] {
        assert_eq!(exported(names, notation).join(" "), expected);
    }
    let (_, names) = parse("a_11_2 + a_1_12 + b > 0");
    let changed = |notation| respelled(&names, notation).into_iter().map(|(_, name)| name);
    assert!(changed(Notation::Mathematica).eq(["a112", "a1121"]));
    assert!(changed(Notation::Latex).eq(["a_{1121}"]));
    assert_eq!(changed(Notation::Sympy).count(), 0);
}
