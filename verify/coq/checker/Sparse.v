(** Sparse vectors: a sum over the entries listed is a sum over all positions.
    Then what the checker's tests of well-formed data establish. *)

From Coq Require Import Bool FunctionalExtensionality.
From Rmdp Require Export checker.Rule checker.Lotteries.

(** The sum of each entry times f at its position. *)
Definition weigh (l : sparse) (f : vector) : R := expect (lottery_of l) f.

Definition total (l : sparse) : R := weigh l (fun _ => 1).

Definition reals (f : N -> number) : vector := fun t => real (f (N.of_nat t)).

Definition weights (n : nat) : sparse -> Prop :=
  Forall (fun e => (N.to_nat (fst e) < n)%nat /\ 0 <= real (snd e)).

Lemma weigh_cons i x l f : weigh ((i, x) :: l) f = real x * f (N.to_nat i) + weigh l f.
Proof. reflexivity. Qed.

Lemma weigh_nil f : weigh [] f = 0.
Proof. reflexivity. Qed.

Lemma weigh_app l l' f : weigh (l ++ l') f = weigh l f + weigh l' f.
Proof. unfold weigh, lottery_of; now rewrite map_app, expect_app. Qed.

Lemma weigh_ascending w l f : weigh (ascending w l) f = weigh l f.
Proof. symmetry; apply expect_permutation, Permutation.Permutation_map, ascending_permutation. Qed.

Lemma weigh_zero l f : Forall (fun e => f (N.to_nat (fst e)) = 0) l -> weigh l f = 0.
Proof.
  induction 1 as [|[i x] l null _ IH]; [easy|]; rewrite weigh_cons, IH; simpl in null; nra.
Qed.

Lemma weigh_nonneg n l f : weights n l -> (forall t, 0 <= f t) -> 0 <= weigh l f.
Proof.
  intros Hl nonneg; induction Hl as [|[i x] l [_ Hx] _ IH]; [apply Rle_refl|].
  rewrite weigh_cons; specialize (nonneg (N.to_nat i)); simpl in Hx; nra.
Qed.

Lemma weigh_widths ends f :
  weigh (widths ends) f = weigh (upper_ends ends) f - weigh (lower_ends ends) f.
Proof.
  unfold weigh; induction ends as [|[t [lo hi]] ends IH]; simpl; rewrite ?IH, ?real_subtract; ring.
Qed.

Lemma real_mass l : real (mass l) = total l.
Proof.
  unfold total; induction l as [|[i x] l IH]; [apply real_zero|].
  rewrite weigh_cons, <- IH; simpl; rewrite real_add; ring.
Qed.

Lemma real_mean l f : real (mean l f) = weigh l (reals f).
Proof.
  induction l as [|[i x] l IH]; [apply real_zero|]; rewrite weigh_cons, <- IH; unfold reals; simpl.
  now rewrite Nnat.N2Nat.id, real_add, real_multiply.
Qed.

Lemma weigh_scaled f l g : weigh (scaled f l) g = weigh l (fun t => reals f t * g t).
Proof.
  induction l as [|[i x] l IH]; [easy|]; cbn [scaled map]; rewrite !weigh_cons, <- IH.
  unfold reals, scaled; rewrite Nnat.N2Nat.id, real_multiply; ring.
Qed.

Lemma dense_weigh l t : dense l t = weigh l (fun i => point i t).
Proof. reflexivity. Qed.

Lemma dense_scaled f l t : dense (scaled f l) t = dense l t * reals f t.
Proof.
  rewrite dense_weigh, weigh_scaled, Rmult_comm; unfold dense; rewrite <- expect_scale.
  apply expect_ext; intros i; unfold point; destruct (Nat.eqb_spec t i) as [->|]; ring.
Qed.

Lemma point_nonneg i t : 0 <= point i t.
Proof. unfold point; destruct (Nat.eqb t i); lra. Qed.

Lemma dense_nonneg n l t : weights n l -> 0 <= dense l t.
Proof. intros Hl; apply (weigh_nonneg n); auto using point_nonneg. Qed.

Lemma dot_dense n l f : weights n l -> dot n (dense l) f = weigh l f.
Proof.
  induction 1 as [|[i x] l [Hi _] _ IH]; [apply sum_zero; intros; apply Rmult_0_l|].
  rewrite weigh_cons, <- IH, <- (dot_point n (N.to_nat i) f Hi); unfold dot.
  rewrite <- sum_scale, <- sum_plus; apply sum_ext; intros; unfold dense; simpl; ring.
