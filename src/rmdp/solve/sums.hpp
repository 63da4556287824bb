// Solves for a sum in floating point. A chance, a total and a discounted value to a relative
// accuracy are one problem: a sum of rewards, in which the settled states have fixed values. So is
// a gain that only absorbing states pay.
#pragma once

#include <optional>

#include "rmdp/solve/gains.hpp"
#include "rmdp/solve/sum_game.hpp"

namespace rmdp {

/// It keeps what one precision has learnt for the next. Its arguments must outlive it.
class SumMethod {
 public:
  /// `gains` finds the bias of an average.
  SumMethod(const PosedModel& posed, GainMethod& gains)
      : order_(posed, settle_by_graph(posed)), gains_(gains) {}

  /// At this thread's precision. It need not meet the tolerance.
  template <class T>
  std::optional<Enclosure<T>> enclose(const Rational& tolerance);

  [[nodiscard]] const Settled& settled() const { return order_.settled(); }

 private:
  template <class T>
  std::optional<Enclosure<T>> enclose_if_finite(const Rational& tolerance);

  Decomposition order_;
  GainMethod& gains_;
  SumStart start_;
};

}  // namespace rmdp
