(** What Assumption 1 gives: a vector that the players can keep from falling,
    and can also keep from rising, is constant.

    The states where it is largest then form a closed set, and so do those
    where it is least. One chain closes both, and with one recurrent class they
    must meet. It follows that gains do not depend on the initial state, and
    that solutions of the Bellman equation differ by constants. *)

From Coq Require Import Classical.
From Rmdp Require Export basics.Gain.

(** * One chain *)

Section Chain.
Variables (n : nat) (Q : nat -> vector).

Lemma reaches_trans s t u : reaches n Q s t -> reaches n Q t u -> reaches n Q s u.
Proof. induction 1; eauto using reaches_step. Qed.

Lemma reaches_in_range s t : reaches n Q s t -> (s < n)%nat -> (t < n)%nat.
Proof. induction 1; auto. Qed.

Lemma reaches_next s t : (t < n)%nat -> 0 < Q s t -> reaches n Q s t.
Proof. eauto using reaches_step, reaches_here. Qed.

(** To show that there is one recurrent class, show a state that all reach. *)
Theorem common_state_one_class z : (z < n)%nat ->
  (forall s, (s < n)%nat -> reaches n Q s z) -> one_recurrent_class n Q.
Proof.
  intros Hz common; split.
  - exists z; split; eauto using reaches_in_range.
  - intros s t [Hs _] [Ht back]; eauto using reaches_trans.
Qed.

(** Move on to each state in turn, if it can still be reached. *)
Lemma reaches_recurrent s : (s < n)%nat -> exists t, reaches n Q s t /\ recurrent n Q t.
Proof.
  intros Hs.
  assert (so_far : forall k, exists t, reaches n Q s t /\
            forall u, (u < k)%nat -> reaches n Q t u -> reaches n Q u t).
  { induction k as [|k (t & to_t & back)]; [exists s; split; [constructor|lia]|].
    destruct (classic (reaches n Q t k)) as [to_k|never]; [exists k|exists t];
      (split; [eauto using reaches_trans|]); intros u Hu to_u;
      destruct (Nat.eq_dec u k) as [->|other]; try tauto.
    - apply reaches_trans with t; [apply back; [lia|]|]; eauto using reaches_trans.
    - apply back; [lia|assumption]. }
  destruct (so_far n) as (t & to_t & back); exists t; repeat split; eauto using reaches_in_range.
Qed.

Lemma one_class_meets s t : one_recurrent_class n Q -> (s < n)%nat -> (t < n)%nat ->
  exists z, reaches n Q s z /\ reaches n Q t z.
Proof.
  intros [_ one] Hs Ht.
  destruct (reaches_recurrent s Hs) as (y & to_y & Hy), (reaches_recurrent t Ht) as (z & to_z & Hz).
  exists z; eauto using reaches_trans.
Qed.

Hypothesis HQ : forall s, (s < n)%nat -> distribution n (Q s).

Lemma top_is_closed d top : (forall s, (s < n)%nat -> d s <= top) ->
  (forall s, (s < n)%nat -> d s = top -> top <= dot n (Q s) d) ->
  forall s t, reaches n Q s t -> (s < n)%nat -> d s = top -> d t = top.
Proof.
  intros below kept; induction 1 as [|s t u Ht positive _ IH]; intros Hs at_top; [assumption|].
  apply IH; [assumption|].
  assert (loss : Q s t * (top - d t) <= dot n (Q s) (fun i => top - d i)).
  { apply (term_le_sum n (fun i => Q s i * (top - d i))); [|assumption].
    intros i Hi; apply Rmult_le_pos; [now apply HQ|specialize (below i Hi); lra]. }
  rewrite dot_minus, dot_const in loss by auto.
  specialize (kept s Hs at_top); specialize (below t Ht); nra.
Qed.

Lemma one_class_flat d : one_recurrent_class n Q ->
  (forall s, (s < n)%nat -> d s = maximum n d -> d s <= dot n (Q s) d) ->
  (forall s, (s < n)%nat -> d s <> maximum n d -> dot n (Q s) d <= d s) ->
  span n d = 0.
Proof.
  intros one high low; assert (Hn : (0 < n)%nat) by (destruct one as [(s & Hs & _) _]; lia).
  destruct (maximum_attained n d Hn) as (s & Hs & top),
    (minimum_attained n d Hn) as (t & Ht & bottom).
  destruct (one_class_meets s t one Hs Ht) as (z & from_s & from_t).
  unfold span; destruct (Req_dec (maximum n d) (minimum n d)) as [flat|uneven]; [lra|].
  assert (d z = maximum n d).
  { apply (top_is_closed d _) with (s := s); auto using le_maximum.
    intros u Hu at_top; rewrite <- at_top; auto. }
  enough (-1 * d z = - minimum n d) by lra.
  apply (top_is_closed (fun u => -1 * d u) _) with (s := t); auto; [| |lra]; intros u Hu.
  - pose proof (minimum_le n d u Hu); lra.
  - intros at_bottom; rewrite dot_scale; specialize (low u Hu ltac:(lra)); lra.
