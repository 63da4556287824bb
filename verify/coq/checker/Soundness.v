(** Whatever the checker accepts is true. A ceiling on the merit is an upper
    bound, and a ceiling on its opposite under a policy is a lower bound. *)

From Coq Require Import Bool.
From Rmdp Require Export checker.Bounds.

Section Game.
  Variables (M : mdp) (Q : question) (s : nat).

  Lemma score_has_weaken (P G : score -> Prop) :
    score_has M Q s P -> (forall f, P f -> G f) -> score_has M Q s G.
  Proof.
    unfold score_has; destruct (goal Q); auto; intros (near & below & HP) follows.
    exists near; auto.
  Qed.

  Variable k : R.
  Hypothesis merit_k : forall x, merit Q x = k * x.

  Lemma ceiling_at_most only u hi : ceiling M Q k (helps Q) only s u ->
    (forall x, less hi (Finite x) -> less u (Finite x)) -> at_most M Q only s hi.
  Proof.
    intros bounded looser x gap; apply (score_has_weaken _ _ (bounded x (looser x gap))).
    intros f held; apply (enforced_weaken _ _ _ _ _ held); intros A B _ _ late.
    apply (in_the_end_weaken _ _ late); intros T _; now rewrite merit_k.
  Qed.

  Lemma ceiling_at_least pi only u lo : ceiling M Q (- k) (negb (helps Q)) (Some pi) s u ->
    admitted M only (fun _ => pi) ->
    (forall x, less (Finite x) lo -> less u (Finite (- x))) -> at_least M Q only s lo.
  Proof.
    intros bounded HA looser x gap; apply (score_has_weaken _ _ (bounded _ (looser x gap))).
    intros f held; exists (fun _ => pi); split; [easy|].
    assert (follows : admitted M (Some pi) (fun _ => pi)) by now destruct HA.
    apply enforced_weaken
      with (G := fun A B => in_the_end (fun T => x <= merit Q (f A B T))) in held.
    - destruct (helps Q); [destruct held as (B & HB & held); exists B|]; auto.
    - intros A B _ _ late; apply (in_the_end_weaken _ _ late); intros T _; rewrite merit_k; lra.
  Qed.
End Game.

Lemma extended_opposite x : extended_of (amount_opposite x) = negated (extended_of x).
Proof. destruct x; simpl; now rewrite ?real_opposite. Qed.

Lemma within_less slack x y z : within slack x y = true ->
  less (shifted (extended_of y) (real slack)) (Finite z) -> less (extended_of x) (Finite z).
Proof. destruct x, y; simpl; try easy; intros close%is_le_true; rewrite real_add in close; lra. Qed.

Lemma merit_by_sign q x : merit (question_of q) x = real (merit_sign q) * x.
Proof. unfold merit, merit_sign; simpl; destruct (minimize q); autorewrite with real; ring. Qed.

Lemma real_magnitude x : real (magnitude x) = Rabs (real x).
Proof.
  unfold magnitude; destruct (is_le_spec zero x) as [sign|sign]; rewrite real_zero in sign.
  - now rewrite Rabs_pos_eq.
  - now rewrite real_opposite, Rabs_left.
Qed.

Lemma error_at_around c s : error_at c s = real (error_around c (nth s (values c) Inf)).
Proof.
  unfold error_at, error_around; destruct (relative c), (nth s (values c) Inf); try easy.
  now rewrite real_multiply, real_magnitude.
Qed.

