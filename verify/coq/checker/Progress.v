(** What the checker's tests of ranks establish, in the terms of Ranks.v. *)

From Coq Require Import Bool.
From Rmdp Require Export checker.Backups checker.Ranks.

Section Worths.
  Variables g rank : N -> number.

  Lemma progress_at rho s t :
    vector_at rho (progress g rank (N.of_nat s)) t = step_worth (reals g) (reals rank) s rho t.
  Proof.
    pose proof (step_cases (reals g) (reals rank) s t) as cases; unfold step_worth.
    set (up := rises _ s t) in *; set (down := falls _ s t) in *.
    set (lower := descends _ _ s t) in *; unfold vector_at, progress, at_rho, reals in *.
    destruct (order_spec (g (N.of_nat t)) (g (N.of_nat s))), (is_lt_spec zero (rank (N.of_nat t))),
      (is_lt_spec (rank (N.of_nat t)) (rank (N.of_nat s))); simpl; autorewrite with real in *.
    all: destruct cases as [(? & -> & -> & ->)|[(? & -> & -> & ->)|
      (? & -> & -> & [[? ->]|[? ->]])]]; lra.
  Qed.

  Lemma progress_monotone s i j : worth_le (standing g rank i) (standing g rank j) = true ->
    worth_le (progress g rank s i) (progress g rank s j) = true.
  Proof.
    destruct (worth_le_spec (standing g rank i) (standing g rank j)) as [ahead|]; [intros _|easy].
    destruct (worth_le_spec (progress g rank s i) (progress g rank s j)) as [|behind]; [easy|].
    exfalso; revert ahead behind; unfold standing, progress.
    destruct (order_spec (g i) (g s)), (order_spec (g j) (g s)),
      (is_lt_spec zero (rank i)) as [Hi|Hi], (is_lt_spec zero (rank j)) as [Hj|Hj].
    all: rewrite real_zero in Hi, Hj; cbn [andb first second third].
    all: try destruct (is_lt_spec (rank i) (rank s)); try destruct (is_lt_spec (rank j) (rank s)).
    all: rewrite ?real_opposite, ?real_zero, ?real_one; lra.
  Qed.

  Lemma progress_extremes {X} (l : list X) s : (0 < length l)%nat ->
    has_extremes (length l) (progress g rank s) (ends_of l (standing g rank)).
  Proof. intros nonempty; apply ends_are_extremes; [easy|apply progress_monotone]. Qed.
End Worths.

(** * Rewards *)

Lemma row_never_earns_true n k r p : well_formed n (successors r) -> row_never_earns k r = true ->
  allowed n (row_of r) p -> real k * payoff n (row_of r) p <= 0.
Proof.
  intros formed tested [nonneg _]%allowed_distribution.
  assert (each : is_le (multiply k (own_reward r)) zero &&
                 forallb (fun e => is_le (multiply k (snd e)) zero) (move_rewards r) = true ->
                 real k * (real (own_reward r) + dot n p (dense (move_rewards r))) <= 0).
  { intros [own%is_le_true moves]%andb_prop; autorewrite with real in own.
    assert (entries : forall t, real k * dense (move_rewards r) t <= 0).
    { intros t; unfold dense; induction (move_rewards r) as [|[i x] l IH]; simpl in *; [lra|].
      apply andb_prop in moves as [here%is_le_true rest%IH]; autorewrite with real in here.
      pose proof (point_nonneg (N.to_nat i) t); nra. }
    assert (0 <= dot n p (fun t => - real k * dense (move_rewards r) t)) as mean.
    { apply sum_nonneg; intros t Ht; specialize (nonneg t Ht); specialize (entries t); nra. }
    rewrite dot_scale in mean; lra. }
  unfold row_never_earns in tested; rewrite averaged_by_true by easy.
  destruct (averaged_by _) as [centre|]; auto.
  apply is_le_true in tested; autorewrite with real in tested; rewrite real_mean in tested.
  unfold weigh in *; now rewrite <- (expect_ext _ _ _ (entry_dense _)).
Qed.

Section Side.
  Variables (m : model_data) (q : question_data) (d : side).
  Variables (g rank : N -> number) (ranked : list N).
  Hypothesis formed : model_ok m = true.
  Notation n := (length m).
  Notation policy := (option_map stationary_of (only d)).

  Lemma none_earns_true s :
    none_earns m q d ranked = true -> (s < n)%nat -> In (N.of_nat s) ranked ->
    stops (question_of q) s = false -> never_earns (mdp_of m) (real (sign d)) policy s.
  Proof.
    unfold none_earns; rewrite forallb_forall; intros tested Hs here%tested goes_on.
    simpl in goes_on; rewrite member_set, goes_on, item_nth in here; unfold never_earns.
    pose proof (fun a p Ha =>
      row_never_earns_true n (sign d) _ p (model_ok_true m s a formed Hs Ha)) as row.
    destruct (only d) as [pi|]; simpl in here |- *; rewrite ?item_nth, forallb_forall in here.
    - intros a chance ([i x] & [= <- <-] & [null%is_eq_true|idle]%here%orb_prop)%in_map_iff.
      + left; now rewrite null, real_zero.
      + right; intros Ha p; now apply row.
    - intros a Ha p; now apply row, here, nth_In.
  Qed.

  Lemma all_progress_passes s :
    all_progress m q d g rank ranked = true -> (s < n)%nat -> In (N.of_nat s) ranked ->
    passes (mdp_of m) (question_of q) (real (sign d)) (free d) policy s
      (fun rho => coarse rho * fine rho) (fun rho => vector_at rho (progress g rank (N.of_nat s)))
      (fun rho => - (coarse rho * fine rho * fine rho)).
  Proof.
    unfold all_progress; rewrite forallb_forall; intros tested Hs here%tested.
    rewrite forallb_forall in here.
    refine (state_backups_pass m q d _ (Worth zero zero) _ _ _ s formed Hs _
              (progress_extremes g rank m _ ltac:(lia)) _).
    - intros rho x; unfold at_rho; simpl; rewrite real_zero; ring.
    - intros b strict%here%negb_true_iff%worth_lt_tiny.
      apply (tiny_weaken _ _ strict); intros rho _.
      rewrite at_rho_paid, real_zero; lra.
  Qed.

  (** * Levels *)

  Hypothesis admissible : ranks_allowed m q d g rank ranked = true.

  Lemma reach_levels target avoid : asked q = Reachability target avoid -> real (sign d) = -1 /\
    forall t, (t < n)%nat -> -1 <= reals g t <= 0 /\ (0 < reals rank t -> reals g t = -1).
  Proof.
    intros criterion; unfold ranks_allowed in admissible; rewrite criterion in admissible.
    apply andb_prop in admissible as [lower%is_eq_true levels]; rewrite forallb_forall in levels.
    split; [autorewrite with real in lower; lra|]; intros t Ht; unfold reals.
    specialize (levels (N.of_nat t) ltac:(apply in_positions; lia)).
    destruct (is_lt_spec zero (rank (N.of_nat t)));
      [apply is_eq_true in levels|apply andb_prop in levels as [low%is_le_true high%is_le_true]];
      autorewrite with real in *; lra.
  Qed.

  Lemma total_levels : asked q = TotalReward -> none_earns m q d ranked = true /\
    forall t, (t < n)%nat -> reals g t <= 0 /\ (0 < reals rank t <-> reals g t < 0).
  Proof.
    intros criterion; unfold ranks_allowed in admissible; rewrite criterion in admissible.
    apply andb_prop in admissible as [levels rewards]; rewrite forallb_forall in levels.
    split; [easy|]; intros t Ht; unfold reals.
    specialize (levels (N.of_nat t) ltac:(apply in_positions; lia)).
    destruct (is_lt_spec zero (rank (N.of_nat t)));
      [apply is_lt_true in levels|apply is_eq_true in levels];
      autorewrite with real in *; repeat split; lra.
  Qed.
End Side.
