(** The paper's three choices of parameters are hard, each in its own range.
    This is real algebra. The bounds on chi-squared are the numbers by which the
    paper bounds the Kullback-Leibler divergence. *)

From Rmdp Require Export lower_bound.Cycles.

(** The pair without uncertainty, which gives the term min(H_0, H_sigma). *)
Definition no_radius (m epsilon : R) : template := {|
  p0 := 1 / m; q0 := 2 / m; sigma0 := 0; r0 := 1;
  p1 := 2 / m; q1 := 2 / m; sigma1 := 0; r1 := 1;
  delta := 40 * epsilon / m
|}.

Local Ltac parameters :=
  unfold admissible, fits, ahead, duration, no_radius, small_radius, large_radius;
  cbn [p0 q0 sigma0 r0 p1 q1 sigma1 r1 delta].

Lemma best_rates_range t : admissible t ->
  0 <= best_robust_rate t <= r1 t /\ 0 <= best_nominal_rate t <= Rmax (r0 t) (r1 t).
Proof.
  intros Ht; split; [exact (robust_rate_range t 1 1 Ht)|].
  pose proof (Rmax_l (r0 t) (r1 t)); pose proof (Rmax_r (r0 t) (r1 t)).
  destruct (best_nominal_action t 1 Ht) as [(b & _ & <-) _]; [auto|].
  pose proof (nominal_rate_range t 1 b Ht) as range; unfold admissible in Ht.
  destruct b as [|[|[|b]]]; simpl pay in range; lra.
Qed.

(** It is enough that v is at most the variance of either coin. *)
Lemma coins_by_variance t x v : let b := sigma1 t + p1 t in
  0 < v -> 0 <= delta t -> v <= b * (1 - b) -> v <= (b + delta t) * (1 - (b + delta t)) ->
  delta t ^ 2 = x * v -> coins_within t x.
Proof.
  intros b Hv Hdelta first second square; unfold coins_within; fold b; rewrite square.
  assert (0 <= x) by nra; repeat split; nra.
Qed.

Section Targets.
Variables H_0 H_sigma sigma epsilon : R.
Let m := Rmin H_0 H_sigma.
Hypothesis Hepsilon : 0 < epsilon <= 1 / 100.
Hypothesis Hm : 4 <= m.
Hypothesis Hsigma : 0 < sigma <= 1 / 2.

Let smaller : m <= H_0 /\ m <= H_sigma.
Proof. split; [apply Rmin_l|apply Rmin_r]. Qed.

Let inverse_m : 0 < / m <= 1 / 4.
Proof. assert (m * / m = 1) by (field; lra); nra. Qed.

Let inverse_H : 0 < / H_sigma <= / m.
Proof. split; [apply Rinv_0_lt_compat|apply Rinv_le_contravar]; lra. Qed.

Theorem no_radius_hard :
  hard (no_radius m epsilon) H_0 H_sigma sigma epsilon (2000 * epsilon ^ 2 / m).
Proof.
  assert (Ht : admissible (no_radius m epsilon)) by (parameters; nra).
  assert (any_gain : forall g H, 0 <= g <= 1 -> m <= H -> fits (no_radius m epsilon) g H).
  { intros g H Hg HH; parameters.
    replace ((1 - g) / (2 / m)) with ((1 - g) * m / 2) by (field; lra); nra. }
  destruct (best_rates_range _ Ht) as [robust nominal]; simpl r0 in *; simpl r1 in *.
  rewrite Rmax_left in nominal by lra.
  assert (favoured : (2 / m + 40 * epsilon / m) / (2 / m) = 1 + 20 * epsilon) by (field; lra).
  split; try (apply any_gain); try assumption; try (simpl; lra).
  - parameters; rewrite favoured; replace (1 / m / (2 / m)) with (1 / 2) by (field; lra); nra.
  - parameters; rewrite favoured; replace (2 / m / (2 / m)) with 1 by (field; lra).
    assert (11 / 10 * (4 + 20 * epsilon) * (2 + 20 * epsilon) <= 20) by nra; nra.
  - parameters; rewrite favoured; nra.
  - assert (0 <= 40 * epsilon / m <= 1 / 10) by nra.
    apply coins_by_variance with (2 / m * (2 / 5)); parameters; try nra; field; lra.
