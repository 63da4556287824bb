// The transitions of a .tra or .pexp file. PRISM's open with their counts, which are held against
// what follows. Storm's open with the model's type, or with nothing. Lines come in any order.
#pragma once

#include <functional>
#include <optional>
#include <tuple>
#include <vector>

#include "rmdp/formats/checkers/checker_lines.hpp"

namespace rmdp {

/// A line of transitions or of transition rewards.
struct ExplicitMove {
  Index state = 0;
  Index choice = 0;
  Index next = 0;
  Index line = 0;
  LabelKey name = 0;  ///< Of its action.
  Index upper = 0;    ///< A position in ExplicitMoves::uppers.
  Packed value = {};  ///< The weight, or the reward.

  bool operator<(const ExplicitMove& other) const {
    return std::tie(state, choice, next) < std::tie(other.state, other.choice, other.next);
  }
};

/// Passes over comments, and the lines that name initial states, which it shows to `initial`. With
/// `sections`, it stops at a comment that opens another part of a .pexp file. False there, and at
/// the end.
bool next_record(CheckerLines& lines, bool sections, const std::function<void()>& initial = {});

class ExplicitMoves {
 public:
  /// Reads up to the end, or to the next part of a .pexp file.
  ExplicitMoves(CheckerLines& lines, Assembler& model);

  /// Reads "i j value" or "i k j value", with an action's name after it or not, to the end of
  /// `list`. Returns the text of the value, which it leaves out.
  std::string_view read_move(CheckerLines& lines, std::vector<ExplicitMove>& list);

  /// The key in `names` of an action that has none.
  static constexpr LabelKey kUnnamed = LabelKeys::kFirstNamed;

  /// In order, and as in the file where a transition is repeated.
  std::vector<ExplicitMove> all;
  std::vector<Packed> rewards;              ///< For each of `all`; empty if there are none.
  std::vector<Packed> uppers = {Packed()};  ///< As in Assembler::Entry.
  LabelKeys names;                          ///< Of actions.
  bool from_prism = false;                  ///< The file opens with counts.
  bool has_choices = false;
  std::optional<Index> states;
  std::size_t choices = 0;

 private:
  bool read_opening(CheckerLines& lines, Assembler& model);
  bool read_plain_move(std::string_view text, ExplicitMove& move, std::string_view& value);
};

}  // namespace rmdp
