(** The arithmetic of one cycle, from the decision state back to it, and the
    inequalities that make a choice of parameters hard to learn. Nothing here
    speaks of a model: later files show that these numbers are its gains and
    return times. *)

From Rmdp Require Export Notions basics.Sums.

(** A cycle enters the delay state with probability d, and with probability p
    a state that pays r and is left at rate q. *)
Definition duration (p d q : R) : R := 1 + d + p / q.
Definition rate (p d q r : R) : R := p / (p + q * (1 + d)) * r.

Lemma quotient_nonneg x y : 0 <= x -> 0 < y -> 0 <= x / y.
Proof. intros Hx Hy; apply Rmult_le_pos; auto using Rlt_le, Rinv_0_lt_compat. Qed.

Section Cycle.
Variables p d q r : R.
Hypothesis Hp : 0 <= p.
Hypothesis Hd : 0 <= d.
Hypothesis Hq : 0 < q.

Lemma duration_pos : 1 <= duration p d q.
Proof. pose proof (quotient_nonneg p q Hp Hq); unfold duration; lra. Qed.

Lemma cycle_reward : duration p d q * rate p d q r = p / q * r.
Proof. unfold duration, rate; field; nra. Qed.

Lemma rate_range : 0 <= r -> 0 <= rate p d q r <= r.
Proof.
  intros Hr; pose proof cycle_reward as total; pose proof (quotient_nonneg p q Hp Hq).
  unfold duration in total; assert (0 <= rate p d q r) by nra; nra.
Qed.

(** What a cycle earns beyond g for each of its steps. *)
Lemma cycle_excess g : p * ((r - g) / q) - d * g - g = duration p d q * (rate p d q r - g).
Proof. unfold duration, rate; field; nra. Qed.

End Cycle.

Lemma rate_monotone p p' q r : 0 <= p <= p' -> 0 < q -> 0 <= r -> rate p 0 q r <= rate p' 0 q r.
Proof.
  intros Hp Hq Hr; apply Rmult_le_compat_r; [assumption|].
  assert (difference : p' / (p' + q * (1 + 0)) - p / (p + q * (1 + 0))
                       = (p' - p) * q / ((p + q) * (p' + q))) by (field; lra).
  assert (0 <= (p' - p) * q / ((p + q) * (p' + q))) by (apply quotient_nonneg; nra). lra.
Qed.

(** * The cycles of the template *)

Definition period (t : template) (phi a : nat) : R :=
  duration (entry t phi a) (budget t a) (leave t a).

Definition robust_rate (t : template) (phi a : nat) : R :=
  rate (entry t phi a) (budget t a) (leave t a) (pay t a).

Definition nominal_rate (t : template) (phi a : nat) : R :=
  rate (budget t a + entry t phi a) 0 (leave t a) (pay t a).

Lemma action_ranges t phi a : admissible t ->
  0 <= entry t phi a /\ 0 <= budget t a /\ budget t a + entry t phi a <= 1 /\
  0 < leave t a <= 1 /\ 0 <= pay t a <= 1.
Proof.
  unfold admissible, entry; intros Ht.
  destruct (a =? phi); destruct a as [|[|[|a]]]; simpl; lra.
Qed.

Lemma idle_action t phi a : (3 <= a)%nat ->
  entry t phi a = 0 /\ budget t a = 0 /\ leave t a = 1 /\ pay t a = 0.
Proof. intros idle; destruct a as [|[|[|a]]]; try lia; auto. Qed.

Lemma period_pos t phi a : admissible t -> 1 <= period t phi a.
Proof. intros Ht; pose proof (action_ranges t phi a Ht); apply duration_pos; lra. Qed.

Lemma robust_rate_range t phi a : admissible t -> 0 <= robust_rate t phi a <= pay t a.
Proof. intros Ht; pose proof (action_ranges t phi a Ht); apply rate_range; lra. Qed.

Lemma nominal_rate_range t phi a : admissible t -> 0 <= nominal_rate t phi a <= pay t a.
Proof. intros Ht; pose proof (action_ranges t phi a Ht); apply rate_range; lra. Qed.

(** * What a hard pair must meet *)

Definition best_robust_rate (t : template) : R := rate (p1 t + delta t) (sigma1 t) (q1 t) (r1 t).

Definition best_nominal_rate (t : template) : R :=
  Rmax (rate (sigma0 t + p0 t) 0 (q0 t) (r0 t))
       (rate (sigma1 t + (p1 t + delta t)) 0 (q1 t) (r1 t)).

(** At gain g it pays to stay in each reward state, and the bias has span at
    most H. *)
