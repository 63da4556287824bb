// One run of a learning algorithm from end to end: it gathers the samples and the spans, learns a
// policy, and judges that policy in the model where the kernel is known.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "rmdp/learn.hpp"
#include "rmdp/learn/agnostic.hpp"
#include "rmdp/learn/counts.hpp"
#include "rmdp/learn/reduction.hpp"

namespace rmdp {

struct LessonPlan {
  bool informed = false;  ///< Algorithm 1, or else Algorithm 2.
  Rational epsilon;
  Arithmetic arithmetic = Arithmetic::binary64;
  /// One batch, or the nominal and the robust one. With none, `samples` are drawn for each pair.
  std::vector<Counts> tables;
  std::uint64_t samples = 0;
  std::uint64_t seed = 1;
  /// For Algorithm 1. A span that is not given is computed from the model.
  std::optional<Rational> h0;
  std::optional<Rational> h_sigma;
  AgnosticConstants constants;
};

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

/// Hears what the user should know, as soon as it is known.
using NoticeSink = std::function<void(const std::string&)>;

/// Throws InputError.
Lesson give_lesson(const Model& model, LessonPlan plan, const NoticeSink& notify);

}  // namespace rmdp
