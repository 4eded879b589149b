(** * Fourier's elimination
    Linear bounds on one variable can all be met if each lower bound can be met with each upper one.
    The converse needs no theorem: each pair is a sum of two of the bounds. *)

From Offroot Require Export Formulas.

(** [slope * x + rest] is positive, or else at least zero. *)
Record bound := Bound { slope : Z; rest : poly; is_strict : bool }.

Definition exceeds (strictly : bool) (r : R) := if strictly then 0 < r else 0 <= r.
Definition meets e v b := exceeds (is_strict b) (IZR (slope b) * v + eval e (rest b)).
Definition is_lower b := (0 <? slope b)%Z.
Definition is_upper b := (slope b <? 0)%Z.

Fixpoint bounds x f : option (list bound) :=
  match f with
  | Junction Conjunction f g =>
      match bounds x f, bounds x g with Some l, Some m => Some (l ++ m) | _, _ => None end
  | Atom p T =>
      match coefficients x p with
      | [c; Integer z] =>
          if (z =? 0)%Z || (negative T && positive T) then None else
          Some ((if negative T then [] else [Bound z c (negb (zero T))]) ++
                (if positive T then [] else [Bound (- z) (opp c) (negb (zero T))]))
      | _ => None
      end
  | _ => None
  end.

Definition pair_of '(l, u) :=
  atom (add (scale (- slope u) (rest l)) (scale (slope l) (rest u)))
       (if is_strict l || is_strict u then GT else GE).

Definition pairs bs := map pair_of (list_prod (filter is_lower bs) (filter is_upper bs)).

Lemma bounds_spec e x f : forall bs, bounds x f = Some bs ->
  Forall (fun b => slope b <> 0%Z) bs /\ forall v, Forall (meets e v) bs -> holds (update x v e) f.
Proof.
  induction f as [|p T|[] f IHf g IHg|]; cbn [bounds]; intros bs H; try easy.
  - pose proof (fun v => coefficients_spec e x v p) as E.
    destruct (coefficients x p) as [|c [|[z|] []]]; try easy.
    destruct (Z.eqb_spec z 0); [easy|].
    destruct T as [[] [] []]; try easy; injection H as <-;
      (split; [repeat constructor; cbn; lia|]); intros v; cbn [app holds]; rewrite !Forall_cons_iff, E;
      unfold meets; cbn [map value slope rest is_strict exceeds eval];
      rewrite ?eval_opp, ?opp_IZR; by_signs; trivial; lra.
  - destruct (bounds x f) as [l|], (bounds x g) as [m|]; try easy. injection H as <-.
    destruct (IHf l eq_refl), (IHg m eq_refl). split; [now apply Forall_app|].
    intros v []%Forall_app. split; auto.
Qed.

(** Where the bound is reached. *)
Definition edge e b := - eval e (rest b) / IZR (slope b).

Lemma at_edge e b : slope b <> 0%Z -> eval e (rest b) = - IZR (slope b) * edge e b.
Proof. intros H%not_0_IZR. unfold edge. now field. Qed.

Lemma meets_lower e v b : is_lower b = true -> meets e v b <-> exceeds (is_strict b) (v - edge e b).
Proof.
  intros H%Z.ltb_lt. unfold meets. rewrite (at_edge e b) by lia. apply IZR_lt in H.
  destruct (is_strict b); cbn; nra.
Qed.

Lemma meets_upper e v b : is_upper b = true -> meets e v b <-> exceeds (is_strict b) (edge e b - v).
Proof.
  intros H%Z.ltb_lt. unfold meets. rewrite (at_edge e b) by lia. apply IZR_lt in H.
  destruct (is_strict b); cbn; nra.
Qed.

(** Of the bounds on one side, one implies the others. *)
Lemma tightest e (side : bound -> bool) bs :
  (forall a b, side a = true -> side b = true ->
     (forall v, meets e v a -> meets e v b) \/ (forall v, meets e v b -> meets e v a)) ->
  filter side bs = [] \/
  exists b, In b (filter side bs) /\ forall v, meets e v b -> Forall (meets e v) (filter side bs).
Proof.
  intros Total. induction bs as [|a bs IH]; [now left|]. cbn. destruct (side a) eqn:A; trivial. right.
  destruct IH as [->|(b & I & B)]; [exists a; cbn; auto|].
  destruct (Total a b A (proj2 (proj1 (filter_In _ _ _) I))); [exists a | exists b]; cbn; auto.
Qed.

Ltac comparable e by_edge :=
  intros a b A B; setoid_rewrite (fun v => by_edge e v a A); setoid_rewrite (fun v => by_edge e v b B);
  destruct (Rtotal_order (edge e a) (edge e b)) as [|[|]], (is_strict a), (is_strict b); cbn;
  solve [left; intros; lra | right; intros; lra].

Lemma pair_is_met e l u : is_lower l = true -> is_upper u = true -> holds e (pair_of (l, u)) ->
  exists v, meets e v l /\ meets e v u.
Proof.
  intros L U H. exists ((edge e l + edge e u) / 2). rewrite (meets_lower _ _ l L), (meets_upper _ _ u U).
  apply Z.ltb_lt in L, U. apply holds_atom in H. revert H.
  rewrite eval_add, !eval_scale, (at_edge e l), (at_edge e u), opp_IZR by lia. apply IZR_lt in L, U.
  assert (0 < IZR (slope l) * - IZR (slope u)) by nra.
  destruct (is_strict l), (is_strict u); by_signs; try easy; intros _; cbn; split; nra.
Qed.

Theorem fourier e x f bs :
  bounds x f = Some bs -> Forall (holds e) (pairs bs) -> holds e (Quantified Existential [x] f).
Proof.
  intros [Sloped Enough]%(bounds_spec e) Pairs. apply exists_one.
  assert (exists v, Forall (meets e v) (filter is_lower bs) /\ Forall (meets e v) (filter is_upper bs))
    as (v & L & U).
  { assert (Side : forall side b, In b (filter side bs) -> side b = true) by now intros side b []%filter_In.
    destruct (tightest e is_lower bs ltac:(comparable e meets_lower)) as [->|(l & L & Low)],
      (tightest e is_upper bs ltac:(comparable e meets_upper)) as [->|(u & U & Up)].
    - now exists 0.
    - exists (edge e u - 1). split; trivial. apply Up, meets_upper; eauto. destruct (is_strict u); cbn; lra.
    - exists (edge e l + 1). split; trivial. apply Low, meets_lower; eauto. destruct (is_strict l); cbn; lra.
    - destruct (pair_is_met e l u) as (v & ? & ?); eauto.
      rewrite Forall_forall in Pairs. now apply Pairs, in_map, in_prod. }
  exists v. apply Enough. rewrite Forall_forall in *. intros b I. specialize (Sloped b I).
  destruct (Z.ltb_spec (slope b) 0); [apply U | apply L]; apply filter_In; split; trivial; apply Z.ltb_lt; lia.
Qed.
