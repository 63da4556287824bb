// Theorem 1 at one choice of H0, Hσ, σ and ε, link by link. Gains and spans come from the exact
// solver and divergences from the models' own rows, so no link uses a closed form.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "properties/lower_bound/exact_pairs.hpp"
#include "properties/lower_bound/testing_error.hpp"

namespace rmdp::properties::lower_bound {

/// What a twin asks of a pair, as multiples of the paper's N and of the loss ε.
struct Demands {
  Rational samples = 1;
  Rational loss = 1;
};

/// The two instances of one case.
class Pair {
 public:
  /// Throws InputError outside the range of the case.
  Pair(LowerBoundCase which, const Targets& targets, Index states, Index actions,
       Demands demands = {});

  /// The two rows that differ.
  [[nodiscard]] Coins coins() const;
  /// The KL divergence of one sample from every row.
  [[nodiscard]] Interval divergence() const;
  /// The largest N within the paper's threshold.
  [[nodiscard]] Integer paper_samples() const;
  /// The robust loss of a policy on each instance.
  std::array<Interval, 2> losses(const Policy& policy);

  /// Records every link, each named with `prefix` before it.
  void check(Trial& t, const std::string& prefix);

 private:
  void check_class(Trial& t, const std::string& prefix, Analysis& instance) const;
  void check_losses(Trial& t, const std::string& prefix, int phi, Analysis& instance) const;
  void check_testing(Trial& t, const std::string& prefix) const;

  LowerBoundCase which_;
  Targets targets_;
  Demands demands_;
  std::array<Analysis, 2> instances_;  ///< For φ = 2 and 3.
};

/// The cases whose range holds the targets: min-span, and at most one other.
std::vector<LowerBoundCase> cases_for(const Targets& targets);

/// The theorem's N with our explicit C: of part (b) where that applies and is more, else of (a).
Rational theorem_samples(const Targets& targets);

/// Records that the threshold of some case reaches theorem_samples.
void check_cover(Trial& t, const Targets& targets);

struct PairReport {
  LowerBoundCase which;
  Coins coins;
  Outcome links;
  Interval divergence;
  Integer paper_samples;
  Interval error_there;
  Threshold threshold;
};

struct Chain {
  Targets targets;
  Index states = 0;
  Index actions = 0;
  /// Beyond one of each, padding states and actions are copies, and are left out of the solves.
  Index solved_states = 0;
  Index solved_actions = 0;
  Outcome cover;
  std::vector<PairReport> pairs = {};
  Verdict verdict = Verdict::undecided;
  /// If every link holds: up to this N, some pair makes every learner fail a quarter of the time.
  std::optional<Integer> hard_samples = std::nullopt;
};

/// Throws InputError outside the range of the theorem, and LimitError for very long numbers.
Chain follow_chain(const Targets& targets, Index states, Index actions);

}  // namespace rmdp::properties::lower_bound
