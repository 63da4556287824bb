// Reads the explicit files of PRISM and Storm: a .tra file, with its state and transition rewards.
// PRISM's files open with their counts, which are held against what follows. Storm's .tra opens
// with the model's type, and its reward files with nothing. Lines come in any order.
#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <map>
#include <tuple>

#include "rmdp/formats/checkers/checker_lines.hpp"
#include "rmdp/formats/checkers/reward_files.hpp"
#include "rmdp/formats/model_formats.hpp"
#include "rmdp/support/ascii.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

struct ExplicitMove {
  Index state = 0;
  Index choice = 0;
  Index next = 0;
  Index line = 0;
  LabelKey name = 0;
  bool rewarded = false;
  Packed weight = {};
  Packed reward = {};

  bool operator<(const ExplicitMove& other) const {
    return std::tie(state, choice, next) < std::tie(other.state, other.choice, other.next);
  }
};

/// Passes over comments, and the lines that name initial states.
bool next_record(CheckerLines& lines) {
  while (lines.next()) {
    const std::string_view text = lines.text();
    if (!text.starts_with('#') && !text.starts_with("- ") && !text.starts_with("-\t")) return true;
  }
  return false;
}

class ExplicitReader {
 public:
  ExplicitReader(TextInput& input, const ReadOptions& options)
      : input_(input), options_(options), model_(input, options) {}

  Model run(std::vector<std::string>& notices) && {
    read_transitions();
    const RewardFiles files = find_reward_files(input_, options_, notices);
    if (!files.states.empty()) read_rewards(files.states, true);
    if (!files.transitions.empty()) read_rewards(files.transitions, false);
    add_rows(notices);
    return std::move(model_).finish(notices);
  }

 private:
  /// Leaves `lines` on the first line that is no comment.
  void read_type(CheckerLines& lines) {
    constexpr std::string_view kTitle = "# Transitions (";
    std::optional<bool> titled;
    for (;;) {
      if (!lines.next()) input_.fail(0, "the file holds only comments");
      const std::string_view text = lines.text();
      if (!text.starts_with('#')) break;
      if (!text.starts_with(kTitle) || !text.ends_with(')')) continue;
      titled = lines.has_choices(text.substr(kTitle.size(), text.size() - kTitle.size() - 1));
    }
    const std::size_t words = lines.words().size();
    counts_ = lines.text().front() <= '9';
    if (counts_ && words != 2 && words != 3) {
      lines.fail(fmt::format(
          "expected 'states transitions', 'states choices transitions', 'dtmc' or 'mdp'{}",
          words == 4 ? "; four counts open a POMDP, which is not read" : ""));
    }
    has_choices_ = counts_ ? words == 3 : lines.has_choices(lines.text());
    if (titled.value_or(has_choices_) != has_choices_) {
      lines.fail("this line does not fit the model type in the comment above it");
    }
    if (counts_ && !has_choices_ && !titled) {
      model_.explain_sums(
          "; if these are rates, the model is in continuous time, which is not read");
    }
  }

  /// "i j value" or "i k j value", with an action's name after it or not. Leaves out the value.
  ExplicitMove read_move(CheckerLines& lines, std::string_view& value) {
    const std::vector<std::string_view>& words = lines.words();
    const std::size_t size = has_choices_ ? 4 : 3;
    if (words.size() != size && words.size() != size + 1) {
      lines.fail(fmt::format("expected 'state {}successor value', not {}",
                             has_choices_ ? "choice " : "", cited(lines.text())));
    }
    const std::string_view name = words.size() > size ? words.back() : "";
    if (!has_choices_ && !name.empty() && is_digit(name.front())) {
      lines.fail("the line has a choice, but the model is declared as a chain");
    }
    value = words[size - 1];
    return {lines.state(words[0], states_),
            has_choices_ ? lines.count(words[1], "a choice", limits::kTransitions) : 0,
            lines.state(words[size - 2], states_), static_cast<Index>(lines.line()),
            names_.key(has_choices_ ? name : "")};
  }

  void read_transitions() {
    CheckerLines lines(input_);
    read_type(lines);
    std::vector<Index> counts;
    if (counts_) {
      states_ = lines.count(lines.words()[0], "the number of states", limits::kStates);
      for (const std::string_view word : lines.words()) {
        counts.push_back(lines.count(word, "a count", limits::kTransitions));
      }
    }
    Index highest = 0;
    for (std::string_view value; next_record(lines);) {
      ExplicitMove& move = moves_.emplace_back(read_move(lines, value));
      move.weight = lines.probability(lines.value(value, model_.numbers()), value);
      highest = std::max({highest, move.state, move.next});
    }
    if (!std::is_sorted(moves_.begin(), moves_.end())) std::sort(moves_.begin(), moves_.end());
    states_ = states_.value_or(highest + 1);
    model_.declare_states(*states_);
    if (counts_) lines.require_count(counts.back(), moves_.size(), "transition");
    if (!counts_ || !has_choices_) return;
    std::size_t choices = 0;
    for (std::size_t i = 0; i < moves_.size(); ++i) {
      if (i == 0 || !same_row(moves_[i - 1], moves_[i])) ++choices;
    }
    lines.require_count(counts[1], choices, "choice");
  }

