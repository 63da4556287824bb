(** The checker's bounds on the reward until arrival are true. Its tests hold for
    every play, and Arrival.v does the rest. *)

From Coq Require Import Bool.
From Rmdp Require Export checker.Posed checker.Arrival.

Lemma approach_monotone g h rank s i j :
  worth_le (Worth (g i) (h i) (rank i)) (Worth (g j) (h j) (rank j)) = true ->
  worth_le (approach g h rank s i) (approach g h rank s j) = true.
Proof.
  unfold approach, worth_le; simpl; destruct (order (g i) (g j)), (order (h i) (h j)); try easy.
  intros ahead%is_le_true; destruct (is_le_spec (rank s) (rank i)), (is_le_spec (rank s) (rank j));
    match goal with |- is_le ?x ?y = true => destruct (is_le_spec x y) end;
    autorewrite with real in *; easy || lra.
Qed.

Lemma approach_at g h rank s rho t : vector_at rho (approach g h rank (N.of_nat s)) t
  = reals g t + coarse rho * reals h t + coarse rho * fine rho * no_lower (reals rank) s t.
Proof.
  unfold vector_at, approach, at_rho, no_lower, reals; simpl.
  destruct (is_le_spec (rank (N.of_nat s)) (rank (N.of_nat t))), (Rle_dec _ _);
    autorewrite with real; lra.
Qed.

