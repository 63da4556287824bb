(** From an inequality for one round to a bound in the limit, for two fixed
    strategies. A potential that falls in the mean by at least each round's
    payment bounds the sum of the payments, by induction on the horizon. *)

From Rmdp Require Export checker.Rounds.

Lemma in_the_end_weaken (P G : nat -> Prop) :
  in_the_end P -> (forall T, (0 < T)%nat -> P T -> G T) -> in_the_end G.
Proof. intros [T0 HP] follows; exists (S T0); intros T HT; apply follows, HP; lia. Qed.

Lemma in_the_end_linear C e : 0 < e -> in_the_end (fun T => C <= INR T * e).
Proof.
  intros He; exists (Z.to_nat (up (C / e))); intros T later.
  destruct (archimed (C / e)) as [above _].
  assert (IZR (up (C / e)) <= INR T) by (rewrite INR_IZR_INZ; apply IZR_le; lia).
  assert (C / e * e = C) by (field; lra); nra.
Qed.

(** If the means of a monotone sequence end below x, so do its terms end below
    anything greater. *)
Lemma monotone_means (sums u : nat -> R) x y : x < y -> (forall T, sums (S T) = sums T + u T) ->
  Un_growing u \/ Un_decreasing u ->
  in_the_end (fun T => sums T / INR T <= x) -> in_the_end (fun T => u T <= y).
Proof.
  intros gap increments monotone means.
  assert (dips : forall T0, ~ forall T, (T0 <= T)%nat -> y < u T).
  { intros T0 high.
    assert (grows : forall T, (T0 <= T)%nat -> sums T0 + (INR T - INR T0) * y <= sums T).
    { induction 1 as [|T HT IH]; [lra|]; rewrite S_INR, increments; specialize (high T HT); lra. }
    destruct means as [T1 low], (in_the_end_linear (INR T0 * y - sums T0 + 1) (y - x)) as [T2 far];
      [lra|]; set (T := S (T0 + T1 + T2)).
    specialize (grows T ltac:(lia)); specialize (low T ltac:(lia)); specialize (far T ltac:(lia)).
    assert (positive : 0 < INR T) by (apply lt_0_INR; lia).
    replace (sums T) with (sums T / INR T * INR T) in grows by (field; lra); nra. }
  destruct monotone as [rises|falls].
  - exists O; intros T0 _; apply Rnot_lt_le; intros high; apply (dips T0); intros T later.
    pose proof (growing_prop u T T0 rises later); lra.
  - apply Classical_Prop.NNPP; intros never; apply (dips O); intros T0 _; apply Rnot_le_lt.
    intros low; apply never; exists T0; intros T later.
    pose proof (decreasing_prop u T0 T falls later); lra.
Qed.

