// What the claims need to know of one model, each thing computed at most once. Small models are
// solved exactly. For others, gains, values and spans are enclosures. It serves one thread.
#pragma once

#include <list>
#include <optional>

#include "properties/frame/interval.hpp"
#include "rmdp/model.hpp"
#include "rmdp/solve.hpp"
#include "rmdp/structure.hpp"

namespace rmdp::properties {

Truth truth_of(const Unichain& unichain);

/// With the transition rewards, at their nominal probabilities.
Rational expected_reward(const Row& row);

class Analysis {
 public:
  /// What the caller has already computed. The rest is computed when it is first needed.
  struct Known {
    /// Optimal average reward, without and with the radii.
    std::optional<Result> nominal = std::nullopt;
    std::optional<Result> robust = std::nullopt;
    /// Assumption 1.
    std::optional<Truth> unichain = std::nullopt;
    /// H0 and Hσ. A span that is only an upper bound U is Interval::between(1, U).
    std::optional<Interval> nominal_span = std::nullopt;
    std::optional<Interval> robust_span = std::nullopt;
  };

  explicit Analysis(Model model);
  Analysis(Model model, Known known);

  [[nodiscard]] const Model& model() const { return model_; }
  /// σ, the largest radius.
  [[nodiscard]] Rational radius() const { return model_.largest_radius(); }
  /// Whether every row's expected reward lies in [0, 1].
  bool has_unit_rewards();
  Truth unichain();

  /// The result stays valid as long as the analysis.
  const Result& nominal(const Problem& problem = {});
  const Result& robust(const Problem& problem = {});

  /// Exact answers grow long with the model, and most comparisons need few of their digits. While
  /// this is on, the next three solve in MPFR what is not yet known exactly. It comes on only for a
  /// model of some size whose robust gain was given exactly, and says whether it did.
  bool prefer_enclosures(bool on);

  /// A robust optimal policy or, from an enclosure, a nearly optimal one.
  const Policy& robust_policy(const Problem& problem);
  /// Each state's gain or discounted value.
  Intervals nominal_values(const Problem& problem = {});
  Intervals robust_values(const Problem& problem = {});

  /// H0 and Hσ. Each throws LimitError if it is undefined, because the gain differs between
  /// states, or if no bound on it is known.
  Interval nominal_span();
  Interval robust_span();

 private:
  /// The results for one model.
  struct Solved {
    std::list<Result> in_full;
    std::list<Result> enclosed;
  };

  const Result& solved_once(Solved& solved, const Model& model, const Problem& problem,
                            bool enclosed) const;

  Model model_;
  Model nominal_model_;
  Solved nominal_results_;
  Solved robust_results_;
  bool given_exactly_ = false;
  bool enclosing_ = false;
  std::optional<bool> unit_rewards_;
  std::optional<Truth> unichain_;
  std::optional<Interval> nominal_span_;
  std::optional<Interval> robust_span_;
};

}  // namespace rmdp::properties
