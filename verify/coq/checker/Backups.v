(** A backup bounds every play of its state. [least_mean] bounds each row, and
    a lexicographic test holds at all tiny scales. *)

From Rmdp Require Export checker.Greedy checker.Plays.

(** * Rows *)

(** The list has a state of least worth, and one of greatest. *)
Definition has_extremes (n : nat) (w : N -> worth) (l : list N) : Prop :=
  (forall i, In i l -> (N.to_nat i < n)%nat) /\
  forall t, (t < n)%nat -> exists i j, In i l /\ In j l /\
    tiny (fun rho => at_rho rho (w i) <= vector_at rho w t <= at_rho rho (w j)).

Lemma positions_have_extremes {X} (l : list X) w : has_extremes (length l) w (positions l).
Proof.
  split; [apply in_positions|]; intros t Ht; exists (N.of_nat t), (N.of_nat t).
  do 2 (split; [apply in_positions; lia|]); apply tiny_always; unfold vector_at; intros; lra.
Qed.

(** The ends of one order serve every worth that keeps it. *)
Lemma ends_are_extremes {X} (l : list X) key w : (0 < length l)%nat ->
  (forall i j, worth_le (key i) (key j) = true -> worth_le (w i) (w j) = true) ->
  has_extremes (length l) w (ends_of l key).
Proof.
  intros nonempty monotone.
  assert (some : positions l <> []) by (destruct l; [inversion nonempty|easy]).
  destruct (least_of_spec key _ some) as [Hi least].
  destruct (least_of_spec (fun t => worth_opposite (key t)) _ some) as [Hj greatest].
  split; [intros i [<-|[<-|[]]]; now apply in_positions|]; intros t Ht.
  assert (listed : In (N.of_nat t) (positions l)) by (apply in_positions; lia).
  do 2 eexists; split; [now left|split; [now right; left|]].
  refine (tiny_both _ _ _ _ _ (fun _ _ => @conj _ _));
    apply worth_le_tiny, monotone, tiny_worth_le.
  - apply (tiny_weaken _ _ least); auto.
  - apply (tiny_weaken _ _ greatest); intros rho _ above; specialize (above _ listed).
    rewrite !at_rho_opposite in above; lra.
Qed.

Lemma opposite_extremes n w l :
  has_extremes n w l -> has_extremes n (fun t => worth_opposite (w t)) l.
Proof.
  intros [states between]; split; [easy|]; intros t (i & j & Hi & Hj & range)%between.
  exists j, i; do 2 (split; [easy|]); apply (tiny_weaken _ _ range); intros rho _.
  unfold vector_at; rewrite !at_rho_opposite; lra.
Qed.

Lemma least_state_of n w l : (0 < n)%nat -> has_extremes n w l -> least_state n w (least_of w l).
Proof.
  intros nonempty [states between]; destruct (least_of_spec w l) as [listed least].
  { intros ->; now destruct (between O) as (i & _ & [] & _). }
  split; [auto|]; apply tiny_below; intros t (i & j & Hi & _ & range)%between.
  apply (tiny_both _ _ _ least range); intros rho _ lowest [below _]; specialize (lowest i Hi).
  unfold vector_at at 1; rewrite Nnat.N2Nat.id; lra.
Qed.

(** A reward x is worth c times x. *)
Definition earns_at (c : scales -> R) (earn : number -> worth) : Prop :=
  forall rho x, at_rho rho (earn x) = c rho * real x.

Lemma least_backup_spec for_all precision n c earn w z r :
  earns_at c earn -> well_formed n (successors r) -> least_state n w z ->
  let value rho p := c rho * payoff n (row_of r) p + dot n p (vector_at rho w) in
  let backup rho := at_rho rho (least_backup for_all precision earn w z r) in
  if for_all then tiny (fun rho => forall p, allowed n (row_of r) p -> backup rho <= value rho p)
  else exists p, allowed n (row_of r) p /\ forall rho, value rho p = backup rho.
