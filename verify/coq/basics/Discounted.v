(** Discounted values are the fixed points of the Bellman operators.

    An operator that discounts has its subsolutions below its supersolutions:
    look at the state where their difference is largest. The supremum of the
    subsolutions is then its one fixed point. Under a fixed kernel the expected
    sums converge to that point, and the worst kernel and the greedy policy
    attain the infimum and the supremum. *)

From Rmdp Require Export basics.Rows.

(** One step of a policy under a fixed kernel: r^pi + gamma P_pi v. *)
Definition step (M : model) (gamma : R) (pi : policy) (P : kernel) (v : vector) : vector :=
  fun s => dot (actions M) (pi s) (reward M s) + gamma * dot (states M) (chain M pi P s) v.

Definition fixed_point (n : nat) (F : vector -> vector) (v : vector) : Prop :=
  forall s, (s < n)%nat -> v s = F v s.

Lemma chain_mean M pi P v s : dot (states M) (chain M pi P s) v
  = dot (actions M) (pi s) (fun a => dot (states M) (P s a) v).
Proof. apply dot_mixture. Qed.

Lemma step_by_action M gamma pi P v s : step M gamma pi P v s
  = dot (actions M) (pi s) (fun a => reward M s a + gamma * dot (states M) (P s a) v).
Proof. unfold step; now rewrite dot_plus, dot_scale, chain_mean. Qed.

Lemma expected_sum_step M gamma pi P T s :
  expected_sum M pi P gamma (S T) s = step M gamma pi P (expected_sum M pi P gamma T) s.
Proof. now rewrite step_by_action. Qed.

Lemma chain_row M pi P s : is_policy M pi -> allowed_kernel M P -> (s < states M)%nat ->
  distribution (states M) (chain M pi P s).
Proof. intros Hpi HP Hs; apply distribution_mixture; auto. intros; now apply HP. Qed.

Lemma affine_discounts M gamma (Q : nat -> vector) (x : vector) : 0 <= gamma ->
  (forall s, (s < states M)%nat -> distribution (states M) (Q s)) ->
  discounts M gamma (fun v s => x s + gamma * dot (states M) (Q s) v).
Proof.
  intros Hgamma HQ u v c below s Hs; pose proof (dot_le_shift _ _ u v c (HQ s Hs) below); nra.
Qed.

Lemma step_discounts M gamma pi P : 0 <= gamma -> is_policy M pi -> allowed_kernel M P ->
  discounts M gamma (step M gamma pi P).
Proof. intros; apply affine_discounts; auto using chain_row. Qed.

Section Model.
Variable M : model.
Hypothesis HM : valid M.
Local Notation n := (states M).

Lemma policy_reward_range pi s : is_policy M pi -> (s < n)%nat ->
  0 <= dot (actions M) (pi s) (reward M s) <= 1.
Proof.
  intros Hpi Hs; split; [apply dot_at_least|apply dot_at_most]; auto; intros; now apply HM.
Qed.

Lemma policy_bellman_le_step gamma pi P v s :
  0 <= gamma -> is_policy M pi -> allowed_kernel M P -> (s < n)%nat ->
  policy_bellman M gamma pi v s <= step M gamma pi P v s.
Proof.
  intros Hgamma Hpi HP Hs; rewrite step_by_action; apply dot_le; auto.
  intros a Ha; pose proof (worst_mean_le M s a v _ (HP s a Hs Ha)); nra.
Qed.

Lemma worst_step v : exists P, allowed_kernel M P /\
  forall gamma pi s, (s < n)%nat -> policy_bellman M gamma pi v s = step M gamma pi P v s.
Proof.
  destruct (worst_kernel M HM v) as (P & HP & worst); exists P; split; [assumption|].
  intros gamma pi s Hs; rewrite step_by_action; apply dot_ext; intros; now rewrite worst.
Qed.

Variable gamma : R.
Hypothesis Hgamma : 0 <= gamma < 1.

(** * Any operator that discounts *)

