(** * From a statement about [R] to a formula
    A generated file repeats its theorem as a [statement], whose [denotation] is that theorem again,
    word for word. *)

From Offroot Require Export Checker.

Bind Scope positive_scope with var.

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

(** The type of a Boolean variable. *)
Inductive boolean_type := InProp | InBool.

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
| Naming (q : quantifier) (x : var) (f : function) (a : term) (s : statement)
(** A Boolean variable has this value. In a formula, it is a real one that is positive for true. *)
| Is (x : var) (b : bool)
| ForBoolean (q : quantifier) (T : boolean_type) (x : var) (s : statement).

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

(** No term has [x], and no real quantifier binds it. *)
Fixpoint is_boolean (x : var) s : bool :=
  match s with
  | Truth _ | Is _ _ => true
  | Compare _ a b => is_without x a && is_without x b
  | Not s | ForBoolean _ _ _ s => is_boolean x s
  | And s t | Or s t | Implies s t | Iff s t => is_boolean x s && is_boolean x t
  | ForSome y s | ForAll y s => negb (Pos.eqb x y) && is_boolean x s
  | Naming _ y _ a s => negb (Pos.eqb x y) && is_without x a && is_boolean x s
  end.

(** What it means for each Boolean variable to be true, and to be false. *)
Definition truths := var -> bool -> Prop.
Definition assign x (P : bool -> Prop) (p : truths) : truths := fun y => if Pos.eqb y x then P else p y.
Definition by_sign (v : R) (b : bool) := if b then 0 < v else ~ 0 < v.

Definition carrier T : Type := match T with InProp => Prop | InBool => bool end.

Definition has_value T : carrier T -> bool -> Prop :=
  match T with InProp => fun P b => if b then P else ~ P | InBool => fun a b => a = b end.

