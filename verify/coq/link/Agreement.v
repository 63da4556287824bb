(** The paper's optimal value and gain are the values of the game, in which the
    players see the whole history. A saddle point is the game's value, since its
    bounds hold against all strategies. It is the paper's too, since stationary
    strategies are among them. One argument serves both criteria. *)

From Rmdp Require checker.Soundness.
From Rmdp Require Export link.Play.

Lemma ends_near u l e : Un_cv u l -> 0 < e -> in_the_end (fun T => l - e <= u T <= l + e).
Proof.
  intros converges He; destruct (converges e He) as [T0 near]; exists T0.
  intros T [? ?]%near%Rabs_def2; lra.
Qed.

Lemma ends_above u l x : Un_cv u l -> in_the_end (fun T => x <= u T) -> x <= l.
Proof.
  intros converges [T above]; apply Rnot_lt_le; intros gap.
  destruct (ends_near u l ((x - l) / 2) converges) as [T' near]; [lra|].
  specialize (above (T + T')%nat ltac:(lia)); specialize (near (T + T')%nat ltac:(lia)); lra.
Qed.

Section Criterion.
  Variables (G : mdp) (M : model) (Q : question) (s : nat).
  Variables (gamma : R) (scale : R -> nat -> R) (what : objective).
  Variables (worth : policy -> kernel -> R) (robust : policy -> R) (optimum : R).

  (** What the discounted and the average criterion have in common. *)
  Record criterion : Prop := {
    weighs : 0 <= gamma;
    monotone : forall x y T, x <= y -> scale x T <= scale y T;
    scores : forall property, score_has G Q s property <->
      property (fun A B T => scale (earned G A B (stops Q) gamma T [] s) T);
    worth_limit : forall pi P, is_policy M pi -> allowed_kernel M P ->
      Un_cv (fun T => scale (expected_sum M pi P gamma T s) T) (worth pi P);
    robust_least : forall pi, is_policy M pi ->
      is_infimum (allowed_kernel M) (worth pi) (robust pi);
    optimum_greatest : is_supremum (is_policy M) robust optimum;
    some_saddle : exists v, saddle M gamma scale s v
  }.

  Hypotheses (same : same_model G M) (asked : asks_optimum Q what) (Hs : (s < states M)%nat).
  Hypothesis facts : criterion.

  Let never := proj1 (proj2 asked).
  Let maximises := proj1 (proj2 (proj2 asked)).
  Let opposes := proj1 (proj2 (proj2 (proj2 asked))).

  Lemma saddle_at_least v lo : saddle M gamma scale s v -> lo <= v ->
    at_least G Q None s (Finite lo).
  Proof.
    intros tight below x gap; simpl in gap; apply facts; unfold merit; rewrite maximises, opposes.
    destruct (tight ((v - x) / 2)) as [(choice & W & l & secure & converges & near) _]; [lra|].
    exists (fun _ s => [(choice s, 1)]); split.
    - split; [|easy]; apply (same_agents G M same); intros _ t Ht; now apply lottery_on_one, secure.
    - intros B HB; destruct (ends_near _ l (l - x) converges) as [T0 late]; [lra|].
      exists T0; intros T HT%late.
      pose proof (secures_earned G M _ _ same never (weighs facts) _ _ _ secure HB T [] s Hs)
        as more.
      apply (monotone facts _ _ T) in more; lra.
  Qed.

  Lemma saddle_at_most v hi : saddle M gamma scale s v -> v <= hi -> at_most G Q None s (Finite hi).
  Proof.
    intros tight above x gap; simpl in gap; apply facts; unfold merit; rewrite maximises, opposes.
    destruct (tight ((x - v) / 2)) as [_ (P & W & l & held & converges & near)]; [lra|].
    exists (nature_of P); split; [apply (nature_of_legal G M same), held|]; intros A [HA _].
    destruct (ends_near _ l (x - l) converges) as [T0 late]; [lra|]; exists T0; intros T HT%late.
    pose proof (holds_earned G M _ _ same never (weighs facts) _ _ _ held HA T [] s Hs) as fewer.
    apply (monotone facts _ _ T) in fewer; lra.
  Qed.

  Lemma below_robust lotteries pi x : is_policy M pi -> same_policy_as M lotteries pi ->
    legal_agent G (fun _ => lotteries) ->
    (forall B, legal_nature G B -> in_the_end (fun T =>
       x <= scale (earned G (fun _ => lotteries) B (stops Q) gamma T [] s) T)) ->
    x <= robust pi.
  Proof.
    intros Hpi chances legal gets; apply (robust_least facts pi Hpi); intros P HP.
    apply (ends_above _ _ _ (worth_limit facts pi P Hpi HP)).
    destruct (gets _ (nature_of_legal G M same P HP)) as [T0 late]; exists T0; intros T HT%late.
    now rewrite (earned_stationary G M _ _ same never _ pi) in HT.
  Qed.

  Lemma saddle_is_optimum v : saddle M gamma scale s v -> v = optimum.
  Proof.
    intros tight; apply Rle_antisym; apply le_epsilon; intros e He.
    - destruct (tight (e / 2)) as [(choice & W & l & secure & converges & near) _]; [lra|].
      assert (Hpi : is_policy M (deterministic choice))
        by (apply deterministic_is_policy; intros; now apply secure).
      pose proof (proj1 (optimum_greatest facts) _ Hpi).
      enough (l - e / 2 <= robust (deterministic choice)) by lra.
      apply (below_robust (fun s => [(choice s, 1)])); [easy| | |].
      + intros t a _ _; unfold deterministic; simpl; ring.
      + apply (same_agents G M same); intros _ t Ht; now apply lottery_on_one, secure.
      + intros B HB; destruct (ends_near _ l (e / 2) converges) as [T0 late]; [lra|].
        exists T0; intros T HT%late; eapply Rle_trans; [apply HT|].
        apply facts, (secures_earned G M); auto; apply facts.
    - destruct (tight e He) as [_ (P & W & l & held & converges & near)].
      apply (optimum_greatest facts); intros pi Hpi.
      pose proof (proj1 (robust_least facts pi Hpi) P (proj1 held)).
      enough (worth pi P <= l) by lra.
      apply (cv_le _ _ _ _ (worth_limit facts pi P Hpi (proj1 held)) converges); intros T.
      set (lotteries := fun t => lottery_for (actions M) (pi t)).
      assert (legal : legal_agent G (fun _ => lotteries))
        by (apply (same_agents G M same); intros _ t Ht; now apply lottery_for_legal, Hpi).
      apply facts.
      rewrite <- (earned_stationary G M _ _ same never lotteries _ _ legal) with (past := []);
        [apply (holds_earned G M); auto; apply facts| |easy].
      intros t a _ Ha; unfold lotteries; rewrite expect_lottery_for, <- (dot_point _ a (pi t) Ha).
      apply sum_ext; intros b _; unfold point; rewrite Nat.eqb_sym; ring.
  Qed.

  Lemma optimum_saddle : saddle M gamma scale s optimum.
  Proof. destruct (some_saddle facts) as [v tight]; now rewrite <- (saddle_is_optimum v). Qed.

  Theorem optima_agree v error :
    value_within G Q s (Finite v) error <-> Rabs (optimum - v) <= error.
  Proof.
    pose proof (fun lo => saddle_at_least _ lo optimum_saddle) as lower.
    pose proof (fun hi => saddle_at_most _ hi optimum_saddle) as upper.
    unfold value_within; rewrite maximises, (proj2 (proj2 (proj2 (proj2 asked)))), Rabs_le_iff.
    split; [|split; [apply lower|apply upper]; lra]; intros [low high].
    pose proof (Soundness.bounds_agree _ _ _ _ _ _ low (upper _ (Rle_refl _))).
    pose proof (Soundness.bounds_agree _ _ _ _ _ _ (lower _ (Rle_refl _)) high); simpl in *; lra.
  Qed.

  Theorem loss_agrees lotteries pi loss : is_policy M pi -> same_policy_as M lotteries pi ->
    loses_at_most G Q s (always lotteries) loss -> optimum - robust pi <= loss.
  Proof.
    intros Hpi chances (m & low & high).
    pose proof (Soundness.bounds_agree _ _ _ _ _ _
      (saddle_at_least _ _ optimum_saddle (Rle_refl _)) high) as uncrossed.
    assert (gets : forall x, less (Finite x) m -> x <= robust pi).
    { intros x gap%low; apply facts in gap as (A & [legal ->] & gets).
      unfold merit in gets; rewrite maximises, opposes in gets.
      now apply (below_robust lotteries). }
    destruct m as [|m|]; simpl in *; [easy| |specialize (gets (robust pi + 1) I); lra].
    specialize (gets ((m + robust pi) / 2)); lra.
  Qed.
End Criterion.

Lemma discounted_criterion G M Q s gamma :
  valid M -> 0 <= gamma < 1 -> goal Q = Discounted gamma -> (s < states M)%nat ->
  criterion G M Q s gamma (fun x _ => x) (fun pi P => value M gamma pi P s)
    (fun pi => robust_value M gamma pi s) (optimal_value M gamma s).
Proof.
  intros HM Hgamma asked Hs; split; try easy.
  - unfold score_has; now rewrite asked.
  - intros; apply expected_sum_converges; auto using value_fixed.
  - intros; apply fixed_point_is_infimum; auto using robust_value_fixed.
  - apply fixed_point_is_supremum; auto using optimal_value_fixed.
  - eexists; now apply discounted_saddle.
Qed.

Lemma average_criterion G M Q s : valid M -> goal Q = Average -> (s < states M)%nat ->
  criterion G M Q s 1 (fun x T => x / INR T) (fun pi P => gain M pi P s)
    (fun pi => robust_gain M pi s) (optimal_gain M s).
Proof.
  intros HM asked Hs; split;
    auto using Rle_0_1, gain_converges, robust_gain_spec, optimal_gain_spec, average_saddle.
  - intros x y [|T] below; [simpl; unfold Rdiv; rewrite Rinv_0; lra|].
    pose proof (inverse_succ_pos T); unfold Rdiv; nra.
  - unfold score_has; now rewrite asked.
Qed.

Theorem values_agree G M Q gamma s v error :
  valid M -> same_model G M -> 0 <= gamma < 1 -> asks_optimum Q (Discounted gamma) ->
  (s < states M)%nat ->
  value_within G Q s (Finite v) error <-> Rabs (optimal_value M gamma s - v) <= error.
Proof.
  intros HM same Hgamma asked Hs; eapply optima_agree; eauto.
  apply discounted_criterion; auto; apply asked.
Qed.

Theorem gains_agree G M Q s v error :
  valid M -> same_model G M -> asks_optimum Q Average -> (s < states M)%nat ->
  value_within G Q s (Finite v) error <-> Rabs (optimal_gain M s - v) <= error.
Proof.
  intros HM same asked Hs; eapply optima_agree; eauto.
  apply average_criterion; auto; apply asked.
Qed.

Theorem losses_agree G M Q s lotteries pi loss :
  valid M -> same_model G M -> is_policy M pi -> same_policy_as M lotteries pi ->
  (s < states M)%nat -> loses_at_most G Q s (always lotteries) loss ->
  (forall gamma, 0 <= gamma < 1 -> asks_optimum Q (Discounted gamma) ->
     optimal_value M gamma s - robust_value M gamma pi s <= loss) /\
  (asks_optimum Q Average -> optimal_gain M s - robust_gain M pi s <= loss).
Proof.
  intros HM same Hpi chances Hs loses; split; [intros gamma Hgamma asked|intros asked].
  - exact (loss_agrees _ _ _ _ _ _ _ _ _ _ same asked Hs
      (discounted_criterion G M Q s gamma HM Hgamma (proj1 asked) Hs) _ _ _ Hpi chances loses).
  - exact (loss_agrees _ _ _ _ _ _ _ _ _ _ same asked Hs
      (average_criterion G M Q s HM (proj1 asked) Hs) _ _ _ Hpi chances loses).
Qed.
