(** * The checker, and its soundness
    A certificate numbers the formulas that it speaks of, and then derives clauses about them, each
    of which holds under every valuation. The checker makes no choices. *)

From Coq Require Import FMapPositive.
From Offroot Require Export Elimination Shift Hints Cells.
From Offroot Require Fourier.

(** ** Steps *)

Inductive step :=
| ExcludedMiddle (l : literal)
(** With the clause denied, each premise in turn leaves one literal, and the last none. *)
| Propagation (c : clause) (premises : list premise)
(** The denials of these atoms contradict each other. *)
| Arithmetic (c : clause) (why : reason)
(** What follows from the body of [block] follows from [block], if its variables are not free there. *)
| Generalisation (derived block : number)
(** [body] implies one of the [results], which are the outcomes of the cover. *)
| Elimination (body : literal) (C : cover) (results : list literal)
(** [result] implies [block], since it is the body of that at a test point. *)
| Instance (result : literal) (block : number) (how : refinements) (t : point)
(** The blocks differ by a degree shift by [n + 1], which leaves [lowered]. The flag says whether
    the higher one is the premise. *)
| DegreeShift (downwards : bool) (higher lower : number) (n : nat) (lowered : literal)
(** [l] holds in every cell. [depth] bounds that of the tree. *)
| ByCells (l : literal) (depth : nat) (tree : covering)
(** [block] is linear bounds on one variable, and the [sums] are those of its lower and upper ones. *)
| ByPairs (block : number) (sums : list literal).

Section Steps.
Variable t : table.
Local Notation definition_of := (definition_of t).
Local Notation satisfies := (satisfies t).
Local Notation valid := (valid t).
Local Notation is_valid := (is_valid t).
Local Notation propagates := (propagates t).

Definition denied_atom l := match meaning t (flip l) with Atom p T => (p, T) | _ => nothing end.

Fixpoint are_similar (computed : list (option formula)) (given : list literal) :=
  match computed, given with
  | [], [] => true
  | Some f :: computed, l :: given => similar f (meaning t l) && are_similar computed given
  | _, _ => false
  end.

Definition when {A} (test : bool) (a : A) := if test then Some a else None.

Definition derive (s : store) (next : step) : option clause :=
  match next with
  | ExcludedMiddle l => Some [flip l; l]
  | Propagation c premises => when (propagates s (fold_left deny c (Map.empty _)) premises) c
  | Arithmetic c why => when (is_empty (snd (conclusion (map denied_atom c) why))) c
  | Generalisation derived block =>
      match Map.find derived s, definition_of block with
      | Some c, Some (IsSome xs body) =>
          let rest := filter (fun l => negb (literal_eqb l (flip body))) c in
          when (forallb (fun l => avoids xs (meaning t l)) rest) ((false, block) :: rest)
      | _, _ => None
      end
  | Elimination body C results =>
      match outcomes C with
      | Some computed =>
          when (similar (subject (atoms C)) (meaning t body) && are_similar computed results)
            (flip body :: results)
      | None => None
      end
  | Instance result block how point =>
      match definition_of block with
      | Some (IsSome [x] body) =>
          when (are_similar [option_map (both (guard point)) (substitute how x point (meaning t body))]
                  [result]) [flip result; (true, block)]
      | _ => None
      end
  | DegreeShift downwards higher lower n lowered =>
      match definition_of higher, definition_of lower with
      | Some (IsSome [x] high), Some (IsSome [y] low) =>
          let f := meaning t lowered in
          when (Pos.eqb x y && unbound x f &&
                are_similar [Some (raised x (S n) f); Some (both (in_range x (S n)) f)] [high; low])
            [(negb downwards, higher); (downwards, lower)]
      | _, _ => None
      end
  | ByCells l depth tree => when (shows t s depth whole_space tree l) [l]
  | ByPairs block sums =>
      match definition_of block with
      | Some (IsSome [x] body) =>
          match Fourier.bounds x (meaning t body) with
          | Some bs => when (are_similar (map Some (Fourier.pairs bs)) sums) ((true, block) :: map flip sums)
          | None => None
          end
      | _ => None
      end
  end.

Fixpoint run (s : store) (n : number) (steps : list step) : option store :=
  match steps with
  | [] => Some s
  | next :: rest =>
      match derive s next with Some c => run (Map.add n c s) (Pos.succ n) rest | None => None end
  end.

Hypothesis coherent : is_coherent t.
Let Flip := proj1 coherent.
Let implication := implication t coherent.
Let defined_meaning := defined_meaning t coherent.

