(** * Substituting [r ± ε]
    The first derivative that is not zero at [r] decides. *)

From Offroot Require Export Places.

Fixpoint weighted {A} (scale : Z -> A -> A) (n : Z) (l : list A) : list A :=
  match l with [] => [] | c :: l => scale n c :: weighted scale (n + 1) l end.

Definition derivative (l : list R) := weighted (fun n c => IZR n * c) 1 (tl l).

Lemma derivative_length l : length (derivative l) = pred (length l).
Proof.
  destruct l as [|c l]; trivial. unfold derivative. cbn. generalize 1%Z. induction l; cbn; auto.
Qed.

Lemma derivative_cons c l v :
  value (derivative (c :: l)) v = value l v + v * value (derivative l) v.
Proof.
  assert (H : forall l n, value (weighted (fun n c => IZR n * c) (n + 1) l) v
                          = value l v + value (weighted (fun n c => IZR n * c) n l) v).
  { clear. induction l as [|c l IH]; intros n; cbn; [ring|]. rewrite (IH (n + 1)%Z), plus_IZR. ring. }
  destruct l as [|k l]; unfold derivative; cbn [tl weighted value]; [ring|]. rewrite H. ring.
Qed.

Lemma derivative_spec l v : derivable_pt_lim (value l) v (value (derivative l) v).
Proof.
  induction l as [|c l IH]; [apply derivable_pt_lim_const|].
  replace (value (derivative (c :: l)) v) with (0 + (1 * value l v + v * value (derivative l) v))
    by (rewrite derivative_cons; ring).
  apply (derivable_pt_lim_plus (fun _ => c)); [apply derivable_pt_lim_const|].
  apply (derivable_pt_lim_mult id); [apply derivable_pt_lim_id | exact IH].
Qed.

(** By continuity, a sign other than zero lasts for a while. *)
Lemma sign_lasts l r d : value l r <> 0 -> sign_at (Next r d) l (sgn (value l r)).
Proof.
  intros N. assert (C : continuity_pt (value l) r).
  { apply derivable_continuous_pt. eexists. apply derivative_spec. }
  destruct (C (Rabs (value l r)) (Rabs_pos_lt _ N)) as (eps & Heps & H).
  exists eps. split; trivial. intros t Ht. specialize (H (r + unit d * t)).
  unfold D_x, no_cond in H. cbn in H. unfold R_dist in H.
  assert (Close : Rabs (value l (r + unit d * t) - value l r) < Rabs (value l r)).
  { apply H. destruct d; cbn; repeat split; split_Rabs; lra. }
  clear H. revert Close. by_signs; trivial; split_Rabs; lra.
Qed.

(** By the mean value theorem, a polynomial leaves a root as its derivative says. *)
Lemma sign_leaves l r d s : value l r = 0 ->
  sign_at (Next r d) (derivative l) s -> sign_at (Next r d) l (times s (side_sign d)).
Proof.
  intros Root (eps & Heps & H). exists eps. split; trivial. intros t Ht.
  assert (Mean : exists u, 0 < u < eps /\
            value l (r + unit d * t) = value (derivative l) (r + unit d * u) * (unit d * t)).
  { pose proof (fun a b L => MVT_cor2 (value l) _ a b L (fun c _ => derivative_spec l c)) as M.
    destruct d; cbn.
    - destruct (M (r + -1 * t) r) as (c & ? & ?); [lra|]. exists (r - c).
      replace (r + -1 * (r - c)) with c by ring. lra.
    - destruct (M r (r + 1 * t)) as (c & ? & ?); [lra|]. exists (c - r).
      replace (r + 1 * (c - r)) with c by ring. lra. }
  destruct Mean as (u & Hu & ->). rewrite sgn_times, (H u Hu). f_equal.
  destruct d; cbn; by_signs; trivial; lra.
Qed.

Lemma vanishes_by_derivative l r : value l r = 0 -> vanishes (derivative l) -> vanishes l.
Proof.
  destruct l as [|c l]; trivial. intros Root H.
  assert (V : forall n, (0 < n)%Z -> vanishes (weighted (fun n c => IZR n * c) n l) -> vanishes l).
  { clear. induction l as [|k l IH]; trivial. intros n P [Z V]%Forall_cons_iff. constructor.
    - apply IZR_lt in P. nra.
    - apply (IH (n + 1)%Z); trivial. lia. }
  apply V in H; [|lia]. constructor; trivial. cbn in Root. rewrite vanishes_value in Root; trivial. lra.
