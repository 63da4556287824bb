#include "cli/model_options.hpp"

#include <fmt/format.h>

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/answers/answer_reader.hpp"
#include "rmdp/support/limits.hpp"

namespace rmdp::cli {

std::vector<Option> model_options(Option::Times model) {
  return {
      {"MODEL", "FILE",
       "A model (.json, .csv, .drn, .tra, .pexp or .npz; also .gz or .xz), or - for standard input",
       model},
      {"--radius", "R", "Total-variation radius (half the L1 distance) of every row, 0 to 1"},
      {"--support", "full|nominal", "Where nature may move mass: to any state, or to successors"},
      {"--strict", "", "Refuse a row that does not sum to exactly 1"},
      {"--reward", "NAME",
       "The reward structure (by name or number from 1), column or array to read"},
      {"--layout", "ass|sas|ssa",
       "The axes of a .npz transition array: action, state, and then successor"},
      {"--state-rewards", "FILE", "State rewards of a .tra model (default: its .srew)"},
      {"--transition-rewards", "FILE", "Transition rewards of a .tra model (default: its .trew)"}};
}

std::optional<Rational> radius_option(const Arguments& arguments) {
  std::optional<Rational> radius = arguments.number("--radius");
  if (radius && (*radius < 0 || *radius > 1)) {
    throw InputError(fmt::format("--radius: {} is not between 0 and 1; it is half the L1 distance",
                                 *arguments.text("--radius")));
  }
  return radius;
}

std::optional<Support> support_option(const Arguments& arguments) {
  const std::optional<std::string> name = arguments.one_of("--support", {"full", "nominal"});
  if (!name) return std::nullopt;
  return *name == "full" ? Support::full : Support::nominal;
}

Model load_model(const Arguments& arguments, ReadOptions options) {
  const std::optional<Rational> radius = radius_option(arguments);
  const std::optional<Support> support = support_option(arguments);
  const std::optional<std::string> path = arguments.text("MODEL");
  if (!path) throw InputError("MODEL is required; see --help");
  options.strict = options.strict || arguments.has("--strict");
  options.reward = arguments.text("--reward").value_or("");
  options.state_rewards = arguments.text("--state-rewards").value_or("");
  options.transition_rewards = arguments.text("--transition-rewards").value_or("");
  if (const auto layout = arguments.one_of("--layout", {"ass", "sas", "ssa"})) {
    options.layout = *layout == "ass" ? Layout::ass : *layout == "sas" ? Layout::sas : Layout::ssa;
  }
  std::vector<std::string> notices;
  Model model = read_model(*path, options, &notices);
  if (radius) model = model.with_radius(*radius);
  if (support) model = model.with_support(*support);
  notify(notices);
  notify(averaged_reward_notices(model));
  return model;
}

std::vector<Option> problem_options() {
  return {{"--discount", "G", "Discounted value for 0 < G < 1 (default: long-run average reward)"},
          {"--minimize", "", "Rewards are costs: the agent minimises and nature maximises"},
          {"--policy", "FILE",
           "Evaluate this policy: JSON, a table, one action a line, .npy, .npz or PRISM's .strat"}};
}

Problem problem_without_policy(const Arguments& arguments) {
  const std::optional<Rational> discount = arguments.number("--discount");
  if (discount && (*discount <= 0 || *discount >= 1)) {
    throw InputError(fmt::format("--discount: {} is not strictly between 0 and 1{}",
                                 *arguments.text("--discount"),
                                 *discount == 1 ? "; omit it for the average reward" : ""));
  }
  return {.discount = discount, .minimize = arguments.has("--minimize")};
}

Problem load_problem(const Arguments& arguments, const Model& model) {
  Problem problem = problem_without_policy(arguments);
  if (const std::optional<std::string> path = arguments.text("--policy")) {
    if (*path == "-" && arguments.text("MODEL") == "-") {
      throw InputError("MODEL and --policy cannot both be standard input");
    }
    std::vector<std::string> notices;
    problem.policy = read_policy(InputFile(*path), model, arguments.has("--strict"), notices);
    notify(notices);
  }
  return problem;
}

std::optional<Arithmetic> arithmetic_option(const Arguments& arguments) {
  const auto name = arguments.one_of("--arith", {"exact", "mpfr", "double"});
  for (const Arithmetic arithmetic : {Arithmetic::exact, Arithmetic::mpfr, Arithmetic::binary64}) {
    if (name == to_string(arithmetic)) return arithmetic;
  }
  return std::nullopt;
}

SolveOptions solve_options(const Arguments& arguments) {
  SolveOptions options{arithmetic_option(arguments)};
  options.digits = arguments.whole("--digits", 0, limits::kDigits);
  options.tolerance = arguments.positive("--tolerance").value_or(options.tolerance);
  return options;
}

}  // namespace rmdp::cli
