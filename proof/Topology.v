(** * Continuous functions and connected sets
    Only the variables [xs] count. A set of valuations stands for the cylinder over a subset of
    their space. *)

From Offroot Require Export Formulas.

(** ** Neighbourhoods *)

Class filter_of {A} (N : (A -> Prop) -> Prop) := {
  always : forall P : A -> Prop, (forall a, P a) -> N P;
  together : forall P Q S : A -> Prop, N P -> N Q -> (forall a, P a -> Q a -> S a) -> N S
}.

Lemma weaken {A} {N} `{filter_of A N} (P Q : A -> Prop) : N P -> (forall a, P a -> Q a) -> N Q.
Proof. intros HP I. apply (together P P); auto. Qed.

Lemma for_each {A B} {N} `{filter_of A N} (P : B -> A -> Prop) l :
  (forall b, In b l -> N (P b)) -> N (fun a => forall b, In b l -> P b a).
Proof.
  induction l as [|b l IH]; intros All; [now apply always|].
  eapply together; [apply (All b); now left | apply IH; auto using in_cons|].
  intros a ? ? ? [<-|]; auto.
Qed.

Definition small (P : R -> Prop) := exists d, 0 < d /\ forall t, 0 < t < d -> P t.

#[export] Instance small_filter : filter_of small.
Proof.
  split; [exists 1; split; auto; lra|]. intros P Q S (a & ? & HP) (b & ? & HQ) I.
  exists (Rmin a b). split; [now apply Rmin_pos|]. intros t [? [? ?]%Rmin_Rgt]. auto.
Qed.

Lemma small_some P : small P -> exists t, 0 < t /\ P t.
Proof. intros (d & ? & HP). exists (d / 2). split; [|apply HP]; lra. Qed.

Lemma small_below d : 0 < d -> small (fun t => t < d).
Proof. now exists d. Qed.

Definition close (xs : list var) d (e0 e : valuation) := forall x, In x xs -> Rabs (e x - e0 x) < d.
Definition agree_on (xs : list var) (e0 e : valuation) := forall x, In x xs -> e x = e0 x.
Definition nearby xs e0 (P : valuation -> Prop) := exists d, 0 < d /\ forall e, close xs d e0 e -> P e.

Lemma close_wider xs a b e0 e : close xs a e0 e -> a <= b -> close xs b e0 e.
Proof. intros H L x I. specialize (H x I). lra. Qed.

#[export] Instance nearby_filter xs e0 : filter_of (nearby xs e0).
Proof.
  split; [exists 1; split; auto; lra|]. intros P Q S (a & ? & HP) (b & ? & HQ) I.
  exists (Rmin a b). split; [now apply Rmin_pos|]. eauto 6 using close_wider, Rmin_l, Rmin_r.
Qed.

Lemma agree_close xs d e0 e : 0 < d -> agree_on xs e0 e -> close xs d e0 e.
Proof. intros D A x ->%A. split_Rabs; lra. Qed.

Lemma nearby_agree xs e0 e P : nearby xs e0 P -> agree_on xs e0 e -> P e.
Proof. intros (d & ? & HP) A. auto using agree_close. Qed.

Lemma close_update xs x d e0 e c v :
  close xs d e0 e -> Rabs (v - c) < d -> close (x :: xs) d (update x c e0) (update x v e).
Proof. intros H V y I. unfold update. destruct (Pos.eqb_spec y x), I; auto; congruence. Qed.

Lemma update_at x v e : update x v e x = v.
Proof. unfold update. now rewrite Pos.eqb_refl. Qed.

Lemma update_elsewhere xs x v e : ~ In x xs -> agree_on xs e (update x v e).
Proof. intros N y I. unfold update. now destruct (Pos.eqb_spec y x) as [->|]. Qed.

(** ** Induction along an interval, which stands in for compactness *)

Lemma sweep a b (P : R -> Prop) : a <= b -> P a ->
  (forall c, a <= c <= b -> exists d, 0 < d /\
     forall u v, a <= u <= c -> c <= v <= b -> c - d < u -> v < c + d -> P u -> P v) -> P b.
Proof.
  intros L A Step. set (E u := a <= u <= b /\ P u).
  assert (Ea : E a) by (split; trivial; lra).
  assert (Bound : is_upper_bound E b) by (intros u []; lra).
  destruct (completeness E) as [c [Upper Least]]; [now exists b | now exists a|].
  pose proof (Upper a Ea). pose proof (Least b Bound). destruct (Step c) as (d & D & S); [lra|].
  assert (exists u, E u /\ c - d < u) as (u & Eu & U).
  { apply NNPP. intros N. enough (c <= c - d) by lra. apply Least. intros u Eu.
    apply Rnot_lt_le. eauto. }
  pose proof (Upper u Eu). destruct Eu. destruct (Rlt_le_dec b (c + d)); [apply (S u); trivial; lra|].
  enough (c + d / 2 <= c) by lra. apply Upper. split; [|apply (S u)]; trivial; lra.
