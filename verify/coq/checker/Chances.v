(** The mean after one round is linear and monotone. So chances lie between 0
    and 1, and the chance to stay is 1 less the chance to leave. *)

From Rmdp Require Export checker.Ceilings.

Section Play.
  Variables (M : mdp) (A : agent) (B : nature).
  Notation n := (size M).
  Notation after := (after M A B).

  Lemma after_ext past s f g :
    (forall a p t, (t < n)%nat -> f ((s, a, p) :: past) t = g ((s, a, p) :: past) t) ->
    after past s f = after past s g.
  Proof. intros same; apply round_ext; intros a p; apply dot_ext; auto. Qed.

  Lemma after_plus past s f g :
    after past s (fun past' t => f past' t + g past' t) = after past s f + after past s g.
  Proof. unfold Game.after; rewrite <- round_plus; apply round_ext; intros; apply dot_plus. Qed.

  Lemma after_scale past s c f : after past s (fun past' t => c * f past' t) = c * after past s f.
  Proof. unfold Game.after; rewrite <- round_scale; apply round_ext; intros; apply dot_scale. Qed.

  Lemma after_arrival pay past s W :
    absorbs pay s = None -> dot n (arrival A B pay past s) W = after past s (fun _ => W).
  Proof. intros moves; unfold arrival; rewrite moves; apply round_dot. Qed.

  Lemma earned_after until gamma T past s : until s = false ->
    earned M A B until gamma (S T) past s
    = round A B past s (fun a p => payoff n (row_at M s a) p)
      + gamma * after past s (earned M A B until gamma T).
  Proof. intros moves; cbn [earned]; now rewrite moves, round_plus, round_scale. Qed.

  Hypotheses (HA : legal_agent M A) (HB : legal_nature M B).

  Lemma after_le past s f g : (s < n)%nat ->
    (forall a p t, (t < n)%nat -> f ((s, a, p) :: past) t <= g ((s, a, p) :: past) t) ->
    after past s f <= after past s g.
  Proof.
    intros Hs below; rewrite <- Rplus_0_r; apply (round_le M A B HA HB); [easy|].
    intros a p Hp; rewrite Rplus_0_r; apply dot_le; auto.
  Qed.

  Lemma after_const past s c : (s < n)%nat -> after past s (fun _ _ => c) = c.
  Proof.
    intros Hs; rewrite <- (after_arrival {| absorbs _ := None; weight := 0 |}) by easy.
    now apply dot_const, (arrival_distribution M).
  Qed.

  (** If the play keeps to the states where z is 0, the others do not matter. *)
  Lemma after_le_where (z : vector) past s f g : (s < n)%nat ->
    (forall t, (t < n)%nat -> 0 <= z t) -> after past s (fun _ => z) <= 0 ->
    (forall past' t, (t < n)%nat -> z t = 0 -> f past' t <= g past' t) ->
    after past s f <= after past s g.
  Proof.
    intros Hs nonneg kept below; revert kept.
    refine (proj2 (expect_le_where _ _ _ _ _ (HA past s Hs) _)); intros a Ha.
    apply (expect_le_where _ _ _ _ _ (HB past s a Hs Ha)); intros p Hp%allowed_distribution.
    split; [now apply dot_at_least|]; intros null; apply sum_le; intros t Ht.
    assert (term : p t * z t <= dot n p z).
    { apply (term_le_sum n (fun t => p t * z t)); [|easy].
      intros i Hi; apply Rmult_le_pos; [now apply Hp|auto]. }
    destruct (proj1 Hp t Ht) as [used|<-]; [|lra].
    apply Rmult_le_compat_l, below; [lra|easy|]; specialize (nonneg t Ht); nra.
  Qed.

  Lemma after_range past s f : (s < n)%nat ->
    (forall past' t, (t < n)%nat -> 0 <= f past' t <= 1) -> 0 <= after past s f <= 1.
  Proof.
    intros Hs range; split;
      [rewrite <- (after_const past s 0 Hs)|rewrite <- (after_const past s 1 Hs)];
      apply after_le; auto; intros; now apply range.
  Qed.

  Lemma reached_range target avoid T : forall past s, (s < n)%nat ->
    0 <= reached M A B target avoid T past s <= 1.
  Proof.
    induction T; intros past s Hs; simpl; destruct (target s), (avoid s); try lra.
    now apply after_range.
  Qed.

  Lemma stayed_range inside T :
    forall past s, (s < n)%nat -> 0 <= stayed M A B inside T past s <= 1.
  Proof.
    induction T; intros past s Hs; simpl; destruct (inside s); try lra; now apply after_range.
  Qed.

  Lemma occupied_range inside T : forall past s, (s < n)%nat ->
    0 <= occupied M A B inside T past s <= 1.
  Proof.
    induction T; intros past s Hs; simpl; [destruct (inside s); lra|now apply after_range].
  Qed.

  Lemma share_range inside T s : (s < n)%nat -> (0 < T)%nat ->
    0 <= sum T (fun t => occupied M A B inside t [] s) / INR T <= 1.
  Proof.
    intros Hs positive%lt_0_INR; split; [apply le_quotient|apply quotient_le]; try easy;
      rewrite Rmult_comm, <- sum_const; apply sum_le; intros; now apply occupied_range.
  Qed.

  Lemma stayed_or_left (inside others avoid : nat -> bool) T :
    (forall t, (t < n)%nat -> others t = negb (inside t) /\ avoid t = false) ->
    forall past s, (s < n)%nat ->
      stayed M A B inside T past s + reached M A B others avoid T past s = 1.
  Proof.
    intros sets; induction T as [|T IH]; intros past s Hs; simpl.
    all: destruct (sets s Hs) as [-> ->], (inside s); simpl; try lra.
    fold (after past s (reached M A B others avoid T)).
    rewrite <- after_plus, <- (after_const past s 1 Hs); apply after_ext; auto.
  Qed.
End Play.