Section Operator.
Variable F : vector -> vector.
Hypothesis HF : discounts M gamma F.

Theorem comparison u v :
  (forall s, (s < n)%nat -> u s <= F u s) -> (forall s, (s < n)%nat -> F v s <= v s) ->
  forall s, (s < n)%nat -> u s <= v s.
Proof.
  intros sub super s Hs; set (d := fun t => u t - v t).
  destruct (maximum_attained n d (some_state M HM)) as (z & Hz & top).
  assert (largest : forall t, (t < n)%nat -> u t <= v t + (u z - v z)).
  { intros t Ht; pose proof (le_maximum n d t Ht); unfold d in *; lra. }
  pose proof (HF u v _ largest z Hz).
  specialize (sub z Hz); specialize (super z Hz); specialize (largest s Hs); nra.
Qed.

Lemma fixed_point_unique u v : fixed_point n F u -> fixed_point n F v ->
  forall s, (s < n)%nat -> u s = v s.
Proof.
  intros Hu Hv s Hs; apply Rle_antisym; apply comparison; auto using Req_le, Req_le_sym.
Qed.

Lemma discounts_monotone u v : (forall t, (t < n)%nat -> u t <= v t) ->
  forall s, (s < n)%nat -> F u s <= F v s.
Proof.
  intros below s Hs; enough (F u s <= F v s + gamma * 0) by lra.
  apply HF; auto; intros; rewrite Rplus_0_r; auto.
Qed.

Theorem fixed_point_exists : exists v, fixed_point n F v.
Proof.
  set (sub := fun u : vector => forall s, (s < n)%nat -> u s <= F u s).
  set (r := F (fun _ => 0)).
  assert (level : forall x s, (s < n)%nat ->
            F (fun _ => x / (1 - gamma)) s = r s - x + x / (1 - gamma)).
  { intros x s Hs.
    rewrite (discounts_shift M gamma F _ (fun _ => 0) (x / (1 - gamma))); auto; intros;
      unfold r; field; lra. }
  set (v := fun s => supremum sub (fun u => u s)).
  assert (sup : forall s, (s < n)%nat -> is_supremum sub (fun u => u s) (v s)).
  { intros s Hs.
    apply (supremum_spec _ _ (fun _ => minimum n r / (1 - gamma)) (maximum n r / (1 - gamma))).
    - intros t Ht; rewrite level by auto; pose proof (minimum_le n r t Ht); lra.
    - intros u Hu; apply (comparison u (fun _ => maximum n r / (1 - gamma))); auto.
      intros t Ht; rewrite level by auto; pose proof (le_maximum n r t Ht); lra. }
  assert (v_sub : sub v).
  { intros s Hs; apply (sup s Hs); intros u Hu; apply Rle_trans with (F u s); [auto|].
    apply discounts_monotone; auto. intros t Ht; now apply (sup t Ht). }
  exists v; intros s Hs; apply Rle_antisym; [auto|].
  apply (proj1 (sup s Hs) (F v)); intros t Ht; now apply discounts_monotone.
Qed.

End Operator.

(** * The three values *)

Lemma expected_sum_converges pi P v : is_policy M pi -> allowed_kernel M P ->
  fixed_point n (step M gamma pi P) v ->
  forall s, (s < n)%nat -> Un_cv (fun T => expected_sum M pi P gamma T s) (v s).
Proof.
  intros Hpi HP fixed; set (c := gap n (fun _ => 0) v).
  pose proof (step_discounts M gamma pi P (proj1 Hgamma) Hpi HP) as HF.
  assert (close : forall T s, (s < n)%nat ->
            - (c * gamma ^ T) <= expected_sum M pi P gamma T s - v s <= c * gamma ^ T).
  { induction T as [|T IH]; intros s Hs.
    - simpl; rewrite Rmult_1_r; now apply (gap_bounds n (fun _ => 0)).
    - rewrite expected_sum_step, (fixed s Hs); set (E := expected_sum M pi P gamma T) in *.
      assert (step M gamma pi P E s <= step M gamma pi P v s + gamma * (c * gamma ^ T)).
      { apply HF; auto; intros t Ht; specialize (IH t Ht); lra. }
      assert (step M gamma pi P v s <= step M gamma pi P E s + gamma * (c * gamma ^ T)).
      { apply HF; auto; intros t Ht; specialize (IH t Ht); lra. }
      simpl; lra. }
  intros s Hs; apply (cv_squeeze _ _ _ (cv_scale_zero c _ (cv_power gamma Hgamma))); auto.
