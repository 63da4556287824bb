// Gauss-Seidel passes over a component, to and fro. The first visits every state. The later ones
// follow the news: they visit only the states a few moves before one whose choice has changed.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "rmdp/graph/decomposition.hpp"
#include "rmdp/support/deadline.hpp"

namespace rmdp {

/// What a visit changed.
enum class News { none, value, choice };

class Worklist {
 public:
  template <class T>
  void open(const Mdp<T>& mdp, const Component& component) {
    if (component.end == component_.end) return;
    component_ = component;
    const auto for_each_move = [&](auto visit) {
      for (Index s = component.begin; s < component.end; ++s) {
        for (const Index next : mdp.targets(s)) {
          if (next != s && component.contains(next))
            visit(s - component.begin, next - component.begin);
        }
      }
    };
    reach_.assign(component.size(), 0);
    first_.assign(component.size() + 1, 0);
    for_each_move([&](Index, Index next) { ++first_[next]; });
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    source_.resize(first_.back());
    for_each_move([&](Index from, Index next) { source_[--first_[next]] = from; });
  }

  /// Calls begin() before each pass, and visit(state) in it. False if it stopped with news untold.
  template <class Begin, class Visit>
  bool run(Begin begin, Visit visit) {
    const Index size = component_.size();
    std::size_t visits = 0;
    // Passes over a small component are cheap, and it is allowed few evaluations.
    const bool small = size <= kSmall;
    const std::size_t most = (small ? 2 * kMostVisits : kMostVisits) * size;
    for (int pass = 0; pass < kMostPasses && visits < most; ++pass) {
      begin();
      bool open = false;
      for (Index k = 0; k < size; ++k) {
        const Index i = pass % 2 == 0 ? k : size - 1 - k;
        const int left = std::exchange(reach_[i], 0);
        if (pass > 0 && left == 0) continue;
        if (++visits % kVisitsUnwatched == 0 && Deadline::expired()) return false;
        const News news = visit(component_.begin + i);
        if (news == News::none) continue;
        const int reach = small || news == News::choice ? kReach : left - 1;
        if (reach > 0) open = announce(i, reach) || open;
      }
      if (!open) return true;
    }
    return false;
  }

 private:
  static constexpr std::size_t kVisitsUnwatched = 1024;
  static constexpr std::size_t kSmall = 500;  // states
  static constexpr int kMostPasses = 40;
  static constexpr std::size_t kMostVisits = 3;  // for each state, on average
  static constexpr int kReach = 3;               // moves

  bool announce(Index i, int reach) {
    for (Index e = first_[i]; e < first_[i + 1]; ++e) {
      std::uint8_t& own = reach_[source_[e]];
      own = std::max(own, static_cast<std::uint8_t>(reach));
    }
    return first_[i + 1] > first_[i];
  }

  Component component_;
  /// For each state of the component, the others that can move to it, in compressed rows.
  std::vector<Index> first_;
  std::vector<Index> source_;
  /// For each state, how many moves further a change in its value is to be told; 0 if not due.
  std::vector<std::uint8_t> reach_;
};

}  // namespace rmdp
