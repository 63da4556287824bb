// Reads a chain or an MDP in UMB, the binary exchange format of PRISM and Storm (version 1). States
// own choices, and choices own branches. A step earns the rewards of all three. What a file holds
// beyond that either cannot change a value, and is passed over, or is refused by name.
#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <set>

#include "rmdp/error.hpp"
#include "rmdp/formats/model_formats.hpp"
#include "rmdp/formats/telling_names.hpp"
#include "rmdp/formats/umb/umb_numbers.hpp"
#include "rmdp/formats/umb/umb_variables.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/tick.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace umb {
namespace umb_reader {
namespace {

constexpr std::size_t kMostInIndex = std::numeric_limits<std::int64_t>::max();

/// A count that is left out is 0.
std::size_t optional_count(const Json& system, std::string_view key) {
  const Json* const count = member(system, key);
  return count != nullptr ? whole_number(*count, kMostInIndex) : 0;
}

/// What the index says of the model, once that is known to be a chain or an MDP.
struct Outline {
  explicit Outline(const Json& index) : system(system_in(index)) {
    const Json& time = system.at("time");
    if (time.text() == "stochastic" || time.text() == "urgent-stochastic")
      refuse(time, "is in continuous time");
    if (time.text() != "discrete")
      time.fail(fmt::format("the time {} is not known", cited(time.text())));
    const std::size_t players = whole_number(system.at("#players"), kMostInIndex);
    if (players > 1) refuse(system.at("#players"), fmt::format("is a game of {} players", players));
    if (optional_count(system, "#observations") > 0)
      refuse(system.at("#observations"), "is partially observable");
    if (member(system, "branch-probability-type") == nullptr)
      refuse(system, "has no probabilities");
    is_chain = players == 0;
    states = whole_number(system.at("#states"), limits::kStates);
    choices = whole_number(system.at("#choices"), limits::kTransitions);
    branches = whole_number(system.at("#branches"), limits::kTransitions);
    if (states == 0) system.at("#states").fail("the model has no states");
  }

  static const Json& system_in(const Json& index) {
    const Json& version = index.at("format-version");
    if (whole_number(version, kMostInIndex) != 1)
      version.fail(fmt::format("version {} of UMB is not read; only version 1 is", version.text()));
    return index.at("transition-system");
  }

  [[noreturn]] static void refuse(const Json& place, std::string_view cause) {
    place.fail(fmt::format("the model {}; only DTMC and MDP are read", cause));
  }

  const Json& system;
  bool is_chain = false;
  std::size_t states = 0;
  std::size_t choices = 0;
  std::size_t branches = 0;
};

/// The rewards of states, choices or branches; empty where there are none.
using Rewards = std::optional<Numbers>;

class Reader {
 public:
  Reader(Files files, const TextInput& input, const ReadOptions& options, Assembler& model,
         std::vector<std::string>& notices)
      : files_(std::move(files)),
        outline_(files_.index()),
        input_(input),
        options_(options),
        model_(model),
        notices_(notices) {}

  void run() && {
    // These tie every count to the size of a file, before any memory is set aside for it.
    const Ranges choices = files_.ranges("state-to-choices.bin", outline_.states, outline_.choices);
    const Ranges branches =
        files_.ranges("choice-to-branches.bin", outline_.choices, outline_.branches);
    for (const char* const file : {"branch-to-target.bin", "branch-to-probability.bin"}) {
      if (!files_.has(file)) files_.fail(file, "it is missing");
    }
    targets_ = files_.items("branch-to-target.bin", outline_.branches, 8);
    probabilities_.emplace(files_, "branch-to-probability.bin",
                           outline_.system.at("branch-probability-type"), "branch",
                           outline_.branches, model_.numbers());

    model_.declare_states(static_cast<Index>(outline_.states));
    model_.reserve(outline_.choices, outline_.branches);
    read_labels();
    open_actions();
    open_rewards();
    model_.set_variables(take_variables(files_, outline_.states));
    for (Index s = 0; s < outline_.states; ++s) read_state(s, choices, branches);
    rows_.add_notices(input_, notices_);
  }

 private:
  void note(std::string_view text) const { notices_.push_back(input_.message(0, text)); }

  [[nodiscard]] bool is_from(std::string_view tool) const {
    const Json* const data = member(files_.index(), "file-data");
    const Json* const named = data != nullptr ? member(*data, "tool") : nullptr;
    return named != nullptr && named->text() == tool;
  }

