#include "rmdp/solve/readings.hpp"

#include <fmt/format.h>

#include "rmdp/ambiguity/crossing.hpp"
#include "rmdp/bellman/mdp.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/formats/row_sum.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/entry_size.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace readings {
namespace {

void require_clear_rewards(const Model& model) {
  ModelData::of(model).require_rewards();
  if (ModelData::states_support(model)) return;
  if (const std::size_t rows = averaged_rows(model); rows > 0) {
    throw InputError(fmt::format(
        "transition rewards differ within {} of positive radius, and no support is stated; with "
        "--support nominal nature keeps to each row's successors and sees those rewards, and with "
        "--support full it may go anywhere but each row earns its expected nominal reward",
        counted(rows, "row")));
  }
}

/// A discounted value, or one with a horizon, follows the radius without a jump. So does a gain, if
/// nature can go anywhere from every row.
bool can_jump_with_the_radius(const Model& model, const Problem& problem) {
  const Objective asked(problem);
  if (asked.leak() > 0 || asked.horizon()) return false;
  if (!asked.has_bias() || model.support() != Support::full || !problem.until.empty()) return true;
  for (Index row = 0; row < model.pairs(); ++row) {
    if (!has_radius(model, row)) return true;
  }
  return false;
}

std::string row_name(const Model& model, Index row) {
  const ModelData& data = ModelData::of(model);
  const Index state = data.state_of(row);
  return pair_name(model, state, row - data.first_row[state]);
}

/// Rounded rows always move the answer a little. Only a change far beyond that is a second reading.
void require_no_jump(const Model& model, const Problem& problem, std::optional<double> time_limit) {
  constexpr int kFarBeyond = 10;
  const std::optional<Crossing> crossing = find_crossing(model);
  if (!crossing) return;
  const SolveOptions options{.time_limit = time_limit};
  const Result one = solve(model, without_threshold(problem), options);
  const Result other = solve(ModelData::settled(crossing->uncrossed), one.problem, options);
  const Rational share = std::max<Rational>(default_share(), kFarBeyond * crossing->largest_miss);
  const Rational floor = size_floor(model, problem);
  for (Index s = 0; s < model.states(); ++s) {
    const Rational apart =
        abs(one.value[s] - other.value[s]) - error_at(one, s) - error_at(other, s);
    if (infinity_at(one, s) == infinity_at(other, s) &&
        apart <= share * std::max<Rational>(floor, abs(one.value[s]))) {
      continue;
    }
    const auto shown = [&](const Result& result) {
      const int infinity = infinity_at(result, s);
      return infinity != 0 ? infinity_text(infinity) : to_short(result.value[s]);
    };
    throw InputError(fmt::format(
        "{}: the probabilities sum to {}, and dividing them by that carries a mass across the "
        "radius, which turns the answer in {} from {} to {}; write the row and the radius as "
        "fractions, such as 1/3",
        row_name(model, crossing->row), shown_sum(crossing->sum), state_name(model, s),
        shown(other), shown(one)));
  }
}

}  // namespace
}  // namespace readings

Model with_one_reading(const Model& model, const Problem& problem,
                       std::optional<double> time_limit) {
  using namespace readings;
  if (ModelData::is_settled(model)) return model;
  validate(model, problem);
  const Objective asked(problem);
  if (asked.earns_rewards() && !asked.stated_discount() && !asked.must_arrive() &&
      model.discount() && problem.property.empty()) {
    throw InputError(fmt::format(
        "the model names the discount {0}, and the question has none; give --discount {0} for "
        "that, or {1}",
        exact_text(*model.discount()),
        asked.horizon() ? "--discount 1 for the plain sum" : "--average for the long-run average"));
  }
  if (const std::string& doubt = ModelData::of(model).notes.support_doubt;
      !doubt.empty() && !ModelData::states_support(model) && model.largest_radius() > 0) {
    throw InputError(doubt);
  }
  if (asked.earns_rewards()) require_clear_rewards(model);
  Model settled = ModelData::settled(model);
  if (!ModelData::of(model).notes.rescaling.empty() && can_jump_with_the_radius(model, problem))
    require_no_jump(settled, problem, time_limit);
  return settled;
}

}  // namespace rmdp