Section Play.
  Variables (M : mdp) (A : agent) (B : nature) (pay : payment) (k : R).
  Hypotheses (HA : legal_agent M A) (HB : legal_nature M B).
  Notation n := (size M).

  (** After any history, rho times the payment plus the mean of W is at most U. *)
  Definition step_below (rho : R) (W U : vector) : Prop :=
    forall past s, (s < n)%nat -> advance M A B pay (rho * k) past s (fun _ => W) <= U s.

  Lemma step_below_ext rho W U W' U' : (forall t, W t = W' t /\ U t = U' t) ->
    step_below rho W U -> step_below rho W' U'.
  Proof.
    intros same step past s Hs; rewrite <- (proj2 (same s)).
    replace W' with W; [now apply step|].
    apply FunctionalExtensionality.functional_extensionality, same.
  Qed.

  (** The hypotheses say that V is a supersolution of the discounted equation. *)
  Theorem discounted_limit gamma rho W U V d : 0 < gamma < 1 -> 0 < rho -> step_below rho W U ->
    (forall t, (t < n)%nat -> rho * gamma * V t = W t + d /\ U t + d <= rho * V t) ->
    forall s x, (s < n)%nat -> V s < x ->
      in_the_end (fun T => accrued M A B pay k gamma T [] s <= x).
  Proof.
    intros Hgamma Hrho step potential; set (C := - minimum n V).
    assert (finite : forall T past s, (s < n)%nat ->
              accrued M A B pay k gamma T past s <= V s + gamma ^ T * C).
    { induction T as [|T IH]; intros past s Hs; simpl.
      - pose proof (minimum_le n V s Hs); unfold C; lra.
      - apply (Rmult_le_reg_l rho _ _ Hrho); eapply Rle_trans.
        + apply (advance_le M A B HA HB) with (W := W) (d := d + rho * gamma * gamma ^ T * C);
            [easy|].
          intros past' t Ht; specialize (IH past' t Ht); destruct (potential t Ht) as [scaled _].
          assert (0 < rho * gamma) by nra; nra.
        + specialize (step past s Hs); destruct (potential s Hs) as [_ above]; lra. }
    intros s x Hs gap; pose proof (Rabs_pos C) as size_C.
    destruct (pow_lt_1_zero gamma) with (y := (x - V s) / (Rabs C + 1)) as [T0 vanishes];
      [rewrite Rabs_pos_eq; lra|apply Rdiv_lt_0_compat; lra|].
    exists T0; intros T later; specialize (vanishes T later); specialize (finite T [] s Hs).
    pose proof (pow_lt gamma T (proj1 Hgamma)); pose proof (Rle_abs C).
    rewrite Rabs_pos_eq in vanishes by lra.
    assert ((x - V s) / (Rabs C + 1) * (Rabs C + 1) = x - V s) by (field; lra); nra.
  Qed.

  (** With T rounds to go, take rho = 1 / (T + K). The potential is
      (T + K) g + h + T hi, up to a constant. *)
  Theorem average_limit (g h : vector) hi delta : 0 < delta ->
    (forall rho, 0 < rho < delta ->
       step_below rho (fun t => g t + rho * h t) (fun t => g t + rho * (g t + h t + hi))) ->
    forall s x, (s < n)%nat -> g s + hi < x ->
      in_the_end (fun T => accrued M A B pay k 1 T [] s / INR T <= x).
  Proof.
    intros Hdelta step; set (K := 2 / delta); set (C := - minimum n (fun t => K * g t + h t)).
    assert (HK : 0 < K /\ K * delta = 2) by (unfold K; split; [apply Rdiv_lt_0_compat|field]; lra).
    assert (finite : forall T past s, (s < n)%nat ->
              accrued M A B pay k 1 T past s <= (INR T + K) * g s + h s + INR T * hi + C).
    { induction T as [|T IH]; intros past s Hs; [|rewrite S_INR]; simpl.
      - pose proof (minimum_le n (fun t => K * g t + h t) s Hs); unfold C; lra.
      - pose proof (pos_INR T); set (rho := / (INR T + K)).
        assert (unit : rho * (INR T + K) = 1) by (apply Rinv_l; lra).
        assert (Hrho : 0 < rho) by (apply Rinv_0_lt_compat; lra).
        assert (scaled : forall t, rho * ((INR T + K) * g t) = g t)
          by (intros; rewrite <- Rmult_assoc, unit; ring).
        apply (Rmult_le_reg_l rho _ _ Hrho); eapply Rle_trans.
        + apply (advance_le M A B HA HB)
            with (W := fun t => g t + rho * h t) (d := rho * (INR T * hi + C)); [easy|].
          intros past' t Ht; specialize (IH past' t Ht); specialize (scaled t); nra.
        + assert (rho * K <= 1) by nra; assert (range : 0 < rho < delta) by nra.
          specialize (step rho range past s Hs); specialize (scaled s); simpl in step; lra. }
    intros s x Hs gap.
    apply (in_the_end_weaken _ _ (in_the_end_linear (K * g s + h s + C) (x - g s - hi) ltac:(lra))).
    intros T positive%lt_0_INR large; specialize (finite T [] s Hs).
    apply (Rmult_le_reg_r (INR T) _ _ positive); unfold Rdiv; rewrite Rmult_assoc, Rinv_l; lra.
  Qed.

  (** The discount is 1 / (1 + rho). Adding a constant c to w changes both sides
      of the step alike, and makes the term in rho^3 harmless. *)
  Theorem total_limit (g h w : vector) rho : 0 < rho ->
    step_below rho (fun t => g t + rho * h t + rho * rho * w t)
                   (fun t => g t + rho * (g t + h t) + rho * rho * (h t + w t)) ->
    forall s x, (s < n)%nat ->
      (1 + rho) * (g s + rho * h s + rho * rho * (w s - minimum n w)) < rho * x ->
      in_the_end (fun T => accrued M A B pay k (/ (1 + rho)) T [] s <= x).
  Proof.
    intros Hrho step s x Hs gap; set (c := - minimum n w).
    set (V t := (1 + rho) * (g t + rho * h t + rho * rho * (w t + c)) / rho).
    assert (scaled : forall t, rho * V t = (1 + rho) * (g t + rho * h t + rho * rho * (w t + c)))
      by (intros; unfold V; field; lra).
    refine (discounted_limit _ rho _ _ V (rho * rho * c) _ Hrho step _ s x Hs _).
    - split; [apply Rinv_0_lt_compat; lra|]; rewrite <- Rinv_1 at 2; apply Rinv_lt_contravar; lra.
    - intros t Ht; split; [unfold V; field; lra|]; rewrite scaled.
      assert (0 <= rho * rho * rho * (w t + c)); [|lra].
      pose proof (minimum_le n w t Ht); unfold c; repeat apply Rmult_le_pos; lra.
    - apply (Rmult_lt_reg_l rho _ _ Hrho); now rewrite scaled.
  Qed.
End Play.
