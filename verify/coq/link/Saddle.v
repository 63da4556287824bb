(** Each player has a stationary strategy that is nearly optimal, with a proof
    that works round by round and so survives any reply.

    For a discount they are the greedy actions and the worst kernel. For the
    average, take those of a discount so near 1 that the scaled values are near
    a cluster point g. There are finitely many actions and orders of states, so
    these are greedy and worst for g too. Nothing here needs Assumption 1. *)

From Rmdp Require Export link.Order basics.Gain checker.Small.

Section Model.
Variable M : model.
Hypothesis HM : valid M.
Local Notation n := (states M).

Definition backup (gamma : R) (s a : nat) (p v : vector) : R :=
  reward M s a + gamma * dot n p v.

(** These actions earn at least W T in T rounds, whatever nature does. *)
Definition secures (gamma : R) (choice : nat -> nat) (W : nat -> vector) : Prop :=
  forall s, (s < n)%nat -> (choice s < actions M)%nat /\ W O s <= 0 /\
    forall T p, allowed_row M s (choice s) p -> W (S T) s <= backup gamma s (choice s) p (W T).

(** Under P no actions earn more than W T in T rounds. *)
Definition holds (gamma : R) (P : kernel) (W : nat -> vector) : Prop :=
  allowed_kernel M P /\ forall s, (s < n)%nat -> 0 <= W O s /\
    forall T a, (a < actions M)%nat -> backup gamma s a (P s a) (W T) <= W (S T) s.

(** Both bounds come as near to v as one likes, once [scale] has turned a sum
    over T rounds into a score. *)
Definition saddle (gamma : R) (scale : R -> nat -> R) (s : nat) (v : R) : Prop :=
  forall e, 0 < e ->
  (exists choice W l, secures gamma choice W /\ Un_cv (fun T => scale (W T s) T) l /\ v - e <= l) /\
  (exists P W l, holds gamma P W /\ Un_cv (fun T => scale (W T s) T) l /\ l <= v + e).

Lemma optimal_play gamma : 0 <= gamma < 1 -> let V := optimal_value M gamma in
  exists choice P, allowed_kernel M P /\ forall s, (s < n)%nat ->
    (choice s < actions M)%nat /\
    (forall p, allowed_row M s (choice s) p -> V s <= backup gamma s (choice s) p V) /\
    forall a, (a < actions M)%nat ->
      backup gamma s a (P s a) V <= V s /\ worst_mean M s a V = dot n (P s a) V.
Proof.
  intros Hgamma V; set (score := fun s a => reward M s a + gamma * worst_mean M s a V).
  destruct (greedy_choice M HM score) as (choice & greedy), (worst_kernel M HM V) as (P & HP & low).
  exists choice, P; split; [easy|]; intros s Hs; destruct (greedy s Hs) as [legal best].
  assert (fixed : V s = maximum (actions M) (score s)) by now apply optimal_value_fixed.
  unfold backup; split; [easy|split].
  - intros p Hp; apply (worst_mean_le M s _ V) in Hp.
    rewrite fixed, best; unfold score; nra.
  - intros a Ha; rewrite <- low, fixed by easy; split; [now apply (le_maximum _ (score s))|easy].
Qed.

Theorem discounted_saddle gamma s : 0 <= gamma < 1 ->
  saddle gamma (fun x _ => x) s (optimal_value M gamma s).
Proof.
  intros Hgamma e He; destruct (optimal_play gamma Hgamma) as (choice & P & HP & play).
  set (V := optimal_value M gamma) in *; set (W := fun c T t => V t - c * gamma ^ T).
  assert (converges : forall c, Un_cv (fun T => W c T s) (V s - 0))
    by (intros; apply CV_minus; auto using cv_const, cv_scale_zero, cv_power).
  assert (shift : forall c T t a p, distribution n p ->
    backup gamma t a p (W c T) = backup gamma t a p V - c * gamma ^ S T).
  { intros; unfold backup, W; rewrite dot_minus, dot_const by easy; simpl; ring. }
  split; [exists choice, (W (maximum n V)), (V s - 0)|exists P, (W (minimum n V)), (V s - 0)];
    (split; [|split; [easy|lra]]).
  - intros t Ht; destruct (play t Ht) as (legal & best & _); split; [easy|split].
    + pose proof (le_maximum n V t Ht); unfold W; lra.
    + intros T p Hp; rewrite shift by apply Hp; specialize (best p Hp); unfold W; lra.
  - split; [easy|]; intros t Ht; destruct (play t Ht) as (_ & _ & worst); split.
    + pose proof (minimum_le n V t Ht); unfold W; lra.
    + intros T a Ha; rewrite shift by (now apply HP); destruct (worst a Ha); unfold W; lra.
