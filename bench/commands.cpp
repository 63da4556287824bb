// Whole commands on random and structured models, from reading the file to writing the result, with
// their peak memory. Files are made when first wanted.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <stdexcept>

#include "bench/suites.hpp"
#include "instances/structured.hpp"
#include "rmdp/io.hpp"

namespace rmdp::bench {
namespace commands {
namespace {

namespace fs = std::filesystem;

constexpr double kTransitionsPerState = 32;

fs::path random_file(Index states, const std::string& extension) {
  fs::path wanted = scratch(fmt::format("{}.{}", states, extension));
  if (fs::exists(wanted)) return wanted;
  if (extension == "csv") {
    run({own("rmdp"), "convert", random_file(states, "json"), wanted}, scratch("log"));
  } else {
    run({own("rmdp"), "instance", "random", "--states", std::to_string(states), "--actions", "4",
         "--successors", "8", "--radius", "0.1", "--seed", "0"},
        wanted);
  }
  return wanted;
}

Words random_command(Index states, const std::string& extension, Words flags) {
  flags.insert(flags.end(), {"--radius", "0.1", "--support", "nominal"});
  return solve_command(own("rmdp"), random_file(states, extension), flags);
}

void add_random(const std::string& name, Index states, const std::function<Words()>& prepare) {
  add("command/" + name, Runs::once, [=](benchmark::State& state) {
    const Words words = prepare();
    for (auto _ : state) {
      state.counters["bytes"] =
          run(words, scratch("output")).bytes / (kTransitionsPerState * states);
    }
  });
}

Words exact_command() {
  return random_command(1000, "json", {"--discount", "0.99", "--arith", "exact"});
}

fs::path structured_file(const std::string& name, Model (*build)(Index), Index size) {
  fs::path file = scratch(name + ".csv");
  if (!fs::exists(file)) run_apart([&] { write_model(file, build(size)); });
  return file;
}

void add_structured(const std::string& name, Model (*build)(Index), Index size,
                    const std::string& baseline) {
  for (const std::string discount : {"", "0.999"}) {
    Words flags = {"--radius", "0.02", "--support", "nominal"};
    if (!discount.empty()) flags.insert(flags.end(), {"--discount", discount});
    const auto command = [=](const std::string& program) {
      return solve_command(program, structured_file(name, build, size), flags);
    };
    const std::string title =
        fmt::format("structured/{}{}/{}", name, size, discount.empty() ? "average" : discount);
    add_command(title, [=] { return command(own("rmdp")); });
    if (!baseline.empty()) add_baseline(title, [=] { return command(baseline); });
  }
}

Words learn_command(const fs::path& file, const Words& flags) {
  Words words = solve_command(own("rmdp"), file, flags);
  words[1] = "learn";
  return words;
}

/// Beside one solve. With few samples the doubt about a row exceeds its radius, and takes more
/// room.
void add_learning(const std::string& name, const std::function<fs::path()>& file, Words flags) {
  add_command("learn/" + name + "/solve",
              [=] { return solve_command(own("rmdp"), file(), flags); });
  flags.insert(flags.end(), {"--samples", ""});
  for (const char* const samples : {"1e6", "1e4"}) {
    flags.back() = samples;
    add_command(fmt::format("learn/{}/{}", name, samples),
                [=] { return learn_command(file(), flags); });
  }
}

Outcome measure(benchmark::State& state, const Words& words) {
  Outcome outcome;
  for (auto _ : state) outcome = run(words, scratch("output"), kCut);
  state.counters["MB"] = outcome.bytes / (1 << 20);
  return outcome;
}

}  // namespace
}  // namespace commands

Words solve_command(const std::string& program, const std::filesystem::path& model,
                    const Words& flags) {
  Words words = {program, "solve", model, "--json", "--threads", "1"};
  words.insert(words.end(), flags.begin(), flags.end());
  return words;
}

void add_command(const std::string& name, const std::function<Words()>& prepare,
                 const std::function<void(const std::filesystem::path&)>& check) {
  add(name, Runs::once, [=](benchmark::State& state) {
    if (commands::measure(state, prepare()).cut)
      throw std::runtime_error(fmt::format("cut at {} s", kCut));
    if (check) run_apart([&] { check(scratch("output")); });
  });
}

void add_baseline(const std::string& name, const std::function<Words()>& prepare) {
  add(name + kBaseline, Runs::unrepeated, [=](benchmark::State& state) {
    const bool cut = commands::measure(state, prepare()).cut;
    if (cut) state.counters["cut"] = 1;
  });
}

void add_commands(const std::string& baseline) {
  using namespace commands;
  add_random("100000/0.9999", 100'000, [] {
    return random_command(100'000, "csv", {"--discount", "0.9999"});
  });
  for (const Index states : {100'000, 1'000'000}) {
    add_random(fmt::format("{}/average", states), states,
               [=] { return random_command(states, "csv", {}); });
  }
  add_random("exact", 1000, exact_command);
  add_random("verify", 1000, []() -> Words {
    const fs::path result = scratch("exact.json");
    if (!fs::exists(result)) run(exact_command(), result);
    return {own("rmdp-verify"), random_file(1000, "json"), result};
  });
  add_random("verify-horizon", 10'000, []() -> Words {
    const fs::path result = scratch("horizon.json");
    if (!fs::exists(result)) run(random_command(10'000, "json", {"--horizon", "100"}), result);
    return {own("rmdp-verify"), random_file(10'000, "json"), result};
  });
  const auto random = [] { return random_file(100'000, "csv"); };
  add_learning("random/average", random, {"--radius", "0.1", "--support", "full"});
  add_learning("random/0.99", random,
               {"--radius", "0.1", "--support", "full", "--discount", "0.99"});
  add_learning("grid/0.99", [] { return structured_file("grid", instances::grid, 300); },
               {"--radius", "0.02", "--support", "nominal", "--discount", "0.99"});
  add_structured("grid", instances::grid, 300, baseline);
  add_structured("lake", instances::lake, 300, baseline);
  add_structured("tandem", instances::tandem, 46, baseline);
  add_structured("seasons", instances::seasons, 2000, baseline);
  add_structured("queue", instances::queue, 100'000, baseline);
  add_structured("ruin", instances::ruin, 10'000, baseline);
}

}  // namespace rmdp::bench
