(** H_Roch and H_RHI are the paper's maxima. Each policy and kernel have one
    ordinary bias, up to a constant. Policies and kernels cluster, and their
    gains and the spans of their biases follow them. So over a closed set of
    pairs, some bias has the largest span. *)

From Coq Require Import Classical ClassicalEpsilon.
From Rmdp Require Export paper.OptimalBias.

(** * Clusters and limits *)

Lemma late_twice first second : late first -> late second -> late (fun k => first (second k)).
Proof. intros Hfirst Hsecond k; specialize (Hfirst (second k)); specialize (Hsecond k); lia. Qed.

Lemma cell_index m n i j : (i < m)%nat -> (j < n)%nat ->
  (j + i * n < m * n /\ (j + i * n) / n = i /\ (j + i * n) mod n = j)%nat.
Proof.
  intros Hi Hj; rewrite Nat.div_add, Nat.mod_add, Nat.div_small, Nat.mod_small by lia; nia.
Qed.

Lemma cell_range m n c : (c < m * n -> c / n < m /\ c mod n < n)%nat.
Proof. split; [apply Nat.div_lt_upper_bound|apply Nat.mod_upper_bound]; nia. Qed.

Lemma rows_cluster m n (u : nat -> nat -> vector) :
  (forall k i, (i < m)%nat -> distribution n (u k i)) ->
  exists index l, late index /\ forall i, (i < m)%nat ->
    distribution n (l i) /\ forall j, (j < n)%nat -> Un_cv (fun k => u (index k) i j) (l i j).
Proof.
  intros rows.
  destruct (bounded_vectors (m * n) (fun k c => u k (c / n)%nat (c mod n)%nat) 0 1)
    as (index & l & is_late & converges).
  { intros k c [Hi Hj]%cell_range; destruct (rows k _ Hi) as [nonneg <-].
    auto using term_le_sum. }
  exists index, (fun i j => l (j + i * n)%nat); split; [assumption|]; intros i Hi.
  assert (each : forall j, (j < n)%nat -> Un_cv (fun k => u (index k) i j) (l (j + i * n)%nat)).
  { intros j Hj; destruct (cell_index m n i j Hi Hj) as (inside & row & column).
    specialize (converges _ inside); now rewrite row, column in converges. }
  repeat split; [| |assumption].
  - intros j Hj; apply (cv_le _ _ _ _ (cv_const 0) (each j Hj)); intros k; now apply rows.
  - apply (UL_sequence _ _ _ (cv_sum n (fun k => u (index k) i) _ each)).
    apply Un_cv_ext with (2 := cv_const 1); intros k; now apply eq_sym, rows.
Qed.

Lemma cv_span n (u : nat -> vector) l : (0 < n)%nat ->
  (forall s, (s < n)%nat -> Un_cv (fun k => u k s) (l s)) ->
  Un_cv (fun k => span n (u k)) (span n l).
Proof.
  intros Hn converges; apply CV_minus; apply (cv_monotone n); auto using maximum_le_shift.
  intros f g c below; destruct (minimum_attained n g Hn) as (s & Hs & bottom).
  pose proof (minimum_le n f s Hs); specialize (below s Hs); lra.
Qed.

Lemma supremum_approached {X} (D : X -> Prop) f m e :
  is_supremum D f m -> 0 < e -> exists x, D x /\ m - e <= f x.
Proof.
  intros [_ least] He; apply NNPP; intros none; enough (m <= m - e) by lra.
  apply least; intros x Hx; apply Rnot_lt_le; intros above; apply none; eauto using Rlt_le.
Qed.

Section Model.
Variable M : model.
Hypothesis HM : valid M.
Local Notation n := (states M).

Let Hn := some_state M HM.

Definition policies_tend (pis : nat -> policy) (pi : policy) : Prop :=
  forall s a, (s < n)%nat -> (a < actions M)%nat -> Un_cv (fun k => pis k s a) (pi s a).

