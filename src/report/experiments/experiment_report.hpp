// What an experiment shows, as plain data, and the forms in which it is written.
#pragma once

#include <string>
#include <vector>

#include "properties/experiments/adaptation.hpp"
#include "properties/experiments/band.hpp"
#include "properties/experiments/rates.hpp"
#include "report/layout/plot.hpp"
#include "rmdp/formats/json/json_text.hpp"

namespace rmdp::report {

/// Something that the paper says of an experiment, and what we saw.
struct Assertion {
  std::string paper;
  std::string ours;
  bool agrees = false;
};

struct Panel {
  std::string file;  ///< Without ".svg".
  Plot plot;
  std::string caption;
};

struct DataTable {
  std::string file;  ///< Without ".csv".
  /// The first row is the header.
  std::vector<std::vector<std::string>> rows;
  /// Short enough for the terminal and the page.
  bool shown = false;
};

struct Exhibit {
  std::string name;
  std::string title;
  bool reconstructed = false;
  std::vector<std::string> paragraphs = {};
  std::vector<Assertion> assertions = {};
  std::vector<Panel> panels = {};
  std::vector<DataTable> tables = {};
  /// The experiment's own members of its JSON object.
  JsonObject json = {};
};

Exhibit rate_exhibit(const experiments::ScanResult& result);
/// The success curves of the two scans of σHσ², in one plot.
Panel robustness_panel(const experiments::ScanResult& span, const experiments::ScanResult& radius);
Exhibit paired_exhibit(const std::vector<experiments::ScanResult>& results);
Exhibit adaptation_exhibit(const experiments::Adaptation& result);
Exhibit band_exhibit(const experiments::Band& band);

/// Six significant digits, for tables.
std::string figure(double x);
/// "1.02 (95%: 0.97 to 1.08)".
std::string with_interval(const experiments::Estimate& estimate);
/// A list with an object for each row.
JsonText rows_json(const DataTable& table);

std::string to_csv(const DataTable& table);
std::string exhibits_text(const std::vector<Exhibit>& exhibits);
std::string exhibits_json(const std::vector<Exhibit>& exhibits,
                          const experiments::Options& options);
std::string exhibits_html(const std::vector<Exhibit>& exhibits,
                          const experiments::Options& options);

}  // namespace rmdp::report
