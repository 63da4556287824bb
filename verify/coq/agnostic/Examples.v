(** Why the statements of AgnosticBounds.v are not empty. Solvers exist that meet
    the tolerances on every sample. Whatever the constants are, enough samples
    meet the other hypotheses, with a probability bound of 99/100. *)

From Rmdp Require Import agnostic.Guarantees paper.Hill lower_bound.SpanPairs AgnosticBounds.

(** * The algorithm *)

(** Changing the true kernel, and not the samples, changes no answer. *)
Theorem algorithm_2_is_blind : forall M Q I solver plan seen pi,
  algorithm_2 (recentred M Q) I solver plan seen pi <-> algorithm_2 M I solver plan seen pi.
Proof.
  intros M Q I solver plan seen pi; unfold algorithm_2.
  assert (same : forall P_nom P_rob nominal_plan lambda rival score,
            candidate (recentred M Q) I P_nom P_rob nominal_plan plan lambda rival score <->
            candidate M I P_nom P_rob nominal_plan plan lambda rival score).
  { intros; split; intros [gamma inside|gamma inside].
    - now apply (nominal_candidate M).
    - now apply (robust_candidate M).
    - now apply (nominal_candidate (recentred M Q)).
    - now apply (robust_candidate (recentred M Q)). }
  split; intros (lambda & score & chosen & listed%same & highest); exists lambda, score;
    (split; [exact chosen|]); (split; [exact listed|]); intros rival other ?%same; eauto.
Qed.

Lemma exact_choice M gamma : valid M -> 0 <= gamma < 1 -> exists choice, is_choice M choice /\
  forall s, (s < states M)%nat ->
    optimal_value M gamma s = robust_value M gamma (deterministic choice) s.
Proof.
  intros HM Hgamma; set (V := optimal_value M gamma).
  destruct (greedy_choice M HM (fun s a => reward M s a + gamma * worst_mean M s a V))
    as [choice greedy].
  assert (Hchoice : is_choice M choice) by (intros s Hs; now apply greedy).
  exists choice; split; [assumption|].
  apply robust_value_unique; auto using deterministic_is_policy; intros s Hs.
  unfold policy_bellman, deterministic; rewrite dot_point by auto.
  rewrite <- (proj2 (greedy s Hs)); now apply optimal_value_fixed.
Qed.

Lemma exact_plans M : valid M -> exists plan : kernel -> R -> nat -> nat,
  forall P gamma, is_kernel M P -> dyadic gamma -> is_choice M (plan P gamma) /\
    forall s, (s < states M)%nat ->
      optimal_value (recentred M P) gamma s
      = robust_value (recentred M P) gamma (deterministic (plan P gamma)) s.
Proof.
  intros HM; destruct (choose_on (fun _ : nat => 0%nat)
    (fun call => is_kernel M (fst call) /\ dyadic (snd call))
    (fun call choice => is_choice M choice /\ forall s, (s < states M)%nat ->
       optimal_value (recentred M (fst call)) (snd call) s
       = robust_value (recentred M (fst call)) (snd call) (deterministic choice) s))
         as [plan exact].
  - intros [P gamma] [HP Hgamma%dyadic_range].
    apply (exact_choice (recentred M P)); [now apply recentred_valid|lra].
  - exists (fun P gamma => plan (P, gamma)); intros P gamma HP Hgamma; now apply (exact (P, gamma)).
Qed.

(** Exact solvers meet both tolerances, surely. *)
Theorem grid_solvers_exist : forall M I, valid M -> fits M I -> exists nominal_solver robust_solver,
  likely (samples M (N_all I)) 0 (fun seen =>
    nominal_plans M I (nominal_estimate I seen) (nominal_solver (nominal_batch I seen)) /\
    robust_plans M I (robust_estimate I seen) (robust_solver (robust_batch I seen))).