Qed.

(** [P] holds for all valuations near [e0] with all numbers near [c]. *)
Definition jointly xs e0 c (P : valuation -> R -> Prop) :=
  exists d, 0 < d /\ nearby xs e0 (fun e => forall v, c - d < v < c + d -> P e v).

Lemma tube xs e0 a b P :
  a <= b -> (forall c, jointly xs e0 c P) -> nearby xs e0 (fun e => forall v, a <= v <= b -> P e v).
Proof.
  intros L J. pattern b. apply (sweep a); trivial.
  - destruct (J a) as (d & ? & N). apply (weaken _ _ N). intros e A v ?. apply A. lra.
  - intros c _. destruct (J c) as (d & ? & N). exists d. split; trivial. intros u w ? ? ? ? M.
    apply (together _ _ _ N M). intros e A B v ?. destruct (Rlt_le_dec u v); [apply A | apply B]; lra.
Qed.

(** ** Continuous functions *)

Definition region := valuation -> Prop.
Definition everywhere : region := fun _ => True.

Definition continuous xs (C : region) (f : valuation -> R) :=
  forall e0 eps, C e0 -> 0 < eps -> nearby xs e0 (fun e => C e -> Rabs (f e - f e0) < eps).

Lemma continuous_constant xs C r : continuous xs C (fun _ => r).
Proof. intros e0 eps _ ?. apply always. intros. split_Rabs; lra. Qed.

Lemma continuous_plus xs C f g : continuous xs C f -> continuous xs C g -> continuous xs C (fun e => f e + g e).
Proof.
  intros F G e0 eps I ?. assert (E : 0 < eps / 2) by lra.
  apply (together _ _ _ (F e0 _ I E) (G e0 _ I E)). intros e A B J. specialize (A J). specialize (B J).
  split_Rabs; lra.
Qed.

Lemma continuous_times xs C f g : continuous xs C f -> continuous xs C g -> continuous xs C (fun e => f e * g e).
Proof.
  intros F G e0 eps I ?. pose proof (Rabs_pos (f e0)). pose proof (Rabs_pos (g e0)).
  set (M := 1 + Rabs (f e0) + Rabs (g e0)).
  destruct (small_some (fun t => t < 1 /\ t < eps / M)) as (t & T & ? & Small).
  { eapply together; [apply (small_below 1) | apply (small_below (eps / M)), Rdiv_lt_0_compat|];
      unfold M; auto; lra. }
  assert (t * M < eps).
  { replace eps with (eps / M * M); [apply Rmult_lt_compat_r|field]; trivial; unfold M; lra. }
  apply (together _ _ _ (F e0 _ I T) (G e0 _ I T)). intros e A B J. specialize (A J). specialize (B J).
  replace (_ - _) with ((f e - f e0) * ((g e - g e0) + g e0) + f e0 * (g e - g e0)) by ring.
  eapply Rle_lt_trans; [apply Rabs_triang|]. rewrite !Rabs_mult.
  pose proof (Rabs_triang (g e - g e0) (g e0)). pose proof (Rabs_pos (f e - f e0)). unfold M in *. nra.
Qed.

Fixpoint is_over (xs : list var) p :=
  match p with Integer _ => true | Horner x a b => among xs x && is_over xs a && is_over xs b end.

Lemma continuous_eval xs C p : is_over xs p = true -> continuous xs C (fun e => eval e p).
Proof.
  induction p as [|x]; cbn; intros H; [apply continuous_constant|]. split_tests.
  apply continuous_plus; [apply continuous_times|]; auto.
  intros e0 eps _ ?. exists eps. apply among_In in H. auto.
Qed.

Lemma continuous_agree xs C f e0 e : continuous xs C f -> C e0 -> C e -> agree_on xs e0 e -> f e = f e0.
Proof.
  intros F I J A. apply NNPP. intros N. apply (Rlt_irrefl (Rabs (f e - f e0))).
  refine (nearby_agree _ _ _ _ (F e0 _ I _) A J). apply Rabs_pos_lt. lra.
Qed.

Lemma eval_agree xs p e0 e : is_over xs p = true -> agree_on xs e0 e -> eval e p = eval e0 p.
Proof. intros H. now apply (continuous_agree xs everywhere _ e0 e (continuous_eval _ _ _ H)). Qed.

Lemma sign_persists xs C f e0 : continuous xs C f -> C e0 -> f e0 <> 0 ->
  nearby xs e0 (fun e => C e -> sgn (f e) = sgn (f e0)).
Proof.
  intros F I N. apply (weaken _ _ (F e0 _ I (Rabs_pos_lt _ N))). intros e A J%A.
  by_signs; trivial; split_Rabs; lra.
Qed.

