#include "properties/on_instance.hpp"

#include <algorithm>

#include "properties/frame/claim.hpp"
#include "rmdp/ambiguity/sets.hpp"

namespace rmdp::properties {
namespace {

Analysis::Known known_from(const Findings& found) {
  const auto bounds = [](const OptimalSpan& span) -> std::optional<Interval> {
    if (!span.upper) return std::nullopt;
    return Interval::between(span.lower, *span.upper);
  };
  return {found.nominal, found.robust, truth_of(found.unichain), bounds(found.h0),
          bounds(found.h_sigma)};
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

Findings examine(const Model& model, const SolveOptions& options,
                 const std::optional<Rational>& epsilon) {
  require_balls(model, "the paper");
  const Model nominal = without_nature(model);
  const Rational sigma = model.largest_radius();
  Findings found;
  found.robust = solve(model, {}, options);
  found.nominal = !has_nature(model) ? found.robust : solve(nominal, {}, options);
  found.unichain = test_unichain(model);
  found.h_sigma = optimal_span(model, found.robust);
  found.h0 = !has_nature(model) ? found.h_sigma : optimal_span(nominal, found.nominal);
  if (epsilon) found.regime = regime_of(found.h0, found.h_sigma, sigma, *epsilon);
  Analysis analysis(model, known_from(found));
  found.claims = claims_on_instance(analysis, epsilon);
  return found;
}

}  // namespace rmdp::properties