Proof.
  intros M I HM HI; pose proof (epsilon_opt_nonneg M I HI).
  destruct (exact_plans _ (without_nature_valid M HM)) as [first nominal].
  destruct (exact_plans M HM) as [second robust].
  exists (fun batch => first (empirical_kernel (N_nom I) batch)),
         (fun batch gamma => deterministic (second (empirical_kernel (N_rob I) batch) gamma)).
  rewrite <- (Rplus_0_r 0); apply (likely_batches M I 0 0
    (fun batch => let P := empirical_kernel (N_nom I) batch in nominal_plans M I P (first P))
    (fun _ batch => let P := empirical_kernel (N_rob I) batch in
                    robust_plans M I P (fun gamma => deterministic (second P gamma))) HM);
    [|intros _]; apply (likely_sure (samples_law M _ HM)); try lra; intros batch drawn P eta inside;
    assert (HP : is_kernel M P) by (apply empirical_is_kernel; (assumption || apply HI)).
  - assert (Hdyadic : dyadic eta) by (destruct inside as [[]|[]]; assumption).
    destruct (nominal P eta HP Hdyadic) as [Hchoice exact]; apply dyadic_range in Hdyadic.
    pose proof (recentred_valid M P HM HP); pose proof (lt_0_INR _ (some_nominal_sample M I HI)).
    split; [assumption|]; apply Rle_trans with 0; [|apply Rmin_glb; nonneg].
    apply distance_at_most; [apply HM|]; intros s Hs; specialize (exact s Hs).
    rewrite nominal_optimal_value_without_nature, nominal_value_without_nature;
      try (assumption || lra); [|now apply (deterministic_is_policy M)].
    change (without_nature (recentred M P)) with (recentred (without_nature M) P); lra.
  - destruct (robust P eta HP (proj1 inside)) as [Hchoice exact].
    split; [now apply (deterministic_is_policy M)|].
    apply distance_at_most; [apply HM|]; intros s Hs; rewrite (exact s Hs); lra.
Qed.

(** * Enough samples *)

(** Two batches of k samples, an accuracy of 1/10, a risk of 1/100 and exact solvers. *)
Definition even (k : nat) (sigma constant : R) : inputs :=
  {| N_nom := k; N_rob := k; max_radius := sigma; accuracy := 1 / 10; risk := 1 / 100;
     epsilon_opt := 0; C_Gamma := constant; C_anc := constant; C_pen := constant |}.

(** The logarithm grows more slowly than the number of samples. *)
Lemma samples_suffice M sigma constant Z : valid M -> radii_at_most M sigma -> exists k,
  let I := even k sigma constant in
  fits M I /\ constants_at_least constant I /\ constants_at_most constant I /\
  shares_at_least (1 / 2) I /\ INR k >= Z * iota_N M I /\ INR (N_all I) >= Z * iota_N M I.
Proof.
  intros HM radii; pose proof (some_pair M HM).
  set (b := 200 * (INR (states M) * INR (actions M))); set (y := Rmax 1 Z).
  assert (Hy : 1 <= y /\ Z <= y) by (unfold y; cases); assert (Hb : 200 <= b) by (unfold b; lra).
  assert (0 < 4 * y ^ 2 * b) by (apply Rmult_lt_0_compat; nra).
  destruct (archimed_cor1 (/ (4 * y ^ 2 * b))) as (k & large & Hk); [now apply Rinv_0_lt_compat|].
  apply Rlt_le, Rinv_le_contravar in large; [|now apply Rinv_0_lt_compat, lt_0_INR].
  rewrite !Rinv_inv in large; exists k; intros I.
  assert (HI : fits M I) by (split; simpl; (assumption || lra)).
  assert (total : INR (N_all I) = 2 * INR k) by (unfold N_all; rewrite plus_INR; simpl; lra).
  assert (slow : y * iota_N M I <= INR k).
  { destruct (root_exists (b * INR k)) as (r & _ & Hr & square); [nonneg|].
    assert (0 < r) by nra; unfold iota_N.
    replace (_ * _ * _ / _) with (r * r) by (rewrite square, total; unfold b; simpl; field).
    rewrite ln_mult by assumption; pose proof (exp_ineq1_le (ln r)) as tangent.
    rewrite exp_ln in tangent by assumption.
    assert (2 * y * r <= INR k).
    { apply Rsqr_incr_0_var; [|lra]; unfold Rsqr; scale (4 * y ^ 2 * b) (INR k) (INR k).
      replace (2 * y * r * (2 * y * r)) with (4 * y ^ 2 * (r * r)) by ring; rewrite square; lra. }
    scale (ln r) r y; lra. }
  pose proof (iota_at_least_half M I HM HI); scale Z y (iota_N M I).
  split; [assumption|]; unfold constants_at_least, constants_at_most, shares_at_least.
  rewrite total; simpl; lra.
