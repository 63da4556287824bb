// What the project promises about its speed, as data.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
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
  for (const std::string model : {"random/average", "random/0.99", "grid/0.99"}) {
    for (const char* const samples : {"1e6", "1e4"}) {
      const std::string learn = fmt::format("learn/{}/{}", model, samples);
      const std::string solve = fmt::format("learn/{}/solve", model);
      all.push_back({fmt::format("Learning over one solve, {}, {} samples", model, samples), learn,
                     solve, 15});
      all.push_back({"The same in peak memory", learn + ":MB", solve + ":MB", 6});
    }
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
       {"rmdp-verify over FLINT alone, 1,000 states", "command/verify", "flint/1000", 2},
       {"1,000 steps over 1,000 sweeps, 100,000 random states", "horizon/random/solve",
        "horizon/random/sweeps", 1.5},
       {"Likewise a grid", "horizon/grid/solve", "horizon/grid/sweeps", 1.5},
       {"Seconds to check 100 steps on 10,000 states", "command/verify-horizon", "", 60},
       {"χ² over total variation, 100,000 random states", "sets/random/chi2", "sets/random/tv", 4},
       {"Likewise KL", "sets/random/kl", "sets/random/tv", 10},
       {"χ² over total variation, a grid", "sets/grid/chi2", "sets/grid/tv", 4},
       {"Likewise KL", "sets/grid/kl", "sets/grid/tv", 10},
       {"A river of 100,000 states over 10,000", "path/river/100000", "path/river/10000", 20},
       {"Likewise a corridor", "path/corridor/100000", "path/corridor/10000", 20},
       {"Likewise a ring", "path/ring/100000", "path/ring/10000", 20},
       {"Worst of 200 hard questions, over 3 exact solves plus 1 s", "hard:worst", "", 1},
       {"rmdp-verify over the solve, firewire36", "checker/firewire36/verify",
        "checker/firewire36/solve", 2},
       {"The same in peak memory", "checker/firewire36/verify:MB", "checker/firewire36/solve:MB",
        2},
       {"H0 and Hσ over their two solves, tandem 46", "spans/tandem46/spans",
        "spans/tandem46/solves", 3}});
  return all;
}

/// A figure for each of some benchmarks, with its name.
using Cases = std::vector<std::pair<double, std::string>>;

/// The seconds of this build's benchmarks in the group, by name.
Cases seconds_in(const Figures& figures, std::string_view group) {
  Cases cases;
  for (const auto& [name, seconds] : figures) {
    if (name.starts_with(group) && name.find(':') == std::string::npos &&
        !name.ends_with(kBaseline))
      cases.emplace_back(seconds, name);
  }
  return cases;
}

/// On a busy machine a cut run takes longer than the cut, which is no gain of ours.
double baseline_seconds(const Figures& figures, const std::string& name) {
  return figures.contains(name + kBaseline + ":cut") ? kCut : figures.at(name + kBaseline);
}

std::string target_line(const std::string& work, double measured, double limit, bool at_least) {
  const bool met = at_least ? measured >= limit : measured <= limit;
  return fmt::format("| {} | {:.3g} | {} {} | {} |\n", work, measured, at_least ? "≥" : "≤", limit,
                     met ? "yes" : "NO");
}

/// The baseline's time over ours: in geometric mean, at worst and at best.
std::string speedup_lines(const Figures& figures, std::string_view group, double mean) {
  Cases ratios;
  double logs = 0;
  for (const auto& [seconds, name] : seconds_in(figures, group)) {
    if (!figures.contains(name + kBaseline)) continue;
    logs += std::log(ratios.emplace_back(baseline_seconds(figures, name) / seconds, name).first);
  }
  if (ratios.empty()) return "";
  const auto [worst, best] = std::ranges::minmax(ratios);
  return target_line(fmt::format("Baseline over this build, geometric mean of {} in {}",
                                 ratios.size(), group),
                     std::exp(logs / static_cast<double>(ratios.size())), mean, true) +
         target_line("The worst of them, " + worst.second, worst.first, 0.7, true) +
         fmt::format("| The best of them, {} | {:.3g} | | |\n", best.second, best.first);
}

std::string slowest_line(const Figures& figures, std::string_view group, double limit) {
  const Cases cases = seconds_in(figures, group);
  if (cases.empty()) return "";
  const auto [seconds, name] = std::ranges::max(cases);
  return target_line(fmt::format("Seconds for the slowest of {}, {}", cases.size(), name), seconds,
                     limit, false);
}

}  // namespace

std::string cases_table(const Figures& figures) {
  const auto megabytes = [&](const std::string& name) {
    return figures.contains(name + ":MB") ? fmt::format("{:.0f}", figures.at(name + ":MB")) : "";
  };
  std::string lines;
  for (const char* group : {"public/", "in-memory/", "structured/", "path/", "small/", "exact/",
                            "checker/", "spans/"}) {
    for (const auto& [seconds, name] : seconds_in(figures, group)) {
      lines += fmt::format("| {} | {:.3g} | {} |", name, seconds, megabytes(name));
      if (!figures.contains(name + kBaseline)) {
        lines += " | | |\n";
        continue;
      }
      const char* const over = figures.contains(name + kBaseline + ":cut") ? "over " : "";
      const double other = baseline_seconds(figures, name);
      lines += fmt::format(" {}{:.3g} | {} | {}{:.3g} |\n", over, other,
                           megabytes(name + kBaseline), over, other / seconds);
    }
  }
  if (lines.empty()) return "";
  return "| Case | Seconds | MB | Baseline's seconds | Its MB | Ratio "
         "|\n|---|---|---|---|---|---|\n" +
         lines + "\n";
}

std::string targets_table(const Figures& figures) {
  std::string table = "| Work | Measured | Target | Met |\n|---|---|---|---|\n";
  for (const auto& [work, top, bottom, limit, at_least] : targets()) {
    if (!figures.contains(top) || (!bottom.empty() && !figures.contains(bottom))) continue;
    const double measured = figures.at(top) / (bottom.empty() ? 1 : figures.at(bottom));
    table += target_line(work, measured, limit, at_least);
  }
  return table + speedup_lines(figures, "public/", 1.3) +
         speedup_lines(figures, "structured/", 1.3) + slowest_line(figures, "structured/", 10) +
         slowest_line(figures, "exact/", 30);
}

}  // namespace rmdp::bench
