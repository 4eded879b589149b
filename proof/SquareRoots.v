(** * Substituting [(a + b√c) / d] into an atom of any degree *)

From Offroot Require Export Fractions.

(** [A], [B] and [d^n] in [d^n * p((a + b√c) / d) = A + B√c], by Horner's rule. *)
Fixpoint expanded (a b c d : poly) (l : list poly) : poly * poly * poly :=
  match l with
  | [] => (Integer 0, Integer 0, Integer 1)
  | [k] => (k, Integer 0, Integer 1)
  | k :: higher =>
      let '(A, B, lower) := expanded a b c d higher in
      let power := mul lower d in
      (add (add (mul A a) (mul (mul B b) c)) (mul k power), add (mul A b) (mul B a), power)
  end.

Lemma match_cons {A B} (l : list A) (x y : B) :
  l <> [] -> match l with [] => x | _ :: _ => y end = y.
Proof. now destruct l. Qed.

Lemma expanded_spec e a b c d l s : eval e d <> 0 -> eval e c = s * s ->
  let '(A, B, power) := expanded a b c d l in
  eval e A + eval e B * s
    = eval e d ^ degree l * value (map (eval e) l) ((eval e a + eval e b * s) / eval e d)
  /\ eval e power = eval e d ^ degree l.
Proof.
  intros H C. induction l as [|k [|k' l] IH]; [cbn; lra .. |].
  remember (k' :: l) as higher eqn:E. cbn [expanded]. rewrite match_cons by now subst.
  destruct (expanded a b c d higher) as [[A B] lower], IH as [V P].
  replace (degree (k :: higher)) with (S (degree higher)) by now subst.
  autorewrite with eval. rewrite C, P. cbn [map value pow]. split; [|ring].
  replace (eval e A) with (eval e A + eval e B * s - eval e B * s) by ring. rewrite V. now field.
Qed.

(** The sign of [a + b√c], from those of [a], [b] and the norm [a² - b²c]. *)
Definition surd_is (a b c : poly) (T : signs) : formula :=
  if is_zero b then atom a T else
  if is_zero a then
    either (both (atom c GT) (atom b T)) (both (atom c LE) (Constant (zero T))) else
  let norm := sub (mul a a) (mul (mul b b) c) in
  match is_symmetric T, zero T, negative T with
  | true, true, false => both (atom (mul a b) LE) (atom norm EQ)
  | true, false, true => either (atom (mul a b) GT) (atom norm NE)
  | true, truth, _ => Constant truth
  | false, false, _ =>
      either (both (atom a T) (atom norm GT))
             (both (atom b (weak T)) (either (atom a T) (atom norm LT)))
  | false, true, _ =>
      either (both (atom a T) (atom norm GE)) (both (atom b T) (atom norm LE))
  end.

Lemma surd_is_spec e a b c T s : 0 <= s -> eval e c = s * s ->
  holds e (surd_is a b c T) <-> has T (sgn (eval e a + eval e b * s)) = true.
Proof.
  intros S C. unfold surd_is. destruct (is_zero b) eqn:B; [|destruct (is_zero a) eqn:A].
  - now rewrite holds_atom, (is_zero_eval e b B), Rmult_0_l, Rplus_0_r.
  - autorewrite with eval. rewrite (is_zero_eval e a A), C, Rplus_0_l, !sgn_times.
    by_signs; cbn; try lra; intuition easy.
  - set (norm := sub _ _). set (t := eval e b * s).
    assert (N : eval e norm = (eval e a + t) * (eval e a - t)).
    { unfold norm, t. autorewrite with eval. rewrite C. ring. }
    assert (L : 0 <= eval e b -> 0 <= t) by (unfold t; nra).
    assert (U : eval e b <= 0 -> t <= 0) by (unfold t; nra).
    clearbody norm t. clear A B C S.
    destruct T as [[] [] []]; cbn -[has]; autorewrite with eval; rewrite ?N, ?sgn_times;
      by_signs; cbn; solve [clear; intuition easy | exfalso; lra].
Qed.

(** ** Reducing by the root's own polynomial first
    That leaves degree 1 at most. These lists start with the leading coefficient. *)

Fixpoint remainder (fuel : nat) (a b c : poly) (l : list poly) : list poly * nat :=
  match fuel, l with
  | S fuel, top :: u :: v :: lower =>
      if is_zero top then remainder fuel a b c (u :: v :: lower) else
      let (rest, steps) := remainder fuel a b c
        (sub (mul u a) (mul top b) :: sub (mul v a) (mul top c) :: map (mul a) lower) in
      (rest, S steps)
  | _, _ => (l, O)
  end.

Fixpoint descending (l : list R) (v : R) : R :=
  match l with [] => 0 | c :: l => c * v ^ length l + descending l v end.

Lemma descending_rev l v : descending (rev l) v = value l v.
Proof.
  induction l as [|c l IH]; cbn; trivial. rewrite <- IH. clear IH.
  induction (rev l) as [|d m IH]; cbn; [ring|].
  rewrite IH, length_of_app, Nat.add_comm. cbn. ring.
Qed.

Lemma remainder_spec e a b c r fuel :
  eval e c = - (eval e a * r * r + eval e b * r) ->
  forall l, let (rest, steps) := remainder fuel a b c l in
  descending (map (eval e) rest) r = eval e a ^ steps * descending (map (eval e) l) r.
Proof.
  intros Root. induction fuel as [|fuel IH]; intros [|top [|u [|v lower]]]; try (cbn; ring).
  cbn [remainder]. destruct (is_zero top) eqn:Z.
  - specialize (IH (u :: v :: lower)). destruct (remainder _ _ _ _ _).
    rewrite IH. cbn. rewrite (is_zero_eval e top Z). ring.
  - set (next := _ :: _). specialize (IH next). destruct (remainder _ _ _ _ _). rewrite IH.
    assert (Scaled : descending (map (eval e) (map (mul a) lower)) r
                     = eval e a * descending (map (eval e) lower) r).
    { clear. induction lower as [|k m IH]; cbn; rewrite ?IH, ?eval_mul, ?length_of_map; ring. }
    cbn. rewrite Scaled, !length_of_map. autorewrite with eval. rewrite Root. ring.
Qed.

Definition reduced a b c l : list poly * nat :=
  let (rest, steps) := remainder (length l) a b c (rev l) in (fold_right push [] (rev rest), steps).

Lemma reduced_spec e a b c r l :
  eval e c = - (eval e a * r * r + eval e b * r) ->
  let (rest, steps) := reduced a b c l in
  value (map (eval e) rest) r = eval e a ^ steps * value (map (eval e) l) r.
Proof.
  intros Root. pose proof (remainder_spec e a b c r (length l) Root (rev l)) as H.
  unfold reduced. destruct (remainder _ _ _ _ _) as [rest steps].
  rewrite <- (rev_involutive rest), !(map_rev _ (rev _)), (map_rev _ l), !descending_rev in H.
  rewrite <- H. clear. induction (rev rest) as [|k m IH]; trivial.
  cbn [fold_right]. now rewrite value_push, IH.
Qed.

(** ** The roots of [ax² + bx + c]
    At [(-b ± √D) / 2a] the derivative is [±√D], so the side of a root is the sign of its slope. *)

Definition discriminant a b c := sub (mul b b) (scale 4 (mul a c)).

Definition quadratic_root e a b c (slope : side) : R :=
  (- eval e b + unit slope * sqrt (eval e (discriminant a b c))) / (2 * eval e a).

Definition at_quadratic_root (reduce : bool) a b c (slope : side) known :=
  let D := discriminant a b c in
  let sign := Integer (match slope with Below => -1 | Above => 1 end) in
  fun l T =>
    let (rest, steps) := if reduce then reduced a b c l else (l, O) in
    let (extra, U) := correction a known (steps + degree rest) T in
    let '(A, B, _) := expanded (opp b) sign D (scale 2 a) rest in
    surd_is (mul A extra) (mul B extra) D U.

Theorem square_root_substitution e reduce a b c slope known l T :
  has (strict known) (sgn (eval e a)) = true -> 0 <= eval e (discriminant a b c) ->
  expresses e (Exactly (quadratic_root e a b c slope))
    (at_quadratic_root reduce a b c slope known l T) l T.
Proof.
  intros H Real s <-. assert (N : eval e a <> 0) by (intros E; now rewrite E, sgn_0 in H).
  pose proof (eq_sym (sqrt_sqrt _ Real)) as Square. set (r := quadratic_root e a b c slope).
  assert (Root : eval e c = - (eval e a * r * r + eval e b * r)).
  { unfold r, quadratic_root. set (q := sqrt _) in *. unfold discriminant in Square.
    autorewrite with eval in Square. apply (Rmult_eq_reg_l (4 * eval e a)); [|lra].
    transitivity (eval e b * eval e b - q * q); [lra|]. destruct slope; cbn; now field. }
  unfold at_quadratic_root. destruct (if reduce then _ else _) as [rest steps] eqn:E.
  assert (Rest : value (map (eval e) rest) r = eval e a ^ steps * value (map (eval e) l) r).
  { pose proof (reduced_spec e a b c r l Root) as R.
    destruct reduce; [now rewrite E in R | injection E as <- <-; cbn; ring]. }
  pose proof (correction_spec e a known (steps + degree rest) T (value (map (eval e) l) r) H) as C.
  destruct (correction _ _ _ _) as [extra U]. set (sign := Integer _).
  assert (N2 : eval e (scale 2 a) <> 0) by (rewrite eval_scale; lra).
  pose proof (expanded_spec e (opp b) sign _ _ rest _ N2 Square) as X.
  destruct (expanded _ _ _ _ _) as [[A B] power], X as [X _].
  replace (eval e sign) with (unit slope) in X by now destruct slope.
  rewrite eval_opp, eval_scale in X. fold (quadratic_root e a b c slope) in X. fold r in X.
  rewrite (surd_is_spec e _ _ _ _ _ (sqrt_pos _) Square), !eval_mul, <- C.
  set (v := _ * _ * eval e extra). replace (_ + _ * _ * _) with (2 ^ degree rest * v).
  - rewrite sgn_times. pose proof (pow_lt 2 (degree rest)). now by_signs; try lra.
  - apply (f_equal (Rmult (eval e extra))) in X. rewrite Rest, Rpow_mult_distr in X.
    unfold v. rewrite pow_add. lra.
Qed.
