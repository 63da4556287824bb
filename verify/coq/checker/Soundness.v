(** Whatever the checker accepts is true. A ceiling on the merit is an upper
    bound, and a ceiling on its opposite under a policy is a lower bound. *)

From Coq Require Import Bool.
From Rmdp Require Export checker.Horizon checker.Arriving.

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
    admitted M only pi ->
    (forall x, less (Finite x) lo -> less u (Finite (- x))) -> at_least M Q only s lo.
  Proof.
    intros bounded HA looser x gap; apply (score_has_weaken _ _ (bounded _ (looser x gap))).
    intros f held; exists pi; split; [easy|].
    assert (follows : admitted M (Some pi) pi) by now destruct HA.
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

Lemma error_at_around c s : error_at c s = real (error_around c (nth s (values c) Inf)).
Proof.
  unfold error_at, error_around; destruct (relative c), (nth s (values c) Inf); try easy.
  now rewrite real_multiply, real_magnitude.
Qed.

Theorem by_triple_sound m q precision proof :
  model_ok m = true -> sound m q (by_triple m q precision proof).
Proof.
  intros formed k is_free pi u s; unfold by_triple; set (d := Side _ k is_free _).
  intros proved Hs.
  replace (option_map agent_of pi) with (agents_of d) by now destruct pi as [[? []]|].
  change k with (sign d); change is_free with (free d).
  destruct (asked q) eqn:criterion, pi as [[? []]|]; try easy;
    eauto using proved_bound_ceiling, arrival_bound_ceiling, staying_bound_ceiling, share_ceiling.
Qed.

(** * Thresholds *)

Lemma chance_range m q s : is_chance (asked q) = true -> (s < length m)%nat ->
  forall P, score_has (mdp_of m) (question_of q) s P ->
    score_has (mdp_of m) (question_of q) s (fun f =>
    P f /\ forall A B T, legal_agent (mdp_of m) A -> legal_nature (mdp_of m) B -> (0 < T)%nat ->
      0 <= f A B T <= 1).
Proof.
  unfold score_has; cbn [goal question_of]; destruct (asked q) as [| | | | | | |steps []]; try easy.
  all: intros _ Hs P HP; split; [exact HP|]; intros; cbn [measured outcome_of].
  all: auto using reached_range, stayed_range, occupied_range, share_range.
Qed.

Lemma capped_ceiling m q k is_free only s u : (s < length m)%nat ->
  ceiling (mdp_of m) (question_of q) (real k) is_free only s (extended_of u) ->
  ceiling (mdp_of m) (question_of q) (real k) is_free only s (extended_of (capped q k u)).
Proof.
  intros Hs bounded; unfold capped; destruct (is_chance _) eqn:chance, u as [|y|]; try easy.
  destruct (is_le y _); [easy|]; intros x gap; simpl in gap.
  apply (score_has_weaken _ _ _ _ _ (chance_range m q s chance Hs _ (bounded _ (Rlt_plus_1 _)))).
  intros f [held range]; apply (enforced_weaken _ _ _ _ _ held); intros A B [HA _] HB late.
  apply (in_the_end_weaken _ _ late); intros T positive _; specialize (range A B T HA HB positive).
  destruct (is_le_spec zero k); rewrite real_zero in *; nra.
Qed.

Lemma within_zero x y : within zero x y = true -> ~ less (extended_of y) (extended_of x).
Proof.
  destruct x, y; simpl; try easy; intros close%is_le_true; autorewrite with real in close; lra.
Qed.

Lemma beyond_true x u : negb (within zero (Amount x) u) = true ->
  exists b, b < real x /\ ~ less (Finite b) (extended_of u).
Proof.
  destruct u as [|y|]; simpl; [exists (real x - 1); split; [lra|easy]| |easy].
  destruct (is_le_spec x (add y zero)); [easy|]; exists (real y); autorewrite with real in *; lra.
Qed.