Qed.

(** * The average *)

Lemma small_sign x : small (fun d => (x <= 3 * d -> x <= 0) /\ (- x <= 3 * d -> 0 <= x)).
Proof.
  destruct (Req_dec x 0); [apply small_always; intros; lra|].
  exists (Rabs x / 3); split; intros; split_Rabs; lra.
Qed.

Lemma cluster_point : exists g, forall d, 0 < d -> exists gamma, 0 <= gamma < 1 /\ 1 - gamma <= d /\
  forall t, (t < n)%nat -> g t - d <= (1 - gamma) * optimal_value M gamma t <= g t + d.
Proof.
  set (scaled := fun k t => (1 - near_one k) * optimal_value M (near_one k) t).
  destruct (bounded_vectors n scaled 0 1) as (index & g & is_late & converges).
  { intros; apply optimal_value_range; auto using near_one_range. }
  exists g; intros d Hd; destruct (cv_near_one index is_late d Hd) as [j patient].
  destruct (cv_gap n (fun k => scaled (index k)) g converges d Hd) as [k close].
  specialize (patient (j + k)%nat ltac:(lia)); specialize (close (j + k)%nat ltac:(lia)).
  apply Rabs_def2 in patient, close; exists (near_one (index (j + k)%nat)).
  split; [apply near_one_range|split; [lra|]]; intros t Ht.
  pose proof (gap_bounds n (scaled (index (j + k)%nat)) g t Ht) as near.
  unfold scaled at 2 3 in near; lra.
Qed.

(** The drift of g favours neither player, and V is a bias to within d. *)
Lemma nearly_optimal_play : exists g, forall e, 0 < e ->
  exists d V choice P, d <= e /\ allowed_kernel M P /\ forall s, (s < n)%nat ->
    (choice s < actions M)%nat /\
    (forall p, allowed_row M s (choice s) p ->
       g s <= dot n p g /\ V s + g s - d <= backup 1 s (choice s) p V) /\
    forall a, (a < actions M)%nat ->
      dot n (P s a) g <= g s /\ backup 1 s a (P s a) V <= V s + g s + d.
