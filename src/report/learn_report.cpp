// The report of the paper's algorithms as a person reads it: what the policy earns, the policy, and
// then how it was chosen.
#include "report/learn_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/layout/columns.hpp"
#include "report/proved_digits.hpp"
#include "report/state_table.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp::report {
namespace learned_text {
namespace {

using Rows = std::vector<std::vector<std::string>>;

constexpr Index kListedActions = 8;

std::string policy_table(const Model& model, const Policy& policy, Length length) {
  Rows rows = {{"state", "action"}};
  for (const auto& [s, name] : state_lines(model, length)) {
    rows.push_back({name, choice_name(model, policy, s)});
  }
  return columns(rows) + states_left_out(model, length);
}

std::string first_actions(const Model& model, const std::vector<Index>& actions) {
  std::vector<std::string> names;
  for (Index s = 0; s < std::min(model.states(), kListedActions); ++s) {
    names.push_back(action_name(model, s, actions[s]));
  }
  return fmt::format("{}{}", fmt::join(names, " "), model.states() > kListedActions ? " …" : "");
}

std::string summary(const LearnerRun& run, Length length) {
  Rows rows;
  if (run.search) {
    rows.push_back({"lower bound",
                    fmt::format("{:.6g} on the robust gain, with high probability if the constants "
                                "are large enough{}",
                                run.search->second.best().lower_bound,
                                run.vacuous == true ? "; this says nothing" : "")});
  }
  add_regret(run, rows);
  if (const auto& solved = run.solved) {
    rows.push_back({"reduction", to_string(solved->reduction)});
    rows.push_back(
        {"discount", fmt::format("{} (horizon {})", fraction_text(solved->discount, length),
                                 to_short(1 / (1 - solved->discount), 8))});
  }
  return columns(rows, "", "  ");
}

std::string rate_text(const Rational& rate) {
  return fmt::format("asks for {} samples a pair, times an unspecified constant and a logarithm",
                     to_short(rate, 3));
}

std::string robust_span_section(const SpanSetting& x) {
  return "The robust reduction\n" + columns({{"span", "Hσ = " + to_short(x.h_sigma)},
                                             {"the paper", rate_text(sample_rates(x).robust_only)}},
                                            "", "  ");
}

std::string spans_section(const SpanSetting& x) {
  return "The choice of reduction\n" +
         columns(
             {{"spans", fmt::format("H0 = {} {} Hσ = {}", to_short(x.h0),
                                    x.h0 < x.h_sigma ? "<" : "≥", to_short(x.h_sigma))},
              {"tolerance", fmt::format("7σH0 = {} {} ε", to_short(7 * x.sigma * x.h0),
                                        is_high_tolerance(x.h0, x.sigma, x.epsilon) ? "≤" : ">")},
              {"Theorem 2", rate_text(sample_rates(x).sufficient)}},
             "", "  ");
}

std::string search_section(const Model& model, const AgnosticSetting& setting,
                           const AgnosticResult& result, Length length) {
  const auto real = [](double x) { return fmt::format("{:.6g}", x); };
  Rows rows = {{"", "horizon", "reduction", "estimate", "span", "penalty", "anchor", "lower bound",
                "policy"}};
  const std::size_t count = result.candidates.size();
  const bool all = rows_shown(count, length) == count;
  for (const Candidate& one : result.candidates) {
    if (!all && &one != &result.best()) continue;
    rows.push_back({&one == &result.best() ? "*" : "", fmt::format("2^{}", one.level),
                    to_string(one.reduction), real(one.estimate), real(one.span), real(one.penalty),
                    one.anchored ? "calibrated" : "trivial", real(one.lower_bound),
                    first_actions(model, one.actions)});
  }
  const AgnosticConstants& c = setting.constants;
  const std::string candidates =
      "Candidates; * marks the greatest lower bound\n" + columns(rows, "lllrrrlrl") +
      (all ? "" : fmt::format("… and {} more candidates; --long prints them all\n", count - 1));
  if (setting.robust_only) {
    return fmt::format("One batch; ι = {:.4g}\nδ = {}, C_Γ = {}, C_pen = {}, ε_opt = {}\n\n{}",
                       setting.iota(), c.delta, c.c_grid, c.c_penalty, c.epsilon_opt, candidates);
  }
  const Anchor& anchor = result.anchors[result.anchor];
  return fmt::format(
      "Batches of {} nominal and {} robust samples; ι = {:.4g}\n"
      "δ = {}, C_anc = {}, C_Γ = {}, C_pen = {}, ε_opt = {}\n\n"
      "Anchor (Algorithm 3): horizon 2^{}, of 2^1 to 2^{}\n"
      "  gain at most {:.6g}, span at most {:.6g}, quality {:.6g}\n\n{}",
      setting.nominal_samples, setting.robust_samples, setting.iota(), c.delta, c.c_anchor,
      c.c_grid, c.c_penalty, c.epsilon_opt, anchor.level, result.anchors.size(), anchor.gain_bound,
      anchor.span_bound, anchor.quality, candidates);
}

std::string title(const LearnerRun& run) {
  std::string text = fmt::format("A robust policy for average reward, by Algorithm {}{})",
                                 run.search ? "2 (span-agnostic" : "1 (span-informed",
                                 run.robust_only ? ", robust only" : "");
  if (run.epsilon) text += " at accuracy ε = " + to_short(*run.epsilon);
  return text;
}

}  // namespace
}  // namespace learned_text

