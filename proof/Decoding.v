(** * Certificates, packed into machine words
    Coq reads a long list of words far faster than the term that it stands for. Nothing here needs a
    proof: the checker is sound for any certificate, however it was obtained. *)

From Coq Require Import FMapPositive Uint63.
From Offroot Require Export Reflection.

(** A word holds nine digits of seven bits, lowest first. A digit has six bits of a number, lowest
    first, and a bit that says whether the number goes on. *)
Inductive words := Done | Words (a b c d e f g h : int) (rest : words).

Definition with_bit (digit bit : int) (n : N) :=
  if Uint63.is_zero (digit land bit) then N.double n else N.succ_double n.

Definition with_digit (digit : int) (numbers : list N) : list N :=
  let (higher, rest) :=
    if Uint63.is_zero (digit land 64) then (0%N, numbers) else (hd 0%N numbers, tl numbers) in
  with_bit digit 1 (with_bit digit 2 (with_bit digit 4 (with_bit digit 8
    (with_bit digit 16 (with_bit digit 32 higher))))) :: rest.

Fixpoint with_word (digits : nat) (word : int) numbers :=
  match digits with O => numbers | S k => with_digit word (with_word k (word >> 7) numbers) end.

Fixpoint unpack (w : words) (numbers : list N) : list N :=
  match w with
  | Done => numbers
  | Words a b c d e f g h rest => fold_right (with_word 9) (unpack rest numbers) [a; b; c; d; e; f; g; h]
  end.

(** ** Readers
    Each takes numbers from the front of a list. *)

Definition reader A := list N -> A * list N.
Definition give {A} (a : A) : reader A := fun rest => (a, rest).
Local Notation "x <- first ;; next" := (fun input => let (x, rest) := first input in next rest)
  (at level 61, first at next level, right associativity).

Definition natural : reader N := fun input => (hd 0%N input, tl input).
Definition flag := n <- natural ;; give (N.odd n).
Definition count := n <- natural ;; give (N.to_nat n).
Definition index := n <- natural ;; give (N.succ_pos n).
Definition a_side := b <- flag ;; give (if b then Above else Below).
Definition some_signs := n <- natural ;; give (Signs (N.testbit n 0) (N.testbit n 1) (N.testbit n 2)).
Definition a_literal : reader literal := n <- natural ;; give (N.even n, N.succ_pos (N.div2 n)).

Fixpoint repeated {A} (item : reader A) (n : nat) : reader (list A) :=
  match n with O => give [] | S n => a <- item ;; rest <- repeated item n ;; give (a :: rest) end.

Definition many {A} (item : reader A) := n <- count ;; repeated item n.

(** [fuel] bounds the depth of a tree. *)
Fixpoint horner_form (fuel : nat) : reader poly :=
  match fuel with
  | O => give (Integer 0)
  | S fuel =>
      n <- natural ;;
      let rest := N.div2 n in
      if N.odd n then a <- horner_form fuel ;; b <- horner_form fuel ;; give (Horner (N.succ_pos rest) a b)
      else let size := Z.of_N (N.div2 rest) in give (Integer (if N.odd rest then - size else size))
  end.

Section Parts.
Variables (depth : nat) (polys : Map.t poly).

Definition a_poly := n <- index ;; give (match Map.find n polys with Some p => p | None => Integer 0 end).

Definition a_definition :=
  kind <- natural ;;
  match kind with
  | 0 => p <- a_poly ;; T <- some_signs ;; give (IsAtom p T)
  | 1 => parts <- many a_literal ;; give (IsAll parts)
  | _ => xs <- many index ;; body <- a_literal ;; give (IsSome xs body)
  end%N.

Definition a_premise :=
  n <- natural ;;
  let number := N.succ_pos (N.div2 (N.div2 n)) in
  if N.odd n then l <- a_literal ;; give (Part number l)
  else give (if N.testbit n 1 then Introduction number else Derived number).

Fixpoint a_reason (fuel : nat) : reader reason :=
  match fuel with
  | O => give (Fact 0)
  | S fuel =>
      let two make := a <- a_reason fuel ;; b <- a_reason fuel ;; give (make a b : reason) in
      kind <- natural ;;
      match kind with
      | 0 => p <- a_poly ;; give (Given p)
      | 1 => a <- a_reason fuel ;; give (Square a)
      | 2 => two Sum
      | 3 => two Product
      | 4 => two Both
      | 5 => p <- a_poly ;; a <- a_reason fuel ;; two (Cases p a)
      | _ => give (Fact (N.to_nat (kind - 6)))
      end%N
  end.

Definition some_refinements :=
  reduce <- flag ;; splits <- many (p <- a_poly ;; factors <- many a_poly ;; give (p, factors)) ;;
  give {| reduce := reduce; splits := splits |}.

Definition which_root :=
  kind <- natural ;;
  give (match kind with 0 => LinearRoot | 1 => QuadraticRoot Below | _ => QuadraticRoot Above end%N).

Definition a_case :=
  is_root <- flag ;; f <- a_poly ;;
  if is_root then
    k <- which_root ;; exact <- flag ;; lead <- some_signs ;; into <- natural ;;
    give (Root f k exact lead, match into with 0 => Nothing | 1 => Whole | _ => Condensed end%N)
  else give (Vanishing f, Nothing).

Definition a_point :=
  kind <- natural ;; d <- a_side ;;
  match kind with
  | 0%N => give (Infinity d)
  | _ =>
      k <- which_root ;; l <- many a_poly ;; known <- some_signs ;;
      give (match root_of k l with
            | Some (r, _) => if N.odd kind then At r known else Beside r known d
            | None => Infinity d
            end)
  end.

