(** Nature's worst row. The ball is closed and bounded, so the least mean over
    it is attained, and the worst rows of all pairs form one allowed kernel.
    The Bellman operators inherit from the mean that they are monotone and
    commute with adding a constant. *)

From Coq Require Import ClassicalEpsilon.
From Rmdp Require Export basics.Limits.

Lemma ball_centre n p sigma : distribution n p -> 0 <= sigma -> ball n p sigma p.
Proof. intros; split; [|rewrite total_variation_self]; assumption. Qed.

Lemma ball_closed n centre sigma (p : nat -> vector) q :
  (forall k, ball n centre sigma (p k)) ->
  (forall i, (i < n)%nat -> Un_cv (fun k => p k i) (q i)) -> ball n centre sigma q.
Proof.
  intros inside converges; repeat split.
  - intros i Hi; apply (cv_le _ _ _ _ (cv_const 0) (converges i Hi)); intros; now apply inside.
  - apply Rle_antisym;
      [apply (cv_le _ _ _ _ (cv_sum n p q converges) (cv_const 1))
      |apply (cv_le _ _ _ _ (cv_const 1) (cv_sum n p q converges))];
      intros k; destruct (inside k) as [[_ total] _]; lra.
  - apply (cv_le (fun k => total_variation n (p k) centre) (fun _ => sigma));
      [|apply cv_const|intros; apply inside].
    apply CV_mult; [|apply cv_const]. apply cv_sum; intros i Hi.
    apply (cv_cvabs (fun k => p k i - centre i)), CV_minus; auto using cv_const.
Qed.

Theorem ball_minimum n centre sigma v : distribution n centre -> 0 <= sigma ->
  exists p, ball n centre sigma p /\ forall q, ball n centre sigma q -> dot n p v <= dot n q v.
Proof.
  intros Hcentre Hsigma; set (m := infimum (ball n centre sigma) (fun p => dot n p v)).
  assert (Hm : is_infimum (ball n centre sigma) (fun p => dot n p v) m).
  { apply (infimum_spec _ _ centre (minimum n v)); [now apply ball_centre|].
    intros p [Hp _]; now apply dot_between. }
  destruct (choice (fun k p => ball n centre sigma p /\ dot n p v <= m + / INR (S k)))
    as [p near].
  { intros k; apply (infimum_approached _ _ _ _ Hm), inverse_succ_pos. }
  destruct (bounded_vectors n p 0 1) as (index & l & is_late & converges).
  { intros k i Hi; apply (distribution_range n); [apply near|assumption]. }
  exists l; split; [apply (ball_closed _ _ _ (fun k => p (index k))); auto; intros; apply near|].
  intros q Hq; apply Rle_trans with (m + 0); [|rewrite Rplus_0_r; now apply Hm].
  apply (cv_le (fun k => dot n (p (index k)) v) (fun k => m + / INR (S (index k)))).
  - apply cv_dot; auto using cv_const.
  - apply CV_plus; [apply cv_const|apply (cv_late _ _ _ is_late cv_inverse_succ)].
  - intros; apply near.
Qed.

(** To compute a worst mean, show a row and that none does better. *)
Lemma worst_mean_eq M s a v p : allowed_row M s a p ->
  (forall q, allowed_row M s a q -> dot (states M) p v <= dot (states M) q v) ->
  worst_mean M s a v = dot (states M) p v.
Proof. apply (infimum_attained _ (fun p => dot (states M) p v)). Qed.

Lemma deterministic_is_policy M choice :
  (forall s, (s < states M)%nat -> (choice s < actions M)%nat) ->
  is_policy M (deterministic choice).
Proof. intros in_range s Hs; apply distribution_point; auto. Qed.

Section Model.
Variable M : model.
Hypothesis HM : valid M.
Local Notation n := (states M).

Lemma nominal_allowed : allowed_kernel M (nominal M).
Proof. intros s a Hs Ha; apply ball_centre; now apply HM. Qed.

Lemma first_action_is_policy : is_policy M (deterministic (fun _ => O)).
Proof. apply deterministic_is_policy; intros; apply HM. Qed.

Section Pair.
Variables s a : nat.
Hypothesis Hs : (s < n)%nat.
Hypothesis Ha : (a < actions M)%nat.

Theorem worst_row v : exists p, allowed_row M s a p /\ worst_mean M s a v = dot n p v.
Proof.
  destruct (ball_minimum n (nominal M s a) (radius M s a) v) as (p & Hp & least);
    try now apply HM.
  exists p; split; [|apply worst_mean_eq]; assumption.
Qed.

Lemma worst_mean_le v p : allowed_row M s a p -> worst_mean M s a v <= dot n p v.
Proof.
  intros Hp; apply (infimum_spec _ (fun p => dot n p v) p (minimum n v)); auto.
  intros q [Hq _]; now apply dot_between.
Qed.

Lemma le_worst_mean v c :
  (forall p, allowed_row M s a p -> c <= dot n p v) -> c <= worst_mean M s a v.
