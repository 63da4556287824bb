(** From an estimate's error in one step to the residual of a Bellman equation.
    A policy's value in either of the two models nearly solves its equation in
    the other, and the residual is at most that error. *)

From Rmdp Require Export upper_bound.Transfer.

Lemma root_of_double rate : 0 <= rate -> sqrt (2 * rate) <= 3 / 2 * sqrt rate.
Proof.
  intros Hrate. pose proof (sqrt_pos rate). apply le_of_squares; [lra|].
  rewrite Rpow_mult_distr, !pow2_sqrt; lra.
Qed.

Lemma sup_distance_sym n u v : (0 < n)%nat -> sup_distance n u v = sup_distance n v u.
Proof. intros Hn. apply maximum_ext; [exact Hn|]. intros. apply Rabs_minus_sym. Qed.

Lemma anchor_step M pi level h s : valid M -> is_policy M pi -> anchor M level h ->
  (s < states M)%nat -> step M 1 pi (nominal M) h s <= level + h s.
Proof.
  intros HM Hpi Hanchor Hs. rewrite step_by_action. apply dot_at_most; [auto|]. intros a Ha.
  eapply Rle_trans; [|now apply Rge_le, Hanchor]. rewrite Rmult_1_l.
  now apply (le_maximum _ (fun a => reward M s a + dot (states M) (nominal M s a) h)).
Qed.

Lemma value_is_low M gamma pi V : valid M -> 0 < gamma < 1 -> is_policy M pi ->
  fixed_point (states M) (policy_bellman M gamma pi) V -> (1 - gamma) * minimum (states M) V <= 1.
Proof.
  intros HM Hgamma Hpi Hfixed. assert (0 <= gamma < 1) as Hclosed by lra.
  destruct (minimum_attained _ V (some_state M HM)) as (s & Hs & ->).
  rewrite (robust_value_unique M HM gamma Hclosed pi V Hpi Hfixed s Hs).
  pose proof (robust_value_le_optimal M HM gamma Hclosed pi s Hpi Hs).
  pose proof (optimal_value_range M HM gamma Hclosed s Hs). nra.
Qed.

Lemma solver_gap M gamma tolerance pi s : valid M -> 0 < gamma < 1 -> solves M gamma tolerance pi ->
  (s < states M)%nat -> 0 <= optimal_value M gamma s - robust_value M gamma pi s <= tolerance.
Proof.
  intros HM Hgamma [Hpi Hnear] Hs.
  pose proof (robust_value_le_optimal M HM gamma ltac:(lra) pi s Hpi Hs).
  pose proof (sup_distance_bounds _ (optimal_value M gamma) (robust_value M gamma pi) s Hs). lra.
Qed.

(** The error of the estimate in the worst mean of v, after one step of pi. *)
Definition step_error (M : model) (estimate : kernel) (pi : policy) (v : vector) : vector :=
  fun s => Rabs (dot (actions M) (pi s) (fun a => worst_mean (recentred M estimate) s a v)
                 - dot (actions M) (pi s) (fun a => worst_mean M s a v)).

(** Bounds for each action, in terms of its deviation, mix to one for the policy. *)
Lemma mixed_bound M pi P v s f g t c : is_policy M pi -> is_kernel M P -> (s < states M)%nat ->
  0 <= t ->
  (forall a, (a < actions M)%nat -> Rabs (f a - g a) <= t * stdev (states M) (P s a) v + c) ->
  Rabs (dot (actions M) (pi s) f - dot (actions M) (pi s) g) <= t * step_stdev M pi P v s + c.
Proof.
  intros Hpi HP Hs Ht Heach. eapply Rle_trans; [apply dot_abs_le; [auto|exact Heach]|].
  rewrite dot_affine by auto. apply Rplus_le_compat_r, Rmult_le_compat_l; [exact Ht|].
  apply (stdev_mixture _ _ _ (P s)); auto.
Qed.

Section Estimate.
Variables (M : model) (estimate : kernel) (gamma : R) (pi : policy).
Hypothesis HM : valid M.
Hypothesis Hestimate : is_kernel M estimate.
Hypothesis Hgamma : 0 < gamma < 1.
Hypothesis Hpi : is_policy M pi.
Local Notation n := (states M).
Local Notation M_hat := (recentred M estimate).
Let Hhat := recentred_valid M estimate HM Hestimate.
Let Hn := some_state M HM.

Lemma bellman_error v s :
  Rabs (policy_bellman M_hat gamma pi v s - policy_bellman M gamma pi v s)
  <= step_error M estimate pi v s.
