// What rmdp learn found, and its two forms.
#pragma once

#include <optional>
#include <string>

#include "rmdp/learn.hpp"
#include "rmdp/learn/agnostic.hpp"
#include "rmdp/learn/reduction.hpp"

namespace rmdp::report {

/// The learned policy in the model itself.
struct Regret {
  Rational gain;  ///< The least over the states.
  Rational loss;  ///< The most by which a state's gain falls short of its optimal gain.
  /// Of both. It is 0 unless the model was too large for exact arithmetic.
  Rational error_bound;
};

struct Lesson {
  Rational epsilon;
  Arithmetic arithmetic = Arithmetic::binary64;
  /// For each pair, in all batches together.
  std::uint64_t samples = 0;
  /// Empty if nothing was drawn.
  std::optional<std::uint64_t> seed;

  Policy policy;
  Reduction reduction = Reduction::robust;
  Rational discount;
  /// What Algorithm 1 was told.
  std::optional<SpanSetting> spans;
  /// What Algorithm 2 was told, and found.
  std::optional<std::pair<AgnosticSetting, AgnosticResult>> search;
  /// Empty where the kernel is not known.
  std::optional<Regret> regret;
};

/// 1 − 2^-level.
Rational dyadic_discount(unsigned level);

std::string learn_report(const Model& model, const Lesson& lesson);
std::string learn_json(const Model& model, const Lesson& lesson);

}  // namespace rmdp::report
