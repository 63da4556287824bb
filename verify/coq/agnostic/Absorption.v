(** From the bounds of Lemmas 13 and 14 to bounds with no error on their right.
    Take for R the span of any one of the compared values, plus twice the error.
    On the policy grid, the error's share of the width is then less than the
    error, and moves to the left. No third condition on N is needed. *)

From Coq Require Export List.
From Rmdp Require Export Agnostic agnostic.Near.
Export ListNotations.

(** The bound of Lemma 13 holds for every R. *)
Definition fixed_bounds C M sigma gamma N iota P level h pi : Prop :=
  forall bound, fixed_policy_bound C M sigma gamma N iota P level h bound pi.

(** That of Lemma 14 holds for every anchor, every R and every answer of a solver. *)
Definition learned_bounds C M sigma gamma N iota P best : Prop :=
  forall level h bound learned tolerance, anchor M level h ->
    solves (recentred M P) gamma tolerance learned ->
    learned_policy_bound C M sigma gamma N iota P level h bound best learned tolerance.

Lemma trivial_anchor_span n : (0 < n)%nat -> anchor_scale n (fun _ => 0) <= 1.
Proof. intros Hn; now apply Req_le, trivial_scale. Qed.

Section Model.
Variables (M : model) (sigma gamma : R) (P : kernel).
Local Notation n := (states M).
Local Notation g := (1 - gamma).

