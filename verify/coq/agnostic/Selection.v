(** What holds on the good event: every score is a lower bound on its policy's
    gain, and with enough samples some score is within epsilon of the optimum.
    So the policy with the best score is near optimal. *)

From Rmdp Require Export agnostic.Estimates agnostic.RobustCandidate.

(** With constants of at most [most], a statistical error of epsilon over this is enough. *)
Definition shrink (most : R) : R := 220 * K_widths * most * (200 * K_widths * most).

(** The discount is dyadic, and its horizon is from 1 to 2 times C H / epsilon. *)
Definition tuned (C H epsilon gamma : R) : Prop :=
  dyadic gamma /\ C * H / epsilon <= horizon gamma <= 2 * C * H / epsilon.

Lemma tuned_exists C H epsilon : 1 <= C -> 1 <= H -> 0 < epsilon <= 1 ->
  exists gamma, tuned C H epsilon gamma.
Proof.
  intros HC HH Hepsilon; destruct (dyadic_between (C * H / epsilon)) as (gamma & Hdyadic & between).
  - apply quotient_at_least; nra.
  - exists gamma; split; [assumption|lra].
Qed.

Lemma shrink_pos most : 2 * K_widths <= most -> 0 < shrink most.
Proof.
  pose proof constants_ordered; intros; unfold shrink; repeat apply Rmult_lt_0_compat; lra.
Qed.

Section Selection.
Variables (M : model) (I : inputs).
Hypothesis HM : valid M.
Hypothesis HI : fits M I.
Hypothesis Hlarge : constants_at_least (2 * K_widths) I.
Local Notation n := (states M).
Local Notation K := K_widths.
Local Notation epsilon := (accuracy I).
Let Hn := some_state M HM.
Let HK : 1 <= K. Proof. pose proof constants_ordered; lra. Qed.
Let Hanc : 2 * K <= C_anc I. Proof. apply Hlarge. Qed.
Let Hpen : K <= C_pen I. Proof. destruct Hlarge; lra. Qed.

Variables (P_nom P_rob : kernel) (nominal_plan : R -> nat -> nat) (best : R -> policy).
Hypothesis Hgood : good M I P_nom P_rob nominal_plan best.
Hypothesis Hnominal : nominal_plans M I P_nom nominal_plan.
Let Hcalibrated := plans_calibrated M I _ _ HM (good_nominal _ _ _ _ _ _ Hgood) Hnominal.
Let events := good_robust _ _ _ _ _ _ Hgood.

Theorem nominal_valid gamma : policy_grid M I gamma ->
  let pi := deterministic (nominal_plan gamma) in
  let V_hat := robust_value (recentred M P_rob) gamma pi in
  (1 - gamma) * sup_distance n V_hat (robust_value M gamma pi) <= penalty M I gamma V_hat 1 1 /\
  forall s, (s < n)%nat -> nominal_score M I P_rob nominal_plan gamma <= robust_gain M pi s.
Proof.
  intros inside; destruct (Hnominal gamma (or_intror inside)) as [Hchoice _].
  apply (nominal_score_true M I gamma K); try assumption; now apply (events gamma inside).
Qed.

Section Robust.
Variable robust_plan : R -> policy.
Hypothesis Hrobust : robust_plans M I P_rob robust_plan.

Theorem robust_valid lambda gamma : anchor_grid I lambda -> policy_grid M I gamma ->
  let V_hat := robust_value (recentred M P_rob) gamma (robust_plan gamma) in
  let Delta := comparison_error M P_rob gamma (best gamma) (robust_plan gamma) in
  (1 - gamma) * Delta
  <= K * (statistical_error M I gamma V_hat (certified_level M I P_nom nominal_plan lambda)
                            (certified_span M I P_nom nominal_plan lambda) + epsilon_opt I) /\
  (1 - gamma) * Delta <= K * (statistical_error M I gamma V_hat 1 1 + epsilon_opt I) /\
  forall s, (s < n)%nat ->
    robust_score M I P_nom P_rob nominal_plan robust_plan lambda gamma
    <= robust_gain M (robust_plan gamma) s.
