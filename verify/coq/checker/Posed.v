(** Staying and the share of time, as the questions that the checker poses in
    their place: reaching the other states, and an average reward. *)

From Coq Require Import Bool.
From Rmdp Require Export checker.Checker checker.Bounds checker.Chances.

(** Every bound of this prover is true. *)
Definition sound (m : model_data) (q : question_data) (bound : prover) : Prop :=
  forall k is_free pi u s, bound k is_free pi = Some u -> (s < length m)%nat ->
    ceiling (mdp_of m) (question_of q) (real k) is_free (option_map agent_of pi) s
      (extended_of (u (N.of_nat s))).

Lemma real_indicator inside s :
  real (indicator inside (N.of_nat s)) = if set_of inside s then 1 else 0.
Proof.
  unfold indicator; rewrite member_set; destruct (set_of inside s); now autorewrite with real.
Qed.

Lemma outside_set m inside s : (s < length m)%nat ->
  set_of (outside m inside) s = negb (set_of inside s).
Proof.
  intros Hs; apply eq_true_iff_eq; rewrite <- (member_set inside); unfold set_of, outside.
  rewrite existsb_exists; split.
  - now intros (i & [_ other]%filter_In & ->%N.eqb_eq).
  - intros other; exists (N.of_nat s); split; [|apply N.eqb_refl].
    apply filter_In; split; [apply in_positions; lia|easy].
Qed.

Theorem staying_bound_ceiling m q inside d proof u s : model_ok m = true ->
  asked q = StayingForEver inside -> staying_bound m inside d proof = Some u ->
  (s < length m)%nat ->
  ceiling (mdp_of m) (question_of q) (real (sign d)) (free d) (agents_of d) s
    (extended_of (u (N.of_nat s))).
Proof.
  unfold staying_bound; intros formed criterion.
  destruct (proved_bound _ _ _ _) as [leaving|] eqn:proved; [|easy]; intros [= <-] Hs x gap.
  apply (proved_bound_ceiling _ _ _ formed _ _ s) in proved; [|easy].
  unfold score_has; cbn [goal question_of]; rewrite criterion.
  eapply enforced_weaken; [apply (proved (x - real (sign d)))|].
  { destruct (leaving _); simpl in *; rewrite ?real_add in gap; lra. }
  intros A B [HA _] HB late; apply (in_the_end_weaken _ _ late); intros T _; cbn [sign].
  rewrite real_opposite; set (gone := reached _ _ _ _ _ _ _ _).
  assert (whole : stayed (mdp_of m) A B (set_of inside) T [] s + gone = 1); [|nra].
  apply stayed_or_left; auto using outside_set.
Qed.

(** * The share of time *)

Section Repaid.
  Variables (m : model_data) (inside : list N).
  Notation M := (mdp_of m).
  Notation m' := (repaid (indicator inside) 0 m).
  Notation M' := (mdp_of m').

  Lemma repaid_length pays l : forall s, length (repaid pays s l) = length l.
  Proof. induction l; simpl; auto. Qed.

  Lemma repaid_rows pays l : forall from s, nth s (repaid pays from l) []
    = map (fun r => Row (pays (from + N.of_nat s)%N) (successors r) []) (nth s l []).
  Proof.
    induction l as [|rows l IH]; intros from [|s]; cbn [repaid nth]; try easy.
    - now rewrite N.add_0_r.
    - rewrite IH; now replace (from + N.of_nat (S s))%N with (N.succ from + N.of_nat s)%N by lia.
  Qed.

  Lemma repaid_ok : model_ok m' = model_ok m.
  Proof.
    unfold model_ok, count; rewrite repaid_length; generalize (N.of_nat (length m)), 0%N; intros n.
    induction m as [|rows l IH]; intros s; simpl; [easy|]; rewrite IH; f_equal.
    induction rows; simpl; congruence.
  Qed.

  Let same_size : size M' = size M.
  Proof. apply repaid_length. Qed.

  Let same_choices s : choices M' s = choices M s.
  Proof. simpl; now rewrite repaid_rows, map_length. Qed.

  Let same_row s a : (a < choices M s)%nat ->
    allowed (size M) (row_at M' s a) = allowed (size M) (row_at M s a) /\
    forall p, payoff (size M) (row_at M' s a) p = if set_of inside s then 1 else 0.
  Proof.
    intros Ha; simpl; rewrite repaid_rows; set (f := fun r => Row _ _ _).
    rewrite (nth_indep _ _ (f no_row)), map_nth by now rewrite map_length.
    split; [easy|]; intros p; unfold payoff, dot; simpl; rewrite real_indicator, sum_zero; [ring|].
    intros; apply Rmult_0_r.
  Qed.

  Let same_agents only A : admitted M only A -> admitted M' only A.
  Proof.
    intros [legal follows]; split; [|easy]; intros past s; rewrite same_size, same_choices;
      apply legal.
  Qed.

  Let same_natures B : legal_nature M' B <-> legal_nature M B.
  Proof.
    unfold legal_nature; rewrite same_size; setoid_rewrite same_choices.
    split; intros legal past s a Hs Ha; specialize (legal past s a Hs Ha);
      now rewrite (proj1 (same_row s a Ha)) in *.
  Qed.

  Lemma earned_in_set A B T :
    legal_agent M A -> legal_nature M B -> forall past s, (s < size M)%nat ->
    earned M' A B (fun _ => false) 1 T past s
    = sum T (fun t => occupied M A B (set_of inside) t past s).
  Proof.
    intros HA HB; induction T as [|T IH]; intros past s Hs; [easy|].
    rewrite earned_after by easy; unfold after; rewrite same_size.
    fold (after M A B past s (earned M' A B (fun _ => false) 1 T)).
    rewrite (after_ext M _ _ _ _ _ (fun past' s' =>
      sum T (fun t => occupied M A B (set_of inside) t past' s')))
      by auto.
    replace (round _ _ _ _ _) with (occupied M A B (set_of inside) 0 past s).
    - clear IH; induction T as [|T IH]; cbn [sum] in *; [rewrite after_const by easy; ring|].
      rewrite after_plus, <- IH; cbn [occupied]; unfold history; ring.
    - apply (expect_always _ _ _ _ (HA past s Hs)); intros a Ha.
      apply (expect_always _ _ _ _ (HB past s a Hs Ha)); intros p _; symmetry; now apply same_row.
  Qed.

  Theorem share_ceiling q d proof u s : model_ok m = true -> asked q = ShareOfTime inside ->
    proved_bound m' (posed AverageReward []) d proof = Some u -> (s < length m)%nat ->
    ceiling M (question_of q) (real (sign d)) (free d) (agents_of d) s
      (extended_of (u (N.of_nat s))).
  Proof.
    rewrite <- repaid_ok; intros formed criterion proved Hs x gap.
    apply (proved_bound_ceiling _ _ _ formed _ _ s) in proved; [|now rewrite repaid_length].
    specialize (proved x gap); unfold score_has in *; cbn [goal question_of asked posed] in *.
    rewrite criterion; eapply enforced_weaken; cycle 1.
    { intros A B [HA _] HB late; refine (in_the_end_weaken _ _ late _); intros T _ below.
      rewrite <- earned_in_set by easy; exact below. }
    unfold enforced in *; destruct (free d).
    - intros B HB%same_natures A HA%same_agents; now apply proved.
    - destruct proved as (B & HB%same_natures & held); exists B; auto.
  Qed.
End Repaid.
