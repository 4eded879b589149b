(** * Delineation
    Over a connected set on which a polynomial in [x] keeps its degree and has only simple real roots,
    those roots keep their number and vary continuously. The proof needs only real analysis. *)

From Offroot Require Export Topology.

(** ** Finite sets of reals, in order *)

Fixpoint ascending (l : list R) :=
  match l with [] => True | a :: l => (forall b, In b l -> a < b) /\ ascending l end.

Definition listed (P : R -> Prop) l := ascending l /\ forall v, P v <-> In v l.

Lemma listed_unique P l m : listed P l -> listed P m -> l = m.
Proof.
  intros [L HL] [M HM]. assert (H : forall v, In v l <-> In v m) by (intros; now rewrite <- HL).
  clear HL HM. revert m M H. induction l as [|a l IH]; intros [|b m] M H; trivial.
  1, 2: exfalso; eapply H; now left.
  destruct L as [A L], M as [B M]. assert (a = b) as ->.
  { destruct (proj1 (H a)) as [|?%B], (proj2 (H b)) as [|?%A]; cbn; auto; lra. }
  f_equal. apply IH; trivial. intros v. specialize (H v). specialize (A v). specialize (B v).
  cbn in H. intuition lra.
Qed.

Lemma insertion a l : ascending l -> exists m, listed (fun v => In v (a :: l)) m.
Proof.
  induction l as [|b l IH]; [now exists [a]|]. intros [B L]. destruct (Rtotal_order a b) as [|[->|]].
  - exists (a :: b :: l). repeat split; trivial. intros c [<-|?%B]; lra.
  - exists (b :: l). repeat split; cbn; tauto.
  - destruct (IH L) as (m & M & E). exists (b :: m). split; [split; trivial|].
    + intros c [<-|]%E; auto.
    + intros v. specialize (E v). cbn in *. tauto.
Qed.

Lemma finite_listed l : forall P : R -> Prop, (forall v, P v -> In v l) -> exists m, listed P m.
Proof.
  induction l as [|a l IH]; intros P H; [exists []; firstorder|].
  destruct (IH (fun v => P v /\ a <> v)) as (m & M & E); [now intros v [[]%H ?]|].
  destruct (classic (P a)).
  - destruct (insertion a m M) as (n & N & F). exists n. split; trivial. intros v.
    rewrite <- F. cbn. rewrite <- E. destruct (Req_dec a v); intuition congruence.
  - exists m. split; trivial. intros v. rewrite <- E. intuition congruence.
Qed.

Lemma ascending_map g l :
  (forall a, In a l -> forall b, In b l -> a < b -> g a < g b) -> ascending l -> ascending (map g l).
Proof.
  induction l as [|a l IH]; cbn; trivial. intros H [A L]. split; [|apply IH; auto].
  intros ? (b & <- & ?)%in_map_iff. auto.
Qed.

Lemma ascending_nth l : ascending l -> forall i j, (i < j < length l)%nat -> nth i l 0 < nth j l 0.
Proof.
  induction l as [|a l IH]; cbn; [lia|]. intros [A L] [|i] [|j] H; try lia.
  - apply A, nth_In. lia.
  - apply IH; trivial. lia.
Qed.

