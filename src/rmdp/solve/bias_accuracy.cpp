#include "rmdp/solve/bias_accuracy.hpp"

#include <fmt/format.h>

#include "rmdp/certify/bias_bounds.hpp"
#include "rmdp/certify/bias_solutions.hpp"
#include "rmdp/error.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/entry_size.hpp"
#include "rmdp/support/deadline.hpp"
#include "rmdp/support/limits.hpp"

namespace rmdp {
namespace bias_accuracy {
namespace {

constexpr unsigned kDigitsInDoubles = 6;
/// MPFR starts with these beyond the digits asked for, which cost less than a second solve.
constexpr long kGuardDigits = 10;
/// Where there are no bounds at all, so many more digits may tell a near tie from a true one.
constexpr unsigned kTieDigits = 20;
constexpr int kMostRetries = 3;

Result with_bounds(const Model& model, Result result) {
  if (result.arithmetic != Arithmetic::exact && !gain_varies(result)) {
    Deadline::in_time([&] { result.bias_bounds = enclose_bias(model, result); });
  }
  return result;
}

bool lacks_bounds(const Result& result) {
  return result.arithmetic != Arithmetic::exact && !result.bias_bounds && !gain_varies(result);
}

/// The bounds' width over the aim. A span's bounds lie up to twice as far apart, and are rounded.
Rational excess(const BiasBounds& bounds, const SolveOptions& asked) {
  Rational widest = 0;
  for (std::size_t s = 0; s < bounds.lower.size(); ++s) {
    if (Rational width = bounds.upper[s] - bounds.lower[s]; width > widest) widest.swap(width);
  }
  if (asked.arithmetic == Arithmetic::mpfr) return 4 * widest * power_of_ten(asked.digits.value());
  const Rational scale = std::max<Rational>(span_of_solutions(bounds).least, 1);
  return 4 * widest * power_of_ten(kDigitsInDoubles) / scale;
}

SolveOptions in_mpfr(SolveOptions options, long digits) {
  options.arithmetic = Arithmetic::mpfr;
  options.digits = std::clamp<long>(digits, options.digits.value_or(0), limits::kDigits);
  return options;
}

/// The options for an error bound that is at most the last one over `factor`.
SolveOptions finer(SolveOptions options, const Result& last, const Rational& factor,
                   bool may_stay_in_doubles) {
  Rational tolerance = last.error_bound / factor;
  tolerance /= tolerance_unit(last);
  if (tolerance == 0) tolerance = 1 / (factor * power_of_ten(last.places));
  if (!may_stay_in_doubles) return in_mpfr(std::move(options), -decimal_exponent(tolerance));
  options.tolerance = std::min(options.tolerance, round_to_digits(tolerance, 1, Rounding::down));
  return options;
}

/// Empty if the solve falls short.
std::optional<Result> retry(const Model& model, const SolveWith& solver,
                            const SolveOptions& options) {
  try {
    Result result = solver(options);
    if (result.complete) return with_bounds(model, std::move(result));
  } catch (const LimitError&) {
    return std::nullopt;  // The earlier result stands.
  }
  return std::nullopt;
}

}  // namespace
}  // namespace bias_accuracy

Result solve_enclosing_bias(const Model& model, const Problem& problem, const SolveOptions& options,
                            const SolveWith& solver) {
  using namespace bias_accuracy;
  if (!Objective(problem).has_bias())
    throw InputError("only an average reward has a bias to bound");
  const bool in_doubles = options.arithmetic == Arithmetic::binary64;
  Result result = with_bounds(model, solver(options.arithmetic == Arithmetic::mpfr
                                                ? in_mpfr(options, *options.digits + kGuardDigits)
                                                : options));
  const auto shortfall = [&]() -> Rational {
    if (lacks_bounds(result)) return power_of_ten(kTieDigits);
    return result.bias_bounds ? excess(*result.bias_bounds, options) : 0;
  };
  Rational factor = shortfall();
  for (int round = 0; factor > 1 && round < kMostRetries && result.complete; ++round) {
    const bool stays = in_doubles && round == 0 && result.bias_bounds;
    std::optional<Result> next = retry(model, solver, finer(options, result, 2 * factor, stays));
    if (!next || lacks_bounds(*next)) break;
    if (in_doubles && !stays) {
      next->notices.push_back(fmt::format(
          "double arithmetic could not enclose the bias closely, so the solve carried on in {}",
          next->arithmetic == Arithmetic::mpfr ? "MPFR" : "exact arithmetic"));
    }
    result = std::move(*next);
    factor = shortfall();
  }
  if (factor <= 1) return result;
  if (Deadline::expired()) {
    result.complete = false;
    result.notices.emplace_back("the time limit was reached before the bias was enclosed closely");
  } else {
    result.notices.emplace_back(result.bias_bounds
                                    ? "no precision enclosed the bias as closely as was asked"
                                    : "the bias could not be enclosed; it may not be unique");
  }
  return result;
}

}  // namespace rmdp