Lemma are_similar_spec e computed : forall given, are_similar computed given = true ->
  Forall2 (fun o l => exists f, o = Some f /\ (holds e f <-> holds e (meaning t l))) computed given.
Proof.
  induction computed as [|[f|] rest IH]; intros [|l given] H; try easy; cbn in H; split_tests.
  constructor; eauto using similar_holds.
Qed.

Lemma when_some {A} test (a b : A) : when test a = Some b -> test = true /\ a = b.
Proof. destruct test; now intros [=]. Qed.

Lemma denial e c : ~ satisfies e c -> Forall (fun l => ~ holds e (meaning t l)) c.
Proof. apply Forall_Exists_neg. Qed.

Lemma propagation_valid s c premises :
  is_valid s -> propagates s (fold_left deny c (Map.empty _)) premises = true -> valid c.
Proof.
  intros S H e. apply NNPP. intros N%denial. revert H. apply (propagates_spec t coherent e); trivial.
  rewrite <- fold_left_rev_right. apply Forall_rev in N. induction N; [|now apply deny_spec].
  intros n b. cbn. now rewrite Map.gempty.
Qed.

Lemma arithmetic_valid c why : is_empty (snd (conclusion (map denied_atom c) why)) = true -> valid c.
Proof.
  intros H e. apply NNPP. intros N%denial. revert H. apply (empty_is_false e), conclusion_is_true.
  apply Forall_map. revert N. apply Forall_impl. intros l N%Flip. unfold denied_atom.
  destruct (meaning t (flip l)); trivial; apply any_sign.
Qed.

Lemma generalisation_valid c (block : number) xs body :
  let rest := filter (fun l => negb (literal_eqb l (flip body))) c in
  valid c -> definition_of block = Some (IsSome xs body) ->
  forallb (fun l => avoids xs (meaning t l)) rest = true -> valid ((false, block) :: rest).
