(** The algebra of the penalty. [width] is its three terms as a function of
    numbers: g is 1 - gamma, and x is the rate iota / N.

    The one fact that matters is [width_moves]. On the policy grid, moving a
    value by u / g changes the width by a fixed factor and a small share of u.
    So an error that is bounded by the width at one value is bounded by the
    width at any value within that error, be it the true one or the estimate. *)

From Rmdp Require Export basics.Sums.

Lemma sqrt_at_most a b : 0 <= b -> a <= b * b -> sqrt a <= b.
Proof. intros Hb below; rewrite <- (sqrt_square b Hb); now apply sqrt_le_1_alt. Qed.

Lemma root_exists a : 0 <= a -> exists r, sqrt a = r /\ 0 <= r /\ r * r = a.
Proof. intros Ha; exists (sqrt a); auto using sqrt_pos, sqrt_sqrt. Qed.

Lemma quotient_nonneg a b : 0 <= a -> 0 < b -> 0 <= a / b.
Proof. intros Ha Hb; apply Rmult_le_pos; [assumption|now apply Rlt_le, Rinv_0_lt_compat]. Qed.

Lemma quotient_at_most a b c : 0 < b -> a / b <= c <-> a <= c * b.
Proof.
  intros Hb; assert (a = a / b * b) by (field; lra).
  generalize dependent (a / b); intros; split; nra.
Qed.

Lemma quotient_at_least a b c : 0 < b -> c <= a / b <-> c * b <= a.
Proof.
  intros Hb; assert (a = a / b * b) by (field; lra).
  generalize dependent (a / b); intros; split; nra.
Qed.

(** Proves 0 <= e from the signs of the parts of e. *)
Ltac nonneg :=
  solve [repeat first [ assumption | lra | apply sqrt_pos | apply pow2_ge_0 | apply Rle_0_sqr
                      | apply quotient_nonneg | apply Rplus_le_le_0_compat | apply Rmult_le_pos ]].

(** Records that b c exceeds a c, where a <= b and 0 <= c are plain from the context. *)
Tactic Notation "scale" constr(a) constr(b) constr(c) :=
  assert (a * c <= b * c) by (apply Rmult_le_compat_r; [nonneg|lra]).

Definition width (sigma g x H r beta : R) : R :=
  sqrt ((H + 2 * r * beta + (sigma + g) * r ^ 2) * x) + r * x + beta * x / g.

(** The two cutoffs of the policy grid, with theta small. *)
Record quiet (theta sigma g x : R) : Prop := {
  quiet_theta : 0 < theta <= 1 / 2;
  quiet_sigma : 0 <= sigma;
  quiet_leak : 0 < g;
  quiet_rate : 0 <= x;
  quiet_enough : (sigma + g) * x <= (theta * g) ^ 2
}.

Lemma width_nonneg sigma g x H r beta : 0 < g -> 0 <= x -> 0 <= r -> 0 <= beta ->
  0 <= width sigma g x H r beta.
Proof. intros; unfold width; nonneg. Qed.

Lemma width_le sigma g x H r beta H' r' beta' : 0 <= sigma -> 0 < g -> 0 <= x ->
  H <= H' -> 0 <= r <= r' -> 0 <= beta <= beta' ->
  width sigma g x H r beta <= width sigma g x H' r' beta'.
