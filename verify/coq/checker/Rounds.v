(** One round of play, and the sum of many.

    Rewards and reachability are read off one sum, [accrued], in which some states
    absorb and pay a fixed amount in each round. Where they pay 0 it is the
    reward earned. Where targets pay 1 and nothing else pays, its increments are
    the chances of having reached a target. *)

From Rmdp Require Export checker.Lotteries.

(** What is paid: by each absorbing state, and as a multiple of the model's rewards. *)
Record payment := { absorbs : nat -> option R; weight : R }.

Definition payment_of (Q : question) : payment :=
  match goal Q with
  | Reach target avoid => {|
      absorbs s := if target s then Some 1 else if orb (avoid s) (stops Q s) then Some 0 else None;
      weight := 0 |}
  | _ => {| absorbs s := if stops Q s then Some 0 else None; weight := 1 |}
  end.

Lemma allowed_distribution n r p : allowed n r p -> distribution n p.
Proof. unfold allowed, ball; destruct (row_set r) as [[|]| | |]; tauto. Qed.

Section Play.
  Variables (M : mdp) (A : agent) (B : nature).
  Notation n := (size M).

  (** k times the payment of one round, plus the mean of f after it. *)
  Definition advance (pay : payment) (k : R) (past : history) (s : nat)
      (f : history -> vector) : R :=
    match absorbs pay s with
    | Some x => k * x + f past s
    | None => round A B past s (fun a p =>
        k * weight pay * payoff n (row_at M s a) p + dot n p (f ((s, a, p) :: past)))
    end.

  Fixpoint accrued (pay : payment) (k gamma : R) (T : nat) (past : history) (s : nat) : R :=
    match T with
    | O => 0
    | S T' => advance pay k past s (fun past' t => gamma * accrued pay k gamma T' past' t)
    end.

  Lemma round_ext past s f g :
    (forall a p, f a p = g a p) -> round A B past s f = round A B past s g.
  Proof. intros same; apply expect_ext; intros; now apply expect_ext. Qed.

  Lemma round_plus past s f g :
    round A B past s (fun a p => f a p + g a p) = round A B past s f + round A B past s g.
  Proof. unfold round; rewrite <- expect_plus; apply expect_ext; intros; apply expect_plus. Qed.

  Lemma round_scale past s c f : round A B past s (fun a p => c * f a p) = c * round A B past s f.
  Proof. unfold round; rewrite <- expect_scale; apply expect_ext; intros; apply expect_scale. Qed.

  Lemma accrued_earned until k gamma T : forall past s,
    accrued {| absorbs s := if until s : bool then Some 0 else None; weight := 1 |} k gamma T past s
    = k * earned M A B until gamma T past s.
  Proof.
    induction T as [|T IH]; intros past s; simpl; [ring|]; unfold advance; simpl.
    destruct (until s) eqn:stopped.
    - rewrite IH; destruct T; simpl; rewrite ?stopped; ring.
    - rewrite <- round_scale; apply round_ext; intros a p.
      rewrite dot_scale, (dot_ext _ _ _ _ (fun t _ => IH _ t)), dot_scale; ring.
  Qed.

  Lemma accrued_reached (target avoid : nat -> bool) k T :
    let pay := {| absorbs s := if target s then Some 1 else if avoid s then Some 0 else None;
                  weight := 0 |} in
    forall past s, accrued pay k 1 (S T) past s
                   = accrued pay k 1 T past s + k * reached M A B target avoid T past s.
  Proof.
    intros pay; induction T as [|T IH]; intros past s.
    - simpl; unfold advance; simpl; destruct (target s); [ring|]; destruct (avoid s); [ring|].
      rewrite (round_ext _ _ _ (fun _ _ => 0 * 0)), round_scale; [ring|].
      intros a p; unfold dot; rewrite sum_zero; intros; ring.
    - change (advance pay k past s (fun past' t => 1 * accrued pay k 1 (S T) past' t) =
              advance pay k past s (fun past' t => 1 * accrued pay k 1 T past' t)
              + k * reached M A B target avoid (S T) past s).
      unfold advance; cbn [absorbs weight pay reached].
      destruct (target s) eqn:hit; [rewrite IH; destruct T; simpl reached; rewrite hit; ring|].
      destruct (avoid s) eqn:missed;
        [rewrite IH; destruct T; simpl reached; rewrite hit, missed; ring|].
      rewrite <- round_scale, <- round_plus; apply round_ext; intros a p.
      rewrite !dot_scale, (dot_ext _ _ _ _ (fun t _ => IH _ t)), dot_plus, dot_scale; ring.
  Qed.

  Hypotheses (HA : legal_agent M A) (HB : legal_nature M B).

  Lemma round_le past s f g d : (s < n)%nat ->
    (forall a p, distribution n p -> f a p <= g a p + d) ->
    round A B past s f <= round A B past s g + d.
  Proof.
    intros Hs below; unfold round; rewrite <- (expect_sure _ _ d (HA past s Hs)), <- expect_plus.
    apply (expect_le _ _ _ _ (HA past s Hs)); intros a Ha.
    rewrite <- (expect_sure _ _ d (HB past s a Hs Ha)), <- expect_plus.
    apply (expect_le _ _ _ _ (HB past s a Hs Ha)); eauto using allowed_distribution.
  Qed.

  Lemma advance_le pay k c d past s f W : (s < n)%nat ->
    (forall past' t, (t < n)%nat -> c * f past' t <= W t + d) ->
    c * advance pay k past s f <= advance pay (c * k) past s (fun _ => W) + d.
  Proof.
    intros Hs below; unfold advance; destruct (absorbs pay s); [specialize (below past s Hs); lra|].
    rewrite <- round_scale; apply round_le; [easy|]; intros a p Hp.
    pose proof (dot_le_shift n p _ W d Hp (below ((s, a, p) :: past))) as means.
    rewrite dot_scale in means; lra.
  Qed.

  Lemma reached_grows target avoid T : forall past s, (s < n)%nat ->
    reached M A B target avoid T past s <= reached M A B target avoid (S T) past s.
  Proof.
    induction T as [|T IH]; intros past s Hs.
    - simpl; destruct (target s); [lra|]; destruct (avoid s); [lra|].
      rewrite <- (Rmult_0_l (round A B past s (fun _ _ => 0))) at 1; rewrite <- round_scale.
      rewrite <- Rplus_0_r; apply round_le; [easy|]; intros a p Hp; rewrite Rmult_0_l, Rplus_0_r.
      apply dot_at_least; [easy|]; intros t _; destruct (target t), (avoid t); lra.
    - remember (S T) as T' eqn:next; rewrite next at 1; cbn [reached].
      destruct (target s); [lra|]; destruct (avoid s); [lra|].
      rewrite <- Rplus_0_r; apply round_le; [easy|]; intros a p Hp; rewrite Rplus_0_r.
      apply dot_le; auto.
  Qed.
End Play.
