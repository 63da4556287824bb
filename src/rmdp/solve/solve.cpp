// Chooses the arithmetic, and climbs from doubles through MPFR to rationals until the accuracy that
// was asked for is proved.
#include "rmdp/solve.hpp"

#include <fmt/format.h>

#include "rmdp/bias/accuracy.hpp"
#include "rmdp/error.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/entry_size.hpp"
#include "rmdp/solve/floating.hpp"
#include "rmdp/solve/readings.hpp"
#include "rmdp/solve/result.hpp"
#include "rmdp/solve/totals/totals.hpp"
#include "rmdp/support/ieee.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/memory.hpp"
#include "rmdp/support/watch.hpp"

namespace rmdp {
namespace {

using Deadline = std::optional<Watch::Clock::time_point>;

constexpr double kLongestWait = 1e9;  // seconds; the clock overflows soon after
constexpr unsigned kDefaultDigits = 30;
constexpr long kGuardBits = 32;
/// A result that falls short prints at most so many places past its bound.
constexpr long kSparePlaces = 100;
constexpr long kLeastBits = 128;

bool is_small(const Model& model) {
  return model.states() <= 300 && model.transitions() <= 200'000;
}

long bits_to_resolve(const Rational& x) {
  return x > 0 && x < 1 ? (-decimal_exponent(x) * 10 + 2) / 3 : 0;
}

/// Whoever loosens the tolerance wants less, and gets no more than that. Empty too where the
/// tolerance implies the default share of each entry.
std::optional<Rational> floor_to_mind(const Model& model, const Problem& problem,
                                      const Rational& tolerance) {
  if (tolerance > SolveOptions().tolerance || problem.relative ||
      !Objective(problem).earns_rewards())
    return std::nullopt;
  Rational floor = size_floor(model, problem);
  return floor > 0 ? std::optional(std::move(floor)) : std::nullopt;
}

class InexactSolve {
 public:
  InexactSolve(const Model& model, const Problem& problem, Rational tolerance, unsigned digits)
      : model_(model),
        problem_(problem),
        asked_(std::move(tolerance)),
        tolerance_(asked_),
        floor_(floor_to_mind(model, problem, asked_)) {
    const Rational finest =
        floor_ ? std::min<Rational>(asked_, default_share() * *floor_ / 10) : asked_;
    places_ = static_cast<unsigned>(std::max<long>(digits, 1 - decimal_exponent(finest)));
  }

  bool in_doubles() { return in_numbers<double>(); }

  /// Doubles the precision until it is enough, up to a limit.
  bool in_mpfr() {
    if (Watch::expired() && attempt_.enclosure) return false;
    for (bits_ = least_bits();; bits_ = std::max(2 * bits_, least_bits())) {
      require_memory(static_cast<double>(model_.transitions() + model_.pairs()) *
                     static_cast<double>(bits_) / 8);
      const Precision precision(bits_);
      if (at_this_precision()) return true;
      const long most = least_bits() + (is_small(model_) ? 1024 : 16384);
      if (2 * bits_ > most || Watch::expired()) return false;
    }
  }

  [[nodiscard]] std::optional<Enclosure> enclosure() && { return std::move(attempt_.enclosure); }
  [[nodiscard]] long bits() const { return bits_; }

  Result finish() {
    Result result =
        rounded_result(model_, problem_, std::move(attempt_.enclosure.value()), places_);
    result.arithmetic = attempt_.arithmetic;
    return result;
  }

  Result give_up() {
    // Any vector bounds a gain or a discounted value, and MPFR finds one where doubles overflow.
    if (!attempt_.enclosure && !is_sum(problem_)) in_mpfr();
    if (!attempt_.enclosure) throw LimitError(why_unbounded());
    if (const Rational width = attempt_.enclosure.value().width(); width > 0) {
      places_ = std::min(
          places_, static_cast<unsigned>(kSparePlaces - std::min(0L, decimal_exponent(width))));
    }
    Result result = finish();
    result.complete = false;
    result.notices.push_back(fmt::format(
        "{}; this is the best bound that was proved",
        Watch::expired() ? "the time limit was reached" : "no precision proved the tolerance"));
    return result;
  }

 private:
  [[nodiscard]] long least_bits() const {
    const long bits = std::max(kLeastBits, bits_to_resolve(tolerance_) + kGuardBits +
                                               bits_to_resolve(Objective(problem_).leak()));
    return bits + (-bits & 63);  // MPFR works in whole words, so the rest of the last one is free.
  }

