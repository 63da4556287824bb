// How many steps each line of a table stands for. With a column of counts, that says. Without one
// the table is a log, and each line is one step.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "rmdp/formats/table/table_reader.hpp"
#include "rmdp/model.hpp"

namespace rmdp {

class ObservedSteps {
 public:
  struct Places {
    std::size_t state;
    std::size_t action;
    std::size_t next;
    std::size_t count;
  };

  /// It is optional.
  static Column count_column();

  /// Refuses a table of probabilities.
  ObservedSteps(const TextInput& input, TableReader& table, Places places);

  /// For the table's current line: a whole number, and not negative. Refuses what may be a log with
  /// a column such as `visits`.
  Packed count(NumberPool& pool);

  /// Refuses a table whose counts may stand in a column of another name.
  void finish(std::vector<std::string>& notices) const;

 private:
  void tally();

  const TextInput& input_;
  TableReader& table_;
  Places places_;
  std::string other_column_;  ///< One that may have the counts, if none is known to.
  bool is_vague_ = false;     ///< The column of counts has a name that a log may use otherwise.
  /// While that matters: how many lines each transition has, and the most that any has.
  std::unordered_map<std::string, int> lines_of_;
  int most_lines_ = 0;
  std::size_t lines_ = 0;
};

/// In a table of observations, no row's sum shows that a name is misspelt. So this notes two
/// states, or two actions, that differ only in case, in the form of a letter or in a full stop.
void note_lookalikes(const std::string& file, const Model& model,
                     std::vector<std::string>& notices);

}  // namespace rmdp