Qed.

Theorem small_radius_hard : epsilon <= 1 / 100 * sigma * m -> sigma < 4 / m ->
  hard (small_radius H_0 H_sigma sigma epsilon) H_0 H_sigma sigma epsilon
       (64000 * epsilon ^ 2 / (sigma * H_sigma ^ 2)).
Proof.
  intros low_tolerance small; set (t := small_radius H_0 H_sigma sigma epsilon).
  assert (Hu : 0 < sigma * m < 4) by (assert (4 / m * m = 4) by (field; lra); nra).
  assert (Hp : 0 < sigma * m / (2 * H_sigma) <= sigma / 2).
  { split; [apply Rdiv_lt_0_compat|apply quotient_le]; nra. }
  assert (Hdelta : 0 <= 100 * epsilon / H_sigma <= 1 / 4) by nra.
  assert (Ht : admissible t) by (unfold t; parameters; fold m; lra).
  (* The favoured cycle is longer than its rival by y. *)
  set (y := 200 * epsilon / (sigma * m)).
  assert (Hy : 0 <= y <= 2) by (split; [apply quotient_nonneg|apply quotient_le]; lra).
  assert (accuracy : epsilon = y * (sigma * m) / 200) by (unfold y; field; lra).
  assert (favoured : (p1 t + delta t) / q1 t = 1 + y) by (unfold y; simpl; fold m; field; lra).
  assert (scaled : forall T W w, W = sigma * m * w ->
    11 / 2000 * y * (2 + sigma / 4 + y + T) * (2 + sigma / 4 + y)
      <= T * (1 + y) * (3 / 16) - (2 + sigma / 4 + y) * w -> ahead t (11 / 10 * epsilon) T W).
  { intros T W w -> gap; unfold ahead, duration; rewrite favoured, accuracy; simpl; fold m.
    apply (Rmult_le_compat_l (sigma * m)) in gap; lra. }
  split; try assumption; try (simpl; lra).
  - assert (best : best_nominal_rate t = r1 t).
    { assert (first : rate (sigma0 t + p0 t) 0 (q0 t) (r0 t) = r1 t)
        by (unfold rate; simpl; field; lra).
      unfold best_nominal_rate; rewrite first; apply Rmax_left, (nominal_rate_range t 1 1 Ht). }
    rewrite best; unfold t; parameters; fold m.
    replace ((sigma * m / 4 - 3 * sigma * m / 16) / (2 * sigma / 5)) with (5 * m / 32)
      by (field; lra).
    lra.
  - destruct (best_rates_range t Ht) as [range _]; set (g := best_robust_rate t) in *.
    unfold t in range |- *; parameters; simpl in range; fold m in range |- *.
    assert ((sigma * m / 4 - g) / (2 * sigma / 5) <= 5 * m / 8) by (apply quotient_le; lra).
    assert ((3 * sigma * m / 16 - g) / (sigma * m / (2 * H_sigma)) <= 3 * H_sigma / 8).
    { apply quotient_le; [lra|].
      replace (3 * H_sigma / 8 * (sigma * m / (2 * H_sigma))) with (3 * sigma * m / 16)
        by (field; lra).
      lra. }
    lra.
  - apply scaled with (1 / 8); [simpl; fold m; field; lra|].
    replace (duration _ _ _) with (3 / 2 + sigma) by (unfold duration; simpl; field; lra).
    clearbody y; clear - Hy Hsigma.
    assert ((2 + sigma / 4 + y + (3 / 2 + sigma)) * (2 + sigma / 4 + y) <= 26) by nra; nra.
  - apply scaled with (3 / 16); [simpl; fold m; field; lra|].
    replace (duration _ _ _) with (2 + sigma / 4) by (unfold duration; simpl; fold m; field; lra).
    clearbody y; clear - Hy Hsigma.
    assert ((2 + sigma / 4 + y + (2 + sigma / 4)) * (2 + sigma / 4 + y) <= 26) by nra; nra.
  - apply scaled with 0; [ring|].
    clearbody y; clear - Hy Hsigma.
    assert ((2 + sigma / 4 + y + 1) * (2 + sigma / 4 + y) <= 26) by nra; nra.
  - apply coins_by_variance with (sigma / 4 * (5 / 8)); unfold t; parameters; fold m;
      [| | | |field; lra]; set (p := sigma * m / _) in *; set (d := 100 * epsilon / _) in *;
      clearbody p d; clear - Hp Hdelta Hsigma; nra.
