(** From a bound on each row to a bound on the answer to a question.

    Nature is either free, and then the bound holds for all her picks, or she
    is held to one pick in each row. The agent follows a policy, or is free. The
    same argument serves all four cases. *)

From Rmdp Require Export checker.Telescoping checker.Small basics.Limits.

Section Side.
  Variables (M : mdp) (Q : question) (k : R) (free : bool) (only : option stationary).
  Notation n := (size M).
  Notation pay := (payment_of Q).

  (** P holds of every admitted agent, with every nature or with one. *)
  Definition enforced (P : agent -> nature -> Prop) : Prop :=
    if free then forall B, legal_nature M B -> forall A, admitted M only A -> P A B
    else exists B, legal_nature M B /\ forall A, admitted M only A -> P A B.

  (** k times the score from s is at most u. *)
  Definition ceiling (s : nat) (u : extended) : Prop :=
    forall x, less u (Finite x) ->
      score_has M Q s (fun f => enforced (fun A B => in_the_end (fun T => k * f A B T <= x))).

  (** For all small rho, one round takes W to at most U. *)
  Definition stepwise (W U : R -> vector) : Prop :=
    exists delta, 0 < delta /\ enforced (fun A B =>
      forall rho, 0 < rho < delta -> step_below M A B pay k rho (W rho) (U rho)).

  Lemma enforced_weaken (P G : agent -> nature -> Prop) : enforced P ->
    (forall A B, legal_agent M A -> legal_nature M B -> P A B -> G A B) -> enforced G.
  Proof.
    unfold enforced; intros HP follows; destruct free.
    - intros B HB A HA; apply follows; auto; apply HA.
    - destruct HP as (B & HB & HP); exists B; split; [easy|].
      intros A HA; apply follows; auto; apply HA.
  Qed.

  (** * From rows to one round *)

  (** b bounds rho * c * reward + the mean of W, for all picks or for one. *)
  Definition row_below (c : R) (r : row) (W : R -> vector) (b : R -> R) : Prop :=
    let below rho p := rho * c * payoff n r p + dot n p (W rho) <= b rho in
    if free then small (fun rho => forall p, allowed n r p -> below rho p)
    else exists p, allowed n r p /\ forall rho, below rho p.

  (** The bounds b on the rows of s come to at most u. *)
  Definition state_below (rho : R) (s : nat) (W : vector) (b : nat -> R) (u : R) : Prop :=
    match absorbs pay s, only with
    | Some x, _ => rho * k * x + W s <= u
    | None, Some pi => expect (pi s) b <= u
    | None, None => forall a, (a < choices M s)%nat -> b a <= u
    end.

  Lemma step_from_picks A B rho W U b : admitted M only A ->
    (forall past s a, (s < n)%nat -> (a < choices M s)%nat ->
       expect (B past s a) (fun p => rho * (k * weight pay) * payoff n (row_at M s a) p + dot n p W)
       <= b s a) ->
    (forall s, (s < n)%nat -> state_below rho s W (b s) (U s)) -> step_below M A B pay k rho W U.
  Proof.
    intros [HA follows] rows states past s Hs; specialize (states s Hs).
    unfold advance, state_below in *; destruct (absorbs pay s); [easy|].
    apply Rle_trans with (expect (A past s) (b s)).
    - apply (expect_le _ _ _ _ (HA past s Hs)); intros a Ha; rewrite Rmult_assoc; now apply rows.
    - destruct only; [now subst A|exact (expect_at_most _ _ _ _ (HA past s Hs) states)].
  Qed.

  Theorem stepwise_from_rows W U (b : nat -> nat -> R -> R) :
    (forall s a, (s < n)%nat -> (a < choices M s)%nat ->
       row_below (k * weight pay) (row_at M s a) W (b s a)) ->
    (forall s, (s < n)%nat ->
       small (fun rho => state_below rho s (W rho) (fun a => b s a rho) (U rho s))) ->
    stepwise W U.
  Proof.
    unfold row_below, stepwise, enforced; intros rows states%small_below; destruct free.
    - pose proof (small_below _ _ (fun s Hs => small_below _ _ (fun a => rows s a Hs))) as all_rows.
      destruct (small_both _ _ _ all_rows states (fun _ _ => @conj _ _)) as (delta & Hdelta & both).
      exists delta; split; [easy|]; intros B HB A HA rho range.
      destruct (both rho range) as [each_row each_state].
      apply step_from_picks with (b := fun s a => b s a rho); auto.
      intros past s a Hs Ha; apply (expect_at_most _ _ _ _ (HB past s a Hs Ha)); auto.
    - destruct (choose_on (fun _ => 0) _ _
        (fun sa (Hsa : (fst sa < n)%nat /\ (snd sa < choices M (fst sa))%nat) =>
           rows _ _ (proj1 Hsa) (proj2 Hsa))) as [pick picked].
      destruct states as (delta & Hdelta & each_state); exists delta; split; [easy|].
      exists (fun _ s a => [(pick (s, a), 1)]); split.
      + intros past s a Hs Ha; now apply lottery_on_one, (picked (s, a)).
      + intros A HA rho range; apply step_from_picks with (b := fun s a => b s a rho); auto.
        intros past s a Hs Ha; simpl; rewrite Rmult_1_l, Rplus_0_r; now apply (picked (s, a)).
  Qed.

  (** * From one round to the limit *)

  Theorem discounted_ceiling gamma (v : vector) hi W U s :
    goal Q = Discounted gamma -> 0 < gamma < 1 -> (s < n)%nat -> stepwise W U ->
    (forall rho t, W rho t = rho * (gamma * v t) /\ U rho t = rho * (v t + hi)) ->
    ceiling s (Finite (v s + hi / (1 - gamma))).
  Proof.
    intros asked Hgamma Hs (delta & Hdelta & steps) shape x gap; unfold score_has; rewrite asked.
    apply (enforced_weaken _ _ steps); intros A B HA HB step; set (rho := delta / 2).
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
    { apply (enforced_weaken _ _ steps); intros A B HA HB step.
      apply (average_limit M A B pay k HA HB g h hi delta); try easy; intros rho Hrho.
      apply (step_below_ext M A B pay k rho _ _ _ _ (shape rho)), step, Hrho. }
    unfold score_has, payment_of in *; destruct (goal Q) as [| |target avoid|]; try easy;
      apply (enforced_weaken _ _ means); intros A B HA HB mean.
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
    apply (enforced_weaken _ _ steps); intros A B HA HB step; eapply in_the_end_weaken.
    - refine (total_limit M A B pay k HA HB g h w rho (proj1 range) _ s x Hs (near rho _)); [|lra].
      apply (step_below_ext M A B pay k rho _ _ _ _ (shape rho)), step; lra.
    - intros T _; replace (/ (1 + rho)) with gamma by (unfold rho; field; lra).
      unfold payment_of; now rewrite asked, accrued_earned.
  Qed.
End Side.
