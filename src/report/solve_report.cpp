#include "report/solve_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/layout/columns.hpp"
#include "rmdp/bias/solutions.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/support/state_set.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::report {
namespace {

bool has_short_fraction(const Rational& x) { return short_fraction(x) != kLongFraction; }

std::string sets_text(const Model& model) {
  std::string balls =
      fmt::format("{}radius {}, {} support", model.radius_override() ? "" : "largest ",
                  exact_text(model.largest_radius()), name_of(model.support()));
  if (!model.has_intervals()) return balls;
  return model.largest_radius() > 0 ? "intervals, " + balls : "intervals";
}

std::string problem_heading(const Model& model, const Problem& problem) {
  const char* const best = !problem.reach ? "Optimal" : problem.minimize ? "Least" : "Greatest";
  std::string question =
      fmt::format("{} {}", problem.policy ? "The given policy's" : best,
                  Objective(problem).title(problem.minimize ? "cost" : "reward"));
  if (problem.reach) question += " of " + counted(problem.reach->size(), "state");
  if (!problem.avoid.empty()) question += ", avoiding " + counted(problem.avoid.size(), "state");
  if (!problem.until.empty())
    question += ", until a set of " + counted(problem.until.size(), "state");
  if (problem.nature_helps) question += ", with nature's help";
  return fmt::format("{}\n{} states, {} state-action pairs, {}\n\n", question, model.states(),
                     model.pairs(), sets_text(model));
}

std::string action_cell(const Model& model, const Policy& policy, Index state) {
  const auto name = [&](Index action) { return to_string(model.action_label(state, action)); };
  if (policy.is_deterministic()) return name(policy.actions()[state]);
  std::vector<std::string> parts;
  for (const auto& [action, probability] : policy.choices(state)) {
    parts.push_back(fmt::format("{}: {}", name(action), to_fraction(probability)));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace

std::string solve_report(const Model& model, const Result& result, unsigned places) {
  const bool exact = result.arithmetic == Arithmetic::exact;
  if (!exact) places = result.places;
  const bool relative = result.problem.relative;
  const auto decimal = [&](const Rational& x) {
    return relative ? to_short(x, std::max(places, 1U)) : to_decimal(x, places);
  };
  const std::vector<Index> initial = initial_states(model);
  const std::string_view quantity = Objective(result.problem).quantity();
  Columns table;
  table.add("state");
  table.add("action");
  std::string align = "ll";
  bool fractions_hidden = false;
  // Each list of numbers, and whether its fractions are shown.
  std::vector<std::pair<const std::vector<Rational>*, bool>> lists;
  const auto add_list = [&](std::string_view title, const std::vector<Rational>& v) {
    const bool fractions = exact && std::all_of(v.begin(), v.end(), has_short_fraction);
    fractions_hidden = fractions_hidden || (exact && !fractions);
    align += fractions ? "rl" : "r";
    table.add(std::string(title));
    if (fractions) table.add("exactly");
    lists.emplace_back(&v, fractions);
  };
  add_list(quantity, result.value);
  if (!result.bias.empty()) add_list("bias", result.bias);
  table.end_row();
  const auto add_state = [&](Index s, std::string_view note) {
    table.add(std::move(to_string(model.state_label(s)) += note));
    table.add(action_cell(model, result.policy, s));
    const int infinity = infinity_at(result, s);
    for (const auto& [v, fractions] : lists) {
      table.add(infinity != 0 ? infinity_text(infinity) : decimal((*v)[s]));
      if (fractions) table.add(infinity != 0 ? infinity_text(infinity) : to_fraction((*v)[s]));
    }
    table.end_row();
  };
  for (const Index s : initial) add_state(s, " (init)");
  for (Index s = 0; s < model.states(); ++s) {
    if (!std::ranges::binary_search(initial, s)) add_state(s, "");
  }

  std::string span = decimal(result.span);
  if (exact && has_short_fraction(result.span))
    span += fmt::format(" ({})", to_fraction(result.span));
  if (!exact && !result.bias.empty() && !result.bias_bounds) {
    span += " (of the bias found, which has no error bound)";
  }
  std::vector<std::vector<std::string>> summary = {{"span", span},
                                                   {"arithmetic", to_string(result.arithmetic)}};
  if (!exact) {
    summary.push_back(
        {"error", fmt::format("at most {} {} every {}, proved", to_short(result.error_bound),
                              relative ? "times" : "in", quantity)});
  }
  if (result.bias_bounds) {
    const Rational error = distance_to_solutions(result.bias, *result.bias_bounds).most;
    summary.push_back({"bias error", fmt::format("at most {} up to a constant, proved",
                                                 to_short(error, 2, Rounding::up))});
  }
  if (!exact && result.policy_loss_bound) {
    summary.push_back(
        {"policy loss", fmt::format("at most {}, proved", to_short(*result.policy_loss_bound))});
  }
  if (fractions_hidden) summary[1][1] += "; decimals are rounded, and --json has the fractions";
  std::string text = problem_heading(model, result.problem);
  table.append_to(text, align);
  text += "\n" + columns(summary);
  return text;
}

}  // namespace rmdp::report