Lemma sign_persists_jointly xs x p e0 c : is_over (x :: xs) p = true -> eval (update x c e0) p <> 0 ->
  jointly xs e0 c (fun e v => sgn (eval (update x v e) p) = sgn (eval (update x c e0) p)).
Proof.
  intros O N. destruct (sign_persists _ everywhere _ _ (continuous_eval _ _ _ O) I N) as (d & D & H).
  do 2 (exists d; split; trivial). intros e ? v ?. apply H; [|easy].
  apply close_update; trivial. split_Rabs; lra.
Qed.

(** ** Connected sets *)

Definition locally_constant xs (C P : region) :=
  forall e0, C e0 -> nearby xs e0 (fun e => C e -> P e <-> P e0).

Definition connected xs (C : region) :=
  forall P, locally_constant xs C P -> forall e0 e, C e0 -> C e -> P e0 -> P e.

Definition cylindrical xs (C : region) := forall e0 e, C e0 -> agree_on xs e0 e -> C e.
Definition single xs (C : region) := forall e0 e, C e0 -> C e -> agree_on xs e0 e.

Lemma single_connected xs C : single xs C -> connected xs C.
Proof. intros S P L e0 e I J. now apply (nearby_agree _ _ e _ (L e0 I)); auto. Qed.

Theorem sign_invariance xs C f e0 e : connected xs C -> continuous xs C f ->
  (forall e, C e -> f e <> 0) -> C e0 -> C e -> sgn (f e) = sgn (f e0).
Proof.
  intros Conn F N I J. apply (Conn (fun e => sgn (f e) = sgn (f e0))) with e0; trivial.
  intros a A. apply (weaken _ _ (sign_persists _ _ _ a F A (N a A))). now intros b H ->%H.
Qed.

(** Above each point of [C], an interval; a continuous function picks a number from each. *)
Record band xs (C : region) (B : valuation -> R -> Prop) (middle : valuation -> R) := {
  convex : forall e u v w, C e -> B e u -> B e w -> u <= v <= w -> B e v;
  middle_inside : forall e, C e -> B e (middle e);
  middle_continuous : continuous xs C middle;
  band_agree : forall e0 e v, C e0 -> agree_on xs e0 e -> B e0 v -> B e v
}.

Section Band.
Variables (xs : list var) (x : var) (C : region) (B : valuation -> R -> Prop) (middle : valuation -> R).
Hypotheses (fresh : ~ In x xs) (cylinder : cylindrical xs C) (is_band : band xs C B middle).

Definition above : region := fun e => C e /\ B e (e x).

Lemma above_update e v : C e -> B e v -> above (update x v e).
Proof.
  pose proof (update_elsewhere xs x v e fresh). split; [eauto|].
  rewrite update_at. eapply band_agree; eauto.
Qed.

Lemma above_cylindrical : cylindrical (x :: xs) above.
Proof.
  intros e0 e [] A. assert (agree_on xs e0 e) by (intros y ?; auto using in_cons).
  split; [eauto|]. rewrite (A x) by now left. eapply band_agree; eauto.
Qed.

Lemma fibre_connected P e a b : locally_constant (x :: xs) above P -> C e -> B e a -> B e b -> a <= b ->
  P (update x a e) <-> P (update x b e).
Proof.
  intros L I Ba Bb Order. pattern b. apply (sweep a); try easy.
  assert (Inside : forall v, a <= v <= b -> above (update x v e)).
  { intros v V. apply above_update, (convex _ _ _ _ is_band e a v b); trivial. }
  intros c Hc. destruct (L _ (Inside c Hc)) as (d & D & H). exists d. split; trivial.
  intros u v ? ? ? ? ->. rewrite (H (update x u e)), (H (update x v e)); try reflexivity;
    try (apply Inside; lra); (apply close_update; [now apply agree_close | split_Rabs; lra]).
Qed.

Theorem band_connected : connected xs C -> connected (x :: xs) above.
Proof.
  intros Conn P L. pose proof (middle_inside _ _ _ _ is_band) as M.
  set (Q e := P (update x (middle e) e)).
  assert (Same : forall e, above e -> P e <-> Q e).
  { intros e A. transitivity (P (update x (e x) e)).
    - symmetry. apply (nearby_agree _ _ _ _ (L e A)); [intros y _; apply update_same|].
      now apply above_update; apply A.
    - destruct A, (Rle_lt_dec (e x) (middle e)); [|symmetry]; apply fibre_connected; auto; lra. }
  intros e0 e A0 A. rewrite !Same by trivial. apply Conn; [|apply A0|apply A].
  intros a I. destruct (L _ (above_update a _ I (M a I))) as (d & D & H).
  apply (together _ (close xs d a) _ (middle_continuous _ _ _ _ is_band a d I D)); [now exists d|].
  intros b ? ? J. apply H; auto using close_update, above_update.
Qed.
End Band.
