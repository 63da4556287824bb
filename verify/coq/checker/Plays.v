(** One round from a state, after any history, is a play: a mean payment and a
    distribution of the next state. A bound on each row bounds every play.

    Nature is either free, and then the bound holds for all her picks, or she
    is held to one pick in each row. The agent follows a policy, or is free. The
    same argument serves all four cases. *)

From Rmdp Require Export checker.Telescoping checker.Small basics.Limits.

Section Round.
  Variables (M : mdp) (A : agent) (B : nature) (pay : payment) (past : history) (s : nat).
  Notation n := (size M).

  Definition income : R :=
    match absorbs pay s with
    | Some x => x
    | None => weight pay * round A B past s (fun a p => payoff n (row_at M s a) p)
    end.

  Definition arrival : vector :=
    match absorbs pay s with
    | Some _ => point s
    | None => fun t => round A B past s (fun _ p => p t)
    end.

  Let round_zero : round A B past s (fun _ _ => 0) = 0.
  Proof. rewrite (round_ext _ _ _ _ _ (fun _ _ => 0 * 0)), round_scale; intros; ring. Qed.

  Lemma round_dot size W :
    dot size (fun t => round A B past s (fun _ p => p t)) W
    = round A B past s (fun _ p => dot size p W).
  Proof.
    unfold dot; induction size as [|t IH]; simpl; [now rewrite round_zero|].
    rewrite round_plus, IH, Rmult_comm, <- round_scale; f_equal; apply round_ext; intros; ring.
  Qed.

  Hypothesis Hs : (s < n)%nat.

  Lemma advance_play k W : advance M A B pay k past s (fun _ => W) = k * income + dot n arrival W.
  Proof.
    unfold advance, income, arrival; destruct (absorbs pay s); [now rewrite dot_point|].
    rewrite round_dot, round_plus, round_scale; ring.
  Qed.

  Lemma arrival_distribution : legal_agent M A -> legal_nature M B -> distribution n arrival.
  Proof.
    intros HA HB; unfold arrival; destruct (absorbs pay s); [now apply distribution_point|].
    pose proof (fun f g d => round_le M A B HA HB past s f g d Hs) as monotone; split.
    - intros t Ht; rewrite <- round_zero, <- Rplus_0_r; apply monotone.
      intros _ p [nonneg _]; rewrite Rplus_0_r; auto.
    - transitivity (round A B past s (fun _ p => dot n p (fun _ => 1))).
      { rewrite <- round_dot; apply sum_ext; intros; ring. }
      pose proof (monotone (fun _ p => dot n p (fun _ => 1)) (fun _ _ => 0) 1) as above.
      pose proof (monotone (fun _ _ => 0) (fun _ p => dot n p (fun _ => 1)) (-1)) as below.
      rewrite round_zero in above, below.
      lapply above; [lapply below; [lra|]|]; intros _ p Hp; rewrite dot_const by easy; lra.
  Qed.
End Round.

Section Enforced.
  Variables (M : mdp) (free : bool) (only : option agent).

  (** P holds of every admitted agent, with every nature or with one. *)
  Definition enforced (P : agent -> nature -> Prop) : Prop :=
    if free then forall B, legal_nature M B -> forall A, admitted M only A -> P A B
    else exists B, legal_nature M B /\ forall A, admitted M only A -> P A B.

  Lemma enforced_weaken (P G : agent -> nature -> Prop) : enforced P ->
    (forall A B, admitted M only A -> legal_nature M B -> P A B -> G A B) -> enforced G.
  Proof.
    unfold enforced; intros HP follows; destruct free; [auto|].
    destruct HP as (B & HB & HP); exists B; auto.
  Qed.
End Enforced.