  [[nodiscard]] std::span<const Json> annotations(std::string_view group) const {
    const Json* const all = member(files_.index(), "annotations");
    const Json* const found = all != nullptr ? member(*all, group) : nullptr;
    return found != nullptr ? std::span(found->members()) : std::span<const Json>();
  }

  static const std::string& name_of(const Json& annotation) {
    const Json* const alias = member(annotation, "alias");
    return alias != nullptr ? alias->text() : annotation.key();
  }

  /// Where a file is left out its values are 0. That is allowed, but no known tool does it.
  [[nodiscard]] std::string values_file(std::string_view group, const Json& annotation,
                                        std::string_view things) const {
    if (const Json* const random = member(annotation, "probability-type"))
      random->fail("labels and rewards that are drawn at random are not read");
    std::string file =
        fmt::format("annotations/{}/{}/{}/values.bin", group, annotation.key(), things);
    if (!files_.has(file))
      notices_.push_back(files_.message(file, "it is missing, so all its values are 0"));
    return file;
  }

  void read_labels() {
    std::vector<Index> initial = files_.ones("state-is-initial.bin", outline_.states);
    const Json* const declared = member(outline_.system, "#initial-states");
    if (declared != nullptr && whole_number(*declared, kMostInIndex) != initial.size()) {
      files_.fail("state-is-initial.bin",
                  fmt::format("it marks {}, but the index declares {}",
                              counted(initial.size(), "state"), declared->text()));
    }
    std::set<std::string_view> names;
    std::size_t entries = 0;
    for (const Json& label : annotations("aps")) {
      const std::string& name = name_of(label);
      if (!names.insert(name).second)
        label.fail(fmt::format("two labels are called {}", cited(name)));
      const std::vector<Json>& things = label.at("applies-to").items();
      if (Type(label.at("type")).name != "bool" || things.size() != 1 ||
          things[0].text() != "states")
        label.fail(fmt::format("the label {} must be a Boolean of the states", cited(name)));
      std::vector<Index>& states = model_.label(name, 0);
      states = files_.ones(values_file("aps", label, "states"), outline_.states);
      if (entries += states.size(); entries > files_.most_unpacked_bits()) {
        label.fail(fmt::format("the labels are past the limit of {} entries for a file of its size",
                               files_.most_unpacked_bits()));
      }
      if (name == "init" && !initial.empty() && states != initial)
        label.fail("the label 'init' differs from the initial states");
    }
    // Where PRISM writes its labels, it leaves this one out only if it is empty.
    if (is_from("PRISM") && !names.empty()) model_.label("deadlock", 0);
    if (!initial.empty()) model_.label("init", 0) = std::move(initial);
  }

  /// Those of branches only tell a chain's transitions apart, and are not kept.
  void open_actions() {
    action_count_ = optional_count(outline_.system, "#choice-actions");
    if (action_count_ == 0) return;
    whole_number(outline_.system.at("#choice-actions"), std::numeric_limits<Index>::max());
    actions_ = files_.items("actions/choices/values.bin", outline_.choices, 4);
    action_names_ = files_.strings("actions/choices", action_count_);
  }

  std::string_view action_of(std::size_t choice) {
    if (action_count_ == 0) return "";
    const std::uint64_t action = actions_.word(choice);
    if (action >= action_count_) {
      files_.fail(actions_.file, fmt::format("choice {} has action {}, but the index declares {}",
                                             choice, action, counted(action_count_, "action")));
    }
    if (action_names_.empty()) return "";
    if (named_bytes_ += action_names_[action].size(); named_bytes_ > files_.most_unpacked_text())
      files_.fail(actions_.file, "the choices' names are past the limit for a file of its size");
    return action_names_[action];
  }

  /// PRISM files a structure without a name under its number, and Storm under "default".
  static std::vector<std::string> structure_names(std::span<const Json> structures) {
    std::vector<std::string> names;
    std::set<std::string_view> seen;
    for (const Json& one : structures) {
      const bool unnamed =
          member(one, "alias") == nullptr && (plain_integer(one.key()) || one.key() == "default");
      names.push_back(unnamed ? "" : name_of(one));
      if (!names.back().empty() && !seen.insert(name_of(one)).second)
        one.fail(fmt::format("two reward structures are called {}", cited(names.back())));
    }
    return names;
  }

