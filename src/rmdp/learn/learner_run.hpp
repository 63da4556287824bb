// One run of a learning algorithm from end to end: it gathers the samples and the spans, learns a
// policy, and judges that policy in the model where the kernel is known.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "rmdp/learn.hpp"
#include "rmdp/learn/agnostic.hpp"
#include "rmdp/learn/confidence_run.hpp"
#include "rmdp/learn/counts.hpp"
#include "rmdp/learn/reduction.hpp"

namespace rmdp {

const char* to_string(Algorithm algorithm);

struct LearnerPlan : LearnOptions {
  /// One batch, or the nominal and the robust one. With none, `samples` are drawn for each pair,
  /// unless the model was read from observations.
  std::vector<Counts> tables = {};

  [[nodiscard]] bool needs_epsilon() const {
    return algorithm == Algorithm::informed || (algorithm == Algorithm::agnostic && !robust_only);
  }
  [[nodiscard]] Unvisited unvisited() const {
    return algorithm == Algorithm::confidence ? Unvisited::allowed : Unvisited::refused;
  }
  /// Throws InputError for a variant that does not exist, or a question or an accuracy that it
  /// cannot take.
  void validate() const;
};

struct LearnerRun {
  Algorithm algorithm = Algorithm::agnostic;
  Problem problem;
  bool robust_only = false;
  std::optional<Rational> epsilon;
  Arithmetic arithmetic = Arithmetic::binary64;
  /// For each pair, in all batches together: the fewest, if pairs differ.
  std::uint64_t samples = 0;
  /// Empty if nothing was drawn.
  std::optional<std::uint64_t> seed;

  Policy policy;
  /// The discounted problem that the policy solves, for Algorithms 1 and 2.
  std::optional<InformedChoice> solved;
  /// What Algorithm 1 was told. Its robust-only variant has Hσ for H0 too.
  std::optional<SpanSetting> spans;
  /// What Algorithm 2 was told, and found.
  std::optional<std::pair<AgnosticSetting, AgnosticResult>> search;
  std::optional<Confidence> confidence;
  /// Whether the bound on the policy says nothing. Empty if the algorithm gives none.
  std::optional<bool> vacuous;
  /// Empty where the kernel is not known, or a total is infinite.
  std::optional<Regret> regret;
};

/// 1 − 2^-level.
Rational dyadic_discount(unsigned level);

/// Throws InputError.
LearnerRun run_learner(const Model& model, LearnerPlan plan, const NoticeSink& notify);

}  // namespace rmdp
