// rmdp check: one model under the paper's lens. The exit status follows the claims alone.
#include <fmt/format.h>

#include <algorithm>

#include "cli/command.hpp"
#include "cli/model_options.hpp"
#include "report/check_report.hpp"
#include "rmdp/error.hpp"

namespace rmdp::cli {
namespace {

using namespace report;

properties::Analysis::Known known_from(const Findings& found) {
  using properties::Truth;
  const auto bounds = [](const OptimalSpan& span) -> std::optional<properties::Interval> {
    if (!span.upper) return std::nullopt;
    return properties::Interval::between(span.lower, *span.upper);
  };
  const Truth unichain =
      found.unichain.verdict == Unichain::Verdict::undecided
          ? Truth::unknown
          : properties::truth_of(found.unichain.verdict == Unichain::Verdict::holds);
  return {found.nominal, found.robust, unichain, bounds(found.h0), bounds(found.h_sigma)};
}

Findings examine(const Model& model, const SolveOptions& options,
                 const std::optional<Rational>& epsilon) {
  const Model nominal = model.with_radius(0);
  const Rational sigma = model.largest_radius();
  Findings found;
  found.robust = solve(model, {}, options);
  found.nominal = sigma == 0 ? found.robust : solve(nominal, {}, options);
  found.unichain = test_unichain(model);
  found.h_sigma = optimal_span(model, found.robust);
  found.h0 = sigma == 0 ? found.h_sigma : optimal_span(nominal, found.nominal);
  if (epsilon) found.regime = regime_of(found.h0, found.h_sigma, sigma, *epsilon);
  properties::Analysis analysis(model, known_from(found));
  found.claims = properties::claims_on_instance(analysis, epsilon);
  return found;
}

Exit run_check(const Arguments& arguments) {
  constexpr unsigned kDefaultPlaces = 6;
  const std::optional<Rational> epsilon = arguments.positive("--epsilon");
  if (epsilon && *epsilon > 1) {
    throw InputError(
        fmt::format("--epsilon: {} is above 1, the most that Algorithm 1 is stated for",
                    arguments.text("--epsilon").value_or("")));
  }
  const SolveOptions options = solve_options(arguments);
  const Model model = load_model(arguments);
  const Findings found = examine(model, options, epsilon);
  notify(found.robust.notices);
  if (found.nominal.notices != found.robust.notices) notify(found.nominal.notices);
  fmt::print("{}", arguments.has("--json")
                       ? check_json(model, found)
                       : check_report(model, found, options.digits.value_or(kDefaultPlaces)));
  const auto any = [&](properties::Verdict verdict) {
    return std::ranges::any_of(found.claims,
                               [&](const auto& claim) { return claim.outcome.verdict == verdict; });
  };
  if (any(properties::Verdict::refuted)) return Exit::refuted;
  return any(properties::Verdict::undecided) ? Exit::undecided : Exit::done;
}

const bool kCheckRegistered = register_command(
    {"check", "Report a model's unichain verdict, gains and spans, and the paper's claims on it",
     "rmdp check instances/minimum-span.json --epsilon 0.001 --digits 50",
     join({model_options(),
           {{"--epsilon", "E", "Add the regime, Algorithm 1's choice and the rates at accuracy E"},
            {"--digits", "D", "Print decimals to D places (default 6)"},
            {"--arith", "NAME",
             "exact, mpfr or double (default: exact if small, else double); spans need exact"}}}),
     run_check});

}  // namespace
}  // namespace rmdp::cli
