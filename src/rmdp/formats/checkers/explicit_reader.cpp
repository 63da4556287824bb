// Reads the explicit files of PRISM and Storm: a .tra file with its files of rewards and labels, or
// a .pexp file that holds them all.
#include <fmt/format.h>

#include <algorithm>

#include "rmdp/formats/checkers/explicit_labels.hpp"
#include "rmdp/formats/checkers/explicit_rewards.hpp"
#include "rmdp/formats/checkers/reward_files.hpp"
#include "rmdp/formats/model_formats.hpp"

namespace rmdp {
namespace explicit_model {
namespace {

RewardStructure chosen_rewards(std::vector<RewardStructure> own, const TextInput& input,
                               ExplicitMoves& moves, NumberPool& numbers,
                               const ReadOptions& options, std::vector<std::string>& notices) {
  if (!own.empty() && options.state_rewards.empty() && options.transition_rewards.empty()) {
    std::vector<std::string> names(own.size());
    std::ranges::transform(own, names.begin(), &RewardStructure::name);
    return std::move(own[choose_rewards(names, options, input)]);
  }
  if (!own.empty()) {
    notices.push_back(input.name() +
                      ": its own rewards are not used, because a reward file is named by flag");
  }
  const RewardFiles files = find_reward_files(input, options, notices);
  RewardStructure rewards;
  if (!files.states.empty()) read_reward_file(files.states, true, moves, numbers, rewards);
  if (!files.transitions.empty())
    read_reward_file(files.transitions, false, moves, numbers, rewards);
  return rewards;
}

/// Uses up the moves and the rewards as it goes, so that they and the model are not held together.
void add_rows(ExplicitMoves& moves, std::map<Index, Packed>& state_rewards, CheckerStates& rows,
              const TextInput& input) {
  std::deque<ExplicitMove>& left = moves.all;
  while (!left.empty() || !state_rewards.empty()) {
    const Index state =
        std::min(left.empty() ? *moves.states : left.front().state,
                 state_rewards.empty() ? *moves.states : state_rewards.begin()->first);
    for (ExplicitMove head; !left.empty() && left.front().state == state; left.pop_front()) {
      const ExplicitMove& move = left.front();
      if (rows.choices() == 0 || move.choice != head.choice) {
        head = move;
        rows.add_choice(move.choice, moves.has_choices ? moves.names.text(move.name) : "", Packed(),
                        move.line);
      } else if (moves.has_choices && move.name != head.name) {
        input.fail(move.line, fmt::format("the choice has another action on line {}", head.line));
      }
      rows.add_entry({move.next, move.weight, move.reward, false, move.upper});
    }
    const auto reward = state_rewards.extract(state);
    rows.end_state(state, reward ? reward.mapped() : Packed());
  }
}

}  // namespace
}  // namespace explicit_model

Model read_explicit_model(TextInput& input, const ReadOptions& options,
                          std::vector<std::string>& notices) {
  Assembler model(input, options);
  CheckerLines lines(input);
  ExplicitMoves moves(lines, model);
  bool labelled = false;
  std::vector<RewardStructure> own = read_reward_sections(lines, moves, model.numbers(), [&] {
    labelled = true;
    read_label_section(lines, *moves.states, model, notices);
  });
  if (const std::filesystem::path path = find_label_file(input); !labelled && !path.empty()) {
    read_label_file(path, *moves.states, model, notices);
  }
  RewardStructure rewards = explicit_model::chosen_rewards(std::move(own), input, moves,
                                                           model.numbers(), options, notices);
  attach_rewards(rewards, moves, model.numbers());
  CheckerStates rows(model);
  explicit_model::add_rows(moves, rewards.of_states, rows, input);
  rows.add_notices(input, notices);
  return std::move(model).finish(notices);
}

}  // namespace rmdp
