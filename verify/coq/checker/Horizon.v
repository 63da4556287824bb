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
    (forall s, (s < n)%nat -> k * last s <= V O s) ->
    (forall T past s, (length past + S T = steps)%nat -> (s < n)%nat ->
       k * income M A B pay past s + gamma * dot n (arrival A B pay past s) (V T) <= V (S T) s) ->
    forall T past s, (length past + T = steps)%nat -> (s < n)%nat -> k * outlook T past s <= V T s.
  Proof.
    intros HA HB Hgamma base step; induction T as [|T IH]; intros past s timed Hs; simpl; [auto|].
    specialize (step T past s timed Hs); set (later := if absorbs pay s then _ else _).
    enough (k * later <= dot n (arrival A B pay past s) (V T)) by nra.
    unfold later; destruct (absorbs pay s) eqn:held.
    - unfold arrival; rewrite held, dot_point by easy; apply IH; simpl; lia.
    - rewrite (after_arrival M), <- after_scale by easy; apply after_le; auto.
      intros; apply IH; simpl; lia.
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

Definition is_plain (x : worth) : Prop := real (second x) = 0 /\ real (third x) = 0.

Lemma plain_is_plain x : is_plain (plain x).
Proof. split; apply real_zero. Qed.

Lemma add_plain x y : is_plain x -> is_plain y -> is_plain (worth_add x y).
Proof. unfold is_plain; simpl; rewrite !real_add; lra. Qed.

Lemma opposite_plain x : is_plain x -> is_plain (worth_opposite x).
Proof. unfold is_plain; simpl; rewrite !real_opposite; lra. Qed.

Lemma mix_plain l w : (forall t, is_plain (w t)) -> is_plain (mix l w).
Proof.
  intros each; induction l as [|[i x] l IH]; [apply plain_is_plain|apply add_plain; [|easy]].
  unfold is_plain; simpl; rewrite !real_multiply; destruct (each i) as [-> ->]; lra.
Qed.

Lemma backups_plain m q d extremes w s b : (forall t, is_plain (w t)) ->
  In b (state_backups m q d plain extremes w s) -> is_plain b.
Proof.
  intros each; unfold state_backups; set (backup := row_backup _ _ _ _).
  assert (rows : forall r, is_plain (backup r)).
  { intros r; unfold backup, row_backup, least_backup; destruct (free d), (successors r) as [[|]|];
      auto 7 using add_plain, opposite_plain, mix_plain, plain_is_plain. }
  destruct (absorbed q s); [|destruct (only d); [|now intros (r & <- & _)%in_map_iff]].
  all: intros [<-|[]]; auto using add_plain, mix_plain, plain_is_plain.
Qed.

