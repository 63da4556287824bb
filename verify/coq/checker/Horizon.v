(** The steps back from a horizon give true bounds. Each step bounds every play
    at its time, and nature puts her picks for the steps together. Induction on
    the steps that are left then bounds what any two strategies score. *)

From Coq Require Import Bool FMapPositive FunctionalExtensionality.
From Rmdp Require Export checker.Posed.

(** * Strategies by step *)

Lemma plays_by_step M Q k free (pi : option (nat -> stationary)) P :
  (forall step, plays M Q k free (option_map (fun f => f step) pi) (P step)) ->
  enforced M free (option_map by_step pi) (fun A B => forall past s, (s < size M)%nat ->
    P (length past) s (k * income M A B (payment_of Q) past s) (arrival A B (payment_of Q) past s)).
Proof.
  assert (frozen : forall A past, admitted M (option_map by_step pi) A ->
    admitted M (option_map always (option_map (fun f => f (length past)) pi)) (fun _ => A past)).
  { intros A past [legal follows]; split; [intros _; apply legal|].
    destruct pi; simpl in *; now subst. }
  unfold plays, enforced; destruct free; intros each.
  - intros B HB A HA past; exact (each _ B HB _ (frozen A past HA) past).
  - destruct (choose_on (fun _ _ _ => []) (fun _ => True) _ (fun step _ => each step)) as [B picks].
    exists (fun past => B (length past) past); split; [intros past; now apply picks|].
    intros A HA past; exact (proj2 (picks _ I) _ (frozen A past HA) past).
Qed.

(** * One recursion for all four outcomes *)

