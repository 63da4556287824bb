#include "report/shown_values.hpp"

#include <algorithm>

#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/entry_size.hpp"

namespace rmdp::report {

std::string rounded_exact(const Rational& x, unsigned places, bool relative) {
  if (relative) return to_short(x, std::max(places, 1U));
  return denominator(x) == 1 ? to_fraction(x) : rounded_visibly(x, places);
}

ShownValues::ShownValues(const Result& result, unsigned places)
    : result_(result),
      places_(places),
      is_chance_(!Objective(result.problem).earns_rewards()),
      witnessed_(witnessed_ends(result)),
      digits_(result.places, result.problem.relative) {}

ShownValues::Ends ShownValues::at(Index state) const {
  if (const int sign = infinity_at(result_, state); sign != 0) return {.infinity = sign};
  const auto& [lower, upper] = witnessed_;
  if (lower != nullptr) return {0, (*lower)[state], (*upper)[state]};
  const Rational error = error_at(result_, state);
  return {0, result_.value[state] - error, result_.value[state] + error};
}

// The least of several numbers lies between their least lower end and their least upper end.
std::pair<ShownValues::Ends, ShownValues::Ends> ShownValues::extremes(
    const std::vector<Index>& states) const {
  Ends low = at(states.front());
  Ends high = low;
  for (const Index s : states) {
    const Ends ends = at(s);
    if (ends.infinity < low.infinity) low = ends;
    if (ends.infinity > high.infinity) high = ends;
    if (ends.infinity == low.infinity) {
      if (ends.lower < low.lower) low.lower = ends.lower;
      if (ends.upper < low.upper) low.upper = ends.upper;
    }
    if (ends.infinity == high.infinity) {
      if (ends.lower > high.lower) high.lower = ends.lower;
      if (ends.upper > high.upper) high.upper = ends.upper;
    }
  }
  return {low, high};
}

std::string ShownValues::text(const Ends& ends) {
  constexpr std::size_t kShortNumber = 12;
  if (ends.infinity != 0) return infinity_text(ends.infinity);
  if (result_.arithmetic == Arithmetic::exact) {
    return rounded_exact(ends.lower, places_, result_.problem.relative);
  }
  if (ends.is_exact()) {
    std::string all = exact_text(ends.lower);
    if (all.size() <= kShortNumber + result_.places) return all;
  }
  return is_chance_ ? digits_.chance_between(ends.lower, ends.upper)
                    : digits_.between(ends.lower, ends.upper);
}

}  // namespace rmdp::report
