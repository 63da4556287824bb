#include "report/solve_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/layout/columns.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp::report {
namespace {

bool has_short_fraction(const Rational& x) { return short_fraction(x) != kLongFraction; }

std::string problem_heading(const Model& model, const Problem& problem) {
  return fmt::format("{} {}\n{} states, {} state-action pairs, {}radius {}, {} support\n\n",
                     problem.policy ? "The given policy's" : "Optimal",
                     Objective(problem).title(problem.minimize ? "cost" : "reward"), model.states(),
                     model.pairs(), model.radius_override() ? "" : "largest ",
                     exact_text(model.largest_radius()), name_of(model.support()));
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
  std::vector<std::vector<std::string>> table = {{"state", "action"}};
  for (Index s = 0; s < model.states(); ++s) {
    table.push_back({to_string(model.state_label(s)), action_cell(model, result.policy, s)});
  }
  std::string align = "ll";
  bool fractions_hidden = false;
  const auto add_column = [&](std::string_view title, const std::vector<Rational>& v) {
    const bool fractions = exact && std::all_of(v.begin(), v.end(), has_short_fraction);
    fractions_hidden = fractions_hidden || (exact && !fractions);
    align += fractions ? "rl" : "r";
    table[0].emplace_back(title);
    if (fractions) table[0].emplace_back("exactly");
    for (std::size_t s = 0; s < v.size(); ++s) {
      table[s + 1].push_back(to_decimal(v[s], places));
      if (fractions) table[s + 1].push_back(to_fraction(v[s]));
    }
  };
  const std::string_view quantity = Objective(result.problem).quantity();
  add_column(quantity, result.value);
  if (!result.bias.empty()) add_column("bias", result.bias);

  std::string span = to_decimal(result.span, places);
  if (exact && has_short_fraction(result.span))
    span += fmt::format(" ({})", to_fraction(result.span));
  if (!exact && !result.bias.empty()) span += " (of the bias found, which has no error bound)";
  std::vector<std::vector<std::string>> summary = {{"span", span},
                                                   {"arithmetic", to_string(result.arithmetic)}};
  if (!exact) {
    summary.push_back({"error", fmt::format("at most {} in every {}, proved",
                                            to_short(result.error_bound), quantity)});
    summary.push_back({"policy loss", fmt::format("at most {}, proved",
                                                  to_short(result.policy_loss_bound.value()))});
  }
  if (fractions_hidden) summary[1][1] += "; decimals are rounded, and --json has the fractions";
  return problem_heading(model, result.problem) + columns(table, align) + "\n" + columns(summary);
}

}  // namespace rmdp::report