(** The error in pi's value is at most K widths, about either of its two values. *)
Definition fixed_close (K x : R) (pi : policy) : Prop :=
  forall V, In V [robust_value M gamma pi; robust_value (recentred M P) gamma pi] ->
    g * sup_distance n (robust_value (recentred M P) gamma pi) (robust_value M gamma pi)
    <= K * width_at n sigma gamma x 1 1 V.

Definition compared (best learned : policy) : list vector :=
  [optimal_value M gamma; optimal_value (recentred M P) gamma;
   robust_value (recentred M P) gamma learned; robust_value M gamma learned;
   robust_value (recentred M P) gamma best].

(** Likewise for Delta and the five values, given bounds on an anchor. *)
Definition learned_close (K x : R) (best : policy) (level : R) (h : vector) : Prop :=
  forall learned tolerance, solves (recentred M P) gamma tolerance learned ->
  forall level' H, level <= level' -> anchor_scale n h <= H ->
  forall V, In V (compared best learned) ->
    g * (comparison_error M P gamma best learned + tolerance)
    <= K * (width_at n sigma gamma x level' H V + tolerance).

Hypothesis HM : valid M.
Hypothesis HP : is_kernel M P.
Hypothesis Hgamma : 0 < gamma < 1.
Let Hn := some_state M HM.

Lemma compared_near best learned tolerance : is_policy M best ->
  solves (recentred M P) gamma tolerance learned ->
  forall u v, In u (compared best learned) -> In v (compared best learned) ->
    near n (comparison_error M P gamma best learned + tolerance) u v.
Proof.
  intros Hbest [Hlearned solver] u v Hu Hv s Hs; unfold comparison_error.
  pose proof (compared_values M P gamma best learned tolerance HM HP Hgamma Hbest Hlearned
                solver s Hs).
  destruct Hu as [<-|[<-|[<-|[<-|[<-|[]]]]]], Hv as [<-|[<-|[<-|[<-|[<-|[]]]]]]; lra.
Qed.

Variables (C iota : R) (N : nat).
Hypothesis HC : 1 <= C.
Hypothesis HN : (0 < N)%nat.
Local Notation x := (iota / INR N).
Hypothesis Hquiet : quiet (/ (100 * C)) sigma g x.

Lemma local_error_width level h bound V : 0 <= bound ->
  g * local_error n N sigma gamma iota level h bound V
  <= width sigma g x (anchor_scale n h) bound (anchor_defect n gamma level V).
Proof.
  intros Hbound; destruct Hquiet as [_ Hsigma Hg Hx _]; pose proof (lt_0_INR _ HN).
  unfold local_error, width; pose proof (defect_nonneg n gamma level V) as Hbeta.
  set (beta := anchor_defect _ _ _ _) in *; set (B := local_budget _ _ _ _ _).
  replace (B * iota / (INR N * g ^ 2)) with (B * x / g ^ 2) by (field; lra).
  rewrite sqrt_div_alt, sqrt_pow2 by nra.
  replace (g * _) with (sqrt (B * x) + bound * x) at 1 by (field; lra).
  assert (0 <= beta * x / g) by nonneg.
  enough (sqrt (B * x)
          <= sqrt ((anchor_scale n h + 2 * bound * beta + (sigma + g) * bound ^ 2) * x)) by lra.
  apply sqrt_le_1_alt, Rmult_le_compat_r; [assumption|]; unfold B, local_budget; nra.
Qed.

Lemma local_error_absorbed level h level' H D u V :
  level <= level' -> anchor_scale n h <= H -> near n D u V ->
  C * (g * local_error n N sigma gamma iota level h (Rmax (span n V) H + 2 * D) u)
  <= 300 * C ^ 2 * width_at n sigma gamma x level' H V + 8 / 100 * (g * D).
Proof.
  intros Hlevel HH close; pose proof (near_nonneg n Hn _ _ _ close).
  pose proof (anchor_scale_bounds n h); pose proof (Rmax_r (span n V) H).
  eapply Rle_trans; [apply Rmult_le_compat_l; [lra|]|].
  - eapply Rle_trans; [apply local_error_width; lra|].
    apply (width_with_room n Hn _ _ _ _ level level' _ H D u V Hquiet); (assumption || lra).
  - right; field; lra.
Qed.

Lemma room_for_span D H u V : near n D u V -> span n u <= Rmax (span n V) H + 2 * D.
Proof. intros close; pose proof (near_span n Hn _ _ _ close); cases. Qed.

Lemma room_for_anchor D H H' u V : near n D u V -> H <= H' -> H <= Rmax (span n V) H' + 2 * D.
Proof. intros close HH; pose proof (near_nonneg n Hn _ _ _ close); cases. Qed.

Lemma fixed_absorbed pi level h level' H D V :
  fixed_bounds C M sigma gamma N iota P level h pi -> level <= level' -> anchor_scale n h <= H ->
  near n D (robust_value M gamma pi) V -> near n D (robust_value (recentred M P) gamma pi) V ->
  49 / 50 * (g * sup_distance n (robust_value (recentred M P) gamma pi) (robust_value M gamma pi))
  <= 300 * C ^ 2 * width_at n sigma gamma x level' H V + 8 / 100 * (g * D).
Proof.
  intros bounds Hlevel HH true_near estimate_near.
  pose proof (bounds _ (room_for_anchor _ _ _ _ _ true_near HH)
                (room_for_span _ _ _ _ true_near) (room_for_span _ _ _ _ estimate_near)) as error.
  apply (Rmult_le_compat_l g) in error; [|lra].
  pose proof (local_error_absorbed level h level' H D _ V Hlevel HH true_near); lra.
Qed.

Variable K : R.
Hypothesis HK : 800 * C ^ 2 <= K.

Theorem fixed_bounds_close pi : fixed_bounds C M sigma gamma N iota P 1 (fun _ => 0) pi ->
  fixed_close K x pi.
Proof.
  intros bounds V HV; set (D := sup_distance _ _ _).
  apply Rle_trans with (800 * C ^ 2 * width_at n sigma gamma x 1 1 V);
    [|apply Rmult_le_compat_r; [apply width_at_nonneg; destruct Hquiet; lra|assumption]].
  assert (HD : 0 <= D) by apply (distance_nonneg n Hn).
  assert (0 <= g * D) by nonneg.
  enough (49 / 50 * (g * D) <= 300 * C ^ 2 * width_at n sigma gamma x 1 1 V + 8 / 100 * (g * D))
    by lra.
  apply (fixed_absorbed pi 1 (fun _ => 0)); auto using trivial_anchor_span, Rle_refl;
    destruct HV as [<-|[<-|[]]]; unfold D; auto using near_refl, near_distance, near_sym.
Qed.

Theorem learned_bounds_close best level h : discount_optimal M gamma best -> anchor M level h ->
  fixed_bounds C M sigma gamma N iota P level h best ->
  learned_bounds C M sigma gamma N iota P best -> learned_close K x best level h.
Proof.
  intros [Hbest optimal] Hanchor fixed bounds learned tolerance solver level' H Hlevel HH V HV.
  pose proof (fun u Hu => compared_near best learned tolerance Hbest solver u V Hu HV)
    as close.
  set (D := _ + tolerance) in *; unfold compared in close; simpl in close.
  assert (first : 49 / 50 * (g * sup_distance n (robust_value (recentred M P) gamma best)
                                   (optimal_value M gamma))
                  <= 300 * C ^ 2 * width_at n sigma gamma x level' H V + 8 / 100 * (g * D)).
  { replace (sup_distance _ _ _)
      with (sup_distance n (robust_value (recentred M P) gamma best) (robust_value M gamma best))
      by (apply maximum_ext; [assumption|]; intros s Hs; now rewrite optimal).
    apply (fixed_absorbed best level h); auto 8.
    intros s Hs; rewrite optimal by assumption; apply close; auto. }
  assert (second : sup_distance n (robust_value (recentred M P) gamma learned)
                     (robust_value M gamma learned)
                   <= C * local_error n N sigma gamma iota level h (Rmax (span n V) H + 2 * D)
                        (robust_value (recentred M P) gamma learned)
                      + comparison_error M P gamma best learned / 20 + C * (tolerance / g)).
  { apply bounds; try assumption; try (apply room_for_span, close; tauto).
    apply (room_for_anchor _ _ _ (optimal_value M gamma)); auto. }
  apply (Rmult_le_compat_l g) in second; [|lra].
  pose proof (local_error_absorbed level h level' H D (robust_value (recentred M P) gamma learned) V
                Hlevel HH ltac:(auto)).
  assert (g * (C * (tolerance / g)) = C * tolerance) by (field; lra).
  assert (Htolerance : 0 <= tolerance)
    by (eapply Rle_trans; [apply (distance_nonneg n Hn)|apply solver]).
  assert (0 <= g * tolerance <= tolerance) by nra.
  scale 1 C tolerance; scale 1 C (C * tolerance).
  pose proof (distance_nonneg n Hn (robust_value (recentred M P) gamma learned)
                (robust_value M gamma learned)) as learned_error.
  pose proof (distance_nonneg n Hn (robust_value (recentred M P) gamma best)
                (optimal_value M gamma)) as best_error.
  apply (Rmult_le_compat_l g) in learned_error, best_error; [|lra..].
  pose proof (anchor_scale_bounds n h).
  pose proof (width_at_nonneg n sigma gamma x level' H V ltac:(lra) (quiet_rate _ _ _ _ Hquiet)
                ltac:(lra)).
  scale (800 * C ^ 2) K (width_at n sigma gamma x level' H V + tolerance).
  unfold D, comparison_error in *; lra.
Qed.

End Model.
