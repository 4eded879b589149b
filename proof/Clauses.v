(** * Clauses about numbered formulas, and unit propagation *)

From Coq Require Import FMapPositive.
From Offroot Require Export Formulas.

Module Map := PositiveMap.
Notation number := BinNums.positive.

(** ** Numbered formulas *)

(** A formula if the flag is true, and else its negation. *)
Definition literal : Set := bool * number.
Definition flip (l : literal) : literal := (negb (fst l), snd l).
Definition literal_eqb (l m : literal) := Pos.eqb (snd l) (snd m) && eqb (fst l) (fst m).
Definition clause := list literal.

Lemma literal_eqb_eq l m : literal_eqb l m = true -> l = m.
Proof. destruct l, m. now intros [E%Pos.eqb_eq F%eqb_prop]%andb_prop; cbn in *; subst. Qed.

Inductive definition :=
| IsAtom (p : poly) (T : signs)
| IsAll (parts : list literal)
| IsSome (xs : list var) (body : literal).

(** Each entry also has its formula and the negation of that, so that they are built once. *)
Definition table := Map.t (definition * (formula * formula)).

Definition meaning (t : table) (l : literal) : formula :=
  match Map.find (snd l) t with
  | Some (_, (yes, no)) => if fst l then yes else no
  | None => Constant (fst l)
  end.

Definition operands d := match d with IsAtom _ _ => [] | IsAll parts => parts | IsSome _ l => [l] end.

Definition build t d : formula * formula :=
  match d with
  | IsAtom p T => (Atom p T, Atom p (complement T))
  | IsAll parts => (all (map (meaning t) parts), any (map (fun l => meaning t (flip l)) parts))
  | IsSome xs l => (Quantified Existential xs (meaning t l), Quantified Universal xs (meaning t (flip l)))
  end.

Definition is_defined (t : table) n := match Map.find n t with Some _ => true | None => false end.

(** A definition counts if its number is new and its operands are not. *)
Definition define (t : table) (row : number * definition) : table :=
  let (n, d) := row in
  if negb (is_defined t n) && forallb (fun l => is_defined t (snd l)) (operands d)
  then Map.add n (d, build t d) t else t.

Definition tabulate rows := fold_left define rows (Map.empty _).

Definition is_coherent (t : table) :=
  (forall e l, holds e (meaning t (flip l)) <-> ~ holds e (meaning t l)) /\
  forall n d built, Map.find n t = Some (d, built) ->
    built = build t d /\ forall l, In l (operands d) -> is_defined t (snd l) = true.

Lemma build_negates t d e : is_coherent t -> holds e (snd (build t d)) <-> ~ holds e (fst (build t d)).
Proof.
  intros [Flip _]. destruct d as [p T|parts|xs l]; cbn [build fst snd].
  - apply (holds_negation e (Atom p T)).
  - induction parts; cbn [map all any fold_right]; [now cbn|].
    rewrite holds_either, holds_both, Flip. unfold all, any in *. tauto.
  - rewrite <- holds_negation. apply (bind_ext Universal). intros. now rewrite Flip, holds_negation.
Qed.