Proof.
  unfold policy_bellman, step_error. rewrite !dot_plus, !dot_scale. simpl.
  set (x := dot _ _ (fun a => worst_mean M_hat s a v)).
  set (y := dot _ _ (fun a => worst_mean M s a v)).
  pose proof (Rabs_bounds (x - y)). apply Rabs_le_iff. split; nra.
Qed.

Variables (level : R) (h : vector) (bound : R).
Hypothesis Hanchor : anchor M level h.
Hypothesis Hscale : anchor_scale n h <= bound.

Lemma true_value_nearly_solves V K rate : 1 <= K -> 0 <= rate -> span n V <= bound ->
  fixed_point n (policy_bellman M gamma pi) V ->
  (forall s, (s < n)%nat ->
     step_error M estimate pi V s <= noise K rate bound (step_stdev M pi estimate V s) /\
     Rabs (dot n (chain M pi estimate s) h - dot n (chain M pi (nominal M) s) h)
     <= noise K rate bound (step_stdev M pi estimate h s)) ->
  nearly_solves M_hat gamma pi V level h K rate bound 0.
Proof.
  intros HK Hrate HV Hfixed Herrors. split; [lra|auto|now apply (value_is_low M gamma pi)| |];
    intros s Hs; destruct (Herrors s Hs) as [Hvalue Hmean].
  - rewrite (Hfixed s Hs) at 1. rewrite Rabs_minus_sym, Rplus_0_r.
    eapply Rle_trans; [apply bellman_error|exact Hvalue].
  - pose proof (anchor_step M pi level h s HM Hpi Hanchor Hs). apply Rabs_le_iff in Hmean.
    change (step M 1 pi estimate h s
            <= level + h s + noise K rate bound (step_stdev M pi estimate h s)).
    unfold step in *. lra.
Qed.

Local Notation W_hat := (robust_value M_hat gamma pi).

Lemma estimated_value_nearly_solves K rate slack : 1 <= K -> 0 <= rate -> 0 <= slack ->
  span n W_hat <= bound ->
  (forall s, (s < n)%nat -> step_error M estimate pi W_hat s
                            <= noise K rate bound (step_stdev M pi (nominal M) W_hat s) + slack) ->
  nearly_solves M gamma pi W_hat level h K rate bound slack.
Proof.
  intros HK Hrate Hslack HV Herror.
  pose proof (robust_value_fixed _ Hhat gamma ltac:(lra) pi Hpi) as Hfixed.
  split; [lra|auto|now apply (value_is_low M_hat gamma pi)| |]; intros s Hs.
  - rewrite (Hfixed s Hs) at 1. eapply Rle_trans; [apply bellman_error|auto].
  - pose proof (anchor_step M pi level h s HM Hpi Hanchor Hs). pose proof (anchor_scale_bounds n h).
    enough (0 <= noise K rate bound (step_stdev M pi (nominal M) h s)) by lra.
    apply Rplus_le_le_0_compat; repeat apply Rmult_le_pos; lra || apply sqrt_pos.
Qed.

End Estimate.

(** Bernstein's bound in terms of the true deviation gives one in terms of the estimated. *)
Lemma noise_of_estimate K rate spread bound old new : 3 <= K -> 0 <= rate -> 0 <= spread <= bound ->
  0 <= new -> Rabs (old - new) <= 2 * spread * sqrt (2 * rate) ->
  K / 3 * (sqrt (2 * rate) * old + spread * rate) <= noise K rate bound new.
Proof.
  rewrite Rabs_le_iff. intros HK Hrate Hspread Hnew [_ Hnear].
  apply (Rmult_le_compat_l _ _ _ (sqrt_pos (2 * rate))) in Hnear.
  pose proof (f_equal (Rmult spread) (sqrt_sqrt (2 * rate) ltac:(lra))).
  pose proof (Rmult_le_compat_r new _ _ Hnew (root_of_double rate Hrate)).
  pose proof (Rmult_le_pos _ _ (sqrt_pos rate) Hnew).
  assert (0 <= spread * rate <= bound * rate) by nra.
  assert (3 * (bound * rate) <= K * (bound * rate)) by (apply Rmult_le_compat_r; lra).
  replace (noise K rate bound new) with (K / 3 * (3 * sqrt rate * new + 3 * K * bound * rate))
    by (unfold noise; field).
  apply Rmult_le_compat_l; lra.
Qed.
