(** * Interval arithmetic
    A ball holds the reals within [radius * 2^exponent] of [centre * 2^exponent]. With radius 0
    nothing is ever rounded. *)

From Offroot Require Export Topology.

Record ball := Ball { centre : Z; radius : Z; exponent : Z }.

Definition two k := powerRZ 2 k.

Definition encloses b v :=
  exists t, v = t * two (exponent b) /\ IZR (centre b) - IZR (radius b) <= t <= IZR (centre b) + IZR (radius b).

Lemma two_positive k : 0 < two k.
Proof. apply powerRZ_lt. lra. Qed.

Lemma two_plus j k : two (j + k) = two j * two k.
Proof. apply powerRZ_add. lra. Qed.

Lemma two_whole n : (0 <= n)%Z -> IZR (2 ^ n) = two n.
Proof. destruct n; try easy. intros _. apply Zpower_pos_powerRZ. Qed.

Definition exactly c k := Ball c 0 k.
Definition middle_of b := IZR (centre b) * two (exponent b).

Lemma encloses_exactly c k : encloses (exactly c k) (IZR c * two k).
Proof. exists (IZR c). cbn. lra. Qed.

Lemma encloses_integer c : encloses (exactly c 0) (IZR c).
Proof. exists (IZR c). cbn. lra. Qed.

Definition refined b n := Ball (Z.shiftl (centre b) n) (Z.shiftl (radius b) n) (exponent b - n).

Lemma encloses_refined b n v : (0 <= n)%Z -> encloses b v -> encloses (refined b n) v.
Proof.
  intros N (t & -> & T). exists (t * two n). cbn [refined centre radius exponent].
  rewrite !Z.shiftl_mul_pow2, !mult_IZR, two_whole, Rmult_assoc, <- two_plus, Zplus_minus by trivial.
  pose proof (two_positive n). nra.
Qed.

(** Drops the digits that the radius has made meaningless. *)
Definition rounded b :=
  let n := (Z.log2 (radius b) - 10)%Z in
  if (0 <? n)%Z then Ball (Z.shiftr (centre b) n) (Z.shiftr (radius b) n + 2) (exponent b + n) else b.

Lemma shiftr_bounds z n : (0 <= n)%Z ->
  IZR (Z.shiftr z n) * two n <= IZR z <= (IZR (Z.shiftr z n) + 1) * two n.
Proof.
  intros N. rewrite Z.shiftr_div_pow2, <- two_whole, <- plus_IZR, <- !mult_IZR by trivial.
  assert (P : (0 < 2 ^ n)%Z) by now apply Z.pow_pos_nonneg.
  pose proof (Z.div_mod z (2 ^ n)). pose proof (Z.mod_pos_bound z _ P). split; apply IZR_le; lia.
Qed.

Lemma encloses_rounded b v : encloses b v -> encloses (rounded b) v.
Proof.
  unfold rounded. set (n := (_ - 10)%Z). destruct (Z.ltb_spec 0 n) as [N%Z.lt_le_incl|]; trivial.
  intros (t & -> & T). pose proof (two_positive n).
  assert (exists s, t = s * two n) as [s ->] by (exists (t / two n); field; lra).
  exists s. cbn [centre radius exponent]. rewrite two_plus, plus_IZR.
  pose proof (shiftr_bounds (centre b) n N). pose proof (shiftr_bounds (radius b) n N).
  split; [ring | split; nra].
Qed.

Definition ball_opp b := Ball (- centre b) (radius b) (exponent b).

Definition ball_add a b :=
  let sum a b := Ball (centre a + centre b) (radius a + radius b) (exponent a) in
  let n := (exponent a - exponent b)%Z in
  if (0 <=? n)%Z then sum b (refined a n) else sum a (refined b (- n)).

(** It is quicker with the shorter number first. *)
Definition ball_mul a b :=
  rounded (Ball (centre a * centre b)
    (radius b * Z.abs (centre a) + radius a * (Z.abs (centre b) + radius b)) (exponent a + exponent b)).

