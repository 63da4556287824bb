// Learning a robust policy from sampled transitions: with proved confidence bounds, or for the
// average reward by the plug-in reductions of Yang, Chen and Chi (2026). docs/guide/learning.md
// describes both.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "rmdp/model.hpp"
#include "rmdp/solve.hpp"

namespace rmdp {

/// Which discounted problem a policy comes from: without the radii, or with them.
enum class Reduction { nominal, robust };

/// A batch of observed transitions.
struct Samples {
  /// The model with observed frequencies in place of its probabilities.
  Model empirical;
  /// How many next states were seen for each pair: the fewest, if pairs differ.
  std::uint64_t size = 0;
};

/// Draws 1 ≤ size ≤ 10^18 next states for each pair, in time that does not grow with `size`.
/// Batches of one seed are independent if their `stream` differs.
Samples draw_samples(const Model& model, std::uint64_t size, std::uint64_t seed,
                     std::uint64_t stream = 0);

struct InformedResult {
  Policy policy;
  Reduction reduction = Reduction::robust;
  Rational discount;
};

/// Algorithm 1, for 0 < epsilon ≤ 1 and optimal bias spans of at least 1. The arithmetic is exact
/// or binary64. With h0 = h_sigma it is the variant for when only Hσ is known. Throws InputError.
InformedResult learn_informed(const Samples& samples, const Rational& epsilon, const Rational& h0,
                              const Rational& h_sigma,
                              Arithmetic arithmetic = Arithmetic::binary64);

/// The defaults of the three factors are those of the paper's experiments.
struct AgnosticConstants {
  double delta = 0.05;
  double c_anchor = 2;
  double c_grid = 1;
  double c_penalty = 6;
  /// Enters the certificates and penalties. The solves are optimal whatever it is.
  double epsilon_opt = 0;
};

/// Algorithm 3's certificate at the discount 1 − 2^-level.
struct Anchor {
  unsigned level = 0;
  double gain_bound = 0;  ///< ρ⁺.
  double span_bound = 0;  ///< H⁺.
  double quality = 0;     ///< Q; less is better.
};

/// A policy that is optimal for one reduction at the discount 1 − 2^-level.
struct Candidate {
  Reduction reduction = Reduction::nominal;
  unsigned level = 0;
  std::vector<Index> actions;  ///< For each state, a position among its actions.
  double estimate = 0;         ///< (1 − γ) min V, for its robust value V on the robust batch.
  double span = 0;             ///< Of V.
  double penalty = 0;
  bool anchored = false;   ///< The anchor gave a smaller penalty than the trivial one.
  double lower_bound = 0;  ///< estimate − penalty.
};

struct AgnosticResult {
  std::vector<Anchor> anchors;  ///< By level. The robust-only variant has none.
  std::size_t anchor = 0;       ///< The position of the one selected.
  /// By level, the nominal candidate before the robust one.
  std::vector<Candidate> candidates;
  std::size_t selected = 0;  ///< The position of the first with the greatest lower bound.

