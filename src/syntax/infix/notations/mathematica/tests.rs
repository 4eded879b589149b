use crate::syntax::Notation::Mathematica;
use crate::syntax::testing::{assert_reads, assert_refuses};

#[test]
fn terms_and_connectives_are_the_wolfram_languages() {
    assert_reads(
        Mathematica,
        &[
            ("1/5 u > 0 && 2^3^2 x 2 < 1", "1/5*u > 0 and 2^(3^2)*x*2 < 1"),
            ("Abs[2e-1] == 2.5`20*^-3", "abs(2*e - 1) = 2.5e-3"),
            ("\\[Eta]1 != b != c", "η1 != b and η1 != c and b != c"),
            ("\\[Epsilon] < \\[CurlyEpsilon] < \\[Infinity]", "ϵ < ε and true"),
            (
                "!a > 0 || b > 0 \\[Implies] c > 0 \\[Implies] d > 0",
                "not (a > 0) or b > 0 -> (c > 0 -> d > 0)",
            ),
            ("Inequality[0, Less, x[1], LessEqual, Subscript[x, 1]]", "0 < x[1] <= x_1"),
            ("Equivalent[a > 0, b > 0, c > 0]", "(a > 0 <-> b > 0) and (b > 0 <-> c > 0)"),
            ("y == Piecewise[{{x, x > 0}}]", "y = ite(x > 0, x, 0)"),
            ("y > Root[#1^3 - a # &, 2, 0]", "y > multiroot(_z^3 - a*_z, _z, 2)"),
            ("And @@ {a > 0, Positive@b}", "a > 0 and b > 0"),
        ],
    );
}

#[test]
fn the_domain_binds_every_variable() {
    assert_reads(
        Mathematica,
        &[
            ("Resolve[Exists[u, u == a], PositiveReals]", "a > 0 and (exists u. u > 0 and u = a)"),
            ("Reduce[a > 1, {a, b}, NonNegativeReals]", "a >= 0 and b >= 0 and a > 1"),
            (
                "ForAll[{x, y}, (x | y) \\[Element] PositiveReals, x > y]",
                "forall x y. x > 0 and y > 0 -> x > y",
            ),
            ("Resolve[Exists[x, a x == 1]]", "exists x. a*x = 1"),
            ("Resolve[ForAll[x, a x^2 == b]]", "forall x. a*x^2 = b"),
            ("Resolve[Exists[x, Element[x, Reals], x^2 == a]]", "exists x. true and x^2 = a"),
            ("Resolve[Exists[x, x^2 == a], Reals] // Reduce", "exists x. x^2 = a"),
            ("FindInstance[{x > y, y > 1}, {x, y}, Reals]", "exists x y. x > y and y > 1"),
        ],
    );
    assert_refuses(
        None,
        &[
            ("Resolve[Exists[u, 2 u == 1], Integers]", "1:30: the domain `Integers`"),
            ("Reduce[x \\[Element] Rationals && x > 0]", "`Rationals`"),
            ("Resolve[Exists[x, x^2 == -1]]", "takes `x` to be complex"),
            ("Resolve[ForAll[x, Abs[x] < 1, Abs[x^2 - 1] <= 1]]", "takes `x` to be complex"),
            ("Reduce[x^2 == 2, x, Modulus -> 7]", "the option `Modulus`"),
        ],
    );
}

#[test]
fn a_notebook_asks_its_questions_in_order() {
    assert_reads(
        Mathematica,
        &[
            (
                "(* a (* nested *) comment *)\nClearAll[\"Global`*\"];\nvars = {x, y};\np = x + c;\n\
                 c = 2;\nResolve[ForAll[vars,\n p > y], Reals] // Timing\nc = 3; Reduce[p > 0]",
                "forall x y. x + 2 > y; x + 3 > 0",
            ),
            (
                "In[1]:= Reduce[x > 0]\n\nOut[1]= x > 0\n\nIn[2]:= % && y > 0",
                "x > 0; x > 0 and y > 0",
            ),
            ("p = x; f[x_] := x + p; g[x_] = x + p; f[1] > g[2]", "1 + x > 2 + 2"),
            ("a = 1; f[x_] := a x; a = 2; f[y] > 0", "2*y > 0"),
            ("x = 3; Exists[x, x > 0] && x > a", "(exists x. x > 0) and 3 > a"),
            ("r = {a -> b, b -> 1}; Reduce[a > b /. r]", "b > 1"),
            ("p = a; With[{a = 1}, a > p]", "1 > a"),
            ("Assuming[a > 0, Simplify[a x > 0, b > 0]]", "a*x > 0 assuming b > 0 and a > 0"),
        ],
    );
    assert_refuses(
        None,
        &[
            ("Resolve[Exists[x, Exp[x] > a], Reals]", "`Exp` is not polynomial"),
            ("a = 1;\nResolve[Exists[x, g[x] > a], Reals]", "2:19: `g` is not a known function"),
            ("Resolve[Exists[x, x > E], Reals]", "`E` is a number that is not algebraic"),
            ("f[y_] := p /. x -> y; p = x; Reduce[f[1] > 0]", "`p` changes after"),
            ("f[x_] := 1; f[0] = 2; Reduce[f[0] > a]", "only a name"),
        ],
    );
}

#[test]
fn a_string_is_no_term() {
    let why = "a string cannot stand here";
    let cases = [("Reduce[\"a\" > 0]", why), ("Reduce[x > Abs[1 + \"a\"]]", why)];
    assert_refuses(Some(crate::syntax::Notation::Mathematica), &cases);
}