Qed.

End Chain.

Lemma flat_is_constant n d s t : span n d = 0 -> (s < n)%nat -> (t < n)%nat -> d s = d t.
Proof.
  intros flat Hs Ht.
  pose proof (difference_le_span n d s t Hs Ht); pose proof (difference_le_span n d t s Ht Hs); lra.
Qed.

(** * The model *)

(** Some policy and some allowed kernel keep the mean of d from falling. *)
Definition can_keep (M : model) (d : vector) : Prop :=
  exists pi P, is_policy M pi /\ allowed_kernel M P /\
    forall s, (s < states M)%nat -> d s <= dot (states M) (chain M pi P s) d.

Section Model.
Variable M : model.
Hypothesis HM : valid M.
Hypothesis Hunichain : unichain M.
Local Notation n := (states M).

Theorem kept_both_ways d e : can_keep M d -> can_keep M e ->
  (forall s, e s = -1 * d s) -> span n d = 0.
Proof.
  intros (pi1 & P1 & Hpi1 & HP1 & up) (pi2 & P2 & Hpi2 & HP2 & down) opposite.
  set (pi := fun s => if Req_EM_T (d s) (maximum n d) then pi1 s else pi2 s).
  set (P := fun s => if Req_EM_T (d s) (maximum n d) then P1 s else P2 s).
  assert (Hpi : is_policy M pi) by (intros s Hs; unfold pi; destruct Req_EM_T; auto).
  assert (HP : allowed_kernel M P) by (intros s a Hs Ha; unfold P; destruct Req_EM_T; auto).
  apply (one_class_flat n (chain M pi P)); auto using chain_row; intros s Hs place;
    unfold chain, pi, P; destruct Req_EM_T; try contradiction; [now apply up|].
  specialize (down s Hs);
  rewrite (dot_ext _ _ e (fun t => -1 * d t)), dot_scale, opposite in down by auto.
  unfold chain in down; lra.
Qed.

Theorem gain_constant pi P s t : is_policy M pi -> allowed_kernel M P ->
  (s < n)%nat -> (t < n)%nat -> gain M pi P s = gain M pi P t.
Proof.
  intros Hpi HP; apply flat_is_constant, (one_class_flat n (chain M pi P)); auto using chain_row;
    intros u Hu _; rewrite (gain_invariant M HM pi P Hpi HP u Hu); lra.
Qed.

Theorem robust_gain_constant pi s t : is_policy M pi ->
  (s < n)%nat -> (t < n)%nat -> robust_gain M pi s = robust_gain M pi t.
Proof.
  intros Hpi Hs Ht; apply Rle_antisym; apply robust_gain_spec; auto; intros P HP;
    [rewrite (gain_constant pi P t s)|rewrite (gain_constant pi P s t)];
    auto using robust_gain_le_gain.
Qed.

(** Play greedily for h, against the kernel that is worst for k. *)
Lemma difference_kept rho h k : solution M rho h -> solution M rho k ->
  can_keep M (fun s => h s - k s).
Proof.
  intros Hh Hk; destruct (greedy_policy M HM 1 h) as (pi & Hpi & greedy).
  destruct (worst_step M HM k) as (P & HP & worst).
  exists pi, P; do 2 (split; [assumption|]); intros s Hs.
  pose proof (policy_bellman_le_step M 1 pi P h s Rle_0_1 Hpi HP Hs) as for_h.
  pose proof (policy_bellman_le_bellman M 1 pi k s Hpi Hs) as for_k.
  rewrite greedy, <- Hh in for_h by assumption; rewrite worst, <- Hk in for_k by assumption.
  rewrite dot_minus; unfold step in *; lra.
Qed.

Theorem solution_unique rho h k : solution M rho h -> solution M rho k ->
  exists c, forall s, (s < n)%nat -> h s = k s + c.
Proof.
  intros Hh Hk; exists (h O - k O); intros s Hs; enough (h s - k s = h O - k O) by lra.
  apply (flat_is_constant n (fun s => h s - k s)); [|assumption|apply HM].
  apply (kept_both_ways _ (fun s => k s - h s)); eauto using difference_kept; intros; ring.
Qed.

Lemma least_span_of_solution rho h : solution M rho h ->
  is_infimum (robust_bias M) (span n) (span n h).
Proof.
  intros Hh; split.
  - intros k Hk; apply (robust_bias_iff M HM rho h k Hh) in Hk.
    destruct (solution_unique rho h k Hh Hk) as [c shifted].
    apply Req_le, (span_shift n h k c); [apply HM|assumption].
  - intros b below; now apply below, (robust_bias_iff M HM rho h h Hh).
Qed.

(** Any solution gives H_sigma. *)
Theorem robust_span_of_solution rho h : solution M rho h -> robust_span M = Rmax 1 (span n h).
Proof.
  intros Hh; unfold robust_span; f_equal; now apply infimum_eq, (least_span_of_solution rho).
Qed.

End Model.
