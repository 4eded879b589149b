(** * The real roots of a polynomial whose coefficients lie in balls
    A change of sign shows a root. Descartes' rule, for no variation or one, shows that there are no
    more, after the line has been cut into pieces that each map onto the positive numbers. *)

From Offroot Require Export Balls Delineation.

Definition at_most n (P : R -> Prop) := exists l, (length l <= n)%nat /\ forall v, P v -> In v l.

Lemma at_most_union m n (P Q S : R -> Prop) g h : at_most m P -> at_most n Q ->
  (forall v, S v -> exists t, P t /\ g t = v \/ Q t /\ h t = v) -> at_most (m + n) S.
Proof.
  intros (a & A & HP) (b & B & HQ) H. exists (map g a ++ map h b). split.
  - enough (length (map g a ++ map h b) = length a + length b)%nat by lia.
    clear. induction a; cbn; auto using same_length.
  - intros v (t & [[? <-]|[? <-]])%H; auto using in_or_app, in_map.
Qed.

Definition represents (l : list ball) (F : R -> R) :=
  exists cs, Forall2 encloses l cs /\ forall v, F v = value cs v.

(** ** Changes of variable *)

(** [c + (v + a) * l] *)
Fixpoint horner_step a c l :=
  match l with [] => [c] | d :: l => ball_add c (ball_mul a d) :: horner_step a d l end.

Definition translated a := fold_right (horner_step a) [].

Lemma translated_spec a s l F : encloses a s -> represents l F -> represents (translated a l) (fun v => F (v + s)).
Proof.
  intros A (cs & L & E). enough (represents (translated a l) (fun v => value cs (v + s))) as (ds & ? & ?).
  { exists ds. split; trivial. intros. now rewrite E. }
  clear E. induction L as [|b c l cs B _ (ds & D & E)]; [exists []; split; [constructor | easy]|]. cbn [translated fold_right value].
  enough (represents (horner_step a b (translated a l)) (fun v => c + (v + s) * value ds v)) as (es & ? & ?).
  { exists es. split; trivial. intros. now rewrite E. }
  clear E. revert b c B. induction D as [|d k ? ds K _ IH]; intros b c B.
  - exists [c]. split; [now constructor | cbn; intros; ring].
  - destruct (IH d k K) as (es & ? & E). exists (c + s * k :: es).
    split; [constructor; auto using encloses_add, encloses_mul | cbn; intros; rewrite <- E; ring].
Qed.

(** [w * l (a * v)] *)
Fixpoint stretched a w l :=
  match l with [] => [] | c :: l => ball_mul w c :: stretched a (ball_mul a w) l end.

Lemma stretched_spec a s w k l F : encloses a s -> encloses w k -> represents l F ->
  represents (stretched a w l) (fun v => k * F (s * v)).
Proof.
  intros A W (cs & L & E). enough (represents (stretched a w l) (fun v => k * value cs (s * v))) as (ds & ? & ?).
  { exists ds. split; trivial. intros. now rewrite E. }
  clear E. revert w k W. induction L as [|b c l cs B _ IH]; intros w k W.
  - exists []. split; [constructor | cbn; intros; ring].
  - destruct (IH _ _ (encloses_mul _ _ _ _ A W)) as (ds & ? & E). exists (k * c :: ds).
    split; [constructor; auto using encloses_mul | cbn; intros; rewrite <- E; ring].
Qed.

Lemma reversed_spec l F : represents l F ->
  exists G, represents (rev l) G /\ forall v, v <> 0 -> F v = 0 -> G (/ v) = 0.
Proof.
  intros (cs & L & E). exists (value (rev cs)). split.
  - exists (rev cs). split; trivial. clear E. induction L; cbn; auto using Forall2_app.
  - intros v V. rewrite E. clear -V.
    assert (Last : forall l c u, value (l ++ [c]) u = value l u + c * u ^ length l).
    { induction l; cbn; intros; rewrite ?IHl; ring. }
    assert (Size : forall (l : list R) c, length (l ++ [c]) = S (length l)) by (induction l; cbn; auto).
    enough (value (rev cs) (/ v) = value cs v * v * (/ v) ^ length (rev cs)) as -> by (intros ->; ring).
    induction cs as [|c cs IH]; cbn; [ring|]. rewrite Last, Size, IH. cbn. now field.
