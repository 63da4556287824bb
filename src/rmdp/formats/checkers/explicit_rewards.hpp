// The rewards of an explicit model: in files of their own, or in the later parts of a .pexp file.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "rmdp/formats/checkers/explicit_moves.hpp"

namespace rmdp {

struct RewardStructure {
  std::string name;
  std::map<Index, Packed> of_states;
  std::vector<ExplicitMove> of_transitions;
  std::string transitions_file;  ///< For messages.
  std::string doubt;             ///< The complaint about its first interval, if it has one.
};

/// Adds a .srew or a .trew file to the structure.
void read_reward_file(const std::filesystem::path& path, bool of_states, ExplicitMoves& moves,
                      NumberPool& numbers, RewardStructure& structure);

/// Reads from the comment that opens a part of a .pexp file to the end. `read_labels` takes the
/// part that holds labels.
std::vector<RewardStructure> read_reward_sections(CheckerLines& lines, ExplicitMoves& moves,
                                                  NumberPool& numbers,
                                                  const std::function<void()>& read_labels);

/// Gives each transition its reward, and uses up `of_transitions`. Refuses a reward that fits no
/// transition. One that fits several in ways that earn differently puts the rewards in doubt.
void attach_rewards(RewardStructure& structure, ExplicitMoves& moves, Assembler& model);

}  // namespace rmdp
