(** From a bound on one round to a bound on the answer to a question. *)

From Rmdp Require Export checker.Plays.

(** k times the score from s is at most u. *)
Definition ceiling M Q (k : R) (free : bool) (only : option agent) (s : nat) (u : extended)
    : Prop :=
  forall x, less u (Finite x) -> score_has M Q s (fun f =>
    enforced M free only (fun A B => in_the_end (fun T => k * f A B T <= x))).

Section Side.
  Variables (M : mdp) (Q : question) (k : R) (free : bool) (only : option stationary).
  Notation n := (size M).
  Notation pay := (payment_of Q).
  Notation enforced := (enforced M free (option_map always only)).
  Notation enforced_weaken := (enforced_weaken M free (option_map always only)).
  Notation stepwise := (stepwise M Q k free only).
  Notation ceiling := (ceiling M Q k free (option_map always only)).

  Theorem discounted_ceiling gamma (v : vector) hi W U s :
    goal Q = Discounted gamma -> 0 < gamma < 1 -> (s < n)%nat -> stepwise W U ->
    (forall rho t, W rho t = rho * (gamma * v t) /\ U rho t = rho * (v t + hi)) ->
    ceiling s (Finite (v s + hi / (1 - gamma))).
  Proof.
    intros asked Hgamma Hs (delta & Hdelta & steps) shape x gap; unfold score_has; rewrite asked.
    apply (enforced_weaken _ _ steps); intros A B [HA _] HB step; set (rho := delta / 2).
    assert (range : 0 < rho < delta) by (unfold rho; lra).
    eapply in_the_end_weaken.
    - refine (discounted_limit M A B pay k HA HB gamma rho _ _ (fun t => v t + hi / (1 - gamma))
                (rho * gamma * hi / (1 - gamma)) Hgamma (proj1 range) (step rho range) _
                s x Hs gap).
      intros t _; destruct (shape rho t) as [-> ->]; split; [|apply Req_le]; field; lra.
    - intros T _; unfold payment_of; now rewrite asked, accrued_earned.
  Qed.

  Theorem average_ceiling (g h : vector) hi W U s :
    match goal Q with Average | Reach _ _ => True | _ => False end -> (s < n)%nat -> stepwise W U ->
    (forall rho t, W rho t = g t + rho * h t /\ U rho t = g t + rho * (g t + h t + hi)) ->
    ceiling s (Finite (g s + hi)).
  Proof.
    intros asked Hs (delta & Hdelta & steps) shape x gap; simpl in gap.
    set (between := (g s + hi + x) / 2).
    assert (range : g s + hi < between < x) by (unfold between; lra).
    assert (means : enforced (fun A B =>
              in_the_end (fun T => accrued M A B pay k 1 T [] s / INR T <= between))).
    { apply (enforced_weaken _ _ steps); intros A B [HA _] HB step.
      apply (average_limit M A B pay k HA HB g h hi delta); try easy; intros rho Hrho.
      apply (step_below_ext M A B pay k rho _ _ _ _ (shape rho)), step, Hrho. }
    unfold score_has, payment_of in *; destruct (goal Q) as [| |target avoid| | | | |]; try easy;
      apply (enforced_weaken _ _ means); intros A B [HA _] HB mean.
    - apply (in_the_end_weaken _ _ mean); intros T _; rewrite accrued_earned; unfold Rdiv; lra.
    - refine (monotone_means _ _ _ _ (proj2 range) _ _ mean); [intros T; apply accrued_reached|].
      pose proof (fun T =>
        reached_grows M A B HA HB target (fun t => orb (avoid t) (stops Q t)) T [] s Hs) as grows.
      destruct (Rle_dec 0 k); [left|right]; intros T; specialize (grows T); nra.
  Qed.

  Theorem total_ceiling (g h w : vector) W U s u :
    goal Q = Total -> (s < n)%nat -> stepwise W U ->
    (forall rho t, W rho t = g t + rho * h t + rho * rho * w t /\
                   U rho t = g t + rho * (g t + h t) + rho * rho * (h t + w t)) ->
    g s < 0 \/ g s = 0 /\ u = Finite (h s) \/ u = PlusInfinity -> ceiling s u.
  Proof.
    intros asked Hs (delta & Hdelta & steps) shape cases x gap; unfold score_has; rewrite asked.
    set (w' := w s - minimum n w).
    assert (near : small (fun rho => (1 + rho) * (g s + rho * h s + rho * rho * w') < rho * x)).
    { destruct cases as [negative|[[null ->]| ->]]; [| |easy]; simpl in gap.
      - apply (small_weaken _ _
          (small_positive (- g s) (x - g s - h s) (- h s - w') (- w') ltac:(lra))).
        intros; lra.
      - apply (small_weaken _ _ (small_positive (x - h s) (- h s - w') (- w') 0 ltac:(lra))).
        rewrite null; intros; nra. }
    destruct near as (delta' & Hdelta' & near); set (d := Rmin delta delta').
    assert (Hd : 0 < d /\ d <= delta /\ d <= delta') by
      (unfold d; auto using Rmin_pos, Rmin_l, Rmin_r).
    assert (unit : / (1 + d) * (1 + d) = 1) by (apply Rinv_l; lra).
    exists (/ (1 + d)); split; [nra|]; intros gamma Hgamma.
    assert (positive : 0 < gamma) by nra; set (rho := / gamma - 1).
    assert (inverse : gamma * (1 + rho) = 1) by (unfold rho; field; lra).
    assert (1 < gamma * (1 + d)) by nra; assert (range : 0 < rho < d) by nra.
    apply (enforced_weaken _ _ steps); intros A B [HA _] HB step; eapply in_the_end_weaken.
    - refine (total_limit M A B pay k HA HB g h w rho (proj1 range) _ s x Hs (near rho _)); [|lra].
      apply (step_below_ext M A B pay k rho _ _ _ _ (shape rho)), step; lra.
    - intros T _; replace (/ (1 + rho)) with gamma by (unfold rho; field; lra).
      unfold payment_of; now rewrite asked, accrued_earned.
  Qed.
End Side.
