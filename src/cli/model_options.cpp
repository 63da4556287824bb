#include "cli/model_options.hpp"

#include <fmt/format.h>

#include <limits>

#include "rmdp/audit/answers/answer_reader.hpp"
#include "rmdp/error.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/model/set_names.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/readings.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::cli {

std::vector<Option> model_options(Option::Times model) {
  return {
      {"MODEL", "FILE",
       "A model (.json, .csv, .drn, .tra, .pexp, .umb or .npz; also .gz, .xz), or - for standard "
       "input",
       model},
      {"--radius", "R", "How far nature may move every row; at most 1 but for kl and chi2"},
      {"--set", "NAME",
       "What a radius measures: tv (half the L1 distance; the default), kl, chi2 or contamination"},
      {"--support", "full|nominal",
       "Where nature moves probability: to any state, or to successors"},
      {"--widen", "W", "Make each probability p the interval from p - W to p + W"},
      {"--observations", "", "MODEL is a log of steps or a table of counts: take its frequencies"},
      {"--strict", "", "Refuse a row that does not sum to exactly 1"},
      {"--reward", "NAME",
       "The reward structure (by name or number from 1), column or array to read"},
      {"--transitions", "NAME",
       "The transition array of a .npz file, if it has another name than P"},
      {"--layout", "ass|sas|ssa",
       "The axes of a .npz transition array: action, state, and then successor"},
      {"--state-rewards", "FILE", "State rewards of a .tra model (default: its .srew)"},
      {"--transition-rewards", "FILE", "Transition rewards of a .tra model (default: its .trew)"}};
}

std::optional<Rational> width_option(const Arguments& arguments) {
  std::optional<Rational> width = arguments.number("--widen");
  if (width && (*width < 0 || *width > 1)) {
    throw InputError(fmt::format("--widen: {} is not between 0 and 1", *arguments.text("--widen")));
  }
  return width;
}

std::optional<Rational> radius_option(const Arguments& arguments, SetKind kind) {
  std::optional<Rational> radius = arguments.number("--radius");
  const std::string fault = radius ? radius_fault(kind, *radius, *arguments.text("--radius")) : "";
  if (!fault.empty()) throw InputError("--radius: " + fault);
  return radius;
}

std::optional<SetKind> set_option(const Arguments& arguments) {
  const auto name = arguments.one_of("--set", {"tv", "kl", "chi2", "contamination"});
  return name ? set_named(*name) : std::nullopt;
}

std::optional<Support> support_option(const Arguments& arguments) {
  const std::optional<std::string> name = arguments.one_of("--support", {"full", "nominal"});
  if (!name) return std::nullopt;
  return *name == "full" ? Support::full : Support::nominal;
}

ReadOptions read_options(const Arguments& arguments, ReadOptions options) {
  options.observations = options.observations || arguments.has("--observations");
  options.strict = options.strict || arguments.has("--strict");
  options.rewards_unused = options.rewards_unused || arguments.has("--reach") ||
                           arguments.has("--stay") || arguments.has("--occupy");
  if (arguments.has("--set")) options.set = set_option(arguments);
  options.transitions = arguments.text("--transitions").value_or("");
  options.reward = arguments.text("--reward").value_or(options.reward);
  options.state_rewards = arguments.text("--state-rewards").value_or("");
  options.transition_rewards = arguments.text("--transition-rewards").value_or("");
  if (const auto layout = arguments.one_of("--layout", {"ass", "sas", "ssa"})) {
    options.layout = *layout == "ass" ? Layout::ass : *layout == "sas" ? Layout::sas : Layout::ssa;
  }
  return options;
}

namespace {

std::vector<std::string> frequency_notices(const Model& model) {
  std::vector<std::string> notices = {
      "the observed frequencies are taken for the truth; only rmdp learn covers their error"};
  if (const auto& unleft = ModelData::of(model).notes.unleft_states; !unleft.empty()) {
    notices.push_back(fmt::format("{}; each such state ({} in all) stays where it is and earns 0",
                                  unleft.begin()->second, unleft.size()));
  }
  return notices;
}

}  // namespace