Section Side.
  Variables (M : mdp) (Q : question) (k : R) (free : bool) (only : option stationary).
  Notation n := (size M).
  Notation pay := (payment_of Q).
  Notation agents := (option_map always only).
  Notation enforced := (enforced M free agents).

  (** P holds of each state, k times the payment there, and the next state's distribution. *)
  Definition plays (P : nat -> R -> vector -> Prop) : Prop :=
    enforced (fun A B => forall past s, (s < n)%nat ->
      P s (k * income M A B pay past s) (arrival A B pay past s)).

  (** * From rows to plays *)

  (** b bounds c * reward + the mean of W, for all picks or for one. *)
  Definition row_below (c : scales -> R) (r : row) (W : scales -> vector) (b : scales -> R)
      : Prop :=
    let below rho p := c rho * payoff n r p + dot n p (W rho) <= b rho in
    if free then tiny (fun rho => forall p, allowed n r p -> below rho p)
    else exists p, allowed n r p /\ forall rho, below rho p.

  (** The bounds b on the rows of s come to at most u. *)
  Definition state_below (c : R) (s : nat) (W : vector) (b : nat -> R) (u : R) : Prop :=
    match absorbs pay s, only with
    | Some x, _ => c * k * x + W s <= u
    | None, Some pi => expect (pi s) b <= u
    | None, None => forall a, (a < choices M s)%nat -> b a <= u
    end.

  (** The test of state s. Its payments count c times, and the next state is worth W. *)
  Definition passes (s : nat) (c : scales -> R) (W : scales -> vector) (u : scales -> R) : Prop :=
    exists b : nat -> scales -> R,
      (forall a, (a < choices M s)%nat ->
         row_below (fun rho => c rho * (k * weight pay)) (row_at M s a) W (b a)) /\
      tiny (fun rho => state_below (c rho) s (W rho) (fun a => b a rho) (u rho)).

  Lemma play_from_picks A B past s c W u b : admitted M agents A -> (s < n)%nat ->
    (forall a, (a < choices M s)%nat ->
       expect (B past s a) (fun p => c * (k * weight pay) * payoff n (row_at M s a) p + dot n p W)
       <= b a) ->
    state_below c s W b u ->
    c * (k * income M A B pay past s) + dot n (arrival A B pay past s) W <= u.
  Proof.
    intros [HA follows] Hs rows state; rewrite <- Rmult_assoc, <- advance_play by easy.
    unfold advance, state_below in *; destruct (absorbs pay s); [easy|].
    apply Rle_trans with (expect (A past s) b).
    - apply (expect_le _ _ _ _ (HA past s Hs)); intros a Ha; rewrite Rmult_assoc; now apply rows.
    - destruct only;
        [simpl in follows; now subst A|exact (expect_at_most _ _ _ _ (HA past s Hs) state)].
  Qed.

  Theorem plays_from_tests c W u : (forall s, (s < n)%nat -> passes s (c s) (W s) (u s)) ->
    exists delta, 0 < delta /\ plays (fun s r p =>
      forall rho, under delta rho -> c s rho * r + dot n p (W s rho) <= u s rho).
  Proof.
    intros [b tests]%(choose_on (fun _ _ => 0)).
    pose proof (fun s a Hs => proj1 (tests s Hs) a) as rows.
    pose proof (tiny_below _ _ (fun s Hs => proj2 (tests s Hs))) as states; clear tests.
    unfold row_below, plays, enforced in *; destruct free.
    - pose proof (tiny_below _ _ (fun s Hs => tiny_below _ _ (fun a => rows s a Hs))) as all_rows.
      destruct (tiny_both _ _ _ all_rows states (fun _ _ => @conj _ _)) as (delta & Hdelta & both).
      exists delta; split; [easy|]; intros B HB A HA past s Hs rho range.
      destruct (both rho range) as [each_row each_state].
      apply play_from_picks with (b := fun a => b s a rho); auto.
      intros a Ha; apply (expect_at_most _ _ _ _ (HB past s a Hs Ha)); auto.
    - destruct (choose_on (fun _ => 0) _ _
        (fun sa (Hsa : (fst sa < n)%nat /\ (snd sa < choices M (fst sa))%nat) =>
           rows _ _ (proj1 Hsa) (proj2 Hsa))) as [pick picked].
      destruct states as (delta & Hdelta & each_state); exists delta; split; [easy|].
      exists (fun _ s a => [(pick (s, a), 1)]); split.
      + intros past s a Hs Ha; now apply lottery_on_one, (picked (s, a)).
      + intros A HA past s Hs rho range; apply play_from_picks with (b := fun a => b s a rho); auto.
        intros a Ha; simpl; rewrite Rmult_1_l, Rplus_0_r; now apply (picked (s, a)).
  Qed.

  (** * From plays to one round *)

  Inductive possible (s : nat) : R -> vector -> Prop :=
    Possible A B past : admitted M agents A -> legal_nature M B ->
      possible s (k * income M A B pay past s) (arrival A B pay past s).

  Lemma possible_distribution s r p : (s < n)%nat -> possible s r p -> distribution n p.
  Proof. intros Hs [A B past [HA _] HB]; now apply arrival_distribution. Qed.

  (** Only the targets of a reachability question pay, and they stay where they are. *)
  Lemma possible_reach target avoid s r p :
    goal Q = Reach target avoid -> possible s r p -> r = 0 \/ r = k /\ p = point s.
  Proof.
    intros asked [A B past _ _]; unfold income, arrival, payment_of; rewrite asked; simpl.
    destruct (target s); [right; split; [ring|easy]|left; destruct (orb _ _); ring].
  Qed.

  (** k times the reward is not positive in any row of s that the agent may use. *)
  Definition never_earns (s : nat) : Prop :=
    let idle a := (a < choices M s)%nat ->
      forall p, allowed n (row_at M s a) p -> k * payoff n (row_at M s a) p <= 0 in
    match only with
    | Some pi => forall a chance, In (a, chance) (pi s) -> chance = 0 \/ idle a
    | None => forall a, idle a
    end.

  Lemma possible_total s r p : goal Q = Total -> (s < n)%nat ->
    (stops Q s = false -> never_earns s) -> possible s r p -> r <= 0.
  Proof.
    intros asked Hs rows [A B past [HA follows] HB]; unfold income, payment_of.
    rewrite asked; simpl.
    destruct (stops Q s); [lra|]; specialize (rows eq_refl); rewrite Rmult_1_l, <- round_scale.
    apply expect_not_positive; intros a chance listed.
    destruct (proj1 (HA past s Hs) a chance listed) as [Ha nonneg]; split; [easy|].
    pose proof (expect_at_most _ _ (fun p => k * payoff n (row_at M s a) p) 0 (HB past s a Hs Ha)).
    unfold never_earns in rows; destruct only; simpl in follows;
      [subst A; destruct (rows a chance listed)|]; auto.
  Qed.

  (** For all small rho, one round takes W to at most U. *)
  Definition stepwise (W U : R -> vector) : Prop :=
    exists delta, 0 < delta /\ enforced (fun A B =>
      forall rho, 0 < rho < delta -> step_below M A B pay k rho (W rho) (U rho)).

  Theorem stepwise_from_plays P W U : plays P ->
    (forall s, (s < n)%nat -> small (fun rho => forall r p, possible s r p -> P s r p ->
       rho * r + dot n p (W rho) <= U rho s)) ->
    stepwise W U.
  Proof.
    intros played (delta & Hdelta & follows)%small_below; exists delta; split; [easy|].
    apply (enforced_weaken _ _ _ _ _ played); intros A B HA HB HP rho range past s Hs.
    rewrite advance_play, Rmult_assoc by easy; apply follows; auto using possible.
  Qed.
End Side.