(** The reals' own axioms suffice to name the one number that has a property. *)
Lemma unique_choice (P : R -> Prop) : {v | forall u, P u -> (forall w, P w -> w = u) -> v = u}.
Proof.
  destruct (ClassicalDedekindReals.sig_not_dec (exists u, P u /\ forall w, P w -> w = u)) as [H%NNPP|N].
  - destruct (completeness P) as [v [Upper Least]].
    + destruct H as (u & _ & U). exists u. intros w ->%U. lra.
    + destruct H as (u & ? & _). eauto.
    + exists v. intros u Pu U. apply Rle_antisym; auto. apply Least. intros w ->%U. lra.
  - exists 0. intros u ? ?. exfalso. eauto.
Qed.

Definition the P := proj1_sig (unique_choice P).

Lemma the_spec (P : R -> Prop) u : P u -> (forall w, P w -> w = u) -> the P = u.
Proof. apply (proj2_sig (unique_choice P)). Qed.

(** ** One polynomial *)

Fixpoint derived x p :=
  match p with
  | Integer _ => Integer 0
  | Horner y a b => add (add (mul (variable y) (derived x a)) (derived x b)) (if Pos.eqb y x then a else Integer 0)
  end.

Lemma derived_spec x p e v :
  derivable_pt_lim (fun v => eval (update x v e) p) v (eval (update x v e) (derived x p)).
Proof.
  induction p as [|y a IHa b IHb]; [apply derivable_pt_lim_const|]. cbn [derived eval].
  assert (Y : derivable_pt_lim (fun v => update x v e y) v (if Pos.eqb y x then 1 else 0)).
  { unfold update. destruct (Pos.eqb y x); [apply derivable_pt_lim_id | apply derivable_pt_lim_const]. }
  pose proof (derivable_pt_lim_plus _ _ _ _ _ (derivable_pt_lim_mult _ _ _ _ _ IHa Y) IHb) as H.
  match type of H with derivable_pt_lim _ _ ?d => replace (eval _ (add _ _)) with d; [exact H|] end.
  autorewrite with eval. destruct (Pos.eqb y x); cbn; ring.
Qed.

Section Roots.
Variables (x : var) (p : poly).

Definition is_root e v := eval (update x v e) p = 0.

(** The [k]-th real root, from 0. *)
Definition nth_root k e := the (fun v => exists l, listed (is_root e) l /\ nth k l 0 = v).

Lemma nth_root_listed k e l : listed (is_root e) l -> nth_root k e = nth k l 0.
Proof. intros L. apply the_spec; [eauto|]. intros w (m & M & <-). now rewrite (listed_unique _ l m L M). Qed.

Lemma intermediate_root e a b : a <= b -> eval (update x a e) p * eval (update x b e) p <= 0 ->
  exists v, a <= v <= b /\ is_root e v.
Proof.
  intros L H. destruct (IVT_cor (fun v => eval (update x v e) p) a b) as [v]; eauto.
  intros v. apply derivable_continuous_pt. eexists. apply derived_spec.
Qed.

Lemma mean_value e a b : a < b -> exists c, a < c < b /\
  sgn (eval (update x b e) p - eval (update x a e) p) = sgn (eval (update x c e) (derived x p)).
Proof.
  intros L. destruct (MVT_cor2 _ _ a b L (fun c _ => derived_spec x p e c)) as (c & -> & ?).
  exists c. split; trivial. by_signs; trivial; nra.
Qed.

Variable xs : list var.
Hypotheses (over : is_over (x :: xs) p = true) (derived_over : is_over (x :: xs) (derived x p) = true).

Definition is_simple e := forall v, is_root e v -> eval (update x v e) (derived x p) <> 0.

(** A simple root stays, alone, in any small interval around it. *)
Lemma simple_root_persists e0 r : is_root e0 r -> is_simple e0 ->
  small (fun t => nearby xs e0 (fun e =>
    exists v, (r - t <= v <= r + t /\ is_root e v) /\ forall u, r - t <= u <= r + t /\ is_root e u -> u = v)).
Proof.
  intros Root Simple. specialize (Simple r Root).
  destruct (sign_persists_jointly xs _ _ _ _ derived_over Simple) as (d & D & Slope).
  rewrite <- sgn_zero in Simple. set (s := sgn (eval (update x r e0) _)) in *.
  assert (Monotone : nearby xs e0 (fun e => forall a b, r - d < a < b -> b < r + d ->
            sgn (eval (update x b e) p - eval (update x a e) p) = s)).
  { apply (weaken _ _ Slope). intros e H a b ? ?. destruct (mean_value e a b) as (c & ? & ->); [|apply H]; lra. }
  exists d. split; trivial. intros t T. unfold is_root in Root.
  pose proof (nearby_agree _ _ e0 _ Monotone (fun _ _ => eq_refl)) as Here. cbn beta in Here.
  assert (Ends : eval (update x (r - t) e0) p * eval (update x (r + t) e0) p < 0).
  { generalize (Here (r - t) r ltac:(lra) ltac:(lra)) (Here r (r + t) ltac:(lra) ltac:(lra)).
    clearbody s. rewrite Root. by_signs; intros <-; try easy; nra. }
  destruct (sign_persists_jointly xs x p e0 (r - t) over) as (a & ? & A); [nra|].
  destruct (sign_persists_jointly xs x p e0 (r + t) over) as (b & ? & B); [nra|].
  apply (together _ _ _ Monotone (together _ _ _ A B (fun _ => @conj _ _))). intros e M [Low High].
  destruct (intermediate_root e (r - t) (r + t)) as (v & V & Rv); [lra| |].
  { generalize (Low (r - t) ltac:(lra)) (High (r + t) ltac:(lra)). by_signs; try easy; nra. }
  exists v. split; auto. intros u [U Ru]. unfold is_root in *.
  destruct (Rtotal_order u v) as [|[|]]; trivial; exfalso; apply Simple;
    [rewrite <- (M u v) | rewrite <- (M v u)]; try apply sgn_zero; lra.
Qed.

(** Far out, the leading term outweighs the others. *)
Lemma leading_term_dominates e0 l : forallb (is_over xs) l = true -> eval e0 (last l (Integer 0)) <> 0 ->
  exists M, 0 < M /\ exists c, 0 < c /\
    nearby xs e0 (fun e => forall v, M <= Rabs v -> c <= Rabs (value (map (eval e) l) v)).
Proof.
  induction l as [|a l IH]; [now cbn|]. cbn [forallb]. intros [A%(continuous_eval _ everywhere) L]%andb_prop N.
  destruct l as [|b l].
  - apply Rabs_pos_lt in N. cbn in N. exists 1. split; [lra|]. exists (Rabs (eval e0 a) / 2). split; [lra|].
    apply (weaken _ _ (A e0 (Rabs (eval e0 a) / 2) I ltac:(lra))). intros e H v _. specialize (H I).
    cbn. split_Rabs; lra.
  - destruct (IH L N) as (M & ? & c & ? & Tail). pose proof (Rabs_pos (eval e0 a)).
    set (K := (Rabs (eval e0 a) + 2) / c). assert (0 < K) by (apply Rdiv_lt_0_compat; lra).
    assert (K * c = Rabs (eval e0 a) + 2) by (unfold K; field; lra).
    exists (M + K). split; [lra|]. exists 1. split; [lra|].
    apply (together _ _ _ Tail (A e0 1 I Rlt_0_1)). intros e T Head v V.
    specialize (T v ltac:(lra)). specialize (Head I). set (w := value _ v) in T.
    change (1 <= Rabs (eval e a + v * w)).
    assert (K * c <= Rabs (v * w)) by (rewrite Rabs_mult; nra). clear T V. split_Rabs; lra.
Qed.

Hypothesis coefficients_over : forallb (is_over xs) (coefficients x p) = true.
Definition leading := last (coefficients x p) (Integer 0).

Lemma roots_bounded e0 : eval e0 leading <> 0 ->
  exists M, 0 < M /\ nearby xs e0 (fun e => forall v, is_root e v -> - M <= v <= M).
Proof.
  intros N. destruct (leading_term_dominates e0 _ coefficients_over N) as (M & ? & c & ? & Far).
  exists M. split; trivial. apply (weaken _ _ Far). intros e F v Root. specialize (F v).
  rewrite <- coefficients_spec, Root, Rabs_R0 in F. split_Rabs; lra.
Qed.

Lemma non_root_persists e0 c : ~ is_root e0 c -> jointly xs e0 c (fun e v => ~ is_root e v).
Proof.
  intros N. destruct (sign_persists_jointly xs x p e0 c over N) as (d & D & H). exists d. split; trivial.
  apply (weaken _ _ H). intros e S v V%S. unfold is_root in *. rewrite <- sgn_zero in *. congruence.
Qed.

Lemma roots_finite e : eval e leading <> 0 -> is_simple e -> exists l, listed (is_root e) l.
Proof.
  intros (M & ? & Bound)%roots_bounded Simple.
  assert (Here : forall P, nearby xs e P -> P e) by (intros P N; now apply (nearby_agree _ _ _ _ N)).
  apply Here in Bound. enough (exists l, forall v, v <= M -> is_root e v -> In v l) as [l L].
  { apply (finite_listed l). intros v Root. apply L; trivial. now apply Bound. }
  pattern M. apply (sweep (- M)); [lra | exists [- M]; intros v ? ?%Bound; left; lra|]. intros c _.
  assert (exists d, 0 < d /\ exists r, forall v, c - d < v < c + d -> is_root e v -> r = v) as (d & D & r & Only).
  { destruct (classic (is_root e c)) as [Root|(d & D & N%Here)%non_root_persists].
    - destruct (small_some _ (simple_root_persists e c Root Simple)) as (d & D & (r & _ & U)%Here).
      exists d. split; trivial. exists r. intros. symmetry. apply U. split; trivial. lra.
    - exists d. split; trivial. exists c. now intros v ?%N. }
  exists d. split; trivial. intros u w ? ? ? ? [l L]. exists (r :: l). intros v ? ?.
  destruct (Rlt_le_dec u v); [left; apply Only | right; apply L]; trivial; lra.
Qed.

Lemma no_new_roots e0 t : eval e0 leading <> 0 -> 0 < t ->
  nearby xs e0 (fun e => forall v, is_root e v -> exists r, is_root e0 r /\ r - t <= v <= r + t).
Proof.
  intros (M & ? & Bound)%roots_bounded T.
  set (P e v := is_root e v -> exists r, is_root e0 r /\ r - t <= v <= r + t).
  eapply together; [exact Bound | apply (tube xs e0 (- M) M P); [lra|] | intros e B Tube v ?; apply Tube; auto].
  intros c. destruct (classic (is_root e0 c)) as [Root|(d & D & N)%non_root_persists].
  - exists t. split; trivial. apply always. intros e v ? _. exists c. split; trivial. lra.
  - exists d. split; trivial. apply (weaken _ _ N). now intros e A v ?%A ?.
Qed.

(** The roots at [e] are those in [l], each moved by less than [eps]. *)
Definition moved l eps e :=
  exists g, listed (is_root e) (map g l) /\ forall r, In r l -> Rabs (g r - r) < eps.

Theorem roots_persist e0 l eps : eval e0 leading <> 0 -> is_simple e0 -> listed (is_root e0) l -> 0 < eps ->
  nearby xs e0 (moved l eps).
Proof.
  intros Lead Simple [Sorted Roots] Eps.
  assert (Gaps : small (fun t => forall a, In a l -> forall b, In b l -> a < b -> a + t < b - t)).
  { apply for_each. intros a _. apply for_each. intros b _. destruct (Rlt_le_dec a b); [|apply always; intros; lra].
    exists ((b - a) / 2). split; intros; lra. }
  pose proof (for_each _ l (fun r I => simple_root_persists e0 r (proj2 (Roots r) I) Simple)) as Stay.
  pose proof (together _ _ _ Gaps (small_below eps Eps) (fun _ => @conj _ _)) as Both.
  destruct (small_some _ (together _ _ _ Both Stay (fun _ => @conj _ _))) as (t & T & [Gap ?] & Each).
  apply (together _ _ _ (for_each _ l Each) (no_new_roots e0 t Lead T)). intros e One Old.
  set (near r v := r - t <= v <= r + t /\ is_root e v). set (g r := the (near r)).
  assert (G : forall r, In r l -> near r (g r) /\ forall u, near r u -> u = g r).
  { intros r (v & V & U)%One. unfold g. now rewrite (the_spec (near r) v). }
  exists g. split; [split|].
  - apply ascending_map; trivial. intros a A b B L%(Gap a A b B).
    apply G in A as [[] _], B as [[] _]. lra.
  - intros v. rewrite in_map_iff. split; [|now intros (r & <- & [[] _]%G)].
    intros Root. destruct (Old v Root) as (r & I%Roots & ?). exists r. split; trivial.
    symmetry. now apply G.
  - intros r [[] _]%G. split_Rabs; lra.
Qed.
End Roots.

(** ** The theorem *)

Definition has_roots x p n e := exists l, listed (is_root x p e) l /\ length l = n.

Definition delineable xs (C : region) x p n :=
  (forall e, C e -> has_roots x p n e) /\ forall k, (k < n)%nat -> continuous xs C (nth_root x p k).

Lemma same_length {A B} (g : A -> B) l : length (map g l) = length l.
Proof. induction l; cbn; auto. Qed.

Theorem delineation xs (C : region) x p n e0 :
  is_over (x :: xs) p = true -> is_over (x :: xs) (derived x p) = true ->
  forallb (is_over xs) (coefficients x p) = true ->
  (forall e, C e -> eval e (leading x p) <> 0 /\ is_simple x p e) ->
  connected xs C -> C e0 -> has_roots x p n e0 -> delineable xs C x p n.
Proof.
  intros O1 O2 O3 Regular Conn I0 H0.
  assert (Persist : forall e l eps, C e -> listed (is_root x p e) l -> 0 < eps -> nearby xs e (moved x p l eps)).
  { intros e l eps []%Regular. now apply roots_persist. }
  assert (Count : forall e l, listed (is_root x p e) l -> has_roots x p n e <-> length l = n).
  { intros e l L. split; [|now exists l]. intros (m & M & <-). now rewrite (listed_unique _ l m L M). }
  assert (All : forall e, C e -> has_roots x p n e).
  { intros e I. apply (Conn _) with e0; trivial. intros a A. destruct (Regular a A).
    destruct (roots_finite x p xs O1 O2 O3 a) as [l L]; trivial.
    apply (weaken _ _ (Persist a l 1 A L Rlt_0_1)). intros b (g & M & _) _.
    now rewrite (Count a l L), (Count b _ M), same_length. }
  split; trivial. intros k K a eps A Eps. destruct (All a A) as (l & L & <-).
  apply (weaken _ _ (Persist a l eps A L Eps)). intros b (g & M & G) _.
  rewrite (nth_root_listed _ _ k a l L), (nth_root_listed _ _ k b _ M).
  rewrite (nth_indep _ 0 (g 0)), map_nth by now rewrite same_length. now apply G, nth_In.
Qed.

(** Over a single point there is nothing to ask. *)
Lemma single_delineable xs (C : region) x p n e0 : is_over (x :: xs) p = true ->
  single xs C -> C e0 -> has_roots x p n e0 -> delineable xs C x p n.
Proof.
  intros O S I0 (l & L & N).
  assert (Same : forall e, C e -> listed (is_root x p e) l).
  { intros e I. split; [apply L|]. intros v. rewrite <- (proj2 L). unfold is_root.
    rewrite (eval_agree _ p (update x v e0) (update x v e) O); [easy|].
    intros y Y. unfold update. destruct (Pos.eqb_spec y x), Y; try congruence. now apply S. }
  split; [exists l; auto|]. intros k _ a eps A ?. apply always. intros b B.
  rewrite !(nth_root_listed _ _ k _ l) by auto. split_Rabs; lra.
Qed.