Section Verdict.
  Variables (m : model_data) (q : question_data) (low high : N -> amount).
  Notation M := (mdp_of m).
  Notation Q := (question_of q).

  Hypothesis bounds : forall s b, (s < length m)%nat ->
    (~ less (Finite (- b)) (extended_of (low (N.of_nat s))) -> answer_at_least M Q s b) /\
    (~ less (Finite b) (extended_of (high (N.of_nat s))) -> answer_at_most M Q s b).

  Lemma settles_true r bound s : N.ltb s (count m) && settles r bound (low s) (high s) = true ->
    (N.to_nat s < length m)%nat /\ satisfies M Q (N.to_nat s) r (real bound).
  Proof.
    unfold count; intros [listed%N.ltb_lt test]%andb_prop.
    assert (Hs : (N.to_nat s < length m)%nat) by lia; split; [easy|].
    pose proof (fun b => bounds _ b Hs) as here; rewrite Nnat.N2Nat.id in here.
    destruct r; cbn [settles satisfies] in *.
    - apply beyond_true in test as (b & gap & order); exists b; split; [easy|now apply here].
    - now apply here, (within_zero _ (Amount _)).
    - apply here; rewrite <- real_opposite; now apply (within_zero _ (Amount _)).
    - apply beyond_true in test as (b & gap & order); rewrite real_opposite in gap.
      exists (- b); split; [lra|]; apply here; now rewrite Ropp_involutive.
  Qed.

  Lemma verdict_ok_true c : verdict_ok m q c low high = true -> verdict_is_true m q c.
  Proof.
    unfold verdict_ok, verdict_is_true; destruct (verdict c), (threshold q) as [|[|s l] r bound];
      try easy.
    - rewrite forallb_forall; split; [easy|]; auto using settles_true.
    - rewrite existsb_exists; intros (t & listed & test); eauto using settles_true.
  Qed.
End Verdict.

(** * The claims *)

Section Claim.
  Variables (m : model_data) (q : question_data) (c : claim).
  Hypothesis legal : plan_ok m (claimed_plan c) = true.
  Hypothesis evaluated :
    match given_plan q with Some pi => same_plan pi (claimed_plan c) | None => true end = true.

  Let policy_admitted : admitted (mdp_of m) (given (question_of q)) (agent_of (claimed_plan c)).
  Proof.
    split; [now apply plan_ok_true|]; simpl; destruct (given_plan q); simpl; [|easy].
    now rewrite (same_plan_true _ _ evaluated).
  Qed.

  Lemma follows_true for_below for_above for_best :
    sound m q for_below -> sound m q for_above -> sound m q for_best ->
    follows m q c for_below for_above for_best = true -> is_true_of m q c.
  Proof.
    unfold follows; intros below_sound above_sound best_sound.
    destruct (for_below _ _ _) as [below|] eqn:low; [|easy].
    destruct (for_above _ _ _) as [above|] eqn:high; [|easy].
    intros [[close decided]%andb_prop loses]%andb_prop; rewrite forallb_forall in close.
    pose proof (fun s => below_sound _ _ _ _ s low) as lower.
    pose proof (fun s => above_sound _ _ _ _ s high) as upper.
    pose proof (fun s only u hi => ceiling_at_most (mdp_of m) _ s _ (merit_by_sign q) only u hi)
      as from_above.
    pose proof (fun s only u lo =>
      ceiling_at_least (mdp_of m) _ s _ (merit_by_sign q) (agent_of (claimed_plan c)) only u lo)
      as from_below; rewrite <- real_opposite in from_below.
    split; [intros s Hs; assert (listed : In (N.of_nat s) (positions m))
              by (apply in_positions; lia); split|].
    - apply close, andb_prop in listed as [near_above near_below]; rewrite item_nth in *.
      rewrite error_at_around; unfold value_within.
      set (v := if minimize q then amount_opposite _ else _) in near_above, near_below.
      replace (if minimizes _ then _ else _) with (extended_of v)
        by (unfold v; simpl; destruct (minimize q); now rewrite ?extended_opposite).
      split; [|apply (from_above _ _ _ _ (upper s Hs)); eauto using within_less].
      apply (from_below _ _ _ _ (lower s Hs)); [easy|].
      intros x gap; apply (within_less _ _ _ _ near_below).
      rewrite extended_opposite; destruct (extended_of v); simpl in *; lra.
    - intros loss claimed; rewrite claimed in loses.
      exists (negated (extended_of (below (N.of_nat s)))); split.
      + apply (from_below _ _ _ _ (lower s Hs)); [split; [apply policy_admitted|easy]|].
        intros x; destruct (extended_of (below _)); simpl; lra.
      + destruct (if given_plan q then _ else _) as [best|] eqn:proved in loses; [|easy].
        rewrite forallb_forall in loses; apply (from_above _ _ (extended_of (best (N.of_nat s)))).
        * destruct (given_plan q); [exact (best_sound _ _ _ _ s proved Hs)|].
          injection proved as <-; now apply upper.
        * rewrite <- extended_opposite; eauto using within_less.
    - pose proof (fun s b Hs => from_below s _ _ (Finite b)
        (capped_ceiling _ _ _ _ _ _ _ Hs (lower s Hs)) policy_admitted) as least.
      pose proof (fun s b Hs => from_above s _ _ (Finite b)
        (capped_ceiling _ _ _ _ _ _ _ Hs (upper s Hs))) as most.
      destruct (minimize q) eqn:aim; refine (verdict_ok_true _ _ _ _ _ _ decided); intros s b Hs.
      all: unfold answer_at_least, answer_at_most; cbn [minimizes question_of]; rewrite aim.
      all: split; intros order; (apply least || apply most); try easy.
      all: intros x; destruct (extended_of (capped _ _ _)); simpl in *; tauto || lra.
  Qed.
