(** The expected time between visits to the decision state, under the delay
    kernel and a policy that always takes one action. The capped times away from
    the decision state are geometric sums, and the limit is taken term by term. *)

From Rmdp Require Export lower_bound.Template.

Lemma dot_chain_always M P a s h : (a < actions M)%nat ->
  dot (states M) (chain M (always a) P s) h = dot (states M) (P s a) h.
Proof. intros Ha; apply dot_ext_row; intros u _; now apply (dot_point _ a (fun b => P s b u)). Qed.

Section Instance.
Variable t : template.
Variables n k phi a : nat.
Hypothesis Ht : admissible t.
Hypothesis Hn : (5 <= n)%nat.
Hypothesis Hk : (3 <= k)%nat.
Hypothesis Ha : (a < k)%nat.
Local Notation M := (instance t n k phi).
Local Notation decision := (n - 1)%nat.
Local Notation time := (capped_time n (chain M (always a) (delay_kernel t n k phi)) decision).

Lemma capped_time_away T s : (s < n)%nat -> s <> decision ->
  time T s = (1 - (1 - exit t a s) ^ T) / exit t a s.
Proof.
  intros Hs away; pose proof (exit_range t Ht a s).
  induction T as [|T IH]; cbn [capped_time pow]; [field; lra|].
  rewrite (dot_chain_always M), delay_away by assumption; change (states M) with n.
  rewrite nominal_away, Nat.eqb_refl, (proj2 (Nat.eqb_neq _ _) away), IH by assumption.
  field; lra.
Qed.

Lemma time_away s : (s < n)%nat -> s <> decision ->
  Un_cv (fun T => if s =? decision then 0 else time T s) (1 / exit t a s).
Proof.
  intros Hs away; pose proof (exit_range t Ht a s); rewrite (proj2 (Nat.eqb_neq _ _) away).
  apply Un_cv_ext with (1 := fun T => eq_sym (capped_time_away T s Hs away)).
  apply CV_mult; [|apply cv_const]. rewrite <- (Rminus_0_r 1) at 1.
  assert (vanishes : Un_cv (fun T => (1 - exit t a s) ^ T) 0) by (apply cv_power; lra).
  generalize (CV_minus _ _ _ _ (cv_const 1) vanishes); now rewrite Rminus_0_r.
Qed.

Theorem cycle_time_eq : cycle_time t n k phi a = period t phi a.
Proof.
  apply limit_eq, CV_shift with 1%nat.
  set (rest := fun s T => if s =? decision then 0 else time T s).
  apply Un_cv_ext with (fun T => 1 + budget t a * rest 3%nat T + entry t phi a * rest a T).
  { intros T; rewrite Nat.add_1_r; cbn [capped_time]; rewrite (dot_chain_always M) by assumption.
    change (states M) with n; rewrite delay_decision, Nat.eqb_refl by assumption.
    unfold rest; ring. }
  apply CV_plus; [apply CV_plus; [apply cv_const|]|].
  - replace (budget t a) with (budget t a * (1 / exit t a 3)) at 1
      by (unfold exit; destruct (a =? 3); simpl; field).
    apply CV_mult; [apply cv_const|apply time_away; lia].
  - destruct (le_lt_dec 3 a) as [idle|active].
    + destruct (idle_action t phi a idle) as (-> & _).
      apply Un_cv_ext with (fun _ => 0 / leave t a); [intros; lra|apply cv_const].
    + replace (entry t phi a / leave t a) with (entry t phi a * (1 / exit t a a))
        by (unfold exit; rewrite Nat.eqb_refl; lra).
      apply CV_mult; [apply cv_const|apply time_away; lia].
Qed.

End Instance.
