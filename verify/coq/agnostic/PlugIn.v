(** Lemma 27 at one discount: the plug-in estimate of a model without nature.

    The optimal value is its own anchor, so the width is at most twice the
    nominal width. Where the rate is too large for that argument, the nominal
    width exceeds the whole range of the values. *)

From Rmdp Require Export agnostic.Absorption paper.Anchors.

Lemma nominal_value_without_nature M gamma pi s : valid M -> 0 <= gamma < 1 -> is_policy M pi ->
  (s < states M)%nat -> nominal_value M gamma pi s = robust_value (without_nature M) gamma pi s.
Proof.
  intros HM Hgamma Hpi; apply (robust_value_unique _ (without_nature_valid M HM)); auto.
  intros t Ht; rewrite without_nature_policy_bellman by assumption.
  apply value_fixed; auto using nominal_allowed.
Qed.

Lemma nominal_optimum_range M gamma s : valid M -> 0 <= gamma < 1 -> (s < states M)%nat ->
  0 <= (1 - gamma) * nominal_optimal_value M gamma s <= 1.
Proof.
  intros HM Hgamma Hs; rewrite nominal_optimal_value_without_nature by assumption.
  now apply (optimal_value_range _ (without_nature_valid M HM)).
Qed.

Lemma population_span_eq M lambda : valid M ->
  population_span M lambda = Rmax 1 (span (states M) (nominal_optimal_value M lambda)).
Proof.
  intros HM; unfold population_span, anchor_scale; f_equal.
  eapply span_shift; [apply HM|reflexivity].
Qed.

Section Model.
Variables (M : model) (eta : R) (P : kernel).
Local Notation n := (states M).
Local Notation g := (1 - eta).
Local Notation M_hat := (recentred M P).

Definition nominal_values (pi : policy) : list vector :=
  [nominal_optimal_value M eta; nominal_optimal_value M_hat eta;
   nominal_value M_hat eta pi; nominal_value M eta pi].

(** The four values are within D of each other, and (1 - eta) D is at most K
    nominal widths, about whichever of them one likes. *)
Definition plug_in_close (K x : R) (pi : policy) : Prop := exists D,
  (forall u v, In u (nominal_values pi) -> In v (nominal_values pi) -> near n D u v) /\
  (forall V, In V (nominal_values pi) -> g * D <= K * nominal_width g x (Rmax 1 (span n V))).

Hypothesis HM : valid M.
Hypothesis HP : is_kernel M P.
Hypothesis Heta : 0 < eta < 1.
Let Hn := some_state M HM.
Let Hclosed : 0 <= eta < 1. Proof. lra. Qed.
Let HM_hat := recentred_valid M P HM HP.

Lemma close_about_optimum K x pi D : 1 <= K -> 0 <= x ->
  (forall u v, In u (nominal_values pi) -> In v (nominal_values pi) -> near n D u v) ->
  g * D <= K * nominal_width g x (population_span M eta) -> plug_in_close (4 * K ^ 2) x pi.
Proof.
  intros HK Hx close bounded; exists D; split; [assumption|]; intros V HV.
  specialize (close _ V (or_introl eq_refl) HV).
  pose proof (near_nonneg n Hn _ _ _ close); pose proof (near_span n Hn _ _ _ close).
  apply nominal_width_absorbs; try lra; [cases|].
  eapply Rle_trans; [exact bounded|]; apply Rmult_le_compat_l; [lra|].
  apply nominal_width_le; [assumption|]; rewrite population_span_eq by assumption; cases.
Qed.

Lemma nominal_values_range pi V s : is_policy M pi -> In V (nominal_values pi) -> (s < n)%nat ->
  0 <= g * V s <= 1.
Proof.
  intros Hpi [<-|[<-|[<-|[<-|[]]]]] Hs; try now apply nominal_optimum_range.
  all: apply value_range; auto using nominal_allowed.
Qed.

(** With few samples, the range of the values is enough. *)
Lemma plug_in_loud K x pi : is_policy M pi -> 1 <= K -> g <= K * x ->
  plug_in_close (4 * K ^ 2) x pi.
