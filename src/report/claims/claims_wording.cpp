#include "report/claims/claims_wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "properties/frame/statements.hpp"
#include "rmdp/formats/json/policy_json.hpp"

namespace rmdp::report::claims_wording {
namespace {

using properties::Claim;
using properties::Example;
using properties::Report;
using properties::Verdict;

/// A measured claim has no constant to be sharp against. Its figure is the constant itself.
bool is_measured(const Claim& claim) { return claim.evidence == properties::Evidence::measured; }

std::string ratio_cell(const std::optional<Rational>& x) { return x ? ratio_text(*x) : "-"; }

std::string sharpness_cell(const Claim& claim, const Report& report) {
  return (is_measured(claim) && report.sharpness ? "C = " : "") + ratio_cell(report.sharpness);
}

std::string twin_text(const ClaimsRun& run, const Report& report) {
  const bool survived = report.twin == Verdict::holds || report.twin == Verdict::consistent;
  return survived && run.settings ? "SURVIVED" : name_of(report.twin);
}

std::string successors_text(const Model& model, const Row& row) {
  std::string text;
  for (const Transition& move : row.transitions) {
    const std::string chance = move.interval
                                   ? fmt::format("[{}, {}]", exact_text(move.interval->lower),
                                                 exact_text(move.interval->upper))
                                   : exact_text(move.probability);
    text += fmt::format("{}{}: {}", text.empty() ? "" : ", ",
                        to_string(model.state_label(move.next)), chance);
    if (move.reward != 0) text += fmt::format(" (pays {})", exact_text(move.reward));
  }
  return text;
}

Exhibit exhibit(const std::string& role, const Example& example) {
  constexpr std::size_t kMostRows = 30;
  const properties::Case& given = example.given;
  Exhibit shown{role + ": " + example.finding, {}, {}};
  if (given.model) {
    const Model& model = *given.model;
    shown.model = {{"state", "action", "reward", "radius", "next"}};
    for (Index s = 0; s < model.states(); ++s) {
      for (Index a = 0; a < model.actions(s) && shown.model.size() <= kMostRows; ++a) {
        const Row row = model.row(s, a);
        shown.model.push_back({to_string(model.state_label(s)), to_string(model.action_label(s, a)),
                               exact_text(row.reward), exact_text(row.radius),
                               successors_text(model, row)});
      }
    }
    if (model.pairs() > kMostRows) {
      shown.lines.push_back(fmt::format("… {} rows in all, which --save writes", model.pairs()));
    }
    if (model.support() == Support::nominal) shown.lines.emplace_back("support = nominal");
    if (given.policy) shown.lines.push_back("policy = " + policy_json(model, *given.policy).text());
  }
  for (const auto& [name, x] : given.numbers) shown.lines.push_back(name + " = " + exact_text(x));
  for (const auto& [name, v] : given.vectors) {
    std::vector<std::string> entries(v.size());
    std::transform(v.begin(), v.end(), entries.begin(), exact_text);
    shown.lines.push_back(fmt::format("{} = [{}]", name, fmt::join(entries, ", ")));
  }
  return shown;
}

}  // namespace

std::string ratio_text(const Rational& x) {
  return to_short(x, 4, x > 1 ? Rounding::up : Rounding::down);
}

Rows summary_rows(const ClaimsRun& run) {
  Rows rows = {
      {"claim", "verdict", "evidence", "cases", "non-trivial", "sharpness", "twin", "subject"}};
  for (std::size_t i = 0; i < run.claims.size(); ++i) {
    const Claim& claim = *run.claims[i];
    const Report& report = run.reports[i];
    rows.push_back({claim.id, name_of(report.verdict), name_of(claim.evidence),
                    std::to_string(report.cases), std::to_string(report.nontrivial),
                    sharpness_cell(claim, report), twin_text(run, report), claim.title});
  }
  return rows;
}

std::string tally(const ClaimsRun& run) {
  std::map<Verdict, std::size_t> counts;
  for (const Report& report : run.reports) ++counts[report.verdict];
  std::string text;
  for (const auto& [verdict, count] : counts) {
    text += fmt::format("{}{}: {}", text.empty() ? "" : ", ", name_of(verdict), count);
  }
  if (!run.settings) return text + " (one saved case)";
  return fmt::format("{} (seed {}, effort {})", text, run.settings->seed,
                     exact_text(run.settings->effort));
}

std::vector<std::string> coq_paragraphs(const Claims& claims) {
  std::vector<std::string> ids;
  for (const Claim* claim : claims) {
    if (properties::find_statement(claim->id)) ids.push_back(claim->id);
  }
  if (ids.empty()) return {};
  return {fmt::format("Proved in Coq, under the paper's hypotheses: {}.", fmt::join(ids, ", ")),
          "This run does not check those proofs; scripts/prove does. They trust Coq's kernel, the "
          "axioms of its standard library, and the definitions in verify/coq. A theorem about "
          "your own model also trusts the reading of the model file."};
}

Rows fact_rows(const ClaimsRun& run, std::size_t claim) {
  const Claim& stated = *run.claims[claim];
  const Report& report = run.reports[claim];
  Rows rows = {
      {"Verdict", name_of(report.verdict)},
      {"Evidence", name_of(stated.evidence)},
      {"Cases", std::to_string(report.cases)},
      {"Non-trivial", fmt::format("{}, in which {}", report.nontrivial, stated.nontrivial)},
      {is_measured(stated) ? "Constant" : "Sharpness", ratio_cell(report.sharpness)},
      {"Twin", fmt::format("{}: {}", twin_text(run, report), stated.twin)}};
  if (const properties::Statement* statement = properties::find_statement(stated.id)) {
    rows.push_back({"Coq", theorem_of(*statement) + " in verify/coq/" + statement->coq_file});
  }
  return rows;
}

Rows part_rows(const Report& report) {
  if (report.parts.empty()) return {};
  Rows rows = {{"left/right", "Each part at its tightest"}};
  for (const properties::Comparison& part : report.parts) {
    rows.push_back({ratio_cell(ratio(part)), describe(part)});
  }
  return rows;
}

std::optional<Exhibit> cause_of(const Report& report) {
  if (!report.counterexample) return std::nullopt;
  const char* role = report.verdict == Verdict::grows ? "Grows toward" : "Undecided on";
  return exhibit(report.verdict == Verdict::refuted ? "Counterexample" : role,
                 *report.counterexample);
}

std::vector<Exhibit> exhibits_of(const Claim& claim, const Report& report) {
  std::vector<Exhibit> shown;
  if (report.sharpest) {
    shown.push_back(
        exhibit(is_measured(claim) ? "Hardest case" : "Sharpest case", *report.sharpest));
  }
  const std::vector<std::optional<Example>> twins = twin_counterexamples(report);
  for (std::size_t i = 0; i < twins.size(); ++i) {
    const std::optional<Example>& example = twins[i];
    if (!example) continue;
    const std::string twin = twins.size() == 1 ? "the twin" : fmt::format("twin {}", i + 1);
    shown.push_back(exhibit(
        report.twin == Verdict::grows ? "Where " + twin + " grows" : "Counterexample to " + twin,
        *example));
  }
  return shown;
}

}  // namespace rmdp::report::claims_wording
