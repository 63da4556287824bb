(** The gain of a policy under a kernel exists, in every finite model, and
    sub- and supersolutions of the Bellman equations bound it.

    An inequality between g + h and r + P h telescopes along the horizon. The
    limit exists because the scaled discounted values have a cluster point g,
    with P g = g, and those values then solve the equation for g as nearly as
    one likes. Nothing here needs Assumption 1. *)

From Rmdp Require Export basics.Discounted.

(** (rho, h) solves the robust average-reward Bellman equation. *)
Definition solution (M : model) (rho : R) (h : vector) : Prop :=
  forall s, (s < states M)%nat -> rho + h s = bellman M 1 h s.

Section Model.
Variable M : model.
Hypothesis HM : valid M.
Local Notation n := (states M).

(** * One policy under one kernel *)

Section Chain.
Variables (pi : policy) (P : kernel).
Hypothesis Hpi : is_policy M pi.
Hypothesis HP : allowed_kernel M P.
Local Notation Q := (chain M pi P).
Local Notation E := (expected_sum M pi P 1).

Let HQ s (Hs : (s < n)%nat) := chain_row M pi P s Hpi HP Hs.

Definition invariant (g : vector) : Prop := forall s, (s < n)%nat -> dot n (Q s) g = g s.

(** With sign 1 this bounds the expected sums from above, and with -1 from below. *)
Lemma telescope sign g h e : invariant g ->
  (forall s, (s < n)%nat -> sign * (step M 1 pi P h s - h s - g s) <= e) ->
  exists c, forall T s, (s < n)%nat -> sign * (E T s - INR T * g s) <= INR T * e + c.
Proof.
  intros Hg residual; set (k := fun s => sign * h s); exists (span n k).
  assert (bound : forall T s, (s < n)%nat ->
            sign * (E T s - INR T * g s - h s) <= INR T * e - minimum n k).
  { induction T as [|T IH]; intros s Hs.
    - simpl; pose proof (minimum_le n k s Hs); unfold k in *; lra.
    - pose proof (dot_at_most n (Q s) _ _ (HQ s Hs) IH) as mean.
      rewrite dot_scale, !dot_minus, dot_scale, Hg in mean by assumption.
      specialize (residual s Hs); rewrite expected_sum_step, S_INR; unfold step in *.
      change (fun i => E T i) with (E T) in mean; lra. }
  intros T s Hs; specialize (bound T s Hs); pose proof (le_maximum n k s Hs).
  unfold span, k in *; lra.
Qed.

Lemma per_step x y c T : (0 < T)%nat -> x <= INR T * y + c -> x / INR T <= y + c * / INR T.
Proof.
  intros HT below; apply lt_0_INR in HT; apply (Rmult_le_reg_l (INR T)); [assumption|].
  field_simplify; lra.
Qed.

Lemma nearly_solved : exists g, invariant g /\ forall e, 0 < e ->
  exists h, forall s, (s < n)%nat -> - e <= step M 1 pi P h s - h s - g s <= e.
Proof.
  set (V := fun k => value M (near_one k) pi P).
  set (scaled := fun k s => (1 - near_one k) * V k s).
  pose proof (fun k => value_fixed M HM _ (near_one_range k) pi P Hpi HP) as fixed.
  destruct (bounded_vectors n scaled 0 1) as (index & g & is_late & converges).
  { intros; apply value_range; auto using near_one_range. }
  assert (Hg : invariant g).
  { intros s Hs; set (r := dot (actions M) (pi s) (reward M s)).
    replace (dot n (Q s) g) with ((1 - 1) * r + 1 * dot n (Q s) g) by ring.
    apply (UL_sequence (fun k => scaled (index k) s)); [|auto].
    apply (Un_cv_ext (fun k =>
      (1 - near_one (index k)) * r + near_one (index k) * dot n (Q s) (scaled (index k)))).
    - intros k; unfold scaled, V; rewrite dot_scale, (fixed _ s Hs); unfold step; fold r; ring.
    - apply CV_plus; apply CV_mult; auto using CV_minus, cv_const, cv_near_one, cv_dot. }
  exists g; split; [assumption|]; intros e He.
  destruct (cv_gap n (fun k => scaled (index k)) g converges e He) as [k small];
    specialize (small k (le_n k)).
  apply Rabs_def2 in small.
  exists (V (index k)); intros s Hs.
  replace (step M 1 pi P (V (index k)) s - V (index k) s - g s)
    with (dot n (Q s) (fun t => scaled (index k) t - g t)).
  - split; [apply dot_at_least|apply dot_at_most]; auto; intros t Ht;
      pose proof (gap_bounds n (scaled (index k)) g t Ht); lra.
  - rewrite dot_minus, Hg by assumption; unfold scaled, V.
    rewrite dot_scale, (fixed _ s Hs); unfold step; ring.
