// Which files of rewards, labels and variables go with a .tra file.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "rmdp/formats/assembler.hpp"
#include "rmdp/io.hpp"

namespace rmdp {

/// One reward structure. Either path may be empty.
struct RewardFiles {
  std::filesystem::path states;
  std::filesystem::path transitions;
};

/// The name in a comment such as `# Reward structure "time"`; else empty.
std::string structure_name_in(std::string_view comment);

/// For m.tra, m.lab; empty if there is none.
std::filesystem::path find_label_file(const TextInput& model);

/// For m.tra, m.sta; for a .pexp file, itself. Empty if there is none.
std::filesystem::path find_variables_file(const TextInput& model);

/// Those that the options name. Else, for m.tra: m.srew and m.trew; or else one structure among
/// m1.srew, m1.trew, m2.srew, …, as PRISM exports several.
RewardFiles find_reward_files(const TextInput& model, const ReadOptions& options,
                              Assembler& assembler, std::vector<std::string>& notices);

}  // namespace rmdp
