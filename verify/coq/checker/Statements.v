(** What the verified checker establishes. Notions.v defines the terms, and
    Syntax.v says which model and question the data stand for. *)

From Rmdp Require Import checker.Soundness.

(** Whatever the checker accepts is true. In every state, the answer to the
    question lies within the error bound of the value claimed, and the policy
    loses at most its bound.

    This holds for every finite model of balls and intervals, with any chain
    structure; for discounted, average and total reward and for reachability;
    whether the agent maximises or minimises, and nature opposes or helps; and
    against randomised strategies that see the whole history. The evidence and
    the checker's code need no trust. *)
Theorem accepted_results_are_true :
  forall (m : model_data) (q : question_data) (c : claim) (e : evidence),
  accepts m q c e = true ->
  forall s, (s < length m)%nat ->
    value_within (mdp_of m) (question_of q) s
      (extended_of (nth s (values c) Inf)) (real (error_bound c)) /\
    forall loss, policy_loss_bound c = Some loss ->
      loses_at_most (mdp_of m) (question_of q) s (stationary_of (claimed_policy c)) (real loss).
Proof. exact accepts_true. Qed.

(** The claims are never true for want of strategies. In every model, no lower
    bound on an answer exceeds an upper bound on it. *)
Theorem bounds_never_cross :
  forall (M : mdp) (Q : question) (only : option stationary) (s : nat) (lo hi : extended),
  at_least M Q only s lo -> at_most M Q only s hi -> ~ less hi lo.
Proof. exact bounds_agree. Qed.