Qed.

(** A model in the high-tolerance regime, with H_0 < H_sigma and a positive radius. *)
Lemma tolerant_model : exists M, valid M /\ unichain M /\ radii_at_most M (1 / 1000) /\
  nominal_span M = 2 /\ robust_span M = 5.
Proof. apply every_pair_of_spans; lra. Qed.

(** * The statements *)

(** Regime (b), on the hill, where the nominally best policy loses 1/6. Here the
    theorem is applied: with probability 99/100, there is an answer and it is good. *)
Theorem theorem_3_applies : exists I nominal_solver robust_solver,
  max_radius I * nominal_span hill > accuracy I / 10 /\
  likely (samples hill (N_all I)) (1 / 100) (fun seen => exists pi,
    algorithm_2 hill I nominal_solver (robust_solver (robust_batch I seen)) seen pi /\
    near_optimal hill (1 / 10) pi).
Proof.
  destruct theorem_3 as (least & _ & guarantee).
  destruct (guarantee least (1 / 2)) as (C & c_opt & _ & Hc & succeeds); [lra..|].
  destruct (samples_suffice hill (3 / 8) least (C * 310) hill_valid hill_radii)
    as (k & HI & large & bounded & shares & _ & enough).
  destruct (grid_solvers_exist hill _ hill_valid HI) as (first & second & solved).
  exists (even k (3 / 8) least), first, second; split; [rewrite hill_nominal_span; simpl; lra|].
  specialize (succeeds hill _ first hill_valid hill_unichain HI large bounded shares).
  cbv zeta in succeeds; rewrite hill_nominal_span, hill_robust_span, Rmin_left in succeeds by lra.
  cbn [even max_radius accuracy risk epsilon_opt] in succeeds.
  specialize (succeeds ltac:(lra) ltac:(right; split; lra)).
  pose proof (samples_law hill (N_all (even k (3 / 8) least)) hill_valid) as law.
  apply (likely_weaken law _ _ _ _ (likely_and law _ _ _ _ solved succeeds)); [lra|].
  intros seen _ [[nominal robust] answers]; destruct (answers _ nominal robust) as [[pi Hpi] fine].
  eauto.
Qed.

(** Regime (a) of Theorem 3, and the conditions of Lemma 31. *)
Theorem lemma_31_applies : forall least C c_opt, 0 < c_opt -> exists M I,
  valid M /\ unichain M /\ fits M I /\ risk I = 1 / 100 /\ nominal_span M < robust_span M /\
  constants_at_least least I /\ constants_at_most least I /\ shares_at_least (1 / 2) I /\
  epsilon_opt I <= c_opt * accuracy I /\ max_radius I * nominal_span M <= accuracy I / 10 /\
  INR (N_all I) >= C * (nominal_span M * iota_N M I / accuracy I ^ 2).
Proof.
  intros least C c_opt Hc; destruct tolerant_model as (M & HM & Hunichain & radii & first & second).
  destruct (samples_suffice M _ least (C * 200) HM radii)
    as (k & HI & large & bounded & shares & many).
  exists M, (even k (1 / 1000) least); rewrite first, second.
  cbn [even max_radius accuracy risk epsilon_opt]; repeat (split; [assumption || lra|]); lra.
