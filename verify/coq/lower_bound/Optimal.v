(** The optimal gains and spans of a hard instance, and the loss of a policy
    that does not favour the right action.

    At a gain below both rewards it is best to stay in each reward state, so one
    family of vectors serves throughout. At the best rate it solves a Bellman
    equation. A little below, it is a supersolution for every policy that takes
    action phi at most half of the time. *)

From Rmdp Require Export lower_bound.Gains lower_bound.ReturnTimes.

Section Instance.
Variable t : template.
Variables n k phi : nat.
Hypothesis Ht : admissible t.
Hypothesis Hn : (5 <= n)%nat.
Hypothesis Hk : (3 <= k)%nat.
Local Notation M := (instance t n k phi).
Local Notation decision := (n - 1)%nat.
Local Notation delay := (delay_kernel t n k phi).
Local Notation bias := (excess t n (leave t)).

Let HM := instance_valid t n k phi Ht Hn Hk.

(** * Staying in the reward states *)

Section Staying.
Variable g : R.
Hypothesis below_rewards : g <= r0 t /\ g <= r1 t.

Lemma worth_staying s : (s < 3)%nat -> g <= pay t s.
Proof. destruct s as [|[|[|s]]]; simpl; lra || lia. Qed.

Lemma held_or_brief s : 0 < leave t s /\ (g <= pay t s \/ leave t s = 1).
Proof.
  split; [now apply (action_ranges t phi)|].
  destruct (le_lt_dec 3 s); [right; now apply (idle_action t phi)|left; now apply worth_staying].
Qed.

Lemma staying_away s a : (s < n)%nat -> s <> decision ->
  pay t s + dot n (nominal M s a) (bias g) = g + bias g s - (exit t a s - leave t s) * bias g s.
Proof.
  intros Hs away; rewrite nominal_away, excess_decision, excess_away by assumption.
  destruct (held_or_brief s); field; lra.
Qed.

Lemma staying_is_best s a : (s < n)%nat -> s <> decision ->
  pay t s + dot n (nominal M s a) (bias g) <= g + bias g s.
Proof.
  intros Hs away; rewrite staying_away by assumption; pose proof (exit_range t Ht a s).
  destruct (held_or_brief s) as [positive [held|brief]].
  - assert (0 <= bias g s) by (rewrite excess_away by assumption; apply quotient_nonneg; lra). nra.
  - replace (exit t a s) with (leave t s); lra.
Qed.

(** Both Bellman equations have this form, and differ only at the decision state. *)
Lemma staying_solves (score : nat -> vector) b : (b < k)%nat ->
  (forall s a, (s < n)%nat -> (a < k)%nat -> s <> decision ->
     score s a = pay t s + dot n (nominal M s a) (bias g)) ->
  (forall a, (a < k)%nat -> score decision a <= g) -> score decision b = g ->
  forall s, (s < n)%nat -> g + bias g s = maximum k (score s).
Proof.
  intros Hb elsewhere at_most attained s Hs.
  destruct (Nat.eq_dec s decision) as [->|away]; apply Rle_antisym.
  - rewrite excess_decision, Rplus_0_r, <- attained; now apply le_maximum.
  - rewrite excess_decision, Rplus_0_r; apply maximum_le; [lia|assumption].
  - apply Rle_trans with (score s (Nat.min s 2)); [|apply le_maximum; lia].
    rewrite elsewhere, staying_away by lia; replace (exit t _ s) with (leave t s); [lra|].
    now destruct s as [|[|[|s]]].
  - apply maximum_le; [lia|]; intros a Ha; rewrite elsewhere by assumption.
    now apply staying_is_best.
Qed.

End Staying.

Lemma staying_span g H : 0 <= g -> fits t g H -> span n (bias g) <= H.
Proof.
  intros Hg (first & second & high_first & high_second); apply span_le; [lia|]; intros i j _ _.
  assert (- g <= bias g j).
  { apply (excess_lowest t n phi Ht); [assumption|now apply (held_or_brief g)..]. }
  assert (0 <= (r0 t - g) / q0 t) by (apply quotient_nonneg; [lra|apply Ht]).
  enough (bias g i + g <= H) by lra.
  unfold excess; destruct (i =? decision); [lra|]; destruct i as [|[|[|i]]]; simpl; lra.
Qed.

(** * A hard instance *)

Variables H_0 H_sigma sigma epsilon x : R.
Hypothesis Hhard : hard t H_0 H_sigma sigma epsilon x.
Hypothesis Hphi : phi = 1%nat \/ phi = 2%nat.
Local Notation rho := (robust_rate t phi phi).

Let accuracy := hard_accuracy _ _ _ _ _ _ Hhard.

Let robust_fits : fits t rho H_sigma.
Proof. rewrite favoured_rate by assumption; apply Hhard. Qed.

Let below_rewards : rho <= r0 t /\ rho <= r1 t.
Proof. split; apply robust_fits. Qed.

