// Words what was proved of the initial states. A bound is rounded outward, so that every line is
// true as it is printed.
#include "bounds_lines.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <vector>

#include "messages.hpp"

namespace verify {
namespace {

constexpr long kDigits = 15;
constexpr long kMostLeadingZeros = 4;
constexpr std::size_t kMostInitialStatesShown = 3;

mpq_class power_of_ten(long exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, std::labs(exponent));
  return exponent < 0 ? mpq_class(1, power) : mpq_class(power);
}

/// The number d.ddd × 10^exponent. It is written without the exponent where that is short.
std::string with_point(std::string digits, long exponent) {
  digits.erase(digits.find_last_not_of('0') + 1);
  const bool plain = exponent >= -kMostLeadingZeros && exponent < kDigits;
  if (plain && exponent < 0) return "0." + std::string(-exponent - 1, '0') + digits;
  const std::size_t before_point = plain ? exponent + 1 : 1;
  if (digits.size() > before_point) {
    digits.insert(before_point, ".");
  } else {
    digits.resize(before_point, '0');
  }
  return plain ? digits : digits + "e" + std::to_string(exponent);
}

/// Rounded up or down to kDigits significant digits.
std::string decimal(const Extended& x, bool up) {
  if (x.infinity != 0) return x.infinity > 0 ? "inf" : "-inf";
  if (*x.finite == 0) return "0";
  const auto length = [](const mpz_class& n) {
    return static_cast<long>(mpz_sizeinbase(n.get_mpz_t(), 10));
  };
  // The lengths only give a start, from which the shift falls until the digits are few enough.
  for (long shift = kDigits + 2 + length(x.finite->get_den()) - length(x.finite->get_num());;
       --shift) {
    const mpq_class shifted = *x.finite * power_of_ten(shift);
    mpz_class whole;
    (up ? mpz_cdiv_q : mpz_fdiv_q)(whole.get_mpz_t(), shifted.get_num_mpz_t(),
                                   shifted.get_den_mpz_t());
    const std::string digits = mpz_class(abs(whole)).get_str();
    const auto count = static_cast<long>(digits.size());
    if (count <= kDigits) return (whole < 0 ? "-" : "") + with_point(digits, count - 1 - shift);
  }
}

/// Such as `from 0.33 to 0.34`, `exactly 2` or `exactly 1/4, or 0.25`.
std::string range_words(const Range& range) {
  const std::string lower = decimal(range.lower, false);
  const std::string upper = decimal(range.upper, true);
  std::string rounded = lower == upper ? lower : "from " + lower + " to " + upper;
  if (range.lower < range.upper) return rounded;
  if (range.lower.infinity != 0) return rounded;
  const std::string fraction = range.lower.finite->get_str();
  if (fraction != shown(*range.lower.finite)) return rounded;  // It is too long.
  return "exactly " + fraction + (fraction == rounded ? "" : ", which is " + rounded);
}

/// The least range that holds those of all these states. There is at least one.
Range range_over(const std::vector<std::size_t>& states, const Problem& problem,
                 const Bounds& bounds) {
  Range all = range_in(states.front(), problem, bounds);
  for (const std::size_t s : states) {
    const Range range = range_in(s, problem, bounds);
    all = {std::min(all.lower, range.lower), std::max(all.upper, range.upper)};
  }
  return all;
}

/// Whose value it is, and what it is called.
std::string value_words(const Problem& problem) {
  const bool average = objective_of(problem) == Objective::average;
  const std::string chance = average ? "share" : "chance";
  const std::string noun = ignores_rewards(problem) ? chance : (average ? "gain" : "value");
  if (problem.policy) return "the given policy's " + noun;
  return (problem.minimize ? "the least " : "the greatest ") + noun;
}

}  // namespace

std::string bounds_lines(const FlatModel& model, const Problem& problem, const Bounds& bounds) {
  const auto line = [&](const std::string& where, const std::vector<std::size_t>& states) {
    return "Bounds: " + where + ", " + value_words(problem) + " is " +
           range_words(range_over(states, problem, bounds)) + ".\n";
  };
  std::vector<std::size_t> states = initial_states(model);
  if (states.empty()) {
    states.resize(model.rows.size());
    std::iota(states.begin(), states.end(), 0);
    return line("no state is labelled \"init\". In every state", states);
  }
  std::string lines;
  for (std::size_t i = 0; i < std::min(states.size(), kMostInitialStatesShown); ++i) {
    lines += line("in the initial state " + quote(model.labels[states[i]]), {states[i]});
  }
  if (states.size() <= kMostInitialStatesShown) return lines;
  return lines + line("in all " + std::to_string(states.size()) + " initial states", states);
}

std::string threshold_line(const FlatModel& model, const Problem& problem, const Finding& finding) {
  const std::string statement =
      value_words(problem) + " is " + threshold_words(problem.threshold.value());
  const std::string state = "the initial state " + quote(model.labels[finding.state]);
  switch (finding.truth) {
    case Truth::holds:
      return "Threshold: holds. In every initial state, " + statement + ".\n";
    case Truth::refuted:
      return "Threshold: refuted. In " + state + ", it is false that " + statement + ".\n";
    case Truth::undecided:
      break;
  }
  return "Threshold: undecided. In " + state + ", the bounds leave open whether " + statement +
         ".\n";
}

}  // namespace verify
