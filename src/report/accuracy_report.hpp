// The accuracy charts as terminal tables, as JSON, and as a Markdown page with SVG plots.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "properties/experiments/accuracy_charts.hpp"
#include "rmdp/formats/json/json_text.hpp"

namespace rmdp::report {

using AccuracyCharts = std::vector<experiments::AccuracyChart>;

std::string accuracy_report(const AccuracyCharts& charts);
JsonText accuracy_json(const AccuracyCharts& charts);

/// Writes accuracy.md and a plot for each chart, and makes the folder if need be.
void write_accuracy_page(const std::filesystem::path& folder, const AccuracyCharts& charts);

}  // namespace rmdp::report
