// Where a run must arrive, call whoever wants the total small the traveller. The total is finite
// where the traveller can arrive for certain, and 0 where that can be done without paying. Each set
// is found by taking away the states from which arrival is out of reach, with all that the opponent
// can force toward them, until none is left to take.
#include <optional>

#include "rmdp/graph/attractor.hpp"
#include "rmdp/graph/settled.hpp"

namespace rmdp {
namespace arrival {
namespace {

class Search {
 public:
  explicit Search(const PosedModel& posed)
      : posed_(posed),
        traveller_{posed.sign() < 0, posed.problem().nature_helps == (posed.sign() < 0)},
        graph_(posed),
        found_(settle_stops(posed)) {}

  Settled run() && {
    Attractor lost(posed_, graph_, {!traveller_.agent, !traveller_.nature});
    for (Index s = 0; traveller_.agent && s < posed_.states(); ++s) lost.enter_waiting(s, true);
    trapping_.resize(posed_.states());
    narrow(lost);
    settle_infinities(lost);

    for (Index s = 0; s < posed_.states(); ++s) {
      if (posed_.plays(s)) lost.enter_paying(s);
    }
    settle_zeros(narrow(lost));
    found_.rest_is_finite = true;
    return std::move(found_);
  }

 private:
  /// The states from which the traveller can arrive without risking `lost`, which gets all others.
  Attractor narrow(Attractor& lost) {
    while (true) {
      lost.spread();
      Attractor hopeful(posed_, graph_, traveller_, &lost);
      for (Index s = 0; s < posed_.states(); ++s) {
        if (!posed_.plays(s)) hopeful.add(s);
      }
      hopeful.spread();
      if (hopeful.members().size() + lost.members().size() == posed_.states()) return hopeful;
      lost.deepen();
      for (Index s = 0; s < posed_.states(); ++s) {
        if (hopeful.contains(s) || lost.contains(s)) continue;
        lost.add(s);
        trapping_[s] = hopeful.action(s, false);
      }
    }
  }

  void settle_infinities(const Attractor& lost) {
    if (lost.members().empty()) return;
    const Index group = found_.add_group({posed_.sign(), true});
    const Index deepest = lost.depth(lost.members().back());
    found_.level.resize(posed_.states());
    for (const Index s : lost.members()) {
      fix(s, group, trapping_[s] ? *trapping_[s] : lost.action(s, true));
      found_.level[s] = deepest + 1 - lost.depth(s);
    }
  }

  /// The states that stop are among these, and have the first group.
  void settle_zeros(const Attractor& free) {
    found_.rank.resize(posed_.states());
    for (const Index s : free.members()) {
      fix(s, 0, free.action(s, true));
      found_.rank[s] = free.depth(s);
    }
  }

  void fix(Index state, Index group, Index option) {
    found_.fix(posed_.states(), state, group, posed_.problem().policy ? 0 : option);
  }

  const PosedModel& posed_;
  Attractor::Players traveller_;
  RowsInto graph_;
  Settled found_;
  /// For a state from which arrival was out of reach, an action that keeps it so.
  std::vector<std::optional<Index>> trapping_;
};

}  // namespace
}  // namespace arrival

Settled settle_arrival(const PosedModel& posed) { return arrival::Search(posed).run(); }

}  // namespace rmdp
