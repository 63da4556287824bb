(** Lemmas 17 and 23: two-sided bounds on the difference between a policy's
    robust values in a model and in its estimate.

    The difference is a subsolution of one linear equation, and its negative is
    a subsolution of another; the resolvents are their solutions. The two lemmas
    are one argument, with the model and its estimate exchanged. *)

From Rmdp Require Export paper.Estimate.

Section Linear.
Variables (M : model) (gamma : R).
Hypothesis HM : valid M.
Hypothesis Hgamma : 0 < gamma < 1.
Local Notation n := (states M).

Let closed : 0 <= gamma < 1 := conj (Rlt_le _ _ (proj1 Hgamma)) (proj2 Hgamma).

Lemma resolvent_solves Q x : (forall s, (s < n)%nat -> distribution n (Q s)) ->
  forall s, (s < n)%nat ->
    resolvent n gamma Q x s - gamma * dot n (Q s) (resolvent n gamma Q x) = x s.
Proof.
  intros HQ; pose proof (affine_discounts M gamma Q x (proj1 closed) HQ) as HF.
  destruct (fixed_point_exists M HM gamma closed _ HF) as [y fixed].
  assert (same : forall s, (s < n)%nat -> resolvent n gamma Q x s = y s).
  { intros s Hs; unfold resolvent; match goal with |- the ?property = _ =>
      destruct (the_spec property (y s)) as (other & solves & <-) end.
    - exists y; split; [|reflexivity]; intros i Hi; specialize (fixed i Hi); lra.
    - apply (fixed_point_unique M HM gamma closed _ HF); auto.
      intros i Hi; specialize (solves i Hi); lra. }
  intros s Hs; rewrite (dot_ext _ _ _ _ same), same by assumption; specialize (fixed s Hs); lra.
Qed.

Lemma below_resolvent Q x d : (forall s, (s < n)%nat -> distribution n (Q s)) ->
  (forall s, (s < n)%nat -> d s <= x s + gamma * dot n (Q s) d) ->
  forall s, (s < n)%nat -> d s <= sup_norm n (resolvent n gamma Q x).
Proof.
  intros HQ sub s Hs; eapply Rle_trans; [|apply (sup_norm_bounds n _ s Hs)].
  apply (comparison M HM gamma closed _ (affine_discounts M gamma Q x (proj1 closed) HQ)); auto.
  intros t Ht; pose proof (resolvent_solves Q x HQ t Ht); lra.
Qed.

(** u is a value under P, and w under P_w. Among the kernels allowed in M, P_u
    is worst for u and P_w for w. *)
Lemma two_sided pi u w P P_u P_w x : is_policy M pi ->
  worst_for M u P_u -> worst_for M w P_w ->
  fixed_point n (step M gamma pi P) u -> fixed_point n (step M gamma pi P_w) w ->
  (forall s, x s = Rabs (dot n (chain M pi P_u s) u - dot n (chain M pi P s) u)) ->
  forall s, (s < n)%nat ->
    Rabs (w s - u s) <= Rmax (sup_norm n (resolvent n gamma (chain M pi P_u) x))
                             (sup_norm n (resolvent n gamma (chain M pi P_w) x)).
Proof.
  intros Hpi [HPu worst_u] [HPw worst_w] fixed_u fixed_w residual.
  assert (both : forall s, (s < n)%nat ->
            w s - u s <= x s + gamma * dot n (chain M pi P_u s) (fun t => w t - u t) /\
            u s - w s <= x s + gamma * dot n (chain M pi P_w s) (fun t => u t - w t)).
  { intros s Hs.
    assert (dot n (chain M pi P_w s) w <= dot n (chain M pi P_u s) w)
      by (rewrite !chain_mean; apply dot_le; auto).
    assert (dot n (chain M pi P_u s) u <= dot n (chain M pi P_w s) u)
      by (rewrite !chain_mean; apply dot_le; auto).
    pose proof (Rabs_bounds (dot n (chain M pi P_u s) u - dot n (chain M pi P s) u)).
    rewrite !dot_minus, (fixed_u s Hs), (fixed_w s Hs), residual; unfold step; nra. }
  intros s Hs; unfold Rabs; destruct Rcase_abs.
  - eapply Rle_trans; [|apply Rmax_r]; rewrite Ropp_minus_distr.
    apply (below_resolvent _ x (fun t => u t - w t)); auto using chain_row; apply both.
  - eapply Rle_trans; [|apply Rmax_l].
    apply (below_resolvent _ x (fun t => w t - u t)); auto using chain_row; apply both.