Qed.

Lemma averages_converge : exists g, invariant g /\
  forall s, (s < n)%nat -> Un_cv (fun T => E T s / INR T) (g s).
Proof.
  destruct nearly_solved as (g & Hg & nearly); exists g; split; [assumption|].
  intros s Hs e He; destruct (nearly (e / 2)) as [h residual]; [lra|].
  destruct (telescope 1 g h (e / 2) Hg) as [c upper].
  { intros t Ht; specialize (residual t Ht); lra. }
  destruct (telescope (-1) g h (e / 2) Hg) as [d lower].
  { intros t Ht; specialize (residual t Ht); lra. }
  destruct (cv_scale_zero (Rmax c d) _ cv_inverse (e / 2)) as [N small]; [lra|].
  exists (S N); intros T HT; specialize (small T ltac:(lia)); apply Rabs_def2 in small.
  specialize (upper T s Hs); specialize (lower T s Hs).
  pose proof (Rmax_l c d); pose proof (Rmax_r c d).
  pose proof (per_step (E T s) (g s + e / 2) (Rmax c d) T ltac:(lia) ltac:(lra)).
  pose proof (per_step (- E T s) (- g s + e / 2) (Rmax c d) T ltac:(lia) ltac:(lra)).
  apply Rabs_def1; lra.
Qed.

Theorem gain_converges s : (s < n)%nat -> Un_cv (fun T => E T s / INR T) (gain M pi P s).
Proof. intros Hs; destruct averages_converge as (g & _ & Hg); apply (the_spec _ (g s)); auto. Qed.

Lemma gain_invariant : invariant (gain M pi P).
Proof.
  destruct averages_converge as (g & Hg & converges).
  assert (same : forall s, (s < n)%nat -> gain M pi P s = g s) by (intros; apply limit_eq; auto).
  intros s Hs; rewrite (dot_ext _ _ _ _ same), same; auto.
Qed.

Lemma gain_bound sign rho h :
  (forall s, (s < n)%nat -> sign * (step M 1 pi P h s - h s - rho) <= 0) ->
  forall s, (s < n)%nat -> sign * gain M pi P s <= sign * rho.
Proof.
  intros residual s Hs; destruct (telescope sign (fun _ => rho) h 0) as [c bound]; auto.
  { intros t Ht; apply dot_const; auto. }
  rewrite <- (Rplus_0_r (sign * rho)).
  apply (cv_le (fun T => sign * (E (S T) s / INR (S T))) (fun T => sign * rho + c * / INR (S T))).
  - apply CV_mult; [apply cv_const|].
    apply (cv_late (fun T => E T s / INR T)); [intros k; lia|now apply gain_converges].
  - apply CV_plus; [apply cv_const|apply cv_scale_zero, cv_inverse_succ].
  - intros T; specialize (bound (S T) s Hs).
    pose proof (per_step (sign * E (S T) s) (sign * rho) c (S T) ltac:(lia) ltac:(lra)); lra.
Qed.

Theorem gain_at_most rho h : (forall s, (s < n)%nat -> step M 1 pi P h s <= rho + h s) ->
  forall s, (s < n)%nat -> gain M pi P s <= rho.
Proof.
  intros super s Hs; enough (1 * gain M pi P s <= 1 * rho) by lra.
  apply (gain_bound 1 rho h); auto; intros t Ht; specialize (super t Ht); lra.
Qed.

Theorem gain_at_least rho h : (forall s, (s < n)%nat -> rho + h s <= step M 1 pi P h s) ->
  forall s, (s < n)%nat -> rho <= gain M pi P s.
Proof.
  intros sub s Hs; enough (-1 * gain M pi P s <= -1 * rho) by lra.
  apply (gain_bound (-1) rho h); auto; intros t Ht; specialize (sub t Ht); lra.
Qed.

Theorem gain_of_solution rho h : (forall s, (s < n)%nat -> rho + h s = step M 1 pi P h s) ->
  forall s, (s < n)%nat -> gain M pi P s = rho.
Proof.
  intros solves s Hs; apply Rle_antisym; [apply (gain_at_most rho h)|apply (gain_at_least rho h)];
    auto using Req_le, Req_le_sym.
Qed.

