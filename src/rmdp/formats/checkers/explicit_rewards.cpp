#include "rmdp/formats/checkers/explicit_rewards.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <span>

#include "rmdp/error.hpp"
#include "rmdp/formats/checkers/reward_files.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace explicit_rewards {
namespace {

constexpr std::string_view kOfStates = "# State rewards";
constexpr std::string_view kOfTransitions = "# Transition rewards";

/// Reads one list of rewards, from the line on which `lines` stands.
class ListReader {
 public:
  ListReader(CheckerLines& lines, ExplicitMoves& moves, NumberPool& numbers,
             RewardStructure& structure)
      : lines_(lines), moves_(moves), numbers_(numbers), structure_(structure) {}

  void run(bool of_states, bool from_prism, bool sections) {
    if (from_prism && lines_.at_end()) lines_.input().fail(0, "the file has no line of counts");
    const Index declared = from_prism ? read_counts(of_states) : 0;
    const std::string first = lower_case(lines_.text());
    bool more = !lines_.at_end();
    if (from_prism || first == "dtmc" || first == "mdp") more = next_record(lines_, sections);
    std::size_t found = 0;
    for (; more; more = next_record(lines_, sections), ++found) {
      of_states ? read_state_reward() : read_transition_reward();
    }
    if (from_prism) lines_.require_count(declared, found, "reward");
    if (!of_states) structure_.transitions_file = lines_.input().name();
  }

 private:
  /// How many rewards the opening line declares.
  Index read_counts(bool of_states) {
    const std::vector<std::string_view>& words = lines_.words();
    const bool three = moves_.has_choices && !of_states;
    if (words.size() != (three ? 3 : 2) || numeric_id(words[0]) != moves_.states) {
      lines_.fail(fmt::format("expected the counts 'states {}rewards' of a model with {}, not {}",
                              three ? "choices " : "", counted(*moves_.states, "state"),
                              cited(lines_.text())));
    }
    return lines_.count(words.back(), "the number of rewards", limits::kTransitions);
  }

  Packed reward(std::string_view word) {
    const CheckerValue value = lines_.value(word, numbers_);
    if (value.upper && structure_.doubt.empty()) structure_.doubt = lines_.interval_reward(word);
    return value.lower;
  }

  void read_state_reward() {
    const std::vector<std::string_view>& words = lines_.words();
    if (words.size() != 2) {
      lines_.fail(fmt::format("expected 'state reward', not {}", cited(lines_.text())));
    }
    const Index state = lines_.state(words[0], moves_.states);
    std::map<Index, Packed>& known = structure_.of_states;
    const std::size_t before = known.size();
    known.emplace_hint(known.end(), state, reward(words[1]));
    if (known.size() == before) lines_.fail(fmt::format("state {} has a reward already", state));
  }

  void read_transition_reward() {
    const std::string_view value = moves_.read_move(lines_, structure_.of_transitions);
    structure_.of_transitions.back().value = reward(value);
  }

  CheckerLines& lines_;
  ExplicitMoves& moves_;
  NumberPool& numbers_;
  RewardStructure& structure_;
};

/// Neighbouring lines.
using Lines = std::span<const ExplicitMove>;

/// Pairs the lines of one transition with the lines of its rewards.
class Pairing {
 public:
  /// `may_be_merged` says that no transition has two lines of rewards.
  Pairing(const std::string& file, ExplicitMoves& moves, Assembler& model, bool may_be_merged)
      : file_(file),
        moves_(moves),
        model_(model),
        numbers_(model.numbers()),
        may_be_merged_(may_be_merged) {}

  void run(Lines listed, Lines rewards) const {
    if (listed.empty()) fail(rewards[0], "the model has no such transition");
    if (rewards.size() > listed.size()) fail(rewards.back(), "the transition has a reward already");
    const auto differ = [&](const ExplicitMove& move) { return move.name != listed[0].name; };
    const auto is_named = [](const ExplicitMove& move) {
      return move.name != ExplicitMoves::kUnnamed;
    };
    const bool actions = std::ranges::any_of(listed, differ);
    if (actions && std::ranges::all_of(rewards, is_named)) return by_name(listed, rewards);
    if (actions && moves_.from_prism && may_be_merged_ && !rewards[0].value.is_zero()) {
      doubt(
          rewards[0],
          fmt::format("state {} reaches state {} by {} and has one reward for them, which PRISM's "
                      "explicit engine writes if the others are 0, and its other engines as the "
                      "mean of all; put the action's name after it, or give each its own line",
                      listed[0].state, listed[0].next, counted(listed.size(), "action")));
    }
    if (rewards.size() == listed.size() || (actions && moves_.from_prism))
      return in_order(listed, rewards);
    // Repeats add up to one transition, which has one reward.
    for (const ExplicitMove& given : rewards) {
      if (!numbers_.equal(given.value, rewards[0].value))
        fail(given, "the transition has a reward already");
    }
    for (const ExplicitMove& move : listed) pay(move, rewards[0]);
  }

 private:
  void pay(const ExplicitMove& move, const ExplicitMove& given) const {
    moves_.rewards[&move - moves_.all.data()] = given.value;
  }

  void by_name(Lines listed, Lines rewards) const {
    std::map<LabelKey, const ExplicitMove*> named;
    for (const ExplicitMove& given : rewards) {
      if (!named.emplace(given.name, &given).second)
        fail(given, "the transition has a reward already");
    }
    std::map<LabelKey, const ExplicitMove*> unpaid = named;
    for (const ExplicitMove& move : listed) {
      if (const auto given = named.find(move.name); given != named.end()) pay(move, *given->second);
      unpaid.erase(move.name);
    }
    if (!unpaid.empty()) fail(*unpaid.begin()->second, "the model has no such transition");
  }