  [[nodiscard]] const Candidate& best() const { return candidates[selected]; }
};

/// Algorithms 2 and 3, on two independent batches from one model. The arithmetic, exact or
/// binary64, is that of the solves. Throws InputError, saying how many samples are needed if there
/// are too few.
AgnosticResult learn_agnostic(const Samples& nominal, const Samples& robust,
                              const Rational& epsilon, const AgnosticConstants& constants = {},
                              Arithmetic arithmetic = Arithmetic::binary64);

/// The variant of Algorithm 2 that has only robust candidates and the trivial anchor. It takes all
/// samples as one batch, and needs no accuracy. Throws as learn_agnostic does.
AgnosticResult learn_robust_only(const Samples& samples, const AgnosticConstants& constants = {},
                                 Arithmetic arithmetic = Arithmetic::binary64);

/// How often an action, given by its position, was seen to lead from one state to another.
struct TransitionCount {
  Index state = 0;
  Index action = 0;
  Index next = 0;
  std::uint64_t count = 0;
};

/// With probability 1 − δ both bounds hold, in every state.
struct ConfidenceResult {
  Policy policy;
  Rational lower_bound;  ///< On the true robust gain of `policy`.
  Rational upper_bound;  ///< On that of every policy.
  /// The lower bound is no better than the policy's would be without any sample.
  bool vacuous = false;
};

/// For the long-run average; `learn` takes every question.
/// Needs no spans and no assumption on the chain or the rewards. Repeated transitions add up, and a
/// pair may have no samples. The arithmetic is exact or binary64, and the bounds cover its
/// rounding. The model's probabilities are not read, but a transition with a reward of its own must
/// have been given once, with a positive one. Throws InputError.
ConfidenceResult learn_confidence(const Model& model, const std::vector<TransitionCount>& counts,
                                  double delta = 0.05,
                                  Arithmetic arithmetic = Arithmetic::binary64);

/// The paper's Algorithms 1 and 2, and our own with proved bounds.
enum class Algorithm { informed, agnostic, confidence };

/// The flags of `rmdp learn`.
struct LearnOptions {
  Algorithm algorithm = Algorithm::confidence;
  /// The variant of Algorithm 1 or 2 that uses only Hσ.
  bool robust_only = false;
  /// Where the algorithm needs none, it only judges the loss.
  std::optional<Rational> epsilon = std::nullopt;
  Arithmetic arithmetic = Arithmetic::binary64;
  /// Without counts, so many are drawn for each pair. A model that was read from observations needs
  /// neither.
  std::uint64_t samples = 0;
  std::uint64_t seed = 1;
  /// For Algorithm 1. A span that is not given is computed from the model.
  std::optional<Rational> h0 = std::nullopt;
  std::optional<Rational> h_sigma = std::nullopt;
  /// Of these, `confidence` reads δ.
  AgnosticConstants constants = {};
  /// For `confidence`: any question without a threshold. With a policy, that one is evaluated.
  Problem problem = {};
};

/// A bound on a state's value, which may be infinite for a total.
struct ValueBound {
  int infinite = 0;    ///< 1 for +∞, −1 for −∞, and else 0.
  Rational value = 0;  ///< It is 0 where the bound is infinite.

  bool operator==(const ValueBound&) const = default;
  std::strong_ordering operator<=>(const ValueBound& other) const {
    return infinite != other.infinite ? infinite <=> other.infinite
                                      : value.compare(other.value) <=> 0;
  }
};

/// A learned policy in the model itself.
struct Regret {
  Rational gain;  ///< Its gain or value in the worst state.
  Rational loss;  ///< The most by which that of a state falls short of the optimal one.
  /// Of both. It is 0 unless the model was too large for exact arithmetic.
  Rational error_bound;
};

struct Learned {
  Policy policy;
  /// For each pair, in all batches together: the fewest, if pairs differ.
  std::uint64_t samples = 0;
  /// The least of `lower_bounds` and the greatest of `upper_bounds`, if they are finite. Algorithm
  /// 2 gives the first, which rests on its constants.
  std::optional<Rational> lower_bound = std::nullopt;
  std::optional<Rational> upper_bound = std::nullopt;
  /// The discounted problem that the policy solves, for Algorithms 1 and 2.
  std::optional<Reduction> reduction = std::nullopt;
  std::optional<Rational> discount = std::nullopt;
  /// Empty if the model has no true probabilities, or a total is infinite.
  std::optional<Regret> regret = std::nullopt;
  /// What the user should be told, such as that a bound says nothing.
  std::vector<std::string> notices = {};
  /// From `confidence`, for each state. With probability 1 − δ, the policy's true value lies
  /// between them, and so does the optimal one unless the policy was given.
  std::vector<ValueBound> lower_bounds = {};
  std::vector<ValueBound> upper_bounds = {};
};

/// `rmdp learn` in one call: it gathers the samples and the spans, learns a policy, and judges it
/// in the model. `counts` has one batch, or the nominal and the robust one. Throws InputError.
Learned learn(const Model& model, const LearnOptions& options,
              const std::vector<std::vector<TransitionCount>>& counts = {});

}  // namespace rmdp
