// The chain is simulated, in rounds of doubling length, until it keeps returning to the state that
// led the round before. That costs far less than solving for the stationary distribution.
//
// States are ranked by the mean wait for the next visit. That favours one that is visited often,
// and among those one that is visited regularly, which tied rows are least likely to get round.
#include "rmdp/certify/bias_anchor.hpp"

#include <random>
#include <utility>

#include "rmdp/support/components.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace anchoring {
namespace {

/// The first round has this many moves, and one more for each state.
constexpr std::size_t kLeastMoves = 256;
constexpr int kMostRounds = 8;
/// A state with so many times the leader's wait serves nearly as well.
constexpr double kLonger = 4;
/// A longer mean wait, as a share of the round, rests on too few visits.
constexpr double kLongestWait = 1.0 / 16;
/// Keeps the square of a time finite.
constexpr double kLeastLeaving = 1e-100;

class Run {
 public:
  Run(const SparseRows<double>& chain, Index start)
      : chain_(chain), leaving_(chain.size()), here_(start) {
    for (Index s = 0; s < chain.size(); ++s) {
      for (Index e = chain.first[s]; e < chain.first[s + 1]; ++e) {
        if (chain.column[e] != s) leaving_[s] += chain.value[e];
      }
    }
  }

  /// Goes on, and gives each state's mean wait as a share of the time taken. A stay in one state is
  /// one move.
  std::vector<double> waits(std::size_t moves) {
    std::vector<double> wait(chain_.size());
    std::vector<double> left_at(chain_.size());
    double clock = 0;
    const auto end_absence = [&](Index s) {
      wait[s] += (clock - left_at[s]) * (clock - left_at[s]) / 2;
    };
    for (std::size_t move = 0; move < moves; ++move) {
      const Index from = here_;
      tick();
      end_absence(from);
      left_at[from] = clock += 1 / std::max(leaving_[from], kLeastLeaving);
      double left = static_cast<double>(random_() >> 11) * 0x1p-53 * leaving_[from];
      for (Index e = chain_.first[from]; e < chain_.first[from + 1] && left >= 0; ++e) {
        if (chain_.column[e] == from) continue;
        here_ = chain_.column[e];
        left -= chain_.value[e];
      }
    }
    for (Index s = 0; s < chain_.size(); ++s) end_absence(s);
    return scaled(std::move(wait), 1 / (clock * clock));
  }

 private:
  const SparseRows<double>& chain_;
  std::vector<double> leaving_;
  Index here_;
  std::mt19937_64 random_;
};

}  // namespace
}  // namespace anchoring

std::vector<Index> only_recurrent_class(const std::vector<Index>& first,
                                        const std::vector<Index>& target) {
  const Components parts = strong_components(first, target);
  if (std::ranges::count(closed_components(parts, first, target), true) != 1) return {};
  const std::span<const Index> members = parts.members_of(0);  // the first is always closed
  std::vector<Index> states(members.begin(), members.end());
  std::ranges::sort(states);
  return states;
}

std::vector<Index> by_waiting_time(const SparseRows<double>& chain, Index start) {
  using namespace anchoring;
  std::vector<Index> states = only_recurrent_class(chain.first, chain.column);
  if (states.size() <= 1) return states;
  Run run(chain, start);
  std::vector<double> wait;
  const auto wait_for = [&](Index s) { return wait[s]; };
  Index leader = 0;
  for (int round = 0; round < kMostRounds; ++round) {
    wait = run.waits((kLeastMoves + chain.size()) << round);
    const Index before = std::exchange(leader, std::ranges::min(states, {}, wait_for));
    if (round > 0 && wait[before] <= std::min(kLonger * wait[leader], kLongestWait)) break;
  }
  std::ranges::stable_sort(states, {}, wait_for);
  return states;
}

}  // namespace rmdp
