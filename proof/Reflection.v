(** * From a statement about [R] to a formula
    A generated file repeats its theorem as a [statement], whose [denotation] is that theorem again,
    word for word. *)

From Offroot Require Export Checker.

Inductive term :=
| Number (z : Z)
| Unknown (x : var)
| Opposite (a : term)
| Plus (a b : term)
| Times (a b : term)
| Inverse (a : term)
| Power (a : term) (n : nat)
| Abs (a : term)
| Min (a b : term)
| Max (a b : term).

Inductive relation := Less | AtMost | Equal | Unequal | AtLeast | Greater.

(** A function whose value a variable can name. *)
Inductive function := Reciprocal | SquareRoot.

Inductive statement :=
| Truth (b : bool)
| Compare (r : relation) (a b : term)
| Not (s : statement)
| And (s t : statement)
| Or (s t : statement)
| Implies (s t : statement)
| Iff (s t : statement)
| ForSome (x : var) (s : statement)
| ForAll (x : var) (s : statement)
(** [s], with [x] for [f a]. Since there is just one such value, either quantifier can bind it. *)
| Naming (q : quantifier) (x : var) (f : function) (a : term) (s : statement).

Arguments Unknown x%positive.
Arguments ForSome x%positive s.
Arguments ForAll x%positive s.
Arguments Naming q x%positive f a s.

Fixpoint term_value (e : valuation) t : R :=
  match t with
  | Number z => IZR z
  | Unknown x => e x
  | Opposite a => - term_value e a
  | Plus a b => term_value e a + term_value e b
  | Times a b => term_value e a * term_value e b
  | Inverse a => / term_value e a
  | Power a n => term_value e a ^ n
  | Abs a => Rabs (term_value e a)
  | Min a b => Rmin (term_value e a) (term_value e b)
  | Max a b => Rmax (term_value e a) (term_value e b)
  end.

Definition related r (a b : R) : Prop :=
  match r with
  | Less => a < b | AtMost => a <= b | Equal => a = b
  | Unequal => a <> b | AtLeast => a >= b | Greater => a > b
  end.

Definition applied f (r : R) := match f with Reciprocal => / r | SquareRoot => sqrt r end.

Fixpoint is_without (x : var) t : bool :=
  match t with
  | Number _ => true
  | Unknown y => negb (Pos.eqb y x)
  | Opposite a | Inverse a | Power a _ | Abs a => is_without x a
  | Plus a b | Times a b | Min a b | Max a b => is_without x a && is_without x b
  end.

Lemma without_value x v e t : is_without x t = true -> term_value (update x v e) t = term_value e t.
Proof.
  induction t; cbn; intros H; split_tests; rewrite ?IHt, ?IHt1, ?IHt2; trivial.
  unfold update. now destruct (Pos.eqb _ _).
Qed.

Fixpoint denotation (e : valuation) s : Prop :=
  match s with
  | Truth b => if b then True else False
  | Compare r a b => related r (term_value e a) (term_value e b)
  | Not s => ~ denotation e s
  | And s t => denotation e s /\ denotation e t
  | Or s t => denotation e s \/ denotation e t
  | Implies s t => denotation e s -> denotation e t
  | Iff s t => denotation e s <-> denotation e t
  | ForSome x s => exists v, denotation (update x v e) s
  | ForAll x s => forall v, denotation (update x v e) s
  | Naming _ x f a s =>
      if is_without x a then denotation (update x (applied f (term_value e a)) e) s else True
  end.

Strategy expand [denotation term_value related update applied is_without].

(** ** Terms
    A term is a quotient of polynomials, by cases. *)

Inductive value_by_cases :=
| Quotient (n d : poly)
| Depending (test : formula) (yes no : value_by_cases).

Definition depending test yes no :=
  match test with Constant b => if b then yes else no | _ => Depending test yes no end.

Fixpoint is_value e v (r : R) : Prop :=
  match v with
  | Quotient n d => eval e d <> 0 /\ r = eval e n / eval e d
  | Depending test yes no => (holds e test -> is_value e yes r) /\ (~ holds e test -> is_value e no r)
  end.

Lemma depending_spec e test yes no r :
  (holds e test -> is_value e yes r) -> (~ holds e test -> is_value e no r) ->
  is_value e (depending test yes no) r.
Proof. destruct test as [[]| | |]; cbn; auto. Qed.

Fixpoint each (v : value_by_cases) (next : poly -> poly -> value_by_cases) :=
  match v with
  | Quotient n d => next n d
  | Depending test yes no => Depending test (each yes next) (each no next)
  end.

Lemma each_spec e v next r s : is_value e v r ->
  (forall n d, eval e d <> 0 -> r = eval e n / eval e d -> is_value e (next n d) s) ->
  is_value e (each v next) s.
Proof. induction v; cbn; intuition. Qed.

Definition difference n d m c := sub (mul n c) (mul m d).

(** [n/d - m/c] has one of the signs [T]. *)
Definition compared n d m c T := atom (mul (difference n d m c) (mul d c)) T.