Qed.

Lemma sum_dense n l : weights n l -> sum n (dense l) = total l.
Proof. intros Hl; unfold total; rewrite <- (dot_dense n) by easy; apply sum_ext; intros; ring. Qed.

Lemma dense_distribution n l : weights n l -> total l = 1 -> distribution n (dense l).
Proof. intros Hl whole; split; [eauto using dense_nonneg|now rewrite sum_dense]. Qed.

(** Where all entries are positive, the positions listed are the support. *)
Lemma dense_support l t : Forall (fun e => 0 < real (snd e)) l ->
  0 <= dense l t /\ (dense l t <> 0 <-> In (N.of_nat t) (map fst l)).
Proof.
  unfold dense, point; induction 1 as [|[i x] l positive _ [nonneg IH]]; simpl in *;
    [intuition lra|].
  rewrite <- IH; destruct (Nat.eqb_spec t (N.to_nat i)); intuition (lra || lia).
Qed.

(** * The tests *)

Lemma weights_ok_true n l : weights_ok (N.of_nat n) l = true -> weights n l.
Proof.
  unfold weights_ok; rewrite forallb_forall; intros each; apply Forall_forall; intros [i x] listed.
  apply each, andb_prop in listed as [below%N.ltb_lt nonneg%is_le_true].
  rewrite real_zero in nonneg; simpl; split; [lia|easy].
Qed.

Lemma distribution_ok_true n l :
  distribution_ok (N.of_nat n) l = true -> weights n l /\ total l = 1.
Proof.
  intros [Hl%weights_ok_true whole%is_eq_true]%andb_prop; now rewrite real_mass, real_one in whole.
Qed.

Definition well_centred (n : nat) (centre : sparse) : Prop :=
  weights n centre /\ total centre = 1 /\ Forall (fun e => 0 < real (snd e)) centre.

Lemma centre_ok_true n centre : centre_ok (N.of_nat n) centre = true -> well_centred n centre.
Proof.
  intros [[Hl whole]%distribution_ok_true positive]%andb_prop; repeat split; auto.
  apply Forall_forall; intros e listed.
  rewrite <- real_zero; apply is_lt_true; rewrite forallb_forall in positive; auto.
Qed.

(** No row on the successors has a mean below the least of them. *)
Lemma least_successor n w centre : well_centred n centre ->
  let z := least_of w (map fst centre) in
  (N.to_nat z < n)%nat /\ dense centre (N.to_nat z) <> 0 /\
  tiny (fun rho => forall p, distribution n p -> keeps_to n (dense centre) p ->
    at_rho rho (w z) <= dot n p (vector_at rho w)).
Proof.
  intros (Hcentre & whole & positive) z.
  destruct (least_of_spec w (map fst centre)) as [listed least].
  { destruct centre; [unfold total in whole; rewrite weigh_nil in whole; lra|easy]. }
  fold z in listed, least; split; [|split].
  - apply in_map_iff in listed as (e & <- & He); now apply (proj1 (Forall_forall _ _) Hcentre).
  - apply (dense_support centre _ positive); now rewrite Nnat.N2Nat.id.
  - apply (tiny_weaken _ _ least); intros rho _ lowest p Hp kept.
    rewrite <- (dot_const n p (at_rho rho (w z)) Hp); apply sum_le; intros t Ht.
    destruct (Req_dec (dense centre t) 0) as [null|used]; [rewrite kept by easy; lra|].
    apply Rmult_le_compat_l; [now apply Hp|]; now apply lowest, dense_support.
Qed.

Definition well_formed (n : nat) (set : set_data) : Prop :=
  match set with
  | Around _ sigma centre | Contaminated _ sigma centre =>
      well_centred n centre /\ 0 <= real sigma <= 1
  | Divergent _ sigma centre => well_centred n centre /\ 0 <= real sigma
  | Between ends => weights n (lower_ends ends) /\ weights n (widths ends) /\
      total (lower_ends ends) <= 1 <= total (upper_ends ends)
  end.