Proof.
  intros Hsigma Hg Hx HH Hr Hbeta; unfold width.
  apply Rplus_le_compat; [apply Rplus_le_compat|].
  - apply sqrt_le_1_alt, Rmult_le_compat_r; [assumption|].
    assert (r * beta <= r' * beta') by nra.
    assert (r ^ 2 <= r' ^ 2) by nra.
    scale (r ^ 2) (r' ^ 2) (sigma + g); lra.
  - nra.
  - apply Rmult_le_compat_r; [now apply Rlt_le, Rinv_0_lt_compat|nra].
Qed.

Lemma width_moves theta sigma g x H r beta u : quiet theta sigma g x ->
  0 <= H -> 0 <= r -> 0 <= beta -> 0 <= u ->
  width sigma g x H (r + u) (beta + g * u)
  <= 3 / theta * width sigma g x H r beta + 4 * theta * (g * u).
Proof.
  intros [Htheta Hsigma Hg Hx enough] HH Hr Hbeta Hu; unfold width.
  destruct (root_exists ((H + 2 * r * beta + (sigma + g) * r ^ 2) * x))
    as (a & -> & Ha & square); [nonneg|].
  set (b := beta * x / g / theta); set (c := theta * (g * u)).
  assert (Hb : 0 <= b) by (unfold b; nonneg).
  assert (Hc : 0 <= c) by (unfold c; nonneg).
  assert (0 <= sigma * x) by nonneg.
  assert (linear : x <= theta ^ 2 * g) by (apply (Rmult_le_reg_l g); lra).
  assert (far : (sigma + g) * x * u ^ 2 <= c * c)
    by (scale ((sigma + g) * x) ((theta * g) ^ 2) (u ^ 2); unfold c; lra).
  assert (mixed : beta * x * u = b * c) by (unfold b, c; field; lra).
  assert (root : sqrt ((H + 2 * (r + u) * (beta + g * u) + (sigma + g) * (r + u) ^ 2) * x)
                 <= 2 * a + b + 3 * c).
  { apply sqrt_at_most; [lra|].
    assert (0 <= (sigma + g) * x * (r - u) ^ 2) by nonneg.
    assert (0 <= g * x * (r - u) ^ 2) by nonneg.
    assert (0 <= sigma * x * u ^ 2 /\ 0 <= sigma * x * r ^ 2) by (split; nonneg).
    assert (0 <= H * x /\ 0 <= r * beta * x /\ 0 <= g * x * r ^ 2) by (repeat split; nonneg).
    assert (0 <= a * b /\ 0 <= a * c /\ 0 <= b * c /\ 0 <= b * b /\ 0 <= c * c)
      by (repeat split; nonneg).
    lra. }
  assert (x * u <= c / 2).
  { scale x (theta ^ 2 * g) u; scale theta (1 / 2) c; unfold c in *; lra. }
  assert (large : 2 <= 3 / theta) by (apply quotient_at_least; lra).
  scale 2 (3 / theta) (a + r * x); assert (0 <= r * x) by nonneg; scale theta 1 b.
  replace ((beta + g * u) * x / g) with (theta * b + x * u) by (unfold b; field; lra).
  replace (3 / theta * (a + r * x + beta * x / g)) with (3 / theta * (a + r * x) + 3 * b)
    by (unfold b; field; lra).
  replace (4 * theta * (g * u)) with (4 * c) by (unfold c; ring); lra.
Qed.

(** The width is small when each of its terms is. *)
Lemma width_at_most sigma g x H r beta e : 0 < g -> 0 <= e ->
  (H + 2 * r * beta + (sigma + g) * r ^ 2) * x <= e * e -> r * x <= e -> beta * x <= e * g ->
  width sigma g x H r beta <= 3 * e.
Proof.
  intros Hg He budget linear defect; unfold width.
  apply sqrt_at_most in budget; [|assumption].
  apply quotient_at_most in defect; [lra|assumption].
Qed.

(** The width without nature, at the anchor that a value of span H gives itself. *)
Definition nominal_width (g x H : R) : R := sqrt (H * x) + x / g.

Lemma nominal_width_nonneg g x H : 0 < g -> 0 <= x -> 0 <= nominal_width g x H.
Proof. intros; unfold nominal_width; nonneg. Qed.

Lemma nominal_width_le g x H H' : 0 <= x -> H <= H' ->
  nominal_width g x H <= nominal_width g x H'.
Proof. intros; apply Rplus_le_compat_r, sqrt_le_1_alt; nra. Qed.

Lemma nominal_width_small g x H e k H' : 0 < g -> 0 <= x -> 0 < H -> 0 <= k ->
  0 <= e <= g * H -> H * x <= e * e -> H' <= k * k * H -> nominal_width g x H' <= (k + 1) * e.
Proof.
  intros Hg Hx HH Hk He square below; unfold nominal_width.
  assert (sqrt (H' * x) <= k * e).
  { apply sqrt_at_most; [nonneg|]; scale H' (k * k * H) x; scale (H * x) (e * e) (k * k); lra. }
  enough (x / g <= e) by lra.
  apply quotient_at_most; [assumption|]; scale e (g * H) e; apply (Rmult_le_reg_l H); lra.
Qed.

Lemma width_without_nature g x H : 0 < g -> 0 <= x -> 0 <= H -> g * H <= 1 ->
  width 0 g x H H (g * H) <= 2 * nominal_width g x H.
Proof.
  intros Hg Hx HH bounded; unfold width, nominal_width.
  destruct (root_exists (H * x)) as (a & -> & Ha & square); [nonneg|].
  assert (sqrt ((H + 2 * H * (g * H) + (0 + g) * H ^ 2) * x) <= 2 * a)
    by (apply sqrt_at_most; [|scale (g * H) 1 (H * x)]; lra).
  assert (H * x <= x / g) by (apply quotient_at_least; nra).
  replace (g * H * x / g) with (H * x) by (field; lra); lra.
Qed.

(** An error bounded by the width at a span that includes the error itself. *)
Lemma nominal_width_absorbs K g x H D : 1 <= K -> 0 < g -> 0 <= x -> 0 <= H -> 0 <= D ->
  g * D <= K * nominal_width g x (H + 2 * D) -> g * D <= 4 * K ^ 2 * nominal_width g x H.
Proof.
  intros HK Hg Hx HH HD; unfold nominal_width.
  destruct (root_exists (H * x)) as (a & -> & Ha & square); [nonneg|].
  set (b := x / g); set (c := g * D / (2 * K)).
  assert (Hb : 0 <= b) by (unfold b; nonneg).
  assert (Hc : 0 <= c) by (unfold c; nonneg).
  assert (root : sqrt ((H + 2 * D) * x) <= a + (K * b + c)).
  { apply sqrt_at_most; [nonneg|].
    assert (D * x = 2 * (K * b) * c) by (unfold b, c; field; lra).
    assert (0 <= (K * b - c) ^ 2 /\ 0 <= a * (K * b + c)) by (split; nonneg); lra. }
  assert (K * c = g * D / 2) by (unfold c; field; lra).
  apply (Rmult_le_compat_l K) in root; [|lra].
  scale 1 K (K * (a + b)); assert (0 <= K ^ 2 * a) by nonneg; lra.
Qed.
