(** * Coverings by cylindrical cells
    A cell is a connected set, with a box around one of its points and some literals that hold all over
    it. Above it, roots that are delineable bound the cells of the next variable. No algebra is done
    here: that polynomials have no root in common is a clause, derived once for all cells. *)

From Coq Require Import FMapPositive.
From Offroot Require Export Clauses Isolation.

(** ** Certificates *)

(** Each adds a literal to those that hold on the cell. *)
Inductive deduction :=
| Implied (p : premise)
(** A polynomial that has no zero on the cell has the sign that it has in the box. *)
| Signed (atom nonzero : literal).

(** The roots of the polynomial whose [equation] is that atom. Over a single point only [places] counts. *)
Record family := {
  equation : number;
  places : isolation;
  (** The leading coefficient is not zero. *)
  full_degree : literal;
  (** The polynomial or its derivative is not zero. A linear one needs no such clause. *)
  simple : premise
}.

(** An equation, and which of its roots, from 0. *)
Definition indexed_root : Set := number * nat.

(** The line above a cell. Each clause says that two polynomials have no root in common. *)
Record line := { axis : var; families : list family; coprime : list (number * number * premise) }.

(** No root of the equations in [avoided] lies in a sector. *)
Inductive interval :=
| OnRoot (r : indexed_root)
| Between (low high : option indexed_root) (sample : ball) (avoided : list number).

(** Why a literal, the goal, holds on a cell. *)
Inductive covering :=
| Known
| Deduce (steps : list deduction) (rest : covering)
| Using (lemma : literal) (proof rest : covering)
(** The goal denies a block whose variables the cell leaves free, and its body fails. *)
| Every (rest : covering)
(** These cover the line. *)
| Cover (L : line) (cells : list (interval * covering))
(** The goal does not depend on the variable, so one cell is enough. *)
| Witness (L : line) (i : interval) (rest : covering).

Record cell := { vars : list var; box : var -> ball; is_point : bool; truths : Map.t bool }.

Definition whole_space := {| vars := []; box := fun _ => one; is_point := true; truths := Map.empty _ |}.

Definition knowing c l :=
  {| vars := vars c; box := box c; is_point := is_point c; truths := deny (truths c) (flip l) |}.

Definition is_known c l := negb (is_open (truths c) (flip l)).

(** ** Open sets *)

Fixpoint is_strict f :=
  match f with
  | Constant _ => true
  | Atom _ T => negb (zero T)
  | Junction _ f g => if is_strict f then is_strict g else false
  | Quantified _ _ _ => false
  end.

Lemma strict_persists x e r f : is_strict f = true -> holds (update x r e) f ->
  small (fun d => holds (update x (r - d) e) f).
Proof.
  induction f as [|p T|[] f IHf g IHg|]; cbn; try easy.
  - intros. now apply always.
  - intros Z%negb_true_iff H. set (F v := eval (update x v e) p).
    assert (N : F r <> 0) by (intros E%sgn_zero; unfold F in E; rewrite E in H; cbn in H; congruence).
    assert (C : continuity_pt F r) by (apply derivable_continuous_pt; eexists; apply derived_spec).
    destruct (C _ (Rabs_pos_lt _ N)) as (d & D & Close). exists d. split; trivial. intros u U.
    assert (Near : Rabs (F (r - u) - F r) < Rabs (F r)).
    { apply Close. repeat split; cbn; unfold R_dist; split_Rabs; lra. }
    rewrite <- H. f_equal. fold (F r) (F (r - u)). clear -Near. by_signs; trivial; split_Rabs; lra.
  - destruct (is_strict f); [|easy]. intros ? []. eapply together; [apply IHf | apply IHg|]; cbn; auto.
  - destruct (is_strict f); [|easy]. intros ? []; eapply weaken; [apply IHf| |apply IHg|]; cbn; auto.
Qed.

Section Cells.
Variables (t : table) (s : store).

(** ** The checker *)

Definition is_multiple p q := match ratio p q with Some _ => true | None => false end.

(** Whether [l] says that [p] is not zero. *)
Definition denies_zero p l := match meaning t l with Atom q T => negb (zero T) && is_multiple p q | _ => false end.