Proof.
  intros Hlambda inside; destruct (events gamma inside) as [_ trivial each].
  destruct (certificate_true M I _ _ K HM HI HK Hanc Hcalibrated lambda Hlambda)
    as (_ & level_true & span_true).
  destruct (anchored_score_true M I gamma K P_rob HM HI inside Hpen _ _ _ _ _ _
              (each lambda Hlambda) (Hrobust gamma inside) level_true span_true).
  destruct (anchored_score_true M I gamma K P_rob HM HI inside Hpen _ _ _ _ _ _
              trivial (Hrobust gamma inside) (Rle_refl 1) (trivial_anchor_span n Hn)).
  do 2 (split; [assumption|]); intros s Hs; rewrite robust_score_by_anchors; apply Rmax_lub; auto.
Qed.

Local Notation candidates := (candidate M I P_nom P_rob nominal_plan robust_plan).
Local Notation may_return := (returns M I P_nom P_rob nominal_plan robust_plan).

Lemma returns_something gamma : (2 <= N_nom I)%nat -> policy_grid M I gamma ->
  exists pi, may_return pi.
Proof.
  intros two inside; destruct (selected_exists M I P_nom nominal_plan HI two) as [lambda chosen].
  set (first := nominal_score M I P_rob nominal_plan).
  set (second := robust_score M I P_nom P_rob nominal_plan robust_plan lambda).
  destruct (least_on_grid (policy_grid M I) (fun eta => - Rmax (first eta) (second eta)) (N_rob I))
    as (top & on_grid & highest); [|eauto|].
  { intros eta Heta; split; [apply Heta|].
    apply (policy_grid_short M); auto; destruct Hlarge; lra. }
  assert (wins : exists pi, candidates lambda pi (Rmax (first top) (second top)))
    by (apply Rmax_case; eexists; [apply nominal_candidate|apply robust_candidate]; assumption).
  destruct wins as [pi wins]; exists pi, lambda, (Rmax (first top) (second top)).
  do 2 (split; [assumption|]); intros rival other [eta Heta|eta Heta];
    specialize (highest eta Heta);
    pose proof (Rmax_l (first eta) (second eta)); pose proof (Rmax_r (first eta) (second eta));
    fold first second; lra.
Qed.

Lemma returns_near_optimal :
  (forall lambda s, selected M I P_nom nominal_plan lambda -> (s < n)%nat ->
     exists rival score, candidates lambda rival score /\ optimal_gain M s - epsilon <= score) ->
  forall pi, may_return pi -> near_optimal M epsilon pi.
Proof.
  intros some_good pi (lambda & score & chosen & listed & highest) s Hs.
  destruct (some_good lambda s chosen Hs) as (rival & other & above%highest & fine).
  enough (score <= robust_gain M pi s) by lra.
  destruct listed as [gamma inside|gamma inside]; [now apply nominal_valid|].
  apply robust_valid; (assumption || apply chosen).
Qed.

End Robust.

Variable most : R.
Hypothesis Hbounded : constants_at_most most I.
Local Notation A := (200 * K * most).
Local Notation e := (epsilon / shrink most).

Lemma constant_scales : 8 <= C_Gamma I <= A /\ 200 * K * C_pen I <= A /\ 25 * K * C_anc I <= A /\
  A * e <= epsilon / 40 /\ 220 * K * C_pen I * (A * e) <= epsilon.
Proof.
  pose proof constants_ordered; pose proof (accuracy_range M I HI).
  destruct Hlarge as (cutoff & _), Hbounded as (first & second & third).
  pose proof (shrink_pos most ltac:(lra)).
  assert (220 * K * most * (A * e) = epsilon) by (unfold shrink; field; lra).
  assert (0 <= A * e) by nonneg.
  scale 1 K most; scale (C_pen I) most K; scale (C_anc I) most K.
  scale 1 (K * most) (A * e); scale (C_pen I * K) (most * K) (A * e); lra.
