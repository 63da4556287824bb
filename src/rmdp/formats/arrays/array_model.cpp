// Only the entries other than 0 are held, and those are counted against the size of the file that
// packs them, so a small archive cannot fill the memory.
#include "rmdp/formats/arrays/array_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <numeric>
#include <set>

#include "rmdp/formats/arrays/axes.hpp"
#include "rmdp/formats/assembler.hpp"
#include "rmdp/support/limits.hpp"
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
        room_(limits::kUnpackedEntries + arrays_.packed_bytes) {}

  Model run(std::vector<std::string>& notices) && {
    spend(std::max(axes_.rows(), axes_.states()) * limits::kHeavyEntry);
    axes_.read_pairs(arrays_);
    lacking_.resize(axes_.rows());
    if (!axes_.choice().empty()) {
      notices.push_back(fmt::format("{}: {}", place_.name(), axes_.choice()));
      model_.explain_sums("; " + axes_.choice());
    }
    const Grain grain = axes_.grain_of(arrays_.rewards);
    if (grain != Grain::transition) read_row_rewards(grain);
    read_transitions(grain != Grain::transition);
    if (grain == Grain::transition) read_transition_rewards();
    if (arrays_.endings != nullptr) read_endings(*arrays_.endings);
    if (arrays_.radii != nullptr) read_radii(*arrays_.radii);
    add_rows(notices);
    return std::move(model_).finish(notices);
  }

 private:
  using Grain = Axes::Grain;
  struct Cell {
    std::size_t place = 0;  ///< As Axes::cell gives it.
    Packed weight;
    bool operator<(const Cell& other) const { return place < other.place; }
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

  [[noreturn]] static void refuse_entry(const NpyReader& array, std::string_view cause) {
    Shape index = array.shape();
    std::size_t rest = array.position();
    for (std::size_t axis = index.size(); axis-- > 0; rest /= array.shape()[axis]) {
      index[axis] = rest % array.shape()[axis];
    }
    array.fail(
        fmt::format("the entry [{}] is {}, {}", fmt::join(index, ", "), array.entry(), cause));
  }

  Packed number(const NpyReader& array) {
    if (!is_finite_entry(array.entry())) {
      refuse_entry(array,
                   &array == &arrays_.rewards
                       ? "not a finite number; only -inf marks an action that the state lacks"
                       : "not a finite number");
    }
    const Packed x = model_.numbers().parse(array.entry());
    spend(x.is_decimal() || x.is_fraction() ? 1 : limits::kHeavyEntry);
    return x;
  }

  /// An array that has no entry for each transition, as an entry for each row.
  template <class T, class Read>
  std::vector<T> by_row(NpyReader& array, Grain grain, Read read) {
    std::vector<T> given(array.size());
    while (array.next_nonzero()) given[array.position()] = read();
    std::vector<T> rows(axes_.rows());
    for (std::size_t row = 0; row < rows.size(); ++row)
      rows[row] = given[axes_.position_of(row, grain)];
    return rows;
  }

  /// Where the array's entry is among the cells, if its probability is positive.
  std::optional<std::size_t> cell_under(const NpyReader& array) const {
    const Cell key = {axes_.cell(array.position()), {}};
    const auto start = [&](std::size_t row) {
      return cells_.begin() + static_cast<std::ptrdiff_t>(first_cell_[row]);
    };
    const std::size_t row = key.place / axes_.states();
    const auto cell = std::lower_bound(start(row), start(row + 1), key);
    if (cell == cells_.end() || cell->place != key.place) return std::nullopt;
    return static_cast<std::size_t>(cell - cells_.begin());
  }

  [[nodiscard]] bool is_empty(std::size_t row) const {
    return first_cell_[row] == first_cell_[row + 1];
  }

  void read_row_rewards(Grain grain) {
    NpyReader& r = arrays_.rewards;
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
    NpyReader& p = arrays_.transitions;
    // Twice a row's length of zeros holds an empty row: no need to read on.
    const bool may_stop = lacks_are_known && axes_.rows_are_whole() && !p.fortran_order() &&
                          arrays_.endings == nullptr && std::ranges::count(lacking_, true) == 0;
    while (p.next_nonzero(may_stop ? 2 * axes_.states() : p.size())) {
      const std::size_t place = axes_.cell(p.position());
      if (lacking_[place / axes_.states()]) continue;
      cells_.push_back({place, number(p)});
      if (cells_.back().weight.is_negative()) refuse_entry(p, "a negative probability");
    }
    if (!std::is_sorted(cells_.begin(), cells_.end())) std::sort(cells_.begin(), cells_.end());
    std::size_t at = 0;
    for (std::size_t row = 0; row < axes_.rows(); ++row) {
      first_cell_.push_back(at);
      while (at < cells_.size() && cells_[at].place / axes_.states() == row) ++at;
    }
    first_cell_.push_back(at);
  }

  void read_transition_rewards() {
    NpyReader& r = arrays_.rewards;
    cell_rewards_.resize(cells_.size());
    while (r.next_nonzero()) {
      const std::optional<std::size_t> cell = cell_under(r);
      if (r.entry() == kLacks) {
        const std::size_t row = axes_.cell(r.position()) / axes_.states();
        if (cell || is_empty(row)) lacking_[row] = true;
      } else if (cell) {
        cell_rewards_[*cell] = number(r);
      } else if (!is_finite_entry(r.entry())) {
        refuse_entry(r, "not a finite number");
      }
    }
  }

  /// Marks the transitions that end an episode. Flags may be on transitions, on rows, or on states,
  /// which may also be listed by number.
  void read_endings(NpyReader& flags) {
    ends_.resize(cells_.size());
    const bool is_list =
        flags.shape().empty() || (flags.shape().size() == 1 && flags.size() < axes_.states());
    if (is_list && !flags.is_boolean()) return end_in(listed_states(flags), flags);
    const auto flag = [&] {
      if (flags.entry() != "1") refuse_entry(flags, "but this array must hold only true and false");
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

  [[nodiscard]] std::vector<bool> listed_states(NpyReader& list) const {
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
  void end_in(const std::vector<bool>& is_final, const NpyReader& flags) {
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

  void read_radii(NpyReader& radii) {
    const Grain grain = axes_.grain_of(radii);
    if (grain == Grain::transition)
      radii.fail("a radius belongs to a state and an action, not to a transition");
    radii_ = by_row<Packed>(radii, grain, [&] {
      const Packed x = number(radii);
      if (x.is_negative() || model_.numbers().exact(x) > 1)
        refuse_entry(radii, "not between 0 and 1");
      return x;
    });
  }

  void add_row(std::size_t row, std::vector<Assembler::Entry>& entries) {
    const auto [state, action] = axes_.pair(row);
    if (is_empty(row)) {
      arrays_.transitions.fail(fmt::format(
          "state {}, action {}: the probabilities sum to 0, not 1; {}", state, action,
          axes_.choice().empty() ? "a reward of -inf marks an action that the state lacks"
                                 : axes_.choice()));
    }
    entries.clear();
    for (std::size_t e = first_cell_[row]; e < first_cell_[row + 1]; ++e) {
      entries.push_back({static_cast<Index>(cells_[e].place % axes_.states()), cells_[e].weight,
                         cell_rewards_.empty() ? Packed() : cell_rewards_[e],
                         !ends_.empty() && ends_[e]});
    }
    if (!cell_rewards_.empty() && entries.size() < axes_.states()) model_.note_lost_reward(state);
    model_.add_row({state, model_.action(std::to_string(action)),
                    row_rewards_.empty() ? Packed() : row_rewards_[row],
                    radii_.empty() ? Packed() : radii_[row], 0},
                   entries);
  }

  void add_rows(std::vector<std::string>& notices) {
    model_.declare_states(static_cast<Index>(axes_.states()));
    model_.add_up_repeats();
    std::vector<std::size_t> order(axes_.rows());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t row) { return axes_.pair(row).state; });
    std::vector<bool> has_action(axes_.states());
    std::vector<Assembler::Entry> entries;
    for (const std::size_t row : order) {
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
  std::vector<bool> ends_;  ///< For each cell.
};

}  // namespace

Model read_array_model(ModelArrays arrays, const ReadOptions& options,
                       std::vector<std::string>& notices) {
  return ArrayModelReader(std::move(arrays), options).run(notices);
}

}  // namespace rmdp
