#include "tests/fuzz/parsers.hpp"

#include <fmt/format.h>

#include <deque>
#include <fstream>
#include <map>
#include <numeric>
#include <stdexcept>

#include "properties/frame/saved_case.hpp"
#include "rmdp/ambiguity/crossing.hpp"
#include "rmdp/audit/answers/answer_reader.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/arrays/array_model.hpp"
#include "rmdp/formats/arrays/axes.hpp"
#include "rmdp/formats/arrays/npy.hpp"
#include "rmdp/formats/checkers/state_variables.hpp"
#include "rmdp/formats/json/policy_json.hpp"
#include "rmdp/formats/json/result_reader.hpp"
#include "rmdp/formats/model_formats.hpp"
#include "rmdp/learn/counts.hpp"
#include "rmdp/numbers/packed.hpp"
#include "rmdp/objective/posed_model.hpp"
#include "rmdp/property.hpp"
#include "verify/brute_force/model.hpp"
#include "verify/certificate.hpp"

namespace rmdp::fuzz {
namespace {

struct Input {
  std::string_view rest;
  const std::filesystem::path& folder;
  std::vector<std::string> notices = {};

  std::string_view part() {
    constexpr std::string_view kBetween = "\n%%\n";
    const std::string_view taken = rest.substr(0, rest.find(kBetween));
    rest.remove_prefix(std::min(rest.size(), taken.size() + kBetween.size()));
    return taken;
  }

