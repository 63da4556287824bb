// The rmdp-learned/1 document. A double is written with the fewest digits that give it back.
#include <fmt/format.h>

#include "report/learn_report.hpp"
#include "rmdp/formats/json/policy_json.hpp"
#include "rmdp/numbers/decimal.hpp"

namespace rmdp::report {
namespace learned_json {
namespace {

std::string anchor_json(const Anchor& anchor) {
  return fmt::format(R"({{"discount": "{}", "gain_bound": "{}", "span_bound": "{}", )"
                     R"("quality": "{}"}})",
                     to_fraction(dyadic_discount(anchor.level)), anchor.gain_bound,
                     anchor.span_bound, anchor.quality);
}

std::string candidate_json(const Model& model, const Candidate& candidate) {
  return fmt::format(R"({{"reduction": "{}", "discount": "{}", "estimate": "{}", "span": "{}", )"
                     R"("penalty": "{}", "anchored": {}, "lower_bound": "{}", "policy": {}}})",
                     to_string(candidate.reduction), to_fraction(dyadic_discount(candidate.level)),
                     candidate.estimate, candidate.span, candidate.penalty, candidate.anchored,
                     candidate.lower_bound,
                     policy_to_json(model, Policy::deterministic(candidate.actions)));
}

std::string search_json(const Model& model, const AgnosticSetting& setting,
                        const AgnosticResult& result) {
  std::vector<std::string> anchors;
  anchors.reserve(result.anchors.size());
  for (const Anchor& anchor : result.anchors) anchors.push_back(anchor_json(anchor));
  std::vector<std::string> candidates;
  candidates.reserve(result.candidates.size());
  for (const Candidate& one : result.candidates) candidates.push_back(candidate_json(model, one));
  const AgnosticConstants& c = setting.constants;
  return fmt::format(
      R"("lower_bound": "{}", "nominal_samples": {}, "robust_samples": {}, "iota": "{}",
 "constants": {{"delta": "{}", "c_anchor": "{}", "c_grid": "{}", "c_penalty": "{}", )"
      R"("epsilon_opt": "{}"}},
 "anchor": {},
 "anchors": [
  {}],
 "selected": {}, "candidates": [
  {}])",
      result.best().lower_bound, setting.nominal_samples, setting.robust_samples, setting.iota(),
      c.delta, c.c_anchor, c.c_grid, c.c_penalty, c.epsilon_opt, anchors[result.anchor],
      fmt::join(anchors, ",\n  "), result.selected, fmt::join(candidates, ",\n  "));
}

std::string regret_json(const Regret& regret) {
  const auto text = [&](const Rational& x) {
    return regret.error_bound == 0 ? to_fraction(x) : to_decimal(x, decimal_places(x).value_or(20));
  };
  return fmt::format(R"("loss": "{}", "gain": "{}", "error_bound": "{}")", text(regret.loss),
                     text(regret.gain), text(regret.error_bound));
}

}  // namespace
}  // namespace learned_json

std::string learn_json(const Model& model, const Lesson& lesson) {
  std::vector<std::string> lines = {
      fmt::format(R"("format": "rmdp-learned/1", "algorithm": "{}", "arithmetic": "{}")",
                  lesson.search ? "agnostic" : "informed", to_string(lesson.arithmetic)),
      fmt::format(R"("epsilon": "{}", "sigma": "{}", "samples": {}, "seed": {})",
                  to_fraction(lesson.epsilon), to_fraction(model.largest_radius()), lesson.samples,
                  lesson.seed ? std::to_string(*lesson.seed) : "null"),
      fmt::format(R"("policy": {}, "reduction": "{}", "discount": "{}")",
                  policy_to_json(model, lesson.policy), to_string(lesson.reduction),
                  to_fraction(lesson.discount))};
  if (lesson.regret) lines.push_back(learned_json::regret_json(*lesson.regret));
  if (lesson.spans) {
    lines.push_back(fmt::format(R"("H0": "{}", "H_sigma": "{}")", to_fraction(lesson.spans->h0),
                                to_fraction(lesson.spans->h_sigma)));
  }
  if (lesson.search) {
    lines.push_back(learned_json::search_json(model, lesson.search->first, lesson.search->second));
  }
  return fmt::format("{{{}}}\n", fmt::join(lines, ",\n "));
}

}  // namespace rmdp::report
