#include "rmdp/objective/kinds.hpp"

#include <fmt/format.h>

#include "rmdp/error.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/numbers/scalar.hpp"

namespace rmdp::objective {

void Discounted::validate() const {
  if (factor > 0 && factor < 1) return;
  throw InputError(
      fmt::format("the discount {} is not strictly between 0 and 1", to_fraction(factor)));
}

std::string Discounted::title(std::string_view noun) const {
  return fmt::format("discounted {} at discount {}", noun, exact_text(factor));
}

Values Discounted::values(Solution solution) const {
  return {shifted(std::move(solution.bias), solution.gain.front() / gain_per_unit()), {}};
}

Solution Discounted::solution(Values values) {
  return {std::vector<Rational>(values.value.size()), std::move(values.value)};
}

}  // namespace rmdp::objective
