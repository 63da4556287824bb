#include "report/experiments/experiment_report.hpp"

#include <fmt/format.h>

#include "report/layout/columns.hpp"
#include "report/layout/html.hpp"
#include "rmdp/formats/json/json_text.hpp"

namespace rmdp::report {
namespace exhibit_forms {
namespace {

const char* verdict(const Assertion& assertion) { return assertion.agrees ? "agrees" : "differs"; }

std::string heading(const Exhibit& exhibit) {
  return fmt::format("{}: {}{}", exhibit.name, exhibit.title,
                     exhibit.reconstructed ? " (reconstruction)" : "");
}

std::string alignment(const DataTable& table) {
  return "l" + std::string(table.rows.front().size() - 1, 'r');
}

JsonObject members(const Exhibit& exhibit) {
  const auto assertion_json = [](const Assertion& assertion) -> JsonObject {
    return {{"paper", assertion.paper}, {"ours", assertion.ours}, {"verdict", verdict(assertion)}};
  };
  JsonObject json = {{"name", exhibit.name}, {"reconstruction", exhibit.reconstructed}};
  json.set_all(exhibit.json)
      .set("assertions", JsonText::list_of(exhibit.assertions, assertion_json));
  return json;
}

void add_section(Page& page, const Exhibit& exhibit) {
  page.heading(heading(exhibit), 2, exhibit.name);
  for (const std::string& paragraph : exhibit.paragraphs) page.paragraph(paragraph);
  std::vector<Cell> files;
  for (const Panel& panel : exhibit.panels) {
    page.figure(to_svg(panel.plot), panel.caption);
    files.push_back({.text = panel.file + ".svg", .link = panel.file + ".svg"});
  }
  for (const DataTable& table : exhibit.tables) {
    if (table.shown) page.table(table.rows, alignment(table));
    files.push_back({.text = table.file + ".csv", .link = table.file + ".csv"});
  }
  page.begin_details("Files");
  page.list(files);
  page.end_details();
}

}  // namespace
}  // namespace exhibit_forms

std::string figure(double x) { return fmt::format("{:.6g}", x); }

std::string with_interval(const experiments::Estimate& estimate) {
  return fmt::format("{:.2f} (95%: {:.2f} to {:.2f})", estimate.value, estimate.low(),
                     estimate.high());
}

JsonText rows_json(const DataTable& table) {
  return JsonText::list(table.rows.size() - 1, [&](std::size_t row) {
    const std::vector<std::string>& cells = table.rows[row + 1];
    JsonObject json;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      json.add(table.rows[0][i], cells[i].empty() ? JsonText() : cells[i]);
    }
    return json;
  });
}

/// The cells are our own, and none needs quotes.
std::string to_csv(const DataTable& table) {
  std::string text;
  for (const auto& row : table.rows) text += fmt::format("{}\n", fmt::join(row, ","));
  return text;
}

std::string exhibits_text(const std::vector<Exhibit>& exhibits) {
  using namespace exhibit_forms;
  std::string text;
  for (const Exhibit& exhibit : exhibits) {
    text += fmt::format("{}{}\n\n", text.empty() ? "" : "\n", heading(exhibit));
    for (const DataTable& table : exhibit.tables) {
      if (table.shown) text += columns(table.rows, alignment(table), "  ") + "\n";
    }
    for (const Assertion& assertion : exhibit.assertions) {
      text += fmt::format("  {:7}  paper: {}\n  {:7}  ours:  {}\n", verdict(assertion),
                          assertion.paper, "", assertion.ours);
    }
  }
  return text;
}

std::string exhibits_json(const std::vector<Exhibit>& exhibits,
                          const experiments::Options& options) {
  JsonObject json = {
      {"format", "rmdp-experiment/1"}, {"seed", options.seed}, {"quick", options.quick}};
  if (exhibits.size() == 1) return json.set_all(exhibit_forms::members(exhibits[0])).document();
  return json.set("experiments", JsonText::list_of(exhibits, exhibit_forms::members)).document();
}

std::string exhibits_html(const std::vector<Exhibit>& exhibits,
                          const experiments::Options& options) {
  using namespace exhibit_forms;
  Page page("The paper's experiments, run again");
  page.paragraph(fmt::format(
      "Yang, Chen and Chi (2026), with seed {} and {}. A trial succeeds if its policy's exact "
      "robust gain is within ε of the optimum. N95 is the number of samples for each state-action "
      "pair at which a nondecreasing fit of the success rate reaches 0.95; bars are 95% bootstrap "
      "intervals. A reconstruction is a family of our own with the paper's spans and radii, where "
      "the paper gives no transition table.",
      options.seed,
      options.quick ? "a tenth of the trials of Algorithm 2 (--quick)"
                    : "the paper's trial counts"));
  std::vector<std::vector<Cell>> rows = {{{"Experiment"}, {"The paper"}, {"Our result"}, {""}}};
  for (const Exhibit& exhibit : exhibits) {
    for (const Assertion& assertion : exhibit.assertions) {
      rows.push_back({{.text = exhibit.name + (exhibit.reconstructed ? " (reconstruction)" : ""),
                       .link = "#" + exhibit.name},
                      {assertion.paper},
                      {assertion.ours},
                      {verdict(assertion), assertion.agrees ? Cell::Tone::good : Cell::Tone::bad}});
    }
  }
  page.table_of_cells(rows);
  for (const Exhibit& exhibit : exhibits) add_section(page, exhibit);
  return page.html();
}

}  // namespace rmdp::report
