// Only the entries other than 0 are held, and those are counted against the size of the file that
// packs them, so a small archive cannot fill the memory.
#include "rmdp/formats/arrays/array_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <set>

#include "rmdp/error.hpp"
#include "rmdp/formats/arrays/axes.hpp"
#include "rmdp/formats/assembler.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/tick.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

class ArrayModelReader {
 public:
  ArrayModelReader(ModelArrays arrays, const ReadOptions& options)
      : arrays_(std::move(arrays)),
        axes_(arrays_, options.layout),
        place_(arrays_.name, ""),
        model_(place_, options),
        room_(arrays_.packed_bytes ? limits::kUnpackedEntries + *arrays_.packed_bytes : SIZE_MAX) {}

  Model run(std::vector<std::string>& notices) && {
    spend(std::max(axes_.rows(), axes_.states()) * limits::kHeavyEntry);
    refuse_empty_shape();
    axes_.read_pairs(arrays_);
    lacking_.resize(axes_.rows());
    const Grain grain = axes_.grain_of(arrays_.rewards);
    if (grain != Grain::transition) read_row_rewards(grain);
    read_transitions(grain != Grain::transition);
    if (grain == Grain::transition) read_transition_rewards();
    if (arrays_.lower_ends != nullptr) read_intervals();
    if (arrays_.endings != nullptr) read_endings(*arrays_.endings);
    if (arrays_.radii != nullptr) read_radii(*arrays_.radii);
    add_rows(notices);
    for (const auto& [name, states] : arrays_.labels) add_label(name, states);
    return std::move(model_).finish(notices);
  }

 private:
  using Grain = Axes::Grain;
  struct Cell {
    std::size_t place = 0;  ///< As Axes::cell gives it.
    std::size_t outcome = 0;
    Packed weight;
    bool operator<(const Cell& other) const {
      return place != other.place ? place < other.place : outcome < other.outcome;
    }
  };
  static constexpr std::string_view kLacks = "-inf";

  void spend(std::size_t entries) {
    if (entries > room_) {
      place_.fail(0, fmt::format("the arrays unpack past the limit of {} entries more than the "
                                 "file has bytes; save them with numpy.savez, uncompressed",
                                 limits::kUnpackedEntries));
    }
    room_ -= entries;
  }

  /// A sparse array can declare more rows than memory holds. Each needs a probability or a -inf.
  void refuse_empty_shape() const {
    const ArrayReader& p = arrays_.transitions;
    if (axes_.states() > limits::kStates)
      p.fail(fmt::format("the states are past the limit of {}", limits::kStates));
    if (axes_.rows() <= p.stored() + arrays_.rewards.stored() + limits::kTerminalStates) return;
    p.fail(fmt::format("the shape {} has {} rows, and there are only {} probabilities",
                       shown_shape(p.shape()), axes_.rows(), p.stored()));
  }

  Packed number(const ArrayReader& array) {
    if (!is_finite_entry(array.entry())) {
      array.refuse_entry(&array == &arrays_.rewards
                             ? "not a finite number; only -inf marks an action that the state lacks"
                             : "not a finite number");
    }
    const Packed x = model_.numbers().parse(array.entry());
    spend(x.is_decimal() || x.is_fraction() ? 1 : limits::kHeavyEntry);
    return x;
  }

  /// An array that has no entry for each transition, as an entry for each row.
  template <class T, class Read>
  std::vector<T> by_row(ArrayReader& array, Grain grain, Read read) {
    std::vector<T> given(array.size());
    while (array.next_nonzero()) given[array.position()] = read();
    std::vector<T> rows(axes_.rows());
    for (std::size_t row = 0; row < rows.size(); ++row)
      rows[row] = given[axes_.position_of(row, grain)];
    return rows;
  }