Qed.

Lemma value_under_worst pi v P : is_policy M pi -> worst_for M v P ->
  (forall s, (s < n)%nat -> v s = robust_value M gamma pi s) -> fixed_point n (step M gamma pi P) v.
Proof.
  intros Hpi [HP worst] same s Hs.
  rewrite (fixed_point_ext M gamma _ v _ (policy_bellman_discounts M HM gamma pi (proj1 closed) Hpi)
             (robust_value_fixed M HM gamma closed pi Hpi) same s Hs), step_by_action.
  apply dot_ext; intros a Ha; rewrite (worst_mean_eq M s a v (P s a)); auto.
Qed.

End Linear.

Section Estimate.
Variables (M : model) (estimate : kernel) (gamma : R).
Hypothesis HM : valid M.
Hypothesis Hestimate : is_kernel M estimate.
Hypothesis Hgamma : 0 < gamma < 1.
Local Notation n := (states M).
Local Notation M_hat := (recentred M estimate).

Let HM_hat := recentred_valid M estimate HM Hestimate.

Lemma fixed_policy_decomposition best P_U P_hat_U P_hat_U_hat : discount_optimal M gamma best ->
  let U := optimal_value M gamma in
  let U_hat := robust_value M_hat gamma best in
  worst_for M U P_U -> worst_for M_hat U P_hat_U -> worst_for M_hat U_hat P_hat_U_hat ->
  let x := mean_gap n (chain M best P_hat_U) (chain M best P_U) U in
  sup_distance n U_hat U <= Rmax (sup_norm n (resolvent n gamma (chain M best P_hat_U) x))
                                 (sup_norm n (resolvent n gamma (chain M best P_hat_U_hat) x)).
Proof.
  intros [Hbest optimal] U U_hat true_U estimated_U estimated_U_hat x.
  apply maximum_le; [apply HM|].
  apply (two_sided M_hat gamma HM_hat Hgamma best U U_hat P_U); auto.
  - apply (value_under_worst M); auto. intros; symmetry; auto.
  - now apply value_under_worst.
  - intros s; unfold x, mean_gap; now rewrite dot_minus_row.
Qed.

Lemma learned_policy_decomposition learned P_hat_W_hat P_W_hat P_W : is_policy M learned ->
  let W := robust_value M gamma learned in
  let W_hat := robust_value M_hat gamma learned in
  worst_for M_hat W_hat P_hat_W_hat -> worst_for M W_hat P_W_hat -> worst_for M W P_W ->
  let x := mean_gap n (chain M learned P_hat_W_hat) (chain M learned P_W_hat) W_hat in
  sup_distance n W_hat W <= Rmax (sup_norm n (resolvent n gamma (chain M learned P_W_hat) x))
                                 (sup_norm n (resolvent n gamma (chain M learned P_W) x)).
Proof.
  intros Hlearned W W_hat estimated_W_hat true_W_hat true_W x.
  apply maximum_le; [apply HM|]; intros s Hs; rewrite Rabs_minus_sym.
  apply (two_sided M gamma HM Hgamma learned W_hat W P_hat_W_hat); auto.
  - now apply (value_under_worst M_hat).
  - now apply value_under_worst.
  - intros t; unfold x, mean_gap; now rewrite dot_minus_row, Rabs_minus_sym.
Qed.

End Estimate.