Lemma compared_spec e n d m c T : eval e d <> 0 -> eval e c <> 0 ->
  holds e (compared n d m c T) <-> has T (sgn (eval e n / eval e d - eval e m / eval e c)) = true.
Proof.
  intros D C. unfold compared, difference. autorewrite with eval. set (v := _ / _ - _).
  replace (_ * (_ * _)) with (v * (eval e d * eval e c) ^ 2) by (unfold v; now field).
  rewrite sgn_times, sgn_pow by now apply Rmult_integral_contrapositive. now destruct (sgn v).
Qed.

Definition choose T n d m c := depending (compared n d m c T) (Quotient n d) (Quotient m c).

Fixpoint by_cases t : value_by_cases :=
  let pairs a b next := let v := by_cases b in each (by_cases a) (fun n d => each v (next n d)) in
  match t with
  | Number z => Quotient (Integer z) (Integer 1)
  | Unknown x => Quotient (variable x) (Integer 1)
  | Opposite a => each (by_cases a) (fun n d => Quotient (opp n) d)
  | Plus a b => pairs a b (fun n d m c => Quotient (add (mul n c) (mul m d)) (mul d c))
  | Times a b => pairs a b (fun n d m c => Quotient (mul n m) (mul d c))
  | Inverse a =>
      each (by_cases a) (fun n d => depending (atom n NE) (Quotient d n) (Quotient (Integer 0) (Integer 1)))
  | Power a k => each (by_cases a) (fun n d => Quotient (power n k) (power d k))
  | Abs a => each (by_cases a) (fun n d => depending (atom (mul n d) GE) (Quotient n d) (Quotient (opp n) d))
  | Min a b => pairs a b (choose LE)
  | Max a b => pairs a b (choose GE)
  end.

Lemma by_cases_spec e t : is_value e (by_cases t) (term_value e t).
Proof.
  induction t; cbn [by_cases term_value];
    repeat (eapply each_spec; [eassumption | intros ? ? ? ->]);
    try apply depending_spec; cbn [is_value]; rewrite ?compared_spec by trivial; autorewrite with eval.
  1-5: split; [try nra; now apply Rmult_integral_contrapositive | now field].
  - by_signs; try easy; (split; [lra | field; lra]).
  - by_signs; try easy. intros _. replace (eval e n) with 0. unfold Rdiv. rewrite !Rmult_0_l, Rinv_0. lra.
  - split; [now apply pow_nonzero|]. unfold Rdiv. now rewrite Rpow_mult_distr, pow_inv.
  - replace (eval e n * eval e d) with (eval e n / eval e d * eval e d ^ 2) by now field.
    rewrite sgn_times, sgn_pow by trivial. by_signs; try easy; split; trivial; split_Rabs; lra.
  - replace (eval e n * eval e d) with (eval e n / eval e d * eval e d ^ 2) by now field.
    rewrite sgn_times, sgn_pow by trivial. by_signs; try easy; split; trivial; split_Rabs; lra.
  - unfold Rmin. destruct (Rle_dec _ _); by_signs; try easy; split; trivial; lra.
  - unfold Rmin. destruct (Rle_dec _ _); by_signs; try easy; split; trivial; lra.
  - unfold Rmax. destruct (Rle_dec _ _); by_signs; try easy; split; trivial; lra.
  - unfold Rmax. destruct (Rle_dec _ _); by_signs; try easy; split; trivial; lra.
Qed.

(** ** Statements *)

Definition signs_of r :=
  match r with Less => LT | AtMost => LE | Equal => EQ | Unequal => NE | AtLeast => GE | Greater => GT end.

Fixpoint condition v T : formula :=
  match v with
  | Quotient n d => atom (mul n d) T
  | Depending test yes no => either (both test (condition yes T)) (both (negation test) (condition no T))
  end.

Lemma condition_spec e v r T : is_value e v r -> holds e (condition v T) <-> has T (sgn r) = true.
Proof.
  induction v as [n d|test yes IHy no IHn]; cbn [condition is_value]; autorewrite with eval.
  - intros [D E]. replace (eval e n * eval e d) with (r * eval e d ^ 2) by (subst; now field).
    rewrite sgn_times, sgn_pow by trivial. now destruct (sgn r).
  - rewrite holds_negation. destruct (classic (holds e test)); tauto.
Qed.

Definition comparison r a b := condition (by_cases (Plus a (Opposite b))) (signs_of r).

Lemma comparison_spec e r a b : holds e (comparison r a b) <-> related r (term_value e a) (term_value e b).
Proof.
  unfold comparison. rewrite (condition_spec e _ _ _ (by_cases_spec e _)). cbn [term_value].
  destruct r; by_signs; cbn; split; try easy; lra.
Qed.

