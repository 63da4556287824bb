(** Lemmas 4 to 8 in the paper's form: the rates and periods written out for
    each action, and the facts about hard pairs put to the two choices of
    parameters. *)

From Rmdp Require Export lower_bound.Parameters lower_bound.Optimal.

Theorem closed_forms t n k phi s :
  admissible t -> (5 <= n)%nat -> (3 <= k)%nat -> phi = 1%nat \/ phi = 2%nat -> (s < n)%nat ->
  let M := instance t n k phi in
  let delay := delay_kernel t n k phi in
  let rho a := gain M (always a) (nominal M) s in
  let rho_sigma a := robust_gain M (always a) s in
  let T := cycle_time t n k phi in
  let '(Build_template p0 q0 sigma0 r0 p1 q1 sigma1 r1 delta) := t in
  (allowed_kernel M delay /\ forall a, (a < k)%nat ->
     gain M (always a) delay s = rho_sigma a /\
     forall P, allowed_kernel M P -> gain M (always a) delay s <= gain M (always a) P s) /\
  (rho 0%nat = (sigma0 + p0) / (sigma0 + p0 + q0) * r0 /\
   rho_sigma 0%nat = p0 / (p0 + q0 * (1 + sigma0)) * r0 /\
   T 0%nat = 1 + sigma0 + p0 / q0) /\
  (rho phi = (sigma1 + p1 + delta) / (sigma1 + p1 + q1 + delta) * r1 /\
   rho_sigma phi = (p1 + delta) / (p1 + delta + q1 * (1 + sigma1)) * r1 /\
   T phi = 1 + sigma1 + (p1 + delta) / q1) /\
  (rho (3 - phi)%nat = (sigma1 + p1) / (sigma1 + p1 + q1) * r1 /\
   rho_sigma (3 - phi)%nat = p1 / (p1 + q1 * (1 + sigma1)) * r1 /\
   T (3 - phi)%nat = 1 + sigma1 + p1 / q1) /\
  (forall a, (3 <= a < k)%nat -> rho a = 0 /\ rho_sigma a = 0 /\ T a = 1).
Proof.
  intros Ht Hn Hk Hphi Hs; cbv zeta; destruct t eqn:fields; rewrite <- fields in *.
  split; [|split; [|split; [|split; [|intros a [idle Ha]]]]].
  2-5: rewrite always_nominal_gain, always_robust_gain, cycle_time_eq by (assumption || lia);
    unfold nominal_rate, robust_rate, period, rate, duration.
  2-4: subst t; unfold admissible in Ht; simpl in Ht;
    destruct Hphi as [-> | ->]; simpl; repeat split; field; nra.
  - split; [now apply delay_allowed|]; intros a Ha.
    rewrite always_delay_gain, <- (always_robust_gain t n k phi) with (s := s) by assumption.
    split; [reflexivity|]; intros P HP.
    apply robust_gain_le_gain; auto using instance_valid, always_is_policy.
  - destruct (idle_action t phi a idle) as (-> & -> & -> & ->); lra.
Qed.

Section Targets.
Variables n k : nat.
Variables H_0 H_sigma sigma epsilon : R.
Local Notation m := (Rmin H_0 H_sigma).
Hypothesis Hepsilon : 0 < epsilon <= 1 / 100.
Hypothesis Hn : (5 <= n)%nat.
Hypothesis Hk : (3 <= k)%nat.
Hypothesis Hm : 4 <= m.
Hypothesis Hsigma : 0 < sigma <= 1 / 2.

Lemma hard_spans_bounded t x phi :
  hard t H_0 H_sigma sigma epsilon x -> phi = 1%nat \/ phi = 2%nat ->
  nominal_span (instance t n k phi) <= H_0 /\ robust_span (instance t n k phi) <= H_sigma.
Proof. intros Hhard Hphi; eapply instance_spans; eauto; apply Hhard. Qed.

Theorem small_radius_gap : epsilon <= 1 / 100 * sigma * m -> sigma < 4 / m ->
  gap_condition (small_radius H_0 H_sigma sigma epsilon) n k epsilon.
Proof. intros; eapply hard_gap_condition; [assumption..|now apply small_radius_hard]. Qed.

Theorem small_radius_spans : epsilon <= 1 / 100 * sigma * m -> sigma < 4 / m ->
  forall phi, phi = 1%nat \/ phi = 2%nat ->
  let M := instance (small_radius H_0 H_sigma sigma epsilon) n k phi in
  nominal_span M <= H_0 /\ robust_span M <= H_sigma.
Proof. intros; eapply hard_spans_bounded; [now apply small_radius_hard|assumption]. Qed.

Theorem large_radius_gap : sigma >= 4 / m ->
  gap_condition (large_radius H_0 H_sigma sigma epsilon) n k epsilon.
Proof. intros; eapply hard_gap_condition; [assumption..|apply large_radius_hard; lra]. Qed.

Theorem large_radius_spans : sigma >= 4 / m -> forall phi, phi = 1%nat \/ phi = 2%nat ->
  let M := instance (large_radius H_0 H_sigma sigma epsilon) n k phi in
  nominal_span M <= H_0 /\ robust_span M <= H_sigma.
Proof. intros; eapply hard_spans_bounded; [apply large_radius_hard; lra|assumption]. Qed.

Lemma hard_pair_in_class t x : hard t H_0 H_sigma sigma epsilon x -> admissible t /\
  forall phi, phi = 1%nat \/ phi = 2%nat -> in_class n k H_0 H_sigma sigma (instance t n k phi).
Proof.
  intros Hhard; split; [apply Hhard|]; intros phi Hphi.
  eapply instance_in_class; eauto; apply Hhard.
Qed.

Theorem pairs_in_class : epsilon <= 1 / 100 * sigma * m -> forall t,
  sigma < 4 / m /\ t = small_radius H_0 H_sigma sigma epsilon \/
  sigma >= 4 / m /\ t = large_radius H_0 H_sigma sigma epsilon ->
  admissible t /\
  forall phi, phi = 1%nat \/ phi = 2%nat -> in_class n k H_0 H_sigma sigma (instance t n k phi).
Proof.
  intros low_tolerance t [[small ->]|[large ->]]; eapply hard_pair_in_class;
    [now apply small_radius_hard|apply large_radius_hard; lra].
Qed.

End Targets.
