mod angles;
mod control;

use crate::engine::{Settings, eliminate};
use crate::syntax::Reader;
use crate::syntax::testing::{assert_refuses, echo_as, parse, parse_with};

#[track_caller]
fn assert_same(cases: &[(&str, &str)]) {
    for (text, plain) in cases {
        let (formula, mut names) = parse(text);
        assert_eq!(formula, parse_with(plain, &mut names), "{text}: {:?}", echo_as(None, text));
    }
}

fn holds(sentence: &str) -> bool {
    eliminate(&parse(sentence).0, &Settings::default()).formula.as_constant().expect(sentence)
}

#[test]
fn calculus() {
    assert_same(&[
        ("f(t) := t^3 + a*t/2\ny = diff(f(x), x, 2) + diff(f(x), a)", "y = 6*x + x/2"),
        ("lie(V) := dot(gradient(V, [x, y]), [y, -k*x])\nlie(x^2 + y^2) > 0", "2*x*y*(1 - k) > 0"),
        ("slope(x) := diff(x^3, x)\nslope(2) = a", "12 = a"),
        (
            "det(jacobian([x*y, x + y^2], [x, y])) > trace(hessian(x^2*y, [x, y]))",
            "2*y^2 - x > 2*y",
        ),
        ("diff(a/x, x) = b", "-a/x/x = b"),
    ]);
    assert_eq!(
        echo_as(None, "diff(sqrt(x), x) > 1").unwrap(),
        "x >= 0 and sqrt(x) != 0 and 1/sqrt(x)/2 > 1"
    );
}

#[test]
fn matrices_and_polynomials() {
    assert_same(&[
        ("A := [[a, 1], [0, b]]\nB := A^2 - 2*transpose(A)\nB[1, 2] > B[2][1]", "a + b > -2"),
        ("det([[0, a, 1], [b, 0, 1/2], [1, c, 0]]) = 1", "a/2 + b*c = 1"),
        ("det([[a, a], [b, b]]) = c", "0 = c"),
        ("charpoly([[0, 1, 0], [0, 0, 1], [a, b, c]], s) = 0", "s^3 - c*s^2 - b*s - a = 0"),
        ("[[1, a], [0, 1]]*[x, y] = identity(2)*[u, v]", "x + a*y = u and y = v"),
        ("[x, y] != 0", "x != 0 or y != 0"),
        ("coeff((x + a/2)^3, x, 1) = discriminant(x^2/2 + b*x + 1, x)", "3*a^2/4 = b^2 - 2"),
        ("resultant(x^2/3 - a, x - b, x) = 1", "b^2/3 - a = 1"),
        ("subs(x - 2*y, x = y, y = x) > 0", "y - 2*x > 0"),
    ]);
}

#[test]
fn an_operation_keeps_the_guards_of_all_its_operands() {
    for (text, guard) in [
        ("det([[1, 1/a], [0, 1]]) = 1", "a != 0"),
        ("trace([[1, sqrt(a)], [b^-1, 1]]) = 2", "a >= 0 and b != 0"),
        ("coeff(x + 1/a, x) = 1", "a != 0"),
        ("diff(x + abs(1/a), x) = 1", "a != 0"),
        ("gradient(x + 1/a, [x, y])[2] = 0", "a != 0"),
        ("dot([1/a, 1/a], [1, -1]) = 0", "a != 0"),
        ("resultant(x + 1/a, 2, x) = 2", "a != 0"),
        ("discriminant(x + 1/a, x) = 1", "a != 0"),
        ("coeff(charpoly([[0, 1/a], [0, 0]], s), s, 2) = 1", "a != 0"),
        ("[[1, 1/a], [0, 1]]^0 = identity(2)", "a != 0"),
        ("diff(x + ite(b > 0, 1/a, 0), x) = 1", "b <= 0 or a != 0"),
        ("det([[1, 1/2], [0, a^2]]) >= 0", "true"),
    ] {
        let formula = parse(&format!("forall a b. ({text}) <-> ({guard})")).0;
        assert!(eliminate(&formula, &Settings::default()).formula.is_true(), "{text}");
    }
}

#[test]
fn families() {
    let echo = |text| echo_as(None, text).unwrap();
    assert_eq!(
        echo(
            "n := 2\nexists y x[1..n]. and(i = 1..n, x[i] > i*y) and sum(i = 1..n - 1, x[i + 1]) = 1"
        ),
        "exists y x[1] x[2]. x[1] > 1*y and x[2] > 2*y and x[2] = 1"
    );
    assert_same(&[
        ("f(n) := sum(i = 1..3, i*n)\nsum(i = 1..2, f(i)) = w", "18 = w"),
        (
            "f(n) := sum(i = 1..n, i*n)\ng(n) := sum(i = 1..n, f(i))\nsum(i = 1..2, g(i)) = w",
            "8 = w",
        ),
        ("product(i = 1..2, j = i..2, a[i, j]) > sum(i = 1..0, b)", "a[1,1]*a[1,2]*a[2,2] > 0"),
        (
            "norm(n) := sum(i = 0..n, x[i]^2)\nor(k = 0..1, norm(k) < 1)",
            "x[0]^2 < 1 or x[0]^2 + x[1]^2 < 1",
        ),
    ]);
}