Model load_model(const Arguments& arguments, ReadOptions options) {
  const std::optional<Support> support = support_option(arguments);
  const std::optional<Rational> width = width_option(arguments);
  const std::optional<std::string> path = arguments.text("MODEL");
  if (!path) throw InputError("MODEL is required; see --help");
  const bool is_learning = options.observations;
  options = read_options(arguments, std::move(options));
  std::vector<std::string> notices;
  // The file's own radii need not suit a kind of set that comes with another radius.
  const std::optional<SetKind> set = options.set;
  const bool radius_goes_first = set && !is_curved(*set) && arguments.has("--radius");
  if (radius_goes_first) options.set.reset();
  Model model = read_model(*path, options, &notices);
  if (const std::optional<Rational> radius = radius_option(arguments, set.value_or(model.set())))
    model = blaming("--radius", [&] { return model.with_radius(*radius); });
  if (radius_goes_first) model = blaming("--set", [&] { return model.with_set(*set); });
  if (support) model = model.with_support(*support);
  if (width) model = blaming("--widen", [&] { return model.widened(*width); });
  if (arguments.has("--average")) model = model.with_discount(std::nullopt);
  notify(notices);
  if (options.observations && !is_learning) notify(frequency_notices(model));
  record(ModelData::of(model).notes.rescaling);
  return model;
}

Model load_model_for_average(const Arguments& arguments, ReadOptions options) {
  const Model model = load_model(arguments, std::move(options));
  if (model.discount()) {
    notify({fmt::format("the model names the discount {}, but this is about the long-run average",
                        exact_text(*model.discount()))});
  }
  Model settled = with_one_reading(model.with_discount(std::nullopt), {});
  notify(caveats(settled));
  return settled;
}

std::vector<Option> problem_options() {
  return {
      {"--property", "TEXT",
       "Ask as PRISM and Storm do, such as 'Pmax=? [F \"goal\"]', in place of --discount to "
       "--nature"},
      {"--const", "NAME=VALUE,...", "The values of a property's constants"},
      {"--discount", "G",
       "Discounted value for 0 < G < 1, total reward for 1 (default: long-run average)"},
      {"--average", "", "The long-run average, whatever discount the file names"},
      {"--horizon", "T", "Only the first T steps count, and the policy may depend on the step"},
      {"--arrive", "SET",
       "The total reward until SET; a run that never arrives counts as infinite"},
      {"--stay", "SET", "The chance of never leaving SET"},
      {"--occupy", "SET",
       "The long-run share of time in SET; with --horizon, the chance of being there at step T"},
      {"--reach", "SET",
       "The chance of ever reaching SET: labels with & | ! ( ), or states such as 15,16"},
      {"--avoid", "SET", "With --reach: without first entering SET"},
      {"--until", "SET", "These states stay where they are and earn 0"},
      {"--minimize", "", "The agent minimises: rewards are costs"},
      {"--nature", "worst|best", "Nature opposes the agent (default), or helps it"},
      {"--relative", "", "Tolerance and error bound are relative to each entry, so a 0 is exact"},
      {"--policy", "FILE",
       "Evaluate this policy: JSON, a table, one action a line, .npy, .npz or PRISM's .strat"}};
}

Problem problem_without_policy(const Arguments& arguments, const SetReader& states_in) {
  const std::optional<Rational> discount = arguments.number("--discount");
  if (discount && (*discount <= 0 || *discount > 1)) {
    throw InputError(
        fmt::format("--discount: {} is not above 0 and at most 1", *arguments.text("--discount")));
  }
  for (const char* const other : {"--discount", "--horizon", "--reach", "--arrive", "--stay"}) {
    if (arguments.has("--average") && arguments.has(other))
      throw InputError(fmt::format("--average does not go with {}", other));
  }
  if (arguments.has("--avoid") && !arguments.has("--reach")) {
    throw InputError("--avoid needs --reach; to stop earning at a set, use --until");
  }
  const auto set = [&](const std::string& flag) {
    const std::optional<std::string> text = arguments.text(flag);
    if (!text) return std::vector<Index>();
    std::vector<Index> states = blaming(flag, [&] { return states_in(flag, *text); });
    if (states.empty()) notify({fmt::format("{}: no state is in {}", flag, cited(*text))});
    return states;
  };
  const auto asked = [&](const std::string& flag) {
    return arguments.has(flag) ? std::optional(set(flag)) : std::nullopt;
  };
  Problem problem{.discount = discount,
                  .minimize = arguments.has("--minimize"),
                  .reach = asked("--reach"),
                  .avoid = set("--avoid"),
                  .until = set("--until"),
                  .nature_helps = arguments.one_of("--nature", {"worst", "best"}) == "best",
                  .relative = arguments.has("--relative"),
                  .horizon = arguments.whole("--horizon", 0, std::numeric_limits<Index>::max()),
                  .arrive = asked("--arrive"),
                  .stay = asked("--stay"),
                  .occupy = asked("--occupy")};
  validate_question(problem);
  return problem;
}

