#include "properties/on_instance.hpp"

#include <algorithm>

#include "properties/frame/claim.hpp"
#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/solve/readings.hpp"
#include "rmdp/structure/spans.hpp"

namespace rmdp::properties {
namespace {

/// Past this, the conclusions cost many times as much as the rest of the report.
constexpr std::size_t kManyTransitions = 100'000;

std::vector<InstanceClaim> claims_about_other_sets() {
  std::vector<InstanceClaim> results;
  for (const Claim& claim : all_claims()) {
    if (!claim.on_instance) continue;
    results.push_back({claim.id,
                       claim.title,
                       "",
                       {Verdict::not_applicable, "needs total-variation balls", Truth::no}});
  }
  return results;
}

}  // namespace

std::vector<InstanceClaim> claims_on_instance(Analysis& analysis,
                                              const std::optional<Rational>& epsilon) {
  std::vector<InstanceClaim> results;
  for (const Claim& claim : all_claims()) {
    if (!claim.on_instance) continue;
    std::optional<Outcome> outcome;
    try {
      outcome = claim.on_instance(analysis, epsilon);
    } catch (const std::exception& error) {
      outcome = Outcome{.reason = error.what(), .threw = true};
    }
    if (outcome) results.push_back({claim.id, claim.title, claim.tried, std::move(*outcome)});
  }
  return results;
}

bool Findings::any_claim_is(Verdict verdict) const {
  return std::ranges::any_of(
      claims, [&](const InstanceClaim& claim) { return claim.outcome.verdict == verdict; });
}

Findings examine(const Model& given, const SolveOptions& options,
                 const std::optional<Rational>& epsilon, bool all_conclusions) {
  if (given.has_intervals()) require_balls(given, "the paper");
  const Model model = with_one_reading(given.with_discount(std::nullopt), {});
  const Model nominal = without_nature(model);
  SolveOptions enclosing = options;
  enclosing.bias_bounds = true;
  Findings found;
  found.robust = solve(model, {}, enclosing);
  found.nominal = !has_nature(model) ? found.robust : solve(nominal, {}, enclosing);
  found.unichain = test_unichain(model);
  found.h_sigma = span_of_solved(model, found.robust);
  found.h0 = !has_nature(model) ? found.h_sigma : span_of_solved(nominal, found.nominal);
  if (model.set() != SetKind::tv) {
    found.claims = claims_about_other_sets();
    return found;
  }
  if (epsilon) found.regime = regime_of(found.h0, found.h_sigma, model.largest_radius(), *epsilon);
  const bool skips = !all_conclusions && model.transitions() > kManyTransitions &&
                     found.robust.arithmetic != Arithmetic::exact;
  // The analysis borrows the results, which are too large to copy lightly.
  Analysis analysis(model, {.nominal = std::move(found.nominal),
                            .robust = std::move(found.robust),
                            .unichain = truth_of(found.unichain),
                            .nominal_solutions = found.h0,
                            .robust_solutions = found.h_sigma,
                            .skips_inapplicable = skips});
  found.claims = claims_on_instance(analysis, epsilon);
  std::tie(found.nominal, found.robust) = std::move(analysis).optima();
  return found;
}

}  // namespace rmdp::properties
