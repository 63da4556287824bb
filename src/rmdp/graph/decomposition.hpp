// The order in which a model is solved. Each state gets a position. The groups of settled states
// come first, one position each. Then come the strong components of the open states, so that no
// move leads to a later component, and most moves within one lead to an earlier position.
#pragma once

#include <vector>

#include "rmdp/bellman/mdp.hpp"
#include "rmdp/graph/settled.hpp"

namespace rmdp {

/// The positions from `begin` up to `end`.
struct Component {
  Index begin = 0;
  Index end = 0;
  bool jumps = false;       ///< Nature can go from here to any state.
  bool holds_runs = false;  ///< No move leaves it, and that is so of no other component.
  /// The model's own numbers of its states; empty if they are the positions.
  std::span<const Index> states = {};

  [[nodiscard]] Index size() const { return end - begin; }
  /// For a successor of one of its states.
  [[nodiscard]] bool contains(Index position) const { return position >= begin; }
};

/// The posed model must outlive it.
class Decomposition {
 public:
  explicit Decomposition(const PosedModel& posed, Settled settled = {});

  [[nodiscard]] const PosedModel& posed() const { return posed_; }
  [[nodiscard]] const Settled& settled() const { return settled_; }
  [[nodiscard]] Index first_open() const { return first_.front(); }
  [[nodiscard]] Index positions() const { return first_.back(); }
  [[nodiscard]] Index components() const { return static_cast<Index>(first_.size() - 1); }
  [[nodiscard]] Component component(Index c) const {
    return {first_[c], first_[c + 1], jumps_ && c + 1 == components(), one_is_closed_ && c == 0,
            std::span(open_).subspan(first_[c] - first_open(), first_[c + 1] - first_[c])};
  }
  [[nodiscard]] Index largest_component() const;

  /// With positions for states. The groups have no rows.
  template <class T>
  [[nodiscard]] Mdp<T> lower() const {
    Mdp<T> mdp = with_positions(rmdp::lower<T>(posed_, open_));
    mdp.first_row.insert(mdp.first_row.begin(), first_open(), 0);
    return mdp;
  }
  /// The rows of one open position, as those of state 0.
  [[nodiscard]] Mdp<Rational> exact_rows(Index position) const {
    const std::span<const Index> state(&open_[position - first_open()], 1);
    return with_positions(rmdp::lower<Rational>(posed_, state));
  }

  template <class T>
  [[nodiscard]] std::vector<T> by_state(const std::vector<T>& by_position) const {
    std::vector<T> result;
    result.reserve(position_.size());
    for (const Index position : position_) result.push_back(by_position[position]);
    return result;
  }
  /// The groups get zeros.
  template <class T>
  [[nodiscard]] std::vector<T> by_position(const std::vector<T>& by_state) const {
    std::vector<T> result(first_open());
    result.reserve(positions());
    for (const Index state : open_) result.push_back(by_state[state]);
    return result;
  }
  /// Each state's option, from those of the open positions.
  [[nodiscard]] std::vector<Index> options_by_state(const std::vector<Index>& options) const;

 private:
  template <class T>
  [[nodiscard]] Mdp<T> with_positions(Mdp<T> mdp) const {
    for (Index& next : mdp.target) next = position_[next];
    return mdp;
  }

  const PosedModel& posed_;
  Settled settled_;
  std::vector<Index> position_;  ///< For each state.
  std::vector<Index> open_;      ///< The open states, in order.
  std::vector<Index> first_;     ///< For each component, and one past the end.
  bool jumps_ = false;
  bool one_is_closed_ = false;
};

}  // namespace rmdp
