#include "rmdp/solve.hpp"

#include <fmt/format.h>

#include "cli/command.hpp"
#include "cli/model_options.hpp"
#include "cli/model_readings.hpp"
#include "cli/progress.hpp"
#include "report/details_report.hpp"
#include "report/solve_report.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/io.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/support/deadline.hpp"

namespace rmdp::cli {
namespace solve_command {
namespace {

using namespace report;

/// The flags that say how to solve. The time limit runs from the making of this.
class Solving {
 public:
  explicit Solving(const Arguments& arguments)
      : arguments_(arguments),
        options_(solve_options(arguments)),
        time_(time_limit_option(arguments)) {
    options_.bias_bounds = arguments.has("--bias-bounds");
  }

  [[nodiscard]] Result run(const Model& model, const Problem& problem) const {
    Result result = with_progress(model, problem);
    notify(result.notices);
    if (options_.digits && options_.arithmetic != Arithmetic::mpfr &&
        result.error_bound * power_of_ten(*options_.digits) > 1) {
      notify({"the last digits asked for lie within the error bound; --arith mpfr proves more"});
    }
    return result;
  }

  /// Of an exact number in a report.
  [[nodiscard]] unsigned places() const { return options_.digits.value_or(12); }

  [[nodiscard]] std::string json(const Model& model, const Result& result) const {
    if (!arguments_.has("--details")) return to_json(model, result);
    return to_json(model, result, details(model, result, {.time_limit = time_.left()}));
  }

  /// Empty without --details.
  [[nodiscard]] std::string details_table(const Model& model, const Result& result) const {
    if (!arguments_.has("--details")) return "";
    return details_report(model, result, details(model, result, {.time_limit = time_.left()}),
                          places(), arguments_.length());
  }

 private:
  [[nodiscard]] Result with_progress(const Model& model, const Problem& problem) const {
    ProgressLine line;
    SolveOptions options = options_;
    options.progress = [&](const std::string& text) { line.show(text); };
    options.time_limit = time_.left();
    return solve(model, problem, options);
  }

  const Arguments& arguments_;
  SolveOptions options_;
  Countdown time_;
};

/// A verdict is proved, even where a limit cut the solve short.
Exit exit_for(const Result& result) {
  if (result.verdict == Threshold::Verdict::refuted) return Exit::refuted;
  if (result.verdict == Threshold::Verdict::holds) return Exit::done;
  return result.complete && !result.verdict ? Exit::done : Exit::undecided;
}

Exit solve_one(const Arguments& arguments) {
  const Solving solving(arguments);
  const auto [model, problem, names] = load_question(arguments);
  const Result result = solving.run(model, problem);
  print(arguments.has("--json")
            ? solving.json(model, result)
            : solve_report(model, result, solving.places(), arguments.length(), names) +
                  solving.details_table(model, result));
  return exit_for(result);
}

/// What became of one property of a file.
struct Outcome {
  Exit exit = Exit::done;
  std::string text;  ///< A JSON document, or the rest of its line.
};

Outcome answer(const Arguments& arguments, const Property& property, ModelReadings& readings) {
  const Solving solving(arguments);
  const bool as_json = arguments.has("--json");
  const auto unanswered = [&](Exit exit, const char* word, const std::exception& error) {
    return Outcome{
        exit, as_json ? JsonObject{{"property", property.text()}, {"error", error.what()}}.text()
                      : fmt::format("{}: {}", word, error.what())};
  };
  try {
    const Model& model = readings.model_for(property);
    const Result result = solving.run(model, load_problem(arguments, model, property));
    return {exit_for(result),
            as_json ? solving.json(model, result)
                    : solve_line(model, result, solving.places(), arguments.length()) +
                          solving.details_table(model, result)};
  } catch (const InputError& error) {
    return unanswered(Exit::bad_input, "refused", error);
  } catch (const LimitError& error) {
    return unanswered(Exit::undecided, "limit reached", error);
  }
}

Exit solve_each(const Arguments& arguments) {
  const std::string path = arguments.text("--properties").value();
  if (arguments.has("--property")) throw InputError("give one of --property and --properties");
  refuse_question_flags(arguments, "--properties");
  if (path == "-" && arguments.text("MODEL") == "-")
    throw InputError("MODEL and --properties cannot both be standard input");
  if (arguments.text("--policy") == "-")
    throw InputError("--policy is read for each property, so it cannot be standard input");
  const std::vector<Property> properties =
      read_properties(path, arguments.text("--const").value_or(""));
  ModelReadings readings(arguments, properties);
  std::vector<Exit> exits;
  std::vector<std::string> documents;
  for (const Property& property : properties) {
    Outcome outcome = answer(arguments, property, readings);
    exits.push_back(outcome.exit);
    if (arguments.has("--json")) {
      if (outcome.text.ends_with('\n')) outcome.text.pop_back();
      documents.push_back(std::move(outcome.text));
    } else {
      print(fmt::format("{}  {}\n", property.text(), outcome.text));
      std::fflush(stdout);
    }
  }
  if (arguments.has("--json")) {
    const std::string list = fmt::format("[\n{}\n]", fmt::join(documents, ",\n"));
    print(JsonObject{{"results", JsonText::written(list)}}.document());
  }
  if (const auto refused = std::ranges::count(exits, Exit::bad_input); refused > 0)
    notify({fmt::format("{}: refused {} of {}", path, refused, exits.size())});
  for (const Exit gravest : {Exit::refuted, Exit::bad_input, Exit::undecided}) {
    if (std::ranges::count(exits, gravest) > 0) return gravest;
  }
  return Exit::done;
}

Exit run_solve(const Arguments& arguments) {
  return arguments.has("--properties") ? solve_each(arguments) : solve_one(arguments);
}

const bool kSolveRegistered = register_command(
    {"solve", "Find gains, values or chances, and a policy, exactly or with a proved bound",
     "rmdp solve instances/minimum-span.json --discount 0.999 --arith mpfr --digits 40",
     join(
         {model_options(),
          problem_options(),
          {{"--properties", "FILE", "Answer each property of a .props file, one line each"}},
          accuracy_options(),
          {{"--details", "", "Add each action's value, the optimal actions and nature's rows"},
           {"--bias-bounds", "", "Prove bounds on an inexact bias too, to 6 digits or mpfr's D"}}}),
     run_solve});

}  // namespace
}  // namespace solve_command
}  // namespace rmdp::cli