End Claim.

Theorem accepts_true m q c e : accepts m q c e = true -> is_true_of m q c.
Proof.
  unfold accepts; rewrite !andb_true_iff.
  intros [[[[[[[formed legal] evaluated] _] _] _] _] proved].
  pose proof (follows_true m q c legal evaluated) as by_provers.
  assert (by_triples : forall precision lower upper,
    follows_from_triples m q c precision lower upper = true -> is_true_of m q c)
    by (intros precision lower upper; apply by_provers; now apply by_triple_sound).
  revert proved; generalize 64%N; induction e; intros searched proved; cbn [supported] in proved;
    cbv zeta in proved; eauto.
  - apply andb_prop in proved as [_ proved]; eauto.
  - destruct (follows_from_triples m q c _ _ _) eqn:own in proved; eauto.
  - revert proved; apply by_provers; now apply by_steps_sound.
  - destruct (supported m q c _ _) eqn:coarser in proved; eauto.
Qed.

Corollary accepted_verdicts m q c e initial r bound :
  accepts m q c e = true -> threshold q = Threshold initial r bound ->
  let meets r s := satisfies (mdp_of m) (question_of q) (N.to_nat s) r (real bound) in
  (verdict c = Holds -> forall s, In s initial -> meets r s) /\
  (verdict c = Refuted -> exists s, In s initial /\ meets (contrary r) s).
Proof.
  intros [_ decided]%accepts_true stated meets; unfold verdict_is_true in decided.
  rewrite stated in decided; split; intros word; rewrite word in decided.
  - now apply decided.
  - destruct decided as (s & listed & _ & fails); eauto.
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

(** No threshold both holds and is refuted in a state. *)
Theorem verdicts_agree M Q s r bound :
  satisfies M Q s r bound -> ~ satisfies M Q s (contrary r) bound.
Proof.
  assert (ordered : forall lo hi, answer_at_least M Q s lo -> answer_at_most M Q s hi -> lo <= hi).
  { unfold answer_at_least, answer_at_most; intros lo hi lower upper; destruct (minimizes Q);
      [pose proof (bounds_agree _ _ _ _ _ _ upper lower)
      |pose proof (bounds_agree _ _ _ _ _ _ lower upper)]; simpl in *; lra. }
  destruct r; simpl; [intros (b & gap & upper) lower|intros upper (b & gap & lower)
                     |intros lower (b & gap & upper)|intros (b & gap & lower) upper];
    specialize (ordered _ _ lower upper); lra.
Qed.
