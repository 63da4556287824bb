// Makes a model from pymdptoolbox's arrays: P[a, s, t], and R[s], R[s, a] or R[a, s, t]. Only the
// entries other than 0 are held, and those are counted against the size of the file that packs
// them, so a small archive cannot fill the memory.
#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "rmdp/formats/arrays/npy.hpp"
#include "rmdp/formats/assembler.hpp"
#include "rmdp/formats/model_formats.hpp"
#include "rmdp/support/limits.hpp"

namespace rmdp {
namespace {

class ArrayModelReader {
 public:
  ArrayModelReader(ModelArrays arrays, const ReadOptions& options)
      : p_(arrays.transitions),
        r_(arrays.rewards),
        place_(std::move(arrays.name), ""),
        model_(place_, options),
        room_(limits::kUnpackedEntries + arrays.packed_bytes) {}

  Model run(std::vector<std::string>& notices) && {
    check_shapes();
    spend(states_ * actions_ * limits::kHeavyEntry);
    read_transitions();
    read_rewards();
    model_.declare_states(static_cast<Index>(states_));
    model_.add_up_repeats();
    std::vector<Assembler::Entry> entries;
    for (Index s = 0; s < states_; ++s) {
      for (std::size_t a = 0; a < actions_; ++a) {
        const std::size_t row = a * states_ + s;
        entries.clear();
        for (std::size_t e = first_cell_[row]; e < first_cell_[row + 1]; ++e) {
          entries.push_back({static_cast<Index>(cells_[e].position % states_), cells_[e].weight,
                             cell_rewards_.empty() ? Packed() : cell_rewards_[e]});
        }
        const Packed reward = r_.shape().size() == 3   ? Packed()
                              : r_.shape().size() == 2 ? row_rewards_[s * actions_ + a]
                                                       : row_rewards_[s];
        model_.add_row({s, model_.action(std::to_string(a)), reward, Packed(), 0}, entries);
      }
    }
    return std::move(model_).finish(notices);
  }

 private:
  struct Cell {
    std::size_t position = 0;
    Packed weight;
    bool operator<(const Cell& other) const { return position < other.position; }
  };

  void check_shapes() {
    const Shape& p = p_.shape();
    if (p.size() != 3 || p[1] != p[2] || p_.size() == 0) {
      p_.fail(fmt::format("the shape is {}, not (actions, states, states){}", shown_shape(p),
                          p.size() == 3 && p[0] == p[2] && p[0] != p[1]
                              ? "; for (states, actions, states), save P.transpose(1, 0, 2)"
                              : ""));
    }
    actions_ = p[0];
    states_ = p[1];
    const Shape& r = r_.shape();
    if (r == Shape{states_} || r == Shape{states_, actions_} || r == p) return;
    r_.fail(fmt::format("the shape is {}; with {} states and {} actions it must be {}, {} or {}{}",
                        shown_shape(r), states_, actions_, shown_shape({states_}),
                        shown_shape({states_, actions_}), shown_shape(p),
                        r == Shape{actions_, states_} ? "; save R.T" : ""));
  }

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
    if (!is_finite_entry(array.entry())) refuse_entry(array, "not a finite number");
    const Packed x = model_.numbers().parse(array.entry());
    spend(x.is_decimal() || x.is_fraction() ? 1 : limits::kHeavyEntry);
    return x;
  }

  void read_transitions() {
    // In C order, twice a row's length of zeros holds an empty row: no need to read on.
    while (p_.next_nonzero(p_.fortran_order() ? p_.size() : 2 * states_)) {
      cells_.push_back({p_.position(), number(p_)});
      if (cells_.back().weight.is_negative()) refuse_entry(p_, "a negative probability");
    }
    if (p_.fortran_order()) std::sort(cells_.begin(), cells_.end());
    std::size_t at = 0;
    for (std::size_t row = 0; row < states_ * actions_; ++row) {
      first_cell_.push_back(at);
      while (at < cells_.size() && cells_[at].position / states_ == row) ++at;
      if (at > first_cell_.back()) continue;
      p_.fail(fmt::format("state {}, action {}: the probabilities sum to 0, not 1", row % states_,
                          row / states_));
    }
    first_cell_.push_back(at);
  }

  void read_rewards() {
    if (r_.shape().size() < 3) {
      row_rewards_.resize(r_.size());
      while (r_.next_nonzero()) row_rewards_[r_.position()] = number(r_);
      return;
    }
    cell_rewards_.resize(cells_.size());
    while (r_.next_nonzero()) {
      const Cell key = {r_.position(), {}};
      const auto start = [&](std::size_t row) {
        return cells_.begin() + static_cast<std::ptrdiff_t>(first_cell_[row]);
      };
      const std::size_t row = key.position / states_;
      const auto cell = std::lower_bound(start(row), start(row + 1), key);
      if (cell != cells_.end() && cell->position == key.position) {
        cell_rewards_[static_cast<std::size_t>(cell - cells_.begin())] = number(r_);
      } else if (!is_finite_entry(r_.entry())) {
        refuse_entry(r_, "not a finite number");
      }
    }
  }

  NpyReader& p_;
  NpyReader& r_;
  TextInput place_;  ///< Only gives messages the file's name.
  Assembler model_;
  std::size_t room_;
  std::size_t states_ = 0;
  std::size_t actions_ = 0;
  std::deque<Cell> cells_;               ///< Of P, in C order.
  std::vector<std::size_t> first_cell_;  ///< For each row of P, and one past the end.
  std::vector<Packed> row_rewards_;
  std::vector<Packed> cell_rewards_;
};

}  // namespace

Model read_array_model(ModelArrays arrays, const ReadOptions& options,
                       std::vector<std::string>& notices) {
  return ArrayModelReader(std::move(arrays), options).run(notices);
}

}  // namespace rmdp