  static bool same_row(const ExplicitMove& a, const ExplicitMove& b) {
    return a.state == b.state && a.choice == b.choice;
  }

  /// How many rewards the opening line of a PRISM file declares.
  Index read_reward_counts(CheckerLines& lines, bool of_states) const {
    const std::vector<std::string_view>& words = lines.words();
    const bool three = has_choices_ && !of_states;
    if (words.size() != (three ? 3 : 2) || numeric_id(words[0]) != states_) {
      lines.fail(fmt::format("expected the counts 'states {}rewards' of a model with {}, not {}",
                             three ? "choices " : "", counted(*states_, "state"),
                             cited(lines.text())));
    }
    return lines.count(words.back(), "the number of rewards", limits::kTransitions);
  }

  void read_rewards(const std::filesystem::path& path, bool of_states) {
    TextInput input(path);
    CheckerLines lines(input);
    bool from_prism = counts_;
    bool more = lines.next();
    for (; more && lines.text().starts_with('#'); more = lines.next()) {
      from_prism |= lines.text() == (of_states ? "# State rewards" : "# Transition rewards");
      if (lines.text() == (of_states ? "# Transition rewards" : "# State rewards")) {
        lines.fail(fmt::format("expected {} rewards", of_states ? "state" : "transition"));
      }
    }
    if (from_prism && !more) input.fail(0, "the file has no line of counts");
    const Index declared = from_prism ? read_reward_counts(lines, of_states) : 0;
    const std::string first = lower_case(lines.text());
    if (from_prism || first == "dtmc" || first == "mdp") more = next_record(lines);
    std::size_t found = 0;
    for (; more; more = next_record(lines), ++found) {
      of_states ? read_state_reward(lines) : read_transition_reward(lines);
    }
    if (from_prism) lines.require_count(declared, found, "reward");
  }

  void read_state_reward(CheckerLines& lines) {
    const std::vector<std::string_view>& words = lines.words();
    if (words.size() != 2) {
      lines.fail(fmt::format("expected 'state reward', not {}", cited(lines.text())));
    }
    const Index state = lines.state(words[0], states_);
    if (!state_rewards_.emplace(state, lines.value(words[1], model_.numbers())).second) {
      lines.fail(fmt::format("state {} has a reward already", state));
    }
  }

  void read_transition_reward(CheckerLines& lines) {
    std::string_view value;
    const ExplicitMove key = read_move(lines, value);
    const Packed reward = lines.value(value, model_.numbers());
    const auto [first, last] = std::equal_range(moves_.begin(), moves_.end(), key);
    if (first == last) lines.fail(fmt::format("{} has no such transition", input_.name()));
    if (first->rewarded) {
      // A transition that is listed twice may have its reward twice.
      if (last - first > 1 && model_.numbers().equal(first->reward, reward)) return;
      lines.fail("the transition has a reward already");
    }
    for (auto move = first; move != last; ++move) {
      move->rewarded = true;
      move->reward = reward;
    }
  }

  void add_rows(std::vector<std::string>& notices) {
    CheckerStates rows(model_);
    while (!moves_.empty() || !state_rewards_.empty()) {
      const Index state =
          std::min(moves_.empty() ? *states_ : moves_.front().state,
                   state_rewards_.empty() ? *states_ : state_rewards_.begin()->first);
      for (ExplicitMove head; !moves_.empty() && moves_.front().state == state;
           moves_.pop_front()) {
        const ExplicitMove& move = moves_.front();
        if (rows.choices() == 0 || move.choice != head.choice) {
          head = move;
          rows.add_choice(move.choice, names_.text(move.name), Packed(), move.line);
        } else if (move.name != head.name) {
          input_.fail(move.line,
                      fmt::format("the choice has another action on line {}", head.line));
        }
        rows.add_entry({move.next, move.weight, move.reward});
      }
      const auto reward = state_rewards_.extract(state);
      rows.end_state(state, reward ? reward.mapped() : Packed());
    }
    rows.add_notices(input_, notices);
  }

  TextInput& input_;
  ReadOptions options_;
  Assembler model_;
  bool counts_ = false;  ///< The file opens with them, as PRISM's do.
  bool has_choices_ = false;
  std::optional<Index> states_;
  LabelKeys names_;  ///< Of actions.
  std::deque<ExplicitMove> moves_;
  std::map<Index, Packed> state_rewards_;
};

}  // namespace

Model read_explicit_model(TextInput& input, const ReadOptions& options,
                          std::vector<std::string>& notices) {
  return ExplicitReader(input, options).run(notices);
}

}  // namespace rmdp