Qed.

Lemma nominal_on_grids gamma : max_radius I * nominal_span M <= epsilon / 10 ->
  precise M I (nominal_span M) e -> tuned 20 (nominal_span M) epsilon gamma ->
  policy_grid M I gamma /\ anchor_grid I gamma.
Proof.
  intros tolerant enough [Hdyadic between]; pose proof constant_scales.
  apply (nominal_discount_on_grids M I K A e); tauto.
Qed.

Lemma robust_on_grid gamma : precise M I (robust_budget M I) e ->
  tuned 2 (robust_span M) epsilon gamma -> policy_grid M I gamma.
Proof.
  intros enough [Hdyadic between]; pose proof constant_scales.
  apply (robust_discount_on_grid M I K A e); tauto.
Qed.

Hypothesis Hunichain : unichain M.

Theorem nominal_good gamma : max_radius I * nominal_span M <= epsilon / 10 ->
  precise M I (nominal_span M) e -> tuned 20 (nominal_span M) epsilon gamma ->
  let V := nominal_value M gamma (deterministic (nominal_plan gamma)) in
  span n V <= 4 * nominal_span M /\
  forall s, (s < n)%nat ->
    nominal_optimal_gain M s - epsilon / 10 <= (1 - gamma) * minimum n V /\
    optimal_gain M s - epsilon <= nominal_score M I P_rob nominal_plan gamma.
Proof.
  intros tolerant enough Htuned V; pose proof constant_scales.
  destruct (nominal_on_grids gamma tolerant enough Htuned) as [inside on_anchors].
  destruct Htuned as [Hdyadic between], (Hnominal gamma (or_intror inside)) as [Hchoice _].
  pose proof (Hcalibrated gamma on_anchors) as close.
  pose proof (nominal_policy_close _ _ _ _ _ _ (events gamma inside) Hchoice) as fixed.
  destruct (nominal_policy_good M I K A e gamma) with (P_nom := P_nom) (plan := nominal_plan)
    as [narrow reward_near]; try tauto.
  split; [assumption|]; intros s Hs; split.
  - destruct (nominal_scales M I K A e gamma) as (_ & _ & _ & leak & _); try tauto.
    specialize (reward_near s Hs); unfold V; lra.
  - apply (nominal_score_good M I K A e gamma) with (P_nom := P_nom); tauto.
Qed.

Theorem robust_good robust_plan lambda gamma s : robust_plans M I P_rob robust_plan ->
  precise M I (robust_budget M I) e -> epsilon_opt I <= e ->
  tuned 2 (robust_span M) epsilon gamma ->
  is_policy M (best gamma) -> selected M I P_nom nominal_plan lambda -> (s < n)%nat ->
  optimal_gain M s - epsilon <= robust_score M I P_nom P_rob nominal_plan robust_plan lambda gamma.
Proof.
  intros Hrobust enough exact Htuned Hbest chosen Hs; pose proof constant_scales.
  pose proof (robust_on_grid gamma enough Htuned) as inside; destruct Htuned as [Hdyadic between].
  pose proof (Hrobust gamma inside); pose proof (good_kernel _ _ _ _ _ _ Hgood).
  destruct (events gamma inside) as [_ trivial each].
  specialize (each lambda (proj1 (proj1 chosen))).
  rewrite robust_score_by_anchors; destruct (Rlt_le_dec (nominal_span M) (robust_span M)).
  - eapply Rle_trans; [|apply Rmax_l].
    apply (selected_score_good M I K A e gamma) with (best := best gamma); tauto.
  - eapply Rle_trans; [|apply Rmax_r].
    apply (trivial_score_good M I K A e gamma) with (best := best gamma); tauto.
Qed.

End Selection.
