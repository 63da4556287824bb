// Chooses the arithmetic, and climbs from doubles through MPFR until the accuracy that was asked
// for is proved. Where that takes long, an exact solve gets a share of the effort.
#include "rmdp/solve.hpp"

#include <fmt/format.h>

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/error.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/solve/bias_accuracy.hpp"
#include "rmdp/solve/floating.hpp"
#include "rmdp/solve/readings.hpp"
#include "rmdp/solve/result.hpp"
#include "rmdp/solve/rival.hpp"
#include "rmdp/solve/verdict.hpp"
#include "rmdp/support/deadline.hpp"
#include "rmdp/support/ieee.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/memory.hpp"

namespace rmdp {
namespace {

constexpr double kLongestWait = 1e9;  // seconds; the clock overflows soon after
constexpr unsigned kDefaultDigits = 30;
constexpr long kGuardBits = 32;
/// A result that falls short prints at most so many places past its bound.
constexpr long kSparePlaces = 100;
constexpr long kLeastBits = 128;
constexpr double kQuickSteps = 1e7;
// Before an exact solve joins in, floating point gets so many steps, and so many for each
// transition. On a large model the first precision of MPFR also gets so many times the work of
// doubles, and then a larger share of what follows.
constexpr double kHeadStart = 2e7;
constexpr double kHeadStartOfATransition = 200;
constexpr double kHeadStartOverDoubles = 10;
constexpr double kExactShareIfLarge = 1.0 / 3;

bool is_small(const Model& model) {
  return model.states() <= 300 && model.transitions() <= 200'000;
}

/// The fractions of a horizon grow with each step, and their sums cost more than that.
bool is_quick_exactly(const Model& model, const Problem& problem) {
  const double steps = Objective(problem).horizon().value_or(0);
  return is_small(model) && !is_irrational(model) &&
         steps * steps * static_cast<double>(model.transitions()) <= kQuickSteps;
}

long bits_to_resolve(const Rational& x) {
  return x > 0 && x < 1 ? (-decimal_exponent(x) * 10 + 2) / 3 : 0;
}

class Ladder {
 public:
  Ladder(const Model& model, const Problem& problem, Arithmetic asked, const SolveOptions& options)
      : model_(model),
        asked_(asked),
        digits_(options.digits.value_or(asked == Arithmetic::mpfr ? kDefaultDigits : 0)),
        floating_(model, problem,
                  asked == Arithmetic::mpfr ? Rational(Integer(1), power_of_ten(digits_))
                                            : options.tolerance),
        exact_([this, &problem] {
          if (is_irrational(model_)) throw LimitError("there is no exact solve");
          exact_result_ = solve_exact(model_, problem);
        }) {}

  Result run() && {
    const bool is_large = model_.states() > limits::kSmallExactStates;
    double head_start =
        kHeadStart + kHeadStartOfATransition * static_cast<double>(model_.transitions());
    const double share = is_large ? kExactShareIfLarge : 1;
    // Doubles take a known number of steps for a horizon, so they need no rival.
    const bool may_stall = !floating_.posed().objective().horizon();
    if (asked_ == Arithmetic::binary64 && !is_large && may_stall) exact_.admit(head_start, share);
    // Doubles go first in any case: they give the others a start, and a time limit an answer.
    if (climb<double>() && asked_ == Arithmetic::binary64) return finish();
    if (is_large || !may_stall) head_start += kHeadStartOverDoubles * exact_.steps();
    if (asked_ == Arithmetic::binary64 && (is_large || !may_stall)) exact_.admit(head_start, share);
    // Whoever asks for MPFR gets the first precision that may be enough, however long it takes.
    for (int rung = 0; asked_ != Arithmetic::exact && next_precision(); ++rung) {
      if (rung == 1 && (is_large || asked_ == Arithmetic::mpfr)) exact_.admit(kHeadStart, 1);
      if (climb_in_mpfr()) return carried_on(finish(), fmt::format("MPFR at {} bits", bits_));
    }
    try {
      if (!exact_result_ && !Deadline::expired()) Deadline::in_time([&] { exact_.finish(); });
    } catch (const LimitError&) {
      if (asked_ == Arithmetic::exact) throw;
    }
    return exact_result_ ? carried_on(std::move(*exact_result_), "exact arithmetic") : give_up();
  }

 private:
  /// Whether this precision proved the tolerance.
  template <class T>
  bool climb() {
    FloatingSolve::Outcome<T> outcome;
    exact_.beside([&] { outcome = floating_.run<T>(); });
    if (outcome.best && (outcome.met || !best_ || outcome.best->width() < best_->width())) {
      best_ = outcome.best->in_rationals();
      arithmetic_ = std::is_same_v<T, Real> ? Arithmetic::mpfr : Arithmetic::binary64;
    }
    return outcome.met;
  }

  /// Doubles the precision, up to a limit.
  bool next_precision() {
    const long needed =
        std::max(kLeastBits, bits_to_resolve(floating_.share_asked()) + kGuardBits +
                                 bits_to_resolve(floating_.posed().objective().leak()));
    const long least = needed + (-needed & 63);  // The rest of MPFR's last word is free.
    if (exact_result_ || (Deadline::expired() && (best_ || bits_ > 0 || floating_.is_sum())) ||
        2 * bits_ > least + (is_small(model_) ? 1024 : 16384)) {
      return false;
    }
    bits_ = std::max(2 * bits_, least);
    return true;
  }

