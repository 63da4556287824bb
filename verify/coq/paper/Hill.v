(** The example model, solved. With two states the worst row moves as much mass
    as it may to the lower state. Each value and gain is then confirmed by
    putting it into its Bellman equation. *)

From Rmdp Require Export paper.Characterisation paper.Anchors paper.Estimate.

Lemma both_of (claim : nat -> Prop) : claim 0%nat -> claim 1%nat ->
  forall i, (i < 2)%nat -> claim i.
Proof. intros first second [|[|i]] Hi; [assumption|assumption|lia]. Qed.

Ltac pairs := intros [|[|s]] [|[|a]] Hs Ha; try (exfalso; simpl in Hs, Ha; lia).

(** Decides a linear claim about explicit vectors. *)
Ltac numbers :=
  unfold sup_distance, sup_norm, span, variance, total_variation, careful, bold, deterministic, dot;
  simpl; unfold point; simpl;
  repeat match goal with
  | |- context [Rabs ?x] => rewrite (Rabs_pos_eq x) by lra
  | |- context [Rabs ?x] => rewrite (Rabs_left x) by lra
  | |- context [Rmax ?x ?y] => rewrite (Rmax_left x y) by lra
  | |- context [Rmax ?x ?y] => rewrite (Rmax_right x y) by lra
  | |- context [Rmin ?x ?y] => rewrite (Rmin_left x y) by lra
  | |- context [Rmin ?x ?y] => rewrite (Rmin_right x y) by lra
  end; lra.

Lemma two_distribution x y : 0 <= x -> 0 <= y -> x + y = 1 -> distribution 2 (two x y).
Proof. intros; split; [now apply both_of|simpl; lra]. Qed.

Lemma hill_is_kernel q : 0 <= q <= 1 -> is_kernel hill (hill_kernel q).
Proof. intros Hq; pairs; apply two_distribution; lra. Qed.

Lemma hill_valid : valid hill.
Proof.
  split; [simpl; lia|simpl; lia|pairs; numbers|apply hill_is_kernel; lra|pairs; numbers].
Qed.

Lemma hill_radii : radii_at_most hill (3 / 8).
Proof. pairs; numbers. Qed.

Lemma careful_is_policy : is_policy hill careful.
Proof. apply deterministic_is_policy; simpl; lia. Qed.

Lemma bold_is_policy : is_policy hill bold.
Proof. apply deterministic_is_policy; simpl; lia. Qed.

(** * Nature *)

(** The hill with q in place of 1/4, and the least chance of state 1 that its
    balls allow. *)
Definition hill_at (q : R) : model := recentred hill (hill_kernel q).
Definition least_climb (q : R) (s a : nat) : R := two (two q (1 / 8) a) (3 / 4) s.
Definition hill_worst (q : R) : kernel :=
  fun s a => two (1 - least_climb q s a) (least_climb q s a).

Lemma hill_at_valid q : 0 <= q <= 1 -> valid (hill_at q).
Proof. intros; apply recentred_valid; auto using hill_valid, hill_is_kernel. Qed.

Lemma allowed_climb q s a p : (s < 2)%nat -> (a < 2)%nat -> allowed_row (hill_at q) s a p ->
  p 0%nat = 1 - p 1%nat /\ least_climb q s a <= p 1%nat.
Proof.
  intros Hs Ha [[_ total] close]; unfold total_variation in close; simpl in total, close.
  pose proof (Rabs_bounds (p 0%nat - hill_kernel q s a 0%nat)).
  pose proof (Rabs_bounds (p 1%nat - hill_kernel q s a 1%nat)).
  unfold least_climb; destruct s, a; simpl in *; lra.
Qed.

Lemma hill_worst_for q v : 0 <= q <= 1 -> v 0%nat <= v 1%nat ->
  worst_for (hill_at q) v (hill_worst q).
Proof.
  intros Hq rising; split.
  - unfold hill_worst, least_climb; pairs; (split; [apply two_distribution|]); numbers.
  - intros s a p Hs Ha Hp; destruct (allowed_climb q s a p Hs Ha Hp) as [rest climb].
    unfold dot; simpl; rewrite rest; nra.
Qed.

Lemma hill_worst_mean q x y s a : 0 <= q <= 1 -> x <= y -> (s < 2)%nat -> (a < 2)%nat ->
  worst_mean (hill_at q) s a (two x y) = x + least_climb q s a * (y - x).
Proof.
  intros Hq rising Hs Ha; destruct (hill_worst_for q (two x y) Hq rising) as [allowed worst].
  rewrite (worst_mean_eq _ s a _ (hill_worst q s a)); auto. unfold dot; simpl; ring.
Qed.

Lemma hill_unichain : unichain hill.
Proof.
  intros pi P Hpi HP; apply (common_state_one_class 2 _ 1); [lia|].
  apply both_of; [apply reaches_next; [lia|]|constructor].
  apply Rlt_le_trans with (1 / 8); [lra|]. apply dot_at_least; [apply Hpi; simpl; lia|].
  intros a Ha; destruct (allowed_climb (1 / 4) 0 a (P 0%nat a)) as [_ climb]; auto.
  - apply HP; simpl in *; lia.
  - unfold least_climb in climb; destruct a; simpl in climb; lra.
