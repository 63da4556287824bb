// Gauss-Seidel passes over a component, to and fro. The first visits every state. The later ones
// follow the news: they visit only the states a few moves before one whose choice has changed.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "rmdp/support/components.hpp"
#include "rmdp/support/watch.hpp"

namespace rmdp::totals {

/// A model's own order of states mostly keeps neighbours close, which suits the cache, the passes
/// and the incomplete factors of linear/krylov.hpp.
inline void sort_members(Components& components) {
  for (Index c = 0; c < components.count(); ++c) {
    std::sort(components.members.begin() + components.first[c],
              components.members.begin() + components.first[c + 1]);
  }
}

/// What a visit changed.
enum class News { none, value, choice };

class Agenda {
 public:
  /// For each state, those of its own component that can move to it, in compressed rows.
  struct Graph {
    std::vector<Index> first;
    std::vector<Index> source;
  };

  explicit Agenda(Graph into) : into_(std::move(into)), reach_(into_.first.size() - 1) {}

  /// Calls begin() before each pass, and visit(state) in it. False if it stopped with news untold.
  template <class Begin, class Visit>
  bool run(std::span<const Index> states, Begin begin, Visit visit) {
    std::size_t visits = 0;
    // Passes over a small component are cheap, and it is allowed few evaluations.
    const bool small = states.size() <= kSmall;
    const std::size_t most = (small ? 2 * kMostVisits : kMostVisits) * states.size();
    for (int pass = 0; pass < kMostPasses && visits < most; ++pass) {
      begin();
      bool open = false;
      for (std::size_t i = 0; i < states.size(); ++i) {
        const Index s = states[pass % 2 == 0 ? i : states.size() - 1 - i];
        const int left = std::exchange(reach_[s], 0);
        if (pass > 0 && left == 0) continue;
        if (++visits % kVisitsUnwatched == 0 && Watch::expired()) return false;
        const News news = visit(s);
        if (news == News::none) continue;
        const int reach = small || news == News::choice ? kReach : left - 1;
        if (reach > 0) open = announce(s, reach) || open;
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

  bool announce(Index state, int reach) {
    for (Index e = into_.first[state]; e < into_.first[state + 1]; ++e) {
      std::uint8_t& own = reach_[into_.source[e]];
      own = std::max(own, static_cast<std::uint8_t>(reach));
    }
    return into_.first[state + 1] > into_.first[state];
  }

  Graph into_;
  /// For each state, how many moves further a change in its value is to be told; 0 if not due.
  std::vector<std::uint8_t> reach_;
};

}  // namespace rmdp::totals
