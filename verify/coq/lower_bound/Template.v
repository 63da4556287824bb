(** The rows of the hard instances. They form a valid model, the delay kernel is
    allowed, and its rows are the worst against any vector that is least at the
    delay state and no lower at the reward state than at the decision state.
    Every chain reaches the decision state, so Assumption 1 holds. *)

From Rmdp Require Export lower_bound.Cycles lower_bound.Coins basics.Nominal.

(** The chance to go straight to the decision state from another state s. *)
Definition exit (t : template) (a s : nat) : R := if a =? s then leave t s else 1.

Section Instance.
Variable t : template.
Variables n k phi : nat.
Hypothesis Ht : admissible t.
Hypothesis Hn : (5 <= n)%nat.
Hypothesis Hk : (3 <= k)%nat.
Local Notation M := (instance t n k phi).
Local Notation decision := (n - 1)%nat.
Local Notation delay := (delay_kernel t n k phi).

Lemma exit_range a s : 0 < exit t a s <= 1 /\ leave t s <= exit t a s.
Proof. pose proof (action_ranges t O s Ht); unfold exit; destruct (a =? s); lra. Qed.

Lemma nominal_away s a h : (s < n)%nat -> s <> decision ->
  dot n (nominal M s a) h = exit t a s * h decision + (1 - exit t a s) * h s.
Proof.
  intros Hs away; unfold exit; simpl; rewrite (proj2 (Nat.eqb_neq _ _) away); simpl.
  destruct (Nat.ltb_spec s 3) as [active|idle], (a =? s); simpl;
    rewrite ?dot_coin, ?dot_point by lia; try ring.
  destruct (idle_action t phi s idle) as (_ & _ & -> & _); ring.
Qed.

Lemma delay_away s a : s <> decision -> delay s a = nominal M s a.
Proof. intros away; unfold delay_kernel; now rewrite (proj2 (Nat.eqb_neq _ _) away). Qed.

Lemma nominal_decision a h : dot n (nominal M decision a) h
  = (budget t a + entry t phi a) * h a + (1 - (budget t a + entry t phi a)) * h decision.
Proof.
  simpl; rewrite Nat.eqb_refl; destruct (Nat.ltb_spec a 3) as [active|idle]; simpl.
  - apply dot_coin; lia.
  - destruct (Nat.ltb_spec decision 3); [lia|simpl; rewrite dot_point by lia].
    destruct (idle_action t phi a idle) as (-> & -> & _); ring.
Qed.

Lemma delay_decision a h : dot n (delay decision a) h
  = entry t phi a * h a + budget t a * h 3%nat + (1 - entry t phi a - budget t a) * h decision.
Proof.
  unfold delay_kernel; rewrite Nat.eqb_refl.
  destruct (Nat.ltb_spec a 3) as [active|idle]; cbn [andb].
  - rewrite <- (dot_point n a h), <- (dot_point n 3 h), <- (dot_point n decision h) by lia.
    unfold dot; rewrite <- !sum_scale, <- !sum_plus; apply sum_ext; intros; ring.
  - rewrite nominal_decision; destruct (idle_action t phi a idle) as (-> & -> & _); ring.
Qed.

Lemma radius_away s a : s <> decision -> radius M s a = 0.
Proof. intros away; simpl; now rewrite (proj2 (Nat.eqb_neq _ _) away). Qed.

Lemma radius_decision a : radius M decision a = budget t a.
Proof. simpl; now rewrite Nat.eqb_refl. Qed.

Theorem instance_valid : valid M.
Proof.
  split; simpl; try lia; intros s a Hs Ha;
    pose proof (action_ranges t phi s Ht); pose proof (action_ranges t phi a Ht).
  - lra.
  - destruct (s =? decision), (Nat.ltb_spec a 3), ((s <? 3) && (a =? s))%bool; simpl;
      (apply distribution_point || apply distribution_coin); lia || lra.
  - destruct (s =? decision); lra.
Qed.

