// rmdp curve: one question at several radii.
#include "rmdp/curve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/split.hpp>
#include <set>

#include "cli/command.hpp"
#include "cli/model_options.hpp"
#include "cli/page_option.hpp"
#include "report/curve_report.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/objective/posed_model.hpp"
#include "rmdp/support/state_set.hpp"

namespace rmdp::cli::curve_command {
namespace {

constexpr std::size_t kMostRadii = 10'000;
constexpr std::size_t kShownStates = 4;
constexpr unsigned kPlaces = 6;

std::vector<std::string> split(const std::string& text, char mark) {
  std::vector<std::string> parts;
  return boost::split(parts, text, [mark](char c) { return c == mark; });
}

/// Ascending, without repeats.
std::vector<Rational> parse_radii(std::string text, SetKind kind) {
  std::erase(text, ' ');
  const auto radius = [&](const std::string& item) {
    Rational x = parse_number(item);
    if (const std::string fault = radius_fault(kind, x, item); !fault.empty())
      throw InputError(fault);
    return x;
  };
  std::set<Rational> radii;
  for (const std::string& item : split(text, ',')) {
    const std::vector<std::string> range = split(item, ':');
    if (range.size() == 1) {
      radii.insert(radius(item));
      continue;
    }
    if (range.size() != 3) throw InputError("write a range as FROM:TO:STEP, such as 0:0.2:0.05");
    const Rational from = radius(range[0]);
    const Rational to = radius(range[1]);
    const Rational step = parse_number(range[2]);
    if (step <= 0 || from + step > to)
      throw InputError(fmt::format("in {}, FROM:TO:STEP must take at least one step upward", item));
    for (Rational x = from; x <= to && radii.size() <= kMostRadii; x += step) radii.insert(x);
  }
  if (radii.size() > kMostRadii) throw InputError(fmt::format("give at most {} radii", kMostRadii));
  return {radii.begin(), radii.end()};
}

/// By default the initial states, or else the first in which a run goes on.
std::vector<Index> shown_states(const Arguments& arguments, const Question& question) {
  if (const std::optional<std::string> text = arguments.text("--states")) {
    std::vector<Index> states =
        blaming("--states", [&] { return parse_states(question.model, *text); });
    if (states.empty()) throw InputError("--states: no state is in the set");
    return states;
  }
  std::vector<Index> states = initial_states(question.model);
  if (states.empty()) states = live_states(question.model, question.problem);
  states.resize(std::clamp<std::size_t>(states.size(), 1, kShownStates));
  return states;
}

Exit run(const Arguments& arguments) {
  check_page_file(arguments);
  SolveOptions options = solve_options(arguments);
  options.time_limit = time_limit_option(arguments);
  std::vector<Rational> radii;
  const Question question = load_question(arguments, [&](const ReadOptions& reading) {
    // The file's own radii are replaced, so they need not suit the kind of set.
    const Model plain = load_model(arguments.with("--radius", "0"), reading);
    radii = blaming("--radii", [&] {
      return parse_radii(arguments.text("--radii").value_or("0:0.2:0.02"), plain.set());
    });
    // A property gives nature an aim only where nature has a choice.
    return plain.has_intervals() ? plain : plain.with_radius(radii.back());
  });
  const Model& model = question.model;
  std::vector<Index> states = shown_states(arguments, question);
  const RadiusCurve curve = radius_curve(model, radii, question.problem, options);
  bool is_complete = true;
  for (const auto* results : {&curve.results, &curve.optimal}) {
    for (const Result& result : *results) {
      notify(result.notices);
      is_complete = is_complete && result.complete;
    }
  }
  const report::CurveView view{
      model, radii, curve, std::move(states), question.names, options.digits.value_or(kPlaces)};
  hand_out(
      arguments, [&](report::Length length) { return curve_report(view, length); },
      [&] { return curve_json(view); });
  return is_complete ? Exit::done : Exit::undecided;
}

std::vector<Option> without_sizes_of_sets(std::vector<Option> options) {
  std::erase_if(options, [](const Option& option) {
    return option.name == "--radius" || option.name == "--widen";
  });
  return options;
}

const bool kRegistered = register_command(
    {"curve", "Answer one question at several radii, and find where the optimal actions change",
     "rmdp curve examples/two_states.json --discount 0.9 --radii 0:0.5:0.05",
     join({without_sizes_of_sets(model_options()),
           {{"--radii", "LIST",
             "Such as 0,0.1,1/3, or a range FROM:TO:STEP (default 0:0.2:0.02). Each replaces "
             "every row's radius"},
            {"--states", "SET", "The states to show (default: the initial ones, or the first)"}},
           problem_options(),
           accuracy_options(),
           {page_option()}}),
     run});

}  // namespace
}  // namespace rmdp::cli::curve_command
