// What the files of PRISM and Storm have in common: lines of words between blanks, states counted
// from 0, values that may be written as intervals, and several structures of rewards.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "rmdp/formats/assembler.hpp"

namespace rmdp {

/// A number, or the ends of an interval.
struct CheckerValue {
  Packed lower;
  std::optional<Packed> upper = std::nullopt;  ///< Empty unless it differs.
};

/// The entry for a value that is not negative.
Assembler::Entry checker_entry(Index next, const CheckerValue& value, const Assembler& model,
                               std::size_t line);

/// Views last until the next line.
class CheckerLines {
 public:
  explicit CheckerLines(TextInput& input) : input_(input) {}

  /// Moves to the next line that is not blank; false at the end.
  bool next();
  /// Without blanks at its ends.
  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] std::string_view untrimmed() const { return untrimmed_; }
  /// What stands between square brackets belongs to one word.
  const std::vector<std::string_view>& words();

  /// How many words the next line of data has; 0 if there is none. This line stays the current one.
  std::size_t words_ahead();

  /// A whole number up to `most`, called `what` in messages.
  [[nodiscard]] Index count(std::string_view word, std::string_view what, std::size_t most) const;
  /// A state among `states`, where that is known.
  [[nodiscard]] Index state(std::string_view word, std::optional<Index> states) const;
  /// A decimal or a fraction.
  Packed number(std::string_view word, NumberPool& numbers) const;
  /// That, or an interval.
  CheckerValue value(std::string_view word, NumberPool& numbers) const;
  /// The whole message about a reward that is an interval of more than one number.
  [[nodiscard]] std::string interval_reward(std::string_view word) const;
  /// The entry for this value. Refuses one below 0.
  [[nodiscard]] Assembler::Entry entry(Index next, const CheckerValue& value, std::string_view word,
                                       const Assembler& model) const;
  /// True for an MDP and false for a chain. Refuses every other type of model by its name.
  [[nodiscard]] bool has_choices(std::string_view type) const;
  /// Refuses a file that holds another number of things than it declares.
  void require_count(std::size_t declared, std::size_t found, std::string_view noun) const;

  [[nodiscard]] bool at_end() const { return text_.empty(); }
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] const TextInput& input() const { return input_; }
  [[noreturn]] void fail(std::string_view cause) const { input_.fail(line_, cause); }

 private:
  TextInput& input_;
  std::size_t line_ = 0;
  std::string held_;  ///< The line, once the input has moved on.
  std::string_view untrimmed_;
  std::string_view text_;
  std::vector<std::string_view> words_;
};

/// The position of the structure that the options name, or number from 1. A name may be empty. With
/// none chosen, there must be just one, or else the rewards are in doubt. With `reversed`, the
/// file lists them against the order of the source model, by which "#1" and the notes count.
std::size_t choose_rewards(const std::vector<std::string>& names, const ReadOptions& options,
                           const TextInput& input, Assembler& model, bool reversed = false);

/// Gives an assembler the rows of a state at a time.
class CheckerStates {
 public:
  explicit CheckerStates(Assembler& model) : model_(model) { model.add_up_repeats(); }

  /// The name may be empty.
  void add_choice(Index position, std::string_view name, Packed reward, std::size_t line);
  /// To the last choice.
  void add_entry(const Assembler::Entry& entry) { entries_.push_back(entry); }
  [[nodiscard]] std::size_t choices() const { return choices_.size(); }
  /// Actions keep their names if all have one and no two share it; else they take their positions.
  /// A state with a reward and no choices gets a loop that earns it, as in PRISM and Storm.
  void end_state(Index state, Packed reward);
  void add_notices(const TextInput& input, std::vector<std::string>& notices) const;

 private:
  struct Choice {
    Index position = 0;
    std::string name;
    Packed reward;
    std::size_t line = 0;
    std::size_t first_entry = 0;
  };

  [[nodiscard]] bool names_serve() const;

  Assembler& model_;
  std::vector<Choice> choices_;
  std::vector<Assembler::Entry> entries_;
  std::size_t loops_ = 0;
  Index first_loop_ = 0;
};

}  // namespace rmdp
