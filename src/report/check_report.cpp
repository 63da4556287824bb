// The report of rmdp check as a person reads it: the gains and spans first, then what the paper
// says of them.
#include "report/check_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "report/layout/columns.hpp"
#include "report/shown_values.hpp"
#include "report/state_table.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/model/set_names.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/support/state_set.hpp"

namespace rmdp::report {
namespace {

using CheckTable = std::vector<std::vector<std::string>>;

struct CheckStyle {
  unsigned places = 0;
  Length length = Length::brief;
};

/// The fraction, unless it is too long for a brief report, and the decimal.
std::array<std::string, 2> fraction_and_decimal(const Rational& x, CheckStyle style) {
  return {fraction_text(x, style.length), to_decimal(x, style.places)};
}

std::string unichain_section(const Model& model, const Unichain& unichain) {
  std::string why = "Every policy has one recurrent class under every kernel in the balls.";
  if (unichain.verdict == Unichain::Verdict::violated) {
    why = fmt::format("A policy and a kernel in the balls close both {{{}}} and {{{}}}.",
                      listed_states(model, unichain.witness[0]),
                      listed_states(model, unichain.witness[1]));
  } else if (unichain.verdict == Unichain::Verdict::undecided) {
    why = "The search for two disjoint closed sets reached its limit.";
  }
  return fmt::format("Assumption 1 (unichain): {}\n  {}\n", to_string(unichain.verdict), why);
}

std::string proved_error(const Rational& error) {
  return "solved to within " + to_short(error, 2, Rounding::up) + ", proved";
}

/// One line if the states share a gain. If not, the initial state's comes before the extremes.
void add_gain(CheckTable& table, const std::string& name, const Model& model, const Result& result,
              CheckStyle style) {
  ShownValues gains(result, style.places);
  const auto add = [&](const std::string& title, const ShownValues::Ends& gain) {
    if (result.arithmetic == Arithmetic::exact) {
      const auto [fraction, decimal] = fraction_and_decimal(gain.lower, style);
      table.push_back({title, fraction, decimal});
    } else {
      table.push_back({title, "inexact", gains.text(gain), proved_error(result.error_bound)});
    }
  };
  if (span(result.value) == 0) {
    add(name + " gain", gains.at(0));
    return;
  }
  const std::vector<Index> initial = initial_states(model);
  if (initial.size() == 1) add(name + " gain, initial state", gains.at(initial[0]));
  std::vector<Index> states(model.states());
  std::iota(states.begin(), states.end(), Index{0});
  const auto [low, high] = gains.extremes(states);
  add(name + " gain, least", low);
  add(name + " gain, greatest", high);
}

void add_span(CheckTable& table, const std::string& name, const OptimalSpan& span,
              CheckStyle style) {
  if (!span.upper) {
    const bool varies = span.status == OptimalSpan::Status::gain_varies;
    table.push_back({name, varies ? "undefined" : "undecided"});
    return;
  }
  if (span.status == OptimalSpan::Status::enclosed && !span.least()) {
    table.push_back({name, "inexact",
                     ProvedDigits(style.places, false).between(span.lower, *span.upper),
                     proved_error((*span.upper - span.lower) / 2)});
    return;
  }
  const auto add = [&](const std::string& title, const Rational& x) {
    const auto [fraction, decimal] = fraction_and_decimal(x, style);
    table.push_back({title, fraction, decimal});
  };
  if (!span.least()) add(name + ", at least", span.lower);
  add(span.least() ? name : name + ", at most", *span.upper);
}

std::string values_section(const Model& model, const Findings& found, CheckStyle style) {
  CheckTable table;
  add_gain(table, "nominal", model, found.nominal, style);
  add_gain(table, "robust", model, found.robust, style);
  add_span(table, "H0", found.h0, style);
  add_span(table, "Hσ", found.h_sigma, style);
  const std::string nominal = span_reason(found.h0);
  const std::string robust = span_reason(found.h_sigma);
  return "Optimal average reward (gain) without and against nature, and the spans of the biases\n" +
         columns(table, "llr", "  ") +
         (nominal == robust ? fmt::format("  H0 and Hσ: {}.\n", nominal)
                            : fmt::format("  H0: {}.\n  Hσ: {}.\n", nominal, robust));
}

std::string policies_section(const Model& model, const Findings& found, Length length) {
  const std::vector<Index>& nominal = found.nominal.policy.actions();
  const std::vector<Index>& robust = found.robust.policy.actions();
  CheckTable table = {{"state", "nominal", "robust"}};
  for (const auto& [s, name] : state_lines(model, length)) {
    table.push_back({name, action_name(model, s, nominal[s]), action_name(model, s, robust[s])});
  }
  Index differences = 0;
  for (Index s = 0; s < model.states(); ++s) {
    if (nominal[s] != robust[s]) ++differences;
  }
  const std::string rest = states_left_out(model, length);
  const Rational loss = std::max(found.nominal.policy_loss_bound.value_or(0),
                                 found.robust.policy_loss_bound.value_or(0));
  return fmt::format("Policies, optimal{}; they differ in {} of {} states\n",
                     loss == 0 ? "" : " within " + to_short(loss, 2, Rounding::up), differences,
                     model.states()) +
         columns(table, "", "  ") + (rest.empty() ? "" : "  " + rest);
}

std::string rounded_range(const Rational& least, const Rational& most) {
  if (least == most) return to_short(least);
  return fmt::format("{} to {}", to_short(least, 6, Rounding::down),
                     to_short(most, 6, Rounding::up));
}

std::string rates_section(const SampleRates& least, const SampleRates& most) {
  const auto rate = [&](Rational SampleRates::*term) {
    return rounded_range(least.*term, most.*term);
  };
  return "\nSamples for each state-action pair, up to constants and logarithms, where the theorems "
         "apply\n" +
         columns({{"min(H0, Hσ)/ε²", rate(&SampleRates::minimum_span)},
                  {"σHσ²/ε²", rate(&SampleRates::robustness)},
                  {"sufficient (Theorem 2)", rate(&SampleRates::sufficient)},
                  {"necessary (Theorem 1)", rate(&SampleRates::necessary)}},
                 "lr", "  ");
}

/// Empty outside the band.
std::string band_section(const Regime& regime, const OptimalSpan& h0, const Rational& sigma) {
  if (regime.in_band == false) return "";
  if (!regime.in_band) {
    return "\n" + wrapped(
                      "The spans above do not show whether ε lies in the band "
                      "σH0/100 < ε < 7σH0, in which Theorems 1 and 2 do not match.");
  }
  std::string text =
      "ε lies in the band σH0/100 < ε < 7σH0, in which Theorems 1 and 2 do not match.";
  if (regime.rates) {
    const auto& [least, most] = *regime.rates;
    text += fmt::format(
        " Here Theorem 2 asks for {} times what Theorem 1 does.",
        rounded_range(least.sufficient / most.necessary, most.sufficient / least.necessary));
  }
  if (regime.smaller_span == Regime::Smaller::nominal && h0.upper &&
      4 * sigma * *h0.upper <= regime.epsilon) {
    text +=
        " Since 4σH0 ≤ ε, the nominal reduction would serve, and Algorithm 1 can need far more "
        "samples than that; see rmdp claims band.";
  }
  return "\n" + wrapped(text);
}

std::string regime_section(const Regime& regime, const OptimalSpan& h0, const Rational& sigma,
                           CheckStyle style) {
  const std::string open = "undecided from the spans above";
  std::string tolerance = open;
  if (regime.high_tolerance && h0.upper) {
    tolerance = fmt::format("{} tolerance: 7σH0 = {} {} ε", *regime.high_tolerance ? "high" : "low",
                            rounded_range(7 * sigma * h0.lower, 7 * sigma * *h0.upper),
                            *regime.high_tolerance ? "≤" : ">");
  }
  std::string order = open;
  if (regime.smaller_span == Regime::Smaller::nominal) order = "H0 < Hσ";
  if (regime.smaller_span == Regime::Smaller::robust) order = "Hσ < H0";
  if (regime.smaller_span == Regime::Smaller::neither) order = "H0 = Hσ";
  std::string discount = open;
  if (regime.discount) {
    // Enough places to tell it from 1.
    const auto needed = static_cast<unsigned>(2 - decimal_exponent(1 - *regime.discount));
    style.places = std::max(style.places, needed);
    discount = fmt::format("{}", fmt::join(fraction_and_decimal(*regime.discount, style), "  "));
  } else if (regime.leaks) {
    discount = "1 − γ = " + rounded_range(regime.leaks->first, regime.leaks->second);
  }
  const std::string choice =
      regime.reduction ? fmt::format("{} reduction", to_string(*regime.reduction)) : open;
  return fmt::format("\nAt accuracy ε = {}\n", to_short(regime.epsilon)) +
         columns({{"regime", tolerance},
                  {"spans", order},
                  {"Algorithm 1", choice},
                  {"discount", discount}},
                 "", "  ") +
         (regime.rates ? rates_section(regime.rates->first, regime.rates->second) : "") +
         band_section(regime, h0, sigma);
}

/// Why a claim does not simply hold, as a sentence. Empty if there is no reason to give.
std::string footnote(const properties::Outcome& outcome) {
  using properties::Truth;
  if (outcome.reason.empty()) return "";
  if (outcome.hypotheses == Truth::no) {
    return fmt::format("The statement {}, which this model does not meet.", outcome.reason);
  }
  if (outcome.threw) return fmt::format("The check could not be finished: {}.", outcome.reason);
  if (outcome.hypotheses == Truth::unknown) return fmt::format("The statement {}.", outcome.reason);
  if (outcome.conclusion == Truth::no) return fmt::format("This is false: {}.", outcome.reason);
  return fmt::format("The two sides are known only as ranges, and those overlap: {}.",
                     outcome.reason);
}

std::string claims_section(const std::vector<properties::InstanceClaim>& claims, Length length) {
  using properties::Truth;
  CheckTable table;
  // Claims often share a reason, which is then given once.
  std::vector<std::string> reasons;
  bool left_out = false;
  std::string first_unmet;
  for (const auto& claim : claims) {
    const properties::Outcome& outcome = claim.outcome;
    if (outcome.hypotheses == Truth::no && first_unmet.empty() && !outcome.reason.empty())
      first_unmet = fmt::format("Not applicable: {} {}.", claim.id, outcome.reason);
    std::string verdict = name_of(outcome.verdict);
    const bool sampled = outcome.verdict == properties::Verdict::holds && !claim.tried.empty();
    const std::string reason = sampled ? claim.tried : footnote(outcome);
    if (length == Length::brief && outcome.verdict != properties::Verdict::refuted) {
      left_out = left_out || !reason.empty();
    } else if (!reason.empty()) {
      const auto position = std::ranges::find(reasons, reason) - reasons.begin();
      if (position == std::ssize(reasons)) reasons.push_back(reason);
      verdict += fmt::format(" [{}]", position + 1);
    }
    const char* conclusion = outcome.conclusion == Truth::yes ? "true" : "false";
    if (outcome.conclusion == Truth::unknown) conclusion = "unknown";
    table.push_back({claim.id, verdict, conclusion, claim.title});
  }
  table.insert(table.begin(), {"claim", "verdict", "conclusion here"});
  std::string text = "The paper's claims on this model\n" + columns(table, "", "  ");
  for (std::size_t i = 0; i < reasons.size(); ++i)
    text += wrapped(fmt::format("[{}] {}", i + 1, reasons[i]));
  if (length == Length::brief && !first_unmet.empty()) text += wrapped(first_unmet);
  if (left_out)
    text += "  --long gives the reason for each verdict, and what each claim was tested on.\n";
  return text;
}

}  // namespace

std::string span_reason(const OptimalSpan& span) {
  using Status = OptimalSpan::Status;
  switch (span.status) {
    case Status::unique:
      return "proved least, since the bias is unique up to a constant";
    case Status::attained:
      return "proved least, since a lower bound meets the span found";
    case Status::bounded:
      return "not proved least, since another bias may have a smaller span";
    case Status::gain_varies:
      return "undefined, since the gain differs between states";
    case Status::enclosed:
      return span.least() ? "proved to be 1, since no bias has a greater span"
                          : "proved within these bounds, since every bias is enclosed";
    case Status::inexact:
      break;
  }
  return "undecided, since the bias could not be enclosed and may not be unique; an exact solve, "
         "where there is one, bounds the span even then";
}

std::string check_report(const Model& model, const Findings& findings, unsigned places,
                         Length length) {
  const Rational sigma = model.largest_radius();
  const CheckStyle style{places, length};
  const bool is_papers = model.set() == SetKind::tv;
  return fmt::format(
      "{}\n{} states, {} state-action pairs, largest {}radius σ = {}{}\n"
      "{}\n{}{}\n{}",
      values_section(model, findings, style), model.states(), model.pairs(),
      is_papers ? "" : in_words(model.set()) + " ", to_fraction(sigma),
      is_curved(model.set()) ? "" : ", " + name_of(model.support()) + " support",
      unichain_section(model, findings.unichain), policies_section(model, findings, length),
      findings.regime ? regime_section(*findings.regime, findings.h0, sigma, style) : "",
      is_papers ? claims_section(findings.claims, length)
                : "The paper's claims are not applicable: they are about total-variation balls.\n");
}

}  // namespace rmdp::report