  /// Where the array's entry is among the cells, if its probability is positive.
  std::optional<std::size_t> cell_under(const ArrayReader& array) const {
    const Cell key = {axes_.cell(array.position()), array.outcome(), {}};
    const auto start = [&](std::size_t row) {
      return cells_.begin() + static_cast<std::ptrdiff_t>(first_cell_[row]);
    };
    const std::size_t row = key.place / axes_.states();
    const auto cell = std::lower_bound(start(row), start(row + 1), key);
    if (cell == start(row + 1) || key < *cell) return std::nullopt;
    return static_cast<std::size_t>(cell - cells_.begin());
  }

  [[nodiscard]] bool is_empty(std::size_t row) const {
    return first_cell_[row] == first_cell_[row + 1];
  }

  void read_row_rewards(Grain grain) {
    ArrayReader& r = arrays_.rewards;
    struct Reward {
      Packed amount;
      bool lacks = false;
    };
    const auto read = [&] { return r.entry() == kLacks ? Reward{{}, true} : Reward{number(r)}; };
    for (const Reward& reward : by_row<Reward>(r, grain, read)) {
      lacking_[row_rewards_.size()] = reward.lacks;
      row_rewards_.push_back(reward.amount);
    }
  }

  /// The row of an action that its state lacks may hold anything.
  void read_transitions(bool lacks_are_known) {
    ArrayReader& p = arrays_.transitions;
    // Twice a row's length of zeros holds an empty row: no need to read on.
    const bool may_stop = lacks_are_known && axes_.rows_are_whole() && p.ascends() &&
                          arrays_.endings == nullptr && std::ranges::count(lacking_, true) == 0;
    while (p.next_nonzero(may_stop ? 2 * axes_.states() : p.size())) {
      const std::size_t place = axes_.cell(p.position());
      if (lacking_[place / axes_.states()]) continue;
      cells_.push_back({place, p.outcome(), number(p)});
      if (cells_.back().weight.is_negative()) p.refuse_entry("a negative probability");
      if (arrays_.lower_ends != nullptr &&
          model_.numbers().compare(cells_.back().weight, Packed::one()) > 0) {
        p.refuse_entry("which is above 1");
      }
    }
    if (!std::is_sorted(cells_.begin(), cells_.end())) sort_ticking(cells_.begin(), cells_.end());
    std::size_t at = 0;
    for (std::size_t row = 0; row < axes_.rows(); ++row) {
      first_cell_.push_back(at);
      while (at < cells_.size() && cells_[at].place < (row + 1) * axes_.states()) ++at;
    }
    first_cell_.push_back(at);
  }

  void read_transition_rewards() {
    ArrayReader& r = arrays_.rewards;
    cell_rewards_.resize(cells_.size());
    while (r.next_nonzero()) {
      const std::optional<std::size_t> cell = cell_under(r);
      if (r.entry() == kLacks) {
        const std::size_t row = axes_.cell(r.position()) / axes_.states();
        if (cell || is_empty(row)) lacking_[row] = true;
      } else if (cell) {
        cell_rewards_[*cell] = number(r);
      } else if (!is_finite_entry(r.entry())) {
        r.refuse_entry("not a finite number");
      }
    }
  }

  /// An array's entry for each cell, none of them negative or above its upper end.
  std::vector<Packed> below_upper_ends(ArrayReader& array) {
    if (array.shape() != arrays_.transitions.shape()) {
      array.fail(fmt::format("the shape is {}, and that of the upper ends is {}",
                             shown_shape(array.shape()), shown_shape(arrays_.transitions.shape())));
    }
    std::vector<Packed> entries(cells_.size());
    while (array.next_nonzero()) {
      if (lacking_[axes_.cell(array.position()) / axes_.states()]) continue;
      const Packed x = number(array);
      if (x.is_negative()) array.refuse_entry("a negative probability");
      const std::optional<std::size_t> cell = cell_under(array);
      if (!cell || model_.numbers().compare(x, cells_[*cell].weight) > 0)
        array.refuse_entry("which is above its upper end");
      entries[*cell] = x;
    }
    return entries;
  }