  /// Saves the next part. An empty one leaves no file.
  std::filesystem::path file(const char* name) {
    std::filesystem::remove(folder / name);
    if (const std::string_view bytes = part(); !bytes.empty()) {
      std::ofstream(folder / name, std::ios::binary) << bytes;
    }
    return folder / name;
  }
};

void ensure(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

/// For text that we wrote ourselves, a refusal is a fault.
template <class Read>
auto read_back(Read read) try {
  return read();
} catch (const InputError& error) {
  throw std::logic_error(error.what());
}

/// A model keeps its promises, and comes back unchanged from JSON, in the checker too.
void check_model(const Model& model) {
  if (model.states() > 1000) return;
  const std::string json = to_json(model);
  const verify::Model theirs = verify::parse_model(json);
  for (Index s = 0; s < model.states(); ++s) {
    ensure(model.actions(s) > 0 && theirs.rows.at(s).size() == model.actions(s), "actions");
    for (Index a = 0; a < model.actions(s); ++a) {
      const Row row = model.row(s, a);
      ensure(row.radius >= 0 && row.radius <= 1 && !row.transitions.empty(), "a row");
      const verify::Row& same = theirs.rows[s][a];
      ensure(to_fraction(row.reward) == same.reward.get_str(), "the checker's reward");
      for (std::size_t i = 0; i < row.transitions.size(); ++i) {
        const Transition& move = row.transitions[i];
        const Bounds ends = move.interval.value_or(Bounds{move.probability, move.probability});
        const verify::Transition& other = same.next.at(i);
        ensure(ends.upper > 0 && move.next == other.state &&
                   to_fraction(ends.lower) == other.probability.get_str() &&
                   to_fraction(ends.upper) == other.upper.value_or(other.probability).get_str(),
               "the checker's transition");
      }
    }
  }
  const ReadOptions exact{.strict = !has_crossing(model)};
  ensure(to_json(read_back([&] { return parse_model(json, exact); })) == json, "JSON");
  std::string csv;
  write_csv_model(model, [&](std::string_view text) { csv += text; });
  TextInput table("written CSV", csv);
  std::vector<std::string> notices;
  const Model again = read_back([&] { return read_csv_model(table, exact, notices); });
  ensure(again.states() == model.states() && again.pairs() == model.pairs(), "CSV");
}

/// What policies, answers and counts refer to.
const Model& small_model() {
  static const Model model = parse_model(R"({"states": 3, "rows": [
    {"state": 0, "action": 0, "next": {"0": 0.5, "1": 0.5}}, {"state": 0, "action": 1, "next": {"2": 1}},
    {"state": 1, "action": "go", "next": {"0": 1}}]})");
  return model;
}

void numbers(Input& input) {
  NumberPool pool;
  const Rational quick = pool.exact(pool.parse(input.rest));
  const Rational x = read_back([&] { return parse_number(input.rest); });
  ensure(quick == x && pool.exact(pool.pack(x)) == x, "packing");
  ensure(read_back([&] { return parse_number(to_fraction(x)); }) == x, "printing");
}

/// Where the checker reads the same text, it must find the same model.
void json_model(Input& input) {
  const Model model = parse_model(input.rest);
  check_model(model);
  if (model.states() > 1000) return;
  verify::Model theirs;
  try {
    theirs = verify::parse_model(std::string(input.rest));
  } catch (const verify::Failure&) {
    return;
  }
  const verify::Model ours = verify::parse_model(to_json(model));
  ensure(ours.labels == theirs.labels && ours.support == theirs.support, "the two readers' states");
  const auto same_move = [](const verify::Transition& a, const verify::Transition& b) {
    return a.state == b.state && a.probability == b.probability && a.upper == b.upper &&
           a.reward == b.reward;
  };
  const auto same_row = [&](const verify::Row& a, const verify::Row& b) {
    return a.action == b.action && a.reward == b.reward && a.radius == b.radius &&
           std::ranges::equal(a.next, b.next, same_move);
  };
  for (Index s = 0; s < model.states(); ++s) {
    ensure(std::ranges::is_permutation(ours.rows[s], theirs.rows[s], same_row), "their rows");
  }
}

void csv_model(Input& input) {
  TextInput text("input", input.rest);
  check_model(read_csv_model(text, {}, input.notices));
}

void drn(Input& input) {
  TextInput text("input", input.part());
  check_model(read_drn_model(text, {.reward = std::string(input.rest)}, input.notices));
}

void explicit_files(Input& input) {
  const std::filesystem::path path = input.file("m.tra");
  input.file("m.srew");
  input.file("m.trew");
  input.file("m.lab");
  check_model(read_model(path));
}

void combined_file(Input& input) {
  const std::filesystem::path path = input.file("m.pexp");
  check_model(read_model(path, {.reward = std::string(input.rest)}));
}

/// A file of any format, packed or not, known by its content alone.
void packed(Input& input) { check_model(read_model(input.file("m"))); }

/// A member of a tar archive.
std::string tar_member(std::string_view name, std::string_view content) {
  std::string header(512, '\0');
  const auto put = [&](std::size_t at, std::string_view text) { text.copy(&header[at], 100); };
  put(0, name);
  put(124, fmt::format("{:011o}", content.size()));
  put(148, "        0");
  put(257, "ustar");
  put(148, fmt::format("{:07o}", std::accumulate(header.begin(), header.end(), 0)));
  return header + std::string(content) + std::string(-content.size() % 512, '\0');
}

/// The files of a UMB model in this order, and then the choice of rewards.
void umb_model(Input& input) {
  std::string tar;
  for (const char* const name :
       {"index.json", "state-to-choices.bin", "choice-to-branches.bin", "branch-to-target.bin",
        "branch-to-probability.bin", "state-is-initial.bin", "actions/choices/values.bin",
        "actions/choices/string-mapping.bin", "actions/choices/strings.bin",
        "annotations/aps/g/states/values.bin", "annotations/rewards/r/states/values.bin",
        "annotations/rewards/r/choices/values.bin", "annotations/rewards/r/branches/values.bin",
        "valuations/states/valuations.bin", "valuations/states/valuation-to-class.bin"}) {
    if (const std::string_view bytes = input.part(); !bytes.empty()) tar += tar_member(name, bytes);
  }
  tar.append(1024, '\0');
  InputFile file("input", tar);
  if (!file.is_umb()) file.fail("no index");
  const Model model =
      read_umb_model(std::move(file), {.reward = std::string(input.rest)}, input.notices);
  check_model(model);
  std::vector<std::string> last;
  for (const StateVariable& variable : variables_of(model)) {
    ensure(variable.values.size() == model.states(), "a value for each state");
    const std::int64_t value = variable.values.back();
    last.push_back(variable.is_boolean ? fmt::format("{}", value != 0) : std::to_string(value));
  }
  if (last.empty()) return;
  ensure(
      StateVariables(model).find(fmt::format("({})", fmt::join(last, ","))) == model.states() - 1,
      "a state by its variables");
}

/// A whole archive. Or .npy files: the transitions, the rewards, and then, each after a letter that
/// says what it is, the indices of pairs, the endings, the radii or the lower ends.
void arrays(Input& input) {
  if (input.rest.starts_with("PK")) return check_model(read_model(input.file("m.npz")));
  const auto read = [whole = input](std::optional<Layout> layout, std::vector<std::string>& told) {
    Input parts = whole;
    NpyReader p("P", source_of(parts.part()));
    NpyReader r("R", source_of(parts.part()));
    ModelArrays given{"input", p, r};
    std::deque<NpyReader> others;
    const auto next = [&] { return &others.emplace_back("array", source_of(parts.part())); };
    for (std::string_view kind = parts.part(); !kind.empty(); kind = parts.part()) {
      if (kind == "e") given.endings = next();
      if (kind == "r") given.radii = next();
      if (kind == "l") given.lower_ends = next();
      if (kind == "q") given.usual_layout = Layout::sas;
      if (kind != "p") continue;
      given.pair_states = next();
      given.pair_actions = next();
    }
    return read_array_model(given, {.layout = layout}, told);
  };
  check_model(in_the_one_layout(std::nullopt, input.notices, read));
}

void policy(Input& input) {
  const Model& model = small_model();
  const Policy read = read_policy({"input", input.rest}, model, false, input.notices);
  const std::string json = policy_json(model, read).text();
  const Policy again = read_back([&] { return parse_policy(Json::parse(json), model); });
  for (Index s = 0; s < model.states(); ++s) ensure(again.choices(s) == read.choices(s), "policy");
}

/// For a model of three states.
void check_submission(const auditing::Submission& read) {
  for (const Index state : read.states) ensure(state < 3, "a value's state");
  ensure(!read.value || read.value->size() == (read.states.empty() ? 3 : read.states.size()),
         "the number of values");
  for (const auto* numbers : {&read.value, &read.bias})
    ensure(!*numbers || (*numbers)->size() == 3 || (numbers == &read.value && !read.states.empty()),
           "a part's length");
  ensure(read.states.empty() || read.states.size() == read.value.value().size(), "some states");
  for (const auditing::Submission::Bounds& bounds : read.bounds) {
    for (const auto& [state, end] : bounds.ends) ensure(state < 3, "a bound's state");
  }
  ensure(!read.policy || read.policy->states() == 3, "the policy's length");
}

void answer(Input& input) {
  Problem problem;
  if (input.rest.size() % 2 == 0)
    problem.discount = Rational(1, input.rest.size() % 4 == 0 ? 1 : 2);
  const auditing::Submission read =
      read_answer({"input", input.rest}, small_model(), problem, input.notices);
  check_submission(read);
}

/// Under a horizon of two steps, an answer's policy must fit the model at both.
void answer_by_step(Input& input) {
  const Problem problem{.horizon = 2};
  const auditing::Submission read =
      read_answer({"input", input.rest}, small_model(), problem, input.notices);
  check_submission(read);
  if (!read.policy) return;
  read_back([&] { validate(small_model(), {.policy = read.policy, .horizon = 2}); });
}

/// A list of PRISM's variables, and then a log or a strategy for a model with two initial states.
void checkers_answer(Input& input) {
  const std::filesystem::path path = input.folder / "v.tra";
  std::ofstream(path) << "3 4 4\n0 0 0 1 wait\n0 1 1 1 go\n1 0 2 1 go\n2 0 2 1\n";
  std::ofstream(input.folder / "v.lab") << "0=\"init\"\n0: 0\n1: 0\n";
  input.file("v.sta");
  const Model model = read_back([&] { return read_model(path); });
  const Problem problem{.discount = 1};
  const auditing::Submission read =
      read_answer({"input", input.rest}, model, problem, input.notices);
  check_submission(read);
}

void result(Input& input) {
  const ClaimedResult read = parse_whole_result(Json::parse(input.rest), small_model());
  ensure(read.result.value.size() == 3 && read.result.policy.states() == 3, "a list's length");
}

void state_set(Input& input) {
  static const Model model =
      parse_model(R"({"states": ["a", "b", "0,1"], "labels": {"x": [0], "y&z": [1, 2]},
    "rows": [{"state": 0, "action": 0, "next": {"b": 1}}]})");
  const std::vector<Index> states = parse_states(model, input.rest);
  ensure(std::ranges::is_sorted(states) && (states.empty() || states.back() < 3), "a set");
}

