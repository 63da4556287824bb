(** Contamination, χ² and KL on a fair coin: which rows the definitions allow, and
    small results that Coq accepts. Each answer can be found by hand. *)

From Rmdp Require Import checker.Notation checker.Example.

(** * The definitions *)

Section Rows.
  Local Open Scope R_scope.

  Definition heads (x : R) : vector := fun t => match t with O => x | _ => 1 - x end.

  Definition may_pick (set : ambiguity) (x : R) : Prop :=
    allowed 2 {| row_reward := 0; transition_reward := fun _ => 0; row_set := set |} (heads x).

  Lemma heads_distribution x : distribution 2 (heads x) <-> 0 <= x <= 1.
  Proof.
    split; [intros Hx; now apply (distribution_range _ _ O Hx); auto|].
    split; [intros [|t] _|]; simpl; lra.
  Qed.

  Lemma may_diverge kind sigma x : may_pick (Divergence kind (heads (1 / 2)) sigma) x <->
    0 <= x <= 1 /\ diverges_by kind 2 (heads x) (heads (1 / 2)) <= sigma.
  Proof.
    assert (keeps_to 2 (heads (1 / 2)) (heads x)) by (intros [|t] _; simpl; lra).
    rewrite <- heads_distribution; unfold may_pick, allowed; simpl; tauto.
  Qed.

  Example contaminated_rows x :
    may_pick (Contamination Full (heads (1 / 2)) (1 / 2)) x <-> 1 / 4 <= x <= 3 / 4.
  Proof.
    split.
    - intros (_ & u & Hu & _ & mixed); specialize (mixed O Nat.lt_0_2); simpl in mixed.
      pose proof (distribution_range _ _ O Hu Nat.lt_0_2); lra.
    - intros range; split; [apply heads_distribution; lra|]; exists (heads (2 * x - 1 / 2)).
      split; [apply heads_distribution; lra|split; [easy|intros [|t] _; simpl; lra]].
  Qed.

  Example chi_squared_rows x :
    may_pick (Divergence ChiSquared (heads (1 / 2)) (1 / 4)) x <-> 1 / 4 <= x <= 3 / 4.
  Proof.
    rewrite may_diverge; replace (diverges_by _ _ _ _) with ((2 * x - 1) ^ 2) by (simpl; field).
    split; intros; repeat split; nra.
  Qed.

  (** Here 0 ln 0 is met. *)
  Example kl_may_be_sure sigma :
    may_pick (Divergence KL (heads (1 / 2)) sigma) 1 <-> ln 2 <= sigma.
  Proof. rewrite may_diverge; simpl; replace (1 / (1 / 2)) with 2 by field; lra. Qed.
End Rows.

(** * Results *)

(** State 0 tosses the coin, and heads lead to state 1. *)
Definition toss (set : sparse -> set_data) : model_data :=
  [[Row 0 (set [1 ~> 1/2; 2 ~> 1/2]) []]; [reward 0 next [1 ~> 1 -- 1]];
   [reward 0 next [2 ~> 1 -- 1]]].

Definition chance_of_heads (helped : bool) : question_data :=
  {| asked := WithHorizon 1 (Reaching [1]%N []); until := []; minimize := false;
     nature_helps := helped; given_policy := None |}.

Definition about (x error : number) : claim := {|
  values := [Amount x; Amount 1; Amount 0];
  error_bound := error;
  claimed_policy := [[0 ~> 1]; [0 ~> 1]; [0 ~> 1]];
  policy_loss_bound := None;
  relative := false
|}.

Example contaminated_toss :
  is_true_of (toss (Contaminated Nominal 0.5)) (chance_of_heads false) (about 0.25 0).
Proof. check_with (Steps 0). Qed.

Example chi_squared_toss :
  is_true_of (toss (Divergent ChiSquared 0.25)) (chance_of_heads true) (about 0.75 1e-28).
Proof. check_with (Searching 100 (Steps 0)). Qed.

(** Nature can raise a chance of 10^-40 to nearly 10^-20. *)
Example chi_squared_rare_heads :
  let rare := [1 ~> 1e-40; 2 ~> 0.9999999999999999999999999999999999999999] in
  is_true_of (toss (fun _ => Divergent ChiSquared 1 rare)) (chance_of_heads true)
             (about 1e-20 1e-35).
Proof. check_with (Steps 0). Qed.

(** (1/4) ln (1/2) + (3/4) ln (3/2) = 0.130812035941136959129... *)
Definition kl_toss : model_data := toss (Divergent KL 0.130812035941136959).

Example kl_toss_chance : is_true_of kl_toss (chance_of_heads false) (about 0.25 1e-18).
Proof. check_with (Steps 0). Qed.

(** The digits that the radius lacks move the chance by more than this. *)
Example kl_toss_is_no_closer :
  accepts kl_toss (chance_of_heads false) (about 0.25 1e-19) (Steps 0) = false.
Proof. vm_compute; reflexivity. Qed.

(** From a radius of ln 2 = 0.693147... on, nature can rule heads out. *)
Example kl_rules_out : is_true_of (toss (Divergent KL 0.6932)) (chance_of_heads false) (about 0 0).
Proof. check_with (Steps 0). Qed.

Example kl_cannot_rule_out :
  accepts (toss (Divergent KL 0.6931)) (chance_of_heads false) (about 0 0) (Steps 0) = false.
Proof. vm_compute; reflexivity. Qed.
