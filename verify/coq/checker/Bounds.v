(** Every bound that the checker computes is true. Its tests hold for every
    play, Ranks.v trades the ranks for levels and biases, and Ceilings.v does
    the rest. *)

From Coq Require Import Bool.
From Rmdp Require Export checker.Progress checker.Ceilings.

Lemma by_sign_cases g h : let u := extended_of (by_sign g h) in
  real g < 0 \/ real g = 0 /\ u = Finite (real h) \/ u = PlusInfinity.
Proof. unfold by_sign; rewrite <- real_zero; destruct (order_spec g zero); simpl; auto. Qed.

Notation agents_of d := (option_map always (option_map stationary_of (only d))).

Section Side.
  Variables (m : model_data) (q : question_data) (d : side).
  Hypothesis formed : model_ok m = true.
  Notation n := (length m).
  Notation on_side f :=
    (f (mdp_of m) (question_of q) (real (sign d)) (free d) (option_map stationary_of (only d))).
  Notation its_ceiling :=
    (ceiling (mdp_of m) (question_of q) (real (sign d)) (free d) (agents_of d)).

  Section Step.
    Variables (g rank : N -> number) (w limit : N -> worth).
    Let ranked := filter (fun s => is_lt zero (rank s)) (positions m).
    Let others := filter (fun s => negb (is_lt zero (rank s))) (positions m).
    Hypothesis ranks_pass : ranks_ok m q d g rank ranked = true.
    Hypothesis others_pass : all_below (backups m q d others w) limit = true.

    Let in_ranked s : (s < n)%nat -> 0 < reals rank s -> In (N.of_nat s) ranked.
    Proof.
      unfold reals; intros Hs positive; apply filter_In; split; [apply in_positions; lia|].
      destruct (is_lt_spec zero (rank (N.of_nat s))) as [|none];
        [easy|rewrite real_zero in none; lra].
    Qed.

    Let in_others s : (s < n)%nat -> ~ 0 < reals rank s -> In (N.of_nat s) others.
    Proof.
      unfold reals; intros Hs none; apply filter_In; split; [apply in_positions; lia|].
      destruct (is_lt_spec zero (rank (N.of_nat s))) as [some|];
        [now rewrite real_zero in some|easy].
    Qed.

    Lemma some_ranked : ranked <> [] ->
      ranks_allowed m q d g rank ranked = true /\ all_progress m q d g rank ranked = true.
    Proof. clear in_ranked; destruct ranked; [easy|]; intros _; now apply andb_prop. Qed.

    Lemma tested_plays : exists delta, 0 < delta /\ on_side plays (fun s r p =>
      if Rlt_dec 0 (reals rank s) then progresses n (reals g) (reals rank) delta s r p
      else forall rho, under delta rho ->
        coarse rho * r + dot n p (vector_at rho w) <= vector_at rho limit s).
    Proof.
      destruct (on_side plays_from_tests
        (fun s rho => if Rlt_dec 0 (reals rank s) then coarse rho * fine rho else coarse rho)
        (fun s rho => vector_at rho
           (if Rlt_dec 0 (reals rank s) then progress g rank (N.of_nat s) else w))
        (fun s rho => if Rlt_dec 0 (reals rank s) then - (coarse rho * fine rho * fine rho)
                      else vector_at rho limit s)) as (delta & Hdelta & played).
      - intros s Hs; destruct (Rlt_dec 0 (reals rank s)) as [some|none].
        + pose proof (in_ranked s Hs some) as listed.
          apply (all_progress_passes _ _ _ _ _ ranked); auto.
          apply some_ranked; intros empty; now rewrite empty in listed.
        + apply (state_backups_pass m q d _ paid (positions m));
            [easy|easy|exact at_rho_paid|apply positions_have_extremes|].
          intros b listed; apply worth_le_tiny.
          apply (proj1 (forallb_forall _ _) others_pass (N.of_nat s, b)), in_flat_map.
          exists (N.of_nat s); auto using in_map.
      - exists delta; split; [easy|]; apply (enforced_weaken _ _ _ _ _ played).
        intros A B _ _ each past s Hs; specialize (each past s Hs).
        destruct (Rlt_dec 0 (reals rank s)); [|easy]; intros rho range.
        rewrite <- (dot_ext _ _ _ _ (fun t _ => progress_at g rank rho s t)); now apply each.
    Qed.

    Let diagonal delta rho : 0 < rho < delta -> under delta (Scales rho rho).
    Proof. easy. Qed.

    Lemma unranked_stepwise : ranked = [] -> on_side stepwise
      (fun rho => vector_at (Scales rho rho) w) (fun rho => vector_at (Scales rho rho) limit).
    Proof.
      intros none; destruct tested_plays as (delta & Hdelta & played).
      apply (stepwise_from_plays _ _ _ _ _ _ _ _ played); intros s Hs.
      exists delta; split; [easy|]; intros rho range r p _.
      destruct (Rlt_dec _ _) as [some|]; [|intros test; exact (test _ (diagonal _ _ range))].
      apply in_ranked in some; [now rewrite none in some|easy].
    Qed.

    Lemma ranked_reach target avoid (h : vector) hi s :
      asked q = Reachability target avoid -> ranked <> [] -> 0 <= hi -> (s < n)%nat ->
      (forall rho t, vector_at rho w t = reals g t + coarse rho * h t /\
                     vector_at rho limit t = reals g t + coarse rho * (reals g t + h t + hi)) ->
      its_ceiling s (Finite (reals g s + hi)).
    Proof.
      intros criterion [admissible _]%some_ranked Hhi Hs shape.
      destruct (reach_levels _ _ _ _ _ _ admissible _ _ criterion) as [lower levels].
      destruct tested_plays as (delta & Hdelta & played).
      destruct (ranks_for_reach n _ _ delta Hdelta h hi Hhi levels) as (h' & less & same & step).
      assert (asks : goal (question_of q) = Reach (set_of target) (set_of avoid))
        by (simpl; now rewrite criterion).
      eapply (average_ceiling _ _ _ _ _ (reals g) h'); [now rewrite asks|easy| |split; reflexivity].
      apply (stepwise_from_plays _ _ _ _ _ _ _ _ played); clear s Hs; intros s Hs.
      exists delta; split; [easy|]; intros rho range r p play.
      pose proof (possible_distribution (mdp_of m) _ _ _ _ _ _ Hs play) as Hp.
      apply (possible_reach _ _ _ _ _ _ _ _ _ asks) in play; rewrite lower in play.
      destruct (Rlt_dec _ _) as [some|none]; [now apply step|].
      intros test; specialize (test _ (diagonal _ _ range)).
      rewrite (proj2 (shape _ s)), <- (same s none) in test; refine (Rle_trans _ _ _ _ test).
      apply Rplus_le_compat_l, dot_le; [easy|]; intros t _; rewrite (proj1 (shape _ t)).
      specialize (less t); simpl; nra.
    Qed.

    Lemma ranked_total_ceiling (h v : vector) s u :
      asked q = TotalReward -> ranked <> [] -> (s < n)%nat ->
      (forall rho t,
         vector_at rho w t = reals g t + coarse rho * h t + coarse rho * fine rho * v t /\
         vector_at rho limit t
         = reals g t + coarse rho * (reals g t + h t) + coarse rho * fine rho * (h t + v t)) ->
      reals g s < 0 \/ reals g s = 0 /\ u = Finite (h s) \/ u = PlusInfinity -> its_ceiling s u.
    Proof.
      intros criterion [admissible _]%some_ranked Hs shape cases.
      destruct (total_levels _ _ _ _ _ _ admissible criterion) as [rewards levels].
      destruct tested_plays as (delta & Hdelta & played).
      destruct (steep_pair n (reals g) (reals rank) delta Hdelta)
        as (G & H & G_steep & H_steep & sizes).
      assert (asks : goal (question_of q) = Total) by (simpl; now rewrite criterion).
      eapply (total_ceiling _ _ _ _ _ (on_ranked (reals rank) (fun t => - G t) (reals g))
                                      (on_ranked (reals rank) (fun t => - H t) h) v);
        [easy|easy| |split; reflexivity|].
      - apply (stepwise_from_plays _ _ _ _ _ _ _ _ played); clear s Hs cases; intros s Hs.
        pose proof (fun r p => possible_distribution (mdp_of m) (question_of q) (real (sign d))
                                 (option_map stationary_of (only d)) s r p Hs) as Hp.
        destruct (Rlt_dec 0 (reals rank s)) as [some|none].
        + apply (small_weaken _ _
            (ranked_total n _ _ delta Hdelta h v G H levels G_steep H_steep sizes s Hs some)).
          intros rho _ step r p play; apply step; [eauto|].
          refine (possible_total (mdp_of m) _ _ _ s r p asks Hs _ play).
          apply (none_earns_true m q d ranked); auto.
        + apply (small_weaken _ _
            (unranked_total n _ _ delta Hdelta h v G H levels sizes s Hs none)).
          intros rho _ step r p play test; apply step; [eauto|]; intros x range.
          rewrite <- (proj2 (shape x s)), <- (dot_ext _ _ _ _ (fun t _ => proj1 (shape x t))); auto.
      - unfold on_ranked; destruct (Rlt_dec _ _); [left; specialize (sizes s Hs); lra|easy].
    Qed.
  End Step.

  Theorem proved_bound_ceiling proof u s : proved_bound m q d proof = Some u -> (s < n)%nat ->
    its_ceiling s (extended_of (u (N.of_nat s))).
  Proof.
    unfold proved_bound; intros accepted Hs.
    set (at_state := item (paid zero) _) in *; set (rank := item zero _) in *.
    pose (g s := first (at_state s)); pose (h s := second (at_state s)).
    pose (w s := third (at_state s)); cbv zeta in accepted.
    destruct (ranks_ok _ _ _ _ _ _) eqn:ranks_pass in accepted; [cbn [negb] in accepted|easy].
    pose proof (some_ranked g rank ranks_pass) as admissible; unfold ranks_allowed in admissible.
    pose proof (fun w limit => unranked_stepwise g rank w limit ranks_pass) as unranked.
    pose proof (fun w limit => ranked_reach g rank w limit ranks_pass) as reach.
    pose proof (fun w limit => ranked_total_ceiling g rank w limit ranks_pass) as total.
    destruct (filter (fun s => is_lt zero (rank s)) _) as [|one_ranked more].
    all: destruct (asked q) as [gamma| |target avoid| | | | |] eqn:criterion;
      try discriminate accepted; try now destruct admissible.
    all: clear admissible; try set (hi := largest _) in accepted.
    all: destruct (all_below _ _) eqn:tested in accepted; [|now rewrite ?andb_false_r in accepted].
    1-4: apply unranked in tested; [|easy].
    2, 3: injection accepted as <-; simpl extended_of; rewrite real_add;
      apply (average_ceiling _ _ _ _ _ (reals g) (reals h)) with (3 := tested);
      [simpl; now rewrite criterion|easy|];
      intros rho t; unfold vector_at, at_rho, reals, g, h; simpl; autorewrite with real;
      split; ring.
    - destruct (is_lt zero gamma) eqn:positive, (is_lt gamma one) eqn:below_one; try easy.
      apply is_lt_true in positive, below_one; autorewrite with real in positive, below_one.
      injection accepted as <-; simpl extended_of.
      rewrite real_add, real_multiply, real_inverse; autorewrite with real; [|lra].
      apply (discounted_ceiling _ _ _ _ _ (real gamma) (reals h)) with (4 := tested); try easy.
      + simpl; now rewrite criterion.
      + intros rho t; unfold vector_at; now autorewrite with real.
    - injection accepted as <-.
      apply (total_ceiling _ _ _ _ _ (reals g) (reals h) (reals w)) with (3 := tested); try easy.
      + simpl; now rewrite criterion.
      + intros rho t; unfold vector_at, at_rho; simpl; now autorewrite with real.
      + apply by_sign_cases.
    - cbn [map forallb] in accepted; destruct (is_le_spec zero hi) as [margin|]; [|easy].
      rewrite real_zero in margin; destruct (forallb _ _) in accepted; [|easy].
      injection accepted as <-; simpl extended_of; rewrite real_add.
      apply (reach _ _ tested target avoid (reals h)); try easy.
      intros rho t; unfold vector_at, at_rho, reals, g, h; simpl; autorewrite with real.
      split; ring.
    - injection accepted as <-; apply (total _ _ tested (reals h) (reals w)); try easy.
      + intros rho t; unfold vector_at, at_rho; simpl; now autorewrite with real.
      + apply by_sign_cases.
  Qed.
End Side.
