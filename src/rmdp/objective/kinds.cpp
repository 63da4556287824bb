#include "rmdp/objective/kinds.hpp"

#include <fmt/format.h>

#include "rmdp/numbers/decimal.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::objective {

std::string Discounted::title(std::string_view noun) const {
  return fmt::format("discounted {} at discount {}", noun, exact_text(factor));
}

Values Discounted::values(Solution solution) const {
  if (solution.gain.empty()) return {std::move(solution.bias), {}};
  return {shifted(std::move(solution.bias), solution.gain.front() / gain_per_unit()), {}};
}

Solution Discounted::solution(Values values) {
  return {std::vector<Rational>(values.value.size()), std::move(values.value)};
}

Values Total::values(Solution solution) {
  Values values{std::move(solution.bias), {}};
  for (std::size_t s = 0; s < solution.gain.size(); ++s) {
    if (solution.gain[s] == 0) continue;
    values.infinite.resize(solution.gain.size());
    values.infinite[s] = solution.gain[s].sign();
    values.value[s] = 0;
  }
  return values;
}

Solution Total::solution(Values values) {
  std::vector<Rational> signs(values.infinite.begin(), values.infinite.end());
  signs.resize(values.value.size());
  return {std::move(signs), std::move(values.value)};
}

Solution Reach::solution(Values values) {
  std::vector<Rational> zeros(values.value.size());
  return {std::move(values.value), std::move(zeros)};
}

std::string Finite::title(std::string_view noun) const {
  const std::string sum = discount() < 1 ? Discounted{discount()}.title(noun) : Total().title(noun);
  return fmt::format("{} over {}", of_chance ? "chance" : sum, counted(steps, "step"));
}

}  // namespace rmdp::objective