(** Coq's functions are zero where they have no other value. *)
Definition is_named x f a :=
  let (y, zero) := (Unknown x, Number 0) in
  let by_domain inside outside equation :=
    both (either (comparison outside a zero) equation)
         (either (comparison inside a zero) (comparison Equal y zero)) in
  match f with
  | Reciprocal => by_domain Unequal Equal (comparison Equal (Times y a) (Number 1))
  | SquareRoot =>
      by_domain AtLeast Less (both (comparison AtLeast y zero) (comparison Equal (Times y y) a))
  end.

Lemma is_named_spec e x v f a : is_without x a = true ->
  holds (update x v e) (is_named x f a) <-> v = applied f (term_value e a).
Proof.
  intros W. destruct f; unfold is_named; rewrite !holds_both, !holds_either, ?holds_both, !comparison_spec;
    cbn [related term_value applied]; rewrite (without_value _ _ _ _ W); unfold update;
    rewrite Pos.eqb_refl; set (r := term_value e a).
  - destruct (Req_dec r 0) as [->|N]; [rewrite Rinv_0; lra|]. split.
    + intros [[|E] _]; [easy|]. apply (Rmult_eq_reg_r r); trivial. rewrite E. now field.
    + intros ->. split; [right; now field | now left].
  - destruct (Rlt_le_dec r 0); [rewrite sqrt_neg_0; lra|].
    pose proof (sqrt_pos r). pose proof (sqrt_sqrt r). split; [|intros ->; lra].
    intros [[|[]] _]; [lra|]. symmetry. apply sqrt_lem_1; lra.
Qed.

Fixpoint normal s : formula :=
  match s with
  | Truth b => Constant b
  | Compare r a b => comparison r a b
  | Not s => negation (normal s)
  | And s t => both (normal s) (normal t)
  | Or s t => either (normal s) (normal t)
  | Implies s t => either (negation (normal s)) (normal t)
  | Iff s t => let (f, g) := (normal s, normal t) in either (both f g) (both (negation f) (negation g))
  | ForSome x s => quantified Existential [x] (normal s)
  | ForAll x s => quantified Universal [x] (normal s)
  | Naming q x f a s =>
      if negb (is_without x a) then Constant true else
      quantified q [x] (match q with
                        | Existential => both (is_named x f a) (normal s)
                        | Universal => either (negation (is_named x f a)) (normal s)
                        end)
  end.

Lemma forall_one e x f : holds e (Quantified Universal [x] f) <-> forall v, holds (update x v e) f.
Proof.
  assert (N := holds_negation e (Quantified Universal [x] f)). cbn [negation] in N.
  rewrite exists_one in N. setoid_rewrite holds_negation in N.
  split; [intros H v | intros H]; apply NNPP; [|intros [v ?]%N; auto]. intros ?. apply N; eauto.
Qed.

Theorem reflection s : forall e, holds e (normal s) <-> denotation e s.
Proof.
  induction s; intros e; cbn [normal denotation];
    rewrite ?holds_either, ?holds_both, ?holds_negation, ?holds_quantified, ?IHs, ?IHs1, ?IHs2; try tauto.
  - now destruct b.
  - apply comparison_spec.
  - rewrite exists_one. now setoid_rewrite IHs.
  - rewrite forall_one. now setoid_rewrite IHs.
  - destruct (is_without x a) eqn:W; [|easy]. cbn [negb]. rewrite holds_quantified.
    pose proof (fun v => is_named_spec e x v f a W) as Named. destruct q.
    + rewrite exists_one. setoid_rewrite holds_both. setoid_rewrite Named. setoid_rewrite IHs.
      split; [now intros (v & -> & H) | eauto].
    + rewrite forall_one. setoid_rewrite holds_either. setoid_rewrite holds_negation.
      setoid_rewrite Named. setoid_rewrite IHs. split.
      * intros H. now destruct (H (applied f (term_value e a))).
      * intros H v. destruct (Req_dec v (applied f (term_value e a))) as [->|]; auto.
Qed.

(** ** What generated files apply *)

Definition origin : valuation := fun _ => 0.
Definition closure xs s := fold_right ForAll s xs.

Lemma closure_spec xs s : (forall e, denotation e s) -> forall e, denotation e (closure xs s).
Proof. induction xs; cbn; auto. Qed.

Lemma checked s c t : check (normal s) c (normal t) = true -> forall e, denotation e s <-> denotation e t.
Proof. intros H e. rewrite <- !reflection. now apply (soundness _ c). Qed.

Corollary is_proved s c : check (normal s) c (normal (Truth true)) = true -> denotation origin s.
Proof. intros H. now apply (checked _ _ _ H). Qed.

Corollary is_refuted s c : check (normal s) c (normal (Truth false)) = true -> ~ denotation origin s.
Proof. intros H. exact (proj1 (checked _ _ _ H origin)). Qed.

Corollary is_equivalent xs s c t :
  check (normal s) c (normal t) = true -> denotation origin (closure xs (Iff s t)).
Proof. intros H. apply closure_spec, (checked _ _ _ H). Qed.

Corollary is_equivalent_assuming xs a s c t :
  check (normal (And a s)) c (normal (And a t)) = true ->
  denotation origin (closure xs (Implies a (Iff s t))).
Proof. intros H. apply closure_spec. intros e. pose proof (checked _ _ _ H e). cbn in *. tauto. Qed.