Lemma set_ok_true n set : set_ok (N.of_nat n) set = true -> well_formed n set.
Proof.
  destruct set; unfold set_ok; rewrite !andb_true_iff.
  1, 3: intros [[centred%centre_ok_true low%is_le_true] high%is_le_true].
  3: intros [[[lower%weights_ok_true room%weights_ok_true] low%is_le_true] high%is_le_true].
  4: intros [centred%centre_ok_true low%is_le_true].
  all: now rewrite ?real_mass, ?real_zero, ?real_one in *.
Qed.

Lemma averaged_by_true n r : well_formed n (successors r) -> forall p,
  payoff n (row_of r) p = real (own_reward r) +
    match averaged_by (successors r) with
    | Some centre => weigh centre (dense (move_rewards r))
    | None => dot n p (dense (move_rewards r))
    end.
Proof.
  unfold payoff; cbn [row_of row_reward row_set transition_reward]; intros formed p.
  destruct (successors r) as [[|]| |[|]|]; try easy; now rewrite dot_dense by apply formed.
Qed.

Lemma model_ok_true m s a :
  model_ok m = true -> (s < length m)%nat -> (a < length (nth s m []))%nat ->
  well_formed (length m) (successors (nth a (nth s m []) no_row)).
Proof.
  unfold model_ok; rewrite forallb_forall; intros each Hs Ha.
  specialize (each _ (nth_In m [] Hs)); rewrite forallb_forall in each.
  now apply set_ok_true, each, nth_In.
Qed.

Lemma pairwise_Forall2 {X Y} (test : X -> Y -> bool) l l' :
  pairwise test l l' = true -> Forall2 (fun x y => test x y = true) l l'.
Proof.
  revert l'; induction l as [|x l IH]; intros [|y l']; try easy.
  intros [here rest]%andb_prop; constructor; auto.
Qed.

Lemma choice_legal n l :
  distribution_ok (N.of_nat n) l = true -> lottery_on (fun a => (a < n)%nat) (lottery_of l).
Proof.
  intros [Hl whole]%distribution_ok_true; split; [|exact whole].
  intros a chance ([i x] & [= <- <-] & listed)%in_map_iff.
  exact (proj1 (Forall_forall _ _) Hl _ listed).
Qed.

Lemma policy_ok_true m pi : policy_ok m pi = true ->
  legal_agent (mdp_of m) (always (stationary_of pi)).
Proof.
  unfold legal_agent, always, stationary_of; intros each%pairwise_Forall2 _; simpl.
  induction each as [|rows l m pi here _ IH]; intros [|s] Hs; simpl in *; try lia; [|apply IH; lia].
  now apply choice_legal.
Qed.

Lemma plan_ok_true m pi : plan_ok m pi = true -> legal_agent (mdp_of m) (agent_of pi).
Proof.
  intros [opening%policy_ok_true later]%andb_prop past s Hs; specialize (opening past s Hs).
  unfold agent_of, by_step, choice_at, always, stationary_of in *; revert opening.
  revert later; generalize (nth s (fst pi) []); induction (snd pi) as [|c l IH];
    intros choice later legal; [easy|].
  apply andb_prop in later as [here later]; apply (IH _ later).
  destruct (N.eqb_spec (N.of_nat s) (in_state c)) as [same|], (N.leb _ _); try easy.
  rewrite <- same, item_nth in here; now apply choice_legal.
Qed.

Lemma same_choice_true l l' : same_choice l l' = true -> lottery_of l = lottery_of l'.
Proof.
  intros each%pairwise_Forall2; induction each as [|[i x] [j y] l l' same _ IH]; [easy|].
  apply andb_prop in same as [position%N.eqb_eq value%is_eq_true]; simpl in *; congruence.
Qed.

Lemma same_plan_true pi pi' : same_plan pi pi' = true -> agent_of pi = agent_of pi'.
Proof.
  intros [opening%pairwise_Forall2 later%pairwise_Forall2]%andb_prop.
  extensionality past; extensionality s; unfold agent_of, by_step, choice_at.
  assert (start : lottery_of (nth s (fst pi) []) = lottery_of (nth s (fst pi') [])).
  { revert s; induction opening; intros [|s]; simpl; auto using same_choice_true. }
  revert start; generalize (nth s (fst pi) []), (nth s (fst pi') []).
  induction later as [|c c' l l' same _ IH]; intros choice choice' start; [easy|]; apply IH.
  apply andb_prop in same as [[->%N.eqb_eq ->%N.eqb_eq]%andb_prop new%same_choice_true].
  now destruct (_ && _).
Qed.