Qed.

(** Entries beyond the last state are never read. *)
Lemma fixed_point_ext F u v : discounts M gamma F -> fixed_point n F v ->
  (forall s, (s < n)%nat -> u s = v s) -> fixed_point n F u.
Proof.
  intros HF fixed same s Hs; rewrite (discounts_shift M gamma F u v 0), same, <- fixed; auto;
    [ring|].
  intros; rewrite same by auto; ring.
Qed.

Theorem value_fixed pi P : is_policy M pi -> allowed_kernel M P ->
  fixed_point n (step M gamma pi P) (value M gamma pi P).
Proof.
  intros Hpi HP; pose proof (step_discounts M gamma pi P (proj1 Hgamma) Hpi HP) as HF.
  destruct (fixed_point_exists _ HF) as [v fixed]; apply (fixed_point_ext _ _ v); auto.
  intros; now apply limit_eq, expected_sum_converges.
Qed.

Lemma value_range pi P s : is_policy M pi -> allowed_kernel M P -> (s < n)%nat ->
  0 <= (1 - gamma) * value M gamma pi P s <= 1.
Proof.
  intros Hpi HP Hs; pose proof (step_discounts M gamma pi P (proj1 Hgamma) Hpi HP) as HF.
  pose proof (value_fixed pi P Hpi HP) as fixed.
  assert (horizon : (1 - gamma) * / (1 - gamma) = 1) by (field; lra).
  enough (0 <= value M gamma pi P s <= / (1 - gamma)) by nra.
  split; [apply (comparison _ HF (fun _ => 0))|apply (comparison _ HF _ (fun _ => / (1 - gamma)))];
    auto using Req_le, Req_le_sym; intros t Ht; unfold step;
    rewrite dot_const by auto using chain_row; pose proof (policy_reward_range pi t Hpi Ht); lra.
Qed.

Lemma fixed_point_is_infimum pi v : is_policy M pi -> fixed_point n (policy_bellman M gamma pi) v ->
  forall s, (s < n)%nat -> is_infimum (allowed_kernel M) (fun P => value M gamma pi P s) (v s).
Proof.
  intros Hpi fixed s Hs; pose proof (proj1 Hgamma) as nonneg; split.
  - intros P HP; apply (comparison (step M gamma pi P)); auto using step_discounts; intros t Ht.
    + rewrite (fixed t Ht); now apply policy_bellman_le_step.
    + now apply Req_le_sym, value_fixed.
  - intros b below; destruct (worst_step v) as (P & HP & worst).
    rewrite (fixed_point_unique (step M gamma pi P)) with (u := v) (v := value M gamma pi P);
      auto using step_discounts, value_fixed.
    intros t Ht; rewrite <- worst; auto.
Qed.

Theorem robust_value_fixed pi : is_policy M pi ->
  fixed_point n (policy_bellman M gamma pi) (robust_value M gamma pi).
Proof.
  intros Hpi; pose proof (policy_bellman_discounts M HM gamma pi (proj1 Hgamma) Hpi) as HF.
  destruct (fixed_point_exists _ HF) as [v fixed]; apply (fixed_point_ext _ _ v); auto.
  intros; now apply infimum_eq, fixed_point_is_infimum.
Qed.

Lemma robust_value_unique pi v : is_policy M pi -> fixed_point n (policy_bellman M gamma pi) v ->
  forall s, (s < n)%nat -> v s = robust_value M gamma pi s.
Proof. intros; now apply eq_sym, infimum_eq, fixed_point_is_infimum. Qed.