Section Outlook.
  Variables (M : mdp) (A : agent) (B : nature) (pay : payment) (gamma : R) (last : vector).
  Notation n := (size M).

  (** The payments of T steps, and then [last]. Steps are counted in absorbing states too. *)
  Fixpoint outlook (T : nat) (past : history) (s : nat) : R :=
    match T with
    | O => last s
    | S T' => income M A B pay past s + gamma *
        if absorbs pay s then outlook T' ((s, O, point s) :: past) s
        else after M A B past s (outlook T')
    end.

  Lemma outlook_below k steps (V : nat -> vector) :
    legal_agent M A -> legal_nature M B -> 0 <= gamma ->
    (forall s, (s < n)%nat -> k * last s <= V steps s) ->
    (forall past s, (s < n)%nat -> (length past < steps)%nat ->
       k * income M A B pay past s + gamma * dot n (arrival A B pay past s) (V (S (length past)))
       <= V (length past) s) ->
    forall T past s, (length past + T = steps)%nat -> (s < n)%nat ->
      k * outlook T past s <= V (length past) s.
  Proof.
    intros HA HB Hgamma base step; induction T as [|T IH]; intros past s timed Hs; simpl.
    { rewrite Nat.add_0_r in timed; rewrite timed; auto. }
    specialize (step past s Hs ltac:(lia)); set (later := if absorbs pay s then _ else _).
    enough (k * later <= dot n (arrival A B pay past s) (V (S (length past)))) by nra.
    unfold later; destruct (absorbs pay s) eqn:held.
    - unfold arrival; rewrite held, dot_point by easy; apply (IH (_ :: past)); simpl; lia.
    - rewrite (after_arrival M), <- after_scale by easy; apply after_le; auto.
      intros; apply (IH (_ :: past)); simpl; lia.
  Qed.
End Outlook.

Lemma outlook_measured m q what A B T : let each := stage_of m q what in
  forall past s, (s < length m)%nat ->
  outlook (mdp_of m) A B (payment_of (question_of (paying_as each))) (real (factor each))
    (reals (terminal each)) T past s
  = measured (mdp_of m) (question_of q) (outcome_of what) A B T past s.
Proof.
  intros each; induction T as [|T IH]; intros past s Hs; cbn [outlook].
  { unfold reals; destruct what; simpl; rewrite ?real_indicator, ?real_zero; try easy.
    now destruct (set_of target s); [|destruct (_ || _)]. }
  rewrite IH, (after_ext (mdp_of m) _ _ _ _ _ _ (fun a p t => IH _ t)) by easy; clear IH.
  unfold income, payment_of; destruct what; cbn -[earned reached set_of]; rewrite ?real_one.
  2-4: change (set_of [] s) with false; cbv iota.
  - destruct (set_of (until q) s) eqn:stopped; [|rewrite earned_after by easy; simpl; ring].
    destruct T; simpl; rewrite stopped; ring.
  - replace (set_of (target ++ avoid) s) with (set_of target s || set_of avoid s)
      by (symmetry; apply existsb_app).
    cbn [reached]; fold (after (mdp_of m) A B past s).
    destruct (set_of target s) eqn:hit; [destruct T; simpl; rewrite hit; ring|].
    cbn [orb]; destruct (set_of avoid s || _) eqn:missed; [|unfold after; simpl; ring].
    destruct T; simpl; rewrite hit, missed; ring.
  - rewrite (outside_set m inside s Hs); destruct (set_of inside s) eqn:kept; simpl; [ring|].
    destruct T; simpl; rewrite kept; ring.
  - simpl; ring.
Qed.

(** * One step back *)

Lemma at_rho_plain rho x : at_rho rho (plain x) = real x.
Proof. unfold at_rho; simpl; rewrite real_zero; ring. Qed.

Lemma largest_above l x : In x l -> real x <= real (largest l).
Proof.
  unfold largest; generalize (hd zero l); intros top listed.
  apply (or_intror (A := real x <= real top)) in listed; revert top listed.
  induction l as [|y l IH]; simpl; intros top listed; [tauto|]; apply IH.
  destruct (is_le_spec top y), listed as [|[->|]]; auto; left; lra.
Qed.

Definition vector_of (v : list number) : vector := fun t => real (nth t v zero).

Lemma step_back_plays m each bits d v : model_ok m = true ->
  plays (mdp_of m) (question_of (paying_as each)) (real (sign d)) (free d)
    (option_map stationary_of (only d)) (fun s r p =>
      r + real (factor each) * dot (length m) p (vector_of v)
      <= vector_of (step_back m each bits d v) s).
Proof.
  intros formed; unfold step_back; set (w := item _ _); set (v' := map _ (positions m)).
  assert (worths : forall rho t, vector_at rho w t = real (factor each) * vector_of v t).
  { unfold vector_at, w, vector_of; clear; intros rho t; rewrite item_nth; revert t.
    induction v as [|x l IH]; intros [|t]; simpl; auto; rewrite at_rho_plain;
      autorewrite with real; ring. }
  set (later s := real (largest (map second
    (state_backups m (paying_as each) d plain (positions m) w (N.of_nat s)))) + 1).
  destruct (plays_from_backups m (paying_as each) d (fun _ => true) (fun _ _ => 1) (fun _ => plain)
    (fun _ => positions m) (fun _ => w) (fun s rho => vector_of v' s + coarse rho * later s) formed)
    as (delta & Hdelta & played).
  - intros s Hs; split; [|split; [apply positions_have_extremes|]].
    { intros rho x; rewrite at_rho_plain; ring. }
    intros b _ listed; assert (leading : real (first b) <= vector_of v' s).
    { unfold vector_of, v'; rewrite nth_positions by easy.
      eapply Rle_trans; [|apply round_up_above]; now apply largest_above, in_map. }
    apply (in_map second), largest_above in listed.
    apply (tiny_weaken _ _ (tiny_of_small _ _ (small_product 0 1 Rlt_0_1)
                                              (small_product (real (third b)) 1 Rlt_0_1))).
    intros rho positive [_ slight]; unfold at_rho, later; nra.
  - apply (enforced_weaken _ _ _ _ _ played); intros A B _ _ tests past s Hs.
    apply Rminus_le, (below_all_small delta _ (later s) Hdelta); intros x range.
    specialize (tests past s Hs eq_refl (Scales x x) (conj range range)).
    rewrite (dot_ext _ _ _ _ (fun t _ => worths _ t)), dot_scale in tests.
    cbn [coarse] in tests; lra.
Qed.

(** * The policy of a step *)

Lemma policy_at_true m pi step s : (s < length m)%nat ->
  nth s (policy_at m pi (N.of_nat step)) [] = choice_at pi step s.
Proof.
  intros Hs; unfold policy_at, choice_at, changes_of; rewrite nth_positions, item_nth by easy.
  induction (snd pi) as [|c l IH] using rev_ind; [simpl; now rewrite fetch_empty|].
  rewrite !fold_left_app; cbn [fold_left]; rewrite fetch_store, <- IH.
  destruct (N.eqb_spec (N.of_nat s) (in_state c)) as [<-|]; [|easy].
  simpl; now destruct (N.leb _ _).
Qed.

(** Beyond the model's states, an agent's choices play no part. *)
Lemma plays_agree M Q k free pi pi' P : (forall s, (s < size M)%nat -> pi s = pi' s) ->
  plays M Q k free (Some pi) P -> plays M Q k free (Some pi') P.
Proof.
  intros same played.
  assert (swap :
    forall A, admitted M (Some (always pi')) A -> admitted M (Some (always pi)) (always pi)).
  { intros A [legal ->]; split; [|easy]; intros past s Hs; unfold always; rewrite same by easy.
    now apply (legal past). }
  unfold plays, enforced in *; destruct free;
    [intros B HB; specialize (played B HB)
    |destruct played as (B & HB & played); exists B; split; [easy|]].
  all: intros A HA past s Hs; specialize (played _ (swap A HA) past s Hs); destruct HA as [_ ->].
  all: unfold income, arrival, round, always in *; now rewrite <- (same s Hs).
Qed.

Lemma choice_unchanged pi step t s :
  (unchanged_since (Some pi) (N.of_nat step) <= N.of_nat t)%N -> (t <= step)%nat ->
  choice_at pi t s = choice_at pi step s.
Proof.
  destruct pi as [opening l]; unfold unchanged_since, choice_at; cbn [fst snd]; intros since early.
  induction l as [|c l IH] using rev_ind; [easy|]; rewrite !fold_left_app in *;
    cbn [fold_left] in *.
  destruct (N.leb_spec (from_step c) (N.of_nat step)), (N.leb_spec (from_step c) (N.of_nat t));
    rewrite ?IH; easy || lia.
Qed.

Lemma unchanged_since_le pi step : (unchanged_since pi step <= step)%N.
Proof.
  unfold unchanged_since; induction (match pi with Some _ => _ | None => _ end) as [|c l IH]
    using rev_ind; [apply N.le_0_l|].
  rewrite fold_left_app; cbn [fold_left]; destruct (N.leb_spec (from_step c) step); lia.
Qed.

(** * All the steps *)

Lemma same_vector v v' : pairwise is_eq v v' = true -> vector_of v = vector_of v'.
Proof.
  intros each%pairwise_Forall2; extensionality t; unfold vector_of; revert t.
  induction each; intros [|t]; simpl; auto using is_eq_true.
Qed.

Lemma to_the_start_keeps {X} (P : N * X -> Prop) back times :
  (forall now, fst now <> 0%N -> P now -> P (back now)) ->
  forall now, P now -> P (to_the_start back times now).
Proof.
  intros keeps; induction times; intros now HP; simpl; destruct (N.eqb_spec (fst now) 0); auto.
Qed.

Section Steps.
  Variables (m : model_data) (each : stage) (precision : N) (bits k : number) (is_free : bool).
  Variables (pi : option plan) (steps : nat).
  Hypothesis formed : model_ok m = true.
  Notation n := (length m).

  Definition choices_by_step : option (nat -> stationary) :=
    option_map (fun pi step s => lottery_of (choice_at pi step s)) pi.

  Let plays_at step := plays (mdp_of m) (question_of (paying_as each)) (real k) is_free
                         (option_map (fun f => f step) choices_by_step).

  Let backs (W U : vector) s r p := r + real (factor each) * dot n p W <= U s.

  Let plays_weaken step (P G : nat -> R -> vector -> Prop) :
    plays_at step P -> (forall s r p, P s r p -> G s r p) -> plays_at step G.
  Proof. intros played follows; apply (enforced_weaken _ _ _ _ _ played); auto. Qed.

  Let side step :=
    Side precision k is_free (option_map (fun f => f step) (option_map (policy_at m) pi)).

  Lemma step_back_at step t v : (unchanged_since pi (N.of_nat step) <= N.of_nat t)%N ->
    (t <= step)%nat ->
    plays_at t (backs (vector_of v) (vector_of (step_back m each bits (side (N.of_nat step)) v))).
  Proof.
    intros since early.
    pose proof (step_back_plays m each bits (side (N.of_nat step)) v formed) as played.
    unfold plays_at, side, choices_by_step in *; destruct pi; [|exact played].
    eapply plays_agree; [|exact played]; intros s Hs; unfold stationary_of.
    now rewrite policy_at_true, (choice_unchanged _ step t).
  Qed.

  (** U is the first of a chain of bounds, one for each step from this one on. *)
  Definition chained (step : nat) (U : vector) : Prop := exists V : nat -> vector,
    V step = U /\ (step <= steps)%nat /\
    (forall s, (s < n)%nat -> real k * reals (terminal each) s <= V steps s) /\
    forall t, (step <= t)%nat ->
      plays_at t (fun s r p => (t < steps)%nat -> backs (V (S t)) (V t) s r p).

  Lemma chained_last :
    chained steps (vector_of (map (fun s => multiply k (terminal each s)) (positions m))).
  Proof.
    eexists (fun _ => _); split; [reflexivity|split; [easy|split]].
    - intros s Hs; unfold vector_of; rewrite nth_positions, real_multiply by easy; apply Rle_refl.
    - intros t late.
      apply (plays_weaken _ _ _ (step_back_at t t [] (unchanged_since_le _ _) (le_n _))).
      lia.
  Qed.

  Lemma chained_before step W U : chained (S step) W -> plays_at step (backs W U) -> chained step U.
  Proof.
    intros (V & <- & early & last & later) here.
    exists (fun t => if Nat.eqb t step then U else V t).
    rewrite Nat.eqb_refl; split; [easy|split; [lia|split]].
    - now destruct (Nat.eqb_spec steps step); [lia|].
    - intros t late; destruct (Nat.eqb_spec (S t) step); [lia|].
      destruct (Nat.eqb_spec t step) as [->|];
        [now apply (plays_weaken _ _ _ here)|apply later; lia].
  Qed.

  Let good (now : N * list number) := chained (N.to_nat (fst now)) (vector_of (snd now)).

  Lemma go_back_chained now :
    fst now <> 0%N -> good now -> good (go_back m each precision bits k is_free pi now).
  Proof.
    destruct now as [later v]; unfold good, go_back; cbn [fst snd]; intros positive chain.
    fold (side (N.pred later)); rewrite <- (Nnat.N2Nat.id (N.pred later)).
    replace (N.to_nat later) with (S (N.to_nat (N.pred later))) in chain by lia.
    generalize dependent (N.to_nat (N.pred later)); intros step chain.
    pose proof (fun t => step_back_at step t v) as played.
    pose proof (unchanged_since_le pi (N.of_nat step)) as early.
    apply (fun c => chained_before _ _ _ c (played step early (le_n _))) in chain.
    destruct (pairwise _ _ _) eqn:same; [|now rewrite Nnat.Nat2N.id].
    rewrite (same_vector _ _ same) in *; set (since := unchanged_since _ _) in *.
    enough (idle : forall gap t, (t + gap = step)%nat -> (since <= N.of_nat t)%N ->
                     chained t (vector_of v)) by (apply (idle (step - N.to_nat since)%nat); lia).
    induction gap as [|gap IH]; intros t timed late; [now replace t with step by lia|].
    apply (chained_before _ (vector_of v)); [apply IH|apply played]; lia.
  Qed.
End Steps.

Theorem by_steps_sound m q precision bits :
  model_ok m = true -> sound m q (by_steps m q precision bits).
Proof.
  intros formed k is_free pi u s; unfold by_steps.
  destruct (asked q) as [| | | | | | |steps what] eqn:criterion; try easy.
  set (each := stage_of m q what); destruct (is_lt zero (factor each)) eqn:positive; [|easy].
  apply is_lt_true in positive; rewrite real_zero in positive.
  destruct (is_le _ one); [cbn [negb andb]|easy]; set (start := to_the_start _ _ _).
  assert (chain : chained m each k is_free pi (N.to_nat steps) (N.to_nat (fst start))
                    (vector_of (snd start))).
  { unfold start; apply to_the_start_keeps; [now apply go_back_chained|now apply chained_last]. }
  destruct start as [[|] v]; [|easy]; destruct chain as (V & first & _ & last & played).
  intros [= <-] Hs x gap; simpl in gap; rewrite item_nth in gap.
  pose proof (plays_by_step _ _ _ _ _ _ (fun t => played t (Nat.le_0_l t))) as enforcing.
  unfold score_has; cbn [goal question_of]; rewrite criterion.
  replace (option_map by_step _) with (option_map agent_of pi) in enforcing by now destruct pi.
  apply (enforced_weaken _ _ _ _ _ enforcing); intros A B [HA _] HB tests; exists O; intros _ _.
  rewrite <- outlook_measured by easy; apply Rle_trans with (V O s);
    [|left; now simpl in first; rewrite first].
  apply (outlook_below (mdp_of m) A B _ _ _ _ (N.to_nat steps) V) with (past := []); auto;
    lra || now left.
Qed.
