#include "report/claims/claims_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "properties/frame/saved_case.hpp"
#include "properties/frame/standing.hpp"
#include "properties/frame/statements.hpp"
#include "report/claims/claims_wording.hpp"
#include "report/layout/columns.hpp"
#include "rmdp/formats/json/json_text.hpp"

namespace rmdp::report {
namespace claims_report {
namespace {

using namespace claims_wording;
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

/// The note on the proofs, if there is one, and a blank line.
std::string coq_text(const Claims& claims) {
  const std::optional<std::string> note = proofs_note(claims);
  return note ? wrapped(*note) + "\n" : "";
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

JsonObject claim_json(const Claim& claim, properties::Standing standing) {
  JsonObject json = {{"id", claim.id},
                     {"title", claim.title},
                     {"standing", name_of(standing)},
                     {"evidence", name_of(claim.evidence)},
                     {"statement", claim.statement},
                     {"twin_statement", claim.twin},
                     {"nontrivial_if", claim.nontrivial}};
  if (const properties::Statement* statement = properties::find_statement(claim.id)) {
    json.set("theorem", theorem_of(*statement)).set("labels", statement->labels);
  }
  return json;
}

JsonText ratio_json(const std::optional<Rational>& x) { return x ? ratio_text(*x) : JsonText(); }

JsonObject report_json(const Claim& claim, const Report& report) {
  JsonObject json = {{"id", claim.id},
                     {"verdict", name_of(report.verdict)},
                     {"evidence", name_of(claim.evidence)},
                     {"cases", report.cases},
                     {"nontrivial", report.nontrivial},
                     {"sharpness", ratio_json(report.sharpness)},
                     {"twin", name_of(report.twin)}};
  if (!report.reason.empty()) json.set("reason", report.reason);
  json.set_all(claim_json(claim, standing_of(claim, report.verdict)));
  const auto part_json = [](const Comparison& part) -> JsonObject {
    return {{"part", part.part}, {"ratio", ratio_json(ratio(part))}, {"tightest", describe(part)}};
  };
  const auto table_json = [](const properties::Table& table) -> JsonObject {
    return {{"title", table.title}, {"rows", table.rows}};
  };
  if (!report.parts.empty()) json.set("parts", JsonText::list_of(report.parts, part_json));
  if (!report.details.empty()) json.set("details", report.details);
  if (!report.tables.empty()) json.set("tables", JsonText::list_of(report.tables, table_json));
  const auto example_json = [&](const std::optional<Example>& example) -> JsonText {
    if (!example) return {};
    return JsonObject{{"finding", example->finding},
                      {"case", JsonText::written(case_to_json(claim.id, example->given))}};
  };
  const auto add = [&](const char* key, const std::optional<Example>& example) {
    if (example) json.set(key, example_json(example));
  };
  add("counterexample", report.counterexample);
  add("sharpest", report.sharpest);
  add("twin_counterexample", report.twin_counterexample);
  if (const auto& further = report.further_twin_counterexamples; !further.empty()) {
    json.set("further_twin_counterexamples", JsonText::list_of(further, example_json));
  }
  return json;
}

}  // namespace
}  // namespace claims_report

std::string claims_list_text(const Claims& claims) {
  claims_report::Rows rows = {{"claim", "standing", "subject"}};
  for (const auto* claim : claims) {
    rows.push_back({claim->id, name_of(standing_of(*claim)), claim->title});
  }
  return columns(rows);
}

std::string claims_list_json(const Claims& claims) {
  const auto item = [](const properties::Claim* claim) {
    return claims_report::claim_json(*claim, standing_of(*claim));
  };
  return JsonObject{{"claims", JsonText::list_of(claims, item)}}.document();
}

std::string claims_summary(const ClaimsRun& run) {
  using namespace claims_report;
  std::string text = columns(summary_rows(run), "lllrr");
  for (std::size_t i = 0; i < run.claims.size(); ++i) {
    const Report& report = run.reports[i];
    if (const std::string cause = cause_text(report); !cause.empty()) {
      text += fmt::format("\n{}: {}{}", run.claims[i]->id, name_of(report.verdict), cause);
    }
  }
  return text + "\n" + coq_text(run.claims) + tally(run) + "\n";
}

std::string claims_in_full(const ClaimsRun& run) {
  std::string text;
  for (std::size_t i = 0; i < run.claims.size(); ++i)
    text += claims_report::full_text(run, i) + "\n";
  return text + claims_report::coq_text(run.claims) + claims_wording::tally(run) + "\n";
}

std::string claims_json(const ClaimsRun& run) {
  JsonObject json;
  if (run.settings) {
    json = {{"seed", run.settings->seed}, {"effort", to_fraction(run.settings->effort)}};
  }
  const auto item = [&](std::size_t i) {
    return claims_report::report_json(*run.claims[i], run.reports[i]);
  };
  return json.set("claims", JsonText::list(run.claims.size(), item)).document();
}

}  // namespace rmdp::report
