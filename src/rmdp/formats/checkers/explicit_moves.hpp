// The transitions of a .tra or .pexp file. PRISM's open with their counts, which are held against
// what follows. Storm's open with the model's type, or with nothing. Lines come in any order.
#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <tuple>

#include "rmdp/formats/checkers/checker_lines.hpp"

namespace rmdp {

/// A line of transitions or of transition rewards.
struct ExplicitMove {
  Index state = 0;
  Index choice = 0;
  Index next = 0;
  Index line = 0;
  LabelKey name = 0;  ///< Of its action.
  Packed weight = {};
  Packed reward = {};
  Packed upper = {};  ///< As in Assembler::Entry.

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

  /// "i j value" or "i k j value", with an action's name after it or not. Leaves out the value.
  ExplicitMove read_move(CheckerLines& lines, std::string_view& value);

  /// In order, and as in the file where a transition is repeated.
  std::deque<ExplicitMove> all;
  LabelKeys names;          ///< Of actions.
  bool from_prism = false;  ///< The file opens with counts.
  bool has_choices = false;
  std::optional<Index> states;

  [[nodiscard]] std::size_t choices() const;

 private:
  bool read_opening(CheckerLines& lines, Assembler& model);
};

}  // namespace rmdp
