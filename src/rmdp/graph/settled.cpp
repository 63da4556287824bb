// Where all rewards have one sign, call whoever wants more of them the seeker. The sum is 0 where
// the seeker cannot get at any reward. A chance is 1, and a total infinite, where the seeker can
// get one again and again for certain. That set is found by taking away the states that cannot
// reach a reward, with all that the opponent can force toward them, until none is left to take. A
// total is infinite also wherever the seeker can enter that set at all, and the search is repeated
// on the rest.
#include "rmdp/graph/settled.hpp"

#include <optional>

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/graph/attractor.hpp"

namespace rmdp {
namespace graph_search {
namespace {

/// A round takes linear time, and few models need more than five. Past this many, and those that
/// so many transitions pay for, the numbers decide instead.
constexpr std::size_t kRounds = 40;
constexpr std::size_t kTransitionsOfRounds = 20'000'000;

class Search {
 public:
  Search(const PosedModel& posed, int sign, Settled& found)
      : posed_(posed),
        sign_(sign),
        seeker_{sign > 0, posed.problem().nature_helps == (sign > 0)},
        graph_(posed),
        found_(found),
        rounds_left_(kRounds + kTransitionsOfRounds / posed.model().transitions()) {}

  void run() {
    Attractor endless(posed_, graph_, seeker_);
    std::optional<Attractor> paid(toward_pay(endless, nullptr));
    settle_zeros(*paid);
    const Objective& asked = posed_.objective();
    if (asked.shows_solution()) return;
    while (true) {
      Attractor lost(posed_, graph_, {!seeker_.agent, !seeker_.nature}, &endless);
      if (!narrow(paid, endless, lost)) return;
      if (paid->members().size() == endless.members().size()) break;
      take_in(*paid, endless);
      if (!asked.can_be_infinite()) break;
      const std::size_t before = endless.members().size();
      endless.spread();
      for (const Index s : std::span(endless.members()).subspan(before)) note(s, endless);
      paid.emplace(toward_pay(endless, nullptr));
    }
    found_.rest_is_finite = true;
    settle_members(endless);
  }

 private:
  /// The states from which the seeker may get a reward, or into `endless`, without risking `lost`.
  Attractor toward_pay(const Attractor& endless, const Attractor* lost) const {
    Attractor paid(posed_, graph_, seeker_, lost);
    for (const Index s : endless.members()) paid.add(s);
    const bool earns = posed_.objective().earns_rewards();
    for (Index s = 0; s < posed_.states(); ++s) {
      if (posed_.is_target(s)) paid.add(s);
      if (earns && posed_.plays(s)) paid.enter_paying(s);
    }
    paid.spread();
    return paid;
  }

  /// Until the seeker can stay among the states of `paid`. False if that takes too many rounds.
  bool narrow(std::optional<Attractor>& paid, const Attractor& endless, Attractor& lost) {
    for (Index s = 0; seeker_.agent && s < posed_.states(); ++s) {
      if (paid->contains(s)) lost.enter_waiting(s, false);
    }
    for (std::size_t known = 0; rounds_left_ > 0; --rounds_left_) {
      for (Index s = 0; s < posed_.states(); ++s) {
        if (!paid->contains(s) && !lost.contains(s)) lost.add(s);
      }
      if (lost.members().size() == known) return true;
      lost.spread();
      known = lost.members().size();
      paid.emplace(toward_pay(endless, &lost));
    }
    return false;
  }

  void take_in(const Attractor& paid, Attractor& endless) {
    endless.deepen();
    for (const Index s : paid.members()) {
      if (endless.contains(s)) continue;
      endless.add(s);
      note(s, paid);
    }
  }

  void note(Index state, const Attractor& by) {
    rank_.resize(posed_.states());
    option_.resize(posed_.states());
    rank_[state] = by.depth(state);
    if (!posed_.problem().policy) option_[state] = by.action(state, true);
  }

