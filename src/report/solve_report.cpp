#include "report/solve_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/layout/columns.hpp"
#include "report/proved_digits.hpp"
#include "rmdp/certify/bias_solutions.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/entry_size.hpp"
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

/// A column of numbers.
struct Numbers {
  std::string_view title;
  std::vector<std::string> cells;
  const std::vector<Rational>* fractions = nullptr;  ///< If those are shown beside them.
};

Numbers exact_numbers(std::string_view title, const std::vector<Rational>& v, unsigned places,
                      bool relative) {
  Numbers column{title, {}, std::ranges::all_of(v, has_short_fraction) ? &v : nullptr};
  for (const Rational& x : v) {
    column.cells.push_back(relative ? to_short(x, std::max(places, 1U))
                                    : rounded_visibly(x, places));
  }
  return column;
}

Numbers proved_values(const Result& result) {
  const Objective asked(result.problem);
  const bool relative = result.problem.relative;
  const auto [lower, upper] = witnessed_ends(result);
  ProvedDigits digits(result.places, relative,
                      lower == nullptr && !relative ? result.error_bound : 0);
  Numbers column{asked.quantity(), std::vector<std::string>(result.value.size())};
  for (Index s = 0; s < result.value.size(); ++s) {
    const Rational& x = result.value[s];
    if (lower != nullptr) {
      column.cells[s] = asked.earns_rewards() ? digits.between((*lower)[s], (*upper)[s])
                                              : digits.chance_between((*lower)[s], (*upper)[s]);
    } else if (relative) {
      column.cells[s] = digits.between(x - error_at(result, s), x + error_at(result, s));
    } else {
      column.cells[s] = digits.between(x, x);
    }
  }
  return column;
}

/// Blanks after the shorter numbers keep the points under each other.
void align_points(std::vector<std::string>& cells) {
  const auto tail = [](const std::string& cell) {
    return cell.size() - std::min(cell.find('.'), cell.size());
  };
  std::size_t longest = 0;
  for (const std::string& cell : cells) longest = std::max(longest, tail(cell));
  for (std::string& cell : cells) {
    if (tail(cell) > 0) cell.append(longest - tail(cell), ' ');
  }
}

void append_table(std::string& text, const Model& model, const Result& result,
                  std::vector<Numbers> lists) {
  Columns table;
  table.add("state");
  table.add("action");
  std::string align = "ll";
  for (const Numbers& list : lists) {
    align += list.fractions != nullptr ? "rl" : "r";
    table.add(std::string(list.title));
    if (list.fractions != nullptr) table.add("exactly");
  }
  table.end_row();
  const auto add_state = [&](Index s, std::string_view note) {
    table.add(std::move(to_string(model.state_label(s)) += note));
    table.add(action_cell(model, result.policy, s));
    const int infinity = infinity_at(result, s);
    for (Numbers& list : lists) {
      table.add(infinity != 0 ? infinity_text(infinity) : std::move(list.cells[s]));
      if (list.fractions == nullptr) continue;
      table.add(infinity != 0 ? infinity_text(infinity) : to_fraction((*list.fractions)[s]));
    }
    table.end_row();
  };
  const std::vector<Index> initial = initial_states(model);
  for (const Index s : initial) add_state(s, " (init)");
  for (Index s = 0; s < model.states(); ++s) {
    if (!std::ranges::binary_search(initial, s)) add_state(s, "");
  }
  table.append_to(text, align);
}

using Summary = std::vector<std::vector<std::string>>;

Summary describe_exact(const Result& result, unsigned places, std::vector<Numbers>& lists) {
  const bool relative = result.problem.relative;
  lists.push_back(
      exact_numbers(Objective(result.problem).quantity(), result.value, places, relative));
  if (!result.bias.empty()) lists.push_back(exact_numbers("bias", result.bias, places, relative));
  std::string span = exact_numbers("", {result.span}, places, relative).cells.front();
  if (has_short_fraction(result.span)) span += fmt::format(" ({})", to_fraction(result.span));
  const bool hidden = std::ranges::count(lists, nullptr, &Numbers::fractions) > 0;
  return {{"span", span},
          {"arithmetic",
           hidden ? "exact; decimals are rounded, and --json has the fractions" : "exact"}};
}

/// A bias that is off by e up to a constant is off by 2e once its least entry is 0, as is a span.
Summary describe_inexact(const Result& result, std::vector<Numbers>& lists) {
  const bool relative = result.problem.relative;
  lists.push_back(proved_values(result));
  std::optional<Rational> error;  // of what the span is taken of
  if (result.bias.empty()) {
    error = relative ? result.error_bound * sup_norm(result.value) : result.error_bound;
  } else if (result.bias_bounds) {
    error = distance_to_solutions(result.bias, *result.bias_bounds).most;
  }
  ProvedDigits digits(result.places, relative && result.bias.empty(), 2 * error.value_or(0));
  if (result.bias_bounds) {
    Numbers& bias = lists.emplace_back(Numbers{"bias", {}});
    for (const Rational& x : result.bias) bias.cells.push_back(digits.between(x, x));
  }
  for (Numbers& list : lists) align_points(list.cells);
  Summary summary = {
      error ? Summary::value_type{"span", digits.between(result.span, result.span)}
            : Summary::value_type{"bias",
                                  "not shown, since it has no error bound; --bias-bounds proves "
                                  "one, and --json has the bias found"},
      {"arithmetic", to_string(result.arithmetic)},
      {"error", fmt::format("at most {} {} every {}, proved", to_short(result.error_bound),
                            relative ? "times" : "in", Objective(result.problem).quantity())}};
  if (result.bias_bounds) {
    summary.push_back({"bias error", fmt::format("at most {} up to a constant, proved",
                                                 to_short(error.value(), 2, Rounding::up))});
  }
  if (result.policy_loss_bound) {
    summary.push_back(
        {"policy loss", fmt::format("at most {}, proved", to_short(*result.policy_loss_bound))});
  }
  return summary;
}

}  // namespace

std::string solve_report(const Model& model, const Result& result, unsigned places) {
  std::vector<Numbers> lists;
  const Summary summary = result.arithmetic == Arithmetic::exact
                              ? describe_exact(result, places, lists)
                              : describe_inexact(result, lists);
  std::string text = problem_heading(model, result.problem);
  append_table(text, model, result, std::move(lists));
  text += "\n" + columns(summary);
  return text;
}

}  // namespace rmdp::report