  /// PRISM keeps a chain's actions apart, sorts both lists alike, and omits rewards of 0. So reward
  /// i belongs to one of the lines i to i + omitted, and it is all one if those are equally likely.
  void in_order(Lines listed, Lines rewards) const {
    const std::size_t omitted = listed.size() - rewards.size();
    std::size_t alike = 0;  // The last line that is known to be as likely as line i.
    for (std::size_t i = 0; i < rewards.size(); ++i) {
      pay(listed[i], rewards[i]);
      if (rewards[i].value.is_zero()) continue;
      for (alike = std::max(alike, i); alike < i + omitted; ++alike) {
        if (numbers_.equal(listed[alike + 1].value, listed[i].value) &&
            numbers_.equal(moves_.uppers[listed[alike + 1].upper], moves_.uppers[listed[i].upper]))
          continue;
        return doubt(
            rewards[i],
            fmt::format(
                "state {} reaches state {} by {} of different probabilities, and the file does "
                "not say which "
                "earns this reward; put the action's name after it, or list the rewards of 0 too",
                listed[0].state, listed[0].next, counted(listed.size(), "action")));
      }
    }
  }

  [[nodiscard]] std::string message(const ExplicitMove& reward, std::string_view cause) const {
    return fmt::format("{}: line {}: {}", file_, reward.line, cause);
  }
  [[noreturn]] void fail(const ExplicitMove& reward, std::string_view cause) const {
    throw InputError(message(reward, cause));
  }
  void doubt(const ExplicitMove& reward, std::string_view cause) const {
    model_.doubt_rewards(message(reward, cause));
  }

  const std::string& file_;
  ExplicitMoves& moves_;
  Assembler& model_;
  const NumberPool& numbers_;
  bool may_be_merged_;
};

}  // namespace
}  // namespace explicit_rewards

void read_reward_file(const std::filesystem::path& path, bool of_states, ExplicitMoves& moves,
                      NumberPool& numbers, RewardStructure& structure) {
  using namespace explicit_rewards;
  TextInput input(path);
  CheckerLines lines(input);
  bool from_prism = moves.from_prism;
  while (lines.next() && lines.text().starts_with('#')) {
    from_prism |= lines.text() == (of_states ? kOfStates : kOfTransitions);
    if (lines.text() == (of_states ? kOfTransitions : kOfStates)) {
      lines.fail(fmt::format("expected {} rewards", of_states ? "state" : "transition"));
    }
  }
  ListReader(lines, moves, numbers, structure).run(of_states, from_prism, false);
}

std::vector<RewardStructure> read_reward_sections(CheckerLines& lines, ExplicitMoves& moves,
                                                  NumberPool& numbers,
                                                  const std::function<void()>& read_labels) {
  using namespace explicit_rewards;
  std::vector<RewardStructure> structures;
  // By name and kind, the structures that have the other kind of rewards and not yet this one.
  std::map<std::pair<std::string, bool>, std::deque<std::size_t>> waiting;
  std::string name;
  while (!lines.at_end()) {
    if (lines.text() == "# Labels") {
      read_labels();
      continue;
    }
    const bool of_states = lines.text() == kOfStates;
    if (!of_states && lines.text() != kOfTransitions) {
      const bool heading = lines.text().starts_with("# Reward structure");
      name = structure_name_in(lines.text());
      while (next_record(lines, true)) {
        if (heading) lines.fail(fmt::format("expected '{}' or '{}'", kOfStates, kOfTransitions));
      }
      continue;
    }
    std::deque<std::size_t>& halves = waiting[{name, of_states}];
    const std::size_t which = halves.empty() ? structures.size() : halves.front();
    if (halves.empty()) {
      structures.emplace_back().name = name;
      waiting[{name, !of_states}].push_back(which);
    } else {
      halves.pop_front();
    }
    next_record(lines, true);
    ListReader(lines, moves, numbers, structures[which]).run(of_states, true, true);
  }
  return structures;
}

void attach_rewards(RewardStructure& structure, ExplicitMoves& moves, Assembler& model) {
  if (!structure.doubt.empty()) model.doubt_rewards(structure.doubt);
  std::vector<ExplicitMove> rewards = std::move(structure.of_transitions);
  if (rewards.empty()) return;
  if (!std::is_sorted(rewards.begin(), rewards.end()))
    std::stable_sort(rewards.begin(), rewards.end());
  moves.rewards.resize(moves.all.size());
  const auto same_transition = [](const ExplicitMove& a, const ExplicitMove& b) {
    return !(a < b);
  };
  const explicit_rewards::Pairing pairing(
      structure.transitions_file, moves, model,
      std::ranges::adjacent_find(rewards, same_transition) == rewards.end());
  auto listed = moves.all.begin();
  for (auto given = rewards.begin(); given != rewards.end();) {
    const auto is_later = [&key = *given](const ExplicitMove& move) { return key < move; };
    while (listed != moves.all.end() && *listed < *given) ++listed;
    const auto last = std::find_if(given, rewards.end(), is_later);
    pairing.run({listed, std::find_if(listed, moves.all.end(), is_later)}, {given, last});
    given = last;
  }
}

}  // namespace rmdp
