// What the columns of an answer's table that have no known name may hold: the order of the
// states, or the values.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "rmdp/audit/answers/raw_answer.hpp"
#include "rmdp/formats/table/table_cells.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::auditing {

/// Without a state column, an index that does not count upward must name the states.
class IndexColumn {
 public:
  void add(std::string_view text, std::size_t line) {
    const std::optional<std::int64_t> number = spelt_integer(text);
    counts_ = counts_ && number && (entries_.empty() || *number > last_);
    last_ = number.value_or(0);
    entries_.emplace_back(text, line);
  }

  void put_in_order(RawAnswer& answer, const TextInput& input, const Model& model) const {
    if (counts_) return;
    const StateFinder finder(model);
    std::vector<std::optional<std::size_t>> row_of(model.states());
    for (std::size_t row = 0; row < entries_.size(); ++row) {
      const auto& [text, line] = entries_[row];
      const std::optional<Index> state = finder.find(text);
      if (!state) input.fail(line, "the index column: " + finder.unknown(text));
      if (row_of[*state]) input.fail(line, state_name(model, *state) + " is repeated");
      row_of[*state] = row;
    }
    const auto reorder = [&]<class T>(std::vector<T>& by_row, const T& absent) {
      std::vector<T> by_state;
      by_state.reserve(row_of.size());
      for (const auto& row : row_of) by_state.push_back(row ? by_row[*row] : absent);
      by_row = std::move(by_state);
    };
    for (auto& column : answer.numbers) reorder(column.second, Entry(kMissing));
    if (answer.actions) reorder(*answer.actions, RawAnswer::Action());
  }

 private:
  std::vector<std::pair<std::string, std::size_t>> entries_;  // with their lines
  bool counts_ = true;
  std::int64_t last_ = 0;
};

/// Finds the other columns that hold numbers and do not just count the lines.
class OtherNumbers {
 public:
  void add_line(const TableReader& table) {
    table.visit_other_cells([&](std::size_t at, std::string_view title, std::string_view cell) {
      const std::optional<Flaw> flaw = flaw_spelt(cell);
      if (flaw == kMissing) return;
      Other& other = others_.try_emplace(at, Other{std::string(title)}).first->second;
      const std::optional<std::int64_t> integer = spelt_integer(cell);
      other.counts = other.counts && integer && (!other.last || *integer - 1 == *other.last);
      other.last = integer;
      other.numbers = other.numbers || flaw || looks_numeric(plain_number(cell));
    });
  }

  [[nodiscard]] std::vector<std::string> found(const TableReader& table) const {
    std::vector<std::string> names;
    for (const auto& [at, other] : others_) {
      const bool is_index = other.counts && !other.title.empty() &&
                            std::ranges::count(table.ignored(), other.title) == 0;
      if (!other.numbers || is_index) continue;
      names.push_back(other.title.empty() ? "a column without a name"
                                          : "the column " + cited(other.title));
    }
    return names;
  }

 private:
  struct Other {
    std::string title;
    bool numbers = false;
    bool counts = true;
    std::optional<std::int64_t> last = std::nullopt;
  };

  std::map<std::size_t, Other> others_;
};

/// Finds another column that names every state once, and not in the order of the lines.
class OtherStates {
 public:
  void add_line(const TableReader& table, const StateFinder& finder) {
    table.visit_other_cells([&](std::size_t at, std::string_view title, std::string_view cell) {
      if (lines_ == 0) others_[at].title = title;
      const auto other = others_.find(at);
      if (other == others_.end()) return;
      const std::optional<Index> state = finder.find(cell);
      if (state) other->second.states.push_back(*state);
      if (!state) others_.erase(other);
    });
    ++lines_;
  }

  void refuse_any(const TextInput& input) {
    for (auto& [at, other] : others_) {
      if (other.states.size() != lines_ || std::ranges::is_sorted(other.states)) continue;
      std::ranges::sort(other.states);
      if (std::ranges::adjacent_find(other.states) != other.states.end()) continue;
      input.fail(0, fmt::format("the column {} may name the states, in another order than the "
                                "lines; call it 'state', or add that column",
                                cited(other.title)));
    }
  }

 private:
  struct Other {
    std::string title;
    std::vector<Index> states;
  };

  std::size_t lines_ = 0;
  std::map<std::size_t, Other> others_;
};

}  // namespace rmdp::auditing
