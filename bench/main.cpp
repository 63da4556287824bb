// Runs the benchmarks, and then prints each target as a ratio of times from this one run.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <algorithm>

#include "bench/suites.hpp"
#include "rmdp/support/parallel.hpp"

namespace rmdp::bench {
namespace {

constexpr int kRepetitions = 3;

/// By benchmark, why it failed.
std::map<std::string, std::string>& failures() {
  static std::map<std::string, std::string> all;
  return all;
}

/// Removes --baseline=PROGRAM from the arguments, and returns the program.
std::string take_baseline(int& argc, char** argv) {
  constexpr std::string_view kFlag = "--baseline=";
  std::string program;
  const auto take = [&](std::string_view word) {
    if (word.starts_with(kFlag)) program = word.substr(kFlag.size());
    return word.starts_with(kFlag);
  };
  argc = static_cast<int>(std::remove_if(argv, argv + argc, take) - argv);
  return program;
}

class Collector : public benchmark::ConsoleReporter {
 public:
  Collector() : ConsoleReporter(OO_None) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) return;
      const std::string& name = run.run_name.function_name;
      if (run.iterations == 0 || failures().contains(name)) continue;
      const double seconds = run.real_accumulated_time / static_cast<double>(run.iterations);
      double& best = figures_.try_emplace(name, seconds).first->second;
      best = std::min(best, seconds);
      for (const auto& [counter, value] : run.counters) {
        figures_[fmt::format("{}:{}", name, counter)] = value;
      }
    }
    ConsoleReporter::ReportRuns(runs);
  }

  [[nodiscard]] const Figures& figures() const { return figures_; }

 private:
  Figures figures_;
};

}  // namespace

Model random_model(Index states, Index successors) {
  return instances::random_model({.states = states, .actions = 4, .successors = successors})
      .with_support(Support::nominal);
}

void add(const std::string& name, Runs runs, std::function<void(benchmark::State&)> body) {
  const auto guarded = [name, body = std::move(body)](benchmark::State& state) {
    try {
      if (!failures().contains(name)) return body(state);
    } catch (const std::exception& error) {
      failures()[name] = error.what();
    }
    state.SkipWithError(failures()[name].c_str());
  };
  auto* added = benchmark::RegisterBenchmark(name.c_str(), guarded);
  added->UseRealTime()->Unit(benchmark::kMillisecond);
  added->Repetitions(runs == Runs::unrepeated ? 1 : kRepetitions);
  if (runs != Runs::many) added->Iterations(1);
}

}  // namespace rmdp::bench

int main(int argc, char** argv) {
  using namespace rmdp::bench;
  benchmark::Initialize(&argc, argv);
  const std::string baseline = take_baseline(argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  try {
    rmdp::set_thread_count(1);
    if (!baseline.empty()) run({baseline, "--help"}, scratch("log"));
    add_commands(baseline);
    add_public_suite(baseline);
    add_sweeps();
    add_solves();
    add_public_solves();
    Collector collector;
    benchmark::RunSpecifiedBenchmarks(&collector);
    fmt::print("\n{}{}", cases_table(collector.figures()), targets_table(collector.figures()));
    for (const auto& [name, cause] : failures())
      fmt::print("\nFAILED, and left out above: {}: {}\n", name, cause);
    return failures().empty() ? 0 : 1;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "rmdp-bench: %s\n", error.what());
    return 1;
  }
}
