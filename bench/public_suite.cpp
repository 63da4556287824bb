// Questions on the Quantitative Verification Benchmark Set, where ../shared has it. A time counts
// only if the answer agrees with the published one, within the two error bounds.
#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <set>
#include <stdexcept>

#include "bench/suites.hpp"
#include "rmdp/formats/json/json_tree.hpp"
#include "rmdp/io.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/numbers/decimal.hpp"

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
    const Rational found =
        (gain != nullptr ? *gain : result.at("value")).items().at(state).number();
    const Rational bound =
        result.at("error_bound").number() * (has("--relative") ? abs(found) : Rational(1));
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

/// Writes the model, in the same format, whose gain is the chance that the question asks for: the
/// targets absorb and pay 1, and the states to avoid absorb.
void write_absorbing(const Question& question, fs::path path) {
  const Model model = read_model(question.file(), {.rewards_unused = true});
  const ModelData& data = ModelData::of(model);
  const std::vector<Index> targets = parse_states(model, question.value("--reach"));
  std::set<Index> absorbing(targets.begin(), targets.end());
  if (question.has("--avoid")) {
    for (const Index s : parse_states(model, question.value("--avoid"))) absorbing.insert(s);
  }
  const bool chain = model.pairs() == model.states();
  std::string moves;
  std::size_t rows = 0;
  const auto add_move = [&](Index s, Index action, Index next, Packed weight) {
    moves += fmt::format("{} {}{} {}\n", s, chain ? "" : fmt::format("{} ", action), next,
                         exact_text(data.numbers.exact(weight)));
  };
  for (Index s = 0; s < model.states(); ++s) {
    const Index actions = absorbing.contains(s) ? 0 : model.actions(s);
    if (actions == 0) add_move(s, 0, s, Packed::one());
    rows += std::max<Index>(actions, 1);
    for (Index action = 0; action < actions; ++action) {
      const Index row = data.first_row[s] + action;
      for (Index e = data.first_entry[row]; e < data.first_entry[row + 1]; ++e)
        add_move(s, action, data.target[e], data.weight[e]);
    }
  }
  std::ofstream(path) << fmt::format("{} {}{}\n", model.states(),
                                     chain ? "" : fmt::format("{} ", rows),
                                     std::ranges::count(moves, '\n'))
                      << moves;
  std::ofstream rewards(path.replace_extension(".srew"));
  rewards << model.states() << ' ' << targets.size() << '\n';
  for (const Index s : targets) rewards << s << " 1\n";
}

/// The other build need not know --reach.
Words baseline_command(const std::string& program, const Question& question) {
  if (!question.has("--reach")) return solve_command(program, question.file(), question.flags);
  const fs::path file = scratch("absorbing.tra");
  run_apart([&] { write_absorbing(question, file); });
  Words flags;
  for (std::size_t i = 0; i < question.flags.size(); ++i) {
    const std::string& flag = question.flags[i];
    if (flag == "--reach" || flag == "--avoid") {
      ++i;
    } else if (flag != "--relative") {
      flags.push_back(flag);
    }
  }
  return solve_command(program, file, flags);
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
                   [=] { return baseline_command(baseline, question); });
    }
    if (question.model == "firewire36") add_checker(question);
    if (question.has("--reach") && exact.contains(question.name())) {
      question.flags.insert(question.flags.end(), {"--arith", "exact"});
      add_question("exact/" + question.name(), question);
    }
  }
}

}  // namespace rmdp::bench
