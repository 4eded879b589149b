use crate::syntax::Notation::Coq;
use crate::syntax::testing::{assert_reads, assert_refuses};

#[test]
fn the_levels_are_coqs() {
    assert_reads(
        Coq,
        &[
            (
                r"forall x y : R, x > 0 -> ~ y = 0 /\ x <> y \/ False <-> True",
                "forall x y. x > 0 -> ((not (y = 0) and x != y) or false <-> true)",
            ),
            ("(x ^ (3 - 1) > pow y (2 * 2))%R", "x^(3 - 1) > y^(2*2)"),
            ("(- x ^ 2 <= Rabs y / 2 < 1)%R", "-x^2 <= abs(y)/2 < 1"),
            ("exists (x : R) (H : x > 0), Rmax x a = 1", "exists x. x > 0 and max(x, a) = 1"),
        ],
    );
}

#[test]
fn a_file_asks_its_statements() {
    let file = "From Coq Require Import Reals.\nOpen Scope R_scope. (* a (* b *) *)\n\
            Definition sq (t : R) := t * t.\nLemma one (x : R) : sq x >= a.\nProof. nra. Qed.\n\
            Goal exists y : R, y > a.";
    assert_reads(Coq, &[(file, "forall x. x*x >= a; exists y. y > a")]);
}

#[test]
fn what_is_not_about_the_reals_is_refused() {
    assert_refuses(
        None,
        &[
            ("forall n : nat, n >= 0", "the type `nat`"),
            ("forall x : R, x / 0 = 0", "divides by zero"),
            ("forall x : R, x ^ (1 - 2) = 1", "an exponent is a natural number"),
            ("forall x : R, x ^ (1 - 2 + 3) = 1", "an exponent is a natural number"),
            ("forall x : R, pow x (1 / 2 * 2) >= 0", "an exponent is a natural number"),
            ("forall x : R, x < PI", "not algebraic"),
        ],
    );
}

const HEAD: &str = "Require Import Reals.\nOpen Scope R_scope.\n";

#[test]
fn names_mean_what_they_do_in_coq() {
    for (text, echo) in [
        ("Goal forall w : R, w < Rbasic_fun.Rabs w.", "forall w. w < abs(w)"),
        ("Goal forall x, Rabs x² >= R1.", "forall x. abs(x*x) >= 1"),
        ("Goal forall Rabs : R, Rle Rabs (IZR (-2)).", "forall Rabs. Rabs <= -2"),
        (
            "Section S. Variable a : R. Definition c := a. Goal forall a, c = a.",
            "forall a_1. a = a_1",
        ),
        (
            "Definition big x := exists y, y > x. Goal forall y, big y.",
            "forall y. exists y_1. y_1 > y",
        ),
        ("Infix \"<=\" := Rle. Ltac go := nra. Goal 1 <= 2. Proof. - { go. } Qed.", "1 <= 2"),
        ("Close Scope R_scope. Goal forall x, (x - 1 < x)%R.", "forall x. x - 1 < x"),
    ] {
        assert_reads(Coq, &[(&format!("{HEAD}{text}"), echo)]);
    }
}

#[test]
fn what_is_not_read_is_never_left_out() {
    for (text, words) in [
        ("Close Scope R_scope. Goal forall x, x*x >= x.", "`nat`"),
        ("Open Scope Z_scope. Goal forall x : R, (x = x)%R -> 1/2 = 0.", "`R_scope`"),
        ("Goal euler > 2.", "`euler` is not declared"),
        ("Goal forall x, Mine.Rabs x >= 0.", "`Mine.Rabs`"),
        ("Fixpoint sqrt (n : nat) := n. Goal sqrt = sqrt.", "`sqrt` is not defined"),
        ("Variable a : R. Hypothesis H : exp a < 1. Goal a < 0.", "`exp`"),
        ("Infix \"<\" := Rle. Goal 1 < 1.", "may change what later ones mean"),
        ("Section S. Variable a : R. Definition c := a. End S. Goal c = c.", "has ended"),
        ("Goal forall P Q : Prop, P = Q.", "`P` is used both"),
    ] {
        assert_refuses(None, &[(&format!("{HEAD}{text}"), words)]);
    }
}
