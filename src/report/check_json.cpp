// The rmdp-report/1 document. What is not known is null.
#include "report/check_report.hpp"
#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/io.hpp"

namespace rmdp::report {
namespace checked_json {
namespace {

using properties::Truth;

JsonObject unichain_json(const Model& model, const Unichain& unichain) {
  JsonObject json = {{"verdict", to_string(unichain.verdict)}};
  if (unichain.verdict == Unichain::Verdict::violated) {
    json.set("witness", JsonText::list_of(unichain.witness, [&](const std::vector<Index>& set) {
               return states_json(model, set);
             }));
  }
  return json;
}

JsonObject span_json(const OptimalSpan& span) {
  const bool defined = span.status != OptimalSpan::Status::gain_varies;
  return {{"lower", defined ? JsonText(span.lower) : JsonText()},
          {"upper", span.upper},
          {"minimal", span.least()},
          {"reason", span_reason(span)}};
}

JsonText rates_json(const Regime& regime) {
  if (!regime.rates) return {};
  const auto rate = [&](Rational SampleRates::*term) {
    const Rational& least = regime.rates->first.*term;
    return least == regime.rates->second.*term ? JsonText(least) : JsonText();
  };
  return JsonObject{{"minimum_span", rate(&SampleRates::minimum_span)},
                    {"robustness", rate(&SampleRates::robustness)},
                    {"sufficient", rate(&SampleRates::sufficient)},
                    {"necessary", rate(&SampleRates::necessary)}};
}

JsonObject regime_json(const Regime& regime) {
  const char* tolerance = "undecided";
  if (regime.high_tolerance)
    tolerance = *regime.high_tolerance ? "high-tolerance" : "low-tolerance";
  const char* smaller = "undecided";
  if (regime.smaller_span == Regime::Smaller::nominal) smaller = "H0";
  if (regime.smaller_span == Regime::Smaller::robust) smaller = "H_sigma";
  if (regime.smaller_span == Regime::Smaller::neither) smaller = "equal";
  return {{"epsilon", regime.epsilon},
          {"regime", tolerance},
          {"band", regime.in_band},
          {"smaller_span", smaller},
          {"reduction", regime.reduction ? to_string(*regime.reduction) : "undecided"},
          {"discount", regime.discount},
          {"rates", rates_json(regime)}};
}

JsonObject claim_json(const properties::InstanceClaim& claim) {
  const properties::Outcome& outcome = claim.outcome;
  const bool known = outcome.conclusion != Truth::unknown;
  JsonObject json = {
      {"id", claim.id},
      {"title", claim.title},
      {"verdict", name_of(outcome.verdict)},
      {"conclusion", known ? JsonText(outcome.conclusion == Truth::yes) : JsonText()}};
  if (!outcome.reason.empty()) json.set("reason", outcome.reason);
  if (!claim.tried.empty()) json.set("tried", claim.tried);
  return json;
}

}  // namespace
}  // namespace checked_json

std::string check_json(const Model& model, const Findings& findings) {
  using namespace checked_json;
  JsonObject json = {
      {"format", "rmdp-report/1"},
      {"unichain", unichain_json(model, findings.unichain)},
      {"nominal", JsonText::written(to_json(without_nature(model), findings.nominal))},
      {"robust", JsonText::written(to_json(model, findings.robust))},
      {"sigma", model.largest_radius()},
      {"H0", findings.h0.upper},
      {"H_sigma", findings.h_sigma.upper},
      {"spans_minimal", findings.h0.least() && findings.h_sigma.least()},
      {"spans",
       JsonObject{{"H0", span_json(findings.h0)}, {"H_sigma", span_json(findings.h_sigma)}}}};
  if (model.set() != SetKind::tv) json.set("set", to_string(model.set()));
  if (findings.regime) json.set_all(regime_json(*findings.regime));
  return json.set("claims", JsonText::list_of(findings.claims, claim_json)).document();
}

}  // namespace rmdp::report