Lemma at_rho_plain rho x : is_plain x -> at_rho rho x = real (first x).
Proof. unfold at_rho; intros [-> ->]; ring. Qed.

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
  assert (worths : forall t, is_plain (w (N.of_nat t)) /\
                             real (first (w (N.of_nat t))) = real (factor each) * vector_of v t).
  { unfold w, vector_of; clear; intros t; rewrite item_nth; revert t.
    induction v as [|x l IH]; intros [|t]; simpl; auto; (split; [apply plain_is_plain|]);
      autorewrite with real; ring. }
  destruct (plays_from_backups m (paying_as each) d (fun _ => true) (fun _ _ => 1) (fun _ => plain)
    (fun _ => positions m) (fun _ => w) (fun s _ => vector_of v' s) formed)
    as (delta & Hdelta & played).
  - intros s Hs; split; [|split; [apply positions_have_extremes|]].
    { intros rho x; rewrite at_rho_plain by apply plain_is_plain; simpl; ring. }
    intros b _ listed; apply tiny_always; intros rho _; rewrite at_rho_plain.
    + unfold vector_of, v'; rewrite nth_positions by easy.
      eapply Rle_trans; [|apply round_up_above]; now apply largest_above, in_map.
    + revert listed; apply backups_plain; intros t; rewrite <- (Nnat.N2Nat.id t); apply worths.
  - apply (enforced_weaken _ _ _ _ _ played); intros A B _ _ tests past s Hs.
    refine (Rle_trans _ _ _ _ (tests past s Hs eq_refl _ (under_half _ Hdelta))).
    rewrite Rmult_1_l, <- dot_scale; apply Rplus_le_compat_l, Req_le, dot_ext; intros t _.
    unfold vector_at; rewrite at_rho_plain; [symmetry|]; apply worths.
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
  assert (swap : forall A, admitted M (Some (always pi')) A -> admitted M (Some (always pi)) (always pi)).
  { intros A [legal ->]; split; [|easy]; intros past s Hs; unfold always; rewrite same by easy.
    now apply (legal past). }
  unfold plays, enforced in *; destruct free;
    [intros B HB; specialize (played B HB)|destruct played as (B & HB & played); exists B; split; [easy|]].
  all: intros A HA past s Hs; specialize (played _ (swap A HA) past s Hs); destruct HA as [_ ->].
  all: unfold income, arrival, round, always in *; now rewrite <- (same s Hs).
Qed.

Theorem by_steps_sound m q bits : model_ok m = true -> sound m q (by_steps m q bits).
Proof.
  intros formed k is_free pi u s; unfold by_steps.
  destruct (asked q) as [| | | | | | |steps what] eqn:criterion; try easy.
  set (each := stage_of m q what); destruct (is_lt zero (factor each)) eqn:positive; [|easy].
  apply is_lt_true in positive; rewrite real_zero in positive.
  destruct (is_le _ one); [|easy]; intros [= <-] Hs x gap; simpl in gap; rewrite item_nth in gap.
  set (back T := steps_back m each bits k is_free pi steps (N.of_nat T)).
  set (side step := Side k is_free (option_map (fun f => f (N.of_nat step)) (option_map (policy_at m) pi))).
  assert (unrolled : forall T, fst (back T) = (steps - N.of_nat T)%N /\
    snd (back (S T)) = step_back m each bits (side (N.to_nat steps - S T)%nat) (snd (back T))).
  { assert (next : forall T, back (S T) = (N.pred (fst (back T)),
      step_back m each bits (side (N.to_nat (N.pred (fst (back T))))) (snd (back T)))).
    { intros T; unfold back, steps_back, side; rewrite Nnat.Nat2N.inj_succ, N.iter_succ.
      rewrite Nnat.N2Nat.id; now destruct (N.iter _ _ _). }
    assert (time : forall T, fst (back T) = (steps - N.of_nat T)%N).
    { induction T as [|T IH]; [simpl|rewrite next, IH; cbn [fst]]; lia. }
    intros T; split; [easy|]; rewrite next, time; cbn [snd]; do 2 f_equal; lia. }
  pose proof (plays_by_step (mdp_of m) (question_of (paying_as each)) (real k) is_free
    (option_map (fun pi step s => lottery_of (choice_at pi step s)) pi)
    (fun step s r p => let v := snd (back (N.to_nat steps - S step)%nat) in
       r + real (factor each) * dot (length m) p (vector_of v)
       <= vector_of (step_back m each bits (side step) v) s)) as played.
  lapply played; [clear played; intros played|].
  2: { intros step; pose proof (fun v => step_back_plays m each bits (side step) v formed) as one_step.
       destruct pi as [pi|]; [|apply one_step]; eapply plays_agree; [|apply one_step].
       intros t Ht; unfold stationary_of; now rewrite policy_at_true. }
  unfold score_has; cbn [goal question_of]; rewrite criterion.
  replace (option_map by_step _) with (option_map agent_of pi) in played by now destruct pi.
  apply (enforced_weaken _ _ _ _ _ played); intros A B [HA _] HB tests; exists O; intros _ _.
  rewrite <- outlook_measured by easy; fold each; eapply Rle_trans; [|left; exact gap].
  rewrite <- (Nnat.N2Nat.id steps) at 3.
  apply (outlook_below (mdp_of m) A B _ _ _ _ (N.to_nat steps) (fun T => vector_of (snd (back T))));
    try easy; [lra| |].
  - intros t Ht; unfold vector_of; simpl; rewrite nth_positions, real_multiply by easy; apply Rle_refl.
  - intros T past t timed Ht; specialize (tests past t Ht); cbv zeta in tests.
    rewrite (proj2 (unrolled T)); replace (N.to_nat steps - S T)%nat with (length past) by lia.
    now replace (N.to_nat steps - S (length past))%nat with T in tests by lia.
Qed.