  bool climb_in_mpfr() {
    require_memory(static_cast<double>(model_.transitions() + model_.pairs()) *
                   static_cast<double>(bits_) / 8);
    const Precision precision(bits_);
    // Any vector bounds a gain or a discounted value, and MPFR finds one where doubles overflow.
    if (!best_ && !floating_.is_sum()) return climb<Real>();
    bool met = false;
    return Deadline::in_time([&] { met = climb<Real>(); }) && met;
  }

  Result finish(long most_places = std::numeric_limits<long>::max()) {
    const long places = std::max<long>(digits_, 1 - decimal_exponent(floating_.finest_tolerance()));
    Result result = rounded_result(floating_.posed(), floating_.settled(), std::move(best_.value()),
                                   static_cast<unsigned>(std::min(places, most_places)));
    result.arithmetic = arithmetic_;
    return result;
  }

  [[nodiscard]] Result carried_on(Result result, const std::string& how) const {
    if (result.arithmetic != asked_) {
      result.notices.push_back(
          fmt::format("{} arithmetic could not prove the tolerance, so the solve carried on in {}",
                      to_string(asked_), how));
    }
    return result;
  }

  Result give_up() {
    if (!best_ && !floating_.is_sum() && next_precision()) climb_in_mpfr();
    if (!best_) throw LimitError(why_unbounded());
    const Rational width = best_->width();
    Result result =
        width > 0 ? finish(kSparePlaces - std::min(0L, decimal_exponent(width))) : finish();
    result.complete = false;
    result.notices.push_back(fmt::format(
        "{}; this is the best bound that was proved",
        Deadline::expired() ? "the time limit was reached" : "no precision proved the tolerance"));
    return result;
  }

  [[nodiscard]] std::string why_unbounded() const {
    if (Deadline::expired()) return "the time limit was reached before any bound was proved";
    const auto [gains, losses] = floating_.posed().signs();
    return fmt::format(
        "no bound on the sum was proved in floating point{}; an exact solve can, but {}",
        gains && losses ? ", which cannot show that rewards of both signs cancel on a cycle" : "",
        is_irrational(model_) ? "these sets have none" : "this one is too large");
  }

  const Model& model_;
  Arithmetic asked_;
  unsigned digits_;
  FloatingSolve floating_;
  std::optional<Enclosure<Rational>> best_;
  Arithmetic arithmetic_ = Arithmetic::binary64;  ///< Of that enclosure.
  long bits_ = 0;
  std::optional<Result> exact_result_;
  Rival exact_;
};

std::optional<Deadline::Clock::time_point> end_of_solve(const Model& model,
                                                        std::optional<double> limit) {
  if (!limit) return std::nullopt;
  if (!(*limit >= 0)) throw InputError("the time limit must not be negative");
  const std::chrono::duration<double> wait(
      std::min(seconds_for_solve(model.states(), model.transitions(), *limit), kLongestWait));
  return Deadline::Clock::now() + std::chrono::duration_cast<Deadline::Clock::duration>(wait);
}

}  // namespace

Result solve(const Model& given, const Problem& problem, const SolveOptions& options) {
  const StandardRounding rounding;
  if (options.tolerance <= 0) throw InputError("the tolerance must be positive");
  if (options.digits > limits::kDigits) {
    throw InputError(fmt::format("at most {} digits can be asked for", limits::kDigits));
  }
  const Arithmetic asked = options.arithmetic.value_or(
      is_quick_exactly(given, problem) ? Arithmetic::exact : Arithmetic::binary64);
  if (asked == Arithmetic::exact) require_rational(given);
  const auto end = end_of_solve(given, options.time_limit);
  const Model model = with_one_reading(given, problem, options.time_limit);
  const Deadline deadline(end, options.progress);
  const auto solve_with = [&](const SolveOptions& own) {
    if (own.arithmetic == Arithmetic::exact && !end) return solve_exact(model, problem);
    return Ladder(model, problem, own.arithmetic.value(), own).run();
  };
  SolveOptions first = options;
  first.arithmetic = asked;
  if (asked == Arithmetic::mpfr) first.digits = options.digits.value_or(kDefaultDigits);
  const auto decide_with = [&](const SolveOptions& own) {
    return with_verdict(model, solve_with(own), own, solve_with);
  };
  return options.bias_bounds ? solve_enclosing_bias(model, problem, first, decide_with)
                             : decide_with(first);
}

DoubleResult solve_double(const Model& given, const Problem& problem, double tolerance) {
  const StandardRounding rounding;
  if (!(tolerance > 0) || !is_finite(tolerance)) throw InputError("the tolerance must be positive");
  const Model model = with_one_reading(given, problem);
  if (auto found = FloatingSolve(model, problem, from_double(tolerance)).run<double>().best)
    return double_result(problem, std::move(*found));
  const std::vector<double> zeros(model.states());
  return {zeros, Objective(problem).has_bias() ? zeros : std::vector<double>(),
          problem.policy.value_or(Policy::deterministic(std::vector<Index>(model.states()))),
          INFINITY};
}

}  // namespace rmdp