Lemma encloses_opp b v : encloses b v -> encloses (ball_opp b) (- v).
Proof. intros (t & -> & T). exists (- t). cbn. rewrite opp_IZR. lra. Qed.

Lemma encloses_add a b u v : encloses a u -> encloses b v -> encloses (ball_add a b) (u + v).
Proof.
  intros A B. unfold ball_add. set (n := (_ - _)%Z).
  destruct (Z.leb_spec 0 n); [apply (encloses_refined a n) in A | apply (encloses_refined b (- n)) in B];
    try lia; destruct A as (s & -> & S), B as (t & -> & T); exists (s + t);
    cbn [centre radius exponent]; rewrite !plus_IZR; (split; [|lra]);
    rewrite Rmult_plus_distr_r; do 3 f_equal; cbn; lia.
Qed.

Lemma encloses_mul a b u v : encloses a u -> encloses b v -> encloses (ball_mul a b) (u * v).
Proof.
  intros (s & -> & S) (t & -> & T). apply encloses_rounded. exists (s * t). cbn [centre radius exponent].
  rewrite two_plus. split; [ring|]. rewrite plus_IZR, !mult_IZR, plus_IZR, !abs_IZR.
  set (c := IZR (centre a)) in *. set (d := IZR (centre b)) in *.
  assert (Rabs ((t - d) * c) <= IZR (radius b) * Rabs c).
  { rewrite Rabs_mult. apply Rmult_le_compat_r; [apply Rabs_pos | split_Rabs; lra]. }
  assert (Rabs ((s - c) * t) <= IZR (radius a) * (Rabs d + IZR (radius b))).
  { rewrite Rabs_mult. apply Rmult_le_compat; try apply Rabs_pos; clear H; split_Rabs; lra. }
  generalize dependent (Rabs c). generalize dependent (Rabs d). intros. split_Rabs; lra.
Qed.

(** Whether every number in the ball has one of the signs [T]. *)
Definition surely T b :=
  (if negative T then true else radius b <=? centre b)%Z &&
  (if zero T then true else radius b <? Z.abs (centre b))%Z &&
  (if positive T then true else radius b <=? - centre b)%Z.

Lemma surely_spec T b v : surely T b = true -> encloses b v -> has T (sgn v) = true.
Proof.
  unfold surely. intros [[N Z]%andb_prop P]%andb_prop (t & E & H). pose proof (two_positive (exponent b)).
  destruct (sgn_spec v); cbn; [destruct (negative T) | destruct (zero T) | destruct (positive T)]; trivial.
  - apply Z.leb_le, IZR_le in N. nra.
  - apply Z.ltb_lt, IZR_lt in Z. rewrite abs_IZR in Z. split_Rabs; nra.
  - apply Z.leb_le, IZR_le in P. rewrite opp_IZR in P. nra.
Qed.

(** Turns a test on a ball into an inequality. *)
Ltac by_ball H E := generalize (surely_spec _ _ _ H E); by_signs; try easy; intros _.

Definition is_below a b := surely LT (ball_add a (ball_opp b)).

Lemma is_below_spec a b u v : is_below a b = true -> encloses a u -> encloses b v -> u < v.
Proof. unfold is_below. intros H A B. by_ball H (encloses_add _ _ _ _ A (encloses_opp _ _ B)). lra. Qed.

Fixpoint enclosure (box : var -> ball) p :=
  match p with
  | Integer z => exactly z 0
  | Horner x a b => ball_add (ball_mul (box x) (enclosure box a)) (enclosure box b)
  end.

Definition in_box xs box (e : valuation) := forall x, In x xs -> encloses (box x) (e x).

Lemma encloses_eval xs box e p : in_box xs box e -> is_over xs p = true -> encloses (enclosure box p) (eval e p).
Proof.
  intros B. induction p; cbn [is_over enclosure eval]; intros H; [apply encloses_integer|]. split_tests.
  rewrite Rmult_comm. apply among_In in H. auto using encloses_add, encloses_mul.
Qed.