Proof.
  intros rest V D%defined_meaning H e. apply (implication e (true, block)). rewrite D.
  intros (e' & A & B). destruct (proj1 (Exists_exists _ _) (V e')) as (l & I & L).
  assert (R : In l rest).
  { apply filter_In. split; trivial. apply negb_true_iff, not_true_iff_false.
    intros ->%literal_eqb_eq. now apply Flip in L. }
  rewrite forallb_forall in H. apply Exists_exists. exists l. now rewrite <- (avoids_holds _ xs e e'); auto.
Qed.

Lemma elimination_valid body C computed results : outcomes C = Some computed ->
  similar (subject (atoms C)) (meaning t body) = true -> are_similar computed results = true ->
  valid (flip body :: results).
Proof.
  intros O B R e. apply implication. rewrite <- (similar_holds _ _ e B).
  intros (o & I & H)%(some_outcome e C computed O). apply (are_similar_spec e) in R. clear O.
  induction R as [|o' l ? ? (f & -> & F) _ IH]; [easy|]. destruct I as [<-|I].
  - left. now apply F, H.
  - right. now apply IH.
Qed.

Lemma pairs_valid (block : number) x body bs sums :
  definition_of block = Some (IsSome [x] body) -> Fourier.bounds x (meaning t body) = Some bs ->
  are_similar (map Some (Fourier.pairs bs)) sums = true -> valid ((true, block) :: map flip sums).
Proof.
  intros D%defined_meaning B H e. apply NNPP. intros [N Sums]%denial%Forall_cons_iff. apply N.
  rewrite D. apply (Fourier.fourier e _ _ _ B). clear N. revert sums H Sums.
  induction (Fourier.pairs bs) as [|f fs IH]; intros [|l sums] H; try easy. cbn [map are_similar] in *.
  split_tests. intros [L Rest]%Forall_cons_iff. constructor; eauto.
  rewrite (similar_holds _ _ e H). apply NNPP. now rewrite <- Flip.
Qed.

Lemma derive_valid s next c : is_valid s -> derive s next = Some c -> valid c.
Proof.
  intros S. destruct next as [l| | |derived block|body C results|result block how point|down higher lower n lowered| |block sums];
    cbn [derive].
  - intros [= <-] e. apply implication. now left.
  - intros [H <-]%when_some. eauto using propagation_valid.
  - intros [H <-]%when_some. eauto using arithmetic_valid.
  - destruct (Map.find _ _) eqn:F, (definition_of block) as [[]|] eqn:D; try easy.
    intros [H <-]%when_some. eapply generalisation_valid; eauto.
  - destruct (outcomes C) eqn:O; [|easy]. intros [[]%andb_prop <-]%when_some. eauto using elimination_valid.
  - destruct (definition_of block) as [[| |[|x []] body]|] eqn:D; try easy.
    intros [H <-]%when_some e. destruct (substitute _ _ _ _) eqn:E; [|easy]. cbn in H. split_tests.
    apply implication. rewrite <- (similar_holds _ _ e H). left. rewrite (defined_meaning _ _ D).
    eapply instance; eassumption.
  - destruct (definition_of higher) as [[| |[|x []] high]|] eqn:H; try easy.
    destruct (definition_of lower) as [[| |[|y []] low]|] eqn:L; try easy.
    intros [E <-]%when_some e. cbn [are_similar] in E. split_tests. apply Pos.eqb_eq in H0 as <-.
    assert (Same : holds e (meaning t (true, higher)) <-> holds e (meaning t (true, lower))).
    { rewrite (defined_meaning _ _ H), (defined_meaning _ _ L). cbn [build fst].
      etransitivity; [|etransitivity; [apply (degree_shift e x n (meaning t lowered)); trivial|]];
        apply (bind_ext Existential); intros; [symmetry|]; now apply similar_holds. }
    unfold Clauses.satisfies. rewrite !Exists_cons. pose proof (Flip e (true, higher)) as A.
    pose proof (Flip e (true, lower)) as B. clear -Same A B. destruct down; cbn in *; tauto.
  - intros [H <-]%when_some e. left. eapply covering_sound; eauto.
  - destruct (definition_of block) as [[| |[|x []] body]|] eqn:D; try easy.
    destruct (Fourier.bounds _ _) eqn:B; [|easy]. intros [H <-]%when_some. eauto using pairs_valid.
Qed.

Lemma run_valid steps : forall s n s', is_valid s -> run s n steps = Some s' -> is_valid s'.
Proof.
  induction steps as [|next rest IH]; cbn; intros s n s' S; [now intros [= <-]|].
  destruct (derive s next) as [c|] eqn:D; [|easy]. apply IH. intros m c'.
  destruct (Pos.eq_dec m n) as [->|]; [rewrite Map.gss | rewrite Map.gso; eauto].
  intros [= <-]. eauto using derive_valid.
Qed.
End Steps.

(** ** Certificates *)

Record certificate := {
  definitions : list (number * definition);
  steps : list step;
  question : literal;
  answer : literal;
  (** The derived clauses by which the question implies the answer, and the answer the question. *)
  forwards : number;
  backwards : number
}.

Definition check (f : formula) (c : certificate) (g : formula) : bool :=
  let t := tabulate (definitions c) in
  let implies (s : store) a b n :=
    match Map.find n s with
    | Some derived => forallb (fun l => literal_eqb l (flip a) || literal_eqb l b) derived
    | None => false
    end in
  match run t (Map.empty _) 1%positive (steps c) with
  | Some s =>
      similar f (meaning t (question c)) && similar g (meaning t (answer c)) &&
      implies s (question c) (answer c) (forwards c) && implies s (answer c) (question c) (backwards c)
  | None => false
  end.

Theorem soundness f c g : check f c g = true -> forall e, holds e f <-> holds e g.
Proof.
  unfold check. pose proof (tabulate_coherent (definitions c)) as C. set (t := tabulate _) in *.
  destruct (run _ _ _ _) as [s|] eqn:R; [|easy]. intros H e. split_tests.
  apply run_valid in R; [|easy | intros n d; now rewrite Map.gempty].
  rewrite (similar_holds f _ e H), (similar_holds g _ e H2).
  assert (Implies : forall a b n derived, Map.find n s = Some derived ->
            forallb (fun l => literal_eqb l (flip a) || literal_eqb l b) derived = true ->
            holds e (meaning t a) -> holds e (meaning t b)).
  { intros a b n derived F A Y. destruct (proj1 (Exists_exists _ _) (R n derived F e)) as (l & I & L).
    rewrite forallb_forall in A. apply A, orb_prop in I as [->%literal_eqb_eq| ->%literal_eqb_eq]; trivial.
    now apply (proj1 C) in L. }
  clear H H2. revert H0 H1. destruct (@Map.find clause (forwards c) s) eqn:F; [|easy].
  destruct (@Map.find clause (backwards c) s) eqn:B; [|easy]. split; eauto.
Qed.
