(** The gains of the policies that always take one action. Each is read off an
    explicit bias: 0 at the decision state, and elsewhere what is earned beyond
    the gain before the chain comes back. *)

From Rmdp Require Export lower_bound.Template.

(** The bias at gain g, when each state s is left at rate [q s]. *)
Definition excess (t : template) (n : nat) (q : vector) (g : R) : vector :=
  fun s => if s =? n - 1 then 0 else (pay t s - g) / q s.

Lemma excess_decision t n q g : excess t n q g (n - 1)%nat = 0.
Proof. unfold excess; now rewrite Nat.eqb_refl. Qed.

Lemma excess_away t n q g s : s <> (n - 1)%nat -> excess t n q g s = (pay t s - g) / q s.
Proof. intros away; unfold excess; now rewrite (proj2 (Nat.eqb_neq _ _) away). Qed.

Lemma always_is_policy M a : (a < actions M)%nat -> is_policy M (always a).
Proof. intros Ha; now apply deterministic_is_policy. Qed.

Lemma step_always M P a h s : (a < actions M)%nat ->
  step M 1 (always a) P h s = reward M s a + dot (states M) (P s a) h.
Proof.
  intros Ha; rewrite step_by_action; unfold always, deterministic; rewrite dot_point; lra || lia.
Qed.

Section Instance.
Variable t : template.
Variables n k phi : nat.
Hypothesis Ht : admissible t.
Hypothesis Hn : (5 <= n)%nat.
Hypothesis Hk : (3 <= k)%nat.
Local Notation M := (instance t n k phi).
Local Notation decision := (n - 1)%nat.
Local Notation delay := (delay_kernel t n k phi).

Let HM := instance_valid t n k phi Ht Hn Hk.

(** * One action at the decision state *)

Lemma nominal_cycle q g a : q a = leave t a ->
  pay t decision + dot n (nominal M decision a) (excess t n q g)
  = g + duration (budget t a + entry t phi a) 0 (leave t a) * (nominal_rate t phi a - g).
Proof.
  intros stays; pose proof (action_ranges t phi a Ht); unfold nominal_rate.
  rewrite <- cycle_excess, nominal_decision, excess_decision by (assumption || lra).
  destruct (idle_action t phi decision) as (no_entry & no_budget & _ & ->); [lia|].
  destruct (Nat.eq_dec a decision) as [->|away];
    [rewrite no_entry, no_budget|rewrite excess_away, stays by assumption]; ring.
Qed.

Lemma delay_cycle q g a : q a = leave t a -> q 3%nat = 1 ->
  pay t decision + dot n (delay decision a) (excess t n q g)
  = g + period t phi a * (robust_rate t phi a - g).
Proof.
  intros stays brief; pose proof (action_ranges t phi a Ht); unfold period, robust_rate.
  rewrite <- cycle_excess, delay_decision, excess_decision by (assumption || lra).
  rewrite (excess_away t n q g 3), brief by lia; simpl (pay t 3).
  destruct (idle_action t phi decision) as (no_entry & _ & _ & ->); [lia|].
  destruct (Nat.eq_dec a decision) as [->|away];
    [rewrite no_entry|rewrite excess_away, stays by assumption]; lra.
Qed.

(** The delay state is the lowest, if no state is held that pays less than g. *)
Lemma excess_lowest q g s : 0 <= g -> 0 < q s -> g <= pay t s \/ q s = 1 ->
  - g <= excess t n q g s.
Proof.
  intros Hg Hq held; pose proof (action_ranges t phi s Ht); unfold excess.
  destruct (s =? decision); [lra|]. apply le_quotient; nra.
Qed.

Lemma worst_cycle q g a : (a < k)%nat -> 0 <= g -> q a = leave t a -> q 3%nat = 1 ->
  (forall s, 0 < q s /\ (g <= pay t s \/ q s = 1)) -> ((a < 3)%nat -> g <= pay t a) ->
  worst_mean M decision a (excess t n q g) = dot n (delay decision a) (excess t n q g).
Proof.
  intros Ha Hg stays brief held worth; apply worst_decision; try assumption; intros active; split.
  - rewrite excess_decision, excess_away by lia; specialize (worth active).
    apply quotient_nonneg; [lra|apply held].
  - intros u _; rewrite (excess_away t n q g 3), brief by lia; simpl pay.
    eapply Rle_trans; [|apply excess_lowest; [assumption|apply held..]]; lra.
Qed.

(** * The policy that always takes action a *)

Variable a : nat.
Hypothesis Ha : (a < k)%nat.
Local Notation bias := (excess t n (exit t a)).

Let stays : exit t a a = leave t a.
Proof. unfold exit; now rewrite Nat.eqb_refl. Qed.

Let brief : exit t a 3 = 1.
Proof. unfold exit; now destruct (a =? 3). Qed.

Lemma always_away g s : (s < n)%nat -> s <> decision ->
  g + bias g s = pay t s + dot n (nominal M s a) (bias g).
Proof.
  intros Hs away; rewrite nominal_away, excess_decision, excess_away by assumption.
  pose proof (exit_range t Ht a s); field; lra.
Qed.

Theorem always_nominal_gain s : (s < n)%nat ->
  gain M (always a) (nominal M) s = nominal_rate t phi a.
Proof.
  apply (gain_of_solution M HM _ _ (always_is_policy M a Ha) (nominal_allowed M HM) _
           (bias (nominal_rate t phi a))).
  intros u Hu; rewrite step_always by assumption; cbn [states reward instance].
  destruct (Nat.eq_dec u decision) as [->|away]; [|now apply always_away].
  rewrite nominal_cycle, excess_decision by assumption; ring.
Qed.

Lemma always_delay_solution s : (s < n)%nat -> let g := robust_rate t phi a in
  g + bias g s = pay t s + dot n (delay s a) (bias g).
Proof.
  intros Hs g; destruct (Nat.eq_dec s decision) as [->|away].
  - rewrite delay_cycle, excess_decision by assumption; unfold g; ring.
  - rewrite delay_away by assumption; now apply always_away.
Qed.

Theorem always_delay_gain s : (s < n)%nat -> gain M (always a) delay s = robust_rate t phi a.
Proof.
  apply (gain_of_solution M HM _ _ (always_is_policy M a Ha) (delay_allowed t n k phi Ht Hn Hk) _
           (bias (robust_rate t phi a))).
  intros u Hu; rewrite step_always by assumption; now apply always_delay_solution.
Qed.

Theorem always_robust_gain s : (s < n)%nat -> robust_gain M (always a) s = robust_rate t phi a.
Proof.
  apply (robust_gain_of_solution M HM _ (always_is_policy M a Ha) _ (bias (robust_rate t phi a))).
  intros u Hu; unfold policy_bellman, always, deterministic.
  rewrite dot_point, Rmult_1_l, always_delay_solution by assumption; f_equal; symmetry.
  destruct (Nat.eq_dec u decision) as [->|away]; [|now rewrite delay_away, worst_away].
  pose proof (robust_rate_range t phi a Ht) as range.
  apply worst_cycle; try easy; intros v; split; [now apply exit_range|].
  unfold exit; destruct (Nat.eqb_spec a v) as [<-|other]; lra.
Qed.

End Instance.