Qed.

Theorem large_radius_hard : 4 / m <= sigma ->
  hard (large_radius H_0 H_sigma sigma epsilon) H_0 H_sigma sigma epsilon
       (32000 * epsilon ^ 2 / (sigma * H_sigma ^ 2)).
Proof.
  intros large; set (t := large_radius H_0 H_sigma sigma epsilon).
  assert (Hu : 4 <= sigma * m) by (assert (4 / m * m = 4) by (field; lra); nra).
  assert (Hp : 0 < 2 / H_sigma <= sigma / 2) by lra.
  assert (Hdelta : 0 <= 40 * epsilon / H_sigma <= sigma / 10) by nra.
  assert (Ht : admissible t) by (unfold t; parameters; fold m; lra).
  destruct (best_rates_range _ Ht) as [robust nominal]; simpl r0 in *; simpl r1 in *.
  rewrite Rmax_left in nominal by lra.
  assert (first : forall g, 0 <= g <= 1 -> (1 - g) / (3 / m) <= m / 3).
  { intros g Hg; replace ((1 - g) / (3 / m)) with ((1 - g) * m / 3) by (field; lra); nra. }
  assert (favoured : (2 / H_sigma + 40 * epsilon / H_sigma) / (2 / H_sigma) = 1 + 20 * epsilon)
    by (field; lra).
  split; try assumption; try (simpl; lra).
  - (* The nominal chain enters the reward state so often that little is lost outside it. *)
    assert (high : nominal_rate t 1 1 <= best_nominal_rate t) by apply Rmax_r.
    set (g := best_nominal_rate t) in *; specialize (first g nominal).
    set (b := sigma + (2 / H_sigma + 40 * epsilon / H_sigma)).
    assert (share : nominal_rate t 1 1 * (b + 2 / H_sigma) = b).
    { unfold nominal_rate, rate; simpl; fold b; set (q := 2 / H_sigma) in *.
      field; unfold b; lra. }
    assert (short : (1 - g) * sigma <= 2 / H_sigma).
    { assert (often : sigma <= b) by (unfold b; lra).
      set (q := 2 / H_sigma) in *; clearbody b q g; clear - share high nominal Hp often; nra. }
    assert ((1 - g) / (2 / H_sigma) <= m / 4).
    { apply quotient_le; [lra|]. set (q := 2 / H_sigma) in *.
      clearbody q g; clear - short nominal Hu Hm; nra. }
    unfold t; parameters; fold m; lra.
  - set (g := best_robust_rate t) in *; specialize (first g robust); unfold t; parameters; fold m.
    replace ((1 - g) / (2 / H_sigma)) with ((1 - g) * H_sigma / 2) by (field; lra).
    assert (0 <= g * H_sigma) by (apply Rmult_le_pos; lra); lra.
  - unfold t; parameters; fold m; rewrite favoured.
    replace (1 / m / (3 / m)) with (1 / 3) by (field; lra); clear - Hepsilon Hsigma.
    assert ((2 + sigma + 20 * epsilon + 4 / 3) * (2 + sigma + 20 * epsilon) <= 15) by nra; nra.
  - unfold t; parameters; rewrite favoured.
    replace (2 / H_sigma / (2 / H_sigma)) with 1 by (field; lra); clear - Hepsilon Hsigma.
    assert ((4 + 2 * sigma + 20 * epsilon) * (2 + sigma + 20 * epsilon) <= 15) by nra; nra.
  - unfold t; parameters; rewrite favoured; clear - Hepsilon Hsigma.
    assert ((3 + sigma + 20 * epsilon) * (2 + sigma + 20 * epsilon) <= 15) by nra; nra.
  - apply coins_by_variance with (sigma / 20); unfold t; parameters;
      [| | | |field; lra]; set (p := 2 / H_sigma) in *; set (d := 40 * epsilon / _) in *;
      clearbody p d; clear - Hp Hdelta Hsigma; nra.
Qed.

End Targets.
