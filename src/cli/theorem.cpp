// rmdp theorem: a result as a Coq file. It judges nothing; scripts/prove has Coq do that.
#include <fmt/format.h>

#include <algorithm>

#include "cli/command.hpp"
#include "cli/model_options.hpp"
#include "report/coq_theorem.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/formats/json/result_reader.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/model/set_names.hpp"
#include "rmdp/numbers/decimal.hpp"

namespace rmdp::cli {
namespace {

bool records(const Json& document, std::string_view key) {
  const Json* const problem = document.find("problem");
  const Json* const part =
      problem != nullptr && problem->kind() == JsonKind::object ? problem->find(key) : nullptr;
  return part != nullptr && part->kind() != JsonKind::null;
}

bool has_radius_everywhere(const Model& model, const Rational& radius) {
  const ModelData& data = ModelData::of(model);
  if (model.radius_override()) return *model.radius_override() == radius;
  for (Index row = 0; row < data.radius.size(); ++row) {
    if (!data.is_fixed(row) && data.numbers.exact(data.radius[row]) != radius) return false;
  }
  return true;
}

/// The result says what was asked. A flag may repeat that, and never change it.
void require_same_sets(const Arguments& arguments, const Model& model) {
  const auto refuse = [&](const std::string& flag, const std::string& own) {
    throw InputError(fmt::format("{} {} contradicts the result, which is about {}; leave it out",
                                 flag, arguments.text(flag).value(), own));
  };
  if (set_option(arguments).value_or(model.set()) != model.set())
    refuse("--set", in_words(model.set()) + " sets");
  if (const auto radius = radius_option(arguments, model.set());
      radius && !has_radius_everywhere(model, *radius)) {
    refuse("--radius", model.radius_override()
                           ? "the radius " + exact_text(*model.radius_override())
                           : "the model's own radii");
  }
  if (const auto support = support_option(arguments);
      support && model.with_support(*support).support() != model.support())
    refuse("--support", name_of(model.support()) + " support");
  const Rational width = ModelData::of(model).widening.value_or(0);
  if (width_option(arguments).value_or(width) != width)
    refuse("--widen", "the width " + exact_text(width));
}

Exit run_theorem(const Arguments& arguments) {
  const std::string path = *arguments.text("RESULT");
  if (path == "-" && arguments.text("MODEL") == "-") {
    throw InputError("MODEL and RESULT cannot both be standard input");
  }
  const Json document = Json::read(path);
  const bool is_chance =
      records(document, "reach") || records(document, "stay") || records(document, "occupy");
  const auto set = records(document, "set") ? recorded_set(document.at("problem")) : std::nullopt;
  const Model model =
      load_model(arguments.without({"--set", "--radius", "--support", "--widen"}),
                 {.rewards_unused = is_chance, .set = set && is_curved(*set) ? set : std::nullopt});
  const ClaimedResult claimed = parse_result(document, model);
  require_same_sets(arguments, claimed.model);
  const std::string file = report::coq_theorem(claimed.model, claimed.result);
  if (arguments.has("--json")) {
    fmt::print("{{\"coq\": {}}}\n", json_string(file));
  } else {
    print(file);
  }
  return Exit::done;
}

const bool kTheoremRegistered = register_command(
    {"theorem", "Print a result as a theorem about its model, for Coq to decide",
     "rmdp theorem model.json result.json > claim.v && scripts/prove claim.v",
     join({model_options(),
           {{"RESULT", "FILE", "A result of rmdp solve --json, or - for standard input",
             Option::Times::required}}}),
     run_theorem});

}  // namespace
}  // namespace rmdp::cli