(** The binders are written out, so that their types are the user's own. *)
Definition bound q T : (carrier T -> Prop) -> Prop :=
  match q, T with
  | Existential, InProp => fun body => exists P : Prop, body P
  | Existential, InBool => fun body => exists a : bool, body a
  | Universal, InProp => fun body => forall P : Prop, body P
  | Universal, InBool => fun body => forall a : bool, body a
  end.

Fixpoint denotation_under (p : truths) (e : valuation) s : Prop :=
  match s with
  | Truth b => if b then True else False
  | Compare r a b => related r (term_value e a) (term_value e b)
  | Not s => ~ denotation_under p e s
  | And s t => denotation_under p e s /\ denotation_under p e t
  | Or s t => denotation_under p e s \/ denotation_under p e t
  | Implies s t => denotation_under p e s -> denotation_under p e t
  | Iff s t => denotation_under p e s <-> denotation_under p e t
  | ForSome x s => exists v, denotation_under (assign x (by_sign v) p) (update x v e) s
  | ForAll x s => forall v, denotation_under (assign x (by_sign v) p) (update x v e) s
  | Naming _ x f a s =>
      let v := applied f (term_value e a) in
      if is_without x a then denotation_under (assign x (by_sign v) p) (update x v e) s else True
  | Is x b => p x b
  | ForBoolean q T x s =>
      if is_boolean x s then bound q T (fun a => denotation_under (assign x (has_value T a) p) e s) else True
  end.

Definition denotation (e : valuation) s : Prop := denotation_under (fun x => by_sign (e x)) e s.

Strategy expand [denotation denotation_under term_value related update applied is_without
                 is_boolean assign has_value bound].

(** ** Boolean variables *)

Lemma bound_iff q T A B : (forall a, A a <-> B a) -> bound q T A <-> bound q T B.
Proof. intros H. destruct q, T; cbn; now setoid_rewrite H. Qed.

Lemma update_swap x y v w e : Pos.eqb x y = false -> update y w (update x v e) = update x v (update y w e).
Proof.
  intros N%Pos.eqb_neq. apply FunctionalExtensionality.functional_extensionality. intros z. unfold update.
  destruct (Pos.eqb_spec z y), (Pos.eqb_spec z x); congruence.
Qed.

Lemma boolean_value x v s : is_boolean x s = true ->
  forall p e, denotation_under p (update x v e) s <-> denotation_under p e s.
Proof.
  induction s; cbn [is_boolean denotation_under]; rewrite ?andb_true_iff, ?negb_true_iff; intros H p e;
    try (rewrite ?without_value, ?IHs, ?IHs1, ?IHs2 by tauto; reflexivity).
  - destruct H as [N B]. setoid_rewrite (update_swap _ _ _ _ _ N). now setoid_rewrite (IHs B).
  - destruct H as [N B]. setoid_rewrite (update_swap _ _ _ _ _ N). now setoid_rewrite (IHs B).
  - destruct (is_without x0 a); [|easy]. rewrite without_value, update_swap by tauto. now apply IHs.
  - destruct (is_boolean x0 s); [|easy]. apply bound_iff. auto.
Qed.

Definition agrees (P : bool -> Prop) (v : R) := forall b, P b <-> by_sign v b.
Definition agree (p : truths) (e : valuation) := forall x, agrees (p x) (e x).

Lemma agree_assign x P v p e : agree p e -> agrees P v -> agree (assign x P p) (update x v e).
Proof. intros A H y. unfold assign, update. now destruct (Pos.eqb y x). Qed.

Lemma agree_real x v p e : agree p e -> agree (assign x (by_sign v) p) (update x v e).
Proof. intros A. now apply agree_assign. Qed.

Lemma real_for T a : exists v, agrees (has_value T a) v.
Proof.
  destruct (classic (has_value T a true)) as [H|H]; [exists 1 | exists 0]; intros b;
    pose proof Rlt_0_1; pose proof (Rlt_irrefl 0); destruct T, b; cbn in *; try tauto;
    destruct a; split; congruence || tauto.
Qed.

Lemma boolean_for T v : exists a, agrees (has_value T a) v.
Proof.
  destruct T; [now exists (0 < v)|].
  destruct (classic (0 < v)); [exists true | exists false]; now intros [].
Qed.

Lemma bound_by_reals q T (A : R -> Prop) B : (forall a v, agrees (has_value T a) v -> A v <-> B a) ->
  match q with Existential => exists v, A v | Universal => forall v, A v end <-> bound q T B.
Proof.
  intros H. transitivity (match q with Existential => exists a, B a | Universal => forall a, B a end);
    [|now destruct q, T].
  destruct q; split.
  - intros [v V]. destruct (boolean_for T v) as [a E%H]. exists a. tauto.
  - intros [a V]. destruct (real_for T a) as [v E%H]. exists v. tauto.
  - intros V a. destruct (real_for T a) as [v E%H]. apply E, V.
  - intros V v. destruct (boolean_for T v) as [a E%H]. apply E, V.
Qed.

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
  | Is x b => comparison (if b then Greater else AtMost) (Unknown x) (Number 0)
  | ForBoolean q _ x s => if is_boolean x s then quantified q [x] (normal s) else Constant true
  end.

Lemma forall_one e x f : holds e (Quantified Universal [x] f) <-> forall v, holds (update x v e) f.
Proof.
  assert (N := holds_negation e (Quantified Universal [x] f)). cbn [negation] in N.
  rewrite exists_one in N. setoid_rewrite holds_negation in N.
  split; [intros H v | intros H]; apply NNPP; [|intros [v ?]%N; auto]. intros ?. apply N; eauto.
Qed.

Lemma reflection_under s : forall p e, agree p e -> holds e (normal s) <-> denotation_under p e s.
Proof.
  induction s; intros p e A; cbn [normal denotation_under];
    rewrite ?holds_either, ?holds_both, ?holds_negation, ?holds_quantified,
      ?(IHs p e A), ?(IHs1 p e A), ?(IHs2 p e A); try tauto;
    try pose proof (fun v => IHs _ _ (agree_real x v p e A)) as IH.
  - now destruct b.
  - apply comparison_spec.
  - rewrite exists_one. now setoid_rewrite IH.
  - rewrite forall_one. now setoid_rewrite IH.
  - destruct (is_without x a) eqn:W; [|easy]. cbn [negb]. rewrite holds_quantified.
    pose proof (fun v => is_named_spec e x v f a W) as Named. destruct q.
    + rewrite exists_one. setoid_rewrite holds_both. setoid_rewrite Named. setoid_rewrite IH.
      split; [now intros (v & -> & H) | eauto].
    + rewrite forall_one. setoid_rewrite holds_either. setoid_rewrite holds_negation.
      setoid_rewrite Named. setoid_rewrite IH. split.
      * intros H. now destruct (H (applied f (term_value e a))).
      * intros H v. destruct (Req_dec v (applied f (term_value e a))) as [->|]; auto.
  - rewrite comparison_spec, (A x b). destruct b; cbn; lra.
  - destruct (is_boolean x s) eqn:B; [|easy].
    rewrite holds_quantified, <- (bound_by_reals q T (fun v => holds (update x v e) (normal s))).
    + destruct q; [apply exists_one | apply forall_one].
    + intros a v E. rewrite <- (boolean_value x v s B). now apply IHs, agree_assign.
Qed.

Theorem reflection s e : holds e (normal s) <-> denotation e s.
Proof. now apply reflection_under. Qed.

(** ** What generated files apply *)

Definition origin : valuation := fun _ => 0.
Definition closure xs s := fold_right ForAll s xs.

Definition valid s := forall p e, agree p e -> denotation_under p e s.

Lemma at_origin s : valid s -> denotation origin s.
Proof. intros V. now apply V. Qed.

Lemma closure_spec xs s : valid s -> valid (closure xs s).
Proof. intros V. induction xs as [|x xs IH]; trivial. intros p e A v. now apply IH, agree_real. Qed.

(** Variables of any type: [None] stands for [R]. *)
Definition typed_closure xs s :=
  fold_right (fun '(x, T) => match T with Some T => ForBoolean Universal T x | None => ForAll x end) s xs.

Lemma typed_closure_spec xs s : valid s -> valid (typed_closure xs s).
Proof.
  intros V. induction xs as [|[x [T|]] xs IH]; trivial; intros p e A.
  - change (denotation_under p e (ForBoolean Universal T x (typed_closure xs s))).
    apply (reflection_under _ _ _ A). cbn [normal]. destruct (is_boolean _ _); [|easy].
    apply holds_quantified, forall_one. intros v. apply reflection. now apply IH.
  - intros v. now apply IH, agree_real.
Qed.

Lemma checked s c t : check (normal s) c (normal t) = true -> valid (Iff s t).
Proof. intros H p e A. cbn. rewrite <- !(reflection_under _ _ _ A). now apply (soundness _ c). Qed.

Lemma checked_assuming a s c t :
  check (normal (And a s)) c (normal (And a t)) = true -> valid (Implies a (Iff s t)).
Proof. intros H p e A. pose proof (checked _ _ _ H p e A) as Same. clear H. cbn in *. tauto. Qed.

Corollary is_proved s c : check (normal s) c (normal (Truth true)) = true -> denotation origin s.
Proof. intros H. exact (proj2 (at_origin _ (checked _ _ _ H)) I). Qed.

Corollary is_refuted s c : check (normal s) c (normal (Truth false)) = true -> ~ denotation origin s.
Proof. intros H. exact (proj1 (at_origin _ (checked _ _ _ H))). Qed.

Corollary is_equivalent xs s c t :
  check (normal s) c (normal t) = true -> denotation origin (closure xs (Iff s t)).
Proof. intros H. apply at_origin, closure_spec, (checked _ _ _ H). Qed.

Corollary is_equivalent_assuming xs a s c t :
  check (normal (And a s)) c (normal (And a t)) = true ->
  denotation origin (closure xs (Implies a (Iff s t))).
Proof. intros H. apply at_origin, closure_spec, (checked_assuming _ _ _ _ H). Qed.

Corollary is_equivalent_typed xs s c t :
  check (normal s) c (normal t) = true -> denotation origin (typed_closure xs (Iff s t)).
Proof. intros H. apply at_origin, typed_closure_spec, (checked _ _ _ H). Qed.

Corollary is_equivalent_assuming_typed xs a s c t :
  check (normal (And a s)) c (normal (And a t)) = true ->
  denotation origin (typed_closure xs (Implies a (Iff s t))).
Proof. intros H. apply at_origin, typed_closure_spec, (checked_assuming _ _ _ _ H). Qed.