Definition kernels_tend (Ps : nat -> kernel) (P : kernel) : Prop :=
  forall s a t, (s < n)%nat -> (a < actions M)%nat -> (t < n)%nat ->
    Un_cv (fun k => Ps k s a t) (P s a t).

Lemma policies_cluster pis : (forall k, is_policy M (pis k)) ->
  exists index pi, late index /\ is_policy M pi /\ policies_tend (fun k => pis (index k)) pi.
Proof.
  intros Hpis; destruct (rows_cluster n (actions M) pis Hpis) as (index & pi & is_late & rows).
  exists index, pi; split; [assumption|].
  split; [intros s Hs|intros s a Hs Ha]; now apply rows.
Qed.

Lemma kernels_cluster Ps : (forall k, allowed_kernel M (Ps k)) ->
  exists index P, late index /\ allowed_kernel M P /\ kernels_tend (fun k => Ps (index k)) P.
Proof.
  intros HPs; set (A := actions M).
  destruct (rows_cluster (n * A) n (fun k c => Ps k (c / A)%nat (c mod A)%nat))
    as (index & l & is_late & rows); [intros k c [Hs Ha]%cell_range; now apply HPs|].
  assert (tend : kernels_tend (fun k => Ps (index k)) (fun s a => l (a + s * A)%nat)).
  { intros s a t Hs Ha Ht; destruct (cell_index n A s a Hs Ha) as (inside & row & column).
    destruct (rows _ inside) as [_ converges]; rewrite row, column in converges; auto. }
  eexists index, _; split; [assumption|]; split; [|exact tend].
  intros s a Hs Ha; split; [now apply rows, cell_index|].
  apply (cv_le (fun k => total_variation n (Ps (index k) s a) (nominal M s a)) _ _ _)
    with (2 := cv_const (radius M s a)); [|intros k; now apply HPs].
  apply CV_mult; [|apply cv_const]. apply cv_sum; intros t Ht.
  apply cv_cvabs, CV_minus; [now apply tend|apply cv_const].
Qed.

Hypothesis Hunichain : unichain M.

(** * The bias of one policy under one kernel *)

Section Pair.
Variables (pi : policy) (P : kernel).
Hypothesis Hpi : is_policy M pi.
Hypothesis HP : allowed_kernel M P.

Lemma ordinary_bias_iff h :
  ordinary_bias M pi P h <-> forall s, (s < n)%nat -> gain M pi P 0%nat + h s = step M 1 pi P h s.
Proof.
  split; intros solves s Hs; specialize (solves s Hs); unfold step in *;
    pose proof (gain_constant M HM Hunichain pi P s 0 Hpi HP Hs Hn); lra.
Qed.

