(** Two vectors that are within D of each other have nearly the same extremes,
    span, defect and width. *)

From Rmdp Require Export upper_bound.Branches agnostic.Width.

(** Splits on each maximum and minimum of two numbers in the goal. *)
Ltac cases := unfold Rmax, Rmin; repeat destruct (Rle_dec _ _); try lra.

Definition near (n : nat) (D : R) (u v : vector) : Prop :=
  forall s, (s < n)%nat -> - D <= u s - v s <= D.

Lemma near_distance n u v : near n (sup_distance n u v) u v.
Proof. intros s; apply sup_distance_bounds. Qed.

Lemma near_sym n D u v : near n D u v -> near n D v u.
Proof. intros close s Hs; specialize (close s Hs); lra. Qed.

Lemma near_refl n D u : 0 <= D -> near n D u u.
Proof. intros HD s _; lra. Qed.

Lemma near_le n D E u v : near n D u v -> D <= E -> near n E u v.
Proof. intros close larger s Hs; specialize (close s Hs); lra. Qed.

Section Vectors.
Variable n : nat.
Hypothesis Hn : (0 < n)%nat.

Lemma near_nonneg D u v : near n D u v -> 0 <= D.
Proof. intros close; specialize (close _ Hn); lra. Qed.

Lemma distance_nonneg u v : 0 <= sup_distance n u v.
Proof. apply (near_nonneg _ u v), near_distance. Qed.

Lemma distance_at_most D u v : near n D u v -> sup_distance n u v <= D.
Proof. intros close; apply maximum_le; [assumption|]; intros s Hs; now apply Rabs_le, close. Qed.

Lemma near_maximum D u v : near n D u v -> maximum n u <= maximum n v + D.
Proof.
  intros close; apply maximum_le_shift; [assumption|]; intros s Hs; specialize (close s Hs); lra.
Qed.

Lemma near_minimum D u v : near n D u v -> minimum n v - D <= minimum n u.
Proof.
  intros close; apply le_minimum; [assumption|]; intros s Hs.
  specialize (close s Hs); pose proof (minimum_le n v s Hs); lra.
Qed.

Lemma near_span D u v : near n D u v -> span n u <= span n v + 2 * D.
Proof.
  intros close; pose proof (near_maximum _ _ _ close); pose proof (near_minimum _ _ _ close).
  unfold span; lra.
Qed.

Lemma near_defect gamma level level' D u v : gamma < 1 -> level <= level' -> near n D u v ->
  anchor_defect n gamma level u <= anchor_defect n gamma level' v + (1 - gamma) * D.
Proof.
  intros Hgamma Hlevel close.
  pose proof (near_minimum _ _ _ close); pose proof (near_nonneg _ _ _ close).
  scale (minimum n v - D) (minimum n u) (1 - gamma); assert (0 <= (1 - gamma) * D) by nonneg.
  unfold anchor_defect; cases.
Qed.

(** The width at a value V, given bounds on an anchor's level and span. *)
Definition width_at (sigma gamma x level H : R) (V : vector) : R :=
  width sigma (1 - gamma) x H (Rmax (span n V) H) (anchor_defect n gamma level V).

Lemma width_at_nonneg sigma gamma x level H V : gamma < 1 -> 0 <= x -> 0 <= H ->
  0 <= width_at sigma gamma x level H V.
Proof. intros; apply width_nonneg; auto using defect_nonneg; cases. Qed.

(** A width taken about V, with room for every vector within D of V. *)
Lemma width_with_room theta sigma gamma x level level' H H' D u V :
  quiet theta sigma (1 - gamma) x -> level <= level' -> 0 <= H <= H' -> near n D u V ->
  forall r, 0 <= r <= Rmax (span n V) H' + 2 * D ->
  width sigma (1 - gamma) x H r (anchor_defect n gamma level u)
  <= 3 / theta * width_at sigma gamma x level' H' V + 8 * theta * ((1 - gamma) * D).
Proof.
  intros Hquiet Hlevel HH close r Hr; pose proof Hquiet as [Htheta Hsigma Hg Hx _].
  pose proof (near_nonneg _ _ _ close) as HD; pose proof (Rmax_r (span n V) H').
  pose proof (near_defect gamma level level' D u V ltac:(lra) Hlevel close).
  pose proof (defect_nonneg n gamma level u); assert (0 <= (1 - gamma) * D) by nonneg.
  eapply Rle_trans; [|eapply Rle_trans].
  2: apply (width_moves theta sigma (1 - gamma) x H' (Rmax (span n V) H')
              (anchor_defect n gamma level' V) (2 * D)); auto using defect_nonneg; lra.
  - apply width_le; lra.
  - unfold width_at; lra.
Qed.

Lemma near_width theta sigma gamma x level H D u V :
  quiet theta sigma (1 - gamma) x -> 0 <= H -> near n D u V ->
  width_at sigma gamma x level H u
  <= 3 / theta * width_at sigma gamma x level H V + 8 * theta * ((1 - gamma) * D).
Proof.
  intros Hquiet HH close; apply width_with_room; try (assumption || lra).
  pose proof (near_span _ _ _ close); pose proof (near_nonneg _ _ _ close); cases.
Qed.

End Vectors.
