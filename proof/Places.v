(** * Places on the line
    The paper's test points are numbers, infinities, and points [r ± ε]. We give each a meaning
    without infinitesimals: something holds at a place if it holds at all numbers near enough. *)

From Offroot Require Export Formulas.

(** The standard library has these under names that differ between its versions. *)
Lemma length_of_map {A B} (f : A -> B) l : length (map f l) = length l.
Proof. induction l; cbn; congruence. Qed.

Lemma length_of_app {A} (l m : list A) : length (l ++ m) = (length l + length m)%nat.
Proof. induction l; cbn; congruence. Qed.

Inductive place := Far (d : side) | Exactly (r : R) | Next (r : R) (d : side).

Definition near (w : place) (P : R -> Prop) : Prop :=
  match w with
  | Far d => exists M, forall t, M < t -> P (unit d * t)
  | Exactly r => P r
  | Next r d => exists eps, 0 < eps /\ forall t, 0 < t < eps -> P (r + unit d * t)
  end.

Lemma near_all w (P : R -> Prop) : (forall v, P v) -> near w P.
Proof. destruct w; cbn; [exists 0 | | exists 1; split; [lra|]]; auto. Qed.

Lemma near_both w (P Q S : R -> Prop) :
  near w P -> near w Q -> (forall v, P v -> Q v -> S v) -> near w S.
Proof.
  destruct w; cbn; auto.
  - intros [M HP] [N HQ] H. exists (Rmax M N). intros t [? ?]%Rmax_Rlt. auto.
  - intros (a & ? & HP) (b & ? & HQ) H1. exists (Rmin a b). split; [now apply Rmin_pos|].
    intros t [? [? ?]%Rmin_Rgt]. auto.
Qed.

Lemma near_weaken w (P Q : R -> Prop) : near w P -> (forall v, P v -> Q v) -> near w Q.
Proof. intros H I. apply (near_both w P P); auto. Qed.

(** What holds at a place holds at some real number. *)
Lemma near_some w P : near w P -> exists v, P v.
Proof.
  destruct w; cbn; eauto.
  - intros [M H]. eexists. apply (H (M + 1)). lra.
  - intros (eps & ? & H1). eexists. apply (H1 (eps / 2)). lra.
Qed.

Lemma near_common w P Q : near w P -> near w Q -> exists v, P v /\ Q v.
Proof. intros HP HQ. apply (near_some w), (near_both w P Q); auto. Qed.

(** The polynomial with coefficients [l] has the sign [s] at [w]. *)
Definition sign_at w l s := near w (fun v => sgn (value l v) = s).

Lemma sign_at_unique w l s t : sign_at w l s -> sign_at w l t -> s = t.
Proof. intros A B. destruct (near_common w _ _ A B) as (v & ? & ?). congruence. Qed.

Definition vanishes (l : list R) := Forall (eq 0) l.

Lemma vanishes_value l v : vanishes l -> value l v = 0.
Proof. induction 1 as [|c l <- _ IH]; cbn; rewrite ?IH; ring. Qed.

Lemma vanishes_sign w l : vanishes l -> sign_at w l Zero.
Proof. intros H. apply near_all. intros v. now apply sgn_zero, vanishes_value. Qed.

Definition all_zero (l : list poly) := all (map (fun c => atom c EQ) l).

Lemma holds_all_zero e l : holds e (all_zero l) <-> vanishes (map (eval e) l).
Proof.
  unfold all_zero, vanishes. rewrite holds_all, !Forall_map.
  split; apply Forall_impl; intros c; rewrite holds_atom; by_signs; cbn; try easy; lra.
Qed.

(** [f] says that the polynomial with coefficients [l] has one of the signs [T] at [w]. *)
Definition expresses e w (f : formula) (l : list poly) (T : signs) :=
  forall s, sign_at w (map (eval e) l) s -> holds e f <-> has T s = true.
