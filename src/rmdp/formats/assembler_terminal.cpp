// Gives each state that has no actions a row that stays there and earns 0.
#include <fmt/format.h>

#include <algorithm>

#include "rmdp/formats/assembler.hpp"
#include "rmdp/support/limits.hpp"

namespace rmdp {
namespace {

/// Inserts value(i) before the element at places[i], which do not descend.
template <class T, class Value>
void insert_before(std::vector<T>& array, const std::vector<Index>& places, Value value) {
  auto end = static_cast<std::ptrdiff_t>(array.size());
  array.resize(array.size() + places.size());
  for (auto i = static_cast<Index>(places.size()); i-- > 0; end = places[i]) {
    std::move_backward(array.begin() + places[i], array.begin() + end, array.begin() + end + i + 1);
    array[places[i] + i] = value(i);
  }
}

}  // namespace

void Assembler::add_terminal_rows(std::vector<std::string>& notices) {
  std::size_t terminal = states_;
  for (std::size_t row = 0; row < run_state_.size(); ++row) {
    if (row == 0 || run_state_[row] != run_state_[row - 1]) --terminal;
  }
  if (terminal > data_.target.size() + limits::kTerminalStates) {
    input_.fail(0, fmt::format("{} of the {} states have no rows, which is past the limit of {} "
                               "more than the transitions; check the number of states",
                               terminal, states_, limits::kTerminalStates));
  }
  std::vector<Index> states;
  std::vector<Index> row_places;
  std::vector<Index> entry_places;
  data_.first_row.reserve(states_ + 1);
  for (Index s = 0, row = 0; s < states_; ++s) {
    if (row == run_state_.size() || run_state_[row] != s) {
      data_.terminal_rows.push_back(data_.first_row.back());
      states.push_back(s);
      row_places.push_back(row);
      entry_places.push_back(data_.first_entry[row]);
    }
    while (row < run_state_.size() && run_state_[row] == s) ++row;
    data_.first_row.push_back(row + static_cast<Index>(states.size()));
  }
  if (states.empty()) return;

  for (Index& row : data_.notes.rows_with_zero_lines)
    row += static_cast<Index>(std::ranges::upper_bound(row_places, row) - row_places.begin());
  const Index stay = action("-1");
  const auto zero = [](Index) { return Packed(); };
  insert_before(data_.action, row_places, [&](Index) { return stay; });
  insert_before(data_.reward, row_places, zero);
  insert_before(data_.radius, row_places, zero);
  for (Index row = 0, inserted = 0; row < data_.first_entry.size(); ++row) {
    while (inserted < row_places.size() && row_places[inserted] <= row) ++inserted;
    data_.first_entry[row] += inserted;
  }
  insert_before(data_.first_entry, row_places, [&](Index i) { return entry_places[i] + i; });
  insert_before(data_.target, entry_places, [&](Index i) { return states[i]; });
  insert_before(data_.weight, entry_places, [](Index) { return Packed::one(); });
  for (auto* array : {&data_.transition_reward, &data_.upper}) {
    if (!array->empty()) insert_before(*array, entry_places, zero);
  }
  states.resize(states.size() - data_.ended_in.size());  // These have a notice of their own.
  if (options_.observations) {
    for (const Index state : states) {
      data_.notes.unleft_states[state] =
          fmt::format("{}: no step leaves state {}", input_.name(), shown_state(state));
    }
    for (const Index state : final_states_) data_.notes.unleft_states.erase(state);
    return;
  }
  if (states.empty()) return;
  notices.push_back(
      states.size() == 1
          ? fmt::format("{}: state {} has no actions; it stays where it is and earns 0",
                        input_.name(), shown_state(states[0]))
          : fmt::format("{}: {} states have no actions (the first is {}); each stays where it is "
                        "and earns 0",
                        input_.name(), states.size(), shown_state(states[0])));
}

}  // namespace rmdp