Lemma nominal_optimum : nominal_solution M (best_nominal_rate t) (bias (best_nominal_rate t)).
Proof.
  destruct (best_nominal_action t phi Ht Hphi) as [(b & Hb & attained) at_most].
  assert (Hg : best_nominal_rate t <= r0 t /\ best_nominal_rate t <= r1 t) by (split; apply Hhard).
  refine (staying_solves _ Hg (fun s a => pay t s + dot n (nominal M s a) _) b _ _ _ _);
    [lia|reflexivity|intros a _|]; rewrite nominal_cycle by easy.
  - specialize (at_most a); pose proof (action_ranges t phi a Ht).
    assert (1 <= duration (budget t a + entry t phi a) 0 (leave t a)) by (apply duration_pos; lra).
    nra.
  - rewrite attained; ring.
Qed.

Lemma robust_optimum : solution M rho (bias rho).
Proof.
  assert (cycle : forall a, (a < k)%nat -> pay t decision + 1 * worst_mean M decision a (bias rho)
                    = rho + period t phi a * (robust_rate t phi a - rho)).
  { intros a Ha; rewrite Rmult_1_l, worst_cycle, delay_cycle;
      auto using held_or_brief, worth_staying. now apply robust_rate_range. }
  refine (staying_solves _ below_rewards (fun s a => pay t s + 1 * worst_mean M s a _) phi _ _ _ _).
  - lia.
  - intros s a Hs Ha away; now rewrite Rmult_1_l, worst_away.
  - intros a Ha; rewrite cycle by assumption; destruct (Nat.eq_dec a phi) as [->|other]; [lra|].
    pose proof (hard_gap _ _ _ _ _ _ phi a Hhard Hphi other).
    pose proof (period_pos t phi a Ht); pose proof (period_pos t phi phi Ht); nra.
  - rewrite cycle by lia; ring.
Qed.

Theorem instance_spans : nominal_span M <= H_0 /\ robust_span M <= H_sigma.
Proof.
  pose proof (instance_unichain t n k phi Ht Hn Hk) as Hunichain.
  rewrite (nominal_span_of_solution M HM Hunichain _ _ nominal_optimum).
  rewrite (robust_span_of_solution M HM Hunichain _ _ robust_optimum).
  split; (apply Rmax_lub; [apply Hhard|apply staying_span]).
  - destruct (best_nominal_action t phi Ht Hphi) as [(b & _ & <-) _]; now apply nominal_rate_range.
  - apply Hhard.
  - now apply robust_rate_range.
  - assumption.
Qed.

Theorem instance_in_class : in_class n k H_0 H_sigma sigma M.
Proof.
  split; [assumption|]; split; [now apply instance_unichain|].
  split; [|repeat split; apply instance_spans].
  intros s a _ _; simpl; destruct (hard_radii _ _ _ _ _ _ Hhard); unfold admissible in Ht.
  destruct (s =? decision), a as [|[|[|a]]]; simpl; lra.
Qed.

(** At gain rho - e, action phi gains e times its period, and every other action
    loses at least as much. *)
Theorem wrong_policy_loses pi : is_policy M pi -> pi decision phi <= 1 / 2 -> loses M epsilon pi.
Proof.
  intros Hpi seldom s Hs; set (e := 11 / 10 * epsilon); set (g := rho - e).
  pose proof (delay_allowed t n k phi Ht Hn Hk) as Hdelay.
  rewrite (optimal_gain_of_solution M HM _ _ robust_optimum s Hs).
  pose proof (robust_gain_le_gain M HM pi Hpi _ s Hdelay Hs).
  enough (gain M pi delay s <= g) by (unfold g, e in *; lra).
  apply (gain_at_most M HM pi _ Hpi Hdelay g (bias g)); [|assumption]; intros u Hu.
  rewrite step_by_action; cbn [states actions reward instance].
  destruct (Nat.eq_dec u decision) as [->|away].
  - set (c := e * period t phi phi).
    apply Rle_trans with (dot k (pi decision) (fun a => 2 * c * point phi a) + (g - c)).
    + apply dot_le_shift; [now apply Hpi|]; intros a Ha; rewrite Rmult_1_l, delay_cycle by easy.
      unfold point, c, g, e; destruct (Nat.eqb_spec a phi) as [->|other]; [lra|].
      pose proof (hard_gap _ _ _ _ _ _ phi a Hhard Hphi other); lra.
    + rewrite dot_scale, dot_with_point, excess_decision by lia.
      assert (0 <= c) by (pose proof (period_pos t phi phi Ht); unfold c, e; nra). nra.
  - apply dot_at_most; [now apply Hpi|]; intros a _; rewrite Rmult_1_l, delay_away by assumption.
    apply staying_is_best; [unfold g, e; lra|assumption..].
Qed.

End Instance.

Theorem hard_gap_condition t n k H_0 H_sigma sigma epsilon x : (5 <= n)%nat -> (3 <= k)%nat ->
  hard t H_0 H_sigma sigma epsilon x -> gap_condition t n k epsilon.
Proof.
  intros Hn Hk Hhard phi a s Hphi Ha other Hs; cbv zeta.
  pose proof (hard_gap _ _ _ _ _ _ phi a Hhard Hphi other) as gap; destruct Hhard as [Ht accuracy].
  rewrite !cycle_time_eq, !always_robust_gain by (assumption || lia).
  pose proof (period_pos t phi a Ht); pose proof (period_pos t phi phi Ht).
  apply le_quotient in gap; lra.
Qed.