Qed.

(** Beside any number a polynomial has one sign, and only the zero polynomial is zero there. *)
Lemma next_sign r d l : exists s, sign_at (Next r d) l s /\ (s = Zero -> vanishes l).
Proof.
  remember (length l) as n eqn:L. revert l L. induction n as [|n IH]; intros l L.
  - destruct l; [|easy]. exists Zero. split; [apply vanishes_sign|]; constructor.
  - destruct (Req_dec (value l r) 0) as [Root|N].
    + destruct (IH (derivative l)) as (s & H & V); [rewrite derivative_length; lia|].
      exists (times s (side_sign d)). split; [now apply sign_leaves|].
      intros Z. apply (vanishes_by_derivative l r Root), V. now destruct s, d.
    + exists (sgn (value l r)). split; [now apply sign_lasts | now intros ?%sgn_zero].
Qed.

(** [exact] substitutes the root itself. The fuel is the length of [l]. *)
Fixpoint by_derivatives (exact : list poly -> signs -> formula) d (fuel : nat) l T : formula :=
  match fuel, l with
  | S fuel, _ :: (_ :: _) as higher =>
      match by_derivatives exact d fuel (weighted scale 1 higher) (turned T (side_sign d)) with
      | Constant true => exact l (weak T)
      | Constant false => exact l (strict T)
      | onward => either (exact l (strict T)) (both (exact l EQ) onward)
      end
  | _, _ => atom (hd (Integer 0) l) T
  end.

Definition beside exact d l T := by_derivatives exact d (length l) l T.

Lemma constant_expresses e w l T :
  (length l <= 1)%nat -> expresses e w (atom (hd (Integer 0) l) T) l T.
Proof.
  intros L s [v <-]%near_some. rewrite holds_atom.
  destruct l as [|c [|]]; cbn in *; [easy | | lia]. now rewrite Rmult_0_r, Rplus_0_r.
Qed.

Theorem infinitesimal_substitution e r d exact :
  (forall l T, expresses e (Exactly r) (exact l T) l T) ->
  forall l T, expresses e (Next r d) (beside exact d l T) l T.
Proof.
  intros Exact l. unfold beside. remember (length l) as n eqn:L. revert l L.
  induction n as [|n IH]; intros [|c [|k m]] L T; try easy; try (apply constant_expresses; cbn; lia).
  cbn [by_derivatives]. set (l := c :: k :: m). set (slope := weighted scale 1 (k :: m)).
  assert (D : map (eval e) slope = derivative (map (eval e) l)).
  { unfold slope, l, derivative. change (tl _) with (map (eval e) (k :: m)). generalize 1%Z.
    clear. induction (k :: m) as [|a t IH]; intros z; cbn; now rewrite ?eval_scale, ?IH. }
  assert (Ln : n = length slope).
  { rewrite <- (length_of_map (eval e)), D, derivative_length, length_of_map. cbn in *. lia. }
  destruct (next_sign r d (map (eval e) slope)) as (t & Ht & _).
  specialize (IH slope Ln (turned T (side_sign d)) t Ht). unfold turned in IH at 2.
  rewrite has_such_that in IH. intros s Hs. set (v := value (map (eval e) l) r).
  assert (E : s = match sgn v with Zero => times t (side_sign d) | u => u end).
  { apply (sign_at_unique _ _ _ _ Hs). pose proof (sign_lasts (map (eval e) l) r d) as Lasts.
    fold v in Lasts. rewrite D in Ht.
    destruct (sgn_spec v); [apply Lasts; lra | now apply sign_leaves | apply Lasts; lra]. }
  assert (X := fun U => Exact l U (sgn v) eq_refl). subst s. clear -IH X.
  destruct (by_derivatives _ _ _ _ _) as [[]| | |]; autorewrite with eval; rewrite !X;
    destruct (sgn v); cbn in *; intuition easy.
Qed.
