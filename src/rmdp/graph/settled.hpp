// The states whose sum is known without arithmetic: a chance of 0 or 1, a total of 0, or an
// infinite one. No probability is used, except to tell which successors nature can remove.
#pragma once

#include <vector>

#include "rmdp/objective/posed_model.hpp"

namespace rmdp {

struct Settled {
  static constexpr Index kOpen = ~Index{0};

  /// In the sign of an Mdp. If `infinite`, the value is a weight of the infinity's sign.
  struct Worth {
    Rational value;
    bool infinite = false;
  };

  /// States of one worth form a group.
  std::vector<Worth> groups;
  /// For each state, its group or kOpen, and the option that earns the group's worth. Both are
  /// empty if there is no group.
  std::vector<Index> group;
  std::vector<Index> option;
  /// The proof of the chances of 1 and of the infinite totals: see "Ranks" in
  /// docs/reference/certificate.md. Empty if there are none. Only totals have levels. Where a run
  /// must arrive, the ranks prove the totals of 0 instead.
  std::vector<Index> rank;
  std::vector<Index> level;
  /// Whether every open state's sum is known to be finite.
  bool rest_is_finite = false;

  [[nodiscard]] bool is_open(Index state) const { return group.empty() || group[state] == kOpen; }
  /// Puts the state in a group, of which `states` can have a part.
  void fix(Index states, Index state, Index to_group, Index with_option = 0);
  Index add_group(Worth worth);
};

/// Only the states at which the problem stops.
Settled settle_stops(const PosedModel& posed);

/// Those, and if all rewards have one sign, all that the graph shows.
Settled settle_by_graph(const PosedModel& posed);

/// The same where a run must arrive. It leaves open only what is finite and not 0.
Settled settle_arrival(const PosedModel& posed);

/// Whether only absorbing states pay, and not all of them alike. A gain is then a sum too: the
/// expected reward of the state in which the run ends.
bool gain_is_a_sum(const PosedModel& posed);

}  // namespace rmdp
