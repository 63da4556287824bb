(** Every bound that the checker computes is true. The greedy row bounds each
    row's backup, the lexicographic tests hold for all small rho, and Ceilings.v
    does the rest. *)

From Rmdp Require Export checker.Greedy checker.Ceilings.

(** * Rows *)

Lemma least_state_of {X} (l : list X) w : (0 < length l)%nat ->
  least_state (length l) w (least_of w (positions l)).
Proof.
  intros nonempty; destruct (least_of_spec w (positions l)) as [listed least].
  { destruct l; [inversion nonempty|easy]. }
  split; [now apply in_positions|]; apply (small_weaken _ _ least); intros rho _ lowest t Ht.
  unfold vector_at; rewrite Nnat.N2Nat.id; apply lowest, in_positions; lia.
Qed.

Lemma least_backup_spec n k w z r : well_formed n (successors r) -> least_state n w z ->
  let value rho p := rho * real k * payoff n (row_of r) p + dot n p (vector_at rho w) in
  (exists p, allowed n (row_of r) p /\
    forall rho, value rho p = at_rho rho (least_backup k w z r)) /\
  small (fun rho => forall p, allowed n (row_of r) p ->
    at_rho rho (least_backup k w z r) <= value rho p).
Proof.
  intros formed least value.
  set (bonus t := paid (multiply k (entry (move_rewards r) t))).
  assert (bonus_mean : forall rho p, dot n p (vector_at rho bonus)
                                     = rho * real k * dot n p (dense (move_rewards r))).
  { intros; rewrite <- dot_scale; apply dot_ext; intros t _; unfold vector_at, bonus.
    rewrite at_rho_paid, real_multiply, entry_dense; ring. }
  assert (reduced : exists w' offset, minimises n (row_of r) w' (greedy_row w' z (successors r)) /\
    forall rho, (forall p, value rho p = offset rho + dot n p (vector_at rho w')) /\
      at_rho rho (least_backup k w z r)
      = offset rho + weigh (greedy_row w' z (successors r)) (vector_at rho w')).
  { pose proof (fun w' => greedy_row_minimises n r w' z formed) as greedy_least.
    unfold value, least_backup, payoff; fold bonus.
    cbn [row_of row_reward row_set transition_reward].
    destruct (successors r) as [[|] sigma centre|ends].
    1: exists w,
      (fun rho => rho * real k * real (own_reward r) + weigh centre (vector_at rho bonus)).
    2, 3: exists (fun t => worth_add (bonus t) (w t)),
      (fun rho => rho * real k * real (own_reward r)).
    all: split; [now apply greedy_least|]; intros rho.
    all: split; [intros p|unfold weigh; autorewrite with real; unfold bonus; ring].
    1: rewrite <- (dot_dense n), bonus_mean by apply formed; ring.
    all: rewrite (dot_ext n p (vector_at rho (fun t => worth_add _ _)) _
      (fun t _ => at_rho_add _ _ _)).
    all: rewrite dot_plus; fold (vector_at rho bonus) (vector_at rho w); rewrite bonus_mean; ring. }
  destruct reduced as (w' & offset & (Hp & feasible & lowest) & same); split.
  - eexists; split; [exact feasible|]; intros rho; destruct (same rho) as [-> ->].
    now rewrite dot_dense.
  - apply (small_weaken _ _ lowest); intros rho _ below p Hq; destruct (same rho) as [-> ->].
    now apply Rplus_le_compat_l, below.
Qed.

Lemma row_backup_below m free k w r : (0 < length m)%nat -> well_formed (length m) (successors r) ->
  row_below (mdp_of m) free (real k) (row_of r) (fun rho => vector_at rho w)
    (fun rho => at_rho rho (row_backup free k (positions m) w r)).
Proof.
  intros nonempty formed; unfold row_below, row_backup; cbn [size mdp_of]; destruct free.
  - set (w' t := worth_opposite (w t)).
    destruct (least_backup_spec _ (opposite k) w' _ r formed (least_state_of m w' nonempty))
      as [_ least].
    apply (small_weaken _ _ least); intros rho _ below p Hp; specialize (below p Hp).
    rewrite (dot_ext _ p _ (fun t => -1 * vector_at rho w t)), dot_scale, real_opposite in below.
    + rewrite at_rho_opposite; lra.
    + intros t _; unfold vector_at, w'; rewrite at_rho_opposite; ring.
  - destruct (least_backup_spec _ k w _ r formed (least_state_of m w nonempty))
      as [(p & Hp & same) _].
    exists p; split; [easy|]; intros rho; apply Req_le, same.
Qed.

(** * One step *)

Lemma absorbed_payment q s :
  absorbs (payment_of (question_of q)) s = option_map real (absorbed q (N.of_nat s)).
Proof.
  unfold payment_of, absorbed; simpl; destruct (asked q); simpl; rewrite !member_set.
  3: destruct (set_of target s), (set_of avoid s).
  all: destruct (set_of (until q) s); simpl; now rewrite ?real_zero, ?real_one.
Qed.

Lemma weight_payment q : weight (payment_of (question_of q)) = real (reward_weight q).
Proof.
  unfold payment_of, reward_weight; simpl; destruct (asked q); now rewrite ?real_zero, ?real_one.
Qed.

Section Side.
  Variables (m : model_data) (q : question_data) (d : side).
  Hypothesis formed : model_ok m = true.

  Lemma backups_stepwise w limit : all_below (backups m q d w) limit = true ->
    stepwise (mdp_of m) (question_of q) (real (sign d)) (free d) (option_map stationary_of (only d))
      (fun rho => vector_at rho w) (fun rho => vector_at rho limit).
  Proof.
    unfold all_below, backups; rewrite forallb_forall.
    set (backup := row_backup _ _ _ w); intros tested.
    apply stepwise_from_rows
      with (b := fun s a rho => at_rho rho (backup (nth a (nth s m []) no_row))).
    - intros s a Hs Ha; rewrite weight_payment, <- real_multiply; simpl in Hs.
      apply row_backup_below; [lia|now apply model_ok_true].
    - intros s Hs; simpl in Hs.
      assert (listed : In (N.of_nat s) (positions m)) by (apply in_positions; lia).
      pose proof (fun b Hb => worth_le_small _ _ (tested (N.of_nat s, b)
        (proj2 (in_flat_map _ _ _) (ex_intro _ _ (conj listed (in_map _ _ b Hb)))))) as here.
      clear tested; unfold state_below; rewrite absorbed_payment; rewrite item_nth in here.
      destruct (absorbed q (N.of_nat s)) as [x|]; [|destruct (only d) as [pi|]]; simpl in here |- *.
      + apply (small_weaken _ _ (here _ (or_introl eq_refl))); intros rho _.
        unfold vector_at; autorewrite with real; lra.
      + apply (small_weaken _ _ (here _ (or_introl eq_refl))); intros rho _.
        rewrite at_rho_mix, item_nth; apply Rle_trans, Req_le, expect_ext; intros a.
        unfold vector_at; now rewrite Nnat.Nat2N.id.
      + apply small_below; intros a Ha; now apply here, in_map, nth_In.
  Qed.

  Theorem proved_bound_ceiling proof u s :
    proved_bound m q d proof = Some u -> (s < length m)%nat ->
    ceiling (mdp_of m) (question_of q) (real (sign d)) (free d) (option_map stationary_of (only d))
      s (extended_of (u (N.of_nat s))).
  Proof.
    unfold proved_bound; intros accepted Hs.
    set (at_state := item (paid zero) _) in *.
    pose (g s := first (at_state s)); pose (h s := second (at_state s)).
    pose (w s := third (at_state s)).
    set (reals (f : N -> number) t := real (f (N.of_nat t))).
    destruct (asked q) as [gamma| |target avoid|] eqn:criterion; cbv zeta in accepted.
    1-3: set (hi := largest _) in accepted.
    all: destruct (all_below _ _) eqn:tested in accepted;
      [|now rewrite ?Bool.andb_false_r in accepted].
    all: apply backups_stepwise in tested.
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
      + unfold by_sign, reals, g; rewrite <- real_zero.
        destruct (order_spec (first (at_state (N.of_nat s))) zero); auto.
  Qed.
End Side.
