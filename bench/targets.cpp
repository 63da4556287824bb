// What the project promises about its speed, as data.
#include <fmt/format.h>

#include <vector>

#include "bench/suites.hpp"

namespace rmdp::bench {
namespace {

/// The figure `top`, over the figure `bottom` if there is one, against a limit.
struct Target {
  std::string work;
  std::string top;
  std::string bottom;
  double limit = 0;
  bool at_least = false;
};

std::vector<Target> targets() {
  std::vector<Target> all;
  for (const std::string shape : {"100000x8", "10000x64", "1000x1000"}) {
    all.push_back({fmt::format("Robust sweep over plain sweep, {}", shape),
                   fmt::format("sweep/{}/kernel", shape), fmt::format("sweep/{}/plain", shape),
                   1.5});
    all.push_back({fmt::format("Sweep of intervals over plain sweep, {}", shape),
                   fmt::format("sweep/{}/intervals", shape), fmt::format("sweep/{}/plain", shape),
                   2});
  }
  all.insert(
      all.end(),
      {{"One thread over two, sweep of 100,000 states", "sweep/100000x8/kernel",
        "sweep/100000x8/two-threads", 1.6, true},
       {"Command on 100,000 states in CSV, in textbook sweeps", "command/100000/0.9999",
        "sweep/100000x8/textbook", 70},
       {"Command on 1,000,000 states over 100,000, average reward", "command/1000000/average",
        "command/100000/average", 20},
       {"Peak bytes a transition, 1,000,000 states", "command/1000000/average:bytes", "", 48},
       {"Seconds for a slow queue, 10,000 states", "solve/queue", "", 5},
       {"Seconds for a grid, 10,000 states", "solve/grid", "", 5},
       {"Seconds for a multichain model, 10,000 states", "solve/multichain", "", 5},
       {"100 digits over doubles, 10,000 states", "solve/10000/0.99/100-digits", "solve/10000/0.99",
        30},
       {"Exact command over FLINT alone, 1,000 states", "command/exact", "flint/1000", 2},
       {"rmdp-verify over FLINT alone, 1,000 states", "command/verify", "flint/1000", 2}});
  return all;
}

}  // namespace

std::string targets_table(const Figures& figures) {
  std::string table = "| Work | Measured | Target | Met |\n|---|---|---|---|\n";
  for (const auto& [work, top, bottom, limit, at_least] : targets()) {
    if (!figures.contains(top) || (!bottom.empty() && !figures.contains(bottom))) continue;
    const double measured = figures.at(top) / (bottom.empty() ? 1 : figures.at(bottom));
    const bool met = at_least ? measured >= limit : measured <= limit;
    table += fmt::format("| {} | {:.3g} | {} {} | {} |\n", work, measured, at_least ? "≥" : "≤",
                         limit, met ? "yes" : "NO");
  }
  return table;
}

}  // namespace rmdp::bench