Proof.
  intros Hpi HK loud; assert (Hx : 0 <= x) by nra.
  apply (close_about_optimum K x pi (/ g)); try assumption.
  - intros u v Hu Hv s Hs; pose proof (nominal_values_range pi u s Hpi Hu Hs).
    pose proof (nominal_values_range pi v s Hpi Hv Hs).
    assert (g * / g = 1) by (field; lra); split; apply (Rmult_le_reg_l g); lra.
  - rewrite Rinv_r by lra; unfold nominal_width.
    assert (1 <= K * x / g) by (apply quotient_at_least; lra).
    assert (0 <= K * sqrt (population_span M eta * x)) by nonneg; lra.
Qed.

Local Notation plain := (without_nature M).

Lemma nominal_values_compared best pi V : is_policy M pi -> In V (nominal_values pi) ->
  exists V', In V' (compared plain eta P best pi) /\ forall s, (s < n)%nat -> V s = V' s.
Proof.
  intros Hpi [<-|[<-|[<-|[<-|[]]]]]; eexists; split;
    try (intros s Hs; now apply nominal_optimal_value_without_nature);
    try (intros s Hs; now apply nominal_value_without_nature).
  all: unfold compared; simpl; auto.
Qed.

Lemma own_anchor_width x : 0 <= x ->
  width_at n 0 eta x (population_level M eta) (population_span M eta) (optimal_value plain eta)
  <= 2 * nominal_width g x (population_span M eta).
Proof.
  intros Hx; pose proof (population_span_eq M eta HM) as scale_eq.
  set (H := population_span M eta) in *; set (V := nominal_optimal_value M eta) in *.
  assert (same : near n 0 (optimal_value plain eta) V).
  { intros s Hs; unfold V; rewrite nominal_optimal_value_without_nature by assumption; lra. }
  assert (HH : 1 <= H /\ span n V <= H) by (rewrite scale_eq; cases).
  eapply Rle_trans; [|apply width_without_nature; try lra].
  - pose proof (near_span n Hn _ _ _ same); pose proof (near_minimum n Hn _ _ _ same).
    apply width_le; try lra; [cases|]; split; [apply defect_nonneg|].
    unfold anchor_defect, population_level, span in *; fold V; apply Rmax_lub; nra.
  - rewrite scale_eq; apply Rmax_case; [lra|]; unfold span.
    destruct (maximum_attained n V Hn) as (s & Hs & ->), (minimum_attained n V Hn) as (t & Ht & ->).
    pose proof (nominal_optimum_range M eta s HM Hclosed Hs).
    pose proof (nominal_optimum_range M eta t HM Hclosed Ht); unfold V; lra.
Qed.

Lemma plug_in_quiet K x best pi tolerance : 1 <= K -> is_policy M best -> is_policy M pi ->
  learned_close plain 0 eta P K x best (population_level M eta) (population_bias M eta) ->
  sup_distance n (nominal_optimal_value M_hat eta) (nominal_value M_hat eta pi) <= tolerance ->
  tolerance <= 2 * x -> plug_in_close (4 * (4 * K) ^ 2) x pi.
Proof.
  intros HK Hbest Hpi close within small.
  assert (Hx : 0 <= x) by (pose proof (distance_nonneg n Hn (nominal_optimal_value M_hat eta)
                                         (nominal_value M_hat eta pi)); lra).
  assert (solver : solves (recentred plain P) eta tolerance pi).
  { split; [assumption|]; eapply Rle_trans; [right|exact within].
    apply maximum_ext; [assumption|]; intros s Hs.
    now rewrite nominal_optimal_value_without_nature, nominal_value_without_nature. }
  apply (close_about_optimum _ x pi (comparison_error plain P eta best pi + tolerance)); try lra.
  - intros u v Hu Hv s Hs.
    destruct (nominal_values_compared best pi u Hpi Hu) as (u' & Hu' & ->); [|assumption].
    destruct (nominal_values_compared best pi v Hpi Hv) as (v' & Hv' & ->); [|assumption].
    now apply (compared_near plain eta P (without_nature_valid M HM) HP Heta best pi tolerance).
  - eapply Rle_trans.
    { apply (close pi tolerance solver _ (population_span M eta) (Rle_refl _) (Rle_refl _)).
      now left. }
    rewrite (Rmult_comm 4), Rmult_assoc; apply Rmult_le_compat_l; [lra|].
    pose proof (own_anchor_width x Hx); assert (x <= x / g) by (apply quotient_at_least; nra).
    pose proof (sqrt_pos (population_span M eta * x)); unfold nominal_width in *.
    change (states plain) with n; lra.
Qed.

End Model.