Lemma optimal_policy_of_fixed_point v : fixed_point n (bellman M gamma) v ->
  exists pi, is_policy M pi /\ forall s, (s < n)%nat -> v s = robust_value M gamma pi s.
Proof.
  intros fixed; destruct (greedy_policy M HM gamma v) as (pi & Hpi & greedy).
  exists pi; split; [|apply robust_value_unique]; auto. intros s Hs; rewrite greedy; auto.
Qed.

Lemma fixed_point_is_supremum v : fixed_point n (bellman M gamma) v ->
  forall s, (s < n)%nat -> is_supremum (is_policy M) (fun pi => robust_value M gamma pi s) (v s).
Proof.
  intros fixed s Hs; split.
  - intros pi Hpi; apply (comparison _ (bellman_discounts M HM gamma (proj1 Hgamma)));
      auto using Req_le_sym.
    intros t Ht; rewrite (robust_value_fixed pi Hpi t Ht); now apply policy_bellman_le_bellman.
  - intros b above; destruct (optimal_policy_of_fixed_point v fixed) as (pi & Hpi & ->); auto.
Qed.

Lemma optimal_value_unique v : fixed_point n (bellman M gamma) v ->
  forall s, (s < n)%nat -> v s = optimal_value M gamma s.
Proof. intros; now apply eq_sym, supremum_eq, fixed_point_is_supremum. Qed.

Theorem optimal_value_fixed : fixed_point n (bellman M gamma) (optimal_value M gamma).
Proof.
  pose proof (bellman_discounts M HM gamma (proj1 Hgamma)) as HF.
  destruct (fixed_point_exists _ HF) as [v fixed]; apply (fixed_point_ext _ _ v); auto.
  intros; now apply eq_sym, optimal_value_unique.
Qed.

Lemma robust_value_le_optimal pi s : is_policy M pi -> (s < n)%nat ->
  robust_value M gamma pi s <= optimal_value M gamma s.
Proof. intros Hpi Hs; now apply (fixed_point_is_supremum _ optimal_value_fixed s Hs). Qed.

(** The optimal value is the value of one policy under one kernel. *)
Lemma optimal_pair : exists pi P, is_policy M pi /\ allowed_kernel M P /\
  fixed_point n (step M gamma pi P) (optimal_value M gamma).
Proof.
  destruct (greedy_policy M HM gamma (optimal_value M gamma)) as (pi & Hpi & greedy).
  destruct (worst_step (optimal_value M gamma)) as (P & HP & worst).
  exists pi, P; do 2 (split; [assumption|]).
  intros s Hs; rewrite <- worst, greedy by assumption; now apply optimal_value_fixed.
Qed.

Lemma optimal_value_range s : (s < n)%nat -> 0 <= (1 - gamma) * optimal_value M gamma s <= 1.
Proof.
  intros Hs; destruct optimal_pair as (pi & P & Hpi & HP & fixed).
  rewrite (fixed_point_unique _ (step_discounts M gamma pi P (proj1 Hgamma) Hpi HP)
             _ _ fixed (value_fixed pi P Hpi HP) s Hs).
  now apply value_range.
Qed.

End Model.

(** Discounts that tend to 1. *)
Definition near_one (k : nat) : R := 1 - / INR (S k).

Lemma near_one_range k : 0 <= near_one k < 1.
Proof.
  unfold near_one; pose proof (inverse_succ_pos k).
  enough (/ INR (S k) <= / 1) by (rewrite Rinv_1 in *; lra).
  apply Rinv_le_contravar; [lra|]. rewrite S_INR; pose proof (pos_INR k); lra.
Qed.

Lemma cv_near_one index : late index -> Un_cv (fun k => near_one (index k)) 1.
Proof.
  intros is_late; apply (cv_late near_one _ _ is_late), (cv_squeeze _ _ _ cv_inverse_succ).
  intros k _; unfold near_one; pose proof (inverse_succ_pos k); lra.
Qed.