  void settle_zeros(const Attractor& paid) {
    if (paid.members().size() == posed_.states()) return;
    // The states that stop are among these, and have the first group.
    if (found_.groups.empty()) found_.add_group({0});
    for (Index s = 0; s < posed_.states(); ++s) {
      if (!paid.contains(s))
        found_.fix(posed_.states(), s, 0, posed_.problem().policy ? 0 : paid.action(s, false));
    }
  }

  void settle_members(const Attractor& endless) {
    if (endless.members().empty()) return;
    const bool infinite = posed_.objective().can_be_infinite();
    const Index group = found_.add_group({sign_, infinite});
    const Index deepest = endless.depth(endless.members().back());
    if (infinite) found_.level.resize(posed_.states());
    for (const Index s : endless.members()) {
      found_.fix(posed_.states(), s, group, option_[s]);
      if (infinite) found_.level[s] = deepest + 1 - endless.depth(s);
    }
    found_.rank = std::move(rank_);
  }

  const PosedModel& posed_;
  int sign_;
  Attractor::Players seeker_;
  RowsInto graph_;
  Settled& found_;
  std::size_t rounds_left_;
  std::vector<Index> rank_;
  std::vector<Index> option_;
};

/// Those that pay and are still open are worth their reward.
void settle_paying_states(const PosedModel& posed, Settled& found) {
  const ModelData& data = posed.data();
  std::optional<Packed> last;
  for (Index s = 0; s < posed.states(); ++s) {
    if (!found.is_open(s)) continue;
    const Packed reward = posed.reward(s, data.first_row[s]);
    if (reward.is_zero()) continue;
    if (last != reward) found.add_group({data.numbers.exact(reward) * posed.sign()});
    last = reward;
    found.fix(posed.states(), s, static_cast<Index>(found.groups.size() - 1));
  }
}

}  // namespace
}  // namespace graph_search

void Settled::fix(Index states, Index state, Index to_group, Index with_option) {
  if (group.empty()) {
    group.assign(states, kOpen);
    option.resize(states);
  }
  group[state] = to_group;
  option[state] = with_option;
}

Index Settled::add_group(Worth worth) {
  groups.push_back(std::move(worth));
  return static_cast<Index>(groups.size() - 1);
}

Settled settle_stops(const PosedModel& posed) {
  Settled found;
  for (Index s = 0; s < posed.states(); ++s) {
    if (posed.plays(s) || posed.is_target(s)) continue;
    if (found.groups.empty()) found.add_group({0});
    found.fix(posed.states(), s, 0);
  }
  return found;
}

Settled settle_by_graph(const PosedModel& posed) {
  if (posed.objective().must_arrive()) return settle_arrival(posed);
  Settled found = settle_stops(posed);
  if (const auto [gains, losses] = posed.signs(); !gains || !losses)
    graph_search::Search(posed, losses ? -1 : 1, found).run();
  if (posed.objective().value_is_gain()) graph_search::settle_paying_states(posed, found);
  return found;
}

bool gain_is_a_sum(const PosedModel& posed) {
  const ModelData& data = posed.data();
  if (!posed.objective().has_bias() || posed.pays_transitions() || nature_can_jump(posed.model())) {
    return false;
  }
  std::optional<Packed> earlier;
  bool differ = false;
  for (Index s = 0; s < posed.states(); ++s) {
    bool absorbs = true;
    bool pays = false;
    const bool plays = posed.plays(s);
    const Packed reward = posed.reward(s, data.first_row[s]);
    for (Index row = data.first_row[s]; plays && row < data.first_row[s + 1]; ++row) {
      const std::span<const Index> targets = data.of_row(data.target, row);
      pays = pays || !posed.reward(s, row).is_zero();
      absorbs = absorbs && targets.size() == 1 && targets[0] == s &&
                data.numbers.equal(posed.reward(s, row), reward);
    }
    if (pays && !absorbs) return false;
    if (!absorbs) continue;
    differ = differ || (earlier && !data.numbers.equal(*earlier, reward));
    earlier = reward;
  }
  return differ;
}

}  // namespace rmdp