Section Side.
  Variables (m : model_data) (q : question_data) (target : list N) (d : side).
  Hypotheses (formed : model_ok m = true) (criterion : asked q = RewardToArrive target).
  Notation n := (length m).
  Notation M := (mdp_of m).
  Notation until_there := (posed TotalReward target).
  Notation pay := (payment_of (question_of until_there)).
  Notation its_ceiling := (ceiling M (question_of q) (real (sign d)) (free d) (agents_of d)).

  Lemma on_the_way A B past s : set_of target s = false ->
    income M A B pay past s = round A B past s (fun a p => payoff n (row_at M s a) p) /\
    forall W, dot n (arrival A B pay past s) W = after M A B past s (fun _ => W).
  Proof.
    intros away; split; [unfold income|intros W; apply (after_arrival M)]; simpl; rewrite away;
      [ring|easy].
  Qed.

  Section Tests.
    Hypothesis costs :
      none_earns m until_there (Side 0 (opposite one) true None) (positions m) = true.
    Variables g h : N -> number.

    Lemma income_nonneg A B past s : legal_agent M A -> legal_nature M B -> (s < n)%nat ->
      0 <= income M A B pay past s.
    Proof.
      intros HA HB Hs; enough (real (opposite one) * income M A B pay past s <= 0)
        by (autorewrite with real in *; lra).
      eapply (possible_total M (question_of until_there) _ None s); [easy|easy| |now constructor].
      apply (none_earns_true _ _ _ _ formed s costs Hs), in_positions; lia.
    Qed.

    Lemma upper_ceiling rank s : real (sign d) = 1 -> (s < n)%nat ->
      (forall t, (t < n)%nat -> 0 <= reals g t /\
         if set_of target t then reals h t = 0
         else surely_arrives m until_there d g h rank (N.of_nat t) = true) ->
      its_ceiling s (extended_of (by_sign (g (N.of_nat s)) (h (N.of_nat s)))).
    Proof.
      intros upward Hs tests x gap; pose proof (fun t Ht => proj1 (tests t Ht)) as nonneg.
      assert (finite : reals g s = 0 /\ reals h s < x).
      { specialize (nonneg s Hs); unfold reals in *.
        destruct (by_sign_cases (g (N.of_nat s)) (h (N.of_nat s))) as [|[[null same]|same]];
          [lra|..]; now rewrite same in gap. }
      destruct (plays_from_backups m until_there d
        (fun t => negb (set_of target t || is_lt zero (g (N.of_nat t)))) (fun _ => coarse)
        (fun _ => paid) (fun _ => ends_of m (fun t => Worth (g t) (h t) (rank t)))
        (fun t => approach g h rank (N.of_nat t))
        (fun t rho => coarse rho * (reals h t + fine rho * (1 - fine rho))) formed)
        as (delta & Hdelta & played).
      { intros t Ht; split; [exact at_rho_paid|split].
        { apply ends_are_extremes; [lia|apply approach_monotone]. }
        intros b [away flat]%negb_true_iff%orb_false_iff listed; destruct (tests t Ht) as [_ test].
        unfold surely_arrives in test; rewrite away, flat in test.
        apply (proj1 (forallb_forall _ _) test), negb_true_iff, worth_lt_tiny in listed.
        apply (tiny_weaken _ _ listed); intros rho _; unfold at_rho at 2, reals; simpl.
        autorewrite with real; lra. }
      destruct (upper_potential n (reals g) (reals h) (reals rank) delta Hdelta nonneg)
        as (V & floor & positive & potential).
      unfold score_has; cbn [goal question_of]; rewrite criterion.
      apply (enforced_weaken _ _ _ _ _ played); intros A B [HA _] HB each.
      assert (step : forall past t, (t < n)%nat -> set_of target t = false -> reals g t = 0 ->
        after M A B past t (fun _ => reals g) <= 0 /\
        real (sign d) * round A B past t (fun a p => payoff n (row_at M t a) p)
        + after M A B past t (fun _ => reals h) <= reals h t /\
        floor + after M A B past t (fun _ => V) <= V t).
      { intros past t Ht away null; destruct (on_the_way A B past t away) as [<- mean].
        rewrite <- !mean; apply potential; [easy|now apply (arrival_distribution M)| |].
        - rewrite upward, Rmult_1_l; now apply income_nonneg.
        - intros rho range; rewrite <- (dot_ext _ _ _ _ (fun u _ => approach_at g h rank t rho u)).
          apply each; try easy; rewrite away; destruct (is_lt_spec zero (g (N.of_nat t))); [|easy].
          unfold reals in null; rewrite real_zero in *; lra. }
      assert (arrived : arrives M A B (set_of target) s).
      { apply (falling_arrives M A B _ HA HB (reals g) nonneg) with V floor; try easy; apply step. }
      unfold earned_to_arrive; destruct (ClassicalEpsilon.excluded_middle_informative _); [|easy].
      apply (potential_bounds M A B _ HA HB (reals g) nonneg) with (reals h); try easy;
        try apply step.
      intros t [_ test]%tests there; now rewrite there in test.
    Qed.

    Lemma lower_plays :
      (forall t, (t < n)%nat -> reals g t <= 0 /\
         (set_of target t = false -> costs_no_less m until_there d g h (N.of_nat t) = true)) ->
      exists delta, 0 < delta /\
        plays M (question_of until_there) (real (sign d)) (free d)
          (option_map stationary_of (only d))
          (fun t r p => set_of target t = false -> withholds n (reals g) (reals h) delta t r p).
    Proof.
      intros tests; set (w t := Worth (g t) (h t) zero); set (unranked (_ : N) := zero).
      set (levelled t := is_lt (g (N.of_nat t)) zero).
      destruct (plays_from_backups m until_there d (fun t => negb (set_of target t))
        (fun t rho => if levelled t then 0 else coarse rho)
        (fun t => if levelled t then fun _ => paid zero else paid)
        (fun t => ends_of m (if levelled t then standing g unranked else w))
        (fun t => if levelled t then progress g unranked (N.of_nat t) else w)
        (fun t rho => at_rho rho (paid (if levelled t then zero else h (N.of_nat t)))) formed)
        as (delta & Hdelta & played).
      { intros t Ht; destruct (tests t Ht) as [_ test]; unfold costs_no_less in test.
        fold (levelled t) in test; split; [|split]; destruct (levelled t).
        1, 2: intros rho x; autorewrite with real; ring.
        1, 2: apply ends_are_extremes; [lia|auto using progress_monotone].
        all: intros b passed%negb_true_iff%test listed; rewrite forallb_forall in passed.
        all: now apply worth_le_tiny, passed. }
      exists delta; split; [easy|]; apply (enforced_weaken _ _ _ _ _ played).
      intros A B _ _ each past t Ht away rho range.
      specialize (each past t Ht (proj2 (negb_true_iff _) away) rho range); unfold levelled in each.
      destruct (is_lt_spec (g (N.of_nat t)) zero) as [order|order],
        (Rlt_dec _ _) as [order'|order'];
        unfold reals in order'; rewrite real_zero in order; try lra; autorewrite with real in each.
      - replace (fun _ : nat => 0) with (reals unranked)
          by (unfold reals, unranked; now rewrite real_zero).
        rewrite (dot_ext _ _ _ _ (fun u _ => progress_at g unranked rho t u)) in each; lra.
      - refine (Rle_trans _ _ _ _ each); apply Rplus_le_compat_l, Req_le, dot_ext; intros u _.
        unfold vector_at, at_rho, reals; simpl; rewrite real_zero; ring.
    Qed.

    Lemma lower_ceiling s : real (sign d) = -1 -> (s < n)%nat ->
      (forall t, (t < n)%nat -> reals g t <= 0 /\
         if set_of target t then reals g t = 0 /\ reals h t = 0
         else costs_no_less m until_there d g h (N.of_nat t) = true) ->
      its_ceiling s (extended_of (by_sign (g (N.of_nat s)) (h (N.of_nat s)))).
    Proof.
      intros downward Hs tests x gap; pose proof (fun t Ht => proj1 (tests t Ht)) as levels.
      destruct lower_plays as (delta & Hdelta & played).
      { intros t [level test]%tests; split; [easy|]; intros away; now rewrite away in test. }
      destruct (lower_potential n (reals g) (reals h) delta Hdelta levels x)
        as (V & shape & potential).
      unfold score_has; cbn [goal question_of]; rewrite criterion.
      apply (enforced_weaken _ _ _ _ _ played); intros A B [HA _] HB each.
      unfold earned_to_arrive; destruct (ClassicalEpsilon.excluded_middle_informative _).
      2: { apply (in_the_end_weaken _ _ (in_the_end_linear (- x) 1 Rlt_0_1)); rewrite downward.
           intros; lra. }
      apply (potential_bounds M A B _ HA HB (fun _ => 0)) with V; auto using Rle_refl.
      - intros past t Ht _ _; now apply Req_le, after_const.
      - intros t Ht there; specialize (shape t Ht); destruct (tests t Ht) as [_ test].
        rewrite there in test; destruct (Rlt_dec _ _); lra.
      - intros past t Ht away _; destruct (on_the_way A B past t away) as [same <-].
        cbn [size mdp_of]; rewrite <- same; apply potential; auto.
        + now apply (arrival_distribution M).
        + pose proof (income_nonneg A B past t HA HB Ht); rewrite downward; lra.
      - specialize (shape s Hs); destruct (Rlt_dec _ _) as [|flat]; [easy|]; rewrite shape.
        destruct (by_sign_cases (g (N.of_nat s)) (h (N.of_nat s))) as [|[[_ same]|same]];
          [easy|..]; now rewrite same in gap.
    Qed.
  End Tests.

  Theorem arrival_bound_ceiling proof u s :
    arrival_bound m target d proof = Some u -> (s < n)%nat ->
    its_ceiling s (extended_of (u (N.of_nat s))).
  Proof.
    unfold arrival_bound; set (z := item zero (level proof)); set (v := item zero (base proof)).
    cbv zeta; intros accepted Hs.
    destruct (is_eq (sign d) one) eqn:k; [|clear k; destruct (is_eq (sign d) _) eqn:k; [|easy]].
    all: apply is_eq_true in k; autorewrite with real in k.
    all: destruct (none_earns _ _ _ _) eqn:costs, (forallb _ _) eqn:tests; try easy.
    all: injection accepted as <-; rewrite forallb_forall in tests.
    all: set (g t := multiply (sign d) (z t)) in *; set (h t := multiply (sign d) (v t)) in *.
    1: apply (upper_ceiling costs g h (item zero (ranks proof))); [lra|easy|].
    2: apply (lower_ceiling costs g h); [lra|easy|].
    all: intros t Ht; specialize (tests (N.of_nat t) ltac:(apply in_positions; lia)).
    all: rewrite member_set in tests; unfold reals, g, h; rewrite !real_multiply, k.
    all: destruct (set_of target t); apply andb_prop in tests as [level test].
    1, 3: apply is_eq_true in level, test; rewrite real_zero in *; lra.
    all: apply is_le_true in level; rewrite real_zero in level; split; [lra|exact test].
  Qed.
End Side.
