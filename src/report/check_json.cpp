// The rmdp-report/1 document. It is put together as text, because the two results in it may be
// large and are already JSON. What is not known is null.
#include <fmt/format.h>

#include <array>

#include "report/check_report.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/io.hpp"

namespace rmdp::report {
namespace {

using properties::Truth;

std::string json_fraction(const std::optional<Rational>& x) {
  return x ? json_string(to_fraction(*x)) : "null";
}

std::string nested_result(const Model& model, const Result& result) {
  std::string nested;
  for (const char c : to_json(model, result)) {
    nested += c;
    if (c == '\n') nested += ' ';
  }
  return nested.erase(nested.find_last_of('}') + 1);
}

std::string unichain_json(const Model& model, const Unichain& unichain) {
  std::string witness;
  if (unichain.verdict == Unichain::Verdict::violated) {
    std::array<std::vector<std::string>, 2> labels;
    for (std::size_t i = 0; i < 2; ++i) {
      for (const Index s : unichain.witness[i])
        labels[i].push_back(json_label(model.state_label(s)));
    }
    witness = fmt::format(R"(, "witness": [[{}], [{}]])", fmt::join(labels[0], ", "),
                          fmt::join(labels[1], ", "));
  }
  return fmt::format(R"({{"verdict": "{}"{}}})", to_string(unichain.verdict), witness);
}

std::string span_json(const OptimalSpan& span) {
  const bool defined = span.status != OptimalSpan::Status::gain_varies;
  return fmt::format(R"({{"lower": {}, "upper": {}, "minimal": {}, "reason": {}}})",
                     defined ? json_fraction(span.lower) : "null", json_fraction(span.upper),
                     span.least(), json_string(span_reason(span)));
}

std::string rates_json(const Regime& regime) {
  if (!regime.rates) return "null";
  const auto rate = [&](Rational SampleRates::*term) {
    const Rational& least = regime.rates->first.*term;
    return least == regime.rates->second.*term ? json_fraction(least) : "null";
  };
  return fmt::format(
      R"({{"minimum_span": {}, "robustness": {}, "sufficient": {}, "necessary": {}}})",
      rate(&SampleRates::minimum_span), rate(&SampleRates::robustness),
      rate(&SampleRates::sufficient), rate(&SampleRates::necessary));
}

std::string regime_json(const Regime& regime) {
  const char* tolerance = "undecided";
  if (regime.high_tolerance)
    tolerance = *regime.high_tolerance ? "high-tolerance" : "low-tolerance";
  const char* smaller = "undecided";
  if (regime.smaller_span == Regime::Smaller::nominal) smaller = "H0";
  if (regime.smaller_span == Regime::Smaller::robust) smaller = "H_sigma";
  if (regime.smaller_span == Regime::Smaller::neither) smaller = "equal";
  return fmt::format(R"( "epsilon": {}, "regime": "{}", "smaller_span": "{}",
 "reduction": "{}", "discount": {},
 "rates": {},
)",
                     json_fraction(regime.epsilon), tolerance, smaller,
                     regime.reduction ? to_string(*regime.reduction) : "undecided",
                     json_fraction(regime.discount), rates_json(regime));
}

std::string claim_json(const properties::InstanceClaim& claim) {
  const properties::Outcome& outcome = claim.outcome;
  std::string text = fmt::format(
      "\n  {{\"id\": {}, \"title\": {}, \"verdict\": \"{}\", \"conclusion\": {}",
      json_string(claim.id), json_string(claim.title), name_of(outcome.verdict),
      outcome.conclusion == Truth::unknown ? "null"
                                           : fmt::format("{}", outcome.conclusion == Truth::yes));
  if (!outcome.reason.empty()) text += R"(, "reason": )" + json_string(outcome.reason);
  if (!claim.tried.empty()) text += R"(, "tried": )" + json_string(claim.tried);
  return text + "}";
}

}  // namespace

std::string check_json(const Model& model, const Findings& findings) {
  std::vector<std::string> claims;
  claims.reserve(findings.claims.size());
  for (const auto& claim : findings.claims) claims.push_back(claim_json(claim));
  return fmt::format(R"({{"format": "rmdp-report/1",
 "unichain": {},
 "nominal": {},
 "robust": {},
 "sigma": {}, "H0": {}, "H_sigma": {}, "spans_minimal": {},
 "spans": {{
  "H0": {},
  "H_sigma": {}}},
{} "claims": [{}]}}
)",
                     unichain_json(model, findings.unichain),
                     nested_result(model.with_radius(0), findings.nominal),
                     nested_result(model, findings.robust), json_fraction(model.largest_radius()),
                     json_fraction(findings.h0.upper), json_fraction(findings.h_sigma.upper),
                     findings.h0.least() && findings.h_sigma.least(), span_json(findings.h0),
                     span_json(findings.h_sigma),
                     findings.regime ? regime_json(*findings.regime) : "", fmt::join(claims, ","));
}

}  // namespace rmdp::report