(** Poisson's equation is the Bellman equation of the chain, as a model with one action. *)
Lemma ordinary_bias_exists : exists h, ordinary_bias M pi P h.
Proof.
  set (alone := {| states := n; actions := 1;
                   reward := fun s _ => dot (actions M) (pi s) (reward M s);
                   nominal := fun s _ => chain M pi P s; radius := fun _ _ => 0 |}).
  assert (Halone : valid alone).
  { split; simpl; auto using chain_row, Rle_refl; intros; now apply policy_reward_range. }
  destruct (nominal_solution_exists alone Halone) as (rho & h & solves).
  - intros pi' P' Hpi' HP'; destruct (Hunichain pi P Hpi HP) as [[z Hz] one].
    assert (same : forall s t, (s < n)%nat -> (t < n)%nat ->
                     chain M pi P s t <= chain alone pi' P' s t).
    { intros s t Hs Ht; apply (dot_at_least 1); [now apply Hpi'|]; intros a Ha.
      destruct (HP' s a Hs Ha) as [_ near]; unfold total_variation in near; simpl in near.
      pose proof (gap_bounds n (P' s a) (chain M pi P s) t Ht); unfold gap in *; lra. }
    apply (common_state_one_class n _ z); [apply Hz|]; intros s Hs.
    destruct (reaches_recurrent n (chain M pi P) s Hs) as (y & to_y & Hy).
    pose proof (reaches_trans _ _ _ _ _ to_y (one y z Hy Hz)) as path; clear - path same Hs.
    induction path as [|s t u Ht positive _ IH]; [constructor|].
    apply reaches_step with t; auto. specialize (same s t Hs Ht); lra.
  - assert (poisson : forall s, (s < n)%nat -> rho + h s = step M 1 pi P h s).
    { intros s Hs; rewrite (solves s Hs); unfold nominal_bellman, step; simpl.
      rewrite Rmax_left; lra. }
    exists h; apply ordinary_bias_iff.
    now rewrite (gain_of_solution M HM pi P Hpi HP rho h poisson).
Qed.

Lemma ordinary_bias_unique h k : ordinary_bias M pi P h -> ordinary_bias M pi P k ->
  exists c, forall s, (s < n)%nat -> h s = k s + c.
Proof.
  intros Hh Hk; exists (h O - k O); intros s Hs; enough (h s - k s = h O - k O) by lra.
  apply (flat_is_constant n (fun s => h s - k s)); [|assumption..].
  apply (one_class_flat n (chain M pi P)); auto using chain_row; intros t Ht _;
    rewrite dot_minus; specialize (Hh t Ht); specialize (Hk t Ht); lra.
Qed.

End Pair.

(** * Gains and spans follow the pair *)

Section Sequence.
Variables (pis : nat -> policy) (Ps : nat -> kernel) (pi : policy) (P : kernel).
Hypothesis Hpis : forall k, is_policy M (pis k).
Hypothesis HPs : forall k, allowed_kernel M (Ps k).
Hypothesis Hpi : is_policy M pi.
Hypothesis HP : allowed_kernel M P.
Hypothesis to_pi : policies_tend pis pi.
Hypothesis to_P : kernels_tend Ps P.

Lemma biases_cluster hs : (forall k, ordinary_bias M (pis k) (Ps k) (hs k)) ->
  exists index h, late index /\ ordinary_bias M pi P h /\
    Un_cv (fun k => span n (hs (index k))) (span n h) /\
    Un_cv (fun k => gain M (pis (index k)) (Ps (index k)) 0%nat) (gain M pi P 0%nat).
Proof.
  intros biases; destruct (steady_span_bounded M HM Hunichain) as [B bounded].
  set (u := fun k s => hs k s + - minimum n (hs k)).
  destruct (bounded_vectors n u 0 B) as (index & h & is_late & converges).
  { intros k s Hs.
    specialize (bounded _ (ordinary_bias_steady M HM _ _ _ (Hpis k) (HPs k) (biases k))).
    pose proof (le_maximum n (hs k) s Hs); pose proof (minimum_le n (hs k) s Hs).
    unfold u, span in *; lra. }
  assert (level : forall s, (s < n)%nat ->
    Un_cv (fun k => gain M (pis (index k)) (Ps (index k)) 0%nat) (step M 1 pi P h s - h s)).
  { intros s Hs.
    apply (Un_cv_ext (fun k => step M 1 (pis (index k)) (Ps (index k)) (u (index k)) s
                               - u (index k) s)).
    - intros k; set (j := index k).
      pose proof (proj1 (ordinary_bias_iff _ _ (Hpis j) (HPs j) _) (biases j) s Hs) as poisson.
      unfold step, u in *; rewrite dot_plus, dot_const by auto using chain_row; lra.
    - assert (row : forall a, (a < actions M)%nat -> Un_cv (fun k => pis (index k) s a) (pi s a)).
      { intros a Ha; now apply (cv_late (fun k => pis k s a)), to_pi. }
      apply CV_minus, converges, Hs; apply CV_plus; [apply cv_dot; auto using cv_const|].
      apply CV_mult; [apply cv_const|]; apply cv_dot; [|assumption]; intros t Ht.
      apply cv_dot; [assumption|]; intros a Ha; now apply (cv_late (fun k => Ps k s a t)), to_P. }
  assert (poisson : forall s, (s < n)%nat -> step M 1 pi P h O - h O + h s = step M 1 pi P h s).
  { intros s Hs; rewrite (UL_sequence _ _ _ (level O Hn) (level s Hs)); ring. }
  exists index, h; rewrite ordinary_bias_iff, (gain_of_solution M HM pi P Hpi HP _ h poisson)
    by assumption.
  repeat split; auto.
  apply Un_cv_ext with (2 := cv_span n _ h Hn converges); intros k.
  now apply (span_shift n _ _ (- minimum n (hs (index k)))).
Qed.

Lemma gain_in_the_limit lo hi : (forall k, lo <= gain M (pis k) (Ps k) 0%nat <= hi) ->
  lo <= gain M pi P 0%nat <= hi.
Proof.
  intros range.
  destruct (choice _ (fun k => ordinary_bias_exists _ _ (Hpis k) (HPs k))) as [hs biases].
  destruct (biases_cluster hs biases) as (index & _ & _ & _ & _ & converges).
  split; [apply (cv_le _ _ _ _ (cv_const lo) converges)
         |apply (cv_le _ _ _ _ converges (cv_const hi))]; intros k; apply range.
Qed.

End Sequence.

(** * The maxima *)

(** Pairs of D that converge have a limit in D. A limit is free beyond the last state. *)
Definition closed_pairs (D : policy -> kernel -> Prop) : Prop :=
  (forall pi P, D pi P -> is_policy M pi /\ allowed_kernel M P) /\
  forall pis Ps pi P, (forall k, D (pis k) (Ps k)) -> is_policy M pi -> allowed_kernel M P ->
    policies_tend pis pi -> kernels_tend Ps P ->
    exists same, D same P /\ policies_tend pis same.

Lemma largest_bias D : closed_pairs D -> (exists pi P, D pi P) ->
  exists m, is_maximum (fun h => exists pi P, D pi P /\ ordinary_bias M pi P h) (span n) m.
Proof.
  intros [inside closed] (pi0 & P0 & some); set (biases := fun h => exists pi P, _).
  assert (top : is_supremum biases (span n) (supremum biases (span n))).
  { destruct (steady_span_bounded M HM Hunichain) as [B bounded].
    destruct (inside _ _ some) as [Hpi0 HP0], (ordinary_bias_exists _ _ Hpi0 HP0) as [h Hh].
    apply (supremum_spec _ _ h B); [now exists pi0, P0|].
    intros k (pi & P & [Hpi HP]%inside & Hk); eauto using ordinary_bias_steady. }
  set (m := supremum biases (span n)) in *; exists m; split; [|apply top].
  destruct (choice _ (fun k => supremum_approached _ _ _ _ top (inverse_succ_pos k))) as [hs near].
  destruct (choice _ (fun k => proj1 (near k))) as [pis some_kernel].
  destruct (choice _ some_kernel) as [Ps each].
  pose proof (fun k => proj1 (inside _ _ (proj1 (each k)))) as Hpis.
  pose proof (fun k => proj2 (inside _ _ (proj1 (each k)))) as HPs.
  destruct (policies_cluster pis Hpis) as (first & pi & late_first & Hpi & to_pi).
  destruct (kernels_cluster (fun k => Ps (first k))) as (second & P & late_second & HP & to_P);
    [auto|set (j := fun k => first (second k))].
  assert (still : policies_tend (fun k => pis (j k)) pi).
  { intros s a Hs Ha; now apply (cv_late (fun k => pis (first k) s a)), to_pi. }
  destruct (closed _ _ pi P (fun k => proj1 (each (j k))) Hpi HP still to_P) as (same & HD & tend).
  destruct (biases_cluster _ _ same P (fun k => Hpis (j k)) (fun k => HPs (j k))
              (proj1 (inside _ _ HD)) HP tend to_P _ (fun k => proj2 (each (j k))))
    as (third & h & late_third & Hh & spans & _).
  exists h; split.
  - now exists same, P.
  - apply (UL_sequence _ _ _ spans), (cv_late (fun k => span n (hs k)) m (fun k => j (third k))).
    + exact (late_twice _ _ (late_twice _ _ late_first late_second) late_third).
    + apply (cv_squeeze _ _ _ cv_inverse_succ); intros k _; destruct (near k) as [Hk close].
      pose proof (proj1 top _ Hk); pose proof (inverse_succ_pos k); lra.
Qed.

Lemma optimal_pairs_closed : closed_pairs (optimal_against M).
Proof.
  split; [intros pi P (Hpi & HP & _); auto|]; intros pis Ps pi P optimal Hpi HP to_pi to_P.
  pose proof (fun k => proj1 (optimal k)) as Hpis.
  pose proof (fun k => proj1 (proj2 (optimal k))) as HPs.
  pose proof (fun k => proj2 (proj2 (optimal k)) O Hn) as gains.
  assert (against : optimal_gain M O <= gain M pi P O <= optimal_gain M O).
  { apply (gain_in_the_limit pis Ps); auto; intros k; destruct (gains k); lra. }
  assert (robust : optimal_gain M O <= robust_gain M pi O).
  { apply (robust_gain_spec M HM pi Hpi O Hn); intros other Hother.
    apply (gain_in_the_limit pis (fun _ => other)) with (hi := 1); auto.
    - intros s a t _ _ _; apply cv_const.
    - intros k; destruct (gains k) as [<- _].
      split; [apply robust_gain_le_gain|apply gain_range]; auto. }
  pose proof (robust_gain_le_optimal M HM pi O Hpi Hn).
  exists pi; split; [|assumption]; do 2 (split; [assumption|]); intros s Hs.
  destruct (solution_exists M HM Hunichain) as (rho & h & solves).
  rewrite (optimal_gain_of_solution M HM rho h solves) in * by assumption.
  rewrite (gain_constant M HM Hunichain pi P s O), (robust_gain_constant M HM Hunichain pi s O);
    auto; lra.
Qed.

Lemma maximum_is_supremum (D : vector -> Prop) f m : is_maximum D f m -> supremum D f = m.
Proof. intros [(x & Hx & <-) upper]; apply supremum_eq; split; auto. Qed.

Lemma rhi_maximum : exists m, rhi_span M = Rmax 1 m /\
  is_maximum (fun h => exists pi P, optimal_against M pi P /\ ordinary_bias M pi P h) (span n) m.
Proof.
  destruct (largest_bias _ optimal_pairs_closed) as [m top].
  - destruct (robust_bias_exists M HM Hunichain) as [h Hh].
    destruct (greedy_policy M HM 1 h) as (pi & Hpi & greedy).
    destruct (robust_bias_is_ordinary M HM Hunichain pi h) as (P & optimal & _); eauto.
  - exists m; split; [|assumption]. unfold rhi_span; f_equal; now apply maximum_is_supremum.
Qed.

Lemma roch_maximum pi : is_policy M pi -> exists m, roch_span M pi = Rmax 1 m /\
  is_maximum (fun h => exists P, allowed_kernel M P /\ ordinary_bias M pi P h) (span n) m.
Proof.
  intros Hpi; destruct (largest_bias (fun other P => other = pi /\ allowed_kernel M P))
    as (m & (h & (other & P & [-> HP] & Hh) & attained) & upper).
  - split; [now intros other P [-> HP]|]; intros pis Ps other P each _ HP _ _.
    exists pi; split; [auto|]; intros s a _ _.
    apply Un_cv_ext with (2 := cv_const _); intros k; now rewrite (proj1 (each k)).
  - exists pi, (nominal M); auto using nominal_allowed.
  - assert (top : is_maximum (fun h => exists P, allowed_kernel M P /\ ordinary_bias M pi P h)
                             (span n) m).
    { split; [eauto|]; intros k (P' & HP' & Hk); apply upper; now exists pi, P'. }
    exists m; split; [|assumption]. unfold roch_span; f_equal; now apply maximum_is_supremum.
Qed.

End Model.
