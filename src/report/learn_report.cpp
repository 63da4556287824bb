// The report of rmdp learn as a person reads it: the policy first, then how it was chosen.
#include "report/learn_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/layout/columns.hpp"
#include "rmdp/numbers/decimal.hpp"

namespace rmdp::report {
namespace learned_text {
namespace {

using Rows = std::vector<std::vector<std::string>>;

constexpr Index kListedActions = 8;

std::string policy_table(const Model& model, const Policy& policy) {
  Rows rows = {{"state", "action"}};
  for (Index s = 0; s < model.states(); ++s) {
    rows.push_back(
        {to_string(model.state_label(s)), to_string(model.action_label(s, policy.actions()[s]))});
  }
  return columns(rows);
}

std::string first_actions(const Model& model, const std::vector<Index>& actions) {
  std::vector<std::string> names;
  for (Index s = 0; s < std::min(model.states(), kListedActions); ++s) {
    names.push_back(to_string(model.action_label(s, actions[s])));
  }
  return fmt::format("{}{}", fmt::join(names, " "), model.states() > kListedActions ? " …" : "");
}

std::string summary(const Lesson& lesson) {
  const Rational horizon = 1 / (1 - lesson.discount);
  Rows rows = {{"reduction", to_string(lesson.reduction)},
               {"discount", fmt::format("{} (horizon {})", short_fraction(lesson.discount),
                                        to_short(horizon, 8))}};
  if (lesson.search) {
    rows.push_back({"lower bound",
                    fmt::format("{:.6g} on the robust gain, with high probability if the constants "
                                "are large enough",
                                lesson.search->second.best().lower_bound)});
  }
  if (const auto& regret = lesson.regret) {
    const Rational rounding = abs(parse_number(to_short(regret->gain)) - regret->gain);
    const std::string accuracy =
        regret->error_bound == 0 ? "from an exact solve of the model"
                                 : "± " + to_short(regret->error_bound + rounding, 2, Rounding::up);
    const char* verdict = "too near ε to tell";
    if (regret->loss + regret->error_bound <= lesson.epsilon) verdict = "within ε";
    if (regret->loss - regret->error_bound > lesson.epsilon) verdict = "more than ε";
    rows.push_back({"robust gain", fmt::format("{}, {}", to_short(regret->gain), accuracy)});
    rows.push_back({"loss", fmt::format("{}, {}", to_short(regret->loss), verdict)});
  }
  return columns(rows);
}

std::string spans_section(const SpanSetting& x) {
  return "The choice of reduction\n" +
         columns(
             {{"spans", fmt::format("H0 = {} {} Hσ = {}", to_short(x.h0),
                                    x.h0 < x.h_sigma ? "<" : "≥", to_short(x.h_sigma))},
              {"tolerance", fmt::format("7σH0 = {} {} ε", to_short(7 * x.sigma * x.h0),
                                        is_high_tolerance(x.h0, x.sigma, x.epsilon) ? "≤" : ">")},
              {"Theorem 2", fmt::format("asks for {} samples a pair, times an unspecified "
                                        "constant and a logarithm",
                                        to_short(sample_rates(x).sufficient, 3))}},
             "", "  ");
}

std::string search_section(const Model& model, const AgnosticSetting& setting,
                           const AgnosticResult& result) {
  const auto real = [](double x) { return fmt::format("{:.6g}", x); };
  Rows rows = {{"", "horizon", "reduction", "estimate", "span", "penalty", "anchor", "lower bound",
                "policy"}};
  for (const Candidate& one : result.candidates) {
    rows.push_back({&one == &result.best() ? "*" : "", fmt::format("2^{}", one.level),
                    to_string(one.reduction), real(one.estimate), real(one.span), real(one.penalty),
                    one.anchored ? "calibrated" : "trivial", real(one.lower_bound),
                    first_actions(model, one.actions)});
  }
  const Anchor& anchor = result.anchors[result.anchor];
  const AgnosticConstants& c = setting.constants;
  return fmt::format(
      "Batches of {} nominal and {} robust samples; ι = {:.4g}\n"
      "δ = {}, C_anc = {}, C_Γ = {}, C_pen = {}, ε_opt = {}\n\n"
      "Anchor (Algorithm 3): horizon 2^{}, of 2^1 to 2^{}\n"
      "  gain at most {:.6g}, span at most {:.6g}, quality {:.6g}\n\n"
      "Candidates; * marks the greatest lower bound\n{}",
      setting.nominal_samples, setting.robust_samples, setting.iota(), c.delta, c.c_anchor,
      c.c_grid, c.c_penalty, c.epsilon_opt, anchor.level, result.anchors.size(), anchor.gain_bound,
      anchor.span_bound, anchor.quality, columns(rows, "lllrrrlrl"));
}

}  // namespace
}  // namespace learned_text

std::string learn_report(const Model& model, const Lesson& lesson) {
  using namespace learned_text;
  std::string text = fmt::format(
      "Algorithm {} at accuracy ε = {}, in {} arithmetic\n"
      "{} states, {} state-action pairs, largest radius σ = {}, {} samples a pair{}\n\n{}\n{}\n",
      lesson.search ? "2 (span-agnostic)" : "1 (span-informed)", to_short(lesson.epsilon),
      to_string(lesson.arithmetic), model.states(), model.pairs(), to_short(model.largest_radius()),
      lesson.samples, lesson.seed ? fmt::format(", seed {}", *lesson.seed) : "",
      policy_table(model, lesson.policy), summary(lesson));
  if (lesson.spans) text += spans_section(*lesson.spans);
  if (lesson.search) text += search_section(model, lesson.search->first, lesson.search->second);
  return text;
}

}  // namespace rmdp::report