Lemma gain_range s : (s < n)%nat -> 0 <= gain M pi P s <= 1.
Proof.
  intros Hs; split; [apply (gain_at_least 0 (fun _ => 0))|apply (gain_at_most 1 (fun _ => 0))];
    auto; intros t Ht; unfold step; rewrite dot_const by auto;
    pose proof (policy_reward_range M HM pi t Hpi Ht); lra.
Qed.

End Chain.

(** * One policy against nature *)

Section Policy.
Variable pi : policy.
Hypothesis Hpi : is_policy M pi.

Lemma robust_gain_spec s : (s < n)%nat ->
  is_infimum (allowed_kernel M) (fun P => gain M pi P s) (robust_gain M pi s).
Proof.
  intros Hs; apply (infimum_spec _ _ _ 0 (nominal_allowed M HM)); intros; now apply gain_range.
Qed.

Lemma robust_gain_le_gain P s : allowed_kernel M P -> (s < n)%nat ->
  robust_gain M pi s <= gain M pi P s.
Proof. intros HP Hs; now apply (robust_gain_spec s Hs). Qed.

Theorem robust_gain_at_most rho h :
  (forall s, (s < n)%nat -> policy_bellman M 1 pi h s <= rho + h s) ->
  forall s, (s < n)%nat -> robust_gain M pi s <= rho.
Proof.
  intros super s Hs; destruct (worst_step M HM h) as (P & HP & worst).
  apply Rle_trans with (gain M pi P s); [now apply robust_gain_le_gain|].
  apply (gain_at_most pi P Hpi HP rho h); auto. intros t Ht; rewrite <- worst; auto.
Qed.

Theorem robust_gain_at_least rho h :
  (forall s, (s < n)%nat -> rho + h s <= policy_bellman M 1 pi h s) ->
  forall s, (s < n)%nat -> rho <= robust_gain M pi s.
Proof.
  intros sub s Hs; apply (robust_gain_spec s Hs); intros P HP.
  apply (gain_at_least pi P Hpi HP rho h); auto. intros t Ht.
  eapply Rle_trans; [now apply sub|apply policy_bellman_le_step; auto; lra].
Qed.

Theorem robust_gain_of_solution rho h :
  (forall s, (s < n)%nat -> rho + h s = policy_bellman M 1 pi h s) ->
  forall s, (s < n)%nat -> robust_gain M pi s = rho.
Proof.
  intros solves s Hs; apply Rle_antisym;
    [apply (robust_gain_at_most rho h)|apply (robust_gain_at_least rho h)];
    auto using Req_le, Req_le_sym.
Qed.

End Policy.

(** * The best policy *)

Lemma optimal_gain_spec s : (s < n)%nat ->
  is_supremum (is_policy M) (fun pi => robust_gain M pi s) (optimal_gain M s).
Proof.
  intros Hs; apply (supremum_spec _ _ _ 1 (first_action_is_policy M HM)); intros pi Hpi.
  apply Rle_trans with (gain M pi (nominal M) s);
    [apply robust_gain_le_gain|apply gain_range]; auto using nominal_allowed.
Qed.

Lemma robust_gain_le_optimal pi s : is_policy M pi -> (s < n)%nat ->
  robust_gain M pi s <= optimal_gain M s.
Proof. intros Hpi Hs; now apply (optimal_gain_spec s Hs). Qed.

Theorem optimal_gain_at_most rho h : (forall s, (s < n)%nat -> bellman M 1 h s <= rho + h s) ->
  forall s, (s < n)%nat -> optimal_gain M s <= rho.
Proof.
  intros super s Hs; apply (optimal_gain_spec s Hs); intros pi Hpi.
  apply (robust_gain_at_most pi Hpi rho h); auto. intros t Ht.
  eapply Rle_trans; [apply policy_bellman_le_bellman|]; auto.
Qed.

Theorem optimal_gain_of_solution rho h : solution M rho h ->
  forall s, (s < n)%nat -> optimal_gain M s = rho.
Proof.
  intros solves s Hs; apply Rle_antisym.
  - apply (optimal_gain_at_most rho h); auto using Req_le_sym.
  - destruct (greedy_policy M HM 1 h) as (pi & Hpi & greedy).
    rewrite <- (robust_gain_of_solution pi Hpi rho h) with (s := s);
      auto using robust_gain_le_optimal.
    intros t Ht; rewrite greedy; auto.
Qed.

(** Once one solution is known, the optimal biases are the solutions with its gain. *)
Lemma robust_bias_iff rho h k : solution M rho h -> robust_bias M k <-> solution M rho k.
Proof.
  intros solves; split; intros Hk s Hs; rewrite <- (Hk s Hs);
    now rewrite (optimal_gain_of_solution rho h).
Qed.

End Model.
