(** Bounds on resolvents. A row of the normalised resolvent is a distribution,
    so each is a bound on a mean under the occupancy of the chain. *)

From Rmdp Require Export upper_bound.Transfer.

Section Chain.
Variables (M : model) (gamma : R) (Q : nat -> vector).
Hypothesis HM : valid M.
Hypothesis Hgamma : 0 < gamma < 1.
Local Notation n := (states M).
Hypothesis HQ : stochastic_rows n Q.
Let Hn := some_state M HM.

Lemma resolvent_nonneg x s : (forall t, (t < n)%nat -> 0 <= x t) -> (s < n)%nat ->
  0 <= resolvent n gamma Q x s.
Proof.
  intros Hx Hs. destruct (occupancy_exists M gamma Q HM Hgamma HQ s Hs) as (mu & Hmu).
  pose proof (resolvent_occupancy M gamma Q HM Hgamma HQ s mu Hmu x).
  pose proof (dot_at_least n mu x 0 (proj1 Hmu) Hx). nra.
Qed.

Lemma mean_le_averaged x s mu : (s < n)%nat -> occupancy n gamma Q s mu ->
  dot n mu x <= averaged n gamma Q x.
Proof.
  intros Hs Hmu. rewrite <- (resolvent_occupancy M gamma Q HM Hgamma HQ s mu Hmu).
  now apply (sup_norm_bounds n (fun s => (1 - gamma) * resolvent n gamma Q x s)).
Qed.

Lemma averaged_le x y t c : 0 <= t -> (forall s, (s < n)%nat -> 0 <= x s <= t * y s + c) ->
  averaged n gamma Q x <= t * averaged n gamma Q y + c.
Proof.
  intros Ht Hxy. apply maximum_le; [exact Hn|]. intros s Hs.
  destruct (occupancy_exists M gamma Q HM Hgamma HQ s Hs) as (mu & Hmu). pose proof (proj1 Hmu).
  rewrite (resolvent_occupancy M gamma Q HM Hgamma HQ s mu Hmu).
  rewrite Rabs_pos_eq by (apply dot_at_least; [assumption|apply Hxy]).
  eapply Rle_trans; [apply (dot_le n mu x (fun i => t * y i + c)); [assumption|apply Hxy]|].
  rewrite dot_affine by assumption.
  now apply Rplus_le_compat_r, Rmult_le_compat_l, (mean_le_averaged y s).
Qed.

Theorem resolvent_variance C_res sigma pi level h bound V b xi_V xi_h :
  0 <= C_res -> radii_at_most M sigma -> is_policy M pi ->
  (forall s, (s < n)%nat -> step M 1 pi (nominal M) h s <= level + h s) ->
  let H := anchor_scale n h in
  H <= bound -> span n V <= bound -> (1 - gamma) * minimum n V <= 1 ->
  (forall s, (s < n)%nat ->
     V s = dot (actions M) (pi s) (reward M s) + gamma * dot n (Q s) V + b s /\
     Rabs (b s) <= Rabs (xi_V s) /\
     mean_gap n Q (chain M pi (nominal M)) h s <= C_res * sigma * H + Rabs (xi_h s)) ->
  sup_norm n (resolvent n gamma Q (deviations n Q V))
  <= sqrt (12 * (1 + C_res)) / (1 - gamma)
     * sqrt (local_budget H sigma gamma bound (anchor_defect n gamma level V)
             + bound * averaged n gamma Q (fun s => Rabs (xi_V s))
             + bound * averaged n gamma Q (fun s => Rabs (xi_h s))).
Proof.
  intros Hconstant Hsigma Hpi Hanchor H Hscale Hspan Hlow Hrows.
  apply maximum_le; [exact Hn|]. intros s Hs.
  rewrite Rabs_pos_eq by (apply resolvent_nonneg; auto; intros; apply sqrt_pos).
  destruct (occupancy_exists M gamma Q HM Hgamma HQ s Hs) as (mu & Hmu).
  pose proof (proj1 Hmu) as Hweights. pose proof (anchor_scale_bounds n h) as Hone. fold H in Hone.
  pose proof (radius_bound_nonneg M sigma HM Hsigma) as Hradius.
  pose proof (Rmult_le_pos _ _ Hconstant Hradius) as Hfactor.
  destruct (anchored_variance M gamma Q HM Hgamma HQ s mu Hmu
    (fun i => dot (actions M) (pi i) (reward M i)) V level h (fun i => Rabs (xi_V i))
    (fun i => 1 * Rabs (xi_h i) + C_res * sigma * bound) bound Hscale Hspan Hlow) as [_ Hvariance].
  { intros i Hi. destruct (Hrows i Hi) as (Hvalue & Hresidual & Hgap). unfold mean_gap in Hgap.
    rewrite dot_minus_row in Hgap. pose proof (Rle_trans _ _ _ (Rabs_pos _) Hgap).
    apply Rabs_le_iff in Hgap, Hresidual. specialize (Hanchor i Hi). unfold step in Hanchor.
    pose proof (policy_reward_range M HM pi i Hpi Hi).
    pose proof (Rmult_le_compat_l _ _ _ Hfactor Hscale). lra. }
  rewrite (dot_affine n mu Hweights) in Hvariance. fold (anchor_scale n h) H in Hvariance.
  assert (forall xi, 0 <= bound * dot n mu (fun i => Rabs (xi i))
                     <= bound * averaged n gamma Q (fun i => Rabs (xi i))) as Haveraged.
  { intros xi. split; [apply Rmult_le_pos|apply Rmult_le_compat_l]; try lra.
    - apply dot_at_least; auto using Rabs_pos.
    - now apply (mean_le_averaged _ s). }
  pose proof (Haveraged xi_V). pose proof (Haveraged xi_h).
  pose proof (budget_terms sigma gamma bound _ Hradius (proj2 Hgamma) ltac:(lra)
                (defect_nonneg n gamma level V)).
  set (total := local_budget _ _ _ _ _ + _ + _).
  assert (sigma * bound ^ 2 <= total) as Htotal by (unfold total, local_budget; lra).
  replace (sqrt _ / _ * sqrt total) with (sqrt (12 * (1 + C_res) * total) / (1 - gamma))
    by (rewrite sqrt_mult by lra; field; lra).
  apply le_quotient; [lra|]. rewrite Rmult_comm,
    (resolvent_occupancy M gamma Q HM Hgamma HQ s mu Hmu).
  apply le_of_squares; [apply sqrt_pos|]. rewrite pow2_sqrt by (apply Rmult_le_pos; lra).
  eapply Rle_trans; [now apply mean_squared|].
  rewrite (dot_ext n mu (fun i => deviations n Q V i ^ 2) _
             (fun i Hi => stdev_square n _ (HQ i Hi) V)).
  apply (Rmult_le_compat_l _ _ _ Hconstant) in Htotal. unfold total, local_budget in *. lra.
