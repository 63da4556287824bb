// The floating-point solver. It chooses the method, and tightens the tolerance where small entries
// need that.
#pragma once

#include <optional>

#include "rmdp/solve/sums.hpp"

namespace rmdp {

/// The model and the problem must outlive it.
class FloatingSolve {
 public:
  FloatingSolve(const Model& model, const Problem& problem, Rational tolerance);

  template <class T>
  struct Outcome {
    std::optional<Enclosure<T>> best;  ///< The narrowest that was proved.
    bool met = false;
  };

  /// For doubles, or MPFR at this thread's precision. Each call carries on from the last.
  template <class T>
  Outcome<T> run();

  [[nodiscard]] const PosedModel& posed() const { return posed_; }
  [[nodiscard]] bool is_sum() const { return posed_.objective().is_sum(posed_.problem().relative); }
  /// As it stands now, beside the largest reward if that is small.
  [[nodiscard]] Rational share_asked() const { return tolerance_ / floor_.value_or(1); }
  /// The tightest that it can become, but for the scale.
  [[nodiscard]] Rational finest_tolerance() const;
  /// What the graph has shown.
  [[nodiscard]] const Settled& settled() const;

 private:
  template <class T>
  std::optional<Enclosure<T>> enclose();
  template <class T>
  std::optional<Enclosure<T>> enclose_finite();
  SumMethod& sums() { return sums_ ? *sums_ : sums_.emplace(posed_, gains_); }

  PosedModel posed_;
  Rational asked_;
  Rational tolerance_;
  /// The least size of an entry. Empty unless each entry is to be accurate beside its own size.
  std::optional<Rational> floor_;
  GainMethod gains_;
  std::optional<SumMethod> sums_;
};

}  // namespace rmdp
