// The report of `rmdp claims` as one page: the summary, plots of sharpness, and each claim in full.
#include <fmt/format.h>

#include <algorithm>

#include "properties/frame/standing.hpp"
#include "report/claims/claims_wording.hpp"
#include "report/layout/html.hpp"
#include "report/layout/plot.hpp"

namespace rmdp::report {
namespace claims_page {
namespace {

using namespace claims_wording;
using properties::Claim;
using properties::Evidence;
using properties::Report;
using properties::Standing;
using properties::Verdict;

Cell::Tone tone_of(Verdict verdict) {
  if (verdict == Verdict::holds || verdict == Verdict::consistent) return Cell::Tone::good;
  return verdict == Verdict::refuted ? Cell::Tone::bad : Cell::Tone::doubtful;
}

Cell::Tone tone_of(Standing standing) {
  if (standing == Standing::proved || standing == Standing::tested) return Cell::Tone::good;
  return standing == Standing::undecided ? Cell::Tone::doubtful : Cell::Tone::bad;
}

void add_summary(Page& page, const ClaimsRun& run) {
  constexpr std::size_t kStanding = 1;
  constexpr std::size_t kVerdict = 2;
  constexpr std::size_t kTwin = 6;
  std::vector<std::vector<Cell>> cells;
  for (const std::vector<std::string>& row : summary_rows(run)) {
    std::vector<Cell>& line = cells.emplace_back();
    for (const std::string& text : row) line.push_back({text});
  }
  for (std::size_t i = 0; i < run.claims.size(); ++i) {
    std::vector<Cell>& line = cells[i + 1];
    line[0].link = "#" + run.claims[i]->id;
    line[kStanding].tone = tone_of(standing_of(*run.claims[i], run.reports[i].verdict));
    line[kVerdict].tone = tone_of(run.reports[i].verdict);
    if (run.settings && !twin_is_caught(run.reports[i])) line[kTwin].tone = Cell::Tone::doubtful;
  }
  page.table_of_cells(cells, "lllrr");
}

void add_key(Page& page) {
  page.begin_details("What the columns mean");
  page.table(
      {{"word", "meaning"},
       {"proved", "Coq proves the statement, under the paper's hypotheses."},
       {"tested", "It passed its test, and has no proof in Coq."},
       {"conflict", "Coq proves it, yet the test speaks against it. One of the two has a fault."},
       {"holds", "The test found it true on every generated case, or as often as it claims."},
       {"consistent",
        "The paper leaves a constant open. C is the least that worked, and it stayed bounded."},
       {"cases", "The inputs that met the hypotheses."},
       {"non-trivial", fmt::format("Those that put the statement under strain, as each claim "
                                   "defines below. With fewer than {} it is undecided.",
                                   properties::kLeastCases)},
       {"sharpness", "The largest ratio of left side to right side. Near 1, the bound is tight."},
       {"twin",
        "The verdict on a slightly stronger, false statement. That it is refuted, or "
        "grows, shows that the test could have failed."}});
  page.end_details();
}

/// The claim's dot, with a bar down to its loosest bound.
Category sharpness_mark(const Claim& claim, const Report& report, const Rational& sharpness) {
  Category mark{claim.id, to_double(sharpness),
                claim.id.starts_with("solver-") ? "our solvers" : name_of(claim.evidence) + " test",
                ratio_text(sharpness)};
  for (const properties::Comparison& part : report.parts) {
    const std::optional<Rational> reached = ratio(part);
    if (!part.is_bound || !reached || to_double(*reached) >= mark.low.value_or(mark.value))
      continue;
    mark.low = std::max(to_double(*reached), 0.0);
    mark.high = mark.value;
  }
  return mark;
}

void add_plots(Page& page, const ClaimsRun& run) {
  constexpr int kWidth = 540;
  CategoryPlot ratios{.title = "Sharpness",
                      .axis = {.label = "largest left / right", .least = 0},
                      .rules = {{1, "equality"}},
                      .width = kWidth};
  CategoryPlot constants{.title = "Unspecified constants",
                         .axis = {.label = "least constant that worked", .log = true},
                         .width = kWidth};
  for (std::size_t i = 0; i < run.claims.size(); ++i) {
    const Claim& claim = *run.claims[i];
    const Report& report = run.reports[i];
    if (!report.sharpness) continue;
    if (claim.evidence == Evidence::measured) {
      constants.categories.push_back({claim.id, to_double(*report.sharpness),
                                      name_of(report.verdict), ratio_text(*report.sharpness)});
    } else {
      ratios.categories.push_back(sharpness_mark(claim, report, *report.sharpness));
    }
  }
  if (!ratios.categories.empty()) {
    page.figure(to_svg(ratios),
                "The dot is a claim's tightest bound, and the bar reaches its loosest. A claim "
                "made of equations stands at 1.");
  }
  if (!constants.categories.empty()) {
    page.figure(to_svg(constants), "Each is the largest over the claim's parts and cases.");
  }
}

void add_exhibit(Page& page, const Exhibit& exhibit, bool open) {
  page.begin_details(exhibit.heading, open);
  if (!exhibit.model.empty()) page.table(exhibit.model);
  if (!exhibit.lines.empty()) page.preformatted(fmt::format("{}", fmt::join(exhibit.lines, "\n")));
  page.end_details();
}

void add_claim(Page& page, const ClaimsRun& run, std::size_t i) {
  constexpr std::size_t kMostOpenRows = 10;
  const Claim& claim = *run.claims[i];
  const Report& report = run.reports[i];
  page.heading(claim.id + ": " + claim.title, 2, claim.id);
  page.paragraph(claim.statement);
  std::vector<Cell> facts;
  for (const std::vector<std::string>& row : fact_rows(run, i))
    facts.push_back({row[0] + ": " + row[1]});
  facts.front().tone = tone_of(standing_of(claim, report.verdict));
  page.list(facts);
  if (const std::optional<Exhibit> cause = cause_of(report)) {
    add_exhibit(page, *cause, true);
  } else if (!report.reason.empty()) {
    page.paragraph(report.reason);
  }
  if (!report.parts.empty()) page.table(part_rows(report), "r");
  for (const std::string& detail : report.details) page.paragraph(detail);
  for (const properties::Table& table : report.tables) {
    page.begin_details(table.title,
                       &table == &report.tables.front() && table.rows.size() <= kMostOpenRows);
    page.table(table.rows);
    page.end_details();
  }
  for (const Exhibit& exhibit : exhibits_of(claim, report)) add_exhibit(page, exhibit, false);
}

}  // namespace
}  // namespace claims_page

std::string claims_html(const ClaimsRun& run) {
  using namespace claims_page;
  Page page("Claims about robust average-reward MDPs");
  page.paragraph(tally(run));
  if (const std::optional<std::string> note = proofs_note(run.claims)) page.paragraph(*note);
  add_key(page);
  add_summary(page, run);
  add_plots(page, run);
  for (std::size_t i = 0; i < run.claims.size(); ++i) add_claim(page, run, i);
  return page.html();
}

}  // namespace rmdp::report
