(** Lemma 28: a nominal discounted optimal value gives an anchor. It is the
    fixed point of the model without nature, and lifting the discount adds at
    most the share 1 - gamma of its largest entry. *)

From Rmdp Require Export paper.Reduction Notions.

Section Model.
Variable M : model.
Hypothesis HM : valid M.
Local Notation n := (states M).

Let Hplain := without_nature_valid M HM.

Lemma best_nominal_value gamma s : 0 <= gamma < 1 -> (s < n)%nat ->
  is_supremum (is_policy M) (fun pi => value M gamma pi (nominal M) s)
              (optimal_value (without_nature M) gamma s).
Proof.
  intros Hgamma Hs.
  assert (same : forall pi, is_policy M pi ->
            value M gamma pi (nominal M) s = robust_value (without_nature M) gamma pi s).
  { intros pi Hpi; apply robust_value_unique; auto; intros t Ht.
    rewrite without_nature_policy_bellman by assumption; apply value_fixed;
      auto using nominal_allowed. }
  destruct (fixed_point_is_supremum _ Hplain gamma Hgamma _
              (optimal_value_fixed _ Hplain gamma Hgamma) s Hs) as [upper least].
  split.
  - intros pi Hpi; rewrite same; auto.
  - intros b above; apply least; intros pi Hpi; rewrite <- same; auto.
Qed.

Lemma nominal_optimal_value_without_nature gamma s : 0 <= gamma < 1 -> (s < n)%nat ->
  nominal_optimal_value M gamma s = optimal_value (without_nature M) gamma s.
Proof. intros Hgamma Hs; now apply supremum_eq, best_nominal_value. Qed.

Lemma nominal_value_exists gamma s : 0 < gamma < 1 -> (s < n)%nat ->
  is_supremum (is_policy M) (fun pi => value M gamma pi (nominal M) s)
              (nominal_optimal_value M gamma s).
Proof.
  intros open Hs; assert (Hgamma : 0 <= gamma < 1) by lra.
  rewrite nominal_optimal_value_without_nature by assumption; now apply best_nominal_value.
Qed.

Lemma discounted_anchor lambda : 0 < lambda < 1 ->
  let V := nominal_optimal_value M lambda in
  anchor M ((1 - lambda) * maximum n V) (fun s => V s - minimum n V).
Proof.
  intros open V s Hs; assert (Hlambda : 0 <= lambda < 1) by lra.
  assert (fixed : fixed_point n (bellman (without_nature M) lambda) V).
  { apply (fixed_point_ext (without_nature M) lambda _ _ (optimal_value (without_nature M) lambda)).
    - now apply bellman_discounts.
    - now apply optimal_value_fixed.
    - intros; now apply nominal_optimal_value_without_nature. }
  rewrite <- without_nature_bellman by assumption.
  rewrite (discounts_shift _ 1 _ _ V (- minimum n V) (bellman_discounts _ Hplain 1 Rle_0_1))
    by auto.
  destruct (bellman_discount_cost _ Hplain lambda V s (proj2 open) Hs) as [cost _].
  specialize (fixed s Hs); simpl in cost; lra.
Qed.

End Model.