Variable t : table.

Definition a_formula := l <- a_literal ;; give (meaning t l).

Fixpoint a_guide (fuel : nat) : reader guide :=
  match fuel with
  | O => give (Fixed (Constant true))
  | S fuel =>
      kind <- natural ;;
      match kind with
      | 0 => f <- a_formula ;; give (Fixed f)
      | 1 => f <- a_formula ;; factors <- many a_poly ;; cases <- many index ;;
             give (match f with Atom p T => Roots p T factors cases | _ => Fixed f end)
      | 2 => l <- many a_formula ;; g <- a_guide fuel ;; r <- many a_formula ;; give (Finite (all l) g (all r))
      | _ => g <- a_guide fuel ;; h <- a_guide fuel ;;
             give (Joined (if N.odd kind then Conjunction else Disjunction) g h)
      end%N
  end.

Definition a_cover :=
  x <- index ;; d <- a_side ;; finite <- flag ;; how <- some_refinements ;;
  cases <- many a_case ;; g <- a_guide depth ;;
  give {| unknown := x; direction := d; is_finite := finite; how := how; cases := cases; atoms := g |}.

Definition an_integer := n <- natural ;; give (let size := Z.of_N (N.div2 n) in if N.odd n then - size else size)%Z.
Definition a_ball := c <- an_integer ;; r <- an_integer ;; k <- an_integer ;; give (Ball c r k).
Definition an_indexed_root : reader indexed_root := n <- index ;; k <- count ;; give (n, k).
Definition maybe {A} (item : reader A) := is_there <- flag ;; if is_there then a <- item ;; give (Some a) else give None.

Fixpoint some_cuts (fuel : nat) : reader cuts :=
  is_cut <- flag ;;
  match fuel, is_cut with
  | S fuel, true => k <- an_integer ;; low <- some_cuts fuel ;; high <- some_cuts fuel ;; give (Cut k low high)
  | _, _ => give Uncut
  end.

Definition a_family :=
  n <- index ;; pivot <- an_integer ;; l <- some_cuts depth ;; r <- some_cuts depth ;; balls <- many a_ball ;;
  full_degree <- a_literal ;; simple <- a_premise ;;
  give (Build_family n (Build_isolation pivot l r balls) full_degree simple).

Definition a_line :=
  x <- index ;; families <- many a_family ;;
  coprime <- many (m <- index ;; n <- index ;; why <- a_premise ;; give (m, n, why)) ;;
  give (Build_line x families coprime).

Definition an_interval :=
  is_root <- flag ;;
  if is_root then r <- an_indexed_root ;; give (OnRoot r)
  else low <- maybe an_indexed_root ;; high <- maybe an_indexed_root ;; sample <- a_ball ;;
       avoided <- many index ;; give (Between low high sample avoided).

Definition a_deduction :=
  is_implied <- flag ;;
  if is_implied then p <- a_premise ;; give (Implied p)
  else l <- a_literal ;; nonzero <- a_literal ;; give (Signed l nonzero).

Fixpoint a_covering (fuel : nat) : reader covering :=
  kind <- natural ;;
  match fuel, kind with
  | O, _ | _, 0%N => give Known
  | S fuel, 1%N => steps <- many a_deduction ;; rest <- a_covering fuel ;; give (Deduce steps rest)
  | S fuel, 2%N => l <- a_literal ;; proof <- a_covering fuel ;; rest <- a_covering fuel ;; give (Using l proof rest)
  | S fuel, 3%N => rest <- a_covering fuel ;; give (Every rest)
  | S fuel, 4%N =>
      L <- a_line ;; cells <- many (i <- an_interval ;; rest <- a_covering fuel ;; give (i, rest)) ;;
      give (Cover L cells)
  | S fuel, _ => L <- a_line ;; i <- an_interval ;; rest <- a_covering fuel ;; give (Witness L i rest)
  end.

Definition a_step :=
  kind <- natural ;;
  match kind with
  | 0 => c <- many a_literal ;; premises <- many a_premise ;; give (Propagation c premises)
  | 1 => c <- many a_literal ;; why <- a_reason depth ;; give (Arithmetic c why)
  | 2 => derived <- index ;; block <- index ;; give (Generalisation derived block)
  | 3 => body <- a_literal ;; C <- a_cover ;; results <- many a_literal ;; give (Elimination body C results)
  | 4 => result <- a_literal ;; block <- index ;; how <- some_refinements ;; point <- a_point ;;
         give (Instance result block how point)
  | 5 => l <- a_literal ;; give (ExcludedMiddle l)
  | 7 => l <- a_literal ;; tree <- a_covering depth ;; give (ByCells l depth tree)
  | 8 => block <- index ;; sums <- many a_literal ;; give (ByPairs block sums)
  | _ => downwards <- flag ;; higher <- index ;; lower <- index ;; n <- count ;; lowered <- a_literal ;;
         give (DegreeShift downwards higher lower n lowered)
  end%N.
End Parts.

Definition a_certificate (depth : nat) :=
  forms <- many (horner_form depth) ;;
  let polys := to_map (numbered 1%positive forms) in
  rows <- many (a_definition polys) ;;
  let definitions := numbered 1%positive rows in
  steps <- many (a_step depth polys (tabulate definitions)) ;;
  question <- a_literal ;; answer <- a_literal ;;
  forwards <- index ;; backwards <- index ;;
  give {| definitions := definitions; steps := steps; question := question; answer := answer;
          forwards := forwards; backwards := backwards |}.

Definition decode (chunks : list words) : certificate :=
  let numbers := fold_right unpack [] chunks in fst (a_certificate (length numbers) numbers).