Definition fits (t : template) (g H : R) : Prop :=
  g <= r0 t /\ g <= r1 t /\ (r0 t - g) / q0 t + g <= H /\ (r1 t - g) / q1 t + g <= H.

(** The gap condition, with denominators cleared, against a cycle of duration T
    that earns W. *)
Definition ahead (t : template) (e T W : R) : Prop :=
  let T' := duration (p1 t + delta t) (sigma1 t) (q1 t) in
  e * (T' + T) * T' <= T * ((p1 t + delta t) / q1 t * r1 t) - T' * W.

(** Each of the two coins that the instances exchange is within chi-squared
    divergence x of the other. *)
Definition coins_within (t : template) (x : R) : Prop :=
  let b := sigma1 t + p1 t in
  0 < b /\ b + delta t < 1 /\
  delta t ^ 2 <= x * (b * (1 - b)) /\ delta t ^ 2 <= x * ((b + delta t) * (1 - (b + delta t))).

(** The gaps are asked with a tenth to spare, which makes the loss strict. *)
Record hard (t : template) (H_0 H_sigma sigma epsilon x : R) : Prop := {
  hard_admissible : admissible t;
  hard_accuracy : 0 < epsilon;
  hard_radii : sigma0 t <= sigma /\ sigma1 t <= sigma;
  hard_spans : 1 <= H_0 /\ 1 <= H_sigma;
  hard_nominal : fits t (best_nominal_rate t) H_0;
  hard_robust : fits t (best_robust_rate t) H_sigma;
  hard_first : ahead t (11 / 10 * epsilon) (duration (p0 t) (sigma0 t) (q0 t)) (p0 t / q0 t * r0 t);
  hard_rival : ahead t (11 / 10 * epsilon) (duration (p1 t) (sigma1 t) (q1 t)) (p1 t / q1 t * r1 t);
  hard_idle : ahead t (11 / 10 * epsilon) 1 0;
  hard_coins : coins_within t x
}.

Lemma favoured_rate t phi : phi = 1%nat \/ phi = 2%nat ->
  robust_rate t phi phi = best_robust_rate t.
Proof. now intros [-> | ->]. Qed.

Lemma hard_gap t H_0 H_sigma sigma epsilon x phi a :
  hard t H_0 H_sigma sigma epsilon x -> phi = 1%nat \/ phi = 2%nat -> a <> phi ->
  11 / 10 * epsilon * (period t phi phi + period t phi a)
  <= period t phi a * (robust_rate t phi phi - robust_rate t phi a).
Proof.
  intros [Ht _ _ _ _ _ first rival idle _] Hphi other.
  assert (total : forall b,
    period t phi b * robust_rate t phi b = entry t phi b / leave t b * pay t b).
  { intros b; pose proof (action_ranges t phi b Ht); apply cycle_reward; lra. }
  assert (cleared : 11 / 10 * epsilon * (period t phi phi + period t phi a) * period t phi phi
    <= period t phi a * (period t phi phi * robust_rate t phi phi)
       - period t phi phi * (period t phi a * robust_rate t phi a)).
  { rewrite !total; unfold ahead, period, duration in *.
    destruct Hphi as [-> | ->], a as [|[|[|a]]]; try easy; simpl; rewrite ?Rplus_0_r; lra. }
  pose proof (period_pos t phi phi Ht); apply Rmult_le_reg_r with (period t phi phi); lra.
Qed.

Lemma best_nominal_action t phi : admissible t -> phi = 1%nat \/ phi = 2%nat ->
  (exists b, (b < 3)%nat /\ nominal_rate t phi b = best_nominal_rate t) /\
  forall a, nominal_rate t phi a <= best_nominal_rate t.
Proof.
  intros Ht Hphi.
  assert (best : best_nominal_rate t = Rmax (nominal_rate t phi 0) (nominal_rate t phi phi))
    by now destruct Hphi as [-> | ->].
  rewrite best; split.
  - apply Rmax_case; [exists O|exists phi]; split; auto; lia.
  - intros [|a]; [apply Rmax_l|eapply Rle_trans; [|apply Rmax_r]].
    destruct (le_lt_dec 3 (S a)) as [idle|active].
    + pose proof (idle_action t phi _ idle); pose proof (nominal_rate_range t phi (S a) Ht).
      pose proof (nominal_rate_range t phi phi Ht); lra.
    + unfold admissible in Ht.
      destruct Hphi as [-> | ->], a as [|[|a]]; try lia; apply rate_monotone; simpl; lra.
Qed.