  void open_rewards() {
    const std::span<const Json> structures = annotations("rewards");
    if (structures.empty() && options_.reward.empty()) {
      if (!options_.rewards_unused) note("there are no rewards; all are 0");
      return;
    }
    const std::vector<std::string> names = structure_names(structures);
    const std::size_t chosen = choose_rewards(names, options_, input_, model_);
    if (is_from("Storm") && names.size() > 1 && !options_.reward.empty() &&
        names[chosen] != options_.reward) {
      note(fmt::format("Storm sorts reward structures by name, so number {} is {}", chosen + 1,
                       names[chosen].empty() ? "the one without a name" : cited(names[chosen])));
    }
    const Json& structure = structures[chosen];
    for (const Json& things : structure.at("applies-to").items()) {
      const auto open = [&](Rewards& rewards, std::string_view noun, std::size_t count) {
        rewards.emplace(files_, values_file("rewards", structure, things.text()),
                        structure.at("type"), noun, count, model_.numbers());
      };
      if (things.text() == "states") {
        open(state_rewards_, "state", outline_.states);
      } else if (things.text() == "choices") {
        open(choice_rewards_, "choice", outline_.choices);
      } else if (things.text() == "branches") {
        open(branch_rewards_, "branch", outline_.branches);
      } else {
        things.fail(fmt::format("rewards of {} are not read", cited(things.text())));
      }
    }
  }

  Packed reward(Rewards& rewards, std::size_t i) {
    if (!rewards) return {};
    const CheckerValue value = rewards->at(i);
    if (!value.upper) return value.lower;
    model_.doubt_rewards(rewards->message(
        i, fmt::format("the reward is a proper interval; {}", telling::kNoRewardIntervals)));
    rewards.reset();
    return {};
  }

  void read_state(Index state, const Ranges& choices, const Ranges& branches) {
    const std::size_t first = choices.start(state);
    const std::size_t last = choices.start(state + 1);
    if (outline_.is_chain && last - first > 1) {
      files_.fail(
          choices.starts.file,
          fmt::format("state {} has {} choices, but the model has no player", state, last - first));
    }
    for (std::size_t choice = first; choice < last; ++choice) {
      tick();
      const Packed earned = reward(choice_rewards_, choice);
      const std::size_t begin = branches.start(choice);
      const std::size_t end = branches.start(choice + 1);
      // A chain has a choice for every state, also for one that has no transitions.
      if (begin == end && outline_.is_chain && earned.is_zero()) continue;
      if (begin == end)
        files_.fail(branches.starts.file, fmt::format("choice {} has no branches", choice));
      rows_.add_choice(static_cast<Index>(choice - first), action_of(choice), earned, 0);
      for (std::size_t branch = begin; branch < end; ++branch) rows_.add_entry(entry(branch));
    }
    rows_.end_state(state, reward(state_rewards_, state));
  }

  Assembler::Entry entry(std::size_t branch) {
    const std::uint64_t next = little_endian({targets_.at(branch).data(), 8});
    if (next >= outline_.states) {
      files_.fail(targets_.file,
                  fmt::format("branch {}: there is no state {}: the model has {}, counted from 0",
                              branch, next, counted(outline_.states, "state")));
    }
    const CheckerValue value = probabilities_->at(branch);
    const NumberPool& numbers = model_.numbers();
    if (value.lower.is_negative())
      throw InputError(probabilities_->message(branch, "the probability is negative"));
    if (value.upper && (numbers.compare(value.lower, *value.upper) > 0 ||
                        numbers.compare(value.lower, Packed::one()) > 0)) {
      throw InputError(probabilities_->message(branch, "the interval holds no probability"));
    }
    Assembler::Entry made = checker_entry(static_cast<Index>(next), value, model_, 0);
    made.reward = reward(branch_rewards_, branch);
    return made;
  }

  Files files_;
  Outline outline_;
  const TextInput& input_;
  const ReadOptions& options_;
  Assembler& model_;
  std::vector<std::string>& notices_;
  CheckerStates rows_{model_};
  Items targets_;
  std::optional<Numbers> probabilities_;
  std::size_t action_count_ = 0;
  Items actions_;
  std::vector<std::string_view> action_names_;  ///< Empty if the actions have none.
  std::size_t named_bytes_ = 0;
  Rewards state_rewards_;
  Rewards choice_rewards_;
  Rewards branch_rewards_;
};

}  // namespace
}  // namespace umb_reader
}  // namespace umb

Model read_umb_model(InputFile file, const ReadOptions& options,
                     std::vector<std::string>& notices) {
  umb::Files files(file);
  const TextInput input(std::move(file));
  Assembler model(input, options);
  // The reader and its files are gone before the model is finished.
  umb::umb_reader::Reader(std::move(files), input, options, model, notices).run();
  return std::move(model).finish(notices);
}

}  // namespace rmdp
