#include "report/claims/claims_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

#include "properties/frame/saved_case.hpp"
#include "report/claims/claims_wording.hpp"
#include "report/layout/columns.hpp"

namespace rmdp::report {
namespace claims_report {
namespace {

using namespace claims_wording;
using nlohmann::ordered_json;
using properties::Claim;
using properties::Comparison;
using properties::Example;
using properties::Report;

std::string exhibit_text(const Exhibit& exhibit) {
  std::string text = "\n" + wrapped(exhibit.heading) + columns(exhibit.model, "", "    ");
  for (const std::string& line : exhibit.lines) text += "    " + line + "\n";
  return text;
}

/// Why the verdict is what it is, if that needs saying.
std::string cause_text(const Report& report) {
  if (const std::optional<Exhibit> cause = cause_of(report)) return exhibit_text(*cause);
  return report.reason.empty() ? "" : "\n" + wrapped(report.reason);
}

std::string full_text(const ClaimsRun& run, std::size_t i) {
  const Claim& claim = *run.claims[i];
  const Report& report = run.reports[i];
  std::string text = fmt::format("{}: {}\n\n{}\n", claim.id, claim.title, wrapped(claim.statement));
  text += columns(fact_rows(run, i), "", "  ") + cause_text(report);
  if (!report.parts.empty()) text += "\n" + columns(part_rows(report), "r", "  ");
  for (const std::string& detail : report.details) text += "\n" + wrapped(detail);
  for (const properties::Table& table : report.tables) {
    text += "\n" + wrapped(table.title) + columns(table.rows, "", "    ");
  }
  for (const Exhibit& exhibit : exhibits_of(claim, report)) text += exhibit_text(exhibit);
  return text;
}

ordered_json claim_json(const Claim& claim) {
  return {{"id", claim.id},
          {"title", claim.title},
          {"evidence", name_of(claim.evidence)},
          {"statement", claim.statement},
          {"twin_statement", claim.twin}};
}

ordered_json ratio_json(const std::optional<Rational>& x) {
  return x ? ordered_json(ratio_text(*x)) : ordered_json();
}

ordered_json report_json(const ClaimsRun& run, const Claim& claim, const Report& report) {
  ordered_json json = {{"id", claim.id},
                       {"verdict", name_of(report.verdict)},
                       {"evidence", name_of(claim.evidence)},
                       {"cases", report.cases},
                       {"sharpness", ratio_json(report.sharpness)},
                       {"twin", name_of(report.twin)}};
  if (!report.reason.empty()) json["reason"] = report.reason;
  json.update(claim_json(claim));
  json["evidence"] = name_of(evidence_in(run, claim));
  for (const Comparison& part : report.parts) {
    json["parts"].push_back(
        {{"part", part.part}, {"ratio", ratio_json(ratio(part))}, {"tightest", describe(part)}});
  }
  if (!report.details.empty()) json["details"] = report.details;
  for (const properties::Table& table : report.tables) {
    json["tables"].push_back({{"title", table.title}, {"rows", table.rows}});
  }
  const auto add = [&](const char* key, const std::optional<Example>& example) {
    if (!example) return;
    json[key] = {{"finding", example->finding},
                 {"case", ordered_json::parse(case_to_json(claim.id, example->given))}};
  };
  add("counterexample", report.counterexample);
  add("sharpest", report.sharpest);
  add("twin_counterexample", report.twin_counterexample);
  return json;
}

}  // namespace
}  // namespace claims_report

std::string claims_list_text(const Claims& claims) {
  claims_report::Rows rows = {{"claim", "evidence", "subject"}};
  for (const auto* claim : claims) {
    rows.push_back({claim->id, name_of(claim->evidence), claim->title});
  }
  return columns(rows);
}

std::string claims_list_json(const Claims& claims) {
  nlohmann::ordered_json json;
  for (const auto* claim : claims) json["claims"].push_back(claims_report::claim_json(*claim));
  return json.dump(1) + "\n";
}

std::string claims_summary(const ClaimsRun& run) {
  using namespace claims_report;
  std::string text = columns(summary_rows(run), "lllr");
  for (std::size_t i = 0; i < run.claims.size(); ++i) {
    const Report& report = run.reports[i];
    if (const std::string cause = cause_text(report); !cause.empty()) {
      text += fmt::format("\n{}: {}{}", run.claims[i]->id, name_of(report.verdict), cause);
    }
  }
  return text + "\n" + tally(run) + "\n";
}

std::string claims_in_full(const ClaimsRun& run) {
  std::string text;
  for (std::size_t i = 0; i < run.claims.size(); ++i)
    text += claims_report::full_text(run, i) + "\n";
  return text + claims_wording::tally(run) + "\n";
}

std::string claims_json(const ClaimsRun& run) {
  nlohmann::ordered_json json;
  if (run.settings) {
    json = {{"seed", run.settings->seed}, {"effort", to_fraction(run.settings->effort)}};
  }
  for (std::size_t i = 0; i < run.claims.size(); ++i) {
    json["claims"].push_back(claims_report::report_json(run, *run.claims[i], run.reports[i]));
  }
  return json.dump(1) + "\n";
}

}  // namespace rmdp::report