Qed.

End Chain.

(** The deviations under one allowed kernel, carried along any other. That the
    two differ costs nothing. *)
Theorem carried_deviations M sigma pi {gamma V level h K rate bound slack} P P' t s :
  valid M -> radii_at_most M sigma -> is_policy M pi -> 0 < gamma < 1 ->
  nearly_solves M gamma pi V level h K rate bound slack ->
  allowed_kernel M P -> allowed_kernel M P' -> 0 <= t <= K * sqrt rate -> (s < states M)%nat ->
  let n := states M in
  let budget := local_budget (anchor_scale n h) sigma gamma bound (anchor_defect n gamma level V) in
  0 <= t * resolvent n gamma (chain M pi P) (deviations n (chain M pi P') V) s
  <= 16 * K ^ 2 * error_bound budget bound rate gamma + 2 * slack / (1 - gamma).
Proof.
  intros HM Hsigma Hpi Hgamma Hsolves HP HP' Ht Hs n budget.
  pose proof (fun i => chain_row M pi P i Hpi HP) as HQ. split.
  { apply Rmult_le_pos; [lra|]. apply resolvent_nonneg; auto. intros. apply sqrt_pos. }
  pose proof Hsolves as [(HK & Hrate & Hslack) [Hscale Hspan] _ _ _].
  pose proof (anchor_scale_bounds (states M) h).
  pose proof (radius_bound_nonneg M sigma HM Hsigma) as Hradius.
  set (y := resolvent _ _ _ _). set (shift := K * sqrt rate * (bound * sqrt sigma)).
  assert (0 <= K ^ 2 * bound * rate) as Hlinear by (repeat apply Rmult_le_pos; lra).
  assert (t * y s + - (shift / (1 - gamma))
          <= 15 * K ^ 2 * error_bound budget bound rate gamma + 2 * slack / (1 - gamma)).
  { apply (carried_residual M sigma pi HM Hsigma Hpi Hgamma Hsolves P
             (fun i => t * y i + - (shift / (1 - gamma))) HP); [|exact Hs].
    intros i Hi. rewrite dot_affine by auto.
    assert (t * (y i - gamma * dot (states M) (chain M pi P i) y)
            <= K * sqrt rate * (step_stdev M pi (nominal M) V i + bound * sqrt sigma)).
    { unfold y, n. rewrite resolvent_solves by assumption.
      pose proof (stdev_near_nominal M sigma pi HM Hsigma Hpi P' V bound i HP' Hspan Hi) as Hnear.
      apply Rabs_le_iff in Hnear. apply Rmult_le_compat; try apply Ht; [apply sqrt_pos|].
      change (deviations _ _ V i) with (step_stdev M pi P' V i). lra. }
    assert ((1 - gamma) * (shift / (1 - gamma)) = shift) by (field; lra).
    unfold noise, shift in *. lra. }
  enough (shift / (1 - gamma) <= K ^ 2 * error_bound budget bound rate gamma) by lra.
  enough (shift <= K ^ 2 * (sqrt (budget * rate) + bound * rate)) as Hshift.
  { apply (Rmult_le_compat_r (/ (1 - gamma))) in Hshift; [unfold error_bound; lra|].
    apply Rlt_le, Rinv_0_lt_compat. lra. }
  pose proof (budget_terms sigma gamma bound _ Hradius (proj2 Hgamma) ltac:(lra)
                (defect_nonneg n gamma level V)).
  assert (sigma * bound ^ 2 <= budget) as Hbudget by (unfold budget, local_budget, n in *; lra).
  apply sqrt_le_1_alt in Hbudget as Hroot. rewrite sqrt_mult, sqrt_pow2 in Hroot by lra || nra.
  assert (K * (sqrt sigma * bound * sqrt rate) <= K ^ 2 * (sqrt budget * sqrt rate)).
  { apply Rmult_le_compat; [lra| |clear - HK; nra|apply Rmult_le_compat_r; auto using sqrt_pos].
    repeat apply Rmult_le_pos; lra || apply sqrt_pos. }
  rewrite sqrt_mult by lra. unfold shift. lra.
Qed.