Proof. intros above; destruct (worst_row v) as (p & Hp & ->); auto. Qed.

Lemma worst_mean_between v : minimum n v <= worst_mean M s a v <= maximum n v.
Proof. destruct (worst_row v) as (p & [Hp _] & ->); now apply dot_between. Qed.

Lemma worst_mean_le_shift u v c : (forall t, (t < n)%nat -> u t <= v t + c) ->
  worst_mean M s a u <= worst_mean M s a v + c.
Proof.
  intros below; destruct (worst_row v) as (p & Hp & ->).
  eapply Rle_trans; [apply worst_mean_le, Hp|apply dot_le_shift; [apply Hp|assumption]].
Qed.

(** Nature can lower a mean by at most the radius times the span. *)
Lemma worst_mean_near_nominal v :
  dot n (nominal M s a) v - radius M s a * span n v <= worst_mean M s a v
  <= dot n (nominal M s a) v.
Proof.
  split; [|now apply worst_mean_le, nominal_allowed].
  apply le_worst_mean; intros p [Hp close]; rewrite total_variation_sym in close.
  pose proof (dot_total_variation_span n _ p v (nominal_row M HM s a Hs Ha) Hp).
  pose proof (span_nonneg n v (some_state M HM)); nra.
Qed.

Lemma worst_mean_no_radius v : radius M s a = 0 -> worst_mean M s a v = dot n (nominal M s a) v.
Proof. intros zero; pose proof (worst_mean_near_nominal v) as near; rewrite zero in near; lra. Qed.

End Pair.

Theorem worst_kernel v : exists P, allowed_kernel M P /\
  forall s a, (s < n)%nat -> (a < actions M)%nat -> worst_mean M s a v = dot n (P s a) v.
Proof.
  destruct (choose_on v (fun '(s, a) => (s < n)%nat /\ (a < actions M)%nat)
              (fun '(s, a) p => allowed_row M s a p /\ worst_mean M s a v = dot n p v))
    as [P worst].
  { intros [s a] [Hs Ha]; now apply worst_row. }
  exists (fun s a => P (s, a)); split; intros s a Hs Ha; now apply (worst (s, a)).
Qed.

(** * The operators *)

Lemma greedy_choice (score : nat -> nat -> R) : exists choice,
  forall s, (s < n)%nat ->
    (choice s < actions M)%nat /\ maximum (actions M) (score s) = score s (choice s).
Proof.
  apply (choose_on O _ (fun s a => (a < actions M)%nat /\ maximum _ (score s) = score s a)).
  intros s _; apply maximum_attained, HM.
Qed.

Theorem greedy_policy gamma v : exists pi, is_policy M pi /\
  forall s, (s < n)%nat -> policy_bellman M gamma pi v s = bellman M gamma v s.
Proof.
  destruct (greedy_choice (fun s a => reward M s a + gamma * worst_mean M s a v)) as [choice best].
  exists (deterministic choice); split; [apply deterministic_is_policy; apply best|].
  intros s Hs; destruct (best s Hs) as [in_range top].
  unfold policy_bellman, deterministic; now rewrite dot_point.
Qed.

Lemma policy_bellman_le_bellman gamma pi v s : is_policy M pi -> (s < n)%nat ->
  policy_bellman M gamma pi v s <= bellman M gamma v s.
Proof. intros Hpi Hs; apply dot_between; auto. Qed.

(** An operator that is monotone, and passes on a share gamma of a shift. *)
Definition discounts (gamma : R) (F : vector -> vector) : Prop :=
  forall u v c, (forall t, (t < n)%nat -> u t <= v t + c) ->
    forall s, (s < n)%nat -> F u s <= F v s + gamma * c.

Lemma policy_bellman_discounts gamma pi : 0 <= gamma -> is_policy M pi ->
  discounts gamma (policy_bellman M gamma pi).
Proof.
  intros Hgamma Hpi u v c below s Hs; apply dot_le_shift; auto.
  intros a Ha; pose proof (worst_mean_le_shift s a Hs Ha u v c below); nra.
Qed.

Lemma bellman_discounts gamma : 0 <= gamma -> discounts gamma (bellman M gamma).
Proof.
  intros Hgamma u v c below s Hs; apply maximum_le_shift; [apply HM|].
  intros a Ha; pose proof (worst_mean_le_shift s a Hs Ha u v c below); nra.
Qed.

Lemma discounts_shift gamma F u v c : discounts gamma F ->
  (forall t, (t < n)%nat -> u t = v t + c) -> forall s, (s < n)%nat -> F u s = F v s + gamma * c.
Proof.
  intros HF shifted s Hs.
  assert (F u s <= F v s + gamma * c) by (apply HF; auto; intros; rewrite shifted by auto; lra).
  assert (F v s <= F u s + gamma * - c) by (apply HF; auto; intros; rewrite shifted by auto; lra).
  lra.
Qed.

End Model.