  /// Only a solve shows how small the entries are. Where they need it, the tolerance is tightened,
  /// and the solve carries on.
  template <class T>
  bool in_numbers() {
    while (true) {
      const bool met = solve_floating<T>(model_, problem_, tolerance_, attempt_);
      const std::optional<Enclosure>& found = attempt_.enclosure;
      if (!floor_ || !found) return met;
      if (!met && !found->meets(asked_)) return false;
      const std::optional<Rational> finer = found->tolerance_for_sizes(default_share(), *floor_);
      if (!finer) return true;
      if (!met) return false;
      tolerance_ = round_to_digits(std::min(*finer, tolerance_) / 2, 1, Rounding::down);
      if (Watch::expired()) return false;
    }
  }

  bool at_this_precision() {
    bool met = false;
    const auto work = [&] { met = in_numbers<Real>(); };
    if (attempt_.enclosure || is_sum(problem_)) return Watch::in_time(work) && met;
    work();  // Nothing else would give a bound.
    return met;
  }

  [[nodiscard]] static std::string why_unbounded() {
    if (Watch::expired()) return "the time limit was reached before any bound was proved";
    return "no bound on the sum was proved in floating point, which cannot show that rewards of "
           "both signs cancel on a cycle; an exact solve can, but this one is too large";
  }

  const Model& model_;
  const Problem& problem_;
  Rational asked_;
  Rational tolerance_;
  std::optional<Rational> floor_;
  unsigned places_ = 0;
  Attempt attempt_;
  long bits_ = 0;
};

Result solve_as(Arithmetic asked, const Model& model, const Problem& problem,
                const SolveOptions& options, Deadline deadline) {
  if (asked == Arithmetic::exact && !deadline) return solve_exact(model, problem);
  const bool digits_asked = asked == Arithmetic::mpfr;
  const unsigned digits = options.digits.value_or(digits_asked ? kDefaultDigits : 0);
  InexactSolve inexact(
      model, problem, digits_asked ? Rational(Integer(1), power_of_ten(digits)) : options.tolerance,
      digits);
  const auto carried_on = [&](Result result, const std::string& how) {
    if (result.arithmetic != asked) {
      result.notices.push_back(
          fmt::format("{} arithmetic could not prove the tolerance, so the solve carried on in {}",
                      to_string(asked), how));
    }
    return result;
  };
  // Doubles go first in any case: they give the others a start, and a time limit an answer.
  if (inexact.in_doubles() && asked == Arithmetic::binary64) return inexact.finish();
  if (asked != Arithmetic::exact && inexact.in_mpfr()) {
    return carried_on(inexact.finish(), fmt::format("MPFR at {} bits", inexact.bits()));
  }
  if (Watch::expired()) return inexact.give_up();
  try {
    std::optional<Result> exact;
    if (Watch::in_time([&] { exact = solve_exact(model, problem); }))
      return carried_on(std::move(*exact), "exact arithmetic");
  } catch (const LimitError&) {
    if (asked == Arithmetic::exact) throw;
  }
  return inexact.give_up();
}

}  // namespace

Result solve(const Model& given, const Problem& problem, const SolveOptions& options) {
  const StandardRounding rounding;
  if (options.tolerance <= 0) throw InputError("the tolerance must be positive");
  if (options.digits > limits::kDigits) {
    throw InputError(fmt::format("at most {} digits can be asked for", limits::kDigits));
  }
  const Arithmetic asked =
      options.arithmetic.value_or(is_small(given) ? Arithmetic::exact : Arithmetic::binary64);
  Deadline deadline;
  if (options.time_limit) {
    if (!(*options.time_limit >= 0)) throw InputError("the time limit must not be negative");
    const std::chrono::duration<double> wait(std::min(*options.time_limit, kLongestWait));
    deadline = Watch::Clock::now() + std::chrono::duration_cast<Watch::Clock::duration>(wait);
  }
  const Model model = with_one_reading(given, problem, options.time_limit);
  const Watch watch(deadline, options.progress);
  if (!options.bias_bounds) return solve_as(asked, model, problem, options, deadline);
  SolveOptions first = options;
  first.arithmetic = asked;
  if (asked == Arithmetic::mpfr) first.digits = options.digits.value_or(kDefaultDigits);
  return solve_enclosing_bias(model, problem, first, [&](const SolveOptions& next) {
    return solve_as(next.arithmetic.value(), model, problem, next, deadline);
  });
}

DoubleResult solve_double(const Model& given, const Problem& problem, double tolerance) {
  const StandardRounding rounding;
  if (!(tolerance > 0) || !is_finite(tolerance)) throw InputError("the tolerance must be positive");
  const Model model = with_one_reading(given, problem);
  InexactSolve inexact(model, problem, from_double(tolerance), 0);
  inexact.in_doubles();
  if (std::optional<Enclosure> found = std::move(inexact).enclosure())
    return double_result(problem, std::move(*found));
  const std::vector<double> zeros(model.states());
  return {zeros, Objective(problem).has_bias() ? zeros : std::vector<double>(),
          problem.policy.value_or(Policy::deterministic(std::vector<Index>(model.states()))),
          INFINITY};
}

}  // namespace rmdp