  void read_intervals() {
    lower_ends_ = below_upper_ends(*arrays_.lower_ends);
    if (arrays_.within == nullptr) return;
    const std::vector<Packed> within = below_upper_ends(*arrays_.within);
    for (std::size_t e = 0; e < cells_.size(); ++e) {
      tick();
      if (model_.numbers().compare(within[e], lower_ends_[e]) >= 0) continue;
      const auto [state, action] = axes_.pair(cells_[e].place / axes_.states());
      arrays_.within->fail(
          fmt::format("state {}, action {}: the probability of state {} is below its lower end",
                      state, action, cells_[e].place % axes_.states()));
    }
  }

  /// Marks the transitions that end an episode. Flags may be on transitions, on rows, or on states,
  /// which may also be listed by number.
  void read_endings(ArrayReader& flags) {
    ends_.resize(cells_.size());
    const bool is_list =
        flags.shape().empty() || (flags.shape().size() == 1 && flags.size() < axes_.states());
    if (is_list && !flags.is_boolean()) return end_in(listed_states(flags), flags);
    const auto flag = [&] {
      if (flags.entry() != "1") flags.refuse_entry("but this array must hold only true and false");
      return true;
    };
    const Grain grain = axes_.grain_of(flags);
    if (grain == Grain::transition) {
      while (flags.next_nonzero()) {
        if (const auto cell = cell_under(flags); flag() && cell) ends_[*cell] = true;
      }
      return;
    }
    if (grain == Grain::whole) flags.fail("one flag does not say where episodes end; leave it out");
    const std::vector<bool> flagged = by_row<bool>(flags, grain, flag);
    std::vector<bool> is_final(axes_.states());
    for (std::size_t row = 0; row < axes_.rows(); ++row) {
      if (flagged[row] && grain == Grain::state) is_final[axes_.pair(row).state] = true;
      for (std::size_t e = first_cell_[row]; e < first_cell_[row + 1]; ++e) ends_[e] = flagged[row];
    }
    end_in(is_final, flags);
  }

  [[nodiscard]] std::vector<bool> listed_states(ArrayReader& list) const {
    std::vector<bool> listed(axes_.states());
    for (const std::string& entry : whole_array(list).entries) {
      const std::int64_t state = spelt_integer(entry).value_or(-1);
      if (state < 0 || state >= std::ssize(listed))
        list.fail(fmt::format("{} is no state from 0 to {}", entry, listed.size() - 1));
      listed[static_cast<std::size_t>(state)] = true;
    }
    return listed;
  }

  /// Every transition into these states is an ending. Whether such a state's own reward is then
  /// earned differs between textbooks, so it must have none.
  void end_in(const std::vector<bool>& is_final, const ArrayReader& flags) {
    for (std::size_t row = 0; row < axes_.rows(); ++row) {
      const Index state = axes_.pair(row).state;
      bool earns = !row_rewards_.empty() && !row_rewards_[row].is_zero();
      for (std::size_t e = first_cell_[row]; e < first_cell_[row + 1]; ++e) {
        if (is_final[cells_[e].place % axes_.states()]) ends_[e] = true;
        earns = earns || (!cell_rewards_.empty() && !cell_rewards_[e].is_zero());
      }
      const bool stays = first_cell_[row + 1] == first_cell_[row] + 1 &&
                         cells_[first_cell_[row]].place % axes_.states() == state;
      if (is_final[state] && !stays) void_states_.insert(state);
      if (!is_final[state] || !earns) continue;
      flags.fail(
          fmt::format("state {} is terminal and has a reward, which may or may not be earned; "
                      "put it on the transitions into the state",
                      state));
    }
  }

  void read_radii(ArrayReader& radii) {
    radii_ = by_row<Packed>(radii, axes_.grain_of(radii, Grain::pair), [&] {
      const Packed x = number(radii);
      if (!radius_fault(model_.kind(), model_.numbers().exact(x), "").empty())
        radii.refuse_entry(is_curved(model_.kind()) ? "below 0" : "not between 0 and 1");
      return x;
    });
  }