Qed.

(** Checks a Bellman equation of the hill at q, in both states. *)
Ltac equation q :=
  change hill with (hill_at (1 / 4)); apply both_of;
  unfold bellman, policy_bellman, dot; simpl;
  rewrite !(hill_worst_mean q) by (lra || lia); unfold least_climb; numbers.

(** * Gains and spans *)

Lemma hill_solution : solution hill (1 / 2) (two 0 2).
Proof. unfold solution; equation (1 / 4). Qed.

Lemma hill_nominal_solution : nominal_solution hill (4 / 5) (two 0 (8 / 5)).
Proof. unfold nominal_solution, nominal_bellman; apply both_of; numbers. Qed.

Lemma bold_solution s : (s < 2)%nat ->
  1 / 3 + two 0 (8 / 3) s = policy_bellman hill 1 bold (two 0 (8 / 3)) s.
Proof. revert s; equation (1 / 4). Qed.

Lemma hill_optimal_gain : optimal_gain hill 0%nat = 1 / 2.
Proof. apply (optimal_gain_of_solution _ hill_valid _ _ hill_solution); simpl; lia. Qed.

Lemma hill_nominal_gain : nominal_optimal_gain hill 0%nat = 4 / 5.
Proof.
  apply (nominal_optimal_gain_of_solution _ hill_valid _ _ hill_nominal_solution); simpl; lia.
Qed.

Lemma bold_gain : robust_gain hill bold 0%nat = 1 / 3.
Proof.
  apply (robust_gain_of_solution _ hill_valid _ bold_is_policy _ _ bold_solution); simpl; lia.
Qed.

Lemma hill_robust_span : robust_span hill = 2.
Proof. rewrite (robust_span_of_solution _ hill_valid hill_unichain _ _ hill_solution); numbers. Qed.

Lemma hill_nominal_span : nominal_span hill = 8 / 5.
Proof.
  rewrite (nominal_span_of_solution _ hill_valid hill_unichain _ _ hill_nominal_solution); numbers.
Qed.

(** * Discounted values *)

Lemma hill_policy_value q gamma pi x y : 0 <= q <= 1 -> 0 <= gamma < 1 -> is_policy hill pi ->
  (forall s, (s < 2)%nat -> two x y s = policy_bellman (hill_at q) gamma pi (two x y) s) ->
  robust_value (hill_at q) gamma pi 0%nat = x /\ robust_value (hill_at q) gamma pi 1%nat = y.
Proof.
  intros Hq Hgamma Hpi fixed.
  now rewrite <- !(robust_value_unique _ (hill_at_valid q Hq) gamma Hgamma pi _ Hpi fixed)
    by (simpl; lia).
Qed.

Lemma hill_optimal_value q gamma x y : 0 <= q <= 1 -> 0 <= gamma < 1 ->
  (forall s, (s < 2)%nat -> two x y s = bellman (hill_at q) gamma (two x y) s) ->
  optimal_value (hill_at q) gamma 0%nat = x /\ optimal_value (hill_at q) gamma 1%nat = y.
Proof.
  intros Hq Hgamma fixed.
  now rewrite <- !(optimal_value_unique _ (hill_at_valid q Hq) gamma Hgamma _ fixed)
    by (simpl; lia).
Qed.

Ltac value_at q :=
  (apply (hill_optimal_value q) || apply (hill_policy_value q));
  [lra|lra|auto using careful_is_policy, bold_is_policy ..]; equation q.

Lemma optimal_at_half :
  optimal_value hill (1 / 2) 0%nat = 1 / 3 /\ optimal_value hill (1 / 2) 1%nat = 5 / 3.
Proof. value_at (1 / 4). Qed.

Lemma careful_at_half :
  robust_value hill (1 / 2) careful 0%nat = 1 / 3 /\
  robust_value hill (1 / 2) careful 1%nat = 5 / 3.
Proof. value_at (1 / 4). Qed.

Lemma bold_at_half :
  robust_value hill (1 / 2) bold 0%nat = 2 / 11 /\ robust_value hill (1 / 2) bold 1%nat = 18 / 11.
Proof. value_at (1 / 4). Qed.

Local Notation estimated := (recentred hill hill_estimate).

Lemma estimated_optimal :
  optimal_value estimated (1 / 2) 0%nat = 2 / 11 /\ optimal_value estimated (1 / 2) 1%nat = 18 / 11.
Proof. value_at (1 / 16). Qed.

Lemma estimated_careful :
  robust_value estimated (1 / 2) careful 0%nat = 2 / 21 /\
  robust_value estimated (1 / 2) careful 1%nat = 34 / 21.
Proof. value_at (1 / 16). Qed.

Lemma estimated_bold :
  robust_value estimated (1 / 2) bold 0%nat = 2 / 11 /\
  robust_value estimated (1 / 2) bold 1%nat = 18 / 11.
Proof. value_at (1 / 16). Qed.