Definition is_nonzero c p l :=
  match p with Integer z => negb (Z.eqb z 0) | _ => is_known c l && denies_zero p l end.

(** The literals of a clause that may hold on the cell. *)
Definition remaining c p := option_map (filter (is_open (truths c))) (known t s p).

Definition are_coprime c p q why :=
  match remaining c why with
  | Some rest => forallb (fun l => if denies_zero p l then true else denies_zero q l) rest
  | None => false
  end.

(** A deduction that does not fit adds nothing. *)
Definition deduce c d :=
  match d with
  | Implied p =>
      match remaining c p with
      | Some (l :: others) => if forallb (literal_eqb l) others then knowing c l else c
      | _ => c
      end
  | Signed l nonzero =>
      match meaning t l with
      | Atom p T =>
          if is_over (vars c) p && surely T (enclosure (box c) p) &&
             (if is_point c then true else is_nonzero c p nonzero)
          then knowing c l else c
      | _ => c
      end
  end.

Definition poly_of (n : number) := match meaning t (true, n) with Atom p _ => p | _ => Integer 0 end.
Definition is_equation (n : number) := match meaning t (true, n) with Atom _ T => signs_eqb T EQ | _ => false end.

Definition is_family c x f :=
  let p := poly_of (equation f) in
  let l := coefficients x p in
  is_equation (equation f) && is_over (x :: vars c) p && forallb (is_over (vars c)) l &&
  isolates (places f) (map (enclosure (box c)) l) &&
  if is_point c then true else
    let slope := derived x p in
    is_over (x :: vars c) slope && is_nonzero c (last l (Integer 0)) (full_degree f) &&
    if is_over (vars c) slope then is_nonzero c slope (full_degree f) else are_coprime c p slope (simple f).