  void add_row(std::size_t row, std::vector<Assembler::Entry>& entries) {
    const auto [state, action] = axes_.pair(row);
    if (is_empty(row)) {
      arrays_.transitions.fail(fmt::format(
          "state {}, action {}: the probabilities sum to 0, not 1; a reward of -inf marks an "
          "action that the state lacks",
          state, action));
    }
    entries.clear();
    for (std::size_t e = first_cell_[row]; e < first_cell_[row + 1]; ++e) {
      entries.push_back({static_cast<Index>(cells_[e].place % axes_.states()), cells_[e].weight,
                         cell_rewards_.empty() ? Packed() : cell_rewards_[e],
                         !ends_.empty() && ends_[e]});
      // Arrays give every row its ends, so a row of single points is a ball.
      if (lower_ends_.empty() || model_.numbers().equal(lower_ends_[e], cells_[e].weight)) continue;
      entries.back().upper = model_.upper_end(lower_ends_[e], cells_[e].weight, 0);
      entries.back().weight = lower_ends_[e];
    }
    if (!cell_rewards_.empty() && !arrays_.lists_outcomes && entries.size() < axes_.states())
      model_.note_lost_reward(state);
    model_.add_row(
        {state, model_.numbered_action(action), row_rewards_.empty() ? Packed() : row_rewards_[row],
         radii_.empty() ? Packed() : radii_[row], 0},
        entries);
  }

  void add_rows(std::vector<std::string>& notices) {
    model_.declare_states(static_cast<Index>(axes_.states()));
    model_.add_up_repeats();
    model_.reserve(axes_.rows(), cells_.size());
    const std::vector<std::size_t> order = axes_.rows_by_state();
    std::vector<bool> has_action(axes_.states());
    std::vector<Assembler::Entry> entries;
    for (const std::size_t row : order) {
      tick();
      if (lacking_[row]) continue;
      has_action[axes_.pair(row).state] = true;
      if (!void_states_.contains(axes_.pair(row).state)) add_row(row, entries);
    }
    for (const std::size_t row : order) {
      if (has_action[axes_.pair(row).state]) continue;
      arrays_.rewards.fail(
          fmt::format("every action of state {} has the reward -inf", axes_.pair(row).state));
    }
    if (const auto lacks = static_cast<std::size_t>(std::ranges::count(lacking_, true));
        lacks > 0) {
      notices.push_back(fmt::format("{}: left out {} whose reward is -inf, as not available",
                                    place_.name(), counted(lacks, "action")));
    }
  }

  void add_label(const std::string& name, const std::vector<Index>& states) {
    for (const Index state : states) {
      if (state < axes_.states()) continue;
      throw InputError(fmt::format("labels: {} has the state {}, and the last is {}", cited(name),
                                   state, axes_.states() - 1));
    }
    model_.label(name, 0) = states;
  }

  ModelArrays arrays_;
  Axes axes_;
  TextInput place_;  ///< Only gives messages the file's name.
  Assembler model_;
  std::size_t room_;
  std::deque<Cell> cells_;               ///< The positive probabilities, in order.
  std::vector<std::size_t> first_cell_;  ///< For each row, and one past the end.
  std::vector<bool> lacking_;            ///< For each row: its state lacks that action.
  std::set<Index> void_states_;  ///< Terminal states whose rows do not stay, and are dropped.
  // Each of these is empty if the arrays do not give it.
  std::vector<Packed> row_rewards_;
  std::vector<Packed> radii_;
  std::vector<Packed> cell_rewards_;
  std::vector<Packed> lower_ends_;
  std::vector<bool> ends_;  ///< For each cell.
};

}  // namespace

Model read_array_model(ModelArrays arrays, const ReadOptions& options,
                       std::vector<std::string>& notices) {
  return ArrayModelReader(std::move(arrays), options).run(notices);
}

}  // namespace rmdp