Theorem delay_allowed : allowed_kernel M delay.
Proof.
  intros s a Hs Ha; unfold delay_kernel.
  destruct ((s =? decision) && (a <? 3))%bool eqn:moved;
    [|now apply (nominal_allowed _ instance_valid)].
  pose proof (delay_decision a (fun _ => 1)) as total.
  destruct (andb_prop _ _ moved) as [->%Nat.eqb_eq active%Nat.ltb_lt].
  unfold delay_kernel in total; rewrite moved, <- sum_as_dot in total.
  pose proof (action_ranges t phi a Ht) as ranges.
  unfold allowed_row; rewrite radius_decision; simpl; rewrite moved; repeat split.
  - intros u _; pose proof (point_range a u); pose proof (point_range 3 u).
    pose proof (point_range decision u); nra.
  - lra.
  - enough (sum n (fun u => Rabs (entry t phi a * point a u + budget t a * point 3 u
                                  + (1 - entry t phi a - budget t a) * point decision u
                                  - coin (budget t a + entry t phi a) a decision u))
            <= sum n (fun u => budget t a * (point a u + point 3 u))) as moved_mass.
    { rewrite sum_scale, sum_plus, !(fun i Hi => proj2 (distribution_point n i Hi)) in moved_mass
        by lia.
      unfold total_variation; lra. }
    apply sum_le; intros u _; pose proof (point_range a u); pose proof (point_range 3 u).
    apply Rabs_le_iff; unfold coin; clear total; nra.
Qed.

Lemma worst_away s a h : (s < n)%nat -> (a < k)%nat -> s <> decision ->
  worst_mean M s a h = dot n (nominal M s a) h.
Proof. intros Hs Ha away; now apply (worst_mean_no_radius M instance_valid), radius_away. Qed.

(** Cap h at its value in the reward state. The nominal mean stays the same, and
    nature can lower it by at most the radius times the capped vector's span. *)
Theorem worst_decision a h : (a < k)%nat ->
  ((a < 3)%nat -> h decision <= h a /\ forall u, (u < n)%nat -> h 3%nat <= h u) ->
  worst_mean M decision a h = dot n (delay decision a) h.
Proof.
  intros Ha ordered; assert (Hd : (decision < n)%nat) by lia.
  destruct (le_lt_dec 3 a) as [idle|active].
  { destruct (idle_action t phi a idle) as (no_entry & no_budget & _).
    rewrite (worst_mean_no_radius M instance_valid) by now rewrite ?radius_decision.
    change (states M) with n; rewrite nominal_decision, delay_decision, no_entry, no_budget; ring. }
  destruct (ordered active) as [higher lowest].
  apply (worst_mean_eq M); [now apply delay_allowed|]; intros p [Hp near].
  rewrite radius_decision, total_variation_sym in near; change (states M) with n in *.
  set (capped := fun u => Rmin (h u) (h a)).
  assert (dot n p capped <= dot n p h) by (apply dot_le; [assumption|intros; apply Rmin_l]).
  assert (moved : dot n (nominal M decision a) capped - dot n p capped
                  <= total_variation n (nominal M decision a) p * (h a - h 3%nat)).
  { apply dot_total_variation; [now apply (nominal_row M instance_valid)|assumption|].
    intros u Hu; split; [apply Rmin_glb; apply lowest; lia|apply Rmin_r]. }
  rewrite nominal_decision in moved; unfold capped at 1 2 in moved.
  rewrite !Rmin_left in moved by lra; rewrite delay_decision.
  assert (h 3%nat <= h a) by (apply lowest; lia); nra.
Qed.

Theorem instance_unichain : unichain M.
Proof.
  intros pi P Hpi HP; apply common_state_one_class with decision; [simpl; lia|]; intros s Hs.
  destruct (Nat.eq_dec s decision) as [->|away]; [constructor|].
  apply reaches_next; [simpl; lia|].
  apply Rlt_le_trans with (leave t s); [now apply (action_ranges t phi)|].
  apply dot_at_least; [auto|]; intros a Ha.
  pose proof (worst_mean_le M s a (point decision) _ (HP s a Hs Ha)) as back.
  rewrite worst_away, nominal_away, dot_with_point in back by (assumption || (simpl; lia)).
  unfold point in back; rewrite Nat.eqb_refl, (proj2 (Nat.eqb_neq _ _) away) in back.
  pose proof (exit_range a s); lra.
Qed.

End Instance.
