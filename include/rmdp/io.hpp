// Models and results as files. Numbers are read and written exactly; docs/reference/formats.md has
// the rules.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rmdp/model.hpp"
#include "rmdp/solve.hpp"

namespace rmdp {

/// The order of a transition array's axes: `a` is the action, the first `s` the state, and the
/// second the successor.
enum class Layout { ass, sas, ssa };

struct ReadOptions {
  /// Refuse a row whose sum is not exactly 1, where one within 1e-3 would be divided by its sum.
  bool strict = false;
  /// Let a row omit its successors. It then stays in its state.
  bool optional_next = false;
  /// Which of several reward structures to read: its name, or its number from 1. "#1" counts as a
  /// property does, which differs only in PRISM's .drn files. In a table or a .npz file, the name
  /// of the column or the array.
  std::string reward = {};
  /// The reward files of a .tra file, in place of the .srew and .trew of the same name.
  std::filesystem::path state_rewards = {};
  std::filesystem::path transition_rewards = {};
  /// Of the arrays in a .npz file. It is needed where neither their shape nor their content tells.
  std::optional<Layout> layout = std::nullopt;
  /// The question ignores rewards, so a file may have none, or several structures with none chosen.
  /// Where they are then not read whole, a question about rewards is refused.
  bool rewards_unused = false;
  /// The name of the transition array in a .npz file, if it is none of the usual ones.
  std::string transitions = {};
  /// As Model::with_set, but before the radii are read, so that they may exceed 1 where it allows.
  std::optional<SetKind> set = std::nullopt;
  /// The file is a table of observed steps, with counts in place of probabilities or a line for
  /// each step. The model has their frequencies and mean rewards, and `learn` needs nothing else.
  bool observations = false;
};

/// Reads JSON, CSV, Storm's .drn, PRISM's or Storm's .tra, PRISM's .pexp, UMB, or NumPy's .npz,
/// each also packed with gzip or xz; "-" is standard input.
/// Appends to `notices` what the user should be told. Throws InputError.
Model read_model(const std::filesystem::path& path, const ReadOptions& options = {},
                 std::vector<std::string>* notices = nullptr);

/// read_model for JSON held in memory.
Model parse_model(std::string_view json, const ReadOptions& options = {},
                  std::vector<std::string>* notices = nullptr);

/// The states that the text names, ascending: a label, labels joined by `&` and `|` with `!` for
/// "not", or a list of states such as "15,16". Throws InputError.
std::vector<Index> parse_states(const Model& model, std::string_view text);

/// Writes a .json or .csv file, whole or not at all; "-" is JSON on standard output. Appends to
/// `notices` what CSV cannot hold. Throws InputError.
void write_model(const std::filesystem::path& path, const Model& model,
                 std::vector<std::string>* notices = nullptr);

/// An rmdp-model/1 document, with a final line end.
std::string to_json(const Model& model);

/// An rmdp-result/1 document, with a final line end, for a result of this model.
std::string to_json(const Model& model, const Result& result);

}  // namespace rmdp