/// The parts are a .props file and its constants. A property must mean the same by itself as in the
/// file, unless it uses the file's definitions.
void property_file(Input& input) {
  const Model model = [&] {
    Input files{
        "3 3\n0 1 1\n1 2 1\n2 2 1\n\n%%\n0=\"init\" 1=\"a\"\n0: 0\n2: 1\n\n%%\n"
        "(x,b)\n0:(-1,false)\n1:(0,true)\n2:(7,true)\n",
        input.folder};
    const std::filesystem::path moves = files.file("asked.tra");
    files.file("asked.lab");
    files.file("asked.sta");
    return read_model(moves);
  }();
  const bool defines = input.rest.find("const") != std::string_view::npos ||
                       input.rest.find("label") != std::string_view::npos ||
                       input.rest.find("formula") != std::string_view::npos;
  const std::filesystem::path file = input.file("m.props");
  for (const Property& property : read_properties(file, input.rest)) {
    static_cast<void>(property.read_options("m.tra"));
    const Problem problem = property.problem(model);
    for (const auto& set : {problem.reach, problem.arrive, problem.stay, problem.occupy})
      ensure(!set || (std::ranges::is_sorted(*set) && (set->empty() || set->back() < 3)), "a set");
    if (defines) continue;
    ensure(
        read_back([&] { return Property(property.text(), input.rest).problem(model); }) == problem,
        "a property by itself");
  }
}