Section Claim.
  Variables (m : model_data) (q : question_data) (c : claim).
  Hypotheses (formed : model_ok m = true) (legal : policy_ok m (claimed_policy c) = true).
  Hypothesis evaluated : match given_policy q with
                         | Some pi => same_policy pi (claimed_policy c)
                         | None => true
                         end = true.

  Let policy_admitted :
    admitted (mdp_of m) (given (question_of q)) (fun _ => stationary_of (claimed_policy c)).
  Proof.
    split; [now apply policy_ok_true|]; simpl; destruct (given_policy q); simpl; [|easy].
    now rewrite (same_policy_true _ _ evaluated).
  Qed.

  Lemma follows_true lower upper : follows m q c lower upper = true -> is_true_of m q c.
  Proof.
    unfold follows; destruct (if minimize q then (upper, lower) else (lower, upper)) as [t t'].
    destruct (proved_bound m q _ t) as [below|] eqn:low; [|easy].
    destruct (proved_bound m q (Side _ _ (given_policy q)) t') as [above|] eqn:high; [|easy].
    intros [close loses]%andb_prop s Hs; rewrite forallb_forall in close.
    assert (listed : In (N.of_nat s) (positions m)) by (apply in_positions; lia).
    apply (proved_bound_ceiling m q _ formed _ _ s) in low; [|easy].
    cbn [sign free only option_map] in low; rewrite real_opposite in low.
    pose proof (fun only lo => ceiling_at_least _ _ _ _ (merit_by_sign q) _ only _ lo low)
      as from_below.
    pose proof (fun pi proof u proved hi => ceiling_at_most _ _ _ _ (merit_by_sign q) _ _ hi
      (proved_bound_ceiling m q (Side (merit_sign q) (nature_helps q) pi)
         formed proof u s proved Hs)) as from_above.
    split.
    - apply close, andb_prop in listed as [near_above near_below]; rewrite item_nth in *.
      rewrite error_at_around; unfold value_within.
      set (v := if minimize q then _ else _) in near_above, near_below.
      replace (if minimizes _ then _ else _) with (extended_of v)
        by (unfold v; simpl; destruct (minimize q); now rewrite ?extended_opposite).
      split; [|apply (from_above _ _ _ high); eauto using within_less].
      apply from_below; [easy|]; intros x gap; apply (within_less _ _ _ _ near_below).
      rewrite extended_opposite; destruct (extended_of v); simpl in *; lra.
    - intros loss claimed; rewrite claimed in loses.
      exists (negated (extended_of (below (N.of_nat s)))).
      split.
      + apply from_below; [split; [apply policy_admitted|easy]|].
        intros x; destruct (extended_of (below _)); simpl; lra.
      + assert (optimum : exists proof best,
          proved_bound m q (Side (merit_sign q) (nature_helps q) None) proof = Some best /\
          forallb (fun s => within loss (best s) (amount_opposite (below s))) (positions m) = true).
        { destruct (given_policy q); [|now exists t', above].
          destruct (proved_bound m q _ (for_optimum q t')) eqn:proved; [eauto|easy]. }
        destruct optimum as (proof & best & proved & near); rewrite forallb_forall in near.
        apply (from_above _ _ _ proved); rewrite <- extended_opposite; eauto using within_less.
  Qed.
End Claim.

Theorem accepts_true m q c e : accepts m q c e = true -> is_true_of m q c.
Proof.
  unfold accepts; rewrite !andb_true_iff; intros [[[[[[formed legal] evaluated] _] _] _] proved].
  pose proof (follows_true m q c formed legal evaluated) as sound.
  destruct e; unfold supported in proved; cbv zeta in proved; eauto.
  - apply andb_prop in proved as [_ proved]; eauto.
  - destruct (follows m q c _ _) eqn:own in proved; eauto.
Qed.

(** * The bounds are not empty words *)

(** No lower bound exceeds an upper one. So a value has just one exact claim,
    and no model makes every claim true. *)
Theorem bounds_agree M Q only s lo hi :
  at_least M Q only s lo -> at_most M Q only s hi -> ~ less hi lo.
Proof.
  intros lower upper crossed.
  assert (between : exists x y, less hi (Finite y) /\ y < x /\ less (Finite x) lo).
  { destruct lo as [|a|], hi as [|b|]; simpl in *; try easy.
    - exists (a - 1), (a - 2); lra.
    - exists ((2 * a + b) / 3), ((a + 2 * b) / 3); lra.
    - exists 1, 0; lra.
    - exists (b + 2), (b + 1); lra. }
  destruct between as (x & y & Hy & gap & Hx); specialize (lower x Hx); specialize (upper y Hy).
  assert (common : forall P G : score -> Prop, score_has M Q s P -> score_has M Q s G ->
                   exists f, P f /\ G f).
  { unfold score_has; destruct (goal Q); eauto; intros P G (a & Ha & HP) (b & Hb & HG).
    set (gamma := (Rmax a b + 1) / 2); eexists; split; [apply (HP gamma)|apply (HG gamma)];
      unfold gamma, Rmax; destruct (Rle_dec a b); lra. }
  destruct (common _ _ lower upper) as (f & (A & HA & gets) & holds).
  assert (play : exists B, in_the_end (fun T => x <= merit Q (f A B T)) /\
                           in_the_end (fun T => merit Q (f A B T) <= y)).
  { destruct (helps Q); [destruct gets as (B & HB & gets)|destruct holds as (B & HB & holds)];
      eauto. }
  destruct play as (B & [T high] & [T' low]).
  specialize (high (T + T')%nat ltac:(lia)); specialize (low (T + T')%nat ltac:(lia)); lra.
Qed.
