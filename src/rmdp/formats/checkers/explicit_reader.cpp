// Reads the explicit files of PRISM and Storm: a .tra file with its files of rewards and labels, or
// a .pexp file that holds them all.
#include <fmt/format.h>

#include <algorithm>

#include "rmdp/formats/checkers/explicit_labels.hpp"
#include "rmdp/formats/checkers/explicit_rewards.hpp"
#include "rmdp/formats/checkers/reward_files.hpp"
#include "rmdp/formats/checkers/state_variables.hpp"
#include "rmdp/formats/model_formats.hpp"

namespace rmdp {
namespace explicit_model {
namespace {

RewardStructure chosen_rewards(std::vector<RewardStructure> own, const TextInput& input,
                               ExplicitMoves& moves, Assembler& model, const ReadOptions& options,
                               std::vector<std::string>& notices) {
  NumberPool& numbers = model.numbers();
  if (!own.empty() && options.state_rewards.empty() && options.transition_rewards.empty()) {
    std::vector<std::string> names(own.size());
    std::ranges::transform(own, names.begin(), &RewardStructure::name);
    return std::move(own[choose_rewards(names, options, input, model)]);
  }
  if (!own.empty()) {
    notices.push_back(input.name() +
                      ": its own rewards are not used, because a reward file is named by flag");
  }
  const RewardFiles files = find_reward_files(input, options, model, notices);
  RewardStructure rewards;
  if (!files.states.empty()) read_reward_file(files.states, true, moves, numbers, rewards);
  if (!files.transitions.empty())
    read_reward_file(files.transitions, false, moves, numbers, rewards);
  return rewards;
}

/// Takes the moves and the rewards, so that they are gone before the model is finished.
void add_rows(ExplicitMoves&& read, RewardStructure&& chosen, CheckerStates& rows,
              const TextInput& input) {
  const ExplicitMoves moves = std::move(read);
  const std::map<Index, Packed> state_rewards = std::move(chosen.of_states);
  const std::vector<ExplicitMove>& all = moves.all;
  auto reward = state_rewards.begin();
  for (std::size_t at = 0; at < all.size() || reward != state_rewards.end();) {
    const Index paid = reward == state_rewards.end() ? *moves.states : reward->first;
    const Index state = at < all.size() ? std::min(all[at].state, paid) : paid;
    for (const ExplicitMove* head = nullptr; at < all.size() && all[at].state == state; ++at) {
      const ExplicitMove& move = all[at];
      if (head == nullptr || move.choice != head->choice) {
        head = &move;
        if (moves.has_choices && move.name != ExplicitMoves::kUnnamed) {
          rows.add_choice(move.choice, moves.names.text(move.name), Packed(), move.line);
        } else {
          rows.add_choice(move.choice, "", Packed(), move.line);
        }
      } else if (moves.has_choices && move.name != head->name) {
        input.fail(move.line, fmt::format("the choice has another action on line {}", head->line));
      }
      rows.add_entry({move.next, move.value, moves.rewards.empty() ? Packed() : moves.rewards[at],
                      false, moves.uppers[move.upper]});
    }
    rows.end_state(state, state == paid ? (reward++)->second : Packed());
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
  RewardStructure rewards =
      explicit_model::chosen_rewards(std::move(own), input, moves, model, options, notices);
  attach_rewards(rewards, moves, model);
  model.set_variables(listed_variables(find_variables_file(input)));
  CheckerStates rows(model);
  const std::size_t loops = rewards.of_states.size();  // at most
  model.reserve(moves.choices + loops, moves.all.size() + loops);
  explicit_model::add_rows(std::move(moves), std::move(rewards), rows, input);
  rows.add_notices(input, notices);
  return std::move(model).finish(notices);
}

}  // namespace rmdp
