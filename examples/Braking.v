(* A car brakes before an obstacle. One of the five lemmas is false. To get proofs of the others:

     offroot prove examples/Braking.v --output Braked.v --library coq
     make -C coq && coqc -Q coq Offroot Braked.v *)

Require Import Reals.
Open Scope R_scope.

(* From the speed v, at the deceleration b. *)
Definition braking_distance (v b : R) : R := v ^ 2 / (2 * b).
Definition position (v b t : R) : R := v * t - b * t ^ 2 / 2.

(* The driver takes the time r to react, and the obstacle is at d. *)
Definition safe (v b r d : R) : Prop := v * r + braking_distance v b <= d.

Lemma distance_nonnegative : forall v b : R, 0 < b -> 0 <= braking_distance v b.
Proof.
Admitted.

Section Car.
  Variable b : R.
  Hypothesis brakes_work : 0 < b.

  Lemma never_beyond (v t : R) : position v b t <= braking_distance v b.
  Proof.
  Admitted.

  Lemma slower_is_safe (v w r d : R) : 0 <= w <= v -> 0 <= r -> safe v b r d -> safe w b r d.
  Proof.
  Admitted.

  Lemma twice_the_speed_twice_the_room (v d : R) : 0 <= v -> safe v b 0 d -> safe (2 * v) b 0 (2 * d).
  Proof.
  Admitted.
End Car.

(* 50 km/h on a dry road. *)
Lemma in_town : forall v b : R, 0 <= v <= 13.9 -> b >= 7.5 -> safe v b 1 27.
Proof.
Admitted.
