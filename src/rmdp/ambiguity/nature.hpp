// Nature's reply in each row: the greedy move or a curved ball's search, with successors ranked by
// a vector, and the value that it leaves.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "rmdp/ambiguity/curved.hpp"
#include "rmdp/ambiguity/rounding.hpp"
#include "rmdp/ambiguity/rows.hpp"

namespace rmdp {

/// Successors go by `level` if that is given, then by discount × value + unit × transition reward,
/// and last by `slope` if that is given. The vectors must outlive the ranking, and may change.
template <class T>
struct Ranking {
  const std::vector<T>* value = nullptr;
  const std::vector<T>* level = nullptr;
  const std::vector<T>* slope = nullptr;
  /// If positive, level_weight × level + value stands for the value, and levels do not go first.
  T level_weight = 0;
  T discount = 1;
  T unit = 1;  ///< 0 ignores all rewards.
};

/// What a move adds to a state's value: reward + discount × E[value(next) − value(state)]. It is
/// summed from differences, so rounding follows how far neighbours differ. A small value keeps its
/// digits beside a large one, and where nothing differs nothing is rounded.
template <class T>
struct RowStep {
  T value = 0;
  T size = 0;        ///< What its rounding follows; see sweep_error().
  T leaving = 0;     ///< The mass on other states.
  bool idle = true;  ///< Every term is 0.
};

/// A nature that helps ranks the states the other way round, so its "worst" row is the agent's
/// best. It keeps a reference to the rows, and serves one thread.
template <class T>
class Nature {
 public:
  static constexpr Index kOutside = ~Index{0};

  /// Part of a row. `entry` is its place in the rows, or kOutside if it is not a nominal successor.
  struct Move {
    Index target = 0;
    Index entry = 0;
    T mass = 0;
  };

  Nature(const UncertainRows<T>& rows, Ranking<T> ranking);
  Nature(const UncertainRows<T>& rows, const std::vector<T>& value,
         const std::vector<T>* level = nullptr)
      : Nature(rows, Ranking<T>{&value, level}) {}

  void rank_by(Ranking<T> ranking);
  /// The state that ranks lowest of all. It is found when first needed, and kept until resurvey().
  Index lowest();
  void resurvey() { lowest_.reset(); }
  /// For a caller who knows it.
  void set_lowest(Index state) { lowest_ = state; }

  /// Moves of positive mass. The next call overwrites them. Where transition rewards are added to
  /// values, rounding follows the distance from `origin`.
  std::span<const Move> worst_row(Index row, const T& origin = T(0));

  /// What the rounding of that reply follows, beside the span of its successors: see
  /// RowSets::budget.
  [[nodiscard]] T budget_of_reply(Index row) const {
    if constexpr (!kIsExact<T>) {
      if (ball_has_reply_) return rows_.sets.budget(row) * ball_->strain();
    }
    return rows_.sets.budget(row);
  }

  /// The transition reward that nature sees in this move; null if there is none.
  [[nodiscard]] const T* bonus(const Move& move) const {
    return sees_bonus_ && move.entry != kOutside ? &rows_.bonus[move.entry] : nullptr;
  }

  /// The row's reward, plus the expected transition reward and value under these moves, with no
  /// discount.
  [[nodiscard]] T payoff(Index row, std::span<const Move> moves) const;

  /// The payoff of the worst row. Its error is only that of the search in a KL or χ² ball.
  Enclosed<T> worst_payoff(Index row);

  /// The step of a row of this state, under nature's reply.
  [[gnu::always_inline]] RowStep<T> step(Index row, Index state) {
    if (sees_bonus_ || !rows_.sets.is_point(row)) return step_of_reply(row, state);
    const T& here = (*ranking_.value)[state];
    RowStep<T> sum;
    for (Index e = rows_.first_entry[row]; e < rows_.first_entry[row + 1]; ++e) {
      const Index next = rows_.target[e];
      if (next != state) add_move(sum, rows_.probability[e], (*ranking_.value)[next] - here);
    }
    add_reward(sum, row);
    return sum;
  }

  /// The worst step over the row's whole set, in the exact model. The error leaves room for a
  /// mixture of `entries` in all. If the ranking has levels, those of the row must be equal,
  /// but in rationals. Even there, a KL or χ² ball has an error.
  [[gnu::always_inline]] Enclosed<T> enclose(Index row, Index state, Index entries) {
    if (rows_.sets.is_curved(row)) return enclose_curved(row, state, entries);
    RowStep<T> found = rows_.sets.is_point(row) ? step(row, state) : step_of_set(row, state);
    if constexpr (kIsExact<T>) return {std::move(found.value)};
    if (found.idle) return {};
    return {std::move(found.value), sweep_error(entries, found.size)};
  }

  /// Whether the row earns nothing, and nature moves all its mass to the value of this state, by a
  /// margin far above rounding. The ranking must be by value alone.
  bool surely_levels(Index row, Index state);

 private:
  [[gnu::always_inline]] static void add_move(RowStep<T>& sum, const T& mass, const T& difference) {
    add_product(sum.value, mass, difference);
    add_product<T>(sum.size, never_tiny(mass), abs(difference));
    sum.leaving += mass;
    sum.idle = sum.idle && is_zero(difference);
  }

  /// To a sum of moves, which it discounts first.
  [[gnu::always_inline]] void add_reward(RowStep<T>& sum, Index row) const {
    if (discounts_) {
      sum.value *= ranking_.discount;
      sum.size *= never_tiny(ranking_.discount);
    }
    if (!pays_) return;
    const T size = rows_.size_of_reward(row);
    sum.value += rows_.reward[row];
    sum.size += size;
    sum.idle = sum.idle && is_zero(size);
  }

  RowStep<T> step_of_reply(Index row, Index state);
  /// Only the value, and a size that holds for every row of the set.
  RowStep<T> step_of_set(Index row, Index state);
  void add_size_of_set(RowStep<T>& found, Index row, Index state);
  Enclosed<T> enclose_curved(Index row, Index state, Index entries);
  /// Leaves the reply in `ball_`, and gives its mean of the keys that are measured from `origin`.
  Enclosed<T> press_curved(Index row, const T& origin);

  [[nodiscard]] bool below(Index state_a, const T& a, Index state_b, const T& b,
                           const T& weight) const;
  void set_key(Index i, const T& origin);
  /// `lower` compares the moves at two places. Gives the number of moves, which grows by 1 if mass
  /// goes outside.
  template <class Lower>
  Index move_in_ball(Index row, Index count, Lower lower);
  /// The place of the state that ranks lowest of those in reach.
  template <class Lower>
  Index find_receiver(Index row, Index count, Lower lower) const;
  template <class Lower>
  Index contaminate(Index row, Index count, Lower lower);
  template <class Lower>
  void fill_box(Index row, Index count, Lower lower);

  const UncertainRows<T>& rows_;
  Ranking<T> ranking_;
  bool pays_ = true;
  bool sees_bonus_ = false;
  bool discounts_ = false;
  T key_weight_ = 0;  ///< The weight of a level beside a key.
  std::optional<Index> lowest_;
  T dust_;
  // Scratch space, kept so that MPFR and GMP numbers are not allocated anew for each row.
  std::vector<Move> moves_;
  std::vector<T> keys_;
  std::vector<Index> order_;
  T budget_ = 0;
  T room_ = 0;
  std::unique_ptr<CurvedBall<T>> ball_;  ///< Made when it is first needed.
  bool ball_has_reply_ = false;
  std::vector<T> masses_;
};

}  // namespace rmdp