void add_regret(const LearnerRun& run, std::vector<std::vector<std::string>>& rows) {
  if (!run.regret) return;
  const Regret& regret = *run.regret;
  const std::optional<Rational>& epsilon = run.epsilon;
  const Rational& error = regret.error_bound;
  std::string gain = to_short(regret.gain) + ", from an exact solve of the model";
  std::string loss = to_short(regret.loss);
  if (error > 0) {
    ProvedDigits digits(6, true, error);
    gain = fmt::format("{}, from a solve of the model to within {}",
                       digits.between(regret.gain, regret.gain), to_short(error, 2, Rounding::up));
    loss = regret.loss > error ? digits.between(regret.loss, regret.loss)
                               : "at most " + to_short(regret.loss + error, 2, Rounding::up);
  }
  const char* verdict = epsilon ? ", too near ε to tell" : "";
  if (epsilon && regret.loss + regret.error_bound <= *epsilon) verdict = ", within ε";
  if (epsilon && regret.loss - regret.error_bound > *epsilon) verdict = ", more than ε";
  if (Objective(run.problem).has_bias()) {
    rows.push_back({"robust gain", gain});
  } else {
    loss += error > 0 ? " in the model itself" : " in the model itself, exactly";
  }
  rows.push_back({"loss", loss + verdict});
}

std::string samples_text(const LearnerRun& run) {
  return fmt::format("{} samples a pair{}{}, {} arithmetic", run.samples,
                     run.confidence && !run.seed ? " or more" : "",
                     run.seed ? fmt::format(", seed {}", *run.seed) : "",
                     to_string(run.arithmetic));
}

std::string learn_report(const Model& model, const LearnerRun& run, Length length) {
  using namespace learned_text;
  std::string text = fmt::format(
      "{}\n{}\n{} states, {} state-action pairs, largest radius σ = {}, {}\n{}", title(run),
      summary(run, length), model.states(), model.pairs(), to_short(model.largest_radius()),
      samples_text(run), policy_table(model, run.policy, length));
  if (const auto& spans = run.spans) {
    text += "\n" + (run.robust_only ? robust_span_section(*spans) : spans_section(*spans));
  }
  if (const auto& search = run.search) {
    text += "\n" + search_section(model, search->first, search->second, length);
  }
  return text;
}

}  // namespace rmdp::report
