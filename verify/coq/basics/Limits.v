(** Limits, infima and suprema: when they exist, the chosen number is the right
    one. Then Bolzano and Weierstrass's theorem for vectors, one coordinate at
    a time. It gives the worst row, the gain of a chain and an optimal bias. *)

From Coq Require Import ClassicalEpsilon.
From Rmdp Require Export basics.Sums.

(** * The chosen numbers *)

Lemma the_spec (property : R -> Prop) x : property x -> property (the property).
Proof. intros holds; unfold the; apply epsilon_spec; now exists x. Qed.

Lemma limit_eq u l : Un_cv u l -> limit u = l.
Proof. intros converges; apply (UL_sequence u); [now apply (the_spec _ l)|assumption]. Qed.

Lemma infimum_eq {X} (D : X -> Prop) f m : is_infimum D f m -> infimum D f = m.
Proof.
  intros Hm; destruct (the_spec _ m Hm) as [lower greatest], Hm as [lower_m greatest_m].
  apply Rle_antisym; auto.
Qed.

Lemma supremum_eq {X} (D : X -> Prop) f m : is_supremum D f m -> supremum D f = m.
Proof.
  intros Hm; destruct (the_spec _ m Hm) as [upper least], Hm as [upper_m least_m].
  apply Rle_antisym; auto.
Qed.

Lemma infimum_attained {X} (D : X -> Prop) f x :
  D x -> (forall y, D y -> f x <= f y) -> infimum D f = f x.
Proof. intros; apply infimum_eq; split; auto. Qed.

Lemma supremum_spec {X} (D : X -> Prop) f x b :
  D x -> (forall y, D y -> f y <= b) -> is_supremum D f (supremum D f).
Proof.
  intros Hx bounded.
  destruct (completeness (fun r => exists y, D y /\ r = f y)) as (m & upper & least).
  - exists b; intros r (y & Hy & ->); auto.
  - eauto.
  - apply (the_spec _ m); split; [eauto|].
    intros c above; apply least; intros r (y & Hy & ->); auto.
Qed.

Lemma infimum_spec {X} (D : X -> Prop) f x b :
  D x -> (forall y, D y -> b <= f y) -> is_infimum D f (infimum D f).
Proof.
  intros Hx bounded.
  destruct (supremum_spec D (fun y => - f y) x (- b)) as [upper least];
    auto using Ropp_le_contravar.
  apply (the_spec _ (- supremum D (fun y => - f y))); split.
  - intros y Hy; specialize (upper y Hy); lra.
  - intros c below; enough (supremum D (fun y => - f y) <= - c) by lra.
    auto using Ropp_le_contravar.
Qed.

Lemma infimum_approached {X} (D : X -> Prop) f m e :
  is_infimum D f m -> 0 < e -> exists x, D x /\ f x <= m + e.
Proof.
  intros [_ greatest] He; apply NNPP; intros none.
  enough (m + e <= m) by lra.
  apply greatest; intros x Hx; apply Rnot_lt_le; intros below.
  apply none; exists x; split; [assumption|lra].
Qed.

(** One choice for each element of a set. *)
Lemma choose_on {X Y} (default : Y) (D : X -> Prop) (good : X -> Y -> Prop) :
  (forall x, D x -> exists y, good x y) -> exists f, forall x, D x -> good x (f x).
Proof.
  intros each; exists (fun x => epsilon (inhabits default) (good x)).
  intros x Hx; apply epsilon_spec; auto.
Qed.

(** * Convergence *)

Lemma cv_const c : Un_cv (fun _ => c) c.
Proof. intros e He; exists O; intros; now rewrite R_dist_eq. Qed.

Lemma cv_le u v a b : Un_cv u a -> Un_cv v b -> (forall k, u k <= v k) -> a <= b.
Proof. intros Hu Hv below; exact (Rle_cv_lim below Hu Hv). Qed.

Lemma cv_sum n (u : nat -> vector) l :
  (forall i, (i < n)%nat -> Un_cv (fun k => u k i) (l i)) ->
  Un_cv (fun k => sum n (u k)) (sum n l).
Proof. induction n; intros each; simpl; [apply cv_const|apply CV_plus; auto]. Qed.

Lemma cv_dot n (p f : nat -> vector) q g :
  (forall i, (i < n)%nat -> Un_cv (fun k => p k i) (q i)) ->
  (forall i, (i < n)%nat -> Un_cv (fun k => f k i) (g i)) ->
  Un_cv (fun k => dot n (p k) (f k)) (dot n q g).
Proof. intros Hp Hf; apply cv_sum; intros; apply CV_mult; auto. Qed.

(** A sequence converges if its error is bounded by one that vanishes. *)
Lemma cv_squeeze u l error :
  Un_cv error 0 -> (forall k, (0 < k)%nat -> - error k <= u k - l <= error k) -> Un_cv u l.
