#include "rmdp/formats/checkers/reward_files.hpp"

#include <fmt/format.h>

#include "rmdp/formats/checkers/checker_lines.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

/// The file with this stem and extension, in lower or upper case, plain or else packed; empty if
/// there is none.
std::filesystem::path existing(const std::string& stem, const char* lower, const char* upper) {
  for (const char* const packing : {"", ".gz", ".xz"}) {
    for (const char* const extension : {lower, upper}) {
      std::filesystem::path path = stem + extension + packing;
      if (std::error_code absent; exists(symlink_status(path, absent))) return path;
    }
  }
  return {};
}

std::string stem_of(const std::filesystem::path& path) {
  return unpacked_name(path).replace_extension().string();
}

RewardFiles files_with_stem(const std::string& stem) {
  return {existing(stem, ".srew", ".SREW"), existing(stem, ".trew", ".TREW")};
}

bool no_files(const RewardFiles& files) {
  return files.states.empty() && files.transitions.empty();
}

/// Where one file is named: the other kind's, beside that one or else beside the model.
std::filesystem::path partner(const RewardFiles& named, const RewardFiles& beside) {
  if (!named.states.empty() && !named.transitions.empty()) return {};
  const auto lacking = named.states.empty() ? &RewardFiles::states : &RewardFiles::transitions;
  const std::filesystem::path& given = named.states.empty() ? named.transitions : named.states;
  const RewardFiles same_stem = files_with_stem(stem_of(given));
  return (same_stem.*lacking).empty() ? beside.*lacking : same_stem.*lacking;
}

/// The name in PRISM's opening comment; empty if there is none. A pipe can be read only once.
std::string name_in_file(const std::filesystem::path& path) {
  if (std::error_code unknown; !std::filesystem::is_regular_file(path, unknown)) return "";
  TextInput input(path);
  for (CheckerLines lines(input); lines.next() && lines.text().starts_with('#');) {
    if (std::string name = structure_name_in(lines.text()); !name.empty()) return name;
  }
  return "";
}

std::string structure_name(const RewardFiles& files, const TextInput& model) {
  std::string of_states = name_in_file(files.states);
  std::string of_transitions = name_in_file(files.transitions);
  if (of_states.empty()) return of_transitions;
  if (of_transitions.empty() || of_states == of_transitions) return of_states;
  model.fail(0, fmt::format("{} holds the reward structure {} and {} holds {}; name the files to "
                            "read with --state-rewards and --transition-rewards",
                            files.states.string(), cited(of_states), files.transitions.string(),
                            cited(of_transitions)));
}

}  // namespace

std::string structure_name_in(std::string_view comment) {
  if (!comment.starts_with("# Reward structure") || !comment.ends_with('"')) return "";
  const std::string_view name = comment.substr(comment.find('"') + 1);
  return std::string(name.substr(0, name.find('"')));
}

std::filesystem::path find_label_file(const TextInput& model) {
  return existing(stem_of(model.name()), ".lab", ".LAB");
}

std::filesystem::path find_variables_file(const TextInput& model) {
  std::error_code unknown;
  const std::filesystem::path path = model.file().extension() == ".pexp"
                                         ? std::filesystem::path(model.name())
                                         : existing(stem_of(model.name()), ".sta", ".STA");
  return is_regular_file(path, unknown) ? path : "";
}

RewardFiles find_reward_files(const TextInput& model, const ReadOptions& options,
                              Assembler& assembler, std::vector<std::string>& notices) {
  const std::string stem = stem_of(model.name());
  const RewardFiles named = {options.state_rewards, options.transition_rewards};
  const RewardFiles beside = files_with_stem(stem);
  if (options.rewards_unused && options.reward.empty() && no_files(named)) {
    if (!no_files(beside) || !no_files(files_with_stem(stem + "1")))
      assembler.doubt_rewards(model.message(0, "the model was read without its reward files"));
    return {};
  }
  std::vector<RewardFiles> structures;
  if (!no_files(named)) {
    structures = {named};
    if (const std::filesystem::path unread = partner(named, beside); !unread.empty()) {
      notices.push_back(unread.string() + ": not read, because a reward file is named by flag");
    }
  } else if (!no_files(beside)) {
    structures = {beside};
    if (!no_files(files_with_stem(stem + "1")) && existing(stem + "1", ".tra", ".TRA").empty()) {
      model.fail(0, fmt::format("there are reward files both without a number and with one, as "
                                "{}1.*; name those to read with --state-rewards and "
                                "--transition-rewards",
                                stem));
    }
  } else {
    for (;;) {
      const std::string numbered = stem + std::to_string(structures.size() + 1);
      const RewardFiles files = files_with_stem(numbered);
      // m1.srew belongs to m1.tra, if there is one.
      if (no_files(files) || !existing(numbered, ".tra", ".TRA").empty()) break;
      structures.push_back(files);
    }
  }
  if (structures.empty() && options.reward.empty()) {
    notices.push_back(fmt::format(
        "{}: found neither {}.srew nor {}.trew, so all rewards are 0; --state-rewards and "
        "--transition-rewards name other files",
        model.name(), stem, stem));
    return {};
  }
  std::vector<std::string> names(structures.size());
  for (std::size_t i = 0; i < names.size(); ++i) names[i] = structure_name(structures[i], model);
  const RewardFiles& chosen = structures[choose_rewards(names, options, model, assembler)];
  if (no_files(named) && no_files(beside)) {
    notices.push_back(
        fmt::format("{}: took the rewards from {}{}{}", model.name(), chosen.states.string(),
                    chosen.states.empty() || chosen.transitions.empty() ? "" : " and ",
                    chosen.transitions.string()));
  }
  return chosen;
}

}  // namespace rmdp