void counts(Input& input) {
  Model model = small_model();
  for (const Observation& seen : read_counts(input.file("n.csv"), model, input.notices)) {
    ensure(seen.count > 0 && seen.row < 3 && seen.next < 3, "an observation");
  }
}

void observations(Input& input) {
  const Model model = read_model(input.file("log.csv"), {.observations = true}, &input.notices);
  const Bounds range = ModelData::of(model).notes.observed.value().rewards;
  for (const Observation& seen : own_counts(model)) {
    const Rational paid = ModelData::of(model).reward_of_step(seen.row, seen.next);
    ensure(seen.count > 0 && range.lower <= paid && paid <= range.upper, "an observed step");
  }
}

void saved_case(Input& input) { properties::read_case(input.file("case.json")); }

void checker(Input& input) {
  const std::string model(input.part());
  const std::string result(input.part());
  const verify::Verdict verdict = verify::check(model, result);
  if (!input.rest.empty()) {
    const bool accepted =
        verify::check_for_problem(model, result, std::string(input.rest)).status ==
        verify::Status::accepted;
    ensure(!accepted || verdict.status == verify::Status::accepted, "--problem only narrows");
  }
  if (verdict.status != verify::Status::accepted) throw InputError(verdict.message);
}

}  // namespace

void run_parser(const std::string& name, std::string_view bytes,
                const std::filesystem::path& folder) {
  static const std::map<std::string, void (*)(Input&)> parsers = {
      {"numbers", numbers},
      {"answer-by-step", answer_by_step},
      {"json-model", json_model},
      {"csv-model", csv_model},
      {"drn", drn},
      {"explicit", explicit_files},
      {"arrays", arrays},
      {"policy", policy},
      {"answer", answer},
      {"checkers-answer", checkers_answer},
      {"counts", counts},
      {"observations", observations},
      {"state-set", state_set},
      {"saved-case", saved_case},
      {"checker", checker},
      {"pexp", combined_file},
      {"packed", packed},
      {"result", result},
      {"properties", property_file},
      {"umb", umb_model}};
  Input input{bytes, folder};
  parsers.at(name)(input);
}

}  // namespace rmdp::fuzz
