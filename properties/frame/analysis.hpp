// What the claims need to know of one model, each thing computed at most once. Small models are
// solved exactly. For others, gains, values and spans are enclosures. It serves one thread.
#pragma once

#include <list>
#include <optional>
#include <utility>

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
    /// What optimal_span() says, from which those follow unless they are given.
    std::optional<OptimalSpan> nominal_solutions = std::nullopt;
    std::optional<OptimalSpan> robust_solutions = std::nullopt;
    /// Whether a claim whose hypotheses fail is left without a conclusion.
    bool skips_inapplicable = false;
  };

  explicit Analysis(Model model);
  Analysis(Model model, Known known);

  [[nodiscard]] const Model& model() const { return robust_.model; }
  /// σ, the largest radius.
  [[nodiscard]] Rational radius() const { return model().largest_radius(); }
  /// Whether every row's expected reward lies in [0, 1].
  bool has_unit_rewards();
  Truth unichain();
  [[nodiscard]] bool skips_inapplicable() const { return skips_inapplicable_; }

  /// The result stays valid as long as the analysis.
  const Result& nominal(const Problem& problem = {});
  const Result& robust(const Problem& problem = {});

  /// The nominal and the robust result that were given as known, moved out again.
  std::pair<Result, Result> optima() &&;

  /// Most comparisons need few digits. While this is on, the next three solve roughly what is not
  /// yet known in full: in MPFR and not exactly if the robust gain was given exactly, and else as
  /// solve() does by default and not in MPFR. It comes on only if that gain was given, and not for
  /// a few states solved exactly. It says whether it did.
  bool prefer_enclosures(bool on);

  /// A robust optimal policy or, from an enclosure, a nearly optimal one.
  const Policy& robust_policy(const Problem& problem);
  /// Each state's gain or discounted value.
  Intervals nominal_values(const Problem& problem = {});
  Intervals robust_values(const Problem& problem = {});

  /// What is known of the solutions of the two Bellman equations.
  const OptimalSpan& nominal_solutions() { return solutions(nominal_side()); }
  const OptimalSpan& robust_solutions() { return solutions(robust_); }
  /// H0 and Hσ. Each throws LimitError if it is undefined, because the gain differs between
  /// states, or if no bound on it is known.
  Interval nominal_span();
  Interval robust_span();

  /// For nominal() or robust(), if inexact: whether the independent checker accepts it with the
  /// bounds on its bias. Throws LimitError if it has none.
  bool checker_confirms(const Result& optimum);

 private:
  /// What is known with the radii, or without them.
  struct Side {
    Model model;
    std::list<Result> in_full = {};
    std::list<Result> rough = {};
    std::optional<OptimalSpan> solutions = std::nullopt;
    std::optional<bool> confirmed = std::nullopt;
  };

  /// Without radii the two sides are one.
  Side& nominal_side() { return has_nature_ ? nominal_ : robust_; }
  const Result& solved_once(Side& side, const Problem& problem, bool rough) const;
  const OptimalSpan& solutions(Side& side);

  Side nominal_;
  Side robust_;
  bool has_nature_;
  bool skips_inapplicable_;
  /// The arithmetic and the places of the robust gain, if that was given.
  std::optional<Arithmetic> given_in_;
  unsigned given_places_ = 0;
  bool enclosing_ = false;
  std::optional<bool> unit_rewards_;
  std::optional<Truth> unichain_;
  std::optional<Interval> nominal_span_;
  std::optional<Interval> robust_span_;
};

}  // namespace rmdp::properties
