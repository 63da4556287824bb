// rmdp experiment: runs the experiments, and then writes their files. Where our result differs from
// the paper's, that is information, and the exit status is still 0.
#include <fmt/format.h>

#include <filesystem>

#include "cli/command.hpp"
#include "cli/progress.hpp"
#include "report/experiments/experiment_report.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/text/output_file.hpp"

namespace rmdp::cli::experiment_command {
namespace {

using namespace report;

std::vector<std::string> names() {
  std::vector<std::string> all;
  for (const experiments::Scan& scan : experiments::rate_scans()) all.push_back(scan.name);
  all.insert(all.end(), {"adaptation", "paired", "band", "all"});
  return all;
}

std::vector<Exhibit> run_named(const std::string& wanted, experiments::Options options) {
  ProgressLine line;
  const auto begins = [&](const std::string& name) {
    options.progress = [&line, name](std::size_t done, std::size_t count) {
      line.show(fmt::format("{}: {} of {} settings done", name, done, count));
    };
    return wanted == name || wanted == "all";
  };
  std::vector<Exhibit> exhibits;
  std::optional<experiments::ScanResult> span;
  for (std::size_t i = 0; i < experiments::rate_scans().size(); ++i) {
    const std::string& name = experiments::rate_scans()[i].name;
    if (!begins(name)) continue;
    const experiments::ScanResult result = experiments::run_rate(i, options);
    exhibits.push_back(rate_exhibit(result));
    if (name == "robust-span") span = result;
    if (name == "robust-radius" && span) {
      exhibits.back().panels.push_back(robustness_panel(*span, result));
    }
  }
  if (begins("adaptation")) exhibits.push_back(adaptation_exhibit(run_adaptation(options)));
  if (begins("paired")) exhibits.push_back(paired_exhibit(run_paired(options)));
  if (begins("band")) exhibits.push_back(band_exhibit(run_band(options)));
  return exhibits;
}

/// Before the work, so that none is wasted.
void prepare(const std::filesystem::path& folder) {
  make_folder("--out", folder);
  check_writable(folder / "index.html");
}

Exit run(const Arguments& arguments) {
  const std::string name = arguments.one_of("NAME", names()).value();
  const experiments::Options options{arguments.whole("--seed").value_or(1),
                                     arguments.has("--quick")};
  const std::optional<std::filesystem::path> folder = arguments.text("--out");
  if (folder) prepare(*folder);
  const std::vector<Exhibit> exhibits = run_named(name, options);
  std::string text = exhibits_text(exhibits);
  if (folder) {
    for (const Exhibit& exhibit : exhibits) {
      for (const DataTable& table : exhibit.tables) {
        write_file(*folder / (table.file + ".csv"), to_csv(table));
      }
      for (const Panel& panel : exhibit.panels) {
        write_file(*folder / (panel.file + ".svg"), to_svg(panel.plot));
      }
    }
    write_file(*folder / "index.html", exhibits_html(exhibits, options));
    text += fmt::format("\nTables and plots: {}\n", (*folder / "index.html").string());
  }
  print(arguments.has("--json") ? exhibits_json(exhibits, options) : text);
  return Exit::done;
}

const bool kRegistered = register_command(
    {"experiment",
     "Run the paper's experiments again, and set its assertions beside the results",
     "rmdp experiment all --out results",
     {{"NAME", "NAME", fmt::format("{}", fmt::join(names(), ", ")), Option::Times::required},
      {"--out", "DIR", "Write CSV tables, SVG plots and index.html here (default: only print)"},
      {"--quick", "", "Run a tenth of the trials of adaptation, paired and band"},
      {"--seed", "N", "The results depend on it, and not on the threads (default 1)"}},
     run});

}  // namespace
}  // namespace rmdp::cli::experiment_command
