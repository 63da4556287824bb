// The linear equations of some states that reach each other in a chain, once all other successors
// have their values. Each solve corrects the values that are there by their drifts.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "rmdp/linear/system.hpp"
#include "rmdp/propose/drift.hpp"

namespace rmdp {

template <class T>
class Block {
 public:
  static constexpr Index kOutside = ~Index{0};
  using Reward = std::function<T(Index)>;

  /// The row of state s is rows[s − begin]. `places` is scratch of that length, all kOutside.
  Block(std::span<const Index> states, std::span<const ChainRow<T>> rows, Index begin,
        std::vector<Index>& places, LinearHint& hint);
  Block(const Block&) = delete;
  Block& operator=(const Block&) = delete;
  ~Block();

  [[nodiscard]] std::span<const Index> states() const { return states_; }
  [[nodiscard]] const ChainRow<T>& row(Index state) const { return rows_[state - begin_]; }

  /// The least and the greatest value where a run can leave. Null if it cannot.
  [[nodiscard]] std::pair<const T*, const T*> exits(const std::vector<T>& y) const;

  /// Brings each drift to its aim within its own noise, however small that is beside the others.
  /// False if this precision cannot.
  bool refine(std::vector<T>& y, const Equation<T>& equation);

  /// Solves exactly, or to the rounding of the largest value. False if floating point breaks down.
  bool solve(std::vector<T>& y, const Equation<T>& equation, const Reward& reward);

  /// Likewise for a closed class, whose gain is unknown too. `gain` is a guess, and then the
  /// answer. If `centred`, y averages to 0 in the long run.
  bool solve_class(std::vector<T>& y, T& gain, const Equation<T>& equation, const Reward& reward,
                   bool centred);

 private:
  [[nodiscard]] Index place(Index state) const {
    return state < begin_ ? kOutside : places_[state - begin_];
  }
  bool correct(std::vector<T>& y, T* gain, const Equation<T>& equation, const Reward& reward);
  /// The change of the values that makes up for these drifts. `rates` are the matrix's diagonal. If
  /// `scaled`, the drifts and the rows are divided by them.
  std::optional<std::vector<T>> change_for(const std::vector<T>& drifts,
                                           const std::vector<T>& rates, const T& discount,
                                           bool scaled, bool closed);

  std::span<const Index> states_;
  std::span<const ChainRow<T>> rows_;
  Index begin_;
  std::vector<Index>& places_;
  LinearHint& hint_;
  std::optional<LinearSystem<T>> system_;
  T discount_ = 1;  ///< Of that system.
};

}  // namespace rmdp
