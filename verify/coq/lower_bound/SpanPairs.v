(** Every pair of spans occurs, in a model with two states and one action.

    State 0 pays g and stays. State 1 pays nothing and returns with probability
    g / H_0, so the nominal span is H_0. A radius on state 1 slows the return and
    raises the span; a radius on state 0 makes it leak and lowers the span.
    Either way nature can bring the two rates to a total of g / H_sigma. *)

From Rmdp Require Export lower_bound.Coins basics.Nominal.

Section TwoStates.
Variables g back leak slow : R.
Hypothesis Hg : 0 <= g <= 1.
Hypothesis Hleak : 0 <= leak <= 1.
Hypothesis Hslow : 0 <= slow < back.
Hypothesis Hback : back <= 1.

Definition two_states : model := {|
  states := 2;
  actions := 1;
  reward := fun s _ => match s with O => g | _ => 0 end;
  nominal := fun s _ => coin (match s with O => 1 | _ => back end) 0 1;
  radius := fun s _ => match s with O => leak | _ => slow end
|}.

(** State 0 is better than state 1 by d. *)
Definition two_levels (d : R) : vector := fun s => match s with O => d | _ => 0 end.

Lemma two_levels_span d : 1 <= d -> Rmax 1 (span 2 (two_levels d)) = d.
Proof.
  intros Hd; unfold span; simpl.
  rewrite !(Rmax_left d), (Rmin_left d d), Rmin_right, Rmax_right by
    (rewrite ?(Rmax_left d d); lra).
  ring.
Qed.

Lemma two_states_valid : valid two_states.
Proof.
  split; simpl; try lia; intros [|s] a _ _; try lra; apply distribution_coin; lia || lra.
Qed.

(** With two states, the distance of two rows is the difference of their first entries. *)
Lemma two_ball x sigma p :
  ball 2 (coin x 0 1) sigma p <-> distribution 2 p /\ - sigma <= p O - x <= sigma.
Proof.
  unfold ball, total_variation, coin, point; simpl.
  split; intros [Hp near]; (split; [assumption|]); destruct Hp as [_ total]; simpl in total;
    revert near; unfold Rabs; repeat destruct Rcase_abs; lra.
Qed.

Lemma two_states_unichain : unichain two_states.
Proof.
  intros pi P Hpi HP; apply common_state_one_class with O; [simpl; lia|].
  intros [|s] Hs; [constructor|]; apply reaches_next; [simpl; lia|].
  apply Rlt_le_trans with (back - slow); [lra|]; apply dot_at_least; [auto|]; intros a Ha.
  destruct (proj1 (two_ball _ _ _) (HP _ a Hs Ha)) as [_ near]; simpl in near; lra.
Qed.

Lemma two_worst x sigma d : 0 <= d -> 0 <= sigma -> 0 <= x - sigma <= 1 ->
  infimum (ball 2 (coin x 0 1) sigma) (fun p => dot 2 p (two_levels d)) = (x - sigma) * d.
Proof.
  intros Hd Hsigma Hx; rewrite (infimum_attained _ _ (coin (x - sigma) 0 1)).
  - rewrite dot_coin by lia; simpl; ring.
  - apply two_ball; split; [apply distribution_coin; auto|unfold coin, point; simpl; lra].
  - intros p [_ near]%two_ball; rewrite dot_coin by lia; unfold dot; simpl; nra.
Qed.

Lemma two_states_nominal_span d : 1 <= d -> back * d = g -> nominal_span two_states = d.
Proof.
  intros Hd balance.
  rewrite (nominal_span_of_solution _ two_states_valid two_states_unichain g (two_levels d));
    [now apply two_levels_span|].
  intros s _; unfold nominal_bellman; simpl; rewrite Rmax_left, dot_coin by (lia || lra).
  destruct s; simpl; lra.
Qed.

Lemma two_states_robust_span d : 1 <= d -> (back - slow + leak) * d = g ->
  robust_span two_states = d.
Proof.
  intros Hd balance.
  rewrite (robust_span_of_solution _ two_states_valid two_states_unichain
             ((back - slow) * d) (two_levels d)); [now apply two_levels_span|].
  intros s _; unfold bellman, worst_mean, allowed_row; simpl.
  destruct s; rewrite Rmax_left, two_worst by lra; simpl; lra.
Qed.

End TwoStates.

Theorem every_pair_of_spans sigma H_0 H_sigma : 0 < sigma -> 1 <= H_0 -> 1 <= H_sigma ->
  exists M, valid M /\ unichain M /\ radii_at_most M sigma /\
            nominal_span M = H_0 /\ robust_span M = H_sigma.
Proof.
  intros Hsigma nominal_range robust_range; set (g := Rmin 1 sigma).
  assert (Hg : 0 < g <= 1 /\ g <= sigma) by (unfold g, Rmin; destruct Rle_dec; lra).
  set (back := g / H_0); set (total := g / H_sigma).
  assert (nominal_balance : back * H_0 = g) by (unfold back; field; lra).
  assert (robust_balance : total * H_sigma = g) by (unfold total; field; lra).
  assert (Hback : 0 < back <= g) by nra; assert (Htotal : 0 < total <= g) by nra.
  assert (exists leak slow, 0 <= leak <= g /\ 0 <= slow < back /\ back - slow + leak = total)
    as (leak & slow & Hleak & Hslow & rates).
  { destruct (Rle_dec back total); [exists (total - back), 0|exists 0, (back - total)]; lra. }
  exists (two_states g back leak slow).
  split; [apply two_states_valid; lra|]; split; [apply two_states_unichain; lra|].
  split; [intros [|s] a _ _; simpl; lra|].
  split; [apply two_states_nominal_span|apply two_states_robust_span]; rewrite ?rates; lra.
Qed.
