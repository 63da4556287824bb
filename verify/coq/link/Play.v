(** A game that is the same as a model. Stationary strategies earn there what
    the paper says, and the bounds of Saddle.v hold against every strategy. Each
    follows by induction on the horizon. *)

From Rmdp Require Export checker.Lotteries link.Saddle.

Fixpoint lottery_for (k : nat) (p : vector) : lottery nat :=
  match k with O => [] | S a => (a, p a) :: lottery_for a p end.

Lemma expect_lottery_for k p f : expect (lottery_for k p) f = dot k p f.
Proof. unfold dot; induction k as [|k IH]; simpl; lra. Qed.

Lemma lottery_for_legal k p :
  distribution k p -> lottery_on (fun a => (a < k)%nat) (lottery_for k p).
Proof.
  intros Hp; split; [|now rewrite expect_lottery_for, dot_const].
  assert (listed : forall j a w, In (a, w) (lottery_for j p) -> (a < j)%nat /\ w = p a).
  { induction j as [|j IH]; [easy|]; intros a w [[= <- <-]|[? ?]%IH]; auto. }
  intros a w [Ha ->]%listed; split; [easy|now apply Hp].
Qed.

Lemma expect_by_chances k (l : lottery nat) f : (forall a w, In (a, w) l -> (a < k)%nat) ->
  expect l f = dot k (fun a => expect l (fun b => point b a)) f.
Proof.
  induction l as [|[b w] l IH]; intros listed; simpl in *.
  - symmetry; apply sum_zero; intros; ring.
  - rewrite IH, <- (dot_point k b f) by eauto; unfold dot; rewrite <- sum_scale, <- sum_plus.
    apply sum_ext; intros; ring.
Qed.

Lemma model_of_game (G : mdp) k :
  (forall s, (s < size G)%nat -> choices G s = k /\ forall a, (a < k)%nat ->
     exists centre sigma, row_set (row_at G s a) = Ball Full centre sigma) ->
  exists M, same_model G M.
Proof.
  intros balls.
  set (centre := fun s a => match row_set (row_at G s a) with Ball _ p _ => p | _ => point 0 end).
  exists {| states := size G; actions := k; nominal := centre;
            reward s a := payoff (size G) (row_at G s a) (centre s a);
            radius s a := match row_set (row_at G s a) with Ball _ _ x => x | _ => 0 end |}.
  split; [easy|]; simpl; intros s [same each]%balls; split; [easy|].
  intros a (p & sigma & kind)%each; unfold centre; now rewrite kind.
Qed.

Lemma game_of_model M : exists G, same_model G M.
Proof.
  exists {| size := states M; choices _ := actions M;
            row_at s a := {| row_reward := reward M s a; transition_reward _ := 0;
                             row_set := Ball Full (nominal M s a) (radius M s a) |} |}.
  repeat split; unfold payoff, dot; simpl; rewrite sum_zero; intros; ring.
Qed.

Section Same.
  Variables (G : mdp) (M : model) (stop : nat -> bool) (gamma : R).
  Hypotheses (same : same_model G M) (never : forall s, stop s = false) (Hgamma : 0 <= gamma).
  Local Notation n := (states M).

  Definition nature_of (P : kernel) : nature := fun _ s a => [(P s a, 1)].

  Lemma same_row s a p : (s < n)%nat -> (a < actions M)%nat ->
    (allowed (size G) (row_at G s a) p <-> allowed_row M s a p) /\
    payoff (size G) (row_at G s a) p = reward M s a.
  Proof.
    intros Hs Ha; destruct same as [count rows], (proj2 (rows s Hs) a Ha) as [kind <-].
    unfold allowed, payoff; now rewrite kind, count.
  Qed.

  Lemma same_agents A : legal_agent G A <->
    forall past s, (s < n)%nat -> lottery_on (fun a => (a < actions M)%nat) (A past s).
  Proof.
    destruct same as [count rows]; unfold legal_agent; rewrite count.
    split; intros legal past s Hs; specialize (legal past s Hs); destruct (rows s Hs) as [k _];
      now rewrite k in *.
  Qed.

  Lemma nature_of_legal P : allowed_kernel M P -> legal_nature G (nature_of P).
  Proof.
    intros HP past s a Hs Ha; rewrite (proj1 same) in Hs; rewrite (proj1 (proj2 same s Hs)) in Ha.
    apply lottery_on_one, same_row; auto.
  Qed.

  Lemma earned_round A B T past s : earned G A B stop gamma (S T) past s
    = round A B past s (fun a p => payoff (size G) (row_at G s a) p +
        gamma * dot n p (earned G A B stop gamma T ((s, a, p) :: past))).
  Proof. simpl; now rewrite never, (proj1 same). Qed.

  Lemma earned_stationary lotteries pi P :
    legal_agent G (fun _ => lotteries) -> same_policy_as M lotteries pi ->
    forall T past s, (s < n)%nat ->
    earned G (fun _ => lotteries) (nature_of P) stop gamma T past s = expected_sum M pi P gamma T s.
  Proof.
    intros legal chances; induction T as [|T IH]; intros past s Hs; [easy|].
    rewrite earned_round; unfold round; rewrite (expect_by_chances (actions M))
      by (intros a w; now apply (proj1 (same_agents _) legal past s Hs)).
    cbn [expected_sum]; apply sum_ext; intros a Ha; rewrite chances by easy; cbn [nature_of expect].
    rewrite (proj2 (same_row s a _ Hs Ha)), (dot_ext n _ _ _ (IH _)); ring.
  Qed.

  Lemma secures_earned choice W B : secures M gamma choice W -> legal_nature G B ->
    forall T past s, (s < n)%nat ->
    W T s <= earned G (fun _ s => [(choice s, 1)]) B stop gamma T past s.
  Proof.
    intros secure HB; induction T as [|T IH]; intros past s Hs;
      destruct (secure s Hs) as (Ha & start & next); [easy|].
    specialize (HB past s (choice s) ltac:(now rewrite (proj1 same))
                                     ltac:(now rewrite (proj1 (proj2 same s Hs)))).
    rewrite earned_round; unfold round; cbn [expect]; rewrite Rplus_0_r, Rmult_1_l.
    rewrite <- (expect_sure _ _ (W (S T) s) HB); apply (expect_le _ _ _ _ HB); intros p Hp.
    destruct (same_row s _ p Hs Ha) as [kind ->]; apply kind in Hp; specialize (next T p Hp).
    pose proof (dot_le n p _ _ (proj1 Hp) (IH ((s, choice s, p) :: past))).
    unfold backup in next; nra.
  Qed.

  Lemma holds_earned P W A : holds M gamma P W -> legal_agent G A ->
    forall T past s, (s < n)%nat -> earned G A (nature_of P) stop gamma T past s <= W T s.
  Proof.
    intros [HP held] HA; induction T as [|T IH]; intros past s Hs;
      destruct (held s Hs) as [start next]; [easy|].
    rewrite earned_round; apply (expect_at_most _ _ _ _ (proj1 (same_agents A) HA past s Hs)).
    intros a Ha; cbn [nature_of expect]; rewrite (proj2 (same_row s a _ Hs Ha)).
    pose proof (dot_le n _ _ _ (proj1 (HP s a Hs Ha)) (IH ((s, a, P s a) :: past))).
    specialize (next T a Ha); unfold backup in next; nra.
  Qed.
End Same.