Definition is_line c L :=
  negb (among (vars c) (axis L)) && forallb (is_family c (axis L)) (families L) &&
  forallb (fun '(m, n, why) => are_coprime c (poly_of m) (poly_of n) why) (coprime L).

Section Line.
Variables (c : cell) (L : line).

Definition roots_of n := option_map (fun f => balls (places f)) (find (fun f => Pos.eqb (equation f) n) (families L)).
Definition ball_of (r : indexed_root) := match roots_of (fst r) with Some l => nth_error l (snd r) | None => None end.
Definition same_place (a b : indexed_root) := Pos.eqb (fst a) (fst b) && Nat.eqb (snd a) (snd b).

Definition never_meet m n :=
  existsb (fun '(a, b, _) => Pos.eqb a m && Pos.eqb b n || Pos.eqb a n && Pos.eqb b m) (coprime L).

Definition is_less a b :=
  match ball_of a, ball_of b with
  | Some u, Some v =>
      is_below u v && (is_point c || if Pos.eqb (fst a) (fst b) then true else never_meet (fst a) (fst b))
  | _, _ => false
  end.

Definition is_at_most a b := if same_place a b then true else is_less a b.
Definition passes {A} (o : option A) test := match o with Some a => test a | None => true end.
Definition exists_and {A} (o : option A) test := match o with Some a => test a | None => false end.

Definition misses low high n :=
  is_equation n && exists_and (roots_of n) (fun l => forallb (fun k =>
    if exists_and low (is_at_most (n, k)) then true else exists_and high (fun b => is_at_most b (n, k)))
    (seq 0 (length l))).

Definition is_interval i :=
  match i with
  | OnRoot r => exists_and (ball_of r) (fun _ => true)
  | Between low high sample avoided =>
      passes low (fun a => exists_and (ball_of a) (fun u => is_below u (exactly (centre sample) (exponent sample)))) &&
      passes high (fun b => exists_and (ball_of b) (is_below (exactly (centre sample) (exponent sample)))) &&
      passes low (fun a => passes high (is_less a)) && forallb (misses low high) avoided
  end.

Definition lifted i :=
  let extend b is_point :=
    {| vars := axis L :: vars c; box := fun y => if Pos.eqb y (axis L) then b else box c y;
       is_point := is_point; truths := truths c |} in
  match i with
  | OnRoot r => knowing (extend (match ball_of r with Some b => b | None => one end) (is_point c)) (true, fst r)
  | Between _ _ sample avoided =>
      fold_left knowing (map (pair false) avoided) (extend (exactly (centre sample) (exponent sample)) false)
  end.

(** How far the intervals so far cover the line. *)
Inductive reach := Nowhere | Before (r : indexed_root) | Through (r : indexed_root) | Throughout.

(** Where the goal fails on an open set, a root needs no cell of its own. *)
Definition advance (is_closed : Datatypes.unit -> bool) so_far i :=
  match i, so_far with
  | OnRoot a, Before r => if same_place a r then Through r else Nowhere
  | OnRoot _, _ => Nowhere
  | Between low high _ _, _ =>
      if passes low (fun a => match so_far with
                              | Before r => if same_place a r then is_closed tt else is_less a r
                              | Through r => is_at_most a r
                              | _ => false
                              end)
      then match high with Some b => Before b | None => Throughout end else Nowhere
  end.

Definition cover_line goal intervals :=
  match fold_left (advance (fun _ => is_strict (meaning t (flip goal)))) intervals Nowhere with
  | Throughout => true
  | _ => false
  end.
End Line.

Fixpoint shows (depth : nat) c tree goal : bool :=
  match depth with
  | O => false
  | S depth =>
      let above L i rest := is_interval c L i && shows depth (lifted c L i) rest goal in
      match tree with
      | Known => is_known c goal
      | Deduce steps rest => shows depth (fold_left deduce steps c) rest goal
      | Using l proof rest => shows depth c proof l && shows depth (knowing c l) rest goal
      | Every rest =>
          match goal, definition_of t (snd goal) with
          | (false, _), Some (IsSome xs body) =>
              negb (existsb (among xs) (vars c)) && shows depth c rest (flip body)
          | _, _ => false
          end
      | Cover L cells =>
          is_line c L && cover_line c L goal (map fst cells) && forallb (fun '(i, rest) => above L i rest) cells
      | Witness L i rest => is_line c L && avoids [axis L] (meaning t goal) && above L i rest
      end
  end.

(** ** Soundness *)

Hypotheses (coherent : is_coherent t) (clauses_valid : is_valid t s).
Let Flip := proj1 coherent.

Definition throughout (C : region) l := forall e, C e -> holds e (meaning t l).

(** [c] describes [C], whose sample is [e0]. *)
Record is_cell c (C : region) e0 := {
  cell_connected : connected (vars c) C;
  cell_cylindrical : cylindrical (vars c) C;
  sample_inside : C e0;
  sample_in_box : in_box (vars c) (box c) e0;
  cell_single : is_point c = true -> single (vars c) C;
  cell_truths : forall e, C e -> describes_truths t e (truths c)
}.

Lemma knowing_cell c C e0 l : is_cell c C e0 -> throughout C l -> is_cell (knowing c l) C e0.
Proof. intros [] H. split; trivial. intros e I. apply deny_spec; auto. rewrite Flip. auto. Qed.

Lemma closed_literal c C e0 e l : is_cell c C e0 -> C e -> is_open (truths c) l = false -> ~ holds e (meaning t l).
Proof.
  intros Cell I. unfold is_open. destruct (Map.find _ _) as [b|] eqn:F; [|easy].
  apply (cell_truths _ _ _ Cell e I) in F. rewrite <- Flip. now destruct l as [[] n], b.
Qed.

Lemma is_multiple_spec e p q : is_multiple p q = true -> eval e p = 0 -> eval e q = 0.
Proof.
  unfold is_multiple. destruct (ratio p q) as [k|] eqn:E; [|easy]. apply (ratio_spec e) in E as [E K].
  rewrite <- !sgn_zero, E. now destruct k, (sgn (eval e q)).
Qed.

Lemma denies_zero_spec e p l : denies_zero p l = true -> holds e (meaning t l) -> eval e p <> 0.
Proof.
  unfold denies_zero. destruct (meaning t l) as [|q T| |]; try easy. intros [Z%negb_true_iff M]%andb_prop H E.
  cbn in H. rewrite (is_multiple_spec e p q M E), sgn_0 in H. cbn in H. congruence.
Qed.

Section OneCell.
Variables (c : cell) (C : region) (e0 : valuation).
Hypothesis Cell : is_cell c C e0.
Let Sample := sample_inside _ _ _ Cell.

Lemma is_known_spec l : is_known c l = true -> throughout C l.
Proof. intros H%negb_true_iff e I. apply NNPP. rewrite <- Flip. eauto using closed_literal. Qed.

Lemma is_nonzero_spec p l e : is_nonzero c p l = true -> C e -> eval e p <> 0.
Proof.
  destruct p as [z|]; cbn [is_nonzero].
  - intros H%negb_true_iff%Z.eqb_neq _. now apply not_0_IZR.
  - intros [K%is_known_spec D]%andb_prop I. eauto using denies_zero_spec.
Qed.

Lemma remaining_spec p rest e : remaining c p = Some rest -> C e -> exists l, In l rest /\ holds e (meaning t l).
Proof.
  unfold remaining. destruct (known t s p) as [clause|] eqn:K; intros [= <-] I.
  destruct (proj1 (Exists_exists _ _) (known_valid t coherent s p _ clauses_valid K e)) as (l & ? & H).
  exists l. split; trivial. apply filter_In. split; trivial. apply not_false_iff_true. intros F.
  now apply (closed_literal c C e0 e l).
Qed.

Lemma are_coprime_spec p q why e : are_coprime c p q why = true -> C e -> eval e p = 0 -> eval e q <> 0.
Proof.
  unfold are_coprime. destruct (remaining c why) as [rest|] eqn:E; [|easy]. rewrite forallb_forall. intros H I Z.
  destruct (remaining_spec _ _ e E I) as (l & D%H & Holds). destruct (denies_zero p l) eqn:P.
  - now apply (denies_zero_spec e) in P.
  - eauto using denies_zero_spec.
Qed.

Lemma deduce_cell d : is_cell (deduce c d) C e0.
Proof.
  destruct d as [p|l nonzero]; cbn.
  - destruct (remaining c p) as [[|l others]|] eqn:E; trivial. destruct (forallb _ _) eqn:Same; trivial.
    apply knowing_cell; trivial. intros e I. rewrite forallb_forall in Same.
    now destruct (remaining_spec _ _ e E I) as (m & [->| ->%Same%literal_eqb_eq] & ?).
  - destruct (meaning t l) as [|p T| |] eqn:M; trivial. destruct (_ && _) eqn:E; trivial.
    apply knowing_cell; trivial. intros e I. rewrite M. apply andb_prop in E as [[O S]%andb_prop N].
    cbn. rewrite <- (surely_spec _ _ _ S (encloses_eval _ _ _ _ (sample_in_box _ _ _ Cell) O)). f_equal.
    destruct (is_point c) eqn:P.
    + f_equal. now apply (eval_agree _ _ _ _ O), (cell_single _ _ _ Cell).
    + apply (sign_invariance (vars c) C (fun e => eval e p)); eauto using continuous_eval, is_nonzero_spec, cell_connected.
Qed.

Variable L : line.
Hypothesis Line : is_line c L = true.
Let x := axis L.

Lemma axis_fresh : ~ In x (vars c).
Proof. unfold is_line in Line. split_tests. rewrite <- among_In. now apply not_true_iff_false, negb_true_iff. Qed.

Lemma moves_freely e v : C e -> C (update x v e).
Proof. intros I. apply (cell_cylindrical _ _ _ Cell e); auto using update_elsewhere, axis_fresh. Qed.

Definition curve (r : indexed_root) := nth_root x (poly_of (fst r)) (snd r).

Lemma roots_of_spec n l : roots_of L n = Some l ->
  is_equation n = true /\ delineable (vars c) C x (poly_of n) (length l) /\
  forall k b, nth_error l k = Some b -> encloses b (curve (n, k) e0).
Proof.
  unfold roots_of. destruct (find _ _) as [f|] eqn:F; intros [= <-]. apply find_some in F as [F <-%Pos.eqb_eq].
  pose proof Line as All. apply andb_prop in All as [[_ All]%andb_prop _]. rewrite forallb_forall in All.
  apply All in F. clear All. unfold is_family in F. fold x in F. unfold curve. cbn [fst snd]. set (p := poly_of _) in *.
  apply andb_prop in F as [[[[Eq O]%andb_prop Os]%andb_prop Places]%andb_prop Regular].
  apply (isolates_spec x p e0) in Places as (roots & Roots & Balls).
  2: { exists (map (eval e0) (coefficients x p)). split; [|intros; apply coefficients_spec].
       clear Regular Places. induction (coefficients x p); constructor; cbn in Os; split_tests;
         eauto using encloses_eval, sample_in_box. }
  assert (Count : has_roots x p (length (balls (places f))) e0).
  { exists roots. split; trivial. clear -Balls. induction Balls; cbn; auto. }
  split; [|split]; trivial.
  - destruct (is_point c) eqn:P; [eauto using single_delineable, cell_single|].
    apply andb_prop in Regular as [[O' Lead]%andb_prop Simple].
    apply (delineation _ _ _ _ _ e0); eauto using cell_connected. intros e I.
    split; [eauto using is_nonzero_spec|]. intros v Root. pose proof (moves_freely e v I).
    destruct (is_over (vars c) (derived x p)); eauto using is_nonzero_spec, are_coprime_spec.
  - intros k b. rewrite (nth_root_listed _ _ k e0 roots Roots). clear -Balls. revert k.
    induction Balls; intros [|k]; cbn; try easy; auto. now intros [= <-].
Qed.

Lemma ball_of_spec r b : ball_of L r = Some b ->
  continuous (vars c) C (curve r) /\ encloses b (curve r e0) /\ is_equation (fst r) = true /\
  forall e, C e -> exists l, listed (is_root x (poly_of (fst r)) e) l /\ (snd r < length l)%nat.
Proof.
  destruct r as [n k]. unfold ball_of. cbn [fst snd]. destruct (roots_of L n) as [l|] eqn:E; [|easy]. intros K.
  apply roots_of_spec in E as (? & [Count Continuous] & ?).
  assert (k < length l)%nat by (apply nth_error_Some; congruence). split; [now apply Continuous | split; [|split]]; auto.
  intros e I. destruct (Count e I) as (m & ? & E). exists m. now rewrite E.
Qed.

Lemma curve_is_root r b e : ball_of L r = Some b -> C e -> is_root x (poly_of (fst r)) e (curve r e).
Proof.
  intros (_ & _ & _ & H)%ball_of_spec (l & Listed & ?)%H. unfold curve.
  rewrite (nth_root_listed _ _ _ e l Listed). now apply Listed, nth_In.
Qed.

Lemma same_place_eq a b : same_place a b = true -> a = b.
Proof. destruct a, b. now intros [E%Pos.eqb_eq F%Nat.eqb_eq]%andb_prop; cbn in *; subst. Qed.

Lemma never_meet_spec m n e v : never_meet L m n = true -> C e -> is_root x (poly_of m) e v -> ~ is_root x (poly_of n) e v.
Proof.
  intros ([[a b] why] & Pair & E)%existsb_exists I%(moves_freely e v). pose proof Line as All.
  apply andb_prop in All as [_ All]. rewrite forallb_forall in All. apply All in Pair.
  pose proof (are_coprime_spec _ _ _ _ Pair I). unfold is_root.
  apply orb_prop in E as [[<-%Pos.eqb_eq <-%Pos.eqb_eq]%andb_prop|[<-%Pos.eqb_eq <-%Pos.eqb_eq]%andb_prop]; tauto.
Qed.

(** Roots that never meet keep the order that they have at the sample. *)
Lemma is_less_spec a b e : is_less c L a b = true -> C e -> curve a e < curve b e.
Proof.
  unfold is_less. destruct (ball_of L a) as [u|] eqn:A, (ball_of L b) as [v|] eqn:B; try easy.
  destruct (ball_of_spec _ _ A) as (Ca & Ea & _ & La), (ball_of_spec _ _ B) as (Cb & Eb & _ & Lb).
  intros [Below Apart]%andb_prop I. apply (fun H => is_below_spec _ _ _ _ H Ea Eb) in Below.
  apply orb_prop in Apart as [Single%(cell_single _ _ _ Cell)|Apart].
  { rewrite (continuous_agree _ _ _ e0 e Ca), (continuous_agree _ _ _ e0 e Cb); auto. }
  enough (sgn (curve b e + -1 * curve a e) = sgn (curve b e0 + -1 * curve a e0)) as H
    by (revert H; by_signs; try easy; lra).
  apply (sign_invariance (vars c) C (fun e => curve b e + -1 * curve a e)); eauto using cell_connected.
  { apply continuous_plus, continuous_times; auto using continuous_constant. }
  clear e I. intros e I Meet. destruct (Pos.eqb_spec (fst a) (fst b)) as [Same|].
  - destruct (La e I) as (l & Hl & ?), (Lb e I) as (m & Hm & ?). unfold curve in *. rewrite Same in *.
    rewrite (listed_unique _ m l Hm Hl), !(nth_root_listed _ _ _ e l Hl) in *.
    pose proof (ascending_nth l (proj1 Hl)) as Order.
    destruct (lt_eq_lt_dec (snd a) (snd b)) as [[|E]|];
      [specialize (Order (snd a) (snd b) ltac:(lia)) | rewrite E in Below | specialize (Order (snd b) (snd a) ltac:(lia))]; lra.
  - apply (never_meet_spec _ _ e _ Apart I (curve_is_root _ _ e A I)).
    replace (curve a e) with (curve b e) by lra. eauto using curve_is_root.
Qed.

Lemma is_at_most_spec a b e : is_at_most c L a b = true -> C e -> curve a e <= curve b e.
Proof.
  unfold is_at_most. destruct (same_place a b) eqn:E; [apply same_place_eq in E as ->; lra|].
  intros. now apply Rlt_le, is_less_spec.
Qed.

Definition inside i e v :=
  match i with
  | OnRoot r => v = curve r e
  | Between low high _ _ =>
      match low with Some a => curve a e < v | None => True end /\
      match high with Some b => v < curve b e | None => True end
  end.

Lemma equation_spec n e : is_equation n = true -> holds e (meaning t (true, n)) <-> is_root x (poly_of n) e (e x).
Proof.
  unfold is_equation, is_root. rewrite <- (holds_ext _ e _ (update_same x e)). unfold poly_of.
  destruct (meaning t (true, n)); try easy. intros ->%signs_eqb_eq. cbn [holds]. by_signs; cbn; split; try easy; lra.
Qed.

Lemma misses_spec low high sample avoided n e : misses c L low high n = true -> C e ->
  inside (Between low high sample avoided) e (e x) -> holds e (meaning t (false, n)).
Proof.
  intros [Eq H]%andb_prop I [Low High]. apply (Flip e (true, n)). rewrite equation_spec by trivial.
  destruct (roots_of L n) as [balls|] eqn:E; [|easy]. apply roots_of_spec in E as (_ & [Count _] & _).
  destruct (Count e I) as (l & Listed & Size). intros (k & K & Root)%Listed%(In_nth _ _ 0).
  rewrite <- (nth_root_listed _ _ k e l Listed) in Root. change (curve (n, k) e = e x) in Root.
  cbn [exists_and] in H. rewrite forallb_forall in H. specialize (H k ltac:(apply in_seq; lia)).
  destruct (exists_and low _) eqn:A; [destruct low | destruct high]; try easy;
    [apply (is_at_most_spec _ _ e) in A | apply (is_at_most_spec _ _ e) in H]; trivial; lra.
Qed.

Lemma interval_band i : is_interval c L i = true -> exists middle, band (vars c) C (inside i) middle.
Proof.
  assert (Curve : forall r test, exists_and (ball_of L r) test = true -> continuous (vars c) C (curve r) /\
            forall a e, C a -> agree_on (vars c) a e -> curve r e = curve r a).
  { intros r test. destruct (ball_of L r) eqn:E; [intros _ | easy]. apply ball_of_spec in E as [? _].
    split; trivial. intros. apply (continuous_agree (vars c) C); trivial. now apply (cell_cylindrical _ _ _ Cell a). }
  destruct i as [r|low high sample avoided]; cbn [is_interval].
  - intros [? Agree]%Curve. exists (curve r). split; cbn; intros; trivial; try lra. now rewrite (Agree e1 e).
  - intros [[[Low High]%andb_prop Less]%andb_prop _]%andb_prop.
    destruct low as [a|], high as [b|]; cbn [passes] in *;
      try apply Curve in Low as [? Low]; try apply Curve in High as [? High];
      [exists (fun e => (curve a e + curve b e) * / 2) | exists (fun e => curve a e + 1)
      | exists (fun e => curve b e + -1) | exists (fun _ => 0)];
      (split; cbn; [intros; intuition lra | intros e I; try apply (is_less_spec _ _ e) in Less; intuition lra
                   | auto using continuous_times, continuous_plus, continuous_constant
                   | intros d e v I A; now rewrite ?(Low d e I A), ?(High d e I A)]).
Qed.

Lemma lifted_cell i : is_interval c L i = true -> exists e1, is_cell (lifted c L i) (above x C (inside i)) e1.
Proof.
  intros H. destruct (interval_band i H) as [middle Band]. pose proof axis_fresh as Fresh.
  pose proof (cell_cylindrical _ _ _ Cell) as Cylinder.
  assert (Extend : forall b v point, encloses b v -> inside i e0 v ->
            (point = true -> single (x :: vars c) (above x C (inside i))) ->
            is_cell {| vars := x :: vars c; box := fun y => if Pos.eqb y x then b else box c y;
                       is_point := point; truths := truths c |} (above x C (inside i)) (update x v e0)).
  { intros b v point B V Single. split; cbn; eauto using band_connected, cell_connected, above_cylindrical, above_update.
    - intros y Y. unfold update. destruct (Pos.eqb_spec y x), Y; try congruence. now apply Cell.
    - intros e []. now apply Cell. }
  destruct i as [r|low high sample avoided]; cbn [is_interval lifted] in *.
  - destruct (ball_of L r) as [b|] eqn:B; [|easy]. destruct (ball_of_spec _ _ B) as (Continuous & ? & Eq & _).
    eexists. apply knowing_cell; [apply (Extend b (curve r e0)); try easy|].
    + intros Single%(cell_single _ _ _ Cell) d e [? D] [? E] y [<-|]; [|now apply Single].
      rewrite D, E. apply (continuous_agree _ _ _ _ _ Continuous); auto.
    + intros e [I E]. rewrite equation_spec, E; eauto using curve_is_root.
  - apply andb_prop in H as [[[Low High]%andb_prop _]%andb_prop Misses].
    pose proof (encloses_exactly (centre sample) (exponent sample)) as Exact. eexists.
    rewrite <- fold_left_rev_right, <- map_rev. rewrite forallb_forall in Misses. setoid_rewrite in_rev in Misses.
    induction (rev avoided) as [|n rest IH]; cbn [map fold_right].
    + apply (Extend _ _ _ Exact); [|easy].
      split; [destruct low as [r|] | destruct high as [r|]]; trivial; cbn in Low, High;
        (destruct (ball_of L r) eqn:B; [|easy]); apply ball_of_spec in B as (_ & ? & _); eauto using is_below_spec.
    + apply knowing_cell; [apply IH; auto using in_cons|]. intros e []. eapply misses_spec; eauto using in_eq.
Qed.

Definition reaches so_far e v :=
  match so_far with Nowhere => False | Before r => v < curve r e | Through r => v <= curve r e | Throughout => True end.

Lemma cover_line_spec goal intervals e : cover_line c L goal intervals = true -> C e ->
  (forall i v, In i intervals -> inside i e v -> holds (update x v e) (meaning t goal)) -> holds e (meaning t goal).
Proof.
  unfold cover_line. set (next := advance _ _ _). intros H I Each. set (P v := holds (update x v e) (meaning t goal)).
  enough (Reach : forall v, reaches (fold_left next intervals Nowhere) e v -> P v).
  { rewrite <- (holds_ext _ e _ (update_same x e)). apply Reach. now destruct (fold_left _ _ _). }
  clear H. assert (Old : forall v, reaches Nowhere e v -> P v) by easy. revert Old. generalize Nowhere.
  induction intervals as [|i rest IH]; trivial. intros so_far Old. apply IH; [eauto using in_cons|].
  specialize (fun v => Each i v (in_eq _ _)). fold P in Each. clear IH. intros v.
  destruct i as [a|low high sample avoided]; cbn in Each |- *.
  - destruct so_far as [|r| |]; try easy. destruct (same_place a r) eqn:E; [|easy].
    apply same_place_eq in E as ->. intros [|]; auto. now apply Each.
  - destruct (passes low _) eqn:Low; [|easy]. intros High.
    assert (Beyond : match low with Some a => curve a e < v | None => True end -> P v).
    { intros. apply Each. now destruct high. }
    destruct low as [a|]; auto. destruct (Rlt_le_dec (curve a e) v); auto.
    destruct so_far as [|r'|r'|]; try easy; cbn in Low, Old.
    + destruct (same_place a r') eqn:E; [|apply (is_less_spec _ _ e) in Low; trivial; apply Old; lra].
      apply same_place_eq in E as ->. apply NNPP. intros N%Flip.
      destruct (small_some _ (strict_persists _ _ _ _ Low N)) as (d & ? & Fails%Flip). apply Fails, Old. lra.
    + apply (is_at_most_spec _ _ e) in Low; trivial. apply Old. lra.
Qed.
End OneCell.

Theorem shows_spec depth : forall c C e0 tree goal, is_cell c C e0 -> shows depth c tree goal = true -> throughout C goal.
Proof.
  induction depth as [|depth IH]; [easy|]. intros c C e0 tree goal Cell.
  assert (Above : forall L i rest e v, is_line c L = true ->
            is_interval c L i && shows depth (lifted c L i) rest goal = true ->
            C e -> inside L i e v -> holds (update (axis L) v e) (meaning t goal)).
  { intros L i rest e v Line [Interval Shows]%andb_prop I V.
    destruct (lifted_cell _ _ _ Cell L Line i Interval) as [e1 Lifted], (interval_band _ _ _ Cell L Line i Interval).
    apply (IH _ _ _ _ _ Lifted Shows). eapply above_update; eauto using axis_fresh, cell_cylindrical. }
  destruct tree as [|steps rest|l proof rest|rest|L cells|L i rest]; cbn [shows].
  - now apply is_known_spec with e0.
  - apply IH with e0. clear Above. revert c Cell. induction steps; cbn; auto using deduce_cell.
  - intros [Proof Rest]%andb_prop. eauto using knowing_cell.
  - destruct goal as [[] n]; [easy|]. cbn [snd]. destruct (definition_of t n) as [[| |xs body]|] eqn:D; try easy.
    intros [Free%negb_true_iff Fails%(IH _ _ _ _ _ Cell)]%andb_prop e I. apply (Flip e (true, n)).
    rewrite (defined_meaning t coherent _ _ D). intros (e' & A & Body). revert Body. apply Flip, Fails.
    apply (cell_cylindrical _ _ _ Cell e); trivial. intros y Y. apply A, not_true_iff_false. intros Bound.
    apply not_true_iff_false in Free. apply Free, existsb_exists. eauto.
  - intros [[Line Covers]%andb_prop All]%andb_prop e I. apply (cover_line_spec _ _ _ Cell L Line _ _ e Covers I).
    intros ? v ([i rest] & <- & In_cells)%in_map_iff. rewrite forallb_forall in All. apply (Above L i rest); trivial.
    apply (All _ In_cells).
  - intros [[Line Avoids]%andb_prop H]%andb_prop e I.
    destruct (interval_band _ _ _ Cell L Line i (proj1 (andb_prop _ _ H))) as [middle Band].
    apply (avoids_holds _ _ e _ Avoids (update_agrees _ (middle e) e)), (Above L i rest); trivial. now apply Band.
Qed.

Corollary covering_sound depth tree goal e : shows depth whole_space tree goal = true -> holds e (meaning t goal).
Proof.
  intros H. apply (shows_spec depth whole_space everywhere e tree goal); try easy.
  split; try easy; [now apply single_connected | intros ? _ n b; cbn; now rewrite Map.gempty].
Qed.
End Cells.