Proof.
  intros vanishes close e He; destruct (vanishes e He) as [N HN].
  exists (S N); intros k Hk; unfold R_dist in *.
  assert (small : Rabs (error k - 0) < e) by (apply HN; lia).
  apply Rabs_def2 in small; specialize (close k ltac:(lia)); apply Rabs_def1; lra.
Qed.

Lemma cv_scale_zero c u : Un_cv u 0 -> Un_cv (fun k => c * u k) 0.
Proof. intros Hu; rewrite <- (Rmult_0_r c); apply CV_mult; auto using cv_const. Qed.

Lemma cv_inverse : Un_cv (fun k => / INR k) 0.
Proof.
  intros e He; destruct (archimed_cor1 e He) as (N & small & HN).
  exists N; intros k Hk; apply lt_0_INR in HN; apply le_INR in Hk.
  unfold R_dist; rewrite Rminus_0_r, Rabs_pos_eq by (left; apply Rinv_0_lt_compat; lra).
  eapply Rle_lt_trans; [apply Rinv_le_contravar|]; eassumption.
Qed.

Lemma cv_power gamma : 0 <= gamma < 1 -> Un_cv (fun k => gamma ^ k) 0.
Proof.
  intros Hgamma e He; destruct (pow_lt_1_zero gamma) with (y := e) as [N HN]; auto.
  - rewrite Rabs_pos_eq; lra.
  - exists N; intros; unfold R_dist; rewrite Rminus_0_r; auto.
Qed.

(** * Subsequences *)

(** All that is needed of the indices of a subsequence. *)
Definition late (index : nat -> nat) : Prop := forall k, (k <= index k)%nat.

Lemma cv_late u l index : late index -> Un_cv u l -> Un_cv (fun k => u (index k)) l.
Proof.
  intros is_late converges e He; destruct (converges e He) as [N HN].
  exists N; intros k Hk; apply HN; specialize (is_late k); lia.
Qed.

Lemma inverse_succ_pos k : 0 < / INR (S k).
Proof. apply Rinv_0_lt_compat, lt_0_INR; lia. Qed.

Lemma cv_inverse_succ : Un_cv (fun k => / INR (S k)) 0.
Proof. apply (cv_late (fun k => / INR k)); [intros k; lia|apply cv_inverse]. Qed.

Lemma bounded_sequence u lo hi : (forall k, lo <= u k <= hi) ->
  exists index l, late index /\ Un_cv (fun k => u (index k)) l.
Proof.
  intros range.
  destruct (Bolzano_Weierstrass u _ (compact_P3 lo hi) range) as [l cluster].
  destruct (choice (fun k j => (k <= j)%nat /\ Rabs (u j - l) < / INR (S k))) as [index near].
  { intros k; pose (e := mkposreal _ (inverse_succ_pos k)).
    apply (cluster (disc l e) k); exists e; now intros x. }
  exists index, l; split; [intros k; apply near|].
  apply (cv_squeeze _ _ _ cv_inverse_succ); intros k _; apply Rabs_le_iff; left; apply near.
Qed.

Theorem bounded_vectors n (u : nat -> vector) lo hi :
  (forall k i, (i < n)%nat -> lo <= u k i <= hi) ->
  exists index l, late index /\ forall i, (i < n)%nat -> Un_cv (fun k => u (index k) i) (l i).
Proof.
  induction n as [|n IH]; intros range.
  - exists (fun k => k), (fun _ => 0); split; [intros k|intros]; lia.
  - destruct IH as (outer & l & outer_late & first); [auto|].
    destruct (bounded_sequence (fun k => u (outer k) n) lo hi) as (inner & x & inner_late & last);
      [auto|].
    exists (fun k => outer (inner k)), (fun i => if Nat.eqb i n then x else l i); split.
    + intros k; specialize (inner_late k); specialize (outer_late (inner k)); lia.
    + intros i Hi; destruct (Nat.eqb_spec i n) as [->|other]; [assumption|].
      apply (cv_late (fun k => u (outer k) i)); [assumption|apply first; lia].
Qed.

(** The sum of the absolute errors bounds each error, and vanishes with them. *)
Definition gap (n : nat) (f g : vector) : R := sum n (fun i => Rabs (f i - g i)).

Lemma gap_bounds n f g i : (i < n)%nat -> - gap n f g <= f i - g i <= gap n f g.
Proof.
  intros Hi; apply Rabs_le_iff, (term_le_sum n (fun i => Rabs (f i - g i))); auto using Rabs_pos.
Qed.

Lemma cv_gap n (u : nat -> vector) l :
  (forall i, (i < n)%nat -> Un_cv (fun k => u k i) (l i)) -> Un_cv (fun k => gap n (u k) l) 0.
Proof.
  intros each; replace 0 with (gap n l l).
  - apply cv_sum; intros; apply (cv_cvabs (fun k => u k i - l i)), CV_minus; auto using cv_const.
  - apply sum_zero; intros; rewrite Rminus_diag_eq; auto using Rabs_R0.
Qed.