Lemma define_coherent t row : is_coherent t -> is_coherent (define t row).
Proof.
  intros C. destruct row as [n d]. cbn. destruct (_ && _) eqn:E; trivial.
  apply andb_prop in E as [New%negb_true_iff Old]. rewrite forallb_forall in Old.
  set (t' := Map.add _ _ _).
  assert (Find : forall m, is_defined t m = true -> Map.find m t' = Map.find m t).
  { intros m M. apply Map.gso. congruence. }
  assert (Keep : forall d, (forall l, In l (operands d) -> is_defined t (snd l) = true) ->
            build t d = build t' d /\ forall l, In l (operands d) -> is_defined t' (snd l) = true).
  { intros d' H. split; [|intros l I; unfold is_defined; rewrite Find; now apply H].
    destruct d'; cbn in *; trivial; do 2 f_equal; try (apply map_ext_in; intros);
      unfold meaning; rewrite Find; cbn; auto. }
  split.
  - intros e [b m]. pose proof (proj1 C e (b, m)) as Flip. unfold meaning, t' in *. cbn in *.
    destruct (Pos.eq_dec m n) as [->|]; [rewrite Map.gss | now rewrite Map.gso].
    pose proof (build_negates t d e C) as N. clear Flip. destruct (build t d), b; cbn in *; tauto.
  - intros m d' built. unfold t' at 1. destruct (Pos.eq_dec m n) as [->|].
    + rewrite Map.gss. intros [= <- <-]. auto.
    + rewrite Map.gso by trivial. intros [-> H]%(proj2 C). auto.
Qed.

Lemma tabulate_coherent rows : is_coherent (tabulate rows).
Proof.
  unfold tabulate. rewrite <- fold_left_rev_right. induction (rev rows); [|now apply define_coherent].
  split; unfold meaning; intros *; rewrite !Map.gempty; [|easy]. now destruct l as [[] ?]; cbn.
Qed.

(** ** Propagation *)

(** A clause that is known: derived earlier, or true by a definition. *)
Inductive premise :=
| Derived (n : number)
(** A conjunction implies this part. *)
| Part (n : number) (part : literal)
(** A conjunction follows from its parts, and an existential formula from its body. *)
| Introduction (n : number).

Section Propagation.
Variable t : table.

Definition definition_of (n : number) := option_map fst (Map.find n t).
Definition satisfies e (c : clause) := Exists (fun l => holds e (meaning t l)) c.
Definition valid c := forall e, satisfies e c.
Definition store := Map.t clause.

Definition known (s : store) p : option clause :=
  match p with
  | Derived n => Map.find n s
  | Part n l =>
      match definition_of n with
      | Some (IsAll parts) => if existsb (literal_eqb l) parts then Some [(false, n); l] else None
      | _ => None
      end
  | Introduction n =>
      match definition_of n with
      | Some (IsAtom _ _) | None => None
      | Some d => Some ((true, n) :: map flip (operands d))
      end
  end.

Definition deny (truths : Map.t bool) (l : literal) := Map.add (snd l) (negb (fst l)) truths.
Definition is_open (truths : Map.t bool) (l : literal) :=
  match Map.find (snd l) truths with Some b => eqb b (fst l) | None => true end.

Fixpoint propagates s truths premises : bool :=
  match premises with
  | [] => false
  | p :: rest =>
      match option_map (filter (is_open truths)) (known s p) with
      | Some [] => true
      | Some (l :: others) =>
          if forallb (literal_eqb l) others then propagates s (deny truths (flip l)) rest else false
      | None => false
      end
  end.

Hypothesis coherent : is_coherent t.
Let Flip := proj1 coherent.
Definition is_valid (s : store) := forall n c, Map.find n s = Some c -> valid c.

Lemma defined_meaning (n : number) d : definition_of n = Some d -> meaning t (true, n) = fst (build t d).
Proof.
  unfold definition_of, meaning. cbn. destruct (Map.find n t) as [[d' built]|] eqn:F; intros [= <-].
  apply (proj2 coherent) in F as [<- _]. now destruct built.
Qed.

Lemma implication e l c : (holds e (meaning t l) -> satisfies e c) -> satisfies e (flip l :: c).
Proof. intros H. apply Exists_cons. rewrite Flip. unfold satisfies in H. clear -H. tauto. Qed.

Lemma known_valid s p c : is_valid s -> known s p = Some c -> valid c.
Proof.
  intros S. destruct p as [n|n l|n]; cbn; [apply S | |];
    (destruct (definition_of n) as [d|] eqn:D; [apply defined_meaning in D | easy]).
  - destruct d; try easy. destruct (existsb _ _) eqn:E; intros [= <-] e.
    apply existsb_exists in E as (m & I & <-%literal_eqb_eq). apply (implication e (true, n)).
    rewrite D. cbn [build fst]. rewrite holds_all, Forall_map, Forall_forall. left. auto.
  - destruct d as [|parts|xs l]; intros [= <-] e; apply Exists_cons; rewrite D; cbn [build fst].
    + rewrite holds_all, Forall_map, Exists_map.
      clear D. induction parts as [|l parts IH]; [now left|].
      rewrite Forall_cons_iff, Exists_cons, Flip. clear -IH. tauto.
    + apply or_comm. rewrite Exists_cons, Flip. destruct (classic (holds e (meaning t l))); auto.
      right. now exists e.
Qed.

Definition describes_truths e (truths : Map.t bool) :=
  forall n b, Map.find n truths = Some b -> holds e (meaning t (b, n)).

Lemma deny_spec e truths l :
  describes_truths e truths -> ~ holds e (meaning t l) -> describes_truths e (deny truths l).
Proof.
  intros D N%Flip n b. unfold deny. destruct (Pos.eq_dec n (snd l)) as [->|].
  - rewrite Map.gss. now intros [= <-].
  - rewrite Map.gso; auto.
Qed.

Lemma propagates_spec e s premises : is_valid s ->
  forall truths, describes_truths e truths -> propagates s truths premises = true -> False.
Proof.
  intros S. induction premises as [|p rest IH]; intros truths D; [easy|]. cbn.
  destruct (known s p) as [c|] eqn:K; [|easy]. cbn.
  destruct (proj1 (Exists_exists _ _) (known_valid s p c S K e)) as (m & I & M).
  assert (Open : In m (filter (is_open truths) c)).
  { apply filter_In. split; trivial. unfold is_open. destruct (Map.find _ _) as [b|] eqn:F; trivial.
    apply D in F. pose proof (Flip e m) as N. destruct m as [[] n], b; trivial; now apply N in F. }
  destruct (filter _ c) as [|l others]; [easy|]. destruct (forallb _ _) eqn:E; [|easy].
  apply IH, (deny_spec e truths (flip l)); trivial. rewrite Flip. rewrite forallb_forall in E.
  destruct Open as [->| ->%E%literal_eqb_eq]; tauto.
Qed.
End Propagation.
