// Questions on the Quantitative Verification Benchmark Set, where ../shared has it. A time counts
// only if the answer agrees with the published one, within the two error bounds.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <set>
#include <stdexcept>

#include "bench/suites.hpp"
#include "rmdp/formats/json/json_tree.hpp"
#include "rmdp/io.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/solve.hpp"

namespace rmdp::bench {
namespace public_suite {
namespace {

namespace fs = std::filesystem;

fs::path folder() { return fs::path(RMDP_SOURCE_DIR).parent_path() / "shared" / "public"; }

struct Question {
  std::string model;
  Words flags;
  Index state = 0;
  Rational expected;
  Rational within;
  bool timed = false;

  [[nodiscard]] bool has(std::string_view flag) const {
    return std::ranges::count(flags, flag) > 0;
  }
  [[nodiscard]] const std::string& value(std::string_view flag) const {
    return std::ranges::find(flags, flag)[1];
  }
  [[nodiscard]] std::string name() const { return has("--radius") ? model + "/robust" : model; }

  /// The archive is unpacked when a file is first wanted.
  [[nodiscard]] fs::path file() const {
    fs::path path = scratch("benchmarks") / (model + ".tra");
    if (!fs::exists(path))
      run({"tar", "-xJf", folder() / "benchmarks.tar.xz", "-C", scratch("")}, scratch("log"));
    return path;
  }

  void check(const fs::path& output) const {
    const Json result = Json::read(output);
    const Json* const gain = result.find("gain");
    check((gain != nullptr ? *gain : result.at("value")).items().at(state).number(),
          result.at("error_bound").number());
  }

  void check(const Rational& found, const Rational& error) const {
    const Rational bound = error * (has("--relative") ? abs(found) : Rational(1));
    if (abs(found - expected) <= bound + within) return;
    throw std::runtime_error(
        fmt::format("the answer is {}, not {}", to_short(found, 17), to_short(expected, 17)));
  }
};

std::vector<Question> questions() {
  std::vector<Question> all;
  std::ifstream lines(folder() / "benchmarks.jsonl");
  for (std::string line; std::getline(lines, line);) {
    const Json json = Json::parse(line, "benchmarks.jsonl");
    Question& question = all.emplace_back();
    question.model = fs::path(json.at("file").text()).stem();
    for (const Json& flag : json.at("flags").items()) question.flags.push_back(flag.text());
    question.state = numerator(json.at("state").number()).convert_to<Index>();
    question.expected = json.at("expect").number();
    if (const Json* const within = json.find("within")) question.within = within->number();
    question.timed = json.find("timed") != nullptr && json.at("timed").dump() == "true";
  }
  return all;
}

/// solve_double at 1e-6, without the reading: the form in which model checkers report their times.
void add_in_memory(const Question& question) {
  const bool chance = question.has("--reach");
  add(fmt::format("in-memory/{}/{}", question.model, chance ? "chance" : "total"), Runs::many,
      [=](benchmark::State& state) {
        const Model model = read_model(question.file(), {.rewards_unused = chance});
        const auto states = [&](std::string_view flag) {
          return question.has(flag) ? parse_states(model, question.value(flag))
                                    : std::vector<Index>();
        };
        const Problem problem{.discount = chance ? std::nullopt : std::optional(Rational(1)),
                              .minimize = question.has("--minimize"),
                              .reach = chance ? std::optional(states("--reach")) : std::nullopt,
                              .avoid = states("--avoid"),
                              .until = states("--until"),
                              .relative = question.has("--relative")};
        DoubleResult found;
        for (auto _ : state) found = solve_double(model, problem, 1e-6);
        const Rational value(found.value[question.state]);
        question.check(value, Rational(found.error_bound));
      });
}

void add_question(const std::string& name, const Question& question) {
  add_command(
      name, [=] { return solve_command(own("rmdp"), question.file(), question.flags); },
      [=](const fs::path& output) { question.check(output); });
}

void add_checker(const Question& question) {
  add_question("checker/" + question.name() + "/solve", question);
  add_command("checker/" + question.name() + "/verify", [=]() -> Words {
    const fs::path model = scratch(question.model + ".json");
    const fs::path result = scratch(question.model + "-result.json");
    if (!fs::exists(result)) {
      run({own("rmdp"), "convert", question.file(), model}, scratch("log"));
      run(solve_command(own("rmdp"), question.file(), question.flags), result);
    }
    return {own("rmdp-verify"), model, result};
  });
}

}  // namespace
}  // namespace public_suite

void add_public_suite(const std::string& baseline) {
  using namespace public_suite;
  const std::set<std::string> exact = {"brp64_5", "csma3_2", "consensus4_4", "crowds5_10"};
  for (Question question : questions()) {
    if (question.timed) add_question("public/" + question.name(), question);
    if (question.timed && !baseline.empty()) {
      add_baseline("public/" + question.name(),
                   [=] { return solve_command(baseline, question.file(), question.flags); });
    }
    if (question.model == "firewire36") add_checker(question);
    if (question.has("--reach") && exact.contains(question.name())) {
      question.flags.insert(question.flags.end(), {"--arith", "exact"});
      add_question("exact/" + question.name(), question);
    }
  }
}

void add_public_solves() {
  using namespace public_suite;
  const std::set<std::string> models = {"brp64_5", "csma3_2",    "crowds5_10", "nand20_2",
                                        "wlan3",   "firewire36", "zeroconf4",  "consensus4_4"};
  for (const Question& question : questions()) {
    if (models.contains(question.name())) add_in_memory(question);
  }
}

}  // namespace rmdp::bench