Proof.
  intros earns formed least value backup.
  set (bonus t := earn (entry (move_rewards r) t)).
  assert (bonus_at : forall rho t, vector_at rho bonus t = c rho * dense (move_rewards r) t).
  { intros; unfold vector_at, bonus; now rewrite earns, entry_dense. }
  assert (reduced : exists w' b, mean_bound for_all n (allowed n (row_of r)) w' b /\
    forall rho p, value rho p - backup rho = dot n p (vector_at rho w') - at_rho rho b).
  { pose proof (fun w' => least_mean_bound for_all precision n r w' z formed) as bounded.
    pose proof (averaged_by_true n r formed) as pays; unfold value, backup, least_backup.
    fold bonus; destruct (averaged_by _) as [centre|].
    1: exists w.
    2: exists (fun t => worth_add (bonus t) (w t)).
    all: eexists; split; [now apply bounded|]; intros rho p; autorewrite with real.
    all: rewrite pays, earns.
    - rewrite (expect_ext _ _ _ (bonus_at rho)), expect_scale; unfold weigh; ring.
    - rewrite (dot_ext n p (vector_at rho (fun t => worth_add _ _))
        (fun t => c rho * dense (move_rewards r) t + vector_at rho w t)).
      + rewrite dot_plus, dot_scale; unfold bonus; ring.
      + intros t _; rewrite <- bonus_at; apply at_rho_add. }
  destruct reduced as (w' & b & bounded & same), for_all.
  - apply (tiny_weaken _ _ bounded); intros rho _ below p Hp%below; specialize (same rho p); lra.
  - destruct bounded as (p & Hp & attained); exists p; split; [easy|]; intros rho.
    specialize (same rho p); rewrite attained in same; lra.
Qed.

Lemma row_backup_below M free precision c earn extremes w r : (0 < size M)%nat ->
  earns_at c earn -> has_extremes (size M) w extremes -> well_formed (size M) (successors r) ->
  row_below M free c (row_of r) (fun rho => vector_at rho w)
    (fun rho => at_rho rho (row_backup free precision earn extremes w r)).
Proof.
  intros nonempty earns listed formed; unfold row_below, row_backup; destruct free.
  - assert (loses : earns_at (fun rho => - c rho) (fun x => earn (opposite x))).
    { intros rho x; rewrite earns, real_opposite; ring. }
    apply (tiny_weaken _ _ (least_backup_spec true precision _ _ _ _ _ r loses formed
      (least_state_of _ _ _ nonempty (opposite_extremes _ _ _ listed)))).
    intros rho _ below p Hp; specialize (below p Hp); cbv beta in below.
    rewrite (dot_ext _ p _ (fun t => -1 * vector_at rho w t)), dot_scale in below.
    + rewrite at_rho_opposite; lra.
    + intros t _; unfold vector_at; rewrite at_rho_opposite; ring.
  - destruct (least_backup_spec false precision _ _ _ w _ r earns formed
      (least_state_of _ _ _ nonempty listed)) as (p & Hp & same).
    exists p; split; [easy|]; intros rho; apply Req_le, same.
Qed.

(** * States *)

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

Theorem state_backups_pass m q d c earn extremes w u s : model_ok m = true -> (s < length m)%nat ->
  earns_at c earn -> has_extremes (length m) w extremes ->
  (forall b, In b (state_backups m q d earn extremes w (N.of_nat s)) ->
     tiny (fun rho => at_rho rho b <= u rho)) ->
  passes (mdp_of m) (question_of q) (real (sign d)) (free d) (option_map stationary_of (only d))
    s c (fun rho => vector_at rho w) u.
Proof.
  intros formed Hs earns listed; unfold state_backups.
  set (backup := row_backup _ _ _ _ w); intros here.
  exists (fun a rho => at_rho rho (backup (nth a (nth s m []) no_row))); split.
  - intros a Ha; apply row_backup_below; [simpl; lia| |easy|now apply model_ok_true].
    intros rho x; rewrite earns, weight_payment, !real_multiply; ring.
  - unfold state_below; rewrite absorbed_payment; rewrite item_nth in here.
    destruct (absorbed q (N.of_nat s)) as [x|]; [|destruct (only d) as [pi|]]; simpl in here |- *.
    + apply (tiny_weaken _ _ (here _ (or_introl eq_refl))); intros rho _.
      unfold vector_at; rewrite at_rho_add, earns, real_multiply; lra.
    + apply (tiny_weaken _ _ (here _ (or_introl eq_refl))); intros rho _.
      rewrite at_rho_mix, item_nth; apply Rle_trans, Req_le, expect_ext; intros a.
      unfold vector_at; now rewrite Nnat.Nat2N.id.
    + apply tiny_below; intros a Ha; now apply here, in_map, nth_In.
Qed.

(** Only the tested states need a limit, since the others have some greatest backup. *)
Theorem plays_from_backups m q d (tested : nat -> bool) c earn extremes w u : model_ok m = true ->
  (forall s, (s < length m)%nat ->
     earns_at (c s) (earn s) /\ has_extremes (length m) (w s) (extremes s) /\
     forall b, tested s = true ->
       In b (state_backups m q d (earn s) (extremes s) (w s) (N.of_nat s)) ->
       tiny (fun rho => at_rho rho b <= u s rho)) ->
  exists delta, 0 < delta /\
    plays (mdp_of m) (question_of q) (real (sign d)) (free d) (option_map stationary_of (only d))
      (fun s r p => tested s = true -> forall rho, under delta rho ->
         c s rho * r + dot (length m) p (vector_at rho (w s)) <= u s rho).
Proof.
  intros formed tests.
  destruct (plays_from_tests (mdp_of m) (question_of q) (real (sign d)) (free d)
    (option_map stationary_of (only d)) c (fun s rho => vector_at rho (w s))
    (fun s rho => if tested s then u s rho else RList.MaxRlist
       (map (at_rho rho) (state_backups m q d (earn s) (extremes s) (w s) (N.of_nat s)))))
    as (delta & Hdelta & played); [|exists delta; split; [easy|]].
  2: apply (enforced_weaken _ _ _ _ _ played); intros A B _ _ each past s Hs here.
  2: specialize (each past s Hs); cbv beta in each; rewrite here in each; exact each.
  intros s Hs; destruct (tests s Hs) as (earns & ends & below).
  apply (state_backups_pass m q d _ (earn s) (extremes s)); auto; intros b listed.
  destruct (tested s); [auto|]; apply tiny_always; intros; now apply RList.MaxRlist_P1, in_map.
Qed.
