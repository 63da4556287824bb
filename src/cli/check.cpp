// rmdp check: the paper's assumption and statements on one model. The exit status follows the
// claims alone.
#include <fmt/format.h>

#include "cli/command.hpp"
#include "cli/model_options.hpp"
#include "report/check_report.hpp"
#include "rmdp/error.hpp"

namespace rmdp::cli {
namespace {

using namespace report;

Exit run_check(const Arguments& arguments) {
  constexpr unsigned kDefaultPlaces = 6;
  const std::optional<Rational> epsilon = arguments.positive("--epsilon");
  if (epsilon && *epsilon > 1) {
    throw InputError(
        fmt::format("--epsilon: {} is above 1, the most that Algorithm 1 is stated for",
                    arguments.text("--epsilon").value_or("")));
  }
  const SolveOptions options = solve_options(arguments);
  const Model model = load_model_for_average(arguments);
  const Findings found =
      properties::examine(model, options, epsilon, arguments.has("--all-conclusions"));
  if (epsilon && !found.regime)
    notify({"--epsilon is not used: the paper's regimes and rates are about total variation"});
  notify(found.robust.notices);
  notify(found.nominal.notices);
  print(arguments.has("--json")
            ? check_json(model, found)
            : check_report(model, found, options.digits.value_or(kDefaultPlaces),
                           arguments.length()));
  if (found.any_claim_is(properties::Verdict::refuted)) return Exit::refuted;
  return found.any_claim_is(properties::Verdict::undecided) ? Exit::undecided : Exit::done;
}

const bool kCheckRegistered = register_command(
    {"check", "Find a model's gains and spans, and test the paper's assumption and claims on it",
     "rmdp check instances/minimum-span.json --epsilon 0.001 --digits 50",
     join({model_options(),
           {{"--epsilon", "E", "Add the regime, Algorithm 1's choice and the rates at accuracy E"},
            {"--digits", "D", "Print decimals to D places (default 6); with mpfr, prove them"},
            {"--arith", "NAME", "exact, mpfr or double (default: exact if small, else double)"},
            {"--all-conclusions", "", "Test claims that do not apply, even on a large model"}}}),
     run_check});

}  // namespace
}  // namespace rmdp::cli