Proof.
  destruct cluster_point as [g cluster]; exists g; intros e He.
  destruct (small_below n _ (fun i _ => small_below n _ (fun j _ => small_sign (g i - g j))))
    as (d1 & Hd1 & orders).
  destruct (small_below n _ (fun s _ => small_below (actions M) _ (fun a _ =>
    small_sign (g s - worst_mean M s a g)))) as (d2 & Hd2 & drifts).
  assert (tiny : exists d, 0 < d < d1 /\ 0 < d < d2 /\ d <= e).
  { exists (Rmin (Rmin d1 d2) e / 2); unfold Rmin; repeat destruct Rle_dec; lra. }
  destruct tiny as (d & range1 & range2 & below).
  specialize (orders d range1); specialize (drifts d range2).
  destruct (cluster d (proj1 range1)) as (gamma & Hgamma & patient & near).
  destruct (optimal_play gamma Hgamma) as (choice & P & HP & play).
  pose proof (optimal_value_range M HM gamma Hgamma) as bounded.
  set (V := optimal_value M gamma) in *.
  assert (means : forall s a p, (s < n)%nat -> (a < actions M)%nat -> distribution n p ->
    dot n p g - 2 * d <= (1 - gamma) * backup gamma s a p V <= dot n p g + 2 * d /\
    dot n p g - d <= backup 1 s a p V - backup gamma s a p V <= dot n p g + d).
  { intros s a p Hs Ha Hp; pose proof (reward_range M HM s a Hs Ha).
    assert (0 <= (1 - gamma) * dot n p V <= 1).
    { rewrite <- dot_scale; split; [apply dot_at_least|apply dot_at_most]; auto; apply bounded. }
    assert (dot n p g <= (1 - gamma) * dot n p V + d /\ (1 - gamma) * dot n p V <= dot n p g + d).
    { rewrite <- dot_scale; split; apply dot_le_shift; auto; intros t Ht%near; lra. }
    unfold backup; set (u := (1 - gamma) * dot n p V) in *.
    replace ((1 - gamma) * (_ + _)) with (u + (1 - gamma) * (reward M s a - u)) by (unfold u; ring).
    split; [clearbody u; nra|unfold u in *; lra]. }
  exists d, V, choice, P; split; [easy|split; [easy|]]; intros s Hs.
  destruct (play s Hs) as (legal & best & worst); pose proof (near s Hs); split; [easy|split].
  - assert (steady : g s - worst_mean M s (choice s) g <= 0).
    { apply drifts; auto; destruct (worst_row M HM s _ Hs legal g) as (p & Hp & ->).
      specialize (best p Hp); destruct (means s _ p Hs legal (proj1 Hp)); nra. }
    intros p Hp; pose proof (worst_mean_le M s _ g p Hp).
    specialize (best p Hp); destruct (means s _ p Hs legal (proj1 Hp)); lra.
  - intros a Ha; destruct (worst a Ha) as [held least]; pose proof (HP s a Hs Ha) as Hp.
    destruct (means s a _ Hs Ha (proj1 Hp)).
    assert (least_too : worst_mean M s a g = dot n (P s a) g).
    { apply worst_mean_eq; [easy|]; intros q Hq.
      apply (worst_for_coarser n _ _ _ V g Hp); [| |apply HM|easy].
      - intros q' Hq'; rewrite <- least; now apply worst_mean_le.
      - intros i j Hi Hj lower; destruct (orders i Hi j Hj) as [tied _].
        pose proof (near i Hi); pose proof (near j Hj).
        assert (3 * d < g i - g j) by lra; nra. }
    assert (0 <= g s - worst_mean M s a g) by (apply drifts; auto; nra); lra.
Qed.

Lemma cv_linear y c : Un_cv (fun T => (INR T * y + c) / INR T) y.
Proof.
  apply (cv_squeeze _ _ _ (cv_scale_zero (Rabs c) _ cv_inverse)); intros T HT%lt_0_INR.
  replace ((INR T * y + c) / INR T - y) with (c * / INR T) by (field; lra).
  pose proof (Rinv_0_lt_compat _ HT); split_Rabs; nra.
Qed.

Theorem average_saddle s : exists v, saddle 1 (fun x T => x / INR T) s v.
Proof.
  destruct nearly_optimal_play as [g nearly]; exists (g s); intros e He.
  destruct (nearly e He) as (d & V & choice & P & below & HP & play).
  set (W := fun d c T t => INR T * (g t + d) + (V t - c)).
  assert (shift : forall d c T t a p, distribution n p ->
    backup 1 t a p (W d c T) = backup 1 t a p V + INR T * (dot n p g + d) - c).
  { intros; unfold backup, W.
    rewrite dot_plus, dot_scale, dot_plus, dot_minus, !dot_const by easy; ring. }
  split; [exists choice, (W (- d) (maximum n V)), (g s + - d)
         |exists P, (W d (minimum n V)), (g s + d)]; (split; [|split; [apply cv_linear|lra]]).
  - intros t Ht; destruct (play t Ht) as (legal & best & _); split; [easy|split].
    + pose proof (le_maximum n V t Ht); unfold W; simpl; lra.
    + intros T p Hp; rewrite shift by apply Hp; destruct (best p Hp).
      pose proof (pos_INR T); unfold W; rewrite S_INR; nra.
  - split; [easy|]; intros t Ht; destruct (play t Ht) as (_ & _ & worst); split.
    + pose proof (minimum_le n V t Ht); unfold W; simpl; lra.
    + intros T a Ha; rewrite shift by (now apply HP); destruct (worst a Ha).
      pose proof (pos_INR T); unfold W; rewrite S_INR; nra.
Qed.

End Model.