Qed.

(** ** Descartes' rule *)

(** From the constant coefficient on, the signs change once at most, and upwards. *)
Fixpoint is_rising l :=
  match l with [] => true | c :: l => if forallb (surely GE) l then true else surely LE c && is_rising l end.

Lemma no_negative_coefficient l cs : Forall2 encloses l cs -> forallb (surely GE) l = true ->
  forall u v, 0 < u <= v -> 0 <= value cs u <= value cs v.
Proof.
  induction 1 as [|b c l cs B _ IH]; cbn [forallb value]; [intros; lra|]. intros [S H]%andb_prop u v U.
  specialize (IH H u v U). by_ball S B; nra.
Qed.

Lemma no_positive_coefficient l cs v : Forall2 encloses l cs -> forallb (surely LE) l = true ->
  0 < v -> value cs v <= 0.
Proof.
  induction 1 as [|b c l cs B _ IH]; cbn [forallb value]; [lra|]. intros [S H]%andb_prop V.
  specialize (IH H V). by_ball S B; nra.
Qed.

Lemma rising_spec l cs u v : Forall2 encloses l cs -> is_rising l = true ->
  0 < u <= v -> 0 < value cs u -> value cs u <= value cs v.
Proof.
  induction 1 as [|b c l cs B L IH]; cbn [is_rising value]; [lra|]. destruct (forallb _ _) eqn:E.
  - intros _ U _. pose proof (no_negative_coefficient l cs L E u v U). nra.
  - intros [S H]%andb_prop U P. assert (Q : 0 < value cs u) by (by_ball S B; nra).
    specialize (IH H U Q). nra.
Qed.

Definition positive_roots (F : R -> R) v := 0 < v /\ F v = 0.

Definition from_below l :=
  match l with
  | c :: l => if negb (surely LT c) then None else if forallb (surely LE) l then Some 0%nat
              else if is_rising l then Some 1%nat else None
  | [] => None
  end.

Lemma from_below_spec l F n : represents l F -> from_below l = Some n -> at_most n (positive_roots F).
Proof.
  intros (cs & [|b c k ds B L] & E); [easy|]. cbn [from_below value] in *.
  destruct (surely LT b) eqn:S; [|easy]. assert (c < 0) by now by_ball S B. cbn [negb].
  destruct (forallb _ _) eqn:Falls; [|destruct (is_rising k) eqn:Rises; [|easy]]; intros [= <-].
  - exists []. split; trivial. intros v [V Root]. rewrite E in Root.
    pose proof (no_positive_coefficient _ _ v L Falls V). exfalso. nra.
  - assert (Once : forall u v, positive_roots F u -> positive_roots F v -> ~ u < v).
    { intros u v [U A] [V A'] Less. rewrite E in A, A'. assert (P : 0 < value ds u) by nra.
      pose proof (rising_spec _ _ u v L Rises ltac:(lra) P). nra. }
    destruct (classic (exists r, positive_roots F r)) as [[r Root]|N].
    + exists [r]. split; trivial. intros v V. left. pose proof (Once r v). pose proof (Once v r). intuition lra.
    + exists []. split; [cbn; lia|]. intros v V. apply N. eauto.
Qed.

(** ** Cutting the line *)

(** The positive numbers are cut at [2^k]. *)
Inductive cuts := Uncut | Cut (k : Z) (low high : cuts).

Definition one := exactly 1 0.
Definition minus_one := exactly (-1) 0.
Definition misses_zero l := match l with c :: _ => surely NE c | [] => false end.

Definition sum_of (m n : option nat) := match m, n with Some m, Some n => Some (m + n)%nat | _, _ => None end.

Fixpoint descartes c l : option nat :=
  match c with
  | Uncut => from_below (if surely LT (hd one l) then l else stretched one minus_one l)
  | Cut k low high =>
      let l := stretched (exactly 1 k) one l in
      let upper := translated one l in
      if misses_zero upper then sum_of (descartes low (translated one (rev l))) (descartes high upper) else None
  end.

Lemma misses_zero_spec l F : represents l F -> misses_zero l = true -> F 0 <> 0.
Proof. intros (cs & [|b c k ds B _] & ->) H; [easy|]. cbn [misses_zero value] in *. by_ball H B; lra. Qed.

Lemma descartes_spec c : forall l F n, represents l F -> descartes c l = Some n -> at_most n (positive_roots F).
Proof.
  pose proof (encloses_integer 1) as One.
  induction c as [|k low IHl high IHh]; cbn [descartes]; intros l F n L.
  - destruct (surely _ _); [now apply from_below_spec|].
    intros (m & M & H)%(from_below_spec _ _ _ (stretched_spec _ _ _ _ _ _ One (encloses_integer (-1)) L)).
    exists m. split; trivial. intros v []. apply H. split; trivial. rewrite Rmult_1_l. lra.
  - apply (stretched_spec _ _ _ _ _ _ (encloses_exactly 1 k) One) in L. fold one in L.
    set (s := 1 * two k) in L. assert (S : 0 < s) by (pose proof (two_positive k); unfold s; lra).
    pose proof (translated_spec _ _ _ _ One L) as Upper. fold one in Upper.
    destruct (reversed_spec _ _ L) as (G & Lower%(translated_spec _ _ _ _ One) & Inverse). fold one in Lower.
    destruct (misses_zero _) eqn:Z; [|easy]. apply (misses_zero_spec _ _ Upper) in Z.
    destruct (descartes low _) eqn:A, (descartes high _) eqn:B; intros [= <-].
    apply (at_most_union _ _ _ _ _ (fun t => s * / (t + 1)) (fun t => s * (t + 1))
             (IHl _ _ _ Lower A) (IHh _ _ _ Upper B)).
    intros v [V Root]. assert (exists u, v = s * u) as [u ->] by (exists (v / s); field; lra).
    assert (0 < u) by nra. unfold positive_roots. destruct (Rtotal_order u 1) as [|[->|]].
    + exists (/ u - 1). left. replace (/ u - 1 + 1) with (/ u) by ring. rewrite Rinv_inv.
      assert (u * / u = 1) by (field; lra). repeat split; [nra | apply Inverse; lra].
    + rewrite Rplus_0_l in Z. lra.
    + exists (u - 1). right. replace (u - 1 + 1) with u by ring. lra.
Qed.

(** ** Isolation *)

(** The line is first cut at the whole number [pivot]. *)
Record isolation := { pivot : Z; left_cuts : cuts; right_cuts : cuts; balls : list ball }.

Definition root_bound i l :=
  let l := match pivot i with 0%Z => l | z => translated (exactly z 0) l end in
  if misses_zero l then sum_of (descartes (left_cuts i) (stretched minus_one one l)) (descartes (right_cuts i) l)
  else None.

Lemma root_bound_spec i l F n : represents l F -> root_bound i l = Some n -> at_most n (fun v => F v = 0).
Proof.
  intros L. unfold root_bound. set (s := IZR (pivot i)). set (k := match pivot i with 0%Z => l | _ => _ end).
  assert (Right : represents k (fun v => F (v + s))).
  { unfold k, s. destruct (pivot i); try now apply translated_spec; [apply encloses_integer|].
    destruct L as (cs & ? & ?). exists cs. split; trivial. intros. now rewrite Rplus_0_r. }
  pose proof (stretched_spec _ _ _ _ _ _ (encloses_integer (-1)) (encloses_integer 1) Right) as Left.
  destruct (misses_zero k) eqn:Z; [|easy]. apply (misses_zero_spec _ _ Right) in Z.
  destruct (descartes (left_cuts i) _) eqn:A, (descartes (right_cuts i) _) eqn:B; intros [= <-].
  apply (at_most_union _ _ _ _ _ (fun t => -1 * t + s) (fun t => t + s)
           (descartes_spec _ _ _ _ Left A) (descartes_spec _ _ _ _ Right B)).
  intros v Root. unfold positive_roots. destruct (Rtotal_order v s) as [|[->|]].
  - exists (s - v). left. replace (-1 * (s - v) + s) with v by ring. lra.
  - now rewrite Rplus_0_l in Z.
  - exists (v - s). right. replace (v - s + s) with v by ring. lra.
Qed.

Definition ball_value l a := fold_right (fun c rest => ball_add c (ball_mul a rest)) (exactly 0 0) l.

Lemma encloses_value l F a v : represents l F -> encloses a v -> encloses (ball_value l a) (F v).
Proof.
  intros (cs & L & ->) A. induction L; [apply encloses_integer|]. now apply encloses_add, encloses_mul.
Qed.

Definition changes_sign l b :=
  let at_end r := ball_value l (exactly (centre b + r) (exponent b)) in
  let (low, high) := (at_end (- radius b)%Z, at_end (radius b)) in
  (0 <=? radius b)%Z && (surely LE low && surely GE high || surely GE low && surely LE high).

Fixpoint are_apart l := match l with [] => true | a :: l => forallb (is_below a) l && are_apart l end.

Definition isolates i l :=
  match root_bound i l with
  | Some n => Nat.leb n (length (balls i)) && forallb (changes_sign l) (balls i) && are_apart (balls i)
  | None => false
  end.

Section Polynomial.
Variables (x : var) (p : poly) (e : valuation) (l : list ball).
Hypothesis coefficients : represents l (fun v => eval (update x v e) p).

Lemma changes_sign_spec b : changes_sign l b = true -> exists v, encloses b v /\ is_root x p e v.
Proof.
  intros [Radius%Z.leb_le%IZR_le H]%andb_prop. pose proof (two_positive (exponent b)) as Two.
  pose proof (fun r => encloses_value _ _ _ _ coefficients (encloses_exactly (centre b + r) (exponent b))) as End.
  destruct (intermediate_root x p e (IZR (centre b + - radius b) * two (exponent b))
              (IZR (centre b + radius b) * two (exponent b))) as (v & V & Root).
  - rewrite !plus_IZR, opp_IZR. nra.
  - apply orb_prop in H as [[A B]%andb_prop|[A B]%andb_prop];
      by_ball A (End (- radius b)%Z); by_ball B (End (radius b)); nra.
  - exists v. split; trivial. rewrite !plus_IZR, opp_IZR in V.
    assert (exists t, v = t * two (exponent b)) as [t ->] by (exists (v / two (exponent b)); field; lra).
    exists t. repeat split; nra.
Qed.

Theorem isolates_spec i : isolates i l = true ->
  exists roots, listed (is_root x p e) roots /\ Forall2 encloses (balls i) roots.
Proof.
  unfold isolates. destruct (root_bound i l) as [n|] eqn:Bound; [|easy].
  apply (root_bound_spec _ _ _ _ coefficients) in Bound as (all & Few & All).
  intros [[Count%Nat.leb_le Changes]%andb_prop Apart]%andb_prop.
  assert (exists roots, Forall2 encloses (balls i) roots /\ length roots = length (balls i) /\
            ascending roots /\ forall v, In v roots -> is_root x p e v) as (roots & In_balls & Size & Sorted & Roots).
  { clear Count. induction (balls i) as [|b bs IH]; [now exists []|]. cbn [forallb are_apart] in *.
    apply andb_prop in Changes as [(v & B & Root)%changes_sign_spec Changes], Apart as [Below Apart].
    destruct (IH Changes Apart) as (roots & F & ? & ? & Roots). exists (v :: roots).
    repeat split; cbn; auto; [|intros ? [<-|]; auto]. clear -B F Below.
    induction F; [easy|]. cbn [forallb] in Below. split_tests. intros ? [<-|]; eauto using is_below_spec. }
  exists roots. repeat split; auto. intros Root. apply (@NoDup_length_incl _ roots all); auto; [|lia|now intros u ?%Roots%All].
  clear -Sorted. induction roots; constructor; [intros ?%Sorted; lra | apply IHroots, Sorted].
Qed.
End Polynomial.