#[test]
fn other_tools_spell_the_same_operations() {
    assert_same(&[
        (
            "m = {{a, 1}, {0, b}}; Reduce[{x, y}.m.{x, y} > Det[m] + Tr[m] + m[[1, 2]]]",
            "a*x^2 + x*y + b*y^2 > a*b + a + b + 1",
        ),
        ("Total[{}] > a", "0 > a"),
        ("Total[{a, b} {x, y}^2 + 1] > D[x^3 y, {x, 2}, y]", "a*x^2 + b*y^2 + 2 > 6*x"),
        ("D[x y, {{x, y}}].{1, 2} > CharacteristicPolynomial[{{a}}, s]", "y + 2*x > a - s"),
        ("n = 2; And @@ Table[x[i] > Sum[j, {j, 0, i}], {i, n}]", "x[1] > 1 and x[2] > 3"),
        ("f[v_] := D[v, x]; Reduce[f[x^2] > Coefficient[(x + a)^2, x]]", "x > a"),
        ("m := mat((a, 1), (0, b)); rlqe(det(m*tp(m)) > df(x^3, x, 2));", "a^2*b^2 > 6*x"),
    ]);
}

#[test]
fn the_words_are_not_reserved() {
    assert_same(&[
        ("det(x + 1) > sum(y) + diff", "det*(x + 1) > sum*y + diff"),
        ("norm(x + 1) > re*stable + im(pi)", "norm*(x + 1) > re*stable + im*pi"),
        ("a := 2\nnorm(max(a, b))^2 > re(a + 1)", "norm*max(2, b)^2 > 3*re"),
        ("abs(I*R)**2 > 1 & pi > 3", "abs(I*R)^2 > 1 and pi > 3"),
        ("and(i = 1, j = 2)", "i = 1 and j = 2"),
    ]);
    assert_eq!(echo_as(None, "exists x[x > 0]").unwrap(), "exists x. x > 0");
}

#[test]
fn refusals_have_their_places() {
    assert_refuses(
        None,
        &[
            (
                "v := [x, y]\nw := v + [1, 2, 3]\nw = 0",
                "2:6: the shapes do not fit: a vector of 2 entries and a vector of 3",
            ),
            ("A := [[1, 2], [3, 4]]\nA[3, 1] > 0", "2:3: this index is not between 1 and 2"),
            ("x[i + 1] > 0", "1:3: expected a whole number"),
            ("f(n) := f(n - 1)\nf(2) > 0", "1:1: the definition of `f` uses itself"),
            ("a := b + 1\nb := 2\na > x", "2:1: `b` is used before its definition"),
            ("det([[1, 2, 3], [4, 5, 6]]) > 0", "a 2 by 3 matrix"),
            ("[x, y]*[x, y] > 0", "`dot(u, v)`"),
            ("[[a, b], [b, c]] > 0", "no order"),
            ("Reduce[a.b > 0]", "a vector or a matrix on each side"),
            ("x*(0,5) > 1", "`0.5`"),
            ("diff(abs(x), x) > 0", "differentiated"),
            ("coeff(1/x, x, 0) > 0", "polynomial in `x`"),
            ("sum(i = 1..1000000000, x[i]) > 0", "expansion limit"),
            ("det(identity(100000)) > 0", "expansion limit"),
        ],
    );
}

#[test]
fn functions_are_defined_at_the_prompt_too() {
    let (mut reader, mut names) = (Reader::default(), Default::default());
    assert_eq!(reader.define("V(u, v) := u*v^2"), Some(Ok("V".into())));
    assert!(matches!(reader.define("w := w + 1"), Some(Err(_))));
    let formula = reader.formula("diff(V(x, y), y) > 1", &mut names).unwrap().formula;
    assert_eq!(formula, parse_with("2*x*y > 1", &mut names));
}

#[test]
fn equal_radicals_share_one_variable() {
    assert_eq!(parse("sqrt(p)*sqrt(q) + sqrt(p) > sqrt(q + 0)^3").0.quantifiers(), 2);
}

#[test]
fn notes_say_only_what_is_surprising() {
    let notes = |text| Reader::default().formula(text, &mut Default::default()).unwrap().notes;
    assert_eq!(notes("pos(t) := t > 0\npos(x)"), [""; 0]);
    assert!(
        notes("FindInstance[x > 1, x, Reals, 3]").iter().any(|note| note.contains("one instance"))
    );
}
