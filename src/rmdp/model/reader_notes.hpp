// What a reader saw in a model's source and the arrays do not hold. Notices, refusals and learning
// rest on it, and no solve's value does.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "rmdp/model.hpp"
#include "rmdp/numbers/packed.hpp"

namespace rmdp {

/// A variable of the program from which a model checker built the model.
struct StateVariable {
  std::string name;
  bool is_boolean = false;
  std::vector<std::int64_t> values;  ///< By state. False is 0, and true is 1.
};

/// Where the states' variables are listed. Few questions need them, so they are read on demand.
struct VariableSource {
  std::string file;  ///< For messages.
  /// Takes the number of states. Empty if the variables are listed nowhere.
  std::function<std::vector<StateVariable>(Index)> read;
};

struct ReaderNotes {
  /// Where a model checker's state has choices without a name of their own, all are labelled by
  /// number. These are the names that some had, by ascending state, for reading its strategies.
  struct ChoiceName {
    Index state = 0;
    Index choice = 0;
    Index name = 0;  ///< A position in choice_texts.
  };
  std::vector<ChoiceName> choice_names;
  std::vector<std::string> choice_texts;
  /// If the file's rows were divided by their sums, the notice that says so. Results repeat it.
  std::string rescaling;
  /// The rows in which that division carried a probability across the width of Model::widened.
  struct CrossedRow {
    Index row = 0;
    Rational sum;
    /// The ends that its entries would have with the width divided by the sum too.
    std::vector<std::pair<Packed, Packed>> ends = {};
  };
  std::vector<CrossedRow> crossed_rows;
  /// If the file names a support that was not read, the reason.
  std::string support_doubt;
  /// If the rewards were not read whole, under ReadOptions::rewards_unused, the reason.
  std::string reward_doubt;
  /// Ascending: the rows for which a table has a line of probability 0, and no other, to some
  /// state.
  std::vector<Index> rows_with_zero_lines;
  /// Whether the file has columns, text or transitions of probability 0 that the model does not
  /// keep.
  bool file_has_more = false;
  VariableSource variables;
  /// Which of a model checker's reward structures was read: its name, if it has one, and its number
  /// from 1. The number is 0 if the file has none, or if they were not read whole.
  /// It counts as a property does. To read that structure, give ReadOptions::reward "#1": a plain
  /// "1" is the first in the file, and PRISM's .drn files list them in reverse.
  std::string reward_name;
  Index reward_number = 0;
  /// How many rows the file gave no successors, under ReadOptions::optional_next.
  std::size_t rows_without_next = 0;
  /// A state whose rewards, as stored, are right only for the probabilities given. That happens
  /// where a transition of probability 0 is dropped, or repeats are merged at their mean reward.
  std::optional<Index> state_with_lost_reward;
  /// Under ReadOptions::observations, the weights are counts, and the rewards are the means seen.
  struct Observed {
    Bounds rewards;                   ///< The least and the greatest of any line.
    bool has_random_rewards = false;  ///< Whether two lines of one transition differ in theirs.
  };
  std::optional<Observed> observed;
  /// The states that have no actions only because no observed step leaves them. Each has the
  /// complaint to make if a question needs to know more of it.
  std::map<Index, std::string> unleft_states;

  [[nodiscard]] bool knows_probabilities() const { return rows_without_next == 0 && !observed; }
};

}  // namespace rmdp