Qed.

Theorem lemma_32_applies : forall least C c_opt, 0 < c_opt -> exists I best,
  unichain hill /\ fits hill I /\ risk I = 1 / 100 /\
  constants_at_least least I /\ constants_at_most least I /\ shares_at_least (1 / 2) I /\
  (forall gamma, policy_grid hill I gamma -> discount_optimal hill gamma (best gamma)) /\
  epsilon_opt I <= c_opt * accuracy I /\
  INR (N_all I)
  >= C * ((Rmin (nominal_span hill) (robust_span hill) + max_radius I * robust_span hill ^ 2)
          / accuracy I ^ 2 + robust_span hill / accuracy I) * iota_N hill I.
Proof.
  intros least C c_opt Hc; destruct (samples_suffice hill _ least (C * 330) hill_valid hill_radii)
    as (k & HI & large & bounded & shares & many).
  destruct (optimal_policies hill (even k (3 / 8) least) hill_valid) as [best optimal].
  exists (even k (3 / 8) least), best; split; [exact hill_unichain|].
  rewrite hill_nominal_span, hill_robust_span, Rmin_left by lra.
  cbn [even max_radius accuracy risk epsilon_opt]; repeat (split; [assumption || lra|]); lra.
Qed.

Theorem lemma_29_applies : forall least C c_opt, 0 < c_opt -> exists I,
  unichain hill /\ fits hill I /\ risk I = 1 / 100 /\ C_anc I = least /\
  epsilon_opt I <= c_opt * accuracy I /\
  INR (N_nom I) >= C * (nominal_span hill * iota_N hill I / accuracy I ^ 2).
Proof.
  intros least C c_opt Hc; destruct (samples_suffice hill _ least (C * 160) hill_valid hill_radii)
    as (k & HI & _ & _ & _ & many).
  exists (even k (3 / 8) least); split; [exact hill_unichain|]; rewrite hill_nominal_span.
  cbn [even N_nom C_anc accuracy risk epsilon_opt]; repeat (split; [assumption || lra|]); lra.
Qed.

(** A grid of one discount, with k = 2. The bound on the probability is 98/100. *)
Theorem lemma_27_applies : let I := even 8 (3 / 8) 1 in
  fits hill I /\ INR (length [3 / 4]) <= 2 * ln (INR (N_all I)) /\
  forall eta, In eta [3 / 4] -> 1 / 2 <= eta < 1 /\ horizon eta <= INR (N_nom I).
Proof.
  split; [split; simpl; (apply hill_radii || lia || lra)|]; split.
  - pose proof ln_lt_2; pose proof (ln_le 2 (INR 16) ltac:(lra) ltac:(simpl; lra)).
    simpl in *; lra.
  - intros eta [<-|[]]; split; [lra|]; apply horizon_at_most; simpl; lra.
Qed.

Theorem lemma_30_applies : exists I, fits hill I /\ risk I = 1 / 100 /\ 2 <= C_Gamma I /\
  policy_grid hill I (1 / 2) /\ is_policy hill careful /\ anchor hill 1 (fun _ => 0).
Proof.
  destruct (samples_suffice hill _ 2 8 hill_valid hill_radii) as (k & HI & _ & _ & _ & many & _).
  exists (even k (3 / 8) 2); do 3 (split; [assumption || (simpl; lra)|]).
  split; [|auto using careful_is_policy, trivial_anchor, hill_valid].
  assert (batch_rate hill (even k (3 / 8) 2) k <= 1 / 8)
    by (apply quotient_at_most; [apply lt_0_INR, HI|lra]).
  apply (policy_grid_iff _ _ hill_valid HI); [|exists 1%nat; split; [lia|]|]; simpl; lra.
Qed.