void refuse_question_flags(const Arguments& arguments, std::string_view flag) {
  for (const char* const other :
       {"--discount", "--average", "--horizon", "--arrive", "--stay", "--occupy", "--reach",
        "--avoid", "--until", "--minimize", "--nature"}) {
    if (arguments.has(other))
      throw InputError(
          fmt::format("{} does not go with {}, which says what is asked", other, flag));
  }
}

std::optional<Property> property_option(const Arguments& arguments) {
  const std::optional<std::string> text = arguments.text("--property");
  if (!text) {
    if (arguments.has("--const")) throw InputError("--const needs a property");
    return std::nullopt;
  }
  refuse_question_flags(arguments, "--property");
  return blaming("--property",
                 [&] { return Property(*text, arguments.text("--const").value_or("")); });
}

namespace {

std::optional<Policy> load_policy(const Arguments& arguments, const Model& model,
                                  std::optional<Index> horizon) {
  const std::optional<std::string> path = arguments.text("--policy");
  if (!path) return std::nullopt;
  if (*path == "-" && arguments.text("MODEL") == "-") {
    throw InputError("MODEL and --policy cannot both be standard input");
  }
  std::vector<std::string> notices;
  Policy policy = read_policy(InputFile(*path), model, arguments.has("--strict"), notices, horizon);
  notify(notices);
  return policy;
}

}  // namespace

Problem load_problem(const Arguments& arguments, const Model& model, const Property& property) {
  // How a policy is read depends on the horizon, and a property asks only whether there is one.
  const auto any_policy = arguments.has("--policy") ? std::optional(Policy()) : std::nullopt;
  const auto ask = [&] { return property.problem(model, any_policy); };
  Problem problem = arguments.has("--property") ? blaming("--property", ask) : ask();
  problem.policy = load_policy(arguments, model, problem.horizon);
  problem.relative = arguments.has("--relative");
  return problem;
}

Question load_question(const Arguments& arguments, const ModelLoader& load) {
  const auto model_read_with = [&](const ReadOptions& options) {
    return load ? load(options) : load_model(arguments, options);
  };
  if (const std::optional<Property> property = property_option(arguments)) {
    const ReadOptions options = read_options(arguments);
    const Model model = model_read_with(blaming("--property", [&] {
      return property->read_options(arguments.text("MODEL").value_or(""), options);
    }));
    return {model, load_problem(arguments, model, *property), set_names(*property)};
  }
  const Model model = model_read_with({});
  Problem problem =
      problem_without_policy(arguments, [&](const std::string& /*flag*/, const std::string& text) {
        return parse_states(model, text);
      });
  problem.policy = load_policy(arguments, model, problem.horizon);
  SetNames names{"", arguments.text("--avoid").value_or(""),
                 arguments.text("--until").value_or("")};
  for (const char* const flag : {"--reach", "--arrive", "--stay", "--occupy"})
    names.target = arguments.text(flag).value_or(names.target);
  return {model, std::move(problem), std::move(names)};
}

std::vector<Option> accuracy_options() {
  return {
      {"--arith", "NAME", "exact, mpfr or double (default: exact if small, else double)"},
      {"--digits", "D", "Print D places; with mpfr, solve to a --tolerance of 10^-D (default 30)"},
      {"--tolerance", "T",
       "With double, prove an error of at most T times the largest value, or T if that is more "
       "(default 1e-9)"},
      {"--time-limit", "SECONDS", "Then print the best bound proved so far, and exit with 3"}};
}

std::optional<double> time_limit_option(const Arguments& arguments) {
  const std::optional<Rational> limit = arguments.positive("--time-limit");
  return limit ? std::optional(to_double(*limit)) : std::nullopt;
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
