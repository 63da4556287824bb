// How far an entry may be off, and the verdict on a list of deviations.
#pragma once

#include <optional>

#include "rmdp/audit.hpp"

namespace rmdp::auditing {

/// The share of a number by which a few operations in doubles may move it.
inline Rational rounding_of_doubles() { return Rational(0x1p-48); }

class Tolerance {
 public:
  /// One that is given holds for every entry alike. So does the default of a relative problem,
  /// whose deviations are shares already.
  Tolerance(const Model& model, const Problem& problem, const std::optional<Rational>& given);

  [[nodiscard]] bool follows_size() const { return floor_.has_value(); }
  /// For an entry of this absolute value.
  [[nodiscard]] Rational at(const Rational& size) const;
  [[nodiscard]] const Rational& least() const { return least_; }

 private:
  std::optional<Rational> floor_;
  Rational least_;
};

struct Measure {
  /// 0 if nothing was measured. Its state is that of the greatest lower bound, or else upper bound.
  Audit::Error largest = {};
  Audit::Verdict verdict = Audit::Verdict::pass;
  /// Unless the verdict is `pass`, the largest of the deviations that have it.
  Audit::Error culprit = {};

  /// For a deviation between `lower` and `upper`, of an entry of `truth`.
  void add(const Tolerance& tolerance, const Result& truth, Index state, const Rational& lower,
           Rational upper);
  /// The same for any number of this state, which is within `doubt` of `right`.
  void add(const Tolerance& tolerance, const Rational& right, const Rational& doubt, Index state,
           const Rational& lower, Rational upper);
};

/// Of one error that is held to one limit.
Measure measured(const Audit::Error& error, const Rational& limit);

}  // namespace rmdp::auditing
